"""The paper at a glance, and the conclusions of its abstract and summary, each with our finding."""

from ..papers import Conclusion, KeyNumber, Overview

OVERVIEW = Overview(
    "Chaos in a hippocampal pyramidal cell with a soma, a dendrite and memory.",
    "The reported chaos is real, but it does not need memory: the paper also lowers the membrane capacitance, and that "
    "alone makes the cell chaotic.",
    [
        KeyNumber("PR7", "The highest dendritic current at which the weakly driven cell can rest (µA/cm²)"),
        KeyNumber("PR13", "The period of the regularly bursting cell (ms); the printed value is probably a misprint"),
    ],
)

CONCLUSIONS = [
    Conclusion(
        "Lowering the order from 1 to 0.95 makes the cell chaotic at a somatic current of 2.5 µA/cm². At 0.75 µA/cm² "
        "it keeps bursting regularly.",
        "Yes. At the higher current the largest Lyapunov exponent, the rate at which nearby trajectories part, is "
        "above 5 per second. But the paper's model lowers the capacitance along with the order, from 3 to 2.53 µF/cm², "
        "and either change alone makes the cell chaotic. So the chaos does not need memory, nor does the paper say "
        "that it does. The regular bursts come every 669 ms; the printed 67 ms is probably a misprint.",
        {"reproduced": "PR16 PR32", "contradicted": "PR13"},
    ),
    Conclusion(
        "At the higher current the cell is chaotic for orders from about 0.93 to 1, and not for lower ones.",
        "Nearly. The chaos begins at an order between 0.93 and 0.945, depending on the time step, and ends at 0.98. "
        "There is none from 0.8 to 0.92. At the orders 0.7 and 0.75 the spikes are regular too, although the small "
        "ripples between them are not.",
        {"reproduced": "PR17 PR30 PR31", "not-reproduced": "PR18"},
    ),
    Conclusion(
        "As the order falls, the range of currents that give chaos fades, and it ends at lower currents.",
        "That depends on what counts as chaos. The dense bands in the bifurcation diagrams do end at lower currents, "
        "but most of those bands are not chaos. If any irregular spiking counts, the statement is broadly right. If "
        "chaos also needs a positive Lyapunov exponent, the chaos first moves to higher currents. At still lower "
        "orders it fades when current is injected into the dendrite, but not clearly when it is injected into the "
        "soma.",
        {"reproduced": "PR20a PR20c", "fitted": "PR19a", "not-reproduced": "PR19b PR20b"},
    ),
    Conclusion(
        "At each of the two somatic currents the cell has an equilibrium, which the paper prints, and it is unstable.",
        "The two printed points are not equilibria: they are places where a numerical root finder stalls. The nearest "
        "true equilibria are indeed unstable.",
        {"contradicted": "PR1", "reproduced": "PR3"},
    ),
    Conclusion(
        "The cell has a stable resting state in three stated ranges of injected current.",
        "Yes, except for the last digit of one upper limit: 0.0268 should be 0.0264. That range is also incomplete, "
        "since rest stays stable below its printed lower limit of −1.2579. A numerical root finder reproduces both "
        "printed limits: at the lower one it jumps to another equilibrium, and at the upper one it stalls.",
        {"reproduced": "PR4 PR6 PR7 PR26 PR25", "fitted": "PR36", "contradicted": "PR5"},
    ),
    Conclusion(
        "The refractory period is shorter at order 0.85 than at order 1.",
        "That depends on the current, and on how the period is measured, which the paper does not say. At a somatic "
        "current of 0.75 the pause after the first burst shortens from 72 to 54 ms (the smaller capacitance alone "
        "gives 69 ms). At a current of 2.5 it lengthens from 18 to 20 ms. Once the firing has settled, the lower order "
        "gives the longer pause at both currents.",
        {"undecidable": "PR23"},
    ),
]
