"""The bifurcation diagrams: §3.2, with Figs 7 to 9."""

from collections.abc import Sequence

import numpy as np

from ...claims import Case, Finding, Number, with_allowance
from ...report.numbers import number
from .. import PAPER, experiments, measures
from ..experiments import (
    CAPACITANCE_ALONE,
    DENDRITE_STEP,
    DIAGRAM_CELLS,
    DIAGRAM_ORDERS,
    FINE_ORDERS,
    ORDER_GRID,
    ORDER_GRID_CELLS,
    ORDER_STEP,
    SOMA_STEP,
    Cell,
)
from ..measures import FULL_SPIKE, SPIKE, Scan, Survey
from ..settings import HALF_THE_STEP, Setup

# Against the order: Fig. 7


def _is_between(lowest: float, highest: float) -> np.ndarray:
    """For each order of the grid."""
    return (lowest <= ORDER_GRID) & (highest >= ORDER_GRID)


def _from_to(orders: Sequence[float]) -> str:
    return f"from {orders[0]} to {orders[-1]}"


CHAOTIC_ORDERS = (0.95, 0.98)
AT_CHAOTIC_ORDERS = Case(f"The orders {_from_to(CHAOTIC_ORDERS)}", orders=CHAOTIC_ORDERS)


def _no_chaos(survey: Survey, orders: tuple[float, float]) -> Finding:
    is_tested = _is_between(*orders)
    chaotic_count = measures.is_chaotic(survey)[is_tested].sum()
    mismatches = measures.mismatches(survey)
    percentages = [100 * mismatches[is_tested].mean(), 100 * mismatches[_is_between(*CHAOTIC_ORDERS)].mean()]
    return Finding(
        chaotic_count == 0,
        {
            "chaotic orders": with_allowance(chaotic_count, 0.3),
            f"mean mismatch of the intervals, here and {_from_to(CHAOTIC_ORDERS)} (%)": with_allowance(
                percentages, 0.25, 2
            ),
        },
    )


LOW_ORDERS = (0.8, 0.92)


@PAPER.claim(
    "PR17",
    "§3.2, paragraph 2; Fig. 7",
    "At somatic current I_S = 2.5 there is no chaos at the orders from 0.8 up to about 0.93.",
    figure="extra_chaos",
    criterion=f"We test {_is_between(*LOW_ORDERS).sum()} orders {_from_to(LOW_ORDERS)}, and none is chaotic.",
    rests_on="start scheme diagrams spikes",
    control=AT_CHAOTIC_ORDERS,
    converged=HALF_THE_STEP,
    note=f"The paper's range without chaos begins at order 0.7. We judge the orders below {LOW_ORDERS[0]} separately, "
    "in PR30.",
    full_size=True,
    expensive=True,
)
def no_chaos_at_low_orders(setup: Setup, orders: tuple[float, float] = LOW_ORDERS) -> Finding:
    survey = experiments.survey(setup, ORDER_GRID_CELLS, experiments.order_diagram_duration(setup))
    return _no_chaos(survey, orders)


LOWEST_ORDERS = (0.7, 0.75)


@PAPER.claim(
    "PR30",
    "§3.2, paragraph 2; Fig. 7",
    "At somatic current I_S = 2.5 there is no chaos at the orders from 0.7 to 0.8.",
    figure="extra_chaos",
    criterion=f"We test {_is_between(*LOWEST_ORDERS).sum()} orders {_from_to(LOWEST_ORDERS)}, and none is chaotic.",
    rests_on="start scheme diagrams spikes",
    control=AT_CHAOTIC_ORDERS,
    converged=HALF_THE_STEP,
    note="The bursts recur regularly, but the interval between them depends on the solver's accuracy. Each burst has "
    "a depolarised plateau that only numerical error brings to an end, so the plateau lasts longer at a finer "
    f"tolerance. We count only full spikes, in which the somatic voltage rises through {FULL_SPIKE} mV. If the small "
    "ripples on the plateau also count as spikes, both orders are chaotic by our test, and the claim fails.",
    full_size=True,
    expensive=True,
)
def lowest_orders(setup: Setup, orders: tuple[float, float] = LOWEST_ORDERS) -> Finding:
    survey = experiments.survey(setup, ORDER_GRID_CELLS, experiments.order_diagram_duration(setup))
    return _no_chaos(survey, orders)


PRINTED_ONSET = 0.93
ONSET_TOLERANCE = 0.02  # for the paper's "about"
LOWEST_ONSET = 0.8  # PR30 judges the orders below
LATE_ONSET = 0.96


@PAPER.claim(
    "PR31",
    "§3.2, paragraph 2; §3.3, paragraph 3; Fig. 7",
    "At somatic current I_S = 2.5 the chaotic range of orders begins at about 0.93.",
    figure="extra_chaos",
    criterion=f"The lowest chaotic order from {LOWEST_ONSET} on is within {ONSET_TOLERANCE} of {PRINTED_ONSET}. From "
    f"{FINE_ORDERS[0]} on, the grid has steps of {ORDER_STEP}.",
    rests_on="start scheme diagrams spikes",
    control=Case(f"Only the orders from {LATE_ONSET} on", first_order=LATE_ONSET),
    converged=HALF_THE_STEP,
    note=f'The paper says "about", and we chose the tolerance of {ONSET_TOLERANCE}. Our Figure 7 has a narrow window '
    "of chaos at order 0.93, but that window disappears when the time step is halved. The broad chaotic range begins "
    "between the orders 0.94 and 0.95.",
    full_size=True,
    expensive=True,
)
def chaos_begins(setup: Setup, first_order: float = LOWEST_ONSET) -> Finding:
    survey = experiments.survey(setup, ORDER_GRID_CELLS, experiments.order_diagram_duration(setup))
    chaotic_orders = ORDER_GRID[measures.is_chaotic(survey) & _is_between(first_order, 1)]
    lowest = min(chaotic_orders, default=np.nan)
    distance = round(abs(lowest - PRINTED_ONSET), 3)  # to the grid's decimals, so that its ends are treated alike
    return Finding(
        distance <= ONSET_TOLERANCE,
        {"lowest chaotic order": with_allowance(lowest, plus=0.026)},
        [Number("lowest chaotic order", str(PRINTED_ONSET), lowest, ONSET_TOLERANCE)],
    )


PRINTED_END = 1
NEARLY_THE_END = PRINTED_END - ORDER_STEP


@PAPER.claim(
    "PR18",
    "§3.3, paragraph 3; §3.2, paragraph 2; Fig. 7",
    "At somatic current I_S = 2.5 the chaotic range of orders reaches up to 1.",
    figure="extra_chaos",
    criterion=f"The highest chaotic order is {PRINTED_END}, or {number(NEARLY_THE_END)}, one step of the grid below "
    "it.",
    rests_on="start scheme diagrams spikes",
    converged=HALF_THE_STEP,
    note="The paper's §3.2 leaves out order 1 itself, at which its Fig. 2a has regular spiking. The paper may mean "
    "only that the chaos lies somewhere between the orders 0.93 and 1, which is true (PR17 and PR31). We therefore "
    "do not call the claim contradicted.",
    full_size=True,
    expensive=True,
)
def chaos_at_high_orders(setup: Setup) -> Finding:
    survey = experiments.survey(setup, ORDER_GRID_CELLS, experiments.order_diagram_duration(setup))
    highest = max(ORDER_GRID[measures.is_chaotic(survey)], default=np.nan)
    return Finding(
        highest >= NEARLY_THE_END,
        {"highest chaotic order": with_allowance(highest, plus=0.016)},
        [Number("highest chaotic order", str(PRINTED_END), highest, ORDER_STEP)],
    )


# Against the currents: Figs 8 and 9. Each list has an entry for each order, from the highest to the lowest.

FROM_FIRST_TO_LAST_ORDER = f"from α = {DIAGRAM_ORDERS[0]} to {DIAGRAM_ORDERS[-1]}"
NO_MEMORY = Case(
    f"The order kept at 1, and only the capacitance lowered to that of order {DIAGRAM_ORDERS[-1]}",
    cells=CAPACITANCE_ALONE,
)
FLIPS_ALLOWANCE = 2  # currents of one order that rounding may carry across a threshold
COARSE_FLIPS_ALLOWANCE = 4  # a coarser time step than ours puts more of them near one


def _flips_allowance(setup: Setup) -> int:
    return FLIPS_ALLOWANCE if setup.dt <= Setup().dt else COARSE_FLIPS_ALLOWANCE


ENDS_SOONER = (
    f"never rises as α falls {_from_to(DIAGRAM_ORDERS)}, and is lower at {DIAGRAM_ORDERS[-1]} than at "
    f"{DIAGRAM_ORDERS[0]}. This must hold for both the somatic current I_S (on a grid of step {SOMA_STEP}) and the "
    f"dendritic current I_D (step {DENDRITE_STEP})"
)


def _ends_sooner(last_currents: Sequence[float]) -> bool:
    never_rises = bool(np.all(np.diff(last_currents) <= 0))
    return never_rises and last_currents[-1] < last_currents[0]


@PAPER.claim(
    "PR19a",
    "§3.2, paragraph 2; Figs 8, 9",
    "At lower orders the chaos ends at lower injected currents, if chaos means the dense bands of the bifurcation "
    "diagrams.",
    figure="fig08",
    criterion=f"The highest current with a band {ENDS_SOONER}.",
    rests_on="start scheme diagrams bands",
    control=NO_MEMORY,
    converged=HALF_THE_STEP,
    note="Bands are what the eye sees in a bifurcation diagram, but they do not show chaos, because regular bursts "
    "make bands too. At our main setting the claim also holds if chaos means irregular intervals between spikes.",
    full_size=True,
    expensive=True,
)
def bands_end_sooner(setup: Setup, cells: Sequence[Cell] = DIAGRAM_CELLS) -> Finding:
    soma_scans = experiments.soma_scans(setup, cells, setup.diagram_end)
    dendrite_scans = experiments.dendrite_scans(setup, cells, setup.diagram_end)
    last_soma = [measures.banded_currents(scan).max(initial=0) for scan in soma_scans]
    last_dendrite = [measures.banded_currents(scan).max(initial=0) for scan in dendrite_scans]
    return Finding(
        _ends_sooner(last_soma) and _ends_sooner(last_dendrite),
        {
            f"last banded I_S, {FROM_FIRST_TO_LAST_ORDER}": with_allowance(last_soma, plus=2 * SOMA_STEP),
            f"last banded I_D, {FROM_FIRST_TO_LAST_ORDER}": with_allowance(last_dendrite, plus=2 * DENDRITE_STEP),
        },
    )


def _chaotic_runs_above(current: float, scans: Sequence[Scan]) -> int:
    return sum(int(np.count_nonzero(measures.chaotic_currents(scan) > current)) for scan in scans)


@PAPER.claim(
    "PR19b",
    "§3.2, paragraph 2; Figs 8, 9",
    "At lower orders the chaos ends at lower injected currents, if chaos means irregular firing with a positive "
    "Lyapunov exponent.",
    figure="extra_chaos",
    criterion=f"The highest current with chaotic firing (0 if there is none) {ENDS_SOONER}.",
    rests_on="start scheme diagrams spikes",
    converged=HALF_THE_STEP,
    note="At the higher orders the bifurcation diagrams have wide bands at high currents, but the firing in those "
    "bands has no positive Lyapunov exponent. At order 1 no dendritic current on our grid gives chaos, which the "
    "measurement shows as 0.",
    full_size=True,
    expensive=True,
)
def chaos_ends_sooner(setup: Setup) -> Finding:
    soma_scans = experiments.soma_scans(setup, DIAGRAM_CELLS, setup.diagram_end)
    dendrite_scans = experiments.dendrite_scans(setup, DIAGRAM_CELLS, setup.diagram_end)
    last_soma = [measures.chaotic_currents(scan).max(initial=0) for scan in soma_scans]
    last_dendrite = [measures.chaotic_currents(scan).max(initial=0) for scan in dendrite_scans]
    # One run decides a last current, and rounding may decide that run. So a count is shown, which is steadier.
    beyond = _chaotic_runs_above(last_soma[0], soma_scans) + _chaotic_runs_above(last_dendrite[0], dendrite_scans)
    return Finding(
        _ends_sooner(last_soma) and _ends_sooner(last_dendrite),
        {
            f"last chaotic I_S and I_D at α = {DIAGRAM_ORDERS[0]}": [last_soma[0], last_dendrite[0]],
            "chaotic runs at higher currents than those, at the lower orders": with_allowance(
                beyond, 0.1, _flips_allowance(setup)
            ),
        },
    )


def _halves(by_order: Sequence[float]) -> tuple[Sequence[float], Sequence[float]]:
    """The entries of the higher orders, and those of the lower ones, which get the middle entry."""
    middle = len(by_order) // 2
    return by_order[:middle], by_order[middle:]


HIGHER_ORDERS, LOWER_ORDERS = _halves(DIAGRAM_ORDERS)
FADE = (
    f"fewer at α = {DIAGRAM_ORDERS[-1]} than at {DIAGRAM_ORDERS[0]}, and on average fewer at the orders "
    f"({number(LOWER_ORDERS)}) than at ({number(HIGHER_ORDERS)})"
)


def _fades(counts: Sequence[int]) -> bool:
    at_higher_orders, at_lower_orders = _halves(counts)
    return bool(counts[-1] < counts[0] and np.mean(at_lower_orders) < np.mean(at_higher_orders))


@PAPER.claim(
    "PR20a",
    "§3.2, paragraph 3; §4, paragraph 1; Figs 8, 9",
    "The chaotic region starts to fade as the order α falls from 1 to 0.8, if chaos means irregular firing.",
    figure="extra_chaos",
    criterion=f"For both the somatic current I_S (on a grid of step {SOMA_STEP}) and the dendritic current I_D (step "
    f"{DENDRITE_STEP}), the values that give irregular firing are {FADE}.",
    rests_on="start scheme diagrams spikes",
    control=Case(
        f"Only the orders {' and '.join(map(str, HIGHER_ORDERS))}, between which the irregular firing does not fade",
        order_count=len(HIGHER_ORDERS),
    ),
    converged=HALF_THE_STEP,
    note=f"We count only full spikes, in which the somatic voltage rises through {FULL_SPIKE} mV. A threshold of "
    f"{SPIKE} mV also counts the ripples on a depolarised plateau. The claim then fails for I_S, because more currents "
    "give irregular firing at order 0.8 than at order 1. It also fails for I_S if chaos means the dense bands of the "
    "bifurcation diagrams, as in PR19a. The paper's §4 extends the claim towards order 0. We test only five orders "
    "from 1 to 0.8, the range of its Figs 8 and 9, from which it draws that conclusion.",
    full_size=True,
    expensive=True,
)
def irregularity_fades(setup: Setup, order_count: int = len(DIAGRAM_ORDERS)) -> Finding:
    soma_scans = experiments.soma_scans(setup, DIAGRAM_CELLS, setup.diagram_end)
    dendrite_scans = experiments.dendrite_scans(setup, DIAGRAM_CELLS, setup.diagram_end)
    soma_counts = [len(measures.irregular_currents(scan)) for scan in soma_scans[:order_count]]
    dendrite_counts = [len(measures.irregular_currents(scan)) for scan in dendrite_scans[:order_count]]
    return Finding(
        _fades(soma_counts) and _fades(dendrite_counts),
        {
            f"irregular currents {FROM_FIRST_TO_LAST_ORDER}, of I_S and of I_D": with_allowance(
                [soma_counts, dendrite_counts], plus=_flips_allowance(setup) + 1
            )
        },
    )


@PAPER.claim(
    "PR20b",
    "§3.2, paragraph 3; §4, paragraph 1; Fig. 8",
    "In the bifurcation diagram for the somatic current I_S, the chaotic region starts to fade as the order α falls "
    "from 1 to 0.8, if chaos means irregular firing with a positive Lyapunov exponent.",
    figure="extra_chaos",
    criterion=f"On a grid of step {SOMA_STEP}, the chaotic currents are {FADE}.",
    rests_on="start scheme diagrams spikes",
    converged=HALF_THE_STEP,
    note="The chaotic region grows as the order falls to about 0.85, and only then shrinks. Few currents are chaotic "
    "at any order, and at order 0.8 some cells begin to burst only after several seconds.",
    full_size=True,
    expensive=True,
)
def chaos_fades_against_soma_current(setup: Setup) -> Finding:
    scans = experiments.soma_scans(setup, DIAGRAM_CELLS, setup.diagram_end)
    irregular = [len(measures.irregular_currents(scan)) for scan in scans]
    chaotic = [len(measures.chaotic_currents(scan)) for scan in scans]
    label = f"irregular values of I_S {FROM_FIRST_TO_LAST_ORDER}, and the chaotic ones among them"
    return Finding(_fades(chaotic), {label: with_allowance([irregular, chaotic], plus=_flips_allowance(setup))})


@PAPER.claim(
    "PR20c",
    "§3.2, paragraph 3; §4, paragraph 1; Fig. 9",
    "In the bifurcation diagram for the dendritic current I_D, the chaotic region starts to fade as the order α "
    "falls from 1 to 0.8, if chaos means irregular firing with a positive Lyapunov exponent.",
    figure="extra_chaos",
    criterion=f"On a grid of step {DENDRITE_STEP}, the chaotic currents are {FADE}.",
    rests_on="start scheme diagrams spikes",
    control=NO_MEMORY,
    converged=HALF_THE_STEP,
    note="Few currents are chaotic at any order, and the outcome depends on the somatic current, which the paper does "
    "not give for this figure. At our 2.5 none is chaotic at order 1, so the chaos first appears as the order falls, "
    "and fades only below order 0.95. With a somatic current of 0 or 0.75 the claim holds.",
    full_size=True,
    expensive=True,
)
def chaos_fades_against_dendrite_current(setup: Setup, cells: Sequence[Cell] = DIAGRAM_CELLS) -> Finding:
    scans = experiments.dendrite_scans(setup, cells, setup.diagram_end)
    irregular = [len(measures.irregular_currents(scan)) for scan in scans]
    chaotic = [len(measures.chaotic_currents(scan)) for scan in scans]
    label = f"irregular values of I_D {FROM_FIRST_TO_LAST_ORDER}, and the chaotic ones among them"
    return Finding(_fades(chaotic), {label: with_allowance([irregular, chaotic], plus=_flips_allowance(setup))})


STRONG_CURRENT = 20  # µA/cm²


@PAPER.claim(
    "PR37",
    "Abstract; §3.2, paragraph 3; §4, paragraph 1; Figs 8, 9",
    "Tuning either injected current, somatic or dendritic, leads to chaos: the bifurcation diagrams have both "
    "chaotic and non-chaotic regions.",
    figure="extra_chaos",
    criterion=f"Over the {len(DIAGRAM_ORDERS)} orders of the diagrams, some values of each current are chaotic, and "
    "some not.",
    rests_on="start scheme diagrams spikes",
    control=Case(f"Only currents of {STRONG_CURRENT} µA/cm² or more", lowest_current=STRONG_CURRENT),
    converged=HALF_THE_STEP,
    full_size=True,
    expensive=True,
)
def currents_lead_to_chaos(setup: Setup, lowest_current: float = 0) -> Finding:
    soma_scans = experiments.soma_scans(setup, DIAGRAM_CELLS, setup.diagram_end)
    dendrite_scans = experiments.dendrite_scans(setup, DIAGRAM_CELLS, setup.diagram_end)
    chaotic_counts = []
    other_counts = []
    for scans in (soma_scans, dendrite_scans):
        is_chaotic = np.concatenate([measures.is_chaotic(survey)[grid >= lowest_current] for grid, survey in scans])
        chaotic_counts.append(np.count_nonzero(is_chaotic))
        other_counts.append(np.count_nonzero(~is_chaotic))
    return Finding(
        min(chaotic_counts) > 0 and min(other_counts) > 0,
        {"(chaotic cases against I_S, I_D), (other cases)": with_allowance([chaotic_counts, other_counts], plus=5)},
    )


@PAPER.claim(
    "PR21",
    "§3.2, paragraph 3; Figs 8, 9",
    "The borders between the chaotic and the non-chaotic regions of the bifurcation diagrams are fractional Hopf "
    "bifurcations.",
    figure="fig08",
    missing="which borders are meant, and at which currents.",
    note="As the somatic current I_S rises, firing begins where the resting state loses its stability in a Hopf "
    "bifurcation (PR5). Oscillation ends near a second Hopf bifurcation, but irregular firing does not end there. As "
    "the dendritic current I_D rises at order 1, the cell jumps to a state of very high calcium before it reaches the "
    "second Hopf bifurcation. In that state the model's smooth approximation of χ, the calcium dependence of a "
    "potassium current, is no longer valid.",
)
def hopf_boundaries(setup: Setup) -> Finding:
    held = [cell.but(soma_current=setup.held_soma_current) for cell in DIAGRAM_CELLS]
    orders = f"α = {DIAGRAM_ORDERS[0]} to {DIAGRAM_ORDERS[-1]}"
    return Finding(
        None,
        {
            f"Hopf I_S at {orders}": [experiments.depolarised_hopf(cell, "soma_current") for cell in DIAGRAM_CELLS],
            f"Hopf I_D at {orders}": [experiments.depolarised_hopf(cell, "dendrite_current") for cell in held],
        },
    )


@PAPER.claim(
    "PR22",
    "§3.2, paragraph 3; Figs 7 to 9",
    "The bifurcation diagrams show no self-similarity.",
    figure="fig07",
    missing="a criterion for self-similarity, and the scale at which to look for it.",
)
def self_similarity(setup: Setup) -> Finding:
    return Finding(None, {})
