"""What the rows of the Izhikevich paper's standalone script must equal."""

import numpy as np

import fracneuro as fn
from replication.izhikevich import experiments, measures
from replication.izhikevich.claims import one_order
from replication.izhikevich.methods import controllers
from replication.izhikevich.settings import RESET_RULES, Setup
from standalone import Equals

SETUP = Setup()
DECIMALS = 1e-7  # the script rounds to seven of them
# The script's twelve chaotic runs are not ours, so their means differ by a sampling error of a few percent. Another
# reset rule or parameter set changes them severalfold.
SAMPLING = 0.15
LONG_BURST_SAMPLING = 0.28  # at order 0.5 a run holds few bursts; this is IZ19a's own allowance


def expected(run):
    return [*equilibria(run), *stability(run), *as_printed(run), *bursts(run), *control(run)]


def rest(model, current):
    return experiments.resting_state(model(SETUP, current))


def equilibria(run):
    def exactly(claim, quantity, values):
        return Equals(claim, quantity, values, share=1e-8, plus=DECIMALS)  # it prints nine digits

    x, y, frequency = run.measured("IZ11")
    growth = measures.spectrum(rest(experiments.resonator, -105).jacobian)[1].real
    return [
        Equals("IZ3b", "B1", run.measured("IZ3b"), share=0, plus=DECIMALS / 2),  # the slip is in the seventh decimal
        *(exactly(claim, "B", run.measured(claim)) for claim in ("IZ4b", "IZ5", "IZ7", "IZ9", "IZ10")),
        exactly("IZ6", "B2, I = -99: focus", run.measured("IZ6")[:4]),
        exactly("IZ6", "B2, I = -99: saddle", run.measured("IZ6")[4:]),
        exactly("IZ11", "B2", [x, y, growth, frequency]),
    ]


def stability(run):
    restless = run.measured("IZ12", "lowest")
    currents = np.arange(38_200, 38_400) / 10_000
    edge = max(each for each in currents if experiments.has_stable_rest(experiments.cortical(SETUP, each), 0.9, h=1))
    one_step = 0.006  # of the grid of currents: so near the edge, whether a rare spike falls in the window is chance
    return [
        Equals("IZ12", "B1, order 0.9: lowest I with any spike", run.measured("IZ12", "that spikes at all")),
        Equals("IZ12", "B1, order 0.9: lowest I that spikes and", restless),
        Equals("IZ12", "B1, order 0.9: I at which rest loses", edge, plus=1e-4),  # our grid
        Equals("IZ12", "B1, order 0.9: lowest I that still fires", restless, plus=one_step),
        Equals("IZ55", "B2, I = -99: orders", run.measured("IZ55", "at which it fires")),
        Equals("IZ55", "B2, I = -99: highest", run.measured("IZ55", "highest stable"), plus=1e-4),  # our grid
    ]


def as_printed(run):
    longest = zip(RESET_RULES, run.measured("IZ33", "longest late interval"))
    return [
        Equals("IZ33", "as printed, no reset", run.measured("IZ33", "latest escape")),
        # Under the impulse rule the intervals are chaotic, and the longest can differ by a step.
        *(Equals("IZ33", f"as printed, reset by {rule}", n, plus=1 if rule == "impulse" else 0) for rule, n in longest),
    ]


def bursts(run):
    rows = [
        Equals("IZ18", "I = 4: spikes per burst", run.measured("IZ18", "spikes per burst"), SAMPLING),
        Equals("IZ18", "I = 4: pause", run.measured("IZ18", "pause"), SAMPLING),
        Equals("IZ47a", "I = 4", run.measured("IZ47a"), plus=0.05),  # nearly every burst is a single spike
        Equals("IZ47b", "I = 4", run.measured("IZ47b"), SAMPLING),
        Equals("IZ50", "I = 4, 10, 12: spikes", run.measured("IZ50", "spikes per burst"), SAMPLING),
        Equals("IZ50", "I = 4, 10, 12: most", run.measured("IZ50", "at order 1"), plus=0.05),  # periodic firing
    ]
    for k, current in enumerate(one_order.STRONG_CURRENTS):
        sizes = run.measured("IZ19a", "spikes per burst")[k]
        _, *paused = run.measured("IZ19a", "share of the time")[k]
        paused_at_one_half = run.measured("IZ19e", "share of the time")[k]
        rows += [
            Equals("IZ19a", f"I = {current}: spikes", sizes, LONG_BURST_SAMPLING),
            Equals("IZ19a", f"I = {current}: share", paused),
            Equals("IZ19e", f"I = {current}: share", paused_at_one_half, plus=0.08),  # IZ19e's own allowance
        ]
    return rows


def control(run):
    controlled = measures.spectrum(fn.jacobian(controllers.controlled(experiments.CONTROLLED), [0, 0])).real
    return [
        Equals("IZ29", "B1 as printed: eigenvalues of (5.3)", run.measured("IZ29", "eigenvalues"), plus=DECIMALS),
        Equals("IZ29", "B1 as printed: eigenvalues of (5.1)", controlled),
        Equals("IZ29", "matrix printed", [run.measured("IZ29", "|arg")] * 2),
    ]
