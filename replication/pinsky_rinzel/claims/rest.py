"""The ends of the stable intervals, and the runs there: §3.3, with Figs 10 and 11."""

from collections.abc import Sequence

import numpy as np

from ...claims import Case, Finding
from .. import chaos
from .. import experiments as run
from ..experiments import CHAOTIC, END_POINTS, REGULAR, Cell
from ..reading import PAPER, Setup
from .diagrams import CHAOS, SURVEYED

_RESTING_VOLTAGE = 10  # mV above −60; the depolarised equilibria lie near 30 or higher
_STABLE = "A resting equilibrium exists at these currents, and its eigenvalues meet the paper's condition at α = 0.95."
_IN_THE_INTERVALS = (
    *(Cell(0.95, current) for current in np.linspace(-1.2579, 0.0268, 3)),
    *(CHAOTIC._replace(dendrite_current=current) for current in np.linspace(-4, -2.5471, 3)),
    *(REGULAR._replace(dendrite_current=current) for current in np.linspace(-4, -0.7449, 3)),
)


def _stable_rest(cell: Cell) -> Finding:
    lowest = run.equilibria(cell)[0]
    return Finding(
        lowest.y[0] < _RESTING_VOLTAGE and lowest.critical_order > cell.order,
        {"V_s at rest (mV)": lowest.y[0], "order up to which it is stable": lowest.critical_order},
    )


@PAPER.claim(
    "PR24a",
    "§3.3, paragraph 6; Fig. 10, left",
    "At somatic current I_S = −1.2579 the equilibrium is asymptotically stable.",
    criterion=_STABLE,
    figure="fig10",
)
def stable_at_the_lower_end(setup: Setup) -> Finding:
    return _stable_rest(END_POINTS[0])


@PAPER.claim(
    "PR24b",
    "§3.3, paragraph 6; Fig. 10, right",
    "At somatic current I_S = 0.0268 the equilibrium is asymptotically stable.",
    printed="0.0268",
    quantities="nearest I_S with a stable rest",
    grid=1e-4,
    meanings="If a stable resting state is meant, at exactly this current or within the paper's search step of "
    "0.0001: there is none, because this current lies three steps beyond the fold at which the resting state "
    "vanishes. If any stable equilibrium is meant: the smooth model has one, with calcium above 800. But it has that "
    "equilibrium also at the currents that the paper calls unstable, so the paper cannot mean it.",
    note="This is the same small error as in PR5, repeated in the paper's Fig. 10. At this current the cell looks "
    "quiet for about five seconds, and then bursts again. So does the cell of Fig. 11, left. Its dendritic current "
    "I_D = −2.5471 also lies beyond a fold, but by less than one search step, so we accept that number (PR24d).",
    figure="fig10",
)
def stable_beyond_the_fold(setup: Setup) -> float:
    return run.rest_interval(Cell(), "soma_current")[1]


@PAPER.claim(
    "PR24c",
    "§3.3, paragraph 6; Fig. 11, right",
    "At somatic current I_S = 0.75 and dendritic current I_D = −0.7449 the equilibrium is asymptotically stable.",
    criterion=_STABLE,
    note="A stable equilibrium need only attract the states near it. From our initial condition the cell does not "
    "reach this resting state, and bursts again after about five seconds.",
    figure="fig11",
)
def stable_just_inside(setup: Setup) -> Finding:
    return _stable_rest(END_POINTS[3])


@PAPER.claim(
    "PR24d",
    "§3.3, paragraph 6; Fig. 11, left",
    "At somatic current I_S = 2.5 and dendritic current I_D = −2.5471, the equilibrium is asymptotically stable "
    "(tested here to within the paper's search step of 0.0001).",
    printed="-2.5471",
    quantities="nearest I_D with a stable rest",
    grid=1e-4,
    note="The claim holds to within one search step, as in PR6. At exactly this current there is no resting state, "
    "because it vanishes in a fold at a slightly lower current.",
    figure="fig11",
)
def stable_within_the_grid(setup: Setup) -> float:
    return run.rest_interval(CHAOTIC, "dendrite_current")[1]


@PAPER.claim(
    "PR33",
    "§3.3, paragraph 6; Figs 10, 11",
    "In the three intervals of injected current that the paper reports as stable, the cell is not chaotic at order α "
    "= 0.95.",
    criterion=f"The second half of the run is not chaotic at either end of each interval, or in its middle. {CHAOS}",
    control=Case("Order 0.97 at somatic current I_S = 2.5", cells=(Cell(0.97, 2.5),)),
    note="The cell still fires at the upper ends of the intervals, in single bursts that come seconds apart. Those "
    "runs have too few spikes to be called irregular, so the test is weak there.",
    figure="fig10",
    **SURVEYED | {"rests_on": "start scheme window spikes"},
)
def no_chaos_in_the_intervals(setup: Setup, cells: Sequence[Cell] = _IN_THE_INTERVALS) -> Finding:
    survey = chaos.survey(setup, cells, setup.rest_end)
    counts = [len(cells), survey.banded.sum(), survey.chaotic.sum()]
    return Finding(not survey.chaotic.any(), {"cells tried, still firing, and chaotic": counts})
