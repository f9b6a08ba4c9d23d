"""The firing with one order for both variables: Figs 1 to 5."""

import itertools
from collections.abc import Sequence

import numpy as np

from ...claims import Case, Finding, with_allowance
from ...measures import increasing
from ...report.numbers import in_steps, listed, percent
from .. import PAPER, experiments, measures
from ..experiments import LONGEST_RUN, ORDERS
from ..measures import BURST, RUNS, Train
from ..settings import Setup, allowance_for_duration

FINE_STEP = 0.01  # ms
WITH_THE_FINE_STEP = Case(f"A time step of {FINE_STEP} ms", h=FINE_STEP)
FIRES_IN_BURSTS = "The neuron fires in bursts."

BELOW_THE_FOLD = np.arange(600, 800) / 200


@PAPER.claim(
    "IZ12",
    "Commensurate system, paragraphs 7 and 8; Fig. 2",
    "At the order β = 0.9, the cortical neuron (B1) does not spike for any current I below 4.",
    figure="fig02",
    criterion=f"Each current {in_steps(BELOW_THE_FOLD)} has a stable rest, or else gives no spike in {LONGEST_RUN} ms.",
    rests_on="E1 E2",
    meanings="A single spike appears from I = 3.73, and lasting firing from 3.83. The paper may mean order 1, but "
    "there the neuron keeps firing at 3.8. With the printed parameters it has no rest at these currents.",
    converged=WITH_THE_FINE_STEP,
    note="It holds at the two currents that the paper names (IZ44), and the paper itself reports instability from "
    "3.5 on (IZ57).",
)
def silent_below_the_fold(setup: Setup, order: float = 0.9) -> Finding:
    def has_stable_rest(current: float) -> bool:
        return experiments.has_stable_rest(experiments.cortical(setup, current), order, setup.step(setup.h))

    scan = experiments.over_currents(experiments.cortical(setup), BELOW_THE_FOLD, order)
    spiking = BELOW_THE_FOLD[experiments.reaches_threshold(setup, scan, LONGEST_RUN)]
    restless = [current for current in spiking if not has_stable_rest(current)]
    return Finding(
        not restless,
        {
            "lowest current that spikes and has no stable rest": min(restless, default=np.nan),
            "that spikes at all": min(spiking, default=np.nan),
        },
    )


@PAPER.claim(
    "IZ44",
    "Commensurate system, paragraphs 7 and 8; Fig. 2",
    "At the order β = 0.9, the cortical neuron (B1) does not spike at I = 3 or 3.5, the two currents below 4 that "
    "the paper names.",
    figure="fig02",
    criterion=f"No spike in {LONGEST_RUN} ms.",
    rests_on="E1 E2",
    control=Case("I = 4", currents=(4,)),
    converged=WITH_THE_FINE_STEP,
    ours=True,
)
def silent_where_named(setup: Setup, currents: Sequence[float] = (3, 3.5)) -> Finding:
    scan = experiments.over_currents(experiments.cortical(setup), currents, order=0.9)
    count = experiments.reaches_threshold(setup, scan, LONGEST_RUN).sum()
    return Finding(count == 0, {"currents that spike": count})


LONGER_BURST = 1  # spike; the paper tells bursting from chattering by its longer bursts


@PAPER.claim(
    "IZ20",
    "Commensurate system, paragraphs 7 and 11; Fig. 1",
    "At the order β = 0.9, the cortical neuron (B1) shows tonic spiking, bursting and chattering.",
    figure="fig01",
    criterion="At the currents of Figure 1 the neuron fires with pauses: not in bursts at the first, and in bursts at "
    f"the others. The mean burst is over {LONGER_BURST} spike longer for bursting than for chattering.",
    rests_on="E1 E2 reset runs currents",
    control=Case("The order 1", order=1),
)
def three_patterns(setup: Setup, order: float = 0.9) -> Finding:
    models = experiments.firing_patterns(setup).values()
    sizes = [measures.mean_burst(experiments.spike_trains(setup, model, order, setup.duration)) for model in models]
    tonic, bursting, chattering = sizes
    return Finding(
        0 < tonic <= BURST < chattering < bursting - LONGER_BURST, {"spikes per burst": with_allowance(sizes, 0.1)}
    )


OTHER_ATTRACTOR = 0.01  # the change of the mean pause that shows one


@PAPER.claim(
    "IZ46",
    "Commensurate system, paragraph 7; Fig. 3",
    "Over 6000 steps the orbit of the cortical neuron (B1) settles on a bounded attractor, which changes with the "
    "order.",
    figure="fig03",
    criterion=f"At each of the orders {listed(ORDERS)}, the neuron fires with pauses and no run escapes in "
    f"{LONGEST_RUN} ms. The mean pause differs by over {percent(OTHER_ATTRACTOR)} from that at the order before.",
    rests_on="E1 E2 reset panel",
    control=Case(f"The same order, {ORDERS[0]}, in place of all six", orders=[ORDERS[0]] * len(ORDERS)),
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
    "For the cortical neuron (B1) at the current I = 4, the bursts and the pauses between them lengthen as the order "
    "β falls.",
    figure="fig04",
    criterion=f"Over the orders {listed(ORDERS)}, the mean burst never shrinks and ends larger, and the mean pause "
    "grows from each to the next.",
    rests_on="E1 E2 reset runs",
    control=Case(f"The order 0.95 in place of the lowest, {ORDERS[-1]}", orders=(*ORDERS[:-1], 0.95)),
    note="The neuron fires in bursts only at the lowest of these orders.",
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
    "At the current I = 4 and the order β = 0.94, the cortical neuron (B1) is intrinsically bursting.",
    figure="fig04",
    criterion=f"The neuron fires in bursts, or else its first burst has over {BURST} spikes on average and pauses "
    "follow.",
    rests_on="E1 E2 reset runs",
    control=Case("The order 1", order=1),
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
    "At the current I = 4 and the order β = 0.89, the cortical neuron (B1) chatters.",
    figure="fig04",
    criterion=FIRES_IN_BURSTS,
    rests_on="E1 E2 reset runs",
    control=Case("The order 1", order=1),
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
    "At the current I = 4 and the order β = 0.70, the cortical neuron (B1) bursts regularly, with longer intervals.",
    figure="fig04",
    criterion=f"The neuron fires in bursts. The mean pause is longer than at {CHATTERING_ORDER}, and over {REGULARITY} "
    "times the pauses' standard deviation.",
    rests_on="E1 E2 reset runs",
    control=Case("The order 0.96", order=0.96),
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


PATTERN_CURRENT = 4  # of the other firing patterns in its paragraph


@PAPER.claim(
    "IZ38",
    "Commensurate system, paragraph 9; Fig. 4a",
    "The cortical neuron (B1) does not spike at the order β = 0.99.",
    figure="fig04",
    criterion=f"At I = {PATTERN_CURRENT}, the current of the same paragraph, none of {RUNS} runs has a spike after "
    "the transient.",
    rests_on="E1 E2 reset runs",
    control=Case("I = 10", current=10),
    other_meanings=[Case("at I = 3.5, from the paragraph before", current=3.5)],
    note="At I = 3.5 the neuron is silent at the lower orders too, where the same sentence reports firing.",
)
def silent_near_order_one(setup: Setup, current: float = PATTERN_CURRENT) -> Finding:
    trains = experiments.late_spike_trains(setup, experiments.cortical(setup, current), 0.99, setup.duration)
    count = measures.spike_count(trains)
    return Finding(count == 0, {"late spikes": with_allowance(count, 0.15)})


AROUND_THE_FOLD = np.arange(301, 451) / 100
FOLD = 4  # the current at which the paper has the equilibria merge


@PAPER.claim(
    "IZ57",
    "Commensurate system, paragraph 8",
    "The orbit of the cortical neuron (B1) goes to one fixed point for currents I between 3 and 4, and the "
    "equilibria are unstable from 3.5 to 4.5.",
    figure="fig02",
    criterion=f"At order 1, as in the sentence before, and with I {in_steps(AROUND_THE_FOLD)}, rest is stable below "
    f"{FOLD} and not above.",
    rests_on="E1 E2",
    control=Case("The printed parameters", printed_sets=True),
    other_meanings=[
        Case("the change comes at 3.5", stable_below=3.5, unstable_above=3.5),
        Case("it comes anywhere from 3.5 to 4", stable_below=3.5),
    ],
    note="The paper's two ranges overlap.",
)
def rest_and_instability(setup: Setup, stable_below: float = FOLD, unstable_above: float = FOLD) -> Finding:
    currents = AROUND_THE_FOLD
    models = [experiments.cortical(setup, current) for current in currents]
    is_stable = np.array([experiments.has_stable_rest(model, order=1, h=setup.h) for model in models])
    rests_below = is_stable[currents < stable_below].all()
    rests_above = is_stable[currents > unstable_above].any()
    highest = max(currents[is_stable], default=np.nan)
    return Finding(rests_below and not rests_above, {"highest current with a stable rest": highest})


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
    "For the cortical neuron (B1) at the currents I = 10 and 12, the bursts lengthen as the order β falls, and at "
    "much smaller orders give way to fast spiking.",
    figure="fig05",
    criterion=f"At I = {listed(STRONG_CURRENTS)} the mean burst grows over the orders {listed(BURSTING_ORDERS)}. At "
    f"{listed(FAST_SPIKING_ORDERS)} the neuron fires to the end of every run without a pause.",
    rests_on="E1 E2 reset runs",
    control=Case(f"The orders 0.6 and 0.55 in place of {listed(FAST_SPIKING_ORDERS)}", lowest=(0.6, 0.55)),
    other_meanings=[Case("fast spiking that still goes on after 250 s", fast_duration=250_000)],
    note="This fast spiking is a long first burst. At I = 10 it ends after a few minutes at order 0.3; at 0.2 we saw "
    "no end in 1000 s.",
)
def bursts_to_fast_spiking(
    setup: Setup, lowest: Sequence[float] = FAST_SPIKING_ORDERS, fast_duration: float | None = None
) -> Finding:
    def trains_at(current: float, order: float) -> list[Train]:
        duration = fast_duration if fast_duration and order in lowest else setup.duration
        return experiments.spike_trains(setup, experiments.cortical(setup, current), order, duration)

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
    "As the order β falls, the orbit of the cortical neuron (B1) at the current I = 10 (12 in the caption of Fig. 5) "
    "grows without bound.",
    figure="fig05",
    criterion=f"One of {RUNS} runs escapes, at I = {listed(STRONG_CURRENTS, 'or')} and β = "
    f"{listed(GROWTH_ORDERS, 'or')}.",
    rests_on="E1 E2 reset runs",
    control=Case("I = 3", currents=(3,)),
    note="With no reset the orbit diverges at its first spike, but then no burst could occur.",
)
def growth(setup: Setup, currents: Sequence[float] = STRONG_CURRENTS) -> Finding:
    trains = []
    for current, order in itertools.product(currents, GROWTH_ORDERS):
        trains += experiments.spike_trains(setup, experiments.cortical(setup, current), order, setup.duration)
    escapes = sum(train.escaped for train in trains)
    return Finding(escapes > 0, {f"escapes in {len(trains)} runs": with_allowance(escapes, 0.3)})


@PAPER.claim(
    "IZ19c",
    "Commensurate system, paragraph 10",
    "At the current I = 10 and the order β = 0.95, the cortical neuron (B1) shows mixed-mode oscillations.",
    figure="fig05",
    criterion="The firing is a mixed mode.",
    rests_on="E1 E2 reset runs",
    control=Case("The order 1", order=1),
    note="The neuron fires pairs of spikes. With h = 0.1, one small hump follows some bursts.",
)
def mixed_modes(setup: Setup, order: float = 0.95) -> Finding:
    trains = experiments.late_spike_trains(setup, experiments.cortical(setup, current=10), order, setup.duration)
    share = measures.mixed_share(trains)
    return Finding(share > measures.MIXED, {"share of intervals with a small peak": with_allowance(share, 0.3)})


@PAPER.claim(
    "IZ19d",
    "Commensurate system, paragraph 10",
    "At the current I = 10 and the order β = 0.99, the cortical neuron (B1) chatters.",
    figure="fig05",
    criterion=FIRES_IN_BURSTS,
    rests_on="E1 E2 reset runs",
    control=Case("The order 1", order=1),
)
def chattering_near_order_one(setup: Setup, order: float = 0.99) -> Finding:
    trains = experiments.spike_trains(setup, experiments.cortical(setup, current=10), order, setup.duration)
    size = measures.mean_burst(trains)
    return Finding(size > BURST, {"spikes per burst": with_allowance(size, 0.15)})


@PAPER.claim(
    "IZ19f",
    "Commensurate system, paragraph 11",
    "At the current I = 12 the cortical neuron (B1) chatters, before lower orders turn that into bursting (tested "
    "here at the order β = 0.99).",
    figure="fig05",
    criterion=FIRES_IN_BURSTS,
    rests_on="E1 E2 reset runs",
    control=Case("The current I = 8, at which the neuron fires single spikes", current=8),
    note="The paper names no order, so we take that of IZ19d. The neuron fires pairs of spikes, as it also does "
    "without memory.",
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
    "The bursting of the cortical neuron (B1) has become fast spiking at the order β = 0.5.",
    figure="fig05",
    criterion=f"At I = {listed(STRONG_CURRENTS, 'or')}, for as long as the figure may last, the neuron pauses at order "
    f"{STILL_BURSTING_ORDER}, and at {FAST_ORDER} it fires to the end of every run without a pause.",
    rests_on="E1 E2 reset shown",
    control=Case(f"The order 0.65 in place of {FAST_ORDER}", order=0.65),
    note="A figure that ends before the first pause would show only fast spiking.",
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
NUDGE = 0.001  # mV
STAYS_NEAR = 0.1  # mV; near a stable rest the distance can grow a little before it decays


@PAPER.claim(
    "IZ55",
    "Commensurate system, paragraph 5",
    "At the current printed as 98, which we read as −99 by default, simulations of the resonator neuron (B2) "
    "confirm that its resting state is stable below the critical order 0.8656.",
    figure="extra_equilibria",
    criterion=f"At each order {in_steps(SUBCRITICAL_ORDERS)}, a voltage that begins {NUDGE} mV from rest stays within "
    f"{STAYS_NEAR} mV of it.",
    rests_on="E1 E2 E3 reset runs",
    control=Case("I = −95", focus_current=-95.0),
    note="At orders of 0.25 and less rest is stable, yet from the paper's initial condition the neuron still fires "
    "after the transient. The claim holds with a time step of 0.05 ms, but the paper's map has the step 1.",
)
def simulated_stability(setup: Setup) -> Finding:
    model = experiments.resonator(setup, setup.focus_current)
    if not experiments.has_rest(model):
        return Finding(False, {"has a resting state": False})
    rest = experiments.resting_state(model)
    leaving = []
    firing = []
    for order in SUBCRITICAL_ORDERS:
        run = experiments.trace_near_rest(setup, model, order, setup.duration, NUDGE)
        if np.abs(run.y[0] - rest.state[0]).max() > STAYS_NEAR:
            leaving.append(order)
        if len(measures.spike_times(run)):
            firing.append(order)
    return Finding(
        not leaving,
        {
            "orders at which it leaves rest": leaving,
            "at which it fires": firing,
            "highest stable order by Theorem 2.2": measures.highest_stable_order(rest.jacobian, setup.h),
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
    criterion=f"At one of the orders {listed(ADAPTING_ORDERS)} of Figs 1 to 5, the cortical neuron "
    f"at I = {ADAPTING_CURRENT} still fires in the last {percent(LATE_SHARE)} of the run, but over "
    f"{percent(ADAPTATION)} faster from {EARLY_WINDOW[0]} to {EARLY_WINDOW[1]} ms, in the mean over {RUNS} runs. By "
    f"{EARLY_WINDOW[0]} ms the recovery variable's own adaptation is over.",
    rests_on="E1 E2 reset runs",
    control=Case("The order 1", orders=(1,)),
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
