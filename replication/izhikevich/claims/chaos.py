"""Chaos, as the largest Lyapunov exponent shows it: Figs 2 and 4 to 6."""

import numpy as np

from ...claims import Case, Finding, with_allowance
from .. import experiments as run
from .. import trains
from ..reading import PAPER, Setup
from .shared import CHAOTIC, CHAOTIC_WITHOUT_E2, POSITIVE, commensurate, noncommensurate, positive

_SHARE = "share with a positive exponent"
SMALL_ORDERS = np.arange(5, 51) / 100
_LARGE_ORDERS = np.arange(51, 101) / 100
_CURRENTS = np.arange(-105.0, 11)
_WEAK = (
    "This chaos is weak, and much of it comes from the time step: each spike's time is rounded to a whole step, so the "
    "intervals between spikes vary by a few ms. The converged method, which does not round them, cannot resolve "
    "exponents this small, so its disagreement does not show that there is no chaos."
)


@PAPER.claim(
    "IZ32",
    "Qualitative analysis, paragraph 1; " + commensurate(7),
    "A positive Lyapunov exponent, computed by the Jacobian method, shows chaos.",
    criterion="The method gives no positive exponent for the cortical neuron (parameter set B1) at order 1 and I = 8 "
    f"to 12, where the firing is periodic. {POSITIVE}",
    rests_on="E1 E2 exponent",
    control=Case("A Jacobian that leaves out the reset", reset_in_jacobian=False),
    note="The claim holds if the Jacobian includes the reset after each spike. The paper prints only the Jacobian "
    "between resets, and does not say how its program treats them.",
    figure="fig05",
)
def exponent_shows_chaos(setup: Setup) -> Finding:
    setup = setup.but(rule="jump", duration=3000, transient=0.3, h=1)  # at order 1 the jump rule is the plain reset
    scan = run.along("B1", np.arange(8.0, 13), [1])
    exponents = run.exponents(setup, scan)
    change = max(np.abs(each[2:] - each[:-2]).max(initial=0) for each in run.firing(setup, scan)["intervals"])
    return Finding(
        change == 0 and not run.is_positive(setup, exponents).any(),
        {
            "exponents (1/ms)": with_allowance(exponents, plus=0.002),
            "largest change from an interval to the next but one": change,
        },
    )


@PAPER.claim(
    "IZ34",
    commensurate(7, "Fig. 2c"),
    "For the cortical neuron (parameter set B1) at the order β = 0.9, the Lyapunov exponent shows chaos at some "
    "current I below 4.",
    criterion=f"Some current from 3.5 to 3.995, in steps of 0.005, has a positive exponent. {POSITIVE}",
    control=Case("The currents from 3 to 3.495", lowest=3),
    note=f"The exponent is positive at the currents just below 4 at which the neuron spikes (IZ12). {_WEAK}",
    figure="fig02",
    **CHAOTIC,
)
def chaos_below_the_fold(setup: Setup, lowest: float = 3.5) -> Finding:
    share = positive(setup, run.along("B1", lowest + np.arange(100) / 200, [0.9])).mean()
    return Finding(share > 0, {_SHARE: with_allowance(share, plus=0.08)})


@PAPER.claim(
    "IZ35",
    commensurate(8, "Fig. 4"),
    "Above the current I = 4, the cortical neuron (parameter set B1) is chaotic at every order of Fig. 4.",
    criterion=f"At each of the six orders of Fig. 4, most currents from 4.05 to 5 have a positive exponent. {POSITIVE}",
    control=Case("The currents from 2.65 to 3.6", lowest=2.65),
    note=f"{_WEAK} The paper's paragraph names currents up to 4.5. The claim does not hold at much higher currents, "
    "nor at every order below those of the figure, as the last two measurements show.",
    figure="fig04",
    **CHAOTIC,
)
def chaos_above_the_fold(setup: Setup, lowest: float = 4.05) -> Finding:
    currents = lowest + np.arange(20) / 20
    exponents = np.array([run.exponents(setup, run.along("B1", currents, [order])) for order in run.ORDERS])
    shares = run.is_positive(setup, exponents).mean(axis=1)
    lower = [positive(setup, run.along("B1", currents, [order])).mean() for order in (0.5, 0.4, 0.1)]
    stronger = positive(setup, run.along("B1", np.linspace(5, 12, 57), [0.99])).mean()
    return Finding(
        shares.min() > 0.5,
        {
            f"{_SHARE}, by order": with_allowance(shares, plus=0.65 if setup.through_resets else 0.25),
            "mean exponent (1/ms)": with_allowance(exponents.mean(), 0.1, 0.002),
            f"{_SHARE}, from I = 5 to 12 at order 0.99": with_allowance(stronger, plus=0.12),
            f"{_SHARE}, at the orders 0.5, 0.4 and 0.1": with_allowance(
                lower, plus=0.65 if setup.through_resets else 0.25
            ),
        },
    )


@PAPER.claim(
    "IZ53",
    commensurate("8 to 11", "Fig. 4"),
    "The order changes the width of the chaotic range in the bifurcation diagrams: it is a little wider at 0.96 than "
    "at order 1, and shorter at lower orders.",
    missing="which parameter the bifurcation diagrams vary from 0 to 2, while the current is fixed at 3.5.",
    figure="fig04",
)
def width_of_the_chaotic_range(setup: Setup) -> Finding:
    return Finding(None, {})


@PAPER.claim(
    "IZ37",
    commensurate(11, "Fig. 5a and its caption"),
    "The Lyapunov exponent of the cortical neuron (parameter set B1) at the current I = 12 and the order β = 0.5 "
    "agrees with its bifurcation diagram.",
    missing="the sign of the exponent.",
    note="The paper says only that the exponent agrees with the bifurcation diagram, which it calls chaotic. Our "
    "exponent is positive, as chaos requires.",
    figure="fig05",
)
def exponent_at_one_half(setup: Setup) -> Finding:
    currents = 12 + trains.OFFSET * np.arange(trains.RUNS)
    exponent = run.exponents(setup, run.along("B1", currents, [0.5])).mean()
    return Finding(None, {"exponent (1/ms)": with_allowance(exponent, 0.18, 0.005)})


@PAPER.claim(
    "IZ22a",
    noncommensurate(4, "Fig. 6a-c"),
    "At the current I = −100, with the order β2 = 0.7 for the recovery variable, the resonator neuron (parameter set "
    "B2) is chaotic when the order β1 of the voltage is small.",
    criterion=f"Most β1 from 0.05 to 0.5 give a positive exponent. {POSITIVE}",
    control=Case("I = 10", current=10),
    note="With the corrected parameters we find the opposite: the neuron rests at small β1, and fires at large β1.",
    figure="fig06",
    **CHAOTIC_WITHOUT_E2,
)
def chaos_at_small_voltage_orders(setup: Setup, current: float = -100) -> Finding:
    share = positive(setup, run.along("B2", current, [(order, 0.7) for order in SMALL_ORDERS])).mean()
    return Finding(share > 0.5, {_SHARE: with_allowance(share, 0.3)})


@PAPER.claim(
    "IZ56",
    noncommensurate(4, "Fig. 6c"),
    "As the order β1 of the voltage nears 1, the Lyapunov exponent of the resonator neuron (parameter set B2) "
    "alternates in sign, at the current I = −100 and the recovery variable's order β2 = 0.7: the chaos has periodic "
    "windows.",
    criterion=f"From β1 = 0.8 to 1, in steps of 0.005, the exponent changes at least twice between positive and not. "
    f"{POSITIVE}",
    control=Case("The lower current I = −110", current=-110),
    note="The paper's sentence says β1 = 1. We take that to mean the upper end of the paragraph's sweep of β1, since "
    "nothing else varies.",
    figure="fig06",
    **CHAOTIC_WITHOUT_E2,
)
def periodic_windows(setup: Setup, current: float = -100) -> Finding:
    orders = np.arange(160, 201) / 200
    chaotic = positive(setup, run.along("B2", current, [(order, 0.7) for order in orders]))
    changes = np.count_nonzero(np.diff(chaotic))
    return Finding(
        changes >= 2,
        {"orders with a positive exponent, and without": with_allowance([chaotic.sum(), (~chaotic).sum()], plus=7)},
    )


def _along_recovery_order(setup: Setup) -> np.ndarray:
    return run.exponents(setup, run.along("B2", setup.scan_current, [(0.9, order) for order in _LARGE_ORDERS]))


_ALONG_RECOVERY_ORDER = CHAOTIC_WITHOUT_E2 | {
    "rests_on": "E1 reset runs exponent scan",
    "control": Case("The lower current I = −110", scan_current=-110.0),
    "figure": "fig06",
}


@PAPER.claim(
    "IZ36",
    noncommensurate(5, "Fig. 6d-f"),
    "With the order β1 = 0.9 for the voltage, the resonator neuron (parameter set B2) is chaotic at larger orders β2 "
    "of the recovery variable, with small periodic windows.",
    criterion=f"Most β2 from 0.51 to 1, in steps of 0.01, give a positive exponent, but not all. {POSITIVE}",
    note="The paper does not give the current of Fig. 6d-f. IZ22b describes the same panels, and in none of our "
    "settings do both claims hold.",
    **_ALONG_RECOVERY_ORDER,
)
def chaos_at_large_recovery_orders(setup: Setup) -> Finding:
    share = run.is_positive(setup, _along_recovery_order(setup)).mean()
    return Finding(0.5 < share < 1, {_SHARE: with_allowance(share, plus=0.2)})


@PAPER.claim(
    "IZ48",
    noncommensurate(5, "Fig. 6d-f"),
    "With the order β1 = 0.9 for the voltage, the Lyapunov exponent of the resonator neuron (parameter set B2) turns "
    "negative as the order β2 of the recovery variable nears 1, and the chaos gives way to periodic firing.",
    criterion="Over a tenth of the β2 from 0.51 to 0.95 give a positive exponent, and most from 0.96 to 1 a bounded "
    f"orbit without one. {POSITIVE}",
    note="The paper's sentence says that the exponent nears 1; we take it to mean that β2 does. At the current "
    "I = −100 our periodic windows lie below β2 = 0.9.",
    **_ALONG_RECOVERY_ORDER,
)
def periodic_near_order_one(setup: Setup) -> Finding:
    exponents = _along_recovery_order(setup)
    chaotic = run.is_positive(setup, exponents)
    regular = ~chaotic & ~np.isnan(exponents)
    near_one = _LARGE_ORDERS > 0.955
    shares = [chaotic[~near_one].mean(), regular[near_one].mean()]
    margin = 0.45 if setup.through_resets else 0.25
    return Finding(
        shares[0] > 0.1 and shares[1] > 0.5,
        {"chaotic share up to 0.95, and periodic share above": with_allowance(shares, plus=margin)},
    )


@PAPER.claim(
    "IZ23a",
    noncommensurate(3),
    "With the order 1 for the voltage and 0.9 for the recovery variable, the resonator neuron (parameter set B2) "
    "goes from chaotic to periodic as the current I rises.",
    criterion="Of the integer currents from −105 to 10, some in the lower half have a positive exponent, and all in "
    f"the upper half have a bounded orbit without one. {POSITIVE}",
    control=Case("The currents in reverse order", currents=_CURRENTS[::-1]),
    note="In the periodic orbits the neuron spikes at every time step, or every few steps.",
    figure="extra_currents",
    **CHAOTIC_WITHOUT_E2,
)
def chaos_then_order(setup: Setup, currents: np.ndarray = _CURRENTS) -> Finding:
    lower, upper = (run.exponents(setup, run.along("B2", np.sort(half), [(1, 0.9)])) for half in np.split(currents, 2))
    shares = [run.is_positive(setup, half).mean() for half in (lower, upper)]
    return Finding(
        shares[0] > 0 and shares[1] == 0 and not np.isnan(upper).any(),
        {f"{_SHARE}, in the lower and the upper half": with_allowance(shares, plus=0.08)},
    )


@PAPER.claim(
    "IZ23b",
    noncommensurate(3),
    "With the order 0.9 for the voltage and 0.3 for the recovery variable, the resonator neuron (parameter set B2) "
    "is chaotic at all currents except a small range near 10.",
    criterion=f"Over nine in ten of the integer currents from −105 to 0 have a positive exponent. {POSITIVE}",
    control=Case("The currents from −115 to −106", currents=np.arange(-115.0, -105)),
    note="Most of these orbits are periodic, with a spike at every time step or every few steps. A Jacobian that "
    "leaves out the reset still gives them a positive Lyapunov exponent.",
    figure="extra_currents",
    **CHAOTIC_WITHOUT_E2,
)
def chaos_everywhere(setup: Setup, currents: np.ndarray = _CURRENTS[_CURRENTS <= 0]) -> Finding:
    scan = run.along("B2", currents, [(0.9, 0.3)])
    shares = [positive(setup, scan).mean(), np.mean(run.firing(setup, scan)["rate"] > 0)]
    return Finding(shares[0] > 0.9, {f"{_SHARE}, and share that spikes": with_allowance(shares, plus=0.05)})
