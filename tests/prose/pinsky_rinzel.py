"""The sources of the numbers in the Pinsky-Rinzel article and findings."""

import runpy
from pathlib import Path

import numpy as np

from replication import evidence
from replication.pinsky_rinzel import experiments, measures
from replication.pinsky_rinzel.claims import diagrams, stability
from replication.pinsky_rinzel.claims.classical import refractory
from replication.pinsky_rinzel.methods.printed import CORRECTIONS, AsPrinted
from replication.pinsky_rinzel.settings import Setup

from . import Holds, Says

_EQUATIONS = """
0 1 2 4 5 10 18 27 30 40 50 60 65 250 0.00002 0.001 0.01 0.072 0.08 0.025 0.1 0.128 0.25 1.28 1.4 1.6 6.5 11 13.1
17 18.975 35.1 40.1 49.9 51.1 0.1016 0.00925 3.627 0.7894 0.7292 0.01672 657.9 0.02023 301.8 0.002381 −60
"""
_OF_THE_PAPER = "0.93 400 500 2.1 21"
_INPUTS = "0.95 0.85 0.8 2.5 0.75 2000 1.5"
_OTHER_PROGRAMS = "189088 35358 6.11"
GIVEN = " ".join([_EQUATIONS, _OF_THE_PAPER, _INPUTS, _OTHER_PROGRAMS])


def statements(run):
    return [
        *_other_programs(),
        *_firing(run),
        *_chaos(run),
        *_diagrams(run),
        *_printed_points(run),
        *_equilibria(run),
        *_refractory_period(),
        *_settings(run),
    ]


def _other_programs():
    """The reference values with which the tests compare our runs."""
    tests = runpy.run_path(Path(__file__).parents[1] / "replication" / "test_pinsky_rinzel.py")
    rows = [(current, end, spikes[0]) for _, current, _, end, spikes in tests["MODEL_FILE_RUNS"].values()]
    bursting, spiking, original = rows
    return [
        Says("In all # runs", len(rows) + 1),
        Says("agree within # ms", tests["SPIKE_TIME_TOLERANCE"]),
        Says("189088, under XPPAUT 6.11 | 1 | # | # | # |", *bursting),
        Says("The same | 1 | # | # | # |", *spiking),
        Says("35358, under XPPAUT 6.11 | 1 | # | # | # |", *original),
        Says("smooth model | 0.95 | 2.5 | # | # |", tests["GARRAPPA_DURATION"], tests["GARRAPPA_SPIKES"][0]),
    ]


def _refractory_period():
    def pauses(current, **meaning):
        """With the lower order, and in the ordinary cell."""
        (measured,) = refractory(Setup(refractory_current=current), **meaning).values.values()
        return measured.value

    def has_pause_after_second_burst(order):
        trace = experiments.trace(Setup(), experiments.paper_cell(order, 2.5), experiments.REFRACTORY_DURATION)
        _, second, third, *_ = measures.burst_onsets(trace)
        return trace.y[0, (trace.t > second) & (trace.t < third)].min() < measures.HYPERPOLARISED_LEVEL

    fractional, ordinary = pauses(0.75)
    with_capacitance_alone, _ = pauses(0.75, memory=False)
    only_the_first_at_the_lower_order = pauses(2.5)[0] > 0 and not has_pause_after_second_burst(0.85)
    only_the_second_at_order_one = pauses(2.5)[1] == 0 and has_pause_after_second_burst(1)
    return [
        Says("hyperpolarisation lasts # ms in place of #", fractional, ordinary),
        Says("takes the pause from # to # ms", ordinary, fractional),
        Holds("the smaller capacitance alone lengthens it", with_capacitance_alone > ordinary),
        Holds("the first burst leaves no pause at order 1", only_the_second_at_order_one),
        Holds("the second leaves none at order 0.85", only_the_first_at_the_lower_order),
        Holds("depends on which burst is meant", only_the_first_at_the_lower_order and only_the_second_at_order_one),
        Holds("is longer at both currents", all(np.greater(*pauses(current, settled=True)) for current in (0.75, 2.5))),
    ]


def _firing(run):
    period = run.measured("PR13")
    printed_period = run.printed("PR13")
    early_intervals = np.diff(run.measured("PR14"))
    return [
        Holds("fills most of the 500 ms", 250 < run.said("several spikes comes at # ms") < 500),
        Says("gives a period of # ms, we find # ms", printed_period, period),
        Says("bursts come every # ms, and not every #", period, printed_period),
        Says("a period of about # ms", printed_period),
        Says("after the transient is about # ms, and not #", round(period, -1), printed_period),
        Says("come #, # and # ms apart, and then slow down", *early_intervals),
        Says("to # ms after # s", period, experiments.LONG_DURATION / 1000),
    ]


def _chaos(run):
    capacitances = experiments.capacitance_at(1), experiments.capacitance_at(experiments.ORDER)
    exponent, _ = run.measured("PR16")
    finer_exponent, _ = run.measured("PR16", converged=True)
    each_alone = min(run.measured("PR32", "lower capacitance"), run.measured("PR32", "memory alone"))
    is_chaotic_with_either = each_alone > measures.CHAOTIC_EXPONENT
    highest = run.measured("PR18")
    onsets = run.measured("PR31"), run.measured("PR31", converged=True)
    return [
        Says("is above # per second", measures.CHAOTIC_EXPONENT),
        Holds("The reported chaos at order 0.95 is real", exponent > measures.CHAOTIC_EXPONENT),
        Holds("stays positive with a finer time step", finer_exponent > 0),
        Holds("differ by millionths of a", 1e-6 <= experiments.COPY_SHIFT < 1e-5),
        Says("from # to # µF/cm²", *capacitances),
        Says("from # at order 1 to # at order 0.95", *capacitances),
        Says("with the order, from # to # at order 0.95", *capacitances),
        Holds("either change alone produces chaos", is_chaotic_with_either),
        Holds("either change alone makes the cell chaotic", is_chaotic_with_either),
        Says("the chaos extends up to order #.", highest),
        Says("is between # and #, depending on the setting, and the highest is #.", *onsets, highest),
        Says("regular from order # to #,", diagrams.LOWEST_ORDERS[0], diagrams.LOW_ORDERS[1]),
        Says("At order # the cell sits", diagrams.LOWEST_ORDERS[0]),
        Holds("ripples between them are irregular", not any(run.claims["PR30"]["other_meanings"].values())),
    ]


def _diagrams(run):
    def rows(current):
        """At order 1, at order 0.8, and with only its capacitance: the end of the bands, and the irregular currents."""
        return np.transpose([run.row(f"{current} | order {cell}")[1:3] for cell in ("1 |", "0.8 |", "1 with")])

    soma_ends, soma_irregular = rows("I_S")
    dendrite_ends, dendrite_irregular = rows("I_D")
    classical, fractional, capacitance_alone = np.transpose([soma_irregular, dendrite_irregular])
    _, soma_chaotic = run.measured("PR20b")
    meanings = [run.claims[name]["other_meanings"] for name in ("PR19b", "PR20b", "PR20c")]
    return [
        Holds("moves the end of the bands to higher currents", soma_ends[2] > soma_ends[0]),
        Holds("gives most of the shift", dendrite_ends[2] < (dendrite_ends[0] + dendrite_ends[1]) / 2),
        Holds("much of the irregular firing remains", np.all(capacitance_alone > classical / 2)),
        Holds("nearly complete loss of irregular full spikes", np.all(fractional <= 1)),
        Holds("The bands do end at lower currents", run.claims["PR19a"]["agrees"]),
        Holds("widens before it shrinks", max(soma_chaotic) > soma_chaotic[0] > soma_chaotic[-1]),
        Holds("behaves as the paper says", all(each["any irregular firing is chaos"] for each in meanings)),
    ]


def _printed_points(run):
    first, second = (measures.Variables(*printed.point) for printed in experiments.PRINTED_EQUILIBRIA)
    at_first, at_second = run.measured("PR1", "n∞")
    true_voltages = [each["computed"] for each in run.claims["PR1"]["numbers"] if each["quantity"].startswith("Vs")]
    return [
        Holds("Here are $V_s$ and $n$ of the point", run.row(f"{first.vs} |")[:2] == [first.n, round(at_first, 4)]),
        Says("n∞(#) = # against the printed #", first.vs, at_first, first.n),
        Says("and n∞(#) = # against #", second.vs, at_second, second.n),
        Says("have V_s = # and # mV", *true_voltages),
    ]


def _equilibria(run):
    fast = stability.FAST_EIGENVALUES
    count = len(experiments.CHAOTIC.model.variables)
    upper_end = run.measured("PR5")
    printed_upper_end = run.printed("PR5")
    printed_lower_end = run.printed("PR25")
    _, still_firing, _ = run.measured("PR33")
    _, _, _, fold_at_high_current = run.row("I_D at I_S = 2.5")
    is_beyond_folds = printed_upper_end > run.measured("PR1", "I_S at the fold") and (
        run.printed("PR6") > fold_at_high_current
    )
    steps_too_high = [
        np.ceil((run.printed(name) - run.measured(name)) / experiments.SEARCH_STEP) for name in ("PR5", "PR6")
    ]
    return [
        Says("points to # decimals", experiments.PRINTED_DECIMALS),
        Says("# of the # are *fast*, and # are *slow*", fast, count, count - fast),
        Says("match the # fast eigenvalues", fast),
        Says("between # and # in steps of #", *experiments.SEARCHED_CURRENTS, experiments.SEARCH_STEP),
        Says("should be # and not #. Where", upper_end, printed_upper_end),
        Says("ends at #, and not at #", upper_end, printed_upper_end),
        Says("where the paper prints #", printed_upper_end),
        Says("one is # search steps too high, and the other # step", *steps_too_high),
        Says("limit # is # search step too high", run.printed("PR6"), steps_too_high[1]),
        Says("in folds at # and #,", run.measured("PR1", "I_S at the fold"), fold_at_high_current),
        Says("stays stable below #, down to #", printed_lower_end, run.measured("PR4")[0]),
        Says("printed lower limit of #", printed_lower_end),
        Says("Where # comes from", printed_lower_end),
        Holds("stable far below $I_S = -1.2579$", run.measured("PR4")[0] < 2 * printed_lower_end),
        Says("at exactly the printed current, #", run.measured("PR25")),
        Says("# of these four cells fire again", still_firing),
        Holds("($I_S = 0.0268$ and $I_D = -2.5471$) lie just beyond", is_beyond_folds),
        Holds("($I_D = -0.7449$) has a stable resting state", run.claims["PR24c"]["agrees"]),
        Says("should be # and not #, the dendrite's", CORRECTIONS["slope"], AsPrinted().slope),
    ]


def _settings(run):
    initial_q = np.array([setting["start_q"] for setting in Setup.settings(evidence.SETTINGS)])
    holds_only_with_low_q = all(
        initial_q[run.claims[name]["held"]].max() < np.median(initial_q) for name in ("PR8a", "PR11")
    )
    return [
        Holds("the slow gate $q$ has a low initial value", holds_only_with_low_q),
    ]
