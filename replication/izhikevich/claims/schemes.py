"""Whether the schemes fire at all as the paper says, and what its exponent measures."""

import itertools
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, Number, rough
from .. import experiments as run
from ..reading import PAPER, Setup
from .shared import FIRING, GAP, WITHOUT_E2, late_spikes

RULES = "none", "overwrite", "jump", "impulse"
_BURSTS = "In some case, after the transient, one interval is over 20 ms and another is under a third of it."
_COMMENSURATE = tuple(itertools.product((3, 3.5, 4, 10, 12), (1, *run.ORDERS, 0.9, 0.5)))


def _bursting(setup: Setup, traces: Iterable[fn.Solution]) -> Finding:
    gaps = [np.diff(late_spikes(setup, trace)) for trace in traces]
    count = sum(len(each) > 1 and each.max() > max(GAP, 3 * each.min()) for each in gaps)
    return Finding(count > 0, {"cases": len(gaps), "those that burst": rough(count, 0.3, 3)})


@PAPER.claim(
    "IZ14",
    "(4.1), (4.6)",
    "The scheme with one order spikes and bursts.",
    criterion=f"B1, with I from 3 to 12 and β from 0.5 to 1. {_BURSTS}",
    control=Case("The order 1 at I = 4 and 10", cases=((4, 1), (10, 1))),
    note="As printed it does not; see IZ33.",
    figure="extra_literal",
    **FIRING,
)
def one_order(setup: Setup, cases: Sequence[tuple[float, float]] = _COMMENSURATE) -> Finding:
    return _bursting(setup, (run.trace(setup, "B1", *case) for case in cases))


@PAPER.claim(
    "IZ15a",
    "(4.9)",
    "The scheme with two orders spikes and bursts.",
    criterion=f"B2 at I = −101, with the orders of Fig. 7. {_BURSTS}",
    control=Case("I = −110, where the paper has no spikes", current=-110),
    figure="extra_literal",
    **FIRING | WITHOUT_E2,
)
def two_orders(setup: Setup, current: float = -101) -> Finding:
    return _bursting(setup, (run.trace(setup, "B2", current, (1, order)) for order in run.RECOVERY_ORDERS))


@PAPER.claim(
    "IZ15b",
    "(4.11)",
    "The scheme with a variable order spikes and bursts.",
    criterion=f"B1 at I = 10, with the orders of Fig. 8 that lie in (0, 1]. {_BURSTS}",
    control=Case("The constant order 1 alone", names=("1",)),
    figure="extra_literal",
    **FIRING | WITHOUT_E2,
)
def variable_order(setup: Setup, names: Sequence[str] = tuple(run.ORDER_FUNCTIONS)[:6]) -> Finding:
    return _bursting(setup, (run.trace(setup, "B1", 10, run.ORDER_FUNCTIONS[name]) for name in names))


@PAPER.claim(
    "IZ33",
    "(4.1), (4.6)",
    "With set B1 and the right-hand sides as printed, the scheme with one order spikes and bursts.",
    criterion=f"The cases of IZ14 over 3000 steps, with no reset and under each of three rules for it. {_BURSTS}",
    figure="extra_literal",
)
def as_printed(setup: Setup) -> Finding:
    printed = setup.but(printed_sets=True, printed_terms=True, duration=3000, transient=0.3, h=1)
    traces = {rule: [run.trace(printed.but(rule=rule), "B1", *case) for case in _COMMENSURATE] for rule in RULES}
    gaps = [max(np.diff(late_spikes(printed, x)).max(initial=0) for x in traces[rule]) for rule in RULES[1:]]
    return Finding(
        _bursting(printed, itertools.chain(*traces.values())).agrees,
        {
            "latest escape with no reset (step)": max(len(each.t) for each in traces["none"]),
            "longest late interval if the reset overwrites, jumps or is an impulse (steps)": rough(gaps, 0.5, 1),
        },
    )


@PAPER.claim(
    "IZ16",
    "Fig. 3f",
    "At β = 0.70 the orbit diverges at step 1854.",
    criterion="Some form escapes within 10% of that step: B1 as printed or corrected, with or without E2, and with no "
    "reset or under each rule.",
    rests_on="panel",
    figure="fig03",
)
def divergence(setup: Setup) -> Finding:
    forms = [
        setup.but(printed_sets=a, printed_terms=b, rule=rule)
        for a in (False, True)
        for b in (False, True)
        for rule in RULES
    ]
    ends = np.array([run.trace(form, "B1", setup.panel_current, 0.7, 3000).t[-1] for form in forms])
    escapes = ends[ends < 3000 - setup.h / 2] / setup.h + 1
    return Finding(
        np.any(np.abs(escapes / 1854 - 1) < 0.1),
        {"forms": len(forms), "escapes": len(escapes), "the latest (step)": rough(escapes.max(initial=0), 0.3)},
        [Number("step of the divergence", "1854", min(escapes, key=lambda x: abs(x - 1854), default=np.nan), 185.4)],
    )


@PAPER.claim(
    "IZ17",
    "(4.1)",
    "The map has chaotic patterns with its stated parameters.",
    criterion="With B2 and no reset it stays bounded, and its exponent is above 0.02 a step.",
    rests_on="map",
    control=Case("The printed set at I = −81, where it has a stable cycle", map_current=-81, map_as_printed=True),
    note="This is the chaos of a quadratic map below threshold, with no spikes. It needs the set that E1 calls a "
    "misprint.",
    figure="extra_literal",
)
def chaotic_map(setup: Setup) -> Finding:
    model = run.neuron(setup.but(printed_sets=setup.map_as_printed, printed_terms=True), "B2", setup.map_current, True)
    options: Any = {"order": 1, "reset": None}
    if run.until_escape(model, run.start(model), steps=20_000, **options).t[-1] < 20_000:
        return Finding(False, {"diverged": True})
    exponent = fn.lyapunov(model, (0, 20_000), run.start(model), dt=1, method="difference", save_from=100, **options)
    return Finding(exponent > run.CHAOS, {"exponent (1/step)": rough(exponent, 0.05, 0.02)})


@PAPER.claim(
    "IZ32",
    "Qualitative analysis",
    "A positive exponent by the Jacobian method shows chaos.",
    criterion="B1 at I = 10 and order 1, whose intervals are all equal, has no exponent above 0.02 per ms.",
    rests_on="E1 E2",
    note="The method follows the steep rise of each spike, and not the reset that undoes it. So every claim of chaos "
    "has our exponent, which follows the resets, beside the paper's.",
    figure="fig05",
)
def exponent_shows_chaos(setup: Setup) -> Finding:
    setup, scan = setup.but(rule="jump", duration=3000, transient=0.3), run.along("B1", 10, [1])  # at order 1, (3.2)
    theirs, ours = (run.exponents(setup.but(through_resets=each), scan)[0] for each in (False, True))
    intervals = np.diff(late_spikes(setup, run.trace(setup, "B1", 10, 1)))
    return Finding(
        theirs <= run.CHAOS,
        {
            "shortest and longest interval (ms)": [intervals.min(), intervals.max()],
            "the paper's exponent (1/ms)": rough(theirs, 0.01),
            "through the resets": rough(ours, plus=0.002),
        },
    )
