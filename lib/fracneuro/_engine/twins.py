"""The growth of the distance between each orbit and a nearby twin, with the whole memory rescaled.

The twin must stay near enough to be linear, and far enough to outlast rounding, whatever the units and offsets. So
each variable's distance is counted in a *length* of its own: how far it has been seen to range.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array

from .._compiler.cache import inlined
from .._compiler.lanes import WIDTH
from .memory import Memory, pull
from .state import State

_BAND = 10.0  # the distance is put back when it has grown or shrunk this much
LEAST = 1e-6  # of a variable's size, for its length
_EPOCHS = 64  # in each of which a length may be forgotten


class Twins(NamedTuple):
    """Run j + pairs is the twin of run j. The first five arrays are (pair, variable)."""

    length: Array
    low: Array  # in this epoch
    high: Array
    before: Array  # the largest size in the last epoch
    weight: Array  # in the norm that is fitted, which must not change during the fit
    removed: Array  # (pair): the logarithm of all rescaling so far
    merged: Array  # (pair): whether the two agree to the last bit
    moments: Array  # (pair, 5): Σ1, Σx, Σx², Σℓ, Σxℓ for the fit of the log distance ℓ against the step x
    start: int  # the first step of the fit
    epoch: int  # steps


def create(length: Array, y: Array, start: int, steps: int) -> Twins:
    length, y, pairs = length.T.copy(), y.T.copy(), length.shape[1]
    empty = np.zeros(pairs), np.zeros(pairs, np.bool_), np.zeros((pairs, 5))
    return Twins(length, y, y.copy(), np.full_like(y, np.inf), 1 / length, *empty, start, max(steps // _EPOCHS, WIDTH))


@inlined
def distance(ratio: float) -> float:
    """The best one, in lengths, where some variable's size is this many of its lengths."""
    return math.sqrt(2e-16 * max(ratio, 0.5))


def slopes(twins: Twins) -> Array:
    """Growth per step, by least squares; −inf where the two orbits have merged."""
    n, x, xx, log, xlog = twins.moments.T
    with np.errstate(all="ignore"):
        return np.where(twins.merged, -np.inf, (n * xlog - x * log) / (n * xx - x * x))


@inlined
def follow(s: State, m: Memory, w: Twins, fired: Array, done: int) -> None:
    """Record each pair's distance after `done` steps, and rescale the twin's whole past if need be."""
    pairs, forgetting = len(w.removed), done % w.epoch == 0
    for j in range(pairs):
        apart = False
        for member in range(j, s.members if len(fired) else 0, 2 * pairs):
            apart |= (fired[member] >= 0) != (fired[member + pairs] >= 0)
        if apart:
            continue  # one has just been reset and the other not
        length, low, high = w.length[j], w.low[j], w.high[j]
        widest = ratio = square = outward = 0.0
        for v in range(len(length)):
            y = s.y[2 * pairs * v + j]
            gap = s.y[2 * pairs * v + j + pairs] - y
            low[v], high[v] = min(low[v], y), max(high[v], y)
            length[v] = max(length[v], high[v] - low[v], LEAST * abs(y))
            inverse = 1 / length[v]
            if done <= w.start:
                w.weight[j, v] = inverse
            if abs(gap) * inverse > widest:
                widest, outward = abs(gap) * inverse, gap * (2 * y - low[v] - high[v])
            ratio, square = max(ratio, abs(y) * inverse), square + (gap * w.weight[j, v]) ** 2
            if forgetting:  # a vast start, once the orbit has stopped shrinking
                size = max(abs(low[v]), abs(high[v]))
                if size > max(0.8 * w.before[j, v], 1e-13 * length[v]):
                    length[v] = min(length[v], 1e3 * size)
                low[v], high[v], w.before[j, v] = y, y, size
        w.merged[j] = widest == 0
        if not widest > 0:
            continue
        if done % WIDTH == 0 and done >= w.start:
            x, log = float(done - w.start), w.removed[j] + math.log(square) / 2
            for k, term in enumerate((1.0, x, x * x, log, x * log)):
                w.moments[j, k] += term
        factor = distance(ratio) / widest
        if not 1 / _BAND < factor < _BAND:
            w.removed[j] -= math.log(factor)
            if factor > 1 and outward > 0:  # the other side is as good, and surely within the function's domain
                factor = -factor
            for i in range(j, len(s.y), 2 * pairs):
                s.y[i + pairs] = s.y[i] + factor * (s.y[i + pairs] - s.y[i])
                pull(m, i, i + pairs, factor)
