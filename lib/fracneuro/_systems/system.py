"""A right-hand side for one or more runs: a model or a function with its parameters, and any coupling of its copies."""

import dataclasses
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy import ndarray as Array

from .._compiler.lanes import view
from .._engine.state import DIM, MEMBERS, OWN, State, Term, compiled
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
    lifted: Array  # (added component, node, run): whether it serves, the order there being above 1
    sources: Array  # (added component): the one whose derivative it is

    @property
    def exact(self) -> bool:
        return isinstance(self.function, equations.Equations)

    @property
    def switches(self) -> Array:
        """Times at which a model of one run is known to jump or bend."""
        times = self.function.traced.switches if isinstance(self.function, equations.Equations) else []
        return np.concatenate([np.zeros(0), *map(np.ravel, times)])

    @property
    def shape(self) -> tuple[int, ...]:
        return self.population.shape if self.population else ()

    def take(self, runs: Array) -> "System":
        return System(
            self.function.take(runs), self.population, self.strength[runs], self.lifted[..., runs], self.sources
        )

    def lenient(self, *errors: type[Exception]) -> "System":
        """For trial states, at which these errors of a plain function are only a NaN."""
        if isinstance(self.function, equations.Equations):
            return self
        return dataclasses.replace(self, function=dataclasses.replace(self.function, lenient=errors))

    def own(self, state: State, jacobian: Array | None = None) -> list[Term]:
        """The terms of uncoupled nodes, for the slope or for `jacobian`. For that there may be none."""
        return [term] if (term := self.function.term(state, jacobian)) else []

    def coupling(self, state: State) -> list[Term]:
        return self.population._coupling(state, self.strength) if self.population else []

    def inputs(self, state: State) -> list[Term]:
        return self.population._inputs(state, self.strength) if self.population else []

    def lift(self, state: State, jacobian: Array | None = None) -> list[Term]:
        """The last term, which turns D^α y = f with α > 1 into y′ = w and D^(α−1) w = f."""
        if not len(self.sources):
            return []
        dim, out, own = len(state.y) // state.members, state.slope, state.y
        if jacobian is not None:
            out, own = jacobian, np.repeat(np.eye(dim), state.members)
        lifted = np.ascontiguousarray(self.lifted)
        items = len(self.sources), self.sources, lifted, lifted[0].size, out, own, out.size // len(state.y)
        return [Term(compiled(_lift), state, *items)]


def _lift(frame: Any) -> int:
    count, shape = frame[OWN], (frame[DIM], frame[OWN + 6], frame[MEMBERS])
    sources, lifted = view(frame[OWN + 1], (count,), np.int64), view(frame[OWN + 2], (count, frame[OWN + 3]), np.bool_)
    out, own = view(frame[OWN + 4], shape, np.float64), view(frame[OWN + 5], shape, np.float64)
    for k in range(count):
        c, added = sources[k], len(out) - count + k
        for column in range(shape[1]):
            for j in range(shape[2]):
                serves = lifted[k, j % lifted.shape[1]]
                out[added, column, j] = out[c, column, j] if serves and column < len(out) - count else 0.0
                if serves:
                    out[c, column, j] = own[added, column, j]
    return 0


def system(fun: Any, args: Any, jac: Any, varied: Mapping[str, Array], high: Array) -> tuple[System, Any]:
    """And the model's own reset, if it has one. `high` says, by (component, node, run), which orders are above 1."""
    (dim, _, runs), sources = high.shape, np.flatnonzero(high.any(axis=(1, 2)))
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
        return System(equations.trace(model, dim, shape), population, strength, high[sources], sources), model.reset
    function = functions.Function(fun, dim, functions.arguments(fun, args, varied, runs), jac)
    return System(function, population, strength, high[sources], sources), None
