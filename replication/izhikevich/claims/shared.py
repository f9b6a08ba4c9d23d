"""What the claims on one neuron's firing have in common."""

from typing import Any

import numpy as np

import fracneuro as fn

from ...claims import Case, rough
from .. import experiments as run
from ..reading import Setup

GAP = 20  # ms; a longer interval ends a burst
JACOBIAN = "The exponent is the paper's, by the Jacobian method, and positive means above 0.02 per ms."
FIRING: dict[str, Any] = {
    "rests_on": "E1 E2 reset runs",
    "converged": Case("The impulse rule, which has a limit, at h = 0.01", rule="impulse", h=0.01),
}
CHAOTIC = FIRING | {"converged": Case("The exponent that follows the resets", through_resets=True)}
WITHOUT_E2 = {
    "rests_on": "E1 reset runs"
}  # the schemes with two orders or a variable one are printed without its terms


def burst_size(trace: fn.Solution) -> float:
    """The median over the bursts, without the first and the last if there are others."""
    sizes = [len(burst) for burst in fn.bursts(trace.spikes, GAP)]
    return float(np.median(sizes[1:-1] or sizes or [0]))


def late_spikes(setup: Setup, trace: fn.Solution) -> np.ndarray:
    return run.spikes(trace)[run.spikes(trace) > run.window(setup)[0]]


def positive(setup: Setup, scan: run.Scan) -> np.ndarray:
    return run.exponents(setup, scan) > run.CHAOS


def share(marked: np.ndarray) -> Any:
    return rough(marked.mean(), plus=0.15)


def small_peaks(trace: fn.Solution) -> np.ndarray:
    """Between each two spikes. A coarse step leaps over a spike's top, so the reset marks it."""
    x = trace.y[0].copy()
    x[np.searchsorted(trace.t, trace.spikes - 1e-9)] = 1000
    return fn.mixed_modes(x, 500, 0.5)
