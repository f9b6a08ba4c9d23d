"""The Jacobian method for the largest Lyapunov exponent: a small perturbation is carried along a stored orbit."""

from typing import NamedTuple

import numba
import numpy as np

import fracneuro as fn
from fracneuro.models import Izhikevich

RESCALE = 1e20  # the perturbation is scaled back when it has grown or shrunk by this factor
# The kernel is an integral over exponentials that decay at the rate s. The trapezoid rule in ln s with this spacing is
# good to about 1e-8, and slower rates than these do not decay within a million steps.
_SPACING = 0.5
_RATES = np.exp(np.arange(-28, 4, _SPACING))


class Linearised(NamedTuple):
    """The scheme along one orbit."""

    slopes: np.ndarray  # ∂f/∂x at each step; the Jacobian's other entries are constant
    coupling: float  # ∂g/∂x
    decay: float  # −∂g/∂y
    resets: np.ndarray  # whether each step ends in a reset that the perturbation feels
    gains: np.ndarray  # h^β, for each variable
    jump: bool  # the rule by which a reset enters the sum; with neither, it only overwrites the state
    impulse: bool


def exponentials(order: float) -> tuple[np.ndarray, np.ndarray]:
    """Weights c and factors d with Σ c·d^(m − 1) = Γ(m + β)/(Γ(β)·Γ(m + 1)), the kernel of (4.6), for m ≥ 1.

    The first factor is 1. Its weight stands for all of the slowest rates, and makes the sum exact at m = 1.
    """
    density = np.sin(np.pi * (1 - order)) / np.pi * np.exp(-_RATES * (1 + order)) / (-np.expm1(-_RATES)) ** order
    weights = density * _RATES * _SPACING
    return np.append(order - weights.sum(), weights), np.append(1.0, np.exp(-_RATES))


@numba.njit(nogil=True)
def _log_sizes(scheme: Linearised, weights: np.ndarray, factors: np.ndarray) -> np.ndarray:
    """The logarithm of the perturbation's size after each step."""
    state = np.ones(2)
    terms = np.zeros(2)
    memory = np.zeros(weights.shape)  # for each variable, a running sum for each exponential
    memory[:, 0] = state  # the initial value never fades
    log_sizes = np.zeros(len(scheme.resets))
    log_scale = 0.0
    for n in range(len(scheme.resets)):
        terms[0] = scheme.gains[0] * (scheme.slopes[n] * state[0] - state[1])
        terms[1] = scheme.gains[1] * (scheme.coupling * state[0] - scheme.decay * state[1])
        for k in range(2):
            state[k] = terms[k] + memory[k].sum()
        if scheme.resets[n]:  # both orbits go to ψ, so their voltages no longer differ
            if scheme.jump:
                terms[0] -= state[0]
            elif scheme.impulse:
                memory[0, 0] -= state[0]
            state[0] = 0.0
        for k in range(2):
            for j in range(len(factors)):
                memory[k, j] = factors[j] * memory[k, j] + weights[k, j] * terms[k]
        size = max(abs(state[0]), abs(state[1]), RESCALE**-2)
        log_sizes[n] = log_scale + np.log(size)
        if not 1 / RESCALE < size < RESCALE:
            state /= size
            memory /= size
            log_scale = log_sizes[n]
    return log_sizes


def exponent(model: Izhikevich, orbit: fn.Solution, orders: np.ndarray, rule: str, after: float) -> float:
    """Per ms, from the time `after` on. With the rule "none" the Jacobian is (4.7) alone, and leaves the resets out."""
    h = float(orbit.t[1])
    resets = np.zeros(len(orbit.t) - 1, bool)
    if rule != "none":
        resets[np.rint(orbit.spikes / h).astype(int) - 1] = True
    scheme = Linearised(
        slopes=0.08 * orbit.y[0] + 5 - model.leak,
        coupling=float(model.sigma * model.eta),
        decay=float(model.sigma + model.leak),
        resets=resets,
        gains=h**orders,
        jump=rule == "jump",
        impulse=rule == "impulse",
    )
    voltage_weights, factors = exponentials(orders[0])
    recovery_weights, _ = exponentials(orders[1])
    log_sizes = _log_sizes(scheme, np.array([voltage_weights, recovery_weights]), factors)
    late = orbit.t[1:] > after
    times = orbit.t[1:][late] - orbit.t[1:][late].mean()
    return float(np.sum(times * log_sizes[late]) / np.sum(times**2))  # the least-squares slope
