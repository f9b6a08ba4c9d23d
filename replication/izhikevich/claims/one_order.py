"""Set B1, with one order for both variables: Figs 1 to 5."""

from collections.abc import Sequence

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, rough
from ...measures import increasing
from .. import experiments as run
from ..reading import PAPER, Setup
from .shared import CHAOTIC, FIRING, GAP, JACOBIAN, burst_size, late_spikes, positive, small_peaks


def _reaches_threshold(setup: Setup, currents: Sequence[float]) -> np.ndarray:
    """Within the paper's longest run. With no reset, the first spike escapes."""
    return run.firing(setup.but(rule="none", duration=6000, transient=0.9), run.along("B1", currents, [0.9])).diverged


_FINER = Case("h = 0.01", h=0.01)


@PAPER.claim(
    "IZ12",
    "Fig. 2",
    "B1 at β = 0.9 does not spike for any I below 4.",
    criterion="Each current from 3 to 3.995, in steps of 0.005, has a stable rest, or else gives no spike.",
    rests_on="E1 E2",
    converged=_FINER,
    note="Narrowly: rest gives way just before the fold. It holds at both currents that the paper names; see IZ44.",
    figure="fig02",
)
def silent_below_the_fold(setup: Setup) -> Finding:
    currents = np.arange(600, 800) / 200
    jacobians = (run.equilibria(run.neuron(setup, "B1", current, True))[0][1] for current in currents)
    unstable = np.array([not fn.is_stable(each, 0.9, h=setup.step(setup.h)) for each in jacobians])
    spiking = currents[unstable & _reaches_threshold(setup, currents.tolist())]
    return Finding(len(spiking) == 0, {"lowest current that spikes and has no stable rest": spiking.min(initial=4)})


@PAPER.claim(
    "IZ44",
    "Fig. 2",
    "B1 at β = 0.9 does not spike at I = 3 or 3.5, the two such currents that the paper names.",
    criterion="No spike in 6000 ms.",
    rests_on="E1 E2",
    control=Case("I = 4", currents=(4,)),
    converged=_FINER,
    figure="fig02",
)
def silent_where_named(setup: Setup, currents: Sequence[float] = (3, 3.5)) -> Finding:
    count = _reaches_threshold(setup, currents).sum()
    return Finding(count == 0, {"currents that spike": count})


@PAPER.claim(
    "IZ34",
    "Fig. 2c",
    "For B1 at β = 0.9, the exponent shows chaos at some I below 4.",
    criterion=f"Some current from 3.5 to 3.98, in steps of 0.02, has a positive exponent. {JACOBIAN}",
    control=Case("The currents from 3 to 3.48", lowest=3),
    figure="fig02",
    **CHAOTIC,
)
def chaos_below_the_fold(setup: Setup, lowest: float = 3.5) -> Finding:
    greatest = np.max(run.exponents(setup, run.along("B1", lowest + np.arange(25) / 50, [0.9])))
    return Finding(greatest > run.CHAOS, {"greatest exponent (1/ms)": rough(greatest, plus=0.018)})


@PAPER.claim(
    "IZ35",
    "Fig. 4",
    "Above I = 4, B1 is chaotic at every order.",
    criterion=f"At each of the six orders, most currents from 4.1 to 5 have a positive exponent. {JACOBIAN}",
    control=Case("The currents from 2.7 to 3.6", lowest=2.7),
    figure="fig04",
    **CHAOTIC,
)
def chaos_above_the_fold(setup: Setup, lowest: float = 4.1) -> Finding:
    shares = [positive(setup, run.along("B1", lowest + np.arange(10) / 10, [order])).mean() for order in run.ORDERS]
    return Finding(
        min(shares) > 0.5,
        {"share with a positive exponent, by order": rough(shares, plus=0.8 if setup.through_resets else 0.35)},
    )


@PAPER.claim(
    "IZ18",
    "Figs 3, 4",
    "For B1 at I = 4, bursts and pauses lengthen as β falls.",
    criterion="Over the six orders the median burst never shrinks and ends larger, and the longest pause grows "
    "from β = 0.99 to 0.89.",
    control=Case("The order 0.95 in the last place", orders=(*run.ORDERS[:5], 0.95)),
    note="At the paper's step, only the lowest order bursts throughout.",
    figure="fig04",
    **FIRING,
)
def bursts_lengthen(setup: Setup, orders: Sequence[float] = run.ORDERS) -> Finding:
    traces = [run.trace(setup, "B1", 4, order) for order in orders]
    sizes, pauses = [burst_size(each) for each in traces], [np.diff(each.spikes).max(initial=0) for each in traces]
    return Finding(
        np.all(np.diff(sizes) >= 0) and sizes[-1] > sizes[0] and pauses[4] > pauses[0],
        {"spikes per burst": rough(sizes, 0.4, 1.5), "longest pause (ms)": rough(pauses, 0.5)},
    )


@PAPER.claim(
    "IZ38",
    "Fig. 4a",
    "B1 does not spike at β = 0.99, though it does at lower orders.",
    criterion="At I = 3.5 or 4, which the text both names, there is no spike after the transient at 0.99, and some at "
    "0.7.",
    control=Case("The two orders exchanged", orders=(0.7, 0.99)),
    note="At these currents the order does not decide whether it spikes.",
    figure="fig04",
    **FIRING,
)
def silent_near_order_one(setup: Setup, orders: Sequence[float] = (0.99, 0.7)) -> Finding:
    counts = [[len(late_spikes(setup, run.trace(setup, "B1", i, order))) for order in orders] for i in (3.5, 4)]
    return Finding(any(high == 0 < low for high, low in counts), {"spikes at I = 3.5 and 4": rough(counts, 0.4, 4)})


@PAPER.claim(
    "IZ19a",
    "Fig. 5",
    "For B1 at I = 10 and 12, chattering at β = 0.99 gives way to longer bursts, and to fast spiking at 0.5.",
    criterion="The median burst has at least two spikes at 0.99, and grows at 0.9 and 0.7. At 0.5 no interval "
    "exceeds 20 ms.",
    control=Case("The orders reversed", orders=(0.5, 0.7, 0.9, 0.99)),
    note="The bursts do lengthen. But at 0.5 long pauses break the fast spiking, at a step of 0.1 too.",
    figure="fig05",
    **FIRING,
)
def chattering_to_fast_spiking(setup: Setup, orders: Sequence[float] = (0.99, 0.9, 0.7, 0.5)) -> Finding:
    sizes = [[burst_size(run.trace(setup, "B1", current, order)) for order in orders[:3]] for current in (10, 12)]
    pauses = [np.diff(run.trace(setup, "B1", current, orders[3]).spikes).max(initial=0) for current in (10, 12)]
    return Finding(
        all(each[0] >= 2 and increasing(each) for each in sizes) and 0 < min(pauses) <= max(pauses) < GAP,
        {"spikes per burst": rough(sizes, 0.6, 2), "longest interval at the last order (ms)": rough(pauses, 1)},
    )


@PAPER.claim(
    "IZ19b",
    "Fig. 5",
    "At I = 10 the orbit grows without bound.",
    criterion="An orbit escapes at β = 0.99, 0.95 or 0.5.",
    note="With no reset it does, at its first spike; but then none of the paper's bursts could occur. Under the "
    "impulse rule, the step of 1 is too long for one of these orders.",
    figure="fig05",
    **FIRING,
)
def growth(setup: Setup) -> Finding:
    escapes = sum(run.trace(setup, "B1", 10, order).t[-1] < setup.duration - 1 for order in (0.99, 0.95, 0.5))
    return Finding(escapes > 0, {"escapes": escapes})


@PAPER.claim(
    "IZ19c",
    "Fig. 5",
    "At I = 10 and β = 0.95 it shows mixed modes.",
    criterion="Between two spikes it oscillates, with at least two small peaks of prominence 0.5 mV.",
    note="At most a single hump follows the last reset of a burst.",
    figure="fig05",
    **FIRING,
)
def mixed_modes(setup: Setup) -> Finding:
    most = small_peaks(run.trace(setup, "B1", 10, 0.95)).max(initial=0)
    return Finding(most >= 2, {"most small peaks between two spikes": most})


@PAPER.claim(
    "IZ37",
    "Fig. 5a",
    "B1 at I = 12 and β = 0.5 has a positive exponent.",
    criterion=JACOBIAN,
    control=Case("I = 3", current=3),
    figure="fig05",
    **CHAOTIC,
)
def exponent_at_one_half(setup: Setup, current: float = 12) -> Finding:
    exponent = run.exponents(setup, run.along("B1", current, [0.5]))[0]
    return Finding(exponent > run.CHAOS, {"exponent (1/ms)": rough(exponent, 0.5, 0.06)})


@PAPER.claim(
    "IZ40",
    "Conclusion",
    "The memory makes the spike frequency adapt.",
    criterion="B1 at I = 10 and β = 0.7 fires over 10% faster from 100 to 500 ms than in the second half of the run. "
    "By 100 ms the recovery variable's own adaptation is over.",
    control=Case("The order 1", order=1),
    figure="fig05",
    **FIRING,
)
def adaptation(setup: Setup, order: float = 0.7) -> Finding:
    spikes, end = run.trace(setup, "B1", 10, order).spikes, setup.duration
    early, late = 1000 * np.sum((spikes > 100) & (spikes <= 500)) / 400, 2000 * np.sum(spikes > end / 2) / end
    return Finding(early > 1.1 * late > 0, {"early and late rate (Hz)": rough([early, late], 0.3, 2)})


@PAPER.claim(
    "IZ20",
    "Fig. 1",
    "B1 at β = 0.9 shows tonic spiking, bursting and chattering.",
    missing="the current, or whatever else differs between the three panels.",
    note="For tonic spiking we changed the reset to (ψ, ν) = (−65, 8).",
    figure="fig01",
)
def three_patterns(setup: Setup) -> Finding:
    sizes = [burst_size(run.trace(setup, *case, 0.9)) for case in run.PATTERNS.values()]
    return Finding(None, {"spikes per burst in our panels": rough(sizes, plus=1)})
