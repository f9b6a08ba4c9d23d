"""The paper at a glance, and the conclusions of its abstract and summary, each with our finding."""

from ..papers import Conclusion, Correction, KeyNumber, Overview

OVERVIEW = Overview(
    "Chaos and spiral waves in discrete-time neurons whose voltage interacts with a magnetic flux. Unlike in the other "
    "models, memory here vanishes near order 0.",
    "The printed equations mostly diverge, and do not give the reported regions of chaos. One such region appears once "
    "we drop one term from the paper's first version of the equations. The spiral waves also need the coupling between "
    "neurons divided by four.",
    [
        KeyNumber(
            "MR6b",
            "The order at which the first region of chaos ends. Dropping one term gives our value, and a larger change "
            "that we fitted to the printed value comes near it. We cannot tell which version the authors ran",
        )
    ],
)

CORRECTIONS: list[Correction] = []

CONCLUSIONS = [
    Conclusion(
        "The neuron has many kinds of activity, among them chaos.",
        "Not as printed. The paper gives its model in three forms. In the first, equation (2.5), the flux nearly "
        "always diverges, and takes the voltage with it if the two are coupled. (For a few choices of the values that "
        "the paper omits, this form is chaotic at small orders.) The second form diverges almost everywhere too. The "
        "third, equation (2.8), which the authors say they simulate, stays bounded at small orders, but we find no "
        "chaos in it. So all our other findings use the first form with a repair of our own: we drop one term, the "
        "flux itself, from the equation for the flux's rate of change.",
        {"contradicted": "MR23", "reproduced": "MR27a", "not-reproduced": "MR27b"},
    ),
    Conclusion(
        "As the order or the influence of the flux grows, the chaos gives way to ever simpler cycles (period halving).",
        "Yes, with that term dropped. In this model an order near 0 means no memory. Raising the order a little acts "
        "much like changing the injected current: a neuron without memory goes through the same sequence when its "
        "current is changed (our extra figure on the memory).",
        {"fitted": "MR1 MR2 MR3 MR4"},
    ),
    Conclusion(
        "In a plot of the order against the influence of the flux, chaos fills two separate regions.",
        "With that term dropped we find one narrow region, which ends at an order of 0.06 where the paper's ends at "
        "0.3. Two other repairs, which change the equations more, do give two regions, but neither repair gets both "
        "regions the right size.",
        {"fitted": "MR6a", "undecidable": "MR6b MR7"},
    ),
    Conclusion(
        "Entropy measures reveal strange nonchaotic attractors: activity that is not chaotic and yet never repeats.",
        "Not in our simulations. The paper infers these attractors from an intermediate entropy without chaos. We find "
        "such regions with one of its two measures of entropy, but hardly any with the other. Under each of our "
        "repairs, nearly all the activity in them is ordinary periodic cycles. The equations that the authors ran may "
        "differ from ours.",
        {"fitted": "MR9", "not-reproduced": "MR10", "undecidable": "MR37"},
    ),
    Conclusion(
        "A lattice of coupled neurons has spiral waves, within stated limits on the flux's influence, the order and "
        "the coupling.",
        "With the printed coupling the lattice diverges. With the coupling divided by four, spirals appear within the "
        "stated limits. They break into turbulence when the flux's influence reaches 0.1. As the order grows they "
        "become weaker, and for a while more disordered. Only that disorder needs the memory. With other choices for "
        "the values that the paper leaves out, the break-up with the flux usually vanishes, whereas the disorder often "
        "remains. The paper also has the spirals multiply as the flux's influence grows, and merge as the coupling "
        "grows. In our main simulations they multiply only at first, and merge only slightly.",
        {"not-reproduced": "MR24", "fitted": "MR11 MR15 MR16 MR17 MR20 MR33", "undecidable": "MR19 MR31 MR36"},
    ),
]
