"""Problems with known answers."""

import numba
import numpy as np
import pytest
import reference
from numpy.testing import assert_allclose, assert_array_equal
from scipy.integrate import solve_ivp
from scipy.special import erfcx, gamma

import fracneuro as fn

METHODS = ["pece", "l1", "l1-implicit", "difference"]


@numba.njit
def linear(t, y, rate):
    return rate * y


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("order", "rate"), [(0.5, -1.0), (0.8, 0.7), (0.3, -0.5)])
def test_relaxation_follows_the_mittag_leffler_function(method, order, rate):
    exact = erfcx(1) if order == 0.5 else reference.mittag_leffler(order, rate)
    found = fn.solve(linear, (0, 1), [2], order=order, dt=1e-4, method=method, args=(rate,)).y[0, -1]
    assert found == pytest.approx(2 * exact, rel=1e-6 if method == "pece" else 1e-4)


@pytest.mark.parametrize("order", [0.4, 0.7, 1.0])
@pytest.mark.parametrize(
    ("method", "expected"),
    [("pece", lambda a: 1 + a), ("l1", lambda a: 1), ("l1-implicit", lambda a: 2 - a), ("difference", lambda a: 1)],
)
def test_order_of_convergence(method, expected, order):
    def fun(t, y):
        return t**2 - y + 2 * t ** (2 - order) / gamma(3 - order)

    coarse, fine = (
        abs(fn.solve(fun, (0, 1), 0, order=order, dt=dt, method=method).y[0, -1] - 1) for dt in (1e-3, 5e-4)
    )
    assert np.log2(coarse / fine) == pytest.approx(expected(order), abs=0.06)


@pytest.mark.parametrize(("power", "error"), [(4, 2.45e-1), (6, 2.02e-2), (10, 3.58e-4), (12, 5.56e-5)])
def test_pece_gives_the_published_errors_of_the_diethelm_ford_freed_problem(power, error):
    """The errors are from lecture 3 of the course Cirdans-Home/fractionalcourse, made with Garrappa's codes."""
    a = 0.25

    def fun(t, y):
        source = 40320 * t ** (8 - a) / gamma(9 - a) - 3 * gamma(5 + a / 2) / gamma(5 - a / 2) * t ** (4 - a / 2)
        return source + 2.25 * gamma(a + 1) + (1.5 * t ** (a / 2) - t**4) ** 3 - abs(y) ** 1.5

    solution = fn.solve(fun, (0, 1), [0], order=a, dt=2.0**-power)
    t = solution.t
    assert float(f"{np.abs(solution.y[0] - (t**8 - 3 * t ** (4 + a / 2) + 2.25 * t**a)).max():.2e}") == error


@pytest.mark.parametrize("jac", [None, lambda t, y, rate: [[rate]]])
def test_the_implicit_scheme_survives_a_stiff_problem_that_pece_does_not(jac):
    problem = {"fun": linear, "t_span": (0, 5), "y0": 1.2, "order": 0.6, "dt": 0.25, "args": (-10.0,)}
    assert fn.solve(**problem, method="l1-implicit", jac=jac).y[0, -1] == pytest.approx(0.02121707, abs=5e-9)
    with pytest.warns(RuntimeWarning, match="too long"):
        assert abs(fn.solve(**problem).y[0, -1]) > 1e6


def test_the_implicit_scheme_solves_robertsons_stiff_kinetics():
    def fun(t, y):
        slow, middle, fast = 0.04 * y[0], 1e4 * y[1] * y[2], 3e7 * y[1] ** 2
        return middle - slow, slow - middle - fast, fast

    wanted = solve_ivp(fun, (0, 40), [1, 0, 0], method="Radau", rtol=1e-9, atol=1e-12).y[:, -1]
    assert_allclose(
        fn.solve(fun, (0, 40), [1, 0, 0], order=1, dt=0.05, method="l1-implicit").y[:, -1], wanted, rtol=2e-3
    )


@pytest.mark.parametrize(
    ("method", "factor"), [("l1", 0.8), ("difference", 0.8), ("l1-implicit", 1 / 1.2), ("pece", 1 - 0.2 + 0.02)]
)
def test_order_1_is_the_classical_scheme(method, factor):
    found = fn.solve(linear, (0, 3), [1], order=1, dt=0.1, method=method, args=(-2.0,)).y[0]
    assert_allclose(found, factor ** np.arange(31), rtol=1e-11)


def test_iterate_gives_the_values_worked_by_hand():
    solution = fn.iterate(lambda t, y: 0.5 * y + 1, 1, order=0.5, steps=4)
    assert_allclose(solution.y[0], [1, 2.5, 4, 5.6875, 7.65625], rtol=1e-14)
    assert_array_equal(solution.t, range(5))


@pytest.mark.parametrize(
    ("order", "angle", "h"), [(0.5, np.pi, 1.0), (0.8, 2.2, 1.0), (0.3, 1.2, 0.1), (1.0, 2.5, 0.5)]
)
@pytest.mark.parametrize("share", [0.98, 1.02])
def test_iterate_decays_just_inside_the_stability_region_and_grows_just_outside(order, angle, h, share):
    radius = share * (2 * np.cos((np.pi - angle) / (2 - order)) / h) ** order
    matrix = radius * np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    size = np.linalg.norm(fn.iterate(lambda t, y: matrix @ y, [1, 0], order=order, steps=1500, h=h).y[:, -1])
    assert size < 0.2 if share < 1 else size > 100
    assert fn.is_stable(matrix, order, h=h) == (share < 1)


@pytest.mark.parametrize("memory", ["fast", "direct"])
@pytest.mark.parametrize("method", METHODS)
def test_no_slope_leaves_the_start_exactly(method, memory):
    solution = fn.solve(lambda t, y: 0 * y, (0, 10), [0.1, -7], order=[0.3, 1], dt=0.1, method=method, memory=memory)
    assert_array_equal(solution.y, np.repeat([[0.1], [-7]], 101, axis=1))
