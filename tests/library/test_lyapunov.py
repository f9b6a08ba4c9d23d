import numba
import numpy as np
import pytest
from scipy.integrate import solve_ivp

import fracneuro as fn

CHAOTIC = fn.models.Izhikevich(sigma=0.2, eta=2, psi=-56, nu=-16, current=-99)


@numba.njit
def lorenz(t, y):
    return 10 * (y[1] - y[0]), y[0] * (28 - y[2]) - y[1], y[0] * y[1] - 8 / 3 * y[2]


def test_the_lorenz_exponent():
    assert fn.lyapunov(lorenz, (0, 5000), [1, 1, 20], order=1, dt=0.002, save_from=20) == pytest.approx(0.906, abs=0.02)


def test_the_logistic_map_has_the_exponent_ln_2():
    found = fn.lyapunov(lambda t, y: 4 * y * (1 - y) - y, (0, 3000), 0.3, order=1, dt=1, method="difference")
    assert found == pytest.approx(np.log(2), abs=0.02)


@pytest.mark.parametrize("method", ["pece", "l1", "l1-implicit", "difference"])
def test_the_whole_memory_is_kept(method):
    """Perturbations of D^α y = λy grow like exp(λ^(1/α)·t). A restarted memory would give another rate."""
    found = fn.lyapunov(numba.njit(lambda t, y: 1.5 * y), (0, 100), 0, order=0.6, dt=0.002, method=method, save_from=10)
    assert found == pytest.approx(1.5 ** (1 / 0.6), rel=0.01)


@pytest.mark.parametrize("method", ["pece", "l1", "difference"])
def test_rescaling_agrees_with_two_orbits_left_alone(method):
    options, start = {"order": 0.995, "dt": 0.001, "method": method}, np.array([1.0, 1.0, 20.0])
    starts = start, start + 1e-10 * np.sqrt([3, 2, 1])
    first, second = (fn.solve(lorenz, (0, 16), y0, **options, save_every=8) for y0 in starts)
    distance = np.linalg.norm(first.y - second.y, axis=0)
    assert 1e-7 < distance[-1] < 1e-2  # grown a thousandfold, and still linear
    wanted = np.polyfit(first.t, np.log(distance), 1)[0]
    assert fn.lyapunov(lorenz, (0, 16), start, **options) == pytest.approx(wanted, rel=2e-3)


def saltation_exponent(neuron, end):
    """Of the continuous model: the tangent is carried across each reset by its saltation matrix."""

    def flow(t, z):
        return [*neuron(t, z[:2]), (0.08 * z[0] + 5) * z[2] - z[3], neuron.sigma * (neuron.eta * z[2] - z[3])]

    def fires(t, z):
        return z[0] - 30

    fires.terminal = True
    t, z, growth = 0, [-63, -126, 1, 0], 0
    while t < end:
        run = solve_ivp(flow, (t, t + 1e4), z, events=fires, method="DOP853", rtol=1e-8, atol=1e-9)
        t, (x, y, *tangent) = run.t[-1], run.y[:, -1]
        before, after = neuron(t, [x, y]), neuron(t, [neuron.psi, y + neuron.nu])
        tangent = np.array([0, tangent[1]]) + (after - [0, before[1]]) * tangent[0] / before[0]
        growth += np.log(np.linalg.norm(tangent))
        z = [neuron.psi, y + neuron.nu, *tangent / np.linalg.norm(tangent)]
    return growth / t


@pytest.mark.parametrize("method", ["difference", "l1"])
def test_chaotic_firing_has_the_exponent_of_the_continuous_model(method):
    assert fn.lyapunov(CHAOTIC, (0, 20_000), [-63, -126], order=1, dt=0.1, method=method) == pytest.approx(
        0.094, abs=0.01
    )


def test_the_continuous_model_has_that_exponent():
    assert saltation_exponent(CHAOTIC, 3000) == pytest.approx(0.094, abs=0.015)


@pytest.mark.parametrize("method", ["difference", "l1"])
@pytest.mark.parametrize(("current", "order"), [(4, 1), (10, 1), (10, 0.99), (3.5, 0.9)])
def test_regular_firing_is_not_taken_for_chaos(current, order, method):
    neuron = fn.models.Izhikevich(current=current)
    assert fn.lyapunov(neuron, (0, 2000), [-63, -12.6], order=order, dt=0.1, method=method, save_from=300) < 0.003


@pytest.mark.parametrize("method", ["difference", "l1"])
def test_at_order_1_impulses_have_the_same_exponent(method):
    reset = fn.Reset(threshold=30, to=-56, add={1: -16}, rule="impulse")
    found = fn.lyapunov(CHAOTIC, (0, 20_000), [-63, -126], order=1, dt=0.1, method=method, reset=reset)
    assert found == pytest.approx(0.094, abs=0.01)


def test_divergence_is_an_error():
    with pytest.raises(fn.DivergenceError):
        fn.lyapunov(lambda t, y: y**2, (0, 2), 1, order=0.9, dt=0.01)


def test_an_implicit_step_that_ends_on_the_threshold_is_reset_like_any_other():
    """At this step the upstroke has no root, so Newton's method pins it."""
    reset = fn.Reset(threshold=1e6, to=0, rule="impulse")
    options = {"order": 1, "dt": 0.1, "method": "l1-implicit", "reset": reset}
    assert fn.lyapunov(lambda t, y: (1 + y[0] ** 2, -y[1] + 1), (0, 30), [0, 0], **options) <= 0


def test_orbits_that_merge_in_rounding_get_a_warning_and_its_remedy_works():
    def ricker(t, x, r=4.2):
        return x * np.exp(r * (1 - x)) - x

    def in_logarithms(t, z):
        return 4.2 * (1 - np.exp(z))

    options = {"t_span": (0, 20_000), "order": 1, "dt": 1, "method": "difference"}
    with pytest.warns(RuntimeWarning, match="merged in rounding"):
        fn.lyapunov(ricker, y0=[0.5], **options)
    with pytest.warns(RuntimeWarning, match="merged in rounding in 1 of the 2 runs"):
        fn.sweep(ricker, y0=[0.5], over={"r": [3, 4.4]}, measure={"rate": fn.Exponent()}, **options)
    orbit = fn.iterate(in_logarithms, [-0.7], order=1, steps=20_000).y[0]
    exact = np.log(np.abs(1 - 4.2 * np.exp(orbit))).mean()
    assert fn.lyapunov(in_logarithms, y0=[-0.7], **options) == pytest.approx(exact, abs=0.02)
