"""The firing of the resonator neuron (parameter set B2), with an order for each variable: Figs 6 and 7."""

from collections.abc import Sequence

import numpy as np

from ...claims import Case, Finding, with_allowance
from ...report.numbers import in_steps, number, percent
from .. import PAPER, experiments, measures
from ..experiments import MIXED_MODE_ORDERS, RECOVERY_ORDERS, SAMPLES, SMALL_ORDERS
from ..measures import IRREGULAR, MIXED, RUNS
from ..settings import Setup

MAJORITY = 0.5  # of the orders that are tried
FIGURE_7_CURRENT = -101
SATURATING_CURRENT = 10
FAST_AND_REGULAR = Case(
    f"I = {SATURATING_CURRENT}, where the neuron fires at nearly every step", current=SATURATING_CURRENT
)
IS_IRREGULAR = "The firing is irregular."


def _fires_irregularly(setup: Setup, current: float, orders: tuple[float, float]) -> Finding:
    model = experiments.resonator(setup, current, one_order=False)
    trains = experiments.late_spike_trains(setup, model, orders, setup.duration)
    share = measures.irregularity(trains)
    return Finding(
        share > IRREGULAR,
        {
            "late spikes": with_allowance(measures.spike_count(trains), 0.1),
            "share of irregular intervals": with_allowance(share, 0.3, 0.06 if share else 0),
        },
    )


SILENT_CURRENTS = range(-120, -106)
FAST_CURRENT = -80
FAST = 100  # Hz


@PAPER.claim(
    "IZ21a",
    "Noncommensurate system, paragraph 5; Fig. 6g-l",
    "The resonator neuron (B2) is silent at the current I = −107 and below with the orders (1, 0.578) for the "
    "voltage and the recovery variable, and spikes fast at −80 with the orders (0.542, 0.578).",
    figure="fig06",
    criterion=f"After the transient there is no spike at the currents {in_steps(SILENT_CURRENTS)} in the first case, "
    f"and the rate at {number(FAST_CURRENT)} is over {FAST} Hz in the second.",
    rests_on="E1 reset runs",
    control=Case(
        f"The currents −101 and −95 in place of {number(SILENT_CURRENTS[-1])} and {number(FAST_CURRENT)}",
        silent_currents=range(SILENT_CURRENTS[0], -100),
        fast_current=-95,
    ),
)
def silent_and_fast(
    setup: Setup, silent_currents: Sequence[float] = SILENT_CURRENTS, fast_current: float = FAST_CURRENT
) -> Finding:
    model = experiments.resonator(setup, one_order=False)
    silent_scan = experiments.over_currents(model, silent_currents, order=(1, 0.578))
    fast_scan = experiments.over_currents(model, [fast_current], order=(0.542, 0.578))
    silent_rate = experiments.firing(setup, silent_scan, setup.duration).rates.max()
    (fast_rate,) = experiments.firing(setup, fast_scan, setup.duration).rates
    return Finding(silent_rate == 0 and fast_rate > FAST, {"rates (Hz)": with_allowance([silent_rate, fast_rate], 0.3)})


@PAPER.claim(
    "IZ21b",
    "Noncommensurate system, paragraph 5; Fig. 6g-i",
    "With the order 1 for the voltage and 0.578 for the recovery variable, the resonator neuron (B2) spikes "
    "irregularly at the current I = −105.",
    figure="fig06",
    criterion=IS_IRREGULAR,
    rests_on="E1 reset runs",
    control=FAST_AND_REGULAR,
    note="Our spikes begin between −103 and −102. With the printed parameters the neuron also spikes at −107, where "
    "the paper reports silence (IZ21a).",
)
def irregular_at_the_onset(setup: Setup, current: float = -105) -> Finding:
    return _fires_irregularly(setup, current, orders=(1, 0.578))


@PAPER.claim(
    "IZ22b",
    "Noncommensurate system, paragraph 5; Fig. 6d-f",
    "With the order β1 = 0.9 for the voltage, the resonator neuron (B2) is at rest when the order β2 of the recovery "
    "variable is small.",
    figure="fig06",
    criterion=f"Over {percent(MAJORITY)} of the β2 {in_steps(SMALL_ORDERS)} give no spike after the transient.",
    rests_on="E1 reset runs scan",
    control=Case("I = −90", scan_current=-90.0),
    note="Where it holds, the neuron still fires at the very smallest β2.",
)
def rest_at_small_recovery_orders(setup: Setup) -> Finding:
    model = experiments.resonator(setup, setup.scan_current, one_order=False)
    scan = experiments.over_orders(model, [(0.9, order) for order in SMALL_ORDERS])
    rates = experiments.firing(setup, scan, setup.duration).rates
    silent_share = np.mean(rates == 0)
    spiking_share = np.mean(rates > 0)  # the remaining runs escape
    return Finding(
        silent_share > MAJORITY, {"silent and spiking share": with_allowance([silent_share, spiking_share], plus=0.1)}
    )


@PAPER.claim(
    "IZ43",
    "Fig. 6, caption",
    "Fig. 6 also shows the cortical neuron (B1).",
    figure="fig06",
    missing="which panels show it, and at which currents: the text uses set B2 throughout.",
)
def first_set_with_two_orders(setup: Setup) -> Finding:
    return Finding(None, {})


BELOW_THE_HOPF_POINT = -110 + np.arange(25) / 4
SWING = 1  # mV; a voltage that varies by less is at rest


@PAPER.claim(
    "IZ23c",
    "Noncommensurate system, paragraph 3",
    "With the order 0.5 for the voltage and 1 for the recovery variable, the resonator neuron (B2) has periodic "
    "orbits as the current I rises towards −104.",
    figure="extra_currents",
    criterion=f"At some current {in_steps(BELOW_THE_HOPF_POINT)}, about {SAMPLES} samples of the voltage after the "
    f"transient still span over {SWING} mV, without a positive exponent by the Jacobian that includes the reset.",
    rests_on="E1 reset runs",
    control=Case(
        "The currents from −4 to 2, where the neuron rests with the printed parameters", currents=-4 + np.arange(25) / 4
    ),
)
def periodic_orbits(setup: Setup, currents: np.ndarray = BELOW_THE_HOPF_POINT) -> Finding:
    scan = experiments.over_currents(experiments.resonator(setup, one_order=False), currents, order=(0.5, 1))
    samples = experiments.firing(setup, scan, setup.duration).states
    swings = np.array([0 if states is None else np.ptp(states[0]) for states in samples])
    oscillates = swings > SWING
    count = 0
    if oscillates.any():
        exponents = experiments.exponents(setup.but(reset_in_jacobian=True), scan, setup.duration)
        is_chaotic = measures.is_positive(exponents, timed=setup.through_resets)
        count = int(np.sum(oscillates & ~is_chaotic))
    return Finding(
        count > 0,
        {"periodic currents": with_allowance(count, 0.3), "largest swing (mV)": with_allowance(swings.max(), 0.05)},
    )


VARIED_RATES = 2  # the highest rate over the lowest, for "several kinds of oscillation"


@PAPER.claim(
    "IZ24a",
    "Noncommensurate system, paragraph 6; Fig. 7a-h",
    "At the current I = −101, with the order β1 = 1 for the voltage, the resonator neuron (B2) shows several kinds "
    "of oscillation over eight orders β2 of the recovery variable, and spikes irregularly.",
    figure="fig07",
    criterion=f"Over {percent(MAJORITY)} of the {len(RECOVERY_ORDERS)} cases fire irregularly. After the transient, "
    f"the highest of their mean rates is over {VARIED_RATES} times the lowest.",
    rests_on="E1 reset runs",
    control=FAST_AND_REGULAR,
)
def irregular_spiking(setup: Setup, current: float = FIGURE_7_CURRENT) -> Finding:
    model = experiments.resonator(setup, current, one_order=False)
    cases = [experiments.late_spike_trains(setup, model, (1, order), setup.duration) for order in RECOVERY_ORDERS]
    window = (experiments.transient_end(setup, setup.duration), round(setup.duration))
    shares = np.array([measures.irregularity(trains) for trains in cases])
    rates = [measures.rate(trains, *window) for trains in cases]
    most_are_irregular = np.mean(shares > IRREGULAR) > MAJORITY
    rates_vary = max(rates) > VARIED_RATES * min(rates)
    return Finding(
        most_are_irregular and rates_vary,
        {
            "share of irregular intervals": with_allowance(shares, plus=0.15),
            "rates (Hz)": with_allowance(rates, 0.1, 4),
        },
    )


COMPARED_ORDERS = (0.83, 0.95)  # the other pair that the paper names for these panels
EARLY = 250  # ms, as in our Figure 7
FEWEST_MIXED_INTERVALS = 2


@PAPER.claim(
    "IZ24b",
    "Noncommensurate system, paragraph 6; Fig. 7i-t",
    "With both orders at 0.8, the resonator neuron (B2) at the current I = −101 shows small oscillations and fewer "
    "spikes.",
    figure="fig07",
    criterion=f"It spikes after the transient, but less often than with {COMPARED_ORDERS}, and in its first {EARLY} ms "
    f"at least {FEWEST_MIXED_INTERVALS} intervals hold a small peak. Values are means over {RUNS} runs.",
    rests_on="E1 reset runs",
    control=Case("Both orders at 0.9", orders=(0.9, 0.9)),
    other_meanings=[Case("a mixed mode that outlasts the transient", must_last=True)],
)
def small_oscillations(setup: Setup, orders: tuple[float, float] = (0.8, 0.8), must_last: bool = False) -> Finding:
    model = experiments.resonator(setup, FIGURE_7_CURRENT, one_order=False)
    late = experiments.late_spike_trains(setup, model, orders, setup.duration)
    count = measures.spike_count(late)
    compared = measures.spike_count(experiments.late_spike_trains(setup, model, COMPARED_ORDERS, setup.duration))
    mixed = measures.early_mixed_intervals(experiments.spike_trains(setup, model, orders, setup.duration), EARLY)
    has_small_peaks = measures.mixed_share(late) > MIXED if must_last else mixed >= FEWEST_MIXED_INTERVALS
    has_fewer_spikes = 0 < count < compared
    counts = with_allowance([count, compared], plus=0.27 * max(count, compared))
    return Finding(
        has_fewer_spikes and has_small_peaks,
        {
            f"late spikes here and with {COMPARED_ORDERS}": counts,
            "early intervals with a small peak": with_allowance(mixed, 0.2),
        },
    )


@PAPER.claim(
    "IZ24c",
    "Noncommensurate system, paragraph 6; Fig. 7i-t",
    "With the order 0.83 for the voltage and 0.95 for the recovery variable, the resonator neuron (B2) spikes "
    "irregularly at the current I = −101.",
    figure="fig07",
    criterion=IS_IRREGULAR,
    rests_on="E1 reset runs",
    control=FAST_AND_REGULAR,
)
def irregular_with_two_orders(setup: Setup, current: float = FIGURE_7_CURRENT) -> Finding:
    return _fires_irregularly(setup, current, orders=(0.83, 0.95))


@PAPER.claim(
    "IZ51",
    "Conclusion, paragraph 1; the title",
    "A lower order brings irregular spiking or mixed-mode oscillations.",
    figure="extra_memory",
    criterion=f"The resonator neuron at I = {number(FIGURE_7_CURRENT)} has no mixed mode at order "
    f"{number(MIXED_MODE_ORDERS[0])}, and has one with both orders at some value {in_steps(MIXED_MODE_ORDERS[1:])}.",
    rests_on="E1 reset runs",
    control=Case(f"The orders down to {number(MIXED_MODE_ORDERS[5])} only", orders=MIXED_MODE_ORDERS[:6]),
    note="The sentence names no neuron or current, so we take those of Fig. 7; our bursts are in the other neuron. "
    "The mixed modes fill a narrow range of orders, and need no memory: order 1 has them at I = −111.",
)
def mixed_modes_at_lower_orders(setup: Setup, orders: Sequence[float] = MIXED_MODE_ORDERS) -> Finding:
    model = experiments.resonator(setup, FIGURE_7_CURRENT, one_order=False)
    cases = [experiments.late_spike_trains(setup, model, (order, order), setup.duration) for order in orders]
    at_order_one, *at_lower_orders = [measures.mixed_share(trains) for trains in cases]
    largest = max(at_lower_orders)
    shares = with_allowance([at_order_one, largest], plus=0.12)
    return Finding(
        at_order_one <= MIXED < largest, {"share of intervals with a small peak, at order 1 and at most": shares}
    )
