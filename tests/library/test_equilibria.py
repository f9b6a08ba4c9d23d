import mpmath
import numba
import numpy as np
import pytest
from numpy.testing import assert_allclose

import fracneuro as fn


def lorenz(t, y, rho=28.0):
    return 10 * (y[1] - y[0]), y[0] * (rho - y[2]) - y[1], y[0] * y[1] - 8 / 3 * y[2]


@pytest.mark.parametrize("fun", [lorenz, numba.njit(lorenz)])
def test_all_three_lorenz_equilibria_are_found(fun):
    found = fn.equilibria(fun, [(-30, 30), (-30, 30), (-5, 50)], args=(28.0,), starts=100)
    side = np.sqrt(72)
    assert_allclose([each.y for each in found], [[-side, -side, 27], [0, 0, 0], [side, side, 27]], atol=1e-10)
    assert_allclose(found[2].jacobian, [[-10, 10, 0], [1, -1, -side], [side, side, -8 / 3]], atol=1e-10)
    assert found[1].critical_order == 0


def test_a_box_without_a_root_gives_none():
    assert fn.equilibria(lambda t, y: y**2 + 1, [(-5, 5)], starts=20) == []


@pytest.mark.parametrize("order", [1, 0.85])
def test_morris_lecar_bifurcations_agree_with_30_digit_arithmetic(order):
    def gate(u, middle, width):
        return (1 + mpmath.tanh((u - middle) / width)) / 2

    def outward(u, v):
        return 4 * gate(u, mpmath.mpf("-1.2"), 18) * (u - 120) + 8 * v * (u + 84) + 2 * (u + 60)

    def potassium(u):
        return gate(u, 12, mpmath.mpf("17.4"))

    def current(u):
        return outward(u, potassium(u))

    def off_the_boundary(u):
        rate = mpmath.mpf("0.067") * mpmath.cosh((u - 12) / mpmath.mpf("34.8"))
        trace = -mpmath.diff(lambda x: outward(x, potassium(u)), u) / 20 - rate
        return trace - 2 * mpmath.sqrt(rate * mpmath.diff(current, u) / 20) * mpmath.cospi(order / 2)

    with mpmath.workdps(30):
        folds = [float(current(mpmath.findroot(lambda u: mpmath.diff(current, u), u))) for u in (-29, -4)]
        hopf = float(current(mpmath.findroot(off_the_boundary, 7)))
    found = fn.branch(fn.models.MorrisLecar(current=0), "current", (-30, 150), [-60, 0], order=order)
    assert_allclose([each.value for each in found.folds], folds, rtol=0, atol=1e-8)
    assert found.hopfs[-1].value == pytest.approx(hopf, abs=1e-8)
    assert_allclose(found.values[[0, -1]], [-30, 150])
    assert found.stable[0] and found.stable[-1] and not found.stable.all()


def test_the_lorenz_hopf_point_is_where_theory_puts_it():
    found = fn.branch(lorenz, "rho", (2, 40), [8, 8, 27])
    assert [each.value for each in found.hopfs] == [pytest.approx(470 / 19, abs=1e-8)]


def test_a_closed_branch_is_followed_once_round():
    found = fn.branch(lambda t, y, p: 1 - y**2 - p**2, "p", (-2, 2), [1], args=(0.1,))
    assert_allclose(sorted(each.value for each in found.folds), [-1, 1], atol=1e-9)


def test_the_critical_order_divides_decay_from_growth():
    matrix = np.array([[1.0, -2], [2, 1]])
    critical = fn.critical_order(matrix)
    assert critical == pytest.approx(2 / np.pi * np.arctan(2))
    for order in (critical - 0.03, critical + 0.03):
        size = np.abs(fn.solve(lambda t, y: matrix @ y, (0, 40), [1, 0], order=order, dt=0.02).y[:, -1]).max()
        assert fn.is_stable(matrix, order) == (size < 1) == (order < critical)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fn.equilibria(lorenz), "bounds is needed"),
        (lambda: fn.equilibria(lorenz, [(1, 0)] * 3), "low < high"),
        (lambda: fn.branch(lorenz, "sigma", (0, 1), [1, 1, 1]), "one of 'rho'"),
        (lambda: fn.branch(lorenz, "rho", (0, 1), [1, 1, 1]), "holds the starting value"),
        (lambda: fn.critical_order([1, 2, 3]), "square"),
        (lambda: fn.is_stable([[-1]], 1.5), r"\(0, 1\]"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
