"""The paper's neurons and orders, and all of our simulations. Times are in ms."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numba
import numpy as np

import fracneuro as fn
from fracneuro.models import Izhikevich

from ..compute import experiment, sweep
from . import measures
from .measures import ESCAPE, NETWORKS, RUNS, SATURATED, Raster, Train
from .methods import controllers, tangent
from .settings import Setup

FixedOrder = float | tuple[float, float]  # β for both variables, or (β1, β2) for the voltage and the recovery variable
Order = FixedOrder | Callable[[int], float]  # or β as a function of the step r


# The neurons

CORTICAL = Izhikevich(sigma=0.02, eta=0.2, psi=-55, nu=4)  # parameter set B1, with correction E1
RESONATOR = Izhikevich(sigma=0.2, eta=2, psi=-56, nu=-16)  # parameter set B2, likewise
CONTROLLED = Izhikevich(current=-104, sigma=0.2, eta=2, psi=-55, nu=4, leak=1)  # (5.2): B1 and its terms as printed


def cortical(setup: Setup, current: float = 0, *, one_order: bool = True) -> Izhikevich:
    """Parameter set B1, corrected or as printed, as the setup says. See `_as_set_up` for `one_order`."""
    return _as_set_up(setup, CORTICAL, RESONATOR, current, one_order)


def resonator(setup: Setup, current: float = 0, *, one_order: bool = True) -> Izhikevich:
    """Parameter set B2, likewise."""
    return _as_set_up(setup, RESONATOR, CORTICAL, current, one_order)


def _as_set_up(setup: Setup, model: Izhikevich, other: Izhikevich, current: float, one_order: bool) -> Izhikevich:
    """As printed, each neuron has the other's σ and η (E1).

    Only the schemes with one fixed order are printed with the terms −x and −y (E2), and not those with two orders or a
    variable one.
    """
    if setup.printed_sets:
        model = replace(model, sigma=other.sigma, eta=other.eta)
    if one_order and setup.printed_terms:
        model = replace(model, leak=1.0)
    return replace(model, current=float(current))


def firing_patterns(setup: Setup) -> dict[str, Izhikevich]:
    """Our neurons for the three panels of Fig. 1."""
    return {
        "tonic": cortical(setup, setup.tonic_current),
        "bursting": cortical(setup, setup.bursting_current),
        "chattering": cortical(setup, setup.chattering_current),
    }


class FixedPoint(NamedTuple):
    state: np.ndarray
    jacobian: np.ndarray


def fixed_points(model: Izhikevich) -> list[FixedPoint]:
    """Both roots of the quadratic, by rising voltage; complex ones too, as the paper gives them."""
    sigma, eta, leak = model.sigma, model.eta, model.leak
    y_over_x = sigma * eta / (sigma + leak) if leak else eta
    points = []
    for x in np.sort(np.roots([0.04, 5 - leak - y_over_x, 140 + model.current])):
        jacobian = np.array([[0.08 * x + 5 - leak, -1], [sigma * eta, -sigma - leak]])
        points.append(FixedPoint(np.array([x, y_over_x * x]), jacobian))
    return points


def resting_state(model: Izhikevich) -> FixedPoint:
    """The lower fixed point, whether or not it is stable."""
    return fixed_points(model)[0]


def has_rest(model: Izhikevich) -> bool:
    """Whether the fixed points are real."""
    return bool(np.isrealobj(resting_state(model).state))


def has_stable_rest(model: Izhikevich, order: float, h: float) -> bool:
    return has_rest(model) and fn.is_stable(resting_state(model).jacobian, order, h=h)


# The orders and the durations

ORDERS = (0.99, 0.96, 0.94, 0.91, 0.89, 0.7)  # of Figs 3 and 4
RECOVERY_ORDERS = (0.89, 0.77, 0.64, 0.55, 0.44, 0.31, 0.25, 0.21)  # of Fig. 7
SMALL_ORDERS = np.arange(5, 51) / 100  # what we take the paper's "small" orders of Fig. 6 to be
MIXED_MODE_ORDERS = tuple(np.arange(50, 34, -1) / 50)  # from 1 down to where the resonator of Fig. 7 rests
# Over T steps, order β sums a constant input to T^β/Γ(1 + β), so its mean gain for a step is T^(β − 1)/Γ(1 + β). These
# gains span that for the orders from 0.5 to 1, and for T from 1 to 500.
GAINS = (1 / math.gamma(1.5), 1.0, 0.7, 0.5, 0.35, 0.2, 0.1, 0.05)
LONGEST_RUN = 6000  # the paper's, in Fig. 3


def logistic_order(r: int) -> float:
    return 1 / (1 + math.exp(-r))


def tanh_order(r: int) -> float:
    return math.tanh(r + 1)


@dataclass(frozen=True)
class SlowCosineOrder:
    """The paper's (970 − 3 cos(r/10))/100, which needs a correction (E7)."""

    mean: float
    swing: float

    def __call__(self, r: int) -> float:
        return self.mean - self.swing * math.cos(r / 10)


def slow_cosine_order(setup: Setup) -> SlowCosineOrder:
    return SlowCosineOrder(setup.cosine_mean, setup.cosine_swing)


def squared_cosine_order(r: int) -> float:
    return 1 - math.cos(r) ** 2 / 2


def sine_order(r: int) -> float:
    return (8 - math.sin(math.pi * r)) / 10


def order_one(r: int) -> float:
    return 1.0


def exponential_order(r: int) -> float:
    return 1 + math.exp(-r)


def variable_orders(setup: Setup) -> dict[str, Order]:
    """Of Fig. 8, by their formulas."""
    return {
        "1/(1 + exp(−r))": logistic_order,
        "tanh(r + 1)": tanh_order,
        f"{setup.cosine_mean} − {setup.cosine_swing} cos(r/10)": slow_cosine_order(setup),
        "1 − (cos²r)/2": squared_cosine_order,
        "(8 − sin πr)/10": sine_order,
        "1": order_one,
        "1 + exp(−r)": exponential_order,
    }


# One neuron

OFFSET = 1e-6  # between the initial voltages of repeated runs: far above rounding, and far below any printed digit


def initial_condition(setup: Setup, model: Izhikevich) -> np.ndarray:
    """The voltage and the recovery variable, of one neuron or of each in a network."""
    recovery = setup.initial_voltage * model.eta + setup.recovery_offset
    return np.array(np.broadcast_arrays(setup.initial_voltage, recovery), float)


def reset(setup: Setup, model: Izhikevich) -> fn.Reset | None:
    """The model's reset, which enters the sum by the setup's rule."""
    return None if setup.rule == "none" else replace(model.reset, rule=setup.rule)


def transient_end(setup: Setup, duration: float) -> int:
    return round(setup.transient * duration)


def until_escape(equations: Callable[..., Any], initial: np.ndarray, **options: Any) -> fn.Solution:
    """`fn.iterate`, but a run that diverges ends early, and is no error."""
    try:
        return fn.iterate(equations, initial, **options, bound=ESCAPE)
    except fn.DivergenceError as error:
        return error.solution


@experiment
def trace(setup: Setup, model: Izhikevich, order: Order, duration: float) -> fn.Solution:
    """One run from the setup's initial condition."""
    h = setup.step(setup.h)
    steps = round(duration / h)
    return until_escape(
        model, initial_condition(setup, model), order=order, steps=steps, h=h, reset=reset(setup, model)
    )


def trace_near_rest(setup: Setup, model: Izhikevich, order: Order, duration: float, distance: float) -> fn.Solution:
    """One run whose voltage begins this far above the resting state."""
    x, y = resting_state(model).state
    voltage = float(x + distance)
    near_rest = setup.but(initial_voltage=voltage, recovery_offset=float(y - model.eta * voltage))
    return trace(near_rest, model, order, duration)


@experiment
def spike_trains(setup: Setup, model: Izhikevich, order: Order, duration: float) -> list[Train]:
    """Of repeated runs, with their transients. The first is from the setup's initial condition."""
    h = setup.step(setup.h)
    return _repeated_runs(setup, model, order, h, steps=round(round(duration) / h))


def late_spike_trains(setup: Setup, model: Izhikevich, order: Order, duration: float) -> list[Train]:
    """The same, after the transient."""
    return [train.after(transient_end(setup, duration)) for train in spike_trains(setup, model, order, duration)]


@experiment
def spike_trains_without_memory(setup: Setup, model: Izhikevich, gain: float, duration: float) -> list[Train]:
    """Order 1 with both slopes times a gain, which is Euler's method with that step. Times are the model's own."""
    return _repeated_runs(setup, model, order=1, h=gain, steps=round(duration / gain))


def _repeated_runs(setup: Setup, model: Izhikevich, order: Order, h: float, steps: int) -> list[Train]:
    trains = []
    for k in range(RUNS):
        initial = initial_condition(setup, model) + np.array([k * OFFSET, 0])
        run = until_escape(model, initial, order=order, steps=steps, h=h, reset=reset(setup, model))
        trains.append(measures.spike_train(run, steps))
    return trains


def map_exponent(setup: Setup, model: Izhikevich, steps: int, transient: int) -> float:
    """The largest Lyapunov exponent, per step, of the map without memory or reset; NaN if its orbit escapes."""
    initial = initial_condition(setup, model)
    if measures.has_escaped(until_escape(model, initial, order=1, steps=steps, reset=None), steps):
        return np.nan
    return fn.lyapunov(model, (0, steps), initial, order=1, dt=1, method="difference", reset=None, save_from=transient)


# Scans of one neuron over its current or its order

LAST_SPIKES = 300  # of a run, whose intervals a scan keeps
SAMPLES = 200  # about so many of a run's states are kept


class Scan(NamedTuple):
    """A run of the model for each pair of a current, in place of its own, and an order."""

    model: Izhikevich
    currents: tuple[float, ...]
    orders: tuple[FixedOrder, ...]


def over_currents(model: Izhikevich, currents: Iterable[float], order: FixedOrder) -> Scan:
    values = tuple(map(float, currents))
    return Scan(model, values, (order,) * len(values))


def over_orders(model: Izhikevich, orders: Iterable[FixedOrder]) -> Scan:
    values = tuple(orders)
    return Scan(model, (model.current,) * len(values), values)


class Firing(NamedTuple):
    """An entry for each run of a scan, after its transient. That of a run which escapes is None or NaN."""

    intervals: list[np.ndarray | None]  # between the spikes
    rates: np.ndarray  # Hz
    states: list[np.ndarray | None]  # samples, shaped (variable, time)
    escaped: np.ndarray


@experiment
def firing(setup: Setup, scan: Scan, duration: float) -> Firing:
    length = round(duration) - transient_end(setup, duration)

    def late_spikes(run: fn.Solution) -> np.ndarray:
        times = measures.spike_times(run)
        return times[times >= run.t[0]]

    def intervals(run: fn.Solution) -> np.ndarray:
        return np.diff(late_spikes(run)[-LAST_SPIKES:])

    def rate(run: fn.Solution) -> float:
        return 1000 * len(late_spikes(run)) / length

    def states(run: fn.Solution) -> np.ndarray:
        stride = len(run.t) // (SAMPLES - 1)
        if stride % 2 == 0:  # an even stride would miss an orbit that alternates between two states
            stride += 1
        return run.y[:, ::stride].copy()

    found = _swept(setup, scan, duration, {"intervals": intervals, "rate": rate, "states": states})

    def unless_escaped(name: str) -> list[np.ndarray | None]:
        return [None if escaped else value for value, escaped in zip(found[name], found.diverged)]

    return Firing(unless_escaped("intervals"), found["rate"], unless_escaped("states"), found.diverged)


def reaches_threshold(setup: Setup, scan: Scan, duration: float) -> np.ndarray:
    """Whether each run spikes at all. With no reset, a run escapes at its first spike, and so ends there."""
    return firing(setup.but(rule="none", transient=0.9), scan, duration).escaped  # no state is needed, so keep few


@experiment
def exponents(setup: Setup, scan: Scan, duration: float) -> np.ndarray:
    """The largest Lyapunov exponent of each run, per ms; NaN where the orbit escapes.

    It comes from the Jacobian method, or from two nearby orbits if the setup times the resets within their steps.
    """
    if setup.through_resets and setup.rule == "overwrite":  # such a reset leaves nothing in the sum to be timed
        return np.full(len(scan.currents), np.nan)
    if setup.through_resets:
        return _swept(setup, scan, duration, {"exponent": fn.Exponent()})["exponent"]
    h = setup.step(setup.h)
    steps = round(round(duration) / h)
    after = transient_end(setup, duration)
    rule_in_jacobian = setup.rule if setup.reset_in_jacobian else "none"

    def exponent(current: float, order: FixedOrder) -> float:
        model = replace(scan.model, current=current)
        orbit = until_escape(
            model, initial_condition(setup, model), order=order, steps=steps, h=h, reset=reset(setup, model)
        )
        if measures.has_escaped(orbit, steps):
            return np.nan
        return tangent.exponent(model, orbit, np.full(2, order, float), rule_in_jacobian, after)

    return np.array([exponent(current, order) for current, order in zip(scan.currents, scan.orders)])


def _swept(setup: Setup, scan: Scan, duration: float, measure: Mapping[str, Any]) -> fn.Sweep:
    pairs_of_orders = [np.broadcast_to(order, 2) for order in scan.orders]
    return sweep(
        scan.model,
        (0, round(duration)),
        initial_condition(setup, scan.model),
        over={("current", "order"): (scan.currents, pairs_of_orders)},
        measure=measure,
        dt=setup.step(setup.h),
        method="difference",
        reset=reset(setup, scan.model),
        save_from=transient_end(setup, duration),
        bound=ESCAPE,
    )


# The network of Fig. 8

NEURONS = 1000
EXCITATORY = 800  # they come first
STRONGEST_WEIGHTS = (0.5, -1)  # from an excitatory neuron, and from an inhibitory one
NOISE = (5, 2)  # its standard deviation in each of the two


class Network(NamedTuple):
    """The network of Izhikevich (2003). It holds the seed of its million weights, so it is light to keep with a run."""

    neurons: Izhikevich
    seed: int
    strength: float  # multiplies all weights
    noise: float  # multiplies all noise

    def coupled(self, hold: float) -> fn.SpikingNetwork:
        """Its equations. A spike's input, and each value of the noise, lasts for the time `hold`."""
        _, uniform = _random_numbers(self.seed)
        weights = self.strength * uniform * _by_kind(*STRONGEST_WEIGHTS)
        noise = self.noise * _by_kind(*NOISE)
        return fn.SpikingNetwork(self.neurons, weights, noise=noise, hold=hold, seed=self.seed)


def _random_numbers(seed: int) -> tuple[np.ndarray, np.ndarray]:
    """From 0 to 1: one for each neuron, and one for each synapse."""
    random = np.random.default_rng([seed, 1])
    return random.random(NEURONS), random.random((NEURONS, NEURONS))


def _by_kind(excitatory: float | np.ndarray, inhibitory: float | np.ndarray) -> np.ndarray:
    return np.where(np.arange(NEURONS) < EXCITATORY, excitatory, inhibitory)


def network(setup: Setup, order: Order, copy: int = 0) -> Network:
    """For one of the paper's orders. Its text names parameter set B1 before the first four, and other values after."""
    is_early = isinstance(order, SlowCosineOrder) or order in (logistic_order, tanh_order, squared_cosine_order)
    return network_with(setup, states_b1=is_early, copy=copy)


def network_with(setup: Setup, states_b1: bool, copy: int = 0) -> Network:
    """With Izhikevich's mix of neurons, or, if the setup says so, with one of the two sets that the paper states."""
    seed = NETWORKS * setup.seed + copy
    neurons = _stated_neuron(setup, states_b1) if setup.stated_neurons else _mixed_neurons(seed)
    return Network(neurons, seed, setup.network_coupling, setup.network_noise)


def _stated_neuron(setup: Setup, is_b1: bool) -> Izhikevich:
    if is_b1:
        return cortical(setup, one_order=False)
    return Izhikevich(current=0, sigma=0.1, eta=0.2, psi=setup.stated_reset, nu=8)


def _mixed_neurons(seed: int) -> Izhikevich:
    u, _ = _random_numbers(seed)
    return Izhikevich(
        current=0,
        sigma=_by_kind(0.02, 0.02 + 0.08 * u),
        eta=_by_kind(0.2, 0.25 - 0.05 * u),
        psi=_by_kind(-65 + 15 * u**2, -65),
        nu=_by_kind(8 - 6 * u**2, 2),
    )


@experiment
def raster(setup: Setup, model: Network, order: Order, duration: float, gain: float = 1) -> Raster:
    """Each neuron's spike times. At order 1, `gain` multiplies all slopes, inputs included."""
    h = setup.step(setup.network_h)
    steps = round(duration / h)
    initial = [np.full(NEURONS, value) for value in initial_condition(setup, model.neurons)]
    begins_above_one = callable(order) and order(0) > 1  # which only the direct sum over the past allows
    escaped = Raster([np.zeros(0)] * NEURONS, duration, escaped=True)
    if setup.rule == "none":  # a neuron then diverges at its first spike
        return escaped
    try:
        run = fn.iterate(
            model.coupled(hold=gain),
            initial,
            order=order,
            steps=steps,
            h=gain * h,
            memory="direct" if begins_above_one else "fast",
            reset=reset(setup, model.neurons),
            save_every=steps,
            bound=ESCAPE,
        )
    except fn.DivergenceError:
        return escaped
    return Raster([times / gain for times in run.spikes], duration)


def rasters(setup: Setup, order: Order, gain: float = 1) -> list[Raster]:
    """Of several random networks, or of the first alone if it is saturated."""

    def of_copy(copy: int) -> Raster:
        return raster(setup, network(setup, order, copy), order, setup.network_duration, gain)

    first = of_copy(0)
    if measures.activity(first).rate >= SATURATED:
        return [first]
    return [first, *map(of_copy, range(1, NETWORKS))]


# Control: Figs 9 and 10

SLAVE_OFFSET = 0.01  # mV, by which the slave's initial voltage is below the master's


def stabilised(setup: Setup, model: Izhikevich, control: controllers.Control, order: float, steps: int) -> fn.Solution:
    """The neuron under a control law, with no reset."""
    return until_escape(control(model), initial_condition(setup, model), order=order, steps=steps)


@experiment
def master_and_slave(
    setup: Setup, model: Izhikevich, order: float, steps: int, sign: int
) -> tuple[fn.Solution, fn.Solution]:
    """Two such neurons, of which the second follows the first by the law (5.8) with this sign, until one escapes."""
    initial = initial_condition(setup, model)
    master = until_escape(model, initial, order=order, steps=steps, h=setup.h, reset=reset(setup, model))
    equations = controllers.slave(model, master, setup.h, sign, setup.feedback_gain)
    lower = initial - np.array([SLAVE_OFFSET, 0])
    slave = until_escape(equations, lower, order=order, steps=len(master.t) - 1, h=setup.h, reset=reset(setup, model))
    return master, slave


@numba.njit
def _errors(t: float, error: np.ndarray, gain: float, coupling: float, decay: float) -> tuple[float, float]:
    return -(1 + gain) * error[0], coupling * error[0] - decay * error[1]


def remaining_errors(model: Izhikevich, gain: float, order: float, steps: int) -> np.ndarray:
    """The final errors of x and y under the corrected law, each as a share of its largest. Their system is linear."""
    coefficients = (gain, float(model.sigma * model.eta), float(model.sigma + model.leak))
    run = until_escape(_errors, np.array([1.0, 0.0]), order=order, steps=steps, args=coefficients)
    sizes = np.abs(run.y)
    return sizes[:, -1] / sizes.max(axis=1)


# Linear systems, for the paper's Theorem 2.2


def random_linear_systems(seed: int, count: int, clearance: float) -> tuple[np.ndarray, np.ndarray]:
    """An eigenvalue and an order for each. Those within `clearance` of the stability region's boundary are left out."""
    random = np.random.default_rng(seed)
    eigenvalues = random.uniform(-2.2, 1, count) + 1j * random.uniform(-1.5, 1.5, count)
    orders = random.uniform(0.3, 1, count)
    ring = clearance * np.exp(2j * np.pi * np.arange(8) / 8)
    ring_is_inside = measures.in_stability_region(eigenvalues + ring[:, None], orders)
    is_clear = ring_is_inside.all(axis=0) | ~ring_is_inside.any(axis=0)
    return eigenvalues[is_clear], orders[is_clear]


@numba.njit
def _linear(t: float, y: np.ndarray, real: float, imaginary: float) -> tuple[float, float]:
    return real * y[0] - imaginary * y[1], imaginary * y[0] + real * y[1]


@experiment
def linear_growth(eigenvalues: tuple[complex, ...], orders: tuple[float, ...], steps: int) -> np.ndarray:
    """The final size over the initial one, for each real system with an eigenvalue and its conjugate; NaN on escape."""
    found = sweep(
        _linear,
        (0, steps),
        [1, 0],
        over={("real", "imaginary", "order"): (np.real(eigenvalues), np.imag(eigenvalues), orders)},
        measure={"size": lambda run: np.hypot(*run.y[:, -1])},
        dt=1,
        method="difference",
        save_from=steps,
        bound=ESCAPE,
    )
    return found["size"]
