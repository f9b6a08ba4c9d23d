"""Morris-Lecar Set II as a user would copy it from a textbook."""

import numpy as np

import fracneuro as fn


class MorrisLecar(fn.Model):
    variables = ("u", "v")
    current: float = 45
    capacitance: float = 20
    g_ca: float = 4
    g_k: float = 8
    g_l: float = 2
    v1: float = -1.2
    v2: float = 18
    v3: float = 12
    v4: float = 17.4
    phi: float = 0.067

    def equations(self, t, y):
        u, v = y
        m_inf = 0.5 * (1 + np.tanh((u - self.v1) / self.v2))
        v_inf = 0.5 * (1 + np.tanh((u - self.v3) / self.v4))
        du = self.current - self.g_ca * m_inf * (u - 120) - self.g_k * v * (u + 84) - self.g_l * (u + 60)
        return du / self.capacitance, self.phi * np.cosh((u - self.v3) / (2 * self.v4)) * (v_inf - v)
