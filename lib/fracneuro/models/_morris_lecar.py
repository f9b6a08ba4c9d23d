"""Morris-Lecar neurons, as in Sharma et al., Scientific Reports (2023), doi:10.1038/s41598-023-34807-3."""

from typing import Any

import numpy as np
from scipy.special import expit

from .. import Model


def _membrane(p: Any, u: Any, v: Any, current: Any, v3: Any) -> tuple[Any, Any]:
    m_inf = expit((u - p.v1) * (2 / p.v2))  # (1 + tanh((u − V1)/V2))/2
    v_inf = expit((u - v3) * (2 / p.v4))
    du = (current - p.g_l * (u - p.v_l) - p.g_k * v * (u - p.v_k) - p.g_ca * (u - p.v_ca) * m_inf) / p.capacitance
    return du, p.phi * np.cosh((u - v3) / (2 * p.v4)) * (v_inf - v)


class MorrisLecar(Model):
    """Voltage u (mV) and potassium activation v, with time in ms. The defaults are the paper's 2D Set I.

    C·D^α u = I − g_Ca·m∞(u)·(u − V_Ca) − g_K·v·(u − V_K) − g_L·(u − V_L)
      D^α v = φ·cosh((u − V3)/(2·V4))·(v∞(u) − v)
    """

    variables = ("u", "v")
    bounds = ((-150.0, 150.0), (0.0, 1.0))

    current: Any = 40.0  # applied, µA/cm²
    capacitance: Any = 20.0  # µF/cm²
    g_ca: Any = 4.0  # largest conductances of calcium, potassium and the leak, mS/cm²
    g_k: Any = 8.0
    g_l: Any = 2.0
    v_ca: Any = 120.0  # their reversal potentials, mV
    v_k: Any = -84.0
    v_l: Any = -60.0
    v1: Any = -1.2  # midpoint and width of calcium activation m∞, mV
    v2: Any = 18.0
    v3: Any = 12.0  # midpoint and width of potassium activation v∞, mV
    v4: Any = 17.4
    phi: Any = 0.067  # rate of the potassium gate, 1/ms

    def equations(self, t: Any, y: Any) -> tuple[Any, ...]:
        u, v = y
        return _membrane(self, u, v, self.current, self.v3)


class SlowFastMorrisLecar(Model):
    """`MorrisLecar` without units, with a slow variable w. The defaults are the paper's 3D Set I.

    The current is `current` − `feedback`·w, the potassium midpoint is `v3` − w, and D^α w = μ·(V0 + u).
    """

    variables = ("u", "v", "w")
    bounds = ((-1.0, 1.0), (0.0, 1.0), (-3.0, 3.0))

    current: Any = 0.08
    feedback: Any = 0.03
    capacitance: Any = 1.0
    g_ca: Any = 0.9
    g_k: Any = 2.0
    g_l: Any = 0.5
    v_ca: Any = 1.0
    v_k: Any = -0.7
    v_l: Any = -0.5
    v1: Any = -0.01
    v2: Any = 0.15
    v3: Any = 0.08
    v4: Any = 0.04
    phi: Any = 1 / 3
    mu: Any = 0.003  # ratio of the slow time scale to the fast
    v0: Any = 0.22  # w is at rest when u = −v0

    def equations(self, t: Any, y: Any) -> tuple[Any, ...]:
        u, v, w = y
        du, dv = _membrane(self, u, v, self.current - self.feedback * w, self.v3 - w)
        return du, dv, self.mu * (self.v0 + u)
