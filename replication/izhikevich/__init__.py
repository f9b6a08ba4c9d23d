"""Chu et al. 2023: a discrete fractional Izhikevich neuron."""

from ..papers import TEXT_ONLY, Paper
from .conclusions import CONCLUSIONS, CORRECTIONS, OVERVIEW
from .measures import DEFINITIONS
from .settings import ALTERNATIVES, DEPARTURES, NAMES, Setup

PAPER = Paper(
    name="izhikevich",
    title="Izhikevich (Chu et al. 2023)",
    citation="Y.-M. Chu, S. Rashid, T. Alzahrani, H. Alhulayyil, H. Alsagri and S. ur Rehman, Complex adaptive "
    "learning cortical neural network systems for solving time-fractional difference equations with bursting and "
    "mixed-mode oscillation behaviours, Scientific Reports (2023), doi:10.1038/s41598-023-48873-0.",
    setup=Setup,
    departures=DEPARTURES,
    alternatives=ALTERNATIVES,
    conclusions=CONCLUSIONS,
    corrections=CORRECTIONS,
    figure="extra_literal",
    place=3,
    caveat=TEXT_ONLY,
    overview=OVERVIEW,
    definitions=NAMES | DEFINITIONS,
)
