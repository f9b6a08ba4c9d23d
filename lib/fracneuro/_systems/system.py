"""A right-hand side for one or more runs: a function with its parameters, and any coupling of its copies."""

import dataclasses
from typing import Any

from numpy import ndarray as Array

from .._engine.state import State, Term
from .populations import Population


@dataclasses.dataclass(frozen=True)
class System:
    function: Any
    population: Population | None
    strength: Array  # (run): of the coupling
    jac: Any

    @property
    def shape(self) -> tuple[int, ...]:
        return self.population.shape if self.population else ()

    def take(self, runs: Array) -> "System":
        return dataclasses.replace(self, function=self.function.take(runs), strength=self.strength[runs])

    def terms(self, state: State) -> list[Term]:
        coupling = self.population._terms(state, self.strength) if self.population else []
        return [self.function.term(state, self.shape), *coupling]
