"""The linear system of a collocation step, I − h^α·A·J, as 8×8 blocks: one for each pair of components.

Each node has its own Jacobian, and each component its own order. Empty blocks are skipped, and the last components
go first, which for a neuron are gates that fill nothing in. There is no pivoting: Newton's method notices a poor
solution, and the step shrinks.
"""

from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array

from .._compiler.cache import inlined
from .._compiler.lanes import WIDTH, aligned, finite, fma, largest, load, splat, spread, store
from .collocation import times


class Blocks(NamedTuple):
    matrix: Array  # (component, component, column, row)
    filled: Array  # (component, component)
    unit: Array  # the identity
    spare: Array  # like it


def create(dim: int) -> Blocks:
    unit = aligned(WIDTH, WIDTH)
    unit.flat[:: WIDTH + 1] = 1
    return Blocks(aligned(dim, dim, WIDTH, WIDTH), np.zeros((dim, dim), np.bool_), unit, aligned(WIDTH, WIDTH))


@inlined
def _invert(a: Array, unit: Array) -> None:
    for k in range(WIDTH):
        own = load(unit, (k, 0))
        rest = 1 - own
        pivot = fma(load(a, (k, 0)), rest, own) * (1 / a[k, k])
        for j in range(WIDTH):
            store(a, (j, 0), fma(spread(a, (j, k)), -1 * pivot, load(a, (j, 0)) * rest))
        store(a, (k, 0), pivot)


@inlined
def factor(b: Blocks, integration: Array, scale: Array, jacobian: Array) -> None:
    """Entries of the Jacobian that are not finite, as that of √y at 0, become 0."""
    for r in range(len(scale)):
        for c in range(len(scale)):
            if not finite(load(jacobian, (r, c, 0))):
                store(jacobian, (r, c, 0), splat(0.0))
            b.filled[r, c] = r == c or largest(abs(load(jacobian, (r, c, 0)))) > 0
            for j in range(WIDTH if b.filled[r, c] else 0):
                column = load(integration, (r, j, 0)) * (-scale[r] * jacobian[r, c, j])
                store(b.matrix, (r, c, j, 0), column + load(b.unit, (j, 0)) if r == c else column)
    for p in range(len(scale) - 1, -1, -1):
        _invert(b.matrix[p, p], b.unit)
        for r in range(p):
            if not b.filled[r, p]:
                continue
            for j in range(WIDTH):
                store(b.spare, (j, 0), -1 * times(b.matrix[r, p], b.matrix[p, p, j]))
            for j in range(WIDTH):
                store(b.matrix, (r, p, j, 0), load(b.spare, (j, 0)))
            for c in range(p):
                for j in range(WIDTH if b.filled[p, c] else 0):
                    column = times(b.spare, b.matrix[p, c, j])
                    store(b.matrix, (r, c, j, 0), column + load(b.matrix, (r, c, j, 0)) if b.filled[r, c] else column)
                b.filled[r, c] |= b.filled[p, c]


@inlined
def solve(b: Blocks, x: Array) -> None:
    """In place, for x shaped (component, node)."""
    for p in range(len(x) - 1, 0, -1):
        for r in range(p):
            if b.filled[r, p]:
                store(x, (r, 0), load(x, (r, 0)) + times(b.matrix[r, p], x[p]))
    for p in range(len(x)):
        for c in range(p):
            if b.filled[p, c]:
                store(x, (p, 0), load(x, (p, 0)) - times(b.matrix[p, c], x[c]))
        store(x, (p, 0), times(b.matrix[p, p], x[p]))
