"""The printed equations, equilibria, spectra and stable intervals: §2.1 and §3.3."""

from typing import Any

import numpy as np

import fracneuro as fn

from ...claims import Finding, Number, rough
from .. import dogleg, printed
from .. import experiments as run
from ..experiments import CHAOTIC, REGULAR, Cell
from ..reading import PAPER, Setup


def residuals(cell: Cell) -> tuple[np.ndarray, np.ndarray]:
    """Each equation's residual at a printed point, and the most that the rounding of the point could leave."""
    point = run.PRINTED_POINTS[cell]
    return cell.model()(0, point), np.abs(fn.jacobian(cell.model(), point)).sum(axis=1) * run.ROUNDING


def spectrum_at(cell: Cell, point: np.ndarray) -> np.ndarray:
    return np.sort_complex(np.linalg.eigvals(fn.jacobian(cell.model(), point)))


def _eigenvalues(cell: Cell, ours: np.ndarray, tolerances: Any) -> list[Number]:
    """The real parts of the first printed eigenvalues beside ours, and the imaginary part of a printed pair."""
    theirs, at = run.PRINTED_SPECTRA[cell], f"at I_S = {cell.soma_current}"
    rows = zip(theirs.real, ours.real, np.broadcast_to(tolerances, len(ours)))
    numbers = [Number(f"Re λ{k} {at}", f"{a:.4f}", b, tolerance) for k, (a, b, tolerance) in enumerate(rows, 1)]
    pair = len(ours) == len(theirs) and theirs[-1].imag
    return numbers + [Number(f"Im λ8 {at}", f"{theirs[-1].imag:.4f}", ours[-1].imag, run.ROUNDING)] * bool(pair)


def _allowed(cell: Cell) -> np.ndarray:
    """For each fast eigenvalue: half a unit of its last digit, plus what the rounding of the point can move it."""
    point = run.PRINTED_POINTS[cell]
    moves = (spectrum_at(cell, point + shift)[:6] - spectrum_at(cell, point)[:6] for shift in run.ROUNDING * np.eye(8))
    return run.ROUNDING + np.abs(list(moves)).sum(axis=0)


@PAPER.claim(
    "PR1",
    "§3.3",
    "ε1* and ε2*, with V_s = 1.0225 and 2.6161, are equilibria at I_S = 0.75 and 2.5.",
    criterion="No equation's residual is larger than the rounding of the printed digits could leave.",
    rests_on="E4",
    note="The resting branch ends in a fold far below both currents. A root finder stalls near these points, where q "
    "is slow.",
    figure="extra_equilibria",
)
def printed_points(setup: Setup) -> Finding:
    found = [residuals(cell) for cell in (REGULAR, CHAOTIC)]
    excess = [np.max(np.abs(residual) / allowed) for residual, allowed in found]
    return Finding(
        max(excess) <= 1,
        {
            "norm of the residual": [np.linalg.norm(residual) for residual, _ in found],
            "worst residual over what rounding allows": excess,
            "V_s of the nearest equilibrium": [run.equilibria(cell)[0].y[0] for cell in (REGULAR, CHAOTIC)],
            "I_S at the fold": run.rest_interval(Cell(), "soma_current")[2],
        },
        [
            Number(f"{name} at I_S = {cell.soma_current}", f"{theirs:.4f}", ours, run.ROUNDING)
            for cell, point in run.PRINTED_POINTS.items()
            for name, theirs, ours in zip(cell.model().variables, point, run.equilibria(cell)[0].y)
        ],
    )


@PAPER.claim(
    "PR2a",
    "§3.3",
    "The two printed spectra are those of equilibria.",
    criterion="Some equilibrium at each current has the printed eigenvalues, to their four decimals.",
    rests_on="E4",
    figure="extra_equilibria",
)
def spectra_of_equilibria(setup: Setup) -> Finding:
    misses = [
        min(np.abs(each.eigenvalues - printed).max() for each in run.equilibria(cell))
        for cell, printed in run.PRINTED_SPECTRA.items()
    ]
    nearest = {cell: run.equilibria(cell)[0].eigenvalues for cell in run.PRINTED_SPECTRA}
    numbers = [row for cell, ours in nearest.items() for row in _eigenvalues(cell, ours, run.ROUNDING)]
    return Finding(max(misses) <= run.ROUNDING, {"largest miss of the best equilibrium": misses}, numbers)


@PAPER.claim(
    "PR2b",
    "§3.3",
    "The six fast eigenvalues of each printed spectrum belong to the Jacobian at the printed point.",
    criterion="Each agrees within half a unit of its last digit, plus what the rounding of the point can move it.",
    rests_on="E4",
    note="This shows that our equations are the authors'.",
    figure="extra_equilibria",
)
def fast_eigenvalues(setup: Setup) -> Finding:
    numbers = [
        row
        for cell, point in run.PRINTED_POINTS.items()
        for row in _eigenvalues(cell, spectrum_at(cell, point)[:6], _allowed(cell))
    ]
    worst = max(abs(row.computed - float(row.printed)) / row.tolerance for row in numbers)
    return Finding(worst <= 1, {"worst miss over what rounding allows": rough(worst, 1e-4)}, numbers)


@PAPER.claim(
    "PR3",
    "§3.3",
    "At I_S = 0.75 and 2.5 the equilibrium is unstable at α = 0.95.",
    criterion="The equilibrium nearest the printed point has a critical order below 0.95.",
    rests_on="E4",
    note="The smooth fits also give a stable equilibrium at very high calcium, where the fit of χ no longer holds.",
    figure="extra_equilibria",
)
def unstable(setup: Setup) -> Finding:
    orders = [run.equilibria(cell)[0].critical_order for cell in (REGULAR, CHAOTIC)]
    return Finding(max(orders) < 0.95, {"critical orders": orders})


@PAPER.claim(
    "PR4",
    "§3.3",
    "Within [−4, 4], the stable interval of I_S begins at −1.2579.",
    quantities="lowest stable I_S",
    printed="-1.2579",
    grid=1e-4,
    note="Rest stays stable to the end of the range. The printed end is where a root finder jumps to the saddle; see "
    "PR25.",
    figure="extra_equilibria",
)
def soma_interval_begins(setup: Setup) -> float:
    return run.rest_interval(Cell(), "soma_current")[0]


@PAPER.claim(
    "PR5",
    "§3.3",
    "The stable interval of I_S ends at 0.0268.",
    quantities="highest stable I_S",
    printed="0.0268",
    grid=1e-4,
    note="It misses by four steps of the grid, and lies just beyond the fold.",
    figure="extra_equilibria",
)
def soma_interval_ends(setup: Setup) -> float:
    return run.rest_interval(Cell(), "soma_current")[1]


@PAPER.claim(
    "PR6",
    "§3.3",
    "At I_S = 2.5 the stable interval of I_D ends at −2.5471.",
    quantities="highest stable I_D at I_S = 2.5",
    printed="-2.5471",
    grid=1e-4,
    figure="fig11",
)
def dendrite_interval_high(setup: Setup) -> float:
    return run.rest_interval(CHAOTIC, "dendrite_current")[1]


@PAPER.claim(
    "PR7",
    "§3.3",
    "At I_S = 0.75 the stable interval of I_D ends at −0.7449.",
    quantities="highest stable I_D at I_S = 0.75",
    printed="-0.7449",
    grid=1e-4,
    figure="fig11",
)
def dendrite_interval_low(setup: Setup) -> float:
    return run.rest_interval(REGULAR, "dendrite_current")[1]


@PAPER.claim(
    "PR25",
    "§3.3",
    "A root finder, started anew at each I_S, first returns a stable equilibrium at −1.2579.",
    printed="-1.2579",
    quantities="lowest I_S at which the dogleg finds rest",
    rests_on="start",
    note="This is the cause of PR4: one grid step lower, the search ends on the saddle. The last digit depends on the "
    "start, so the match is evidence that the authors had ours.",
    figure="extra_root_finder",
)
def root_finder(setup: Setup) -> float:
    def stable(count: int) -> bool:
        cell = Cell(0.95, count / 10_000)
        return fn.is_stable(fn.jacobian(cell.model(), dogleg.found(setup, cell)), 0.95)

    # Down from zero to the first failure, on ever finer grids.
    lowest = 0
    for stride in (1000, 100, 10, 1):
        while lowest - stride >= -40_000 and stable(lowest - stride):
            lowest -= stride
    return lowest / 10_000


@PAPER.claim(
    "PR26",
    "§3.3",
    "Both stable intervals of I_D reach down to −4, the end of the range.",
    printed="-4 -4",
    quantities="lowest stable I_D at I_S = 2.5; lowest stable I_D at I_S = 0.75",
    grid=1e-4,
    figure="fig11",
)
def dendrite_intervals_begin(setup: Setup) -> list[float]:
    return [run.rest_interval(cell, "dendrite_current")[0] for cell in (CHAOTIC, REGULAR)]


def _transcribed(**mended: float) -> Finding:
    misses = []
    for cell, point in run.PRINTED_POINTS.items():
        model = printed.AsPrinted(soma_current=cell.soma_current, **mended)
        ours = np.sort_complex(np.linalg.eigvals(fn.jacobian(model, point - printed.SHIFT)))[:6]
        misses.append(np.max(np.abs(ours - run.PRINTED_SPECTRA[cell][:6]) / _allowed(cell)))
    return Finding(max(misses) <= 1, {"worst miss over what rounding allows": rough(misses, 1e-4)})


_TRANSCRIBED: dict[str, Any] = {
    "criterion": "At the two printed points they give the six fast eigenvalues, as in PR2b.",
    "figure": "extra_equilibria",
}


@PAPER.claim(
    "PR27a",
    "§2.1, Table 1",
    "The equations, rate functions and constants are as printed there.",
    note="The authors computed with the right ones, which their appendix has; see PR27b.",
    **_TRANSCRIBED,
)
def equations_as_printed(setup: Setup) -> Finding:
    return _transcribed()


@PAPER.claim(
    "PR27b",
    "§2.1, Table 1",
    "They are, but for the slope of α_m, the sign of the dendrite's coupling, and the reversal of I_KCa.",
    rests_on="E1",
    **_TRANSCRIBED,
)
def equations_mended(setup: Setup) -> Finding:
    return _transcribed(**printed.MENDED)
