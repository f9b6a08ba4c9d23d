"""How we read the paper: its errata, and the values that it leaves out."""

from dataclasses import dataclass

from .. import papers
from ..claims import Departure


@dataclass(frozen=True, kw_only=True)
class Setup(papers.Setup):
    h: float = 0.1
    network_h: float = 0.5
    control_order: float = 0.9

    STEPS = (("h", 1.0), ("network_h", 1.0))

    def __post_init__(self) -> None:
        super().__post_init__()
        if not 0 < self.control_order <= 1:
            raise papers.UsageError(f"control_order must lie in (0, 1], got {self.control_order}")


DEPARTURES = [
    Departure(
        "E1",
        "erratum",
        "(σ, η) = (0.2, 2) in set B1 and (0.02, 0.2) in B2",
        "The two pairs are exchanged",
        "Every equilibrium printed for B1 has y = 0.2x, and the Hopf analysis of B2 uses y = 2x.",
    ),
    Departure(
        "E2",
        "erratum",
        "(4.2) to (4.6) subtract x and y from the right-hand sides",
        "Nothing is subtracted",
        "The paper's Jacobian (4.7), its equilibria and its system (4.8) have no such terms.",
    ),
    Departure(
        "E3",
        "erratum",
        "The currents 98, 107 and 105 for B2",
        "−99, −107 and −105",
        "B2 has no real equilibrium at a positive current. The values printed for 98 are nearer −99 than −98.",
    ),
    Departure(
        "E4",
        "erratum",
        "At I = 3 a saddle at (55, 11), with the eigenvalues 0.5935 and 0.0135",
        "(−55, −11) and −0.0135",
        "A saddle has eigenvalues of both signs, and the paper has the two equilibria meet at (−60, −12).",
    ),
    Departure(
        "E5",
        "erratum",
        "The characteristic polynomial has +(4.8 + 0.08x); (4.9) and (4.11) have malformed limits; (4.6) is often "
        "cited as (4.7)",
        "−(4.8 + 0.08x); the kernel of (4.6)",
        "The paper's own Jacobian and (4.6) settle these, so no verdict is marked down for them.",
    ),
    Departure(
        "E6",
        "erratum",
        "The stability region has |arg λ − π|",
        "|arg λ| − π",
        "Conjugate eigenvalues must be treated alike.",
    ),
    Departure(
        "E7",
        "erratum",
        "The order (970 − 3·cos(r/10))/100",
        "Divided by 1000",
        "The paper requires orders in (0, 1].",
    ),
    Departure(
        "E8",
        "erratum",
        "The law (5.8) adds the nonlinear difference; the slave has the master's x²; an eigenvalue is 1.2",
        "It subtracts it; the slave has its own x²; −1.2",
        "Only then do the terms cancel, as the proof needs, and give its printed matrix entry −1.2.",
    ),
    Departure(
        "h",
        "fit",
        "The schemes take a step of 1",
        "h = 0.1 ms, and 0.5 ms in the network",
        "At h = 1 the printed schemes diverge, or fire at every step or every few. With resets, h is a parameter "
        "of the model: the firing does not converge as it shrinks. See the extra figures.",
    ),
    Departure(
        "reset",
        "fit",
        "The schemes have no reset, and the model's reset only overwrites the state",
        "The jump of a reset enters the memory",
        "The sum rebuilds the state from its start, so an overwritten value is lost a step later.",
    ),
    Departure(
        "runs",
        "choice",
        "Few durations, and no current for some panels",
        "1000 ms from x = −63, y = ηx, measured after 300 ms; each panel names its current",
        "The start is the paper's. Intervals over 20 ms separate bursts.",
    ),
    Departure(
        "network",
        "choice",
        "1000 neurons, four in five excitatory, like Izhikevich's; one passage has ψ = 65",
        "The parameters, weights and noise of Izhikevich (2003), for 1000 ms, with five seeds",
        "A reset to +65 mV would lie above the threshold.",
    ),
    Departure(
        "orders",
        "choice",
        "The orders 1 + exp(−r), (8 − sin πr)/10 and 1 − cos²r/2",
        "As printed, though the first exceeds 1 and the second is 0.8 at every step; the third as 1 − (cos²r)/2",
        "The text does not show what else could be meant.",
    ),
]

PAPER = papers.Paper(
    "izhikevich",
    "Izhikevich (Chu et al. 2023)",
    "Y.-M. Chu, S. Rashid, T. Alzahrani, H. Alhulayyil, H. Alsagri and S. ur Rehman, Complex adaptive learning "
    "cortical neural network systems for solving time-fractional difference equations with bursting and mixed-mode "
    "oscillation behaviours, Scientific Reports (2023), doi:10.1038/s41598-023-48873-0.",
    Setup,
    DEPARTURES,
)
