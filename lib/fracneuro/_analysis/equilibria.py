"""All the equilibria of a model within a box."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy import ndarray as Array
from numpy.typing import ArrayLike

from .. import _checks
from .._engine import capacity
from .field import Field
from .stability import critical_order

_ITERATIONS = 100


@dataclass(frozen=True, eq=False)
class Equilibrium:
    y: Array
    jacobian: Array

    @property
    def eigenvalues(self) -> Array:
        """Sorted by real part, then by imaginary part."""
        return np.sort_complex(np.linalg.eigvals(self.jacobian))

    @property
    def critical_order(self) -> float:
        return critical_order(self.jacobian)


def equilibria(
    fun: Any, bounds: ArrayLike | None = None, *, args: Sequence[Any] = (), starts: int = 1000
) -> list[Equilibrium]:
    """The isolated roots of fun(0, y) within `bounds`, a (low, high) for each component, sorted by the first.

    Built-in models have default bounds. Newton's method runs from `starts` seeded points all over the box, so a root
    with a tiny basin can be missed: raise `starts` or shrink the box to check.
    """
    if bounds is None and (bounds := getattr(fun, "bounds", None)) is None:
        raise ValueError("bounds is needed: a (low, high) for each component")
    box = np.atleast_2d(_checks.finite("bounds", bounds))
    if box.shape[1:] != (2,) or np.any(box[:, 0] >= box[:, 1]):
        raise ValueError(f"bounds must hold a (low, high) with low < high for each component, got {bounds!r}")
    function = Field(fun, args, len(box))
    low, width = box[:, :1], box[:, 1:] - box[:, :1]

    def f(unit: Array) -> Array:
        return function(low + width * unit)

    starts = _checks.count("starts", starts)
    capacity.require((20.0 * len(box) ** 2 * starts, f"{starts:,} starts", "take fewer"))
    points = np.random.default_rng(0).random((len(box), starts))
    roots: list[Array] = []
    for _ in range(_ITERATIONS):
        step = _newton_steps(f, points)
        size = np.abs(step).max(axis=0)
        done = size < 1e-9
        for root in (points + step).T[done]:
            inside = np.all((root > -1e-9) & (root < 1 + 1e-9))
            if inside and not any(np.abs(root - known).max() < 1e-7 for known in roots):
                roots.append(root)
        going = ~done & np.isfinite(size)
        if not going.any():
            break
        points = np.clip(points[:, going] + step[:, going] * np.minimum(1, 0.25 / size[going]), 0, 1)
    states = sorted((low[:, 0] + width[:, 0] * root for root in roots), key=tuple)
    return [Equilibrium(y, function.jacobian(y)) for y in states]


def _newton_steps(f: Any, points: Array) -> Array:
    """For each column, in a box scaled to the unit cube. NaN where there is no step to take."""
    dim, count = points.shape
    # Central differences keep a double root converging. They stay inside the box, where the function is defined.
    shifts = 1e-6 * np.eye(dim)[:, :, None]
    above, below = np.minimum(points[:, None] + shifts, 1), np.maximum(points[:, None] - shifts, 0)
    values = f(np.hstack([points, above.reshape(dim, -1), below.reshape(dim, -1)])).reshape(dim, -1, count)
    with np.errstate(all="ignore"):
        matrices = np.moveaxis((values[:, 1 : dim + 1] - values[:, dim + 1 :]) / (above - below).sum(axis=0), -1, 0)
        usable = np.isfinite(matrices).all(axis=(1, 2)) & (np.linalg.slogdet(matrices)[0] != 0)
    steps = np.full((count, dim), np.nan)
    steps[usable] = np.linalg.solve(matrices[usable], -values[:, 0].T[usable, :, None])[..., 0]
    return steps.T
