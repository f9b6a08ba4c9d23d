"""The paper at a glance, and the conclusions of its abstract and summary, each with our finding."""

from ..papers import Conclusion, Correction, KeyNumber, Overview

OVERVIEW = Overview(
    "Chaos and spiral waves in discrete-time neurons whose voltage interacts with a magnetic flux. In such a map, "
    "memory also vanishes near order 0.",
    "The printed equations mostly diverge, and do not give the reported regions of chaos. One region appears once we "
    "drop a term, and spiral waves once we also divide the coupling between neurons by four. Neither needs the "
    "memristor's flux to change.",
    [
        KeyNumber(
            "MR6b",
            "The order at which the first region of chaos ends. Dropping one term gives our value. A far "
            "higher initial potential comes near the printed one, as does a larger change that we fitted to it. "
            "We cannot tell which version the authors ran",
        )
    ],
)

CORRECTIONS = [
    Correction(
        "Eqs (2.5) to (2.8), and Fig. 3",
        "The printed flux equation, Δ^q φ = φ + k1·w, cannot give the second region of chaos. Please state the "
        "equations that were iterated. Our guess, Δ^q φ = k1·w, gives the first region alone, with a size that "
        "depends on the initial condition.",
        "The term φ makes the flux grow exponentially: at the order q = 1 it doubles at each step. In the second "
        "region all three printed forms diverge.",
        {"contradicted": "MR23"},
    ),
    Correction(
        "Eqs (2.7) and (2.8)",
        "Neither sum solves Eq. (2.5). In (2.8), j should run from 1 to n, over the states at j − 1, to give the state "
        "at n. The sum for w is missing too, but perhaps only in our copy of the text.",
        "Eq. (2.5) gives the newest term the weight 1. In (2.7) it has 0, and in (2.8) about one half at small orders.",
        {"not-reproduced": "MR27b"},
    ),
    Correction(
        "Eq. (4.1) and Fig. 8",
        "Please state the coupling that was used. Our guess is D/4, an average over the four neighbours.",
        "At small orders each step multiplies a large checkerboard pattern by about a − 8D, which is −3.2 at D = "
        "0.5, or by half of that with the weights of (2.8). So the lattice diverges.",
        {"not-reproduced": "MR24"},
    ),
    Correction(
        "Conclusions, paragraph 1",
        "The entropies do not “confirm” strange nonchaotic attractors. Please test whether the orbits are periodic.",
        "An ordinary cycle of period 4 is not chaotic either, and has twice the permutation entropy of one of period "
        "2. One of period 8 can have over half the sample entropy of chaos.",
        {"not-reproduced": "MR10"},
    ),
    Correction(
        "Sections 3 and 4",
        "Please state k1, the initial conditions, the values that Figs 6 to 8 hold fixed, and the stimulated node.",
        "Our copy gives only the node, (50, 50), and calls it the centre of 300×300 nodes.",
        {},
    ),
    Correction(
        "The text at Eqs (2.1) and (3.6)",
        "The bias is b and the weight is c, not the reverse. The distance is not Euclidean.",
        "In (2.1), c multiplies the sigmoid. Eq. (3.6) takes a maximum.",
        {},
    ),
]

CONCLUSIONS = [
    Conclusion(
        "The neuron has many kinds of activity, among them chaos.",
        "Not as printed. Of the paper's three forms of its model, (2.5) and (2.7) nearly always diverge. The sum "
        "(2.8), which the authors say they simulate, is bounded at small orders, but we find no chaos in it. So our "
        "other findings use (2.5) with a repair: we drop the flux itself from the equation for its rate of change. "
        "At our k1 = 0.01 the flux hardly changes, and the same claims hold with k1 = 0: its influence k acts as a "
        "fixed conductance.",
        {"contradicted": "MR23", "not-reproduced": "MR27b"},
    ),
    Conclusion(
        "As the order or the influence of the flux grows, the chaos gives way to ever simpler cycles (period halving).",
        "Yes, with that term dropped, but this is a weak test: the ordinary logistic map passes MR1 to MR5 and MR8 "
        "too. A neuron without memory goes through the same sequence when its injected current is changed.",
        {"fitted": "MR2 MR4"},
    ),
    Conclusion(
        "In a plot of the order against the influence of the flux, chaos fills two separate regions.",
        "From our initial condition only one region, which ends at an order of 0.06 where the paper's ends at 0.3. "
        "From a far higher potential, two strips of chaos reach almost as far, but none is at the orders of the second "
        "region. Two larger repairs give two regions: A also reverses the sign of the flux's influence, and B makes "
        "four changes. Neither gets both regions the right size.",
        {"fitted": "MR6a", "undecidable": "MR6b", "not-reproduced": "MR7"},
    ),
    Conclusion(
        "Entropy measures reveal strange nonchaotic attractors: activity that is not chaotic and yet never repeats.",
        "Not in our simulations. The paper infers them from an intermediate entropy without chaos. Under each of our "
        "repairs, nearly all such activity is ordinary cycles, and longer runs show no such attractor among the rest.",
        {"fitted": "MR9", "not-reproduced": "MR10"},
    ),
    Conclusion(
        "A lattice of coupled neurons has spiral waves, within stated limits on the flux's influence, the order and "
        "the coupling.",
        "With the printed coupling the lattice diverges at D = 0.3 and above. With the coupling divided by four, "
        "spirals appear within the stated limits. They ride on a checkerboard of over twice their amplitude that "
        "flips at every step, which our snapshots hide. They break up when the flux's influence reaches 0.1, and "
        "turn weaker and more disordered as the order grows to 0.09. Only that disorder needs the memory. MR11 and "
        "MR15, which test these changes, hold in no other sampled setting.",
        {"not-reproduced": "MR24", "fitted": "MR11 MR15 MR16 MR17 MR20 MR33"},
    ),
]
