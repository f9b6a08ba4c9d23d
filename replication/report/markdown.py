"""Pieces of Markdown, for the notebooks and the committed pages. Text from a paper's folder always stays text."""

import re
from collections.abc import Iterable, Mapping, Sequence
from urllib.parse import quote

from ..records import (
    AlternativesRecord,
    ChoiceRecord,
    ClaimRecord,
    ConclusionRecord,
    CorrectionRecord,
    DepartureRecord,
    PaperRecord,
    SourceRecord,
)
from ..verdicts import LEGEND, SENSITIVE
from . import numbers, tallies, wording


def escaped(text: object) -> str:
    """Markdown that shows `text` as it is, on one line."""
    return re.sub(r"([\\`*_\[\]<>|$&~])", r"\\\1", " ".join(str(text).split()))


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """From plain text."""
    lines = [map(escaped, header), ["---"] * len(header), *(map(escaped, row) for row in rows)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def scoreboard(papers: Sequence[PaperRecord]) -> str:
    columns, counts = tallies.scoreboard(papers)
    header = ["Paper", *(wording.LABELS[name] for name in columns), wording.SENSITIVE_COLUMN]
    rows = [[paper["title"], *own, tallies.count_sensitive(paper)] for paper, own in zip(papers, counts)]
    return table(header, rows)


def changed_outcomes(claims: Sequence[ClaimRecord]) -> str:
    """For a run with changed parameters."""
    if not any("reasons" in claim for claim in claims):  # an earlier release stored no comparison
        return ""
    rows = tallies.changed_outcomes(claims)
    heading = tallies.changes_in_words(claims)
    return f"{heading}\n\n{table(tallies.CHANGE_COLUMNS, rows)}" if rows else heading


def fenced(text: str, language: str) -> str:
    """A block whose fence is longer than any run of backticks in it."""
    fence = "`" * max(3, 1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence}{language}\n{text.rstrip()}\n{fence}"


def for_github(text: str) -> str:
    """With formulas written as code. Between bare dollar signs, GitHub takes their \\, _ and * for Markdown."""

    def rewritten(found: re.Match[str]) -> str:
        if found["display"]:
            return fenced(found["display"].strip(), "math")
        if found["inline"]:
            return f"$`{' '.join(found['inline'].split())}`$"
        return found[0]

    pattern = r"\\.|(`+).*?\1|\$\$(?P<display>.+?)\$\$|\$(?P<inline>[^$]+)\$"  # escapes and code stay as they are
    return re.sub(pattern, rewritten, text, flags=re.DOTALL).replace(r"\operatorname", r"\mathrm")  # it bans that


def anchor(heading: str) -> str:
    """The name by which a link finds a heading, as GitHub makes it."""
    return re.sub(r"[^\w\- ]", "", heading.strip().lower()).replace(" ", "-")


def conclusion(record: ConclusionRecord) -> str:
    return f"> *The paper says:* {escaped(record['statement'])}\n\n**We find:** {escaped(record['finding'])}"


def caption(name: str, text: str, link: str) -> str:
    """Of a figure. `link` leads to its paper, and may be ""."""
    paper = f"[the paper]({link})" if link else "the paper"
    return f"**{wording.heading(name)}.** {escaped(text)} {wording.counterpart(name)} {paper}."


def correction(record: CorrectionRecord) -> str:
    return f"**{escaped(record['where'])}.** {escaped(record['change'])} *Proof:* {escaped(record['proof'])}"


def legend() -> str:
    items = [f"- **{verdict.label}**: {verdict.meaning}." for verdict in LEGEND.values()]
    return "\n".join([*items, f"- **Sensitive** (a mark beside the verdict): {SENSITIVE}."])


def meanings() -> str:
    """Of the verdicts."""
    return "\n\n".join([wording.SETTINGS, legend(), wording.UNCOUNTED])


def terms() -> str:
    items = [f"- **{term}**: {meaning}." for term, meaning in wording.TERMS.items()]
    return "\n".join(["Under a claim you may also find:", "", *items])


def departures(records: Iterable[DepartureRecord]) -> str:
    rows = [
        [each["id"], wording.departure_kind(each), each["printed"], each["taken"], each["reason"]] for each in records
    ]
    return table(["Name", "Kind", "The paper has", "We use", "Why"], rows)


def choices(records: Iterable[ChoiceRecord]) -> str:
    rows = [
        [each["departure"], each["name"], numbers.number(each["main"]), each["range"], each["reason"]]
        for each in records
    ]
    return table(["Departure", "Parameter", "Main value", "Range in the other settings", "Why this range"], rows)


def definitions(by_term: Mapping[str, str]) -> str:
    return table(["Term", "Its meaning in our tests"], list(by_term.items()))


def source_link(source: SourceRecord, checkout: str) -> str:
    """To a claim's function. `checkout` is the way from the page to the top of the checkout."""
    return f"[{escaped(source['function'])}]({checkout}/{quote(source['file'])}#L{source['line']})"


def alternatives(group: AlternativesRecord, claims: Sequence[ClaimRecord]) -> str:
    outcomes_by_claim = tallies.under_alternatives(group, claims)
    rows = []
    for outcomes in outcomes_by_claim:
        name = f"{outcomes.claim} (used to choose ours)" if outcomes.chosen_on else outcomes.claim
        rows.append([name, *("✓" if holds else "·" for holds in outcomes.holds)])
    total = "Of the other claims, those that hold" if group["chosen_on"] else "Claims that hold"
    rows.append([total, *tallies.alternative_scores(outcomes_by_claim)])
    return table(["Claim", group["main"], *group["others"]], rows)


def card(claim: ClaimRecord, departure_records: Iterable[DepartureRecord]) -> str:
    """One claim in an article. Its first paragraph is the summary that shows when the card is closed."""
    headline = escaped(wording.headline(claim))
    summary = f"**{claim['id']}: {headline}** ({escaped(claim['where'])}). {escaped(claim['statement'])}"
    rows = [row.cells() for row in numbers.rows(claim)]
    number_table = table(numbers.COLUMNS, rows) if rows else ""
    details = wording.details(claim, departure_records)
    items = "\n".join(f"- {heading}: {escaped(line)}" for heading, line in details.items())
    return f"{summary}\n\n{number_table}\n\n{items}"
