"""The fast memory against exact weights, the direct sums and the textbook formulas."""

import mpmath
import numpy as np
import pytest
import reference
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import fracneuro as fn
from fracneuro._fixed_step import kernels

ORDERS = np.array([1e-4, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 0.9999])[:, None]
METHODS = ["pece", "l1", "l1-implicit", "difference"]
orders = st.one_of(st.floats(1e-4, 1), st.sampled_from([1e-6, 1e-3, 0.999, 1 - 1e-9, 1.0]))


def longest_run_with_as_many_terms(steps):
    """The approximation is worst just before a run gets more exponentials."""
    high = 100 * steps
    while high - steps > 1:
        middle = (steps + high) // 2
        steps, high = (middle, high) if len(kernels.rates(middle)) == len(kernels.rates(steps)) else (steps, middle)
    return steps


@pytest.mark.parametrize("name", ["L1", "DIFFERENCE", "PECE"])
@pytest.mark.parametrize("steps", [50, 5000, 10**5, 10**6, 10**9])
def test_every_weight_is_within_1e_9(name, steps):
    kernel, steps = getattr(kernels, name), longest_run_with_as_many_terms(steps)
    s, lags = kernels.rates(steps), np.unique(np.rint(np.geomspace(1, steps, 400)))
    for exact, shape in zip(kernel.exact(ORDERS, lags), kernel.shapes(s)):
        assert_allclose((kernel.amplitudes(ORDERS, s) * shape) @ np.exp(-np.outer(s, lags)), exact, rtol=1e-9)


@pytest.mark.parametrize("lag", [1, 7, 10**6])
def test_exact_weights_keep_their_digits_at_long_lags(lag):
    with mpmath.workdps(50):
        a, k = mpmath.mpf(0.3), mpmath.mpf(lag)
        wanted = [
            (k + 1) ** (1 - a) - k ** (1 - a),
            mpmath.gamma(k + a) / mpmath.gamma(a) / mpmath.gamma(k + 1),
            (k + 1) ** a - k**a,
            ((k + 2) ** (a + 1) - 2 * (k + 1) ** (a + 1) + k ** (a + 1)) / (a + 1),
        ]
    found = [w for each in (kernels.L1, kernels.DIFFERENCE, kernels.PECE) for w in each.exact(0.3, float(lag))]
    assert_allclose(found, np.array(wanted, float), rtol=1e-12)


@given(st.sampled_from(METHODS), st.lists(orders, min_size=1, max_size=11), st.integers(1, 400), st.integers(0, 99))
def test_fast_and_direct_memory_agree(method, order, steps, seed):
    random = np.random.default_rng(seed)
    matrix, y0 = random.uniform(-0.3, 0.3, (len(order),) * 2) / len(order), random.normal(size=len(order))

    def fun(t, y):
        return np.tanh(matrix @ y) - 0.2 * y + np.cos(t)

    fast, direct = (
        fn.solve(fun, (0, steps / 16), y0, order=order, dt=1 / 16, method=method, memory=memory).y
        for memory in ("fast", "direct")
    )
    assert_allclose(fast, direct, rtol=0, atol=1e-8)


@pytest.mark.parametrize("memory", ["fast", "direct"])
@pytest.mark.parametrize("method", ["l1", "pece", "difference"])
@pytest.mark.parametrize("order", [0.6, [0.3, 1.0, 0.85]])
def test_schemes_follow_their_defining_sums(method, order, memory):
    def fun(t, y):
        return np.array([y[1] - y[0], np.sin(t) - y[0], y[0] * y[1] - y[2]])

    wanted = getattr(reference, method)(fun, [1, 0.5, -1], np.array(order), 0.05, 60)
    found = fn.solve(fun, (0, 3), [1, 0.5, -1], order=order, dt=0.05, method=method, memory=memory)
    assert_allclose(found.y, wanted, rtol=0, atol=1e-9)


@pytest.mark.parametrize(
    ("order", "memory"),
    [
        (lambda j: 0.75 + 0.25 * np.cos(j), "fast"),
        (lambda j: [0.2 + j / 1000, 1.0 if j % 3 else 0.5], "fast"),
        (lambda j: 1.0 if j < 520 else 0.5, "fast"),
        (lambda j: 1 + np.exp(-j), "direct"),
        (1.5, "direct"),
    ],
)
def test_variable_and_high_orders_follow_the_defining_sum(order, memory):
    def fun(t, y):
        return np.array([np.cos(t) - 0.3 * y[0], y[0] - 0.4 * y[1]])

    found = fn.iterate(fun, [1, 2], order=order, steps=540, h=0.2, memory=memory)
    assert_allclose(found.y, reference.difference(fun, [1, 2], order, 0.2, 540), rtol=0, atol=1e-8)


@pytest.mark.parametrize("order", [0.0001, 0.3, 0.9, 0.9999, 1.0])
@pytest.mark.parametrize("kick", [5, 4095, 4096, 8203])  # orders are fetched for 4096 steps at a time
def test_a_term_keeps_the_order_of_its_own_step(order, kick):
    class Kicked(fn.Model):
        variables = ("y",)
        at_step: float

        def equations(self, t, y):
            return 1.0 * (t == self.at_step)

    found = fn.iterate(Kicked(at_step=kick), [0], order=lambda j: order if j == kick else 0.5, steps=20_000)
    lags = np.arange(1, 20_000 - kick)
    weights = np.cumprod(np.append(1, (lags - 1 + order) / lags))
    assert_allclose(found.y[0, kick + 1 :], weights, rtol=2e-9)


def test_a_long_neuron_run_stays_with_the_direct_sum():
    fast, direct = (
        fn.solve(fn.models.MorrisLecar(current=45), (0, 2000), [0, 0], order=0.85, dt=0.1, method="l1", memory=memory)
        for memory in ("fast", "direct")
    )
    assert np.ptp(fast.y[0]) > 50
    assert_allclose(fast.y, direct.y, rtol=0, atol=1e-4)


def test_working_storage_does_not_grow_with_the_steps(peak_bytes):
    def run(steps):
        fn.solve(fn.models.MorrisLecar(), (0, steps / 10), [0, 0], order=0.9, dt=0.1, method="l1", save_every=steps)

    short, long = peak_bytes(run, 10**4, 2 * 10**6)
    assert long < short + 20_000


@pytest.mark.parametrize("orders", [[1.0], np.array([1.0]), np.array(1.0)], ids=["list", "array", "no axes"])
def test_an_order_function_may_fill_the_same_container_at_every_step(orders):
    def order(step):
        orders[0 if np.ndim(orders) else ()] = 1.0 if step < 2 else 0.5
        return orders

    assert_allclose(fn.iterate(lambda t, y: 1.0, [0], order=order, steps=4).y, [[0, 1, 2, 3, 3.5]])


def test_a_variable_order_of_a_pair_is_by_component_and_says_so():
    pair = fn.Network(lambda t, y: [1.0, 1.0], [[0, 1], [1, 0]], strength=0)
    by_component = [[3, 3], [1.875, 1.875]]
    assert_allclose(fn.iterate(pair, [0, 0], order=lambda j: [[1], [0.5]], steps=3).y[..., -1], by_component)
    with pytest.warns(UserWarning, match="one for each component"):
        assert_allclose(fn.iterate(pair, [0, 0], order=lambda j: [1, 0.5], steps=3).y[..., -1], by_component)
    with pytest.raises(ValueError, match="the same at all nodes"):
        fn.iterate(pair, [0, 0], order=lambda j: [[1, 0.5]], steps=3)
