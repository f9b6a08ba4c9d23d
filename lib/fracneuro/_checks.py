"""Checks of arguments. Each names the argument and says what would work."""

import math
import operator
from collections.abc import Collection
from typing import Any

import numpy as np
from numpy import ndarray as Array


def finite(name: str, value: Any) -> Array:
    """A float copy of real, finite numbers."""
    if any(hasattr(x, "mask") and np.ma.is_masked(x) for x in (value if isinstance(value, list | tuple) else [value])):
        raise ValueError(f"{name} has masked values; fill them or take them out")
    try:
        array = np.asarray(value)
        kind = array.dtype.kind
        if kind not in "biufO" or (kind == "O" and any(isinstance(x, str | bytes | None) for x in array.flat)):
            raise TypeError
        array = array.astype(float, order="C")
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must be real numbers, got {value!r}") from None
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite, but holds {'NaN' if np.isnan(array).any() else 'inf'}")
    return array


def number(name: str, value: Any) -> float:
    if type(value) is float and math.isfinite(value):
        return value
    array = finite(name, value)
    if array.ndim:
        raise ValueError(f"{name} must be one number, got {value!r}")
    return float(array)


def positive(name: str, value: Any, example: float = 0.01) -> float:
    if not number(name, value) > 0:
        raise ValueError(f"{name} must be positive, such as {name}={example:g}; got {value}")
    return float(value)


def not_negative(name: str, value: Any) -> float:
    if number(name, value) < 0:
        raise ValueError(f"{name} must not be negative, got {value}")
    return float(value)


def matrix(name: str, value: Any) -> Array:
    """Dense, from a sparse one too."""
    array = np.atleast_2d(value.toarray() if hasattr(value, "toarray") else value)
    if array.dtype.kind not in "biufc" or np.ma.is_masked(array):
        raise ValueError(f"{name} must be a matrix of numbers, got {value!r}")
    return np.asarray(array)


def count(name: str, value: Any, least: int = 1) -> int:
    whole = isinstance(value, int | np.integer) or (isinstance(value, float) and value.is_integer())
    if not whole or isinstance(value, bool) or value < least:
        raise ValueError(f"{name} must be a whole number of at least {least}, got {value!r}")
    return int(value)


def index(name: str, value: Any, size: int) -> int:
    if not isinstance(value, int | np.integer) or isinstance(value, bool) or not 0 <= value < size:
        raise ValueError(f"{name} must be an index from 0 to {size - 1}, got {value!r}")
    return operator.index(value)


def choice(name: str, value: Any, options: Collection[str]) -> str:
    if not isinstance(value, str) or value not in options:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}; got {value!r}")
    return value


def series(name: str, value: Any, least: int = 0) -> Array:
    array = finite(name, value)
    if array.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional, got the shape {array.shape}")
    if len(array) < least:
        raise ValueError(f"{name} is too short: it has {len(array)} values and needs at least {least}")
    return array


def per_node(name: str, value: Any, shape: tuple[int, ...]) -> Array:
    """One value for each node of a population of this shape, flattened."""
    array = finite(name, value)
    if array.shape not in ((), shape):
        wanted = f"a number or one for each node, shaped {shape}" if shape else "one number (sweep takes many)"
        raise ValueError(f"{name} must be {wanted}; got the shape {array.shape}")
    return np.broadcast_to(array, shape).ravel()


def orders(value: Any, highest: float = 1.0, name: str = "order", hint: str = "") -> Array:
    try:
        array = finite(name, value)
    except ValueError:
        raise ValueError(f"{name} must be numbers in (0, {highest:g}], got {value!r}") from None
    if (wrong := array[(array <= 0) | (array > highest)]).size:
        raise ValueError(f"{name} must lie in (0, {highest:g}], got {wrong[0]:g}{hint if 1 < wrong[0] <= 2 else ''}")
    return array


def span(t_span: Any) -> tuple[float, float]:
    span = finite("t_span", t_span)
    if span.shape != (2,):
        example = f"(0, {span:g})" if span.ndim == 0 and span > 0 else "(0, 100)"
        raise ValueError(f"t_span must be a pair (start, end), such as {example}; got {t_span!r}")
    start, end = map(float, span)
    if end <= start:
        raise ValueError(f"t_span must run forwards, such as ({end:g}, {max(start, end + 1):g}); got {t_span!r}")
    return start, end


def grid(t_span: Any, dt: Any) -> tuple[float, int]:
    """The step, and the number of steps. A step that misses dividing the span only by rounding is made to divide it."""
    start, end = span(t_span)
    length, given = end - start, positive("dt", dt, (end - start) / 100)
    ratio = length / given
    if ratio > 2**62:
        raise ValueError(f"dt={dt} gives {ratio:.3g} steps; take a larger one, such as dt={length / 1000:g}")
    # It may be the difference of two times, or either may have been in single precision.
    steps, size = round(ratio), max(abs(start), abs(end))
    single = [any(np.asarray(x).dtype == np.float32 for x in each) for each in (t_span, [dt])]
    share = (
        4e-16 * size / given
        + 1.2e-7 * (single[1] + single[0] * size / length)
        + 1e-7 * single[0] * single[1] * size / given
    )
    missed = abs(ratio - steps)
    if steps == 0 or missed > 1e-9 + 1e-14 * size / given + min(share * steps, 0.01 + 0.2 * any(single)):
        fault = "is longer than" if ratio < 1 else "does not divide"
        raise ValueError(f"dt={dt} {fault} t_span of length {length:g}; dt={length / math.ceil(ratio)!r} would work")
    return given if missed <= 1e-9 + 1e-14 * size / given else length / steps, steps


def state(name: str, value: Any) -> Array:
    array = np.atleast_1d(finite(name, value))
    if array.ndim != 1 or not array.size:
        raise ValueError(f"{name} must hold one number for each component; got the shape {array.shape}")
    return array


def per_member(name: str, value: Any, shape: tuple[int, ...], runs: int) -> Array:
    """As (node, run), from one number, one for each node, or values whose first axis is the run."""
    array = finite(name, value)
    if array.shape not in ((runs, *shape), (runs, *[1] * len(shape))):
        per_node(name, array, shape)
    return np.broadcast_to(array, (runs, *shape)).reshape(runs, -1).T
