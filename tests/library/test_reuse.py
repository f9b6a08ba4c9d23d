"""A run with error control may work in the arrays of an earlier run, and must not show it."""

import dataclasses
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import fracneuro as fn
from fracneuro._adaptive import workspace

NEURON = fn.models.MorrisLecar(current=45)
USUAL = {"fun": NEURON, "t_span": (0, 300), "y0": [0, 0], "order": 0.9}
CHANGES = [
    {},
    {"fun": dataclasses.replace(NEURON, current=90, g_k=7)},
    {"fun": dataclasses.replace(NEURON, current=lambda t: 60 * (t > 100))},
    {"fun": dataclasses.replace(NEURON, current=lambda t: np.interp(t, [0, 300], [0, 90]))},
    {"fun": dataclasses.replace(NEURON, current=lambda t: np.interp(t, [0, 300], [90, 0]))},
    {"y0": [-50, 0.3]},
    {"t_span": (50, 350)},
    {"t_span": (0, 200)},
    {"order": 1},
    {"order": [0.9, 0.8]},
    {"order": 1.1, "dy0": [0, 0]},
    {"rtol": 1e-9},
    {"atol": 1e-3},
    {"max_step": 1},
    {"breakpoints": [77]},
    {"outputs": [1]},
    {"reset": fn.Reset(threshold=10, to=-40, rule="impulse")},
]


def in_a_new_thread(function):
    """Which has no spare arrays."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(function).result()


def assert_same(found, wanted):
    assert_array_equal(found.t, wanted.t)
    assert_array_equal(found.y, wanted.y)


def test_a_run_is_the_same_after_any_other():
    runs = [lambda change=change: fn.solve(**USUAL | change) for change in CHANGES]
    fresh = [in_a_new_thread(run) for run in runs]
    for earlier in runs:
        for run, wanted in zip(runs, fresh):
            earlier()
            assert_same(run(), wanted)


def test_the_arrays_are_used_again_and_only_a_few_are_kept():
    def spares_after(orders):
        for order in orders:
            fn.solve(**USUAL | {"order": order})
        return list(workspace._THREAD.spares.values())

    first, second = in_a_new_thread(lambda: (spares_after([0.9]), spares_after([0.9])))
    assert len(first) == 1 and first == second
    assert len(in_a_new_thread(lambda: spares_after(np.linspace(0.5, 1, 30)))) == 16


def test_a_failed_run_leaves_nothing_behind_and_an_earlier_solution_stays():
    first = fn.solve(**USUAL)
    copy = fn.Solution(first.t.copy(), first.y.copy())
    with pytest.raises(fn.DivergenceError):
        fn.solve(**USUAL, bound=20)
    assert_same(fn.solve(**USUAL), copy)
    fn.solve(**USUAL | {"y0": [-50, 0.3]})
    assert_same(first, copy)


def test_a_measure_may_solve_the_same_model():
    def difference(run):
        other = fn.solve(**USUAL | {"y0": [-50, 0.3]})
        return run.y[0, -1] - other.y[0, -1]

    found = fn.sweep(**USUAL, over={"current": [45, 45, 45]}, measure={"difference": difference}, workers=1)
    assert_array_equal(found["difference"], difference(fn.solve(**USUAL)))
