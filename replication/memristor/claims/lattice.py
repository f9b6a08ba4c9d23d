"""Spiral waves on the lattice, against the flux coupling and the order: Figs 6 and 7."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...claims import Case, Finding, with_allowance
from ...report.numbers import listed, percent
from .. import PAPER, experiments, measures
from ..experiments import (
    BY_FLUX,
    BY_ORDER,
    FIG_6A,
    FIG_6B,
    FIG_6C,
    FIG_6D,
    FIG_7A,
    FIG_7B,
    FIG_7C,
    FIG_7D,
    HIGH_ORDERS,
    Lattice,
)
from ..measures import COUNT_ALLOWANCE, DISTANCE_ALLOWANCE, MEAN_ALLOWANCE, REPEATS
from ..settings import Setup

TURBULENT_DEFECTS = 1000


@PAPER.claim(
    "MR11",
    "§4, paragraph 2; Conclusions, paragraph 2; Fig. 6",
    "The lattice has spiral waves at the flux couplings k = 0, 0.01 and 0.05, and turbulence at 0.1.",
    figure="fig06",
    criterion=f"There are spirals at each of k = {FIG_6A.k}, {FIG_6B.k} and {FIG_6C.k}. At {FIG_6D.k} there are no "
    f"spirals, but over {TURBULENT_DEFECTS} defects.",
    rests_on="E1 E2 E5 start k1 E3 base lattice size",
    control=Case(f"k = {FIG_6C.k} in place of {FIG_6D.k}", lattices=(FIG_6A, FIG_6B, FIG_6C, FIG_6C)),
    full_size=True,
    expensive=True,
)
def spirals_by_flux(setup: Setup, lattices: Sequence[Lattice] = BY_FLUX) -> Finding:
    runs = experiments.lattice_runs(setup, experiments.neuron(setup), lattices)
    patterns = measures.mean_patterns(runs)
    *weaker, strongest = patterns
    have_spirals = all(each.has_spirals for each in weaker)
    is_turbulent = strongest.has_no_spirals and strongest.defects > TURBULENT_DEFECTS
    return Finding(
        have_spirals and is_turbulent,
        {
            "cores": with_allowance([each.cores for each in patterns], *COUNT_ALLOWANCE),
            "defects": with_allowance([each.defects for each in patterns], *COUNT_ALLOWANCE),
            "coherence": with_allowance([each.coherence for each in patterns], *MEAN_ALLOWANCE),
        },
    )


MORE_BY = 0.2  # a smaller difference of two counts could be chance: one run's count scatters by about 10%


@PAPER.claim(
    "MR31",
    "§1, paragraph 4; §4, paragraph 2; Fig. 6a, c",
    "The spirals multiply as the flux coupling k grows: from small regions of them at k = 0 to many regions at 0.05.",
    figure="fig06",
    criterion=f"At k = {FIG_6C.k} there are spirals, with over {percent(MORE_BY)} more cores than at {FIG_6A.k}.",
    rests_on="E1 E2 E5 start k1 E3 base lattice size",
    control=Case(f"k = {FIG_6A.k} compared with itself", lattices=(FIG_6A, FIG_6A)),
    other_meanings=[Case("every defect is a spiral", count_defects=True)],
    full_size=True,
    expensive=True,
)
def spirals_multiply(
    setup: Setup, lattices: Sequence[Lattice] = (FIG_6A, FIG_6C), count_defects: bool = False
) -> Finding:
    runs = experiments.lattice_runs(setup, experiments.neuron(setup), lattices)
    before, after = measures.mean_patterns(runs)
    if count_defects:
        have_multiplied = after.defects > (1 + MORE_BY) * before.defects
    else:
        have_multiplied = after.cores > (1 + MORE_BY) * before.cores
    return Finding(
        after.has_spirals and have_multiplied,
        {
            f"cores at k = {FIG_6A.k} and {FIG_6C.k}": with_allowance([before.cores, after.cores], *COUNT_ALLOWANCE),
            "defects": with_allowance([before.defects, after.defects], *COUNT_ALLOWANCE),
        },
    )


@PAPER.claim(
    "MR12",
    "§4, paragraph 2; Fig. 6a, b",
    "The spirals are much stronger at the flux coupling k = 0.01 than at 0.",
    figure="fig06",
    criterion=f"At k = {FIG_6B.k} there are spirals, with an amplitude over {percent(MORE_BY)} greater than at "
    f"{FIG_6A.k}.",
    rests_on="E1 E2 E5 start k1 E3 base lattice size",
    control=Case(f"k = {FIG_6B.k} compared with itself", lattices=(FIG_6B, FIG_6B)),
    other_meanings=[Case("stronger means more cores", count_cores=True)],
    full_size=True,
    expensive=True,
)
def stronger_spirals(
    setup: Setup, lattices: Sequence[Lattice] = (FIG_6A, FIG_6B), count_cores: bool = False
) -> Finding:
    runs = experiments.lattice_runs(setup, experiments.neuron(setup), lattices)
    before, after = measures.mean_patterns(runs)
    if count_cores:
        are_stronger = after.cores > (1 + MORE_BY) * before.cores
    else:
        are_stronger = after.amplitude > (1 + MORE_BY) * before.amplitude
    amplitudes = [before.amplitude, after.amplitude]
    return Finding(
        after.has_spirals and are_stronger,
        {
            f"amplitude at k = {FIG_6A.k} and {FIG_6B.k}": with_allowance(amplitudes, *MEAN_ALLOWANCE),
            "cores": with_allowance([before.cores, after.cores], *COUNT_ALLOWANCE),
        },
    )


@PAPER.claim(
    "MR25",
    "Conclusions, paragraph 2",
    "At the flux coupling k = 0.1 the network becomes unstable.",
    figure="fig06",
    criterion=f"The paper ties this to turbulence: there are spirals at k = {FIG_6C.k}, and at {FIG_6D.k} none, but "
    f"over {TURBULENT_DEFECTS} defects.",
    rests_on="E1 E2 E5 start k1 E3 base lattice size",
    control=Case(f"k = {FIG_6C.k} throughout", lattices=(FIG_6C, FIG_6C)),
    other_meanings=[Case("it diverges", must_diverge=True)],
    repeats="MR11",
    full_size=True,
    expensive=True,
)
def instability_by_flux(
    setup: Setup, lattices: Sequence[Lattice] = (FIG_6C, FIG_6D), must_diverge: bool = False
) -> Finding:
    model = experiments.neuron(setup)
    if must_diverge:
        diverging = [lattice.k for lattice in experiments.diverging(setup, model, lattices[1:])]
        return Finding(bool(diverging), {"k at which it diverges": diverging})
    before, after = measures.mean_patterns(experiments.lattice_runs(setup, model, lattices))
    cores = with_allowance([before.cores, after.cores], *COUNT_ALLOWANCE)
    defects = with_allowance([before.defects, after.defects], *COUNT_ALLOWANCE)
    is_turbulent = after.has_no_spirals and after.defects > TURBULENT_DEFECTS
    return Finding(before.has_spirals and is_turbulent, {"cores": cores, "defects": defects})


CORNER_DIVISOR = 3  # a corner reaches as far as the side divided by this
UNEVENNESS = 0.1  # of w, which breaks the symmetry


@PAPER.claim(
    "MR13",
    "§4, paragraph 3; Fig. 7",
    "At the order q = 0.001 a symmetric pair of spirals forms near a corner of the lattice.",
    figure="fig07",
    criterion=f"At the end of each of {REPEATS} runs, two cores are mirror images of each other in the diagonal, and "
    f"both lie within 1/{CORNER_DIVISOR} of the side from the same corner, along rows and columns.",
    rests_on="E1 E2 E5 start k1 E3 base lattice size",
    control=Case(f"Initial potentials that differ between nodes by up to {UNEVENNESS}", unevenness=UNEVENNESS),
    note="This is a weak test: from equal initial conditions every spiral has a mirror image, and we find dozens of "
    "pairs. We add the four neighbours in an order that keeps this symmetry exact. In the printed order, rounding "
    "breaks it and the test fails.",
    full_size=True,
    expensive=True,
)
def symmetric_pair(setup: Setup) -> Finding:
    (runs,) = experiments.lattice_runs(setup, experiments.neuron(setup), [FIG_7A])
    has_pair = [measures.has_mirrored_pair(run, corner_share=1 / CORNER_DIVISOR) for run in runs]
    cores = np.mean([len(run.spirals.cores) for run in runs])
    return Finding(
        all(has_pair), {"runs with such a pair": sum(has_pair), "cores": with_allowance(cores, *COUNT_ALLOWANCE)}
    )


@PAPER.claim(
    "MR14",
    "§4, paragraph 3; Fig. 7",
    "There are more spirals at the order q = 0.01 than at 0.001.",
    figure="fig07",
    criterion=f"At q = {FIG_7B.q} there are spirals, with over {percent(MORE_BY)} more cores than at {FIG_7A.q}.",
    rests_on="E1 E2 E5 start k1 E3 base lattice size",
    control=Case(f"q = {FIG_7B.q} compared with itself", lattices=(FIG_7B, FIG_7B)),
    full_size=True,
    expensive=True,
)
def more_spirals(setup: Setup, lattices: Sequence[Lattice] = (FIG_7A, FIG_7B)) -> Finding:
    runs = experiments.lattice_runs(setup, experiments.neuron(setup), lattices)
    before, after = measures.mean_patterns(runs)
    has_more_cores = after.cores > (1 + MORE_BY) * before.cores
    return Finding(
        after.has_spirals and has_more_cores,
        {f"cores at q = {FIG_7A.q} and {FIG_7B.q}": with_allowance([before.cores, after.cores], *COUNT_ALLOWANCE)},
    )


@PAPER.claim(
    "MR32",
    "§4, paragraph 3; Fig. 7",
    "The spirals have a smaller radius at the order q = 0.01 than at 0.001.",
    figure="fig07",
    criterion=f"There are spirals at q = {FIG_7B.q}, and larger spirals at {FIG_7A.q}, however few.",
    rests_on="E1 E2 E5 start k1 E3 base lattice size",
    control=Case(f"q = {FIG_7B.q} compared with itself", lattices=(FIG_7B, FIG_7B)),
    full_size=True,
    expensive=True,
)
def smaller_spirals(setup: Setup, lattices: Sequence[Lattice] = (FIG_7A, FIG_7B)) -> Finding:
    runs = experiments.lattice_runs(setup, experiments.neuron(setup), lattices)
    before, after = measures.mean_patterns(runs)
    spacings = [before.spacing, after.spacing]
    return Finding(
        after.has_spirals and before.has_larger_spirals_than(after),
        {
            f"distance (nodes) at q = {FIG_7A.q} and {FIG_7B.q}": with_allowance(spacings, DISTANCE_ALLOWANCE),
            "cores": with_allowance([before.cores, after.cores], *COUNT_ALLOWANCE),
        },
    )


WEAKER_BY = 0.05  # of the amplitude, which scatters by about 1% between runs


@PAPER.claim(
    "MR15",
    "§1, paragraph 4; §4, paragraph 3; Fig. 7",
    "Above the order q = 0.01, the lattice loses excitability and turns turbulent (tested here at "
    f"{FIG_7C.q} and {FIG_7D.q}).",
    figure="fig07",
    criterion=f"At q = {FIG_7C.q} and {FIG_7D.q} there are over {percent(MORE_BY)} more defects than at {FIG_7B.q}. We "
    f"take the median amplitude for excitability: it falls by over {percent(WEAKER_BY)} from each of these three "
    "orders to the next.",
    rests_on="E1 E2 E5 start k1 E3 base lattice size",
    control=Case(f"q = {FIG_7A.q} in place of both higher orders", lattices=(FIG_7B, FIG_7A, FIG_7A)),
    other_meanings=[
        Case(f"over {TURBULENT_DEFECTS} defects, as in MR11", fewest_defects=TURBULENT_DEFECTS),
        Case("higher orders, as in MR36", lattices=(FIG_7B, *HIGH_ORDERS)),
    ],
    full_size=True,
    expensive=True,
)
def turbulence(
    setup: Setup, lattices: Sequence[Lattice] = (FIG_7B, FIG_7C, FIG_7D), fewest_defects: int = 0
) -> Finding:
    runs = experiments.lattice_runs(setup, experiments.neuron(setup), lattices)
    patterns = measures.mean_patterns(runs)
    lowest, *higher = patterns
    turbulent_above = max((1 + MORE_BY) * lowest.defects, fewest_defects)
    have_more_defects = all(each.defects > turbulent_above for each in higher)
    waves_weaken = all(after.amplitude < (1 - WEAKER_BY) * before.amplitude for before, after in pairwise(patterns))
    defects = [each.defects for each in patterns]
    return Finding(
        have_more_defects and waves_weaken,
        {
            "defects, by order": with_allowance(defects, *COUNT_ALLOWANCE),
            "amplitude": with_allowance([each.amplitude for each in patterns], *MEAN_ALLOWANCE),
        },
    )


HARDLY_HIGHER = FIG_7B._replace(q=0.011)  # its count of defects differs only by chance
THE_HIGH_ORDERS = listed(lattice.q for lattice in HIGH_ORDERS)


@PAPER.claim(
    "MR36",
    "§1, paragraph 4; §4, paragraph 3",
    f"Above the order q = 0.01 the lattice is turbulent (tested here at {THE_HIGH_ORDERS}).",
    figure="fig07",
    criterion=f"At q = {THE_HIGH_ORDERS} there are over {percent(MORE_BY)} more defects than at {FIG_7B.q}.",
    rests_on="E1 E2 E5 start k1 E3 base lattice size",
    control=Case(
        f"q = {HARDLY_HIGHER.q} in place of both higher orders", lattices=(FIG_7B, HARDLY_HIGHER, HARDLY_HIGHER)
    ),
    repeats="MR15",
    note="The paper names no order this high. The test is weak: in the settings where it holds, q = 0.001 passes too.",
    full_size=True,
    expensive=True,
)
def turbulence_at_high_orders(setup: Setup, lattices: Sequence[Lattice] = (FIG_7B, *HIGH_ORDERS)) -> Finding:
    runs = experiments.lattice_runs(setup, experiments.neuron(setup), lattices)
    patterns = measures.mean_patterns(runs)
    lowest, *higher = patterns
    have_more_defects = all(each.defects > (1 + MORE_BY) * lowest.defects for each in higher)
    defects = [each.defects for each in patterns]
    return Finding(
        have_more_defects,
        {
            f"defects at q = {FIG_7B.q}, {THE_HIGH_ORDERS}": with_allowance(defects, *COUNT_ALLOWANCE),
            "amplitude": with_allowance([each.amplitude for each in patterns], *MEAN_ALLOWANCE),
        },
    )


@PAPER.claim(
    "MR16",
    "Conclusions, paragraph 2; Fig. 7",
    "The lattice supports spiral waves at orders q below 0.1.",
    figure="fig07",
    criterion=f"There are spirals at each of q = {listed(lattice.q for lattice in BY_ORDER)}.",
    rests_on="E1 E2 E5 start k1 E3 base lattice size",
    control=Case(
        f"The turbulent lattice at k = {FIG_6D.k} in place of that at q = {FIG_7D.q}",
        lattices=(FIG_7A, FIG_7B, FIG_7C, FIG_6D),
    ),
    note="At q = 0.09 the cores are vortices with no visible arms. We count them, since the paper also calls the "
    "turbulent state spiral waves.",
    full_size=True,
    expensive=True,
)
def spirals_at_small_orders(setup: Setup, lattices: Sequence[Lattice] = BY_ORDER) -> Finding:
    runs = experiments.lattice_runs(setup, experiments.neuron(setup), lattices)
    patterns = measures.mean_patterns(runs)
    have_spirals = all(each.has_spirals for each in patterns)
    cores = [each.cores for each in patterns]
    return Finding(have_spirals, {"cores, by order": with_allowance(cores, *COUNT_ALLOWANCE)})


@PAPER.claim(
    "MR22",
    "§4, paragraph 3",
    "The lattice's turbulence may be due to chimera states.",
    figure="fig07",
    missing="any criterion for a chimera state.",
)
def chimeras(setup: Setup) -> Finding:
    return Finding(None, {})


@PAPER.claim(
    "MR38",
    "§4, paragraph 3",
    "Above the order q = 0.01, the turbulence is due to nodes that extend their periodic oscillation and are not "
    "synchronised.",
    figure="fig07",
    missing="what it means for a node to extend its oscillation.",
    note="Our measure of synchrony is 1 if all nodes move together. It is near 0 at q = 0.01 too.",
    full_size=True,
)
def unsynchronised(setup: Setup) -> Finding:
    runs = experiments.lattice_runs(setup, experiments.neuron(setup), [FIG_7B, FIG_7C, FIG_7D])
    synchrony = [measures.synchrony(first) for first, *_ in runs]
    return Finding(None, {f"synchrony at q = {FIG_7B.q}, {FIG_7C.q} and {FIG_7D.q}": with_allowance(synchrony, 0.3)})


@PAPER.claim(
    "MR34",
    "§4, paragraph 3; Conclusions, paragraph 2",
    "Spirals arise where the excitability of the nodes is high and heterogeneous.",
    figure="fig07",
    missing="a measure of excitability. All nodes have the same parameters.",
)
def excitability(setup: Setup) -> Finding:
    return Finding(None, {})
