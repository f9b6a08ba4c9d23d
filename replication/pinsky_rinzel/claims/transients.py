"""Transients and attractors at order 0.95: §3.1, with Figs 3 to 6."""

from collections.abc import Sequence

import numpy as np

from ...claims import Case, Finding, Number, rough
from ...measures import last, peaks
from .. import experiments as run
from ..experiments import CHAOTIC, REGULAR, Cell
from ..reading import PAPER, Setup
from .classical import TRACED, onsets

_OURS = 'The paper says "about"; the 25% is ours.'


@PAPER.claim(
    "PR11",
    "§3.1, Fig. 3",
    "At α = 0.95 and I_S = 2.5, q reaches its plateau after about 400 or 500 ms.",
    criterion="q first reaches 90% of its mean after 2000 ms at a time between 400 and 500 ms.",
    control=Case("The current 0.75", cell=REGULAR),
    figure="fig03",
    **TRACED,
)
def chaotic_transient(setup: Setup, cell: Cell = CHAOTIC) -> Finding:
    trace = run.trace(setup, cell, 10_000)
    time = trace.t[np.argmax(trace.y[6] > 0.9 * trace.y[6, trace.t > 2000].mean())]
    return Finding(
        400 <= time <= 500,
        {"time (ms)": rough(time, 0.15)},
        [Number("start of the plateau, middle of 400 and 500 (ms)", "450", time, 50)],
    )


@PAPER.claim(
    "PR12",
    "§3.1, Fig. 3",
    "There the early large peaks are about 67 ms apart, the time scale is about 30 ms, and the first peak of V_d is "
    "almost twice the rest.",
    criterion="Each within 25%: the median interval between calcium peaks of prominence 50 before 500 ms; the median "
    "interval between later bursts; the first peak of V_d over the median of the later ones of prominence 30 mV.",
    control=Case("The current 1.5", cell=Cell(0.95, 1.5)),
    note=_OURS,
    figure="fig03",
    **TRACED,
)
def time_scales(setup: Setup, cell: Cell = CHAOTIC) -> Finding:
    trace = run.trace(setup, cell, 10_000)
    calcium, times, tops = trace.t[peaks(trace.y[7], 50)], onsets(trace), peaks(trace.y[1], 30)
    gaps = np.diff(calcium[calcium < 500])
    early, late = np.median(gaps) if len(gaps) else np.nan, np.median(np.diff(times[times > 500]))
    ratio = last(trace.y[1, tops[:1]]) / np.median(trace.y[1, tops[trace.t[tops] > 500]])
    return Finding(
        np.allclose([early, late, ratio], [67, 30, 2], rtol=0.25),
        {"large peaks (ms)": rough(early, 0.2), "time scale (ms)": rough(late, 0.2), "first peak": rough(ratio, 0.05)},
        [Number("time between large peaks (ms)", "67", early, 67 / 4), Number("time scale (ms)", "30", late, 30 / 4)],
    )


@PAPER.claim(
    "PR29",
    "§3.1, Fig. 3",
    "The six peaks of V_d that follow the first come sooner than the later ones.",
    criterion="Of its peaks of prominence 30 mV, each of the first six intervals is shorter than the median one after "
    "500 ms.",
    control=Case("The order 1", cell=Cell(1, 2.5)),
    note="The paper says sooner than all later ones; we ask only for sooner than most.",
    figure="fig03",
    **TRACED,
)
def six_peaks(setup: Setup, cell: Cell = CHAOTIC) -> Finding:
    trace = run.trace(setup, cell, 10_000)
    times = trace.t[peaks(trace.y[1], 30)]
    early, late = np.diff(times[:7]), np.median(np.diff(times[times > 500]))
    return Finding(
        early.max() < late, {"longest of the six (ms)": rough(early.max(), 0.5), "later median (ms)": rough(late, 0.2)}
    )


@PAPER.claim(
    "PR13",
    "§3.1, Fig. 4",
    "At α = 0.95 and I_S = 0.75 the period is about 67 ms.",
    criterion="The last interval between bursts before 10,000 ms is within 25% of that.",
    regardless="Each burst waits for q to decay, which takes hundreds of ms from any start and at any step.",
    note="Almost surely 670 with a digit lost.",
    figure="fig04",
    **TRACED,
)
def period(setup: Setup) -> Finding:
    interval = last(np.diff(onsets(run.trace(setup, REGULAR, 10_000))))
    return Finding(
        abs(interval / 67 - 1) < 0.25,
        {"last interval (ms)": rough(interval, 1e-3)},
        [Number("period (ms)", "67", interval, 67 / 4)],
    )


@PAPER.claim(
    "PR14",
    "§3.1, Fig. 4",
    "There the transient lasts until about 300 ms.",
    criterion="The last burst that follows an interval under half the final one starts within 25% of that time.",
    control=Case("The current 0.5", cell=Cell(0.95, 0.5)),
    note=_OURS,
    figure="fig04",
    **TRACED,
)
def regular_transient(setup: Setup, cell: Cell = REGULAR) -> Finding:
    times = onsets(run.trace(setup, cell, 10_000))
    end = last(times[1:][np.diff(times) < last(np.diff(times)) / 2])
    return Finding(
        abs(end / 300 - 1) < 0.25,
        {"first bursts (ms)": rough(times[:4], 1e-3)},
        [Number("end of the transient (ms)", "300", end, 300 / 4)],
    )


@PAPER.claim(
    "PR15",
    "§3.1, Fig. 5",
    "At I_S = 2.5, V_d is confined to [−10, 80] mV with the transient, and to [−5, 50] mV from 1000 to 2000 ms.",
    criterion="The bounds are multiples of 5 mV. V_d passes none by half of that, and comes as close to each upper "
    "one.",
    control=Case("The order 0.9", cell=Cell(0.9, 2.5)),
    figure="fig05",
    **TRACED | {"rests_on": "E5 start scheme"},
)
def ranges(setup: Setup, cell: Cell = CHAOTIC) -> Finding:
    trace = run.trace(setup, cell, 10_000)
    whole, part = ([v.min(), v.max()] for v in (trace.y[1], trace.y[1, (trace.t >= 1000) & (trace.t <= 2000)]))
    return Finding(
        whole[0] > -12.5 and part[0] > -7.5 and np.allclose([whole[1], part[1]], [80, 50], atol=2.5),
        {"whole run (mV)": rough(whole, plus=0.5), "1000 to 2000 ms (mV)": rough(part, plus=4)},
        [
            Number("lower bound of V_d, whole run (mV)", "-10", whole[0], 2.5, side=1),
            Number("greatest V_d, whole run (mV)", "80", whole[1], 2.5),
            Number("lower bound of V_d, 1000 to 2000 ms (mV)", "-5", part[0], 2.5, side=1),
            Number("greatest V_d, 1000 to 2000 ms (mV)", "50", part[1], 2.5),
        ],
    )


@PAPER.claim(
    "PR16",
    "Fig. 6",
    "At α = 0.95 the cell is chaotic at I_S = 2.5, and regular at 0.75.",
    criterion="From 2000 to 10,000 ms, the largest exponent is above 5 per second at 2.5 and under 1 at 0.75.",
    rests_on="start scheme",
    control=Case("The order 1", cells=(Cell(1, 2.5), Cell(1, 0.75))),
    converged=Case("Half the step", converge=True),
    note="The regular orbit closes only in the limit: under memory its period keeps drifting.",
    full_size=True,
    figure="fig06",
)
def chaos(setup: Setup, cells: Sequence[Cell] = (CHAOTIC, REGULAR)) -> Finding:
    chaotic, regular = (run.exponents(setup)[cell] for cell in cells)
    return Finding(
        chaotic > 5 and regular < 1,
        {"exponent at 2.5 (1/s)": rough(chaotic, 0.3, 16), "at 0.75 (1/s)": rough(regular, 0.8, 0.5)},
    )
