"""The paper's simulations. A cell is given by its order and its two currents."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

import fracneuro as fn
from fracneuro.models import PinskyRinzel

from ..compute import experiment, sweep
from .reading import Setup


class Cell(NamedTuple):
    order: float = 0.95
    soma_current: float = 0.0
    dendrite_current: float = 0.0

    def model(self, smooth: bool = True) -> PinskyRinzel:
        currents = {"soma_current": self.soma_current, "dendrite_current": self.dendrite_current}
        return PinskyRinzel(**currents, capacitance=30**self.order / 10, smooth=smooth)


CHAOTIC, REGULAR = Cell(0.95, 2.5), Cell(0.95, 0.75)
END_POINTS = Cell(0.95, -1.2579), Cell(0.95, 0.0268), Cell(0.95, 2.5, -2.5471), Cell(0.95, 0.75, -0.7449)
ORDERS = (1, 0.95, 0.9, 0.85, 0.8)  # of Figs 8 and 9
# The grids on which chaos is judged.
ORDER_GRID = (0.7, 0.75, 0.8, 0.85, 0.88, 0.9, 0.91, 0.92, 0.93, 0.94, 0.95, 0.96, 0.97, 0.98, 0.99, 1)
CURRENT_GRIDS = {"soma_current": np.arange(1.0, 25), "dendrite_current": np.arange(2.0, 34, 2)}

PRINTED_POINTS = {
    REGULAR: np.array([1.0225, 0.9267, 0.9950, 0.0088, 0.0149, 0.0117, 0.0456, 0.5355]),
    CHAOTIC: np.array([2.6161, 2.4916, 0.9929, 0.0239, 0.0170, 0.0132, 0.0448, 0.6876]),
}
PRINTED_SPECTRA = {
    REGULAR: np.array([-3.3066, -2.4601, -1.0242, -0.3830, -0.3123, -0.0749, 0.0007 - 0.0005j, 0.0007 + 0.0005j]),
    CHAOTIC: np.array([-3.2804, -2.3217, -0.9954, -0.3453, -0.2856, -0.0748, -0.0000, 0.0039]),
}
ROUNDING = 5e-5  # of those numbers


def start(setup: Setup) -> np.ndarray:
    return np.array([setup.start_vs, setup.start_vs + 0.1, 0.999, 0.001, 0.009, 0.007, setup.start_q, setup.start_ca])


@experiment
def trace(setup: Setup, cell: Cell, end: float, smooth: bool = True, rtol: float | None = None) -> Any:
    end = math.ceil(end)
    options: Any
    if rtol or setup.converge:
        rtol = rtol or 1e-9 / setup.refine**6
        options = {"rtol": rtol, "atol": rtol / 1000, "t_eval": np.linspace(0, end, 20 * end + 1)}
    else:
        options = {"dt": setup.dt, "save_every": max(1, round(0.05 / setup.dt))}
    return fn.solve(cell.model(smooth), (0, end), start(setup), order=cell.order, **options)


@experiment
def equilibria(cell: Cell) -> list[Any]:
    return fn.equilibria(cell.model())


@experiment
def branch(cell: Cell, current: str, limits: tuple[float, float] = (-4, 4)) -> Any:
    """Through the resting state at a current of −4."""
    first = cell._replace(**{current: -4})
    return fn.branch(first.model(), current, limits, equilibria(first)[0].y, order=cell.order)


def rest_interval(cell: Cell, current: str) -> tuple[float, float, float]:
    """The ends of the currents in [−4, 4] at which the cell has a stable rest, and the fold at which rest vanishes."""
    curve = branch(cell, current)
    return curve.values[0] if curve.stable[0] else np.nan, curve.hopfs[0].value, curve.folds[0].value


@experiment
def depolarised_hopf(order: float, current: str) -> float:
    """The current above which the depolarised equilibrium is stable."""
    cell = Cell(order)._replace(**{current: 5})
    return fn.branch(cell.model(), current, (4, 120), equilibria(cell)[0].y, order=order).hopfs[0].value


def _sweep(setup: Setup, cells: Sequence[Cell], end: float, first: float | None = None, **measure: Any) -> Any:
    """Measured from `first` on, or over the second half. Exponents need a step, so to converge, it is halved."""
    order, soma, dendrite = np.transpose(cells)
    over = {("order", "capacitance", "soma_current", "dendrite_current"): (order, 30**order / 10, soma, dendrite)}
    end, dt = 2 * math.ceil(end / 2), setup.step(setup.dt / 2) if setup.converge else setup.dt
    options = {"over": over, "measure": measure, "dt": dt, "save_from": first or end / 2, "outputs": [0, 7]}
    return sweep(PinskyRinzel(), (0, end), start(setup), **options)


def _cells(current: str, values: np.ndarray) -> list[Cell]:
    return [Cell(order)._replace(**{current: value}) for order in ORDERS for value in values]


def order_diagram(setup: Setup) -> tuple[np.ndarray, Any]:
    """Five times finer from 0.92 on, where the chaos is."""
    orders = np.linspace(0.7, 1, 16) if setup.quick else np.append(np.arange(700, 920, 5), np.arange(920, 1001)) / 1000
    measure: Any = {"peaks": fn.Peaks(keep=600), "intervals": fn.Intervals(threshold=50)}
    end = 2000 if setup.quick else 2 * setup.diagram_end
    return orders, _sweep(setup, [Cell(order, 2.5) for order in orders], end, **measure)


def current_diagram(setup: Setup, current: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The currents; then, as (order, current), the maxima of V_s, and the last V_s and calcium."""
    values = np.arange(-8, 201) / 8 if current == "soma_current" else np.append(np.arange(120) / 4, np.arange(30, 111))
    values = values[:: 7 if setup.quick else 1]
    measure: Any = {"peaks": fn.Peaks(keep=300), "last": lambda run: run.y[:, -1].copy()}
    found = _sweep(setup, _cells(current, values), 1500 if setup.quick else setup.diagram_end, **measure)
    finals = np.array([[np.nan] * 2 if each is None else each for each in found["last"]])
    return values, found["peaks"].reshape(len(ORDERS), -1), finals.reshape(len(ORDERS), -1, 2)


@experiment
def exponents(setup: Setup) -> dict[Cell, float]:
    """Per second. Four cells and their twins fill a vector."""
    cells = CHAOTIC, REGULAR, Cell(1, 2.5), Cell(1, 0.75)
    found = _sweep(setup, cells, *((3000, 1000) if setup.quick else (10_000, 2000)), exponent=fn.Exponent())
    return dict(zip(cells, 1000 * found["exponent"]))


class Survey(NamedTuple):
    spread: np.ndarray  # of the maxima of V_s, mV
    mismatch: np.ndarray  # how far the intervals between spikes are from repeating, as a share of their mean
    exponent: np.ndarray  # per second; NaN where it was not needed

    @property
    def banded(self) -> np.ndarray:
        return self.spread > 5

    @property
    def irregular(self) -> np.ndarray:
        return self.mismatch > 0.05

    @property
    def chaotic(self) -> np.ndarray:
        """The exponent alone will not do: a slow escape from a plateau makes it positive on regular orbits too."""
        return self.irregular & (self.exponent > 5)


def _mismatch(intervals: np.ndarray | None) -> float:
    """At the best lag up to 12."""
    if intervals is None or len(intervals) < 4:
        return 0.0
    lags = range(1, min(12, len(intervals) // 2) + 1)
    return min(np.abs(intervals[lag:] - intervals[:-lag]).mean() for lag in lags) / intervals.mean()


def _survey(setup: Setup, cells: list[Cell], end: float, everywhere: bool) -> Survey:
    found = _sweep(setup, cells, end, intervals=fn.Intervals(threshold=50), peaks=fn.Peaks())
    spread = np.array([np.ptp(each) if np.size(each) > 1 else 0 for each in found["peaks"]])
    survey = Survey(spread, np.array([_mismatch(each) for each in found["intervals"]]), np.full(len(cells), np.nan))
    if (needed := np.flatnonzero(survey.irregular | everywhere)).size:
        survey.exponent[needed] = 1000 * _sweep(setup, [cells[k] for k in needed], end, each=fn.Exponent())["each"]
    return survey


@experiment
def order_survey(setup: Setup) -> Survey:
    """At I_S = 2.5, over ORDER_GRID."""
    return _survey(setup, [Cell(order, 2.5) for order in ORDER_GRID], 2 * setup.diagram_end, True)


@experiment
def current_survey(setup: Setup, current: str) -> Survey:
    """Over ORDERS and the current's grid."""
    survey = _survey(setup, _cells(current, CURRENT_GRIDS[current]), setup.diagram_end, False)
    return Survey(*(each.reshape(len(ORDERS), -1) for each in survey))
