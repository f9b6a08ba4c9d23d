"""The one place where the arguments of `solve`, `iterate`, `sweep` and `lyapunov` become a problem."""

import math
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy import ndarray as Array

from .. import _checks
from .._engine import adaptive, capacity, newton
from .._engine.problem import Control, Problem
from .._engine.run import storage
from .._engine.schemes import SCHEMES
from .._systems.populations import Population, SpikingNetwork
from .._systems.reset import Reset
from .._systems.system import system


def checked(
    fun: Any,
    t_span: Any,
    y0: Any,
    *,
    order: Any,
    dt: Any,
    method: Any,
    args: Any,
    reset: Any,
    save_from: Any,
    save_every: Any = 1,
    outputs: Any = None,
    bound: Any = math.inf,
    memory: Any = "fast",
    jac: Any = None,
    dy0: Any = None,
    t_eval: Any = None,
    varied: Mapping[str, Array] | None = None,
    **control: Any,
) -> Problem:
    """`varied` holds, for what differs between the runs of a sweep, a value for each run."""
    (start, end), population = _checks.span(t_span), fun if isinstance(fun, Population) else None
    method, direct = _method(method, dt, memory, population, control)
    dt, steps = (None, 0) if dt is None else _checks.grid(t_span, dt)
    varied, shape = dict(varied or {}), population.shape if population else ()
    runs, nodes = max(map(len, varied.values()), default=1), math.prod(shape)
    for name, value in (("y0", y0), ("order", order)):
        if value is None and varied and name not in varied:
            raise ValueError(f"{name} is missing: give it, or its values in over")

    starts = _starts("y0", varied.pop("y0") if "y0" in varied else _checks.finite("y0", y0)[None], shape)
    dim, highest = len(starts), 2.0 if dy0 is not None or (direct and method == "difference") else 1.0
    orders: Any
    if callable(order) and "order" not in varied:
        if method != "difference" or dy0 is not None:
            raise ValueError("order must be numbers in (0, 1]; only iterate takes a function of the step, without dy0")
        orders, distinct = _variable_order(order, dim, highest), dim
    else:
        given = _checks.orders(varied.get("order", order), highest, hint="; an order up to 2 needs dy0")
        given = given if varied.pop("order", None) is not None else given[None]
        orders, distinct = _orders(given, dim, shape), len(set(given[0].flat))
    if dt:
        working = storage(dim, nodes, distinct, steps, method), f"the state of {nodes:,} nodes", "take fewer nodes"
        capacity.require(working, (3.0 * direct * dim * nodes * steps, 'memory="direct"', 'use memory="fast"'))
    if dim * nodes > (largest := {"l1-implicit": newton.LARGEST, "radau": adaptive.LARGEST}.get(method, math.inf)):
        raise ValueError(f'"{method}" solves dense systems of up to {largest} variables, not {dim * nodes}; use "l1"')

    high = np.broadcast_to(dy0 is not None and orders > 1, (dim, nodes, runs))
    right, own_reset = system(fun, args, jac, varied, high)
    starts = np.broadcast_to(starts, high.shape)
    orders = orders if callable(orders) else np.broadcast_to(orders, high.shape)
    if dy0 is not None:
        if len(slopes := _starts("dy0", _checks.finite("dy0", dy0)[None], shape)) != dim:
            raise ValueError(
                f"dy0 must hold a slope for each of the {dim} components; those of order up to 1 are ignored"
            )
        starts = np.concatenate([starts, (slopes * high)[right.sources]])
        orders = np.concatenate([np.minimum(orders, 1), np.where(high, orders - 1, 1)[right.sources]])
    reset = _reset(own_reset if isinstance(reset, str) and reset == "model" else reset, method)
    if population:
        _checks.index("the coupling's component", population.component, dim)
        if isinstance(population, SpikingNetwork) and (reset is None or population._hold < (dt or 0)):
            raise ValueError("a SpikingNetwork needs a reset, and a step no longer than its hold")
    if jac is not None and (method not in ("l1-implicit", "radau") or population):
        raise ValueError('jac serves only the methods "radau" and "l1-implicit", without a coupling')
    if outputs is not None and (np.ndim(outputs) != 1 or not len(outputs)):
        raise ValueError(f"outputs must be a list of components, such as [0]; got {outputs!r}")

    first, every = (
        start if save_from is None else _checks.number("save_from", save_from),
        _checks.count("save_every", save_every),
    )
    kept: Any = range(math.ceil((first - start) / dt - 1e-6), steps + 1, every) if dt else ()
    if not (0 <= kept.start <= steps if dt else start <= first <= end):
        raise ValueError(f"save_from must lie within the run, from {start:g} to {end:g}; got {save_from}")
    if t_eval is not None:
        t_eval = _times(t_eval, start, end, first)[::every]
        if dt:
            places = (t_eval - start) / dt
            kept = np.unique(np.clip([np.floor(places + 1e-6), np.ceil(places - 1e-6)], 0, steps)).astype(np.int64)
    return Problem(
        right, starts, orders, method, start, end,
        bound=math.inf if bound == math.inf else _checks.positive("bound", bound, 1e6),
        reset=reset and reset._tables(dim, len(right.sources), shape, runs, dt),
        outputs=list(range(dim)) if outputs is None else [_checks.index("each of outputs", c, dim) for c in outputs],
        save_from=first, save_every=every, t_eval=t_eval,
        control=None if dt else _control(dim, right.sources, end - start, **control),
        dt=dt or 0.0, steps=steps, kept=kept, direct=direct,
    )  # fmt: skip


def _method(method: Any, dt: Any, memory: Any, population: Any, control: Mapping[str, Any]) -> tuple[str, bool]:
    """Its name, and whether the memory is direct."""
    default = "radau" if dt is None else "pece"
    method = _checks.choice("method", default if method is None else method, ["radau", *SCHEMES])
    direct = _checks.choice("memory", memory, ("fast", "direct")) == "direct"
    if dt is None and (method != "radau" or direct or population):
        what = "a population" if population else 'memory="direct"' if direct else f'method="{method}"'
        raise ValueError(f'{what} needs a dt; only method="radau" chooses its own steps, for one model or function')
    for name, value in ({'method="radau"': method == "radau" or None, **control} if dt is not None else {}).items():
        if value is not None:
            raise ValueError(f"{name} belongs to error control, which chooses its own steps: leave out either it or dt")
    return method, direct


def _control(
    dim: int,
    sources: Array,
    span: float,
    rtol: Any = None,
    atol: Any = None,
    max_step: Any = None,
    breakpoints: Any = None,
) -> Control:
    rtol = 1e-6 if rtol is None else _checks.number("rtol", rtol)
    if not 1e-13 <= rtol < 1:
        raise ValueError(
            f"rtol must lie from 1e-13, below which rounding would not let it be met, to under 1; got {rtol:g}"
        )
    absolute = _checks.finite("atol", 1e-9 if atol is None else atol)
    if absolute.shape not in ((), (dim,)) or np.any(absolute < 0):
        raise ValueError(f"atol must be a number or a list of length {dim}, and not negative; got {atol!r}")
    longest = (
        math.inf if max_step is None or max_step == math.inf else _checks.positive("max_step", max_step, span / 100)
    )
    if longest < 1e-12 * span:
        raise ValueError(f"max_step={max_step} gives {span / longest:.3g} steps; take a larger one")
    stops = _checks.finite("breakpoints", () if breakpoints is None else breakpoints).ravel()
    return Control(rtol, (absolute + np.zeros(dim))[[*range(dim), *sources]], longest, stops)


def _times(t_eval: Any, start: float, end: float, first: float) -> Array:
    t, rounding = _checks.series("t_eval", t_eval, 1), 1e-15 * max(abs(start), abs(end))
    if np.any(t[1:] < t[:-1]) or t[0] < start - rounding or t[-1] > end + rounding or t[-1] < first - rounding:
        raise ValueError(f"t_eval must rise, lie within the run from {start:g} to {end:g}, and reach any save_from")
    return np.clip(t[t >= first - rounding], start, end)


def _starts(name: str, given: Array, shape: tuple[int, ...]) -> Array:
    """From a start for each run, an array that broadcasts to (component, node, run)."""
    if given.shape[2:] not in ((), shape) or not given.size:
        wanted = f", or be shaped (components, {', '.join(map(str, shape))})" if shape else ""
        raise ValueError(f"{name} must hold one number for each component{wanted}; got the shape {given.shape[1:]}")
    return np.moveaxis(given.reshape(*(*given.shape, 1)[:2], -1).astype(float), 0, -1)


def _orders(given: Array, dim: int, shape: tuple[int, ...]) -> Array:
    """Likewise for the orders."""
    runs, own, nodes = len(given), given.shape[1:], math.prod(shape)
    if own == shape == (dim,) and np.ptp(given, axis=1).any():
        warnings.warn(
            f"a flat list of {dim} orders fits both the nodes and the components, and is read as one for each node. "
            f"Write order={[given[0].tolist()]} for that, or order={given[0][:, None].tolist()} for the components.",
            stacklevel=4,
        )
    layouts = {(): (1, 1), (dim,): (dim, 1)}
    if shape:
        layouts |= dict.fromkeys([(dim, 1), (dim, *np.ones(len(shape), int))], (dim, 1))
        layouts |= {(dim, *shape): (dim, nodes), (1, *shape): (1, nodes), shape: (1, nodes)}
    if own not in layouts:
        wanted = f", one for each node shaped {shape}, or an array shaped {(dim, *shape)}" if shape else ""
        raise ValueError(f"order must be a number or a list of length {dim}{wanted}; got the shape {own}")
    return np.moveaxis(given.reshape(runs, *layouts[own]), 0, -1)


def _variable_order(order: Callable[[int], Any], dim: int, highest: float) -> Callable[[range], Array]:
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


def _reset(reset: Any, method: str) -> Reset | None:
    if not isinstance(reset, Reset | None):
        raise TypeError(f"reset must be a Reset or None, got {reset!r}")
    if reset and reset.rule != "impulse" and method in ("pece", "radau"):
        raise ValueError(
            f'method="{method}" takes no reset with the rule "{reset.rule}", which does not converge. Give it '
            'rule="impulse", as in dataclasses.replace(model.reset, rule="impulse"), or use a dt and method="l1"'
        )
    return reset
