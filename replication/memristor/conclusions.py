"""The conclusions of the paper's abstract and summary, each with our finding."""

from ..papers import Conclusion

CONCLUSIONS = [
    Conclusion(
        "The fractional map with a memristor has bounded, chaotic orbits.",
        "Not as printed: the flux grows without bound. All that follows rests on a repair of ours, and two others fit "
        "about as well.",
        {"contradicted": "MR23"},
    ),
    Conclusion(
        "Chaos ends by period halving, as the order or the flux coupling grows.",
        "It does after the repair, but so it does in the logistic map. The two windows come in about half of the "
        "readings.",
        {"fitted": "MR1 MR2 MR3 MR4"},
    ),
    Conclusion(
        "The chaos lies in two regions of order and flux coupling.",
        "Our repair gives one narrow island. Two rival repairs do give two islands, though neither has both stated "
        "sizes.",
        {"fitted": "MR6a", "not-reproduced": "MR6b MR7"},
    ),
    Conclusion(
        "Entropy reveals strange nonchaotic attractors.",
        "The regions of middling entropy are there, but they hold ordinary cycles.",
        {"fitted": "MR9", "not-reproduced": "MR10"},
    ),
    Conclusion(
        "A lattice has spiral waves, within limits on the flux, the order and the coupling.",
        "The printed coupling diverges. A quarter of it gives spirals, and both limits on the coupling, but not the "
        "limit on the order.",
        {"not-reproduced": "MR24 MR16", "fitted": "MR11 MR17 MR20"},
    ),
]
