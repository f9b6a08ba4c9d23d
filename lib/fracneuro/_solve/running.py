"""Run a checked problem, and turn what it leaves into a solution or an error."""

import contextlib
import math
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy import ndarray as Array

from .._engine import capacity, newton, polynomials, radau
from .._engine.adaptive import Adaptive, Steps
from .._engine.problem import Problem
from .._engine.run import Run
from .solution import DivergenceError, Solution

_FEWER = "keep fewer with save_every, save_from or outputs"


@contextlib.contextmanager
def progress_bar(shown: bool, total: float, unit: str) -> Iterator[Callable[[float], Any]]:
    if not shown:
        yield lambda done: None
        return
    from tqdm import tqdm

    with tqdm(total=total, unit=unit, unit_scale=True) as bar:
        yield bar.update


def solved(problem: Problem, progress: bool) -> Solution:
    if problem.control:
        return _adaptive(problem, progress)
    run, kept = Run(problem), problem.kept
    size = len(kept) * (1.0 + len(problem.outputs) * problem.y0.shape[1])
    capacity.require((size, f"saving {len(kept):,} states", _FEWER))
    recorder = run.recorder(problem.outputs, len(kept))
    with progress_bar(progress, problem.steps, "step") as report:
        for done in run.advance(problem.steps, recorder):
            report(done)
    t = problem.times(kept[: recorder.cursor[1]])
    solution = fixed_solution(problem, t, recorder.samples[: len(t)], run.spikes(run.take_events()))
    conclude(run, solution)
    return solution


def fixed_solution(problem: Problem, t: Array, samples: Array, spikes: list[Array] | None) -> Solution:
    """Of one run. Times of t_eval between two steps are interpolated linearly."""
    shape = problem.system.shape
    y = np.moveaxis(samples.reshape(len(t), len(problem.outputs), *shape), 0, -1)
    if problem.t_eval is not None and len(t):
        wanted = problem.t_eval[problem.t_eval <= t[-1] + 1e-6 * problem.dt]
        place = np.interp(wanted, t, np.arange(len(t)))
        share = place - (before := (place + 1e-6).astype(int))
        after = np.minimum(before + 1, len(t) - 1)
        t, y = wanted, y[..., before] + np.where(share < 1e-6, 0, share) * (y[..., after] - y[..., before])
    return Solution(t, y, spikes[0] if spikes and not shape else spikes)


def warn_of_instability(method: str, depth: int, where: str = "") -> None:
    warnings.warn(
        f'the step is too long for method="{method}"{where}: part of the solution is the scheme\'s own instability. '
        'Take a smaller dt, or method="l1-implicit", or leave dt out. At a low order a step must shrink a great deal.',
        RuntimeWarning,
        stacklevel=depth,
    )


def _component(problem: Problem, variable: int) -> int:
    """The user's own, for a variable that may be the slope of one."""
    sources = problem.system.sources
    return int([*range(len(problem.y0) - len(sources)), *sources][variable])


def conclude(run: Run, solution: Solution) -> None:
    """Raise an error if it has diverged, and warn if it has been unstable."""
    problem, nodes = run.problem, run.problem.y0.shape[1]
    step, variable = map(int, run.state.failed[np.argmax(run.state.failed[:, 0])])
    if not step:
        return warn_of_instability(problem.method, 4 if run.twinned else 5) if run.unstable.any() else None
    time, component = problem.t0 + step * problem.dt, _component(problem, variable // nodes)
    node = f" of node {variable % nodes}" if nodes > 1 else ""
    if problem.method == "l1-implicit" and run.work.active.any():
        cause = f"Newton's method did not converge in {newton.ITERATIONS} iterations"
    elif problem.bound < math.inf:
        cause = f"component {component}{node} went beyond the bound {problem.bound:g}"
    else:
        cause = f"component {component}{node} left the finite numbers"
    remedy = {"difference": "", "l1-implicit": " If the true solution is bounded, try a smaller dt."}.get(
        problem.method, ' If the true solution is bounded, try a smaller dt or method="l1-implicit".'
    )
    raise DivergenceError(f"{cause} at t = {time:g} (step {step}).{remedy}", time, component, solution)


class Collector:
    """The solution of a run with error control, from its steps."""

    def __init__(self, run: Adaptive) -> None:
        self.problem = p = run.problem
        self.t, self.y, self.spikes = [np.zeros(0)], [np.zeros((len(p.outputs), 0))], [np.zeros(0)]
        # The very first steps cannot follow t^α at a low order. They leave no trace, and their nodes are dropped.
        self.seen, self.saved, self.after = 0, 0, p.t0 + 1e-30 * (p.end - p.t0)
        start = np.array([p.t0]) if p.t_eval is None else p.t_eval[p.t_eval == p.t0]
        self._keep(start, np.repeat(p.y0[p.outputs, 0], len(start), axis=1))

    def add(self, steps: Steps) -> None:
        p = self.problem
        if p.reset:
            self.spikes.append(steps.spikes)
        if not len(steps.spans):
            return
        if p.t_eval is None:
            t, y = steps.nodes(self.after)
        else:
            t = p.t_eval[self.seen : np.searchsorted(p.t_eval, steps.spans[-1, 1], "right")]
            y = polynomials.evaluated(steps.spans, steps.values, t)
        self.after = max(self.after, steps.spans[-1, 1])
        self._keep(t, y[: len(p.outputs)])

    def _keep(self, t: Array, y: Array) -> None:
        p = self.problem
        first = np.searchsorted(t, p.save_from) if p.t_eval is None else 0
        every = p.save_every if p.t_eval is None else 1
        kept, self.seen = slice(first + -self.seen % every, None, every), self.seen + len(t) - int(first)
        if count := len(t[kept]):
            self.t.append(t[kept].copy())
            self.y.append(y[:, kept].copy())
            self.saved += count * (1 + len(y))

    def solution(self) -> Solution:
        spikes = np.concatenate(self.spikes) if self.problem.reset else None
        return Solution(np.concatenate(self.t), np.concatenate(self.y, axis=1), spikes)


def _adaptive(problem: Problem, progress: bool) -> Solution:
    run, reached = Adaptive(problem, problem.outputs), problem.t0
    collector, cause = Collector(run), ""
    with progress_bar(progress, problem.end - problem.t0, " of t") as report:
        for steps in run.advance():
            collector.add(steps)
            report(run.time - reached)
            reached = run.time
            if 8 * collector.saved > capacity.SMALL and 12 * collector.saved > capacity.available()[0]:
                cause = f"the saved states would soon outgrow the memory; {_FEWER}"
                break
    if run.outcome == radau.DONE and not cause:
        return collector.solution()
    component = _component(problem, run.status["culprit"])
    cause = (
        cause
        or {
            radau.BOUND: f"component {component} went beyond the bound {problem.bound:g}",
            radau.STUCK: (
                f"the steps collapsed, with component {component} at {run.work.start[component]:.3g}: the solution "
                "blows up there, or leaves the function's domain"
            ),
            radau.COLLAPSED: (
                "the steps collapsed, so that the tolerance cannot be met: the function is noisy, or the state slides "
                "along a jump in it. Loosen rtol and atol, smooth the function, or take a fixed dt"
            ),
        }[run.outcome]
    )
    raise DivergenceError(f"at t = {run.time:.9g} {cause}.", run.time, component, collector.solution())
