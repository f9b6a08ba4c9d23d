"""The same schemes in BrainPy and pycaputo. Their compile time is kept out of the ratios, like ours."""

import math

import numpy as np

import fracneuro as fn

from .cases import DT, NEURON, ORDER, neuron
from .timing import Row, once, race


def plain(t, y, maths=math):
    u, v = y
    du = 45 - 2 * (1 + maths.tanh((u + 1.2) / 18)) * (u - 120) - 8 * v * (u + 84) - 2 * (u + 60)
    return du / 20, 0.067 * maths.cosh((u - 12) / 34.8) * (0.5 * (1 + maths.tanh((u - 12) / 17.4)) - v)


def _brainpy(steps, y0):
    """Seconds to compile, seconds to run, and u. Float64, full memory, and the whole loop compiled by XLA."""
    import brainpy
    import jax

    brainpy.math.enable_x64()

    def derivative(u, v, t):
        return plain(t, (u, v), jax.numpy)

    scheme = brainpy.fde.CaputoL1Schema(derivative, alpha=ORDER, num_memory=steps, inits=list(y0), dt=DT)
    variables = list(scheme.vars().unique().values())
    start = (*map(jax.numpy.asarray, y0), [each.value for each in variables])

    def step(state, t):
        for each, value in zip(variables, state[2]):
            each.value = value
        u, v = map(brainpy.math.as_jax, scheme(state[0], state[1], t))
        return (u, v, [each.value for each in variables]), u

    loop = jax.jit(lambda state: jax.lax.scan(step, state, DT * np.arange(steps))[1])
    compiling, compiled = once(lambda: loop.lower(start).compile())
    return compiling, *once(lambda: np.asarray(compiled(start)).T)


def brainpy():
    for nodes, steps in ((1, 10**5), (100, 10**4)):
        y0 = np.array([np.linspace(0, 10, nodes), np.zeros(nodes)])
        fun, start = (fn.Network(NEURON, np.zeros((nodes, nodes)), strength=0), y0) if nodes > 1 else (NEURON, y0[:, 0])
        options = {"fun": fun, "t_span": (0, steps * DT), "y0": start, "order": ORDER, "dt": DT, "method": "l1"}
        (before,), (solution,) = race(lambda: fn.solve(**options, outputs=[0]), rounds=200)  # noqa: B023 (called at once)
        compiling, theirs, u = _brainpy(steps, y0)
        error = np.abs(solution.y[0, ..., 1:] - u).max()
        assert error < 1e-3
        work = "One neuron, L1, 10⁵ steps" if nodes == 1 else "100 neurons, L1, 10⁴ steps"
        yield Row(
            f"{work}: speed-up over BrainPy",
            theirs / before,
            f"{before * 1e3:.1f} ms against {theirs:.1f} s (and {compiling:.1f} s to compile); within {error:.0e} mV",
        )


def _pycaputo(source, y0, order, dt, steps, jacobian=None):
    """Seconds, and the states. PECE; or with a Jacobian, its implicit trapezoid rule."""
    from pycaputo.controller import make_fixed_controller
    from pycaputo.derivatives import CaputoDerivative
    from pycaputo.events import StepCompleted
    from pycaputo.fode.caputo import PECE, Trapezoidal
    from pycaputo.stepping import evolve

    method = (Trapezoidal if jacobian else PECE)(
        ds=tuple(map(CaputoDerivative, np.broadcast_to(order, len(y0)).tolist())),
        control=make_fixed_controller(dt, tstart=0, nsteps=steps),
        source=source,
        y0=(np.array(y0, float),),
        **({"source_jac": jacobian} if jacobian else {"corrector_iterations": 1}),
    )
    return once(lambda: [each.y for each in evolve(method, dtinit=dt) if isinstance(each, StepCompleted)])


def pycaputo_curve(problem):
    """Rows of seconds and the error. The model's equations run on plain floats, which is quickest in Python."""

    def source(t, y):
        return np.array(problem.model.equations(t, y.tolist()))

    def jacobian(t, y):  # of Robertson's system
        middle, fast = 1e4 * np.array([0, y[2], y[1]]), np.array([0, 6e7 * y[1], 0])
        return np.array([middle - [0.04, 0, 0], [0.04, 0, 0] - middle - fast, fast])

    for steps in (problem.steps, 2 * problem.steps):
        given = None if "pece" in problem.methods else jacobian
        seconds, y = _pycaputo(source, problem.y0, problem.order, problem.end / steps, steps, given)
        yield seconds, np.abs(np.array(y)[: steps + 1 : steps // problem.steps, 0] - problem.exact()).max()


def pycaputo():
    steps = 20_000
    theirs, y = _pycaputo(lambda t, y: np.array(plain(t, y)), (0, 0), ORDER, DT, steps)
    (built_in, python), (ours, _) = race(
        lambda: neuron(steps, method="pece"), lambda: neuron(steps, plain, method="pece")
    )
    error = np.abs(np.transpose(y)[:, : steps + 1] - ours).max()
    assert error < 1e-3
    yield Row(
        "One neuron, PECE, 2·10⁴ steps: speed-up over pycaputo",
        theirs / built_in,
        f"{built_in * 1e3:.1f} ms against {theirs:.1f} s; within {error:.0e} mV",
    )
    yield Row("The same with a plain Python function", theirs / python, f"{python * 1e3:.0f} ms")


CASES = [brainpy, pycaputo]
