"""A notebook's parameters: from its parameters cell, from the cell that papermill injects, or from -p."""

import ast
import contextlib
import difflib
import io
import tokenize
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from nbformat import NotebookNode

from . import pairs
from .papers import Paper, spelling
from .setups import Setup, UsageError

OUT = "out"  # the one parameter that is no field of the setup
# In the kernel of `fracneuro run`: as JSON, the parameters for which it has picked the folder and the text
EXPECTED = "FRACNEURO_EXPECTED_PARAMETERS"
_INJECTED = "# Parameters\n"  # how papermill begins its cell


def tagged(notebook: NotebookNode, tag: str) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if tag in cell.metadata.get("tags", [])]


def _assignments(code: str) -> dict[str, int]:
    """Each name that a cell sets at its top level, with the last line of that statement."""
    try:
        statements = ast.parse(code).body
    except SyntaxError:  # as is a cell with IPython's own commands
        return {}
    return {
        node.id: statement.end_lineno or 0
        for statement in statements
        if isinstance(statement, ast.Assign | ast.AnnAssign)
        for node in ast.walk(statement)
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store) and not node.id.startswith("_")
    }


def sets_parameters(code: str) -> bool:
    return code.startswith(_INJECTED) or OUT in _assignments(code)


def _cell_of(notebook: NotebookNode, path: Path) -> str:
    """The code of the parameters cell, after checking that -p will be heeded. Papermill would run it regardless."""
    cells = tagged(notebook, "parameters")
    try:
        ast.parse(cells[0].source if cells else "")
    except SyntaxError as error:
        raise UsageError(f"in the parameters cell of {path}, {(error.text or '').strip()!r}: {error.msg}") from None
    sets_out = [cell for cell in notebook.cells if cell.cell_type == "code" and OUT in _assignments(cell.source)]
    if len(cells) != 1 or sets_out != cells:
        raise UsageError(f'{path} needs one cell with the tag "parameters", and must set out there alone')
    return cells[0].source


def _values_in(cell: str, paper: Paper, path: Path) -> dict[str, Any]:
    """What the parameters cell sets. It is run, as it will be in the notebook, since a value may be written as 1/3."""
    _require_known(_assignments(cell), paper)
    variables: dict[str, Any] = {}
    try:
        exec(cell, variables)
    except Exception as error:
        raise UsageError(f"in the parameters cell of {path}, {type(error).__name__}: {error}") from None
    return {name: variables[name] for name in _assignments(cell)}


def _meanings_in(cell: str) -> dict[str, str]:
    """The comment on each parameter's line."""
    tokens = tokenize.generate_tokens(io.StringIO(cell).readline)
    comments = {token.start[0]: token.string.lstrip("# ") for token in tokens if token.type == tokenize.COMMENT}
    return {name: comments.get(line, "") for name, line in _assignments(cell).items()}


class Source(NamedTuple):
    """A paper's notebook, from whichever file of the pair the reader has edited."""

    path: Path
    is_edited: bool  # the other file lacks its edits
    notebook: NotebookNode
    values: dict[str, Any]  # of its parameters cell
    meanings: dict[str, str]


def source(paper: Paper) -> Source:
    edited = pairs.edited(paper.notebook)
    path = edited or paper.notebook
    notebook = pairs.read(path)
    # The .ipynb may have been run by hand.
    notebook.cells = [cell for cell in notebook.cells if cell not in tagged(notebook, "injected-parameters")]
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = []
    code = _cell_of(notebook, path)
    return Source(path, edited is not None, notebook, _values_in(code, paper, path), _meanings_in(code))


def _unknown(word: str, names: Collection[str]) -> UsageError:
    similar = difflib.get_close_matches(word, names, n=1)
    hint = f"did you mean {similar[0]}? " if similar else ""
    return UsageError(f"unknown parameter {word!r}; {hint}fracneuro parameters lists them all")


def _require_known(names: Collection[str], paper: Paper) -> None:
    known = [*paper.setup().parameters(), OUT]
    for name in names:
        if name not in known:
            raise _unknown(name, known)


def _parsed(word: str) -> int | float | bool | str:
    for kind in (int, float):
        with contextlib.suppress(ValueError):
            return kind(word.replace("−", "-"))
    return {"true": True, "false": False}.get(word.lower(), word)


def given(papers: Sequence[Paper], options: Sequence[Sequence[str]]) -> list[dict[str, Any]]:
    """For each paper, those of the -p values that it has. A name must suit at least one of the papers."""
    all_names = {name for paper in papers for name in paper.setup().parameters()}
    values = {}
    for word, value in options:
        name = spelling(word, all_names)
        if name is None:
            raise _unknown(word, all_names)
        values[name] = _parsed(value)
    return [{name: value for name, value in values.items() if name in paper.setup().parameters()} for paper in papers]


def setup_from(paper: Paper, variables: Mapping[str, Any]) -> Setup:
    """Papermill passes on as text what it cannot read, such as `true`."""
    values = {name: variables[name] for name in paper.setup().parameters() if name in variables}
    values |= {name: _parsed(value) for name, value in values.items() if isinstance(value, str)}
    return paper.setup(**values)


def require_known_in_kernel(paper: Paper, variables: Mapping[str, Any]) -> None:
    """Refuse a name that the running notebook sets as a parameter, and that nothing would read."""
    if "_ih" in variables:  # IPython's list of the cells that have run
        cells = list(filter(sets_parameters, variables["_ih"]))
    elif "__file__" in variables:  # it runs as a plain script
        cells = [cell.source for cell in tagged(pairs.read(Path(variables["__file__"])), "parameters")]
    else:
        cells = []
    if cells:
        latest = cells[-2:] if cells[-1].startswith(_INJECTED) else cells[-1:]
        _require_known([name for cell in latest for name in _assignments(cell)], paper)
