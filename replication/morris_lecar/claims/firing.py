"""How one neuron of the 2D model fires: Fig. 3."""

from collections.abc import Sequence
from typing import Any

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, rough
from ...measures import increasing, last, peaks
from .. import experiments as run
from ..reading import PAPER, Setup

SPIKE = 20  # mV
TROUGH = -20  # mV; u falls below it between bursts, and not within one
PROMINENCE = 0.5  # mV, of a peak that counts
ERROR_CONTROL = Case("Error control at 10⁻⁹", converge=True)
_FIRING: dict[str, Any] = {"rests_on": "start duration", "converged": ERROR_CONTROL, "figure": "fig03"}


def spikes(trace: Any) -> np.ndarray:
    return fn.spike_times(trace.t, trace.y[0], SPIKE)


def _last_cycle(trace: Any) -> tuple[float, float]:
    """Its length, from one rise out of the trough to the next, and its peaks."""
    onsets, tops = fn.spike_times(trace.t, trace.y[0], TROUGH)[-2:], trace.t[peaks(trace.y[0], PROMINENCE)]
    return (np.ptp(onsets), np.histogram(tops, onsets)[0][0]) if len(onsets) == 2 else (np.nan, np.nan)


def _late_swing(trace: Any) -> float:
    return np.ptp(trace.y[0, trace.t > 0.75 * trace.t[-1]])


def _firing(setup: Setup, name: str, orders: Sequence[float]) -> tuple[list[float], list[float], float]:
    """The last cycle's length and peaks at each order but the last, and the late swing at that one."""
    *firing, lowest = (run.planar(setup, name, order) for order in orders)
    lengths, counts = map(list, zip(*map(_last_cycle, firing)))
    return lengths, counts, _late_swing(lowest)


def _small_peaks(setup: Setup, order: float) -> np.ndarray:
    """Between each two spikes of Set III, after the first tenth of its run."""
    u = run.planar(setup, "III", order).y[0]
    return fn.mixed_modes(u[len(u) // 10 :], SPIKE, PROMINENCE)


@PAPER.claim(
    "ML12",
    "Fig. 3a-e",
    "As α falls, 2D Set I goes from tonic spikes through slower ones, bursts and slower bursts to rest.",
    criterion="The last cycle grows with each order, and has one peak at α = 1 and 0.85 and more at 0.83 and 0.8. "
    "At 0.75 the last quarter swings less than 0.5 mV.",
    control=Case("The orders 1, 0.95, 0.9, 0.85 and 0.75", orders=(1, 0.95, 0.9, 0.85, 0.75)),
    note="Set I lies 0.04 above its fold, where the memory of the start decides whether it fires at all; see ML17.",
    **_FIRING,
)
def planar_1(setup: Setup, orders: Sequence[float] = run.PLANAR_ORDERS["I"]) -> Finding:
    intervals, counts, swing = _firing(setup, "I", orders)
    agrees = increasing(intervals) and counts[:2] == [1, 1] and np.min(counts[2:]) > 1 and swing < PROMINENCE
    return Finding(
        agrees,
        {"last cycle (ms)": rough(intervals, 0.02), "its peaks": counts, "swing at 0.75 (mV)": rough(swing, 0.01)},
    )


@PAPER.claim(
    "ML13",
    "Figs 2, 3f-j",
    "As α falls, 2D Set II goes from fast spikes through ever longer bursts to rest.",
    criterion="The last cycle has one peak at α = 1, and grows in length and in peaks with each order. "
    "At 0.75 the last quarter swings less than 0.5 mV.",
    control=Case("The orders 1, 0.96, 0.93, 0.9 and 0.75", orders=(1, 0.96, 0.93, 0.9, 0.75)),
    **_FIRING,
)
def planar_2(setup: Setup, orders: Sequence[float] = run.PLANAR_ORDERS["II"]) -> Finding:
    intervals, counts, swing = _firing(setup, "II", orders)
    return Finding(
        increasing(intervals) and counts[0] == 1 and increasing(counts) and swing < PROMINENCE,
        {
            "last cycle (ms)": rough(intervals, 0.05),
            "its peaks": rough(counts, 0.1),
            "swing at 0.75 (mV)": rough(swing, 0.01),
        },
    )


@PAPER.claim(
    "ML14a",
    "Fig. 3k-m, o",
    "2D Set III spikes fast at α = 1, shows mixed modes at 0.86 and 0.85, and rests at 0.81.",
    criterion="After the first tenth of the run, spikes have no small peaks between them at α = 1, and some at 0.86 "
    "and 0.85. At 0.81 the last quarter swings less than 0.5 mV.",
    control=Case("The orders 0.92 and 0.9 for the two in the middle", mixed=(0.92, 0.9)),
    note="At 0.85 the equilibrium is already stable (ML6), yet the mixed modes go on beside it.",
    **_FIRING,
)
def planar_3(setup: Setup, mixed: Sequence[float] = (0.86, 0.85)) -> Finding:
    means = [each.mean() if len(each := _small_peaks(setup, order)) else np.nan for order in (1, *mixed)]
    swing = _late_swing(run.planar(setup, "III", 0.81))
    return Finding(
        means[0] == 0 and means[1] > 0 and means[2] > 0 and swing < PROMINENCE,
        {"small peaks between spikes": rough(means, 0.5), "swing at 0.81 (mV)": rough(swing, 0.01)},
    )


@PAPER.claim(
    "ML14b",
    "Fig. 3n",
    "At α = 0.84, 2D Set III shows mixed modes at a lower frequency.",
    criterion="The last interval holds small peaks, and is longer than the last one at 0.85.",
    control=Case("The order 0.86", order=0.86),
    note="At most as a transient: the equilibrium is stable here (ML6), and the spikes stop.",
    **_FIRING,
)
def planar_3_transient(setup: Setup, order: float = 0.84) -> Finding:
    traces = [run.planar(setup, "III", each) for each in (0.85, order)]
    faster, slower = (last(np.diff(spikes(each))) for each in traces)
    return Finding(
        slower > faster and last(fn.mixed_modes(traces[1].y[0], SPIKE, PROMINENCE)) > 0,
        {
            "last interval at 0.85 and here (ms)": rough([faster, slower], 0.3),
            "last spike (ms)": rough(last(spikes(traces[1])), 0.05),
        },
    )


@PAPER.claim(
    "ML14c",
    "Fig. 3l, m",
    "The mixed modes of 2D Set III come in bursts at α = 0.86, and as single spikes at 0.85.",
    criterion="After the first tenth of the run, at 0.86 some spikes follow each other with no small peak between, and "
    "some do not. At 0.85 all have one between.",
    control=Case("The two orders exchanged", orders=(0.85, 0.86)),
    **_FIRING,
)
def mixed_mode_bursts(setup: Setup, orders: Sequence[float] = (0.86, 0.85)) -> Finding:
    shares = [np.mean(each == 0) if len(each := _small_peaks(setup, order)) else np.nan for order in orders]
    return Finding(0 < shares[0] < 1 and shares[1] == 0, {"share of direct successions": rough(shares, plus=0.15)})
