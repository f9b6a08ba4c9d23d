"""The values that the paper leaves out, our departures from it, and the alternatives to our repairs."""

from dataclasses import dataclass

from .. import setups
from ..claims import Case, Departure
from ..papers import Alternatives
from ..setups import Among, Between, UsageError, choice, switch
from .measures import TIMED_CHAOS


@dataclass(frozen=True, kw_only=True)
class Setup(setups.Setup):
    h: float = 1.0  # ms: the time step of one neuron
    network_h: float = 1.0  # ms
    duration: float = choice(
        3000.0,
        "runs",
        Between(1000, 6000, log=True),
        "The length of a run in ms, from Izhikevich's 1000 to the 6000 steps of Fig. 3.",
    )
    transient: float = choice(
        0.3, "runs", Between(0.1, 0.5), "The share of a run that is discarded as a transient, from a tenth to a half."
    )
    seed: int = choice(
        0,
        "seed",
        Between(1, 999),
        "The random seed of the networks, their noise and the random linear systems. It is arbitrary.",
    )
    control_order: float = choice(
        0.9,
        "order",
        Between(0.7, 0.99),
        "The order for the two control laws, over the range of orders in the paper's Figs 3 and 4.",
    )
    map_current: float = choice(
        -90.0,
        "map",
        Between(-105, -80),
        "The current of the map without memory, from the lowest that the paper allows for the resonator neuron "
        "(parameter set B2) to the highest that it names.",
    )
    map_as_printed: bool = choice(
        True,
        "map",
        Among(True, False),
        "Whether the map without memory uses parameter set B2 as printed, or with σ and η ten times larger "
        "(correction E1).",
    )
    panel_current: float = choice(
        4.0,
        "panel",
        Between(3, 12),
        "The current of Fig. 3, over the range that the paper names for the cortical neuron (parameter set B1).",
    )
    reset_in_jacobian: bool = choice(
        True,
        "exponent",
        Among(True, False),
        "Whether the Jacobian for the Lyapunov exponent includes the reset, or is the paper's matrix (4.7) alone.",
    )
    voltage_order: float = choice(
        1.0,
        "pair",
        Among(1, 0.9, 0.83, 0.8, 0.542, 0.5),
        "The order β1 of the voltage: each value that the paper's section on unequal orders names.",
    )
    scan_current: float = choice(
        -100.0,
        "scan",
        Among(-100, -103, -104, -105, -107),
        "The current of Fig. 6d-f: each value that the paper names just before it describes those panels.",
    )
    shown: float = choice(
        3000.0,
        "shown",
        Between(200, 6000, log=True),
        "The length in ms of the traces in Fig. 5, from a few dozen spikes to the 6000 steps of Fig. 3.",
    )
    printed_sets: bool = switch(False, "E1")
    printed_terms: bool = switch(False, "E2")
    rule: str = switch("jump", "reset")  # how a reset enters the sum; with "none" the neuron is never reset
    stated_neurons: bool = switch(False, "network")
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


def allowance_for_duration(duration: float, usual: float) -> float:
    """The allowance for rounding that suits the main duration, widened for a shorter run, which holds fewer bursts."""
    return usual * max(1, Setup().duration / duration)


# What the claims give as their converged result
NO_STEP_TO_REFINE = Case("The paper's model is a map with a fixed time step of 1, so there is no step to refine.")
TIMED_RESETS = Case(
    f"With spike times not rounded to whole steps, and an exponent counted as positive above {TIMED_CHAOS} per ms",
    through_resets=True,
)

DEPARTURES = [
    Departure(
        "E1",
        "erratum",
        "The recovery variable's rate and sensitivity (σ, η) are (0.2, 2) in parameter set B1 (the cortical neuron) "
        "and (0.02, 0.2) in set B2 (the resonator neuron)",
        "The two pairs are exchanged, which changes each value by a factor of ten",
        "At an equilibrium y = ηx. Every equilibrium printed for B1 has y = 0.2x, and the paper's Hopf analysis of "
        "B2 uses y = 2x.",
    ),
    Departure(
        "E2",
        "erratum",
        "Equations (4.2) to (4.6) subtract the voltage x and the recovery variable y from their own rates of change",
        "The terms −x and −y are dropped",
        "The paper derives these terms from its map (4.1), but its Jacobian (4.7), its equilibria and its model with "
        "two orders (4.8) do not have them. The terms reappear in its section on control, where we keep them for "
        "Theorem 5.1.",
    ),
    Departure(
        "E3",
        "erratum",
        "The currents 98, 107 and 105 for the resonator neuron (parameter set B2)",
        "The currents −99, −107 and −105",
        "This neuron has no real equilibrium at a positive current. The equilibria printed for 98 are nearer to "
        "those at −99 than to those at −98. The minus signs may have been lost only in our copy of the paper's text.",
    ),
    Departure(
        "E4",
        "erratum",
        "At the current I = 3, the cortical neuron (parameter set B1) has a saddle at (55, 11), with the eigenvalues "
        "0.5935 and 0.0135",
        "The saddle is at (−55, −11), and its second eigenvalue is −0.0135",
        "A saddle has eigenvalues of both signs, and the paper says that the two equilibria meet at (−60, −12). The "
        "minus signs may have been lost only in our copy of the paper's text.",
    ),
    Departure(
        "E5",
        "erratum",
        "In the Hopf analysis, the characteristic polynomial has the coefficient +(4.8 + 0.08x), and the frequency "
        "φ2 has only plus signs under its square root. The sums (4.9) and (4.11) have malformed limits. Equation "
        "(4.6) is often cited as (4.7)",
        "The coefficient is −(4.8 + 0.08x), and the square root is that of 4ση − 20σ − 0.32σx − (σ − 0.08x − 5)². "
        "The two sums take the limits and weights of (4.6)",
        "The paper's own Jacobian and its equation (4.6) show what is meant, so these misprints count against no "
        "verdict.",
    ),
    Departure(
        "E6",
        "choice",
        "The formula (2.8) for the stability region does not give the range of an eigenvalue's argument",
        "The argument runs from 0 to 2π",
        "The formula is then right as printed. With arguments from −π to π it would treat the two eigenvalues of a "
        "conjugate pair differently.",
    ),
    Departure(
        "E7",
        "erratum",
        "One order of the network is (970 − 3·cos(r/10))/100 at step r",
        "The divisor is 1000 in place of 100",
        "The paper requires orders in (0, 1].",
    ),
    Departure(
        "E8",
        "erratum",
        "The control law (5.8) for synchronisation adds the nonlinear difference between the slave and master "
        "neurons. The slave's equation has the master's x². An eigenvalue of the error matrix is 1.2. The gain is "
        "bounded by 2^ϖ − 1, where ϖ is the initial time",
        "The law subtracts that difference. The slave has its own x². The eigenvalue is −1.2. The bound is 2^β − 1, "
        "where β is the order",
        "Only then do the nonlinear terms cancel, as the proof needs, and leave the entry −1.2 of its printed matrix.",
    ),
    Departure(
        "reset",
        "erratum",
        "The sums over past steps that give each new state, (4.6), (4.9) and (4.11), leave out the model's reset "
        "after a spike (3.2)",
        "The jump of the state at each reset is added to the newest term of the sum, and fades with it (the jump rule)",
        "The paper defines its fractional difference (2.1) on the states themselves. Applied to the states after "
        "each reset, that definition gives exactly this rule. We also compared it with two other rules on claim IZ18, "
        "which they fail. We use the same rule when the order varies in time.",
    ),
    Departure(
        "runs",
        "choice",
        "Few simulations have a stated duration, and no transient is mentioned",
        "We run 3000 steps from the paper's initial condition x = −63, y = ηx, and discard the first 900 as a "
        "transient",
        "The paper's Fig. 1 has 3000 steps. A step counts as 1 ms, as in Izhikevich (2003).",
    ),
    Departure(
        "exponent",
        "choice",
        "Lyapunov exponents are computed by the Jacobian method, with no mention of the reset after a spike",
        "The Jacobian includes the reset",
        "The Jacobian is then the derivative of the map that is actually iterated. Half of the other settings use "
        "the paper's Jacobian (4.7) alone, without the reset.",
    ),
    Departure(
        "pair",
        "choice",
        "The resting state at the current I = −107 is called stable when the recovery variable's order β2 is below "
        "1, but the voltage's order β1 is not given",
        "β1 = 1",
        "The paper uses β1 = 1 in Fig. 6g-i, at that current, and in Fig. 7a-h, which the same paragraph describes.",
    ),
    Departure(
        "scan",
        "choice",
        "The text gives no current for Fig. 6d-f",
        "I = −100",
        "The current of Fig. 6a-c, in the same figure.",
    ),
    Departure(
        "patterns",
        "choice",
        "The text gives no current for Fig. 1, nor says what differs between its three panels",
        "Our test of the printed model (IZ33) tries ten currents from 3 to 500, with the reset values of the "
        "cortical neuron (parameter set B1)",
        "These currents span those that the paper names, and reach far beyond them.",
    ),
    Departure("shown", "choice", "The text gives no duration for Fig. 5b, c", "3000 steps", "The duration of Fig. 1."),
    Departure("seed", "choice", "No random seeds are given", "Seed 0", "The choice is arbitrary."),
    Departure(
        "panel",
        "choice",
        "The text gives no current for Fig. 3",
        "I = 4",
        "The text names this current for the firing patterns of Fig. 4, which has the same orders.",
    ),
    Departure("order", "choice", "The text gives no order for Figs 9 and 10", "0.9", "The order of Figs 1 and 2."),
    Departure(
        "map",
        "repair",
        "The map without memory (4.1) is called chaotic, without saying which of the two parameter sets, or which "
        "current, is meant",
        "Parameter set B2 as printed, with (σ, η) = (0.02, 0.2), at the current I = −90",
        "We picked this set and current because the map is chaotic there.",
    ),
    Departure(
        "network",
        "repair",
        "The network has 1000 neurons, four in five excitatory, like Izhikevich's. Its neurons have parameter set B1 "
        "(the cortical neuron), and later (σ, η, ψ, ν) = (0.1, 0.2, 65, 8)",
        "The mix of excitatory and inhibitory neurons of Izhikevich (2003) replaces both stated parameter sets. We "
        "use his weights and noise, and run for 1000 ms",
        "With the stated parameter sets the network at order 1 fires much faster than cortex (IZ26 then fails). There "
        "we use set B1 with correction E1, and take the reset voltage ψ = 65 to mean −65, which is below threshold. "
        "The alternative repairs of the scheme all keep Izhikevich's neurons, even those named for the printed model, "
        "and the finer step is 0.5 ms in the network.",
    ),
    Departure(
        "orders",
        "choice",
        "Three orders of the network are 1 + exp(−r), (8 − sin πr)/10 and 1 − cos²r/2 at step r",
        "We use them as printed, though the first exceeds 1 and the second is 0.8 at every step. We take the third "
        "to mean 1 − (cos²r)/2",
        "The text does not show what else could be meant.",
    ),
]

ALTERNATIVES = [
    Alternatives(
        "The scheme",
        about="reset",
        main="h = 1, jump",
        chosen_on="IZ18",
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
