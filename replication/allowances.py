"""Whether two measurements of one claim differ by more than rounding can explain."""

from typing import Any

from .records import Result

_EXACT = [1e-6, 1e-8]  # the share and the amount by which a value may differ if it has no allowance of its own
_ABSENT = "absent"


def values_moved(recorded: Result, new: Result) -> str:
    """Words for the first value that has moved beyond its allowance, or "" if none has."""
    before = _by_name(recorded)
    after = _by_name(new)
    for name in before | after:
        old_value = before.get(name, _ABSENT)
        new_value = after.get(name, _ABSENT)
        share, amount = new["margins"].get(name, _EXACT)
        if not _is_close(old_value, new_value, share, amount):
            return f"{name} was {old_value} and is {new_value}"
    return ""


def _by_name(result: Result) -> dict[str, Any]:
    computed = result["computed"]
    if isinstance(computed, dict):
        return computed
    return {"value": computed}


def _is_close(before: Any, after: Any, share: float, amount: float) -> bool:
    if isinstance(before, list) and isinstance(after, list):
        return len(before) == len(after) and all(_is_close(a, b, share, amount) for a, b in zip(before, after))
    if isinstance(before, int | float) and isinstance(after, int | float):
        return abs(after - before) <= share * abs(before) + amount
    return before == after
