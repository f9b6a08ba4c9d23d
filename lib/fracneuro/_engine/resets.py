"""Threshold resets, applied after a scheme's step and before its entries are remembered."""

from typing import NamedTuple

from numpy import ndarray as Array

from .._compiler.cache import inlined
from .memory import Memory, amend
from .state import State, evaluate

NONE, JUMP, OVERWRITE, TIMED = range(4)
THRESHOLD = -1


class Resets(NamedTuple):
    rule: int
    component: int
    table: Array  # (row, member): for each component its new value or what is added to it; then the threshold
    timed: Array  # a term that brings the table up to date, or none
    fraction: Array  # (member): where in this step it fired, or −1
    entries: Array  # scratch for the timed rule, like y
    proposed: Array  # likewise
    events: Array  # (event, 2): the step and the member
    filled: Array  # one value: the events so far


@inlined
def _jump(r: Resets, c: int, j: int, value: float) -> float:
    return r.table[c, j] - value if c == r.component else r.table[c, j]


@inlined
def apply(terms: Array, s: State, m: Memory, r: Resets, step: int, t: float, end: float, increments: bool) -> bool:
    """Reset the members at or above their threshold. False after an error in a term."""
    if len(r.timed) and not evaluate(r.timed, s, end):
        return False
    fired = False
    for j in range(s.members):
        i = r.component * s.members + j
        r.fraction[j] = -1.0
        if s.y[i] >= r.table[THRESHOLD, j]:
            fired = True
            s.spikes[j] += 1
            r.events[r.filled[0], 0], r.events[r.filled[0], 1] = step + 1, j
            r.filled[0] += 1
            if r.rule == TIMED:
                below = r.table[THRESHOLD, j] - s.previous[i]
                r.fraction[j] = below / (s.y[i] - s.previous[i]) if below > 0 else 0.0
                continue
            for c in range(len(r.table) + THRESHOLD):
                if r.rule == JUMP:
                    m.entry[c * s.members + j] += _jump(r, c, j, s.y[i])
                if c != r.component:
                    s.y[c * s.members + j] += r.table[c, j]
            s.y[i] = r.table[r.component, j]
    if fired and r.rule == TIMED:
        return _retime(terms, s, m, r, step, t, increments)
    return True


@inlined
def _retime(terms: Array, s: State, m: Memory, r: Resets, step: int, t: float, increments: bool) -> bool:
    """Reset at the fraction τ of the step where the threshold is crossed, and spend the rest of the step from there.

    The jump is shared between this step's entry (τ) and the previous one (1 − τ). The orbit is then continuous in τ,
    also where a crossing moves from one step to the next, so two nearby orbits keep their difference in timing.
    """
    for c in range(len(r.table) + THRESHOLD):
        for j in range(s.members):
            i, tau = c * s.members + j, r.fraction[j]
            r.proposed[i], r.entries[i] = s.y[i], s.scale[i] * s.slope[i]
            if tau >= 0:
                crossing = s.previous[i] + tau * (s.y[i] - s.previous[i])
                jump = _jump(r, c, j, crossing)
                s.y[i] = crossing + jump
                r.entries[i] = tau * (r.entries[i] + jump)
                if step:
                    amend(m, step, i, (1 - tau) * jump)
                    s.previous[i] += (1 - tau) * jump
                else:
                    r.entries[i] += (1 - tau) * jump
    ok = evaluate(terms, s, t)
    for c in range(len(r.table) + THRESHOLD):
        for j in range(s.members):
            i, tau = c * s.members + j, r.fraction[j]
            s.y[i] = r.proposed[i]
            if tau >= 0:
                drive = r.entries[i] + (1 - tau) * s.scale[i] * s.slope[i]
                m.entry[i] = drive - m.history[0, i] if increments else drive
                s.y[i] = m.entry[i] + (s.previous[i] if increments else m.history[0, i])
    return ok
