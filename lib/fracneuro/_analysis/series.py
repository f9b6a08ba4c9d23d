"""The regularity of a series: entropies, period and power spectrum."""

import math

import numpy as np
from numpy import ndarray as Array
from numpy.typing import ArrayLike

from .. import _checks
from .._compiler.cache import cached


def sample_entropy(x: ArrayLike, m: int = 2, r: float = 0.2) -> float:
    """−ln(A/B) of Richman and Moorman (2000), in time quadratic and storage linear in the length.

    B counts the pairs of stretches of m values that differ nowhere by r standard deviations or more, and A those that
    still match at the next value. It is inf if A is 0, and NaN if B is 0, as for a constant series.
    """
    m = _checks.count("m", m)
    x = _checks.series("x", x, m + 2)
    tolerance = _checks.positive("r", r, 0.2) * (x - x[0]).std()
    count = len(x) - m
    # Sorted by their first value, the stretches that can match one lie just after it.
    stretches = x[np.argsort(x[:count]) + np.arange(m + 1)[:, None]]
    distance, shorter, longer = np.empty(count), 0, 0
    block = max(1, 10**8 // count)  # Python sees Ctrl-C between blocks
    for first in range(0, count, block):
        b, a = _matches(stretches, tolerance, distance, first, min(first + block, count))
        shorter, longer = shorter + b, longer + a
    return math.log(shorter / longer) if longer else math.inf if shorter else math.nan


@cached
def _matches(stretches: Array, tolerance: float, distance: Array, first: int, stop: int) -> tuple[int, int]:
    m, count = len(stretches) - 1, stretches.shape[1]
    shorter = longer = 0
    end = first
    for i in range(first, stop):
        end = max(end, i + 1)
        while end < count and stretches[0, end] - stretches[0, i] < tolerance:
            end += 1
        for j in range(end - i - 1):
            distance[j] = 0.0
        for k in range(1, m):
            others, value = stretches[k, i + 1 : end], stretches[k, i]
            for j in range(len(others)):
                distance[j] = max(distance[j], abs(others[j] - value))
        others, value = stretches[m, i + 1 : end], stretches[m, i]
        for j in range(len(others)):
            shorter += distance[j] < tolerance
            longer += (distance[j] < tolerance) & (abs(others[j] - value) < tolerance)
    return shorter, longer


def permutation_entropy(x: ArrayLike, m: int = 5, delay: int = 1) -> float:
    """The entropy of the orderings of m values `delay` apart (Bandt and Pompe 2002), divided by ln m!.

    Of two equal values the earlier counts as the smaller.
    """
    m, delay = _checks.count("m", m, 2), _checks.count("delay", delay)
    if m > 20:
        raise ValueError(f"m must be at most 20, since there are m! orderings; got {m}")
    x = _checks.series("x", x, (m - 1) * delay + 1)
    codes = np.empty(len(x) - (m - 1) * delay, np.int64)
    _orderings(x, m, delay, codes)
    shares = np.unique(codes, return_counts=True)[1] / len(codes)
    return min(1.0, float(shares @ np.log(1 / shares)) / math.lgamma(m + 1))


@cached
def _orderings(x: Array, m: int, delay: int, codes: Array) -> None:
    """Number each ordering by its Lehmer code."""
    for i in range(len(codes)):
        code = 0
        for k in range(m):
            code *= m - k
            for later in range(k + 1, m):
                code += x[i + later * delay] < x[i + k * delay]
        codes[i] = code


def period(x: ArrayLike, tolerance: float, longest: int = 32) -> int:
    """The smallest lag up to `longest` at which x repeats everywhere within `tolerance`, or 0 if there is none."""
    longest = _checks.count("longest", longest)
    x, tolerance = _checks.series("x", x, 2 * longest), _checks.positive("tolerance", tolerance)
    return next((lag for lag in range(1, longest + 1) if np.abs(x[lag:] - x[:-lag]).max() < tolerance), 0)


def power_spectrum(x: ArrayLike, dt: float = 1.0) -> tuple[Array, Array]:
    """Frequencies and power density of x less its mean, under a Hann window: SciPy's periodogram."""
    from scipy.signal import periodogram

    return periodogram(_checks.series("x", x, 2), 1 / _checks.positive("dt", dt, 1), window="hann")
