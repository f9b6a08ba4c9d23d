"""What the conclusions credit to the order and its memory, beside the same neuron without memory."""

from collections.abc import Sequence

from ...claims import Case, Finding
from ...report.numbers import listed
from .. import PAPER, experiments, measures
from ..experiments import ERROR_CONTROL, PLANAR, PLANAR_DURATIONS, PLANAR_ORDERS
from ..settings import Setup

COMPOUND_ORDERS = (0.8, 0.82, 0.85)  # one from each row of Fig. 3


@PAPER.claim(
    "ML28",
    "Conclusions, paragraph 1",
    "A fractional order can produce kinds of firing that the classical model (order 1) does not show.",
    figure="extra_memory",
    criterion="From (0, 0), the 2D Sets I, II and III show bursts or mixed modes at α = "
    f"{listed(COMPOUND_ORDERS)} in turn. At order 1 all three show tonic spikes.",
    rests_on="scheme",
    control=Case("The order 0.95 in all three parameter sets", orders=(0.95, 0.95, 0.95)),
    converged=ERROR_CONTROL,
    note="At order 1 the orbits lie in a plane and cannot cross, so no parameters could give sustained bursts or "
    "mixed modes.",
)
def beyond_order_one(setup: Setup, orders: Sequence[float] = COMPOUND_ORDERS) -> Finding:
    setup = experiments.as_in_figure_3(setup)
    fractional_kinds = set()
    classical_kinds = set()
    for name, order in zip(PLANAR, orders):
        fractional_kinds.add(measures.kind(experiments.planar(setup, PLANAR[name], order, PLANAR_DURATIONS[name])))
        classical_kinds.add(measures.kind(experiments.planar(setup, PLANAR[name], 1, PLANAR_DURATIONS[name])))
    return Finding(
        fractional_kinds == {measures.COMPOUND} and classical_kinds == {measures.TONIC},
        {"at the fractional orders": sorted(fractional_kinds), "at order 1": sorted(classical_kinds)},
    )


@PAPER.claim(
    "ML29",
    "Conclusions, paragraph 2; Abstract",
    "The differences in firing between the orders are due to the memory (tested here in the two-variable model).",
    figure="extra_memory",
    criterion="In each fractional panel of Fig. 3, from (0, 0), the neuron rests, shows bursts or mixed modes, or has "
    "adapting intervals between its spikes. With the memory sums left out of (16) and (17), and their factor "
    "dt^α·Γ(2 − α) kept, each shows tonic spikes at steady intervals.",
    rests_on="scheme",
    control=Case("The sums over past steps (the memory) left in the numerical scheme", memory=True),
    converged=ERROR_CONTROL,
    note="Without memory, bursts are impossible (ML28). So these runs only check that the scheme's factor causes no "
    "artefact, rest or adaptation. In the slow-fast model, a slower w also slows the bursts at order 1.",
)
def due_to_memory(setup: Setup, memory: bool = False) -> Finding:
    setup = experiments.as_in_figure_3(setup)
    panels = [(name, order) for name, orders in PLANAR_ORDERS.items() for order in orders if order < 1]
    changed = 0
    plain = 0
    for name, order in panels:
        run = experiments.planar(setup, PLANAR[name], order, PLANAR_DURATIONS[name])
        if measures.kind(run) != measures.TONIC or measures.adapts(measures.intervals(run)):
            changed += 1
        compared = run if memory else experiments.without_memory(setup, PLANAR[name], order, PLANAR_DURATIONS[name])
        if measures.kind(compared) == measures.TONIC and measures.is_steady(measures.intervals(compared)):
            plain += 1
    return Finding(
        changed == plain == len(panels),
        {"panels changed by the memory": changed, "panels with even spikes without it": plain},
    )
