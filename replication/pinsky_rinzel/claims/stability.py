"""The printed equations, equilibria, spectra and stable intervals: §2.1 and §3.3."""

import numpy as np

import fracneuro as fn

from ...claims import Finding, Number, with_allowance
from ...report.numbers import number, scientific
from .. import PAPER, experiments, measures
from ..experiments import (
    CHAOTIC,
    ORDER,
    PRINTED_DECIMALS,
    PRINTED_EQUILIBRIA,
    REGULAR,
    ROUNDING,
    SEARCH_STEP,
    SEARCHED_CURRENTS,
    SOMA_INTERVAL,
    UNDRIVEN,
)
from ..methods.printed import CORRECTIONS, AsPrinted, in_absolute_potentials
from ..settings import LOOSE_ROOT_TOLERANCE, ROOT_TOLERANCE, Setup

LOWEST_SEARCHED, HIGHEST_SEARCHED = SEARCHED_CURRENTS


def _as_printed(value: float) -> str:
    return f"{value:.{PRINTED_DECIMALS}f}"


@PAPER.claim(
    "PR1",
    "§3.3, paragraphs 3 and 4",
    "The paper's points ε1* and ε2*, with somatic voltages V_s = 1.0225 and 2.6161, are equilibria at the somatic "
    "currents I_S = 0.75 and 2.5.",
    figure="extra_equilibria",
    criterion="At each point, no equation's residual (its right-hand side, which is zero at an equilibrium) is "
    f"larger than rounding the point to {PRINTED_DECIMALS} decimals could explain.",
    rests_on="E4",
    meanings="If the points are meant as equilibria to the four printed decimals: the residuals are hundreds of "
    "times too large. If they are equilibria at some other current: the equations of the gates, which do not contain "
    "the current, are not satisfied either. If they are equilibria of the non-smooth model, or if the entries for "
    "the gate q and for calcium are swapped: the residuals are larger still. If they are rough approximations: the "
    "nearest equilibrium is over 25 mV away.",
    note="The resting state vanishes in a fold (a saddle-node bifurcation) at a current far below both 0.75 and 2.5. "
    "A root finder stalls near the printed points, because the after-hyperpolarisation gate q changes so slowly "
    "there that the residual is small.",
)
def printed_points(setup: Setup) -> Finding:
    norms = []
    excesses = []
    true_voltages = []
    numbers = []
    for cell, point, _ in PRINTED_EQUILIBRIA:
        residuals = measures.residuals(cell.model, point)
        explained = measures.residuals_from_rounding(cell.model, point, ROUNDING)
        norms.append(np.linalg.norm(residuals))
        excesses.append(np.max(np.abs(residuals) / explained))

        nearest = experiments.equilibria(cell.model)[0].y  # all of them lie above the printed V_s
        true_voltages.append(nearest[0])
        for name, theirs, ours in zip(cell.model.variables, point, nearest):
            numbers.append(Number(f"{name} at I_S = {cell.model.soma_current}", _as_printed(theirs), ours, ROUNDING))

    branch = experiments.resting_branch(UNDRIVEN, "soma_current")
    return Finding(
        max(excesses) <= 1,
        {
            "norm of the residual": norms,
            "worst residual over what rounding allows": excesses,
            "V_s of the nearest equilibrium": true_voltages,
            "I_S at the fold": measures.stable_interval(branch).fold,
        },
        numbers,
    )


WITHIN_ROUNDING = (
    "within half a unit of its last printed digit, plus the amount by which rounding the point to "
    f"{PRINTED_DECIMALS} decimals can move the eigenvalue"
)


def _eigenvalues_agree(which: slice) -> Finding:
    """Some of the printed eigenvalues against ours at the printed points. A complex pair has one imaginary part."""
    numbers = []
    for cell, point, printed in PRINTED_EQUILIBRIA:
        ours = measures.eigenvalues(cell.model, point)
        tolerances = measures.eigenvalue_errors_from_rounding(cell.model, point, ROUNDING)
        for k in range(len(printed))[which]:
            name = f"λ{k + 1} at I_S = {cell.model.soma_current}"
            numbers.append(Number(f"Re {name}", _as_printed(printed[k].real), ours[k].real, tolerances[k]))
            if printed[k].imag > 0:
                numbers.append(Number(f"Im {name}", _as_printed(printed[k].imag), ours[k].imag, tolerances[k]))
    worst = max(abs(each.computed - float(each.printed)) / each.tolerance for each in numbers)
    return Finding(worst <= 1, {"worst miss over what rounding allows": with_allowance(worst, 1e-3)}, numbers)


@PAPER.claim(
    "PR2a",
    "§3.3, paragraphs 3 and 4",
    "The two printed sets of eigenvalues are those of the Jacobian at ε1* and ε2*, the points that the paper gives "
    "as equilibria.",
    figure="extra_equilibria",
    criterion=f"The real part of each eigenvalue, and the one printed imaginary part, agrees {WITHIN_ROUNDING}.",
    note="The points are not equilibria (PR1), so their eigenvalues say nothing about stability. The test is weak "
    "for the two slow eigenvalues, those near zero: rounding a point to four decimals moves them by as much as their "
    "own size. At the rounded point ε1*, the printed complex pair even comes out real.",
)
def whole_spectra(setup: Setup) -> Finding:
    return _eigenvalues_agree(slice(None))


FAST_EIGENVALUES = 6  # they come first; the other two are near zero


@PAPER.claim(
    "PR2b",
    "§3.3, paragraphs 3 and 4",
    "In each printed set of eigenvalues, the six fast ones (those not near zero) belong to the Jacobian at the point "
    "that the paper gives as the equilibrium.",
    figure="extra_equilibria",
    criterion=f"The real part of each of the {FAST_EIGENVALUES} fast eigenvalues agrees {WITHIN_ROUNDING}.",
    note="These six eigenvalues are the part of PR2a that can be tested precisely. Their agreement shows that we "
    "solve the same equations as the authors.",
)
def fast_eigenvalues(setup: Setup) -> Finding:
    return _eigenvalues_agree(slice(FAST_EIGENVALUES))


@PAPER.claim(
    "PR3",
    "§3.3, paragraph 5",
    "At the somatic currents I_S = 0.75 and 2.5 the equilibrium is unstable at order α = 0.95.",
    figure="extra_equilibria",
    criterion=f"The critical order, above which an equilibrium is unstable, is below {ORDER} both for the printed "
    "eigenvalues and for the true equilibrium with the lowest V_s, which is the nearest to each printed point.",
    note="The printed points themselves are not equilibria (PR1). The smooth model also has a stable equilibrium at "
    "very high calcium, but there its approximation of χ, the calcium dependence of a potassium current, is no "
    "longer valid.",
)
def unstable(setup: Setup) -> Finding:
    printed_orders = [fn.critical_order(np.diag(printed.eigenvalues)) for printed in PRINTED_EQUILIBRIA]
    true_orders = [experiments.equilibria(printed.cell.model)[0].critical_order for printed in PRINTED_EQUILIBRIA]
    return Finding(
        max(printed_orders + true_orders) < ORDER,
        {"critical orders of the printed eigenvalues": printed_orders, "of the true equilibria": true_orders},
    )


@PAPER.claim(
    "PR4",
    "§3.3, paragraph 6",
    "At order α = 0.95 the equilibrium is asymptotically stable in an interval of the somatic current I_S that begins "
    "at −1.2579.",
    figure="extra_equilibria",
    criterion=f"The resting state is stable at I_S = {number(LOWEST_SEARCHED)}, and the first Hopf point on its "
    f"branch, the upper end that PR5 judges, lies above {number(SOMA_INTERVAL.lowest)}.",
    note="The printed interval is right but incomplete: the resting state stays stable down to I_S = −4, the lowest "
    "current that the paper searches. The printed lower end is the current at which a root finder jumps from the "
    "resting state to an unstable equilibrium, a saddle (PR25).",
)
def soma_interval_begins(setup: Setup) -> Finding:
    stable = measures.stable_interval(experiments.resting_branch(UNDRIVEN, "soma_current"))
    return Finding(
        stable.lowest <= SOMA_INTERVAL.lowest < stable.highest,
        {f"lowest and highest stable I_S in [{number(SEARCHED_CURRENTS)}]": [stable.lowest, stable.highest]},
    )


@PAPER.claim(
    "PR5",
    "§3.3, paragraph 6",
    "The interval of somatic current I_S in which the equilibrium is stable ends at 0.0268.",
    figure="extra_equilibria",
    printed="0.0268",
    quantities="highest stable I_S",
    grid=SEARCH_STEP,
    meanings="If the highest current with a stable resting state is meant: that is lower by four of the paper's "
    f"search steps of {SEARCH_STEP}. If the highest current with any resting state (the fold) is meant: that is lower "
    "by three steps.",
    note="The printed number is too high by four search steps, and lies just beyond the fold at which the resting "
    "state vanishes. It need not be a misprint: a root finder that stops a little early returns exactly these digits "
    "(PR36).",
)
def soma_interval_ends(setup: Setup) -> float:
    branch = experiments.resting_branch(UNDRIVEN, "soma_current")
    return measures.stable_interval(branch).highest


@PAPER.claim(
    "PR6",
    "§3.3, paragraph 6",
    "At somatic current I_S = 2.5, the interval of dendritic current I_D in which the equilibrium is stable ends at "
    "−2.5471.",
    figure="fig11",
    printed="-2.5471",
    quantities="highest stable I_D at I_S = 2.5",
    grid=SEARCH_STEP,
)
def dendrite_interval_high(setup: Setup) -> float:
    branch = experiments.resting_branch(CHAOTIC, "dendrite_current")
    return measures.stable_interval(branch).highest


@PAPER.claim(
    "PR7",
    "§3.3, paragraph 6",
    "At somatic current I_S = 0.75, the interval of dendritic current I_D in which the equilibrium is stable ends at "
    "−0.7449.",
    figure="fig11",
    printed="-0.7449",
    quantities="highest stable I_D at I_S = 0.75",
    grid=SEARCH_STEP,
)
def dendrite_interval_low(setup: Setup) -> float:
    branch = experiments.resting_branch(REGULAR, "dendrite_current")
    return measures.stable_interval(branch).highest


@PAPER.claim(
    "PR25",
    "§3.3, paragraph 6",
    "When a root finder searches the somatic currents I_S in [−4, 4], the lowest at which it finds a stable "
    "equilibrium is −1.2579.",
    figure="extra_root_finder",
    printed="-1.2579",
    quantities="lowest I_S at which the dogleg finds rest",
    rests_on="start",
    note="This explains why the interval of PR4 is incomplete: at a current lower by one search step of "
    f"{SEARCH_STEP}, the root finder ends on an unstable equilibrium, a saddle. The digits depend on the root finder's "
    "initial guess, for which we use our initial condition. The match is therefore evidence that the authors used the "
    "same values.",
)
def root_finder(setup: Setup) -> float:
    return experiments.last_current_that_seems_stable(setup, UNDRIVEN, LOWEST_SEARCHED, ROOT_TOLERANCE)


@PAPER.claim(
    "PR36",
    "§3.3, paragraph 6",
    "A root finder that searches the somatic currents I_S in [−4, 4] reports a stable equilibrium up to 0.0268.",
    figure="extra_root_finder",
    printed="0.0268",
    quantities="highest I_S at which the dogleg seems to find rest",
    rests_on="start tolerance",
    note="The last few points that it finds are not equilibria: the root finder stalls just beyond the fold at which "
    "the resting state vanishes (PR5). To get 0.0268 we loosened its tolerance from "
    f"{scientific(ROOT_TOLERANCE)} to {scientific(LOOSE_ROOT_TOLERANCE)}. With {scientific(ROOT_TOLERANCE)}, as "
    "in PR25, the interval ends at the true value, 0.0264.",
)
def root_finder_beyond_the_fold(setup: Setup) -> float:
    return experiments.last_current_that_seems_stable(setup, UNDRIVEN, HIGHEST_SEARCHED, LOOSE_ROOT_TOLERANCE)


@PAPER.claim(
    "PR26",
    "§3.3, paragraph 6",
    "Both intervals of dendritic current I_D in which the equilibrium is stable reach down to −4, the end of the "
    "searched range.",
    figure="fig11",
    printed="-4 -4",
    quantities="lowest stable I_D at I_S = 2.5; lowest stable I_D at I_S = 0.75",
    grid=SEARCH_STEP,
)
def dendrite_intervals_begin(setup: Setup) -> list[float]:
    branches = [experiments.resting_branch(cell, "dendrite_current") for cell in (CHAOTIC, REGULAR)]
    return [measures.stable_interval(branch).lowest for branch in branches]


def _transcription_misses(corrections: dict[str, float]) -> list[float]:
    """With the equations of §2.1: at each printed point, a fast eigenvalue's worst miss over what rounding allows."""
    misses = []
    for cell, point, printed in PRINTED_EQUILIBRIA:
        model = AsPrinted(soma_current=cell.model.soma_current, capacitance=cell.model.capacitance, **corrections)
        ours = measures.eigenvalues(model, in_absolute_potentials(point))
        tolerances = measures.eigenvalue_errors_from_rounding(cell.model, point, ROUNDING)
        shares = np.abs(ours - printed) / tolerances
        misses.append(shares[:FAST_EIGENVALUES].max())
    return misses


@PAPER.claim(
    "PR27a",
    "§2.1, paragraphs 1 to 3; Table 1",
    "The equations, rate functions and constants of the paper's §2.1 and Table 1 are those of the model that the "
    "authors computed.",
    figure="extra_equilibria",
    criterion=f"With {len(CORRECTIONS)} misprints corrected, and the capacitance of §2.2, they give the "
    f"{FAST_EIGENVALUES} fast eigenvalues at the two printed points, within the tolerances of PR2b.",
    rests_on="E1",
    note="We correct three misprints: the slope factor of the sodium activation rate α_m is 4 and not 8, the "
    "coupling current has the opposite sign in the dendrite, and the calcium-activated potassium current I_KCa "
    "reverses at V_K and not at V_Ca. Each misprint is a single character or subscript in our extracted copy of the "
    "text, and the paper's appendix has the right forms. We also take the reversal potential V_N, which the paper "
    "does not define, to be V_Ca. We use the capacitance of §2.2, 30^α/10, in place of the 3 of Table 1.",
)
def equations_of_the_text(setup: Setup) -> Finding:
    corrected = _transcription_misses(CORRECTIONS)
    uncorrected = _transcription_misses({})
    return Finding(
        max(corrected) <= 1,
        {
            "worst miss over what rounding allows": with_allowance(corrected, 1e-4),
            "the same with the misprints left in": with_allowance(uncorrected, 1e-4),
        },
    )


@PAPER.claim(
    "PR27b",
    "Appendix, the code; Table 1",
    "The code in the paper's appendix agrees with the model that the authors computed in the slope of the sodium "
    "activation rate α_m, the sign of the dendrite's coupling, and the reversal potential of the calcium-activated "
    "potassium current I_KCa.",
    figure="extra_equilibria",
    criterion=f"With all {len(CORRECTIONS)}, the equations give the {FAST_EIGENVALUES} fast eigenvalues as in PR27a. "
    "With any one of them as in §2.1, they do not.",
)
def equations_of_the_appendix(setup: Setup) -> Finding:
    corrected = _transcription_misses(CORRECTIONS)
    with_one_misprint = []
    for misprint in CORRECTIONS:
        others = {name: value for name, value in CORRECTIONS.items() if name != misprint}
        with_one_misprint.append(max(_transcription_misses(others)))
    each_is_needed = min(with_one_misprint) > 1
    return Finding(
        max(corrected) <= 1 and each_is_needed,
        {
            "worst miss over what rounding allows": with_allowance(corrected, 1e-4),
            "the same with the slope, the sign or the reversal of §2.1": with_allowance(with_one_misprint, 1e-4),
        },
    )
