"""Execute a paper's notebook with papermill."""

import builtins
import contextlib
import json
import logging
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from ..papers import Setup, UsageError
from ..parameters import EXPECTED, OUT, tagged

# -P and ignore_cwd keep the files of the working folder from shadowing modules.
_KERNEL = [sys.executable, "-P", "-m", "ipykernel", "-f", "{connection_file}", "--InteractiveShellApp.ignore_cwd=True"]
_KERNEL += ["--HistoryManager.enabled=False", "--log-level=ERROR"]
_BACKEND = "module://matplotlib_inline.backend_inline"  # a kernel's own, whatever the user's MPLBACKEND
_LATE_OUTPUT_SECONDS = 600  # papermill gives up after 4, which a busy machine can exceed


class NotebookError(Exception):
    """A notebook failed. The message names the cell."""


def _kind_of_failure(name: str) -> type[Exception]:
    """For the name of a cell's exception: a full disk or a bad input is no fault of the notebook."""
    if name == UsageError.__name__:
        return UsageError
    kind = getattr(builtins, name, None)
    if isinstance(kind, type) and issubclass(kind, OSError | MemoryError):
        return OSError
    return NotebookError


@contextlib.contextmanager
def executing(
    pool: ThreadPoolExecutor, name: str, source: NotebookNode, parameters: dict[str, Any], setup: Setup, out: Path
) -> Iterator[Future[NotebookNode]]:
    """The executed notebook to come. Papermill needs a thread: in the main one it would take Ctrl-C for a crash."""
    import papermill
    from jupyter_client import AsyncKernelManager
    from jupyter_client.kernelspec import KernelSpec
    from nbclient.exceptions import DeadKernelError

    managers: list[Any] = []  # papermill makes the manager itself, so that notes itself here
    cells_begun: list[str] = []
    # An empty IPython folder keeps the user's profile and its start-up files out of the article.
    profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
    variables = {"IPYTHONDIR": profile.name, "MPLBACKEND": _BACKEND, EXPECTED: json.dumps(setup.parameters())}

    def failure(kind: type[Exception], cause: str) -> Exception:
        last_cell = cells_begun[-1] if cells_begun else ""
        first_line, _, _ = last_cell.strip().partition("\n")
        return kind(f"{name} failed in cell [{len(cells_begun)}], {first_line!r}: {cause}")

    class OwnInterpreter(AsyncKernelManager):
        """The machine's "python3" kernel may be another interpreter, or broken."""

        @property
        def kernel_spec(self) -> KernelSpec:
            managers.append(self)
            return KernelSpec(argv=_KERNEL, language="python", env=variables)

    def execute() -> NotebookNode:
        try:
            executed = papermill.execute_notebook(
                source,
                None,
                parameters=parameters | {OUT: str(out)},
                kernel_name="python3",
                language="python",
                progress_bar={"desc": name},
                request_save_on_cell_execute=False,
                kernel_manager_class=OwnInterpreter,
                iopub_timeout=_LATE_OUTPUT_SECONDS,
                shutdown_kernel="immediate",
                on_cell_execute=lambda cell, cell_index: cells_begun.append(cell.source),
            )
        except papermill.PapermillExecutionError as error:
            raise failure(_kind_of_failure(error.ename), f"{error.ename}: {error.evalue}") from error
        except DeadKernelError as error:
            raise failure(NotebookError, "its kernel died") from error
        except (OSError, RuntimeError) as error:  # its kernel did not start, or no longer answers
            raise failure(OSError, f"{type(error).__name__}: {error}") from error
        # The scratch folder is no part of the result, and no place to write to if this notebook is run again.
        executed.metadata.papermill.parameters = parameters
        for cell in tagged(executed, "injected-parameters"):
            cell.source = papermill.translators.translate_parameters("python3", "python", parameters)
            if not parameters:
                executed.cells.remove(cell)
        return executed

    logging.getLogger("papermill").setLevel(logging.CRITICAL)
    future = pool.submit(execute)
    try:
        yield future
    finally:  # after Ctrl-C, or the failure of another notebook
        while not future.cancel() and not wait([future], timeout=0.1).done:
            process = getattr(managers[0].provisioner, "process", None) if managers else None
            if process:  # else the kernel is still starting
                process.kill()
        profile.cleanup()
