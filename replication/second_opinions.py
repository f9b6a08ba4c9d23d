"""Which function of a paper's standalone script checks which claim."""

import ast
import re
from pathlib import Path

from .records import SourceRecord

_CLAIM_IDS = re.compile(r"((?:[A-Z]+\d+[a-z]? ?)+):")  # with which a function's docstring begins


def checks(paper: str) -> dict[str, SourceRecord]:
    """By the claim's id, the first function that names it. The script is read, and not run."""
    file = f"replication/{paper}/standalone.py"
    path = Path(__file__).parent.parent / file
    if not path.exists():
        return {}
    found: dict[str, SourceRecord] = {}
    for node in ast.parse(path.read_bytes()).body:
        if isinstance(node, ast.FunctionDef) and (named := _CLAIM_IDS.match(ast.get_docstring(node) or "")):
            for claim in named[1].split():
                found.setdefault(claim, SourceRecord(file=file, line=node.lineno, function=node.name))
    return found
