"""Equilibria, eigenvalues and stability."""

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding
from ...report.numbers import in_steps, listed, number
from .. import PAPER, experiments, measures
from ..settings import Setup


def _if_real(values: list[complex]) -> list[float]:
    """NaN for each that is complex, as with parameters that have no such equilibrium."""
    return [np.nan if value.imag else value.real for value in values]


@PAPER.claim(
    "IZ1",
    "Commensurate system, paragraph 7",
    "At the current I = 3, the cortical neuron (B1) has a node and a saddle with these coordinates and eigenvalues "
    "(minus signs restored).",
    figure="extra_equilibria",
    printed="-65 -13 -0.1740 -0.0460 -55 -11 -0.0135 0.5935",
    quantities="x of the node; y of the node; λ1 of the node; λ2 of the node; x of the saddle; y of the saddle; "
    "λ1 of the saddle; λ2 of the saddle",
    rests_on="E1 E2 E4",
)
def node_and_saddle(setup: Setup) -> list[float]:
    points = experiments.fixed_points(experiments.cortical(setup, current=3))
    return _if_real([value for point in points for value in (*point.state, *measures.spectrum(point.jacobian))])


@PAPER.claim(
    "IZ2",
    "Commensurate system, paragraphs 7 and 8",
    "The cortical neuron (B1) has a saddle-node bifurcation at this current, with these coordinates and eigenvalues.",
    figure="extra_equilibria",
    printed="4 -60 -12 0 0.18",
    quantities="I; x; y; λ1; λ2",
    rests_on="E1 E2",
)
def saddle_node(setup: Setup) -> list[float]:
    model = experiments.cortical(setup, current=3)
    if not experiments.has_rest(model):
        return [np.nan] * 5
    branch = fn.branch(model, "current", limits=(2, 5), y0=[-65, -13])
    fold = branch.folds[0]
    jacobian = fn.jacobian(experiments.cortical(setup, current=fold.value), fold.y)
    return [fold.value, *fold.y, *measures.spectrum(jacobian).real]


@PAPER.claim(
    "IZ3a",
    "Commensurate system, paragraph 5",
    "At the current I = 10, the fixed points of the cortical neuron (B1) are complex, with these coordinates.",
    figure="extra_equilibria",
    printed="-60.0 -12.0 2.4495",
    quantities="Re x; Re y; Im y",
    rests_on="E1 E2",
    note="The paper lists x and y as if they were two equilibria.",
)
def complex_root(setup: Setup) -> list[float]:
    _, point = experiments.fixed_points(experiments.cortical(setup, current=10))
    x, y = point.state
    return [x.real, y.real, y.imag]


@PAPER.claim(
    "IZ3b",
    "Commensurate system, paragraph 5",
    "At the current I = 10, the complex fixed points of the cortical neuron (B1) have a voltage with the imaginary "
    "part Im x = 12.2474489.",
    figure="extra_equilibria",
    printed="12.2474489",
    quantities="Im x",
    rests_on="E1 E2",
    meanings="Rounding √150 to six decimals does not give the printed digits. Single precision does.",
)
def complex_root_digits(setup: Setup) -> float:
    _, point = experiments.fixed_points(experiments.cortical(setup, current=10))
    x, _ = point.state
    return x.imag


@PAPER.claim(
    "IZ4a",
    "Commensurate system, paragraph 5",
    "At the current I = 10, the complex fixed points of the cortical neuron (B1) have these eigenvalues.",
    figure="extra_equilibria",
    printed="0.9837 -0.0191 -0.0039",
    quantities="Im λ1; Re λ2; Im λ2",
    rests_on="E1 E2",
)
def complex_eigenvalues(setup: Setup) -> list[float]:
    _, point = experiments.fixed_points(experiments.cortical(setup, current=10))
    second, first = measures.spectrum(point.jacobian)
    return [first.imag, second.real, second.imag]


@PAPER.claim(
    "IZ4b",
    "Commensurate system, paragraph 5",
    "At the current I = 10, the first eigenvalue at the complex fixed points of the cortical neuron (B1) has the "
    "real part 0.19910.",
    figure="extra_equilibria",
    printed="0.19910",
    quantities="Re λ1",
    rests_on="E1 E2",
    meanings="It is right to four decimals, so the final zero may be padding. We hold every number to the digits "
    "that are printed.",
)
def complex_eigenvalue_digits(setup: Setup) -> float:
    _, point = experiments.fixed_points(experiments.cortical(setup, current=10))
    _, first = measures.spectrum(point.jacobian)
    return first.real


@PAPER.claim(
    "IZ5",
    "Commensurate system, paragraph 5",
    "At the current I = 10, the two complex fixed points of the cortical neuron (B1) have the critical order 0.8730, "
    "below which they are stable.",
    figure="extra_equilibria",
    printed="0.8730",
    quantities="critical order at I = 10",
    rests_on="E1 E2",
    meanings="The paper's own fraction 2.7422/π is 0.8729. No real steady state exists at I = 10, with the printed "
    "or the corrected parameters.",
    note="The fixed points are complex, so the number says nothing about the neuron.",
)
def critical_order_of_complex_roots(setup: Setup) -> float:
    _, point = experiments.fixed_points(experiments.cortical(setup, current=10))
    return fn.critical_order(point.jacobian)


@PAPER.claim(
    "IZ6",
    "Commensurate system, paragraph 5",
    "At the current printed as 98, which we read as −99 by default, the resonator neuron (B2) has a focus and a "
    "saddle with these coordinates and eigenvalues.",
    figure="extra_equilibria",
    printed="-57.00467 -115.0001 0.11990 0.54689 -17.89999 -36.0001 -0.0908 3.4657",
    quantities="x of the focus; y of the focus; Re λ of the focus; Im λ of the focus; x of the saddle; "
    "y of the saddle; λ1 of the saddle; λ2 of the saddle",
    rests_on="E1 E2 E3",
    meanings="At I = +98 there is no real equilibrium, and at −98 the focus is at x = −56.37. No current gives the "
    "printed points, since they do not have y = ηx.",
)
def focus_and_saddle(setup: Setup) -> list[float]:
    focus, saddle = experiments.fixed_points(experiments.resonator(setup, setup.focus_current))
    _, eigenvalue = measures.spectrum(focus.jacobian)
    of_saddle = [*saddle.state, *measures.spectrum(saddle.jacobian)]
    return _if_real([*focus.state, eigenvalue.real, eigenvalue.imag, *of_saddle])


@PAPER.claim(
    "IZ7",
    "Commensurate system, paragraph 5",
    "At the current printed as 98, which we read as −99 by default, the focus of the resonator neuron (B2) has the "
    "critical order 0.8656.",
    figure="extra_equilibria",
    printed="0.8656",
    quantities="critical order of the focus",
    rests_on="E1 E2 E3",
    meanings="The paper's printed eigenvalues give 0.8626, and I = −98 gives 0.8300. The condition for a discrete "
    "model gives 0.683 (IZ55).",
)
def critical_order(setup: Setup) -> float:
    model = experiments.resonator(setup, setup.focus_current)
    if not experiments.has_rest(model):
        return np.nan
    return fn.critical_order(experiments.resting_state(model).jacobian)


@PAPER.claim(
    "IZ8",
    "Noncommensurate system, paragraph 6",
    "With unequal orders for its two variables, the resonator neuron (B2) has an equilibrium with the critical order "
    "0.8120 at the current I = −101.",
    figure="extra_equilibria",
    printed="0.8120",
    quantities="critical β2 at I = −101",
    rests_on="E1 pair",
    other_meanings=[
        Case("one order for both variables", equal_orders=True),
        Case("by the condition for a discrete model", is_discrete=True),
    ],
    holds_at=Case("β1 = 0.99825", voltage_order=0.99825),
    note="We take it to be the recovery variable's order β2, by the paper's condition for continuous time. The β1 "
    "that gives it exactly is fitted to this one number, and so is no evidence.",
)
def second_critical_order(setup: Setup, equal_orders: bool = False, is_discrete: bool = False) -> float:
    jacobian = experiments.resting_state(experiments.resonator(setup, current=-101, one_order=False)).jacobian
    voltage_order = None if equal_orders else setup.voltage_order
    return measures.highest_stable_order(jacobian, setup.h if is_discrete else None, voltage_order)


@PAPER.claim(
    "IZ9",
    "Noncommensurate system, paragraph 5",
    "The resonator neuron (B2) has its Hopf bifurcation at the current I = −103.",
    figure="extra_equilibria",
    printed="-103",
    quantities="I at the Hopf point",
    rests_on="E1",
    meanings="With the opposite sign of x, which the paper also mentions, its condition gives −464. At −103 the "
    "eigenvalues have the real part 0.0225.",
    note="The same paragraph later has the right value (IZ45).",
)
def hopf(setup: Setup) -> float:
    model = experiments.resonator(setup, current=-107, one_order=False)
    branch = fn.branch(model, "current", limits=(-110, -95), y0=experiments.resting_state(model).state)
    return branch.hopfs[0].value if branch.hopfs else np.nan


@PAPER.claim(
    "IZ10",
    "Noncommensurate system, paragraph 5",
    "At the current I = −107, the resonator neuron (B2) has a focus with these coordinates and eigenvalues (minus "
    "signs restored).",
    figure="extra_equilibria",
    printed="-62.64358 -124.78821 -0.02321 0.61269",
    quantities="x; y; Re λ; Im λ",
    rests_on="E1 E3",
    meanings="At I = +107 there is no real equilibrium. The printed eigenvalues are near those at −105, −0.02195 ± "
    "0.60688i, so the current may be mislabelled. But no current gives the printed point, which does not have y = ηx.",
    note="It is a stable focus, as the paper says (IZ45).",
)
def stable_focus(setup: Setup) -> list[float]:
    focus = fn.equilibria(experiments.resonator(setup, current=-107, one_order=False))[0]
    eigenvalue = focus.eigenvalues[1]
    return [*focus.y, eigenvalue.real, eigenvalue.imag]


@PAPER.claim(
    "IZ11",
    "Noncommensurate system, paragraph 5",
    "At the current I = −105, the resonator neuron (B2) has this equilibrium, with purely imaginary eigenvalues.",
    figure="extra_equilibria",
    printed="-63 -124 0.6731",
    quantities="x; y; Im λ",
    rests_on="E1 E3",
    meanings="At I = +105 there is no real equilibrium. Only the Hopf point has purely imaginary eigenvalues, and "
    "that is (−60, −120), with ±0.6i.",
)
def centre(setup: Setup) -> list[float]:
    focus = fn.equilibria(experiments.resonator(setup, current=-105, one_order=False))[0]
    return [*focus.y, focus.eigenvalues[1].imag]


SYSTEMS = 300
CLEARANCE = 0.05  # nearer to the boundary, growth and decay are too slow to tell apart
LINEAR_STEPS = 20_000


@PAPER.claim(
    "IZ13",
    "Preliminaries, paragraph 4; Theorem 2.2",
    "A linear fractional difference system is stable when its eigenvalues lie in the region that the paper's Theorem "
    "2.2 gives.",
    figure="extra_equilibria",
    criterion=f"We draw {SYSTEMS} random systems, and keep those whose eigenvalues are at least {CLEARANCE} from the "
    f"boundary. Each is smaller after {LINEAR_STEPS} steps than it began exactly when the theorem calls it stable.",
    rests_on="E6 seed",
    control=Case("Only the condition on the eigenvalues' argument, without the bound on their modulus", bounded=False),
    expensive=True,
)
def stability_region(setup: Setup, bounded: bool = True) -> Finding:
    eigenvalues, orders = experiments.random_linear_systems(setup.seed, SYSTEMS, CLEARANCE)
    decays = experiments.linear_growth(tuple(eigenvalues), tuple(orders), LINEAR_STEPS) < 1
    is_stable = measures.in_stability_region(eigenvalues, orders, bounded)
    disagreements = np.sum(is_stable != decays)
    return Finding(
        disagreements == 0, {"systems": len(is_stable), "stable ones": is_stable.sum(), "disagreements": disagreements}
    )


ORDERS_BELOW_ONE = np.arange(1, 100) / 100


@PAPER.claim(
    "IZ42",
    "Noncommensurate system, paragraph 6",
    "At the current I = −107, the resting state of the resonator neuron (B2) is stable when the order β2 of the "
    "recovery variable is below 1.",
    figure="extra_equilibria",
    criterion=f"The difference system is stable there at each β2 {in_steps(ORDERS_BELOW_ONE)}.",
    rests_on="E1 pair",
    control=Case("I = −85", current=-85),
    other_meanings=[Case("by the paper's condition for continuous time", is_discrete=False)],
)
def stable_with_two_orders(setup: Setup, current: float = -107, is_discrete: bool = True) -> Finding:
    jacobian = experiments.resting_state(experiments.resonator(setup, current, one_order=False)).jacobian
    h = setup.h if is_discrete else None
    stable = [order for order in ORDERS_BELOW_ONE if fn.is_stable(jacobian, (setup.voltage_order, order), h=h)]
    return Finding(
        len(stable) == len(ORDERS_BELOW_ONE),
        {f"stable orders of {len(ORDERS_BELOW_ONE)}": len(stable), "the highest": max(stable, default=0)},
    )


STABLE_CURRENTS = (-107, -104.1)
UNSTABLE_CURRENT = -103.9


@PAPER.claim(
    "IZ45",
    "Noncommensurate system, paragraphs 4 and 5",
    "The resting state of the resonator neuron (B2) is a stable focus at the current I = −107, and loses stability "
    "at −104 as a complex pair of eigenvalues crosses the imaginary axis.",
    figure="extra_equilibria",
    criterion=f"The eigenvalues are complex. Their real part is negative at {listed(STABLE_CURRENTS)}, and positive at "
    f"{number(UNSTABLE_CURRENT)}.",
    rests_on="E1 E3",
    note="In the discrete model, the current at which stability is lost also depends on the orders.",
)
def loss_of_stability(setup: Setup) -> Finding:
    def eigenvalue(current: float) -> complex:
        focus = fn.equilibria(experiments.resonator(setup, current, one_order=False))[0]
        return focus.eigenvalues[1]

    before = np.array([eigenvalue(current) for current in STABLE_CURRENTS])
    after = eigenvalue(UNSTABLE_CURRENT)
    eigenvalues = np.append(before, after)
    are_complex = np.all(eigenvalues.imag > 0)
    cross_the_axis = np.all(before.real < 0) and after.real > 0
    return Finding(
        are_complex and cross_the_axis, {"real parts": eigenvalues.real, "imaginary parts": eigenvalues.imag}
    )
