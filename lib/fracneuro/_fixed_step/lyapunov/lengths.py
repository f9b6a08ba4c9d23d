"""A first length for each variable, in which its twin's distance is counted: how far it ranges in a short pilot run."""

import dataclasses
from collections.abc import Callable

import numpy as np
from numpy import ndarray as Array

from ..._core import capacity
from ..._core.differences import derivative
from ..._core.problem import Problem
from ..run import FixedStepRun
from .twins import SHORTEST_LENGTH

_PILOT_SHARE = 16  # the pilot takes one step in so many of the whole run's
_PILOT_SAMPLES = 64  # about; it also takes at least so many steps
_DIVERGED = 1e150  # a larger value would overflow when the distance is squared
_REPEAT_TIMES = 17  # at which a function is checked to repeat itself; noise may be on for only a part of the run
_NUDGE = 1e-3  # in lengths: small enough for the response to be linear
_LADDER_FLOATS = 1500  # for each variable, in `derivative`: about 100 rungs on two sides, in seven or eight arrays
_GOLDEN_RATIO = 0.618034  # less 1; its multiples modulo 1 are spread more evenly than those of any other number


def floats_of_pilot(problem: Problem) -> float:
    """What the pilot's samples take, with their copy and its masks."""
    return 2.25 * len(_pilot_steps(problem)) * problem.y0.size


def _pilot_steps(problem: Problem) -> range:
    """Those that the pilot keeps. It takes all below the range's `stop`."""
    steps = min(problem.steps, max(problem.steps // _PILOT_SHARE, _PILOT_SAMPLES))
    every = steps // _PILOT_SAMPLES | 1  # odd, so that it sees both points of a cycle of period 2
    return range(0, steps + 1, every)


def uneven_direction(variables: int) -> Array:
    """A column of numbers from 0.5 to 1, no two alike, so that no symmetry of the system traps it."""
    return 0.5 + (np.arange(variables)[:, None] * _GOLDEN_RATIO % 1) / 2


def lengths_and_middles(problem: Problem, stop: Callable[[], bool]) -> tuple[Array, Array]:
    """Each variable's length, and the middle of its range, as (variable, run)."""
    pilot = _Pilot(problem, stop)
    if not problem.system.traced:
        pilot.require_repeatable()
    low = pilot.samples.min(axis=0)
    high = pilot.samples.max(axis=0)
    lengths = pilot.at_least_as_driven(np.maximum(high - low, SHORTEST_LENGTH * np.abs(pilot.start)))

    # A variable that rests at 0, and that nothing drives, takes its length from where the function stops being linear.
    is_still = lengths == 0
    if is_still.any():
        lengths = pilot.at_least_as_driven(lengths + pilot.linear_part(1.0 * is_still))
        lengths = np.where(is_still, pilot.linear_part(lengths * is_still), lengths)
    return lengths, (low + high) / 2


class _Pilot:
    """A short first run, and the right-hand side near its start. Arrays are (variable, run)."""

    def __init__(self, problem: Problem, stop: Callable[[], bool]) -> None:
        kept = _pilot_steps(problem)
        self.problem = dataclasses.replace(
            problem, system=problem.system.lenient(), saving=problem.saving._replace(steps=kept)
        )
        self.run = FixedStepRun(self.problem)
        recorder = self.run.recorder(list(range(problem.dim)), len(kept))
        for _ in self.run.advance(kept.stop - 1, recorder):
            if stop():
                break
        self.run.state.failed_step[:] = 0  # or its terms would skip the runs that have diverged

        rows = recorder.rows_filled
        samples = recorder.samples[:rows].reshape(rows, -1, problem.runs)
        self.start = samples[0]
        self.samples = np.where(np.abs(samples) < _DIVERGED, samples, self.start)
        self.start_slope = self._slope(problem.t0, self.start)

    def _slope(self, t: float, y: Array) -> Array:
        """Without the inputs of a population, which would draw their noise."""
        run = self.run
        run.state.clock[:] = t
        run.state.y[:] = y.ravel()
        try:
            for term in run.own_terms + run.coupling_terms + run.lifting_terms:
                term.evaluate()
        except Exception:  # a jitted function, at a state far from its orbit
            return np.full(y.shape, np.nan)
        return run.state.slope.reshape(y.shape).copy()

    def _response(self, move: Array) -> Array:
        """The change of the slope when the start is moved."""
        return self._slope(self.problem.t0, self.start + move) - self.start_slope

    def require_repeatable(self) -> None:
        y = self.samples[-1]
        for t in np.linspace(self.problem.t0, self.problem.end, _REPEAT_TIMES):
            if not np.array_equal(self._slope(t, y), self._slope(t, y), equal_nan=True):
                raise ValueError("fun does not repeat, so a twin cannot follow it: draw any random numbers beforehand")

    def at_least_as_driven(self, lengths: Array) -> Array:
        """The lengths, raised for each variable that a nudge of the others moves by over its length in one step."""
        scale = self.run.stepping.scale.reshape(lengths.shape)
        for _ in range(2):  # the second round reaches those that are driven through another
            response = self._response(_NUDGE * lengths * uneven_direction(len(lengths)))
            moved = np.nan_to_num(np.abs(response), posinf=0) * scale
            lengths = np.where(moved > lengths, (1 / _NUDGE) * moved, lengths)
        return lengths

    def linear_part(self, move: Array) -> Array:
        """The multiple of a move from the start over which each run's slope stays linear, or else the move itself."""

        def along_move(multiples: Array) -> Array:
            return np.transpose([self._response(multiple * move).ravel() for multiple in multiples])

        purpose = "finding the scale of variables that rest at 0"
        capacity.require(capacity.Need(_LADDER_FLOATS * move.size, purpose, "take fewer nodes, or start them off 0"))
        multiple = derivative(along_move, 0.0).linear_ranges.reshape(move.shape).min(axis=0)
        return move * np.where(np.isfinite(multiple), multiple, 1.0)
