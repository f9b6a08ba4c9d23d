"""The firing of set B2, with an order for each variable: Figs 6 and 7."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...claims import Case, Finding, with_allowance
from .. import experiments as run
from .. import trains
from ..reading import PAPER, Setup
from .chaos import SMALL_ORDERS
from .shared import (
    FIRING_WITHOUT_E2,
    IRREGULAR,
    IRREGULARLY,
    MIXED,
    MIXED_MODES,
    POSITIVE,
    noncommensurate,
)

_FAST_AND_REGULAR = Case("I = 10, where the neuron fires at nearly every step", current=10)
_EARLY = 250  # ms, as in our Figure 7


def _rates(setup: Setup, currents: Any, orders: Sequence[Any]) -> np.ndarray:
    return run.firing(setup, run.along("B2", currents, orders))["rate"]


def _irregular(setup: Setup, current: float, orders: tuple[float, float]) -> Finding:
    case = trains.late(setup, "B2", current, orders)
    share = trains.irregularity(case)
    values = {
        "late spikes": with_allowance(trains.spike_count(case), 0.1),
        "share of irregular intervals": with_allowance(share, 0.3, 0.06 if share else 0),
    }
    return Finding(share > IRREGULAR, values)


@PAPER.claim(
    "IZ21a",
    noncommensurate(5, "Fig. 6g-l"),
    "The resonator neuron (parameter set B2) is silent at the current I = −107 and below with the orders (1, 0.578) "
    "for the voltage and the recovery variable, and spikes fast at −80 with the orders (0.542, 0.578).",
    criterion="After the transient there is no spike at the integer currents from −120 to −107 in the first case, "
    "and the rate is over 100 Hz in the second.",
    control=Case("The currents −101 and −95 in place of −107 and −80", currents=(-101, -95)),
    figure="fig06",
    **FIRING_WITHOUT_E2,
)
def silent_and_fast(setup: Setup, currents: Sequence[float] = (-107, -80)) -> Finding:
    silent = _rates(setup, np.arange(-120.0, currents[0] + 1), [(1, 0.578)]).max()
    fast = _rates(setup, currents[1], [(0.542, 0.578)])[0]
    return Finding(silent == 0 and fast > 100, {"rates (Hz)": with_allowance([silent, fast], 0.3)})


@PAPER.claim(
    "IZ21b",
    noncommensurate(5, "Fig. 6g-i"),
    "With the order 1 for the voltage and 0.578 for the recovery variable, the resonator neuron (parameter set B2) "
    "spikes irregularly at the current I = −105.",
    criterion=IRREGULARLY,
    control=_FAST_AND_REGULAR,
    note="With the corrected parameters the spikes begin at a current between −103 and −102. With the printed "
    "parameters the neuron does spike irregularly at −105, but it also spikes at −107, where the paper reports "
    "silence (IZ21a).",
    figure="fig06",
    **FIRING_WITHOUT_E2,
)
def irregular_at_the_onset(setup: Setup, current: float = -105) -> Finding:
    return _irregular(setup, current, (1, 0.578))


@PAPER.claim(
    "IZ22b",
    noncommensurate(5, "Fig. 6d-f"),
    "With the order β1 = 0.9 for the voltage, the resonator neuron (parameter set B2) is at rest when the order β2 "
    "of the recovery variable is small.",
    criterion="Most β2 from 0.05 to 0.5 give no spike after the transient.",
    control=Case("I = −90", scan_current=-90.0),
    note="The paper does not give the current of Fig. 6d-f. At the currents where the claim holds, the neuron rests "
    "in a middle range of β2, and fires again at the very smallest β2.",
    figure="fig06",
    **FIRING_WITHOUT_E2 | {"rests_on": "E1 reset runs scan"},
)
def rest_at_small_recovery_orders(setup: Setup) -> Finding:
    rates = _rates(setup, setup.scan_current, [(0.9, order) for order in SMALL_ORDERS])
    shares = [np.mean(rates == 0), np.mean(rates > 0)]
    return Finding(shares[0] > 0.5, {"silent and spiking share": with_allowance(shares, plus=0.1)})


@PAPER.claim(
    "IZ43",
    "Fig. 6, caption",
    "Fig. 6 also shows the cortical neuron (parameter set B1).",
    missing="which panels show it, and at which currents: only the caption names set B1, and the text uses set B2 "
    "(the resonator neuron) throughout.",
    figure="fig06",
)
def first_set_with_two_orders(setup: Setup) -> Finding:
    return Finding(None, {})


@PAPER.claim(
    "IZ23c",
    noncommensurate(3),
    "With the order 0.5 for the voltage and 1 for the recovery variable, the resonator neuron (parameter set B2) has "
    "periodic orbits as the current I rises towards −104.",
    criterion="Some current from −110 to −104, in steps of 0.25, still swings by 1 mV after the transient, without a "
    f"positive exponent by the Jacobian that includes the reset. {POSITIVE}",
    control=Case("The currents from −4 to 2, where the neuron rests with the printed parameters", lowest=-4),
    note="With the corrected parameters the neuron rests at every current that we test, from −110 to −104.",
    figure="extra_currents",
    **FIRING_WITHOUT_E2,
)
def periodic_orbits(setup: Setup, lowest: float = -110) -> Finding:
    scan = run.along("B2", lowest + np.arange(25) / 4, [(0.5, 1)])
    swings = np.array([0 if each is None else np.ptp(each[0]) for each in run.firing(setup, scan)["states"]])
    count = 0
    if swings.max() > 1:
        chaotic = run.is_positive(setup, run.exponents(setup.but(reset_in_jacobian=True), scan))
        count = int(np.sum((swings > 1) & ~chaotic))
    return Finding(
        count > 0,
        {"periodic currents": with_allowance(count, 0.3), "largest swing (mV)": with_allowance(swings.max(), 0.05)},
    )


@PAPER.claim(
    "IZ24a",
    noncommensurate(6, "Fig. 7a-h"),
    "At the current I = −101, with the order β1 = 1 for the voltage, the resonator neuron (parameter set B2) shows "
    "several kinds of oscillation over eight orders β2 of the recovery variable, and spikes irregularly.",
    criterion=f"Most of the eight cases fire irregularly, and their rates differ at least twofold. {IRREGULARLY}",
    control=_FAST_AND_REGULAR,
    figure="fig07",
    **FIRING_WITHOUT_E2,
)
def irregular_spiking(setup: Setup, current: float = -101) -> Finding:
    cases = [trains.late(setup, "B2", current, (1, order)) for order in run.RECOVERY_ORDERS]
    shares = np.array([trains.irregularity(case) for case in cases])
    rates = [trains.rate(case, *run.window(setup)) for case in cases]
    return Finding(
        np.mean(shares > IRREGULAR) > 0.5 and max(rates) > 2 * min(rates),
        {
            "share of irregular intervals": with_allowance(shares, plus=0.15),
            "rates (Hz)": with_allowance(rates, 0.1, 4),
        },
    )


@PAPER.claim(
    "IZ24b",
    noncommensurate(6, "Fig. 7i-t"),
    "With both orders at 0.8, the resonator neuron (parameter set B2) at the current I = −101 shows small "
    "oscillations and fewer spikes.",
    criterion=f"It spikes after the transient, but less often than with (0.83, 0.95), and in its first {_EARLY} ms at "
    f"least two intervals hold a small peak. Values are means over {trains.RUNS} runs.",
    note="The small oscillations belong to a chaotic transient, after which the spikes turn regular. With both "
    "orders at 0.78 the small oscillations persist (IZ51).",
    control=Case("Both orders at 0.9", orders=(0.9, 0.9)),
    figure="fig07",
    **FIRING_WITHOUT_E2,
)
def small_oscillations(setup: Setup, orders: tuple[float, float] = (0.8, 0.8)) -> Finding:
    counts = [trains.spike_count(trains.late(setup, "B2", -101, each)) for each in (orders, (0.83, 0.95))]
    case = trains.whole(setup, "B2", -101, orders)
    small = np.mean([np.count_nonzero(train.small_peaks[train.spikes[1:] <= _EARLY]) for train in case])
    return Finding(
        0 < counts[0] < counts[1] and small >= 2,
        {
            "late spikes here and with (0.83, 0.95)": with_allowance(counts, plus=0.27 * max(counts)),
            "early intervals with a small peak": with_allowance(small, 0.2),
        },
    )


@PAPER.claim(
    "IZ24c",
    noncommensurate(6, "Fig. 7i-t"),
    "With the order 0.83 for the voltage and 0.95 for the recovery variable, the resonator neuron (parameter set B2) "
    "spikes irregularly at the current I = −101.",
    criterion=IRREGULARLY,
    control=_FAST_AND_REGULAR,
    note="With the corrected parameters the neuron fires regularly, once every 10 ms.",
    figure="fig07",
    **FIRING_WITHOUT_E2,
)
def irregular_with_two_orders(setup: Setup, current: float = -101) -> Finding:
    return _irregular(setup, current, (0.83, 0.95))


MIXED_MODE_ORDERS = tuple(np.arange(50, 34, -1) / 50)


@PAPER.claim(
    "IZ51",
    "Conclusion, paragraph 1; the title",
    "A lower order brings irregular spiking or mixed-mode oscillations.",
    criterion="The resonator neuron (parameter set B2) at I = −101 has no mixed mode at order 1, and has one with "
    f"both orders at some value from 0.98 to 0.7, in steps of 0.02. {MIXED_MODES}",
    control=Case("The orders down to 0.9 only", orders=MIXED_MODE_ORDERS[:6]),
    note="The paper's sentence names no parameter set or current, so we take those of Fig. 7. The mixed-mode "
    "oscillations occur in a narrow range of orders, just above those at which the neuron rests. They do not need "
    "memory: at order 1 the neuron has them at I = −111, just above the current at which it begins to fire. In the "
    "paper they follow the bursts as the order falls further. We find the bursts in the cortical neuron (set B1), "
    "and the mixed modes in the resonator neuron (set B2).",
    figure="extra_memory",
    **FIRING_WITHOUT_E2,
)
def mixed_modes_at_lower_orders(setup: Setup, orders: Sequence[float] = MIXED_MODE_ORDERS) -> Finding:
    shares = [trains.mixed_share(trains.late(setup, "B2", -101, (order, order))) for order in orders]
    compared = [shares[0], max(shares[1:])]
    return Finding(
        compared[0] < MIXED < compared[1],
        {"share of intervals with a small peak, at order 1 and at most": with_allowance(compared, plus=0.12)},
    )
