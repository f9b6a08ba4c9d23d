"""One neuron over the plane of q and k: Figs 3 and 5, and its kinds of firing."""

import math

import numpy as np

from ...claims import Case, Finding, Number, with_allowance
from .. import experiments as run
from ..experiments import CHAOS, K, Q
from ..reading import PAPER, Setup
from .neuron import ENTROPY, NODE, REPAIRED, medians

_BOX = "We take the paper's limits as a box drawn round the chaotic region, which need not fill the box."
_HALF_A_DIGIT = 0.05 + 1e-9
_SPIKES = 20  # at least, in a run that fires
_PAUSE = 3  # times the longest interval within a burst
_BURSTS = 5  # at least, in a run that bursts


def _extent(setup: Setup, name: str, limit: float, among: np.ndarray) -> Finding:
    """Chaos at q ≤ 0.35 belongs to the first region: the paper's second begins at 0.4."""
    chaotic = {"q": Q, "k": K}[name][(run.survey(setup, "exponent") > CHAOS) & (Q <= 0.35) & among]
    least, greatest = (chaotic.min(), chaotic.max()) if chaotic.size else (0, 0)
    return Finding(
        least <= _HALF_A_DIGIT and abs(greatest - limit) <= _HALF_A_DIGIT,
        {"the least and the greatest with chaos": with_allowance([least, greatest], plus=max(0.2 * greatest, 0.011))},
        [Number(f"greatest {name} of the first region", str(limit), greatest, _HALF_A_DIGIT)],
    )


@PAPER.claim(
    "MR6a",
    "§3.1, paragraph 1; Fig. 3",
    "The first region of positive Lyapunov exponents reaches from the flux coupling k = 0 to 0.4.",
    criterion="Among orders q ≤ 0.35, the least and the greatest k with chaos are within 0.05 of the paper's limits.",
    control=Case("Only orders of 0.03 and above", lowest=0.03),
    note=_BOX,
    figure="fig03",
    **NODE,
)
def first_region_in_k(setup: Setup, lowest: float = 0) -> Finding:
    return _extent(setup, "k", 0.4, lowest <= Q)


@PAPER.claim(
    "MR6b",
    "§3.1, paragraph 1; Fig. 3",
    "The first region of positive Lyapunov exponents reaches from the order q = 0.0001 to 0.3.",
    criterion="Among orders up to 0.35, the least and the greatest q with chaos are within 0.05 of the paper's limits.",
    control=Case("Only flux couplings of 0.45 and above", lowest=0.45),
    note=f"{_BOX} The claim holds only under the alternative repair B, which we fitted to this number. Its chaos "
    "reaches 0.35, the highest order that the test considers.",
    figure="fig03",
    **NODE,
)
def first_region_in_q(setup: Setup, lowest: float = 0) -> Finding:
    return _extent(setup, "q", 0.3, lowest <= K)


@PAPER.claim(
    "MR7",
    "§3.1, paragraph 1; Fig. 3",
    "There is a second region of positive Lyapunov exponents, for orders q from 0.4 to 1 and flux couplings k from "
    "0.2 to 1.",
    criterion="At least a tenth of that box is bounded, with an exponent above 0.02.",
    control=Case("Only orders up to 0.55", highest=0.55),
    note=f"{_BOX} With our repair, which drops the term φ from the flux equation, the orbits diverge in most of the "
    "box. Two alternative repairs each have an island of chaos there: a large one with A (ours, with the sign of k "
    "reversed), and a smaller one with B (the order 1 − q, and a flux that leaks).",
    figure="fig03",
    **NODE,
)
def second_region(setup: Setup, highest: float = 1) -> Finding:
    exponent = run.survey(setup, "exponent")[run.inside("second", Q, K) & (highest >= Q)]
    shares = [np.mean(exponent > CHAOS), np.mean(exponent <= CHAOS), np.mean(np.isnan(exponent))]
    return Finding(shares[0] >= 0.1, {"chaotic, regular and diverging shares": with_allowance(shares, plus=0.02)})


@PAPER.claim(
    "MR29",
    "§3.2.2, paragraph 3; Fig. 5",
    "Over the plane of the order q and the flux coupling k, the permutation entropy and the sample entropy agree "
    "with each other, and large values mark the chaos.",
    criterion="Over the grid points with a bounded orbit, the correlation of the two entropies is above 0.5, and the "
    "median of each is higher in chaos.",
    rests_on=ENTROPY,
    control=Case("The sample entropies shuffled among the grid points", shuffled=True),
    figure="fig05",
)
def entropies_agree(setup: Setup, shuffled: bool = False) -> Finding:
    exponent = run.survey(setup, "exponent")
    bounded = ~np.isnan(exponent)
    permutation, sample = (run.survey(setup, name)[bounded] for name in ("permutation", "sample"))
    if shuffled:
        sample = np.random.default_rng(0).permutation(sample)
    by_regime = np.array([medians(each, exponent[bounded]) for each in (permutation, sample)])
    both_regimes = not np.isnan(by_regime).any()
    correlation = np.corrcoef(permutation, sample)[0, 1] if both_regimes else np.nan
    return Finding(
        correlation > 0.5 and np.all(by_regime[:, 0] > by_regime[:, 1]),
        {
            "correlation": with_allowance(correlation, plus=0.04),
            "permutation and sample entropy, in chaos and otherwise": with_allowance(by_regime, plus=0.05),
        },
    )


def _complex_but_regular(setup: Setup) -> np.ndarray:
    """The entropy of a cycle of p points is ln p over ln m!; the threshold lies halfway from 2 points to 4."""
    threshold = 1.5 * math.log(2) / math.log(math.factorial(setup.embedding))
    return (run.survey(setup, "exponent") <= CHAOS) & (run.survey(setup, "permutation") > threshold)


@PAPER.claim(
    "MR9",
    "§3.2.2, paragraph 3; Conclusions, paragraph 1; Fig. 5a",
    "Some regions have a negative Lyapunov exponent, yet an intermediate permutation entropy.",
    criterion="Over 5% of the grid points with a bounded orbit have a Lyapunov exponent of at most 0.02, and a "
    "permutation entropy above the midpoint between those of cycles of period 2 and period 4.",
    rests_on=ENTROPY,
    control=Case("Only orders of 0.15 and above", lowest=0.15),
    note="In a fractional map, a perturbation of a stable orbit dies out more slowly than any exponential. So the "
    "orbit's Lyapunov exponent is about zero, and we count that as negative. This is a weak test: nearly all of "
    "these orbits are ordinary cycles, most of period 4, and any wide period-doubling cascade has such cycles.",
    figure="fig05",
)
def intermediate_entropy(setup: Setup, lowest: float = 0) -> Finding:
    bounded = ~np.isnan(run.survey(setup, "exponent")) & (lowest <= Q)
    share = np.sum(_complex_but_regular(setup) & bounded) / max(bounded.sum(), 1)
    return Finding(share > 0.05, {"share": with_allowance(share, plus=0.01)})


@PAPER.claim(
    "MR37",
    "§3.2.2, paragraph 3; Conclusions, paragraph 1; Fig. 5b",
    "Some regions have a negative Lyapunov exponent, yet an intermediate sample entropy.",
    criterion="Over 5% of the grid points with a bounded orbit have a Lyapunov exponent of at most 0.02, and a "
    "sample entropy above 0.05.",
    rests_on=ENTROPY,
    control=Case(
        "A sample entropy with templates of 16 values, long enough to tell the points of a cycle apart", template=16
    ),
    note="A cycle has a sample entropy of 0, unless the template (the run of successive values that is compared) is "
    "too short to tell its points apart. As in MR9, we count a Lyapunov exponent of about zero as negative.",
    figure="fig05",
)
def intermediate_sample_entropy(setup: Setup) -> Finding:
    exponent = run.survey(setup, "exponent")
    bounded = ~np.isnan(exponent)
    middling = bounded & (exponent <= CHAOS) & (run.survey(setup, "sample") > 0.05)
    share = middling.sum() / max(bounded.sum(), 1)
    return Finding(share > 0.05, {"share": with_allowance(share, 0.1, 0.004)})


@PAPER.claim(
    "MR10",
    "§3.2.2, paragraph 3; Conclusions, paragraph 1; Fig. 5",
    "The regions with a negative Lyapunov exponent and an intermediate entropy contain strange nonchaotic attractors.",
    criterion="At least a tenth of their points have no period up to 32.",
    rests_on=ENTROPY,
    note="The paper's section 3.2.2 offers this as a possibility, and its conclusions call it confirmed. With our "
    "repair (dropping the term φ from the flux equation) and with both alternative repairs, nearly all orbits in these "
    "regions are ordinary cycles. Any cycle with a period above 2 has such an entropy, and so has a slow approach to a "
    "shorter cycle. The equations that the authors ran may differ from ours.",
    figure="fig05",
)
def strange_nonchaotic(setup: Setup) -> Finding:
    periods = run.survey(setup, "period")[_complex_but_regular(setup)]
    periodic, aperiodic = np.sum(periods > 0), np.sum(periods == 0)
    return Finding(
        aperiodic >= 0.1 * max(len(periods), 1),
        {"points with a period, and with none": with_allowance([periodic, aperiodic], 0.04, 6)},
    )


def is_bursting(spikes: np.ndarray) -> bool:
    """Whether the intervals fall into short and long ones, with groups of spikes between the long ones."""
    intervals = np.diff(spikes)
    lengths = np.unique(intervals)
    for pause in lengths[1:][lengths[1:] >= _PAUSE * lengths[:-1]]:
        sizes = np.diff(np.flatnonzero(intervals >= pause))
        if len(sizes) >= _BURSTS and np.median(sizes) >= 2:
            return True
    return False


def _firing(setup: Setup, lowest: float) -> tuple[int, int, Finding]:
    """The numbers of grid points that fire and that burst, and a finding that only shows them."""
    orbits = [w for w in run.survey(setup, "w")[lowest <= Q] if w is not None]
    trains = [run.spike_times(w, setup.threshold) for w in orbits]
    firing = [spikes for spikes in trains if len(spikes) >= _SPIKES]
    bursting = sum(map(is_bursting, firing))
    counts = {"grid points that fire, and that burst": with_allowance([len(firing), bursting], 0.04, 4)}
    return len(firing), bursting, Finding(None, counts)


_FIRING = {
    "rests_on": f"{REPAIRED} runs spike",
    "control": Case("Only orders of 0.4 and above", lowest=0.4),
    "figure": "extra_series",
}


@PAPER.claim(
    "MR28a",
    "§1, paragraph 4",
    "The map shows spiking.",
    criterion="At 5 or more points of the grid of q and k, the second half of the run has at least 20 spikes.",
    note="The paper shows no time series. In ours a spike lasts a single step, and is barely higher than the "
    "oscillations around it.",
    **_FIRING,
)
def spiking(setup: Setup, lowest: float = 0) -> Finding:
    firing, _, shown = _firing(setup, lowest)
    return shown._replace(agrees=firing >= 5)


@PAPER.claim(
    "MR28b",
    "§1, paragraph 4",
    "The map shows bursting.",
    criterion="At some point of the grid of q and k there are at least 5 bursts. Bursts are groups of spikes, with a "
    "median of 2 or more spikes, separated by pauses at least 3 times as long as any interval within a group.",
    note="The paper states this as a belief and names no parameters, so we searched the orders and flux couplings of "
    "its Fig. 3. Chaotic orbits have occasional long interspike intervals, but all intermediate lengths occur too, "
    "so the spikes do not fall into bursts.",
    **_FIRING,
)
def bursting(setup: Setup, lowest: float = 0) -> Finding:
    _, count, shown = _firing(setup, lowest)
    return shown._replace(agrees=count > 0)


@PAPER.claim(
    "MR35",
    "Conclusions, paragraph 2",
    "The map has nearly all the kinds of dynamics that real neurons have.",
    missing="which kinds of dynamics are meant. For spiking and bursting, see MR28.",
    figure="extra_series",
)
def like_real_neurons(setup: Setup) -> Finding:
    return Finding(None, {})
