"""A right-hand side for one or more runs: a model or a function with its parameters, and any coupling of its copies."""

import copy
import dataclasses
import functools
from collections.abc import Hashable, Mapping

import numpy as np
from numpy import ndarray as Array

from .._checks import Unchecked
from .._compiler.program import Program
from .._compiler.switches import NO_SWITCHES, Switches, find_switches, may_hold_a_stimulus
from .._core.problem import Runs
from .._core.state import State
from .._core.terms import Term
from . import equations, functions
from .equations import Equations
from .functions import Function
from .jitted import ExtraArguments
from .lifting import lifting_term
from .model import Model
from .populations import Population
from .reset import Reset

_PERIODIC = {"sin", "cos", "tan", "remainder", "floor"}  # operations; x − floor(x) is a remainder too


@functools.lru_cache(maxsize=256)
def _has_periodic_operation(program: Program) -> bool:
    return any(name in _PERIODIC for name, _ in program.instructions)


def checked_args(fun: Unchecked, args: Unchecked) -> ExtraArguments:
    if isinstance(fun, type) or not callable(fun):
        raise TypeError(f"fun must be a function fun(t, y) or a model such as models.MorrisLecar(); got {fun!r}")
    if not isinstance(args, tuple | list | None):  # None as in SciPy
        raise TypeError(f"args must be a tuple, such as args=({args!r},)")
    if args and isinstance(fun, Model):
        raise ValueError(f"{type(fun).__name__} takes its parameters by name when it is made, not in args")
    return tuple(args or ())


@dataclasses.dataclass(frozen=True)
class RightHandSide:
    """The `System` that a solver is given; its methods are described there."""

    node: Equations | Function  # the equations of one node
    population: Population | None  # without its model
    strength: Array  # (run): of the coupling
    lifted_components: Array
    is_lifted: Array  # (lifted component, node, run): whether the order there is above 1

    @property
    def traced(self) -> bool:
        return isinstance(self.node, Equations)

    @property
    def may_hold_a_stimulus(self) -> bool:
        return not isinstance(self.node, Equations) or may_hold_a_stimulus(self.node.traced.program)

    @property
    def may_be_periodic(self) -> bool:
        if not isinstance(self.node, Equations):
            return True
        return _has_periodic_operation(self.node.traced.program)

    def switches(self, t0: float, end: float) -> Switches:
        if not isinstance(self.node, Equations):
            return NO_SWITCHES
        return find_switches(self.node.traced, t0, end)

    @property
    def shape(self) -> tuple[int, ...]:
        return self.population.shape if self.population else ()

    @property
    def coupled_component(self) -> int:
        return self.population.component if self.population else 0

    @property
    def form(self) -> Hashable | None:
        if not isinstance(self.node, Equations) or self.population or len(self.lifted_components):
            return None
        traced = self.node.traced
        return None if len(traced.recordings.pieces) else traced.program

    def adopt(self, terms: list[Term]) -> None:
        assert isinstance(self.node, Equations)
        self.node.adopt(terms)

    def take(self, runs: Runs) -> "RightHandSide":
        return RightHandSide(
            node=self.node.take(runs),
            population=self.population,
            strength=self.strength[runs],
            lifted_components=self.lifted_components,
            is_lifted=self.is_lifted[..., runs],
        )

    def lenient(self) -> "RightHandSide":
        if isinstance(self.node, Equations):
            return self
        return dataclasses.replace(self, node=dataclasses.replace(self.node, lenient=True))

    def own_terms(self, state: State, jacobian: Array | None = None) -> list[Term]:
        if jacobian is not None and isinstance(self.node, Equations) and not self.node.has_exact_jacobian:
            return []
        term = self.node.term(state, jacobian)
        return [term] if term else []

    def coupling_terms(self, state: State) -> list[Term]:
        return self.population._coupling(state, self.strength) if self.population else []

    def input_terms(self, state: State) -> list[Term]:
        return self.population._inputs(state, self.strength) if self.population else []

    def lifting_terms(self, state: State, jacobian: Array | None = None) -> list[Term]:
        if not len(self.lifted_components):
            return []
        return [lifting_term(state, self.lifted_components, self.is_lifted, jacobian)]


def right_hand_side(
    fun: Unchecked, args: Unchecked, jac: Unchecked, varied: Mapping[str, Array], above_one: Array
) -> tuple[RightHandSide, Reset | None]:
    """The system, and the model's own reset if it has one.

    `varied` has a value for each run of what a sweep varies. `above_one` says which orders are, by (component, node,
    run).
    """
    dim, _, runs = above_one.shape
    varied = dict(varied)
    population = None
    shape: tuple[int, ...] = ()
    strength = np.zeros(runs)
    if isinstance(fun, Population):
        population = copy.copy(fun)
        fun = vars(population).pop("model")  # so that a cluster's workers need not have the model's class
        shape = population.shape
        if "strength" in varied and isinstance(fun, Model) and "strength" in equations.parameters(fun):
            raise ValueError("both the population and its model have a strength; give the model's another name")
        strength += varied.pop("strength", population.strength)
    args = checked_args(fun, args)

    node: Equations | Function
    own_reset = None
    if isinstance(fun, Model):
        model = equations.with_values(fun, varied, shape)
        node = equations.trace(model, dim, shape, varied=tuple(varied))
        own_reset = model.reset
    else:
        node = Function(fun, dim, functions.arguments_by_run(fun, args, varied, runs), jac, shape=shape)
    (lifted_components,) = np.nonzero(above_one.any(axis=(1, 2)))
    return RightHandSide(node, population, strength, lifted_components, above_one[lifted_components]), own_reset
