"""Each division by a constant becomes a multiplication, which is quicker.

That differs in the last bit. So the division stays wherever its result reaches a comparison or a rounding. (A
divisor below 1e-308 has no reciprocal, and gives inf.)
"""

import numpy as np

from .elementary import OPERATIONS
from .program import NUMBER, PARAMETER, Operand, Program, is_constant


def with_reciprocals(program: Program, parameter_count: int) -> tuple[Program, list[int]]:
    """The new program, and the rows of the table of parameters whose reciprocals must be appended to that table."""
    instructions = list(program.instructions)
    inverted_rows: list[int] = []
    must_be_exact: set[Operand] = set()
    for place in reversed(range(len(instructions))):
        name, operands = instructions[place]
        if place in must_be_exact or _can_jump(name):
            must_be_exact.update(operands)
        elif name == "divide" and is_constant(operands[1]):
            assert not isinstance(operands[1], int)
            kind, which = operands[1]
            reciprocal: Operand
            if kind == PARAMETER:
                reciprocal = PARAMETER, parameter_count + len(inverted_rows)
                inverted_rows.append(which)
            else:
                reciprocal = NUMBER, (1 / np.float64.fromhex(which)).hex()
            instructions[place] = "multiply", (operands[0], reciprocal)
    return Program(tuple(instructions), program.outputs), inverted_rows


def _can_jump(name: str) -> bool:
    """Whether an operation's result can jump when its argument changes in the last bit."""
    return name in ("remainder", "interp") or (name in OPERATIONS and OPERATIONS[name].partials is None)
