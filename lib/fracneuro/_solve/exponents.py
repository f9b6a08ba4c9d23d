"""Runs beside their twins, for Lyapunov exponents."""

import dataclasses
from collections.abc import Callable

import numpy as np
from numpy import ndarray as Array

from .._compiler.lanes import WIDTH
from .._engine import differences, resets, twins
from .._engine.problem import Problem
from .._engine.run import Run


def check(problem: Problem) -> None:
    reset = problem.reset
    if problem.control:
        raise ValueError("a Lyapunov exponent needs a dt, since its twin orbits must take the same steps")
    if callable(problem.order):
        raise ValueError("an exponent needs a constant order")
    if reset and (reset.rule == resets.OVERWRITE or reset.table[resets.HOLD].any() or problem.method == "pece"):
        raise ValueError(
            'across resets an exponent needs the rule "jump" or "impulse", no peak or refractory time, and not "pece"'
        )
    if problem.steps - problem.kept[0] < 4 * WIDTH:
        raise ValueError(f"an exponent needs at least {4 * WIDTH} steps after save_from")


def _slope(run: Run, t: float, y: Array) -> Array:
    """Of the runs without their inputs, shaped like y: (variable, run)."""
    run.state.clock[:], run.state.y[:] = t, y.ravel()
    try:
        for term in run.own + run.coupling + run.lift:
            term.evaluate()
    except Exception:  # a jitted function, at a state far from its orbit
        return np.full(y.shape, np.nan)
    return run.state.slope.reshape(y.shape).copy()


def _lengths(problem: Problem, stop: Callable[[], bool]) -> tuple[Array, Array]:
    """How far each variable ranges in a short first run, and the middle of that range, as (variable, run)."""
    steps = min(problem.steps, max(problem.steps // 16, 64))
    lenient = dataclasses.replace(
        problem, system=problem.system.lenient(Exception), kept=range(0, steps + 1, steps // 64 | 1)
    )
    pilot, runs = Run(lenient), problem.y0.shape[2]
    recorder = pilot.recorder(list(range(len(problem.y0))), len(lenient.kept))
    for _ in pilot.advance(steps, recorder):
        if stop():
            break
    samples = recorder.samples[: recorder.cursor[1]].reshape(recorder.cursor[1], -1, runs)
    samples = np.where(np.abs(samples) < 1e150, samples, y := samples[0])
    pilot.state.failed[:] = 0
    for t in np.linspace(problem.t0, problem.end, 0 if problem.system.exact else 17):
        if not np.array_equal(_slope(pilot, t, samples[-1]), _slope(pilot, t, samples[-1]), equal_nan=True):
            raise ValueError("fun does not repeat, so a twin cannot follow it: draw any random numbers beforehand")
    low, high = samples.min(axis=0), samples.max(axis=0)
    length, at_start = np.maximum(high - low, twins.LEAST * np.abs(y)), _slope(pilot, problem.t0, y)

    def change(move: Array) -> Array:
        return _slope(pilot, problem.t0, y + move) - at_start

    def driven(length: Array) -> Array:
        for _ in range(2):
            moved = np.nan_to_num(np.abs(change(1e-3 * length * _direction(y))), posinf=0) * pilot.state.scale.reshape(
                y.shape
            )
            length = np.where(moved > length, 1e3 * moved, length)
        return length

    def bent(move: Array) -> Array:
        reach = differences.along(lambda offsets: np.transpose([change(x * move).ravel() for x in offsets]), 0.0)[1]
        reach = reach.reshape(y.shape).min(axis=0)
        return move * np.where(np.isfinite(reach), reach, 1.0)

    # A variable at rest near 0 takes its length from those that drive it, or else from where the function bends.
    if (still := (length := driven(length)) == 0).any():
        length = driven(length + bent(1.0 * still))
        length = np.where(still, bent(length * still), length)
    return length, (low + high) / 2


def _direction(y: Array) -> Array:
    """Uneven, so that no symmetry traps it."""
    return 0.5 + (np.arange(len(y))[:, None] * 0.618034 % 1) / 2


def twin_run(problem: Problem, stop: Callable[[], bool] = bool) -> Run:
    """Take each run to its end beside a twin."""
    with np.errstate(all="ignore"):
        (length, middle), runs = _lengths(problem, stop), problem.y0.shape[2]
    y = problem.y0.reshape(-1, runs)
    distance = [twins.distance(ratio) for ratio in (np.abs(y) / length).max(axis=0)]
    offset = np.where(y > middle, -1, 1) * _direction(y) * length * distance
    pairs = twins.create(length, y, problem.kept[0], problem.steps)
    run = Run(problem.take(np.tile(np.arange(runs), 2)), (pairs, offset))
    for _ in run.advance(problem.steps, run.recorder([], 0)):
        run.events.clear()
        if stop():
            break
    return run
