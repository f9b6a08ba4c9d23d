"""The paper's cells and stated values, and all simulations. Currents are in µA/cm², and times in ms."""

import dataclasses
import itertools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

import fracneuro as fn
from fracneuro.models import PinskyRinzel

from ..compute import experiment, sweep
from . import measures
from .measures import Scan, Survey
from .methods.dogleg import dogleg
from .settings import ADAPTIVE_RTOL, Setup

# The paper's cells


class Cell(NamedTuple):
    """A model, and the order of its derivatives."""

    model: PinskyRinzel
    order: float

    def but(self, **parameters: Any) -> "Cell":
        """With other values for some parameters of the model."""
        return Cell(dataclasses.replace(self.model, **parameters), self.order)

    def without_memory(self) -> "Cell":
        """The same model, and so the same capacitance, at order 1."""
        return Cell(self.model, 1)


def capacitance_at(order: float) -> float:
    """The paper's τ^α/R_m, with the τ = 30 and R_m = 10 of its appendix."""
    return 30**order / 10


def paper_cell(order: float, soma_current: float = 0.0) -> Cell:
    """The smooth model, with the capacitance that the paper ties to this order."""
    return Cell(PinskyRinzel(soma_current=soma_current, capacitance=capacitance_at(order)), order)


ORDER = 0.95  # of most of the paper
HIGH_CURRENT = 2.5  # into the soma
LOW_CURRENT = 0.75
CHAOTIC = paper_cell(ORDER, HIGH_CURRENT)
REGULAR = paper_cell(ORDER, LOW_CURRENT)
UNDRIVEN = paper_cell(ORDER)

DIAGRAM_ORDERS = (1, 0.95, 0.9, 0.85, 0.8)  # of Figs 8 and 9
DIAGRAM_CELLS = tuple(paper_cell(order) for order in DIAGRAM_ORDERS)
# The first and the last of those, if only the capacitance fell
CAPACITANCE_ALONE = DIAGRAM_CELLS[0], DIAGRAM_CELLS[-1].without_memory()

REFRACTORY_ORDER = 0.85  # of Fig. S5

CLASSICAL_DURATION = 4000  # of the runs at order 1
LONG_DURATION = 10_000  # of the paper's longest runs
REFRACTORY_DURATION = 2000  # enough for the first pause, from any initial condition that the audit draws


# What §3.3 prints


class PrintedEquilibrium(NamedTuple):
    cell: Cell
    point: np.ndarray
    eigenvalues: np.ndarray


PRINTED_EQUILIBRIA = (
    PrintedEquilibrium(
        REGULAR,
        np.array([1.0225, 0.9267, 0.9950, 0.0088, 0.0149, 0.0117, 0.0456, 0.5355]),
        np.array([-3.3066, -2.4601, -1.0242, -0.3830, -0.3123, -0.0749, 0.0007 - 0.0005j, 0.0007 + 0.0005j]),
    ),
    PrintedEquilibrium(
        CHAOTIC,
        np.array([2.6161, 2.4916, 0.9929, 0.0239, 0.0170, 0.0132, 0.0448, 0.6876]),
        np.array([-3.2804, -2.3217, -0.9954, -0.3453, -0.2856, -0.0748, -0.0000, 0.0039]),
    ),
)
PRINTED_DECIMALS = 4  # of those numbers
ROUNDING = 0.5 / 10**PRINTED_DECIMALS


class PrintedInterval(NamedTuple):
    """Values of an injected current at which the paper finds a stable equilibrium."""

    cell: Cell
    current: str  # the model's parameter
    lowest: float
    highest: float

    def cell_at(self, value: float) -> Cell:
        return self.cell.but(**{self.current: value})


SOMA_INTERVAL = PrintedInterval(UNDRIVEN, "soma_current", -1.2579, 0.0268)
DENDRITE_INTERVAL_AT_HIGH_CURRENT = PrintedInterval(CHAOTIC, "dendrite_current", -4, -2.5471)
DENDRITE_INTERVAL_AT_LOW_CURRENT = PrintedInterval(REGULAR, "dendrite_current", -4, -0.7449)
PRINTED_INTERVALS = SOMA_INTERVAL, DENDRITE_INTERVAL_AT_HIGH_CURRENT, DENDRITE_INTERVAL_AT_LOW_CURRENT
SEARCHED_CURRENTS = (-4, 4)  # the paper's range,
SEARCH_STEP = 1e-4  # and its grid


# One run

SAMPLES_PER_MS = 20


def initial_condition(setup: Setup) -> np.ndarray:
    """(V_s, V_d, h, n, s, c, q, Ca)."""
    voltages = setup.start_vs, setup.start_vs + setup.start_vd_offset
    gates = setup.start_h, setup.start_n, setup.start_s, setup.start_c, setup.start_q
    return np.array([*voltages, *gates, setup.start_ca], float)


def orders_of(setup: Setup, cell: Cell) -> float | list[float]:
    """One order for all variables, unless calcium keeps its ordinary derivative."""
    if setup.fractional_calcium:
        return cell.order
    return [1 if name == "Ca" else cell.order for name in cell.model.variables]


@experiment
def trace(setup: Setup, cell: Cell, duration: float, rtol: float | None = None) -> fn.Solution:
    """By the paper's predictor-corrector method; or with adaptive steps, if there is an `rtol` or we are converging."""
    end = math.ceil(duration)
    y0 = initial_condition(setup)
    order = orders_of(setup, cell)
    if rtol is None and setup.converge:
        rtol = ADAPTIVE_RTOL / setup.refine**6
    if rtol is None:
        save_every = max(1, round(1 / SAMPLES_PER_MS / setup.dt))
        return fn.solve(cell.model, (0, end), y0, order=order, dt=setup.dt, save_every=save_every)
    times = np.linspace(0, end, SAMPLES_PER_MS * end + 1)
    return fn.solve(cell.model, (0, end), y0, order=order, rtol=rtol, atol=rtol / 1000, t_eval=times)


# Many runs

SWEPT_PARAMETERS = "capacitance", "soma_current", "dendrite_current"


class Window(NamedTuple):
    """The part of a run that is measured. The run ends with it."""

    begins: float
    ends: float


def settled_window(duration: float) -> Window:
    """The duration is rounded up to an even number of ms, so that the window begins and ends on a time step."""
    end = 2 * math.ceil(duration / 2)
    return Window(measures.settling_time(end), end)


def _sweep(setup: Setup, cells: Sequence[Cell], window: Window, **measure: Any) -> fn.Sweep:
    """Run the cells side by side, which is faster than one by one. To converge, the time step is halved."""
    model = cells[0].model
    swept_values = {name: getattr(model, name) for name in SWEPT_PARAMETERS}
    if any(cell.but(**swept_values).model != model for cell in cells):
        raise ValueError(f"the cells of one sweep may differ only in order, {', '.join(SWEPT_PARAMETERS)}")
    orders = np.array([orders_of(setup, cell) for cell in cells], float)
    parameters = [np.array([getattr(cell.model, name) for cell in cells], float) for name in SWEPT_PARAMETERS]
    return sweep(
        model,
        (0, window.ends),
        initial_condition(setup),
        over={("order", *SWEPT_PARAMETERS): (orders, *parameters)},
        measure=measure,
        dt=setup.step(setup.dt / 2) if setup.converge else setup.dt,
        save_from=window.begins,
        outputs=[0, 7],  # a measure that is a function sees V_s and calcium
    )


@experiment
def order_diagram(setup: Setup, cells: tuple[Cell, ...], duration: float) -> tuple[np.ndarray, np.ndarray]:
    """For Fig. 7: each cell's settled maxima of V_s, and its intervals between full spikes."""
    intervals = fn.Intervals(threshold=setup.spike_threshold)
    found = _sweep(setup, cells, settled_window(duration), maxima=fn.Peaks(keep=600), intervals=intervals)
    return found["maxima"], found["intervals"]


@experiment
def current_diagram(setup: Setup, cells: tuple[Cell, ...], duration: float) -> tuple[np.ndarray, np.ndarray]:
    """For Figs 8 and 9: each cell's settled maxima of V_s, and its final V_s and calcium (NaN if it diverges)."""
    window = settled_window(duration)
    found = _sweep(setup, cells, window, maxima=fn.Peaks(keep=300), final=lambda run: run.y[:, -1].copy())
    finals = [[np.nan, np.nan] if final is None else final for final in found["final"]]
    return found["maxima"], np.array(finals)


# Lyapunov exponents

EXPONENT_WINDOW = Window(2000, LONG_DURATION)
# One run's exponent at order 0.95 scatters by a quarter, since the chaos has long regular spells. So we average runs.
RUNS = 11  # with the regular cell, they fill three vectors of four cells and their twins
RUNS_APART = 3  # where the order or the capacitance changes alone, one run scatters by only a tenth
COPY_SHIFT = 1e-6  # between the somatic currents of runs that are averaged


def near_copies(cell: Cell, count: int) -> tuple[Cell, ...]:
    """Cells that are so nearly alike that only chaos tells them apart."""
    return tuple(cell.but(soma_current=cell.model.soma_current + k * COPY_SHIFT) for k in range(count))


@experiment
def exponents(setup: Setup, cells: tuple[Cell, ...], window: Window) -> np.ndarray:
    """The largest Lyapunov exponent of each cell, per second."""
    per_ms = _sweep(setup, cells, window, exponent=fn.Exponent())["exponent"]
    return 1000 * per_ms


def attractor_exponents(
    setup: Setup, chaotic: Cell, regular: Cell, runs: int, window: Window
) -> tuple[np.ndarray, float]:
    """The exponents of several runs of the first cell, and that of one run of the second."""
    found = exponents(setup, (*near_copies(chaotic, runs), regular), window)
    return found[:-1], found[-1]


# Surveys of the kind of firing

ORDER_STEP = 0.005
FINE_ORDERS = np.arange(0.93, 1 + ORDER_STEP / 2, ORDER_STEP).round(3)  # where the paper has its chaos
ORDER_GRID = np.array([0.7, 0.75, 0.8, 0.85, 0.88, 0.9, 0.91, 0.92, *FINE_ORDERS])
SOMA_STEP = 1
DENDRITE_STEP = 2
HIGHEST_SOMA_CURRENT = 25  # for a cell without a Hopf point; Fig. 8 ends there
HIGHEST_DENDRITE_CURRENT = 32  # beyond the bands of Fig. 9


def order_diagram_duration(setup: Setup) -> float:
    """That of the runs of Fig. 7, and of the survey over the same orders."""
    return 2 * setup.diagram_end


@experiment
def survey(setup: Setup, cells: tuple[Cell, ...], duration: float) -> Survey:
    """The settled firing of each cell. Exponents are expensive, so only the irregular cells are run again for them."""
    window = settled_window(duration)
    intervals = fn.Intervals(threshold=setup.spike_threshold, keep=measures.EVENTS_KEPT)
    found = _sweep(setup, cells, window, intervals=intervals, maxima=fn.Peaks(keep=measures.EVENTS_KEPT))
    firing = Survey(found["maxima"], found["intervals"], exponents=np.full(len(cells), np.nan))
    is_irregular = measures.is_irregular(firing)
    if is_irregular.any():
        firing.exponents[is_irregular] = exponents(setup, tuple(itertools.compress(cells, is_irregular)), window)
    return firing


def order_survey(setup: Setup) -> Survey:
    """The cell of Fig. 7 at each order of ORDER_GRID."""
    cells = tuple(paper_cell(order, HIGH_CURRENT).but(g_c=setup.order_diagram_coupling) for order in ORDER_GRID)
    return survey(setup, cells, order_diagram_duration(setup))


def soma_scans(setup: Setup, cells: Sequence[Cell], duration: float) -> list[Scan]:
    """Each cell against I_S, up to the Hopf point of its depolarised state, beyond which it is still: see Fig. 8."""
    grids = []
    for cell in cells:
        hopf = depolarised_hopf(cell, "soma_current")
        highest = HIGHEST_SOMA_CURRENT if np.isnan(hopf) else hopf
        steps = math.ceil(highest / SOMA_STEP)
        grids.append(SOMA_STEP * np.arange(1.0, steps + 1))
    return _scans(setup, cells, "soma_current", grids, duration)


def dendrite_scans(setup: Setup, cells: Sequence[Cell], duration: float) -> list[Scan]:
    """Each cell against I_D, with I_S held as in Fig. 9."""
    held = [cell.but(soma_current=setup.held_soma_current) for cell in cells]
    grid = DENDRITE_STEP * np.arange(1.0, HIGHEST_DENDRITE_CURRENT // DENDRITE_STEP + 1)
    return _scans(setup, held, "dendrite_current", [grid] * len(cells), duration)


def _scans(
    setup: Setup, cells: Sequence[Cell], current: str, grids: Sequence[np.ndarray], duration: float
) -> list[Scan]:
    """Each cell over its own grid. They are surveyed together, which fills the vectors of the sweep."""
    members = tuple(cell.but(**{current: value}) for cell, grid in zip(cells, grids) for value in grid)
    whole = survey(setup, members, duration)
    scans = []
    first = 0
    for grid in grids:
        part = slice(first, first + len(grid))
        scans.append(Scan(grid, Survey(whole.maxima[part], whole.intervals[part], whole.exponents[part])))
        first = part.stop
    return scans


# Equilibria. `current` names the model's parameter that varies.

DEPOLARISING_CURRENT = 5  # far beyond the fold of rest, so that the lowest equilibrium is the depolarised one
DEPOLARISED_CURRENTS = (4, 120)  # among which we look for its Hopf point


@experiment
def equilibria(model: PinskyRinzel) -> list[fn.Equilibrium]:
    """From the lowest V_s to the highest."""
    return fn.equilibria(model)


@experiment
def resting_branch(cell: Cell, current: str, limits: tuple[float, float] = SEARCHED_CURRENTS) -> fn.Branch:
    """The branch of equilibria through the resting state at the lowest current that the paper searches."""
    model = cell.but(**{current: SEARCHED_CURRENTS[0]}).model
    rest = equilibria(model)[0]
    return fn.branch(model, current, limits, rest.y, order=cell.order)


@experiment
def depolarised_hopf(cell: Cell, current: str) -> float:
    """The current above which the depolarised equilibrium is stable; NaN if it has none in our range."""
    driven = cell.but(**{current: DEPOLARISING_CURRENT})
    # The capacitance does not move an equilibrium, so one search serves the cells of all orders.
    depolarised = equilibria(driven.but(capacitance=1.0).model)[0]
    branch = fn.branch(driven.model, current, DEPOLARISED_CURRENTS, depolarised.y, order=cell.order)
    return branch.hopfs[0].value if branch.hopfs else np.nan


@experiment
def root_finder_result(setup: Setup, model: PinskyRinzel, tolerance: float) -> np.ndarray:
    """Where a root finder ends when its guess is the initial condition. That need not be an equilibrium."""
    with np.errstate(all="ignore"):
        return dogleg(lambda y: model(0, y), initial_condition(setup), tolerance)


def seems_stable(setup: Setup, cell: Cell, tolerance: float) -> bool:
    """The test of the paper's appendix: whether the Jacobian is stable wherever the root finder ends."""
    point = root_finder_result(setup, cell.model, tolerance)
    return fn.is_stable(fn.jacobian(cell.model, point), cell.order)


def last_current_that_seems_stable(setup: Setup, cell: Cell, limit: float, tolerance: float) -> float:
    """From I_S = 0 towards `limit` until the paper's test fails, on ever finer grids down to the paper's own."""
    steps_per_unit = round(1 / SEARCH_STEP)
    reached = 0  # in steps of the paper's grid
    for stride in np.sign(limit) * np.array([1000, 100, 10, 1]):
        while True:
            current = (reached + stride) / steps_per_unit
            if abs(current) > abs(limit) or not seems_stable(setup, cell.but(soma_current=current), tolerance):
                break
            reached += stride
    return reached / steps_per_unit
