"""The values that the paper leaves out, our departures from it, and the alternatives to our repairs."""

from dataclasses import dataclass

from .. import setups
from ..claims import Departure
from ..papers import Alternatives
from ..setups import Among, Between, UsageError, choice, switch
from .methods.stepper import WIDEST

_SMALLEST_SIDE = 50  # nodes; a smaller lattice has hardly room for a spiral
_NAMED = "The values at which the paper reports spiral waves."


@dataclass(frozen=True, kw_only=True)
class Setup(setups.Setup):
    start_w: float = choice(
        0.0, "start", Between(-1, 1), "The range of the potential w over which the neuron's sigmoid output is steep."
    )
    start_phi: float = choice(
        0.0, "start", Between(-1, 1), "A small initial flux φ, for which the memristor's term β·φ² is at most 0.01."
    )
    k1: float = choice(
        0.01,
        "k1",
        Between(0.001, 1, log=True),
        "From a tenth of the memristor's parameter β up to 1, where the flux is the plain sum of its inputs in Eq. "
        "(2.4).",
    )
    steps: int = choice(
        2000, "runs", Between(1000, 5000, log=True), "Up to the 5000 steps for which the paper runs its lattice."
    )
    embedding: int = choice(
        5,
        "entropy",
        Among(3, 4, 5, 6),
        "The embedding dimension of the permutation entropy. At 6 there are 720 possible patterns, about as many as "
        "a run can fill.",
    )
    template: int = choice(
        2,
        "entropy",
        Among(1, 2),
        "The template length m of the sample entropy: the usual 2, or the 1 that the paper gives just before Eq. "
        "(3.9).",
    )
    radius: float = choice(
        0.2,
        "entropy",
        Between(0.1, 0.25),
        "The tolerance r of the sample entropy, in standard deviations of the time series.",
    )
    base_q: float = choice(0.01, "base", Among(0.001, 0.01), _NAMED)
    base_k: float = choice(0.01, "base", Among(0.0, 0.01, 0.05), _NAMED)
    base_coupling: float = choice(0.5, "base", Among(0.5, 0.6), _NAMED)
    unevenness: float = choice(
        0.0,
        "lattice",
        Among(0.0, 0.1),
        "The initial potentials of the nodes are all equal, or differ at random by up to 0.1.",
    )
    angular: bool = choice(
        False,
        "lattice",
        Among(False, True),
        "The stimulus at step n is sin(2πf·n), or sin(f·n) if the paper's f is an angular frequency.",
    )
    threshold: float = choice(
        0.0, "spike", Between(-1, 1), "The range of the potential w over which the neuron's sigmoid output is steep."
    )
    reversed_flux: bool = switch(False, "E1", parameter=True)  # repair A
    complement: bool = switch(False, "E1", parameter=True)  # repair B
    flux_leak: float = switch(0.05, "E1", parameter=True)  # of repair B, per step
    flux_charging: float = switch(0.1, "E1", parameter=True)  # of repair B, in place of k1
    printed_flux: bool = switch(False, "E1", parameter=True)
    printed_sum: bool = switch(False, "E5", parameter=True)  # the weights of (2.8) in place of Caputo's
    coupling_share: float = switch(0.25, "E3", parameter=True)  # of the printed coupling D
    side: int = switch(300, "size", parameter=True)  # of the lattice, in nodes
    stimulated_node: int = switch(50, "size", parameter=True)  # its row and its column, counted from 1

    SIGNED = ("k1",)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.template < 1:
            raise UsageError(f"template must be at least 1, got {self.template}")
        if self.steps < 300 or not 2 <= self.embedding <= 7 or self.radius <= 0 or not 0 < self.base_q <= 1:
            raise UsageError("steps must be at least 300, embedding 2 to 7, radius positive, base_q in (0, 1]")
        if self.complement and (self.printed_flux or self.printed_sum):
            raise UsageError("complement has equations of its own, so printed_flux and printed_sum must be False")
        if not 0 <= self.flux_leak <= 1:
            raise UsageError(f"flux_leak must be from 0 to 1, got {self.flux_leak}")
        if self.coupling_share <= 0:
            raise UsageError(f"coupling_share must be positive, got {self.coupling_share}")
        if not _SMALLEST_SIDE <= self.side <= WIDEST:
            raise UsageError(f"side must be from {_SMALLEST_SIDE} to {WIDEST}, got {self.side}")
        if not 1 <= self.stimulated_node <= self.side:
            raise UsageError(f"stimulated_node must be from 1 to the side, {self.side}; got {self.stimulated_node}")


DEPARTURES = [
    Departure(
        "E1",
        "repair",
        "Eqs (2.5) to (2.8) and (4.1): the magnetic flux φ follows Δ^q φ = φ + k1·w",
        "Δ^q φ = k1·w: we drop the term φ, and keep the equation for the potential w as printed",
        "As printed, and at our main setting, the orbits in Figs 1 and 2 diverge (MR23) or are not chaotic (MR27b). "
        "Our rule is to change as few terms of Eq. (2.5) as will give chaos in both Fig. 1 and Fig. 2. Among equally "
        "small changes we follow the paper's own memristor, Eq. (2.3), whose flux changes by k1 times its input. Two "
        "alternative repairs change more, and match Fig. 3 better. Repair A drops the same term and reverses the sign "
        "of the flux coupling k. Repair B makes four changes, among them the order 1 − q in place of q and a flux that "
        "leaks.",
    ),
    Departure(
        "E2",
        "choice",
        "Eqs (2.7) and (2.8): the equation for the potential w has no sum over past steps",
        "We sum the right-hand side of Eq. (2.5) over past steps, as the equation for the flux φ does",
        "Otherwise w would be constant. The sum may have been lost when the paper's text was extracted, so we count "
        "this as an omission and not as a misprint.",
    ),
    Departure(
        "E3",
        "repair",
        "Eq. (4.1): neighbouring nodes of the lattice are coupled with the strength D",
        "The coupling divided by four, D/4",
        "With the printed coupling, the lattice diverges within tens of steps at D = 0.3, 0.5 and 0.6 (MR24). We "
        "picked the factor of a quarter to get spirals at D = 0.5. They then occur only near that value, so there are "
        "none below D = 0.3 or above 0.7, as the paper says (MR17, MR20).",
    ),
    Departure(
        "E4",
        "erratum",
        "The parameter b is called the weight and c the bias; the distance in Eq. (3.6) is called Euclidean",
        "b is the bias and c the weight; the distance is the maximum norm",
        "The paper's own formulas settle both points, so they affect no verdict. An exercise in Lynch's Dynamical "
        "Systems with Applications, based on Pasemann (1997), also gives this neuron the bias 4 and the weight −16.",
    ),
    Departure(
        "E5",
        "erratum",
        "Eq. (2.8): the sum over past steps runs over j = 1 − q … n − q, which halves its newest term at a small "
        "order q; Eq. (2.7) weights the past steps differently again",
        "The same sum over j = 1 … n, which gives the term from m steps back the standard (Caputo) weight "
        "Γ(m+q)/(Γ(q)·Γ(m+1))",
        "The paper derives both sums from the Caputo difference equation (2.5), and with our limits the sum (2.8) "
        "solves that equation. MR23 and MR27 test the printed limits.",
    ),
    Departure(
        "start",
        "choice",
        "No initial condition",
        "The potential w and the flux φ both start at 0",
        "This is the simplest choice. In a fractional map the initial condition is never forgotten, and acts as a "
        "lasting bias.",
    ),
    Departure(
        "k1",
        "choice",
        "No value for k1, the gain with which the potential drives the flux",
        "0.01",
        "This equals the memristor's parameter β.",
    ),
    Departure(
        "runs",
        "choice",
        "No duration for the simulations of a single neuron",
        "2000 steps, measured over the second half",
        "The duration matters, because the edges of the chaotic regions drift with it.",
    ),
    Departure(
        "entropy",
        "choice",
        "No parameters for the two entropies, except for m = 1 in a sentence just before Eq. (3.9)",
        "Permutation entropy with embedding dimension m = 5; sample entropy with template length m = 2 and tolerance "
        "r = 0.2",
        "These are the usual values. The paper's sentence describes repeating the procedure with a longer template, "
        "so its m = 1 is probably meant to be m + 1.",
    ),
    Departure(
        "base",
        "choice",
        "Each lattice figure gives only the parameter that it varies",
        "The base setting for the other parameters: order q = 0.01, flux coupling k = 0.01 and coupling strength D = "
        "0.5",
        "The paper reports spirals at these values. Its section 4 refers to the parameters of section 3.1, where k = "
        "0.1, but at that flux coupling the paper's own lattice is turbulent.",
    ),
    Departure(
        "lattice",
        "choice",
        "No initial condition for the lattice, and no waveform for its periodic stimulus",
        "All nodes have the same initial condition, and the stimulus is a sine wave",
        "These are the simplest choices.",
    ),
    Departure(
        "size",
        "choice",
        "The stimulus at node (50, 50) is said to be at the centre, but the captions give 300×300 nodes",
        "We stimulate node (50, 50) of 300×300 nodes",
        "Three captions give that size. As an alternative we also run 100×100 nodes, where node (50, 50) is at the "
        "centre.",
    ),
    Departure(
        "spike",
        "choice",
        "No definition of a spike",
        "A spike is counted when the potential w rises through 0",
        "At w = 0 the neuron's sigmoid output is half of its greatest value.",
    ),
]

ALTERNATIVES = [
    Alternatives(
        "The equations",
        about="E1",
        main="ours",
        chosen_on="MR1 MR3 MR11 MR19 MR33",
        others={
            "as printed": {"printed_flux": True, "coupling_share": 1.0},
            "A": {"reversed_flux": True},
            "B": {"complement": True},
            "ours, with k1 = 0": {"k1": 0.0},
        },
    ),
    Alternatives(
        "The lattice's size",
        about="size",
        main="300×300",
        chosen_on="",
        others={"100×100": {"side": 100}},
    ),
]
