"""The paper at a glance, and the conclusions of its abstract and summary, each with our finding."""

from ..papers import Conclusion, KeyNumber, Overview

OVERVIEW = Overview(
    "Bursting and chaos in a discrete-time Izhikevich neuron with memory, and in a network of such neurons.",
    "The first example does not work as printed, but after three corrections that follow from the paper itself, memory "
    "does turn spiking into bursting.",
    [KeyNumber("IZ2", "The current at which the neuron's equilibria vanish; the misprints are in the model, not here")],
)

CONCLUSIONS = [
    Conclusion(
        "A lower order turns spiking into ever longer bursts, and then into fast spiking.",
        "Yes, after three corrections that the paper itself implies. We exchange the two recovery parameters between "
        "its cortical neuron and its second, resonator neuron; the values differ tenfold. We drop a decay term from "
        "each equation, as the paper does when it finds the equilibria. And we record each spike's reset in the "
        "memory; with two other ways of applying the reset, this result fails. As printed, the neuron of its first "
        "figure diverges or fires every few steps. Some firing patterns come at lower orders than the paper names. By "
        "order 0.3 the first burst outlasts our simulation, and so looks like fast spiking.",
        {"corrected": "IZ18 IZ19a", "undecidable": "IZ47a IZ47b IZ19e", "not-reproduced": "IZ33"},
    ),
    Conclusion(
        "The memory causes the bursts, mixed-mode oscillations (spikes with small oscillations between them) and "
        "spike-frequency adaptation.",
        "Yes for the bursts and the adaptation, in the cortical neuron. At order 0.7 a burst has 4 to 6 spikes. A "
        "lower order also slows the neuron, but an ordinary neuron that is merely slowed fires at most 2 in a row. "
        "Mixed-mode oscillations appear in the resonator neuron, and do not need memory: it also has them at order 1, "
        "at a current just above its firing threshold.",
        {"corrected": "IZ50 IZ51 IZ40"},
    ),
    Conclusion(
        "Much of the firing is chaotic.",
        "Partly. The cortical neuron is chaotic, but much of that chaos is only a small jitter of the spike times. The "
        "resonator neuron is chaotic in some of the reported cases. In one it rests, and in another it fires "
        "periodically. That periodic firing looks chaotic if the test for chaos ignores the reset after each spike, "
        "and the paper does not say whether its test does.",
        {"corrected": "IZ32 IZ35 IZ36 IZ23a", "undecidable": "IZ23b IZ22a"},
    ),
    Conclusion(
        "The equilibria, and the orders at which they lose stability, predict when the neuron fires.",
        "Partly. The cortical neuron's equilibria are right once misprints are corrected, but the neuron fires a "
        "little before they vanish: at order 0.9 it has no stable rest from a current of 3.835 on, where the paper "
        "says 4. Most numbers for the resonator neuron are slightly off. The paper's critical orders come from the "
        "theory for continuous time, and its discrete-time neuron still fires below them.",
        {"corrected": "IZ1 IZ2 IZ45", "contradicted": "IZ12 IZ6 IZ9 IZ10", "not-reproduced": "IZ55"},
    ),
    Conclusion(
        "A lower order, or one that varies in time, changes the rhythms of a cortical network until a few neurons "
        "dominate its firing.",
        "At a low order a few neurons do dominate a nearly silent network. The cortex-like rhythms need the mix of "
        "neuron types in Izhikevich's own network, which the paper cites as its model, in place of the parameters that "
        "it prints. At the order where the paper says that synchrony vanishes, it nearly does. The effects of a "
        "constant lower order do not need memory: an ordinary network that is merely slowed shows them too.",
        {"fitted": "IZ26 IZ27b IZ49", "not-reproduced": "IZ27c"},
    ),
    Conclusion(
        "One feedback controller brings the neuron to rest, and a second makes two neurons synchronise.",
        "The first controller works unless the order is very low, in the version of the model that keeps the two decay "
        "terms. Its proof prints the wrong matrix. The second works once a sign and a subscript are corrected.",
        {"reproduced": "IZ28", "contradicted": "IZ29", "corrected": "IZ30 IZ39"},
    ),
]
