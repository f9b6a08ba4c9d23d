"""Transients and attractors at order 0.95: §3.1, with Figs 3 to 6."""

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, Number, WithAllowance, with_allowance
from ...measures import last
from ...report.numbers import number, percent
from .. import PAPER, experiments, measures
from ..experiments import (
    CHAOTIC,
    EXPONENT_WINDOW,
    HIGH_CURRENT,
    LONG_DURATION,
    LOW_CURRENT,
    ORDER,
    REGULAR,
    RUNS,
    RUNS_APART,
    Cell,
    paper_cell,
)
from ..measures import CHAOTIC_EXPONENT, Variables
from ..settings import ADAPTIVE_STEPS, HALF_THE_STEP, Setup

TRANSIENT = 500  # ms; the paper's transients are over by then
LATE_RANGE_ENDS = 4000  # ms, where our Figures 3 and 4 end
ROUGHLY = 0.25  # our tolerance for a number that the paper only estimates
AT_THE_LOW_CURRENT = Case(f"The somatic current {LOW_CURRENT} in place of {HIGH_CURRENT}", cell=REGULAR)


def _early_over_late_range(trace: fn.Solution, early_ends: float) -> Variables:
    """For each variable, its range until `early_ends` over its range after the transient."""
    early = trace.y[:, trace.t <= early_ends]
    late = trace.y[:, (trace.t > TRANSIENT) & (trace.t <= LATE_RANGE_ENDS)]
    return Variables(*(np.ptp(early, axis=1) / np.ptp(late, axis=1)))


INITIAL_BURST_ENDS = 67  # ms, as printed
DRASTIC_RATIO = 1.25


@PAPER.claim(
    "PR34",
    "§3.1, paragraphs 2 and 3; Fig. 3",
    "At order α = 0.95 and somatic current I_S = 2.5, the amplitudes of the dendritic voltage V_d, the calcium gate "
    "s and calcium change drastically in about the first 67 ms. The somatic voltage V_s and the gates h and n have "
    "only a short transient, and the gates c and q show no initial burst.",
    figure="fig03",
    criterion=f"The range in the first {INITIAL_BURST_ENDS} ms is over {DRASTIC_RATIO} times that from {TRANSIENT} to "
    f"{LATE_RANGE_ENDS} ms for V_d, s and calcium, and under {DRASTIC_RATIO} times for V_s, h, n and c. In those "
    f"{INITIAL_BURST_ENDS} ms q stays below all its values from {TRANSIENT} to {LONG_DURATION:,} ms.",
    rests_on="start scheme",
    control=AT_THE_LOW_CURRENT,
    converged=ADAPTIVE_STEPS,
    note="The paper's further sentences about the gate h are garbled in our copy, so we do not judge them.",
)
def initial_burst(setup: Setup, cell: Cell = CHAOTIC) -> Finding:
    trace = experiments.trace(setup, cell, LONG_DURATION)
    ratio = _early_over_late_range(trace, INITIAL_BURST_ENDS)
    changing = np.array([ratio.vd, ratio.s, ratio.ca])
    steady = np.array([ratio.vs, ratio.h, ratio.n, ratio.c])
    highest_early_q = measures.variables(trace, trace.t <= INITIAL_BURST_ENDS).q.max()
    lowest_late_q = measures.variables(trace, trace.t > TRANSIENT).q.min()
    return Finding(
        changing.min() > DRASTIC_RATIO and steady.max() < DRASTIC_RATIO and highest_early_q < lowest_late_q,
        {
            "early over late range of V_d, s and calcium": with_allowance(changing, 0.15),
            "of V_s, h, n and c": with_allowance(steady, 0.15),
            "highest early and lowest late q": with_allowance([highest_early_q, lowest_late_q], 0.15),
        },
    )


PLATEAU_AFTER = 2000  # ms
PLATEAU_SHARE = 0.9
EARLIEST_PLATEAU = 400  # ms, as printed
LATEST_PLATEAU = 500


@PAPER.claim(
    "PR11",
    "§3.1, paragraphs 2 and 3; Fig. 3",
    "At order α = 0.95 and somatic current I_S = 2.5, the transient ends, and the after-hyperpolarisation gate q "
    "reaches its plateau, after about 400 or 500 ms.",
    figure="fig03",
    criterion=f"q first reaches {percent(PLATEAU_SHARE)} of its plateau between {EARLIEST_PLATEAU} and "
    f"{LATEST_PLATEAU} ms. The plateau is the mean of q from {PLATEAU_AFTER} to {LONG_DURATION:,} ms.",
    rests_on="start scheme",
    control=AT_THE_LOW_CURRENT,
    converged=ADAPTIVE_STEPS,
)
def chaotic_transient(setup: Setup, cell: Cell = CHAOTIC) -> Finding:
    trace = experiments.trace(setup, cell, LONG_DURATION)
    q = measures.variables(trace).q
    plateau = q[trace.t > PLATEAU_AFTER].mean()
    time = trace.t[np.argmax(q > PLATEAU_SHARE * plateau)]

    middle = (EARLIEST_PLATEAU + LATEST_PLATEAU) / 2
    quantity = f"start of the plateau, middle of {EARLIEST_PLATEAU} and {LATEST_PLATEAU} (ms)"
    return Finding(
        EARLIEST_PLATEAU <= time <= LATEST_PLATEAU,
        {"time (ms)": with_allowance(time, plus=80)},  # q rises in jumps, about 70 ms apart
        [Number(quantity, number(middle), time, LATEST_PLATEAU - middle)],
    )


PRINTED_PEAK_INTERVAL = 67  # ms
PRINTED_PEAK_RATIO = 2
PRINTED_TIME_SCALE = 30  # ms
TIME_SCALE_WITHIN = 0.5  # the paper gives only its order of magnitude
MIDDLE_CURRENT = 1.5  # µA/cm²


@PAPER.claim(
    "PR12",
    "§3.1, paragraphs 2 to 4; Fig. 3",
    "At order α = 0.95 and somatic current I_S = 2.5, the early large peaks are about 67 ms apart, the first peak of "
    "the dendritic voltage V_d is almost twice as high as the others, and the intrinsic time scale is roughly 30 ms.",
    figure="fig03",
    criterion=f"Before {TRANSIENT} ms, the median interval between large peaks is within {percent(ROUGHLY)} of "
    f"{PRINTED_PEAK_INTERVAL} ms. The first peak of V_d is within {percent(ROUGHLY)} of {PRINTED_PEAK_RATIO} times the "
    f"median of its peaks after {TRANSIENT} ms. The median interval between the bursts after {TRANSIENT} ms is within "
    f"{percent(TIME_SCALE_WITHIN)} of {PRINTED_TIME_SCALE} ms.",
    rests_on="start scheme",
    control=Case(
        f"The somatic current {MIDDLE_CURRENT} in place of {HIGH_CURRENT}", cell=paper_cell(ORDER, MIDDLE_CURRENT)
    ),
    converged=ADAPTIVE_STEPS,
    note="The paper calls these numbers estimates. We chose the tolerances.",
)
def time_scales(setup: Setup, cell: Cell = CHAOTIC) -> Finding:
    trace = experiments.trace(setup, cell, LONG_DURATION)
    large_peaks = measures.large_peak_times(trace)
    early_intervals = np.diff(large_peaks[large_peaks < TRANSIENT])
    peak_interval = np.median(early_intervals) if len(early_intervals) else np.nan

    peak_times, heights = measures.dendritic_peaks(trace)
    first_height = heights[0] if len(heights) else np.nan
    peak_ratio = first_height / np.median(heights[peak_times > TRANSIENT])

    onsets = measures.burst_onsets(trace)
    time_scale = np.median(np.diff(onsets[onsets > TRANSIENT]))

    interval_agrees = np.isclose(peak_interval, PRINTED_PEAK_INTERVAL, rtol=ROUGHLY)
    ratio_agrees = np.isclose(peak_ratio, PRINTED_PEAK_RATIO, rtol=ROUGHLY)
    time_scale_agrees = np.isclose(time_scale, PRINTED_TIME_SCALE, rtol=TIME_SCALE_WITHIN)
    return Finding(
        interval_agrees and ratio_agrees and time_scale_agrees,
        {
            "large peaks (ms)": with_allowance(peak_interval, 0.2),
            "time scale (ms)": with_allowance(time_scale, 0.1),
            "first peak": with_allowance(peak_ratio, 0.05),
        },
        [
            Number(
                "time between large peaks (ms)",
                str(PRINTED_PEAK_INTERVAL),
                peak_interval,
                ROUGHLY * PRINTED_PEAK_INTERVAL,
            ),
            Number("time scale (ms)", str(PRINTED_TIME_SCALE), time_scale, TIME_SCALE_WITHIN * PRINTED_TIME_SCALE),
        ],
    )


EARLY_PEAKS = 6  # as printed
LONGER_SHARE = 0.9
EVERY_PEAK = Case("Every peak of V_d counted", only_large=False)


@PAPER.claim(
    "PR29",
    "§3.1, paragraph 3; Fig. 3",
    "At order α = 0.95 and somatic current I_S = 2.5, the six peaks of the dendritic voltage V_d that follow the "
    "first one come after shorter intervals than all later peaks.",
    figure="fig03",
    criterion=f"Each of the first {EARLY_PEAKS} intervals between the counted peaks is shorter than at least "
    f"{percent(LONGER_SHARE)} of the later intervals, up to {LONG_DURATION:,} ms.",
    rests_on="start scheme peaks",
    control=EVERY_PEAK,
    converged=ADAPTIVE_STEPS,
    other_meanings=[EVERY_PEAK],
    note=f"We count only the large peaks. We ask for {percent(LONGER_SHARE)}, and not for all, because the later "
    "firing is chaotic: rounding decides whether a rare later interval is as short.",
)
def six_peaks(setup: Setup, only_large: bool = True) -> Finding:
    trace = experiments.trace(setup, CHAOTIC, LONG_DURATION)
    if only_large:
        times = measures.large_peak_times(trace, setup.counted_peak)
    else:
        times, _ = measures.dendritic_peaks(trace)
    intervals = np.diff(times)
    if len(intervals) <= EARLY_PEAKS:
        return Finding(False, {"counted peaks": len(times)})
    longest_early = intervals[:EARLY_PEAKS].max()
    share_longer = np.mean(intervals[EARLY_PEAKS:] > longest_early)
    return Finding(
        share_longer >= LONGER_SHARE,
        {
            "longest of the six (ms)": with_allowance(longest_early, 0.2),
            "later intervals that are longer (%)": with_allowance(100 * share_longer, plus=20),
        },
    )


PRINTED_PERIOD = 67  # ms


@PAPER.claim(
    "PR13",
    "§3.1, paragraph 4; Fig. 4",
    "At order α = 0.95 and somatic current I_S = 0.75, the period after the transient is about 67 ms.",
    figure="fig04",
    criterion=f"The last interval between bursts before {LONG_DURATION:,} ms is within {percent(ROUGHLY)} of "
    f"{PRINTED_PERIOD} ms.",
    rests_on="start scheme",
    regardless="Each burst waits hundreds of ms for the after-hyperpolarisation gate q to decay, whatever the "
    "initial condition and the time step.",
    meanings="If any interval between bursts after the paper's transient of 300 ms is meant: none is under 500 ms. "
    f"If the spikes within a burst are meant: they are under {measures.BURST_GAP} ms apart. The very first interval "
    "between bursts is 71 ms, but the sentence begins “After that”, and so excludes the transient.",
    converged=ADAPTIVE_STEPS,
    note="We cannot tell where the 67 comes from. It may be that first interval, or 670 with a digit lost (perhaps "
    "only in our copy), or the 67 that §3.1 gives for I_S = 2.5.",
)
def period(setup: Setup) -> Finding:
    trace = experiments.trace(setup, REGULAR, LONG_DURATION)
    interval = last(np.diff(measures.burst_onsets(trace)))
    return Finding(
        abs(interval / PRINTED_PERIOD - 1) < ROUGHLY,
        {"last interval (ms)": with_allowance(interval, 1e-3)},
        [Number("period (ms)", str(PRINTED_PERIOD), interval, ROUGHLY * PRINTED_PERIOD)],
    )


PRINTED_TRANSIENT = 300  # ms, at the lower current
SHORT_INTERVAL = 0.5  # of the final interval between bursts
WEAK_CURRENT = 0.5  # µA/cm²


@PAPER.claim(
    "PR14",
    "§3.1, paragraph 4; Fig. 4",
    "At order α = 0.95 and somatic current I_S = 0.75, the transient may last until 300 ms.",
    figure="fig04",
    criterion=f"The last burst of the transient starts within {percent(ROUGHLY)} of {PRINTED_TRANSIENT} ms. A burst "
    f"belongs to the transient if the interval before it is under {percent(SHORT_INTERVAL)} of the last interval "
    f"between bursts before {LONG_DURATION:,} ms.",
    rests_on="start scheme",
    control=Case(f"The somatic current {WEAK_CURRENT} in place of {LOW_CURRENT}", cell=paper_cell(ORDER, WEAK_CURRENT)),
    converged=ADAPTIVE_STEPS,
)
def regular_transient(setup: Setup, cell: Cell = REGULAR) -> Finding:
    trace = experiments.trace(setup, cell, LONG_DURATION)
    onsets = measures.burst_onsets(trace)
    intervals = np.diff(onsets)
    is_transient = intervals < SHORT_INTERVAL * last(intervals)
    end = last(onsets[1:][is_transient])
    return Finding(
        abs(end / PRINTED_TRANSIENT - 1) < ROUGHLY,
        {"first bursts (ms)": with_allowance(onsets[:4], 1e-3)},
        [Number("end of the transient (ms)", str(PRINTED_TRANSIENT), end, ROUGHLY * PRINTED_TRANSIENT)],
    )


SAME_RANGE_WITHIN = 0.1


@PAPER.claim(
    "PR35",
    "§3.1, paragraph 4; Fig. 4",
    "At order α = 0.95 and somatic current I_S = 0.75, the amplitude is the same during the transient as after it.",
    figure="fig04",
    criterion=f"For every variable but the slow gate q, the range in the first {PRINTED_TRANSIENT} ms is within "
    f"{percent(SAME_RANGE_WITHIN)} of that from {TRANSIENT} to {LATE_RANGE_ENDS} ms.",
    rests_on="start scheme",
    control=Case(f"The somatic current {HIGH_CURRENT} in place of {LOW_CURRENT}", cell=CHAOTIC),
    converged=ADAPTIVE_STEPS,
    note="The gate q climbs to its long-term level during the transient.",
)
def steady_amplitude(setup: Setup, cell: Cell = REGULAR) -> Finding:
    trace = experiments.trace(setup, cell, LONG_DURATION)
    ratio = _early_over_late_range(trace, PRINTED_TRANSIENT)
    all_but_q = np.array([ratio.vs, ratio.vd, ratio.h, ratio.n, ratio.s, ratio.c, ratio.ca])
    return Finding(
        np.allclose(all_but_q, 1, rtol=SAME_RANGE_WITHIN),
        {"early over late range of V_s, V_d, h, n, s, c and calcium": with_allowance(all_but_q, 0.15)},
    )


WHOLE_RUN_BOUNDS = (-10, 80)  # mV, as printed
PART_BOUNDS = (-5, 50)
PART_BEGINS = 1000  # ms
PART_ENDS = 2000
OVERSTEP = 2.5  # mV
LOWER_ORDER = 0.9  # of the controls; the cell is not chaotic there


def _keeps_within(voltage: np.ndarray, bounds: tuple[float, float]) -> bool:
    lower, upper = bounds
    return voltage.min() > lower - OVERSTEP and voltage.max() < upper + OVERSTEP


@PAPER.claim(
    "PR15",
    "§3.1, paragraph 5; Fig. 5",
    "At order α = 0.95 and somatic current I_S = 2.5, the dendritic voltage V_d is confined to [−10, 80] mV if the "
    "transient is included, and to [−5, 50] mV from 1000 to 2000 ms (printed with the two time windows the other way "
    "round).",
    figure="fig05",
    criterion=f"V_d oversteps neither [{number(WHOLE_RUN_BOUNDS)}] mV up to {LONG_DURATION:,} ms, nor "
    f"[{number(PART_BOUNDS)}] mV from {PART_BEGINS} to {PART_ENDS} ms, by {OVERSTEP} mV or more. We allow that much "
    "because the printed bounds are multiples of 5 mV.",
    rests_on="E5 start scheme",
    control=Case(f"Order {LOWER_ORDER} in place of {ORDER}", cell=paper_cell(LOWER_ORDER, HIGH_CURRENT)),
    converged=ADAPTIVE_STEPS,
    note="The paper gives bounds, and not extremes, so only overstepping counts. Some other cells meet them too, "
    "such as that of order 1.",
)
def ranges(setup: Setup, cell: Cell = CHAOTIC) -> Finding:
    trace = experiments.trace(setup, cell, LONG_DURATION)
    whole = measures.variables(trace).vd
    part = whole[(trace.t >= PART_BEGINS) & (trace.t <= PART_ENDS)]
    in_part = f"{PART_BEGINS} to {PART_ENDS} ms (mV)"
    return Finding(
        _keeps_within(whole, WHOLE_RUN_BOUNDS) and _keeps_within(part, PART_BOUNDS),
        {
            "whole run (mV)": with_allowance([whole.min(), whole.max()], plus=0.5),
            in_part: with_allowance([part.min(), part.max()], plus=4),
        },
        [
            Number("lower bound of V_d, whole run (mV)", str(WHOLE_RUN_BOUNDS[0]), whole.min(), OVERSTEP, side=1),
            Number("upper bound of V_d, whole run (mV)", str(WHOLE_RUN_BOUNDS[1]), whole.max(), OVERSTEP, side=-1),
            Number(f"lower bound of V_d, {in_part}", str(PART_BOUNDS[0]), part.min(), OVERSTEP, side=1),
            Number(f"upper bound of V_d, {in_part}", str(PART_BOUNDS[1]), part.max(), OVERSTEP, side=-1),
        ],
    )


REGULAR_EXPONENT = 1  # per second; that of a periodic orbit tends to 0
CONTROL_RUNS = 1  # a regular orbit's exponent does not scatter
ONE_RUN_AT_A_LOWER_ORDER = Case(
    f"Order {LOWER_ORDER} in place of {ORDER}, in {CONTROL_RUNS} run", order=LOWER_ORDER, runs=CONTROL_RUNS
)


def _exponents_with_allowance(setup: Setup, exponents: list[float]) -> WithAllowance:
    """At half the step the regular spells are longer, and so the mean of the runs scatters more."""
    return with_allowance(exponents, 0.35 if setup.converge else 0.2, 1.5)


@PAPER.claim(
    "PR16",
    "§3.1, paragraph 5; Fig. 6",
    "At order α = 0.95 the cell is chaotic at somatic current I_S = 2.5, and regular at I_S = 0.75.",
    figure="fig06",
    criterion=f"From {EXPONENT_WINDOW.begins} to {EXPONENT_WINDOW.ends:,} ms, the largest Lyapunov exponent is above "
    f"{CHAOTIC_EXPONENT} per second at {HIGH_CURRENT}, as a mean of {RUNS} runs, and under {REGULAR_EXPONENT} at "
    f"{LOW_CURRENT}.",
    rests_on="start scheme",
    control=ONE_RUN_AT_A_LOWER_ORDER,
    converged=HALF_THE_STEP,
    note="The exponent depends strongly on the time step. At 0.025 ms it is over five times too large at I_S = 2.5, "
    "and regular firing gets a positive one: about 35 per second in the ordinary cell. With memory the regular "
    "orbit's period keeps drifting, so its curve closes only in the limit.",
    full_size=True,
    expensive=True,
)
def attractors(setup: Setup, order: float = ORDER, runs: int = RUNS) -> Finding:
    at_high_current, at_low_current = experiments.attractor_exponents(
        setup, paper_cell(order, HIGH_CURRENT), paper_cell(order, LOW_CURRENT), runs, EXPONENT_WINDOW
    )
    is_chaotic = at_high_current.mean() > CHAOTIC_EXPONENT
    is_regular = at_low_current < REGULAR_EXPONENT
    return Finding(
        is_chaotic and is_regular,
        {
            f"exponent at I_S = {HIGH_CURRENT} and at {LOW_CURRENT} (1/s)": _exponents_with_allowance(
                setup, [at_high_current.mean(), at_low_current]
            )
        },
    )


@PAPER.claim(
    "PR32",
    "Abstract; §4, paragraph 1",
    "Tuning the fractional order, with the capacitance that the paper ties to it, leads to chaos.",
    figure="extra_capacitance",
    criterion=f"At I_S = {HIGH_CURRENT}, from {EXPONENT_WINDOW.begins} to {EXPONENT_WINDOW.ends:,} ms, the largest "
    f"Lyapunov exponent is under {REGULAR_EXPONENT} per second at α = 1, and above {CHAOTIC_EXPONENT} at α = {ORDER} "
    f"as a mean of {RUNS} runs.",
    rests_on="start scheme",
    control=ONE_RUN_AT_A_LOWER_ORDER,
    converged=HALF_THE_STEP,
    repeats="PR16",
    note=f"The last two exponents are our own comparison, each a mean of {RUNS_APART} runs, and do not affect the "
    "verdict.",
    full_size=True,
    expensive=True,
)
def order_leads_to_chaos(setup: Setup, order: float = ORDER, runs: int = RUNS) -> Finding:
    fractional, _ = experiments.attractor_exponents(  # the runs of PR16
        setup, paper_cell(order, HIGH_CURRENT), paper_cell(order, LOW_CURRENT), runs, EXPONENT_WINDOW
    )
    classical_cell = paper_cell(1, HIGH_CURRENT)
    only_capacitance = experiments.near_copies(Cell(CHAOTIC.model, order=1), RUNS_APART)
    only_order = experiments.near_copies(Cell(classical_cell.model, order=ORDER), RUNS_APART)
    found = experiments.exponents(setup, (classical_cell, *only_capacitance, *only_order), EXPONENT_WINDOW)
    classical = found[0]
    with_only_capacitance, with_only_order = np.split(found[1:], 2)

    return Finding(
        classical < REGULAR_EXPONENT and fractional.mean() > CHAOTIC_EXPONENT,
        {
            "exponent at both orders (1/s)": _exponents_with_allowance(setup, [classical, fractional.mean()]),
            "lower capacitance alone": with_allowance(with_only_capacitance.mean(), 0.3),
            "memory alone": with_allowance(with_only_order.mean(), 0.3),
        },
    )
