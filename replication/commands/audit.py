"""`fracneuro audit`."""

import argparse
import hashlib
import inspect
import json
import threading
from collections.abc import Mapping, Sequence
from pathlib import Path

from tqdm import tqdm

import fracneuro as fn

from .. import compute, evidence, fingerprints
from ..claims import Claim
from ..papers import Paper, UsageError, by_paper, chosen_claims
from ..records import Audit, AuditEntry, Changes, Result, VariationRecord
from ..report import pages, wording
from ..results import files, staging, store
from ..variations import Kind, Variation
from . import settings
from .settings import Results, Task

_MAIN = "main"  # the name of the task that measures the main setting


def audit(options: argparse.Namespace) -> int:
    """Recompute the simulated claims with other values for what a paper leaves out, and under alternative repairs."""
    out = options.out
    chosen = by_paper(chosen_claims(options.names))
    pages.prepare(out, {paper.name: ["audit.json"] for paper, _ in chosen})
    earlier_entries = {paper.name: _entries_to_keep(paper, claims, out) for paper, claims in chosen}
    code = {paper.name: fingerprints.of_paper(paper.name) for paper, _ in chosen}  # as it was loaded
    compute.configure(options.jobs, options.scheduler)
    for paper, claims in chosen:
        progress = out / f".audit-{paper.name}.json"
        new_entries = _audited(paper, claims, progress)
        entries = earlier_entries[paper.name] | new_entries
        in_order = {claim.id: entries[claim.id] for claim in paper.claims if claim.id in entries}
        results = Audit(paper=paper.name, **evidence.design(paper), code=code[paper.name], claims=in_order)
        with staging.uninterrupted(), staging.Stage(out) as stage:
            stage.write(f"{paper.name}/audit.json", store.as_json(results))
            files.require_ours(out / paper.name, ["audit.json"], paper.name)
            stage.publish(outdated=[progress.name])
            options.replaced.append(paper.name)
            pages.write(out)
        _print_entries(paper, new_entries)
    return 0


def _print_entries(paper: Paper, entries: Mapping[str, AuditEntry]) -> None:
    for name, entry in entries.items():
        words = [wording.held(evidence.support(entry)), wording.small_checks(entry).words]
        print(f"{name:<7}{entry['verdict']:<16}{'; '.join(filter(None, words))}")
    if any(map(evidence.support, entries.values())):
        print(f"To update the verdicts from an audit in {store.RECORDED}, now use: fracneuro run {paper.name}")


def _entries_to_keep(paper: Paper, claims: Sequence[Claim], out: Path) -> dict[str, AuditEntry]:
    """When only some claims are audited, the earlier audit of the others."""
    if len(claims) == len(paper.claims):
        return {}
    earlier = store.audit_in(out / paper.name)
    if earlier is None or any(earlier.get(key) != value for key, value in evidence.design(paper).items()):
        raise UsageError(
            f"{out} has no audit of {paper.name} under today's ranges, repairs and definitions; audit the whole paper"
        )
    chosen = {claim.id for claim in claims}
    return {name: entry for name, entry in earlier["claims"].items() if name not in chosen}


def _audited(paper: Paper, claims: Sequence[Claim], progress: Path) -> dict[str, AuditEntry]:
    """An entry for each of the claims that has any variation."""
    design = evidence.design(paper)
    variations = {claim.id: evidence.variations(paper, claim, design) for claim in claims}
    claims = [claim for claim in claims if variations[claim.id]]

    # A task is one setting with all its claims, which can then share their experiments.
    tasks: dict[str, Task] = {_MAIN: {claim.id: {} for claim in claims}}
    for claim in claims:
        for name, changes in variations[claim.id].items():
            tasks.setdefault(name, {})[claim.id] = changes
    done = _completed(paper, tasks, progress)

    entries = {}
    for claim in claims:
        others = {name: done[name][claim.id] for name in variations[claim.id]}
        entries[claim.id] = _entry(paper, claim, done[_MAIN][claim.id], others, variations[claim.id])
    return entries


def _entry(
    paper: Paper, claim: Claim, main: Result, others: Mapping[str, Result], changes: Mapping[str, Changes]
) -> AuditEntry:
    records = {}
    for name, result in others.items():
        records[name] = VariationRecord(verdict=claim.verdict(result["agrees"]), **result)
        if Variation.named(name).kind in (Kind.KNOWN, Kind.MEANING, Kind.CONVERGED):
            records[name]["changes"] = repr(changes[name])
    verdict = evidence.judgement(paper, claim, main["agrees"], others).verdict
    return AuditEntry(verdict=verdict, criterion=claim.test(), **main, variations=records)


def _completed(paper: Paper, tasks: Mapping[str, Task], progress: Path) -> dict[str, Results]:
    """Each task's results. They are saved as they come, and serve a later audit of the same claims by the same code."""
    key = _fingerprint(paper, sorted(tasks[_MAIN]))
    try:
        done = json.loads(progress.read_bytes())[key]
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        done = {}
    lock = threading.Lock()
    with tqdm(desc=paper.name, unit="setting", total=len(tasks), initial=len(done)) as bar:

        def keep(name: str, results: Results) -> None:
            with lock, staging.Stage(progress.parent) as stage:
                done[name] = results
                stage.write(progress.name, json.dumps({key: done}))
                stage.publish()
                bar.update()

        settings.measure(paper.name, {name: task for name, task in tasks.items() if name not in done}, keep)
    return done


def _fingerprint(paper: Paper, claim_ids: Sequence[str]) -> str:
    """Of these claims, and of all the code that their results depend on."""
    package = Path(compute.__file__).parent
    library = Path(inspect.getfile(fn)).parent
    pattern = "[!.]*.py"  # an editor's lock, such as .#name.py, is a link to nowhere
    sources = [*package.glob(pattern), *(package / paper.name).rglob(pattern), *library.rglob(pattern)]
    return hashlib.sha256(b"".join([repr(claim_ids).encode(), *map(Path.read_bytes, sorted(sources))])).hexdigest()
