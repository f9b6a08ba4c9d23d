"""How we read the paper: its errata, and the values that it leaves out."""

from dataclasses import dataclass

from .. import papers
from ..claims import Departure


@dataclass(frozen=True, kw_only=True)
class Setup(papers.Setup):
    dt: float = 0.01
    start_vs: float = -4.6

    STEPS = (("dt", 0.1),)


DEPARTURES = [
    Departure(
        "E1",
        "erratum",
        "§2.1: the slope 8 in α_m; the dendrite's coupling with the soma's sign; I_Ca reversing at V_N and I_KCa at "
        "V_Ca; a garbled α_c. (8) lists m and χ as variables",
        "The slope 4; the opposite sign; V_Ca and V_K; Pinsky and Rinzel's α_c; m and χ algebraic",
        "The paper's own appendix, or the model that it cites, has these forms, so no verdict is marked down for "
        "them. PR2b confirms the reading.",
    ),
    Departure(
        "E2",
        "erratum",
        "Table 1 has absolute potentials and C_m = 3. The appendix shifts only some rates by 60 mV, and lacks the "
        "equation for c",
        "All voltages relative to −60 mV, C_m = 30^α/10, and eight equations",
        "The paper's own results and §2.2 have these forms, so no verdict is marked down for them.",
    ),
    Departure("E3", "erratum", "The caption of Fig. 7 has g_c = 21", "2.1", "The text that describes the figure."),
    Departure(
        "E4",
        "erratum",
        "ε1* and ε2* are called equilibria",
        "They are points of small residual, as a root finder returns when it stalls",
        "Their residuals are far beyond rounding, and no resting equilibrium exists at their currents; see PR1.",
    ),
    Departure(
        "E5",
        "erratum",
        "§3.1: V_d is in [−5, 50] for t up to 10,000, and in [−10, 80] for t from 1000 to 2000",
        "The two windows are exchanged",
        "A part of a run cannot have a wider range than the whole.",
    ),
    Departure(
        "start",
        "choice",
        "No start",
        "(V_s, V_d, h, n, s, c, q, Ca) = (−4.6, −4.5, 0.999, 0.001, 0.009, 0.007, 0.01, 0.2)",
        "The customary start of this model, near rest.",
    ),
    Departure(
        "scheme",
        "choice",
        "An Adams-Bashforth-Moulton method, and no step",
        "One correction, the whole memory, one order for all eight variables; a step of 0.01 ms, and 0.005 in Fig. 7",
        "Coarser steps make regular orbits look chaotic; see the extra figure.",
    ),
    Departure(
        "diagrams",
        "choice",
        "Figs 7 to 9 give no ordinate or duration, and Figs 8 and 9 no range",
        "Maxima of V_s; from 2000 to 6000 ms in Fig. 7 and from 1500 to 3000 ms in the others; I_S = 0 in Fig. 9",
        "The ranges reach past the last Hopf point.",
    ),
]

PAPER = papers.Paper(
    "pinsky_rinzel",
    "Pinsky-Rinzel (Eftekhari et al.)",
    "L. Eftekhari, S. Hosseinpour, M. Khalighi and S. Jiménez, Bifurcation analysis of a fractional-order "
    "Pinsky-Rinzel model, undated preprint.",
    Setup,
    DEPARTURES,
)
