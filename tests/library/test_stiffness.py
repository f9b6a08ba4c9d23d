"""Newton's method in the implicit scheme, and the warning of the explicit ones."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

import fracneuro as fn


def implicit(fun, end, y0, dt, order=1, **options):
    return fn.solve(fun, (0, end), y0, order=order, dt=dt, method="l1-implicit", **options)


@pytest.mark.parametrize("half", [1e-3, 1e-6, 1e-9])
@pytest.mark.parametrize("unit", [1e-10, 1])
def test_a_concentration_does_not_leap_over_its_pole(half, unit):
    y = implicit(lambda t, y: (-unit * y[0] / (half * unit + y[0]), -y[1]), 2, [1.005 * unit, 1], 0.01).y[0] / unit
    assert y.min() > -1e-200 and y[-1] < 1e-12


def test_a_saturating_slope_does_not_make_it_cycle():
    for centre in (0, 100):
        found = implicit(lambda t, y, c: -1000 * np.tanh(y - c), 0.01, centre + 3, 0.01, args=(centre,)).y[0, -1]
        assert found - centre == pytest.approx(brentq(lambda y: y - 3 + 10 * np.tanh(y), 0, 3), rel=1e-9)


def test_of_three_roots_it_takes_the_one_that_continues_the_solution():
    for start in ([0.1], [0.6], [0.1, -0.2]):
        y = implicit(lambda t, y: 100 * (y - y**3), 1, start, 0.1).y.T
        assert y[-1] == pytest.approx(np.sign(start)) and np.all(y * start > 0)


@pytest.mark.parametrize("plain", [False, True])
def test_it_gets_through_the_upstroke_of_a_spike(plain):
    cell = fn.models.PinskyRinzel()
    start = [-4.6, -4.5, 0.999, 0.001, 0.009, 0.007, 0.01, 0.2]
    run = implicit((lambda t, y: cell(t, y)) if plain else cell, 35 if plain else 200, start, 0.05)
    assert len(fn.spike_times(run.t, run.y[0], 40)) == (2 if plain else 4)


def test_it_gets_through_the_jumps_of_a_stiff_van_der_pol_oscillator():
    def fun(t, y):
        return y[1], 1000 * (1 - y[0] ** 2) * y[1] - y[0]

    def lienard(t, y):
        return 1000 * (y[0] - y[0] ** 3 / 3 - y[1]), y[0] / 1000

    assert np.abs(implicit(fun, 1000, [2, 0], 0.1).y[0]).max() < 2.1
    wanted = solve_ivp(lienard, (0, 2000), [2, -2 / 3], method="Radau", rtol=1e-7).y[:, -1]
    assert_allclose(implicit(lienard, 2000, [2, -2 / 3], 0.5).y[:, -1], wanted, atol=0.02)


@pytest.mark.parametrize("order", [1, 0.9])
def test_a_step_that_has_no_root_below_the_threshold_fires(order):
    neuron = fn.models.Izhikevich()
    found = implicit(neuron, 300, [-63, -12.6], 0.5, order)
    explicit = fn.solve(neuron, (0, 300), [-63, -12.6], order=order, dt=0.5, method="l1")
    assert len(found.spikes) == pytest.approx(len(explicit.spikes), rel=0.5) and found.y[0].max() < 30
    pair = implicit(fn.Network(neuron, np.ones((2, 2)), strength=0.1), 300, [-63, -12.6], 0.5, order)
    assert_allclose(pair.spikes[1][:3], found.spikes[:3])


@pytest.mark.parametrize("method", ["pece", "l1"])
@pytest.mark.parametrize(("order", "rate", "end"), [(0.1, 2, 1), (0.6, 50, 0.1), (1, 205, 5)])
def test_an_unstable_step_comes_with_a_warning(method, order, rate, end):
    options = {"order": order, "dt": 0.01, "method": method}
    rate *= 2 if (method, order) == ("l1", 0.1) else 1
    with pytest.warns(RuntimeWarning, match="too long.*l1-implicit") as caught:
        fn.solve(lambda t, y: -rate * y, (0, end), 1, **options)
    assert caught[0].filename == __file__
    with pytest.warns(RuntimeWarning, match="in 1 of the 2 runs"):
        fn.sweep(
            lambda t, y, k: -k * y, (0, end), 1, over={"k": [rate / 9, rate]}, measure={"p": fn.Peaks()}, **options
        )


def test_the_remedies_work():
    assert fn.solve(lambda t, y: -2 * y, (0, 1), 1, order=0.1).y[0, -1] == pytest.approx(0.32002, abs=5e-6)
    assert implicit(lambda t, y: -2 * y, 1, 1, 0.01, 0.1).y[0, -1] == pytest.approx(0.32002, abs=2e-4)
