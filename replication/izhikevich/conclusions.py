"""The paper at a glance, and the conclusions of its abstract and summary, each with our finding."""

from ..papers import Conclusion, Correction, KeyNumber, Overview

OVERVIEW = Overview(
    "Bursting and chaos in a discrete-time Izhikevich neuron with memory, and in a network of such neurons.",
    "The first example does not work as printed, but after three corrections that we infer from the paper itself, "
    "memory does turn spiking into bursting.",
    [
        KeyNumber(
            "IZ2",
            "The current at which the neuron's two equilibria vanish, once we correct misprints in "
            "its equations. (It begins to fire slightly earlier.)",
        )
    ],
)

CORRECTIONS = [
    Correction(
        "Parameter sets B1 (a cortical neuron) and B2 (a resonator)",
        "Exchange their (σ, η): B1 needs (0.02, 0.2), and B2 needs (0.2, 2).",
        "An equilibrium has y = ηx. The paper's (−65, −13) for B1 gives η = 0.2, and its Hopf analysis of B2 uses y "
        "= 2x.",
        {"corrected": "IZ1 IZ2"},
    ),
    Correction(
        "Equations (4.2) to (4.6), (4.9) and (4.11)",
        "Drop the terms −x and −y where they appear in these; the map (4.1) then needs x and y added to its right-hand "
        "sides. Show how the reset (3.2) enters the sums. Please confirm the time step of 1, and "
        "state whether the Jacobian for the Lyapunov exponents includes the reset.",
        "The Jacobian (4.7) and the equilibria lack those terms. As printed, with no reset, set B1 at order 0.9 "
        "diverges within 5 steps.",
        {"corrected": "IZ14 IZ18", "not-reproduced": "IZ33"},
    ),
    Correction(
        "Figure 2 and its text",
        "The silence reported for I < 4 holds only up to about 3.73. At order 0.9 the corrected B1 fires briefly "
        "from there, and keeps firing from 3.83.",
        "At I = 3.9 the lower equilibrium has the eigenvalues 0.027 ± 0.043i, which violate (2.8).",
        {"contradicted": "IZ12"},
    ),
    Correction(
        "The critical order 0.8656 of set B2",
        "Its formula, for continuous time, gives 0.8634. The discrete model is stable only below 0.683.",
        "At I = −99, the eigenvalues 0.119 ± 0.546i meet the bound on the modulus in (2.8) only below that order.",
        {"contradicted": "IZ7", "not-reproduced": "IZ55"},
    ),
    Correction(
        "The equilibria of set B2",
        "Recompute them. The Hopf point is at I = −104, not −103 or −105, with the eigenvalues ±0.6i. The currents "
        "98, 107 and 105 need minus signs, which only our copy may lack; we guess that 98 is −99.",
        "No printed point has y = 2x. The paper's condition 4.8 + 0.08x = 0 gives x = −60, and so I = −104.",
        {"contradicted": "IZ6 IZ9 IZ10 IZ11"},
    ),
    Correction(
        "Theorems 5.1 and 5.2",
        "The first line of (5.3) should subtract x, not y (perhaps a fault of our copy). With B1 as printed, the "
        "matrix should have the rows (−0.5, 0) and (0.4, −1.2). The first three terms of the law (5.8) need the "
        "opposite sign, and the slave (5.6) needs its own x². Theorem 5.1 needs the term −x, which (3.1) lacks. "
        "Theorem 5.2 needs it for its range of gains, and (5.9) omits it.",
        "Put (5.1) into (5.2). The printed matrix has the eigenvalues ±0.6i, which are not negative. As printed, "
        "(5.8) doubles those three terms of (5.9), and does not cancel them.",
        {"contradicted": "IZ29", "corrected": "IZ30"},
    ),
    Correction(
        "The network of Figure 8",
        "Please state its neurons, weights and noise, and check the orders (970 − 3 cos(r/10))/100 and 1 + exp(−r).",
        "Both orders exceed 1. With the stated neurons and Izhikevich's weights, we find no cortex-like firing.",
        {"fitted": "IZ26"},
    ),
    Correction(
        "Last digits, for set B1 at I = 10",
        "12.2474489 should be 12.2474487, 0.19910 should be 0.19914, and 0.8730 should be 0.8728. These slips are "
        "harmless, and rest on the last digits in our copy of the text.",
        "The fixed points have x = −60 ± i√150, and (4.7) gives the rest.",
        {"contradicted": "IZ3b IZ4b IZ5"},
    ),
]

CONCLUSIONS = [
    Conclusion(
        "A lower order turns spiking into ever longer bursts, and then into fast spiking.",
        "Yes, after three corrections that the paper itself implies. We exchange the recovery parameters of its two "
        "example neurons, a cortical cell (set B1) and a resonator (B2). We drop a decay term from each equation. "
        "And we record each spike's reset in the memory, as a “jump”; otherwise the next step would undo it. The "
        "fast spiking is a first burst that outlasts the simulation at order 0.3; the paper has it at 0.5. Four other "
        "firing patterns fail at the orders that the paper names. All four appear with a time step h of 0.1 ms in "
        "place of the paper's 1 ms, but other claims then fail.",
        {"corrected": "IZ18 IZ19a", "undecidable": "IZ19e", "not-reproduced": "IZ47a IZ47b IZ19c IZ19d"},
    ),
    Conclusion(
        "The memory causes the bursts, mixed-mode oscillations (spikes with small oscillations between them) and "
        "spike-frequency adaptation.",
        "Yes for the bursts. At order 0.7 a burst has 4 to 6 spikes, while a neuron without memory that is merely "
        "slowed fires at most 2 spikes in a burst, after its first. The firing rate also adapts, though we did not "
        "test whether slowing alone would do that. Mixed-mode oscillations appear in the resonator neuron, which also "
        "has them without memory.",
        {"corrected": "IZ50 IZ51 IZ40"},
    ),
    Conclusion(
        "Much of the firing is chaotic.",
        "Partly. The cortical neuron is chaotic just above its firing threshold, but much of that is only a jitter "
        "of the spike times. The resonator neuron is chaotic in some of the reported cases. In one it rests, unless "
        "it has the printed parameters. In another it fires periodically, which looks chaotic only to a test that "
        "ignores the reset.",
        {"corrected": "IZ35 IZ36 IZ23a", "not-reproduced": "IZ23b IZ22a"},
    ),
    Conclusion(
        "The equilibria, and the orders at which they lose stability, predict when the neuron fires.",
        "Partly. The cortical neuron's equilibria are right once misprints are corrected, but it fires a little "
        "before they vanish. Most numbers for the resonator neuron are slightly off. The paper's critical orders are "
        "those of continuous time, and its discrete-time neuron still fires below them.",
        {"corrected": "IZ1 IZ2", "contradicted": "IZ12 IZ6 IZ10", "not-reproduced": "IZ55"},
    ),
    Conclusion(
        "A lower order, or one that varies in time, changes the rhythms of a cortical network until a few neurons "
        "dominate its firing.",
        "At a low order a few neurons do dominate a nearly silent network. Cortex-like rhythms need the neurons of "
        "Izhikevich's original network, in place of those that the paper states. Where the paper says that synchrony "
        "vanishes, it nearly does. The effects of a constant lower order do not need memory: a network that is "
        "merely slowed shows them too.",
        {"fitted": "IZ26 IZ49", "undecidable": "IZ27c"},
    ),
    Conclusion(
        "One feedback controller brings the neuron to rest, and a second makes two neurons synchronise.",
        "The first works unless the order is very low, although its proof prints the wrong matrix. It needs the "
        "decay term −x, which we drop elsewhere. The second works once a sign and a subscript are corrected.",
        {"reproduced": "IZ28", "contradicted": "IZ29", "corrected": "IZ30"},
    ),
]
