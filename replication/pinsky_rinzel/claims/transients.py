"""Transients and attractors at order 0.95: §3.1, with Figs 3 to 6."""

from typing import Any

import numpy as np

from ...claims import Case, Finding, Number, WithAllowance, with_allowance
from ...measures import last, peaks
from .. import chaos
from .. import experiments as run
from ..experiments import CHAOTIC, REGULAR, Cell
from ..reading import PAPER, Setup
from .classical import TRACED, onsets

_OURS = "The paper gives its number only roughly, and we chose the tolerance of 25%."
_LARGE_PEAK = 50  # the prominence, in calcium, of a dendritic calcium spike
_EXPONENTS: dict[str, Any] = {
    "rests_on": "start scheme",
    "control": Case("Order 0.9 in place of 0.95, in a single run", order=0.9, runs=1),
    "converged": Case("Half the time step", converge=True),
    "full_size": True,
    "expensive": True,
}


def _large_peaks(trace: Any) -> np.ndarray:
    """Their times."""
    return trace.t[peaks(trace.y[7], _LARGE_PEAK)]


def _early_over_late(trace: Any, early_end: float) -> np.ndarray:
    """For each variable, its range until `early_end` over its range from 500 to 4000 ms."""
    early = trace.y[:, trace.t <= early_end]
    late = trace.y[:, (trace.t > 500) & (trace.t <= 4000)]
    return np.ptp(early, axis=1) / np.ptp(late, axis=1)


@PAPER.claim(
    "PR34",
    "§3.1, paragraphs 2 and 3; Fig. 3",
    "At order α = 0.95 and somatic current I_S = 2.5, the amplitudes of the dendritic voltage V_d, the calcium gate "
    "s and calcium change drastically in about the first 67 ms. The somatic voltage V_s and the gates h and n have "
    "only a short transient, and the gates c and q show no initial burst.",
    criterion="The range in the first 67 ms is over 1.25 times that from 500 to 4000 ms for V_d, s and calcium, and "
    "under 1.25 times for V_s, h, n and c. In those 67 ms q stays below its later values.",
    control=Case("The somatic current 0.75 in place of 2.5", cell=REGULAR),
    note="The paper says more about the sodium inactivation gate h, but those sentences are garbled in our copy of "
    "the text, so we do not judge them.",
    figure="fig03",
    **TRACED,
)
def initial_burst(setup: Setup, cell: Cell = CHAOTIC) -> Finding:
    trace = run.trace(setup, cell, 10_000)
    ratios = _early_over_late(trace, 67)
    changing = ratios[[1, 4, 7]]
    steady = ratios[[0, 2, 3, 5]]
    q_levels = [trace.y[6, trace.t <= 67].max(), trace.y[6, trace.t > 500].min()]
    return Finding(
        changing.min() > 1.25 > steady.max() and q_levels[0] < q_levels[1],
        {
            "early over late range of V_d, s and calcium": with_allowance(changing, 0.15),
            "of V_s, h, n and c": with_allowance(steady, 0.15),
            "highest early and lowest late q": with_allowance(q_levels, 0.15),
        },
    )


@PAPER.claim(
    "PR11",
    "§3.1, paragraphs 2 and 3; Fig. 3",
    "At order α = 0.95 and somatic current I_S = 2.5, the transient ends, and the after-hyperpolarisation gate q "
    "reaches its plateau, after about 400 or 500 ms.",
    criterion="q first reaches 90% of its plateau between 400 and 500 ms. The plateau is the mean of q after 2000 ms.",
    control=Case("The somatic current 0.75 in place of 2.5", cell=REGULAR),
    figure="fig03",
    **TRACED,
)
def chaotic_transient(setup: Setup, cell: Cell = CHAOTIC) -> Finding:
    trace = run.trace(setup, cell, 10_000)
    time = trace.t[np.argmax(trace.y[6] > 0.9 * trace.y[6, trace.t > 2000].mean())]
    return Finding(
        400 <= time <= 500,
        {"time (ms)": with_allowance(time, plus=80)},  # q rises in jumps, about 70 ms apart
        [Number("start of the plateau, middle of 400 and 500 (ms)", "450", time, 50)],
    )


@PAPER.claim(
    "PR12",
    "§3.1, paragraphs 2 to 4; Fig. 3",
    "At order α = 0.95 and somatic current I_S = 2.5, the early large peaks are about 67 ms apart, the first peak of "
    "the dendritic voltage V_d is almost twice as high as the others, and the intrinsic time scale is roughly 30 ms.",
    criterion="Before 500 ms, the median interval between calcium peaks (of prominence 50 or more) is within 25% of "
    "67 ms. The first peak of V_d is within 25% of twice the median of the later peaks (of prominence 30 mV or "
    "more). The median interval between later bursts is within 50% of 30 ms.",
    control=Case("The somatic current 1.5 in place of 2.5", cell=Cell(0.95, 1.5)),
    note='The paper calls these numbers estimates, and says only that the time scale is "of the order of" 30 ms. We '
    "chose the tolerances.",
    figure="fig03",
    **TRACED,
)
def time_scales(setup: Setup, cell: Cell = CHAOTIC) -> Finding:
    trace = run.trace(setup, cell, 10_000)
    calcium = _large_peaks(trace)
    gaps = np.diff(calcium[calcium < 500])
    early = np.median(gaps) if len(gaps) else np.nan
    times = onsets(trace)
    late = np.median(np.diff(times[times > 500]))
    tops = peaks(trace.y[1], 30)
    ratio = last(trace.y[1, tops[:1]]) / np.median(trace.y[1, tops[trace.t[tops] > 500]])
    return Finding(
        np.allclose([early, ratio], [67, 2], rtol=0.25) and np.isclose(late, 30, rtol=0.5),
        {
            "large peaks (ms)": with_allowance(early, 0.2),
            "time scale (ms)": with_allowance(late, 0.1),
            "first peak": with_allowance(ratio, 0.05),
        },
        [Number("time between large peaks (ms)", "67", early, 67 / 4), Number("time scale (ms)", "30", late, 30 / 2)],
    )


@PAPER.claim(
    "PR29",
    "§3.1, paragraph 3; Fig. 3",
    "At order α = 0.95 and somatic current I_S = 2.5, the six peaks of the dendritic voltage V_d that follow the "
    "first one come after shorter intervals than all later peaks.",
    criterion="Counting only the large peaks, each of the first six intervals between peaks is shorter than at least "
    "90% of the later intervals, up to 10,000 ms.",
    control=Case(
        "Counting every peak of V_d with a prominence of 30 mV or more, and not only the large ones", only_large=False
    ),
    note="We count only the large peaks, those that come with a calcium peak of prominence 50 or more. The later "
    "firing is chaotic, so rounding error decides whether a rare later interval is as short as the first six. That "
    "is why we ask for 90% of the later intervals, and not for all.",
    figure="fig03",
    **TRACED | {"rests_on": "start scheme peaks"},
)
def six_peaks(setup: Setup, only_large: bool = True) -> Finding:
    trace = run.trace(setup, CHAOTIC, 10_000)
    times = _large_peaks(trace) if only_large else trace.t[peaks(trace.y[1], 30)]
    intervals = np.diff(times)
    longest = intervals[:6].max()
    share = np.mean(intervals[6:] > longest)
    return Finding(
        share >= 0.9,
        {
            "longest of the six (ms)": with_allowance(longest, 0.2),
            "later intervals that are longer (%)": with_allowance(100 * share, plus=20),
        },
    )


@PAPER.claim(
    "PR13",
    "§3.1, paragraph 4; Fig. 4",
    "At order α = 0.95 and somatic current I_S = 0.75, the period after the transient is about 67 ms.",
    criterion="The last interval between bursts before 10,000 ms is within 25% of that.",
    regardless="Each burst waits for the after-hyperpolarisation gate q to decay, which takes hundreds of ms from "
    "any initial condition and with any time step.",
    meanings="If the period is the interval between bursts at any time after the paper's transient of 300 ms: that "
    "is never under 500 ms. If it is the interval between the spikes of one burst: that is under 15 ms. The very "
    "first interval between bursts is near 67 ms, but it lies within the transient, which the paper's sentence "
    "excludes.",
    note="The 67 is probably a misprint. It may be 670 with a digit lost, though that would be a single character in "
    "our extracted copy of the text. Or it may be copied from the 67 that the paper gives two paragraphs earlier for "
    "I_S = 2.5.",
    figure="fig04",
    **TRACED,
)
def period(setup: Setup) -> Finding:
    interval = last(np.diff(onsets(run.trace(setup, REGULAR, 10_000))))
    return Finding(
        abs(interval / 67 - 1) < 0.25,
        {"last interval (ms)": with_allowance(interval, 1e-3)},
        [Number("period (ms)", "67", interval, 67 / 4)],
    )


@PAPER.claim(
    "PR14",
    "§3.1, paragraph 4; Fig. 4",
    "At order α = 0.95 and somatic current I_S = 0.75, the transient may last until 300 ms.",
    criterion="The last burst of the transient starts within 25% of 300 ms. A burst belongs to the transient if the "
    "interval before it is under half of the run's final interval between bursts.",
    control=Case("The somatic current 0.5 in place of 0.75", cell=Cell(0.95, 0.5)),
    note=_OURS,
    figure="fig04",
    **TRACED,
)
def regular_transient(setup: Setup, cell: Cell = REGULAR) -> Finding:
    times = onsets(run.trace(setup, cell, 10_000))
    end = last(times[1:][np.diff(times) < last(np.diff(times)) / 2])
    return Finding(
        abs(end / 300 - 1) < 0.25,
        {"first bursts (ms)": with_allowance(times[:4], 1e-3)},
        [Number("end of the transient (ms)", "300", end, 300 / 4)],
    )


@PAPER.claim(
    "PR35",
    "§3.1, paragraph 4; Fig. 4",
    "At order α = 0.95 and somatic current I_S = 0.75, the amplitude is the same during the transient as after it.",
    criterion="For every variable but the slow gate q, the range in the first 300 ms is within 10% of that from 500 to "
    "4000 ms.",
    control=Case("The somatic current 2.5 in place of 0.75", cell=CHAOTIC),
    note="The after-hyperpolarisation gate q is the exception. It climbs to its long-term level during the "
    "transient, as it does at I_S = 2.5.",
    figure="fig04",
    **TRACED,
)
def steady_amplitude(setup: Setup, cell: Cell = REGULAR) -> Finding:
    ratios = np.delete(_early_over_late(run.trace(setup, cell, 10_000), 300), 6)
    name = "early over late range of V_s, V_d, h, n, s, c and calcium"
    return Finding(np.allclose(ratios, 1, rtol=0.1), {name: with_allowance(ratios, 0.15)})


@PAPER.claim(
    "PR15",
    "§3.1, paragraph 5; Fig. 5",
    "At order α = 0.95 and somatic current I_S = 2.5, the dendritic voltage V_d is confined to [−10, 80] mV if the "
    "transient is included, and to [−5, 50] mV from 1000 to 2000 ms (printed with the two time windows the other way "
    "round).",
    criterion="V_d oversteps none of the four bounds by 2.5 mV or more. We allow that much because the printed "
    "bounds are multiples of 5 mV.",
    control=Case("Order 0.9 in place of 0.95", cell=Cell(0.9, 2.5)),
    note="The paper gives bounds that V_d stays within, and not the extremes that it reaches. So a difference in the "
    "table counts only if it oversteps a bound. Some other cells meet the bounds too, such as the cell of order 1.",
    figure="fig05",
    **TRACED | {"rests_on": "E5 start scheme"},
)
def ranges(setup: Setup, cell: Cell = CHAOTIC) -> Finding:
    trace = run.trace(setup, cell, 10_000)
    whole, part = ([v.min(), v.max()] for v in (trace.y[1], trace.y[1, (trace.t >= 1000) & (trace.t <= 2000)]))
    return Finding(
        whole[0] > -12.5 and whole[1] < 82.5 and part[0] > -7.5 and part[1] < 52.5,
        {"whole run (mV)": with_allowance(whole, plus=0.5), "1000 to 2000 ms (mV)": with_allowance(part, plus=4)},
        [
            Number("lower bound of V_d, whole run (mV)", "-10", whole[0], 2.5, side=1),
            Number("upper bound of V_d, whole run (mV)", "80", whole[1], 2.5, side=-1),
            Number("lower bound of V_d, 1000 to 2000 ms (mV)", "-5", part[0], 2.5, side=1),
            Number("upper bound of V_d, 1000 to 2000 ms (mV)", "50", part[1], 2.5, side=-1),
        ],
    )


def _rough_exponents(setup: Setup, exponents: list[float]) -> WithAllowance:
    """Per second. At half the step the regular spells are longer, and so the mean of the runs scatters more."""
    return with_allowance(exponents, 0.35 if setup.converge else 0.2, 1.5)


@PAPER.claim(
    "PR16",
    "§3.1, paragraph 5; Fig. 6",
    "At order α = 0.95 the cell is chaotic at somatic current I_S = 2.5, and regular at I_S = 0.75.",
    criterion="From 2000 to 10,000 ms, the largest Lyapunov exponent is above 5 per second at 2.5, as a mean of "
    f"{chaos.RUNS} runs, and under 1 at 0.75.",
    note="The regular orbit becomes a closed curve only in the limit of long times, because the memory of the "
    "fractional derivative keeps its period drifting. With time steps of 0.02 ms or more, numerical error gives this "
    "orbit a positive Lyapunov exponent.",
    figure="fig06",
    **_EXPONENTS,
)
def attractors(setup: Setup, order: float = 0.95, runs: int = chaos.RUNS) -> Finding:
    higher, lower = chaos.attractor_exponents(setup, order, runs)
    return Finding(
        higher.mean() > chaos.CHAOTIC_EXPONENT and lower < 1,
        {"exponent at I_S = 2.5 and at 0.75 (1/s)": _rough_exponents(setup, [higher.mean(), lower])},
    )


@PAPER.claim(
    "PR32",
    "Abstract; §4, paragraph 1",
    "Tuning the fractional order, with the capacitance that the paper ties to it, leads to chaos.",
    criterion="At I_S = 2.5, from 2000 to 10,000 ms, the largest Lyapunov exponent is under 1 per second at α = 1, and "
    f"above 5 at α = 0.95 as a mean of {chaos.RUNS} runs.",
    note="The last two Lyapunov exponents are our own comparison, and do not affect the verdict. One is for the "
    f"smaller capacitance alone and one for the lower order alone, each a mean of {chaos.RUNS_APART} runs. Either "
    "change alone gives chaos, so this chaos does not need the memory of the fractional derivative. The paper does "
    "not say that it does.",
    figure="extra_capacitance",
    **_EXPONENTS,
)
def order_leads_to_chaos(setup: Setup, order: float = 0.95, runs: int = chaos.RUNS) -> Finding:
    fractional = chaos.attractor_exponents(setup, order, runs)[0].mean()
    classical, capacitance_alone, order_alone = chaos.exponents_apart(setup)
    return Finding(
        classical < 1 and fractional > chaos.CHAOTIC_EXPONENT,
        {
            "exponent at α = 1 and at the lower order (1/s)": _rough_exponents(setup, [classical, fractional]),
            "capacitance at α = 1 and 0.95": [run.capacitance_at(1), CHAOTIC.capacitance],
            "with only the smaller capacitance, at α = 1 (1/s)": with_allowance(capacitance_alone, 0.3),
            "with only α = 0.95, at the capacitance 3 (1/s)": with_allowance(order_alone, 0.3),
        },
    )
