"""A model or a user's function, with its parameters, as a term of the right-hand side."""

import dataclasses
import functools
import inspect
from collections.abc import Callable, Mapping
from typing import Any

import numba
import numpy as np
from numba.core.errors import NumbaError
from numba.extending import is_jitted
from numpy import ndarray as Array

from .. import _checks
from .._compiler.cache import cached
from .._compiler.lanes import WIDTH, aligned, load_rows, store_rows
from .._engine.state import (
    CLOCK,
    DIM,
    FAILED,
    MEMBERS,
    OWN,
    RUNS,
    SLOPE,
    TERM,
    PythonTerm,
    State,
    Term,
    Y,
    create,
    view,
)
from .model import Model


class Function:
    """`fun(t, y, *args)` for members that may differ in the parameters `varied`, each an array over the members."""

    def __init__(self, fun: Any, args: Any, dim: int, varied: Any = None, shape: tuple[int, ...] = ()) -> None:
        if isinstance(fun, type) or not callable(fun):
            raise TypeError(f"fun must be a function fun(t, y) or a model such as models.MorrisLecar(); got {fun!r}")
        args = () if args is None else args  # as in SciPy
        if not isinstance(args, tuple | list):
            raise TypeError(f"args must be a tuple, such as args=({args!r},)")
        self.fun, self.args, self.dim = fun, tuple(args), dim
        if isinstance(fun, Model):
            if args:
                raise ValueError(f"{type(fun).__name__} takes its parameters by name when it is made, not in args")
            if dim != len(fun.variables):
                raise ValueError(f"{type(fun).__name__} needs a value for each of {fun.variables}, got {dim} values")
        self.varied, self.shape = varied or {}, shape
        self.model = self.with_values({k: v.reshape(-1, *[1] * len(shape)) for k, v in self.varied.items()})

    def reset(self) -> Any:
        return self.model.reset if isinstance(self.fun, Model) else None

    def take(self, runs: Array) -> "Function":
        return Function(self.fun, self.args, self.dim, {k: v[runs] for k, v in self.varied.items()}, self.shape)

    def parameters(self, name: str) -> dict[str, Any]:
        """The parameters and their values, after checking that `name` is one that can vary."""
        if isinstance(self.fun, Model):
            values = {field.name: getattr(self.fun, field.name) for field in dataclasses.fields(self.fun)}
            _checks.choice("the parameter", name, [key for key, value in values.items() if type(value) is not bool])
            return values
        declared = list(inspect.signature(getattr(self.fun, "py_func", self.fun)).parameters.values())[2:]
        declared = [each for each in declared if each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD)]
        if not declared:
            raise ValueError(f"fun has no parameter {name!r}: it must take it by position, as in fun(t, y, {name})")
        _checks.choice("the parameter", name, [each.name for each in declared])
        return {each.name: self.args[k] if k < len(self.args) else each.default for k, each in enumerate(declared)}

    def with_values(self, varied: Mapping[str, Array]) -> Any:
        """After checking the names: a built-in model with these values, or the user's function as it is."""
        for name in varied:
            self.parameters(name)
        if not isinstance(self.fun, Model):
            self.arguments(varied, 1)
            return self.fun
        for name in self.fun._Values._fields:
            _checks.per_node(name, 0 if name in varied else getattr(self.fun, name), self.shape)
        return dataclasses.replace(self.fun, **varied)

    def arguments(self, varied: Mapping[str, Array], members: int) -> list[tuple[Any, ...]]:
        """Each member's arguments to a user's function."""
        if not varied:
            return [self.args] * members
        for name in varied:
            values = self.parameters(name)
        if missing := [key for key in values if values[key] is inspect.Parameter.empty and key not in varied]:
            raise ValueError(f"fun needs a value for {missing[0]!r}: give it in args")
        return [
            tuple(varied[key][j].item() if key in varied else value for key, value in values.items())
            + self.args[len(values) :]
            for j in range(members)
        ]

    def at(self, y: Array, varied: Mapping[str, Array]) -> Array:
        """The right-hand side at time 0 for the states y, shaped (component, member)."""
        scratch = create(len(y), 1, y.shape[1])
        scratch.y[:] = y.ravel()
        with np.errstate(all="ignore"):
            Function(self.fun, self.args, self.dim, varied).term(scratch).evaluate()
        return scratch.slope.reshape(y.shape)

    def checked(self, result: Any) -> Array:
        slope = np.asarray(result)
        if slope.dtype.kind not in "biuf":
            raise ValueError(f"fun must return real numbers, got {result!r}")
        if slope.shape != (self.dim,) and (slope.shape, self.dim) != ((), 1):
            raise ValueError(f"fun must return a value for each of y's {self.dim} components, got shape {slope.shape}")
        return slope

    def term(self, state: State, shape: tuple[int, ...] = ()) -> Term:
        """`shape` is that of a population whose model may hold a parameter for each node."""
        if isinstance(self.fun, Model):
            return _model_term(self.model, state, shape)
        arguments = self.arguments(self.varied, len(state.failed)) * (state.members // len(state.failed))
        if is_jitted(self.fun):
            self.checked(self.fun(state.clock.item(), state.y[:: state.members].copy(), *arguments[0]))
            if term := _JittedTerm.create(self, state, arguments):
                return term
        return self._python_term(state, arguments)

    def _python_term(self, state: State, arguments: list[tuple[Any, ...]]) -> Term:
        fun, checked, failed = self.fun, self.checked, list(state.failed) * (state.members // len(state.failed))
        members = list(zip(state.y.reshape(self.dim, -1).T, state.slope.reshape(self.dim, -1).T, arguments, failed))
        several = len(state.failed) > 1

        def action(t: float) -> None:
            for y, slope, args, failure in members:
                if several and failure[0]:
                    slope[:] = np.nan
                    continue
                try:
                    slope[:] = checked(fun(t, y.copy(), *args))
                except (ArithmeticError, ValueError) as error:
                    # The math module raises where NumPy would give inf or NaN. An overflow is divergence, and so is
                    # any such error at a state that has already left the finite numbers.
                    if np.isfinite(y).all() and not isinstance(error, OverflowError):
                        raise
                    slope[:] = np.nan

        return PythonTerm(action, state)


def _model_term(model: Model, state: State, shape: tuple[int, ...]) -> Term:
    values = {name: getattr(model, name) for name in model._Values._fields}
    shared = not any(np.ndim(value) for value in values.values())
    table = aligned(len(values), WIDTH if shared else state.members)
    for row, (name, value) in zip(table, values.items()):
        row[:] = _checks.per_member(name, value, shape, len(state.failed)).ravel() if np.ndim(value) else value
    function = _compile_model(model._equations(), model._Values, len(model.variables))
    return Term(function.ctypes, state, table, table.shape[1], 0 if shared else -1)


@functools.cache
def _compile_model(equations: Callable[..., Any], values: Any, dim: int) -> Any:
    count = len(values._fields)

    def model(frame: Any) -> int:
        members = frame[MEMBERS]
        y, slope = view(frame[Y], (dim, members), np.float64), view(frame[SLOPE], (dim, members), np.float64)
        table, mask = view(frame[OWN], (count, frame[OWN + 1]), np.float64), frame[OWN + 2]
        if members < WIDTH:
            for j in range(members):
                store_rows(slope, j, equations(load_rows(y, j, dim, 1), values(*load_rows(table, j & mask, count, 1))))
            return 0
        for start in range(0, members, WIDTH):
            j = min(start, members - WIDTH)  # the last vector may overlap the one before
            p = values(*load_rows(table, j & mask, count, WIDTH))
            store_rows(slope, j, equations(load_rows(y, j, dim, WIDTH), p))
        return 0

    return cached(model, equations.__name__, TERM)


class _JittedTerm(Term):
    """A user's numba function. Its arguments travel in a record for each member, so new values need no compiling."""

    @classmethod
    def create(cls, function: Function, state: State, arguments: list[tuple[Any, ...]]) -> "_JittedTerm | None":
        """None if an argument is neither a number nor a C-ordered array: such a function is called through Python."""
        kinds: list[tuple[np.dtype, tuple[int, ...] | None]] = []
        for value in arguments[0]:
            if isinstance(value, Array) and value.flags.c_contiguous and value.dtype.kind in "biufc" and value.ndim:
                kinds.append((value.dtype, value.shape))
            elif isinstance(value, int | float | complex | np.number | np.bool_):
                kinds.append((np.asarray(value).dtype, None))
            else:
                return None
        try:
            compiled, layout = _compile_jitted(function.fun, tuple(kinds))
        except NumbaError:  # it returns what compiled code cannot index, such as a tuple of mixed types
            return None
        rows = [(0, *(a.ctypes.data if isinstance(a, Array) else a for a in args)) for args in arguments]
        culprit = np.array([-1], np.int64)
        term = cls(compiled.ctypes, state, np.array(rows, layout), np.zeros(function.dim), culprit)
        term.repeat = function, state, arguments, culprit
        return term

    repeat: tuple[Function, State, list[tuple[Any, ...]], Array]

    def raise_error(self) -> None:
        """Compiled code cannot hand an exception on, so the failing call is made again from Python."""
        function, state, arguments, (j,) = self.repeat
        if j >= 0:
            function.checked(function.fun(state.clock.item(), state.y[j :: state.members].copy(), *arguments[j]))


@functools.lru_cache(maxsize=64)
def _compile_jitted(fun: Any, kinds: tuple[tuple[np.dtype, tuple[int, ...] | None], ...]) -> tuple[Any, np.dtype]:
    fields = [(f"a{k}", dtype if shape is None else np.int64) for k, (dtype, shape) in enumerate(kinds)]
    layout = np.dtype([("unused", np.int64), *fields], align=True)
    # Numba cannot build an argument list in a loop, so its text is written here, from positions and shapes alone.
    listed = "".join(
        f", row.a{k}" if shape is None else f", view(row.a{k}, {shape}, np.{dtype.type.__name__})"
        for k, (dtype, shape) in enumerate(kinds)
    )
    names = {"fun": fun, "np": np, "view": view}
    call = numba.njit(eval(f"lambda t, y, row: fun(t, y{listed})", names), forceinline=True)
    record = numba.from_dtype(layout)
    call.compile((numba.float64, numba.float64[::1], record))
    scalar = isinstance(call.nopython_signatures[0].return_type, numba.types.Number)

    def user(frame: Any) -> int:
        members, dim, t = frame[MEMBERS], frame[DIM], view(frame[CLOCK], (1,), np.float64)[0]
        y, slope = view(frame[Y], (dim, members), np.float64), view(frame[SLOPE], (dim, members), np.float64)
        failed, rows = view(frame[FAILED], (frame[RUNS], 2), np.int64), view(frame[OWN], (members,), layout)
        own = view(frame[OWN + 1], (dim,), np.float64)
        for j in range(members):
            for c in range(len(own)):
                own[c], slope[c, j] = y[c, j], np.nan
            if failed[j % len(failed), 0]:
                continue
            fine = True
            try:
                result = call(t, own, rows[j])
                if scalar:
                    slope[0, j] = result
                elif len(result) == len(own):
                    for c in range(len(own)):
                        slope[c, j] = result[c]
                else:
                    fine = False
            except Exception:
                fine = False
            if not fine:
                view(frame[OWN + 2], (1,), np.int64)[0] = j
                return 1
        return 0

    return numba.cfunc(TERM)(user), layout
