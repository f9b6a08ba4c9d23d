"""Threshold resets, applied after a scheme's step and before its entries are remembered.

A scheme either remembers the *increments* of y, or rebuilds y at each step from its origin and the remembered slopes.
The rule says what the memory is told of a jump:

- JUMP adds it to this step's entry.
- IMPULSE shifts the origin by it. A scheme with increments has no origin, and simply goes on from the new y.
- OVERWRITE tells nothing, so a scheme that rebuilds y loses the reset at the next step.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy import ndarray as Array

from .._compiler.cache import inlined
from .._core.problem import IMPULSE, JUMP, NO_RESET, Resetting, ResetValue
from .._core.state import State
from .._core.terms import PythonTerm, Term, addresses, evaluate_at
from .memory import Memory, amend_last_entry, shift_origin
from .stepping import UNSTABLE_BLOCKS, Stepping

SPIKE = np.dtype([("step", np.int64), ("member", np.int64), ("threshold", float)])  # the step is the one that it ends
NOT_FIRED = -1.0


class Resets(NamedTuple):
    rule: int
    component: int  # the one that has the threshold

    # As in `Resetting`, for each member
    threshold: Array
    changes: Array  # (component, member)
    shown: Array
    hold_steps: Array
    updates: Array  # the addresses of a term that brings those up to date, if any is a function of time

    # Refractory times
    any_hold: bool
    steps_left: Array  # (member): for how many more it is held

    # Resets that are timed within the step, for a Lyapunov exponent
    timed_within_step: bool
    fraction: Array  # (member): where in this step it fired, or NOT_FIRED
    end_of_step: Array  # (variable), scratch: y as the scheme left it
    first_part: Array  # (variable), scratch: the entry's part from before the crossing

    # The record of spikes, which Python empties
    spikes: Array  # of SPIKE
    spike_count: Array  # one value


def resets_of(reset: Resetting | None, state: State, timed_within_step: bool) -> tuple[Resets, list[Term]]:
    """The arrays for a state's resets, and any new term, which the caller must keep alive."""
    if reset is None:
        return _NO_RESETS, []
    threshold = reset.threshold.values.flatten()
    changes = np.array([change.values.ravel() for change in reset.changes])
    shown = reset.shown.values.flatten()
    rows = [*zip(changes, reset.changes), (shown, reset.shown), (threshold, reset.threshold)]
    updates = _update_terms(rows, state)
    scratch_size = len(state.y) if timed_within_step else 0
    resets = Resets(
        rule=reset.rule,
        component=reset.component,
        threshold=threshold,
        changes=changes,
        shown=shown,
        hold_steps=reset.hold_steps.flatten(),
        updates=addresses(updates),
        any_hold=bool(reset.hold_steps.any()),
        steps_left=np.zeros(state.members, np.int64),
        timed_within_step=timed_within_step,
        fraction=np.full(state.members, NOT_FIRED),
        end_of_step=np.zeros(scratch_size),
        first_part=np.zeros(scratch_size),
        spikes=np.zeros(4 * state.members + 4096, SPIKE),  # room for a few steps at which all fire, or for many spikes
        spike_count=np.zeros(1, np.int64),
    )
    return resets, updates


def _update_terms(rows: list[tuple[Array, ResetValue]], state: State) -> list[Term]:
    """A term that writes into each row the value of its function of time, if any has one."""
    timed: list[tuple[Array, Callable[[float], Any]]] = []
    for row, value in rows:
        if value.of_time is not None:
            by_run_and_node = row.reshape(-1, state.runs).T
            timed.append((by_run_and_node, value.of_time))

    def update(t: float) -> None:
        for target, function in timed:
            target[:] = np.ravel(function(t))

    return [PythonTerm(update, state.clock)] if timed else []


_NO_RESETS = Resets(
    rule=NO_RESET,
    component=0,
    threshold=np.zeros(0),
    changes=np.zeros((0, 0)),
    shown=np.zeros(0),
    hold_steps=np.zeros(0),
    updates=addresses([]),
    any_hold=False,
    steps_left=np.zeros(0, np.int64),
    timed_within_step=False,
    fraction=np.zeros(0),
    end_of_step=np.zeros(0),
    first_part=np.zeros(0),
    spikes=np.zeros(0, SPIKE),
    spike_count=np.zeros(1, np.int64),
)


@inlined
def _tell_memory(memory: Memory, rule: int, step: int, i: int, jump: float, increments: bool) -> None:
    """Tell the memory of a jump in variable i, as in the table above."""
    if rule == JUMP:
        memory.entry[i] += jump
    elif rule == IMPULSE and not increments:
        shift_origin(memory, step, i, jump)


@inlined
def hold(state: Stepping, memory: Memory, resets: Resets, step: int, increments: bool) -> None:
    """Put the members that are refractory back at the value to which they were reset."""
    for member in range(state.members):
        if resets.steps_left[member] == 0:
            continue
        i = resets.component * state.members + member
        value = resets.changes[resets.component, member]
        if resets.rule == JUMP:  # the entry is made afresh, since the slope at a peak may be vast and would cancel
            base = state.previous[i] if increments else memory.history[0, i]
            memory.entry[i] = value - base
        else:
            _tell_memory(memory, resets.rule, step, i, value - state.y[i], increments)
        state.y[i] = value
        resets.steps_left[member] -= 1


@inlined
def put_back_held(state: Stepping, resets: Resets) -> None:
    """Within a sequential step, so that the later components see the held values. `hold` then tells the memory."""
    for member in range(state.members):
        if resets.steps_left[member] > 0:
            state.y[resets.component * state.members + member] = resets.changes[resets.component, member]


@inlined
def apply(
    state: Stepping, memory: Memory, resets: Resets, step: int, t: float, increments: bool, sequential: bool
) -> bool:
    """Reset the members that have reached their threshold in the step from t. False after an error in a term."""
    any_fired = False
    for member in range(state.members):
        i = resets.component * state.members + member
        threshold = resets.threshold[member]
        resets.fraction[member] = NOT_FIRED
        if not state.y[i] >= threshold:
            continue
        any_fired = True

        spike = resets.spikes[resets.spike_count[0]]
        spike.step = step + 1
        spike.member = member
        spike.threshold = threshold
        resets.spike_count[0] += 1
        state.spike_counts[member] += 1
        for k in range(member, len(state.y), state.members):  # rapid firing looks like an unstable step, but is none
            if state.unstable_blocks[k] < UNSTABLE_BLOCKS:  # once it is reached, it stays
                state.unstable_blocks[k] = 0

        if resets.timed_within_step:
            rise_needed = threshold - state.previous[i]
            resets.fraction[member] = rise_needed / (state.y[i] - state.previous[i]) if rise_needed > 0 else 0.0
            continue
        for component in range(len(resets.changes)):
            k = component * state.members + member
            if component == resets.component:
                jump = resets.shown[member] - state.y[k]
                state.y[k] = resets.shown[member]
            else:
                jump = resets.changes[component, member]
                state.y[k] += jump
            _tell_memory(memory, resets.rule, step, k, jump, increments)
        resets.steps_left[member] = resets.hold_steps[member]
    if any_fired and resets.timed_within_step:
        return _reset_within_step(state, memory, resets, step, t, increments, sequential)
    return True


@inlined
def _reset_within_step(
    state: Stepping, memory: Memory, resets: Resets, step: int, t: float, increments: bool, sequential: bool
) -> bool:
    """Reset at the fraction τ of the step where the threshold is crossed, and spend the rest of the step from there.

    The step's drive is τ times the old slope and 1 − τ times the slope after the reset. Under the rule "jump", the
    jump is shared between this step's entry (τ) and the previous one (1 − τ). The orbit is then continuous in τ, also
    where a crossing moves from one step to the next, so two nearby orbits keep their difference in timing.

    `state.previous` is y at the start of the step. A scheme with increments adds this step's entry to that. So any
    part of the jump that is not in the entry is added to `previous`.
    The slope after the reset is taken at the start of the step, t,
    also for the implicit scheme: these schemes are of first order, so any time within the step will do.
    """
    for component in range(len(resets.changes)):
        for member in range(state.members):
            i = component * state.members + member
            resets.end_of_step[i] = state.y[i]
            tau = resets.fraction[member]
            if not tau >= 0:
                continue
            at_crossing = state.previous[i] + tau * (state.y[i] - state.previous[i])
            jump = resets.changes[component, member]
            if component == resets.component:  # for this one the change is the new value
                jump -= at_crossing
            state.y[i] = at_crossing + jump
            # A sequential step leaves only its last component's slope as it was used.
            drive = memory.entry[i] + memory.history[0, i] if sequential else state.scale[i] * state.slope[i]
            if resets.rule == IMPULSE:
                resets.first_part[i] = tau * drive
                state.previous[i] += jump
                if not increments:
                    shift_origin(memory, step, i, jump)
                    memory.history[0, i] += jump
            else:
                resets.first_part[i] = tau * (drive + jump)
                if step > 0:
                    amend_last_entry(memory, step, i, (1 - tau) * jump)
                    state.previous[i] += (1 - tau) * jump
                else:  # there is no previous entry
                    resets.first_part[i] += (1 - tau) * jump

    for component in range(len(resets.changes)):
        needs_slope = component == 0 or sequential
        if needs_slope and not evaluate_at(state.terms, state.clock, t):
            return False
        for member in range(state.members):
            i = component * state.members + member
            state.y[i] = resets.end_of_step[i]
            tau = resets.fraction[member]
            if not tau >= 0:
                continue
            both_parts = resets.first_part[i] + (1 - tau) * state.scale[i] * state.slope[i]
            if increments:
                memory.entry[i] = both_parts - memory.history[0, i]
                state.y[i] = memory.entry[i] + state.previous[i]
            else:
                memory.entry[i] = both_parts
                state.y[i] = both_parts + memory.history[0, i]
    return True
