"""A paper, and how papers and claims are found by name."""

import importlib
import pkgutil
import re
import traceback
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from .claims import Claim, Departure
from .setups import Setup, UsageError

_HERE = Path(__file__).parent
TEXT_ONLY = "Only the paper's text was available: our figures follow its captions, and were not compared with its own."
_CLAIMS = "claims.py", "claims/__init__.py"
# A wheel carries the notebooks and the recorded results inside the package; a checkout has them beside it.
HOME = _HERE / "_shipped" if (_HERE / "_shipped").is_dir() else _HERE.parent


class Rivals(NamedTuple):
    """Repairs that compete. The audit runs each claim that rests on the departure `about` under each of them."""

    title: str
    about: str
    main: str  # a name for our own reading
    chosen_on: str  # the claims on which that was chosen, with spaces between; the others test it
    others: Mapping[str, Mapping[str, Any]]  # for each rival's name, the fields of the setup that it changes


class Conclusion(NamedTuple):
    """One of the paper's conclusions, and our finding. That is prose, so it names the verdicts that it relies on."""

    statement: str
    finding: str
    verdicts: Mapping[str, str]  # for each verdict, its claims with spaces between

    def claims(self) -> dict[str, str]:
        return {name: verdict for verdict, names in self.verdicts.items() for name in names.split()}


@dataclass(frozen=True)
class Paper:
    name: str  # of its folder, its notebook and its results
    title: str
    citation: str
    setup: type[Setup]
    departures: Sequence[Departure]
    claims: list[Claim] = field(default_factory=list)
    rivals: Sequence[Rivals] = ()
    conclusions: Sequence[Conclusion] = ()
    figure: str = ""  # the one that the report shows beside the conclusions
    place: int = 100  # the report lists papers by this, and then by name
    caveat: str = ""  # what limits every verdict, such as TEXT_ONLY

    def claim(self, id: str, where: str, statement: str, **fields: Any) -> Any:
        """Decorate a measure to add it as a `Claim`. `rests_on` and `varies` are names with spaces between."""
        rests_on, varies = fields.get("rests_on", ""), fields.get("varies", "")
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
        """The claim with this id, or its parts: ML16 gives ML16a and ML16b."""
        return [each for each in self.claims if re.fullmatch(f"{re.escape(name)}[a-z]?", each.id, re.IGNORECASE)]

    @property
    def notebook(self) -> Path:
        return HOME / "notebooks" / f"{self.name}.py"


def all_papers() -> dict[str, Paper]:
    """Each folder that has a claims.py, or a package of that name."""
    names = [each.name for each in pkgutil.iter_modules([str(_HERE)]) if each.ispkg]
    folders = [name for name in names if any(map(Path.exists, (_HERE / name / each for each in _CLAIMS)))]
    return {paper.name: paper for paper in sorted(map(_loaded, folders), key=lambda paper: paper.place)}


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
