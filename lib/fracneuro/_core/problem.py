"""What a solver is given: one or more runs of a system, with every argument checked."""

import dataclasses
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple, Protocol, Self

import numpy as np
from numpy import ndarray as Array

from .._compiler.switches import Switches
from .state import State
from .terms import Term

# How the memory hears of a reset; see `Reset`
NO_RESET = 0
JUMP = 1
OVERWRITE = 2
IMPULSE = 3

STEP_ROUNDING = 1e-6  # in steps: a time this near to a step is taken to be on it

Runs = slice | Array  # some of the runs of a problem; in an array they may repeat
VariableOrder = Callable[[range], Array]  # for a range of steps, the orders as (1 or component, step)


class System(Protocol):
    """The right-hand side of all runs. It makes the terms that fill a state's slope; `_systems` has the one class."""

    @property
    def traced(self) -> bool:
        """Whether it is a `Model`, and so is compiled and repeats itself."""

    @property
    def shape(self) -> tuple[int, ...]:
        """The nodes of a population, or ()."""

    @property
    def coupled_component(self) -> int:
        """The component through which the nodes of a population are coupled."""

    @property
    def lifted_components(self) -> Array:
        """The components of order above 1. The time derivative of each follows the user's components in y."""

    @property
    def may_hold_a_stimulus(self) -> bool:
        """Whether a long step could pass over an input."""

    @property
    def may_be_periodic(self) -> bool:
        """False for a model that holds no periodic operation."""

    @property
    def form(self) -> Hashable | None:
        """What it shares with the systems that differ from it only in their parameters; None if it cannot `adopt`."""

    def adopt(self, terms: list[Term]) -> None:
        """Give the parameters of this system of one run to the terms that another of the same `form` has made."""

    def switches(self, t0: float, end: float) -> Switches:
        """The times at which a system of one run is known to jump or bend."""

    def take(self, runs: Runs) -> Self:
        """The system of these runs."""

    def lenient(self) -> Self:
        """For trial states: a system in which an error of a function only gives NaN, if its state may be the cause."""

    def own_terms(self, state: State, jacobian: Array | None = None) -> list[Term]:
        """The terms of uncoupled nodes, which fill the slope or else `jacobian`.

        For that there may be none. Those of a model fill its slope on the way.
        """

    def coupling_terms(self, state: State) -> list[Term]:
        """The terms that add a population's coupling, which is linear in the state."""

    def input_terms(self, state: State) -> list[Term]:
        """The terms that add a population's inputs, which do not depend on the state within a step."""

    def lifting_terms(self, state: State, jacobian: Array | None = None) -> list[Term]:
        """The last term, if an order is above 1: it turns D^α y = f into y′ = w and D^(α−1) w = f."""


def _of_runs(array: Array, runs: Runs) -> Array:
    """array[..., runs], with no copy of what all runs share."""
    is_shared = array.strides[-1] == 0
    if is_shared and not isinstance(runs, slice):
        return np.broadcast_to(array[..., :1], (*array.shape[:-1], len(runs)))
    return array[..., runs]


class ResetValue(NamedTuple):
    """One of the numbers of a reset."""

    values: Array  # (node, run); zeros if it is a function of time
    of_time: Callable[[float], Any] | None = None

    def take(self, runs: Runs) -> "ResetValue":
        return ResetValue(_of_runs(self.values, runs), self.of_time)


class Resetting(NamedTuple):
    """A `Reset`, checked and spelled out for each member."""

    rule: int
    component: int  # the one that has the threshold
    threshold: ResetValue
    changes: list[ResetValue]  # for that component its new value, and for each other what is added to it
    shown: ResetValue  # the value at which the step that fires ends
    hold_steps: Array  # (node, run): for how many steps after that the component is held at its new value

    def take(self, runs: Runs) -> "Resetting":
        return self._replace(
            threshold=self.threshold.take(runs),
            changes=[change.take(runs) for change in self.changes],
            shown=self.shown.take(runs),
            hold_steps=_of_runs(self.hold_steps, runs),
        )


class Control(NamedTuple):
    """The options of error control."""

    rtol: float
    atol: Array  # (component)
    max_step: float
    breakpoints: Array


class Saving(NamedTuple):
    """What is saved or measured."""

    outputs: list[int]  # the components
    start: float  # the first time
    every: int
    t_eval: Array | None
    steps: range | Array  # with a fixed step, those to keep: a range, or for t_eval an array


@dataclasses.dataclass(frozen=True, kw_only=True)
class Problem:
    system: System
    y0: Array  # (component, node, run)
    order: Array | VariableOrder  # an array is like y0
    method: str
    t0: float
    end: float
    bound: float
    reset: Resetting | None
    saving: Saving

    control: Control | None  # None with a fixed step

    # With a fixed step
    dt: float
    steps: int
    direct: bool  # whether the memory is the quadratic sum

    @property
    def dim(self) -> int:
        return self.y0.shape[0]

    @property
    def nodes(self) -> int:
        return self.y0.shape[1]

    @property
    def runs(self) -> int:
        return self.y0.shape[2]

    def take(self, runs: Runs) -> "Problem":
        """The problem of these runs."""
        order = self.order
        if not callable(order):
            order = _of_runs(order, runs)
        reset = self.reset and self.reset.take(runs)
        return dataclasses.replace(
            self, system=self.system.take(runs), y0=_of_runs(self.y0, runs), order=order, reset=reset
        )

    def times(self, steps: range | Array) -> Array:
        """The times of these fixed steps. That of the last step is the end of the span, whatever the rounding."""
        if isinstance(steps, range):
            t = np.arange(steps.start, steps.stop, steps.step, dtype=float)
        else:
            t = steps.astype(float)
        t *= self.dt
        t += self.t0
        if len(t) and steps[-1] == self.steps:
            t[-1] = self.end
        return t
