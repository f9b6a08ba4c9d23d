"""Whether the schemes fire at all as the paper says, and whether the memory is the cause."""

import itertools
from collections.abc import Sequence

import numpy as np

from ...claims import Case, Finding, Number, with_allowance
from ...report.numbers import listed, number, percent
from .. import PAPER, experiments, measures
from ..experiments import GAINS, OFFSET, ORDERS, RECOVERY_ORDERS, Order
from ..measures import BURST, GAP, RUNS, TIMED_CHAOS, Train
from ..settings import NO_STEP_TO_REFINE, Setup

RESET_RULES = ("overwrite", "jump", "impulse")

UNEVEN = 3  # the longest interval of a bursting run, over its shortest
FEWEST_BURSTING_CASES = 1
SOME_CASE_BURSTS = (
    f"A run counts if, after the transient, its own mean burst has over {BURST} spikes and a pause is over {UNEVEN} "
    "times its shortest interval. Each case scores the share of its runs that count, and the scores add up to at "
    f"least {FEWEST_BURSTING_CASES}."
)


def _some_case_bursts(cases: Sequence[Sequence[Train]], allowance: float) -> Finding:
    def counts(train: Train) -> bool:
        intervals = np.diff(train.spikes)
        has_long_pause = len(intervals) > 1 and intervals.max() > max(GAP, UNEVEN * intervals.min())
        return has_long_pause and measures.mean_burst([train]) > BURST

    bursting = sum(np.mean([counts(train) for train in trains]) for trains in cases)
    return Finding(
        bursting >= FEWEST_BURSTING_CASES,
        {"cases": len(cases), "those that burst": with_allowance(bursting, 0.05, allowance)},
    )


# Of the paper's simulations of the cortical neuron
NAMED_CURRENTS = (3, 3.5, 4, 10, 12)
NAMED_ORDERS = sorted([1, *ORDERS, 0.9, 0.5], reverse=True)


@PAPER.claim(
    "IZ14",
    "Abstract; Commensurate system, paragraphs 3 and 9; scheme (4.6)",
    "The model with the same order for both variables spikes and bursts.",
    figure="extra_literal",
    criterion=f"We run the cortical neuron (parameter set B1) {RUNS} times at each of I = {listed(NAMED_CURRENTS)} "
    f"with each of β = {listed(NAMED_ORDERS)}. {SOME_CASE_BURSTS}",
    rests_on="E1 E2 reset runs",
    control=Case("The order 1 at I = 4 and 10", currents=(4, 10), orders=(1,)),
    converged=NO_STEP_TO_REFINE,
    note="With the equations and parameters as printed, the model does not burst at 0.9, the order of Fig. 1; see "
    "IZ33.",
)
def one_order(
    setup: Setup, currents: Sequence[float] = NAMED_CURRENTS, orders: Sequence[float] = NAMED_ORDERS
) -> Finding:
    cases = [
        experiments.late_spike_trains(setup, experiments.cortical(setup, current), order, setup.duration)
        for current, order in itertools.product(currents, orders)
    ]
    return _some_case_bursts(cases, allowance=0.7)


RESONATOR_CURRENT = -101  # of Fig. 7
NEARBY_CURRENTS = 10  # whether one of these runs bursts is largely chance, so each case has so many times more runs


@PAPER.claim(
    "IZ15a",
    "Noncommensurate system, paragraphs 2 and 6; scheme (4.9)",
    "The model with a separate order for each variable spikes and bursts.",
    figure="extra_literal",
    criterion=f"We run the resonator neuron (parameter set B2) at I = {number(RESONATOR_CURRENT)}, "
    f"{NEARBY_CURRENTS * RUNS} times with each pair of orders of Fig. 7a-h. {SOME_CASE_BURSTS}",
    rests_on="E1 reset runs",
    control=Case("The lower current I = −110", current=-110),
    converged=NO_STEP_TO_REFINE,
    note="These bursts are loose groups of spikes, separated by skipped cycles. They are not the tight bursts of the "
    "cortical neuron (parameter set B1).",
)
def two_orders(setup: Setup, current: float = RESONATOR_CURRENT) -> Finding:
    models = [experiments.resonator(setup, current + k * OFFSET, one_order=False) for k in range(NEARBY_CURRENTS)]
    cases = []
    for order in RECOVERY_ORDERS:
        trains = []
        for model in models:
            trains += experiments.late_spike_trains(setup, model, (1, order), setup.duration)
        cases.append(trains)
    return _some_case_bursts(cases, allowance=0.45)


VARIABLE_ORDER_CURRENT = 10
ORDERS_UP_TO_ONE = [
    order for order in experiments.VARIABLE_ORDERS.values() if order is not experiments.exponential_order
]


@PAPER.claim(
    "IZ15b",
    "Variable order, paragraph 1; scheme (4.11); Conclusion, paragraph 1",
    "The model with an order that varies in time spikes and bursts.",
    figure="extra_literal",
    criterion=f"We run the cortical neuron (parameter set B1) at I = {VARIABLE_ORDER_CURRENT}, {RUNS} times with each "
    f"order of Fig. 8 that lies in (0, 1]. {SOME_CASE_BURSTS}",
    rests_on="E1 reset runs",
    control=Case("The constant order 1 alone", orders=[experiments.order_one]),
    converged=NO_STEP_TO_REFINE,
)
def variable_order(setup: Setup, orders: Sequence[Order] = ORDERS_UP_TO_ONE) -> Finding:
    model = experiments.cortical(setup, VARIABLE_ORDER_CURRENT, one_order=False)
    cases = [experiments.late_spike_trains(setup, model, order, setup.duration) for order in orders]
    return _some_case_bursts(cases, allowance=0.7)


@PAPER.claim(
    "IZ52",
    "Conclusion, paragraph 1",
    "A much smaller variable order gives fast spiking too.",
    figure="extra_variable_order",
    missing="which function of time the order follows: none of those in Fig. 8 falls below 0.5.",
    note="A constant order that is small enough does give fast spiking (IZ19a).",
)
def small_variable_order(setup: Setup) -> Finding:
    return Finding(None, {})


FIRING_CURRENTS = (4, 10, 12)
MEMORY_ORDER = 0.7
LONGER_BURSTS = 2  # times as many spikes


@PAPER.claim(
    "IZ50",
    "Abstract; Conclusion, paragraph 1",
    "The memory is the cause of the bursting.",
    figure="extra_memory",
    criterion=f"For the cortical neuron (parameter set B1) at I = {listed(FIRING_CURRENTS)}, the mean burst at "
    f"β = {MEMORY_ORDER} has over {LONGER_BURSTS} times as many spikes as the longest mean burst at order 1, which "
    f"counts as at least 1 spike. At order 1 both rates of change are multiplied by a gain of {listed(GAINS, 'or')}.",
    rests_on="E1 E2 reset runs",
    control=Case("The order 0.96", order=0.96),
    converged=NO_STEP_TO_REFINE,
    note="The comparison is ours. Besides adding memory, a lower order weakens the summed effect of an input. Order "
    "1 with both rates of change multiplied by a gain weakens it too, without any memory. Such a gain does little "
    "but rescale time, so this test rules out only that one other explanation. What the memory retains is the jump "
    "of the state at each reset.",
)
def memory_causes_bursts(setup: Setup, order: float = MEMORY_ORDER) -> Finding:
    with_memory = []
    without_memory = []
    for current in FIRING_CURRENTS:
        model = experiments.cortical(setup, current)
        with_memory.append(measures.mean_burst(experiments.spike_trains(setup, model, order, setup.duration)))
        cases = [experiments.spike_trains_without_memory(setup, model, gain, setup.duration) for gain in GAINS]
        without_memory.append(max(measures.mean_burst(trains) for trains in cases))
    are_longer = np.array(with_memory) > LONGER_BURSTS * np.maximum(without_memory, 1)
    return Finding(
        are_longer.all(),
        {
            "spikes per burst": with_allowance(with_memory, 0.2),
            "at order 1, with any gain": with_allowance(without_memory, 0.1),
        },
    )


TRIED_CURRENTS = (*NAMED_CURRENTS, 20, 50, 100, 200, 500)
PRINTED_STEPS = 3000  # of Fig. 1
PRINTED_TRANSIENT = 900  # steps


@PAPER.claim(
    "IZ33",
    "Commensurate system, paragraphs 1 to 3; Fig. 1 and its caption",
    "With parameter set B1 (the cortical neuron) and the right-hand sides as printed, the model with the same order "
    "for both variables spikes and bursts at β = 0.9.",
    figure="extra_literal",
    criterion=f"At one of the currents {listed(TRIED_CURRENTS)}, under one of the three rules for the reset, an "
    f"interval between step {PRINTED_TRANSIENT} and step {PRINTED_STEPS} is over {UNEVEN} times another.",
    rests_on="patterns",
    note="With no reset, as the paper's equations (4.1) and (4.6) are written, every orbit diverges within a few "
    "steps. With a reset the neuron fires every few steps and never pauses. It bursts (IZ14) once we both exchange "
    "the recovery parameters (σ, η) between the two parameter sets and drop the terms −x and −y; either correction "
    "alone gives no bursts. As printed, it does burst in a narrow range of orders near 0.84, which the paper does "
    "not name, if each reset is kept as a lasting shift of the state (the impulse rule).",
)
def as_printed(setup: Setup, printed_sets: bool = True, printed_terms: bool = True, order: float = 0.9) -> Finding:
    printed = setup.but(printed_sets=printed_sets, printed_terms=printed_terms, h=1)
    models = [experiments.cortical(printed, current) for current in TRIED_CURRENTS]
    longest = []
    is_uneven = []
    for rule in RESET_RULES:
        runs = [experiments.trace(printed.but(rule=rule), model, order, PRINTED_STEPS) for model in models]
        intervals = [np.diff(run.spikes[run.spikes > PRINTED_TRANSIENT]) for run in runs]
        longest.append(max(each.max(initial=0) for each in intervals))
        is_uneven += [each.max() > UNEVEN * each.min() for each in intervals if len(each)]
    without_reset = [experiments.trace(printed.but(rule="none"), model, order, PRINTED_STEPS) for model in models]
    return Finding(
        any(is_uneven),
        {
            "latest escape with no reset (step)": max(len(run.t) for run in without_reset),
            "longest late interval if the reset overwrites, jumps or is an impulse (steps)": with_allowance(
                longest, plus=1
            ),
        },
    )


DIVERGENCE_STEP = 1854  # the paper's
NEAR_THAT_STEP = 0.1  # as a share of it
DIVERGENCE_DURATION = 3000  # ms
VERSIONS = list(itertools.product((False, True), (False, True), ("none", *RESET_RULES)))


@PAPER.claim(
    "IZ16",
    "Commensurate system, paragraph 7; Fig. 3f",
    "At the order β = 0.70, the orbit of the cortical neuron (parameter set B1) diverges at step 1854.",
    figure="fig03",
    criterion=f"In some version of the model, one of {RUNS} runs of {DIVERGENCE_DURATION} ms diverges within "
    f"{percent(NEAR_THAT_STEP)} of step {DIVERGENCE_STEP}. The {len(VERSIONS)} versions have the printed or the "
    "corrected parameters, keep or drop the terms −x and −y, and have no reset or one of three rules for it.",
    rests_on="panel",
    control=Case("The order 0.99", order=0.99),
    note="With the reset that the paper's definitions imply (the jump rule), the orbit stays bounded (IZ46). If each "
    "reset is kept as a lasting shift of the state (the impulse rule), the orbit diverges late in the run at some "
    "currents, at a step that depends on rounding errors.",
)
def divergence(setup: Setup, order: float = 0.7) -> Finding:
    escape_steps = []
    for printed_sets, printed_terms, rule in VERSIONS:
        version = setup.but(printed_sets=printed_sets, printed_terms=printed_terms, rule=rule)
        model = experiments.cortical(version, setup.panel_current)
        trains = experiments.spike_trains(version, model, order, DIVERGENCE_DURATION)
        escape_steps += [train.end / setup.h + 1 for train in trains if train.escaped]
    tolerance = NEAR_THAT_STEP * DIVERGENCE_STEP
    near = sum(abs(step - DIVERGENCE_STEP) < tolerance for step in escape_steps)
    nearest = min(escape_steps, key=lambda step: abs(step - DIVERGENCE_STEP), default=np.nan)
    return Finding(
        near > 0,
        {"runs that escape, in all and near that step": with_allowance([len(escape_steps), near], plus=10)},
        [Number("step of the divergence", str(DIVERGENCE_STEP), nearest, tolerance)],
    )


MAP_STEPS = 20_000
MAP_TRANSIENT = 100  # steps


@PAPER.claim(
    "IZ17",
    "Commensurate system, paragraph 1; map (4.1)",
    "The paper's map (4.1), which has no memory, has chaotic patterns with its stated parameters.",
    figure="extra_literal",
    criterion=f"With parameter set B2 (the resonator neuron) and no reset, the orbit stays bounded for {MAP_STEPS} "
    f"steps, and after the first {MAP_TRANSIENT} its Lyapunov exponent is above {TIMED_CHAOS} per step.",
    rests_on="map",
    control=Case(
        "The printed parameters at I = −81, where the map has a stable cycle", map_current=-81, map_as_printed=True
    ),
    note="This is the chaos of a quadratic map below threshold, with no spikes. We chose the current −90 because the "
    "map is chaotic there. The chaos also needs the printed recovery parameters of set B2, (σ, η) = (0.02, 0.2), "
    "which elsewhere we take to be a misprint for (0.2, 2) (correction E1).",
)
def chaotic_map(setup: Setup) -> Finding:
    version = setup.but(printed_sets=setup.map_as_printed, printed_terms=True)
    exponent = experiments.map_exponent(experiments.resonator(version, setup.map_current), MAP_STEPS, MAP_TRANSIENT)
    if np.isnan(exponent):
        return Finding(False, {"diverged": True})
    is_chaotic = exponent > TIMED_CHAOS  # this exponent, too, comes from two nearby orbits
    return Finding(is_chaotic, {"exponent (1/step)": with_allowance(exponent, 0.05, 0.02)})
