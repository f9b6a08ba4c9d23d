"""The two-compartment CA3 pyramidal cell of Pinsky and Rinzel, J. Comput. Neurosci. 1 (1994).

The smooth fits are those of Atherton, Prince and Tsaneva-Atanasova, J. Comput. Neurosci. 41 (2016).
"""

from typing import Any

import numpy as np
from numpy import exp, sin
from numpy.typing import ArrayLike
from scipy.special import expit, exprel

from .. import Model


def _smooth_gates(vd: Any, c: Any, q: Any, ca: Any) -> tuple[Any, Any]:
    c_inf = exp(-0.00925 * np.logaddexp(0, (49.9 - vd) / 0.1016))
    c_rate = exp(-0.03704 * (vd - 60)) / 3.627
    q_inf = 0.7894 * exp(0.0002726 * ca) - 0.7292 * exp(-0.01672 * ca)
    q_time = 657.9 * exp(-0.02023 * ca) + 301.8 * exp(-0.002381 * ca)
    return (c_inf - c) * c_rate, (q_inf - q) / q_time


def _smooth_chi(ca: Any) -> Any:
    return (
        1.073 * sin(0.003453 * ca + 0.08095) + 0.08408 * sin(0.01634 * ca - 2.34) + 0.01811 * sin(0.0348 * ca - 0.9918)
    )


def _original_gates(vd: Any, c: Any, q: Any, ca: Any) -> tuple[Any, Any]:
    c_rate = 2 * exp((6.5 - vd) / 27)
    a_c = np.where(vd > 50, c_rate, exp((vd - 10) / 11 - (vd - 6.5) / 27) / 18.975)
    a_q = np.minimum(0.00002 * ca, 0.01)
    return a_c - c_rate * c, a_q * (1 - q) - 0.001 * q


class PinskyRinzel(Model):
    """Somatic and dendritic voltages (mV above −60), five gates and calcium, with time in ms."""

    variables = ("Vs", "Vd", "h", "n", "s", "c", "q", "Ca")
    bounds = ((-100.0, 200.0), (-100.0, 200.0), (0, 1.0), (0, 1.0), (0, 1.0), (0, 1.0), (-2.0, 2.0), (-100.0, 1000.0))

    soma_current: Any = 0.75  # applied, µA/cm²
    dendrite_current: Any = 0.0
    capacitance: Any = 3.0  # µF/cm² at order 1; Eftekhari et al. take 30^α/10 at order α
    soma_share: Any = 0.5  # of the cell's area
    g_c: Any = 2.1  # conductances, mS/cm²: between the compartments
    g_l: Any = 0.1  # leak
    g_na: Any = 30.0  # sodium
    g_kdr: Any = 15.0  # delayed-rectifier potassium
    g_ca: Any = 10.0  # calcium
    g_kca: Any = 15.0  # calcium-activated potassium
    g_kahp: Any = 0.8  # after-hyperpolarisation potassium
    v_na: Any = 120.0  # reversal potentials, mV above −60
    v_ca: Any = 140.0
    v_k: Any = -15.0
    v_l: Any = 0.0
    smooth: bool = True  # False gives the piecewise c, q and χ of 1994

    def equations(self, t: Any, y: Any) -> tuple[Any, ...]:
        vs, vd, h, n, s, c, q, ca = y
        i_na, i_kdr, i_ca, i_kca, i_kahp, coupling = self._currents(y)
        soma = (self.soma_current - coupling) / self.soma_share - self.g_l * (vs - self.v_l) - i_na - i_kdr
        inflow = (self.dendrite_current + coupling) / (1 - self.soma_share)
        dendrite = inflow - self.g_l * (vd - self.v_l) - i_ca - i_kca - i_kahp
        dh = 0.128 * exp((17 - vs) / 18) * (1 - h) - 4 * expit((vs - 40) / 5) * h
        dn = 0.016 * 5 / exprel((35.1 - vs) / 5) * (1 - n) - 0.25 * exp(0.5 - 0.025 * vs) * n
        ds = 1.6 * expit(0.072 * (vd - 65)) * (1 - s) - 0.02 * 5 / exprel((vd - 51.1) / 5) * s
        dc, dq = (_smooth_gates if self.smooth else _original_gates)(vd, c, q, ca)
        return soma / self.capacitance, dendrite / self.capacitance, dh, dn, ds, dc, dq, -0.13 * i_ca - 0.075 * ca

    def _currents(self, y: Any) -> tuple[Any, ...]:
        vs, vd, h, n, s, c, q, ca = y
        a_m = 0.32 * 4 / exprel((13.1 - vs) / 4)  # 0.32·(13.1 − V)/(e^((13.1 − V)/4) − 1), without its hole
        b_m = 0.28 * 5 / exprel((vs - 40.1) / 5)
        m_inf = a_m / (a_m + b_m)
        chi = _smooth_chi(ca) if self.smooth else np.minimum(ca / 250, 1)
        return (
            self.g_na * m_inf * m_inf * h * (vs - self.v_na),
            self.g_kdr * n * (vs - self.v_k),
            self.g_ca * s * s * (vd - self.v_ca),
            self.g_kca * c * chi * (vd - self.v_k),
            self.g_kahp * q * (vd - self.v_k),
            self.g_c * (vs - vd),
        )

    def currents(self, y: ArrayLike, t: ArrayLike = 0.0) -> dict[str, np.ndarray]:
        """The outward currents (µA/cm²) at the states y and times t. "coupling" flows from soma to dendrite."""
        return dict(zip(("Na", "KDR", "Ca", "KCa", "KAHP", "coupling"), self.at(t)._currents(np.asarray(y, float))))
