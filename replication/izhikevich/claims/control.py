"""Stabilisation and synchronisation: Theorems 5.1 and 5.2, with Figs 9 and 10."""

from typing import Any

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, with_allowance
from .. import controllers as run
from ..reading import PAPER, Setup
from .equilibria import spectrum


def _lowest_stable_order(jacobian: Any) -> float:
    return next((order for order in np.arange(1, 1001) / 1000 if fn.is_stable(jacobian, order, h=1)), np.nan)


@PAPER.claim(
    "IZ28",
    "Stabilization, paragraphs 2 and 6; Theorem 5.1; Fig. 9",
    "The paper's control law (5.1), which acts on the voltage alone, brings both variables of the controlled neuron "
    "(5.2) to zero.",
    criterion="Its Jacobian is stable, and after 3000 steps the state is under 1% of its initial size.",
    rests_on="order",
    control=Case("The paper's simplified form (5.3) of the controlled neuron", system=run.as_simplified),
    note="The theorem names no order. Below the lowest stable order that we report, the time step of 1 makes the "
    "system unstable. The controlled neuron (5.2) has the terms −x and −y that we drop elsewhere (correction E2). We "
    "keep them here, because the control law needs them. The theorem cites the model (3.1), which lacks them, but its "
    "proof uses (5.2).",
    figure="fig09",
)
def stabilisation(setup: Setup, system: Any = run.controlled) -> Finding:
    matrix, y = fn.jacobian(system, [0, 0]), run.stabilised(setup, system, 3000).y
    return Finding(
        fn.is_stable(matrix, setup.control_order, h=1) and np.linalg.norm(y[:, -1]) < 0.01 * np.linalg.norm(y[:, 0]),
        {"final state": y[:, -1], "lowest stable order": _lowest_stable_order(matrix)},
    )


@PAPER.claim(
    "IZ29",
    "Stabilization, paragraphs 4 and 5; proof of Theorem 5.1",
    "Under the control law the neuron becomes the paper's linear system (5.3), with the matrix printed after (5.4), "
    "whose eigenvalues have |arg λ| = π.",
    criterion="The eigenvalues of (5.3), or of the matrix printed after (5.4), are real and negative.",
    note="Only the proof is affected, and the theorem holds (IZ28). The fault in (5.3) is one character in our copy "
    "of the paper's text: the first line should subtract x, and not y.",
    meanings="The printed matrix has the eigenvalues ±0.6i; it is the Jacobian of the resonator neuron (parameter "
    "set B2) at I = −104, without control. The system (5.3) has a positive eigenvalue, with the recovery parameters "
    "(σ, η) of either set. Substituting the control law into the model does give real and negative eigenvalues, −0.5 "
    "and −1.2, but the resulting system is neither of the two that the proof prints.",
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
    "Synchronization, paragraphs 6 and 10; Theorem 5.2; Fig. 10",
    "The paper's control law (5.8) makes one neuron, the slave, follow another, the master.",
    criterion="At I = 4, both errors are under a tenth of the initial one through the last 100 of 3000 steps.",
    rests_on="E1 E2 E8 reset order",
    control=Case("No controller", sign=0),
    note="With the printed sign of the control law, plus where we use minus, the two neurons drift apart. The "
    "alternative repairs change only the neuron model, and keep the corrected sign. The theorem itself needs no "
    "reset; see IZ39.",
    figure="fig10",
)
def synchronisation(setup: Setup, sign: int = -1) -> Finding:
    master, slave = run.synchronised(setup, sign)
    if slave.y.shape != master.y.shape:
        return Finding(False, {"diverged": True})
    error = np.abs(slave.y - master.y).max(axis=0)
    final = error[-100:].max()
    if final < 0.1 * error[0]:
        return Finding(True, {"initial and final error": with_allowance([error[0], final], plus=1e-4)})
    # Two neurons that have drifted apart differ by a spike's height at one moment, and by little at the next.
    return Finding(False, {"mean error in the second half": with_allowance(error[len(error) // 2 :].mean(), 1.0, 5)})


@PAPER.claim(
    "IZ31",
    "Synchronization, paragraph 9; proof of Theorem 5.2",
    "The matrix diag(−1.2, −1.6), which governs the synchronisation error, meets the paper's stability criterion "
    "(Theorem 2.2).",
    criterion="The matrix meets the criterion at the order that we use to simulate the control laws.",
    rests_on="E8 order",
    control=Case("The order 0.6", control_order=0.6),
    note="The matrix does not meet the criterion at every order. Its entry −1.6 would need a second control law, "
    "which the paper does not give.",
    figure="fig10",
)
def proof_of_synchronisation(setup: Setup) -> Finding:
    matrix = np.diag([-1.2, -1.6])
    return Finding(
        fn.is_stable(matrix, setup.control_order, h=1), {"lowest stable order": _lowest_stable_order(matrix)}
    )


@PAPER.claim(
    "IZ39",
    "Synchronization, paragraph 6; Theorem 5.2",
    "The synchronisation error decays for every feedback gain ℓ between −1 and 2^β − 1, where β is the order (printed "
    "as ℓ − 1 ∈ (−1, 2^ϖ − 1)).",
    criterion="The voltage's error under the corrected law halves within 3000 steps, at ten gains from 1% "
    "to 99% of that range.",
    rests_on="E8 order",
    control=Case("Each of the ten gains raised by 0.2", shift=0.2),
    figure="fig10",
)
def gains(setup: Setup, shift: float = 0) -> Finding:
    order = setup.control_order
    decays = [run.error_decays(order, gain + shift) for gain in 2**order * np.linspace(0.01, 0.99, 10) - 1]
    return Finding(all(decays), {"gains at which it decays": sum(decays)})
