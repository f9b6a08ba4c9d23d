"""The paper at a glance, and the conclusions of its abstract and summary, each with our finding."""

from ..papers import Conclusion, KeyNumber, Overview

OVERVIEW = Overview(
    "Bursting and chaos in a discrete-time Izhikevich neuron with memory, and in a network of such neurons.",
    "The first example does not work as printed, but after three corrections that follow from the paper itself, memory "
    "does turn spiking into bursting.",
    [KeyNumber("IZ2", "The current at which the cortical neuron's rest disappears (with its parameters corrected)")],
)

CONCLUSIONS = [
    Conclusion(
        "A lower order turns spiking into ever longer bursts, and then into fast spiking.",
        "Yes, after three corrections that the paper itself implies: we exchange two parameters between its two "
        "example neurons, drop a stray term from each equation, and restore the reset after a spike. Without them, the "
        "neuron of its first figure diverges or fires every few steps. Some firing patterns come at lower orders than "
        "the paper names; by order 0.3 the neuron fires without a pause.",
        {"corrected": "IZ18 IZ19a", "undecidable": "IZ47a IZ47b IZ19e", "not-reproduced": "IZ33"},
    ),
    Conclusion(
        "The memory causes the bursts, mixed-mode oscillations (spikes with small oscillations between them) and "
        "spike-frequency adaptation.",
        "All three appear at lower orders. At order 0.7 a burst has 4 to 6 spikes, whereas a neuron without memory, "
        "slowed down to match, fires at most 2 in a row. Mixed-mode oscillations do not need memory: the neuron also "
        "has them at order 1, at a current just above its firing threshold.",
        {"corrected": "IZ50 IZ51 IZ40"},
    ),
    Conclusion(
        "Much of the firing is chaotic.",
        "Yes, although in the paper's cortical neuron much of the chaos is only a small jitter of the spike times. In "
        "its second neuron, one wide range that it calls chaotic is periodic firing. That firing looks chaotic if the "
        "test for chaos ignores the reset after each spike, and the paper does not say whether its test does.",
        {"corrected": "IZ32 IZ35 IZ36 IZ23a", "undecidable": "IZ23b IZ22a"},
    ),
    Conclusion(
        "The equilibria, and the orders at which they lose stability, predict when the neuron fires.",
        "Partly. The cortical neuron's equilibria are right once misprints are corrected, but at order 0.9 it begins "
        "to fire at a current of 3.835, and not at 4. Most numbers for the second neuron are slightly off. The paper "
        "takes its stability limits from the theory for continuous time, and its discrete-time neuron begins to fire "
        "at lower orders than those.",
        {"corrected": "IZ1 IZ2 IZ45", "contradicted": "IZ12 IZ6 IZ9 IZ10", "not-reproduced": "IZ55"},
    ),
    Conclusion(
        "A lower order, or one that varies in time, changes the rhythms of a cortical network until a few neurons "
        "dominate its firing.",
        "The firing does grow uneven, if we build the network from Izhikevich's original mix of neurons and not from "
        "those that the paper states. Synchrony weakens, but it vanishes only at lower orders than the paper says. A "
        "network without memory does the same if it is slowed down to match.",
        {"fitted": "IZ26 IZ27b IZ49", "not-reproduced": "IZ27c"},
    ),
    Conclusion(
        "One feedback controller brings the neuron to rest, and a second makes two neurons synchronise.",
        "The first controller works on the equations for which it is stated, unless the order is very low, although "
        "its proof prints the wrong matrix. The second works once a sign and a subscript are corrected.",
        {"reproduced": "IZ28", "contradicted": "IZ29", "corrected": "IZ30 IZ39"},
    ),
]
