"""What the appendix says of the initial condition and the step."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...claims import Case, Finding, with_allowance
from ...measures import last
from .. import experiments as run
from ..reading import PAPER, Setup
from ..traces import REST, kind, mean, spikes
from .firing import ERROR_CONTROL
from .slow_fast import unevenness

START_VOLTAGES = (-70, -25, 20)  # mV: the ends and the middle of the range that the audit draws from
ALIKE = 0.8  # the least ratio of two counts or times that we call the same

_SET_III = ("III", 1), ("III", 0.98), ("III", 0.8)
_WHERE = "Appendix, paragraph 2"
_STARTS: dict[str, Any] = {
    "criterion": "We use six initial conditions: u = −70, −25 and 20 mV, each with the potassium gate closed and at "
    "its steady state. Their spike counts over the run of Fig. 3 agree within 20%. The alternative test (“the lasting "
    "kind”) uses long runs with error control (500 s in Set I, 50 s in Set II, 1000 s in Set III). In their last "
    "quarter the kind of firing is the same, and the mean interspike intervals agree within 20%.",
    "rests_on": "sameness",
    "control": Case("One of the six runs (the first) changed to order 1", first_order=1),
    "converged": ERROR_CONTROL,
    "figure": "extra_start",
}


def _alike(values: Any) -> bool:
    return bool(np.min(values) >= ALIKE * np.max(values))


def _start_does_not_matter(setup: Setup, name: str, order: float, first_order: float) -> Finding:
    starts = [run.from_start(setup, u, steady_gate) for u in START_VOLTAGES for steady_gate in (False, True)]
    orders = [first_order] + [order] * (len(starts) - 1)
    counts = [len(spikes(run.planar(start.but(stretch=1), name, each))) for start, each in zip(starts, orders)]

    traces = [run.long_planar(start, name, each) for start, each in zip(starts, orders)]
    trains = [spikes(each) for each in traces]
    intervals = [mean(np.diff(each[each > 0.75 * run.LONG_RUNS[name]])) for each in trains]
    kinds = {kind(each) for each in traces}
    lasting = kinds == {REST} or (len(kinds) == 1 and _alike(intervals))

    values = {
        "spikes in the run of Fig. 3": with_allowance(counts, 0.1),
        "first spike (s)": with_allowance([last(each[:1]) / 1000 for each in trains], 0.01),
        "lasting kind": sorted(kinds),
    }
    if kinds != {REST}:
        values["lasting interval (ms)"] = with_allowance(intervals, 0.02)
    return Finding(lasting if setup.by_kind else _alike(counts), values)


@PAPER.claim(
    "ML17",
    _WHERE,
    "The firing hardly depends on the initial condition (tested here in the two-variable model with parameter Set I, "
    "current 40, at order α = 0.85).",
    note="The initial condition can delay the first spike by tens of seconds, but the neuron then fires in the same "
    "way from all six initial conditions. So the claim is false for a run as long as that of Fig. 3b, and true in the "
    "long run.",
    **_STARTS,
)
def start_near_the_fold(setup: Setup, first_order: float = 0.85) -> Finding:
    return _start_does_not_matter(setup, "I", 0.85, first_order)


@PAPER.claim(
    "ML24",
    _WHERE,
    "The firing hardly depends on the initial condition (tested here in the two-variable model with parameter Set II, "
    "current 45, at order α = 0.84).",
    note="Only one initial condition, 20 mV with the potassium gate at its steady state, gives a spike count outside "
    "our 20% bound, and only at the paper's time step. From there the neuron spikes tonically for the whole run, "
    "whereas from the other five it bursts. The long-term firing is the same from all six.",
    **_STARTS,
)
def start_far_from_the_fold(setup: Setup, first_order: float = 0.84) -> Finding:
    return _start_does_not_matter(setup, "II", 0.84, first_order)


@PAPER.claim(
    "ML27",
    _WHERE,
    "The firing hardly depends on the initial condition (tested here in the two-variable model with parameter Set "
    "III, a class II neuron, at order α = 0.85).",
    note="The equilibrium is stable at this order (ML6). From one initial condition the neuron never fires, and from "
    "the others it shows mixed-mode oscillations for tens to hundreds of seconds. With an error-controlled solver, "
    "all six runs come to rest in the end. The alternative test, which compares only the long-term firing, relies on "
    "that solver. With the paper's scheme and time step the oscillations still go on after 400 s, so the claim then "
    "fails for the long-term firing as well as for the spike counts.",
    **_STARTS,
)
def start_where_rest_is_stable(setup: Setup, first_order: float = 0.85) -> Finding:
    return _start_does_not_matter(setup, "III", 0.85, first_order)


@PAPER.claim(
    "ML18",
    _WHERE,
    "A time step below 0.1 makes no significant difference (tested here in the two-variable model).",
    criterion="In all 15 panels of Fig. 3, from (0, 0), the steps 0.1 and 0.01 give the same kind of firing in the "
    "last quarter (rest, tonic spikes, or bursts or mixed modes), and last intervals that agree within 20%. Under the "
    "alternative, only the kinds are compared.",
    rests_on="sameness",
    control=Case("A time step of 2 in place of 0.01", other_step=2.0),
    converged=Case("An error-controlled solver (tolerance 10⁻⁹) in place of the time step 0.01", converge=True),
    note="From our initial condition and over the runs of Fig. 3, the finer step leaves each kind of firing "
    "unchanged, but lengthens the bursts near the critical order. From other initial conditions or in longer runs, "
    "the kind of firing can change too: the tonic spikes of ML24 become bursts at the finer step, and the mixed-mode "
    "oscillations of ML27 come to rest within 1000 s. For the slow-fast model, see ML25 and ML41.",
    figure="fig03",
)
def step_does_not_matter(setup: Setup, other_step: float = 0.01) -> Finding:
    fixed = run.from_start(setup).but(stretch=1)
    other_kind = []
    other_timing = {}
    for name, orders in run.PLANAR_ORDERS.items():
        for order in orders:
            stated = run.planar(fixed.but(converge=False), name, order)
            other = run.planar(fixed, name, order, run.STATED_STEP if setup.converge else other_step)
            intervals = [last(np.diff(spikes(each))) for each in (stated, other)]
            panel = f"Set {name} at α = {order}"
            if kind(stated) != kind(other):
                other_kind.append(panel)
            elif kind(stated) != REST and not _alike(intervals):
                other_timing[f"last interval at both steps in {panel} (ms)"] = with_allowance(intervals, 0.1)
    agrees = (setup.by_kind or not other_timing) and not other_kind
    return Finding(agrees, {"panels whose kind changes": other_kind} | other_timing)


def _diverging(setup: Setup) -> int:
    return sum(run.diverged(setup, name, order) for name, ends in run.SLOW_FAST_ORDERS.items() for order in ends)


@PAPER.claim(
    "ML25",
    f"{_WHERE}; Fig. 4",
    "The slow-fast model is solved by the L1 scheme, a finite-difference method for fractional derivatives, at a time "
    "step of 0.1.",
    criterion="At that step, all twelve runs of Fig. 4 stay bounded.",
    rests_on="start-3D duration step",
    control=Case("The explicit form of the L1 scheme", implicit=False),
    converged=Case(
        "The stated time step again, compared with an error-controlled solver (tolerance 10⁻⁹)", converge=True
    ),
    note="In parameter Sets I and III the equation of the potassium gate v is stiff, and at a lower order the same "
    "time step acts like a longer one. The paper's equation (16) looks like an explicit update, but does not say at "
    "which time the right-hand side is evaluated. With the implicit form of the scheme, all runs stay bounded.",
    figure="extra_step",
)
def stated_step_runs(setup: Setup) -> Finding:
    values = {"runs that diverge": _diverging(setup.but(slow_fast_dt=run.STATED_STEP, converge=False))}
    if setup.converge:
        values["those that diverge under error control"] = _diverging(setup)
    return Finding(values["runs that diverge"] == 0, values)


@PAPER.claim(
    "ML41",
    _WHERE,
    "A time step below 0.1 makes no significant difference (tested here in the slow-fast model with parameter Set "
    "III).",
    criterion="At α = 1, 0.98 and 0.8, the steps 0.1 and 0.01 agree on whether the neuron bursts, which means that its "
    "longest late interval is over twice the median.",
    rests_on="start-3D duration step",
    control=Case(
        "Parameter Set I, which bursts, in place of Set III at the finer step",
        finer_runs=(("I", 1), ("I", 0.9), ("I", 0.8)),
    ),
    converged=Case("An error-controlled solver (tolerance 10⁻⁹) in place of the time step 0.01", converge=True),
    note="Bursting and fast spiking coexist with these parameters, and the time step can decide which one appears. "
    "With parameter Set I the explicit scheme diverges at the step 0.1; see ML25.",
    figure="extra_step",
)
def step_keeps_the_bursts(setup: Setup, finer_runs: Sequence[tuple[str, float]] = _SET_III) -> Finding:
    stated = setup.but(slow_fast_dt=run.STATED_STEP, converge=False)
    finer = setup.but(slow_fast_dt=0.01)
    ratios = np.array(
        [
            [unevenness(stated, order, name) for name, order in _SET_III],
            [unevenness(finer, order, name) for name, order in finer_runs],
        ]
    )
    bursts = ratios > 2
    return Finding(
        np.all(np.isfinite(ratios)) and np.array_equal(*bursts),
        {"longest over median interval, at each step": with_allowance(ratios, 0.2)},
    )
