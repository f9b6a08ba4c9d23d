"""The one place where the arguments of `solve`, `iterate`, `sweep` and `lyapunov` become a `Problem`."""

import dataclasses
import functools
import math
from collections.abc import Callable, Mapping
from typing import ParamSpec, TypeVar

import numpy as np
from numpy import ndarray as Array

from .. import _checks, _labels
from .._adaptive.run import MOST_VARIABLES
from .._checks import Unchecked
from .._core import capacity
from .._core.problem import STEP_ROUNDING, Problem, VariableOrder
from .._fixed_step.implicit import MOST_UNKNOWNS
from .._fixed_step.run import floats_needed
from .._fixed_step.schemes import SCHEMES
from .._systems.populations import Population, SpikingNetwork, variables_of
from .._systems.reset import Reset, for_each_member
from .._systems.system import right_hand_side
from .options import ControlOptions, SavingOptions, checked_control, checked_saving
from .starts import Start, checked_start, with_slopes

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_LARGEST_SYSTEMS = {"l1-implicit": MOST_UNKNOWNS, "radau": MOST_VARIABLES}  # of the implicit methods
_NO_CONTROL_OPTIONS = ControlOptions()


def explains_steps(call: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """For a call that takes `t_span` and `dt`: say what to write in place of the `steps` and `h` of `iterate`."""

    @functools.wraps(call)
    def with_advice(*arguments: Arguments.args, **options: Arguments.kwargs) -> Result:
        if "steps" in options or "h" in options:
            raise TypeError(
                f"{call.__name__} takes no steps or h. For a map, give t_span=(0, steps * h), dt=h and "
                'method="difference"; without that method, the map would be solved as a differential equation'
            )
        return call(*arguments, **options)

    return with_advice


def checked_problem(
    fun: Unchecked,
    t_span: Unchecked,
    y0: Unchecked,
    *,
    order: Unchecked,
    dy0: Unchecked,
    dt: Unchecked,
    method: Unchecked,
    args: Unchecked,
    reset: Unchecked,
    saving: SavingOptions,
    control: ControlOptions = _NO_CONTROL_OPTIONS,
    memory: Unchecked = "fast",
    jac: Unchecked = None,
    bound: Unchecked = math.inf,
    varied: Mapping[str, Array] | None = None,
) -> Problem:
    """The arguments are those of `solve`.

    `varied` holds, for what differs between the runs of a sweep, a value for each.
    """
    varied = varied or {}
    runs = max(map(len, varied.values()), default=1)
    population = fun if isinstance(fun, Population) else None
    shape = population.shape if population else ()
    nodes = math.prod(shape)

    # The method and its grid
    t0, end = _checks.span(t_span)
    given_grid = (t_span, dt)
    method = _checked_method(method, dt)
    direct = _checks.choice("memory", memory, ("fast", "direct")) == "direct"
    if dt is None:
        _require_no_need_of_dt(method, direct, population)
        dt, steps = 0.0, 0
    else:
        _require_no_control(method, control)
        dt, steps = _checks.grid(t_span, dt)

    # The initial values and the orders
    variables = variables_of(fun) or _labels.of_rows(y0)
    may_exceed_one = dy0 is not None or (direct and method == "difference")
    start = checked_start(
        y0,
        order,
        varied,
        shape,
        variables,
        highest_order=2.0 if may_exceed_one else 1.0,
        order_may_vary=method == "difference" and dy0 is None,
    )
    dim = len(start.y0)
    _require_room(start, nodes, method, steps)
    y0 = _broadcast(start.y0, (dim, nodes, runs))
    order = start.order
    if not callable(order):
        order = _broadcast(order, y0.shape)

    # The system, in which an order above 1 takes two components
    above_one = _broadcast(np.zeros((1, 1, 1), bool), y0.shape) if dy0 is None else order > 1
    parameters = {name: values for name, values in varied.items() if name not in ("y0", "order")}
    system, own_reset = right_hand_side(fun, args, jac, parameters, above_one)
    if dy0 is not None:
        dy0 = _labels.by_variable("dy0", dy0, variables)
        y0, order = with_slopes(y0, order, dy0, system.lifted_components, shape)
    reset = _checked_reset(reset, own_reset, method, order)
    if population:
        _check_population(population, dim, reset, dt)
    if jac is not None and (method not in _LARGEST_SYSTEMS or population):
        raise ValueError('jac serves only the methods "radau" and "l1-implicit", without a coupling')
    if control.atol is not None:
        control = control._replace(atol=_labels.by_variable("atol", control.atol, variables))

    return Problem(
        system=system,
        y0=y0,
        order=order,
        method=method,
        t0=t0,
        end=end,
        saving=checked_saving(saving, dim, t0, end, dt, steps, given_grid),
        bound=_checks.positive_or_infinite("bound", bound, 1e6),
        reset=reset and for_each_member(reset, dim, len(system.lifted_components), shape, runs, dt),
        control=None
        if dt
        else checked_control(control, dim, system.lifted_components, end - t0, system.may_hold_a_stimulus),
        dt=dt,
        steps=steps,
        direct=direct,
    )


def _broadcast(array: Array, shape: tuple[int, int, int]) -> Array:
    """For a single neuron a copy is quicker than NumPy's view."""
    _, nodes, runs = shape
    if nodes == runs == 1:
        return array.repeat(shape[0] // len(array), axis=0)
    return np.broadcast_to(array, shape)


def _checked_method(method: Unchecked, dt: Unchecked) -> str:
    if method is None:
        return "radau" if dt is None else "pece"
    return _checks.choice("method", method, ["radau", *SCHEMES])


def _require_no_need_of_dt(method: str, direct: bool, population: Population | None) -> None:
    if population:
        cause = "a population"
    elif direct:
        cause = 'memory="direct"'
    elif method != "radau":
        cause = f'method="{method}"'
    else:
        return
    raise ValueError(f'{cause} needs a dt; only method="radau" chooses its own steps, for one model or function')


def _require_no_control(method: str, control: ControlOptions) -> None:
    given = [name for name, value in control._asdict().items() if value is not None]
    if method == "radau":
        given.insert(0, 'method="radau"')
    if given:
        raise ValueError(f"{given[0]} belongs to error control, which chooses its own steps: leave out either it or dt")


def _require_room(start: Start, nodes: int, method: str, steps: int) -> None:
    """Refuse one run that is too large for the memory, or for its method."""
    dim = len(start.y0)
    variables = dim * nodes
    if method in SCHEMES:
        state = floats_needed(dim, nodes, start.distinct_orders, steps, method)
        capacity.require(capacity.Need(state, f"the state of {nodes:,} nodes", "take fewer nodes"))
    largest = _LARGEST_SYSTEMS.get(method, math.inf)
    if variables > largest:
        raise ValueError(f'"{method}" solves dense systems of up to {largest} variables, not {variables}; use "l1"')


def _checked_reset(
    reset: Unchecked, own_reset: Reset | None, method: str, order: Array | VariableOrder
) -> Reset | None:
    if isinstance(reset, str) and reset == "model":
        reset = own_reset
    if not isinstance(reset, Reset | None):
        raise TypeError(f"reset must be a Reset or None, got {reset!r}")
    if reset is None or reset.rule == "impulse" or method not in ("pece", "radau"):
        return reset
    if reset.rule == "jump" and np.all(order == 1):  # without memory the two rules are the same
        return dataclasses.replace(reset, rule="impulse")
    raise ValueError(
        f'method="{method}" takes no reset with the rule "{reset.rule}", which does not converge. Give it '
        'rule="impulse", as in dataclasses.replace(model.reset, rule="impulse"), or use a dt and method="l1"'
    )


def _check_population(population: Population, dim: int, reset: Reset | None, dt: float) -> None:
    _checks.index("the coupling's component", population.component, dim)
    if isinstance(population, SpikingNetwork) and (reset is None or population._hold / dt < 1 - STEP_ROUNDING):
        raise ValueError("a SpikingNetwork needs a reset, and a step no longer than its hold")
