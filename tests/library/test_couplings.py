import tracemalloc

import numba
import numpy as np
import pytest
import reference
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage, sparse

import fracneuro as fn

NEURON = fn.models.MorrisLecar(current=45)


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array, sparse.coo_matrix])
@pytest.mark.parametrize("normalise", [True, False])
@pytest.mark.parametrize("method", ["l1", "pece"])
def test_a_weighted_directed_network_follows_the_defining_sums(form, normalise, method):
    random = np.random.default_rng(0)
    adjacency = random.random((11, 11)) * (random.random((11, 11)) < 0.6)
    y0, order = random.random((2, 11)) * [[20], [0.1]], random.choice([0.7, 0.9, 1], 11)
    weights = adjacency / adjacency.sum(axis=1, keepdims=True) if normalise else adjacency

    def fun(t, y):
        return NEURON(t, y) + np.outer([0.3, 0], weights @ y[0] - weights.sum(axis=1) * y[0])

    network = fn.Network(NEURON, form(adjacency), strength=0.3, normalise=normalise)
    found = fn.solve(network, (0, 4), y0, order=order, dt=0.1, method=method)
    assert_allclose(found.y, getattr(reference, method)(fun, y0, order, 0.1, 40), rtol=0, atol=1e-7)


@pytest.mark.parametrize("model", [NEURON, reference.hindmarsh_rose, numba.njit(reference.hindmarsh_rose)])
@pytest.mark.parametrize("method", ["l1", "l1-implicit"])
def test_an_isolated_node_runs_uncoupled(model, method):
    y0 = np.random.default_rng(1).random((2 if model is NEURON else 3, 3))
    options = {"order": 0.9, "dt": 0.01, "method": method}
    found = fn.solve(fn.Network(model, [[0, 1, 0], [1, 0, 0], [0, 0, 0]], strength=1), (0, 2), y0, **options).y
    assert_allclose(found[:, 2], fn.solve(model, (0, 2), y0[:, 2], **options).y, rtol=1e-8)
    assert not np.allclose(found[:, 0], fn.solve(model, (0, 2), y0[:, 0], **options).y, rtol=1e-3)


@pytest.mark.parametrize("shape", [(5, 7), (1, 4), (3, 1), (2, 2)])
@pytest.mark.parametrize("built_in", [True, False])
def test_a_lattice_follows_the_defining_sums(shape, built_in):
    neuron, site = fn.models.Memristor(k=0.6), (shape[0] - 1, shape[1] // 2)
    y0 = np.random.default_rng(2).normal(size=(2, *shape))

    def fun(t, y):
        slope = neuron(t, y)
        slope[0] += 0.05 * ndimage.laplace(y[0], mode="nearest")
        slope[0][site] += np.sin(t)
        return slope

    model = neuron if built_in else lambda t, y: neuron(t, y)
    lattice = fn.Lattice(model, shape, strength=0.05, stimulus=np.sin, site=site)
    found = fn.iterate(lattice, y0, order=0.3, steps=30, h=0.01)
    assert_allclose(found.y, reference.difference(fun, y0, 0.3, 0.01, 30), rtol=0, atol=1e-7)


def test_a_full_size_lattice_takes_under_500_mb():
    lattice = fn.Lattice(fn.models.Memristor(k=0.01), (300, 300), strength=0.125, stimulus=np.sin, site=(49, 49))
    tracemalloc.start()
    field = fn.iterate(lattice, [0, 0], order=0.01, steps=5000, save_from=5000).y[0, :, :, 0]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 500e6
    assert np.ptp(field) > 1
    assert_array_equal(field, field.T)


def test_a_spiking_network_follows_a_plain_loop():
    random = np.random.default_rng(3)
    weights, recovery = random.uniform(-2, 6, (12, 12)), random.uniform(2, 8, 12)
    network = fn.SpikingNetwork(fn.models.Izhikevich(nu=recovery), weights, noise=3, seed=5)
    found = fn.iterate(network, [-65, -13], order=1, steps=120, h=0.5)

    noise, x, y = np.random.default_rng(5), np.full(12, -65.0), np.full(12, -13.0)
    recent, total = np.zeros(12), np.zeros(12)
    for step in range(120):
        if step % 2 == 0:
            drive, recent = weights @ recent + 3 * noise.standard_normal(12), np.zeros(12)
        x, y = x + 0.5 * (0.04 * x * x + 5 * x + 150 - y + drive), y + 0.01 * (0.2 * x - y)
        fired = x >= 30
        x, y, recent, total = np.where(fired, -55, x), y + fired * recovery, recent + fired, total + fired
    assert total.min() > 1
    assert_array_equal([len(each) for each in found.spikes], total)
    assert_allclose(found.y[:, :, -1], [x, y], atol=1e-6)


def test_divergence_names_the_node():
    network = fn.Network(lambda t, y: y**2, np.zeros((3, 3)), strength=0)
    with pytest.raises(fn.DivergenceError, match="of node 1"):
        fn.solve(network, (0, 2), [[0, 1, 0]], order=1, dt=0.01)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: fn.Network(NEURON, np.ones((2, 3)), strength=1), "square"),
        (lambda: fn.Network(NEURON, [[0, np.nan], [1, 0]], strength=1), "finite"),
        (lambda: fn.Network(NEURON, [[1, -1], [1, 0]], strength=1), "normalise=False"),
        (lambda: fn.Network(NEURON, np.ones((2, 2)), strength=1, component=2), "component"),
        (lambda: fn.Network(fn.models.MorrisLecar(current=[1, 2, 3]), np.ones((2, 2)), strength=1), "each node"),
        (lambda: fn.Lattice(NEURON, 5, strength=1), "shape"),
        (lambda: fn.Lattice(NEURON, (5, 5), strength=1, stimulus=np.sin), "site"),
        (lambda: fn.Lattice(NEURON, (5, 5), strength=1, stimulus=np.sin, site=(5, 0)), "site"),
        (lambda: fn.SpikingNetwork(NEURON, np.ones((2, 2))), "needs a reset"),
    ],
)
def test_bad_populations_are_named(make, message):
    with pytest.raises(ValueError, match=message):
        fn.solve(make(), (0, 1), [0, 0], order=0.9, dt=0.1, method="l1")
