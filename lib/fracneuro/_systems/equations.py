"""A `Model` with its parameters: tracing it, and running the traced program as a term of the right-hand side."""

import contextlib
import dataclasses
import functools
import math
import traceback
import warnings
from collections.abc import Collection, Hashable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy import ndarray as Array

from .. import _checks
from .._compiler import frames, interrupts
from .._compiler.lanes import WIDTH, aligned
from .._compiler.nodes import MOST_WRITTEN_OUT, NodeTape, WholeArrayTape
from .._compiler.numba_internals import digest
from .._compiler.program import STATE, TIME, Arguments, Coverage, Program, evaluator
from .._compiler.tracing import Tape, Traced, Value, Values
from .._core.problem import Runs
from .._core.state import State, by_component, empty_state
from .._core.terms import CompiledTerm, Term
from . import derived, mean_fields
from .model import Model

_REPEATABLE: dict[Program, tuple[Hashable, ...]] = {}  # the last constants with which a second trace gave the same
_LIKE_NUMPY: set[tuple[Program, Hashable]] = set()  # each with the code with which it was compared in plain NumPy

# Instructions. A longer program's derivatives, as of a dense network of 30 units, take far longer to compile than
# differences take to run.
_MOST_DIFFERENTIATED = 1000
_NO_JACOBIAN = np.zeros((0, 0, 0))
_OPTIONS = (bool, np.bool_, str, type(None))  # the types of parameters that are not traced

# That comparison is meant to catch another branch of the code, and not rounding.
_SAMPLE_TIMES = np.array([0.0137, 0.71, 3.3, 17.9, 71.3, 233.1, 777.7, 5309.3])  # one in each lane
_SAMPLE_RTOL = 1e-6
_MOST_CHANCE_MISSES = 1  # a sample may fall where the model cancels, or just on a jump
_LIBRARIES = (str(Path(__file__).parents[1]), str(Path(np.__file__).parents[1]))  # ours, and the folder of NumPy's

_ABOUT_MANY_NODES = (
    f"With over {MOST_WRITTEN_OUT} nodes, an array can be summed or indexed only before it meets time or another "
    "parameter: reorder that, work it out beforehand, or read its course in time with np.interp. "
)


class UntraceableError(TypeError, ValueError):
    """Equations did something that cannot be compiled."""


@dataclasses.dataclass(frozen=True)
class Equations:
    """A traced model. It holds nothing of the model's class, so a cluster's workers need not have that."""

    traced: Traced
    shape: tuple[int, ...]  # of a population

    @property
    def has_exact_jacobian(self) -> bool:
        return len(self.traced.program.instructions) <= _MOST_DIFFERENTIATED

    def take(self, runs: Runs) -> "Equations":
        node_axes = len(self.shape)  # a row with one more has a value for each run
        parameters = [row[runs] if row.ndim > node_axes else row for row in self.traced.parameters]
        return Equations(self.traced._replace(parameters=parameters), self.shape)

    def term(self, state: State, jacobian: Array | None = None) -> Term:
        """The term that fills the slope, and also any `jacobian`, which is (component, component, member)."""
        rows = self.traced.parameters
        are_shared = all(row.size == 1 for row in rows)
        if are_shared:
            table = aligned(len(rows), WIDTH)
            table.T[:] = self._single_values()
        else:
            table = aligned(len(rows), state.members)
            for by_member, row in zip(table, rows):
                by_node_and_run = by_member.reshape(*self.shape, -1)
                np.moveaxis(by_node_and_run, -1, 0)[...] = row  # a row has the run first
        arguments = Arguments(
            clock=state.clock,
            y=by_component(state, state.y),
            slope=by_component(state, state.slope),
            jacobian=_NO_JACOBIAN if jacobian is None else jacobian,
            parameters=table,
            member_mask=0 if are_shared else -1,
            numbers=self.traced.numbers.copy(),
            pieces=self.traced.recordings.pieces,
            cursors=self.traced.recordings.cursors.copy(),
        )
        source = self.traced.program, jacobian is not None, Coverage.of(state.members)
        return CompiledTerm(source, arguments, compile=_compiled)

    def adopt(self, terms: list[Term]) -> None:
        """Put the values of this one run into terms that were made for another run of the same program."""
        values = np.array(self._single_values())
        for term in terms:
            assert isinstance(term, CompiledTerm) and isinstance(term.arguments, Arguments)
            term.arguments.parameters.T[:] = values
            term.arguments.numbers[:] = self.traced.numbers

    def _single_values(self) -> list[float]:
        """Of parameters that all members share. NumPy's scalars are floats, and their `item` is slow."""
        return [row if isinstance(row, float) else row.item() for row in self.traced.parameters]


@functools.cache
def _compiled(source: tuple[Program, bool, Coverage], layout: frames.Layout) -> Any:
    """`source` holds the arguments of `evaluator`."""
    return frames.c_function(evaluator(*source), layout, cache_as=f"model_{digest(repr(source).encode())}")


def parameters(model: Model, varied: Collection[str] = ()) -> dict[str, Any]:
    """The parameters that can vary: all but the options, which are bools, strings or None.

    One that `__post_init__` converts, or derives from those in `varied`, has the value that was given for it.
    """
    values = derived.field_values(model)
    values |= {name: value for name, value in derived.to_give_again(model, varied).items() if name in values}
    return {name: value for name, value in values.items() if not isinstance(value, _OPTIONS)}


def with_values(model: Model, varied: Mapping[str, Array], shape: tuple[int, ...]) -> Model:
    """The model with a value for each run, along an axis before those of the nodes."""
    if not varied:
        return model
    own = parameters(model)
    for name in varied:
        _checks.choice("the parameter", name, own)
    changes = {name: values.astype(float).reshape(-1, *[1] * len(shape)) for name, values in varied.items()}
    try:
        return derived.remade(model, changes, varied)
    except (TypeError, ValueError) as error:
        raise UntraceableError(
            f"{type(model).__name__} cannot be made with an array of values for {', '.join(varied)}"
            f"{_users_line(error)}: {error}. In __post_init__, use only NumPy's elementwise functions on what a sweep "
            "varies; or call solve in a loop"
        ) from error


def trace(
    model: Model, dim: int, shape: tuple[int, ...], varied: Collection[str] = (), free: str | None = None
) -> Equations:
    """Trace a model for a population of this shape.

    The parameters in `varied` have a value for each run. `free` names one that is to follow y as one more component.
    """
    name = type(model).__name__
    variables = getattr(model, "variables", None)
    if not isinstance(variables, tuple | list) or not variables:
        raise TypeError(f'{name} needs the names of its variables, such as variables = ("v", "w") or ("v",)')
    if dim != len(variables):
        raise ValueError(f"{name} needs a value for each of {variables}, got {dim} values")

    traced = _trace_once(model, dim, shape, varied, free)
    # A random number would be frozen into the program, its constants or a recording. So what is new is traced twice.
    if _REPEATABLE.get(traced.program) != traced.constants or len(traced.recordings.pieces):
        again = _trace_once(model, dim, shape, varied, free)
        if not _are_same(traced, again):
            raise UntraceableError(
                f"{name} does not repeat: two calls gave different equations. Draw any random numbers beforehand, "
                "and read them with np.interp"
            )
        if traced.constants == again.constants:  # if not, they are random, and count for nothing only this time
            _REPEATABLE[traced.program] = traced.constants

    equations = Equations(traced, shape)
    compared = traced.program, getattr(model.equations, "__code__", None)  # other models can give the same program
    # A sum over the nodes that the tape has not seen leaves no mark on the program, so such a model is always compared.
    if (compared not in _LIKE_NUMPY or traced.may_hide_a_sum) and free is None:
        first_run = derived.remade(model, {each: parameters(model)[each].item(0) for each in varied}, varied)
        _require_like_numpy(equations.take(slice(1)), first_run, dim)
        _LIKE_NUMPY.add(compared)
    return equations


def _require_like_numpy(equations: Equations, model: Model, dim: int) -> None:
    """Refuse a model that computes something else with stand-ins than with numbers, as by looking at their types."""
    shape = equations.shape
    nodes = np.arange(WIDTH) * (math.prod(shape) - 1) // (WIDTH - 1)  # one in each lane, from the first to the last
    rows = [row if row.size == 1 else row.flat[nodes] for row in equations.traced.parameters]
    state = empty_state(dim, WIDTH, 1)
    state.clock[:] = _SAMPLE_TIMES
    state.y[:] = np.random.default_rng(0).uniform(0, 1, len(state.y))
    Equations(equations.traced._replace(parameters=rows), (WIDTH,)).term(state).evaluate()
    misses = 0
    samples = zip(nodes.tolist(), state.clock, by_component(state, state.y).T, by_component(state, state.slope).T)
    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        for node, t, y, compiled in samples:
            misses += _is_unlike_numpy(compiled, model, t, y, shape, node)
    if misses <= _MOST_CHANCE_MISSES:
        return
    remedy = "Take that out, or pass it as a plain function, lambda t, y: model(t, y)"
    if shape:
        remedy = (
            "It may also have summed an array with an entry for each node within a list or np.array: leave that array "
            f"as it is, or pass axis=0. {mean_fields.REMEDY}"
        )
    raise UntraceableError(
        f"{type(model).__name__} cannot be compiled: it computes something else with stand-ins for its numbers than "
        f"with the numbers, as it would if it called type() or caught an error. {remedy}"
    )


def _is_unlike_numpy(slopes: Array, model: Model, t: float, y: Array, shape: tuple[int, ...], node: int) -> bool:
    """Of one node's slopes. Equations may expect a y with axes for the nodes or without, and either may agree."""
    differs = False
    for node_axes in {0, len(shape)}:
        with contextlib.suppress(Exception):  # a sample may be outside the domain, and then tells nothing
            by_variable = Model.__call__(model, t, y.reshape(-1, *[1] * node_axes))
            plain = np.array([x.item() if x.size == 1 else np.broadcast_to(x, shape).flat[node] for x in by_variable])
            rounding = _SAMPLE_RTOL * (np.abs(plain) + _SAMPLE_RTOL * max(np.abs(plain).max(), 1))
            differs = bool(np.any(np.abs(slopes - plain) > rounding))
            if not differs:
                break
    return differs


def _are_same(first: Traced, second: Traced) -> bool:
    if first.program != second.program or not np.array_equal(first.recordings.pieces, second.recordings.pieces):
        return False
    pairs = zip([first.numbers, *first.parameters], [second.numbers, *second.parameters])
    # Equal bytes are far quicker to see, but 0 and −0 are the same too.
    return all(a.tobytes() == b.tobytes() or np.array_equal(a, b, equal_nan=True) for a, b in pairs)


def _trace_once(model: Model, dim: int, shape: tuple[int, ...], varied: Collection[str], free: str | None) -> Traced:
    for tape in (NodeTape(shape, dim), WholeArrayTape(shape, dim)) if shape else (Tape(),):
        try:
            with np.errstate(all="ignore"):
                return _trace_on(tape, model, dim, varied, free)
        except Exception as error:
            interrupts.raise_if_behind(error)
            failure = error
    cause = failure.__cause__ if isinstance(failure.__cause__, TypeError) else failure  # NumPy wraps some
    arrays = {name: x for name, x in parameters(model).items() if isinstance(x, Array) and name not in varied}
    raise UntraceableError(
        f"{type(model).__name__} cannot be compiled{_users_line(failure)}: {cause}. "
        + ("Join traced numbers with np.stack, and not in a list or np.array. " if isinstance(cause, TypeError) else "")
        + _about_arrays(arrays, shape)
        + (_ABOUT_MANY_NODES if math.prod(shape) > MOST_WRITTEN_OUT else "")
        + (f"A parameter or a stimulus with a value for each node must have the shape {shape}. " if shape else "")
        + (mean_fields.REMEDY if shape else "A plain function fun(t, y) may hold any code")
    ) from failure


def _trace_on(tape: Tape, model: Model, dim: int, varied: Collection[str], free: str | None) -> Traced:
    t = Value(tape, (TIME, 0))
    y = np.fromiter((Value(tape, (STATE, c)) for c in range(dim)), object, dim).view(Values)
    changing = [*varied, free] if free else varied
    stand_ins = {}
    for name, value in parameters(model, changing).items():
        if name == free:
            stand_ins[name] = Value(tape, (STATE, dim))
        elif callable(value):
            of_time = getattr(value, "py_func", value)  # of a jitted function, its Python source
            stand_ins[name] = tape.stimulus(of_time, t)
        elif name in varied:
            stand_ins[name] = Value(tape, known=np.float64(value), stands_for=float)
        else:
            stand_ins[name] = tape.parameter(value)

    returned = derived.remade(model, stand_ins, changing).equations(t, y)
    if isinstance(returned, tuple | list):
        returned = [tape.own_entry(x) for x in returned]
    elif dim == 1:
        returned = tape.own_entry(returned)
    has_plain_arrays = tape.has_plain_arrays
    slopes = np.array(returned, object, ndmin=1)
    tape.has_plain_arrays = has_plain_arrays  # this one is our own
    if slopes.size != dim:
        raise ValueError(f"equations must return a value for each of the {dim} variables, not {slopes.size}")
    return tape.finish([np.asarray(x).item() if isinstance(x, Array) else x for x in slopes.flat])


def _about_arrays(arrays: Mapping[str, Array], shape: tuple[int, ...]) -> str:
    """An array in the place of a number is a likely cause of an error."""
    wanted = f"a number or one for each node, shaped {shape}" if shape else "one number (sweep takes many)"
    return "".join(
        f"Unless the equations use it whole, {name} must be {wanted}; got the shape {array.shape}. "
        for name, array in arrays.items()
        if array.shape not in ((), shape)
    )


def _users_line(error: Exception) -> str:
    """Words that name the last line of the user's code, or of any `equations`, on the way to an error."""
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if not frame.filename.startswith(_LIBRARIES) or frame.name == "equations":
            return f" at {frame.filename}, line {frame.lineno}, `{frame.line}`"
    return ""
