"""Chaos, as the largest Lyapunov exponent shows it: Figs 2 and 4 to 6."""

from collections.abc import Sequence

import numpy as np

from ...claims import Case, Finding, with_allowance
from ...report.numbers import in_steps, listed, percent
from .. import PAPER, experiments, measures
from ..experiments import OFFSET, ORDERS, SMALL_ORDERS
from ..measures import RUNS
from ..settings import TIMED_RESETS, Setup

MAJORITY = 0.5  # of the runs of a scan; the paper's "chaotic" for a whole range
POSITIVE_SHARE = "share with a positive exponent"

CHECKED_CURRENTS = range(8, 13)  # at order 1 the firing is periodic here
CHECKED_ORDERS = (1, *ORDERS, 0.5)
CHECKED_DURATION = 3000  # ms; time enough for a positive exponent to part the runs
CHECKED_TRANSIENT = 0.3  # the share of the run that is dropped


@PAPER.claim(
    "IZ32",
    "Qualitative analysis, paragraph 1; Commensurate system, paragraph 7",
    "A positive Lyapunov exponent, computed by the Jacobian method, shows chaos.",
    figure="fig05",
    criterion=f"We run the cortical neuron for {CHECKED_DURATION} ms, with I {in_steps(CHECKED_CURRENTS)}, at the "
    f"orders {listed(CHECKED_ORDERS)}. Some exponents over the last {percent(1 - CHECKED_TRANSIENT)} are positive, "
    f"and wherever one is, {RUNS} runs from nearly the same initial condition differ in their spike times.",
    rests_on="E1 E2 reset exponent",
    control=Case("A Jacobian that leaves out the reset", reset_in_jacobian=False),
    ours=True,
    note="The paper prints only the Jacobian between resets.",
)
def exponent_shows_chaos(setup: Setup) -> Finding:
    setup = setup.but(transient=CHECKED_TRANSIENT)
    is_positive = []
    have_parted = []
    for order in CHECKED_ORDERS:
        scan = experiments.over_currents(experiments.cortical(setup), CHECKED_CURRENTS, order)
        exponents = experiments.exponents(setup, scan, CHECKED_DURATION)
        is_positive += list(measures.is_positive(exponents, timed=setup.through_resets))
        for current in CHECKED_CURRENTS:
            trains = experiments.spike_trains(setup, experiments.cortical(setup, current), order, CHECKED_DURATION)
            have_parted.append(measures.have_parted(trains))
    false_alarms = np.sum(np.array(is_positive) & ~np.array(have_parted))
    return Finding(
        any(is_positive) and false_alarms == 0,
        {
            "cases": len(is_positive),
            "with a positive exponent": with_allowance(sum(is_positive), plus=2),
            "of those, with identical spike times": with_allowance(false_alarms, 0.3),
        },
    )


BELOW_THE_FOLD = 3.5 + np.arange(100) / 200


@PAPER.claim(
    "IZ34",
    "Commensurate system, paragraph 7; Fig. 2c",
    "For the cortical neuron (B1) at the order β = 0.9, the Lyapunov exponent shows chaos at some current I below 4.",
    figure="fig02",
    criterion=f"Some current {in_steps(BELOW_THE_FOLD)} has a positive exponent.",
    rests_on="E1 E2 reset runs exponent",
    control=Case("The currents from 3 to 3.495", currents=3 + np.arange(100) / 200),
    converged=TIMED_RESETS,
    note="This chaos is weak, as in IZ35.",
)
def chaos_below_the_fold(setup: Setup, currents: np.ndarray = BELOW_THE_FOLD) -> Finding:
    scan = experiments.over_currents(experiments.cortical(setup), currents, order=0.9)
    exponents = experiments.exponents(setup, scan, setup.duration)
    share = measures.is_positive(exponents, timed=setup.through_resets).mean()
    return Finding(share > 0, {POSITIVE_SHARE: with_allowance(share, plus=0.08)})


ABOVE_THE_FOLD = 4.05 + np.arange(20) / 20


@PAPER.claim(
    "IZ35",
    "Commensurate system, paragraph 8; Fig. 4",
    "Above the current I = 4, the cortical neuron (B1) is chaotic at every order of Fig. 4.",
    figure="fig04",
    criterion=f"At each of the orders {listed(ORDERS)}, over {percent(MAJORITY)} of the currents "
    f"{in_steps(ABOVE_THE_FOLD)} have a positive exponent.",
    rests_on="E1 E2 reset runs exponent",
    control=Case("The currents from 2.65 to 3.6", currents=2.65 + np.arange(20) / 20),
    converged=TIMED_RESETS,
    other_meanings=[
        Case("at currents from 5 to 12 too", currents=np.linspace(5, 12, 57)),
        Case("at the orders 0.5, 0.4 and 0.1 too", orders=(0.5, 0.4, 0.1)),
    ],
    note="Much of this chaos is a jitter of a few ms, from rounding each spike's time to a whole step. Timed resets "
    "cannot resolve exponents this small, so they do not show that there is no chaos.",
)
def chaos_above_the_fold(
    setup: Setup, currents: np.ndarray = ABOVE_THE_FOLD, orders: Sequence[float] = ORDERS
) -> Finding:
    scans = [experiments.over_currents(experiments.cortical(setup), currents, order) for order in orders]
    exponents = np.array([experiments.exponents(setup, scan, setup.duration) for scan in scans])
    shares = measures.is_positive(exponents, timed=setup.through_resets).mean(axis=1)
    allowance = 0.65 if setup.through_resets else 0.25
    return Finding(
        shares.min() > MAJORITY,
        {
            f"{POSITIVE_SHARE}, by order": with_allowance(shares, plus=allowance),
            "mean exponent (1/ms)": with_allowance(exponents.mean(), 0.1, 0.002),
        },
    )


@PAPER.claim(
    "IZ53",
    "Commensurate system, paragraphs 8 to 11; Fig. 4",
    "The order changes the width of the chaotic range in the bifurcation diagrams: it is a little wider at 0.96 than "
    "at order 1, and shorter at lower orders.",
    figure="fig04",
    missing="which parameter the bifurcation diagrams vary from 0 to 2, while the current is fixed at 3.5.",
)
def width_of_the_chaotic_range(setup: Setup) -> Finding:
    return Finding(None, {})


@PAPER.claim(
    "IZ37",
    "Commensurate system, paragraph 11; Fig. 5a and its caption",
    "The Lyapunov exponent of the cortical neuron (B1) at the current I = 12 and the order β = 0.5 agrees with its "
    "bifurcation diagram.",
    figure="fig05",
    missing="the sign of the exponent.",
)
def exponent_at_one_half(setup: Setup) -> Finding:
    currents = 12 + OFFSET * np.arange(RUNS)  # nearly equal, since rounding moves the exponent of any one run
    scan = experiments.over_currents(experiments.cortical(setup), currents, order=0.5)
    exponent = experiments.exponents(setup, scan, setup.duration).mean()
    return Finding(None, {"exponent (1/ms)": with_allowance(exponent, 0.18, 0.005)})


@PAPER.claim(
    "IZ22a",
    "Noncommensurate system, paragraph 4; Fig. 6a-c",
    "At the current I = −100, with the order β2 = 0.7 for the recovery variable, the resonator neuron (B2) is "
    "chaotic when the order β1 of the voltage is small.",
    figure="fig06",
    criterion=f"Over {percent(MAJORITY)} of the β1 {in_steps(SMALL_ORDERS)} give a positive exponent.",
    rests_on="E1 reset runs exponent",
    control=Case("I = 10", current=10),
    converged=TIMED_RESETS,
    note="We find the opposite: the neuron rests at small β1, and fires at large β1.",
)
def chaos_at_small_voltage_orders(setup: Setup, current: float = -100) -> Finding:
    model = experiments.resonator(setup, current, one_order=False)
    scan = experiments.over_orders(model, [(order, 0.7) for order in SMALL_ORDERS])
    exponents = experiments.exponents(setup, scan, setup.duration)
    share = measures.is_positive(exponents, timed=setup.through_resets).mean()
    return Finding(share > MAJORITY, {POSITIVE_SHARE: with_allowance(share, 0.3)})


HIGH_VOLTAGE_ORDERS = np.arange(160, 201) / 200
FEWEST_CHANGES = 2  # into a window, and out of it


@PAPER.claim(
    "IZ56",
    "Noncommensurate system, paragraph 4; Fig. 6c",
    "As the order β1 of the voltage nears 1, the Lyapunov exponent of the resonator neuron (B2) alternates in sign, "
    "at the current I = −100 and the recovery variable's order β2 = 0.7: the chaos has periodic windows.",
    figure="fig06",
    criterion=f"As β1 goes {in_steps(HIGH_VOLTAGE_ORDERS)}, the exponent changes at least {FEWEST_CHANGES} times "
    "between positive and not.",
    rests_on="E1 reset runs exponent",
    control=Case("The lower current I = −110", current=-110),
    converged=TIMED_RESETS,
    note="The paper says β1 = 1, which we take to mean the upper end of its sweep.",
)
def periodic_windows(setup: Setup, current: float = -100) -> Finding:
    model = experiments.resonator(setup, current, one_order=False)
    scan = experiments.over_orders(model, [(order, 0.7) for order in HIGH_VOLTAGE_ORDERS])
    exponents = experiments.exponents(setup, scan, setup.duration)
    is_chaotic = measures.is_positive(exponents, timed=setup.through_resets)
    changes = np.count_nonzero(np.diff(is_chaotic))
    counts = [is_chaotic.sum(), (~is_chaotic).sum()]
    return Finding(
        changes >= FEWEST_CHANGES, {"orders with a positive exponent, and without": with_allowance(counts, plus=7)}
    )


LARGE_ORDERS = np.arange(51, 101) / 100


@PAPER.claim(
    "IZ36",
    "Noncommensurate system, paragraph 5; Fig. 6d-f",
    "With the order β1 = 0.9 for the voltage, the resonator neuron (B2) is chaotic at larger orders β2 of the "
    "recovery variable, with small periodic windows.",
    figure="fig06",
    criterion=f"Over {percent(MAJORITY)} of the β2 {in_steps(LARGE_ORDERS)} give a positive exponent, but not all.",
    rests_on="E1 reset runs exponent scan",
    control=Case("The lower current I = −110", scan_current=-110.0),
    converged=TIMED_RESETS,
    note="IZ22b describes the same panels. In our settings both hold only with a Jacobian that leaves out the reset.",
)
def chaos_at_large_recovery_orders(setup: Setup) -> Finding:
    model = experiments.resonator(setup, setup.scan_current, one_order=False)
    scan = experiments.over_orders(model, [(0.9, order) for order in LARGE_ORDERS])
    exponents = experiments.exponents(setup, scan, setup.duration)
    share = measures.is_positive(exponents, timed=setup.through_resets).mean()
    return Finding(MAJORITY < share < 1, {POSITIVE_SHARE: with_allowance(share, plus=0.2)})


NEAR_ONE = 0.95  # higher orders count as near 1
SOME_CHAOS = 0.1  # the share of the other orders; with no chaos, none could give way


@PAPER.claim(
    "IZ48",
    "Noncommensurate system, paragraph 5; Fig. 6d-f",
    "With the order β1 = 0.9 for the voltage, the Lyapunov exponent of the resonator neuron (B2) turns negative as "
    "the order β2 of the recovery variable nears 1, and the chaos gives way to periodic firing.",
    figure="fig06",
    criterion=f"We try β2 {in_steps(LARGE_ORDERS)}. Over {percent(SOME_CHAOS)} of those up to {NEAR_ONE} give a "
    f"positive exponent, and over {percent(MAJORITY)} of the higher ones a bounded orbit without one.",
    rests_on="E1 reset runs exponent scan",
    control=Case("The lower current I = −110", scan_current=-110.0),
    converged=TIMED_RESETS,
    note="The paper says that the exponent nears 1; we take it to mean that β2 does.",
)
def periodic_near_order_one(setup: Setup) -> Finding:
    model = experiments.resonator(setup, setup.scan_current, one_order=False)
    scan = experiments.over_orders(model, [(0.9, order) for order in LARGE_ORDERS])
    exponents = experiments.exponents(setup, scan, setup.duration)
    is_chaotic = measures.is_positive(exponents, timed=setup.through_resets)
    is_regular = ~is_chaotic & ~np.isnan(exponents)
    is_near_one = LARGE_ORDERS > NEAR_ONE
    chaotic_share = is_chaotic[~is_near_one].mean()
    regular_share = is_regular[is_near_one].mean()
    allowance = 0.45 if setup.through_resets else 0.25
    shares = with_allowance([chaotic_share, regular_share], plus=allowance)
    return Finding(
        chaotic_share > SOME_CHAOS and regular_share > MAJORITY,
        {f"chaotic share up to {NEAR_ONE}, and periodic share above": shares},
    )


# The two halves of the paper's range
LOWER_CURRENTS = np.arange(-105, -47)
UPPER_CURRENTS = np.arange(-47, 11)


@PAPER.claim(
    "IZ23a",
    "Noncommensurate system, paragraph 3",
    "With the order 1 for the voltage and 0.9 for the recovery variable, the resonator neuron (B2) goes from chaotic "
    "to periodic as the current I rises.",
    figure="extra_currents",
    criterion=f"Some current {in_steps(LOWER_CURRENTS)} has a positive exponent, and every current "
    f"{in_steps(UPPER_CURRENTS)} has a bounded orbit without one.",
    rests_on="E1 reset runs exponent",
    control=Case("The currents in reverse order", first=UPPER_CURRENTS, second=LOWER_CURRENTS),
    converged=TIMED_RESETS,
    note="The periodic orbits have a spike at every step, or every few.",
)
def chaos_then_order(setup: Setup, first: np.ndarray = LOWER_CURRENTS, second: np.ndarray = UPPER_CURRENTS) -> Finding:
    model = experiments.resonator(setup, one_order=False)
    orders = (1, 0.9)
    first_exponents = experiments.exponents(setup, experiments.over_currents(model, first, orders), setup.duration)
    second_exponents = experiments.exponents(setup, experiments.over_currents(model, second, orders), setup.duration)
    first_share = measures.is_positive(first_exponents, timed=setup.through_resets).mean()
    second_share = measures.is_positive(second_exponents, timed=setup.through_resets).mean()
    ends_periodic = second_share == 0 and not np.isnan(second_exponents).any()
    return Finding(
        first_share > 0 and ends_periodic,
        {f"{POSITIVE_SHARE}, in the lower and the upper half": with_allowance([first_share, second_share], plus=0.08)},
    )


CURRENTS_TO_ZERO = np.arange(-105, 1)
NEARLY_ALL = 0.9


@PAPER.claim(
    "IZ23b",
    "Noncommensurate system, paragraph 3",
    "With the order 0.9 for the voltage and 0.3 for the recovery variable, the resonator neuron (B2) is chaotic at "
    "all currents except a small range near 10.",
    figure="extra_currents",
    criterion=f"Over {percent(NEARLY_ALL)} of the currents {in_steps(CURRENTS_TO_ZERO)} have a positive exponent, by "
    "the Jacobian that includes the reset.",
    rests_on="E1 reset runs",
    control=Case("The currents from −115 to −106", currents=np.arange(-115.0, -105)),
    converged=TIMED_RESETS,
    note="Most of these orbits are periodic, with a spike at every step or every few. A Jacobian without the reset "
    "calls them chaotic, wrongly (IZ32), which may explain the paper's statement.",
)
def chaos_everywhere(setup: Setup, currents: np.ndarray = CURRENTS_TO_ZERO) -> Finding:
    def positive_share(version: Setup) -> float:
        exponents = experiments.exponents(version, scan, setup.duration)
        return measures.is_positive(exponents, timed=version.through_resets).mean()

    scan = experiments.over_currents(experiments.resonator(setup, one_order=False), currents, order=(0.9, 0.3))
    share = positive_share(setup.but(reset_in_jacobian=True))
    without_reset = positive_share(setup.but(reset_in_jacobian=False, through_resets=False))
    return Finding(
        share > NEARLY_ALL,
        {f"{POSITIVE_SHARE}, and that without the reset": with_allowance([share, without_reset], plus=0.05)},
    )
