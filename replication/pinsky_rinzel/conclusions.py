"""The paper at a glance, and the conclusions of its abstract and summary, each with our finding."""

from ..papers import Conclusion, Correction, KeyNumber, Overview

OVERVIEW = Overview(
    "Chaos in a hippocampal pyramidal cell with a soma, a dendrite and memory.",
    "The reported chaos at order 0.95 is real; the paper's model adds memory and also lowers the membrane capacitance, "
    "and either change alone is enough to cause it.",
    [
        KeyNumber("PR7", "The highest dendritic current at which the cell can rest, with 0.75 into the soma (µA/cm²)"),
        KeyNumber(
            "PR13",
            "The period of the regularly bursting cell (ms). The value in our copy of the text is ten times too small, "
            "probably by a misprint",
        ),
    ],
)

CORRECTIONS: list[Correction] = []

CONCLUSIONS = [
    Conclusion(
        "At order 0.95 the cell is chaotic at a somatic current of 2.5 µA/cm², where the ordinary model spikes "
        "regularly. At 0.75 µA/cm² it bursts regularly.",
        "Yes. At the higher current the largest Lyapunov exponent, the rate at which nearby trajectories part, is "
        "above 5 per second. But the paper's model lowers the capacitance along with the order, from 3 to 2.53 µF/cm², "
        "and either change alone makes the cell chaotic. So the chaos does not need memory, nor does the paper say "
        "that it does. The regular bursts come every 669 ms; the printed 67 ms is probably a misprint.",
        {"reproduced": "PR16 PR32", "contradicted": "PR13"},
    ),
    Conclusion(
        "At the higher current the cell is chaotic for orders from about 0.93 to 1, and not for orders from 0.7 to "
        "about 0.93.",
        "Nearly. The lowest chaotic order is between 0.93 and 0.945, depending on the time step, and the highest is "
        "0.98. There is no chaos from 0.8 to 0.92. At the orders 0.7 and 0.75 the spikes are regular too, but their "
        "timing is set by numerical error, and the small ripples between them are irregular.",
        {"reproduced": "PR17 PR30 PR31", "not-reproduced": "PR18"},
    ),
    Conclusion(
        "As the order falls, the range of currents that give chaos fades, and it ends at lower currents.",
        "Yes for irregular firing, but only partly for chaos in the strict sense. The paper judges by bifurcation "
        "diagrams, in which spikes of many different heights form a dense band. Those bands do end at lower currents, "
        "but most of them are not chaos. Irregular intervals between full-sized spikes behave as the paper says, "
        "though they do not fade if small ripples count as spikes. Strict chaos (a positive Lyapunov exponent) moves "
        "to higher currents as the order begins to fall. Its range of somatic currents widens before it shrinks. "
        "Whether its range of dendritic currents fades depends on the somatic current in that diagram, which the paper "
        "does not give.",
        {"reproduced": "PR19a PR20a", "undecidable": "PR20c", "not-reproduced": "PR19b PR20b"},
    ),
    Conclusion(
        "At each of the two somatic currents the cell has an equilibrium, which the paper prints, and it is unstable.",
        "The two printed points are not equilibria: they are places where a numerical root finder stalls. The nearest "
        "true equilibria are indeed unstable.",
        {"contradicted": "PR1", "reproduced": "PR3"},
    ),
    Conclusion(
        "At order 0.95 the cell has a stable resting state in three stated ranges of injected current.",
        "Yes, except for the last digit of one upper limit: 0.0268 µA/cm² should be 0.0264. Rest also stays stable "
        "below that range's printed lower limit of −1.2579. That limit looks like an artefact of a numerical root "
        "finder, which jumps to another equilibrium there. A root finder with a loose tolerance also gives the wrong "
        "last digit. We tuned it to do so, so that is only a possible explanation.",
        {"reproduced": "PR4 PR6 PR7 PR26 PR25", "fitted": "PR36", "contradicted": "PR5"},
    ),
    Conclusion(
        "The refractory period is shorter at order 0.85 than at order 1.",
        "That depends on the measure. The paper defines this period as the hyperpolarisation after a spike, but its "
        "text names no voltage, current or spike. At the lower somatic current the first pause after a spike is indeed "
        "shorter: the voltage stays hyperpolarised for 29 ms in place of 36. At the higher current the answer depends "
        "on which spike and which voltage are used. Once the firing has settled, the pauses between spikes or bursts "
        "are longer at both currents.",
        {"undecidable": "PR23"},
    ),
]
