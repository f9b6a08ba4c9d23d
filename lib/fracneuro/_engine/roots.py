"""The growing modes of D^α y = J·y with an order for each component: the roots of det(diag(s^α) − J) with Re s > 0.

They are counted by the argument principle, so the orders need not be rational.
"""

import cmath
import math

import numpy as np
from numpy import ndarray as Array

from .._compiler.cache import cached, inlined

ON_THE_EDGE = -1


@inlined
def _determinant(jacobian: Array, orders: Array, h: float, w: complex, a: Array) -> tuple[complex, complex]:
    """Its logarithm at s = e^w, and the derivative of that in w. `a` is scratch, shaped (n, 2n).

    With a step h, s^α gives way to e^s·((1 − e^−s)/h)^α, as for a difference system.
    """
    n, log, s = len(orders), 0j, cmath.exp(w) if h else 0j
    power, slope = w, 1 + 0j
    if h:
        small = abs(s) < 1e-5
        power = (w - s / 2 if small else cmath.log(1 - cmath.exp(-s))) - math.log(h)
        slope = 1 - s / 2 if small else s / (cmath.exp(s) - 1)
    for i in range(n):
        diagonal = s + orders[i] * power
        shift = max(diagonal.real, 0.0)  # taken out of the row, lest it overflow
        own, rest = cmath.exp(diagonal - shift), math.exp(-shift)
        log += shift
        for j in range(n):
            a[i, j], a[i, n + j] = -jacobian[i, j] * rest, 0
        a[i, i] += own
        a[i, n + i] = own * (s + orders[i] * slope)
    for k in range(n):
        pivot = k
        for i in range(k + 1, n):
            if abs(a[i, k].real) + abs(a[i, k].imag) > abs(a[pivot, k].real) + abs(a[pivot, k].imag):
                pivot = i
        if a[pivot, k] == 0:
            return complex(np.nan), complex(np.nan)
        log += cmath.log(a[pivot, k] if pivot == k else -a[pivot, k])
        inverse = 1 / a[pivot, k]
        for j in range(k, 2 * n):
            a[pivot, j], a[k, j] = a[k, j], a[pivot, j] * inverse
        for i in range(n):
            factor = a[i, k]
            for j in range(k, 2 * n if i != k and factor != 0 else k):
                a[i, j] -= factor * a[k, j]
    trace = 0j
    for i in range(n):
        trace += a[i, n + i]
    return log, trace


@inlined
def growing(jacobian: Array, orders: Array, h: float, least: float, a: Array) -> int:
    """How many have ln|s| above `least`; or ON_THE_EDGE, if one lies on the way: round that arc, then up the axis."""
    most, turned = math.log(math.pi) if h else least, 0.0
    for i in range(0 if h else len(orders)):
        size = 1e-300
        for j in range(len(orders)):
            size += abs(jacobian[i, j])
        most = max(most, math.log(2 * len(orders) * size) / orders[i])
    w = complex(least)
    log, slope = _determinant(jacobian, orders, h, w, a)
    for direction, left in ((1j, math.pi / 2), (1 + 0j, most - least)):
        stride = 0.25
        while left > 0:
            stride = min(stride, left)
            new_log, new_slope = _determinant(jacobian, orders, h, w + stride * direction, a)
            expected = (slope + new_slope) / 2 * stride * direction
            missed = new_log - log - expected
            angle = (missed.imag + math.pi) % (2 * math.pi) - math.pi
            if abs(new_slope - slope) * stride < 0.5 and abs(angle) + abs(missed.real) < 0.2:
                w, log, slope, left = w + stride * direction, new_log, new_slope, left - stride
                turned, stride = turned + expected.imag + angle, 1.5 * stride
            elif stride < 2e-10:
                return ON_THE_EDGE
            else:
                stride /= 2
    total = 0.0
    for order in orders:
        total += 1 if h else order / 2
    return round(total - turned / math.pi)


_growing = cached(growing)


def count_growing(jacobian: Array, orders: Array, h: float = 0.0) -> int:
    scratch = np.zeros((len(orders), 2 * len(orders)), complex)
    return _growing(np.array(jacobian, float, order="C"), orders.copy(), h, -600 / orders.max(), scratch)
