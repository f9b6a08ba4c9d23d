"""The bifurcation diagrams: §3.2, with Figs 7 to 9."""

import itertools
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
    ORDER_STEP,
    SOMA_STEP,
    Cell,
)
from ..measures import SPIKE, Chaos, Scan, Survey
from ..settings import HALF_THE_STEP, Setup

WITH_RIPPLES = Case(f"ripples through {SPIKE} mV count as spikes", spike_threshold=SPIKE)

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
    diverged_count = sum(intervals is None for intervals in itertools.compress(survey.intervals, is_tested))
    if diverged_count:  # such a run is not chaotic, and yet no evidence for the claim
        return Finding(False, {"diverged orders": diverged_count})
    chaotic_count = measures.is_chaotic(survey)[is_tested].sum()
    mismatches = measures.mismatches(survey)
    percentages = [100 * mismatches[is_tested].mean(), 100 * mismatches[_is_between(*CHAOTIC_ORDERS)].mean()]
    return Finding(
        chaotic_count == 0,
        {
            "chaotic orders": with_allowance(chaotic_count, 0.3),
            f"intervals' mismatch, here and {_from_to(CHAOTIC_ORDERS)} (%)": with_allowance(percentages, 0.25, 2),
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
    other_meanings=[WITH_RIPPLES],
    full_size=True,
    expensive=True,
)
def no_chaos_at_low_orders(setup: Setup, orders: tuple[float, float] = LOW_ORDERS) -> Finding:
    survey = experiments.order_survey(setup)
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
    other_meanings=[WITH_RIPPLES],
    note="The bursts recur regularly, but their interval depends on the solver's accuracy: each has a depolarised "
    "plateau that only numerical error ends.",
    full_size=True,
    expensive=True,
)
def lowest_orders(setup: Setup, orders: tuple[float, float] = LOWEST_ORDERS) -> Finding:
    survey = experiments.order_survey(setup)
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
    other_meanings=[WITH_RIPPLES],
    note="We chose the tolerance. The chaos at 0.93 is a narrow window, which disappears at half the step. The broad "
    "range begins between 0.94 and 0.95.",
    full_size=True,
    expensive=True,
)
def chaos_begins(setup: Setup, first_order: float = LOWEST_ONSET) -> Finding:
    survey = experiments.order_survey(setup)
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
    "At somatic current I_S = 2.5 the cell is chaotic in the interval of orders from 0.93 to 1.",
    figure="extra_chaos",
    criterion=f"The highest chaotic order is {PRINTED_END}, or {number(NEARLY_THE_END)}, one step of the grid below "
    "it. PR31 judges the lower end.",
    rests_on="start scheme diagrams spikes",
    converged=HALF_THE_STEP,
    other_meanings=[Case("chaotic somewhere in that interval", must_reach=PRINTED_ONSET)],
    note="§3.2 leaves out order 1 itself, at which the paper's Fig. 2a has regular spiking.",
    full_size=True,
    expensive=True,
)
def chaos_at_high_orders(setup: Setup, must_reach: float = NEARLY_THE_END) -> Finding:
    survey = experiments.order_survey(setup)
    highest = max(ORDER_GRID[measures.is_chaotic(survey)], default=np.nan)
    return Finding(
        highest >= must_reach,
        {"highest chaotic order": with_allowance(highest, plus=0.016)},
        [Number("highest chaotic order", str(PRINTED_END), highest, ORDER_STEP)],
    )


# Against the currents: Figs 8 and 9. Each list has an entry for each order, from the highest to the lowest.

NO_MEMORY = Case(
    f"The order kept at 1, and only the capacitance lowered to that of order {DIAGRAM_ORDERS[-1]}",
    cells=CAPACITANCE_ALONE,
)
AS_BANDS = Case("any band is chaos", chaos=Chaos.BANDS)
AS_IRREGULAR = Case("any irregular firing is chaos", chaos=Chaos.IRREGULAR)
FLIPS_ALLOWANCE = 2  # currents of one order that rounding may carry across a threshold
COARSE_FLIPS_ALLOWANCE = 4  # a coarser time step than ours puts more of them near one


def _flips_allowance(setup: Setup) -> int:
    return FLIPS_ALLOWANCE if setup.dt <= Setup().dt else COARSE_FLIPS_ALLOWANCE


def _ends_sooner(last_currents: Sequence[float]) -> bool:
    never_rises = bool(np.all(np.diff(last_currents) <= 0))
    return never_rises and last_currents[-1] < last_currents[0]


@PAPER.claim(
    "PR19a",
    "§3.2, paragraph 2; Figs 8, 9",
    "At lower orders the chaos ends at lower injected currents, if chaos means the bands of the bifurcation diagrams.",
    figure="fig08",
    criterion="That of PR19b, for the highest current with a band.",
    rests_on="start scheme diagrams spikes bands",
    control=NO_MEMORY,
    converged=HALF_THE_STEP,
    repeats="PR19b",
    note="Regular bursts make bands too.",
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
            "last banded I_S, by order": with_allowance(last_soma, plus=2 * SOMA_STEP),
            "last banded I_D": with_allowance(last_dendrite, plus=2 * DENDRITE_STEP),
        },
    )


def _chaotic_runs_above(current: float, scans: Sequence[Scan], chaos: Chaos) -> int:
    return sum(int(np.count_nonzero(chaos.currents(scan) > current)) for scan in scans)


@PAPER.claim(
    "PR19b",
    "§3.2, paragraph 2; Figs 8, 9",
    "At lower orders the chaos ends at lower injected currents.",
    figure="extra_chaos",
    criterion="The highest chaotic current (0 if there is none) never rises over the orders "
    f"({number(DIAGRAM_ORDERS)}), and is lower at the last than at the first. This must hold for both the somatic "
    f"current I_S (on a grid of step {SOMA_STEP}) and the dendritic current I_D (step {DENDRITE_STEP}).",
    rests_on="start scheme diagrams spikes",
    converged=HALF_THE_STEP,
    other_meanings=[AS_BANDS, AS_IRREGULAR],
    note="The wide bands at high orders and high currents have no positive Lyapunov exponent.",
    full_size=True,
    expensive=True,
)
def chaos_ends_sooner(setup: Setup, chaos: Chaos = Chaos.STRICT) -> Finding:
    soma_scans = experiments.soma_scans(setup, DIAGRAM_CELLS, setup.diagram_end)
    dendrite_scans = experiments.dendrite_scans(setup, DIAGRAM_CELLS, setup.diagram_end)
    last_soma = [chaos.currents(scan).max(initial=0) for scan in soma_scans]
    last_dendrite = [chaos.currents(scan).max(initial=0) for scan in dendrite_scans]
    # One run decides a last current, and rounding may decide that run. So a count is shown, which is steadier.
    beyond = _chaotic_runs_above(last_soma[0], soma_scans, chaos)
    beyond += _chaotic_runs_above(last_dendrite[0], dendrite_scans, chaos)
    return Finding(
        _ends_sooner(last_soma) and _ends_sooner(last_dendrite),
        {
            f"last chaotic I_S and I_D at α = {DIAGRAM_ORDERS[0]}": [last_soma[0], last_dendrite[0]],
            "chaotic runs beyond those, at lower orders": with_allowance(beyond, 0.1, _flips_allowance(setup)),
        },
    )


def _halves(by_order: Sequence[float]) -> tuple[Sequence[float], Sequence[float]]:
    """The entries of the higher orders, and those of the lower ones, which get the middle entry."""
    middle = len(by_order) // 2
    return by_order[:middle], by_order[middle:]


HIGHER_ORDERS, LOWER_ORDERS = _halves(DIAGRAM_ORDERS)


def _fades(counts: Sequence[int]) -> bool:
    at_higher_orders, at_lower_orders = _halves(counts)
    return bool(counts[-1] < counts[0] and np.mean(at_lower_orders) < np.mean(at_higher_orders))


@PAPER.claim(
    "PR20a",
    "§3.2, paragraph 3; §4, paragraph 1; Figs 8, 9",
    "The chaotic region starts to fade as the order α falls from 1 to 0.8, if chaos means irregular firing.",
    figure="extra_chaos",
    criterion="Those of PR20b and PR20c, for the currents with irregular firing.",
    rests_on="start scheme diagrams spikes",
    control=Case(f"Only the orders {' and '.join(map(str, HIGHER_ORDERS))}", order_count=len(HIGHER_ORDERS)),
    converged=HALF_THE_STEP,
    other_meanings=[WITH_RIPPLES],
    repeats="PR20b",
    note="For the dendritic current it repeats PR20c.",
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
            "irregular values of I_S and I_D, by order": with_allowance(
                [soma_counts, dendrite_counts], plus=_flips_allowance(setup) + 1
            )
        },
    )


def _chaos_fades(setup: Setup, scans: Sequence[Scan], chaos: Chaos) -> Finding:
    irregular = [len(measures.irregular_currents(scan)) for scan in scans]
    chaotic = [len(chaos.currents(scan)) for scan in scans]
    counts = with_allowance([irregular, chaotic], plus=_flips_allowance(setup))
    return Finding(_fades(chaotic), {"irregular and chaotic currents, by order": counts})


@PAPER.claim(
    "PR20b",
    "§3.2, paragraph 3; §4, paragraph 1; Fig. 8",
    "In the diagram for the somatic current I_S, the chaotic region starts to fade as the order α falls from 1 to 0.8.",
    figure="extra_chaos",
    criterion=f"On a grid of step {SOMA_STEP}, the chaotic currents are fewer at α = {DIAGRAM_ORDERS[-1]} than at "
    f"{DIAGRAM_ORDERS[0]}, and on average fewer at the orders ({number(LOWER_ORDERS)}) than at "
    f"({number(HIGHER_ORDERS)}).",
    rests_on="start scheme diagrams spikes",
    converged=HALF_THE_STEP,
    other_meanings=[AS_BANDS, AS_IRREGULAR],
    note="The chaotic region grows down to about order 0.85, and only then shrinks. At order 0.8 some cells begin to "
    "burst only after several seconds. §4 extends the claim towards order 0, which we do not test.",
    full_size=True,
    expensive=True,
)
def chaos_fades_against_soma_current(setup: Setup, chaos: Chaos = Chaos.STRICT) -> Finding:
    return _chaos_fades(setup, experiments.soma_scans(setup, DIAGRAM_CELLS, setup.diagram_end), chaos)


@PAPER.claim(
    "PR20c",
    "§3.2, paragraph 3; §4, paragraph 1; Fig. 9",
    "In the diagram for the dendritic current I_D, the chaotic region starts to fade as the order α falls from 1 to "
    "0.8.",
    figure="extra_chaos",
    criterion=f"That of PR20b, on a grid of step {DENDRITE_STEP}.",
    rests_on="start scheme diagrams spikes",
    control=NO_MEMORY,
    converged=HALF_THE_STEP,
    other_meanings=[AS_BANDS, AS_IRREGULAR],
    note="Few currents are chaotic at any order. The outcome depends on the somatic current, which the paper omits: "
    "at our 2.5 none is chaotic at order 1.",
    full_size=True,
    expensive=True,
)
def chaos_fades_against_dendrite_current(
    setup: Setup, cells: Sequence[Cell] = DIAGRAM_CELLS, chaos: Chaos = Chaos.STRICT
) -> Finding:
    return _chaos_fades(setup, experiments.dendrite_scans(setup, cells, setup.diagram_end), chaos)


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
        {"chaotic and other values of (I_S, I_D)": with_allowance([chaotic_counts, other_counts], plus=5)},
    )


def _firing_begins_at_a_hopf_point(setup: Setup) -> Finding:
    """At each order, whether the cell is still just below the Hopf point of rest, and fires just above it."""
    below = []
    above = []
    for cell in DIAGRAM_CELLS:
        hopf = measures.stable_interval(experiments.resting_branch(cell, "soma_current")).highest
        below.append(cell.but(soma_current=hopf - SOMA_STEP / 2))
        above.append(cell.but(soma_current=hopf + SOMA_STEP / 2))
    survey = experiments.survey(setup, (*below, *above), setup.diagram_end)
    fires_below, fires_above = np.split(measures.is_banded(survey), 2)  # the spikes of a burst differ in height
    return Finding(
        fires_above.all() and not fires_below.any(),
        {"orders that fire below and above the Hopf point": [fires_below.sum(), fires_above.sum()]},
    )


@PAPER.claim(
    "PR21",
    "§3.2, paragraph 3; Figs 8, 9",
    "The borders between the chaotic and the non-chaotic regions of the bifurcation diagrams are fractional Hopf "
    "bifurcations.",
    figure="fig08",
    criterion=f"At each order with chaos, the highest chaotic somatic current I_S lies within {SOMA_STEP} µA/cm² of a "
    "Hopf point, at which rest or the depolarised equilibrium changes its stability.",
    rests_on="start scheme diagrams spikes",
    converged=HALF_THE_STEP,
    other_meanings=[AS_BANDS, AS_IRREGULAR, Case("only the border between rest and firing", only_the_onset=True)],
    note=f"Firing does begin at the Hopf point of rest: at each order the cell is still {SOMA_STEP / 2} µA/cm² below "
    "it, and fires as far above it.",
    full_size=True,
    expensive=True,
)
def hopf_boundaries(setup: Setup, chaos: Chaos = Chaos.STRICT, only_the_onset: bool = False) -> Finding:
    if only_the_onset:
        return _firing_begins_at_a_hopf_point(setup)
    scans = experiments.soma_scans(setup, DIAGRAM_CELLS, setup.diagram_end)
    distances = []
    for cell, scan in zip(DIAGRAM_CELLS, scans):
        of_rest = measures.stable_interval(experiments.resting_branch(cell, "soma_current")).highest
        hopfs = np.array([of_rest, experiments.depolarised_hopf(cell, "soma_current")])
        if len(currents := chaos.currents(scan)):
            distances.append(np.abs(currents.max() - hopfs).min())
    greatest = max(distances, default=np.nan)
    return Finding(greatest <= SOMA_STEP, {"greatest distance": with_allowance(greatest, plus=2 * SOMA_STEP)})


@PAPER.claim(
    "PR22",
    "§3.2, paragraph 3; Figs 7 to 9",
    "The bifurcation diagrams show no self-similarity.",
    figure="fig07",
    missing="a criterion for self-similarity, and the scale at which to look for it.",
)
def self_similarity(setup: Setup) -> Finding:
    return Finding(None, {})
