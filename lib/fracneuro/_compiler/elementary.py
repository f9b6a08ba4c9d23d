"""The operations that a program may hold, each with its derivatives, as LLVM code for one lane or for eight.

The functions that neurons live on (exp, tanh, sin and their kin) are computed here, in the usual way: the argument is
reduced to a short interval, on which a Taylor polynomial is good to a few last bits. That needs no branch, so it runs
in all lanes at once. The rest call the maths library lane by lane.

Overflow and NaN are treated as in NumPy, but for two edges: cosh and sinh overflow where exp does, from 709.8 and not
710.5; and logaddexp of two equal infinities is NaN.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from llvmlite import ir

from .lanes import Vector, call_llvm, constant, define, vector_type
from .numba_internals import get_or_insert_function

_MANTISSA_BITS = 52
_EXPONENT_BIAS = 1023
_ROUND = 1.5 * 2.0**_MANTISSA_BITS  # adding this rounds to an integer, which is left in the lowest bits

# Each in two parts. The high part has trailing zeros, so its product with a small integer is exact.
_LN2_HIGH = 0.6931471803691238
_LN2_LOW = 1.9082149292705877e-10
_PI_HIGH = 3.1415926534682512
_PI_LOW = 1.2154201013012384e-10

# Taylor coefficients, as many as reach the last bit on the reduced interval
_EXPREL_SERIES = [1 / math.factorial(k + 1) for k in range(13)]  # (e^r − 1)/r for |r| ≤ (ln 2)/2
_SINC_SERIES = [(-1) ** k / math.factorial(2 * k + 1) for k in range(11)]  # sin(r)/r in r², for |r| ≤ π/2
_ATANH_SERIES = [2 / (2 * k + 1) for k in range(16)]  # 2·atanh(s)/s in s², for |s| ≤ 1/3

_EXP_RANGE = (-708.3, 709.9)  # at these ends `_exp` gives 0 and inf
_TANH_RANGE = (-40, 40)  # of 2x; beyond it tanh x is ±1 to the last bit


def _operator(emit: Callable[..., ir.Value], swapped: bool = False) -> Callable[["Real", "Real | float"], "Real"]:
    def method(self: "Real", other: "Real | float") -> "Real":
        operands = [self.code, self.code_of(other)]
        if swapped:
            operands.reverse()
        return Real(self.builder, emit(self.builder, *operands))

    return method


def _comparison(symbol: str) -> Callable[["Real", "Real | float"], "Real"]:
    """An operator that gives 0.0 or 1.0. LLVM folds that back into a mask where it is used as one."""
    return _operator(lambda builder, a, b: builder.uitofp(builder.fcmp_ordered(symbol, a, b), a.type))


class Real:
    """A float or a vector of them, in code that is being written. Arithmetic on it emits instructions."""

    def __init__(self, builder: ir.IRBuilder, code: ir.Value) -> None:
        self.builder = builder
        self.code = code

    def code_of(self, other: "Real | float") -> ir.Value:
        """Another operand, with as many lanes as this one."""
        if isinstance(other, Real):
            return other.code
        return constant(self.code.type, float(other))

    def llvm(self, name: str, *others: "Real | float") -> "Real":
        """One of LLVM's own functions of this and the others."""
        return Real(self.builder, call_llvm(self.builder, name, self.code, *map(self.code_of, others)))

    def by_lane(self, emit: Callable[..., ir.Value], *others: "Real | float") -> "Real":
        """A function of single floats, applied to each lane in turn."""
        builder = self.builder
        operands = [self.code, *map(self.code_of, others)]
        if not isinstance(self.code.type, ir.VectorType):
            return Real(builder, emit(*operands))
        result = self.code
        for lane in map(ir.IntType(32), range(self.code.type.count)):
            value = emit(*(builder.extract_element(operand, lane) for operand in operands))
            result = builder.insert_element(result, value, lane)
        return Real(builder, result)

    def libm(self, name: str, *others: "Real | float") -> "Real":
        """A function of the C maths library."""
        function_type = ir.FunctionType(ir.DoubleType(), [ir.DoubleType()] * (1 + len(others)))
        function = get_or_insert_function(self.builder.module, function_type, name)
        return self.by_lane(lambda *operands: self.builder.call(function, operands), *others)

    __add__ = __radd__ = _operator(ir.IRBuilder.fadd)
    __mul__ = __rmul__ = _operator(ir.IRBuilder.fmul)
    __sub__ = _operator(ir.IRBuilder.fsub)
    __rsub__ = _operator(ir.IRBuilder.fsub, swapped=True)
    __truediv__ = _operator(ir.IRBuilder.fdiv)
    __rtruediv__ = _operator(ir.IRBuilder.fdiv, swapped=True)
    __lt__ = _comparison("<")
    __gt__ = _comparison(">")
    __le__ = _comparison("<=")
    equals = _comparison("==")

    def __neg__(self) -> "Real":
        return Real(self.builder, self.builder.fneg(self.code))

    def __abs__(self) -> "Real":
        return self.llvm("fabs")


def where(condition: Real, a: Real | float, b: Real | float) -> Real:
    """a where the condition is not 0, and else b."""
    builder = condition.builder
    mask = builder.fcmp_unordered("!=", condition.code, condition.code_of(0))
    return Real(builder, builder.select(mask, condition.code_of(a), condition.code_of(b)))


def _fma(a: Real, b: Real | float, c: Real | float) -> Real:
    return a.llvm("fmuladd", b, c)


def _clipped(x: Real, low: float, high: float) -> Real:
    """NaN stays NaN."""
    x = where(x > high, high, x)
    return where(x < low, low, x)


def _polynomial(x: Real, coefficients: Sequence[Real | float]) -> Real:
    """Σ coefficients[k]·x^k by Estrin's scheme, which joins terms in pairs, so that few steps wait for each other."""
    terms = list(coefficients)
    while len(terms) > 1:
        unpaired = terms[-1:] if len(terms) % 2 else []
        terms = [*(_fma(x, high, low) for low, high in zip(terms[::2], terms[1::2])), *unpaired]
        x = x * x
    assert isinstance(terms[0], Real)
    return terms[0]


def _exp(x: Real, plus: float = 0.0, limits: tuple[float, float] = _EXP_RANGE) -> Real:
    """e^x + plus, with no cancellation for plus = −1.

    With x = k·ln 2 + r it is (2^k + plus) + 2^k·(e^r − 1). Half of 2^k is formed first, since near the upper end 2^k
    overflows though the result does not.
    """
    builder = x.builder
    x = _clipped(x, *limits)
    offset = _ROUND + (_EXPONENT_BIAS - 1)
    shifted = _fma(x, 1 / math.log(2), offset)  # its lowest bits hold the biased exponent of 2^(k−1)
    k = shifted - offset
    integers = vector_type(ir.IntType(64), getattr(x.code.type, "count", 1))
    bits = builder.shl(builder.bitcast(shifted.code, integers), constant(integers, _MANTISSA_BITS))
    half_power = Real(builder, builder.bitcast(bits, x.code.type))
    r = _fma(k, -_LN2_LOW, _fma(k, -_LN2_HIGH, x))
    twice_exprel = _polynomial(r, [2 * coefficient for coefficient in _EXPREL_SERIES])
    leading = _fma(half_power, 2, plus) if plus else half_power + half_power
    return _fma(half_power * r, twice_exprel, leading)


def _expm1(x: Real) -> Real:
    return _exp(x, plus=-1)


def _expit(x: Real) -> Real:
    return 1 / _exp(-x, plus=1)


def _tanh(x: Real) -> Real:
    return _exp(x + x, -1, _TANH_RANGE) / _exp(x + x, 1, _TANH_RANGE)


def _cosh(x: Real) -> Real:
    growing = _exp(abs(x))
    return _fma(growing, 0.5, 0.5 / growing)


def _sinh(x: Real) -> Real:
    """(u + u/(u + 1))/2 with u = e^|x| − 1, which does not cancel near 0."""
    u = _expm1(abs(x))
    ratio = where(u > 1e17, 1, u / (u + 1))  # it is 1 to the last bit there, and inf/inf would be NaN
    return (0.5 * (u + ratio)).llvm("copysign", x)


def _sine(x: Real, quarters: int) -> Real:
    """sin(x + quarters·π/2), as ±sin r with r = x + quarters·π/2 − k·π.

    Beyond 10⁶ the error is that of x's own last bit.
    """
    k = (_fma(x, 1 / math.pi, quarters / 2) + _ROUND) - _ROUND
    half_turns = k - quarters / 2
    r = _fma(half_turns, -_PI_LOW, _fma(half_turns, -_PI_HIGH, x))
    r = _clipped(r, -2, 2)  # for a vast x the reduction fails, and the polynomial must not run away
    half_of_k = _fma(k, 0.5, _ROUND) - _ROUND
    k_is_odd = abs(_fma(half_of_k, -2, k)) > 0
    return where(k_is_odd, -r, r) * _polynomial(r * r, _SINC_SERIES)


def _logaddexp(a: Real, b: Real) -> Real:
    """max(a, b) + ln(1 + z) with z = e^−|a − b|, where ln(1 + z) = 2·atanh(z/(2 + z))."""
    z = _exp(-abs(a - b))
    s = z / (2 + z)
    return _fma(s, _polynomial(s * s, _ATANH_SERIES), where(a > b, a, b))


def _bernoulli(x: Real) -> Real:
    """x/(e^x − 1), which is 1 at 0."""
    x = where(abs(x) < 1e-100, 1e-100, x)  # any tiny number gives 1, and keeps clear of 0/0
    return x / _expm1(x)


def _bernoulli_slope(value: Real, x: Real) -> Real:
    series = _fma(x, _polynomial(x * x, [1 / 6, -1 / 180, 1 / 5040]), -0.5)
    closed_form = value * (1 - value - x) / x
    return where(abs(x) < 0.05, series, closed_form)  # there the closed form cancels, and the series is good to 1e-14


def _remainder(a: Real, b: Real) -> Real:
    """With the sign of b, as in Python; C's fmod has that of a."""
    r = a.libm("fmod", b)
    wrong_sign = (r < 0) * (b > 0) + (r > 0) * (b < 0)
    return where(wrong_sign, r + b, r)


def _power_partials(result: Real, base: Real, exponent: Real) -> list[Real | float]:
    """Where a factor is 0 the other may be infinite, and the derivative is 0."""
    by_base = where(exponent, exponent * base.libm("pow", exponent - 1), 0)
    by_exponent = where(result, result * base.libm("log"), 0)
    return [by_base, by_exponent]


def _libm(name: str) -> Callable[..., Real]:
    return lambda x, *others: x.libm(name, *others)


def _llvm(name: str) -> Callable[..., Real]:
    return lambda x, *others: x.llvm(name, *others)


def exp(x: Vector) -> Vector:
    """This and the next serve the solvers' own compiled code, on lanes."""
    return math.exp(x)


def expm1(x: Vector) -> Vector:
    return math.expm1(x)


define(exp, 1, lambda builder, x: _exp(Real(builder, x)).code)
define(expm1, 1, lambda builder, x: _expm1(Real(builder, x)).code)


class Operation(NamedTuple):
    value: Callable[..., Real]  # of the arguments
    partials: Callable[..., list[Real | float]] | None  # of the result r and the arguments; None for a step function
    arguments: int = 1


# By NumPy's name
OPERATIONS = {
    "add": Operation(lambda a, b: a + b, lambda r, a, b: [1, 1], arguments=2),
    "subtract": Operation(lambda a, b: a - b, lambda r, a, b: [1, -1], arguments=2),
    "multiply": Operation(lambda a, b: a * b, lambda r, a, b: [b, a], arguments=2),
    "divide": Operation(lambda a, b: a / b, lambda r, a, b: [1 / b, -r / b], arguments=2),
    "negative": Operation(lambda x: -x, lambda r, x: [-1]),
    "absolute": Operation(abs, lambda r, x: [(x > 0) - (x < 0)]),
    "remainder": Operation(_remainder, lambda r, a, b: [1, (r - a) / b], arguments=2),
    "sqrt": Operation(_llvm("sqrt"), lambda r, x: [0.5 / r]),
    "cbrt": Operation(_libm("cbrt"), lambda r, x: [1 / (3 * r * r)]),
    "power": Operation(_libm("pow"), _power_partials, arguments=2),
    "exp": Operation(_exp, lambda r, x: [r]),
    "expm1": Operation(_expm1, lambda r, x: [_exp(x)]),
    "log": Operation(_libm("log"), lambda r, x: [1 / x]),
    "log1p": Operation(_libm("log1p"), lambda r, x: [1 / (1 + x)]),
    "log2": Operation(_libm("log2"), lambda r, x: [1 / math.log(2) / x]),
    "log10": Operation(_libm("log10"), lambda r, x: [1 / math.log(10) / x]),
    "logaddexp": Operation(_logaddexp, lambda r, a, b: [_expit(a - b), _expit(b - a)], arguments=2),
    "expit": Operation(_expit, lambda r, x: [r * _expit(-x)]),
    "bernoulli": Operation(_bernoulli, lambda r, x: [_bernoulli_slope(r, x)]),
    "erf": Operation(_libm("erf"), lambda r, x: [2 / math.sqrt(math.pi) * _exp(-x * x)]),
    "sin": Operation(lambda x: _sine(x, quarters=0), lambda r, x: [_sine(x, quarters=1)]),
    "cos": Operation(lambda x: _sine(x, quarters=1), lambda r, x: [-_sine(x, quarters=0)]),
    "tan": Operation(_libm("tan"), lambda r, x: [1 + r * r]),
    "arcsin": Operation(_libm("asin"), lambda r, x: [1 / (1 - x * x).llvm("sqrt")]),
    "arccos": Operation(_libm("acos"), lambda r, x: [-1 / (1 - x * x).llvm("sqrt")]),
    "arctan": Operation(_libm("atan"), lambda r, x: [1 / (1 + x * x)]),
    "arctan2": Operation(_libm("atan2"), lambda r, a, b: [b / (a * a + b * b), -a / (a * a + b * b)], arguments=2),
    "hypot": Operation(_libm("hypot"), lambda r, a, b: [a / r, b / r], arguments=2),
    "sinh": Operation(_sinh, lambda r, x: [_cosh(x)]),
    "cosh": Operation(_cosh, lambda r, x: [_sinh(x)]),
    "tanh": Operation(_tanh, lambda r, x: [4 * _expit(x + x) * _expit(-x - x)]),
    "arcsinh": Operation(_libm("asinh"), lambda r, x: [1 / _cosh(r)]),
    "arccosh": Operation(_libm("acosh"), lambda r, x: [1 / _sinh(r)]),
    "arctanh": Operation(_libm("atanh"), lambda r, x: [1 / (1 - x * x)]),
    "less": Operation(lambda a, b: a < b, None, arguments=2),
    "less_equal": Operation(lambda a, b: a <= b, None, arguments=2),
    "equal": Operation(lambda a, b: a.equals(b), None, arguments=2),
    "floor": Operation(_llvm("floor"), None),
    "ceil": Operation(_llvm("ceil"), None),
    "trunc": Operation(_llvm("trunc"), None),
    "rint": Operation(_llvm("rint"), None),
}
