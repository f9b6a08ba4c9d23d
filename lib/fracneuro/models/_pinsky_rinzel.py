"""The two-compartment CA3 pyramidal cell of Pinsky and Rinzel, J. Comput. Neurosci. 1 (1994).

The smooth fits are those of Atherton, Prince and Tsaneva-Atanasova, J. Comput. Neurosci. 41 (2016).
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._compiler.cache import inlined
from .._compiler.elementary import bernoulli, exp, logistic, minimum, sin, softplus
from .._compiler.lanes import Real, where
from .._systems.model import Model, Parameter


@inlined
def _smooth_gates(y: Any) -> tuple[Real, Real, Real]:
    """D^α c, D^α q and the calcium dependence χ."""
    _, vd, _, _, _, c, q, ca = y
    c_inf = exp(-0.00925 * softplus((49.9 - vd) / 0.1016))
    c_rate = exp(-0.03704 * (vd - 60)) / 3.627
    q_inf = 0.7894 * exp(0.0002726 * ca) - 0.7292 * exp(-0.01672 * ca)
    q_time = 657.9 * exp(-0.02023 * ca) + 301.8 * exp(-0.002381 * ca)
    chi = (
        1.073 * sin(0.003453 * ca + 0.08095) + 0.08408 * sin(0.01634 * ca - 2.34) + 0.01811 * sin(0.0348 * ca - 0.9918)
    )
    return (c_inf - c) * c_rate, (q_inf - q) / q_time, chi


@inlined
def _original_gates(y: Any) -> tuple[Real, Real, Real]:
    _, vd, _, _, _, c, q, ca = y
    c_rate = 2 * exp((6.5 - vd) / 27)
    a_c = where(vd > 50, c_rate, exp((vd - 10) / 11 - (vd - 6.5) / 27) / 18.975)
    a_q = minimum(0.00002 * ca, 0.01)
    return a_c - c_rate * c, a_q * (1 - q) - 0.001 * q, minimum(ca / 250, 1)


@inlined
def _currents(y: Any, chi: Real, p: Any) -> tuple[Real, ...]:
    vs, vd, h, n, s, c, q, _ = y
    a_m = 0.32 * 4 * bernoulli((13.1 - vs) / 4)
    b_m = 0.28 * 5 * bernoulli((vs - 40.1) / 5)
    m_inf = a_m / (a_m + b_m)
    return (
        p.g_na * m_inf * m_inf * h * (vs - p.v_na),
        p.g_kdr * n * (vs - p.v_k),
        p.g_ca * s * s * (vd - p.v_ca),
        p.g_kca * c * chi * (vd - p.v_k),
        p.g_kahp * q * (vd - p.v_k),
        p.g_c * (vs - vd),
    )


@inlined
def _cell(y: Any, gates: tuple[Real, Real, Real], p: Any) -> tuple[Real, ...]:
    vs, vd, h, n, s, _, _, ca = y
    dc, dq, chi = gates
    i_na, i_kdr, i_ca, i_kca, i_kahp, coupling = _currents(y, chi, p)
    soma = (p.soma_current - coupling) / p.soma_share - p.g_l * (vs - p.v_l) - i_na - i_kdr
    dendrite = (p.dendrite_current + coupling) / (1 - p.soma_share) - p.g_l * (vd - p.v_l) - i_ca - i_kca - i_kahp
    dh = 0.128 * exp((17 - vs) / 18) * (1 - h) - 4 * logistic((vs - 40) / 5) * h
    dn = 0.016 * 5 * bernoulli((35.1 - vs) / 5) * (1 - n) - 0.25 * exp(0.5 - 0.025 * vs) * n
    ds = 1.6 * logistic(0.072 * (vd - 65)) * (1 - s) - 0.02 * 5 * bernoulli((vd - 51.1) / 5) * s
    return soma / p.capacitance, dendrite / p.capacitance, dh, dn, ds, dc, dq, -0.13 * i_ca - 0.075 * ca


@inlined
def _smooth(y: Any, p: Any) -> tuple[Real, ...]:
    return _cell(y, _smooth_gates(y), p)


@inlined
def _original(y: Any, p: Any) -> tuple[Real, ...]:
    return _cell(y, _original_gates(y), p)


@dataclass(frozen=True, kw_only=True)
class PinskyRinzel(Model):
    """Somatic and dendritic voltages (mV above −60), five gates and calcium, with time in ms."""

    variables = ("Vs", "Vd", "h", "n", "s", "c", "q", "Ca")
    _bounds = ((-100.0, 200.0), (-100.0, 200.0), (0, 1.0), (0, 1.0), (0, 1.0), (0, 1.0), (-2.0, 2.0), (-100.0, 1000.0))

    soma_current: Parameter = 0.75  # applied, µA/cm²
    dendrite_current: Parameter = 0.0
    capacitance: Parameter = 3.0  # µF/cm² at order 1; Eftekhari et al. take 30^α/10 at order α
    soma_share: Parameter = 0.5  # of the cell's area
    g_c: Parameter = 2.1  # conductances, mS/cm²: between the compartments
    g_l: Parameter = 0.1  # leak
    g_na: Parameter = 30.0  # sodium
    g_kdr: Parameter = 15.0  # delayed-rectifier potassium
    g_ca: Parameter = 10.0  # calcium
    g_kca: Parameter = 15.0  # calcium-activated potassium
    g_kahp: Parameter = 0.8  # after-hyperpolarisation potassium
    v_na: Parameter = 120.0  # reversal potentials, mV above −60
    v_ca: Parameter = 140.0
    v_k: Parameter = -15.0
    v_l: Parameter = 0.0
    smooth: bool = True  # False gives the piecewise c, q and χ of 1994

    def _equations(self) -> Any:
        return _smooth if self.smooth else _original

    def currents(self, y: ArrayLike) -> dict[str, np.ndarray]:
        """The outward currents (µA/cm²) at the states y. "coupling" flows from the soma to the dendrite."""
        y = np.asarray(y, float)
        chi = (_smooth_gates if self.smooth else _original_gates)(y)[2]
        return dict(zip(("Na", "KDR", "Ca", "KCa", "KAHP", "coupling"), _currents(y, chi, self)))
