"""A run with the reader's own values: what of the recorded verdicts and of our text still applies to it."""

from collections.abc import Sequence

from . import evidence
from .claims import Claim
from .papers import Paper
from .records import Audit, ChoiceRecord, ClaimRecord, DepartureRecord
from .report import wording
from .setups import Setup


def judged(paper: Paper, claim: Claim, setup: Setup, audit: Audit | None, recorded: ClaimRecord | None) -> ClaimRecord:
    """As `evidence.judged`, for any setup. A claim that reads none of the changed values keeps all its evidence."""
    if not setup.changes():
        return evidence.judged(paper, claim, setup, audit)
    watched, names_read = setup.watched()
    claim.evaluate(watched, may_diverge=True)  # only to see what it reads; its experiments are kept for the record
    changed_by = [name for name in setup.changes() if name in names_read]
    as_run = claim.without(setup.unused_departures())
    if not changed_by and as_run == claim:
        return evidence.judged(paper, claim, paper.setup(quick=setup.quick), audit)

    record = evidence.judged(paper, as_run, setup, audit=None, may_diverge=True)
    record["changed_by"] = changed_by
    record["note"] = record["regardless"] = record["meanings"] = ""  # they tell of the usual values
    if record["agrees"] is False:
        _judge_failure(claim, record, recorded)
    if recorded:
        record["usual"] = {"agrees": recorded.get("agrees"), "label": wording.full_label(recorded)}
    return record


def _judge_failure(claim: Claim, record: ClaimRecord, recorded: ClaimRecord | None) -> None:
    """One more setting in which a claim fails changes no verdict, and one setting alone can contradict nothing."""
    was_slip = bool(recorded and recorded.get("slip"))
    if recorded and recorded.get("agrees") is False and (claim.is_slip(record["computed"]) or not was_slip):
        record["verdict"] = recorded["verdict"]
        record["reasons"] = recorded.get("reasons", [])
        record["other_models"] = recorded.get("other_models", [])
        record["slip"] = was_slip
    else:
        record["verdict"] = "not-reproduced"
        record["slip"] = False


def departures(paper: Paper, setup: Setup) -> list[DepartureRecord]:
    """Where a changed value belongs to a departure, it stands in place of what we usually take, and of our reason."""
    records = [departure.record() for departure in paper.departures]
    changes = setup.changes()
    departure_of = setup.departures()
    unused = setup.unused_departures()
    for record in records:
        own = {name: value for name, value in changes.items() if departure_of.get(name) == record["id"]}
        if record["id"] in unused:
            record["taken"] = "Not used in this run"
        elif own:
            record["taken"] = f"Changed in this run: {wording.assignments(own)}"
        else:
            continue
        record["reason"] = "The reader's choice."
    return records


def choices(setup: Setup) -> Sequence[ChoiceRecord]:
    """With the values of this run as the main ones."""
    return [choice | {"main": getattr(setup, choice["name"])} for choice in setup.choices()]
