"""Jacobians, and the stability of linear fractional systems."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy import ndarray as Array
from numpy.typing import ArrayLike

from .. import _checks
from .._engine.roots import count_growing
from .field import Field, equilibrated

_ROUNDING = 1e-10  # of a Jacobian's entries, at the worst


def jacobian(fun: Any, y: ArrayLike, *, args: Sequence[Any] = ()) -> Array:
    """∂fun/∂y at time 0.

    A model's is exact. A function's is found by differences, to about 1e-11 in any units, and from one side at the edge
    of its domain; for that it is called far from y too. At a kink it is one side's, or their mean.
    """
    point = _checks.state("y", y)
    matrix = Field(fun, args, len(point)).jacobian(point)
    for row, column in np.argwhere(~np.isfinite(matrix))[:1]:
        raise ValueError(f"component {row} of fun has no finite derivative by component {column} at y = {point}")
    return matrix


def _checked(jacobian: ArrayLike) -> Array:
    matrix = _checks.matrix("jacobian", jacobian) * 1.0
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.size or not np.isfinite(matrix).all():
        raise ValueError(f"jacobian must be a square matrix of finite numbers, got the shape {matrix.shape}")
    return matrix


def is_singular(matrix: Array) -> bool:
    """Whether rounding of its entries could make it so. The measure, ρ(|A⁻¹|·|A|), is the same in all units."""
    matrix = equilibrated(matrix)[0]
    try:
        return bool(np.abs(np.linalg.eigvals(np.abs(np.linalg.inv(matrix)) @ np.abs(matrix))).max() > 1 / _ROUNDING)
    except np.linalg.LinAlgError:
        return True


def eigenvalues(jacobian: ArrayLike) -> Array:
    """Sorted, and with an exact 0 where rounding hides one."""
    matrix = _checked(jacobian)
    values = np.linalg.eigvals(matrix)
    if is_singular(matrix):
        values[np.abs(values) <= max(np.abs(values).min(), 1e-13 * np.abs(values).max())] = 0
    return np.sort_complex(values) + 0.0  # adding 0 turns −0, whose argument is π, into 0


def critical_order(jacobian: ArrayLike) -> float:
    """(2/π)·min |arg λ|. With one order α for all components, an equilibrium is stable for α below this.

    A value above 1 means stable at every order, and 0 at none, as with a zero eigenvalue (Matignon 1996).
    """
    return float(2 / np.pi * np.abs(np.angle(eigenvalues(jacobian))).min())


def checked_orders(order: ArrayLike, dim: int) -> Array:
    if (orders := _checks.orders(order)).shape not in ((), (dim,)):
        raise ValueError(f"order must be a number or a list of length {dim}; got the shape {orders.shape}")
    return orders + np.zeros(dim)


def count_unstable(matrix: Array, values: Array, orders: Array, h: float = 0.0) -> int:
    """The modes that do not decay, for a matrix and its eigenvalues. Those on the edge are among them."""
    if np.ptp(orders):
        if np.iscomplexobj(matrix):
            raise ValueError("with different orders the jacobian must be real")
        return abs(count_growing(matrix, orders, h))
    alpha, angle = orders[0], np.abs(np.angle(values))
    stable = angle > alpha * np.pi / 2 + _ROUNDING / 10
    if h:
        radius = (2 * np.abs(np.cos((np.pi - angle) / (2 - alpha))) / h) ** alpha
        stable &= np.abs(values) < (1 - _ROUNDING) * radius
    return int(np.count_nonzero(~stable))


def is_stable(jacobian: ArrayLike, order: ArrayLike, *, h: float | None = None) -> bool:
    """Whether D^α y = J·y is asymptotically stable, or with a step `h` the difference system of `iterate`.

    Every eigenvalue needs θ = |arg λ| > απ/2. A difference system also needs h^α·|λ| < (2·cos((π − θ)/(2 − α)))^α
    (Čermák, Győri and Nechvátal 2015). With an order for each component, det(diag(s^α) − J) must have no root with
    Re s ≥ 0; those are counted by the argument principle. What is within rounding of the edge is not stable.
    """
    matrix, step = _checked(jacobian), 0.0 if h is None else _checks.positive("h", h, 1)
    orders, values = checked_orders(order, len(matrix)), eigenvalues(matrix)
    return bool(values.all()) and not count_unstable(matrix, values, orders, step)
