"""The last part of an upstroke that is too fast for any step, as in an exponential integrate-and-fire neuron.

Near its blow-up at the time t*, D^α v = A·exp(v/Δ) has the solution v = −αΔ·ln(t* − t) + constant, along which
f = αΔ·Γ(α)·(t* − t)^(−α). Once t* − t is far below the last bit of t, the rest of the way to the threshold takes no
time. All that it leaves in the history is ∫f dt, which is put there as one impulse. At order 1 that is just the
distance to the threshold, however f grows.
"""

import math

import numpy as np

from .._compiler.cache import cached, inlined
from .._compiler.lanes import largest, load
from .._core.terms import evaluate
from .attempt import Attempt
from .collocation import LAST_NODE
from .history import History, add_impulse
from .resets import Threshold, apply_reset
from .steps import StepLog, log_reset

_INSTANT = 1e-24  # a step that is this share of the time so far; the shortest of all is 1e-28
_LEAST_BENDING = 0.01  # of a running-away component's series: the second coefficient over the first
_MOST_STEPS_LEFT = 1e3  # t* − t, over the last step


@inlined
def is_running_away(attempt: Attempt, threshold: Threshold, h: float, t: float) -> bool:
    """Whether the component with the threshold has risen, and ever faster, in an accepted step that took no time."""
    if not h < _INSTANT * abs(t):
        return False
    series = attempt.series[threshold.component]
    return series[1] > _LEAST_BENDING * series[0] > 0


@cached
def leap_to_threshold(attempt: Attempt, history: History, threshold: Threshold, log: StepLog, t: float) -> bool:
    """After such a step, finish the upstroke and reset. False if it is no blow-up of that component alone."""
    c = threshold.component
    if not evaluate(attempt.terms):
        return False
    order = attempt.orders[c]
    slope = attempt.slope[c, LAST_NODE]
    slope_factor = (attempt.start[c] - attempt.y[c, 0]) / math.log(slope / attempt.slope[c, 0])  # Δ
    if not (slope > 0 and 0 < slope_factor < np.inf):
        return False
    strength = order * slope_factor * math.gamma(order)
    time_left = (strength / slope) ** (1 / order)
    if not time_left < _MOST_STEPS_LEFT * history.filling.last_step:
        return False
    for other in range(len(attempt.orders)):
        change = largest(abs(load(attempt.slope, (other, 0)))) * time_left ** attempt.orders[other]
        if other != c and change * attempt.per_tolerance[other] > 1:
            return False

    distance = threshold.value - attempt.start[c]
    impulse = distance
    if order < 1:
        e_folds = distance / (order * slope_factor)  # by which t* − t shrinks on the way
        impulse = strength * time_left ** (1 - order) * -math.expm1(-(1 - order) * e_folds) / (1 - order)
    add_impulse(history, c, impulse, time_left)  # at the age 0 its memory would be infinite
    attempt.start[c] = threshold.value
    apply_reset(attempt.start, history.origin, threshold)
    log_reset(log, t, attempt.start, threshold)
    return True
