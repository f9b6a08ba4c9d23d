"""One task of a sweep: a few runs, reduced as they go. With a fixed step they run side by side in vector lanes."""

import dataclasses
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy import ndarray as Array

from .._engine import polynomials, radau, twins
from .._engine.adaptive import Adaptive
from .._engine.problem import Problem
from .._engine.run import Run
from .._solve.exponents import twin_run
from .._solve.running import Collector, fixed_solution
from .measures import Exponent, Intervals, Peaks

_SAMPLES = 2**17  # of one component, looked at together


class Outcome(NamedTuple):
    """Of one run."""

    diverged_at: float  # or NaN
    unstable: bool
    values: dict[str, Any]


class _Stream:
    """One of `Peaks` and `Intervals`, with what it has found for each member."""

    def __init__(self, measure: Peaks | Intervals, problem: Problem) -> None:
        control, c = problem.control, measure.component
        self.measure, y0 = measure, problem.y0[c].ravel()
        self.finder = measure._finder(y0, *((control.atol[c], control.rtol) if control else (0, 0)))
        self.found = [np.zeros(0)] * len(y0)

    def add(self, members: Array, values: Array) -> None:
        for j in np.unique(members):
            self.found[j] = np.append(self.found[j], values[members == j])[-self.measure.keep - 1 :].copy()

    def result(self, members: slice, population: bool) -> Any:
        each = [self.measure._finish(events) for events in self.found[members]]
        return each if population else each[0]


@dataclasses.dataclass(frozen=True)
class Batch:
    problem: Problem
    measures: Mapping[str, Any]

    def __call__(self, stop: Callable[[], bool]) -> list[Outcome]:
        p, runs = self.problem, self.problem.y0.shape[2]
        if p.control:
            return [self._adaptive(p.take(np.array([j])), stop) for j in range(runs) if not stop()]
        values: list[dict[str, Any]] = [{} for _ in range(runs)]
        failed, unstable = np.zeros(runs, np.int64), np.zeros(runs, bool)
        exponents = [name for name, measure in self.measures.items() if isinstance(measure, Exponent)]
        if len(exponents) < len(self.measures):
            run = self._fixed(values, stop)
            failed, unstable = run.state.failed[:, 0], run.unstable
        if exponents and not failed.all() and not stop():
            run = twin_run(p, stop)
            late = run.state.failed[:, 0].reshape(2, runs)
            failed, unstable = np.where(failed, failed, np.where(late[0], late[0], late[1])), run.unstable[:runs]
            for own, slope in zip(values, twins.slopes(run.twins)):
                own.update(dict.fromkeys(exponents, slope / p.dt))
        return list(map(Outcome, np.where(failed, p.t0 + p.dt * failed, np.nan), unstable, values))

    def _sorted(self, p: Problem) -> tuple[dict[str, _Stream], dict[str, Any], list[int]]:
        """The measures that stream, those that need a whole solution, and the components to record for them."""
        streams = {
            name: _Stream(each, p) for name, each in self.measures.items() if isinstance(each, Peaks | Intervals)
        }
        whole = {name: each for name, each in self.measures.items() if callable(each)}
        own = [*p.outputs] if whole else []
        return streams, whole, own + list({each.measure.component for each in streams.values()} - set(own))

    def _adaptive(self, p: Problem, stop: Callable[[], bool]) -> Outcome:
        streams, whole, components = self._sorted(p)
        run = Adaptive(p, components)
        collector, first = Collector(run) if whole else None, p.save_from
        for steps in run.advance():
            if stop():
                break
            if collector:
                collector.add(steps)
            late = slice(np.searchsorted(steps.spans[:, 1], first), None)
            for stream in streams.values():
                if not stream.finder:
                    stream.add(np.zeros(len(spikes := steps.spikes[steps.spikes >= first]), int), spikes)
                    continue
                c, level = components.index(stream.measure.component), getattr(stream.measure, "threshold", np.inf)
                t, x = polynomials.outlines(steps.spans[late], steps.values[late], c, level)
                if len(t) and t[0] < first:
                    edge = polynomials.evaluated(steps.spans, steps.values, np.array([first]))[c]
                    t, x = np.append(first, t[t > first]), np.append(edge, x[t > first])
                stream.add(*stream.finder.find(t, x[:, None]))
        if run.outcome != radau.DONE:
            return Outcome(run.time, False, {})
        values = {name: stream.result(slice(1), False) for name, stream in streams.items()}
        solution = collector and collector.solution()
        return Outcome(np.nan, False, values | {name: function(solution) for name, function in whole.items()})

    def _fixed(self, values: list[dict[str, Any]], stop: Callable[[], bool]) -> Run:
        p, kept, run = self.problem, self.problem.kept, Run(self.problem)
        members, runs, (streams, whole, components) = run.state.members, len(values), self._sorted(p)
        rows = len(kept) if whole else min(len(kept), 4096, max(_SAMPLES // members, 1))
        recorder = run.recorder(components, rows)
        samples = recorder.samples.reshape(rows, len(components), -1)
        for first in range(0, len(kept), rows):
            steps = kept[first : first + rows]
            for _ in run.advance(p.steps if steps[-1] == kept[-1] else steps[-1], recorder):
                if stop():
                    return run
            steps, recorder.cursor[1] = steps[: recorder.cursor[1]], 0
            t, events = p.times(steps), run.take_events(kept[0])
            for stream in streams.values():
                x = samples[: len(t), components.index(stream.measure.component)]
                if not stream.finder:
                    stream.add(events[:, 1].astype(int), p.t0 + p.dt * events[:, 0])
                elif p.reset and stream.measure.component == p.reset.component:
                    # Each sample follows one that holds the threshold, if the member has fired since the last.
                    x, seen = np.repeat(x, 2, axis=0), events[events[:, 0] <= max(steps[-1:], default=0)]
                    x[2 * np.searchsorted(steps, seen[:, 0]), seen[:, 1].astype(int)] = seen[:, 2]
                    stream.add(*stream.finder.find(np.repeat(t, 2), x))
                else:
                    stream.add(*stream.finder.find(t, x))
            if not run.alive:
                break
        spikes = run.spikes(events) if whole else None
        for j in np.flatnonzero(run.state.failed[:, 0] == 0):
            own = slice(j, None, runs)
            values[j].update({name: stream.result(own, bool(p.system.shape)) for name, stream in streams.items()})
            if whole:
                y = np.moveaxis(np.moveaxis(samples[:, : len(p.outputs), own], 0, -1).copy(), -1, 0)
                solution = fixed_solution(p, t, y, spikes and spikes[own])
                values[j].update({name: function(solution) for name, function in whole.items()})
        return run
