"""An independent check of L. Eftekhari, S. Hosseinpour, M. Khalighi and S. Jimenez,
"Bifurcation analysis of a fractional-order Pinsky-Rinzel model" (undated preprint).

Run `python standalone.py` (needs NumPy, SciPy and numba). It takes about 40 s on one core.

Made smaller: runs last 1500 ms (4000 for the period), not 10,000, and have coarse time steps. These jitter the spikes
enough to give even the regular cell a positive Lyapunov exponent. So we show chaos by irregular firing and sensitivity
to a weak pulse, with the regular cell as a control. In the chaotic rows the sizes are reproducible, but not the digits.

Units are ms, mV above -60 mV (as in the appendix) and uA/cm^2. Where section 2.1 and the appendix's code differ, we
follow the code: the slope 4 in alpha_m, the signs of the coupling, and the reversal potentials of I_Ca and I_KCa.
"""

from copy import deepcopy
from math import exp, gamma, pi, sin

import numpy as np
from numba import njit
from scipy.optimize import brentq, minimize_scalar

G_L, G_NA, G_KDR, G_CA, G_KAHP, G_KCA, G_C = 0.1, 30.0, 15.0, 10.0, 0.8, 15.0, 2.1  # Table 1
V_NA, V_CA, V_K, V_L, P = 120.0, 140.0, -15.0, 0.0, 0.5  # appendix
ORDER = 0.95
C_ORDINARY = 3.0  # Table 1
C_LOWERED = 30.0**ORDER / 10.0  # tau^alpha / R_m, below equation (7)

# A state is (V_s, V_d, h, n, s, c, q, Ca). Section 3.3 prints these two as the equilibria at each I_S.
PRINTED_POINTS = {
    0.75: np.array([1.0225, 0.9267, 0.9950, 0.0088, 0.0149, 0.0117, 0.0456, 0.5355]),
    2.5: np.array([2.6161, 2.4916, 0.9929, 0.0239, 0.0170, 0.0132, 0.0448, 0.6876]),
}
PRINTED_EIGENVALUES = {  # the six fast ones
    0.75: [-3.3066, -2.4601, -1.0242, -0.3830, -0.3123, -0.0749],
    2.5: [-3.2804, -2.3217, -0.9954, -0.3453, -0.2856, -0.0748],
}
ROUNDING = 0.00005  # half a unit of the fourth decimal
START = np.array([-4.6, -4.5, 0.999, 0.001, 0.009, 0.007, 0.01, 0.2])  # near rest; the paper gives no initial state
SPIKE, FULL_SPIKE = 35.0, 50.0  # V_s rises through these; ripples on a plateau do not reach the second
BURST_GAP = 15.0  # the spikes of a burst are closer together than this


@njit
def gates(v_s: float, v_d: float, ca: float) -> tuple[np.ndarray, np.ndarray]:
    """Steady states (3) and time constants (4) of h, n, s, c and q, in the smooth form of section 2.1."""
    vs, vd = v_s - 60, v_d - 60
    a_h, b_h = 0.128 * exp((-43 - vs) / 18), 4 / (1 + exp((-20 - vs) / 5))
    a_n, b_n = 0.016 * (-24.9 - vs) / (exp((-24.9 - vs) / 5) - 1), 0.25 * exp(-1 - 0.025 * vs)
    a_s, b_s = 1.6 / (1 + exp(-0.072 * (vd - 5))), 0.02 * (vd + 8.9) / (exp((vd + 8.9) / 5) - 1)
    c_inf = exp(-0.00925 * np.logaddexp(0.0, (-10.1 - vd) / 0.1016))  # the paper's C_inf, safe from overflow
    tau_c = 3.627 * exp(0.03704 * vd)
    q_inf = 0.7894 * exp(0.0002726 * ca) - 0.7292 * exp(-0.01672 * ca)
    tau_q = 657.9 * exp(-0.02023 * ca) + 301.8 * exp(-0.002381 * ca)
    steady = np.array([a_h / (a_h + b_h), a_n / (a_n + b_n), a_s / (a_s + b_s), c_inf, q_inf])
    return steady, np.array([1 / (a_h + b_h), 1 / (a_n + b_n), 1 / (a_s + b_s), tau_c, tau_q])


@njit
def rhs(y: np.ndarray, i_s: float, i_d: float, c_m: float) -> np.ndarray:
    """The right-hand sides of equations (7) and (8), and of the calcium equation."""
    v_s, v_d, h, n, s, c, q, ca = y
    vs = v_s - 60
    a_m = 0.32 * (-46.9 - vs) / (exp((-46.9 - vs) / 4) - 1)
    b_m = 0.28 * (vs + 19.9) / (exp((vs + 19.9) / 5) - 1)
    chi = 1.073 * sin(0.003453 * ca + 0.08095) + 0.08408 * sin(0.01634 * ca - 2.34)
    chi += 0.01811 * sin(0.0348 * ca - 0.9918)
    i_na = G_NA * (a_m / (a_m + b_m)) ** 2 * h * (v_s - V_NA)
    i_kdr = G_KDR * n * (v_s - V_K)
    i_ca = G_CA * s**2 * (v_d - V_CA)
    i_kca = G_KCA * c * chi * (v_d - V_K)
    i_kahp = G_KAHP * q * (v_d - V_K)
    i_sd = G_C * (v_d - v_s)
    steady, tau = gates(v_s, v_d, ca)
    f = np.empty(8)
    f[0] = (-G_L * (v_s - V_L) - i_na - i_kdr + (i_sd + i_s) / P) / c_m
    f[1] = (-G_L * (v_d - V_L) - i_ca - i_kca - i_kahp + (i_d - i_sd) / (1 - P)) / c_m
    for k in range(5):
        f[2 + k] = (steady[k] - y[2 + k]) / tau[k]
    f[7] = -0.13 * i_ca - 0.075 * ca
    return f


def jacobian(y: np.ndarray) -> np.ndarray:
    """By central differences. The injected currents only add constants, so they drop out."""
    steps = 1e-6 * np.eye(8)
    return np.array([rhs(y + d, 0.0, 0.0, C_LOWERED) - rhs(y - d, 0.0, 0.0, C_LOWERED) for d in steps]).T / 2e-6


def critical_order(y: np.ndarray) -> float:
    """Theorem 31: an equilibrium is stable at the orders below this one."""
    return 2 / pi * np.abs(np.angle(np.linalg.eigvals(jacobian(y)))).min()


def equilibrium(v_d: float, i_d: float = 0.0) -> tuple[np.ndarray, float]:
    """The one equilibrium with this V_d, and the I_S that holds it. Each follows from (7) and (8) without a search."""
    s = gates(v_d, v_d, 0.0)[0][2]
    ca = -0.13 * G_CA * s**2 * (v_d - V_CA) / 0.075
    uncoupled = np.array([v_d, v_d, *gates(v_d, v_d, ca)[0], ca])
    v_s = v_d - (1 - P) * rhs(uncoupled, 0.0, i_d, 1.0)[1] / G_C  # the coupling must balance the dendrite's currents
    y = np.array([v_s, v_d, *gates(v_s, v_d, ca)[0], ca])
    return y, -P * rhs(y, 0.0, i_d, 1.0)[0]


@njit(fastmath=True)
def memory(a: np.ndarray, b: np.ndarray, past: np.ndarray) -> np.ndarray:
    """For each variable, the direct sums over its whole past, with the weights a and with the weights b."""
    sums = np.zeros((2, 8))
    for k in range(8):
        sum_a = sum_b = 0.0
        for j in range(len(a)):
            sum_a += a[j] * past[k, j]
            sum_b += b[j] * past[k, j]
        sums[:, k] = sum_a, sum_b
    return sums


class Cell:
    """A cell at I_D = 0, integrated by the Adams-Bashforth-Moulton predictor-corrector method of section 3."""

    def __init__(self, order: float, c_m: float, dt: float) -> None:
        self.order, self.c_m, self.dt, self.y = order, c_m, dt, START
        self.past = np.zeros((8, 0))  # the right-hand sides at all earlier steps

    def run(self, duration: float, i_s: float, threshold: float = FULL_SPIKE) -> np.ndarray:
        """Carry on for this long at this somatic current, and return the times of the spikes."""
        order, done, steps = self.order, self.past.shape[1], round(duration / self.dt)
        self.past = np.hstack([self.past, np.zeros((8, steps))])
        lag = np.arange(done + steps, dtype=float)[::-1]
        predictor = (order + 1) * ((lag + 1) ** order - lag**order)
        corrector = (lag + 2) ** (order + 1) - 2 * (lag + 1) ** (order + 1) + lag ** (order + 1)
        scale = self.dt**order / gamma(order + 2)
        spikes = []
        for n in range(done, done + steps):
            self.past[:, n] = rhs(self.y, i_s, 0.0, self.c_m)
            predicted, corrected = memory(predictor[-n - 1 :], corrector[-n - 1 :], self.past)
            first_weight = n ** (order + 1) - (n - order) * (n + 1) ** order  # step 0 has a weight of its own
            corrected += (first_weight - corrector[-n - 1]) * self.past[:, 0]
            y = START + scale * (corrected + rhs(START + scale * predicted, i_s, 0.0, self.c_m))
            if self.y[0] < threshold <= y[0]:
                spikes.append((n + 1) * self.dt)
            self.y = y
        return np.array(spikes)


def row(claim: str, quantity: str, paper: object, *values: float) -> None:
    print(f"{claim:5} | {quantity:67} | {paper!s:10} | {', '.join(f'{value:.7g}' for value in values)}")


def same_model() -> None:
    """PR2b: the printed eigenvalues come back, so these are the equations that the authors computed."""
    for i_s, y in PRINTED_POINTS.items():
        misses = np.sort(np.linalg.eigvals(jacobian(y)).real)[:6] - PRINTED_EIGENVALUES[i_s]
        row("PR2b", f"largest miss of the six fast eigenvalues, I_S = {i_s}", 0, max(abs(misses)))


def printed_equilibria() -> None:
    """PR1 PR3: at an equilibrium, (8) makes n equal to n_inf(V_s), whatever the conductances and currents."""
    for i_s, y in PRINTED_POINTS.items():
        residual = rhs(y, i_s, 0.0, C_LOWERED)
        allowed = ROUNDING * np.abs(jacobian(y)).sum(axis=1)
        row("PR1", f"steady state of n at the printed V_s = {y[0]}", y[3], gates(y[0], y[1], y[7])[0][1])
        row("PR1", f"norm of the residual, I_S = {i_s}", 0, float(np.linalg.norm(residual)))
        row("PR1", f"worst residual over what rounding allows, I_S = {i_s}", "at most 1", max(abs(residual) / allowed))
        v_d = brentq(lambda v, current: equilibrium(v)[1] - current, -15, 30, args=(i_s,))
        row("PR1", f"V_s of the true equilibrium, I_S = {i_s}", y[0], equilibrium(v_d)[0][0])
        row("PR3", f"its critical order, I_S = {i_s}", "under 0.95", critical_order(equilibrium(v_d)[0]))


def highest_stable_current(i_d: float) -> float:
    """The I_S at which rest stops meeting Theorem 31. That happens within 5 mV of V_d = 0."""
    v_d = brentq(lambda v: critical_order(equilibrium(v, i_d)[0]) - ORDER, -5, 5)
    return equilibrium(v_d, i_d)[1]


def stability_limits() -> None:
    """PR4 PR5 PR24b PR6 PR7: where rest is stable at order 0.95, and the fold beyond which there is no rest."""
    v_d = brentq(lambda v: equilibrium(v)[1] + 4, -60, -5)
    row("PR4", "critical order of rest at I_S = -4", "not given", critical_order(equilibrium(v_d)[0]))
    row("PR5", "highest stable I_S", 0.0268, highest_stable_current(0.0))
    fold = minimize_scalar(lambda v: -equilibrium(v)[1], bounds=(-2, 2), method="bounded")
    row("PR24b", "highest I_S with any resting state (the fold)", ">= 0.0268", -fold.fun)
    for claim, i_s, printed in (("PR6", 2.5, -2.5471), ("PR7", 0.75, -0.7449)):
        i_d = brentq(lambda i, current: highest_stable_current(i) - current, -4, 0, args=(i_s,))
        row(claim, f"highest stable I_D at I_S = {i_s}", printed, i_d)


def period() -> None:
    """PR13: the period of the bursts at order 0.95 and I_S = 0.75. It is still lengthening slowly at 4000 ms."""
    spikes = Cell(ORDER, C_LOWERED, dt=0.1).run(4000, 0.75, SPIKE)
    intervals = np.diff(spikes[np.diff(spikes, prepend=-np.inf) > BURST_GAP])
    row("PR13", "last interval between bursts (ms)", "about 67", intervals[-1])
    row("PR13", "first interval between bursts, in the transient (ms)", "not given", intervals[0])


def chaos(claim: str, name: str, paper: str, order: float, c_m: float) -> None:
    """PR16 PR32: at I_S = 2.5, is the settled firing irregular, and does a weak pulse change its later course?"""
    cell = Cell(order, c_m, dt=0.025)
    cell.run(1000, 2.5)  # the transient
    twin = deepcopy(cell)
    cell.run(1, 2.5)
    twin.run(1, 2.51)  # the pulse, which moves V_s by under 0.01 mV
    spikes, twin_spikes = cell.run(499, 2.5), twin.run(499, 2.5)
    intervals = np.diff(spikes)
    cycles = range(1, len(intervals) // 2 + 1)  # every length of cycle that could be seen twice
    mismatch = min(np.abs(intervals[k:] - intervals[:-k]).mean() for k in cycles) / intervals.mean()
    shifts = [abs(a - b) for a, b in zip(spikes, twin_spikes, strict=False)]
    row(claim, f"{name}: intervals' mismatch in their best cycle (%)", paper, 100 * mismatch)
    row(claim, f"{name}: largest shift of a spike by the pulse (ms)", paper, max(shifts))


if __name__ == "__main__":
    print(f"{'claim':5} | {'quantity':67} | {'paper':10} | computed")
    same_model()
    printed_equilibria()
    stability_limits()
    period()
    chaos("PR32", "order 1, C_m = 3", "regular", 1.0, C_ORDINARY)
    chaos("PR16", "order 0.95, C_m = 2.53", "chaotic", ORDER, C_LOWERED)
    chaos("PR32", "memory alone", "not tried", ORDER, C_ORDINARY)
    chaos("PR32", "lower C_m alone", "not tried", 1.0, C_LOWERED)
