"""The equations as printed, summed term by term, since the library has only Caputo's weights.

The sums in (2.7) and (2.8) run over j = 1 − q … n − q. The term m = n − q − j places before the newest then has the
weight given here. The flux follows the printed φ + k1·w throughout.
"""

import math
from typing import NamedTuple

import numba
import numpy as np
from scipy.special import gammaln, poch

from fracneuro.models import Memristor

from ..compute import experiment
from .experiments import ESCAPE, REGIONS
from .reading import Setup

CAPUTO, SUM_27, SUM_28 = "(2.5)", "(2.7)", "(2.8)"
SUM_28_LATE = "(2.8), one step late"  # read to the letter, it gives w at n + 1 from the states up to n − 1
FORMS = CAPUTO, SUM_27, SUM_28, SUM_28_LATE
_RESCALE = 1e20  # the size at which a perturbation and its past are scaled back, far below overflow

_Q_FROM, _Q_TO, _K_FROM, _K_TO = REGIONS["second"]
PLACES = {  # the orders and the flux couplings at which the paper reports oscillations
    "q": (np.linspace(0.0001, 0.3, 51), np.array([0.1])),
    "k": (np.array([0.01]), np.linspace(0, 1, 51)),
    "second region": (np.linspace(_Q_FROM, _Q_TO, 7), np.linspace(_K_FROM, _K_TO, 9)),
}


class Orbit(NamedTuple):
    w: np.ndarray  # NaN after it diverges
    exponent: float  # over the second half; NaN if it diverges


def weights(form: str, q: float, count: int) -> np.ndarray:
    """Of the terms of the sum, from the newest back."""
    m = np.arange(count)
    if form == CAPUTO:
        return np.exp(gammaln(m + q) - gammaln(m + 1) - gammaln(q))
    if form == SUM_27:
        return poch(m, q) / math.gamma(q)  # Γ(m + q)/Γ(m), which is 0 for the newest term
    printed = np.exp(gammaln(m + 2 * q) - gammaln(m + 1 + q) - gammaln(q))
    return np.append(0, printed[:-1]) if form == SUM_28_LATE else printed


@numba.njit(nogil=True)  # with fastmath, the order of a sum would depend on the processor
def _summed(oldest_first: np.ndarray, start: np.ndarray, constants: tuple[float, ...]) -> tuple[np.ndarray, np.ndarray]:
    """w, and the logarithm of a perturbation's size, at each step. The state is w, φ and the perturbation of each."""
    a, b, c, alpha, beta, k, k1 = constants
    steps = len(oldest_first)
    orbit = np.full(steps, np.nan)
    growth = np.full(steps, np.nan)
    terms = np.zeros((4, steps))
    start = start.copy()
    state = start.copy()
    removed = 0.0
    for n in range(steps):
        w, phi, dw, dphi = state
        output = 1 / (1 + math.exp(-w))
        gain = a + k * (alpha + beta * phi * phi)
        terms[0, n] = gain * w + b + c * output
        terms[1, n] = phi + k1 * w
        terms[2, n] = (gain + c * output * (1 - output)) * dw + 2 * k * beta * phi * w * dphi
        terms[3, n] = dphi + k1 * dw
        recent = oldest_first[steps - 1 - n :]
        for row in range(4):
            state[row] = start[row] + np.dot(recent, terms[row, : n + 1])
        if max(abs(state[0]), abs(state[1])) > ESCAPE:
            break
        size = math.hypot(state[2], state[3])
        orbit[n] = state[0]
        growth[n] = removed + math.log(size)
        if size > _RESCALE:
            removed += math.log(size)
            for row in (2, 3):
                start[row] /= size
                state[row] /= size
                for j in range(n + 1):
                    terms[row, j] /= size
    return orbit, growth


def orbit(setup: Setup, form: str, q: float, k: float) -> Orbit:
    neuron = Memristor()
    constants = neuron.a, neuron.b, neuron.c, neuron.alpha, neuron.beta, float(k), float(setup.k1)
    start = np.array([setup.start_w, setup.start_phi, 1.0, 1.0])
    w, growth = _summed(weights(form, q, setup.steps)[::-1].copy(), start, constants)
    half = setup.steps // 2
    return Orbit(w, (growth[-1] - growth[-1 - half]) / half)


def plane(setup: Setup, form: str, orders: np.ndarray, couplings: np.ndarray) -> np.ndarray:
    """The largest Lyapunov exponent as (q, k); NaN where the orbit diverges."""
    return np.array([[orbit(setup, form, q, k).exponent for k in couplings] for q in orders])


@experiment
def exponents(setup: Setup, form: str, place: str) -> np.ndarray:
    return plane(setup, form, *PLACES[place]).ravel()
