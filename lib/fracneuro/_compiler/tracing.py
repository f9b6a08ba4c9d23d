"""Run equations once on stand-ins for time, state and parameters, and note each operation on a tape.

A stand-in is a `Value`. NumPy hands every call on one to the tape, through `__array_ufunc__` and `__array_function__`.
What depends on parameters alone is worked out at once by NumPy, and reaches the program as a row of its table.
"""

import functools
import numbers
import sys
import traceback
from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple, NoReturn

import numpy as np
from numpy import ndarray as Array

from .. import _checks, _units
from . import recordings
from .elementary import OPERATIONS
from .program import LITERAL, NUMBER, PARAMETER, RECORDING, Instruction, Operand, Program
from .reciprocals import with_reciprocals
from .rewrites import ONE, REWRITES, Expression, Literal, select
from .slots import with_slots

# On comparisons, the operators &, |, ^ and ~ mean these.
_LOGICAL = {
    "bitwise_and": "logical_and",
    "bitwise_or": "logical_or",
    "bitwise_xor": "logical_xor",
    "invert": "logical_not",
}
_GIVE_BOOLEANS = ("less", "greater", "equal", "not_equal", "logical_", "isnan")  # the starts of their names
_KEEP_BOOLEANS = ("multiply", "where", "minimum", "maximum", "fmin", "fmax", "absolute")
_NUMPYS_SUMS = ("sum", "_sum", "_mean", "cumsum")  # the names of its functions that count booleans
_REAL_NUMBERS = (float, int, np.bool_, numbers.Real)  # the last covers the first two, but is slow to test


class Traced(NamedTuple):
    program: Program
    parameters: list[Array]  # the rows of its table: each a number, or an array over runs and nodes
    numbers: Array  # (slot)
    recordings: recordings.Recordings
    constants: tuple[Hashable, ...]  # the plain numbers that went into the rows and the slots
    may_hide_a_sum: bool  # over the nodes: the tape does not see what NumPy does with a plain array of stand-ins


class Tape:
    """For a single neuron. Those for populations, in `nodes`, override the first five methods after __init__."""

    def __init__(self) -> None:
        self.instructions: dict[Instruction, int] = {}  # each with its place, so that a repeated one is noted once
        self.parameters: list[Array] = []
        self.constants: list[Hashable] = []
        self.recordings: list[Array] = []  # the pieces of each
        self.has_plain_arrays = False  # whether the model has put a stand-in into one
        self.has_node_arrays = False  # whether one stands for an array with an entry for each node

    def parameter(self, value: Any) -> Expression:
        """What the equations get for a parameter that is the same in all runs. An array is used whole."""
        if isinstance(value, Array):
            return value if value.ndim else Value(self, known=np.float64(value), stands_for=float)
        return Value(self, known=np.float64(value), stands_for=type(value))

    def stimulus(self, function: Callable[["Value"], Expression], t: "Value") -> Expression:
        """What they get for a function of time."""
        return function(t)

    def elementwise_inputs(self, inputs: Sequence[Expression]) -> Sequence[Expression]:
        """What an elementwise function is applied to, when some of its inputs are arrays."""
        return inputs

    def require_no_mixing(self, name: str, inputs: Sequence[Expression]) -> None:
        """It is told of each call of any other of NumPy's functions."""

    def own_entry(self, x: Expression) -> Expression:
        """What a slope is for the node that runs the program."""
        return x

    def operand(self, x: Expression) -> Operand:
        """How an instruction refers to x. A parameter gets its row of the table when it is first used."""
        if not isinstance(x, Value):
            if not isinstance(x, _REAL_NUMBERS):
                raise TypeError(f"it needs a real number here, and got {x!r}")
            return LITERAL if type(x) is Literal else NUMBER, float(x).hex()
        if x.tape is not self:
            raise TypeError("it kept a value from an earlier call; equations must not store what they compute")
        if x.operand is None:
            x.operand = PARAMETER, len(self.parameters)
            self.parameters.append(x.known)
        return x.operand

    def note(self, name: str, *operands: Operand) -> "Value":
        """The result of an instruction, which is added to the tape unless it is there already."""
        place = self.instructions.setdefault((name, operands), len(self.instructions))
        return Value(self, place)

    def apply(self, function: Callable[..., Any], *inputs: Expression) -> Expression:
        """One of NumPy's elementwise functions, of single values. Plain arithmetic takes a shortcut: `_operator`."""
        name = function.__name__
        of_booleans = all(map(_is_boolean, inputs))
        if of_booleans and name == "add":
            if not _is_within_numpys_sum():
                raise TypeError("NumPy takes a + b of two comparisons for their 'or'; write a | b, or 1.0 * a + b")
            return ONE * inputs[0] + inputs[1]
        if not any(map(_is_unknown, inputs)):
            self.constants += [x for x in inputs if not isinstance(x, Value)]
            known = function(*(x.known if isinstance(x, Value) else x for x in inputs))
            return Value(self, known=known, boolean=np.asarray(known).dtype.kind == "b")

        if of_booleans:
            name = _LOGICAL.get(name, name)

        result = REWRITES[name](*inputs) if name in REWRITES else None
        if result is None:
            if name not in OPERATIONS and name != "where":
                raise TypeError(f"{name} is not among the functions that can be traced; write it with those that can")
            result = self.note(name, *map(self.operand, inputs))
        choices = inputs[1:] if name == "where" else inputs
        if name.startswith(_GIVE_BOOLEANS) or (name in _KEEP_BOOLEANS and all(map(_is_boolean, choices))):
            return Value(self, self.operand(result), boolean=True)
        return result

    def apply_to_arrays(
        self, function: Callable[..., Any], inputs: Sequence[Expression], method: str = "__call__", **options: Any
    ) -> Expression:
        """A method of a ufunc, such as its call or its `reduce`, of values or of arrays of them."""
        if method == "__call__" and not options and _SINGLE_VALUES.issuperset(map(type, inputs)):
            return self.apply(function, *inputs)
        inputs = _units.plain("a constant", inputs)
        if function is np.add and np.dtype(options.get("dtype")) == bool:
            raise TypeError("a sum with dtype=bool cannot be traced; write a | b")
        has_core_axes = getattr(function, "signature", None) is not None  # as matmul has
        if method == "__call__" and not has_core_axes:
            inputs = self.elementwise_inputs(inputs)
            if not options and _SINGLE_VALUES.issuperset(map(type, inputs)):
                return self.apply(function, *inputs)
        else:
            self.require_no_mixing(function.__name__ if has_core_axes else method, inputs)
        arrays = [np.asarray(x, object) for x in inputs]
        if "out" in options:
            if options["out"][0].dtype != object:
                _refuse_float()
            options["out"] = tuple(map(np.asarray, options["out"]))
        if not has_core_axes:  # NumPy does matmul with + and * of objects
            arity = len(inputs) if method == "__call__" else max(len(inputs), 2)
            # With an identity, even None, it may reduce over several axes.
            function = np.frompyfunc(functools.partial(self.apply, function), arity, 1, identity=None)
        return _as_values(getattr(function, method)(*arrays, **options))

    def interp(
        self, x: Expression, xp: Any, fp: Any, left: Any = None, right: Any = None, period: Any = None
    ) -> Expression:
        """np.interp, of which only x may depend on time or the state."""
        xp = _checks.series("interp's xp", _as_floats(xp), 1)
        fp = _checks.series("interp's fp", _as_floats(fp), 1)
        if period is not None and len(xp) == len(fp):
            period = _checks.number("interp's period", abs(float(period)))
            return self.interp(np.remainder(x, period), *recordings.one_period(xp, fp, period))
        if len(xp) != len(fp) or np.any(np.diff(xp) < 0):
            raise ValueError("interp needs an xp that increases, and an fp of the same length")
        left = fp[0] if left is None else float(left)
        right = fp[-1] if right is None else float(right)
        recording = RECORDING, len(self.recordings)
        self.recordings.append(recordings.pieces_of(xp, fp, left, right))
        look_up = np.frompyfunc(lambda point: self.note("interp", self.operand(point), recording), 1, 1)
        return _as_values(look_up(np.asarray(x, object)))

    def finish(self, slopes: Sequence[Expression]) -> Traced:
        outputs = tuple(map(self.operand, slopes))
        program, inverted_rows, numbers = _finished(Program(tuple(self.instructions), outputs), len(self.parameters))
        parameters = self.parameters + [1 / self.parameters[row] for row in inverted_rows]
        constants = (*self.constants, numbers.tobytes())
        may_hide_a_sum = self.has_plain_arrays and self.has_node_arrays
        return Traced(program, parameters, numbers, recordings.joined(self.recordings), constants, may_hide_a_sum)


@functools.lru_cache(maxsize=8)  # few, since a loop over a number makes a new entry at each call
def _finished(program: Program, parameter_count: int) -> tuple[Program, list[int], Array]:
    program, inverted_rows = with_reciprocals(program, parameter_count)
    program, numbers = with_slots(program)
    return program, inverted_rows, numbers


class _NoTape(Tape):
    """For an array that holds no stand-in, and so does not know its tape. Its results are plain numbers too."""

    def apply(self, function: Callable[..., Any], *inputs: Expression) -> Expression:
        result = super().apply(function, *inputs)
        return np.asarray(result.known)[()] if isinstance(result, Value) else result

    def interp(
        self, x: Expression, xp: Any, fp: Any, left: Any = None, right: Any = None, period: Any = None
    ) -> Expression:
        return np.interp(np.asarray(x, float), _as_floats(xp), _as_floats(fp), left, right, period)


def _is_within_numpys_sum() -> bool:
    """Whether an addition is a part of np.sum or its kin, which count booleans, whereas + gives their 'or'.

    For a list or a plain array of stand-ins NumPy simply calls +, so only the calls that led here tell the two apart.
    """
    for frame, _ in traceback.walk_stack(sys._getframe()):
        package = frame.f_globals.get("__name__", "").partition(".")[0]
        if package == "numpy" and frame.f_code.co_name in _NUMPYS_SUMS:
            return True
        if package not in ("numpy", "fracneuro"):
            return False
    return False


def _is_unknown(x: Expression) -> bool:
    """Whether it depends on time or the state."""
    return isinstance(x, Value) and x.known is None


def _is_boolean(x: Expression) -> bool:
    if isinstance(x, Value):
        return x.boolean
    return isinstance(x, (bool, np.bool_))


def _as_floats(values: Expression) -> Expression:
    """A list may hold parameters, which have single values that `float` gives."""
    if isinstance(values, list | tuple):
        return [float(x) for x in values]
    return values


def _as_values(result: Expression) -> Expression:
    """An array of objects is viewed as `Values`, so that NumPy goes on handing its calls to the tape."""
    if isinstance(result, Array) and result.dtype == object:
        return result.view(Values)
    return result


def _refuse_float() -> NoReturn:
    raise TypeError(
        "it needs a plain number here, but time, the state and varied parameters have no single value. Use NumPy's "
        "functions, such as np.exp for math.exp and np.interp for an interpolator, and return a tuple of the results "
        "or fill np.zeros_like(y)"
    )


class StandIn:
    """A `Value` or an array of them. NumPy hands every call on one to its tape."""

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Expression, **options: Any) -> Expression:
        if "out" in options and isinstance(options["out"][0], Value):  # x += y makes a new value, as for a float
            del options["out"]
        return _tape_of(self, *inputs).apply_to_arrays(ufunc, inputs, method, **options)

    def __array_function__(self, function: Callable[..., Any], types: Any, arguments: Any, options: Any) -> Expression:
        if function is np.where:
            return _tape_of(*arguments).apply_to_arrays(np.where, arguments)
        if function is np.select:
            return select(*arguments, **options)
        if function is np.interp:
            return _tape_of(self).interp(*arguments, **options)
        _tape_of(self).require_no_mixing(function.__name__, [*arguments, *options.values()])
        # NumPy's own code for the others, such as np.sum, comes down to ufuncs.
        own_code = getattr(function, "_implementation", function)
        return _as_values(own_code(*arguments, **options))


def _operator(ufunc: np.ufunc, swapped: bool = False) -> Callable[["Value", Expression], Expression]:
    """An arithmetic operator that skips NumPy's dispatch, which would be most of the time of tracing."""
    name = ufunc.__name__

    def method(self: "Value", other: Expression) -> Expression:
        left, right = (other, self) if swapped else (self, other)
        if type(other) not in _SINGLE_VALUES:
            return ufunc(left, right)
        # Only constants, booleans and a divisor with a known reciprocal need what `apply` does.
        tape = self.tape
        unknown = self.known is None or _is_unknown(other)
        if unknown and not self.boolean and getattr(right, "reciprocal_value", None) is None:
            return tape.note(name, tape.operand(left), tape.operand(right))
        return tape.apply(ufunc, left, right)

    return method


class Value(StandIn, np.lib.mixins.NDArrayOperatorsMixin):
    """The stand-in for one number in the equations."""

    reciprocal_value: "Value | None" = None  # see `rewrites._exprel`

    def __init__(
        self,
        tape: Tape,
        operand: Operand | None = None,
        known: Any = None,
        boolean: bool = False,
        stands_for: type = np.float64,
    ) -> None:
        self.tape = tape
        self.operand = operand  # None for a known value that no instruction has used yet
        self.known = known  # if it depends on parameters alone: a number, or an array over runs and nodes
        self.boolean = boolean  # whether NumPy would have a bool here; the program has 0.0 or 1.0
        self.stands_for = stands_for

    __add__ = _operator(np.add)
    __radd__ = _operator(np.add, swapped=True)
    __sub__ = _operator(np.subtract)
    __rsub__ = _operator(np.subtract, swapped=True)
    __mul__ = _operator(np.multiply)
    __rmul__ = _operator(np.multiply, swapped=True)
    __truediv__ = _operator(np.divide)
    __rtruediv__ = _operator(np.divide, swapped=True)

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """So that isinstance and np.isscalar take it for the number that it stands for."""
        return np.bool_ if self.boolean else self.stands_for

    @property
    def __array_interface__(self) -> NoReturn:
        """NumPy looks for this whenever it puts an object into an array."""
        self.tape.has_plain_arrays = True
        raise AttributeError("__array_interface__")

    def __repr__(self) -> str:
        return "a traced number"

    def _has_single_value(self) -> bool:
        return self.known is not None and bool(np.all(self.known == np.ravel(self.known)[0]))

    def __bool__(self) -> bool:
        if not self._has_single_value():
            raise TypeError(
                "it branches on time, the state or a varied parameter. Write np.where(condition, a, b) for if, "
                "np.maximum and np.minimum for max and min, and &, | and ~ for and, or, not and a < x < b. In place of "
                "np.linspace(0, a, n), scale a fixed array: a * np.linspace(0, 1, n)"
            )
        return bool(np.ravel(self.known)[0])

    def __float__(self) -> float:
        if not self._has_single_value():
            _refuse_float()
        return float(np.ravel(self.known)[0])

    def __int__(self) -> int:
        return int(float(self))

    def __index__(self) -> int:
        if not float(self).is_integer():
            _refuse_float()
        return int(self)

    def astype(self, dtype: Any, **_: Any) -> Expression:
        kind = np.dtype(dtype).kind
        if kind == "f":
            return ONE * self
        if kind == "b":
            return self != 0
        return np.trunc(ONE * self)

    def clip(self, min: Expression = None, max: Expression = None, out: None = None, **_: Any) -> Expression:
        result: Expression = self
        if min is not None:
            result = np.maximum(result, min)
        if max is not None:
            result = np.minimum(result, max)
        return result


# On a plain array of objects, np.exp calls each object's method `exp`, and likewise for the others. A `__getattr__`
# could serve them all, but would slow down every attribute of a Value.
for _name, _function in vars(np).items():
    if isinstance(_function, np.ufunc):
        setattr(Value, _name, functools.partialmethod(_function))

_SINGLE_VALUES = frozenset([Value, Literal, float, int, bool, np.float64])  # these need not be made arrays


class Values(StandIn, Array):
    """An array of stand-ins, such as y."""


# As Python's and NumPy's own error messages are to call them
Value.__name__ = Value.__qualname__ = "traced number"
Values.__name__ = Values.__qualname__ = "traced array"
Value.astype.__qualname__ = "astype"
Value.clip.__qualname__ = "clip"


def _tape_of(*operands: Expression) -> Tape:
    """That of the first stand-in among them. There may be none: np.zeros_like(y) holds only plain numbers."""
    for operand in operands:
        for x in [operand] if type(operand) is Value else np.asarray(operand, object).flat:
            if isinstance(x, Value):
                return x.tape
    return _NoTape()
