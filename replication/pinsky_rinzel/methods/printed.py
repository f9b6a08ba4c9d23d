"""The model as §2.1 and Table 1 print it, in absolute potentials: a second transcription, apart from the library's."""

from typing import Any

import numpy as np
from numpy import exp, sin

import fracneuro as fn


class AsPrinted(fn.Model):
    """The defaults are the printed ones. V_N, which the paper never defines, is taken to be V_Ca."""

    variables = ("Vs", "Vd", "h", "n", "s", "c", "q", "Ca")
    soma_current: Any = 0.0
    capacitance: Any = 3.0
    slope: Any = 8.0  # of α_m, mV
    dendrite_sign: Any = 1.0  # of g_c·(V_d − V_s) in the dendrite
    kca_reversal: Any = 80.0  # mV

    def equations(self, t: Any, y: Any) -> tuple[Any, ...]:
        vs, vd, h, n, s, c, q, ca = y
        coupling = 2.1 * (vd - vs)
        a_m = 0.32 * (-46.9 - vs) / (exp((-46.9 - vs) / self.slope) - 1)
        b_m = 0.28 * (vs + 19.9) / (exp((vs + 19.9) / 5) - 1)
        chi = 1.073 * sin(0.003453 * ca + 0.08095) + 0.08408 * sin(0.01634 * ca - 2.34)
        chi += 0.01811 * sin(0.0348 * ca - 0.9918)
        i_ca = 10 * s**2 * (vd - 80)
        soma = 0.1 * (vs + 60) + 30 * (a_m / (a_m + b_m)) ** 2 * h * (vs - 60) + 15 * n * (vs + 75)
        dendrite = 0.1 * (vd + 60) + i_ca + 15 * c * chi * (vd - self.kca_reversal) + 0.8 * q * (vd + 75)
        q_inf = 0.7894 * exp(0.0002726 * ca) - 0.7292 * exp(-0.01672 * ca)
        return (
            (-soma + (coupling + self.soma_current) / 0.5) / self.capacitance,
            (-dendrite + self.dendrite_sign * coupling / 0.5) / self.capacitance,
            0.128 * exp((-43 - vs) / 18) * (1 - h) - 4 / (1 + exp((-20 - vs) / 5)) * h,
            0.016 * (-24.9 - vs) / (exp((-24.9 - vs) / 5) - 1) * (1 - n) - 0.25 * exp(-1 - 0.025 * vs) * n,
            1.6 / (1 + exp(-0.072 * (vd - 5))) * (1 - s) - 0.02 * (vd + 8.9) / (exp((vd + 8.9) / 5) - 1) * s,
            (exp(-0.00925 * np.logaddexp(0, (-10.1 - vd) / 0.1016)) - c) / (3.627 * exp(0.03704 * vd)),
            (q_inf - q) / (657.9 * exp(-0.02023 * ca) + 301.8 * exp(-0.002381 * ca)),
            -0.13 * i_ca - 0.075 * ca,
        )


CORRECTIONS = {"slope": 4.0, "dendrite_sign": -1.0, "kca_reversal": -75.0}  # as in the paper's appendix


def in_absolute_potentials(state: np.ndarray) -> np.ndarray:
    """From a state whose two voltages are relative to −60 mV, as they are everywhere else."""
    return state - np.array([60.0, 60, 0, 0, 0, 0, 0, 0])
