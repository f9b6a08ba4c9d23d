"""What the past gives to a step: the fractional integral of all earlier slopes, as a sum of exponentials.

    t^(α−1)/Γ(α) = (sin πα/π) ∫₀^∞ s^(−α)·exp(−s·t) ds

is summed by the trapezoid rule in ln s (Beylkin and Monzón 2010). Each rate s then needs one running sum of the slopes.
A step uses only the rates that outlast its first node, so a short step uses more of them than a long one.
"""

import functools
from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array
from numpy.polynomial import legendre
from scipy import special

from .._compiler.cache import Record, inlined
from .._compiler.lanes import WIDTH, Vector, aligned, broadcast, fma, load, splat, store
from .collocation import NODES, TO_LEGENDRE, by_columns, matrix_times
from .levels import LEVEL_WIDTH, LOWEST_LEVEL

_LEVELS_PER_RATE = 4
_RATE_SPACING = _LEVELS_PER_RATE * LEVEL_WIDTH  # in ln s; the kernel is then good to 1e-13
_SLOWEST = 0.03  # rate times span. The endless slower ones are shared out over the first seven and the rate 0.
_LEVELS_TO_FASTEST = 139  # from there to s·h = 2000, beyond which a rate has died out by the first node
_MOST_RATES = 368  # enough for the lowest level, in whole vectors
_STENCIL = 16  # whole levels from which the tables of any other level are interpolated
_STENCIL_BELOW = _STENCIL // 2 - 1  # how many of them lie below the nearest lower one
_FIRST_TABLED = LOWEST_LEVEL - _STENCIL - 2  # a level: room for a stencil, and down to a multiple of _LEVELS_PER_RATE
_DECAY_ROW = WIDTH  # of an intake table

_FILLING = np.dtype(
    [
        ("valid_rates", np.int64),  # how many running sums are up to date
        ("last_step", float),  # the length of the last accepted step, or 0
    ]
)


class Tables(NamedTuple):
    """What one step needs of each rate s. The slowest rate is at the place `first`."""

    remaining: Array  # (place, node): exp(−s·h·θ), what is left of a running sum at each node
    intake: Array  # (node, place): each slope's share of a sum at the step's end; and in _DECAY_ROW, exp(−s·h) − 1
    first: int
    rates: int  # how many of them this step uses


class History(NamedTuple):
    # The past
    origin: Array  # (component): the start, the jumps, and the sum of the rate 0
    sums: Array  # (component, rate): weight·∫ exp(−s·(t − τ))·f dτ
    last_slopes: Array  # (component, node): f in the last accepted step
    filling: Record  # of _FILLING

    # The kernel
    fractional: bool  # if not, only the rate 0 has a weight
    rates: Array
    weights: Array  # (component, rate)
    origin_weights: Array  # (component): that of the rate 0

    # From a step's slopes
    mean: Array  # (node): their mean over the step
    end_derivatives: Array  # (node, m): (−1)^m times their m-th derivative in θ at the step's end

    # The `Tables` of all whole levels. With first, phase = divmod(m − _FIRST_TABLED, 4), rate k at level m is at the
    # place first + k of that phase.
    remaining: Array  # (phase, place, node)
    intake: Array  # (phase, row, place)

    # Scratch
    own_remaining: Array  # the tables of a step whose level is not whole
    own_intake: Array
    derivatives: Array  # (m)


@functools.cache
def _tables_of_all_levels() -> tuple[Array, Array]:
    """`History.remaining` and `History.intake`."""
    phases = np.arange(_LEVELS_PER_RATE)[:, None]
    levels = _FIRST_TABLED + phases + _LEVELS_PER_RATE * np.arange(_MOST_RATES + _STENCIL)
    x = _SLOWEST * np.exp(LEVEL_WIDTH * levels)  # s·h

    remaining = aligned(*x.shape, WIDTH)
    remaining[:] = np.exp(-np.minimum(x[..., None] * NODES, 100))  # capped, since subnormal numbers are slow

    # ∫₀¹ exp(−x·(1 − θ))·P_n(2θ − 1) dθ is a scaled spherical Bessel function. The axes are (phase, n, place).
    degrees = np.arange(WIDTH)[:, None]
    of_legendre = np.sqrt(np.pi / x[:, None]) * special.ive(degrees + 0.5, x[:, None] / 2)
    of_legendre[:, 0] = special.exprel(-x)
    intake = aligned(_LEVELS_PER_RATE, WIDTH + 1, x.shape[1])
    intake[:, :WIDTH] = TO_LEGENDRE.T @ of_legendre
    intake[:, _DECAY_ROW] = np.expm1(-x)
    return remaining, intake


_MEAN = TO_LEGENDRE[0].copy()
_END_DERIVATIVES = by_columns(
    np.array([(-2.0) ** m * legendre.legval(1, legendre.legder(TO_LEGENDRE, m)) for m in range(WIDTH)])
)
_RELATIVE_RATES = np.exp(_RATE_SPACING * np.arange(_MOST_RATES))  # over the slowest


@functools.lru_cache(maxsize=256)
def _unit_weights(order: float) -> tuple[float, Array]:
    """For a span of 1: the weight of the rate 0, and those of the others."""
    if order == 1:
        return 1.0, np.zeros(_MOST_RATES)
    slowest_weight = _RATE_SPACING * np.sin(np.pi * min(order, 1 - order)) / np.pi * _SLOWEST ** (1 - order)
    weights = slowest_weight * _RELATIVE_RATES ** (1 - order)

    # The moments of the endless slow tail are geometric series. Lagrange's polynomials share them out.
    moments = slowest_weight / np.expm1(_RATE_SPACING * (1 - order + np.arange(WIDTH)))
    points = np.append(0, _RELATIVE_RATES[: WIDTH - 1])
    shares = []
    for k, point in enumerate(points):
        others = np.delete(points, k)
        shares.append(np.poly(others)[::-1] @ moments / np.prod(point - others))
    weights[: WIDTH - 1] += shares[1:]
    return shares[0], weights


def empty_history(orders: Array, span: float) -> History:
    dim = len(orders)
    weights = aligned(dim, _MOST_RATES)
    origin_weights = np.zeros(dim)
    for c, order in enumerate(orders):
        origin_weight, rate_weights = _unit_weights(order)
        origin_weights[c] = origin_weight * span ** (order - 1)
        weights[c] = rate_weights * span ** (order - 1)
    remaining, intake = _tables_of_all_levels()
    return History(
        origin=np.zeros(dim),
        sums=aligned(dim, _MOST_RATES),
        last_slopes=aligned(dim, WIDTH),
        filling=np.zeros(1, _FILLING)[0],
        fractional=bool((orders < 1).any()),
        rates=_SLOWEST / span * _RELATIVE_RATES,
        weights=weights,
        origin_weights=origin_weights,
        mean=_MEAN,
        end_derivatives=_END_DERIVATIVES,
        remaining=remaining,
        intake=intake,
        own_remaining=np.empty((_MOST_RATES, WIDTH)),
        own_intake=np.empty((WIDTH + 1, _MOST_RATES)),
        derivatives=np.empty(WIDTH),
    )


def begin_history(history: History, y0: Array) -> None:
    """Forget any earlier run."""
    history.origin[:] = y0
    history.sums.fill(0)
    history.filling["valid_rates"] = 0
    history.filling["last_step"] = 0.0


@inlined
def tables_for(history: History, level: float) -> Tables:
    """The tables of a step of this level. It also brings the running sums that the step uses up to date."""
    whole_level = int(np.floor(level))
    rates = 0
    if history.fractional:
        vectors = (_LEVELS_TO_FASTEST - whole_level) // (_LEVELS_PER_RATE * WIDTH) + 1
        rates = vectors * WIDTH
    _fill_fast_sums(history, rates)
    if level == whole_level:
        first, phase = divmod(whole_level - _FIRST_TABLED, _LEVELS_PER_RATE)
        return Tables(history.remaining[phase], history.intake[phase], first, rates)
    _interpolate_tables(history, whole_level, level - whole_level, rates)
    return Tables(history.own_remaining, history.own_intake, 0, rates)


@inlined
def _fill_fast_sums(history: History, rates: int) -> None:
    """Make the running sums that the last step did not use, if this step is shorter and does.

    They are so fast that they remember only the end of the last step. Integration by parts of its polynomial gives
    them as Σ_m (−1)^m·f⁽ᵐ⁾/s^(m+1).
    """
    filling = history.filling
    if filling.last_step > 0 and rates > filling.valid_rates:
        for c in range(len(history.sums)):
            store(history.derivatives, (0,), matrix_times(history.end_derivatives, history.last_slopes[c]))
            for k in range(filling.valid_rates, rates, WIDTH):
                per_rate = 1 / load(history.rates, (k,))
                total = splat(0.0)
                for m in range(WIDTH - 1, -1, -1):
                    total = fma(total, per_rate * (1 / filling.last_step), history.derivatives[m])
                store(history.sums, (c, k), total * per_rate * load(history.weights, (c, k)))
    filling.valid_rates = max(filling.valid_rates, rates)


@inlined
def _interpolate_tables(history: History, whole_level: int, fraction: float, rates: int) -> None:
    """Fill the scratch tables for the level whole_level + fraction, by Lagrange's formula."""
    for k in range(rates):
        store(history.own_remaining, (k, 0), splat(0.0))
    for row in range(WIDTH + 1):
        for k in range(0, rates, WIDTH):
            store(history.own_intake, (row, k), splat(0.0))
    for point in range(_STENCIL):
        numerator = 1.0
        denominator = 1.0
        for other in range(_STENCIL):
            if other != point:
                numerator *= fraction + (_STENCIL_BELOW - other)
                denominator *= point - other
        weight = numerator / denominator
        first, phase = divmod(whole_level + point - _STENCIL_BELOW - _FIRST_TABLED, _LEVELS_PER_RATE)
        for k in range(rates):
            part = weight * load(history.remaining, (phase, first + k, 0))
            store(history.own_remaining, (k, 0), load(history.own_remaining, (k, 0)) + part)
        for row in range(WIDTH + 1):
            for k in range(0, rates, WIDTH):
                part = weight * load(history.intake, (phase, row, first + k))
                store(history.own_intake, (row, k), load(history.own_intake, (row, k)) + part)


@inlined
def past_at_nodes(sums: Array, tables: Tables) -> Vector:
    """What one component's running sums give at each node of the step. The origin is to be added."""
    total = splat(0.0)
    for k in range(0, tables.rates, WIDTH):
        total = total + matrix_times(tables.remaining[tables.first + k :], sums[k:])
    return total


@inlined
def add_impulse(history: History, component: int, impulse: float, age: float) -> None:
    """Add to the past a slope that acted for no time, `age` ago, and whose integral is `impulse`."""
    history.origin[component] += history.origin_weights[component] * impulse
    _fill_fast_sums(history, _MOST_RATES if history.fractional else 0)
    for k in range(history.filling.valid_rates):
        history.sums[component, k] += history.weights[component, k] * impulse * np.exp(-history.rates[k] * age)


@inlined
def remember_step(history: History, tables: Tables, h: float) -> None:
    """Take in the accepted step of length h, whose slopes are in `last_slopes`."""
    for c in range(len(history.sums)):
        mean_slope = 0.0
        for node in range(WIDTH):
            mean_slope += history.mean[node] * history.last_slopes[c, node]
        history.origin[c] += history.origin_weights[c] * h * mean_slope
        for k in range(0, tables.rates, WIDTH):
            place = tables.first + k
            new = splat(0.0)
            for node in range(WIDTH):
                new = fma(load(tables.intake, (node, place)), broadcast(history.last_slopes, (c, node)), new)
            new = new * (h * load(history.weights, (c, k)))
            old = load(history.sums, (c, k))
            store(history.sums, (c, k), old + fma(load(tables.intake, (_DECAY_ROW, place)), old, new))
    history.filling.valid_rates = tables.rates
    history.filling.last_step = h
