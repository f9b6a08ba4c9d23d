"""What the built-in models share."""

import collections
import dataclasses
import inspect
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

if TYPE_CHECKING:
    from .reset import Reset

Parameter = Any  # a number, or an array with one value for each node of a population


@dataclasses.dataclass(frozen=True, kw_only=True)
class Model:
    """Parameters and equations. `model(t, y)` gives the right-hand side, also for arrays of states."""

    variables: ClassVar[tuple[str, ...]]
    _bounds: ClassVar[tuple[tuple[float, float], ...]]  # where `equilibria` looks by default
    _Values: ClassVar[Any]  # the parameters as a named tuple, which compiled equations can read

    def __init_subclass__(cls) -> None:
        bases = [base for base in reversed(cls.__mro__) if issubclass(base, Model) and base is not Model]
        names = dict.fromkeys(name for base in bases for name in inspect.get_annotations(base))
        cls._Values = collections.namedtuple("_Values", names)  # type: ignore[misc]
        cls._Values.__module__, cls._Values.__qualname__ = cls.__module__, f"{cls.__qualname__}._Values"

    def __post_init__(self) -> None:
        for name in self._Values._fields:
            value = np.asarray(getattr(self, name))
            if value.dtype.kind not in "biuf" or not np.isfinite(value).all():
                raise ValueError(f"{type(self).__name__}: {name} must be finite numbers, got {getattr(self, name)!r}")
            if value.ndim:
                object.__setattr__(self, name, value.astype(float))

    def __call__(self, t: float, y: ArrayLike) -> np.ndarray:
        return np.array(np.broadcast_arrays(*self._equations()(np.asarray(y, float), self)))

    def _equations(self) -> Callable[[Any, Any], tuple[Any, ...]]:
        """The function of the state and the parameters that runs in Python and in vector lanes."""
        raise NotImplementedError

    @property
    def reset(self) -> "Reset | None":
        """The model's own threshold reset, if it has one."""
        return None
