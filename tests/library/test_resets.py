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
        ({"rule": "restart"}, "rule"),
        ({"add": {0: 1}}, "add"),
        ({"add": {5: 1}}, "index"),
    ],
)
def test_bad_resets_are_named(changes, message):
    with pytest.raises(ValueError, match=message):
        fn.iterate(NEURON, START, order=0.9, steps=5, reset=fn.Reset(**{"threshold": 30, "to": -55} | changes))
