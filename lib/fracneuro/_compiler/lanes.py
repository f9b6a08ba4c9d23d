"""Vector registers of eight numbers, for the engine's compiled code, and raw access to memory.

LLVM splits the vectors to suit the processor. A result never depends on its lane.
"""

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


def padded(size: int) -> int:
    """The next multiple of the width."""
    return -(-size // WIDTH) * WIDTH


def aligned(*shape: int) -> np.ndarray:
    """Zeros that start on a cache line, so that no vector straddles two."""
    size = math.prod(shape)
    space = np.zeros(size + WIDTH)
    start = -space.__array_interface__["data"][0] // 8 % WIDTH
    return space[start : start + size].reshape(shape)
