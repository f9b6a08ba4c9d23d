"""A setting of a paper: a value for all that it leaves open, and the ranges from which other settings are drawn."""

import dataclasses
import functools
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from . import sampling
from .records import Changes, ChoiceRecord

_KINDS = {bool: "true or false", int: "a whole number", float: "a finite number", str: "a word"}
_NUDGE = 1e-3  # of each component's scale, at most, by which a small check moves the initial condition


class UsageError(ValueError):
    """A mistake that the command line reports in one line."""


@dataclass(frozen=True)
class Between:
    """Evenly from `low` to `high`, or evenly in the logarithm."""

    low: float
    high: float
    log: bool = False

    def at(self, share: float) -> float:
        """The value at this share of the range, to three digits."""
        if self.log:
            value = self.low * (self.high / self.low) ** share
        else:
            value = self.low + (self.high - self.low) * share
        return float(f"{value:.3g}")

    def __contains__(self, value: float) -> bool:
        return self.low <= value <= self.high

    def __str__(self) -> str:
        ends = f"{self.low:g} to {self.high:g}".replace("-", "−")
        return f"{ends}, by ratio" if self.log else ends


class Among:
    """Each of these values equally often."""

    def __init__(self, *values: float) -> None:
        self.values = values

    def at(self, share: float) -> float:
        return self.values[int(share * len(self.values))]

    def __contains__(self, value: float) -> bool:
        return value in self.values

    def __str__(self) -> str:
        return ", ".join(map(str, self.values)).replace("-", "−")


def choice(usual: Any, departure: str, values: Between | Among, reason: str) -> Any:
    """A field for what the paper leaves out: our main value, and the ordinary ones that the audit draws from."""
    return dataclasses.field(default=usual, metadata={"departure": departure, "values": values, "reason": reason})


def switch(usual: Any, departure: str = "", *, parameter: bool = False) -> Any:
    """A field that the audit does not draw, but a case or an alternative may change. It belongs to any repair named."""
    return dataclasses.field(default=usual, metadata={"departure": departure, "hidden": not parameter})


@dataclass(frozen=True, kw_only=True)
class Setup:
    """Everything that an experiment depends on. A paper adds a field for each choice that a user may change.

    A setup can be *watched*: it then notes which fields are read. That tells which departures a claim rests on, and
    which setups can share an experiment's result.
    """

    quick: bool = False
    seed: int = 0
    refine: int = switch(1)  # the audit divides steps by this
    nudge: int = switch(0)  # and numbers its perturbed starts from 1

    STEPS: ClassVar[tuple[tuple[str, float], ...]] = ()  # the fields that are steps, and a time that each must divide
    SIGNED: ClassVar[tuple[str, ...]] = ()  # fields that are drawn by ratio, and yet may be set to zero or less

    def __post_init__(self) -> None:
        for field in dataclasses.fields(self):
            self._check(field)
        if self.seed < 0:
            raise UsageError(f"seed must not be negative, got {self.seed}")
        for name, length in self.STEPS:
            step = getattr(self, name)
            if not 0 < step <= length or abs(length / step - round(length / step)) > 1e-9:
                raise UsageError(f"{name} must be positive and divide {length:g}, as {length / 5:g} does; got {step}")

    def _check(self, field: dataclasses.Field) -> None:
        """A field must have the type of its default, and be positive if it is drawn by ratio."""
        value = getattr(self, field.name)
        kind = type(field.default)
        has_right_type = type(value) is kind or (kind is float and type(value) is int)
        if not has_right_type or not (kind is str or abs(value) <= sys.float_info.max):
            raise UsageError(f"{field.name} must be {_KINDS[kind]}, got {value!r}")
        values = field.metadata.get("values")
        if isinstance(values, Between) and values.log and value <= 0 and field.name not in self.SIGNED:
            raise UsageError(f"{field.name} must be positive, got {value}")

    def __getattribute__(self, name: str) -> Any:
        state = object.__getattribute__(self, "__dict__")
        if name in state.get("_watched", ()):
            state["_read"].add(name)
        return object.__getattribute__(self, name)

    def watched(self) -> tuple[Self, set[str]]:
        """A copy, and a set that gathers the name of each field that is read from it or from its own copies."""
        read: set[str] = set()
        copy = self.but()
        vars(copy)["_watched"] = {field.name for field in dataclasses.fields(self)}
        vars(copy)["_read"] = read
        return copy, read

    def count_as_read(self, names: Iterable[str]) -> None:
        """If this setup is watched, note these fields as if they had been read."""
        state = vars(self)
        if "_read" in state:
            state["_read"].update(state["_watched"].intersection(names))

    def but(self, **changes: Any) -> Self:
        """With other values for some fields. A claim that fixes a field in this way does not rest on it."""
        copy = type(self)(**field_values(self) | changes)
        state = vars(self)
        if "_read" in state:
            vars(copy)["_watched"] = state["_watched"] - set(changes)
            vars(copy)["_read"] = state["_read"]
        return copy

    def parameters(self) -> dict[str, Any]:
        """The fields that a notebook's parameters cell holds."""
        hidden = {field.name for field in dataclasses.fields(self) if field.metadata.get("hidden")}
        return {name: value for name, value in field_values(self).items() if name not in hidden}

    def changes(self) -> dict[str, Any]:
        """The parameters that do not have their usual values. A quick run has the usual ones."""
        usual = type(self)(quick=vars(self)["quick"]).parameters()
        return {name: value for name, value in self.parameters().items() if value != usual[name]}

    def unused_departures(self) -> set[str]:
        """The ids of the repairs and corrections that these values switch off. A paper that has any overrides this."""
        return set()

    def step(self, dt: float) -> float:
        """dt; in the audit, refined."""
        return dt / self.refine

    def start(self, y0: ArrayLike, scale: ArrayLike) -> np.ndarray:
        """y0; in the audit, moved by up to a thousandth of each component's `scale`."""
        shift = np.zeros(np.shape(y0))
        if self.nudge:
            shift = np.random.default_rng(self.nudge).uniform(-_NUDGE, _NUDGE, np.shape(y0))
        return np.asarray(y0, float) + shift * np.asarray(scale)

    @classmethod
    def departures(cls) -> dict[str, str]:
        """For each field that belongs to a departure, that departure's id."""
        ids = {field.name: field.metadata.get("departure") for field in dataclasses.fields(cls)}
        return {name: departure for name, departure in ids.items() if departure}

    @classmethod
    def _open_fields(cls) -> list[dataclasses.Field]:
        return [field for field in dataclasses.fields(cls) if "values" in field.metadata]

    @classmethod
    def choices(cls) -> list[ChoiceRecord]:
        """The open choices, as they are stored."""
        return [
            ChoiceRecord(
                name=field.name,
                departure=field.metadata["departure"],
                main=field.default,
                range=str(field.metadata["values"]),
                reason=field.metadata["reason"],
            )
            for field in cls._open_fields()
        ]

    @classmethod
    @functools.cache
    def settings(cls, count: int) -> list[Changes]:
        """Values for the open choices. Their first half fills the ranges evenly too."""
        fields = cls._open_fields()
        if not fields:
            return []
        rows = sampling.drawn([functools.partial(_drawn, field) for field in fields], count)
        return [{field.name: value for field, value in zip(fields, row)} for row in rows]


def field_values(setup: Setup) -> dict[str, Any]:
    """All of a setup's fields. This does not count as reading them."""
    return {field.name: vars(setup)[field.name] for field in dataclasses.fields(setup)}


def _drawn(field: dataclasses.Field, share: float) -> Any:
    """The value at this share of a field's range, with the type of its default."""
    kind: Any = type(field.default)
    return kind(field.metadata["values"].at(share))
