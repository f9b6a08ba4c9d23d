"""What we measure on the orbits of one neuron and on the runs of a lattice, with the thresholds that claims share."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

import fracneuro as fn

from ..compute import experiment
from ..measures import increasing, stretches
from ..report.numbers import listed, percent

# One neuron
DIVERGENCE_BOUND = 1_000_000  # of |w| and |φ|
DROPPED_SHARE = 0.5  # of a run, as a transient
CHAOTIC_EXPONENT = 0.02  # per step; under memory the exponent of a stable orbit is about 0, and not negative
VISIBLE_GAP = 0.02  # of the total length of the chaos: about the narrowest window that a diagram shows
LARGE_REGION = 0.1  # of that length
LONGEST_PERIOD = 32  # steps
PERIOD_TOLERANCE = 0.01  # of w
PERIOD_STEPS = 129  # under memory a cycle drifts, so only its last steps are compared
SHORT_CYCLE = 2  # steps; a permutation entropy is intermediate if it is nearer to that of the longer cycle
LONGER_CYCLE = 4
FEWEST_SPIKES = 20
FEWEST_BURSTS = 5
SPIKES_PER_BURST = 2  # at least, in the median
PAUSE_RATIO = 3  # at least, of a pause to the longest interval within a burst

# The lattice
SAMPLING = 2  # the waves ride on a checkerboard that flips at each step, so only every second node and step is kept
WINDOW_STEPS = 64  # a few turns of a spiral
WINDOW_ENDS = (0.7, 0.8, 0.9, 1.0)  # as shares of a run
REPEATS = 3  # runs of a lattice whose counts are averaged
LEAST_AMPLITUDE = 0.05  # of w; a smaller one is no oscillation
COUNTED_SIDE = 300  # nodes; counts are scaled to the paper's lattice
MANY_CORES = 30
FEW_CORES = 10
LARGER_BY = 0.1  # a smaller difference could be chance: the distance from a core to a defect scatters by about 3%
EDGE_WIDTH = 20  # nodes
LEAST_CHANGE = 0.1  # of w: as large as the paper's stimulus
WAVE_COHERENCE = 0.3  # incoherent chaos has about 0, and spirals about 0.7

# The lattice's arithmetic is the same on every processor. These shares and amounts allow for another course of chaos.
COUNT_ALLOWANCE = (0.2, 5)
MEAN_ALLOWANCE = (0.05, 0.02)  # a mean or a median over all nodes scatters by about 1% between runs
DISTANCE_ALLOWANCE = 0.08


DEFINITIONS = {
    "Orbit": f"The states of one neuron in one run. We measure it without its first {percent(DROPPED_SHARE)}.",
    "Diverges, bounded": f"A run diverges if the potential or the flux passes ±{DIVERGENCE_BOUND:,}. Otherwise it is "
    "bounded. A claim about the lattice fails if one of its runs diverges.",
    "Chaotic, regular": "A bounded orbit is chaotic if its largest Lyapunov exponent is above "
    f"{CHAOTIC_EXPONENT} per step, and regular otherwise.",
    "Region of chaos": f"A chaotic stretch of a sweep that is over {percent(LARGE_REGION)} as long as all the sweep's "
    f"chaos. We ignore gaps of up to {percent(VISIBLE_GAP)} of that length.",
    "Period": f"The fewest steps, up to {LONGEST_PERIOD}, after which the last {PERIOD_STEPS} values of the potential "
    f"repeat to within {PERIOD_TOLERANCE}.",
    "Intermediate permutation entropy": "That of a regular orbit, if it is above the midpoint between those of cycles "
    f"of period {SHORT_CYCLE} and period {LONGER_CYCLE}.",
    "Fires, bursts": f"An orbit fires if it has at least {FEWEST_SPIKES} spikes. It bursts if it fires and has at "
    f"least {FEWEST_BURSTS} groups of spikes, with a median of {SPIKES_PER_BURST} or more spikes, between pauses at "
    f"least {PAUSE_RATIO} times as long as any interval within a group.",
    "Phase, amplitude": f"Those of a node's oscillation over a window of {WINDOW_STEPS} steps, at the "
    f"frequency that dominates the lattice. We sample rows, columns and steps {SAMPLING} apart.",
    "Defect, core": "A defect is a point round which the phase goes through one full cycle. It is a core, the tip of a "
    "spiral, if the phase also does so along the squares of 4, 6 and 8 sampled nodes a side round it, with no jump "
    f"above a third of a cycle and a median amplitude of at least {LEAST_AMPLITUDE}.",
    "Counts of cores and defects": f"They are scaled to {COUNTED_SIDE}×{COUNTED_SIDE} nodes. Each lattice measure is "
    f"from the last window of one run or, where small differences matter, a mean over {REPEATS} runs and the windows "
    f"that end at {listed(map(percent, WINDOW_ENDS))} of each.",
    "Spirals, no spirals": f"A lattice has spirals if it has at least {MANY_CORES} cores, and no spirals if it has at "
    f"most {FEW_CORES}.",
    "Larger spirals": f"The mean distance from a core to the nearest other defect is over {percent(LARGER_BY)} "
    "greater.",
    "Coherence": "The mean cosine of the phase difference between neighbouring sampled nodes, or 0 if the median "
    f"amplitude is under {LEAST_AMPLITUDE}.",
    "A wave arrives": f"In the last window and within {EDGE_WIDTH} nodes of the edges, the potential differs by over "
    f"{LEAST_CHANGE} on average from a run with no stimulus, and the coherence is above {WAVE_COHERENCE}.",
}


# One neuron


@dataclass(frozen=True, eq=False)
class Orbits:
    """One neuron at each point of a grid. Each field has an entry for each point, and k varies fastest."""

    q: np.ndarray
    k: np.ndarray
    exponent: np.ndarray  # the largest Lyapunov exponent per step; NaN where the orbit diverges
    w: np.ndarray  # for each point an array of the potential after the transient; None where the orbit diverges

    @property
    def bounded(self) -> np.ndarray:
        return ~np.isnan(self.exponent)

    @property
    def chaotic(self) -> np.ndarray:
        return self.exponent > CHAOTIC_EXPONENT

    @property
    def regular(self) -> np.ndarray:
        return self.exponent <= CHAOTIC_EXPONENT


def of_each(orbits: Orbits, measure: Callable[[np.ndarray], float]) -> np.ndarray:
    """A measure of each orbit's potential; NaN where the orbit diverges."""
    return np.array([np.nan if w is None else measure(w) for w in orbits.w], float)


class Medians(NamedTuple):
    """Of a measure over the orbits of each kind; NaN if there is none of that kind."""

    chaotic: float
    regular: float


def medians(values: np.ndarray, orbits: Orbits, exchanged: bool = False) -> Medians:
    """`values` has an entry for each orbit. A control has the two kinds `exchanged`."""
    chaotic = np.median(values[orbits.chaotic]) if orbits.chaotic.any() else np.nan
    regular = np.median(values[orbits.regular]) if orbits.regular.any() else np.nan
    return Medians(regular, chaotic) if exchanged else Medians(chaotic, regular)


def chaotic_regions(swept: np.ndarray, chaotic: np.ndarray, gap: float = VISIBLE_GAP) -> list[np.ndarray]:
    """The first and the last index of each region of chaos along the swept values, which may be unevenly spaced.

    Chaos is riddled with periodic windows, of which a finer grid finds more. So windows up to `gap`, a share of the
    length of all chaos, are bridged, and small regions are dropped.
    """
    lengths = np.abs(np.gradient(swept))
    total = lengths[chaotic].sum()
    bridged = chaotic.copy()
    for first, last in stretches(~chaotic):
        is_inside = first > 0 and last < len(swept) - 1
        if is_inside and lengths[first : last + 1].sum() <= gap * total:
            bridged[first : last + 1] = True
    return [ends for ends in stretches(bridged) if lengths[ends[0] : ends[1] + 1].sum() > LARGE_REGION * total]


def period(w: np.ndarray, longest: int = LONGEST_PERIOD) -> int:
    """In steps, or 0 if there is none. For a longer period, more steps are compared in proportion."""
    compared = PERIOD_STEPS * longest // LONGEST_PERIOD
    return fn.period(w[-compared:], tolerance=PERIOD_TOLERANCE, longest=longest)


@experiment  # which keeps the result, since several claims and figures need it
def periods(orbits: Orbits) -> np.ndarray:
    return of_each(orbits, period)


def onsets_after_chaos(swept: np.ndarray, orbits: Orbits, cycles: Sequence[int], direction: int) -> np.ndarray:
    """The swept value at which each of these periods first occurs between a region of chaos and the next, or NaN.

    The sweep is followed upwards if `direction` is 1, and downwards if it is −1. The onsets are those after the first
    region that has them in the given sequence, or else after the last region.
    """
    swept = swept[::direction]
    found_periods = periods(orbits)[::direction]
    regions = chaotic_regions(swept, orbits.chaotic[::direction])
    stops = [*(first for first, _ in regions[1:]), len(swept)]
    onsets = np.full(len(cycles), np.nan)
    for (_, last), stop in zip(regions, stops):
        occurrences = [swept[last:stop][found_periods[last:stop] == cycle] for cycle in cycles]
        onsets = np.array([values[0] if len(values) else np.nan for values in occurrences])
        if increasing(direction * onsets):
            break
    return onsets


def broadband_shares(orbits: Orbits, lines: int) -> np.ndarray:
    """Each orbit's share of power outside its strongest `lines` frequencies, which hold nearly all of a cycle's."""

    def share(w: np.ndarray) -> float:
        _, power = fn.power_spectrum(w)
        weakest_first = np.sort(power)
        return weakest_first[:-lines].sum() / (weakest_first.sum() or 1)

    return of_each(orbits, share)


def permutation_entropy(w: np.ndarray, embedding: int) -> float:
    """Of the rank orders of `embedding` successive values."""
    return fn.permutation_entropy(w, m=embedding, delay=1)


def sample_entropy(w: np.ndarray, template: int, radius: float) -> float:
    """A constant series has none, but is as regular as can be, so it gets 0."""
    return fn.sample_entropy(w, m=template, r=radius) if np.ptp(w) else 0.0


@experiment
def permutation_entropies(orbits: Orbits, embedding: int) -> np.ndarray:
    return of_each(orbits, lambda w: permutation_entropy(w, embedding))


@experiment
def sample_entropies(orbits: Orbits, template: int, radius: float) -> np.ndarray:
    return of_each(orbits, lambda w: sample_entropy(w, template, radius))


def has_intermediate_entropy(orbits: Orbits, embedding: int) -> np.ndarray:
    """For each orbit. A cycle of period p has the permutation entropy ln p / ln m!, where m is the embedding."""
    midpoint = (math.log(SHORT_CYCLE) + math.log(LONGER_CYCLE)) / 2 / math.log(math.factorial(embedding))
    return orbits.regular & (permutation_entropies(orbits, embedding) > midpoint)


def spike_times(w: np.ndarray, threshold: float) -> np.ndarray:
    """The steps at which w rises through the threshold."""
    return 1 + np.flatnonzero((w[:-1] <= threshold) & (w[1:] > threshold))


def spike_trains(potentials: Iterable[np.ndarray], threshold: float) -> list[np.ndarray]:
    """The spike times of those orbits that fire."""
    trains = [spike_times(w, threshold) for w in potentials]
    return [spikes for spikes in trains if len(spikes) >= FEWEST_SPIKES]


def is_bursting(spikes: np.ndarray) -> bool:
    """Whether the intervals fall into short and long ones, with groups of spikes between the long ones.

    Irregular firing has long intervals too, but also all the lengths in between. So a pause must be far longer than the
    next shorter interval that occurs.
    """
    intervals = np.diff(spikes)
    lengths = np.unique(intervals)
    for pause in lengths[1:][lengths[1:] >= PAUSE_RATIO * lengths[:-1]]:
        group_sizes = np.diff(np.flatnonzero(intervals >= pause))
        if len(group_sizes) >= FEWEST_BURSTS and np.median(group_sizes) >= SPIKES_PER_BURST:
            return True
    return False


# The lattice


class Pattern(NamedTuple):
    """What a lattice shows in one window, or on average."""

    cores: float  # scaled to the paper's lattice
    defects: float  # likewise
    amplitude: float  # of the wave: the median over the nodes
    coherence: float
    edge_coherence: float
    spacing: float  # the mean distance in nodes from a core to the nearest other defect; 0 with no core
    mean: float  # of w over the nodes, at the window's last step
    spread: float  # the standard deviation of w, likewise

    @property
    def has_spirals(self) -> bool:
        return self.cores >= MANY_CORES

    @property
    def has_no_spirals(self) -> bool:
        """A few stray cores are neither this nor `has_spirals`."""
        return self.cores <= FEW_CORES

    def has_larger_spirals_than(self, other: "Pattern") -> bool:
        return self.spacing > (1 + LARGER_BY) * other.spacing


class LatticeRun(NamedTuple):
    """What is kept of one run. The frames of all its windows would take too much memory."""

    field: np.ndarray  # w at every node, at the last step
    frames: np.ndarray  # w in the last window as it is sampled, shaped (row, column, time)
    spirals: fn.Spirals  # in those frames
    patterns: list[Pattern]  # of each window

    @property
    def diverged(self) -> bool:
        return bool(np.isnan(self.field).any())


def diverged_run(side: int) -> LatticeRun:
    """Its measures are NaN, so that it has neither spirals nor no spirals, and passes no comparison."""
    field = np.full((side, side), np.nan)
    frames = np.stack([field[::SAMPLING, ::SAMPLING]] * (WINDOW_STEPS // SAMPLING), axis=-1)
    nothing = Pattern(*[np.nan] * len(Pattern._fields))
    return LatticeRun(field, frames, spirals(np.zeros_like(frames)), [nothing])


def spirals(frames: np.ndarray) -> fn.Spirals:
    """The phases, defects and cores in one window. The squares round a core are fixed in `fn.spirals`."""
    return fn.spirals(frames, min_amplitude=LEAST_AMPLITUDE)


def pattern(found: fn.Spirals, field: np.ndarray) -> Pattern:
    """Of one window, from its `spirals` and from w at every node at its last step."""
    area = field.size / COUNTED_SIDE**2
    return Pattern(
        cores=len(found.cores) / area,
        defects=len(found.defects) / area,
        amplitude=float(np.median(found.amplitude)),
        coherence=_coherence([found.phase], [found.amplitude]),
        edge_coherence=_coherence(_edges(found.phase), _edges(found.amplitude)),
        spacing=_spacing(found),
        mean=field.mean(),
        spread=field.std(),
    )


def _coherence(phases: Sequence[np.ndarray], amplitudes: Sequence[np.ndarray]) -> float:
    """Over some parts of a lattice. Nodes at rest have alike phases without any wave, so they get 0."""
    if np.median(amplitudes) < LEAST_AMPLITUDE:
        return 0.0
    return float(np.mean([np.cos(np.diff(phase, axis=axis)).mean() for phase in phases for axis in (0, 1)]))


def _edges(sampled: np.ndarray) -> list[np.ndarray]:
    """The strips along the four edges."""
    rows = EDGE_WIDTH // SAMPLING
    return [sampled[:rows], sampled[-rows:], sampled.T[:rows], sampled.T[-rows:]]


def _spacing(found: fn.Spirals) -> float:
    """A spiral reaches about as far as the next defect, so this stands for its radius."""
    distances = np.linalg.norm(found.cores[:, None, :2] - found.defects[None, :, :2], axis=2)
    if distances.size <= 1:
        return 0.0
    to_nearest_other = np.sort(distances, axis=1)[:, 1]  # the nearest of all is the core itself
    return SAMPLING * to_nearest_other.mean()


def _mean(patterns: Sequence[Pattern]) -> Pattern:
    """Each core counts once in the spacing, so that a window with none does not count at all."""
    cores = [each.cores for each in patterns]
    spacing = np.average([each.spacing for each in patterns], weights=cores) if any(cores) else 0.0
    return Pattern(*np.mean(patterns, axis=0))._replace(spacing=float(spacing))


def mean_patterns(runs_by_lattice: Iterable[Sequence[LatticeRun]]) -> list[Pattern]:
    """For each lattice, the mean over its runs and their windows."""
    return [_mean([_mean(run.patterns) for run in runs]) for runs in runs_by_lattice]


def has_mirrored_pair(run: LatticeRun, corner_share: float) -> bool:
    """Whether two cores in one corner are mirror images in the diagonal. Only the corners on it can hold both."""
    side = len(run.frames)
    reach = corner_share * side
    places = run.spirals.cores[:, :2]
    in_a_corner = np.all(places < reach, axis=1) | np.all(places > side - reach, axis=1)
    found = {(row, column) for row, column in places[in_a_corner]}
    return any(row != column and (column, row) in found for row, column in found)


def synchrony(run: LatticeRun) -> float:
    """The variance over time of the mean potential, over that of a single node: 1 if all nodes move together."""
    return run.frames.mean(axis=(0, 1)).var() / run.frames.var(axis=2).mean()


class Response(NamedTuple):
    """Two runs of one lattice."""

    stimulated: LatticeRun
    unstimulated: LatticeRun


class AtTheEdges(NamedTuple):
    """What a stimulus does there. In a chaotic lattice any stimulus changes w, so a wave must also be coherent."""

    change: float  # of w, on average
    coherence: float

    @property
    def wave_arrives(self) -> bool:
        return self.change > LEAST_CHANGE and self.coherence > WAVE_COHERENCE

    @property
    def no_wave_arrives(self) -> bool:
        """A lattice that diverges has neither this nor `wave_arrives`."""
        return not self.wave_arrives and not math.isnan(self.change)


def at_the_edges(response: Response) -> AtTheEdges:
    change = np.abs(response.stimulated.frames - response.unstimulated.frames).mean(axis=2)
    return AtTheEdges(float(np.mean(_edges(change))), response.stimulated.patterns[-1].edge_coherence)
