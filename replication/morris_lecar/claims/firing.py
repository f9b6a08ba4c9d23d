"""How one neuron of the two-variable model fires: Figs 2 and 3."""

from collections.abc import Sequence

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, with_allowance
from ...measures import increasing, last
from ...report.numbers import listed
from .. import PAPER, experiments, measures
from ..experiments import ERROR_CONTROL, ORBIT_ORDERS, PLANAR, PLANAR_DURATIONS, PLANAR_ORDERS
from ..settings import Setup

RESPONSES = "Analysis of diverse oscillatory responses"

SET_I_ORDERS = PLANAR_ORDERS["I"]


@PAPER.claim(
    "ML12",
    f"{RESPONSES}, paragraph 2; Fig. 3a-e",
    "As the order α falls, the two-variable model with parameter Set I (current 40) goes from tonic spiking to slower "
    "tonic spiking, then to bursting, slower bursting and rest.",
    figure="fig03",
    criterion=f"The last cycle gets longer over α = {listed(SET_I_ORDERS[:-1])}. It has one peak at the first two "
    f"orders, and more at the other two. At {SET_I_ORDERS[-1]} the neuron settles.",
    rests_on="start start-I duration scheme",
    control=Case("The orders 1, 0.95, 0.9, 0.85 and 0.75 in place of the paper's", orders=(1, 0.95, 0.9, 0.85, 0.75)),
    converged=ERROR_CONTROL,
    note="Set I lies only 0.04 above the current at which firing begins, so the initial condition can delay the "
    "firing beyond the end of the run (ML17).",
)
def firing_of_set_1(setup: Setup, orders: Sequence[float] = SET_I_ORDERS) -> Finding:
    *firing, lowest = (experiments.planar(setup, PLANAR["I"], order, PLANAR_DURATIONS["I"]) for order in orders)
    cycles = [measures.cycles(run.t, run.y[0]) for run in firing]
    lengths = [last(each.lengths) for each in cycles]
    peaks = [last(each.peak_counts) for each in cycles]
    swing = measures.final_swing(lowest)

    spikes_at_first = peaks[:2] == [1, 1]
    then_bursts = np.min(peaks[2:]) > 1
    settles = swing < measures.SETTLED
    return Finding(
        increasing(lengths) and spikes_at_first and then_bursts and settles,
        {
            "last cycle (ms)": with_allowance(lengths, 0.02),
            "its peaks": peaks,
            f"swing at {orders[-1]} (mV)": with_allowance(swing, 0.01),
        },
    )


SET_II_ORDERS = PLANAR_ORDERS["II"]


@PAPER.claim(
    "ML13",
    f"{RESPONSES}, paragraph 2; Fig. 3f-j",
    "As the order α falls, the two-variable model with parameter Set II (current 45) goes from fast spiking to "
    "bursting, then to more bursting at a lower frequency (which we read as longer and rarer bursts), and then to "
    "rest.",
    figure="fig03",
    criterion="The last cycle has one peak at first, and gets longer and gains peaks over α = "
    f"{listed(SET_II_ORDERS[:-1])}. At {SET_II_ORDERS[-1]} the neuron settles.",
    rests_on="start duration scheme",
    control=Case("The orders 1, 0.96, 0.93, 0.9 and 0.75 in place of the paper's", orders=(1, 0.96, 0.93, 0.9, 0.75)),
    converged=ERROR_CONTROL,
)
def firing_of_set_2(setup: Setup, orders: Sequence[float] = SET_II_ORDERS) -> Finding:
    *firing, lowest = (experiments.planar(setup, PLANAR["II"], order, PLANAR_DURATIONS["II"]) for order in orders)
    cycles = [measures.cycles(run.t, run.y[0]) for run in firing]
    lengths = [last(each.lengths) for each in cycles]
    peaks = [last(each.peak_counts) for each in cycles]
    swing = measures.final_swing(lowest)

    spikes_at_first = peaks[0] == 1
    bursts_grow = increasing(lengths) and increasing(peaks)
    settles = swing < measures.SETTLED
    return Finding(
        spikes_at_first and bursts_grow and settles,
        {
            "last cycle (ms)": with_allowance(lengths, 0.05),
            "its peaks": with_allowance(peaks, 0.1),
            f"swing at {orders[-1]} (mV)": with_allowance(swing, 0.01),
        },
    )


MIXED_MODE_ORDERS = PLANAR_ORDERS["III"][1:3]
SLOWER_ORDER = PLANAR_ORDERS["III"][3]
RESTING_ORDER = PLANAR_ORDERS["III"][4]


@PAPER.claim(
    "ML14a",
    f"{RESPONSES}, paragraph 3; Fig. 3k-m, o",
    "The two-variable model with parameter Set III (class II neuron, current 100) spikes fast at order α = 1, shows "
    "mixed-mode oscillations at 0.86 and 0.85, and rests at 0.81.",
    figure="fig03",
    criterion=f"There are no small peaks between the spikes at α = 1, and some at {listed(MIXED_MODE_ORDERS)}. At "
    f"{RESTING_ORDER} the neuron settles.",
    rests_on="start duration scheme",
    control=Case(f"The orders 0.92 and 0.9 in place of {listed(MIXED_MODE_ORDERS)}", orders=(0.92, 0.9)),
    converged=ERROR_CONTROL,
    note="At order 0.85 the equilibrium is already stable (ML6), so these oscillations are a long transient (ML27).",
)
def firing_of_set_3(setup: Setup, orders: Sequence[float] = MIXED_MODE_ORDERS) -> Finding:
    *firing, lowest = (
        experiments.planar(setup, PLANAR["III"], order, PLANAR_DURATIONS["III"])
        for order in (1, *orders, RESTING_ORDER)
    )
    small_peaks = [measures.mean(measures.small_peaks(run)) for run in firing]
    swing = measures.final_swing(lowest)

    spikes_at_first = small_peaks[0] == 0
    then_mixes_modes = np.min(small_peaks[1:]) > 0
    settles = swing < measures.SETTLED
    return Finding(
        spikes_at_first and then_mixes_modes and settles,
        {
            "small peaks between spikes": with_allowance(small_peaks, 0.15),
            f"swing at {RESTING_ORDER} (mV)": with_allowance(swing, 0.01),
        },
    )


@PAPER.claim(
    "ML14b",
    f"{RESPONSES}, paragraph 3; Fig. 3n",
    "At order α = 0.84, the two-variable model with parameter Set III (class II neuron, current 100) shows regular "
    "mixed-mode oscillations, at a lower firing frequency.",
    figure="fig03",
    criterion=f"The last interval between spikes is longer than the last one at {MIXED_MODE_ORDERS[-1]}. We take "
    "regular to mean single spikes and not bursts: there are small peaks, and no two spikes lack one between them.",
    rests_on="start duration scheme",
    control=Case(f"The order 0.86 in place of {SLOWER_ORDER}", order=0.86),
    converged=ERROR_CONTROL,
    note="It holds only for a transient, which a panel of a few seconds would show. The equilibrium is stable at this "
    "order (ML6), and the spikes stop.",
    other_meanings=[Case("regular means periodic", periodic=True)],
)
def slower_mixed_modes(setup: Setup, order: float = SLOWER_ORDER, periodic: bool = False) -> Finding:
    higher_order = MIXED_MODE_ORDERS[-1]
    reference = experiments.planar(setup, PLANAR["III"], higher_order, PLANAR_DURATIONS["III"])
    run = experiments.planar(setup, PLANAR["III"], order, PLANAR_DURATIONS["III"])
    reference_interval = last(measures.intervals(reference))
    interval = last(measures.intervals(run))
    small_peaks = measures.small_peaks(run)

    is_slower = interval > reference_interval
    is_regular = len(small_peaks) > 0 and all(small_peaks > 0)
    if periodic:
        keeps_firing = measures.kind(run) != measures.REST
        is_regular = is_regular and keeps_firing and not measures.adapts(measures.intervals(run))
    return Finding(
        is_slower and is_regular,
        {
            f"last interval at {higher_order} and here (ms)": with_allowance([reference_interval, interval], 0.15),
            "last spike (ms)": with_allowance(last(measures.spikes(run)), 0.05),
        },
    )


@PAPER.claim(
    "ML14c",
    f"{RESPONSES}, paragraph 3; Fig. 3l, m",
    "In the two-variable model with parameter Set III (class II neuron, current 100), the orders α = 0.86 and 0.85 "
    "give mixed-mode bursting and mixed-mode oscillations (which we read as one for each order).",
    figure="fig03",
    criterion=f"At {MIXED_MODE_ORDERS[0]} some spikes follow each other with no small peak between, and some do not. "
    f"At {MIXED_MODE_ORDERS[1]} all have one between.",
    rests_on="start duration scheme",
    control=Case(f"The orders {listed(MIXED_MODE_ORDERS)} exchanged", orders=MIXED_MODE_ORDERS[::-1]),
    converged=ERROR_CONTROL,
)
def mixed_mode_bursts(setup: Setup, orders: Sequence[float] = MIXED_MODE_ORDERS) -> Finding:
    runs = [experiments.planar(setup, PLANAR["III"], order, PLANAR_DURATIONS["III"]) for order in orders]
    direct_shares = [measures.mean(measures.small_peaks(run) == 0) for run in runs]
    bursts_at_first = 0 < direct_shares[0] < 1
    then_spikes_singly = direct_shares[1] == 0
    return Finding(
        bursts_at_first and then_spikes_singly,
        {"share of direct successions": with_allowance(direct_shares, plus=0.08)},
    )


@PAPER.claim(
    "ML42",
    f"{RESPONSES}, paragraphs 1 to 3; Abstract",
    "The simulations of the two-variable model agree well with its stability analysis.",
    figure="fig03",
    criterion="In Fig. 3, the kind of firing is rest at no order above the critical one. It is rest at the lowest "
    "order of each set.",
    rests_on="start start-I duration scheme",
    control=Case("Critical orders 0.06 below the computed ones", shift=-0.06),
    converged=ERROR_CONTROL,
    note="The analysis is local, so firing around a stable equilibrium, as in Set III (ML6), does not contradict it.",
)
def simulations_match_the_analysis(setup: Setup, shift: float = 0) -> Finding:
    silent_but_unstable = []
    firing_but_stable = []
    lowest_orders_rest = True
    for name, orders in PLANAR_ORDERS.items():
        critical_order = fn.equilibria(PLANAR[name])[-1].critical_order + shift
        for order in orders:
            run = experiments.planar(setup, PLANAR[name], order, PLANAR_DURATIONS[name])
            rests = measures.kind(run) == measures.REST
            if rests and order > critical_order:
                silent_but_unstable.append(f"Set {name} at α = {order}")
            if not rests and order < critical_order:
                firing_but_stable.append(f"Set {name} at α = {order}")
            if not rests and order == min(orders):
                lowest_orders_rest = False
    return Finding(
        lowest_orders_rest and not silent_but_unstable,
        {"silent above the critical order": silent_but_unstable, "firing below it": firing_but_stable},
    )


ADAPTING_ORDER = 0.85  # Sets I and III both have it in Fig. 3


@PAPER.claim(
    "ML30",
    "Conclusions, paragraph 1; Abstract",
    "At a lower order, the two-variable model shows spike-frequency adaptation.",
    figure="fig03",
    criterion=f"In Sets I and III, the intervals between spikes adapt at α = {ADAPTING_ORDER}, and are steady at 1.",
    rests_on="start duration scheme",
    control=Case(f"The order 1 in place of {ADAPTING_ORDER}", order=1),
    converged=ERROR_CONTROL,
    note="We accept a rising or a falling frequency as adaptation, as do Teka et al. (2014), whom the paper cites. "
    "From −70 mV, the firing of Set I speeds up.",
    other_meanings=[Case("only slowing is adaptation", must_slow=True)],
)
def adaptation(setup: Setup, order: float = ADAPTING_ORDER, must_slow: bool = False) -> Finding:
    only_fractional_adapts = []
    values = {}
    for name in ("I", "III"):
        classical = measures.intervals(experiments.planar(setup, PLANAR[name], 1, PLANAR_DURATIONS[name]))
        fractional = measures.intervals(experiments.planar(setup, PLANAR[name], order, PLANAR_DURATIONS[name]))
        only_fractional_adapts.append(measures.adapts(fractional, must_slow) and measures.is_steady(classical))
        ends = [measures.second(fractional), last(fractional)]
        values[f"Set {name}: second and last interval (ms)"] = with_allowance(ends, 0.02)
    return Finding(all(only_fractional_adapts), values)


SPIKE_EXTENT = (80, 0.5)  # in u (mV) and in v


@PAPER.claim(
    "ML33",
    "Analysis of the 2D system, paragraph 17 (the last); Fig. 2",
    "As the order α falls, the large orbit of the two-variable model with parameter Set II (current 45) comes closer "
    "to the equilibrium and gains small loops around it. Below the critical order the orbit settles at the "
    "equilibrium.",
    figure="fig02",
    criterion=f"Over α = {listed(ORBIT_ORDERS[:-1])}, the least late distance from the equilibrium shrinks, with u in "
    f"units of {SPIKE_EXTENT[0]} mV and v of {SPIKE_EXTENT[1]}, a spike's extent. The last cycle has one peak at the "
    f"first order and more at the last two. At {ORBIT_ORDERS[-1]} the final voltage stays within {measures.SETTLED} mV "
    "of the equilibrium.",
    rests_on="start duration scheme",
    control=Case(f"The order 0.8 in place of {ORBIT_ORDERS[-1]}", orders=(*ORBIT_ORDERS[:-1], 0.8)),
    converged=ERROR_CONTROL,
)
def orbits(setup: Setup, orders: Sequence[float] = ORBIT_ORDERS) -> Finding:
    equilibrium = fn.equilibria(PLANAR["II"])[0].y
    *firing, lowest = (experiments.planar(setup, PLANAR["II"], order, PLANAR_DURATIONS["II"]) for order in orders)
    distances = [measures.least_late_distance(run, equilibrium, SPIKE_EXTENT) for run in firing]
    peaks = [last(measures.cycles(run.t, run.y[0]).peak_counts) for run in firing]
    distance_left = np.abs(measures.final_voltage(lowest) - equilibrium[0]).max()

    comes_closer = increasing(distances[::-1])
    gains_loops = peaks[0] == 1 and np.min(peaks[2:]) > 1
    settles_there = distance_left < measures.SETTLED
    return Finding(
        comes_closer and gains_loops and settles_there,
        {
            "least distance": with_allowance(distances, 0.02),
            "peaks in the last cycle": with_allowance(peaks, 0.1),
            "distance left at the lowest order (mV)": with_allowance(distance_left, 0.02),
        },
    )
