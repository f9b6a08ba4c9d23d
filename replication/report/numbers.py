"""Numbers as text, and the rows in which a printed number stands beside ours."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any, NamedTuple

from ..records import ClaimRecord, Result

COLUMNS = "Quantity", "Printed", "Computed", "Difference", "Tolerance", "Agrees"

_USUAL_DIGITS = 6
_DIGITS_WITH_ALLOWANCE = 3  # of a value that rounding can move
_COMPARED_DIGITS = 9  # of the counterpart of a printed number
_MORE_PLACES = 2  # than the paper prints, so that the rounding shows
_LARGEST_IN_FULL = 1e7  # a larger number gets an exponent


def number(value: Any, digits: int = _USUAL_DIGITS) -> str:
    """Any stored value as a reader would write it, with a true minus sign."""
    if isinstance(value, list | tuple):
        return ", ".join(_item(each, digits) for each in value)
    if value is None:
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, complex):
        if not value.imag:
            return number(value.real, digits)
        sign = "+" if value.imag > 0 else "−"
        return f"{number(value.real, digits)} {sign} {number(abs(value.imag), digits)}i"
    if isinstance(value, int | float):
        would_get_exponent = 10**digits <= abs(value) + 0.5 < _LARGEST_IN_FULL
        style = ".0f" if isinstance(value, int) or would_get_exponent else f".{digits}g"
        return format(value, style).replace("-", "−")
    return str(value)


def percent(share: float) -> str:
    """With all its digits, so that a sentence changes whenever the share does."""
    return f"{number(100 * share)}%"


def scientific(value: float, digits: int = _USUAL_DIGITS) -> str:
    """As in "10⁻⁹" or "2.5·10⁻¹³"."""
    factor, exponent = f"{value:.{digits - 1}e}".split("e")
    power = "10" + str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return power if float(factor) == 1 else f"{number(float(factor))}·{power}"


def listed(values: Iterable[Any], conjunction: str = "and") -> str:
    """As in "1, 0.9 and 0.8"."""
    *others, last = map(number, values)
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def in_steps(values: Iterable[float]) -> str:
    """Evenly spaced values, as in "from 3 to 4 in steps of 0.1"."""
    first, second, *_, last = map(float, values)
    return f"from {number(first)} to {number(last)} in steps of {number(abs(second - first))}"


def _item(value: Any, digits: int) -> str:
    if isinstance(value, list | tuple):
        return f"({number(value, digits)})"
    return number(value, digits)


def measurements(result: Result) -> list[str]:
    """A line for each of a result's values."""
    values = result["computed"]
    if not isinstance(values, dict):
        return [number(values, _COMPARED_DIGITS)]
    with_allowance = result.get("margins", values)  # the first release does not say which
    lines = []
    for name, value in values.items():
        digits = _DIGITS_WITH_ALLOWANCE if name in with_allowance else _USUAL_DIGITS
        lines.append(f"{name}: {number(value, digits) or 'none'}")
    return lines


class Row(NamedTuple):
    """One printed number beside ours, in plain ASCII."""

    quantity: str
    printed: str
    computed: str
    difference: str
    tolerance: str
    agrees: bool | None

    def cells(self) -> list[str]:
        """For a page, under COLUMNS."""
        numbers = (self.printed, self.computed, self.difference, self.tolerance)
        return [self.quantity, *(word.replace("-", "−") for word in numbers), number(self.agrees)]


def rows(claim: ClaimRecord) -> list[Row]:
    """Of all the numbers that the paper prints in a claim."""
    if claim["tolerance"] is None:
        return [_row(**each) for each in claim.get("numbers", ())]
    reported = _as_list(claim["reported"])
    tolerances = _as_list(claim["tolerance"])
    computed = _as_list(claim["computed"]) if claim["computed"] is not None else [None] * len(reported)
    # The first release stored neither names nor digits. There the tolerance shows the trailing zeros.
    names = claim.get("quantities") or [f"value {k + 1}" for k in range(len(reported))]
    printed = claim.get("printed") or [f"{x:.{_places(each)}f}" for x, each in zip(reported, tolerances)]
    found = list(map(_row, names, printed, computed, tolerances))
    if claim["verdict"] is None:
        return [row._replace(agrees=None) for row in found]
    return found


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _row(quantity: str, printed: str, computed: float | None, tolerance: float, side: int = 0) -> Row:
    """`side` is as in `claims.Number`."""
    shown_tolerance = format(Decimal(f"{tolerance:.3g}"), "f")
    if computed is None:
        return Row(quantity, printed, "", "", shown_tolerance, False)
    difference = computed - float(printed)
    if side:
        agrees = side * difference >= -tolerance
    else:
        agrees = abs(difference) <= tolerance
    _, _, decimals = printed.partition(".")
    style = f"z.{max(len(decimals), _places(tolerance)) + _MORE_PLACES}f"  # z drops the sign of a zero
    return Row(quantity, printed, format(computed, style), format(difference, style), shown_tolerance, agrees)


def _places(tolerance: float) -> int:
    """The decimal places of a number that is rounded to within this tolerance."""
    _, _, exponent = f"{2 * tolerance:e}".partition("e")
    return max(0, -int(exponent))
