"""Numbers that hold one value or a vector register of eight, for compiled code.

Arithmetic on both widths is the same sequence of instructions, so a result never depends on its lane. LLVM splits
the vectors to suit the processor. Models see only ordinary operators and the functions of `_elementary`.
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
Real = Any  # a float or an array in Python, Lanes in compiled code


class Lanes(types.Type):
    def __init__(self, width: int, mask: bool = False) -> None:
        self.width = width
        super().__init__(f"{'Mask' if mask else 'Lanes'}{width}")
        self.llvm = _vector(ir.IntType(1) if mask else ir.DoubleType(), width)


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Lanes) -> None:
        super().__init__(manager, kind, kind.llvm)


def _vector(element: Any, width: int) -> Any:
    return element if width == 1 else ir.VectorType(element, width)


def _spread(builder: Any, value: Any, width: int) -> Any:
    if width == 1:
        return value
    empty = ir.Constant(_vector(value.type, width), None)
    first = builder.insert_element(empty, value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, empty, ir.Constant(_vector(ir.IntType(32), width), None))


def _define(function: Any, arity: int, emit: Callable[..., Any], mask: bool = False) -> None:
    """Teach numba `function` of Lanes, with plain numbers spread over the lanes."""

    def result(*kinds: Any) -> Lanes | None:
        widths = [kind.width for kind in kinds if isinstance(kind, Lanes)]
        return Lanes(widths[0], mask) if widths else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        width = signature.return_type.width
        operands = [
            value
            if isinstance(kind, Lanes)
            else _spread(builder, context.cast(builder, value, kind, types.float64), width)
            for value, kind in zip(values, signature.args)
        ]
        return emit(builder, *operands)

    typers = {1: lambda a: result(a), 2: lambda a, b: result(a, b), 3: lambda a, b, c: result(a, b, c)}
    type_callable(function)(lambda context: typers[arity])
    for choice in range(1, 2**arity):
        lower_builtin(function, *(Lanes if choice >> k & 1 else types.Number for k in range(arity)))(lower)


def _call(builder: Any, name: str, *operands: Any) -> Any:
    kind = operands[0].type
    suffix = f"v{kind.count}f64" if isinstance(kind, ir.VectorType) else "f64"
    declared = ir.FunctionType(kind, [kind] * len(operands))
    return builder.call(cgutils.get_or_insert_function(builder.module, declared, f"llvm.{name}.{suffix}"), operands)


def _constant(like: Any, value: float) -> Any:
    return ir.Constant(like, [value] * like.count if isinstance(like, ir.VectorType) else value)


def _shift_to_exponent(builder: Any, x: Any) -> Any:
    integers = _vector(ir.IntType(64), getattr(x.type, "count", 1))
    return builder.bitcast(builder.shl(builder.bitcast(x, integers), _constant(integers, 52)), x.type)


def fma(a: Real, b: Real, c: Real) -> Real:
    """a·b + c, in one instruction where the processor has it."""
    return a * b + c


def where(condition: Any, a: Real, b: Real) -> Real:
    """`a` where the condition holds, else `b`."""
    return np.where(condition, a, b)


def low_bits_as_exponent(x: Real) -> Real:
    """The float whose sign and exponent fields are the lowest twelve bits of `x`."""
    raise NotImplementedError("only for compiled code")


_define(operator.add, 2, lambda builder, a, b: builder.fadd(a, b))
_define(operator.sub, 2, lambda builder, a, b: builder.fsub(a, b))
_define(operator.mul, 2, lambda builder, a, b: builder.fmul(a, b))
# The reciprocal of a constant or a parameter is ready early, which takes the slow division off the critical path.
_define(operator.truediv, 2, lambda builder, a, b: builder.fmul(a, builder.fdiv(_constant(b.type, 1.0), b)))
_define(operator.neg, 1, lambda builder, a: builder.fneg(a))
_define(operator.lt, 2, lambda builder, a, b: builder.fcmp_ordered("<", a, b), mask=True)
_define(operator.gt, 2, lambda builder, a, b: builder.fcmp_ordered(">", a, b), mask=True)
_define(abs, 1, lambda builder, a: _call(builder, "fabs", a))
_define(fma, 3, lambda builder, a, b, c: _call(builder, "fmuladd", a, b, c))
_define(where, 3, lambda builder, condition, a, b: builder.select(condition, a, b))
_define(low_bits_as_exponent, 1, _shift_to_exponent)


@intrinsic
def polynomial(typing: Any, x: Any, coefficients: Any) -> Any:
    """Σ coefficients[k]·x^k by Estrin's scheme, whose chain of dependent steps is short."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        power = values[0]
        terms = [_spread(builder, value, x.width) for value in cgutils.unpack_tuple(builder, values[1])]
        while len(terms) > 1:
            pairs = [_call(builder, "fmuladd", high, power, low) for low, high in zip(terms[::2], terms[1::2])]
            terms = pairs + terms[2 * len(pairs) :]
            power = builder.fmul(power, power)
        return terms[0]

    return x(x, coefficients), emit


def _address(context: Any, builder: Any, kind: Any, array: Any, index: list[Any], width: int) -> Any:
    pointer = cgutils.get_item_pointer(context, builder, kind, context.make_array(kind)(context, builder, array), index)
    return builder.bitcast(pointer, _vector(ir.DoubleType(), width).as_pointer())


def _element(context: Any, builder: Any, signature: Any, values: Any, width: int) -> Any:
    index = zip(cgutils.unpack_tuple(builder, values[1]), signature.args[1])
    index_values = [context.cast(builder, value, kind, types.intp) for value, kind in index]
    return _address(context, builder, signature.args[0], values[0], index_values, width)


@intrinsic
def load(typing: Any, array: Any, index: Any) -> Any:
    """The eight values of a C-ordered array that start at the index tuple."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_element(context, builder, signature, values, WIDTH), align=8)

    return Lanes(WIDTH)(array, index), emit


@intrinsic
def spread(typing: Any, array: Any, index: Any) -> Any:
    """The value at the index tuple, in all eight lanes."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _spread(builder, builder.load(_element(context, builder, signature, values, 1)), WIDTH)

    return Lanes(WIDTH)(array, index), emit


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


@intrinsic(prefer_literal=True)
def load_rows(typing: Any, table: Any, column: Any, rows: Any, width: Any) -> Any:
    """table[:, column : column + width] as a tuple of Lanes. `rows` and `width` are constants."""
    result = types.UniTuple(Lanes(width.literal_value), rows.literal_value)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        index = [[values[1].type(row), values[1]] for row in range(result.count)]
        pointers = [_address(context, builder, table, values[0], each, result.dtype.width) for each in index]
        return context.make_tuple(builder, result, [builder.load(pointer, align=8) for pointer in pointers])

    return result(table, types.intp, rows, width), emit


@intrinsic
def store_rows(typing: Any, table: Any, column: Any, rows: Any) -> Any:
    """The reverse of `load_rows`."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        for row, value in enumerate(cgutils.unpack_tuple(builder, values[2])):
            index = [values[1].type(row), values[1]]
            builder.store(value, _address(context, builder, table, values[0], index, rows.dtype.width), align=8)

    return types.void(table, types.intp, rows), emit


def padded(size: int) -> int:
    """The next multiple of the width."""
    return -(-size // WIDTH) * WIDTH


def aligned(*shape: int) -> np.ndarray:
    """Zeros that start on a cache line, so that no vector straddles two."""
    size = math.prod(shape)
    space = np.zeros(size + WIDTH)
    start = -space.__array_interface__["data"][0] // 8 % WIDTH
    return space[start : start + size].reshape(shape)
