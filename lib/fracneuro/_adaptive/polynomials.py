"""The solution within a step: the polynomial through its start and its eight nodes.

A step's nine *values* are those at its start and its nodes. Its *series* holds the coefficients of Legendre's P_1 to
P_8 in 2θ − 1, where θ is the share of the step.
"""

import numpy as np
from numpy import ndarray as Array

from .._compiler.cache import cached, inlined
from .._compiler.lanes import WIDTH, load, store
from .collocation import TO_SERIES, matrix_times

SPAN = np.dtype([("start", float), ("end", float), ("is_reset", bool)], align=True)  # of a step; a reset takes no time
POINT = np.dtype([("at", float), ("value", float)])  # of an outline; `at` is θ

_PIECES = 16  # of a step, in each of which one turning point is looked for; the polynomial has at most seven
MOST_POINTS = 2 * _PIECES + 4  # of one step's outline
_HALVINGS_TO_CROSSING = 52  # to the last bit
_HALVINGS_TO_TURNING_POINT = 30  # the value there is flat, so this already gives its last bit


@inlined
def _fit(values: Array, series: Array) -> None:
    store(series, (0,), load(values, (1,)) - values[0])
    store(series, (0,), matrix_times(TO_SERIES, series))


@inlined
def _at(start: float, series: Array, theta: float, slope: bool) -> float:
    """The value at θ, or the slope in 2θ − 1, by the recurrences of P_n and its derivative."""
    u = 2 * theta - 1
    lower = 1.0  # P_{n−1}(u)
    current = u  # P_n(u)
    derivative = 1.0
    at_start = -1.0  # P_n(−1)
    total = 0.0
    for n in range(1, WIDTH + 1):
        total += series[n - 1] * (derivative if slope else current - at_start)
        derivative = u * derivative + (n + 1) * current
        higher = ((2 * n + 1) * u * current - n * lower) * (1 / (n + 1))
        lower = current
        current = higher
        at_start = -at_start
    return total if slope else start + total


@inlined
def _bisect(start: float, series: Array, slope: bool, level: float, low: float, high: float) -> float:
    """The θ just after the value, or the slope, passes `level` between low and high."""
    starts_below = _at(start, series, low, slope) < level
    for _ in range(_HALVINGS_TO_TURNING_POINT if slope else _HALVINGS_TO_CROSSING):
        middle = (low + high) / 2
        if (_at(start, series, middle, slope) < level) == starts_below:
            low = middle
        else:
            high = middle
    return high


@inlined
def _is_monotone(series: Array) -> bool:
    """Whether the linear term outweighs the slopes of all the others. That of P_n is at most n(n + 1)/2."""
    others = 0.0
    for n in range(2, WIDTH + 1):
        others += abs(series[n - 1]) * (n * (n + 1) / 2)
    return abs(series[0]) > others


@inlined
def outline(start: float, end: float, series: Array, level: float, points: Array) -> int:
    """Fill `points` with a step's start, each turning point and rise through `level`, and its end.

    Return their number.
    """
    points[0].at = 0.0
    points[0].value = start
    count = 1
    falling = _at(start, series, 0.0, True) < 0
    first_piece = _PIECES + 1 if _is_monotone(series) else 1  # the piece after the last is just the end
    for piece in range(first_piece, _PIECES + 2):
        if piece > _PIECES:
            theta = 1.0
            value = end
        elif (_at(start, series, piece / _PIECES, True) < 0) != falling:
            falling = not falling
            theta = _bisect(start, series, True, 0.0, (piece - 1) / _PIECES, piece / _PIECES)
            value = _at(start, series, theta, False)
        else:
            continue
        if points[count - 1].value < level <= value:
            points[count].at = _bisect(start, series, False, level, points[count - 1].at, theta)
            points[count].value = level
            count += 1
        points[count].at = theta
        points[count].value = value
        count += 1
    return count


@cached
def _outlines(
    spans: Array, values: Array, component: int, level: float, series: Array, points: Array, t: Array, x: Array
) -> int:
    filled = 0
    for k in range(len(spans)):
        own = values[k, component]
        _fit(own, series)
        for point in range(outline(own[0], own[WIDTH], series, level, points)):
            t[filled] = spans[k].start + points[point].at * (spans[k].end - spans[k].start)
            x[filled] = points[point].value
            filled += 1
    return filled


def outlines(spans: Array, values: Array, component: int, level: float) -> tuple[Array, Array]:
    """The `outline` of one component over many steps, as times and values. Between its points it is monotone."""
    t = np.empty(MOST_POINTS * len(spans))
    x = np.empty(len(t))
    count = _outlines(spans, values, component, level, np.empty(WIDTH), np.empty(MOST_POINTS, POINT), t, x)
    return t[:count], x[:count]


@cached
def _evaluate(spans: Array, values: Array, t: Array, series: Array, out: Array) -> None:
    for component in range(len(out)):
        k = 0
        fitted = -1  # the step to which `series` belongs
        for i in range(len(t)):
            while spans[k].end < t[i]:
                k += 1
            if t[i] == spans[k].end:
                out[component, i] = values[k, component, WIDTH]
                continue
            if k != fitted:
                _fit(values[k, component], series)
                fitted = k
            theta = (t[i] - spans[k].start) / (spans[k].end - spans[k].start)
            out[component, i] = _at(values[k, component, 0], series, theta, False)


def evaluated(spans: Array, values: Array, t: Array) -> Array:
    """The solution as (component, time), for rising times within the steps."""
    out = np.empty((values.shape[1], len(t)))
    _evaluate(spans, values, t, np.empty(WIDTH), out)
    return out
