"""`fracneuro run`."""

import argparse
import contextlib
import importlib.metadata
import platform
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from nbformat import NotebookNode, writes
from tqdm import tqdm

import _fracneuro_code_paths as code_paths

from .. import compute
from ..allowances import values_moved
from ..papers import Paper, Setup, UsageError, chosen_papers, spelling
from ..records import RunRecord
from ..report import listing, pages
from ..results import comparison, files, run_comparison, staging, store
from ..results.run_comparison import Stored
from . import kernel

_PACKAGES = ("fracneuro", "numba", "numpy", "scipy", "matplotlib", "papermill")


def run(options: argparse.Namespace) -> int:
    """Execute the notebooks, and write the figures, the claims and the report."""
    papers = chosen_papers(options.names)
    setups = _setups(papers, options.quick, options.p)
    notebooks = [kernel.read(paper) for paper in papers]
    out = options.out or Path("build" if options.quick or options.p else "figures")
    pages.prepare(out, {paper.name: _files(paper) for paper in papers})
    recorded = [Stored.read(store.RECORDED / paper.name, paper.name) for paper in papers]
    compute.configure(options.jobs, options.scheduler)
    # A notebook takes only one core while it compiles, draws or makes a single run, so they run side by side.
    notebooks_at_once = compute.jobs()
    with ThreadPoolExecutor(notebooks_at_once) as pool, contextlib.ExitStack() as unfinished:
        started = []
        for paper, setup, notebook in zip(papers, setups, notebooks):
            with staging.uninterrupted():
                stage = unfinished.enter_context(staging.Stage(out))
                running = kernel.executing(pool, paper.name, notebook, setup.parameters(), stage.new / paper.name)
                future = unfinished.enter_context(running)
                started.append((stage, future))
        for paper, before, (stage, future) in zip(papers, recorded, started):
            executed = future.result()
            with staging.uninterrupted():
                _publish(executed, paper.name, stage, out)
                options.replaced.append(paper.name)
                pages.write(out)
            tqdm.write(_summary(out / paper.name, before))
    print(f"Report: {out / 'index.html'}")
    return 0


def _setups(papers: Sequence[Paper], quick: bool, given: Sequence[Sequence[str]]) -> list[Setup]:
    """Each paper's setup with the -p values. A name must suit at least one of the papers."""
    all_parameters: dict[str, Any] = {}
    for paper in papers:
        all_parameters |= paper.setup().parameters()
    values: dict[str, Any] = {"quick": quick}
    for word, value in given:
        name = spelling(word, all_parameters)
        if name is None:
            raise UsageError(f"unknown parameter {word!r}; the parameters are {', '.join(all_parameters)}")
        values[name] = _parsed(value)

    setups = []
    for paper in papers:
        own = paper.setup().parameters()
        setups.append(paper.setup(**{name: value for name, value in values.items() if name in own}))
    return setups


def _parsed(word: str) -> int | float | bool | str:
    for kind in (int, float):
        with contextlib.suppress(ValueError):
            return kind(word.replace("−", "-"))
    return {"true": True, "false": False}.get(word.lower(), word)


def _files(paper: Paper) -> list[str]:
    """All that a run of the paper writes in its folder."""
    documents = ["claims.json", "run.json", "README.md", f"{paper.name}.ipynb", f"{paper.name}.html", listing.PAGE]
    return documents + files.expected_pictures(paper)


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
    recorded_claims = store.claims_by_id(recorded.results)
    for claim in new.results["claims"]:
        if claim["verdict"] is None:
            continue
        before = recorded_claims.get(claim["id"])
        if before and new.results["changed"]:  # such a run has no audit to compare
            change = comparison.outcome_differs(before, claim) or values_moved(before, claim)
        else:
            change = comparison.moved(before, claim)
        if change:
            lines.append(f"  {claim['id']} differs from the recorded result: {change}")
    for name, changes in run_comparison.compared(recorded, new):
        if changes and new.results["changed"]:  # as is to be expected, so its name will do
            lines.append(f"  {name} differs from the recorded one")
        else:
            lines += [f"  {name} differs from the recorded one: {change}" for change in changes]
    return "\n".join(lines)
