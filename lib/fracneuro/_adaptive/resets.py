"""A reset under error control: the step is cut to end on the threshold, and the jumps are added to the origin."""

from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array

from .._compiler.cache import Record, inlined
from .._compiler.lanes import largest, load
from .._core.problem import Resetting
from . import polynomials
from .collocation import LAST_NODE

NO_CROSSING = np.inf
_OVERSHOOT = 0.1  # between its nodes a polynomial passes them by less than this share of its change in the step

_AIMING = np.dtype([("at_threshold", bool)])  # whether the next attempt is to end there


class Threshold(NamedTuple):
    component: int
    value: float
    jumps: Array  # what a reset adds to each component
    shown: float  # the component's value in the record of a reset
    aiming: Record  # of _AIMING
    points: Array  # scratch, for an outline


def threshold_of(reset: Resetting) -> Threshold:
    """For a problem of one run, whose reset has no function of time."""
    value = reset.threshold.values.item()
    jumps = _changes(reset)
    jumps[reset.component] -= value
    return Threshold(
        component=reset.component,
        value=value,
        jumps=jumps,
        shown=reset.shown.values.item(),
        aiming=np.zeros(1, _AIMING)[0],
        points=np.zeros(polynomials.MOST_POINTS, polynomials.POINT),
    )


def _changes(reset: Resetting) -> Array:
    return np.array([change.values.item() for change in reset.changes])


def reset_at_start(reset: Resetting | None, y0: Array) -> Array | None:
    """The state after the reset, if y0 is at or above the threshold; else None."""
    if reset is None or y0[reset.component] < reset.threshold.values.item():
        return None
    changes = _changes(reset)
    y = y0 + changes
    y[reset.component] = changes[reset.component]
    return y


@inlined
def first_crossing(threshold: Threshold, start: Array, y: Array, series: Array) -> float:
    """The share of an attempt at which the threshold is first reached, or NO_CROSSING."""
    c = threshold.component
    nodes = load(y, (c, 0))
    if not largest(nodes) + _OVERSHOOT * largest(abs(nodes - start[c])) >= threshold.value:
        return NO_CROSSING
    points = threshold.points
    for k in range(polynomials.outline(start[c], y[c, LAST_NODE], series[c], threshold.value, points)):
        if points[k].value >= threshold.value:
            return points[k].at
    return NO_CROSSING


@inlined
def apply_reset(y: Array, origin: Array, threshold: Threshold) -> None:
    """To a state that is on the threshold."""
    for c in range(len(y)):
        y[c] += threshold.jumps[c]
        origin[c] += threshold.jumps[c]
