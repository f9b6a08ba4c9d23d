"""Threshold resets, applied after a scheme's step and before its entries are remembered."""

from typing import NamedTuple

from numpy import ndarray as Array

from .._compiler.cache import inlined
from .memory import Memory, amend, shift
from .state import State, evaluate

NONE, JUMP, OVERWRITE, IMPULSE = range(4)
HOLD, SHOWN, THRESHOLD = range(-3, 0)  # the last rows of the table: steps to hold, the value at a spike, the threshold


class Resets(NamedTuple):
    rule: int
    component: int
    table: Array  # (row, member): first, for each component, its new value or what is added to it
    updates: Array  # a term that brings the table up to date, or none
    held: Array  # (member): for how many more steps; or empty, if none ever is
    fraction: Array  # (member): where in this step it fired, or −1
    entries: Array  # like y, as scratch, if resets are timed within the step; else empty
    proposed: Array  # likewise
    events: Array  # (event, 3): the step, the member and its threshold
    filled: Array  # one value: the events so far


@inlined
def _change(s: State, m: Memory, r: Resets, step: int, i: int, change: float, increments: bool) -> None:
    """Tell the memory of a change to variable i."""
    if r.rule == JUMP:
        m.entry[i] += change
    elif r.rule == IMPULSE and not increments:
        shift(m, step, i, change)


@inlined
def hold(s: State, m: Memory, r: Resets, step: int, increments: bool) -> None:
    """Put the members that are refractory at their value."""
    for j in range(len(r.held)):
        if r.held[j]:
            i, value = r.component * s.members + j, r.table[r.component, j]
            _change(s, m, r, step, i, value - s.y[i], increments)
            if r.rule == JUMP:  # afresh, since the slope at a peak may be vast
                m.entry[i] = value - (s.previous[i] if increments else m.history[0, i])
            s.y[i] = value
            r.held[j] -= 1


@inlined
def apply(terms: Array, s: State, m: Memory, r: Resets, step: int, t: float, increments: bool) -> bool:
    """Reset the members at or above their threshold. False after an error in a term."""
    fired = False
    for j in range(s.members):
        i = r.component * s.members + j
        r.fraction[j] = -1.0
        if s.y[i] >= r.table[THRESHOLD, j]:
            fired, event = True, r.events[r.filled[0]]
            event[0], event[1], event[2] = step + 1, j, r.table[THRESHOLD, j]
            s.spikes[j] += 1
            for k in range(j, len(s.y), s.members):  # rapid firing is no instability
                s.ringing[k] *= s.ringing[k] > 1
            r.filled[0] += 1
            if len(r.entries):
                below = r.table[THRESHOLD, j] - s.previous[i]
                r.fraction[j] = below / (s.y[i] - s.previous[i]) if below > 0 else 0.0
                continue
            for c in range(len(r.table) + HOLD):
                k = c * s.members + j
                _change(s, m, r, step, k, r.table[SHOWN, j] - s.y[k] if k == i else r.table[c, j], increments)
                s.y[k] = r.table[SHOWN, j] if k == i else s.y[k] + r.table[c, j]
            if len(r.held):
                r.held[j] = r.table[HOLD, j]
    if fired and len(r.entries):
        return _retime(terms, s, m, r, step, t, increments)
    return True


@inlined
def _retime(terms: Array, s: State, m: Memory, r: Resets, step: int, t: float, increments: bool) -> bool:
    """Reset at the fraction τ of the step where the threshold is crossed, and spend the rest of the step from there.

    Under the rule "jump", the jump is shared between this step's entry (τ) and the previous one (1 − τ). The orbit is
    then continuous in τ, also where a crossing moves from one step to the next, so two nearby orbits keep their
    difference in timing.
    """
    for c in range(len(r.table) + HOLD):
        for j in range(s.members):
            i, tau = c * s.members + j, r.fraction[j]
            r.proposed[i], r.entries[i] = s.y[i], s.scale[i] * s.slope[i]
            if tau >= 0:
                crossing = s.previous[i] + tau * (s.y[i] - s.previous[i])
                jump = r.table[c, j] - crossing if c == r.component else r.table[c, j]
                s.y[i] = crossing + jump
                r.entries[i] = tau * (r.entries[i] + jump * (r.rule == JUMP))
                if r.rule == IMPULSE:
                    _change(s, m, r, step, i, jump, increments)
                    s.previous[i] += jump
                    m.history[0, i] += jump * (not increments)
                elif step:
                    amend(m, step, i, (1 - tau) * jump)
                    s.previous[i] += (1 - tau) * jump
                else:
                    r.entries[i] += (1 - tau) * jump
    ok = evaluate(terms, s, t)
    for c in range(len(r.table) + HOLD):
        for j in range(s.members):
            i, tau = c * s.members + j, r.fraction[j]
            s.y[i] = r.proposed[i]
            if tau >= 0:
                drive = r.entries[i] + (1 - tau) * s.scale[i] * s.slope[i]
                m.entry[i] = drive - m.history[0, i] if increments else drive
                s.y[i] = m.entry[i] + (s.previous[i] if increments else m.history[0, i])
    return ok
