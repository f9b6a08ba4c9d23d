"""Counts over claims, which the tables and the charts share."""

import collections
import re
from collections.abc import Sequence
from typing import NamedTuple

from ..records import AlternativesRecord, ClaimRecord, PaperRecord
from . import numbers
from .wording import LABELS, MEANINGS, NOT_RUN, SLIP, column

# What stands after each verdict's count, where a paper's claims are counted in a line
_COUNTED = {
    "reproduced": "hold as printed",
    "corrected": "hold after correcting a misprint",
    "fitted": "hold after a repair of ours",
    "undecidable": "cannot be decided",
    "not-reproduced": "not reproduced",
    "contradicted": "contradicted",
    SLIP: "with a small slip in a number",
    NOT_RUN: "not run",
}


class Scoreboard(NamedTuple):
    columns: list[str]  # keys of `wording.LABELS`
    counts: list[list[int]]  # (paper, column)


def scoreboard(papers: Sequence[PaperRecord]) -> Scoreboard:
    counters = [collections.Counter(map(column, paper["claims"])) for paper in papers]
    columns = list(MEANINGS)
    if any(NOT_RUN in counter for counter in counters):
        columns.append(NOT_RUN)
    return Scoreboard(columns, [[counter[name] for name in columns] for counter in counters])


def counts(paper: PaperRecord) -> dict[str, str]:
    """For each verdict that occurs, words such as "3 not reproduced"."""
    counter = collections.Counter(map(column, paper["claims"]))
    found = {name: f"{counter[name]} {_COUNTED[name]}" for name in LABELS if counter[name]}
    return {name: re.sub("^1 hold", "1 holds", words) for name, words in found.items()}


def in_words(paper: PaperRecord) -> str:
    return f"Of {len(paper['claims'])}: {', '.join(counts(paper).values())}"


class KeyRow(NamedTuple):
    paper: PaperRecord
    claim: ClaimRecord
    quantity: str
    printed: str
    computed: str


def key_numbers(papers: Sequence[PaperRecord]) -> list[KeyRow]:
    """Those that this run has computed."""
    found = []
    for paper in papers:
        claims = {claim["id"]: claim for claim in paper["claims"] if claim["verdict"]}
        for key in paper["overview"]["numbers"]:
            claim = claims.get(key["claim"])
            if claim and (rows := numbers.rows(claim)):
                _, printed, computed, *_ = rows[0].cells()
                found.append(KeyRow(paper, claim, key["quantity"], printed, computed))
    return found


def count_sensitive(paper: PaperRecord) -> int:
    return sum(bool(claim.get("sensitive")) for claim in paper["claims"])


class UnderAlternatives(NamedTuple):
    """One claim under a group of alternative repairs."""

    claim: str  # its id
    chosen_on: bool  # whether our repair was chosen on it
    holds: list[bool]  # under ours, and then under each of the others


def under_alternatives(group: AlternativesRecord, claims: Sequence[ClaimRecord]) -> list[UnderAlternatives]:
    """Of the claims that were run under all of the group's repairs."""
    found = []
    for claim in claims:
        outcomes = claim.get("rivals", {})
        if all(name in outcomes for name in group["others"]):
            holds = [bool(claim["agrees"]), *(outcomes[name] for name in group["others"])]
            found.append(UnderAlternatives(claim["id"], claim["id"] in group["chosen_on"], holds))
    return found


def alternative_scores(rows: Sequence[UnderAlternatives]) -> list[str]:
    """For each repair, how many claims it passes of those that had no part in the choice."""
    tests = [row.holds for row in rows if not row.chosen_on]
    return [f"{sum(of_repair)} of {len(of_repair)}" for of_repair in zip(*tests)]
