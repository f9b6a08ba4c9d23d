"""The paper at a glance, and the conclusions of its abstract and summary, each with our finding."""

from ..papers import Conclusion, KeyNumber, Overview

OVERVIEW = Overview(
    "Chaos and spiral waves in discrete-time neurons with memory, whose voltage interacts with a magnetic flux.",
    "The printed equations give no chaos in our simulations; it appears once we drop one term, and the spiral waves "
    "also need the coupling between neurons divided by four.",
    [KeyNumber("MR6b", "The highest order in the first region of chaos (ours is with one term dropped)")],
)

CONCLUSIONS = [
    Conclusion(
        "The neuron's activity stays bounded, and can be chaotic.",
        "Not as printed. The paper gives its model in two forms. The first, equation (2.5), diverges. The second, "
        "equation (2.8), stays bounded at small orders, but we find no chaos in it. So all our other findings use a "
        "repair of our own: we drop one term, the flux itself, from the right-hand side of the equation for the flux.",
        {"contradicted": "MR23", "reproduced": "MR27a", "not-reproduced": "MR27b"},
    ),
    Conclusion(
        "As the order or the influence of the flux grows, the chaos gives way to ever simpler cycles (period halving).",
        "Yes, with that term dropped. But the order acts mainly by shifting the neuron's constant input: a neuron "
        "without memory, given the same shift, goes through the same sequence.",
        {"fitted": "MR1 MR2 MR3 MR4"},
    ),
    Conclusion(
        "Chaos occurs in two separate regions of the order and the influence of the flux.",
        "With that term dropped we find one narrow region, which ends at an order of 0.06 where the paper's ends at "
        "0.3. Two other repairs, which change the equations more, do give two regions. Neither matches the stated size "
        "of both.",
        {"fitted": "MR6a", "undecidable": "MR6b MR7"},
    ),
    Conclusion(
        "Entropy measures reveal strange nonchaotic attractors: activity that is not chaotic and yet never repeats.",
        "We do find regions with no chaos and an intermediate entropy, but the activity in them is ordinary periodic "
        "cycles, under each of our repairs. The equations that the authors ran may differ from ours.",
        {"fitted": "MR9", "not-reproduced": "MR10"},
    ),
    Conclusion(
        "A sheet of coupled neurons has spiral waves, within stated limits on the flux's influence, the order and the "
        "coupling.",
        "With the printed coupling the sheet diverges. With the coupling divided by four, spirals appear within the "
        "limits that the paper's conclusions give. They turn to turbulence when the flux's influence reaches 0.1, and "
        "they weaken and break up as the order grows. In our main simulations they do not multiply as the flux's "
        "influence grows, or merge as the coupling grows, although the paper reports both.",
        {"not-reproduced": "MR24", "fitted": "MR11 MR15 MR16 MR17 MR20 MR33", "undecidable": "MR19 MR31"},
    ),
]
