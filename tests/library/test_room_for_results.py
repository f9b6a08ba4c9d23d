"""What accompanies or follows a run is counted before it, and neither too low nor far too high."""

import subprocess
import sys
import tracemalloc

import numpy as np
import pytest

import fracneuro as fn
from fracneuro._adaptive.run import AdaptiveRun
from fracneuro._core import capacity
from fracneuro._fixed_step.run import FixedStepRun

NEURON = fn.models.MorrisLecar()
TIMES = np.linspace(0, 10, 200_000)
SHEET = fn.Lattice(NEURON, (50, 50), strength=0.1)
RING = fn.Network(NEURON, np.roll(np.eye(150), 1, axis=1), strength=0.1)
LAST = {"last": lambda run: run.y.flat[-1]}


def solve(fun=NEURON, end=10, **options):
    return lambda: fn.solve(fun, (0, end), [0, 0], order=0.9, **options)


def sweep(fun=NEURON, end=10, measure=LAST, runs=8, **options):
    over = {"order": np.linspace(0.8, 0.9, runs)}
    return lambda: fn.sweep(fun, (0, end), [0, 0], over=over, measure=measure, workers=1, **options)


CALLS = {
    "many times in few steps": solve(dt=0.1, t_eval=TIMES),
    "as many times as steps": solve(dt=5e-5, t_eval=TIMES, outputs=[0]),
    "times thinned": solve(dt=0.1, t_eval=TIMES, save_every=100),
    "times of a lattice": solve(SHEET, dt=0.1, t_eval=TIMES[::1000]),
    "times with a tolerance": solve(t_eval=TIMES),
    "direct sums": solve(end=400, dt=0.1, memory="direct", save_from=400),
    "a sweep with times": sweep(dt=0.1, t_eval=TIMES),
    "a sweep with times and a tolerance": sweep(t_eval=TIMES, runs=1),
    "a sweep with trajectories": sweep(dt=2e-4),
    "a sweep with peaks too": sweep(dt=2e-4, measure=LAST | {"peaks": fn.Peaks(1)}, outputs=[0]),
    "a sweep of implicit steps": sweep(RING, end=0.1, dt=0.1, method="l1-implicit", runs=1),
    "a sweep of exponents": sweep(SHEET, dt=0.1, measure={"rate": fn.Exponent()}, runs=1),
    "an exponent": lambda: fn.lyapunov(SHEET, (0, 10), [0, 0], order=0.9, dt=0.1),
}


@pytest.fixture
def limit(monkeypatch):
    """Set a limit, in bytes, on what is allocated from now on."""

    def set_limit(size):
        tracemalloc.stop()
        tracemalloc.start()
        monkeypatch.setattr(capacity, "SMALL", 0)
        monkeypatch.setattr(capacity, "available", lambda: capacity.Room(size - tracemalloc.get_traced_memory()[0], ""))

    yield set_limit
    tracemalloc.stop()


@pytest.mark.parametrize("name", CALLS)
def test_the_count_is_near_the_peak_and_comes_before_the_run(name, limit, monkeypatch):
    call = CALLS[name]
    call()  # compiling takes memory too
    limit(np.inf)
    call()
    _, peak = tracemalloc.get_traced_memory()
    limit(2.1 * peak)
    call()

    limit(0.85 * peak)
    monkeypatch.delattr(FixedStepRun, "advance")
    monkeypatch.delattr(AdaptiveRun, "advance")
    with pytest.raises(ValueError, match="GB of memory"):
        call()


def test_spikes_stop_a_run_before_they_fill_the_memory(limit):
    def fire(steps):
        sheet = fn.Lattice(fn.models.Izhikevich(current=1000), (10, 10), strength=0)
        return fn.iterate(sheet, [-63, -12.6], order=1, steps=steps, h=0.5, save_every=steps)

    fire(1)
    limit(10**7)
    assert len(fire(1000).spikes[0]) > 500
    with pytest.raises(ValueError, match="spikes of the first"):
        fire(10**5)
    assert tracemalloc.get_traced_memory()[1] < 10**7


def test_the_steps_of_a_sweep_with_a_tolerance_stop_it_before_they_fill_the_memory(limit):
    call = sweep(end=100, max_step=1e-3, runs=1)
    sweep(runs=1)()
    limit(10**7)
    with pytest.raises(ValueError, match="outgrow the memory"):
        call()


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce this limit")
def test_forty_million_times_under_an_rlimit():
    script = """
import resource, numpy as np, fracneuro as fn
resource.setrlimit(resource.RLIMIT_AS, (3 * 10**9,) * 2)
fn.solve(fn.models.MorrisLecar(), (0, 100), [0, 0], order=0.9, dt=0.1, t_eval=np.linspace(0, 100, 4 * 10**7))
"""
    last = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stderr.splitlines()[-1]
    assert last.startswith("ValueError") and "40,000,000 times of t_eval" in last
