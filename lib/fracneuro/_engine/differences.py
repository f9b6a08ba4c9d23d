"""Derivatives by differences, for a function of whose scale nothing is known.

Steps climb a ladder from the rounding of the point to far beyond any unit, on each side apart, so the edge of a domain
does no harm. The first valley of the estimated error holds the answer. SciPy's `differentiate` needs a first step of
the right scale, which is the whole difficulty.
"""

from collections.abc import Callable

import numpy as np
from numpy import ndarray as Array

from .._compiler.cache import cached

_RUNG = 3.3  # not a power of 2, whose rounding errors would agree
_ORDER = 5


@cached
def _valleys(jumps: Array, estimates: Array, errors: Array, highest: int, rungs: Array) -> None:
    """For each row, the best rung, or −1. `jumps` are the changes of the plain quotients, or else their rounding."""
    for row in range(len(errors)):
        error, best, found = errors[row], 0, -1
        for k in range(len(error) + 1):
            ended = k == len(error) or not np.isfinite(error[k])
            if not ended and error[k] <= 1e3 * error[best]:
                best = k if error[k] <= error[best] else best
                continue
            if k and (found < 0 or error[best] < 1e-2 * abs(estimates[row, best])):
                found = best
            if ended:
                break
            # A term too small for its sum's last bit gives a false valley. It ends abruptly, in ragged noise.
            d, onset, ragged = jumps[row], k, 0
            while onset < min(k + _ORDER + 2, len(d) - 1) and not abs(d[onset + 1]) > 100 * abs(d[onset]):
                onset += 1
            for i in range(onset + 1, min(onset + 12, len(d) - 2)):
                ragged += not abs(d[i + 2] * d[i] / d[i + 1] ** 2 - 1) < 0.2
            flat = estimates[row, best] == 0 or abs(d[onset]) < 1e-4 * abs(estimates[row, best])
            if onset == k + _ORDER + 2 or not flat or ragged < 6 or k >= highest:
                break
            best = min(onset + 2, len(error) - 1)
            for i in range(k, best):
                error[i] = error[best]
        rungs[row] = found


def along(f: Callable[[Array], Array], at: float, size: float | None = None) -> tuple[Array, Array]:
    """The derivative of each row of f, a function of offsets from the number `at`, or NaN where it has none; and the
    offset over which that row stops being linear, or inf. A known `size` of the variable shortens the ladder.
    """
    low, high = (1e-30, 1e20) if size is None else (1e-11 * size, 10 * size)
    low, high = max(low, 8 * np.spacing(abs(at))), max(high, 1e3 * abs(at) * (size is None))
    ladder = low * _RUNG ** np.arange(max(np.log(high / low) / np.log(_RUNG), 20))
    steps = (at + np.array([ladder, -ladder])) - at
    with np.errstate(all="ignore"):
        values = f(np.append(0, steps))
        centre, values = values[:, :1, None], values[:, 1:].reshape(-1, *steps.shape)
        estimates = quotients = ((values - centre) / steps).reshape(-1, len(ladder))
        for power in range(1, _ORDER):  # Richardson's extrapolation
            estimates = estimates[:, :-1] + (estimates[:, :-1] - estimates[:, 1:]) / (_RUNG**power - 1)
        jumps, changes = np.diff(quotients), np.abs(np.diff(estimates))
        rounding = (2e-16 * (np.abs(values) + np.abs(centre)) / ladder).reshape(quotients.shape)
        errors = np.maximum(changes[:, :-1], changes[:, 1:]) + rounding[:, : changes.shape[1] - 1]
        # With units up to 1e10, rounding hides no term beyond this rung.
        highest, rungs = np.searchsorted(ladder, 1e-5 * max(abs(at), 1)) - _ORDER - 1, np.empty(len(errors), int)
        _valleys(np.where(np.abs(jumps) > rounding[:, :-1], jumps, rounding[:, :-1]), estimates, errors, highest, rungs)
        ratios = jumps[:, 1:11] / jumps[:, :10]
        steep = np.all((ratios > 0) & (ratios < 0.99), axis=1) & (np.ptp(ratios, axis=1) < 0.05)  # like √y at 0
        rows, usable = np.arange(len(errors)), (rungs >= 0) & ~(steep & (size is None))
        right, left = np.where(usable, estimates[rows, rungs], np.nan).reshape(-1, 2).T
        doubts = np.where(usable, errors[rows, rungs], np.inf).reshape(-1, 2)
        # Sides that disagree are a kink; unless one ends far sooner, and so may be a false valley after all.
        apart, lead = np.abs(right - left) > 100 * doubts.sum(axis=1), np.subtract(*rungs.reshape(-1, 2).T)
        slopes = np.where(np.where(apart, lead > 0, doubts[:, 0] <= doubts[:, 1]), right, left)
        slopes = np.where(apart & (np.abs(lead) < 8), (right + left) / 2, slopes)
        best = estimates[rows, rungs][:, None]
        bent = (np.arange(len(ladder)) > rungs[:, None]) & (np.abs(quotients - best) > 0.1 * np.abs(best))
        bent &= np.abs(best) > 100 * doubts.reshape(-1, 1)
    return slopes, np.where(bent, ladder, np.inf).min(axis=1).reshape(-1, 2).min(axis=1)
