"""Where a run is in time, and the *stops* ahead of it: the breakpoints, and the end. No step crosses a stop."""

import math
from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array

from .._compiler.cache import Record, inlined
from .._compiler.lanes import fma, load, maximum, minimum, store
from .._compiler.switches import NEAR_ZERO
from .collocation import NODES
from .step_size import Step

# Relative. A jump that is computed, as in 0.1·t > 3, may lie a few last bits from its stop. Nodes keep this far away.
_CLEARANCE = 2e-15

_NOW = np.dtype(
    [
        ("t", float),
        ("remainder", float),  # what rounding has taken from t; after a reset, steps are far shorter than t's last bit
        ("next_stop", np.int64),  # its place among the stops
        ("earliest", float),  # the time just after the last stop
        ("latest", float),  # and that just before the next
    ]
)


class Timeline(NamedTuple):
    t0: float
    stops: Array
    now: Record  # of _NOW


def timeline_of(t0: float, end: float, breakpoints: Array, switches: Array) -> Timeline:
    stops = np.array([end])
    if len(breakpoints) or len(switches):
        stops = np.concatenate([breakpoints, switches, stops])
        stops = np.unique(stops[(stops > t0) & (stops <= end)])
        room = 2 * _CLEARANCE * np.maximum(np.abs(stops), NEAR_ZERO * (end - t0))
        is_apart = np.diff(stops, append=np.inf) > room  # of stops that nearly coincide, the last stands for all
        is_apart[0] &= stops[0] - t0 > room[0] or len(stops) == 1
        stops = stops[is_apart]
    now = np.zeros(1, _NOW)[0]
    now["t"] = t0
    now["earliest"] = math.nextafter(t0, math.inf)
    first_stop = stops.item(0)
    now["latest"] = first_stop - _clearance(first_stop, end - t0)
    return Timeline(t0, stops, now)


@inlined
def _clearance(stop: float, span: float) -> float:
    return _CLEARANCE * max(abs(stop), NEAR_ZERO * span)


@inlined
def is_over(timeline: Timeline) -> bool:
    return timeline.now.next_stop == len(timeline.stops)


@inlined
def time_to_stop(timeline: Timeline) -> float:
    now = timeline.now
    return (timeline.stops[now.next_stop] - now.t) - now.remainder


@inlined
def set_clock(timeline: Timeline, clock: Array, h: float) -> None:
    """Put the times of the nodes in the clock.

    They are kept strictly between two stops, so it does not matter on which side of a stop a function puts its jump.
    """
    now = timeline.now
    times = fma(load(NODES, (0,)), h, now.remainder) + now.t
    store(clock, (0,), minimum(maximum(times, now.earliest), now.latest))


@inlined
def move_on(timeline: Timeline, step: Step) -> None:
    now = timeline.now
    if not step.lands:
        start = now.t
        now.t = start + (step.h + now.remainder)
        now.remainder = (step.h - (now.t - start)) + now.remainder
        return
    now.t = timeline.stops[now.next_stop]
    now.remainder = 0.0
    now.next_stop += 1
    span = timeline.stops[-1] - timeline.t0
    now.earliest = now.t + _clearance(now.t, span)
    if now.next_stop < len(timeline.stops):
        stop = timeline.stops[now.next_stop]
        now.latest = stop - _clearance(stop, span)
