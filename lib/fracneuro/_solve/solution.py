"""What a run gives back."""

from dataclasses import dataclass
from typing import Any

from numpy import ndarray as Array


@dataclass(frozen=True, eq=False)
class Solution:
    """Times `t` and states `y`, shaped (component, time), or (component, *nodes, time) for a population.

    With a reset, `spikes` holds the times of all resets: an array, or a list with an array for each node.
    """

    t: Array
    y: Array
    spikes: Any = None


class DivergenceError(ArithmeticError):
    """A run left the finite numbers at `time`, first in `component`. `solution` holds what was saved until then."""

    def __init__(self, message: str, time: float, component: int, solution: Solution) -> None:
        super().__init__(message)
        self.time, self.component, self.solution = time, component, solution

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.time, self.component, self.solution)
