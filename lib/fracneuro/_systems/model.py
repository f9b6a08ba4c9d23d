"""Models: equations in plain NumPy, with named parameters."""

import dataclasses
import inspect
from typing import TYPE_CHECKING, Any, ClassVar, Self, dataclass_transform

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks

if TYPE_CHECKING:
    from .reset import Reset


@dataclass_transform(kw_only_default=True, frozen_default=True)
@dataclasses.dataclass(frozen=True, kw_only=True)
class Model:
    """Subclass this, name the `variables`, annotate the parameters, and write `equations`:

        class FitzHughNagumo(fn.Model):
            variables = ("v", "w")
            current: float = 0.5

            def equations(self, t, y):
                v, w = y
                return v - v**3 / 3 - w + self.current, 0.08 * (v + 0.7 - 0.8 * w)

    It becomes a frozen dataclass with keyword arguments. A parameter is a number, an array with a value for each node
    of a population, or a function of time. One that is a bool, a string or None is a switch, for `if`. A model may also
    have a `reset`, as an attribute or a property, and `bounds`: a (low, high) for each variable, for `equilibria`.

    Each call of the library runs `equations` once on stand-ins, and compiles what it saw. So write np.where for an `if`
    on time or the state, and NumPy's functions for those of `math`. For x/(1 − e^−x), which is 0/0 at 0, write
    1/scipy.special.exprel(−x).
    """

    variables: ClassVar[tuple[str, ...]]
    bounds: ClassVar[ArrayLike | None] = None

    def __init_subclass__(cls) -> None:
        # A new default for an inherited parameter counts, annotated or not.
        named = {name: Any for name in cls.__dataclass_fields__ if name in vars(cls)} | inspect.get_annotations(cls)
        cls.__annotations__ = {k: v for k, v in named.items() if k not in ("variables", "bounds", "reset")}
        for name in cls.__annotations__:
            if isinstance(default := vars(cls).get(name), np.ndarray | list):  # a dataclass would refuse it
                setattr(cls, name, dataclasses.field(default_factory=default.copy))
        dataclasses.dataclass(frozen=True, kw_only=True)(cls)
        del cls.__setattr__, cls.__delattr__  # ours serve, and with these the class could not be decorated again

    def __post_init__(self) -> None:
        for field in dataclasses.fields(self):
            value = getattr(self, field.name)
            if isinstance(value, str) and isinstance(field.default, float | int):
                _checks.finite(f"{type(self).__name__}: {field.name}", value)
            if not (value is None or callable(value) or isinstance(value, str) or hasattr(value, "tape")):
                array = _checks.finite(f"{type(self).__name__}: {field.name}", value)
                if array.ndim:
                    object.__setattr__(self, field.name, array)

    def equations(self, t: Any, y: Any) -> Any:
        """D^α of each variable."""
        raise NotImplementedError(f"{type(self).__name__} needs a method equations(self, t, y)")

    @property
    def reset(self) -> "Reset | None":
        return None

    def at(self, t: Any) -> Self:
        """This model, with each parameter that is a function of time held at its value at t."""
        values = {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}
        timed = {name: value(t) for name, value in values.items() if callable(value)}
        return dataclasses.replace(self, **timed) if timed else self

    def __call__(self, t: Any, y: ArrayLike) -> np.ndarray:
        """The right-hand side in plain NumPy, also for arrays of states."""
        t, y = np.asarray(t, float)[()], np.array(y, float)
        slopes = Model.at(self, t).equations(t, y)
        if not isinstance(slopes, tuple | list) and np.ndim(slopes) < y.ndim:
            slopes = [slopes]
        return np.array(np.broadcast_arrays(*slopes, y[0])[:-1], float)


def _frozen(model: Model, name: str, *_: Any) -> None:
    raise dataclasses.FrozenInstanceError(
        f"a model is frozen; make a new one with dataclasses.replace(model, {name}=…)"
    )


Model.__setattr__ = Model.__delattr__ = _frozen  # type: ignore[method-assign,assignment]
