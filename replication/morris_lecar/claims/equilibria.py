"""Equilibria, their stability and their bifurcations: Figs 1 and 2, and the analyses in the text."""

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding
from ...measures import increasing
from .. import experiments as run
from ..reading import PAPER, Setup


@PAPER.claim(
    "ML1",
    "Fig. 1a",
    "The saddle-node lies at I = 39.96.",
    quantities="I at the saddle-node",
    printed="39.96",
    figure="fig01",
)
def saddle_node(setup: Setup) -> float:
    return max(fold.value for fold in run.branch(1).folds)


@PAPER.claim(
    "ML2",
    "Fig. 1a",
    "The Hopf point lies at I = 97.65.",
    quantities="I at the Hopf point",
    printed="97.65",
    figure="fig01",
)
def hopf(setup: Setup) -> float:
    return run.branch(1).hopfs[-1].value


@PAPER.claim(
    "ML3", "Fig. 2", "2D Set II has this equilibrium.", quantities="u; v", printed="5.08955 0.311245", figure="fig02"
)
def equilibrium(setup: Setup) -> np.ndarray:
    return fn.equilibria(run.PLANAR["II"])[-1].y


@PAPER.claim(
    "ML4",
    "Fig. 2",
    "2D Set II has the critical order 0.787825.",
    quantities="α* of 2D Set II",
    printed="0.787825",
    figure="fig02",
)
def critical_order_2(setup: Setup) -> float:
    return fn.equilibria(run.PLANAR["II"])[-1].critical_order


@PAPER.claim(
    "ML5",
    "2D analysis",
    "2D Set I has the critical order 0.757245.",
    quantities="α* of 2D Set I",
    printed="0.757245",
    figure="fig03",
)
def critical_order_1(setup: Setup) -> float:
    return fn.equilibria(run.PLANAR["I"])[-1].critical_order


@PAPER.claim(
    "ML6",
    "2D analysis",
    "2D Set III has the critical order 0.834537.",
    quantities="α* of 2D Set III",
    printed="0.834537",
    rests_on="E4",
    note="One digit differs: probably a misprint. By the true value, Fig. 3's orders 0.85 and 0.84 are stable.",
    figure="fig03",
)
def critical_order_3(setup: Setup) -> float:
    return fn.equilibria(run.PLANAR["III"])[-1].critical_order


@PAPER.claim(
    "ML7",
    "3D analysis",
    "3D Set III has the critical order 0.62477.",
    quantities="α* of 3D Set III",
    printed="0.62477",
    figure="fig04",
)
def critical_order_slow_fast(setup: Setup) -> float:
    return fn.equilibria(run.SLOW_FAST["III"])[-1].critical_order


@PAPER.claim(
    "ML8",
    "3D analysis",
    "In 3D Sets I and II the equilibrium is a saddle of index two at every order.",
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
    "2D analysis",
    "There are three branches of equilibria, and the middle one is a saddle at every order.",
    criterion="Two folds, and a negative determinant at every point between them.",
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
    "Fig. 1a",
    "An unstable limit cycle is born at the Hopf point.",
    criterion="In reversed time a cycle attracts, and its squared width, extrapolated from I = 98.5 to 100, vanishes "
    "within 0.25 (our grid) of the Hopf current.",
    control=Case("A stable cycle, sought in forward time", direction=1),
    converged=Case("Error control at 10⁻⁹", converge=True),
    figure="fig01",
)
def unstable_cycle(setup: Setup, direction: int = -1) -> Finding:
    current, low, high = run.cycles(setup, direction)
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
    "Fig. 1b",
    "A lower order stabilises the system.",
    criterion="The upper branch becomes stable at a lower current for each lower order.",
    figure="fig01",
)
def lower_order_stabilises(setup: Setup) -> Finding:
    currents = [run.branch(order).hopfs[-1].value for order in (1, 0.85, 0.75)]
    return Finding(increasing(currents[::-1]), {"Hopf current at α = 1, 0.85, 0.75": currents})
