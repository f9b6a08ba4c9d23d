"""The one place where the arguments of `solve`, `iterate`, `sweep` and `lyapunov` become a problem."""

import math
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy import ndarray as Array

from .. import _checks
from .._engine import capacity
from .._engine.problem import Problem
from .._engine.run import storage
from .._engine.schemes import SCHEMES
from .._systems.populations import Population, SpikingNetwork
from .._systems.reset import Reset
from .._systems.system import system

_LARGEST_IMPLICIT = 2000  # variables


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
    varied: Mapping[str, Array] | None = None,
) -> Problem:
    """`varied` holds, for what differs between the runs of a sweep, a value for each run."""
    start, end, steps = _checks.grid(t_span, dt)
    _checks.choice("method", method, SCHEMES)
    direct = _checks.choice("memory", memory, ("fast", "direct")) == "direct"
    population = fun if isinstance(fun, Population) else None
    shape = population.shape if population else ()
    varied = dict(varied or {})
    runs, nodes = max(map(len, varied.values()), default=1), math.prod(shape)
    for name, value in (("y0", y0), ("order", order)):
        if value is None and varied and name not in varied:
            raise ValueError(f"{name} is missing: give it, or its values in over")

    starts = _starts(varied.pop("y0") if "y0" in varied else _checks.finite("y0", y0)[None], shape)
    dim, highest = len(starts), 2.0 if direct and method == "difference" else 1.0
    orders: Any
    if callable(order) and "order" not in varied:
        if method != "difference":
            raise ValueError("order must be numbers in (0, 1]; only iterate takes a function of the step")
        orders, distinct = _variable_order(order, dim, highest), dim
    else:
        given = (
            _checks.orders(varied.pop("order"), highest) if "order" in varied else _checks.orders(order, highest)[None]
        )
        orders, distinct = _orders(given, dim, shape), np.unique(given[0]).size
    working = storage(dim, nodes, distinct, steps, method), f"the state of {nodes:,} nodes", "take fewer nodes"
    capacity.require(working, (3.0 * direct * dim * nodes * steps, 'memory="direct"', 'use memory="fast"'))
    if method == "l1-implicit" and dim * nodes > _LARGEST_IMPLICIT:
        limit = f"dense systems of up to {_LARGEST_IMPLICIT} variables"
        raise ValueError(f'"l1-implicit" solves {limit}, not {dim * nodes}; use "l1"')

    right, own_reset = system(fun, args, jac, dim, varied, runs)
    reset = _reset(own_reset if isinstance(reset, str) and reset == "model" else reset, method)
    if population:
        _checks.index("the coupling's component", population.component, dim)
        if isinstance(population, SpikingNetwork) and (reset is None or population._hold < dt):
            raise ValueError("a SpikingNetwork needs a reset, and a step no longer than its hold")
    if jac is not None and (method != "l1-implicit" or population or not callable(jac)):
        raise ValueError('jac must be a function jac(t, y), and serves only method="l1-implicit" without a coupling')

    first = 0 if save_from is None else math.ceil((_checks.number("save_from", save_from) - start) / dt - 1e-6)
    if not 0 <= first <= steps:
        raise ValueError(f"save_from must lie within the run, from {start:g} to {end:g}; got {save_from}")
    if outputs is not None and (np.ndim(outputs) != 1 or not len(outputs)):
        raise ValueError(f"outputs must be a list of components, such as [0]; got {outputs!r}")
    return Problem(
        system=right,
        y0=np.broadcast_to(starts, (dim, nodes, runs)),
        order=orders if callable(orders) else np.broadcast_to(orders, (dim, nodes, runs)),
        method=method,
        t0=start,
        end=end,
        dt=float(dt),
        steps=steps,
        bound=math.inf if bound == math.inf else _checks.positive("bound", bound, 1e6),
        direct=direct,
        reset=reset and reset._tables(dim, shape, runs),
        kept=range(first, steps + 1, _checks.count("save_every", save_every)),
        outputs=list(range(dim)) if outputs is None else [_checks.index("each of outputs", c, dim) for c in outputs],
    )


def _starts(given: Array, shape: tuple[int, ...]) -> Array:
    """From a start for each run, an array that broadcasts to (component, node, run)."""
    if given.shape[2:] not in ((), shape) or not given.size:
        wanted = f", or be shaped (components, {', '.join(map(str, shape))})" if shape else ""
        raise ValueError(f"y0 must hold one number for each component{wanted}; got the shape {given.shape[1:]}")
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
    if reset and method == "pece":
        raise ValueError('method="pece" takes no reset, since it assumes a smooth solution; use method="l1" or iterate')
    return reset
