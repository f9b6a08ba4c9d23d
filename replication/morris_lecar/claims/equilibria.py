"""Equilibria, their stability and their bifurcations: Figs 1 and 2, and the analyses in the text."""

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, with_allowance
from ...measures import increasing, stretches
from ...report.numbers import listed, number, scientific
from .. import PAPER, experiments, measures
from ..experiments import BRANCH_ORDERS, CURRENT_SPACING, CYCLE_BOUND, ERROR_CONTROL, PLANAR, SLOW_FAST
from ..settings import Setup

EXAMPLE = "Analysis of the 2D system, paragraph 17 (the last)"
SLOW_FAST_ANALYSIS = "Analysis of the 3D system, paragraphs 2 and 5"


@PAPER.claim(
    "ML1",
    "Fig. 1, caption",
    "In the two-variable model with parameter Sets I and II (class I neuron), the saddle-node bifurcation lies at the "
    "current I = 39.96.",
    figure="fig01",
    printed="39.96",
    quantities="I at the saddle-node",
)
def saddle_node(setup: Setup) -> float:
    return max(fold.value for fold in experiments.branch(PLANAR["I"], order=1).folds)


@PAPER.claim(
    "ML2",
    "Fig. 1, caption",
    "In the two-variable model with parameter Sets I and II (class I neuron), the Hopf bifurcation at order 1 lies at "
    "the current I = 97.65.",
    figure="fig01",
    printed="97.65",
    quantities="I at the Hopf point",
)
def hopf(setup: Setup) -> float:
    return experiments.branch(PLANAR["I"], order=1).hopfs[-1].value


@PAPER.claim(
    "ML3",
    f"{EXAMPLE}; Fig. 2",
    "The two-variable model with parameter Set II (current 45) has only one equilibrium, at the voltage u = 5.08955 "
    "and the potassium activation v = 0.311245.",
    figure="fig02",
    printed="5.08955 0.311245",
    quantities="u; v",
)
def equilibrium(setup: Setup) -> np.ndarray:
    (only,) = fn.equilibria(PLANAR["II"])
    return only.y


@PAPER.claim(
    "ML4",
    f"{EXAMPLE}; Fig. 2",
    "In the two-variable model with parameter Set II (current 45), the critical order, below which the equilibrium is "
    "stable, is 0.787825.",
    figure="fig02",
    printed="0.787825",
    quantities="α* of 2D Set II",
)
def critical_order_of_set_2(setup: Setup) -> float:
    return fn.equilibria(PLANAR["II"])[-1].critical_order


@PAPER.claim(
    "ML5",
    EXAMPLE,
    "In the two-variable model with parameter Set I (current 40), the critical order, below which the equilibrium is "
    "stable, is 0.757245.",
    figure="fig03",
    printed="0.757245",
    quantities="α* of 2D Set I",
)
def critical_order_of_set_1(setup: Setup) -> float:
    return fn.equilibria(PLANAR["I"])[-1].critical_order


@PAPER.claim(
    "ML6",
    EXAMPLE,
    "In the two-variable model with parameter Set III (class II neuron, current 100), the critical order, below which "
    "the equilibrium is stable, is 0.834537.",
    figure="fig03",
    printed="0.834537",
    quantities="α* of 2D Set III",
    rests_on="E4",
    meanings="Set III has one equilibrium, and formula (9) agrees with Matignon's criterion there. We also tried "
    "keeping either misprint in the calcium current (E1, E2), taking g_Ca or φ from Set I, and taking the current 40 "
    "or 45. Each gives a critical order above 0.98, or stability at every order.",
)
def critical_order_of_set_3(setup: Setup) -> float:
    return fn.equilibria(PLANAR["III"])[-1].critical_order


@PAPER.claim(
    "ML7",
    SLOW_FAST_ANALYSIS,
    "In the slow-fast model with parameter Set III, the critical order, below which the equilibrium is stable, is "
    "0.62477.",
    figure="fig04",
    printed="0.62477",
    quantities="α* of 3D Set III",
)
def critical_order_of_slow_fast(setup: Setup) -> float:
    return fn.equilibria(SLOW_FAST["III"])[-1].critical_order


@PAPER.claim(
    "ML8",
    SLOW_FAST_ANALYSIS,
    "In the slow-fast model with parameter Sets I and II, the equilibrium is a saddle of index two (it has two "
    "unstable directions) at every order.",
    figure="fig04",
    criterion="One equilibrium, with real eigenvalues of which one is negative and two are positive.",
)
def saddles(setup: Setup) -> Finding:
    are_saddles = []
    values = {}
    for name in ("I", "II"):
        eigenvalues = np.ravel([each.eigenvalues for each in fn.equilibria(SLOW_FAST[name])])
        are_real = not eigenvalues.imag.any()
        are_saddles.append(are_real and list(np.sign(eigenvalues.real)) == [-1, 1, 1])
        values[f"eigenvalues of Set {name}"] = eigenvalues.real
    return Finding(all(are_saddles), values)


FOLDS = 2  # they part three branches


@PAPER.claim(
    "ML9",
    "Analysis of the 2D system, paragraphs 4 to 7 and 10",
    "The two-variable model with parameter Sets I and II (class I neuron), the paper's example, has three branches of "
    "equilibria, and the middle one is a saddle at every order.",
    figure="fig01",
    criterion=f"In Sets I and II there are {FOLDS} folds, and the determinant is negative at every point between them.",
    note="The analysis assumes two folds, so it does not cover Set III (class II neuron), which has none.",
)
def middle_branch(setup: Setup) -> Finding:
    curve = experiments.branch(PLANAR["I"], order=1)
    fold_voltages = [fold.y[0] for fold in curve.folds]
    is_between_folds = (curve.y[0] > min(fold_voltages)) & (curve.y[0] < max(fold_voltages))
    determinants = curve.eigenvalues.prod(axis=0).real
    is_saddle = determinants[is_between_folds] < 0
    return Finding(
        len(curve.folds) == FOLDS and np.all(is_saddle),
        {"currents at the folds": [fold.value for fold in curve.folds], "saddle points": f"{np.mean(is_saddle):.0%}"},
    )


NEAR_HOPF = (98.5, 100)  # µA/cm²: the currents from which we extrapolate
LEAST_WIDTH = 0.01  # mV; a narrower orbit has settled at the equilibrium


@PAPER.claim(
    "ML10",
    "Fig. 1, caption",
    "In the two-variable model, an unstable limit cycle is born at the Hopf bifurcation.",
    figure="fig01",
    criterion="With time reversed, which makes an unstable cycle stable, each orbit at the currents I = "
    f"{NEAR_HOPF[0]} to {NEAR_HOPF[1]} that stays within ±{CYCLE_BOUND} mV settles on a cycle at least {LEAST_WIDTH} "
    f"mV wide. The squared width, extrapolated linearly, reaches zero within {CURRENT_SPACING} (our grid spacing) of "
    "the Hopf current.",
    control=Case("Looking for a stable cycle instead, with time running forward", direction=1),
    converged=ERROR_CONTROL,
)
def unstable_cycle(setup: Setup, direction: int = -1) -> Finding:
    currents, low, high = experiments.unstable_cycles(setup, PLANAR["I"], direction=direction)
    least, greatest = NEAR_HOPF
    is_near = (currents >= least) & (currents <= greatest)
    widths = (high - low)[is_near]
    is_cycle = widths >= LEAST_WIDTH
    if not is_cycle.all():
        return Finding(False, {f"currents with a cycle, from {least} to {greatest}": is_cycle.sum()})

    _, current_at_birth = np.polyfit(widths**2, currents[is_near], 1)
    hopf_current = experiments.branch(PLANAR["I"], order=1).hopfs[-1].value
    return Finding(
        abs(current_at_birth - hopf_current) < CURRENT_SPACING,
        {
            "current at birth": current_at_birth,
            f"least and greatest u at I = {greatest} (mV)": [low[is_near][-1], high[is_near][-1]],
            "last current with a cycle": currents[-1],
        },
    )


@PAPER.claim(
    "ML11",
    f"{EXAMPLE}; Fig. 1b",
    "A lower order stabilises the two-variable model.",
    figure="fig01",
    criterion=f"Over α = {listed(BRANCH_ORDERS)}, the upper branch becomes stable at ever lower currents.",
)
def lower_order_stabilises(setup: Setup) -> Finding:
    currents = [experiments.branch(PLANAR["I"], order).hopfs[-1].value for order in BRANCH_ORDERS]
    return Finding(increasing(currents[::-1]), {f"Hopf current at α = {number(BRANCH_ORDERS)}": currents})


FORMULA_TOLERANCE = 1e-9  # in the order; the two ways differ only by rounding


@PAPER.claim(
    "ML31",
    "Analysis of the 2D system, paragraphs 11, 15 and 16",
    "In the two-variable model with parameter Sets I and II (class I neuron), the order can decide an equilibrium's "
    "stability only on the upper and lower branches, next to a fold (saddle-node). The paper's formula (9) then gives "
    "the critical order (tested here where that formula is defined).",
    figure="fig01",
    criterion="In Sets I and II, each stretch of equilibria with a positive trace and determinant ends at a fold. "
    "Some of them have complex eigenvalues, and there (9) agrees with Matignon's criterion within "
    f"{scientific(FORMULA_TOLERANCE)}.",
    note="The paper's limit u < 1 on the upper branch stands for u < V_Ca (misprint E2). Nearest to the folds the "
    "eigenvalues are real, so formula (9) is undefined and the equilibrium is unstable at every order.",
)
def where_the_order_matters(setup: Setup) -> Finding:
    curve = experiments.branch(PLANAR["I"], order=1)
    trace = curve.eigenvalues.sum(axis=0).real
    determinant = curve.eigenvalues.prod(axis=0).real
    is_repelling = (trace > 0) & (determinant > 0)
    # The determinant changes its sign at a fold, so look one point beyond each end of a stretch.
    ends_at_a_fold = [determinant[first - 1 : last + 2].min() <= 0 for first, last in stretches(is_repelling)]

    discriminant = trace**2 - 4 * determinant
    is_focus = is_repelling & (discriminant < 0)
    by_formula = 2 / np.pi * np.arccos(trace[is_focus] / (2 * np.sqrt(determinant[is_focus])))
    by_matignon = 2 / np.pi * np.abs(np.angle(curve.eigenvalues[:, is_focus])).min(axis=0)
    formula_agrees = is_focus.any() and np.abs(by_formula - by_matignon).max() < FORMULA_TOLERANCE
    return Finding(
        all(ends_at_a_fold) and formula_agrees,
        {"each stretch ends at a fold": ends_at_a_fold, "(9) agrees": formula_agrees},
    )


DISPLACEMENT = 0.001  # of u from the equilibrium
HOPF_DURATION = 20_000
ORDER_OFFSET = 0.015  # from the critical order, on either side
DECAYED_SWING = 0.0001
OSCILLATING_SWINGS = (0.01, 0.3)  # visible, and yet near the equilibrium: a spike is about 0.6 high


@PAPER.claim(
    "ML43",
    SLOW_FAST_ANALYSIS,
    "In the slow-fast model with parameter Set III, persistent oscillations appear near the equilibrium as the order "
    "rises through the critical order.",
    figure="fig04",
    criterion=f"Each run starts with u {DISPLACEMENT} above the equilibrium, and lasts {HOPF_DURATION:,} time units "
    f"with error control. At an order {ORDER_OFFSET} below the critical one, the final swing is under {DECAYED_SWING}. "
    f"At an order {ORDER_OFFSET} above it, that swing is between {listed(OSCILLATING_SWINGS)}, well below a spike's.",
    control=Case("Both orders lowered by 0.03, so that both lie below the critical order", shift=-0.03),
)
def hopf_in_three_dimensions(setup: Setup, shift: float = 0) -> Finding:
    model = SLOW_FAST["III"]
    critical_order = fn.equilibria(model)[-1].critical_order + shift
    below, above = (
        np.ptp(experiments.displaced_from_rest(model, order, HOPF_DURATION, DISPLACEMENT, measures.FINAL))
        for order in (critical_order - ORDER_OFFSET, critical_order + ORDER_OFFSET)
    )
    decays_below = below < DECAYED_SWING
    oscillates_above = OSCILLATING_SWINGS[0] < above < OSCILLATING_SWINGS[1]
    return Finding(
        decays_below and oscillates_above, {"swing below and above": with_allowance([below, above], 0.02, 1e-6)}
    )


@PAPER.claim(
    "ML32",
    SLOW_FAST_ANALYSIS,
    "The slow-fast model with parameter Set III has one equilibrium, with a negative eigenvalue and a complex pair "
    "whose real part is positive.",
    figure="fig04",
    criterion="The equilibrium is unique, and its eigenvalues are of those kinds.",
)
def saddle_focus(setup: Setup) -> Finding:
    eigenvalues = np.sort(np.ravel([each.eigenvalues for each in fn.equilibria(SLOW_FAST["III"])]))
    has_those_signs = list(np.sign(eigenvalues.real)) == [-1, 1, 1]
    has_complex_pair = list(np.iscomplex(eigenvalues)) == [False, True, True]
    return Finding(
        has_those_signs and has_complex_pair, {"real parts": eigenvalues.real, "imaginary parts": eigenvalues.imag}
    )
