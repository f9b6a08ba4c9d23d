"""The equations as printed, with no repair: section 2."""

import numpy as np

from ...claims import Case, Finding, with_allowance
from .. import printed
from ..experiments import CHAOS
from ..printed import CAPUTO, FORMS, PLACES, SUM_28, SUM_28_LATE
from ..reading import PAPER, Setup

_AS_PRINTED = "E2 start k1 runs"
_TWO_POINTS = 0.04  # of a cut of 51


def _bounded(setup: Setup, form: str, place: str) -> float:
    return float(np.mean(~np.isnan(printed.exponents(setup, form, place))))


@PAPER.claim(
    "MR23",
    "§3.1, paragraph 1; Eqs (2.5) to (2.8), Fig. 3",
    "The model as printed, Eq. (2.8) or the Eq. (2.5) from which it is derived, has chaotic orbits in the region of "
    "orders q from 0.4 to 1 and flux couplings k from 0.2 to 1.",
    criterion="Some orbit in that region stays under 10⁶, as a chaotic one must, with Caputo's weights or with those "
    "printed in (2.7) or (2.8).",
    rests_on=_AS_PRINTED,
    regardless="The term φ on the right of the flux equation, Δ^q φ = φ + k1·w, makes the flux φ grow exponentially, "
    "within tens of steps at orders of 0.4 and above. Only k1 = 0 with no initial flux avoids that, and then there "
    "is no memristor.",
    meanings="The paper prints its model in three forms. The Caputo difference equation (2.5) diverges in this "
    "region. The sum over past steps (2.7) diverges there too, and at nearly all lower orders. The sum (2.8) stays "
    "bounded at small orders (MR27a) but diverges throughout this region, whether we take it to give the potential w "
    "at step n or at step n + 1.",
    note="The divergence comes from the term φ in the flux equation, which the paper prints five times, in Eqs (2.5) "
    "to (2.8) and (4.1). Our objection concerns the printed equations, and not the program that made the paper's "
    "figures. At our main setting Eq. (2.5) also diverges in the sweeps of Figs 1 and 2. At those small orders, "
    "though, a few other settings keep it bounded and chaotic. One is k1 = 2.07 with the initial condition (1, 3.9), "
    "which gives chaos over about half of the sweep of Fig. 2, and divergence in the rest.",
    figure="extra_readings",
)
def printed_equations(setup: Setup) -> Finding:
    shares = np.array([[_bounded(setup, form, place) for place in PLACES] for form in FORMS])
    name = "bounded share along q, along k and in the region, for (2.5), (2.7), (2.8) and (2.8) one step late"
    in_the_region = shares[:, -1]
    return Finding(in_the_region.any(), {name: with_allowance(shares, plus=_TWO_POINTS)})


@PAPER.claim(
    "MR27a",
    "§3.1, paragraph 1; Eq. (2.8), Fig. 2",
    "At the order q = 0.01, the orbits of the model written as the sum (2.8) stay bounded as the flux coupling k "
    "varies (implied by Fig. 2; for that figure's chaos, see MR27b).",
    criterion="With the printed weights and flux equation, every orbit from k = 0 to 1 stays under 10⁶.",
    rests_on=_AS_PRINTED,
    control=Case("The standard (Caputo) weights of past steps in place of the printed ones", form=CAPUTO),
    note="The printed weights of the sum halve its newest term, and over a whole run they add up to less than 1. "
    "That keeps the flux from growing.",
    figure="extra_printed",
)
def printed_sum_is_bounded(setup: Setup, form: str = SUM_28) -> Finding:
    share = _bounded(setup, form, "k")
    return Finding(share == 1, {"bounded share": with_allowance(share, plus=_TWO_POINTS)})


@PAPER.claim(
    "MR27b",
    "§3.1, paragraph 1; Fig. 1, caption; Eq. (2.8)",
    "The model written as the sum (2.8) has large regions of chaos, as the order q varies at the flux coupling k = "
    "0.1, and as k varies at q = 0.01.",
    criterion="With the printed weights and flux equation, at least 5% of each of the two sweeps is bounded with a "
    "Lyapunov exponent above 0.02, whether the sum gives w at step n or n + 1. The sweep of q goes up to 0.3.",
    rests_on=_AS_PRINTED,
    note="At small orders the printed weights of the sum halve the slope of the map, which is then not steep enough "
    "for chaos.",
    figure="extra_printed",
)
def printed_sum_is_chaotic(setup: Setup) -> Finding:
    values = {}
    holds = False
    for form in (SUM_28, SUM_28_LATE):
        bounded = [_bounded(setup, form, place) for place in ("q", "k")]
        chaotic = [np.mean(printed.exponents(setup, form, place) > CHAOS) for place in ("q", "k")]
        values[f"{form}: bounded and chaotic shares, along q and k"] = with_allowance(
            [bounded, chaotic], plus=_TWO_POINTS
        )
        holds |= bool(min(chaotic) >= 0.05)
    return Finding(holds, values)
