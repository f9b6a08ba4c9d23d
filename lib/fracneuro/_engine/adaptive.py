"""One run with error control: its arrays, advanced in stretches, and its steps as nodes or at given times."""

import math
import sys
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array

from .._compiler.lanes import WIDTH, aligned
from . import blocks, collocation, derivatives, polynomials, radau, resets, state, watch
from .problem import Problem

LARGEST = 200  # variables; the cost of a step grows with their cube
_RECORD = 2**16  # values that are recorded at a time


class Steps(NamedTuple):
    spans: Array  # (step, 3): its start, its end, and whether it is the record of a reset
    values: Array  # (step, component, 9): at its start and its nodes

    @property
    def spikes(self) -> Array:
        return self.spans[self.spans[:, 2] > 0, 0]

    def nodes(self, after: float) -> tuple[Array, Array]:
        """Times beyond `after`, and the states there. A reset has the state before it one rounding error earlier."""
        start, end, reset = self.spans.T
        t = start[:, None] + (end - start)[:, None] * collocation.NODES
        t[:, -1] = end
        t = t.ravel()
        if reset.any():
            t[WIDTH * np.flatnonzero(reset[1:]) + WIDTH - 1] = np.nextafter(start[1:][reset[1:] > 0], -np.inf)
            t = np.minimum.accumulate(t[::-1])[::-1]
        y = self.values[:, :, 1:].transpose(1, 0, 2).reshape(self.values.shape[1], -1)
        new = (t > after) & np.append(True, t[1:] > t[:-1])
        return (t, y) if new.all() else (t[new], y[:, new])


class Adaptive:
    def __init__(self, problem: Problem, components: list[int]) -> None:
        assert problem.control and not callable(problem.order)
        self.problem, self.outcome, control = problem, radau.GOING, problem.control
        self.components = components
        y0, orders, span = problem.y0.flatten(), problem.order.flatten(), problem.end - problem.t0
        dim, s = len(y0), state.create(len(y0), WIDTH, 1)
        system = problem.system.lenient(ArithmeticError, ValueError)
        own = system.own(s) + system.lift(s)
        jacobians, exact = derivatives.create(system, s, own)
        eye, watcher = watch.create(s, orders)
        self.terms = [*own, *exact, watcher]
        rows = max(64, _RECORD // (WIDTH * len(components)))
        integration, inverse = aligned(dim, WIDTH, WIDTH), aligned(dim, WIDTH + 1, WIDTH)
        for c, order in enumerate(orders):
            integration[c], inverse[c] = collocation.integration(order)
        known, change, series = aligned(3, dim, WIDTH)
        self.work = radau.Work(
            np.zeros(1, radau.STATUS), orders, integration, inverse, np.zeros(dim), y0, known, change,
            np.zeros(2 * dim), aligned(dim * WIDTH), series, np.zeros((polynomials.MOST_POINTS, 2)),
            np.empty((rows, 3)), np.empty((rows, len(components), WIDTH + 1)),
        )  # fmt: skip
        stops = np.concatenate([control.breakpoints, problem.system.switches, [problem.end]])
        if len(stops) > 1:
            stops = np.unique(stops[(stops > problem.t0) & (stops <= problem.end)])
        self.status = self.work.status[0]
        self.status["t"] = self.status["mark"] = problem.t0
        self.status["level"], self.status["fresh"], self.status["cap"] = -170, 1, np.inf
        self.status["earliest"], self.status["latest"] = (
            np.nextafter(problem.t0, np.inf),
            np.nextafter(stops[0], -np.inf),
        )
        component, jumps, threshold, shown, self.first = self._reset(components)
        highest = np.floor(math.log(min(control.max_step / span, 1)) / collocation.GRID)
        task = radau.Task(
            problem.t0, span, stops, control.rtol, control.atol, highest, min(problem.bound, sys.float_info.max),
            component, jumps, threshold, shown, np.array(components),
        )  # fmt: skip
        self.arguments = (
            state.addresses(own), s, s.y.reshape(dim, WIDTH), s.slope.reshape(dim, WIDTH),
            collocation.create(y0, orders, span), self.work, jacobians, blocks.create(dim), eye, task,
        )  # fmt: skip

    def _reset(self, components: list[int]) -> tuple[int, Array, float, float, bool]:
        """Its component, jumps, threshold and value to show; and whether it is due at the start, where it is made."""
        y0 = self.work.start
        if not (reset := self.problem.reset):
            return -1, y0, 0.0, 0.0, False
        table, c = reset.table.flatten(), reset.component
        jumps, threshold = table[: len(y0)], table[resets.THRESHOLD]
        if due := y0[c] >= threshold:
            y0[c] = 0
            y0 += jumps
        shown, jumps[c] = table[resets.SHOWN], jumps[c] - threshold
        return c, jumps, threshold, shown, due

    @property
    def time(self) -> float:
        return float(self.status["t"])

    def advance(self) -> Iterator[Steps]:
        """Run to the end or to a failure. What it yields holds only until the next piece."""
        pace = state.Pace(self.problem.system.exact * 10**7 // (len(self.work.start) + 10) ** 3)
        if self.first:
            start = np.repeat(self.work.start[None, self.components, None], WIDTH + 1, axis=2)
            yield Steps(np.array([[self.time, self.time, 1.0]]), start)
        while self.outcome == radau.GOING:
            first = int(self.status["attempts"])
            with np.errstate(all="ignore"):
                self.outcome = radau.advance(*self.arguments, pace.start())
            pace.note(self.status["attempts"] - first)
            if self.outcome in (radau.ERROR, radau.STUCK):
                state.raise_errors(self.terms, expected=self.outcome == radau.ERROR)
            if pace.hurried and self.outcome == radau.GOING and self.status["filled"] < len(self.work.spans) / 2:
                continue
            filled, self.status["filled"] = int(self.status["filled"]), 0
            yield Steps(self.work.spans[:filled], self.work.values[:filled])
