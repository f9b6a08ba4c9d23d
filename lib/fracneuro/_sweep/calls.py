"""`sweep`: many runs of one model, reduced to a few numbers each."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._compiler.lanes import WIDTH
from .._core.problem import Problem
from .._fixed_step.lyapunov import exponent
from .._solve.adaptive import warn_of_doubts
from .._solve.calls import Equations, ResetChoice
from .._solve.checking import checked_problem, explains_steps
from .._solve.fixed_step import warn_of_instability, warn_of_merging
from .._solve.options import ControlOptions, SavingOptions
from .._solve.reporting import progress_bar
from .batch import Batch, Outcome
from .grid import checked_grid
from .measures import Exponent, Intervals, Measure, Peaks
from .workers import cores, on_cluster, on_threads

_MOST_MEMBERS = 4 * WIDTH  # of a batch with a fixed step; more would push their running sums out of the cache
_BATCHES_PER_THREAD = 4  # where there are enough runs, so that all threads end at about the same time
_ADAPTIVE_BATCHES_PER_THREAD = 16  # with error control the runs differ more in their cost


@dataclasses.dataclass(frozen=True, eq=False)
class Sweep:
    """The result of `sweep`. Index it by a measure's name.

    Attributes
    ----------
    measures : mapping of str to ndarray
        Each measure, with an axis for each entry of `over`. Numbers come as an array of floats, with NaN for a run that
        diverged. Anything else comes as an array of objects, with None there.
    diverged_at : ndarray
        For each run the time at which it diverged, or NaN.
    diverged : ndarray of bool
        For each run whether it did.

    Examples
    --------
    >>> import fracneuro as fn
    >>> measure = {"last": lambda sol: sol.y[0, -1]}
    >>> found = fn.sweep(lambda t, y: y**2, (0, 2), order=1, over={"y0": [-1, 1]}, measure=measure)
    >>> found["last"].round(3), found.diverged
    (array([-0.333,    nan]), array([False,  True]))
    """

    measures: Mapping[str, np.ndarray]
    diverged_at: np.ndarray

    @property
    def diverged(self) -> np.ndarray:
        return ~np.isnan(self.diverged_at)

    def __getitem__(self, name: str) -> np.ndarray:
        return self.measures[name]


@explains_steps
def sweep(
    fun: Equations,
    t_span: ArrayLike,
    y0: ArrayLike | None = None,
    *,
    over: Mapping[Any, Any],
    measure: Mapping[str, Measure],
    order: Any = None,
    dt: float | None = None,
    method: str | None = None,
    rtol: float | None = None,
    atol: ArrayLike | None = None,
    max_step: float | None = None,
    breakpoints: ArrayLike | None = None,
    t_eval: ArrayLike | None = None,
    dy0: ArrayLike | None = None,
    args: Sequence[Any] = (),
    reset: ResetChoice = "model",
    save_every: int = 1,
    save_from: float | None = None,
    outputs: Sequence[int] | None = None,
    bound: float = math.inf,
    workers: int | None = None,
    scheduler: Any = None,
    progress: bool = False,
) -> Sweep:
    """Run `solve` for every combination of the values in `over`, on all cores, and keep only what `measure` finds.

    Each run is, to the last bit, the one that `solve` would make, whatever the workers. A run that diverges is marked,
    and the others go on.

    Parameters
    ----------
    fun, t_span, y0, order
        As in `solve`. `y0` and `order` may be left out if `over` has them.
    over : mapping
        For each axis of the grid, a name and its values. A name is "order", "y0", a population's "strength", or a
        parameter of the model or function. A tuple of names, with a tuple of equally long lists, varies them together.
    measure : mapping
        A name for each measure: `Peaks`, `Intervals`, `Exponent`, or a function of a run's `Solution`. The first three
        store no trajectory; a function holds those of up to 32 runs for each worker. Without `dt`, peaks and intervals
        come from each step's polynomial. In a population they are a list by node.
    dt, method, rtol, atol, max_step, breakpoints, t_eval, dy0, args, reset, bound, progress
        As in `solve`. A map needs method="difference", with its h as `dt`.
    save_every, save_from, outputs
        As in `solve`. They choose what the measures see, so `save_from` drops a transient. A function's `Solution`
        still holds all `spikes`, as that of `solve` does. `outputs` concerns only a function.
    workers : int, optional
        The number of threads; by default one for each core.
    scheduler : str, Dask cluster or Dask client, optional
        Where to run in place of threads.

    Returns
    -------
    Sweep
        Each measure as an array with an axis for each entry of `over`, and which runs diverged.

    Examples
    --------
    A lower order stops the Morris-Lecar neuron from firing.

    >>> import fracneuro as fn
    >>> over = {"current": [30, 45], "order": [0.7, 1.0]}
    >>> measure = {"fires": lambda sol: sol.y[0].max() > 20}
    >>> found = fn.sweep(fn.models.MorrisLecar(), (0, 2000), [0, 0], over=over, measure=measure, save_from=1500)
    >>> found["fires"]
    array([[0., 0.],
           [0., 1.]])
    """
    grid = checked_grid(over, fun)
    workers = cores() if workers is None else _checks.count("workers", workers)
    problem = checked_problem(
        fun,
        t_span,
        y0,
        order=order,
        dy0=dy0,
        dt=dt,
        method=method,
        args=args,
        reset=reset,
        bound=bound,
        control=ControlOptions(rtol=rtol, atol=atol, max_step=max_step, breakpoints=breakpoints),
        saving=SavingOptions(save_from=save_from, save_every=save_every, outputs=outputs, t_eval=t_eval),
        varied=grid.values,
    )
    _check_measures(measure, problem)

    size = _runs_per_batch(problem, workers, on_a_cluster=scheduler is not None)
    batches = [Batch(problem.take(slice(first, first + size)), dict(measure)) for first in range(0, problem.runs, size)]
    batches[0].require_room(at_once=min(workers, problem.runs / batches[0].problem.runs))
    with progress_bar(progress, problem.runs, "run") as report:
        if scheduler is None:
            outcomes = on_threads(batches, workers, report)
        else:
            outcomes = on_cluster(batches, scheduler, report)

    unstable = sum(outcome.unstable and math.isnan(outcome.diverged_at) for outcome in outcomes)
    if unstable:
        warn_of_instability(problem.method, f" in {unstable} of the {problem.runs} runs")
    warn_of_doubts([outcome.doubts for outcome in outcomes])
    measures = {name: _as_array(name, each, outcomes).reshape(grid.shape) for name, each in measure.items()}
    exponents = [measures[name] for name, each in measure.items() if isinstance(each, Exponent)]
    if exponents and (merged := np.count_nonzero(exponents[0] == -np.inf)):
        warn_of_merging(f" in {merged} of the {problem.runs} runs")
    return Sweep(measures, np.reshape([outcome.diverged_at for outcome in outcomes], grid.shape))


def _runs_per_batch(problem: Problem, workers: int, on_a_cluster: bool) -> int:
    if problem.control:
        return min(WIDTH, math.ceil(problem.runs / _ADAPTIVE_BATCHES_PER_THREAD / workers))
    batches_wanted = 1 if on_a_cluster else _BATCHES_PER_THREAD * workers
    vectors = math.ceil(problem.runs * problem.nodes / WIDTH / batches_wanted)
    members = min(_MOST_MEMBERS, WIDTH * vectors)
    return math.ceil(members / problem.nodes)


def _as_array(name: str, measure: Measure, outcomes: list[Outcome]) -> np.ndarray:
    """One measure of all runs: floats with NaN for a run that diverged, or else objects with None."""
    column = [outcome.values[name] if math.isnan(outcome.diverged_at) else None for outcome in outcomes]
    objects = np.fromiter(column, object)
    are_numbers = all(isinstance(value, int | float | np.integer | np.floating | np.bool_ | None) for value in column)
    if are_numbers and not isinstance(measure, Peaks | Intervals):  # those two stay objects even if all runs diverged
        return objects.astype(float)
    return objects


def _check_measures(measures: _checks.Unchecked, problem: Problem) -> None:
    if not isinstance(measures, Mapping) or not measures:
        raise ValueError(f'measure must map names to measures, such as {{"peaks": Peaks()}}; got {measures!r}')
    own_components = problem.dim - len(problem.system.lifted_components)
    for name, measure in measures.items():
        if isinstance(measure, Exponent | Peaks | Intervals) and problem.dt and problem.saving.t_eval is not None:
            raise ValueError(f"with a dt, the measure {name!r} looks at the steps: use save_from in place of t_eval")
        if isinstance(measure, Exponent):
            exponent.require_measurable(problem)
        elif isinstance(measure, Peaks | Intervals):
            _checks.index(f"the component of {name!r}", measure.component, own_components)
            if isinstance(measure, Intervals) and measure.threshold is None and not problem.reset:
                raise ValueError(f"the measure {name!r} needs a threshold, since the model has no reset")
        elif isinstance(measure, type) or not callable(measure):
            raise TypeError(
                f"the measure {name!r} must be Peaks(), Intervals(), Exponent() or a function; got {measure!r}"
            )
