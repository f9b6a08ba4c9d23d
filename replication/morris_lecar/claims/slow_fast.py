"""How one neuron of the slow-fast model fires: Fig. 4."""

from collections.abc import Sequence

import numpy as np

from ...claims import Case, Finding, with_allowance
from ...measures import increasing, last
from ...report.numbers import listed, number, percent
from .. import PAPER, experiments, measures
from ..experiments import CREEPING_SPACING, ERROR_CONTROL, SLOW_FAST, SLOW_FAST_ORDERS, slow_fast_duration
from ..measures import SET_I_TROUGH, SET_II_TROUGH, SlowFastRun
from ..settings import STATED_STEP, Setup

WHERE = "Analysis of diverse oscillatory responses, paragraph 4"


def _set_1(setup: Setup, order: float) -> SlowFastRun:
    return experiments.slow_fast(setup, SLOW_FAST["I"], order, slow_fast_duration("I", order))


def _set_2(setup: Setup, order: float) -> SlowFastRun:
    return experiments.slow_fast(setup, SLOW_FAST["II"], order, slow_fast_duration("II", order), stiff=False)


def _set_3(setup: Setup, order: float, spacing: float = STATED_STEP) -> SlowFastRun:
    return experiments.slow_fast(setup, SLOW_FAST["III"], order, slow_fast_duration("III", order), spacing=spacing)


SLOWING_ORDERS = SLOW_FAST_ORDERS["I"][:-1]
BURST_PEAKS = 2  # per cycle; the paper speaks of several spikes


@PAPER.claim(
    "ML15a",
    f"{WHERE}; Fig. 4a-c",
    "As the order α falls, the slow-fast model with parameter Set I bursts more slowly and with smaller spikes.",
    figure="fig04",
    criterion=f"At α = {listed(SLOWING_ORDERS)} the cycles have over {BURST_PEAKS} peaks on average. From each of "
    "these orders to the next, the last cycle gets longer and the median peak gets lower.",
    rests_on="start-3D duration step",
    control=Case("The three orders in reverse sequence", orders=SLOWING_ORDERS[::-1]),
    converged=ERROR_CONTROL,
    note="We use a time step of 0.01, because the explicit scheme diverges at the stated step of 0.1 (ML25). With the "
    "implicit scheme, the claim holds at the stated step.",
)
def slower_and_smaller(setup: Setup, orders: Sequence[float] = SLOWING_ORDERS) -> Finding:
    cycles = [measures.slow_fast_cycles(_set_1(setup, order), SET_I_TROUGH) for order in orders]
    lengths = [last(each.lengths) for each in cycles]
    peaks = [measures.mean(each.peak_counts) for each in cycles]
    heights = [measures.median(each.peak_heights) for each in cycles]

    all_burst = np.min(peaks) > BURST_PEAKS
    bursts_slow_down = increasing(lengths)
    spikes_shrink = increasing(heights[::-1])
    return Finding(
        all_burst and bursts_slow_down and spikes_shrink,
        {
            "cycle": with_allowance(lengths, 0.1),
            "its peaks": with_allowance(peaks, 0.2),
            "median peak": with_allowance(heights, 0.05, 0.01),
        },
    )


BURSTING_ORDERS = SLOW_FAST_ORDERS["II"][:2]
PLATEAU_ORDER = SLOW_FAST_ORDERS["II"][2]
SPIKING_ORDER = SLOW_FAST_ORDERS["II"][3]


@PAPER.claim(
    "ML15b",
    f"{WHERE}; Fig. 4e, f, h",
    "The slow-fast model with parameter Set II bursts at the orders α = 1 and 0.95, and spikes at 0.5.",
    figure="fig04",
    criterion=f"On average a cycle has more than one spike at α = {listed(BURSTING_ORDERS)}, and exactly one at "
    f"{SPIKING_ORDER}.",
    rests_on="start-3D duration",
    control=Case("The orders 0.95 and 0.5 exchanged", orders=(1, 0.5, 0.95)),
    converged=ERROR_CONTROL,
    note="At order 0.5 each spike is followed by a long plateau. The plateau often ends in a small ripple, whose size "
    f"depends on rounding errors, and which stays far below the spike threshold of {measures.SLOW_FAST_SPIKE}. The "
    "bursts are weak: with the error-controlled solver, very few cycles have a second spike. For the order 0.75, see "
    "ML15f.",
)
def bursts_then_spikes(setup: Setup, orders: Sequence[float] = (*BURSTING_ORDERS, SPIKING_ORDER)) -> Finding:
    counts = [measures.spikes_per_cycle(_set_2(setup, order), SET_II_TROUGH) for order in orders]
    bursts_at_first = np.min(counts[:-1]) > 1
    then_spikes = counts[-1] == 1
    return Finding(bursts_at_first and then_spikes, {"mean spikes per cycle": with_allowance(counts, 0.05)})


SETBACK = 0.01  # a share of the cycle's length


@PAPER.claim(
    "ML15c",
    f"{WHERE}; Fig. 4h",
    "At order α = 0.5, the slow-fast model with parameter Set II shows spike-frequency adaptation.",
    figure="fig04",
    criterion=f"The cycles adapt, and from the second on no change from one to the next goes {percent(SETBACK)} "
    "against that trend.",
    rests_on="start-3D duration",
    control=Case(f"The order 1 in place of {SPIKING_ORDER}", order=1),
    converged=ERROR_CONTROL,
    note=f"{measures.EITHER_DIRECTION} From our initial condition the firing speeds up; from some others it slows "
    "down.",
)
def adaptation_of_set_2(setup: Setup, order: float = SPIKING_ORDER) -> Finding:
    lengths = measures.slow_fast_cycles(_set_2(setup, order), SET_II_TROUGH).lengths
    drift = measures.drift(lengths)
    changes = np.diff(lengths[1:]) / lengths[2:]
    largest_setback = np.max(-np.sign(drift) * changes, initial=0)
    return Finding(
        measures.adapts(lengths) and largest_setback < SETBACK,
        {
            "change of the cycle, and the largest change against that trend": with_allowance(
                [drift, largest_setback], plus=0.025
            )
        },
    )


@PAPER.claim(
    "ML15d",
    f"{WHERE}; Fig. 4d",
    "The slow-fast model with parameter Set I shows more spike-frequency adaptation at order α = 0.7 than at the "
    "higher orders.",
    figure="fig04",
    missing="a measure of adaptation. The claim is true by one measure, and false by two others.",
    rests_on="start-3D duration step",
    note="The burst period changes from the first cycle to the last. In units of time, that change is largest at "
    "order 0.7, as claimed. As a fraction of the period, it is largest at 0.8. The third measure is the slowing of "
    "the spikes within a burst, which occurs at order 1 too, and is weakest at 0.7.",
)
def adapts_more(setup: Setup) -> Finding:
    *higher_orders, lowest_order = SLOW_FAST_ORDERS["I"]
    higher = [measures.slow_fast_cycles(_set_1(setup, order), SET_I_TROUGH) for order in higher_orders]
    lowest = measures.slow_fast_cycles(_set_1(setup, lowest_order), SET_I_TROUGH)
    higher_ends = [measures.first_and_last_length(each) for each in higher]
    most_slowing = np.max([measures.slowing_within_bursts(each) for each in higher])
    return Finding(
        None,
        {
            f"first and last cycle at α = {number(higher_orders)}": with_allowance(higher_ends, 0.1),
            f"first and last cycle at {lowest_order}": with_allowance(measures.first_and_last_length(lowest), 0.01),
            f"slowing within bursts: the most at the first three, and at {lowest_order}": with_allowance(
                [most_slowing, measures.slowing_within_bursts(lowest)], 0.2
            ),
        },
    )


LATENCY_FACTOR = 2
VISIBLE_LATENCY = 0.1  # of a cycle; a panel shows about ten


@PAPER.claim(
    "ML15e",
    f"{WHERE}; Fig. 4h",
    "At order α = 0.5, the slow-fast model with parameter Set II fires its first spike after a latency.",
    figure="fig04",
    criterion=f"The first spike comes at least {LATENCY_FACTOR} times as late as at α = 1, and late enough to see in a "
    f"panel: after {percent(VISIBLE_LATENCY)} of the median cycle.",
    rests_on="start-3D duration",
    control=Case(f"The order 0.95 in place of {SPIKING_ORDER}", order=0.95),
    converged=ERROR_CONTROL,
    note="From our initial condition the first spike comes three times as late as at α = 1, but that delay is only a "
    "hundredth of a cycle, and is easily missed in the figure. A long plateau follows the spike, and could be "
    "mistaken for a latency. From other initial conditions the plateau comes before any spike, and often lasts longer "
    "than a cycle.",
)
def first_spike_latency(setup: Setup, order: float = SPIKING_ORDER) -> Finding:
    run = _set_2(setup, order)
    classical_latency = measures.first(measures.slow_fast_spikes(_set_2(setup, 1)))
    latency = measures.first(measures.slow_fast_spikes(run))
    cycle = measures.median(measures.slow_fast_cycles(run, SET_II_TROUGH).lengths)

    is_delayed = latency >= LATENCY_FACTOR * classical_latency
    is_visible = latency > VISIBLE_LATENCY * cycle
    return Finding(
        is_delayed and is_visible,
        {
            "first spike at α = 1 and here": with_allowance([classical_latency, latency], 0.03),
            "median cycle": with_allowance(cycle, 0.03),
        },
    )


RIPPLE = 0.06  # a tenth of a spike: about the largest ripple that ends a plateau


@PAPER.claim(
    "ML15f",
    f"{WHERE}; Fig. 4g",
    "The slow-fast model with parameter Set II bursts at order α = 0.75.",
    figure="fig04",
    missing="a definition of a burst. Each cycle here is one spike followed by a plateau, which often ends in a ripple "
    f"of up to about {RIPPLE}.",
    rests_on="start-3D duration",
    note="The cycle has the same shape at α = 0.5, where the paper calls it spiking. By the test of ML15b this is "
    "spiking too; it is bursting only if the plateau and its ripple count as a burst.",
)
def plateau_bursts(setup: Setup) -> Finding:
    run = _set_2(setup, PLATEAU_ORDER)
    prominences = (measures.SLOW_FAST_PROMINENCE, RIPPLE)
    peaks = [measures.mean(measures.slow_fast_cycles(run, SET_II_TROUGH, each).peak_counts) for each in prominences]
    label = f"peaks per cycle that stand out by {measures.SLOW_FAST_PROMINENCE} and by {RIPPLE}"
    return Finding(None, {label: with_allowance(peaks, 0.1)})


@PAPER.claim(
    "ML15g",
    f"{WHERE}; Fig. 4a-d",
    "As the order α falls, spike-frequency adaptation appears in the slow-fast model with parameter Set I.",
    figure="fig04",
    missing="a measure of adaptation. The claim is true if the first burst cycle is counted, and false if it is left "
    "out.",
    rests_on="start-3D duration step",
    note=f"{measures.EITHER_DIRECTION} At α = 0.8 and 0.7 the burst period shortens by over "
    f"{percent(measures.ADAPTING)} from the first cycle to the last, and at order 1 it does not change. But most of "
    "the shortening comes between the first two cycles, and our other tests of adaptation leave the first cycle out.",
)
def comes_to_adapt(setup: Setup) -> Finding:
    orders = (1, 0.8, 0.7)
    cycles = [measures.slow_fast_cycles(_set_1(setup, order), SET_I_TROUGH) for order in orders]
    ends = [measures.first_and_last_length(each) for each in cycles]
    return Finding(
        None,
        {
            f"first and last cycle at α = {number(orders)}": with_allowance(ends, 0.1),
            "second cycle": with_allowance([measures.second(each.lengths) for each in cycles], 0.1),
        },
    )


NEARLY_CLASSICAL_ORDER, FAST_SPIKING_ORDER, RESTING_ORDER = SLOW_FAST_ORDERS["III"][1:]
APPROACH_INTERVAL = 1000  # time units between the distances that are compared


@PAPER.claim(
    "ML16a",
    f"{WHERE}; Fig. 4i, k, l",
    "The slow-fast model with parameter Set III bursts at order α = 1, spikes fast at 0.8, and converges to its "
    "equilibrium at 0.6.",
    figure="fig04",
    criterion=f"The unevenness shows bursts at α = 1, and tonic spikes at {FAST_SPIKING_ORDER}. At {RESTING_ORDER}, "
    f"the late distance of u from the equilibrium, taken every {APPROACH_INTERVAL} time units, keeps falling.",
    rests_on="start-3D start-III duration step",
    control=Case(f"The orders 1 and {FAST_SPIKING_ORDER} exchanged", orders=(FAST_SPIKING_ORDER, 1)),
    converged=ERROR_CONTROL,
)
def bursts_spikes_rest(setup: Setup, orders: Sequence[float] = (1, FAST_SPIKING_ORDER)) -> Finding:
    unevenness = [measures.unevenness(_set_3(setup, order)) for order in orders]
    bursts_at_first = unevenness[0] > measures.BURST_UNEVENNESS
    then_spikes = unevenness[1] < measures.TONIC_UNEVENNESS

    run = _set_3(setup, RESTING_ORDER, CREEPING_SPACING)
    resting_voltage = -SLOW_FAST["III"].v0
    distances = np.abs(run.u[run.is_late(run.t)] - resting_voltage)
    backwards_from_the_end = distances[:: -(APPROACH_INTERVAL // CREEPING_SPACING)]
    approaches_rest = increasing(backwards_from_the_end)
    further_allowance = 0 if approaches_rest else 1  # at a coarse step the run is chaotic, and may end anywhere
    return Finding(
        bursts_at_first and then_spikes and approaches_rest,
        {
            "longest over median interval": with_allowance(unevenness, 0.2),
            f"distance left at {RESTING_ORDER}": with_allowance(last(distances), 0.01, further_allowance),
        },
    )


@PAPER.claim(
    "ML16b",
    f"{WHERE}; Fig. 4i, j",
    "The slow-fast model with parameter Set III changes from bursting at order α = 1 to fast spiking at 0.98.",
    figure="fig04",
    criterion=f"The unevenness shows bursts at α = 1, and tonic spikes at {NEARLY_CLASSICAL_ORDER}.",
    rests_on="start-3D duration step",
    control=Case(f"The orders 1 and {NEARLY_CLASSICAL_ORDER} exchanged", orders=(NEARLY_CLASSICAL_ORDER, 1)),
    converged=ERROR_CONTROL,
    note="Bursting and fast spiking coexist at both orders. The time step and the initial condition decide which one "
    "appears.",
)
def bursts_to_spikes(setup: Setup, orders: Sequence[float] = (1, NEARLY_CLASSICAL_ORDER)) -> Finding:
    unevenness = [measures.unevenness(_set_3(setup, order)) for order in orders]
    bursts_at_first = unevenness[0] > measures.BURST_UNEVENNESS
    then_spikes = unevenness[1] < measures.TONIC_UNEVENNESS
    return Finding(bursts_at_first and then_spikes, {"longest over median interval": with_allowance(unevenness, 0.2)})


@PAPER.claim(
    "ML34",
    "Conclusions, paragraph 1",
    "For some parameters, a change of the order takes the slow-fast model from fast spiking to irregular bursting.",
    figure="extra_step",
    missing="which parameters are meant. The paper's results describe only the opposite change, from bursting to fast "
    "spiking with parameter Set III.",
    rests_on="start-3D duration",
    note="At the stated time step of 0.1, our runs of Set III spike regularly at all three orders at which the neuron "
    "fires (1, 0.98 and 0.8). At our step of 0.01, raising the order from 0.8 to 1 does turn fast spiking into "
    "bursting (ML16a), but we did not test whether those bursts are irregular.",
)
def spikes_to_bursts(setup: Setup) -> Finding:
    stated = setup.but(slow_fast_dt=STATED_STEP, implicit=False)
    orders = (1, NEARLY_CLASSICAL_ORDER, FAST_SPIKING_ORDER)
    unevenness = [measures.unevenness(_set_3(stated, order)) for order in orders]
    label = f"longest over median interval of Set III at α = {number(orders)}"
    return Finding(None, {label: with_allowance(unevenness, 0.05)})
