"""The sources of the numbers in the Pinsky-Rinzel article and findings."""

import runpy
from pathlib import Path

import numpy as np

from replication import evidence
from replication.pinsky_rinzel import experiments, measures
from replication.pinsky_rinzel.claims import diagrams, stability
from replication.pinsky_rinzel.methods.printed import CORRECTIONS, AsPrinted
from replication.pinsky_rinzel.settings import Setup

from . import Holds, Says

_EQUATIONS = """
0 1 2 4 5 10 18 27 30 40 50 60 65 250 0.00002 0.001 0.01 0.072 0.08 0.025 0.1 0.128 0.25 1.28 1.4 1.6 6.5 11 13.1
17 18.975 35.1 40.1 49.9 51.1 0.1016 0.00925 3.627 0.7894 0.7292 0.01672 657.9 0.02023 301.8 0.002381 −60
"""
_OF_THE_PAPER = "0.93 0.7 400 500 2.1 21"
_INPUTS = "0.95 0.85 0.8 2.5 0.75 2000"
_OTHER_PROGRAMS = "189088 35358 6.11"
GIVEN = " ".join([_EQUATIONS, _OF_THE_PAPER, _INPUTS, _OTHER_PROGRAMS])


def statements(run):
    return [*_other_programs(), *_firing(run), *_chaos(run), *_diagrams(run), *_equilibria(run), *_settings(run)]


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


def _firing(run):
    period = run.measured("PR13")
    printed_period = run.printed("PR13")
    classical, fractional, capacitance_alone = run.measured("PR23", "at I_S = 0.75")
    at_high_current = run.measured("PR23", "at I_S = 2.5")
    low, high = (run.measured("PR23", f"the same under 0 mV, at I_S = {current}") for current in (0.75, 2.5))
    settled = [run.measured("PR23", f"settled spells under 10 mV at I_S = {current}") for current in (0.75, 2.5)]
    is_longer_once_settled = all(at_order_1 < at_lower_order for at_order_1, at_lower_order in settled)
    return [
        Holds("fills most of the 500 ms", 250 < run.said("several spikes comes at # ms") < 500),
        Says("burst period of # ms is probably a misprint: we find # ms", printed_period, period),
        Says("bursts come every # ms; the printed # ms", period, printed_period),
        Says("a period of about # ms", printed_period),
        Says("{} ms, and not # ms", printed_period),
        Says("hyperpolarised for # ms in place of #", low[1], low[0]),
        Holds("shortens the pause", fractional < classical),
        Holds("most of the shortening is due to", capacitance_alone - fractional > classical - capacitance_alone),
        Holds("the pause lengthens", at_high_current[1] > at_high_current[0]),
        Holds("the first pause shortens at both currents", low[1] < low[0] and high[1] < high[0]),
        Holds("is longer at order 0.85 than at order 1", is_longer_once_settled),
        Holds("are longer at both currents", is_longer_once_settled),
    ]


def _chaos(run):
    capacitances = run.measured("PR32", "capacitance")
    exponent, _ = run.measured("PR16")
    finer_exponent, _ = run.measured("PR16", converged=True)
    each_alone = min(run.measured("PR32", "with only the"), run.measured("PR32", "with only α"))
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
        Says("is between # and #, depending on the time step, and the highest is #.", *onsets, highest),
        Says("There is no chaos from # to #.", *diagrams.LOW_ORDERS),
        Says("At the orders # and # the spikes are regular", *diagrams.LOWEST_ORDERS),
    ]


def _diagrams(run):
    def rows(current):
        """At order 1, at order 0.8, and with only its capacitance: the end of the bands, and the irregular currents."""
        return np.transpose([run.row(f"{current} | order {cell}")[1:3] for cell in ("1 |", "0.8 |", "1 with")])

    soma_ends, soma_irregular = rows("I_S")
    dendrite_ends, dendrite_irregular = rows("I_D")
    classical, fractional, capacitance_alone = np.transpose([soma_irregular, dendrite_irregular])
    _, soma_chaotic = run.measured("PR20b")
    return [
        Holds("moves the end of the bands to higher currents", soma_ends[2] > soma_ends[0]),
        Holds("gives most of the shift", dendrite_ends[2] < (dendrite_ends[0] + dendrite_ends[1]) / 2),
        Holds("much of the irregular firing remains", np.all(capacitance_alone > classical / 2)),
        Holds("nearly complete loss of irregular full spikes", np.all(fractional <= 1)),
        Holds("The bands do end at lower currents", run.claims["PR19a"]["agrees"]),
        Holds("widens before it shrinks", max(soma_chaotic) > soma_chaotic[0] > soma_chaotic[-1]),
        Says("at # orders α", len(experiments.DIAGRAM_ORDERS)),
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
    return [
        Says("points to # decimals", experiments.PRINTED_DECIMALS),
        Says("# of the # are *fast*, and # are *slow*", fast, count, count - fast),
        Says("match the # fast eigenvalues", fast),
        Says("between # and # in steps of #", *experiments.SEARCHED_CURRENTS, experiments.SEARCH_STEP),
        Says("should be # and not #. A printed", upper_end, printed_upper_end),
        Says("# µA/cm² should be #", printed_upper_end, upper_end),
        Says("the printed upper end, #", printed_upper_end),
        Says("and not at #", printed_upper_end),
        Says("printed lower limit of #", printed_lower_end),
        Says("Where # comes from", printed_lower_end),
        Says("stays stable below #", printed_lower_end),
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
        Says("up to # other plausible sets", evidence.SETTINGS),
        Holds("in fewer than half", evidence.is_sensitive(True, [7, 16]) and not evidence.is_sensitive(True, [8, 16])),
        Holds("the slow gate $q$ has a low initial value", holds_only_with_low_q),
    ]
