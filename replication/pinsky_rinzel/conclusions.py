"""The paper at a glance, our corrections, and the conclusions of its abstract and summary, each with our finding."""

from ..papers import Conclusion, Correction, KeyNumber, Overview

OVERVIEW = Overview(
    "Chaos in a hippocampal pyramidal cell with a soma, a dendrite and memory.",
    "The reported chaos at order 0.95 is real; the paper's model adds memory and also lowers the membrane "
    "capacitance, and either change alone is enough to cause it. The two printed equilibria are not equilibria.",
    [
        KeyNumber("PR7", "The highest dendritic current at which the cell can rest, with 0.75 into the soma (µA/cm²)"),
        KeyNumber("PR13", "The period of the regularly bursting cell (ms), as our copy of the text prints it"),
    ],
)

CORRECTIONS = [
    Correction(
        "§3.3, the points ε1* and ε2*",
        "They are not equilibria. The lowest true equilibria have V_s = 29.5 and 29.6 mV, and are unstable too. We "
        "suspect that fsolve stalled: please check its exit flag.",
        "At an equilibrium, (8) requires n = n∞(V_s). With the appendix's rates, n∞(1.0225) = 0.0015 against the "
        "printed 0.0088, and n∞(2.6161) = 0.0020 against 0.0239.",
        {"contradicted": "PR1", "reproduced": "PR3"},
    ),
    Correction(
        "§3.1, paragraph 4",
        "At a somatic current of 0.75, the period after the transient is about 670 ms, and not 67. Our extracted "
        "copy of the text may have lost a digit.",
        "Integrate (7) at order 0.95: the bursts come 71, 180 and 528 ms apart, and then slow down, to 669 ms "
        "after 10 s.",
        {"contradicted": "PR13"},
    ),
    Correction(
        "§3.3, paragraph 6; Figs 10 and 11",
        "The stable interval of somatic current ends at 0.0264, and not at 0.0268. It is also incomplete: rest stays "
        "stable below −1.2579, down to −4. The dendritic limit −2.5471 is one search step too high.",
        "Follow the resting state along its branch. It vanishes in folds at 0.02651 and −2.54716, short of both "
        "printed limits.",
        {"contradicted": "PR5", "reproduced": "PR4 PR6"},
    ),
    Correction(
        "§2.1, and equation (7)",
        "The slope factor of α_m should be 4 and not 8, the dendrite's coupling in (1) and (7) should have the "
        "opposite sign, and I_KCa should reverse at V_K. V_N is undefined. Each is a single symbol, and so may be a "
        "fault of our copy.",
        "The appendix has the right forms, and only those give the printed eigenvalues.",
        {"corrected": "PR27a"},
    ),
    Correction(
        "§3.1, paragraph 5; the caption of Fig. 7",
        "The time windows of the two ranges of V_d seem to be exchanged. The caption's g_c = 21 should be 2.1.",
        "A part of a run cannot have a wider range than the whole. §3.2 gives 2.1 for that figure.",
        {"corrected": "PR15"},
    ),
    Correction(
        "§3 and §3.2",
        "Please state the time step, the initial condition, the somatic current of Fig. 9, and what counts as chaos.",
        "The length of the transient and the fading of chaos depend on them.",
        {"reproduced": "PR11", "undecidable": "PR20b PR20c"},
    ),
]

CONCLUSIONS = [
    Conclusion(
        "At order 0.95 the cell is chaotic at a somatic current of 2.5 µA/cm², where the ordinary model spikes "
        "regularly. At 0.75 µA/cm² it bursts regularly.",
        "Yes. At the higher current the largest Lyapunov exponent, the rate at which nearby trajectories part, is "
        "above 5 per second. But the paper's model lowers the capacitance along with the order, from 3 to 2.53 "
        "µF/cm², and either change alone makes the cell chaotic. So the chaos does not need memory, nor does the "
        "paper say that it does. The regular bursts come every 669 ms, and not every 67.",
        {"reproduced": "PR16 PR32", "contradicted": "PR13"},
    ),
    Conclusion(
        "At the higher current the cell is chaotic for orders from about 0.93 to 1, and not for orders from 0.7 to "
        "about 0.93.",
        "Nearly. The lowest chaotic order is between 0.93 and 0.945, depending on the setting, and the highest is "
        "0.98. The spikes are regular from order 0.7 to 0.92, though at the lowest orders the small ripples between "
        "them are irregular.",
        {"reproduced": "PR17 PR30 PR31", "undecidable": "PR18"},
    ),
    Conclusion(
        "As the order falls, the range of currents that give chaos fades, and it ends at lower currents.",
        "That depends on what chaos means. The dense bands of the bifurcation diagrams do end at lower currents, but "
        "most of them are not chaos. Irregular firing of full-sized spikes behaves as the paper says. Strict chaos, "
        "with a positive Lyapunov exponent, at first moves to higher currents, and its range of somatic currents "
        "widens before it shrinks.",
        {"undecidable": "PR19b PR20b PR20c"},
    ),
    Conclusion(
        "At each of the two somatic currents the cell has an equilibrium, which the paper prints, and it is unstable.",
        "The two printed points are not equilibria; our root finder stalls near them. The nearest true equilibria "
        "are indeed unstable.",
        {"contradicted": "PR1", "reproduced": "PR3"},
    ),
    Conclusion(
        "At order 0.95 the cell has a stable resting state in three stated ranges of injected current.",
        "Yes, but for the last digits of two upper limits: one is four search steps too high, and the other one "
        "step, which we accept. Rest also stays stable below the printed lower limit of −1.2579 µA/cm². That limit "
        "looks like an artefact of a root finder, which jumps to another equilibrium there.",
        {"reproduced": "PR4 PR6 PR7 PR26 PR25", "contradicted": "PR5"},
    ),
    Conclusion(
        "The refractory period is shorter at order 0.85 than at order 1.",
        "At the lower somatic current, yes, for about five seconds: the first hyperpolarisation lasts 29 ms in place "
        "of 36. At the higher current, that depends on which burst is meant. Once the firing has settled, it is longer "
        "at both currents.",
        {"undecidable": "PR23"},
    ),
]
