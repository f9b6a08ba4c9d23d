"""The *switches* of traced equations: the times at which an expression of time alone makes them jump or bend.

Each operation that can do so has a *label*, an expression that is constant between its switches: a comparison is its
own label, and that of a remainder is the whole quotient. The search walks through time. It passes over any interval on
which interval arithmetic shows the label to be constant, and halves the others down to the last bit. So it finds a
pulse however short it is.
"""

import functools
from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array

from .cache import Record, cached, inlined
from .elementary import OPERATIONS
from .intervals import CODES, RULES, STEP, TIME_REGISTER, Expression, Rule, bounds_over
from .program import LITERAL, RECORDING, SLOT, STATE, TIME, Instruction, Operand, Program, is_constant
from .tracing import Traced

_LAST_BIT = 2.0**-52
NEAR_ZERO = 1e-9  # of the span: nearer to t = 0, times are told apart no more finely than here

# Two expressions that are equal over a stretch, but are written differently, cannot be told apart by their bounds.
_MOST_TRIES = 300_000  # intervals between two switches; a switch itself takes about a hundred
ASSURED_WIDTH = 1e-5  # of the span: after so many tries, shorter intervals are judged by their ends alone
_MOST_SWITCHES = 10**7  # of one label; so many lie too close together to be stepped over
_SWITCHES_AT_A_TIME = 4096

_OWN_LABELS = ("less", "less_equal", "floor", "ceil", "trunc", "rint")
_SWITCHING = (*_OWN_LABELS, "absolute", "arctan2", "remainder", "interp")  # the operations that have a label
_ZERO = LITERAL, (0.0).hex()

_WALK = np.dtype(
    [
        ("t", float),  # up to here the search is done
        ("end", float),
        ("span", float),
        ("width", float),  # of the next interval
        ("blind_width", float),  # up to which an interval is judged by its ends alone; at first 0
    ]
)


class Switches(NamedTuple):
    times: Array  # in no order, and some perhaps twice
    complete: bool  # if not, a pulse shorter than ASSURED_WIDTH may be missing


NO_SWITCHES = Switches(np.zeros(0), complete=True)


class _Label(NamedTuple):
    steps: Array  # of STEP
    constants: dict[int, Operand]  # by their registers
    registers: int


@functools.lru_cache(maxsize=256)
def may_hold_a_stimulus(program: Program) -> bool:
    """Whether something may set in while all variables seem at ease, so that a long step would pass over it.

    Time can bring that about, but so can a variable such as a position or a phase: through a switch on the state, or
    by driving others that do not act back on it.
    """
    leaves: list[frozenset[Operand]] = []  # on which each instruction depends

    def leaves_of(operand: Operand) -> frozenset[Operand]:
        return leaves[operand] if isinstance(operand, int) else frozenset([operand])

    for name, operands in program.instructions:
        if name in _SWITCHING:
            return True
        leaves.append(frozenset().union(*(leaves_of(each) for each in operands if not is_constant(each))))
    inputs = [leaves_of(output) for output in program.outputs]
    if any((TIME, 0) in each for each in inputs):
        return True
    dim = len(inputs)
    acts_on = np.array([[(STATE, c) in each for c in range(dim)] for each in inputs]) | np.eye(dim, dtype=bool)
    return not np.linalg.matrix_power(acts_on, dim).all()


def find_switches(traced: Traced, t0: float, end: float) -> Switches:
    """For one run, so that each parameter has a single value."""
    labels = _labels(traced.program)
    if not labels:
        return NO_SWITCHES
    recordings = traced.recordings
    found = []
    complete = True
    for label in labels:
        values = np.zeros(label.registers)
        for register, (kind, which) in label.constants.items():  # type: ignore[misc]
            if kind == LITERAL:
                values[register] = float.fromhex(which)
            else:
                values[register] = traced.numbers[which] if kind == SLOT else traced.parameters[which].item()
        expression = Expression(label.steps, values, values.copy(), recordings.pieces, recordings.cursors.copy())
        of_label = _switches_of(expression, t0, end)
        found.append(of_label.times)
        complete &= of_label.complete
    return Switches(np.concatenate(found), complete)


# From a program to its labels


@functools.lru_cache(maxsize=256)
def _labels(program: Program) -> list[_Label]:
    instructions = list(program.instructions)
    of_state: set[Operand] = {(STATE, c) for c in range(len(program.outputs))}
    moving: set[Operand] = {(TIME, 0)}  # those of time alone that change between switches too
    labels = []
    for place, (name, operands) in enumerate(program.instructions):
        if of_state.intersection(operands):
            of_state.add(place)
        elif moving.intersection(operands):
            if name not in OPERATIONS or OPERATIONS[name].partials is not None:
                moving.add(place)
            label = _add_label(instructions, place)
            if label is not None:
                labels.append(_as_steps(instructions, label))
    return labels


def _add_label(instructions: list[Instruction], place: int) -> int | None:
    """The place of an instruction's label, which is appended if need be; None if the instruction has no switches."""

    def note(name: str, *operands: Operand) -> int:
        instructions.append((name, operands))
        return len(instructions) - 1

    name, operands = instructions[place]
    if name in _OWN_LABELS:
        return place
    if name in ("absolute", "arctan2"):
        return note("less", operands[0], _ZERO)
    if name == "remainder":  # as NumPy's //, which agrees with % to the last bit
        return note("rint", note("divide", note("subtract", operands[0], place), operands[1]))
    if name == "interp":
        return note("piece", *operands)
    return None


def _as_steps(instructions: list[Instruction], last: int) -> _Label:
    """The instruction at this place, after all those that it needs."""
    needed: set[Operand] = {last}
    waiting = [last]
    while waiting:
        new = set(instructions[waiting.pop()][1]) - needed
        needed |= new
        waiting += [operand for operand in new if isinstance(operand, int)]

    places = sorted(operand for operand in needed if isinstance(operand, int))
    constants = [operand for operand in needed if is_constant(operand)]
    registers: dict[Operand, int] = {(TIME, 0): TIME_REGISTER}
    in_order: list[Operand] = [*constants, *places]
    for operand in in_order:
        registers[operand] = len(registers)

    steps = []
    for place in places:
        name, operands = instructions[place]
        code = CODES.get(name, 0)
        if isinstance(operands[-1], tuple) and operands[-1][0] == RECORDING:
            code = operands[-1][1]
            operands = operands[:1]
        a, b, c, *_ = [registers[operand] for operand in operands] * 3
        steps.append((RULES.get(name, Rule.ENDS), code, a, b, c, registers[place]))
    return _Label(np.array(steps, STEP), {registers[operand]: operand for operand in constants}, len(registers))


# The search


def _switches_of(label: Expression, t0: float, end: float) -> Switches:
    span = end - t0
    walk = np.array([(t0, end, span, span, 0.0)], _WALK)[0]
    found: list[Array] = []
    while walk["t"] < end and len(found) * _SWITCHES_AT_A_TIME < _MOST_SWITCHES:
        times = np.empty(_SWITCHES_AT_A_TIME)
        found.append(times[: _walk_on(label, walk, times)])
    return Switches(np.concatenate(found), complete=bool(walk["t"] >= end and walk["blind_width"] == 0))


@cached
def _walk_on(label: Expression, walk: Record, times: Array) -> int:
    """Fill `times` with the next switches, and return how many there were."""
    count = 0
    tries = 0
    last_switch = walk.t
    suspect_until = walk.t  # the end of the shortest interval ahead that may hold a switch
    while walk.t < walk.end and count < len(times):
        tries += 1
        if tries > _MOST_TRIES:
            walk.blind_width = ASSURED_WIDTH * walk.span
        resolution = _LAST_BIT * max(abs(walk.t), NEAR_ZERO * walk.span)
        end = min(walk.t + max(walk.width, resolution), walk.end)
        is_shortest = walk.width <= resolution

        if not _may_change(label, walk.t, end, is_shortest or walk.width <= walk.blind_width):
            walk.t = end
            if end >= suspect_until:
                walk.width *= 2
        elif not is_shortest:
            suspect_until = end
            walk.width /= 2
        else:
            times[count] = end
            count += 1
            tries = 0
            walk.t = suspect_until = end
            walk.width = max(end - last_switch, resolution)  # the next may well be as far again
            last_switch = end
    return count


@inlined
def _may_change(label: Expression, start: float, end: float, by_ends: bool) -> bool:
    """Whether the label's bounds differ over an interval; or, `by_ends`, its values at the two ends."""
    low = np.inf
    high = -np.inf
    for side in range(2 if by_ends else 1):  # a loop, so that the arithmetic is compiled only once
        first = end if side else start
        bounds = bounds_over(label, first, first if by_ends else end)
        if not np.isnan(bounds[0]):
            low = min(low, bounds[0])
            high = max(high, bounds[1])
    return low < high
