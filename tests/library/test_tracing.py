"""What a model's equations may hold: compiled values against NumPy's, and derivatives against SciPy's differences."""

import dataclasses
import math
import re

import mpmath
import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import differentiate, integrate, interpolate, special

import fracneuro as fn
from fracneuro._analysis.stability.field import Field

GRID, RECORDING = np.array([-2, -0.5, 0.1, 0.1, 1.5]), np.array([1, 3, -2, 0.5, 4])
MATRIX = np.array([[1, 2], [-3, 0.5]])

SMOOTH = [
    lambda a, b: (a + b - 2) * (3 - a) / (b + 7) / 3 + (-a) + (+b),
    lambda a, b: a**2 + a**3 + (b + 5) ** -2 + a**0 + b**1 + a**7 + (a + 4) ** 0.5 + (a + 4) ** 1.7,
    lambda a, b: 2**a + (a + 4) ** b + np.exp2(b) + np.square(a) + np.reciprocal(b + 5) + np.cbrt(a + 4),
    lambda a, b: np.exp(a) + np.expm1(b) + np.log(a + 4) + np.log1p(b + 3) + np.log2(a + 5) + np.log10(b + 5),
    lambda a, b: np.sin(9 * a) + np.cos(7 * b) + np.tan(a / 3) + np.arcsin(a / 4) + np.arccos(b / 4) + np.arctan(a),
    lambda a, b: np.sinh(a) + np.cosh(b) + np.tanh(a * b) + np.arcsinh(a) + np.arccosh(b + 5) + np.arctanh(a / 4),
    lambda a, b: np.arctan2(a, b + 4) + np.hypot(a, b + 4) + np.logaddexp(a, b) + np.sqrt(a + 4),
    lambda a, b: special.expit(a) + special.erf(b) + special.exprel(a) + 2 / special.exprel(b / 40),
    lambda a, b: np.polyval([1, 2, 3], a) + np.sum(np.tanh(np.array([a, b])), axis=0),
]
KINKED = [
    lambda a, b: np.where(a > b, a * b, 2) + np.where((a < 1) & ~(b >= 0) | (a <= -2), np.exp(a), b),
    lambda a, b: (
        np.minimum(a, b) + np.maximum(a, 0.3) + np.clip(b, -1, 1) + np.clip(a, None, 1) + abs(a) + np.fmax(a, b)
    ),
    lambda a, b: a % 0.7 + b % -1.1 + 5 % (a + 4) + a // 0.7 + np.floor(b) + np.ceil(a) + np.rint(b) + np.trunc(a),
    lambda a, b: 3 * (a > 0) + (a > 0) * (b < 0) * a + np.sign(b) + np.heaviside(a, 0.5) + ((a > 0) ^ (b > 0)) * b,
    lambda a, b: np.interp(a, GRID, RECORDING) * np.interp(b, GRID, RECORDING, left=7, right=9),
    lambda a, b: np.interp(3 * a, [4, 0.5, -1], [0, 1, 3], period=2.7) + np.interp(b, [0, 2], [0, 1], 5, period=-2.5),
    lambda a, b: np.where(a > 0, np.sqrt(a), 0) + np.maximum(b, 0) ** 0.7 + (a != b) + 2.0 * (a == a),
]


def model_of(*formulas):
    class Formulas(fn.Model):
        variables = tuple(map(str, range(max(2, len(formulas)))))

        def equations(self, t, y):
            return [*(formula(y[0], y[1]) for formula in formulas), 0][: len(y)]

    return Formulas()


@pytest.mark.parametrize("formulas", [SMOOTH, KINKED], ids=["smooth", "kinked"])
def test_values_and_derivatives(formulas):
    model, points = model_of(*formulas), np.random.default_rng(0).uniform(-3, 3, (len(formulas), 43))
    field = Field(model, (), len(formulas))
    with np.errstate(invalid="ignore"):
        assert_allclose(field(points), model(0, points), rtol=1e-12, atol=1e-13)
        wanted = differentiate.jacobian(lambda y: model(0, y), points, initial_step=1e-4, order=4, maxiter=1).df
    assert_allclose(field.jacobians(points, None), np.moveaxis(wanted, -1, 0), rtol=1e-6, atol=1e-7)
    assert_array_equal(field(points[:, :3]), field(points)[:, :3])  # one by one, and in lanes


EXACT = {
    np.exp: mpmath.exp,
    np.expm1: mpmath.expm1,
    np.sin: mpmath.sin,
    np.cos: mpmath.cos,
    np.sinh: mpmath.sinh,
    np.cosh: mpmath.cosh,
    np.tanh: mpmath.tanh,
    special.expit: lambda x: 1 / (1 + mpmath.exp(-x)),
    lambda x: np.logaddexp(0, x): lambda x: mpmath.log1p(mpmath.exp(x)),
    lambda x: 1 / special.exprel(x): lambda x: x / mpmath.expm1(x),
}


def test_the_polynomials_are_good_to_a_few_last_bits_and_overflow_as_numpy_does():
    model = model_of(*(lambda a, b, function=function: function(a) for function in EXACT))
    field = Field(model, (), len(EXACT))
    x = np.concatenate([np.geomspace(1e-12, 700, 300), -np.geomspace(1e-12, 700, 300)])
    wanted = [[float(exact(mpmath.mpf(each))) for each in x] for exact in EXACT.values()]
    assert_allclose(field(np.tile(x, (len(EXACT), 1))), wanted, rtol=2e-15)
    extremes = np.tile([np.nan, 0, 711, -760, 1e5, -1e5], (len(EXACT), 1))
    with np.errstate(all="ignore"):
        assert_allclose(field(extremes), model(0, extremes), rtol=1e-12, atol=1e-300)


def test_the_slope_of_a_gate_is_finite_at_its_hole_and_far_out():
    model = model_of(lambda a, b: 1 / special.exprel(-a), lambda a, b: 1 / (1 + np.exp(-b)))
    assert_array_equal(fn.jacobian(model, [0, -1000]), [[0.5, 0], [0, 0]])


def test_a_division_that_a_rounding_hangs_on_is_exact():
    x = 49.0 * np.arange(40)
    assert_array_equal(Field(model_of(lambda a, b: np.floor(a / 49)), (), 2)(np.array([x, x]))[0], range(40))


def test_the_state_works_as_an_array():
    class Rates(fn.Model):
        variables = ("e", "i")
        gain: float = 2.0

        def equations(self, t, y):
            slope = np.zeros_like(y)
            slope[0] += y.sum() + np.max(y)
            slope -= np.clip(y, -0.5, 0.5)
            return slope + np.where(y > 0, np.tanh(self.gain * MATRIX @ y), np.concatenate([y[1:], y[:1]]))

    wanted, found = (
        fn.solve(f, (0, 1), [1, -0.3], order=0.8, dt=0.01).y for f in (lambda t, y: Rates()(t, y), Rates())
    )
    assert_allclose(found, wanted, rtol=1e-12)


def filled(a, b):
    out = np.zeros(2)
    out[0] = a
    return out[0]


@pytest.mark.parametrize(
    ("formula", "line", "remedy"),
    [
        (lambda a, b: a if a > 0 else b, "a if a > 0", r"np\.where"),
        (lambda a, b: max(a, 0), r"max\(a, 0\)", r"np\.maximum"),
        (lambda a, b: 1.0 * (0 < a < 1), "0 < a < 1", "&"),
        (lambda a, b: math.exp(a), r"math\.exp\(a\)", r"np\.exp"),
        (lambda a, b: RECORDING[int(a)], "RECORDING", r"np\.interp"),
        (lambda a, b: interpolate.CubicSpline([0, 1], [0, 1])(a), "CubicSpline", r"np\.interp"),
        (filled, r"out\[0\] = a", "return a tuple"),
        (lambda a, b: special.j0(a), "j0", "j0 is not among"),
        (lambda a, b: (a > 0) + (b > 0), r"\(a > 0\) \+", r"a \| b"),
        (lambda a, b: 1j * a, "1j", "real number"),
        (lambda a, b: np.interp(a, [1, 0], [0, 1]), "interp", "increases"),
        (lambda a, b: np.interp(a, [0, 1], [0, 1], period=0), "interp", "period must not be 0"),
        (lambda a, b: np.maximum(np.array([b, a]), 0)[0], "maximum", r"np\.stack"),
        (lambda a, b: special.expit(np.array([b, a]))[0], "expit", r"np\.stack"),
        (lambda a, b: np.exp([a, 1.0])[0], "exp", r"np\.stack"),
    ],
)
def test_what_cannot_be_traced_is_named_with_its_line_and_the_remedy(formula, line, remedy):
    with pytest.raises(TypeError, match=rf"test_tracing\.py, line \d+, `.*{line}.*`: .*{remedy}"):
        fn.solve(model_of(formula), (0, 1), [0, 0], order=1, dt=0.1)


def test_the_remedy_for_an_array_of_traced_numbers_works():
    model = model_of(
        lambda a, b: np.maximum(np.stack([b, a]), 0)[0],
        lambda a, b: special.expit(np.stack([b, a]))[0] + np.exp(np.stack([a, 1.0])).sum(),
    )
    for y in ([1, -2], [-1, 2]):
        assert_allclose(fn.iterate(model, y, order=1, steps=1).y[:, 1] - y, model(0, y), rtol=1e-12)


@pytest.mark.parametrize(
    "mistake",
    [
        *("len(a)", "a[0]", "list(a)", "round(a)", "{a: 1}", "a.size", "a()", "f'{a:.1f}'", "a.clip(1, 2, 3, 4)"),
        *("a + 'b'", "a + None", "np.stack([a, b]).absent", "np.stack([a, b])()", "[1, 2][a]", "dict(a)", "{}[str(a)]"),
        *("np.interp(0.5 * a, [a, b], [0, 1])", "np.interp(a, np.stack([a, b]), [0, 1])", "a @ b", "a.exp(1, 2, 3)"),
    ],
)
def test_no_message_names_a_private_class(mistake):
    with pytest.raises(TypeError, match="cannot be compiled") as caught:
        fn.solve(model_of(eval(f"lambda a, b: {mistake}")), (0, 1), [0, 0], order=1, dt=0.1)
    assert not re.search(r"Value|Tape|StandIn|_compiler", str(caught.value))


def test_noise_is_refused_and_not_frozen():
    random = np.random.default_rng(0)
    with pytest.raises(ValueError, match="does not repeat"):
        fn.solve(model_of(lambda a, b: random.normal() - a), (0, 1), [0, 0], order=1, dt=0.1)


def with_parameter(formula, **default):
    class Parametrised(fn.Model):
        variables = ("y",)
        p: float = 0.0

        def equations(self, t, y):
            return formula(self.p, t, y[0])

    return Parametrised(**default)


def first_slope(model, t=0, y=0):
    return fn.solve(model, (t, t + 1), y, order=1, dt=1, method="difference").y[0, 1] - y


def test_noise_is_refused_also_after_a_run_in_which_it_was_switched_off():
    random = np.random.default_rng(0)
    quiet = with_parameter(lambda sigma, t, y: sigma * random.normal() - y)
    assert first_slope(quiet) == 0
    with pytest.raises(ValueError, match="does not repeat"):
        first_slope(dataclasses.replace(quiet, p=1))


@pytest.mark.parametrize(
    "is_number",
    [np.isscalar, lambda p: isinstance(p, float), lambda p: np.ndim(p) == 0, lambda p: not callable(p)],
)
def test_a_parameter_passes_for_the_number_that_it_is(is_number):
    assert first_slope(with_parameter(lambda p, t, y: p if is_number(p) else 0.0, p=3.0)) == 3


def test_a_model_that_sees_through_its_stand_ins_is_refused_with_a_remedy_that_works():
    class Peeking(fn.Model):
        variables = ("y",)
        p: float = 3.0

        def equations(self, t, y):
            return (5 * y[0] + self.p if type(self.p) is float else 7 * y[0],)

    model = Peeking()
    first_slope(with_parameter(lambda p, t, y: 7 * y, p=3.0))  # an honest model with the same program
    with pytest.raises(TypeError, match=r"computes something else.*lambda t, y: model\(t, y\)"):
        first_slope(model)
    assert first_slope(lambda t, y: model(t, y)) == 3


# Random formulas of a parameter p, the time t and the state y. Each is a number, or a condition.
_NUMBERS = st.deferred(lambda: st.sampled_from(["p", "t", "y", "0.37", "2"]) | _filled(_NUMBER_FORMS))
_CONDITIONS = st.deferred(lambda: _filled(["({n} > {n})", "({n} <= {n})"]) | _filled(_CONDITION_FORMS))
_NUMBER_FORMS = [
    *("({n} + {n})", "({n} - {n})", "({n} * {n})", "({n} / (3 + {n} ** 2))", "({n} % 0.83)", "({n} // 0.61)"),
    *("np.tanh({n})", "abs({n})", "np.maximum({n}, {n})", "np.clip({n}, -1, {n})", "np.sign({n})"),
    *("np.interp({n}, GRID, RECORDING)", "np.where({c}, {n}, {n})", "({c} * {n})", "(1 - {c})", "np.mean([{n}, {n}])"),
    *("np.sum([{c}, {c}])", "np.mean(np.array([{c}, {c}]))", "(2 * {c} + {c})", "({c} + {c} + 0.5)"),
]
_CONDITION_FORMS = ["({c} & {c})", "({c} | {c})", "np.logical_not({c})", "({c} * {c})", "np.maximum({c}, {c})"]


@st.composite
def _filled(draw, forms):
    form = draw(st.sampled_from(forms))
    return re.sub("{[nc]}", lambda gap: draw(_NUMBERS if gap[0] == "{n}" else _CONDITIONS), form)


@settings(max_examples=60)
@given(_filled(_NUMBER_FORMS))
def test_a_random_formula_compiles_to_what_numpy_computes(text):
    """The one refusal is of + between two conditions."""
    formula = eval(f"lambda p, t, y: {text}")
    for p, t, y in np.random.default_rng(0).uniform(-3, 3, (10, 3)):
        model = with_parameter(formula, p=p)
        try:
            found = first_slope(model, t, y)
        except TypeError as error:
            assert "a | b, or 1.0 * a + b" in str(error) and "+ 0.5" in text
        else:
            assert found == pytest.approx(model(t, [y]).item(), rel=1e-9, abs=1e-12)


# The same in a population. There p and G have an entry for each node.
_ARRAYS = st.deferred(lambda: st.sampled_from(["p", "G", "(p * t)", "np.sin(G - t)"]) | _mixed(_ARRAY_FORMS))
_ARRAY_FORMS = [
    *("({a} * {a})", "({a} - np.mean({a}))", "({a} / np.sum({a} ** 2 + 1))", "({a} * np.max({a}))", "np.tanh({a})"),
    *("np.roll({a}, 1)", "np.cumsum({a}, axis=-1)", "np.flip({a})", "{a}[::-1]", "np.sort({a})", "({a} + {a}[0])"),
    *("({a} / len({a}))", "({a} / {a}.size)", "({a} * np.size({a}))", "({a} - {a}.mean())", "({a} + sum({a}))"),
    *("(G * np.dot(np.ravel({a}), np.ravel({a})))", "({a} - np.asarray({a}).mean())", "({a} * np.sum([{a}, {a}]))"),
]


@st.composite
def _mixed(draw, forms):
    return re.sub("{a}", lambda _: draw(_ARRAYS), draw(st.sampled_from(forms)))


def population_of(model, shape):
    if len(shape) == 2:
        return fn.Lattice(model, shape, strength=0)
    return fn.Network(model, np.zeros(2 * shape), strength=0)


def first_slopes(model, t, y):
    """Of a population, whose shape is that of y after the component."""
    return fn.solve(population_of(model, y.shape[1:]), (t, t + 1), y, order=1, dt=1, method="difference").y[..., 1] - y


@settings(max_examples=50)
@example("((p * t) - np.mean((p * t)))", (2, 2), False)
@given(_mixed(_ARRAY_FORMS), st.sampled_from([(3,), (2, 2)]), st.booleans())
def test_a_random_formula_of_arrays_compiles_to_what_numpy_computes_in_a_population(text, shape, is_stimulus):
    """The refusals are of an order that changes with time, and of a sum that NumPy does not hand to the tape."""
    p, nodes, y = np.random.default_rng(0).uniform(-2, 2, (3, *shape))
    formula = eval(f"lambda p, t: {text}", {"np": np, "G": nodes})
    if is_stimulus:
        model = with_parameter(lambda current, t, y: current - y, p=lambda t: formula(p, t))
    else:
        model = with_parameter(lambda p, t, y: formula(p, t) - y, p=p)
    try:
        found = first_slopes(model, 0.7, y[None])
    except TypeError:
        assert ("np.sort" in text and "t)" in text) or "np.asarray" in text or "np.sum([" in text
    else:
        assert_allclose(found[0], formula(p, 0.7) - y, rtol=1e-9, atol=1e-12)


@pytest.mark.parametrize("shape", [(20,), (4, 5)])
def test_a_normalised_moving_stimulus_is_normalised_over_the_nodes(shape):
    def bump(t):
        g = np.exp(-((np.arange(20).reshape(shape) - t) ** 2) / 8)
        return g / np.sum(g)

    network = population_of(with_parameter(lambda current, t, v: (current - v) / 10, p=bump), shape)
    found = fn.solve(network, (0, 20), 0, order=1, dt=0.01).y[0, ..., -1]
    wanted, _ = integrate.quad_vec(lambda t: bump(t) * np.exp((t - 20) / 10) / 10, 0, 20)
    assert_allclose(found, wanted, rtol=1e-4)


def test_pulses_may_be_as_many_as_the_nodes():
    model = with_parameter(lambda current, t, v: current, p=lambda t: np.sum(t > np.array([1, 2, 3])))
    assert_array_equal(first_slopes(model, 2.5, np.zeros((1, 3))), [[2, 2, 2]])


class Centred(fn.Model):
    variables = ("v",)
    current: np.ndarray
    gain: float = 1.0

    def equations(self, t, y):
        return self.gain * (self.current - np.mean(self.current)) - y[0]


def test_a_mean_over_the_nodes_is_taken_for_each_run_of_a_sweep():
    network = population_of(Centred(current=[1, 2, 6]), (3,))
    options = {"over": {"gain": [1, 2, 5]}, "measure": {"v": lambda run: run.y[0, :, -1]}}
    found = fn.sweep(network, (0, 40), 0, order=1, dt=0.1, **options)
    assert_allclose(np.stack(found["v"]), np.outer([1, 2, 5], [-2, -1, 3]))


def test_in_a_large_population_only_fixed_arrays_may_be_mixed():
    current = np.random.default_rng(0).normal(size=(30, 30))
    y = np.zeros((1, 30, 30))
    assert_allclose(
        first_slopes(with_parameter(lambda p, t, y: p - p.mean() - y, p=current), 0, y)[0], current - current.mean()
    )
    with pytest.raises(TypeError, match=r"over 256 nodes.*beforehand"):
        first_slopes(with_parameter(lambda p, t, y: np.mean(np.sin(p * t)) - y, p=current), 0, y)


@pytest.mark.parametrize(
    "text", ["np.mean(v) - v", "v.mean()", "np.roll(v, 1)", "np.sum(g * v)", "g @ v", "np.dot(g, v)", "v / np.size(v)"]
)
def test_mixing_the_states_of_the_nodes_is_refused(text):
    with pytest.raises(TypeError, match="each node sees only its own state"):
        first_slopes(with_parameter(eval(f"lambda g, t, v: {text}"), p=[1, 2, 6]), 0, np.ones((1, 3)))


def test_the_remedy_for_an_array_that_is_not_meant_for_the_nodes_works():
    model = with_parameter(lambda conductances, t, v: sum(g * v for g in conductances), p=[1, 2, 6])
    assert_allclose(first_slopes(model, 0, np.array([[1.0, 2, 3]])), [[9, 18, 27]])


def test_an_unseen_sum_is_refused_also_after_the_same_program_has_run():
    y = np.ones((1, 3))
    assert_allclose(first_slopes(with_parameter(lambda p, t, v: p - v, p=[1, 2, 6]), 0, y), [[0, 1, 5]])
    with pytest.raises(TypeError, match="computes something else"):
        first_slopes(with_parameter(lambda p, t, v: np.asarray(p).max() - v, p=[1, 2, 6]), 0, y)
    assert_allclose(first_slopes(with_parameter(lambda p, t, v: 3 - v), 0, y), 2)
    with pytest.raises(TypeError, match="computes something else"):
        first_slopes(with_parameter(lambda p, t, v: np.sum(np.ones_like(p)) - v, p=[1, 2, 6]), 0, y)


@pytest.mark.parametrize("nodes", [2, 3])
@pytest.mark.parametrize(
    "text", ["-y / p", "p * (MATRIX @ y)", "(p * y.sum(), np.max(y))", "np.diff(y, prepend=p * y[0])", "y - GRID[:2]"]
)
def test_a_nodes_own_variables_may_be_mixed(text, nodes):
    formula = eval(f"lambda p, y: {text}")

    class Pair(fn.Model):
        variables = ("v", "w")
        p: np.ndarray

        def equations(self, t, y):
            return formula(self.p, y)

    p, *y = np.random.default_rng(0).uniform(1, 2, (3, nodes))
    wanted = [formula(*each) for each in zip(p, np.transpose(y))]
    assert_allclose(first_slopes(Pair(p=p), 0, np.array(y)).T, wanted, atol=1e-14)
