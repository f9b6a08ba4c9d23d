"""Networks of two populations, and their reduction to two nodes: Figs 5 and 6."""

from collections.abc import Sequence
from typing import Any

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, rough
from ...measures import increasing, peaks
from .. import experiments as run
from ..reading import PAPER, Setup
from .firing import PROMINENCE, TROUGH

_NETWORK: dict[str, Any] = {
    "rests_on": "E3 start network",
    "converged": Case("The predictor-corrector at a step of 0.05", converge=True),
    "figure": "fig05",
}
_PATTERN = (
    "In the second half, each node of the reduced model has the median cycles of its population within 25%, and its "
    "peaks per cycle within 0.5."
)


def _late(solution: Any) -> np.ndarray:
    return solution.y[0][:, solution.t >= solution.t[-1] / 2]


def _pattern(traces: np.ndarray) -> np.ndarray:
    """The medians over some nodes of their cycles, their swings and their peaks per cycle."""
    counts = np.array([len(fn.spike_times(np.arange(len(u)), u, TROUGH)) for u in traces])
    tops = np.array([len(peaks(u, PROMINENCE)) for u in traces])
    return np.median([counts, np.ptp(traces, axis=1), tops / np.maximum(counts, 1)], axis=1)


def _patterns(traces: np.ndarray) -> np.ndarray:
    """As (measure, population), of a network or of the reduced model."""
    return np.transpose([_pattern(traces[nodes]) for nodes in (run.POPULATIONS if len(traces) > 2 else ([0], [1]))])


@PAPER.claim(
    "ML19",
    "Fig. 5a-h",
    "As the coupling grows, the Set I network goes from rest beside unsynchronised spikes, through irregular bursts "
    "and two clusters, to synchrony.",
    criterion="In the second half, the β nodes swing under 1 mV at the first coupling and over 30 after it. χ is under "
    "0.5 at the first two. At 0.08 it is over 0.8 within each population, and their swings differ by over 5 mV. "
    "At 1 it is over 0.95.",
    control=Case("The coupling 0.01 in place of 0.08", strengths=(0.0001, 0.01, 0.01, 1)),
    **_NETWORK,
)
def network_1(setup: Setup, strengths: Sequence[float] = run.COUPLINGS["I"]) -> Finding:
    traces = [_late(each) for each in run.networks(setup, "I", strengths)]
    chi, (alpha, beta) = [fn.synchrony(each) for each in traces], np.transpose([_patterns(each)[1] for each in traces])
    within = [fn.synchrony(traces[2][nodes]) for nodes in run.POPULATIONS]
    clusters = min(within) > 0.8 and alpha[2] - beta[2] > 5
    return Finding(
        beta[0] < 1 and min(beta[1:]) > 30 and max(chi[:2]) < 0.5 and clusters and chi[3] > 0.95,
        {
            "χ": rough(chi, plus=0.1),
            "χ within populations at the third": rough(within, plus=0.1),
            "swing of the α nodes (mV)": rough(alpha, 0.05),
            "swing of the β nodes (mV)": rough(beta, 0.1),
        },
    )


@PAPER.claim(
    "ML20",
    "Fig. 5i-p",
    "The Set II network is unchanged by weak coupling, bursts at 0.05 and 0.08, and spikes in synchrony at 1.",
    criterion="In the second half, the β nodes swing under 1 mV at the first coupling and over 30 after it, with over "
    "1.5 peaks per cycle at 0.05 and 0.08 and fewer at 1, where χ is over 0.95.",
    control=Case("The last two couplings exchanged", strengths=(0.0001, 0.05, 1, 0.08)),
    **_NETWORK,
)
def network_2(setup: Setup, strengths: Sequence[float] = run.COUPLINGS["II"]) -> Finding:
    traces = [_late(each) for each in run.networks(setup, "II", strengths)]
    (_, beta, counts), chi = np.transpose([_patterns(each)[:, 1] for each in traces]), fn.synchrony(traces[3])
    return Finding(
        beta[0] < 1 and min(beta[1:]) > 30 and min(counts[1:3]) > 1.5 > counts[3] and chi > 0.95,
        {
            "swing of the β nodes (mV)": rough(beta, 0.1),
            "their peaks per cycle after the first coupling": rough(counts[1:], 0.2),
            "χ at the last": rough(chi, plus=0.05),
        },
    )


@PAPER.claim(
    "ML21a",
    "Fig. 5q, s, t",
    "The Set III network is unsynchronised at the coupling 0.0001, and synchronised with adaptation at 0.5 and 1.",
    criterion="In the second half, χ is under 0.5 at 0.0001, and over 0.95 at 0.5 and 1, where each interval of the "
    "whole mean trace is longer than the one before.",
    control=Case("The coupling 0.01 in place of 0.5", strengths=(0.0001, 0.01, 1)),
    note="The adaptation ends in silence, after a few spikes. From most other starts the network gives one spike or "
    "none.",
    **_NETWORK,
)
def network_3(setup: Setup, strengths: Sequence[float] = (0.0001, 0.5, 1)) -> Finding:
    runs = run.networks(setup, "III", strengths)
    chi = [fn.synchrony(_late(each)) for each in runs]
    intervals = [np.diff(fn.spike_times(each.t, each.y[0].mean(axis=0), 0)) for each in runs[1:]]
    growing = [increasing(each) for each in intervals]
    return Finding(
        chi[0] < 0.5 and min(chi[1:]) > 0.95 and all(growing),
        {
            "χ": rough(chi, plus=0.1),
            "the intervals grow": growing,
            "the first three at 1 (ms)": rough(intervals[1][:3], 0.05),
        },
    )


@PAPER.claim(
    "ML21b",
    "Fig. 5r",
    "The Set III network is unsynchronised at the coupling 0.01.",
    criterion="In the second half, the α nodes swing over 30 mV, and χ is under 0.5.",
    control=Case("The coupling 0.5", strength=0.5),
    note="With our coupling the firing dies out within seconds, so from the main start this holds only if the run ends "
    "near 1 s. With the printed coupling it goes on.",
    **_NETWORK,
)
def network_3_weak(setup: Setup, strength: float = 0.01) -> Finding:
    traces = _late(run.network(setup, "III", strength))
    swing, chi = _patterns(traces)[1, 0], fn.synchrony(traces)
    return Finding(
        swing > 30 and chi < 0.5, {"swing of the α nodes (mV)": rough(swing, 0.1, 2), "χ": rough(chi, plus=0.2)}
    )


def _follows(setup: Setup, name: str, strength: float, reduced: float) -> Finding:
    runs = run.network(setup, name, strength), run.reduced(setup, name, reduced)
    (counts, _, tops), (our_counts, _, our_tops) = (_patterns(_late(each)) for each in runs)
    return Finding(
        counts.min() > 0
        and np.all(np.abs(our_counts - counts) <= 0.25 * counts)
        and np.all(np.abs(our_tops - tops) <= 0.5),
        {
            "cycles of α and β nodes, in the network and reduced": rough([counts, our_counts], 0.15, 1),
            "their peaks per cycle": rough([tops, our_tops], 0.15, 0.3),
        },
    )


@PAPER.claim(
    "ML22",
    "Figs 5k, 6g",
    "The reduced model follows the network once that has formed two clusters: in Set II at 0.08, the paper's example.",
    criterion=_PATTERN,
    control=Case("The reduced model at the coupling 0.2", reduced=0.2),
    note="It cannot tell 0.08 from 0.05, and the paper describes those alike too.",
    **_NETWORK | {"figure": "fig06"},
)
def reduced_model(setup: Setup, reduced: float = 0.08) -> Finding:
    return _follows(setup, "II", 0.08, reduced)


@PAPER.claim(
    "ML23",
    "Figs 5k, 6g",
    "In Set II at 0.08, the network and the reduced model both fire bursts of two spikes.",
    criterion="In the second half of both, the β nodes have from 1.5 to 2.5 peaks per cycle.",
    control=Case("The coupling 1", strength=1),
    **_NETWORK | {"figure": "fig06"},
)
def doublets(setup: Setup, strength: float = 0.08) -> Finding:
    counts = np.array([_patterns(_late(each(setup, "II", strength)))[2, 1] for each in (run.network, run.reduced)])
    return Finding(np.all(np.abs(counts - 2) < 0.5), {"peaks per cycle": rough(counts, 0.1, 0.3)})


@PAPER.claim(
    "ML26",
    "Figs 5c, 6c",
    "The reduced model also follows the two clusters of Set I at 0.08.",
    criterion=_PATTERN,
    control=Case("The reduced model at the coupling 0.2", reduced=0.2),
    **_NETWORK | {"figure": "fig06"},
)
def reduced_model_near_the_fold(setup: Setup, reduced: float = 0.08) -> Finding:
    return _follows(setup, "I", 0.08, reduced)
