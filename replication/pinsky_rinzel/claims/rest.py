"""The runs at the ends of the stable intervals: Figs 10 and 11."""

from typing import Any

from ...claims import Case, Finding, rough
from ...compute import parallel
from .. import experiments as run
from ..experiments import END_POINTS, Cell
from ..reading import PAPER, Setup
from .classical import TRACED, onsets

_QUIET: dict[str, Any] = TRACED | {
    "criterion": "No spike in the second half of the run.",
    "rests_on": "start scheme window",
    "control": Case("The currents I_S = 1.5 and I_D = 0", cells=(Cell(0.95, 1.5),)),
    "full_size": True,
}


def _quiet(setup: Setup, cells: tuple[Cell, ...]) -> Finding:
    times = [onsets(trace) for trace in parallel(lambda cell: run.trace(setup, cell, setup.rest_end), cells)]
    return Finding(
        not any((each > setup.rest_end / 2).any() for each in times),
        {"times of the first bursts (ms)": rough([list(each[:3]) for each in times], 0.01)},
    )


@PAPER.claim(
    "PR24a", "Fig. 10, left", "After a transient, the figure's run is quiet at I_S = −1.2579.", figure="fig10", **_QUIET
)
def quiet_at_the_lower_end(setup: Setup, cells: tuple[Cell, ...] = END_POINTS[:1]) -> Finding:
    return _quiet(setup, cells)


@PAPER.claim(
    "PR24b",
    "Figs 10 right, 11 left",
    "After a transient, the figure's run is quiet at I_S = 0.0268, and at (I_S, I_D) = (2.5, −2.5471).",
    note="Only for a time: both lie just beyond their folds, where no rest exists, and a burst can follow seconds "
    "later. "
    "The text offers the figures as evidence of stability; their captions promise nothing.",
    figure="fig10",
    **_QUIET,
)
def quiet_beyond_the_folds(setup: Setup, cells: tuple[Cell, ...] = END_POINTS[1:3]) -> Finding:
    return _quiet(setup, cells)


@PAPER.claim(
    "PR24c",
    "Fig. 11, right",
    "After a transient, the figure's run is quiet at (I_S, I_D) = (0.75, −0.7449).",
    note="A stable rest exists here, but our main start does not reach it.",
    figure="fig11",
    **_QUIET,
)
def quiet_just_inside(setup: Setup, cells: tuple[Cell, ...] = END_POINTS[3:]) -> Finding:
    return _quiet(setup, cells)
