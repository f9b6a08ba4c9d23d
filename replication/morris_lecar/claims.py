"""The paper's claims, and the measures that stand for its words."""

from typing import Any

import numpy as np

import fracneuro as fn

from ..claims import Finding, rough
from ..measures import increasing, last, peaks
from . import experiments as run
from .reading import PAPER, Setup

SPIKE = 20  # mV; the later spikes of a burst stay below it
TROUGH = -20  # mV; every cycle, also of a coupled node, falls below it
PROMINENCE = 0.5  # mV, of a peak that counts


def _firing(setup: Setup, name: str) -> tuple[list[float], list[float], float]:
    """The last cycle's length and peaks at each firing order of Fig. 3, and the late swing at the lowest order."""
    *firing, lowest = (run.planar(setup, name, order) for order in run.PLANAR_ORDERS[name])
    intervals = [last(np.diff(fn.spike_times(each.t, each.y[0], SPIKE))) for each in firing]
    counts = [last(fn.mixed_modes(each.y[0], SPIKE, PROMINENCE)) + 1 for each in firing]
    return intervals, counts, np.ptp(lowest.y[0, lowest.t > 0.75 * lowest.t[-1]])


def _cycles(solution: Any, trough: float) -> tuple[np.ndarray, float]:
    """Of a 3D run: the lengths of its cycles, each from one rise through `trough` to the next, and their mean peaks."""
    onsets = fn.spike_times(solution.t, solution.y[0], trough)
    counts = np.histogram(solution.t[peaks(solution.y[0], 0.002)], onsets)[0] if len(onsets) > 1 else [np.nan]
    return np.diff(onsets), float(np.mean(counts))


def _late(solution: Any) -> np.ndarray:
    return solution.y[0][:, solution.t >= solution.t[-1] / 2]


def _swings(traces: np.ndarray) -> list[float]:
    return [float(np.median(np.ptp(traces[nodes], axis=1))) for nodes in run.POPULATIONS]


def _cycle_counts(traces: np.ndarray) -> np.ndarray:
    return np.array([len(fn.spike_times(np.arange(len(u)), u, TROUGH)) for u in traces])


def _peaks_per_cycle(traces: np.ndarray) -> float:
    return sum(len(peaks(u, PROMINENCE)) for u in traces) / max(_cycle_counts(traces).sum(), 1)


@PAPER.claim("ML1", "Fig. 1a", "The saddle-node lies at the current I =", printed="39.96", figure="fig01")
def saddle_node(setup: Setup) -> float:
    return max(fold.value for fold in run.branch(1).folds)


@PAPER.claim("ML2", "Fig. 1a", "The Hopf point lies at the current I =", printed="97.65", figure="fig01")
def hopf(setup: Setup) -> float:
    return run.branch(1).hopfs[-1].value


@PAPER.claim("ML3", "Fig. 2", "2D Set II has its equilibrium at (u, v) =", printed="5.08955 0.311245", figure="fig02")
def equilibrium(setup: Setup) -> np.ndarray:
    return fn.equilibria(run.PLANAR["II"])[-1].y


@PAPER.claim("ML4", "Fig. 2", "2D Set II has the critical order α* =", printed="0.787825", figure="fig02")
def critical_order_2(setup: Setup) -> float:
    return fn.equilibria(run.PLANAR["II"])[-1].critical_order


@PAPER.claim("ML5", "2D analysis", "2D Set I has the critical order α* =", printed="0.757245", figure="fig03")
def critical_order_1(setup: Setup) -> float:
    return fn.equilibria(run.PLANAR["I"])[-1].critical_order


@PAPER.claim(
    "ML6",
    "2D analysis",
    "2D Set III has the critical order α* =",
    printed="0.834537",
    rests_on="E4",
    note="One digit differs: probably a misprint. By the true value, Fig. 3's orders 0.85 and 0.84 are stable.",
    figure="fig03",
)
def critical_order_3(setup: Setup) -> float:
    return fn.equilibria(run.PLANAR["III"])[-1].critical_order


@PAPER.claim("ML7", "3D analysis", "3D Set III has the critical order α* =", printed="0.62477", figure="fig04")
def critical_order_slow_fast(setup: Setup) -> float:
    return fn.equilibria(run.SLOW_FAST["III"])[-1].critical_order


@PAPER.claim(
    "ML8",
    "3D analysis",
    "In 3D Sets I and II the equilibrium is a saddle of index two at every order.",
    criterion="One equilibrium, with real eigenvalues of which one is negative and two are positive.",
    figure="fig04",
)
def saddles(setup: Setup) -> Finding:
    spectra = {
        name: np.ravel([each.eigenvalues for each in fn.equilibria(run.SLOW_FAST[name])]) for name in ("I", "II")
    }
    agrees = all(list(np.sign(each)) == [-1, 1, 1] for each in spectra.values())
    return Finding(agrees, {f"eigenvalues of Set {name}": each.real for name, each in spectra.items()})


@PAPER.claim(
    "ML9",
    "2D analysis",
    "There are three branches of equilibria, and the middle one is a saddle at every order.",
    criterion="Two folds, and a negative determinant at every point between them.",
    figure="fig01",
)
def middle_branch(setup: Setup) -> Finding:
    curve = run.branch(1)
    ends = [fold.y[0] for fold in curve.folds]
    determinants = curve.eigenvalues.prod(axis=0).real[(curve.y[0] > min(ends)) & (curve.y[0] < max(ends))]
    return Finding(
        len(ends) == 2 and np.all(determinants < 0),
        {
            "currents at the folds": [fold.value for fold in curve.folds],
            "saddle points": f"{np.mean(determinants < 0):.0%}",
        },
    )


@PAPER.claim(
    "ML10",
    "Fig. 1a",
    "An unstable limit cycle is born at the Hopf point.",
    criterion="In reversed time a cycle attracts, and its squared width, extrapolated from I = 98.5 to 100, vanishes "
    "within 0.25 (our grid) of the Hopf current.",
    varies="step",
    figure="fig01",
)
def unstable_cycle(setup: Setup) -> Finding:
    current, low, high = run.unstable_cycles(setup)
    near = (current >= 98.5) & (current <= 100)
    birth = np.polyfit((high - low)[near] ** 2, current[near], 1)[1]
    return Finding(
        abs(birth - hopf(setup)) < 0.25,
        {
            "current at birth": birth,
            "least and greatest u at I = 100 (mV)": [low[near][-1], high[near][-1]],
            "last current with a cycle": current[-1],
        },
    )


@PAPER.claim(
    "ML11",
    "Fig. 1b",
    "A lower order stabilises the system.",
    criterion="The upper branch becomes stable at a lower current for each lower order.",
    figure="fig01",
)
def lower_order_stabilises(setup: Setup) -> Finding:
    currents = [run.branch(order).hopfs[-1].value for order in (1, 0.85, 0.75)]
    return Finding(increasing(currents[::-1]), {"Hopf current at α = 1, 0.85, 0.75": currents})


@PAPER.claim(
    "ML12",
    "Fig. 3a-e",
    "As α falls, 2D Set I goes from tonic spikes through slower ones, bursts and slower bursts to rest.",
    criterion="The last cycle grows with each order, and has one peak at α = 1 and 0.85 and more at 0.83 and 0.8. "
    "At 0.75 the last quarter swings less than 0.5 mV.",
    rests_on="start-I",
    varies="step start",
    figure="fig03",
)
def planar_1(setup: Setup) -> Finding:
    intervals, counts, swing = _firing(setup, "I")
    agrees = increasing(intervals) and counts[:2] == [1, 1] and min(counts[2:]) > 1 and swing < PROMINENCE
    return Finding(
        agrees, {"last cycle (ms)": rough(intervals, 0.02), "its peaks": counts, "swing at 0.75 (mV)": swing}
    )


@PAPER.claim(
    "ML13",
    "Figs 2, 3f-j",
    "As α falls, 2D Set II goes from fast spikes through ever longer bursts to rest.",
    criterion="The last cycle has one peak at α = 1, and grows in length and in peaks with each order. "
    "At 0.75 the last quarter swings less than 0.5 mV.",
    rests_on="start",
    varies="step start",
    figure="fig03",
)
def planar_2(setup: Setup) -> Finding:
    intervals, counts, swing = _firing(setup, "II")
    return Finding(
        increasing(intervals) and counts[0] == 1 and increasing(counts) and swing < PROMINENCE,
        {"last cycle (ms)": rough(intervals, 0.05), "its peaks": rough(counts, 0.1), "swing at 0.75 (mV)": swing},
    )


@PAPER.claim(
    "ML14a",
    "Fig. 3k-m, o",
    "2D Set III spikes fast at α = 1, shows mixed modes at 0.86 and 0.85, and rests at 0.81.",
    criterion="In the second half, spikes have no small peaks between them at α = 1, and some at 0.86 and 0.85. "
    "At 0.81 the last quarter swings less than 0.5 mV.",
    rests_on="start",
    note="At 0.85 the equilibrium is already stable (ML6), yet the mixed modes go on beside it.",
    varies="step start",
    figure="fig03",
)
def planar_3(setup: Setup) -> Finding:
    halves = [np.array_split(run.planar(setup, "III", order).y[0], 2)[1] for order in (1, 0.86, 0.85)]
    small = [fn.mixed_modes(u, SPIKE, PROMINENCE) for u in halves]
    means, swing = [each.mean() if len(each) else np.nan for each in small], _firing(setup, "III")[2]
    return Finding(
        means[0] == 0 and means[1] > 0 and means[2] > 0 and swing < PROMINENCE,
        {"small peaks between spikes": rough(means, 0.5), "swing at 0.81 (mV)": swing},
    )


@PAPER.claim(
    "ML14b",
    "Fig. 3n",
    "At α = 0.84, 2D Set III shows mixed modes at a lower frequency.",
    criterion="The last interval holds small peaks, and is longer than the last one at 0.85.",
    rests_on="start",
    note="Only as a transient: the spikes stop, and the neuron settles at its stable equilibrium.",
    varies="step start",
    figure="fig03",
)
def planar_3_transient(setup: Setup) -> Finding:
    (*_, faster, slower), counts, _ = _firing(setup, "III")
    trace = run.planar(setup, "III", 0.84)
    return Finding(
        slower > faster and counts[-1] > 1,
        {
            "last interval at 0.85 and 0.84 (ms)": rough([faster, slower], 0.3),
            "last spike of the 8000 ms (ms)": rough(last(fn.spike_times(trace.t, trace.y[0], SPIKE)), 0.05),
        },
    )


@PAPER.claim(
    "ML15a",
    "Fig. 4a-d",
    "As α falls, 3D Set I bursts more slowly and with smaller spikes, and its spike frequency adapts.",
    criterion="From α = 1 to 0.9 to 0.8 the cycle grows and the median peak sinks. At 0.8 and 0.7 the intervals "
    "in the last quarter of the longest burst are longer than in its first.",
    rests_on="start step",
    varies="step start",
    figure="fig04",
)
def slow_fast_1(setup: Setup) -> Finding:
    traces = [run.slow_fast(setup, "I", order) for order in run.SLOW_FAST_ORDERS["I"]]
    tops = [peaks(each.y[0], 0.02) for each in traces]
    cycles = [last(_cycles(each, -0.25)[0]) for each in traces[:3]]
    heights = [np.median(each.y[0, top]) for each, top in zip(traces, tops)][:3]
    bursts: list[Any] = [
        max(fn.bursts(each.t[top], 100), key=len, default=[]) for each, top in zip(traces[2:], tops[2:])
    ]
    quarters = [np.array_split(np.diff(burst), 4) for burst in bursts]
    slowing = [each[-1].mean() / each[0].mean() if len(each[-1]) else np.nan for each in quarters]
    return Finding(
        increasing(cycles) and increasing(heights[::-1]) and np.min(slowing) > 1,
        {
            "cycle": rough(cycles, 0.05),
            "median peak": rough(heights, 0.05),
            "late over early interval": rough(slowing, 0.1),
        },
    )


@PAPER.claim(
    "ML15b",
    "Fig. 4e-h",
    "3D Set II bursts at α = 1, 0.95 and 0.75, and at 0.5 fires after a latency.",
    criterion="Cycles have more than one peak at the first three orders. At 0.5 the first cycle is at least a quarter "
    "longer than the second.",
    rests_on="start step",
    varies="step start",
    figure="fig04",
)
def slow_fast_2(setup: Setup) -> Finding:
    *bursting, (cycles, _) = (_cycles(run.slow_fast(setup, "II", order), -0.2) for order in run.SLOW_FAST_ORDERS["II"])
    counts, first, second = [count for _, count in bursting], last(cycles[:1]), last(cycles[:2])
    return Finding(
        min(counts) > 1 and first > 1.25 * second,
        {"peaks per cycle": rough(counts, 0.2), "first two cycles at 0.5": rough([first, second], 0.1)},
    )


@PAPER.claim(
    "ML15c",
    "Fig. 4h",
    "At α = 0.5 the spike frequency of 3D Set II adapts.",
    criterion="The last cycle is longer than the second.",
    rests_on="start step",
    note="The cycles shorten. The paper may mean such upward adaptation; it does not say.",
    varies="step start",
    figure="fig04",
)
def slow_fast_2_adapts(setup: Setup) -> Finding:
    cycles = _cycles(run.slow_fast(setup, "II", 0.5), -0.2)[0]
    second, final = last(cycles[:2]), last(cycles)
    return Finding(final > second, {"second and last cycle": rough([second, final], 0.1)})


def _unevenness(setup: Setup, order: float, start_u: float | None = None) -> float:
    """The longest interval between peaks over the median one, in the second half of a run of 3D Set III."""
    trace = run.slow_fast(setup, "III", order, start_u)
    times = trace.t[peaks(trace.y[0], 0.02)]
    intervals = np.diff(times[times > trace.t[-1] / 2])
    return intervals.max() / np.median(intervals) if len(intervals) else np.nan


@PAPER.claim(
    "ML16a",
    "Fig. 4i, k, l",
    "3D Set III bursts at α = 1, spikes fast at 0.8, and converges to its equilibrium at 0.6.",
    criterion="The longest late interval is over twice the median at α = 1, and under 1.2 times at 0.8. "
    "At 0.6, u approaches the equilibrium steadily through the second half.",
    rests_on="start-III step",
    varies="step start",
    figure="fig04",
)
def slow_fast_3(setup: Setup) -> Finding:
    ratios = [_unevenness(setup, order) for order in (1, 0.8)]
    distance = np.abs(np.array_split(run.slow_fast(setup, "III", 0.6).y[0], 2)[1] + run.SLOW_FAST["III"].v0)
    return Finding(
        ratios[0] > 2 and ratios[1] < 1.2 and increasing(distance[::-100]),
        {"longest over median interval": rough(ratios, 0.2), "distance left at 0.6": distance[-1]},
    )


@PAPER.claim(
    "ML16b",
    "Fig. 4j",
    "3D Set III spikes fast at α = 0.98.",
    criterion="The longest late interval is under 1.2 times the median, from the start that bursts at α = 1.",
    rests_on="start-III step",
    note="Bursts and tonic spikes coexist at both orders. Each of our two starts gives the same kind at 1 and at 0.98.",
    varies="step start",
    figure="extra_start",
)
def slow_fast_3_tonic(setup: Setup) -> Finding:
    ours, other = _unevenness(setup, 0.98), _unevenness(setup, 0.98, -0.1)
    return Finding(ours < 1.2, {"longest over median interval": rough(ours, 0.3), "from u = −0.1": rough(other, 0.1)})


@PAPER.claim(
    "ML17",
    "Appendix",
    "The firing hardly depends on the start.",
    criterion="2D Set I at α = 0.85 fires as often, within 20%, from (0, 0), (−20, 0.1) and (−60, 0).",
    note="The memory keeps the start as a slowly fading current.",
    varies="step start",
    figure="extra_start",
)
def start_does_not_matter(setup: Setup) -> Finding:
    traces = [run.planar(setup, "I", 0.85, start) for start in run.STARTS]
    counts = [len(fn.spike_times(each.t, each.y[0], SPIKE)) for each in traces]
    return Finding(min(counts) >= 0.8 * max(counts), {"spikes in 20,000 ms": counts})


@PAPER.claim(
    "ML18",
    "Appendix",
    "A step below 0.1 makes no significant difference.",
    criterion="From at least one start, the steps 0.1 and 0.01 agree within 20% on the last cycle of 2D Set II at "
    "α = 0.8; likewise on the peaks per burst of 3D Set I at α = 1.",
    note="The kinds of firing in 2D do survive a smaller step; see the audit.",
    varies="start",
    figure="extra_step",
)
def step_does_not_matter(setup: Setup) -> Finding:
    def cycle(trace: Any) -> float:
        return last(np.diff(fn.spike_times(trace.t, trace.y[0], SPIKE)))

    planar = [[cycle(run.planar(setup, "II", 0.8, start, dt)) for dt in (0.1, 0.01)] for start in run.STARTS]
    slow = [[_cycles(run.slow_fast(setup, "I", 1, u, dt), -0.25)[1] for dt in (0.1, 0.01)] for u in (-0.3, -0.1)]
    return Finding(
        all(any(abs(coarse / fine - 1) < 0.2 for coarse, fine in pairs) for pairs in (planar, slow)),
        {"2D cycle at 0.1 and 0.01, by start (ms)": rough(planar, 0.1), "3D peaks per burst": rough(slow, 0.2)},
    )


@PAPER.claim(
    "ML19",
    "Fig. 5a-h",
    "As the coupling grows, the Set I network goes from rest beside unsynchronised spikes, through irregular bursts "
    "and two clusters, to synchrony.",
    criterion="The β nodes swing under 1 mV at the first coupling and over 30 after it. χ is under 0.5 at the "
    "first two. At 0.08 it is over 0.8 within each population, and their swings differ by over 5 mV. "
    "At 1 it is over 0.95.",
    rests_on="E3 network",
    varies="step start seed",
    figure="fig05",
)
def network_1(setup: Setup) -> Finding:
    traces = [_late(run.network(setup, "I", strength)) for strength in run.COUPLINGS["I"]]
    chi, (alpha, beta) = [fn.synchrony(each) for each in traces], np.transpose([_swings(each) for each in traces])
    within = [fn.synchrony(traces[2][nodes]) for nodes in run.POPULATIONS]
    clusters = min(within) > 0.8 and alpha[2] - beta[2] > 5
    return Finding(
        beta[0] < 1 and min(beta[1:]) > 30 and max(chi[:2]) < 0.5 and clusters and chi[3] > 0.95,
        {
            "χ": rough(chi, plus=0.1),
            "χ within populations at 0.08": rough(within, plus=0.05),
            "swing of the α nodes (mV)": rough(alpha, 0.05),
            "swing of the β nodes (mV)": rough(beta, 0.1),
        },
    )


@PAPER.claim(
    "ML20",
    "Fig. 5i-p",
    "The Set II network is unchanged by weak coupling, bursts at 0.05 and 0.08, and spikes in synchrony at 1.",
    criterion="The β nodes swing under 1 mV at the first coupling and over 30 after it, with over 1.5 peaks per cycle "
    "at 0.05 and 0.08 and fewer at 1, where χ is over 0.95.",
    rests_on="E3 network",
    varies="step start seed",
    figure="fig05",
)
def network_2(setup: Setup) -> Finding:
    traces = [_late(run.network(setup, "II", strength)) for strength in run.COUPLINGS["II"]]
    beta, chi = [_swings(each)[1] for each in traces], fn.synchrony(traces[3])
    counts = [_peaks_per_cycle(each[run.POPULATIONS[1]]) for each in traces[1:]]
    return Finding(
        beta[0] < 1 and min(beta[1:]) > 30 and min(counts[:2]) > 1.5 > counts[2] and chi > 0.95,
        {
            "swing of the β nodes (mV)": rough(beta, 0.1),
            "their peaks per cycle from 0.05 on": rough(counts, 0.2),
            "χ at 1": rough(chi, plus=0.01),
        },
    )


@PAPER.claim(
    "ML21a",
    "Fig. 5q, s, t",
    "The Set III network is unsynchronised at the coupling 0.0001, and synchronised with adaptation at 0.5 and 1.",
    criterion="χ is under 0.5 at 0.0001. At 0.5 and 1 it is over 0.95 for the whole run, and each interval of "
    "the mean trace is longer than the one before.",
    rests_on="E3 network",
    varies="step start seed",
    figure="fig05",
)
def network_3(setup: Setup) -> Finding:
    weak, *strong = (run.network(setup, "III", strength) for strength in (0.0001, 0.5, 1))
    chi = [fn.synchrony(_late(weak)), *(fn.synchrony(each.y[0]) for each in strong)]
    intervals = [np.diff(fn.spike_times(each.t, each.y[0].mean(axis=0), 0)) for each in strong]
    return Finding(
        chi[0] < 0.5 and min(chi[1:]) > 0.95 and all(map(increasing, intervals)),
        {"χ": rough(chi, plus=0.1), "intervals at 0.5 and 1 (ms)": rough([list(each) for each in intervals], 0.05)},
    )


@PAPER.claim(
    "ML21b",
    "Fig. 5r",
    "The Set III network still fires, unsynchronised, at the coupling 0.01.",
    criterion="The α nodes swing over 30 mV, and χ is under 0.5.",
    rests_on="E3 network",
    note="The firing dies out. It goes on with the coupling as printed, so no one reading gives all of Fig. 5.",
    varies="step start seed",
    figure="fig05",
)
def network_3_weak(setup: Setup) -> Finding:
    traces = _late(run.network(setup, "III", 0.01))
    swing, chi = _swings(traces)[0], fn.synchrony(traces)
    return Finding(
        swing > 30 and chi < 0.5, {"swing of the α nodes (mV)": rough(swing, plus=2), "χ": rough(chi, plus=0.2)}
    )


@PAPER.claim(
    "ML22",
    "Fig. 6",
    "The reduced model follows the network once that has formed two clusters.",
    criterion="In the paper's example, Set II at 0.08, and at 1, each population's cycles in the second half are "
    "within 25% of the network's median.",
    rests_on="network",
    varies="step start seed",
    figure="fig06",
)
def reduced_model(setup: Setup) -> Finding:
    networks = [_cycle_counts(_late(run.network(setup, "II", strength))) for strength in (0.08, 1)]
    full = np.array([[np.median(counts[nodes]) for nodes in run.POPULATIONS] for counts in networks])
    two = np.array([_cycle_counts(_late(run.reduced(setup, "II", strength))) for strength in (0.08, 1)])
    return Finding(
        np.all(np.abs(two - full) <= 0.25 * full),
        {"cycles of α and β nodes in the network": rough(full, plus=2), "in the reduced model": rough(two, plus=2)},
    )
