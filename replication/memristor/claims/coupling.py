"""The lattice against the coupling between its nodes: Fig. 8."""

from collections.abc import Sequence

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, with_allowance
from ..reading import PAPER, Setup
from ..sheets import BY_COUPLING, SIDE, STRONG, Sheet, iterate_sheet, measured, rim, runs
from .lattice import FEW, LARGER, LATTICE, MANY, counts, distances, steady
from .neuron import REPAIRED

SHOWN = (0.1, 0.3)  # the couplings of Fig. 8a and b
BELOW_A_HALF = (*SHOWN, 0.45, 0.49)
_STRONGER = (0.3, 1.0)  # amplitudes of the stimulus
_FELT = 0.1  # a mean change of w as large as the paper's stimulus
COHERENT = 0.3  # incoherent chaos has about 0, and spirals about 0.7
_ARRIVAL = (
    "A wave has arrived if two things hold within 20 nodes of the edges: the potential w differs by over 0.1 on "
    "average from a run with no stimulus, and the phases of neighbouring nodes have a coherence above 0.3. We run "
    "2000 steps on 100×100 nodes, where the stimulus is as far from every edge as it is from the nearest edge of the "
    "paper's lattice."
)
_ON_SMALL_SHEETS = LATTICE | {"rests_on": f"{REPAIRED} E3 base lattice"}
_WITH_WAVES = Case("The coupling strength D = 0.5, at which the paper has waves", couplings=(0.5,))


def _diverging(setup: Setup, couplings: Sequence[float]) -> list[float]:
    def diverges(coupling: float) -> bool:
        try:
            iterate_sheet(setup, Sheet(coupling=coupling), 200, 100, save_every=200)
        except fn.DivergenceError:
            return True
        return False

    return list(filter(diverges, couplings))


@PAPER.claim(
    "MR24",
    "§4, paragraphs 1 and 4; Eq. (4.1), Fig. 8",
    "The lattice (4.1), with its coupling as printed, gives the patterns of Fig. 8 (which implies that it stays "
    "bounded at that figure's coupling strengths D).",
    criterion="With the term φ dropped from the flux equation (our repair), no run on 100×100 nodes passes 10⁶ in "
    "200 steps.",
    rests_on=f"{REPAIRED} base lattice",
    note="Any disturbance grows into a checkerboard pattern, in which neighbouring nodes move in opposite "
    "directions. With the sum (2.8) as printed and no repair, the lattice also diverges at D = 0.5 and 0.6.",
    figure="extra_lattice",
)
def printed_coupling(setup: Setup) -> Finding:
    lost = _diverging(setup.but(coupling_share=1.0), [0.1, 0.3, 0.5, 0.6])
    return Finding(not lost, {"D at which it diverges": lost})


def _no_spirals(setup: Setup, sheets: Sequence[Sheet], name: str) -> Finding:
    """The count at the base setting stands last, for scale."""
    found = measured(setup, [*sheets, Sheet()])
    return Finding(found.cores[:-1].max() <= FEW, {f"cores at {name}, and at the base setting": counts(found.cores)})


@PAPER.claim(
    "MR17",
    "Conclusions, paragraph 2; Fig. 8a, b",
    "A weak coupling between nodes, D below 0.3, gives no spirals.",
    criterion="At most 10 cores at D = 0.1 and 0.3.",
    control=Case("The coupling strength D = 0.5, at which the paper has waves", sheets=BY_COUPLING[2:3]),
    figure="fig08",
    **LATTICE,
)
def weak_coupling(setup: Setup, sheets: Sequence[Sheet] = BY_COUPLING[:2]) -> Finding:
    return _no_spirals(setup, sheets, "D = 0.1 and 0.3")


def arrival(setup: Setup, couplings: Sequence[float], amplitudes: Sequence[float]) -> Finding:
    """Agrees if no wave arrives. The values have a row for each coupling, and a column for each amplitude."""
    change = np.zeros((len(couplings), len(amplitudes)))
    coherence = np.zeros_like(change)
    for row, coupling in enumerate(couplings):
        sheets = [Sheet(coupling=coupling, amplitude=each, small=True, counted=False) for each in (0, *amplitudes)]
        (unstimulated,), *stimulated = runs(setup, sheets)
        for column, (run,) in enumerate(stimulated):
            change[row, column] = np.mean(rim(np.abs(run.frames - unstimulated.frames).mean(axis=2)))
            coherence[row, column] = run.summary.rim
    return Finding(
        not np.any((change > _FELT) & (coherence > COHERENT)),
        {
            "change of w near the edges": with_allowance(change.squeeze(), 0.2),
            "coherence there, and last at D = 0.5": with_allowance([*coherence.ravel(), _reference(setup)], plus=0.1),
        },
    )


def _reference(setup: Setup) -> float:
    """The coherence near the edges where the paper has waves, for scale."""
    return measured(setup, [Sheet(coupling=0.5, small=True, counted=False)]).rim[0]


@PAPER.claim(
    "MR18",
    "§4, paragraph 4; Fig. 8",
    "At coupling strengths D below 0.5 the lattice dissipates the stimulus, so that no wave travels to the boundary.",
    criterion=f"No wave arrives at D = 0.1, 0.3, 0.45 or 0.49. {_ARRIVAL}",
    control=_WITH_WAVES,
    note="Waves reach the boundary at D = 0.45 and 0.49, though the D at which they begin depends on our dividing "
    "the coupling by four. At D = 0.1 and 0.3 the stimulus is not dissipated either: its effect reaches the boundary "
    "as incoherent chaos (MR30).",
    figure="extra_lattice",
    **_ON_SMALL_SHEETS,
)
def no_wave_reaches_the_edge(setup: Setup, couplings: Sequence[float] = BELOW_A_HALF) -> Finding:
    return arrival(setup, couplings, [0.1])


@PAPER.claim(
    "MR26",
    "§4, paragraph 4",
    "At coupling strengths D below 0.5, no wave travels to the boundary with a stronger stimulus either.",
    criterion=f"With 3 and 10 times the stimulus, no wave arrives at D = 0.1, 0.3, 0.45 or 0.49. {_ARRIVAL}",
    control=_WITH_WAVES,
    note="The strength of the stimulus makes no difference, as the paper says. But waves reach the boundary at D = "
    "0.45 and above, so this claim fails for the same reason as MR18. It holds at D = 0.1 and 0.3, the couplings "
    "that the paper shows (MR30).",
    figure="extra_lattice",
    **_ON_SMALL_SHEETS,
)
def stronger_stimulus(setup: Setup, couplings: Sequence[float] = BELOW_A_HALF) -> Finding:
    return arrival(setup, couplings, _STRONGER)


@PAPER.claim(
    "MR30",
    "§4, paragraph 4; Fig. 8a, b",
    "At the coupling strengths shown, D = 0.1 and 0.3, no wave travels to the boundary, whatever the strength of the "
    "stimulus.",
    criterion=f"With 1, 3 and 10 times the stimulus, no wave arrives. {_ARRIVAL}",
    control=_WITH_WAVES,
    note="Since the nodes are chaotic, the effect of the stimulus does reach the boundary, but not as a wave.",
    figure="fig08",
    **_ON_SMALL_SHEETS,
)
def no_wave_at_the_couplings_shown(setup: Setup, couplings: Sequence[float] = SHOWN) -> Finding:
    return arrival(setup, couplings, (0.1, *_STRONGER))


@PAPER.claim(
    "MR33",
    "§1, paragraph 4; Conclusions, paragraph 2; Fig. 8c, d",
    "The lattice has spiral waves at coupling strengths D from 0.5 to 0.6.",
    criterion="At least 30 spiral cores at both D = 0.5 and 0.6.",
    control=Case("The coupling strength 0.3 in place of 0.5", sheets=BY_COUPLING[1::2]),
    figure="fig08",
    **LATTICE,
)
def spirals_by_coupling(setup: Setup, sheets: Sequence[Sheet] = BY_COUPLING[2:]) -> Finding:
    found = measured(setup, sheets)
    return Finding(found.cores.min() >= MANY, {"cores": counts(found.cores), "coherence": steady(found.coherence)})


@PAPER.claim(
    "MR19",
    "§4, paragraph 4; Fig. 8c, d",
    "The many small spirals at the coupling strength D = 0.5 consolidate into large ones at 0.6.",
    criterion="At D = 0.5 there are at least 30 spiral cores. At 0.6 there are at most half as many, as if they had "
    "merged in pairs, but at least 2 on the lattice. The mean distance from a core to its nearest defect (phase "
    "singularity) is over 10% greater at 0.6 than at 0.5.",
    control=Case("The coupling strength 0.5 compared with itself", sheets=[BY_COUPLING[2]] * 2),
    holds_at=Case(
        "k1 = 0.00157 and the initial condition (0.814, −0.923)",
        k1=0.00157,
        start_w=0.814,
        start_phi=-0.923,
    ),
    note="At our main setting the spirals do become fewer and larger, but only slightly: they do not merge into a "
    "few large ones.",
    figure="fig08",
    **LATTICE,
)
def larger_spirals(setup: Setup, sheets: Sequence[Sheet] = BY_COUPLING[2:]) -> Finding:
    found = measured(setup, sheets)
    before, after = found.cores
    remaining = after * (setup.side / SIDE) ** 2  # on the lattice itself, and not scaled to 300×300 nodes
    fewer = before >= MANY and after <= before / 2 and remaining >= 2
    return Finding(
        fewer and found.spacing[1] > LARGER * found.spacing[0],
        {"cores at D = 0.5 and 0.6": counts(found.cores), "distance (nodes)": distances(found.spacing)},
    )


@PAPER.claim(
    "MR20",
    "Conclusions, paragraph 2",
    "A strong coupling between nodes, D above 0.7, gives no spirals.",
    criterion="At most 10 cores at D = 0.71, and on 100×100 nodes at 0.8.",
    control=Case("The coupling strength D = 0.6, at which the paper has spirals", sheets=BY_COUPLING[3:]),
    figure="extra_lattice",
    **LATTICE,
)
def strong_coupling(setup: Setup, sheets: Sequence[Sheet] = STRONG) -> Finding:
    return _no_spirals(setup, sheets, "D = 0.71 and 0.8")


@PAPER.claim(
    "MR21",
    "§1, paragraph 4; §4, paragraph 4",
    "Above the coupling strength D = 0.6 the network becomes unstable.",
    missing="what is meant by unstable, and how far above 0.6.",
    note="At D = 0.71 and 0.8 our lattice stays bounded, and forms a checkerboard pattern with no waves. The "
    "contrast of the checkerboard grows steeply with D.",
    figure="extra_lattice",
    full_size=True,
)
def instability(setup: Setup) -> Finding:
    found = measured(setup, [BY_COUPLING[3], *STRONG])
    values = {
        "standard deviation of w at D = 0.6, 0.71 and 0.8": steady(found.spread),
        "amplitude of the waves": steady(found.amplitude),
    }
    return Finding(None, values)
