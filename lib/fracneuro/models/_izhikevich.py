"""The neuron of Izhikevich, IEEE Trans. Neural Netw. 14 (2003), in the symbols of Chu et al., Sci. Rep. (2023)."""

from typing import Any

from .. import Model, Reset


class Izhikevich(Model):
    """Voltage x (mV) and recovery y, with time in ms. At x ≥ `threshold`, x ← ψ and y ← y + ν.

    D^α x = 0.04·x² + 5·x + 140 − y + I − leak·x
    D^α y = σ·(η·x − y) − leak·y
    """

    variables = ("x", "y")
    bounds = ((-150.0, 50.0), (-300.0, 100.0))

    current: Any = 10.0  # applied, mV/ms
    sigma: Any = 0.02  # rate of recovery, 1/ms (Izhikevich's a)
    eta: Any = 0.2  # its sensitivity to the voltage (b)
    psi: Any = -55.0  # voltage after a spike, mV (c)
    nu: Any = 4.0  # rise of y at a spike (d)
    threshold: Any = 30.0  # mV
    leak: Any = 0.0  # 1 reads the right-hand side as a map's next state, as in Chu et al.'s (4.2)

    def equations(self, t: Any, y: Any) -> tuple[Any, ...]:
        x, recovery = y
        return (
            0.04 * x * x + 5 * x + 140 - recovery + self.current - self.leak * x,
            self.sigma * (self.eta * x - recovery) - self.leak * recovery,
        )

    @property
    def reset(self) -> Reset:
        return Reset(threshold=self.threshold, to=self.psi, add={1: self.nu})
