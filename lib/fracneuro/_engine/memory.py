"""The memory engine: history_n = origin + Σ_{j<n} w_{n−j}·entry_j, for many variables at once.

Steps come in blocks of eight *slots*. Within a block the sum is taken directly, with exact weights, for a *tile* of
eight variables at a time. A full block is folded into each variable's running sums, one for each exponential of the
kernel, and what they give to each slot of the next block is read from them at once.
"""

import functools
from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array

from .._compiler.cache import cached, inlined
from .._compiler.lanes import WIDTH, Real, aligned, fma, lane_of, load, padded, spread, store
from . import kernels
from .kernels import Kernel

_SLOTS = np.arange(WIDTH)


class Memory(NamedTuple):
    """Variables of one *group* share a kernel and an order. Tables have a *row* for each step of their period."""

    entry: Array  # (variable): what the scheme wants remembered of this step
    history: Array  # (set, variable): the weighted sums for this step
    block: Array  # (tile, set, slot, lane): what earlier blocks give to a slot; once it is past, its entry (in set 0)
    sums: Array  # (variable, rate)
    group: Array  # (variable)
    used: Array  # (group): how many running sums it needs
    pattern: Array  # (tile): its row of `patterns`
    patterns: Array  # (pattern, lane): the groups of a tile's variables
    near: Array  # (pattern, row, set, lag − 1, lane): an entry's weights within its own block
    intake: Array  # (group, row, rate): an entry's share of each running sum at the end of its block
    decay: Array  # (rate): over one block
    readout: Array  # (rate, set, slot)
    direct: bool


def create(groups: list[tuple[Kernel, Array]], group: Array, origin: Array, steps: int, direct: bool) -> Memory:
    """An empty memory. Each of `groups` is a kernel and its orders, shaped (group, row)."""
    s = kernels.rates(steps)
    shapes = np.array(groups[0][0].shapes(s))
    orders = np.vstack([each for _, each in groups])
    sets, rows, size = len(shapes), orders.shape[1], padded(len(group))
    # At order 1 a kernel is zero or constant, so the first vector of sums, which has the rate 0, is enough.
    classical = (orders == 1).all(axis=1) & (rows == WIDTH)
    used = np.where(classical | direct, WIDTH, len(s))
    s, shapes = s[: used.max()], shapes[:, : used.max()]
    tiles = np.resize(group, size).astype(np.uint32).reshape(-1, WIDTH)
    _, firsts, pattern = np.unique(tiles.view(f"V{4 * WIDTH}").ravel(), return_index=True, return_inverse=True)
    memory = Memory(
        entry=aligned(size),
        history=aligned(sets, size),
        block=aligned(size // WIDTH, sets, WIDTH, WIDTH),
        sums=aligned(len(group), len(s)),
        group=group.astype(np.uint32),
        used=used,
        pattern=pattern.astype(np.uint32),
        patterns=tiles[firsts],
        near=aligned(len(firsts), rows, sets, WIDTH - 1, WIDTH),
        intake=aligned(len(orders), rows, len(s)),
        decay=aligned(len(s)),
        readout=aligned(len(s), sets, WIDTH),
        direct=direct,
    )
    memory.decay[:] = np.exp(-WIDTH * s)
    memory.readout[:] = shapes.T[:, :, None] * np.exp(-np.outer(s, _SLOTS + 1))[:, None]
    memory.sums[:, 0] = memory.history[:, : len(group)] = origin
    memory.block[:] = memory.history[0].reshape(-1, 1, 1, WIDTH)
    set_orders(memory, groups, steps)
    return memory


def _weights(kernel: Kernel, orders: Array | float, steps: int, direct: bool) -> tuple[Array, Array]:
    column, s = np.reshape(orders, (-1, 1)), kernels.rates(steps)
    return np.stack(kernel.exact(column, _SLOTS[1:]), axis=1), 0 * column * s if direct else kernel.amplitudes(
        column, s
    )


_known_weights = functools.lru_cache(maxsize=64)(_weights)


def set_orders(memory: Memory, groups: list[tuple[Kernel, Array]], steps: int) -> None:
    """Fill the tables for the next period. An order only changes the weights with which an entry comes in."""
    rows, count = memory.intake.shape[1:]
    ageing = np.tile(np.exp(-np.outer(_SLOTS[::-1], kernels.rates(steps)[:count])), (rows // WIDTH, 1))
    near, intake = [], []
    index: Array
    for kernel, orders in groups:
        if orders.size == WIDTH:  # one order
            (weights, amplitudes), index = (
                _known_weights(kernel, orders.item(0), steps, memory.direct),
                np.zeros((1, WIDTH), int),
            )
        else:
            distinct, index = np.unique(orders, return_inverse=True)
            weights, amplitudes = _weights(kernel, distinct, steps, memory.direct)
        near.append(weights[index := index.reshape(orders.shape)])
        intake.append(amplitudes[index, :count] * ageing)
    memory.near[:] = np.moveaxis(np.concatenate(near)[memory.patterns], 1, -1)
    np.concatenate(intake, out=memory.intake)


@inlined
def remember(m: Memory, step: int, sets: int) -> None:
    """Take in the entries of this step, and leave the next step's history."""
    slot, row = step & (WIDTH - 1), step & (m.near.shape[1] - 1)
    if slot < WIDTH - 1:
        for tile in range(len(m.block)):
            entry, pattern, last = load(m.entry, (WIDTH * tile,)), m.pattern[tile], sets - 1
            # With one set, `second` repeats `first` and the compiler drops it. Likewise in `_read`.
            first, second = load(m.block, (tile, 0, slot + 1, 0)), load(m.block, (tile, last, slot + 1, 0))
            for lag in range(slot, 0, -1):
                earlier = load(m.block, (tile, 0, slot - lag, 0))
                first = fma(earlier, load(m.near, (pattern, row - lag, 0, lag, 0)), first)
                second = fma(earlier, load(m.near, (pattern, row - lag, last, lag, 0)), second)
            store(m.block, (tile, 0, slot, 0), entry)
            store(m.history, (0, WIDTH * tile), fma(entry, load(m.near, (pattern, row, 0, 0, 0)), first))
            if last:
                store(m.history, (1, WIDTH * tile), fma(entry, load(m.near, (pattern, row, 1, 0, 0)), second))
    elif not m.direct:
        for start in range(0, len(m.sums), WIDTH):
            stop = min(start + WIDTH, len(m.sums))
            for i in range(start, stop):
                _fold(m, i, row)
            for i in range(start, stop, 2):
                _read(m, i, min(i + 1, stop - 1), sets)


@inlined
def _fold(m: Memory, i: int, row: int) -> None:
    group, tile, lane, w = m.group[i], i >> 3, i & 7, m.intake
    x0, x1 = spread(m.block, (tile, 0, 0, lane)), spread(m.block, (tile, 0, 1, lane))
    x2, x3 = spread(m.block, (tile, 0, 2, lane)), spread(m.block, (tile, 0, 3, lane))
    x4, x5 = spread(m.block, (tile, 0, 4, lane)), spread(m.block, (tile, 0, 5, lane))
    x6, x7 = spread(m.block, (tile, 0, 6, lane)), spread(m.entry, (i,))
    for rate in range(0, m.used[group], WIDTH):
        a = fma(x1, load(w, (group, row - 6, rate)), x0 * load(w, (group, row - 7, rate)))
        b = fma(x3, load(w, (group, row - 4, rate)), x2 * load(w, (group, row - 5, rate)))
        a = fma(x5, load(w, (group, row - 2, rate)), fma(x4, load(w, (group, row - 3, rate)), a))
        b = fma(x7, load(w, (group, row, rate)), fma(x6, load(w, (group, row - 1, rate)), b))
        store(m.sums, (i, rate), fma(load(m.decay, (rate,)), load(m.sums, (i, rate)), a + b))


@inlined
def _read(m: Memory, i: int, j: int, sets: int) -> None:
    """Start a new block for variables i and j. Taking two halves the loads, and two chains each hide the latency."""
    a = b = c = d = e = f = g = h = load(m.decay, (0,)) * 0
    last = sets - 1
    for rate in range(0, max(m.used[m.group[i]], m.used[m.group[j]]), 2):
        x, y = spread(m.sums, (i, rate)), spread(m.sums, (j, rate))
        first, second = load(m.readout, (rate, 0, 0)), load(m.readout, (rate, last, 0))
        a, b, c, d = fma(x, first, a), fma(y, first, b), fma(x, second, c), fma(y, second, d)
        x, y = spread(m.sums, (i, rate + 1)), spread(m.sums, (j, rate + 1))
        first, second = load(m.readout, (rate + 1, 0, 0)), load(m.readout, (rate + 1, last, 0))
        e, f, g, h = fma(x, first, e), fma(y, first, f), fma(x, second, g), fma(y, second, h)
    _deal(m, i, 0, a + e)
    _deal(m, j, 0, b + f)
    if last:
        _deal(m, i, 1, c + g)
        _deal(m, j, 1, d + h)


@inlined
def _deal(m: Memory, i: int, k: int, slots: Real) -> None:
    for slot in range(WIDTH):
        m.block[i >> 3, k, slot, i & 7] = lane_of(slots, slot)
    m.history[k, i] = lane_of(slots, 0)


@inlined
def amend(m: Memory, step: int, i: int, change: float) -> None:
    """Add `change` to the previous step's entry of variable i. For fast memory with one set and a constant order."""
    slot, group = step & (WIDTH - 1), m.group[i]
    if slot:
        m.block[i >> 3, 0, slot - 1, i & 7] += change
        m.history[0, i] += change * m.near[m.pattern[i >> 3], 0, 0, 0, i & 7]
    else:
        for rate in range(m.used[group]):
            m.sums[i, rate] += change * m.intake[group, WIDTH - 1, rate]
        _read(m, i, i, 1)


@inlined
def shift(m: Memory, step: int, i: int, change: float) -> None:
    """Add `change` to the origin of variable i, for all later steps."""
    m.sums[i, 0] += change
    for k in range(len(m.history)):
        for slot in range((step & (WIDTH - 1)) + 1, WIDTH):
            m.block[i >> 3, k, slot, i & 7] += change


@inlined
def pull(m: Memory, i: int, twin: int, factor: float) -> None:
    """Scale the difference between the whole pasts of two variables, by moving that of `twin`."""
    for rate in range(m.sums.shape[1]):
        m.sums[twin, rate] = m.sums[i, rate] + factor * (m.sums[twin, rate] - m.sums[i, rate])
    for k in range(len(m.history)):
        m.history[k, twin] = m.history[k, i] + factor * (m.history[k, twin] - m.history[k, i])
        for slot in range(WIDTH):
            value, other = m.block[i >> 3, k, slot, i & 7], m.block[twin >> 3, k, slot, twin & 7]
            m.block[twin >> 3, k, slot, twin & 7] = value + factor * (other - value)


@cached
def _scatter(future: Array, variables: Array, entries: Array, weights: Array, start: int, age: int) -> None:
    for i in variables:
        for k in range(len(weights)):
            ahead, row, entry = future[i, k, start:], weights[k, age:], entries[i]
            for lag in range(len(ahead)):
                ahead[lag] += entry * row[lag]


class DirectSums:
    """The plain quadratic sums in place of the running ones: every entry is added to every later step's history."""

    def __init__(self, memory: Memory, steps: int) -> None:
        self.memory = memory
        self.future = np.repeat(memory.history.T[: len(memory.sums), :, None], steps + WIDTH, axis=2)
        self.origin = memory.sums[:, 0].copy()
        self.lags = np.arange(1.0, steps + 2 * WIDTH)
        self.weights: dict[int, tuple[float, Array]] = {}
        self.variables = [np.flatnonzero(memory.group == g) for g in range(len(memory.used))]

    def fold(self, groups: list[tuple[Kernel, Array]], done: int) -> None:
        """Take in the block that ends with step number `done`."""
        memory = self.memory
        entries = np.vstack([np.hstack(list(memory.block[:, 0, :-1])), memory.entry])
        for g, (kernel, orders) in enumerate((kernel, row) for kernel, table in groups for row in table):
            for slot in range(WIDTH):
                order = orders[(done - WIDTH + slot) % len(orders)]
                if g not in self.weights or self.weights[g][0] != order:
                    self.weights[g] = order, np.array(kernel.exact(order, self.lags))
                _scatter(self.future, self.variables[g], entries[slot], self.weights[g][1], done, WIDTH - 1 - slot)
        tile, lane = np.divmod(np.arange(len(self.future)), WIDTH)
        ahead = self.future[:, :, done : done + WIDTH] + (memory.sums[:, 0] - self.origin)[:, None, None]
        memory.block[tile, :, :, lane], memory.history[:, : len(self.future)] = ahead, ahead[:, :, 0].T
