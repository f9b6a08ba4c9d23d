"""Newton's method for an implicit step, y = base + scale·f(t, y), for independent runs side by side.

Of several roots the right one is that to which the flow dy/dτ = base + scale·f − y leads from the last state. So a
Newton step counts only if the linear model foresaw its result, and if it does not run against that flow. Otherwise
a damping μ turns it into a short implicit step along the flow (pseudo-transient continuation).
"""

from typing import Any, NamedTuple

import numpy as np
from numpy import ndarray as Array

from .._compiler.cache import inlined
from .derivatives import Derivatives, differentiate
from .resets import THRESHOLD, Resets
from .state import State, Term, evaluate

ITERATIONS = 400
LARGEST = 2000  # unknowns
_TOLERANCE = 1e-11
_DAMPING, _SHARE, _FAR = range(3)


class Newton(NamedTuple):
    """Unknown r of run j is variable r·runs + j. A run's nodes are solved together."""

    base: Array
    centre: Array  # like y: f at the current guess
    size: Array  # like y: a yardstick for each value
    peak: Array  # like y: its largest size so far
    pinned: Array  # like y: the value at which a reset holds it, or NaN
    anchor: Array  # (run, unknown): the last guess that counted
    residual: Array  # there
    matrix: Array  # (run, unknown, unknown): its derivative there
    factors: Array  # of that plus μ
    pivots: Array
    caution: Array  # (run): μ, the share of the Newton step to take, and whether the last was long
    change: Array  # (unknown)
    active: Array  # (run): not yet converged
    jacobians: Derivatives
    alone: bool  # whether the slope is that of uncoupled nodes
    coupling: Array  # (unknown, node, run): its Jacobian
    coupled: int  # the first unknown that it depends on


def create(s: State, jacobians: Derivatives, alone: bool, terms: list[Term], population: Any) -> Newton:
    """`terms` are linear, and make up the coupling."""
    runs, start = len(s.failed), s.y.copy()
    unknowns, nodes = len(s.y) // runs, s.members // runs if terms else 0
    coupled, coupling = population.component * nodes if terms else 0, np.zeros((unknowns, nodes, runs))
    for node in range(nodes):
        s.y[:], s.slope[:] = 0, 0
        s.y.reshape(-1, runs)[coupled + node] = 1
        for term in terms:
            term.evaluate()
        coupling[:, node] = s.slope.reshape(-1, runs)
    s.y[:] = start
    base, centre, size, peak, pinned = np.zeros((5, len(s.y)))
    (anchor, residual), (matrix, factors) = np.zeros((2, runs, unknowns)), np.zeros((2, runs, unknowns, unknowns))
    return Newton(
        base, centre, size, peak, pinned, anchor, residual, matrix, factors, np.zeros((runs, unknowns), np.int64),
        np.zeros((runs, 3)), np.zeros(unknowns), np.zeros(runs, np.bool_), jacobians, alone, coupling, coupled,
    )  # fmt: skip


@inlined
def _factor(matrix: Array, damping: float, a: Array, pivots: Array) -> bool:
    """LU of matrix + damping·I, and whether its determinant is positive. LAPACK's call alone would cost more."""
    n, positive = len(a), True
    for r in range(n):
        for c in range(n):
            a[r, c] = matrix[r, c] + (damping if r == c else 0.0)
    for k in range(n):
        pivot = k
        for r in range(k + 1, n):
            if abs(a[r, k]) > abs(a[pivot, k]):
                pivot = r
        for c in range(k, n):
            a[k, c], a[pivot, c] = a[pivot, c], a[k, c]
        pivots[k], positive = pivot, positive ^ (pivot != k) ^ (a[k, k] < 0)
        if a[k, k] == 0:
            return False
        a[k, k] = 1 / a[k, k]
        for r in range(k + 1, n):
            a[r, k] *= a[k, k]
            for c in range(k + 1, n if a[r, k] else 0):
                a[r, c] -= a[r, k] * a[k, c]
    return positive


@inlined
def _substitute(a: Array, pivots: Array, b: Array) -> None:
    for k in range(len(b)):
        b[k], b[pivots[k]] = b[pivots[k]], b[k]
        for r in range(k + 1, len(b)):
            b[r] -= a[r, k] * b[k]
    for k in range(len(b) - 1, -1, -1):
        for c in range(k + 1, len(b)):
            b[k] -= a[k, c] * b[c]
        b[k] *= a[k, k]


@inlined
def _residual(s: State, w: Newton, i: int) -> float:
    return s.y[i] - (w.base[i] + s.scale[i] * w.centre[i] if np.isnan(w.pinned[i]) else w.pinned[i])


@inlined
def _missed(s: State, w: Newton, j: int, lenient: bool) -> float:
    """By what share of the way to this guess the linear model at the anchor has missed it."""
    runs, anchor = len(s.failed), w.anchor[j]
    for r in range(len(anchor)):
        w.change[r] = _residual(s, w, r * runs + j) - w.residual[j, r]
        for c in range(len(anchor)):
            w.change[r] -= w.matrix[j, r, c] * (s.y[c * runs + j] - anchor[c])
    _substitute(w.factors[j], w.pivots[j], w.change)
    missed = moved = 0.0
    for r in range(len(anchor)):
        i = r * runs + j
        if not np.isfinite(w.change[r]):
            return np.inf
        if w.peak[i] or anchor[r] != s.y[i]:  # else it has yet to move, and so has no size
            size = 1.0 if lenient else max(w.size[i], abs(anchor[r]))
            missed, moved = max(missed, abs(w.change[r]) / size), max(moved, abs(s.y[i] - anchor[r]) / size)
    return missed / max(moved, 2e-9)


@inlined
def _anchor(s: State, w: Newton, reset: Resets, j: int) -> None:
    runs, local, matrix = len(s.failed), w.jacobians.local, w.matrix[j]
    nodes = s.members // runs
    # Beyond a threshold there may be no root. If the flow gets there, the step ends there, and the reset follows.
    for member in range(j, s.members if reset.rule and w.caution[j, _DAMPING] else 0, runs):
        i = reset.component * s.members + member
        if s.y[i] >= reset.table[THRESHOLD, member] and np.isnan(w.pinned[i]):
            w.pinned[i] = reset.table[THRESHOLD, member]
    for row in range(len(local)):
        for node in range(nodes):
            r = row * nodes + node
            i = r * runs + j
            w.anchor[j, r], w.residual[j, r] = s.y[i], _residual(s, w, i)
            scale = s.scale[i] if np.isnan(w.pinned[i]) else 0.0
            for c in range(len(matrix)):
                matrix[r, c] = r == c
            for column in range(len(local)):
                entry = local[row, column, node * runs + j]
                if np.isfinite(entry):  # not so for √y at 0
                    matrix[r, column * nodes + node] -= scale * entry
            for other in range(w.coupling.shape[1]):
                matrix[r, w.coupled + other] -= scale * w.coupling[r, other, j]


@inlined
def _update(s: State, w: Newton, reset: Resets, j: int, iteration: int) -> bool:
    """Judge the guess of run j, and make the next. True when it has converged."""
    runs, caution = len(s.failed), w.caution[j]
    missed = _missed(s, w, j, iteration > ITERATIONS // 2) if iteration else 0.5
    if missed <= 0.5:
        _anchor(s, w, reset, j)
        caution[_DAMPING], caution[_SHARE] = caution[_DAMPING] / 4 if caution[_DAMPING] > 0.02 else 0.0, 1.0
    else:
        caution[_DAMPING], caution[_SHARE] = max(3 * caution[_DAMPING], 0.1), caution[_SHARE] / 2
    # The determinant does not show two variables that run away at once, as two neurons may. Their diagonal does.
    for r in range(len(w.change) if iteration == 0 or (caution[_FAR] and iteration < ITERATIONS // 4) else 0):
        caution[_DAMPING] = max(caution[_DAMPING], -2 * w.matrix[j, r, r])
    while not _factor(w.matrix[j], caution[_DAMPING], w.factors[j], w.pivots[j]) and caution[_DAMPING] < 1e300:
        caution[_DAMPING] = max(2 * caution[_DAMPING], 0.1)
    for r in range(len(w.change)):
        w.change[r] = -w.residual[j, r]
    _substitute(w.factors[j], w.pivots[j], w.change)
    converged, caution[_FAR], left = True, 0.0, min(max(2 * missed, 1e-4), 1.0)  # the share of this step that will miss
    for r in range(len(w.change)):
        felt = 0.0  # the rounding of the other values, as this one feels it
        for c in range(len(w.change)):
            felt += abs(w.matrix[j, r, c] * w.anchor[j, c])
        size = max(w.size[r * runs + j], 1e-3 * felt / (1 + abs(w.matrix[j, r, r])))
        caution[_FAR] += abs(w.change[r]) > 1e-4 * size
        converged &= abs(w.change[r]) * left <= (0.0 if caution[_DAMPING] else _TOLERANCE * size + 1e-290)
    for r in range(len(w.change)):
        i, old = r * runs + j, w.anchor[j, r]
        s.y[i] = old + caution[_SHARE] * w.change[r]
        if converged and not np.isnan(w.pinned[i]):
            s.y[i] = w.pinned[i]
        elif not converged and s.y[i] * old < 0:  # rates of concentrations have their poles and false roots below 0
            s.y[i] = 0.0
    return converged


@inlined
def solve(terms: Array, s: State, w: Newton, reset: Resets, t: float) -> bool:
    """Solve from the guess in y, leaving NaN in a run that does not converge. False after an error in a term."""
    remaining = 0
    for j in range(len(s.failed)):
        w.active[j], w.caution[j, _DAMPING] = s.failed[j, 0] == 0, 0.0
        remaining += w.active[j]
    for i in range(len(s.y)):
        w.peak[i], w.pinned[i] = max(w.peak[i], abs(s.y[i])), np.nan
    for member in range(len(reset.held)):
        if reset.held[member]:
            i = reset.component * s.members + member
            s.y[i] = w.pinned[i] = reset.table[reset.component, member]
    for iteration in range(ITERATIONS):
        if not evaluate(terms, s, t):
            return False
        for i in range(len(s.y)):
            w.centre[i], w.size[i] = s.slope[i], max(abs(s.y[i]), 1e-4 * w.peak[i])
        if not differentiate(s, w.jacobians, w.size, w.alone):
            return False
        for j in range(len(s.failed)):
            if w.active[j] and _update(s, w, reset, j, iteration):
                w.active[j] = False
                remaining -= 1
        if remaining == 0:
            return True
    for j in range(len(s.failed)):
        if w.active[j]:
            s.y[j] = np.nan
    return True
