"""Jacobians, and the stability of linear fractional systems."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy import ndarray as Array
from numpy.typing import ArrayLike

from .. import _checks
from .._systems.functions import Function

_OFFSETS = np.array([-3.0, -2, -1, 1, 2, 3])
_STENCIL = np.array([-1, 9, -45, 45, -9, 1]) / 60  # central differences of the sixth order


def differentiate(f: Callable[[Array], Array], x: Array) -> Array:
    """The Jacobian at x of a function that maps columns to columns."""
    steps = 2.0 ** np.round(np.log2(5e-4 * np.maximum(1, np.abs(x))))
    points = x[:, None, None] + np.diag(steps)[:, :, None] * _OFFSETS
    return f(points.reshape(len(x), -1)).reshape(-1, len(x), len(_OFFSETS)) @ _STENCIL / steps


def jacobian(fun: Any, y: ArrayLike, *, args: Sequence[Any] = ()) -> Array:
    """∂fun/∂y at time 0, by central differences: good to about 1e-11 for variables that act on scales above 0.05."""
    point = _checks.state("y", y)
    function = Function(fun, args, len(point))
    return differentiate(lambda states: function.at(states, {}), point)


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
