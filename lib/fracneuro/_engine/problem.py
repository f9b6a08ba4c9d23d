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


class Control(NamedTuple):
    rtol: float
    atol: Array  # (component)
    max_step: float
    breakpoints: Array


@dataclasses.dataclass(frozen=True)
class Problem:
    system: Any  # makes the terms of the right-hand side for a state; see _systems
    y0: Array  # (component, node, run)
    order: Array | Callable[[range], Array]  # like y0; or, for a range of steps, (1 or component, step)
    method: str
    t0: float
    end: float
    bound: float
    reset: Resetting | None
    outputs: list[int]  # the components that are saved or measured
    save_from: float
    save_every: int
    t_eval: Array | None
    control: Control | None = None  # with error control; the rest is for a fixed step
    dt: float = 0.0
    steps: int = 0
    kept: Any = ()  # the steps that are saved or measured: a range, or for t_eval an array
    direct: bool = False

    def take(self, runs: Array) -> "Problem":
        """The same for these runs, which may repeat."""
        return dataclasses.replace(
            self,
            system=self.system.take(runs),
            y0=_taken(self.y0, runs),
            order=self.order if callable(self.order) else _taken(self.order, runs),
            reset=self.reset and self.reset.take(runs),
        )

    def times(self, steps: range | Array) -> Array:
        t = np.arange(steps.start, steps.stop, steps.step, dtype=float) if isinstance(steps, range) else 1.0 * steps
        t *= self.dt
        t += self.t0
        if len(t) and steps[-1] == self.steps:
            t[-1] = self.end
        return t
