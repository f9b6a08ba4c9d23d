"""Straight-line code for a right-hand side, and its translation into machine code, with or without derivatives.

The derivatives come from forward-mode automatic differentiation (Griewank and Walther 2008).
"""

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy import ndarray as Array

from . import recordings
from .elementary import OPERATIONS, Real, where
from .frames import OK
from .lanes import FLOAT_BYTES, WIDTH, constant, in_all_lanes, vector_type
from .numba_internals import (
    Context,
    Signature,
    array_shape,
    call_python_source,
    element_pointer,
    for_range_slice,
    unpack_tuple,
)

# The kinds of a leaf, and what its second item is
TIME = "time"  # 0
STATE = "state"  # the component of y
PARAMETER = "parameter"  # the row of the table of parameters
NUMBER = "number"  # the float in hexadecimal, which tells 0 from −0 and equals itself for NaN; only on a tape
SLOT = "slot"  # the place in the array of numbers, to which each NUMBER has moved in a finished program
LITERAL = "literal"  # as for NUMBER, but it is written into the machine code
RECORDING = "recording"  # which one; it is the second operand of "interp"

# These are plain tuples, since every call of the library traces its model anew.
Leaf = tuple[str, Any]
Operand = int | Leaf  # an int is the result of the instruction at that place
Instruction = tuple[str, tuple[Operand, ...]]  # a name in OPERATIONS, "where" or "interp"; and its operands

_STEEP_AT_ZERO = ("sqrt", "cbrt", "power")
_OVERFLOWED = 1e300
_INDEX = ir.IntType(64)
_DOUBLE = ir.DoubleType()


class Program(NamedTuple):
    """Equations as a list of operations. Parameters and numbers have no values in it, so it is compiled only once."""

    instructions: tuple[Instruction, ...]
    outputs: tuple[Operand, ...]  # the slope of each component

    def __hash__(self) -> int:
        """Of a part only: each call of the library looks its program up several times, and a tuple keeps no hash."""
        return hash((self.instructions[-2:], self.outputs))


class Arguments(NamedTuple):
    """What a compiled program reads and writes."""

    clock: Array  # (lane): the time
    y: Array  # (component, member)
    slope: Array  # like y
    jacobian: Array  # (component, component, member); only a program with derivatives writes it
    parameters: Array  # (row, member); or (row, lane), if all members share them
    member_mask: int  # ANDed with a member to give its column of `parameters`: −1, or 0 if they are shared
    numbers: Array  # (slot)
    pieces: Array  # these two are as in `recordings.Recordings`
    cursors: Array


def is_constant(operand: Operand) -> bool:
    """Whether it is a number or a parameter."""
    return not isinstance(operand, int) and operand[0] in (PARAMETER, NUMBER, SLOT, LITERAL)


class _Dual(NamedTuple):
    """A value, and its derivative by each component of y on which it depends."""

    value: Real
    gradient: dict[int, Real]


def _where(condition: _Dual, chosen: _Dual, other: _Dual) -> _Dual:
    """The derivative is selected and not summed, so that a NaN in the other branch does not get through."""
    gradient = {
        c: where(condition.value, chosen.gradient.get(c, 0), other.gradient.get(c, 0))
        for c in chosen.gradient | other.gradient
    }
    return _Dual(where(condition.value, chosen.value, other.value), gradient)


def _operation(name: str, operands: list[_Dual]) -> _Dual:
    """One of OPERATIONS, and the chain rule."""
    operation = OPERATIONS[name]
    values = [operand.value for operand in operands]
    result = operation.value(*values)
    gradient: dict[int, Real] = {}
    if operation.partials is None or not any(operand.gradient for operand in operands):
        return _Dual(result, gradient)
    for partial, operand in zip(operation.partials(result, *values), operands):
        for c, inner in operand.gradient.items():
            term = inner * partial
            if name in _STEEP_AT_ZERO:  # 0·inf, where the argument is held at 0 as in sqrt(maximum(y, 0))
                term = where(inner, term, 0)
            elif name == "divide":  # inf/inf, as in 1/(1 + e^1000)
                term = where(abs(values[1]) > _OVERFLOWED, 0, term)
            if c in gradient:
                term = gradient[c] + term
            gradient[c] = term
    return _Dual(result, gradient)


class _Emitter:
    """Writes the LLVM code of a program for `width` members, from `member` on."""

    def __init__(
        self,
        context: Context,
        builder: ir.IRBuilder,
        arguments: dict[str, tuple[types.Type, ir.Value]],
        member: ir.Value,
        width: int,
    ) -> None:
        """`arguments` has the numba type and the value of each field of `Arguments`."""
        self.context = context
        self.builder = builder
        self.arguments = arguments
        self.member = member
        self.width = width
        self.kind = vector_type(_DOUBLE, width)

    def write(self, program: Program, derivatives: bool) -> None:
        results: list[_Dual] = []

        @functools.cache
        def dual(operand: Operand) -> _Dual:
            if isinstance(operand, int):
                return results[operand]
            kind, which = operand
            gradient = {which: self._number(1.0)} if derivatives and kind == STATE else {}
            return _Dual(self._leaf(kind, which), gradient)

        for name, operands in program.instructions:
            if name == "interp":
                results.append(self._interp(dual(operands[0]), operands[1]))
            elif name == "where":
                results.append(_where(*map(dual, operands)))
            else:
                results.append(_operation(name, [dual(operand) for operand in operands]))

        outputs = [dual(output) for output in program.outputs]
        for row, output in enumerate(outputs):
            self._store(output.value, "slope", _INDEX(row), self.member)
            for column, derivative in output.gradient.items():  # entries that are 0 everywhere are left as they are
                self._store(derivative, "jacobian", _INDEX(row), _INDEX(column), self.member)

    def _pointer(self, name: str, *index: ir.Value) -> ir.Value:
        array_type, array = self.arguments[name]
        return element_pointer(self.context, self.builder, array_type, array, index, self.kind)

    def _load(self, name: str, *index: ir.Value) -> Real:
        return Real(self.builder, self.builder.load(self._pointer(name, *index), align=FLOAT_BYTES, typ=self.kind))

    def _store(self, value: Real, name: str, *index: ir.Value) -> None:
        self.builder.store(value.code, self._pointer(name, *index), align=FLOAT_BYTES)

    def _number(self, value: float) -> Real:
        return Real(self.builder, constant(self.kind, value))

    def _leaf(self, kind: str, which: Any) -> Real:
        if kind == LITERAL:
            return self._number(float.fromhex(which))
        if kind == SLOT:
            pointer = element_pointer(self.context, self.builder, *self.arguments["numbers"], [_INDEX(which)], _DOUBLE)
            number = self.builder.load(pointer, typ=_DOUBLE)
            return Real(self.builder, number if self.width == 1 else in_all_lanes(self.builder, number))
        if kind == STATE:
            return self._load("y", _INDEX(which), self.member)
        if kind == PARAMETER:
            _, mask = self.arguments["member_mask"]
            return self._load("parameters", _INDEX(which), self.builder.and_(self.member, mask))
        # Members are taken singly only where there are fewer than eight, so the member is its own lane.
        first_lane = self.member if self.width == 1 else _INDEX(0)
        return self._load("clock", first_lane)

    def _interp(self, x: _Dual, recording: Operand) -> _Dual:
        assert not isinstance(recording, int)
        pieces_type, pieces = self.arguments["pieces"]
        cursors_type, cursors = self.arguments["cursors"]
        signature = types.float64(pieces_type, cursors_type, types.int64, types.float64, types.boolean)

        def look_up(slope: bool) -> Real:
            def in_one_lane(lane: ir.Value) -> ir.Value:
                arguments = [pieces, cursors, _INDEX(recording[1]), lane, ir.IntType(1)(slope)]
                return call_python_source(self.context, self.builder, recordings.look_up, signature, arguments)

            return x.value.by_lane(in_one_lane)

        return _Dual(look_up(slope=False), {c: look_up(slope=True) * inner for c, inner in x.gradient.items()})


class Coverage(NamedTuple):
    """How compiled code goes through the members.

    Before a loop LLVM copies all constants to the stack, which is wasted if the loop runs only once.
    """

    width: int  # members at a time
    loops: bool

    @classmethod
    def of(cls, members: int) -> "Coverage":
        width = WIDTH if members >= WIDTH else 1
        return cls(width, loops=members > width)


def evaluator(program: Program, derivatives: bool, coverage: Coverage) -> Callable[[Arguments], int]:
    """For compiled code: a function that runs the program for every member."""

    def emit(context: Context, builder: ir.IRBuilder, signature: Signature, values: list[ir.Value]) -> ir.Value:
        typed_values = zip(signature.args[0], unpack_tuple(builder, values[0]))
        arguments = dict(zip(Arguments._fields, typed_values))
        if coverage.loops:
            _, members = array_shape(context, builder, *arguments["y"])
            width = _INDEX(coverage.width)
            with for_range_slice(builder, _INDEX(0), members, width) as (start, _):
                last_start = builder.sub(members, width)  # the last vector may overlap the one before
                first = builder.select(builder.icmp_signed("<", start, last_start), start, last_start)
                _Emitter(context, builder, arguments, first, coverage.width).write(program, derivatives)
        else:
            _Emitter(context, builder, arguments, _INDEX(0), coverage.width).write(program, derivatives)
        return context.get_constant(types.int32, OK)

    return intrinsic(lambda typing_context, arguments: (types.int32(arguments), emit))
