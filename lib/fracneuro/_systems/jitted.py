"""A user's numba function as a compiled term.

Its extra arguments travel in records, so new values need no compiling.
"""

import functools
import types
from collections.abc import Callable
from typing import Any, NamedTuple

import numba
import numpy as np
from numba.extending import is_jitted, register_jitable
from numpy import ndarray as Array

from .._compiler import frames, interrupts
from .._compiler.lanes import WIDTH
from .._compiler.numba_internals import Dispatcher, NumbaError, compiles_for, jit_like
from .._core.state import State, by_component
from .._core.terms import CompiledTerm, Term

ExtraArguments = tuple[Any, ...]  # those after t and y

RECENT = 1000  # evaluations, within which an error that was passed over is taken for the cause of a failed run

_T_AND_Y = (numba.float64, numba.float64[::1])


@functools.lru_cache(maxsize=64)
def with_bounds_checks(fun: Dispatcher, callers: tuple[Dispatcher, ...] = ()) -> Dispatcher:
    """The same function, compiled to check its indices, as are the jitted helpers that it names.

    Without that, y[2] of a system with two variables would silently read something else.
    """
    chain = (*callers, fun)

    def checked(value: Any) -> Any:
        is_helper = is_jitted(value) and value not in chain  # one that is in the chain is a recursion
        return with_bounds_checks(value, chain) if is_helper else value

    source = fun.py_func
    used_globals = [name for name in source.__code__.co_names if name in source.__globals__]
    new_globals = source.__globals__ | {name: checked(source.__globals__[name]) for name in used_globals}
    cells = tuple(types.CellType(checked(cell.cell_contents)) for cell in source.__closure__ or ())
    copy = types.FunctionType(source.__code__, new_globals, source.__name__, source.__defaults__, cells)
    copy.__kwdefaults__ = source.__kwdefaults__
    return jit_like(fun, copy, boundscheck=True)


@functools.lru_cache(maxsize=256)
def _accepts(fun: Dispatcher, extra_types: tuple[numba.types.Type, ...]) -> bool:
    return compiles_for(with_bounds_checks(fun), (*_T_AND_Y, *extra_types))


def with_floats(fun: Dispatcher, by_run: list[ExtraArguments]) -> list[ExtraArguments]:
    """Whole numbers become floats wherever the function compiles so. In numba 2**-1 is 0, and integers wrap round."""
    by_run = [tuple(map(_in_native_order, args)) for args in by_run]
    defaults = fun.py_func.__defaults__ or ()
    missing = fun.py_func.__code__.co_argcount - len(_T_AND_Y) - len(by_run[0])
    if 0 < missing <= len(defaults) and any(type(value) is int for value in defaults[-missing:]):
        by_run = [(*args, *defaults[-missing:]) for args in by_run]
    for k, value in enumerate(by_run[0]):
        if _holds_integers(value):
            converted = [(*args[:k], _as_floats(args[k]), *args[k + 1 :]) for args in by_run]
            if _accepts(fun, tuple(map(numba.typeof, converted[0]))):
                by_run = converted
    return by_run


def _in_native_order(value: Any) -> Any:
    """Numba cannot read an array whose bytes are in the other order, as in many files of recordings."""
    if isinstance(value, Array) and not value.dtype.isnative:
        return value.astype(value.dtype.newbyteorder("="))
    return value


def _holds_integers(value: Any) -> bool:
    parts = value if isinstance(value, tuple) else (value,)
    # An int too large for 64 bits has the kind "O".
    return any(isinstance(x, int | np.integer | Array) and np.asarray(x).dtype.kind in "iuO" for x in parts)


def _as_floats(value: Any) -> Any:
    if isinstance(value, tuple):
        return tuple(map(_as_floats, value))
    if isinstance(value, int | np.integer):
        return float(value)
    if isinstance(value, Array):
        floats = value.astype(float)
        floats.flags.writeable = False  # so a function that counts in an array does not compile, and keeps the user's
        return floats
    return value


class _Kind(NamedTuple):
    """Of an extra argument."""

    dtype: np.dtype
    shape: tuple[int, ...] | None  # None for a number


def _kind_of(value: Any) -> _Kind | None:
    """None for what cannot travel in a record: anything but a number or a plain, C-ordered array of numbers."""
    if type(value) is Array and value.dtype.kind in "biufc" and value.ndim:
        is_plain = value.flags.c_contiguous and value.flags.aligned and value.dtype.isnative
        return _Kind(value.dtype, value.shape) if is_plain else None
    if isinstance(value, int | float | complex | np.number | np.bool_):
        return _Kind(np.asarray(value).dtype, None)
    return None


def _record_type(kinds: tuple[_Kind, ...]) -> np.dtype:
    """A field for each extra argument, which holds a number itself and an array's address. A record cannot be empty."""
    fields = [(f"argument{k}", kind.dtype if kind.shape is None else np.int64) for k, kind in enumerate(kinds)]
    return np.dtype([("padding", np.int64), *fields], align=True)


_FAILURE = np.dtype([("member", np.int64), ("t", float), ("evaluations_since", np.int64)])


class _Arguments(NamedTuple):
    """What the compiled term reads and writes."""

    clock: Array
    y: Array  # (component, member)
    slope: Array
    failed_step: Array  # (run)
    records: Array  # the extra arguments of each run; or one record, for all
    own_y: Array  # scratch: the user's components of one member
    lenient: int  # whether an exception only gives NaN
    failure: Array  # one _FAILURE: the last call that has failed
    failed_y: Array


class _JittedTerm(CompiledTerm):
    def __init__(
        self,
        fun: Dispatcher,
        kinds: tuple[_Kind, ...],
        by_run: list[ExtraArguments],
        checked: Callable[[Any], Array],
        state: State,
        dim: int,
        lenient: bool,
    ) -> None:
        self.fun = fun
        self.by_run = by_run  # it keeps alive the arrays to which the records point
        self.checked = checked
        rows = [(0, *(x.ctypes.data if isinstance(x, Array) else x for x in args)) for args in by_run]
        self.own = _Arguments(
            clock=state.clock,
            y=by_component(state, state.y),
            slope=by_component(state, state.slope),
            failed_step=state.failed_step,
            records=np.array(rows, _record_type(kinds)),
            own_y=np.zeros(dim),
            lenient=int(lenient),
            failure=np.array([(0, 0.0, RECENT)], _FAILURE),
            failed_y=np.zeros(dim),
        )
        super().__init__((fun, kinds), self.own, compile=_compiled)

    def raise_error(self) -> None:
        """Compiled code cannot hand an exception on, so the failing call is made again from Python."""
        member, t, evaluations_since = self.own.failure.item()
        if evaluations_since < RECENT:
            self.checked(self.fun(t, self.own.failed_y.copy(), *self.by_run[member % len(self.by_run)]))

    raise_passed_over = raise_error


def jitted_term(
    fun: Dispatcher,
    dim: int,
    by_run: list[ExtraArguments],
    checked: Callable[[Any], Array],
    state: State,
    lenient: bool,
) -> Term | None:
    """The compiled term, or None if the function must be called through Python. `checked` explains a wrong result."""
    kinds = []
    for value in by_run[0]:
        kind = _kind_of(value)
        if kind is None:
            return None
        kinds.append(kind)
    try:
        return _JittedTerm(fun, tuple(kinds), by_run, checked, state, dim, lenient)
    except NumbaError:  # it returns what compiled code cannot index, such as a tuple of mixed types
        return None


def _caller(fun: Dispatcher, kinds: tuple[_Kind, ...]) -> Dispatcher:
    """A compiled function of t, y and a record, which calls `fun` with the extra arguments in that record."""
    # Numba cannot build an argument list in a loop, so its text is written here, from positions and shapes alone.
    arguments = ["t", "y"]
    for k, kind in enumerate(kinds):
        if kind.shape is None:
            arguments.append(f"record.argument{k}")
        else:
            arguments.append(f"view(record.argument{k}, {kind.shape}, np.{kind.dtype.type.__name__})")
    source = f"lambda t, y, record: fun({', '.join(arguments)})"
    caller = numba.njit(eval(source, {"fun": fun, "np": np, "view": frames.view}), forceinline=True)
    caller.compile((*_T_AND_Y, numba.from_dtype(_record_type(kinds))))
    return caller


@functools.lru_cache(maxsize=64)
@interrupts.held()
def _compiled(source: tuple[Dispatcher, tuple[_Kind, ...]], layout: frames.Layout) -> Any:
    """`source` is the user's function, and the kinds of its extra arguments."""
    call = _caller(*source)
    result_type = call.nopython_signatures[0].return_type
    returns_number = isinstance(result_type, numba.types.Number)
    element_type = getattr(result_type, "dtype", result_type)
    if not isinstance(element_type, numba.types.Float | numba.types.Integer) or getattr(result_type, "ndim", 1) != 1:
        raise NumbaError("left to Python")

    @register_jitable(forceinline=True)
    def call_for_each_member(arguments: _Arguments) -> int:
        slope = arguments.slope
        y = arguments.own_y
        failure = arguments.failure[0]
        failure.evaluations_since += 1
        run = -1
        for member in range(slope.shape[1]):
            run += 1  # member % runs, without a division
            if run == len(arguments.failed_step):
                run = 0
            for c in range(len(y)):
                y[c] = arguments.y[c, member]
                slope[c, member] = np.nan
            if arguments.failed_step[run]:
                continue
            record = arguments.records[min(run, len(arguments.records) - 1)]
            t = arguments.clock[member & (WIDTH - 1)]
            succeeded = False
            has_raised = False
            try:
                result = call(t, y, record)
                if returns_number:  # a constant, so numba compiles only one of the branches
                    slope[0, member] = result
                    succeeded = len(y) == 1
                elif len(result) == len(y):
                    for c in range(len(y)):
                        slope[c, member] = result[c]
                    succeeded = True
            except Exception:
                has_raised = True
            if succeeded:
                continue
            failure.member = member
            failure.t = t
            failure.evaluations_since = 0
            for c in range(len(y)):
                arguments.failed_y[c] = arguments.y[c, member]
            if not (has_raised and arguments.lenient):
                return frames.FAILED
        return frames.OK

    return frames.c_function(call_for_each_member, layout, cache_as=None)
