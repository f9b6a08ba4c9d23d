"""The memory: history_n = origin + Σ_{j<n} w_{n−j}·entry_j, for many variables at once, at a constant cost per step.

Steps come in *blocks* of eight *slots*. Within a block the sum is taken directly, with exact weights, for a *tile* of
eight variables at a time. A full block is *folded* into each variable's running sums, one for each exponential of the
kernel. What those give to each slot of the next block is then read from them at once.

A kernel has one or two *sets* of weights, and so a variable has as many histories. The origin is kept in the running
sum of the rate 0, which never decays.
"""

import functools
from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array

from .._compiler.cache import inlined
from .._compiler.lanes import WIDTH, Vector, aligned, broadcast, ending_in, fma, lane_of, load, padded, splat, store
from . import kernels
from .kernels import Kernel

LAST_SLOT = WIDTH - 1
_LANE_BITS = 3  # WIDTH is 2³
_SLOTS = np.arange(WIDTH)


class Weighting(NamedTuple):
    """A kernel at several orders. Each order makes a *group* of the variables that use it."""

    kernel: Kernel
    orders: Array  # (group, step), which repeat: a constant order has one column


class Memory(NamedTuple):
    """An entry's weights depend on its slot. With a variable order they are rebuilt for each block."""

    # What a scheme writes and reads
    entry: Array  # (variable): what is to be remembered of this step
    history: Array  # (set, variable): the weighted sums for this step

    # The past
    block: Array  # (tile, set, slot, lane): what earlier blocks give to a slot; once it is past, its entry (in set 0)
    sums: Array  # (variable, rate)

    # Which weights a variable has
    group: Array  # (variable)
    pattern: Array  # (tile): its row of `patterns`, which tiles share so that `near_weights` stays small
    patterns: Array  # (pattern, lane): the groups of a tile's variables

    # The weights
    near_weights: Array  # (pattern, slot, set, lag − 1, lane): those of an entry within its own block
    intake: Array  # (group, slot, rate): an entry's share of each running sum at the end of its block
    decay: Array  # (rate): over one block
    readout: Array  # (rate, set, slot): a running sum's share of each history of the next block
    rates_used: Array  # (group)
    direct: bool  # whether `direct.DirectSums` does the work of the running sums


def empty_memory(weightings: list[Weighting], group: Array, origin: Array, steps: int, direct: bool) -> Memory:
    """A memory with no entries.

    `group` numbers the groups through all the weightings, which must share their shapes.
    """
    orders = np.vstack([weighting.orders for weighting in weightings])
    groups, columns = orders.shape
    variables = len(group)
    tiles = padded(variables) // WIDTH

    # At order 1 a kernel is zero or constant, so the first vector of sums, which has the rate 0, is enough.
    all_rates = kernels.rates(steps)
    is_classical = (orders == 1).all(axis=1) & (columns == 1)
    rates_used = np.where(is_classical | direct, WIDTH, len(all_rates))
    rates = all_rates[: rates_used.max()]
    shapes = np.array(weightings[0].kernel.shapes(all_rates))[:, : len(rates)]
    sets = len(shapes)

    patterns, pattern = _distinct_rows(np.resize(group, (tiles, WIDTH)).astype(np.uint32))
    memory = Memory(
        entry=aligned(tiles * WIDTH),
        history=aligned(sets, tiles * WIDTH),
        block=aligned(tiles, sets, WIDTH, WIDTH),
        sums=aligned(variables, len(rates)),
        group=group.astype(np.uint32),  # unsigned, so that numba does not test each index for being negative
        pattern=pattern.astype(np.uint32),
        patterns=patterns,
        near_weights=aligned(len(patterns), WIDTH, sets, WIDTH - 1, WIDTH),
        intake=aligned(groups, WIDTH, len(rates)),
        decay=aligned(len(rates)),
        readout=aligned(len(rates), sets, WIDTH),
        rates_used=rates_used,
        direct=direct,
    )
    memory.decay[:] = np.exp(-WIDTH * rates)
    memory.readout[:] = shapes.T[:, :, None] * np.exp(-np.outer(rates, _SLOTS + 1))[:, None]
    memory.sums[:, 0] = origin
    memory.history[:, :variables] = origin
    memory.block[:] = memory.history[0].reshape(tiles, 1, 1, WIDTH)
    _set_weights(memory, weightings, steps)
    return memory


def _distinct_rows(table: Array) -> tuple[Array, Array]:
    """Its distinct rows, and which of them each row is. As raw bytes they sort far sooner than with axis=0."""
    as_bytes = table.view(f"V{table.strides[0]}").ravel()
    _, firsts, which = np.unique(as_bytes, return_index=True, return_inverse=True)
    return table[firsts], which


def _weights(kernel: Kernel, orders: Array | tuple[float, ...], steps: int, direct: bool) -> tuple[Array, Array]:
    """For each order, the exact weights as (set, lag − 1), and the amplitudes of the running sums."""
    column = np.reshape(orders, (-1, 1))
    rates = kernels.rates(steps)
    exact = np.stack(kernel.exact(column, _SLOTS[1:]), axis=1)
    if direct:
        return exact, np.zeros((len(column), len(rates)))
    return exact, kernel.amplitudes(column, rates)


_weights_of_few_orders = functools.lru_cache(maxsize=64)(_weights)


def ageing_within_block(rates: Array) -> Array:
    """What is left of an entry at the end of its block, as (slot, rate)."""
    return np.exp(-np.outer(_SLOTS[::-1], rates))


def _set_weights(memory: Memory, weightings: list[Weighting], steps: int) -> None:
    """Those of each group's first order."""
    near_weights = []
    amplitudes = []
    for kernel, orders in weightings:
        if len(orders) <= WIDTH:
            exact, of_sums = _weights_of_few_orders(kernel, tuple(orders[:, 0]), steps, memory.direct)
        else:
            exact, of_sums = _weights(kernel, orders[:, 0], steps, memory.direct)
        near_weights.append(exact)
        amplitudes.append(of_sums)
    by_pattern_and_lane = np.concatenate(near_weights)[memory.patterns]
    memory.near_weights[:] = np.moveaxis(by_pattern_and_lane, 1, -1)[:, None]
    rate_count = memory.intake.shape[-1]
    ageing = ageing_within_block(kernels.rates(steps)[:rate_count])
    memory.intake[:] = np.concatenate(amplitudes)[:, None, :rate_count] * ageing


@inlined
def slot_of(step: int) -> int:
    return step & LAST_SLOT


@inlined
def tile_and_lane(variable: int) -> tuple[int, int]:
    """divmod(variable, WIDTH), without the work that a negative number would need."""
    return variable >> _LANE_BITS, variable & (WIDTH - 1)


@inlined
def remember(memory: Memory, step: int, sets: int) -> None:
    """Take in the entries of this step, and leave the next step's history. `sets` is known when this is compiled."""
    slot = slot_of(step)
    if slot < LAST_SLOT:
        _sum_within_block(memory, slot, sets)
    elif not memory.direct:
        for start in range(0, len(memory.sums), WIDTH):  # a tile at a time, while its sums are in the cache
            stop = min(start + WIDTH, len(memory.sums))
            for i in range(start, stop):
                _fold(memory, i, sets)
            for i in range(start, stop, 2):
                _start_block(memory, i, min(i + 1, stop - 1), sets)


@inlined
def _sum_within_block(memory: Memory, slot: int, sets: int) -> None:
    """Store the entries in their slot, and add those of this block to what earlier blocks give to the next slot.

    An entry of some `age` is age + 1 steps before that slot, so the age is also the index "lag − 1" of its weight.
    """
    block = ending_in(memory.block, (sets, WIDTH, WIDTH))
    weights = ending_in(memory.near_weights, (WIDTH, sets, WIDTH - 1, WIDTH))
    last_set = sets - 1  # with one set, `second` repeats `first` and the compiler drops it
    for tile in range(len(block)):
        pattern = memory.pattern[tile]
        entry = load(memory.entry, (WIDTH * tile,))
        first = load(block, (tile, 0, slot + 1, 0))
        second = load(block, (tile, last_set, slot + 1, 0))
        for age in range(slot, 0, -1):
            earlier = load(block, (tile, 0, slot - age, 0))
            first = fma(earlier, load(weights, (pattern, slot - age, 0, age, 0)), first)
            second = fma(earlier, load(weights, (pattern, slot - age, last_set, age, 0)), second)
        store(block, (tile, 0, slot, 0), entry)
        store(memory.history, (0, WIDTH * tile), fma(entry, load(weights, (pattern, slot, 0, 0, 0)), first))
        if sets == 2:
            store(memory.history, (1, WIDTH * tile), fma(entry, load(weights, (pattern, slot, 1, 0, 0)), second))


@inlined
def _fold(memory: Memory, i: int, sets: int) -> None:
    """Age the running sums of variable i by one block, and add the block's eight entries, x0 to x7.

    It is written out so that the entries stay in registers. They are summed in two chains, which run side by side.
    """
    block = ending_in(memory.block, (sets, WIDTH, WIDTH))
    tile, lane = tile_and_lane(i)
    x0 = broadcast(block, (tile, 0, 0, lane))
    x1 = broadcast(block, (tile, 0, 1, lane))
    x2 = broadcast(block, (tile, 0, 2, lane))
    x3 = broadcast(block, (tile, 0, 3, lane))
    x4 = broadcast(block, (tile, 0, 4, lane))
    x5 = broadcast(block, (tile, 0, 5, lane))
    x6 = broadcast(block, (tile, 0, 6, lane))
    x7 = broadcast(memory.entry, (i,))
    group = memory.group[i]
    intake = memory.intake
    for rate in range(0, memory.rates_used[group], WIDTH):
        one = x0 * load(intake, (group, 0, rate))
        one = fma(x1, load(intake, (group, 1, rate)), one)
        one = fma(x4, load(intake, (group, 4, rate)), one)
        one = fma(x5, load(intake, (group, 5, rate)), one)
        other = x2 * load(intake, (group, 2, rate))
        other = fma(x3, load(intake, (group, 3, rate)), other)
        other = fma(x6, load(intake, (group, 6, rate)), other)
        other = fma(x7, load(intake, (group, 7, rate)), other)
        store(memory.sums, (i, rate), fma(load(memory.decay, (rate,)), load(memory.sums, (i, rate)), one + other))


@inlined
def _start_block(memory: Memory, i: int, j: int, sets: int) -> None:
    """Read from the running sums of variables i and j what the past gives to each slot of a new block.

    Two variables share each load of the weights. Even and odd rates are summed apart, so that no sum waits for itself.
    """
    sums = memory.sums
    readout = ending_in(memory.readout, (sets, WIDTH))
    block = ending_in(memory.block, (sets, WIDTH, WIDTH))
    rates = max(memory.rates_used[memory.group[i]], memory.rates_used[memory.group[j]])
    for weight_set in range(sets):
        even_i = odd_i = even_j = odd_j = splat(0.0)  # their lanes are the slots
        for rate in range(0, rates, 2):
            weights = load(readout, (rate, weight_set, 0))
            even_i = fma(broadcast(sums, (i, rate)), weights, even_i)
            even_j = fma(broadcast(sums, (j, rate)), weights, even_j)
            weights = load(readout, (rate + 1, weight_set, 0))
            odd_i = fma(broadcast(sums, (i, rate + 1)), weights, odd_i)
            odd_j = fma(broadcast(sums, (j, rate + 1)), weights, odd_j)
        _fill_slots(block, memory.history, i, weight_set, even_i + odd_i)
        _fill_slots(block, memory.history, j, weight_set, even_j + odd_j)


@inlined
def _fill_slots(block: Array, history: Array, i: int, weight_set: int, by_slot: Vector) -> None:
    tile, lane = tile_and_lane(i)
    for slot in range(WIDTH):
        block[tile, weight_set, slot, lane] = lane_of(by_slot, slot)
    history[weight_set, i] = lane_of(by_slot, 0)


@inlined
def amend_last_entry(memory: Memory, step: int, i: int, change: float) -> None:
    """Add `change` to the entry of variable i from the step before this one. It needs one set and a constant order."""
    slot = slot_of(step)
    if slot > 0:
        tile, lane = tile_and_lane(i)
        memory.block[tile, 0, slot - 1, lane] += change
        memory.history[0, i] += change * memory.near_weights[memory.pattern[tile], 0, 0, 0, lane]
    else:  # that entry has been folded already
        group = memory.group[i]
        for rate in range(memory.rates_used[group]):
            memory.sums[i, rate] += change * memory.intake[group, LAST_SLOT, rate]
        _start_block(memory, i, i, 1)


@inlined
def shift_origin(memory: Memory, step: int, i: int, change: float) -> None:
    """Add `change` to the origin of variable i, for all steps after this one."""
    memory.sums[i, 0] += change
    tile, lane = tile_and_lane(i)
    for weight_set in range(len(memory.history)):
        for slot in range(slot_of(step) + 1, WIDTH):
            memory.block[tile, weight_set, slot, lane] += change


@inlined
def rescale_difference(memory: Memory, i: int, twin: int, factor: float) -> None:
    """Multiply the difference between the whole pasts of two variables by `factor`, by moving that of `twin`."""
    sums = memory.sums
    for rate in range(sums.shape[1]):
        sums[twin, rate] = sums[i, rate] + factor * (sums[twin, rate] - sums[i, rate])
    tile, lane = tile_and_lane(i)
    twin_tile, twin_lane = tile_and_lane(twin)
    for weight_set in range(len(memory.history)):
        own = memory.history[weight_set, i]
        memory.history[weight_set, twin] = own + factor * (memory.history[weight_set, twin] - own)
        for slot in range(WIDTH):
            own = memory.block[tile, weight_set, slot, lane]
            other = memory.block[twin_tile, weight_set, slot, twin_lane]
            memory.block[twin_tile, weight_set, slot, twin_lane] = own + factor * (other - own)
