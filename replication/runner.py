"""Execute a paper's notebook with papermill."""

import contextlib
import importlib.metadata
import logging
import platform
import sys
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any

from . import store
from .papers import Paper, Setup, UsageError

# -P and ignore_cwd keep the files of the working folder from shadowing modules.
_KERNEL = [sys.executable, "-P", "-m", "ipykernel", "-f", "{connection_file}", "--InteractiveShellApp.ignore_cwd=True"]
_KERNEL += ["--HistoryManager.enabled=False", "--log-level=ERROR"]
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


def _execute(paper: Paper, parameters: dict[str, Any]) -> Any:
    """The executed notebook. Papermill runs in a thread, since in the main one it would take Ctrl-C for a crash."""
    import jupytext
    import papermill
    from jupyter_client import AsyncKernelManager
    from jupyter_client.kernelspec import KernelSpec
    from nbclient.exceptions import DeadKernelError

    managers, sources = [], []

    class OwnInterpreter(AsyncKernelManager):
        """The machine's "python3" kernel may be another interpreter, or broken."""

        @property
        def kernel_spec(self) -> KernelSpec:
            managers.append(self)
            return KernelSpec(argv=_KERNEL, language="python")

    logging.getLogger("papermill").setLevel(logging.CRITICAL)
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(
            papermill.execute_notebook,
            jupytext.read(paper.notebook),
            None,
            parameters=parameters,
            kernel_name="python3",
            language="python",
            progress_bar={"desc": paper.name},
            request_save_on_cell_execute=False,
            kernel_manager_class=OwnInterpreter,
            shutdown_kernel="immediate",
            on_cell_execute=lambda cell, cell_index: sources.append(cell.source),
        )
        try:
            return future.result()
        except (papermill.PapermillExecutionError, DeadKernelError) as error:
            cause = "its kernel died" if isinstance(error, DeadKernelError) else f"{error.ename}: {error.evalue}"
            line = sources[-1].strip().splitlines()[0]
            raise NotebookError(f"{paper.name} failed in cell [{len(sources)}], {line!r}: {cause}") from error
        finally:
            while not wait([future], timeout=0.1).done:  # after Ctrl-C
                if managers and (process := getattr(managers[0].provisioner, "process", None)):
                    process.kill()


def run(paper: Paper, setup: Setup, out: Path) -> float:
    """Write a paper's results to out/PAPER, all or nothing, and return the seconds that it took."""
    import nbformat

    began = time.perf_counter()
    with store.replacing(out / paper.name) as folder:
        executed = _execute(paper, setup.parameters() | {"out": str(folder)})
        if not (folder / "claims.json").exists():
            raise NotebookError(f"{paper.name} wrote no claims: its last cell must call article.finish()")
        nbformat.write(executed, folder / f"{paper.name}.ipynb")
        seconds = time.perf_counter() - began
        versions = {name: importlib.metadata.version(name) for name in _PACKAGES}
        record = {"seconds": round(seconds, 1), "versions": {"Python": platform.python_version(), **versions}}
        store.write_json(folder / "run.json", record)
    return seconds
