"""Equilibria, eigenvalues and stability."""

from typing import Any

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, Number
from .. import experiments as run
from ..reading import PAPER, Setup

_TABLE = "extra_equilibria"


def _complex_roots(setup: Setup) -> list[tuple[np.ndarray, np.ndarray]]:
    return run.equilibria(run.neuron(setup, "B1", 10, True))


def spectrum(jacobian: np.ndarray) -> np.ndarray:
    return np.sort_complex(np.linalg.eigvals(jacobian))


def highest_stable_order(jacobian: np.ndarray, h: float) -> float:
    """By the full region of the difference system, to four decimals. NaN if no order is stable."""
    coarse = max((order for order in np.arange(1, 101) / 100 if fn.is_stable(jacobian, order, h=h)), default=np.nan)
    fine = coarse + np.arange(100) / 10_000
    return max((order for order in fine[fine <= 1] if fn.is_stable(jacobian, order, h=h)), default=np.nan)


@PAPER.claim(
    "IZ1",
    "Commensurate system",
    "B1 at I = 3 has this node and this saddle (signs restored).",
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
    "Commensurate system",
    "B1 has this saddle-node.",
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
    "Commensurate system",
    "B1 at I = 10 has these complex roots.",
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
    "Commensurate system",
    "The complex roots of B1 at I = 10 have Im x = 12.2474489.",
    quantities="Im x",
    printed="12.2474489",
    rests_on="E1 E2",
    note="Only the last digit differs, which is harmless.",
    figure=_TABLE,
)
def complex_root_digits(setup: Setup) -> float:
    return _complex_roots(setup)[1][0][0].imag


@PAPER.claim(
    "IZ4a",
    "Commensurate system",
    "The complex roots of B1 at I = 10 have these eigenvalues.",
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
    "Commensurate system",
    "The first of those eigenvalues has the real part 0.19910.",
    quantities="Re λ1",
    printed="0.19910",
    rests_on="E1 E2",
    note="Only the last digit differs, which is harmless.",
    figure=_TABLE,
)
def complex_eigenvalue_digits(setup: Setup) -> float:
    return spectrum(_complex_roots(setup)[1][1])[1].real


@PAPER.claim(
    "IZ5",
    "Commensurate system",
    "B1 at I = 10 has steady states that are stable for β below 0.8730.",
    criterion="A real equilibrium exists, in B1 as printed or as corrected.",
    note="The number is close to what the formula gives at the complex roots, where it has no meaning.",
    figure=_TABLE,
)
def stable_without_equilibrium(setup: Setup) -> Finding:
    count = sum(len(fn.equilibria(run.neuron(setup.but(printed_sets=each), "B1", 10))) for each in (False, True))
    formula = fn.critical_order(_complex_roots(setup.but(printed_sets=False, printed_terms=False))[1][1])
    return Finding(
        count > 0,
        {"real equilibria": count, "the formula at the complex roots": formula},
        [Number("critical order at I = 10, by the formula", "0.8730", formula, 5e-5)],
    )


@PAPER.claim(
    "IZ6",
    "Commensurate system",
    "B2 at I = −99 (printed 98) has this focus and this saddle.",
    quantities="x of the focus; y of the focus; Re λ of the focus; Im λ of the focus; x of the saddle; "
    "y of the saddle; λ1 of the saddle; λ2 of the saddle",
    printed="-57.00467 -115.0001 0.11990 0.54689 -17.89999 -36.0001 -0.0908 3.4657",
    rests_on="E1 E2 E3",
    note="All are within 1%. No current gives the printed digits, since the printed points break y = 2x.",
    figure=_TABLE,
)
def focus_and_saddle(setup: Setup) -> list[float]:
    focus, saddle = fn.equilibria(run.neuron(setup, "B2", -99, True))
    return [*focus.y, focus.eigenvalues[1].real, focus.eigenvalues[1].imag, *saddle.y, *saddle.eigenvalues.real]


@PAPER.claim(
    "IZ7",
    "Commensurate system",
    "The focus of B2 at I = −99 has the critical order 0.8656.",
    quantities="critical order at I = −99",
    printed="0.8656",
    rests_on="E1 E2 E3",
    note="The paper's own eigenvalues do not give it either. The formula is that of continuous time: the difference "
    "system loses stability sooner.",
    figure=_TABLE,
)
def critical_order(setup: Setup) -> float:
    return fn.equilibria(run.neuron(setup, "B2", -99, True))[0].critical_order


@PAPER.claim(
    "IZ8",
    "Noncommensurate system",
    "B2 at I = −101 has the critical order 0.8120.",
    quantities="critical order at I = −101",
    printed="0.8120",
    rests_on="E1",
    figure=_TABLE,
)
def second_critical_order(setup: Setup) -> float:
    return fn.equilibria(run.neuron(setup, "B2", -101))[0].critical_order


@PAPER.claim(
    "IZ9",
    "Noncommensurate system",
    "B2 has its Hopf point at I = −103.",
    quantities="I at the Hopf point",
    printed="-103",
    rests_on="E1",
    note="The paper's own condition, 4.8 + 0.08x = 0, gives our value, and its (5.4) uses it.",
    figure=_TABLE,
)
def hopf(setup: Setup) -> float:
    return fn.branch(run.neuron(setup, "B2", -107), "current", (-110, -95), [-62, -124]).hopfs[0].value


def _focus(setup: Setup, current: float) -> list[float]:
    focus = fn.equilibria(run.neuron(setup, "B2", current))[0]
    return [*focus.y, focus.eigenvalues[1].real, focus.eigenvalues[1].imag]


@PAPER.claim(
    "IZ10",
    "Noncommensurate system",
    "B2 at I = −107 has this focus (signs restored).",
    quantities="x; y; Re λ; Im λ",
    printed="-62.64358 -124.78821 -0.02321 0.61269",
    rests_on="E1 E3",
    note="No current gives the printed point, which breaks y = 2x.",
    figure=_TABLE,
)
def stable_focus(setup: Setup) -> list[float]:
    return _focus(setup, -107)


@PAPER.claim(
    "IZ11",
    "Noncommensurate system",
    "B2 at I = −105 has this equilibrium, with purely imaginary eigenvalues.",
    quantities="x; y; Im λ",
    printed="-63 -124 0.6731",
    rests_on="E1 E3",
    note="The eigenvalues are purely imaginary only at the Hopf point of IZ9.",
    figure=_TABLE,
)
def centre(setup: Setup) -> np.ndarray:
    return np.delete(_focus(setup, -105), 2)


@PAPER.claim(
    "IZ13",
    "Theorem 2.2",
    "A linear difference system is stable when its eigenvalues lie in the stated region.",
    criterion="Of 300 random systems, each that is clear of the boundary decays over 20,000 steps exactly when the "
    "theorem says so.",
    rests_on="E6 seed",
    control=Case("The region as printed", printed=True),
    dear=True,
    figure=_TABLE,
)
def stability_region(setup: Setup, printed: bool = False) -> Finding:
    values, orders, decays = run.random_linear_systems(setup)
    stable = run.in_region(values, orders, printed)
    counts = {"systems": len(stable), "stable ones": stable.sum(), "disagreements": np.sum(stable != decays)}
    return Finding(np.all(stable == decays), counts)


@PAPER.claim(
    "IZ42",
    "Noncommensurate system",
    "With β1 = 1, the rest of B2 at I = −107 is stable for β2 below 1.",
    criterion="The difference system is stable there at each β2 from 0.01 to 0.99, in steps of 0.01.",
    rests_on="E1",
    note="It holds by the criterion of continuous time, which the paper uses for its critical orders.",
    figure=_TABLE,
)
def stable_with_two_orders(setup: Setup) -> Finding:
    jacobian, orders = run.equilibria(run.neuron(setup, "B2", -107))[0][1], np.arange(1, 100) / 100
    stable = orders[[fn.is_stable(jacobian, (1, order), h=setup.h) for order in orders]]
    return Finding(
        len(stable) == len(orders),
        {
            "stable orders of 99": len(stable),
            "the highest": stable.max(initial=0),
            "stable in continuous time": sum(fn.is_stable(jacobian, (1, order)) for order in orders),
        },
    )
