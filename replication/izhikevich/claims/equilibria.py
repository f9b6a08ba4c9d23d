"""Equilibria, eigenvalues and stability."""

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, Number
from ...report.numbers import in_steps, listed, number
from .. import PAPER, experiments, measures
from ..settings import Setup


@PAPER.claim(
    "IZ1",
    "Commensurate system, paragraph 7",
    "At the current I = 3, the cortical neuron (parameter set B1) has a node and a saddle with these coordinates and "
    "eigenvalues (minus signs restored).",
    figure="extra_equilibria",
    printed="-65 -13 -0.1740 -0.0460 -55 -11 -0.0135 0.5935",
    quantities="x of the node; y of the node; λ1 of the node; λ2 of the node; x of the saddle; y of the saddle; "
    "λ1 of the saddle; λ2 of the saddle",
    rests_on="E1 E2 E4",
)
def node_and_saddle(setup: Setup) -> list[float]:
    found = fn.equilibria(experiments.cortical(setup, current=3))
    return [value for point in found for value in (*point.y, *point.eigenvalues.real)]


@PAPER.claim(
    "IZ2",
    "Commensurate system, paragraphs 7 and 8",
    "The cortical neuron (parameter set B1) has a saddle-node bifurcation at this current, with these coordinates "
    "and eigenvalues.",
    figure="extra_equilibria",
    printed="4 -60 -12 0 0.18",
    quantities="I; x; y; λ1; λ2",
    rests_on="E1 E2",
)
def saddle_node(setup: Setup) -> list[float]:
    branch = fn.branch(experiments.cortical(setup, current=3), "current", limits=(2, 5), y0=[-65, -13])
    fold = branch.folds[0]
    jacobian = fn.jacobian(experiments.cortical(setup, current=fold.value), fold.y)
    return [fold.value, *fold.y, *measures.spectrum(jacobian).real]


@PAPER.claim(
    "IZ3a",
    "Commensurate system, paragraph 5",
    "At the current I = 10, the fixed points of the cortical neuron (parameter set B1) are complex, with these "
    "coordinates.",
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
    "At the current I = 10, the complex fixed points of the cortical neuron (parameter set B1) have a voltage with "
    "the imaginary part Im x = 12.2474489.",
    figure="extra_equilibria",
    printed="12.2474489",
    quantities="Im x",
    rests_on="E1 E2",
    meanings="The imaginary part is √150 = 12.2474487. Rounding it to six decimals would give 12.2474490, so neither "
    "form is the printed one. The printed digits are those of √150 in single precision.",
    note="Only the last digit differs, which is harmless. The verdict depends on that one character in our copy of "
    "the paper's text.",
)
def complex_root_digits(setup: Setup) -> float:
    _, point = experiments.fixed_points(experiments.cortical(setup, current=10))
    x, _ = point.state
    return x.imag


@PAPER.claim(
    "IZ4a",
    "Commensurate system, paragraph 5",
    "At the current I = 10, the complex fixed points of the cortical neuron (parameter set B1) have these eigenvalues.",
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
    "At the current I = 10, the first eigenvalue at the complex fixed points of the cortical neuron (parameter set "
    "B1) has the real part 0.19910.",
    figure="extra_equilibria",
    printed="0.1991",
    quantities="Re λ1",
    rests_on="E1 E2",
    note="The paper prints the other three real and imaginary parts of these eigenvalues to four decimals, so we "
    "take the final zero as padding. If it were a fifth decimal, it should be a 4.",
)
def complex_eigenvalue_digits(setup: Setup) -> float:
    _, point = experiments.fixed_points(experiments.cortical(setup, current=10))
    _, first = measures.spectrum(point.jacobian)
    return first.real


@PAPER.claim(
    "IZ5",
    "Commensurate system, paragraph 5",
    "At the current I = 10, the two complex fixed points of the cortical neuron (parameter set B1) have the critical "
    "order 0.8730, below which they are stable.",
    figure="extra_equilibria",
    printed="0.8730",
    quantities="critical order at I = 10",
    rests_on="E1 E2",
    meanings="The paper's formula, applied to the complex fixed points, gives 0.8728. The paper's own fraction "
    "2.7422/π is 0.8729. As a statement about a real steady state the claim fails, since the neuron has none at "
    "I = 10, with either the printed or the corrected parameters. The verdict depends on the last digits in our copy "
    "of the paper's text.",
    note="The arithmetic is right to three decimals. But these fixed points are complex, so the number says nothing "
    "about the neuron, which has no resting state at this current and also fires at orders below 0.8730.",
)
def critical_order_of_complex_roots(setup: Setup) -> float:
    _, point = experiments.fixed_points(experiments.cortical(setup, current=10))
    return fn.critical_order(point.jacobian)


@PAPER.claim(
    "IZ6",
    "Commensurate system, paragraph 5",
    "At the current I = −99 (printed as 98), the resonator neuron (parameter set B2) has a focus and a saddle with "
    "these coordinates and eigenvalues.",
    figure="extra_equilibria",
    printed="-57.00467 -115.0001 0.11990 0.54689 -17.89999 -36.0001 -0.0908 3.4657",
    quantities="x of the focus; y of the focus; Re λ of the focus; Im λ of the focus; x of the saddle; "
    "y of the saddle; λ1 of the saddle; λ2 of the saddle",
    rests_on="E1 E2 E3",
    meanings="At I = +98 there is no real equilibrium. At −98 the focus is further from the printed one, at "
    "x = −56.37. No current gives the printed digits: every equilibrium has y = 2x (or y = 0.2x with the printed "
    "parameters), and the printed points do not.",
    note="All eight numbers are within 1% of ours, and the two points are a focus and a saddle, as the paper says.",
)
def focus_and_saddle(setup: Setup) -> list[float]:
    focus, saddle = fn.equilibria(experiments.resonator(setup, current=-99))
    eigenvalue = focus.eigenvalues[1]
    return [*focus.y, eigenvalue.real, eigenvalue.imag, *saddle.y, *saddle.eigenvalues.real]


@PAPER.claim(
    "IZ7",
    "Commensurate system, paragraph 5",
    "At the current I = −99 (printed as 98), the focus of the resonator neuron (parameter set B2) has the critical "
    "order 0.8656.",
    figure="extra_equilibria",
    printed="0.8656",
    quantities="critical order at I = −99",
    rests_on="E1 E2 E3",
    meanings="The paper's own printed eigenvalues give 0.8626, and I = −98 gives 0.8300. The full stability "
    "condition for a discrete model (the paper's Theorem 2.2) gives 0.683 at I = −99. At +98 there is no real "
    "equilibrium.",
    note="The paper's formula for the critical order is that of a differential equation. Its discrete model loses "
    "stability at a lower order; see IZ55.",
)
def critical_order(setup: Setup) -> float:
    focus = fn.equilibria(experiments.resonator(setup, current=-99))[0]
    return focus.critical_order


@PAPER.claim(
    "IZ8",
    "Noncommensurate system, paragraph 6",
    "With unequal orders for its two variables, the resonator neuron (parameter set B2) has an equilibrium with the "
    "critical order 0.8120 at the current I = −101.",
    figure="extra_equilibria",
    missing="which of the two orders is meant, and the value of the other.",
    note="The paper most likely means the critical order β2 of the recovery variable, by the criterion for a "
    "differential equation, when the voltage has the order β1 = 1 as in its next sentence. That value is within 0.4% "
    "of the printed number, and a β1 between 0.99 and 1 gives the number exactly.",
)
def second_critical_order(setup: Setup) -> Finding:
    jacobian = experiments.resting_state(experiments.resonator(setup, current=-101, one_order=False)).jacobian
    voltage_orders = (1, 0.99)
    critical = [measures.highest_stable_order(jacobian, h=None, voltage_order=order) for order in voltage_orders]
    return Finding(
        None,
        {
            f"critical β2 for β1 = {listed(voltage_orders)}": critical,
            "for β1 = 1 in the difference system": measures.highest_stable_order(jacobian, h=1, voltage_order=1),
            "for equal orders": fn.critical_order(jacobian),
        },
        [Number("critical β2 at I = −101, if β1 = 1", "0.8120", critical[0], 5e-5)],  # half a unit of the last digit
    )


@PAPER.claim(
    "IZ9",
    "Noncommensurate system, paragraph 5",
    "The resonator neuron (parameter set B2) has its Hopf bifurcation at the current I = −103.",
    figure="extra_equilibria",
    printed="-103",
    quantities="I at the Hopf point",
    rests_on="E1",
    meanings="The paper defines the Hopf point by 4.8 + 0.08x = 0, which holds at I = −104 whatever the orders. With "
    "the opposite sign of x, which the paper also mentions, it holds at −464. At −103 the eigenvalues have the real "
    "part 0.0225, and not zero.",
    note="Later in the same paragraph the paper says that the resting state loses stability at −104, which is right "
    "(IZ45). The verdict depends on one character in our copy of the paper's text.",
)
def hopf(setup: Setup) -> float:
    model = experiments.resonator(setup, current=-107, one_order=False)
    branch = fn.branch(model, "current", limits=(-110, -95), y0=[-62, -124])
    return branch.hopfs[0].value


@PAPER.claim(
    "IZ10",
    "Noncommensurate system, paragraph 5",
    "At the current I = −107, the resonator neuron (parameter set B2) has a focus with these coordinates and "
    "eigenvalues (minus signs restored).",
    figure="extra_equilibria",
    printed="-62.64358 -124.78821 -0.02321 0.61269",
    quantities="x; y; Re λ; Im λ",
    rests_on="E1 E3",
    meanings="At I = +107 there is no real equilibrium. The printed eigenvalues are nearer to those at −105, which "
    "are −0.02195 ± 0.60688i. No current gives the printed point: every equilibrium has y = 2x (or y = 0.2x with the "
    "printed parameters), and that point does not.",
    note="The equilibrium is a stable focus, as the paper says (IZ45), and the printed coordinates are within 2% of "
    "ours.",
)
def stable_focus(setup: Setup) -> list[float]:
    focus = fn.equilibria(experiments.resonator(setup, current=-107, one_order=False))[0]
    eigenvalue = focus.eigenvalues[1]
    return [*focus.y, eigenvalue.real, eigenvalue.imag]


@PAPER.claim(
    "IZ11",
    "Noncommensurate system, paragraph 5",
    "At the current I = −105, the resonator neuron (parameter set B2) has this equilibrium, with purely imaginary "
    "eigenvalues.",
    figure="extra_equilibria",
    printed="-63 -124 0.6731",
    quantities="x; y; Im λ",
    rests_on="E1 E3",
    meanings="At I = +105 there is no real equilibrium. At −105 the real part of the eigenvalues is not zero. The "
    "paper may mean the Hopf point, but that is (−60, −120), with the eigenvalues ±0.6i. No other current gives "
    "purely imaginary eigenvalues.",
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
    "At the current I = −107, the resting state of the resonator neuron (parameter set B2) is stable when the order "
    "β2 of the recovery variable is below 1.",
    figure="extra_equilibria",
    criterion=f"The difference system is stable there at each β2 {in_steps(ORDERS_BELOW_ONE)}.",
    rests_on="E1 pair",
    control=Case("I = −85", current=-85),
    note="The outcome depends on the order β1 of the voltage, which the paper does not give. By the criterion for a "
    "differential equation, which the paper uses for its critical orders, the claim also holds for β1 = 1.",
)
def stable_with_two_orders(setup: Setup, current: float = -107) -> Finding:
    jacobian = experiments.resting_state(experiments.resonator(setup, current, one_order=False)).jacobian
    stable = [order for order in ORDERS_BELOW_ONE if fn.is_stable(jacobian, (setup.voltage_order, order), h=setup.h)]
    in_continuous_time = [order for order in ORDERS_BELOW_ONE if fn.is_stable(jacobian, (setup.voltage_order, order))]
    return Finding(
        len(stable) == len(ORDERS_BELOW_ONE),
        {
            f"stable orders of {len(ORDERS_BELOW_ONE)}": len(stable),
            "the highest": max(stable, default=0),
            "stable as a differential equation": len(in_continuous_time),
        },
    )


STABLE_CURRENTS = (-107, -104.1)
UNSTABLE_CURRENT = -103.9


@PAPER.claim(
    "IZ45",
    "Noncommensurate system, paragraphs 4 and 5",
    "The resting state of the resonator neuron (parameter set B2) is a stable focus at the current I = −107, and "
    "loses stability at −104 as a complex pair of eigenvalues crosses the imaginary axis.",
    figure="extra_equilibria",
    criterion=f"The eigenvalues are complex. Their real part is negative at {listed(STABLE_CURRENTS)}, and positive at "
    f"{number(UNSTABLE_CURRENT)}.",
    rests_on="E1 E3",
    note="This claim concerns the eigenvalues of the Jacobian, as in the paper's analysis. In the discrete model, "
    "the current at which stability is lost also depends on the orders.",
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
