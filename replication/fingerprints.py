"""A short name for the logic of each file that computes a paper's claims.

A changed comparison need change no result at the main setting, and yet the audit's stored outcomes may no longer hold.
"""

import ast
import hashlib
from collections.abc import Iterator
from pathlib import Path

_LENGTH = 12  # hexadecimal digits


def of_paper(name: str) -> dict[str, str]:
    """By the file's name within this package. The settings have checks of their own."""
    package = Path(__file__).parent
    patterns = ["experiments.py", "measures.py", "methods/[!._]*.py", "claims/[!._]*.py"]
    paths = [path for pattern in patterns for path in sorted((package / name).glob(pattern))]
    return {
        path.relative_to(package).as_posix(): of_code(path.read_bytes()) for path in [*paths, package / "measures.py"]
    }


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
