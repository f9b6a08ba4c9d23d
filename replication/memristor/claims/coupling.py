"""The lattice against the coupling strength D between its nodes: Fig. 8."""

from collections.abc import Sequence

import numpy as np

from ...claims import Case, Finding, WithAllowance, with_allowance
from ...report.numbers import listed, percent
from .. import PAPER, experiments, measures
from ..experiments import (
    BASE,
    BY_COUPLING,
    COUPLINGS_BELOW_WAVES,
    FIG_8A,
    FIG_8B,
    FIG_8C,
    FIG_8D,
    SMALL_SIDE,
    SMALL_STEPS,
    STIMULUS,
    STRONG_COUPLINGS,
    STRONGER_STIMULI,
    WAVE_COUPLING,
    WEAK_COUPLINGS,
    Lattice,
)
from ..measures import COUNT_ALLOWANCE, COUNTED_SIDE, DISTANCE_ALLOWANCE, MEAN_ALLOWANCE, AtTheEdges
from ..settings import Setup

WITH_WAVES = f"D = {WAVE_COUPLING}, at which the paper has waves"
ONLY_THOSE_SHOWN = Case(f"only the couplings shown, {listed(WEAK_COUPLINGS)}", couplings=WEAK_COUPLINGS)

SHORT_RUN = 200  # steps


@PAPER.claim(
    "MR24",
    "§4, paragraphs 1 and 4; Eq. (4.1), Fig. 8",
    "The lattice (4.1), with its coupling as printed, gives the patterns of Fig. 8.",
    figure="extra_lattice",
    criterion=f"With the undivided coupling, no run on {SMALL_SIDE}×{SMALL_SIDE} nodes diverges in {SHORT_RUN} steps "
    f"at D = {listed((lattice.coupling for lattice in BY_COUPLING), 'or')}.",
    rests_on="E1 E2 E5 start k1 base lattice",
    note="With the printed flux equation and the weights of (2.8), it diverges at D = 0.5 and 0.6.",
)
def printed_coupling(setup: Setup) -> Finding:
    undivided = setup.but(coupling_share=1.0)
    model = experiments.neuron(setup)
    lattices = [Lattice(coupling=each.coupling, side=SMALL_SIDE, steps=SHORT_RUN) for each in BY_COUPLING]
    diverging = [lattice.coupling for lattice in experiments.diverging(undivided, model, lattices)]
    return Finding(not diverging, {"D at which it diverges": diverging})


@PAPER.claim(
    "MR17",
    "Conclusions, paragraph 2; Fig. 8a, b",
    "A weak coupling between nodes, D below 0.3, gives no spirals.",
    figure="fig08",
    criterion=f"There are no spirals at D = {listed(WEAK_COUPLINGS, 'or')}.",
    rests_on="E1 E2 E5 start k1 E3 base lattice size",
    control=Case(WITH_WAVES, lattices=(FIG_8C,)),
    full_size=True,
    expensive=True,
)
def weak_coupling(setup: Setup, lattices: Sequence[Lattice] = (FIG_8A, FIG_8B)) -> Finding:
    runs = experiments.lattice_runs(setup, experiments.neuron(setup), [*lattices, BASE])
    *weak, base = measures.mean_patterns(runs)
    have_no_spirals = all(each.has_no_spirals for each in weak)
    cores = [each.cores for each in (*weak, base)]  # the base setting only gives the scale
    label = f"cores at D = {listed(WEAK_COUPLINGS)}, and at the base setting"
    return Finding(have_no_spirals, {label: with_allowance(cores, *COUNT_ALLOWANCE)})


ON_A_SMALL_LATTICE = f"We run {SMALL_STEPS} steps on {SMALL_SIDE}×{SMALL_SIDE} nodes, stimulated at the centre."
TIMES_STRONGER = listed(stimulus / STIMULUS for stimulus in STRONGER_STIMULI)


def _edge_values(setup: Setup, edges: Sequence[AtTheEdges], couplings: Sequence[float]) -> dict[str, WithAllowance]:
    """What the report shows: a row of changes for each coupling, and for scale the coherence where there are waves."""
    runs = experiments.lattice_runs(setup, experiments.neuron(setup), [experiments.small_lattice(WAVE_COUPLING)])
    (with_waves,) = measures.mean_patterns(runs)
    changes = np.reshape([each.change for each in edges], (len(couplings), -1)).squeeze()
    coherences = [*(each.coherence for each in edges), with_waves.edge_coherence]
    return {
        "change of w near the edges": with_allowance(changes, 0.2),
        f"coherence there, and last at D = {WAVE_COUPLING}": with_allowance(coherences, plus=0.1),
    }


def _no_wave_arrives(setup: Setup, couplings: Sequence[float], stimuli: Sequence[float]) -> Finding:
    responses = experiments.responses(setup, experiments.neuron(setup), couplings, stimuli)
    edges = [measures.at_the_edges(response) for response in responses]
    none_arrives = all(each.no_wave_arrives for each in edges)
    return Finding(none_arrives, _edge_values(setup, edges, couplings))


@PAPER.claim(
    "MR18",
    "§4, paragraph 4; Fig. 8",
    "At coupling strengths D below 0.5 the lattice dissipates the stimulus, so that no wave travels to the boundary.",
    figure="extra_lattice",
    criterion=f"No wave arrives at D = {listed(COUPLINGS_BELOW_WAVES, 'or')}. {ON_A_SMALL_LATTICE}",
    rests_on="E1 E2 E5 start k1 E3 base lattice",
    control=Case(WITH_WAVES, couplings=(WAVE_COUPLING,)),
    other_meanings=[ONLY_THOSE_SHOWN],
    note="Waves arrive from D = 0.45 on, a limit that depends on our dividing the coupling by four. At 0.1 and 0.3 "
    "the stimulus is not dissipated: its effect arrives as incoherent chaos.",
    full_size=True,
    expensive=True,
)
def no_wave_reaches_the_edge(setup: Setup, couplings: Sequence[float] = COUPLINGS_BELOW_WAVES) -> Finding:
    return _no_wave_arrives(setup, couplings, [STIMULUS])


@PAPER.claim(
    "MR26",
    "§4, paragraph 4",
    "At coupling strengths D below 0.5, no wave travels to the boundary with a stronger stimulus either.",
    figure="extra_lattice",
    criterion=f"With {TIMES_STRONGER} times the stimulus, no wave arrives at D = "
    f"{listed(COUPLINGS_BELOW_WAVES, 'or')}. {ON_A_SMALL_LATTICE}",
    rests_on="E1 E2 E5 start k1 E3 base lattice",
    control=Case(WITH_WAVES, couplings=(WAVE_COUPLING,)),
    other_meanings=[ONLY_THOSE_SHOWN],
    full_size=True,
    expensive=True,
)
def stronger_stimulus(setup: Setup, couplings: Sequence[float] = COUPLINGS_BELOW_WAVES) -> Finding:
    return _no_wave_arrives(setup, couplings, STRONGER_STIMULI)


@PAPER.claim(
    "MR30",
    "§4, paragraph 4; Fig. 8a, b",
    "At the coupling strengths shown, D = 0.1 and 0.3, no wave travels to the boundary, whatever the strength of the "
    "stimulus.",
    figure="fig08",
    criterion=f"With 1, {TIMES_STRONGER} times the stimulus, no wave arrives at D = {listed(WEAK_COUPLINGS, 'or')}. "
    f"{ON_A_SMALL_LATTICE}",
    rests_on="E1 E2 E5 start k1 E3 base lattice",
    control=Case(WITH_WAVES, couplings=(WAVE_COUPLING,)),
    repeats="MR26",
    full_size=True,
    expensive=True,
)
def no_wave_at_the_couplings_shown(setup: Setup, couplings: Sequence[float] = WEAK_COUPLINGS) -> Finding:
    return _no_wave_arrives(setup, couplings, [STIMULUS, *STRONGER_STIMULI])


@PAPER.claim(
    "MR33",
    "§1, paragraph 4; Conclusions, paragraph 2; Fig. 8c, d",
    "The lattice has spiral waves at coupling strengths D from 0.5 to 0.6.",
    figure="fig08",
    criterion=f"There are spirals at both D = {FIG_8C.coupling} and {FIG_8D.coupling}.",
    rests_on="E1 E2 E5 start k1 E3 base lattice size",
    control=Case(f"D = {FIG_8B.coupling} in place of {FIG_8C.coupling}", lattices=(FIG_8B, FIG_8D)),
    full_size=True,
    expensive=True,
)
def spirals_by_coupling(setup: Setup, lattices: Sequence[Lattice] = (FIG_8C, FIG_8D)) -> Finding:
    runs = experiments.lattice_runs(setup, experiments.neuron(setup), lattices)
    patterns = measures.mean_patterns(runs)
    have_spirals = all(each.has_spirals for each in patterns)
    return Finding(
        have_spirals,
        {
            "cores": with_allowance([each.cores for each in patterns], *COUNT_ALLOWANCE),
            "coherence": with_allowance([each.coherence for each in patterns], *MEAN_ALLOWANCE),
        },
    )


MERGED_SHARE = 0.5  # of the cores are left if they merge in pairs
FEWEST_REMAINING = 2  # cores on the lattice itself, whatever its size


@PAPER.claim(
    "MR19",
    "§4, paragraph 4; Fig. 8c, d",
    "The many small spirals at the coupling strength D = 0.5 consolidate into large ones at 0.6.",
    figure="fig08",
    criterion=f"At D = {FIG_8C.coupling} there are spirals. At {FIG_8D.coupling} there are larger spirals, with at "
    f"most {percent(MERGED_SHARE)} as many cores, as if they had merged, but at least {FEWEST_REMAINING} before the "
    "count is scaled.",
    rests_on="E1 E2 E5 start k1 E3 base lattice size",
    control=Case(f"D = {FIG_8C.coupling} compared with itself", lattices=(FIG_8C, FIG_8C)),
    full_size=True,
    expensive=True,
)
def larger_spirals(setup: Setup, lattices: Sequence[Lattice] = (FIG_8C, FIG_8D)) -> Finding:
    runs = experiments.lattice_runs(setup, experiments.neuron(setup), lattices)
    before, after = measures.mean_patterns(runs)
    remaining = after.cores * (setup.side / COUNTED_SIDE) ** 2
    have_merged = after.cores <= MERGED_SHARE * before.cores and remaining >= FEWEST_REMAINING
    cores = [before.cores, after.cores]
    return Finding(
        before.has_spirals and have_merged and after.has_larger_spirals_than(before),
        {
            f"cores at D = {FIG_8C.coupling} and {FIG_8D.coupling}": with_allowance(cores, *COUNT_ALLOWANCE),
            "distance (nodes)": with_allowance([before.spacing, after.spacing], DISTANCE_ALLOWANCE),
        },
    )


STRONG, STRONGEST = STRONG_COUPLINGS


@PAPER.claim(
    "MR20",
    "Conclusions, paragraph 2",
    "A strong coupling between nodes, D above 0.7, gives no spirals.",
    figure="extra_lattice",
    criterion=f"There are no spirals at D = {STRONG.coupling} or {STRONGEST.coupling}.",
    rests_on="E1 E2 E5 start k1 E3 base lattice size",
    control=Case(f"D = {FIG_8D.coupling}, at which the paper has spirals", lattices=(FIG_8D,)),
    full_size=True,
    expensive=True,
)
def strong_coupling(setup: Setup, lattices: Sequence[Lattice] = STRONG_COUPLINGS) -> Finding:
    runs = experiments.lattice_runs(setup, experiments.neuron(setup), [*lattices, BASE])
    *strong, base = measures.mean_patterns(runs)
    have_no_spirals = all(each.has_no_spirals for each in strong)
    cores = [each.cores for each in (*strong, base)]  # the base setting only gives the scale
    label = f"cores at D = {STRONG.coupling} and {STRONGEST.coupling}, and at the base setting"
    return Finding(have_no_spirals, {label: with_allowance(cores, *COUNT_ALLOWANCE)})


@PAPER.claim(
    "MR21",
    "§1, paragraph 4; §4, paragraph 4",
    "Above the coupling strength D = 0.6 the network becomes unstable.",
    figure="extra_lattice",
    criterion=f"We take unstable to mean that the spirals are lost: there are spirals at D = {FIG_8D.coupling}, and "
    f"none at {STRONG.coupling} or {STRONGEST.coupling}.",
    rests_on="E1 E2 E5 start k1 E3 base lattice size",
    control=Case(f"D = {FIG_8D.coupling} throughout", lattices=(FIG_8D, FIG_8D)),
    other_meanings=[Case("it diverges", must_diverge=True)],
    repeats="MR20",
    note="Only the checkerboard is left, and its contrast grows steeply with D. The lattice is not turbulent, as "
    "it is in MR25.",
    full_size=True,
    expensive=True,
)
def instability(
    setup: Setup, lattices: Sequence[Lattice] = (FIG_8D, *STRONG_COUPLINGS), must_diverge: bool = False
) -> Finding:
    model = experiments.neuron(setup)
    if must_diverge:
        diverging = [lattice.coupling for lattice in experiments.diverging(setup, model, lattices[1:])]
        return Finding(bool(diverging), {"D at which it diverges": diverging})
    patterns = measures.mean_patterns(experiments.lattice_runs(setup, model, lattices))
    before, *stronger = patterns
    return Finding(
        before.has_spirals and all(each.has_no_spirals for each in stronger),
        {
            "cores": with_allowance([each.cores for each in patterns], *COUNT_ALLOWANCE),
            "standard deviation of w": with_allowance([each.spread for each in patterns], *MEAN_ALLOWANCE),
        },
    )
