"""The longest step that follows every growing mode.

A long implicit step damps an oscillation that should grow, and no estimate of the error sees that while it is small.
So a step must keep h·|s| below a few for each mode exp(s·t) of the Jacobian that grows.
"""

import functools
import math
from typing import Any, NamedTuple

import numpy as np
from numba.extending import get_cython_function_address
from numpy import ndarray as Array

from .._compiler.cache import inlined
from .._compiler.lanes import WIDTH, aligned, call_at, fma, largest, load, maximum, minimum, splat, sqrt, store, view
from .roots import growing
from .state import OWN, State, Term, addresses, compiled, evaluate

_REACH = 4.0  # the largest h·|s|
_NEAR = 0.15  # an angle within which a fast mode is about to grow
STEP, LONGEST, UNEASY = range(3)


class Watch(NamedTuple):
    term: Array  # it examines `matrix`
    matrix: Array
    notes: Array  # the step in question; the longest that will do; whether to look again at once
    units: Array  # (this or the next, component, node): a scaling that makes Gershgorin's discs small
    reach: Array  # (component): the largest |h·s|^α
    doubt: Array  # (node): positive where the discs cannot rule out a fast growing mode


def create(s: State, orders: Array) -> tuple[Watch, Term]:
    n = len(orders)
    matrix, notes, units = np.zeros((n, n)), np.zeros(3), aligned(2, n, WIDTH)
    units[:] = 1
    if np.ptp(orders):
        term = Term(compiled(_by_contour), s, n, matrix, notes, orders, np.zeros((n, 2 * n), complex))
    else:
        integers = np.array([ord("N"), n, 1, 8 * n, 0], np.int32)  # no vectors; sizes; the status
        term = Term(compiled(_by_eigenvalues), s, n, matrix, notes, orders, np.zeros(10 * n), integers, _dgeev())
    return Watch(addresses([term]), matrix, notes, units, _REACH**orders, aligned(WIDTH)), term


@functools.cache
def _dgeev() -> int:
    return get_cython_function_address("scipy.linalg.cython_lapack", "dgeev")


def _by_eigenvalues(frame: Any) -> int:
    n, notes, order = frame[OWN], view(frame[OWN + 2], (3,), np.float64), view(frame[OWN + 3], (1,), np.float64)[0]
    real, imaginary, work = frame[OWN + 4], frame[OWN + 4] + 8 * n, frame[OWN + 4] + 16 * n
    no, size, one, room = frame[OWN + 5], frame[OWN + 5] + 4, frame[OWN + 5] + 8, frame[OWN + 5] + 12
    arguments = no, no, size, frame[OWN + 1], size, real, imaginary, work, one, work, one, work, room, room + 4
    call_at(frame[OWN + 6], arguments)
    values = view(real, (2, n), np.float64)
    for k in range(n):
        margin = abs(math.atan2(values[1, k], values[0, k])) - order * math.pi / 2
        longest = _REACH * math.hypot(values[0, k], values[1, k]) ** (-1 / order)
        if margin < 0:
            notes[LONGEST] = min(notes[LONGEST], longest)
        if margin < _NEAR and longest < 2 * notes[STEP]:
            notes[UNEASY] = 1
    return 0


def _by_contour(frame: Any) -> int:
    n, notes = frame[OWN], view(frame[OWN + 2], (3,), np.float64)
    matrix, orders = view(frame[OWN + 1], (n, n), np.float64), view(frame[OWN + 3], (n,), np.float64)
    h = 3 * notes[STEP]  # the next step may be this long
    for _ in range(20):
        if growing(matrix, orders, 0.0, math.log(_REACH / h), view(frame[OWN + 4], (n, 2 * n), np.complex128)) <= 0:
            break
        h /= 3 if h > 2 * notes[STEP] else 2
        notes[LONGEST] = min(notes[LONGEST], 1.001 * h)
    notes[UNEASY] = 1
    return 0


@inlined
def doubtful(w: Watch, jacobian: Array, scale: Array) -> bool:
    """Whether some node needs a look. `scale` is h^α. Each call also improves the units."""
    worst = first = splat(0.0)
    for r in range(len(scale)):
        radius = splat(0.0)
        for c in range(len(scale)):
            if c != r:
                radius = fma(abs(load(jacobian, (r, c, 0))), load(w.units, (0, c, 0)), radius)
        centre, radius = load(jacobian, (r, r, 0)) * scale[r], radius * (scale[r] / load(w.units, (0, r, 0)))
        worst = maximum(worst, minimum(centre + radius, abs(centre) + radius - w.reach[r]))
        first = first if r else radius + 0.1
        store(
            w.units, (1, r, 0), minimum(maximum(load(w.units, (0, r, 0)) * sqrt((radius + 0.1) / first), 1e-40), 1e40)
        )
    for r in range(len(scale)):
        store(w.units, (0, r, 0), load(w.units, (1, r, 0)))
    store(w.doubt, (0,), worst)
    return largest(worst) > 0


@inlined
def longest(s: State, w: Watch, jacobian: Array, h: float, everywhere: bool) -> float:
    """By the last doubtful node of a step of length h, or by all of them."""
    w.notes[STEP], w.notes[LONGEST], w.notes[UNEASY] = h, np.inf, 0
    for node in range(WIDTH - 1, -1, -1):
        if w.doubt[node] <= 0:
            continue
        for r in range(len(w.matrix)):
            for c in range(len(w.matrix)):
                w.matrix[r, c] = jacobian[r, c, node]
        evaluate(w.term, s)
        if not everywhere or w.notes[LONGEST] < h:
            break
    return w.notes[LONGEST]
