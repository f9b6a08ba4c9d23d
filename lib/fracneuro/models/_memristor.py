"""The memristor neuron map of Ramadoss et al., Electron. Res. Arch. 30 (2022), doi:10.3934/era.2022202."""

from typing import Any

from scipy.special import expit

from .. import Model


class Memristor(Model):
    """Potential w and magnetic flux φ, without units, for `iterate`.

    Δ^q w = a·w + b + c/(1 + e^−w) + k·(α + β·φ²)·w
    Δ^q φ = k1·w
    """

    variables = ("w", "phi")
    bounds = ((-50.0, 50.0), (-100.0, 100.0))

    a: Any = 0.8  # dissipation
    b: Any = 4.0  # bias
    c: Any = -16.0  # weight of the neuron's own output
    k: Any = 0.1  # strength of the flux coupling
    k1: Any = 0.01  # rate at which the potential charges the memristor; the paper gives none
    alpha: Any = 0.8  # the memductance is α + β·φ²
    beta: Any = 0.01
    printed_flux: bool = False  # True gives the paper's Δ^q φ = φ + k1·w, under which φ grows without bound

    def equations(self, t: Any, y: Any) -> tuple[Any, ...]:
        w, phi = y
        memductance = self.alpha + self.beta * phi * phi
        dw = self.a * w + self.b + self.c * expit(w) + self.k * memductance * w
        return dw, self.k1 * w + self.printed_flux * phi
