"""One task of a sweep: a few runs, reduced as they go. With a fixed step they run side by side in vector lanes."""

import dataclasses
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy import ndarray as Array

from .._adaptive import loop
from .._adaptive.doubts import Doubts
from .._adaptive.run import AdaptiveRun
from .._core import capacity
from .._core.problem import Problem
from .._fixed_step.lyapunov import exponent
from .._fixed_step.run import FixedStepRun, floats_of_state
from .._solve.adaptive import OUTGROWN, Collector, floats_for_t_eval
from .._solve.fixed_step import floats_of_solution, solution_of
from .._solve.reporting import need_of_saving
from .measures import Exponent, Intervals, Measure, Peaks, measured
from .streams import Stream

# The size of a piece in which streams look at a run; it stays in the processor's cache
_PIECE_SAMPLES = 2**17  # of one component
_PIECE_ROWS = 4096
# For each sample of a piece, the floats in which a stream looks for events. Under a reset it doubles the samples.
_FLOATS_TO_SEARCH = 1.75

Stop = Callable[[], bool]  # whether the sweep has been given up
Values = dict[str, Any]  # of one run, by the measure's name


class Outcome(NamedTuple):
    """Of one run."""

    diverged_at: float  # or NaN
    unstable: bool
    values: Values
    doubts: Doubts = Doubts()


class _Measuring:
    """The measures other than exponents, for the runs of one problem."""

    def __init__(self, measures: Mapping[str, Measure], problem: Problem) -> None:
        self.streams = {
            name: Stream(measure, problem)
            for name, measure in measures.items()
            if isinstance(measure, Peaks | Intervals)
        }
        self.functions = {name: measure for name, measure in measures.items() if callable(measure)}
        # What the run must record: first the outputs, if a function needs a solution
        self.components = list(problem.saving.outputs) if self.functions else []
        watched = {stream.measure.component for stream in self.streams.values()}
        self.components += sorted(watched - set(self.components))

    def place(self, stream: Stream) -> int:
        return self.components.index(stream.measure.component)


@dataclasses.dataclass(frozen=True)
class Batch:
    problem: Problem
    measures: Mapping[str, Measure]

    def __call__(self, stop: Stop) -> list[Outcome]:
        """The outcome of each run. If `stop` has said so, the outcomes mean nothing."""
        if self.problem.control:
            return [self._adaptive(run, stop) for run in range(self.problem.runs) if not stop()]
        return self._fixed_step(stop)

    def require_room(self, at_once: float) -> None:
        """Refuse a sweep if so many batches like this one would not fit in memory together."""
        problem = self.problem
        saving = need_of_saving(problem, at_once * self._floats_for_functions())
        states = 0.0
        if any(isinstance(measure, Exponent) for measure in self.measures.values()):
            states = exponent.floats_of_exponent(problem)
        elif not problem.control:
            states = floats_of_state(problem)
        capacity.require(
            saving._replace(purpose=f"the trajectories ({saving.purpose})"),
            capacity.Need(at_once * states, "the states of the runs", "take fewer nodes or workers"),
        )

    def _floats_for_functions(self) -> float:
        """What it takes to hand whole runs to the measures that are functions. The others need only small pieces."""
        problem = self.problem
        measuring = _Measuring(self.measures, problem)
        if not measuring.functions:
            return 0.0
        if problem.control:
            return floats_for_t_eval(problem)
        samples = len(problem.saving.steps) * problem.nodes * problem.runs  # of one component
        to_search = _FLOATS_TO_SEARCH * samples * (2 if problem.reset else 1) if measuring.streams else 0
        solutions = 2  # one is still held while the next, or a measure's own copy, is made
        return samples * len(measuring.components) + max(to_search, solutions * floats_of_solution(problem))

    def _adaptive(self, index: int, stop: Stop) -> Outcome:
        problem = self.problem.take(slice(index, index + 1))
        measuring = _Measuring(self.measures, problem)
        run = AdaptiveRun(problem, measuring.components)
        collector = Collector(problem) if measuring.functions else None
        for steps in run.advance():
            if stop():
                break
            if collector:
                collector.add(steps)
                if collector.is_outgrowing_memory():
                    raise ValueError(OUTGROWN)
            for stream in measuring.streams.values():
                stream.add_steps(steps, measuring.place(stream))
        if run.status != loop.DONE:
            return Outcome(run.time, False, {})
        values: Values = {name: stream.result(0) for name, stream in measuring.streams.items()}
        if collector:
            values |= measured(collector.solution(), measuring.functions)
        return Outcome(np.nan, False, values, run.doubts)

    def _fixed_step(self, stop: Stop) -> list[Outcome]:
        """Exponents need a run of their own, in which resets are timed within the step."""
        problem = self.problem
        values: list[Values] = [{} for _ in range(problem.runs)]
        failed_step = np.zeros(problem.runs, np.int64)
        unstable = np.zeros(problem.runs, bool)
        exponent_names = [name for name, measure in self.measures.items() if isinstance(measure, Exponent)]

        if len(exponent_names) < len(self.measures):
            run = FixedStepRun(problem)
            values = self._measure(run, stop) or values
            failed_step = run.state.failed_step
            unstable = run.unstable
            del run  # to make room for the twins
        if exponent_names and not failed_step.all() and not stop():
            run = exponent.run_with_twins(problem, stop)
            for of_orbits_or_twins in run.state.failed_step.reshape(2, problem.runs):
                failed_step = np.where(failed_step, failed_step, of_orbits_or_twins)
            unstable = run.unstable[: problem.runs]
            for own, value in zip(values, exponent.exponents(run)):
                own.update(dict.fromkeys(exponent_names, value))

        diverged_at = np.where(failed_step, problem.t0 + problem.dt * failed_step, np.nan)
        return list(map(Outcome, diverged_at, unstable, values))

    def _measure(self, run: FixedStepRun, stop: Stop) -> list[Values] | None:
        """Take a run to its end, in pieces if no function needs all of it. None if it was stopped."""
        problem = self.problem
        measuring = _Measuring(self.measures, problem)
        kept = problem.saving.steps
        rows = len(kept)
        if not measuring.functions:
            rows = min(rows, _PIECE_ROWS, max(_PIECE_SAMPLES // run.state.members, 1))
        recorder = run.recorder(measuring.components, rows)
        samples = recorder.samples.reshape(rows, len(measuring.components), run.state.members)

        for first in range(0, len(kept), rows):
            steps = kept[first : first + rows]
            is_last_piece = steps[-1] == kept[-1]
            for _ in run.advance(problem.steps if is_last_piece else steps[-1], recorder):
                if stop():
                    return None
            steps = steps[: recorder.rows_filled]
            recorder.start_again()
            spikes = run.take_spikes()
            measured_spikes = spikes[spikes["step"] >= kept[0]]
            for stream in measuring.streams.values():
                stream.add_samples(steps, samples[: len(steps), measuring.place(stream)], measured_spikes)
            if not run.alive:
                break

        values: list[Values] = [{} for _ in range(problem.runs)]
        spike_times = run.spike_times(spikes) if measuring.functions else None
        for index in np.flatnonzero(run.state.failed_step == 0).tolist():
            values[index] = {name: stream.result(index) for name, stream in measuring.streams.items()}
            if measuring.functions:  # then there was only one piece
                members = slice(index, None, problem.runs)
                own_samples = _with_time_contiguous(samples[:, : len(problem.saving.outputs), members])
                solution = solution_of(problem, problem.times(steps), own_samples, spike_times and spike_times[members])
                values[index] |= measured(solution, measuring.functions)
        return values


def _with_time_contiguous(samples: Array) -> Array:
    """A copy, so that a result which keeps it does not keep the whole batch. Time is the first axis."""
    return np.moveaxis(np.moveaxis(samples, 0, -1).copy(), -1, 0)
