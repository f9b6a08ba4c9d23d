"""The L1 scheme that moves one variable after another, against its direct sum."""

import dataclasses

import numba
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import gamma

import fracneuro as fn

METHOD = "l1-sequential"
BURSTER = fn.models.SlowFastMorrisLecar(v4=0.16, current=lambda t: 0.08 + 0.05 * np.sin(t))
START = [-0.1, 0.1, 0.02]


def direct_sum(fun, y0, order, dt, steps, reset=None):
    """Equations (16) and (17) of Sharma et al. (2023), line by line. A reset's jump is remembered."""
    y = np.zeros((*np.shape(y0), steps + 1))
    y[..., 0] = y0
    order = np.broadcast_to(order, np.shape(y0))
    for n in range(steps):
        newest = y[..., n].copy()
        lag = np.arange(n, 0, -1)
        for c, alpha in enumerate(order):
            power = 1 - alpha[..., None]
            past = np.sum(((lag + 1) ** power - lag**power) * np.diff(y[c, ..., : n + 1]), axis=-1)
            newest[c] += dt**alpha * gamma(2 - alpha) * fun(n * dt, newest)[c] - past
        y[..., n + 1] = reset(newest) if reset else newest
    return y


def solve(fun, y0, order, steps=100, dt=0.1, **options):
    return fn.solve(fun, (0, steps * dt), y0, order=order, dt=dt, method=METHOD, **options)


@pytest.mark.parametrize("memory", ["fast", "direct"])
@pytest.mark.parametrize("order", [1, 0.8, [0.9, 0.6, 1]], ids=str)
def test_a_neuron(order, memory):
    wanted = direct_sum(BURSTER, START, order, 0.1, 100)
    assert_allclose(solve(BURSTER, START, order, memory=memory).y, wanted, atol=1e-8)


def forced(t, y, k=2.0):
    return y[1] - y[0] ** 3, np.cos(t) - k * y[0]


@pytest.mark.parametrize("fun", [forced, numba.njit(forced)], ids=["plain", "jitted"])
def test_a_function(fun):
    wanted = direct_sum(forced, [1, 0], [0.7, 0.9], 0.1, 100)
    assert_allclose(solve(fun, [1, 0], [0.7, 0.9], args=(2.0,)).y, wanted, atol=1e-8)


@pytest.mark.parametrize("component", [0, 1])
def test_a_network_with_an_order_for_each_variable_of_each_node(component):
    random = np.random.default_rng(0)
    adjacency = random.random((5, 5))
    y0 = random.uniform(-0.1, 0.2, (3, 5))
    order = random.uniform(0.7, 1, (3, 5))

    def whole(t, y):
        slope = np.array(BURSTER(t, y))
        slope[component] += 0.2 * (adjacency @ y[component] - adjacency.sum(axis=1) * y[component])
        return slope

    network = fn.Network(BURSTER, adjacency, strength=0.2, component=component, normalise=False)
    assert_allclose(solve(network, y0, order).y, direct_sum(whole, y0, order, 0.1, 100), atol=1e-8)


def test_a_lattice_with_a_stimulus():
    def whole(t, y):
        slope = np.array(BURSTER(t, y))
        u = np.pad(y[0], 1, mode="edge")
        slope[0] += 0.1 * (u[2:, 1:-1] + u[:-2, 1:-1] + u[1:-1, 2:] + u[1:-1, :-2] - 4 * y[0])
        slope[0, 1, 2] += np.cos(t)
        return slope

    y0 = np.random.default_rng(0).uniform(-0.1, 0.2, (3, 3, 4))
    sheet = fn.Lattice(BURSTER, (3, 4), strength=0.1, stimulus=np.cos, site=(1, 2))
    assert_allclose(solve(sheet, y0, 0.9).y, direct_sum(whole, y0, 0.9, 0.1, 100), atol=1e-8)


def test_a_sweep():
    over = {"mu": [0.003, 0.03, 0.3], "order": [0.7, 0.9, 1]}
    found = fn.sweep(BURSTER, (0, 5), START, over=over, measure={"y": lambda run: run.y}, dt=0.1, method=METHOD)["y"]
    for (i, j), y in np.ndenumerate(found):
        model = dataclasses.replace(BURSTER, mu=over["mu"][i])
        assert_allclose(y, direct_sum(model, START, over["order"][j], 0.1, 50), atol=1e-8)
        assert_array_equal(y, solve(model, START, over["order"][j], steps=50).y)


def test_what_is_saved():
    whole = solve(BURSTER, START, 0.8)
    assert_array_equal(solve(BURSTER, START, 0.8, save_every=7, save_from=2, outputs=[2]).y, whole.y[2:, 20::7])
    t = [0.25, 3, 9.99]
    assert_allclose(solve(BURSTER, START, 0.8, t_eval=t).y, [np.interp(t, whole.t, y) for y in whole.y])


def test_at_order_2_it_is_the_symplectic_euler_method():
    y = solve(lambda t, y: -y, 1, 2, dy0=0.5).y[0]
    step = np.array([[1, 0.1], [-0.1, 1 - 0.1**2]])
    assert y[-1] == pytest.approx((np.linalg.matrix_power(step, 100) @ [1, 0.5])[0])


def test_a_reset_follows_the_whole_step():
    neuron = fn.models.Izhikevich(current=10)

    def reset(y):
        return [neuron.psi, y[1] + neuron.nu] if y[0] >= 30 else y

    found = solve(neuron, [-63, -12.6], 0.9, steps=600)
    assert len(found.spikes) > 1
    assert_allclose(found.y, direct_sum(neuron, [-63, -12.6], 0.9, 0.1, 600, reset), atol=1e-5)


@pytest.mark.parametrize("rule", ["jump", "impulse"])
def test_later_variables_see_the_value_at_which_a_refractory_one_is_held(rule):
    reset = fn.Reset(threshold=1, to=0, refractory=0.5, rule=rule)
    run = solve(lambda t, y: (3, y[0]), [0, 0], [0.8, 1], steps=30, reset=reset)
    did_not_fire = ~np.isin(run.t[1:], run.spikes)
    assert np.count_nonzero(run.y[0, 1:][did_not_fire] == 0) >= 4
    assert_allclose(np.diff(run.y[1])[did_not_fire], 0.1 * run.y[0, 1:][did_not_fire], atol=1e-12)


def test_the_exponent_is_that_of_the_step():
    """At order 1 a step is a product of two matrices, each of which moves one variable."""
    matrix = np.array([[-1.0, 2.0], [3.0, -2.0]])
    first, second = (np.eye(2) + 0.1 * np.diag(row) @ matrix for row in np.eye(2))
    wanted = np.log(np.abs(np.linalg.eigvals(second @ first)).max()) / 0.1
    found = fn.lyapunov(lambda t, y: matrix @ y, (0, 10), [0, 0], order=1, dt=0.1, method=METHOD, save_from=4)
    assert found == pytest.approx(wanted, rel=1e-5)


@pytest.mark.parametrize("rule", ["jump", "impulse"])
def test_the_exponent_across_resets(rule):
    """test_lyapunov.py has the exponent of the continuous model."""
    chaotic = fn.models.Izhikevich(sigma=0.2, eta=2, psi=-56, nu=-16, current=-99)
    reset = dataclasses.replace(chaotic.reset, rule=rule)
    found = fn.lyapunov(chaotic, (0, 20_000), [-63, -126], order=1, dt=0.005, method=METHOD, reset=reset)
    assert found == pytest.approx(0.094, abs=0.015)


@pytest.mark.parametrize(("current", "order"), [(4, 1), (10, 1), (10, 0.99), (3.5, 0.9)])
def test_regular_firing_is_not_taken_for_chaos(current, order):
    neuron = fn.models.Izhikevich(current=current)
    assert fn.lyapunov(neuron, (0, 2000), [-63, -12.6], order=order, dt=0.1, method=METHOD, save_from=300) < 0.003


def test_an_unstable_step_comes_with_a_warning():
    with pytest.warns(RuntimeWarning, match=f"too long.*{METHOD}"):
        solve(lambda t, y: (-y[0], y[0] - 20.5 * y[1]), [1, 1], 1)


def test_a_run_that_blows_up_or_fails_says_so():
    with pytest.raises(fn.DivergenceError, match=r"component 1 .* smaller dt"):
        solve(lambda t, y: (1, y[1] ** 2), [0, 1], 0.9)
    with pytest.raises(ZeroDivisionError):
        solve(lambda t, y: (1, 1 / int(y[0] == 0)), [0, 1], 0.9)


@pytest.mark.filterwarnings("ignore:the step is too long")  # a bounded zigzag remains
@pytest.mark.parametrize("order", [0.9, 0.8, 0.7])
def test_the_slow_fast_set_1_stays_bounded_at_the_step_of_its_paper_where_l1_diverges(order):
    problem = {"fun": fn.models.SlowFastMorrisLecar(), "t_span": (0, 6000), "y0": [-0.3, 0, 0], "dt": 0.1}
    u = fn.solve(**problem, order=order, method=METHOD).y[0]
    assert np.abs(u).max() < 1
    with pytest.raises(fn.DivergenceError):
        fn.solve(**problem, order=order, method="l1")
