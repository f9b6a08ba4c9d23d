"""`verify` and `audit`: recompute claims without figures."""

import dataclasses
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from tqdm import tqdm

import fracneuro as fn

from . import compute, store, text
from .claims import Claim, Record, moved
from .papers import Paper, UsageError

# A name, what a claim must vary with to take part, and the change of its setup.
VARIATIONS = [
    ("half the step", "step", {"refine": 2}),
    *((f"perturbed start {k}", "start", {"nudge": k}) for k in (1, 2, 3)),
    *((f"seed {k}", "seed", {"seed": k}) for k in (1, 2, 3, 4)),
]


def recomputed(claims: Sequence[tuple[Paper, Claim]]) -> Iterator[tuple[Record, str]]:
    """Each claim's new result, and how it has moved from the recorded one."""
    for paper, claim in claims:
        record = claim.evaluate(paper.setup())
        yield record, moved(store.recorded(paper.name).get(claim.id), record)


def stored(claims: Sequence[tuple[Paper, Claim]], folder: Path) -> Iterator[tuple[Record, str]]:
    """The same for the results of a finished run, in which each recorded figure must also be present."""
    for paper in {paper.name: paper for paper, _ in claims}.values():
        results = store.read_json(folder / paper.name / "claims.json")
        if not results:
            raise UsageError(f"{folder} holds no results of {paper.name}; make them with fracneuro run --out")
        for figure in store.read_json(store.RECORDED / paper.name / "claims.json").get("figures", []):
            if not (folder / paper.name / f"{figure['name']}.png").exists():
                yield {"id": figure["name"], "verdict": None, "computed": None}, f"{paper.name} lacks this figure"
        found, recorded = {record["id"]: record for record in results["claims"]}, store.recorded(paper.name)
        for claim in (claim for owner, claim in claims if owner is paper):
            if record := found.get(claim.id):
                yield record, moved(recorded.get(claim.id), record)
            else:
                yield {"id": claim.id, "verdict": None, "computed": None}, "the run lacks this claim"


def line(record: Record, change: str) -> str:
    if change:
        return f"{record['id']:<7}{text.verdict(record):<16}MOVED: {change}"
    printed = f"  (printed: {text.reported(record)})" if record["tolerance"] is not None else ""
    return f"{record['id']:<7}{text.verdict(record):<16}" + f"\n{'':23}".join(text.computed(record)) + printed


def audit(paper: Paper) -> dict[str, Any]:
    """For each simulated claim, its verdict as it stands and under each variation that bears on it."""
    claims = [claim for claim in paper.claims if claim.varies]
    found: dict[str, Any] = {claim.id: {"verdict": None, "variations": {}} for claim in claims}
    needed = [each for each in VARIATIONS if any(each[1] in claim.varies for claim in claims)]
    for name, kind, changes in tqdm([("", "", {}), *needed], desc=paper.name, unit="variation"):
        setup = dataclasses.replace(paper.setup(), **changes)
        for claim in claims:
            if not name:
                found[claim.id]["verdict"] = claim.evaluate(setup)["verdict"]
            elif kind in claim.varies:
                try:
                    record = claim.evaluate(setup)
                except fn.DivergenceError:
                    record = {"verdict": "diverged", "computed": None}
                found[claim.id]["variations"][name] = {key: record[key] for key in ("verdict", "computed")}
        compute.forget()
    return {"paper": paper.name, "claims": found}


def robustness(audited: dict[str, Any] | None) -> tuple[str, bool]:
    """In how many variations a claim's verdict held, in words, and whether it is fragile."""
    if not audited:
        return "", False
    lost = [name for name, each in audited["variations"].items() if each["verdict"] != audited["verdict"]]
    held = f"held in {len(audited['variations']) - len(lost)} of {len(audited['variations'])}"
    return (f"fragile: {held}; changed with {', '.join(lost)}" if lost else held), bool(lost)
