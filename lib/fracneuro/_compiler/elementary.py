"""Elementary functions for models: NumPy's in Python, and polynomials that vectorise in compiled code.

The exponential saturates beyond ±700, so a rate function cannot overflow. NaN passes through all of them.
"""

import math
from collections.abc import Callable

import numpy as np
from numba.extending import overload

from .cache import _OPTIONS, Function, inlined
from .lanes import Real, fma, low_bits_as_exponent, polynomial, where

_LIMIT = 700.0
_ROUND = 1.5 * 2.0**52  # adding this rounds to an integer, which is left in the lowest bits
_BIASED = _ROUND + 1023
_LN2 = (0.6931471803691238, 1.9082149292705877e-10)  # in two parts; the first times a small integer is exact
_PI = (3.1415926534682512, 1.2154201013012384e-10)
_EXPREL = tuple(1 / math.factorial(k + 1) for k in range(13))
_SINC = tuple((-1) ** k / math.factorial(2 * k + 1) for k in range(11))
_ATANH = tuple(2 / (2 * k + 1) for k in range(16))


def _in_python(plain: Callable[[Real], Real]) -> Callable[[Function], Callable[[Real], Real]]:
    """Make a function that is `plain` in Python and the decorated body in compiled code."""

    def pair(body: Function) -> Callable[[Real], Real]:
        def function(x: Real) -> Real:
            return plain(x)

        overload(function, jit_options={"forceinline": True, **_OPTIONS}, strict=False)(lambda x: body)
        return function

    return pair


@inlined
def minimum(a: Real, b: Real) -> Real:
    return where(a > b, b, a)


@inlined
def maximum(a: Real, b: Real) -> Real:
    return where(a < b, b, a)


@inlined
def _reduce(x: Real) -> tuple[Real, Real]:
    """2^k and r, with x = k·ln 2 + r and |r| ≤ (ln 2)/2."""
    x = maximum(minimum(x, _LIMIT), -_LIMIT)
    shifted = fma(x, 1 / math.log(2), _BIASED)
    k = shifted - _BIASED
    return low_bits_as_exponent(shifted), fma(k, -_LN2[1], fma(k, -_LN2[0], x))


@_in_python(lambda x: np.exp(np.clip(x, -_LIMIT, _LIMIT)))
def exp(x: Real) -> Real:
    power, r = _reduce(x)
    return fma(power * r, polynomial(r, _EXPREL), power)


@_in_python(lambda x: np.expm1(np.clip(x, -_LIMIT, _LIMIT)))
def expm1(x: Real) -> Real:
    power, r = _reduce(x)
    return fma(power * r, polynomial(r, _EXPREL), power - 1)


@_in_python(lambda x: np.logaddexp(0, x))
def softplus(x: Real) -> Real:
    """ln(1 + e^x)."""
    small = exp(-abs(x))
    s = small / (2 + small)
    return fma(s, polynomial(s * s, _ATANH), maximum(x, 0))


@_in_python(np.sin)
def sin(x: Real) -> Real:
    k = fma(x, 1 / math.pi, _ROUND) - _ROUND
    r = fma(k, -_PI[1], fma(k, -_PI[0], x))
    odd = abs(fma(fma(k, 0.5, _ROUND) - _ROUND, -2, k))
    return fma(odd, -2, 1) * r * polynomial(r * r, _SINC)


@inlined
def logistic(x: Real) -> Real:
    """1/(1 + e^−x), which is also (1 + tanh(x/2))/2."""
    return 1 / (1 + exp(-x))


@inlined
def cosh(x: Real) -> Real:
    growing = exp(x)
    return 0.5 * (growing + 1 / growing)


@inlined
def bernoulli(x: Real) -> Real:
    """x/(e^x − 1), which is 1 at 0."""
    x = where(abs(x) < 1e-100, 1e-100, x)
    return x / expm1(x)
