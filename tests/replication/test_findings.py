"""A finding is prose, so it must not outlive the verdicts or the numbers that it reports."""

import re

import numpy as np
import pytest

from replication.papers import all_papers
from replication.results import store

papers = pytest.mark.parametrize("paper", all_papers().values(), ids=lambda paper: paper.name)
NUMBER = r"\b\d+(?:\.\d+)?"


def measured(claim, name="", place=0, converged=False):
    """One value of the measurement whose name starts so. The finding may round it."""

    def words(recorded, places):
        computed = recorded[claim]["converged"]["computed"] if converged else recorded[claim]["computed"]
        if isinstance(computed, dict):
            computed = next(value for key, value in computed.items() if key.startswith(name))
        return f"{abs(np.ravel(computed)[place]):.{places}f}"

    return words


def stated(claim, field, pattern):
    """The number that stands in place of # in a text of the claim. The finding must repeat its digits."""
    return lambda recorded, places: re.search(pattern.replace("#", f"({NUMBER})"), str(recorded[claim][field]))[1]


def repaired(paper, pattern):
    """The number that stands in place of # in the account of a paper's departures."""
    text = " ".join(departure.taken for departure in all_papers()[paper].departures)
    return lambda recorded, places: re.search(pattern.replace("#", f"({NUMBER})"), text)[1]


# For each paper, where each number of its findings comes from, in the order of reading.
SOURCES = {
    "morris_lecar": [
        repaired("morris_lecar", "# times"),
        stated("ML6", "printed", "#"),
        measured("ML6"),
        stated("ML18", "statement", "step below #"),
        repaired("morris_lecar", "step of #, a tenth"),
        repaired("morris_lecar", "# times"),
        measured("ML17", "first spike", -1),
        measured("ML18", "last interval", 0),
        measured("ML18", "last interval", 1),
        stated("ML18", "criterion", r"Fig\. #"),
    ],
    "pinsky_rinzel": [
        stated("PR16", "statement", "α = #"),
        stated("PR16", "criterion", "above # per second"),
        measured("PR32", "capacitance", 0),
        measured("PR32", "capacitance", 1),
        measured("PR13"),
        stated("PR13", "statement", "about # ms"),
        measured("PR31"),
        measured("PR31", converged=True),
        measured("PR18"),
        stated("PR17", "criterion", "from #"),
        stated("PR17", "criterion", "to #"),
        stated("PR30", "criterion", "orders #"),
        stated("PR30", "criterion", "and #"),
        stated("PR5", "printed", "#"),
        measured("PR5"),
        stated("PR25", "printed", "#"),
        *(measured("PR23", "the same under 0 mV, at I_S = 0.75", place) for place in (1, 0)),
    ],
    "izhikevich": [
        stated("IZ19a", "criterion", "At # and"),
        stated("IZ50", "criterion", "β = #"),
        measured("IZ50", "spikes per burst", 0),
        measured("IZ50", "spikes per burst", -1),
        measured("IZ50", "at order 1", -1),
        stated("IZ51", "criterion", "at order #"),
        stated("IZ12", "statement", "β = #"),
        measured("IZ12"),
        stated("IZ12", "statement", "below #"),
    ],
    "memristor": [
        stated("MR23", "statement", r"the Eq\. \(#\)"),
        stated("MR27a", "statement", r"\(#\)"),
        measured("MR6b", "the least and the greatest", 0),  # "near 0" is the lowest order that we run
        measured("MR6b", "the least and the greatest", 1),
        stated("MR6b", "statement", "to #"),
        stated("MR11", "statement", "turbulence at #"),
    ],
}


def unsupported(text, sources, recorded):
    """The numbers of a text that are not what their sources give."""
    words = re.findall(NUMBER, text)
    assert len(words) == len(sources), f"give each of these numbers its source: {words}"
    expected = [source(recorded, len(word.partition(".")[2])) for word, source in zip(words, sources)]
    return [(word, right) for word, right in zip(words, expected) if word != right]


def findings(paper):
    return " ".join(each.finding for each in [paper.overview, *paper.conclusions])


@papers
def test_a_finding_does_not_outlive_its_verdicts(paper):
    recorded = store.recorded(paper.name)
    for each in paper.conclusions:
        assert {name: recorded[name]["verdict"] for name in each.claims()} == each.claims(), each.statement
    results = store.results_in(store.RECORDED / paper.name)
    assert results["overview"]["finding"] == paper.overview.finding
    stored = results["conclusions"]
    assert [(each["statement"], each["finding"]) for each in stored] == [each[:2] for each in paper.conclusions]


@papers
def test_each_number_of_a_finding_is_that_of_its_source(paper):
    assert unsupported(findings(paper), SOURCES.get(paper.name, []), store.recorded(paper.name)) == []


@papers
def test_any_other_last_digit_would_be_noticed(paper):
    text, recorded = findings(paper), store.recorded(paper.name)
    for number in re.finditer(NUMBER, text):
        for digit in set("0123456789") - {number[0][-1]}:
            changed = text[: number.end() - 1] + digit + text[number.end() :]
            assert unsupported(changed, SOURCES[paper.name], recorded), changed
