"""One task of a sweep: a few runs side by side in vector lanes, reduced as they go."""

import dataclasses
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy import ndarray as Array

from .._engine import twins
from .._engine.problem import Problem
from .._engine.run import Run
from .._solve.solution import Solution
from .measures import Exponent, Intervals, Peaks

_ROWS = 4096  # samples looked at together


def twin_run(problem: Problem, stop: Callable[[], bool] = bool) -> Run:
    """Take each run to its end beside a twin."""
    run = Run(problem.take(np.tile(np.arange(problem.y0.shape[2]), 2)), twinned=True)
    for _ in run.advance(problem.steps, run.recorder([], 0)):
        run.events.clear()
        if stop():
            break
    return run


@dataclasses.dataclass(frozen=True)
class Batch:
    problem: Problem
    measures: Mapping[str, Any]

    def __call__(self, stop: Callable[[], bool]) -> list[tuple[float, dict[str, Any]]]:
        """For each run, the time at which it diverged (or NaN) and its measures."""
        p, runs = self.problem, self.problem.y0.shape[2]
        values: list[dict[str, Any]] = [{} for _ in range(runs)]
        failed = np.zeros(runs, np.int64)
        exponents = [name for name, measure in self.measures.items() if isinstance(measure, Exponent)]
        if others := {name: measure for name, measure in self.measures.items() if name not in exponents}:
            failed = self._observe(others, values, stop)
        if exponents and not failed.all() and not stop():
            run = twin_run(p, stop)
            late = run.state.failed[:, 0].reshape(2, runs)
            failed = np.where(failed, failed, np.where(late[0], late[0], late[1]))
            for own, slope in zip(values, twins.slopes(run.twins)):
                own.update(dict.fromkeys(exponents, slope / p.dt))
        return list(zip(np.where(failed, p.t0 + p.dt * failed, np.nan), values))

    def _observe(self, measures: dict[str, Any], values: list[dict[str, Any]], stop: Callable[[], bool]) -> Array:
        p, kept, run = self.problem, self.problem.kept, Run(self.problem)
        members, runs, shape = run.state.members, len(values), p.system.shape
        streamed = {name: each for name, each in measures.items() if isinstance(each, Peaks | Intervals)}
        whole = {name: each for name, each in measures.items() if name not in streamed}
        components = list(dict.fromkeys([*(p.outputs if whole else []), *(m.component for m in streamed.values())]))
        rows = len(kept) if whole else min(len(kept), _ROWS)
        recorder = run.recorder(components, rows)
        samples = recorder.samples.reshape(rows, len(components), -1)
        found = {name: [np.zeros(0)] * members for name in streamed}
        first = 0  # the place in `kept` of row 0
        while True:
            steps = kept[first : first + rows]
            for _ in run.advance(p.steps if steps[-1] == kept[-1] else steps[-1], recorder):
                if stop():
                    return run.state.failed[:, 0]
            t = p.times(steps[: recorder.cursor[1]])
            spikes = [each[each >= p.t0 + p.dt * kept.start] for each in run.take_spikes()] if p.reset else None
            for name, measure in streamed.items():
                if spikes and isinstance(measure, Intervals) and measure.threshold is None:
                    new = spikes
                else:
                    with np.errstate(all="ignore"):
                        member, value = measure._find(t, samples[: len(t), components.index(measure.component)])
                    new = [value[member == j] for j in range(members)]
                found[name] = [np.concatenate(pair)[-measure.keep - 1 :] for pair in zip(found[name], new)]
            if run.done == p.steps or not run.alive:
                break
            # An event is judged from its two neighbours, so the next piece starts with the last two samples.
            samples[:2], recorder.cursor[1], first = samples[-2:], 2, first + rows - 2
        for j in np.flatnonzero(run.state.failed[:, 0] == 0):
            for name, measure in streamed.items():
                each = [measure._finish(events) for events in found[name][j::runs]]
                values[j][name] = each if shape else each[0]
            if whole:
                y = samples[:, [components.index(c) for c in p.outputs], j::runs].transpose(1, 2, 0)
                own = spikes and (spikes[j::runs] if shape else spikes[j])
                solution = Solution(t, y.reshape(len(y), *shape, -1).copy(), own)
                values[j].update({name: f(solution) for name, f in whole.items()})
        return run.state.failed[:, 0]
