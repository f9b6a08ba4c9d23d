"""The conclusions of the paper's abstract and summary, each with our finding."""

from ..papers import Conclusion

CONCLUSIONS = [
    Conclusion(
        "At order 0.95 the cell is chaotic at the higher current, and regular at the lower.",
        "Yes: the exponent is positive, and stays so at a finer step. The printed period of 67 ms seems to have lost a "
        "digit.",
        {"reproduced": "PR16", "contradicted": "PR13"},
    ),
    Conclusion(
        "Chaos fills the orders from 0.93 to 1, and none lies below.",
        "The chaos ends at 0.98, not at 1. There is indeed none from 0.8 to 0.92; at 0.7, nothing converges.",
        {"reproduced": "PR17", "contradicted": "PR18", "undecidable": "PR30"},
    ),
    Conclusion(
        "The chaos fades as the order falls, and ends at lower currents.",
        "It does fade. What ends at lower currents is the bands of the diagrams, most of which are not chaos.",
        {"reproduced": "PR20b", "fitted": "PR19a", "not-reproduced": "PR19b"},
    ),
    Conclusion(
        "The two printed equilibria are unstable.",
        "They are not equilibria, but points where a root finder stalls. The true ones are unstable too.",
        {"contradicted": "PR1", "corrected": "PR3"},
    ),
    Conclusion(
        "Rest is stable in three intervals of current.",
        "Two are right. The third has a slip at one end, and its other end, −1.2579, is where a root finder jumps to a "
        "saddle.",
        {"reproduced": "PR6 PR7", "contradicted": "PR4 PR5", "fitted": "PR25"},
    ),
]
