"""Where each number in our prose comes from. tests/test_prose.py checks the prose against it.

There is a file here for the README, and one for each paper whose article or findings hold numbers. Each has:

- `statements(run)`, a list with an entry for each phrase that reports a result or a threshold of ours. For a paper,
  `run` is its `Recorded` results; for the README, a dictionary of those.
- `GIVEN`, the other numbers, with spaces between: those of the paper itself, and the inputs of a simulation.
"""

import re

from replication.results import store

NUMBER = r"(?<![\w.^{])−?\d+(?:\.\d+)?"
_WORDS = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"]
_NUMBER_OR_WORD = rf"({NUMBER}|\b(?i:{'|'.join(_WORDS)})\b)"


def _value(word):
    return _WORDS.index(word.lower()) if word.isalpha() else float(word.replace("−", "-"))


class Says:
    """A phrase in which each # is a number, in digits or as a word, to which the next of `values` must round."""

    def __init__(self, phrase, *values):
        assert phrase.count("#") == len(values), phrase
        self.phrase = phrase
        self.values = values
        self.pattern = re.compile(_NUMBER_OR_WORD.join(map(re.escape, phrase.split("#"))))

    def faults(self, text):
        matches = list(self.pattern.finditer(text))
        if not matches:
            yield f"the text no longer says {self.phrase!r}"
        for match in matches:
            for word, value in zip(match.groups(), self.values):
                if _value(word) != round(float(value), len(word.partition(".")[2])):
                    yield f"{match[0]!r} has {word}, but its source gives {value}"


class Holds(Says):
    """A phrase that states a result in words, such as "under a third", and whether that is true."""

    def __init__(self, phrase, condition):
        super().__init__(phrase)
        self.condition = condition

    def faults(self, text):
        yield from super().faults(text)
        if not self.condition:
            yield f"{self.phrase!r} is not true of the recorded results"


class Recorded:
    """A paper's committed results."""

    def __init__(self, paper):
        self.results = store.results_in(store.RECORDED / paper)
        self.claims = store.recorded(paper)

    def measured(self, claim, name="", converged=False):
        """A claim's computed numbers, or the measurement whose name starts so."""
        record = self.claims[claim]["converged"] if converged else self.claims[claim]
        if not isinstance(record["computed"], dict):
            return record["computed"]
        return next(value for key, value in record["computed"].items() if key.startswith(name))

    def printed(self, claim, place=0):
        """One of the paper's numbers in a claim."""
        record = self.claims[claim]
        return float((record["printed"] or [number["printed"] for number in record["numbers"]])[place])

    def row(self, label):
        """The other cells of the one row that starts so, among the tables that the notebook computes."""
        lines = [line for passage in self.results["passages"] for line in passage.splitlines()]
        (line,) = (line for line in lines if line.replace("\\", "").startswith(f"| {label}"))
        cells = line.strip("| ").split(" | ")[1:]
        return [_value(cell) if re.fullmatch(NUMBER, cell) else cell for cell in cells]

    def said(self, phrase):
        """The number that stands in place of # in a passage that the notebook computes."""
        return _value(Says(phrase, None).pattern.search(" ".join(" ".join(self.results["passages"]).split()))[1])
