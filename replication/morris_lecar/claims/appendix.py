"""What the appendix says of the start and the step. It speaks for all runs, so one that differs contradicts it."""

from typing import Any

import numpy as np

from ...claims import Case, Finding, rough
from ...measures import last
from .. import experiments as run
from ..reading import PAPER, Setup
from .firing import ERROR_CONTROL, spikes
from .slow_fast import cycles


def from_each_start(setup: Setup) -> list[Setup]:
    return [setup.but(start_u=u, start_v=v, stretch=1) for u, v in run.STARTS]


def _counts(setup: Setup, name: str, order: float) -> Finding:
    counts = [len(spikes(run.planar(each, name, order))) for each in from_each_start(setup)]
    return Finding(min(counts) >= 0.8 * max(counts), {"spikes from each start": counts})


_STARTS: dict[str, Any] = {
    "criterion": "It fires as often, within 20%, from (0, 0), (−20, 0.1) and (−60, 0).",
    "converged": ERROR_CONTROL,
    "figure": "extra_start",
}


@PAPER.claim(
    "ML17",
    "Appendix",
    "The firing hardly depends on the start: in 2D Set I, at α = 0.85.",
    note="This is the worst case, 0.04 above the fold, where the memory of the start acts as a slowly fading current. "
    "Set II fares better; see ML24.",
    **_STARTS,
)
def start_near_the_fold(setup: Setup) -> Finding:
    return _counts(setup, "I", 0.85)


@PAPER.claim(
    "ML24",
    "Appendix",
    "The firing hardly depends on the start: in 2D Set II, at α = 0.84.",
    control=Case("Set I", name="I"),
    **_STARTS,
)
def start_far_from_the_fold(setup: Setup, name: str = "II") -> Finding:
    return _counts(setup, name, 0.84)


@PAPER.claim(
    "ML18",
    "Appendix",
    "A step below 0.1 makes no significant difference.",
    criterion="From at least one of three starts, the steps 0.1 and 0.01 agree within 20% on the last cycle of 2D Set "
    "II at α = 0.8; likewise, of two starts, on the peaks per burst of 3D Set I at α = 1.",
    converged=Case("Error control at 10⁻⁹ in place of the step 0.01", converge=True),
    note="The kinds of firing in 2D mostly survive; their timing does not. See each claim's converged result.",
    figure="extra_step",
)
def step_does_not_matter(setup: Setup) -> Finding:
    def steps(each: Setup) -> tuple[tuple[Setup, float], ...]:
        return (each.but(converge=False), 0.1), (each, 0.01)

    starts = [setup.but(slow_fast_start_u=u, slow_fast_start_v=0, slow_fast_start_w=0, stretch=1) for u in (-0.3, -0.1)]
    planar = [
        [last(np.diff(spikes(run.planar(s, "II", 0.8, dt)))) for s, dt in steps(x)] for x in from_each_start(setup)
    ]
    slow = [[cycles(s.but(slow_fast_dt=dt), "I", 1)[1] for s, dt in steps(x)] for x in starts]
    return Finding(
        all(any(abs(coarse / fine - 1) < 0.2 for coarse, fine in pairs) for pairs in (planar, slow)),
        {"2D cycle at both steps, by start (ms)": rough(planar, 0.1), "3D peaks per burst": rough(slow, 0.2)},
    )


@PAPER.claim(
    "ML25",
    "Appendix, Fig. 4",
    "The 3D model is solved by the explicit L1 scheme at a step of 0.1.",
    criterion="All twelve runs of Fig. 4 stay bounded.",
    rests_on="start-3D duration",
    converged=ERROR_CONTROL,
    note="The gate v is stiff in Sets I and III, and a lower order makes the step act as a longer one.",
    figure="extra_step",
)
def stated_step_runs(setup: Setup) -> Finding:
    cases, setup = (
        [(name, order) for name, ends in run.SLOW_FAST_ORDERS.items() for order in ends],
        setup.but(slow_fast_dt=0.1),
    )
    lost = sum(run.slow_fast(setup, *case).t[-1] < run.slow_fast_end(setup, *case) - 1 for case in cases)
    return Finding(lost == 0, {"runs that diverge": lost})
