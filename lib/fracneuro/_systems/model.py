"""Models: equations in plain NumPy, with named parameters."""

from __future__ import annotations

import copy
import dataclasses
import inspect
from typing import TYPE_CHECKING, Any, ClassVar, NoReturn, Self, dataclass_transform

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks, _labels, _units
from .._compiler.tracing import StandIn
from . import derived
from .equality import ComparedByValue

if TYPE_CHECKING:
    from .reset import Reset

_NOT_PARAMETERS = ("variables", "bounds", "reset")


@dataclass_transform(kw_only_default=True, frozen_default=True)
@dataclasses.dataclass(frozen=True, kw_only=True, eq=False)
class Model(ComparedByValue):
    """The base class of equations that are written in plain NumPy and run compiled.

    Subclass it, name the `variables`, annotate the parameters, and write `equations`. The subclass becomes a frozen
    dataclass with keyword arguments. A parameter is a number, a function of time, or an array. In a population an array
    of the population's shape has a value for each node; any other array, such as a matrix of weights, is used whole.
    One that is a bool, a string or None is an option, which `equations` may test with `if`.

    Attributes
    ----------
    variables : tuple of str
        The name of each component of y.
    reset : Reset or None
        The model's threshold reset, if it has one. It may be a property that reads the parameters.
    bounds : sequence of (low, high), optional
        For each variable, the range in which `equilibria` searches by default.

    Notes
    -----
    Each call of the library runs `equations` once on stand-ins for t and y, and compiles the operations that it saw. So
    write np.where for an `if` on time or the state, and NumPy's functions for those of `math`. For x/(1 − e^−x), which
    is 0/0 at 0, write 1/scipy.special.exprel(−x).

    A parameter that `__post_init__` derives from another follows it in `sweep` and `branch`, or is refused.

    Examples
    --------
    >>> import fracneuro as fn
    >>> class FitzHughNagumo(fn.Model):
    ...     variables = ("v", "w")
    ...     current: float = 0.5
    ...
    ...     def equations(self, t, y):
    ...         v, w = y
    ...         return v - v**3 / 3 - w + self.current, 0.08 * (v + 0.7 - 0.8 * w)
    >>> FitzHughNagumo(current=1.0)(0, [0, 0])
    array([1.   , 0.056])
    """

    variables: ClassVar[tuple[str, ...]]
    bounds: ClassVar[ArrayLike | None] = None
    _declared: ClassVar[frozenset[str]] = frozenset()  # the parameters that the class's own body declares or changes

    def __init_subclass__(cls) -> None:
        # A new default for an inherited parameter counts, annotated or not.
        overridden = {name: Any for name in _inherited_fields(cls) if name in vars(cls)}
        annotations = overridden | inspect.get_annotations(cls)
        cls.__annotations__ = {name: kind for name, kind in annotations.items() if name not in _NOT_PARAMETERS}
        cls._declared = frozenset(cls.__annotations__)
        _inherit_defaults(cls)
        for name in cls.__annotations__:
            default = vars(cls).get(name)
            if isinstance(default, np.ndarray | list):  # a dataclass would refuse it
                setattr(cls, name, dataclasses.field(default_factory=default.copy))
        owner = next(base for base in cls.__mro__ if "__post_init__" in vars(base))
        if owner is cls or not issubclass(owner, Model):  # that of a parent model has been wrapped already
            cls.__post_init__ = derived.keeping_arguments(cls.__post_init__)  # type: ignore[method-assign]
        dataclasses.dataclass(frozen=True, kw_only=True, eq=False)(cls)
        # Those of Model serve. With its own, the class could not be decorated as a dataclass again by its author.
        del cls.__setattr__
        del cls.__delattr__

    def __post_init__(self) -> None:
        for field in dataclasses.fields(self):
            value = getattr(self, field.name, None)  # one with init=False may be set only after this
            if isinstance(value, StandIn) or callable(value) or _checks.is_finite_float(value):
                continue
            is_option = value is None or (isinstance(value, str) and not isinstance(field.default, float | int))
            if is_option:
                continue
            array = _checks.finite(f"{type(self).__name__}: {field.name}", value)
            if array.ndim:
                object.__setattr__(self, field.name, array)
            elif not isinstance(value, int):
                number = _units.plain(field.name, value)
                is_integer = np.asarray(number).dtype.kind in "iu"  # NumPy's would overflow, and Python's does not
                object.__setattr__(self, field.name, int(number) if is_integer else number)

    def equations(self, t: Any, y: Any) -> Any:
        """The fractional derivative of each variable, at the time t and the state y. A subclass must define it."""
        raise NotImplementedError(f"{type(self).__name__} needs a method equations(self, t, y)")

    @property
    def reset(self) -> Reset | None:
        """The model's threshold reset, or None."""
        return None

    def at(self, t: ArrayLike) -> Self:
        """This model, with each parameter that is a function of time held at its value at t."""
        held = {name: value(t) for name, value in derived.field_values(self).items() if callable(value)}
        if not held:
            return self
        return derived.remade(self, held)

    def __call__(self, t: ArrayLike, y: ArrayLike) -> np.ndarray:
        """The right-hand side in plain NumPy, shaped like y. That may have more axes after the component."""
        time = np.asarray(_units.plain("t", t), float)[()]
        state = Model._state(self, y)
        slopes = Model.at(self, time).equations(time, state)  # a subclass may have a parameter named `at`
        if not isinstance(slopes, tuple | list) and np.ndim(slopes) < state.ndim:
            slopes = [slopes]
        *broadcast, _ = np.broadcast_arrays(*slopes, state[0])  # a slope may be a constant
        return np.array(broadcast, float)

    def _state(self, y: _checks.Unchecked) -> np.ndarray:
        """A float copy, in the order of the variables."""
        if type(y) is not np.ndarray:
            y = _units.plain("y", _labels.by_variable("y", y, getattr(self, "variables", ())))
        return np.array(y, float)


def _inherited_fields(cls: type) -> dict[str, dataclasses.Field[Any]]:
    """As a dataclass gathers them: of two parents, the first one's counts, even if it has only inherited it itself."""
    found: dict[str, dataclasses.Field[Any]] = {}
    for base in reversed(cls.__mro__[1:]):
        if dataclasses.is_dataclass(base):
            found |= {field.name: field for field in dataclasses.fields(base)}
    return found


def _inherit_defaults(cls: type[Model]) -> None:
    """Give each inherited parameter the default that Python would find: that of the first base that sets it."""
    for name, gathered in _inherited_fields(cls).items():
        if name in cls._declared:
            continue
        owner = next(base for base in cls.__mro__[1:] if name in vars(base).get("_declared", _set_by(base)))
        field = vars(owner).get("__dataclass_fields__", {}).get(name)
        if field is not gathered:
            cls.__annotations__[name] = gathered.type
            setattr(cls, name, copy.copy(field) if field else vars(owner)[name])


def _set_by(mixin: type) -> set[str]:
    return {*vars(mixin), *inspect.get_annotations(mixin)}


def _refuse_change(model: Model, name: str, *_: Any) -> NoReturn:
    raise dataclasses.FrozenInstanceError(
        f"a model is frozen; make a new one with dataclasses.replace(model, {name}=…)"
    )


Model.__setattr__ = Model.__delattr__ = _refuse_change  # type: ignore[method-assign,assignment]
