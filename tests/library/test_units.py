"""Answers that must not depend on units, offsets or the size of the start."""

import math

import numba
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import fracneuro as fn

NEURON = fn.models.MorrisLecar(current=10)


def units(count):
    return st.lists(st.floats(-10, 10), min_size=count, max_size=count).map(lambda powers: 10.0 ** np.array(powers))


class Rescaled(fn.Model):
    variables = ("u", "v")
    first: float
    second: float
    current: float = 10.0

    def equations(self, t, y):
        du, dv = fn.models.MorrisLecar(current=self.current).equations(t, (y[0] / self.first, y[1] / self.second))
        return du * self.first, dv * self.second


def neuron(t, y, current, scale):
    u, v = y / scale
    du = current - 2 * (1 + math.tanh((u + 1.2) / 18)) * (u - 120) - 8 * v * (u + 84) - 2 * (u + 60)
    return scale * [du / 20, 0.067 * math.cosh((u - 12) / 34.8) * ((1 + math.tanh((u - 12) / 17.4)) / 2 - v)]


def rescaled(scale, plain):
    return (neuron, {"args": (10.0, scale)}) if plain else (Rescaled(first=scale[0], second=scale[1]), {})


@given(units(2), st.booleans(), st.sampled_from([(0, 0), (-30, 0.2), (1e-17, 1e-9)]))
def test_jacobians(scale, plain, y):
    fun, options = rescaled(scale, plain)
    found = fn.jacobian(fun, scale * y, **options) * scale / scale[:, None]
    assert_allclose(found, fn.jacobian(NEURON, y), rtol=1e-9)


@settings(max_examples=12)
@given(units(2), st.booleans())
def test_equilibria_and_branches(scale, plain):
    fun, options = rescaled(scale, plain)
    found, wanted = fn.equilibria(fun, scale[:, None] * NEURON.bounds, starts=60, **options), fn.equilibria(NEURON)
    assert_allclose([each.y / scale for each in found], [each.y for each in wanted], rtol=1e-10)
    assert_allclose([each.eigenvalues for each in found], [each.eigenvalues for each in wanted], rtol=1e-8)
    curve = fn.branch(fun, "current", (-30, 150), found[0].y, step=0.1, **options)
    assert_allclose([each.value for each in curve.folds + curve.hopfs], [39.963153, -9.949039, 97.646164], atol=1e-6)


@numba.njit
def lorenz(t, state, scale, offset):
    x, y, z = (state[0] - offset[0]) / scale[0], (state[1] - offset[1]) / scale[1], (state[2] - offset[2]) / scale[2]
    return scale[0] * 10 * (y - x), scale[1] * (x * (28 - z) - y), scale[2] * (x * y - 8 / 3 * z)


def lorenz_exponent(scale=1.0, offset=0.0, start=(1, 1, 20), end=15, **options):
    scale, offset = scale + np.zeros(3), offset + np.zeros(3)
    return fn.lyapunov(lorenz, (0, end), scale * start + offset, order=1, dt=0.002, args=(scale, offset), **options)


@given(units(3))
def test_exponents(scale):
    assert lorenz_exponent(scale) == pytest.approx(lorenz_exponent(), rel=1e-4)
    assert lorenz_exponent(scale, start=(0, 0, 0), save_from=10) == pytest.approx((1201**0.5 - 11) / 2, rel=1e-3)


@pytest.mark.parametrize(
    "case", [{"scale": 1e6, "start": [1e-6] * 3}, {"offset": 1e8}, {"offset": np.array([0, -1e7, 0])}], ids=str
)
def test_the_lorenz_exponent_whatever_the_offset_and_the_start(case):
    assert lorenz_exponent(**case, end=2000, save_from=50) == pytest.approx(0.906, abs=0.03)


@pytest.mark.parametrize("start", [0, 1e-30, 1, 1e30])
@pytest.mark.parametrize("rate", [0.5, -0.5])
def test_exponential_growth_and_decay_from_any_start(start, rate):
    assert fn.lyapunov(lambda t, y: rate * y, (0, 40), start, order=1, dt=0.02) == pytest.approx(rate, rel=1e-3)


@pytest.mark.parametrize("unit", [1e-10, 1, 1e10])
def test_exponents_at_rest_and_after_a_vast_start(unit):
    def exponent(fun, start, **options):
        return fn.lyapunov(lambda t, y: unit * fun(y / unit), (0, 200), unit * start, order=1, dt=0.05, **options)

    assert exponent(lambda y: 1 - np.exp(y) + y / 2, 0) == pytest.approx(-0.5, rel=1e-2)
    assert exponent(lambda y: np.tanh(y / 2 - 3) - y + 6, 1e12, save_from=100, method="l1") == pytest.approx(
        -0.5, rel=2e-2
    )


def test_a_steep_map_whose_orbit_hugs_the_ends_of_its_domain():
    @numba.njit
    def chebyshev(t, y):
        return np.cos(20 * np.arccos(y[0])) - y[0]

    found = fn.lyapunov(chebyshev, (0, 50_000), 0.3, order=1, dt=1, method="difference")
    assert found == pytest.approx(np.log(20), rel=2e-3)


@pytest.mark.parametrize("onset", [-1, 30])
def test_a_function_that_does_not_repeat_has_no_exponent(onset):
    random = np.random.default_rng(0)
    with pytest.raises(ValueError, match="does not repeat"):
        fn.lyapunov(lambda t, y: (t > onset) * random.normal() - y, (0, 40), 1, order=1, dt=0.1)


@pytest.mark.parametrize("unit", [1e-10, 3e-4, 1, 1e10])
@pytest.mark.parametrize(
    ("function", "at", "slope"),
    [
        (lambda y: 0.5 - y / (1e-4 + y), 1e-4, -2500),
        (lambda y: math.exp(y) - 1 - y / 2, 0, 0.5),  # rounding hides the first term from small steps
        (lambda y: math.exp(y) - 1, 8e-7, math.exp(8e-7)),
        (lambda y: abs(y - 2.2) + abs(y + 7) + abs(y - 40), 2, -1),
        (lambda y: (1 + y) - 1, 0, 1),
        (lambda y: y + math.tanh(y) / 1000, 0, 1.001),  # and large steps hide this one
        (lambda y: y + math.sin(y), 0, 2),
        (lambda y: max(y - 1, 0) ** 2 - y, 0.5, -1),
        (lambda y: max(y - 5, 0) + 1, 0, 0),
        (lambda y: math.sqrt(y) ** 3 - y, 0, -1),  # at the edge of its domain
        (lambda y: math.log(1 - y), 1 - 1e-3, -1000),
        (lambda y: math.acos(y) ** 2, 1, -2),
        (lambda y: math.tanh(y - 1000), 1000, 1),
        (lambda y: 5 + y * y, 0, 0),
        (lambda y: [2, 3][int(y)] * y, 0.5, 2),  # an IndexError further out
        (abs, 0, 0),
    ],
)
def test_awkward_slopes(function, at, slope, unit):
    found = fn.jacobian(lambda t, y: unit * function(y[0] / unit), at * unit)
    assert found.item() == pytest.approx(slope, rel=1e-8, abs=1e-9)


@pytest.mark.parametrize("function", [np.sqrt, np.log, np.sign])
def test_where_there_is_no_slope_that_is_said(function):
    with pytest.raises(ValueError, match="no finite derivative"):
        fn.jacobian(lambda t, y: function(y), 0)


@pytest.mark.parametrize("c", [1e-6, 1e6])
def test_a_bistable_switch(c):
    found = fn.equilibria(lambda t, y: 2.5 * c * y**2 / (c**2 + y**2) - y, [(-0.1 * c, 5 * c)], starts=50)
    assert_allclose([(each.y[0] / c, each.jacobian.item()) for each in found], [(0, -1), (0.5, 0.6), (2, -0.6)], 1e-9)
