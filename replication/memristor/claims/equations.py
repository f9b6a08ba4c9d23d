"""The equations as printed, with no repair: section 2."""

import numpy as np

from ...claims import Case, Finding, with_allowance
from ...report.numbers import number
from .. import PAPER, experiments
from ..experiments import (
    CAPUTO,
    COARSE_FLUX_SWEEP,
    COARSE_ORDER_SWEEP,
    COARSE_SECOND_BOX,
    SUM_27,
    SUM_28,
    SUM_28_LATE,
    Form,
)
from ..settings import Setup

SHARE_ALLOWANCE = 0.04  # two points of a coarse sweep


@PAPER.claim(
    "MR23",
    "§3.1, paragraph 1; Eqs (2.5) to (2.8), Fig. 3",
    "The model as printed, Eq. (2.8) or the Eq. (2.5) from which it is derived, has chaotic orbits in the region of "
    "orders q from 0.4 to 1 and flux couplings k from 0.2 to 1.",
    figure="extra_readings",
    criterion=f"On a grid of {len(COARSE_SECOND_BOX.q)} orders and {len(COARSE_SECOND_BOX.k)} flux couplings in that "
    "region, some orbit is bounded, as a chaotic one must be. We try Caputo's weights and those printed in (2.7) and "
    "(2.8), the last also one step late.",
    rests_on="E2 start k1 runs",
    regardless="The term φ on the right of the flux equation makes the flux grow exponentially, within tens of steps "
    "at these orders. With k1 = 0 and no initial flux it stays 0, but then there is no memristor.",
    meanings="The paper prints its model in three forms, (2.5), (2.7) and (2.8), and the last may give w at step n "
    "or n + 1. Each diverges throughout this region.",
    note="This concerns the printed equations, and not the authors' program. At small orders Eq. (2.5) can be "
    "chaotic, with values outside our ranges: with k1 = 2 and the initial condition (0, 4), each sweep has one "
    "region of chaos, and diverges in part.",
)
def printed_equations(setup: Setup) -> Finding:
    model = experiments.printed_neuron(setup)
    shares = []
    is_bounded_somewhere = False
    for form in (CAPUTO, SUM_27, SUM_28, SUM_28_LATE):
        along_q = experiments.printed_orbits(setup, model, form, COARSE_ORDER_SWEEP, setup.steps)
        along_k = experiments.printed_orbits(setup, model, form, COARSE_FLUX_SWEEP, setup.steps)
        in_the_region = experiments.printed_orbits(setup, model, form, COARSE_SECOND_BOX, setup.steps)
        shares.append([along_q.bounded.mean(), along_k.bounded.mean(), in_the_region.bounded.mean()])
        if in_the_region.bounded.any():
            is_bounded_somewhere = True
    label = "bounded share along q, along k and in the region, for (2.5), (2.7), (2.8) and (2.8) one step late"
    return Finding(is_bounded_somewhere, {label: with_allowance(shares, plus=SHARE_ALLOWANCE)})


@PAPER.claim(
    "MR27a",
    "§3.1, paragraph 1; Eq. (2.8), Fig. 2",
    "At the order q = 0.01, the orbits of the sum (2.8) stay bounded as the flux coupling k varies.",
    figure="extra_printed",
    criterion=f"With the printed weights and flux equation, every orbit from k = {number(COARSE_FLUX_SWEEP.k[0])} to "
    f"{number(COARSE_FLUX_SWEEP.k[-1])} is bounded.",
    rests_on="E2 start k1 runs",
    control=Case("Caputo's weights in place of the printed ones", form=CAPUTO),
    ours=True,
    note="At this order the printed weights add up to less than 1, which keeps the flux from growing.",
)
def printed_sum_is_bounded(setup: Setup, form: Form = SUM_28) -> Finding:
    model = experiments.printed_neuron(setup)
    bounded = experiments.printed_orbits(setup, model, form, COARSE_FLUX_SWEEP, setup.steps).bounded
    return Finding(bounded.all(), {"bounded share": with_allowance(bounded.mean(), plus=SHARE_ALLOWANCE)})


@PAPER.claim(
    "MR27b",
    "§3.1, paragraph 1; Fig. 1, caption; Eq. (2.8)",
    "The sum (2.8) has regions of chaos as the order q varies at the flux coupling k = 0.1, and as k varies at q = "
    "0.01.",
    figure="extra_printed",
    criterion="With the printed weights and flux equation, some orbit of each sweep is chaotic. The sum may give w "
    f"at step n or n + 1. The sweep of q goes up to {number(COARSE_ORDER_SWEEP.q[-1])}.",
    rests_on="E2 start k1 runs",
)
def printed_sum_is_chaotic(setup: Setup) -> Finding:
    model = experiments.printed_neuron(setup)
    values = {}
    has_chaos = False
    for form in (SUM_28, SUM_28_LATE):
        along_q = experiments.printed_orbits(setup, model, form, COARSE_ORDER_SWEEP, setup.steps)
        along_k = experiments.printed_orbits(setup, model, form, COARSE_FLUX_SWEEP, setup.steps)
        bounded = np.array([along_q.bounded.mean(), along_k.bounded.mean()])
        chaotic = np.array([along_q.chaotic.mean(), along_k.chaotic.mean()])
        if chaotic.min() > 0:
            has_chaos = True
        label = f"{form.name}: bounded and chaotic shares, along q and k"
        values[label] = with_allowance([bounded, chaotic], plus=SHARE_ALLOWANCE)
    return Finding(has_chaos, values)
