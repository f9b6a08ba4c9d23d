"""`solve` and `iterate`: check the arguments, run, and hand back the solution."""

import contextlib
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy import ndarray as Array
from numpy.typing import ArrayLike

from .. import _checks
from .._engine import capacity, newton
from .._engine.run import Problem, Run, storage
from .._engine.schemes import SCHEMES
from .._engine.state import State, Term
from .._systems.functions import Function
from .._systems.model import Model
from .._systems.populations import Population, SpikingNetwork
from .._systems.reset import Reset

ResetChoice = Reset | Literal["model"] | None


@dataclass(frozen=True, eq=False)
class Solution:
    """Times `t` and states `y`, shaped (component, time), or (component, *nodes, time) for a population.

    With a reset, `spikes` holds the times of all resets: an array, or a list with an array for each node.
    """

    t: Array
    y: Array
    spikes: Any = None


class DivergenceError(ArithmeticError):
    """A run left the finite numbers at `time`, first in `component`. `solution` holds what was saved until then."""

    def __init__(self, message: str, time: float, component: int, solution: Solution) -> None:
        super().__init__(message)
        self.time, self.component, self.solution = time, component, solution

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.time, self.component, self.solution)


def solve(
    fun: Any,
    t_span: ArrayLike,
    y0: ArrayLike,
    *,
    order: ArrayLike,
    dt: float,
    method: str = "pece",
    args: Sequence[Any] = (),
    memory: str = "fast",
    reset: ResetChoice = "model",
    jac: Callable[..., ArrayLike] | None = None,
    save_every: int = 1,
    save_from: float | None = None,
    outputs: Sequence[int] | None = None,
    bound: float = math.inf,
    progress: bool = False,
) -> Solution:
    """Solve the Caputo equation D^α y = fun(t, y, *args) from y0, with the whole memory, at constant cost per step.

    fun: a built-in model, a function or a population. Built-in models and `numba.njit` functions run compiled; any
        other callable runs as plain Python.
    order: α in (0, 1], or one for each component. In a population, one for each node or (component, *nodes).
    dt: the step, which must divide `t_span`.
    method: "pece" (predictor-corrector), "l1" (explicit), "l1-implicit" (for stiff problems), or "difference" (the
        scheme of `iterate`).
    memory: "fast" (sums of exponentials, weights within 1e-9) or "direct" (the quadratic sum, to check it).
    reset: a `Reset`, or None for none. By default a built-in model's own. "pece" takes no reset.
    jac: jac(t, y, *args), the Jacobian for "l1-implicit". By default it is found by differences.
    save_every, save_from, outputs: keep every k-th state, from this time on, and only these components.
    bound: a magnitude beyond which the run counts as diverged.

    Raises `DivergenceError`, with the solution so far, if the run leaves the finite numbers.
    """
    start, end, steps = _checks.grid(t_span, dt)
    if callable(order) and method != "difference":
        raise ValueError("order must be numbers in (0, 1]; only iterate takes a function of the step")
    direct = _checks.choice("memory", memory, ("fast", "direct")) == "direct"
    population = fun if isinstance(fun, Population) else None
    model, shape = (population.model, population.shape) if population else (fun, ())
    reset = chosen_reset(reset, model, _checks.choice("method", method, SCHEMES))
    dim, nodes = len(np.atleast_1d(_checks.finite("y0", y0))), math.prod(shape)
    groups = (
        dim
        if callable(order)
        else np.unique(_checks.orders(order, 2.0 if direct and method == "difference" else 1.0)).size
    )
    working = storage(dim, nodes, groups, steps, method), f"the state of {nodes:,} nodes", "take fewer nodes"
    capacity.require(working)
    states = start_states(y0, shape)
    function = Function(model, args, len(states))
    if population:
        _checks.index("the coupling's component", population.component, len(states))
        if isinstance(population, SpikingNetwork) and (reset is None or population._hold < dt):
            raise ValueError("a SpikingNetwork needs a reset, and a step no longer than its hold")

    def terms(state: State) -> list[Term]:
        return [function.term(state, {}, shape), *(population._terms(state) if population else [])]

    problem = Problem(
        terms,
        states,
        checked_order(order, len(states), shape, 2.0 if direct and method == "difference" else 1.0),
        method,
        start,
        float(dt),
        steps,
        checked_bound(bound),
        direct=direct,
        coupled=True,
        reset=reset._tables(len(states), shape) if reset else None,
        jacobian=_checked_jacobian(jac, function, method, population),
    )
    if method == "l1-implicit" and states.size > 2000:
        raise ValueError(f'"l1-implicit" solves dense systems of up to 2000 variables, not {states.size}; use "l1"')
    kept = kept_steps(problem, save_from, save_every)
    components = chosen_outputs(outputs, len(states))
    size = len(kept) * (1.0 + len(components) * states.shape[1])
    saving = size, f"saving {len(kept):,} states", "keep fewer with save_every, save_from or outputs"
    capacity.require(working, saving, (3.0 * direct * states.size * steps, 'memory="direct"', 'use memory="fast"'))
    return _run(problem, kept, components, shape, end, progress)


def iterate(
    fun: Any,
    y0: ArrayLike,
    *,
    order: ArrayLike | Callable[[int], ArrayLike],
    steps: int,
    h: float = 1.0,
    **options: Any,
) -> Solution:
    """Iterate the Caputo h-difference equation Δ^q y = fun(t, y, *args), with t = n·h:

        y_{n+1} = y_0 + Σ_{j=0..n} g_{n−j}(q)·h^q·fun(t_j, y_j),    g_m(q) = Γ(m+q)/(Γ(q)·Γ(m+1)).

    Order 1 is Euler's method. `order` may also be a function of the step index j that gives a number or one for each
    component; term j then keeps the order q(j) for good. With memory="direct", orders may go up to 2.

    The options are those of `solve`: args, memory, reset, save_every, save_from, outputs, bound and progress.
    """
    span = (0.0, _checks.count("steps", steps) * _checks.positive("h", h, 1))
    return solve(fun, span, y0, order=order, dt=h, method="difference", **options)  # type: ignore[arg-type]


def start_states(y0: ArrayLike, shape: tuple[int, ...]) -> Array:
    """The start as (component, member)."""
    states = np.atleast_1d(_checks.finite("y0", y0))
    if states.shape[1:] not in ((), shape) or not states.size:
        wanted = f", or be shaped (components, {', '.join(map(str, shape))})" if shape else ""
        raise ValueError(f"y0 must hold one number for each component{wanted}; got the shape {states.shape}")
    return np.broadcast_to(states.reshape(len(states), -1), (len(states), math.prod(shape))).copy()


def checked_order(order: Any, dim: int, shape: tuple[int, ...], highest: float = 1.0) -> Any:
    """The order as (component, member), or as a function from a range of steps to (1 or component, step)."""
    if callable(order):

        def table(steps: range) -> Array:
            values = [order(step) for step in steps]
            try:
                return _checks.orders(values, highest).reshape(len(steps), *np.shape(order(0)) or (1,)).T
            except ValueError:
                for step, value in zip(steps, values):
                    _checks.orders(value, highest, f"order({step})")
                raise ValueError("order(step) must give the same number of values at every step") from None

        if np.shape(order(0)) not in ((), (dim,)):
            raise ValueError(f"order(step) must give a number or a list of length {dim}, got {order(0)!r}")
        return table
    orders = _checks.orders(order, highest)
    if orders.shape not in ([(), shape, (dim, *shape)] if shape else [(), (dim,)]):
        wanted = f"one for each node, shaped {shape} or {(dim, *shape)}" if shape else f"a list of length {dim}"
        raise ValueError(f"order must be a number or {wanted}; got the shape {orders.shape}")
    return np.broadcast_to(orders, (dim, *shape)).reshape(dim, -1)


def checked_bound(bound: Any) -> float:
    return math.inf if bound == math.inf else _checks.positive("bound", bound, 1e6)


def chosen_reset(reset: Any, model: Any, method: str) -> Reset | None:
    if isinstance(reset, str) and reset == "model":
        reset = model.reset if isinstance(model, Model) else None
    if not isinstance(reset, Reset | None):
        raise TypeError(f"reset must be a Reset or None, got {reset!r}")
    if reset and method == "pece":
        raise ValueError('method="pece" takes no reset, since it assumes a smooth solution; use method="l1" or iterate')
    return reset


def chosen_outputs(outputs: Any, dim: int) -> list[int]:
    if outputs is not None and (np.ndim(outputs) != 1 or not len(outputs)):
        raise ValueError(f"outputs must be a list of components, such as [0]; got {outputs!r}")
    return list(range(dim)) if outputs is None else [_checks.index("each of outputs", c, dim) for c in outputs]


def kept_steps(problem: Problem, start: float | None, every: int) -> range:
    first = 0 if start is None else math.ceil((_checks.number("save_from", start) - problem.t0) / problem.dt - 1e-6)
    if not 0 <= first <= problem.steps:
        end = problem.t0 + problem.steps * problem.dt
        raise ValueError(f"save_from must lie within the run, from {problem.t0:g} to {end:g}; got {start}")
    return range(first, problem.steps + 1, _checks.count("save_every", every))


def times(problem: Problem, steps: range) -> Array:
    t = np.arange(steps.start, steps.stop, steps.step, dtype=float)
    t *= problem.dt
    t += problem.t0
    return t


def _checked_jacobian(jac: Any, function: Function, method: str, population: Population | None) -> Any:
    if jac is None:
        return None
    if method != "l1-implicit" or population or not callable(jac):
        raise ValueError('jac must be a function jac(t, y), and serves only method="l1-implicit" without a coupling')

    def jacobian(t: float, y: Array) -> Array:
        matrix = np.atleast_2d(jac(t, y, *function.args))
        if matrix.shape != (len(y), len(y)):
            raise ValueError(f"jac must return a {len(y)}×{len(y)} matrix, got the shape {matrix.shape}")
        return matrix

    return jacobian


@contextlib.contextmanager
def progress_bar(shown: bool, total: int, unit: str) -> Iterator[Callable[[int], Any]]:
    if not shown:
        yield lambda done: None
        return
    from tqdm import tqdm

    with tqdm(total=total, unit=unit, unit_scale=True) as bar:
        yield bar.update


def _run(
    problem: Problem, kept: range, components: list[int], shape: tuple[int, ...], end: float, progress: bool
) -> Solution:
    run = Run(problem)
    variables = np.arange(problem.y0.size).reshape(problem.y0.shape)[components].ravel()
    recorder = run.recorder(variables, len(kept), kept.start, kept.step)
    with progress_bar(progress, problem.steps, "step") as report:
        for done in run.advance(problem.steps, recorder):
            report(done)
    kept = kept[: recorder.cursor[1]]
    t = times(problem, kept)
    if problem.steps in kept:
        t[-1] = end
    y = np.moveaxis(recorder.samples[: len(kept)].reshape(len(kept), len(components), *shape), 0, -1)
    spikes = run.take_spikes() if problem.reset else None
    solution = Solution(t, y, spikes[0] if spikes and not shape else spikes)
    if not run.alive:
        raise divergence(run, solution)
    return solution


def divergence(run: Run, solution: Solution) -> DivergenceError:
    problem, member = run.problem, int(np.argmax(run.state.failed[:, 0]))
    step, component = map(int, run.state.failed[member])
    time = problem.t0 + step * problem.dt
    node = f" of node {member}" if problem.coupled and run.state.members > 1 else ""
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
