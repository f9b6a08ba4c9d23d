"""`fracneuro verify`."""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path

from .. import compute, text
from ..claims import Claim, Record, moved
from ..papers import Paper, UsageError, chosen_claims
from . import staging, store


def verify(options: argparse.Namespace) -> int:
    """Recompute claims without figures; exit with 1 if a verdict or a value has moved."""
    claims = chosen_claims(options.names)
    recorded = {name: store.recorded(name) for name in {paper.name for paper, _ in claims}}
    compute.configure(options.jobs, options.scheduler)
    if options.results:
        found = iter(list(_stored(claims, options.results)))  # any damage is found before a line is printed
    else:
        records = ((paper, claim.evaluate(paper.setup())) for paper, claim in claims)
        found = ((record, moved(recorded[paper.name].get(record["id"]), record)) for paper, record in records)
    changes = 0
    for record, change in found:
        print(_line(record, change))
        changes += bool(change)
    print(f"{len(claims)} checked, {changes} moved.")
    return int(changes > 0)


def _stored(claims: Sequence[tuple[Paper, Claim]], folder: Path) -> Iterator[tuple[Record, str]]:
    """Each claim's result in a finished run, and how it has moved. Each recorded figure must be present too."""
    staging.recover(folder)
    for paper in {paper.name: paper for paper, _ in claims}.values():
        results = store.read_json(folder / paper.name / "claims.json")
        if results.get("paper") != paper.name:
            raise UsageError(f"{folder} holds no results of {paper.name}; make them with fracneuro run --out")
        store.require_whole_pictures(folder / paper.name, results)
        for name in ("audit.json", "run.json", f"{paper.name}.ipynb"):
            store.read_json(folder / paper.name / name)
        for figure in store.read_json(store.RECORDED / paper.name / "claims.json").get("figures", []):
            if not (folder / paper.name / f"{figure['name']}.png").exists():
                yield {"id": figure["name"], "verdict": None, "computed": None}, f"{paper.name} lacks this figure"
        found, recorded = {record["id"]: record for record in results["claims"]}, store.recorded(paper.name)
        for claim in (claim for owner, claim in claims if owner is paper):
            if record := found.get(claim.id):
                yield record, moved(recorded.get(claim.id), record)
            else:
                yield {"id": claim.id, "verdict": None, "computed": None}, "the run lacks this claim"


def _line(record: Record, change: str) -> str:
    if change:
        return f"{record['id']:<7}{text.verdict(record):<16}MOVED: {change}"
    printed = f"  (printed: {text.reported(record)})" if record["tolerance"] is not None else ""
    return f"{record['id']:<7}{text.verdict(record):<16}" + f"\n{'':23}".join(text.computed(record)) + printed
