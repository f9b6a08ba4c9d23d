"""Spiral waves on the lattice: Figs 6 to 8."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

import fracneuro as fn

from ...claims import Case, Finding, rough
from .. import experiments as run
from ..experiments import BY_COUPLING, BY_FLUX, BY_ORDER, STRONG, Sheet
from ..reading import PAPER, Setup

MANY, FEW = 30, 10  # cores: at least the first means spirals, and at most the second means none
_LATTICE: dict[str, Any] = {"rests_on": "E1 E2 E3 start k1 base lattice", "full_size": True, "dear": True}
_WITH_SPIRALS = Case("D = 0.5", sheets=BY_COUPLING[2:3])
_NO_WAVE = "In the 20 nodes next to the edges the phases have a coherence under 0.3, or nothing oscillates."


class Found(NamedTuple):
    """A value for each sheet."""

    cores: np.ndarray
    defects: np.ndarray
    amplitude: np.ndarray  # the median
    spacing: np.ndarray  # the mean distance in nodes from a core to the nearest other defect; 0 with no core
    rim: np.ndarray  # the coherence near the edges; 0 if nothing oscillates there


def _summary(found: Any) -> tuple[float, ...]:
    distances = np.linalg.norm(found.cores[:, None, :2] - found.defects[None, :, :2], axis=2)
    spacing = 2 * np.sort(distances, axis=1)[:, 1].mean() if distances.size > 1 else 0
    strips = [each for x in (found.phase, found.phase.T) for each in (x[:10], x[-10:])]
    oscillates = np.median([found.amplitude[:10], found.amplitude[-10:]]) > 0.05
    rim = np.mean([np.cos(np.diff(strip, axis=axis)).mean() for strip in strips for axis in (0, 1)])
    return len(found.cores), len(found.defects), np.median(found.amplitude), spacing, rim * oscillates


def _found(setup: Setup, sheets: Sequence[Sheet], small: bool = False) -> Found:
    return Found(*np.transpose([_summary(each) for _, each in run.waves(setup, sheets, small)]))


def _size(setup: Setup, sheet: Sheet) -> Finding:
    """The extreme of a chaotic field, so its margin is wide: this shows only that the lattice stays bounded."""
    return Finding(None, {"greatest |w| of the drawn nodes": rough(np.abs(run.waves(setup, [sheet])[0][0]).max(), 2)})


def _count(values: Any) -> Any:
    return rough(values, 0.7, 20)


@PAPER.claim(
    "MR24",
    "(4.1)",
    "With the coupling as printed, the lattice stays bounded at the D of Fig. 8.",
    criterion="With our repair of the flux, no run passes 10⁶ in 200 steps.",
    rests_on="E1 E2 start k1 base lattice",
    note="A checkerboard mode grows from any disturbance.",
    figure="extra_lattice",
)
def printed_coupling(setup: Setup) -> Finding:
    def escapes(sheet: Sheet) -> bool:
        try:
            run.iterate_sheet(setup.but(coupling_share=1.0), sheet, 200, 100, save_every=200)
        except fn.DivergenceError:
            return True
        return False

    lost = [sheet.coupling for sheet in BY_COUPLING if escapes(sheet)]
    return Finding(not lost, {"D at which it escapes": lost})


@PAPER.claim(
    "MR11",
    "Fig. 6",
    "There are spirals at k = 0, 0.01 and 0.05, and turbulence at 0.1.",
    criterion="At least 30 spiral cores in the first three. At 0.1, at most 10 cores among over 1000 defects.",
    control=Case("k = 0.05 in the last place", sheets=[*BY_FLUX[:3], BY_FLUX[2]]),
    figure="fig06",
    **_LATTICE,
)
def spirals_by_flux(setup: Setup, sheets: Sequence[Sheet] = BY_FLUX) -> Finding:
    cores, defects, *_ = _found(setup, sheets)
    agrees = cores[:3].min() >= MANY and cores[3] <= FEW and defects[3] > 1000
    return Finding(agrees, {"cores": _count(cores), "defects": _count(defects)})


@PAPER.claim(
    "MR12",
    "Fig. 6a, b",
    "The spirals are much stronger at k = 0.01 than at 0.",
    missing="what makes a spiral strong.",
    note="Their amplitude does not set them apart.",
    figure="fig06",
    full_size=True,
)
def stronger_spirals(setup: Setup) -> Finding:
    return Finding(None, {"amplitude at k = 0 and 0.01": rough(_found(setup, BY_FLUX[:2]).amplitude, 0.1)})


@PAPER.claim(
    "MR25",
    "§5",
    "At k = 0.1 the network becomes unstable.",
    missing="what is meant by unstable. If it is turbulence, see MR11.",
    note="It stays bounded.",
    figure="fig06",
    full_size=True,
)
def instability_by_flux(setup: Setup) -> Finding:
    return _size(setup, BY_FLUX[3])


@PAPER.claim(
    "MR13",
    "Fig. 7",
    "At q = 0.001 there is a symmetric pair of spirals near a corner.",
    criterion="From 2 to 10 cores.",
    control=Case("q = 0.01", sheets=BY_ORDER[1:2]),
    note="From an even start all spirals come in mirror pairs, since the stimulus lies on the diagonal.",
    figure="fig07",
    **_LATTICE,
)
def symmetric_pair(setup: Setup, sheets: Sequence[Sheet] = BY_ORDER[:1]) -> Finding:
    cores = _found(setup, sheets).cores[0]
    return Finding(2 <= cores <= FEW, {"cores": _count(cores)})


@PAPER.claim(
    "MR14",
    "Fig. 7",
    "There are more, and smaller, spirals at q = 0.01 than at 0.001.",
    missing="counts or sizes, and their spread.",
    note="The field is chaotic, and one snapshot's count varies between nearby starts about as much as these differ.",
    figure="fig07",
    full_size=True,
)
def more_spirals(setup: Setup) -> Finding:
    return Finding(None, {"cores at q = 0.001 and 0.01": _count(_found(setup, BY_ORDER[:2]).cores)})


@PAPER.claim(
    "MR15",
    "Fig. 7",
    "Above q = 0.01 the lattice loses excitability and turns turbulent.",
    criterion="At q = 0.05 and 0.1 there are more defects than at 0.01, and the amplitude is at least a fifth lower.",
    control=Case("q = 0.001 for both higher orders", sheets=[BY_ORDER[1], BY_ORDER[0], BY_ORDER[0]]),
    figure="fig07",
    **_LATTICE,
)
def turbulence(setup: Setup, sheets: Sequence[Sheet] = BY_ORDER[1:]) -> Finding:
    _, defects, amplitude, *_ = _found(setup, sheets)
    return Finding(
        defects[1:].min() > defects[0] and amplitude[1:].max() < 0.8 * amplitude[0],
        {"defects, by order": _count(defects), "amplitude": rough(amplitude, 0.15, 0.02)},
    )


@PAPER.claim(
    "MR16",
    "§5",
    "The lattice supports spirals for q below 0.1.",
    criterion="At least 30 cores at q = 0.001, 0.01 and 0.05, and at most 10 at 0.1.",
    control=Case("q = 0.01 in the last place", sheets=[*BY_ORDER[:3], BY_ORDER[1]]),
    note="Our detector also counts vortices without arms, and at 0.05 and 0.1 the figure shows only those. The paper's "
    "§4 puts the limit at 0.01, which fits better; see MR15. From an uneven start the cores do dwindle by 0.1, and "
    "under rival B they end there.",
    figure="fig07",
    **_LATTICE,
)
def spirals_at_small_orders(setup: Setup, sheets: Sequence[Sheet] = BY_ORDER) -> Finding:
    cores = _found(setup, sheets).cores
    return Finding(cores[:3].min() >= MANY and cores[3] <= FEW, {"cores, by order": _count(cores)})


def _none(setup: Setup, sheets: Sequence[Sheet]) -> Finding:
    cores = _found(setup, sheets).cores
    return Finding(cores.max() <= FEW, {"cores": _count(cores)})


@PAPER.claim(
    "MR17",
    "Fig. 8a, b",
    "There are no spirals at D = 0.1 and 0.3.",
    criterion="At most 10 cores.",
    control=_WITH_SPIRALS,
    figure="fig08",
    **_LATTICE,
)
def weak_coupling(setup: Setup, sheets: Sequence[Sheet] = BY_COUPLING[:2]) -> Finding:
    return _none(setup, sheets)


def _no_wave(setup: Setup, sheets: Sequence[Sheet], small: bool) -> Finding:
    rim = _found(setup, sheets, small).rim
    return Finding(rim.max() < 0.3, {"coherence near the edges": rough(rim, plus=0.25 if rim.min() > 0.3 else 0.7)})


@PAPER.claim(
    "MR18",
    "§4",
    "For D below 0.5 no wave travels to the boundary.",
    criterion=f"At D = 0.1 and 0.3. {_NO_WAVE}",
    control=_WITH_SPIRALS,
    note="The disturbance does arrive, as incoherent chaos.",
    figure="fig08",
    **_LATTICE,
)
def no_wave_reaches_the_edge(setup: Setup, sheets: Sequence[Sheet] = BY_COUPLING[:2]) -> Finding:
    return _no_wave(setup, sheets, False)


@PAPER.claim(
    "MR26",
    "§4",
    "A stronger stimulus does not help it there.",
    criterion=f"At D = 0.3, with 3 and 10 times the stimulus, on 100×100 nodes, whose edges are easier to reach. "
    f"{_NO_WAVE}",
    control=Case("D = 0.5", coupling=0.5),
    figure="fig08",
    **_LATTICE,
)
def stronger_stimulus(setup: Setup, coupling: float = 0.3) -> Finding:
    return _no_wave(setup, [Sheet(coupling=coupling, amplitude=each) for each in (0.3, 1)], True)


@PAPER.claim(
    "MR19",
    "Fig. 8c, d",
    "There are spirals at D = 0.5, and larger ones at 0.6.",
    criterion="At least 30 cores in each. At 0.6 a core lies over 10% further from its nearest defect, on average.",
    control=Case("The two couplings exchanged", sheets=BY_COUPLING[:1:-1]),
    note="They do not merge into a few spirals, and plane waves from the edges fill much of the sheet.",
    figure="fig08",
    **_LATTICE,
)
def larger_spirals(setup: Setup, sheets: Sequence[Sheet] = BY_COUPLING[2:]) -> Finding:
    found = _found(setup, sheets)
    scatter = 0 if found.cores.min() >= 2 * MANY else 100  # the distance between a few cores is anything
    return Finding(
        found.cores.min() >= MANY and found.spacing[1] > 1.1 * found.spacing[0],
        {"cores": _count(found.cores), "distance (nodes)": rough(found.spacing, 0.4, scatter)},
    )


@PAPER.claim(
    "MR20",
    "§5",
    "There are no spirals for D above 0.7.",
    criterion="At most 10 cores at D = 0.75.",
    control=Case("D = 0.6", sheets=BY_COUPLING[3:]),
    figure="extra_lattice",
    **_LATTICE,
)
def strong_coupling(setup: Setup, sheets: Sequence[Sheet] = (STRONG,)) -> Finding:
    return _none(setup, sheets)


@PAPER.claim(
    "MR21",
    "§4",
    "Above D = 0.6 the network becomes unstable.",
    missing="what is meant by unstable.",
    note="At 0.75 it stays bounded.",
    figure="extra_lattice",
    full_size=True,
)
def instability(setup: Setup) -> Finding:
    return _size(setup, STRONG)


@PAPER.claim("MR22", "§4", "The turbulence may be due to chimeras.", missing="any criterion.", figure="fig07")
def chimeras(setup: Setup) -> Finding:
    return Finding(None, {})
