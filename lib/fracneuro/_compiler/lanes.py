"""Vector registers of eight numbers, for the engine's compiled code, and raw access to memory.

LLVM splits the vectors to suit the processor. A result never depends on its lane.
"""

import ctypes
import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

WIDTH = 8
Real = Any  # a float or Lanes


class Lanes(types.Type):
    def __init__(self) -> None:
        super().__init__("Lanes")


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Lanes) -> None:
        super().__init__(manager, kind, vector(ir.DoubleType(), WIDTH))


def vector(element: Any, width: int) -> Any:
    return element if width == 1 else ir.VectorType(element, width)


def constant(kind: Any, value: float) -> Any:
    return ir.Constant(kind, [value] * kind.count if isinstance(kind, ir.VectorType) else value)


def call(builder: Any, name: str, *operands: Any) -> Any:
    """One of LLVM's own functions."""
    kind = operands[0].type
    suffix = f"v{kind.count}f64" if isinstance(kind, ir.VectorType) else "f64"
    declared = ir.FunctionType(kind, [kind] * len(operands))
    return builder.call(cgutils.get_or_insert_function(builder.module, declared, f"llvm.{name}.{suffix}"), operands)


def _spread(builder: Any, value: Any) -> Any:
    empty = ir.Constant(vector(value.type, WIDTH), None)
    first = builder.insert_element(empty, value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, empty, ir.Constant(vector(ir.IntType(32), WIDTH), None))


def _define(function: Any, arity: int, emit: Callable[..., Any]) -> None:
    """Teach numba `function` of Lanes, with plain numbers spread over the lanes."""

    def result(*kinds: Any) -> Lanes | None:
        return Lanes() if Lanes() in kinds else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        operands = [
            value if kind == Lanes() else _spread(builder, context.cast(builder, value, kind, types.float64))
            for value, kind in zip(values, signature.args)
        ]
        return emit(builder, *operands)

    typers = {1: lambda a: result(a), 2: lambda a, b: result(a, b), 3: lambda a, b, c: result(a, b, c)}
    type_callable(function)(lambda context: typers[arity])
    for choice in range(1, 2**arity):
        lower_builtin(function, *(Lanes if choice >> k & 1 else types.Number for k in range(arity)))(lower)


def fma(a: Real, b: Real, c: Real) -> Real:
    """a·b + c, in one instruction where the processor has it."""
    return a * b + c


def maximum(a: Real, b: Real) -> Real:
    """With NaN, b."""
    return a if a > b else b


def minimum(a: Real, b: Real) -> Real:
    return a if a < b else b


def sqrt(a: Real) -> Real:
    return math.sqrt(a)


_define(abs, 1, lambda builder, a: call(builder, "fabs", a))
_define(sqrt, 1, lambda builder, a: call(builder, "sqrt", a))
_define(maximum, 2, lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b))
_define(minimum, 2, lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b))
_define(operator.truediv, 2, ir.IRBuilder.fdiv)
_define(operator.add, 2, ir.IRBuilder.fadd)
_define(operator.sub, 2, ir.IRBuilder.fsub)
_define(operator.mul, 2, ir.IRBuilder.fmul)
_define(fma, 3, lambda builder, a, b, c: call(builder, "fmuladd", a, b, c))


def _element(context: Any, builder: Any, signature: Any, values: Any, width: int) -> Any:
    kind, index = signature.args[0], zip(cgutils.unpack_tuple(builder, values[1]), signature.args[1])
    array = context.make_array(kind)(context, builder, values[0])
    place = [context.cast(builder, value, own, types.intp) for value, own in index]
    pointer = cgutils.get_item_pointer(context, builder, kind, array, place)
    return builder.bitcast(pointer, vector(ir.DoubleType(), width).as_pointer())


@intrinsic
def load(typing: Any, array: Any, index: Any) -> Any:
    """The eight values of a C-ordered array that start at the index tuple."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_element(context, builder, signature, values, WIDTH), align=8)

    return Lanes()(array, index), emit


@intrinsic
def spread(typing: Any, array: Any, index: Any) -> Any:
    """The value at the index tuple, in all eight lanes."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _spread(builder, builder.load(_element(context, builder, signature, values, 1)))

    return Lanes()(array, index), emit


@intrinsic
def splat(typing: Any, value: Any) -> Any:
    """The number, in all eight lanes."""
    return Lanes()(types.float64), lambda context, builder, signature, values: _spread(builder, values[0])


@intrinsic
def store(typing: Any, array: Any, index: Any, value: Any) -> Any:
    """The reverse of `load`."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _element(context, builder, signature, values, WIDTH), align=8)

    return types.void(array, index, value), emit


@intrinsic
def largest(typing: Any, values: Any) -> Any:
    """Of the lanes, which must not be NaN."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        x = arguments[0]
        for distance in (4, 2, 1):
            order = ir.Constant(vector(ir.IntType(32), WIDTH), [lane ^ distance for lane in range(WIDTH)])
            other = builder.shuffle_vector(x, x, order)
            x = builder.select(builder.fcmp_ordered(">", x, other), x, other)
        return builder.extract_element(x, ir.IntType(32)(0))

    return types.float64(values), emit


@intrinsic
def finite(typing: Any, values: Any) -> Any:
    """Whether all lanes are."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        below = builder.fcmp_ordered("<", call(builder, "fabs", arguments[0]), constant(arguments[0].type, math.inf))
        return builder.icmp_unsigned("==", builder.bitcast(below, ir.IntType(WIDTH)), ir.IntType(WIDTH)(-1))

    return types.boolean(values), emit


@intrinsic
def lane_of(typing: Any, vector: Any, lane: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.extract_element(*values)

    return types.float64(vector, types.intp), emit


@intrinsic
def view(typing: Any, address: Any, shape: Any, dtype: Any) -> Any:
    """The C-ordered array at an address. Numba's own `carray` would need reference counts."""
    result = types.Array(dtype.dtype, len(shape), "C")

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        array, element = context.make_array(result)(context, builder), context.get_data_type(result.dtype)
        sides = cgutils.unpack_tuple(builder, values[1])
        strides = [context.get_constant(types.intp, context.get_abi_sizeof(element))]
        for side in reversed(sides[1:]):
            strides.insert(0, builder.mul(strides[0], side))
        data = builder.inttoptr(values[0], element.as_pointer())
        context.populate_array(array, data=data, shape=sides, strides=strides, itemsize=strides[-1], meminfo=None)
        return array._getvalue()

    return result(types.int64, types.UniTuple(types.intp, len(shape)), dtype), emit


@intrinsic
def call_at(typing: Any, address: Any, pointers: Any) -> Any:
    """Call the C function at an address with a tuple of addresses."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pointer = ir.IntType(64).as_pointer()
        target = builder.inttoptr(values[0], ir.FunctionType(ir.IntType(32), [pointer] * len(pointers)).as_pointer())
        return builder.call(target, [builder.inttoptr(x, pointer) for x in cgutils.unpack_tuple(builder, values[1])])

    return types.int32(types.int64, pointers), emit


def padded(size: int) -> int:
    """The next multiple of the width."""
    return -(-size // WIDTH) * WIDTH


def aligned(*shape: int) -> np.ndarray:
    """Zeros that start on a cache line, so that no vector straddles two."""
    size = math.prod(shape)
    space = np.zeros(size + WIDTH)
    start = -ctypes.addressof(ctypes.c_char.from_buffer(space.data)) // 8 % WIDTH
    return space[start : start + size].reshape(shape)
