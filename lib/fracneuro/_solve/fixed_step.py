"""Run a problem with a fixed step, and turn what it leaves into a solution or an error."""

import math

import numpy as np
from numpy import ndarray as Array

from .. import _checks
from .._core import capacity
from .._core.problem import STEP_ROUNDING, Problem
from .._fixed_step.implicit import MOST_ITERATIONS
from .._fixed_step.run import FixedStepRun
from .reporting import need_of_saving, progress_bar, users_component
from .solution import DivergenceError, Solution

_EXPLICIT_REMEDY = ' If the true solution is bounded, try a smaller dt or method="l1-implicit".'
_REMEDIES = {
    "pece": _EXPLICIT_REMEDY,
    "l1": _EXPLICIT_REMEDY,
    "l1-sequential": _EXPLICIT_REMEDY,
    "l1-implicit": " If the true solution is bounded, try a smaller dt.",
    "difference": "",
}


def floats_of_solution(problem: Problem) -> float:
    """The most that one run's samples, and making a solution of them, take at once."""
    kept = len(problem.saving.steps)
    width = len(problem.saving.outputs) * problem.nodes
    samples_and_times = kept * (width + 1.0)
    if problem.saving.t_eval is None:
        return samples_and_times
    wanted = len(problem.saving.t_eval)
    to_find_places = 3 * kept + 2 * wanted  # this and the next are the two stages of `_interpolated`
    to_interpolate = wanted * (2 * width + 5)
    return samples_and_times + kept + max(to_find_places, to_interpolate)  # the recorder lists the kept steps


def solved(problem: Problem, progress: bool) -> Solution:
    run = FixedStepRun(problem)
    needs = [need_of_saving(problem, floats_of_solution(problem))]
    if run.direct_sums:
        needs.append(run.direct_sums.need_of_weights)
    capacity.require(*needs)
    kept = problem.saving.steps
    recorder = run.recorder(problem.saving.outputs, len(kept))
    with progress_bar(progress, problem.steps, "step") as report:
        for steps in run.advance(problem.steps, recorder):
            report(steps)
    rows = recorder.rows_filled
    spikes = run.spike_times(run.take_spikes())
    solution = solution_of(problem, problem.times(kept[:rows]), recorder.samples[:rows], spikes)
    report_trouble(run, solution)
    return solution


def solution_of(problem: Problem, t: Array, samples: Array, spikes: list[Array] | None) -> Solution:
    """The solution of one run, from its samples as (time, component, node) and each node's spike times."""
    shape = problem.system.shape
    y = np.moveaxis(samples.reshape(len(t), len(problem.saving.outputs), *shape), 0, -1)
    t_eval = problem.saving.t_eval
    if t_eval is not None and len(t):
        reached = t_eval[t_eval <= t[-1] + STEP_ROUNDING * problem.dt]
        y = _interpolated(t, y, reached)
        t = reached
    if spikes and not shape:
        return Solution(t, y, spikes[0])
    return Solution(t, y, spikes)


def _interpolated(t: Array, y: Array, wanted: Array) -> Array:
    """Linearly, along the last axis. A time that is on a step, to rounding, gets exactly that step's state."""
    place = np.interp(wanted, t, np.arange(len(t)))
    before = (place + STEP_ROUNDING).astype(int)
    after = np.minimum(before + 1, len(t) - 1)
    share = place - before
    share[share < STEP_ROUNDING] = 0
    y_before = y[..., before]
    y = y[..., after]  # a copy, which is worked on in place since it may be large
    y -= y_before
    y *= share
    y += y_before
    return y


def warn_of_instability(method: str, where: str = "") -> None:
    _checks.warn(
        f'the step is too long for method="{method}"{where}: part of the solution is the scheme\'s own instability. '
        'Take a smaller dt, or method="l1-implicit", or leave dt out. At a low order a step must shrink a great deal.'
    )


def warn_of_merging(where: str = "") -> None:
    _checks.warn(
        f"the two orbits merged in rounding{where}, so the Lyapunov exponent is given as −inf. That is right for a "
        "strongly stable orbit. But a chaotic orbit gives it too, if a single step contracts by more than about 1e7: "
        "look whether the orbit is regular, or use a variable that ranges less widely, such as its logarithm."
    )


def report_trouble(run: FixedStepRun, solution: Solution) -> None:
    """Raise an error, which carries the solution, if the run has diverged; and warn if it has been unstable."""
    problem = run.problem
    last_to_fail = np.argmax(run.state.failed_step)  # there are two runs if one is a twin
    step = int(run.state.failed_step[last_to_fail])
    if step == 0:
        if run.unstable.any():
            warn_of_instability(problem.method)
        return

    component, node = divmod(int(run.state.failed_variable[last_to_fail]), problem.nodes)
    component = users_component(problem, component)
    variable = f"component {component}"
    if problem.nodes > 1:
        variable += f" of node {node}"
    if run.newton_failed:
        cause = f"Newton's method did not converge in {MOST_ITERATIONS} iterations"
    elif problem.bound < math.inf:
        cause = f"{variable} went beyond the bound {problem.bound:g}"
    else:
        cause = f"{variable} left the finite numbers"
    time = problem.t0 + step * problem.dt
    raise DivergenceError(
        f"{cause} at t = {time:g} (step {step}).{_REMEDIES[problem.method]}", time, component, solution
    )
