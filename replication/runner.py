"""Execute a paper's notebook with papermill."""

import contextlib
import importlib.metadata
import json
import logging
import os
import platform
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from . import store
from .papers import Paper, Setup, UsageError

_KERNEL = "fracneuro-own-interpreter"
_PACKAGES = ("fracneuro", "numba", "numpy", "scipy", "matplotlib", "papermill")


class NotebookError(Exception):
    """A notebook failed. The message names the cell."""


def setups(papers: Sequence[Paper], quick: bool, given: Sequence[Sequence[str]]) -> list[Setup]:
    """Each paper's setup with the -p values. A name must suit at least one of the papers."""
    values: dict[str, Any] = {"quick": quick}
    known = [paper.setup().parameters() for paper in papers]
    for name, word in given:
        if not any(name in each for each in known):
            names = ", ".join(dict.fromkeys(name for each in known for name in each))
            raise UsageError(f"unknown parameter {name!r}; the parameters are {names}")
        values[name] = _parsed(word)
    return [paper.setup(**{k: v for k, v in values.items() if k in own}) for paper, own in zip(papers, known)]


def _parsed(word: str) -> Any:
    for kind in (int, float):
        with contextlib.suppress(ValueError):
            return kind(word)
    return {"true": True, "false": False}.get(word.lower(), word)


@contextlib.contextmanager
def _own_kernel() -> Iterator[None]:
    """Offer Jupyter a kernel that runs this interpreter: the machine's "python3" kernel may be another, or broken."""
    earlier = os.environ.get("JUPYTER_PATH")
    with tempfile.TemporaryDirectory() as folder:
        spec = Path(folder, "kernels", _KERNEL, "kernel.json")
        spec.parent.mkdir(parents=True)
        # -P keeps the files of the working folder from shadowing modules.
        command = [sys.executable, "-P", "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        options = ["--HistoryManager.enabled=False", "--InteractiveShellApp.ignore_cwd=True", "--log-level=ERROR"]
        spec.write_text(json.dumps({"argv": command + options, "display_name": "Python", "language": "python"}))
        os.environ["JUPYTER_PATH"] = folder
        try:
            yield
        finally:
            del os.environ["JUPYTER_PATH"]
            os.environ.update({} if earlier is None else {"JUPYTER_PATH": earlier})


def run(paper: Paper, setup: Setup, out: Path) -> float:
    """Write a paper's results to out/PAPER, all or nothing, and return the seconds that it took."""
    import jupytext
    import nbformat
    import papermill

    logging.getLogger("papermill").setLevel(logging.ERROR)
    began, source = time.perf_counter(), jupytext.read(paper.notebook)
    with store.replacing(out / paper.name) as folder, _own_kernel():
        try:
            executed = papermill.execute_notebook(
                source,
                None,
                parameters=setup.parameters() | {"out": str(folder)},
                kernel_name=_KERNEL,
                progress_bar={"desc": paper.name},
                request_save_on_cell_execute=False,
                shutdown_kernel="immediate",
            )
        except papermill.PapermillExecutionError as error:
            line = error.source.strip().splitlines()[0]
            cause = f"{error.ename}: {error.evalue}"
            raise NotebookError(f"{paper.name} failed in cell [{error.exec_count}], {line!r}: {cause}") from error
        if not (folder / "claims.json").exists():  # papermill returns quietly from an interrupted notebook
            raise KeyboardInterrupt
        executed.metadata.kernelspec = {"name": "python3", "display_name": "Python 3", "language": "python"}
        nbformat.write(executed, folder / f"{paper.name}.ipynb")
        seconds = time.perf_counter() - began
        versions = {"Python": platform.python_version()} | {
            name: importlib.metadata.version(name) for name in _PACKAGES
        }
        store.write_json(folder / "run.json", {"seconds": round(seconds, 1), "versions": versions})
    return seconds
