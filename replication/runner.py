"""Execute a paper's notebook with papermill."""

import contextlib
import importlib.metadata
import logging
import platform
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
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


@contextlib.contextmanager
def _executing(pool: ThreadPoolExecutor, paper: Paper, parameters: dict[str, Any]) -> Iterator[Future[Any]]:
    """The executed notebook to come. Papermill needs a thread: in the main one it would take Ctrl-C for a crash."""
    import jupytext
    import papermill
    from jupyter_client import AsyncKernelManager
    from jupyter_client.kernelspec import KernelSpec
    from nbclient.exceptions import DeadKernelError

    managers: list[Any] = []
    sources: list[str] = []

    class OwnInterpreter(AsyncKernelManager):
        """The machine's "python3" kernel may be another interpreter, or broken."""

        @property
        def kernel_spec(self) -> KernelSpec:
            managers.append(self)
            return KernelSpec(argv=_KERNEL, language="python")

    def execute() -> Any:
        try:
            return papermill.execute_notebook(
                source,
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
        except (papermill.PapermillExecutionError, DeadKernelError) as error:
            cause = "its kernel died" if isinstance(error, DeadKernelError) else f"{error.ename}: {error.evalue}"
            line = sources[-1].strip().splitlines()[0]
            raise NotebookError(f"{paper.name} failed in cell [{len(sources)}], {line!r}: {cause}") from error

    logging.getLogger("papermill").setLevel(logging.CRITICAL)
    source = jupytext.read(paper.notebook)
    future = pool.submit(execute)
    try:
        yield future
    finally:  # after Ctrl-C, or the failure of another notebook
        while not future.cancel() and not wait([future], timeout=0.1).done:
            if managers and (process := getattr(managers[0].provisioner, "process", None)):
                process.kill()


def _store(executed: Any, paper: Paper, folder: Path) -> None:
    import nbformat

    if not (folder / "claims.json").exists():
        raise NotebookError(f"{paper.name} wrote no claims: its last cell must call article.finish()")
    nbformat.write(executed, folder / f"{paper.name}.ipynb")
    versions = {"Python": platform.python_version()} | {name: importlib.metadata.version(name) for name in _PACKAGES}
    seconds = round(executed.metadata.papermill.duration, 1)
    store.write_json(folder / "run.json", {"seconds": seconds, "versions": versions})


def run(tasks: Sequence[tuple[Paper, Setup]], out: Path, at_once: int, finished: Callable[[Paper], None]) -> None:
    """Write each paper's results to out/PAPER, all or nothing, and call `finished` after each."""
    with ThreadPoolExecutor(at_once) as pool, contextlib.ExitStack() as unfinished:
        started = []
        for paper, setup in tasks:
            own = unfinished.enter_context(contextlib.ExitStack())
            folder = own.enter_context(store.replacing(out / paper.name))
            future = own.enter_context(_executing(pool, paper, setup.parameters() | {"out": str(folder)}))
            started.append((paper, own, folder, future))
        for paper, own, folder, future in started:
            _store(future.result(), paper, folder)
            own.close()
            finished(paper)
