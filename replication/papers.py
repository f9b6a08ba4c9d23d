"""A paper, the settings under which it is recomputed, and how papers and claims are found by name."""

import dataclasses
import importlib
import pkgutil
import re
import sys
import traceback
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from .claims import Claim, Departure

_HERE = Path(__file__).parent
# A wheel carries the notebooks and the recorded results inside the package; a checkout has them beside it.
HOME = _HERE / "_shipped" if (_HERE / "_shipped").is_dir() else _HERE.parent


class UsageError(ValueError):
    """A mistake that the command line reports in one line."""


@dataclass(frozen=True, kw_only=True)
class Setup:
    """Everything that an experiment depends on. A paper adds a field for each choice that a user may change."""

    quick: bool = False
    seed: int = 0
    refine: int = 1  # the audit divides steps by this
    nudge: int = 0  # and numbers its perturbed starts from 1

    STEPS: ClassVar[tuple[tuple[str, float], ...]] = ()  # the fields that are steps, and a time that each must divide

    def __post_init__(self) -> None:
        for each in dataclasses.fields(self):
            value, kind = getattr(self, each.name), type(each.default)
            fits = type(value) is kind or (kind is float and type(value) is int)
            if not fits or not abs(value) <= sys.float_info.max:
                wanted = {bool: "true or false", int: "a whole number", float: "a finite number"}[kind]
                raise UsageError(f"{each.name} must be {wanted}, got {value!r}")
        if self.seed < 0:
            raise UsageError(f"seed must not be negative, got {self.seed}")
        for name, length in self.STEPS:
            step = getattr(self, name)
            if not 0 < step <= length or abs(length / step - round(length / step)) > 1e-9:
                raise UsageError(f"{name} must be positive and divide {length:g}, as {length / 5:g} does; got {step}")

    def parameters(self) -> dict[str, Any]:
        """The fields that a notebook's parameters cell holds."""
        return {name: value for name, value in dataclasses.asdict(self).items() if name not in ("refine", "nudge")}

    def step(self, dt: float) -> float:
        return dt / self.refine

    def start(self, y0: ArrayLike, scale: ArrayLike) -> np.ndarray:
        """y0; in the audit, moved by up to a thousandth of each component's `scale`."""
        shift = np.random.default_rng(self.nudge).uniform(-1e-3, 1e-3, np.shape(y0)) if self.nudge else 0.0
        return np.asarray(y0, float) + shift * np.asarray(scale)


@dataclass(frozen=True)
class Paper:
    name: str  # of its folder, its notebook and its results
    title: str
    citation: str
    setup: type[Setup]
    departures: Sequence[Departure]
    claims: list[Claim] = field(default_factory=list)

    def claim(self, id: str, where: str, statement: str, *, rests_on: str = "", varies: str = "", **fields: Any) -> Any:
        """Decorate a measure to add it as a `Claim`. `rests_on` and `varies` are names with spaces between."""
        known = {each.id: each for each in self.departures}
        if unknown := [name for name in rests_on.split() if name not in known]:
            raise ValueError(f"{id} rests on {unknown[0]!r}, which is not among the departures {', '.join(known)}")
        if not re.search(r"\d", id) or any(claim.id == id for claim in self.claims):
            raise ValueError(f"{id} needs a number, and one that no other claim has")
        fields |= {"rests_on": tuple(known[name] for name in rests_on.split()), "varies": tuple(varies.split())}

        def add(measure: Callable[[Any], Any]) -> Callable[[Any], Any]:
            self.claims.append(Claim(id, where, statement, measure, **fields))
            self.claims.sort(key=lambda claim: (int(re.sub(r"\D", "", claim.id)), claim.id))
            return measure

        return add

    def select(self, name: str) -> list[Claim]:
        """The claim with this id, or its parts: ML14 gives ML14a and ML14b."""
        return [each for each in self.claims if re.fullmatch(f"{re.escape(name)}[a-z]?", each.id, re.IGNORECASE)]

    @property
    def notebook(self) -> Path:
        return HOME / "notebooks" / f"{self.name}.py"


def all_papers() -> dict[str, Paper]:
    folders = [each.name for each in pkgutil.iter_modules([str(_HERE)]) if (_HERE / each.name / "claims.py").exists()]
    return {name: _loaded(name) for name in folders}


def _loaded(name: str) -> Paper:
    try:
        return importlib.import_module(f"{__package__}.{name}.claims").PAPER
    except Exception as error:
        own = [
            each for each in traceback.extract_tb(error.__traceback__) if _HERE / name in Path(each.filename).parents
        ]
        place = f"{own[-1].filename}, line {own[-1].lineno}" if own else _HERE / name
        raise UsageError(f"cannot load {place}: {type(error).__name__}: {error}") from error


def spelling(word: str, names: Collection[str]) -> str | None:
    """The name that `word` means, whatever its case, hyphens and spaces: Morris-Lecar is morris_lecar."""
    bare = {re.sub(r"[\W_]", "", name.casefold()): name for name in names}
    return word if word in names else bare.get(re.sub(r"[\W_]", "", word.casefold()))


def chosen_papers(names: Sequence[str]) -> list[Paper]:
    papers = all_papers()
    names = [spelling(name, papers) or name for name in names]
    if unknown := [name for name in names if name not in papers]:
        raise UsageError(f"unknown paper {unknown[0]!r}; the papers are {', '.join(papers)}")
    return [papers[name] for name in dict.fromkeys(names or papers)]


def chosen_claims(names: Sequence[str]) -> list[tuple[Paper, Claim]]:
    papers = all_papers()
    chosen: dict[str, tuple[Paper, Claim]] = {}
    for name in [spelling(name, papers) or name for name in names] or papers:
        found = [(p, claim) for p in papers.values() for claim in (p.claims if name == p.name else p.select(name))]
        if not found:
            known = ", ".join(f"{p.name} ({p.claims[0].id} to {p.claims[-1].id})" for p in papers.values() if p.claims)
            raise UsageError(f"unknown paper or claim {name!r}; there are {known}")
        chosen |= {claim.id: (paper, claim) for paper, claim in found}
    return list(chosen.values())
