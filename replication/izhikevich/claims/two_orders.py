"""Set B2, with an order for each variable: Figs 6 and 7."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...claims import Case, Finding, rough
from .. import experiments as run
from ..reading import PAPER, Setup
from .shared import CHAOTIC, FIRING, JACOBIAN, WITHOUT_E2, late_spikes, positive, share, small_peaks

_FIRING, _CHAOTIC = FIRING | WITHOUT_E2, CHAOTIC | WITHOUT_E2
_SMALL, _LARGE = np.arange(5, 51) / 100, np.arange(51, 101) / 100
_CURRENTS = np.arange(-105.0, 11)
_AT_REST = Case("I = −110, where the paper has no spikes", current=-110)


def _rates(setup: Setup, currents: Any, orders: Sequence[Any]) -> np.ndarray:
    return run.firing(setup, run.along("B2", currents, orders))["rate"]


@PAPER.claim(
    "IZ21a",
    "Fig. 6g-l",
    "B2 is silent at I = −107 with the orders (1, 0.578), and spikes fast at −80 with (0.542, 0.578).",
    criterion="After the transient, no spike in the first case, and over 100 Hz in the second.",
    control=Case("The currents −101 and −95", currents=(-101, -95)),
    figure="fig06",
    **_FIRING,
)
def silent_and_fast(setup: Setup, currents: Sequence[float] = (-107, -80)) -> Finding:
    silent, fast = _rates(setup, currents, [(1, 0.578), (0.542, 0.578)])
    return Finding(silent == 0 and fast > 100, {"rates (Hz)": rough([silent, fast], 0.4)})


@PAPER.claim(
    "IZ21b",
    "Fig. 6g-i",
    "With the orders (1, 0.578), B2 spikes irregularly at I = −105.",
    criterion="It spikes after the transient, and its longest interval is over 1.2 times its shortest.",
    note="At the paper's step the spikes begin a few units higher.",
    figure="fig06",
    **_FIRING,
)
def irregular_at_the_onset(setup: Setup) -> Finding:
    intervals = np.diff(late_spikes(setup, run.trace(setup, "B2", -105, (1, 0.578))))
    return Finding(
        len(intervals) and intervals.max() > 1.2 * intervals.min(), {"late intervals": rough(len(intervals), 0.2)}
    )


@PAPER.claim(
    "IZ22a",
    "Fig. 6a-c",
    "B2 at I = −100 with β2 = 0.7 is chaotic for small β1.",
    criterion=f"Most β1 from 0.05 to 0.5 give a positive exponent. {JACOBIAN}",
    note="It is the other way round: there it rests, and it fires at the higher orders.",
    figure="fig06",
    **_CHAOTIC,
)
def chaos_at_small_voltage_orders(setup: Setup) -> Finding:
    marked = positive(setup, run.along("B2", -100, [(order, 0.7) for order in _SMALL]))
    return Finding(marked.mean() > 0.5, {"share with a positive exponent": share(marked)})


@PAPER.claim(
    "IZ22b",
    "Fig. 6d-f",
    "B2 at I = −100 with β1 = 0.9 is at rest for small β2.",
    criterion="Most β2 from 0.05 to 0.5 give no spike after the transient.",
    control=Case("I = −95", current=-95),
    figure="fig06",
    **_FIRING,
)
def rest_at_small_recovery_orders(setup: Setup, current: float = -100) -> Finding:
    silent = _rates(setup, current, [(0.9, order) for order in _SMALL]) == 0
    return Finding(silent.mean() > 0.5, {"silent share": share(silent)})


@PAPER.claim(
    "IZ36",
    "Fig. 6d-f",
    "B2 at I = −100 with β1 = 0.9 is chaotic for larger β2.",
    criterion=f"Most β2 from 0.51 to 1 give a positive exponent. {JACOBIAN}",
    control=_AT_REST,
    figure="fig06",
    **_CHAOTIC,
)
def chaos_at_large_recovery_orders(setup: Setup, current: float = -100) -> Finding:
    marked = positive(setup, run.along("B2", current, [(0.9, order) for order in _LARGE]))
    return Finding(marked.mean() > 0.5, {"share with a positive exponent": share(marked)})


@PAPER.claim(
    "IZ43",
    "Fig. 6",
    "The figure shows set B1 too.",
    missing="which panels, and at which currents: only the caption names B1, and the text has B2 throughout.",
    figure="fig06",
)
def first_set_with_two_orders(setup: Setup) -> Finding:
    return Finding(None, {})


@PAPER.claim(
    "IZ23a",
    "Noncommensurate system",
    "With the orders (1, 0.9), B2 goes from chaotic to periodic as I rises.",
    criterion=f"Of the whole currents from −105 to 10, some have a positive exponent, and none of those lies in the "
    f"upper half. {JACOBIAN}",
    note="The statement is true of the orbits; the paper's own exponent stays positive on the periodic ones.",
    figure="extra_currents",
    **_CHAOTIC,
)
def chaos_then_order(setup: Setup) -> Finding:
    chaotic = _CURRENTS[positive(setup, run.along("B2", _CURRENTS, [(1, 0.9)]))]
    ends = [chaotic.min(), chaotic.max()] if len(chaotic) else [np.nan, np.nan]
    return Finding(ends[1] < np.median(_CURRENTS), {"first and last such current": rough(ends, plus=3)})


@PAPER.claim(
    "IZ23b",
    "Noncommensurate system",
    "With the orders (0.9, 0.3), it is chaotic at nearly all currents below 10.",
    criterion=f"Most whole currents from −105 to 10 have a positive exponent. {JACOBIAN}",
    control=Case("The currents from −115 to −106", currents=np.arange(-115.0, -105)),
    note="Most of these orbits are periodic, with a spike at every step or every few.",
    figure="extra_currents",
    **_CHAOTIC,
)
def chaos_everywhere(setup: Setup, currents: np.ndarray = _CURRENTS) -> Finding:
    marked = positive(setup, run.along("B2", currents, [(0.9, 0.3)]))
    return Finding(marked.mean() > 0.5, {"share with a positive exponent": share(marked)})


@PAPER.claim(
    "IZ23c",
    "Noncommensurate system",
    "With the orders (0.5, 1), it has periodic orbits as I rises towards −104.",
    criterion="Some current from −110 to −104, in steps of 0.25, still swings by 1 mV after the transient.",
    control=Case("The currents from −120 to −114", lowest=-120),
    figure="extra_currents",
    **_FIRING,
)
def periodic_orbits(setup: Setup, lowest: float = -110) -> Finding:
    states = run.firing(setup, run.along("B2", lowest + np.arange(25) / 4, [(0.5, 1)]))["states"]
    swing = max((np.ptp(each[0]) for each in states if each is not None), default=np.nan)
    return Finding(swing > 1, {"largest swing (mV)": rough(swing, 0.05)})


@PAPER.claim(
    "IZ24a",
    "Fig. 7",
    "B2 at I = −101 spikes irregularly for β1 = 1 with eight values of β2, and for the orders (0.83, 0.95).",
    criterion=f"Most of the nine cases spike after the transient, with a positive exponent. {JACOBIAN}",
    control=_AT_REST,
    figure="fig07",
    **_CHAOTIC,
)
def irregular_spiking(setup: Setup, current: float = -101) -> Finding:
    orders = [*((1, order) for order in run.RECOVERY_ORDERS), (0.83, 0.95)]
    rates = _rates(setup, current, orders)
    count = np.sum(positive(setup, run.along("B2", current, orders)) & (rates > 0))
    return Finding(count > 4, {"such cases": rough(count, plus=3), "rates (Hz)": rough(rates, 0.5, 10)})


@PAPER.claim(
    "IZ24b",
    "Fig. 7",
    "With both orders at 0.8, it shows small oscillations and fewer spikes.",
    criterion="It spikes after the transient, but less often than with (0.83, 0.95), and in its first 250 ms at least "
    "two intervals hold a small peak.",
    note="The small oscillations belong to a chaotic transient. Rounding decides when the spikes turn regular.",
    control=Case("Both orders at 0.9", orders=(0.9, 0.9)),
    figure="fig07",
    **_FIRING,
)
def small_oscillations(setup: Setup, orders: tuple[float, float] = (0.8, 0.8)) -> Finding:
    trace, other = (run.trace(setup, "B2", -101, each) for each in (orders, (0.83, 0.95)))
    counts = [len(late_spikes(setup, each)) for each in (trace, other)]
    small = np.count_nonzero(small_peaks(run.trace(setup, "B2", -101, orders, 250)))
    return Finding(
        0 < counts[0] < counts[1] and small >= 2,
        {
            "late spikes here and with (0.83, 0.95)": rough(counts, 0.9),
            "intervals with a small peak": rough(small, plus=1),
        },
    )
