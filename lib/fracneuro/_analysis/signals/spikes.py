"""Spikes, bursts, mixed modes and synchrony."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ... import _checks, _units
from ..._core.events import PeakFinder, RiseFinder


def spike_times(t: ArrayLike, x: ArrayLike, threshold: float, *, hysteresis: float = 0.0) -> np.ndarray:
    """The times at which a trace rises through a threshold, interpolated linearly.

    A trace with resets may not show its threshold, so for that take its solution's `spikes`.

    Parameters
    ----------
    t : array_like
        The times, in increasing order.
    x : array_like
        The trace.
    threshold : float
        The value through which a spike rises.
    hysteresis : float
        Between two spikes x must fall this far below the threshold. For a noisy trace give a few times the noise.

    Returns
    -------
    ndarray
        The times of the spikes.

    Examples
    --------
    >>> import fracneuro as fn
    >>> fn.spike_times([0, 1, 2, 3], [-60, 20, -60, 60], threshold=0)
    array([0.75, 2.5 ])
    """
    (t,) = _units.in_one_unit(t=t)
    x, threshold, hysteresis = _units.in_one_unit(x=x, threshold=threshold, hysteresis=hysteresis)
    t = _checks.series("t", t)
    x = _checks.series("x", x)
    if len(t) != len(x):
        raise ValueError(f"t and x must be equally long, got {len(t)} and {len(x)} values")
    if np.any(t[1:] < t[:-1]):
        raise ValueError("t must be times in increasing order; the arguments are t, then x")
    finder = RiseFinder(1, _checks.number("threshold", threshold), _checks.not_negative("hysteresis", hysteresis))
    return finder.find(t, x[:, None]).values.copy()


def bursts(spikes: ArrayLike, gap: float) -> list[np.ndarray]:
    """Spike times, grouped into bursts.

    Parameters
    ----------
    spikes : array_like
        The times, in increasing order.
    gap : float
        A longer interval than this ends a burst. If both have units, it is converted to that of `spikes`.

    Returns
    -------
    list of ndarray
        The times of each burst. A lone spike is a burst of one.

    Examples
    --------
    >>> import fracneuro as fn
    >>> fn.bursts([10, 12, 14, 90], gap=20)
    [array([10., 12., 14.]), array([90.])]
    """
    spikes, gap = _units.in_one_unit(spikes=spikes, gap=gap)
    times = _checks.series("spikes", spikes)
    if np.any(np.diff(times) < 0):
        raise ValueError("spikes must be times in increasing order")
    pauses = np.flatnonzero(np.diff(times) > _checks.positive("gap", gap, 20))
    if not len(times):
        return []
    return np.split(times, pauses + 1)


def mixed_modes(x: ArrayLike, threshold: float, prominence: float) -> np.ndarray:
    """The number of small oscillations between each two successive spikes.

    Parameters
    ----------
    x : array_like
        The trace.
    threshold : float
        A peak that reaches this value is a spike. A lower one is a small oscillation.
    prominence : float
        A peak counts only if x rises to it and falls from it by this much.

    Returns
    -------
    ndarray of int
        One count for each interval between spikes. Tonic spiking gives zeros.

    Examples
    --------
    >>> import fracneuro as fn
    >>> fn.mixed_modes([0, 9, 0, 1, 0, 1, 0, 9, 0, 9, 0], threshold=5, prominence=0.5)
    array([2, 0])
    """
    x, threshold, prominence = _units.in_one_unit(x=x, threshold=threshold, prominence=prominence)
    finder = PeakFinder(np.zeros(1), _checks.positive("prominence", prominence, 0.5), 0)
    x = _checks.series("x", x)
    peaks = finder.find(np.arange(len(x)), x[:, None]).values
    spikes = np.flatnonzero(peaks >= _checks.number("threshold", threshold))
    return np.diff(spikes) - 1


def synchrony(traces: ArrayLike) -> float:
    """The synchrony of a population: χ = √(variance of the mean trace / mean of the variances) (Golomb 2007).

    Nodes that creep to rest together also count as synchronous, so look at their amplitude too.

    Parameters
    ----------
    traces : array_like
        Shaped (node, time).

    Returns
    -------
    float
        1 for identical traces, about 1/√nodes for independent ones, and NaN if all are constant.

    Examples
    --------
    >>> import fracneuro as fn
    >>> fn.synchrony([[0, 1, 0, 1], [0, 1, 0, 1]]), fn.synchrony([[0, 1, 0, 1], [1, 0, 1, 0]])
    (1.0, 0.0)
    """
    (traces,) = _units.in_one_unit(traces=traces)
    x = _checks.finite("traces", traces)
    if x.ndim != 2 or min(x.shape) < 2:
        raise ValueError(f"traces must be shaped (node, time), with at least two of each; got {x.shape}")
    x -= x[:, :1].copy()  # so that a constant trace has a variance of just 0
    mean_variance = x.var(axis=1).mean()
    if mean_variance == 0:
        return np.nan
    return float(np.sqrt(x.mean(axis=0).var() / mean_variance))
