"""The neuron of Izhikevich, IEEE Trans. Neural Netw. 14 (2003), in the symbols of Chu et al., Sci. Rep. (2023)."""

from dataclasses import dataclass
from typing import Any

from .._compiler.cache import inlined
from .._compiler.lanes import Real
from .._systems.model import Model, Parameter
from .._systems.reset import Reset


@inlined
def _izhikevich(state: Any, p: Any) -> tuple[Real, Real]:
    x, y = state
    return 0.04 * x * x + 5 * x + 140 - y + p.current - p.leak * x, p.sigma * (p.eta * x - y) - p.leak * y


@dataclass(frozen=True, kw_only=True)
class Izhikevich(Model):
    """Voltage x (mV) and recovery y, with time in ms. At x ≥ `threshold`, x ← ψ and y ← y + ν.

    D^α x = 0.04·x² + 5·x + 140 − y + I − leak·x
    D^α y = σ·(η·x − y) − leak·y
    """

    variables = ("x", "y")
    _bounds = ((-150.0, 50.0), (-300.0, 100.0))

    current: Parameter = 10.0  # applied, mV/ms
    sigma: Parameter = 0.02  # rate of recovery, 1/ms (Izhikevich's a)
    eta: Parameter = 0.2  # its sensitivity to the voltage (b)
    psi: Parameter = -55.0  # voltage after a spike, mV (c)
    nu: Parameter = 4.0  # rise of y at a spike (d)
    threshold: Parameter = 30.0  # mV
    leak: Parameter = 0.0  # 1 reads the right-hand side as a map's next state, as in Chu et al.'s (4.2)

    def _equations(self) -> Any:
        return _izhikevich

    @property
    def reset(self) -> Reset:
        return Reset(threshold=self.threshold, to=self.psi, add={1: self.nu})
