"""One neuron along q and along k: Figs 1, 2 and 4."""

from collections.abc import Callable
from typing import Any

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, with_allowance
from ...measures import stretches
from .. import experiments as run
from ..experiments import CHAOS
from ..reading import PAPER, Setup

REPAIRED = "E1 E2 E5 start k1"
NODE: dict[str, Any] = {"rests_on": f"{REPAIRED} runs"}
ENTROPY = f"{REPAIRED} runs entropy"
_VISIBLE_GAP = 0.02  # of the total length of the chaos: about the narrowest window that a diagram shows
_LARGE_REGION = 0.1  # of that length
_EDGE_MARGIN = {"q": 0.004, "k": 0.025}  # near an edge the exponent is small, and rounding moves the edge
_ONSET_MARGIN = {"q": 0.0015, "k": 0.005}
_GENERIC = (
    "This is a weak test: the ordinary logistic map passes it too, and so does the paper's map with no memristor (k1 "
    "= 0)."
)
_WINDOWS = NODE | {
    "criterion": "Exactly two regions have a Lyapunov exponent above 0.02. So that the count does not depend on the "
    "grid, a gap separates two regions only if it is over 2% of the total length of the chaos, and a region counts "
    "only if it is over 10% of that length.",
    "converged": Case("A grid of parameter values twice as fine", fineness=2),
    "note": "Our two regions are separated only by a periodic window, about 3% as wide as the chaos. The paper's "
    f"regions may lie much further apart. {_GENERIC}",
}
_HALVING = NODE | {
    "criterion": "After a region of chaos, and before any further one, cycles of period 8, 4 and 2 first occur in "
    "this sequence.",
    "control": Case("The same sweep, read from high values to low ones", direction=-1),
    "note": _GENERIC,
}
_BY_REGIME = {"control": Case("The labels chaotic and periodic exchanged", exchanged=True), "note": _GENERIC}


def _regions(values: np.ndarray, chaotic: np.ndarray) -> list[np.ndarray]:
    """The first and the last index of each large region of chaos."""
    lengths = np.abs(np.gradient(values))
    total = lengths[chaotic].sum()
    joined = chaotic.copy()
    for first, last in stretches(~chaotic):
        inner = first > 0 and last < len(values) - 1
        if inner and lengths[first : last + 1].sum() <= _VISIBLE_GAP * total:
            joined[first : last + 1] = True
    return [ends for ends in stretches(joined) if lengths[ends[0] : ends[1] + 1].sum() > _LARGE_REGION * total]


def _windows(setup: Setup, name: str, lowest: float, fineness: int) -> Finding:
    fineness *= setup.refine
    values = run.grid(name, fineness)
    chaotic = (run.cut(setup, name, "exponent", fineness) > CHAOS) & (values >= lowest)
    regions = [list(values[ends]) for ends in _regions(values, chaotic)]
    return Finding(len(regions) == 2, {f"regions of {name}": with_allowance(regions, plus=_EDGE_MARGIN[name])})


def _halving(setup: Setup, name: str, direction: int) -> Finding:
    values = run.CUTS[name][::direction]
    period = run.cut(setup, name, "period")[::direction]
    regions = _regions(values, run.cut(setup, name, "exponent")[::direction] > CHAOS)
    stops = [*(first for first, _ in regions[1:]), len(values)]
    onsets = [np.nan] * 3
    for (_, last), stop in zip(regions, stops):
        found = [last + np.flatnonzero(period[last:stop] == each) for each in (8, 4, 2)]
        onsets = [values[places[0]] if len(places) else np.nan for places in found]
        if np.all(direction * np.diff(onsets) > 0):
            break
    return Finding(
        np.all(direction * np.diff(onsets) > 0),
        {f"first {name} with period 8, 4 and 2": with_allowance(onsets, plus=_ONSET_MARGIN[name])},
    )


@PAPER.claim(
    "MR1",
    "§3.1, paragraph 1; Fig. 1",
    "At the flux coupling k = 0.1, there are two large, distinct regions of chaos as the order q varies.",
    control=Case("Only orders of 0.03 and above", lowest=0.03),
    figure="fig01",
    **_WINDOWS,
)
def windows_in_q(setup: Setup, lowest: float = 0, fineness: int = 1) -> Finding:
    return _windows(setup, "q", lowest, fineness)


@PAPER.claim(
    "MR2",
    "Abstract; §3.1, paragraph 1; Fig. 1",
    "As the order q grows, chaos ends by period halving.",
    figure="fig01",
    **_HALVING,
)
def halving_in_q(setup: Setup, direction: int = 1) -> Finding:
    return _halving(setup, "q", direction)


@PAPER.claim(
    "MR3",
    "§3.1, paragraph 1; Fig. 2",
    "At the order q = 0.01, there are two regions of chaos as the flux coupling k varies.",
    control=Case("Only flux couplings of 0.23 and above", lowest=0.23),
    figure="fig02",
    **_WINDOWS,
)
def windows_in_k(setup: Setup, lowest: float = 0, fineness: int = 1) -> Finding:
    return _windows(setup, "k", lowest, fineness)


@PAPER.claim(
    "MR4",
    "Abstract; §3.1, paragraph 1; Fig. 2",
    "As the flux coupling k grows, chaos ends by period halving.",
    figure="fig02",
    **_HALVING,
)
def halving_in_k(setup: Setup, direction: int = 1) -> Finding:
    return _halving(setup, "k", direction)


def medians(values: np.ndarray, exponent: np.ndarray) -> list[float]:
    """Over the chaotic points, and over the other bounded ones."""
    return [np.median(values[among]) if among.any() else np.nan for among in (exponent > CHAOS, exponent <= CHAOS)]


def _by_regime(setup: Setup, measure: Callable[[str], np.ndarray], exchanged: bool) -> np.ndarray:
    """A row of `medians` for each cut, of `measure(cut's name)`."""
    rows = np.array([medians(measure(name), run.cut(setup, name, "exponent")) for name in run.CUTS])
    return rows[:, ::-1] if exchanged else rows


def _broadband_share(w: np.ndarray) -> float:
    power = np.sort(fn.power_spectrum(w)[1])
    return power[:-25].sum() / (power.sum() or 1)


@PAPER.claim(
    "MR5",
    "§3.1, paragraph 1; Figs 1b, 2b",
    "Power spectra are broadband in chaos, and have discrete peaks where the orbit is periodic.",
    criterion="In the sweeps of both the order and the flux coupling, the median share of power outside the 25 "
    "strongest frequencies is over 5% in chaos and under 0.1% otherwise.",
    figure="fig01",
    **NODE | _BY_REGIME,
)
def broadband(setup: Setup, exchanged: bool = False) -> Finding:
    shares = _by_regime(setup, lambda name: run.each_orbit(_broadband_share, run.cut(setup, name, "w")), exchanged)
    return Finding(
        shares[:, 0].min() > 0.05 and shares[:, 1].max() < 0.001,
        {"share in chaos and otherwise, along q and k": with_allowance(shares, 0.25, 1e-4)},
    )


@PAPER.claim(
    "MR8",
    "§3.2.2, paragraph 2; Fig. 4",
    "Entropy is higher in chaos than where the orbit is periodic.",
    criterion="In the sweeps of both the order and the flux coupling, the median of each entropy (permutation and "
    "sample) is higher over the chaotic points than over the others.",
    rests_on=ENTROPY,
    figure="fig04",
    **_BY_REGIME,
)
def entropy(setup: Setup, exchanged: bool = False) -> Finding:
    permutation = _by_regime(setup, lambda name: run.cut(setup, name, "permutation"), exchanged)
    sample = _by_regime(setup, lambda name: run.cut(setup, name, "sample"), exchanged)
    return Finding(
        all(chaotic > regular for chaotic, regular in (*permutation, *sample)),
        {
            "permutation entropy in chaos and otherwise": with_allowance(permutation, plus=0.03),
            "sample entropy": with_allowance(sample, plus=0.04),
        },
    )
