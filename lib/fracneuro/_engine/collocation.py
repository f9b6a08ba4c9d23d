"""The tables of collocation at eight Radau nodes, with the history as a sum of exponentials.

    t^(α−1)/Γ(α) = (sin πα/π) ∫₀^∞ s^(−α)·exp(−s·t) ds

is summed by the trapezoid rule in ln s. Step sizes lie on a geometric grid that fits that of the rates, so all that a
step needs of a rate is in one table over s·h, for every order and problem. Matrices are stored column by column.
"""

import functools
from typing import Any, NamedTuple

import numpy as np
from numpy import ndarray as Array
from numpy.polynomial import legendre
from scipy import special

from .._compiler.cache import inlined
from .._compiler.lanes import WIDTH, aligned, fma, load, splat, spread, store

GRID = 0.08  # a step of level m is span·exp(GRID·m)
LOWEST = -1270  # a step of 1e-44 of the span
_SPACING = 4 * GRID  # of the rates in ln s; the kernel is then good to 1e-13
_SLOWEST = 0.03  # rate times span. The slower ones are folded onto the first seven and the rate 0.
_FASTEST = 139  # levels from there to s·h = 2000, beyond which a rate has died out by the first node
_STENCIL = 16  # levels from which the tables of a step off the grid are interpolated
_FIRST = LOWEST - _STENCIL - 2  # the level of the tables' row 0
RATES = 368  # enough for the lowest level

NODES = np.append((special.roots_jacobi(WIDTH - 1, 1, 0)[0] + 1) / 2, 1)
_TO_LEGENDRE = np.linalg.inv(legendre.legvander(2 * NODES - 1, WIDTH - 1))


def _columns(matrix: Array) -> Array:
    stored = aligned(*matrix.T.shape)
    stored[:] = matrix.T
    return stored


# From a step's values less its first, the coefficients of P_1 to P_8 in the polynomial through all nine.
SERIES = _columns(np.linalg.inv(legendre.legvander(np.append(-1, 2 * NODES - 1), WIDTH))[1:, 1:])


class Memory(NamedTuple):
    sums: Array  # (component, rate): weight·∫ exp(−s·(t − τ))·f dτ
    weights: Array  # like sums
    rates: Array
    origin: Array  # (component): the start, the jumps, and the sum of the rate 0
    steady: Array  # (component): the weight of that rate
    slopes: Array  # (component, node): f in the last step
    ends: Array  # (node, power): from those, (−1)^m times the m-th derivative at its end
    mean: Array  # (node): and their mean
    reading: Array  # (phase, row, node): what is left of a sum at each node. Level m has row (m − _FIRST)/4 + rate.
    intake: Array  # (phase, node or decay, row): each slope's share of a sum at the step's end; then exp(−s·h) − 1
    own_reading: Array  # the same for one step off the grid
    own_intake: Array
    fractional: bool


@functools.cache
def _tables() -> tuple[Array, ...]:
    levels = _FIRST + np.arange(4)[:, None] + 4 * np.arange(RATES + 16)
    x, degrees = _SLOWEST * np.exp(GRID * levels), np.arange(WIDTH)[:, None]
    reading, intake = aligned(*x.shape, WIDTH), aligned(4, WIDTH + 1, x.shape[1])
    reading[:] = np.exp(-np.minimum(x[..., None] * NODES, 100))  # and no subnormal numbers
    # ∫₀¹ exp(−x·(1 − θ))·P_n(2θ − 1) dθ is a scaled spherical Bessel function.
    bessel = np.sqrt(np.pi / x[:, None]) * special.ive(degrees + 0.5, x[:, None] / 2)
    bessel[:, 0] = special.exprel(-x)
    intake[:, :WIDTH], intake[:, WIDTH] = _TO_LEGENDRE.T @ bessel, np.expm1(-x)
    ends = [(-2.0) ** m * legendre.legval(1, legendre.legder(_TO_LEGENDRE, m)) for m in range(WIDTH)]
    return _columns(np.array(ends)), _TO_LEGENDRE[0].copy(), reading, intake


@functools.lru_cache(maxsize=256)
def integration(order: float) -> tuple[Array, Array]:
    """The matrix from slopes at the nodes to their integral of this order over a unit step.

    And its inverse, with one more column, whose product with the integrals is the slope at the start.
    """
    # I^α takes P_n(2θ − 1) to θ^α·n!/Γ(n + α + 1) times the Jacobi polynomial (−α, α), summed here term by term.
    n, k, theta = np.arange(WIDTH)[:, None], np.arange(WIDTH), NODES[:, None, None]
    with np.errstate(invalid="ignore"):
        terms = (
            special.poch(k + 1 - order, n - k)
            * special.rgamma(n - k + 1)
            * special.binom(n + order, k)
            * (theta - 1) ** k
            * theta ** (n - k)
        )
    jacobi = np.where(k <= n, terms, 0).sum(axis=2)
    matrix = NODES[:, None] ** order * jacobi / special.poch(k + 1, order) @ _TO_LEGENDRE
    inverse = np.linalg.inv(matrix)
    return matrix.T, np.vstack([inverse.T, legendre.legval(-1, _TO_LEGENDRE) @ inverse])


@functools.lru_cache(maxsize=256)
def _weights(order: float) -> tuple[float, Array]:
    """For a span of 1: that of the rate 0, and those of the others."""
    if order == 1:
        return 1.0, np.zeros(RATES)
    points = np.exp(_SPACING * np.arange(RATES))
    first = _SPACING * np.sin(np.pi * min(order, 1 - order)) / np.pi * _SLOWEST ** (1 - order)
    # The moments of the endless slow tail are geometric series, and Lagrange's polynomials share them out.
    moments, kept = first / np.expm1(_SPACING * (1 - order + np.arange(WIDTH))), np.append(0, points[: WIDTH - 1])
    others = [np.delete(kept, k) for k in range(WIDTH)]
    shares = [np.poly(rest)[::-1] @ moments / np.prod(own - rest) for own, rest in zip(kept, others)]
    weights = first * points ** (1 - order)
    weights[: WIDTH - 1] += shares[1:]
    return shares[0], weights


def create(y0: Array, orders: Array, span: float) -> Memory:
    ends, mean, reading, intake = _tables()
    weights, steady = aligned(len(y0), RATES), np.zeros(len(y0))
    for c, order in enumerate(orders):
        steady[c], weights[c] = (each * span ** (order - 1) for each in _weights(order))
    rates = _SLOWEST / span * np.exp(_SPACING * np.arange(RATES))
    return Memory(
        aligned(len(y0), RATES), weights, rates, y0.copy(), steady, aligned(len(y0), WIDTH), ends, mean, reading,
        intake, np.empty((RATES, WIDTH)), np.empty((WIDTH + 1, RATES)), bool((orders < 1).any()),
    )  # fmt: skip


@inlined
def times(matrix: Array, x: Array) -> Any:
    """An 8×8 matrix times a vector."""
    a = fma(load(matrix, (1, 0)), spread(x, (1,)), load(matrix, (0, 0)) * spread(x, (0,)))
    b = fma(load(matrix, (3, 0)), spread(x, (3,)), load(matrix, (2, 0)) * spread(x, (2,)))
    c = fma(load(matrix, (5, 0)), spread(x, (5,)), load(matrix, (4, 0)) * spread(x, (4,)))
    d = fma(load(matrix, (7, 0)), spread(x, (7,)), load(matrix, (6, 0)) * spread(x, (6,)))
    return (a + b) + (c + d)


@inlined
def prepare(m: Memory, level: float, valid: int, previous: float) -> tuple[Array, Array, int, int]:
    """The tables of a step: reading, intake, the row of the first rate, and the number of rates.

    The first `valid` sums are up to date. Faster ones remember only the last step, of length `previous`, so they are
    filled from its polynomial.
    """
    whole = int(np.floor(level))
    count = (_FASTEST - whole + 4 * WIDTH) // (4 * WIDTH) * WIDTH if m.fractional else 0
    if previous > 0 and count > valid:
        for c in range(len(m.sums)):
            store(m.own_reading, (0, 0), times(m.ends, m.slopes[c]))
            for k in range(valid, count, WIDTH):
                inverse, total = 1 / load(m.rates, (k,)), splat(0.0)
                for power in range(WIDTH - 1, -1, -1):
                    total = fma(total, inverse * (1 / previous), m.own_reading[0, power])
                store(m.sums, (c, k), total * inverse * load(m.weights, (c, k)))
    place = whole - _FIRST
    if level == whole:
        return m.reading[place & 3], m.intake[place & 3], place >> 2, count
    for point in range(_STENCIL):
        share, divisor, at = 1.0, 1.0, place + point - (_STENCIL // 2 - 1)
        for other in range(_STENCIL):
            if other != point:
                share, divisor = share * (level - whole + (_STENCIL // 2 - 1 - other)), divisor * (point - other)
        share, phase, row = share / divisor, at & 3, at >> 2
        for k in range(count):
            part = share * load(m.reading, (phase, row + k, 0))
            store(m.own_reading, (k, 0), load(m.own_reading, (k, 0)) + part if point else part)
        for j in range(WIDTH + 1):
            for k in range(0, count, WIDTH):
                part = share * load(m.intake, (phase, j, row + k))
                store(m.own_intake, (j, k), load(m.own_intake, (j, k)) + part if point else part)
    return m.own_reading, m.own_intake, 0, count


@inlined
def history(m: Memory, c: int, reading: Array, row: int, count: int) -> Any:
    """What the past gives to component c at each node, besides the origin."""
    total = splat(0.0)
    for k in range(0, count, WIDTH):
        total = total + times(reading[row + k :], m.sums[c, k:])
    return total


@inlined
def remember(m: Memory, c: int, h: float, intake: Array, row: int, count: int) -> None:
    """Take in the step whose slopes are in place."""
    integral = 0.0
    for j in range(WIDTH):
        integral += m.mean[j] * m.slopes[c, j]
    m.origin[c] += m.steady[c] * h * integral
    for k in range(0, count, WIDTH):
        new = splat(0.0)
        for j in range(WIDTH):
            new = fma(load(intake, (j, row + k)), spread(m.slopes, (c, j)), new)
        old = load(m.sums, (c, k))
        store(m.sums, (c, k), old + fma(load(intake, (WIDTH, row + k)), old, new * (h * load(m.weights, (c, k)))))
