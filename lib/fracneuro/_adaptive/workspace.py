"""The arrays and terms that a run works in. Making them costs more than a short run, so they are used again."""

import threading
from collections.abc import Hashable

from numpy import ndarray as Array

from .._compiler.lanes import WIDTH
from .._core.jacobians import jacobians_of
from .._core.problem import Problem
from .._core.state import empty_state
from .attempt import begin_attempts, empty_attempt
from .blocks import empty_blocks
from .history import begin_history, empty_history
from .modes import begin_modes, empty_modes
from .phases import periods_of
from .steps import empty_log

_MOST_SPARES = 16  # for each thread, so that a sweep may alternate between as many orders; each takes under 1 MB
_MOST_SPARE_VARIABLES = 20  # a larger system's run costs far more than its arrays, which grow with the square


class Workspace:
    """It serves any run with the same `key`: one that differs only in its start, its parameters or its reset."""

    def __init__(self, problem: Problem, components: list[int], key: Hashable | None) -> None:
        assert problem.control and not callable(problem.order)
        self.key = key
        orders = problem.order.flatten()

        # To the terms, the eight nodes are eight members, each with its own time. An iterate of Newton's method may lie
        # outside the function's domain, which must only shorten the step.
        state = empty_state(problem.dim, WIDTH, 1)
        system = problem.system.lenient()
        self.right_hand_side = system.own_terms(state) + system.lifting_terms(state)
        self.jacobians, jacobian_terms = jacobians_of(system, state, self.right_hand_side)
        self.system_terms = self.right_hand_side + jacobian_terms
        self.modes, examination = empty_modes(orders)
        self.terms = [*self.system_terms, examination]

        self.attempt = empty_attempt(state, self.right_hand_side, orders, problem.control, system.traced)
        self.blocks = empty_blocks(problem.dim)
        self.history = empty_history(orders, problem.end - problem.t0)
        self.log = empty_log(components)
        self.lowest_order = float(orders.min())

    def release(self) -> None:
        """Keep it for a later run of this thread. Its log must be empty, and nothing may read it afterwards."""
        if self.key is None:
            return
        spares = _THREAD.spares
        spares[self.key] = self
        if len(spares) > _MOST_SPARES:
            del spares[next(iter(spares))]  # the one that has waited longest


class _Thread(threading.local):
    def __init__(self) -> None:
        self.spares: dict[Hashable, Workspace] = {}


_THREAD = _Thread()


def workspace_for(problem: Problem, components: list[int], y0: Array) -> Workspace:
    """One that is ready for the problem's only run to begin at y0. Its log will hold these components."""
    key = _key(problem, components)
    space = _THREAD.spares.pop(key, None)
    if space is None:
        space = Workspace(problem, components, key)
    else:
        problem.system.adopt(space.system_terms)
    # The blocks and the Jacobians need no such call: each attempt writes them before it reads them.
    begin_attempts(space.attempt, y0, periods_of(problem.system, problem.t0, y0))
    begin_history(space.history, y0)
    begin_modes(space.modes)
    return space


def _key(problem: Problem, components: list[int]) -> Hashable | None:
    """All that a workspace is made from; or None if it cannot be used again."""
    assert problem.control and not callable(problem.order)
    form = problem.system.form
    if form is None or problem.dim > _MOST_SPARE_VARIABLES:
        return None
    tolerances = problem.control.rtol, problem.control.atol.tobytes()
    return form, problem.order.tobytes(), problem.end - problem.t0, tolerances, tuple(components)
