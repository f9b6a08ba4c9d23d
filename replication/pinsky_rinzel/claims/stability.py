"""The printed equations, equilibria, spectra and stable intervals: §2.1 and §3.3."""

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, Number, with_allowance
from ...report.numbers import number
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
from ..settings import Setup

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
    meanings="If they are equilibria at some other current: the equations of the gates, which do not contain the "
    "current, fail too. If they belong to the non-smooth model, or if the entries for q and calcium are swapped: the "
    "residuals are larger still. If they are rough approximations: the nearest equilibrium is over 25 mV away.",
    note="At an equilibrium the gate n equals its steady state n∞(V_s). The resting state vanishes in a fold (a "
    "saddle-node bifurcation) far below both currents. Our root finder stalls near the printed points, where the "
    "slow gate q leaves only a small residual.",
)
def printed_points(setup: Setup) -> Finding:
    steady_states = []
    norms = []
    excesses = []
    numbers = []
    for cell, point, _ in PRINTED_EQUILIBRIA:
        steady_states.append(measures.steady_state_of_n(cell.model, point))
        residuals = measures.residuals(cell.model, point)
        explained = measures.residuals_from_rounding(cell.model, point, ROUNDING)
        norms.append(np.linalg.norm(residuals))
        excesses.append(np.max(np.abs(residuals) / explained))

        nearest = experiments.equilibria(cell.model)[0].y  # all of them lie above the printed V_s
        for name, theirs, ours in zip(cell.model.variables, point, nearest):
            numbers.append(Number(f"{name} at I_S = {cell.model.soma_current}", _as_printed(theirs), ours, ROUNDING))

    branch = experiments.resting_branch(UNDRIVEN, "soma_current")
    return Finding(
        max(excesses) <= 1,
        {
            "n∞ at the printed V_s": steady_states,
            "norm of the residual": norms,
            "worst residual over what rounding allows": excesses,
            "I_S at the fold": measures.stable_interval(branch).fold,
        },
        numbers,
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
    criterion="The real part of each eigenvalue, and the one printed imaginary part, agrees within half a unit of "
    f"its last printed digit, plus the amount by which rounding the point to {PRINTED_DECIMALS} decimals can move the "
    "eigenvalue.",
    note="The points are not equilibria (PR1), so their eigenvalues say nothing about stability. The test is weak "
    "for the two slow eigenvalues, near zero, which rounding the point moves by as much as their own size.",
)
def whole_spectra(setup: Setup) -> Finding:
    return _eigenvalues_agree(slice(None))


FAST_EIGENVALUES = 6  # they come first; the other two are near zero


@PAPER.claim(
    "PR2b",
    "§3.3, paragraphs 3 and 4",
    "The six fast eigenvalues of each printed set (those not near zero) belong to the Jacobian at the printed point.",
    figure="extra_equilibria",
    criterion=f"That of PR2a, for its first {FAST_EIGENVALUES} eigenvalues at each point.",
    repeats="PR2a",
    note="This precise part of PR2a shows that we solve the same equations as the authors.",
)
def fast_eigenvalues(setup: Setup) -> Finding:
    return _eigenvalues_agree(slice(FAST_EIGENVALUES))._replace(numbers=())  # PR2a lists them


@PAPER.claim(
    "PR3",
    "§3.3, paragraph 5",
    "At the somatic currents I_S = 0.75 and 2.5 the equilibrium is unstable at order α = 0.95.",
    figure="extra_equilibria",
    criterion=f"The critical order, above which an equilibrium is unstable, is below {ORDER} both for the printed "
    "eigenvalues and for the true equilibrium with the lowest V_s, which is the nearest to each printed point.",
    note="The smooth model also has a stable equilibrium at very high calcium, where its approximation of χ, the "
    "calcium dependence of a potassium current, is invalid.",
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
    "At order α = 0.95 the equilibrium is asymptotically stable at the somatic currents I_S from −1.2579 up to the "
    "limit of PR5.",
    figure="extra_equilibria",
    criterion=f"The resting state is stable from I_S = {number(SOMA_INTERVAL.lowest)} up to the next Hopf point on "
    "its branch.",
    other_meanings=[Case("the interval is complete, so that rest is unstable below it", is_limit=True)],
    note="The printed lower end is where a root finder jumps to another equilibrium (PR25).",
)
def soma_interval_begins(setup: Setup, is_limit: bool = False) -> Finding:
    stable = measures.stable_interval(experiments.resting_branch(UNDRIVEN, "soma_current"))
    is_stable_there = stable.lowest <= SOMA_INTERVAL.lowest < stable.highest
    is_stable_below = stable.lowest < SOMA_INTERVAL.lowest - SEARCH_STEP
    return Finding(
        is_stable_there and not (is_limit and is_stable_below),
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
    meanings="If the highest current with any resting state (the fold) is meant: that is 0.0265, still three search "
    "steps lower. If any stable equilibrium is meant: there is one with calcium above 800, but also at the currents "
    "that the paper calls unstable.",
    note="It need not be a misprint: a root finder that stops early returns these digits (PR36).",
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
    repeats="PR24d",
    note="The last stable current on the paper's grid is −2.5472, one step lower.",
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
    "A root finder that searches the somatic currents I_S in [−4, 4] finds a stable equilibrium down to the printed "
    "−1.2579.",
    figure="extra_root_finder",
    printed="-1.2579",
    quantities="lowest I_S at which the dogleg finds rest",
    rests_on="start",
    ours=True,
    note="One search step lower, it ends on an unstable equilibrium, a saddle. The digits depend on its initial "
    "guess, our initial condition, so the match is evidence that the authors used the same values.",
)
def root_finder(setup: Setup) -> float:
    return experiments.last_current_that_seems_stable(setup, UNDRIVEN, LOWEST_SEARCHED, setup.root_tolerance)


@PAPER.claim(
    "PR36",
    "§3.3, paragraph 6",
    "With a loose tolerance, the root finder of PR25 reports a stable equilibrium up to the printed 0.0268.",
    figure="extra_root_finder",
    printed="0.0268",
    quantities="highest I_S at which the dogleg seems to find rest",
    rests_on="start tolerance",
    ours=True,
    note="Its last few points are not equilibria: it stalls just beyond the fold. We tuned the tolerance to get this "
    "number, so it is only a possible explanation.",
)
def root_finder_beyond_the_fold(setup: Setup) -> float:
    return experiments.last_current_that_seems_stable(setup, UNDRIVEN, HIGHEST_SEARCHED, setup.loose_root_tolerance)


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
    note="The corrections are those of E1: the slope of α_m, the sign of the dendrite's coupling, and the reversal "
    "of I_KCa. We take the undefined V_N to be V_Ca.",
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
    "The code in the paper's appendix has the right form at each of the three misprints of PR27a.",
    figure="extra_equilibria",
    criterion=f"With all {len(CORRECTIONS)}, the equations give the {FAST_EIGENVALUES} fast eigenvalues as in PR27a. "
    "With any one of them as in §2.1, they do not.",
    ours=True,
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
