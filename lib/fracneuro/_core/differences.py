"""Derivatives by differences, for a function of whose scale nothing is known.

The steps form a geometric *ladder*, from the rounding of the point to far beyond any unit. On each side apart, so that
the edge of a domain does no harm, the difference quotients are improved by Richardson's extrapolation, as in D'Errico's
DERIVEST. Going up the ladder, their error first falls as rounding matters less, and then rises as the function bends.
The bottom of that *valley* holds the answer.

SciPy's `differentiate` needs a first step of the right scale, which is the whole difficulty. The thresholds below are
empirical; tests/library/test_units.py has the hard cases that a change must pass.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array

from .._compiler.cache import cached, inlined

# The ladder
_RUNG_RATIO = 3.3  # not a power of 2, for which the rounding errors of neighbours would agree
_ANY_SCALE = (1e-30, 1e20)  # its ends, if the variable's size is not known
_KNOWN_SCALE = (1e-11, 10)  # and else, over that size
_BEYOND_THE_POINT = 1e3  # the ladder of unknown scale also reaches this many times |x|
_FEWEST_LAST_BITS = 8  # in units of x's last place: a shorter step would be mostly rounding
_FEWEST_RUNGS = 20
_ORDER = 5  # quotients that one extrapolated estimate combines
_ROUNDING = 2e-16  # of a value of the function, relative

# A valley
_VALLEY_WALL = 1e3  # it ends where the error is this many times its least
_GOOD_ENOUGH = 1e-2  # a later one replaces the first only if its relative error is below this
_NO_RUNG = -1

# A false valley. A term too small to change the last bit of its sum is not seen at all, so the quotients of the rest
# look perfect. That ends abruptly when the term begins to show, at first as ragged noise.
_ABRUPT = 100  # growth from one change of the quotient to the next; a smooth function gives _RUNG_RATIO
_FLAT = 1e-4  # the largest change before that, over the estimate
_NOISY_RUNGS = 11  # how many are examined after it
_FEWEST_RAGGED = 6  # of those
_RAGGED = 0.2  # by how much the growth of the changes differs from that a rung earlier
_HIGHEST_HIDDEN = 1e-5  # with units up to 1e10, no term stays hidden at a step this long, relative to max(|x|, 1)

# An infinite slope, as of √y at 0: from rung to rung the changes of the quotient shrink by a constant ratio.
_LOWEST_RUNGS = 10  # on which that is looked for
_SHRINKING = 0.99  # the largest ratio; a logarithm has 1
_STEADY = 0.05  # the spread of the ratios

# The two sides
_SIGNIFICANT = 100  # estimated errors by which two numbers must differ to be taken as different
_FAR_LONGER = 8  # rungs by which one side's valley must outlast the other's, for that one to be taken as false
_NONLINEAR = 0.1  # the share by which a quotient is off the derivative where the function stops being linear


class Derivative(NamedTuple):
    """For each row of a function."""

    slopes: Array  # NaN where there is none
    linear_ranges: Array  # the offset over which the row stops being linear, or inf


class _Quotients(NamedTuple):
    """Each array is (line, rung). Lines 2k and 2k + 1 are row k of the function, to the right and to the left.

    An entry that is made from several rungs stands at the lowest of them. So estimate k uses the quotients from k to
    k + _ORDER − 1, and its error, which compares it with the next two estimates, those up to k + _ORDER + 1.
    """

    plain: Array
    changes: Array  # of those, from each rung to the next
    rounding: Array  # the error that rounding gives them
    estimates: Array  # after extrapolation
    errors: Array  # of the estimates


def derivative(f: Callable[[Array], Array], at: float, size: float | None = None) -> Derivative:
    """The derivative at the number `at`, where f takes offsets from that number and gives (row, offset).

    A known `size` of the variable shortens the ladder.
    """
    ladder = _ladder(at, size)
    with np.errstate(all="ignore"):
        quotients = _quotients(f, at, ladder)
        rungs = _valley_bottoms(quotients, ladder, at)
        usable = rungs != _NO_RUNG
        if size is None:
            usable &= ~_has_infinite_slope(quotients.changes)
        lines = np.arange(len(rungs))
        best = quotients.estimates[lines, rungs]
        errors = np.where(usable, quotients.errors[lines, rungs], np.inf)
        slopes = _from_both_sides(np.where(usable, best, np.nan), errors, rungs)
        return Derivative(slopes, _linear_ranges(quotients.plain, best, errors, rungs, ladder))


def _ladder(at: float, size: float | None) -> Array:
    if size is None:
        shortest, longest = _ANY_SCALE
        longest = max(longest, _BEYOND_THE_POINT * abs(at))
    else:
        shortest, longest = (share * size for share in _KNOWN_SCALE)
    shortest = max(shortest, _FEWEST_LAST_BITS * np.spacing(abs(at)))
    rungs = max(np.log(longest / shortest) / np.log(_RUNG_RATIO), _FEWEST_RUNGS)
    return shortest * _RUNG_RATIO ** np.arange(rungs)


def _quotients(f: Callable[[Array], Array], at: float, ladder: Array) -> _Quotients:
    steps = (at + np.array([ladder, -ladder])) - at  # as rounding makes them
    values = f(np.append(0, steps))
    centre = values[:, :1, None]
    around = values[:, 1:].reshape(-1, *steps.shape)
    plain = ((around - centre) / steps).reshape(-1, len(ladder))
    rounding = (_ROUNDING * (np.abs(around) + np.abs(centre)) / ladder).reshape(plain.shape)

    estimates = plain
    for power in range(1, _ORDER):  # each round takes out the error's term in step^power
        estimates = estimates[:, :-1] + (estimates[:, :-1] - estimates[:, 1:]) / (_RUNG_RATIO**power - 1)
    gaps = np.abs(np.diff(estimates))
    errors = np.maximum(gaps[:, :-1], gaps[:, 1:]) + rounding[:, : gaps.shape[1] - 1]
    return _Quotients(plain, np.diff(plain), rounding, estimates, errors)


def _valley_bottoms(quotients: _Quotients, ladder: Array, at: float) -> Array:
    """For each line, the rung of its best estimate, or _NO_RUNG."""
    floor = quotients.rounding[:, :-1]
    changes = np.where(np.abs(quotients.changes) > floor, quotients.changes, floor)
    rung_of_step = np.searchsorted(ladder, _HIGHEST_HIDDEN * max(abs(at), 1))
    highest_hidden = rung_of_step - _ORDER - 1  # the first rung whose error depends on the quotient at that step
    rungs = np.empty(len(changes), int)
    _search_lines(changes, quotients.estimates, quotients.errors, highest_hidden, rungs)
    return rungs


@cached
def _search_lines(changes: Array, estimates: Array, errors: Array, highest_hidden: int, rungs: Array) -> None:
    for line in range(len(errors)):
        rungs[line] = _valley_bottom(changes[line], estimates[line], errors[line], highest_hidden)


@inlined
def _valley_bottom(changes: Array, estimates: Array, errors: Array, highest_hidden: int) -> int:
    """Climb one line's ladder to the end of the first valley; and if that proves false, on to the end of the next."""
    found = _NO_RUNG
    start = 0
    while np.isfinite(errors[start]):
        bottom, wall = _cross_valley(errors, start)
        if found == _NO_RUNG or errors[bottom] < _GOOD_ENOUGH * abs(estimates[bottom]):
            found = bottom
        at_top = wall == len(errors) or not np.isfinite(errors[wall])
        if at_top or wall >= highest_hidden:
            break
        onset = _onset_of_hidden_term(changes, estimates[bottom], wall)
        if onset == _NO_RUNG:
            break
        first_clean_rung = onset + 2  # the abrupt change is that from quotient onset + 1 to this one
        start = min(first_clean_rung, len(errors) - 1)
    return found


@inlined
def _cross_valley(errors: Array, start: int) -> tuple[int, int]:
    """The bottom of the valley that begins at this rung, and its wall: the first rung that is no longer in it."""
    bottom = start
    for rung in range(start + 1, len(errors)):
        if not np.isfinite(errors[rung]) or errors[rung] > _VALLEY_WALL * errors[bottom]:
            return bottom, rung
        if errors[rung] <= errors[bottom]:
            bottom = rung
    return bottom, len(errors)


@inlined
def _onset_of_hidden_term(changes: Array, estimate: float, wall: int) -> int:
    """If the valley that ends at `wall` is false, the rung after which the hidden term shows; else _NO_RUNG."""
    reach = wall + _ORDER + 2  # the error at the wall comes from the quotients below this one
    onset = wall
    while onset < min(reach, len(changes) - 1) and not abs(changes[onset + 1]) > _ABRUPT * abs(changes[onset]):
        onset += 1
    was_flat = estimate == 0 or abs(changes[onset]) < _FLAT * abs(estimate)
    ragged = 0
    for k in range(onset + 1, min(onset + 1 + _NOISY_RUNGS, len(changes) - 2)):
        change_of_growth = changes[k + 2] * changes[k] / changes[k + 1] ** 2
        if not abs(change_of_growth - 1) < _RAGGED:
            ragged += 1
    if onset == reach or not was_flat or ragged < _FEWEST_RAGGED:
        return _NO_RUNG
    return onset


def _has_infinite_slope(changes: Array) -> Array:
    """For each line, whether its quotients grow as a steady power as the step shrinks, like those of √y at 0."""
    ratios = changes[:, 1 : _LOWEST_RUNGS + 1] / changes[:, :_LOWEST_RUNGS]
    shrinking = np.all((ratios > 0) & (ratios < _SHRINKING), axis=1)
    steady = np.ptp(ratios, axis=1) < _STEADY
    return shrinking & steady


def _from_both_sides(estimates: Array, errors: Array, rungs: Array) -> Array:
    """One slope for each pair of lines.

    Of two sides that agree, the more accurate is taken. Sides that disagree are a kink, and give their mean; unless
    one's valley ends far sooner, and so may be false after all.
    """
    right, left = estimates.reshape(-1, 2).T
    right_error, left_error = errors.reshape(-1, 2).T
    lead_of_right = rungs[0::2] - rungs[1::2]
    disagree = np.abs(right - left) > _SIGNIFICANT * (right_error + left_error)
    right_is_better = np.where(disagree, lead_of_right > 0, right_error <= left_error)
    is_kink = disagree & (np.abs(lead_of_right) < _FAR_LONGER)
    return np.where(is_kink, (right + left) / 2, np.where(right_is_better, right, left))


def _linear_ranges(plain: Array, slopes: Array, errors: Array, rungs: Array, ladder: Array) -> Array:
    """For each pair of lines, the shortest step above the valley whose quotient is well off a slope that is not 0."""
    above_valley = np.arange(len(ladder)) > rungs[:, None]
    off = np.abs(plain - slopes[:, None]) > _NONLINEAR * np.abs(slopes[:, None])
    not_zero = np.abs(slopes) > _SIGNIFICANT * errors
    by_line = np.where(above_valley & off & not_zero[:, None], ladder, np.inf).min(axis=1)
    return by_line.reshape(-1, 2).min(axis=1)
