"""Peaks, and rises through a threshold, in the columns of a series that comes piece by piece."""

from typing import NamedTuple, Protocol

import numpy as np
from numpy import ndarray as Array

from .._compiler.cache import cached

# What is remembered of each member from one piece to the next
_PEAK_TRACK = np.dtype(
    [
        ("direction", float),  # 1 while a maximum is looked for, and −1 while a minimum is
        ("extreme", float),  # the furthest that x has gone in that direction; NaN at first
        ("size", float),  # the largest |x| at the start or at a turning point
    ]
)
_RISE_TRACK = np.dtype([("phase", np.int64), ("last_x", float), ("last_t", float)])
_UNSEEN = 0
_ARMED = 1  # the next rise through the threshold counts
_SPENT = 2  # x must first fall


class Events(NamedTuple):
    members: Array
    values: Array  # the height of each peak, or the time of each rise


class Finder(Protocol):
    def find(self, t: Array, x: Array) -> Events:
        """The new events in the next piece, where x is shaped (time, member)."""


def _room_for_events(x: Array) -> Events:
    """At most every other sample is an event, besides one that the last piece left open."""
    size = (len(x) // 2 + 2) * x.shape[1]
    return Events(np.empty(size, np.int32), np.empty(size))


@cached
def _find_peaks(x: Array, prominence: float, relative_prominence: float, tracks: Array, found: Events) -> int:
    count = 0
    for row in range(len(x)):
        for member in range(x.shape[1]):
            track = tracks[member]
            retreat = track.direction * (track.extreme - x[row, member])
            size = max(track.size, abs(track.extreme))
            if not retreat >= 0:  # it has gone further; or this is the first sample, and the extreme is NaN
                track.extreme = x[row, member]
            elif retreat >= prominence and retreat > relative_prominence * size:
                if track.direction > 0:
                    found.members[count] = member
                    found.values[count] = track.extreme
                    count += 1
                track.direction = -track.direction
                track.extreme = x[row, member]
                track.size = size
    return count


class PeakFinder:
    """A maximum counts once x has risen to it, and fallen from it, by `prominence` and by a share of x's largest size.

    `sizes` has that size for each member at the start. Peaks that do not exceed `above` are left out.
    """

    def __init__(self, sizes: Array, prominence: float, relative_prominence: float, above: float = -np.inf) -> None:
        self.prominence = float(prominence)
        self.relative_prominence = float(relative_prominence)
        self.above = above
        self.tracks = np.zeros(len(sizes), _PEAK_TRACK)
        self.tracks["direction"] = -1
        self.tracks["extreme"] = np.nan
        self.tracks["size"] = sizes

    def find(self, t: Array, x: Array) -> Events:
        found = _room_for_events(x)
        count = _find_peaks(np.ascontiguousarray(x), self.prominence, self.relative_prominence, self.tracks, found)
        (high,) = (found.values[:count] > self.above).nonzero()
        return Events(found.members[high], found.values[high])


@cached
def _find_rises(t: Array, x: Array, threshold: float, rearm_below: float, tracks: Array, found: Events) -> int:
    count = 0
    for row in range(len(x)):
        for member in range(x.shape[1]):
            track = tracks[member]
            value = x[row, member]
            if track.phase == _ARMED and value >= threshold:
                interval = t[row] - track.last_t
                found.members[count] = member
                found.values[count] = track.last_t + interval * (threshold - track.last_x) / (value - track.last_x)
                count += 1
                track.phase = _SPENT
            elif value < rearm_below:
                track.phase = _ARMED
            elif track.phase == _UNSEEN:
                track.phase = _ARMED if value < threshold else _SPENT
            track.last_x = value
            track.last_t = t[row]
    return count


class RiseFinder:
    """A rise through the threshold counts if x has been `hysteresis` below it since the last.

    Its time is interpolated.
    """

    def __init__(self, members: int, threshold: float, hysteresis: float) -> None:
        self.threshold = float(threshold)
        self.rearm_below = float(threshold - hysteresis)
        self.tracks = np.zeros(members, _RISE_TRACK)

    def find(self, t: Array, x: Array) -> Events:
        found = _room_for_events(x)
        t = np.ascontiguousarray(t)
        x = np.ascontiguousarray(x)
        count = _find_rises(t, x, self.threshold, self.rearm_below, self.tracks, found)
        return Events(found.members[:count], found.values[:count])
