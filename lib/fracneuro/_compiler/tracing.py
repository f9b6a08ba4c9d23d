"""Run equations once on stand-ins for time, state and parameters, and note each operation.

What depends on parameters alone is worked out at once by NumPy, and reaches the program as a row of its table.
"""

import functools
import numbers
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, NoReturn

import numpy as np
from numpy import ndarray as Array

from .. import _checks
from .elementary import OPERATIONS
from .program import Operand, Program, pieces

_LOGIC = {"bitwise_and": "and", "bitwise_or": "or", "bitwise_xor": "xor", "invert": "not"}
_TRUTHS = ("less", "greater", "equal", "not_equal", "logical_", "isnan")


class Traced(NamedTuple):
    program: Program
    rows: list[Array]  # each a number, or an array over runs and nodes
    recordings: list[Array]
    switches: list[Any]  # times at which the equations jump or bend, as far as they show


class Tape:
    def __init__(self) -> None:
        self.instructions: dict[tuple[Any, ...], int] = {}
        self.rows: list[Any] = []
        self.recordings: list[Array] = []
        self.nodes: tuple[int, ...] = ()  # while this is set, an array of this shape holds a value for each node

    def operand(self, x: Any) -> Operand:
        if not isinstance(x, Value):
            if not isinstance(x, float | numbers.Real | np.bool_):
                raise TypeError(f"it needs a real number here, and got {x!r}")
            return "number", float(x).hex()
        if x.tape is not self:
            raise TypeError("it kept a value from an earlier call; equations must not store what they compute")
        if x.place is None:
            x.place = "row", len(self.rows)
            self.rows.append(x.known)
        return x.place

    def note(self, name: str, *operands: Any) -> "Value":
        return Value(self, self.instructions.setdefault((name, *operands), len(self.instructions)))

    def apply(self, function: Any, *inputs: Any) -> Any:
        """NumPy's elementwise function of single values."""
        name = function.__name__
        if not any(isinstance(x, Value) and x.known is None for x in inputs):
            known = function(*(x.known if isinstance(x, Value) else x for x in inputs))
            return Value(self, None, known, np.asarray(known).dtype == bool)
        if name in _LOGIC and all(map(_is_truth, inputs)):
            name = f"logical_{_LOGIC[name]}"
        if name == "add" and all(map(_is_truth, inputs)):
            raise TypeError("NumPy takes a sum of two comparisons for their 'or'; write a | b, or 1.0 * a + b")
        if (result := _SPELLED_OUT.get(name, lambda *_: None)(*inputs)) is None:
            if name not in OPERATIONS and name != "where":
                raise TypeError(f"{name} is not among the functions that can be traced; write it with those that can")
            result = self.note(name, *map(self.operand, inputs))
        truth = name.startswith(_TRUTHS) or (name == "multiply" and all(map(_is_truth, inputs)))
        return Value(self, self.operand(result), truth=True) if truth else result

    def each(self, function: Any, inputs: Sequence[Any], method: str = "__call__", **options: Any) -> Any:
        """The same for values, or for arrays of them."""
        if method == "__call__" and not options and all(isinstance(x, Value | float | int) for x in inputs):
            return self.apply(function, *inputs)
        inputs = [self.per_node(x) for x in inputs]
        if "out" in options:
            if options["out"][0].dtype != object:
                _no_float(options)
            options["out"] = tuple(map(np.asarray, options["out"]))
        if getattr(function, "signature", None) is None:  # NumPy's own matmul needs only + and *
            function = np.frompyfunc(
                functools.partial(self.apply, function), max(len(inputs), 2 * (method != "__call__")), 1
            )
        return _viewed(getattr(function, method)(*(np.asarray(x, object) for x in inputs), **options))

    def per_node(self, x: Any) -> Any:
        nodal = self.nodes and isinstance(x, Array) and x.dtype != object and x.shape == self.nodes
        return Value(self, None, x, x.dtype == bool) if nodal else x

    def interp(self, x: Any, xp: Any, fp: Any, left: Any = None, right: Any = None) -> Any:
        xp, fp = _checks.series("interp's xp", _floats(xp), 1), _checks.series("interp's fp", _floats(fp), 1)
        if len(xp) != len(fp) or np.any(np.diff(xp) < 0):
            raise ValueError("interp needs an xp that increases, and an fp of the same length")
        left, right = fp[0] if left is None else float(left), fp[-1] if right is None else float(right)
        self.recordings.append(pieces(xp, fp, left, right))

        number = len(self.recordings) - 1
        return _viewed(
            np.frompyfunc(lambda x: self.note("interp", self.operand(x), number), 1, 1)(np.asarray(x, object))
        )

    def switches(self) -> list[Any]:
        """The times at which something of the form a·t + b meets a comparison, or a point of a recording."""
        lines: dict[Operand, tuple[Any, Any]] = {("t", 0): (np.float64(1), 0.0)}
        found: list[Any] = []

        def line(x: Any) -> tuple[Any, Any] | None:
            fixed = not isinstance(x, int) and x[0] in ("row", "number")
            return (0.0, self.rows[x[1]] if x[0] == "row" else float.fromhex(x[1])) if fixed else lines.get(x)

        for k, (name, *operands) in enumerate(self.instructions):
            if (
                name == "interp"
                and operands[0] in lines
                and np.size(lines[operands[0]][0] + lines[operands[0]][1]) == 1
            ):
                a, b = lines[operands[0]]
                found.append(((self.recordings[operands[1]][1:-2, 0] - np.ravel(b)) / np.ravel(a)).tolist())
            elif name != "interp" and len(operands) == 2 and any(x in lines for x in operands):
                if (first := line(operands[0])) is None or (second := line(operands[1])) is None:
                    continue
                (a, b), (c, d) = first, second
                if name in ("less", "less_equal"):
                    found.append((d - b) / (a - c))
                elif name in ("add", "subtract"):
                    lines[k] = (a + c, b + d) if name == "add" else (a - c, b - d)
                elif name == "multiply" and not np.any(a * c):
                    lines[k] = a * d + b * c, b * d
                elif name == "divide" and not np.any(c):
                    lines[k] = a / d, b / d
        return found

    def finish(self, results: Sequence[Any]) -> Traced:
        """Division by a parameter or a number becomes multiplication, which is quicker and differs in the last bit.

        Where that bit could tip a comparison or a rounding, the division stays.
        """
        outputs, instructions = tuple(map(self.operand, results)), list(self.instructions)
        exact: set[Operand] = set()
        for k, (name, *operands) in reversed(list(enumerate(instructions))):
            if k in exact or name in ("remainder", "interp") or (name in OPERATIONS and not OPERATIONS[name][1]):
                exact.update(operands)
            elif name == "divide" and not isinstance(by := operands[1], int) and by[0] in ("row", "number"):
                value = self.rows[by[1]] if by[0] == "row" else np.float64.fromhex(by[1])
                inverse = Value(self, None, 1 / value) if by[0] == "row" else 1 / value
                instructions[k] = "multiply", operands[0], self.operand(inverse)
        return Traced(Program(tuple(instructions), outputs), self.rows, self.recordings, self.switches())


def _is_truth(x: Any) -> bool:
    return x.truth if isinstance(x, Value) else isinstance(x, bool | np.bool_)


def _floats(values: Any) -> Any:
    return [float(x) for x in values] if isinstance(values, list | tuple) else values


def _viewed(result: Any) -> Any:
    return result.view(Values) if isinstance(result, Array) and result.dtype == object else result


def _no_float(_: Any) -> NoReturn:
    raise TypeError(
        "it needs a plain number here, but time, the state and varied parameters have no single value. Use NumPy's "
        "functions, such as np.exp for math.exp and np.interp for an interpolator, and return a tuple of the results"
    )


def _power(x: Any, p: Any) -> Any:
    if isinstance(p, Value) or p not in (0.5, *range(-16, 17)):
        return None
    if p < 0:
        return 1 / x ** (-p)
    if p in (0, 0.5, 1):
        return np.sqrt(x) if p == 0.5 else x if p else 1.0
    return x * x ** (p - 1) if p % 2 else np.square(x ** (p // 2))


def _divide(a: Any, b: Any) -> Any:
    inverse = getattr(b, "inverse", None)
    return None if inverse is None else inverse if isinstance(a, int | float) and a == 1 else a * inverse


def _exprel(x: "Value") -> "Value":
    """It is nearly always divided by, which then costs no second division."""
    inverse = x.tape.note("bernoulli", x.tape.operand(x))
    result = 1 / inverse
    result.inverse = inverse
    return result


# What is written with other operations. None means that the operation itself serves.
_SPELLED_OUT: dict[str, Callable[..., Any]] = {
    "power": _power,
    "divide": _divide,
    "exprel": _exprel,
    "float_power": np.power,
    "positive": lambda x: x,
    "conjugate": lambda x: x,
    "fabs": abs,
    "square": lambda x: x * x,
    "reciprocal": lambda x: 1 / x,
    "exp2": lambda x: 2.0**x,
    "floor_divide": lambda a, b: np.rint((a - a % b) / b),
    "minimum": lambda a, b: np.where((a <= b) | (a != a), a, b),
    "maximum": lambda a, b: np.where((a >= b) | (a != a), a, b),
    "fmin": lambda a, b: np.where((a <= b) | (b != b), a, b),
    "fmax": lambda a, b: np.where((a >= b) | (b != b), a, b),
    "clip": lambda x, low, high: np.minimum(np.maximum(x, low), high),
    "sign": lambda x: np.where(x > 0, 1, np.where(x < 0, -1, x * 0)),
    "heaviside": lambda x, at_zero: np.where(x == 0, at_zero, 0.5 + 0.5 * np.sign(x)),
    "greater": lambda a, b: np.less(b, a),
    "greater_equal": lambda a, b: np.less_equal(b, a),
    "not_equal": lambda a, b: 1.0 - np.equal(a, b),
    "isnan": lambda x: x != x,
    "logical_not": lambda x: x == 0,
    "logical_and": lambda a, b: (a != 0) * (b != 0),
    "logical_or": lambda a, b: 1.0 - (a == 0) * (b == 0),
    "logical_xor": lambda a, b: (a != 0) != (b != 0),
}


class _Noted:
    """NumPy hands every call on such an object to its tape."""

    tape: Tape

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        if "out" in options and isinstance(options["out"][0], Value):  # x += y makes a new value, as for a float
            del options["out"]
        return self.tape.each(ufunc, inputs, method, **options)

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        if function is np.where:
            return self.tape.each(np.where, arguments)
        if function is np.interp:
            return self.tape.interp(*arguments, **options)
        return _viewed(getattr(function, "_implementation", function)(*arguments, **options))


def _operator(function: Any, swapped: bool = False) -> Callable[..., Any]:
    """A short cut for the commonest operations, since every call of the library traces its model anew."""
    name = function.__name__

    def method(self: "Value", other: Any) -> Any:
        inputs = (other, self) if swapped else (self, other)
        if not isinstance(other, Value | float | int):
            return function(*inputs)
        usual = self.known is None or getattr(other, "known", 0) is None
        if usual and not self.truth and getattr(inputs[1], "inverse", None) is None:
            return self.tape.note(name, *map(self.tape.operand, inputs))
        return self.tape.apply(function, *inputs)

    return method


class Value(_Noted, np.lib.mixins.NDArrayOperatorsMixin):
    """One number in the equations. `known` is its value if that depends on parameters alone."""

    inverse: "Value | None" = None

    def __init__(self, tape: Tape, place: Operand | None, known: Any = None, truth: bool = False) -> None:
        self.tape, self.place, self.known, self.truth = tape, place, known, truth

    __add__, __radd__ = _operator(np.add), _operator(np.add, swapped=True)
    __sub__, __rsub__ = _operator(np.subtract), _operator(np.subtract, swapped=True)
    __mul__, __rmul__ = _operator(np.multiply), _operator(np.multiply, swapped=True)
    __truediv__, __rtruediv__ = _operator(np.divide), _operator(np.divide, swapped=True)

    def _single(self) -> bool:
        return self.known is not None and bool(np.all(self.known == np.ravel(self.known)[0]))

    def __bool__(self) -> bool:
        if not self._single():
            raise TypeError(
                "it branches on time, the state or a varied parameter. Write np.where(condition, a, b) for if, "
                "np.maximum and np.minimum for max and min, and &, | and ~ for and, or, not and a < x < b"
            )
        return bool(np.ravel(self.known)[0])

    def __float__(self) -> float:
        return float(np.ravel(self.known)[0]) if self._single() else _no_float(self)

    def __int__(self) -> int:
        return int(float(self))

    def __index__(self) -> int:
        return int(self) if float(self).is_integer() else _no_float(self)

    def astype(self, kind: Any) -> Any:
        return {"f": 1.0 * self, "b": self != 0}.get(np.dtype(kind).kind, np.trunc(self))

    def clip(self, low: Any = None, high: Any = None, out: None = None) -> Any:
        raised = self if low is None else np.maximum(self, low)
        return raised if high is None else np.minimum(raised, high)

    def __getattr__(self, name: str) -> Any:
        """On a plain array of objects, np.exp calls each one's exp."""
        if not isinstance(function := vars(np).get(name), np.ufunc):
            raise AttributeError(f"a traced number has no {name}")
        return functools.partial(function, self)


class Values(_Noted, Array):
    """An array of them, such as y."""

    @property
    def tape(self) -> Tape:  # type: ignore[override]
        return next((x.tape for x in self.flat if isinstance(x, Value)), None) or Tape()
