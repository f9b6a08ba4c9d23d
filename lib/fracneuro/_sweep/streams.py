"""`Peaks` and `Intervals` at work: their events are found piece by piece, as a batch of runs goes."""

import numpy as np
from numpy import ndarray as Array

from .._adaptive import polynomials
from .._adaptive.steps import Steps
from .._core.events import Events, Finder, PeakFinder, RiseFinder
from .._core.problem import Problem
from .measures import Intervals, Peaks

_ROUNDING = 1e-11  # relative: what rounding may come to in a long run. No smaller ripple is an event.


class Stream:
    """One such measure, with the peaks' values or the spikes' times that it has found for each member."""

    def __init__(self, measure: Peaks | Intervals, problem: Problem) -> None:
        self.measure = measure
        self.problem = problem
        self.finder = _finder(measure, problem)  # None if the events are the resets
        self.found = [np.zeros(0)] * (problem.nodes * problem.runs)

    def _add(self, events: Events) -> None:
        keep = self.measure.keep + 1  # so many times have `keep` intervals
        for member in set(events.members.tolist()):
            new = events.values[events.members == member]
            self.found[member] = np.concatenate([self.found[member], new])[-keep:].copy()

    def add_samples(self, steps: range | Array, x: Array, spikes: Array) -> None:
        """A piece of a fixed-step run: its kept steps, the component there as (step, member), and its spikes."""
        problem = self.problem
        t = problem.times(steps)
        if self.finder is None:
            self._add(Events(spikes["member"], problem.t0 + problem.dt * spikes["step"]))
        elif problem.reset and self.measure.component == problem.reset.component:
            # A reset hides the top of its spike. So each sample is doubled, and the first of the two holds the
            # threshold if the member has fired since the sample before.
            doubled = np.repeat(x, 2, axis=0)
            last_step = steps[-1] if len(steps) else 0
            seen = spikes[spikes["step"] <= last_step]
            doubled[2 * np.searchsorted(steps, seen["step"]), seen["member"]] = seen["threshold"]
            self._add(self.finder.find(np.repeat(t, 2), doubled))
        else:
            self._add(self.finder.find(t, x))

    def add_steps(self, steps: Steps, place: int) -> None:
        """A piece of a run with error control, in whose values the component is at this place."""
        start = self.problem.saving.start
        if self.finder is None:
            times = steps.spike_times[steps.spike_times >= start]
            self._add(Events(np.zeros(len(times), int), times))
            return
        level = getattr(self.measure, "threshold", np.inf)
        first = steps.spans["end"].searchsorted(start)
        t, x = polynomials.outlines(steps.spans[first:], steps.values[first:], place, level)
        if len(t) and t[0] < start:  # the measure begins within the first of these steps
            at_start = polynomials.evaluated(steps.spans, steps.values, np.array([start]))[place]
            x = np.append(at_start, x[t > start])
            t = np.append(start, t[t > start])
        self._add(self.finder.find(t, x[:, None]))

    def result(self, run: int) -> Array | list[Array]:
        """The measure of one run; for a population, a list by node."""
        of_nodes = self.found[run :: self.problem.runs]
        if isinstance(self.measure, Peaks):
            by_node = [peaks[-self.measure.keep :] for peaks in of_nodes]
        else:
            by_node = [np.diff(times) for times in of_nodes]
        return by_node if self.problem.system.shape else by_node[0]


def _finder(measure: Peaks | Intervals, problem: Problem) -> Finder | None:
    """One that ignores what the tolerance or rounding could explain."""
    atol = 0.0
    rtol = _ROUNDING
    if problem.control:
        atol = problem.control.atol[measure.component]
        rtol = max(problem.control.rtol, _ROUNDING)
    y0 = problem.y0[measure.component].ravel()
    if isinstance(measure, Peaks):
        return PeakFinder(np.abs(y0), max(measure.prominence, atol), rtol, measure.above)
    if measure.threshold is None:
        return None
    return RiseFinder(len(y0), measure.threshold, max(measure.hysteresis, atol + rtol * abs(measure.threshold)))
