"""Parameters that a model's own `__post_init__` derives or converts."""

import dataclasses
import math
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import fracneuro as fn

LAST = {"last": lambda run: run.y[0, ..., -1]}
RESISTANCES = np.array([5.0, 20.0])


class Decay(fn.Model):
    variables = ("y",)
    R: float = 10.0
    C: float = 1.0
    tau: float | None = None

    def equations(self, t, y):
        return -y[0] / self.tau


class DerivesTau:
    def __post_init__(self):
        if self.tau is None:
            object.__setattr__(self, "tau", self.R * self.C)


class FromMixin(DerivesTau, Decay):
    pass


class Checked(Decay):
    def __post_init__(self):
        super().__post_init__()
        DerivesTau.__post_init__(self)


class Child(Checked):
    def __post_init__(self):
        super().__post_init__()


class NoArgument(Decay):
    tau: float = dataclasses.field(init=False)

    def __post_init__(self):
        super().__post_init__()
        object.__setattr__(self, "tau", self.R * self.C)


class ZeroMeansDerived(Decay):
    tau: float = 0.0

    def __post_init__(self):
        object.__setattr__(self, "tau", np.where(self.tau == 0, self.R * self.C, self.tau))


class Converts(Decay):
    C: float = 0.001

    def __post_init__(self):
        object.__setattr__(self, "C", 1000 * self.C)
        DerivesTau.__post_init__(self)


def swept(model, over, **options):
    return np.array(fn.sweep(model, (0, 10), [1], order=1, over=over, measure=LAST, **options)["last"].tolist())


@pytest.mark.parametrize("kind", [FromMixin, Checked, Child, NoArgument, ZeroMeansDerived, Converts])
def test_a_derived_parameter_follows_in_a_sweep(kind):
    for model in (kind(), pickle.loads(pickle.dumps(kind()))):
        assert_allclose(swept(model, {"R": RESISTANCES}), np.exp(-10 / RESISTANCES), rtol=1e-6)
    assert_allclose(fn.solve(kind(), (0, 10), [1], order=1).y[0, -1], math.exp(-1), rtol=1e-6)


def test_what_is_given_is_not_derived():
    assert_allclose(swept(Checked(tau=10.0), {"R": RESISTANCES}), math.exp(-1), rtol=1e-6)
    assert_allclose(swept(Checked(), {"tau": RESISTANCES}), np.exp(-10 / RESISTANCES), rtol=1e-6)


def test_a_swept_value_is_converted_once():
    assert_allclose(swept(Converts(), {"C": [0.001, 0.002]}), np.exp([-1, -0.5]), rtol=1e-6)


def test_each_node_derives_its_own():
    pair = fn.Network(Checked(R=RESISTANCES), np.zeros((2, 2)), strength=0)
    assert_allclose(swept(pair, {"C": [1, 2]}, dt=0.01), np.exp(-10 / np.outer([1, 2], RESISTANCES)), rtol=1e-5)
    pair = fn.Network(Converts(C=np.array([0.001, 0.002])), np.zeros((2, 2)), strength=0)
    assert_allclose(fn.solve(pair, (0, 10), [1], order=1, dt=0.01).y[0, :, -1], np.exp([-1, -0.5]), rtol=1e-5)


def test_a_derived_parameter_follows_along_a_branch():
    curve = fn.branch(Checked(), "R", (5, 20), [0], step=0.2)
    assert_allclose(curve.eigenvalues[0], -1 / curve.values)
    curve = fn.branch(Converts(), "C", (0.0005, 0.002), [0], step=0.2)
    assert_allclose(curve.eigenvalues[0], -1 / (1e4 * curve.values))


def test_a_held_model_still_derives():
    class Driven(Checked):
        unused: float = 0.0

    held = Driven(unused=lambda t: t).at(0.0)
    assert_allclose(swept(held, {"R": RESISTANCES}), np.exp(-10 / RESISTANCES), rtol=1e-6)


def test_an_init_var_is_kept():
    class Scaled(Decay):
        scale: dataclasses.InitVar[float] = 1.0

        def __post_init__(self, scale):
            if self.tau is None:
                object.__setattr__(self, "tau", scale * self.R)

    assert_allclose(swept(Scaled(scale=2.0), {"R": RESISTANCES}), np.exp(-5 / RESISTANCES), rtol=1e-6)


def test_a_derived_threshold_follows():
    class Firing(Decay):
        floor: float | None = None

        def __post_init__(self):
            if self.floor is None:
                object.__setattr__(self, "floor", -self.R)

        def equations(self, t, y):
            return 1.0

        @property
        def reset(self):
            return fn.Reset(threshold=0, to=self.floor)

    found = fn.sweep(Firing(), (0, 10), [-1], order=1, over={"R": [2, 3]}, measure={"gap": fn.Intervals(keep=1)})
    assert_allclose(np.concatenate(found["gap"]), [2, 3], rtol=1e-6)


def test_an_unrelated_random_value_is_kept():
    random = np.random.default_rng(0)

    class Drawn(Decay):
        def __post_init__(self):
            if self.tau is None:
                object.__setattr__(self, "tau", random.uniform(5, 20))

    model = Drawn()
    assert_allclose(swept(model, {"R": RESISTANCES}), math.exp(-10 / model.tau), rtol=1e-6)


@pytest.mark.parametrize("derive", [math.sqrt, lambda R: 1.0 if R < 8 else 2.0, lambda R: lambda t: R + t])
def test_what_cannot_follow_is_refused(derive):
    class Opaque(Decay):
        def __post_init__(self):
            if self.tau is None:
                object.__setattr__(self, "tau", derive(self.R))

    with pytest.raises(ValueError, match="__post_init__"):
        swept(Opaque(), {"R": RESISTANCES})
    with pytest.raises(ValueError, match=r"__post_init__|cannot be compiled"):
        fn.branch(Opaque(), "R", (5, 20), [0])
    assert_allclose(swept(Opaque(), {"C": [1, 2]}), fn.solve(Opaque(), (0, 10), [1], order=1).y[0, -1])
