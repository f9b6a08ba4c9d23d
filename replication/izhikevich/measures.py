"""What we measure on spike trains, exponents, networks and Jacobians, and the terms that the criteria use."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

import fracneuro as fn

from ..report.numbers import number, percent

ESCAPE = 1e12  # a variable of this size has diverged
RUNS = 12  # rounding moves every spike of a chaotic train, so each measure of a train is a mean over several runs
GAP = 20  # ms; a longer interval is a pause, and ends a burst
BURST = 1.5  # spikes in the mean burst; above this, groups of spikes are the rule and lone spikes the exception

JITTER = 1  # ms; intervals that differ by no more than the paper's step count as equal
JITTER_ALLOWANCE = 0.001  # ms, for the rounding of spike times
LONGEST_PATTERN = 10  # intervals
IRREGULAR = 0.1  # the share of the intervals that may break a repeating pattern in regular firing

SMALL_PEAK = 0.5  # mV of prominence
MIXED = 0.25  # the share of the intervals with a small peak that makes a mixed mode
FEWEST_INTERVALS = 5  # of a run, for that share to mean anything

CHAOS = 0.005  # per ms; at rest and on periodic orbits, the Jacobian method stays below half of this
TIMED_CHAOS = 0.02  # per ms; with timed resets, the exponents of regular firing scatter by about half of this

NETWORKS = 2  # each with its own neurons, weights and noise
SATURATED = 100  # Hz; a network this far from cortex is expensive to run, and one is enough
MOST_ACTIVE = 0.1  # the share of the neurons in the "top tenth"
NETWORK_TRANSIENT = 100  # ms; all neurons begin at the same voltage, which is no synchrony of the network's making
BIN = 1  # ms
BIN_EDGE_ALLOWANCE = 1e-6  # ms; spikes fall on the edges of the bins, where rounding must not decide
ALPHA_BAND = (8, 13)  # Hz
GAMMA_BAND = (30, 50)  # Hz
NOISE_BAND = (100, 500)  # Hz; above the rhythms


def _hertz(band: tuple[float, float]) -> str:
    low, high = band
    return f"{low} to {high} Hz"


DEFINITIONS = {
    "Escape": f"A run escapes, or diverges, when a variable exceeds {number(ESCAPE)} in size.",
    "Pause": f"An interval of over {GAP} ms between spikes. Pauses divide the spikes into bursts.",
    "Mean burst, mean pause": "The mean number of spikes in a burst, and the mean length of a pause, over "
    f"{RUNS} whole runs from nearly the same initial condition. The mean burst leaves out a run's first burst, and "
    "its last if another remains.",
    "Firing in bursts": f"The mean burst has over {BURST} spikes.",
    "Irregular firing": f"After the transient, over {percent(IRREGULAR)} of the intervals differ by more than {JITTER} "
    f"ms from the best repeating pattern of up to {LONGEST_PATTERN} intervals, in the mean over {RUNS} runs.",
    "Small peak": f"A peak of the voltage between two spikes, with a prominence of at least {SMALL_PEAK} mV.",
    "Mixed mode": f"After the transient, over {percent(MIXED)} of the intervals hold a small peak, in the mean over "
    f"{RUNS} runs. A run with fewer than {FEWEST_INTERVALS} intervals counts as having no small peak.",
    "Positive exponent": f"After the transient, the largest Lyapunov exponent is above {CHAOS} per ms. A run that "
    "escapes has none.",
    "Timed resets": "Spike times are not rounded to whole steps. The exponent then scatters more, and counts as "
    f"positive above {TIMED_CHAOS} per ms.",
    "A network's values": f"Means over {NETWORKS} random networks. If the first fires at {SATURATED} Hz or more, we "
    "run no other.",
    "Top tenth": f"The most active {percent(MOST_ACTIVE)} of a network's neurons.",
    "Fano factor": f"The variance over the mean of a network's spike count in {BIN} ms bins, after the first "
    f"{NETWORK_TRANSIENT} ms. It measures synchrony, and is 1 for independent neurons.",
    "Alpha and gamma power": f"The mean power of that spike count from {_hertz(ALPHA_BAND)} and from "
    f"{_hertz(GAMMA_BAND)}, each divided by that from {_hertz(NOISE_BAND)}.",
}


# The spike trains of one neuron. Each measure takes the repeated runs of one case.


class Train(NamedTuple):
    spikes: np.ndarray  # ms
    small_peaks: np.ndarray  # how many lie in each interval
    end: float  # ms
    escaped: bool

    def after(self, time: float) -> "Train":
        first = np.searchsorted(self.spikes, time, side="right")
        return self._replace(spikes=self.spikes[first:], small_peaks=self.small_peaks[first:])


def spike_times(run: fn.Solution) -> np.ndarray:
    """A run without a reset has none."""
    return np.zeros(0) if run.spikes is None else run.spikes


def reset_steps(run: fn.Solution) -> np.ndarray:
    """The index of each state that a reset has set."""
    return np.searchsorted(run.t, spike_times(run) - 1e-9)


def has_escaped(run: fn.Solution, steps: int) -> bool:
    """Whether a run has ended before the last of its steps."""
    return len(run.t) <= steps


def spike_train(run: fn.Solution, steps: int) -> Train:
    """A coarse step leaps over a spike's top, so a tall peak is put in before each reset.

    A rise of the voltage in the step after a reset is then a small peak, as it is in the figures.
    """
    tall_peak = 1000  # mV
    half_height = tall_peak / 2
    voltage = np.insert(run.y[0], reset_steps(run), tall_peak)
    small_peaks = fn.mixed_modes(voltage, threshold=half_height, prominence=SMALL_PEAK)
    return Train(spike_times(run), small_peaks, run.t[-1], has_escaped(run, steps))


def spike_count(trains: Sequence[Train]) -> float:
    return float(np.mean([len(train.spikes) for train in trains]))


def rate(trains: Sequence[Train], first: float, last: float) -> float:
    """In Hz, between two times in ms."""
    counts = [np.sum((train.spikes > first) & (train.spikes <= last)) for train in trains]
    return 1000 * float(np.mean(counts)) / (last - first)


def mean_burst(trains: Sequence[Train]) -> float:
    """Spikes in a burst, or 0 without a pause.

    The first burst is left out, since the initial condition shapes it. So is the last, which the end of the run may
    cut short, if another remains.
    """
    sizes: list[int] = []
    for train in trains:
        own = [len(burst) for burst in fn.bursts(train.spikes, GAP)]
        sizes += own[1:-1] or own[1:]
    return float(np.mean(sizes or [0]))


def first_burst(trains: Sequence[Train]) -> float:
    """Spikes before the first pause."""
    sizes = [len(fn.bursts(train.spikes, GAP)[0]) for train in trains if len(train.spikes)]
    return sum(sizes) / len(trains)


def pauses(trains: Sequence[Train]) -> np.ndarray:
    """Their lengths in ms, from all runs."""
    intervals = np.concatenate([np.diff(train.spikes) for train in trains])
    return intervals[intervals > GAP]


def mean_pause(trains: Sequence[Train]) -> float:
    """In ms, or 0 without a pause."""
    lengths = pauses(trains)
    return float(lengths.mean()) if len(lengths) else 0.0


def first_pause(trains: Sequence[Train]) -> float:
    """When it begins, in ms. A train without one counts with its last spike."""
    times = [float(fn.bursts(train.spikes, GAP)[0][-1]) for train in trains if len(train.spikes)]
    return sum(times) / len(trains)


def paused_share(trains: Sequence[Train]) -> float:
    """The share of the time after the first spike that is spent in pauses, or in a final silence as long as one.

    It is 1 for a neuron that is silent or escapes, so only unbroken firing gives 0.
    """

    def share(train: Train) -> float:
        if train.escaped or len(train.spikes) <= 1:
            return 1.0
        intervals = np.diff(train.spikes, append=train.end)
        return intervals[intervals > GAP].sum() / intervals.sum()

    return float(np.mean([share(train) for train in trains]))


def irregularity(trains: Sequence[Train]) -> float:
    """The share of the intervals that break the best repeating pattern. Periodic spiking and bursting both give 0."""

    def share(intervals: np.ndarray) -> float:
        longest = min(LONGEST_PATTERN, len(intervals) // 2)  # a pattern must have room to repeat
        shares = []
        for length in range(1, longest + 1):
            changes = np.abs(intervals[length:] - intervals[:-length])
            shares.append(np.mean(changes > JITTER + JITTER_ALLOWANCE))
        return min(shares, default=0.0)

    return float(np.mean([share(np.diff(train.spikes)) for train in trains]))


def mixed_share(trains: Sequence[Train]) -> float:
    """The share of the intervals that hold a small peak."""
    long_enough = [train for train in trains if len(train.small_peaks) >= FEWEST_INTERVALS]
    return sum(float(np.mean(train.small_peaks > 0)) for train in long_enough) / len(trains)


def have_parted(trains: Sequence[Train]) -> bool:
    """Whether the runs differ in their spike times, though they began almost alike."""
    return any(not np.array_equal(train.spikes, trains[0].spikes) for train in trains)


def early_mixed_intervals(trains: Sequence[Train], until: float) -> float:
    """How many of the intervals that end by this time hold a small peak."""
    return float(np.mean([np.count_nonzero(train.small_peaks[train.spikes[1:] <= until]) for train in trains]))


# Lyapunov exponents


def is_positive(exponents: np.ndarray, *, timed: bool) -> np.ndarray:
    """Whether each exponent is clear of the scatter of its method: that with timed resets, or else the Jacobian's."""
    return exponents > (TIMED_CHAOS if timed else CHAOS)


# Networks


class Raster(NamedTuple):
    spikes: list[np.ndarray]  # ms, for each neuron
    duration: float  # ms
    escaped: bool = False  # then it holds no spikes


class Activity(NamedTuple):
    """The last three are about 1 for independent neurons."""

    rate: float  # Hz, of the mean neuron
    silent_share: float  # of the neurons
    top_tenth_share: float  # of the spikes
    top_half_share: float
    fano_factor: float
    alpha_power: float
    gamma_power: float


def activity(raster: Raster) -> Activity:
    """A network that escapes has only NaN, which meets no criterion."""
    if raster.escaped:
        return Activity(*[np.nan] * len(Activity._fields))
    counts = np.sort([len(times) for times in raster.spikes])
    edges = np.arange(NETWORK_TRANSIENT, raster.duration + BIN, BIN) + BIN_EDGE_ALLOWANCE
    binned, _ = np.histogram(np.concatenate(raster.spikes), edges)
    cycles_per_ms, power = fn.power_spectrum(binned.astype(float), dt=BIN)
    frequencies = 1000 * cycles_per_ms

    def share_of_most_active(neurons: int) -> float:
        return counts[-neurons:].sum() / max(counts.sum(), 1)

    def mean_power(band: tuple[float, float]) -> float:
        low, high = band
        return power[(frequencies >= low) & (frequencies <= high)].mean()

    noise = mean_power(NOISE_BAND) or 1  # a silent network has none
    return Activity(
        rate=counts.mean() * 1000 / raster.duration,
        silent_share=np.mean(counts == 0),
        top_tenth_share=share_of_most_active(round(MOST_ACTIVE * len(counts))),
        top_half_share=share_of_most_active(len(counts) // 2),
        fano_factor=binned.var() / (binned.mean() or 1),
        alpha_power=mean_power(ALPHA_BAND) / noise,
        gamma_power=mean_power(GAMMA_BAND) / noise,
    )


def peak_rate(raster: Raster, bin_width: float) -> float:
    """In Hz, of the mean neuron in the busiest bin after the transient: the depth of the raster's deepest stripe."""
    if raster.escaped:
        return np.nan
    edges = np.arange(NETWORK_TRANSIENT, raster.duration + bin_width, bin_width) + BIN_EDGE_ALLOWANCE
    binned, _ = np.histogram(np.concatenate(raster.spikes), edges)
    return 1000 * binned.max() / (len(raster.spikes) * bin_width)


def mean_activity(rasters: Sequence[Raster]) -> Activity:
    means = np.mean([activity(raster) for raster in rasters], axis=0)
    return Activity(*means.tolist())


# Linear stability


def spectrum(jacobian: np.ndarray) -> np.ndarray:
    """The eigenvalues, by rising real and then imaginary part."""
    return np.sort_complex(np.linalg.eigvals(jacobian))


def highest_stable_order(jacobian: np.ndarray, h: float | None, voltage_order: float | None = None) -> float:
    """To four decimals, or NaN if no order is stable. With a `voltage_order`, only the other order is varied.

    It is that of the difference system with the step h, or of the differential equation if there is no step.
    """

    def is_stable(order: float) -> bool:
        return fn.is_stable(jacobian, order if voltage_order is None else (voltage_order, order), h=h)

    coarse = max(filter(is_stable, np.arange(1, 101) / 100), default=np.nan)
    fine = coarse + np.arange(100) / 10_000
    return max(filter(is_stable, fine[fine <= 1]), default=np.nan)


def lowest_stable_order(jacobian: np.ndarray, h: float) -> float:
    """Of the difference system with the step h, to three decimals, or NaN if no order is stable."""
    orders = np.arange(1, 1001) / 1000
    return next((order for order in orders if fn.is_stable(jacobian, order, h=h)), np.nan)


def in_stability_region(eigenvalues: np.ndarray, orders: np.ndarray, bounded: bool = True) -> np.ndarray:
    """Whether each eigenvalue and its conjugate both lie in the paper's (2.8), with arguments from 0 to 2π.

    If not `bounded`, only the condition on the argument is applied, as for a differential equation.
    """
    angle = np.angle([eigenvalues, np.conj(eigenvalues)]) % (2 * np.pi)
    least_angle = orders * np.pi / 2
    radius = np.maximum(2 * np.cos(np.abs(angle - np.pi) / (2 - orders)), 0) ** orders
    inside = angle > least_angle
    if bounded:
        inside &= np.abs(eigenvalues) < radius
    return inside.all(axis=0)
