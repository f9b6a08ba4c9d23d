"""What the rows of the Pinsky-Rinzel script must equal."""

import numpy as np

from replication.pinsky_rinzel import experiments, measures
from replication.pinsky_rinzel.claims import stability
from replication.pinsky_rinzel.settings import Setup

from . import Equals

DIFFERENCED = 1e-5  # the share allowed where the script takes its Jacobian by differences
PERIOD_STEP = 0.1  # ms, as in the script
PERIOD_DURATION = 4000

# Rounding decides the digits of a chaotic run, so those rows must only pass a threshold. In nearly identical runs the
# chaotic cells had mismatches of 28% or more and shifts of 25 ms or more, and the regular cell 0.26% and 0.05 ms.
MISMATCH = {"regular": (0, 1), "chaotic": (10, 200)}  # %; the upper end is about the largest possible
SHIFT = {"regular": (0, 0.25), "chaotic": (10, 500)}  # ms; the upper end is the length of the comparison


def expected(run):
    return [*_equilibria(run), *_limits(run), *_period(run), *_chaos(run)]


def _computed(run, claim):
    return {number["quantity"]: number["computed"] for number in run.claims[claim]["numbers"]}


def _equilibria(run):
    eigenvalues = _computed(run, "PR2a")
    for k, (cell, point, printed) in enumerate(experiments.PRINTED_EQUILIBRIA):
        at = f"I_S = {cell.model.soma_current}"
        fast = range(stability.FAST_EIGENVALUES)
        miss = max(abs(eigenvalues[f"Re λ{j + 1} at {at}"] - printed[j].real) for j in fast)
        yield Equals("PR2b", f"largest miss of the six fast eigenvalues, {at}", miss, plus=1e-7)  # by differences
        yield Equals("PR1", f"steady state of n at the printed V_s = {point[0]}", run.measured("PR1", "n∞")[k])
        yield Equals("PR1", f"norm of the residual, {at}", run.measured("PR1", "norm")[k])
        worst = run.measured("PR1", "worst")[k]
        yield Equals("PR1", f"worst residual over what rounding allows, {at}", worst, DIFFERENCED)
        yield Equals("PR1", f"V_s of the true equilibrium, {at}", _computed(run, "PR1")[f"Vs at {at}"])
        yield Equals("PR3", f"its critical order, {at}", run.measured("PR3", "of the true")[k], DIFFERENCED)


def _limits(run):
    lowest, _ = run.measured("PR4")
    rest = experiments.equilibria(experiments.SOMA_INTERVAL.cell_at(lowest).model)[0]
    return [
        Equals("PR4", "critical order of rest at I_S = -4", rest.critical_order),
        Equals("PR5", "highest stable I_S", run.measured("PR5"), DIFFERENCED),
        Equals("PR24b", "highest I_S with any resting state", run.measured("PR1", "I_S at the fold")),
        Equals("PR6", "highest stable I_D", run.measured("PR6")),
        Equals("PR7", "highest stable I_D", run.measured("PR7")),
    ]


def _period(run):
    """The script's run is shorter than the recorded one, and its period has not settled, so we make the same run."""
    trace = experiments.trace(Setup(dt=PERIOD_STEP), experiments.REGULAR, PERIOD_DURATION)
    intervals = np.diff(measures.burst_onsets(trace))
    return [
        Equals("PR13", "last interval", intervals[-1], share=0.01),  # at this step rounding moves it by 0.2%
        Equals("PR13", "first interval", intervals[0], plus=PERIOD_STEP),  # the script does not interpolate
    ]


def _chaos(run):
    """Each cell must fire in the way that its recorded Lyapunov exponent implies."""
    for claim, cell, exponent in (
        ("PR32", "order 1, C_m = 3", run.measured("PR32", "exponent")[0]),
        ("PR16", "order 0.95, C_m = 2.53", run.measured("PR16")[0]),
        ("PR32", "memory alone", run.measured("PR32", "memory alone")),
        ("PR32", "lower C_m alone", run.measured("PR32", "lower capacitance")),
    ):
        kind = "chaotic" if exponent > measures.CHAOTIC_EXPONENT else "regular"
        for quantity, (low, high) in (("intervals' mismatch", MISMATCH[kind]), ("largest shift", SHIFT[kind])):
            yield Equals(claim, f"{cell}: {quantity}", (low + high) / 2, plus=(high - low) / 2)
