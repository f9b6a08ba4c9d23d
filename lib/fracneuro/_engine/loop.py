"""The one time-stepping loop."""

import functools
from typing import Any, NamedTuple

from numpy import ndarray as Array

from .._compiler.cache import cached, inlined
from .._compiler.lanes import WIDTH
from . import resets, twins
from .memory import Memory, remember
from .schemes import SCHEMES
from .state import State, evaluate

FAILED = -1
RINGING = 2  # blocks in a row that show an unstable step


class Recorder(NamedTuple):
    variables: Array  # which to keep
    samples: Array  # (row, variable)
    cursor: Array  # the next step to keep, and its row
    every: int
    steps: Array  # in place of `every`, all that are kept and one more; or empty


@inlined
def record(recorder: Recorder, y: Array, done: int) -> None:
    if done == recorder.cursor[0]:
        row = recorder.cursor[1]
        for k in range(len(recorder.variables)):
            recorder.samples[row, k] = y[recorder.variables[k]]
        recorder.cursor[0] = recorder.steps[row + 1] if len(recorder.steps) else done + recorder.every
        recorder.cursor[1] = row + 1


@inlined
def _survivors(s: State, bound: float, done: int) -> int:
    """Mark the runs that have just left the bound, and count those that never have."""
    alive, runs = 0, len(s.failed)
    for j in range(runs):
        for variable in range(len(s.y) // runs):
            if s.failed[j, 0] == 0 and not abs(s.y[variable * runs + j]) <= bound:
                s.failed[j, 0], s.failed[j, 1] = done, variable
        alive += s.failed[j, 0] == 0
    return alive


@functools.cache
def compiled(method: str, plain: bool) -> Any:
    """The loop for one scheme. A plain one leaves out resets, twins and variable order, and compiles sooner."""
    _, _, take_step, increments, ringing = SCHEMES[method]
    sets = 2 if method == "pece" else 1

    def advance(
        terms: Array,
        s: State,
        m: Memory,
        work: Any,
        r: resets.Resets,
        pairs: twins.Twins,
        recorder: Recorder,
        scales: Array,
        t0: float,
        end: float,
        dt: float,
        bound: float,
        first: int,
        stop: int,
    ) -> int:
        """Take the steps from `first` to `stop`, and return how far it got, or FAILED after an error in a term.

        It stops early when every run has diverged, or when the next step's events might not fit.
        """
        for step in range(first, stop):
            t = t0 + step * dt
            after = min(t + dt, end)  # never beyond the span, even by rounding
            if not plain:
                if len(scales):
                    for i in range(len(s.y)):
                        s.scale[i] = scales[m.group[i], step & (scales.shape[1] - 1)]
                if r.rule != resets.NONE and r.filled[0] + s.members > len(r.events):
                    return step
                if len(r.updates) and not evaluate(r.updates, s, after):
                    return FAILED
                for i in range(len(s.y) if len(r.entries) or len(r.held) else 0):
                    s.previous[i] = s.y[i]
            if not take_step(terms, s, m, work, r, step, t, after):
                return FAILED
            if not plain:
                resets.hold(s, m, r, step, increments)
            if step & (WIDTH - 1) == WIDTH - 1:
                for i in range(len(s.y)):
                    if s.ringing[i] < RINGING:
                        s.ringing[i] = s.ringing[i] + 1 if ringing(terms, s, m, work, i) else 0
            outside = 0
            for i in range(len(s.y)):
                outside += not abs(s.y[i]) <= bound
            if outside and not _survivors(s, bound, step + 1):
                return step
            if not plain and r.rule != resets.NONE and not resets.apply(terms, s, m, r, step, t, increments):
                return FAILED
            remember(m, step, sets)
            if not plain and len(pairs.removed):
                twins.follow(s, m, pairs, r.fraction, step + 1)
            record(recorder, s.y, step + 1)
        return stop

    return cached(advance, f"_{method}_{plain}")
