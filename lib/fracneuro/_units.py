"""Numbers with units, from quantities, neo, pint, astropy or Brian. NumPy would drop the unit without a word.

The packages are known by their attributes, so that none is imported.
"""

import datetime
from typing import Any

import numpy as np

_PLAIN = frozenset([float, int, bool, np.float64])
_NO_UNIT = ""  # as all the packages that convert spell it


def in_one_unit(**arguments: Any) -> list[Any]:
    """The arguments as plain numbers, in the unit of the first. One that has no unit is taken to be in that unit."""
    first_name, first = next(iter(arguments.items()))
    while _is_nested(first) and len(first):
        first = first[0]
    unit = _unit_of(first)
    if _is_ratio(first, unit):
        unit = None
    return [plain(name, value, unit, first_name) for name, value in arguments.items()]


def plain(name: str, value: Any, unit: Any = None, owner: str = "") -> Any:
    """The value in the unit of the argument `owner`. Without one, its own units must cancel, as s/ms does to 1000."""
    if type(value) in _PLAIN or (type(value) is np.ndarray and value.dtype.kind == "f"):
        return value
    if _is_nested(value):
        if _PLAIN.issuperset(map(type, value)):
            return value
        parts = [plain(name, part, unit, owner) for part in value]
        return value if all(new is old for new, old in zip(parts, value)) else parts
    if _unit_of(value) is None:
        return value
    try:
        return _converted(value, unit)
    except Exception:  # each package has errors of its own
        use = "used here" if owner in ("", name) else f"converted to that of {owner}"
        raise ValueError(
            f"{name} has a unit that cannot be {use}. Give plain numbers: divide by the unit that is meant, as in "
            "x / ms or x / np.timedelta64(1, 'ms')"
        ) from None


def _is_nested(value: Any) -> bool:
    if type(value) is np.ndarray:
        return value.dtype == object and value.ndim > 0
    return isinstance(value, list | tuple)


def _is_duration(value: Any) -> bool:
    dtype = getattr(value, "dtype", None)
    return isinstance(value, datetime.timedelta) or getattr(dtype, "kind", None) == "m"


def _unit_of(value: Any) -> Any:
    """None for plain numbers. The class is asked, since a pandas object has an attribute for each of its labels."""
    kind = type(value)
    if _is_duration(value):
        return kind
    for attribute in ("units", "unit"):
        if hasattr(kind, attribute):
            return getattr(value, attribute)
    if hasattr(kind, "has_same_dimensions"):  # Brian, whose numbers are always in SI units
        return value.with_dimensions(1.0, value.dim)
    return None


def _is_ratio(value: Any, unit: Any) -> bool:
    """Whether its units cancel, as those of t / ms do. Degrees and percent convert too, but are meant as units."""
    if "/" not in str(unit):
        return False
    try:
        plain("a ratio", value)
    except ValueError:
        return False
    return True


def _converted(value: Any, unit: Any) -> np.ndarray:
    if _is_duration(value):
        raise TypeError("a duration's unit is only its resolution, in which no one expects a result")
    target = _NO_UNIT if unit is None else unit
    if hasattr(type(value), "rescale"):  # quantities. A spike train of neo would not rescale itself to a plain number.
        return np.asarray(value.magnitude * value.units.rescale(target).magnitude)
    if hasattr(type(value), "to"):  # pint and astropy
        converted = value.to(target)
        return np.asanyarray(converted.magnitude if hasattr(converted, "magnitude") else converted.value)
    ratio = value / (1.0 if unit is None else unit)  # Brian
    if _unit_of(ratio) is not None:
        raise TypeError("the units do not cancel")
    return np.asarray(ratio)
