"""The values that the paper leaves out, our departures from it, and the alternatives to our repairs."""

from dataclasses import dataclass

from .. import setups
from ..claims import Case, Departure
from ..papers import Alternatives
from ..setups import Among, Between, UsageError, choice, switch

RESET_RULES = ("overwrite", "jump", "impulse")
SPIKE_PEAK = 30  # mV, in the paper's (3.2)
SHORTEST_NETWORK_RUN = 300  # ms; the spectrum of a shorter one may have no frequency in the alpha band


@dataclass(frozen=True, kw_only=True)
class Setup(setups.Setup):
    h: float = 1.0  # ms: the time step of one neuron
    network_h: float = 1.0  # ms
    duration: float = choice(
        3000.0,
        "runs",
        Between(1000, 6000, log=True),
        "In ms, from Izhikevich's 1000 to the 6000 steps of Fig. 3.",
    )
    transient: float = choice(0.3, "runs", Between(0.1, 0.5), "From a tenth to a half of the run.")
    seed: int = choice(
        0,
        "seed",
        Between(1, 999),
        "For the networks and the random linear systems.",
    )
    control_order: float = choice(
        0.9,
        "order",
        Between(0.7, 0.99),
        "The orders of Figs 3 and 4.",
    )
    map_current: float = choice(
        -90.0,
        "map",
        Between(-105, -80),
        "From the lowest current that the paper allows for set B2 to the highest that it names.",
    )
    map_as_printed: bool = choice(
        True,
        "map",
        Among(True, False),
        "Set B2 as printed, or with correction E1.",
    )
    panel_current: float = choice(
        4.0,
        "panel",
        Between(3, 12),
        "The currents that the paper names for set B1.",
    )
    reset_in_jacobian: bool = choice(
        True,
        "exponent",
        Among(True, False),
        "Without the reset, the Jacobian is the paper's (4.7) alone.",
    )
    voltage_order: float = choice(
        1.0,
        "pair",
        Among(1, 0.9, 0.83, 0.8, 0.542, 0.5),
        "Each β1 that the paper's section on unequal orders names.",
    )
    scan_current: float = choice(
        -100.0,
        "scan",
        Among(-100, -103, -104, -105, -107),
        "Each current that the paper names just before those panels.",
    )
    shown: float = choice(
        3000.0,
        "shown",
        Between(200, 6000, log=True),
        "In ms, from a few dozen spikes to the 6000 steps of Fig. 3.",
    )
    printed_sets: bool = switch(False, "E1", parameter=True)
    printed_terms: bool = switch(False, "E2", parameter=True)
    rule: str = switch("jump", "reset", parameter=True)  # how a reset enters the sum; with "none" there is no reset
    initial_voltage: float = switch(-63.0, parameter=True)  # mV; the paper's
    recovery_offset: float = switch(0.0, parameter=True)  # mV/ms, by which the initial y exceeds the paper's ηx
    focus_current: float = switch(-99.0, parameter=True)  # printed as 98 (E3)
    tonic_current: float = switch(4.0, "currents", parameter=True)
    bursting_current: float = switch(20.0, "currents", parameter=True)
    chattering_current: float = switch(10.0, "currents", parameter=True)
    stated_neurons: bool = switch(False, "network", parameter=True)
    stated_reset: float = switch(-65.0, "network", parameter=True)  # mV; printed as 65
    network_coupling: float = switch(1.0, "network", parameter=True)  # times Izhikevich's weights
    network_noise: float = switch(1.0, "network", parameter=True)  # times his noise
    network_duration: int = switch(1000, "network", parameter=True)  # ms; his
    cosine_mean: float = switch(0.97, "E7", parameter=True)
    cosine_swing: float = switch(0.003, "E7", parameter=True)
    printed_sign: bool = switch(False, parameter=True)  # of the law (5.8); see E8
    feedback_gain: float = switch(0.2, parameter=True)  # ℓ; this gives the entry −1.2 of the paper's matrix
    through_resets: bool = switch(False)  # the exponent of two nearby orbits whose resets are timed within a step

    STEPS = (("h", 1.0), ("network_h", 1.0))

    def __post_init__(self) -> None:
        super().__post_init__()
        if not 0 < self.control_order <= 1:
            raise UsageError(f"control_order must lie in (0, 1], got {self.control_order}")
        if not 0 < self.voltage_order <= 1:
            raise UsageError(f"voltage_order must lie in (0, 1], got {self.voltage_order}")
        if not 0 <= self.transient <= 0.9 or min(self.duration, self.shown) < 100:
            raise UsageError("transient must lie in [0, 0.9], and duration and shown must be at least 100")
        if self.rule not in (*RESET_RULES, "none"):
            raise UsageError(f"rule must be {', '.join(RESET_RULES)} or none, got {self.rule!r}")
        for name, voltage in (("initial_voltage", self.initial_voltage), ("stated_reset", self.stated_reset)):
            if voltage >= SPIKE_PEAK:
                raise UsageError(f"{name} must be below the spike's peak of {SPIKE_PEAK} mV, got {voltage}")
        if self.network_duration < SHORTEST_NETWORK_RUN:
            raise UsageError(f"network_duration must be at least {SHORTEST_NETWORK_RUN}, got {self.network_duration}")
        if min(self.network_coupling, self.network_noise) < 0:
            raise UsageError("network_coupling and network_noise must not be negative")
        swing = abs(self.cosine_swing)
        if not (self.cosine_mean - swing > 0 and self.cosine_mean + swing <= 1):
            raise UsageError("cosine_mean and cosine_swing must keep the order in (0, 1]")

    def unused_departures(self) -> set[str]:
        """E3 and E8 each correct several things, of which a parameter undoes only one, so they stay in use."""
        changes = self.changes()
        is_unused = {
            "E1": self.printed_sets,
            "E2": self.printed_terms,
            "reset": self.rule in ("none", "overwrite"),  # with either, the sums hold no reset
            "currents": changes.keys() >= {"tonic_current", "bursting_current", "chattering_current"},
            "map": changes.keys() >= {"map_current", "map_as_printed"},
            "network": self.stated_neurons,
        }
        return {departure for departure, unused in is_unused.items() if unused}


def allowance_for_duration(duration: float, usual: float) -> float:
    """The allowance for rounding that suits the main duration, widened for a shorter run, which holds fewer bursts."""
    return usual * max(1, Setup().duration / duration)


# The converged result of the claims on chaos
TIMED_RESETS = Case("With timed resets", through_resets=True)

DEPARTURES = [
    Departure(
        "E1",
        "erratum",
        "The recovery variable's rate and sensitivity (σ, η) are (0.2, 2) in set B1 and (0.02, 0.2) in set B2",
        "The two pairs are exchanged",
        "Only then do the sets have the paper's equilibria. They are then also known neurons: B1 is the "
        "intrinsically bursting cell of Izhikevich (2003), as ModelDB 39948 lists it (izhiGUI.py), and B2 at I = −99 "
        "is the example of chaos in Etxaniz and Urbina's Brian2 project (github.com/juletx/spiking-neural-network).",
    ),
    Departure(
        "E2",
        "erratum",
        "Equations (4.2) to (4.6) subtract the voltage x and the recovery variable y from their own rates of change",
        "The terms −x and −y are dropped",
        "The paper derives them from its map (4.1), but its Jacobian (4.7), its equilibria and (4.8) lack them. We "
        "keep them for Theorem 5.1, whose proof has them.",
    ),
    Departure(
        "E3",
        "erratum",
        "The currents 98, 107 and 105 for set B2",
        "−99 (unless you set focus_current), −107 and −105",
        "B2 has no real equilibrium at a positive current. Those printed for 98 fit −99, the current of the known "
        "example (E1), better than −98. The signs may be lost only in our copy of the text.",
    ),
    Departure(
        "E4",
        "erratum",
        "At I = 3, set B1 has a saddle at (55, 11), with the eigenvalues 0.5935 and 0.0135",
        "(−55, −11), and −0.0135",
        "A saddle has eigenvalues of both signs, and this one later meets the node at (−60, −12). The signs may be "
        "lost only in our copy.",
    ),
    Departure(
        "E5",
        "erratum",
        "The characteristic polynomial has the coefficient +(4.8 + 0.08x), and the frequency φ2 only plus signs "
        "under its root. The sums (4.9) and (4.11) have malformed limits",
        "−(4.8 + 0.08x), the root of 4ση − 20σ − 0.32σx − (σ − 0.08x − 5)², and the limits and weights of (4.6)",
        "The paper's Jacobian and (4.6) show what is meant, so these count against no verdict.",
    ),
    Departure(
        "E6",
        "choice",
        "The stability region (2.8) gives no range for an eigenvalue's argument",
        "0 to 2π",
        "With −π to π the formula would treat conjugate eigenvalues differently.",
    ),
    Departure(
        "E7",
        "erratum",
        "One order of the network is (970 − 3·cos(r/10))/100 at step r",
        "The divisor 1000",
        "The paper requires orders in (0, 1]. Which digit is wrong is our guess.",
    ),
    Departure(
        "E8",
        "erratum",
        "The control law (5.8) adds three terms, the slave's 0.04x² + 5x − y less the master's. The slave's equation "
        "has the master's x². An eigenvalue is 1.2. The gain is below 2^ϖ − 1, where ϖ is the initial time",
        "The law subtracts all three (unless you set printed_sign). The slave has its own x². The eigenvalue is −1.2. "
        "The bound is 2^β − 1, where β is the order. We move the slave's and master's terms −x into the law",
        "Only then do those terms cancel, and leave the entry −1.2 of the paper's matrix.",
    ),
    Departure(
        "reset",
        "erratum",
        "The sums over past steps, (4.6), (4.9) and (4.11), leave out the reset after a spike (3.2)",
        "The jump rule",
        "The paper's definition (2.1) of the fractional difference, applied to the states after each reset, gives "
        "exactly this rule. We also use it when the order varies in time.",
    ),
    Departure(
        "runs",
        "choice",
        "Few durations are stated, and no transient",
        "3000 ms, of which the first 900 are the transient",
        "Fig. 1 has 3000 steps. The paper's step counts as 1 ms, as in Izhikevich (2003).",
    ),
    Departure(
        "exponent",
        "choice",
        "Lyapunov exponents come from the Jacobian method, with no mention of the reset",
        "The Jacobian includes the reset",
        "It is then the derivative of the map that is iterated.",
    ),
    Departure(
        "pair",
        "choice",
        "No order β1 of the voltage is given for the stability at I = −107 and −101",
        "β1 = 1",
        "That of Fig. 7a-h, in the same paragraph.",
    ),
    Departure("scan", "choice", "No current for Fig. 6d-f", "I = −100", "That of Fig. 6a-c."),
    Departure(
        "patterns",
        "choice",
        "No current for Fig. 1",
        "For the printed model (IZ33), ten currents from 3 to 500",
        "They include all that the paper names for set B1.",
    ),
    Departure(
        "currents",
        "repair",
        "Nothing on what differs between the three panels of Fig. 1",
        "I = 4, 20 and 10",
        "We picked these currents because they give the three patterns.",
    ),
    Departure("shown", "choice", "No duration for Fig. 5b, c", "3000 steps", "That of Fig. 1."),
    Departure("seed", "choice", "No random seeds", "Seed 0", "It is arbitrary."),
    Departure(
        "panel",
        "choice",
        "No current for Fig. 3",
        "I = 4",
        "That of the firing patterns of Fig. 4, which has the same orders.",
    ),
    Departure("order", "choice", "No order for Figs 9 and 10", "0.9", "That of Figs 1 and 2."),
    Departure(
        "map",
        "repair",
        "No parameter set or current for the chaos of the map (4.1)",
        "Set B2 as printed, at I = −90",
        "We picked these because the map is chaotic there.",
    ),
    Departure(
        "network",
        "repair",
        "A network like Izhikevich's, but of neurons with set B1, and later with (σ, η, ψ, ν) = (0.1, 0.2, 65, 8)",
        "The mix of excitatory and inhibitory neurons of Izhikevich (2003), with his weights and noise, for 1000 ms",
        "With the stated sets the network at order 1 fires much faster than cortex.",
    ),
    Departure(
        "orders",
        "choice",
        "The orders 1 + exp(−r), (8 − sin πr)/10 and 1 − cos²r/2 at step r",
        "As printed, though the first exceeds 1 and the second is always 0.8. We read the third as 1 − (cos²r)/2",
        "The text does not show what else could be meant.",
    ),
]

ALTERNATIVES = [
    Alternatives(
        "The scheme",
        about="reset",
        main="h = 1, jump",
        chosen_on="",  # the rule follows from the paper's (2.1)
        others={
            "h = 0.1, jump": {"h": 0.1, "network_h": 0.5},
            "h = 1, impulse": {"rule": "impulse"},
            "h = 1, overwrite": {"rule": "overwrite"},
            "as printed": {"rule": "overwrite", "printed_sets": True, "printed_terms": True},
            "printed sets, jump": {"printed_sets": True},
        },
    ),
    Alternatives(
        "The network's neurons",
        about="network",
        main="Izhikevich's",
        chosen_on="IZ26",
        others={"the stated sets": {"stated_neurons": True}},
    ),
]

# The names that the labels and the statements use
NAMES = {
    "Sets B1 and B2": "The paper's two sets of parameters. We call B1 the cortical neuron, and B2 the resonator "
    "neuron.",
    "Jump, impulse, overwrite": "Three rules by which a spike's reset can enter the sum over the past. A jump joins "
    "the newest term and fades with it; it is our usual rule. An impulse never fades. Overwriting changes the present "
    "state only.",
    "h = 1, h = 0.1": "The time step in ms. The paper's model is a map with h = 1, so most claims have no converged "
    "result. Under “h = 0.1, jump” the network's step is 0.5.",
    "As printed; printed sets, jump": "Two other models. The first has the printed parameters, keeps the terms −x "
    "and −y, and overwrites. The second is ours with the printed parameters. Neither changes the network's neurons.",
    "The stated sets": "The network with the neurons that the paper states, after correction E1 and with the reset "
    "voltage stated_reset, which usually is the printed 65 read as negative.",
}
