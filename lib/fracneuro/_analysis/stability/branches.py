"""A branch of equilibria over one parameter, with its folds, Hopf points and branch points."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ... import _checks, _labels
from ..._systems.populations import variables_of
from . import linear
from .continuation import Continuation, Point
from .field import Field

# An even number of modes changes at a Hopf point, but also where two real eigenvalues pass 0 together, as by symmetry.
# It is the latter if the least eigenvalue is below this share of that at the points on either side.
_ZERO_EIGENVALUE = 1e-3


class Bifurcation(NamedTuple):
    """A point of a `Branch`: the parameter's `value`, and the state `y`."""

    value: float
    y: np.ndarray


@dataclass(frozen=True, eq=False)
class Branch:
    """A curve of equilibria, as `branch` gives it. The points are in order along the curve.

    Attributes
    ----------
    values : ndarray
        The parameter at each point.
    y : ndarray
        The states, as (component, point).
    eigenvalues : ndarray
        Those of the Jacobian, as (component, point).
    stable : ndarray of bool
        Whether each point is stable at the order that was given.
    folds : list of (value, y)
        Where a real eigenvalue reaches 0. Each has the attributes `value` and `y`, and is among the points.
    hopfs : list of (value, y)
        Where an oscillation begins or ceases to grow.
    branch_points : list of (value, y)
        Those of the folds at which another branch crosses this one.

    Examples
    --------
    y′ = a − y² has a stable and an unstable equilibrium for each a > 0, which meet at a fold.

    >>> import fracneuro as fn
    >>> curve = fn.branch(lambda t, y, a: a - y**2, "a", (-1, 4), [1], args=(1,), step=0.1)
    >>> bool(abs(curve.folds[0].value) < 1e-8), bool((curve.y[0, curve.stable] >= 0).all())
    (True, True)
    """

    values: np.ndarray
    y: np.ndarray
    eigenvalues: np.ndarray
    stable: np.ndarray
    folds: list[Bifurcation]
    hopfs: list[Bifurcation]
    branch_points: list[Bifurcation] = field(default_factory=list)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle of commit d3eb720 has no branch points."""
        vars(self).update({"branch_points": []} | state)


def branch(
    fun: Callable[..., Any],
    parameter: str,
    limits: tuple[float, float],
    y0: ArrayLike,
    *,
    order: ArrayLike = 1.0,
    args: Sequence[Any] = (),
    step: float = 0.01,
) -> Branch:
    """Follow an equilibrium as a parameter changes, both ways and round its folds, and find its bifurcations.

    The method is pseudo-arclength continuation (Keller 1977). Bifurcations are located by bisection, to about 1e-9; two
    that undo each other within one step are missed.

    Parameters
    ----------
    fun : Model or function
        The right-hand side, as in `solve`.
    parameter : str
        The name of the parameter. The branch starts at the value that the model, or `args`, gives it.
    limits : (float, float)
        The branch ends where the parameter leaves this range.
    y0 : array_like
        A state near an equilibrium at the starting value.
    order : float or array_like
        The order at which stability is judged, or one for each component.
    args : tuple
        Further arguments of a function.
    step : float
        The longest step along the curve. The parameter counts in units of the limits' width, and each component
        relative to its size.

    Returns
    -------
    Branch
        The points of the curve, their stability, and the bifurcations.

    Examples
    --------
    The Morris-Lecar neuron loses its rest at a fold.

    >>> import fracneuro as fn
    >>> curve = fn.branch(fn.models.MorrisLecar(current=0), "current", (-20, 120), [-60, 0], order=0.9)
    >>> [round(fold.value, 2) for fold in curve.folds]
    [39.96, -9.95]
    """
    variables = variables_of(fun) or _labels.of_rows(y0)
    guess = _checks.state("y0", _labels.by_variable("y0", y0, variables))
    order = _labels.by_variable("order", order, variables)
    f = Field(fun, args, len(guess), parameter)
    ends = _checks.finite("limits", limits)
    if ends.shape != (2,) or not ends[0] <= f.free_value <= ends[1] or ends[0] == ends[1]:
        raise ValueError(f"limits must be a (low, high) that holds the starting value {parameter}={f.free_value:g}")
    continuation = Continuation(f, linear.checked_orders(order, len(guess)), ends, _checks.positive("step", step))
    with np.errstate(all="ignore"):
        start = continuation.first_point(np.append(guess, f.free_value))
        if start is None:
            raise ValueError(
                f"no equilibrium was found near y0 at {parameter}={f.free_value:g}; take one from equilibria"
            )
        return _with_bifurcations(continuation, continuation.path_through(start))


def _with_bifurcations(continuation: Continuation, path: list[Point]) -> Branch:
    """The branch along a path, with a point put in at each bifurcation."""
    points = [path[0]]
    folds = []
    hopfs = []
    branch_points = []
    for before, after in itertools.pairwise(path):
        for point, kind in _bifurcations_between(continuation, before, after):
            bifurcation = Bifurcation(float(point.x[-1]), point.x[:-1])
            if kind == "hopf":
                hopfs.append(bifurcation)
            else:
                folds.append(bifurcation)
            if kind == "branch point":
                branch_points.append(bifurcation)
            points.append(point)
        points.append(after)
    x = np.array([point.x for point in points]).T
    return Branch(
        values=x[-1],
        y=x[:-1],
        eigenvalues=np.array([point.eigenvalues for point in points]).T,
        stable=np.array([point.unstable == 0 for point in points]),
        folds=folds,
        hopfs=hopfs,
        branch_points=branch_points,
    )


def _bifurcations_between(continuation: Continuation, before: Point, after: Point) -> list[tuple[Point, str]]:
    """Each with its kind: "fold", "hopf" or "branch point".

    At a fold the parameter turns back and a real eigenvalue crosses 0. Where only one of the two happens, another
    branch must cross this one.
    """
    normal = (after.x - before.x) / continuation.scale(before.x) ** 2
    heading = functools.partial(continuation.heading, normal)
    turns_back = heading(before) * heading(after) < 0
    changes = continuation.changes(before, after, lambda point: point.unstable)
    if not changes:
        turns = continuation.changes(before, after, heading) if turns_back else []
        return [(point, "branch point") for point, _ in turns[:1]]

    least_at_ends = max(np.abs(end.eigenvalues).min() for end in (before, after))
    found = []
    for point, change in changes:
        is_real = change % 2 == 1 or np.abs(point.eigenvalues).min() < _ZERO_EIGENVALUE * least_at_ends
        if not is_real:
            found.append((point, "hopf"))
        elif turns_back:
            found.append((point, "fold"))
        else:
            found.append((point, "branch point"))
    return found
