"""A user's function with its arguments, as a term of the right-hand side."""

import dataclasses
import inspect
import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numba.extending import is_jitted
from numpy import ndarray as Array

from .. import _checks
from .._compiler import interrupts
from .._compiler.lanes import WIDTH
from .._compiler.numba_internals import called_on_numbers
from .._core.problem import Runs
from .._core.state import State, by_component
from .._core.terms import PythonTerm, Term
from . import mean_fields
from .jitted import RECENT, ExtraArguments, jitted_term, with_bounds_checks, with_floats

_NEVER_THE_STATES_FAULT = (NameError, AttributeError, ImportError, MemoryError, OSError, RecursionError)


def parameters(fun: Callable[..., Any], args: ExtraArguments, name: str) -> dict[str, Any]:
    """The function's parameters after t and y, with their values, after checking that `name` is one of them."""
    signature = inspect.signature(getattr(fun, "py_func", fun))
    declared = list(signature.parameters.values())[2:]
    declared = [each for each in declared if each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD)]
    if not declared:
        raise ValueError(f"fun has no parameter {name!r}: it must take it by position, as in fun(t, y, {name})")
    defaults = {each.name: each.default for each in declared}
    _checks.choice("the parameter", name, defaults)
    return defaults | dict(zip(defaults, args))


def arguments_by_run(
    fun: Callable[..., Any], args: ExtraArguments, varied: Mapping[str, Array], runs: int
) -> list[ExtraArguments]:
    if not varied:
        return [args] * runs
    for name in varied:
        values = parameters(fun, args, name)
    for name, value in values.items():
        if value is inspect.Parameter.empty and name not in varied:
            raise ValueError(f"fun needs a value for {name!r}: give it in args")
    unnamed = args[len(values) :]  # for *args
    by_run = []
    for run in range(runs):
        own = values | {name: each[run].item() for name, each in varied.items()}
        by_run.append((*own.values(), *unnamed))
    return by_run


class _Member(NamedTuple):
    """What a Python term needs of one member."""

    lane: int
    run: int
    y: Array
    out: Array
    args: ExtraArguments


class _FunctionTerm(PythonTerm):
    """It keeps the last error that it has passed over. If the run then gets stuck, that is the cause to tell."""

    def __init__(self, action: Callable[[float], None], clock: Array, lenient: bool) -> None:
        super().__init__(action, clock)
        self.lenient = lenient
        self.passed_over: Exception | None = None
        self.since_passed_over = 0  # evaluations

    def pass_over(self, error: Exception) -> None:
        interrupts.raise_if_behind(error)
        if not self.lenient or isinstance(error, _NEVER_THE_STATES_FAULT):
            raise error
        self.passed_over = error
        self.since_passed_over = 0

    def raise_passed_over(self) -> None:
        if self.passed_over and self.since_passed_over < RECENT:
            raise self.passed_over


@dataclasses.dataclass(frozen=True)
class Function:
    fun: Any  # a plain or a jitted function
    dim: int
    arguments: list[ExtraArguments]  # for each run
    jac: Any = None  # a function, or a matrix
    lenient: bool = False  # whether an error that the state may have caused only gives NaN
    shape: tuple[int, ...] = ()  # of a population

    def take(self, runs: Runs) -> "Function":
        if isinstance(runs, slice):
            return dataclasses.replace(self, arguments=self.arguments[runs])
        return dataclasses.replace(self, arguments=[self.arguments[run] for run in runs])

    def checked(self, result: _checks.Unchecked) -> Array:
        """What the function has returned, as an array."""
        if type(result) is np.ma.MaskedArray:
            result = result.filled(np.nan)
        try:
            slope = np.asarray(result)
        except ValueError:
            raise self._wrong_shape("arrays among them") from None
        if slope.dtype.kind not in "biuf":
            raise ValueError(f"fun must return real numbers, got {result!r}")
        is_lone_number = slope.shape == () and self.dim == 1
        if slope.shape != (self.dim,) and not is_lone_number:
            raise self._wrong_shape(f"shape {slope.shape}")
        return slope

    def _wrong_shape(self, got: str) -> ValueError:
        message = f"fun must return a value for each of y's {self.dim} components, got {got}"
        if self.shape:
            message += (
                ". It is called for one node at a time, and is not told which. For an array with an entry for each "
                "node, write a Model with that array as a parameter"
            )
        return ValueError(message)

    def _warn_of_sum(self) -> None:
        _checks.warn(f"fun seems to sum over the nodes, but is called for one at a time. {mean_fields.REMEDY}")

    def term(self, state: State, jacobian: Array | None = None) -> Term | None:
        """The term that fills the slope, or else `jacobian`; for that there is none without `jac`."""
        if jacobian is None:
            return self.slope_term(state)
        if self.jac is None:
            return None
        return self._jacobian_term(state, jacobian)

    def slope_term(self, state: State) -> Term:
        """Compiled, if the function and its arguments allow it."""
        if not is_jitted(self.fun):
            return self.python_term(state)
        safe = dataclasses.replace(
            self, fun=with_bounds_checks(self.fun), arguments=with_floats(self.fun, self.arguments)
        )
        term = jitted_term(safe.fun, self.dim, safe.arguments, self.checked, state, self.lenient)
        if math.prod(self.shape) > 1 and called_on_numbers(safe.fun).intersection(mean_fields.SUMS):
            self._warn_of_sum()
        return term or safe.python_term(state)

    def _members(self, state: State, out: Array) -> list[_Member]:
        """`out` has the member as its last axis."""
        y = by_component(state, state.y)[: self.dim]
        return [
            _Member(j % WIDTH, j % state.runs, y[:, j], out[..., j], self.arguments[j % len(self.arguments)])
            for j in range(state.members)
        ]

    def python_term(self, state: State) -> PythonTerm:
        members = self._members(state, by_component(state, state.slope)[: self.dim])
        # Local names, since this is the whole cost of a step besides the user's function
        fun = self.fun
        checked = self.checked
        time_in = state.clock.item
        failed_step = state.failed_step
        has_other_runs = state.runs > 1

        def first_call(t: float, y: Array, *args: Any) -> Array:
            nonlocal fun
            fun = self.fun
            sums: list[bool] = []
            slope = checked(fun(t, mean_fields.watched(y, self.shape, lambda: sums.append(True)), *args))
            if sums:
                self._warn_of_sum()
            return slope

        if math.prod(self.shape) > 1 and not is_jitted(fun):
            fun = first_call

        def action(_: float) -> None:
            term.since_passed_over += 1
            for lane, run, y, slope, args in members:
                if has_other_runs and failed_step[run]:
                    slope[:] = np.nan
                    continue
                try:
                    slope_of_member = fun(time_in(lane), y.copy(), *args)
                except Exception as error:
                    if not _is_divergence(error, y):
                        term.pass_over(error)
                    slope[:] = np.nan
                else:
                    slope[:] = checked(slope_of_member)

        term = _FunctionTerm(action, state.clock, self.lenient)
        return term

    def _jacobian_term(self, state: State, jacobian: Array) -> Term:
        dim = self.dim
        members = self._members(state, jacobian[:dim, :dim])

        def action(_: float) -> None:
            for member in members:
                given = self.jac
                try:
                    if callable(given):
                        given = given(state.clock.item(member.lane), member.y.copy(), *member.args)
                except Exception:
                    function_has_failed = not np.isfinite(state.slope).all()
                    if self.lenient and function_has_failed:
                        continue
                    raise
                matrix = _checks.matrix("jac", given)
                if matrix.shape != (dim, dim):
                    raise ValueError(f"jac must give a {dim}×{dim} matrix, got the shape {matrix.shape}")
                member.out[:] = matrix

        return PythonTerm(action, state.clock)


def _is_divergence(error: Exception, y: Array) -> bool:
    """The math module raises where NumPy would give inf or NaN: on overflow, and at a state that is not finite."""
    if isinstance(error, OverflowError):
        return True
    return isinstance(error, ArithmeticError | ValueError) and not np.isfinite(y).all()
