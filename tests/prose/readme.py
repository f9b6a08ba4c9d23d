"""The sources of the numbers in the README."""
