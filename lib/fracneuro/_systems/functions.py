"""A user's function with its arguments, as a term of the right-hand side."""

import dataclasses
import inspect
from collections.abc import Mapping
from typing import Any

import numpy as np
from numba.extending import is_jitted
from numpy import ndarray as Array

from .. import _checks
from .._compiler.lanes import WIDTH
from .._engine.state import PythonTerm, State, Term
from .jitted import as_reals, guarded, jitted_term


def parameters(fun: Any, args: tuple[Any, ...], name: str) -> dict[str, Any]:
    """The function's parameters and their values, after checking that `name` is one that can vary."""
    declared = list(inspect.signature(getattr(fun, "py_func", fun)).parameters.values())[2:]
    declared = [each for each in declared if each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD)]
    if not declared:
        raise ValueError(f"fun has no parameter {name!r}: it must take it by position, as in fun(t, y, {name})")
    _checks.choice("the parameter", name, [each.name for each in declared])
    return {each.name: args[k] if k < len(args) else each.default for k, each in enumerate(declared)}


def arguments(fun: Any, args: tuple[Any, ...], varied: Mapping[str, Array], runs: int) -> list[tuple[Any, ...]]:
    """For each run."""
    if not varied:
        return [args] * runs
    for name in varied:
        values = parameters(fun, args, name)
    if missing := [key for key in values if values[key] is inspect.Parameter.empty and key not in varied]:
        raise ValueError(f"fun needs a value for {missing[0]!r}: give it in args")
    own = [[varied[key][j].item() if key in varied else value for key, value in values.items()] for j in range(runs)]
    return [(*each, *args[len(values) :]) for each in own]


@dataclasses.dataclass(frozen=True)
class Function:
    fun: Any
    dim: int
    arguments: list[tuple[Any, ...]]  # for each run
    jac: Any = None
    lenient: tuple[type[Exception], ...] = ()  # the errors that are only a NaN

    def take(self, runs: Array) -> "Function":
        return dataclasses.replace(self, arguments=[self.arguments[j] for j in runs])

    def checked(self, result: Any) -> Array:
        slope = np.asarray(result.filled(np.nan) if type(result) is np.ma.MaskedArray else result)
        if slope.dtype.kind not in "biuf":
            raise ValueError(f"fun must return real numbers, got {result!r}")
        if slope.shape != (self.dim,) and (slope.shape, self.dim) != ((), 1):
            raise ValueError(f"fun must return a value for each of y's {self.dim} components, got shape {slope.shape}")
        return slope

    def _members(self, state: State, out: Array) -> list[tuple[Any, ...]]:
        """For each: its lane, its y, its part of `out`, its arguments and its run's record of failure."""
        runs, y = len(state.failed), state.y.reshape(-1, state.members)[: self.dim]
        return [
            (j % WIDTH, y[:, j], out[..., j], self.arguments[j % len(self.arguments)], state.failed[j % runs])
            for j in range(state.members)
        ]

    def term(self, state: State, jacobian: Array | None = None) -> Term | None:
        """It fills the slope, or else `jacobian`; for that there is none without `jac`."""
        if jacobian is not None:
            return None if self.jac is None else self._jacobian_term(state, jacobian)
        if is_jitted(self.fun):
            own = dataclasses.replace(self, fun=guarded(self.fun), arguments=as_reals(self.fun, self.arguments))
            return jitted_term(own.fun, self.dim, own.arguments, self.checked, state) or own.python_term(state)
        return self.python_term(state)

    def python_term(self, state: State) -> Term:
        members = self._members(state, state.slope.reshape(-1, state.members)[: self.dim])
        fun, checked, time, several = self.fun, self.checked, state.clock.item, len(state.failed) > 1

        def action(_: float) -> None:
            swallowed.clear()
            for lane, y, slope, args, failure in members:
                if several and failure[0]:
                    slope[:] = np.nan
                    continue
                try:
                    result = fun(time(lane), y.copy(), *args)
                except Exception as error:
                    # The math module raises where NumPy would give inf or NaN. An overflow is divergence, and so is
                    # any such error at a state that has already left the finite numbers.
                    beyond = isinstance(error, ArithmeticError | ValueError) and not np.isfinite(y).all()
                    if not (beyond or isinstance(error, OverflowError)):
                        if not isinstance(error, lenient):
                            raise
                        swallowed[:] = [error]
                    result = np.full(len(y), np.nan)
                slope[:] = checked(result)

        term = PythonTerm(action, state)
        swallowed, lenient = term.errors, self.lenient  # if the run gets stuck there, that is the cause to tell
        return term

    def _jacobian_term(self, state: State, jacobian: Array) -> Term:
        dim, members = self.dim, self._members(state, jacobian[: self.dim, : self.dim])

        def action(_: float) -> None:
            for lane, y, out, args, _ in members:
                given = self.jac(state.clock.item(lane), y.copy(), *args) if callable(self.jac) else self.jac
                matrix = _checks.matrix("jac", given)
                if matrix.shape != (dim, dim):
                    raise ValueError(f"jac must give a {dim}×{dim} matrix, got the shape {matrix.shape}")
                out[:] = matrix

        return PythonTerm(action, state)
