"""The paper's simulations: in our reading, and as printed."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numba
import numpy as np

import fracneuro as fn
from fracneuro.models import Izhikevich

from ..compute import experiment, parallel, sweep
from .reading import Setup

SETS = {
    "B1": Izhikevich(sigma=0.02, eta=0.2, psi=-55, nu=4),
    "B2": Izhikevich(sigma=0.2, eta=2, psi=-56, nu=-16),
    "printed B1": Izhikevich(sigma=0.2, eta=2, psi=-55, nu=4),
    "printed B2": Izhikevich(sigma=0.02, eta=0.2, psi=-56, nu=-16),
    "regular spiking": Izhikevich(sigma=0.02, eta=0.2, psi=-65, nu=8),
}
ORDERS = (0.99, 0.96, 0.94, 0.91, 0.89, 0.7)  # of Figs 3 and 4
RECOVERY_ORDERS = (0.89, 0.77, 0.64, 0.55, 0.44, 0.31, 0.25, 0.21)  # of Fig. 7
ORDER_FUNCTIONS: dict[str, Callable[[int], float]] = {
    "1/(1 + exp(−r))": lambda r: 1 / (1 + math.exp(-r)),
    "tanh(r + 1)": lambda r: math.tanh(r + 1),
    "(970 − 3 cos(r/10))/1000": lambda r: (970 - 3 * math.cos(r / 10)) / 1000,
    "1 − (cos²r)/2": lambda r: 1 - math.cos(r) ** 2 / 2,
    "(8 − sin πr)/10": lambda r: (8 - math.sin(math.pi * r)) / 10,
    "1": lambda r: 1.0,
    "1 + exp(−r)": lambda r: 1 + math.exp(-r),
}
DURATION, TRANSIENT = 1000, 300  # ms
ESCAPE = 1e12


def neuron(name: str, current: float, leak: float = 0) -> Izhikevich:
    return replace(SETS[name], current=current, leak=leak)


def _start(setup: Setup, name: str) -> np.ndarray:
    return setup.start([-63, -63 * SETS[name].eta], 10)


def _until_escape(fun: Any, y0: Any, **options: Any) -> fn.Solution:
    try:
        return fn.iterate(fun, y0, **options, bound=ESCAPE)
    except fn.DivergenceError as error:
        return error.solution


def _reset(model: Izhikevich, rule: str | None) -> fn.Reset | None:
    return replace(model.reset, rule=rule) if rule else None


def equilibria(name: str, current: float) -> list[tuple[np.ndarray, np.ndarray]]:
    """Both roots, complex ones too, as the paper gives them: each with its Jacobian."""
    p = SETS[name]
    roots = np.sort(np.roots([0.04, 5 - p.eta, 140 + current]))
    return [(np.array([x, p.eta * x]), np.array([[0.08 * x + 5, -1], [p.sigma * p.eta, -p.sigma]])) for x in roots]


@experiment
def trace(setup: Setup, name: str, current: float, order: Any, duration: float = DURATION) -> fn.Solution:
    steps = round(duration / setup.h)
    return _until_escape(neuron(name, current), _start(setup, name), order=order, steps=steps, h=setup.h)


def literal(
    setup: Setup, name: str, current: float, order: Any, rule: str | None, leak: float = 1, h: float = 1
) -> fn.Solution:
    """3000 steps of a printed scheme, or those before its escape."""
    model = neuron(name, current, leak)
    return _until_escape(model, _start(setup, name), order=order, steps=3000, h=h, reset=_reset(model, rule))


def scan(setup: Setup, name: str, currents: Any, orders: Any, exponent: bool = True) -> Any:
    """A sweep along paired currents and (β1, β2), either of which may be constant."""
    currents, orders = np.atleast_1d(currents), np.atleast_2d(orders)
    count = max(len(currents), len(orders))
    over = {("current", "order"): (np.broadcast_to(currents, count), np.broadcast_to(orders, (count, 2)))}
    measure = {
        "intervals": fn.Intervals(keep=300),
        "rate": lambda run: 1000 * len(run.spikes) / (DURATION - TRANSIENT),
        "states": lambda run: run.y[:, :: max(1, len(run.t) // 200)].copy(),
        **({"exponent": fn.Exponent()} if exponent else {}),
    }
    options = {"dt": setup.h, "method": "difference", "save_from": TRANSIENT, "bound": ESCAPE}
    return sweep(SETS[name], (0, DURATION), _start(setup, name), over=over, measure=measure, **options)


@numba.njit
def _tangent(t: float, d: np.ndarray, x: np.ndarray, h: float, sigma: float, eta: float) -> tuple[float, float]:
    return (0.08 * x[round(t / h)] + 5) * d[0] - d[1], sigma * (eta * d[0] - d[1])


def jacobian_exponent(setup: Setup, name: str, current: float, order: float) -> float:
    """By the paper's method: a perturbation follows the Jacobian along the orbit, and never hears of a reset."""
    args = (trace(setup, name, current, order).y[0].copy(), setup.h, SETS[name].sigma, SETS[name].eta)
    options: Any = {"order": order, "dt": setup.h, "method": "difference", "save_from": TRANSIENT}
    return fn.lyapunov(_tangent, (0, DURATION), [0, 0], args=args, **options)


@numba.njit
def _linear(t: float, y: np.ndarray, real: float, imaginary: float) -> tuple[float, float]:
    return real * y[0] - imaginary * y[1], imaginary * y[0] + real * y[1]


def random_linear_systems(setup: Setup) -> tuple[np.ndarray, np.ndarray]:
    """Whether the theorem calls each stable, and whether it decays. Those within 0.05 of the boundary are left out."""

    def stable(value: complex, order: float) -> bool:
        return fn.is_stable([[value]], order, h=1)

    random = np.random.default_rng(setup.seed)
    values, orders = random.uniform(-2.2, 1, 300) + 1j * random.uniform(-1.5, 1.5, 300), random.uniform(0.3, 1, 300)
    ring = 0.05 * np.exp(2j * np.pi * np.arange(8) / 8)
    clear = [len({stable(near, order) for near in value + ring}) == 1 for value, order in zip(values, orders)]
    values, orders = values[clear], orders[clear]
    over = {("real", "imaginary", "order"): (values.real, values.imag, orders)}
    measure = {"size": lambda run: np.hypot(*run.y[:, -1])}
    options = {"dt": 1, "method": "difference", "save_from": 20_000, "bound": ESCAPE}
    found = sweep(_linear, (0, 20_000), [1, 0], over=over, measure=measure, **options)
    return np.array([stable(*each) for each in zip(values, orders)]), found["size"] < 1


@experiment
def network(setup: Setup, order: str, repeat: int) -> list[np.ndarray]:
    """Each neuron's spike times: 800 excitatory, then 200 inhibitory, after Izhikevich (2003)."""
    seed = 5 * setup.seed + repeat
    random = np.random.default_rng([seed, 1])
    u, excites = random.random(1000), np.arange(1000) < 800
    neurons = Izhikevich(
        current=0,
        sigma=np.where(excites, 0.02, 0.02 + 0.08 * u),
        eta=np.where(excites, 0.2, 0.25 - 0.05 * u),
        psi=np.where(excites, -65 + 15 * u**2, -65),
        nu=np.where(excites, 8 - 6 * u**2, 2),
    )
    weights = random.random((1000, 1000)) * np.where(excites, 0.5, -1)
    coupled = fn.SpikingNetwork(neurons, weights, noise=np.where(excites, 5, 2), seed=seed)
    steps, function = round(DURATION / setup.network_h), ORDER_FUNCTIONS[order]
    options: Any = {"h": setup.network_h, "memory": "direct" if function(0) > 1 else "fast", "save_every": steps}
    return fn.iterate(coupled, [np.full(1000, -65), -65 * neurons.eta], order=function, steps=steps, **options).spikes


def networks(setup: Setup, order: str) -> list[list[np.ndarray]]:
    return parallel(lambda repeat: network(setup, order, repeat), range(5))


def controlled(t: float, state: np.ndarray) -> np.ndarray:
    """The system (5.2) under the law (5.1)."""
    x, y = state
    law = x / 2 - 0.04 * x**2 + y - 5 * x - 140 + 104
    return neuron("printed B1", -104, leak=1)(t, state) + np.array([law, 0])


def as_simplified(t: float, state: np.ndarray) -> np.ndarray:
    """(5.3), which the paper says is the same system."""
    return np.array([state[0] / 2 - state[1], controlled(t, state)[1]])


def stabilised(setup: Setup, system: Any) -> fn.Solution:
    return _until_escape(system, _start(setup, "printed B1"), order=setup.control_order, steps=100)


@experiment
def synchronised(setup: Setup, sign: int, as_printed: bool = False) -> tuple[fn.Solution, fn.Solution]:
    """Master and slave at I = 4. The printed law has the sign +1, and the corrected one −1."""
    name, leak, h, rule = ("printed B1", 1, 1, "overwrite") if as_printed else ("B1", 0, setup.h, "jump")
    model, start, gain = neuron(name, 4, leak), _start(setup, name), 0.2
    options: Any = {"order": setup.control_order, "steps": 3000, "h": h, "reset": _reset(model, rule)}
    master = fn.iterate(model, start, **options)

    def slave(t: float, state: np.ndarray) -> np.ndarray:
        leader = master.y[:, round(t / h)]
        error = state - leader
        difference = 0.04 * (state[0] ** 2 - leader[0] ** 2) + 5 * error[0] - error[1]
        return model(t, state) + np.array([sign * difference - (gain + 1 - leak) * error[0], 0])

    return master, _until_escape(slave, start - np.array([0.01, 0]), **options)
