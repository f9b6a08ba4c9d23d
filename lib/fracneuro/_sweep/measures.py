"""What a sweep keeps of each run."""

from __future__ import annotations

import copy
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _checks
from .._solve.solution import Solution


@dataclass(frozen=True)
class Peaks:
    """A measure for `sweep`: the values of one component's local maxima, as for a bifurcation diagram.

    They are found as the run goes, so no trajectory is stored. A spike that ends in a reset has the threshold, or the
    reset's peak, for its value.

    Parameters
    ----------
    component : int
        The component that is watched.
    above : float
        Only maxima above this value are kept.
    keep : int
        Only so many are kept: the last ones.
    prominence : float
        The component must rise to a maximum and fall from it by this much. It must always do so by more than rounding
        or the tolerance could explain.

    Examples
    --------
    >>> import fracneuro as fn
    >>> def spring(t, y, stiffness):
    ...     return y[1], -stiffness * y[0]
    >>> over = {"stiffness": [1, 4]}
    >>> found = fn.sweep(spring, (0, 10), [0, 1], order=1, over=over, measure={"top": fn.Peaks(keep=2)})
    >>> [peaks.round(3) for peaks in found["top"]]
    [array([1., 1.]), array([0.5, 0.5])]
    """

    component: int = 0
    above: float = -np.inf
    keep: int = 1000
    prominence: float = 0.0

    def __post_init__(self) -> None:
        _check_fields(self, keep=_checks.count, prominence=_checks.not_negative)
        if self.above != -np.inf:
            _check_fields(self, above=_checks.number)


@dataclass(frozen=True)
class Intervals:
    """A measure for `sweep`: the times between spikes. They are found as the run goes, so no trajectory is stored.

    Parameters
    ----------
    component : int
        The component that is watched.
    threshold : float, optional
        A spike is a rise through this value. Without it, a spike is a reset. A component that is reset counts as having
        reached the threshold of its reset.
    keep : int
        Only so many intervals are kept: the last ones.
    hysteresis : float
        Between two spikes the component must fall this far below the threshold.

    Examples
    --------
    >>> import fracneuro as fn
    >>> def spring(t, y, stiffness):
    ...     return y[1], -stiffness * y[0]
    >>> measure = {"period": fn.Intervals(threshold=0.1, keep=1)}
    >>> found = fn.sweep(spring, (0, 10), [0, 1], order=1, over={"stiffness": [1, 4]}, measure=measure)
    >>> [intervals.round(3) for intervals in found["period"]]
    [array([6.283]), array([3.142])]
    """

    component: int = 0
    threshold: float | None = None
    keep: int = 1000
    hysteresis: float = 0.0

    def __post_init__(self) -> None:
        _check_fields(self, keep=_checks.count, hysteresis=_checks.not_negative)
        if self.threshold is not None:
            _check_fields(self, threshold=_checks.number)


@dataclass(frozen=True)
class Exponent:
    """A measure for `sweep`: the largest Lyapunov exponent per unit of time, as `lyapunov` gives it. It needs a dt.

    Examples
    --------
    The logistic map has a stable fixed point at r = 2.5, and is chaotic at r = 4.

    >>> import fracneuro as fn
    >>> def increment(t, y, r):
    ...     return r * y * (1 - y) - y
    >>> options = {"order": 1, "dt": 1, "method": "difference", "measure": {"exponent": fn.Exponent()}}
    >>> fn.sweep(increment, (0, 2000), [0.3], over={"r": [2.5, 4]}, **options)["exponent"].round(2)
    array([-0.69,  0.69])
    """


Measure = Peaks | Intervals | Exponent | Callable[[Solution], Any]


def _check_fields(measure: Peaks | Intervals, **checks: Callable[[str, Any], float]) -> None:
    """Keep each field as its check returns it. A small NumPy integer would overflow in the arithmetic on it."""
    for name, check in checks.items():
        object.__setattr__(measure, name, check(name, getattr(measure, name)))


def measured(solution: Solution, functions: Mapping[str, Callable[[Solution], Any]]) -> dict[str, Any]:
    """What each function finds. One may change its solution in place, so all but the last get a copy."""
    *earlier, last = functions
    values = {name: functions[name](copy.deepcopy(solution)) for name in earlier}
    return values | {last: functions[last](solution)}
