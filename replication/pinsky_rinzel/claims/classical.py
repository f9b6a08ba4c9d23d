"""The cell at order 1: Figs 1, 2, S1, S2 and S5."""

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, with_allowance
from ...measures import last
from ...report.numbers import number, percent
from .. import PAPER, experiments, measures
from ..experiments import (
    CLASSICAL_DURATION,
    HIGH_CURRENT,
    LONG_DURATION,
    LOW_CURRENT,
    REFRACTORY_DURATION,
    REFRACTORY_ORDER,
    Cell,
    paper_cell,
)
from ..measures import HYPERPOLARISED_LEVEL
from ..settings import ADAPTIVE_STEPS, Setup

SETTLED = measures.settling_time(CLASSICAL_DURATION)  # ms

FIRST_BURSTS = 2
LARGEST_LAG = 1  # ms
SIMILAR_WITHIN = 0.25  # of the smooth model's value
WEAKER_SHARE = 0.8
WEAKER_CURRENT = Case(
    f"The non-smooth model given only {percent(WEAKER_SHARE)} of the somatic current", share=WEAKER_SHARE
)


def _early_lag(smooth: fn.Solution, original: fn.Solution) -> float:
    """The longest time between one of the first bursts of one model and the same burst of the other."""
    smooth_onsets = measures.burst_onsets(smooth)[:FIRST_BURSTS]
    original_onsets = measures.burst_onsets(original)[:FIRST_BURSTS]
    if min(len(smooth_onsets), len(original_onsets)) < FIRST_BURSTS:
        return np.nan
    return np.abs(smooth_onsets - original_onsets).max()


@PAPER.claim(
    "PR8a",
    "§2.1, paragraph 4 (the last); Fig. 1b",
    "At somatic current I_S = 0.75, the original (non-smooth) model and its smooth approximation behave very "
    "similarly.",
    figure="fig01",
    criterion=f"Their first {FIRST_BURSTS} bursts start within {LARGEST_LAG} ms of each other, and both go on "
    f"bursting. The last interval between bursts before {CLASSICAL_DURATION} ms is within {percent(SIMILAR_WITHIN)} "
    "of that of the smooth model.",
    rests_on="start scheme",
    control=WEAKER_CURRENT,
    converged=ADAPTIVE_STEPS,
    note="The periods differ, so the voltage traces soon drift apart.",
)
def smoothing(setup: Setup, share: float = 1) -> Finding:
    smooth = experiments.trace(setup, paper_cell(1, LOW_CURRENT), CLASSICAL_DURATION)
    original = experiments.trace(setup, paper_cell(1, share * LOW_CURRENT).but(smooth=False), CLASSICAL_DURATION)
    lag = _early_lag(smooth, original)
    smooth_period = last(np.diff(measures.burst_onsets(smooth)))
    original_period = last(np.diff(measures.burst_onsets(original)))

    both_burst = measures.is_bursting(smooth) and measures.is_bursting(original)
    periods_agree = abs(original_period / smooth_period - 1) < SIMILAR_WITHIN
    return Finding(
        lag < LARGEST_LAG and both_burst and periods_agree,
        {
            "largest early lag (ms)": with_allowance(lag, 0.01),
            "smooth and non-smooth period (ms)": with_allowance([smooth_period, original_period], 0.01),
        },
    )


COUNTED_UNTIL = 500  # ms


@PAPER.claim(
    "PR8b",
    "§2.1, paragraph 4 (the last); Fig. 1b",
    "At somatic current I_S = 2.5, the original (non-smooth) model and its smooth approximation behave very similarly.",
    figure="fig01",
    criterion=f"Their first {FIRST_BURSTS} spikes or bursts start within {LARGEST_LAG} ms of each other. In "
    f"{COUNTED_UNTIL} ms, the window of the paper's Fig. 2, the number of such events is within "
    f"{percent(SIMILAR_WITHIN)} of that of the smooth model.",
    rests_on="start scheme",
    control=WEAKER_CURRENT,
    converged=ADAPTIVE_STEPS,
    note="After some seconds the non-smooth model may fire pairs of spikes, and the smooth model single ones.",
)
def smoothing_when_spiking(setup: Setup, share: float = 1) -> Finding:
    smooth = experiments.trace(setup, paper_cell(1, HIGH_CURRENT), CLASSICAL_DURATION)
    original = experiments.trace(setup, paper_cell(1, share * HIGH_CURRENT).but(smooth=False), CLASSICAL_DURATION)
    lag = _early_lag(smooth, original)
    smooth_count = np.sum(measures.burst_onsets(smooth) < COUNTED_UNTIL)
    original_count = np.sum(measures.burst_onsets(original) < COUNTED_UNTIL)

    counts_agree = abs(original_count / smooth_count - 1) < SIMILAR_WITHIN
    return Finding(
        lag < LARGEST_LAG and counts_agree,
        {
            "largest early lag (ms)": with_allowance(lag, 0.01),
            f"smooth and non-smooth events in {COUNTED_UNTIL} ms": with_allowance(
                [smooth_count, original_count], plus=3
            ),
        },
    )


REGULAR_WITHIN = 0.05


@PAPER.claim(
    "PR9",
    "§3, paragraph 2; Fig. 2",
    "At order α = 1 the cell spikes regularly at somatic current I_S = 2.5, and bursts at a low frequency at I_S = "
    "0.75.",
    figure="fig02",
    criterion=f"From {number(SETTLED)} to {CLASSICAL_DURATION} ms, the cell at I_S = {HIGH_CURRENT} fires single "
    f"spikes, at intervals within {percent(REGULAR_WITHIN)} of their mean. At I_S = {LOW_CURRENT} it is bursting, and "
    "the bursts recur more slowly than those single spikes.",
    rests_on="start scheme",
    control=Case(
        f"The two somatic currents, {HIGH_CURRENT} and {LOW_CURRENT}, exchanged",
        spiking_current=LOW_CURRENT,
        bursting_current=HIGH_CURRENT,
    ),
    converged=ADAPTIVE_STEPS,
    note="With our initial condition, an irregular transient fills most of the 500 ms that the paper's Fig. 2 shows.",
)
def classical_firing(
    setup: Setup, spiking_current: float = HIGH_CURRENT, bursting_current: float = LOW_CURRENT
) -> Finding:
    spiking = experiments.trace(setup, paper_cell(1, spiking_current), CLASSICAL_DURATION)
    bursting = experiments.trace(setup, paper_cell(1, bursting_current), CLASSICAL_DURATION)
    spike_times = measures.burst_onsets(spiking)
    burst_times = measures.burst_onsets(bursting)
    spike_intervals = np.diff(spike_times[spike_times > SETTLED])
    burst_intervals = np.diff(burst_times[burst_times > SETTLED])

    fires_single_spikes = measures.spikes_per_burst(spiking) == 1
    is_regular = np.allclose(spike_intervals, spike_intervals.mean(), rtol=REGULAR_WITHIN)
    bursts_slowly = measures.is_bursting(bursting) and burst_intervals.mean() > spike_intervals.mean()
    counts = [measures.spikes_per_burst(spiking), measures.spikes_per_burst(bursting)]
    return Finding(
        fires_single_spikes and is_regular and bursts_slowly,
        {
            "spikes per burst": with_allowance(counts, plus=0.3),
            "mean intervals (ms)": with_allowance([spike_intervals.mean(), burst_intervals.mean()], 0.02),
        },
    )


DENDRITIC_SPIKE_EXCESS = 10  # mV, by which a dendritic spike raises the peak of V_d
CONTROL_CURRENT = 1.25  # µA/cm²


@PAPER.claim(
    "PR10",
    "§3, paragraph 2; Fig. S1",
    "At order α = 1 and somatic current I_S = 2.5, the after-hyperpolarisation gate q and the calcium concentration "
    "stay high, and there is no dendritic spike.",
    figure="figS1",
    criterion=f"From {number(SETTLED)} to {CLASSICAL_DURATION} ms, and compared with the cell at I_S = {LOW_CURRENT}: "
    "q stays above the highest q of that cell, calcium never falls as low as in that cell, and the dendritic voltage "
    f"V_d peaks more than {DENDRITIC_SPIKE_EXCESS} mV lower.",
    rests_on="start scheme",
    control=Case(f"The somatic current {CONTROL_CURRENT} in place of {HIGH_CURRENT}", current=CONTROL_CURRENT),
    converged=ADAPTIVE_STEPS,
    note="We do not test whether those levels are what prevents the dendritic spike.",
)
def slow_variables(setup: Setup, current: float = HIGH_CURRENT) -> Finding:
    high_trace = experiments.trace(setup, paper_cell(1, current), CLASSICAL_DURATION)
    low_trace = experiments.trace(setup, paper_cell(1, LOW_CURRENT), CLASSICAL_DURATION)
    high = measures.variables(high_trace, high_trace.t > SETTLED)
    low = measures.variables(low_trace, low_trace.t > SETTLED)

    q_stays_high = high.q.min() > low.q.max()
    calcium_stays_high = high.ca.min() > low.ca.min()
    has_no_dendritic_spike = high.vd.max() + DENDRITIC_SPIKE_EXCESS < low.vd.max()
    return Finding(
        q_stays_high and calcium_stays_high and has_no_dendritic_spike,
        {
            f"least q at the higher current, greatest at {LOW_CURRENT}": with_allowance(
                [high.q.min(), low.q.max()], 0.02
            ),
            "least calcium": with_allowance([high.ca.min(), low.ca.min()], 0.05),
            "greatest V_d (mV)": with_allowance([high.vd.max(), low.vd.max()], 0.02),
        },
    )


TRANSIENT = 500  # ms
NEAR_MINIMUM = 0.02  # of the range of q
SATURATING_CALCIUM = 250


@PAPER.claim(
    "PR28",
    "§3, paragraph 2; Fig. S2",
    "At somatic current I_S = 0.75 a burst, with a calcium spike in the dendrite, begins when the "
    "after-hyperpolarisation gate q has fallen to a threshold.",
    figure="figS2",
    criterion=f"From {TRANSIENT} to {CLASSICAL_DURATION} ms, every burst begins with q at its minimum, and so at the "
    f"same value each time, to within {percent(NEAR_MINIMUM)} of the range of q. The cell is bursting, and its "
    f"highest calcium is over {SATURATING_CALCIUM}, where the activation χ of the potassium current saturates.",
    rests_on="start scheme",
    control=Case(f"The somatic current {HIGH_CURRENT} in place of {LOW_CURRENT}", current=HIGH_CURRENT),
    converged=ADAPTIVE_STEPS,
)
def threshold_in_q(setup: Setup, current: float = LOW_CURRENT) -> Finding:
    trace = experiments.trace(setup, paper_cell(1, current), CLASSICAL_DURATION)
    late = measures.variables(trace, trace.t > TRANSIENT)
    onsets = measures.burst_onsets(trace)
    q_at_onsets = np.interp(onsets[onsets > TRANSIENT], trace.t, measures.variables(trace).q)
    if not len(q_at_onsets):
        return Finding(False, {"bursts after the transient": 0})

    begins_at_minimum = (q_at_onsets.max() - late.q.min()) / np.ptp(late.q) < NEAR_MINIMUM
    has_calcium_spike = late.ca.max() > SATURATING_CALCIUM
    return Finding(
        begins_at_minimum and measures.is_bursting(trace) and has_calcium_spike,
        {
            "lowest q, highest q as a burst begins, and highest q": with_allowance(
                [late.q.min(), q_at_onsets.max(), late.q.max()], 0.02
            ),
            "greatest calcium": with_allowance(late.ca.max(), 0.25),
        },
    )


REPOLARISED_LEVEL = 10  # mV; the troughs between spikes fall under it even where they stay above rest


@PAPER.claim(
    "PR23",
    "§4, paragraph 1; Fig. S5",
    "The refractory period is shorter at order α = 0.85 than at order 1.",
    figure="figS5",
    criterion=f"The pause after the first burst is shorter at order {REFRACTORY_ORDER} than at order 1.",
    rests_on="start scheme refractory",
    control=Case(f"Order 1 with the capacitance of order {REFRACTORY_ORDER}", memory=False),
    converged=ADAPTIVE_STEPS,
    other_meanings=[
        Case(f"a pause under {REPOLARISED_LEVEL} mV", level=REPOLARISED_LEVEL),
        Case("the first pause, after whichever burst", any_burst=True),
        Case(f"the longest settled pause of {LONG_DURATION:,} ms", settled=True),
    ],
    note="§3 defines the refractory period as the hyperpolarised state after a spike, and names no current. At "
    f"I_S = {HIGH_CURRENT} the ordinary cell has little or no pause after its first burst.",
)
def refractory(
    setup: Setup,
    memory: bool = True,
    level: float = HYPERPOLARISED_LEVEL,
    any_burst: bool = False,
    settled: bool = False,
) -> Finding:
    def pause(cell: Cell) -> float:
        if settled:
            return measures.longest_settled_pause(experiments.trace(setup, cell, LONG_DURATION), level)
        find = measures.first_pause if any_burst else measures.pause_after_first_burst
        begins, ends = find(experiments.trace(setup, cell, REFRACTORY_DURATION), level)
        return ends - begins

    fractional = paper_cell(REFRACTORY_ORDER, setup.refractory_current)
    changed = pause(fractional if memory else fractional.without_memory())
    classical = pause(paper_cell(1, setup.refractory_current))
    share = 0.1 if settled else 0  # settled firing may be irregular
    pauses = with_allowance([changed, classical], share, 0.1)
    return Finding(changed < classical, {"the pause, and that of the ordinary cell (ms)": pauses})
