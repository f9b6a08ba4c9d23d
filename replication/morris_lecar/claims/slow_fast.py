"""How one neuron of the slow-fast model fires: Fig. 4."""

from collections.abc import Sequence

import numpy as np

from ...claims import Case, Finding, WithAllowance, with_allowance
from ...measures import increasing, last
from ...report.numbers import listed, number, percent, scientific
from .. import PAPER, experiments, measures
from ..experiments import CREEPING_SPACING, ERROR_CONTROL, SLOW_FAST, SLOW_FAST_ORDERS, slow_fast_duration
from ..measures import SET_I_TROUGH, SET_II_TROUGH, SlowFastRun
from ..settings import STATED_STEP, Setup

WHERE = "Analysis of diverse oscillatory responses, paragraph 4"


def _set_1(setup: Setup, order: float) -> SlowFastRun:
    return experiments.slow_fast(setup, SLOW_FAST["I"], order, slow_fast_duration("I", order))


def _set_2(setup: Setup, order: float) -> SlowFastRun:
    return experiments.slow_fast(setup, SLOW_FAST["II"], order, slow_fast_duration("II", order))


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
    rests_on="start-3D duration step scheme",
    control=Case("The three orders in reverse sequence", orders=SLOWING_ORDERS[::-1]),
    converged=ERROR_CONTROL,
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
RIPPLES_COUNT = Case("a ripple makes a burst", count_peaks=True)


def _events_per_cycle(run: SlowFastRun, count_peaks: bool) -> float:
    """The mean number of spikes in a cycle of Set II, or of all its peaks."""
    if count_peaks:
        return measures.mean(measures.slow_fast_cycles(run, SET_II_TROUGH).peak_counts)
    return measures.spikes_per_cycle(run, SET_II_TROUGH)


def _per_cycle_values(counts: float | list[float], count_peaks: bool) -> dict[str, WithAllowance]:
    if count_peaks:
        return {"peaks per cycle": with_allowance(counts, 0.3)}  # rounding decides which plateaus end in a ripple
    return {"spikes per cycle": with_allowance(counts, 0.05)}


@PAPER.claim(
    "ML15b",
    f"{WHERE}; Fig. 4e, f, h",
    "The slow-fast model with parameter Set II bursts at the orders α = 1 and 0.95, and spikes at 0.5.",
    figure="fig04",
    criterion=f"On average a cycle has more than one spike at α = {listed(BURSTING_ORDERS)}, and exactly one at "
    f"{SPIKING_ORDER}.",
    rests_on="start-3D duration step scheme",
    control=Case("The orders 0.95 and 0.5 exchanged", orders=(1, 0.5, 0.95)),
    converged=ERROR_CONTROL,
    note="At 0.95 only two early cycles have a second spike, a ripple that just passes the threshold. At the step "
    "0.05 none has. At 0.5 a plateau follows each spike, and often ends in a ripple.",
    other_meanings=[RIPPLES_COUNT],
)
def bursts_then_spikes(
    setup: Setup, orders: Sequence[float] = (*BURSTING_ORDERS, SPIKING_ORDER), count_peaks: bool = False
) -> Finding:
    counts = [_events_per_cycle(_set_2(setup, order), count_peaks) for order in orders]
    bursts_at_first = np.min(counts[:-1]) > 1
    then_spikes = counts[-1] == 1
    return Finding(bursts_at_first and then_spikes, _per_cycle_values(counts, count_peaks))


SETBACK = 0.01  # a share of the cycle's length


@PAPER.claim(
    "ML15c",
    f"{WHERE}; Fig. 4h",
    "At order α = 0.5, the slow-fast model with parameter Set II shows spike-frequency adaptation.",
    figure="fig04",
    criterion=f"The cycles adapt, and from the second on no change from one to the next goes {percent(SETBACK)} "
    "against that trend.",
    rests_on="start-3D duration step scheme",
    control=Case(f"The order 1 in place of {SPIKING_ORDER}", order=1),
    converged=ERROR_CONTROL,
    note="From our initial condition the firing speeds up, which we accept as adaptation (see ML30).",
    other_meanings=[Case("only slowing is adaptation", must_slow=True)],
)
def adaptation_of_set_2(setup: Setup, order: float = SPIKING_ORDER, must_slow: bool = False) -> Finding:
    lengths = measures.slow_fast_cycles(_set_2(setup, order), SET_II_TROUGH).lengths
    drift = measures.drift(lengths)
    changes = np.diff(lengths[1:]) / lengths[2:]
    largest_setback = np.max(-np.sign(drift) * changes, initial=0)
    return Finding(
        measures.adapts(lengths, must_slow) and largest_setback < SETBACK,
        {"change of the cycle, and largest setback": with_allowance([drift, largest_setback], plus=0.025)},
    )


ADAPTING_ORDERS = SLOW_FAST_ORDERS["I"][-2:]
# At the first of them, rounding moves a single cycle by up to 5%, which is as much as we ask of adaptation.
RUNS = 8
NUDGE = 1e-9  # of the initial voltage, from each run to the next


def _cycles_of_set_1(setup: Setup, order: float, nudge: float = 0) -> measures.Cycles:
    """The run is never shortened, since adaptation needs three whole cycles."""
    changed = setup.but(stretch=max(1, setup.stretch), slow_fast_start_u=setup.slow_fast_start_u + nudge)
    return measures.slow_fast_cycles(_set_1(changed, order), SET_I_TROUGH)


def _cycle_lengths(setup: Setup, order: float) -> np.ndarray:
    """Of Set I. Where rounding matters, each is a mean over several runs."""
    runs = RUNS if order == ADAPTING_ORDERS[0] else 1
    by_run = [_cycles_of_set_1(setup, order, k * NUDGE).lengths for k in range(runs)]
    shared = min(len(lengths) for lengths in by_run)
    return np.mean([lengths[:shared] for lengths in by_run], axis=0)


def _first_second_last(by_order: Sequence[np.ndarray]) -> dict[str, WithAllowance]:
    chosen = [[measures.first(lengths), measures.second(lengths), last(lengths)] for lengths in by_order]
    return {"first, second and last cycle": with_allowance(chosen, 0.05)}


@PAPER.claim(
    "ML15d",
    f"{WHERE}; Fig. 4d",
    "The slow-fast model with parameter Set I shows more spike-frequency adaptation as the order α falls further, to "
    "0.7.",
    figure="fig04",
    criterion=f"The cycles adapt at α = {ADAPTING_ORDERS[1]}, and by a greater share than at {ADAPTING_ORDERS[0]}. "
    f"There rounding matters, so we average {RUNS} runs that start {scientific(NUDGE)} apart.",
    rests_on="start-3D duration step scheme",
    control=Case("The two orders exchanged", orders=ADAPTING_ORDERS[::-1]),
    converged=ERROR_CONTROL,
    other_meanings=[
        Case("change since the first cycle, in time units", in_time_units=True),
        Case("slowing within bursts", within_bursts=True),
    ],
)
def adapts_more(
    setup: Setup, orders: Sequence[float] = ADAPTING_ORDERS, in_time_units: bool = False, within_bursts: bool = False
) -> Finding:
    if within_bursts:
        slowing = [measures.slowing_within_bursts(_cycles_of_set_1(setup, order)) for order in orders]
        return Finding(increasing(slowing), {"slowing within bursts": with_allowance(slowing, 0.2)})

    higher, lower = (_cycle_lengths(setup, order) for order in orders)
    if in_time_units:
        changes = [abs(last(lengths) - measures.first(lengths)) for lengths in (higher, lower)]
        is_greater = increasing(changes)
    else:
        shares = [abs(measures.drift(lengths)) for lengths in (higher, lower)]
        is_greater = measures.adapts(lower) and increasing(shares)
    return Finding(is_greater, _first_second_last([higher, lower]))


LATENCY_FACTOR = 2
VISIBLE_LATENCY = 0.1  # of a cycle; a panel shows about ten


@PAPER.claim(
    "ML15e",
    f"{WHERE}; Fig. 4h",
    "At order α = 0.5, the slow-fast model with parameter Set II fires its first spike after a latency.",
    figure="fig04",
    criterion=f"The first spike comes at least {LATENCY_FACTOR} times as late as at α = 1, and late enough to see in a "
    f"panel: after {percent(VISIBLE_LATENCY)} of the median cycle.",
    rests_on="start-3D duration step scheme",
    control=Case(f"The order 0.95 in place of {SPIKING_ORDER}", order=0.95),
    converged=ERROR_CONTROL,
    note="From our initial condition the delay is only a hundredth of a cycle. From others, a long plateau comes "
    "before the first spike.",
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


@PAPER.claim(
    "ML15f",
    f"{WHERE}; Fig. 4g",
    "The slow-fast model with parameter Set II bursts at order α = 0.75.",
    figure="fig04",
    criterion="On average a cycle has more than one spike, as in ML15b.",
    rests_on="start-3D duration step scheme",
    converged=ERROR_CONTROL,
    other_meanings=[RIPPLES_COUNT],
    note="Each cycle is one spike and a plateau, with or without a ripple. So is each cycle at α = 0.5, which the "
    "paper calls spiking. If a ripple makes a burst, that run bursts too (ML15b), so the test then has no control.",
)
def plateau_bursts(setup: Setup, count_peaks: bool = False) -> Finding:
    count = _events_per_cycle(_set_2(setup, PLATEAU_ORDER), count_peaks)
    return Finding(count > 1, _per_cycle_values(count, count_peaks))


@PAPER.claim(
    "ML15g",
    f"{WHERE}; Fig. 4a-d",
    "As the order α falls, spike-frequency adaptation appears in the slow-fast model with parameter Set I.",
    figure="fig04",
    criterion=f"The cycles are steady at α = 1, and adapt at {ADAPTING_ORDERS[0]} (averaged as in ML15d) or "
    f"{ADAPTING_ORDERS[1]}.",
    rests_on="start-3D duration step scheme",
    control=Case("The order 1 throughout", orders=(1,)),
    converged=ERROR_CONTROL,
    other_meanings=[Case("the first cycle counts", from_first=True)],
)
def comes_to_adapt(setup: Setup, orders: Sequence[float] = ADAPTING_ORDERS, from_first: bool = False) -> Finding:
    classical = _cycle_lengths(setup, 1)
    fractional = [_cycle_lengths(setup, order) for order in orders]
    if from_first:
        changes = [last(lengths) / measures.first(lengths) - 1 for lengths in fractional]
    else:
        changes = [measures.drift(lengths) for lengths in fractional]
    some_adapt = np.any(np.abs(changes) > measures.ADAPTING)
    return Finding(measures.is_steady(classical) and some_adapt, _first_second_last([classical, *fractional]))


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
    rests_on="start-3D start-III duration step scheme",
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
            "unevenness": with_allowance(unevenness, 0.2),
            f"distance left at {RESTING_ORDER}": with_allowance(last(distances), 0.01, further_allowance),
        },
    )


@PAPER.claim(
    "ML16b",
    f"{WHERE}; Fig. 4i, j",
    "The slow-fast model with parameter Set III changes from bursting at order α = 1 to fast spiking at 0.98.",
    figure="fig04",
    criterion=f"The unevenness shows bursts at α = 1, and tonic spikes at {NEARLY_CLASSICAL_ORDER}.",
    rests_on="start-3D duration step scheme",
    control=Case(f"The orders 1 and {NEARLY_CLASSICAL_ORDER} exchanged", orders=(NEARLY_CLASSICAL_ORDER, 1)),
    converged=ERROR_CONTROL,
    note="Bursting and fast spiking coexist at both orders, and the initial condition can decide which appears.",
)
def bursts_to_spikes(setup: Setup, orders: Sequence[float] = (1, NEARLY_CLASSICAL_ORDER)) -> Finding:
    unevenness = [measures.unevenness(_set_3(setup, order)) for order in orders]
    bursts_at_first = unevenness[0] > measures.BURST_UNEVENNESS
    then_spikes = unevenness[1] < measures.TONIC_UNEVENNESS
    return Finding(bursts_at_first and then_spikes, {"unevenness": with_allowance(unevenness, 0.2)})


@PAPER.claim(
    "ML34",
    "Conclusions, paragraph 1",
    "For some parameters, a change of the order takes the slow-fast model from fast spiking to irregular bursting.",
    figure="fig04",
    missing="which parameters are meant. The paper's results describe only the opposite change, from bursting to fast "
    "spiking with parameter Set III.",
    rests_on="start-3D duration step scheme",
)
def spikes_to_bursts(setup: Setup) -> Finding:
    orders = (1, NEARLY_CLASSICAL_ORDER, FAST_SPIKING_ORDER)
    unevenness = [measures.unevenness(_set_3(setup, order)) for order in orders]
    label = f"unevenness of Set III at α = {number(orders)}"
    return Finding(None, {label: with_allowance(unevenness, 0.2)})
