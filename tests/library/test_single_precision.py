"""Times in single precision mean what they were rounded from. 20.1 is rounded up, and 0.7 and 20.3 down."""

import numpy as np
import pytest
from numpy import float32
from numpy.testing import assert_allclose

import fracneuro as fn

SOLVERS = pytest.mark.parametrize("options", [{}, {"dt": 0.1}], ids=["tolerance", "fixed"])


def clock(t, y, rate=1.0):
    return rate + 0 * y


@SOLVERS
@pytest.mark.parametrize(
    ("t_span", "t_eval"),
    [
        ((0, 20.1), np.linspace(0, 20.1, 7, dtype=float32)),
        ((0, 20.1), np.arange(202, dtype=float32) * float32(0.1)),
        ((0, 20.1), [0, float32(20.1)]),
        ((0.7, 20.1), float32([0.7, 20.1])),
        ((-20.1, -0.7), float32([-20.1, -0.7])),
        (float32([0.1, 20.3]), [0.1, 20.3]),
        ((0, float32(20.3)), [0, 20.3]),
    ],
)
def test_t_eval_may_reach_both_ends(t_span, t_eval, options):
    run = fn.solve(clock, t_span, t_span[0], order=1, t_eval=t_eval, **options)
    assert_allclose(run.t, t_eval, rtol=2e-7)
    assert_allclose(run.y[0], t_eval, atol=1e-5)
    measure = {"y": lambda run: run.y[0]}
    found = fn.sweep(clock, t_span, t_span[0], order=1, t_eval=t_eval, over={"rate": [1]}, measure=measure, **options)
    assert_allclose(found["y"][0], run.y[0])


@SOLVERS
@pytest.mark.parametrize(
    ("t_span", "save_from", "t_eval", "first"),
    [
        ((0, 20.1), float32(20.1), None, 20.1),
        ((0.7, 20.1), float32(0.7), None, 0.7),
        (float32([0, 20.3]), 20.3, None, 20.3),
        ((0, 21), 0.7, float32([0.6, 0.7, 0.8]), 0.7),
        ((0, 21), float32(20.1), [20, 20.1, 20.2], 20.1),
        ((0, 21), float32(20), [20 - 1e-6, 20, 21], 20),
    ],
)
def test_save_from_keeps_its_own_time(t_span, save_from, t_eval, first, options):
    t = fn.solve(clock, t_span, 0, order=1, save_from=save_from, t_eval=t_eval, **options).t
    assert t[0] == pytest.approx(first, rel=1e-7)
    assert t_eval is None or len(t) == 2


@pytest.mark.parametrize(("t_span", "save_from"), [((0, 21), float32(20.1)), (float32([0, 20.3]), 20.1)])
def test_save_from_keeps_its_own_step(t_span, save_from):
    assert fn.solve(clock, t_span, 0, order=1, dt=0.1, save_from=save_from).t[0] == pytest.approx(20.1)


def test_a_map_whose_step_is_in_single_precision():
    assert fn.iterate(clock, 0, order=1, steps=10, h=float32(0.7), t_eval=[7]).y[0, 0] == pytest.approx(7)


def test_a_step_as_long_as_the_hold_of_a_spiking_network():
    pair = fn.SpikingNetwork(fn.models.Izhikevich(), np.ones((2, 2)), hold=0.1)
    assert len(fn.solve(pair, float32([0, 20.1]), [-63, -12.6], order=1, dt=0.1, method="l1").t) == 202


@SOLVERS
@pytest.mark.parametrize("t_eval", [float32([20.1001]), [20.1000004]])
def test_more_than_rounding_is_refused(t_eval, options):
    with pytest.raises(ValueError, match="lie within the run"):
        fn.solve(clock, (0, 20.1), 0, order=1, t_eval=t_eval, **options)
