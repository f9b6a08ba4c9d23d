"""`solve` and `sweep` without a dt."""

import dataclasses
import math
from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np
import pytest
import reference
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from scipy.integrate import solve_ivp
from scipy.special import erfcx, gamma

import fracneuro as fn

NEURON = fn.models.MorrisLecar(current=45)
CELL_START = [-4.6, -4.5, 0.999, 0.001, 0.009, 0.007, 0.01, 0.2]
TIGHT = {"rtol": 1e-10, "atol": 1e-12}
IMPULSE = fn.Reset(threshold=1, to=0, rule="impulse")
either = pytest.mark.parametrize("wrap", [lambda f: f, numba.njit], ids=["plain", "jitted"])
hidden_growth = pytest.mark.filterwarnings("ignore:.*growing from a size below the tolerance")


class Linear(fn.Model):
    variables = ("y",)
    rate: float = -1.0
    drive: float = 0.0

    def equations(self, t, y):
        return self.rate * y + self.drive


class Spiral(fn.Model):
    variables = ("x", "y")
    growth: float = 0.0
    turning: float = 1.0

    def equations(self, t, y):
        return self.growth * y[0] - self.turning * y[1], self.turning * y[0] + self.growth * y[1]


def brusselator(t, y):
    return 1 - 4 * y[0] + y[0] ** 2 * y[1], 3 * y[0] - y[0] ** 2 * y[1]


def cell(order, current):
    return fn.models.PinskyRinzel(soma_current=current, capacitance=30**order / 10)


@pytest.mark.parametrize("order", [0.02, 0.1, 0.5, 0.9, 0.999, 1])
@pytest.mark.parametrize("rate", [-1, -1e3, -1e6])
def test_relaxation_follows_the_mittag_leffler_function_at_every_time(order, rate):
    t = np.geomspace(1e-12, 1e3, 11)
    exact = np.exp(rate * t) if order == 1 else [reference.relaxation(order, -rate * x**order) for x in t]
    for rtol in (1e-6, 1e-11):
        found = fn.solve(Linear(rate=rate), (0, 1e3), 1, order=order, t_eval=t, rtol=rtol, atol=rtol / 100).y[0]
        assert_allclose(found, exact, rtol=rtol, atol=rtol / 100 + 1e-13)


def test_the_nodes_rise_from_the_start_to_the_end_and_all_are_accurate():
    solution = fn.solve(Linear(), (2, 50), 1, order=0.5)
    assert (solution.t[0], solution.t[-1], np.diff(solution.t).min() > 0) == (2, 50, True)
    assert_allclose(solution.y[0], erfcx(np.sqrt(solution.t - 2)), rtol=1e-6)


@pytest.mark.parametrize("a", [0.3, 0.5, 0.9])
def test_the_diethelm_ford_freed_problem(a):
    def fun(t, y):
        source = 40320 * t ** (8 - a) / gamma(9 - a) - 3 * gamma(5 + a / 2) / gamma(5 - a / 2) * t ** (4 - a / 2)
        return source + 2.25 * gamma(a + 1) + (1.5 * t ** (a / 2) - t**4) ** 3 - y**1.5

    assert fn.solve(fun, (0, 1), 0, order=a, **TIGHT).y[0, -1] == pytest.approx(0.25, abs=1e-11)


@pytest.mark.parametrize("breakpoints", [None, [1]])
def test_the_kinked_problem_of_xue_and_bai(breakpoints):
    def fun(t, y):
        return t**0.3 / gamma(1.3) - 2 * max(t - 1, 0) ** 1.3 / gamma(2.3)

    solution = fn.solve(fun, (0, 2), 0, order=0.7, breakpoints=breakpoints, **TIGHT)
    assert_allclose(solution.y[0], solution.t - np.maximum(solution.t - 1, 0) ** 2, rtol=0, atol=1e-10)


def test_the_brusselator():
    """The first values are those of Guglielmi and Hairer, arXiv 2506.04188."""
    fun = numba.njit(brusselator)
    found = fn.solve(fun, (0, 220), [1.2, 2.8], order=[1.3, 0.8], dy0=[1, 0], **TIGHT).y[:, -1]
    assert_allclose(found, [1.0097684171, 2.1581264031], rtol=0, atol=1e-10)
    found = fn.solve(fun, (0, 100), [1.2, 2.8], order=[0.8, 0.7], **TIGHT).y[:, -1]
    assert_allclose(found, [1.706502172198, 1.940414058006], rtol=0, atol=1e-10)


@pytest.mark.parametrize("options", [{}, {"dt": 1e-3}, {"dt": 1e-4, "method": "l1-implicit"}], ids=str)
@pytest.mark.parametrize("fun", [Linear(), lambda t, y: -y], ids=["model", "plain"])
def test_orders_above_1_start_from_a_slope(options, fun):
    t, error = [0, 0.12345, 1], 1e-3 if options else 1e-6
    assert_allclose(
        fn.solve(fun, (0, 1), 1, order=2, dy0=3, t_eval=t, **options).y[0], np.cos(t) + 3 * np.sin(t), error
    )
    found = fn.solve(fun, (0, 1), 1, order=1.5, dy0=0, **options).y
    assert len(found) == 1 and found[0, -1] == pytest.approx(reference.mittag_leffler(1.5, -1), rel=error)


def test_morris_lecar_and_how_its_error_follows_the_tolerance():
    for rtol in (1e-4, 1e-6, 1e-8, 1e-10):
        u = fn.solve(NEURON, (0, 5000), [0, 0], order=0.85, t_eval=[1000, 5000], rtol=rtol, atol=rtol / 1000).y[0]
        assert_allclose(u, [-28.90462957895, -31.08380302488], rtol=rtol)
    found = fn.sweep(NEURON, (0, 8000), [0, 0], over={"order": [0.8]}, measure={"i": fn.Intervals(threshold=20)})
    assert_allclose(found["i"][0], [4801.748, 1472.549, 1476.443], rtol=0, atol=2e-3)


def test_pinsky_rinzel_regular_and_chaotic():
    regular, chaotic = cell(0.95, 0.75), cell(0.95, 2.5)
    assert fn.solve(regular, (0, 2000), CELL_START, order=0.95, **TIGHT).y[0, -1] == pytest.approx(
        0.837765141098, abs=1e-9
    )
    tight, usual = (fn.solve(chaotic, (0, 1000), CELL_START, order=0.95, **options) for options in (TIGHT, {}))
    assert tight.y[0, -1] == pytest.approx(-1.40087356, abs=1e-5)
    assert_allclose(*(fn.spike_times(run.t, run.y[0], 50) for run in (tight, usual)), rtol=0, atol=0.5)


@hidden_growth
@pytest.mark.parametrize("rtol", [1e-3, 1e-6, 1e-10])
@pytest.mark.parametrize("order", [0.7, [0.7] * 7 + [0.7001]], ids=["one", "mixed"])
def test_it_does_not_sit_on_an_unstable_plateau(rtol, order):
    run = fn.solve(cell(0.7, 2.5), (0, 2000), CELL_START, order=order, rtol=rtol, atol=rtol / 1000)
    assert all(np.ptp(run.y[0, (run.t > start) & (run.t < start + 200)]) > 5 for start in range(400, 2000, 200))
    assert rtol == 1e-3 or 14 <= len(fn.spike_times(run.t, run.y[0], 50)) <= 19  # loosely, it may ring


@hidden_growth
@pytest.mark.parametrize("order", [1, 0.8, [0.8, 0.9]], ids=str)
@pytest.mark.parametrize("fun", [Spiral(growth=0.35), lambda t, y: Spiral(growth=0.35)(t, y)], ids=["model", "plain"])
def test_a_growing_mode_far_below_the_tolerance_is_followed(order, fun):
    end = 100 if order == 1 else 600 if order == 0.8 else 300
    tiny, usual = (fn.solve(fun, (0, end), [size, 0], order=order, rtol=1e-3).y[:, -1] / size for size in (1e-60, 1))
    assert np.hypot(*usual) > 1e5
    assert np.hypot(*(tiny - usual)) < 0.05 * np.hypot(*usual)


def robertson(t, y):
    slow, middle, fast = 0.04 * y[0], 1e4 * y[1] * y[2], 3e7 * y[1] ** 2
    return middle - slow, slow - middle - fast, fast


def van_der_pol(t, y):
    return y[1], 1000 * (1 - y[0] ** 2) * y[1] - y[0]


@pytest.mark.parametrize(("fun", "y0", "end"), [(robertson, [1, 0, 0], 1e8), (van_der_pol, [2, 0], 2000)])
def test_stiff_problems_agree_with_scipy_in_few_steps(fun, y0, end):
    found = fn.solve(fun, (0, end), y0, order=1, rtol=1e-7, atol=1e-14)
    wanted = solve_ivp(fun, (0, end), y0, method="Radau", rtol=1e-9, atol=1e-16)
    assert_allclose(found.y[:, -1], wanted.y[:, -1], rtol=1e-6)
    assert len(found.t) < 8 * 1000


@pytest.mark.parametrize("order", [0.3, 0.8, 1])
def test_a_short_pulse_is_not_missed_and_a_jump_needs_no_breakpoint(order):
    t = np.array([5000.5, 5002, 1e4])
    on, off = ((t - edge).clip(0) ** order / gamma(1 + order) for edge in (5000, 5001))
    for fun, options, wanted in [
        (lambda t, y: 1.0 * (5000 <= t < 5001), {"breakpoints": [5001, 5000, -3, 1e9]}, on - off),
        (lambda t, y: 1.0 * (5000 < t <= 5001), {"max_step": 2}, on - off),
        (Linear(rate=0, drive=lambda t: (t > 5000) & (t < 5001)), {}, on - off),
        (
            Linear(rate=0, drive=lambda t: np.heaviside(t - 5000, 1) - np.heaviside((2 * t - 2) / 4 - 2500, 1)),
            {},
            on - off,
        ),
        (lambda t, y: 1.0 * (t > 5000), {}, on),
    ]:
        assert_allclose(fn.solve(fun, (0, 1e4), 0, order=order, t_eval=t, **options).y[0], wanted, 3e-6, 1e-8)


def test_a_recording_is_followed_through_its_one_spike():
    grid = np.arange(2001.0)
    model = Linear(rate=0, drive=lambda t: np.interp(t, grid, grid == 1500))
    assert fn.solve(model, (0, 2000), 0, order=1).y[0, -1] == pytest.approx(1, rel=1e-9)


def test_no_slope_leaves_the_start_exactly():
    assert np.all(fn.solve(lambda t, y: 0 * y, (0, 10), [0.1, -7], order=[0.3, 1]).y.T == [0.1, -7])


@either
@pytest.mark.parametrize(("order", "time"), [(1, 1), (0.5, 0.1763)])
def test_a_blow_up_is_reported_near_its_time(wrap, order, time):
    with pytest.raises(fn.DivergenceError, match="blows up") as caught:
        fn.solve(wrap(lambda t, y: y**2), (0, 2), [0, 1], order=order)
    error = caught.value
    assert (error.time, error.component) == (pytest.approx(time, abs=1e-3), 1)
    assert np.isfinite(error.solution.y).all() and error.solution.t[-1] == pytest.approx(error.time)


def test_a_bound_ends_the_run_at_its_time():
    with pytest.raises(fn.DivergenceError, match="beyond the bound 100") as caught:
        fn.solve(Linear(rate=1), (0, 50), 1, order=1, bound=100)
    assert caught.value.time == pytest.approx(math.log(100), abs=1e-6) and caught.value.solution.y.max() <= 100


@pytest.mark.parametrize("root", [np.sqrt, lambda y: math.sqrt(y[0])], ids=["NaN", "ValueError"])
@pytest.mark.parametrize("y0", [0, 1])
def test_a_trial_state_outside_the_domain_only_shortens_the_step(root, y0):
    assert fn.solve(lambda t, y: 1e-4 - root(y), (0, 100), y0, order=1, atol=1e-14).y[0, -1] == pytest.approx(
        1e-8, rel=1e-5
    )
    assert 0 < fn.solve(lambda t, y: 1e-7 - root(y), (0, 1e6), y0, order=0.8).y[0, -1] < 1e-9


def noisy():
    random = np.random.default_rng(0)
    return lambda t, y: random.normal() - y


@pytest.mark.parametrize("fun", [lambda t, y: -np.sign(y), noisy()], ids=["sliding", "noise"])
def test_collapsing_steps_end_in_an_error_that_keeps_the_solution(fun):
    with pytest.raises(fn.DivergenceError, match="steps collapsed") as caught:
        fn.solve(fun, (0, 100), 1, order=0.9)
    assert caught.value.solution.t[-1] == pytest.approx(caught.value.time, abs=1e-20)


@either
@pytest.mark.parametrize("kind", [KeyError, ValueError])
def test_the_users_own_exception_passes_through(wrap, kind):
    def fails(t, y):
        if t > 0.5:
            raise kind("mine")
        return -y

    with pytest.raises(kind, match="mine"):
        fn.solve(wrap(fails), (0, 1), 1, order=0.9)


@pytest.mark.parametrize("form", [np.array, sparse.csr_array])
@pytest.mark.parametrize("options", [{}, {"dt": 0.1, "method": "l1-implicit"}], ids=str)
def test_a_jacobian_may_be_a_matrix_or_a_function_dense_or_sparse(form, options):
    matrix = np.array([[-1e4, 1], [2, -1]])
    runs = [
        fn.solve(lambda t, y: matrix @ y, (0, 1), [1, 1], order=0.7, jac=jac, **options).y[:, -1]
        for jac in (None, form(matrix), lambda t, y: form(matrix))
    ]
    assert_allclose(runs[1:], runs[:1] * 2, rtol=1e-6)


def test_saving_options_select_from_the_nodes(capsys):
    whole = fn.solve(NEURON, (0, 2e5), [0, 0], order=0.9)
    part = fn.solve(NEURON, (0, 2e5), [0, 0], order=0.9, save_from=100, save_every=7, outputs=[1], progress=True)
    assert_array_equal(part.t, whole.t[whole.t >= 100][::7])
    assert_array_equal(part.y, whole.y[1:, whole.t >= 100][:, ::7])
    assert "100%" in capsys.readouterr().err


def test_storage_does_not_grow_with_the_span_and_steps_only_in_proportion(peak_bytes):
    def run(end):
        with ThreadPoolExecutor(1) as pool:  # a new thread makes its work arrays anew, so that they count
            pool.submit(fn.solve, fn.models.MorrisLecar(current=45), (0, end), [0, 0], order=0.9, t_eval=[end]).result()

    short, long = peak_bytes(run, 1e5, 1e6)
    assert long < 1.1 * short  # a thousandth of what the steps would take
    assert len(fn.solve(NEURON, (0, 1e5), [0, 0], order=0.9).t) < 11 * len(
        fn.solve(NEURON, (0, 1e4), [0, 0], order=0.9).t
    )


@pytest.mark.parametrize("fun", [NEURON, lambda t, y: (y[1], -y[0])], ids=["model", "plain"])
def test_ctrl_c_stops_a_run_that_would_take_hours(fun, ctrl_c):
    fn.solve(fun, (0, 1), [0, 1], order=1)
    ctrl_c()
    with pytest.raises(KeyboardInterrupt):
        fn.solve(fun, (0, 1e11), [0, 1], order=1, t_eval=[1e11])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"rtol": 1e-16}, "rounding would not let it be met"),
        ({"atol": -1}, "atol must be"),
        ({"atol": [1, 2, 3]}, "length 2"),
        ({"max_step": 0}, "max_step must be positive"),
        ({"breakpoints": [np.nan]}, "breakpoints must be finite"),
        ({"t_eval": [0.5, 0.2]}, "t_eval must rise"),
        ({"t_eval": [2]}, "t_eval must rise, lie within"),
        ({"order": 1.5}, "needs dy0"),
        ({"order": 2.5, "dy0": [0, 0]}, r"\(0, 2\]"),
        ({"order": 1.5, "dy0": 0}, "a slope for each"),
        ({"method": "l1"}, "needs a dt"),
        ({"memory": "direct"}, "needs a dt"),
        ({"dt": 0.1, "rtol": 1e-6}, "rtol belongs to error control"),
        ({"dt": 0.1, "method": "radau"}, "leave out either"),
        ({"fun": fn.Network(NEURON, np.ones((2, 2)), strength=1)}, "a population needs a dt"),
        ({"fun": fn.models.Izhikevich()}, 'rule="impulse"'),
        ({"fun": fn.models.Izhikevich(), "order": [1, 0.9]}, 'rule="impulse"'),
        ({"reset": dataclasses.replace(IMPULSE, refractory=1)}, "refractory time.*needs a dt"),
        ({"fun": lambda t, y: -y, "y0": np.ones(201)}, "up to 200 variables"),
        ({"fun": lambda t, y: [1, 2, 3]}, "each of y's 2 components"),
    ],
)
def test_bad_arguments_are_named(changes, message):
    with pytest.raises(ValueError, match=message):
        fn.solve(**{"fun": NEURON, "t_span": (0, 1), "y0": [0, 0], "order": 0.9} | changes)


def test_exponents_need_a_dt():
    with pytest.raises(ValueError, match="needs a dt"):
        fn.lyapunov(NEURON, (0, 1), [0, 0], order=1)
    with pytest.raises(ValueError, match="needs a dt"):
        fn.sweep(NEURON, (0, 1), [0, 0], over={"order": [1]}, measure={"e": fn.Exponent()})


@pytest.mark.parametrize("method", ["radau", "pece", "l1", "l1-implicit", "difference"])
@pytest.mark.parametrize(
    ("rate", "order", "wanted"),
    [
        (0, 0.8, (np.arange(1, 5) * gamma(1.8) / 2) ** 1.25),
        (-1, 0.5, [0.5914836943, 2.2674253508, 5.0762325613, 9.0592834184]),
    ],
)
def test_impulses_converge_with_every_method(method, rate, order, wanted):
    def error(**options):
        end = np.ceil(10 * wanted[-1] + 1) / 10
        run = fn.solve(Linear(rate=rate, drive=2), (0, end), 0, order=order, method=method, reset=IMPULSE, **options)
        assert run.y.max() <= 1 and np.all(run.y[0, np.isin(run.t, run.spikes)] == 0) and np.diff(run.t).min() > 0
        return np.abs(run.spikes - wanted).max()

    if method == "radau":
        assert error() < 1e-6 and error(**TIGHT) < 1e-9
    else:
        assert error(dt=1e-5) < min(2e-4, error(dt=1e-3) / 10)


class AdaptiveExponential(fn.Model):
    """Brette and Gerstner (2005)."""

    variables = ("v", "w")
    reset = fn.Reset(threshold=20, to=-70.6, add={1: 80.5}, rule="impulse")

    def equations(self, t, y):
        v, w = y
        return (-30 * (v + 70.6) + 60 * np.exp((v + 50.4) / 2) - w + 1500) / 281, (4 * (v + 70.6) - w) / 144


@pytest.mark.parametrize("order", [1, 0.9])
def test_exponential_spikes_converge_with_the_tolerance(order):
    loose, usual, tight = (
        fn.solve(AdaptiveExponential(), (0, 200), [-70.6, 0], order=order, rtol=rtol, atol=rtol).spikes
        for rtol in (1e-4, 1e-7, 1e-10)
    )
    assert len(tight) >= 3
    assert np.abs(loose - tight).max() < 1e-2 and np.abs(usual - tight).max() < 1e-5


def test_at_order_1_a_jump_is_an_impulse():
    model, options = fn.models.Izhikevich(), {"t_span": (0, 200), "y0": [-65, -13], "order": 1}
    found = fn.solve(model, **options).spikes
    assert len(found) > 2
    assert_allclose(found, fn.solve(model, **options, dt=1e-4, method="l1").spikes, atol=0.02)


def test_a_sweeps_run_keeps_the_spikes_before_save_from_as_solve_does():
    options = {"t_span": (0, 1000), "y0": [-65, -13], "dt": 0.1, "method": "l1", "save_from": 500}
    found = fn.sweep(fn.models.Izhikevich(), over={"order": [1]}, measure={"t": lambda run: run.spikes}, **options)
    assert found["t"][0][0] < 500
    assert_array_equal(found["t"][0], fn.solve(fn.models.Izhikevich(), order=1, **options).spikes)


@pytest.mark.parametrize("options", [{}, {"dt": 0.01}], ids=str)
def test_a_jitted_function_reads_an_array_of_the_other_byte_order(options):
    rate = np.array([2.0], np.dtype(float).newbyteorder())
    run = fn.solve(numba.njit(lambda t, y, rate: rate[0]), (0, 1), 0, order=1, args=(rate,), **options)
    assert run.y[0, -1] == pytest.approx(2)


def test_a_grazed_threshold_and_a_start_above_it_both_fire():
    reset = fn.Reset(threshold=1 - 1e-5, to=-5, rule="impulse", peak=7)
    run = fn.solve(lambda t, y: np.cos(t), (0, 3), 0, order=1, reset=reset)
    assert run.spikes == pytest.approx([np.arcsin(1 - 1e-5)], abs=1e-4) and run.y.max() == 7
    assert_allclose(fn.solve(Linear(rate=0, drive=1), (0, 1.5), 3, order=1, reset=IMPULSE).spikes, [0, 1], atol=1e-9)


def test_a_sweep_takes_peaks_and_intervals_from_the_polynomial():
    measure = {"peaks": fn.Peaks(), "intervals": fn.Intervals(threshold=0.9999), "run": lambda run: run}
    over, options = {"turning": np.linspace(1, 3, 9)}, {"order": 1, "save_from": 10, "rtol": 1e-8}
    found, alone = (
        fn.sweep(Spiral(), (0, 60), [1, 0], over=over, measure=measure, **options, workers=n) for n in (3, 1)
    )
    for k, turning in enumerate(over["turning"]):
        count = int(60 * turning / 2 / np.pi) - int(10 * turning / 2 / np.pi)
        assert_allclose(found["peaks"][k], np.ones(count), rtol=1e-8)
        assert_allclose(found["intervals"][k], np.full(count - 1, 2 * np.pi / turning), rtol=1e-6)
        assert_array_equal(found["peaks"][k], alone["peaks"][k])
        assert_array_equal(found["run"][k].y, fn.solve(Spiral(turning=turning), (0, 60), [1, 0], **options).y)


def test_a_sweep_marks_divergence_sees_resets_and_finds_no_peaks_on_a_plateau():
    measure = {"peaks": fn.Peaks(), "resets": fn.Intervals(), "rises": fn.Intervals(threshold=1)}
    over = {("rate", "drive"): ([-1, -1, 9], [2, 0.5, -1])}
    found = fn.sweep(Linear(), (0, 100), 0, over=over, measure=measure, order=1, reset=IMPULSE)
    assert list(found.diverged) == [False, False, True] and len(found["peaks"][1]) == 0
    assert_array_equal(found["peaks"][0], np.ones(144))
    assert_allclose([found["resets"][0], found["rises"][0]], np.full((2, 143), np.log(2)), rtol=1e-6)
