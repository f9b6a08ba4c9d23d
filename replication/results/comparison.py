"""How a claim's new result differs from the recorded one. Each function gives words, or "" if it does not differ."""

from collections.abc import Iterator, Mapping

from ..allowances import values_moved
from ..records import ClaimRecord, Result


def moved(recorded: ClaimRecord | None, new: ClaimRecord) -> str:
    """At the main setting and in the control, any change of outcome counts, even with every value in its allowance."""
    if recorded is None:
        return "it has no recorded result"
    if _has_lost_its_audit(recorded, new):  # say why, if the values tell
        stale_audit = "the recorded audit belongs to other results; run fracneuro audit"
        return values_moved(recorded, new) or outcome_differs(recorded, new) or stale_audit

    fields = ["verdict"]
    if new["tolerance"] is not None:
        fields += ["reported", "tolerance"]
    else:
        fields += ["criterion"]
    if new.get("support"):
        fields += ["support"]
    fields += [field for field in ("reasons", "ours", "repeats") if field in recorded and field in new]
    for field in fields:
        if recorded.get(field) != new.get(field):
            return f"its {field} was {recorded.get(field)} and is {new.get(field)}"
    if change := values_moved(recorded, new):
        return change

    for case, before, after in _cases(recorded, new):
        change = setting_moved(before, after)
        if case == "control":
            change = change or outcome_differs(before, after)
        if change:
            return f"in its {case} case, {change}"
    return ""


def _has_lost_its_audit(recorded: ClaimRecord, new: ClaimRecord) -> bool:
    """Whether the new result lacks something that the recorded one took from the audit."""
    if any(recorded.get(field) and not new.get(field) for field in ("support", "rivals")):
        return True
    if recorded.get("other_meanings") and new.get("other_meanings") == {}:
        return True
    return any("refined" in before and "refined" not in after for _, before, after in _cases(recorded, new))


def redefined(recorded: Mapping[str, str], new: Mapping[str, str]) -> list[str]:
    """Words for each definition of a measure that differs. Earlier releases stored none."""
    if not recorded or not new:
        return []
    terms = [term for term in {**recorded, **new} if recorded.get(term) != new.get(term)]
    return [f"the definition of “{term}” was {recorded.get(term)!r} and is {new.get(term)!r}" for term in terms]


def near_threshold(recorded: ClaimRecord | None, new: ClaimRecord) -> str:
    """For a claim that has not moved: how the outcome of its converged case differs."""
    if recorded is None:
        return ""
    for case, before, after in _cases(recorded, new):
        if change := outcome_differs(before, after):
            return f"in its {case} case, {change}"
    return ""


def _cases(recorded: ClaimRecord, new: ClaimRecord) -> Iterator[tuple[str, Result, Result]]:
    """The control and the converged case, where both records have them."""
    pairs: dict[str, tuple[Result | None, Result | None]] = {
        "control": (recorded.get("control"), new.get("control")),
        "converged": (recorded.get("converged"), new.get("converged")),
    }
    for case, (before, after) in pairs.items():
        if before and after:
            yield case, before, after


def outcome_differs(recorded: Result, new: Result) -> str:
    """How the outcome of the criterion differs. Results of the first release store none."""
    if "agrees" not in recorded or "agrees" not in new or recorded["agrees"] == new["agrees"]:
        return ""
    return "it held, and now fails" if recorded["agrees"] else "it failed, and now holds"


def setting_moved(recorded: Result, new: Result) -> str:
    """How a result at a setting other than the main one has moved.

    Among hundreds of such results a few lie at their threshold, where rounding decides a chaotic run's outcome. So a
    changed outcome with every value within its allowance has not moved; `verify` reports it apart.
    """
    if new["margins"]:
        return values_moved(recorded, new)
    return outcome_differs(recorded, new) or values_moved(recorded, new)
