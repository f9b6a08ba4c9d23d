"""Counts over claims, which the tables and the charts share."""

import collections
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..records import AlternativesRecord, ClaimRecord, PaperRecord, SourceRecord
from ..verdicts import LEGEND
from . import numbers
from .wording import NOT_RUN, column, full_label, is_counted

_COUNTED = {name: verdict.counted for name, verdict in LEGEND.items()} | {NOT_RUN: "not run"}


def counted(paper: PaperRecord) -> list[ClaimRecord]:
    """The paper's own claims, each fact once."""
    return list(filter(is_counted, paper["claims"]))


class Scoreboard(NamedTuple):
    columns: list[str]  # keys of `wording.LABELS`
    counts: list[list[int]]  # (paper, column)


def scoreboard(papers: Sequence[PaperRecord]) -> Scoreboard:
    counters = [collections.Counter(map(column, counted(paper))) for paper in papers]
    columns = list(LEGEND)
    if any(NOT_RUN in counter for counter in counters):
        columns.append(NOT_RUN)
    return Scoreboard(columns, [[counter[name] for name in columns] for counter in counters])


def counts(paper: PaperRecord) -> dict[str, str]:
    """For each verdict that occurs, words such as "3 not reproduced"."""
    counter = collections.Counter(map(column, counted(paper)))
    found = {name: f"{counter[name]} {_COUNTED[name]}" for name in _COUNTED if counter[name]}
    return {name: re.sub("^1 hold", "1 holds", words) for name, words in found.items()}


def in_words(paper: PaperRecord) -> str:
    return f"Of {len(counted(paper))}: {', '.join(counts(paper).values())}"


CHANGE_COLUMNS = "Claim", "Before", "After", "Statement"


def changed_outcomes(claims: Iterable[ClaimRecord]) -> list[tuple[str, str, str, str]]:
    """In a run with changed parameters, a row for each claim whose outcome or label is not the recorded one."""
    rows = []
    for claim in claims:
        usual = claim.get("usual")
        if usual and claim["verdict"] and (usual["agrees"], usual["label"]) != (claim["agrees"], full_label(claim)):
            rows.append((claim["id"], usual["label"], full_label(claim), claim["statement"]))
    return rows


def changes_in_words(claims: Sequence[ClaimRecord]) -> str:
    """What heads the table of changed outcomes."""
    depending = sum("changed_by" in claim for claim in claims)
    changed = len(changed_outcomes(claims))
    return f"Claims that depend on the changed values: {depending} of {len(claims)}. Outcomes that change: {changed}."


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
        claims = {claim["id"]: claim for claim in paper["claims"] if claim["verdict"] and "changed_by" not in claim}
        for key in paper["overview"]["numbers"]:
            claim = claims.get(key["claim"])
            if claim and (rows := numbers.rows(claim)):
                _, printed, computed, *_ = rows[0].cells()
                found.append(KeyRow(paper, claim, key["quantity"], printed, computed))
    return found


def count_sensitive(paper: PaperRecord) -> int:
    return sum(bool(claim.get("sensitive")) for claim in counted(paper))


def standalone_checks(paper: PaperRecord, claim_ids: Sequence[str]) -> list[SourceRecord]:
    """The functions of the paper's standalone script that check any of these claims, each once."""
    sources = [claim.get("standalone") for claim in paper["claims"] if claim["id"] in claim_ids]
    return list({source["function"]: source for source in sources if source}.values())


def standalone_script(paper: PaperRecord) -> str:
    """Its file, or "" if the paper has none."""
    return next((source["file"] for claim in paper["claims"] if (source := claim.get("standalone"))), "")


class UnderAlternatives(NamedTuple):
    """One claim under a group of alternative repairs."""

    claim: str  # its id
    chosen_on: bool  # whether our repair was chosen on it
    holds: list[bool]  # under ours, and then under each of the others


def under_alternatives(group: AlternativesRecord, claims: Sequence[ClaimRecord]) -> list[UnderAlternatives]:
    """Of the counted claims that were run under all of the group's repairs."""
    found = []
    for claim in filter(is_counted, claims):
        outcomes = claim.get("rivals", {})
        if all(name in outcomes for name in group["others"]):
            holds = [bool(claim["agrees"]), *(outcomes[name] for name in group["others"])]
            found.append(UnderAlternatives(claim["id"], claim["id"] in group["chosen_on"], holds))
    return found


def alternative_scores(rows: Sequence[UnderAlternatives]) -> list[str]:
    """For each repair, how many claims it passes of those that had no part in the choice."""
    tests = [row.holds for row in rows if not row.chosen_on]
    return [f"{sum(of_repair)} of {len(of_repair)}" for of_repair in zip(*tests)]
