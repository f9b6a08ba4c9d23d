"""Newton's method for an implicit step, y = base + scale·f(t, y), for independent systems side by side."""

from typing import Any, NamedTuple

import numpy as np
from numpy import ndarray as Array

from .._compiler.cache import inlined
from .derivatives import Derivatives, differentiate
from .state import State, Term, evaluate

ITERATIONS = 50
_TOLERANCE = 1e-11


class Newton(NamedTuple):
    """Unknown r of run j is variable r·runs + j. A run's nodes are solved together."""

    base: Array
    centre: Array  # (unknown, run): f at the current guess
    jacobians: Derivatives
    alone: bool  # whether the slope is that of uncoupled nodes
    coupling: Array  # (node, node, run): its Jacobian
    coupled: int  # the first unknown that it acts on
    matrix: Array  # (unknown, unknown)
    change: Array  # (unknown)
    size: Array  # like y: a yardstick for each value
    active: Array  # (run): not yet converged


def create(s: State, jacobians: Derivatives, terms: list[Term], population: Any, alone: bool) -> Newton:
    runs = len(s.failed)
    unknowns, nodes = len(s.y) // runs, s.members // runs
    coupled, start = population.component * nodes if population else 0, s.y.copy()
    coupling = np.zeros((nodes if terms else 0, nodes, runs))
    for node in range(len(coupling)):  # it is linear, so its columns are what it makes of unit vectors
        s.y[:], s.slope[:] = 0, 0
        s.y.reshape(-1, runs)[coupled + node] = 1
        for term in terms:
            term.evaluate()
        coupling[:, node] = s.slope.reshape(-1, runs)[coupled : coupled + nodes]
    s.y[:] = start
    return Newton(
        np.zeros(len(s.y)), np.zeros((unknowns, runs)), jacobians, alone, coupling, coupled,
        np.zeros((unknowns, unknowns)), np.zeros(unknowns), np.zeros(len(s.y)), np.zeros(runs, np.bool_),
    )  # fmt: skip


@inlined
def _assemble(s: State, w: Newton, j: int) -> None:
    """I − scale·J for run j."""
    (unknowns, runs), local = w.centre.shape, w.jacobians.local
    nodes = unknowns // len(local)
    for r in range(unknowns):
        for c in range(unknowns):
            w.matrix[r, c] = r == c
    for node in range(nodes):
        for row in range(len(local)):
            for column in range(len(local)):
                r = row * nodes + node
                w.matrix[r, column * nodes + node] -= s.scale[r * runs + j] * local[row, column, node * runs + j]
    for node in range(len(w.coupling)):
        for other in range(nodes):
            r = w.coupled + node
            w.matrix[r, w.coupled + other] -= s.scale[r * runs + j] * w.coupling[node, other, j]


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
    _assemble(s, w, j)
    _eliminate(w.matrix, w.change)
    converged = True
    for r in range(unknowns):
        s.y[r * systems + j] += w.change[r]
        converged &= abs(w.change[r]) <= _TOLERANCE * 10 * w.size[r * systems + j] + 1e-290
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
            largest = 0.0
            for r in range(unknowns):
                w.centre[r, j] = s.slope[r * systems + j]
                largest = max(largest, abs(s.y[r * systems + j]), abs(w.base[r * systems + j]))
            for r in range(unknowns):
                w.size[r * systems + j] = max(abs(s.y[r * systems + j]), 1e-3 * largest)
        if not differentiate(s, w.jacobians, w.size, w.alone):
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
