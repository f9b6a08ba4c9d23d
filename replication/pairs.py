"""A notebook's two files, PAPER.py and PAPER.ipynb: which of them the reader has edited.

Beside them, .PAPER.synced holds a digest of the cells as they were when the two last agreed.
`python -m replication.pairs` brings the other file of each pair up to date.
"""

import contextlib
import hashlib
import json
import sys
from pathlib import Path

from nbformat import NotebookNode

from .papers import HOME, UsageError


def read(path: Path) -> NotebookNode:
    import jupytext

    try:
        return jupytext.read(path)
    except Exception as error:  # a missing file, or the error of whichever parser failed
        raise UsageError(f"cannot read {path}: {error}") from None


def _digest(path: Path) -> str:
    """Outputs, empty cells and the blank lines round a cell are no edits."""
    cells = [(cell.cell_type, cell.source.strip(), cell.metadata.get("tags", [])) for cell in read(path).cells]
    return hashlib.sha256(json.dumps([cell for cell in cells if cell[1]]).encode()).hexdigest()


def _stamp(script: Path) -> Path:
    return script.with_name(f".{script.stem}.synced")


def _last_agreed(script: Path) -> str:
    return _stamp(script).read_text("ascii", "replace").strip() if _stamp(script).exists() else ""


def _note_agreement(script: Path, digest: str) -> None:
    if _last_agreed(script) != digest:
        with contextlib.suppress(OSError):  # a checkout may be read-only
            _stamp(script).write_text(f"{digest}\n", "ascii")


def note_any_agreement(script: Path) -> None:
    """An editor may save both files alike. Unless that is noted, a later edit of one would count as an edit of both."""
    notebook = script.with_suffix(".ipynb")
    if script.exists() and notebook.exists() and (digest := _digest(script)) == _digest(notebook):
        _note_agreement(script, digest)


def edited(script: Path) -> Path | None:
    """The file that has changes which the other lacks; None if they agree, or if the script has no pair."""
    notebook = script.with_suffix(".ipynb")
    if not notebook.exists():
        return None
    if not script.exists():
        return notebook
    digests = {path: _digest(path) for path in (script, notebook)}
    if digests[script] == digests[notebook]:
        return None
    if not _last_agreed(script):  # as in a paper that follows an earlier guide; this is jupytext's own rule
        return max(digests, key=lambda path: path.stat().st_mtime)
    changed = [path for path, digest in digests.items() if digest != _last_agreed(script)]
    if len(changed) > 1:
        raise UsageError(
            f"both {script} and {notebook.name} were edited, and they differ; neither was changed. Compare them with "
            "jupytext --diff, put all your edits into one, move the other away, and run make pairs"
        )
    return changed[0]


def synchronise(script: Path) -> None:
    """Write the reader's edits into the other file, or make that if it is missing. The .ipynb keeps its outputs."""
    from jupytext.cli import jupytext

    notebook = script.with_suffix(".ipynb")
    source = edited(script) if notebook.exists() else script
    if source == script:
        jupytext(["--update", "--to", "ipynb", str(script)])
    elif source == notebook:
        jupytext(["--to", "py:percent", str(notebook)])
    _note_agreement(script, _digest(script))


def main() -> int:
    files = [path for suffix in ("py", "ipynb") for path in HOME.glob(f"notebooks/[!.]*.{suffix}")]
    status = 0
    for script in sorted({path.with_suffix(".py") for path in files if (HOME / "replication" / path.stem).is_dir()}):
        try:
            synchronise(script)
        except UsageError as error:
            print(error, file=sys.stderr)
            status = 2
    return status


if __name__ == "__main__":
    sys.exit(main())
