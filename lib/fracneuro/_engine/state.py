"""The state of a run, and the call that evaluates its right-hand side.

The state is laid out as (component, node, run) and flattened; a *member* is one node of one run. The right-hand side
is a list of *terms*: the model writes `slope`, and couplings add to it. A term is a C function of one pointer, its
*frame* of addresses and sizes, so the loop is compiled and cached once for all models, and calls compiled and Python
terms alike.
"""

import ctypes
import functools
import time
from collections.abc import Callable, Generator
from typing import Any, NamedTuple

import numpy as np
from numba import types
from numpy import ndarray as Array

from .._compiler.cache import cached, inlined
from .._compiler.lanes import WIDTH, aligned, call_at, splat, store

TERM = types.int32(types.CPointer(types.int64))  # returns 0, or 1 after an error
MEMBERS, RUNS, DIM, CLOCK, Y, SLOPE, FAILED, OWN = range(8)  # the places in a frame; the term's own items start at OWN


class State(NamedTuple):
    clock: Array  # (lane): the time at which member j is evaluated is that of lane j mod 8
    y: Array
    slope: Array
    previous: Array  # y before this step, for the schemes that need it
    scale: Array  # dt^order times the scheme's constant
    ringing: Array  # like y: in how many blocks in a row the step has looked unstable
    spikes: Array  # (member): how often it has been reset
    failed: Array  # (run, 2): the step at which it diverged and its variable, or zeros
    members: int


def create(dim: int, nodes: int, runs: int) -> State:
    members = nodes * runs
    y, slope, previous, scale = (aligned(dim * members) for _ in range(4))
    counts, failed = np.zeros(members, np.int64), np.zeros((runs, 2), np.int64)
    return State(aligned(WIDTH), y, slope, previous, scale, np.zeros(len(y), np.int8), counts, failed, members)


class Term:
    """A C function and its frame. It keeps alive the arrays that the frame points to."""

    def __init__(self, function: Any, state: State, *items: Array | int) -> None:
        self.errors: list[BaseException] = []
        dim = len(state.y) // state.members
        self.items = (state.members, len(state.failed), dim, state.clock, state.y, state.slope, state.failed, *items)
        self.frame = np.array([item.ctypes.data if isinstance(item, Array) else item for item in self.items], np.int64)
        self.function = function

    def evaluate(self) -> None:
        """Run this term alone, from Python."""
        if ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p)(self.addresses[0])(self.addresses[1]):
            self.raise_error()

    def raise_error(self) -> None:
        """Raise what made this term fail, if it did."""
        if self.errors:
            raise self.errors.pop()

    @property
    def addresses(self) -> tuple[int, int]:
        return ctypes.c_void_p.from_buffer(self.function).value or 0, self.frame.ctypes.data


class PythonTerm(Term):
    """A term that calls `action(t)`. An exception cannot cross compiled code, so it waits in `errors`."""

    def __init__(self, action: Callable[[float], None], state: State) -> None:
        super().__init__(None, state)
        errors = self.errors

        # A generator resumes inside its try block. A function could meet Ctrl-C before it got there, and lose it.
        def serve() -> Generator[int, Any, None]:
            try:
                while True:
                    yield 0
                    action(state.clock.item(0))
            except GeneratorExit:
                return
            except BaseException as error:
                errors.append(error)
            yield 1

        server = serve()
        next(server)
        self.function = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p)(server.send)


@functools.cache
def compiled(term: Callable[[Any], int]) -> Any:
    return cached(term, signature=TERM).ctypes


def raise_errors(terms: list[Term], expected: bool = True) -> None:
    """Raise what made a term fail."""
    for term in terms:
        term.raise_error()
    if expected:
        raise RuntimeError("the compiled function failed, but not when it was called again")


class Pace:
    """How much work to hand to compiled code at a time, so that Ctrl-C and a progress bar get their turn."""

    def __init__(self, first: int) -> None:
        self.stretch, self.hurried = max(first, 1), True

    def start(self) -> int:
        self.began = time.perf_counter()
        return self.stretch

    def note(self, done: int) -> None:
        seconds = max(time.perf_counter() - self.began, 1e-7)
        self.stretch, self.hurried = max(1, min(256 * self.stretch, int(0.1 * done / seconds))), seconds < 0.02


def addresses(terms: list[Term]) -> Array:
    return np.array([term.addresses for term in terms], np.int64).reshape(-1, 2)


@inlined
def evaluate(terms: Array, state: State, t: float | None = None) -> bool:
    """Run the terms, given by their addresses, at time t or else at the clock as it stands. False after an error."""
    if t is not None:
        store(state.clock, (0,), splat(t))
    for k in range(len(terms)):  # noqa: SIM110 (numba has no generator expressions)
        if call_at(terms[k, 0], (terms[k, 1],)):
            return False
    return True
