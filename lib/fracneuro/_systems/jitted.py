"""A user's numba function as a compiled term. Its arguments travel in records, so new values need no compiling."""

import functools
import types
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from numba.core.errors import NumbaError
from numba.extending import is_jitted
from numpy import ndarray as Array

from .._compiler.lanes import WIDTH, view
from .._engine.state import CLOCK, DIM, FAILED, MEMBERS, OWN, RUNS, SLOPE, TERM, State, Term, Y


@functools.lru_cache(maxsize=64)
def guarded(fun: Any, callers: tuple[Any, ...] = ()) -> Any:
    """The same function, compiled to check its indices, as are the jitted helpers that it names."""

    def swapped(value: Any) -> Any:
        return guarded(value, (*callers, fun)) if is_jitted(value) and value not in (*callers, fun) else value

    plain = fun.py_func
    names = {name: swapped(plain.__globals__[name]) for name in plain.__code__.co_names if name in plain.__globals__}
    cells = tuple(types.CellType(swapped(cell.cell_contents)) for cell in plain.__closure__ or ())
    copy = types.FunctionType(plain.__code__, plain.__globals__ | names, plain.__name__, plain.__defaults__, cells)
    copy.__kwdefaults__ = plain.__kwdefaults__
    options = {name: value for name, value in fun.targetoptions.items() if name != "nopython"} | {"boundscheck": True}
    return numba.njit(None if fun._can_compile else fun.nopython_signatures, locals=fun.locals, **options)(copy)


@functools.lru_cache(maxsize=256)
def _accepts(fun: Any, kinds: tuple[Any, ...]) -> bool:
    try:
        guarded(fun).get_call_template((numba.float64, numba.float64[::1], *kinds), {})
    except (NumbaError, TypeError):
        return False
    return bool(fun._can_compile)


def as_reals(fun: Any, arguments: list[tuple[Any, ...]]) -> list[tuple[Any, ...]]:
    """Whole numbers become floats wherever the function compiles so. In numba 2**-1 is 0, and integers wrap round."""
    defaults, missing = fun.py_func.__defaults__ or (), fun.py_func.__code__.co_argcount - 2 - len(arguments[0])
    if 0 < missing <= len(defaults) and any(type(value) is int for value in defaults[-missing:]):
        arguments = [(*each, *defaults[-missing:]) for each in arguments]
    for k, value in enumerate(arguments[0]):
        parts = value if isinstance(value, tuple) else (value,)
        if any(isinstance(x, int | np.integer | Array) and np.asarray(x).dtype.kind in "iuO" for x in parts):
            real = [(*each[:k], _real(each[k]), *each[k + 1 :]) for each in arguments]
            if _accepts(fun, tuple(map(numba.typeof, real[0]))):
                arguments = real
    return arguments


def _real(value: Any) -> Any:
    if not isinstance(value, Array):
        return (
            tuple(map(_real, value))
            if isinstance(value, tuple)
            else float(value)
            if isinstance(value, int | np.integer)
            else value
        )
    real = value.astype(float)
    real.flags.writeable = False  # so a function that counts in an array keeps the user's own
    return real


def jitted_term(
    fun: Any, dim: int, arguments: list[tuple[Any, ...]], checked: Callable[[Any], Array], state: State
) -> Term | None:
    """None if an argument is neither a number nor a C-ordered array: such a function is called through Python."""
    culprit = np.zeros(1, np.int64)

    def repeat() -> None:
        """Compiled code cannot hand an exception on, so the failing call is made again from Python."""
        j = culprit.item()
        y = state.y[j :: state.members][:dim].copy()
        checked(fun(state.clock.item(j % WIDTH), y, *arguments[j % len(arguments)]))

    kinds: list[tuple[np.dtype, tuple[int, ...] | None]] = []
    for value in arguments[0]:
        if isinstance(value, Array) and value.flags.c_contiguous and value.dtype.kind in "biufc" and value.ndim:
            kinds.append((value.dtype, value.shape))
        elif isinstance(value, int | float | complex | np.number | np.bool_):
            kinds.append((np.asarray(value).dtype, None))
        else:
            return None
    try:
        compiled, layout = _compiled(fun, tuple(kinds))
    except NumbaError:  # it returns what compiled code cannot index, such as a tuple of mixed types
        return None
    rows = np.array([(0, *(a.ctypes.data if isinstance(a, Array) else a for a in args)) for args in arguments], layout)
    term = Term(compiled.ctypes, state, rows, len(rows), np.zeros(dim), dim, culprit)
    term.raise_error = repeat  # type: ignore[method-assign]
    return term


@functools.lru_cache(maxsize=64)
def _compiled(fun: Any, kinds: tuple[tuple[np.dtype, tuple[int, ...] | None], ...]) -> tuple[Any, np.dtype]:
    fields = [(f"a{k}", dtype if shape is None else np.int64) for k, (dtype, shape) in enumerate(kinds)]
    layout = np.dtype([("unused", np.int64), *fields], align=True)
    # Numba cannot build an argument list in a loop, so its text is written here, from positions and shapes alone.
    listed = "".join(
        f", row.a{k}" if shape is None else f", view(row.a{k}, {shape}, np.{dtype.type.__name__})"
        for k, (dtype, shape) in enumerate(kinds)
    )
    names = {"fun": fun, "np": np, "view": view}
    call = numba.njit(eval(f"lambda t, y, row: fun(t, y{listed})", names), forceinline=True)
    call.compile((numba.float64, numba.float64[::1], numba.from_dtype(layout)))
    result = call.nopython_signatures[0].return_type
    scalar, element = isinstance(result, numba.types.Number), getattr(result, "dtype", result)
    if not isinstance(element, numba.types.Float | numba.types.Integer) or getattr(result, "ndim", 1) != 1:
        raise NumbaError("left to Python")

    def user(frame: Any) -> int:
        members, clock = frame[MEMBERS], view(frame[CLOCK], (WIDTH,), np.float64)
        y, slope = (
            view(frame[Y], (frame[DIM], members), np.float64),
            view(frame[SLOPE], (frame[DIM], members), np.float64),
        )
        failed, rows = view(frame[FAILED], (frame[RUNS], 2), np.int64), view(frame[OWN], (frame[OWN + 1],), layout)
        own, run = view(frame[OWN + 2], (frame[OWN + 3],), np.float64), -1
        for j in range(members):
            run = run + 1 if run + 1 < len(failed) else 0
            for c in range(len(own)):
                own[c], slope[c, j] = y[c, j], np.nan
            if failed[run, 0]:
                continue
            fine = True
            try:
                result = call(clock[j & 7], own, rows[min(run, len(rows) - 1)])
                if scalar:
                    slope[0, j], fine = result, len(own) == 1
                elif len(result) == len(own):
                    for c in range(len(own)):
                        slope[c, j] = result[c]
                else:
                    fine = False
            except Exception:
                fine = False
            if not fine:
                view(frame[OWN + 4], (1,), np.int64)[0] = j
                return 1
        return 0

    return numba.cfunc(TERM)(user), layout
