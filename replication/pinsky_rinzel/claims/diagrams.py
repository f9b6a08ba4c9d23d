"""The bifurcation diagrams: §3.2, with Figs 7 to 9."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...claims import Case, Finding, Number, with_allowance
from .. import chaos
from .. import experiments as run
from ..experiments import Cell
from ..reading import PAPER, Setup

IRREGULAR = (
    "Irregular means that the intervals between spikes do not repeat, within 5%, in any cycle of up to 12 spikes."
)
CHAOS = "Chaotic means irregular intervals between spikes, and a largest Lyapunov exponent above 5 per second."
CURRENT_NAMES = {"soma_current": "I_S", "dendrite_current": "I_D"}
DIAGRAM_CELLS = tuple(Cell(order) for order in run.ORDERS)
CAPACITANCE_ALONE = DIAGRAM_CELLS[0], run.without_memory(DIAGRAM_CELLS[-1])
SURVEYED: dict[str, Any] = {
    "rests_on": "start scheme diagrams spikes",
    "converged": Case("Half the time step", converge=True),
    "full_size": True,
    "expensive": True,
}
_NO_MEMORY = Case("The order kept at 1, and only the capacitance lowered to that of order 0.8", cells=CAPACITANCE_ALONE)
_FADES = "fewer at α = 0.8 than at 1, and on average fewer at the orders 0.9, 0.85 and 0.8 than at 1 and 0.95"
_ONSET_TOLERANCE = 0.02  # for the paper's "about 0.93"


def _between(low: float, high: float) -> np.ndarray:
    return (low <= chaos.ORDER_GRID) & (high >= chaos.ORDER_GRID)


def _chaotic_ends(setup: Setup, low: float = 0) -> tuple[float, float]:
    """The lowest and the highest chaotic order from `low` on."""
    orders = chaos.ORDER_GRID[chaos.order_survey(setup).chaotic & _between(low, 1)]
    return (orders.min(), orders.max()) if orders.size else (np.nan, np.nan)


@PAPER.claim(
    "PR17",
    "§3.2, paragraph 2; Fig. 7",
    "At somatic current I_S = 2.5 there is no chaos at the orders from 0.8 up to about 0.93.",
    criterion=f"None of six orders from 0.8 to 0.92 is chaotic. {CHAOS}",
    control=Case("The orders from 0.95 to 0.98", limits=(0.95, 0.98)),
    note="The paper's range without chaos begins at order 0.7. We judge the orders below 0.8 separately, in PR30.",
    figure="extra_chaos",
    **SURVEYED,
)
def no_chaos_at_low_orders(setup: Setup, limits: tuple[float, float] = (0.8, 0.92)) -> Finding:
    survey = chaos.order_survey(setup)
    within = _between(*limits)
    count = survey.chaotic[within].sum()
    mismatches = [100 * survey.mismatch[each].mean() for each in (within, _between(0.95, 0.98))]
    return Finding(
        count == 0,
        {
            "chaotic orders": with_allowance(count, 0.3),
            "mean mismatch of the intervals, here and from 0.95 to 0.98 (%)": with_allowance(mismatches, 0.25, 2),
        },
    )


@PAPER.claim(
    "PR30",
    "§3.2, paragraph 2; Fig. 7",
    "At somatic current I_S = 2.5 there is no chaos at the orders from 0.7 to 0.8.",
    criterion=f"Neither of the orders 0.7 and 0.75 is chaotic. {CHAOS}",
    control=Case("The orders from 0.95 to 0.98", limits=(0.95, 0.98)),
    note="The bursts recur regularly, but the interval between them depends on the solver's accuracy. Each burst has "
    "a depolarised plateau that only numerical error brings to an end, so the plateau lasts longer at a finer "
    "tolerance. We count only full spikes, in which the somatic voltage rises through 50 mV. If the small ripples on "
    "the plateau also count as spikes, both orders are chaotic by our test, and the claim fails.",
    figure="extra_chaos",
    **SURVEYED,
)
def lowest_orders(setup: Setup, limits: tuple[float, float] = (0.7, 0.75)) -> Finding:
    return no_chaos_at_low_orders(setup, limits)


@PAPER.claim(
    "PR31",
    "§3.2, paragraph 2; §3.3, paragraph 3; Fig. 7",
    "At somatic current I_S = 2.5 the chaotic range of orders begins at about 0.93.",
    criterion=f"The lowest chaotic order from 0.8 on is within 0.02 of that. From 0.93 on, the grid has steps of "
    f"0.005. {CHAOS}",
    control=Case("Only the orders from 0.96 on", low=0.96),
    note='The paper says "about", and we chose the tolerance of 0.02. Our Figure 7 has a narrow window of chaos at '
    "order 0.93, but that window disappears when the time step is halved. The broad chaotic range begins between the "
    "orders 0.94 and 0.95.",
    figure="extra_chaos",
    **SURVEYED,
)
def chaos_begins(setup: Setup, low: float = 0.8) -> Finding:
    lowest, _ = _chaotic_ends(setup, low)
    return Finding(
        round(abs(lowest - 0.93), 3) <= _ONSET_TOLERANCE,
        {"lowest chaotic order": with_allowance(lowest, plus=0.026)},
        [Number("lowest chaotic order", "0.93", lowest, _ONSET_TOLERANCE)],
    )


@PAPER.claim(
    "PR18",
    "§3.3, paragraph 3; §3.2, paragraph 2; Fig. 7",
    "At somatic current I_S = 2.5 the chaotic range of orders reaches up to 1.",
    criterion=f"The highest chaotic order is 1, or 0.995, one step of the grid below it. {CHAOS}",
    note="The paper's §3.2 leaves out order 1 itself, at which its Fig. 2a has regular spiking. The paper may mean "
    "only that the chaos lies somewhere between the orders 0.93 and 1, which is true (PR17 and PR31). We therefore "
    "do not call the claim contradicted.",
    figure="extra_chaos",
    **SURVEYED,
)
def chaos_at_high_orders(setup: Setup) -> Finding:
    _, highest = _chaotic_ends(setup)
    return Finding(
        highest >= 0.995,
        {"highest chaotic order": with_allowance(highest, plus=0.016)},
        [Number("highest chaotic order", "1", highest, 0.005)],
    )


def marked_currents(setup: Setup, cells: Sequence[Cell], current: str, kind: str) -> list[np.ndarray]:
    """For each cell, the values of this current at which it is "banded", "irregular" or "chaotic"."""
    surveys = chaos.current_survey(setup, tuple(cells), current)
    return [grid[getattr(survey, kind)] for grid, survey in surveys]


def _last_currents(setup: Setup, cells: Sequence[Cell], kind: str) -> np.ndarray:
    """As (current, cell)."""
    marked = (marked_currents(setup, cells, current, kind) for current in CURRENT_NAMES)
    return np.array([[values.max(initial=0) for values in each] for each in marked])


def _end_sooner(last_currents: np.ndarray) -> bool:
    never_rise = np.all(np.diff(last_currents) <= 0)
    return bool(never_rise and np.all(last_currents[:, -1] < last_currents[:, 0]))


@PAPER.claim(
    "PR19a",
    "§3.2, paragraph 2; Figs 8, 9",
    "At lower orders the chaos ends at lower injected currents, if chaos means the dense bands of the bifurcation "
    "diagrams.",
    criterion="As α falls from 1 to 0.8, the highest current with a band never rises, and is lower at 0.8 than at 1. "
    "This must hold for both the somatic current I_S and the dendritic current I_D. A band means that the maxima of "
    "the somatic voltage V_s spread over more than 5 mV.",
    control=_NO_MEMORY,
    note="Bands are what the eye sees in a bifurcation diagram, but they do not show chaos, because regular bursts "
    "make bands too. At our main setting the claim also holds if chaos means irregular intervals between spikes.",
    figure="fig08",
    **SURVEYED | {"rests_on": "start scheme diagrams bands"},
)
def bands_end_sooner(setup: Setup, cells: Sequence[Cell] = DIAGRAM_CELLS) -> Finding:
    last_currents = _last_currents(setup, cells, "banded")
    return Finding(
        _end_sooner(last_currents),
        {  # each margin is two steps of the grid
            "last banded I_S, from α = 1 to 0.8": with_allowance(last_currents[0], plus=2),
            "last banded I_D, from α = 1 to 0.8": with_allowance(last_currents[1], plus=4),
        },
    )


def _flips(setup: Setup) -> int:
    """How many currents of one order rounding may carry across a threshold. A coarse step puts more near one."""
    return 2 if setup.dt <= 0.01 else 4


@PAPER.claim(
    "PR19b",
    "§3.2, paragraph 2; Figs 8, 9",
    "At lower orders the chaos ends at lower injected currents, if chaos means irregular firing with a positive "
    "Lyapunov exponent.",
    criterion="As α falls from 1 to 0.8, the highest current with chaotic firing never rises, and is lower at 0.8 "
    f"than at 1. This must hold for both the somatic current I_S and the dendritic current I_D. {CHAOS}",
    note="At the higher orders the bifurcation diagrams have wide bands at high currents, but the firing in those "
    "bands has no positive Lyapunov exponent. At order 1 no dendritic current on our grid gives chaos, which the "
    "measurement shows as 0.",
    figure="extra_chaos",
    **SURVEYED,
)
def chaos_ends_sooner(setup: Setup) -> Finding:
    last_currents = _last_currents(setup, DIAGRAM_CELLS, "chaotic")
    at_order_1 = last_currents[:, 0]
    # One run decides a last current, and rounding may decide that run. So a count is shown, which is steadier.
    beyond = 0
    for current, last in zip(CURRENT_NAMES, at_order_1):
        for values in marked_currents(setup, DIAGRAM_CELLS, current, "chaotic")[1:]:
            beyond += int(np.count_nonzero(values > last))
    return Finding(
        _end_sooner(last_currents),
        {
            "last chaotic I_S and I_D at α = 1": at_order_1,
            "chaotic runs at higher currents than those, at the lower orders": with_allowance(
                beyond, 0.1, _flips(setup)
            ),
        },
    )


def _counts(setup: Setup, cells: Sequence[Cell], current: str, kind: str) -> list[int]:
    return [len(values) for values in marked_currents(setup, cells, current, kind)]


def _fades(counts: Sequence[int]) -> bool:
    """The counts run from the highest order to the lowest."""
    half = len(counts) // 2
    return bool(counts[-1] < counts[0] and np.mean(counts[half:]) < np.mean(counts[:half]))


@PAPER.claim(
    "PR20a",
    "§3.2, paragraph 3; §4, paragraph 1; Figs 8, 9",
    "The chaotic region starts to fade as the order α falls from 1 to 0.8, if chaos means irregular firing.",
    criterion="For both the somatic current I_S and the dendritic current I_D, the values that give irregular firing "
    f"are {_FADES}. {IRREGULAR}",
    control=Case("Only the orders 1 and 0.95, between which the irregular firing does not fade", orders=2),
    note="We count only full spikes, in which the somatic voltage rises through 50 mV. A threshold of 35 mV also "
    "counts the ripples on a depolarised plateau. The claim then fails for I_S, because more currents give irregular "
    "firing at order 0.8 than at order 1. It also fails for I_S if chaos means the dense bands of the bifurcation "
    "diagrams, as in PR19a. The paper's §4 extends the claim towards order 0. We test only five orders from 1 to 0.8, "
    "the range of its Figs 8 and 9, from which it draws that conclusion.",
    figure="extra_chaos",
    **SURVEYED,
)
def irregularity_fades(setup: Setup, orders: int = len(DIAGRAM_CELLS)) -> Finding:
    counts = [_counts(setup, DIAGRAM_CELLS, current, "irregular")[:orders] for current in CURRENT_NAMES]
    name = "irregular currents from α = 1 to 0.8, of I_S and of I_D"
    return Finding(all(map(_fades, counts)), {name: with_allowance(counts, plus=_flips(setup) + 1)})


def _chaos_fades(setup: Setup, cells: Sequence[Cell], current: str) -> Finding:
    irregular = _counts(setup, cells, current, "irregular")
    chaotic = _counts(setup, cells, current, "chaotic")
    name = f"irregular values of {CURRENT_NAMES[current]} from α = 1 to 0.8, and the chaotic ones among them"
    return Finding(_fades(chaotic), {name: with_allowance([irregular, chaotic], plus=_flips(setup))})


@PAPER.claim(
    "PR20b",
    "§3.2, paragraph 3; §4, paragraph 1; Fig. 8",
    "In the bifurcation diagram for the somatic current I_S, the chaotic region starts to fade as the order α falls "
    "from 1 to 0.8, if chaos means irregular firing with a positive Lyapunov exponent.",
    criterion=f"On a grid of step 1, the chaotic currents are {_FADES}. {CHAOS}",
    note="The chaotic region grows as the order falls to about 0.85, and only then shrinks. Few currents are chaotic "
    "at any order, and at order 0.8 some cells begin to burst only after several seconds.",
    figure="extra_chaos",
    **SURVEYED,
)
def chaos_fades_against_soma_current(setup: Setup) -> Finding:
    return _chaos_fades(setup, DIAGRAM_CELLS, "soma_current")


@PAPER.claim(
    "PR20c",
    "§3.2, paragraph 3; §4, paragraph 1; Fig. 9",
    "In the bifurcation diagram for the dendritic current I_D, the chaotic region starts to fade as the order α "
    "falls from 1 to 0.8, if chaos means irregular firing with a positive Lyapunov exponent.",
    criterion=f"On a grid of step 2, the chaotic currents are {_FADES}. {CHAOS}",
    control=_NO_MEMORY,
    note="Few currents are chaotic at any order, and the outcome depends on the somatic current, which the paper does "
    "not give for this figure. At our 2.5 none is chaotic at order 1, so the chaos first appears as the order falls, "
    "and fades only below order 0.95. With a somatic current of 0 or 0.75 the claim holds.",
    figure="extra_chaos",
    **SURVEYED,
)
def chaos_fades_against_dendrite_current(setup: Setup, cells: Sequence[Cell] = DIAGRAM_CELLS) -> Finding:
    return _chaos_fades(setup, cells, "dendrite_current")


@PAPER.claim(
    "PR37",
    "Abstract; §3.2, paragraph 3; §4, paragraph 1; Figs 8, 9",
    "Tuning either injected current, somatic or dendritic, leads to chaos: the bifurcation diagrams have both "
    "chaotic and non-chaotic regions.",
    criterion=f"Over the five orders of the diagrams, some values of each current are chaotic, and some not. {CHAOS}",
    control=Case("Only currents of 20 µA/cm² or more", lowest=20),
    figure="extra_chaos",
    **SURVEYED,
)
def currents_lead_to_chaos(setup: Setup, lowest: float = 0) -> Finding:
    chaotic = []
    tried = []
    for current in CURRENT_NAMES:
        surveys = chaos.current_survey(setup, DIAGRAM_CELLS, current)
        marks = np.concatenate([survey.chaotic[grid >= lowest] for grid, survey in surveys])
        chaotic.append(marks.sum())
        tried.append(len(marks))
    return Finding(
        all(0 < some < total for some, total in zip(chaotic, tried)),
        {
            "(chaotic cases against I_S, I_D), (other cases)": with_allowance(
                [chaotic, np.subtract(tried, chaotic)], plus=5
            )
        },
    )


@PAPER.claim(
    "PR21",
    "§3.2, paragraph 3; Figs 8, 9",
    "The borders between the chaotic and the non-chaotic regions of the bifurcation diagrams are fractional Hopf "
    "bifurcations.",
    missing="which borders are meant, and at which currents.",
    note="As the somatic current I_S rises, firing begins where the resting state loses its stability in a Hopf "
    "bifurcation (PR5). Oscillation ends near a second Hopf bifurcation, but irregular firing does not end there. As "
    "the dendritic current I_D rises at order 1, the cell jumps to a state of very high calcium before it reaches the "
    "second Hopf bifurcation. In that state the model's smooth approximation of χ, the calcium dependence of a "
    "potassium current, is no longer valid.",
    figure="fig08",
)
def hopf_boundaries(setup: Setup) -> Finding:
    values = {
        f"Hopf {name} at α = 1 to 0.8": [run.depolarised_hopf(setup, cell, current) for cell in DIAGRAM_CELLS]
        for current, name in CURRENT_NAMES.items()
    }
    return Finding(None, values)


@PAPER.claim(
    "PR22",
    "§3.2, paragraph 3; Figs 7 to 9",
    "The bifurcation diagrams show no self-similarity.",
    missing="a criterion for self-similarity, and the scale at which to look for it.",
    figure="fig07",
)
def self_similarity(setup: Setup) -> Finding:
    return Finding(None, {})
