"""The conclusions of the paper's abstract and summary, each with our finding."""

from ..papers import Conclusion

CONCLUSIONS = [
    Conclusion(
        "A lower order turns spiking into ever longer bursts, and then into fast spiking.",
        "Not as printed. With two errata and a reset rule of our choosing the bursts do lengthen, but that does not "
        "converge as the step shrinks, and the fast spiking does not last.",
        {"contradicted": "IZ33", "fitted": "IZ14 IZ18", "not-reproduced": "IZ19a"},
    ),
    Conclusion(
        "Much of the firing is chaotic.",
        "By the paper's exponent it mostly is. But that exponent ignores the resets, and is positive on periodic "
        "orbits too.",
        {"contradicted": "IZ32", "fitted": "IZ23b IZ24a IZ35", "not-reproduced": "IZ22a"},
    ),
    Conclusion(
        "The equilibria and their critical orders predict the firing.",
        "Those of set B1 hold once misprints are mended. Most numbers of B2 are off, and one critical order belongs to "
        "no equilibrium.",
        {"corrected": "IZ1 IZ2", "contradicted": "IZ5 IZ8 IZ9 IZ10"},
    ),
    Conclusion(
        "A variable order changes a cortical network's rhythms.",
        "With Izhikevich's neurons in place of the stated ones, the firing grows uneven. Its synchrony weakens, but "
        "does not vanish.",
        {"fitted": "IZ26 IZ27b", "not-reproduced": "IZ27c"},
    ),
    Conclusion(
        "Two control laws stabilise and synchronise the neuron.",
        "The first does, though its proof has an error. The second does once its sign is reversed.",
        {"reproduced": "IZ28", "contradicted": "IZ29", "corrected": "IZ39", "fitted": "IZ30"},
    ),
]
