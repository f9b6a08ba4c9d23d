"""The firing with one order for both variables: Figs 1 to 5."""

from collections.abc import Sequence

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, with_allowance
from ...measures import increasing
from .. import experiments as run
from .. import trains
from ..reading import PAPER, Setup
from .shared import BURST, BURSTS, FIRING, MIXED, MIXED_MODES, commensurate, margin_for_duration

_FINER = Case("A time step of 0.01 ms", h=0.01)
_STRONG_CURRENTS = (10, 12)  # of Fig. 5


def _reaches_threshold(setup: Setup, currents: Sequence[float]) -> np.ndarray:
    """Within the paper's longest run. With no reset, the first spike escapes."""
    return run.firing(setup.but(rule="none", duration=6000, transient=0.9), run.along("B1", currents, [0.9])).diverged


@PAPER.claim(
    "IZ12",
    commensurate("7 and 8", "Fig. 2"),
    "At the order β = 0.9, the cortical neuron (parameter set B1) does not spike for any current I below 4.",
    criterion="Each current from 3 to 3.995, in steps of 0.005, has a stable rest, or else gives no spike.",
    rests_on="E1 E2",
    converged=_FINER,
    note="The claim fails only just below 4, where the resting state loses stability before the two equilibria "
    "merge. It holds at the two currents that the paper names, 3 and 3.5 (IZ44). Elsewhere the paper itself reports "
    "instability from 3.5 on (IZ57).",
    meanings="If a single spike counts as spiking, the claim fails from I = 3.76. If only sustained firing counts, "
    "it fails at 3.88. The paper's paragraph 8 says that the neuron comes to rest for all I between 3 and 4, perhaps "
    "at order 1; but at that order it keeps firing at 3.8. With the printed parameters there is no resting state at "
    "any of these currents.",
    figure="fig02",
)
def silent_below_the_fold(setup: Setup) -> Finding:
    currents = np.arange(600, 800) / 200
    jacobians = (run.equilibria(run.neuron(setup, "B1", current, True))[0][1] for current in currents)
    unstable = np.array([not fn.is_stable(each, 0.9, h=setup.step(setup.h)) for each in jacobians])
    spiking = currents[unstable & _reaches_threshold(setup, currents.tolist())]
    return Finding(len(spiking) == 0, {"lowest current that spikes and has no stable rest": spiking.min(initial=4)})


@PAPER.claim(
    "IZ44",
    commensurate("7 and 8", "Fig. 2"),
    "At the order β = 0.9, the cortical neuron (parameter set B1) does not spike at I = 3 or 3.5, the two currents "
    "below 4 that the paper names.",
    criterion="No spike in 6000 ms.",
    rests_on="E1 E2",
    control=Case("I = 4", currents=(4,)),
    converged=_FINER,
    figure="fig02",
)
def silent_where_named(setup: Setup, currents: Sequence[float] = (3, 3.5)) -> Finding:
    count = _reaches_threshold(setup, currents).sum()
    return Finding(count == 0, {"currents that spike": count})


@PAPER.claim(
    "IZ20",
    commensurate("7 and 11", "Fig. 1"),
    "At the order β = 0.9, the cortical neuron (parameter set B1) shows tonic spiking, bursting and chattering.",
    missing="the current, or whatever else differs between the three panels of Fig. 1.",
    note="To get tonic spiking we changed the reset voltage ψ from −55 to −65 mV, and the recovery variable's "
    "increment ν from 4 to 8.",
    figure="fig01",
)
def three_patterns(setup: Setup) -> Finding:
    sizes = [trains.burst_size(trains.whole(setup, *case, 0.9)) for case in run.PATTERNS.values()]
    return Finding(None, {"spikes per burst in our panels": with_allowance(sizes, 0.1)})


@PAPER.claim(
    "IZ46",
    commensurate(7, "Fig. 3"),
    "Over 6000 steps the orbit of the cortical neuron (parameter set B1) settles on a bounded attractor, which "
    "changes with the order.",
    criterion="At each of the six orders the neuron fires and stays bounded, and the mean pause differs by over 1% "
    f"from that at the order before. {BURSTS}",
    control=Case("The same order, 0.99, in place of all six", orders=(0.99,) * 6),
    note="The same paragraph of the paper says that the orbit later diverges at low orders; see IZ16.",
    figure="fig03",
    **FIRING | {"rests_on": "E1 E2 reset panel"},
)
def bounded_attractors(setup: Setup, orders: Sequence[float] = run.ORDERS) -> Finding:
    cases = [trains.whole(setup.but(duration=6000), "B1", setup.panel_current, order) for order in orders]
    escapes = sum(train.escaped for case in cases for train in case)
    pauses = np.array([trains.mean_pause(case) for case in cases])
    differ = np.all(np.abs(np.diff(pauses)) > 0.01 * pauses[:-1])
    return Finding(
        escapes == 0 and pauses.min() > 0 and differ, {"escapes": escapes, "pause (ms)": with_allowance(pauses, 0.12)}
    )


@PAPER.claim(
    "IZ18",
    commensurate(9, "Fig. 4") + "; Conclusion, paragraph 1",
    "For the cortical neuron (parameter set B1) at the current I = 4, the bursts and the pauses between them "
    "lengthen as the order β falls.",
    criterion=f"Over the six orders the mean burst never shrinks and ends larger, and the mean pause grows. {BURSTS}",
    control=Case("The order 0.95 in place of the lowest, 0.7", orders=(*run.ORDERS[:5], 0.95)),
    note="At the paper's time step of 1 ms, the neuron bursts throughout the run only at the lowest of the six "
    "orders, 0.7.",
    figure="fig04",
    **FIRING,
)
def bursts_lengthen(setup: Setup, orders: Sequence[float] = run.ORDERS) -> Finding:
    cases = [trains.whole(setup, "B1", 4, order) for order in orders]
    sizes = [trains.burst_size(case) for case in cases]
    pauses = [trains.mean_pause(case) for case in cases]
    return Finding(
        np.all(np.diff(sizes) >= 0) and sizes[-1] > sizes[0] and increasing(pauses),
        {"spikes per burst": with_allowance(sizes, 0.2), "pause (ms)": with_allowance(pauses, 0.15)},
    )


@PAPER.claim(
    "IZ47a",
    commensurate(9, "Fig. 4"),
    "At the current I = 4 and the order β = 0.94, the cortical neuron (parameter set B1) is intrinsically bursting.",
    criterion=f"The first burst, or the mean of the later ones, has over {BURST} spikes, and pauses follow. {BURSTS}",
    control=Case("The order 1", order=1),
    note="Izhikevich's intrinsically bursting cell fires one burst and then single spikes, so one initial burst "
    "would pass our test.",
    figure="fig04",
    **FIRING,
)
def intrinsic_bursting(setup: Setup, order: float = 0.94) -> Finding:
    case = trains.whole(setup, "B1", 4, order)
    first = float(np.mean([len(next(iter(fn.bursts(train.spikes, trains.GAP)), [])) for train in case]))
    later = trains.burst_size(case)
    return Finding(
        later > 0 and max(first, later) > BURST,
        {"spikes in the first and in later bursts": with_allowance([first, later], 0.1)},
    )


def _chatters(setup: Setup, current: float, order: float) -> Finding:
    size = trains.burst_size(trains.whole(setup, "B1", current, order))
    return Finding(size > BURST, {"spikes per burst": with_allowance(size, 0.15)})


_CHATTERS = FIRING | {
    "criterion": f"The mean burst has over {BURST} spikes. {BURSTS}",
    "control": Case("The order 1", order=1),
}


@PAPER.claim(
    "IZ47b",
    commensurate(9, "Fig. 4"),
    "At the current I = 4 and the order β = 0.89, the cortical neuron (parameter set B1) chatters.",
    figure="fig04",
    **_CHATTERS,
)
def chattering_at_the_fold(setup: Setup, order: float = 0.89) -> Finding:
    return _chatters(setup, 4, order)


@PAPER.claim(
    "IZ47c",
    commensurate(9, "Fig. 4"),
    "At the current I = 4 and the order β = 0.70, the cortical neuron (parameter set B1) bursts regularly, with "
    "longer intervals.",
    criterion=f"The mean burst has over {BURST} spikes. The pauses are longer than at 0.89, and their standard "
    f"deviation is under a third of their mean. {BURSTS}",
    control=Case("The order 0.96", order=0.96),
    figure="fig04",
    **FIRING,
)
def regular_bursting(setup: Setup, order: float = 0.7) -> Finding:
    case = trains.whole(setup, "B1", 4, order)
    size = trains.burst_size(case)
    pause = trains.mean_pause(case)
    spread = trains.pauses(case).std() if pause else 0.0
    other = trains.mean_pause(trains.whole(setup, "B1", 4, 0.89))
    return Finding(
        size > BURST and pause > other and spread < pause / 3,
        {
            "spikes per burst": with_allowance(size, 0.2),
            "pause, its deviation, and the pause at 0.89 (ms)": with_allowance([pause, spread, other], 0.1, 50),
        },
    )


@PAPER.claim(
    "IZ38",
    commensurate(9, "Fig. 4a"),
    "The cortical neuron (parameter set B1) does not spike at the order β = 0.99.",
    criterion="At I = 3.5, the current that the text gives for Fig. 4, there is no spike after the transient.",
    control=Case("I = 4, which the same paragraph names for other orders", current=4),
    note="At I = 3.5 the neuron is silent at lower orders too. So the firing that the same sentence reports at those "
    "orders (IZ54) needs another current. At I = 4, which that paragraph also names, the neuron spikes at 0.99, and "
    "the claim would fail.",
    figure="fig04",
    **FIRING,
)
def silent_near_order_one(setup: Setup, current: float = 3.5) -> Finding:
    counts = [trains.spike_count(trains.late(setup, "B1", current, order)) for order in (0.99, 0.7)]
    return Finding(counts[0] == 0, {"spikes at the orders 0.99 and 0.7": with_allowance(counts, 0.15)})


@PAPER.claim(
    "IZ57",
    commensurate(8),
    "The orbit of the cortical neuron (parameter set B1) goes to one fixed point for currents I between 3 and 4, and "
    "the equilibria are unstable from 3.5 to 4.5.",
    missing="the order, and which of the two statements applies from 3.5 to 4, where their ranges overlap.",
    note="At order 0.9 the resting state loses stability between I = 3.5 and 4 (IZ12), which loosely fits both "
    "statements.",
    figure="fig02",
)
def rest_and_instability(setup: Setup) -> Finding:
    return Finding(None, {})


@PAPER.claim(
    "IZ54",
    commensurate(9, "Fig. 4c-f"),
    "A network fires asynchronously at the order β = 0.94, loses its synchrony at 0.89 and fires in synchrony at 0.70.",
    missing="which network is meant: this section of the paper and its Fig. 4 deal with a single neuron.",
    figure="fig04",
)
def network_with_one_order(setup: Setup) -> Finding:
    return Finding(None, {})


@PAPER.claim(
    "IZ19a",
    commensurate(11, "Fig. 5") + "; Conclusion, paragraph 1",
    "For the cortical neuron (parameter set B1) at the currents I = 10 and 12, the bursts lengthen as the order β "
    "falls, and at much smaller orders give way to fast spiking.",
    criterion="At both currents the mean burst grows over the orders 0.99, 0.7 and 0.5. At 0.3 and 0.2 the neuron "
    f"fires to the end of the run without a pause. {BURSTS}",
    control=Case("The orders 0.6 and 0.55 in place of 0.3 and 0.2", lowest=(0.6, 0.55)),
    note="In a far longer run the neuron would also pause at the orders 0.3 and 0.2, because its first burst "
    "lengthens steeply as the order falls. What the paper says of the particular orders 0.99 and 0.5 is judged in "
    "IZ19d and IZ19e.",
    figure="fig05",
    **FIRING,
)
def bursts_to_fast_spiking(setup: Setup, lowest: Sequence[float] = (0.3, 0.2)) -> Finding:
    sizes = []
    paused = []
    for current in _STRONG_CURRENTS:
        sizes.append([trains.burst_size(trains.whole(setup, "B1", current, order)) for order in (0.99, 0.7, 0.5)])
        paused.append([trains.paused_share(trains.whole(setup, "B1", current, order)) for order in (0.5, *lowest)])
    unfinished = 25 if setup.duration < 2000 else 0  # spikes; a short run ends within the second burst at order 0.5
    return Finding(
        all(increasing(each) for each in sizes) and np.max(np.array(paused)[:, 1:]) == 0,
        {
            "spikes per burst": with_allowance(sizes, 0.28, unfinished),
            "share of the time in pauses, at 0.5 and the two lowest orders": with_allowance(
                paused, plus=margin_for_duration(setup, 0.08)
            ),
        },
    )


@PAPER.claim(
    "IZ19b",
    commensurate(10, "Fig. 5"),
    "As the order β falls, the orbit of the cortical neuron (parameter set B1) at the current I = 10 grows without "
    "bound.",
    criterion="An orbit escapes at β = 0.99, 0.95 or 0.5.",
    control=Case("I = 3", current=3),
    note="With no reset the orbit does diverge, at its first spike; but then none of the paper's bursts could occur. "
    "If each reset is kept as a lasting shift of the state (the impulse rule), the orbit diverges at one of the "
    "three orders, because the time step of 1 ms is too long.",
    figure="fig05",
    **FIRING,
)
def growth(setup: Setup, current: float = 10) -> Finding:
    escapes = sum(trains.whole(setup, "B1", current, order)[0].escaped for order in (0.99, 0.95, 0.5))
    return Finding(escapes > 0, {"escapes": escapes})


@PAPER.claim(
    "IZ19c",
    commensurate(10),
    "At the current I = 10 and the order β = 0.95, the cortical neuron (parameter set B1) shows mixed-mode "
    "oscillations.",
    criterion=MIXED_MODES,
    control=Case("The order 1", order=1),
    note="The neuron fires pairs of spikes. With a time step of 0.1 ms in place of 1 ms, a single small hump follows "
    "some bursts. Clearer mixed-mode oscillations do occur in the resonator neuron (parameter set B2); see IZ51.",
    figure="fig05",
    **FIRING,
)
def mixed_modes(setup: Setup, order: float = 0.95) -> Finding:
    share = trains.mixed_share(trains.late(setup, "B1", 10, order))
    return Finding(share > MIXED, {"share of intervals with a small peak": with_allowance(share, 0.3)})


@PAPER.claim(
    "IZ19d",
    commensurate(10),
    "At the current I = 10 and the order β = 0.99, the cortical neuron (parameter set B1) chatters.",
    figure="fig05",
    **_CHATTERS,
)
def chattering_near_order_one(setup: Setup, order: float = 0.99) -> Finding:
    return _chatters(setup, 10, order)


@PAPER.claim(
    "IZ19f",
    commensurate(11),
    "At the current I = 12 the cortical neuron (parameter set B1) chatters, before lower orders turn that into "
    "bursting (tested here at the order β = 0.99).",
    note="The paper names no order here. We take the one that it names for chattering at I = 10 (IZ19d). The "
    "neuron fires pairs of spikes, and at this current it also does so at order 1, without memory.",
    figure="fig05",
    **_CHATTERS | {"control": Case("The current I = 8, at which the neuron fires single spikes", current=8)},
)
def chattering_at_a_higher_current(setup: Setup, current: float = 12) -> Finding:
    return _chatters(setup, current, 0.99)


@PAPER.claim(
    "IZ19e",
    commensurate(11, "Fig. 5b, c"),
    "The bursting of the cortical neuron (parameter set B1) has become fast spiking at the order β = 0.5.",
    criterion="At I = 10 or 12, for as long as the figure may last, the neuron pauses at 0.7 and fires without a pause "
    f"at 0.5. {BURSTS}",
    control=Case("The order 0.65 in place of 0.5", order=0.65),
    note="The neuron does spike fast until its first pause, so a figure that lasts a few hundred ms would show only "
    "fast spiking.",
    figure="fig05",
    **FIRING | {"rests_on": "E1 E2 reset shown"},
)
def fast_at_one_half(setup: Setup, order: float = 0.5) -> Finding:
    setup = setup.but(duration=setup.shown)
    cases = [trains.whole(setup, "B1", current, order) for current in _STRONG_CURRENTS]
    paused = [trains.paused_share(case) for case in cases]
    bursting = [trains.mean_pause(trains.whole(setup, "B1", current, 0.7)) > 0 for current in _STRONG_CURRENTS]
    return Finding(
        any(before and share == 0 for before, share in zip(bursting, paused)),
        {
            "share of the time in pauses": with_allowance(paused, plus=margin_for_duration(setup, 0.08)),
            "first pause (ms)": with_allowance([trains.first_pause(case) for case in cases], 0.25),
        },
    )


@PAPER.claim(
    "IZ55",
    commensurate(5),
    "Simulations of the resonator neuron (parameter set B2) at the current I = −99 (printed as 98) confirm that its "
    "resting state is stable below the critical order 0.8656.",
    criterion="After the transient there is no spike at any order from 0.05 to 0.85, in steps of 0.05, and there are "
    "spikes at 0.9.",
    control=Case("I = −95", current=-95),
    note="The paper's critical order comes from the criterion for a differential equation. For the discrete model "
    "with a time step of 1, the paper's own Theorem 2.2 puts the loss of stability at order 0.683. The neuron also "
    "fires at orders of 0.25 and less.",
    figure="extra_equilibria",
    **FIRING | {"rests_on": "E1 E2 E3 reset runs"},
)
def simulated_stability(setup: Setup, current: float = -99) -> Finding:
    orders = np.arange(1, 19) / 20
    rates = run.firing(setup, run.along("B2", current, orders.tolist()))["rate"]
    silent = orders[rates == 0]
    return Finding(
        np.all(rates[:-1] == 0) and rates[-1] > 0,
        {
            "silent orders of 18": with_allowance(len(silent), plus=2),
            "the highest": with_allowance(silent.max(initial=0), plus=0.06),
        },
    )


@PAPER.claim(
    "IZ40",
    "Conclusion, paragraph 1",
    "The fractional dynamics make the spike frequency adapt.",
    criterion="At one of the orders 0.9, 0.7 and 0.5 of Figs 1 to 5, the cortical neuron (parameter set B1) at "
    "I = 10 fires over 10% faster from 100 to 500 ms than in the second half of the run. By 100 ms the recovery "
    "variable's own adaptation is over.",
    control=Case("The order 1", orders=(1,)),
    figure="fig05",
    **FIRING,
)
def adaptation(setup: Setup, orders: Sequence[float] = (0.9, 0.7, 0.5)) -> Finding:
    cases = [trains.whole(setup, "B1", 10, order) for order in orders]
    early = np.array([trains.rate(case, 100, 500) for case in cases])
    late = np.array([trains.rate(case, setup.duration / 2, setup.duration) for case in cases])
    return Finding(
        np.any((early > 1.1 * late) & (late > 0)),
        {
            "early rates (Hz)": with_allowance(early, 0.12),
            "late rates (Hz)": with_allowance(late, margin_for_duration(setup, 0.15)),
        },
    )
