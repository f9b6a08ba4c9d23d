"""A branch of equilibria over one parameter, by pseudo-arclength continuation, with its folds and Hopf points."""

import functools
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy import ndarray as Array
from numpy.typing import ArrayLike

from .. import _checks
from . import stability
from .field import Field, equilibrated

_MOST_POINTS = 20_000


class Bifurcation(NamedTuple):
    value: float  # of the parameter
    y: Array


@dataclass(frozen=True, eq=False)
class Branch:
    """Points in order along the curve: the parameter's `values`, `y` and `eigenvalues` as (component, point).

    At `folds` real eigenvalues reach 0. Those of them at which other branches cross the curve are also
    `branch_points`. At `hopfs` an oscillation begins or ceases to grow. All are among the points.
    """

    values: Array
    y: Array
    eigenvalues: Array
    stable: Array
    folds: list[Bifurcation]
    hopfs: list[Bifurcation]
    branch_points: list[Bifurcation] = field(default_factory=list)


class _Point(NamedTuple):
    x: Array  # the state, then the parameter
    jacobian: Array  # with respect to x
    eigenvalues: Array
    unstable: int  # how many of them


def branch(
    fun: Any,
    parameter: str,
    limits: tuple[float, float],
    y0: ArrayLike,
    *,
    order: ArrayLike = 1.0,
    args: Sequence[Any] = (),
    step: float = 0.01,
) -> Branch:
    """Follow the equilibrium near y0 both ways, round its folds, until `parameter` leaves `limits`.

    It starts at the value that the model or `args` gives the parameter. `order` is one, or one for each component.
    `step` is the longest step along the curve, with the parameter in units of the limits' width and each component
    relative to its size. Bifurcations are located by bisection, to about 1e-9; two that undo each other within one step
    are missed.
    """
    guess = _checks.state("y0", y0)
    f = Field(fun, args, len(guess), parameter)
    ends = _checks.finite("limits", limits)
    if ends.shape != (2,) or not ends[0] <= f.value <= ends[1] or ends[0] == ends[1]:
        raise ValueError(f"limits must be a (low, high) that holds the starting value {parameter}={f.value:g}")
    curve = _Curve(f, stability.checked_orders(order, len(guess)), ends, _checks.positive("step", step))
    with np.errstate(all="ignore"):
        if (start := curve.begin(np.append(guess, f.value))) is None:
            raise ValueError(f"no equilibrium was found near y0 at {parameter}={f.value:g}; take one from equilibria")
        scaled, _, columns = equilibrated(start.jacobian * curve.scale(start.x))
        tangent = np.linalg.svd(scaled)[2][-1] * columns * curve.scale(start.x)
        tangent *= np.sign(tangent[-1]) or 1
        ahead = curve.follow(start, tangent)
        path = ahead if len(ahead) > 1 and ahead[-1] is start else curve.follow(start, -tangent)[:0:-1] + ahead
        points, folds, hopfs, crossings = [path[0]], list[Bifurcation](), list[Bifurcation](), list[Bifurcation]()
        for before, after in zip(path, path[1:]):  # noqa: RUF007
            slowest = max(np.abs(each.eigenvalues).min() for each in (before, after))
            heading = functools.partial(curve.heading, (after.x - before.x) / curve.scale(before.x) ** 2)
            turns, changes = (
                heading(before) * heading(after) < 0,
                curve.changes(before, after, lambda each: each.unstable),
            )
            for point, change in changes or (curve.changes(before, after, heading)[:1] if turns else []):
                found = Bifurcation(float(point.x[-1]), point.x[:-1])
                real = not changes or change % 2 or np.abs(point.eigenvalues).min() < 1e-3 * slowest
                (folds if real else hopfs).append(found)
                if real and turns != bool(changes):  # at a fold the curve turns and an eigenvalue crosses
                    crossings.append(found)
                points.append(point)
            points.append(after)
    x = np.array([point.x for point in points]).T
    eigenvalues = np.array([point.eigenvalues for point in points]).T
    stable = np.array([point.unstable == 0 for point in points])
    return Branch(x[-1], x[:-1], eigenvalues, stable, folds, hopfs, crossings)


def _solved(matrix: Array, wanted: Array) -> Array:
    """NaN if it is singular."""
    scaled, rows, columns = equilibrated(matrix)
    try:
        return np.linalg.solve(scaled, wanted * rows) * columns if wanted.any() else wanted
    except np.linalg.LinAlgError:
        return np.full_like(wanted, np.nan)


class _Curve:
    def __init__(self, f: Field, orders: Array, limits: Array, step: float) -> None:
        self.f, self.orders, self.limits, self.step = f, orders, limits, step

    def begin(self, x: Array) -> _Point | None:
        """The first point. It also finds the size below which a component counts as small, which must have its units.

        That is how far it moves with the parameter, as long as the function stays about linear.
        """
        self.reach, width = np.array([self.f.along(x, k)[1].min() for k in range(len(x))]), np.ptp(self.limits)
        self.least, fixed = np.where(x != 0, np.abs(x), np.minimum(self.reach, 1e100))[:-1], np.eye(len(x))[-1]
        self.least[self.least == 1e100] = 1e-100
        if (start := self.correct(x, fixed, iterations=50, careful=True)) is None:
            return None
        near = start.x + 0.01 * width * fixed * (1 if x[-1] < self.limits.mean() else -1)
        for _ in range(2):
            near[:-1] -= np.nan_to_num(_solved(start.jacobian[:, :-1], self.f(near[:, None])[:, 0]))
        moved = np.fmin(100 * np.abs(near - start.x), np.maximum(10 * self.reach, np.abs(start.x)))[:-1]
        least = np.maximum(moved, np.abs(start.x[:-1]))
        unseen = np.where(np.isfinite(self.reach[:-1]), self.reach[:-1], np.maximum(self.least, 1.0))
        self.least = np.where(least > 1e-9 * self.least, least, unseen)
        return start

    def scale(self, x: Array) -> Array:
        return np.append(np.maximum(self.least, np.abs(x[:-1])), np.ptp(self.limits))

    def correct(self, x: Array, normal: Array, iterations: int = 8, careful: bool = False) -> _Point | None:
        """Newton's method within the plane through x with this normal."""
        scale = self.scale(x)
        for _ in range(iterations):
            shifts = 1e-5 * np.clip(self.reach, 1e-5 * scale, scale)
            matrix = self.f.jacobian(x) if careful else self.f.jacobians(x[:, None], shifts[:, None])[0]
            change = _solved(np.vstack([matrix, normal]) * scale, np.append(-self.f(x[:, None]), 0)) * scale
            if not np.isfinite(change).all():
                return None
            x = x + change
            scale = np.maximum(scale, self.scale(x))
            if np.abs(change / scale).max() < 1e-12:
                matrix = matrix if careful or self.f.exact else self.f.jacobian(x, scale)
                if not np.isfinite(matrix).all():
                    return None
                eigenvalues = np.sort_complex(np.linalg.eigvals(matrix[:, :-1])) + 0.0
                return _Point(
                    x, matrix, eigenvalues, stability.count_unstable(matrix[:, :-1], eigenvalues, self.orders)
                )
        return None

    def heading(self, normal: Array, point: _Point) -> int:
        """Which way the parameter goes."""
        return int(np.sign(np.nan_to_num(self.tangent(point, normal)[-1])))

    def tangent(self, point: _Point, normal: Array) -> Array:
        scale = self.scale(point.x)
        return _solved(np.vstack([point.jacobian, normal]) * scale, np.eye(len(scale))[-1]) * scale

    def follow(self, start: _Point, tangent: Array) -> list[_Point]:
        """The points from `start` to a limit, or back to `start` on a closed curve."""
        path, step = [start], self.step / 4
        while len(path) < _MOST_POINTS:
            x = path[-1].x
            scale = self.scale(x)
            tangent = tangent / np.linalg.norm(tangent / scale)
            normal = tangent / scale**2
            point = self.correct(x + step * tangent, normal)
            if point is not None:
                turned = self.tangent(point, normal)
                turned = turned if np.isfinite(turned).all() else tangent  # just at a branch point
            # A sharp turn or a long correction may have jumped to another branch.
            if (
                point is None
                or max(np.linalg.norm(turned / scale), np.linalg.norm((point.x - x) / scale) / step) > 1.02
            ):
                if (step := step / 2) < 1e-12:
                    if np.abs(self.limits - x[-1]).min() > 1e-9 * scale[-1]:
                        cause = "where fun's domain ends, or the branch is not smooth"
                        warnings.warn(f"the branch stops at the parameter value {x[-1]:g}, {cause}", RuntimeWarning, 3)
                    return path
                continue
            if not self.limits[0] <= point.x[-1] <= self.limits[1]:
                share = (np.clip(point.x[-1], *self.limits) - x[-1]) / (point.x[-1] - x[-1])
                last = self.correct(x + share * (point.x - x), np.eye(len(x))[-1]) if share > 0 else None
                return path if last is None else [*path, last]
            along = (start.x - x) @ normal
            if 0 < along <= step and np.linalg.norm((start.x - x - along * tangent) / scale) < 0.2 * step:
                return [*path, start]
            path.append(point)
            if np.any(np.abs(point.x[:-1]) > 1e12 * self.least):  # it runs off to infinity within the limits
                return path
            tangent, step = turned, min(1.5 * step, self.step)
        raise ArithmeticError(f"the branch is still within its limits after {_MOST_POINTS} points; take a longer step")

    def changes(self, a: _Point, b: _Point, count: Callable[[_Point], int]) -> list[tuple[_Point, int]]:
        """Where between two points a count changes, and by how many."""
        if count(a) == count(b):
            return []
        scale = self.scale(a.x)
        chord = (b.x - a.x) / scale
        length = np.linalg.norm(chord)
        middle = self.correct((a.x + b.x) / 2, chord / scale / length) if length > 1e-12 else None
        if middle is None or (length < 1e-8 and count(middle) not in (count(a), count(b))):  # on the very edge
            return [(a, count(b) - count(a))]
        return self.changes(a, middle, count) + self.changes(middle, b, count)
