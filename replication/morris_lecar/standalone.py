"""A second opinion on S. K. Sharma, A. Mondal, E. Kaslik, C. Hens and C. G. Antonopoulos, "Diverse electrical
responses in a network of fractional-order conductance-based excitable Morris-Lecar systems", Scientific Reports
(2023), doi:10.1038/s41598-023-34807-3.

Run `python standalone.py` (needs NumPy, SciPy and numba; about 25 s on one core).
Unless a row says otherwise, runs use the paper's step of 0.1 and update the variables one after another: u by (16),
then v by (17) from the new u. The paper does not say whether it does this or updates all from the old state.
Made smaller: slow-fast runs last 500 to 3000 time units; the network has 30 neurons, not 100, and runs for 2500 ms.
The paper gives no initial conditions or durations, so those are ours. Two misprints are corrected: the calcium
activation is m_inf as defined below (8), not as bracketed in (1), and its driving force is u - V_Ca as in (1).
"""

import math
from typing import NamedTuple

import numpy as np
from numba import njit
from scipy.optimize import brentq
from scipy.signal import find_peaks

DT = 0.1  # the Appendix's time step
DIVERGED = 10.0  # a slow-fast variable beyond this has blown up: the reversal potentials lie within +-1
SLOW_START = -0.3  # the slow-fast model's initial u, near its voltage between bursts


class Neuron(NamedTuple):
    """The parameters of (1) and (3). The defaults are Set I of the two-variable model, in which w stays 0."""

    C: float = 20.0
    g_Ca: float = 4.0
    g_K: float = 8.0
    g_L: float = 2.0
    V_Ca: float = 120.0
    V_K: float = -84.0
    V_L: float = -60.0
    V1: float = -1.2
    V2: float = 18.0
    V3: float = 12.0
    V4: float = 17.4
    phi: float = 0.067
    I_app: float = 40.0
    mu: float = 0.0
    V0: float = 0.0


SETS = {"I": Neuron(), "II": Neuron(I_app=45.0), "III": Neuron(g_Ca=4.4, V3=2.0, V4=30.0, phi=0.04, I_app=100.0)}
SLOW = Neuron(C=1.0, g_L=0.5, g_K=2.0, V_Ca=1.0, V_K=-0.7, V_L=-0.5, V1=-0.01, V2=0.15, V3=0.08, phi=1 / 3, I_app=0.08)
SLOW_SETS = {
    "I": SLOW._replace(g_Ca=0.9, V4=0.04, mu=0.003, V0=0.22),
    "II": SLOW._replace(g_Ca=1.36, V4=0.16, mu=0.003, V0=0.1),
    "III": SLOW._replace(g_Ca=0.9, V4=0.05, mu=0.005, V0=0.1),
}


@njit
def v_inf(u: float, w: float, p: Neuron) -> float:
    """The steady potassium activation, below (8) and (10), with V3(w) = V3 - w."""
    return 0.5 * (1 + math.tanh((u - (p.V3 - w)) / p.V4))


@njit
def rates(u: float, v: float, w: float, p: Neuron) -> tuple[float, float, float]:
    """The fractional derivatives of u, v and w: (10), which is (7) when w = 0."""
    m_inf = 0.5 * (1 + math.tanh((u - p.V1) / p.V2))
    ionic = p.g_Ca * m_inf * (u - p.V_Ca) + p.g_K * v * (u - p.V_K) + p.g_L * (u - p.V_L)  # (8)
    applied = p.I_app - 0.03 * w  # I(w)
    ell = math.cosh((u - (p.V3 - w)) / (2 * p.V4))
    return (applied - ionic) / p.C, p.phi * ell * (v_inf(u, w, p) - v), p.mu * (u + p.V0)


@njit(fastmath={"reassoc", "contract"})
def memory_trace(changes: np.ndarray, weights: np.ndarray) -> float:
    """The bracket of (16) and (17): a weighted sum over all past changes of one variable."""
    total = 0.0
    for k in range(len(changes)):
        total += changes[k] * weights[k]
    return total


@njit
def l1_scheme(
    p: Neuron,
    orders: np.ndarray,
    u0: np.ndarray,
    links: np.ndarray,
    duration: float,
    one_after_another: bool,
    dt: float,
) -> np.ndarray:
    """Solve (11) by (16) and (17) from (u0, 0, 0), and return x[variable, neuron, step].

    If one_after_another, v sees the new u, and w the new u and v. Otherwise all see the old state.
    Neuron i receives the current links[i, j] * (u_j - u_i) from neuron j.
    """
    steps, neurons = round(duration / dt), len(orders)
    x, changes = np.zeros((3, neurons, steps + 1)), np.zeros((3, neurons, steps))
    x[0, :, 0] = u0
    lag = np.arange(steps, 0, -1)  # N - k, from the oldest change to the newest
    weights = [lag ** (1 - alpha) - (lag - 1) ** (1 - alpha) for alpha in orders]
    for n in range(1, steps + 1):
        for i, alpha in enumerate(orders):
            seen = x[:, i, n - 1].copy()
            for variable in range(3 if p.mu else 2):
                rate = rates(seen[0], seen[1], seen[2], p)[variable]
                if variable == 0:
                    rate += np.sum(links[i] * (x[0, :, n - 1] - seen[0])) / p.C
                change = dt**alpha * math.gamma(2 - alpha) * rate
                if alpha < 1:  # at order 1 there is no memory
                    change -= memory_trace(changes[variable, i, : n - 1], weights[i][steps - n : steps - 1])
                changes[variable, i, n - 1] = change
                x[variable, i, n] = x[variable, i, n - 1] + change
                if one_after_another:
                    seen[variable] = x[variable, i, n]
    return x


def single(p: Neuron, alpha: float, duration: float, one_after_another: bool = True, dt: float = DT) -> np.ndarray:
    """One uncoupled neuron's u, v and w. The two-variable model starts at 0 mV."""
    u0 = np.array([SLOW_START if p.mu else 0.0])
    return l1_scheme(p, np.array([alpha], float), u0, np.zeros((1, 1)), duration, one_after_another, dt)[:, 0]


def row(claim: str, quantity: str, paper: str, *values: float, digits: int = 7) -> None:
    """Print the paper's value beside ours."""
    print(f"{claim:<5} | {quantity:<76} | {paper:<19} | " + ", ".join(f"{value:.{digits}g}" for value in values))


def critical_order(p: Neuron) -> float:
    """The order below which rest is stable, by Matignon's theorem (Remark 3.1). With two variables this is (9)."""
    if p.mu:
        u = -p.V0
        w = brentq(lambda w: rates(u, v_inf(u, w, p), w, p)[0], -1, 1)
    else:
        w = 0.0
        u = brentq(lambda u: rates(u, v_inf(u, w, p), w, p)[0], p.V_K, p.V_Ca)
    rest, nudge, size = np.array([u, v_inf(u, w, p), w]), 1e-6, 3 if p.mu else 2
    above = [rates(u, v, w, p) for u, v, w in rest + nudge * np.eye(3)]
    below = [rates(u, v, w, p) for u, v, w in rest - nudge * np.eye(3)]
    jacobian = np.subtract(above, below).T / (2 * nudge)
    eigenvalues = np.linalg.eigvals(jacobian[:size, :size])
    return 2 / np.pi * np.abs(np.angle(eigenvalues)).min()


def critical_orders() -> None:
    """ML4 ML5 ML6 ML7: the four critical orders."""
    row("ML5", "critical order, Set I", "0.757245", critical_order(SETS["I"]), digits=8)
    row("ML4", "critical order, Set II", "0.787825", critical_order(SETS["II"]), digits=8)
    row("ML6", "critical order, Set III", "0.834537", critical_order(SETS["III"]), digits=8)
    row("ML7", "critical order, slow-fast Set III", "0.62477", critical_order(SLOW_SETS["III"]), digits=8)


def spiking_to_bursting() -> None:
    """ML13: as the order falls, Set II goes from spikes to ever longer bursts, and then to rest (Fig. 3f-j)."""
    lengths, peaks = [], []
    for alpha in (1, 0.84, 0.82, 0.8):
        u = single(SETS["II"], alpha, 8000.0)[0]
        start, end = np.flatnonzero((u[:-1] < -20) & (u[1:] >= -20))[-2:]  # a cycle begins as u rises through -20 mV
        lengths.append((end - start) * DT)
        peaks.append(len(find_peaks(u[start:end], prominence=0.5)[0]))
    row("ML13", "last cycle (ms), Set II, orders 1, 0.84, 0.82, 0.8", "frequency falls", *lengths)
    row("ML13", "peaks in that cycle", "spikes, then bursts", *peaks)
    u = single(SETS["II"], 0.75, 8000.0)[0]
    row("ML13", "range of u in the last quarter (mV), order 0.75", "rest", np.ptp(u[3 * len(u) // 4 :]))


def order_of_updates() -> None:
    """ML25 ML41: the twelve slow-fast runs of Fig. 4 at the step 0.1, under both orders of updates."""
    figure_4 = {"I": (1, 0.9, 0.8, 0.7), "II": (1, 0.95, 0.75, 0.5), "III": (1, 0.98, 0.8, 0.6)}
    for scheme, flag in (("from the old state", False), ("one after another", True)):
        runs = {(s, a): single(SLOW_SETS[s], a, 3000.0, flag) for s in figure_4 for a in figure_4[s]}
        bounded = [x for x in runs.values() if np.all(np.abs(x) <= DIVERGED)]
        row("ML25", f"runs of 12 that diverge, {scheme}", "none reported", len(runs) - len(bounded))
        voltages = [runs["III", alpha][0] for alpha in (1, 0.98, 0.8)]
        late_intervals = [np.diff(find_peaks(u[len(u) // 2 :], prominence=0.02)[0]) for u in voltages]
        unevenness = [intervals.max() / np.median(intervals) for intervals in late_intervals]  # above 2 for bursts
        quantity = f"longest/median interval, Set III, orders 1, 0.98, 0.8, {scheme}"
        row("ML41", quantity, "bursts, then spikes", *unevenness)


def finer_step() -> None:
    """ML25: whether a run that stays bounded is also accurate, in the first 500 time units of Fig. 4d."""
    runs = [single(SLOW_SETS["I"], 0.7, 500.0, dt=dt) for dt in (DT, DT / 10)]
    row("ML25", "least v, Set I, order 0.7, steps 0.1 and 0.01", "step hardly matters", *(x[1].min() for x in runs))
    row("ML25", "greatest u in those two runs", "step hardly matters", *(x[0].max() for x in runs))


def synchrony(u: np.ndarray) -> float:
    """The standard deviation of the mean voltage over that of single neurons: 1 if they are identical."""
    return u.mean(axis=0).std() / np.sqrt(u.var(axis=1).mean())


def network_coupling() -> None:
    """ML20: the Set II network (Fig. 5k, l), with the coupling as printed in (11) and C = 20 times stronger."""
    neurons, spiking, mean_degree = 30, 18, 7  # the paper's degree, and its 60% of spiking (alpha) nodes
    rng = np.random.default_rng(0)
    c = np.triu(rng.random((neurons, neurons)) < mean_degree / (neurons - 1), k=1)
    c = c | c.T
    orders = np.where(np.arange(neurons) < spiking, 1.0, 0.75)
    u0 = rng.uniform(-10, 10, neurons)
    for g_e, paper in ((0.08, "two clusters"), (1, "all in synchrony")):
        for strength, factor in (("as printed", 1), ("times 20", 20)):
            links = factor * g_e * c / c.sum(axis=1, keepdims=True)
            u = l1_scheme(SETS["II"], orders, u0, links, 2500.0, True, DT)[0]
            late = u[:, u.shape[1] // 2 :: round(2 / DT)]  # the second half, every 2 ms
            swing = np.median(np.ptp(late[spiking:], axis=1))
            row("ML20", f"range of u in beta nodes (mV), coupling {g_e} {strength}", "they fire", swing)
            chi = synchrony(late[:spiking]), synchrony(late[spiking:]), synchrony(late)
            row("ML20", f"synchrony of alpha, beta and all nodes, coupling {g_e} {strength}", paper, *chi)


if __name__ == "__main__":
    print(f"{'claim':<5} | {'quantity':<76} | {'paper':<19} | computed")
    critical_orders()
    spiking_to_bursting()
    order_of_updates()
    finer_step()
    network_coupling()
