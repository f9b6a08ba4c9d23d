"""The paper at a glance, and the conclusions of its abstract and summary, each with our finding."""

from ..papers import Conclusion, Correction, KeyNumber, Overview

OVERVIEW = Overview(
    "How memory changes the firing of a Morris-Lecar neuron, alone and in networks.",
    "Memory does turn regular spiking into bursting, but most of the network examples need a stronger coupling than "
    "printed (we use one 20 times stronger).",
    [
        KeyNumber("ML4", "The critical order α*, below which the neuron can rest (at 45 µA/cm²)"),
        KeyNumber("ML6", "The critical order of a neuron with other parameters (at 100 µA/cm²)"),
    ],
)

CORRECTIONS: list[Correction] = []

CONCLUSIONS = [
    Conclusion(
        "The neuron's resting state becomes stable below a critical order, which the analysis predicts.",
        "Yes. The printed critical orders are right, except for one digit: our copy of the text has 0.834537, where "
        "the formula gives 0.854537. In two of the paper's examples of firing, rest is therefore already stable. "
        "Solved accurately, that firing dies out in the end.",
        {"reproduced": "ML4 ML5 ML7 ML11", "fitted": "ML42", "contradicted": "ML6"},
    ),
    Conclusion(
        "Memory alone turns regular spiking into bursts, mixed-mode oscillations (spikes with small oscillations "
        "between them) and spike-frequency adaptation.",
        "Yes, in the paper's two-variable neuron, and from most initial conditions. The memory must be the cause: "
        "without it, a model with two variables cannot sustain bursts or mixed-mode oscillations.",
        {"reproduced": "ML13 ML14a ML28 ML29 ML30", "fitted": "ML12"},
    ),
    Conclusion(
        "In a bursting neuron with a slow third variable, a lower order can slow the bursts, delay the first spike or "
        "make the firing rate adapt, depending on the parameters.",
        "Partly. The bursts do slow down where the paper says so. Whether the first spike is visibly delayed depends "
        "on the initial condition. With one set of parameters the firing rate does drift, but whether it rises or "
        "falls depends on the initial condition too. With another set, the answer depends on how adaptation is "
        "measured. Some of these simulations blow up at the paper's time step of 0.1, so we ran them at 0.01. The "
        "authors may have used an implicit numerical method, which is stable at their step.",
        {"reproduced": "ML15c", "fitted": "ML15a", "undecidable": "ML15d ML15e ML15g ML25"},
    ),
    Conclusion(
        "As the coupling in a network grows, resting neurons begin to fire, then form clusters, and at last "
        "synchronise. A model of just two neurons can mimic the clusters.",
        "Yes, but most of the examples need a stronger coupling than printed, and we use one 20 times stronger. Even "
        "then, in one example only one of the two populations bursts, and with one set of parameters most networks "
        "soon fall silent, which the paper does not describe. Two of the examples usually fail with other choices for "
        "the values that the paper leaves out. The two-neuron model matches the network in the paper's own example. In "
        "a second example it bursts at nearly the right rate, but with three spikes in place of two.",
        {"reproduced": "ML37 ML38", "fitted": "ML19 ML20 ML21b ML22", "undecidable": "ML40 ML26"},
    ),
    Conclusion(
        "The initial condition and the time step hardly matter.",
        "Both change the timing, and sometimes the kind of firing. Another initial condition can delay the first spike "
        "by 41 s, or prevent it. A finer step lengthens one burst cycle from 907 to 1388 ms, and in one version of the "
        "three-variable neuron it turns spikes into bursts (though not with an implicit method). In the two-variable "
        "neuron it is mainly the timing that changes. A finer step leaves the kinds of firing in our Figure 3 as they "
        "are. And in the three cases that we solved very accurately, the initial condition changes only the transient, "
        "however long that is.",
        {"undecidable": "ML17 ML18 ML24 ML27 ML41"},
    ),
]
