"""A user's own `Model`, in every call."""

import dataclasses
import math

import numpy as np
import pytest
import reference
from numpy.testing import assert_allclose, assert_array_equal
from scipy.integrate import solve_ivp

import fracneuro as fn

FINAL = {"final": lambda solution: solution.y[..., -1]}
RING = np.roll(np.eye(3), 1, axis=0)


class FitzHughNagumo(fn.Model):
    variables = ("v", "w")
    bounds = ((-3, 3), (-3, 3))
    current: float = 0.5
    epsilon: float = 0.08

    def equations(self, t, y):
        v, w = y
        return v - v**3 / 3 - w + self.current, self.epsilon * (v + 0.7 - 0.8 * w)


def plain(t, y, current=0.5):
    v, w = y
    return v - v**3 / 3 - w + (current(t) if callable(current) else current), 0.08 * (v + 0.7 - 0.8 * w)


class Leaky(fn.Model):
    variables = ("v",)
    drive: float = 2
    threshold: float = 1

    def equations(self, t, y):
        return self.drive - y[0]

    @property
    def reset(self):
        return fn.Reset(threshold=self.threshold, to=0)


def solve(fun, y0=(0, 0), **options):
    return fn.solve(fun, (0, 5), y0, **{"order": 0.9, "dt": 0.05} | options).y


@pytest.mark.parametrize("method", ["pece", "l1", "l1-implicit", "difference"])
@pytest.mark.parametrize(
    "current",
    [0.3, np.sin, lambda t: np.where(t > 1.01, 0.8, 0), lambda t: np.interp(t, [1, 2, 4], [0, 1, -1]), lambda t: 0.2],
)
def test_a_model_runs_as_the_plain_function_does_with_a_constant_or_timed_parameter(method, current):
    model = FitzHughNagumo(current=current)
    assert_allclose(solve(model, method=method), solve(plain, method=method, args=(current,)), rtol=0, atol=1e-10)
    assert_allclose(model(1.5, [1, 2]), plain(1.5, [1, 2], current))


def test_a_built_in_model_takes_a_current_step():
    neuron = fn.models.MorrisLecar(current=lambda t: np.where(t > 300, 45, 0))
    run = fn.solve(neuron, (0, 900), [-60, 0], order=1, dt=0.1)
    assert 300 < fn.spike_times(run.t, run.y[0], 0)[0] < 500
    assert neuron.at(301) == fn.models.MorrisLecar(current=45)


def test_a_function_of_time_may_differ_between_nodes():
    gains = np.array([0.1, 0.5, 0.9])
    found = solve(fn.Network(FitzHughNagumo(current=lambda t: gains * np.sin(t)), RING, strength=0))
    assert_array_equal(found[:, 1], solve(FitzHughNagumo(current=lambda t: 0.5 * np.sin(t))))


def test_a_models_reset_can_be_swept_and_follow_time():
    options = {"order": 1, "dt": 0.001, "method": "l1"}
    found = fn.sweep(Leaky(), (0, 5), 0, over={"threshold": [0.5, 1]}, measure={"i": fn.Intervals()}, **options)["i"]
    assert_allclose([each.mean() for each in found], np.log([4 / 3, 2]), atol=0.001)
    spikes = fn.solve(Leaky(threshold=lambda t: np.where(t < 1, 1, 0.5)), (0, 1.5), 0, **options).spikes
    assert_allclose(spikes, [np.log(2), 1, 1 + np.log(4 / 3)], atol=0.002)


def test_analysis_uses_the_exact_jacobian_and_the_models_bounds():
    (rest,) = fn.equilibria(FitzHughNagumo())
    assert_allclose(rest.jacobian, [[1 - rest.y[0] ** 2, -1], [0.08, -0.064]], rtol=1e-15)
    v = -np.sqrt(1 - 0.064)
    hopf = fn.branch(FitzHughNagumo(), "current", (0, 1), rest.y).hopfs[0]
    assert hopf.value == pytest.approx((v + 0.7) / 0.8 - v + v**3 / 3, abs=1e-8)


def test_a_changed_global_or_helper_is_noticed():
    known = {"rate": 1.0, "helper": np.sin}

    class Decay(fn.Model):
        variables = ("y",)

        def equations(self, t, y):
            return known["rate"] * known["helper"](y)

    for known["rate"], known["helper"] in [(1.0, np.sin), (2.0, np.sin), (2.0, np.cos)]:
        assert fn.iterate(Decay(), 1, order=1, steps=1).y[0, 1] == pytest.approx(1 + known["rate"] * known["helper"](1))


def test_what_depends_on_fixed_parameters_alone_may_be_any_code():
    class Odd(fn.Model):
        variables = ("y",)
        a: float = 2.0
        n: int = 3
        kind: str = "sum"

        def equations(self, t, y):
            gain = math.gamma(self.a) if self.a > 0 and self.kind == "sum" else 0
            return gain * sum(y[0] ** k for k in range(self.n)) + self.n**-1

    assert fn.iterate(Odd(a=4), 2, order=1, steps=1).y[0, 1] == pytest.approx(2 + 6 * 7 + 1 / 3)
    with pytest.raises(TypeError, match="varied parameter"):
        fn.sweep(Odd(), (0, 1), 2, over={"a": [1, -1]}, measure=FINAL, order=1, dt=1)


def test_models_are_frozen_dataclasses_that_can_be_subclassed_in_any_way():
    class Bare(FitzHughNagumo):
        current = 0.1

    @dataclasses.dataclass(frozen=True, kw_only=True)
    class Decorated(FitzHughNagumo):
        current: float = 0.1

    for model in (Bare(), Decorated(), dataclasses.replace(FitzHughNagumo(), current=0.1)):
        assert_array_equal(solve(model), solve(FitzHughNagumo(current=0.1)))
        assert hash(model) == hash(dataclasses.replace(model))
        with pytest.raises(dataclasses.FrozenInstanceError):
            model.current = 1


def test_each_parent_keeps_the_default_that_it_changed():
    class Fast(FitzHughNagumo):
        epsilon = 0.5

    class Driven(FitzHughNagumo):
        current: float = 2.0

    class Both(Fast, Driven):
        pass

    class Child(Both):
        pass

    for model in (Both(), Child()):
        assert_array_equal(solve(model), solve(FitzHughNagumo(epsilon=0.5, current=2.0)))


class Rates(fn.Model):
    variables = ("e", "i")
    weights: np.ndarray = np.array([[1, -2], [3, -1]])
    gain: float = 1.0

    def equations(self, t, y):
        return np.tanh(self.gain * self.weights @ y) - y


def test_a_matrix_may_be_a_parameter():
    for model in (Rates(), Rates(weights=[[0, 2], [-1, 0]])):
        assert_allclose(solve(model, [1, 0]), solve(model.__call__, [1, 0]), atol=1e-12)
    found = fn.sweep(Rates(), (0, 5), [1, 0], over={"gain": [1, 2]}, measure=FINAL, order=0.9, dt=0.05)
    assert_array_equal(found["final"][1], solve(Rates(gain=2), [1, 0])[:, -1])


def test_a_dense_network_too_long_for_an_exact_jacobian_is_solved_and_analysed():
    weights = np.random.default_rng(0).normal(0, 0.15, (24, 24))

    class Dense(Rates):
        variables = tuple(map(str, range(24)))

    model, y0 = Dense(weights=weights), np.linspace(-1, 1, 24)
    wanted = solve_ivp(model, (0, 5), y0, rtol=1e-10, atol=1e-12).y[:, -1]
    assert_allclose(solve(model, y0, order=1, dt=None)[:, -1], wanted, atol=1e-7)
    assert_allclose(fn.jacobian(model, np.zeros(24)), weights - np.eye(24), atol=1e-10)


def test_models_and_resets_with_arrays_can_be_compared():
    assert Rates() == Rates(weights=[[1, -2], [3, -1]]) != Rates(weights=np.eye(2))
    assert len({Rates(), Rates(), Rates(gain=2)}) == 2
    assert Leaky(threshold=np.ones(3)).reset == Leaky(threshold=np.ones(3)).reset != Leaky().reset


def test_a_lattices_site_may_be_an_array():
    runs = [
        solve(fn.Lattice(FitzHughNagumo(), (2, 3), strength=1, stimulus=np.sin, site=site))
        for site in (np.array([1, 2]), (1, 2))
    ]
    assert_array_equal(*runs)


@pytest.mark.parametrize(
    ("attributes", "message"),
    [
        ({"equations": lambda self, t, y: y}, "names of its variables"),
        ({"variables": ("v", "w")}, "needs a method equations"),
        ({"variables": ("v", "w"), "equations": lambda self, t, y: y[0]}, "each of the 2 variables"),
        ({"variables": ("v", "w"), "equations": lambda self, t, y: (y[0], None)}, "real number"),
    ],
)
def test_an_incomplete_model_is_told_what_it_lacks(attributes, message):
    with pytest.raises(TypeError, match=message):
        solve(type("Mine", (fn.Model,), attributes)())


POPULATIONS = {
    "network": lambda model, strength: fn.Network(model, RING, strength=strength),
    "lattice": lambda model, strength: fn.Lattice(model, (2, 3), strength=strength, stimulus=np.sin, site=(0, 1)),
    "column": lambda model, strength: fn.Lattice(model, (3, 1), strength=strength),
}


@pytest.mark.parametrize("method", ["pece", "l1-implicit"])
@pytest.mark.parametrize("kind", POPULATIONS)
@pytest.mark.parametrize("own", [True, False])
def test_each_run_of_a_swept_population_is_the_one_that_solve_makes(kind, method, own):
    shape = POPULATIONS[kind](plain, 0).shape
    y0 = np.random.default_rng(0).normal(size=(2, *shape))
    model = FitzHughNagumo(epsilon=0.1 + y0[0] ** 2) if own else plain
    over = {"strength": [0, 0.1, 0.5], "current": [0.2, 0.6], "order": [0.8, 1]}
    measure = FINAL | {"peaks": fn.Peaks()}
    found = fn.sweep(POPULATIONS[kind](model, 9), (0, 5), y0, over=over, measure=measure, dt=0.05, method=method)
    for place in np.ndindex(3, 2, 2):
        strength, current, order = (values[k] for values, k in zip(over.values(), place))
        fun, args = (dataclasses.replace(model, current=current), ()) if own else (plain, (current,))
        alone = solve(POPULATIONS[kind](fun, strength), y0, order=order, method=method, args=args)
        assert_array_equal(found["final"][place], alone[..., -1])
        for peaks, v in zip(found["peaks"][place], alone[0].reshape(-1, 101), strict=True):
            assert_array_equal(peaks, v[1:-1][(v[1:-1] > v[2:]) & (v[1:-1] > v[:-2])])


def test_a_spiking_network_can_be_swept():
    def network(strength):
        return fn.SpikingNetwork(Leaky(drive=np.array([1.5, 2, 3])), RING, strength=strength, noise=0.3, hold=0.1)

    options = {"order": 0.9, "dt": 0.05, "method": "l1"}
    measure = {"spikes": lambda run: np.concatenate(run.spikes)}
    found = fn.sweep(network(1), (0, 9), 0, over={"strength": [0, 2]}, measure=measure, **options)["spikes"]
    assert len(found[0]) < len(found[1])
    assert_array_equal(found[1], np.concatenate(fn.solve(network(2), (0, 9), 0, **options).spikes))


def test_a_diverging_population_does_not_stop_the_others():
    network = fn.Network(FitzHughNagumo(), RING, strength=0)
    found = fn.sweep(network, (0, 20), np.eye(2, 3), over={"strength": [-900, 1]}, measure=FINAL, order=1, dt=0.1)
    assert list(found.diverged) == [True, False]


def test_the_implicit_scheme_solves_a_stiff_coupling():
    y0, laplacian = np.random.default_rng(1).normal(size=(2, 3)), 500 * (RING - np.eye(3))

    def whole(t, y):
        return np.ravel(np.array(plain(t, y.reshape(2, 3))) + np.outer([1, 0], laplacian @ y[:3]))

    found = solve(fn.Network(FitzHughNagumo(), RING, strength=500), y0, method="l1-implicit")
    assert_allclose(found.reshape(6, -1), solve(whole, y0.ravel(), method="l1-implicit"), atol=1e-8)


def test_the_exponent_of_a_population_is_that_of_its_fastest_mode():
    """The modes of D^α y = −y − g·(y_other − y) grow as exp(λ^(1/α)·t), with λ = −1 and 2g − 1."""
    pair = fn.Network(Leaky(drive=0), [[0, 1], [1, 0]], strength=-1.25)
    options = {"order": 0.8, "dt": 0.005, "reset": None, "save_from": 10}
    assert fn.lyapunov(pair, (0, 40), 0, **options) == pytest.approx(1.5**1.25, rel=1e-3)
    found = fn.sweep(pair, (0, 40), 0, over={"strength": [-1, -1.25]}, measure={"e": fn.Exponent()}, **options)
    assert found["e"] == pytest.approx([1, 1.5**1.25], rel=1e-3)


def test_a_population_takes_an_order_for_each_component_or_each_node():
    def orders(nodes, order):
        return solve(fn.Network(FitzHughNagumo(), np.ones((nodes, nodes)), strength=0), order=order)

    by_component, by_node = reference.pece(plain, [0, 0], np.array([0.7, 1]), 0.05, 100), solve(plain, order=0.7)
    for nodes, order in ((3, [0.7, 1]), (3, [[0.7], [1]]), (2, [[0.7], [1]])):
        assert_allclose(orders(nodes, order)[:, 0], by_component, atol=1e-8)
    assert_allclose(orders(2, [[0.7, 1]])[:, 0], by_node, atol=1e-12)
    with pytest.warns(UserWarning, match=r"order=\[\[0.7, 1.0\]\].*order=\[\[0.7\], \[1.0\]\]"):
        assert_allclose(orders(2, [0.7, 1])[:, 0], by_node, atol=1e-12)


def _added_to_zeros(model, y):
    slope = np.zeros_like(y)
    slope += -y
    slope[1:] += y[:-1]
    return slope


@pytest.mark.parametrize(
    "equations",
    [
        _added_to_zeros,
        lambda model, y: np.interp(np.zeros_like(y), [-1, 1], [0, 1]) - y,
        lambda model, y: np.where(np.zeros_like(y) > 1, 5, -y),
        lambda model, y: (np.greater(model.gain, 0).astype(int) + np.greater(model.gain, 1).astype(int)) * -y,
        lambda model, y: (-y[0].clip(min=0.5), y[0].clip(max=0.7)),
    ],
)
def test_these_styles_give_what_numpy_does(equations):
    class Styled(fn.Model):
        variables = ("v", "w")
        gain: float = 2.0

        def equations(self, t, y):
            return equations(self, y)

    compiled, plain = (fn.iterate(f, [1, 0], order=1, steps=20, h=0.1).y for f in (Styled(), Styled().__call__))
    assert_allclose(compiled, plain, rtol=1e-12)


def test_a_function_of_time_may_give_a_vector():
    class Driven(fn.Model):
        variables = ("v", "w")
        drive: object

        def equations(self, t, y):
            return self.drive[0], self.drive[1]

    found = fn.solve(Driven(drive=lambda t: np.array([1.0, 2.0]) * np.cos(t)), (0, 1), [0, 0], order=1)
    assert_allclose(found.y[:, -1], np.array([1, 2]) * np.sin(1), rtol=1e-6)


def test_a_sum_of_booleans_as_a_boolean_is_refused_in_a_network_too():
    class Any(fn.Model):
        variables = ("v", "w")

        def equations(self, t, y):
            return np.sum(y > 0, dtype=bool), 0

    with pytest.raises(TypeError, match="dtype=bool"):
        fn.iterate(fn.Network(Any(), np.zeros((3, 3)), strength=0), [1, 1], order=1, steps=1)
