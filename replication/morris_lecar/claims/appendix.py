"""What the appendix says of the initial condition and the step."""

from collections.abc import Sequence

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, with_allowance
from ...report.numbers import listed, number, percent
from .. import PAPER, experiments, measures
from ..experiments import (
    ERROR_CONTROL,
    LONG_DURATIONS,
    PLANAR,
    PLANAR_DURATIONS,
    PLANAR_ORDERS,
    SLOW_FAST,
    SLOW_FAST_ORDERS,
    slow_fast_duration,
    slow_fast_spacing,
)
from ..settings import FINER_STEP, STATED_STEP, Setup

WHERE = "Appendix, paragraph 2"

ALIKE = 0.2  # counts or times are the same if none falls short of the greatest by more than this share


def _are_alike(values: Sequence[float]) -> bool:
    return bool(np.min(values) >= (1 - ALIKE) * np.max(values))


INITIAL_VOLTAGES = (-70, -25, 20)  # mV: the ends and the middle of the range that the audit draws from
LASTING_KIND = Case("the lasting kind", by_kind=True)


def _as_in_ml17(name: str) -> str:
    return f"As in ML17, with runs of {listed([PLANAR_DURATIONS[name] / 1000, LONG_DURATIONS[name] / 1000])} s."


def _same_firing(setup: Setup, name: str, order: float, first_order: float | None, by_kind: bool) -> Finding:
    """Whether a parameter set fires alike from all initial conditions. A control gives the first run another order."""
    setups = [
        experiments.with_initial_condition(setup, u, steady_gate).but(stretch=1)
        for u in INITIAL_VOLTAGES
        for steady_gate in (False, True)
    ]
    orders = [first_order or order] + [order] * (len(setups) - 1)
    model = PLANAR[name]
    long_runs = [
        experiments.long_planar(each, model, alpha, LONG_DURATIONS[name]) for each, alpha in zip(setups, orders)
    ]
    if by_kind:
        return _same_lasting_kind(long_runs)

    runs = [experiments.planar(each, model, alpha, PLANAR_DURATIONS[name]) for each, alpha in zip(setups, orders)]
    counts = [len(measures.spikes(run)) for run in runs]
    first_spikes = [measures.first(measures.spikes(run)) / 1000 for run in long_runs]
    return Finding(
        _are_alike(counts),
        {"spikes": with_allowance(counts, 0.1), "first spike (s)": with_allowance(first_spikes, 0.01)},
    )


def _same_lasting_kind(runs: Sequence[fn.Solution]) -> Finding:
    kinds = sorted({measures.kind(run) for run in runs})
    if kinds == [measures.REST]:
        return Finding(True, {"lasting kind": kinds})
    intervals = [measures.final_interval(run) for run in runs]
    return Finding(
        len(kinds) == 1 and _are_alike(intervals),
        {"lasting kind": kinds, "final interval (ms)": with_allowance(intervals, 0.02)},
    )


@PAPER.claim(
    "ML17",
    WHERE,
    "The firing hardly depends on the initial condition (tested here in the two-variable model with parameter Set I, "
    "current 40, at order α = 0.85).",
    figure="extra_start",
    criterion=f"The initial voltages are {listed(INITIAL_VOLTAGES)} mV, each with the potassium gate closed and at "
    f"its steady state. The spike counts over {number(PLANAR_DURATIONS['I'] / 1000)} s are within {percent(ALIKE)} of "
    f"the greatest. For “the lasting kind”, long runs of {number(LONG_DURATIONS['I'] / 1000)} s with error control "
    f"have the same kind of firing and, unless that is rest, mean final intervals within {percent(ALIKE)} of the "
    "greatest.",
    rests_on="scheme",
    control=Case("The first run at order 1", first_order=1),
    converged=ERROR_CONTROL,
    other_meanings=[LASTING_KIND],
)
def initial_condition_near_the_fold(setup: Setup, first_order: float | None = None, by_kind: bool = False) -> Finding:
    return _same_firing(setup, "I", 0.85, first_order, by_kind)


@PAPER.claim(
    "ML24",
    WHERE,
    "The firing hardly depends on the initial condition (tested here in the two-variable model with parameter Set II, "
    "current 45, at order α = 0.84).",
    figure="extra_start",
    criterion=_as_in_ml17("II"),
    rests_on="scheme",
    control=Case("The first run at order 1", first_order=1),
    converged=ERROR_CONTROL,
    other_meanings=[LASTING_KIND],
)
def initial_condition_far_from_the_fold(
    setup: Setup, first_order: float | None = None, by_kind: bool = False
) -> Finding:
    return _same_firing(setup, "II", 0.84, first_order, by_kind)


@PAPER.claim(
    "ML27",
    WHERE,
    "The firing hardly depends on the initial condition (tested here in the two-variable model with parameter Set "
    "III, a class II neuron, at order α = 0.85).",
    figure="extra_start",
    criterion=_as_in_ml17("III"),
    rests_on="scheme",
    control=Case("The first run at order 1", first_order=1),
    converged=ERROR_CONTROL,
    other_meanings=[LASTING_KIND],
    note="The equilibrium is stable at this order (ML6). From one initial condition the neuron never fires, and from "
    "the others it fires for tens to hundreds of seconds.",
)
def initial_condition_where_rest_is_stable(
    setup: Setup, first_order: float | None = None, by_kind: bool = False
) -> Finding:
    return _same_firing(setup, "III", 0.85, first_order, by_kind)


ERROR_CONTROL_FOR_FINER_STEP = Case(f"{ERROR_CONTROL.text} in place of the time step {FINER_STEP}", converge=True)


@PAPER.claim(
    "ML18",
    WHERE,
    "A time step below 0.1 makes no significant difference (tested here in the two-variable model).",
    figure="fig03",
    criterion=f"In each panel of Fig. 3, from (0, 0), the steps {STATED_STEP} and {FINER_STEP} give the same kind of "
    f"firing. Unless that is rest, their mean late intervals between spikes differ by at most {percent(ALIKE)} of the "
    "longer. For “the lasting kind”, only the kinds are compared.",
    rests_on="scheme",
    control=Case(f"A time step of 2 in place of {FINER_STEP}", other_step=2.0),
    converged=ERROR_CONTROL_FOR_FINER_STEP,
    other_meanings=[LASTING_KIND],
    note="It fails narrowly, and in only one panel: Set II at 0.8, next to the critical order.",
)
def step_does_not_matter(setup: Setup, other_step: float = FINER_STEP, by_kind: bool = False) -> Finding:
    setup = experiments.as_in_figure_3(setup)
    setups = [setup.but(planar_dt=STATED_STEP, converge=False), setup.but(planar_dt=other_step)]
    changed_kinds = 0
    pairs = []
    for name, orders in PLANAR_ORDERS.items():
        for order in orders:
            stated, other = (experiments.planar(each, PLANAR[name], order, PLANAR_DURATIONS[name]) for each in setups)
            if measures.kind(stated) != measures.kind(other):
                changed_kinds += 1
            elif measures.kind(stated) != measures.REST:
                pairs.append([measures.late_interval(stated), measures.late_interval(other)])

    timing_agrees = by_kind or all(_are_alike(pair) for pair in pairs)
    least_alike = min(pairs, key=lambda pair: min(pair) / max(pair), default=[])
    return Finding(
        timing_agrees and changed_kinds == 0,
        {"panels whose kind changes": changed_kinds, "least alike intervals (ms)": with_allowance(least_alike, 0.1)},
    )


@PAPER.claim(
    "ML25",
    f"{WHERE}; Fig. 4",
    "The slow-fast model is solved by the L1 scheme, a finite-difference method for fractional derivatives, at a time "
    "step of 0.1.",
    figure="extra_step",
    criterion="At that step, no run of Fig. 4 diverges.",
    rests_on="start-3D duration step scheme",
    control=Case("All variables updated from the old state", sequential=False),
    converged=ERROR_CONTROL,
    note="Bounded does not mean accurate: near rest, the gate v zigzags from step to step and turns negative. Runs "
    "diverge in every setting that updates from the old state, and in one of the others.",
)
def stated_step_runs(setup: Setup) -> Finding:
    setup = setup.but(slow_fast_dt=STATED_STEP)
    runs = []
    for name, orders in SLOW_FAST_ORDERS.items():
        for order in orders:
            model = SLOW_FAST[name]
            duration = slow_fast_duration(name, order)
            runs.append(experiments.slow_fast(setup, model, order, duration, slow_fast_spacing(model, order)))
    diverging = sum(run.has_diverged for run in runs)
    least_gate = min((run.v.min() for run in runs if not run.has_diverged), default=np.nan)
    return Finding(diverging == 0, {"runs that diverge": diverging, "least v": with_allowance(least_gate, plus=0.05)})


@PAPER.claim(
    "ML41",
    WHERE,
    "A time step below 0.1 makes no significant difference (tested here in the slow-fast model with parameter Set "
    "III).",
    figure="extra_step",
    criterion=f"At α = {listed(SLOW_FAST_ORDERS['III'][:-1])}, the steps {STATED_STEP} and {FINER_STEP} both give late "
    "peaks, and agree on whether their unevenness shows bursts.",
    rests_on="start-3D duration step scheme",
    control=Case("Parameter Set I, which bursts, in place of Set III at the finer step", finer_set="I"),
    converged=ERROR_CONTROL_FOR_FINER_STEP,
    other_meanings=[Case("the timing too, as in ML18", with_timing=True)],
    note="In Set I the step does change the timing: at order 0.7 the first burst comes three times as late at the "
    "finer step.",
)
def step_keeps_the_bursts(setup: Setup, finer_set: str = "III", with_timing: bool = False) -> Finding:
    stated = setup.but(slow_fast_dt=STATED_STEP, converge=False)
    finer = setup.but(slow_fast_dt=FINER_STEP)
    unevenness = []
    intervals = []
    for each, name in ((stated, "III"), (finer, finer_set)):
        orders = SLOW_FAST_ORDERS[name][:-1]
        runs = [
            experiments.slow_fast(each, SLOW_FAST[name], order, slow_fast_duration(name, order)) for order in orders
        ]
        unevenness.append([measures.unevenness(run) for run in runs])
        intervals.append([measures.late_slow_fast_interval(run) for run in runs])

    all_fire = np.all(np.isfinite(unevenness))
    stated_bursts, finer_bursts = np.array(unevenness) > measures.BURST_UNEVENNESS
    kinds_agree = all_fire and np.array_equal(stated_bursts, finer_bursts)
    if with_timing:
        with_spikes = [pair for pair in zip(*intervals) if not np.isnan(pair).all()]  # the fastest peaks are too low
        timing_agrees = all(_are_alike(pair) for pair in with_spikes)
        return Finding(kinds_agree and timing_agrees, {"late intervals at each step": with_allowance(intervals, 0.2)})
    return Finding(kinds_agree, {"unevenness at each step": with_allowance(unevenness, 0.2)})
