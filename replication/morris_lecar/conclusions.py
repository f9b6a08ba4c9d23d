"""The conclusions of the paper's abstract and summary, each with our finding."""

from ..papers import Conclusion

CONCLUSIONS = [
    Conclusion(
        "A lower order stabilises the neuron, at critical orders that the analysis predicts.",
        "Yes, to the printed digits, but for one misprint: 0.834537 should be 0.854537.",
        {"reproduced": "ML4 ML5 ML7 ML11", "contradicted": "ML6"},
    ),
    Conclusion(
        "The order alone turns spiking into bursts and mixed modes.",
        "Yes, in Set II from nearly any start. Sets I and III do so from a minority of starts.",
        {"reproduced": "ML13", "fitted": "ML12 ML14a"},
    ),
    Conclusion(
        "In the slow-fast model a lower order brings slower bursts, latency and adaptation.",
        "The first two hold. Adaptation depends on the start in one set, and does not grow as described in another.",
        {"reproduced": "ML15a ML15e", "fitted": "ML15c", "not-reproduced": "ML15d"},
    ),
    Conclusion(
        "Coupling wakes resting neurons, then makes clusters and synchrony, which two nodes can mimic.",
        "Only with a coupling stronger than the printed one, and in Set I from few starts.",
        {"fitted": "ML19 ML20 ML22", "not-reproduced": "ML26"},
    ),
    Conclusion(
        "The start and the step hardly matter.",
        "No. The start can decide whether a neuron fires, the step sets the length of its bursts, and some runs "
        "diverge at the stated step.",
        {"contradicted": "ML17 ML18", "not-reproduced": "ML25", "reproduced": "ML24"},
    ),
]
