"""Stabilisation and synchronisation: Theorems 5.1 and 5.2, with Figs 9 and 10."""

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, with_allowance
from ...report.numbers import percent
from .. import PAPER, experiments, measures
from ..experiments import CONTROLLED
from ..methods import controllers
from ..settings import Setup

STEPS = 3000  # of each run under control

STABILISED = 0.01  # of the state's initial size


@PAPER.claim(
    "IZ28",
    "Stabilization, paragraphs 2 and 6; Theorem 5.1; Fig. 9",
    "The paper's control law (5.1), which acts on the voltage alone, brings both variables of the controlled neuron "
    "(5.2) to zero.",
    figure="fig09",
    criterion=f"Its Jacobian is stable, and after {STEPS} steps the state is under {percent(STABILISED)} of its "
    "initial size.",
    rests_on="order",
    control=Case("The paper's simplified form (5.3) of the controlled neuron", control=controllers.as_simplified),
    note="The theorem names no order. Below the lowest stable order that we report, the time step of 1 makes the "
    "system unstable. The controlled neuron (5.2) has the terms −x and −y that we drop elsewhere (correction E2). We "
    "keep them here, because the control law needs them. The theorem cites the model (3.1), which lacks them, but its "
    "proof uses (5.2).",
)
def stabilisation(setup: Setup, control: controllers.Control = controllers.controlled) -> Finding:
    jacobian = fn.jacobian(control(CONTROLLED), [0, 0])
    states = experiments.stabilised(CONTROLLED, control, setup.control_order, STEPS).y
    is_stable = fn.is_stable(jacobian, setup.control_order, h=1)
    has_decayed = np.linalg.norm(states[:, -1]) < STABILISED * np.linalg.norm(states[:, 0])
    return Finding(
        is_stable and has_decayed,
        {"final state": states[:, -1], "lowest stable order": measures.lowest_stable_order(jacobian, h=1)},
    )


@PAPER.claim(
    "IZ29",
    "Stabilization, paragraphs 4 and 5; proof of Theorem 5.1",
    "Under the control law the neuron becomes the paper's linear system (5.3), with the matrix printed after (5.4), "
    "whose eigenvalues have |arg λ| = π.",
    figure="fig09",
    criterion="The eigenvalues of (5.3), or of the matrix printed after (5.4), are real and negative.",
    meanings="The printed matrix has the eigenvalues ±0.6i; it is the Jacobian of the resonator neuron (parameter "
    "set B2) at I = −104, without control. The system (5.3) has a positive eigenvalue, with the recovery parameters "
    "(σ, η) of either set. Substituting the control law into the model does give real and negative eigenvalues, −0.5 "
    "and −1.2, but the resulting system is neither of the two that the proof prints.",
    note="Only the proof is affected, and the theorem holds (IZ28). The fault in (5.3) is one character in our copy "
    "of the paper's text: the first line should subtract x, and not y.",
)
def proof_of_stabilisation(setup: Setup) -> Finding:
    def are_real_and_negative(eigenvalues: np.ndarray) -> bool:
        return bool(np.all(eigenvalues.imag == 0) and np.all(eigenvalues.real < 0))

    simplified = measures.spectrum(fn.jacobian(controllers.as_simplified(CONTROLLED), [0, 0]))
    printed = measures.spectrum(np.array([[0.2, -1], [0.4, -0.2]]))
    return Finding(
        are_real_and_negative(simplified) or are_real_and_negative(printed),
        {"eigenvalues of (5.3)": simplified.real, "|arg λ|/π of the printed matrix": np.angle(printed[1]) / np.pi},
    )


PAIR_CURRENT = 4  # of Fig. 10
SYNCHRONISED = 0.1  # of the initial error
LAST_STEPS = 100


@PAPER.claim(
    "IZ30",
    "Synchronization, paragraphs 6 and 10; Theorem 5.2; Fig. 10",
    "The paper's control law (5.8) makes one neuron, the slave, follow another, the master.",
    figure="fig10",
    criterion=f"At I = {PAIR_CURRENT}, both errors are under {percent(SYNCHRONISED)} of the initial one through the "
    f"last {LAST_STEPS} of {STEPS} steps.",
    rests_on="E1 E2 E8 reset order",
    control=Case("No controller", sign=controllers.NO_CONTROL),
    note="With the printed sign of the control law, plus where we use minus, the two neurons drift apart. The "
    "alternative repairs change only the neuron model, and keep the corrected sign. The theorem itself needs no "
    "reset; see IZ39.",
)
def synchronisation(setup: Setup, sign: int = controllers.CORRECTED_SIGN) -> Finding:
    model = experiments.cortical(setup, PAIR_CURRENT)
    master, slave = experiments.master_and_slave(setup, model, setup.control_order, STEPS, sign)
    if measures.has_escaped(slave, STEPS):
        return Finding(False, {"diverged": True})
    error = np.abs(slave.y - master.y).max(axis=0)
    final_error = error[-LAST_STEPS:].max()
    if final_error < SYNCHRONISED * error[0]:
        return Finding(True, {"initial and final error": with_allowance([error[0], final_error], plus=1e-4)})
    # Two neurons that have drifted apart differ by a spike's height at one moment, and by little at the next.
    second_half = error[len(error) // 2 :]
    return Finding(False, {"mean error in the second half": with_allowance(second_half.mean(), 1.0, 5)})


@PAPER.claim(
    "IZ31",
    "Synchronization, paragraph 9; proof of Theorem 5.2",
    "The matrix diag(−1.2, −1.6), which governs the synchronisation error, meets the paper's stability criterion "
    "(Theorem 2.2).",
    figure="fig10",
    criterion="The matrix meets the criterion at the order that we use to simulate the control laws.",
    rests_on="E8 order",
    control=Case("The order 0.6", control_order=0.6),
    note="The matrix does not meet the criterion at every order. Its entry −1.6 would need a second control law, "
    "which the paper does not give.",
)
def proof_of_synchronisation(setup: Setup) -> Finding:
    matrix = np.diag([-1.2, -1.6])
    is_stable = fn.is_stable(matrix, setup.control_order, h=1)
    return Finding(is_stable, {"lowest stable order": measures.lowest_stable_order(matrix, h=1)})


PLACES_IN_RANGE = np.linspace(0.01, 0.99, 10)  # of the gains, from the lower end of the theorem's range to its upper
DECAYED = 0.5  # of the initial error; near the ends of the range the decay is very slow


@PAPER.claim(
    "IZ39",
    "Synchronization, paragraph 6; Theorem 5.2",
    "The synchronisation error decays for every feedback gain ℓ between −1 and 2^β − 1, where β is the order (printed "
    "as ℓ − 1 ∈ (−1, 2^ϖ − 1)).",
    figure="fig10",
    criterion=f"After {STEPS} steps of the corrected law, the voltage's error is under {percent(DECAYED)} of the "
    f"initial one, at {len(PLACES_IN_RANGE)} gains from {percent(PLACES_IN_RANGE[0])} to "
    f"{percent(PLACES_IN_RANGE[-1])} of that range.",
    rests_on="E8 order",
    control=Case("Each of the ten gains raised by 0.2", shift=0.2),
)
def gains(setup: Setup, shift: float = 0) -> Finding:
    order = setup.control_order
    tried = 2**order * PLACES_IN_RANGE - 1 + shift
    decays = [experiments.remaining_error(gain, order, STEPS) < DECAYED for gain in tried]
    return Finding(all(decays), {"gains at which it decays": sum(decays)})
