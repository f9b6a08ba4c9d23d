"""The paper's claims, and the measures that stand for its words."""

from typing import Any

import numpy as np

import fracneuro as fn

from ..claims import Finding, rough
from ..compute import parallel
from ..measures import stretches
from . import experiments as run
from .experiments import CHAOS, Sheet
from .reading import PAPER, Setup

MANY, FEW = 30, 10  # cores: at least the first means spirals, and at most the second means none
_NODE: dict[str, Any] = {"rests_on": "E1 E2 start runs", "varies": "start"}
_LATTICE: dict[str, Any] = {"rests_on": "E1 E2 E3 start base", "varies": "start", "full_size": True}
_WINDOWS = (
    "Exactly two windows: runs of at least six grid points with an exponent above 0.02, parted by two or more without."
)
_HALVING = "Beyond the last chaotic point, the periods 8, 4 and 2 first occur in this order."


def _windows(setup: Setup, name: str) -> Finding:
    chaotic = run.cut(setup, name)["exponent"] > CHAOS
    chaotic[1:-1] |= chaotic[:-2] & chaotic[2:]  # one regular point does not part two windows
    windows = [list(run.CUTS[name][ends]) for ends in stretches(chaotic) if ends[1] - ends[0] >= 5]
    return Finding(len(windows) == 2, {f"windows of {name}": rough(windows, plus=3 * run.CUTS[name][-1] / 400)})


def _halving(setup: Setup, name: str) -> Finding:
    found, values = run.cut(setup, name), run.CUTS[name]
    beyond = values > values[found["exponent"] > CHAOS].max(initial=0)
    firsts = [values[beyond & (found["period"] == period)].min(initial=np.inf) for period in (8, 4, 2)]
    return Finding(
        firsts[0] < firsts[1] < firsts[2] < np.inf,
        {f"first {name} with period 8, 4 and 2": rough(firsts, plus=2 * values[-1] / 400)},
    )


@PAPER.claim(
    "MR1",
    "§3.1, Fig. 1",
    "At k = 0.1 there are two distinct regions of chaos in q.",
    criterion=_WINDOWS,
    note="Weak: only a narrow periodic window parts them.",
    figure="fig01",
    **_NODE,
)
def windows_in_q(setup: Setup) -> Finding:
    return _windows(setup, "q")


@PAPER.claim("MR2", "Fig. 1", "As q grows, chaos ends by period halving.", criterion=_HALVING, figure="fig01", **_NODE)
def halving_in_q(setup: Setup) -> Finding:
    return _halving(setup, "q")


@PAPER.claim(
    "MR3",
    "Fig. 2",
    "At q = 0.01 there are two regions of chaos in k.",
    criterion=_WINDOWS,
    note="Weak, like MR1.",
    figure="fig02",
    **_NODE,
)
def windows_in_k(setup: Setup) -> Finding:
    return _windows(setup, "k")


@PAPER.claim("MR4", "Fig. 2", "As k grows, chaos ends by period halving.", criterion=_HALVING, figure="fig02", **_NODE)
def halving_in_k(setup: Setup) -> Finding:
    return _halving(setup, "k")


def _by_regime(setup: Setup, measure: Any) -> list[list[float]]:
    """For each cut, the medians of `measure(results)` over its chaotic and its regular points."""
    cuts = [run.cut(setup, name) for name in run.CUTS]
    regimes = [(measure(each), each["exponent"]) for each in cuts]
    return [[np.median(x[exponent > CHAOS]), np.median(x[exponent <= CHAOS])] for x, exponent in regimes]


@PAPER.claim(
    "MR5",
    "Figs 1b, 2b",
    "Spectra are broadband in chaos, and discrete otherwise.",
    criterion="On both cuts, the median share of power outside the 25 strongest frequencies is over 5% in chaos "
    "and under 0.1% otherwise.",
    figure="fig01",
    **_NODE,
)
def broadband(setup: Setup) -> Finding:
    def outside(w: np.ndarray | None) -> float:
        power = np.full(1, np.nan) if w is None else np.sort(fn.power_spectrum(w)[1])
        return power[:-25].sum() / (power.sum() or 1)

    shares = np.array(_by_regime(setup, lambda found: np.array([outside(w) for w in found["w"]])))
    return Finding(
        shares[:, 0].min() > 0.05 and shares[:, 1].max() < 0.001,
        {"in chaos": rough(shares[:, 0], 0.2), "otherwise": rough(shares[:, 1], plus=1e-6)},
    )


def _extent_of_chaos(setup: Setup) -> tuple[float, float]:
    """The greatest q and k of a chaotic point with q ≤ 0.3."""
    q, k, found = run.survey(setup)
    chaotic = (found["exponent"] > CHAOS) & (q <= 0.3)
    return q[chaotic].max(initial=0), k[chaotic].max(initial=0)


@PAPER.claim(
    "MR6a",
    "Fig. 3",
    "The first region of positive exponents reaches up to k = 0.4.",
    criterion="The greatest chaotic k at q ≤ 0.3 is within half a unit of that digit.",
    figure="fig03",
    **_NODE,
)
def first_region_in_k(setup: Setup) -> Finding:
    k = _extent_of_chaos(setup)[1]
    return Finding(abs(k - 0.4) <= 0.05, {"greatest chaotic k": rough(k, plus=0.03)})


@PAPER.claim(
    "MR6b",
    "Fig. 3",
    "It reaches up to q = 0.3.",
    criterion="The greatest chaotic q up to 0.3 is within half a unit of that digit.",
    figure="fig03",
    **_NODE,
)
def first_region_in_q(setup: Setup) -> Finding:
    q = _extent_of_chaos(setup)[0]
    return Finding(abs(q - 0.3) <= 0.05, {"greatest chaotic q": rough(q, plus=0.011)})


@PAPER.claim(
    "MR7",
    "Fig. 3",
    "There is a second region of chaos, for q from 0.4 to 1 and k from 0.2 to 1.",
    criterion="At least a tenth of it is bounded, with an exponent above 0.02.",
    note="Most of it escapes, which may have been taken for a positive exponent.",
    figure="fig03",
    **_NODE,
)
def second_region(setup: Setup) -> Finding:
    q, k, found = run.survey(setup)
    region = run.inside("second", q, k)
    chaotic, escaping = np.mean(found["exponent"][region] > CHAOS), np.mean(found.diverged[region])
    return Finding(chaotic >= 0.1, {"chaotic share": rough(chaotic, plus=0.01), "escaping": rough(escaping, plus=0.01)})


@PAPER.claim(
    "MR8",
    "Fig. 4",
    "Entropy is higher in chaos.",
    criterion="On both cuts, the median of each entropy is higher over the chaotic points than over the others.",
    figure="fig04",
    **_NODE,
)
def entropy(setup: Setup) -> Finding:
    medians = {
        "permutation entropy in chaos and otherwise": _by_regime(setup, lambda found: found["permutation"]),
        "sample entropy": _by_regime(setup, lambda found: found["sample"]),
    }
    agrees = all(chaotic > regular for each in medians.values() for chaotic, regular in each)
    return Finding(agrees, {name: rough(each, plus=0.03) for name, each in medians.items()})


def _complex_but_regular(setup: Setup) -> tuple[Any, np.ndarray]:
    found = run.survey(setup)[2]
    return found, (found["exponent"] <= CHAOS) & (found["permutation"] > 0.2)


@PAPER.claim(
    "MR9",
    "Fig. 5",
    "Some regions have no positive exponent, yet an intermediate entropy.",
    criterion="Over 5% of the bounded grid has an exponent of at most 0.02, and a permutation entropy above 0.2 "
    "(period 2 gives less).",
    note="The paper calls these exponents negative. Under memory they are about zero.",
    figure="fig05",
    **_NODE,
)
def intermediate_entropy(setup: Setup) -> Finding:
    found, points = _complex_but_regular(setup)
    share = points.sum() / np.sum(~found.diverged)
    return Finding(
        share > 0.05,
        {"share": rough(share, plus=0.01), "median exponent": rough(np.median(found["exponent"][points]), plus=0.002)},
    )


@PAPER.claim(
    "MR10",
    "§3.2, §5",
    "Those regions hold strange nonchaotic attractors.",
    criterion="At least a tenth of their points have no period up to 32.",
    note="They are ordinary cycles: any period above 2 has such an entropy.",
    figure="fig05",
    **_NODE,
)
def strange_nonchaotic(setup: Setup) -> Finding:
    found, points = _complex_but_regular(setup)
    share = np.mean(found["period"][points] == 0)
    return Finding(share >= 0.1, {"points": rough(points.sum(), 0.05), "share with no period": rough(share, plus=0.02)})


def _spirals(setup: Setup, sheets: list[Sheet]) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Each sheet's cores, defects, coherence and median amplitude."""
    found = [each for _, each in run.waves(setup, sheets)]
    cores, defects = np.transpose([(len(each.cores), len(each.defects)) for each in found])
    coherence, amplitude = np.transpose([(each.coherence, np.median(each.amplitude)) for each in found])
    return cores, defects, coherence, amplitude


def _count(values: Any) -> Any:
    return rough(values, 0.7, 10)


@PAPER.claim(
    "MR11",
    "Fig. 6",
    "There are spirals at k = 0, 0.01 and 0.05, and turbulence at 0.1.",
    criterion="At least 30 spiral cores in the first three. At 0.1, at most 10 cores among over 1000 defects.",
    figure="fig06",
    **_LATTICE,
)
def spirals_by_flux(setup: Setup) -> Finding:
    cores, defects, _, _ = _spirals(setup, run.BY_FLUX)
    agrees = cores[:3].min() >= MANY and cores[3] <= FEW and defects[3] > 1000
    return Finding(agrees, {"cores": _count(cores), "defects": _count(defects)})


@PAPER.claim(
    "MR12",
    "Fig. 6a, b",
    "The spirals are much stronger at k = 0.01 than at 0.",
    missing="what makes a spiral strong.",
    note="Neither amplitude nor coherence sets them apart.",
    figure="fig06",
    full_size=True,
)
def stronger_spirals(setup: Setup) -> Finding:
    _, _, coherence, amplitude = _spirals(setup, run.BY_FLUX[:2])
    return Finding(
        None, {"amplitude at k = 0 and 0.01": rough(amplitude, 0.1), "coherence": rough(coherence, plus=0.08)}
    )


@PAPER.claim(
    "MR13",
    "Fig. 7",
    "At q = 0.001 there is a symmetric pair of spirals near a corner.",
    criterion="From 2 to 10 cores.",
    note="All spirals come in mirror pairs, since the stimulus lies on the diagonal.",
    figure="fig07",
    **_LATTICE,
)
def symmetric_pair(setup: Setup) -> Finding:
    cores = _spirals(setup, run.BY_ORDER[:1])[0][0]
    return Finding(2 <= cores <= FEW, {"cores": _count(cores)})


@PAPER.claim(
    "MR14",
    "Fig. 7",
    "There are more, and smaller, spirals at q = 0.01 than at 0.001.",
    missing="counts or sizes, and their spread.",
    note="The field is chaotic, and one snapshot's count varies between nearby starts about as much as these differ.",
    figure="fig07",
    varies="start",
    full_size=True,
)
def more_spirals(setup: Setup) -> Finding:
    return Finding(None, {"cores at q = 0.001 and 0.01": _count(_spirals(setup, run.BY_ORDER[:2])[0])})


@PAPER.claim(
    "MR15",
    "Fig. 7",
    "Above q = 0.01 the lattice loses excitability and turns turbulent.",
    criterion="At q = 0.05 and 0.1 there are more defects than at 0.01, and the amplitude is at least a fifth lower.",
    figure="fig07",
    **_LATTICE,
)
def turbulence(setup: Setup) -> Finding:
    _, defects, _, amplitude = _spirals(setup, run.BY_ORDER[1:])
    return Finding(
        defects[1:].min() > defects[0] and amplitude[1:].max() < 0.8 * amplitude[0],
        {"defects at q = 0.01, 0.05 and 0.1": _count(defects), "amplitude": rough(amplitude, 0.1)},
    )


@PAPER.claim(
    "MR16",
    "§5",
    "The lattice supports spirals for q below 0.1.",
    criterion="At least 30 cores at q = 0.001, 0.01 and 0.05.",
    note="Nothing changes at 0.1, and at 0.05 the cores have hardly any arms. The paper's §4 puts the limit at 0.01.",
    figure="fig07",
    **_LATTICE,
)
def spirals_at_small_orders(setup: Setup) -> Finding:
    cores = _spirals(setup, run.BY_ORDER)[0]
    return Finding(cores[:3].min() >= MANY, {"cores at q = 0.001, 0.01, 0.05 and 0.1": _count(cores)})


@PAPER.claim(
    "MR17",
    "Fig. 8a, b",
    "There are no spirals at D = 0.1 and 0.3.",
    criterion="At most 10 cores.",
    figure="fig08",
    **_LATTICE,
)
def weak_coupling(setup: Setup) -> Finding:
    cores, _, coherence, _ = _spirals(setup, run.BY_COUPLING[:2])
    return Finding(cores.max() <= FEW, {"cores": _count(cores), "coherence": rough(coherence, plus=0.05)})


@PAPER.claim(
    "MR18",
    "§4",
    "For D below 0.5 nothing travels from the stimulus to the boundary.",
    criterion="At D = 0.1 and 0.3, the nearest edge stays within 0.1 of the undisturbed orbit for 500 steps.",
    note="The disturbance does arrive, as incoherent chaos rather than as a wave.",
    figure="fig08",
    **_LATTICE,
)
def nothing_reaches_the_edge(setup: Setup) -> Finding:
    steps = parallel(lambda sheet: run.arrival(setup, sheet), run.BY_COUPLING[:2])
    return Finding(min(steps) == np.inf, {"step of arrival": rough(steps, 0.2)})


@PAPER.claim(
    "MR19",
    "Fig. 8c, d",
    "There are spirals at D = 0.5, and larger ones at 0.6.",
    criterion="At least 30 cores in each, and at 0.6 broader arms: a coherence higher by 0.03.",
    note="They do not merge into a few spirals.",
    figure="fig08",
    **_LATTICE,
)
def larger_spirals(setup: Setup) -> Finding:
    cores, _, coherence, _ = _spirals(setup, run.BY_COUPLING[2:])
    agrees = cores.min() >= MANY and coherence[1] > coherence[0] + 0.03
    return Finding(agrees, {"cores": _count(cores), "coherence": rough(coherence, plus=0.06)})


@PAPER.claim(
    "MR20",
    "§5",
    "There are no spirals for D above 0.7.",
    criterion="At most 10 cores at D = 0.75.",
    figure="extra_lattice",
    **_LATTICE,
)
def strong_coupling(setup: Setup) -> Finding:
    cores = _spirals(setup, [run.STRONG])[0][0]
    return Finding(cores <= FEW, {"cores": _count(cores)})


@PAPER.claim(
    "MR21",
    "§4",
    "Above D = 0.6 the network becomes unstable.",
    missing="what is meant by unstable.",
    note="At 0.75 it stays bounded.",
    figure="extra_lattice",
    full_size=True,
)
def instability(setup: Setup) -> Finding:
    return Finding(
        None, {"greatest |w| of the drawn nodes": rough(np.abs(run.waves(setup, [run.STRONG])[0][0]).max(), 0.2)}
    )


@PAPER.claim("MR22", "§4", "The turbulence may be due to chimeras.", missing="any criterion.", figure="fig07")
def chimeras(setup: Setup) -> Finding:
    return Finding(None, {})
