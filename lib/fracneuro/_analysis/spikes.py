"""Spikes, bursts, mixed modes and synchrony."""

import numpy as np
from numpy import ndarray as Array
from numpy.typing import ArrayLike

from .. import _checks
from .._engine.events import PeakFinder, RiseFinder


def _trace(t: ArrayLike, x: ArrayLike) -> tuple[Array, Array]:
    times, values = _checks.series("t", t), _checks.series("x", x)
    if len(times) != len(values):
        raise ValueError(f"t and x must be equally long, got {len(times)} and {len(values)} values")
    if np.any(times[1:] < times[:-1]):
        raise ValueError("t must be times in increasing order; the arguments are t, then x")
    return times, values


def spike_times(t: ArrayLike, x: ArrayLike, threshold: float, *, hysteresis: float = 0.0) -> Array:
    """The times at which x rises through the threshold, interpolated linearly.

    Between two spikes x must fall `hysteresis` below the threshold: give a few times the noise. A trace with resets
    never shows its threshold, so take its solution's `spikes`.
    """
    t, x = _trace(t, x)
    finder = RiseFinder(1, _checks.number("threshold", threshold), _checks.not_negative("hysteresis", hysteresis))
    return finder.find(t, x[:, None])[1].copy()


def bursts(spikes: ArrayLike, gap: float) -> list[Array]:
    """The spike times, split wherever an interval is longer than `gap`. A lone spike is a burst of one."""
    times = _checks.series("spikes", spikes)
    if np.any(np.diff(times) < 0):
        raise ValueError("spikes must be times in increasing order")
    pauses = np.flatnonzero(np.diff(times) > _checks.positive("gap", gap, 20))
    return np.split(times, pauses + 1) if len(times) else []


def mixed_modes(x: ArrayLike, threshold: float, prominence: float) -> Array:
    """For each two successive peaks that reach the threshold, the number of smaller peaks between them.

    Tonic spiking gives zeros. A peak counts if x rises to it and falls from it by `prominence`.
    """
    finder = PeakFinder(np.zeros(1), _checks.positive("prominence", prominence, 0.5), 0)
    peaks = finder.find(x := _checks.series("x", x), x[:, None])[1]
    return np.diff(np.flatnonzero(peaks >= _checks.number("threshold", threshold))) - 1


def synchrony(traces: ArrayLike) -> float:
    """χ = √(variance of the mean trace / mean of the variances), for traces shaped (node, time) (Golomb 2007).

    It is 1 for identical traces, about 1/√nodes for independent ones, and NaN if all are constant. Nodes that creep
    to rest together also give 1, so look at their amplitude too.
    """
    x = _checks.finite("traces", traces)
    if x.ndim != 2 or min(x.shape) < 2:
        raise ValueError(f"traces must be shaped (node, time), with at least two of each; got {x.shape}")
    x -= x[:, :1].copy()
    spread = x.var(axis=1).mean()
    return float(np.sqrt(x.mean(axis=0).var() / spread)) if spread else np.nan
