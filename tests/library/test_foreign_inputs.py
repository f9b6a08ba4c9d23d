"""Inputs with labels, with units, or of small types; and measures that change what they are given."""

import collections
import datetime

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse

import fracneuro as fn

NEURON = fn.models.MorrisLecar(current=40.0)
VOLTAGE, GATE = NEURON.variables


class Table:
    """What the library sees of a pandas Series or DataFrame."""

    def __init__(self, values, index, columns=None):
        self.values = np.array(values)
        self.index = index
        if columns:
            self.columns = columns

    def __array__(self, dtype=None, copy=None):
        return self.values


class Quantity(np.ndarray):
    """An array with a unit, as in astropy and quantities."""

    FACTORS = {"s": ("time", 1000), "ms": ("time", 1), "V": ("voltage", 1000), "mV": ("voltage", 1)}  # noqa: RUF012
    FACTORS |= {"": ("none", 1), "s/ms": ("none", 1000)}
    unit = ""

    def to(self, unit):
        (kind, factor), (new_kind, new_factor) = self.FACTORS[self.unit], self.FACTORS[unit]
        if kind != new_kind:
            raise TypeError("other dimensions")
        return quantity(self.value * (factor / new_factor), unit)

    @property
    def value(self):
        return np.asarray(self)


def quantity(values, unit):
    array = np.asarray(values).view(Quantity)
    array.unit = unit
    return array


def as_dict(voltage, gate):
    return {GATE: gate, VOLTAGE: voltage}


def as_table(voltage, gate):
    return Table([gate, voltage], [GATE, VOLTAGE])


def as_named_tuple(voltage, gate):
    return collections.namedtuple("State", [GATE, VOLTAGE])(gate, voltage)


def as_list(voltage, gate):
    return [voltage, gate]


LAST = {"last": lambda run: run.y[..., -1].tolist()}
PAIR = fn.Network(NEURON, [[0, 1], [1, 0]], strength=0.1)
USES_OF_LABELS = {
    "y0, order, atol": lambda of: fn.solve(NEURON, (0, 5), of(-20, 0.1), order=of(0.8, 0.9), atol=of(1e-2, 1e-9)).y,
    "dy0": lambda of: fn.solve(NEURON, (0, 1), [0, 0], order=1.5, dy0=of(1, 0), dt=0.1).y,
    "variable order": lambda of: fn.iterate(NEURON, [0, 0], order=lambda step: of(0.8, 0.9), steps=5).y,
    "nodes": lambda of: fn.solve(PAIR, (0, 1), of([-20, -30], [0.1, 0.2]), order=1, dt=0.1).y,
    "bounds": lambda of: [each.y for each in fn.equilibria(NEURON, of((-80, 40), (0, 1)), starts=20)],
    "jacobian": lambda of: fn.jacobian(NEURON, of(-20, 0.1)),
    "branch": lambda of: fn.branch(NEURON, "current", (40, 41), of(5, 0.3), order=of(0.5, 1), step=0.5).y,
    "call": lambda of: NEURON(0, of(-20, 0.1)),
    "over": lambda of: fn.sweep(
        NEURON, (0, 1), over={"y0": [of(-20, 0.1), of(0, 0.2)], "order": [of(0.8, 0.9)]}, measure=LAST
    )["last"].tolist(),
}


@pytest.mark.parametrize("use", USES_OF_LABELS)
def test_labels_are_read(use):
    expected = USES_OF_LABELS[use](as_list)
    for labelled in (as_dict, as_table, as_named_tuple):
        assert_array_equal(USES_OF_LABELS[use](labelled), expected)


def test_a_table_may_have_a_column_for_each_variable():
    table = Table([[0.1, -20], [0.2, -30]], [0, 1], [GATE, VOLTAGE])
    assert_array_equal(fn.solve(PAIR, (0, 1), table, order=1, dt=0.1).y[..., 0], [[-20, -30], [0.1, 0.2]])
    found = fn.sweep(NEURON, (0, 1), order=1, over={"y0": table}, measure={"first": lambda run: run.y[0, 0]})
    assert_array_equal(found["first"], [-20, -30])


def test_labelled_orders_are_not_those_of_the_nodes():
    expected = fn.solve(PAIR, (0, 1), [0, 0], order=[[0.8], [0.9]], dt=0.1).y
    assert_array_equal(fn.solve(PAIR, (0, 1), [0, 0], order=as_table(0.8, 0.9), dt=0.1).y, expected)
    found = fn.sweep(PAIR, (0, 1), [0, 0], over={"order": [as_dict(0.8, 0.9)]}, measure=LAST, dt=0.1)
    assert_array_equal(found["last"][0], expected[..., -1])


def test_labels_that_are_not_the_variables():
    for y0 in ({VOLTAGE: 0}, {"a": 0, "b": 0}, Table([0, 0], [GATE, "b"])):
        with pytest.raises(ValueError, match="the variables are"):
            fn.solve(NEURON, (0, 1), y0, order=1)
    with pytest.raises(ValueError, match="only a Model names"):
        fn.solve(lambda t, y: -y, (0, 1), {"a": 1}, order=1)
    with pytest.warns(UserWarning, match="read by position"):
        assert_array_equal(fn.solve(NEURON, (0, 1), Table([-20, 0], ["a", "b"]), order=1).y[:, 0], [-20, 0])
    assert_array_equal(fn.solve(NEURON, (0, 1), Table([-20, 0], [0, 1]), order=1).y[:, 0], [-20, 0])


def test_the_labels_of_y0_serve_for_a_function():
    run = fn.solve(lambda t, y: np.ones(2), (0, 4), Table([0, 0], ["a", "b"]), order={"b": 1, "a": 0.5})
    assert_allclose(run.y[:, -1], [4 / np.sqrt(np.pi), 4], rtol=1e-5)


def test_the_columns_of_a_matrix_follow_its_rows():
    assert fn.is_stable(Table([[0, -1], [-2, 0]], ["a", "b"], ["b", "a"]), 1)
    assert_allclose(_inputs(Table([[3, 0], [0, 0]], ["a", "b"], ["b", "a"])), [3, 0])


def test_measures_convert_to_the_unit_of_the_data():
    seconds = [0.1, 0.105, 0.5, 0.505]
    mixed = [quantity(0.1, "s"), quantity(105, "ms"), quantity(500, "ms"), quantity(0.505, "s")]
    for spikes in (quantity(seconds, "s"), mixed):
        for gap in (quantity(50, "ms"), 0.05):
            assert_allclose(fn.bursts(spikes, gap), [seconds[:2], seconds[2:]])
    assert_allclose(fn.bursts(quantity(seconds, "s/ms"), 50), [[100, 105], [500, 505]])

    volts = quantity([-0.06, 0.02, -0.06, 0.06], "V")
    assert_allclose(fn.spike_times(quantity([0, 1, 2, 3], "s"), volts, quantity(-20, "mV")), [0.5, 7 / 3])
    trace = quantity([0, 9, 0, 1, 0, 9, 0], "mV")
    assert_array_equal(fn.mixed_modes(trace, quantity(0.005, "V"), quantity(0.0005, "V")), [1])
    assert fn.period(quantity([1, 2] * 40, "V"), quantity(5, "mV")) == 2
    assert fn.synchrony([quantity([0, 1, 0], "V"), quantity([0, 1000, 0], "mV")]) == pytest.approx(1)
    assert fn.power_spectrum(volts, quantity(0.5, "ms"))[0][-1] == 1
    assert fn.permutation_entropy(trace, 2) == fn.permutation_entropy(trace.value, 2)


@pytest.mark.parametrize("time", [quantity(1.0, "s"), np.timedelta64(1, "ns"), datetime.timedelta(seconds=1)])
@pytest.mark.parametrize(
    "use",
    [
        lambda time: fn.bursts([1, 2], time),
        lambda time: fn.bursts(quantity([1, 2], "V"), time),
        lambda time: fn.solve(NEURON, (0.0, time), [0, 0], order=1),
        lambda time: fn.solve(NEURON, (0, 2), [0, 0], order=1, dt=time),
        lambda time: fn.solve(NEURON, (0, 2), [0, 0], order=1, max_step=time),
        lambda time: fn.solve(NEURON, (0, 2), [0, 0], order=1, t_eval=[time]),
        lambda time: fn.sweep(NEURON, (0, 2), [0, 0], order=1, over={"current": [time]}, measure=LAST),
        lambda time: fn.models.MorrisLecar(current=time),
        lambda time: fn.Reset(threshold=1, to=0, refractory=time),
    ],
)
def test_a_unit_that_cannot_be_converted_is_refused(use, time):
    with pytest.raises(ValueError, match="divide by the unit"):
        use(time)


def test_a_unit_within_a_stimulus_is_refused():
    with pytest.raises(ValueError, match="divide by the unit"):
        fn.solve(fn.models.MorrisLecar(current=lambda t: (t > 1) * quantity(1.0, "V")), (0, 2), [0, 0], order=1)


def test_units_that_cancel_are_converted():
    def run(of):
        reset = fn.Reset(threshold=of(1), to=0, refractory=of(0.5))
        model = fn.models.MorrisLecar(current=of(250))
        return fn.solve(model, (0, of(4)), [0, 0], order=1, dt=of(0.125), method="l1", reset=reset).y

    assert_allclose(run(lambda number: quantity(number / 1000, "s/ms")), run(float))


def _inputs(adjacency, normalise=False):
    """What each node gets if node i is at i."""
    network = fn.Network(lambda t, y: 0 * y, adjacency, strength=1, normalise=normalise)
    start = np.arange(network.shape[0])
    return fn.iterate(network, [start], order=1, steps=1).y[0, :, 1] - start


@pytest.mark.parametrize("dtype", [bool, np.int8, np.uint8])
def test_edges_of_a_small_type_add_up_unless_they_are_booleans(dtype):
    ones = np.ones(300, dtype)
    listed = sparse.coo_array((ones, ([0] * 300, [1] * 300)), shape=(2, 2))
    compressed = sparse.csr_array((ones, [1] * 300, [0, 300, 300]), shape=(2, 2))
    for adjacency in (listed, compressed):
        assert_array_equal(_inputs(adjacency), [1 if dtype is bool else 300, 0])
        assert adjacency.dtype == dtype and adjacency.nnz == 300
    assert_allclose(_inputs(np.ones((300, 300), dtype), normalise=True), 149.5 - np.arange(300), atol=1e-9)


def test_a_jacobian_of_a_small_type_adds_up():
    assert fn.is_stable(sparse.coo_array((np.full(200, -1, np.int8), ([0] * 200, [0] * 200))), 1)


def test_small_integers_do_not_overflow():
    assert fn.models.MorrisLecar(current=np.uint8(200)).current * 2 == 400
    measure = {"small": fn.Peaks(keep=np.uint8(255)), "plain": fn.Peaks(keep=255)}
    found = fn.sweep(NEURON, (0, 300), [0, 0], order=1, over={"current": [60]}, measure=measure)
    assert len(found["plain"][0]) > 1
    assert_array_equal(found["small"][0], found["plain"][0])


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("scale", [1e-20, 1, 1e20])
def test_a_row_that_sums_to_rounding_is_refused(form, dtype, scale):
    adjacency = np.zeros((4, 4), dtype)
    adjacency[0] = scale * np.array([0, 0.1, 0.2, -0.3])
    with pytest.raises(ValueError, match="sums to 0"):
        fn.Network(NEURON, form(adjacency), strength=1)
    adjacency[0, 3] = scale * -0.299
    assert_allclose(_inputs(form(adjacency), normalise=True), [-397, 0, 0, 0], rtol=1e-3)


@pytest.mark.parametrize("options", [{}, {"dt": 0.1}, {"dt": 0.1, "t_eval": [5, 10, 20]}, {"t_eval": [5, 10, 20]}])
def test_a_measure_may_change_its_run(options):
    def spoil(run):
        for array in (run.t, run.y, run.spikes):
            array -= 1000
        return 0

    def everything(run):
        return np.concatenate([run.t, run.y.ravel(), run.spikes])

    measure = {"kept": lambda run: run, "spoil": spoil, "after": everything, "spoil last": spoil}
    found = fn.sweep(
        fn.models.Izhikevich(), (0, 20), [-63, -12], order=1, over={"current": [10, 20]}, measure=measure, **options
    )
    for k, current in enumerate([10, 20]):
        expected = everything(fn.solve(fn.models.Izhikevich(current=current), (0, 20), [-63, -12], order=1, **options))
        assert_array_equal(found["after"][k], expected)
        assert_array_equal(everything(found["kept"][k]), expected)
