"""Eftekhari et al.: bifurcations of a fractional-order Pinsky-Rinzel model."""

from ..papers import TEXT_ONLY, Paper
from .conclusions import CONCLUSIONS, CORRECTIONS, OVERVIEW
from .measures import DEFINITIONS
from .settings import DEPARTURES, Setup

PAPER = Paper(
    name="pinsky_rinzel",
    title="Pinsky-Rinzel (Eftekhari et al.)",
    citation="L. Eftekhari, S. Hosseinpour, M. Khalighi and S. Jiménez, Bifurcation analysis of a fractional-order "
    "Pinsky-Rinzel model, undated preprint.",
    setup=Setup,
    departures=DEPARTURES,
    conclusions=CONCLUSIONS,
    corrections=CORRECTIONS,
    figure="extra_root_finder",
    place=2,
    caveat=TEXT_ONLY,
    overview=OVERVIEW,
    definitions=DEFINITIONS,
)
