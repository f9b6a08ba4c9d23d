"""The description of a threshold reset."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .. import _checks
from .._engine import resets
from .._engine.problem import Resetting

_RULES = {"jump": resets.JUMP, "overwrite": resets.OVERWRITE, "impulse": resets.IMPULSE}


@dataclass(frozen=True, kw_only=True)
class Reset:
    """When y[component] ≥ threshold after a step, set it to `to` and add `add[c]` to each other component c.

    rule: how the memory hears of it. At order 1 "impulse" and "jump" are the same.
        "impulse" is y = y₀ + Σ jumps + I^α f. It alone converges as the step shrinks, and works with every method.
        "jump" enters the change like any other increment, as most papers do. The memory then pulls the state back,
        and the step is part of the model.
        "overwrite" tells the memory nothing, so `iterate` loses the reset one step later.
    peak: the value at which the step that reaches the threshold ends. The next then ends at `to`.
    refractory: how long after that step the component next moves. Until then it is held at `to`, and the held values
        enter the memory.

    In a population each number may be an array with a value for each node. With a fixed step, any but `refractory` may
    be a function of time.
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
        timed = callable(self.to) or callable(self.threshold)
        if not timed and np.any(_checks.finite("to", self.to) >= _checks.finite("threshold", self.threshold)):
            raise ValueError(f"to={self.to!r} must lie below threshold={self.threshold!r}, or every step would fire")

    def _tables(self, dim: int, added: int, shape: tuple[int, ...], runs: int, dt: float | None) -> Resetting:
        rows: list[Any] = [0.0] * (dim + added)
        for component, value in {**self.add, self.component: self.to}.items():
            rows[_checks.index("the reset's component", component, dim)] = value
        hold = np.maximum(np.ceil(np.divide(self.refractory, dt) - 1e-6) - 1, self.peak is not None) if dt else 0
        rows += [hold, self.to if self.peak is None else self.peak, self.threshold]
        timed = {k: row for k, row in enumerate(rows) if callable(row)}
        if not dt and (timed or np.any(self.refractory)):
            raise ValueError("a reset with a refractory time, or with a function of time, needs a dt")
        table = [_checks.per_member("each number of a reset", 0 if callable(x) else x, shape, runs) for x in rows]
        return Resetting(_RULES[self.rule], int(self.component), np.array(table), timed)
