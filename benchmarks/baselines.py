"""What the library is measured against: the loops that a modeller would write by hand in numba."""

import math

import numba
import numpy as np
from scipy import fft


@numba.njit(error_model="numpy", fastmath=True, forceinline=True)
def morris_lecar(t, y):
    """Set II, tuned by hand: two exponentials serve for tanh, tanh and cosh."""
    u, v = y[0], y[1]
    m, root = 1 / (1 + math.exp(-(u + 1.2) / 9)), math.exp((u - 12) / 34.8)
    odds = (root * root) * (root * root)
    du = 45 - 4 * m * (u - 120) - 8 * v * (u + 84) - 2 * (u + 60)
    return du / 20, 0.067 / 2 * (root + 1 / root) * (odds / (1 + odds) - v)


@numba.njit(error_model="numpy", fastmath=True)
def euler(steps, dt):
    """No memory."""
    y = np.zeros((steps + 1, 2))
    u = v = 0.0
    for n in range(steps):
        du, dv = morris_lecar(0.0, (u, v))
        u, v = u + dt * du, v + dt * dv
        y[n + 1, 0], y[n + 1, 1] = u, v
    return y.T


@numba.njit(error_model="numpy", fastmath=True)
def _l1_block(y, increments, history, reversed_weights, scale, start, stop):
    for n in range(start, stop):
        slope, weights = morris_lecar(0.0, (y[0, n], y[1, n])), reversed_weights[len(reversed_weights) - (n - start) :]
        for c in range(2):
            total, recent = history[c, n], increments[c, start:n]
            for k in range(len(recent)):
                total += weights[k] * recent[k]
            increments[c, n] = scale * slope[c] - total
            y[c, n + 1] = y[c, n] + increments[c, n]


def l1_by_fft(steps, dt, order, block=512):
    """The L1 scheme with the nested FFT convolutions of Hairer, Lubich and Schlichte (1985): O(N log² N).

    Short lags are summed directly, in vector instructions, and each length's transformed weights are kept.
    """
    weights = np.diff(np.arange(2.0 * max(steps, block) + 1) ** (1 - order))
    y, increments, history = np.zeros((2, steps + 1)), np.zeros((2, steps)), np.zeros((2, steps))
    near, scale, spectra = weights[block:0:-1].copy(), dt**order * math.gamma(2 - order), {}
    for start in range(0, steps, block):
        stop = min(start + block, steps)
        _l1_block(y, increments, history, near, scale, start, stop)
        if stop < steps:
            size = stop & -stop
            if size not in spectra:
                spectra[size] = fft.rfft(weights[: 2 * size])
            spread = fft.irfft(fft.rfft(increments[:, stop - size : stop], 2 * size) * spectra[size])
            history[:, stop : stop + size] += spread[:, size : size + steps - stop]
    return y


@numba.njit(error_model="numpy", fastmath=True)
def _rate(x, k):
    return x / (math.exp(x / k) - 1)


@numba.njit(error_model="numpy", fastmath=True)
def pinsky_rinzel(t, y, current):
    """The smooth model with the maths library's functions."""
    vs, vd, h, n, s, c, q, ca = y[0], y[1], y[2], y[3], y[4], y[5], y[6], y[7]
    a_m = 0.32 * _rate(13.1 - vs, 4)
    m, i_ca, z = a_m / (a_m + 0.28 * _rate(vs - 40.1, 5)), 10 * s * s * (vd - 140), (49.9 - vd) / 0.1016
    chi = 1.073 * math.sin(0.003453 * ca + 0.08095) + 0.08408 * math.sin(0.01634 * ca - 2.34)
    chi += 0.01811 * math.sin(0.0348 * ca - 0.9918)
    c_inf = math.exp(-0.00925 * (max(z, 0) + math.log1p(math.exp(-abs(z)))))
    q_inf = 0.7894 * math.exp(0.0002726 * ca) - 0.7292 * math.exp(-0.01672 * ca)
    return (
        (-0.1 * vs - 30 * m * m * h * (vs - 120) - 15 * n * (vs + 15) + 2 * (2.1 * (vd - vs) + current)) / 3,
        (-0.1 * vd - i_ca - (0.8 * q + 15 * c * chi) * (vd + 15) + 4.2 * (vs - vd)) / 3,
        0.128 * math.exp((17 - vs) / 18) * (1 - h) - 4 / (1 + math.exp((40 - vs) / 5)) * h,
        0.016 * _rate(35.1 - vs, 5) * (1 - n) - 0.25 * math.exp(0.5 - 0.025 * vs) * n,
        1.6 / (1 + math.exp(-0.072 * (vd - 65))) * (1 - s) - 0.02 * _rate(vd - 51.1, 5) * s,
        (c_inf - c) / (3.627 * math.exp(0.03704 * (vd - 60))),
        (q_inf - q) / (657.9 * math.exp(-0.02023 * ca) + 301.8 * math.exp(-0.002381 * ca)),
        -0.13 * i_ca - 0.075 * ca,
    )


@numba.njit(error_model="numpy", fastmath=True)
def lattice(side, steps):
    """The memristor lattice with no memory, which is its limit at order 0."""
    w, new, phi = np.zeros((side, side)), np.zeros((side, side)), np.zeros((side, side))
    for n in range(steps):
        for i in range(side):
            above, below = w[max(i - 1, 0)], w[min(i + 1, side - 1)]
            for j in range(side):
                x = w[i, j]
                around = (above[j] + below[j]) + (w[i, max(j - 1, 0)] + w[i, min(j + 1, side - 1)])
                own = 0.8 * x + 4 - 16 / (1 + math.exp(-x)) + 0.01 * (0.8 + 0.01 * phi[i, j] ** 2) * x
                new[i, j], phi[i, j] = own + 0.125 * (around - 4 * x), 0.01 * x
        new[49, 49] += 0.1 * math.sin(0.02 * math.pi * n)
        w, new = new, w
    return w


@numba.njit(nogil=True)
def arithmetic(repeats):
    """Shares nothing, so it shows what a second core is worth on this machine at this moment."""
    x = np.zeros(512)
    for _ in range(repeats):
        for i in range(len(x)):
            x[i] = (0.5 * x[i] + 0.1) * x[i] + 0.2
    return x[0]
