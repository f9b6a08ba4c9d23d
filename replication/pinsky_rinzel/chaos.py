"""Tests of chaos: the largest Lyapunov exponent, and whether the intervals between spikes repeat."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

import fracneuro as fn

from ..compute import experiment
from . import experiments as run
from .experiments import Cell
from .reading import Setup

BANDED_SPREAD = 5  # mV; maxima of V_s that spread further look like a band in a diagram
IRREGULAR_MISMATCH = 0.05  # under memory a regular orbit drifts by up to 0.04
CHAOTIC_EXPONENT = 5  # per second; quasi-periodic orbits stay under 2 at our step
LONGEST_LAG = 12  # spikes
FULL_SPIKE = 50  # mV; ripples on a plateau cross lower thresholds, but not this one

# One run's exponent at order 0.95 scatters by a quarter, since the chaos has long regular spells. So we average runs.
RUNS = 11  # with the regular cell, they fill three vectors of four cells and their twins
RUNS_APART = 3  # where the order or the capacitance changes alone, one run scatters by only a tenth
COPY_SHIFT = 1e-6  # µA/cm², between the currents of runs that are averaged

# Finer from 0.93 on, where the paper has its chaos.
ORDER_GRID = np.array([700, 750, 800, 850, 880, 900, 910, 920, *range(930, 1001, 5)]) / 1000
DENDRITE_GRID = np.arange(2.0, 34, 2)


def _copies(cell: Cell, count: int) -> list[Cell]:
    return [cell._replace(soma_current=cell.soma_current + k * COPY_SHIFT) for k in range(count)]


def _exponents(setup: Setup, cells: Sequence[Cell], end: float, first: float | None = None) -> np.ndarray:
    """Per second."""
    return 1000 * run.measured(setup, cells, end, first, exponent=fn.Exponent())["exponent"]


def _long_run_exponents(setup: Setup, cells: Sequence[Cell]) -> np.ndarray:
    if setup.quick:
        return _exponents(setup, cells, 3000, 1000)
    return _exponents(setup, cells, 10_000, 2000)


@experiment
def attractor_exponents(setup: Setup, order: float = 0.95, runs: int = RUNS) -> tuple[np.ndarray, float]:
    """The exponents of several runs at I_S = 2.5, and that at 0.75."""
    found = _long_run_exponents(setup, [*_copies(Cell(order, 2.5), runs), Cell(order, 0.75)])
    return found[:-1], found[-1]


@experiment
def exponents_apart(setup: Setup) -> tuple[float, float, float]:
    """At I_S = 2.5: of the classical cell, with only the capacitance of order 0.95, and with only that order."""
    capacitance_alone = _copies(run.without_memory(run.CHAOTIC), RUNS_APART)
    order_alone = _copies(run.CHAOTIC._replace(fixed_capacitance=run.capacitance_at(1)), RUNS_APART)
    found = _long_run_exponents(setup, [Cell(1, 2.5), *capacitance_alone, *order_alone])
    means = found[1:].reshape(2, RUNS_APART).mean(axis=1)
    return found[0], means[0], means[1]


def exponent_plane(setup: Setup, orders: np.ndarray) -> np.ndarray:
    """At I_S = 2.5, as (capacitance, order). The capacitances are those that the paper ties to these orders."""
    cells = [Cell(order, 2.5, 0, run.capacitance_at(tied)) for tied in orders for order in orders]
    end = 2000 if setup.quick else 5000
    return _exponents(setup, cells, end, 1000).reshape(len(orders), -1)


class Survey(NamedTuple):
    spread: np.ndarray  # of the maxima of V_s, mV
    mismatch: np.ndarray  # how far the intervals between spikes are from repeating, as a share of their mean
    exponent: np.ndarray  # per second; measured only where the firing is irregular, and NaN elsewhere

    @property
    def banded(self) -> np.ndarray:
        return self.spread > BANDED_SPREAD

    @property
    def irregular(self) -> np.ndarray:
        return self.mismatch > IRREGULAR_MISMATCH

    @property
    def chaotic(self) -> np.ndarray:
        """The exponent alone will not do: a slow escape from a plateau makes it positive on regular orbits too."""
        return self.irregular & (self.exponent > CHAOTIC_EXPONENT)


def _mismatch(intervals: np.ndarray | None) -> float:
    """At the lag that repeats the intervals best."""
    if intervals is None or len(intervals) < 4:
        return 0.0
    lags = range(1, min(LONGEST_LAG, len(intervals) // 2) + 1)
    return min(np.abs(intervals[lag:] - intervals[:-lag]).mean() for lag in lags) / intervals.mean()


def survey(setup: Setup, cells: Sequence[Cell], end: float, threshold: float = FULL_SPIKE) -> Survey:
    """Over the second half of each run."""
    found = run.measured(setup, cells, end, intervals=fn.Intervals(threshold=threshold), peaks=fn.Peaks())
    spread = np.array([np.ptp(each) if np.size(each) > 1 else 0 for each in found["peaks"]])
    mismatch = np.array([_mismatch(each) for each in found["intervals"]])
    result = Survey(spread, mismatch, np.full(len(cells), np.nan))
    irregular = np.flatnonzero(result.irregular)
    if irregular.size:
        result.exponent[irregular] = _exponents(setup, [cells[k] for k in irregular.tolist()], end)
    return result


@experiment
def order_survey(setup: Setup) -> Survey:
    """At I_S = 2.5, over ORDER_GRID."""
    return survey(setup, [Cell(order, 2.5) for order in ORDER_GRID], 2 * setup.diagram_end)


def _current_grid(setup: Setup, cell: Cell, current: str) -> np.ndarray:
    """I_S runs to the Hopf point of the depolarised state, beyond which the cell is still: see Fig. 8."""
    if current == "dendrite_current":
        return DENDRITE_GRID
    return np.arange(1.0, math.ceil(run.depolarised_hopf(setup, cell, current)) + 1)


@experiment
def current_survey(setup: Setup, cells: tuple[Cell, ...], current: str) -> list[tuple[np.ndarray, Survey]]:
    """For each cell, a grid of this current and the survey over it. One sweep serves all, which fills its vectors."""
    grids = [_current_grid(setup, cell, current) for cell in cells]
    members = [run.in_diagram(setup, cell, current, value) for cell, grid in zip(cells, grids) for value in grid]
    whole = survey(setup, members, setup.diagram_end)
    borders = np.cumsum([len(grid) for grid in grids])[:-1]
    parts = zip(*(np.split(field, borders) for field in whole))
    return [(grid, Survey(*part)) for grid, part in zip(grids, parts)]
