"""The growth of the distance between each orbit and a nearby twin, with the whole memory rescaled."""

import math
from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array

from .._compiler.cache import inlined
from .memory import Memory, pull
from .state import State

OFFSET = 1e-8  # relative to the size of the start
_BAND = 10.0  # the distance is put back to the offset when it has grown or shrunk this much


class Twins(NamedTuple):
    """Run j + pairs is the twin of run j."""

    offset: Array  # (pair)
    removed: Array  # (pair): the logarithm of all rescaling so far
    latest: Array  # (pair): the last distance
    moments: Array  # (pair, 5): Σ1, Σx, Σx², Σℓ, Σxℓ for the fit of the log distance ℓ against the step x
    start: int  # the first step of the fit


def create(offset: Array, start: int) -> Twins:
    return Twins(offset, np.zeros(len(offset)), offset.copy(), np.zeros((len(offset), 5)), start)


def slopes(twins: Twins) -> Array:
    """Growth per step, by least squares; −inf where the two orbits have merged to the last bit."""
    n, x, xx, log, xlog = twins.moments.T
    with np.errstate(all="ignore"):
        return np.where(twins.latest == 0, -np.inf, (n * xlog - x * log) / (n * xx - x * x))


@inlined
def follow(s: State, m: Memory, w: Twins, fired: Array, done: int) -> None:
    """Record each pair's distance after `done` steps, and rescale the twin's whole past if need be."""
    pairs = len(w.offset)
    for j in range(pairs):
        apart = False
        for member in range(j, s.members, 2 * pairs):
            apart |= (fired[member] >= 0) != (fired[member + pairs] >= 0)
        if apart:
            continue  # one has just been reset and the other not
        square = 0.0
        for i in range(j, len(s.y), 2 * pairs):
            square += (s.y[i + pairs] - s.y[i]) ** 2
        distance = w.latest[j] = math.sqrt(square)
        if not distance > 0:
            continue
        growth = math.log(distance / w.offset[j])
        if done >= w.start:
            x, log = float(done - w.start), w.removed[j] + growth
            for k, term in enumerate((1.0, x, x * x, log, x * log)):
                w.moments[j, k] += term
        if abs(growth) > math.log(_BAND):
            w.removed[j] += growth
            factor = w.offset[j] / distance
            for i in range(j, len(s.y), 2 * pairs):
                s.y[i + pairs] = s.y[i] + factor * (s.y[i + pairs] - s.y[i])
                pull(m, i, i + pairs, factor)
