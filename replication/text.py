"""Results as words and Markdown, for the notebooks, the report and the terminal."""

import collections
import re
from collections.abc import Iterable, Sequence
from typing import Any

from .claims import VERDICTS, Record

NOT_RUN = "not run"


def number(value: Any, digits: int = 6) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(f"({number(x, digits)})" if isinstance(x, list | tuple) else number(x, digits) for x in value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, complex):
        imaginary = f" {'+' if value.imag > 0 else '−'} {number(abs(value.imag), digits)}i" if value.imag else ""
        return number(value.real, digits) + imaginary
    if isinstance(value, int | float):
        whole = isinstance(value, int) or 10**digits <= abs(value) + 0.5 < 1e7
        return (f"{value:.0f}" if whole else f"{value:.{digits}g}").replace("-", "−")
    return "none" if value is None else str(value)


def computed(claim: Record) -> list[str]:
    """A line for each measurement. Rough values show three digits."""
    values = claim["computed"]
    if claim["verdict"] is None:
        return ["needs the full size"]
    if not isinstance(values, dict):
        return [number(values, 9)]
    return [f"{name}: {number(x, 3 if name in claim['margins'] else 8) or 'none'}" for name, x in values.items()]


def reported(claim: Record) -> str:
    """The printed numbers, with the trailing zeros that their tolerances show they had."""
    if claim["tolerance"] is None:
        return ""
    values, tolerances = (x if isinstance(x := claim[key], list) else [x] for key in ("reported", "tolerance"))
    places = [max(0, -int(f"{2 * tolerance:e}".split("e")[1])) for tolerance in tolerances]
    return ", ".join(f"{value:.{n}f}" for value, n in zip(values, places)).replace("-", "−")


def criterion(claim: Record) -> str:
    return claim["criterion"] + ("" if claim["tolerance"] is None else f" Tolerance: {number(claim['tolerance'])}.")


def verdict(claim: Record) -> str:
    return claim["verdict"] or NOT_RUN


def escaped(text: Any) -> str:
    """Markdown that shows `text` as it is."""
    return re.sub(r"([\\`*_\[\]<>|$&~])", r"\\\1", " ".join(str(text).split()))


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """The cells are Markdown already."""
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])


def tally(results: Sequence[dict[str, Any]]) -> tuple[list[str], list[list[int]]]:
    """The scoreboard's columns, and each paper's counts."""
    counts = [collections.Counter(map(verdict, each["claims"])) for each in results]
    columns = [*VERDICTS, *([NOT_RUN] if any(NOT_RUN in each for each in counts) else [])]
    return columns, [[each[column] for column in columns] for each in counts]


def scoreboard(results: Sequence[dict[str, Any]]) -> str:
    columns, counts = tally(results)
    return table(["Paper", *columns], [[escaped(each["title"]), *map(str, row)] for each, row in zip(results, counts)])


def label(results: dict[str, Any]) -> str:
    """What sets a run apart from the full replication, or ""."""
    changes = ", ".join(f"{name} = {number(value)}" for name, value in results["changed"].items())
    quick = "Quick run: sizes are reduced, and claims that need the full size are not run. "
    return (
        (quick if results["mode"] == "quick" else "") + (f"Changed parameters: {changes}." if changes else "")
    ).strip()


def departures(rows: Iterable[dict[str, str]]) -> str:
    cells = [[escaped(row[key]) for key in ("id", "kind", "printed", "taken", "reason")] for row in rows]
    return table(["", "Kind", "The paper", "Here", "Why"], cells)


def robustness(audited: dict[str, Any] | None) -> tuple[str, bool]:
    """In how many variations a claim's verdict held, in words, and whether it is fragile."""
    if not audited:
        return "", False
    lost = [name for name, each in audited["variations"].items() if each["verdict"] != audited["verdict"]]
    held = f"held in {len(audited['variations']) - len(lost)} of {len(audited['variations'])}"
    return (f"fragile: {held}; changed with {', '.join(lost)}" if lost else held), bool(lost)
