"""memory="direct": the plain quadratic sums in place of the running ones, as a check on those."""

import numpy as np
from numpy import ndarray as Array

from .._compiler.cache import cached
from .._compiler.lanes import WIDTH
from .._core import capacity
from .kernels import Kernel
from .memory import LAST_SLOT, Memory, Weighting

_TEMPORARIES = 5  # arrays over all lags, while the weights of one group are made


@cached
def _add_to_future(future: Array, variables: Array, entries: Array, weights: Array, start: int, age: int) -> None:
    """Add one step's entries to the histories from step `start` on, at which their lag is age + 1."""
    for i in variables:
        entry = entries[i]
        for weight_set in range(len(weights)):
            histories = future[i, weight_set, start:]
            remaining_weights = weights[weight_set, age:]
            for k in range(len(histories)):
                histories[k] += entry * remaining_weights[k]


class DirectSums:
    """At the end of each block, every entry of the block is added to the history of every later step."""

    def __init__(self, memory: Memory, steps: int) -> None:
        self.memory = memory
        sets = len(memory.history)
        weights = steps * (len(memory.rates_used) * sets + _TEMPORARIES)
        histories_and_lags = steps * (len(memory.sums) * sets + 1)
        self.need_of_weights = capacity.Need(weights, 'memory="direct"', 'use memory="fast"')  # made during the run
        capacity.require(self.need_of_weights._replace(floats=weights + histories_and_lags))

        first_histories = memory.history.T[: len(memory.sums)]
        self.future = np.repeat(first_histories[:, :, None], steps + WIDTH, axis=2)  # (variable, set, step)
        self.first_origin = memory.sums[:, 0].copy()
        self.lags = np.arange(1.0, steps + 2 * WIDTH)
        self.variables = [np.flatnonzero(memory.group == group) for group in range(len(memory.rates_used))]
        self.latest_weights: dict[int, tuple[float, Array]] = {}  # for each group, an order and its weights

    def fold(self, weightings: list[Weighting], done: int) -> None:
        """Take in the block that ends after `done` steps, and start the next."""
        memory = self.memory
        earlier_entries = np.hstack(list(memory.block[:, 0, :LAST_SLOT]))
        entries = np.vstack([earlier_entries, memory.entry])  # (slot, variable)
        groups = [(kernel, orders) for kernel, table in weightings for orders in table]
        for group, (kernel, orders) in enumerate(groups):
            for slot in range(WIDTH):
                step = done - WIDTH + slot
                weights = self._weights(group, kernel, orders[step % len(orders)])
                _add_to_future(self.future, self.variables[group], entries[slot], weights, done, LAST_SLOT - slot)

        shifts_by_resets = memory.sums[:, 0] - self.first_origin
        next_block = self.future[:, :, done : done + WIDTH] + shifts_by_resets[:, None, None]
        tile, lane = np.divmod(np.arange(len(next_block)), WIDTH)
        memory.block[tile, :, :, lane] = next_block
        memory.history[:, : len(next_block)] = next_block[:, :, 0].T

    def _weights(self, group: int, kernel: Kernel, order: Array) -> Array:
        """As (set, lag − 1)."""
        if group not in self.latest_weights or self.latest_weights[group][0] != order:
            self.latest_weights[group] = float(order), np.array(kernel.exact(order, self.lags))
        return self.latest_weights[group][1]
