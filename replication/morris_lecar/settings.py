"""The values that the paper leaves out, our departures from it, and the alternatives to our repairs."""

from dataclasses import dataclass

from .. import setups
from ..claims import Departure
from ..papers import Alternatives
from ..setups import Among, Between, UsageError, choice, switch

STATED_STEP = 0.1  # the paper's time step
FINER_STEP = 0.01  # with which we compare it
COARSE_SPACING = 2  # ms between the saved samples of networks and long runs; a spike lasts about 20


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
        "Its potassium gate starts closed, or at its steady state.",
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
        "A factor on the duration of each single-neuron run.",
    )
    sequential: bool = choice(
        True,
        "scheme",
        Among(False, True),
        "The variables are updated all from the old state, or one after another.",
    )
    planar_implicit: bool = switch(False, "scheme", parameter=True)  # the slopes are taken at the new state
    planar_dt: float = switch(STATED_STEP, "scheme", parameter=True)  # of the two-variable model, alone and in networks
    slow_fast_dt: float = choice(
        STATED_STEP,
        "step",
        Among(STATED_STEP, 0.05, 0.025, FINER_STEP),
        "The time step of the slow-fast model: the stated 0.1, and smaller steps, which the paper says it tried.",
    )
    slow_fast_implicit: bool = switch(False, "step", parameter=True)
    seed: int = choice(
        0, "network", Between(1, 999), "The random seed: any graph of the stated mean degree is plausible."
    )
    start_spread: float = choice(
        10.0,
        "network",
        Between(1, 40, log=True),
        "The spread of the neurons' initial voltages in mV, from nearly equal to half a spike's height apart.",
    )
    start_v_spread: float = switch(0.0, "network", parameter=True)  # each node's gate is raised by up to this much
    beta_start_offset: float = switch(0.0, "network", parameter=True)  # mV, added to the β nodes' initial voltages
    network_duration: float = choice(
        6000.0,
        "network",
        Between(1000, 8000, log=True),
        "The duration of a network run in ms, as long as a panel can show. Set I runs for at least 6000 ms.",
    )
    coupling_factor: float = switch(20.0, "E3", parameter=True)  # on the printed coupling; 20 undoes the division by C
    printed_coupling: bool = switch(False, "E3", parameter=True)  # that factor is left out
    summed_coupling: bool = switch(False, "E3", parameter=True)  # over the neighbours, and not their mean
    converge: bool = switch(False)  # a more accurate solver takes the place of the paper's scheme

    STEPS = (("slow_fast_dt", STATED_STEP), ("planar_dt", COARSE_SPACING))
    SIGNED = ("start_spread",)  # all nodes may start alike

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("coupling_factor", "start_spread", "start_v_spread"):
            if getattr(self, name) < 0:
                raise UsageError(f"{name} must not be negative, got {getattr(self, name)}")

    def unused_departures(self) -> set[str]:
        """The repair of the coupling is off only at the printed one, since any other still departs from the paper."""
        changed = {self.departures().get(name) for name in self.changes()}
        unused = set()
        if self.factor_on_coupling() == 1 and not self.summed_coupling:
            unused.add("E3")
        if "start" in changed:
            unused.add("start-I")
        if "start-3D" in changed:
            unused.add("start-III")
        return unused

    def factor_on_coupling(self) -> float:
        return 1 if self.printed_coupling else self.coupling_factor


DEPARTURES = [
    Departure(
        "E1",
        "erratum",
        "The calcium activation in equations (1), (3), (11) and (12) is (1 + tanh(u − V1))/V2",
        "1 + tanh((u − V1)/V2)",
        "The paper gives this form below equation (8).",
    ),
    Departure(
        "E2",
        "erratum",
        "In equation (8) the driving force of the calcium current is u − 1",
        "u − V_Ca",
        "The paper gives this form in equation (1).",
    ),
    Departure(
        "E3",
        "repair",
        "In the network equations (11) and (12) the coupling term is divided by the capacitance C = 20",
        "It is not divided by C, so it is 20 times stronger",
        "At our main setting with the printed coupling, nearly all resting neurons of Sets I and II stay near rest "
        "where the paper has bursts. We chose ours to suit those sets. Set III gives weak evidence for a stronger "
        "coupling (ML21a), and evidence against it (ML21b).",
    ),
    Departure(
        "E4",
        "erratum",
        "The critical order of the two-variable model with parameter Set III is 0.834537",
        "0.854537",
        "The paper's formula (9) gives this (ML6).",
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
        "No initial condition for that model with parameter Set I",
        "(u, v) = (0, 0), as for the other sets",
        "We chose it because the neuron then fires as described. From a much lower voltage it stays silent for many "
        "seconds (ML17).",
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
        "No initial condition for that model with parameter Set III",
        "(u, v, w) = (−0.3, 0, 0), as for the other sets",
        "We chose it because the neuron then bursts at order 1, as described. From u = −0.1 it spikes tonically.",
    ),
    Departure(
        "duration",
        "choice",
        "No durations of the simulations",
        "Two-variable model: 20 s for parameter Set I, and 8 s for Sets II and III. Slow-fast model: 1000 to 150,000 "
        "time units",
        "Each run contains a few firing cycles.",
    ),
    Departure(
        "scheme",
        "choice",
        "Equations (16) and (17) do not say at which step their right-hand sides are evaluated",
        "The variables are updated one after another: u, then v from the new u, then w. The two-variable model "
        "takes explicit steps of 0.1",
        "A program that follows the equations line by line does this. We prefer it because four runs of Fig. 4 "
        "diverge if all are updated from the old state. So ML15a, ML16a and ML25 are no independent test of it.",
    ),
    Departure(
        "step",
        "choice",
        "A time step of 0.1, and smaller ones as a check",
        "For the slow-fast model, 0.1 with an explicit scheme",
        "We also try smaller steps, and the implicit scheme.",
    ),
    Departure(
        "network",
        "choice",
        "A random graph of mean degree 7, with no initial condition or duration",
        "A graph from a fixed random seed, initial voltages within 10 mV of the single neuron's, and runs of 6 s",
        "The neurons must start differently in order to be unsynchronised.",
    ),
    Departure(
        "couplings",
        "choice",
        "The abstract says what a growing coupling can do, but names no strengths",
        "The printed equations with parameter Set II, at g_e = 0.0001, 1, 1.6 and 20",
        "One example is enough. The last three values are 20 times those of Fig. 5.",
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
        "The order of updates",
        about="scheme",
        main="one after another",
        chosen_on="ML15a ML16a ML25",
        others={"from the old state": {"sequential": False}},
        former_names={"a step of 0.1": "from the old state"},
    ),
    # Only for the slow-fast model, which is stiff. An implicit run of a network takes minutes.
    Alternatives(
        "The slow-fast step",
        about="step",
        main="explicit, at 0.1",
        chosen_on="",
        others={"implicit, at 0.1": {"slow_fast_implicit": True}},
    ),
]
