"""The paper at a glance, and the conclusions of its abstract and summary, each with our finding."""

from ..papers import Conclusion, Correction, KeyNumber, Overview

OVERVIEW = Overview(
    "How memory changes the firing of a Morris-Lecar neuron, alone and in networks.",
    "Memory does turn regular spiking into bursting. But in two of the three networks, the resting neurons burst as "
    "described only with a stronger coupling than printed (we use one 20 times stronger).",
    [
        KeyNumber("ML4", "The critical order α*, below which the neuron can rest (at 45 µA/cm²)"),
        KeyNumber("ML6", "The critical order of a neuron with other parameters (at 100 µA/cm²)"),
    ],
)

CORRECTIONS = [
    Correction(
        "Equations (11) and (12)",
        "Please check whether the simulations divided the coupling by C, as printed. Our guess is that they did not, "
        "which makes it 20 times stronger.",
        "With Set II at g_e = 0.08, the printed coupling moves the resting neurons by 2 mV, where the text describes "
        "bursts. Without the division they burst, with a swing of 55 mV. Against our guess, Set III is desynchronised "
        "at g_e = 0.01 with the printed coupling, and not with ours.",
        {"fitted": "ML19 ML20", "undecidable": "ML21b"},
    ),
    Correction(
        "Analysis of the 2D system, last paragraph",
        "The critical order of Set III should be 0.854537. Our copy of the text has 0.834537, which may be an error "
        "of its extraction.",
        "Formula (9) gives 0.854537, and gives the printed values for Sets I and II. So rest is already stable at the "
        "orders 0.85 and 0.84 of Fig. 3.",
        {"contradicted": "ML6"},
    ),
    Correction(
        "Appendix, paragraph 2",
        "Please state the initial conditions, and limit the statement that the firing is independent of them to the "
        "long run of the two-variable model.",
        "Set I at order 0.85 first spikes after 0.03 s from −25 mV, and after 20 s from −70 mV, both with v = 0. In "
        "the slow-fast Set III, bursting and fast spiking coexist.",
        {"undecidable": "ML17 ML27"},
    ),
    Correction(
        "Equations (16) and (17)",
        "Please state at which step the right-hand sides are evaluated. We take v to be updated from the new u.",
        "At the step 0.1, all twelve runs of Fig. 4 then stay bounded. If every variable is updated from the old "
        "state, four diverge.",
        {"reproduced": "ML25"},
    ),
    Correction(
        "Equations (1), (3), (8), (11) and (12)",
        "The division by V2 belongs inside the tanh, and in (8) u − 1 should be u − V_Ca. The misplaced bracket may "
        "be an error of our copy.",
        "The paper has the right forms below (8) and in (1), and they give its bifurcation points.",
        {"reproduced": "ML1 ML2"},
    ),
]

CONCLUSIONS = [
    Conclusion(
        "The neuron's resting state becomes stable below a critical order, which the analysis predicts.",
        "Yes. The printed critical orders are right, except for one digit. With that corrected, rest is already "
        "stable in two of the paper's examples of firing. Solved accurately, that firing dies out in the end.",
        {"reproduced": "ML4 ML5 ML7 ML11", "fitted": "ML42", "contradicted": "ML6"},
    ),
    Conclusion(
        "Memory alone turns regular spiking into bursts, mixed-mode oscillations (spikes with small oscillations "
        "between them) and spike-frequency adaptation.",
        "Yes, in the paper's two-variable neuron, though some examples depend on the initial condition. Without "
        "memory, a model with two variables cannot sustain bursts or mixed-mode oscillations.",
        {"reproduced": "ML13 ML14a ML28 ML29 ML30", "fitted": "ML12"},
    ),
    Conclusion(
        "In a bursting neuron with a slow third variable, a lower order can slow the bursts, delay the first spike or "
        "make the firing rate adapt, depending on the parameters.",
        "Partly. The bursts do slow down. Whether the first spike is visibly delayed depends on the initial "
        "condition, and whether the firing adapts depends on how that is measured.",
        {"reproduced": "ML15a ML15c", "undecidable": "ML15d ML15e ML15g"},
    ),
    Conclusion(
        "As the coupling in a network grows, resting neurons begin to fire, then form clusters, and at last "
        "synchronise. A model of just two neurons can mimic the clusters.",
        "Yes, but in two of the three networks the resting neurons burst as described only with a stronger coupling "
        "than printed, and we use one 20 times stronger. At our main setting one example still fails, and our coupling "
        "spoils another, which holds with the printed one. With one set of parameters most networks soon fall silent. "
        "The two-neuron model matches the network in the paper's own example, but not in all of ours.",
        {"reproduced": "ML37", "fitted": "ML19 ML20 ML22", "undecidable": "ML21b ML36 ML40"},
    ),
    Conclusion(
        "The initial condition and the time step hardly matter.",
        "The initial condition can delay the first spike by 41 s, or prevent it, though in our three two-variable "
        "examples it changes only the transient. In that model, a finer step changes the timing but not the kinds of "
        "firing.",
        {"reproduced": "ML24", "undecidable": "ML17 ML18 ML27"},
    ),
]
