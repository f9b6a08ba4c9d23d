"""The paper's models and stated values, and our simulations of them."""

import dataclasses
import math
import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

import fracneuro as fn
from fracneuro.models import MorrisLecar, SlowFastMorrisLecar

from ..claims import Case
from ..compute import experiment, parallel, sweep
from ..report.numbers import number, scientific
from .measures import BOUND, NetworkRun, SlowFastRun
from .settings import COARSE_SPACING, STATED_STEP, Setup

# Most fractional runs of the 3D model pass slowly through a Hopf point, and the solver rightly warns that their timing
# depends on its tolerance. The article says so under Figure 4, and the audit refines each converged result.
warnings.filterwarnings("ignore", ".*growing from a size below the tolerance", RuntimeWarning, __name__)

# The paper's parameter sets: of the two-variable (planar) model, and of the slow-fast one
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

# The panels of the paper's figures
BRANCH_ORDERS = (1, 0.85, 0.75)  # Fig. 1b
ORBIT_ORDERS = (1, 0.85, 0.83, 0.8, 0.78)  # Fig. 2
PLANAR_ORDERS = {  # Fig. 3
    "I": (1, 0.85, 0.83, 0.8, 0.75),
    "II": (1, 0.84, 0.82, 0.8, 0.75),
    "III": (1, 0.86, 0.85, 0.84, 0.81),
}
SLOW_FAST_ORDERS = {"I": (1, 0.9, 0.8, 0.7), "II": (1, 0.95, 0.75, 0.5), "III": (1, 0.98, 0.8, 0.6)}  # Fig. 4
COUPLINGS = {"I": (0.0001, 0.01, 0.08, 1), "II": (0.0001, 0.05, 0.08, 1), "III": (0.0001, 0.01, 0.5, 1)}  # Figs 5, 6
POPULATION_ORDERS = {"I": (1, 0.75), "II": (1, 0.75), "III": (0.86, 0.81)}  # α and β

# Our durations, in ms except for the slow-fast model
PLANAR_DURATIONS = {"I": 20_000, "II": 8000, "III": 8000}
LONG_DURATIONS = {"I": 500_000, "II": 50_000, "III": 1_000_000}  # for the memory of the initial condition to fade
SLOW_FAST_DURATIONS = {  # one for each of SLOW_FAST_ORDERS
    "I": (3000, 6000, 40_000, 150_000),
    "II": (1000, 1000, 3000, 30_000),
    "III": (3000, 3000, 3000, 100_000),
}
SHORTEST_NETWORK_DURATIONS = {"I": 6000, "II": 20, "III": 20}  # Set I takes about 1.4 s from burst to burst

CREEPING_SPACING = 10  # between the saved samples of a run of the slow-fast model that only creeps to rest

BRANCH_CURRENTS = (-30, 150)  # µA/cm², the ends of Fig. 1

# The search for the unstable cycle of Fig. 1a
CYCLE_CURRENTS = (98, 118)  # µA/cm², from just above the Hopf point
CURRENT_SPACING = 0.25  # µA/cm²
CYCLE_BOUND = 100  # mV; an orbit that leaves it has found no cycle


class Graph(NamedTuple):
    """An Erdős-Rényi graph, whose first `alpha_count` nodes have the order α and the others β."""

    nodes: int
    alpha_count: int
    mean_degree: float


GRAPH = Graph(nodes=100, alpha_count=60, mean_degree=7)


def _differences(model: fn.Model, other: fn.Model) -> dict[str, float]:
    """The constants of `model` that differ from those of `other`."""
    return {name: value for name, value in vars(model).items() if value != getattr(other, name)}


def _nearest_set(model: fn.Model) -> tuple[str, dict[str, float]]:
    """The name of the paper's parameter set that has most in common with a model, and what differs."""
    sets = PLANAR if isinstance(model, MorrisLecar) else SLOW_FAST
    differences = {name: _differences(model, each) for name, each in sets.items()}
    name = min(differences, key=lambda name: len(differences[name]))
    return name, differences[name]


def set_name(model: fn.Model) -> str:
    """For a title: "Set II", or "changed Set I"."""
    name, differences = _nearest_set(model)
    return f"changed Set {name}" if differences else f"Set {name}"


def described(model: fn.Model) -> str:
    """For a caption: "Set II (current 45)", or "changed Set I (current 40, g_k 9)"."""
    _, constants = _nearest_set(model)
    if isinstance(model, MorrisLecar):
        constants = {"current": model.current} | constants
    values = ", ".join(f"{name} {number(value)}" for name, value in constants.items())
    return f"{set_name(model)} ({values})" if values else set_name(model)


def slow_fast_duration(name: str, order: float) -> int:
    """That of a parameter set's panel in Fig. 4. Between two panels it is that of the lower order, which is slower."""
    for panel_order, duration in zip(SLOW_FAST_ORDERS[name], SLOW_FAST_DURATIONS[name]):
        if panel_order <= order:
            return duration
    return SLOW_FAST_DURATIONS[name][-1]


def slow_fast_spacing(model: SlowFastMorrisLecar, order: float) -> float:
    """The time between the samples of a panel of Fig. 4. In the last panel, Set III only creeps to rest."""
    is_creeping = model == SLOW_FAST["III"] and order <= SLOW_FAST_ORDERS["III"][-1]
    return CREEPING_SPACING if is_creeping else STATED_STEP


def network_duration(setup: Setup, name: str) -> float:
    """That of a parameter set's panels in Figs 5 and 6."""
    return max(setup.network_duration, SHORTEST_NETWORK_DURATIONS[name])


# The numerical schemes, as options of fn.solve

TOLERANCE = 1e-9  # relative, of the error-controlled solver
PREDICTOR_CORRECTOR_STEP = 0.05  # for networks, where error control would be too expensive
ERROR_CONTROL = Case(f"Error control (tolerance {scientific(TOLERANCE)})", converge=True)
PREDICTOR_CORRECTOR = Case(f"A predictor-corrector method at the step {PREDICTOR_CORRECTOR_STEP}", converge=True)


def _papers_scheme(setup: Setup, dt: float, implicit: bool, spacing: float) -> dict[str, Any]:
    """Every run that follows the paper's method gets its scheme here."""
    if implicit:
        return _fixed_step("l1-implicit", dt, spacing)
    return _fixed_step("l1-sequential" if setup.sequential else "l1", dt, spacing)


def _planar_scheme(setup: Setup, spacing: float) -> dict[str, Any]:
    """For the two-variable model, alone or in a network."""
    return _papers_scheme(setup, setup.planar_dt, setup.planar_implicit, spacing)


def _fixed_step(method: str, dt: float, spacing: float) -> dict[str, Any]:
    return {"method": method, "dt": dt, "save_every": max(1, round(spacing / dt))}


def tolerance(setup: Setup) -> float:
    """Of the error-controlled solver. Where the audit would halve a step, this is divided by 64."""
    return TOLERANCE / setup.refine**6


def _error_control(setup: Setup, end: float, spacing: float, first: float = 0) -> dict[str, Any]:
    """With samples from `first` to `end`."""
    length = end - first
    times = first + np.linspace(0, length, round(length / spacing) + 1)
    return {"rtol": tolerance(setup), "atol": tolerance(setup) / 1000, "t_eval": times}


# Settings and initial conditions


def with_initial_condition(setup: Setup, u: float = 0, steady_gate: bool = False) -> Setup:
    """For a claim that fixes the initial condition of the two-variable model. The default is the main one."""
    return setup.but(start_u=u, start_v=0, steady_gate=steady_gate)


def as_in_figure_3(setup: Setup) -> Setup:
    """With our main initial condition and durations, for a claim that needs only one example."""
    return with_initial_condition(setup).but(stretch=1)


def as_printed(setup: Setup) -> Setup:
    """With the coupling of (11) and (12), and not our repair."""
    return setup.but(printed_coupling=True, summed_coupling=False)


def _steady_state(u: float | np.ndarray, midpoint: float, width: float) -> np.ndarray:
    return (1 + np.tanh((u - midpoint) / width)) / 2


def planar_initial_condition(setup: Setup, model: MorrisLecar, offset: float | np.ndarray = 0.0) -> np.ndarray:
    """(u, v) of one neuron, or of a node for each `offset` of the voltage."""
    u = setup.start_u + offset
    v = np.full(np.shape(u), float(setup.start_v))
    if setup.steady_gate:
        v += _steady_state(u, model.v3, model.v4)
    return np.array([u, v])


def slow_fast_initial_condition(setup: Setup, model: SlowFastMorrisLecar) -> np.ndarray:
    u = setup.slow_fast_start_u
    v = setup.slow_fast_start_v
    w = setup.slow_fast_start_w
    if setup.slow_fast_steady_gate:
        v += float(_steady_state(u, model.v3 - w, model.v4))
    return np.array([u, v, w])


def _stretched(setup: Setup, duration: float) -> int:
    """The duration times the setup's `stretch`, to a multiple of 10, so that the last sample falls on the end."""
    return 10 * max(1, round(setup.stretch * duration / 10))


# Equilibria, and orbits near them


@experiment
def branch(model: MorrisLecar, order: float, currents: tuple[float, float] = BRANCH_CURRENTS) -> fn.Branch:
    """The equilibria against the current, between two `currents`."""
    within = dataclasses.replace(model, current=float(np.clip(model.current, *currents)))
    return fn.branch(within, "current", currents, fn.equilibria(within)[0].y, order=order)


class CycleExtremes(NamedTuple):
    """The least and the greatest u of the last 200 ms, at each current whose orbit stays bounded."""

    currents: np.ndarray
    low: np.ndarray
    high: np.ndarray


@experiment
def unstable_cycles(
    setup: Setup,
    model: MorrisLecar,
    between: tuple[float, float] = CYCLE_CURRENTS,
    duration: float = 20_000,
    direction: int = -1,
) -> CycleExtremes:
    """Orbits of order 1 from beside the upper equilibrium. In reversed time an unstable cycle in the plane attracts."""
    backwards = dataclasses.replace(model, capacitance=direction * model.capacitance, phi=direction * model.phi)
    currents = np.arange(*between, CURRENT_SPACING)
    covered = (0, 120, model.current, *between)  # the branch must reach the model's own current too
    curve = fn.branch(backwards, "current", (min(covered), max(covered)), fn.equilibria(backwards)[-1].y)
    is_upper = curve.y[0] > max((fold.y[0] for fold in curve.folds), default=-np.inf)
    equilibria = np.transpose([np.interp(currents, curve.values[is_upper], y) for y in curve.y[:, is_upper]])
    initial_conditions = equilibria + np.array([0.5, 0])

    dt = 0.05
    first = duration - 200
    options = _error_control(setup, duration, dt, first) if setup.converge else {"dt": dt, "save_from": first}
    found = sweep(
        backwards,
        (0, duration),
        over={("current", "y0"): (currents, initial_conditions)},
        measure={"low": lambda run: run.y[0].min(), "high": lambda run: run.y[0].max()},
        order=1,
        bound=CYCLE_BOUND,
        **options,
    )
    is_bounded = ~found.diverged
    return CycleExtremes(currents[is_bounded], found["low"][is_bounded], found["high"][is_bounded])


@experiment
def displaced_from_rest(
    model: SlowFastMorrisLecar, order: float, duration: float, displacement: float, kept_share: float
) -> np.ndarray:
    """u in the last `kept_share` of a run with error control, which begins `displacement` above the equilibrium."""
    y0 = fn.equilibria(model)[-1].y + np.array([displacement, 0, 0])
    first = (1 - kept_share) * duration
    times = np.linspace(first, duration, round(duration - first) + 1)
    return fn.solve(model, (0, duration), y0, order=order, t_eval=times).y[0]


# One neuron of the two-variable model


@experiment
def planar(setup: Setup, model: MorrisLecar, order: float, duration: float) -> fn.Solution:
    """A run of `duration` times the setup's `stretch`."""
    end = _stretched(setup, duration)
    if setup.converge:
        options = _error_control(setup, end, spacing=STATED_STEP)
    else:
        options = _planar_scheme(setup, spacing=STATED_STEP)
    return fn.solve(model, (0, end), planar_initial_condition(setup, model), order=order, **options)


@experiment
def long_planar(setup: Setup, model: MorrisLecar, order: float, duration: float) -> fn.Solution:
    """u alone, with error control and few samples, to show the lasting firing of the equations."""
    options = _error_control(setup, duration, COARSE_SPACING)
    return fn.solve(model, (0, duration), planar_initial_condition(setup, model), order=order, outputs=[0], **options)


@experiment
def without_memory(setup: Setup, model: MorrisLecar, order: float, duration: float) -> fn.Solution:
    """`planar` without the sums of the paper's (16) and (17): Euler's method, with dt^α·Γ(2 − α) in place of dt."""
    dt = setup.planar_dt
    rate = dt ** (order - 1) * math.gamma(2 - order)
    rescaled = dataclasses.replace(model, capacitance=model.capacitance / rate, phi=model.phi * rate)
    end = _stretched(setup, duration)
    options = _error_control(setup, end, spacing=1) if setup.converge else _planar_scheme(setup, spacing=1)
    return fn.solve(rescaled, (0, end), planar_initial_condition(setup, model), order=1, **options)


# One neuron of the slow-fast model


@experiment
def slow_fast(
    setup: Setup, model: SlowFastMorrisLecar, order: float, duration: float, spacing: float = STATED_STEP
) -> SlowFastRun:
    """A run of `duration` times the setup's `stretch`."""
    y0 = slow_fast_initial_condition(setup, model)
    end = _stretched(setup, duration)
    if setup.converge:
        options = _error_control(setup, end, spacing)
    else:
        options = _papers_scheme(setup, setup.slow_fast_dt, setup.slow_fast_implicit, spacing)
    with warnings.catch_warnings():
        # Near rest the gate of Sets I and III is stiff, and the solver rightly warns of the zigzag that ML25 reports.
        warnings.filterwarnings("ignore", "the step is too long", RuntimeWarning)
        return _solve_slow_fast(model, order, end, y0, options)


def _solve_slow_fast(
    model: SlowFastMorrisLecar, order: float, end: float, y0: np.ndarray, options: dict[str, Any]
) -> SlowFastRun:
    """Up to `end`, or until it diverges."""
    has_diverged = False
    try:
        solution = fn.solve(model, (0, end), y0, order=order, outputs=[0, 1], bound=BOUND, **options)
    except fn.DivergenceError as error:
        solution = error.solution
        has_diverged = True
    u, v = solution.y
    return SlowFastRun(solution.t, u, v, end, has_diverged)


@experiment
def slow_fast_rescaled(setup: Setup, model: SlowFastMorrisLecar, order: float, duration: float) -> SlowFastRun:
    """The model at order 1, with the time constants of `order`: D^α x = −k·x decays on the scale k^(−1/α)."""
    rescaled = dataclasses.replace(
        model,
        capacitance=model.capacitance ** (1 / order),
        phi=model.phi ** (1 / order),
        mu=model.mu ** (1 / order),
    )
    y0 = slow_fast_initial_condition(setup, model)
    options = _error_control(setup, duration, spacing=0.5)
    return _solve_slow_fast(rescaled, 1, duration, y0, options)


# Networks. Their `orders` are α and β, and their `strength` is g_e.


def network(
    setup: Setup,
    model: MorrisLecar,
    orders: tuple[float, float],
    strength: float,
    duration: float,
    graph: Graph = GRAPH,
) -> NetworkRun:
    """The paper's (11)."""
    return _network(setup, model, orders, _gain(setup, model, strength), duration, graph)


def networks(
    setup: Setup,
    model: MorrisLecar,
    orders: tuple[float, float],
    strengths: Sequence[float],
    duration: float,
    graph: Graph = GRAPH,
) -> list[NetworkRun]:
    """A `network` for each strength, on all cores."""
    return parallel(lambda strength: network(setup, model, orders, strength, duration, graph), strengths)


@experiment
def _network(
    setup: Setup, model: MorrisLecar, orders: tuple[float, float], gain: float, duration: float, graph: Graph
) -> NetworkRun:
    """It is kept by its gain, so the printed coupling and our repair share a run where they give the same one."""
    random = np.random.default_rng(setup.seed)
    edges = np.triu(random.random((graph.nodes, graph.nodes)) < graph.mean_degree / (graph.nodes - 1), 1)
    offsets = setup.start_spread * random.uniform(-1, 1, graph.nodes)
    offsets[graph.alpha_count :] += setup.beta_start_offset
    y0 = planar_initial_condition(setup, model, offsets)
    y0[1] += setup.start_v_spread * random.random(graph.nodes)
    node_orders = np.repeat(orders, [graph.alpha_count, graph.nodes - graph.alpha_count])
    nodes = fn.Network(model, edges | edges.T, strength=gain, normalise=not setup.summed_coupling)
    solution = _solve_network(setup, nodes, node_orders, duration, y0)
    return NetworkRun(solution.t, solution.y[0], graph.alpha_count)


@experiment
def reduced(
    setup: Setup,
    model: MorrisLecar,
    orders: tuple[float, float],
    strength: float,
    duration: float,
    graph: Graph = GRAPH,
) -> NetworkRun:
    """The paper's (12): one node for each population, which feels the other in proportion to that one's size."""
    gain = _gain(setup, model, strength)
    if setup.summed_coupling:
        gain *= graph.mean_degree
    alpha_share = graph.alpha_count / graph.nodes
    nodes = fn.Network(model, [[0, 1 - alpha_share], [alpha_share, 0]], strength=gain, normalise=False)
    y0 = planar_initial_condition(setup, model, np.array([0, setup.beta_start_offset]))
    solution = _solve_network(setup, nodes, np.array([orders]), duration, y0)
    return NetworkRun(solution.t, solution.y[0], alpha_count=1)


def _gain(setup: Setup, model: MorrisLecar, strength: float) -> float:
    """The factor on the voltage differences in D^α u. It is rounded, so that equal gains share one run."""
    return round(setup.factor_on_coupling() * strength / model.capacitance, 12)


def _solve_network(setup: Setup, nodes: fn.Network, orders: np.ndarray, duration: float, y0: np.ndarray) -> fn.Solution:
    """u alone, to the first sample at or after `duration`."""
    end = COARSE_SPACING * math.ceil(duration / COARSE_SPACING)
    if setup.converge:
        options = _fixed_step("pece", setup.step(PREDICTOR_CORRECTOR_STEP), COARSE_SPACING)
    else:
        options = _planar_scheme(setup, COARSE_SPACING)
    return fn.solve(nodes, (0, end), y0, order=orders, outputs=[0], **options)
