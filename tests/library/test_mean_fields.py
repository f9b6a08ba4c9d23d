"""A sum that NumPy would take over the nodes is never silently taken within one."""

import math

import numba
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fracneuro as fn

pytestmark = pytest.mark.filterwarnings("error")

G = np.array([0.1, 0.2, 0.7])
V = np.array([[1.0, 2, 6]])


def model_of(formula, dim=1):
    class Formula(fn.Model):
        variables = tuple("uvw"[:dim])
        amp: float = 0.5

        def equations(self, t, y):
            return [formula(self.amp, y)] * dim

    return Formula()


def uncoupled(node, nodes=3):
    return fn.Network(node, np.zeros((nodes, nodes)), strength=0)


def slopes(network, y=V):
    return fn.iterate(network, y, order=1, steps=1).y[..., 1] - y


@pytest.mark.parametrize(
    ("text", "dim"),
    [
        *[(text, 1) for text in ("np.mean(G * y[0])", "(G * y[0]).sum()", "sum(G * y[0])", "np.sum(G * y)")],
        *[("np.sum(a * G * np.tanh(y[0]))", dim) for dim in (1, 2, 3)],
    ],
)
def test_a_global_array_does_not_hide_a_mean_field(text, dim):
    with pytest.raises(TypeError, match=r"mean field.*within one node") as caught:
        slopes(uncoupled(model_of(eval(f"lambda a, y: {text}"), dim)), np.tile(V, (dim, 1)))
    assert "plain function" not in str(caught.value)


def test_both_remedies_work_and_so_does_an_array_of_another_length():
    field = fn.Network(model_of(lambda a, y: np.sum(G) * y[0] + a), np.tile(G, (3, 1)), strength=1, normalise=False)
    assert_allclose(slopes(field), np.sum(G * V) + 0.5)
    assert_allclose(slopes(uncoupled(model_of(lambda a, y: sum(each * y[0] for each in G)))), G.sum() * V)
    assert_allclose(slopes(uncoupled(model_of(lambda a, y: np.sum(G[:2] * y[0])))), G[:2].sum() * V)


@pytest.mark.parametrize(
    "text", ["np.mean(y[0])", "y[0].mean()", "np.median(2 * np.tanh(y[0]) - 1)", "np.sum(G * y[0])", "np.std(*y)"]
)
def test_a_function_that_sums_over_the_nodes_gets_a_warning(text):
    with pytest.warns(RuntimeWarning, match="one at a time.*mean field"):
        slopes(uncoupled(eval(f"lambda t, y: ({text} - y[0],)")))


def test_so_does_a_jitted_one():
    with pytest.warns(RuntimeWarning, match="one at a time"):
        slopes(uncoupled(numba.njit(lambda t, y: (np.sum(y[0]) - y[0],))))
    assert_allclose(slopes(uncoupled(numba.njit(lambda t, y: (np.sum(y),)))), V)


@pytest.mark.parametrize(
    "text",
    [
        "np.sum(y) + y.mean() + np.linalg.norm(y) + np.mean([y[0], 1]) + np.sum(t) + np.sum(G[:2] * y[0])",
        "math.exp(-y[0]) if y[0] > 1 else np.max(np.abs(y[0])) + np.clip(y[0], 0, 1) + np.where(t, y[0], 2)",
        "random.normal(y[0]) + np.interp(y[0], G, G) + round(y[0]) + 2 ** y[0] + y[0] ** 3",
        "numba.njit(lambda v, y: v * y[0])(y[0], y)",
    ],
)
def test_other_functions_give_the_same_numbers_and_no_warning(text):
    first, second = (
        eval(f"lambda t, y: ({text},)", globals() | {"math": math, "random": np.random.default_rng(0)}) for _ in "12"
    )
    alone = [slopes(second, y) for y in V.T]
    assert_array_equal(slopes(uncoupled(first)).T, alone)


def test_a_fixed_sum_may_meet_a_parameter_in_a_large_population():
    g = np.linspace(1, 2, 300)
    model = model_of(lambda a, y: a * g / np.sum(g) + (a + g - np.mean(g)))
    y = np.zeros((1, 300))
    assert_allclose(slopes(uncoupled(model, 300), y), model(0, y), atol=1e-14)


@pytest.mark.parametrize("dim", [1, 2])
def test_a_function_that_reads_an_array_by_node_is_told_to_be_a_model(dim):
    with pytest.raises(ValueError, match=r"one node at a time.*Model"):
        slopes(uncoupled(lambda t, y: (G - y[0], *y[1:])), np.tile(V, (dim, 1)))


def test_a_swept_linspace_is_told_to_scale_a_fixed_array():
    def last(formula):
        options = {"over": {"amp": [0, 2]}, "measure": {"v": lambda run: run.y[0, :, -1]}}
        return np.stack(fn.sweep(uncoupled(model_of(formula)), (0, 1), 0, order=1, dt=0.5, **options)["v"])

    with pytest.raises(TypeError, match="scale a fixed array"):
        last(lambda a, y: np.linspace(0, a, 3))
    assert_allclose(last(lambda a, y: a * np.linspace(0, 1, 3)), [[0, 0, 0], [0, 1, 2]])


def test_a_stimulus_for_each_column_of_a_lattice_is_refused_with_the_shape_that_it_needs():
    wave = fn.models.MorrisLecar(current=lambda t: np.sin(t - np.arange(5)))
    with pytest.raises(ValueError, match=r"must have the shape \(3, 5\)"):
        fn.solve(fn.Lattice(wave, (3, 5), strength=0.1), (0, 1), [0, 0], order=0.8, dt=0.1, method="l1")
