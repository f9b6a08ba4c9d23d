"""Time to a right answer: error against time, with error control and with fixed steps."""

import functools
from typing import Any, NamedTuple

import numpy as np

import fracneuro as fn

from .cases import CELL_START, NEURON, ORDER, neuron
from .timing import Row, race

TOLERANCES = 10.0 ** -np.arange(3, 12)


class Brusselator(fn.Model):
    variables = ("x", "y")

    def equations(self, t, y):
        return 1 - 4 * y[0] + y[0] ** 2 * y[1], 3 * y[0] - y[0] ** 2 * y[1]


class Robertson(fn.Model):
    variables = ("a", "b", "c")

    def equations(self, t, y):
        slow, middle, fast = 0.04 * y[0], 1e4 * y[1] * y[2], 3e7 * y[1] ** 2
        return middle - slow, slow - middle - fast, fast


class Problem(NamedTuple):
    """Its error is the worst of the first component at the times of its fewest fixed steps."""

    name: str
    model: fn.Model
    y0: tuple[float, ...]
    order: Any
    end: float
    steps: int  # the fewest fixed ones
    methods: tuple[str, ...] = ("pece", "l1", "l1-implicit")

    def solve(self, **options):
        return fn.solve(self.model, (0, self.end), self.y0, order=self.order, **options)

    def sampled(self, **options):
        return self.solve(t_eval=np.linspace(0, self.end, self.steps + 1), **options).y[0]

    @functools.cache  # noqa: B019 (there are few)
    def exact(self):
        return self.sampled(rtol=1e-13, atol=1e-16)

    def error(self, **options):
        return np.abs(self.sampled(**options) - self.exact()).max()


PROBLEMS = [
    Problem("Morris-Lecar, order 0.85, 5000 ms", NEURON, (0, 0), ORDER, 5000, 5000),
    Problem("Brusselator, orders 0.8 and 0.7, to 100", Brusselator(), (1.2, 2.8), (0.8, 0.7), 100, 2500),
    Problem("Robertson (stiff), order 0.9, to 40", Robertson(), (1, 0, 0), 0.9, 40, 250, ("l1-implicit",)),
    Problem(
        "Pinsky-Rinzel, order 0.95, 200 ms",
        fn.models.PinskyRinzel(capacitance=30**0.95 / 10),
        tuple(CELL_START),
        0.95,
        200,
        10_000,
    ),
]


def tolerance(rtol):
    return {"rtol": rtol, "atol": rtol / 1000}


def time_to_an_error():
    """Each side takes the loosest setting from which on it is within the error."""
    problem = PROBLEMS[0]
    errors = np.array([problem.error(**tolerance(rtol)) for rtol in TOLERANCES])
    needed = {goal: TOLERANCES[np.flatnonzero(errors > goal)[-1] + 1] for goal in (1e-6, 1e-9, 1e-5)}
    steps = 10**5
    while (error := problem.error(dt=problem.end / steps)) > 1e-5:
        growth = max(1.05, (error / 1e-5) ** (1 / 2))  # PECE converges more slowly, so this does not overshoot
        steps = problem.steps * round(growth * steps / problem.steps)
    runs = [functools.partial(problem.solve, **tolerance(rtol)) for rtol in (needed[1e-6], needed[1e-9])]
    (*ours, l1), _ = race(*runs, lambda: neuron(50_000), rounds=300)
    (pece, quickest), _ = race(
        lambda: problem.sampled(dt=problem.end / steps), lambda: problem.sampled(**tolerance(needed[1e-5])), rounds=3
    )
    off = problem.error(dt=0.1, method="l1")
    for seconds, (goal, rtol), name in zip(ours, needed.items(), ("10⁻⁶", "10⁻⁹")):
        detail = f"{seconds * 1e3:.1f} ms at rtol {rtol:.0e}, against {l1 * 1e3:.1f} ms for an error of {off:.1f} mV"
        yield Row(f"5000 ms to {name} mV: time over L1 at 0.1", seconds / l1, detail)
        assert problem.error(**tolerance(rtol)) <= goal
    detail = f"{quickest * 1e3:.1f} ms against {pece:.1f} s for {steps:,} steps"
    yield Row("5000 ms to 10⁻⁵ mV: speed-up over PECE", pece / quickest, detail)


def error_over_tolerance():
    """On a grid that resolves every spike, since an error in a spike's time shows only on its flanks."""
    longer_cell = PROBLEMS[-1]._replace(name="Pinsky-Rinzel, order 0.95, 2000 ms", end=2000)
    for problem in [*PROBLEMS, longer_cell]:
        problem = problem._replace(steps=200_000)
        size = np.abs(problem.exact()).max()
        ratios = {rtol: problem.error(**tolerance(rtol)) / rtol / size for rtol in TOLERANCES}
        worst = max(ratios, key=ratios.get)
        detail = f"the worst, at rtol {worst:.0e}; {ratios[TOLERANCES[3]]:.2g} at the default of {TOLERANCES[3]:.0e}"
        yield Row(f"{problem.name}: error over rtol·max∣y∣", ratios[worst], detail)


def curves(problem):
    """For each method, rows of seconds and the error."""
    settings = {"radau": [tolerance(rtol) for rtol in TOLERANCES]}
    for method in problem.methods:
        counts = problem.steps * 4 ** np.arange(4 if method == "l1-implicit" else 5)
        settings[method] = [{"method": method, "dt": problem.end / count} for count in counts]
    found = {}
    for method, options in settings.items():
        for each in options:
            try:
                (seconds,), _ = race(functools.partial(problem.sampled, **each), rounds=30 if "rtol" in each else 2)
            except fn.DivergenceError:
                continue
            found.setdefault(method, []).append((seconds, problem.error(**each)))
    return found


CASES = [time_to_an_error, error_over_tolerance]
