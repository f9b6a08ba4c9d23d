"""Which function of a paper's standalone script checks which claim."""

import ast
import functools
import re
from pathlib import Path

from .records import SourceRecord

_CLAIM_IDS = re.compile(r"((?:[A-Z]+\d+[a-z]? ?)+):")  # with which a function's docstring begins


def checks(paper: str) -> dict[str, SourceRecord]:
    """By the claim's id, the first function that names it. The script is read, and not run."""
    file = f"replication/{paper}/standalone.py"
    path = Path(__file__).parent.parent / file
    return _checks_in(path.read_bytes(), file) if path.exists() else {}


@functools.cache
def _checks_in(code: bytes, file: str) -> dict[str, SourceRecord]:
    found: dict[str, SourceRecord] = {}
    for node in ast.parse(code).body:
        if isinstance(node, ast.FunctionDef) and (named := _CLAIM_IDS.match(ast.get_docstring(node) or "")):
            for claim in named[1].split():
                found.setdefault(claim, SourceRecord(file=file, line=node.lineno, function=node.name))
    return found
