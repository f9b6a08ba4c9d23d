"""Stabilisation and synchronisation: Theorems 5.1 and 5.2, with Figs 9 and 10."""

from typing import Any

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, rough
from .. import controllers as run
from ..reading import PAPER, Setup
from .equilibria import spectrum


def _lowest_stable_order(jacobian: Any) -> float:
    return next((order for order in np.arange(1, 1001) / 1000 if fn.is_stable(jacobian, order, h=1)), np.nan)


@PAPER.claim(
    "IZ28",
    "Theorem 5.1",
    "The law (5.1) brings the system (5.2) to zero.",
    criterion="Its Jacobian is stable, and after 100 steps the state is under 1% of its start.",
    rests_on="order",
    control=Case("The paper's simplified system (5.3)", system=run.as_simplified),
    note="Not at every order, as the theorem implies: see the lowest stable one.",
    figure="fig09",
)
def stabilisation(setup: Setup, system: Any = run.controlled) -> Finding:
    matrix, y = fn.jacobian(system, [0, 0]), run.stabilised(setup, system).y
    return Finding(
        fn.is_stable(matrix, setup.control_order, h=1) and np.linalg.norm(y[:, -1]) < 0.01 * np.linalg.norm(y[:, 0]),
        {"final state": y[:, -1], "lowest stable order": _lowest_stable_order(matrix)},
    )


@PAPER.claim(
    "IZ29",
    "Proof of Theorem 5.1",
    "The controlled system is (5.3), and the eigenvalues of its matrix have |arg λ| = π.",
    criterion="The eigenvalues of (5.3), or of the matrix printed after (5.4), are real and negative.",
    note="The theorem survives (IZ28): substituting the law gives neither of these.",
    figure="fig09",
)
def proof_of_stabilisation(setup: Setup) -> Finding:
    simplified, printed = spectrum(fn.jacobian(run.as_simplified, [0, 0])), spectrum(np.array([[0.2, -1], [0.4, -0.2]]))
    return Finding(
        any(np.allclose(np.abs(np.angle(each)), np.pi) for each in (simplified, printed)),
        {"eigenvalues of (5.3)": simplified.real, "|arg λ|/π of the printed matrix": np.angle(printed[1]) / np.pi},
    )


@PAPER.claim(
    "IZ30",
    "Theorem 5.2",
    "The law (5.8) synchronises a slave with its master.",
    criterion="At I = 4, both errors are under a tenth of the initial one through the last 100 of 3000 steps.",
    rests_on="E1 E2 E8 reset order",
    control=Case("No controller", sign=0),
    note="With the printed sign the two neurons drift apart. The theorem itself needs no reset; see IZ39.",
    figure="fig10",
)
def synchronisation(setup: Setup, sign: int = -1) -> Finding:
    master, slave = run.synchronised(setup, sign)
    error = np.abs(slave.y - master.y)[:, -100:].max() if slave.y.shape == master.y.shape else np.nan
    return Finding(error < 1e-3, {"final error": rough(error, plus=1e-4 if error < 1e-3 else 1000)})


@PAPER.claim(
    "IZ31",
    "Proof of Theorem 5.2",
    "The error matrix diag(−1.2, −1.6) meets the stability criterion.",
    criterion="It does at the order of our control runs.",
    rests_on="E8 order",
    control=Case("The order 0.6", control_order=0.6),
    note="Not at every order. The entry −1.6 would need a second control law, which the paper does not give.",
    figure="fig10",
)
def proof_of_synchronisation(setup: Setup) -> Finding:
    matrix = np.diag([-1.2, -1.6])
    return Finding(
        fn.is_stable(matrix, setup.control_order, h=1), {"lowest stable order": _lowest_stable_order(matrix)}
    )


@PAPER.claim(
    "IZ39",
    "Theorem 5.2",
    "The error decays for every gain ℓ between −1 and 2^β − 1.",
    criterion="The voltage's error under the corrected law halves within 3000 steps, at ten gains across that range.",
    rests_on="E8 order",
    control=Case("The same gains, 0.2 higher", shift=0.2),
    figure="fig10",
)
def gains(setup: Setup, shift: float = 0) -> Finding:
    order = setup.control_order
    decays = [run.error_decays(order, gain + shift) for gain in 2**order * np.linspace(0.05, 0.95, 10) - 1]
    return Finding(all(decays), {"gains at which it decays": sum(decays)})
