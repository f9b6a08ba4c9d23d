"""What we measure on a run or at an equilibrium. Voltages are in mV above −60, and times in ms."""

import enum
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

import fracneuro as fn

from ..measures import peaks, stretches
from ..report.numbers import percent

SPIKE = 35  # mV
FULL_SPIKE = 50  # mV; ripples on a plateau cross lower thresholds, but not this one
BURST_GAP = 15  # ms
SETTLED_SHARE = 0.5  # of a run, at its end
DENDRITIC_PEAK = 30  # mV of prominence
LARGE_PEAK = 50  # the prominence, in calcium, of a dendritic calcium spike
HYPERPOLARISED_LEVEL = 0  # mV; the reversal potential of the leak, near which the cell rests

EVENTS_KEPT = 1000  # a survey keeps only the last so many maxima and intervals of each run
BAND_SPREAD = 5  # mV; maxima that spread further look like a band in a diagram
IRREGULAR_MISMATCH = 0.05  # under memory a regular orbit drifts by up to 0.04
LONGEST_CYCLE = 12  # spikes
FEWEST_CYCLES = 2  # a cycle that is seen only once cannot be said to repeat
FEWEST_INTERVALS = 4
CHAOTIC_EXPONENT = 5  # per second; quasi-periodic orbits stay under 2 at our step

DEFINITIONS = {
    "Spike": f"A rise of the somatic voltage V_s through {SPIKE} mV (above −60 mV, like all voltages). A full spike "
    f"rises through a higher threshold, by default {FULL_SPIKE} mV, which the ripples on a depolarised plateau do not "
    "reach.",
    "Settled": f"In the last {percent(SETTLED_SHARE)} of a run.",
    "Burst": f"A group of spikes at most {BURST_GAP} ms apart, or a lone spike. A cell is bursting if its settled "
    "bursts, apart from the last, have more than one spike on average.",
    "Peak": f"A peak of the dendritic voltage V_d has a prominence of {DENDRITIC_PEAK} mV or more. A large peak is a "
    f"peak of calcium with a prominence of {LARGE_PEAK} or more.",
    "Pause": f"A time after a spike during which V_s stays hyperpolarised, under {HYPERPOLARISED_LEVEL} mV.",
    "Band": f"The settled maxima of V_s (at most the last {EVENTS_KEPT}) spread over more than {BAND_SPREAD} mV.",
    "Irregular": f"The settled intervals between full spikes (at most the last {EVENTS_KEPT}) do not repeat, within "
    f"{percent(IRREGULAR_MISMATCH)} on average, in any cycle of up to {LONGEST_CYCLE} spikes. A cycle counts only "
    f"if it is seen {FEWEST_CYCLES} times. A run that diverges, or has fewer than {FEWEST_INTERVALS} such intervals, "
    "is not irregular.",
    "Chaotic": f"Irregular, and with a largest Lyapunov exponent above {CHAOTIC_EXPONENT} per second once settled.",
}


# One run


class Variables(NamedTuple):
    """A run's variables by name, each over time."""

    vs: np.ndarray
    vd: np.ndarray
    h: np.ndarray
    n: np.ndarray
    s: np.ndarray
    c: np.ndarray
    q: np.ndarray
    ca: np.ndarray


def variables(trace: fn.Solution, when: np.ndarray | slice = slice(None)) -> Variables:
    """Over the whole run, or at those of its times for which `when` is true."""
    return Variables(*(values[when] for values in trace.y))


def settling_time(duration: float) -> float:
    """The time from which a run of this duration counts as settled."""
    return (1 - SETTLED_SHARE) * duration


def bursts(trace: fn.Solution) -> list[np.ndarray]:
    """The spike times of each burst."""
    spikes = fn.spike_times(trace.t, variables(trace).vs, threshold=SPIKE)
    return fn.bursts(spikes, gap=BURST_GAP)


def burst_onsets(trace: fn.Solution) -> np.ndarray:
    return np.array([burst[0] for burst in bursts(trace)])


def spikes_per_burst(trace: fn.Solution) -> float:
    """The mean over the settled bursts, without the last, which the end of the run may have cut."""
    counts = [len(burst) for burst in bursts(trace) if burst[0] >= settling_time(trace.t[-1])][:-1]
    return float(np.mean(counts)) if counts else np.nan


def is_bursting(trace: fn.Solution) -> bool:
    return spikes_per_burst(trace) > 1


def dendritic_peaks(trace: fn.Solution) -> tuple[np.ndarray, np.ndarray]:
    """The times and the heights of the peaks of V_d."""
    vd = variables(trace).vd
    places = peaks(vd, prominence=DENDRITIC_PEAK)
    return trace.t[places], vd[places]


def large_peak_times(trace: fn.Solution, prominence: float = LARGE_PEAK) -> np.ndarray:
    """Every somatic spike also raises V_d, so calcium shows more clearly when the dendrite itself spikes."""
    return trace.t[peaks(variables(trace).ca, prominence=prominence)]


def first_pause(trace: fn.Solution, level: float = HYPERPOLARISED_LEVEL) -> tuple[float, float]:
    """When V_s first falls under the level after a spike, and when that pause ends."""
    vs = variables(trace).vs
    has_fired = np.maximum.accumulate(vs >= SPIKE)
    pauses = stretches(has_fired & (vs < level))
    if not len(pauses):
        return np.nan, np.nan
    begins, ends = trace.t[pauses[0]]
    return begins, ends


def pause_after_first_burst(trace: fn.Solution, level: float = HYPERPOLARISED_LEVEL) -> tuple[float, float]:
    """When it begins and ends. If the second burst comes with no pause before it, both are that burst's onset."""
    begins, ends = first_pause(trace, level)
    onsets = burst_onsets(trace)
    if len(onsets) > 1 and not begins < onsets[1]:
        return onsets[1], onsets[1]
    return begins, ends


def longest_settled_pause(trace: fn.Solution, level: float = HYPERPOLARISED_LEVEL) -> float:
    is_settled = trace.t > settling_time(trace.t[-1])
    pauses = stretches(is_settled & (variables(trace).vs < level))
    return float(np.ptp(trace.t[pauses], axis=1).max(initial=0))


# Many runs: bands, irregular firing and chaos

PerRun = Sequence[np.ndarray | None] | np.ndarray  # an array for each run, or None if the run has diverged


class Survey(NamedTuple):
    """The settled firing of several cells, with an entry for each."""

    maxima: PerRun  # of V_s
    intervals: PerRun  # between full spikes
    exponents: np.ndarray  # per second; measured only where the firing is irregular, and NaN elsewhere


def mismatch(intervals: np.ndarray | None) -> float:
    """How far the intervals are from repeating, as a share of their mean, in the cycle that repeats them best."""
    if intervals is None or len(intervals) < FEWEST_INTERVALS:
        return 0.0
    longest = min(LONGEST_CYCLE, len(intervals) // FEWEST_CYCLES)
    differences = [np.abs(intervals[cycle:] - intervals[:-cycle]).mean() for cycle in range(1, longest + 1)]
    return min(differences) / intervals.mean()


def mismatches(survey: Survey) -> np.ndarray:
    return np.array([mismatch(intervals) for intervals in survey.intervals])


def is_banded(survey: Survey) -> np.ndarray:
    spreads = [np.ptp(maxima) if maxima is not None and len(maxima) else 0 for maxima in survey.maxima]
    return np.array(spreads) > BAND_SPREAD


def is_irregular(survey: Survey) -> np.ndarray:
    return mismatches(survey) > IRREGULAR_MISMATCH


def is_chaotic(survey: Survey) -> np.ndarray:
    """The exponent alone will not do: a slow escape from a plateau makes it positive on regular orbits too."""
    return is_irregular(survey) & (survey.exponents > CHAOTIC_EXPONENT)


class Scan(NamedTuple):
    """A survey of one cell over a grid of injected currents."""

    currents: np.ndarray
    survey: Survey


def banded_currents(scan: Scan) -> np.ndarray:
    return scan.currents[is_banded(scan.survey)]


def irregular_currents(scan: Scan) -> np.ndarray:
    return scan.currents[is_irregular(scan.survey)]


def chaotic_currents(scan: Scan) -> np.ndarray:
    return scan.currents[is_chaotic(scan.survey)]


class Chaos(enum.Enum):
    """What a "chaotic region" of a bifurcation diagram may mean."""

    STRICT = enum.auto()  # our definition of chaotic
    IRREGULAR = enum.auto()
    BANDS = enum.auto()

    def currents(self, scan: Scan) -> np.ndarray:
        """Those of a scan that are chaotic in this meaning."""
        tests = {Chaos.STRICT: chaotic_currents, Chaos.IRREGULAR: irregular_currents, Chaos.BANDS: banded_currents}
        return tests[self](scan)


# Equilibria


class StableInterval(NamedTuple):
    """The currents at which a cell can rest."""

    lowest: float  # the first current of the branch at which rest is stable
    highest: float  # the next Hopf point, at which rest loses its stability
    fold: float  # at which the resting state vanishes


def stable_interval(branch: fn.Branch) -> StableInterval:
    """Of a branch that begins at the resting state."""
    lowest = branch.values[branch.stable][0]
    highest = next(hopf.value for hopf in branch.hopfs if hopf.value > lowest)
    return StableInterval(lowest, highest, branch.folds[0].value)


def residuals(model: fn.Model, point: np.ndarray) -> np.ndarray:
    """The right-hand side of each equation, which is zero at an equilibrium."""
    return model(0, point)


def steady_state_of_n(model: fn.Model, point: np.ndarray) -> float:
    """n∞ at the point's V_s. The rate of change of n is linear in n, so two values of it give its zero."""
    state = Variables(*point)
    when_closed = Variables(*model(0, np.array(state._replace(n=np.zeros(()))))).n
    when_open = Variables(*model(0, np.array(state._replace(n=np.ones(()))))).n
    return float(when_closed / (when_closed - when_open))


def residuals_from_rounding(model: fn.Model, point: np.ndarray, rounding: float) -> np.ndarray:
    """The largest residuals that a true equilibrium could have, once each variable is moved by up to `rounding`."""
    return np.abs(fn.jacobian(model, point)).sum(axis=1) * rounding


def eigenvalues(model: fn.Model, point: np.ndarray) -> np.ndarray:
    """Of the Jacobian, with the most negative first, as the paper lists them."""
    return np.sort_complex(np.linalg.eigvals(fn.jacobian(model, point)))


def eigenvalue_errors_from_rounding(model: fn.Model, point: np.ndarray, rounding: float) -> np.ndarray:
    """How far each printed eigenvalue may be off: by its own rounding, and by that of each variable of the point."""
    unmoved = eigenvalues(model, point)
    moves = [eigenvalues(model, point + shift) - unmoved for shift in rounding * np.eye(len(point))]
    return rounding + np.abs(moves).sum(axis=0)
