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

CORRECTIONS: list[Correction] = []

CONCLUSIONS = [
    Conclusion(
        "A lower order turns spiking into ever longer bursts, and then into fast spiking.",
        "Yes, after three corrections that the paper itself implies. It seems to have swapped the recovery parameters "
        "of its two example neurons, a cortical cell and a resonator, so we swap them back; the values differ tenfold. "
        "We drop a decay term from each equation, as the paper does when it finds the equilibria. Each voltage is "
        "computed from the whole past, so we also record each spike's reset in that past; otherwise the next step "
        "would undo it. With two other ways of resetting, the result fails. As printed, the neuron of its first figure "
        "diverges or fires every few steps. Some firing patterns come at lower orders than the paper names. By order "
        "0.3 the first burst outlasts our simulation, and so looks like fast spiking.",
        {"corrected": "IZ18 IZ19a", "undecidable": "IZ47a IZ47b IZ19e", "not-reproduced": "IZ33"},
    ),
    Conclusion(
        "The memory causes the bursts, mixed-mode oscillations (spikes with small oscillations between them) and "
        "spike-frequency adaptation.",
        "Yes for the bursts, in the cortical neuron. At order 0.7 a burst has 4 to 6 spikes. A "
        "lower order also slows the neuron, but that does not explain the bursts: a slowed neuron without memory fires "
        "at most 2 spikes in a burst. The firing rate also adapts, though we did not test whether slowing alone would "
        "do that. Mixed-mode oscillations appear in the resonator neuron, and do not need memory: it also has them at "
        "order 1, at a current just above its firing threshold.",
        {"corrected": "IZ50 IZ51 IZ40"},
    ),
    Conclusion(
        "Much of the firing is chaotic.",
        "Partly. The cortical neuron is chaotic at currents just above its firing threshold, but much of that chaos is "
        "only a small jitter of the spike times. At a higher current it fires periodically when the memory is weak, "
        "and chaotically at lower orders. The resonator neuron is chaotic in some of the reported cases. In one it "
        "rests with our corrected parameters, though it is chaotic with the printed ones. In another it fires "
        "periodically. That periodic firing looks chaotic if the test for chaos ignores the reset after each spike, "
        "and the paper does not say whether its test does.",
        {"corrected": "IZ32 IZ35 IZ36 IZ23a", "undecidable": "IZ23b IZ22a"},
    ),
    Conclusion(
        "The equilibria, and the orders at which they lose stability, predict when the neuron fires.",
        "Partly. The cortical neuron's equilibria are right once misprints are corrected, but the neuron fires a "
        "little before they vanish: at order 0.9 it has no stable rest from a current of 3.835 on, where the paper "
        "reports no spikes below 4. Most numbers for the resonator neuron are slightly off. The paper's critical "
        "orders come from the theory for continuous time, and its discrete-time neuron still fires below them.",
        {"corrected": "IZ1 IZ2 IZ45", "contradicted": "IZ12 IZ6 IZ9 IZ10", "not-reproduced": "IZ55"},
    ),
    Conclusion(
        "A lower order, or one that varies in time, changes the rhythms of a cortical network until a few neurons "
        "dominate its firing.",
        "At a low order a few neurons do dominate a nearly silent network. The two kinds of neuron that the paper "
        "names, with our corrections, give no cortex-like rhythms. The rhythms do appear with the neurons of "
        "Izhikevich's original network, which the paper cites as its model. At the order where the paper says that "
        "synchrony vanishes, it nearly does. The effects of a constant lower order do not need memory: an ordinary "
        "network that is merely slowed shows them too.",
        {"fitted": "IZ26 IZ27b IZ49", "not-reproduced": "IZ27c"},
    ),
    Conclusion(
        "One feedback controller brings the neuron to rest, and a second makes two neurons synchronise.",
        "The first controller works unless the order is very low, although its proof prints the wrong matrix. It needs "
        "the two decay terms that we drop elsewhere, and that the paper has here. The second works, with or without "
        "those terms, once a sign and a subscript are corrected.",
        {"reproduced": "IZ28", "contradicted": "IZ29", "corrected": "IZ30 IZ39"},
    ),
]
