"""One neuron along the order q and along the flux coupling k: Figs 1, 2 and 4."""

from ...claims import Case, Finding, with_allowance
from ...measures import increasing
from ...report.numbers import listed, percent
from .. import PAPER, experiments, measures
from ..experiments import FLUX_SWEEP, ORDER_SWEEP
from ..settings import Setup

REGIONS = 2
TWO_REGIONS = f"The sweep has exactly {REGIONS} regions of chaos."
NARROW_WINDOW = "Only a narrow periodic window separates our two regions."
FAR_APART = Case(
    f"distinct regions are over {percent(measures.LARGE_REGION)} of the chaos's length apart", gap=measures.LARGE_REGION
)
ORDER_PAST_THE_WINDOW = 0.03  # beyond it only the second region is left


@PAPER.claim(
    "MR1",
    "§3.1, paragraph 1; Fig. 1",
    "At the flux coupling k = 0.1, there are two large, distinct regions of chaos as the order q varies.",
    figure="fig01",
    criterion=TWO_REGIONS,
    rests_on="E1 E2 E5 start k1 runs",
    control=Case(f"Only orders of {ORDER_PAST_THE_WINDOW} and above", lowest_q=ORDER_PAST_THE_WINDOW),
    converged=Case("A grid twice as fine", fineness=2),
    other_meanings=[FAR_APART],
    note=NARROW_WINDOW,
)
def windows_in_q(setup: Setup, lowest_q: float = 0, fineness: int = 1, gap: float = measures.VISIBLE_GAP) -> Finding:
    grid = ORDER_SWEEP.finer(fineness * setup.refine)
    orbits = experiments.orbits(setup, experiments.neuron(setup), grid, setup.steps)
    regions = measures.chaotic_regions(orbits.q, orbits.chaotic & (orbits.q >= lowest_q), gap)
    edges = [orbits.q[ends] for ends in regions]  # near an edge the exponent is small, so rounding moves it
    return Finding(len(regions) == REGIONS, {"regions of q": with_allowance(edges, plus=0.004)})


FLUX_COUPLING_PAST_THE_WINDOW = 0.23


@PAPER.claim(
    "MR3",
    "§3.1, paragraph 1; Fig. 2",
    "At the order q = 0.01, there are two regions of chaos as the flux coupling k varies.",
    figure="fig02",
    criterion=TWO_REGIONS,
    rests_on="E1 E2 E5 start k1 runs",
    control=Case(
        f"Only flux couplings of {FLUX_COUPLING_PAST_THE_WINDOW} and above", lowest_k=FLUX_COUPLING_PAST_THE_WINDOW
    ),
    converged=Case("A grid twice as fine", fineness=2),
    other_meanings=[FAR_APART],
    note=NARROW_WINDOW,
)
def windows_in_k(setup: Setup, lowest_k: float = 0, fineness: int = 1, gap: float = measures.VISIBLE_GAP) -> Finding:
    grid = FLUX_SWEEP.finer(fineness * setup.refine)
    orbits = experiments.orbits(setup, experiments.neuron(setup), grid, setup.steps)
    regions = measures.chaotic_regions(orbits.k, orbits.chaotic & (orbits.k >= lowest_k), gap)
    edges = [orbits.k[ends] for ends in regions]
    return Finding(len(regions) == REGIONS, {"regions of k": with_allowance(edges, plus=0.025)})


HALVING_PERIODS = (8, 4, 2)  # steps
HALVING = (
    f"After a region of chaos, and before any further one, cycles of period {listed(HALVING_PERIODS)} first occur in "
    "this sequence."
)


@PAPER.claim(
    "MR2",
    "Abstract; §3.1, paragraph 1; Fig. 1",
    "As the order q grows, chaos ends by period halving.",
    figure="fig01",
    criterion=HALVING,
    rests_on="E1 E2 E5 start k1 runs",
    control=Case("The sweep read backwards", direction=-1),
)
def halving_in_q(setup: Setup, direction: int = 1) -> Finding:
    orbits = experiments.orbits(setup, experiments.neuron(setup), ORDER_SWEEP, setup.steps)
    onsets = measures.onsets_after_chaos(orbits.q, orbits, HALVING_PERIODS, direction)
    are_in_sequence = increasing(direction * onsets)
    label = f"first q with period {listed(HALVING_PERIODS)}"
    return Finding(are_in_sequence, {label: with_allowance(onsets, plus=0.0015)})


@PAPER.claim(
    "MR4",
    "Abstract; §3.1, paragraph 1; Fig. 2",
    "As the flux coupling k grows, chaos ends by period halving.",
    figure="fig02",
    criterion=HALVING,
    rests_on="E1 E2 E5 start k1 runs",
    control=Case("The sweep read backwards", direction=-1),
)
def halving_in_k(setup: Setup, direction: int = 1) -> Finding:
    orbits = experiments.orbits(setup, experiments.neuron(setup), FLUX_SWEEP, setup.steps)
    onsets = measures.onsets_after_chaos(orbits.k, orbits, HALVING_PERIODS, direction)
    are_in_sequence = increasing(direction * onsets)
    label = f"first k with period {listed(HALVING_PERIODS)}"
    return Finding(are_in_sequence, {label: with_allowance(onsets, plus=0.005)})


SPECTRAL_LINES = 25
BROADBAND_SHARE = 0.05  # of the power
DISCRETE_SHARE = 0.001


@PAPER.claim(
    "MR5",
    "§3.1, paragraph 1; Figs 1b, 2b",
    "Power spectra are broadband in chaos, and have discrete peaks where the orbit is periodic.",
    figure="fig01",
    criterion="In the sweeps of both the order and the flux coupling, the median share of power outside the "
    f"{SPECTRAL_LINES} strongest frequencies is over {percent(BROADBAND_SHARE)} for chaotic orbits and under "
    f"{percent(DISCRETE_SHARE)} for regular ones.",
    rests_on="E1 E2 E5 start k1 runs",
    control=Case("The labels chaotic and periodic exchanged", exchanged=True),
)
def broadband(setup: Setup, exchanged: bool = False) -> Finding:
    medians = []
    for grid in (ORDER_SWEEP, FLUX_SWEEP):
        orbits = experiments.orbits(setup, experiments.neuron(setup), grid, setup.steps)
        shares = measures.broadband_shares(orbits, SPECTRAL_LINES)
        medians.append(measures.medians(shares, orbits, exchanged))
    chaos_is_broadband = all(median.chaotic > BROADBAND_SHARE for median in medians)
    cycles_have_peaks = all(median.regular < DISCRETE_SHARE for median in medians)
    return Finding(
        chaos_is_broadband and cycles_have_peaks,
        {"share in chaos and otherwise, along q and k": with_allowance(medians, 0.25, 1e-4)},
    )


@PAPER.claim(
    "MR8",
    "§3.2.2, paragraph 2; Fig. 4",
    "Entropy is higher in chaos than where the orbit is periodic.",
    figure="fig04",
    criterion="In the sweeps of both the order and the flux coupling, the median of each entropy (permutation and "
    "sample) is higher for chaotic orbits than for regular ones.",
    rests_on="E1 E2 E5 start k1 runs entropy",
    control=Case("The labels chaotic and periodic exchanged", exchanged=True),
)
def entropy(setup: Setup, exchanged: bool = False) -> Finding:
    permutation_medians = []
    sample_medians = []
    for grid in (ORDER_SWEEP, FLUX_SWEEP):
        orbits = experiments.orbits(setup, experiments.neuron(setup), grid, setup.steps)
        permutation = measures.permutation_entropies(orbits, setup.embedding)
        sample = measures.sample_entropies(orbits, setup.template, setup.radius)
        permutation_medians.append(measures.medians(permutation, orbits, exchanged))
        sample_medians.append(measures.medians(sample, orbits, exchanged))
    is_higher_in_chaos = all(median.chaotic > median.regular for median in permutation_medians + sample_medians)
    return Finding(
        is_higher_in_chaos,
        {
            "permutation entropy in chaos and otherwise": with_allowance(permutation_medians, plus=0.03),
            "sample entropy": with_allowance(sample_medians, plus=0.04),
        },
    )
