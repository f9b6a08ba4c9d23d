"""The cell at order 1: Figs 1, 2, S1, S2 and S5."""

from collections.abc import Sequence
from typing import Any

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, rough
from ...measures import last, stretches
from .. import experiments as run
from ..experiments import Cell
from ..reading import PAPER, Setup

SPIKE = 35  # mV above −60, of V_s
GAP = 15  # ms; closer spikes belong to one burst
TRACED: dict[str, Any] = {"rests_on": "start scheme", "converged": Case("Error control at 10⁻⁹", converge=True)}
_EXCHANGED = Case("The two currents exchanged", currents=(0.75, 2.5))


def bursts(trace: Any, after: float = 0) -> list[np.ndarray]:
    return [burst for burst in fn.bursts(fn.spike_times(trace.t, trace.y[0], SPIKE), GAP) if burst[0] >= after]


def onsets(trace: Any) -> np.ndarray:
    return np.array([burst[0] for burst in bursts(trace)])


def _spikes_per_burst(trace: Any) -> float:
    """In the second half, without the last burst, which the end may have cut."""
    late = bursts(trace, trace.t[-1] / 2)[:-1]
    return float(np.mean([len(burst) for burst in late])) if late else np.nan


def refractory_spell(trace: Any) -> tuple[float, float]:
    """The first spell with V_s under 10 mV after a spike."""
    fired = np.maximum.accumulate(trace.y[0] >= SPIKE)
    spells = stretches(fired & (trace.y[0] < 10))
    return tuple(trace.t[spells[0]]) if len(spells) else (np.nan, np.nan)


def _both_forms(setup: Setup, current: float, factor: float) -> list[Any]:
    return [run.trace(setup, Cell(1, current), 4000), run.trace(setup, Cell(1, factor * current), 4000, False)]


@PAPER.claim(
    "PR8a",
    "Fig. 1b",
    "The smooth and the non-smooth model behave very similarly: at first, and at I_S = 0.75.",
    criterion="At both currents their first two bursts start within 1 ms, and at 0.75 both go on bursting.",
    control=Case("The non-smooth model at four fifths of each current", factor=0.8),
    note="Alike in kind only: the periods differ.",
    figure="fig01",
    **TRACED,
)
def smoothing(setup: Setup, factor: float = 1) -> Finding:
    high, low = _both_forms(setup, 2.5, factor), _both_forms(setup, 0.75, factor)
    lag = max(np.abs(onsets(smooth)[:2] - onsets(original)[:2]).max() for smooth, original in (high, low))
    periods = [last(np.diff(onsets(each))) for each in low]
    return Finding(
        lag < 1 and min(map(_spikes_per_burst, low)) > 1,
        {"largest early lag (ms)": rough(lag, 0.01), "smooth and non-smooth period (ms)": rough(periods, 0.01)},
    )


@PAPER.claim(
    "PR8b",
    "Fig. 1b",
    "At I_S = 2.5 they also settle into the same firing.",
    criterion="From 2000 to 4000 ms both have as many spikes in a burst.",
    control=Case("The non-smooth model at I_S = 0.75", factor=0.3),
    note="In the non-smooth model single spikes and doublets coexist, and the irregular transient picks one.",
    figure="fig01",
    **TRACED,
)
def smoothing_when_spiking(setup: Setup, factor: float = 1) -> Finding:
    smooth, original = map(_spikes_per_burst, _both_forms(setup, 2.5, factor))
    return Finding(smooth == original, {"smooth and non-smooth spikes per burst": rough([smooth, original], plus=1)})


@PAPER.claim(
    "PR9",
    "Fig. 2",
    "At α = 1 the cell spikes regularly at I_S = 2.5, and bursts slowly at 0.75.",
    criterion="From 2000 to 4000 ms, spikes come singly at 2.5 and in groups under 15 ms apart at 0.75.",
    control=_EXCHANGED,
    note="From our start, most of the paper's window of 500 ms is an irregular transient.",
    figure="fig02",
    **TRACED,
)
def classical_firing(setup: Setup, currents: Sequence[float] = (2.5, 0.75)) -> Finding:
    counts = [_spikes_per_burst(run.trace(setup, Cell(1, current), 4000)) for current in currents]
    return Finding(counts[0] == 1 and counts[1] > 1, {"spikes per burst": rough(counts, plus=0.3)})


@PAPER.claim(
    "PR10",
    "§3, Figs S1, S2",
    "At α = 1 and I_S = 2.5, q and calcium stay high, and there is no dendritic spike.",
    criterion="After 2000 ms, q at 2.5 stays above its whole range at 0.75, calcium never falls as low, and V_d "
    "peaks at least 10 mV lower.",
    control=Case("The current 1.25 in place of 2.5", currents=(1.25, 0.75)),
    note="This tests the levels, not that they are the cause.",
    figure="figS1",
    **TRACED,
)
def slow_variables(setup: Setup, currents: Sequence[float] = (2.5, 0.75)) -> Finding:
    traces = (run.trace(setup, Cell(1, current), 4000) for current in currents)
    high, low = (each.y[:, each.t > 2000] for each in traces)
    return Finding(
        high[6].min() > low[6].max() and high[7].min() > low[7].min() and high[1].max() + 10 < low[1].max(),
        {
            "least q at the higher current, greatest at 0.75": rough([high[6].min(), low[6].max()], 0.02),
            "least calcium": rough([high[7].min(), low[7].min()], 0.05),
            "greatest V_d (mV)": rough([high[1].max(), low[1].max()], 0.02),
        },
    )


@PAPER.claim(
    "PR28",
    "§3, Fig. S2",
    "At I_S = 0.75 a burst begins when q has fallen to a threshold.",
    criterion="After 500 ms, q is at its lowest within 2% of its swing as each burst begins, and has the same value "
    "each time within that. Bursts have several spikes, and calcium passes 250, where χ saturates.",
    control=Case("The current 2.5", current=2.5),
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
            "q at the last burst": rough(levels[-1], 0.02),
            "highest onset above the lowest q, in swings": rough(above, 0.5, 0.005),
            "greatest calcium": rough(late[7].max(), 0.5),
        },
    )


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
