"""A branch of equilibria over one parameter, by pseudo-arclength continuation, with its folds and Hopf points."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy import ndarray as Array
from numpy.typing import ArrayLike

from .. import _checks
from .field import Field

_MOST_POINTS = 20_000


class Bifurcation(NamedTuple):
    value: float  # of the parameter
    y: Array


@dataclass(frozen=True, eq=False)
class Branch:
    """Points in order along the curve: the parameter's `values`, `y` and `eigenvalues` as (component, point).

    At a fold a real eigenvalue passes through 0 (as it also does where two branches cross). At a Hopf point a complex
    pair crosses |arg λ| = απ/2. Both kinds are among the points.
    """

    values: Array
    y: Array
    eigenvalues: Array
    stable: Array
    folds: list[Bifurcation]
    hopfs: list[Bifurcation]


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
    order: float = 1.0,
    args: Sequence[Any] = (),
    step: float = 0.01,
) -> Branch:
    """Follow the equilibrium near y0 both ways, round its folds, until `parameter` leaves `limits`.

    It starts at the value that the model or `args` gives the parameter. `step` is the longest step along the curve,
    with the parameter in units of the limits' width and each component relative to its size. Bifurcations are located
    by bisection, to about 1e-9; two that undo each other within one step are missed.
    """
    guess = _checks.state("y0", y0)
    field = Field(fun, args, len(guess), parameter)
    value = field.value
    ends = _checks.finite("limits", limits)
    if ends.shape != (2,) or not ends[0] <= value <= ends[1] or ends[0] == ends[1]:
        raise ValueError(f"limits must be a (low, high) that holds the starting value {parameter}={value:g}")
    curve = _Curve(
        field,
        _checks.number("order", _checks.orders(order)),
        ends,
        _checks.positive("step", step),
    )
    start = curve.correct(np.append(guess, value), np.eye(len(guess) + 1)[-1], iterations=50)
    if start is None:
        raise ValueError(f"no equilibrium was found near y0 at {parameter}={value:g}; take one from equilibria")
    tangent = np.linalg.svd(start.jacobian)[2][-1]
    tangent *= np.sign(tangent[-1]) or 1
    forward = curve.follow(start, tangent)
    path = forward if len(forward) > 1 and forward[-1] is start else curve.follow(start, -tangent)[:0:-1] + forward
    points, folds, hopfs = [path[0]], list[Bifurcation](), list[Bifurcation]()
    for before, after in zip(path, path[1:]):  # noqa: RUF007
        for point, change in curve.changes(before, after):
            (folds if change % 2 else hopfs).append(Bifurcation(float(point.x[-1]), point.x[:-1]))
            points.append(point)
        points.append(after)
    x = np.array([point.x for point in points]).T
    eigenvalues = np.array([point.eigenvalues for point in points]).T
    return Branch(x[-1], x[:-1], eigenvalues, np.array([point.unstable == 0 for point in points]), folds, hopfs)


@dataclass(frozen=True)
class _Curve:
    f: Field
    order: float
    limits: Array
    step: float

    def scale(self, x: Array) -> Array:
        return np.append(np.maximum(1, np.abs(x[:-1])), np.ptp(self.limits))

    def correct(self, x: Array, normal: Array, iterations: int = 8) -> _Point | None:
        """Newton's method within the plane through x with this normal."""
        for _ in range(iterations):
            matrix = self.f.jacobian(x)
            try:
                change = np.linalg.solve(np.vstack([matrix, normal]), np.append(-self.f(x[:, None]), 0))
            except np.linalg.LinAlgError:
                return None
            if not np.isfinite(change).all():
                return None
            x = x + change
            if np.abs(change / self.scale(x)).max() < 1e-12:
                eigenvalues = np.sort_complex(np.linalg.eigvals(matrix[:, :-1]))
                unstable = np.count_nonzero(np.abs(np.angle(eigenvalues)) <= self.order * np.pi / 2)
                return _Point(x, matrix, eigenvalues, int(unstable))
        return None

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
                turned = np.linalg.solve(np.vstack([point.jacobian, normal]), np.eye(len(x))[-1])
            # A sharp turn or a long correction may have jumped to another branch.
            if (
                point is None
                or max(np.linalg.norm(turned / scale), np.linalg.norm((point.x - x) / scale) / step) > 1.02
            ):
                if (step := step / 2) < 1e-12:
                    raise ArithmeticError(f"the branch cannot be followed beyond the parameter value {x[-1]:g}")
                continue
            if not self.limits[0] <= point.x[-1] <= self.limits[1]:
                share = (np.clip(point.x[-1], *self.limits) - x[-1]) / (point.x[-1] - x[-1])
                last = self.correct(x + share * (point.x - x), np.eye(len(x))[-1]) if share > 0 else None
                return path if last is None else [*path, last]
            along = (start.x - x) @ normal
            if 0 < along <= step and np.linalg.norm((start.x - x - along * tangent) / scale) < 0.2 * step:
                return [*path, start]
            path.append(point)
            if np.abs(point.x).max() > 1e12:  # it runs off to infinity within the limits
                return path
            tangent, step = turned, min(1.5 * step, self.step)
        raise ArithmeticError(f"the branch is still within its limits after {_MOST_POINTS} points; take a longer step")

    def changes(self, a: _Point, b: _Point) -> list[tuple[_Point, int]]:
        """Where between two points the number of unstable eigenvalues changes, and by how many."""
        if a.unstable == b.unstable:
            return []
        scale = self.scale(a.x)
        chord = (b.x - a.x) / scale
        length = np.linalg.norm(chord)
        middle = self.correct((a.x + b.x) / 2, chord / scale / length) if length > 1e-12 else None
        if middle is None:
            return [(a, b.unstable - a.unstable)]
        return self.changes(a, middle) + self.changes(middle, b)
