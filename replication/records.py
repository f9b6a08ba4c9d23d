"""The shapes of results, as they are stored in claims.json and audit.json. docs/results.md describes each field.

A field that is `NotRequired` is missing from the results of some earlier release, or is filled in at a later stage.
Stored names keep to format 1: `readings` are settings, `rivals` alternative repairs, and `margins` allowances.
"""

from typing import Any, NotRequired, TypedDict

Changes = dict[str, Any]  # new values for fields of a setup, or for arguments of a measure
Allowances = dict[str, list[float]]  # for each measurement that rounding can move: a share of its value, and an amount


class NumberRecord(TypedDict):
    quantity: str
    printed: str
    computed: float | None
    tolerance: float
    side: int


class Result(TypedDict):
    """Of one claim at one setting."""

    agrees: bool | None  # None if the claim has no criterion
    computed: Any  # the printed numbers' counterparts; or for a claim in words, a dict of named measurements
    margins: Allowances
    numbers: NotRequired[list[NumberRecord]]


class ControlRecord(Result):
    case: str


class RefinedRecord(TypedDict):
    agrees: bool | None
    computed: Any


class ConvergedRecord(Result):
    method: str
    refined: NotRequired[RefinedRecord]


class SourceRecord(TypedDict):
    file: str  # from the top of the checkout
    line: int
    function: str


class UsualRecord(TypedDict):
    agrees: bool | None
    label: str


class ClaimRecord(Result):
    """A claim with its result at the main setting, and its evidence."""

    id: str
    where: str
    statement: str
    reported: Any
    tolerance: Any  # None for a claim in words
    verdict: str | None  # None if it was not run
    rests_on: list[str]
    criterion: str
    note: str
    figure: str

    quantities: NotRequired[list[str]]
    printed: NotRequired[list[str]]
    slip: NotRequired[bool]
    reasons: NotRequired[list[str]]  # why it cannot be decided: keys of `verdicts.REASONS`
    ours: NotRequired[bool]
    repeats: NotRequired[str]
    regardless: NotRequired[str]
    meanings: NotRequired[str]
    source: NotRequired[SourceRecord | None]
    standalone: NotRequired[SourceRecord | None]  # the function of the paper's standalone script that checks it

    support: NotRequired[list[int] | None]
    held: NotRequired[list[bool]]
    sensitive: NotRequired[bool]
    decided_by: NotRequired[str]
    holds_in: NotRequired[list[str]]
    other_models: NotRequired[list[str]]  # of a claim that is not reproduced: the alternatives under which it holds
    other_meanings: NotRequired[dict[str, bool]]
    rivals: NotRequired[dict[str, bool]]
    control: NotRequired[ControlRecord | None]
    converged: NotRequired[ConvergedRecord | None]

    # Only in a run with changed parameters, for a claim that reads any of them
    changed_by: NotRequired[list[str]]
    usual: NotRequired[UsualRecord]  # how it fares at the main setting

    # Not stored: the report adds them from the audit's small checks.
    audit: NotRequired[str]
    fragile: NotRequired[bool]


class DepartureRecord(TypedDict):
    id: str
    kind: str
    printed: str
    taken: str
    reason: str


class ChoiceRecord(TypedDict):
    name: str
    departure: str
    main: Any
    range: str
    reason: str


class AlternativesRecord(TypedDict):
    title: str
    main: str
    chosen_on: list[str]
    others: list[str]


class ConclusionRecord(TypedDict):
    statement: str
    finding: str
    claims: list[str]


class CorrectionRecord(TypedDict):
    where: str
    change: str
    proof: str
    claims: list[str]


class KeyNumberRecord(TypedDict):
    claim: str
    quantity: str


class OverviewRecord(TypedDict):
    subject: str
    finding: str
    numbers: list[KeyNumberRecord]


class FigureRecord(TypedDict):
    name: str
    caption: str


class Summary(TypedDict):
    """Of the x, the y or the colours of something drawn. A few points are stored whole, as `samples` alone."""

    means: NotRequired[list[float | None]]  # over consecutive stretches, or over the blocks of an image
    samples: list[float | None]  # the middle value of each
    distribution: NotRequired[list[float]]  # the means over stretches of the sorted values
    extremes: NotRequired[list[float]]
    travel: NotRequired[float]  # the summed sizes of the steps from each value to the next


class ArtistRecord(TypedDict):
    kind: str
    label: str
    style: str
    points: int
    in_view: int
    x: NotRequired[Summary]
    y: NotRequired[Summary]
    blank: NotRequired[float]  # the share of its colours that have no value
    colour_limits: NotRequired[list[float]]
    colours: NotRequired[Summary]


class AxisRecord(TypedDict):
    label: str
    scale: str
    limits: list[float]
    ticks: str
    inches: float  # its length on the page
    follows: float  # if matplotlib fits the limits to chaotic data, also another panel's, the widest allowance of those


class PanelRecord(TypedDict):
    place: str
    title: str
    legend: str
    allowance: float  # for rounding in a chaotic panel, as a share of each axis; 0 in any other
    x: AxisRecord
    y: AxisRecord
    artists: list[ArtistRecord]


class Drawing(TypedDict):
    """What a figure shows: figNN.json."""

    size: str
    texts: list[str]  # those that belong to no panel
    panels: list[PanelRecord]
    sha256: NotRequired[str]  # of the picture that was stored with it


class RunRecord(TypedDict):
    """run.json."""

    seconds: float
    versions: dict[str, str]
    processor: NotRequired[str]
    reference_paths: NotRequired[bool]  # whether it took the code paths that give the committed bytes


class PaperRecord(TypedDict):
    """claims.json. On reading, `store` fills in the fields that earlier releases lack."""

    paper: str
    mode: str
    title: str
    citation: str
    parameters: dict[str, Any]
    changed: dict[str, Any]
    claims: list[ClaimRecord]
    departures: list[DepartureRecord]
    choices: list[ChoiceRecord]
    definitions: dict[str, str]
    rivals: list[AlternativesRecord]
    overview: OverviewRecord
    conclusions: list[ConclusionRecord]
    corrections: list[CorrectionRecord]
    figure: str
    place: int
    caveat: str
    figures: list[FigureRecord]
    animations: NotRequired[list[str]]
    drawings: NotRequired[list[str]]  # the figures and animations that have a record of what they show
    passages: NotRequired[list[str]]  # the prose and tables that the notebook has computed, in Markdown

    # Not stored here: the report adds them.
    run: NotRequired[RunRecord | None]
    has_article: NotRequired[bool]  # whether article.md is there, or will be
    rendered: NotRequired[bool]  # whether the executed notebook is there
    listed: NotRequired[set[str]]  # the links to the functions of the paper's code, as it is installed


class VariationRecord(Result):
    verdict: str
    changes: NotRequired[str]  # as Python writes them, for a claim's own cases, which are not in the audit's design


class AuditEntry(Result):
    """A claim's main result as the audit saw it, and that under each variation, by its stored name."""

    verdict: str
    criterion: str
    variations: dict[str, VariationRecord]


class Design(TypedDict):
    """What an audit varies, and what its measures mean. The settings are by their stored names."""

    ranges: dict[str, str]
    readings: dict[str, Changes]
    rivals: dict[str, Changes]
    definitions: NotRequired[dict[str, str]]  # if the paper has any


class Audit(Design):
    """audit.json."""

    paper: str
    code: NotRequired[dict[str, str]]  # the fingerprint of each file that computes the claims, at the latest audit
    claims: dict[str, AuditEntry]
