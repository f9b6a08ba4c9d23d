"""The description of a threshold reset."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .. import _checks, _units
from .._core.problem import IMPULSE, JUMP, OVERWRITE, STEP_ROUNDING, Resetting, ResetValue
from .equality import ComparedByValue

_RULES = {"jump": JUMP, "overwrite": OVERWRITE, "impulse": IMPULSE}


@dataclass(frozen=True, kw_only=True, eq=False)
class Reset(ComparedByValue):
    """A spike as a reset: when one component reaches a threshold it is set back, and others may jump.

    In a population each number may be an array with a value for each node. With a fixed step, any but `refractory` may
    be a function of time.

    Parameters
    ----------
    threshold : float
        The reset happens when y[component] ≥ threshold after a step.
    to : float
        The value to which that component is set.
    add : mapping of int to float
        What is added to each of the other components that it names.
    component : int
        The component that has the threshold.
    rule : {"jump", "impulse", "overwrite"}
        How the memory hears of the reset. At order 1 the first two are the same, and either works with every method.

        - "impulse" is y = y₀ + Σ jumps + I^α f. It alone converges as the step shrinks, and works with every method.
        - "jump" enters the change like any other increment, as most papers do. The memory then pulls the state back,
          and the step is part of the model.
        - "overwrite" tells the memory nothing, so `iterate` loses the reset one step later.
    refractory : float
        How long after the step that fires the component next moves. Until then it is held at `to`, and the held values
        enter the memory. It needs a fixed step.
    peak : float, optional
        The value at which the step that fires ends. The next step then ends at `to`.

    Examples
    --------
    A leaky integrate-and-fire neuron, which at order 1 fires every ln 2 units of time:

    >>> import fracneuro as fn
    >>> reset = fn.Reset(threshold=1, to=0, rule="impulse")
    >>> fn.solve(lambda t, v: 2 - v, (0, 2), [0], order=1, reset=reset).spikes.round(4)
    array([0.6931, 1.3863])
    """

    threshold: Any
    to: Any
    add: Mapping[int, Any] = field(default_factory=dict)
    component: int = 0
    rule: str = "jump"
    refractory: Any = 0.0
    peak: Any = None

    def __post_init__(self) -> None:
        _checks.choice("rule", self.rule, _RULES)
        if not isinstance(self.add, Mapping) or self.component in self.add:
            raise ValueError(f"add must map the other components to numbers, such as {{1: 4.0}}; got {self.add!r}")
        if np.any(_checks.finite("refractory", self.refractory) < 0):
            raise ValueError(f"refractory must not be negative, got {self.refractory!r}")
        if self.peak is not None and not callable(self.peak):
            _checks.finite("peak", self.peak)
        if callable(self.to) or callable(self.threshold):
            return
        if np.any(_checks.finite("to", self.to) >= _checks.finite("threshold", self.threshold)):
            raise ValueError(f"to={self.to!r} must lie below threshold={self.threshold!r}, or every step would fire")


def for_each_member(
    reset: Reset, dim: int, lifted: int, shape: tuple[int, ...], runs: int, dt: float | None
) -> Resetting:
    """For a system with `dim` components of the user's, and after them `lifted` slopes, which are not reset."""
    changes: list[Any] = [0.0] * (dim + lifted)
    for component, change in {**reset.add, reset.component: reset.to}.items():
        changes[_checks.index("the reset's component", component, dim)] = change
    shown = reset.to if reset.peak is None else reset.peak

    if dt:
        steps_to_next_move = np.ceil(np.divide(_units.plain("refractory", reset.refractory), dt) - STEP_ROUNDING)
        steps_back_from_peak = int(reset.peak is not None)
        hold_steps = np.maximum(steps_to_next_move - 1, steps_back_from_peak)
    elif np.any(reset.refractory) or any(map(callable, [*changes, shown, reset.threshold])):
        raise ValueError("a reset with a refractory time, or with a function of time, needs a dt")
    else:
        hold_steps = 0

    def spelled_out(value: Callable[[float], Any] | Any) -> ResetValue:
        if callable(value):
            return ResetValue(spelled_out(0).values, of_time=value)
        return ResetValue(_checks.per_member("each number of a reset", value, shape, runs))

    return Resetting(
        rule=_RULES[reset.rule],
        component=int(reset.component),
        changes=[spelled_out(change) for change in changes],
        hold_steps=spelled_out(hold_steps).values,
        shown=spelled_out(shown),
        threshold=spelled_out(reset.threshold),
    )
