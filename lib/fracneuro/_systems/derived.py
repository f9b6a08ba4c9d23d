"""Parameters that a model's own `__post_init__` derives from others, or converts.

The library makes copies of a model, to trace it and to vary it. `dataclasses.replace` alone would pass the derived
value as if the user had given it: it would not follow a varied parameter, and a conversion would be made twice.
"""

import dataclasses
import functools
import inspect
from collections.abc import Callable, Collection, Mapping, Sized
from typing import Any

import numpy as np

from .. import _checks, _units
from .._compiler.program import STATE
from .._compiler.tracing import StandIn, Tape, Value

_GIVEN = "_given_arguments"  # the attribute of a model that holds those which are no longer in its fields


def field_values(model: Any) -> dict[str, Any]:
    """Of the fields that are arguments of the class."""
    return {field.name: getattr(model, field.name) for field in dataclasses.fields(model) if field.init}


def keeping_arguments(post_init: Callable[..., None]) -> Callable[..., None]:
    """A `__post_init__` that also keeps the arguments which it replaces or uses up."""

    @functools.wraps(post_init)
    def keeping(model: Any, *init_vars: Any) -> None:
        before = field_values(model)
        post_init(model, *init_vars)
        given = {name: _copied(value) for name, value in before.items() if getattr(model, name) is not value}
        if init_vars:
            arguments = inspect.signature(type(model)).parameters.keys() - before.keys()
            given.update(zip([name for name in model.__dataclass_fields__ if name in arguments], init_vars))
        if given:
            object.__setattr__(model, _GIVEN, given)
        for name, value in field_values(model).items():  # it may not have called that of Model
            if not callable(value):
                object.__setattr__(model, name, _units.plain(f"{type(model).__name__}: {name}", value))

    return keeping


def _copied(value: Any) -> Any:
    """An array or a list of numbers as a model would hold it. The user may go on to change the original."""
    if isinstance(value, StandIn) or not isinstance(value, Sized):
        return value
    try:
        return _checks.finite("an argument", value)
    except ValueError:
        return value


def remade(model: Any, changes: Mapping[str, Any], varied: Collection[str] = ()) -> Any:
    """As `dataclasses.replace`, but what follows from the `varied` parameters is derived again."""
    copy = dataclasses.replace(model, **{**to_give_again(model, varied), **changes})
    kept = {name: value for name, value in vars(model).get(_GIVEN, {}).items() if name not in changes}
    if kept:  # the copy may be varied in its turn
        object.__setattr__(copy, _GIVEN, vars(copy).get(_GIVEN, {}) | kept)
    return copy


def to_give_again(model: Any, varied: Collection[str]) -> dict[str, Any]:
    """The original arguments that a copy needs in place of the model's fields.

    Any other derived value is kept, since it may be random, or come from code that cannot be traced.
    """
    given = vars(model).get(_GIVEN)
    if not given:
        return {}
    fields = field_values(model)
    init_vars = {name: value for name, value in given.items() if name not in fields}
    derived = [name for name in given if name in fields and not np.array_equal(given[name], fields[name])]
    if not derived:
        return init_vars

    converted = _changed_by_copying(model, init_vars, derived)
    dependent = _dependent(model, given, [name for name in derived if name not in varied], varied)
    for name in dependent:
        if callable(fields[name]):
            raise ValueError(
                f"{type(model).__name__}: the function {name} is made in __post_init__, and so cannot follow "
                f"{', '.join(varied)}. Compute it in equations"
            )
    return init_vars | {name: given[name] for name in converted + dependent}


def _changed_by_copying(model: Any, init_vars: Mapping[str, Any], derived: list[str]) -> list[str]:
    """Those that are converted each time, as from seconds to ms. Two functions cannot be compared."""
    numbers = [name for name in derived if not callable(getattr(model, name))]
    try:
        copy = dataclasses.replace(model, **init_vars)
    except Exception:  # it does not take its own results
        return numbers
    return [name for name in numbers if not np.array_equal(getattr(copy, name), getattr(model, name))]


def _dependent(model: Any, given: Mapping[str, Any], derived: list[str], varied: Collection[str]) -> list[str]:
    """Those in which a stand-in for a varied parameter turns up. If that cannot be told, all of them."""
    if not varied:
        return []
    unknown = Value(Tape(), (STATE, 0))
    try:
        probe = dataclasses.replace(model, **{**given, **dict.fromkeys(varied, unknown)})
        values = [getattr(probe, name) for name in derived]
        samples = [value(0.0) if callable(value) else value for value in values]
        return [name for name, sample in zip(derived, samples) if np.asarray(sample).dtype == object]
    except Exception:
        return derived
