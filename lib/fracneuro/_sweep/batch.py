"""One task of a sweep: a few members run side by side in vector lanes, and reduced as they run."""

import dataclasses
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy import ndarray as Array

from .._engine import resets, twins
from .._engine.run import Problem, Run
from .._solve.calls import Solution, times
from .._systems.functions import Function
from .measures import Exponent, Intervals, Peaks

_ROWS = 4096  # samples looked at together


@dataclasses.dataclass(frozen=True)
class Batch:
    function: Function
    varied: Mapping[str, Array]
    problem: Problem  # without its terms
    measures: Mapping[str, Any]
    kept: range  # the steps that are measured
    outputs: list[int]

    def __call__(self, stop: Callable[[], bool] = bool) -> list[tuple[float, dict[str, Any]]]:
        """For each member, the time at which it diverged (or NaN) and its measures."""
        members = self.problem.y0.shape[1]
        values: list[dict[str, Any]] = [{} for _ in range(members)]
        failed = np.zeros(members, np.int64)
        exponents = [name for name, measure in self.measures.items() if isinstance(measure, Exponent)]
        if others := {name: measure for name, measure in self.measures.items() if name not in exponents}:
            failed = self._observe(others, values, stop)
        if exponents and not failed.all() and not stop():
            run = self.twins(stop)
            late = run.state.failed[:, 0].reshape(2, members)
            failed = np.where(failed, failed, np.where(late[0], late[0], late[1]))
            for member, slope in zip(values, twins.slopes(run.twins)):
                member.update(dict.fromkeys(exponents, slope / self.problem.dt))
        return list(zip(np.where(failed, self.problem.t0 + self.problem.dt * failed, np.nan), values))

    def twins(self, stop: Callable[[], bool] = bool) -> Run:
        """Run each member beside a twin, with resets timed within the step."""
        p = self.problem
        varied = {name: np.tile(values, 2) for name, values in self.varied.items()}
        run = Run(
            dataclasses.replace(
                p,
                terms=lambda state: [self.function.term(state, varied)],
                y0=np.tile(p.y0, 2),
                order=np.tile(np.asarray(p.order), 2),
                reset=p.reset and (resets.TIMED, p.reset[1], np.tile(p.reset[2], 2), np.tile(p.reset[3], 2)),
                fit_from=self.kept.start,
            )
        )
        for _ in run.advance(p.steps, run.recorder(np.zeros(0, int), 0, -1, 1)):
            run.events.clear()
            if stop():
                break
        return run

    def _observe(self, measures: dict[str, Any], values: list[dict[str, Any]], stop: Callable[[], bool]) -> Array:
        p, kept = self.problem, self.kept
        run = Run(dataclasses.replace(p, terms=lambda state: [self.function.term(state, self.varied)]))
        streamed = {name: each for name, each in measures.items() if isinstance(each, Peaks | Intervals)}
        whole = {name: each for name, each in measures.items() if name not in streamed}
        components = list(dict.fromkeys([*(self.outputs if whole else []), *(m.component for m in streamed.values())]))
        variables = np.arange(p.y0.size).reshape(p.y0.shape)[components].ravel()
        rows = len(kept) if whole else min(len(kept), _ROWS)
        recorder = run.recorder(variables, rows, kept.start, kept.step)
        samples = recorder.samples.reshape(rows, len(components), -1)
        found = {name: [np.zeros(0)] * len(values) for name in streamed}
        first = 0  # the place in `kept` of row 0
        while True:
            steps = kept[first : first + rows]
            for _ in run.advance(p.steps if steps[-1] == kept[-1] else steps[-1], recorder):
                if stop():
                    return run.state.failed[:, 0]
            t = times(p, steps[: recorder.cursor[1]])
            spikes = [each[each >= p.t0 + p.dt * kept.start] for each in run.take_spikes()] if p.reset else None
            for name, measure in streamed.items():
                if spikes and isinstance(measure, Intervals) and measure.threshold is None:
                    new = spikes
                else:
                    with np.errstate(all="ignore"):
                        member, value = measure._find(t, samples[: len(t), components.index(measure.component)])
                    new = [value[member == j] for j in range(len(values))]
                found[name] = [np.concatenate(pair)[-measure.keep - 1 :] for pair in zip(found[name], new)]
            if run.done == p.steps or not run.alive:
                break
            # An event is judged from its two neighbours, so the next piece starts with the last two samples.
            samples[:2], recorder.cursor[1], first = samples[-2:], 2, first + rows - 2
        for j in np.flatnonzero(run.state.failed[:, 0] == 0):
            values[j].update({name: measure._finish(found[name][j]) for name, measure in streamed.items()})
            if whole:
                y = samples[:, [components.index(c) for c in self.outputs], j].T.copy()
                values[j].update({name: f(Solution(t, y, spikes and spikes[j])) for name, f in whole.items()})
        return run.state.failed[:, 0]
