"""The argument `over` of a sweep: a grid of runs."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array

from .. import _checks, _labels, _units
from .._checks import Unchecked
from .._core import capacity
from .._systems.populations import Population, variables_of

_FLOATS_PER_RUN = 100.0  # about what a run's values, its outcome and its results take as Python objects
_MAY_BE_LISTS = ("order", "y0")  # a run's value of these may have one number for each component


class Grid(NamedTuple):
    shape: tuple[int, ...]
    values: dict[str, Array]  # for each name, its value in each run of the flattened grid


def checked_grid(over: Unchecked, fun: Unchecked) -> Grid:
    if not isinstance(over, Mapping) or not over:
        raise ValueError(f'over must map names to values, such as {{"order": [0.8, 0.9]}}; got {over!r}')
    axes = [_axis(key, given, fun) for key, given in over.items()]
    shape = tuple(len(next(iter(axis.values()))) for axis in axes)
    runs = math.prod(shape)
    capacity.require(capacity.Need(_FLOATS_PER_RUN * runs, f"a sweep of {runs:,} runs", "take fewer values in over"))

    places = np.indices(shape).reshape(len(shape), runs)
    values = {}
    for axis, place in zip(axes, places):
        for name, along_axis in axis.items():
            if name in values:
                raise ValueError("over names a parameter twice")
            values[name] = along_axis[place]
    return Grid(shape, values)


def _axis(key: Unchecked, given: Unchecked, fun: Unchecked) -> dict[str, Array]:
    """One entry of `over`: a name and its values, or a tuple of names and a tuple of lists."""
    if isinstance(key, tuple):
        names = key
        lists = given
    else:
        names = (key,)
        lists = (given,)
    axis = {name: _values(name, values, fun) for name, values in zip(names, lists)}
    lengths = {len(values) for values in axis.values()}
    if not len(axis) == len(names) == len(lists) or len(lengths) != 1:
        raise ValueError(f"over[{key!r}] must hold a list for each name, all of one length")
    return axis


def _values(name: str, given: Unchecked, fun: Unchecked) -> Array:
    if name in _MAY_BE_LISTS:
        given = _by_run_and_variable(name, given, fun)
    given = _units.plain(f"over[{name!r}]", given)
    floats = _checks.finite(f"over[{name!r}]", given)
    if not floats.size or not floats.ndim or (floats.ndim > 1 and name not in _MAY_BE_LISTS):
        raise ValueError(f"over[{name!r}] must be a list with a value for each run, got the shape {floats.shape}")
    as_given = np.asarray(given)
    return as_given if as_given.dtype.kind == "i" else floats  # a function may use a whole number as an index


def _by_run_and_variable(name: str, given: Unchecked, fun: Unchecked) -> Unchecked:
    """From a table with a column for each variable, or a list of labelled states. Anything else stays."""
    by_variable = _labels.by_variable(f"over[{name!r}]", given, variables_of(fun))
    if by_variable is given:
        return given
    if by_variable.ndim == 1:
        raise ValueError(f"over[{name!r}] has one value for each variable; give a list of such, with one for each run")
    by_run = by_variable.swapaxes(0, 1)
    if name == "order" and isinstance(fun, Population) and by_run.ndim == 2:
        return by_run[..., None]  # a column, which is not taken for the orders of the nodes
    return by_run
