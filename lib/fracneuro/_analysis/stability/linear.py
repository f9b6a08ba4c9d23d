"""Jacobians, and the stability of linear fractional systems."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy import ndarray as Array
from numpy.typing import ArrayLike

from ... import _checks, _labels, _units
from ..._core.roots import count_growing
from ..._systems.populations import variables_of
from .field import Field
from .scaling import equilibrated

_ROUNDING = 1e-10  # of a Jacobian's entries, at the worst: that of one from differences
_EIGENVALUE_ROUNDING = 1e-13  # of the largest eigenvalue
_BAND = 1e-6  # the least eigenvalue that one pass resolves, over the largest; it then has ten good digits
_TINY = 1e-30  # a smaller one is not refined, lest an exact 0 be sought without end


def jacobian(fun: Callable[..., Any], y: ArrayLike, *, args: Sequence[Any] = ()) -> np.ndarray:
    """The matrix of the derivatives ∂fun_i/∂y_j, at time 0.

    A model's is exact, if it has up to 1000 operations. A longer model's, or a function's, is found by differences, to
    about 1e-11 in any units, and from one side at the edge of its domain; for that the function is called far from y
    too. At a kink it is one side's, or the mean of both.

    Parameters
    ----------
    fun : Model or function
        The right-hand side, as in `solve`.
    y : array_like
        The state at which the derivatives are taken.
    args : tuple
        Further arguments of a function.

    Returns
    -------
    ndarray
        A square matrix with a row for each equation.

    Examples
    --------
    >>> import fracneuro as fn
    >>> fn.jacobian(lambda t, y: (y[0] * y[1], y[0] ** 3 - y[1]), [2, 5]).round(8)
    array([[ 5.,  2.],
           [12., -1.]])
    """
    point = _checks.state("y", _labels.by_variable("y", y, variables_of(fun)))
    matrix = Field(fun, args, len(point)).jacobian(point)
    if not np.isfinite(matrix).all():
        row, column = np.argwhere(~np.isfinite(matrix))[0]
        raise ValueError(f"component {row} of fun has no finite derivative by component {column} at y = {point}")
    return matrix


def critical_order(jacobian: ArrayLike) -> float:
    """The order below which an equilibrium with this Jacobian is stable, if all components have one order.

    It is (2/π)·min |arg λ| over the eigenvalues λ (Matignon 1998).

    Parameters
    ----------
    jacobian : array_like
        A square matrix.

    Returns
    -------
    float
        From 0 to 2. The equilibrium is stable at every lower order and at no higher one, also between 1 and 2. At 0 it
        is stable at none, as with a real eigenvalue that is positive or zero.

    Examples
    --------
    The eigenvalues 1 ± i lie at 45°.

    >>> import fracneuro as fn
    >>> round(fn.critical_order([[1, -1], [1, 1]]), 6)
    0.5
    """
    return float(2 / np.pi * np.abs(np.angle(eigenvalues(jacobian))).min())


def is_stable(jacobian: ArrayLike, order: ArrayLike, *, h: float | None = None) -> bool:
    """Whether D^α y = J·y is asymptotically stable; or, with a step `h`, the map that `iterate` makes of it.

    Parameters
    ----------
    jacobian : array_like
        The square matrix J.
    order : float or array_like
        α in (0, 2], or one for each component.
    h : float, optional
        The step of the map.

    Returns
    -------
    bool
        What is within rounding of the edge of stability is not stable.

    Notes
    -----
    Every eigenvalue λ needs θ = |arg λ| > απ/2 (Matignon 1998). A map also needs h^α·|λ| < (2·cos((π − θ)/(2 − α)))^α
    (Čermák, Győri and Nechvátal 2015). With an order for each component, det(diag(s^α) − J) must have no root with
    Re s ≥ 0; those are counted by the argument principle.

    Examples
    --------
    Memory can stabilise a focus, and a long step can destabilise a node.

    >>> import fracneuro as fn
    >>> focus = [[1, -1], [1, 1]]
    >>> fn.is_stable(focus, 1), fn.is_stable(focus, 0.4)
    (False, True)
    >>> fn.is_stable([[-3]], 1), fn.is_stable([[-3]], 1, h=1)
    (True, False)
    """
    matrix = _checked_matrix(jacobian)
    step = 0.0 if h is None else _checks.positive("h", h, 1)
    orders = checked_orders(_labels.by_variable("order", order, _labels.of_rows(jacobian)), len(matrix))
    values = eigenvalues(matrix)
    if np.any(values == 0):
        return False
    return count_unstable(matrix, values, orders, step) == 0


def _checked_matrix(jacobian: ArrayLike) -> Array:
    (jacobian,) = _units.in_one_unit(jacobian=_labels.with_columns_as_rows(jacobian))
    matrix = _checks.matrix("jacobian", jacobian) * 1.0
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.size or not np.isfinite(matrix).all():
        raise ValueError(f"jacobian must be a square matrix of finite numbers, got the shape {matrix.shape}")
    return matrix


def checked_orders(order: ArrayLike, dim: int) -> Array:
    """One for each component."""
    orders = _checks.orders(order, highest=2.0)
    if orders.shape not in ((), (dim,)):
        raise ValueError(f"order must be a number or a list of length {dim}; got the shape {orders.shape}")
    return orders + np.zeros(dim)


def is_singular(matrix: Array) -> bool:
    """Whether rounding of its entries could make it so. The measure, ρ(|A⁻¹|·|A|), is the same in all units."""
    scaled = equilibrated(matrix).matrix
    try:
        condition = np.abs(np.linalg.eigvals(np.abs(np.linalg.inv(scaled)) @ np.abs(scaled))).max()
    except np.linalg.LinAlgError:
        return True
    return bool(condition > 1 / _ROUNDING)


def spectrum(matrix: Array) -> Array:
    """The eigenvalues, sorted, and each to nearly its own precision.

    Far from rest a gate's rate can be 1e30 times the others, and the QR algorithm resolves only the eigenvalues near
    the largest. Those near a smaller size σ are the largest of (J − σ)⁻¹, so the rest are found band by band.
    """
    values = _by_modulus(np.linalg.eigvals(matrix))
    resolved_from = abs(values[-1]) * _BAND
    while (unresolved := np.count_nonzero(np.abs(values) < resolved_from)) and resolved_from > _TINY:
        shift = resolved_from * np.sqrt(_BAND)
        scaled = equilibrated(matrix - shift * np.eye(len(matrix)))
        try:
            inverse = scaled.columns[:, None] * np.linalg.inv(scaled.matrix) * scaled.rows
            with np.errstate(all="ignore"):
                near_shift = _by_modulus(shift + 1 / np.linalg.eigvals(inverse))
        except np.linalg.LinAlgError:  # the matrix is singular, and the shift is lost in rounding
            break
        values[:unresolved] = near_shift[:unresolved]
        resolved_from *= _BAND
    return np.sort_complex(values) + 0.0  # adding 0 turns −0, whose argument is π, into 0


def _by_modulus(values: Array) -> Array:
    return values[np.argsort(np.abs(values))].astype(complex)


def eigenvalues(jacobian: ArrayLike) -> Array:
    """Sorted, and with an exact 0 where rounding hides one."""
    matrix = _checked_matrix(jacobian)
    values = spectrum(matrix)
    if is_singular(matrix):
        moduli = np.abs(values)
        values[moduli <= max(moduli.min(), _EIGENVALUE_ROUNDING * moduli.max())] = 0
    return np.sort_complex(values)


def count_unstable(matrix: Array, values: Array, orders: Array, h: float = 0.0) -> int:
    """The number of modes that do not decay, for a matrix and its eigenvalues. Those on the edge are among them."""
    if np.ptp(orders):
        if np.iscomplexobj(matrix):
            raise ValueError("with different orders the jacobian must be real")
        return abs(count_growing(matrix, orders, h))  # a root on the contour counts as one
    order = orders[0]
    angles = np.abs(np.angle(values))
    decays = angles > order * np.pi / 2 + _ROUNDING / 10
    if h and decays.any():  # none does at order 2
        largest_moduli = (2 * np.abs(np.cos((np.pi - angles) / (2 - order))) / h) ** order
        decays &= np.abs(values) < (1 - _ROUNDING) * largest_moduli
    return int(np.count_nonzero(~decays))
