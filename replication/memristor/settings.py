"""The values that the paper leaves out, our departures from it, and the alternatives to our repairs."""

from dataclasses import dataclass

from .. import setups
from ..claims import Departure
from ..papers import Alternatives
from ..setups import Among, Between, UsageError, choice, switch
from .methods.stepper import WIDEST

_SMALLEST_SIDE = 50  # nodes; a smaller lattice has hardly room for a spiral
_NAMED = "Where the paper reports spirals."


@dataclass(frozen=True, kw_only=True)
class Setup(setups.Setup):
    start_w: float = choice(0.0, "start", Between(-1, 1), "Where the neuron's sigmoid output is steep.")
    start_phi: float = choice(0.0, "start", Between(-1, 1), "A small flux, for which β·φ² is at most 0.01.")
    k1: float = choice(
        0.01,
        "k1",
        Between(0.001, 1, log=True),
        "From a tenth of β up to 1, where the flux is the plain sum of its inputs.",
    )
    steps: int = choice(
        2000, "runs", Between(1000, 5000, log=True), "Up to the 5000 steps for which the paper runs its lattice."
    )
    embedding: int = choice(
        5,
        "entropy",
        Among(3, 4, 5, 6),
        "Of the permutation entropy. At 6 there are about as many patterns as a run can fill.",
    )
    template: int = choice(
        2,
        "entropy",
        Among(1, 2),
        "Of the sample entropy: the usual 2, or the paper's 1.",
    )
    radius: float = choice(
        0.2,
        "entropy",
        Between(0.1, 0.25),
        "The sample entropy's tolerance, in standard deviations.",
    )
    base_q: float = choice(0.01, "base", Among(0.001, 0.01), _NAMED)
    base_k: float = choice(0.01, "base", Among(0.0, 0.01, 0.05), _NAMED)
    base_coupling: float = choice(0.5, "base", Among(0.5, 0.6), _NAMED)
    unevenness: float = choice(
        0.0,
        "lattice",
        Among(0.0, 0.1),
        "The greatest random difference between the nodes' initial potentials.",
    )
    angular: bool = choice(
        False,
        "lattice",
        Among(False, True),
        "The stimulus at step n is sin(2πf·n), or sin(f·n) if the paper's f is an angular frequency.",
    )
    threshold: float = choice(0.0, "spike", Between(-1, 1), "Where the neuron's sigmoid output is steep.")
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

    def unused_departures(self) -> set[str]:
        """Another repair, or another share of the coupling, still departs from what the paper prints."""
        is_as_printed = {
            "E1": self.printed_flux and not self.reversed_flux,
            "E3": self.coupling_share == 1,
            "E5": self.printed_sum,
        }
        return {departure for departure, is_unused in is_as_printed.items() if is_unused}


DEPARTURES = [
    Departure(
        "E1",
        "repair",
        "Eqs (2.5) to (2.8) and (4.1): the magnetic flux φ follows Δ^q φ = φ + k1·w",
        "Δ^q φ = k1·w",
        "At our main setting this is the smallest change that gives chaos in Figs 1 and 2, and it follows the "
        "paper's own memristor, Eq. (2.3). Two alternatives match Fig. 3 better. “A” also reverses the sign of the "
        "flux coupling k. “B” has Δ^(1−q) w = F − w, where F is the printed right-hand side, and a leaking flux with "
        "no memory. “As printed” is Eq. (2.5) with the undivided coupling. With k1 = 0 the flux never changes.",
    ),
    Departure(
        "E2",
        "choice",
        "Eqs (2.7) and (2.8): no sum over past steps for the potential w",
        "The same sum as for the flux",
        "Otherwise w would be constant. The sum may have been lost when the text was extracted.",
    ),
    Departure(
        "E3",
        "repair",
        "Eq. (4.1): neighbouring nodes are coupled with the strength D",
        "D/4",
        "The printed coupling makes the lattice diverge (MR24). We picked the quarter to get spirals at D = 0.5.",
    ),
    Departure(
        "E4",
        "erratum",
        "b is called the weight, c the bias, and the distance (3.6) Euclidean",
        "The formulas as printed",
        "This affects no verdict. An exercise in Lynch's Dynamical Systems with Applications also gives this neuron "
        "the bias 4 and the weight −16.",
    ),
    Departure(
        "E5",
        "erratum",
        "Eq. (2.8): the sum runs over j = 1 − q … n − q",
        "j = 1 … n, over the states at j − 1, which gives the standard (Caputo) weights",
        "The sum then solves Eq. (2.5), from which the paper derives it. MR23 and MR27 test the printed limits.",
    ),
    Departure(
        "start",
        "choice",
        "No initial condition",
        "w = φ = 0",
        "The simplest choice. In a fractional map it acts as a lasting bias.",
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
        "No duration for a single neuron",
        "2000 steps",
        "The edges of the chaotic regions drift with it.",
    ),
    Departure(
        "entropy",
        "choice",
        "No parameters for the entropies, except for m = 1 before Eq. (3.9)",
        "Embedding dimension 5; template length 2 and tolerance 0.2",
        "These are the usual values. The paper's m = 1 probably means m + 1.",
    ),
    Departure(
        "base",
        "choice",
        "Each lattice figure gives only the parameter that it varies",
        "The base setting: q = 0.01, k = 0.01 and D = 0.5",
        "The paper reports spirals there. It refers to section 3.1, where k = 0.1, but there its own lattice is "
        "turbulent.",
    ),
    Departure(
        "lattice",
        "choice",
        "No initial condition for the lattice, and no waveform for its stimulus",
        "Equal nodes, and a sine wave",
        "The simplest choices.",
    ),
    Departure(
        "size",
        "choice",
        "Node (50, 50) is called the centre, but the captions give 300×300 nodes",
        "Node (50, 50) of 300×300",
        "Three captions give that size. We also run 100×100 nodes.",
    ),
    Departure(
        "spike",
        "choice",
        "No definition of a spike",
        "The potential w rises through 0",
        "There the neuron's sigmoid output is half of its greatest value.",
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
