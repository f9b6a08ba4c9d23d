import numba
import numpy as np
import pytest
import reference
from numpy.testing import assert_allclose, assert_array_equal

import fracneuro as fn

NEURON = fn.models.Izhikevich()
START = [-63, -12.6]


def by_hand(y):
    return np.array([-55, y[1] + 4]) if y[0] >= 30 else y


@pytest.mark.parametrize("memory", ["fast", "direct"])
@pytest.mark.parametrize(("method", "rule"), [("difference", "jump"), ("difference", "overwrite"), ("l1", "jump")])
def test_resets_follow_the_defining_sums(method, rule, memory):
    extra = {"jump": rule == "jump"} if method == "difference" else {}
    wanted = getattr(reference, method)(NEURON, START, 0.9, 0.1, 150, by_hand, **extra)
    reset = fn.Reset(threshold=30, to=-55, add={1: 4}, rule=rule)
    found = fn.solve(NEURON, (0, 15), START, order=0.9, dt=0.1, method=method, reset=reset, memory=memory)
    assert_allclose(found.y, wanted, rtol=0, atol=1e-5)
    assert_allclose(found.spikes, found.t[wanted[0] == -55])
    assert len(found.spikes) > 2


@pytest.mark.parametrize("wrap", [lambda f: f, numba.njit])
@pytest.mark.parametrize("method", ["l1", "l1-implicit", "difference"])
def test_a_leaky_integrator_fires_at_its_exact_period(wrap, method):
    reset = fn.Reset(threshold=1, to=0)
    solution = fn.solve(wrap(lambda t, y: 2 - y), (0, 3), 0, order=1, dt=0.001, method=method, reset=reset)
    assert_allclose(np.diff(solution.spikes), [np.log(2)] * 3, atol=0.0015)


def test_every_spike_is_kept_however_few_states_are():
    solution = fn.iterate(
        lambda t, y: 2.0, 0, order=1, steps=20_000, reset=fn.Reset(threshold=1, to=0), save_every=5000
    )
    assert_array_equal(solution.spikes, np.arange(1, 20_001))


def test_a_models_reset_can_be_turned_off():
    with pytest.raises(fn.DivergenceError):
        fn.iterate(NEURON, START, order=0.9, steps=500, h=0.1, reset=None)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"to": 65}, "must lie below"),
        ({"refractory": -1}, "refractory must not be negative"),
        ({"rule": "restart"}, "rule"),
        ({"add": {0: 1}}, "add"),
        ({"add": {5: 1}}, "index"),
    ],
)
def test_bad_resets_are_named(changes, message):
    with pytest.raises(ValueError, match=message):
        fn.iterate(NEURON, START, order=0.9, steps=5, reset=fn.Reset(**{"threshold": 30, "to": -55} | changes))


def test_the_spike_times_of_teka_marinov_and_santamaria():
    """Their figure (PLoS Comput. Biol. 2014; ModelDB 155856) shows 640, 742, 827, 904 and 976 ms, to about 2 ms."""
    reset = fn.Reset(threshold=-50, to=-70, peak=30, refractory=8)
    run = fn.solve(lambda t, v: (50 - v) / 20, (0, 1000), -70, order=0.2, dt=0.1, method="l1", reset=reset)
    assert_allclose(run.spikes, [640.0, 741.9, 827.6, 904.9, 976.9], rtol=0, atol=1e-9)


@pytest.mark.parametrize(
    ("method", "rule"), [("l1", "jump"), ("l1-implicit", "jump"), ("difference", "jump"), ("pece", "impulse")]
)
@pytest.mark.parametrize(("peak", "refractory", "held"), [(None, 0.3, 2), (9, 0.3, 2), (9, 0, 1), (None, 0.25, 2)])
def test_a_spike_shows_its_peak_and_is_then_held(method, rule, peak, refractory, held):
    reset = fn.Reset(threshold=1, to=-1, rule=rule, peak=peak, refractory=refractory)
    run = fn.solve(lambda t, y: 3.0, (0, 3), 0, order=1, dt=0.1, method=method, reset=reset)
    assert_allclose(run.y[0, 3 : 6 + held], [0.9, peak or -1, *[-1] * held, -0.7])
    assert_allclose(np.diff(run.spikes), 0.7 + held / 10)


@pytest.mark.parametrize("method", ["l1", "difference"])
def test_held_values_enter_the_memory(method):
    left = 0

    def held(y):
        nonlocal left
        if left:
            left -= 1
            return np.array([-55, y[1]])
        left = 4 * (y[0] >= 30)
        return np.array([40, y[1] + 4]) if left else y

    reset = fn.Reset(threshold=30, to=-55, add={1: 4}, peak=40, refractory=0.5)
    found = fn.solve(NEURON, (0, 15), START, order=0.9, dt=0.1, method=method, reset=reset)
    assert len(found.spikes) > 1
    assert_allclose(found.y, getattr(reference, method)(NEURON, START, 0.9, 0.1, 150, held), rtol=0, atol=1e-5)


@pytest.mark.parametrize("method", ["pece", "difference"])
def test_impulses_are_the_same_with_the_direct_sums(method):
    reset = fn.Reset(threshold=1, to=0, add={1: 0.1}, rule="impulse")
    fast, direct = (
        fn.solve(
            lambda t, y: (2 - y.sum(), -y[1]),
            (0, 6),
            [0, 0],
            order=0.7,
            dt=0.02,
            method=method,
            reset=reset,
            memory=each,
        )
        for each in ("fast", "direct")
    )
    assert len(fast.spikes) > 2
    assert_allclose(fast.y, direct.y, rtol=0, atol=1e-8)


@pytest.mark.parametrize("every", [1, 3])
def test_measures_see_the_spikes_that_resets_hide(every):
    measure = {"resets": fn.Intervals(), "top": fn.Intervals(threshold=30), "zero": fn.Intervals(threshold=0)}
    options = {"order": 1, "dt": 0.1, "method": "l1", "save_every": every}
    found = fn.sweep(NEURON, (0, 999), START, over={"current": [10]}, measure=measure | {"p": fn.Peaks()}, **options)
    assert len(found["resets"][0]) == len(found["top"][0]) == len(found["zero"][0]) > 30
    assert_allclose(found["top"][0], found["resets"][0], rtol=0, atol=0.1 * every - 0.09)
    assert_array_equal(found["p"][0], np.full(len(found["resets"][0]) + 1, 30))
