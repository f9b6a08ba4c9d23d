"""How we read the paper: its errata, and the values that it leaves out."""

from dataclasses import dataclass

from .. import papers
from ..claims import Departure


@dataclass(frozen=True, kw_only=True)
class Setup(papers.Setup):
    start_w: float = 0.0
    k1: float = 0.01
    reversed_flux: bool = False


DEPARTURES = [
    Departure(
        "E1",
        "fit",
        "(2.5) to (2.8), (4.1): Δ^q φ = φ + k1·w",
        "Δ^q φ = k1·w, and the equation for w as printed",
        "As printed, φ grows exponentially and every orbit with k > 0 escapes. Of the possible repairs this one "
        "changes least, and gives the two windows of Figs 1 and 2; see the extra figure.",
    ),
    Departure(
        "E2",
        "erratum",
        "(2.7), (2.8): the line for w has no sum, and the two have different kernels",
        "The sum of the right-hand side, with the standard kernel Γ(m+q)/(Γ(q)·Γ(m+1))",
        "Otherwise w would be constant. The sum may have been lost when the text was extracted.",
    ),
    Departure(
        "E3",
        "fit",
        "(4.1): the coupling D",
        "D/4",
        "As printed, the lattice escapes within tens of steps at D = 0.3, 0.5 and 0.6. The factor was picked to give "
        "spirals at the paper's values.",
    ),
    Departure(
        "E4",
        "erratum",
        "Node (50, 50) is called the centre; b is called the weight and c the bias; (3.6) is called Euclidean",
        "Node (50, 50) of 300×300; b the bias and c the weight; the maximum norm",
        "The paper's own formulas settle these, so no verdict is marked down for them.",
    ),
    Departure(
        "start",
        "fit",
        "No start",
        "w = φ = 0, at every node of the lattice too",
        "The start acts as a permanent bias, and the number of chaotic windows depends on it. An uneven start "
        "breaks the lattice into domains with fewer spirals.",
    ),
    Departure(
        "base",
        "fit",
        "Each lattice figure gives only the parameter that it varies",
        "q = 0.01, k = 0.01 and D = 0.5 for the others, and a sine as the stimulus",
        "Picked, among values that the paper names, to give spirals.",
    ),
    Departure(
        "runs",
        "choice",
        "No k1, duration or entropy settings",
        "k1 = 0.01; 2000 steps, measured over the last 1000; permutation entropy with m = 5; sample entropy with "
        "m = 2 and r = 0.2",
        "The usual settings. The edges of the chaotic windows drift with the duration.",
    ),
]

PAPER = papers.Paper(
    "memristor",
    "Memristor map (Ramadoss et al. 2022)",
    "J. Ramadoss, A. Alharbi, K. Rajagopal and S. Boulaaras, A fractional-order discrete memristor neuron model: Nodal "
    "and network dynamics, Electronic Research Archive 30(11), 3977-3992 (2022), doi:10.3934/era.2022202.",
    Setup,
    DEPARTURES,
)
