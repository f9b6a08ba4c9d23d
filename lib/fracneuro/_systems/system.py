"""A right-hand side for one or more runs: a model or a function with its parameters, and any coupling of its copies."""

import dataclasses
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy import ndarray as Array

from .._engine.state import State, Term
from . import equations, functions
from .model import Model
from .populations import Population


def checked_args(fun: Any, args: Any) -> tuple[Any, ...]:
    if isinstance(fun, type) or not callable(fun):
        raise TypeError(f"fun must be a function fun(t, y) or a model such as models.MorrisLecar(); got {fun!r}")
    if not isinstance(args, tuple | list | None):  # None as in SciPy
        raise TypeError(f"args must be a tuple, such as args=({args!r},)")
    if args and isinstance(fun, Model):
        raise ValueError(f"{type(fun).__name__} takes its parameters by name when it is made, not in args")
    return tuple(args or ())


@dataclasses.dataclass(frozen=True)
class System:
    function: equations.Equations | functions.Function
    population: Population | None  # without its model
    strength: Array  # (run): of the coupling

    @property
    def shape(self) -> tuple[int, ...]:
        return self.population.shape if self.population else ()

    def take(self, runs: Array) -> "System":
        return dataclasses.replace(self, function=self.function.take(runs), strength=self.strength[runs])

    def own(self, state: State, jacobian: Array | None = None) -> list[Term]:
        """The terms of uncoupled nodes, for the slope or for `jacobian`. For that there may be none."""
        return [term] if (term := self.function.term(state, jacobian)) else []

    def coupling(self, state: State) -> list[Term]:
        return self.population._coupling(state, self.strength) if self.population else []

    def inputs(self, state: State) -> list[Term]:
        return self.population._inputs(state, self.strength) if self.population else []


def system(fun: Any, args: Any, jac: Any, dim: int, varied: Mapping[str, Array], runs: int) -> tuple[System, Any]:
    """And the model's own reset, if it has one."""
    population, varied, strength = None, dict(varied), np.zeros(runs)
    if isinstance(fun, Population):
        population, fun = object.__new__(type(fun)), (whole := fun).model
        vars(population).update(vars(whole), model=None)
        if "strength" in varied and isinstance(fun, Model) and "strength" in equations.parameters(fun):
            raise ValueError("both the population and its model have a strength; give the model's another name")
        strength += varied.pop("strength", population.strength)
    args, shape = checked_args(fun, args), population.shape if population else ()
    if isinstance(fun, Model):
        model = equations.with_values(fun, varied, shape)
        return System(equations.trace(model, dim, shape), population, strength), model.reset
    function = functions.Function(fun, dim, functions.arguments(fun, args, varied, runs), jac)
    return System(function, population, strength), None
