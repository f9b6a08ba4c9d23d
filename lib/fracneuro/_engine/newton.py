"""Newton's method for an implicit step, y = base + scale·f(t, y), for independent systems side by side."""

from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array

from .._compiler.cache import inlined
from .state import State, evaluate

ITERATIONS = 50
_TOLERANCE = 1e-11
_SHIFT = 1.5e-8  # relative, for forward differences: the square root of the rounding error


class Newton(NamedTuple):
    """Unknown r of system j is variable r·systems + j. A coupled population is one system."""

    base: Array
    centre: Array  # (unknown, system): f at the current guess
    jacobian: Array  # (system, unknown, unknown)
    change: Array  # (unknown)
    held: Array  # (system): the value that is being shifted
    size: Array  # (system): its largest value, the yardstick for those near zero
    active: Array  # (system): not yet converged
    analytic: Array  # a term that fills `jacobian`, or none


def create(variables: int, systems: int) -> Newton:
    unknowns = variables // systems
    return Newton(
        np.zeros(variables),
        np.zeros((unknowns, systems)),
        np.zeros((systems, unknowns, unknowns)),
        np.zeros(unknowns),
        np.zeros(systems),
        np.zeros(systems),
        np.zeros(systems, np.bool_),
        np.zeros((0, 2), np.int64),
    )


@inlined
def _differentiate(terms: Array, s: State, w: Newton, t: float) -> bool:
    unknowns, systems = w.centre.shape
    for column in range(unknowns):
        for j in range(systems):
            w.held[j] = s.y[column * systems + j]
            s.y[column * systems + j] += _SHIFT * (max(abs(w.held[j]), 1e-3 * w.size[j]) if w.size[j] else 1.0)
        if not evaluate(terms, s, t):
            return False
        for j in range(systems):
            shift = s.y[column * systems + j] - w.held[j]
            s.y[column * systems + j] = w.held[j]
            for r in range(unknowns):
                w.jacobian[j, r, column] = (s.slope[r * systems + j] - w.centre[r, j]) / shift
    return True


@inlined
def _eliminate(a: Array, b: Array) -> None:
    """Overwrite b with the solution of a·x = b. LAPACK's call alone would cost more than a small system does."""
    n = len(b)
    for k in range(n):
        pivot = k
        for r in range(k + 1, n):
            if abs(a[r, k]) > abs(a[pivot, k]):
                pivot = r
        for c in range(k, n):
            a[k, c], a[pivot, c] = a[pivot, c], a[k, c]
        b[k], b[pivot] = b[pivot], b[k]
        for r in range(k + 1, n):
            factor = a[r, k] / a[k, k]
            for c in range(k, n):
                a[r, c] -= factor * a[k, c]
            b[r] -= factor * b[k]
    for k in range(n - 1, -1, -1):
        for c in range(k + 1, n):
            b[k] -= a[k, c] * b[c]
        b[k] /= a[k, k]


@inlined
def _update(s: State, w: Newton, j: int) -> bool:
    """One Newton step of system j. True when it has converged."""
    unknowns, systems = w.centre.shape
    for r in range(unknowns):
        i = r * systems + j
        w.change[r] = w.base[i] + s.scale[i] * w.centre[r, j] - s.y[i]
        for c in range(unknowns):
            w.jacobian[j, r, c] = (r == c) - s.scale[i] * w.jacobian[j, r, c]
    _eliminate(w.jacobian[j], w.change)
    converged = True
    for r in range(unknowns):
        s.y[r * systems + j] += w.change[r]
        converged &= abs(w.change[r]) <= _TOLERANCE * (abs(s.y[r * systems + j]) + 1e-2 * w.size[j]) + 1e-290
    return converged


@inlined
def solve(terms: Array, s: State, w: Newton, t: float) -> bool:
    """Solve from the guess in y, leaving NaN in a system that does not converge. False after an error in a term."""
    unknowns, systems = w.centre.shape
    remaining = 0
    for j in range(systems):
        w.active[j] = s.failed[j, 0] == 0
        remaining += w.active[j]
    for _ in range(ITERATIONS):
        if not evaluate(terms, s, t):
            return False
        for j in range(systems):
            w.size[j] = 0.0
            for r in range(unknowns):
                w.centre[r, j] = s.slope[r * systems + j]
                w.size[j] = max(w.size[j], abs(s.y[r * systems + j]), abs(w.base[r * systems + j]))
            if w.size[j] < 1e-290:
                w.size[j] = 0.0
        if not (evaluate(w.analytic, s, t) if len(w.analytic) else _differentiate(terms, s, w, t)):
            return False
        for j in range(systems):
            if w.active[j] and _update(s, w, j):
                w.active[j] = False
                remaining -= 1
        if remaining == 0:
            return True
    for j in range(systems):
        if w.active[j]:
            s.y[j] = np.nan
    return True
