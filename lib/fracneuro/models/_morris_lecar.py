"""Morris-Lecar neurons, as in Sharma et al., Scientific Reports (2023), doi:10.1038/s41598-023-34807-3."""

from dataclasses import dataclass
from typing import Any

from .._compiler.cache import inlined
from .._compiler.elementary import cosh, logistic
from .._compiler.lanes import Real
from .._systems.model import Model, Parameter


@inlined
def _membrane(u: Real, v: Real, current: Real, v3: Real, p: Any) -> tuple[Real, Real]:
    m_inf = logistic((u - p.v1) * (2 / p.v2))  # (1 + tanh((u − V1)/V2))/2
    v_inf = logistic((u - v3) * (2 / p.v4))
    du = (current - p.g_l * (u - p.v_l) - p.g_k * v * (u - p.v_k) - p.g_ca * (u - p.v_ca) * m_inf) / p.capacitance
    return du, p.phi * cosh((u - v3) / (2 * p.v4)) * (v_inf - v)


@inlined
def _planar(y: Any, p: Any) -> tuple[Real, Real]:
    u, v = y
    return _membrane(u, v, p.current, p.v3, p)


@inlined
def _slow_fast(y: Any, p: Any) -> tuple[Real, Real, Real]:
    u, v, w = y
    du, dv = _membrane(u, v, p.current - p.feedback * w, p.v3 - w, p)
    return du, dv, p.mu * (p.v0 + u)


@dataclass(frozen=True, kw_only=True)
class MorrisLecar(Model):
    """Voltage u (mV) and potassium activation v, with time in ms. The defaults are the paper's 2D Set I.

    C·D^α u = I − g_Ca·m∞(u)·(u − V_Ca) − g_K·v·(u − V_K) − g_L·(u − V_L)
      D^α v = φ·cosh((u − V3)/(2·V4))·(v∞(u) − v)
    """

    variables = ("u", "v")
    _bounds = ((-150.0, 150.0), (0.0, 1.0))

    current: Parameter = 40.0  # applied, µA/cm²
    capacitance: Parameter = 20.0  # µF/cm²
    g_ca: Parameter = 4.0  # largest conductances of calcium, potassium and the leak, mS/cm²
    g_k: Parameter = 8.0
    g_l: Parameter = 2.0
    v_ca: Parameter = 120.0  # their reversal potentials, mV
    v_k: Parameter = -84.0
    v_l: Parameter = -60.0
    v1: Parameter = -1.2  # midpoint and width of calcium activation m∞, mV
    v2: Parameter = 18.0
    v3: Parameter = 12.0  # midpoint and width of potassium activation v∞, mV
    v4: Parameter = 17.4
    phi: Parameter = 0.067  # rate of the potassium gate, 1/ms

    def _equations(self) -> Any:
        return _planar


@dataclass(frozen=True, kw_only=True)
class SlowFastMorrisLecar(Model):
    """`MorrisLecar` without units, with a slow variable w. The defaults are the paper's 3D Set I.

    The current is `current` − `feedback`·w, the potassium midpoint is `v3` − w, and D^α w = μ·(V0 + u).
    """

    variables = ("u", "v", "w")
    _bounds = ((-1.0, 1.0), (0.0, 1.0), (-3.0, 3.0))

    current: Parameter = 0.08
    feedback: Parameter = 0.03
    capacitance: Parameter = 1.0
    g_ca: Parameter = 0.9
    g_k: Parameter = 2.0
    g_l: Parameter = 0.5
    v_ca: Parameter = 1.0
    v_k: Parameter = -0.7
    v_l: Parameter = -0.5
    v1: Parameter = -0.01
    v2: Parameter = 0.15
    v3: Parameter = 0.08
    v4: Parameter = 0.04
    phi: Parameter = 1 / 3
    mu: Parameter = 0.003  # ratio of the slow time scale to the fast
    v0: Parameter = 0.22  # w is at rest when u = −v0

    def _equations(self) -> Any:
        return _slow_fast
