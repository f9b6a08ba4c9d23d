"""Straight-line code for a right-hand side, and its translation into machine code, with or without derivatives."""

from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numpy import ndarray as Array

from .elementary import OPERATIONS, Real, where
from .lanes import WIDTH, constant, vector, view

# The result of an instruction, by its place; or ("t", 0), ("y", component), ("row", of the table), ("number", hex).
Operand = int | tuple[str, Any]


class Program(NamedTuple):
    """It holds no parameter's value, so one compiled copy serves them all."""

    instructions: tuple[tuple[Any, ...], ...]  # a name, then operands; "interp" ends with the number of its recording
    outputs: tuple[Operand, ...]


def _look_up(address: int, x: float, slope: bool) -> float:
    """In a recording, whose header is its table's address and length and the piece that was used last."""
    header = view(address, (3,), np.int64)
    table, k = view(header[0], (header[1], 3), np.float64), header[2]  # a piece's start, value there, and slope
    if not table[k, 0] <= x < table[k + 1, 0]:
        k, beyond = 0, len(table) - 1
        while beyond - k > 1:
            middle = (k + beyond) // 2
            k, beyond = (middle, beyond) if table[middle, 0] <= x else (k, middle)
        header[2] = k
    if slope or x != x:
        return table[k, 2] if slope else x
    return table[k, 1] + (table[k, 2] * (x - table[k, 0]) if table[k, 2] else 0.0)


def _results(program: Program, leaf: Any, look_up: Any, derivatives: bool) -> list[tuple[Real, dict[int, Any]]]:
    """Each output, and its derivatives by component, leaving out those that are zero everywhere."""
    done: list[tuple[Real, dict[int, Any]]] = []

    def get(operand: Operand) -> tuple[Real, dict[int, Any]]:
        if isinstance(operand, int):
            return done[operand]
        return leaf(*operand), {operand[1]: leaf("number", (1.0).hex())} if derivatives and operand[0] == "y" else {}

    for name, *operands in program.instructions:
        values, slopes = zip(*map(get, operands[:1] if name == "interp" else operands))
        total: dict[int, Any] = {}
        if name == "where":  # what the other branch holds, NaN included, must not get through
            result = where(*values)
            total = {c: where(values[0], slopes[1].get(c, 0), slopes[2].get(c, 0)) for c in slopes[1] | slopes[2]}
        elif name == "interp":
            result = look_up(values[0], operands[1], False)
            total = {c: look_up(values[0], operands[1], True) * slope for c, slope in slopes[0].items()}
        else:
            value, partials = OPERATIONS[name]
            result = value(*values)
            for partial, own in zip(partials(result, *values), slopes) if partials and any(slopes) else ():
                for c, slope in own.items():
                    part = slope * partial
                    if name in ("sqrt", "cbrt", "power"):  # steep at 0, where the argument may be held constant
                        part = where(slope, part, 0)
                    elif name == "divide":  # a denominator that has overflowed, as in 1/(1 + e^1000)
                        part = where(abs(values[1]) > 1e300, 0, part)
                    total[c] = total[c] + part if c in total else part
        done.append((result, total))
    return [get(output) for output in program.outputs]


def evaluator(program: Program, derivatives: bool) -> Any:
    """For compiled code: a function of a tuple of sizes and addresses, which runs the program for every member.

    y is (component, member), and the output likewise or, for derivatives, (component, dim, member). The table is (row,
    member); with a mask of 0 it is (row, lane), for parameters that all members share.
    """

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        members, dim, clock, y, out, table, stride, mask, recordings = cgutils.unpack_tuple(builder, arguments[0])
        whole = members.type

        def look_up(x: Real, recording: int, slope: bool) -> Real:
            header, flag = builder.add(recordings, whole(24 * recording)), ir.IntType(1)(slope)
            kind = types.float64(types.int64, types.float64, types.boolean)
            return x.by_lane(lambda lane: context.compile_internal(builder, _look_up, kind, [header, lane, flag]))

        def body(member: Any, width: int) -> None:
            kind = vector(ir.DoubleType(), width)

            def place(start: Any, row: Any, length: Any, column: Any) -> Any:
                offset = builder.add(builder.mul(row, length), column)
                return builder.inttoptr(builder.add(start, builder.mul(offset, whole(8))), kind.as_pointer())

            def leaf(name: str, which: Any) -> Real:
                if name == "number":
                    return Real(builder, constant(kind, float.fromhex(which)))
                start, length, column = {
                    "t": (clock, stride, member if width == 1 else whole(0)),
                    "y": (y, members, member),
                    "row": (table, stride, builder.and_(member, mask)),
                }[name]
                return Real(builder, builder.load(place(start, whole(which), length, column), align=8))

            for c, (value, slopes) in enumerate(_results(program, leaf, look_up, derivatives)):
                rows = {builder.add(builder.mul(whole(c), dim), whole(k)): slope for k, slope in slopes.items()}
                for row, result in (rows if derivatives else {whole(c): value}).items():
                    builder.store(result.code, place(out, row, members, member), align=8)

        with builder.if_else(builder.icmp_signed("<", members, whole(WIDTH))) as (few, many):
            with few, cgutils.for_range(builder, members) as loop:
                body(loop.index, 1)
            with many, cgutils.for_range_slice(builder, whole(0), members, whole(WIDTH)) as (start, _):
                last = builder.sub(members, whole(WIDTH))  # the last vector may overlap the one before
                body(builder.select(builder.icmp_signed("<", start, last), start, last), WIDTH)

    return intrinsic(lambda typing, items: (types.void(items), emit))


def pieces(x: Array, y: Array, left: float, right: float) -> Array:
    """The table of a recording."""
    with np.errstate(all="ignore"):
        slopes = np.where(np.diff(x) > 0, np.diff(y) / np.diff(x), 0)
    starts = np.concatenate([[-np.inf], x, [np.nextafter(x[-1], np.inf), np.inf]])
    return np.column_stack([starts, np.r_[left, y, right, right], np.r_[0, slopes, 0, 0, 0]])
