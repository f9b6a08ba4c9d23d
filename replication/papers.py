"""A paper, and how papers and claims are found by name."""

import importlib
import pkgutil
import re
import traceback
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import InitVar, dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from .claims import Claim, Departure
from .records import AlternativesRecord
from .setups import Setup, UsageError

Measure = TypeVar("Measure", bound=Callable[..., Any])

_HERE = Path(__file__).parent
TEXT_ONLY = "Only the published text was available to us, so our figures were not compared with the published images."
# A wheel carries the notebooks and the recorded results inside the package; a checkout has them beside it.
HOME = _HERE / "_shipped" if (_HERE / "_shipped").is_dir() else _HERE.parent


class Alternatives(NamedTuple):
    """Repairs that compete. The audit runs each claim that rests on the departure `about` under each of them.

    Each is another model of the paper, unless that departure is a choice: then it is another omitted value.
    """

    title: str
    about: str
    main: str  # a name for our own repair
    chosen_on: str  # the claims on which that was chosen, with spaces between; the others test it
    others: Mapping[str, Mapping[str, Any]]  # for each alternative's name, the fields of the setup that it changes
    former_names: Mapping[str, str] = {}  # which `verify --reading` still takes, each with today's name

    def record(self) -> AlternativesRecord:
        return AlternativesRecord(
            title=self.title, main=self.main, chosen_on=self.chosen_on.split(), others=list(self.others)
        )


Rivals = Alternatives  # for papers that follow an earlier guide


class Conclusion(NamedTuple):
    """One of the paper's conclusions, and our finding. That is prose, so it names the verdicts that it relies on."""

    statement: str
    finding: str
    verdicts: Mapping[str, str]  # for each verdict, its claims with spaces between

    def claims(self) -> dict[str, str]:
        """For each claim's id, the verdict that the finding relies on."""
        return _by_claim(self.verdicts)


class Correction(NamedTuple):
    """What the authors should change. Like a conclusion, it names the verdicts that it relies on."""

    where: str  # in the paper
    change: str  # what stands there, and what should
    proof: str  # the shortest
    verdicts: Mapping[str, str]  # for each verdict, its claims with spaces between

    def claims(self) -> dict[str, str]:
        """For each claim's id, the verdict that the correction relies on."""
        return _by_claim(self.verdicts)


def _by_claim(verdicts: Mapping[str, str]) -> dict[str, str]:
    return {name: verdict for verdict, names in verdicts.items() for name in names.split()}


class KeyNumber(NamedTuple):
    """A printed number for the top of the report: the first of a claim's."""

    claim: str
    quantity: str  # in words that need no context


class Overview(NamedTuple):
    """A paper at a glance. The finding sums up all its conclusions, so it is shown only while all of them stand."""

    subject: str
    finding: str  # short enough for a cell of a table
    numbers: Sequence[KeyNumber] = ()


@dataclass(frozen=True)
class Paper:
    name: str  # of its folder, its notebook and its results
    title: str
    citation: str
    setup: type[Setup]
    departures: Sequence[Departure]
    claims: list[Claim] = field(default_factory=list)
    alternatives: Sequence[Alternatives] = ()
    conclusions: Sequence[Conclusion] = ()
    figure: str = ""  # the one that the report shows beside the conclusions
    place: int = 100  # the report lists papers by this, and then by name
    caveat: str = ""  # what limits every verdict, such as TEXT_ONLY
    overview: Overview = Overview("", "")  # noqa: RUF009 (it is a tuple)
    definitions: Mapping[str, str] = field(default_factory=dict)  # of the shared measures, such as a spike, by term
    rivals: InitVar[Sequence[Alternatives]] = ()  # an earlier guide's name for `alternatives`
    corrections: Sequence[Correction] = ()

    def __post_init__(self, rivals: Sequence[Alternatives]) -> None:
        if rivals:
            object.__setattr__(self, "alternatives", rivals)

    def claim(self, id: str, where: str, statement: str, **fields: Any) -> Callable[[Measure], Measure]:
        """Decorate a measure to add it as a `Claim`. `rests_on` and `varies` are names with spaces between."""
        departures = {departure.id: departure for departure in self.departures}
        rests_on = fields.get("rests_on", "").split()
        for name in rests_on:
            if name not in departures:
                raise ValueError(f"{id} rests on {name!r}, which is not among the departures {', '.join(departures)}")
        if not re.search(r"\d", id) or any(claim.id == id for claim in self.claims):
            raise ValueError(f"{id} needs a number, and one that no other claim has")
        fields["rests_on"] = tuple(departures[name] for name in rests_on)
        if "dear" in fields:  # an earlier guide's name
            fields["expensive"] = fields.pop("dear")
        fields["varies"] = tuple(fields.get("varies", "").split())

        def add(measure: Measure) -> Measure:
            self.claims.append(Claim(id, where, statement, measure, **fields))
            self.claims.sort(key=_by_number)
            return measure

        return add

    def select(self, name: str) -> list[Claim]:
        """The claim with this id, or its parts: ML16 gives ML16a and ML16b."""
        return [each for each in self.claims if re.fullmatch(f"{re.escape(name)}[a-z]?", each.id, re.IGNORECASE)]

    @property
    def notebook(self) -> Path:
        return HOME / "notebooks" / f"{self.name}.py"


def _by_number(claim: Claim) -> tuple[int, str]:
    return int(re.sub(r"\D", "", claim.id)), claim.id


def all_papers() -> dict[str, Paper]:
    """Each folder that has a claims.py, or a package of that name."""
    papers = []
    for module in pkgutil.iter_modules([str(_HERE)]):
        folder = _HERE / module.name
        if module.ispkg and ((folder / "claims.py").exists() or (folder / "claims/__init__.py").exists()):
            papers.append(_loaded(module.name))
    return {paper.name: paper for paper in sorted(papers, key=lambda paper: paper.place)}


def _loaded(name: str) -> Paper:
    """A mistake in a paper's own code is reported with its file and line."""
    try:
        return importlib.import_module(f"{__package__}.{name}.claims").PAPER
    except Exception as error:
        place = str(_HERE / name)
        for frame in traceback.extract_tb(error.__traceback__):
            if _HERE / name in Path(frame.filename).parents:
                place = f"{frame.filename}, line {frame.lineno}"
        raise UsageError(f"cannot load {place}: {type(error).__name__}: {error}") from error


def spelling(word: str, names: Collection[str]) -> str | None:
    """The name that `word` means, whatever its case, hyphens and spaces: Morris-Lecar is morris_lecar."""
    if word in names:
        return word
    return {_bare(name): name for name in names}.get(_bare(word))


def _bare(word: str) -> str:
    return re.sub(r"[\W_]", "", word.casefold())


def chosen_papers(words: Sequence[str]) -> list[Paper]:
    """The papers that these words name, each once; with no words, all."""
    papers = all_papers()
    chosen = {}
    for word in words or papers:
        name = spelling(word, papers)
        if name is None:
            raise UsageError(f"unknown paper {word!r}; the papers are {', '.join(papers)}")
        chosen[name] = papers[name]
    return list(chosen.values())


def chosen_claims(words: Sequence[str]) -> list[tuple[Paper, Claim]]:
    """The claims that these words name, by their id or their paper, each once; with no words, all."""
    papers = all_papers()
    chosen: dict[str, tuple[Paper, Claim]] = {}
    for word in words or papers:
        name = spelling(word, papers)
        if name is None:
            found = [(paper, claim) for paper in papers.values() for claim in paper.select(word)]
        else:
            found = [(papers[name], claim) for claim in papers[name].claims]
        if not found:
            known = [f"{p.name} ({p.claims[0].id} to {p.claims[-1].id})" for p in papers.values() if p.claims]
            raise UsageError(f"unknown paper or claim {word!r}; there are {', '.join(known)}")
        chosen |= {claim.id: (paper, claim) for paper, claim in found}
    return list(chosen.values())


def by_paper(claims: Sequence[tuple[Paper, Claim]]) -> list[tuple[Paper, list[Claim]]]:
    """Each paper once, with its claims among these."""
    groups: dict[str, tuple[Paper, list[Claim]]] = {}
    for paper, claim in claims:
        _, own = groups.setdefault(paper.name, (paper, []))
        own.append(claim)
    return list(groups.values())
