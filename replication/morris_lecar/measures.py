"""What we measure on a run, with the thresholds that several claims share.

A run with nothing to measure gives NaN, which meets no criterion.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

import fracneuro as fn

from ..measures import last, peaks
from ..report.numbers import number, percent

# Parts of a run, as shares of its duration
TRANSIENT = 0.1  # the first part
LATE = 0.5  # the last part, for what needs several cycles
FINAL = 0.25  # the last part, for the state in which a run ends

# The two-variable model, in mV
SPIKE = 20
TROUGH = -20  # u falls below it between bursts
PROMINENCE = 0.5  # of a peak that counts
SETTLED = 0.5  # a swing that no panel shows
SLIGHT = 5  # a swing, or a difference between peaks, that is slight beside a spike of 60 to 80

# The slow-fast model, which has no units
SLOW_FAST_SPIKE = 0.15  # in Set II: above the plateau, and below the top of every spike
SET_I_TROUGH = -0.25
SET_II_TROUGH = -0.2
# Near rest, the paper's scheme can zigzag from step to step, and cross the trough level each time.
ONSET = 0  # far above that zigzag, and below the top of the spike that opens each cycle
LOWEST_PEAK = -0.15  # above that zigzag, and below the peaks of a burst
SLOW_FAST_PROMINENCE = 0.02  # about a thirtieth of a spike, and the least that a panel shows
BOUND = 10  # far beyond the reversal potentials, between which u belongs
BURST_UNEVENNESS = 2
TONIC_UNEVENNESS = 1.2
LONGEST_WITHIN_BURST = 100  # in Set I, all intervals within a burst are shorter
SLOWING_PERCENTILES = (90, 10)

# The drift of the intervals, in either model
ADAPTING = 0.05
STEADY = 0.01

# Networks
RESTING_SWING = 1  # mV
FIRING_SWING = 30  # mV
BURSTING_PEAKS = 1.5  # per cycle: halfway from single spikes to doublets
BURST_GAP = 300  # ms; in Set I, u falls into the trough between the spikes of a burst, which are about 80 ms apart
IRREGULAR = 0.05  # a coefficient of variation
PAUSE = 1.5  # the least ratio of a pause between bursts to the intervals within them
CLUSTERED = 0.8  # χ
UNISON = 0.95  # χ
ACTIVE_SHARE = 0.5  # of the nodes; the coherence of fewer would not describe their population
UNSYNCHRONISED = 0.5  # phase coherence: halfway from evenly spread phases to equal ones

DEFINITIONS = {
    "Late, final": f"Late means in the last {percent(LATE)} of a run, and final in its last {percent(FINAL)}.",
    "Spike": f"A rise of the voltage u through {SPIKE} mV (in the slow-fast model, through {SLOW_FAST_SPIKE}).",
    "Peak": f"A maximum of u that stands at least {PROMINENCE} mV above its surroundings (in the slow-fast model, "
    f"{SLOW_FAST_PROMINENCE}, with u cut off below {number(LOWEST_PEAK)} to hide the scheme's zigzag).",
    "Small peak": "A peak that lies between two spikes, and is too low to be a spike. In a single neuron we leave out "
    f"the first {percent(TRANSIENT)} of the run.",
    "Cycle": f"From one rise of u through {number(TROUGH)} mV to the next. In a burst cycle, a rise within "
    f"{BURST_GAP} ms of the one before does not count. In the slow-fast model, a cycle begins when u reaches {ONSET} "
    f"from below {number(SET_I_TROUGH)} (Set I) or {number(SET_II_TROUGH)} (Set II).",
    "Swing": f"The range of u. A neuron settles if its final swing is under {SETTLED} mV.",
    "Kind of firing": f"Rest, if the final swing is under {SLIGHT} mV or there is no final peak. Otherwise bursts or "
    f"mixed modes, if the final peaks differ in height by over {SLIGHT} mV, or else tonic spikes.",
    "Adapting, steady": f"Intervals or cycles adapt if the last differs from the second by over {percent(ADAPTING)}, "
    f"and are steady if it differs by under {percent(STEADY)}.",
    "Unevenness": "In the slow-fast model, the longest late interval between peaks over the median one. Above "
    f"{BURST_UNEVENNESS} it shows bursts, and below {TONIC_UNEVENNESS} tonic spikes.",
    "Slowing within bursts": f"Among the intervals between peaks that last under {LONGEST_WITHIN_BURST} time units, "
    f"the {SLOWING_PERCENTILES[0]}th percentile over the {SLOWING_PERCENTILES[1]}th.",
    "Divergence": f"A variable of the slow-fast model exceeds ±{BOUND}. Such a run has no cycles.",
    "α nodes, β nodes": "The neurons of a network that fire when uncoupled, and those that rest. We measure their late "
    "activity, unless a test says otherwise.",
    "Firing, resting nodes": f"A population fires if its median swing is over {FIRING_SWING} mV, and rests if that is "
    f"under {RESTING_SWING} mV.",
    "Bursting nodes": f"A population bursts if it has over {BURSTING_PEAKS} peaks per cycle on average, and spikes "
    "singly if it has fewer.",
    "Irregular nodes": "A population is irregular if the cycle lengths of its median node have a coefficient of "
    f"variation over {percent(IRREGULAR)}, and regular if that is lower.",
    "Spikes in groups": f"In the median node, the long cycles are all over {PAUSE} times as long as the short ones.",
    "Synchrony χ": "The standard deviation of the mean voltage, over the root mean variance of the nodes' voltages. It "
    f"is 1 if they are identical. A network is in unison if χ is over {UNISON}.",
    "Two clusters": f"χ is over {CLUSTERED} within each population, both fire, and their swings differ by over "
    f"{SLIGHT} mV.",
    "Phase coherence": "The length of the mean of exp(i·phase) over the α nodes, whose phases grow evenly from spike "
    f"to spike. We average it over the last {percent(LATE)} of the time in which over {percent(ACTIVE_SHARE)} of them "
    f"are between two spikes. Under {UNSYNCHRONISED} they are unsynchronised.",
}

# The kinds of firing
REST = "rest"
TONIC = "tonic spikes"
COMPOUND = "bursts or mixed modes"


def mean(values: np.ndarray) -> float:
    return float(np.mean(values)) if len(values) else np.nan


def median(values: np.ndarray | Sequence[float]) -> float:
    return float(np.median(values)) if len(values) else np.nan


def first(values: np.ndarray) -> float:
    return last(values[:1])


def second(values: np.ndarray) -> float:
    return last(values[1:2])


def drift(intervals: np.ndarray) -> float:
    """The change from the second interval to a later last one, as a share. The first can differ at order 1 too."""
    return last(intervals[2:]) / second(intervals) - 1


def adapts(intervals: np.ndarray, must_slow: bool = False) -> bool:
    """In either direction, unless the firing `must_slow`."""
    change = drift(intervals)
    return (change if must_slow else abs(change)) > ADAPTING


def is_steady(intervals: np.ndarray) -> bool:
    return abs(drift(intervals)) < STEADY


class Cycles(NamedTuple):
    """The whole cycles of a trace. Each runs from one rise out of the trough to the next."""

    lengths: np.ndarray
    peak_counts: np.ndarray  # one for each cycle
    peak_times: np.ndarray  # of all peaks of the trace, also those outside its whole cycles
    peak_heights: np.ndarray


def cycles(t: np.ndarray, u: np.ndarray, gap: float = 0) -> Cycles:
    """Of the two-variable model. A rise that follows the one before within `gap` belongs to the same cycle."""
    rises = fn.spike_times(t, u, TROUGH)
    onsets = rises[np.diff(rises, prepend=t[0]) >= gap]
    return _cycles(t, u, onsets, peaks(u, PROMINENCE))


def _cycles(t: np.ndarray, u: np.ndarray, onsets: np.ndarray, tops: np.ndarray) -> Cycles:
    """From the times at which they begin, and the indices of the peaks."""
    peak_counts = np.diff(np.searchsorted(t[tops], onsets))
    return Cycles(np.diff(onsets), peak_counts, t[tops], u[tops])


# One neuron of the two-variable model


def spikes(run: fn.Solution) -> np.ndarray:
    """Their times."""
    return fn.spike_times(run.t, run.y[0], SPIKE)


def intervals(run: fn.Solution) -> np.ndarray:
    """Between its spikes."""
    return np.diff(spikes(run))


def late_interval(run: fn.Solution) -> float:
    """The mean of the intervals that end late. In mixed modes, long and short ones alternate irregularly."""
    times = spikes(run)
    return mean(np.diff(times)[times[1:] > (1 - LATE) * run.t[-1]])


def final_interval(run: fn.Solution) -> float:
    """The mean interval between the final spikes."""
    times = spikes(run)
    return mean(np.diff(times[times > (1 - FINAL) * run.t[-1]]))


def final_voltage(run: fn.Solution) -> np.ndarray:
    return run.y[0, run.t > (1 - FINAL) * run.t[-1]]


def final_swing(run: fn.Solution) -> float:
    return np.ptp(final_voltage(run))


def kind(run: fn.Solution) -> str:
    """Of the final firing. Bursts and mixed modes both have peaks of unequal heights, so they are one kind."""
    u = final_voltage(run)
    heights = u[peaks(u, PROMINENCE)]
    if np.ptp(u) < SLIGHT or not len(heights):
        return REST
    return COMPOUND if np.ptp(heights) > SLIGHT else TONIC


def small_peaks(run: fn.Solution) -> np.ndarray:
    """How many there are between each two spikes, after the transient."""
    u = run.y[0]
    return fn.mixed_modes(u[int(TRANSIENT * len(u)) :], SPIKE, PROMINENCE)


def least_late_distance(run: fn.Solution, state: np.ndarray, units: Sequence[float]) -> float:
    """How near the late orbit comes to a state (u, v), with each variable in its own unit."""
    orbit = run.y[:, run.t > (1 - LATE) * run.t[-1]].T
    return np.linalg.norm((orbit - state) / np.array(units), axis=1).min()


# One neuron of the slow-fast model


class SlowFastRun(NamedTuple):
    """The voltage and the gate of the slow-fast model. A run that has diverged stops before its `end`."""

    t: np.ndarray
    u: np.ndarray
    v: np.ndarray
    end: float
    has_diverged: bool = False

    def is_late(self, times: np.ndarray) -> np.ndarray:
        return times > (1 - LATE) * self.end


def slow_fast_spikes(run: SlowFastRun) -> np.ndarray:
    """Their times."""
    return fn.spike_times(run.t, run.u, SLOW_FAST_SPIKE)


def late_slow_fast_interval(run: SlowFastRun) -> float:
    """The mean of the intervals between spikes that end late."""
    times = slow_fast_spikes(run)
    return mean(np.diff(times)[run.is_late(times[1:])])


def _slow_fast_peaks(run: SlowFastRun) -> np.ndarray:
    """Their indices."""
    return peaks(np.maximum(run.u, LOWEST_PEAK), SLOW_FAST_PROMINENCE)


def _slow_fast_onsets(run: SlowFastRun, trough: float) -> np.ndarray:
    """The times at which u first reaches ONSET after it has left the trough."""
    arrivals = fn.spike_times(run.t, run.u, ONSET)
    departures_so_far = np.searchsorted(fn.spike_times(run.t, run.u, trough), arrivals)
    return arrivals[np.diff(departures_so_far, prepend=0) > 0]


def slow_fast_cycles(run: SlowFastRun, trough: float) -> Cycles:
    if run.has_diverged:
        nothing = np.zeros(0)
        return Cycles(nothing, nothing, nothing, nothing)
    return _cycles(run.t, run.u, _slow_fast_onsets(run, trough), _slow_fast_peaks(run))


def spikes_per_cycle(run: SlowFastRun, trough: float) -> float:
    """On average."""
    if run.has_diverged:
        return np.nan
    return mean(np.diff(np.searchsorted(slow_fast_spikes(run), _slow_fast_onsets(run, trough))))


def slowing_within_bursts(found: Cycles) -> float:
    """A long interval within the bursts over a short one. Percentiles are steadier than the extremes."""
    gaps = np.diff(found.peak_times)
    within_bursts = gaps[gaps < LONGEST_WITHIN_BURST]
    if not len(within_bursts):
        return np.nan
    long, short = np.percentile(within_bursts, SLOWING_PERCENTILES)
    return long / short


def unevenness(run: SlowFastRun) -> float:
    """The longest late interval between peaks over the median one: near 1 for tonic spikes, and large for bursts."""
    times = run.t[_slow_fast_peaks(run)]
    gaps = np.diff(times[run.is_late(times)])
    return gaps.max() / np.median(gaps) if len(gaps) else np.nan


# Networks


class NetworkRun(NamedTuple):
    """The voltages of a network or of its two-node model, shaped (node, time). The α nodes come first."""

    t: np.ndarray
    u: np.ndarray
    alpha_count: int

    @property
    def alpha(self) -> np.ndarray:
        return self.u[: self.alpha_count]

    @property
    def beta(self) -> np.ndarray:
        return self.u[self.alpha_count :]

    def late(self) -> "NetworkRun":
        is_late = self.t >= (1 - LATE) * self.t[-1]
        return NetworkRun(self.t[is_late], self.u[:, is_late], self.alpha_count)


class Population(NamedTuple):
    """The late activity of the α nodes or of the β nodes. One without cycles neither bursts nor spikes singly."""

    swing: float  # mV, of the median node
    cycle: float  # ms, on average
    peaks: float  # per cycle, on average
    variation: float  # of the lengths of the median node's cycles: their standard deviation over their mean
    synchrony: float  # χ

    @property
    def rests(self) -> bool:
        return self.swing < RESTING_SWING

    @property
    def fires(self) -> bool:
        return self.swing > FIRING_SWING

    @property
    def bursts(self) -> bool:
        return self.peaks > BURSTING_PEAKS

    @property
    def spikes_singly(self) -> bool:
        return self.peaks < BURSTING_PEAKS

    @property
    def is_irregular(self) -> bool:
        return self.variation > IRREGULAR

    @property
    def is_regular(self) -> bool:
        return self.variation < IRREGULAR


class Populations(NamedTuple):
    alpha: Population
    beta: Population

    @property
    def are_two_clusters(self) -> bool:
        """Each population fires in step, and the two have different amplitudes."""
        are_in_step = self.alpha.synchrony > CLUSTERED and self.beta.synchrony > CLUSTERED
        both_fire = self.alpha.fires and self.beta.fires
        return are_in_step and both_fire and abs(self.alpha.swing - self.beta.swing) > SLIGHT

    @property
    def peaks_per_beta_cycle(self) -> np.ndarray:
        """Of an α node and of a β node. The α nodes may go through several cycles of their own in that time."""
        return np.array([self.alpha.peaks * self.beta.cycle / self.alpha.cycle, self.beta.peaks])


def populations(run: NetworkRun, gap: float = 0) -> Populations:
    """With BURST_GAP as the `gap`, their cycles are burst cycles."""
    late = run.late()
    return Populations(_population(late.t, late.alpha, gap), _population(late.t, late.beta, gap))


def _population(t: np.ndarray, voltages: np.ndarray, gap: float) -> Population:
    by_node = [cycles(t, u, gap=gap) for u in voltages]
    variations = [each.lengths.std() / each.lengths.mean() for each in by_node if len(each.lengths) > 1]
    return Population(
        swing=np.median(np.ptp(voltages, axis=1)),
        cycle=mean(np.concatenate([each.lengths for each in by_node])),
        peaks=mean(np.concatenate([each.peak_counts for each in by_node])),
        variation=median(variations),
        synchrony=fn.synchrony(voltages) if len(voltages) > 1 else 1.0,
    )


def synchrony(run: NetworkRun) -> float:
    """The late χ of all nodes.

    A high χ shows synchrony. But narrow spikes give a low one even when they are nearly in step, so a lack of synchrony
    needs `phase_coherence`.
    """
    return fn.synchrony(run.late().u)


def phase_coherence(run: NetworkRun) -> float:
    """Of the α nodes while they fire: 1 if their phases are equal, and near 0 if they are spread over the cycle."""
    phases = np.array([_phase(run.t, u) for u in run.alpha])
    active = np.flatnonzero(np.isfinite(phases).mean(axis=0) > ACTIVE_SHARE)
    late = active[int((1 - LATE) * len(active)) :]
    return mean(np.abs(np.nanmean(np.exp(1j * phases[:, late]), axis=0)))


def _phase(t: np.ndarray, u: np.ndarray) -> np.ndarray:
    """It gains 2π from each spike to the next, and is NaN before the first and after the last."""
    times = fn.spike_times(t, u, SPIKE)
    if len(times) <= 1:
        return np.full(len(t), np.nan)
    return np.interp(t, times, 2 * np.pi * np.arange(len(times)), left=np.nan, right=np.nan)


def grouping(run: NetworkRun) -> float:
    """The greatest ratio of two neighbours among the sorted late cycle lengths, in the median α node.

    Bursts have short intervals and long ones, with none between. Tonic spikes, even irregular ones, give nearly 1.
    """
    late = run.late()
    by_node = [np.sort(cycles(late.t, u).lengths) for u in late.alpha]
    return median([np.max(lengths[1:] / lengths[:-1]) for lengths in by_node if len(lengths) > 1])


def shortening_share(run: NetworkRun, shortening: float) -> float:
    """The share of the β nodes' cycles, in the whole run, that are shorter than the one before by over `shortening`.

    Even bursts have none, and nor have bursts that only slow down.
    """
    by_node = [cycles(run.t, u).lengths for u in run.beta]
    return mean(np.concatenate([lengths[1:] < (1 - shortening) * lengths[:-1] for lengths in by_node]))


def collective_spikes(t: np.ndarray, u: np.ndarray) -> np.ndarray:
    """The spike times of the mean of a group's voltages, which are shaped (node, time)."""
    return fn.spike_times(t, u.mean(axis=0), SPIKE)


class CollectiveBurst(NamedTuple):
    """A few spikes of a group's mean voltage, after which it may fall silent."""

    synchrony: float  # χ while any node fires, from the second spike: before it they recall their initial conditions
    intervals: np.ndarray


def collective_burst(t: np.ndarray, u: np.ndarray) -> CollectiveBurst:
    """Of the voltages of a group of nodes, shaped (node, time)."""
    times = collective_spikes(t, u)
    gaps = np.diff(times)
    if len(gaps) <= 1:
        return CollectiveBurst(np.nan, np.zeros(0))
    last_spike = t[(u >= SPIKE).any(axis=0)][-1]  # nodes that drift apart fire on, though their mean no longer spikes
    is_firing = (t >= times[1]) & (t <= last_spike)
    return CollectiveBurst(fn.synchrony(u[:, is_firing]), gaps)
