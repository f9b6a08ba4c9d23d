"""Spiral waves on the lattice, against the flux coupling and the order: Figs 6 and 7."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...claims import Case, Finding, WithAllowance, with_allowance
from ..reading import PAPER, Setup
from ..sheets import BY_FLUX, BY_ORDER, HIGH_ORDERS, Sheet, measured, runs
from .neuron import REPAIRED

MANY, FEW = 30, 10  # cores on 300×300 nodes: at least the first means spirals, and at most the second means none
MORE = 1.2  # a smaller ratio of two mean counts could be chance: one run's count scatters by about 10%
LARGER = 1.1  # likewise for the distance from a core to the nearest defect, which scatters by about 3%
LATTICE: dict[str, Any] = {"rests_on": f"{REPAIRED} E3 base lattice size", "full_size": True, "expensive": True}


def counts(values: np.ndarray) -> WithAllowance:
    """The lattice's arithmetic is the same on every processor; the margin is for another course of the chaos."""
    return with_allowance(values, 0.2, 5)


def steady(values: np.ndarray) -> WithAllowance:
    """For a mean or a median over all nodes, which scatters by about 1% between runs."""
    return with_allowance(values, 0.05, 0.02)


def distances(values: np.ndarray) -> WithAllowance:
    return with_allowance(values, 0.08)


@PAPER.claim(
    "MR11",
    "§4, paragraph 2; Conclusions, paragraph 2; Fig. 6",
    "The lattice has spiral waves at the flux couplings k = 0, 0.01 and 0.05, and turbulence at 0.1.",
    criterion="At least 30 spiral cores at each of k = 0, 0.01 and 0.05. At 0.1, at most 10 cores among over 1000 "
    "defects. A defect is a phase singularity, and a core is a defect surrounded by a smooth wave.",
    control=Case("The flux coupling 0.05 in place of 0.1", sheets=[*BY_FLUX[:3], BY_FLUX[2]]),
    note="MR31 tests whether the spirals multiply as the flux coupling grows.",
    figure="fig06",
    **LATTICE,
)
def spirals_by_flux(setup: Setup, sheets: Sequence[Sheet] = BY_FLUX) -> Finding:
    found = measured(setup, sheets)
    return Finding(
        found.cores[:3].min() >= MANY and found.cores[3] <= FEW and found.defects[3] > 1000,
        {"cores": counts(found.cores), "defects": counts(found.defects), "coherence": steady(found.coherence)},
    )


@PAPER.claim(
    "MR31",
    "§1, paragraph 4; §4, paragraph 2; Fig. 6a, c",
    "The spirals multiply as the flux coupling k grows: from small regions of them at k = 0 to many regions at 0.05.",
    criterion="At k = 0.05 there are at least 30 cores, and over 20% more than at 0.",
    control=Case("The flux coupling 0 compared with itself", sheets=[BY_FLUX[0]] * 2),
    note="The defects (phase singularities) do multiply, and at k = 0.05 they fill the lattice. But few of them are "
    "spiral cores, surrounded by a smooth wave.",
    figure="fig06",
    **LATTICE,
)
def spirals_multiply(setup: Setup, sheets: Sequence[Sheet] = (BY_FLUX[0], BY_FLUX[2])) -> Finding:
    found = measured(setup, sheets)
    return Finding(
        found.cores[1] >= MANY and found.cores[1] > MORE * found.cores[0],
        {"cores at k = 0 and 0.05": counts(found.cores), "defects": counts(found.defects)},
    )


@PAPER.claim(
    "MR12",
    "§4, paragraph 2; Fig. 6a, b",
    "The spirals are much stronger at the flux coupling k = 0.01 than at 0.",
    missing="what makes a spiral strong.",
    note="We find more spirals at k = 0.01 than at 0, but their amplitude is the same.",
    figure="fig06",
    full_size=True,
)
def stronger_spirals(setup: Setup) -> Finding:
    found = measured(setup, BY_FLUX[:2])
    return Finding(None, {"amplitude at k = 0 and 0.01": steady(found.amplitude), "cores": counts(found.cores)})


@PAPER.claim(
    "MR25",
    "Conclusions, paragraph 2",
    "At the flux coupling k = 0.1 the network becomes unstable.",
    missing="what is meant by unstable. If it means turbulent, see MR11.",
    note="Our lattice stays bounded at k = 0.1, and the potential w varies less than at smaller flux couplings.",
    figure="fig06",
    full_size=True,
)
def instability_by_flux(setup: Setup) -> Finding:
    return Finding(None, {"standard deviation of w at the four k": steady(measured(setup, BY_FLUX).spread)})


@PAPER.claim(
    "MR13",
    "§4, paragraph 3; Fig. 7",
    "At the order q = 0.001 a symmetric pair of spirals forms near a corner of the lattice.",
    criterion="At the end of each of three runs, two cores are mirror images of each other in the diagonal, and both "
    "lie within a third of the side from the same corner.",
    control=Case("Initial potentials that differ between nodes by up to 0.1", unevenness=0.1),
    note="This is a weak test. If all nodes have the same initial condition, every spiral has a mirror image, since "
    "the stimulated node lies on the diagonal. We find dozens of pairs all over the lattice, whereas the paper's "
    "figure may show only one.",
    figure="fig07",
    **LATTICE,
)
def symmetric_pair(setup: Setup) -> Finding:
    (repeated,) = runs(setup, BY_ORDER[:1])
    has_pair = [_has_pair_in_a_corner(run.spirals.cores, side=len(run.frames)) for run in repeated]
    cores = np.mean([len(run.spirals.cores) for run in repeated])
    return Finding(all(has_pair), {"runs with such a pair": sum(has_pair), "cores": counts(np.asarray(cores))})


def _has_pair_in_a_corner(cores: np.ndarray, side: int) -> bool:
    """Only the two corners on the diagonal can hold a core together with its mirror image."""
    places = cores[:, :2]
    in_a_corner = np.all(places < side / 3, axis=1) | np.all(places > 2 * side / 3, axis=1)
    found = {(row, column) for row, column in places[in_a_corner]}
    return any(row != column and (column, row) in found for row, column in found)


_SAME_ORDER = Case("The order 0.01 compared with itself", sheets=[BY_ORDER[1]] * 2)


@PAPER.claim(
    "MR14",
    "§4, paragraph 3; Fig. 7",
    "There are more spirals at the order q = 0.01 than at 0.001.",
    criterion="At q = 0.01 there are at least 30 cores, and over 20% more than at 0.001.",
    control=_SAME_ORDER,
    note="MR32 tests whether the spirals are also smaller.",
    figure="fig07",
    **LATTICE,
)
def more_spirals(setup: Setup, sheets: Sequence[Sheet] = BY_ORDER[:2]) -> Finding:
    cores = measured(setup, sheets).cores
    return Finding(cores[1] >= MANY and cores[1] > MORE * cores[0], {"cores at q = 0.001 and 0.01": counts(cores)})


@PAPER.claim(
    "MR32",
    "§4, paragraph 3; Fig. 7",
    "The spirals have a smaller radius at the order q = 0.01 than at 0.001.",
    criterion="At q = 0.01 there are at least 30 spiral cores. The mean distance from a core to its nearest defect "
    "(phase singularity) is over 10% greater at q = 0.001 than at 0.01.",
    control=_SAME_ORDER,
    holds_at=Case(
        "D = 0.6, k1 = 0.319 and the initial condition (−0.49, −0.688)",
        base_coupling=0.6,
        k1=0.319,
        start_w=-0.49,
        start_phi=-0.688,
    ),
    figure="fig07",
    **LATTICE,
)
def smaller_spirals(setup: Setup, sheets: Sequence[Sheet] = BY_ORDER[:2]) -> Finding:
    found = measured(setup, sheets)
    return Finding(
        found.cores[1] >= MANY and found.spacing[0] > LARGER * found.spacing[1],
        {"distance (nodes) at q = 0.001 and 0.01": distances(found.spacing), "cores": counts(found.cores)},
    )


@PAPER.claim(
    "MR15",
    "§1, paragraph 4; §4, paragraph 3; Fig. 7",
    "Above the order q = 0.01, the lattice loses excitability and turns turbulent (tested here at 0.02 and 0.09).",
    criterion="At q = 0.02 and 0.09 there are over 20% more defects than at 0.01. We take the amplitude of the waves "
    "for excitability: it falls by over 5% from each of these orders to the next.",
    control=Case("The order 0.001 in place of both higher orders", sheets=[BY_ORDER[1], BY_ORDER[0], BY_ORDER[0]]),
    note="The paper's sentence gives no highest order, so we stay below the 0.1 that its conclusions name. In most "
    "other settings the defects at 0.09 still exceed those at 0.01 by 20%, even where the claim fails at 0.02. MR36 "
    "tests higher orders. The paper reports spirals within this turbulence, so this test is weaker than that of MR11, "
    "which allows at most 10 spiral cores.",
    figure="fig07",
    **LATTICE,
)
def turbulence(setup: Setup, sheets: Sequence[Sheet] = BY_ORDER[1:]) -> Finding:
    found = measured(setup, sheets)
    weaker = np.all(found.amplitude[1:] < 0.95 * found.amplitude[:-1])
    return Finding(
        weaker and found.defects[1:].min() > MORE * found.defects[0],
        {"defects at q = 0.01, 0.02 and 0.09": counts(found.defects), "amplitude": steady(found.amplitude)},
    )


@PAPER.claim(
    "MR36",
    "§1, paragraph 4; §4, paragraph 3",
    "Above the order q = 0.01 the lattice is turbulent (tested here at 0.2 and 0.5).",
    criterion="At q = 0.2 and 0.5 there are over 20% more defects than at 0.01.",
    control=Case("The order 0.001 in place of both higher orders", sheets=[BY_ORDER[1], BY_ORDER[0], BY_ORDER[0]]),
    holds_at=Case("k = 0 and the initial condition (0.3, 0)", base_k=0.0, start_w=0.3),
    note="This tests the same sentence as MR15, at higher orders than any that the paper names. The paper's figure "
    "may not reach these orders. At our main setting the waves stay weak at q = 0.2 and 0.5, but become more orderly "
    "again.",
    figure="fig07",
    **LATTICE,
)
def turbulence_at_high_orders(setup: Setup, sheets: Sequence[Sheet] = (BY_ORDER[1], *HIGH_ORDERS)) -> Finding:
    found = measured(setup, sheets)
    return Finding(
        found.defects[1:].min() > MORE * found.defects[0],
        {"defects at q = 0.01, 0.2 and 0.5": counts(found.defects), "amplitude": steady(found.amplitude)},
    )


@PAPER.claim(
    "MR16",
    "Conclusions, paragraph 2; Fig. 7",
    "The lattice supports spiral waves at orders q below 0.1.",
    criterion="At least 30 cores at q = 0.001, 0.01, 0.02 and 0.09.",
    control=Case(
        "The turbulent lattice at flux coupling 0.1 in place of the lattice at order 0.09",
        sheets=[*BY_ORDER[:3], BY_FLUX[3]],
    ),
    note="At q = 0.09 the spiral cores are vortices with no visible arms. We count them, since the paper's section 4 "
    "also calls the turbulent state spiral waves. The paper does not say that spirals end at q = 0.1, and ours do "
    "not: we find such vortices at q = 0.3 too.",
    figure="fig07",
    **LATTICE,
)
def spirals_at_small_orders(setup: Setup, sheets: Sequence[Sheet] = BY_ORDER) -> Finding:
    cores = measured(setup, sheets).cores
    return Finding(cores.min() >= MANY, {"cores, by order": counts(cores)})


@PAPER.claim(
    "MR22",
    "§4, paragraph 3",
    "The lattice's turbulence may be due to chimera states.",
    missing="any criterion for a chimera state.",
    figure="fig07",
)
def chimeras(setup: Setup) -> Finding:
    return Finding(None, {})


@PAPER.claim(
    "MR38",
    "§4, paragraph 3",
    "Above the order q = 0.01, the turbulence is due to nodes that extend their periodic oscillation and are not "
    "synchronised.",
    missing="what it means for a node to extend its oscillation, and a measure of synchrony.",
    note="We measure synchrony as the variance over time of the lattice's mean potential, divided by that of a "
    "single node. It is 1 if all nodes move together. The nodes are far from synchronised above q = 0.01, but they "
    "are also far from synchronised at 0.01 itself.",
    figure="fig07",
    full_size=True,
)
def unsynchronised(setup: Setup) -> Finding:
    frames = [repeated[0].frames for repeated in runs(setup, BY_ORDER[1:])]
    synchrony = np.array([each.mean(axis=(0, 1)).var() / each.var(axis=2).mean() for each in frames])
    return Finding(None, {"synchrony at q = 0.01, 0.02 and 0.09": with_allowance(synchrony, 0.3)})


@PAPER.claim(
    "MR34",
    "§4, paragraph 3; Conclusions, paragraph 2",
    "Spirals arise where the excitability of the nodes is high and heterogeneous.",
    missing="a measure of excitability. All nodes have the same parameters.",
    figure="fig07",
)
def excitability(setup: Setup) -> Finding:
    return Finding(None, {})
