"""A reading of a paper: a value for all that it leaves open, and the ranges from which other readings are drawn."""

import dataclasses
import functools
import sys
from dataclasses import dataclass
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike


class UsageError(ValueError):
    """A mistake that the command line reports in one line."""


@dataclass(frozen=True)
class Between:
    """Evenly from `low` to `high`, or evenly in the logarithm."""

    low: float
    high: float
    log: bool = False

    def at(self, share: float) -> float:
        low, high = self.low, self.high
        return float(f"{low * (high / low) ** share if self.log else low + (high - low) * share:.3g}")

    def __contains__(self, value: float) -> bool:
        return self.low <= value <= self.high

    def __str__(self) -> str:
        return f"{self.low:g} to {self.high:g}{', by ratio' * self.log}".replace("-", "−")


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
    """A field that a rival, a control or a converged case changes. It belongs to a repair, if one is named."""
    return dataclasses.field(default=usual, metadata={"departure": departure, "hidden": not parameter})


@dataclass(frozen=True, kw_only=True)
class Setup:
    """Everything that an experiment depends on. A paper adds a field for each choice that a user may change."""

    quick: bool = False
    seed: int = 0
    refine: int = switch(1)  # the audit divides steps by this
    nudge: int = switch(0)  # and numbers its perturbed starts from 1

    STEPS: ClassVar[tuple[tuple[str, float], ...]] = ()  # the fields that are steps, and a time that each must divide
    SIGNED: ClassVar[tuple[str, ...]] = ()  # fields that are drawn by ratio, and yet may be set to zero or less

    def __post_init__(self) -> None:
        for each in dataclasses.fields(self):
            value, kind, values = getattr(self, each.name), type(each.default), each.metadata.get("values")
            fits = type(value) is kind or (kind is float and type(value) is int)
            if not fits or not (kind is str or abs(value) <= sys.float_info.max):
                wanted = {bool: "true or false", int: "a whole number", float: "a finite number", str: "a word"}[kind]
                raise UsageError(f"{each.name} must be {wanted}, got {value!r}")
            if isinstance(values, Between) and values.log and value <= 0 and each.name not in self.SIGNED:
                raise UsageError(f"{each.name} must be positive, got {value}")
        if self.seed < 0:
            raise UsageError(f"seed must not be negative, got {self.seed}")
        for name, length in self.STEPS:
            step = getattr(self, name)
            if not 0 < step <= length or abs(length / step - round(length / step)) > 1e-9:
                raise UsageError(f"{name} must be positive and divide {length:g}, as {length / 5:g} does; got {step}")

    def __getattribute__(self, name: str) -> Any:
        state = object.__getattribute__(self, "__dict__")
        if name in state.get("_watched", ()):
            state["_read"].add(name)
        return object.__getattribute__(self, name)

    def but(self, **changes: Any) -> Self:
        """With other values for some fields. A claim that fixes a field in this way does not rest on it."""
        state = vars(self)
        other = type(self)(**{each.name: state[each.name] for each in dataclasses.fields(self)} | changes)
        vars(other).update({name: value for name, value in state.items() if name.startswith("_")})
        vars(other)["_watched"] = set(state.get("_watched", ())) - set(changes)
        return other

    def watched(self) -> tuple[Self, set[str]]:
        """A copy, and a set that gathers the name of each field that is read from it."""
        other = self.but()
        vars(other).update(_watched={each.name for each in dataclasses.fields(self)}, _read=set())
        return other, vars(other)["_read"]

    def parameters(self) -> dict[str, Any]:
        """The fields that a notebook's parameters cell holds."""
        return {
            each.name: vars(self)[each.name] for each in dataclasses.fields(self) if not each.metadata.get("hidden")
        }

    def step(self, dt: float) -> float:
        return dt / self.refine

    def start(self, y0: ArrayLike, scale: ArrayLike) -> np.ndarray:
        """y0; in the audit, moved by up to a thousandth of each component's `scale`."""
        shift = np.random.default_rng(self.nudge).uniform(-1e-3, 1e-3, np.shape(y0)) if self.nudge else 0.0
        return np.asarray(y0, float) + shift * np.asarray(scale)

    @classmethod
    def departures(cls) -> dict[str, str]:
        """For each field that belongs to a departure, its id."""
        return {each.name: name for each in dataclasses.fields(cls) if (name := each.metadata.get("departure"))}

    @classmethod
    def choices(cls) -> list[dict[str, Any]]:
        """The open choices, as they are stored."""
        return [
            {"name": each.name, "departure": about["departure"], "main": each.default}
            | {"range": str(about["values"]), "reason": about["reason"]}
            for each in dataclasses.fields(cls)
            if "values" in (about := each.metadata)
        ]

    @classmethod
    @functools.cache
    def readings(cls, count: int) -> list[dict[str, Any]]:
        """Values for the open choices, from a scrambled Sobol sequence: its first half fills the ranges evenly too."""
        if not (fields := [each for each in dataclasses.fields(cls) if "values" in each.metadata]):
            return []
        from scipy.stats import qmc  # which takes a second

        kinds: list[Any] = [type(each.default) for each in fields]
        points = qmc.Sobol(len(fields), seed=0).random(count)
        return [
            {each.name: kind(each.metadata["values"].at(share)) for each, kind, share in zip(fields, kinds, point)}
            for point in points
        ]
