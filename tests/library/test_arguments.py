"""Awkward and bad input to `solve` and `iterate`, and runs that fail."""

import math
import pickle

import numba
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import interp1d

import fracneuro as fn


def decay(t, y):
    return -y


@numba.njit
def third(y):
    return y[2]


def solve(**changes):
    return fn.solve(**{"fun": decay, "t_span": (0, 1), "y0": [1.0, 2.0], "order": 0.9, "dt": 0.1} | changes)


@pytest.mark.parametrize(
    ("span", "dt", "steps"), [((0, 0.3), 0.1, 3), ((0, 0.07), 0.01, 7), ((-1, 1.1), 0.7, 3), ((1e6, 1e6 + 0.3), 0.1, 3)]
)
def test_rounding_neither_adds_nor_drops_a_step(span, dt, steps):
    t = solve(t_span=span, dt=dt).t
    assert (len(t), t[0], t[-1]) == (steps + 1, *span)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"dt": 0.3}, r"dt=0.3 does not divide.*dt=0.25 would work"),
        ({"dt": 2}, r"dt=2 is longer.*dt=1.0 would work"),
        ({"dt": 0}, "dt must be positive, such as"),
        ({"dt": -0.1}, "dt must be positive, such as"),
        ({"dt": math.nan}, "dt must be finite"),
        ({"t_span": (1, 0)}, r"t_span must run forwards, such as \(0, 1\)"),
        ({"t_span": 5}, r"t_span must be a pair.*\(0, 5\)"),
        *(({"order": order}, r"order must .* in \(0, 1\]") for order in (0, -0.5, 1.5, math.nan, "0.5", None)),
        ({"order": 1.5, "memory": "direct"}, r"\(0, 1\]"),
        ({"order": [0.9] * 3}, "length 2"),
        ({"order": lambda step: 0.5}, "only iterate"),
        ({"y0": [1, math.nan]}, "y0 must be finite, but holds NaN"),
        ({"y0": [1j, 2]}, "y0 must be real"),
        ({"y0": []}, "y0 must hold one number for each component"),
        ({"y0": [[1, 2]]}, "y0 must hold one number for each component"),
        ({"fun": lambda t, y: [1, 2, 3]}, "each of y's 2 components"),
        ({"fun": lambda t, y: 1.0}, "each of y's 2 components"),
        ({"fun": lambda t, y: None}, "must return real numbers"),
        ({"fun": numba.njit(lambda t, y: y[:1])}, "each of y's 2 components"),
        ({"fun": fn.models.PinskyRinzel()}, "needs a value for each of"),
        ({"method": "rk4"}, "method must be one of"),
        ({"memory": "short"}, "memory must be one of"),
        ({"save_every": 0}, "save_every"),
        ({"save_from": 3}, "save_from must lie within"),
        ({"outputs": [2]}, "outputs"),
        ({"jac": decay}, "l1-implicit"),
        ({"fun": fn.models.Izhikevich()}, "takes no reset"),
        ({"t_span": (0, 1e11)}, r"24,000.0 GB.*save_every"),
    ],
)
def test_bad_arguments_are_named(changes, message):
    with pytest.raises(ValueError, match=message):
        solve(**changes)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"steps": 2.5}, "steps"),
        ({"h": 0}, "h must be positive"),
        ({"order": 1.5}, r"\(0, 1\]"),
        ({"order": 2.5, "memory": "direct"}, r"\(0, 2\]"),
        ({"order": lambda step: 0.5 if step < 7 else 9.7}, r"order\(7\) must lie in"),
    ],
)
def test_bad_arguments_of_iterate_are_named(changes, message):
    with pytest.raises(ValueError, match=message):
        fn.iterate(decay, [1], **{"order": 0.5, "steps": 10} | changes)


def test_a_class_in_place_of_a_model_is_refused():
    with pytest.raises(TypeError, match=r"MorrisLecar\(\)"):
        solve(fun=fn.models.MorrisLecar)


def test_equivalent_inputs_give_identical_arrays_and_stay_untouched():
    frozen, strided = np.array([1.0, 2.0]), np.array([1.0, 9.0, 2.0])
    frozen.flags.writeable = False
    for y0 in ([1, 2], (1, 2), np.array([1, 2], np.int8), frozen, strided[::2], np.float32([1, 2])):
        assert_array_equal(solve(y0=y0).y, solve().y)
    assert_array_equal(strided, [1, 9, 2])
    assert_array_equal(solve(y0=1).y, solve().y[:1])
    assert_array_equal(solve(order=[0.9, 0.9]).y, solve().y)


@pytest.mark.parametrize("wrap", [lambda f: f, numba.njit])
def test_a_function_may_overwrite_its_argument(wrap):
    def negate(t, y):
        y *= -1
        return y

    assert_array_equal(solve(fun=wrap(negate)).y, solve().y)


def test_saving_options_select_from_the_full_solution():
    whole, part = solve(dt=0.01), solve(dt=0.01, save_from=0.25, save_every=10, outputs=[1])
    assert_array_equal(part.t, whole.t[25::10])
    assert_array_equal(part.y, whole.y[1:, 25::10])


def test_a_progress_bar_changes_nothing(capsys):
    assert_array_equal(solve(progress=True).y, solve().y)
    assert "100%" in capsys.readouterr().err


@pytest.mark.parametrize("wrap", [lambda f: f, numba.njit])
@pytest.mark.parametrize("when", [-1.0, 0.5])
def test_the_users_own_exception_passes_through(wrap, when):
    def fails(t, y, when):
        if t > when:
            raise KeyError("mine")
        return -y

    with pytest.raises(KeyError, match="mine"):
        solve(fun=wrap(fails), args=(when,))


def test_a_plain_function_is_never_compiled():
    rate = [1.0]

    def fun(t, y):
        return -rate[0] * y

    first, rate[0] = solve(fun=fun).y, 0.0
    assert first[0, -1] < solve(fun=fun).y[0, -1] == 1


@pytest.mark.parametrize("args", [(2,), (2.0,), (np.float32(2),), (np.array([2.0, 2.0]),), (np.full(4, 2.0)[::2],)])
def test_jitted_functions_take_numbers_and_arrays(args):
    jitted = numba.njit(lambda t, y, k: -k * y)
    assert_allclose(solve(fun=jitted, args=args).y, solve(fun=lambda t, y: -2 * y).y, rtol=1e-14)


@pytest.mark.parametrize("wrap", [lambda f: f, numba.njit])
@pytest.mark.parametrize("method", ["pece", "l1"])
def test_blow_up_is_reported_with_its_time_and_the_solution_so_far(wrap, method):
    with pytest.raises(fn.DivergenceError, match=r"component 1 left the finite numbers at t = 1\.0") as caught:
        solve(fun=wrap(lambda t, y: y**2), y0=[0, 1], t_span=(0, 2), order=1, dt=0.001, method=method)
    error = pickle.loads(pickle.dumps(caught.value))
    assert 1 < error.time < 1.02
    assert error.solution.t[-1] == pytest.approx(error.time - 0.001)
    assert np.isfinite(error.solution.y).all()


def test_an_overflow_in_the_math_module_is_divergence():
    with pytest.raises(fn.DivergenceError):
        solve(fun=lambda t, y: math.exp(y[0]), y0=1, dt=0.01, args=None)


def test_a_bound_ends_the_run_early():
    with pytest.raises(fn.DivergenceError, match="beyond the bound 100") as caught:
        fn.iterate(lambda t, y: y, 1, order=1, steps=50, bound=100)
    assert caught.value.time == 7


def test_a_step_without_a_solution_names_newton():
    with pytest.raises(fn.DivergenceError, match=r"Newton.*at t = 0\.5.*smaller dt"):
        solve(fun=lambda t, y: y**2, y0=1, order=1, dt=0.5, method="l1-implicit")


@pytest.mark.parametrize("fun", [fn.models.MorrisLecar(), decay])
def test_ctrl_c_stops_a_run_that_would_take_hours(fun, ctrl_c):
    solve(fun=fun, method="l1")
    ctrl_c()
    with pytest.raises(KeyboardInterrupt):
        solve(fun=fun, t_span=(0, 1e10), method="l1", save_every=10**9)


@pytest.mark.parametrize(
    ("fun", "args"),
    [
        (lambda t, y: (y[1], y[2]), ()),
        (lambda t, y: (y[1], third(y)), ()),
        (lambda t, y: (y[1], y[2] if t > 0.5 else 0.0), ()),
        (lambda t, y, recording: y * recording[int(10 * t)], (np.ones(10),)),
    ],
)
def test_a_jitted_function_cannot_read_beyond_an_array(fun, args):
    with pytest.raises(IndexError):
        solve(fun=numba.njit(fun), args=args)


def test_whole_numbers_are_reals_unless_they_count_or_index():
    def fun(t, y, tau, large, taus, place, calls):
        calls[0] += 1
        return -(tau**-1) * y * (large * large / 1e20) * taus[place] ** -1

    calls = np.zeros(1, int)
    found = solve(fun=numba.njit(fun), args=(2, 10**10, np.array([1, 4]), 1, calls))
    assert_allclose(found.y, solve(fun=lambda t, y: -y / 8).y)
    assert calls[0] == 20
    assert_allclose(solve(fun=numba.njit(lambda t, y, tau=8: -y * tau**-1)).y, found.y)
    measure = {"y": lambda run: run.y[0, -1]}
    swept = fn.sweep(
        numba.njit(lambda t, y, tau: -y * tau**-1), (0, 1), 1, over={"tau": [8]}, measure=measure, order=0.9, dt=0.1
    )
    assert swept["y"] == pytest.approx([found.y[0, -1]])


@pytest.mark.parametrize("options", [{"dt": 0.1}, {"dt": 0.1, "method": "l1-implicit"}, {"dt": None}], ids=str)
@pytest.mark.parametrize("span", [(0, 20), (0.1, 0.7), (-3.3, 0)])
def test_the_function_is_never_called_beyond_the_span(options, span):
    stimulus = interp1d(span, [0, 1])
    assert solve(fun=lambda t, y: stimulus(t) - y, t_span=span, **options).t[-1] == span[1]
    assert np.isfinite(fn.lyapunov(lambda t, y: stimulus(t) - y, span, 1, order=1, dt=0.01))


@pytest.mark.parametrize(
    ("span", "dt"),
    [
        ((100, 110), np.diff(np.linspace(100, 110, 10001))[0]),
        ((0, 100), np.float32(0.01)),
        (np.float32([0.1, 10.1]), 0.001),
    ],
)
def test_a_step_that_is_off_by_rounding_is_taken_as_meant(span, dt):
    t = solve(fun=fn.models.MorrisLecar(), t_span=span, dt=dt).t
    assert (len(t), t[-1]) == (10001, span[1])
    assert np.ptp(np.diff(t)) < 1e-12


def test_times_to_save_are_interpolated_between_steps():
    whole, part = solve(), solve(t_eval=[0, 0.3, 0.35, 0.35, 1])
    assert_array_equal(part.y[:, [0, 1, 4]], whole.y[:, [0, 3, 10]])
    assert_allclose(part.y[:, 2], whole.y[:, 3:5].mean(axis=1))


@pytest.mark.parametrize("call", [fn.solve, fn.sweep, fn.lyapunov])
@pytest.mark.parametrize("options", [{"steps": 100}, {"t_span": (0, 10), "h": 0.1}])
def test_the_arguments_of_iterate_get_their_remedy_elsewhere(call, options):
    with pytest.raises(TypeError, match=f'{call.__name__} takes no steps or h.*dt=h and method="difference"'):
        call(fn.models.Memristor(), y0=[0, 0], order=0.5, **options)
