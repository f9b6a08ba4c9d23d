"""The paper's simulations. A cell is given by its order and its two currents."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

import fracneuro as fn
from fracneuro.models import PinskyRinzel

from ..compute import experiment, sweep
from .reading import Setup


def capacitance_at(order: float) -> float:
    """The paper's τ^α/R_m, with the τ = 30 and R_m = 10 of its appendix."""
    return 30**order / 10


class Cell(NamedTuple):
    order: float = 0.95
    soma_current: float = 0.0
    dendrite_current: float = 0.0
    fixed_capacitance: float | None = None  # for our controls; in the paper it follows the order

    @property
    def capacitance(self) -> float:
        return self.fixed_capacitance or capacitance_at(self.order)

    def model(self, smooth: bool = True) -> PinskyRinzel:
        currents = {"soma_current": self.soma_current, "dendrite_current": self.dendrite_current}
        return PinskyRinzel(**currents, capacitance=self.capacitance, smooth=smooth)


def without_memory(cell: Cell) -> Cell:
    """At order 1, but with the capacitance of the cell's own order."""
    return cell._replace(order=1, fixed_capacitance=cell.capacitance)


CHAOTIC, REGULAR = Cell(0.95, 2.5), Cell(0.95, 0.75)
END_POINTS = Cell(0.95, -1.2579), Cell(0.95, 0.0268), Cell(0.95, 2.5, -2.5471), Cell(0.95, 0.75, -0.7449)
ORDERS = (1, 0.95, 0.9, 0.85, 0.8)  # of Figs 8 and 9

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


def in_diagram(setup: Setup, cell: Cell, current: str, value: float) -> Cell:
    """The cell with this value of the current that Fig. 8 or 9 varies, and the other current as it is held there."""
    if current == "soma_current":
        return cell._replace(soma_current=value, dendrite_current=0.0)
    return cell._replace(soma_current=setup.held_soma_current, dendrite_current=value)


@experiment
def depolarised_hopf(setup: Setup, cell: Cell, current: str) -> float:
    """The current above which the depolarised equilibrium is stable."""
    (depolarised, *_) = equilibria(in_diagram(setup, Cell(), current, 5))  # the same at every order and capacitance
    model = in_diagram(setup, cell, current, 5).model()
    return fn.branch(model, current, (4, 120), depolarised.y, order=cell.order).hopfs[0].value


def measured(setup: Setup, cells: Sequence[Cell], end: float, first: float | None = None, **measure: Any) -> Any:
    """A sweep, measured from `first` on or over the second half. To converge, the step is halved."""
    names = "order", "capacitance", "soma_current", "dendrite_current"
    over = {names: tuple(np.array([getattr(cell, name) for cell in cells], float) for name in names)}
    end = 2 * math.ceil(end / 2)
    dt = setup.step(setup.dt / 2) if setup.converge else setup.dt
    options = {"over": over, "measure": measure, "dt": dt, "save_from": first or end / 2, "outputs": [0, 7]}
    return sweep(PinskyRinzel(), (0, end), start(setup), **options)


def order_diagram(setup: Setup) -> tuple[np.ndarray, Any]:
    """Five times finer from 0.92 on, where the chaos is."""
    orders = np.linspace(0.7, 1, 16) if setup.quick else np.append(np.arange(700, 920, 5), np.arange(920, 1001)) / 1000
    measure: Any = {"peaks": fn.Peaks(keep=600), "intervals": fn.Intervals(threshold=50)}
    end = 2000 if setup.quick else 2 * setup.diagram_end
    return orders, measured(setup, [Cell(order, 2.5) for order in orders], end, **measure)


def current_diagram(setup: Setup, current: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The currents; then, as (order, current), the maxima of V_s, and the last V_s and calcium."""
    values = (
        np.arange(-8, 201) / 8 if current == "soma_current" else np.append(np.arange(120) / 4, np.arange(30, 111, 2))
    )
    values = values[:: 7 if setup.quick else 1]
    measure: Any = {"peaks": fn.Peaks(keep=300), "last": lambda run: run.y[:, -1].copy()}
    cells = [in_diagram(setup, Cell(order), current, value) for order in ORDERS for value in values.tolist()]
    found = measured(setup, cells, 1500 if setup.quick else setup.diagram_end, **measure)
    finals = np.array([[np.nan] * 2 if each is None else each for each in found["last"]])
    return values, found["peaks"].reshape(len(ORDERS), -1), finals.reshape(len(ORDERS), -1, 2)
