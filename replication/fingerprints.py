"""A short name for the logic of each file that judges a paper's claims.

A changed comparison need change no result at the main setting, and yet the audit's stored outcomes may no longer hold.
"""

import ast
import hashlib
from collections.abc import Iterator
from pathlib import Path

_LENGTH = 12  # hexadecimal digits


def of_paper(name: str) -> dict[str, str]:
    """By the file's name within the paper's folder."""
    folder = Path(__file__).parent / name
    paths = [*folder.glob("measures.py"), *folder.glob("claims/[!._]*.py")]
    return {path.relative_to(folder).as_posix(): of_code(path.read_bytes()) for path in sorted(paths)}


def of_code(code: str | bytes) -> str:
    """Comments, texts and the layout do not count, and nor does the version of Python."""
    return hashlib.sha256(" ".join(_words(ast.parse(code))).encode()).hexdigest()[:_LENGTH]


def _is_text(node: ast.AST) -> bool:
    if isinstance(node, ast.Expr):  # as a docstring is
        return _is_text(node.value)
    return isinstance(node, ast.JoinedStr) or (isinstance(node, ast.Constant) and isinstance(node.value, str))


def _words(node: ast.AST) -> Iterator[str]:
    if _is_text(node):
        return
    yield f"({type(node).__name__}"
    yield from (repr(value) for _, value in ast.iter_fields(node) if isinstance(value, str | int | float))
    for child in ast.iter_child_nodes(node):
        yield from _words(child)
    yield ")"
