"""Arguments whose entries have labels: dicts, named tuples, and the objects of pandas and xarray.

NumPy would read them by position. The packages are known by their attributes, so that none is imported.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from . import _checks
from ._checks import Unchecked

_UNLABELLED = frozenset([float, int, np.float64, np.ndarray, list, tuple, type(None)])


def by_variable(name: str, value: Unchecked, variables: Sequence[str]) -> Unchecked:
    """If the labels are the variables, an array whose first axis has them in order. If not, the value itself."""
    axes = _axes(value)
    if not axes:
        is_list_of_states = type(value) in (list, tuple) and any(_names_any(each, variables) for each in value)
        if is_list_of_states:
            return np.stack([_checks.finite(name, by_variable(name, each, variables)) for each in value], axis=1)
        return value

    for axis, labels in enumerate(axes):
        if _is_permutation(labels, variables):
            entries = dict(zip(labels, _entries(value, axis)))
            return np.array(np.broadcast_arrays(*(_checks.finite(name, entries[each]) for each in variables)))
    _require_readable_by_position(name, value, variables)
    return value


def of_rows(value: Unchecked) -> Sequence[str]:
    """The names along the first axis, if it has any. They stand in for the variables that a function does not name."""
    axes = _axes(value)
    return axes[0] if axes and _are_names(axes[0]) and not isinstance(value, Mapping) else ()


def with_columns_as_rows(matrix: Unchecked) -> Unchecked:
    """A table whose columns have the labels of its rows, with them in the same order. Anything else stays."""
    axes = _axes(matrix)
    if len(axes) != 2 or not _is_permutation(*axes):
        return matrix
    rows, columns = axes
    place = {label: k for k, label in enumerate(columns)}
    return np.asarray(matrix)[:, [place[label] for label in rows]]


def _require_readable_by_position(name: str, value: Unchecked, variables: Sequence[str]) -> None:
    if isinstance(value, Mapping) and not variables:
        raise ValueError(f"{name} has labels, but only a Model names its variables; give a list, in the order of y")
    for labels in _axes(value):
        mismatch = f"{name} has the labels {tuple(labels)}, but the variables are {tuple(variables)}"
        fits = len(labels) == len(variables)
        is_misplaced = any(label in variables and label != own for label, own in zip(labels, variables))
        if isinstance(value, Mapping) or is_misplaced or (not fits and set(labels) & set(variables)):
            raise ValueError(f"{mismatch}; use those names, or give a list in their order")
        if fits and _are_names(labels):
            _checks.warn(f"{mismatch}, so it is read by position. To say so, give a plain array.", UserWarning)


def _axes(value: Unchecked) -> list[list[Any]]:
    """The labels along each axis that can have some."""
    if type(value) in _UNLABELLED:
        return []
    if isinstance(value, Mapping):
        return [list(value)]
    if isinstance(value, tuple):
        return [list(value._fields)] if hasattr(value, "_fields") else []
    if hasattr(type(value), "get_index"):  # xarray
        return [list(value.get_index(dim)) for dim in value.dims]
    axes: list[Any] = [getattr(value, "index", None), getattr(value, "columns", None)]
    return [list(labels) for labels in axes if np.ndim(labels) == 1]  # a sequence's `index` is a method


def _entries(value: Unchecked, axis: int) -> Unchecked:
    if isinstance(value, Mapping):
        return value.values()
    if isinstance(value, tuple):
        return value
    return np.moveaxis(np.asarray(value), axis, 0)


def _names_any(value: Unchecked, variables: Sequence[str]) -> bool:
    return type(value) not in _UNLABELLED and any(set(labels) & set(variables) for labels in _axes(value))


def _are_names(labels: Sequence[Any]) -> bool:
    return bool(labels) and all(isinstance(label, str) for label in labels)


def _is_permutation(labels: Sequence[Any], others: Sequence[Any]) -> bool:
    return set(labels) == set(others) and 0 < len(set(labels)) == len(labels) == len(others)
