"""One neuron along q and along k: Figs 1, 2 and 4."""

from typing import Any

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, rough
from ...measures import stretches
from .. import experiments as run
from ..experiments import CHAOS
from ..reading import PAPER, Setup

NODE: dict[str, Any] = {"rests_on": "E1 E2 start k1 runs"}
_GENERIC = "This tests little: the plain logistic map passes too, and so does this one with no memristor (k1 = 0)."
_WINDOWS = NODE | {
    "criterion": "Exactly two windows: runs of at least six grid points with an exponent above 0.02, parted by two or "
    "more without.",
    "note": f"Only a narrow periodic window parts them, so the count depends on the grid. {_GENERIC}",
}
_HALVING = NODE | {
    "criterion": "Beyond the last chaotic point, the periods 8, 4 and 2 first occur in this order.",
    "control": Case("The cut read backwards", direction=-1),
    "note": _GENERIC,
}
_BY_REGIME = {"control": Case("The regimes' labels exchanged", exchanged=True), "note": _GENERIC}


def _windows(setup: Setup, name: str, fixed: float | None) -> Finding:
    chaotic = run.cut(setup, name, "exponent", fixed) > CHAOS
    chaotic[1:-1] |= chaotic[:-2] & chaotic[2:]  # one regular point does not part two windows
    windows = [list(run.CUTS[name][ends]) for ends in stretches(chaotic) if ends[1] - ends[0] >= 5]
    return Finding(len(windows) == 2, {f"windows of {name}": rough(windows, plus=10 * run.CUTS[name][-1] / 400)})


def _halving(setup: Setup, name: str, direction: int) -> Finding:
    exponent, period = (run.cut(setup, name, each)[::direction] for each in ("exponent", "period"))
    beyond = np.flatnonzero(exponent > CHAOS).max(initial=-1) + 1
    firsts = [np.flatnonzero(period[beyond:] == each).min(initial=len(period)) + beyond for each in (8, 4, 2)]
    values = [run.CUTS[name][::direction][k] if k < len(period) else np.nan for k in firsts]
    return Finding(
        beyond > 0 and firsts[0] < firsts[1] < firsts[2] < len(period),
        {f"first {name} with period 8, 4 and 2": rough(values, plus=2 * run.CUTS[name][-1] / 400)},
    )


@PAPER.claim(
    "MR23",
    "(2.5) to (2.8)",
    "The equations as printed give the bounded orbits of Figs 1 and 2.",
    criterion="On each of the two cuts, at least a tenth of the orbits stay under 10⁶.",
    rests_on="E2 start k1 runs",
    regardless="Δ^q φ = φ + k1·w makes φ grow exponentially from any start, unless k1 and φ are both zero, which "
    "removes the memristor.",
    note="This is the main finding. Every other claim is judged on a repair of ours.",
    figure="extra_readings",
)
def printed_equations(setup: Setup) -> Finding:
    printed = setup.but(printed_flux=True, reversed_flux=False, complement=False)
    shares = [np.mean(~np.isnan(run.cut(printed, name, "period"))) for name in run.CUTS]
    return Finding(min(shares) >= 0.1, {"bounded share along q and k": rough(shares, plus=0.005)})


@PAPER.claim(
    "MR1",
    "§3.1, Fig. 1",
    "At k = 0.1 there are two distinct regions of chaos in q.",
    control=Case("k = 0.3", k=0.3),
    figure="fig01",
    **_WINDOWS,
)
def windows_in_q(setup: Setup, k: float | None = None) -> Finding:
    return _windows(setup, "q", k)


@PAPER.claim("MR2", "Fig. 1", "As q grows, chaos ends by period halving.", figure="fig01", **_HALVING)
def halving_in_q(setup: Setup, direction: int = 1) -> Finding:
    return _halving(setup, "q", direction)


@PAPER.claim(
    "MR3",
    "Fig. 2",
    "At q = 0.01 there are two regions of chaos in k.",
    control=Case("q = 0.04", q=0.04),
    figure="fig02",
    **_WINDOWS,
)
def windows_in_k(setup: Setup, q: float | None = None) -> Finding:
    return _windows(setup, "k", q)


@PAPER.claim("MR4", "Fig. 2", "As k grows, chaos ends by period halving.", figure="fig02", **_HALVING)
def halving_in_k(setup: Setup, direction: int = 1) -> Finding:
    return _halving(setup, "k", direction)


def _by_regime(setup: Setup, measure: Any, exchanged: bool) -> np.ndarray:
    """For each cut, the medians of `measure(cut's name)` over its chaotic and its regular points."""
    rows = []
    for name in run.CUTS:
        values, exponent = np.nan_to_num(measure(name)), run.cut(setup, name, "exponent")
        rows.append([np.median(values[x]) if x.any() else np.nan for x in (exponent > CHAOS, exponent <= CHAOS)])
    return np.array(rows)[:, :: -1 if exchanged else 1]


@PAPER.claim(
    "MR5",
    "Figs 1b, 2b",
    "Spectra are broadband in chaos, and discrete otherwise.",
    criterion="On both cuts, the median share of power outside the 25 strongest frequencies is over 5% in chaos "
    "and under 0.1% otherwise.",
    figure="fig01",
    **NODE | _BY_REGIME,
)
def broadband(setup: Setup, exchanged: bool = False) -> Finding:
    def outside(w: np.ndarray | float | None) -> float:
        power = np.sort(fn.power_spectrum(w)[1]) if isinstance(w, np.ndarray) else np.full(1, np.nan)
        return power[:-25].sum() / (power.sum() or 1)

    shares = _by_regime(setup, lambda name: [outside(w) for w in run.cut(setup, name, "w")], exchanged)
    return Finding(
        shares[:, 0].min() > 0.05 and shares[:, 1].max() < 0.001,
        {"in chaos": rough(shares[:, 0], 0.45, 1e-6), "otherwise": rough(shares[:, 1], 0.2, 1e-6)},
    )


@PAPER.claim(
    "MR8",
    "Fig. 4",
    "Entropy is higher in chaos.",
    criterion="On both cuts, the median of each entropy is higher over the chaotic points than over the others.",
    figure="fig04",
    **_BY_REGIME | {"rests_on": "E1 E2 start k1 runs entropy"},
)
def entropy(setup: Setup, exchanged: bool = False) -> Finding:
    first, second = (
        _by_regime(setup, lambda x, k=kind: run.cut(setup, x, k), exchanged) for kind in ("permutation", "sample")
    )
    return Finding(
        all(chaotic > regular for chaotic, regular in (*first, *second)),
        {
            "permutation entropy in chaos and otherwise": rough(first, plus=0.03),
            "sample entropy": rough(second, plus=0.06),
        },
    )
