"""The two-compartment CA3 pyramidal cell of Pinsky and Rinzel, J. Comput. Neurosci. 1 (1994).

The smooth fits are those of Atherton, Prince and Tsaneva-Atanasova, J. Comput. Neurosci. 41 (2016).
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy import exp, sin
from numpy.typing import ArrayLike
from scipy.special import expit, exprel

from .. import Model


def _smooth_gates(vd: Any, c: Any, q: Any, ca: Any) -> tuple[Any, Any]:
    """The derivatives of c and q, with the fits of Atherton et al."""
    c_inf = exp(-0.00925 * np.logaddexp(0, (49.9 - vd) / 0.1016))  # (1 + e^x)^−0.00925, where e^x may overflow
    c_rate = exp(-0.03704 * (vd - 60)) / 3.627
    q_inf = 0.7894 * exp(0.0002726 * ca) - 0.7292 * exp(-0.01672 * ca)
    q_time = 657.9 * exp(-0.02023 * ca) + 301.8 * exp(-0.002381 * ca)
    return (c_inf - c) * c_rate, (q_inf - q) / q_time


def _smooth_chi(ca: Any) -> Any:
    """Their fit of min(Ca/250, 1)."""
    return (
        1.073 * sin(0.003453 * ca + 0.08095) + 0.08408 * sin(0.01634 * ca - 2.34) + 0.01811 * sin(0.0348 * ca - 0.9918)
    )


def _original_gates(vd: Any, c: Any, q: Any, ca: Any) -> tuple[Any, Any]:
    """The derivatives of c and q, as Pinsky and Rinzel have them."""
    c_rate = 2 * exp((6.5 - vd) / 27)
    a_c = np.where(vd > 50, c_rate, exp((vd - 10) / 11 - (vd - 6.5) / 27) / 18.975)
    a_q = np.minimum(0.00002 * ca, 0.01)
    return a_c - c_rate * c, a_q * (1 - q) - 0.001 * q


class _Currents(NamedTuple):
    """Outward, in µA/cm². The coupling flows from the soma to the dendrite."""

    Na: Any
    KDR: Any
    Ca: Any
    KCa: Any
    KAHP: Any
    coupling: Any


class PinskyRinzel(Model):
    """The Pinsky-Rinzel pyramidal cell, with a soma and a dendrite. Time is in ms.

    The variables are the two voltages Vs and Vd, in mV above −60; the gates h (sodium inactivation), n (delayed
    rectifier), s (calcium), c (calcium-activated potassium) and q (after-hyperpolarisation); and the calcium Ca.

    Parameters
    ----------
    soma_current, dendrite_current : float
        The applied currents, in µA/cm².
    capacitance : float
        In µF/cm² at order 1. Eftekhari et al. take 30^α/10 at the order α.
    soma_share : float
        The soma's share of the cell's area.
    g_c : float
        The conductance between the compartments, in mS/cm², as are the next six.
    g_l, g_na, g_kdr, g_ca, g_kca, g_kahp : float
        Those of the leak, sodium, the delayed rectifier, calcium, calcium-activated potassium and the
        after-hyperpolarisation.
    v_na, v_ca, v_k, v_l : float
        The reversal potentials, in mV above −60.
    smooth : bool
        True gives the smooth fits of Atherton et al. (2016), and False the piecewise c, q and χ of 1994.

    Examples
    --------
    A weak current gives a burst.

    >>> import fracneuro as fn
    >>> y0 = [-4.6, -4.5, 0.999, 0.001, 0.009, 0.007, 0.01, 0.2]
    >>> sol = fn.solve(fn.models.PinskyRinzel(soma_current=0.75), (0, 50), y0, order=1)
    >>> len(fn.spike_times(sol.t, sol.y[0], threshold=35))
    3
    """

    variables = ("Vs", "Vd", "h", "n", "s", "c", "q", "Ca")
    bounds = ((-100.0, 200.0), (-100.0, 200.0), (0, 1.0), (0, 1.0), (0, 1.0), (0, 1.0), (-2.0, 2.0), (-100.0, 1000.0))

    soma_current: Any = 0.75
    dendrite_current: Any = 0.0
    capacitance: Any = 3.0
    soma_share: Any = 0.5
    g_c: Any = 2.1
    g_l: Any = 0.1
    g_na: Any = 30.0
    g_kdr: Any = 15.0
    g_ca: Any = 10.0
    g_kca: Any = 15.0
    g_kahp: Any = 0.8
    v_na: Any = 120.0
    v_ca: Any = 140.0
    v_k: Any = -15.0
    v_l: Any = 0.0
    smooth: bool = True

    def equations(self, t: Any, y: Any) -> tuple[Any, ...]:
        vs, vd, h, n, s, c, q, ca = y
        i = self._currents(y)
        into_soma = (self.soma_current - i.coupling) / self.soma_share
        d_vs = (into_soma - self.g_l * (vs - self.v_l) - i.Na - i.KDR) / self.capacitance
        into_dendrite = (self.dendrite_current + i.coupling) / (1 - self.soma_share)
        d_vd = (into_dendrite - self.g_l * (vd - self.v_l) - i.Ca - i.KCa - i.KAHP) / self.capacitance

        a_h = 0.128 * exp((17 - vs) / 18)
        b_h = 4 * expit((vs - 40) / 5)
        a_n = 0.016 * 5 / exprel((35.1 - vs) / 5)
        b_n = 0.25 * exp(0.5 - 0.025 * vs)
        a_s = 1.6 * expit(0.072 * (vd - 65))
        b_s = 0.02 * 5 / exprel((vd - 51.1) / 5)
        dh = a_h * (1 - h) - b_h * h
        dn = a_n * (1 - n) - b_n * n
        ds = a_s * (1 - s) - b_s * s

        gates = _smooth_gates if self.smooth else _original_gates
        dc, dq = gates(vd, c, q, ca)
        d_ca = -0.13 * i.Ca - 0.075 * ca
        return d_vs, d_vd, dh, dn, ds, dc, dq, d_ca

    def _currents(self, y: Any) -> _Currents:
        vs, vd, h, n, s, c, q, ca = y
        a_m = 0.32 * 4 / exprel((13.1 - vs) / 4)  # 0.32·(13.1 − V)/(e^((13.1 − V)/4) − 1), which is 0/0 at 13.1
        b_m = 0.28 * 5 / exprel((vs - 40.1) / 5)
        m_inf = a_m / (a_m + b_m)
        chi = _smooth_chi(ca) if self.smooth else np.minimum(ca / 250, 1)
        return _Currents(
            Na=self.g_na * m_inf * m_inf * h * (vs - self.v_na),
            KDR=self.g_kdr * n * (vs - self.v_k),
            Ca=self.g_ca * s * s * (vd - self.v_ca),
            KCa=self.g_kca * c * chi * (vd - self.v_k),
            KAHP=self.g_kahp * q * (vd - self.v_k),
            coupling=self.g_c * (vs - vd),
        )

    def currents(self, y: ArrayLike, t: ArrayLike = 0.0) -> dict[str, np.ndarray]:
        """The outward currents (µA/cm²) at the states y and times t. "coupling" flows from soma to dendrite."""
        return self.at(t)._currents(self._state(y))._asdict()
