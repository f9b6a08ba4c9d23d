"""Jacobians, and the stability of linear fractional systems."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy import ndarray as Array
from numpy.typing import ArrayLike

from .. import _checks
from .field import Field


def jacobian(fun: Any, y: ArrayLike, *, args: Sequence[Any] = ()) -> Array:
    """∂fun/∂y at time 0: exact for a model, and by differences for a function."""
    point = _checks.state("y", y)
    return Field(fun, args, len(point)).jacobian(point)


def _eigenvalues(jacobian: ArrayLike) -> Array:
    matrix = np.atleast_2d(jacobian)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not np.isfinite(matrix).all():
        raise ValueError(f"jacobian must be a square matrix of finite numbers, got the shape {matrix.shape}")
    return np.linalg.eigvals(matrix) + 0.0  # adding 0 turns −0, whose argument is π, into 0


def critical_order(jacobian: ArrayLike) -> float:
    """(2/π)·min |arg λ|. With one order α for all components, an equilibrium is stable for α below this.

    A value above 1 means stable at every order, and 0 at none (Matignon 1996).
    """
    return float(2 / np.pi * np.abs(np.angle(_eigenvalues(jacobian))).min())


def is_stable(jacobian: ArrayLike, order: float, *, h: float | None = None) -> bool:
    """Whether D^α y = J·y is asymptotically stable, or with a step `h` the difference system of `iterate`.

    Every eigenvalue needs θ = |arg λ| > απ/2. A difference system also needs h^α·|λ| < (2·cos((π − θ)/(2 − α)))^α
    (Čermák, Győri and Nechvátal 2015). All components must have the same order.
    """
    alpha = _checks.number("order", _checks.orders(order))
    eigenvalues = _eigenvalues(jacobian)
    angle = np.abs(np.angle(eigenvalues))
    if not np.all(angle > alpha * np.pi / 2):
        return False
    if h is None:
        return True
    radius = (2 * np.cos((np.pi - angle) / (2 - alpha)) / _checks.positive("h", h, 1)) ** alpha
    return bool(np.all(np.abs(eigenvalues) < radius))
