"""A right-hand side at time 0, and its Jacobian, at many points at once."""

import warnings
from typing import Any

import numpy as np
from numpy import ndarray as Array

from .. import _checks
from .._engine import differences, state
from .._systems import equations, functions
from .._systems.model import Model
from .._systems.system import checked_args


class Field:
    """Points are columns. A `free` parameter follows the state as one more coordinate; it starts at `value`."""

    def __init__(self, fun: Any, args: Any, dim: int, free: str | None = None) -> None:
        self.fun, self.args, self.dim, self.free = fun, checked_args(fun, args), dim, free
        self.exact, self.worked = isinstance(fun, Model), False
        if free is not None:
            own = equations.parameters(Model.at(fun, 0)) if self.exact else functions.parameters(fun, self.args, free)
            self.value = _checks.number(free, own[_checks.choice("the parameter", free, own)])
        if self.exact:
            self.equations = equations.trace(equations.with_values(fun, {}, ()), dim, (), free)

    def __call__(self, points: Array, jacobian: Array | None = None) -> Array:
        """NaN outside the function's domain. An error at every point so far is the function's own, and is raised."""
        scratch, count = state.create(len(points), 1, points.shape[1]), points.shape[1]
        scratch.y[:], slopes = points.ravel(), scratch.slope.reshape(points.shape)[: self.dim]
        if self.exact:
            self.equations.term(scratch, jacobian).evaluate()
            return slopes
        arguments = functions.arguments(self.fun, self.args, {self.free: points[-1]} if self.free else {}, count)
        function = functions.Function(self.fun, self.dim, arguments, lenient=(Exception,))
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore", category=RuntimeWarning):
            try:
                (term := function.term(scratch)).evaluate()  # type: ignore[union-attr]
            except Exception:  # compiled code stops at its first error
                (term := function.python_term(scratch)).evaluate()
        self.worked |= not np.isnan(slopes).all()
        if term and not self.worked:
            term.raise_error()
        return slopes

    def along(self, point: Array, k: int, size: float | None = None) -> tuple[Array, Array]:
        """`differences.along` coordinate k."""
        unit = np.eye(len(point))[k][:, None]
        return differences.along(lambda offsets: self(point[:, None] + unit * offsets), point[k], size)

    def jacobian(self, point: Array, sizes: Array | None = None) -> Array:
        """As well as it can be had. Known `sizes` of the coordinates make it quicker."""
        if self.exact:
            return self.jacobians(point[:, None], point)[0]
        return np.transpose([self.along(point, k, None if sizes is None else sizes[k])[0] for k in range(len(point))])

    def jacobians(self, points: Array, shifts: Array) -> Array:
        """As (point, component, coordinate): exact, or else by differences over `shifts`, on the sides that exist."""
        size, count = points.shape
        if self.exact:
            self(points, matrices := np.zeros((size, size, count)))
            return np.moveaxis(matrices[: self.dim], -1, 0)
        moves = np.eye(size)[:, :, None] * shifts
        near = np.concatenate([points[:, None], points[:, None] + moves, points[:, None] - moves], axis=1)
        centre, above, below = np.split(
            self(near.reshape(size, -1)).reshape(self.dim, -1, count), [1, size + 1], axis=1
        )
        with np.errstate(all="ignore"):
            right, left = (above - centre) / shifts, (centre - below) / shifts
            return np.moveaxis(np.where(np.isfinite(right + left), (right + left) / 2, np.fmax(right, left)), -1, 0)


def equilibrated(matrices: Array) -> tuple[Array, Array, Array]:
    """rows·matrix·columns with the largest entry of each row and column about 1; then those factors."""
    rows, columns = np.ones_like(matrices[..., :1]), np.ones_like(matrices[..., :1, :])
    for factors, axis in ((rows, -1), (columns, -2)):
        size = np.abs(matrices).max(axis=axis, keepdims=True)
        factors /= np.where(size > 1e-300, size, 1)
        matrices = matrices * factors
    return matrices, rows[..., 0], columns[..., 0, :]
