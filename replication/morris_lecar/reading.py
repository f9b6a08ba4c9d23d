"""How we read the paper: its errata, and the values that it leaves out."""

from dataclasses import dataclass

from .. import papers
from ..claims import Departure


@dataclass(frozen=True, kw_only=True)
class Setup(papers.Setup):
    start_u: float = 0.0
    start_v: float = 0.0
    slow_fast_start_u: float = -0.3
    slow_fast_dt: float = 0.01
    printed_coupling: bool = False

    STEPS = (("slow_fast_dt", 0.1),)


DEPARTURES = [
    Departure(
        "E1",
        "erratum",
        "(1), (3), (11), (12): (1 + tanh(u − V1))/V2",
        "1 + tanh((u − V1)/V2)",
        "The paper itself has this form under (8), so no verdict is marked down for it.",
    ),
    Departure(
        "E2",
        "erratum",
        "(8): the calcium current has the factor u − 1",
        "u − V_Ca",
        "The paper itself has this form in (1). The two agree only in the 3D sets, where V_Ca = 1.",
    ),
    Departure(
        "E3",
        "fit",
        "(11), (12): the coupling is part of C·D^α u",
        "It is added after the division by C, so it is 20 times stronger",
        "As printed, the resting population stays at rest where the text has it burst (see the extra figure). "
        "This one change gives the described sequence in Sets I and II, which is its only evidence.",
    ),
    Departure(
        "E4",
        "erratum",
        "α* = 0.834537 for 2D Set III",
        "The value of the paper's formula (9)",
        "The two differ in one digit; see ML6.",
    ),
    Departure(
        "start",
        "choice",
        "No start and no duration",
        "2D: (0, 0), for 20,000 ms in Set I and 8000 ms in Sets II and III. 3D: (−0.3, 0, 0), for 1000 to 200,000",
        "Long enough for several cycles of the slowest case.",
    ),
    Departure(
        "start-I",
        "fit",
        "No start for 2D Set I",
        "(0, 0)",
        "From more negative starts the neuron hardly fires at the lower orders; see ML17.",
    ),
    Departure(
        "start-III",
        "fit",
        "No start for 3D Set III",
        "(−0.3, 0, 0)",
        "At order 1 it bursts from this start, and spikes tonically from (−0.1, 0, 0); see the extra figure.",
    ),
    Departure(
        "step",
        "choice",
        "A step of 0.1, and that smaller ones change nothing",
        "0.1 in 2D, and 0.01 in 3D",
        "At 0.1 the 3D runs are far from converged, and some diverge; see the extra figure.",
    ),
    Departure(
        "network",
        "choice",
        "A random graph of mean degree 7, and no start or duration",
        "A seeded graph; u uniform on (−10, 10) mV and v on (0, 0.1); 6000 ms, measured over the second half",
        "The resting nodes start near their stable equilibrium.",
    ),
]

PAPER = papers.Paper(
    "morris_lecar",
    "Morris-Lecar (Sharma et al. 2023)",
    "S. K. Sharma, A. Mondal, E. Kaslik, C. Hens and C. G. Antonopoulos, Diverse electrical responses in a network of "
    "fractional-order conductance-based excitable Morris-Lecar systems, Scientific Reports (2023), "
    "doi:10.1038/s41598-023-34807-3.",
    Setup,
    DEPARTURES,
)
