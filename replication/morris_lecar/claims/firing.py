"""How one neuron of the 2D model fires: Fig. 3."""

from collections.abc import Sequence
from typing import Any

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, with_allowance
from ...measures import increasing, last
from .. import experiments as run
from ..reading import PAPER, Setup
from ..traces import PROMINENCE, REST, SPIKE, cycles, drift, kind, last_quarter, mean, spikes

ERROR_CONTROL = Case("An error-controlled solver (tolerance 10⁻⁹)", converge=True)
RESPONSES = "Analysis of diverse oscillatory responses"
ADAPTATION = (
    "The paper does not say whether adaptation means a rising or a falling frequency. We accept either, as do Teka et "
    "al. (2014), whom the paper cites."
)
_FIRING: dict[str, Any] = {"rests_on": "start duration", "converged": ERROR_CONTROL, "figure": "fig03"}


def _late_swing(trace: Any) -> float:
    return np.ptp(last_quarter(trace))


def _firing(setup: Setup, name: str, orders: Sequence[float]) -> tuple[list[float], list[float], float]:
    """The last cycle's length and peaks at each order but the last, and the late swing at that one."""
    *firing, lowest = (run.planar(setup, name, order) for order in orders)
    found = [cycles(each.t, each.y[0]) for each in firing]
    return [last(each.lengths) for each in found], [last(each.counts) for each in found], _late_swing(lowest)


def _small_peaks(setup: Setup, order: float) -> np.ndarray:
    """Between each two spikes of Set III, after the first tenth of its run."""
    u = run.planar(setup, "III", order).y[0]
    return fn.mixed_modes(u[len(u) // 10 :], SPIKE, PROMINENCE)


@PAPER.claim(
    "ML12",
    f"{RESPONSES}, paragraph 2; Fig. 3a-e",
    "As the order α falls, the two-variable model with parameter Set I (current 40) goes from tonic spiking to slower "
    "tonic spiking, then to bursting, slower bursting and rest.",
    criterion="The last cycle of the run is longer at each lower order. It has one peak at α = 1 and 0.85, and more "
    "at 0.83 and 0.8. At 0.75 the voltage varies by less than 0.5 mV in the last quarter of the run.",
    control=Case("The orders 1, 0.95, 0.9, 0.85 and 0.75 in place of the paper's", orders=(1, 0.95, 0.9, 0.85, 0.75)),
    note="The current of Set I lies only 0.04 above the saddle-node bifurcation at which firing begins. This close to "
    "that threshold, the memory of the initial condition can delay the firing beyond the end of the run; see ML17.",
    **_FIRING | {"rests_on": "start start-I duration"},
)
def planar_1(setup: Setup, orders: Sequence[float] = run.PLANAR_ORDERS["I"]) -> Finding:
    intervals, counts, swing = _firing(setup, "I", orders)
    agrees = increasing(intervals) and counts[:2] == [1, 1] and np.min(counts[2:]) > 1 and swing < PROMINENCE
    return Finding(
        agrees,
        {
            "last cycle (ms)": with_allowance(intervals, 0.02),
            "its peaks": counts,
            "swing at 0.75 (mV)": with_allowance(swing, 0.01),
        },
    )


@PAPER.claim(
    "ML13",
    f"{RESPONSES}, paragraph 2; Fig. 3f-j",
    "As the order α falls, the two-variable model with parameter Set II (current 45) goes from fast spiking to "
    "bursting, then to more bursting at a lower frequency (which we read as longer and rarer bursts), and then to "
    "rest.",
    criterion="The last cycle of the run has one peak at α = 1, and is longer and has more peaks at each lower order. "
    "At 0.75 the voltage varies by less than 0.5 mV in the last quarter of the run.",
    control=Case("The orders 1, 0.96, 0.93, 0.9 and 0.75 in place of the paper's", orders=(1, 0.96, 0.93, 0.9, 0.75)),
    **_FIRING,
)
def planar_2(setup: Setup, orders: Sequence[float] = run.PLANAR_ORDERS["II"]) -> Finding:
    intervals, counts, swing = _firing(setup, "II", orders)
    return Finding(
        increasing(intervals) and counts[0] == 1 and increasing(counts) and swing < PROMINENCE,
        {
            "last cycle (ms)": with_allowance(intervals, 0.05),
            "its peaks": with_allowance(counts, 0.1),
            "swing at 0.75 (mV)": with_allowance(swing, 0.01),
        },
    )


@PAPER.claim(
    "ML14a",
    f"{RESPONSES}, paragraph 3; Fig. 3k-m, o",
    "The two-variable model with parameter Set III (class II neuron, current 100) spikes fast at order α = 1, shows "
    "mixed-mode oscillations at 0.86 and 0.85, and rests at 0.81.",
    criterion="After the first tenth of the run, spikes have no small peaks between them at α = 1, and some at 0.86 "
    "and 0.85. At 0.81 the last quarter swings less than 0.5 mV.",
    control=Case("The orders 0.92 and 0.9 in place of 0.86 and 0.85", mixed=(0.92, 0.9)),
    note="At order 0.85 the equilibrium is already stable (ML6), yet the neuron goes on showing mixed-mode "
    "oscillations around it (ML27).",
    **_FIRING,
)
def planar_3(setup: Setup, mixed: Sequence[float] = (0.86, 0.85)) -> Finding:
    means = [mean(_small_peaks(setup, order)) for order in (1, *mixed)]
    swing = _late_swing(run.planar(setup, "III", 0.81))
    return Finding(
        means[0] == 0 and means[1] > 0 and means[2] > 0 and swing < PROMINENCE,
        {"small peaks between spikes": with_allowance(means, 0.15), "swing at 0.81 (mV)": with_allowance(swing, 0.01)},
    )


@PAPER.claim(
    "ML14b",
    f"{RESPONSES}, paragraph 3; Fig. 3n",
    "At order α = 0.84, the two-variable model with parameter Set III (class II neuron, current 100) shows regular "
    "mixed-mode oscillations, at a lower firing frequency.",
    criterion="The last interval holds small peaks, and is longer than the last one at 0.85. We take regular to "
    "mean single spikes and not bursts: after the first tenth of the run, no two spikes lack a small peak between "
    "them.",
    control=Case("The order 0.86 in place of 0.84", order=0.86),
    note="The claim holds only for a transient, which a panel of a few seconds would show. The equilibrium is stable "
    "at this order (ML6), so the interspike intervals grow until the spikes stop. We take regular to mean single "
    "spikes and not bursts, and in that sense the firing at 0.85 is regular too. If regular means periodic, the claim "
    "does not hold.",
    **_FIRING,
)
def planar_3_transient(setup: Setup, order: float = 0.84) -> Finding:
    traces = [run.planar(setup, "III", each) for each in (0.85, order)]
    faster, slower = (last(np.diff(spikes(each))) for each in traces)
    small_peaks = _small_peaks(setup, order)
    return Finding(
        slower > faster and last(small_peaks) > 0 and np.all(small_peaks > 0),
        {
            "last interval at 0.85 and here (ms)": with_allowance([faster, slower], 0.15),
            "last spike (ms)": with_allowance(last(spikes(traces[1])), 0.05),
        },
    )


@PAPER.claim(
    "ML14c",
    f"{RESPONSES}, paragraph 3; Fig. 3l, m",
    "In the two-variable model with parameter Set III (class II neuron, current 100), the orders α = 0.86 and 0.85 "
    "give mixed-mode bursting and mixed-mode oscillations (which we read as one for each order).",
    criterion="After the first tenth of the run, at 0.86 some spikes follow each other with no small peak between, and "
    "some do not. At 0.85 all have one between.",
    control=Case("The orders 0.86 and 0.85 exchanged", orders=(0.85, 0.86)),
    **_FIRING,
)
def mixed_mode_bursts(setup: Setup, orders: Sequence[float] = (0.86, 0.85)) -> Finding:
    shares = [mean(_small_peaks(setup, order) == 0) for order in orders]
    return Finding(
        0 < shares[0] < 1 and shares[1] == 0, {"share of direct successions": with_allowance(shares, plus=0.08)}
    )


@PAPER.claim(
    "ML42",
    f"{RESPONSES}, paragraphs 1 to 3; Abstract",
    "The simulations of the two-variable model agree well with its stability analysis.",
    criterion="In Fig. 3, the neuron fires in the last quarter of the run at each order above its critical one. At the "
    "lowest order of each set it rests, and that order is below the critical one.",
    control=Case("Critical orders 0.06 below the computed ones", shift=-0.06),
    note="The stability analysis applies only near the equilibrium, so a neuron that fires while its equilibrium is "
    "stable does not contradict it. That happens with parameter Set III (class II neuron), whose true critical order "
    "(ML6) lies above two of the orders that show mixed-mode oscillations. The printed critical order lies below "
    "both, and so hides this.",
    **_FIRING | {"rests_on": "start start-I duration"},
)
def simulations_match_the_analysis(setup: Setup, shift: float = 0) -> Finding:
    silent_but_unstable = []
    firing_but_stable = []
    lowest_rests = True
    for name, orders in run.PLANAR_ORDERS.items():
        critical = fn.equilibria(run.PLANAR[name])[-1].critical_order + shift
        for order in orders:
            rests = kind(run.planar(setup, name, order)) == REST
            if rests and order > critical:
                silent_but_unstable.append(f"Set {name} at α = {order}")
            if not rests and order < critical:
                firing_but_stable.append(f"Set {name} at α = {order}")
        lowest_rests &= kind(run.planar(setup, name, orders[-1])) == REST
    return Finding(
        lowest_rests and not silent_but_unstable,
        {"silent above the critical order": silent_but_unstable, "firing below it": firing_but_stable},
    )


@PAPER.claim(
    "ML30",
    "Conclusions, paragraph 1; Abstract",
    "At a lower order, the two-variable model shows spike-frequency adaptation.",
    criterion="In Sets I and III, the last interval between spikes differs from the second by over 5% at α = 0.85, and "
    "by under 1% at α = 1.",
    control=Case("The order 1 in place of 0.85", order=1),
    note=f"{ADAPTATION} From our initial condition the interspike intervals lengthen. From an initial voltage of −70 "
    "mV, those of parameter Set I (current 40) shorten.",
    **_FIRING,
)
def planar_adaptation(setup: Setup, order: float = 0.85) -> Finding:
    agrees = True
    values = {}
    for name in ("I", "III"):
        classical, fractional = (np.diff(spikes(run.planar(setup, name, each))) for each in (1, order))
        agrees &= abs(drift(fractional)) > 0.05 and abs(drift(classical)) < 0.01
        ends = [[last(each[1:2]), last(each)] for each in (classical, fractional)]
        values[f"Set {name}: second and last interval at α = 1 and here (ms)"] = with_allowance(ends, 0.02)
    return Finding(agrees, values)


@PAPER.claim(
    "ML33",
    "Analysis of the 2D system, paragraph 17 (the last); Fig. 2",
    "As the order α falls, the large orbit of the two-variable model with parameter Set II (current 45) comes closer "
    "to the equilibrium and gains small loops around it. Below the critical order the orbit settles at the "
    "equilibrium.",
    criterion="Over α = 1, 0.85, 0.83 and 0.8, the least distance from the equilibrium in the second half of the run "
    "shrinks, with u in units of 80 mV and v of 0.5, a spike's extent. The last cycle has one peak at α = 1 and more "
    "at 0.83 and 0.8. At 0.78 the last quarter stays within 0.5 mV of the equilibrium.",
    control=Case("The order 0.79, just above the critical one, in place of 0.78", orders=(1, 0.85, 0.83, 0.8, 0.79)),
    **_FIRING | {"figure": "fig02"},
)
def orbits(setup: Setup, orders: Sequence[float] = run.ORBIT_ORDERS) -> Finding:
    rest = fn.equilibria(run.PLANAR["II"])[0].y
    extent = np.array([80, 0.5])
    distances = []
    for order in orders[:-1]:
        trace = run.planar(setup, "II", order)
        late = trace.y[:, trace.t > trace.t[-1] / 2].T
        distances.append(np.linalg.norm((late - rest) / extent, axis=1).min())
    counts = _firing(setup, "II", orders)[1]
    left = np.abs(last_quarter(run.planar(setup, "II", orders[-1])) - rest[0]).max()
    return Finding(
        increasing(distances[::-1]) and counts[0] == 1 and np.min(counts[2:]) > 1 and left < PROMINENCE,
        {
            "least distance": with_allowance(distances, 0.02),
            "peaks in the last cycle": with_allowance(counts, 0.1),
            "distance left at the lowest order (mV)": with_allowance(left, 0.02),
        },
    )
