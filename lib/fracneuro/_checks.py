"""Checks of arguments. Each returns the value in a plain form, or names the argument and says what would work."""

import inspect
import math
import operator
import warnings
from collections.abc import Collection
from pathlib import Path
from typing import Any

import numpy as np
from numpy import ndarray as Array

from . import _units

Unchecked = Any  # whatever the user has passed

_PACKAGE = str(Path(__file__).parent / "_")  # the path of every private module starts so
_PLAIN_NUMBERS = frozenset([float, int])
_MOST_STEPS = 2**62  # a step's number must fit a 64-bit integer, with room to spare
_DOUBLE_ROUNDING = 4e-16  # relative, of the difference of two floats
_SINGLE_ROUNDING = 1.2e-7  # relative, of a float32


def warn(message: str, category: type[Warning] = RuntimeWarning) -> None:
    """Warn, and point at the user's line, however deep in the library this is called."""
    frame = inspect.currentframe()
    level = 1
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame = frame.f_back
        level += 1
    warnings.warn(message, category, stacklevel=level)


def _has_masked_values(value: Unchecked) -> bool:
    parts = value if isinstance(value, (list, tuple)) else [value]
    if _PLAIN_NUMBERS.issuperset(map(type, parts)):
        return False
    return any(hasattr(part, "mask") and np.ma.is_masked(part) for part in parts)


def _as_floats(value: Unchecked) -> Array:
    """A float copy. NumPy alone would also take the text "1.5", and turn None into NaN."""
    array = np.asarray(value)
    if array.dtype.kind not in "biufO":
        raise TypeError
    if array.dtype.kind == "O" and any(isinstance(x, str | bytes | None) for x in array.flat):
        raise TypeError
    return array.astype(float, order="C")


def is_finite_float(value: Unchecked) -> bool:
    """The usual case, which needs none of NumPy's slower checks."""
    return type(value) is float and math.isfinite(value)


def finite(name: str, value: Unchecked) -> Array:
    """A float copy of real, finite numbers."""
    if is_finite_float(value):
        return np.array(value)
    value = _units.plain(name, value)
    if _has_masked_values(value):
        raise ValueError(f"{name} has masked values; fill them or take them out")
    try:
        array = _as_floats(value)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must be real numbers, got {value!r}") from None
    if np.count_nonzero(np.isfinite(array)) < array.size:
        culprit = "NaN" if np.isnan(array).any() else "inf"
        raise ValueError(f"{name} must be finite, but holds {culprit}")
    return array


def number(name: str, value: Unchecked) -> float:
    if is_finite_float(value):
        return value
    array = finite(name, value)
    if array.ndim:
        raise ValueError(f"{name} must be one number, got {value!r}")
    return float(array)


def positive(name: str, value: Unchecked, example: float = 0.01) -> float:
    checked = number(name, value)
    if not checked > 0:
        raise ValueError(f"{name} must be positive, such as {name}={example:g}; got {value}")
    return checked


def positive_or_infinite(name: str, value: Unchecked, example: float) -> float:
    if _units.plain(name, value) == math.inf:
        return math.inf
    return positive(name, value, example)


def not_negative(name: str, value: Unchecked) -> float:
    checked = number(name, value)
    if checked < 0:
        raise ValueError(f"{name} must not be negative, got {value}")
    return checked


def sparse_entries(name: str, value: Unchecked) -> Any:
    """A SciPy sparse matrix in COO form, with floats. An entry may be listed often, and a small type would overflow."""
    entries = value.tocoo(copy=True)
    if entries.dtype == bool:  # True says that there is an entry, however often it is listed
        entries.sum_duplicates()
    entries.data = finite(name, entries.data)
    return entries


def matrix(name: str, value: Unchecked) -> Array:
    """A dense matrix, from a sparse one too."""
    if hasattr(value, "tocoo") and value.dtype.kind in "biu":
        value = sparse_entries(name, value)
    array = np.atleast_2d(value.toarray() if hasattr(value, "toarray") else _units.plain(name, value))
    if array.dtype.kind not in "biufc" or np.ma.is_masked(array):
        raise ValueError(f"{name} must be a matrix of numbers, got {value!r}")
    return np.asarray(array)


def _is_integer(value: Unchecked) -> bool:
    return isinstance(value, int | np.integer) and not isinstance(value, bool | np.timedelta64)


def count(name: str, value: Unchecked, least: int = 1) -> int:
    whole = _is_integer(value) or (isinstance(value, float) and value.is_integer())
    if not whole or value < least:
        raise ValueError(f"{name} must be a whole number of at least {least}, got {value!r}")
    return int(value)


def index(name: str, value: Unchecked, size: int) -> int:
    if not _is_integer(value) or not 0 <= value < size:
        raise ValueError(f"{name} must be an index from 0 to {size - 1}, got {value!r}")
    return operator.index(value)


def choice(name: str, value: Unchecked, options: Collection[str]) -> str:
    if not isinstance(value, str) or value not in options:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}; got {value!r}")
    return value


def series(name: str, value: Unchecked, least: int = 0) -> Array:
    array = finite(name, value)
    if array.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional, got the shape {array.shape}")
    if len(array) < least:
        raise ValueError(f"{name} is too short: it has {len(array)} values and needs at least {least}")
    return array


def state(name: str, value: Unchecked) -> Array:
    array = np.atleast_1d(finite(name, value))
    if array.ndim != 1 or not array.size:
        raise ValueError(f"{name} must hold one number for each component; got the shape {array.shape}")
    return array


def per_node(name: str, value: Unchecked, shape: tuple[int, ...]) -> Array:
    """One value for each node of a population of this shape, flattened."""
    array = finite(name, value)
    if array.shape not in ((), shape):
        wanted = f"a number or one for each node, shaped {shape}" if shape else "one number (sweep takes many)"
        raise ValueError(f"{name} must be {wanted}; got the shape {array.shape}")
    return np.broadcast_to(array, shape).ravel()


def per_member(name: str, value: Unchecked, shape: tuple[int, ...], runs: int) -> Array:
    """An array shaped (node, run), from one number, one for each node, or values whose first axis is the run."""
    array = finite(name, value)
    one_per_run = (runs, *[1] * len(shape))
    if array.shape not in ((runs, *shape), one_per_run):
        per_node(name, array, shape)
    return np.broadcast_to(array, (runs, *shape)).reshape(runs, -1).T


def orders(value: Unchecked, highest: float = 1.0, name: str = "order", hint: str = "") -> Array:
    """Orders in (0, highest]. The hint is added to the message for an order in (1, 2]."""
    try:
        array = finite(name, value)
    except ValueError:
        raise ValueError(f"{name} must be numbers in (0, {highest:g}], got {value!r}") from None
    wrong = array[(array <= 0) | (array > highest)]
    if wrong.size:
        message = f"{name} must lie in (0, {highest:g}], got {wrong[0]:g}"
        if 1 < wrong[0] <= 2:
            message += hint
        raise ValueError(message)
    return array


def span(t_span: Unchecked) -> tuple[float, float]:
    ends = finite("t_span", t_span)
    if ends.shape != (2,):
        example = f"(0, {ends:g})" if ends.ndim == 0 and ends > 0 else "(0, 100)"
        raise ValueError(f"t_span must be a pair (start, end), such as {example}; got {t_span!r}")
    start, end = ends.tolist()
    if end <= start:
        raise ValueError(f"t_span must run forwards, such as ({end:g}, {max(start, end + 1):g}); got {t_span!r}")
    return start, end


def grid(t_span: Unchecked, dt: Unchecked) -> tuple[float, int]:
    """The step, and the number of steps. A step that misses dividing the span only by rounding is made to divide it."""
    start, end = span(t_span)
    length = end - start
    step = positive("dt", dt, length / 100)
    ratio = length / step
    if ratio > _MOST_STEPS:
        raise ValueError(f"dt={dt} gives {ratio:.3g} steps; take a larger one, such as dt={length / 1000:g}")
    steps = round(ratio)
    misfit = abs(ratio - steps)  # in steps, as are the allowances
    largest_time = max(abs(start), abs(end))
    negligible = 1e-9 + 1e-14 * largest_time / step  # what a few roundings of the ends and of the ratio come to
    if steps and misfit <= negligible:
        return step, steps
    if steps and misfit <= negligible + _misfit_by_rounding(t_span, dt, largest_time / step, ratio):
        return length / steps, steps
    fault = "is longer than" if ratio < 1 else "does not divide"
    raise ValueError(f"dt={dt} {fault} t_span of length {length:g}; dt={length / math.ceil(ratio)!r} would work")


def _misfit_by_rounding(t_span: Unchecked, dt: Unchecked, steps_from_zero: float, ratio: float) -> float:
    """By how many steps rounding can make dt miss the span.

    A user may have taken dt as the difference of two times, and either argument may be in single precision.
    `steps_from_zero` is the largest time over dt, and `ratio` the span over dt.
    """
    single_span = any(np.asarray(end).dtype == np.float32 for end in t_span)
    single_step = np.asarray(dt).dtype == np.float32
    relative_error = _DOUBLE_ROUNDING * steps_from_zero
    if single_step:
        relative_error += _SINGLE_ROUNDING
    if single_span:
        relative_error += _SINGLE_ROUNDING * steps_from_zero / ratio
    if single_span and single_step:
        relative_error += _SINGLE_ROUNDING * steps_from_zero
    # Over very many steps the bound would excuse any dt, so it is capped well below half a step.
    cap = 0.21 if single_span or single_step else 0.01
    return min(relative_error * round(ratio), cap)
