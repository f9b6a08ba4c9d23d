"""One neuron over the plane of q and k: Figs 3 and 5."""

import math

import numpy as np

from ...claims import Case, Finding, Number, rough
from .. import experiments as run
from ..experiments import CHAOS, K, Q
from ..reading import PAPER, Setup
from .neuron import NODE

_ENTROPY = "E1 E2 start k1 runs entropy"
_BOX = "The paper's limits are read as a box round the region, which need not fill it."


def _extent(setup: Setup, name: str, limit: float, among: np.ndarray) -> Finding:
    """Chaos at q ≤ 0.35 belongs to the first region: the paper's second begins at 0.4."""
    greatest = {"q": Q, "k": K}[name][(run.survey(setup, "exponent") > CHAOS) & (Q <= 0.35) & among].max(initial=0)
    return Finding(
        abs(greatest - limit) <= 0.05 + 1e-9,
        {"the greatest with chaos": rough(greatest, plus=0.076)},
        [Number(f"greatest {name} of the first region", str(limit), greatest, 0.05 + 1e-9)],
    )


@PAPER.claim(
    "MR6a",
    "Fig. 3",
    "The first region of positive exponents reaches up to k = 0.4.",
    criterion="The greatest chaotic k at q ≤ 0.35 is within half a unit of that digit.",
    control=Case("Only the orders from 0.03 on", lowest=0.03),
    note=_BOX,
    figure="fig03",
    **NODE,
)
def first_region_in_k(setup: Setup, lowest: float = 0) -> Finding:
    return _extent(setup, "k", 0.4, lowest <= Q)


@PAPER.claim(
    "MR6b",
    "Fig. 3",
    "The first region of positive exponents reaches up to q = 0.3.",
    criterion="The greatest chaotic q up to 0.35 is within half a unit of that digit.",
    control=Case("Only the couplings from 0.45 on", lowest=0.45),
    note=_BOX,
    figure="fig03",
    **NODE,
)
def first_region_in_q(setup: Setup, lowest: float = 0) -> Finding:
    return _extent(setup, "q", 0.3, lowest <= K)


@PAPER.claim(
    "MR7",
    "Fig. 3",
    "There is a second region of chaos, for q from 0.4 to 1 and k from 0.2 to 1.",
    criterion="At least a tenth of that box is bounded, with an exponent above 0.02.",
    note="In our reading most of it escapes. The rivals A and B each have an island of chaos there, and A's is large.",
    figure="fig03",
    **NODE,
)
def second_region(setup: Setup) -> Finding:
    exponent = run.survey(setup, "exponent")[run.inside("second", Q, K)]
    chaotic, escaping = np.mean(exponent > CHAOS), np.mean(np.isnan(exponent))
    return Finding(chaotic >= 0.1, {"chaotic share": rough(chaotic, plus=0.02), "escaping": rough(escaping, plus=0.02)})


def _complex_but_regular(setup: Setup) -> np.ndarray:
    """The entropy of a cycle of p points is ln p over ln m!; the threshold lies halfway from 2 points to 4."""
    threshold = 1.5 * math.log(2) / math.log(math.factorial(setup.embedding))
    return (run.survey(setup, "exponent") <= CHAOS) & (run.survey(setup, "permutation") > threshold)


@PAPER.claim(
    "MR9",
    "Fig. 5",
    "Some regions have no positive exponent, yet an intermediate entropy.",
    criterion="Over 5% of the bounded grid has an exponent of at most 0.02, and a permutation entropy nearer that of "
    "period 4 than that of period 2, or higher.",
    rests_on=_ENTROPY,
    control=Case("Only the orders from 0.15 on", lowest=0.15),
    note="The paper calls these exponents negative. Under memory they are about zero.",
    figure="fig05",
)
def intermediate_entropy(setup: Setup, lowest: float = 0) -> Finding:
    bounded = ~np.isnan(run.survey(setup, "exponent")) & (lowest <= Q)
    share = np.sum(_complex_but_regular(setup) & bounded) / max(bounded.sum(), 1)
    return Finding(share > 0.05, {"share": rough(share, plus=0.01)})


@PAPER.claim(
    "MR10",
    "§3.2, §5",
    "Those regions hold strange nonchaotic attractors.",
    criterion="At least a tenth of their points have no period up to 32.",
    rests_on=_ENTROPY,
    note="They are ordinary cycles: any period above 2 has such an entropy.",
    figure="fig05",
)
def strange_nonchaotic(setup: Setup) -> Finding:
    periods = run.survey(setup, "period")[_complex_but_regular(setup)]
    share = np.sum(periods == 0) / max(len(periods), 1)
    return Finding(
        share >= 0.1, {"points": rough(len(periods), 0.05, 3), "share with no period": rough(share, plus=0.03)}
    )
