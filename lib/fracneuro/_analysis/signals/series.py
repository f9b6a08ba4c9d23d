"""The regularity of a series: entropies, period and power spectrum."""

from __future__ import annotations

import math

import numpy as np
from numpy import ndarray as Array
from numpy.typing import ArrayLike

from ... import _checks, _units
from ..._compiler.cache import cached

_PAIRS_AT_A_TIME = 10**8  # of templates, between which Python sees Ctrl-C
_LONGEST_ORDERING = 20  # 21! does not fit a 64-bit integer


def sample_entropy(x: ArrayLike, m: int = 2, r: float = 0.2) -> float:
    """The sample entropy of a series (Richman and Moorman 2000): 0 if it is predictable, and larger the less it is.

    A *template* is a stretch of m successive values. Two templates match if they differ nowhere by r standard
    deviations or more. The entropy is −ln(A/B), where B counts the pairs that match, and A those that still do at the
    next value. The time is quadratic in the length, and the storage linear.

    Parameters
    ----------
    x : array_like
        The series.
    m : int
        The length of a template.
    r : float
        The tolerance, in standard deviations of the series.

    Returns
    -------
    float
        It is inf if A is 0, and NaN if B is 0, as for a constant series.

    Examples
    --------
    >>> import numpy as np
    >>> import fracneuro as fn
    >>> fn.sample_entropy([1, 2, 3] * 50)
    0.0
    >>> round(fn.sample_entropy(np.random.default_rng(0).normal(size=5000)), 1)
    2.2
    """
    m = _checks.count("m", m)
    (x,) = _units.in_one_unit(x=x)
    x = _checks.series("x", x, m + 2)
    tolerance = _checks.positive("r", r, 0.2) * (x - x[0]).std()  # less x[0], so that a constant series gives just 0
    count = len(x) - m
    # Sorted by their first value, the templates that can match one lie just after it.
    templates = x[np.argsort(x[:count]) + np.arange(m + 1)[:, None]]  # (place, template), with the next value
    distances = np.empty(count)
    matches = 0
    longer_matches = 0
    at_a_time = max(1, _PAIRS_AT_A_TIME // count)
    for first in range(0, count, at_a_time):
        new, new_longer = _count_matches(templates, tolerance, distances, first, min(first + at_a_time, count))
        matches += new
        longer_matches += new_longer
    if matches == 0:
        return math.nan
    if longer_matches == 0:
        return math.inf
    return math.log(matches / longer_matches)


@cached
def _count_matches(templates: Array, tolerance: float, distances: Array, first: int, stop: int) -> tuple[int, int]:
    """B and A, of the pairs whose earlier template is one from `first` to `stop`. `distances` is scratch."""
    m = len(templates) - 1
    matches = 0
    longer_matches = 0
    end = first  # of the templates whose first value is near enough
    for i in range(first, stop):
        end = max(end, i + 1)
        while end < templates.shape[1] and templates[0, end] - templates[0, i] < tolerance:
            end += 1
        for j in range(end - i - 1):
            distances[j] = 0.0
        for place in range(1, m):
            own = templates[place, i]
            others = templates[place, i + 1 : end]
            for j in range(len(others)):
                distances[j] = max(distances[j], abs(others[j] - own))
        own = templates[m, i]
        others = templates[m, i + 1 : end]
        for j in range(len(others)):  # with no branch, so that it vectorises
            matches += distances[j] < tolerance
            longer_matches += (distances[j] < tolerance) & (abs(others[j] - own) < tolerance)
    return matches, longer_matches


def permutation_entropy(x: ArrayLike, m: int = 5, delay: int = 1) -> float:
    """The permutation entropy of a series (Bandt and Pompe 2002): how evenly it uses the orderings of m values.

    Parameters
    ----------
    x : array_like
        The series. Of two equal values the earlier counts as the smaller.
    m : int
        How many values are ordered, from 2 to 20.
    delay : int
        How many samples apart they are.

    Returns
    -------
    float
        The entropy over ln m!. It is 0 for a series that only rises, and near 1 for noise.

    Examples
    --------
    >>> import fracneuro as fn
    >>> fn.permutation_entropy([1, 2, 3, 4, 5], m=2), fn.permutation_entropy([1, 2, 1, 2, 1], m=2)
    (0.0, 1.0)
    """
    m = _checks.count("m", m, 2)
    delay = _checks.count("delay", delay)
    if m > _LONGEST_ORDERING:
        raise ValueError(f"m must be at most {_LONGEST_ORDERING}, since there are m! orderings; got {m}")
    (x,) = _units.in_one_unit(x=x)
    x = _checks.series("x", x, (m - 1) * delay + 1)
    codes = np.empty(len(x) - (m - 1) * delay, np.int64)
    _number_orderings(x, m, delay, codes)
    _, counts = np.unique(codes, return_counts=True)
    shares = counts / len(codes)
    entropy = float(shares @ np.log(1 / shares))
    return min(1.0, entropy / math.lgamma(m + 1))


@cached
def _number_orderings(x: Array, m: int, delay: int, codes: Array) -> None:
    """Give each ordering its Lehmer code: digit k, in base m − k, counts the later values that are smaller."""
    for i in range(len(codes)):
        code = 0
        for k in range(m):
            code *= m - k
            for later in range(k + 1, m):
                code += x[i + later * delay] < x[i + k * delay]
        codes[i] = code


def period(x: ArrayLike, tolerance: float, longest: int = 32) -> int:
    """The period of a series, in samples: the smallest lag at which it repeats everywhere.

    Parameters
    ----------
    x : array_like
        The series, such as a map's orbit or the peaks of a trace. It needs at least 2·longest values.
    tolerance : float
        Values that differ by less than this count as equal.
    longest : int
        The largest lag that is tried.

    Returns
    -------
    int
        The period, or 0 if there is none up to `longest`.

    Examples
    --------
    >>> import fracneuro as fn
    >>> fn.period([1, 5, 2] * 30, tolerance=1e-6)
    3
    """
    longest = _checks.count("longest", longest)
    x, tolerance = _units.in_one_unit(x=x, tolerance=tolerance)
    x = _checks.series("x", x, 2 * longest)
    tolerance = _checks.positive("tolerance", tolerance)
    for lag in range(1, longest + 1):
        if np.abs(x[lag:] - x[:-lag]).max() < tolerance:
            return lag
    return 0


def power_spectrum(x: ArrayLike, dt: float = 1.0) -> tuple[np.ndarray, np.ndarray]:
    """The power spectrum of a series less its mean: SciPy's periodogram, with a Hann window.

    Parameters
    ----------
    x : array_like
        The series, sampled evenly.
    dt : float
        The time between two samples.

    Returns
    -------
    frequencies : ndarray
        In cycles per unit of time, which is that of `dt`.
    density : ndarray
        The power per unit of frequency.

    Examples
    --------
    >>> import numpy as np
    >>> import fracneuro as fn
    >>> t = np.arange(0, 10, 0.01)
    >>> frequencies, density = fn.power_spectrum(np.sin(2 * np.pi * 4 * t), dt=0.01)
    >>> float(frequencies[density.argmax()])
    4.0
    """
    from scipy.signal import periodogram

    (x,) = _units.in_one_unit(x=x)
    (dt,) = _units.in_one_unit(dt=dt)
    return periodogram(_checks.series("x", x, 2), 1 / _checks.positive("dt", dt, 1), window="hann")
