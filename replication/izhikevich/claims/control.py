"""Stabilisation and synchronisation: Theorems 5.1 and 5.2, with Figs 9 and 10."""

from dataclasses import replace

import numpy as np

import fracneuro as fn
from fracneuro.models import Izhikevich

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
    other_meanings=[
        Case("at every order, even 0.2", control_order=0.2),
        Case("for the model (3.1), which the theorem cites", model=replace(CONTROLLED, leak=0)),
    ],
    note="The law needs the term −x, which (5.2) has and (3.1) lacks.",
)
def stabilisation(
    setup: Setup, control: controllers.Control = controllers.controlled, model: Izhikevich = CONTROLLED
) -> Finding:
    jacobian = fn.jacobian(control(model), [0, 0])
    states = experiments.stabilised(setup, model, control, setup.control_order, STEPS).y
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
    meanings="The printed matrix is the Jacobian of set B2 at I = −104, without control. The system (5.3) has a "
    "positive eigenvalue with either set. The true controlled system has the eigenvalues −0.5 and −1.2, but the "
    "proof does not print it.",
    note="Only the proof is affected (IZ28).",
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
    control=Case("No controller", is_controlled=False),
    note="With the printed sign the two neurons drift apart. All of the alternatives keep the corrected sign.",
)
def synchronisation(setup: Setup, is_controlled: bool = True) -> Finding:
    sign = controllers.PRINTED_SIGN if setup.printed_sign else controllers.CORRECTED_SIGN
    if not is_controlled:
        sign = controllers.NO_CONTROL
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
    other_meanings=[Case("at every order, even 0.5", control_order=0.5)],
    note="The entry −1.6 would need a second control law, which the paper does not give.",
)
def proof_of_synchronisation(setup: Setup) -> Finding:
    matrix = np.diag([-1.2, -1.6])
    is_stable = fn.is_stable(matrix, setup.control_order, h=1)
    return Finding(is_stable, {"lowest stable order": measures.lowest_stable_order(matrix, h=1)})


PLACES_IN_RANGE = np.linspace(0.01, 0.99, 10)  # of the gains, from the lower end of the theorem's range to its upper
DECAY_STEPS = 100_000  # the errors fall only as a power of time, and slowest near the ends of the range


@PAPER.claim(
    "IZ39",
    "Synchronization, paragraph 6; Theorem 5.2",
    "The synchronisation error decays for every feedback gain ℓ between −1 and 2^β − 1, where β is the order (printed "
    "as ℓ − 1 ∈ (−1, 2^ϖ − 1)).",
    figure="fig10",
    criterion=f"After {DECAY_STEPS} steps of the corrected law without resets, the errors of both variables are under "
    f"{percent(SYNCHRONISED)} of their largest, at {len(PLACES_IN_RANGE)} gains from {percent(PLACES_IN_RANGE[0])} to "
    f"{percent(PLACES_IN_RANGE[-1])} of that range.",
    rests_on="E1 E2 E8 order",
    control=Case("Each of the ten gains raised by 0.2", shift=0.2),
)
def gains(setup: Setup, shift: float = 0) -> Finding:
    order = setup.control_order
    model = experiments.cortical(setup)
    tried = 2**order * PLACES_IN_RANGE - 1 + shift
    remaining = np.array([experiments.remaining_errors(model, gain, order, DECAY_STEPS) for gain in tried])
    decays = np.all(remaining < SYNCHRONISED, axis=1)
    return Finding(decays.all(), {"gains at which both decay": decays.sum()})
