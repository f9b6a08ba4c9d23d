"""The operations that a program may hold, each with its derivatives, as LLVM code for one lane or for eight.

The functions that neurons live on are polynomials, good to a few last bits and free of branches. The rest call the
maths library lane by lane. All treat overflow and NaN as NumPy does.
"""

import math
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import cgutils

from .lanes import call, constant, vector

_ROUND = 1.5 * 2.0**52  # adding this rounds to an integer, which is left in the lowest bits
_LN2 = (0.6931471803691238, 1.9082149292705877e-10)  # in two parts; the first times a small integer is exact
_PI = (3.1415926534682512, 1.2154201013012384e-10)
_EXPREL = [1 / math.factorial(k + 1) for k in range(13)]
_SINC = [(-1) ** k / math.factorial(2 * k + 1) for k in range(11)]
_ATANH = [2 / (2 * k + 1) for k in range(16)]


def _operator(emit: Callable[..., Any], swapped: bool = False) -> Callable[..., "Real"]:
    return lambda a, b: Real(a.builder, emit(a.builder, *(a.code, a.like(b))[:: -1 if swapped else 1]))


def _comparison(symbol: str) -> Callable[..., "Real"]:
    """It gives 0 or 1. LLVM folds that back into a mask where it is used as one."""
    return _operator(lambda builder, a, b: builder.uitofp(builder.fcmp_ordered(symbol, a, b), a.type))


class Real:
    """A float or a vector of them. Arithmetic on it emits code."""

    def __init__(self, builder: Any, code: Any) -> None:
        self.builder, self.code = builder, code

    def like(self, other: Any) -> Any:
        return other.code if isinstance(other, Real) else constant(self.code.type, float(other))

    def llvm(self, name: str, *others: Any) -> "Real":
        return Real(self.builder, call(self.builder, name, self.code, *map(self.like, others)))

    def by_lane(self, function: Callable[..., Any], *others: Any) -> "Real":
        builder, operands = self.builder, [self.code, *map(self.like, others)]
        if not isinstance(self.code.type, ir.VectorType):
            return Real(builder, function(*operands))
        result = self.code
        for lane in map(ir.IntType(32), range(self.code.type.count)):
            result = builder.insert_element(
                result, function(*(builder.extract_element(x, lane) for x in operands)), lane
            )
        return Real(builder, result)

    def libm(self, name: str, *others: Any) -> "Real":
        kind = ir.FunctionType(ir.DoubleType(), [ir.DoubleType()] * (1 + len(others)))
        function = cgutils.get_or_insert_function(self.builder.module, kind, name)
        return self.by_lane(lambda *operands: self.builder.call(function, operands), *others)

    __add__ = __radd__ = _operator(ir.IRBuilder.fadd)
    __mul__ = __rmul__ = _operator(ir.IRBuilder.fmul)
    __sub__, __rsub__ = _operator(ir.IRBuilder.fsub), _operator(ir.IRBuilder.fsub, swapped=True)
    __truediv__, __rtruediv__ = _operator(ir.IRBuilder.fdiv), _operator(ir.IRBuilder.fdiv, swapped=True)
    __lt__, __gt__, __le__, equals = map(_comparison, ("<", ">", "<=", "=="))

    def __neg__(self) -> "Real":
        return Real(self.builder, self.builder.fneg(self.code))

    def __abs__(self) -> "Real":
        return self.llvm("fabs")


def _fma(a: Real, b: Any, c: Any) -> Real:
    return a.llvm("fmuladd", b, c)


def where(condition: Real, a: Any, b: Any) -> Real:
    builder, like = condition.builder, condition.like
    return Real(builder, builder.select(builder.fcmp_unordered("!=", condition.code, like(0)), like(a), like(b)))


def _clipped(x: Real, low: float, high: float) -> Real:
    x = where(x > high, high, x)
    return where(x < low, low, x)


def _polynomial(x: Real, terms: list[Any]) -> Real:
    """By Estrin's scheme, whose chain of dependent steps is short."""
    while len(terms) > 1:
        terms = [_fma(x, high, low) for low, high in zip(terms[::2], terms[1::2])] + terms[len(terms) // 2 * 2 :]
        x = x * x
    return terms[0]


def _reduced(x: Real, low: float = -708.3, high: float = 709.9) -> tuple[Real, Real]:
    """2^(k−1) and r, with x = k·ln 2 + r and |r| ≤ (ln 2)/2. At the limits, 2^k is 0 and inf."""
    x, builder, kind = _clipped(x, low, high), x.builder, x.code.type
    shifted = _fma(x, 1 / math.log(2), _ROUND + 1022)
    k, integers = shifted - (_ROUND + 1022), vector(ir.IntType(64), getattr(kind, "count", 1))
    half = builder.bitcast(builder.shl(builder.bitcast(shifted.code, integers), constant(integers, 52)), kind)
    return Real(builder, half), _fma(k, -_LN2[1], _fma(k, -_LN2[0], x))


def _exp(x: Real, plus: float = 0.0, **limits: float) -> Real:
    """e^x + plus."""
    half, r = _reduced(x, **limits)
    return _fma(half * r, _polynomial(r, [2 * each for each in _EXPREL]), _fma(half, 2, plus) if plus else half + half)


def _tanh(x: Real) -> Real:
    return _exp(x + x, -1, low=-40, high=40) / _exp(x + x, 1, low=-40, high=40)


def _cosh(x: Real) -> Real:
    growing = _exp(abs(x))
    return _fma(growing, 0.5, 0.5 / growing)


def _sinh(x: Real) -> Real:
    growing = _exp(abs(x), -1)
    return (0.5 * (growing + where(growing > 1e17, 1, growing / (growing + 1)))).llvm("copysign", x)


def _sine(x: Real, quarters: int) -> Real:
    """sin(x + quarters·π/2). Beyond 10⁶ the error is that of x's own last bit."""
    k = (_fma(x, 1 / math.pi, quarters / 2) + _ROUND) - _ROUND
    r = _clipped(_fma(k - quarters / 2, -_PI[1], _fma(k - quarters / 2, -_PI[0], x)), -2, 2)
    odd = abs(_fma(_fma(k, 0.5, _ROUND) - _ROUND, -2, k)) > 0
    return where(odd, -r, r) * _polynomial(r * r, _SINC)


def _expit(x: Real) -> Real:
    return 1 / _exp(-x, 1)


def _logaddexp(a: Real, b: Real) -> Real:
    small = _exp(-abs(a - b))
    s = small / (2 + small)
    return _fma(s, _polynomial(s * s, _ATANH), where(a > b, a, b))


def _bernoulli(x: Real) -> Real:
    """x/(e^x − 1), which is 1 at 0."""
    x = where(abs(x) < 1e-100, 1e-100, x)
    return x / _exp(x, -1)


def _bernoulli_slope(b: Real, x: Real) -> Real:
    return where(abs(x) < 0.05, _fma(x, _polynomial(x * x, [1 / 6, -1 / 180, 1 / 5040]), -0.5), b * (1 - b - x) / x)


def _remainder(a: Real, b: Real) -> Real:
    r = a.libm("fmod", b)
    return where((r < 0) * (b > 0) + (r > 0) * (b < 0), r + b, r)


def _libm(name: str) -> Callable[..., Real]:
    return lambda x, *others: x.libm(name, *others)


def _llvm(name: str) -> Callable[..., Real]:
    return lambda x, *others: x.llvm(name, *others)


# By NumPy's name: the value; and from it and the arguments, the partial derivatives. Those that jump have None.
OPERATIONS: dict[str, tuple[Callable[..., Real], Callable[..., list[Any]] | None]] = {
    "add": (lambda a, b: a + b, lambda r, a, b: [1, 1]),
    "subtract": (lambda a, b: a - b, lambda r, a, b: [1, -1]),
    "multiply": (lambda a, b: a * b, lambda r, a, b: [b, a]),
    "divide": (lambda a, b: a / b, lambda r, a, b: [1 / b, -r / b]),
    "negative": (lambda x: -x, lambda r, x: [-1]),
    "absolute": (abs, lambda r, x: [(x > 0) - (x < 0)]),
    "remainder": (_remainder, lambda r, a, b: [1, (r - a) / b]),
    "sqrt": (_llvm("sqrt"), lambda r, x: [0.5 / r]),
    "cbrt": (_libm("cbrt"), lambda r, x: [1 / (3 * r * r)]),
    "power": (_libm("pow"), lambda r, a, b: [where(b, b * a.libm("pow", b - 1), 0), where(r, r * a.libm("log"), 0)]),
    "exp": (_exp, lambda r, x: [r]),
    "expm1": (lambda x: _exp(x, -1), lambda r, x: [_exp(x)]),
    "log": (_libm("log"), lambda r, x: [1 / x]),
    "log1p": (_libm("log1p"), lambda r, x: [1 / (1 + x)]),
    "log2": (_libm("log2"), lambda r, x: [1 / math.log(2) / x]),
    "log10": (_libm("log10"), lambda r, x: [1 / math.log(10) / x]),
    "logaddexp": (_logaddexp, lambda r, a, b: [_expit(a - b), _expit(b - a)]),
    "expit": (_expit, lambda r, x: [r * _expit(-x)]),
    "bernoulli": (_bernoulli, lambda r, x: [_bernoulli_slope(r, x)]),
    "erf": (_libm("erf"), lambda r, x: [2 / math.sqrt(math.pi) * _exp(-x * x)]),
    "sin": (lambda x: _sine(x, 0), lambda r, x: [_sine(x, 1)]),
    "cos": (lambda x: _sine(x, 1), lambda r, x: [-_sine(x, 0)]),
    "tan": (_libm("tan"), lambda r, x: [1 + r * r]),
    "arcsin": (_libm("asin"), lambda r, x: [1 / (1 - x * x).llvm("sqrt")]),
    "arccos": (_libm("acos"), lambda r, x: [-1 / (1 - x * x).llvm("sqrt")]),
    "arctan": (_libm("atan"), lambda r, x: [1 / (1 + x * x)]),
    "arctan2": (_libm("atan2"), lambda r, a, b: [b / (a * a + b * b), -a / (a * a + b * b)]),
    "hypot": (_libm("hypot"), lambda r, a, b: [a / r, b / r]),
    "sinh": (_sinh, lambda r, x: [_cosh(x)]),
    "cosh": (_cosh, lambda r, x: [_sinh(x)]),
    "tanh": (_tanh, lambda r, x: [4 * _expit(x + x) * _expit(-x - x)]),
    "arcsinh": (_libm("asinh"), lambda r, x: [1 / _cosh(r)]),
    "arccosh": (_libm("acosh"), lambda r, x: [1 / _sinh(r)]),
    "arctanh": (_libm("atanh"), lambda r, x: [1 / (1 - x * x)]),
    "less": (lambda a, b: a < b, None),
    "less_equal": (lambda a, b: a <= b, None),
    "equal": (lambda a, b: a.equals(b), None),
    "floor": (_llvm("floor"), None),
    "ceil": (_llvm("ceil"), None),
    "trunc": (_llvm("trunc"), None),
    "rint": (_llvm("rint"), None),
}
