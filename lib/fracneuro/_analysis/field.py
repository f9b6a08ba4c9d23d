"""A right-hand side at time 0, and its Jacobian, at many points at once."""

from typing import Any

import numpy as np
from numpy import ndarray as Array

from .. import _checks
from .._engine import state
from .._systems import equations, functions
from .._systems.model import Model
from .._systems.system import checked_args

_OFFSETS = np.array([-3.0, -2, -1, 1, 2, 3])
_STENCIL = np.array([-1, 9, -45, 45, -9, 1]) / 60  # central differences of the sixth order


class Field:
    """Points are columns. A `free` parameter follows the state as one more coordinate; it starts at `value`."""

    def __init__(self, fun: Any, args: Any, dim: int, free: str | None = None) -> None:
        self.fun, self.args, self.dim, self.free = fun, checked_args(fun, args), dim, free
        self.exact = isinstance(fun, Model)
        if free is not None:
            values = (
                equations.parameters(Model.at(fun, 0)) if self.exact else functions.parameters(fun, self.args, free)
            )
            self.value = _checks.number(free, values[_checks.choice("the parameter", free, values)])
        if self.exact:
            self.equations = equations.trace(equations.with_values(fun, {}, ()), dim, (), free)

    def _run(self, points: Array, jacobian: Array | None = None) -> Array:
        scratch = state.create(len(points), 1, points.shape[1])
        scratch.y[:] = points.ravel()
        if self.exact:
            function: Any = self.equations
        else:
            varied = {self.free: points[-1]} if self.free else {}
            function = functions.Function(
                self.fun, self.dim, functions.arguments(self.fun, self.args, varied, points.shape[1])
            )
        with np.errstate(all="ignore"):
            function.term(scratch, jacobian).evaluate()
        return scratch.slope.reshape(points.shape)[: self.dim]

    def __call__(self, points: Array) -> Array:
        return self._run(points)

    def jacobians(self, points: Array) -> Array:
        """As (point, component, coordinate)."""
        size, count = points.shape
        if self.exact:
            self._run(points, matrices := np.zeros((size, size, count)))
            return np.moveaxis(matrices[: self.dim], -1, 0)
        steps = 2.0 ** np.round(np.log2(5e-4 * np.maximum(1, np.abs(points.T))))
        near = points[:, :, None, None] + (np.eye(size)[:, None] * steps)[..., None] * _OFFSETS
        return np.moveaxis(
            self(near.reshape(size, -1)).reshape(-1, count, size, len(_OFFSETS)) @ _STENCIL / steps, 1, 0
        )

    def jacobian(self, point: Array) -> Array:
        return self.jacobians(point[:, None])[0]
