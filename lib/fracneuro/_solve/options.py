"""The checks of the options for error control, and of those that say what is saved."""

import math
import operator
from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array

from .. import _checks
from .._checks import Unchecked
from .._core import capacity
from .._core.problem import STEP_ROUNDING, Control, Saving

_DEFAULT_RTOL = 1e-6
_DEFAULT_ATOL = 1e-9
# Of the span. Nodes are at most 0.195 of a step apart, so whatever lasts a thousandth of the span meets one.
_DEFAULT_MAX_STEP = 1 / 200
_LEAST_RTOL = 1e-13  # the accuracy of the history's kernel
_MOST_STEPS = 1e12  # that a max_step may force
_TIME_ROUNDING = 1e-15  # relative: by this much t_eval may pass the span, as the end of np.arange does
_SINGLE_TIME_ROUNDING = 2.4e-7  # the same in single precision: two last bits, as of a step times a count

# Floats that each time of t_eval takes at once
_FLOATS_TO_CHECK = 2.25  # a list as an array, its copy, and the masks
_FLOATS_TO_PLACE = 7.5  # its place, and three arrays of the steps on both its sides


class ControlOptions(NamedTuple):
    """As the user gave them."""

    rtol: Unchecked = None
    atol: Unchecked = None
    max_step: Unchecked = None
    breakpoints: Unchecked = None


class SavingOptions(NamedTuple):
    """As the user gave them."""

    save_from: Unchecked = None
    save_every: Unchecked = 1
    outputs: Unchecked = None
    t_eval: Unchecked = None


def checked_control(
    options: ControlOptions, dim: int, lifted_components: Array, span: float, may_hold_a_stimulus: bool
) -> Control:
    rtol = _DEFAULT_RTOL
    if options.rtol is not None:
        rtol = _checks.number("rtol", options.rtol)
    if not _LEAST_RTOL <= rtol < 1:
        raise ValueError(
            f"rtol must lie from {_LEAST_RTOL:g}, below which rounding would not let it be met, to under 1; got "
            f"{rtol:g}"
        )

    atol = _checks.finite("atol", _DEFAULT_ATOL if options.atol is None else options.atol)
    if atol.shape not in ((), (dim,)) or atol.min() < 0:
        raise ValueError(f"atol must be a number or a list of length {dim}, and not negative; got {options.atol!r}")
    atol = atol + np.zeros(dim)
    atol = np.concatenate([atol, atol[lifted_components]])  # a slope has that of its component

    max_step = _DEFAULT_MAX_STEP * span if may_hold_a_stimulus else math.inf
    if options.max_step is not None:
        max_step = _checks.positive_or_infinite("max_step", options.max_step, span / 100)
    if span / max_step > _MOST_STEPS:
        raise ValueError(f"max_step={options.max_step} gives {span / max_step:.3g} steps; take a larger one")

    breakpoints = np.zeros(0)
    if options.breakpoints is not None:
        breakpoints = _checks.finite("breakpoints", options.breakpoints).ravel()
    return Control(rtol, atol, max_step, breakpoints)


def checked_saving(
    options: SavingOptions, dim: int, t0: float, end: float, dt: float, steps: int, given_grid: tuple[Unchecked, ...]
) -> Saving:
    """With error control, `dt` and `steps` are 0. `given_grid` has the span and the step as the user gave them."""
    outputs = _outputs(options.outputs, dim)
    every = _checks.count("save_every", options.save_every)
    given_times = [times for times in (options.save_from, options.t_eval) if times is not None]
    is_single = bool(given_times) and any(map(_is_single, (*given_times, *given_grid)))
    rounding = (_SINGLE_TIME_ROUNDING if is_single else _TIME_ROUNDING) * max(abs(t0), abs(end))

    start = t0
    if options.save_from is not None:
        start = _checks.number("save_from", options.save_from)
    if t0 - rounding <= start <= end + rounding:
        start = min(max(start, t0), end)

    kept: range | Array = range(0)
    is_within = t0 <= start <= end
    if dt:
        place = (start - t0) / dt
        is_on_a_step = abs(place - round(place)) <= max(STEP_ROUNDING, rounding / dt)
        first_step = round(place) if is_on_a_step else math.ceil(place)
        kept = range(first_step, steps + 1, every)
        is_within = 0 <= first_step <= steps
    if not is_within:
        raise ValueError(f"save_from must lie within the run, from {t0:g} to {end:g}; got {options.save_from}")

    t_eval = None
    if options.t_eval is not None:
        t_eval = _times(options.t_eval, t0, end, start, rounding)[::every]
        if dt:
            most_kept = min(2 * len(t_eval), steps + 1)
            _require_room_for_times(len(t_eval), _FLOATS_TO_PLACE * len(t_eval) + most_kept)
            kept = _steps_around((t_eval - t0) / dt, steps)
    return Saving(outputs, start, every, t_eval, kept)


def _is_single(times: Unchecked) -> bool:
    """Whether a time or an array of times is in single precision, or either end of a list is."""
    if isinstance(times, list | tuple):
        return any(map(_is_single, (*times[:1], *times[-1:])))
    return hasattr(times, "dtype") and np.asarray(times).dtype == np.float32


def _outputs(outputs: Unchecked, dim: int) -> list[int]:
    if outputs is None:
        return list(range(dim))
    if np.ndim(outputs) != 1 or not len(outputs):
        raise ValueError(f"outputs must be a list of components, such as [0]; got {outputs!r}")
    return [_checks.index("each of outputs", component, dim) for component in outputs]


def _require_room_for_times(count: int, floats: float) -> None:
    capacity.require(capacity.Need(floats, f"the {count:,} times of t_eval", "give fewer"))


def _times(t_eval: Unchecked, t0: float, end: float, save_from: float, rounding: float) -> Array:
    count = operator.length_hint(t_eval)
    _require_room_for_times(count, _FLOATS_TO_CHECK * count)
    t = _checks.series("t_eval", t_eval, 1)
    rises = not np.any(t[1:] < t[:-1])
    is_within = t0 - rounding <= t[0] and t[-1] <= end + rounding
    np.clip(t, t0, end, out=t)
    if not rises or not is_within or t[-1] < save_from - rounding:
        raise ValueError(f"t_eval must rise, lie within the run from {t0:g} to {end:g}, and reach any save_from")
    return t[_first_from(t, save_from, rounding) :]


def _first_from(t: Array, start: float, rounding: float) -> int:
    """The place of the first time from `start` on. The nearest time counts as `start` if it is within rounding."""
    after = int(t.searchsorted(start))
    gap_after = t[after] - start if after < len(t) else math.inf
    if after > 0 and start - t[after - 1] <= min(rounding, gap_after):
        return int(t.searchsorted(t[after - 1]))
    return after


def _steps_around(places: Array, steps: int) -> Array:
    """The steps on which these places lie, or between which they do."""
    before = np.floor(places + STEP_ROUNDING)
    after = np.ceil(places - STEP_ROUNDING)
    return np.unique(np.clip([before, after], 0, steps)).astype(np.int64)
