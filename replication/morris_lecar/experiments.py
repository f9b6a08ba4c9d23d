"""The paper's simulations."""

import dataclasses
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

import fracneuro as fn
from fracneuro.models import MorrisLecar, SlowFastMorrisLecar

from ..compute import experiment, parallel, sweep
from .reading import Setup

PLANAR = {
    "I": MorrisLecar(),
    "II": MorrisLecar(current=45),
    "III": MorrisLecar(current=100, g_ca=4.4, v3=2, v4=30, phi=0.04),
}
SLOW_FAST = {
    "I": SlowFastMorrisLecar(),
    "II": SlowFastMorrisLecar(g_ca=1.36, v4=0.16, v0=0.1),
    "III": SlowFastMorrisLecar(v4=0.05, mu=0.005, v0=0.1),
}
# The panels of Fig. 3; of Fig. 4, with each order's duration; and of Figs 5 and 6.
PLANAR_ORDERS = {"I": (1, 0.85, 0.83, 0.8, 0.75), "II": (1, 0.84, 0.82, 0.8, 0.75), "III": (1, 0.86, 0.85, 0.84, 0.81)}
SLOW_FAST_ORDERS: dict[str, dict[float, int]] = {
    "I": {1: 3000, 0.9: 6000, 0.8: 40_000, 0.7: 150_000},
    "II": {1: 1000, 0.95: 1000, 0.75: 3000, 0.5: 30_000},
    "III": {1: 3000, 0.98: 3000, 0.8: 3000, 0.6: 200_000},
}
COUPLINGS = {"I": (0.0001, 0.01, 0.08, 1), "II": (0.0001, 0.05, 0.08, 1), "III": (0.0001, 0.01, 0.5, 1)}
POPULATION_ORDERS = {"I": (1, 0.75), "II": (1, 0.75), "III": (0.86, 0.81)}
POPULATIONS = np.s_[:60], np.s_[60:]
STARTS = (0, 0), (-20, 0.1), (-60, 0)


def _tolerance(setup: Setup, length: float, spacing: float, first: float = 0) -> dict[str, Any]:
    rtol = 1e-9 / setup.refine**6
    return {"rtol": rtol, "atol": rtol / 1000, "t_eval": first + np.linspace(0, length, round(length / spacing) + 1)}


def _stretched(setup: Setup, duration: float) -> int:
    return 10 * max(1, round(setup.stretch * duration / 10))


@experiment
def branch(order: float) -> Any:
    return fn.branch(PLANAR["I"], "current", (-30, 150), fn.equilibria(PLANAR["I"])[0].y, order=order)


@experiment
def cycles(setup: Setup, direction: int = -1) -> np.ndarray:
    """Rows of the current and the least and greatest u. In reversed time, an unstable cycle in the plane attracts."""
    backwards = dataclasses.replace(
        PLANAR["I"], capacitance=direction * PLANAR["I"].capacitance, phi=direction * PLANAR["I"].phi
    )
    currents = np.arange(98, 118, 0.25)
    upper = fn.branch(backwards, "current", (0, 120), fn.equilibria(backwards)[-1].y)
    near = upper.y[0] > 0
    starts = np.transpose([np.interp(currents, upper.values[near], y) for y in upper.y[:, near]]) + np.array([0.5, 0])
    found = sweep(
        backwards,
        (0, 20_000),
        over={("current", "y0"): (currents, starts)},
        measure={"low": lambda run: run.y[0].min(), "high": lambda run: run.y[0].max()},
        order=1,
        **(_tolerance(setup, 200, 0.05, 19_800) if setup.converge else {"dt": 0.05, "save_from": 19_800}),
        bound=100,
    )
    return np.array([currents, found["low"], found["high"]])[:, ~found.diverged]


@experiment
def planar(setup: Setup, name: str, order: float, dt: float = 0.1) -> Any:
    end = _stretched(setup, 20_000 if name == "I" else 8000)
    options = _tolerance(setup, end, 0.1) if setup.converge else {"dt": dt, "method": "l1"}
    return fn.solve(PLANAR[name], (0, end), (setup.start_u, setup.start_v), order=order, **options)


def slow_fast_end(setup: Setup, name: str, order: float) -> int:
    return _stretched(setup, SLOW_FAST_ORDERS[name][order])


@experiment
def slow_fast(setup: Setup, name: str, order: float) -> Any:
    """u alone. A run that diverges ends early."""
    y0, end = (
        (setup.slow_fast_start_u, setup.slow_fast_start_v, setup.slow_fast_start_w),
        slow_fast_end(setup, name, order),
    )
    dt, spacing = 0.1 if name == "II" else setup.slow_fast_dt, 10 if order == 0.6 else 0.1
    fixed = {"dt": dt, "method": "l1", "save_every": round(spacing / dt)}
    options: Any = _tolerance(setup, end, spacing) if setup.converge else fixed
    try:
        return fn.solve(SLOW_FAST[name], (0, end), y0, order=order, outputs=[0], bound=10, **options)
    except fn.DivergenceError as error:
        return error.solution


def _coupled(setup: Setup, name: str, strength: float, graph: Any, y0: Any, order: Any, normalise: bool) -> Any:
    strength /= PLANAR[name].capacitance if setup.printed_coupling else 1
    nodes = fn.Network(PLANAR[name], graph, strength=strength, normalise=normalise)
    end = 2 * math.ceil(max(setup.network_duration, 4000 if name == "I" else 20) / 2)
    dt, method = (setup.step(0.05), "pece") if setup.converge else (0.1, "l1")
    y0 = np.transpose(np.transpose(y0) + np.array([setup.start_u, setup.start_v]))
    return fn.solve(nodes, (0, end), y0, order=order, dt=dt, method=method, save_every=round(2 / dt), outputs=[0])


@experiment
def network(setup: Setup, name: str, strength: float) -> Any:
    """100 nodes on an Erdős-Rényi graph: 60 of order α, then 40 of order β."""
    random = np.random.default_rng(setup.seed)
    edges = np.triu(random.random((100, 100)) < 7 / 99, 1)
    y0 = [setup.start_spread * random.uniform(-1, 1, 100), random.uniform(0, 0.1, 100)]
    orders = np.repeat(POPULATION_ORDERS[name], [60, 40])
    return _coupled(setup, name, strength, edges | edges.T, y0, orders, not setup.summed_coupling)


def networks(setup: Setup, name: str, strengths: Sequence[float]) -> list[Any]:
    return parallel(lambda strength: network(setup, name, strength), strengths)


@experiment
def reduced(setup: Setup, name: str, strength: float) -> Any:
    """One node for each population, each feeling the other in proportion to its size."""
    strength *= 7 if setup.summed_coupling else 1
    return _coupled(setup, name, strength, [[0, 0.4], [0.6, 0]], (0, 0.05), [POPULATION_ORDERS[name]], False)
