"""The choice of each step's length, in levels (see levels.py), and the signs that the steps have collapsed.

After an accepted step the controller aims at a share of the tolerance, and allows for an error that has been rising.
That is the predictive control that Hairer and Wanner (1996, §IV.8) describe for Radau methods.

The run *restarts* at its beginning, at each breakpoint and after each reset. There y goes like t^α, and neither the
last step's length nor its error is a guide.
"""

import math
from typing import NamedTuple

import numpy as np

from .._compiler.cache import Record, inlined
from .levels import LEVEL_WIDTH, LOWEST_LEVEL

_FIRST_LEVEL = -170  # about a millionth of the span: steps grow from there in a few attempts, or shrink in one or two

# After an accepted step
ERROR_ORDER = 7  # the estimate of the error goes like h^7
_TARGET_ERROR = 0.3  # in tolerances; a rejection costs more than a step that is a little too short
_LEAST_ERROR = 1e-12  # so that an error of 0 has a logarithm
_MOST_RISE = 0.7  # in ln h: allowing for a rising error at most halves the step
_MOST_GROWTH = 14  # levels: threefold

# After a rejected one
_HALVE = 9  # levels
_TENTH = 30
_RETRY_ERROR = 0.5  # in tolerances
_RETRY_ORDER = 6  # lower than ERROR_ORDER, since a step that fails is not yet in the asymptotic range
_MOST_SHRINKING = 14  # in ln h: a millionfold

# Time is kept in two floats, which tell nodes apart down to steps of 1e-28 of the time.
_LOG_RESOLUTION = -64.5
_ALWAYS_RESOLVED = -300  # above this level that cannot matter, which saves a logarithm
MOST_FORCED_STEPS = 200  # in a row

# The steps have collapsed if, at the pace of the last window of attempts, the run would need too many more.
_WINDOW = 1000
_TOO_MANY = 1e13
# *Rough* is how noise, or sliding along a jump, looks: many rejections, and steps that barely move y.
_TOO_MANY_IF_ROUGH = 1e7
_ROUGH_REJECTIONS = 0.1  # their share of the attempts
_ROUGH_MOVEMENT = 10  # in tolerances, for each attempt; a spike moves y by more even at rtol=0.01
_RECOVERING = 2  # a pace that has grown this much since the window before is given more time

_CONTROLLER = np.dtype(
    [
        ("span", float),
        ("highest_level", float),  # that of max_step
        ("lowest_order", float),
        ("level", float),  # that is wanted for the next attempt
        ("opening_level", float),  # that of the first step after the last restart
        ("log_error_constant", float),  # of the last accepted step: ln(error)/ERROR_ORDER − ln(h/span)
        ("forced_steps", np.int64),  # in a row
        ("restarted", bool),  # no step has been accepted since the last restart
        ("restart_failed", bool),  # and an attempt has been rejected
    ],
    align=True,
)
_PROGRESS = np.dtype(
    [
        ("attempts", np.int64),  # in the whole run
        ("window_start", float),  # a time
        ("rejections", np.int64),  # in this window
        ("movement", float),  # of y in this window, in tolerances
        ("last_pace", float),  # the time gained by each attempt in the window before
    ]
)


class Step(NamedTuple):
    h: float
    level: float
    lands: bool  # whether it ends on the next breakpoint
    forced: bool  # whether it could be no shorter, and so is taken whatever its error


def new_controller(span: float, max_step: float, lowest_order: float) -> Record:
    controller = np.zeros(1, _CONTROLLER)[0]
    controller["span"] = span
    controller["highest_level"] = math.floor(math.log(min(max_step / span, 1)) / LEVEL_WIDTH)
    controller["lowest_order"] = lowest_order
    controller["level"] = _FIRST_LEVEL
    controller["restarted"] = True
    return controller


def new_progress(t0: float) -> Record:
    progress = np.zeros(1, _PROGRESS)[0]
    progress["window_start"] = t0
    return progress


@inlined
def choose_step(controller: Record, t: float, time_to_stop: float) -> Step:
    """The step that is wanted, within the limits, and cut short if it would pass the next breakpoint."""
    lowest = LOWEST_LEVEL
    if controller.level < _ALWAYS_RESOLVED and t != 0:
        resolved = math.ceil((math.log(abs(t) / controller.span) + _LOG_RESOLUTION) / LEVEL_WIDTH)
        lowest = max(LOWEST_LEVEL, resolved)
    forced = controller.level <= lowest
    controller.forced_steps = controller.forced_steps + 1 if forced else 0
    level = max(min(controller.level, controller.highest_level), lowest)
    h = controller.span * math.exp(LEVEL_WIDTH * level)
    lands = h >= time_to_stop
    if lands:
        h = time_to_stop
        level = max(math.log(h / controller.span) / LEVEL_WIDTH, LOWEST_LEVEL)
    return Step(h, level, lands, forced)


@inlined
def is_longest(controller: Record, step: Step) -> bool:
    """Whether the step is as long as max_step allows."""
    return step.level == controller.highest_level


@inlined
def shrinking_after_failure(controller: Record, converged: bool) -> float:
    """In levels, after an attempt that has not converged or has passed the bound."""
    if controller.restarted and not converged:
        return _TENTH  # the opening step is only a guess, and may be far too long
    return _HALVE


@inlined
def shrinking_for_error(controller: Record, error: float) -> float:
    """In levels, after an attempt whose error was too large."""
    # If even the second attempt after a restart fails, the error goes like y, which is h^α.
    order = controller.lowest_order if controller.restart_failed else _RETRY_ORDER
    return min(math.log(error / _RETRY_ERROR) / order, _MOST_SHRINKING) / LEVEL_WIDTH


@inlined
def shrinking_to(h: float, longest: float) -> float:
    """In levels, for a step of length h that may be at most `longest`; 0 or less if it is short enough."""
    if longest == np.inf:
        return 0.0
    return min(math.log(h / longest), _MOST_SHRINKING) / LEVEL_WIDTH


@inlined
def reject(controller: Record, step: Step, shrinking: float) -> None:
    controller.level = math.floor(step.level - max(shrinking, 1))
    controller.restart_failed = controller.restarted


@inlined
def aim_at(controller: Record, step: Step, share: float) -> None:
    """Make the next attempt just this share of the last."""
    controller.level = max(step.level + math.log(share) / LEVEL_WIDTH, LOWEST_LEVEL)


@inlined
def accept(controller: Record, step: Step, error: float, longest: float) -> None:
    """Choose the next level from an accepted step's error. `longest` is what the growing modes allow."""
    log_error_constant = math.log(max(error, _LEAST_ERROR)) / ERROR_ORDER - LEVEL_WIDTH * step.level
    rise = 0.0
    if controller.restarted:
        controller.opening_level = step.level
    else:
        rise = min(max(log_error_constant - controller.log_error_constant, 0.0), _MOST_RISE)
    level = (math.log(_TARGET_ERROR) / ERROR_ORDER - log_error_constant - rise) / LEVEL_WIDTH
    level = min(level, step.level + _MOST_GROWTH)
    if longest < np.inf:
        level = min(level, math.log(longest / controller.span) / LEVEL_WIDTH - 1)
    controller.level = math.floor(level + 0.5)
    controller.log_error_constant = log_error_constant
    controller.restarted = False
    controller.restart_failed = False


@inlined
def restart(controller: Record) -> None:
    """Begin again, with a step somewhat longer than the one that opened the last time, but as cautious as the first."""
    controller.level = min(math.floor(controller.opening_level) + _MOST_GROWTH, _FIRST_LEVEL)
    controller.restarted = True


@inlined
def has_collapsed(progress: Record, t: float, end: float) -> bool:
    """Count an attempt. At the end of a window, tell whether the run is getting nowhere."""
    progress.attempts += 1
    if progress.attempts % _WINDOW != 0:
        return False
    pace = (t - progress.window_start) / _WINDOW
    attempts_needed = (end - t) / pace if pace > 0 else np.inf
    is_rough = progress.rejections > _ROUGH_REJECTIONS * _WINDOW and progress.movement < _ROUGH_MOVEMENT * _WINDOW
    too_many = _TOO_MANY_IF_ROUGH if is_rough else _TOO_MANY
    is_recovering = pace > _RECOVERING * progress.last_pace
    progress.window_start = t
    progress.last_pace = pace
    progress.rejections = 0
    progress.movement = 0.0
    return attempts_needed > too_many and not is_recovering
