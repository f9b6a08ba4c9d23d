"""What the conclusions credit to the order and its memory, beside the same neuron without memory."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...claims import Case, Finding
from .. import experiments as run
from ..reading import PAPER, Setup
from ..traces import COMPOUND, TONIC, drift, kind, spikes

_PLANE = (
    "Without memory, the two-variable model is an ordinary differential equation in the plane. Its orbits cannot "
    "cross, so a sustained cycle has one peak, and no capacitance or gating rate can give sustained bursts or "
    "mixed-mode oscillations."
)


def _main(setup: Setup) -> Setup:
    """One example is enough for what the order can do, so these claims keep the runs of Fig. 3."""
    return run.from_start(setup).but(stretch=1)


def _drift(trace: Any) -> float:
    return abs(drift(np.diff(spikes(trace))))


@PAPER.claim(
    "ML28",
    "Conclusions, paragraph 1",
    "A fractional order can produce kinds of firing that the classical model (order 1) does not show.",
    criterion="From (0, 0), the three 2D sets show bursts or mixed modes at α = 0.8, 0.82 and 0.85. At order 1 all "
    "three spike tonically.",
    control=Case("The order 0.95 in all three parameter sets", orders=(0.95, 0.95, 0.95)),
    note=f"{_PLANE} So only the runs at fractional orders could have failed this test. Rest alone is no sign of "
    "memory, because a faster potassium gate can also stabilise the equilibrium.",
    figure="extra_memory",
)
def beyond_order_one(setup: Setup, orders: Sequence[float] = (0.8, 0.82, 0.85)) -> Finding:
    setup = _main(setup)
    fractional = [kind(run.planar(setup, name, order)) for name, order in zip(run.PLANAR, orders)]
    classical = [kind(run.planar(setup, name, 1)) for name in run.PLANAR]
    return Finding(
        set(fractional) == {COMPOUND} and set(classical) == {TONIC},
        {"kinds at the fractional orders": sorted(set(fractional)), "kinds at order 1": sorted(set(classical))},
    )


@PAPER.claim(
    "ML29",
    "Conclusions, paragraph 2; Abstract",
    "The differences in firing between the orders are due to the memory (tested here in the two-variable model).",
    criterion="In the twelve fractional panels of Fig. 3, from (0, 0), the neuron rests, bursts, shows mixed modes, or "
    "changes its interval by over 5%. With the memory sums left out of (16) and (17), and their factor dt^α·Γ(2 − α) "
    "kept, all twelve spike tonically, and the interval changes by under 1%.",
    control=Case("The sums over past steps (the memory) left in the numerical scheme", memory=True),
    note=f"{_PLANE} So the runs without the memory sums only check that the factor dt^α·Γ(2 − α), by which the scheme "
    "multiplies each slope, causes no artefact, rest or adaptation by itself. In the slow-fast model, slower bursts "
    "also arise at order 1 if the slow variable w is made slower; see the article.",
    figure="extra_memory",
)
def due_to_memory(setup: Setup, memory: bool = False) -> Finding:
    setup = _main(setup)
    panels = [(name, order) for name, orders in run.PLANAR_ORDERS.items() for order in orders if order < 1]
    fractional = [run.planar(setup, *panel) for panel in panels]
    compared = fractional if memory else [run.without_memory(setup, *panel) for panel in panels]
    changed = sum(kind(each) != TONIC or _drift(each) > 0.05 for each in fractional)
    plain = sum(kind(each) == TONIC and _drift(each) < 0.01 for each in compared)
    return Finding(
        changed == plain == len(panels),
        {"panels changed with the memory": changed, "panels with even tonic spikes without it": plain},
    )
