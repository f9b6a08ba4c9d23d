"""Peaks and rises through a threshold, found piece by piece in the columns of a series."""

from typing import Any

import numpy as np
from numpy import ndarray as Array

from .._compiler.cache import cached


@cached
def _peaks(x: Array, least: float, share: float, notes: Array, members: Array, values: Array) -> int:
    """A maximum counts once x has risen to it, and fallen from it, by `least` and by `share` of its largest size."""
    count = 0
    for row in range(len(x)):
        for j in range(x.shape[1]):
            sign, extreme = notes[0, j], notes[1, j]
            back = sign * (extreme - x[row, j])
            if not back >= 0:  # also at first, when the extreme is NaN
                notes[1, j] = x[row, j]
            elif back >= least and back > share * max(notes[2, j], abs(extreme)):
                notes[0, j], notes[1, j], notes[2, j] = -sign, x[row, j], max(notes[2, j], abs(extreme))
                members[count], values[count] = j, extreme
                count += sign > 0
    return count


@cached
def _rises(t: Array, x: Array, threshold: float, low: float, notes: Array, members: Array, times: Array) -> int:
    """A rise counts if x has been below `low` since the last."""
    count = 0
    for row in range(len(x)):
        for j in range(x.shape[1]):
            if notes[0, j] > 0 and x[row, j] >= threshold:
                before, earlier = (x[row - 1, j], t[row - 1]) if row else (notes[1, j], notes[2, j])
                members[count], notes[0, j] = j, -1
                times[count] = earlier + (t[row] - earlier) * (threshold - before) / (x[row, j] - before)
                count += 1
            elif x[row, j] < low or (x[row, j] < threshold and notes[0, j] == 0):
                notes[0, j] = 1
            elif notes[0, j] == 0:
                notes[0, j] = -1
    for j in range(x.shape[1] if len(x) else 0):
        notes[1, j], notes[2, j] = x[-1, j], t[-1]
    return count


class Finder:
    """`find(t, x)`, for x shaped (time, member), gives the members and the values or times of the new events."""

    def __init__(self, members: int) -> None:
        self.notes = np.zeros((3, members))

    def _found(self, search: Any, x: Array, *arguments: Any) -> tuple[Array, Array]:
        members, values = np.empty(room := (len(x) // 2 + 2) * x.shape[1], np.int32), np.empty(room)
        count = search(*arguments, self.notes, members, values)
        return members[:count], values[:count]

    def find(self, t: Array, x: Array) -> tuple[Array, Array]:
        raise NotImplementedError


class PeakFinder(Finder):
    def __init__(self, sizes: Array, least: float, share: float, above: float = -np.inf) -> None:
        super().__init__(len(sizes))
        self.above = above
        self.notes[0], self.notes[1], self.notes[2], self.limits = -1, np.nan, sizes, (float(least), float(share))

    def find(self, t: Array, x: Array) -> tuple[Array, Array]:
        members, values = self._found(_peaks, x, np.ascontiguousarray(x), *self.limits)
        return members[values > self.above], values[values > self.above]


class RiseFinder(Finder):
    def __init__(self, members: int, threshold: float, hysteresis: float) -> None:
        super().__init__(members)
        self.limits = float(threshold), float(threshold - hysteresis)

    def find(self, t: Array, x: Array) -> tuple[Array, Array]:
        return self._found(_rises, x, np.ascontiguousarray(t), np.ascontiguousarray(x), *self.limits)
