"""The values that the paper leaves out, our departures from it, and the alternatives to our repairs."""

from dataclasses import dataclass

from .. import setups
from ..claims import Departure
from ..papers import Alternatives
from ..setups import Among, Between, choice, switch

STATED_STEP = 0.1  # the paper's time step
FINER_STEP = 0.01  # ours, where the stated one is too long


@dataclass(frozen=True, kw_only=True)
class Setup(setups.Setup):
    start_u: float = choice(
        0.0,
        "start",
        Between(-70, 20),
        "The initial voltage in mV, from below the leak reversal potential (−60) to near the peak of a spike.",
    )
    start_v: float = switch(0.0, "start", parameter=True)  # with a steady gate, it is added to the steady state
    steady_gate: bool = choice(
        False,
        "start",
        Among(False, True),
        "The potassium gate starts closed, or at its steady state for the initial voltage.",
    )
    slow_fast_start_u: float = choice(
        -0.3,
        "start-3D",
        Between(-0.4, 0.3),
        "The initial voltage of the slow-fast model, from below rest to the peak of a spike.",
    )
    slow_fast_start_v: float = switch(0.0, "start-3D", parameter=True)
    slow_fast_steady_gate: bool = choice(
        False,
        "start-3D",
        Among(False, True),
        "The potassium gate of the slow-fast model starts closed, or at its steady state.",
    )
    slow_fast_start_w: float = choice(
        0.0,
        "start-3D",
        Between(-0.08, 0.08),
        "The initial slow variable w lies around zero, in a range that keeps V3 = 0.08 − w positive.",
    )
    stretch: float = choice(
        1.0,
        "duration",
        Between(0.5, 2, log=True),
        "A factor on the duration of each single-neuron run. The main durations contain a few of the slowest cycles.",
    )
    slow_fast_dt: float = choice(
        FINER_STEP,
        "step",
        Among(STATED_STEP, 0.05, 0.025, FINER_STEP),
        "The time step of the slow-fast model: the stated 0.1, and smaller steps, which the paper says it tried.",
    )
    seed: int = choice(
        0, "network", Between(1, 999), "The random seed: any graph of the stated mean degree is plausible."
    )
    start_spread: float = choice(
        10.0,
        "network",
        Between(1, 40, log=True),
        "The spread of the neurons' initial voltages in mV, from nearly equal to half a spike's height apart.",
    )
    network_duration: float = choice(
        6000.0,
        "network",
        Between(1000, 8000, log=True),
        "The duration of a network run in ms: from 10 to 80 spikes with parameter Sets II and III, as many as a panel "
        "can show. Set I fires more slowly, and runs for at least 6000 ms.",
    )
    printed_coupling: bool = switch(False, "E3", parameter=True)
    summed_coupling: bool = switch(False, "E3")  # over the neighbours, and not their mean
    implicit: bool = switch(False, "step")  # L1 takes the slope at the new state, in 3D Sets I and III
    by_kind: bool = switch(False, "sameness")  # two runs are compared by their lasting kind of firing
    converge: bool = switch(False)  # a more accurate solver takes the place of the paper's scheme

    STEPS = (("slow_fast_dt", STATED_STEP),)


DEPARTURES = [
    Departure(
        "E1",
        "erratum",
        "The calcium activation in equations (1), (3), (11) and (12) is (1 + tanh(u − V1))/V2",
        "1 + tanh((u − V1)/V2)",
        "The paper itself gives the correct form below its equation (8), so this correction affects no verdict.",
    ),
    Departure(
        "E2",
        "erratum",
        "In equation (8) the driving force of the calcium current is u − 1",
        "u − V_Ca",
        "The paper itself has u − V_Ca in equation (1). The two forms agree only in the slow-fast model, where V_Ca = "
        "1.",
    ),
    Departure(
        "E3",
        "repair",
        "In the network equations (11) and (12) the coupling term is divided by the capacitance C = 20, like the "
        "other currents",
        "The coupling term is not divided by C, so it is 20 times stronger than printed",
        "With the printed coupling, the resting population stays at rest at coupling strengths where the paper says "
        "that it bursts. The stronger coupling gives nearly all of the firing described for parameter Sets I and II "
        "(currents 40 and 45), and we chose it for that reason. It also desynchronises the weakly coupled neurons of "
        "Set I, as described (ML39). Set III (class II neuron) gives mixed evidence. Its firing at the couplings 0.5 "
        "and 1 needs a stronger coupling too (ML21a). But with our repair, at the coupling 0.01 that network falls "
        "silent within about 2.5 s, and in other settings its neurons stay synchronised, whereas the paper calls them "
        "desynchronised (ML21b).",
    ),
    Departure(
        "E4",
        "erratum",
        "The critical order of the two-variable model with parameter Set III (class II neuron) is 0.834537",
        "0.854537, the value of the paper's formula (9)",
        "The two differ in one digit; see ML6.",
    ),
    Departure(
        "start",
        "choice",
        "No initial condition for the two-variable model",
        "Voltage u = 0 mV and potassium activation v = 0",
        "It is the simplest choice.",
    ),
    Departure(
        "start-I",
        "repair",
        "No initial condition for the two-variable model with parameter Set I (current 40)",
        "(u, v) = (0, 0), as for the other parameter sets",
        "We chose this initial condition because the neuron then fires as the paper describes. From a much lower "
        "voltage it stays silent for many seconds before its first spike (ML17).",
    ),
    Departure(
        "start-3D",
        "choice",
        "No initial condition for the slow-fast model",
        "Voltage u = −0.3, potassium activation v = 0 and slow variable w = 0",
        "This state is near rest.",
    ),
    Departure(
        "start-III",
        "repair",
        "No initial condition for the slow-fast model with parameter Set III",
        "(u, v, w) = (−0.3, 0, 0), as for the other parameter sets",
        "We chose this initial condition because the neuron then bursts at order 1, as the paper describes. From u = "
        "−0.1 it spikes tonically.",
    ),
    Departure(
        "duration",
        "choice",
        "No durations of the simulations",
        "Two-variable model: 20,000 ms for parameter Set I, and 8000 ms for Sets II and III. Slow-fast model: from "
        "1000 to 150,000 time units, as in our Fig. 4",
        "Each run is long enough to contain a few firing cycles.",
    ),
    Departure(
        "step",
        "repair",
        "The L1 finite-difference scheme at a time step of 0.1. Equations (16) and (17) do not say at which time the "
        "right-hand side is evaluated",
        "The explicit scheme, which evaluates it at the previous step. For the slow-fast model with parameter Sets I "
        "and III, a time step of 0.01, a tenth of the stated one",
        "At the step 0.1, four runs of Fig. 4 diverge (ML25), and a fifth spikes where the paper describes bursts. "
        "The paper says that it tried smaller steps, but not that any figure used one, so the smaller step is our "
        "repair. The implicit scheme at 0.1 would work too, but equations (16) and (17) look like an explicit update.",
    ),
    Departure(
        "network",
        "choice",
        "A random graph of mean degree 7, with no initial condition or duration for the network",
        "A graph drawn with a fixed random seed. Each initial voltage lies within 10 mV of the single neuron's, and "
        "each potassium gate is set as in that neuron. Runs last 6000 ms",
        "The neurons need different initial conditions in order to be unsynchronised.",
    ),
    Departure(
        "couplings",
        "choice",
        "The paper's abstract says what a growing coupling can do, but names no coupling strengths",
        "The printed equations with parameter Set II (current 45), at the coupling strengths g_e = 0.0001, 1, 1.6 and "
        "20",
        "One example is enough to show that the coupling can do this. The last three values are 20 times those of "
        "Fig. 5.",
    ),
    Departure(
        "sameness",
        "choice",
        "The paper calls runs independent of the initial condition, not significantly different, or of the same "
        "pattern, but gives no measure of agreement",
        "Two runs count as the same if their spike counts and timing agree, over a run as long as a figure shows",
        "A reader of the figures would notice such differences. As a looser alternative (“the lasting kind”), we "
        "compare only the kind of firing that remains in the long run.",
    ),
]

ALTERNATIVES = [
    Alternatives(
        "The coupling",
        about="E3",
        main="not divided by C",
        chosen_on="ML19 ML20",
        others={
            "as printed": {"printed_coupling": True},
            "not divided by the degree": {"printed_coupling": True, "summed_coupling": True},
        },
    ),
    Alternatives(
        "The step in 3D",
        about="step",
        main="a step of 0.01",
        chosen_on="ML15a ML16a",
        others={
            "a step of 0.1": {"slow_fast_dt": STATED_STEP},
            "implicit, at 0.1": {"slow_fast_dt": STATED_STEP, "implicit": True},
        },
    ),
    Alternatives(
        "What counts as the same firing",
        about="sameness",
        main="spikes and timing",
        chosen_on="",
        others={"the lasting kind": {"by_kind": True}},
    ),
]


# For the sentences that are made from these values, and from those of the claims
