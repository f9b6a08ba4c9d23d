"""`solve`, `iterate` and `lyapunov`."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._core import capacity
from .._fixed_step.lyapunov import exponent
from .._systems.populations import Population
from .._systems.reset import Reset
from . import adaptive, fixed_step
from .checking import checked_problem, explains_steps
from .options import ControlOptions, SavingOptions
from .solution import Solution

Equations = Callable[..., Any] | Population  # a Model is callable
ResetChoice = Reset | Literal["model"] | None


@explains_steps
def solve(
    fun: Equations,
    t_span: ArrayLike,
    y0: ArrayLike,
    *,
    order: ArrayLike,
    dt: float | None = None,
    method: str | None = None,
    rtol: float | None = None,
    atol: ArrayLike | None = None,
    max_step: float | None = None,
    breakpoints: ArrayLike | None = None,
    t_eval: ArrayLike | None = None,
    dy0: ArrayLike | None = None,
    args: Sequence[Any] = (),
    memory: str = "fast",
    reset: ResetChoice = "model",
    jac: Any = None,
    save_every: int = 1,
    save_from: float | None = None,
    outputs: Sequence[int] | None = None,
    bound: float = math.inf,
    progress: bool = False,
) -> Solution:
    """Solve the Caputo differential equation D^α y = fun(t, y), with its whole memory, at a constant cost per step.

    Without `dt` the steps are chosen to meet a tolerance. With `dt` they are fixed, and the error is not controlled.

    Parameters
    ----------
    fun : Model, function or population
        The right-hand side. A function is called as fun(t, y, *args). Models and `numba.njit` functions run compiled;
        any other callable runs as plain Python. A population needs a `dt`.
    t_span : (float, float)
        The first and the last time. The memory begins at the first.
    y0 : array_like
        The initial value of each component. For a population it may also be shaped (component, *nodes).
    order : float or array_like
        α in (0, 1], or one for each component. For a population also one for each node, or (component, *nodes).
    dt : float, optional
        A fixed step, which must divide `t_span`.
    method : str, optional
        Without `dt` it is "radau", a collocation of high order for up to 200 variables, which suits stiff problems too.
        With `dt` it is "pece" (the default), "l1" (explicit), "l1-sequential" (as "l1", but the components move one
        after another, each from the newest values), "l1-implicit" (for stiff problems) or "difference" (the map of
        `iterate`).
    rtol : float, optional
        Without `dt`: each step's error is kept below atol + rtol·|y|. The default is 1e-6. A whole run's error can
        be larger: over 2000 ms of the Pinsky-Rinzel model at order 0.95, it is 110 times the default tolerance.
    atol : float or array_like, optional
        One number, or one for each component. The default is 1e-9; lower it for a variable that stays below 1e-3, such
        as a concentration in mol/L.
    max_step : float, optional
        Without `dt`: the longest step. Whatever lasts a fifth of it is noticed. By default it is 1/200 of the span.
        It is unlimited for a smooth model that does not read the time, and whose variables all act on each other.
    breakpoints : array_like, optional
        Without `dt`: times at which `fun` jumps, or a brief input begins. A model's switches are found without this.
    t_eval : array_like, optional
        The times to save. By default they are those of the steps, or without `dt` of the eight nodes of each step.
    dy0 : array_like, optional
        The slopes at the start, which allow orders up to 2. Those of components of order up to 1 are ignored.
    args : tuple
        Further arguments of a function `fun`, and of `jac`.
    memory : {"fast", "direct"}
        "fast" keeps the memory as sums of exponentials. "direct" needs a `dt`, and takes the plain sum over all earlier
        steps as a check; its cost is quadratic.
    reset : Reset, "model" or None
        By default the model's own. Below order 1, "radau" and "pece" take only a reset with rule="impulse".
    jac : function or matrix, optional
        For the implicit methods, the Jacobian of a function `fun`: jac(t, y, *args) or a matrix, dense or sparse. By
        default it is found by differences. A model needs none.
    save_every : int
        Keep only every k-th state.
    save_from : float, optional
        Keep only the states from this time on.
    outputs : sequence of int, optional
        Keep only these components.
    bound : float
        A magnitude beyond which the run counts as diverged.
    progress : bool
        Whether to show a progress bar.

    Returns
    -------
    Solution
        The times `t`, the states `y` as (component, time), and with a reset the times of the `spikes`.

    Raises
    ------
    DivergenceError
        If the run leaves the finite numbers or its bound, or its steps collapse. It holds the solution so far.

    Warns
    -----
    RuntimeWarning
        If a fixed step is so long that the scheme is unstable. Without `dt`, if the answer depends on something below
        the tolerance: an oscillation that grows again after a slow passage through a Hopf point, or a threshold that
        is only approached.

    Notes
    -----
    Without `dt`, no stimulus that lasts a thousandth of the span is missed. In a `Model`, every switch in time is found
    too, however short the pulse: each comparison, `%`, rounding, `abs`, `minimum`, `maximum` or `np.interp` of an
    expression of time. For any other pulse that is shorter, give `breakpoints` or `max_step`.

    Without `dt`, a function is also called at trial states. An error that it raises there only shortens the step, and
    is passed on if no step can avoid it.

    Examples
    --------
    Relaxation at order 1/2 has the solution exp(t)·erfc(√t).

    >>> import fracneuro as fn
    >>> sol = fn.solve(lambda t, y: -y, (0, 4), [1], order=0.5, t_eval=[1, 4])
    >>> sol.y.round(5)
    array([[0.42758, 0.2554 ]])
    """
    problem = checked_problem(
        fun,
        t_span,
        y0,
        order=order,
        dy0=dy0,
        dt=dt,
        method=method,
        memory=memory,
        args=args,
        jac=jac,
        reset=reset,
        bound=bound,
        control=ControlOptions(rtol=rtol, atol=atol, max_step=max_step, breakpoints=breakpoints),
        saving=SavingOptions(save_from=save_from, save_every=save_every, outputs=outputs, t_eval=t_eval),
    )
    if problem.control:
        return adaptive.solved(problem, progress)
    return fixed_step.solved(problem, progress)


def iterate(
    fun: Equations,
    y0: ArrayLike,
    *,
    order: ArrayLike | Callable[[int], ArrayLike],
    steps: int,
    h: float = 1.0,
    **options: Any,
) -> Solution:
    """Iterate a fractional map: the Caputo difference equation Δ^q y = fun(t, y), at the times t = n·h.

    Its solution is y_{n+1} = y_0 + Σ_{j=0..n} g_{n−j}·h^q·fun(t_j, y_j), with g_m = Γ(m+q)/(Γ(q)·Γ(m+1)). At order 1
    that is y_{n+1} = y_n + h·fun(t_n, y_n). So `fun` gives the increment, and not the next state.

    Parameters
    ----------
    fun : Model, function or population
        The right-hand side, as in `solve`.
    y0 : array_like
        The initial value of each component.
    order : float, array_like or function
        q in (0, 1], or one for each component; with memory="direct" it may go up to 2. A function of the step's number
        j gives a variable order: term j of the sum then keeps the order q(j) for good.
    steps : int
        How many steps to take.
    h : float
        The length of a step.
    **options
        Those of `solve`: args, memory, reset, save_every, save_from, outputs, bound and progress.

    Returns
    -------
    Solution
        As from `solve`, with the start and every step.

    Examples
    --------
    A constant increment adds up more slowly below order 1.

    >>> import fracneuro as fn
    >>> fn.iterate(lambda t, y: 1.0, [0], order=1, steps=3).y
    array([[0., 1., 2., 3.]])
    >>> fn.iterate(lambda t, y: 1.0, [0], order=0.5, steps=3).y
    array([[0.   , 1.   , 1.5  , 1.875]])
    """
    t_span = (0.0, _checks.count("steps", steps) * _checks.positive("h", h, 1))
    return solve(fun, t_span, y0, order=order, dt=h, method="difference", **options)  # type: ignore[arg-type]


@explains_steps
def lyapunov(
    fun: Equations,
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
    """The largest Lyapunov exponent: the rate at which two nearby orbits part. A positive one is a sign of chaos.

    Parameters
    ----------
    fun, t_span, y0, order, dy0, args, reset
        As in `solve`.
    dt : float
        The fixed step, which is required.
    method : str, optional
        As in `solve`. A map needs method="difference", with its h as `dt`.
    save_from : float, optional
        The exponent is measured from this time on, which leaves out a transient.

    Returns
    -------
    float
        The exponent, per unit of time. It is −inf, with a warning, if the two orbits merge, as they do in rounding when
        one step contracts by more than about 1e7.

    Notes
    -----
    A twin orbit starts about 1e-8 of each variable's range away, so units and offsets do not matter. When the distance
    has changed tenfold it is scaled back, as in Benettin et al. (1976). So is the difference of the two whole memories;
    restarting the memory instead would measure another system. The exponent is the least-squares slope of the logarithm
    of the distance. Resets are timed within the step, since on the grid a spike loses its timing and regular firing
    looks chaotic. A `SpikingNetwork` holds its input over whole steps, so its exponent is that for the spikes as given.

    Below order 1 perturbations die out as a power of time, so stable orbits give about 0, not a negative number. Check
    a positive exponent at half the step, and that the orbit is irregular: a slow escape from a plateau gives one too.

    Examples
    --------
    The logistic map y → 4y(1 − y) has the exponent ln 2.

    >>> import fracneuro as fn
    >>> def increment(t, y):
    ...     return 4 * y * (1 - y) - y
    >>> round(fn.lyapunov(increment, (0, 2000), [0.3], order=1, dt=1, method="difference"), 2)
    0.69
    """
    if dt is None:
        raise ValueError("lyapunov needs a dt, since its twin orbits must take the same steps")
    saving = SavingOptions(save_from=save_from)
    problem = checked_problem(
        fun, t_span, y0, order=order, dy0=dy0, dt=dt, method=method, args=args, reset=reset, saving=saving
    )
    exponent.require_measurable(problem)
    purpose = f"the orbits of {problem.nodes:,} nodes and their twins"
    capacity.require(capacity.Need(exponent.floats_of_exponent(problem), purpose, "take fewer nodes"))
    run = exponent.run_with_twins(problem)
    start = problem.y0[problem.saving.outputs]
    fixed_step.report_trouble(run, fixed_step.solution_of(problem, np.array([problem.t0]), start, None))
    rate = float(exponent.exponents(run)[0])
    if rate == -math.inf:
        fixed_step.warn_of_merging()
    return rate
