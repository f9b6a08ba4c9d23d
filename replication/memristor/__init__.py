"""Ramadoss et al. 2022: a fractional-order discrete memristor neuron."""

from ..papers import TEXT_ONLY, Paper
from .conclusions import CONCLUSIONS, CORRECTIONS, OVERVIEW
from .measures import DEFINITIONS
from .settings import ALTERNATIVES, DEPARTURES, Setup

PAPER = Paper(
    name="memristor",
    title="Memristor map (Ramadoss et al. 2022)",
    citation="J. Ramadoss, A. Alharbi, K. Rajagopal and S. Boulaaras, A fractional-order discrete memristor neuron "
    "model: Nodal and network dynamics, Electronic Research Archive 30(11), 3977-3992 (2022), "
    "doi:10.3934/era.2022202.",
    setup=Setup,
    departures=DEPARTURES,
    alternatives=ALTERNATIVES,
    conclusions=CONCLUSIONS,
    corrections=CORRECTIONS,
    figure="extra_readings",
    place=4,
    caveat=TEXT_ONLY,
    overview=OVERVIEW,
    definitions=DEFINITIONS,
)
