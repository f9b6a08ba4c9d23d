"""`fracneuro run`."""

import argparse
import contextlib
import importlib.metadata
import platform
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any, NamedTuple

from nbformat import NotebookNode, writes
from tqdm import tqdm

import _fracneuro_code_paths as code_paths

from .. import compute, pairs, parameters
from ..papers import Paper, Setup, chosen_papers
from ..records import RunRecord
from ..report import listing, pages
from ..results import comparison, files, run_comparison, staging, store
from ..results.run_comparison import Stored
from . import changes, kernel

_FINDINGS = "findings"  # the tag of a text cell that is true only of the usual values
_PACKAGES = ("fracneuro", "numba", "numpy", "scipy", "matplotlib", "papermill")


class _Job(NamedTuple):
    """A notebook as it is to be executed."""

    paper: Paper
    notebook: NotebookNode
    given: dict[str, Any]  # on the command line; they override the parameters cell
    setup: Setup


def run(options: argparse.Namespace) -> int:
    """Execute the notebooks, and write the figures, the claims and the report."""
    papers = chosen_papers(options.names)
    quick = {"quick": True} if options.quick else {}
    jobs = [_job(paper, quick | given) for paper, given in zip(papers, parameters.given(papers, options.p))]
    is_usual = not options.p and all(job.setup == job.paper.setup() for job in jobs)
    out = options.out or Path("figures" if is_usual else "build")
    pages.prepare(out, {paper.name: _files(paper) for paper in papers})
    recorded = {paper.name: Stored.read(store.RECORDED / paper.name, paper.name) for paper in papers}
    compute.configure(options.jobs, options.scheduler)
    # A notebook takes only one core while it compiles, draws or makes a single run, so they run side by side.
    notebooks_at_once = compute.jobs()
    with ThreadPoolExecutor(notebooks_at_once) as pool, contextlib.ExitStack() as unfinished:
        started = {}
        for job in jobs:
            name = job.paper.name
            with staging.uninterrupted():
                stage = unfinished.enter_context(staging.Stage(out))
                future = unfinished.enter_context(
                    kernel.executing(pool, name, job.notebook, job.given, job.setup, stage.new / name)
                )
                started[future] = name, stage
        for future in as_completed(started):
            name, stage = started[future]
            executed = future.result()
            with staging.uninterrupted():
                _publish(executed, name, stage, out)
                options.replaced.append(name)
                pages.write(out)
            tqdm.write(_summary(out / name, recorded[name]))
    print(f"Report: {out / 'index.html'}")
    for job in jobs:
        if job.setup.changes():
            claims = store.claims_by_id(store.results_in(out / job.paper.name))
            print(changes.table(job.paper.name, job.setup, list(claims.values())))
    return 0


def _job(paper: Paper, given: dict[str, Any]) -> _Job:
    pairs.note_any_agreement(paper.notebook)
    source = parameters.source(paper)
    setup = parameters.setup_from(paper, source.values | given)
    if source.is_edited:
        print(f"{paper.name}: running {source.path}, which has edits that its pair lacks; make pairs copies them there")
    if source.values[parameters.OUT] != f"build/{paper.name}":
        print(f"{paper.name}: out in the parameters cell is for a run by hand; this command takes --out")
    notebook = source.notebook
    if setup.changes():
        notebook.cells = [cell for cell in notebook.cells if cell not in parameters.tagged(notebook, _FINDINGS)]
    return _Job(paper, notebook, given, setup)


def _files(paper: Paper) -> list[str]:
    """All that a run of the paper writes in its folder."""
    documents = ["claims.json", "run.json", "README.md", f"{paper.name}.ipynb", f"{paper.name}.html", listing.PAGE]
    return [*documents, files.ARTICLE, *files.expected_pictures(paper)]


def _publish(executed: NotebookNode, paper: str, stage: staging.Stage, out: Path) -> None:
    """Add the executed notebook and the record of its run to what it has written, and move it all into place."""
    staged = stage.new / paper
    if not (staged / "claims.json").exists():
        raise kernel.NotebookError(f"{paper} wrote no claims to `out`: its last cell must call article.finish()")
    versions = {"Python": platform.python_version()} | {name: importlib.metadata.version(name) for name in _PACKAGES}
    record = RunRecord(
        seconds=round(executed.metadata.papermill.duration, 1),
        versions=versions,
        processor=code_paths.processor(),
        reference_paths=code_paths.are_reference(),
    )
    stage.write(f"{paper}/run.json", store.as_json(record))
    stage.write(f"{paper}/{paper}.ipynb", writes(executed) + "\n")
    files.require_ours(out / paper, [path.name for path in staged.iterdir()], paper)
    stage.publish(outdated=[f"{paper}/{name}" for name in files.earlier_pictures(out / paper, paper)])


def _summary(folder: Path, recorded: Stored | None) -> str:
    """A line for the run, and one for each claim and panel that differs from the recorded one, if the paper has any."""
    new = Stored.read(folder, folder.name)
    assert new and new.run
    lines = [f"{folder.name}: {len(new.results['claims'])} claims in {new.run['seconds']:.0f} s"]
    if recorded is None:
        return lines[0]
    lines += [
        f"  {change}" for change in comparison.redefined(recorded.results["definitions"], new.results["definitions"])
    ]
    if new.results["changed"]:  # differences are to be expected, and the command ends with a table of them
        return "\n".join(lines)
    recorded_claims = store.claims_by_id(recorded.results)
    for claim in new.results["claims"]:
        if claim["verdict"] and (change := comparison.moved(recorded_claims.get(claim["id"]), claim)):
            lines.append(f"  {claim['id']} differs from the recorded result: {change}")
    for name, differences in run_comparison.compared(recorded, new):
        lines += [f"  {name} differs from the recorded one: {difference}" for difference in differences]
    return "\n".join(lines)
