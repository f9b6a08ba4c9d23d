import numba
import numpy as np
import pytest
import reference
from numpy.testing import assert_allclose, assert_array_equal
from scipy.signal import argrelmax

import fracneuro as fn

NEURON = fn.models.MorrisLecar()
FINAL = {"final": lambda solution: solution.y[0, -1]}


@pytest.mark.parametrize("method", ["pece", "l1", "l1-implicit"])
def test_each_member_is_the_run_that_solve_makes(method):
    over = {"current": [45, 60, 80], "order": [0.9, 1], "y0": [[0, 0], [-20, 0.1]]}
    measure = {"peaks": fn.Peaks(), "intervals": fn.Intervals(threshold=0), "last": fn.Peaks(1, above=0.1, keep=2)}
    options = {"dt": 0.1, "method": method, "save_from": 100}
    found = fn.sweep(NEURON, (0, 1500), over=over, measure=measure, **options)
    for i, j, k in np.ndindex(3, 2, 2):
        neuron = fn.models.MorrisLecar(current=over["current"][i])
        alone = fn.solve(neuron, (0, 1500), over["y0"][k], order=over["order"][j], **options)
        u, v = alone.y
        assert_array_equal(found["peaks"][i, j, k], u[argrelmax(u)])
        assert_array_equal(found["last"][i, j, k], v[argrelmax(v)][v[argrelmax(v)] > 0.1][-2:])
        assert_allclose(found["intervals"][i, j, k], np.diff(fn.spike_times(alone.t, u, 0)), rtol=1e-12)
    assert len(found["intervals"][0, 1, 0]) > 10


def test_results_do_not_depend_on_the_workers():
    over = {"k": np.linspace(0, 0.3, 37), "order": [0.01, 0.02, 1]}
    options = {"over": over, "measure": FINAL | {"exponent": fn.Exponent()}, "dt": 1, "method": "difference"}
    one, *others = (fn.sweep(fn.models.Memristor(), (0, 500), [0, 0], **options, workers=n) for n in (1, 2, 7))
    assert np.nanmax(one["exponent"]) > 0.2
    for other in others:
        assert_array_equal(other["final"], one["final"])
        assert_array_equal(other["exponent"], one["exponent"])
        assert_array_equal(other.diverged_at, one.diverged_at)


@pytest.mark.parametrize("fun", [reference.hindmarsh_rose, numba.njit(reference.hindmarsh_rose)])
def test_a_users_parameter_and_the_order_can_vary_together(fun):
    over = {("current", "order"): ([2.0, 3.0], [0.9, 0.95])}
    found = fn.sweep(fun, (0, 5), [0, 0, 3], over=over, measure=FINAL, dt=0.01)
    wanted = [
        fn.solve(fun, (0, 5), [0, 0, 3], order=a, dt=0.01, args=(i,)).y[0, -1] for i, a in ((2.0, 0.9), (3.0, 0.95))
    ]
    assert_array_equal(found["final"], wanted)


def test_reset_parameters_can_be_swept():
    options = {"order": 0.9, "dt": 0.1, "method": "difference"}
    found = fn.sweep(
        fn.models.Izhikevich(), (0, 900), [-63, -12], over={"nu": [4, 8]}, measure={"i": fn.Intervals()}, **options
    )
    alone = fn.solve(fn.models.Izhikevich(nu=8), (0, 900), [-63, -12], **options)
    assert_array_equal(found["i"][1], np.diff(alone.spikes))


@pytest.mark.parametrize("wrap", [lambda f: f, numba.njit])
def test_a_diverging_member_is_marked_and_the_others_go_on(wrap):
    measure = FINAL | {"peaks": fn.Peaks()}
    found = fn.sweep(wrap(lambda t, y: y**2), (0, 2), over={"y0": [-1, 1, 0.25]}, measure=measure, order=1, dt=0.001)
    assert_allclose(found["final"], [-1 / 3, np.nan, 0.5], atol=1e-5)
    assert_allclose(found.diverged_at, [np.nan, 1, np.nan], atol=0.01)
    assert list(found.diverged) == [False, True, False]
    assert found["peaks"][1] is None


@pytest.mark.parametrize(("measure", "grows"), [(fn.Peaks(keep=5), False), (lambda run: 0.0, True)])
def test_storage_does_not_grow_with_the_steps(peak_bytes, measure, grows):
    """Unless the measure is a function, which needs the trajectories. That shows that growth would be seen."""

    def run(end):
        over = {"current": np.linspace(45, 90, 32)}
        fn.sweep(NEURON, (0, end), [0, 0], over=over, measure={"m": measure}, order=0.9, dt=0.1, method="l1", workers=1)

    short, long = peak_bytes(run, 1000, 20_000)
    assert (long > 1.1 * short) == grows


def test_progress_counts_the_members(capsys):
    fn.sweep(NEURON, (0, 1), [0, 0], over={"order": np.linspace(0.5, 1, 20)}, measure=FINAL, dt=0.1, progress=True)
    assert "20.0/20.0" in capsys.readouterr().err


def test_ctrl_c_stops_a_sweep_that_would_take_hours(ctrl_c):
    options = {"over": {"order": np.linspace(0.5, 1, 99)}, "measure": {"peaks": fn.Peaks()}, "dt": 0.1}
    fn.sweep(NEURON, (0, 1), [0, 0], **options)
    ctrl_c()
    with pytest.raises(KeyboardInterrupt):
        fn.sweep(NEURON, (0, 1e9), [0, 0], **options)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"over": {"curent": [1]}}, "must be one of 'current'"),
        ({"over": {"current": []}}, "a value for each run"),
        ({"over": {"current": [np.nan]}}, "NaN"),
        ({"over": {"order": [1.5]}}, r"\(0, 1\]"),
        ({"over": {("current", "phi"): ([1, 2], [1])}}, "all of one length"),
        ({"order": None}, "order is missing"),
        ({"measure": {}}, "measure must map"),
        ({"measure": {"i": fn.Intervals()}}, "needs a threshold"),
        ({"workers": 0}, "workers"),
    ],
)
def test_bad_arguments_are_named(changes, message):
    with pytest.raises(ValueError, match=message):
        fn.sweep(
            NEURON, (0, 1), [0, 0], **{"over": {"current": [1]}, "measure": FINAL, "order": 1, "dt": 0.1} | changes
        )


@pytest.mark.parametrize("method", ["pece", "l1", "l1-implicit"])
@pytest.mark.parametrize("order", [1, 0.9])
def test_a_plateau_and_a_staircase_have_no_peaks_and_no_intervals(method, order):
    def fun(t, y, k):
        return k * (1 - y[0]), max(np.sin(t), 0) * (order == 1), -k * y[2]

    measure = {str(c): fn.Peaks(c) for c in range(3)} | {"rises": fn.Intervals(threshold=1)}
    found = fn.sweep(fun, (0, 100), [0, 0, -1], over={"k": [1]}, measure=measure, order=order, dt=0.05, method=method)
    assert [len(found[name][0]) for name in measure] == [0] * 4


def test_prominence_and_hysteresis_pass_over_ripples():
    measure = {"peaks": fn.Peaks(prominence=0.5), "all": fn.Peaks(), "i": fn.Intervals(threshold=0.5, hysteresis=0.3)}
    fun = numba.njit(lambda t, y: np.cos(t) + 3 * np.cos(60 * t))
    found = fn.sweep(fun, (0, 30), 0, over={"order": [1]}, measure=measure, dt=0.01)
    assert len(found["peaks"][0]) == len(found["i"][0]) + 1 == 5 < len(found["all"][0]) / 20
