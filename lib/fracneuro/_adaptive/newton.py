"""Newton's method for the nodes of an attempt. Sizes are in tolerances, as in attempt.py.

A correction is the residual divided, roughly, by 1 + h^α·|J|. So it is also small if the Jacobian is far too large, as
when its differences straddle a jump in f, or when f is steep only just here. A step is therefore accepted only if its
residual is small too, or else if a *probe* shows that the solution lies within the tolerance.
"""

from typing import NamedTuple

import numpy as np

from .._compiler.cache import inlined
from .._compiler.lanes import WIDTH, all_finite, fma, largest, load, maximum, splat, store
from .._core.jacobians import FINE_SHIFT, Jacobians, differentiate
from .._core.terms import evaluate
from . import blocks as linear
from .attempt import Attempt
from .blocks import Blocks
from .collocation import matrix_times

# How it ends
CONVERGED = 0
NOT_CONVERGED = 1
TERM_FAILED = 2
_IN_DOUBT = 3  # the corrections have become small, but nothing yet shows that y is right

# Its *rate* is the size of a correction over that of the one before.
_TOLERANCE = 0.001  # the error that may remain
_MOST_ITERATIONS = 12
_MOST_ITERATIONS_IF_FORCED = 100  # for a step that cannot be made shorter
_SLOW_RATE = 0.1  # above it the Jacobian is renewed
_MOST_RENEWALS = 2  # after more, a shorter step is cheaper
_DIVERGING_RATE = 2

# A small correction that no longer shrinks is rounding, which cannot be improved on.
_STALLED_RATE = 0.3
_STALLED_SIZE = 10 * _TOLERANCE  # the next correction, up to which it counts as small
_NOISE_SIZE = 1.0  # the same for a user's function, which may round far worse, as in single precision; with a probe

_MOST_AMPLIFICATION = 100  # a residual over the tolerance that is this many times its correction calls for a probe

# The differences of a function's Jacobian
_SHARE_OF_CHANGE = 1e-3  # of h^α·f: the size of a value that is near 0
_COARSE_SHIFT = -100  # times rtol. It serves where the fine one fails: in noise, and just below a jump or an edge.
_COARSEST_SHIFT = -1e-4


class _Correction(NamedTuple):
    size: float
    residual: float  # the largest, from which it came
    is_finite: bool
    over_half: bool  # whether it was more than half of some value


class _Search(NamedTuple):
    """How far the iteration has come."""

    iterations_left: int  # a probe takes one too
    renewals: int  # of the Jacobian
    last_size: float  # of a correction; inf before the first
    had_extra_round: bool


@inlined
def solve_nodes(attempt: Attempt, jacobians: Jacobians, blocks: Blocks, forced: bool) -> int:
    """Iterate from the guess in y, and probe a result that is in doubt: CONVERGED, NOT_CONVERGED or TERM_FAILED.

    A `forced` step cannot be made shorter, so it does not give up early.
    """
    search = _Search(_MOST_ITERATIONS_IF_FORCED if forced else _MOST_ITERATIONS, 0, np.inf, False)
    while forced or search.renewals <= _MOST_RENEWALS:
        result, search = _iterate(attempt, jacobians, blocks, forced, search)
        if result != _IN_DOUBT:
            return result
        if search.iterations_left == 0:
            break
        result = _probe(attempt, blocks)
        if result != _IN_DOUBT:
            return result
        search = _Search(search.iterations_left - 1, search.renewals + 1, search.last_size, search.had_extra_round)
    return NOT_CONVERGED


@inlined
def _iterate(
    attempt: Attempt, jacobians: Jacobians, blocks: Blocks, forced: bool, search: _Search
) -> tuple[int, _Search]:
    """Correct y, beginning with a new Jacobian. Return how that ends, and if _IN_DOUBT, from where to go on.

    The Jacobian is kept while the corrections shrink fast. A `forced` step renews it every time.
    """
    iterations_left, renewals, last_size, had_extra_round = search
    renew_jacobian = True
    while iterations_left > 0:
        iterations_left -= 1
        comes_with_jacobian = renew_jacobian and jacobians.gives_slope
        if not comes_with_jacobian and not evaluate(attempt.terms):
            return TERM_FAILED, search
        if renew_jacobian and not _renew_jacobian(attempt, jacobians, blocks, renewals > 0):
            return TERM_FAILED, search
        _find_correction(attempt, blocks)
        correction = _apply_correction(attempt)
        if not correction.is_finite:
            break

        rate = correction.size / last_size
        is_small = _is_small(correction.size, last_size)
        may_be_noise = attempt.may_be_noisy and correction.size < _NOISE_SIZE and not correction.over_half
        last_size = correction.size
        # A value far below its tolerance may have no right digit yet, and gets one more round.
        if is_small and correction.over_half and not had_extra_round:
            had_extra_round = True
        elif is_small and correction.residual <= max(1, _MOST_AMPLIFICATION * correction.size):
            return (_confirm_domain(attempt) if correction.over_half else CONVERGED), search
        elif is_small or (may_be_noise and rate > _STALLED_RATE):
            return _IN_DOUBT, _Search(iterations_left, renewals, last_size, had_extra_round)

        renew_jacobian = forced or (rate > _SLOW_RATE and not may_be_noise)
        renewals += renew_jacobian
        if not forced and (renewals > _MOST_RENEWALS or rate > _DIVERGING_RATE):
            break
    return NOT_CONVERGED, search


@inlined
def _probe(attempt: Attempt, blocks: Blocks) -> int:
    """Look whether the solution lies within the tolerance of y. If it lies further on, y is still _IN_DOUBT."""
    _begin_probe(attempt)
    if not evaluate(attempt.terms):
        return TERM_FAILED
    _find_correction(attempt, blocks)
    return _confirm_domain(attempt) if _end_probe(attempt) else _IN_DOUBT


@inlined
def _confirm_domain(attempt: Attempt) -> int:
    """CONVERGED if f is defined at y. A small correction can take a smaller value out of its domain."""
    if not evaluate(attempt.terms):
        return TERM_FAILED
    for c in range(len(attempt.slope)):
        if not all_finite(load(attempt.slope, (c, 0))):
            return NOT_CONVERGED
    return CONVERGED


@inlined
def _is_small(size: float, last_size: float) -> bool:
    """Whether the corrections that would follow this one are negligible, or are only rounding."""
    rate = size / last_size
    remaining_error = size
    if last_size < np.inf:
        # The later corrections add up to rate/(1 − rate) of this one, which is under 2·rate while that is under 1.
        remaining_error *= min(1.0, 2 * rate)
    has_stalled = _STALLED_RATE < rate < _STALLED_SIZE / size
    return remaining_error < _TOLERANCE or has_stalled


@inlined
def _renew_jacobian(attempt: Attempt, jacobians: Jacobians, blocks: Blocks, last_was_poor: bool) -> bool:
    """Differentiate at y and factor the system. False after an error in a term."""
    if not jacobians.exact:
        _prepare_differences(attempt, last_was_poor)
    if not differentiate(jacobians, attempt.sizes, attempt.guess.shift, True):
        return False
    linear.factor(blocks, attempt.integration, attempt.scale, jacobians.matrices)
    return True


@inlined
def _prepare_differences(attempt: Attempt, last_was_poor: bool) -> None:
    """After a poor Jacobian they take the other of their two shifts. That is kept until it fails in turn."""
    if last_was_poor and attempt.guess.shift == FINE_SHIFT:
        attempt.guess.shift = min(max(_COARSE_SHIFT * attempt.rtol, _COARSEST_SHIFT), -FINE_SHIFT)
    elif last_was_poor:
        attempt.guess.shift = FINE_SHIFT
    for c in range(len(attempt.y)):  # a typical size for each component, the same at all nodes
        change = attempt.scale[c] * _SHARE_OF_CHANGE * load(attempt.slope, (c, 0))
        store(attempt.sizes, (c, 0), splat(largest(maximum(abs(load(attempt.y, (c, 0))), abs(change)))))


@inlined
def _find_correction(attempt: Attempt, blocks: Blocks) -> None:
    for c in range(len(attempt.y)):
        integral = matrix_times(attempt.integration[c], attempt.slope[c])
        residual = fma(integral, attempt.scale[c], load(attempt.past, (c, 0)) - load(attempt.y, (c, 0)))
        store(attempt.residual, (c, 0), residual)
        store(attempt.correction, (c, 0), residual)
    linear.solve(blocks, attempt.correction)


@inlined
def _apply_correction(attempt: Attempt) -> _Correction:
    """Correct y, and set the tolerances for its new value."""
    y = attempt.y
    size = splat(0.0)
    residual = splat(0.0)
    sum_of_values = splat(0.0)
    excess_over_half = splat(0.0)
    for c in range(len(y)):
        change = load(attempt.correction, (c, 0))
        new = load(y, (c, 0)) + change
        store(y, (c, 0), new)
        magnitude = min(max(largest(abs(new)), abs(attempt.start[c])), attempt.periods[c])
        attempt.per_tolerance[c] = 1 / (attempt.atol[c] + attempt.rtol * magnitude + attempt.rounding[c])
        size = maximum(size, abs(change) * attempt.per_tolerance[c])
        residual = maximum(residual, abs(load(attempt.residual, (c, 0))) * attempt.per_tolerance[c])
        sum_of_values = sum_of_values + new
        excess_over_half = maximum(excess_over_half, abs(change) - 0.5 * abs(new))
    return _Correction(largest(size), largest(residual), all_finite(sum_of_values), largest(excess_over_half) > 0)


@inlined
def _begin_probe(attempt: Attempt) -> None:
    """Move y on, the way of its last correction, in each component whose residual was over the tolerance.

    It moves by the tolerance; but a smaller value moves by only half of itself, so that it stays in the domain of f.
    """
    y = attempt.y
    for c in range(len(y)):
        is_doubtful = largest(abs(load(attempt.residual, (c, 0)))) * attempt.per_tolerance[c] > 1
        for node in range(WIDTH):
            attempt.before_probe[c, node] = y[c, node]
            if is_doubtful:
                correction = attempt.correction[c, node]
                distance = min(1 / attempt.per_tolerance[c], max(abs(y[c, node]) / 2, 2 * abs(correction)))
                y[c, node] += distance if correction > 0 else -distance


@inlined
def _end_probe(attempt: Attempt) -> bool:
    """Put y back. True if no correction at the probe points further on, so that the solution lies between the two.

    A probe that has left the domain of f gives NaN. Then the solution cannot lie further on either.
    """
    y = attempt.y
    is_bracketed = True
    for c in range(len(y)):
        for node in range(WIDTH):
            moved = y[c, node] - attempt.before_probe[c, node]
            if np.sign(moved) * attempt.correction[c, node] > 0:
                is_bracketed = False
            y[c, node] = attempt.before_probe[c, node]
    return is_bracketed
