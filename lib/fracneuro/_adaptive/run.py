"""One run with error control, advanced in stretches short enough for Ctrl-C."""

import sys
from collections.abc import Iterator

import numpy as np

from .._core.pace import Pace
from .._core.problem import Problem
from .._core.terms import raise_failure
from . import doubts, loop, step_size
from .resets import reset_at_start, threshold_of
from .steps import Steps, reset_step
from .timeline import timeline_of
from .upstroke import leap_to_threshold
from .workspace import workspace_for

MOST_VARIABLES = 200  # the cost of a step grows with their cube
_FIRST_STRETCH = 10**7  # attempts times (variables + 10)³ that a compiled model surely makes in a moment


class AdaptiveRun:
    """The run of a problem that has only one. Its steps hold these `components`."""

    def __init__(self, problem: Problem, components: list[int]) -> None:
        assert problem.control
        self.problem = problem
        self.status = loop.PAUSED

        y0 = problem.y0[:, 0, 0]
        after_reset = reset_at_start(problem.reset, y0)
        self.starts_with_reset = after_reset is not None
        if after_reset is not None:
            y0 = after_reset
        self.space = workspace_for(problem, components, y0)

        self.threshold = threshold_of(problem.reset) if problem.reset else None
        switches = problem.system.switches(problem.t0, problem.end)
        self.knows_all_switches = switches.complete
        self.timeline = timeline_of(problem.t0, problem.end, problem.control.breakpoints, switches.times)
        span = problem.end - problem.t0
        self.controller = step_size.new_controller(span, problem.control.max_step, self.space.lowest_order)
        self.progress = step_size.new_progress(problem.t0)
        self.outcome = loop.new_outcome()
        self.doubt_record = doubts.new_record()

    @property
    def time(self) -> float:
        return float(self.timeline.now["t"])

    @property
    def largest_component(self) -> int:
        """Of the last attempt that converged: the likely cause, if the run has failed."""
        return int(self.outcome["largest_component"])

    @property
    def doubts(self) -> doubts.Doubts:
        return doubts.doubts_in(self.doubt_record, self.knows_all_switches)

    @property
    def last_state(self) -> np.ndarray:
        """After a failure: the last state that was accepted."""
        return self.space.attempt.start

    def undefined_slopes(self) -> list[int]:
        """After a failure: the components whose slope is NaN even at the last accepted state."""
        attempt = self.space.attempt
        attempt.y[:] = self.last_state[:, None]
        with np.errstate(all="ignore"):
            for term in self.space.right_hand_side:
                term.evaluate()
        return np.flatnonzero(np.isnan(attempt.slope).any(axis=1)).tolist()

    def advance(self) -> Iterator[Steps]:
        """Run to the end or to a failure, which `status` then tells apart. Each piece holds only until the next."""
        space = self.space
        if self.starts_with_reset:
            yield reset_step(self.time, space.attempt.start[space.log.components])
        pace = Pace(_FIRST_STRETCH // (self.problem.dim + 10) ** 3 if self.problem.system.traced else 1)
        while self.status == loop.PAUSED:
            attempts_before = int(self.progress["attempts"])
            self.status = self._make_attempts(pace.start())
            pace.finish(int(self.progress["attempts"]) - attempts_before)
            if self.status == loop.TERM_FAILED:
                raise_failure(space.terms)
            if self.status in (loop.STUCK, loop.COLLAPSED):  # an error that was passed over is the likely cause
                for term in space.terms:
                    term.raise_passed_over()
            if self.status == loop.RUNNING_AWAY:
                if leap_to_threshold(space.attempt, space.history, self.threshold, space.log, self.time):
                    loop.restart_from_python(space.attempt, self.controller)
                self.status = loop.PAUSED
            can_wait = self.status == loop.PAUSED and pace.was_brief and not space.log.is_half_full
            if not can_wait:
                yield space.log.take()
        if self.status == loop.DONE:
            space.release()

    def _make_attempts(self, most_attempts: int) -> int:
        space = self.space
        with np.errstate(all="ignore"):  # overflow in a Python function only shortens the step
            return loop.advance(
                attempt=space.attempt,
                jacobians=space.jacobians,
                blocks=space.blocks,
                history=space.history,
                modes=space.modes,
                threshold=self.threshold,
                timeline=self.timeline,
                controller=self.controller,
                progress=self.progress,
                log=space.log,
                outcome=self.outcome,
                doubts=self.doubt_record,
                bound=min(self.problem.bound, sys.float_info.max),
                most_attempts=most_attempts,
            )
