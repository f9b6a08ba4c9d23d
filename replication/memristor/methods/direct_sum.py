"""The map as a sum over its whole past, term by term and with any weights. The library has only Caputo's."""

import math

import numba
import numpy as np

from fracneuro.models import Memristor

_RESCALE = 1e20  # the size at which a perturbation and its past are scaled back, far below overflow


def iterate(
    model: Memristor, weights: np.ndarray, initial: tuple[float, float], bound: float
) -> tuple[np.ndarray, np.ndarray]:
    """w, and the logarithm of a perturbation's size, after each step. Both are NaN once |w| or |φ| passes the bound.

    `weights[m]` multiplies the term from m steps back, and there are as many steps as weights. The model gives only its
    parameters: the equations are those of `Memristor`, written out with their derivatives.
    """
    parameters = model.a, model.b, model.c, model.alpha, model.beta, model.k, model.k1, model.printed_flux
    with_perturbation = np.array([*initial, 1.0, 1.0])
    return _summed(weights[::-1].copy(), with_perturbation, tuple(map(float, parameters)), float(bound))


@numba.njit(nogil=True)  # with fastmath, the order of a sum would depend on the processor
def _summed(
    oldest_first: np.ndarray, initial: np.ndarray, parameters: tuple[float, ...], bound: float
) -> tuple[np.ndarray, np.ndarray]:
    """The state is w, φ and the perturbation of each."""
    a, b, c, alpha, beta, k, k1, feedback = parameters
    steps = len(oldest_first)
    orbit = np.full(steps, np.nan)
    growth = np.full(steps, np.nan)
    terms = np.zeros((4, steps))
    initial = initial.copy()
    state = initial.copy()
    removed = 0.0  # the logarithm of all the factors by which the perturbation was scaled back
    for n in range(steps):
        w, phi, dw, dphi = state
        output = 1 / (1 + math.exp(-w))
        gain = a + k * (alpha + beta * phi * phi)
        terms[0, n] = gain * w + b + c * output
        terms[1, n] = feedback * phi + k1 * w
        terms[2, n] = (gain + c * output * (1 - output)) * dw + 2 * k * beta * phi * w * dphi
        terms[3, n] = feedback * dphi + k1 * dw
        recent = oldest_first[steps - 1 - n :]
        for row in range(4):
            state[row] = initial[row] + np.dot(recent, terms[row, : n + 1])
        if max(abs(state[0]), abs(state[1])) > bound:
            break
        size = math.hypot(state[2], state[3])
        orbit[n] = state[0]
        growth[n] = removed + math.log(size)
        if size > _RESCALE:
            removed += math.log(size)
            for row in (2, 3):
                initial[row] /= size
                state[row] /= size
                for j in range(n + 1):
                    terms[row, j] /= size
    return orbit, growth
