"""The comparisons that need no other solver."""

import functools
import itertools
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numpy.testing import assert_allclose

import fracneuro as fn

from . import baselines, textbook
from .timing import Row, race

ORDER, DT = 0.85, 0.1
NEURON = fn.models.MorrisLecar(current=45)
CELL_START = [-4.6, -4.5, 0.999, 0.001, 0.009, 0.007, 0.01, 0.2]


def neuron(steps, fun=NEURON, **options):
    return fn.solve(fun, (0, steps * DT), [0, 0], **{"order": ORDER, "dt": DT, "method": "l1"} | options).y


def one_neuron():
    assert_allclose(neuron(10**4, order=1), baselines.euler(10**4, DT), atol=1e-8)
    (ours, euler, tenth, jitted, fft), results = race(
        lambda: neuron(10**6),
        lambda: baselines.euler(10**6, DT),
        lambda: neuron(10**5),
        lambda: neuron(10**6, baselines.morris_lecar),
        lambda: baselines.l1_by_fft(10**6, DT, ORDER),
        rounds=25,
    )
    error = np.abs(results[0] - results[4]).max()
    assert error < 0.01
    yield Row(
        "One neuron, L1, 10⁶ steps: time over a tuned Euler loop with no memory",
        ours / euler,
        f"{ours * 1e3:.0f} against {euler * 1e3:.0f} ns a step",
    )
    yield Row("The same with a user's jitted function", jitted / euler, f"{jitted * 1e3:.0f} ns a step")
    yield Row("Time of 10⁶ steps over 10⁵", ours / tenth, "")
    yield Row("10⁶ steps: speed-up over an FFT history", fft / ours, f"results within {error:.0e} mV")


def sequential():
    (in_turn, at_once), _ = race(lambda: neuron(10**6, method="l1-sequential"), lambda: neuron(10**6), rounds=25)
    yield Row("One neuron, its two variables updated in turn: time over L1", in_turn / at_once, "")


def own_model():
    graph, over = np.random.default_rng(0).random((100, 100)) < 0.07, {"current": np.linspace(40, 100, 256)}
    options = {"over": over, "measure": {"peaks": fn.Peaks()}, "order": ORDER, "dt": DT, "method": "l1", "workers": 1}
    works = {
        "one neuron": lambda model: neuron(10**5, model),
        "a sweep of 256": lambda model: fn.sweep(model, (0, 500), [0, 0], **options)["peaks"][-1],
        "a network of 100": lambda model: neuron(5000, fn.Network(model, graph, strength=0.01)),
    }
    for name, work in works.items():
        runs = [functools.partial(work, model) for model in (textbook.MorrisLecar(), NEURON)]
        (own, built_in), results = race(*runs, rounds=100)
        assert_allclose(*results, atol=1e-6)
        yield Row(f"A textbook `Model`, {name}: time over the built-in one", own / built_in, "")


def new_number():
    def stimulated(amplitude):
        model = fn.models.MorrisLecar(current=lambda t: amplitude * (t > 5))
        return fn.solve(model, (0, 100), [-60, 0], order=ORDER)

    amplitudes = itertools.count(45, 1e-9)  # so close that each run takes the same steps
    calls = 10  # in a row, since a repeated call is one that follows its like
    (new, repeated), _ = race(
        lambda: [stimulated(next(amplitudes)) for _ in range(calls)],
        lambda: [stimulated(45.0) for _ in range(calls)],
        rounds=50,
    )
    yield Row(
        "A call with a new number in its stimulus: time over a repeated call",
        new / repeated,
        f"{new / calls * 1e3:.2f} against {repeated / calls * 1e3:.2f} ms",
    )


def storage():
    def peak(steps):
        tracemalloc.start()
        neuron(steps, save_every=steps)
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    short, long = peak(10**5), peak(10**7)
    yield Row("Working storage of 10⁷ steps over 10⁵", long / short, f"{long / 1e3:.0f} against {short / 1e3:.0f} kB")


def sweep():
    currents, steps = np.linspace(0, 0.75, 256), 20_000
    problem = {"t_span": (0, steps * 0.01), "y0": CELL_START, "order": 0.95, "dt": 0.01}

    def swept(workers):
        over, measure = {"soma_current": currents}, {"peaks": fn.Peaks()}
        return fn.sweep(fn.models.PinskyRinzel(), **problem, over=over, measure=measure, workers=workers)["peaks"]

    def one_by_one():
        return [fn.solve(baselines.pinsky_rinzel, **problem, args=(i,), outputs=[0]).y.max() for i in currents[7::8]]

    def arithmetic(workers):
        with ThreadPoolExecutor(workers) as pool:
            list(pool.map(baselines.arithmetic, [10**6] * 8))

    runs = (lambda: swept(1), lambda: swept(2), one_by_one, lambda: arithmetic(1), lambda: arithmetic(2))
    (one, two, alone, serial, parallel), (peaks, _, highest, _, _) = race(*runs, rounds=8)
    assert_allclose(peaks[-1].max(), highest[-1], rtol=1e-9)
    cost = 1e9 / len(currents) / steps
    yield Row(
        "Pinsky-Rinzel sweep, one thread: time over single runs with library `exp`",
        one / (8 * alone),
        f"{one * cost:.0f} against {8 * alone * cost:.0f} ns a neuron-step; every eighth run is made singly",
    )
    yield Row("The sweep: speed-up from a second thread", one / two, f"bare arithmetic gains {serial / parallel:.2f}")


def sweep_with_error_control():
    def swept(workers, **method):
        over, measure = {"current": np.linspace(40, 100, 256)}, {"peaks": fn.Peaks()}
        return lambda: fn.sweep(
            NEURON, (0, 1000), [0, 0], over=over, measure=measure, order=ORDER, workers=workers, **method
        )

    for workers, name in ((1, "one thread"), (2, "two threads")):
        (controlled, fixed), _ = race(swept(workers), swept(workers, dt=DT, method="l1"), rounds=30)
        yield Row(
            f"A sweep of 256 currents with error control, 1000 ms, {name}: time over L1 at 0.1",
            controlled / fixed,
            f"{controlled * 1e3:.0f} against {fixed * 1e3:.0f} ms",
        )


def variable_order():
    def run(steps, order):
        return lambda: fn.iterate(fn.models.Izhikevich(), [-63, -12.6], order=order, steps=steps, h=0.1)

    def changing(step):
        return 0.9 + 1e-7 * step  # a new order at every step

    (long, short, constant), _ = race(run(10**5, changing), run(10**4, changing), run(10**5, 0.9), rounds=30)
    yield Row("Variable order: time of 10⁵ steps over 10⁴", long / short, "")
    yield Row(
        "Variable order, Izhikevich, 10⁵ steps: time over a constant order",
        long / constant,
        f"{long * 1e4:.0f} against {constant * 1e4:.0f} ns a step",
    )


def lattice():
    sheet = fn.Lattice(
        fn.models.Memristor(k=0.01),
        (300, 300),
        strength=0.125,
        stimulus=lambda n: 0.1 * np.sin(0.02 * np.pi * n),
        site=(49, 49),
    )

    def ours(steps, order):
        return fn.iterate(sheet, [0, 0], order=order, steps=steps, save_from=steps).y[0, :, :, 0]

    assert_allclose(ours(6, 1e-12), baselines.lattice(300, 6), atol=1e-8)
    (full, bare), _ = race(lambda: ours(5000, 0.01), lambda: baselines.lattice(300, 5000), rounds=2)
    yield Row(
        "300×300 lattice, 5000 steps, one thread: time over a step with no memory",
        full / bare,
        f"{full / 5:.2f} against {bare / 5:.2f} ms a step",
    )


def profile():
    """Where the time goes, from runs that leave out one part each."""
    many = fn.Network(NEURON, np.zeros((100, 100)), strength=0)
    for name, fun, steps in (("One neuron, 10⁵ steps", NEURON, 10**5), ("100 neurons, 10⁴ steps", many, 10**4)):
        run = functools.partial(neuron, fun=fun, outputs=[0])
        runs = [functools.partial(run, 8), functools.partial(run, steps, order=1), functools.partial(run, steps)]
        (set_up, classical, whole), _ = race(*runs, rounds=100)
        yield Row(
            f"{name}: time over the same run at order 1",
            whole / classical,
            f"set-up {set_up / whole:.0%}, model and loop {(classical - set_up) / whole:.0%}, "
            f"long memory {1 - classical / whole:.0%}",
        )


def scaling():
    """Seconds for each number of steps."""
    runs = {
        "fracneuro": (neuron, 7),
        "Euler, no memory": (lambda steps: baselines.euler(steps, DT), 7),
        "FFT history": (lambda steps: baselines.l1_by_fft(steps, DT, ORDER), 6),
        "direct sums": (lambda steps: neuron(steps, memory="direct"), 5),
    }
    return {
        name: {10**k: race(functools.partial(run, 10**k), rounds=3)[0][0] for k in range(3, highest + 1)}
        for name, (run, highest) in runs.items()
    }


CASES = [
    one_neuron,
    sequential,
    own_model,
    new_number,
    storage,
    sweep,
    sweep_with_error_control,
    variable_order,
    lattice,
    profile,
]
