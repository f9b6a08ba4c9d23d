"""Sharma et al. 2023: fractional-order Morris-Lecar neurons and networks."""

from ..papers import TEXT_ONLY, Paper
from .conclusions import CONCLUSIONS, CORRECTIONS, OVERVIEW
from .measures import DEFINITIONS
from .settings import ALTERNATIVES, DEPARTURES, Setup

PAPER = Paper(
    "morris_lecar",
    "Morris-Lecar (Sharma et al. 2023)",
    "S. K. Sharma, A. Mondal, E. Kaslik, C. Hens and C. G. Antonopoulos, Diverse electrical responses in a network of "
    "fractional-order conductance-based excitable Morris-Lecar systems, Scientific Reports (2023), "
    "doi:10.1038/s41598-023-34807-3.",
    Setup,
    DEPARTURES,
    alternatives=ALTERNATIVES,
    conclusions=CONCLUSIONS,
    corrections=CORRECTIONS,
    figure="fig03",
    place=1,
    caveat=TEXT_ONLY,
    overview=OVERVIEW,
    definitions=DEFINITIONS,
)
