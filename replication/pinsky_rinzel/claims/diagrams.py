"""The bifurcation diagrams: §3.2, with Figs 7 to 9."""

from typing import Any

import numpy as np

from ...claims import Case, Finding, Number, rough
from .. import experiments as run
from ..experiments import Cell
from ..reading import PAPER, Setup
from .classical import onsets

IRREGULAR = "Irregular: no lag up to 12 repeats the intervals between spikes within 5%."
CHAOS = "Chaotic: irregular, and with an exponent above 5 per second."
_SURVEYED: dict[str, Any] = {
    "rests_on": "start scheme diagrams",
    "converged": Case("Half the step", converge=True),
    "full_size": True,
    "dear": True,
}
_BY_CURRENT = _SURVEYED | {"control": Case("The orders reversed", direction=-1)}


def _chaotic_orders(setup: Setup, low: float, high: float) -> tuple[np.ndarray, np.ndarray]:
    """The surveyed orders within these limits, and whether each is chaotic."""
    orders = np.array(run.ORDER_GRID)
    within = (orders >= low) & (orders <= high)
    return orders[within], run.order_survey(setup).chaotic[within]


@PAPER.claim(
    "PR17",
    "Fig. 7",
    "At I_S = 2.5 there is no chaos for α up to about 0.93.",
    criterion=f"None of six orders from 0.8 to 0.92 is chaotic. {CHAOS}",
    control=Case("The orders from 0.93 to 0.98", limits=(0.93, 0.98)),
    note="The paper's range begins at 0.7; for its lowest orders see PR30.",
    figure="extra_chaos",
    **_SURVEYED,
)
def no_chaos_at_low_orders(setup: Setup, limits: tuple[float, float] = (0.8, 0.92)) -> Finding:
    count = _chaotic_orders(setup, *limits)[1].sum()
    return Finding(count == 0, {"chaotic orders": rough(count, 0.5)})


@PAPER.claim(
    "PR30",
    "Fig. 7",
    "Nor is there chaos at α = 0.7 and 0.75.",
    missing="what noise the cell has, since the equations alone do not settle its firing here.",
    converged=Case(
        "Nothing converges: at 0.7 each plateau is ended by numerical noise, so it lasts longer at a finer tolerance."
    ),
    note="The bursts recur regularly. Their exponent is positive, but changes with the step and the twin orbit's "
    "distance.",
    figure="extra_chaos",
)
def lowest_orders(setup: Setup) -> Finding:
    traces = (run.trace(setup, Cell(0.7, 2.5), 2000, rtol=rtol) for rtol in (1e-6, 1e-12))
    gaps = [np.median(np.diff(times[times > 500])) for times in map(onsets, traces)]
    return Finding(None, {"interval between bursts at the tolerances 10⁻⁶ and 10⁻¹² (ms)": rough(gaps, plus=80)})


@PAPER.claim(
    "PR18",
    "§3.3",
    "At I_S = 2.5 the cell is chaotic for α in [0.93, 1].",
    criterion=f"All orders from 0.93 to 1, in steps of 0.01, are chaotic. {CHAOS}",
    regardless="The paper's own Fig. 2a has regular spiking at α = 1.",
    note="The chaos fills about half of this range, and includes the paper's 0.95.",
    figure="extra_chaos",
    **_SURVEYED,
)
def chaos_at_high_orders(setup: Setup) -> Finding:
    orders, chaotic = _chaotic_orders(setup, 0.93, 1)
    ends = [orders[chaotic].min(), orders[chaotic].max()] if chaotic.any() else [np.nan] * 2
    return Finding(
        chaotic.all(),
        {"first and last chaotic order": rough(ends, plus=0.031)},
        [Number("lowest chaotic order", "0.93", ends[0], 0.005), Number("highest chaotic order", "1", ends[1], 0.005)],
    )


def _marked(setup: Setup, kind: str, direction: int) -> list[np.ndarray]:
    """For each of the two currents, as (order, current)."""
    return [getattr(run.current_survey(setup, current), kind)[::direction] for current in run.CURRENT_GRIDS]


def _last_currents(setup: Setup, kind: str, direction: int, shown: slice) -> Finding:
    grids = zip(run.CURRENT_GRIDS.values(), _marked(setup, kind, direction))
    margin = 10 if kind == "chaotic" else 4  # rounding decides single chaotic points
    ends = [[grid[row].max(initial=0) for row in marked] for grid, marked in grids]
    return Finding(
        all(np.all(np.diff(each) <= 0) and each[-1] < each[0] for each in ends),
        {f"last {kind} {name}, by order": rough(each[shown], plus=margin) for name, each in zip(("I_S", "I_D"), ends)},
    )


def _widths(setup: Setup, kind: str, direction: int) -> Finding:
    counts = np.hstack(_marked(setup, kind, direction)).sum(axis=1)
    return Finding(
        counts[-1] < counts[0] and counts[-1] == counts.min(),
        {f"{kind} currents of 40, by order": rough(counts, plus=7)},
    )


@PAPER.claim(
    "PR19a",
    "Figs 8, 9",
    "At lower orders the chaos ends at lower currents: read as the bands of the diagrams.",
    criterion="The last banded I_S and I_D never rise as α falls from 1 to 0.8, and end lower. Banded: the maxima of "
    "V_s spread over more than 5 mV.",
    note="This is what the eye sees in a diagram. It is no test of chaos: regular bursts make bands too.",
    figure="fig08",
    **_BY_CURRENT | {"rests_on": "start scheme diagrams bands"},
)
def bands_end_sooner(setup: Setup, direction: int = 1) -> Finding:
    return _last_currents(setup, "banded", direction, np.s_[:])


@PAPER.claim(
    "PR19b",
    "Figs 8, 9",
    "At lower orders the chaos ends at lower currents: read as chaos proper.",
    criterion=f"The last chaotic I_S and I_D never rise as α falls from 1 to 0.8, and end lower. {CHAOS}",
    note="At the higher orders, the wide bands at high currents have no positive exponent. Only the values at the "
    "first "
    "two orders are shown, since below them rounding decides single points.",
    figure="extra_chaos",
    **_BY_CURRENT,
)
def chaos_ends_sooner(setup: Setup, direction: int = 1) -> Finding:
    return _last_currents(setup, "chaotic", direction, np.s_[:2] if direction > 0 else np.s_[-2:])


@PAPER.claim(
    "PR20a",
    "§3.2, §4",
    "The chaotic region fades as α falls from 1 to 0.8: read as irregular firing.",
    criterion=f"No order has fewer irregular currents than 0.8, and α = 1 has more. {IRREGULAR}",
    figure="fig09",
    **_BY_CURRENT,
)
def irregularity_fades(setup: Setup, direction: int = 1) -> Finding:
    return _widths(setup, "irregular", direction)


@PAPER.claim(
    "PR20b",
    "§3.2, §4",
    "The chaotic region fades as α falls from 1 to 0.8: read as chaos proper.",
    criterion=f"No order has fewer chaotic currents than 0.8, and α = 1 has more. {CHAOS}",
    note="The counts are small, and at 0.8 some cells begin to burst only after several seconds.",
    figure="extra_chaos",
    **_BY_CURRENT,
)
def chaos_fades(setup: Setup, direction: int = 1) -> Finding:
    return _widths(setup, "chaotic", direction)


@PAPER.claim(
    "PR21",
    "§3.2",
    "The regions of Figs 8 and 9 change at fractional Hopf bifurcations.",
    missing="which boundaries are meant, and at which currents.",
    note="Against I_S, oscillation ends near a Hopf point, but irregular firing does not. Against I_D, at the higher "
    "orders, the cell leaves for a state of very high calcium before that point; there the fit of χ no longer holds.",
    figure="fig08",
)
def hopf_boundaries(setup: Setup) -> Finding:
    names = {"soma_current": "I_S", "dendrite_current": "I_D"}
    return Finding(
        None,
        {
            f"Hopf {name} at α = 1 to 0.8": [run.depolarised_hopf(order, current) for order in run.ORDERS]
            for current, name in names.items()
        },
    )


@PAPER.claim("PR22", "§3.2", "The diagrams show no self-similarity.", missing="any criterion or scale.", figure="fig07")
def self_similarity(setup: Setup) -> Finding:
    return Finding(None, {})
