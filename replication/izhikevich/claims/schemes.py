"""Whether the schemes fire at all as the paper says, and whether the memory is the cause."""

import itertools
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, Number, with_allowance
from .. import experiments as run
from .. import trains
from ..reading import PAPER, Setup
from .shared import BURST, BURSTS, FIRING, FIRING_WITHOUT_E2, commensurate, noncommensurate, variable

RULES = "none", "overwrite", "jump", "impulse"
_BURSTS = (
    f"In some case, after the transient, one interval is over {trains.GAP} ms and another is under a third of it, and "
    f"the mean burst between such pauses has over {BURST} spikes. Each case counts with the share of its {trains.RUNS} "
    "runs that do so."
)
_MORE_RUNS = 10  # times as many
_COMMENSURATE = tuple(itertools.product((3, 3.5, 4, 10, 12), (1, *run.ORDERS, 0.9, 0.5)))


def _bursting(cases: Iterable[Sequence[trains.Train]], margin: float = 0.7) -> Finding:
    def bursts(train: trains.Train) -> bool:
        intervals = np.diff(train.spikes)
        uneven = len(intervals) > 1 and intervals.max() > max(trains.GAP, 3 * intervals.min())
        return uneven and trains.burst_size([train]) > BURST

    shares = [np.mean([bursts(train) for train in case]) for case in cases]
    return Finding(
        sum(shares) >= 1, {"cases": len(shares), "those that burst": with_allowance(sum(shares), 0.05, margin)}
    )


@PAPER.claim(
    "IZ14",
    "Abstract; " + commensurate("3 and 9", "scheme (4.6)"),
    "The model with the same order for both variables spikes and bursts.",
    criterion=f"We run the cortical neuron (parameter set B1) with I from 3 to 12 and β from 0.5 to 1. {_BURSTS}",
    control=Case("The order 1 at I = 4 and 10", cases=((4, 1), (10, 1))),
    note="With the equations and parameters as printed, the model does not burst at 0.9, the order of Fig. 1; see "
    "IZ33.",
    figure="extra_literal",
    **FIRING,
)
def one_order(setup: Setup, cases: Sequence[tuple[float, float]] = _COMMENSURATE) -> Finding:
    return _bursting(trains.late(setup, "B1", *case) for case in cases)


@PAPER.claim(
    "IZ15a",
    noncommensurate("2 and 6", "scheme (4.9)"),
    "The model with a separate order for each variable spikes and bursts.",
    criterion=f"We run the resonator neuron (parameter set B2) at I = −101, with the orders of Fig. 7. {_BURSTS} Here "
    f"we take {_MORE_RUNS} times as many runs.",
    control=Case("The lower current I = −110", current=-110),
    note="These bursts are loose groups of spikes, separated by skipped cycles. They are not the tight bursts of the "
    "cortical neuron (parameter set B1).",
    figure="extra_literal",
    **FIRING_WITHOUT_E2,
)
def two_orders(setup: Setup, current: float = -101) -> Finding:
    # Whether one of these runs bursts is largely chance, so each case has more runs, at currents a millionth apart.
    currents = current + trains.OFFSET * np.arange(_MORE_RUNS)
    cases = (
        [train for each in currents for train in trains.late(setup, "B2", float(each), (1, order))]
        for order in run.RECOVERY_ORDERS
    )
    return _bursting(cases, margin=0.45)


@PAPER.claim(
    "IZ15b",
    variable(1, "scheme (4.11)") + "; Conclusion, paragraph 1",
    "The model with an order that varies in time spikes and bursts.",
    criterion="We run the cortical neuron (parameter set B1) at I = 10, with the orders of Fig. 8 that lie in (0, "
    f"1]. {_BURSTS}",
    control=Case("The constant order 1 alone", names=("1",)),
    figure="extra_literal",
    **FIRING_WITHOUT_E2,
)
def variable_order(setup: Setup, names: Sequence[str] = tuple(run.ORDER_FUNCTIONS)[:6]) -> Finding:
    return _bursting(trains.late(setup, "B1", 10, run.ORDER_FUNCTIONS[name]) for name in names)


@PAPER.claim(
    "IZ52",
    "Conclusion, paragraph 1",
    "A much smaller variable order gives fast spiking too.",
    missing="which function of time the order follows: none of those in Fig. 8 falls below 0.5.",
    note="A constant order that is small enough does give fast spiking (IZ19a).",
    figure="extra_variable_order",
)
def small_variable_order(setup: Setup) -> Finding:
    return Finding(None, {})


@PAPER.claim(
    "IZ50",
    "Abstract; Conclusion, paragraph 1",
    "The memory is the cause of the bursting.",
    criterion="For the cortical neuron (parameter set B1) at I = 4, 10 and 12, the mean burst at β = 0.7 has over "
    "twice as many spikes as the longest mean burst at order 1, where both rates of change are multiplied by gains "
    f"from 0.05 to 1.13. {BURSTS}",
    control=Case("The order 0.96", order=0.96),
    note="The comparison is ours. Besides adding memory, a lower order weakens the summed effect of an input. Order "
    "1 with both rates of change multiplied by a gain weakens it too, without any memory. Such a gain does little "
    "but rescale time, so this test rules out only that one other explanation. What the memory retains is the jump "
    "of the state at each reset.",
    figure="extra_memory",
    **FIRING,
)
def memory_causes_bursts(setup: Setup, order: float = 0.7) -> Finding:
    with_memory = []
    without = []
    for current in (4, 10, 12):
        with_memory.append(trains.burst_size(trains.whole(setup, "B1", current, order)))
        without.append(max(trains.burst_size(trains.without_memory(setup, "B1", current, g)) for g in trains.GAINS))
    return Finding(
        np.all(np.array(with_memory) > 2 * np.maximum(without, 1)),
        {
            "spikes per burst": with_allowance(with_memory, 0.2),
            "at order 1, with any gain": with_allowance(without, 0.1),
        },
    )


@PAPER.claim(
    "IZ33",
    commensurate("1 to 3", "Fig. 1 and its caption"),
    "With parameter set B1 (the cortical neuron) and the right-hand sides as printed, the model with the same order "
    "for both variables spikes and bursts at β = 0.9.",
    criterion="At some current from 3 to 500, from step 900 to 3000, one interval is over three times another: with no "
    "reset, or under one of three rules for it.",
    rests_on="patterns",
    note="With no reset, as the paper's equations (4.1) and (4.6) are written, every orbit diverges within a few "
    "steps. With a reset the neuron fires every few steps and never pauses. It bursts (IZ14) once we both exchange "
    "the recovery parameters (σ, η) between the two parameter sets and drop the terms −x and −y; either correction "
    "alone gives no bursts. As printed, it does burst in a narrow range of orders near 0.84, which the paper does "
    "not name, if each reset is kept as a lasting shift of the state (the impulse rule).",
    figure="extra_literal",
)
def as_printed(setup: Setup, printed_sets: bool = True, printed_terms: bool = True, order: float = 0.9) -> Finding:
    printed = setup.but(printed_sets=printed_sets, printed_terms=printed_terms, duration=3000, h=1)
    currents = 3, 3.5, 4, 10, 12, 20, 50, 100, 200, 500
    traces = {
        rule: [run.trace(printed.but(rule=rule), "B1", current, order, 3000) for current in currents] for rule in RULES
    }
    longest = []
    bursts = False
    for rule in RULES[1:]:
        intervals = [np.diff(trace.spikes[trace.spikes > 900]) for trace in traces[rule]]
        longest.append(max(each.max(initial=0) for each in intervals))
        bursts |= any(each.max() > 3 * each.min() for each in intervals if len(each))
    return Finding(
        bursts,
        {
            "latest escape with no reset (step)": max(len(each.t) for each in traces["none"]),
            "longest late interval if the reset overwrites, jumps or is an impulse (steps)": with_allowance(
                longest, plus=1
            ),
        },
    )


@PAPER.claim(
    "IZ16",
    commensurate(7, "Fig. 3f"),
    "At the order β = 0.70, the orbit of the cortical neuron (parameter set B1) diverges at step 1854.",
    criterion=f"In some version of the model, one of {trains.RUNS} runs diverges within 10% of that step. The 16 "
    "versions have the printed or the corrected parameters, keep or drop the terms −x and −y, and have no reset or "
    "one of three rules for it.",
    rests_on="panel",
    control=Case("The order 0.99", order=0.99),
    note="With the reset that the paper's definitions imply (the jump rule), the orbit stays bounded (IZ46). If each "
    "reset is kept as a lasting shift of the state (the impulse rule), the orbit diverges late in the run at some "
    "currents, at a step that depends on rounding errors.",
    figure="fig03",
)
def divergence(setup: Setup, order: float = 0.7) -> Finding:
    printed_step = 1854
    steps = []
    for sets, terms, rule in itertools.product((False, True), (False, True), RULES):
        form = setup.but(printed_sets=sets, printed_terms=terms, rule=rule, duration=3000)
        runs = trains.whole(form, "B1", setup.panel_current, order)
        steps += [train.end / setup.h + 1 for train in runs if train.escaped]
    near = sum(abs(step - printed_step) < 0.1 * printed_step for step in steps)
    nearest = min(steps, key=lambda step: abs(step - printed_step), default=np.nan)
    return Finding(
        near > 0,
        {"runs that escape, in all and near that step": with_allowance([len(steps), near], plus=10)},
        [Number("step of the divergence", str(printed_step), nearest, 0.1 * printed_step)],
    )


@PAPER.claim(
    "IZ17",
    commensurate(1, "map (4.1)"),
    "The paper's map (4.1), which has no memory, has chaotic patterns with its stated parameters.",
    criterion="With parameter set B2 (the resonator neuron) and no reset, the orbit stays bounded, and its Lyapunov "
    "exponent is above 0.02 per step.",
    rests_on="map",
    control=Case(
        "The printed parameters at I = −81, where the map has a stable cycle", map_current=-81, map_as_printed=True
    ),
    note="This is the chaos of a quadratic map below threshold, with no spikes. We chose the current −90 because the "
    "map is chaotic there. The chaos also needs the printed recovery parameters of set B2, (σ, η) = (0.02, 0.2), "
    "which elsewhere we take to be a misprint for (0.2, 2) (correction E1).",
    figure="extra_literal",
)
def chaotic_map(setup: Setup) -> Finding:
    model = run.neuron(setup.but(printed_sets=setup.map_as_printed, printed_terms=True), "B2", setup.map_current, True)
    options: Any = {"order": 1, "reset": None}
    if run.until_escape(model, run.start(model), steps=20_000, **options).t[-1] < 20_000:
        return Finding(False, {"diverged": True})
    exponent = fn.lyapunov(model, (0, 20_000), run.start(model), dt=1, method="difference", save_from=100, **options)
    return Finding(exponent > run.TIMED_CHAOS, {"exponent (1/step)": with_allowance(exponent, 0.05, 0.02)})
