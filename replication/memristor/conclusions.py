"""The conclusions of the paper's abstract and summary, each with our finding."""

CONCLUSIONS = []
