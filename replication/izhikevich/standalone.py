"""An independent check of Y.-M. Chu, S. Rashid, T. Alzahrani, H. Alhulayyil, H. Alsagri and S. ur Rehman, "Complex
adaptive learning cortical neural network systems for solving time-fractional difference equations with bursting and
mixed-mode oscillation behaviours", Scientific Reports (2023), doi:10.1038/s41598-023-48873-0.

Run `python standalone.py` (needs NumPy, SciPy and numba; about 10 s). One step is 1 ms. Only single neurons with one
order are simulated: the networks, the Lyapunov exponents and the synchronisation are left out.

Rows not marked "as printed" use three corrections. Sets B1 and B2 exchange their (sigma, eta), and the terms -x and -y
of (4.6) are dropped, both as the paper's equilibria imply. The reset (3.2), which (4.6) omits, is recorded in the sum.
The currents printed as 98, 107 and 105 are read as -99, -107 and -105.
"""

from collections import namedtuple

import numpy as np
from numba import njit
from scipy.optimize import brentq

Cell = namedtuple("Cell", "sigma eta psi nu decay")  # decay is 1 to keep the terms -x and -y of (4.6), 0 to drop them
B1_AS_PRINTED = Cell(0.2, 2.0, -55.0, 4.0, 1.0)
B1 = Cell(0.02, 0.2, -55.0, 4.0, 0.0)  # the cortical neuron
B2 = Cell(0.2, 2.0, -56.0, -16.0, 0.0)  # the resonator neuron
START, PEAK = -63.0, 30.0  # mV: the paper's initial voltage, and its spike peak in (3.2)
STEPS, TRANSIENT = 3000, 900  # the length of the paper's Fig. 1, and its first 30%
PAUSE = 20  # ms: a longer interval between spikes ends a burst
ESCAPE = 1e12  # a run has diverged beyond this size
NEAR_STARTS = START + np.random.default_rng(0).normal(0, 1e-6, 12)  # firing can be chaotic, so we average 12 runs


def row(claim: str, quantity: str, paper: str, *values: float) -> None:
    print(f"{claim:5} | {quantity:72} | {paper:40} | " + ", ".join(f"{value:.9g}" for value in np.round(values, 7)))


@njit
def voltage(
    cell: Cell, current: float, beta: float, steps: int = STEPS, x0: float = START, reset: str = "jump", gain: float = 1
) -> np.ndarray:
    """The voltage x(n) before any reset, by the sum (4.6), until it diverges. A gain below 1 slows the neuron."""
    weight = np.ones(steps)  # Gamma(k + beta) / (Gamma(beta) Gamma(k + 1)) at lag k, stored oldest first
    for k in range(1, steps):
        weight[-k - 1] = weight[-k] * (k - 1 + beta) / k
    dx, dy, trace = np.zeros(steps), np.zeros(steps), np.full(steps + 1, x0)
    y0 = cell.eta * x0
    x, y = x0, y0
    for n in range(1, steps + 1):
        dx[n - 1] = gain * (0.04 * x**2 - y + 5 * x + 140 + current - cell.decay * x)
        dy[n - 1] = gain * (cell.sigma * (cell.eta * x - y) - cell.decay * y)
        x = x0 + np.dot(weight[-n:], dx[:n])
        y = y0 + np.dot(weight[-n:], dy[:n])
        trace[n] = x
        if max(abs(x), abs(y)) > ESCAPE:
            return trace[: n + 1]
        if x >= PEAK and reset != "none":
            if reset == "jump":  # the reset joins the newest term of the sum, and fades with it
                dx[n - 1] += cell.psi - x
                dy[n - 1] += cell.nu
            if reset == "impulse":  # the reset never fades
                x0 += cell.psi - x
                y0 += cell.nu
            x, y = cell.psi, y + cell.nu  # (3.2); the rule "overwrite" does only this
    return trace


def spikes(trace: np.ndarray, after: int = 0) -> np.ndarray:
    times = np.flatnonzero(trace >= PEAK)
    return times[times > after]


def bursts(current: float, beta: float, gain: float = 1.0) -> np.ndarray:
    """Set B1's mean spikes in the first burst and in later ones, its mean pause (ms), and share of time paused."""
    first, later, pauses, share = [], [], [], []
    for x0 in NEAR_STARTS:
        times = spikes(voltage(B1, current, beta, STEPS, x0, "jump", gain))
        intervals = np.diff(times)
        sizes = [len(burst) for burst in np.split(times, np.flatnonzero(intervals > PAUSE) + 1)]
        first.append(sizes[0])
        later += sizes[1:-1] or sizes[1:]  # the end of the run may cut the last burst short
        pauses += list(intervals[intervals > PAUSE])
        gaps = np.diff(times, append=STEPS)  # a silence at the end counts too
        share.append(gaps[gaps > PAUSE].sum() / STEPS)
    return np.array([np.mean(values or [0]) for values in (first, later, pauses, share)])


def equilibrium(cell: Cell, current: float, branch: int = -1) -> tuple[complex, complex, np.ndarray]:
    """The lower (branch -1) or upper (+1) fixed point x, y, and the eigenvalues of (4.7), by rising real part."""
    x = (cell.eta - 5 + branch * np.emath.sqrt((5 - cell.eta) ** 2 - 0.16 * (140 + current))) / 0.08
    jacobian = [[0.08 * x + 5, -1], [cell.sigma * cell.eta, -cell.sigma]]
    return x, cell.eta * x, np.sort(np.linalg.eigvals(jacobian))


def critical_order(eigenvalues: np.ndarray) -> float:
    """The paper's (2 / pi) min |arg|, which is the criterion for continuous time."""
    return 2 / np.pi * np.abs(np.angle(eigenvalues)).min()


def stability_margin(cell: Cell, current: float, beta: float) -> float:
    """Positive when the lower fixed point is stable in discrete time, by the paper's (2.8)."""
    eigenvalues = equilibrium(cell, current)[2]
    cosine = np.cos((np.pi - np.abs(np.angle(eigenvalues))) / (2 - beta))  # not positive if |arg| <= beta pi / 2
    return np.min(np.maximum(2 * cosine, 0) ** beta - np.abs(eigenvalues))


def cortical_equilibria() -> None:
    """IZ3b IZ4b IZ5: the complex fixed points of set B1 at I = 10."""
    x, _, eigenvalues = equilibrium(B1, 10, +1)
    row("IZ3b", "B1, I = 10: Im x", "12.2474489", x.imag)
    row("IZ4b", "B1, I = 10: real part of the first eigenvalue", "0.19910", eigenvalues[1].real)
    row("IZ5", "B1, I = 10: critical order", "0.8730", critical_order(eigenvalues))


def resonator_equilibria() -> None:
    """IZ6 IZ7 IZ9 IZ10 IZ11: the fixed points of set B2, and its Hopf bifurcation."""
    for claim, current, paper in (
        ("IZ6", -99, "-57.00467, -115.0001, 0.11990, 0.54689"),
        ("IZ10", -107, "-62.64358, -124.78821, -0.02321, 0.61269"),
        ("IZ11", -105, "-63, -124, 0, 0.6731"),
    ):
        x, y, (_, eigenvalue) = equilibrium(B2, current)
        quantity = f"B2, I = {current}: focus x, y, Re and Im of its eigenvalue"
        row(claim, quantity, paper, x.real, y.real, eigenvalue.real, eigenvalue.imag)
    x, y, eigenvalues = equilibrium(B2, -99, +1)
    paper = "-17.89999, -36.0001, -0.0908, 3.4657"
    row("IZ6", "B2, I = -99: saddle x, y and its eigenvalues", paper, x.real, y.real, *eigenvalues.real)
    row("IZ7", "B2, I = -99: critical order of the focus", "0.8656", critical_order(equilibrium(B2, -99)[2]))
    hopf = brentq(lambda current: equilibrium(B2, current)[2][1].real, -110, -99)
    row("IZ9", "B2: current at the Hopf point", "-103, later -104", hopf)


def firing_threshold() -> None:
    """IZ12: the lowest currents at which set B1 fires at all, and keeps firing, from the paper's initial condition."""
    paper = "no spike below 4"
    currents = np.arange(3000, 4000, 5) / 1000
    firing = [current for current in currents if spikes(voltage(B1, current, 0.9, 6000)).size]
    row("IZ12", "B1, order 0.9: lowest I with any spike in 6 s (steps of 0.005)", paper, min(firing))
    restless = [current for current in firing if stability_margin(B1, current, 0.9) < 0]
    row("IZ12", "B1, order 0.9: lowest I that spikes and has no stable rest (same steps)", paper, min(restless))
    edge = brentq(lambda current: stability_margin(B1, current, 0.9), 3, 3.9)
    row("IZ12", "B1, order 0.9: I at which rest loses stability, by (2.8)", "rest vanishes at 4", edge)
    lasting = (current for current in firing if spikes(voltage(B1, current, 0.9, 10000), after=5000).size)
    row("IZ12", "B1, order 0.9: lowest I that still fires from 5 to 10 s (same steps)", paper, next(lasting))


def firing_below_the_critical_order() -> None:
    """IZ55: set B2 at I = -99, from just beside rest, at the orders that the paper calls stable."""
    orders = np.arange(5, 90, 5) / 100
    near_rest = equilibrium(B2, -99)[0].real + 0.001
    firing = [beta for beta in orders if spikes(voltage(B2, -99.0, beta, STEPS, near_rest)).size]
    row("IZ55", "B2, I = -99: orders from 0.05 to 0.85 that fire from beside rest", "stable below 0.8656", *firing)
    edge = brentq(lambda beta: stability_margin(B2, -99, beta), 0.5, 0.9)
    row("IZ55", "B2, I = -99: highest stable order in discrete time, by (2.8)", "0.8656", edge)


def model_as_printed() -> None:
    """IZ33: (4.6) and set B1 as printed, at order 0.9 and ten currents, since Fig. 1 names none."""
    currents = (3.0, 3.5, 4.0, 10.0, 12.0, 20.0, 50.0, 100.0, 200.0, 500.0)
    paper = "spiking, bursting, chattering"
    last_steps = [len(voltage(B1_AS_PRINTED, current, 0.9, reset="none")) - 1 for current in currents]
    row("IZ33", "as printed, no reset: latest step at which a run diverges", paper, max(last_steps))
    for rule in ("overwrite", "jump", "impulse"):
        trains = [spikes(voltage(B1_AS_PRINTED, current, 0.9, reset=rule), TRANSIENT) for current in currents]
        longest = max(np.diff(times).max(initial=0) for times in trains)
        row("IZ33", f"as printed, reset by {rule}: longest late interval (steps)", paper, longest)


def bursts_at_low_current() -> None:
    """IZ18 IZ47a IZ47b: set B1 at I = 4, over the orders of Fig. 4."""
    orders = (0.99, 0.96, 0.94, 0.91, 0.89, 0.7)
    first, later, pause, _ = np.round([bursts(4.0, beta) for beta in orders], 2).T
    row("IZ18", f"I = 4: spikes per burst at orders {orders}", "grow", *later)
    row("IZ18", "I = 4: pause (ms) at those orders", "grows", *pause)
    at_094, at_089 = orders.index(0.94), orders.index(0.89)
    row("IZ47a", "I = 4, order 0.94: spikes in the first and later bursts", "bursting", first[at_094], later[at_094])
    row("IZ47b", "I = 4, order 0.89: spikes per burst", "chattering", later[at_089])


def bursts_to_fast_spiking() -> None:
    """IZ19a IZ19e: set B1 at I = 10 and 12, as the order falls."""
    for current in (10.0, 12.0):
        _, later, _, share = np.round([bursts(current, beta) for beta in (0.99, 0.7, 0.5, 0.3, 0.2)], 2).T
        row("IZ19a", f"I = {current:g}: spikes per burst at orders 0.99, 0.7, 0.5", "grow", *later[:3])
        row("IZ19a", f"I = {current:g}: share of time in pauses at orders 0.3, 0.2", "fast spiking", *share[3:])
        row("IZ19e", f"I = {current:g}: share of time in pauses at order 0.5", "fast spiking", share[2])


def memory_or_slowness() -> None:
    """IZ50: bursts at order 0.7, against those of a neuron that has no memory (order 1) and is merely slowed."""
    currents = (4.0, 10.0, 12.0)
    gains = (1.12838, 1.0, 0.7, 0.5, 0.35, 0.2, 0.1, 0.05)  # from a little faster to 20 times slower
    fractional = [bursts(current, 0.7)[1] for current in currents]
    slowed = [max(bursts(current, 1.0, gain)[1] for gain in gains) for current in currents]
    row("IZ50", "I = 4, 10, 12: spikes per burst at order 0.7", "memory causes bursts", *np.round(fractional, 2))
    row("IZ50", "I = 4, 10, 12: most at order 1, with any gain", "memory causes bursts", *np.round(slowed, 2))


def control_matrix() -> None:
    """IZ29: the linear systems in the proof of Theorem 5.1."""
    sigma, eta = B1_AS_PRINTED[:2]
    for system, voltage_row in (("(5.3)", [0.5, -1]), ("(5.1) put into (5.2)", [-0.5, 0])):
        eigenvalues = np.sort(np.linalg.eigvals([voltage_row, [sigma * eta, -sigma - 1]]))
        row("IZ29", f"B1 as printed: eigenvalues of {system}", "real and negative", *eigenvalues)
    angles = np.abs(np.angle(np.linalg.eigvals([[0.2, -1], [0.4, -0.2]])))
    row("IZ29", "matrix printed after (5.4): abs(arg) / pi of its eigenvalues", "1", *angles / np.pi)


if __name__ == "__main__":
    print(f"{'claim':5} | {'quantity':72} | {'paper':40} | computed")
    cortical_equilibria()
    resonator_equilibria()
    firing_threshold()
    firing_below_the_critical_order()
    model_as_printed()
    bursts_at_low_current()
    bursts_to_fast_spiking()
    memory_or_slowness()
    control_matrix()
