"""The weights of each scheme's memory: exactly, and as sums of exponentials.

Every kernel is a mixture of decaying exponentials,

    w_m = (sin πp/π) ∫₀^∞ s^(−p)·shape(s)·exp(−s·m) ds,

so one quadrature rule for the measure s^(−p) ds serves them all. It is the trapezoid rule in ln s (Beylkin and Monzón
2010), whose rates s depend on neither kernel nor order. Jiang et al. (2017) use such sums for the L1 scheme.
"""

import functools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array
from scipy.special import exprel, gamma, poch

from .._compiler.lanes import WIDTH

SPACING = 0.4  # of the trapezoid rule in ln s; its relative error is about 20·exp(−π²/spacing)
_FASTEST = 22.0  # per step; a faster term has fallen to e^−22 = 3e-10 after one step
_FEWEST_STEPS = 64  # a shorter run takes the rates of one this long

# The rule has endlessly many rates slower than 1/steps. Over a whole run exp(−s·m) is nearly a polynomial in such s, so
# they are shared out over one vector of Chebyshev points, the first of which is 0. These are in units of the fastest.
# They are those of Chebyshev-Radau quadrature, which has one end of the interval and not the other; hence the 0.5.
_SLOW_POINTS = (1 - np.cos(np.pi * np.arange(WIDTH) / (WIDTH - 0.5))) / 2
LAGRANGE = np.linalg.inv(np.vander(_SLOW_POINTS, increasing=True))  # (power, point): their Lagrange polynomials

_GAUSS_NODES, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(12)  # enough for the last bit in `_half_trapezoid`


@functools.lru_cache(maxsize=64)
def rates(steps: int) -> Array:
    """Decay rates per step that cover lags up to `steps`. The first is 0, and they fill whole vectors."""
    slowest = 1 / max(steps, _FEWEST_STEPS)
    vectors = int(np.ceil(np.log(_FASTEST / slowest) / SPACING / WIDTH))
    fast = _FASTEST * np.exp(SPACING * np.arange(1 - WIDTH * vectors, 1))
    slow = fast[0] * np.exp(-SPACING) * _SLOW_POINTS
    return np.concatenate([slow, fast])


def top_of_tail(s: Array) -> float:
    """The fastest of the endlessly many rates for which the first vector of `s` stands."""
    return s[WIDTH] * np.exp(-SPACING)


def quadrature_weights(p: Array, s: Array) -> Array:
    """The weights at the rates `s` for (sin πp/π)·s^(−p) ds: a row for each p in the column `p`."""
    complement = 1 - p
    sine = np.sin(np.pi * np.minimum(p, complement)) / np.pi  # the smaller argument keeps its digits
    fast = SPACING * sine * np.exp(complement * np.log(s[WIDTH:]))

    # The moments of the rule's slow tail are geometric series.
    powers = complement + np.arange(WIDTH)
    sine_over_power = np.divide(sine, powers, out=np.ones_like(powers), where=powers > 0)
    moments = sine_over_power * top_of_tail(s) ** complement / exprel(-SPACING * powers)
    # Not a matrix product: the rounding of BLAS would depend on how many orders are asked for at once.
    slow = sum(moments[:, [k]] * LAGRANGE[k] for k in range(WIDTH))
    slow = np.where(complement == 0, _SLOW_POINTS == 0, slow)  # at p = 1 all the weight is at the rate 0
    return np.hstack([slow, fast])


def _first_difference(p: Array, m: Array) -> Array:
    """(m+1)^p − m^p for m ≥ 1, without cancellation."""
    return m**p * np.expm1(p * np.log1p(1 / m))


def _half_trapezoid(p: Array, m: Array, side: int) -> Array:
    """∫₀¹ (1−x)·p·(m+1 + side·x)^(p−1) dx for m ≥ 1: the earlier (1) or later (−1) half of the trapezoid rule's weight.

    The closed form loses a digit for each decade of m. Gauss-Legendre quadrature of so smooth an integrand does not.
    """
    points = (_GAUSS_NODES + 1) / 2
    terms = (w / 2 * (1 - x) * p * (m + 1 + side * x) ** (p - 1) for x, w in zip(points, _GAUSS_WEIGHTS))
    return np.asarray(sum(terms))


def _earlier_half_shape(s: Array) -> Array:
    """∫₀¹ (1−x)·exp(−s·(1+x)) dx."""
    small = 0.05  # below this the closed form cancels, and eight terms of the series reach the last bit
    series = sum((-s) ** k / gamma(k + 3) for k in range(8))
    closed_form = (1 - exprel(-s)) / np.maximum(s, small)
    return np.exp(-s) * np.where(s < small, series, closed_form)


class Kernel(NamedTuple):
    """One or two sets of weights that share their running sums. `order` is a column, `lag` and `s` are rows.

    Each set's weight at a lag is Σ_s amplitude·shape·exp(−s·lag).
    """

    exact: Callable[[Array, Array], list[Array]]  # (order, lag ≥ 1) → each set's weights
    amplitudes: Callable[[Array, Array], Array]  # (order, s) → how a value enters each running sum
    shapes: Callable[[Array], list[Array]]  # s → how each set reads the running sums


# (m+1)^(1−α) − m^(1−α)
L1 = Kernel(
    exact=lambda order, lag: [_first_difference(1 - order, lag)],
    amplitudes=lambda order, s: gamma(2 - order) * quadrature_weights(1 - order, s),
    shapes=lambda s: [exprel(-s)],
)

# Γ(m+q)/(Γ(q)·Γ(m+1))
DIFFERENCE = Kernel(
    exact=lambda order, lag: [poch(lag + 1, order - 1) / gamma(order)],
    amplitudes=lambda order, s: quadrature_weights(order, s) * np.exp(-order * np.log(exprel(s))),
    shapes=lambda s: [np.ones_like(s)],
)

# The rectangle rule of the predictor and the trapezoid rule of the corrector, in units of dt^α/Γ(α+1)
PECE = Kernel(
    exact=lambda order, lag: [
        _first_difference(order, lag),
        _half_trapezoid(order, lag, -1) + _half_trapezoid(order, lag, 1),
    ],
    amplitudes=lambda order, s: gamma(1 + order) * quadrature_weights(order, s),
    shapes=lambda s: [exprel(-s), exprel(-s) ** 2],
)

# The half of the corrector's weight that lies before the start, which the first value must not get
PECE_START = Kernel(
    exact=lambda order, lag: [0 * order * lag, _half_trapezoid(order, lag, 1)],
    amplitudes=lambda order, s: PECE.amplitudes(order, s) * _earlier_half_shape(s) / exprel(-s) ** 2,
    shapes=PECE.shapes,
)
