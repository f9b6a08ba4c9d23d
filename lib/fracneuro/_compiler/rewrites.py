"""NumPy's functions that have no operation of their own, or a slow one, written with the operations that there are.

They are called with the stand-ins of `tracing`, so what they compute is noted on the tape.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

Expression = Any  # what equations compute with: a stand-in, a number, or an array of either

_HIGHEST_UNROLLED_POWER = 16  # a higher whole power would lose more bits by multiplying than pow does


class Literal(float):
    """A number of our own, which is the same in every call. LLVM gets to see it, and so can simplify the logic."""


_ZERO = Literal(0)
ONE = Literal(1)


def _is_stand_in(x: Expression) -> bool:
    """Not by its class, since `tracing`, which defines that, imports this module."""
    return hasattr(x, "tape")


def _power(x: Expression, exponent: Expression) -> Expression | None:
    """A square root or a small whole power, without the slow pow."""
    if _is_stand_in(exponent):
        return None
    if exponent == 0.5:
        return np.sqrt(x)
    if exponent not in range(-_HIGHEST_UNROLLED_POWER, _HIGHEST_UNROLLED_POWER + 1):
        return None
    if exponent < 0:
        return 1 / x ** (-exponent)
    if exponent == 0:
        return 1.0
    if exponent == 1:
        return x
    if exponent % 2:
        return x * x ** (exponent - 1)
    return np.square(x ** (exponent // 2))


def _divide(dividend: Expression, divisor: Expression) -> Expression | None:
    """A division by something whose reciprocal is at hand."""
    reciprocal = getattr(divisor, "reciprocal_value", None)
    if reciprocal is None:
        return None
    return dividend * reciprocal


def select(condlist: Sequence[Expression], choicelist: Sequence[Expression], default: Expression = 0) -> Expression:
    """np.select, with its names for the arguments."""
    result = default
    for condition, choice in reversed(list(zip(condlist, choicelist, strict=True))):
        result = np.where(condition, choice, result)
    return result


def _exprel(x: Expression) -> Expression:
    """(e^x − 1)/x. A rate nearly always divides by it, so it is made from its reciprocal, which it remembers."""
    reciprocal = x.tape.note("bernoulli", x.tape.operand(x))
    result = 1 / reciprocal
    result.reciprocal_value = reciprocal
    return result


# Functions that are written with other operations. One that gives None leaves it to the operation of its own name.
# Here `a != a` tells NaN, which each function must treat as NumPy's does.
REWRITES: dict[str, Callable[..., Expression | None]] = {
    "power": _power,
    "divide": _divide,
    "exprel": _exprel,
    "float_power": np.power,
    "positive": lambda x: x,
    "conjugate": lambda x: x,
    "fabs": abs,
    "square": lambda x: x * x,
    "reciprocal": lambda x: 1 / x,
    "exp2": lambda x: 2.0**x,
    "floor_divide": lambda a, b: np.rint((a - a % b) / b),
    "minimum": lambda a, b: np.where((a <= b) | (a != a), a, b),
    "maximum": lambda a, b: np.where((a >= b) | (a != a), a, b),
    "fmin": lambda a, b: np.where((a <= b) | (b != b), a, b),
    "fmax": lambda a, b: np.where((a >= b) | (b != b), a, b),
    "clip": lambda x, low, high: np.minimum(np.maximum(x, low), high),
    "sign": lambda x: np.where(x > _ZERO, ONE, np.where(x < _ZERO, Literal(-1), x * _ZERO)),
    "heaviside": lambda x, at_zero: np.where(x == _ZERO, at_zero, 0.5 + 0.5 * np.sign(x)),
    "greater": lambda a, b: np.less(b, a),
    "greater_equal": lambda a, b: np.less_equal(b, a),
    "not_equal": lambda a, b: ONE - np.equal(a, b),
    "isnan": lambda x: x != x,
    "logical_not": lambda x: x == _ZERO,
    "logical_and": lambda a, b: (a != _ZERO) * (b != _ZERO),
    "logical_or": lambda a, b: ONE - (a == _ZERO) * (b == _ZERO),
    "logical_xor": lambda a, b: (a != _ZERO) != (b != _ZERO),
}
