"""The floor: what a modeller pays for the same accuracy with no memory at all, with CyRK's compiled DOP853."""

import functools

import numba
import numpy as np
from numba import types

import fracneuro as fn

from . import baselines
from .accuracy import PROBLEMS
from .timing import Row, race

GOAL = 1e-9  # mV
TOLERANCES = 10.0 ** -np.arange(6, 13.1, 0.25)
TIGHTEST = 1e-13, 1e-16  # rtol and atol of the runs that count as exact
ATOL_OVER_RTOL = (0.001, 0.01, 0.1, 1, 10)
FLOATS = types.CPointer(types.float64)
SIGNATURE = types.void(FLOATS, types.float64, FLOATS, FLOATS, types.voidptr)  # dy, t, y, and two that we do not use


def morris_lecar(dy, t, y, arguments, callback):
    dy[0], dy[1] = baselines.morris_lecar(t, y)


def pinsky_rinzel(dy, t, y, arguments, callback):
    for k, slope in enumerate(baselines.pinsky_rinzel(t, y, 0.75)):
        dy[k] = slope


def quickest(voltage, exact):
    """The (rtol, atol) with which `voltage` reaches the goal soonest."""
    candidates = []
    for share in ATOL_OVER_RTOL:
        for rtol in TOLERANCES:
            if np.abs(voltage(rtol, share * rtol) - exact).max() <= GOAL:
                candidates.append((rtol, share * rtol))
                break
    seconds, _ = race(*(functools.partial(voltage, *each) for each in candidates), rounds=200)
    return candidates[np.argmin(seconds)]


def spike_times(problem):
    run = problem.solve()
    return fn.spike_times(run.t, run.y[0], threshold=run.y[0].max() / 2)


def CyRK():
    from CyRK import nbsolve2_ivp

    @numba.njit
    def dop853(address, y0, t, rtol, atol):
        result = nbsolve2_ivp(address, (0.0, t[-1]), y0, "DOP853", t, rtol=rtol, atol=atol)
        voltage = result.y[0].copy()
        result.free()
        return voltage

    def row(name, problem, classical, function, times):
        t = np.linspace(0, problem.end, times + 1)
        without_memory = problem._replace(model=classical, order=1)
        theirs = functools.partial(dop853, function.address, np.array(problem.y0, float), t)

        def ours(rtol, atol, problem=problem):
            return problem.solve(t_eval=t, rtol=rtol, atol=atol).y[0]

        our_choice = quickest(ours, ours(*TIGHTEST))
        their_choice = quickest(theirs, ours(*TIGHTEST, without_memory))
        (with_memory, without), _ = race(lambda: ours(*our_choice), lambda: theirs(*their_choice), rounds=1000)
        spikes = [len(spike_times(each)) for each in (problem, without_memory)]
        return Row(
            f"{name} to 10⁻⁹ mV at {times} times: time over DOP853 at order 1",
            with_memory / without,
            f"{with_memory * 1e3:.2f} ms at rtol {our_choice[0]:.0e}, "
            f"against {without * 1e3:.2f} ms at {their_choice[0]:.0e}; {spikes[0]} against {spikes[1]} spikes",
        )

    neuron, _, _, cell = PROBLEMS
    compiled = numba.cfunc(SIGNATURE, error_model="numpy", fastmath=True)
    for times in (10, 1000):
        yield row("Morris-Lecar, 1000 ms", neuron._replace(end=1000), neuron.model, compiled(morris_lecar), times)
    # On the flanks of this cell's spikes DOP853 does not reach the goal at any tolerance, so there is no dense grid.
    yield row("Pinsky-Rinzel, 200 ms", cell, fn.models.PinskyRinzel(), compiled(pinsky_rinzel), 10)
