"""A variable order: the weights of `kernels.DIFFERENCE`, made anew in the compiled loop for each block of steps.

An order only changes the weights with which an entry comes in, so the running sums themselves are as for a constant
one. Python fetches the orders for a *period* of many blocks at a time.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array
from scipy.special import exprel

from .._compiler.cache import inlined
from .._compiler.elementary import exp, expm1
from .._compiler.lanes import WIDTH, Vector, aligned, broadcast, fma, load, splat, store
from . import kernels
from .memory import Memory, ageing_within_block, slot_of
from .stepping import Stepping

PERIOD = 4096  # steps; a power of 2

_POWERS = np.arange(float(WIDTH))  # of the moments of the slow tail
_RATE_ZERO = np.eye(WIDTH)[0]  # the slow weights at order 1


class OrderTables(NamedTuple):
    orders: Array  # (group, step of the period)
    scales: Array  # the same: h^order

    # An amplitude is a multiple of exp((1 − q)·log_rates − q·log_exprels).
    log_rates: Array  # (rate): ln s, where the slow rates count as the top of their tail
    log_exprels: Array  # (rate): ln((e^s − 1)/s)
    ageing: Array  # (slot, rate)

    scratch: Array  # (lane)


def empty_tables(groups: int, steps: int) -> OrderTables:
    rates = kernels.rates(steps)
    return OrderTables(
        orders=np.ones((groups, PERIOD)),
        scales=np.ones((groups, PERIOD)),
        log_rates=np.log(np.maximum(rates, kernels.top_of_tail(rates))),
        log_exprels=np.log(exprel(rates)),
        ageing=ageing_within_block(rates),
        scratch=aligned(WIDTH),
    )


def set_period(tables: OrderTables, orders: Array, h: float) -> None:
    """`orders` is (group, step), and may end before the period does."""
    steps = orders.shape[1]
    tables.orders[:, :steps] = orders
    tables.scales[:, :steps] = h**orders


@inlined
def prepare_step(tables: OrderTables, state: Stepping, memory: Memory, step: int) -> None:
    """Set this step's scales; and if it opens a block, the weights of all its slots."""
    place = step & (PERIOD - 1)
    for i in range(len(state.y)):
        state.scale[i] = tables.scales[memory.group[i], place]
    if slot_of(step) != 0:
        return
    for slot in range(WIDTH):
        _set_near_weights(tables, memory, slot, place + slot)
        if not memory.direct:
            for group in range(len(tables.orders)):
                _set_intake(tables, memory, group, slot, tables.orders[group, place + slot])


@inlined
def _set_near_weights(tables: OrderTables, memory: Memory, slot: int, place: int) -> None:
    """By the recurrence g_m = g_{m−1}·(m − 1 + q)/m, for the lags that stay within the block."""
    for pattern in range(len(memory.patterns)):
        for lane in range(WIDTH):
            tables.scratch[lane] = tables.orders[memory.patterns[pattern, lane], place]
        order = load(tables.scratch, (0,))
        weight = splat(1.0)
        for lag in range(1, WIDTH - slot):
            weight = weight * ((order + (lag - 1)) * (1 / lag))
            store(memory.near_weights, (pattern, slot, 0, lag - 1, 0), weight)


@inlined
def _set_intake(tables: OrderTables, memory: Memory, group: int, slot: int, order: float) -> None:
    """As `kernels.DIFFERENCE.amplitudes`, aged to the end of the block."""
    complement = 1 - order
    strength = kernels.SPACING * math.sin(math.pi * min(order, complement)) / math.pi
    slow_factors = _slow_factors(strength, complement, tables.scratch)
    for rate in range(0, len(tables.log_rates), WIDTH):
        factors = slow_factors if rate == 0 else splat(strength)
        exponent = complement * load(tables.log_rates, (rate,)) - order * load(tables.log_exprels, (rate,))
        store(memory.intake, (group, slot, rate), factors * exp(exponent) * load(tables.ageing, (slot, rate)))


@inlined
def _slow_factors(strength: float, complement: float, moments: Array) -> Vector:
    """The slow tail's moments, shared out over the first vector of rates as in `kernels.quadrature_weights`.

    Moment k is the geometric series strength·top^(1 − q)/(1 − exp(−SPACING·(1 − q + k))). The caller supplies the power
    of the tail's top rate, through `log_rates`.
    """
    if complement == 0:
        return load(_RATE_ZERO, (0,))
    store(moments, (0,), -strength / expm1(-kernels.SPACING * (complement + load(_POWERS, (0,)))))
    factors = splat(0.0)
    for power in range(WIDTH):
        factors = fma(broadcast(moments, (power,)), load(kernels.LAGRANGE, (power, 0)), factors)
    return factors
