"""Vector registers of eight floats, the *lanes*, for the solvers' compiled code.

Lanes add, subtract, multiply and divide like numbers, and a plain number beside them stands for itself in every lane.
LLVM splits the vectors to suit the processor. A result never depends on its lane.
"""

import ctypes
import itertools
import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from .numba_internals import (
    Context,
    Signature,
    element_pointer,
    get_or_insert_function,
    unpack_tuple,
    with_last_lengths,
)

WIDTH = 8
FLOAT_BYTES = 8
Vector = Any  # in compiled code, eight lanes or a plain number; Python has no such type

_DOUBLE = ir.DoubleType()
_LANE_INDEX = ir.IntType(32)


def padded(size: int) -> int:
    """The next multiple of the width."""
    return -(-size // WIDTH) * WIDTH


def address_of(array: np.ndarray) -> int:
    """Where a contiguous array starts."""
    if array.size and array.flags.writeable:
        return ctypes.addressof(ctypes.c_char.from_buffer(array))  # type: ignore[arg-type]
    return array.ctypes.data  # which takes three times as long


def aligned(*shape: int) -> np.ndarray:
    """Zeros that start on a cache line, so that no vector straddles two."""
    size = math.prod(shape)
    space = np.zeros(size + WIDTH)
    start = -address_of(space) // FLOAT_BYTES % WIDTH
    return space[start : start + size].reshape(shape)


# Pieces of LLVM code


def vector_type(element: ir.Type, width: int) -> ir.Type:
    """A vector of one lane is the element itself."""
    if width == 1:
        return element
    return ir.VectorType(element, width)


def constant(kind: ir.Type, value: float) -> ir.Constant:
    if isinstance(kind, ir.VectorType):
        return ir.Constant(kind, [value] * kind.count)
    return ir.Constant(kind, value)


def call_llvm(builder: ir.IRBuilder, name: str, *operands: ir.Value) -> ir.Value:
    """One of LLVM's own functions, such as fabs, of floats or of vectors."""
    kind = operands[0].type
    suffix = f"v{kind.count}f64" if isinstance(kind, ir.VectorType) else "f64"
    function_type = ir.FunctionType(kind, [kind] * len(operands))
    return builder.call(get_or_insert_function(builder.module, function_type, f"llvm.{name}.{suffix}"), operands)


def in_all_lanes(builder: ir.IRBuilder, value: ir.Value) -> ir.Value:
    zeros = ir.Constant(vector_type(value.type, WIDTH), None)
    in_first_lane = builder.insert_element(zeros, value, _LANE_INDEX(0))
    all_from_first_lane = ir.Constant(vector_type(_LANE_INDEX, WIDTH), None)
    return builder.shuffle_vector(in_first_lane, zeros, all_from_first_lane)


# Lanes as a type of numba's, and arithmetic on it


class Lanes(types.Type):
    def __init__(self) -> None:
        super().__init__("Lanes")


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Lanes) -> None:
        super().__init__(manager, kind, vector_type(_DOUBLE, WIDTH))


def define(function: Callable[..., Any], arity: int, emit: Callable[..., ir.Value]) -> None:
    """Teach numba `function` where at least one operand is Lanes. `emit(builder, *vectors)` writes its code."""

    def result_type(*kinds: types.Type) -> Lanes | None:
        return Lanes() if Lanes() in kinds else None

    def lower(context: Context, builder: ir.IRBuilder, signature: Signature, arguments: list[ir.Value]) -> ir.Value:
        vectors = []
        for value, kind in zip(arguments, signature.args):
            if kind != Lanes():
                value = in_all_lanes(builder, context.cast(builder, value, kind, types.float64))
            vectors.append(value)
        return emit(builder, *vectors)

    # Numba reads the number of operands from the signature of the function that gives the type.
    typers = {1: lambda a: result_type(a), 2: lambda a, b: result_type(a, b), 3: lambda a, b, c: result_type(a, b, c)}
    type_callable(function)(lambda context: typers[arity])
    for kinds in itertools.product((Lanes, types.Number), repeat=arity):
        if Lanes in kinds:
            lower_builtin(function, *kinds)(lower)


def fma(a: Vector, b: Vector, c: Vector) -> Vector:
    """a·b + c, in one instruction where the processor has it."""
    return a * b + c


def maximum(a: Vector, b: Vector) -> Vector:
    """The larger in each lane; b if either is NaN."""
    return a if a > b else b


def minimum(a: Vector, b: Vector) -> Vector:
    """The smaller in each lane; b if either is NaN."""
    return a if a < b else b


def sqrt(a: Vector) -> Vector:
    return math.sqrt(a)


define(abs, 1, lambda builder, a: call_llvm(builder, "fabs", a))
define(sqrt, 1, lambda builder, a: call_llvm(builder, "sqrt", a))
define(maximum, 2, lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b))
define(minimum, 2, lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b))
define(operator.truediv, 2, ir.IRBuilder.fdiv)
define(operator.add, 2, ir.IRBuilder.fadd)
define(operator.sub, 2, ir.IRBuilder.fsub)
define(operator.mul, 2, ir.IRBuilder.fmul)
define(fma, 3, lambda builder, a, b, c: call_llvm(builder, "fmuladd", a, b, c))


# Between lanes and memory. These exist only in compiled code, where they are called without `typing_context`.


def _pointer(
    context: Context, builder: ir.IRBuilder, signature: Signature, arguments: list[ir.Value], element: ir.Type
) -> ir.Value:
    """For a call whose first arguments are an array and an index tuple: a pointer to an `element` at that place."""
    array_type, index_types = signature.args[:2]
    index = [
        context.cast(builder, value, kind, types.intp)
        for value, kind in zip(unpack_tuple(builder, arguments[1]), index_types)
    ]
    return element_pointer(context, builder, array_type, arguments[0], index, element)


@intrinsic
def ending_in(typing_context: Any, array: types.Array, lengths: types.UniTuple) -> Any:
    """The same array, whose shape must end in these constants. Knowing them, LLVM needs no products to index it."""

    def emit(context: Context, builder: ir.IRBuilder, signature: Signature, arguments: list[ir.Value]) -> ir.Value:
        return with_last_lengths(context, builder, array, arguments[0], unpack_tuple(builder, arguments[1]))

    return array(array, types.UniTuple(types.intp, len(lengths))), emit


@intrinsic
def load(typing_context: Any, array: types.Array, index: types.BaseTuple) -> Any:
    """The eight values of a C-ordered array that start at the index tuple."""

    def emit(context: Context, builder: ir.IRBuilder, signature: Signature, arguments: list[ir.Value]) -> ir.Value:
        kind = vector_type(_DOUBLE, WIDTH)
        return builder.load(_pointer(context, builder, signature, arguments, kind), align=FLOAT_BYTES, typ=kind)

    return Lanes()(array, index), emit


@intrinsic
def store(typing_context: Any, array: types.Array, index: types.BaseTuple, value: Lanes) -> Any:
    """Write the lanes to the eight places of a C-ordered array that start at the index tuple."""

    def emit(context: Context, builder: ir.IRBuilder, signature: Signature, arguments: list[ir.Value]) -> None:
        lanes = arguments[2]
        builder.store(lanes, _pointer(context, builder, signature, arguments, lanes.type), align=FLOAT_BYTES)

    return types.void(array, index, value), emit


@intrinsic
def broadcast(typing_context: Any, array: types.Array, index: types.BaseTuple) -> Any:
    """The one value at the index tuple, in all eight lanes."""

    def emit(context: Context, builder: ir.IRBuilder, signature: Signature, arguments: list[ir.Value]) -> ir.Value:
        value = builder.load(_pointer(context, builder, signature, arguments, _DOUBLE), typ=_DOUBLE)
        return in_all_lanes(builder, value)

    return Lanes()(array, index), emit


@intrinsic
def splat(typing_context: Any, value: types.Number) -> Any:
    """The number, in all eight lanes."""

    def emit(context: Context, builder: ir.IRBuilder, signature: Signature, arguments: list[ir.Value]) -> ir.Value:
        return in_all_lanes(builder, arguments[0])

    return Lanes()(types.float64), emit


@intrinsic
def lane_of(typing_context: Any, values: Lanes, lane: types.Integer) -> Any:
    """The number in one lane."""

    def emit(context: Context, builder: ir.IRBuilder, signature: Signature, arguments: list[ir.Value]) -> ir.Value:
        return builder.extract_element(*arguments)

    return types.float64(values, types.intp), emit


@intrinsic
def largest(typing_context: Any, values: Lanes) -> Any:
    """The largest of the lanes, which must not be NaN."""

    def emit(context: Context, builder: ir.IRBuilder, signature: Signature, arguments: list[ir.Value]) -> ir.Value:
        (best,) = arguments
        for distance in (4, 2, 1):  # a knockout in three rounds
            partners = ir.Constant(vector_type(_LANE_INDEX, WIDTH), [lane ^ distance for lane in range(WIDTH)])
            other = builder.shuffle_vector(best, best, partners)
            best = builder.select(builder.fcmp_ordered(">", best, other), best, other)
        return builder.extract_element(best, _LANE_INDEX(0))

    return types.float64(values), emit


@intrinsic
def all_finite(typing_context: Any, values: Lanes) -> Any:
    """Whether no lane is infinite or NaN."""

    def emit(context: Context, builder: ir.IRBuilder, signature: Signature, arguments: list[ir.Value]) -> ir.Value:
        (lanes,) = arguments
        is_finite = builder.fcmp_ordered("<", call_llvm(builder, "fabs", lanes), constant(lanes.type, math.inf))
        mask = ir.IntType(WIDTH)
        return builder.icmp_unsigned("==", builder.bitcast(is_finite, mask), mask(-1))

    return types.boolean(values), emit
