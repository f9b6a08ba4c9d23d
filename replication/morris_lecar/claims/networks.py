"""Networks of two populations: Fig. 5."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, with_allowance
from ...measures import increasing, last
from .. import experiments as run
from ..reading import PAPER, Setup
from ..traces import PROMINENCE, SMALL, SPIKE, cycles, mean

RESTING = 1  # mV: a node that swings less is at rest
FIRING = 30  # mV: one that swings more fires
BURSTING = 1.5  # peaks per cycle
UNEVEN = 0.05  # the intervals' coefficient of variation
PAUSE = 1.5  # the least ratio of a pause between bursts to the intervals within them
APART = 0.5  # phase coherence: halfway from evenly spread phases to equal ones
# Of the synchrony χ. A high χ shows synchrony, but narrow spikes give a low one even when they are nearly in step.
CLUSTERED = 0.8
UNISON = 0.95
# ms. In Set I the voltage falls into the trough between the spikes of a burst, which come about 80 ms apart.
BURST_GAP = {"I": 300, "II": 0}

_WHERE = "Dynamics of the network with two subpopulations"
NETWORK: dict[str, Any] = {
    "rests_on": "E3 start network",
    "converged": Case("A more accurate method (predictor-corrector) at a time step of 0.05", converge=True),
    "figure": "fig05",
}
NODE_NAMES = "The α nodes are the neurons that fire when uncoupled, and the β nodes are those that rest."
_CHI = "χ is the synchrony index, which is largest when all voltages are identical."
_COHERENCE = (
    "A node's phase grows evenly from one spike to the next. The phase coherence is the length of the mean of "
    "exp(i·phase) over the α nodes, averaged over the second half of the time in which most of them fire."
)
AS_PRINTED = NETWORK | {"rests_on": "start network", "figure": "extra_printed_coupling"}


class Population(NamedTuple):
    """The firing of some nodes in the second half of a run."""

    swing: float  # mV, of the median node
    cycle: float  # ms, on average
    peaks: float  # per cycle, on average
    variation: float  # of the lengths of the median node's cycles: their standard deviation over their mean
    synchrony: float


def _late(solution: Any) -> tuple[np.ndarray, np.ndarray]:
    kept = solution.t >= solution.t[-1] / 2
    return solution.t[kept], solution.y[0][:, kept]


def _population(t: np.ndarray, traces: np.ndarray, gap: float) -> Population:
    found = [cycles(t, u, gap=gap) for u in traces]
    variations = [each.lengths.std() / each.lengths.mean() for each in found if len(each.lengths) > 1]
    return Population(
        swing=np.median(np.ptp(traces, axis=1)),
        cycle=mean(np.concatenate([each.lengths for each in found])),
        peaks=mean(np.concatenate([each.counts for each in found])),
        variation=np.median(variations) if variations else np.nan,
        synchrony=fn.synchrony(traces) if len(traces) > 1 else 1.0,
    )


def populations(solution: Any, gap: float = 0) -> tuple[Population, Population]:
    """The nodes of order α and those of order β, in a network or in the reduced model."""
    t, traces = _late(solution)
    alpha, beta = run.POPULATIONS if len(traces) == run.NODES else (np.s_[:1], np.s_[1:])
    return _population(t, traces[alpha], gap), _population(t, traces[beta], gap)


def _shortening(solution: Any) -> float:
    """The share of the β nodes' cycles that are shorter than the one before. Even or adapting bursts have none."""
    lengths = [cycles(solution.t, u).lengths for u in solution.y[0][run.POPULATIONS[1]]]
    return mean(np.concatenate([each[1:] < (1 - UNEVEN) * each[:-1] for each in lengths]))


def synchrony(solution: Any) -> float:
    return fn.synchrony(_late(solution)[1])


def _phase(t: np.ndarray, u: np.ndarray) -> np.ndarray:
    """It gains 2π from each spike to the next, and is NaN before the first and after the last."""
    times = fn.spike_times(t, u, SPIKE)
    if len(times) < 2:
        return np.full(len(t), np.nan)
    return np.interp(t, times, 2 * np.pi * np.arange(len(times)), left=np.nan, right=np.nan)


def coherence(solution: Any) -> float:
    """Of the α nodes' phases: 1 if they are equal, and near 0 if they are spread over the cycle."""
    phases = np.array([_phase(solution.t, u) for u in solution.y[0][run.POPULATIONS[0]]])
    firing = np.flatnonzero(np.isfinite(phases).mean(axis=0) > 0.5)
    late = firing[len(firing) // 2 :]
    return mean(np.abs(np.nanmean(np.exp(1j * phases[:, late]), axis=0)))


def _grouping(solution: Any) -> float:
    """The greatest ratio of two neighbours among the sorted late intervals, in the median α node.

    Bursts have short intervals and long ones, with none between. Tonic spikes, even irregular ones, give nearly 1.
    """
    t, traces = _late(solution)
    intervals = [np.sort(cycles(t, u).lengths) for u in traces[run.POPULATIONS[0]]]
    ratios = [np.max(each[1:] / each[:-1]) for each in intervals if len(each) > 1]
    return np.median(ratios) if ratios else np.nan


def two_clusters(alpha: Population, beta: Population) -> bool:
    """Each population fires in step, and the two have different amplitudes."""
    in_step = alpha.synchrony > CLUSTERED and beta.synchrony > CLUSTERED
    return in_step and beta.swing > FIRING and alpha.swing - beta.swing > SMALL


def mean_spikes(solution: Any) -> np.ndarray:
    """The spike times of the mean voltage."""
    return fn.spike_times(solution.t, solution.y[0].mean(axis=0), SPIKE)


@PAPER.claim(
    "ML19",
    f"{_WHERE}, paragraph 2; Fig. 5b-d, f-h",
    "In the network with parameter Set I (current 40), at the coupling 0.01, the formerly resting neurons burst "
    "irregularly and the others spike irregularly and out of synchrony. At 0.08 all neurons burst, in two clusters "
    "with the same phase and different amplitudes. At 1 they spike tonically, almost in synchrony.",
    criterion="At the coupling 0.01, in the second half of the run, the β nodes swing over 30 mV with over 1.5 peaks "
    "per cycle. The α nodes have fewer than 1.5, a phase coherence under 0.5 (see ML39), and intervals that vary by "
    "over 5%. Over that whole run, more than a tenth of the β nodes' cycles are 5% shorter than the one before. At "
    "0.08 both populations have over 1.5 peaks per cycle, χ is over 0.8 within each population and over 0.7 overall, "
    "and their swings differ by over 5 mV. At 1 both have under 1.5 peaks per cycle, and χ is over 0.95. At 0.08 and "
    f"1, spikes within 300 ms of each other belong to one cycle. {NODE_NAMES} {_CHI}",
    control=Case("The coupling 0.01 in place of 0.08", strengths=(0.01, 0.01, 1)),
    note="We use a coupling 20 times the printed one (repair E3). From some initial conditions the neurons of the "
    "lower order β delay the firing of the whole network; see ML17. For the weakest coupling, 0.0001, see ML35 and "
    "ML39.",
    **NETWORK,
)
def network_1(setup: Setup, strengths: Sequence[float] = run.COUPLINGS["I"][1:]) -> Finding:
    weak, middle, strong = run.networks(setup, "I", strengths)
    alpha, beta = populations(weak)
    shortening = _shortening(weak)
    in_phase = coherence(weak)
    irregular = alpha.variation > UNEVEN and shortening > 0.1
    woken = beta.swing > FIRING and beta.peaks > BURSTING > alpha.peaks and in_phase < APART

    clusters = populations(middle, BURST_GAP["I"])
    chi = [synchrony(middle), synchrony(strong)]
    clustered = two_clusters(*clusters) and all(each.peaks > BURSTING for each in clusters) and chi[0] > 0.7

    scatter = 0 if clustered else 0.2  # without clusters the firing can be chaotic, so rounding moves χ further

    together = populations(strong, BURST_GAP["I"])
    unison = all(each.peaks < BURSTING for each in together) and chi[1] > UNISON
    return Finding(
        irregular and woken and clustered and unison,
        {
            "swing of the β nodes at 0.01, and of α and β nodes at 0.08 (mV)": with_allowance(
                [each.swing for each in (beta, *clusters)], 0.05
            ),
            "peaks per cycle of α and β nodes at each coupling": with_allowance(
                [[each.peaks for each in pair] for pair in ((alpha, beta), clusters, together)], 0.2
            ),
            "variation of the α nodes' intervals at 0.01": with_allowance(alpha.variation, 0.2),
            "share of the β nodes' cycles that shorten": with_allowance(shortening, 0.2),
            "phase coherence of the α nodes at 0.01": with_allowance(in_phase, 0.3),
            "χ of α and β nodes at 0.08": with_allowance([each.synchrony for each in clusters], plus=0.08 + scatter),
            "χ of all nodes at 0.08 and 1": with_allowance(chi, plus=0.03 + scatter),
        },
    )


@PAPER.claim(
    "ML20",
    f"{_WHERE}, paragraph 3; Conclusions, paragraph 1; Fig. 5k, l, o, p",
    "In the network with parameter Set II (current 45), both populations burst at the coupling 0.08, in two clusters. "
    "At the coupling 1 they spike periodically and in synchrony.",
    criterion="In the second half, the β nodes swing over 30 mV. At 0.08 they have over 1.5 peaks per cycle, and the "
    "spikes of the median α node come in groups: its long intervals are all over 1.5 times its short ones. χ is over "
    "0.8 within each population, and their swings differ by over 5 mV. At 1 the β nodes have under 1.5 peaks per "
    f"cycle, the intervals of the α nodes vary by under 5%, and χ is over 0.95. {NODE_NAMES} {_CHI}",
    control=Case("The couplings 0.08 and 1 exchanged", strengths=(1, 0.08)),
    note="We use a coupling 20 times the printed one (repair E3). For the coupling 0.05, see ML40, and for 0.0001, "
    "see ML35.",
    **NETWORK,
)
def network_2(setup: Setup, strengths: Sequence[float] = run.COUPLINGS["II"][2:]) -> Finding:
    middle, strong = run.networks(setup, "II", strengths)
    alpha, beta = populations(middle)
    grouping = _grouping(middle)
    bursting = beta.peaks > BURSTING and grouping > PAUSE

    strong_alpha, strong_beta = populations(strong)
    chi = synchrony(strong)
    periodic = strong_beta.swing > FIRING and strong_beta.peaks < BURSTING and strong_alpha.variation < UNEVEN
    return Finding(
        bursting and two_clusters(alpha, beta) and periodic and chi > UNISON,
        {
            "swing of the β nodes (mV)": with_allowance([beta.swing, strong_beta.swing], 0.05),
            "their peaks per cycle": with_allowance([beta.peaks, strong_beta.peaks], 0.15),
            "variation of the α nodes' intervals": with_allowance([alpha.variation, strong_alpha.variation], plus=0.06),
            "their long over their short intervals at the first coupling": with_allowance(grouping, 0.1),
            "swing of the α nodes there (mV)": with_allowance(alpha.swing, 0.05),
            "χ of α and β nodes there": with_allowance([alpha.synchrony, beta.synchrony], plus=0.05),
            "χ at the second": with_allowance(chi, plus=0.02),
        },
    )


@PAPER.claim(
    "ML40",
    f"{_WHERE}, paragraph 3; Fig. 5j, n",
    "In the network with parameter Set II (current 45), both populations burst at the coupling 0.05.",
    criterion="In the second half, the β nodes swing over 30 mV with over 1.5 peaks per cycle, and the spikes of the "
    f"median α node come in groups: its long intervals are all over 1.5 times its short ones. {NODE_NAMES}",
    control=Case("The coupling 1 in place of 0.05", strength=1),
    note="We use a coupling 20 times the printed one (repair E3). At our main setting the formerly resting neurons (β "
    "nodes) burst. The others (α nodes) fire two or three spikes during each of those burst cycles, but irregularly, "
    "with no pauses that separate the spikes into groups. In some other settings they fire clear doublets.",
    **NETWORK,
)
def network_2_weaker(setup: Setup, strength: float = 0.05) -> Finding:
    solution = run.network(setup, "II", strength)
    alpha, beta = populations(solution)
    grouping = _grouping(solution)
    return Finding(
        beta.swing > FIRING and beta.peaks > BURSTING and grouping > PAUSE,
        {
            "swing of the β nodes (mV)": with_allowance(beta.swing, 0.05),
            "their peaks per cycle": with_allowance(beta.peaks, 0.15),
            "spikes of an α node in such a cycle": with_allowance(beta.cycle / alpha.cycle, 0.15),
            "its long over its short intervals": with_allowance(grouping, 0.1),
        },
    )


def _while_firing(solution: Any) -> tuple[float, np.ndarray, float]:
    """χ from the second spike of the mean voltage to its last, its intervals, and the small peaks in the last one."""
    times = mean_spikes(solution)
    if len(times) < 3:
        return np.nan, np.zeros(0), np.nan
    firing = (solution.t >= times[1]) & (solution.t <= times[-1])
    small_peaks = fn.mixed_modes(solution.y[0].mean(axis=0), SPIKE, PROMINENCE)
    return fn.synchrony(solution.y[0][:, firing]), np.diff(times), last(small_peaks)


@PAPER.claim(
    "ML21a",
    f"{_WHERE}, paragraph 3; Conclusions, paragraph 1; Fig. 5s, t, w, x",
    "In the network with parameter Set III (class II neuron, current 100), at the couplings 0.5 and 1, all neurons "
    "show spike-frequency adaptation, and burst with the same phases and amplitudes.",
    criterion="From the second spike of the mean voltage to its last, χ is over 0.95. Each interval is longer than "
    f"the one before, and the last holds small oscillations, as in a mixed-mode burst. {_CHI}",
    control=Case("The coupling 0.01 in place of 0.5", strengths=(0.01, 1)),
    note="We use a coupling 20 times the printed one (repair E3). The network fires only one burst: a few spikes at "
    "growing intervals, and then silence.",
    **NETWORK,
)
def network_3(setup: Setup, strengths: Sequence[float] = run.COUPLINGS["III"][2:]) -> Finding:
    chi, intervals, small_peaks = zip(*map(_while_firing, run.networks(setup, "III", strengths)))
    return Finding(
        np.min(chi) > UNISON and all(map(increasing, intervals)) and np.min(small_peaks) > 0,
        {
            "χ while firing": with_allowance(chi, plus=0.02),
            "intervals at the first coupling (ms)": with_allowance(intervals[0], 0.05),
            "intervals at the second (ms)": with_allowance(intervals[1], 0.05),
            "small peaks in the last": with_allowance(small_peaks, 0.15),
        },
    )


@PAPER.claim(
    "ML21b",
    f"{_WHERE}, paragraph 3; Fig. 5q, r, u, v",
    "The network with parameter Set III (class II neuron, current 100) is unsynchronised at the couplings 0.0001 and "
    "0.01.",
    criterion="The phase coherence is under 0.5 at both (see ML39). The firing need not last to the end of the run.",
    control=Case("The couplings 0.5 and 1 in place of 0.0001 and 0.01", strengths=(0.5, 1)),
    note="This claim is no evidence for our repair E3, a coupling 20 times the printed one. With the repair, the "
    "neurons fall silent within about 2 s at the coupling 0.01, and in the other settings they stay synchronised or "
    "silent. With the printed coupling they keep firing. The claim then fails only narrowly at our main setting, and "
    "holds in several other settings and in the more accurate (converged) run.",
    **NETWORK,
)
def network_3_weak(setup: Setup, strengths: Sequence[float] = run.COUPLINGS["III"][:2]) -> Finding:
    in_phase = [coherence(each) for each in run.networks(setup, "III", strengths)]
    as_printed = [coherence(each) for each in run.networks(run.as_printed(setup), "III", run.COUPLINGS["III"][:2])]
    return Finding(
        np.max(in_phase) < APART,
        {
            "phase coherence": with_allowance(in_phase, plus=0.05),
            "the same with the printed coupling": with_allowance(as_printed, plus=0.05),
        },
    )


@PAPER.claim(
    "ML35",
    f"{_WHERE}, paragraphs 2 and 3; Fig. 5a, i, m",
    "In the networks with parameter Sets I and II (currents 40 and 45), at the coupling 0.0001, one population still "
    "spikes tonically and the other rests.",
    criterion="With the printed coupling, in the second half, the α nodes swing over 30 mV with under 1.5 peaks per "
    f"cycle, and the β nodes swing under 1 mV. {NODE_NAMES}",
    control=Case("The coupling 1.6 in place of 0.0001", strength=1.6),
    note="For whether the spiking neurons are synchronised, see ML39.",
    **AS_PRINTED,
)
def uncoupled(setup: Setup, strength: float = 0.0001) -> Finding:
    pairs = [populations(run.network(run.as_printed(setup), name, strength)) for name in ("I", "II")]
    return Finding(
        all(alpha.swing > FIRING and alpha.peaks < BURSTING and beta.swing < RESTING for alpha, beta in pairs),
        {
            "swing of α and β nodes in each set (mV)": with_allowance(
                [[each.swing for each in pair] for pair in pairs], 0.05
            ),
            "peaks per cycle of the α nodes": with_allowance([alpha.peaks for alpha, _ in pairs], 0.05),
        },
    )


@PAPER.claim(
    "ML39",
    f"{_WHERE}, paragraph 2; Fig. 5e",
    "In the network with parameter Set I (current 40), the spiking neurons are unsynchronised at the coupling 0.0001.",
    criterion=f"The phase coherence is under 0.5. {_COHERENCE} {NODE_NAMES}",
    control=Case("The coupling 1 in place of 0.0001", strength=1),
    note="We use a coupling 20 times the printed one (repair E3). With the printed coupling the neurons still fire "
    "nearly together, although the synchrony index χ is low because their spikes are narrow. We did not use this "
    "claim to choose the repair, so it is some further evidence for a stronger coupling. However, neurons that began "
    "at scattered phases would be unsynchronised with the printed coupling too.",
    **NETWORK,
)
def out_of_step(setup: Setup, strength: float = 0.0001) -> Finding:
    in_phase = coherence(run.network(setup, "I", strength))
    return Finding(in_phase < APART, {"phase coherence": with_allowance(in_phase, 0.1)})


@PAPER.claim(
    "ML37",
    "Abstract",
    "The effect of the order depends on the coupling: a growing coupling can make resting neurons fire, then create "
    "synchronised clusters, and finally make the network fire in unison.",
    criterion="With the printed equations in Set II, in the second half: the β nodes swing under 1 mV at g_e = 0.0001 "
    "and over 30 at 1. At 1.6, χ is over 0.8 within each population, and their swings differ by over 5 mV. At 20, χ "
    f"is over 0.95 and the β nodes fire. {NODE_NAMES} {_CHI}",
    control=Case("The four coupling strengths of Fig. 5, in the printed equations", strengths=run.COUPLINGS["II"]),
    note="Our repair E3 only multiplies the coupling strength g_e by 20, so the printed equations give the same "
    "sequence at larger g_e. The repair is needed only to get it at the values of g_e in Fig. 5.",
    **NETWORK | {"rests_on": "start network couplings"},
)
def sequence(setup: Setup, strengths: Sequence[float] = (0.0001, 1, 1.6, 20)) -> Finding:
    solutions = run.networks(run.as_printed(setup), "II", strengths)
    pairs = [populations(each) for each in solutions]
    swings = [beta.swing for _, beta in pairs]
    chi = synchrony(solutions[3])
    return Finding(
        swings[0] < RESTING and min(swings[1:]) > FIRING and two_clusters(*pairs[2]) and chi > UNISON,
        {
            "swing of the β nodes (mV)": with_allowance(swings, 0.05),
            "χ of α and β nodes at the third coupling": with_allowance(
                [each.synchrony for each in pairs[2]], plus=0.05
            ),
            "χ at the last": with_allowance(chi, plus=0.08),
        },
    )
