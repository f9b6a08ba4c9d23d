"""`sweep` and `lyapunov`: many runs of one model, reduced to a few numbers each."""

import dataclasses
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy import ndarray as Array
from numpy.typing import ArrayLike

from .. import _checks
from .._compiler.lanes import WIDTH
from .._engine import capacity, twins
from .._engine.problem import Problem
from .._engine.run import storage
from .._solve import exponents
from .._solve.calls import ResetChoice
from .._solve.checking import checked
from .._solve.running import conclude, fixed_solution, progress_bar, warn_of_instability
from .batch import Batch
from .measures import Exponent, Intervals, Peaks
from .workers import cores, on_cluster, on_threads

_LARGEST_BATCH = 4 * WIDTH  # more members would push their running sums out of the cache


@dataclasses.dataclass(frozen=True, eq=False)
class Sweep:
    """`result[name]` is a measure, with an axis for each entry of `over`.

    Numbers come as a float array, with NaN for a member that diverged. Anything else comes as an array of objects,
    with None there. `diverged_at` is the time of divergence, or NaN.
    """

    measures: Mapping[str, Array]
    diverged_at: Array

    @property
    def diverged(self) -> Array:
        return ~np.isnan(self.diverged_at)

    def __getitem__(self, name: str) -> Array:
        return self.measures[name]


def sweep(
    fun: Any,
    t_span: ArrayLike,
    y0: ArrayLike | None = None,
    *,
    over: Mapping[Any, Any],
    measure: Mapping[str, Any],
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
    """Run `solve` for every combination of the values in `over`, and keep only what `measure` finds.

    over: for each axis, a name and its values. A name is "order", "y0", a population's "strength", or a parameter of
        the model or function. A tuple of names, with a tuple of equally long lists, varies them together.
    measure: names for `Peaks`, `Intervals`, `Exponent` or functions of a member's `Solution`. The first three need no
        stored trajectory; a function holds those of up to 32 members for each worker. All see the states chosen by
        `save_from` and `save_every`, so `save_from` drops a transient. A function sees the components `outputs`.
        Without dt, peaks and intervals come from each step's polynomial. In a population they are a list by node.
    workers: threads, by default one for each core. scheduler: a Dask address, cluster or client to use instead.

    The other arguments are those of `solve`; method="difference" sweeps `iterate`. A member that diverges is marked,
    and the others go on. Each member is, to the last bit, the run that `solve` would make, whatever the workers.
    """
    shape, varied = _combinations(over)
    workers = cores() if workers is None else _checks.count("workers", workers)
    problem = checked(
        fun, t_span, y0, order=order, dt=dt, method=method, args=args, reset=reset, save_every=save_every,
        save_from=save_from, outputs=outputs, bound=bound, dy0=dy0, t_eval=t_eval, varied=varied,
        rtol=rtol, atol=atol, max_step=max_step, breakpoints=breakpoints,
    )  # fmt: skip
    _check_measures(measure, problem)
    dim, nodes, runs = problem.y0.shape
    size = min(_LARGEST_BATCH, WIDTH * math.ceil(runs * nodes / WIDTH / (4 * workers if scheduler is None else 1)))
    size = math.ceil(size / nodes) if problem.dt else min(WIDTH, math.ceil(runs / 16 / workers))
    held = nodes * min(workers * size, runs)
    whole = any(map(callable, measure.values())) * len(problem.kept) * len(problem.outputs)
    capacity.require(
        (held * whole, "the trajectories", "keep fewer with save_every"),
        (storage(dim, held, 1, problem.steps, problem.method), "the states of the runs", "take fewer nodes or workers"),
    )
    batches = [
        Batch(problem.take(np.arange(first, min(first + size, runs))), dict(measure)) for first in range(0, runs, size)
    ]
    with progress_bar(progress, runs, "run") as report:
        results = on_threads(batches, workers, report) if scheduler is None else on_cluster(batches, scheduler, report)
    times, unstable, values = zip(*(outcome for result in results for outcome in result))
    if count := np.count_nonzero(np.isnan(times) & unstable):
        warn_of_instability(problem.method, 3, f" in {count} of the {runs} runs")
    measures = {}
    for name, each in measure.items():
        column = [member[name] if math.isnan(time) else None for time, member in zip(times, values)]
        numbers = all(isinstance(value, int | float | np.integer | np.floating | np.bool_ | None) for value in column)
        kind = float if numbers and not isinstance(each, Peaks | Intervals) else object
        measures[name] = np.fromiter(column, object).astype(kind).reshape(shape)
    return Sweep(measures, np.reshape(times, shape))


def lyapunov(
    fun: Any,
    t_span: ArrayLike,
    y0: ArrayLike,
    *,
    order: ArrayLike,
    dt: float | None = None,
    method: str | None = None,
    dy0: ArrayLike | None = None,
    args: Sequence[Any] = (),
    reset: ResetChoice = "model",
    save_from: float | None = None,
) -> float:
    """The largest Lyapunov exponent, per unit of time. The arguments are those of `solve`.

    It needs a dt. A twin starts about 1e-8 of each variable's range away, so units and offsets do not matter. When the
    distance has changed tenfold, the difference of the two *whole memories* is scaled back; restarting the memory
    instead would measure another system. The exponent is the least-squares slope of the log distance from the time
    `save_from` on. Resets are timed within the step, since on the grid a spike loses its timing and regular firing
    looks chaotic. A `SpikingNetwork` holds its input over whole steps, so its exponent is that for the spikes as given.

    Below order 1 perturbations die out as a power of time, so stable orbits give about 0, not a negative number. Check
    a positive exponent at half the step, and that the orbit is irregular: a slow escape from a plateau gives one too.
    Contraction by more than about 1e7 in one step is lost in rounding, and gives −inf.
    """
    if dt is None:
        raise ValueError("lyapunov needs a dt, since its twin orbits must take the same steps")
    problem = checked(
        fun, t_span, y0, order=order, dt=dt, method=method, dy0=dy0, args=args, reset=reset, save_from=save_from
    )
    exponents.check(problem)
    run = exponents.twin_run(problem)
    conclude(run, fixed_solution(problem, np.array([problem.t0]), problem.y0[problem.outputs], None))
    return float(twins.slopes(run.twins)[0] / problem.dt)


def _combinations(over: Any) -> tuple[tuple[int, ...], dict[str, Array]]:
    """The shape of the grid, and each name's values over its flattened members."""
    if not isinstance(over, Mapping) or not over:
        raise ValueError(f'over must map names to values, such as {{"order": [0.8, 0.9]}}; got {over!r}')
    axes = []
    for key, given in over.items():
        names, lists = (key, given) if isinstance(key, tuple) else ((key,), (given,))
        axis = {}
        for name, values in zip(names, lists):
            array = _checks.finite(f"over[{name!r}]", values)
            if not array.size or not array.ndim or (array.ndim > 1 and name not in ("order", "y0")):
                raise ValueError(
                    f"over[{name!r}] must be a list with a value for each run, got the shape {array.shape}"
                )
            axis[name] = np.asarray(values) if np.asarray(values).dtype.kind == "i" else array
        if len(axis) != len(lists) or len(names) != len(lists) or len({len(values) for values in axis.values()}) != 1:
            raise ValueError(f"over[{key!r}] must hold a list for each name, all of one length")
        axes.append(axis)
    shape = tuple(len(next(iter(axis.values()))) for axis in axes)
    capacity.require((100.0 * math.prod(shape), f"a sweep of {math.prod(shape):,} runs", "take fewer values in over"))
    index = np.indices(shape).reshape(len(shape), -1)
    varied = {name: values[k] for axis, k in zip(axes, index) for name, values in axis.items()}
    if len(varied) != sum(map(len, axes)):
        raise ValueError("over names a parameter twice")
    return shape, varied


def _check_measures(measures: Any, problem: Problem) -> None:
    reset = problem.reset
    if not isinstance(measures, Mapping) or not measures:
        raise ValueError(f'measure must map names to measures, such as {{"peaks": Peaks()}}; got {measures!r}')
    for name, each in measures.items():
        if isinstance(each, Exponent | Peaks | Intervals) and problem.dt and problem.t_eval is not None:
            raise ValueError(f"with a dt, the measure {name!r} looks at the steps: use save_from in place of t_eval")
        if isinstance(each, Exponent):
            exponents.check(problem)
        elif isinstance(each, Peaks | Intervals):
            _checks.index(f"the component of {name!r}", each.component, len(problem.y0) - len(problem.system.sources))
            if isinstance(each, Intervals) and each.threshold is None and not reset:
                raise ValueError(f"the measure {name!r} needs a threshold, since the model has no reset")
        elif isinstance(each, type) or not callable(each):
            raise TypeError(
                f"the measure {name!r} must be Peaks(), Intervals(), Exponent() or a function; got {each!r}"
            )
