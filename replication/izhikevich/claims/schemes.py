"""Whether the schemes fire at all as the paper says, and whether the memory is the cause."""

import itertools
from collections.abc import Sequence

import numpy as np

from ...claims import Case, Finding, with_allowance
from ...report.numbers import listed, number
from .. import PAPER, experiments, measures
from ..experiments import GAINS, LONGEST_RUN, OFFSET, ORDERS, RECOVERY_ORDERS
from ..measures import BURST, GAP, RUNS, TIMED_CHAOS, Train
from ..settings import RESET_RULES, Setup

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
    criterion=f"We run the cortical neuron {RUNS} times at each of I = {listed(NAMED_CURRENTS)} "
    f"with each of β = {listed(NAMED_ORDERS)}. {SOME_CASE_BURSTS}",
    rests_on="E1 E2 reset runs",
    control=Case("The order 1 at I = 4 and 10", currents=(4, 10), orders=(1,)),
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
    criterion=f"We run the resonator neuron at I = {number(RESONATOR_CURRENT)}, "
    f"{NEARBY_CURRENTS * RUNS} times with each pair of orders of Fig. 7a-h. {SOME_CASE_BURSTS}",
    rests_on="E1 reset runs",
    control=Case("The lower current I = −110", current=-110),
    note="These bursts are loose groups of spikes, separated by skipped cycles.",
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


@PAPER.claim(
    "IZ15b",
    "Variable order, paragraph 1; scheme (4.11); Conclusion, paragraph 1",
    "The model with an order that varies in time spikes and bursts.",
    figure="extra_literal",
    criterion=f"We run the cortical neuron at I = {VARIABLE_ORDER_CURRENT}, {RUNS} times with each "
    f"order of Fig. 8 that lies in (0, 1]. {SOME_CASE_BURSTS}",
    rests_on="E1 E7 reset runs",
    control=Case("The constant order 1 alone", only_order_one=True),
)
def variable_order(setup: Setup, only_order_one: bool = False) -> Finding:
    orders = [order for order in experiments.variable_orders(setup).values() if order != experiments.exponential_order]
    if only_order_one:
        orders = [experiments.order_one]
    model = experiments.cortical(setup, VARIABLE_ORDER_CURRENT, one_order=False)
    cases = [experiments.late_spike_trains(setup, model, order, setup.duration) for order in orders]
    return _some_case_bursts(cases, allowance=0.7)


@PAPER.claim(
    "IZ52",
    "Conclusion, paragraph 1",
    "A much smaller variable order gives fast spiking too.",
    figure="extra_variable_order",
    missing="which function of time the order follows: none of those in Fig. 8 falls below 0.5.",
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
    criterion=f"For the cortical neuron at I = {listed(FIRING_CURRENTS)}, the mean burst at "
    f"β = {MEMORY_ORDER} has over {LONGER_BURSTS} times as many spikes as the longest mean burst at order 1, which "
    f"counts as at least 1 spike. At order 1 both rates of change are multiplied by a gain of {listed(GAINS, 'or')}.",
    rests_on="E1 E2 reset runs",
    control=Case("The order 0.96", order=0.96),
    note="A lower order also weakens the summed effect of an input, and the gain does that without memory. The test "
    "rules out only this one other explanation.",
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
    "With set B1 and the equations as printed, the cortical neuron spikes and bursts at the order β = 0.9, as in "
    "Fig. 1.",
    figure="extra_literal",
    criterion=f"At one of the currents {listed(TRIED_CURRENTS)}, under one of the three rules for the reset, an "
    f"interval between step {PRINTED_TRANSIENT} and step {PRINTED_STEPS} is over {UNEVEN} times another.",
    rests_on="patterns",
    ours=True,
    note="Neither E1 nor E2 alone gives bursts. With the impulse rule the printed model does burst near order 0.84, "
    "which the paper does not name.",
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


@PAPER.claim(
    "IZ16",
    "Commensurate system, paragraph 7; Fig. 3f",
    "At the order β = 0.70, the orbit of the cortical neuron (B1) diverges at step 1854.",
    figure="fig03",
    criterion=f"Of {RUNS} runs of {LONGEST_RUN} ms, one escapes by step {DIVERGENCE_STEP} and another at or after it. "
    "Chance sets the step, so we ask no closer match.",
    rests_on="E1 E2 reset panel",
    control=Case("The order 0.99", order=0.99),
    note="It does hold with both the impulse rule and another current, 6.8. There the runs escape thousands of steps "
    "apart.",
)
def divergence(setup: Setup, order: float = 0.7) -> Finding:
    trains = experiments.spike_trains(setup, experiments.cortical(setup, setup.panel_current), order, LONGEST_RUN)
    steps = [round(train.end / setup.h) + 1 for train in trains if train.escaped]
    is_spanned = bool(steps) and min(steps) <= DIVERGENCE_STEP <= max(steps)
    return Finding(is_spanned, {"runs that escape": with_allowance(len(steps), 0.3)})


MAP_STEPS = 20_000
MAP_TRANSIENT = 100  # steps


@PAPER.claim(
    "IZ17",
    "Commensurate system, paragraph 1; map (4.1)",
    "The paper's map (4.1), which has no memory, has chaotic patterns with its stated parameters.",
    figure="extra_literal",
    criterion=f"With set B2 and no reset, the orbit stays bounded for {MAP_STEPS} "
    f"steps, and after the first {MAP_TRANSIENT} its Lyapunov exponent is above {TIMED_CHAOS} per step.",
    rests_on="map",
    control=Case(
        "The printed parameters at I = −81, where the map has a stable cycle", map_current=-81, map_as_printed=True
    ),
    note="This is the chaos of a quadratic map below threshold, with no spikes.",
)
def chaotic_map(setup: Setup) -> Finding:
    version = setup.but(printed_sets=setup.map_as_printed, printed_terms=True)
    model = experiments.resonator(version, setup.map_current)
    exponent = experiments.map_exponent(setup, model, MAP_STEPS, MAP_TRANSIENT)
    if np.isnan(exponent):
        return Finding(False, {"diverged": True})
    is_chaotic = exponent > TIMED_CHAOS  # this exponent, too, comes from two nearby orbits
    return Finding(is_chaotic, {"exponent (1/step)": with_allowance(exponent, 0.05, 0.02)})
