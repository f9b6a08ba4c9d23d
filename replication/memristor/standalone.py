"""A second opinion on a fractional-order memristor neuron, written from the paper's equations.

J. Ramadoss, A. Alharbi, K. Rajagopal and S. Boulaaras, A fractional-order discrete memristor neuron model: Nodal and
network dynamics, Electronic Research Archive 30(11), 3977-3992 (2022), doi:10.3934/era.2022202.

Run `python standalone.py` (needs NumPy, SciPy and numba). It takes about 25 s on one core.

The paper gives no initial condition and no k1: we take w = phi = 0 and k1 = 0.01. Its (2.7) and (2.8) have no sum for
w: we sum w as they sum phi. "Repaired" means (2.5) or (4.1) without the term phi on the right of the flux's equation.
Made smaller: the sweeps are coarse, and the lattice has 100 x 100 nodes for 1000 steps, not 300 x 300 for 5000.
That is modest evidence for spirals: it shows a smooth wave with some defects, and its break-up. Where the paper gives
no setting for the lattice we take q = 0.01, k = 0.01 and D = 0.5.
"""

import os
from itertools import product

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # one core

import numba
import numpy as np
from scipy.ndimage import label, laplace
from scipy.special import expit, gamma, poch

A, B, C, ALPHA, BETA = 0.8, 4.0, -16.0, 0.8, 0.01  # Section 3.1
AMPLITUDE, FREQUENCY = 0.1, 0.01  # of the stimulus, Fig. 6; we take a sine wave
K1 = 0.01  # our choice: how strongly the potential drives the flux
STEPS = 2000  # for one neuron; we measure the second half
SIDE = 100  # nodes along an edge of the lattice
SOURCE = SIDE // 6  # the stimulated node lies a sixth of the way along the diagonal, as (50, 50) does in 300 x 300
DIVERGED = 1e6  # far beyond a bounded neuron's potential, which is of order 10
CHAOTIC = 0.02  # the least Lyapunov exponent, per step, that we tell from 0 in a finite run
PRINTED, REPAIRED = 1.0, 0.0  # the factor of the term phi in the flux's equation


def row(claim: str, quantity: str, paper: str, *values: float) -> None:
    """Print what the paper says beside what we compute."""
    print(f"{claim:<5} | {quantity:<76} | {paper:<20} | {', '.join(f'{value:.4g}' for value in values)}")


def weights(form: str, q: float, steps: int) -> np.ndarray:
    """The weight of the term from m steps back. Here poch(x, y) = Gamma(x + y) / Gamma(x), and j = n - q - m."""
    m = np.arange(steps)
    forms = {
        "(2.5)": poch(m + 1, q - 1),  # Caputo's: Gamma(m + q) / Gamma(m + 1)
        "(2.7)": poch(m, q),  # Gamma(n - j) / Gamma(n - j - q)
        "(2.8)": poch(m + 1 + q, q - 1),  # Gamma(n + q - j) / Gamma(n + 1 - j)
    }
    forms["(2.8) late"] = np.append(0, forms["(2.8)"][:-1])  # the sum up to n gives w at n + 1, not at n
    return forms[form] / gamma(q)


@numba.njit
def lyapunov(weight: np.ndarray, k: float, k1: float, phi_term: float) -> float:
    """Run one neuron, (2.5), and a tiny perturbation (dw, dphi). Give its growth per step; NaN if the run diverges."""
    oldest_first = weight[::-1].copy()
    past = np.zeros((4, STEPS))  # the right-hand sides for w, phi, dw and dphi
    start = np.array([0.0, 0.0, 1.0, 1.0])
    state = start.copy()
    log_size = np.zeros(STEPS)
    log_scale = 0.0
    for n in range(STEPS):
        w, phi, dw, dphi = state
        sigmoid = 1 / (1 + np.exp(-w))
        memductance = ALPHA + BETA * phi**2
        past[0, n] = A * w + B + C * sigmoid + k * memductance * w
        past[1, n] = phi_term * phi + k1 * w
        past[2, n] = (A + C * sigmoid * (1 - sigmoid) + k * memductance) * dw + 2 * k * BETA * phi * w * dphi
        past[3, n] = phi_term * dphi + k1 * dw
        for i in range(4):
            state[i] = start[i] + oldest_first[-n - 1 :] @ past[i, : n + 1]
        if np.abs(state[:2]).max() > DIVERGED:
            return np.nan
        size = np.hypot(state[2], state[3])
        log_size[n] = log_scale + np.log(size)
        if size > 1e100:  # shrink the perturbation, with all its past, before it overflows
            state[2:] /= size
            start[2:] /= size
            past[2:] /= size
            log_scale += np.log(size)
    return np.diff(log_size[STEPS // 2 :]).mean()


def sweep(form: str, orders: np.ndarray, couplings: np.ndarray, phi_term: float, k1: float = K1) -> np.ndarray:
    """Lyapunov exponents, with a row for each order q and a column for each flux coupling k."""
    memories = [weights(form, q, STEPS) for q in orders]
    return np.array([[lyapunov(weight, k, k1, phi_term) for k in couplings] for weight in memories])


def lattice(form: str, coupling: float, k: float, k1: float, phi_term: float, steps: int) -> np.ndarray:
    """The potentials of the lattice (4.1) at each step, at the order q = 0.01. The run ends early if it diverges."""
    oldest_first = weights(form, 0.01, steps)[::-1].copy()
    past = np.zeros((steps, 2 * SIDE * SIDE))  # the right-hand sides for w and phi
    w, phi = np.zeros((2, SIDE, SIDE))
    potentials = []
    for n in range(steps):
        drive = A * w + B + C * expit(w) + k * (ALPHA + BETA * phi**2) * w
        drive += coupling * laplace(w, mode="nearest")  # the four neighbours minus 4 w; no-flux boundary
        drive[SOURCE, SOURCE] += AMPLITUDE * np.sin(2 * np.pi * FREQUENCY * n)
        past[n] = np.append(drive, phi_term * phi + k1 * w)
        w, phi = (oldest_first[-n - 1 :] @ past[: n + 1]).reshape(2, SIDE, SIDE)
        if max(np.abs(w).max(), np.abs(phi).max()) > DIVERGED:
            break
        potentials.append(w)
    return np.array(potentials)


def winds(patch: np.ndarray) -> bool:
    """Whether the phase goes through a full cycle round a patch of complex amplitudes."""
    border = np.concatenate([patch[0, :-1], patch[:-1, -1], patch[-1, :0:-1], patch[:0:-1, 0]])
    return abs(np.angle(np.roll(border, -1) * border.conj()).sum()) > np.pi


def wave_pattern(potentials: np.ndarray) -> tuple[int, float]:
    """Defects (phase singularities) and coherence (the mean cosine of neighbours' phase differences)."""
    window = potentials[-64::2, ::2, ::2]  # every other step and node: the waves ride on a flickering checkerboard
    spectrum = np.fft.rfft(window - window.mean(axis=0), axis=0)
    wave = spectrum[(np.abs(spectrum) ** 2).sum(axis=(1, 2)).argmax()]  # at the dominant frequency
    defects = sum(winds(wave[i : i + 2, j : j + 2]) for i, j in product(range(len(wave) - 1), repeat=2))
    phase = np.angle(wave)
    coherence = np.mean([np.cos(np.diff(phase, axis=axis)).mean() for axis in (0, 1)])
    return defects, float(coherence)


def printed_map_diverges() -> None:
    """MR23: the share of bounded orbits of the printed map, in the paper's second region of chaos."""
    for form in ("(2.5)", "(2.7)", "(2.8)", "(2.8) late"):
        exponents = sweep(form, np.linspace(0.4, 1, 7), np.linspace(0.2, 1, 9), PRINTED)
        row(
            "MR23", f"{form}: bounded share, q 0.4 to 1, k 0.2 to 1", "chaos, so bounded", np.isfinite(exponents).mean()
        )


def printed_map_has_no_chaos() -> None:
    """MR23 MR27a MR27b: the printed map along the sweeps of Fig. 1 (k = 0.1) and Fig. 2 (q = 0.01)."""
    for form, claim in (("(2.5)", "MR23"), ("(2.7)", "MR23"), ("(2.8)", "MR27b"), ("(2.8) late", "MR27b")):
        along_q = sweep(form, np.linspace(0.0001, 0.3, 51), np.array([0.1]), PRINTED)
        along_k = sweep(form, np.array([0.01]), np.linspace(0, 1, 51), PRINTED)
        if form == "(2.8)":
            row("MR27a", "(2.8): bounded share along k", "bounded", np.isfinite(along_k).mean())
        for name, exponents in (("q up to 0.3", along_q), ("k", along_k)):
            bounded, chaotic = np.isfinite(exponents).mean(), (exponents > CHAOTIC).mean()
            row(claim, f"{form}: bounded and chaotic shares along {name}", "two regions of chaos", bounded, chaotic)


def repaired_chaos(k1: float) -> None:
    """MR6a MR6b MR7: where the repaired map is chaotic in the plane of Fig. 3. With k1 = 0 the flux never changes."""
    model = f"repaired, k1 = {k1:g}"
    orders = np.concatenate([[0.0001], np.arange(1, 10) / 100, np.arange(2, 21) / 20])
    couplings = np.arange(41) / 40
    q, k = np.meshgrid(orders, couplings, indexing="ij")
    exponents = sweep("(2.5)", orders, couplings, REPAIRED, k1)
    chaos = exponents > CHAOTIC
    row("MR6a", f"{model}: least and greatest k with chaos", "0 to 0.4", k[chaos].min(), k[chaos].max())
    row("MR6b", f"{model}: least and greatest q with chaos", "0.0001 to 0.3", q[chaos].min(), q[chaos].max())
    _, regions = label(chaos, structure=np.ones((3, 3)))  # this grid is too coarse for periodic windows to split one
    row("MR7", f"{model}: connected regions of chaos in the whole plane", "2", regions)
    second = exponents[(q >= 0.4) & (k >= 0.2)]
    shares = (second > CHAOTIC).mean(), (second <= CHAOTIC).mean(), np.isnan(second).mean()
    row("MR7", f"{model}: chaotic, regular, diverging shares of second region", "chaos", *shares)


def printed_lattice_diverges() -> None:
    """MR24: how long the lattice stays bounded with the coupling as printed, at the four D of Fig. 8."""
    models = ("(2.5)", "printed", PRINTED), ("(2.8)", "printed", PRINTED), ("(2.5)", "repaired", REPAIRED)
    for form, flux, phi_term in models:
        lasted = [len(lattice(form, coupling, 0.01, K1, phi_term, 200)) for coupling in (0.1, 0.3, 0.5, 0.6)]
        row("MR24", f"{form}, {flux} flux: bounded steps of 200 at D = 0.1, 0.3, 0.5, 0.6", "bounded for 5000", *lasted)


def spirals(k1: float) -> None:
    """MR11: spirals, then turbulence, in the repaired lattice with a quarter of the coupling D = 0.5."""
    means = []
    for k in (0.01, 0.1):
        potentials = lattice("(2.5)", 0.5 / 4, k, k1, REPAIRED, 1000)
        means.append(np.mean([wave_pattern(potentials[:end]) for end in (700, 800, 900, 1000)], axis=0))
    defects, coherence = np.transpose(means)
    row("MR11", f"repaired, k1 = {k1:g}, D/4: coherence at k = 0.01 and 0.1", "spirals, turbulence", *coherence)
    row("MR11", f"repaired, k1 = {k1:g}, D/4: defects at k = 0.01 and 0.1", "spirals, turbulence", *defects)


if __name__ == "__main__":
    print(f"{'claim':<5} | {'quantity':<76} | {'paper':<20} | computed")
    printed_map_diverges()
    printed_map_has_no_chaos()
    repaired_chaos(k1=K1)
    repaired_chaos(k1=0.0)
    printed_lattice_diverges()
    spirals(k1=K1)
    spirals(k1=0.0)
