"""The evidence beside a verdict: other settings, a control, the converged result and alternative repairs."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from . import second_opinions, verdicts
from .allowances import values_moved
from .claims import Case, Claim
from .papers import Paper
from .records import Audit, AuditEntry, Changes, ClaimRecord, ControlRecord, ConvergedRecord, Design, Result
from .setups import Setup
from .variations import REFINED, Kind, Variation

SETTINGS = 16  # settings that are drawn; half as many for an expensive claim
_CHANCE = 0.05  # a value is named as deciding a claim only if chance would part the settings so well less often

# For a claim's `varies`: each check's name and its change of the setup.
_SMALL_CHECKS: dict[str, dict[str, Changes]] = {
    "step": {"half the step": {"refine": 2}},
    "start": {f"perturbed start {k}": {"nudge": k} for k in (1, 2, 3)},
    "seed": {f"seed {k}": {"seed": k} for k in (1, 2, 3, 4)},
}

# Why a claim cannot be decided, if it fails at the main setting and holds under a variation of each kind
_REASONS = {
    Kind.DRAWN: verdicts.OMITTED_VALUE,
    Kind.ALTERNATIVE: verdicts.OMITTED_VALUE,
    Kind.SMALL_CHECK: verdicts.OMITTED_VALUE,
    Kind.KNOWN: verdicts.SEARCHED,
    Kind.MEANING: verdicts.MEANING,
    Kind.CONVERGED: verdicts.ACCURACY,
}


# What the audit runs


def design(paper: Paper) -> Design:
    """What an audit of the paper varies, as it is stored."""
    settings = enumerate(paper.setup.settings(SETTINGS), 1)
    alternatives = [each for group in paper.alternatives for each in group.others.items()]
    planned = Design(
        ranges={choice["name"]: choice["range"] for choice in paper.setup.choices()},
        readings={Variation(Kind.DRAWN, str(number)).name: changes for number, changes in settings},
        rivals={Variation(Kind.ALTERNATIVE, name).name: dict(changes) for name, changes in alternatives},
    )
    if paper.definitions:
        planned["definitions"] = dict(paper.definitions)
    return planned


def _departures_in_play(claim: Claim) -> list[str]:
    """A claim with nothing to measure has no outcome that they could change."""
    if claim.missing:
        return []
    return [departure.id for departure in claim.rests_on]


def open_choices(paper: Paper, claim: Claim) -> list[str]:
    """The fields of the setup that the audit draws and the claim rests on."""
    departures = _departures_in_play(claim)
    return [choice["name"] for choice in paper.setup.choices() if choice["departure"] in departures]


def variations(paper: Paper, claim: Claim, planned: Design) -> dict[str, Changes]:
    """By their stored names, the changes under which the audit measures a claim."""
    found: dict[str, Changes] = {}
    for kind in claim.varies:
        found |= _SMALL_CHECKS[kind]
    if open_choices(paper, claim):
        count = SETTINGS // 2 if claim.expensive else SETTINGS
        found |= dict(list(planned["readings"].items())[:count])
    for group in paper.alternatives:
        if group.about in _departures_in_play(claim):
            found |= {Variation(Kind.ALTERNATIVE, name).name: dict(changes) for name, changes in group.others.items()}
    if claim.holds_at:
        found[Variation(Kind.KNOWN, claim.holds_at.text).name] = claim.holds_at.changes
    found |= {Variation(Kind.MEANING, case.text).name: case.changes for case in claim.other_meanings}
    if claim.converged and claim.converged.changes:
        found[REFINED.name] = claim.converged.changes | {"refine": 2}
    return found


def observed(paper: Paper, claim: Claim) -> set[str]:
    """The departures whose fields the claim's measure reads, itself or through an experiment."""
    setup, names_read = paper.setup().watched()
    claim.result(setup)
    return {departure for name, departure in paper.setup.departures().items() if name in names_read}


# What it has found


def outcomes(entry: AuditEntry, kind: Kind) -> dict[Variation, bool]:
    """Whether an audited claim holds, under each of its variations of one kind."""
    by_variation = {Variation.named(name): result for name, result in entry["variations"].items()}
    return {variation: bool(result["agrees"]) for variation, result in by_variation.items() if variation.kind is kind}


def support(entry: AuditEntry) -> list[int] | None:
    """In how many drawn settings it holds, and of how many; None if none were drawn."""
    holds = list(outcomes(entry, Kind.DRAWN).values())
    if not holds:
        return None
    return [sum(holds), len(holds)]


class Judgement(NamedTuple):
    verdict: str
    reasons: list[str]  # why it cannot be decided
    other_models: list[str]  # in which it holds, if it is not reproduced


def judgement(paper: Paper, claim: Claim, agrees: bool | None, others: Mapping[str, Result]) -> Judgement:
    """From the outcome at the main setting, and the results under the audit's variations."""
    if claim.missing:
        return Judgement(claim.verdict(agrees), [verdicts.NOTHING_TO_MEASURE], [])
    if agrees:
        return Judgement(claim.verdict(agrees), [], [])
    holding = [Variation.named(name) for name, result in others.items() if result["agrees"]]
    models = [each.label for each in holding if _is_another_model(paper, each)]
    found = {_REASONS[each.kind] for each in holding if not _is_another_model(paper, each)}
    if verdicts.OMITTED_VALUE in found:  # then it holds not only where we searched
        found.discard(verdicts.SEARCHED)
    reasons = [reason for reason in verdicts.REASONS if reason in found]
    verdict = claim.verdict(agrees, holds_elsewhere=bool(reasons), holds_in_another_model=bool(models))
    return Judgement(verdict, reasons, [] if reasons else models)


def _is_another_model(paper: Paper, variation: Variation) -> bool:
    choices = {departure.id for departure in paper.departures if departure.kind == "choice"}
    models = [name for group in paper.alternatives if group.about not in choices for name in group.others]
    return variation.kind is Kind.ALTERNATIVE and variation.label in models


def is_sensitive(agrees: bool, support: Sequence[int] | None) -> bool:
    """Whether a claim that holds somewhere does so in fewer than half of the drawn settings."""
    if not support:
        return False
    holds, drawn = support
    return (agrees or holds > 0) and 2 * holds < drawn


def decider(settings: Sequence[Changes], holds: Sequence[bool], names: Sequence[str]) -> str:
    """Words for the choice on which one threshold parts the settings that hold from the rest; "" if none does."""
    names = [name for name in names if name != "seed"]  # seeds have no order that could mean anything
    if not 0 < sum(holds) < len(holds):
        return ""
    # Each choice can part the settings in two ways: those that hold may be the highest or the lowest.
    chance = 2 * len(names) / math.comb(len(holds), sum(holds))
    if chance > _CHANCE:
        return ""
    for name in names:
        holding = [setting[name] for setting, outcome in zip(settings, holds) if outcome]
        failing = [setting[name] for setting, outcome in zip(settings, holds) if not outcome]
        if min(holding) > max(failing):
            words = f"{name} is {min(holding)} or more"
        elif max(holding) < min(failing):
            words = f"{name} is {max(holding)} or less"
        else:
            continue
        if len(set(holding)) == 1:
            words = f"{name} is {holding[0]}"
        return words.replace("-", "−")
    return ""


# A claim's whole record


def judged(
    paper: Paper, claim: Claim, setup: Setup, audit: Audit | None, converge: bool = True, may_diverge: bool = False
) -> ClaimRecord:
    """The claim's result with all its evidence. The audit counts only for the main setting; any other stands alone."""
    record = claim.evaluate(setup, may_diverge)
    record["standalone"] = second_opinions.checks(paper.name).get(claim.id)
    record["support"] = None
    record["held"] = []
    record["sensitive"] = False
    record["decided_by"] = ""
    record["holds_in"] = []
    record["other_models"] = []
    record["other_meanings"] = {}
    record["rivals"] = {}
    record["control"] = None
    record["converged"] = None
    if record["verdict"] is None:
        return record

    entry = None
    if audit and setup == paper.setup(quick=setup.quick):
        entry = _current_entry(paper, claim, record, audit)
    if audit and entry:
        _add_robustness(record, paper, claim, entry, audit)
    if claim.control:
        settings = variations(paper, claim, audit) if audit and entry else {}
        record["control"] = _control(claim, claim.control, setup, record, settings)
    if claim.converged and converge and not setup.quick:
        record["converged"] = _converged(claim, claim.converged, setup, entry)
    return record


def _current_entry(paper: Paper, claim: Claim, record: ClaimRecord, audit: Audit) -> AuditEntry | None:
    """The claim's part of the audit, if that applied today's test to today's result, under today's variations."""
    entry = audit["claims"].get(claim.id)
    if entry is None or "computed" not in entry:  # the first release stored only verdicts
        return None
    planned = design(paper)
    if any(audit.get(part) != value for part, value in planned.items()):
        return None
    wanted = variations(paper, claim, audit)
    if entry["criterion"] != record["criterion"] or list(entry["variations"]) != list(wanted):
        return None
    if entry["agrees"] != record["agrees"] or values_moved(entry, record):
        return None
    for name, result in entry["variations"].items():
        if result.get("changes", repr(wanted[name])) != repr(wanted[name]):  # earlier audits do not store them
            return None
        if claim.printed and result["agrees"] != claim.matches_printed(result["computed"]):
            return None
    return entry


def _add_robustness(record: ClaimRecord, paper: Paper, claim: Claim, entry: AuditEntry, audit: Audit) -> None:
    """Fill the fields that come from the claim's entry in the audit. That may change its verdict."""
    agrees = bool(record["agrees"])
    holds_in = [name for name, result in entry["variations"].items() if result["agrees"]]
    record["verdict"], record["reasons"], record["other_models"] = judgement(paper, claim, agrees, entry["variations"])
    if record["verdict"] != "contradicted":
        record["slip"] = False
    if not agrees:
        record["holds_in"] = holds_in

    drawn = outcomes(entry, Kind.DRAWN)
    settings = [audit["readings"][variation.name] for variation in drawn]
    record["support"] = support(entry)
    record["held"] = list(drawn.values())
    record["other_meanings"] = {each.label: holds for each, holds in outcomes(entry, Kind.MEANING).items()}
    hangs_on_a_word = agrees and not all(record["other_meanings"].values())
    record["sensitive"] = is_sensitive(agrees, record["support"]) or hangs_on_a_word
    record["decided_by"] = decider(settings, record["held"], open_choices(paper, claim))
    record["rivals"] = {each.label: holds for each, holds in outcomes(entry, Kind.ALTERNATIVE).items()}


def _control(
    claim: Claim, control: Case, setup: Setup, record: ClaimRecord, settings: Mapping[str, Changes]
) -> ControlRecord | None:
    """A control shows something only beside a run that passes: the main one, or else the first other that does."""
    if record["agrees"]:
        return ControlRecord(case=control.text, **claim.under(setup, control.changes))
    for name in record["holds_in"]:
        variation = Variation.named(name)
        # The other kinds are the main setting, computed anew.
        if variation.kind in (Kind.DRAWN, Kind.ALTERNATIVE, Kind.KNOWN, Kind.MEANING):
            case = f"{control.text}, {variation.phrase}"
            return ControlRecord(case=case, **claim.under(setup, settings[name] | control.changes))
    return None


def _converged(claim: Claim, converged: Case, setup: Setup, entry: AuditEntry | None) -> ConvergedRecord:
    if converged.changes:
        result = claim.under(setup, converged.changes)
    else:  # the case's text says why there is no converged result
        result = Result(agrees=None, computed={}, margins={})
    record = ConvergedRecord(method=converged.text, **result)
    if entry and REFINED.name in entry["variations"]:
        refined = entry["variations"][REFINED.name]
        record["refined"] = {"agrees": refined["agrees"], "computed": refined["computed"]}
    return record
