"""*Phases*: variables in which the right-hand side is periodic.

A phase grows without limit, but only its remainder matters. A tolerance relative to its whole size would soon be a good
part of a turn, so its size counts only up to one period.
"""

import numpy as np
from numpy import ndarray as Array

from .._core.problem import System
from .._core.state import by_component, empty_state

_PERIODS = np.array([2 * np.pi, 1.0])  # of a phase in radians, and of one in turns
_SHIFTS = np.array([0, 0.37, *_PERIODS])  # none, a part of either period, and the periods
_REPEATS = 1e-6  # the change of f over a period, as a share of that over the part of one


def periods_of(system: System, t0: float, y0: Array) -> Array | float:
    """For each component, its period as far as shifting it at the start shows one; or else inf."""
    if not system.may_be_periodic:
        return np.inf

    dim = len(y0)
    state = empty_state(dim, dim * len(_SHIFTS), 1)
    state.clock[:] = t0
    by_component(state, state.y)[:] = y0[:, None] + (np.eye(dim)[:, :, None] * _SHIFTS).reshape(dim, -1)
    with np.errstate(all="ignore"):
        for term in system.lenient().own_terms(state):  # a shifted state may lie outside its domain
            term.evaluate()
        slopes = state.slope.reshape(dim, dim, len(_SHIFTS))  # (equation, shifted component, shift)
        changes = np.abs(slopes[..., 1:] - slopes[..., :1])

    periods = np.full(dim, np.inf)
    within_period = changes[..., 0]
    has_effect = np.any(within_period > 0, axis=0)
    for k, period in enumerate(_PERIODS, 1):
        repeats = np.all(changes[..., k] <= _REPEATS * within_period, axis=0)
        periods[has_effect & repeats] = period
    return periods
