"""Run a checked problem, and turn what it leaves into a solution or an error."""

import contextlib
import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from .._engine import capacity, newton
from .._engine.problem import Problem
from .._engine.run import Run
from .solution import DivergenceError, Solution


@contextlib.contextmanager
def progress_bar(shown: bool, total: float, unit: str) -> Iterator[Callable[[float], Any]]:
    if not shown:
        yield lambda done: None
        return
    from tqdm import tqdm

    with tqdm(total=total, unit=unit, unit_scale=True) as bar:
        yield bar.update


def solved(problem: Problem, progress: bool) -> Solution:
    run, kept, shape = Run(problem), problem.kept, problem.system.shape
    size = len(kept) * (1.0 + len(problem.outputs) * math.prod(shape))
    capacity.require((size, f"saving {len(kept):,} states", "keep fewer with save_every, save_from or outputs"))
    recorder = run.recorder(problem.outputs, len(kept))
    with progress_bar(progress, problem.steps, "step") as report:
        for done in run.advance(problem.steps, recorder):
            report(done)
    t = problem.times(kept[: recorder.cursor[1]])
    y = np.moveaxis(recorder.samples[: len(t)].reshape(len(t), len(problem.outputs), *shape), 0, -1)
    spikes = run.take_spikes() if problem.reset else None
    solution = Solution(t, y, spikes[0] if spikes and not shape else spikes)
    if not run.alive:
        raise divergence(run, solution)
    return solution


def divergence(run: Run, solution: Solution) -> DivergenceError:
    problem, nodes = run.problem, run.problem.y0.shape[1]
    step, variable = map(int, run.state.failed[np.argmax(run.state.failed[:, 0])])
    time, component = problem.t0 + step * problem.dt, variable // nodes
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
    return DivergenceError(f"{cause} at t = {time:g} (step {step}).{remedy}", time, component, solution)
