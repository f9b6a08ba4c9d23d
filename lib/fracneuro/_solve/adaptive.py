"""Run a problem with error control, and turn its steps into a solution or an error."""

import math
from collections.abc import Sequence

import numpy as np
from numpy import ndarray as Array

from .. import _checks
from .._adaptive import loop, polynomials
from .._adaptive.doubts import Doubts
from .._adaptive.run import AdaptiveRun
from .._adaptive.steps import Steps
from .._compiler.lanes import FLOAT_BYTES
from .._core import capacity
from .._core.problem import Problem
from .reporting import SAVE_FEWER, need_of_saving, progress_bar, users_component
from .solution import DivergenceError, Solution

# Of the span. The very first steps cannot follow t^α at a low order. They leave no trace, and their nodes are dropped.
_UNRESOLVED_START = 1e-30
_ROOM_TO_FINISH = 1.5  # times what is saved: joining the pieces copies them all, and more may come before the next look
OUTGROWN = f"the saved states would soon outgrow the memory; {SAVE_FEWER}"


def floats_for_t_eval(problem: Problem) -> float:
    """What collecting one run takes. Without t_eval that is not known beforehand, and the `Collector` watches it."""
    t_eval = problem.saving.t_eval
    if t_eval is None:
        return 0.0
    return (1 + _ROOM_TO_FINISH) * len(t_eval) * (1 + len(problem.saving.outputs))


class Collector:
    """Gathers the solution from the pieces of a run, whose first components must be the problem's outputs."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.saving = problem.saving
        self.times = [np.zeros(0)]
        self.states = [np.zeros((len(self.saving.outputs), 0))]
        self.spike_times = [np.zeros(0)]
        self.floats_saved = 0
        self.candidates = 0  # the times so far that are saved but for save_every
        self.reached = problem.t0 + _UNRESOLVED_START * (problem.end - problem.t0)

        t_eval = self.saving.t_eval
        start_times = np.array([problem.t0]) if t_eval is None else t_eval[t_eval == problem.t0]
        self._keep(start_times, np.repeat(problem.y0[self.saving.outputs, 0], len(start_times), axis=1))

    def add(self, steps: Steps) -> None:
        if not len(steps.spans):
            return
        if self.problem.reset:
            self.spike_times.append(steps.spike_times)
        end = steps.spans["end"][-1]
        t_eval = self.saving.t_eval
        if t_eval is None:
            t, y = steps.nodes(after=self.reached)
        else:
            t = t_eval[self.candidates : np.searchsorted(t_eval, end, "right")]
            y = polynomials.evaluated(steps.spans, steps.values, t)
        self.reached = max(self.reached, end)
        self._keep(t, y[: len(self.saving.outputs)])

    def _keep(self, t: Array, y: Array) -> None:
        first = 0
        every = 1
        if self.saving.t_eval is None:  # t_eval has been cut and thinned already
            first = int(np.searchsorted(t, self.saving.start))
            every = self.saving.every
        to_next_kept = -self.candidates % every
        kept = slice(first + to_next_kept, None, every)
        self.candidates += len(t) - first
        if len(t[kept]):
            self.times.append(t[kept].copy())
            self.states.append(y[:, kept].copy())
            self.floats_saved += self.times[-1].size + self.states[-1].size

    def is_outgrowing_memory(self) -> bool:
        if self.saving.t_eval is not None:  # then it was counted beforehand
            return False
        size = FLOAT_BYTES * self.floats_saved
        return size > capacity.SMALL and _ROOM_TO_FINISH * size > capacity.available().size

    def solution(self) -> Solution:
        spikes = np.concatenate(self.spike_times) if self.problem.reset else None
        return Solution(np.concatenate(self.times), np.concatenate(self.states, axis=1), spikes)


def solved(problem: Problem, progress: bool) -> Solution:
    if floats := floats_for_t_eval(problem):
        capacity.require(need_of_saving(problem, floats))
    run = AdaptiveRun(problem, problem.saving.outputs)
    collector = Collector(problem)
    reported = problem.t0
    with progress_bar(progress, problem.end - problem.t0, " of t") as report:
        for steps in run.advance():
            collector.add(steps)
            report(run.time - reported)
            reported = run.time
            if collector.is_outgrowing_memory():
                raise _error(run, collector, OUTGROWN)
    if run.status != loop.DONE:
        raise _error(run, collector, _cause(run))
    warn_of_doubts([run.doubts])
    return collector.solution()


def warn_of_doubts(by_run: Sequence[Doubts]) -> None:
    """One warning for each kind of doubt, about a single run or those of a sweep."""

    def where(times: list[float]) -> str:
        seen = [t for t in times if not math.isnan(t)]
        if len(times) == 1 or not seen:
            return f"at t = {seen[0]:.6g}" if seen else ""
        return f"in {len(seen)} of the {len(times)} runs, first at t = {min(seen):.6g},"

    if place := where([doubts.hidden_growth_at for doubts in by_run]):
        _checks.warn(
            f"{place} an instability is growing from a size below the tolerance, as after a slow passage through a "
            "Hopf point. The time at which it shows may depend on the solver's error. Lower rtol and atol until "
            "that time stays the same. If it never does, rounding decides it: add a small perturbation of your own."
        )
    if place := where([doubts.touched_at for doubts in by_run]):
        _checks.warn(
            f"{place} the reset's threshold is reached only within the tolerance, so that spike may be false or "
            "mistimed. Lower rtol and atol. If the warning stays, the threshold is only approached, and never reached."
        )
    if any(doubts.may_lack_switches for doubts in by_run):
        _checks.warn(
            "not all of the model's switches in time could be located: there are millions, or it compares two "
            "expressions that are equal over a stretch. Give the edges of any very short pulse as breakpoints."
        )


def _cause(run: AdaptiveRun) -> str:
    component = users_component(run.problem, run.largest_component)
    if run.status == loop.BEYOND_BOUND:
        return f"component {component} went beyond the bound {run.problem.bound:g}"
    if run.status == loop.STUCK and (undefined := run.undefined_slopes()):
        return (
            f"the function gives NaN for component {users_component(run.problem, undefined[0])}. A common cause is "
            "0·inf, as in (t > onset) * np.exp(onset - t) long before the onset; write np.where(t > onset, …, 0)"
        )
    if run.status == loop.STUCK:
        return (
            f"the steps collapsed, with component {component} at {run.last_state[component]:.3g}: the solution "
            "blows up there, or leaves the function's domain"
        )
    return (
        "the steps collapsed, so that the tolerance cannot be met: the function is noisy, or the state slides "
        "along a jump in it. Loosen rtol and atol, smooth the function, or take a fixed dt"
    )


def _error(run: AdaptiveRun, collector: Collector, cause: str) -> DivergenceError:
    component = users_component(run.problem, run.largest_component)
    return DivergenceError(f"at t = {run.time:.9g} {cause}.", run.time, component, collector.solution())
