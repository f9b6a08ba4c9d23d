"""The memristor neuron map of Ramadoss et al., Electron. Res. Arch. 30 (2022), doi:10.3934/era.2022202."""

from dataclasses import dataclass
from typing import Any

from .._compiler.cache import inlined
from .._compiler.elementary import logistic
from .._compiler.lanes import Real
from .._systems.model import Model, Parameter


@inlined
def _memristor(y: Any, p: Any) -> tuple[Real, Real]:
    w, phi = y
    memductance = p.alpha + p.beta * phi * phi
    return p.a * w + p.b + p.c * logistic(w) + p.k * memductance * w, p.k1 * w + p.printed_flux * phi


@dataclass(frozen=True, kw_only=True)
class Memristor(Model):
    """Potential w and magnetic flux φ, without units, for `iterate`.

    Δ^q w = a·w + b + c/(1 + e^−w) + k·(α + β·φ²)·w
    Δ^q φ = k1·w
    """

    variables = ("w", "phi")
    _bounds = ((-50.0, 50.0), (-100.0, 100.0))

    a: Parameter = 0.8  # dissipation
    b: Parameter = 4.0  # bias
    c: Parameter = -16.0  # weight of the neuron's own output
    k: Parameter = 0.1  # strength of the flux coupling
    k1: Parameter = 0.01  # rate at which the potential charges the memristor; the paper gives none
    alpha: Parameter = 0.8  # the memductance is α + β·φ²
    beta: Parameter = 0.01
    printed_flux: bool = False  # True gives the paper's Δ^q φ = φ + k1·w, under which φ grows without bound

    def _equations(self) -> Any:
        return _memristor
