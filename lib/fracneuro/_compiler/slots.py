"""The plain numbers of a program move to *slots* of an array, so that new values need no compiling.

Each use of a number has a slot of its own. So the program is the same when two of its numbers happen to be equal.
"""

import math

import numpy as np
from numpy import ndarray as Array

from .program import LITERAL, NUMBER, SLOT, Instruction, Operand, Program


def with_slots(program: Program) -> tuple[Program, Array]:
    """The new program, and the number in each slot."""
    numbers: list[float] = []

    def moved(operand: Operand) -> Operand:
        if isinstance(operand, int) or operand[0] != NUMBER:
            return operand
        numbers.append(float.fromhex(operand[1]))
        return SLOT, len(numbers) - 1

    instructions: list[Instruction] = []
    for name, operands in program.instructions:
        if name == "power":
            operands = _as_base(operands[0]), operands[1]
        instructions.append((name, tuple(map(moved, operands))))
    outputs = tuple(map(moved, program.outputs))
    return Program(tuple(instructions), outputs), np.array(numbers)


def _as_base(operand: Operand) -> Operand:
    """If LLVM sees that a base is 10 or a power of two, it calls exp10 or exp2, which are quicker than pow."""
    if isinstance(operand, int) or operand[0] != NUMBER:
        return operand
    base = float.fromhex(operand[1])
    is_power_of_two = math.frexp(base)[0] == 0.5 and base != 1
    return (LITERAL, operand[1]) if base == 10 or is_power_of_two else operand
