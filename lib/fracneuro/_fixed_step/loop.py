"""The compiled loop over fixed steps. It is compiled once for each scheme, and serves every model."""

import functools
from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array

from .._compiler.cache import cached, inlined
from .._compiler.numba_internals import Dispatcher
from .._core.problem import NO_RESET
from .._core.terms import evaluate_at
from . import resets as resetting
from . import variable_order
from .implicit import Newton
from .lyapunov.twins import Twins, follow_twins
from .memory import LAST_SLOT, Memory, remember, slot_of
from .resets import Resets
from .schemes import SCHEMES, Corrector
from .stepping import UNSTABLE_BLOCKS, Stepping
from .variable_order import OrderTables

TERM_FAILED = -1  # in place of the number of steps done

CURSOR = np.dtype([("step", np.int64), ("row", np.int64)])
NEVER = -1  # as a step to keep


class Grid(NamedTuple):
    t0: float
    end: float
    dt: float


class Recorder(NamedTuple):
    """Where the loop saves states."""

    variables: Array  # which to keep
    samples: Array  # (row, variable)
    cursor: Array  # one CURSOR: the next step to keep, and its row
    every: int  # steps from one row to the next; or 0, if they are listed
    listed_steps: Array  # the step of each row, and then NEVER

    @property
    def rows_filled(self) -> int:
        return int(self.cursor["row"][0])

    def start_again(self) -> None:
        """Write the next states over those that have been read."""
        self.cursor["row"] = 0


@inlined
def _record(recorder: Recorder, y: Array, done: int) -> None:
    cursor = recorder.cursor[0]
    if done != cursor.step:
        return
    row = cursor.row
    for k in range(len(recorder.variables)):
        recorder.samples[row, k] = y[recorder.variables[k]]
    cursor.row = row + 1
    cursor.step = done + recorder.every if recorder.every else recorder.listed_steps[row + 1]


@inlined
def _any_survivor(state: Stepping, bound: float, done: int) -> bool:
    """Mark the runs that have just left the bound. False if every run now has."""
    outside = 0
    for i in range(len(state.y)):  # with no branch, so that it vectorises
        outside += not abs(state.y[i]) <= bound
    if outside == 0:
        return True
    survivors = 0
    for run in range(state.runs):
        for variable in range(len(state.y) // state.runs):
            if state.failed_step[run] == 0 and not abs(state.y[variable * state.runs + run]) <= bound:
                state.failed_step[run] = done
                state.failed_variable[run] = variable
        survivors += state.failed_step[run] == 0
    return survivors > 0


@inlined
def _prepare_resets(state: Stepping, resets: Resets, next_t: float) -> bool:
    """What resets need before a step. False after an error in a term."""
    if resets.timed_within_step or resets.any_hold:
        for i in range(len(state.y)):
            state.previous[i] = state.y[i]
    return len(resets.updates) == 0 or evaluate_at(resets.updates, state.clock, next_t)


@functools.cache
def compiled_loop(method: str, plain: bool) -> Dispatcher:
    """The loop for one scheme. A plain one leaves out resets and twins, and so compiles sooner."""
    # Numba takes these as constants, which it cannot do with the fields of a tuple.
    scheme = SCHEMES[method]
    take_step = scheme.step
    is_unstable = scheme.is_unstable
    increments = scheme.increments
    sequential = scheme.sequential
    sets = scheme.sets

    def advance(
        state: Stepping,
        memory: Memory,
        work: Corrector | Newton | None,
        resets: Resets,
        twins: Twins,
        recorder: Recorder,
        order_tables: OrderTables | None,
        grid: Grid,
        bound: float,
        first: int,
        stop: int,
    ) -> int:
        """Take the steps from `first` to `stop`, and return how many are then done, or TERM_FAILED.

        It stops early when every run has diverged, or when the next step's spikes might not fit in their record.
        `order_tables` is None for a constant order.
        """
        for step in range(first, stop):
            t = grid.t0 + step * grid.dt
            next_t = min(t + grid.dt, grid.end)  # never beyond the span, even by rounding
            if order_tables is not None:
                variable_order.prepare_step(order_tables, state, memory, step)
            if not plain:
                if resets.rule != NO_RESET and resets.spike_count[0] + state.members > len(resets.spikes):
                    return step
                if not _prepare_resets(state, resets, next_t):
                    return TERM_FAILED

            if not take_step(state, memory, work, resets, step, t, next_t):
                return TERM_FAILED
            if not plain and resets.any_hold:
                resetting.hold(state, memory, resets, step, increments)

            if slot_of(step) == LAST_SLOT:
                for i in range(len(state.y)):
                    if state.unstable_blocks[i] == UNSTABLE_BLOCKS:
                        continue
                    if is_unstable(state, memory, work, i):
                        state.unstable_blocks[i] += 1
                    else:
                        state.unstable_blocks[i] = 0
            if not _any_survivor(state, bound, step + 1):
                return step

            if not plain and resets.rule != NO_RESET:  # noqa: SIM102 (the condition and the action are kept apart)
                if not resetting.apply(state, memory, resets, step, t, increments, sequential):
                    return TERM_FAILED
            remember(memory, step, sets)
            if not plain and twins.pairs:
                follow_twins(state, memory, twins, resets.fraction, step + 1)
            _record(recorder, state.y, step + 1)
        return stop

    return cached(advance, f"_{method}_{plain}")
