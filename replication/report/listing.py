"""A paper's code as a page. A browser would download a .py file, and a published report has none beside it."""

import ast
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from ..records import SourceRecord

PAGE = "code.html"

_PACKAGE = Path(__file__).parent.parent


class Piece(NamedTuple):
    anchor: str  # "" for what belongs to no function
    code: str


def _anchor(file: str, function: str) -> str:
    return f"{file}:{function}"


def link(source: SourceRecord) -> str:
    """From the folder of a paper's results. It goes by name, so it outlasts edits that move the function."""
    return _link(_anchor(source["file"], source["function"]))


def links(listing: dict[str, list[Piece]]) -> set[str]:
    """All that lead somewhere. Stored results may name a function that has since gone."""
    return {_link(piece.anchor) for pieces in listing.values() for piece in pieces}


def _link(anchor: str) -> str:
    return f"{PAGE}#{quote(anchor, safe='/:')}"


def of_paper(name: str) -> dict[str, list[Piece]]:
    """Each file of the paper's folder, by its path, cut so that each function has the constants above it."""
    listing = {}
    for path in sorted((_PACKAGE / name).rglob("[!.]*.py")):
        file = path.relative_to(_PACKAGE.parent).as_posix()
        listing[file] = _pieces(file, path.read_text(encoding="utf-8-sig", errors="replace"))
    return listing


def _pieces(file: str, code: str) -> list[Piece]:
    try:
        statements = ast.parse(code).body
    except SyntaxError:  # a draft that nothing imports must not cost the report
        statements = []
    lines = code.split("\n")
    pieces = []
    taken = 0  # lines
    for statement in statements:
        if isinstance(statement, ast.FunctionDef | ast.Import | ast.ImportFrom):
            anchor = _anchor(file, statement.name) if isinstance(statement, ast.FunctionDef) else ""
            end = statement.end_lineno or taken
            pieces.append(Piece(anchor, "".join(f"{line}\n" for line in lines[taken:end])))
            taken = end
    return [*pieces, Piece("", "\n".join(lines[taken:]))]
