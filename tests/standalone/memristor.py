"""What the memristor paper's standalone script must print."""

import numpy as np

from replication.memristor import experiments, measures
from replication.memristor.experiments import BY_COUPLING, FIG_6B, FIG_6D, Lattice
from replication.memristor.settings import Setup
from replication.results import store

from . import Equals

FORMS = ["(2.5)", "(2.7)", "(2.8)", "(2.8) late"]
SMALL = Setup(side=100, stimulated_node=17)  # the script's lattice
SMALL_STEPS = 1000
SHORT_RUN = 200  # steps

FOUR_DIGITS = 1e-3  # the script prints no more
# At the edge of the chaos the exponent is near its threshold, so rounding can move a limit by one point of the grid.
STEP_IN_K = 0.026
STEP_IN_Q = 0.011
SHARE_OF_BOX = 0.005  # two grid points
STEPS_AT_A_TIME = 2  # of our lattice
# The lattice is chaotic. Between runs its coherence scatters by 0.01 and its defects by up to 25; from spirals to
# turbulence they change by 0.25 and 200. With spirals there are only 2 to 40 defects, so the count tests that contrast,
# and not that any spiral is there.
COHERENCE = 0.06
DEFECTS = 70


def expected(run):
    return [*printed_map(run), *repaired_map(run), *printed_lattice(), *repaired_lattice(run)]


def without_flux(claim):
    """A claim's first measurement with k1 = 0."""
    result = store.audit("memristor")["claims"][claim]["variations"]["rival: ours, with k1 = 0"]
    return next(iter(result["computed"].values()))


def printed_map(run):
    bounded = dict(zip(FORMS, run.measured("MR23")))
    rows = [Equals("MR27a", "(2.8): bounded share", run.measured("MR27a"))]
    for form, (_, _, in_the_region) in bounded.items():
        rows.append(Equals("MR23", f"{form}: bounded share", in_the_region))

    setup = Setup()
    model = experiments.printed_neuron(setup)
    for place, (swept, grid) in enumerate(
        [("q", experiments.COARSE_ORDER_SWEEP), ("k", experiments.COARSE_FLUX_SWEEP)]
    ):
        quantity = f"bounded and chaotic shares along {swept}"
        for form in (experiments.CAPUTO, experiments.SUM_27):
            chaotic = experiments.printed_orbits(setup, model, form, grid, setup.steps).chaotic.mean()
            rows.append(Equals("MR23", f"{form.name}: {quantity}", [bounded[form.name][place], chaotic], FOUR_DIGITS))
        for form, recorded in ("(2.8)", "(2.8):"), ("(2.8) late", "(2.8), one step late"):
            shares = np.transpose(run.measured("MR27b", recorded))[place]
            rows.append(Equals("MR27b", f"{form}: {quantity}", shares, FOUR_DIGITS))
    return rows


def repaired_map(run):
    rows = []
    for k1, measured in (0.01, run.measured), (0, without_flux):
        model = f"repaired, k1 = {k1}:"
        has_second_region = measured("MR7")[0] > 0
        rows += [
            Equals("MR6a", model, measured("MR6a"), plus=STEP_IN_K),
            Equals("MR6b", model, measured("MR6b"), plus=STEP_IN_Q),
            Equals("MR7", f"{model} connected regions", 1 + has_second_region),
            Equals("MR7", f"{model} chaotic, regular, diverging", measured("MR7"), plus=SHARE_OF_BOX),
        ]
    return rows


def bounded_steps(setup, coupling):
    model = experiments.neuron(setup)
    nodes = experiments.fast_lattice(setup, model, 0.01, 0.01, coupling, setup.side, Lattice().site(setup))
    stimulus = experiments.waveform(setup, experiments.STIMULUS, SHORT_RUN)
    for step in range(0, SHORT_RUN, STEPS_AT_A_TIME):
        nodes.advance(stimulus[step : step + STEPS_AT_A_TIME])
        if not np.abs(nodes.state()).max() < measures.DIVERGENCE_BOUND:
            return step
    return SHORT_RUN


def printed_lattice():
    undivided = SMALL.but(coupling_share=1.0)
    models = {
        "(2.5), printed": undivided.but(printed_flux=True),
        "(2.8), printed": undivided.but(printed_flux=True, printed_sum=True),
        "(2.5), repaired": undivided,
    }
    return [
        Equals("MR24", name, [bounded_steps(setup, each.coupling) for each in BY_COUPLING], plus=STEPS_AT_A_TIME)
        for name, setup in models.items()
    ]


def repaired_lattice(run):
    """The coherence is that of the full lattice. The defects depend on the size, so they need the same input."""
    _, with_spirals, _, turbulent = run.measured("MR11", "coherence")
    lattices = [Lattice(k=each.k, steps=SMALL_STEPS, averaged=True) for each in (FIG_6B, FIG_6D)]
    area = (SMALL.side / measures.COUNTED_SIDE) ** 2
    rows = []
    for k1 in (0.01, 0):
        setup = SMALL.but(k1=k1)
        patterns = measures.mean_patterns(experiments.lattice_runs(setup, experiments.neuron(setup), lattices))
        model = f"repaired, k1 = {k1}, D/4:"
        rows += [
            Equals("MR11", f"{model} coherence", [with_spirals, turbulent], plus=COHERENCE),
            Equals("MR11", f"{model} defects", [area * each.defects for each in patterns], plus=DEFECTS),
        ]
    return rows
