"""The paper's claims, and the measures that stand for its words."""

from typing import Any

import numpy as np

import fracneuro as fn

from ..claims import Finding, rough
from ..measures import last, peaks, stretches
from . import experiments as run
from .experiments import CHAOTIC, REGULAR, Cell
from .reading import PAPER, Setup

SPIKE = 35  # mV above −60, of V_s
GAP = 15  # ms; closer spikes belong to one burst
IRREGULAR = "Irregular: no lag up to 12 repeats the intervals between spikes within 5%, at the step and at half of it."
CHAOS = "Chaotic: irregular, and with an exponent above 5 per second, at the step and at half of it."


def _bursts(trace: Any, after: float = 0) -> list[np.ndarray]:
    return [burst for burst in fn.bursts(fn.spike_times(trace.t, trace.y[0], SPIKE), GAP) if burst[0] >= after]


def _onsets(trace: Any) -> np.ndarray:
    return np.array([burst[0] for burst in _bursts(trace)])


def _spikes_per_burst(trace: Any) -> float:
    """In the second half, without the last burst, which the end may have cut."""
    bursts = _bursts(trace, trace.t[-1] / 2)[:-1]
    return float(np.mean([len(burst) for burst in bursts])) if bursts else np.nan


def residuals(cell: Cell) -> tuple[np.ndarray, np.ndarray]:
    """Each equation's residual at a printed point, and the most that the rounding of the point could leave."""
    point = run.PRINTED_POINTS[cell]
    return cell.model()(0, point), np.abs(fn.jacobian(cell.model(), point)).sum(axis=1) * run.ROUNDING


def spectrum_at(cell: Cell, point: np.ndarray) -> np.ndarray:
    return np.sort_complex(np.linalg.eigvals(fn.jacobian(cell.model(), point)))


def refractory_spell(trace: Any) -> tuple[float, float]:
    """The first spell with V_s under 10 mV after a spike."""
    fired = np.maximum.accumulate(trace.y[0] >= SPIKE)
    spells = stretches(fired & (trace.y[0] < 10))
    return tuple(trace.t[spells[0]]) if len(spells) else (np.nan, np.nan)


@PAPER.claim(
    "PR1",
    "§3.3",
    "ε1* and ε2*, with V_s = 1.0225 and 2.6161, are equilibria at I_S = 0.75 and 2.5.",
    criterion="No equation's residual is larger than the rounding of the printed digits could leave.",
    rests_on="E4",
    note="The resting branch ends in a fold far below both currents.",
    figure="extra_equilibria",
)
def printed_points(setup: Setup) -> Finding:
    found = [residuals(cell) for cell in (REGULAR, CHAOTIC)]
    excess = [np.max(np.abs(residual) / allowed) for residual, allowed in found]
    return Finding(
        max(excess) <= 1,
        {
            "norm of the residual": [np.linalg.norm(residual) for residual, _ in found],
            "worst residual over what rounding allows": excess,
            "V_s of the nearest equilibrium": [run.equilibria(cell)[0].y[0] for cell in (REGULAR, CHAOTIC)],
            "I_S at the fold": run.rest_interval(Cell(), "soma_current")[2],
        },
    )


@PAPER.claim(
    "PR2a",
    "§3.3",
    "The two printed spectra are those of equilibria.",
    criterion="Some equilibrium at each current has the printed eigenvalues, to their four decimals.",
    rests_on="E4",
    figure="extra_equilibria",
)
def spectra_of_equilibria(setup: Setup) -> Finding:
    misses = [
        min(np.abs(each.eigenvalues - printed).max() for each in run.equilibria(cell))
        for cell, printed in run.PRINTED_SPECTRA.items()
    ]
    return Finding(max(misses) <= run.ROUNDING, {"largest miss of the best equilibrium": misses})


@PAPER.claim(
    "PR2b",
    "§3.3",
    "The six fast eigenvalues of each printed spectrum belong to the Jacobian at the printed point.",
    criterion="Each agrees within half a unit of its last digit, plus what the rounding of the point can move it.",
    rests_on="E4",
    note="This shows that our equations are the authors'.",
    figure="extra_equilibria",
)
def fast_eigenvalues(setup: Setup) -> Finding:
    agrees, values = True, {}
    for cell, point in run.PRINTED_POINTS.items():
        ours = spectrum_at(cell, point)[:6]
        moved = sum(np.abs(spectrum_at(cell, point + shift)[:6] - ours) for shift in run.ROUNDING * np.eye(8))
        agrees &= bool(np.all(np.abs(ours - run.PRINTED_SPECTRA[cell][:6]) <= run.ROUNDING + moved))
        values[f"at I_S = {cell.soma_current}"] = ours.real
    return Finding(agrees, values)


@PAPER.claim(
    "PR3",
    "§3.3",
    "At I_S = 0.75 and 2.5 the equilibrium is unstable at α = 0.95.",
    criterion="The equilibrium nearest the printed point has a critical order below 0.95.",
    rests_on="E4",
    note="The smooth fits also give a stable equilibrium at very high calcium, where the fit of χ no longer holds.",
    figure="extra_equilibria",
)
def unstable(setup: Setup) -> Finding:
    orders = [run.equilibria(cell)[0].critical_order for cell in (REGULAR, CHAOTIC)]
    return Finding(max(orders) < 0.95, {"critical orders": orders})


@PAPER.claim(
    "PR4",
    "§3.3",
    "Within [−4, 4], the stable interval of I_S begins at",
    printed="-1.2579",
    grid=1e-4,
    note="Rest stays stable to the end of the range. A root finder that jumps to the saddle would report such an end.",
    figure="extra_equilibria",
)
def soma_interval_begins(setup: Setup) -> float:
    return run.rest_interval(Cell(), "soma_current")[0]


@PAPER.claim(
    "PR5",
    "§3.3",
    "The stable interval of I_S ends at",
    printed="0.0268",
    grid=1e-4,
    note="The printed value lies beyond the fold, where no resting equilibrium exists.",
    figure="extra_equilibria",
)
def soma_interval_ends(setup: Setup) -> float:
    return run.rest_interval(Cell(), "soma_current")[1]


@PAPER.claim(
    "PR6", "§3.3", "At I_S = 2.5 the stable interval of I_D ends at", printed="-2.5471", grid=1e-4, figure="fig11"
)
def dendrite_interval_high(setup: Setup) -> float:
    return run.rest_interval(CHAOTIC, "dendrite_current")[1]


@PAPER.claim(
    "PR7", "§3.3", "At I_S = 0.75 the stable interval of I_D ends at", printed="-0.7449", grid=1e-4, figure="fig11"
)
def dendrite_interval_low(setup: Setup) -> float:
    return run.rest_interval(REGULAR, "dendrite_current")[1]


def _both_forms(setup: Setup, current: float) -> list[Any]:
    return [run.trace(setup, Cell(1, current), 4000, smooth) for smooth in (True, False)]


@PAPER.claim(
    "PR8a",
    "Fig. 1b",
    "The smooth and the non-smooth model behave very similarly: at first, and at I_S = 0.75.",
    criterion="At both currents their first two bursts start within 1 ms, and at 0.75 both go on bursting.",
    rests_on="start scheme",
    note="Alike in kind only: the periods differ.",
    varies="step start",
    figure="fig01",
)
def smoothing(setup: Setup) -> Finding:
    high, low = _both_forms(setup, 2.5), _both_forms(setup, 0.75)
    lag = max(np.abs(_onsets(smooth)[:2] - _onsets(original)[:2]).max() for smooth, original in (high, low))
    periods = [last(np.diff(_onsets(each))) for each in low]
    return Finding(
        lag < 1 and min(map(_spikes_per_burst, low)) > 1,
        {"largest early lag (ms)": rough(lag, 0.01), "smooth and non-smooth period (ms)": rough(periods, 0.01)},
    )


@PAPER.claim(
    "PR8b",
    "Fig. 1b",
    "At I_S = 2.5 they also settle into the same firing.",
    criterion="From 2000 to 4000 ms both have as many spikes in a burst.",
    rests_on="start scheme",
    note="In the non-smooth model single spikes and doublets coexist, and the irregular transient picks one.",
    varies="step start",
    figure="fig01",
)
def smoothing_when_spiking(setup: Setup) -> Finding:
    smooth, original = map(_spikes_per_burst, _both_forms(setup, 2.5))
    return Finding(smooth == original, {"smooth and non-smooth spikes per burst": [smooth, original]})


@PAPER.claim(
    "PR9",
    "Fig. 2",
    "At α = 1 the cell spikes regularly at I_S = 2.5, and bursts slowly at 0.75.",
    criterion="From 2000 to 4000 ms, spikes come singly at 2.5 and in groups under 15 ms apart at 0.75.",
    rests_on="start scheme",
    note="From our start, most of the paper's window of 500 ms is an irregular transient.",
    varies="step start",
    figure="fig02",
)
def classical_firing(setup: Setup) -> Finding:
    spiking, bursting = (run.trace(setup, Cell(1, current), 4000, True) for current in (2.5, 0.75))
    counts = [_spikes_per_burst(each) for each in (spiking, bursting)]
    settled = last([burst[-1] for burst in _bursts(spiking) if len(burst) > 1])
    return Finding(
        counts[0] == 1 and counts[1] > 1, {"spikes per burst": counts, "last burst at 2.5 (ms)": rough(settled, 0.3)}
    )


@PAPER.claim(
    "PR10",
    "§3, Figs S1, S2",
    "At α = 1 and I_S = 2.5, q and calcium stay high, and there is no dendritic spike.",
    criterion="After 2000 ms, q at 2.5 stays above its whole range at 0.75, calcium never falls as low, and V_d "
    "peaks at least 10 mV lower.",
    rests_on="start scheme",
    note="This tests the levels, not that they are the cause.",
    varies="step start",
    figure="figS1",
)
def slow_variables(setup: Setup) -> Finding:
    traces = (run.trace(setup, Cell(1, current), 4000, True) for current in (2.5, 0.75))
    high, low = (each.y[:, each.t > 2000] for each in traces)
    return Finding(
        high[6].min() > low[6].max() and high[7].min() > low[7].min() and high[1].max() + 10 < low[1].max(),
        {
            "least q at 2.5, greatest at 0.75": rough([high[6].min(), low[6].max()], 0.01),
            "least calcium": rough([high[7].min(), low[7].min()], 0.01),
            "greatest V_d (mV)": rough([high[1].max(), low[1].max()], 0.01),
        },
    )


@PAPER.claim(
    "PR11",
    "§3.1, Fig. 3",
    "At α = 0.95 and I_S = 2.5, q reaches its plateau after about 400 or 500 ms.",
    criterion="q first reaches 90% of its mean after 2000 ms at a time between 400 and 500 ms.",
    rests_on="start scheme",
    varies="step start",
    figure="fig03",
)
def chaotic_transient(setup: Setup) -> Finding:
    trace = run.trace(setup, CHAOTIC, 10_000)
    time = trace.t[np.argmax(trace.y[6] > 0.9 * trace.y[6, trace.t > 2000].mean())]
    return Finding(400 <= time <= 500, {"time (ms)": rough(time, 0.05)})


@PAPER.claim(
    "PR12",
    "§3.1, Fig. 3",
    "There the early large peaks are about 67 ms apart, the time scale is about 30 ms, and the first peak of V_d is "
    "almost twice the rest.",
    criterion="Each within 25%: the median interval between calcium peaks of prominence 50 before 500 ms; the median "
    "interval between later bursts; the first peak of V_d over the median of the later ones of prominence 30 mV.",
    rests_on="start scheme",
    varies="step start",
    figure="fig03",
)
def time_scales(setup: Setup) -> Finding:
    trace = run.trace(setup, CHAOTIC, 10_000)
    calcium, onsets, tops = trace.t[peaks(trace.y[7], 50)], _onsets(trace), peaks(trace.y[1], 30)
    early, late = np.median(np.diff(calcium[calcium < 500])), np.median(np.diff(onsets[onsets > 500]))
    ratio = last(trace.y[1, tops[:1]]) / np.median(trace.y[1, tops[trace.t[tops] > 500]])
    return Finding(
        np.allclose([early, late, ratio], [67, 30, 2], rtol=0.25),
        {"large peaks (ms)": rough(early, 0.1), "time scale (ms)": rough(late, 0.1), "first peak": rough(ratio, 0.05)},
    )


@PAPER.claim(
    "PR13",
    "§3.1, Fig. 4",
    "At α = 0.95 and I_S = 0.75 the period is about 67 ms.",
    criterion="The last interval between bursts before 10,000 ms is within 25% of that.",
    note="Probably 670 with a digit lost.",
    varies="step start",
    figure="fig04",
)
def period(setup: Setup) -> Finding:
    interval = last(np.diff(_onsets(run.trace(setup, REGULAR, 10_000))))
    return Finding(abs(interval / 67 - 1) < 0.25, {"last interval (ms)": rough(interval, 1e-3)})


@PAPER.claim(
    "PR14",
    "§3.1, Fig. 4",
    "There the transient lasts until about 300 ms.",
    criterion="The last burst that follows an interval under half the final one starts within 25% of that time.",
    rests_on="start scheme",
    varies="step start",
    figure="fig04",
)
def regular_transient(setup: Setup) -> Finding:
    onsets = _onsets(run.trace(setup, REGULAR, 10_000))
    end = last(onsets[1:][np.diff(onsets) < last(np.diff(onsets)) / 2])
    return Finding(abs(end / 300 - 1) < 0.25, {"first bursts (ms)": rough(onsets[:4], 1e-3)})


@PAPER.claim(
    "PR15",
    "§3.1, Fig. 5",
    "At I_S = 2.5, V_d spans [−10, 80] mV with the transient, and [−5, 50] mV from 1000 to 2000 ms.",
    criterion="Each bound is within a tenth of its range's width.",
    rests_on="E5 start scheme",
    varies="step start",
    figure="fig05",
)
def ranges(setup: Setup) -> Finding:
    trace = run.trace(setup, CHAOTIC, 10_000)
    whole, part = ([v.min(), v.max()] for v in (trace.y[1], trace.y[1, (trace.t >= 1000) & (trace.t <= 2000)]))
    return Finding(
        np.allclose(whole, [-10, 80], atol=9) and np.allclose(part, [-5, 50], atol=5.5),
        {"whole run (mV)": rough(whole, plus=0.5), "1000 to 2000 ms (mV)": rough(part, plus=4)},
    )


@PAPER.claim(
    "PR16",
    "Fig. 6",
    "At α = 0.95 the cell is chaotic at I_S = 2.5, and regular at 0.75.",
    criterion="The largest exponent is above 5 per second at 2.5 and under 1 at 0.75, at the step and at half of it.",
    rests_on="start scheme",
    note="The regular orbit closes only in the limit: under memory its period keeps drifting.",
    varies="step start",
    full_size=True,
    figure="fig06",
)
def chaos(setup: Setup) -> Finding:
    chaotic, regular = np.transpose([run.exponents(setup, dt) for dt in (setup.dt, setup.dt / 2)])
    return Finding(
        chaotic.min() > 5 and regular.max() < 1,
        {"exponents at 2.5 (1/s)": rough(chaotic, plus=10), "at 0.75 (1/s)": rough(regular, plus=0.5)},
    )


@PAPER.claim(
    "PR17",
    "Fig. 7",
    "At I_S = 2.5 there is no chaos for α from 0.7 to about 0.93.",
    criterion=f"None of eight orders from 0.7 to 0.92 is chaotic, while some higher one is. {CHAOS}",
    rests_on="start scheme",
    note="At 0.7 and 0.75 the bursts recur regularly, yet the exponent is positive, since each plateau amplifies "
    "the smallest difference. By the exponent alone these orders would count as chaotic. Its size there means "
    "little: rounding is amplified too, so it changes with the distance of the twin orbit.",
    varies="step start",
    full_size=True,
    figure="extra_chaos",
)
def no_chaos_at_low_orders(setup: Setup) -> Finding:
    survey, low = run.order_survey(setup), np.array(run.ORDER_GRID) < 0.93
    return Finding(
        not survey.chaotic[low].any() and survey.chaotic[~low].any(),
        {
            "chaotic orders": int(survey.chaotic[low].sum()),
            "exponents at 0.7 (1/s)": rough(survey.exponent[:, 0], 0.5),
        },
    )


@PAPER.claim(
    "PR18",
    "§3.3",
    "At I_S = 2.5 the cell is chaotic for α in [0.93, 1].",
    criterion=f"All orders from 0.93 to 1, in steps of 0.01, are chaotic. {CHAOS}",
    note="The paper's own Fig. 2a has regular spiking at α = 1.",
    varies="step start",
    full_size=True,
    figure="extra_chaos",
)
def chaos_at_high_orders(setup: Setup) -> Finding:
    orders, survey = np.array(run.ORDER_GRID), run.order_survey(setup)
    return Finding(
        survey.chaotic[orders >= 0.93].all(),
        {"exponents at half the step (1/s)": rough(survey.exponent[1, orders >= 0.93], 1.0, 5)},
    )


def _last_currents(setup: Setup, kind: str, shown: int) -> Finding:
    ends = [
        [grid[row].max(initial=0) for row in getattr(run.current_survey(setup, current), kind)]
        for current, grid in run.CURRENT_GRIDS.items()
    ]
    return Finding(
        all(np.all(np.diff(each) <= 0) and each[-1] < each[0] for each in ends),
        {
            f"last {kind} {name} at α = 1 to {run.ORDERS[shown - 1]}": rough(each[:shown], plus=4)
            for name, each in zip(("I_S", "I_D"), ends)
        },
    )


def _widths(setup: Setup, kind: str) -> Finding:
    counts = np.hstack([getattr(run.current_survey(setup, current), kind) for current in run.CURRENT_GRIDS]).sum(axis=1)
    return Finding(
        counts[-1] < counts[0] and counts[-1] == counts.min(),
        {f"{kind} currents of 40 at α = 1 to 0.8": rough(counts, plus=3)},
    )


_SURVEYED: dict[str, Any] = {"rests_on": "start scheme diagrams", "varies": "step start", "full_size": True}


@PAPER.claim(
    "PR19a",
    "Figs 8, 9",
    "At lower orders the chaos ends at lower currents: read as the bands of the diagrams.",
    criterion="The last banded I_S and I_D never rise as α falls, and end lower. Banded: the maxima of V_s spread "
    "over more than 5 mV, at the step and at half of it.",
    figure="fig08",
    **_SURVEYED,
)
def bands_end_sooner(setup: Setup) -> Finding:
    return _last_currents(setup, "banded", 5)


@PAPER.claim(
    "PR19b",
    "Figs 8, 9",
    "The same, read as chaos proper.",
    criterion=f"The last chaotic I_S and I_D never rise as α falls, and end lower. {CHAOS}",
    note="At the higher orders, the wide bands at high currents have no positive exponent.",
    figure="extra_chaos",
    **_SURVEYED,
)
def chaos_ends_sooner(setup: Setup) -> Finding:
    return _last_currents(setup, "chaotic", 3)  # below 0.9, rounding decides single points


@PAPER.claim(
    "PR20a",
    "§3.2, §4",
    "The chaotic region fades as α falls from 1 to 0.8: read as irregular firing.",
    criterion=f"No order has fewer irregular currents than 0.8, and α = 1 has more. {IRREGULAR}",
    figure="fig09",
    **_SURVEYED,
)
def irregularity_fades(setup: Setup) -> Finding:
    return _widths(setup, "irregular")


@PAPER.claim(
    "PR20b",
    "§3.2, §4",
    "The same, read as chaos proper.",
    criterion=f"No order has fewer chaotic currents than 0.8, and α = 1 has more. {CHAOS}",
    figure="extra_chaos",
    **_SURVEYED,
)
def chaos_fades(setup: Setup) -> Finding:
    return _widths(setup, "chaotic")


@PAPER.claim(
    "PR21",
    "§3.2",
    "The regions of Figs 8 and 9 change at fractional Hopf bifurcations.",
    missing="which boundaries are meant, and at which currents.",
    note="Oscillation ends near a Hopf point, but irregular firing does not.",
    figure="fig08",
)
def hopf_boundaries(setup: Setup) -> Finding:
    names = {"soma_current": "I_S", "dendrite_current": "I_D"}
    return Finding(
        None,
        {
            f"Hopf {name} at α = 1 to 0.8": [run.depolarised_hopf(order, current) for order in run.ORDERS]
            for current, name in names.items()
        },
    )


@PAPER.claim("PR22", "§3.2", "The diagrams show no self-similarity.", missing="any criterion or scale.", figure="fig07")
def self_similarity(setup: Setup) -> Finding:
    return Finding(None, {})


@PAPER.claim(
    "PR23",
    "Fig. S5",
    "The refractory period is shorter at α = 0.85 than at 1.",
    missing="the current, and what counts as the refractory period.",
    note="For the first spell under 10 mV after a spike, it holds at I_S = 0.75 and fails at 2.5.",
    figure="figS5",
)
def refractory(setup: Setup) -> Finding:
    def length(order: float, current: float) -> float:
        return float(np.ptp(refractory_spell(run.trace(setup, Cell(order, current), 150))))

    spells = {f"at I_S = {i}, α = 0.85 and 1 (ms)": [length(0.85, i), length(1, i)] for i in (0.75, 2.5)}
    return Finding(None, {name: rough(each, plus=0.1) for name, each in spells.items()})


def _rests(setup: Setup, *points: int) -> Finding:
    traces = [run.end_points(setup)[k] for k in points]
    return Finding(
        not any(_bursts(each, 1000) for each in traces),
        {"times of the bursts (ms)": rough([list(_onsets(each)) for each in traces], 0.01)},
    )


_RESTS: dict[str, Any] = {"criterion": "No spike from 1000 to 20,000 ms.", "varies": "step start", "full_size": True}


@PAPER.claim(
    "PR24a", "Fig. 10, left", "The cell comes to rest at I_S = −1.2579.", rests_on="start", figure="fig10", **_RESTS
)
def rests_at_the_lower_end(setup: Setup) -> Finding:
    return _rests(setup, 0)


@PAPER.claim(
    "PR24b",
    "Figs 10 right, 11 left",
    "The cell comes to rest at I_S = 0.0268, and at (I_S, I_D) = (2.5, −2.5471).",
    note="Both lie beyond their folds, so no start can help. A window of a few seconds hides the later bursts.",
    figure="fig10",
    **_RESTS,
)
def rests_beyond_the_folds(setup: Setup) -> Finding:
    return _rests(setup, 1, 2)


@PAPER.claim(
    "PR24c",
    "Fig. 11, right",
    "The cell comes to rest at (I_S, I_D) = (0.75, −0.7449).",
    rests_on="start",
    note="A stable rest exists here, but our start does not reach it.",
    figure="fig11",
    **_RESTS,
)
def rests_just_inside(setup: Setup) -> Finding:
    return _rests(setup, 3)
