"""One step of each scheme: from y at time t and the history, the next y and the entry to remember.

Every step function takes the same arguments, and returns False after an error in a term. `work` holds what only that
scheme needs.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array
from scipy.special import gamma

from .._compiler.cache import inlined
from .._core.terms import evaluate, evaluate_at
from . import implicit, kernels
from .implicit import Newton
from .memory import LAST_SLOT, Memory, tile_and_lane
from .resets import Resets, put_back_held
from .stepping import Stepping

_NEARLY_ZERO = 1e-150  # in place of 0, lest running sums decay into subnormal numbers, which are slow

# Signs of a step that is too long for an explicit scheme
_NOT_FADING = 0.99  # an entry is at least this share of one from earlier in its block
_ABOVE_ROUNDING = 1e-9  # and at least this share of y
_REVERSED = 0.9  # PECE's slope at the predicted state is the opposite of at least this share of the slope before
_PROBE = 1e-3  # the shift of y, over the entry, with which the slope's steepness is then measured
# PECE is stable up to scale·|∂f/∂y| = 1 + α. Of a mode of diffusion, one variable shows only half.
_STEEP = 0.45


@inlined
def _l1(state: Stepping, memory: Memory, work: None, resets: Resets, step: int, t: float, next_t: float) -> bool:
    """The explicit L1 scheme, as in Sharma et al. (2023): Δ_n = dt^α·Γ(2−α)·f(t_n, y_n) − Σ b_k·Δ_{n−k}."""
    ok = evaluate_at(state.terms, state.clock, t)
    for i in range(len(state.y)):
        increment = state.scale[i] * state.slope[i] - memory.history[0, i]
        memory.entry[i] = increment
        state.y[i] += increment
    return ok


@inlined
def _l1_sequential(
    state: Stepping, memory: Memory, work: None, resets: Resets, step: int, t: float, next_t: float
) -> bool:
    """As `_l1`, for one component after another. Each slope is taken at t_n, with the earlier components at n + 1."""
    members = np.uint64(state.members)  # unsigned, so that numba does not test each index for being negative
    for first in range(np.uint64(0), np.uint64(len(state.y)), members):
        if not evaluate_at(state.terms, state.clock, t):
            return False
        for i in range(first, first + members):
            increment = state.scale[i] * state.slope[i] - memory.history[0, i]
            memory.entry[i] = increment
            state.y[i] += increment
        if resets.any_hold and first == resets.component * state.members:
            put_back_held(state, resets)
    return True


@inlined
def _l1_implicit(
    state: Stepping, memory: Memory, work: Newton, resets: Resets, step: int, t: float, next_t: float
) -> bool:
    """The L1 scheme with f(t_{n+1}, y_{n+1})."""
    for i in range(len(state.y)):
        state.previous[i] = state.y[i]
        work.base[i] = state.y[i] - memory.history[0, i]
    ok = implicit.solve(state, work, resets, next_t)
    for i in range(len(state.y)):
        memory.entry[i] = state.y[i] - state.previous[i]
    return ok


@inlined
def _difference(
    state: Stepping, memory: Memory, work: None, resets: Resets, step: int, t: float, next_t: float
) -> bool:
    """The Caputo difference equation (Abdeljawad 2011), summed: y_{n+1} = y_0 + Σ g_{n−j}·h^q·f(t_j, y_j)."""
    ok = evaluate_at(state.terms, state.clock, t)
    for i in range(len(state.y)):
        entry = state.scale[i] * state.slope[i]
        memory.entry[i] = entry
        state.y[i] = memory.history[0, i] + entry
    return ok


class Corrector(NamedTuple):
    """What PECE needs for each variable. The weights are in units of `scale`."""

    newest_weight: Array  # of f(t_n, y_n)
    predicted_weight: Array  # of f at the predicted state
    first_entry: Array  # that of step 0


def corrector_of(orders: Array) -> Corrector:
    return Corrector(
        newest_weight=2 * np.expm1(orders * np.log(2)) / (orders + 1),
        predicted_weight=1 / (orders + 1),
        first_entry=np.zeros(len(orders)),
    )


@inlined
def _pece(state: Stepping, memory: Memory, work: Corrector, resets: Resets, step: int, t: float, next_t: float) -> bool:
    """Adams-Bashforth-Moulton with one correction (Diethelm, Ford and Freed 2002).

    History 0 is the predictor's, and history 1 the corrector's. The latter gives the first slope a whole trapezoid
    weight, though it should have only the half that lies after the start. So the memory has one more variable for each
    order, after those of y. It is fed a unit impulse through `kernels.PECE_START`, and its history is that excess.
    """
    size = len(state.y)
    if not evaluate_at(state.terms, state.clock, t):
        return False
    for i in range(size):
        entry = state.scale[i] * state.slope[i]
        memory.entry[i] = entry
        state.y[i] = memory.history[0, i] + entry
    if step == 0:
        for i in range(size):
            work.first_entry[i] = memory.entry[i]
            # The excess in this step, in which the first slope's true weight is α/(1 + α) = 1 − predicted_weight
            memory.history[1, size + memory.group[i]] = work.newest_weight[i] + work.predicted_weight[i] - 1
    for i in range(size, len(memory.sums)):
        memory.entry[i] = 1.0 if step == 0 else _NEARLY_ZERO

    ok = evaluate_at(state.terms, state.clock, next_t)
    for i in range(size):
        past = memory.history[1, i] + work.newest_weight[i] * memory.entry[i]
        state.y[i] = past + work.predicted_weight[i] * state.scale[i] * state.slope[i]
    if len(memory.sums) == size + 1:  # one order: this loop needs no look-up, so it vectorises
        excess = memory.history[1, size]
        for i in range(size):
            state.y[i] -= excess * work.first_entry[i]
    else:
        for i in range(size):
            state.y[i] -= memory.history[1, size + memory.group[i]] * work.first_entry[i]
    return ok


@inlined
def _never_unstable(state: Stepping, memory: Memory, work: Newton | None, i: int) -> bool:
    return False


@inlined
def _l1_is_unstable(state: Stepping, memory: Memory, work: None, i: int) -> bool:
    """The increments of the whole block alternate in sign, and do not fade."""
    tile, lane = tile_and_lane(i)
    later = memory.entry[i]
    for slot in range(LAST_SLOT - 1, -1, -1):
        earlier = memory.block[tile, 0, slot, lane]
        if earlier * later >= 0:
            return False
        later = earlier
    of_same_sign = memory.block[tile, 0, 1, lane]
    return abs(memory.entry[i]) > max(_NOT_FADING * abs(of_same_sign), _ABOVE_ROUNDING * abs(state.y[i]))


@inlined
def _pece_is_unstable(state: Stepping, memory: Memory, work: Corrector, i: int) -> bool:
    """The slope does not fade, is reversed and no smaller at the predicted state, and proves to fall steeply with y."""
    tile, lane = tile_and_lane(i)
    entry = memory.entry[i]
    y = state.y[i]
    if entry * (state.scale[i] * state.slope[i] + _REVERSED * entry) >= 0:
        return False
    if not abs(entry) > max(_NOT_FADING * abs(memory.block[tile, 0, 0, lane]), _ABOVE_ROUNDING * abs(y)):
        return False
    shift = _PROBE * abs(entry)
    state.y[i] = y + shift
    evaluate(state.terms)  # an error here is at a state that is only a probe; a plain function's ends the next step
    shifted_entry = state.scale[i] * state.slope[i]
    state.y[i] = y
    evaluate(state.terms)
    change = shifted_entry - state.scale[i] * state.slope[i]
    return change * work.predicted_weight[i] < -_STEEP * shift  # that weight is 1/(1 + α)


class Scheme(NamedTuple):
    kernel: kernels.Kernel
    sets: int  # of weights in that kernel
    constant: Callable[[Array], Array]  # of the order; the slope is scaled by this times dt^order
    increments: bool  # whether it remembers increments of y; otherwise y is rebuilt from the start and the slopes
    step: Callable[..., bool]
    is_unstable: Callable[..., bool]  # whether variable i shows the scheme's own instability, at a block's end
    sequential: bool = False  # whether it evaluates the right-hand side anew for each component


_EXPLICIT_L1 = Scheme(
    kernel=kernels.L1,
    sets=1,
    constant=lambda order: gamma(2 - order),
    increments=True,
    step=_l1,
    is_unstable=_l1_is_unstable,
)
SCHEMES = {
    "pece": Scheme(
        kernel=kernels.PECE,
        sets=2,
        constant=lambda order: 1 / gamma(1 + order),
        increments=False,
        step=_pece,
        is_unstable=_pece_is_unstable,
    ),
    "l1": _EXPLICIT_L1,
    "l1-sequential": _EXPLICIT_L1._replace(step=_l1_sequential, sequential=True),
    "l1-implicit": Scheme(
        kernel=kernels.L1,
        sets=1,
        constant=lambda order: gamma(2 - order),
        increments=True,
        step=_l1_implicit,
        is_unstable=_never_unstable,
    ),
    "difference": Scheme(
        kernel=kernels.DIFFERENCE,
        sets=1,
        constant=np.ones_like,
        increments=False,
        step=_difference,
        is_unstable=_never_unstable,  # a map has no true solution to depart from
    ),
}
