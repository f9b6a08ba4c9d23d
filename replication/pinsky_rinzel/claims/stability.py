"""The printed equations, equilibria, spectra and stable intervals: §2.1 and §3.3."""

from typing import Any

import numpy as np

import fracneuro as fn

from ...claims import Finding, Number, with_allowance
from .. import dogleg, printed
from .. import experiments as run
from ..experiments import CHAOTIC, REGULAR, Cell
from ..reading import PAPER, Setup

_FAST = 6  # eigenvalues; the other two are near zero
_INTERVALS = "§3.3, paragraph 6"


def residuals(cell: Cell) -> tuple[np.ndarray, np.ndarray]:
    """Each equation's residual at a printed point, and the most that the rounding of the point could leave."""
    point = run.PRINTED_POINTS[cell]
    return cell.model()(0, point), np.abs(fn.jacobian(cell.model(), point)).sum(axis=1) * run.ROUNDING


def spectrum_at(cell: Cell, point: np.ndarray) -> np.ndarray:
    return np.sort_complex(np.linalg.eigvals(fn.jacobian(cell.model(), point)))


def _allowed(cell: Cell) -> np.ndarray:
    """For each eigenvalue: half a unit of its last digit, plus what the rounding of the point can move it."""
    point = run.PRINTED_POINTS[cell]
    moves = [spectrum_at(cell, point + shift) - spectrum_at(cell, point) for shift in run.ROUNDING * np.eye(8)]
    return run.ROUNDING + np.abs(moves).sum(axis=0)


def _eigenvalues(cell: Cell, count: int) -> list[Number]:
    """The first printed eigenvalues beside ours at the printed point: real parts, and any printed imaginary part."""
    theirs = run.PRINTED_SPECTRA[cell]
    ours = spectrum_at(cell, run.PRINTED_POINTS[cell])
    allowed = _allowed(cell)
    numbers = []
    for k in range(count):
        name = f"λ{k + 1} at I_S = {cell.soma_current}"
        numbers.append(Number(f"Re {name}", f"{theirs[k].real:.4f}", ours[k].real, allowed[k]))
        if theirs[k].imag > 0:
            numbers.append(Number(f"Im {name}", f"{theirs[k].imag:.4f}", ours[k].imag, allowed[k]))
    return numbers


def _printed_spectra(count: int) -> Finding:
    numbers = [row for cell in run.PRINTED_POINTS for row in _eigenvalues(cell, count)]
    worst = max(abs(row.computed - float(row.printed)) / row.tolerance for row in numbers)
    return Finding(worst <= 1, {"worst miss over what rounding allows": with_allowance(worst, 1e-3)}, numbers)


@PAPER.claim(
    "PR1",
    "§3.3, paragraphs 3 and 4",
    "The paper's points ε1* and ε2*, with somatic voltages V_s = 1.0225 and 2.6161, are equilibria at the somatic "
    "currents I_S = 0.75 and 2.5.",
    criterion="At each point, no equation's residual (its right-hand side, which is zero at an equilibrium) is "
    "larger than the rounding of the printed digits could explain.",
    rests_on="E4",
    meanings="If the points are meant as equilibria to the four printed decimals: the residuals are hundreds of "
    "times too large. If they are equilibria at some other current: the equations of the gates, which do not contain "
    "the current, are not satisfied either. If they are equilibria of the non-smooth model, or if the entries for "
    "the gate q and for calcium are swapped: the residuals are larger still. If they are rough approximations: the "
    "nearest equilibrium is over 25 mV away.",
    note="The resting state vanishes in a fold (a saddle-node bifurcation) at a current far below both 0.75 and 2.5. "
    "A root finder stalls near the printed points, because the after-hyperpolarisation gate q changes so slowly "
    "there that the residual is small.",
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


_SPECTRUM: dict[str, Any] = {
    "criterion": "Each eigenvalue agrees within half a unit of its last printed digit, plus the amount by which "
    "rounding the point to four decimals can move it.",
    "figure": "extra_equilibria",
}


@PAPER.claim(
    "PR2a",
    "§3.3, paragraphs 3 and 4",
    "The two printed sets of eigenvalues are those of the Jacobian at ε1* and ε2*, the points that the paper gives "
    "as equilibria.",
    note="The points are not equilibria (PR1), so their eigenvalues say nothing about stability. The test is weak "
    "for the two slow eigenvalues, those near zero: rounding a point to four decimals moves them by as much as their "
    "own size. At the rounded point ε1*, the printed complex pair even comes out real.",
    **_SPECTRUM,
)
def whole_spectra(setup: Setup) -> Finding:
    return _printed_spectra(8)


@PAPER.claim(
    "PR2b",
    "§3.3, paragraphs 3 and 4",
    "In each printed set of eigenvalues, the six fast ones (those not near zero) belong to the Jacobian at the point "
    "that the paper gives as the equilibrium.",
    note="These six eigenvalues are the part of PR2a that can be tested precisely. Their agreement shows that we "
    "solve the same equations as the authors.",
    **_SPECTRUM,
)
def fast_eigenvalues(setup: Setup) -> Finding:
    return _printed_spectra(_FAST)


@PAPER.claim(
    "PR3",
    "§3.3, paragraph 5",
    "At the somatic currents I_S = 0.75 and 2.5 the equilibrium is unstable at order α = 0.95.",
    criterion="The critical order, above which an equilibrium is unstable, is below 0.95 both for the printed "
    "eigenvalues and for the true equilibrium nearest each printed point.",
    note="The printed points themselves are not equilibria (PR1). The smooth model also has a stable equilibrium at "
    "very high calcium, but there its approximation of χ, the calcium dependence of a potassium current, is no "
    "longer valid.",
    figure="extra_equilibria",
)
def unstable(setup: Setup) -> Finding:
    printed_orders = [fn.critical_order(np.diag(run.PRINTED_SPECTRA[cell])) for cell in (REGULAR, CHAOTIC)]
    true_orders = [run.equilibria(cell)[0].critical_order for cell in (REGULAR, CHAOTIC)]
    return Finding(
        max(printed_orders + true_orders) < 0.95,
        {"critical orders of the printed eigenvalues": printed_orders, "of the true equilibria": true_orders},
    )


@PAPER.claim(
    "PR4",
    _INTERVALS,
    "At order α = 0.95 the equilibrium is asymptotically stable in an interval of the somatic current I_S that begins "
    "at −1.2579.",
    criterion="The resting branch is stable without a break from that current, or a lower one, to the upper end that "
    "PR5 judges.",
    note="The printed interval is right but incomplete: the resting state stays stable down to I_S = −4, the lowest "
    "current that the paper searches. The printed lower end is the current at which a root finder jumps from the "
    "resting state to an unstable equilibrium, a saddle (PR25).",
    figure="extra_equilibria",
)
def soma_interval_begins(setup: Setup) -> Finding:
    lowest, highest, _ = run.rest_interval(Cell(), "soma_current")
    return Finding(lowest <= -1.2579 < highest, {"lowest and highest stable I_S in [−4, 4]": [lowest, highest]})


@PAPER.claim(
    "PR5",
    _INTERVALS,
    "The interval of somatic current I_S in which the equilibrium is stable ends at 0.0268.",
    quantities="highest stable I_S",
    printed="0.0268",
    grid=1e-4,
    meanings="If the highest current with a stable resting state is meant: that is lower by four of the paper's "
    "search steps of 0.0001. If the highest current with any resting state (the fold) is meant: that is lower by "
    "three steps.",
    note="The printed number is too high by four search steps, and lies just beyond the fold at which the resting "
    "state vanishes. It need not be a misprint: a root finder that stops a little early returns exactly these digits "
    "(PR36).",
    figure="extra_equilibria",
)
def soma_interval_ends(setup: Setup) -> float:
    return run.rest_interval(Cell(), "soma_current")[1]


@PAPER.claim(
    "PR6",
    _INTERVALS,
    "At somatic current I_S = 2.5, the interval of dendritic current I_D in which the equilibrium is stable ends at "
    "−2.5471.",
    quantities="highest stable I_D at I_S = 2.5",
    printed="-2.5471",
    grid=1e-4,
    figure="fig11",
)
def dendrite_interval_high(setup: Setup) -> float:
    return run.rest_interval(CHAOTIC, "dendrite_current")[1]


@PAPER.claim(
    "PR7",
    _INTERVALS,
    "At somatic current I_S = 0.75, the interval of dendritic current I_D in which the equilibrium is stable ends at "
    "−0.7449.",
    quantities="highest stable I_D at I_S = 0.75",
    printed="-0.7449",
    grid=1e-4,
    figure="fig11",
)
def dendrite_interval_low(setup: Setup) -> float:
    return run.rest_interval(REGULAR, "dendrite_current")[1]


def _last_found_stable(setup: Setup, direction: int, tolerance: float) -> float:
    """From I_S = 0 to the first failure of the paper's test, on ever finer grids down to the paper's 0.0001."""

    def stable(count: int) -> bool:
        cell = Cell(0.95, count / 10_000)
        return fn.is_stable(fn.jacobian(cell.model(), dogleg.found(setup, cell, tolerance)), 0.95)

    last = 0
    for stride in direction * np.array([1000, 100, 10, 1]):
        while abs(last + stride) <= 40_000 and stable(last + stride):
            last += stride
    return last / 10_000


@PAPER.claim(
    "PR25",
    _INTERVALS,
    "When a root finder searches the somatic currents I_S in [−4, 4], the lowest at which it finds a stable "
    "equilibrium is −1.2579.",
    printed="-1.2579",
    quantities="lowest I_S at which the dogleg finds rest",
    rests_on="start",
    note="This explains why the interval of PR4 is incomplete: at a current lower by one search step of 0.0001, the "
    "root finder ends on an unstable equilibrium, a saddle. The digits depend on the root finder's initial guess, "
    "for which we use our initial condition. The match is therefore evidence that the authors used the same values.",
    figure="extra_root_finder",
)
def root_finder(setup: Setup) -> float:
    return _last_found_stable(setup, -1, dogleg.TOLERANCE)


@PAPER.claim(
    "PR36",
    _INTERVALS,
    "A root finder that searches the somatic currents I_S in [−4, 4] reports a stable equilibrium up to 0.0268.",
    printed="0.0268",
    quantities="highest I_S at which the dogleg seems to find rest",
    rests_on="start tolerance",
    note="The last few points that it finds are not equilibria: the root finder stalls just beyond the fold at which "
    "the resting state vanishes (PR5). To get 0.0268 we loosened its tolerance tenfold, from 10⁻⁶ to 10⁻⁵. With "
    "10⁻⁶, as in PR25, the interval ends at the true value, 0.0264.",
    figure="extra_root_finder",
)
def root_finder_beyond_the_fold(setup: Setup) -> float:
    return _last_found_stable(setup, 1, tolerance=1e-5)


@PAPER.claim(
    "PR26",
    _INTERVALS,
    "Both intervals of dendritic current I_D in which the equilibrium is stable reach down to −4, the end of the "
    "searched range.",
    printed="-4 -4",
    quantities="lowest stable I_D at I_S = 2.5; lowest stable I_D at I_S = 0.75",
    grid=1e-4,
    figure="fig11",
)
def dendrite_intervals_begin(setup: Setup) -> list[float]:
    return [run.rest_interval(cell, "dendrite_current")[0] for cell in (CHAOTIC, REGULAR)]


def _transcription_misses(**mended: float) -> list[float]:
    """At each printed point, the worst miss of a fast eigenvalue over what rounding allows."""
    misses = []
    for cell, point in run.PRINTED_POINTS.items():
        model = printed.AsPrinted(soma_current=cell.soma_current, **mended)
        ours = np.sort_complex(np.linalg.eigvals(fn.jacobian(model, point - printed.SHIFT)))
        misses.append(np.max((np.abs(ours - run.PRINTED_SPECTRA[cell]) / _allowed(cell))[:_FAST]))
    return misses


@PAPER.claim(
    "PR27a",
    "§2.1, paragraphs 1 to 3; Table 1",
    "The equations, rate functions and constants of the paper's §2.1 and Table 1 are those of the model that the "
    "authors computed.",
    criterion="With three misprints corrected, they give the six fast eigenvalues at the two printed points, as in "
    "PR2b.",
    rests_on="E1",
    note="We correct three misprints: the slope factor of the sodium activation rate α_m is 4 and not 8, the "
    "coupling current has the opposite sign in the dendrite, and the calcium-activated potassium current I_KCa "
    "reverses at V_K and not at V_Ca. Each misprint is a single character or subscript in our extracted copy of the "
    "text, and the paper's appendix has the right forms. We also take the reversal potential V_N, which the paper "
    "does not define, to be V_Ca. We use the capacitance of §2.2, 30^α/10, in place of the 3 of Table 1.",
    figure="extra_equilibria",
)
def equations_of_the_text(setup: Setup) -> Finding:
    misses = _transcription_misses(**printed.MENDED)
    return Finding(
        max(misses) <= 1,
        {
            "worst miss over what rounding allows": with_allowance(misses, 1e-4),
            "the same with the misprints left in": with_allowance(_transcription_misses(), 1e-4),
        },
    )


@PAPER.claim(
    "PR27b",
    "Appendix, the code; Table 1",
    "The code in the paper's appendix agrees with the model that the authors computed in the slope of the sodium "
    "activation rate α_m, the sign of the dendrite's coupling, and the reversal potential of the calcium-activated "
    "potassium current I_KCa.",
    criterion="With all three, the equations give the six fast eigenvalues as in PR2b. With any one of them as in "
    "§2.1, they do not.",
    figure="extra_equilibria",
)
def equations_of_the_appendix(setup: Setup) -> Finding:
    misses = _transcription_misses(**printed.MENDED)
    one_left = []
    for misprint in printed.MENDED:
        others = {name: value for name, value in printed.MENDED.items() if name != misprint}
        one_left.append(max(_transcription_misses(**others)))
    return Finding(
        max(misses) <= 1 < min(one_left),
        {
            "worst miss over what rounding allows": with_allowance(misses, 1e-4),
            "the same with the slope, the sign or the reversal of §2.1": with_allowance(one_left, 1e-4),
        },
    )
