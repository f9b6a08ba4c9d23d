"""The cell at order 1: Figs 1, 2, S1, S2 and S5."""

from collections.abc import Sequence
from typing import Any

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, with_allowance
from ...measures import last, stretches
from .. import experiments as run
from ..experiments import Cell
from ..reading import PAPER, Setup

SPIKE = 35  # mV above −60, of V_s
GAP = 15  # ms; closer spikes belong to one burst
TRACED: dict[str, Any] = {
    "rests_on": "start scheme",
    "converged": Case("Adaptive time steps with a relative tolerance of 10⁻⁹", converge=True),
}
_EXCHANGED = Case("The two somatic currents, 2.5 and 0.75, exchanged", currents=(0.75, 2.5))


def bursts(trace: Any, after: float = 0) -> list[np.ndarray]:
    return [burst for burst in fn.bursts(fn.spike_times(trace.t, trace.y[0], SPIKE), GAP) if burst[0] >= after]


def onsets(trace: Any) -> np.ndarray:
    return np.array([burst[0] for burst in bursts(trace)])


def _spikes_per_burst(trace: Any) -> float:
    """In the second half, without the last burst, which the end may have cut."""
    late = bursts(trace, trace.t[-1] / 2)[:-1]
    return float(np.mean([len(burst) for burst in late])) if late else np.nan


def refractory_spell(trace: Any, level: float = 10) -> tuple[float, float]:
    """The first spell after a spike with V_s under this level, in mV."""
    fired = np.maximum.accumulate(trace.y[0] >= SPIKE)
    spells = stretches(fired & (trace.y[0] < level))
    return tuple(trace.t[spells[0]]) if len(spells) else (np.nan, np.nan)


def _settled_spell(trace: Any) -> float:
    """The longest spell with V_s under 10 mV in the second half of a run, in ms."""
    spells = stretches((trace.t > trace.t[-1] / 2) & (trace.y[0] < 10))
    return float(np.ptp(trace.t[spells], axis=1).max())


def _both_forms(setup: Setup, current: float, factor: float) -> list[Any]:
    return [run.trace(setup, Cell(1, current), 4000), run.trace(setup, Cell(1, factor * current), 4000, False)]


def _early_lag(smooth: Any, original: Any) -> float:
    return np.abs(onsets(smooth)[:2] - onsets(original)[:2]).max()


_SIMILAR: dict[str, Any] = TRACED | {
    "control": Case("The non-smooth model given only four fifths of the somatic current", factor=0.8),
    "figure": "fig01",
}


@PAPER.claim(
    "PR8a",
    "§2.1, paragraph 4 (the last); Fig. 1b",
    "At somatic current I_S = 0.75, the original (non-smooth) model and its smooth approximation behave very "
    "similarly.",
    criterion="Their first two bursts start within 1 ms of each other, and both go on bursting, with periods within "
    "25%.",
    note="The two models do burst with different periods, so their voltage traces soon drift apart.",
    **_SIMILAR,
)
def smoothing(setup: Setup, factor: float = 1) -> Finding:
    traces = _both_forms(setup, 0.75, factor)
    lag = _early_lag(*traces)
    periods = [last(np.diff(onsets(each))) for each in traces]
    return Finding(
        lag < 1 and min(map(_spikes_per_burst, traces)) > 1 and abs(periods[1] / periods[0] - 1) < 0.25,
        {
            "largest early lag (ms)": with_allowance(lag, 0.01),
            "smooth and non-smooth period (ms)": with_allowance(periods, 0.01),
        },
    )


@PAPER.claim(
    "PR8b",
    "§2.1, paragraph 4 (the last); Fig. 1b",
    "At somatic current I_S = 2.5, the original (non-smooth) model and its smooth approximation behave very similarly.",
    criterion="Their first two spikes or bursts start within 1 ms of each other. In 500 ms, the window of the paper's "
    "Fig. 2, the numbers of such events agree within 25%.",
    note="After some seconds the non-smooth model may fire pairs of spikes where the smooth model fires single "
    "spikes. The paper does not say that the two models settle into the same firing pattern.",
    **_SIMILAR,
)
def smoothing_when_spiking(setup: Setup, factor: float = 1) -> Finding:
    traces = _both_forms(setup, 2.5, factor)
    lag = _early_lag(*traces)
    counts = [np.sum(onsets(each) < 500) for each in traces]
    return Finding(
        lag < 1 and abs(counts[1] / counts[0] - 1) < 0.25,
        {
            "largest early lag (ms)": with_allowance(lag, 0.01),
            "smooth and non-smooth events in 500 ms": with_allowance(counts, plus=3),
        },
    )


@PAPER.claim(
    "PR9",
    "§3, paragraph 2; Fig. 2",
    "At order α = 1 the cell spikes regularly at somatic current I_S = 2.5, and bursts at a low frequency at I_S = "
    "0.75.",
    criterion="From 2000 to 4000 ms, the cell at I_S = 2.5 fires single spikes, at intervals within 5% of their "
    "mean. At I_S = 0.75 it fires bursts of spikes under 15 ms apart, and the bursts recur more slowly than those "
    "single spikes.",
    control=_EXCHANGED,
    note="With our initial condition, an irregular transient fills most of the 500 ms that the paper's Fig. 2 shows.",
    figure="fig02",
    **TRACED,
)
def classical_firing(setup: Setup, currents: Sequence[float] = (2.5, 0.75)) -> Finding:
    traces = [run.trace(setup, Cell(1, current), 4000) for current in currents]
    counts = [_spikes_per_burst(trace) for trace in traces]
    high, low = (np.diff(times[times > 2000]) for times in map(onsets, traces))
    regular = np.allclose(high, high.mean(), rtol=0.05)
    return Finding(
        counts[0] == 1 and regular and counts[1] > 1 and low.mean() > high.mean(),
        {
            "spikes per burst": with_allowance(counts, plus=0.3),
            "mean intervals (ms)": with_allowance([high.mean(), low.mean()], 0.02),
        },
    )


@PAPER.claim(
    "PR10",
    "§3, paragraph 2; Fig. S1",
    "At order α = 1 and somatic current I_S = 2.5, the after-hyperpolarisation gate q and the calcium concentration "
    "stay high, and there is no dendritic spike.",
    criterion="After 2000 ms, and compared with the cell at I_S = 0.75: q stays above the highest q of that cell, "
    "calcium never falls as low as in that cell, and the dendritic voltage V_d peaks at least 10 mV lower.",
    control=Case("The somatic current 1.25 in place of 2.5", currents=(1.25, 0.75)),
    note="We test the levels of q and calcium. We do not test whether those levels are what prevents the dendritic "
    "spike.",
    figure="figS1",
    **TRACED,
)
def slow_variables(setup: Setup, currents: Sequence[float] = (2.5, 0.75)) -> Finding:
    traces = (run.trace(setup, Cell(1, current), 4000) for current in currents)
    high, low = (each.y[:, each.t > 2000] for each in traces)
    return Finding(
        high[6].min() > low[6].max() and high[7].min() > low[7].min() and high[1].max() + 10 < low[1].max(),
        {
            "least q at the higher current, greatest at 0.75": with_allowance([high[6].min(), low[6].max()], 0.02),
            "least calcium": with_allowance([high[7].min(), low[7].min()], 0.05),
            "greatest V_d (mV)": with_allowance([high[1].max(), low[1].max()], 0.02),
        },
    )


@PAPER.claim(
    "PR28",
    "§3, paragraph 2; Fig. S2",
    "At somatic current I_S = 0.75 a burst, with a calcium spike in the dendrite, begins when the "
    "after-hyperpolarisation gate q has fallen to a threshold.",
    criterion="After 500 ms, every burst begins with q at its minimum, and so at the same value each time, to within "
    "2% of the range of q. Bursts have several spikes, and calcium passes 250, where its activation χ of the "
    "potassium current saturates.",
    control=Case("The somatic current 2.5 in place of 0.75", current=2.5),
    figure="figS2",
    **TRACED,
)
def threshold_in_q(setup: Setup, current: float = 0.75) -> Finding:
    trace = run.trace(setup, Cell(1, current), 4000)
    times, late = onsets(trace), trace.y[:, trace.t > 500]
    levels = np.interp(times[times > 500], trace.t, trace.y[6])
    above = (levels.max() - late[6].min()) / np.ptp(late[6])
    return Finding(
        above < 0.02 and _spikes_per_burst(trace) > 1 and late[7].max() > 250,
        {
            "lowest q, highest q as a burst begins, and highest q": with_allowance(
                [late[6].min(), levels.max(), late[6].max()], 0.02
            ),
            "greatest calcium": with_allowance(late[7].max(), 0.25),
        },
    )


def refractory_cells(current: float) -> list[Cell]:
    """At order 1, at order 0.85, and at order 1 with the capacitance of order 0.85."""
    fractional = Cell(0.85, current)
    return [Cell(1, current), fractional, run.without_memory(fractional)]


@PAPER.claim(
    "PR23",
    "§4, paragraph 1; Fig. S5",
    "The refractory period is shorter at order α = 0.85 than at order 1.",
    missing="the injected current, which of the pauses between spikes is meant, and the voltage below which the cell "
    "counts as hyperpolarised and therefore refractory (§3).",
    note="We measure the first pause after a spike during which the somatic voltage V_s stays under 10 mV (voltages "
    "are relative to −60 mV). At order 0.85 this pause is shorter than at order 1 if the somatic current I_S is "
    "0.75, but longer if it is 2.5. With the level at 0 mV in place of 10, the first pause is shorter at both "
    "currents. But at 2.5 those two pauses follow different spikes, since at order 1 the voltage stays above 0 mV "
    "after the first burst. Once the firing has settled, the pauses under 10 mV are longer at both currents. Where "
    "three values are listed, the third is our own comparison: a cell of order 1 with the capacitance of order 0.85.",
    figure="figS5",
)
def refractory(setup: Setup) -> Finding:
    values = {}
    for current in (0.75, 2.5):
        traces = [run.trace(setup, cell, 150) for cell in refractory_cells(current)]
        lengths = [np.ptp(refractory_spell(trace)) for trace in traces]
        values[f"at I_S = {current}: α = 1, α = 0.85, and the capacitance alone (ms)"] = with_allowance(
            lengths, plus=0.1
        )
        lengths = [np.ptp(refractory_spell(trace, level=0)) for trace in traces]
        values[f"the same under 0 mV, at I_S = {current} (ms)"] = with_allowance(lengths, plus=0.1)
        settled = [_settled_spell(run.trace(setup, cell, 10_000)) for cell in refractory_cells(current)[:2]]
        values[f"settled spells under 10 mV at I_S = {current}: α = 1, α = 0.85 (ms)"] = with_allowance(settled, 0.1)
    return Finding(None, values)
