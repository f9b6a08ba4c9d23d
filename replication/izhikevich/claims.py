"""The paper's claims, and the measures that stand for its words."""

import itertools
from dataclasses import replace
from typing import Any

import numpy as np

import fracneuro as fn

from ..claims import Finding, rough
from ..measures import increasing
from . import experiments as run
from .reading import PAPER, Setup

GAP = 20  # ms; a longer interval ends a burst
CHAOS = 0.02  # per ms; the exponents of regular firing scatter by about half of this
_FIRING: dict[str, Any] = {"rests_on": "E1 E2 h reset runs", "varies": "start"}
_NETWORK: dict[str, Any] = {"varies": "seed", "full_size": True, "figure": "fig08"}
_TABLE = "extra_equilibria"


def spectrum(jacobian: np.ndarray) -> np.ndarray:
    return np.sort_complex(np.linalg.eigvals(jacobian))


def highest_stable_order(jacobian: np.ndarray, h: float) -> float:
    """By the full region of the difference system, to four decimals. NaN if no order is stable."""
    coarse = max((order for order in np.arange(1, 101) / 100 if fn.is_stable(jacobian, order, h=h)), default=np.nan)
    fine = coarse + np.arange(100) / 10_000
    return max((order for order in fine[fine <= 1] if fn.is_stable(jacobian, order, h=h)), default=np.nan)


def _lowest_stable_order(jacobian: Any) -> float:
    return next((order for order in np.arange(1, 1001) / 1000 if fn.is_stable(jacobian, order, h=1)), np.nan)


def _burst_size(trace: fn.Solution) -> float:
    """The median over the bursts, without the first and the last if there are others."""
    sizes = [len(burst) for burst in fn.bursts(trace.spikes, GAP)]
    return float(np.median(sizes[1:-1] or sizes or [0]))


def population(spikes: list[np.ndarray]) -> dict[str, float]:
    """The Fano factor is that of all spikes in 1 ms bins after 100 ms. Independent neurons give 1."""
    counts = np.sort([len(each) for each in spikes])
    binned = np.histogram(np.concatenate(spikes), np.arange(100, run.DURATION + 1) + 1e-6)[0]
    return {
        "rate (Hz)": counts.mean() * 1000 / run.DURATION,
        "silent share": np.mean(counts == 0),
        "top tenth's share of spikes": counts[-len(counts) // 10 :].sum() / counts.sum(),
        "Fano factor": binned.var() / binned.mean(),
    }


def spread(setup: Setup, order: str, measure: str) -> list[float]:
    """The least and the greatest value over five seeds."""
    values = [population(each)[measure] for each in run.networks(setup, order)]
    return [min(values), max(values)]


@PAPER.claim(
    "IZ1",
    "Commensurate system",
    "B1 at I = 3 has a node and a saddle, each with x, y and two eigenvalues (signs restored):",
    printed="-65 -13 -0.1740 -0.0460 -55 -11 -0.0135 0.5935",
    rests_on="E1 E2 E4",
    figure=_TABLE,
)
def node_and_saddle(setup: Setup) -> list[Any]:
    return [[*each.y, *each.eigenvalues.real] for each in fn.equilibria(run.neuron("B1", 3))]


@PAPER.claim(
    "IZ2",
    "Commensurate system",
    "B1 has a saddle-node with I, x, y and the eigenvalues",
    printed="4 -60 -12 0 0.18",
    rests_on="E1 E2",
    figure=_TABLE,
)
def saddle_node(setup: Setup) -> list[float]:
    fold = fn.branch(run.neuron("B1", 3), "current", (2, 5), [-65, -13]).folds[0]
    return [fold.value, *fold.y, *spectrum(fn.jacobian(run.neuron("B1", fold.value), fold.y)).real]


@PAPER.claim(
    "IZ3a",
    "Commensurate system",
    "B1 at I = 10 has complex roots with Re x, Re y and Im y",
    printed="-60.0 -12.0 2.4495",
    rests_on="E1 E2",
    note="The paper lists x and y as if they were two equilibria.",
    figure=_TABLE,
)
def complex_root(setup: Setup) -> list[float]:
    x, y = run.equilibria("B1", 10)[1][0]
    return [x.real, y.real, y.imag]


@PAPER.claim(
    "IZ3b",
    "Commensurate system",
    "Their Im x is",
    printed="12.2474489",
    rests_on="E1 E2",
    note="Only the last digit differs, which is harmless.",
    figure=_TABLE,
)
def complex_root_digits(setup: Setup) -> float:
    return run.equilibria("B1", 10)[1][0][0].imag


@PAPER.claim(
    "IZ4a",
    "Commensurate system",
    "Their eigenvalues have Im λ1, Re λ2 and Im λ2",
    printed="0.9837 -0.0191 -0.0039",
    rests_on="E1 E2",
    figure=_TABLE,
)
def complex_eigenvalues(setup: Setup) -> list[float]:
    second, first = spectrum(run.equilibria("B1", 10)[1][1])
    return [first.imag, second.real, second.imag]


@PAPER.claim(
    "IZ4b",
    "Commensurate system",
    "Re λ1 is",
    printed="0.19910",
    rests_on="E1 E2",
    note="Only the last digit differs, which is harmless.",
    figure=_TABLE,
)
def complex_eigenvalue_digits(setup: Setup) -> float:
    return spectrum(run.equilibria("B1", 10)[1][1])[1].real


@PAPER.claim(
    "IZ5",
    "Commensurate system",
    "B1 at I = 10 has steady states that are stable for β below 0.8730.",
    criterion="A real equilibrium exists, in B1 as printed or as corrected.",
    note="The number is close to what the formula gives at the complex roots, where it has no meaning.",
    figure=_TABLE,
)
def stable_without_equilibrium(setup: Setup) -> Finding:
    count = sum(len(fn.equilibria(run.neuron(name, 10))) for name in ("B1", "printed B1"))
    formula = fn.critical_order(run.equilibria("B1", 10)[1][1])
    return Finding(count > 0, {"real equilibria": count, "the formula at the complex roots": formula})


@PAPER.claim(
    "IZ6",
    "Commensurate system",
    "B2 at I = −99 (printed 98) has a focus and a saddle, each with x, y and its eigenvalues' parts:",
    printed="-57.00467 -115.0001 0.11990 0.54689 -17.89999 -36.0001 -0.0908 3.4657",
    rests_on="E1 E2 E3",
    note="All are within 1%. No current gives the printed digits, since the printed points break y = 2x.",
    figure=_TABLE,
)
def focus_and_saddle(setup: Setup) -> list[float]:
    focus, saddle = fn.equilibria(run.neuron("B2", -99))
    return [*focus.y, focus.eigenvalues[1].real, focus.eigenvalues[1].imag, *saddle.y, *saddle.eigenvalues.real]


@PAPER.claim(
    "IZ7",
    "Commensurate system",
    "That focus has the critical order",
    printed="0.8656",
    rests_on="E1 E2 E3",
    note="The paper's own eigenvalues do not give it either. The formula is that of continuous time: the difference "
    "system loses stability sooner.",
    figure=_TABLE,
)
def critical_order(setup: Setup) -> float:
    return fn.equilibria(run.neuron("B2", -99))[0].critical_order


@PAPER.claim(
    "IZ8",
    "Noncommensurate system",
    "B2 at I = −101 has the critical order",
    printed="0.8120",
    rests_on="E1",
    figure=_TABLE,
)
def second_critical_order(setup: Setup) -> float:
    return fn.equilibria(run.neuron("B2", -101))[0].critical_order


@PAPER.claim(
    "IZ9",
    "Noncommensurate system",
    "B2 has its Hopf point at I =",
    printed="-103",
    rests_on="E1",
    note="The paper's own condition, 4.8 + 0.08x = 0, gives our value, and its (5.4) uses it.",
    figure=_TABLE,
)
def hopf(setup: Setup) -> float:
    return fn.branch(run.neuron("B2", -107), "current", (-110, -95), [-62, -124]).hopfs[0].value


def _focus(current: float) -> list[float]:
    focus = fn.equilibria(run.neuron("B2", current))[0]
    return [*focus.y, focus.eigenvalues[1].real, focus.eigenvalues[1].imag]


@PAPER.claim(
    "IZ10",
    "Noncommensurate system",
    "B2 at I = −107 has a focus with x, y, Re λ and Im λ (signs restored):",
    printed="-62.64358 -124.78821 -0.02321 0.61269",
    rests_on="E1 E3",
    note="No current gives the printed point, which breaks y = 2x.",
    figure=_TABLE,
)
def stable_focus(setup: Setup) -> list[float]:
    return _focus(-107)


@PAPER.claim(
    "IZ11",
    "Noncommensurate system",
    "B2 at I = −105 has x, y and purely imaginary eigenvalues ±i times",
    printed="-63 -124 0.6731",
    rests_on="E1 E3",
    note="The eigenvalues are purely imaginary only at the Hopf point of IZ9.",
    figure=_TABLE,
)
def centre(setup: Setup) -> np.ndarray:
    return np.delete(_focus(-105), 2)


@PAPER.claim(
    "IZ12",
    "Fig. 2",
    "B1 at β = 0.9 does not spike for I below 4.",
    criterion="At h = 1, 0.1 or 0.02, no current from 3 to 3.995, in steps of 0.005, spikes after 300 ms.",
    rests_on="E1 E2",
    note="Narrowly: rest gives way before the fold.",
    varies="start",
    figure="fig02",
)
def silent_below_the_fold(setup: Setup) -> Finding:
    currents = np.arange(600, 800) / 200
    rates = [run.scan(replace(setup, h=h), "B1", currents, (0.9, 0.9), False)["rate"] for h in (1, 0.1, 0.02)]
    firsts = [currents[rate > 0].min(initial=4) for rate in rates]
    return Finding(max(firsts) == 4, {"lowest spiking current at each h": rough(firsts, plus=0.01)})


@PAPER.claim(
    "IZ13",
    "Theorem 2.2",
    "A linear difference system is stable when its eigenvalues lie in the stated region.",
    criterion="Of 300 random systems, each that is clear of the boundary decays over 20,000 steps exactly when the "
    "theorem says so.",
    rests_on="E6",
    varies="seed",
    figure=_TABLE,
)
def stability_region(setup: Setup) -> Finding:
    stable, decays = run.random_linear_systems(setup)
    counts = {"systems": len(stable), "stable ones": stable.sum(), "disagreements": np.sum(stable != decays)}
    return Finding(np.all(stable == decays), counts)


def _as_printed(setup: Setup, cases: list[tuple[Any, ...]], leak: float) -> Finding:
    rules = None, "overwrite"
    bare, reset = ([run.literal(setup, name, i, order, rule, leak) for name, i, order in cases] for rule in rules)
    pauses = [np.diff(each.spikes[each.spikes > 1500]).max(initial=0) for each in reset]
    lengths = [len(each.t) for each in bare]
    return Finding(
        max(lengths) > 3000 or max(pauses) > 10,
        {
            "cases": len(cases),
            "earliest and latest escape with no reset (step)": [min(lengths), max(lengths)],
            "longest late interval with the reset (steps)": rough(max(pauses), 0.7),
        },
    )


_PRINTED = "In some case the scheme stays bounded with no reset, or pauses for over 10 steps with an overwriting one."


@PAPER.claim(
    "IZ14",
    "(4.1), (4.6)",
    "The commensurate schemes, as printed, spike and burst.",
    criterion=f"Printed B1, I from 3 to 12, β from 0.5 to 1. {_PRINTED}",
    varies="start",
    figure="extra_literal",
)
def commensurate_as_printed(setup: Setup) -> Finding:
    cases = itertools.product(["printed B1"], (3, 3.5, 4, 10, 12), (1, *run.ORDERS, 0.9, 0.5))
    return _as_printed(setup, list(cases), 1)


@PAPER.claim(
    "IZ15a",
    "(4.9)",
    "The noncommensurate scheme, as printed, spikes and bursts.",
    criterion=f"Printed B2 at I = −101, with the orders of Fig. 7. {_PRINTED}",
    note="Barely: it needs the model's reset, and then fires erratically every few steps, as an unstable scheme does.",
    varies="start",
    figure="extra_literal",
)
def noncommensurate_as_printed(setup: Setup) -> Finding:
    return _as_printed(setup, [("printed B2", -101, (1, order)) for order in run.RECOVERY_ORDERS], 0)


@PAPER.claim(
    "IZ15b",
    "(4.11)",
    "The variable-order scheme, as printed, spikes and bursts.",
    criterion=f"Printed B1 at I = 10, with the orders of Fig. 8 that lie in (0, 1]. {_PRINTED}",
    varies="start",
    figure="extra_literal",
)
def variable_order_as_printed(setup: Setup) -> Finding:
    return _as_printed(setup, [("printed B1", 10, order) for order in run.ORDER_FUNCTIONS.values() if order(0) <= 1], 0)


@PAPER.claim(
    "IZ16",
    "Fig. 3f",
    "At β = 0.70 the orbit diverges at step 1854.",
    criterion="Some reading escapes within 10% of that step: B1 as printed or corrected, with or without E2, five "
    "currents, three values of h, and no reset or either rule.",
    rests_on="runs",
    note="The paper does not give this panel's current.",
    varies="start",
    figure="fig03",
)
def divergence(setup: Setup) -> Finding:
    readings = itertools.product(("B1", "printed B1"), (3, 3.5, 4, 10, 12), (None, "jump", "overwrite"), (0, 1))
    runs = (run.literal(setup, name, i, 0.7, rule, leak, h) for name, i, rule, leak in readings for h in (1, 0.5, 0.1))
    lengths = np.array([len(each.t) for each in runs])
    escapes = lengths[lengths <= 3000]
    return Finding(
        np.any(np.abs(escapes / 1854 - 1) < 0.1),
        {"readings": len(lengths), "escapes": len(escapes), "the latest (step)": escapes.max(initial=0)},
    )


@PAPER.claim(
    "IZ17",
    "(4.1)",
    "The map has chaotic patterns for some of its stated parameters.",
    criterion="As printed, with B2 at I = −90, its exponent is above 0.02 a step.",
    note="This is the chaos of a quadratic map below threshold: there are no spikes.",
    varies="start",
    figure="extra_literal",
)
def chaotic_map(setup: Setup) -> Finding:
    model = run.neuron("printed B2", -90, leak=1)
    start = setup.start([-63, -12.6], 10)
    exponent = fn.lyapunov(model, (0, 20_000), start, order=1, dt=1, method="difference", save_from=100)
    return Finding(exponent > CHAOS, {"exponent (1/step)": rough(exponent, 0.05)})


@PAPER.claim(
    "IZ18",
    "Figs 3, 4",
    "For B1 at I = 4, bursts and pauses lengthen as β falls.",
    criterion="Over the six orders the median burst never shrinks and ends larger, and the longest pause grows "
    "from β = 0.99 to 0.89.",
    figure="fig04",
    **_FIRING,
)
def bursts_lengthen(setup: Setup) -> Finding:
    traces = [run.trace(setup, "B1", 4, order, 3000) for order in run.ORDERS]
    sizes, pauses = [_burst_size(each) for each in traces], [np.diff(each.spikes).max(initial=0) for each in traces]
    return Finding(
        np.all(np.diff(sizes) >= 0) and sizes[-1] > sizes[0] and pauses[4] > pauses[0],
        {"spikes per burst": rough(sizes, 0.25, 1), "longest pause (ms)": rough(pauses, 0.25)},
    )


@PAPER.claim(
    "IZ19a",
    "Fig. 5",
    "For B1 at I = 10 and 12, chattering at β = 0.99 gives way to longer bursts, and to fast spiking at 0.5.",
    criterion="The median burst has at least two spikes at 0.99, and grows at 0.9 and 0.7. At 0.5 no interval "
    "exceeds 20 ms.",
    figure="fig05",
    **_FIRING,
)
def chattering_to_fast_spiking(setup: Setup) -> Finding:
    sizes = [
        [_burst_size(run.trace(setup, "B1", current, order)) for order in (0.99, 0.9, 0.7)] for current in (10, 12)
    ]
    pauses = [np.diff(run.trace(setup, "B1", current, 0.5).spikes).max(initial=0) for current in (10, 12)]
    return Finding(
        all(each[0] >= 2 and increasing(each) for each in sizes) and 0 < min(pauses) <= max(pauses) < GAP,
        {"spikes per burst": rough(sizes, 0.4, 1), "longest interval at 0.5 (ms)": rough(pauses, 0.5)},
    )


@PAPER.claim(
    "IZ19b",
    "Fig. 5",
    "At I = 10 the orbit grows without bound.",
    criterion="An orbit escapes at β = 0.99, 0.95 or 0.5.",
    figure="fig05",
    **_FIRING,
)
def growth(setup: Setup) -> Finding:
    escapes = sum(run.trace(setup, "B1", 10, order).t[-1] < run.DURATION for order in (0.99, 0.95, 0.5))
    return Finding(escapes > 0, {"escapes": escapes})


@PAPER.claim(
    "IZ19c",
    "Fig. 5",
    "At I = 10 and β = 0.95 it shows mixed modes.",
    criterion="Between two spikes it oscillates, with at least two small peaks of prominence 0.5 mV.",
    note="A single hump follows the last reset of each burst.",
    figure="fig05",
    **_FIRING,
)
def mixed_modes(setup: Setup) -> Finding:
    most = fn.mixed_modes(run.trace(setup, "B1", 10, 0.95).y[0], -20, 0.5).max(initial=0)
    return Finding(most >= 2, {"most small peaks between two spikes": most})


@PAPER.claim(
    "IZ20",
    "Fig. 1",
    "B1 at β = 0.9 shows tonic spiking, bursting and chattering.",
    missing="the current, or whatever else differs between the three panels.",
    note="For tonic spiking we had to change the reset to (ψ, ν) = (−65, 8).",
    figure="fig01",
)
def three_patterns(setup: Setup) -> Finding:
    sizes = [_burst_size(run.trace(setup, *case, 0.9)) for case in (("regular spiking", 10), ("B1", 4), ("B1", 10))]
    return Finding(None, {"spikes per burst in our panels": rough(sizes, plus=1)})


@PAPER.claim(
    "IZ21a",
    "Fig. 6g-l",
    "B2 is silent at I = −107 with the orders (1, 0.578), and spikes fast at −80 with (0.542, 0.578).",
    criterion="After 300 ms, no spike in the first case, and over 100 Hz in the second.",
    figure="fig06",
    **_FIRING,
)
def silent_and_fast(setup: Setup) -> Finding:
    silent, fast = run.scan(setup, "B2", [-107, -80], [(1, 0.578), (0.542, 0.578)], False)["rate"]
    return Finding(silent == 0 and fast > 100, {"rates (Hz)": rough([silent, fast], 0.1)})


@PAPER.claim(
    "IZ21b",
    "Fig. 6g-i",
    "With the orders (1, 0.578), B2 spikes irregularly at I = −105.",
    criterion="It spikes after 300 ms.",
    figure="fig06",
    **_FIRING,
)
def irregular_at_the_onset(setup: Setup) -> Finding:
    rate = run.scan(setup, "B2", -105, (1, 0.578), False)["rate"][0]
    return Finding(rate > 0, {"rate (Hz)": rate})


def _chaotic(found: Any) -> np.ndarray:
    return found["exponent"] > CHAOS


_SMALL = np.arange(10, 101) / 200  # orders up to 0.5, on the paper's grid


@PAPER.claim(
    "IZ22a",
    "Fig. 6a-c",
    "B2 at I = −100 with β2 = 0.7 is chaotic for small β1.",
    criterion="Most β1 from 0.05 to 0.5 give an exponent above 0.02 per ms.",
    figure="fig06",
    **_FIRING,
)
def chaos_at_small_voltage_orders(setup: Setup) -> Finding:
    share = _chaotic(run.scan(setup, "B2", -100, [(order, 0.7) for order in _SMALL])).mean()
    return Finding(share > 0.5, {"chaotic share": rough(share, plus=0.1)})


@PAPER.claim(
    "IZ22b",
    "Fig. 6d-f",
    "With β1 = 0.9, it is at rest for small β2.",
    criterion="Most β2 from 0.05 to 0.5 give no spike after 300 ms.",
    figure="fig06",
    **_FIRING,
)
def rest_at_small_recovery_orders(setup: Setup) -> Finding:
    share = np.mean(run.scan(setup, "B2", -100, [(0.9, order) for order in _SMALL], False)["rate"] == 0)
    return Finding(share > 0.5, {"silent share": rough(share, plus=0.05)})


CURRENTS = np.arange(-105.0, 11)


@PAPER.claim(
    "IZ23a",
    "Noncommensurate system",
    "With the orders (1, 0.9), B2 goes from chaotic to periodic as I rises.",
    criterion="Of the whole currents from −105 to 10, some have an exponent above 0.02 per ms, and none of those "
    "lies in the upper half.",
    figure="extra_currents",
    **_FIRING,
)
def chaos_then_order(setup: Setup) -> Finding:
    chaotic = CURRENTS[_chaotic(run.scan(setup, "B2", CURRENTS, (1, 0.9)))]
    ends = [chaotic.min(), chaotic.max()] if len(chaotic) else [np.nan, np.nan]
    return Finding(ends[1] < np.median(CURRENTS), {"first and last chaotic current": rough(ends, plus=3)})


@PAPER.claim(
    "IZ23b",
    "Noncommensurate system",
    "With the orders (0.9, 0.3), it is chaotic at nearly all currents below 10.",
    criterion="Most whole currents from −105 to 10 have an exponent above 0.02 per ms.",
    figure="extra_currents",
    **_FIRING,
)
def chaos_everywhere(setup: Setup) -> Finding:
    share = _chaotic(run.scan(setup, "B2", CURRENTS, (0.9, 0.3))).mean()
    return Finding(share > 0.5, {"chaotic share": rough(share, plus=0.08)})


@PAPER.claim(
    "IZ23c",
    "Noncommensurate system",
    "With the orders (0.5, 1), it has periodic orbits as I rises towards −104.",
    criterion="Some current from −110 to −104, in steps of 0.25, still swings by 1 mV after 300 ms, without chaos.",
    figure="extra_currents",
    **_FIRING,
)
def periodic_orbits(setup: Setup) -> Finding:
    found = run.scan(setup, "B2", np.arange(-110, -103.9, 0.25), (0.5, 1))
    swings = np.array([np.nan if each is None else np.ptp(each[0]) for each in found["states"]])
    return Finding(np.any((swings > 1) & ~_chaotic(found)), {"largest swing (mV)": rough(swings.max(), 0.05)})


@PAPER.claim(
    "IZ24a",
    "Fig. 7",
    "B2 at I = −101 spikes irregularly for β1 = 1 with eight values of β2, and for the orders (0.83, 0.95).",
    criterion="Most of the nine cases spike after 300 ms, with an exponent above 0.02 per ms.",
    note="They spike regularly, oscillate below threshold, or rest. The literal reading is erratic; see IZ15a.",
    figure="fig07",
    **_FIRING,
)
def irregular_spiking(setup: Setup) -> Finding:
    found = run.scan(setup, "B2", -101, [*((1, order) for order in run.RECOVERY_ORDERS), (0.83, 0.95)])
    count = np.sum(_chaotic(found) & (found["rate"] > 0))
    return Finding(count > 4, {"irregular cases": rough(count, plus=1), "rates (Hz)": rough(found["rate"], 0.1, 2)})


@PAPER.claim(
    "IZ24b",
    "Fig. 7",
    "With both orders at 0.8, it shows small oscillations with a few spikes.",
    criterion="After 300 ms it still swings by over 0.5 mV.",
    note="It fires one burst, and then rests.",
    figure="fig07",
    **_FIRING,
)
def small_oscillations(setup: Setup) -> Finding:
    trace = run.trace(setup, "B2", -101, 0.8)
    swing = np.ptp(trace.y[0, trace.t > run.TRANSIENT])
    return Finding(swing > 0.5, {"spikes": rough(len(trace.spikes), plus=2), "late swing (mV)": rough(swing, 0.2)})


@PAPER.claim(
    "IZ25",
    "Fig. 8",
    "With the order 1 + exp(−r), a few neurons dominate and the rest are silent.",
    criterion="With each of five seeds, most neurons are silent and the most active tenth fires most spikes.",
    rests_on="h reset network orders",
    note="The rates do become more uneven than at order 1.",
    **_NETWORK,
)
def few_dominate(setup: Setup) -> Finding:
    shares = {name: spread(setup, "1 + exp(−r)", name) for name in ("silent share", "top tenth's share of spikes")}
    return Finding(np.min(list(shares.values())) > 0.5, {name: rough(each, plus=0.06) for name, each in shares.items()})


@PAPER.claim(
    "IZ26",
    "Fig. 8a-i",
    "With order 1 and the logistic, tanh and 970 functions, the network fires like cortex, with spells of synchrony.",
    criterion="With each of five seeds, the mean rate is between 2 and 20 Hz and the Fano factor above 1.5.",
    rests_on="E7 h reset network",
    **_NETWORK,
)
def cortical_activity(setup: Setup) -> Finding:
    orders = ["1", *list(run.ORDER_FUNCTIONS)[:3]]
    rates, fano = ([spread(setup, order, name) for order in orders] for name in ("rate (Hz)", "Fano factor"))
    return Finding(
        np.min(rates) > 2 and np.max(rates) < 20 and np.min(fano) > 1.5,
        {"least and greatest rate of each (Hz)": rough(rates, 0.1), "Fano factors": rough(fano, 1.0)},
    )


def _uneven(setup: Setup, order: str) -> Finding:
    usual, shares = (spread(setup, each, "top tenth's share of spikes") for each in ("1", order))
    return Finding(
        shares[0] > usual[1],
        {"least and greatest share": rough(shares, plus=0.1), "at order 1": rough(usual, plus=0.02)},
    )


_UNEVEN: dict[str, Any] = _NETWORK | {
    "criterion": "With each of five seeds, the most active tenth fires a larger share than with any seed at order 1.",
    "rests_on": "h reset network orders",
}


@PAPER.claim("IZ27a", "Fig. 8j-l", "With 1 − cos²r/2, some neurons fire much more than others.", **_UNEVEN)
def uneven_with_cosine(setup: Setup) -> Finding:
    return _uneven(setup, "1 − (cos²r)/2")


@PAPER.claim("IZ27b", "Fig. 8m-o", "With (8 − sin πr)/10, some neurons fire much more than others.", **_UNEVEN)
def uneven_with_sine(setup: Setup) -> Finding:
    return _uneven(setup, "(8 − sin πr)/10")


@PAPER.claim(
    "IZ27c",
    "Fig. 8m-o",
    "With (8 − sin πr)/10 the synchrony vanishes.",
    criterion="With each of five seeds, the Fano factor is at most 1.5.",
    rests_on="h reset network orders",
    **_NETWORK,
)
def synchrony_vanishes(setup: Setup) -> Finding:
    fano = spread(setup, "(8 − sin πr)/10", "Fano factor")
    return Finding(fano[1] <= 1.5, {"least and greatest Fano factor": rough(fano, 1.0)})


@PAPER.claim(
    "IZ28",
    "Theorem 5.1",
    "The law (5.1) brings the system (5.2) to zero.",
    criterion="Its Jacobian is stable, and after 100 steps the state is under 1% of its start.",
    rests_on="runs",
    note="Not at every order, as the theorem implies: see the lowest stable one.",
    varies="start",
    figure="fig09",
)
def stabilisation(setup: Setup) -> Finding:
    matrix, y = fn.jacobian(run.controlled, [0, 0]), run.stabilised(setup, run.controlled).y
    return Finding(
        fn.is_stable(matrix, setup.control_order, h=1) and np.linalg.norm(y[:, -1]) < 0.01 * np.linalg.norm(y[:, 0]),
        {"final state": y[:, -1], "lowest stable order": _lowest_stable_order(matrix)},
    )


@PAPER.claim(
    "IZ29",
    "Proof of Theorem 5.1",
    "The controlled system is (5.3), and the eigenvalues of its matrix have |arg λ| = π.",
    criterion="The eigenvalues of (5.3), or of the matrix printed after (5.4), are real and negative.",
    note="The theorem survives (IZ28): substituting the law gives neither of these.",
    figure="fig09",
)
def proof_of_stabilisation(setup: Setup) -> Finding:
    simplified, printed = spectrum(fn.jacobian(run.as_simplified, [0, 0])), spectrum(np.array([[0.2, -1], [0.4, -0.2]]))
    return Finding(
        any(np.allclose(np.abs(np.angle(each)), np.pi) for each in (simplified, printed)),
        {"eigenvalues of (5.3)": simplified.real, "|arg λ|/π of the printed matrix": np.angle(printed[1]) / np.pi},
    )


@PAPER.claim(
    "IZ30",
    "Theorem 5.2",
    "The law (5.8) synchronises a slave with its master.",
    criterion="Both errors are under a tenth of the initial one through the last 100 of 3000 steps: in our reading, "
    "and with the printed h and reset.",
    rests_on="E8",
    note="With the printed sign the two neurons drift apart.",
    varies="start",
    figure="fig10",
)
def synchronisation(setup: Setup) -> Finding:
    def error(*case: Any) -> float:
        master, slave = run.synchronised(setup, *case)
        return np.abs(slave.y - master.y)[:, -100:].max() if slave.y.shape == master.y.shape else np.nan

    errors, counts = [error(-1), error(-1, True)], [len(each.spikes) for each in run.synchronised(setup, 1)]
    return Finding(
        np.max(errors) < 1e-3,
        {
            "final errors": rough(errors, 0.05, 1e-8),
            "spikes of master and slave with the printed sign": rough(counts, plus=2),
        },
    )


@PAPER.claim(
    "IZ31",
    "Proof of Theorem 5.2",
    "The error matrix diag(−1.2, −1.6) meets the stability criterion.",
    criterion="It does at the order of our control runs.",
    rests_on="E8",
    note="Not at every order. The entry −1.6 would need a second control law, which the paper does not give.",
    figure="fig10",
)
def proof_of_synchronisation(setup: Setup) -> Finding:
    matrix = np.diag([-1.2, -1.6])
    return Finding(
        fn.is_stable(matrix, setup.control_order, h=1), {"lowest stable order": _lowest_stable_order(matrix)}
    )
