"""All the equilibria of a model within a box."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy import ndarray as Array
from numpy.typing import ArrayLike

from .. import _checks
from .._engine import capacity
from . import stability
from .field import Field, equilibrated

_ITERATIONS = 120


@dataclass(frozen=True, eq=False)
class Equilibrium:
    y: Array
    jacobian: Array

    @property
    def eigenvalues(self) -> Array:
        """Sorted by real part, then by imaginary part. A multiple root has one that is exactly 0."""
        return stability.eigenvalues(self.jacobian)

    @property
    def critical_order(self) -> float:
        return stability.critical_order(self.jacobian)


def equilibria(
    fun: Any, bounds: ArrayLike | None = None, *, args: Sequence[Any] = (), starts: int = 1000
) -> list[Equilibrium]:
    """The isolated roots of fun(0, y) within `bounds`, a (low, high) for each component, sorted by the first.

    A model may have default bounds. Newton's method runs from `starts` seeded points all over the box, so a root with
    a tiny basin can be missed: raise `starts` or shrink the box to check. Roots that are not isolated, as where a sum
    is conserved, are left out with a warning, or with an error if there are no others.
    """
    if bounds is None and (bounds := getattr(fun, "bounds", None)) is None:
        raise ValueError("bounds is needed: a (low, high) for each component")
    limits = np.atleast_2d(_checks.finite("bounds", bounds))
    if limits.shape[1:] != (2,) or np.any(limits[:, 0] >= limits[:, 1]):
        raise ValueError(f"bounds must hold a (low, high) with low < high for each component, got {bounds!r}")
    starts = _checks.count("starts", starts)
    capacity.require((20.0 * len(limits) ** 2 * starts, f"{starts:,} starts", "take fewer"))
    with np.errstate(all="ignore"):
        box = _Box(Field(fun, args, len(limits)), limits, starts)
        found, loose = box.search()
    if loose is not None:
        message = f"fun has roots that are not isolated, as at y = {loose}. If a sum is conserved, eliminate a variable"
        if not found:
            raise ValueError(message)
        warnings.warn(f"{message}; only the isolated ones are returned", RuntimeWarning, stacklevel=2)
    return sorted(found, key=lambda each: tuple(each.y))


class _Box:
    """Every length is relative to its width or to the point, so units do not matter. Points are columns."""

    def __init__(self, f: Field, limits: Array, starts: int) -> None:
        self.f, self.low, self.high, self.width = f, limits[:, :1], limits[:, 1:], np.diff(limits)
        random, shape = np.random.default_rng(0), (len(limits), starts)
        self.starts = self.low + self.width * random.random(shape)
        self.typical = np.quantile(np.nan_to_num(np.abs(f(self.starts))), 0.75, axis=1, keepdims=True)
        # A fifth of the values are drawn in by powers of ten, for the small roots of a wide box.
        small = np.clip(self.starts * 10 ** random.uniform(-12, 0, shape), self.low, self.high)
        self.starts = np.where((random.random(shape) < 0.2) & (self.low * self.high <= 0), small, self.starts)
        self.jitter = random.uniform(-1, 1, (len(limits), 1, 6))

    def linearised(self, points: Array, stride: Array | float = 1.0) -> tuple[Array, Array, Array, Array]:
        """The Jacobians; and, with y in widths of the box, `equilibrated` of them."""
        shifts = np.maximum(self.width * np.minimum(1e-6, 0.01 * stride), 1e-10 * np.abs(points))
        matrices = np.nan_to_num(self.f.jacobians(points, shifts), posinf=0, neginf=0)
        return matrices, *equilibrated(matrices * self.width.T)

    def newton(self, points: Array, cutoff: float = 1e-13) -> Array:
        """Where it ends from each. Directions in which the Jacobian is singular, to `cutoff`, are not moved in."""
        points, going, stride = points.copy(), np.arange(points.shape[1]), np.ones(points.shape[1])
        for _ in range(_ITERATIONS):
            y = points[:, going]
            values, (matrices, scaled, rows, columns) = self.f(y).T, self.linearised(y, stride)
            wanted, weak = -np.nan_to_num(values * rows)[..., None], np.abs(np.linalg.det(scaled)) < cutoff
            steps = np.linalg.solve(np.where(weak[:, None, None], np.eye(len(y)), scaled), wanted)
            steps[weak] = np.linalg.pinv(scaled[weak], rcond=cutoff) @ wanted[weak]
            steps = steps[..., 0].T * columns.T
            new = np.clip(y + self.width * steps * np.minimum(1, 0.25 / np.abs(steps).max(axis=0)), self.low, self.high)
            # A step out of the function's domain is cut short.
            for _ in range(0 if np.isfinite(self.f(new)).all() else 4):
                new = np.where(np.isfinite(self.f(new)).all(axis=0), new, y + (new - y) / 3)
            settled = np.all(np.abs(values) <= 2e-16 * (np.abs(matrices) @ np.abs(y.T)[..., None])[..., 0], axis=1)
            points[:, going] = np.where(settled | np.isnan(new), y, new)
            stride = np.abs((new - y) / self.width).max(axis=0)
            moving = ~settled & (stride > 1e-17) & np.any(np.abs(new - y) > 1e-15 * np.abs(y), axis=0)
            if not len(going := going[moving]):
                break
            stride = stride[moving]
        return points

    def misfit(self, points: Array) -> Array:
        """The residual over what the point's last digits could change; inf if it is not small, as at a pole or jump."""
        near = points[..., None] + (4e-15 * np.abs(points) + 1e-14 * self.width)[..., None] * self.jitter
        values, around = self.f(points), self.f(near.reshape(len(points), -1)).reshape(near.shape)
        noise = np.nan_to_num(np.abs(around - values[..., None])).max(axis=2)
        ratios = np.where(
            values == 0, 0, np.where(np.abs(values) <= 1e-6 * self.typical, np.abs(values) / noise, np.inf)
        )
        return ratios.max(axis=0)

    def search(self) -> tuple[list[Equilibrium], Array | None]:
        """The isolated roots, and one that is not."""
        points, found, loose = self.newton(self.starts), list[Equilibrium](), None
        misfits = self.misfit(points)
        points = points[:, np.argsort(misfits, kind="stable")[: np.count_nonzero(misfits <= 4)]]
        weak = np.abs(np.linalg.det(self.linearised(points)[1])) < 1e-6 if points.size else np.zeros(0, bool)
        while points.size:
            root = points[:, :1]
            distance = np.abs((points - root) / self.width).max(axis=0)
            same = distance < 1e-13
            if self.continues(root):
                loose, same = root[:, 0], weak | same
            else:
                # Round a multiple root, rounding makes a patch of roots, with nothing larger between them.
                for k in np.flatnonzero(~same & (distance < 1e-2)):
                    between = root + (points[:, k : k + 1] - root) * np.array([0.19, 0.5, 0.62, 0.87])
                    same[k] = np.median(self.misfit(between)) <= 8 or distance[k] < distance[same].max()
                found.append(self.described(root, max(distance[same].max(), 1e-14)))
            points, weak = points[:, ~same], weak[~same]
        return found, loose

    def continues(self, root: Array) -> bool:
        """Whether there are roots at two distances along the Jacobian's null vector or an axis, on either side."""
        _, (scaled,), _, (columns,) = self.linearised(root)
        vectors = np.column_stack([np.linalg.svd(scaled)[2][-1] * columns, np.eye(len(root))])
        moves = np.kron(vectors / np.abs(vectors).max(axis=0), [0.011, 0.004, -0.011, -0.004])
        starts = root + self.width * moves
        ends = self.newton(np.clip(starts, self.low, self.high), cutoff=1e-4)
        stayed = np.abs((ends - starts) / self.width).max(axis=0) < 0.2 * np.abs(moves).max(axis=0)
        return bool((stayed & (self.misfit(ends) <= 100)).reshape(-1, 2).all(axis=1).any())

    def described(self, root: Array, doubt: float) -> Equilibrium:
        """What the Jacobian owes only to the `doubt` in the root is taken out, so a multiple root shows as one."""
        zeroed = np.where(np.abs(root) < 10 * doubt * self.width, 0, root)
        y = (zeroed if np.all(np.abs(self.f(zeroed)) <= np.abs(self.f(root))) else root)[:, 0] + 0.0
        shift = (3 * doubt * self.width * (1 + self.jitter[:, :, 0] / 2) + 1e-15 * np.abs(root))[:, 0]
        matrix, *others = (self.f.jacobian(point) for point in (y, y + shift, y - shift))
        changes = np.nan_to_num(np.array(others) - matrix, posinf=0, neginf=0)
        matrix = np.where(np.abs(changes).max(axis=0) > 0.3 * np.abs(matrix), 0, matrix)
        if np.isfinite(matrix).all() and not stability.is_singular(matrix):
            scaled, rows, columns = equilibrated(matrix * self.width.T)
            relative = np.linalg.solve(scaled, rows[:, None] * changes * self.width.T * columns)
            if np.abs(np.trace(relative, axis1=1, axis2=2)).max() > 0.3:
                left, values, right = np.linalg.svd(scaled)
                matrix = matrix - values[-1] * np.outer(left[:, -1] / rows, right[-1] / columns) / self.width.T
        return Equilibrium(y, matrix)
