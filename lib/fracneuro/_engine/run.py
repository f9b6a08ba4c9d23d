"""A run: the arrays of one problem, advanced in stretches short enough for Ctrl-C and a progress bar."""

import sys
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy import ndarray as Array

from .._compiler.lanes import WIDTH
from . import derivatives, kernels, loop, memory, newton, resets, schemes, state, twins
from .problem import Problem
from .state import PythonTerm, Term

_NO_TWINS = twins.create(np.zeros((0, 0)), np.zeros((0, 0)), 0, 0)
_PERIOD = 512  # steps for which a variable order's weights are made at a time


def storage(dim: int, members: int, orders: int, steps: int, method: str) -> float:
    """About how many floats a run holds at its peak, without what it saves. `orders` counts the distinct ones."""
    rates, sets = len(kernels.rates(steps)), 2 if method == "pece" else 1
    tables = orders * (1 + 2.5 * sets) * WIDTH * (rates + sets * WIDTH)
    return float(dim * members * (rates + sets * (WIDTH + 4) + 12) + 12 * members + tables)


class Run:
    def __init__(self, problem: Problem, twinned: tuple[twins.Twins, Array] | None = None) -> None:
        """If `twinned`, the second half of the runs become twins of the first, at an offset shaped (variable, pair)."""
        self.problem, self.twinned, self.done = problem, twinned, 0
        self.scheme = schemes.SCHEMES[problem.method]
        self.state = state.create(*problem.y0.shape)
        self.state.clock[:], self.state.y[:] = problem.t0, problem.y0.ravel()
        self.own, self.coupling = problem.system.own(self.state), problem.system.coupling(self.state)
        inputs, self.lift = problem.system.inputs(self.state), problem.system.lift(self.state)
        self.terms = self.own + self.coupling + inputs + self.lift
        self.addresses = state.addresses(self.terms)
        self.pace = state.Pace(
            problem.system.exact * (problem.method != "l1-implicit") * 10**6 // (len(self.state.y) + 8)
        )
        self.events: list[Array] = []
        self._start_memory(self._start_twins())
        self._start_resets()
        self._start_work()

    def _start_twins(self) -> Array:
        """Set y, and return the start that the memory is to hold."""
        origin = self.state.y.reshape(-1, len(self.state.failed)).copy()
        self.twins, offset = self.twinned or (_NO_TWINS, origin[:, :0])
        origin[:, offset.shape[1] : 2 * offset.shape[1]] += offset
        # Where y is rebuilt from its origin, twins share their first slope, which then needs no rescaling.
        self.state.y[:] = (origin if self.scheme.increments else self.problem.y0).ravel()
        return np.zeros(origin.size) if self.scheme.increments else origin.ravel()

    def _start_memory(self, origin: Array) -> None:
        problem = self.problem
        self.scales = np.zeros((0, 0))
        if callable(problem.order):
            orders = self._next_orders(problem.order)
            group = np.repeat(np.arange(len(problem.y0)) % len(orders), self.state.members)
        else:
            distinct, group = np.unique(problem.order.ravel(), return_inverse=True)
            orders = np.repeat(distinct[:, None], WIDTH, axis=1)
            self.state.scale[:] = self._scale(distinct)[group]
        self.groups = [(self.scheme.kernel, orders)]
        if problem.method == "pece":
            self.groups.append((kernels.PECE_START, orders))
            group = np.concatenate([group, len(orders) + np.arange(len(orders))])
            origin = np.concatenate([origin, np.zeros(len(orders))])
        self.memory = memory.create(self.groups, group, origin, problem.steps, problem.direct)
        self.direct = memory.DirectSums(self.memory, problem.steps) if problem.direct else None

    def _scale(self, order: Array) -> Array:
        return self.problem.dt**order * self.scheme.constant(order)

    def _next_orders(self, order: Callable[[range], Array]) -> Array:
        orders = order(range(self.done, min(self.done + _PERIOD, self.problem.steps)))
        orders = np.ascontiguousarray(np.pad(orders, ((0, 0), (0, _PERIOD - orders.shape[1])), mode="edge"))
        self.scales = self._scale(orders)
        return orders

    def _start_resets(self) -> None:
        members, size = self.state.members, len(self.state.y)
        rule, component, table, timed = self.problem.reset or (resets.NONE, 0, np.zeros((0, members)), {})
        table = table.reshape(-1, members).copy()

        def update(t: float) -> None:
            for row, function in timed.items():
                table[row].reshape(-1, len(self.state.failed)).T[:] = np.ravel(function(t))

        updates: list[Term] = [PythonTerm(update, self.state)] if timed else []
        self.terms += updates
        scratch = np.zeros((2, size if rule and self.twinned else 0))
        held = np.zeros(members if rule and table[resets.HOLD].any() else 0, np.int64)
        self.resets = resets.Resets(
            rule, component, table, state.addresses(updates), held, -np.ones(members if rule else 0), scratch[0],
            scratch[1], np.zeros((4 * members + 4096 if rule else 0, 3)), np.zeros(1, np.int64),
        )  # fmt: skip

    def _start_work(self) -> None:
        problem, s = self.problem, self.state
        self.work: Any = None
        if problem.method == "pece":
            self.work = schemes.corrector(np.ravel(np.asarray(problem.order)))
        elif problem.method == "l1-implicit":
            jacobians, terms = derivatives.create(problem.system, s, self.own + self.lift)
            alone, linear = (
                len(self.addresses) == len(self.own + self.lift),
                self.coupling and self.coupling + self.lift,
            )
            self.work = newton.create(s, jacobians, alone, linear, problem.system.population)
            self.terms += terms

    @property
    def alive(self) -> bool:
        return not self.state.failed[:, 0].all()

    @property
    def unstable(self) -> Array:
        """For each run, whether its step has been."""
        least = loop.RINGING if self.done >= loop.RINGING * WIDTH else 1
        return self.state.ringing.reshape(-1, len(self.state.failed)).max(axis=0) >= least

    def recorder(self, components: list[int], rows: int) -> loop.Recorder:
        """A place for the first `rows` of the kept steps."""
        kept = self.problem.kept if rows else range(-1, 1)
        every, listed = (kept.step, np.zeros(0, int)) if isinstance(kept, range) else (0, np.append(kept, -1))
        variables = np.arange(len(self.state.y), dtype=np.uint64).reshape(-1, self.state.members)[components].ravel()
        recorder = loop.Recorder(variables, np.empty((rows, len(variables))), np.array([kept[0], 0]), every, listed)
        if kept[0] == 0:
            recorder.samples[0], recorder.cursor[:] = self.state.y[variables], (kept[1] if len(kept) > 1 else -1, 1)
        return recorder

    def advance(self, stop: int, recorder: loop.Recorder) -> Iterator[int]:
        """Run to step `stop` or to divergence, yielding the number of steps in each stretch."""
        p = self.problem
        plain = p.reset is None and not self.twinned and not callable(p.order)
        advance = loop.compiled(p.method, plain)
        period = WIDTH if p.direct else _PERIOD if callable(p.order) else sys.maxsize
        bound = min(p.bound, sys.float_info.max)
        while self.done < stop and self.alive:
            first = self.done
            end = min(stop, first + self.pace.start(), first - first % period + period)
            with np.errstate(all="ignore"):  # overflow in a Python function is reported as divergence
                self.done = advance(
                    self.addresses, self.state, self.memory, self.work, self.resets, self.twins, recorder, self.scales,
                    p.t0, p.end, p.dt, bound, first, end,
                )  # fmt: skip
            if self.done == loop.FAILED:
                state.raise_errors(self.terms)
            self.pace.note(self.done - first)
            if self.done > first:
                self._between_stretches()
            yield self.done - first

    def _between_stretches(self) -> None:
        if count := self.resets.filled[0]:
            self.events.append(self.resets.events[:count].copy())
            self.resets.filled[0] = 0
        if self.done == self.problem.steps:
            return
        if self.direct and self.done % WIDTH == 0:
            self.direct.fold(self.groups, self.done)
        if callable(self.problem.order) and self.done % _PERIOD == 0:
            self.groups = [(self.scheme.kernel, self._next_orders(self.problem.order))]
            memory.set_orders(self.memory, self.groups, self.problem.steps)

    def take_events(self, first: int = 0) -> Array:
        """The resets since the last call, from this step on, as in `Resets.events`."""
        events = np.concatenate([np.zeros((0, 3)), *self.events])
        self.events.clear()
        return events[events[:, 0] >= first]

    def spikes(self, events: Array) -> list[Array] | None:
        """Each member's times."""
        if not self.problem.reset:
            return None
        member = events[:, 1].astype(int)
        times = self.problem.t0 + self.problem.dt * events[np.argsort(member, kind="stable"), 0]
        return np.split(times, np.cumsum(np.bincount(member, minlength=self.state.members))[:-1])
