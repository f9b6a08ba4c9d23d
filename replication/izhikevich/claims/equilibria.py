"""Equilibria, eigenvalues and stability."""

from typing import Any

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, Number
from .. import experiments as run
from ..reading import PAPER, Setup
from .shared import commensurate, noncommensurate

_TABLE = "extra_equilibria"


def _complex_roots(setup: Setup) -> list[tuple[np.ndarray, np.ndarray]]:
    return run.equilibria(run.neuron(setup, "B1", 10, True))


def spectrum(jacobian: np.ndarray) -> np.ndarray:
    return np.sort_complex(np.linalg.eigvals(jacobian))


def highest_stable_order(jacobian: np.ndarray, h: float | None, voltage_order: float | None = None) -> float:
    """To four decimals, or NaN if no order is stable. With a `voltage_order`, only the other order is varied.

    It is that of the difference system with the step h, or of the differential equation if there is no step.
    """

    def is_stable(order: float) -> bool:
        return fn.is_stable(jacobian, order if voltage_order is None else (voltage_order, order), h=h)

    coarse = max(filter(is_stable, np.arange(1, 101) / 100), default=np.nan)
    fine = coarse + np.arange(100) / 10_000
    return max(filter(is_stable, fine[fine <= 1]), default=np.nan)


@PAPER.claim(
    "IZ1",
    commensurate(7),
    "At the current I = 3, the cortical neuron (parameter set B1) has a node and a saddle with these coordinates and "
    "eigenvalues (minus signs restored).",
    quantities="x of the node; y of the node; λ1 of the node; λ2 of the node; x of the saddle; y of the saddle; "
    "λ1 of the saddle; λ2 of the saddle",
    printed="-65 -13 -0.1740 -0.0460 -55 -11 -0.0135 0.5935",
    rests_on="E1 E2 E4",
    figure=_TABLE,
)
def node_and_saddle(setup: Setup) -> list[Any]:
    return [[*each.y, *each.eigenvalues.real] for each in fn.equilibria(run.neuron(setup, "B1", 3, True))]


@PAPER.claim(
    "IZ2",
    commensurate("7 and 8"),
    "The cortical neuron (parameter set B1) has a saddle-node bifurcation at this current, with these coordinates "
    "and eigenvalues.",
    quantities="I; x; y; λ1; λ2",
    printed="4 -60 -12 0 0.18",
    rests_on="E1 E2",
    figure=_TABLE,
)
def saddle_node(setup: Setup) -> list[float]:
    fold = fn.branch(run.neuron(setup, "B1", 3, True), "current", (2, 5), [-65, -13]).folds[0]
    return [fold.value, *fold.y, *spectrum(fn.jacobian(run.neuron(setup, "B1", fold.value, True), fold.y)).real]


@PAPER.claim(
    "IZ3a",
    commensurate(5),
    "At the current I = 10, the fixed points of the cortical neuron (parameter set B1) are complex, with these "
    "coordinates.",
    quantities="Re x; Re y; Im y",
    printed="-60.0 -12.0 2.4495",
    rests_on="E1 E2",
    note="The paper lists x and y as if they were two equilibria.",
    figure=_TABLE,
)
def complex_root(setup: Setup) -> list[float]:
    x, y = _complex_roots(setup)[1][0]
    return [x.real, y.real, y.imag]


@PAPER.claim(
    "IZ3b",
    commensurate(5),
    "At the current I = 10, the complex fixed points of the cortical neuron (parameter set B1) have a voltage with "
    "the imaginary part Im x = 12.2474489.",
    quantities="Im x",
    printed="12.2474489",
    rests_on="E1 E2",
    note="Only the last digit differs, which is harmless. The verdict depends on that one character in our copy of "
    "the paper's text.",
    meanings="The imaginary part is √150 = 12.2474487. Rounding it to six decimals would give 12.2474490, so neither "
    "form is the printed one. The printed digits are those of √150 in single precision.",
    figure=_TABLE,
)
def complex_root_digits(setup: Setup) -> float:
    return _complex_roots(setup)[1][0][0].imag


@PAPER.claim(
    "IZ4a",
    commensurate(5),
    "At the current I = 10, the complex fixed points of the cortical neuron (parameter set B1) have these eigenvalues.",
    quantities="Im λ1; Re λ2; Im λ2",
    printed="0.9837 -0.0191 -0.0039",
    rests_on="E1 E2",
    figure=_TABLE,
)
def complex_eigenvalues(setup: Setup) -> list[float]:
    second, first = spectrum(_complex_roots(setup)[1][1])
    return [first.imag, second.real, second.imag]


@PAPER.claim(
    "IZ4b",
    commensurate(5),
    "At the current I = 10, the first eigenvalue at the complex fixed points of the cortical neuron (parameter set "
    "B1) has the real part 0.19910.",
    quantities="Re λ1",
    printed="0.1991",
    rests_on="E1 E2",
    note="The paper prints the other three real and imaginary parts of these eigenvalues to four decimals, so we "
    "take the final zero as padding. If it were a fifth decimal, it should be a 4.",
    figure=_TABLE,
)
def complex_eigenvalue_digits(setup: Setup) -> float:
    return spectrum(_complex_roots(setup)[1][1])[1].real


@PAPER.claim(
    "IZ5",
    commensurate(5),
    "At the current I = 10, the two complex fixed points of the cortical neuron (parameter set B1) have the critical "
    "order 0.8730, below which they are stable.",
    quantities="critical order at I = 10",
    printed="0.8730",
    rests_on="E1 E2",
    note="The arithmetic is right to three decimals. But these fixed points are complex, so the number says nothing "
    "about the neuron, which has no resting state at this current and also fires at orders below 0.8730.",
    meanings="The paper's formula, applied to the complex fixed points, gives 0.8728. The paper's own fraction "
    "2.7422/π is 0.8729. As a statement about a real steady state the claim fails, since the neuron has none at "
    "I = 10, with either the printed or the corrected parameters. The verdict depends on the last digits in our copy "
    "of the paper's text.",
    figure=_TABLE,
)
def critical_order_of_complex_roots(setup: Setup) -> float:
    return fn.critical_order(_complex_roots(setup)[1][1])


@PAPER.claim(
    "IZ6",
    commensurate(5),
    "At the current I = −99 (printed as 98), the resonator neuron (parameter set B2) has a focus and a saddle with "
    "these coordinates and eigenvalues.",
    quantities="x of the focus; y of the focus; Re λ of the focus; Im λ of the focus; x of the saddle; "
    "y of the saddle; λ1 of the saddle; λ2 of the saddle",
    printed="-57.00467 -115.0001 0.11990 0.54689 -17.89999 -36.0001 -0.0908 3.4657",
    rests_on="E1 E2 E3",
    note="All eight numbers are within 1% of ours, and the two points are a focus and a saddle, as the paper says.",
    meanings="At I = +98 there is no real equilibrium. At −98 the focus is further from the printed one, at "
    "x = −56.37. No current gives the printed digits: every equilibrium has y = 2x (or y = 0.2x with the printed "
    "parameters), and the printed points do not.",
    figure=_TABLE,
)
def focus_and_saddle(setup: Setup) -> list[float]:
    focus, saddle = fn.equilibria(run.neuron(setup, "B2", -99, True))
    return [*focus.y, focus.eigenvalues[1].real, focus.eigenvalues[1].imag, *saddle.y, *saddle.eigenvalues.real]


@PAPER.claim(
    "IZ7",
    commensurate(5),
    "At the current I = −99 (printed as 98), the focus of the resonator neuron (parameter set B2) has the critical "
    "order 0.8656.",
    quantities="critical order at I = −99",
    printed="0.8656",
    rests_on="E1 E2 E3",
    note="The paper's formula for the critical order is that of a differential equation. Its discrete model loses "
    "stability at a lower order; see IZ55.",
    meanings="The paper's own printed eigenvalues give 0.8626, and I = −98 gives 0.8300. The full stability "
    "condition for a discrete model (the paper's Theorem 2.2) gives 0.683 at I = −99. At +98 there is no real "
    "equilibrium.",
    figure=_TABLE,
)
def critical_order(setup: Setup) -> float:
    return fn.equilibria(run.neuron(setup, "B2", -99, True))[0].critical_order


@PAPER.claim(
    "IZ8",
    noncommensurate(6),
    "With unequal orders for its two variables, the resonator neuron (parameter set B2) has an equilibrium with the "
    "critical order 0.8120 at the current I = −101.",
    missing="which of the two orders is meant, and the value of the other.",
    note="The paper most likely means the critical order β2 of the recovery variable, by the criterion for a "
    "differential equation, when the voltage has the order β1 = 1 as in its next sentence. That value is within 0.4% "
    "of the printed number, and a β1 between 0.99 and 1 gives the number exactly.",
    figure=_TABLE,
)
def second_critical_order(setup: Setup) -> Finding:
    jacobian = run.equilibria(run.neuron(setup, "B2", -101))[0][1]
    critical = [highest_stable_order(jacobian, None, first) for first in (1, 0.99)]
    values = {
        "critical β2 for β1 = 1 and 0.99": critical,
        "for β1 = 1 in the difference system": highest_stable_order(jacobian, 1, 1),
        "for equal orders": fn.critical_order(jacobian),
    }
    return Finding(None, values, [Number("critical β2 at I = −101, if β1 = 1", "0.8120", critical[0], 5e-5)])


@PAPER.claim(
    "IZ9",
    noncommensurate(5),
    "The resonator neuron (parameter set B2) has its Hopf bifurcation at the current I = −103.",
    quantities="I at the Hopf point",
    printed="-103",
    rests_on="E1",
    note="Later in the same paragraph the paper says that the resting state loses stability at −104, which is right "
    "(IZ45). The verdict depends on one character in our copy of the paper's text.",
    meanings="The paper defines the Hopf point by 4.8 + 0.08x = 0, which holds at I = −104 whatever the orders. With "
    "the opposite sign of x, which the paper also mentions, it holds at −464. At −103 the eigenvalues have the real "
    "part 0.0225, and not zero.",
    figure=_TABLE,
)
def hopf(setup: Setup) -> float:
    return fn.branch(run.neuron(setup, "B2", -107), "current", (-110, -95), [-62, -124]).hopfs[0].value


def _focus(setup: Setup, current: float) -> list[float]:
    focus = fn.equilibria(run.neuron(setup, "B2", current))[0]
    return [*focus.y, focus.eigenvalues[1].real, focus.eigenvalues[1].imag]


@PAPER.claim(
    "IZ10",
    noncommensurate(5),
    "At the current I = −107, the resonator neuron (parameter set B2) has a focus with these coordinates and "
    "eigenvalues (minus signs restored).",
    quantities="x; y; Re λ; Im λ",
    printed="-62.64358 -124.78821 -0.02321 0.61269",
    rests_on="E1 E3",
    note="The equilibrium is a stable focus, as the paper says (IZ45), and the printed coordinates are within 2% of "
    "ours.",
    meanings="At I = +107 there is no real equilibrium. The printed eigenvalues are nearer to those at −105, which "
    "are −0.02195 ± 0.60688i. No current gives the printed point: every equilibrium has y = 2x (or y = 0.2x with the "
    "printed parameters), and that point does not.",
    figure=_TABLE,
)
def stable_focus(setup: Setup) -> list[float]:
    return _focus(setup, -107)


@PAPER.claim(
    "IZ11",
    noncommensurate(5),
    "At the current I = −105, the resonator neuron (parameter set B2) has this equilibrium, with purely imaginary "
    "eigenvalues.",
    quantities="x; y; Im λ",
    printed="-63 -124 0.6731",
    rests_on="E1 E3",
    meanings="At I = +105 there is no real equilibrium. At −105 the real part of the eigenvalues is not zero. The "
    "paper may mean the Hopf point, but that is (−60, −120), with the eigenvalues ±0.6i. No other current gives "
    "purely imaginary eigenvalues.",
    figure=_TABLE,
)
def centre(setup: Setup) -> np.ndarray:
    return np.delete(_focus(setup, -105), 2)


@PAPER.claim(
    "IZ13",
    "Preliminaries, paragraph 4; Theorem 2.2",
    "A linear fractional difference system is stable when its eigenvalues lie in the region that the paper's Theorem "
    "2.2 gives.",
    criterion="Of 300 random systems, each that is clear of the boundary decays over 20,000 steps exactly when the "
    "theorem says so.",
    rests_on="E6 seed",
    control=Case("Only the condition on the eigenvalues' argument, without the bound on their modulus", bounded=False),
    expensive=True,
    figure=_TABLE,
)
def stability_region(setup: Setup, bounded: bool = True) -> Finding:
    values, orders, decays = run.random_linear_systems(setup)
    stable = run.in_region(values, orders, bounded)
    counts = {"systems": len(stable), "stable ones": stable.sum(), "disagreements": np.sum(stable != decays)}
    return Finding(np.all(stable == decays), counts)


@PAPER.claim(
    "IZ42",
    noncommensurate(6),
    "At the current I = −107, the resting state of the resonator neuron (parameter set B2) is stable when the order "
    "β2 of the recovery variable is below 1.",
    criterion="The difference system is stable there at each β2 from 0.01 to 0.99, in steps of 0.01.",
    rests_on="E1 pair",
    control=Case("I = −85", current=-85),
    note="The outcome depends on the order β1 of the voltage, which the paper does not give. By the criterion for a "
    "differential equation, which the paper uses for its critical orders, the claim also holds for β1 = 1.",
    figure=_TABLE,
)
def stable_with_two_orders(setup: Setup, current: float = -107) -> Finding:
    jacobian = run.equilibria(run.neuron(setup, "B2", current))[0][1]
    pairs = [(setup.voltage_order, order) for order in np.arange(1, 100) / 100]
    stable = [pair[1] for pair in pairs if fn.is_stable(jacobian, pair, h=setup.h)]
    return Finding(
        len(stable) == len(pairs),
        {
            "stable orders of 99": len(stable),
            "the highest": max(stable, default=0),
            "stable as a differential equation": sum(fn.is_stable(jacobian, pair) for pair in pairs),
        },
    )


@PAPER.claim(
    "IZ45",
    noncommensurate("4 and 5"),
    "The resting state of the resonator neuron (parameter set B2) is a stable focus at the current I = −107, and "
    "loses stability at −104 as a complex pair of eigenvalues crosses the imaginary axis.",
    criterion="The eigenvalues are complex. Their real part is negative at −107 and −104.1, and positive at −103.9.",
    rests_on="E1 E3",
    note="This claim concerns the eigenvalues of the Jacobian, as in the paper's analysis. In the discrete model, "
    "the current at which stability is lost also depends on the orders.",
    figure=_TABLE,
)
def loss_of_stability(setup: Setup) -> Finding:
    real, imaginary = np.transpose([_focus(setup, current)[2:] for current in (-107, -104.1, -103.9)])
    agrees = np.all(imaginary > 0) and np.array_equal(np.sign(real), [-1, -1, 1])
    return Finding(agrees, {"real parts": real, "imaginary parts": imaginary})
