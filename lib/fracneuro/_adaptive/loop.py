"""The compiled loop: choose a step, attempt it, judge it, and then reject it, cut it at a threshold, or accept it."""

import numpy as np

from .._compiler.cache import Record, cached, inlined
from .._core.jacobians import Jacobians
from . import attempt as attempts
from . import newton, step_size
from . import timeline as times
from .attempt import Attempt, Judgement
from .blocks import Blocks
from .collocation import LAST_NODE
from .doubts import watch_crossing, watch_growth
from .history import History, Tables, remember_step, tables_for
from .modes import EASY_ERROR, Modes, examine_if_due, forget_modes, look_for_slow_growth
from .resets import NO_CROSSING, Threshold, apply_reset, first_crossing
from .step_size import Step
from .steps import StepLog, has_room, log_reset, log_step
from .timeline import Timeline
from .upstroke import is_running_away

# Why the loop has returned
PAUSED = 0  # it has made its attempts, or the log is full
DONE = 1
TERM_FAILED = 2
BEYOND_BOUND = 3
STUCK = 4  # even the shortest step fails
COLLAPSED = 5  # the steps succeed, but get nowhere
RUNNING_AWAY = 6  # towards a threshold; see upstroke.py

_BOUND_LOCATED = 1e-9  # a step beyond the bound is halved until it is this share of the time so far
# Of the span. Under a shorter max_step, looking for slow growth would cost more than the steps.
_SHORTEST_WATCHED = 1e-3

_OUTCOME = np.dtype([("largest_component", np.int64)])  # of the last attempt that converged, for an error message


def new_outcome() -> Record:
    return np.zeros(1, _OUTCOME)[0]


@cached
def advance(
    attempt: Attempt,
    jacobians: Jacobians,
    blocks: Blocks,
    history: History,
    modes: Modes,
    threshold: Threshold | None,
    timeline: Timeline,
    controller: Record,
    progress: Record,
    log: StepLog,
    outcome: Record,
    doubts: Record,
    bound: float,
    most_attempts: int,
) -> int:
    """Make up to this many attempts at a step, and tell why it stopped.

    With no threshold, numba leaves out all that stands under `threshold is not None`, and so compiles sooner.
    """
    for _ in range(most_attempts):
        if times.is_over(timeline) or not has_room(log):
            break
        t = timeline.now.t
        if step_size.has_collapsed(progress, t, timeline.stops[-1]):
            return COLLAPSED

        # Choose a step, and solve for its nodes.
        step = step_size.choose_step(controller, t, times.time_to_stop(timeline))
        ends_on_threshold = False
        if threshold is not None:
            ends_on_threshold = threshold.aiming.at_threshold
            threshold.aiming.at_threshold = False
        tables = tables_for(history, step.level)
        times.set_clock(timeline, attempt.clock, step.h)
        if step.forced:  # the last polynomial has not followed the solution, so it is no guide
            attempt.guess.length = 0.0
        attempts.prepare(attempt, history, tables, step.h)
        result = newton.solve_nodes(attempt, jacobians, blocks, step.forced)
        if result == newton.TERM_FAILED:
            return TERM_FAILED

        # Judge it. Even if it is rejected, its polynomial is the best first guess for the next.
        converged = result == newton.CONVERGED
        judgement = Judgement(0.0, 0.0, 0.0, 0)
        attempt.guess.length = 0.0
        attempt.guess.was_accepted = False
        if converged:
            judgement = attempts.judge(attempt, history.last_slopes, controller.restarted)
            outcome.largest_component = judgement.largest_component
            attempt.guess.length = step.h
        beyond_bound = judgement.largest_value > bound
        if step.forced and (not converged or controller.forced_steps > step_size.MOST_FORCED_STEPS):
            return STUCK
        if beyond_bound and (step.forced or step.h < _BOUND_LOCATED * (t - timeline.t0)):
            return BEYOND_BOUND

        # Reject it, if it must be shorter.
        if not converged or beyond_bound:
            shrinking = step_size.shrinking_after_failure(controller, converged)
        elif step.forced:
            shrinking = 0.0
            forget_modes(modes)
        elif judgement.error > 1:
            shrinking = step_size.shrinking_for_error(controller, judgement.error)
        elif examine_if_due(modes, jacobians.matrices, attempt.scale, step.h, judgement.error, controller.restarted):
            shrinking = step_size.shrinking_to(step.h, modes.watch.longest)
        else:
            shrinking = 0.0
        if shrinking > 0:
            step_size.reject(controller, step, shrinking)
            progress.rejections += 1
            continue

        # Cut it, if it crosses the threshold.
        if threshold is not None and not ends_on_threshold:
            crossing = first_crossing(threshold, attempt.start, attempt.y, attempt.series)
            if crossing != NO_CROSSING:
                step_size.aim_at(controller, step, crossing)
                threshold.aiming.at_threshold = True
                continue

        _accept(attempt, history, tables, timeline, log, step)
        step_size.accept(controller, step, judgement.error, modes.watch.longest)
        progress.movement += judgement.movement
        is_held_back = step_size.is_longest(controller, step) and judgement.error < EASY_ERROR
        if is_held_back and step.h > _SHORTEST_WATCHED * controller.span:
            look_for_slow_growth(modes, jacobians.matrices, step.h)
        watch_growth(doubts, modes.examination[0], judgement, t, step.h)
        if threshold is not None and ends_on_threshold:
            watch_crossing(doubts, attempt, jacobians.matrices, threshold.component, timeline.now.t)
            apply_reset(attempt.start, history.origin, threshold)
            log_reset(log, timeline.now.t, attempt.start, threshold)
        if step.lands:
            progress.rejections = 0  # a breakpoint is reason enough for them
        if ends_on_threshold or step.lands:
            restart(attempt, controller)
        elif threshold is not None and is_running_away(attempt, threshold, step.h, t):
            return RUNNING_AWAY
    return DONE if times.is_over(timeline) else PAUSED


@inlined
def _accept(attempt: Attempt, history: History, tables: Tables, timeline: Timeline, log: StepLog, step: Step) -> None:
    """Make the attempt a part of the past, and its end the next start."""
    start = timeline.now.t
    times.move_on(timeline, step)
    attempts.implied_slopes(attempt, history.last_slopes)
    remember_step(history, tables, step.h)
    log_step(log, start, timeline.now.t, attempt.start, attempt.y)
    for c in range(len(attempt.start)):
        attempt.start[c] = attempt.y[c, LAST_NODE]
    attempt.guess.was_accepted = True


@inlined
def restart(attempt: Attempt, controller: Record) -> None:
    """After a stop or a reset, neither the last step's length nor its polynomial is a guide."""
    step_size.restart(controller)
    attempt.guess.length = 0.0


restart_from_python = cached(restart)
