"""`solve` and `iterate`."""

import math
from collections.abc import Callable, Sequence
from typing import Any, Literal

from numpy.typing import ArrayLike

from .. import _checks
from .._systems.reset import Reset
from .checking import checked
from .running import solved
from .solution import Solution

ResetChoice = Reset | Literal["model"] | None


def solve(
    fun: Any,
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
    """Solve the Caputo equation D^α y = fun(t, y, *args) from y0, with the whole memory, at constant cost per step.

    fun: a `Model`, a function or a population. Models and `numba.njit` functions run compiled; any other callable runs
        as plain Python.
    order: α in (0, 1], or one for each component. In a population also one for each node, or (component, *nodes).
    dy0: the slopes at the start, which allow orders up to 2. Those of components of order up to 1 are ignored.
    dt: a fixed step, which must divide `t_span`. Without one the steps follow from the tolerances.
    method: without dt "radau", a collocation of high order, for stiff problems too, of up to 200 variables. With dt
        "pece" (the default), "l1" (explicit), "l1-implicit" (for stiff problems) or "difference" (that of `iterate`).
    rtol, atol: each step's error is kept below atol + rtol·|y|; by default 1e-6 and 1e-9. atol may be a list.
    max_step, breakpoints: the longest step, and times at which fun jumps. Without them a short pulse can be missed. A
        model's comparisons of t with a number, and the times of its np.interp, are breakpoints by themselves.
    t_eval: the times to save. By default those of the steps, or without dt of their nodes, which are dense.
    memory: "fast" (sums of exponentials), or with dt "direct" (the quadratic sum, to check it).
    reset: a `Reset`, or None for none. By default the model's own. "radau" and "pece" take only rule="impulse".
    jac: for the implicit methods, a function's Jacobian: jac(t, y, *args) or a matrix, dense or sparse. By default it
        is found by differences. A model's is exact.
    save_every, save_from, outputs: keep every k-th state, from this time on, and only these components.
    bound: a magnitude beyond which the run counts as diverged.

    Raises `DivergenceError`, with the solution so far, if the run leaves the finite numbers or its steps collapse.
    Warns if a fixed step is unstable.
    """
    problem = checked(
        fun, t_span, y0, order=order, dt=dt, method=method, args=args, memory=memory, reset=reset, jac=jac,
        save_every=save_every, save_from=save_from, outputs=outputs, bound=bound, dy0=dy0, t_eval=t_eval,
        rtol=rtol, atol=atol, max_step=max_step, breakpoints=breakpoints,
    )  # fmt: skip
    return solved(problem, progress)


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
