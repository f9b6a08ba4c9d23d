"""The solution within a step of collocation: the polynomial through its start and its eight nodes."""

import numpy as np
from numpy import ndarray as Array

from .._compiler.cache import cached, inlined
from .._compiler.lanes import WIDTH, load, store
from .collocation import SERIES, times

_PIECES = 16  # in which turning points are looked for
MOST_POINTS = 2 * _PIECES + 4  # of one step's outline


@inlined
def fit(values: Array, series: Array) -> None:
    """From the nine values, the coefficients of Legendre's P_1 to P_8."""
    store(series, (0,), load(values, (1,)) - values[0])
    store(series, (0,), times(SERIES, series))


@inlined
def _at(start: float, series: Array, theta: float, slope: bool) -> float:
    u, before, current, derivative, sign = 2 * theta - 1, 1.0, 2 * theta - 1, 1.0, -1.0
    total = 0.0
    for n in range(1, WIDTH + 1):
        total += series[n - 1] * (derivative if slope else current - sign)
        derivative, sign = u * derivative + (n + 1) * current, -sign
        before, current = current, ((2 * n + 1) * u * current - n * before) * (1 / (n + 1))
    return total if slope else start + total


@inlined
def _bisect(start: float, series: Array, slope: bool, level: float, low: float, high: float) -> float:
    below = _at(start, series, low, slope) < level
    for _ in range(30 if slope else 52):
        middle = (low + high) / 2
        low, high = (middle, high) if (_at(start, series, middle, slope) < level) == below else (low, middle)
    return high


@inlined
def outline(values: Array, series: Array, level: float, points: Array) -> int:
    """Rows of θ and the value: the start, each turning point and rise through `level`, and the end. Their number."""
    count, start = 1, values[0]
    points[0, 0], points[0, 1] = 0.0, start
    falling = _at(start, series, 0.0, True) < 0
    for piece in range(1, _PIECES + 2):
        theta, value = 1.0, values[WIDTH]
        if piece <= _PIECES:
            if (_at(start, series, piece / _PIECES, True) < 0) == falling:
                continue
            falling, theta = not falling, _bisect(start, series, True, 0.0, (piece - 1) / _PIECES, piece / _PIECES)
            value = _at(start, series, theta, False)
        if points[count - 1, 1] < level <= value:
            points[count, 0], points[count, 1] = (
                _bisect(start, series, False, level, points[count - 1, 0], theta),
                level,
            )
            count += 1
        points[count, 0], points[count, 1] = theta, value
        count += 1
    return count


@cached
def _outlines(spans: Array, values: Array, c: int, level: float, series: Array, points: Array) -> int:
    filled = 0
    for k in range(len(spans)):
        fit(values[k, c], series)
        count = outline(values[k, c], series, level, points[filled:])
        for point in range(filled, filled + count):
            points[point, 0] = spans[k, 0] + points[point, 0] * (spans[k, 1] - spans[k, 0])
        filled += count
    return filled


def outlines(spans: Array, values: Array, c: int, level: float) -> Array:
    """Times and values of one component over many steps, between which it is monotone."""
    points = np.empty((MOST_POINTS * len(spans), 2))
    return points[: _outlines(spans, values, c, level, np.empty(WIDTH), points)].T.copy()


@cached
def _evaluate(spans: Array, values: Array, t: Array, series: Array, out: Array) -> None:
    for c in range(len(out)):
        k, fitted = 0, -1
        for i in range(len(t)):
            while spans[k, 1] < t[i]:
                k += 1
            if k != fitted:
                fit(values[k, c], series)
                fitted = k
            inside = t[i] < spans[k, 1]
            theta = (t[i] - spans[k, 0]) / (spans[k, 1] - spans[k, 0])
            out[c, i] = _at(values[k, c, 0], series, theta, False) if inside else values[k, c, WIDTH]


def evaluated(spans: Array, values: Array, t: Array) -> Array:
    """(component, time), for rising times within the steps."""
    _evaluate(spans, values, t, np.empty(WIDTH), out := np.empty((values.shape[1], len(t))))
    return out
