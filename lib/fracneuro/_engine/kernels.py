"""The weights of each scheme's memory: exactly, and as sums of exponentials.

Every kernel is a mixture of decaying exponentials,

    w_m = (sin πp/π) ∫₀^∞ s^(−p)·shape(s)·exp(−s·m) ds,

so one quadrature rule for the measure s^(−p) ds serves them all. Its rates s depend on neither kernel nor order.
"""

import functools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array
from scipy.special import exprel, gamma, poch

from .._compiler.lanes import WIDTH

_SPACING = 0.4  # of the trapezoid rule in ln s; its relative error is about 20·exp(−π²/spacing)
_FASTEST = 22.0  # a faster term has died out after one step
# Over a whole run the terms slower than 1/steps are nearly polynomial in s, so a few Chebyshev points stand for them.
_POINTS = (1 - np.cos(np.pi * np.arange(WIDTH) / (WIDTH - 0.5))) / 2
_LAGRANGE = np.linalg.inv(np.vander(_POINTS, increasing=True))
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


@functools.lru_cache(maxsize=64)
def rates(steps: int) -> Array:
    """Decay rates per step that cover lags up to `steps`. The first is 0, and they fill whole vectors."""
    slow = 1 / max(steps, 64)
    count = WIDTH * int(np.ceil(np.log(_FASTEST / slow) / _SPACING / WIDTH))
    fast = _FASTEST * np.exp(_SPACING * np.arange(1 - count, 1))
    return np.concatenate([fast[0] * np.exp(-_SPACING) * _POINTS, fast])


def masses(p: Array, s: Array) -> Array:
    """Quadrature weights at the rates `s` for (sin πp/π)·s^(−p) ds: a row for each p in the column `p`."""
    rest = 1 - p
    sine = np.sin(np.pi * np.minimum(p, rest)) / np.pi
    edge = s[WIDTH] * np.exp(-_SPACING)
    # The moments of the rule's endless slow tail are geometric series. At p = 1 all the mass is at rate 0.
    powers = rest + np.arange(WIDTH)
    ratio = np.divide(sine, powers, out=np.ones_like(powers), where=powers > 0)
    moments = ratio * edge**rest / exprel(-_SPACING * powers)
    # No BLAS here: its rounding would depend on how many orders are asked for at once.
    slow = sum(moments[:, [k]] * _LAGRANGE[k] for k in range(WIDTH))
    slow = np.where(rest == 0, _POINTS == 0, slow)
    return np.hstack([slow, _SPACING * sine * np.exp(rest * np.log(s[WIDTH:]))])


def _first_difference(p: Array, m: Array) -> Array:
    """(m+1)^p − m^p for m ≥ 1, without cancellation."""
    return m**p * np.expm1(p * np.log1p(1 / m))


def _ramp(p: Array, m: Array, side: int) -> Array:
    """∫₀¹ (1−x)·p·(m+1 + side·x)^(p−1) dx for m ≥ 1: one half of the trapezoid rule's weight.

    The closed form loses a digit for each decade of m. Gauss-Legendre quadrature of so smooth an integrand does not.
    """
    terms = (w / 2 * (1 - x) * p * (m + 1 + side * x) ** (p - 1) for x, w in zip((_NODES + 1) / 2, _WEIGHTS))
    return np.asarray(sum(terms))


def _ramp_shape(s: Array) -> Array:
    """∫₀¹ (1−x)·exp(−s·(1+x)) dx."""
    series = sum((-s) ** k / gamma(k + 3) for k in range(8))
    return np.exp(-s) * np.where(s < 0.05, series, (1 - exprel(-s)) / np.maximum(s, 0.05))


class Kernel(NamedTuple):
    """One or two sets of weights that share their running sums. `order` is a column, `lag` and `s` are rows."""

    exact: Callable[[Array, Array], list[Array]]  # (order, lag ≥ 1) → each set's weights
    amplitudes: Callable[[Array, Array], Array]  # (order, s) → how a value enters each running sum
    shapes: Callable[[Array], list[Array]]  # s → how each set reads the running sums


L1 = Kernel(
    lambda order, lag: [_first_difference(1 - order, lag)],
    lambda order, s: gamma(2 - order) * masses(1 - order, s),
    lambda s: [exprel(-s)],
)

# Γ(m+q)/(Γ(q)·Γ(m+1))
DIFFERENCE = Kernel(
    lambda order, lag: [poch(lag + 1, order - 1) / gamma(order)],
    lambda order, s: masses(order, s) * np.exp(-order * np.log(exprel(s))),
    lambda s: [np.ones_like(s)],
)

# The rectangle rule of the predictor and the trapezoid rule of the corrector, in units of dt^α/Γ(α+1).
PECE = Kernel(
    lambda order, lag: [_first_difference(order, lag), _ramp(order, lag, -1) + _ramp(order, lag, 1)],
    lambda order, s: gamma(1 + order) * masses(order, s),
    lambda s: [exprel(-s), exprel(-s) ** 2],
)

# The half of the trapezoid weight that lies before the start, which the first value must not get.
PECE_START = Kernel(
    lambda order, lag: [0 * order * lag, _ramp(order, lag, 1)],
    lambda order, s: PECE.amplitudes(order, s) * _ramp_shape(s) / exprel(-s) ** 2,
    PECE.shapes,
)
