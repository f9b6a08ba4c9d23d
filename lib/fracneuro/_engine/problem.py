"""What the engine is given: one or more runs of a system, with every argument checked."""

import dataclasses
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy import ndarray as Array


def _taken(array: Array, runs: Array) -> Array:
    """array[..., runs], with no copy of what all runs share."""
    return array[..., runs] if array.strides[-1] else np.broadcast_to(array[..., :1], (*array.shape[:-1], len(runs)))


class Resetting(NamedTuple):
    rule: int
    component: int
    table: Array  # (row, node, run), with the rows of `resets.Resets.table`
    timed: dict[int, Callable[[float], Any]]  # the rows that are functions of time

    def take(self, runs: Array) -> "Resetting":
        return self._replace(table=_taken(self.table, runs))


@dataclasses.dataclass(frozen=True)
class Problem:
    system: Any  # makes the terms of the right-hand side for a state; see _systems
    y0: Array  # (component, node, run)
    order: Array | Callable[[range], Array]  # like y0; or, for a range of steps, (1 or component, step)
    method: str
    t0: float
    end: float
    dt: float
    steps: int
    bound: float
    direct: bool
    reset: Resetting | None
    kept: range  # the steps that are saved or measured
    outputs: list[int]  # and the components

    def take(self, runs: Array) -> "Problem":
        """The same for these runs, which may repeat."""
        return dataclasses.replace(
            self,
            system=self.system.take(runs),
            y0=_taken(self.y0, runs),
            order=self.order if callable(self.order) else _taken(self.order, runs),
            reset=self.reset and self.reset.take(runs),
        )

    def times(self, steps: range) -> Array:
        t = np.arange(steps.start, steps.stop, steps.step, dtype=float)
        t *= self.dt
        t += self.t0
        if self.steps in steps:
            t[-1] = self.end
        return t
