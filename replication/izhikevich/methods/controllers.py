"""The paper's two control laws. Each function takes a neuron, and gives the equations of that neuron under control."""

from collections.abc import Callable

import numpy as np

import fracneuro as fn
from fracneuro.models import Izhikevich

Equations = Callable[[float, np.ndarray], np.ndarray]
Control = Callable[[Izhikevich], Equations]

# The sign of the first three terms of the law (5.8)
CORRECTED_SIGN = -1
PRINTED_SIGN = 1
NO_CONTROL = 0


def controlled(model: Izhikevich) -> Equations:
    """The system (5.2) under the stabilising law (5.1)."""

    def equations(t: float, state: np.ndarray) -> np.ndarray:
        x, y = state
        law = x / 2 - 0.04 * x**2 + y - 5 * x - 140 - model.current
        return model(t, state) + np.array([law, 0])

    return equations


def as_simplified(model: Izhikevich) -> Equations:
    """The system (5.3), which the paper says is the same as `controlled`."""

    def equations(t: float, state: np.ndarray) -> np.ndarray:
        x, y = state
        _, recovery_rate = model(t, state)
        return np.array([x / 2 - y, recovery_rate])

    return equations


def slave(model: Izhikevich, master: fn.Solution, h: float, sign: int, gain: float) -> Equations:
    """A neuron that the law (5.8) pulls towards the master, whose run has the step h.

    With the corrected sign the two neurons' own terms cancel, and the voltage's error e obeys Δ^β e = −(1 + gain)·e. A
    neuron with the term −x (correction E2) supplies the 1 itself.
    """

    def equations(t: float, state: np.ndarray) -> np.ndarray:
        if sign == NO_CONTROL:
            return model(t, state)
        leader = master.y[:, round(t / h)]
        error = state - leader
        rate_difference = 0.04 * (state[0] ** 2 - leader[0] ** 2) + 5 * error[0] - error[1]
        feedback = (gain + 1 - model.leak) * error[0]
        return model(t, state) + np.array([sign * rate_difference - feedback, 0])

    return equations
