"""The description of a threshold reset."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .. import _checks
from .._engine import resets
from .._engine.problem import Resetting

_RULES = {"jump": resets.JUMP, "overwrite": resets.OVERWRITE}


@dataclass(frozen=True, kw_only=True)
class Reset:
    """When y[component] ≥ threshold after a step, set it to `to` and add `add[c]` to each other component c.

    With the rule "jump" the change enters the memory like any other increment. With "overwrite" the memory never
    hears of it: `iterate` rebuilds the state from its sum, so the reset is lost one step later. In a population each
    number may be an array with a value for each node, and any may be a function of time.
    """

    threshold: Any
    to: Any
    add: Mapping[int, Any] = field(default_factory=dict)
    component: int = 0
    rule: str = "jump"

    def __post_init__(self) -> None:
        _checks.choice("rule", self.rule, _RULES)
        if not isinstance(self.add, Mapping) or self.component in self.add:
            raise ValueError(f"add must map the other components to numbers, such as {{1: 4.0}}; got {self.add!r}")
        if not (callable(self.to) or callable(self.threshold)) and np.any(
            _checks.finite("to", self.to) >= _checks.finite("threshold", self.threshold)
        ):
            raise ValueError(f"to={self.to!r} must lie below threshold={self.threshold!r}, or every step would fire")

    def _tables(self, dim: int, shape: tuple[int, ...], runs: int) -> Resetting:
        rows: list[Any] = [0.0] * dim
        for component, value in {**self.add, self.component: self.to}.items():
            rows[_checks.index("the reset's component", component, dim)] = value
        rows.append(self.threshold)
        timed = {k: row for k, row in enumerate(rows) if callable(row)}
        table = [_checks.per_member("each number of a reset", 0 if callable(x) else x, shape, runs) for x in rows]
        return Resetting(_RULES[self.rule], int(self.component), np.array(table), timed)
