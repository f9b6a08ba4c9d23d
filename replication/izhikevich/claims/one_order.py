"""The firing with one order for both variables: Figs 1 to 5."""

from collections.abc import Sequence

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, with_allowance
from ...measures import increasing
from ...report.numbers import in_steps, listed, percent
from .. import PAPER, experiments, measures
from ..experiments import LONGEST_RUN, ORDERS
from ..measures import BURST, RUNS, Train
from ..settings import NO_STEP_TO_REFINE, Setup, allowance_for_duration

FINE_STEP = 0.01  # ms
WITH_THE_FINE_STEP = Case(f"A time step of {FINE_STEP} ms", h=FINE_STEP)
FIRES_IN_BURSTS = "The neuron fires in bursts."

BELOW_THE_FOLD = np.arange(600, 800) / 200


@PAPER.claim(
    "IZ12",
    "Commensurate system, paragraphs 7 and 8; Fig. 2",
    "At the order β = 0.9, the cortical neuron (parameter set B1) does not spike for any current I below 4.",
    figure="fig02",
    criterion=f"Each current {in_steps(BELOW_THE_FOLD)} has a stable rest, or else gives no spike in {LONGEST_RUN} ms.",
    rests_on="E1 E2",
    meanings="If a single spike counts as spiking, the claim fails from I = 3.76. If only sustained firing counts, "
    "it fails at 3.88. The paper's paragraph 8 says that the neuron comes to rest for all I between 3 and 4, perhaps "
    "at order 1; but at that order it keeps firing at 3.8. With the printed parameters there is no resting state at "
    "any of these currents.",
    converged=WITH_THE_FINE_STEP,
    note="The claim fails only just below 4, where the resting state loses stability before the two equilibria "
    "merge. It holds at the two currents that the paper names, 3 and 3.5 (IZ44). Elsewhere the paper itself reports "
    "instability from 3.5 on (IZ57).",
)
def silent_below_the_fold(setup: Setup, order: float = 0.9) -> Finding:
    def has_stable_rest(current: float) -> bool:
        rest = experiments.resting_state(experiments.cortical(setup, current))
        return fn.is_stable(rest.jacobian, order, h=setup.step(setup.h))

    scan = experiments.over_currents(experiments.cortical(setup), BELOW_THE_FOLD, order)
    spiking = BELOW_THE_FOLD[experiments.reaches_threshold(setup, scan, LONGEST_RUN)]
    restless = [current for current in spiking if not has_stable_rest(current)]
    return Finding(not restless, {"lowest current that spikes and has no stable rest": min(restless, default=4.0)})


@PAPER.claim(
    "IZ44",
    "Commensurate system, paragraphs 7 and 8; Fig. 2",
    "At the order β = 0.9, the cortical neuron (parameter set B1) does not spike at I = 3 or 3.5, the two currents "
    "below 4 that the paper names.",
    figure="fig02",
    criterion=f"No spike in {LONGEST_RUN} ms.",
    rests_on="E1 E2",
    control=Case("I = 4", currents=(4,)),
    converged=WITH_THE_FINE_STEP,
)
def silent_where_named(setup: Setup, currents: Sequence[float] = (3, 3.5)) -> Finding:
    scan = experiments.over_currents(experiments.cortical(setup), currents, order=0.9)
    count = experiments.reaches_threshold(setup, scan, LONGEST_RUN).sum()
    return Finding(count == 0, {"currents that spike": count})


@PAPER.claim(
    "IZ20",
    "Commensurate system, paragraphs 7 and 11; Fig. 1",
    "At the order β = 0.9, the cortical neuron (parameter set B1) shows tonic spiking, bursting and chattering.",
    figure="fig01",
    missing="the current, or whatever else differs between the three panels of Fig. 1.",
    note="To get tonic spiking we changed the reset voltage ψ from −55 to −65 mV, and the recovery variable's "
    "increment ν from 4 to 8.",
)
def three_patterns(setup: Setup, order: float = 0.9) -> Finding:
    models = experiments.firing_patterns(setup).values()
    sizes = [measures.mean_burst(experiments.spike_trains(setup, model, order, setup.duration)) for model in models]
    return Finding(None, {"spikes per burst in our panels": with_allowance(sizes, 0.1)})


OTHER_ATTRACTOR = 0.01  # the change of the mean pause that shows one


@PAPER.claim(
    "IZ46",
    "Commensurate system, paragraph 7; Fig. 3",
    "Over 6000 steps the orbit of the cortical neuron (parameter set B1) settles on a bounded attractor, which "
    "changes with the order.",
    figure="fig03",
    criterion=f"At each of the orders {listed(ORDERS)}, the neuron fires with pauses and no run escapes in "
    f"{LONGEST_RUN} ms. The mean pause differs by over {percent(OTHER_ATTRACTOR)} from that at the order before.",
    rests_on="E1 E2 reset panel",
    control=Case(f"The same order, {ORDERS[0]}, in place of all six", orders=[ORDERS[0]] * len(ORDERS)),
    converged=NO_STEP_TO_REFINE,
    note="The same paragraph of the paper says that the orbit later diverges at low orders; see IZ16.",
)
def bounded_attractors(setup: Setup, orders: Sequence[float] = ORDERS) -> Finding:
    model = experiments.cortical(setup, setup.panel_current)
    cases = [experiments.spike_trains(setup, model, order, LONGEST_RUN) for order in orders]
    escapes = sum(train.escaped for trains in cases for train in trains)
    pauses = np.array([measures.mean_pause(trains) for trains in cases])
    all_pause = pauses.min() > 0
    all_differ = np.all(np.abs(np.diff(pauses)) > OTHER_ATTRACTOR * pauses[:-1])
    return Finding(
        escapes == 0 and all_pause and all_differ, {"escapes": escapes, "pause (ms)": with_allowance(pauses, 0.12)}
    )


@PAPER.claim(
    "IZ18",
    "Commensurate system, paragraph 9; Fig. 4; Conclusion, paragraph 1",
    "For the cortical neuron (parameter set B1) at the current I = 4, the bursts and the pauses between them "
    "lengthen as the order β falls.",
    figure="fig04",
    criterion=f"Over the orders {listed(ORDERS)}, the mean burst never shrinks and ends larger, and the mean pause "
    "grows from each to the next.",
    rests_on="E1 E2 reset runs",
    control=Case(f"The order 0.95 in place of the lowest, {ORDERS[-1]}", orders=(*ORDERS[:-1], 0.95)),
    converged=NO_STEP_TO_REFINE,
    note="At the paper's time step of 1 ms, the neuron bursts throughout the run only at the lowest of the six "
    "orders, 0.7.",
)
def bursts_lengthen(setup: Setup, orders: Sequence[float] = ORDERS) -> Finding:
    model = experiments.cortical(setup, current=4)
    cases = [experiments.spike_trains(setup, model, order, setup.duration) for order in orders]
    sizes = [measures.mean_burst(trains) for trains in cases]
    pauses = [measures.mean_pause(trains) for trains in cases]
    bursts_grow = np.all(np.diff(sizes) >= 0) and sizes[-1] > sizes[0]
    return Finding(
        bursts_grow and increasing(pauses),
        {"spikes per burst": with_allowance(sizes, 0.2), "pause (ms)": with_allowance(pauses, 0.15)},
    )


@PAPER.claim(
    "IZ47a",
    "Commensurate system, paragraph 9; Fig. 4",
    "At the current I = 4 and the order β = 0.94, the cortical neuron (parameter set B1) is intrinsically bursting.",
    figure="fig04",
    criterion=f"The neuron fires in bursts, or else its first burst has over {BURST} spikes on average and pauses "
    "follow.",
    rests_on="E1 E2 reset runs",
    control=Case("The order 1", order=1),
    converged=NO_STEP_TO_REFINE,
    note="Izhikevich's intrinsically bursting cell fires one burst and then single spikes, so one initial burst "
    "would pass our test.",
)
def intrinsic_bursting(setup: Setup, order: float = 0.94) -> Finding:
    trains = experiments.spike_trains(setup, experiments.cortical(setup, current=4), order, setup.duration)
    first = measures.first_burst(trains)
    later = measures.mean_burst(trains)
    has_pauses = later > 0
    return Finding(
        later > BURST or (first > BURST and has_pauses),
        {"spikes in the first and in later bursts": with_allowance([first, later], 0.1)},
    )


@PAPER.claim(
    "IZ47b",
    "Commensurate system, paragraph 9; Fig. 4",
    "At the current I = 4 and the order β = 0.89, the cortical neuron (parameter set B1) chatters.",
    figure="fig04",
    criterion=FIRES_IN_BURSTS,
    rests_on="E1 E2 reset runs",
    control=Case("The order 1", order=1),
    converged=NO_STEP_TO_REFINE,
)
def chattering_at_the_fold(setup: Setup, order: float = 0.89) -> Finding:
    trains = experiments.spike_trains(setup, experiments.cortical(setup, current=4), order, setup.duration)
    size = measures.mean_burst(trains)
    return Finding(size > BURST, {"spikes per burst": with_allowance(size, 0.15)})


CHATTERING_ORDER = 0.89  # with which the paper compares the intervals
REGULARITY = 3  # the mean pause, in standard deviations


@PAPER.claim(
    "IZ47c",
    "Commensurate system, paragraph 9; Fig. 4",
    "At the current I = 4 and the order β = 0.70, the cortical neuron (parameter set B1) bursts regularly, with "
    "longer intervals.",
    figure="fig04",
    criterion=f"The neuron fires in bursts. The mean pause is longer than at {CHATTERING_ORDER}, and over {REGULARITY} "
    "times the pauses' standard deviation.",
    rests_on="E1 E2 reset runs",
    control=Case("The order 0.96", order=0.96),
    converged=NO_STEP_TO_REFINE,
)
def regular_bursting(setup: Setup, order: float = 0.7) -> Finding:
    model = experiments.cortical(setup, current=4)
    trains = experiments.spike_trains(setup, model, order, setup.duration)
    size = measures.mean_burst(trains)
    pause = measures.mean_pause(trains)
    deviation = measures.pauses(trains).std() if pause else 0.0
    chattering_pause = measures.mean_pause(experiments.spike_trains(setup, model, CHATTERING_ORDER, setup.duration))
    is_regular = pause > REGULARITY * deviation
    lengths = with_allowance([pause, deviation, chattering_pause], 0.1, 50)
    return Finding(
        size > BURST and pause > chattering_pause and is_regular,
        {
            "spikes per burst": with_allowance(size, 0.2),
            f"pause, its deviation, and the pause at {CHATTERING_ORDER} (ms)": lengths,
        },
    )


DIAGRAM_CURRENT = 3.5


@PAPER.claim(
    "IZ38",
    "Commensurate system, paragraph 9; Fig. 4a",
    "The cortical neuron (parameter set B1) does not spike at the order β = 0.99.",
    figure="fig04",
    criterion=f"At I = {DIAGRAM_CURRENT}, the current that the text gives for Fig. 4, none of {RUNS} runs has a spike "
    "after the transient.",
    rests_on="E1 E2 reset runs",
    control=Case("I = 4, which the same paragraph names for other orders", current=4),
    converged=NO_STEP_TO_REFINE,
    note="At I = 3.5 the neuron is silent at lower orders too. So the firing that the same sentence reports at those "
    "orders (IZ54) needs another current. At I = 4, which that paragraph also names, the neuron spikes at 0.99, and "
    "the claim would fail.",
)
def silent_near_order_one(setup: Setup, current: float = DIAGRAM_CURRENT) -> Finding:
    model = experiments.cortical(setup, current)
    orders = (0.99, 0.7)  # the second is only for comparison
    cases = [experiments.late_spike_trains(setup, model, order, setup.duration) for order in orders]
    counts = [measures.spike_count(trains) for trains in cases]
    return Finding(counts[0] == 0, {f"spikes at the orders {listed(orders)}": with_allowance(counts, 0.15)})


@PAPER.claim(
    "IZ57",
    "Commensurate system, paragraph 8",
    "The orbit of the cortical neuron (parameter set B1) goes to one fixed point for currents I between 3 and 4, and "
    "the equilibria are unstable from 3.5 to 4.5.",
    figure="fig02",
    missing="the order, and which of the two statements applies from 3.5 to 4, where their ranges overlap.",
    note="At order 0.9 the resting state loses stability between I = 3.5 and 4 (IZ12), which loosely fits both "
    "statements.",
)
def rest_and_instability(setup: Setup) -> Finding:
    return Finding(None, {})


@PAPER.claim(
    "IZ54",
    "Commensurate system, paragraph 9; Fig. 4c-f",
    "A network fires asynchronously at the order β = 0.94, loses its synchrony at 0.89 and fires in synchrony at 0.70.",
    figure="fig04",
    missing="which network is meant: this section of the paper and its Fig. 4 deal with a single neuron.",
)
def network_with_one_order(setup: Setup) -> Finding:
    return Finding(None, {})


STRONG_CURRENTS = (10, 12)  # of Fig. 5
BURSTING_ORDERS = (0.99, 0.7, 0.5)
FAST_SPIKING_ORDERS = (0.3, 0.2)
# A run this short, in ms, ends within the second burst at order 0.5, whose count of spikes then needs an allowance.
LONGEST_RUN_WITH_ALLOWANCE = 2000
UNFINISHED_BURST_ALLOWANCE = 25


@PAPER.claim(
    "IZ19a",
    "Commensurate system, paragraph 11; Fig. 5; Conclusion, paragraph 1",
    "For the cortical neuron (parameter set B1) at the currents I = 10 and 12, the bursts lengthen as the order β "
    "falls, and at much smaller orders give way to fast spiking.",
    figure="fig05",
    criterion=f"At I = {listed(STRONG_CURRENTS)} the mean burst grows over the orders {listed(BURSTING_ORDERS)}. At "
    f"{listed(FAST_SPIKING_ORDERS)} the neuron fires to the end of every run without a pause.",
    rests_on="E1 E2 reset runs",
    control=Case(f"The orders 0.6 and 0.55 in place of {listed(FAST_SPIKING_ORDERS)}", lowest=(0.6, 0.55)),
    converged=NO_STEP_TO_REFINE,
    note=f"In a far longer run the neuron would also pause at the orders {listed(FAST_SPIKING_ORDERS)}, because its "
    "first burst lengthens steeply as the order falls. What the paper says of the particular orders 0.99 and 0.5 is "
    "judged in IZ19d and IZ19e.",
)
def bursts_to_fast_spiking(setup: Setup, lowest: Sequence[float] = FAST_SPIKING_ORDERS) -> Finding:
    def trains_at(current: float, order: float) -> list[Train]:
        return experiments.spike_trains(setup, experiments.cortical(setup, current), order, setup.duration)

    last_bursting = BURSTING_ORDERS[-1]  # its pauses are only for comparison
    sizes = []
    paused = []
    for current in STRONG_CURRENTS:
        sizes.append([measures.mean_burst(trains_at(current, order)) for order in BURSTING_ORDERS])
        paused.append([measures.paused_share(trains_at(current, order)) for order in (last_bursting, *lowest)])
    bursts_grow = all(increasing(each) for each in sizes)
    never_pauses = np.all(np.array(paused)[:, 1:] == 0)
    unfinished = UNFINISHED_BURST_ALLOWANCE if setup.duration < LONGEST_RUN_WITH_ALLOWANCE else 0
    shares = with_allowance(paused, plus=allowance_for_duration(setup.duration, 0.08))
    return Finding(
        bursts_grow and never_pauses,
        {
            "spikes per burst": with_allowance(sizes, 0.28, unfinished),
            f"share of the time in pauses, at {last_bursting} and the two lowest orders": shares,
        },
    )


GROWTH_ORDERS = (0.99, 0.95, 0.5)  # those that the paper names


@PAPER.claim(
    "IZ19b",
    "Commensurate system, paragraph 10; Fig. 5",
    "As the order β falls, the orbit of the cortical neuron (parameter set B1) at the current I = 10 grows without "
    "bound.",
    figure="fig05",
    criterion=f"The run from the paper's initial condition escapes at β = {listed(GROWTH_ORDERS, 'or')}.",
    rests_on="E1 E2 reset runs",
    control=Case("I = 3", current=3),
    converged=NO_STEP_TO_REFINE,
    note="With no reset the orbit does diverge, at its first spike; but then none of the paper's bursts could occur. "
    "If each reset is kept as a lasting shift of the state (the impulse rule), the orbit diverges at one of the "
    "three orders, because the time step of 1 ms is too long.",
)
def growth(setup: Setup, current: float = 10) -> Finding:
    model = experiments.cortical(setup, current)
    first_runs = [experiments.spike_trains(setup, model, order, setup.duration)[0] for order in GROWTH_ORDERS]
    escapes = sum(train.escaped for train in first_runs)
    return Finding(escapes > 0, {"escapes": escapes})


@PAPER.claim(
    "IZ19c",
    "Commensurate system, paragraph 10",
    "At the current I = 10 and the order β = 0.95, the cortical neuron (parameter set B1) shows mixed-mode "
    "oscillations.",
    figure="fig05",
    criterion="The firing is a mixed mode.",
    rests_on="E1 E2 reset runs",
    control=Case("The order 1", order=1),
    converged=NO_STEP_TO_REFINE,
    note="The neuron fires pairs of spikes. With a time step of 0.1 ms in place of 1 ms, a single small hump follows "
    "some bursts. Clearer mixed-mode oscillations do occur in the resonator neuron (parameter set B2); see IZ51.",
)
def mixed_modes(setup: Setup, order: float = 0.95) -> Finding:
    trains = experiments.late_spike_trains(setup, experiments.cortical(setup, current=10), order, setup.duration)
    share = measures.mixed_share(trains)
    return Finding(share > measures.MIXED, {"share of intervals with a small peak": with_allowance(share, 0.3)})


@PAPER.claim(
    "IZ19d",
    "Commensurate system, paragraph 10",
    "At the current I = 10 and the order β = 0.99, the cortical neuron (parameter set B1) chatters.",
    figure="fig05",
    criterion=FIRES_IN_BURSTS,
    rests_on="E1 E2 reset runs",
    control=Case("The order 1", order=1),
    converged=NO_STEP_TO_REFINE,
)
def chattering_near_order_one(setup: Setup, order: float = 0.99) -> Finding:
    trains = experiments.spike_trains(setup, experiments.cortical(setup, current=10), order, setup.duration)
    size = measures.mean_burst(trains)
    return Finding(size > BURST, {"spikes per burst": with_allowance(size, 0.15)})


@PAPER.claim(
    "IZ19f",
    "Commensurate system, paragraph 11",
    "At the current I = 12 the cortical neuron (parameter set B1) chatters, before lower orders turn that into "
    "bursting (tested here at the order β = 0.99).",
    figure="fig05",
    criterion=FIRES_IN_BURSTS,
    rests_on="E1 E2 reset runs",
    control=Case("The current I = 8, at which the neuron fires single spikes", current=8),
    converged=NO_STEP_TO_REFINE,
    note="The paper names no order here. We take the one that it names for chattering at I = 10 (IZ19d). The "
    "neuron fires pairs of spikes, and at this current it also does so at order 1, without memory.",
)
def chattering_at_a_higher_current(setup: Setup, current: float = 12, order: float = 0.99) -> Finding:
    trains = experiments.spike_trains(setup, experiments.cortical(setup, current), order, setup.duration)
    size = measures.mean_burst(trains)
    return Finding(size > BURST, {"spikes per burst": with_allowance(size, 0.15)})


STILL_BURSTING_ORDER = 0.7
FAST_ORDER = 0.5  # the paper's


@PAPER.claim(
    "IZ19e",
    "Commensurate system, paragraph 11; Fig. 5b, c",
    "The bursting of the cortical neuron (parameter set B1) has become fast spiking at the order β = 0.5.",
    figure="fig05",
    criterion=f"At I = {listed(STRONG_CURRENTS, 'or')}, for as long as the figure may last, the neuron pauses at order "
    f"{STILL_BURSTING_ORDER}, and at {FAST_ORDER} it fires to the end of every run without a pause.",
    rests_on="E1 E2 reset shown",
    control=Case(f"The order 0.65 in place of {FAST_ORDER}", order=0.65),
    converged=NO_STEP_TO_REFINE,
    note="The neuron does spike fast until its first pause, so a figure that lasts a few hundred ms would show only "
    "fast spiking.",
)
def fast_at_one_half(setup: Setup, order: float = FAST_ORDER) -> Finding:
    paused = []
    first_pauses = []
    becomes_fast = []
    for current in STRONG_CURRENTS:
        model = experiments.cortical(setup, current)
        trains = experiments.spike_trains(setup, model, order, setup.shown)
        share = measures.paused_share(trains)
        at_higher_order = experiments.spike_trains(setup, model, STILL_BURSTING_ORDER, setup.shown)
        was_bursting = measures.mean_pause(at_higher_order) > 0
        paused.append(share)
        first_pauses.append(measures.first_pause(trains))
        becomes_fast.append(was_bursting and share == 0)
    return Finding(
        any(becomes_fast),
        {
            "share of the time in pauses": with_allowance(paused, plus=allowance_for_duration(setup.shown, 0.08)),
            "first pause (ms)": with_allowance(first_pauses, 0.25),
        },
    )


SUBCRITICAL_ORDERS = np.arange(1, 18) / 20
SUPERCRITICAL_ORDER = 0.9


@PAPER.claim(
    "IZ55",
    "Commensurate system, paragraph 5",
    "Simulations of the resonator neuron (parameter set B2) at the current I = −99 (printed as 98) confirm that its "
    "resting state is stable below the critical order 0.8656.",
    figure="extra_equilibria",
    criterion=f"After the transient there is no spike at any order {in_steps(SUBCRITICAL_ORDERS)}, and there are "
    f"spikes at {SUPERCRITICAL_ORDER}.",
    rests_on="E1 E2 E3 reset runs",
    control=Case("I = −95", current=-95),
    converged=NO_STEP_TO_REFINE,
    note="The paper's critical order comes from the criterion for a differential equation. For the discrete model "
    "with a time step of 1, the paper's own Theorem 2.2 puts the loss of stability at order 0.683. The neuron also "
    "fires at orders of 0.25 and less.",
)
def simulated_stability(setup: Setup, current: float = -99) -> Finding:
    orders = np.append(SUBCRITICAL_ORDERS, SUPERCRITICAL_ORDER)
    scan = experiments.over_orders(experiments.resonator(setup, current), orders)
    rates = experiments.firing(setup, scan, setup.duration).rates
    is_silent_below = np.all(rates[:-1] == 0)
    fires_above = rates[-1] > 0
    silent = orders[rates == 0]
    return Finding(
        is_silent_below and fires_above,
        {
            f"silent orders of {len(orders)}": with_allowance(len(silent), plus=2),
            "the highest": with_allowance(silent.max(initial=0), plus=0.06),
        },
    )


ADAPTING_ORDERS = (0.9, 0.7, 0.5)
ADAPTING_CURRENT = 10
EARLY_WINDOW = (100, 500)  # ms
LATE_SHARE = 0.5  # of the run
ADAPTATION = 0.1  # by which the early rate must exceed the late one


@PAPER.claim(
    "IZ40",
    "Conclusion, paragraph 1",
    "The fractional dynamics make the spike frequency adapt.",
    figure="fig05",
    criterion=f"At one of the orders {listed(ADAPTING_ORDERS)} of Figs 1 to 5, the cortical neuron (parameter set B1) "
    f"at I = {ADAPTING_CURRENT} still fires in the last {percent(LATE_SHARE)} of the run, but over "
    f"{percent(ADAPTATION)} faster from {EARLY_WINDOW[0]} to {EARLY_WINDOW[1]} ms, in the mean over {RUNS} runs. By "
    f"{EARLY_WINDOW[0]} ms the recovery variable's own adaptation is over.",
    rests_on="E1 E2 reset runs",
    control=Case("The order 1", orders=(1,)),
    converged=NO_STEP_TO_REFINE,
)
def adaptation(setup: Setup, orders: Sequence[float] = ADAPTING_ORDERS) -> Finding:
    model = experiments.cortical(setup, ADAPTING_CURRENT)
    cases = [experiments.spike_trains(setup, model, order, setup.duration) for order in orders]
    late_window = ((1 - LATE_SHARE) * setup.duration, setup.duration)
    early = np.array([measures.rate(trains, *EARLY_WINDOW) for trains in cases])
    late = np.array([measures.rate(trains, *late_window) for trains in cases])
    adapts = (late > 0) & (early > (1 + ADAPTATION) * late)
    return Finding(
        adapts.any(),
        {
            "early rates (Hz)": with_allowance(early, 0.12),
            "late rates (Hz)": with_allowance(late, allowance_for_duration(setup.duration, 0.15)),
        },
    )
