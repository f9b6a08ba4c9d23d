"""C functions that take their arguments from a *frame*: one row of addresses and sizes.

All such functions have the same C signature, so a loop that is compiled once can call any of them. The arguments are a
named tuple of C-ordered arrays and whole numbers. `pack` writes it into a frame, and `c_function` wraps a function of
that tuple in the code that reads it back. Both take the layout from the tuple itself, so they cannot disagree.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy import ndarray as Array

from . import interrupts
from .cache import cached_c_function
from .lanes import address_of
from .numba_internals import Context, Signature, array_at, call_address, digest, pointer_to, unpack_tuple

SIGNATURE = types.int32(types.intp)  # from the frame's address to a status
OK = 0
FAILED = 1

_WORD = ir.IntType(64)
_WORD_BYTES = 8


class Layout(NamedTuple):
    """The class of a named tuple, and for each field the array's dtype and number of axes, or None for a number."""

    record: type
    fields: tuple[tuple[np.dtype, int] | None, ...]


def pack(arguments: tuple[Array | int, ...]) -> tuple[Array, Layout]:
    """The frame and its layout. A number takes one word; an array takes its address, and then its shape.

    The frame does not keep the arrays alive.
    """
    words = []
    fields: list[tuple[np.dtype, int] | None] = []
    for argument in arguments:
        if isinstance(argument, Array):
            assert argument.flags.c_contiguous
            words += [address_of(argument), *argument.shape]
            fields.append((argument.dtype, argument.ndim))
        else:
            words.append(argument)
            fields.append(None)
    return np.array(words, np.int64), Layout(type(arguments), tuple(fields))


def _reader(layout: Layout) -> Callable[[int], Any]:
    """For compiled code: the reverse of `pack`, as a function of the frame's address."""
    field_types = []
    for field in layout.fields:
        if field is None:
            field_types.append(types.int64)
        else:
            dtype, ndim = field
            field_types.append(types.Array(numba.from_dtype(dtype), ndim, "C"))
    record_type = types.NamedTuple(field_types, layout.record)

    def emit(context: Context, builder: ir.IRBuilder, signature: Signature, arguments: list[ir.Value]) -> ir.Value:
        (address,) = arguments

        def next_word() -> ir.Value:
            nonlocal address
            word = builder.load(builder.inttoptr(address, pointer_to(_WORD)), typ=_WORD)
            address = builder.add(address, _WORD(_WORD_BYTES))
            return word

        values = []
        for field_type in field_types:
            value = next_word()
            if isinstance(field_type, types.Array):
                shape = [next_word() for _ in range(field_type.ndim)]
                value = array_at(context, builder, field_type, value, shape)
            values.append(value)
        return context.make_tuple(builder, record_type, values)

    return intrinsic(lambda typing_context, address: (record_type(types.intp), emit))


@interrupts.held()
def c_function(function: Callable[[Any], int], layout: Layout, cache_as: str | None) -> Any:
    """Compile `function`, which compiled code must be able to call, as a C function of a frame.

    `cache_as` names it on disk. With None it is not kept, and may allocate: that is for code that calls the user's.
    """
    read = _reader(layout)

    def term(frame: int) -> int:
        return function(read(frame))

    if cache_as is None:
        return numba.cfunc(SIGNATURE)(term)
    return cached_c_function(term, SIGNATURE, f"_{cache_as}_{digest(repr(layout).encode())}")


@intrinsic
def view(typing_context: Any, address: types.Type, shape: types.BaseTuple, dtype: types.Type) -> Any:
    """For compiled code: the C-ordered array at an address."""
    array_type = types.Array(dtype.dtype, len(shape), "C")

    def emit(context: Context, builder: ir.IRBuilder, signature: Signature, arguments: list[ir.Value]) -> ir.Value:
        return array_at(context, builder, array_type, arguments[0], unpack_tuple(builder, arguments[1]))

    return array_type(types.int64, types.UniTuple(types.intp, len(shape)), dtype), emit


@intrinsic
def call_at(typing_context: Any, address: types.Type, pointers: types.BaseTuple) -> Any:
    """For compiled code: call the C function at an address with a tuple of addresses, and give its status."""

    def emit(context: Context, builder: ir.IRBuilder, signature: Signature, arguments: list[ir.Value]) -> ir.Value:
        return call_address(builder, arguments[0], ir.IntType(32), unpack_tuple(builder, arguments[1]))

    return types.int32(types.int64, pointers), emit
