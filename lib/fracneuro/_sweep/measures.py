"""What a sweep keeps of each member. Peaks and intervals are found piece by piece, as the run goes."""

from dataclasses import dataclass

import numpy as np
from numpy import ndarray as Array

from .. import _checks


@dataclass(frozen=True)
class Peaks:
    """The values of one component's local maxima that lie above `above`: the last `keep` of them."""

    component: int = 0
    above: float = -np.inf
    keep: int = 1000

    def __post_init__(self) -> None:
        _checks.count("keep", self.keep)
        if self.above != -np.inf:
            _checks.number("above", self.above)

    def _find(self, t: Array, x: Array) -> tuple[Array, Array]:
        """The members and values of the events at rows 1 to −2 of x, which is (time, member)."""
        rising = x[1:] > x[:-1]
        row, member = np.divmod(np.flatnonzero(rising[:-1] > rising[1:]), x.shape[1])
        value = x[row + 1, member]
        return member[value > self.above], value[value > self.above]

    def _finish(self, found: Array) -> Array:
        return found[-self.keep :]


@dataclass(frozen=True)
class Intervals:
    """The last `keep` times between rises of one component through `threshold`; without one, between resets."""

    component: int = 0
    threshold: float | None = None
    keep: int = 1000

    def __post_init__(self) -> None:
        _checks.count("keep", self.keep)
        if self.threshold is not None:
            _checks.number("threshold", self.threshold)

    def _find(self, t: Array, x: Array) -> tuple[Array, Array]:
        reached = x[:-1] >= self.threshold
        row, member = np.divmod(np.flatnonzero(reached[1:] > reached[:-1]), x.shape[1])
        before, after = x[row, member], x[row + 1, member]
        return member, t[row] + (t[row + 1] - t[row]) * (self.threshold - before) / (after - before)

    def _finish(self, found: Array) -> Array:
        return np.diff(found)


@dataclass(frozen=True)
class Exponent:
    """The largest Lyapunov exponent per unit of time; see `lyapunov`."""
