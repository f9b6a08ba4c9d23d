"""One attempt at a step: its equation y = past + h^α·A·f(t, y) at the eight nodes, and the estimate of its error.

newton.py solves the equation. A is the matrix of integration, and `past` is what the history gives. Errors are
measured *in tolerances*: each component's is divided by atol + rtol·|y|.
"""

from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array

from .._compiler.cache import Record, inlined
from .._compiler.lanes import WIDTH, aligned, broadcast, fma, largest, load, splat, store
from .._core.jacobians import FINE_SHIFT
from .._core.problem import Control
from .._core.state import State, by_component
from .._core.terms import Term, addresses
from . import collocation
from .collocation import LAST_NODE, NODES, TO_SERIES, matrix_times
from .history import History, Tables, past_at_nodes

_ROUNDING = 3e-14  # of the largest term of y, which is added to the tolerance since no smaller error can be had
_NEVER_ZERO = 1e-300  # so is this

_GUESS = np.dtype(
    [
        ("length", float),  # of the attempt whose series gives the next first guess; 0 if there is none
        ("was_accepted", bool),  # whether the next attempt starts at that one's end, and not at its start
        ("shift", float),  # relative, for the differences of a function's Jacobian
    ],
    align=True,
)


class Attempt(NamedTuple):
    """Arrays are by component, and then by node."""

    # The system
    terms: Array  # the addresses of its right-hand side
    clock: Array  # these three are the state's own
    y: Array
    slope: Array
    orders: Array
    rtol: float
    atol: Array
    periods: Array  # the most that rtol multiplies; see phases.py
    may_be_noisy: bool  # whether it is a user's function, which may round in any way

    # As in `collocation.Integration`
    integration: Array
    inverse: Array
    start_slope: Array

    # This attempt
    start: Array  # y at its start
    scale: Array  # h^α
    past: Array
    rounding: Array  # the least tolerance
    per_tolerance: Array  # 1 over the tolerance
    series: Array  # of the last attempt that converged; see polynomials.py
    guess: Record  # of _GUESS

    # Scratch
    sizes: Array
    residual: Array
    correction: Array
    before_probe: Array
    scratch: Array


class Judgement(NamedTuple):
    """Of an attempt that has converged."""

    error: float  # in tolerances
    movement: float  # how far y moves in it, in tolerances
    largest_value: float
    largest_component: int


def empty_attempt(state: State, terms: list[Term], orders: Array, control: Control, traced: bool) -> Attempt:
    dim = len(orders)
    integration, inverse = aligned(2, dim, WIDTH, WIDTH)
    start_slope, past, series, sizes, residual, correction, before_probe, scratch = aligned(8, dim, WIDTH)
    for c, order in enumerate(orders):
        integration[c], inverse[c], start_slope[c] = collocation.integration(order)
    return Attempt(
        terms=addresses(terms),
        clock=state.clock,
        y=by_component(state, state.y),
        slope=by_component(state, state.slope),
        orders=orders,
        rtol=control.rtol,
        atol=control.atol,
        periods=np.zeros(dim),
        may_be_noisy=not traced,
        integration=integration,
        inverse=inverse,
        start_slope=start_slope,
        start=np.zeros(dim),
        scale=np.zeros(dim),
        past=past,
        rounding=np.zeros(dim),
        per_tolerance=np.zeros(dim),
        series=series,
        guess=np.zeros(1, _GUESS)[0],
        sizes=sizes,
        residual=residual,
        correction=correction,
        before_probe=before_probe,
        scratch=scratch,
    )


def begin_attempts(attempt: Attempt, y0: Array, periods: Array | float) -> None:
    """Set all that the first attempt of a run reads before it has written it."""
    attempt.start[:] = y0
    attempt.periods[:] = periods
    attempt.guess["length"] = 0.0
    attempt.guess["shift"] = FINE_SHIFT


@inlined
def prepare(attempt: Attempt, history: History, tables: Tables, h: float) -> None:
    """Set up the equation of a step of length h, and put the first guess in y."""
    orders = attempt.orders
    for c in range(len(orders)):
        if c > 0 and orders[c] == orders[c - 1]:  # a power is dear
            attempt.scale[c] = attempt.scale[c - 1]
        else:
            attempt.scale[c] = h ** orders[c]
        from_sums = past_at_nodes(history.sums[c], tables)
        store(attempt.past, (c, 0), from_sums + history.origin[c])
        attempt.rounding[c] = _ROUNDING * max(abs(history.origin[c]), largest(abs(from_sums))) + _NEVER_ZERO
        store(attempt.y, (c, 0), broadcast(attempt.start, (c,)))
    if attempt.guess.length > 0:
        _extrapolate(attempt.y, attempt.series, attempt.guess, h)


@inlined
def _extrapolate(y: Array, series: Array, guess: Record, h: float) -> None:
    """Add to y how an earlier attempt's polynomial changes from the new start to each new node."""
    start = 1.0 if guess.was_accepted else -1.0  # in that attempt's 2θ − 1
    u = fma(load(NODES, (0,)), 2 * h / guess.length, start)
    lower = splat(1.0)  # P_{n−1}(u)
    current = u  # P_n(u)
    at_start = start  # P_n(start)
    for n in range(1, WIDTH + 1):
        for c in range(len(y)):
            store(y, (c, 0), fma(current - at_start, broadcast(series, (c, n - 1)), load(y, (c, 0))))
        higher = ((2 * n + 1) * u * current - n * lower) * (1 / (n + 1))
        lower = current
        current = higher
        at_start *= start


@inlined
def judge(attempt: Attempt, last_slopes: Array, restarted: bool) -> Judgement:
    """Fit the series of a converged attempt, and estimate its error from the two highest coefficients.

    `last_slopes` are those of the step before. Unless the run has just `restarted`, the slope must join on to them.
    """
    y = attempt.y
    error = 0.0
    movement = 0.0
    largest_value = 0.0
    largest_component = 0
    for c in range(len(y)):
        store(attempt.scratch, (c, 0), load(y, (c, 0)) - attempt.start[c])
        store(attempt.series, (c, 0), matrix_times(TO_SERIES, attempt.scratch[c]))
        tail = abs(attempt.series[c, WIDTH - 2]) + abs(attempt.series[c, WIDTH - 1])
        error = max(error, tail * attempt.per_tolerance[c])

        # A jump in f before the first node leaves the polynomial smooth, and shows only beside the last slope. It has
        # acted for up to NODES[0] of the step, which bounds the error that it leaves.
        if not restarted:
            scaled_jump = -attempt.scale[c] * last_slopes[c, LAST_NODE]
            for node in range(WIDTH):
                scaled_jump += attempt.start_slope[c, node] * (y[c, node] - attempt.past[c, node])
            error = max(error, NODES[0] * abs(scaled_jump) * attempt.per_tolerance[c])

        movement = max(movement, abs(attempt.series[c, 0]) * attempt.per_tolerance[c])
        value = largest(abs(load(y, (c, 0))))
        if value > largest_value:
            largest_value = value
            largest_component = c
    return Judgement(error, movement, largest_value, largest_component)


@inlined
def implied_slopes(attempt: Attempt, slopes: Array) -> None:
    """Fill `slopes` with those whose integral is y. Unlike f(y), they do not magnify a stiff system's error in y."""
    for c in range(len(slopes)):
        integral = (load(attempt.y, (c, 0)) - load(attempt.past, (c, 0))) * (1 / attempt.scale[c])
        store(attempt.scratch, (c, 0), integral)
        store(slopes, (c, 0), matrix_times(attempt.inverse[c], attempt.scratch[c]))
