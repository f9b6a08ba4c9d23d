"""What a sweep keeps of each run. Peaks and intervals are found piece by piece, as it goes."""

from dataclasses import dataclass

import numpy as np
from numpy import ndarray as Array

from .. import _checks
from .._engine.events import Finder, PeakFinder, RiseFinder


@dataclass(frozen=True)
class Peaks:
    """The values of one component's local maxima that lie above `above`: the last `keep` of them.

    The component must rise to a maximum and fall from it by `prominence`, and by more than rounding or the tolerance
    could explain. A spike that ends in a reset has the threshold, or the reset's peak, for its value.
    """

    component: int = 0
    above: float = -np.inf
    keep: int = 1000
    prominence: float = 0.0

    def __post_init__(self) -> None:
        _checks.count("keep", self.keep)
        _checks.not_negative("prominence", self.prominence)
        if self.above != -np.inf:
            _checks.number("above", self.above)

    def _finder(self, y0: Array, atol: float, rtol: float) -> Finder:
        return PeakFinder(np.abs(y0), max(self.prominence, atol), max(rtol, 1e-11), self.above)

    def _finish(self, found: Array) -> Array:
        return found[-self.keep :]


@dataclass(frozen=True)
class Intervals:
    """The last `keep` times between rises of one component through `threshold`; without one, between resets.

    Between two rises the component must fall `hysteresis` below the threshold. A reset has reached its own threshold.
    """

    component: int = 0
    threshold: float | None = None
    keep: int = 1000
    hysteresis: float = 0.0

    def __post_init__(self) -> None:
        _checks.count("keep", self.keep)
        _checks.not_negative("hysteresis", self.hysteresis)
        if self.threshold is not None:
            _checks.number("threshold", self.threshold)

    def _finder(self, y0: Array, atol: float, rtol: float) -> Finder | None:
        if self.threshold is None:
            return None
        return RiseFinder(len(y0), self.threshold, max(self.hysteresis, atol + max(rtol, 1e-11) * abs(self.threshold)))

    def _finish(self, found: Array) -> Array:
        return np.diff(found)


@dataclass(frozen=True)
class Exponent:
    """The largest Lyapunov exponent per unit of time; see `lyapunov`."""
