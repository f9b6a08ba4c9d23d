"""Claims and their evidence in plain words, for the notebooks, the report and the terminal."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple
from urllib.parse import quote

from ..records import AuditEntry, ClaimRecord, ConvergedRecord, DepartureRecord, PaperRecord, Result
from ..variations import Kind, Variation
from ..verdicts import LEGEND, REASONS, SLIP
from . import numbers
from .numbers import measurements

NOT_RUN = "not run"
OURS = "ours"  # a check of our own
LABELS = {name: verdict.label for name, verdict in LEGEND.items()} | {NOT_RUN: "Not run", OURS: "Our own check"}
UNCOUNTED = "Our own checks, and claims that repeat another, are listed but not counted."
SENSITIVE_COLUMN = "Also marked sensitive"
SETTINGS = (
    "A paper leaves out some values, such as the initial condition. A setting is one choice of all of them. Our "
    "figures and verdicts use one main setting for each paper, and we test each simulated claim again in other "
    "plausible settings."
)
# The headings under a claim that do not explain themselves
TERMS = {
    "Control": "The same test on a nearby case in which the claim is false. The test must fail there",
    "Converged": "The result of a more accurate method than the paper's, such as a finer time step",
    "Alternatives": "Whether the claim holds if the paper's equations are read or repaired in another way",
    "Rests on": "Our departures from the paper that the result depends on, by their names in the list of departures",
}
_DEPARTURE_KINDS = {"erratum": "misprint or error", "choice": "our choice", "fit": "our repair"}

_LISTED_APART = Kind.DRAWN, Kind.ALTERNATIVE, Kind.MEANING  # variations whose outcomes have a line of their own
_OUTCOMES = {True: "agrees", False: "disagrees", None: "measured"}


# The verdict


def column(claim: ClaimRecord) -> str:
    """The kind of a claim's label: a key of LABELS."""
    if claim.get("ours") and claim["verdict"]:
        return OURS
    if claim.get("slip"):
        return SLIP
    return claim["verdict"] or NOT_RUN


def is_counted(claim: ClaimRecord) -> bool:
    """Whether it is among the paper's claims, and is the first to state its fact."""
    return not claim.get("ours") and not claim.get("repeats")


def speaker(claim: ClaimRecord) -> str:
    """Who makes a claim's statement."""
    return "We check" if claim.get("ours") else "The paper says"


def qualifier(claim: ClaimRecord) -> str:
    """What follows the label: why it cannot be decided, where else it holds, or why it is not counted."""
    parts = []
    if column(claim) == OURS:
        parts.append("passes" if claim["agrees"] else "fails")
    elif claim["verdict"] == "undecidable":
        parts.append(", and ".join(REASONS[reason] for reason in claim.get("reasons", ())))
    if models := [f"“{name}”" for name in claim.get("other_models", ())]:
        which = "another model" if len(models) == 1 else "other models"
        parts.append(f"holds only in {which}, {numbers.listed(models)}")
    if _is_due_to_own_values(claim):
        parts.append("with these values")
    if claim.get("repeats"):
        parts.append(f"counted under {claim['repeats']}")
    return "; ".join(filter(None, parts))


def _is_due_to_own_values(claim: ClaimRecord) -> bool:
    """Whether a reader's values have made it hold, or have made it "not reproduced"."""
    usual = claim.get("usual")
    if usual is None:
        return False
    if claim["agrees"]:
        return usual["agrees"] is False
    return column(claim) == "not-reproduced" and not usual["label"].startswith(LABELS["not-reproduced"])


def full_label(claim: ClaimRecord) -> str:
    return ": ".join(filter(None, [LABELS[column(claim)], qualifier(claim)]))


def verdict(claim: ClaimRecord) -> str:
    """For the terminal: the stored name."""
    if claim.get("slip"):
        return f"{claim['verdict']}: a slip"
    return claim["verdict"] or NOT_RUN


def held(support: Sequence[int] | None) -> str:
    if not support:
        return ""
    holds, drawn = support
    return f"holds in {holds} of {drawn} other settings"


def headline(claim: ClaimRecord) -> str:
    """For a page: the verdict in words, and beside it how robust the claim is."""
    words = full_label(claim)
    if claim.get("support"):
        words += f"; {held(claim['support'])}"
    if claim.get("sensitive"):
        words += " (sensitive)"
    return words


# What stands behind it


def departure_kind(departure: DepartureRecord) -> str:
    return _DEPARTURE_KINDS.get(departure["kind"], departure["kind"])


def findings(claim: ClaimRecord) -> list[str]:
    """The measurements, unless the table of numbers has them all."""
    if not claim["verdict"]:
        return ["needs the full size"]
    if claim["tolerance"] is not None:
        return []
    return measurements(claim)


def number_lines(claim: ClaimRecord) -> list[str]:
    """The table of numbers, for the terminal."""
    pattern = "{}: printed {}, computed {}, difference {}, tolerance {}, agrees: {}"
    return [pattern.format(*(cell or "none" for cell in row.cells())) for row in numbers.rows(claim)]


def outcome(result: Result) -> str:
    return f"{_OUTCOMES[result['agrees']]} ({'; '.join(measurements(result))})"


def converged_differs(claim: ClaimRecord) -> bool:
    """Whether the converged result has another outcome than that of the paper's method."""
    converged = claim.get("converged")
    return converged is not None and converged["agrees"] not in (None, claim.get("agrees"))


def evidence(claim: ClaimRecord, departures: Iterable[DepartureRecord] = ()) -> dict[str, str]:
    """What stands behind a verdict, by heading. Results of the first release have none of it."""
    lines = {"Robustness": _robustness(claim) or _judged_alone(claim, departures)}
    if claim["verdict"] == "contradicted":
        lines["Why no omitted value helps"] = claim.get("regardless", "")
        lines["Other meanings tried"] = claim.get("meanings", "")
    if control := claim.get("control"):
        passes = "passes too, so the test shows little" if control["agrees"] else "fails, as it must"
        lines["Control"] = f"{control['case']}: {passes} ({'; '.join(measurements(control))})."
    if converged := claim.get("converged"):
        lines["Converged"] = _converged(converged, converged_differs(claim))
    lines["Other meanings"] = _holds_or_fails(claim.get("other_meanings", {}))
    lines["Alternatives"] = _holds_or_fails(claim.get("rivals", {}))
    return {heading: line for heading, line in lines.items() if line}


def _holds_or_fails(outcomes: Mapping[str, bool]) -> str:
    words = "; ".join(f"{name}: {'holds' if agrees else 'fails'}" for name, agrees in outcomes.items())
    return words and f"{words}."


def _robustness(claim: ClaimRecord) -> str:
    """At which settings a claim holds, or "" if the audit tried no others."""
    variations = map(Variation.named, claim.get("holds_in", ()))
    elsewhere = [variation.phrase for variation in variations if variation.kind not in _LISTED_APART]
    if not claim.get("support") and not elsewhere:
        return ""
    sentences = [f"It {'holds' if claim['agrees'] else 'fails'} at our main setting."]
    if claim.get("support"):
        sentences.append(f"It {held(claim['support'])}.")
    if claim.get("decided_by"):
        sentences.append(f"Among those, it holds exactly where {claim['decided_by']}.")
    if elsewhere:
        sentences.append(f"It holds {', and '.join(elsewhere)}.")
    return " ".join(sentences)


def _judged_alone(claim: ClaimRecord, departures: Iterable[DepartureRecord]) -> str:
    """The warning for a claim that rests on a choice of ours and has had no audit; else ""."""
    choices = {departure["id"] for departure in departures if departure["kind"] == "choice"}
    if "support" in claim and claim["agrees"] is not None and choices.intersection(claim["rests_on"]):
        return "Judged at this one setting: no other values were drawn for what the paper leaves out."
    return ""


def _converged(converged: ConvergedRecord, differs: bool) -> str:
    if converged["agrees"] is None:  # the text says why there is no converged result
        return converged["method"]
    line = f"{converged['method']}: {outcome(converged)}."
    if differs:
        line += " This differs from the result of the paper's method."
    if "refined" not in converged:
        return line
    refined = Result(margins=converged.get("margins", {}), **converged["refined"])
    if refined["agrees"] == converged["agrees"]:
        line += " The outcome stays the same with a still more accurate computation"
    else:
        line += " It has not converged: the outcome changes with a still more accurate computation"
    if measurements(refined) != measurements(converged):
        line += f" ({'; '.join(measurements(refined))})"
    return line + "."


def details(claim: ClaimRecord, departures: Iterable[DepartureRecord]) -> dict[str, str]:
    """All that a page says under a claim and its table of numbers, by heading."""
    lines = {
        "Test": claim["criterion"],
        "We get": "; ".join(findings(claim)),
        **evidence(claim, departures),
        "Small changes": claim.get("audit", ""),
        "Rests on": ", ".join(claim["rests_on"]),
        "Note": claim["note"],
    }
    return {heading: line for heading, line in lines.items() if line}


def terminal_lines(claim: ClaimRecord) -> list[str]:
    evidence_lines = [f"{heading}: {line}" for heading, line in evidence(claim).items()]
    label_lines = [full_label(claim)] if qualifier(claim) else []
    return label_lines + number_lines(claim) + findings(claim) + evidence_lines


class SmallChecks(NamedTuple):
    words: str  # in how many of them the outcome held; "" if there were none
    fragile: bool  # whether it changed in any


def small_checks(entry: AuditEntry | None) -> SmallChecks:
    """How a claim has fared in the checks of its `varies`."""
    if entry is None:
        return SmallChecks("", False)
    checks = [name for name in entry["variations"] if Variation.named(name).kind is Kind.SMALL_CHECK]
    if not checks:
        return SmallChecks("", False)
    field = "agrees" if "agrees" in entry else "verdict"  # the first release stored only verdicts
    changed = [name for name in checks if entry["variations"][name].get(field) != entry.get(field)]
    words = f"the result held in {len(checks) - len(changed)} of {len(checks)} runs with a small change"
    if changed:
        return SmallChecks(f"fragile: {words}; changed with {', '.join(changed)}", True)
    return SmallChecks(words, False)


# A whole run


def introduction(papers: Sequence[PaperRecord]) -> str:
    """What fractional-order neurons are, what was done, and what was not."""
    claims = sum(claim["verdict"] is not None and is_counted(claim) for paper in papers for claim in paper["claims"])
    which = "one paper" if len(papers) == 1 else f"{len(papers)} papers"
    caveats = dict.fromkeys(paper["caveat"] for paper in papers)
    sentences = [
        "A fractional-order neuron is a model neuron that remembers its whole past, and a number called the order sets "
        "that memory: usually 1 means none, and the lower the order, the more the past matters.",
        f"We rebuilt the models of {which} on such neurons, redrew the figures, and tested {claims} of the authors' "
        "claims one by one.",
        *filter(None, caveats),
    ]
    return " ".join(sentences)


def doi_link(citation: str) -> str:
    """The address of the DOI in a citation, or "" if it has none."""
    doi = re.search(r"\b(10\.\d{4,}/\S*[^\s.,;])", citation)
    return f"https://doi.org/{quote(doi[1])}" if doi else ""


def link(paper: PaperRecord) -> str:
    return doi_link(paper["citation"])


def assignments(values: Mapping[str, object]) -> str:
    """Parameters as a user would enter them."""
    return ", ".join(f"{name} = {value}".replace("= -", "= −") for name, value in values.items())


def label(results: PaperRecord) -> str:
    """What sets a run apart from the full replication, or ""."""
    sentences = []
    if results["mode"] == "quick":
        sentences.append("Quick run: the simulations are smaller, and claims that need their full size are not run.")
    if results["changed"]:
        sentences.append(f"Changed parameters: {assignments(results['changed'])}.")
        if any("changed_by" in claim for claim in results["claims"]):
            sentences.append(
                "The claims that depend on them are judged with these values alone. Our findings and comments are "
                "about the usual values, and are left out."
            )
    return " ".join(sentences)


def warning(results: PaperRecord) -> str:
    """What a reader must know before reading these results, or ""."""
    return f"{label(results)} {_earlier_rule(results['claims'])}".strip()


def _earlier_rule(claims: Sequence[ClaimRecord]) -> str:
    """How the release that stored these verdicts judged otherwise than the legend says, or ""."""
    if any(claim.get("support") and "sensitive" not in claim for claim in claims):
        rule = (
            "judged a claim by the share of settings in which it holds, and counted one that holds in fewer than half "
            f"under “{LABELS['fitted']}”"
        )
    elif any(claim.get("holds_in") and "reasons" not in claim for claim in claims):
        rule = f"gave no reason for “{LABELS['undecidable']}”, and used it for claims that hold only in another model"
    else:
        return ""
    return f"An earlier release stored these verdicts. It {rule}. A new run gives today's verdicts."


def figure_number(name: str) -> str:
    """In the paper: "1" for fig01, "3a" for fig03a and "S1" for figS1. An extra figure of ours has none."""
    numbered = re.fullmatch(r"fig0*(S?\d\w*)", name)
    return numbered[1] if numbered else ""


def heading(name: str) -> str:
    return f"Figure {figure_number(name)}" if figure_number(name) else "Extra figure"


def counterpart(name: str) -> str:
    """How a figure relates to the paper, in words that "the paper" can follow."""
    if figure_number(name):
        return f"This is our version of {heading(name)} of"
    return "This figure has no counterpart in"
