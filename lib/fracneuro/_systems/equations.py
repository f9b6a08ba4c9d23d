"""A model with its parameters, traced, as a term of the right-hand side."""

import dataclasses
import functools
import numbers
import traceback
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy import ndarray as Array

from .. import _checks
from .._compiler.cache import cached, digest
from .._compiler.lanes import WIDTH, aligned
from .._compiler.program import Program, evaluator
from .._compiler.tracing import Tape, Traced, Value, Values
from .._engine.state import CLOCK, DIM, MEMBERS, OWN, TERM, State, Term, Y
from .model import Model

_REPEATS: set[Program] = set()  # those that a second trace has confirmed


class UntraceableError(TypeError, ValueError):
    """Equations did something that cannot be compiled."""


@dataclasses.dataclass(frozen=True)
class Equations:
    """It holds nothing of the model's class, so a cluster's workers need not have that."""

    traced: Traced
    shape: tuple[int, ...]  # of a population

    def take(self, runs: Array) -> "Equations":
        rows, switches = (
            [x[runs] if getattr(x, "ndim", 0) > len(self.shape) else x for x in each]
            for each in (self.traced.rows, self.traced.switches)
        )
        return Equations(self.traced._replace(rows=rows, switches=switches), self.shape)

    def term(self, state: State, jacobian: Array | None = None) -> Term:
        """It fills the slope, or else `jacobian`, which is (component, component, member)."""
        program, rows, recordings, _ = self.traced
        if shared := all(row.size == 1 for row in rows):
            table = aligned(len(rows), WIDTH)
            table.T[:] = [row.item() for row in rows]
        else:
            table = aligned(len(rows), state.members)
            for line, row in zip(table, rows):
                np.moveaxis(line.reshape(*self.shape, -1), -1, 0)[...] = row
        headers = np.array([(each.ctypes.data, len(each), 0) for each in recordings], np.int64)
        out = state.slope if jacobian is None else jacobian
        function = _compiled(program, jacobian is not None)
        return Term(function, state, out, table, table.shape[1], 0 if shared else -1, headers, *recordings)


@functools.cache
def _compiled(program: Program, derivatives: bool) -> Any:
    run = evaluator(program, derivatives)

    def model(f: Any) -> int:
        run((f[MEMBERS], f[DIM], f[CLOCK], f[Y], f[OWN], f[OWN + 1], f[OWN + 2], f[OWN + 3], f[OWN + 4]))
        return 0

    return cached(model, f"_{digest(repr((program, derivatives)).encode())}", TERM).ctypes


def parameters(model: Model) -> dict[str, Any]:
    """Those that can vary: all but the switches."""
    values = {field.name: getattr(model, field.name) for field in dataclasses.fields(model)}
    return {name: value for name, value in values.items() if not isinstance(value, bool | np.bool_ | str | None)}


def with_values(model: Model, varied: Mapping[str, Array], shape: tuple[int, ...]) -> Model:
    """The model with a value for each run, along an axis before those of the nodes."""
    for name in varied:
        _checks.choice("the parameter", name, parameters(model))
    for name, value in parameters(model).items():
        if not (name in varied or callable(value) or isinstance(value, numbers.Real)):
            _checks.per_node(name, value, shape)
    changes = {name: values.reshape(-1, *[1] * len(shape)) for name, values in varied.items()}
    return dataclasses.replace(model, **changes) if changes else model


def trace(model: Model, dim: int, shape: tuple[int, ...], free: str | None = None) -> Equations:
    """`free` names a parameter that is to be one more component of y, after the others."""
    name, variables = type(model).__name__, getattr(model, "variables", None)
    if not isinstance(variables, tuple | list) or not variables:
        raise TypeError(f'{name} needs the names of its variables, such as variables = ("v", "w") or ("v",)')
    if dim != len(variables):
        raise ValueError(f"{name} needs a value for each of {variables}, got {dim} values")
    traced = _trace(model, dim, shape, free)
    if traced.program not in _REPEATS or traced.recordings:
        again = _trace(model, dim, shape, free)
        pairs = zip(again.rows + again.recordings, traced.rows + traced.recordings)
        if again.program != traced.program or not all(np.array_equal(*pair, equal_nan=True) for pair in pairs):
            raise UntraceableError(
                f"{name} does not repeat: two calls gave different equations. Draw any random numbers beforehand, "
                "and read them with np.interp"
            )
        _REPEATS.add(traced.program)
    return Equations(traced, shape)


def _trace(model: Model, dim: int, shape: tuple[int, ...], free: str | None) -> Traced:
    tape = Tape()
    t, y = Value(tape, ("t", 0)), np.array([Value(tape, ("y", c)) for c in range(dim)], object).view(Values)
    try:
        with np.errstate(all="ignore"):
            values, tape.nodes = {}, shape
            for name, value in parameters(model).items():
                if name == free:
                    values[name] = Value(tape, ("y", dim))
                elif callable(value):
                    values[name] = tape.per_node(getattr(value, "py_func", value)(t))
                else:
                    values[name] = Value(tape, None, np.asarray(value, float)[()])
            tape.nodes = ()
            slopes = np.array(dataclasses.replace(model, **values).equations(t, y), object, ndmin=1)
            if slopes.size != dim:
                raise ValueError(f"equations must return a value for each of the {dim} variables, not {slopes.size}")
            return tape.finish([np.asarray(x).item() if isinstance(x, Array) else x for x in slopes.flat])
    except Exception as error:
        library = tuple(str(Path(file).parents[depth]) for file, depth in ((__file__, 1), (np.__file__, 1)))
        frames = traceback.extract_tb(error.__traceback__)
        own = [frame for frame in frames if not frame.filename.startswith(library) or frame.name == "equations"]
        place = f" at {own[-1].filename}, line {own[-1].lineno}, `{own[-1].line}`" if own else ""
        cause = error.__cause__ if isinstance(error.__cause__, TypeError) else error  # NumPy wraps some
        raise UntraceableError(
            f"{type(model).__name__} cannot be compiled{place}: {cause}. A plain function fun(t, y) may hold any code"
        ) from error
