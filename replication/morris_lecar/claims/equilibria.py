"""Equilibria, their stability and their bifurcations: Figs 1 and 2, and the analyses in the text."""

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, with_allowance
from ...measures import increasing, stretches
from .. import experiments as run
from ..reading import PAPER, Setup

_EXAMPLE = "Analysis of the 2D system, paragraph 17 (the last)"
_SLOW_FAST = "Analysis of the 3D system, paragraphs 2 and 5"


@PAPER.claim(
    "ML1",
    "Fig. 1, caption",
    "In the two-variable model with parameter Sets I and II (class I neuron), the saddle-node bifurcation lies at the "
    "current I = 39.96.",
    quantities="I at the saddle-node",
    printed="39.96",
    figure="fig01",
)
def saddle_node(setup: Setup) -> float:
    return max(fold.value for fold in run.branch(1).folds)


@PAPER.claim(
    "ML2",
    "Fig. 1, caption",
    "In the two-variable model with parameter Sets I and II (class I neuron), the Hopf bifurcation at order 1 lies at "
    "the current I = 97.65.",
    quantities="I at the Hopf point",
    printed="97.65",
    figure="fig01",
)
def hopf(setup: Setup) -> float:
    return run.branch(1).hopfs[-1].value


@PAPER.claim(
    "ML3",
    f"{_EXAMPLE}; Fig. 2",
    "The two-variable model with parameter Set II (current 45) has only one equilibrium, at the voltage u = 5.08955 "
    "and the potassium activation v = 0.311245.",
    quantities="u; v",
    printed="5.08955 0.311245",
    figure="fig02",
)
def equilibrium(setup: Setup) -> np.ndarray:
    (only,) = fn.equilibria(run.PLANAR["II"])
    return only.y


@PAPER.claim(
    "ML4",
    f"{_EXAMPLE}; Fig. 2",
    "In the two-variable model with parameter Set II (current 45), the critical order, below which the equilibrium is "
    "stable, is 0.787825.",
    quantities="α* of 2D Set II",
    printed="0.787825",
    figure="fig02",
)
def critical_order_2(setup: Setup) -> float:
    return fn.equilibria(run.PLANAR["II"])[-1].critical_order


@PAPER.claim(
    "ML5",
    _EXAMPLE,
    "In the two-variable model with parameter Set I (current 40), the critical order, below which the equilibrium is "
    "stable, is 0.757245.",
    quantities="α* of 2D Set I",
    printed="0.757245",
    figure="fig03",
)
def critical_order_1(setup: Setup) -> float:
    return fn.equilibria(run.PLANAR["I"])[-1].critical_order


@PAPER.claim(
    "ML6",
    _EXAMPLE,
    "In the two-variable model with parameter Set III (class II neuron, current 100), the critical order, below which "
    "the equilibrium is stable, is 0.834537.",
    quantities="α* of 2D Set III",
    printed="0.834537",
    rests_on="E4",
    meanings="The paper's formula (9) and Matignon's stability criterion give the same value, and Set III has no "
    "other equilibrium. We also tried keeping either misprint in the calcium current (E1, a misplaced bracket, or E2, "
    "u − 1 for u − V_Ca), taking g_Ca or φ from Set I, and taking the current 40 or 45. In each case the critical "
    "order is above 0.98, or the equilibrium is stable at every order.",
    note="The printed and computed values differ in one digit, which may be a misprint or an error in the extraction "
    "of our copy of the text. By the computed value, the equilibrium is already stable at the orders 0.85 and 0.84 of "
    "Fig. 3.",
    figure="fig03",
)
def critical_order_3(setup: Setup) -> float:
    return fn.equilibria(run.PLANAR["III"])[-1].critical_order


@PAPER.claim(
    "ML7",
    _SLOW_FAST,
    "In the slow-fast model with parameter Set III, the critical order, below which the equilibrium is stable, is "
    "0.62477.",
    quantities="α* of 3D Set III",
    printed="0.62477",
    figure="fig04",
)
def critical_order_slow_fast(setup: Setup) -> float:
    return fn.equilibria(run.SLOW_FAST["III"])[-1].critical_order


@PAPER.claim(
    "ML8",
    _SLOW_FAST,
    "In the slow-fast model with parameter Sets I and II, the equilibrium is a saddle of index two (it has two "
    "unstable directions) at every order.",
    criterion="One equilibrium, with real eigenvalues of which one is negative and two are positive.",
    figure="fig04",
)
def saddles(setup: Setup) -> Finding:
    spectra = {
        name: np.ravel([each.eigenvalues for each in fn.equilibria(run.SLOW_FAST[name])]) for name in ("I", "II")
    }
    agrees = all(list(np.sign(each)) == [-1, 1, 1] for each in spectra.values())
    return Finding(agrees, {f"eigenvalues of Set {name}": each.real for name, each in spectra.items()})


@PAPER.claim(
    "ML9",
    "Analysis of the 2D system, paragraphs 4 to 7 and 10",
    "The two-variable model with parameter Sets I and II (class I neuron), the paper's example, has three branches of "
    "equilibria, and the middle one is a saddle at every order.",
    criterion="In Sets I and II there are two folds, and the determinant is negative at every point between them.",
    note="The paper's analysis names no parameter set. It assumes a steady-state current-voltage curve with two "
    "turning points (folds), and is illustrated with Sets I and II. It does not cover Set III (class II neuron), "
    "which has one equilibrium at every current.",
    figure="fig01",
)
def middle_branch(setup: Setup) -> Finding:
    curve = run.branch(1)
    ends = [fold.y[0] for fold in curve.folds]
    determinants = curve.eigenvalues.prod(axis=0).real[(curve.y[0] > min(ends)) & (curve.y[0] < max(ends))]
    return Finding(
        len(ends) == 2 and np.all(determinants < 0),
        {
            "currents at the folds": [fold.value for fold in curve.folds],
            "saddle points": f"{np.mean(determinants < 0):.0%}",
        },
    )


@PAPER.claim(
    "ML10",
    "Fig. 1, caption",
    "In the two-variable model, an unstable limit cycle is born at the Hopf bifurcation.",
    criterion="With time reversed, which makes an unstable cycle stable, the orbit settles on a cycle. The cycle's "
    "squared width, extrapolated from the currents I = 98.5 to 100, reaches zero within 0.25 (our grid spacing) of "
    "the Hopf current.",
    control=Case("Looking for a stable cycle instead, with time running forward", direction=1),
    converged=Case("An error-controlled solver (tolerance 10⁻⁹)", converge=True),
    figure="fig01",
)
def unstable_cycle(setup: Setup, direction: int = -1) -> Finding:
    current, low, high = run.unstable_cycles(setup, direction)
    near = (current >= 98.5) & (current <= 100)
    if np.min((high - low)[near]) < 0.01:
        return Finding(False, {"currents with a cycle, from 98.5 to 100": np.sum((high - low)[near] >= 0.01)})
    birth = np.polyfit((high - low)[near] ** 2, current[near], 1)[1]
    return Finding(
        abs(birth - hopf(setup)) < 0.25,
        {
            "current at birth": birth,
            "least and greatest u at I = 100 (mV)": [low[near][-1], high[near][-1]],
            "last current with a cycle": current[-1],
        },
    )


@PAPER.claim(
    "ML11",
    f"{_EXAMPLE}; Fig. 1b",
    "A lower order stabilises the two-variable model.",
    criterion="The upper branch becomes stable at a lower current for each lower order.",
    figure="fig01",
)
def lower_order_stabilises(setup: Setup) -> Finding:
    currents = [run.branch(order).hopfs[-1].value for order in (1, 0.85, 0.75)]
    return Finding(increasing(currents[::-1]), {"Hopf current at α = 1, 0.85, 0.75": currents})


@PAPER.claim(
    "ML31",
    "Analysis of the 2D system, paragraphs 11, 15 and 16",
    "In the two-variable model with parameter Sets I and II (class I neuron), the order can decide an equilibrium's "
    "stability only on the upper and lower branches, next to a fold (saddle-node). The paper's formula (9) then gives "
    "the critical order (tested here where that formula is defined).",
    criterion="In Sets I and II, each stretch of equilibria with a positive trace and determinant ends at a fold. "
    "Where the eigenvalues there are complex, (9) agrees with Matignon's criterion within 10⁻⁹.",
    note="On the upper branch, the paper limits this region to voltages u < 1. The 1 stands for the calcium reversal "
    "potential V_Ca, which is 120 mV in this model (misprint E2). Set III (class II neuron) has no folds; see ML9. "
    "Nearest to the folds the eigenvalues are real, so formula (9) is undefined and the equilibrium is unstable at "
    "every order.",
    figure="fig01",
)
def where_the_order_matters(setup: Setup) -> Finding:
    curve = run.branch(1)
    trace = curve.eigenvalues.sum(axis=0).real
    determinant = curve.eigenvalues.prod(axis=0).real
    growing = (trace > 0) & (determinant > 0)
    ends = stretches(growing)
    at_a_fold = [determinant[first - 1 : last + 2].min() <= 0 for first, last in ends]
    spiral = growing & (trace**2 < 4 * determinant)
    formula = 2 / np.pi * np.arccos(trace[spiral] / (2 * np.sqrt(determinant[spiral])))
    matignon = 2 / np.pi * np.abs(np.angle(curve.eigenvalues[:, spiral])).min(axis=0)
    same = spiral.any() and np.abs(formula - matignon).max() < 1e-9
    return Finding(all(at_a_fold) and same, {"each stretch ends at a fold": at_a_fold, "(9) agrees": same})


@PAPER.claim(
    "ML43",
    _SLOW_FAST,
    "In the slow-fast model with parameter Set III, persistent oscillations appear near the equilibrium as the order "
    "rises through the critical order.",
    criterion="Each run starts with u 0.001 above the equilibrium, and lasts 20,000 time units with error control. At "
    "an order 0.015 below the critical one, u varies by less than 0.0001 in the last quarter of the run. At an order "
    "0.015 above it, u varies by between 0.01 and 0.3 (half a spike's height).",
    control=Case("Both orders lowered by 0.03, so that both lie below the critical order", shift=-0.03),
    figure="fig04",
)
def hopf_in_three_dimensions(setup: Setup, shift: float = 0) -> Finding:
    model = run.SLOW_FAST["III"]
    rest = fn.equilibria(model)[-1]
    start = rest.y + np.array([0.001, 0, 0])
    late = np.linspace(15_000, 20_000, 5001)
    orders = rest.critical_order + shift + np.array([-0.015, 0.015])
    below, above = (np.ptp(fn.solve(model, (0, 20_000), start, order=each, t_eval=late).y[0]) for each in orders)
    return Finding(
        below < 1e-4 and 0.01 < above < 0.3, {"swing below and above": with_allowance([below, above], 0.02, 1e-6)}
    )


@PAPER.claim(
    "ML32",
    _SLOW_FAST,
    "The slow-fast model with parameter Set III has one equilibrium, with a negative eigenvalue and a complex pair "
    "whose real part is positive.",
    criterion="The equilibrium is unique, and its eigenvalues are of those kinds.",
    figure="fig04",
)
def saddle_focus(setup: Setup) -> Finding:
    spectrum = np.sort(np.ravel([each.eigenvalues for each in fn.equilibria(run.SLOW_FAST["III"])]))
    agrees = list(np.sign(spectrum.real)) == [-1, 1, 1] and np.count_nonzero(spectrum.imag) == 2
    return Finding(agrees, {"real parts": spectrum.real, "imaginary parts": spectrum.imag})
