"""What the claims on one neuron have in common."""

from typing import Any

import numpy as np

from ...claims import Case
from .. import experiments as run
from .. import trains
from ..reading import Setup

BURST = 1.5  # spikes in the mean burst; above this, groups of spikes are the rule and lone spikes the exception
IRREGULAR = 0.1  # the share of intervals that may break a repeating pattern in regular firing
MIXED = 0.25  # the share of intervals with a small oscillation that makes a mixed mode

BURSTS = f"An interval over {trains.GAP} ms is a pause, and ends a burst. Values are means over {trains.RUNS} runs."
POSITIVE = f"A positive Lyapunov exponent is one above {run.CHAOS} per ms."
IRREGULARLY = (
    "Firing is irregular if no repeating pattern of up to ten intervals matches nine in ten of them within 1 ms, after "
    f"the transient and in the mean over {trains.RUNS} runs."
)
MIXED_MODES = (
    f"In a mixed mode, over a quarter of the intervals after the transient hold a small peak of {trains.SMALL_PEAK} mV "
    f"or more, in the mean over {trains.RUNS} runs."
)

NO_LIMIT = Case("The paper's model is a map with a fixed time step of 1, so there is no step to refine.")
_TIMED = Case(
    f"With spike times not rounded to whole steps, and an exponent counted as positive above {run.TIMED_CHAOS} per ms",
    through_resets=True,
)
FIRING: dict[str, Any] = {"rests_on": "E1 E2 reset runs", "converged": NO_LIMIT}
CHAOTIC: dict[str, Any] = {"rests_on": "E1 E2 reset runs exponent", "converged": _TIMED}
# The schemes with two orders or a variable one are printed without the terms of E2.
FIRING_WITHOUT_E2 = FIRING | {"rests_on": "E1 reset runs"}
CHAOTIC_WITHOUT_E2 = CHAOTIC | {"rests_on": "E1 reset runs exponent"}


def _where(section: str, paragraphs: int | str, figure: str) -> str:
    word = "paragraph" if isinstance(paragraphs, int) else "paragraphs"
    return "; ".join(filter(None, [f"{section}, {word} {paragraphs}", figure]))


def commensurate(paragraphs: int | str, figure: str = "") -> str:
    return _where("Commensurate system", paragraphs, figure)


def noncommensurate(paragraphs: int | str, figure: str = "") -> str:
    return _where("Noncommensurate system", paragraphs, figure)


def variable(paragraphs: int | str, figure: str = "") -> str:
    return _where("Variable order", paragraphs, figure)


def positive(setup: Setup, scan: run.Scan) -> np.ndarray:
    return run.is_positive(setup, run.exponents(setup, scan))


def margin_for_duration(setup: Setup, share: float) -> float:
    """A margin for rounding that suits the main duration, widened for a shorter run, which holds fewer bursts."""
    return share * max(1, Setup().duration / setup.duration)
