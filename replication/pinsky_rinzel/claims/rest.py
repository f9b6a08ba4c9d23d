"""The ends of the stable intervals, and the runs there: §3.3, with Figs 10 and 11."""

import numpy as np

from ...claims import Case, Finding, Number
from .. import PAPER, experiments, measures
from ..experiments import (
    DENDRITE_INTERVAL_AT_HIGH_CURRENT,
    DENDRITE_INTERVAL_AT_LOW_CURRENT,
    HIGH_CURRENT,
    ORDER,
    PRINTED_INTERVALS,
    SEARCH_STEP,
    SOMA_INTERVAL,
    UNDRIVEN,
    Cell,
    paper_cell,
)
from ..settings import HALF_THE_STEP, Setup

RESTING_VOLTAGE = 10  # mV above −60; the depolarised equilibria lie near 30 or higher
RESTS_STABLY = (
    f"At these currents the lowest equilibrium is a resting state, with V_s under {RESTING_VOLTAGE} mV, and its "
    f"eigenvalues meet the paper's condition at α = {ORDER}."
)


def _rests_stably(cell: Cell) -> Finding:
    lowest = experiments.equilibria(cell.model)[0]
    voltage = lowest.y[0]
    is_rest = voltage < RESTING_VOLTAGE
    is_stable = cell.order < lowest.critical_order
    return Finding(
        is_rest and is_stable, {"V_s at rest (mV)": voltage, "order up to which it is stable": lowest.critical_order}
    )


@PAPER.claim(
    "PR24a",
    "§3.3, paragraph 6; Fig. 10, left",
    "At somatic current I_S = −1.2579 the equilibrium is asymptotically stable.",
    figure="fig10",
    criterion=RESTS_STABLY,
    repeats="PR4",
)
def stable_at_the_lower_end(setup: Setup) -> Finding:
    return _rests_stably(SOMA_INTERVAL.cell_at(SOMA_INTERVAL.lowest))


@PAPER.claim(
    "PR24b",
    "§3.3, paragraph 6; Fig. 10, right",
    "At somatic current I_S = 0.0268 the equilibrium is asymptotically stable.",
    figure="fig10",
    printed="0.0268",
    quantities="nearest I_S with a stable rest",
    grid=SEARCH_STEP,
    meanings="As in PR5.",
    repeats="PR5",
    note="At this current the cell looks quiet for about five seconds, and then bursts again.",
)
def stable_beyond_the_fold(setup: Setup) -> float:
    branch = experiments.resting_branch(UNDRIVEN, "soma_current")
    return measures.stable_interval(branch).highest


@PAPER.claim(
    "PR24c",
    "§3.3, paragraph 6; Fig. 11, right",
    "At somatic current I_S = 0.75 and dendritic current I_D = −0.7449 the equilibrium is asymptotically stable.",
    figure="fig11",
    criterion=RESTS_STABLY,
    repeats="PR7",
    note="From our initial condition the cell does not reach this resting state, and bursts again after about five "
    "seconds.",
)
def stable_just_inside(setup: Setup) -> Finding:
    interval = DENDRITE_INTERVAL_AT_LOW_CURRENT
    return _rests_stably(interval.cell_at(interval.highest))


@PAPER.claim(
    "PR24d",
    "§3.3, paragraph 6; Fig. 11, left",
    "At somatic current I_S = 2.5 and dendritic current I_D = −2.5471 the equilibrium is asymptotically stable.",
    figure="fig11",
    criterion=f"The resting state is stable at this current, or one search step of {SEARCH_STEP} below it.",
    other_meanings=[Case("at exactly this current", tolerance=0)],
    note="At exactly this current no resting state exists: it lies just beyond the fold.",
)
def stable_within_the_grid(setup: Setup, tolerance: float = SEARCH_STEP) -> Finding:
    interval = DENDRITE_INTERVAL_AT_HIGH_CURRENT
    stable = measures.stable_interval(experiments.resting_branch(interval.cell, interval.current))
    return Finding(
        stable.lowest <= interval.highest <= stable.highest + tolerance,
        {"I_D at the fold": stable.fold},
        [Number("nearest I_D with a stable rest", str(interval.highest), stable.highest, tolerance)],
    )


CURRENTS_PER_INTERVAL = 3
CELLS_IN_THE_INTERVALS = tuple(
    interval.cell_at(current)
    for interval in PRINTED_INTERVALS
    for current in np.linspace(interval.lowest, interval.highest, CURRENTS_PER_INTERVAL)
)
CHAOTIC_ORDER = 0.97


@PAPER.claim(
    "PR33",
    "§3.3, paragraph 6; Figs 10, 11",
    "In the three intervals of injected current that the paper reports as stable, the cell is not chaotic at order α "
    "= 0.95.",
    figure="fig10",
    criterion=f"The cell is not chaotic at any of {CURRENTS_PER_INTERVAL} evenly spaced currents in each interval, "
    "which include its ends.",
    rests_on="start scheme window spikes",
    control=Case(
        f"Order {CHAOTIC_ORDER} at somatic current I_S = {HIGH_CURRENT}",
        cells=(paper_cell(CHAOTIC_ORDER, HIGH_CURRENT),),
    ),
    converged=HALF_THE_STEP,
    note="The test is weak at the upper ends, where bursts come seconds apart, too rarely to be called irregular.",
    full_size=True,
    expensive=True,
)
def no_chaos_in_the_intervals(setup: Setup, cells: tuple[Cell, ...] = CELLS_IN_THE_INTERVALS) -> Finding:
    survey = experiments.survey(setup, cells, setup.rest_end)
    firing_count = measures.is_banded(survey).sum()  # the spikes of a burst differ in height
    chaotic_count = measures.is_chaotic(survey).sum()
    counts = [len(cells), firing_count, chaotic_count]
    return Finding(chaotic_count == 0, {"cells tried, still firing, and chaotic": counts})
