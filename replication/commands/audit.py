"""`fracneuro audit`."""

import argparse
import dataclasses
from typing import Any

from tqdm import tqdm

import fracneuro as fn

from .. import compute, report, text
from ..papers import Paper, chosen_papers
from . import staging, store

# A name, what a claim must vary with to take part, and the change of its setup.
VARIATIONS = [
    ("half the step", "step", {"refine": 2}),
    *((f"perturbed start {k}", "start", {"nudge": k}) for k in (1, 2, 3)),
    *((f"seed {k}", "seed", {"seed": k}) for k in (1, 2, 3, 4)),
]


def audit(options: argparse.Namespace) -> int:
    """Recompute the simulated claims at half the step, from perturbed starts and with other seeds."""
    papers, out = chosen_papers(options.names), options.out
    report.prepare(out, {paper.name: ["audit.json"] for paper in papers})
    compute.configure(options.jobs, options.scheduler)
    for paper in papers:
        results = _audited(paper)
        with staging.uninterrupted(), staging.Stage(out) as stage:
            stage.write(f"{paper.name}/audit.json", store.as_json(results))
            store.require_ours(out / paper.name, ["audit.json"], paper.name)
            stage.publish()
            options.replaced.append(paper.name)
            report.write(out)
        for name, each in results["claims"].items():
            print(f"{name:<7}{each['verdict']:<16}{text.robustness(each)[0]}")
    return 0


def _audited(paper: Paper) -> dict[str, Any]:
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
