"""How one neuron of the slow-fast 3D model fires: Fig. 4."""

from collections.abc import Sequence
from typing import Any

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, rough
from ...measures import increasing, last, peaks
from .. import experiments as run
from ..reading import PAPER, Setup
from .firing import ERROR_CONTROL

PROMINENCE = 0.02  # of a peak that counts: about a thirtieth of a spike, and the least that a panel shows
_SET_II: dict[str, Any] = {"rests_on": "start-3D duration", "converged": ERROR_CONTROL, "figure": "fig04"}
_OTHERS = _SET_II | {"rests_on": "start-3D duration step"}
_ADAPTATION = "The paper takes the term from Teka et al. (2014), its ref. 12, where intervals may shorten or lengthen."


def cycles(setup: Setup, name: str, order: float) -> tuple[np.ndarray, float]:
    """The lengths of the cycles, each from one rise out of the trough to the next, and their mean number of peaks."""
    trace = run.slow_fast(setup, name, order)
    onsets = fn.spike_times(trace.t, trace.y[0], -0.25 if name == "I" else -0.2)
    if len(onsets) < 2 or trace.t[-1] < run.slow_fast_end(setup, name, order) - 1:
        return np.zeros(0), np.nan
    return np.diff(onsets), float(np.mean(np.histogram(trace.t[peaks(trace.y[0], PROMINENCE)], onsets)[0]))


def _drift(setup: Setup, name: str, order: float) -> float:
    """From the second cycle to the last, as a share. The first still holds the start."""
    lengths = cycles(setup, name, order)[0]
    return lengths[-1] / lengths[1] - 1 if len(lengths) > 2 else np.nan


def _slowing(trace: Any) -> float:
    """Of the intervals within the bursts of Set I, which all stay under 100, the ninth decile over the first."""
    gaps = np.diff(trace.t[peaks(trace.y[0], PROMINENCE)])
    return np.divide(*np.percentile(gaps[gaps < 100], [90, 10])) if np.any(gaps < 100) else np.nan


@PAPER.claim(
    "ML15a",
    "Fig. 4a-c",
    "As α falls, 3D Set I bursts more slowly and with smaller spikes.",
    criterion="At α = 1, 0.9 and 0.8 a cycle has over two peaks. In this order the cycle grows and the median peak "
    "sinks.",
    control=Case("The orders reversed", orders=(0.8, 0.9, 1)),
    **_OTHERS,
)
def slower_and_smaller(setup: Setup, orders: Sequence[float] = (1, 0.9, 0.8)) -> Finding:
    lengths, counts = zip(*((last(each), count) for each, count in (cycles(setup, "I", order) for order in orders)))
    traces = [run.slow_fast(setup, "I", order).y[0] for order in orders]
    heights = [np.median(u[peaks(u, PROMINENCE)]) if count > 0 else np.nan for u, count in zip(traces, counts)]
    return Finding(
        np.min(counts) > 2 and increasing(lengths) and increasing(heights[::-1]),
        {"cycle": rough(lengths, 0.1), "its peaks": rough(counts, 0.2), "median peak": rough(heights, 0.05, 0.01)},
    )


@PAPER.claim(
    "ML15b",
    "Fig. 4e-h",
    "3D Set II bursts at α = 1, 0.95 and 0.75, and spikes at 0.5.",
    criterion="On average a cycle has over 1.5 peaks of prominence 0.02 at the first three orders, and fewer at 0.5.",
    control=Case("The last two orders exchanged", orders=(1, 0.95, 0.5, 0.75)),
    note="Thin: at both 0.75 and 0.5 a cycle is one spike and a plateau. Only the size of the ripple that ends the "
    "plateau sets them apart, and rounding errors set that.",
    **_SET_II,
)
def bursts_then_spikes(setup: Setup, orders: Sequence[float] = (1, 0.95, 0.75, 0.5)) -> Finding:
    counts = [cycles(setup, "II", order)[1] for order in orders]
    return Finding(np.min(counts[:3]) > 1.5 > counts[3], {"peaks per cycle": rough(counts, 0.2, 1.2)})


@PAPER.claim(
    "ML15c",
    "Fig. 4h",
    "At α = 0.5 the spike frequency of 3D Set II adapts.",
    criterion="From the second cycle to the last the length changes by over 5%, and no cycle goes 1% against that "
    "trend.",
    control=Case("The order 1", order=1),
    note=f"{_ADAPTATION} From our start they shorten; from some others they lengthen.",
    **_SET_II,
)
def adapts(setup: Setup, order: float = 0.5) -> Finding:
    lengths, drift = cycles(setup, "II", order)[0][1:], _drift(setup, "II", order)
    steady = np.all(np.sign(drift) * np.diff(lengths) > -0.01 * lengths[1:])
    return Finding(steady and abs(drift) > 0.05, {"steadily": steady, "change of the cycle": rough(drift, plus=0.02)})


@PAPER.claim(
    "ML15d",
    "Fig. 4b-d",
    "The frequency of 3D Set I adapts as α falls, and most at 0.7.",
    criterion="At α = 0.7, more than at 1, 0.9 or 0.8, either the cycle changes from the second to the last, and by "
    "over 5%, or the spikes slow down within a burst.",
    control=Case("The order 1 in the last place", orders=(0.7, 0.9, 0.8, 1)),
    note=f"{_ADAPTATION} The spikes of a burst do slow down, but also at order 1, and least at 0.7.",
    **_OTHERS,
)
def adapts_more(setup: Setup, orders: Sequence[float] = (1, 0.9, 0.8, 0.7)) -> Finding:
    drifts = np.array([_drift(setup, "I", order) for order in orders])
    slowing = np.array([_slowing(run.slow_fast(setup, "I", order)) for order in orders])
    # A short run may hold too few cycles to show any change, which counts for the claim.
    return Finding(
        abs(drifts[3]) > max(0.05, *np.nan_to_num(np.abs(drifts[:3]))) or slowing[3] > np.nan_to_num(slowing[:3]).max(),
        {"change of the cycle": rough(drifts, plus=0.07), "slowing within bursts": rough(slowing, 0.2)},
    )


@PAPER.claim(
    "ML15e",
    "Fig. 4h",
    "At α = 0.5 the first spike of 3D Set II comes after a latency.",
    criterion="u first rises through 0 at least twice as late as at α = 1.",
    control=Case("The order 0.95", order=0.95),
    note="From our start the latency is a hundredth of a cycle: too short to see in the panel.",
    **_SET_II,
)
def latency(setup: Setup, order: float = 0.5) -> Finding:
    traces = (run.slow_fast(setup, "II", each) for each in (1, order))
    usual, late = (last(fn.spike_times(each.t, each.y[0], 0)[:1]) for each in traces)
    return Finding(late >= 2 * usual, {"first spike at α = 1 and here": rough([usual, late], 0.01)})


def _unevenness(setup: Setup, order: float) -> float:
    """The longest interval between peaks over the median one, in the second half of a run of 3D Set III."""
    trace = run.slow_fast(setup, "III", order)
    times = trace.t[peaks(trace.y[0], PROMINENCE)]
    intervals = np.diff(times[times > run.slow_fast_end(setup, "III", order) / 2])
    return intervals.max() / np.median(intervals) if len(intervals) else np.nan


@PAPER.claim(
    "ML16a",
    "Fig. 4i, k, l",
    "3D Set III bursts at α = 1, spikes fast at 0.8, and converges to its equilibrium at 0.6.",
    criterion="The longest late interval is over twice the median at α = 1, and under 1.2 times at 0.8. "
    "At 0.6, u approaches the equilibrium steadily through the second half.",
    control=Case("The first two orders exchanged", orders=(0.8, 1)),
    **_OTHERS,
)
def bursts_spikes_rest(setup: Setup, orders: Sequence[float] = (1, 0.8)) -> Finding:
    ratios, trace = [_unevenness(setup, order) for order in orders], run.slow_fast(setup, "III", 0.6)
    distance = np.abs(trace.y[0, trace.t > run.slow_fast_end(setup, "III", 0.6) / 2] + run.SLOW_FAST["III"].v0)
    steady = increasing(distance[::-100])  # at a coarse step the run is chaotic, and may end anywhere
    return Finding(
        ratios[0] > 2 and ratios[1] < 1.2 and steady,
        {
            "longest over median interval": rough(ratios, 0.2),
            "distance left at 0.6": rough(last(distance), 0.01, 0 if steady else 1),
        },
    )


@PAPER.claim(
    "ML16b",
    "Fig. 4i, j",
    "3D Set III changes from bursts at α = 1 to fast spikes at 0.98.",
    criterion="The longest late interval is over twice the median at α = 1, and under 1.2 times at 0.98.",
    control=Case("The two orders exchanged", orders=(0.98, 1)),
    note="Bursts and fast spikes coexist at both orders, and the step and the start pick between them.",
    **_OTHERS,
)
def bursts_to_spikes(setup: Setup, orders: Sequence[float] = (1, 0.98)) -> Finding:
    ratios = [_unevenness(setup, order) for order in orders]
    return Finding(ratios[0] > 2 and ratios[1] < 1.2, {"longest over median interval": rough(ratios, 0.3)})
