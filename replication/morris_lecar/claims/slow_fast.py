"""How one neuron of the slow-fast 3D model fires: Fig. 4."""

from collections.abc import Sequence
from typing import Any

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, with_allowance
from ...compute import experiment
from ...measures import increasing, last, peaks
from .. import experiments as run
from ..reading import PAPER, Setup
from ..traces import Cycles, cycles, drift, mean
from .firing import ADAPTATION, ERROR_CONTROL, RESPONSES

TROUGH = {"I": -0.25, "II": -0.2}  # u falls below it between cycles
SPIKE = 0.15  # in Set II: above the plateau, and below the top of every spike
PROMINENCE = 0.02  # of a peak that counts: about a thirtieth of a spike, and the least that a panel shows
CLEAR_PEAK = 0.06  # a tenth of a spike: about the largest ripple that ends a plateau of Set II
_WHERE = f"{RESPONSES}, paragraph 4"
_SET_II: dict[str, Any] = {"rests_on": "start-3D duration", "converged": ERROR_CONTROL, "figure": "fig04"}
_OTHERS = _SET_II | {"rests_on": "start-3D duration step"}


@experiment
def slow_cycles(setup: Setup, name: str, order: float, prominence: float = PROMINENCE) -> Cycles:
    """Of Set I or II. A run that diverges has none."""
    if run.diverged(setup, name, order):
        return Cycles(np.zeros(0), np.zeros(0), np.zeros(0, int))
    trace = run.slow_fast(setup, name, order)
    return cycles(trace.t, trace.y[0], TROUGH[name], prominence)


def _slowing(setup: Setup, order: float) -> float:
    """Of the intervals within the bursts of Set I, which all stay under 100, the ninth decile over the first."""
    gaps = np.diff(run.slow_fast(setup, "I", order).t[slow_cycles(setup, "I", order).tops])
    return np.divide(*np.percentile(gaps[gaps < 100], [90, 10])) if np.any(gaps < 100) else np.nan


@PAPER.claim(
    "ML15a",
    f"{_WHERE}; Fig. 4a-c",
    "As the order α falls, the slow-fast model with parameter Set I bursts more slowly and with smaller spikes.",
    criterion="At α = 1, 0.9 and 0.8 a cycle has over two peaks. From each of these orders to the next, the cycle "
    "gets longer and the median peak gets lower.",
    control=Case("The three orders in reverse sequence", orders=(0.8, 0.9, 1)),
    note="We use a time step of 0.01, because the explicit scheme diverges at the stated step of 0.1 (ML25). With the "
    "implicit scheme, the claim holds at the stated step.",
    **_OTHERS,
)
def slower_and_smaller(setup: Setup, orders: Sequence[float] = (1, 0.9, 0.8)) -> Finding:
    found = [slow_cycles(setup, "I", order) for order in orders]
    lengths = [last(each.lengths) for each in found]
    counts = [mean(each.counts) for each in found]
    tops = [run.slow_fast(setup, "I", order).y[0, each.tops] for order, each in zip(orders, found)]
    heights = [np.median(each) if len(each) else np.nan for each in tops]
    return Finding(
        np.min(counts) > 2 and increasing(lengths) and increasing(heights[::-1]),
        {
            "cycle": with_allowance(lengths, 0.1),
            "its peaks": with_allowance(counts, 0.2),
            "median peak": with_allowance(heights, 0.05, 0.01),
        },
    )


def _spikes_per_cycle(setup: Setup, order: float) -> float:
    """Of Set II, on average."""
    trace = run.slow_fast(setup, "II", order)
    onsets = fn.spike_times(trace.t, trace.y[0], TROUGH["II"])
    spikes = fn.spike_times(trace.t, trace.y[0], SPIKE)
    return mean(np.diff(np.searchsorted(spikes, onsets)))


@PAPER.claim(
    "ML15b",
    f"{_WHERE}; Fig. 4e, f, h",
    "The slow-fast model with parameter Set II bursts at the orders α = 1 and 0.95, and spikes at 0.5.",
    criterion="Counting each rise of u through 0.15 as a spike, some cycle has several at α = 1 and at 0.95, and every "
    "cycle has one at 0.5.",
    control=Case("The orders 0.95 and 0.5 exchanged", orders=(1, 0.5, 0.95)),
    note="At order 0.5 each spike is followed by a long plateau. The plateau often ends in a small ripple, whose size "
    "depends on rounding errors, and which stays far below the spike threshold of 0.15. The bursts are weak: with the "
    "error-controlled solver, very few cycles have a second spike. For the order 0.75, see ML15f.",
    **_SET_II,
)
def bursts_then_spikes(setup: Setup, orders: Sequence[float] = (1, 0.95, 0.5)) -> Finding:
    counts = [_spikes_per_cycle(setup, order) for order in orders]
    return Finding(np.min(counts[:2]) > 1 and counts[2] == 1, {"mean spikes per cycle": with_allowance(counts, 0.05)})


@PAPER.claim(
    "ML15c",
    f"{_WHERE}; Fig. 4h",
    "At order α = 0.5, the slow-fast model with parameter Set II shows spike-frequency adaptation.",
    criterion="From the second cycle to the last the length changes by over 5%, and no cycle goes 1% against that "
    "trend.",
    control=Case("The order 1 in place of 0.5", order=1),
    note=f"{ADAPTATION} From our initial condition the firing speeds up; from some others it slows down.",
    **_SET_II,
)
def adapts(setup: Setup, order: float = 0.5) -> Finding:
    lengths = slow_cycles(setup, "II", order).lengths
    change = drift(lengths)
    setbacks = -np.sign(change) * np.diff(lengths[1:]) / lengths[2:]
    setback = setbacks.max(initial=0)
    return Finding(
        abs(change) > 0.05 and setback < 0.01,
        {
            "change of the cycle, and the largest change against that trend": with_allowance(
                [change, setback], plus=0.025
            )
        },
    )


def _first_and_last(setup: Setup, orders: Sequence[float]) -> np.ndarray:
    """A row for each order, with the lengths of the first and the last cycle of Set I."""
    lengths = [slow_cycles(setup, "I", order).lengths for order in orders]
    return np.array([each[[0, -1]] if len(each) > 1 else [np.nan, np.nan] for each in lengths])


@PAPER.claim(
    "ML15d",
    f"{_WHERE}; Fig. 4d",
    "The slow-fast model with parameter Set I shows more spike-frequency adaptation at order α = 0.7 than at the "
    "higher orders.",
    missing="a measure of adaptation. The claim is true by one measure, and false by two others.",
    note="The burst period changes from the first cycle to the last. In units of time, that change is largest at "
    "order 0.7, as claimed. As a fraction of the period, it is largest at 0.8. The third measure is the slowing of "
    "the spikes within a burst, which occurs at order 1 too, and is weakest at 0.7.",
    rests_on="start-3D duration step",
    figure="fig04",
)
def adapts_more(setup: Setup) -> Finding:
    ends = _first_and_last(setup, (1, 0.9, 0.8, 0.7))
    most_slowing = np.max([_slowing(setup, order) for order in (1, 0.9, 0.8)])
    return Finding(
        None,
        {
            "first and last cycle at α = 1, 0.9, 0.8": with_allowance(ends[:3], 0.1),
            "first and last cycle at 0.7": with_allowance(ends[3], 0.01),
            "slowing within bursts: the most at the first three, and at 0.7": with_allowance(
                [most_slowing, _slowing(setup, 0.7)], 0.2
            ),
        },
    )


@PAPER.claim(
    "ML15e",
    f"{_WHERE}; Fig. 4h",
    "At order α = 0.5, the slow-fast model with parameter Set II fires its first spike after a latency.",
    criterion="u first rises through 0.15 at least twice as late as at α = 1, and late enough to see in a panel: after "
    "a tenth of the median cycle.",
    control=Case("The order 0.95 in place of 0.5", order=0.95),
    note="From our initial condition the first spike comes three times as late as at α = 1, but that delay is only a "
    "hundredth of a cycle, and is easily missed in the figure. A long plateau follows the spike, and could be "
    "mistaken for a latency. From other initial conditions the plateau comes before any spike, and often lasts longer "
    "than a cycle.",
    **_SET_II,
)
def latency(setup: Setup, order: float = 0.5) -> Finding:
    traces = (run.slow_fast(setup, "II", each) for each in (1, order))
    usual, late = (last(fn.spike_times(each.t, each.y[0], SPIKE)[:1]) for each in traces)
    lengths = slow_cycles(setup, "II", order).lengths
    cycle = np.median(lengths) if len(lengths) else np.nan
    return Finding(
        late >= 2 * usual and late > cycle / 10,
        {
            "first spike at α = 1 and here": with_allowance([usual, late], 0.03),
            "median cycle": with_allowance(cycle, 0.03),
        },
    )


@PAPER.claim(
    "ML15f",
    f"{_WHERE}; Fig. 4g",
    "The slow-fast model with parameter Set II bursts at order α = 0.75.",
    missing="a definition of a burst. Each cycle here is one spike followed by a plateau, which often ends in a small "
    "ripple.",
    note="The cycle has the same shape at α = 0.5, where the paper calls it spiking. By the test of ML15b this is "
    "spiking too; it is bursting only if the plateau and its ripple count as a burst.",
    rests_on="start-3D duration",
    figure="fig04",
)
def plateau_bursts(setup: Setup) -> Finding:
    counts = [mean(slow_cycles(setup, "II", 0.75, each).counts) for each in (PROMINENCE, CLEAR_PEAK)]
    return Finding(None, {"peaks per cycle that stand out by 0.02 and by 0.06": with_allowance(counts, 0.1)})


@PAPER.claim(
    "ML15g",
    f"{_WHERE}; Fig. 4a-d",
    "As the order α falls, spike-frequency adaptation appears in the slow-fast model with parameter Set I.",
    missing="a measure of adaptation. The claim is true if the first burst cycle is counted, and false if it is left "
    "out.",
    note=f"{ADAPTATION} At α = 0.8 and 0.7 the burst period shortens by over 5% from the first cycle to the last, and "
    "at order 1 it does not change. But most of the shortening comes between the first two cycles, and our other "
    "tests of adaptation leave the first cycle out.",
    rests_on="start-3D duration step",
    figure="fig04",
)
def comes_to_adapt(setup: Setup) -> Finding:
    orders = (1, 0.8, 0.7)
    lengths = [slow_cycles(setup, "I", order).lengths for order in orders]
    return Finding(
        None,
        {
            "first and last cycle at α = 1, 0.8, 0.7": with_allowance(_first_and_last(setup, orders), 0.1),
            "second cycle": with_allowance([last(each[1:2]) for each in lengths], 0.1),
        },
    )


def unevenness(setup: Setup, order: float, name: str = "III") -> float:
    """The longest interval between peaks over the median one, in the second half of a run of the 3D model."""
    trace = run.slow_fast(setup, name, order)
    times = trace.t[peaks(trace.y[0], PROMINENCE)]
    intervals = np.diff(times[times > run.slow_fast_end(setup, name, order) / 2])
    return intervals.max() / np.median(intervals) if len(intervals) else np.nan


@PAPER.claim(
    "ML16a",
    f"{_WHERE}; Fig. 4i, k, l",
    "The slow-fast model with parameter Set III bursts at order α = 1, spikes fast at 0.8, and converges to its "
    "equilibrium at 0.6.",
    criterion="The longest late interval is over twice the median at α = 1, and under 1.2 times at 0.8. "
    "At 0.6, u approaches the equilibrium steadily through the second half.",
    control=Case("The orders 1 and 0.8 exchanged", orders=(0.8, 1)),
    **_OTHERS | {"rests_on": "start-3D start-III duration step"},
)
def bursts_spikes_rest(setup: Setup, orders: Sequence[float] = (1, 0.8)) -> Finding:
    ratios = [unevenness(setup, order) for order in orders]
    trace = run.slow_fast(setup, "III", 0.6)
    distance = np.abs(trace.y[0, trace.t > run.slow_fast_end(setup, "III", 0.6) / 2] + run.SLOW_FAST["III"].v0)
    steady = increasing(distance[::-100])  # at a coarse step the run is chaotic, and may end anywhere
    return Finding(
        ratios[0] > 2 and ratios[1] < 1.2 and steady,
        {
            "longest over median interval": with_allowance(ratios, 0.2),
            "distance left at 0.6": with_allowance(last(distance), 0.01, 0 if steady else 1),
        },
    )


@PAPER.claim(
    "ML16b",
    f"{_WHERE}; Fig. 4i, j",
    "The slow-fast model with parameter Set III changes from bursting at order α = 1 to fast spiking at 0.98.",
    criterion="The longest late interval is over twice the median at α = 1, and under 1.2 times at 0.98.",
    control=Case("The orders 1 and 0.98 exchanged", orders=(0.98, 1)),
    note="Bursting and fast spiking coexist at both orders. The time step and the initial condition decide which one "
    "appears.",
    **_OTHERS,
)
def bursts_to_spikes(setup: Setup, orders: Sequence[float] = (1, 0.98)) -> Finding:
    ratios = [unevenness(setup, order) for order in orders]
    return Finding(ratios[0] > 2 and ratios[1] < 1.2, {"longest over median interval": with_allowance(ratios, 0.2)})


@PAPER.claim(
    "ML34",
    "Conclusions, paragraph 1",
    "For some parameters, a change of the order takes the slow-fast model from fast spiking to irregular bursting.",
    missing="which parameters are meant. The paper's results describe only the opposite change, from bursting to fast "
    "spiking with parameter Set III.",
    note="At the stated time step of 0.1, our runs of Set III spike regularly at all three orders at which the neuron "
    "fires (1, 0.98 and 0.8). At our step of 0.01, raising the order from 0.8 to 1 does turn fast spiking into "
    "bursting (ML16a), but we did not test whether those bursts are irregular.",
    rests_on="start-3D duration",
    figure="extra_step",
)
def spikes_to_bursts(setup: Setup) -> Finding:
    stated = setup.but(slow_fast_dt=run.STATED_STEP, implicit=False)
    ratios = [unevenness(stated, order) for order in (1, 0.98, 0.8)]
    return Finding(None, {"longest over median interval of Set III at α = 1, 0.98, 0.8": with_allowance(ratios, 0.05)})
