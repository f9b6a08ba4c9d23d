"""A loop that changes a number in a stimulus or in the equations compiles once, and keeps nothing for each value."""

import functools
import types

import numpy as np
import pytest
from numba.core import event
from numpy.testing import assert_array_equal

import fracneuro as fn
from fracneuro._adaptive import workspace
from fracneuro._compiler import numba_internals, switches, tracing
from fracneuro._systems import equations

VALUES = [0, 1, 5, 2, 0.5, -1.0, 10, np.float64(3.3), np.int64(4), 1.0, 0.0, 7.25]
GLOBAL = 0.0


class Integrator(fn.Model):
    variables = ("charge",)
    current: float = 1.0

    def equations(self, t, y):
        return self.current


def step(t, amplitude):
    return amplitude * (t > 5)


def from_a_global(x):
    globals()["GLOBAL"] = x
    return Integrator(current=lambda t: GLOBAL * (t > 5))


def in_the_equations(x):
    class Own(Integrator):
        def equations(self, t, y):
            return x * self.current + step(t, x) / 5

    return Own()


LOOPS = {  # the model for a number x, and its charge at t = 20
    "closure": (lambda x: Integrator(current=lambda t: x * (t > 5)), lambda x: 15 * x),
    "global": (from_a_global, lambda x: 15 * x),
    "default": (lambda x: Integrator(current=lambda t, x=x: np.where(t > 5, x, 0)), lambda x: 15 * x),
    "partial": (lambda x: Integrator(current=functools.partial(step, amplitude=x)), lambda x: 15 * x),
    "attribute": (lambda x: Integrator(current=lambda t: types.SimpleNamespace(x=x).x), lambda x: 20 * x),
    "array": (
        lambda x: Integrator(current=lambda t: np.array([x, 1]) @ (t > np.array([5, 10]))),
        lambda x: 15 * x + 10,
    ),
    "table": (lambda x: Integrator(current=lambda t: np.interp(t, [0, 20], [0, x])), lambda x: 10 * x),
    "onset": (lambda x: Integrator(current=lambda t: 1e6 * (t > x + 2) * (t < x + 2.000001)), lambda x: 1),
    "divisor": (lambda x: Integrator(current=lambda t: t / (x + 2)), lambda x: 200 / (x + 2)),
    "equations": (in_the_equations, lambda x: 23 * x),
}


def kept():
    caches = equations._compiled, switches._labels, switches.may_hold_a_stimulus
    sizes = map(len, (equations._REPEATABLE, equations._LIKE_NUMPY, workspace._THREAD.spares))
    return [each.cache_info().misses for each in caches], list(sizes)


@pytest.mark.parametrize("name", LOOPS)
def test_a_new_number_compiles_nothing_and_keeps_nothing(name, monkeypatch):
    model_for, charge_for = LOOPS[name]
    fn.solve(model_for(0.123), (0, 20), 0, order=1)
    before = kept()
    monkeypatch.setattr(numba_internals.DiskCache, "save_overload", lambda *_: pytest.fail("a cache file was written"))
    with event.install_recorder("numba:compiler_lock") as compiling_or_loading:
        found = [fn.solve(model_for(x), (0, 20), 0, order=1).y[0, -1] for x in VALUES]
    assert found == pytest.approx([charge_for(x) for x in VALUES], rel=1e-6)
    assert not compiling_or_loading.buffer
    assert kept() == before
    assert tracing._finished.cache_info().currsize < len(VALUES)


@pytest.mark.parametrize("options", [{}, {"dt": 0.1}], ids=["tolerance", "fixed step"])
def test_a_number_gives_the_bits_that_a_parameter_does_whatever_came_before(options):
    class Stepped(fn.models.MorrisLecar):
        amplitude: float = 0.0

        def equations(self, t, y):
            du, dv = super().equations(t, y)
            return du + self.amplitude * (t > 5), dv

    def with_number(x):
        class Own(fn.models.MorrisLecar):
            def equations(self, t, y):
                du, dv = super().equations(t, y)
                return du + x * (t > 5), dv

        return Own()

    def solve(model):
        return fn.solve(model, (0, 50), [-60, 0], order=0.9, **options).y

    for x in VALUES + VALUES[::-1]:
        assert_array_equal(solve(with_number(x)), solve(Stepped(amplitude=float(x))))


def test_a_new_number_compiles_nothing_in_a_population():
    def charges(x):
        model = Integrator(current=lambda t: x * np.array([1, 2, 3]) * np.cos(x * t) + x)
        return fn.iterate(fn.Network(model, np.zeros((3, 3)), strength=0), 0, order=1, steps=1).y[0, :, 1]

    charges(0.123)
    before = kept()
    for x in VALUES:
        assert charges(x) == pytest.approx(x * np.array([2, 3, 4]))
    assert kept() == before
