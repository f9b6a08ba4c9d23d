"""The checks of the initial values and the orders, which both become arrays shaped (component, node, run)."""

import copy
import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array

from .. import _checks, _labels
from .._checks import Unchecked
from .._core.problem import VariableOrder


class Start(NamedTuple):
    """The arrays broadcast to (component, node, run)."""

    y0: Array
    order: Array | VariableOrder
    distinct_orders: int  # in one run; for a variable order, the most that there can be at a time


def checked_start(
    y0: Unchecked,
    order: Unchecked,
    varied: Mapping[str, Array],
    shape: tuple[int, ...],
    variables: Sequence[str],
    *,
    highest_order: float,
    order_may_vary: bool,
) -> Start:
    """`varied` may hold either of the two for each run of a sweep. `shape` is that of a population."""
    for name, value in (("y0", y0), ("order", order)):
        if value is None and varied and name not in varied:
            raise ValueError(f"{name} is missing: give it, or its values in over")
    if "y0" in varied:
        y0_by_run = varied["y0"]
    else:
        y0_by_run = _checks.finite("y0", _labels.by_variable("y0", y0, variables))[None]
    values = _by_member("y0", y0_by_run, shape)
    dim = len(values)

    if callable(order) and "order" not in varied:
        if not order_may_vary:
            raise ValueError("order must be numbers in (0, 1]; only iterate takes a function of the step, without dy0")
        return Start(values, _variable_order(order, dim, shape, variables, highest_order), dim)
    order = varied["order"] if "order" in varied else _order_by_variable(order, variables, shape)
    order_by_run = _checks.orders(order, highest_order, hint="; an order up to 2 needs dy0")
    if "order" not in varied:
        order_by_run = order_by_run[None]
    return Start(values, _orders(order_by_run, dim, shape), len(set(order_by_run[0].flat)))


def with_slopes(
    y0: Array, order: Array, dy0: Unchecked, lifted_components: Array, shape: tuple[int, ...]
) -> tuple[Array, Array]:
    """The initial values and the orders, with a new component for the slope of each that has an order above 1."""
    slopes = _by_member("dy0", _checks.finite("dy0", dy0)[None], shape)
    if len(slopes) != len(y0):
        raise ValueError(
            f"dy0 must hold a slope for each of the {len(y0)} components; those of order up to 1 are ignored"
        )
    above_one = order > 1
    new_values = (slopes * above_one)[lifted_components]
    new_orders = np.where(above_one, order - 1, 1)[lifted_components]
    return np.concatenate([y0, new_values]), np.concatenate([np.minimum(order, 1), new_orders])


def _by_member(name: str, by_run: Array, shape: tuple[int, ...]) -> Array:
    """From a state for each run: one number, one for each component, or one for each component and node."""
    if by_run.shape[2:] not in ((), shape) or not by_run.size:
        wanted = f", or be shaped (components, {', '.join(map(str, shape))})" if shape else ""
        raise ValueError(f"{name} must hold one number for each component{wanted}; got the shape {by_run.shape[1:]}")
    dim = by_run.shape[1] if by_run.ndim > 1 else 1
    return by_run.reshape(len(by_run), dim, -1).astype(float).transpose(1, 2, 0)


def _order_by_variable(order: Unchecked, variables: Sequence[str], shape: tuple[int, ...]) -> Unchecked:
    """In a population, orders that are labelled become a column, so that they are not taken for those of the nodes."""
    in_order = _labels.by_variable("order", order, variables)
    if shape and in_order is not order and in_order.ndim == 1:
        return in_order[:, None]
    return in_order


def _orders(by_run: Array, dim: int, shape: tuple[int, ...]) -> Array:
    given_shape = by_run.shape[1:]
    if given_shape == shape == (dim,) and np.ptp(by_run, axis=1).any():
        _checks.warn(
            f"a flat list of {dim} orders fits both the nodes and the components, and is read as one for each node. "
            f"Write order={[by_run[0].tolist()]} for that, or order={by_run[0][:, None].tolist()} for the components.",
            UserWarning,
        )
    # For each shape that is allowed, its (components, nodes). Where two shapes are the same, the later meaning counts.
    meanings: dict[tuple[int, ...], tuple[int, int]] = {(): (1, 1), (dim,): (dim, 1)}
    if shape:
        nodes = math.prod(shape)
        meanings[dim, 1] = (dim, 1)
        meanings[dim, *[1] * len(shape)] = (dim, 1)
        meanings[dim, *shape] = (dim, nodes)
        meanings[1, *shape] = (1, nodes)
        meanings[shape] = (1, nodes)
    if given_shape not in meanings:
        wanted = f", one for each node shaped {shape}, or an array shaped {(dim, *shape)}" if shape else ""
        raise ValueError(f"order must be a number or a list of length {dim}{wanted}; got the shape {given_shape}")
    return by_run.reshape(len(by_run), *meanings[given_shape]).transpose(1, 2, 0)


def _variable_order(
    given: Callable[[int], Unchecked],
    dim: int,
    population_shape: tuple[int, ...],
    variables: Sequence[str],
    highest: float,
) -> VariableOrder:
    def in_order(step: int) -> Unchecked:
        return _order_by_variable(given(step), variables, population_shape)

    first = given(0)
    first_in_order = _order_by_variable(first, variables, population_shape)
    order = given if first_in_order is first else in_order  # looking for labels at every step would be slow
    shape = np.shape(first_in_order)
    allowed = [(), (dim,), (dim, 1)] if population_shape else [(), (dim,)]
    if shape not in allowed:
        same_for_all = " (a variable order is the same at all nodes)" if population_shape else ""
        raise ValueError(f"order(step) must give a number or a list of length {dim}{same_for_all}, got {first!r}")
    if shape == population_shape == (dim,) and dim > 1:
        _checks.warn(
            f"order(step) gives a flat list of {dim} orders, which is read as one for each component, although a "
            f"constant list would be one for each of the {dim} nodes. To say so, give it the shape ({dim}, 1).",
            UserWarning,
        )

    def orders_of(steps: range) -> Array:
        # The function may fill and return the same list every time.
        values = [value if isinstance(value, float) else _copied(value) for value in map(order, steps)]
        try:
            return _checks.orders(values, highest).reshape(len(steps), math.prod(shape)).T
        except ValueError:
            for step, value in zip(steps, values):  # to name the step
                _checks.orders(value, highest, f"order({step})")
            raise ValueError("order(step) must give the same number of values at every step") from None

    return orders_of


def _copied(value: Unchecked) -> Unchecked:
    """As `copy.deepcopy`, which takes ten times as long for a list of numbers."""
    if isinstance(value, (list, tuple)):
        return [each if isinstance(each, float) else _copied(each) for each in value]
    return copy.copy(value)
