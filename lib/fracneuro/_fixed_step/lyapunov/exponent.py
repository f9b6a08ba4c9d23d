"""Run each orbit beside a twin, whose distance is scaled back whenever it has changed tenfold.

This is the two-orbit method of Benettin et al. (1976), with one change: the state of a fractional system is its whole
past, so the difference between the two memories is rescaled too. `lengths.py` finds the units of the distance, and
`twins.py` follows it within the loop.
"""

from collections.abc import Callable

import numpy as np
from numpy import ndarray as Array

from ..._compiler.lanes import WIDTH
from ..._core.problem import OVERWRITE, Problem
from ..run import FixedStepRun, floats_of_state
from .lengths import floats_of_pilot, lengths_and_middles, uneven_direction
from .twins import best_distance, growth_per_step, twins_of

_FEWEST_STEPS = 4 * WIDTH  # the fit gets one point in each block, and needs a few
_FLOATS_TO_FOLLOW = 10  # for each variable: its record in `Twins`, its offset, and what that is made from


def require_measurable(problem: Problem) -> None:
    reset = problem.reset
    if problem.control:
        raise ValueError("a Lyapunov exponent needs a dt, since its twin orbits must take the same steps")
    if callable(problem.order):
        raise ValueError("an exponent needs a constant order")
    if reset and (reset.rule == OVERWRITE or reset.hold_steps.any() or problem.method == "pece"):
        raise ValueError(
            'across resets an exponent needs the rule "jump" or "impulse", no peak or refractory time, and not "pece"'
        )
    if problem.steps - problem.saving.steps[0] < _FEWEST_STEPS:
        raise ValueError(f"an exponent needs at least {_FEWEST_STEPS} steps after save_from")


def floats_of_exponent(problem: Problem) -> float:
    """The most that `run_with_twins` holds at once: the orbits, and beside them the pilot's samples or the twins."""
    orbits = floats_of_state(problem)
    twins = orbits + _FLOATS_TO_FOLLOW * problem.y0.size
    return orbits + max(floats_of_pilot(problem), twins)


def run_with_twins(problem: Problem, stop: Callable[[], bool] = lambda: False) -> FixedStepRun:
    """Take each run to its end beside a twin, unless `stop` says to give up.

    The twins are the second half of the runs.
    """
    with np.errstate(all="ignore"):
        lengths, middles = lengths_and_middles(problem, stop)
    y0 = problem.y0.reshape(-1, problem.runs)
    distances = [best_distance(size) for size in (np.abs(y0) / lengths).max(axis=0)]
    inward = np.where(y0 > middles, -1, 1)  # so that a start at the edge of the domain has its twin within it
    offset = inward * uneven_direction(len(y0)) * lengths * distances
    twins = twins_of(y0, lengths, offset, fit_start=problem.saving.steps[0], steps=problem.steps)

    each_run_twice = np.tile(np.arange(problem.runs), 2)
    run = FixedStepRun(problem.take(each_run_twice), twins)
    for _ in run.advance(problem.steps, run.recorder([], 0)):
        run.take_spikes()  # lest they pile up
        if stop():
            break
    return run


def exponents(run: FixedStepRun) -> Array:
    """Of a finished run with twins: each pair's exponent, per unit of time."""
    return growth_per_step(run.twins) / run.problem.dt
