"""What the appendix says of the initial condition and the step."""

from collections.abc import Sequence

import numpy as np

from ...claims import Case, Finding, with_allowance
from ...measures import last
from ...report.numbers import listed, number, percent, scientific
from .. import PAPER, experiments, measures
from ..experiments import (
    ERROR_CONTROL,
    LONG_DURATIONS,
    PLANAR,
    PLANAR_DURATIONS,
    PLANAR_ORDERS,
    SLOW_FAST,
    SLOW_FAST_ORDERS,
    STIFF_SETS,
    TOLERANCE,
    slow_fast_duration,
    slow_fast_spacing,
)
from ..settings import FINER_STEP, STATED_STEP, Setup

WHERE = "Appendix, paragraph 2"

ALIKE = 0.2  # counts or times are the same if none falls short of the greatest by more than this share


def _are_alike(values: Sequence[float]) -> bool:
    return bool(np.min(values) >= (1 - ALIKE) * np.max(values))


INITIAL_VOLTAGES = (-70, -25, 20)  # mV: the ends and the middle of the range that the audit draws from
ONE_RUN_CHANGED = "One of the six runs (the first) changed to order 1"


def _same_firing_criterion(name: str) -> str:
    return (
        f"The initial voltages are {listed(INITIAL_VOLTAGES)} mV, each with the potassium gate closed and at its "
        f"steady state. The spike counts over the run of Fig. 3 are within {percent(ALIKE)} of the greatest. The "
        f"alternative test (“the lasting kind”) uses runs of {number(LONG_DURATIONS[name] / 1000)} s with error "
        "control. They have the same kind of firing and, unless that is rest, their mean final intervals between "
        f"spikes are within {percent(ALIKE)} of the greatest."
    )


def _same_firing(setup: Setup, name: str, order: float, first_order: float | None) -> Finding:
    """Whether a parameter set fires alike from all initial conditions. A control gives the first run another order."""
    setups = [
        experiments.with_initial_condition(setup, u, steady_gate).but(stretch=1)
        for u in INITIAL_VOLTAGES
        for steady_gate in (False, True)
    ]
    orders = [first_order or order] + [order] * (len(setups) - 1)
    model = PLANAR[name]
    runs = [experiments.planar(each, model, alpha, PLANAR_DURATIONS[name]) for each, alpha in zip(setups, orders)]
    long_runs = [
        experiments.long_planar(each, model, alpha, LONG_DURATIONS[name]) for each, alpha in zip(setups, orders)
    ]

    counts = [len(measures.spikes(run)) for run in runs]
    first_spikes = [measures.first(measures.spikes(run)) / 1000 for run in long_runs]
    kinds = {measures.kind(run) for run in long_runs}
    intervals = [measures.final_interval(run) for run in long_runs]
    all_rest = kinds == {measures.REST}
    end_alike = all_rest or (len(kinds) == 1 and _are_alike(intervals))

    values = {
        "spikes in the run of Fig. 3": with_allowance(counts, 0.1),
        "first spike (s)": with_allowance(first_spikes, 0.01),
        "lasting kind": sorted(kinds),
    }
    if not all_rest:
        values["lasting interval (ms)"] = with_allowance(intervals, 0.02)
    return Finding(end_alike if setup.by_kind else _are_alike(counts), values)


@PAPER.claim(
    "ML17",
    WHERE,
    "The firing hardly depends on the initial condition (tested here in the two-variable model with parameter Set I, "
    "current 40, at order α = 0.85).",
    figure="extra_start",
    criterion=_same_firing_criterion("I"),
    rests_on="sameness",
    control=Case(ONE_RUN_CHANGED, first_order=1),
    converged=ERROR_CONTROL,
    note="The initial condition can delay the first spike by tens of seconds, but the neuron then fires in the same "
    "way from all six initial conditions. So the claim is false for a run as long as that of Fig. 3b, and true in the "
    "long run.",
)
def initial_condition_near_the_fold(setup: Setup, first_order: float | None = None) -> Finding:
    return _same_firing(setup, "I", 0.85, first_order)


@PAPER.claim(
    "ML24",
    WHERE,
    "The firing hardly depends on the initial condition (tested here in the two-variable model with parameter Set II, "
    "current 45, at order α = 0.84).",
    figure="extra_start",
    criterion=_same_firing_criterion("II"),
    rests_on="sameness",
    control=Case(ONE_RUN_CHANGED, first_order=1),
    converged=ERROR_CONTROL,
    note="Only one initial condition, 20 mV with the potassium gate at its steady state, gives a spike count outside "
    f"our {percent(ALIKE)} bound, and only at the paper's time step. From there the neuron spikes tonically for the "
    "whole run, whereas from the other five it bursts. The long-term firing is the same from all six.",
)
def initial_condition_far_from_the_fold(setup: Setup, first_order: float | None = None) -> Finding:
    return _same_firing(setup, "II", 0.84, first_order)


@PAPER.claim(
    "ML27",
    WHERE,
    "The firing hardly depends on the initial condition (tested here in the two-variable model with parameter Set "
    "III, a class II neuron, at order α = 0.85).",
    figure="extra_start",
    criterion=_same_firing_criterion("III"),
    rests_on="sameness",
    control=Case(ONE_RUN_CHANGED, first_order=1),
    converged=ERROR_CONTROL,
    note="The equilibrium is stable at this order (ML6). From one initial condition the neuron never fires, and from "
    "the others it shows mixed-mode oscillations for tens to hundreds of seconds. With an error-controlled solver, "
    "all six runs come to rest in the end. The alternative test, which compares only the long-term firing, relies on "
    "that solver. With the paper's scheme and time step the oscillations still go on after 400 s, so the claim then "
    "fails for the long-term firing as well as for the spike counts.",
)
def initial_condition_where_rest_is_stable(setup: Setup, first_order: float | None = None) -> Finding:
    return _same_firing(setup, "III", 0.85, first_order)


ERROR_CONTROL_FOR_FINER_STEP = Case(f"{ERROR_CONTROL.text} in place of the time step {FINER_STEP}", converge=True)


@PAPER.claim(
    "ML18",
    WHERE,
    "A time step below 0.1 makes no significant difference (tested here in the two-variable model).",
    figure="fig03",
    criterion=f"In each panel of Fig. 3, from (0, 0), the steps {STATED_STEP} and {FINER_STEP} give the same kind of "
    f"firing. Unless that is rest, their last intervals between spikes differ by at most {percent(ALIKE)} of the "
    "longer. Under the alternative, only the kinds are compared.",
    rests_on="sameness",
    control=Case(f"A time step of 2 in place of {FINER_STEP}", other_step=2.0),
    converged=ERROR_CONTROL_FOR_FINER_STEP,
    note="From our initial condition and over the runs of Fig. 3, the finer step leaves each kind of firing "
    "unchanged, but lengthens the bursts near the critical order. From other initial conditions or in longer runs, "
    "the kind of firing can change too: the tonic spikes of ML24 become bursts at the finer step, and the mixed-mode "
    "oscillations of ML27 come to rest within 1000 s. For the slow-fast model, see ML25 and ML41.",
)
def step_does_not_matter(setup: Setup, other_step: float = FINER_STEP) -> Finding:
    setup = experiments.as_in_figure_3(setup)
    if setup.converge:
        other_step = STATED_STEP  # error control takes no step, and with this one it shares the other claims' runs
    other_kind = []
    other_timing = {}
    for name, orders in PLANAR_ORDERS.items():
        for order in orders:
            stated = experiments.planar(setup.but(converge=False), PLANAR[name], order, PLANAR_DURATIONS[name])
            other = experiments.planar(setup, PLANAR[name], order, PLANAR_DURATIONS[name], other_step)
            kind = measures.kind(stated)
            intervals = [last(measures.intervals(run)) for run in (stated, other)]
            panel = f"Set {name} at α = {order}"
            if kind != measures.kind(other):
                other_kind.append(panel)
            elif kind != measures.REST and not _are_alike(intervals):
                other_timing[f"last interval at both steps in {panel} (ms)"] = with_allowance(intervals, 0.1)
    timing_agrees = setup.by_kind or not other_timing
    return Finding(timing_agrees and not other_kind, {"panels whose kind changes": other_kind} | other_timing)


def _diverging_panels(setup: Setup) -> int:
    """How many there are in Fig. 4."""
    count = 0
    for name, orders in SLOW_FAST_ORDERS.items():
        for order in orders:
            duration = slow_fast_duration(name, order)
            spacing = slow_fast_spacing(name, order)
            run = experiments.slow_fast(setup, SLOW_FAST[name], order, duration, name in STIFF_SETS, spacing)
            count += run.has_diverged
    return count


@PAPER.claim(
    "ML25",
    f"{WHERE}; Fig. 4",
    "The slow-fast model is solved by the L1 scheme, a finite-difference method for fractional derivatives, at a time "
    "step of 0.1.",
    figure="extra_step",
    criterion="At that step, no run of Fig. 4 diverges.",
    rests_on="start-3D duration step",
    control=Case("The explicit form of the L1 scheme", implicit=False),
    converged=Case(
        f"The stated time step again, compared with an error-controlled solver (tolerance {scientific(TOLERANCE)})",
        converge=True,
    ),
    note="In parameter Sets I and III the equation of the potassium gate v is stiff, and at a lower order the same "
    "time step acts like a longer one. The paper's equation (16) looks like an explicit update, but does not say at "
    "which time the right-hand side is evaluated. With the implicit form of the scheme, all runs stay bounded.",
)
def stated_step_runs(setup: Setup) -> Finding:
    diverging = _diverging_panels(setup.but(slow_fast_dt=STATED_STEP, converge=False))
    values = {"runs that diverge": diverging}
    if setup.converge:
        values["those that diverge under error control"] = _diverging_panels(setup)
    return Finding(diverging == 0, values)


@PAPER.claim(
    "ML41",
    WHERE,
    "A time step below 0.1 makes no significant difference (tested here in the slow-fast model with parameter Set "
    "III).",
    figure="extra_step",
    criterion=f"At α = {listed(SLOW_FAST_ORDERS['III'][:-1])}, the steps {STATED_STEP} and {FINER_STEP} both give late "
    "peaks, and agree on whether their unevenness shows bursts.",
    rests_on="start-3D duration step",
    control=Case("Parameter Set I, which bursts, in place of Set III at the finer step", finer_set="I"),
    converged=ERROR_CONTROL_FOR_FINER_STEP,
    note="Bursting and fast spiking coexist with these parameters, and the time step can decide which one appears. "
    "With parameter Set I the explicit scheme diverges at the step 0.1; see ML25.",
)
def step_keeps_the_bursts(setup: Setup, finer_set: str = "III") -> Finding:
    stated = setup.but(slow_fast_dt=STATED_STEP, converge=False)
    finer = setup.but(slow_fast_dt=FINER_STEP)
    unevenness = []
    for each, name in ((stated, "III"), (finer, finer_set)):
        orders = SLOW_FAST_ORDERS[name][:-1]
        runs = [
            experiments.slow_fast(each, SLOW_FAST[name], order, slow_fast_duration(name, order)) for order in orders
        ]
        unevenness.append([measures.unevenness(run) for run in runs])

    all_fire = np.all(np.isfinite(unevenness))
    stated_bursts, finer_bursts = np.array(unevenness) > measures.BURST_UNEVENNESS
    return Finding(
        all_fire and np.array_equal(stated_bursts, finer_bursts),
        {"longest over median interval, at each step": with_allowance(unevenness, 0.2)},
    )
