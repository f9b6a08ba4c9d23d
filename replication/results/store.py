"""Stored results: writing them as JSON, and reading them back with any damage found. A missing file reads as None."""

import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..papers import HOME, UsageError
from ..records import Audit, ClaimRecord, Drawing, PaperRecord, RunRecord
from . import schemas

FORMAT = 1
RECORDED = HOME / "figures"

Notebook = dict[str, Any]  # in nbformat's JSON

# Any other JSON file of a run is the record of a figure.
DOCUMENTS = {"claims.json": schemas.CLAIMS, "audit.json": schemas.AUDIT, "run.json": schemas.RUN}
_LONGEST_COMPLAINT = 120  # characters; the validator's message may quote the whole file before it comes to the point


def as_json(content: Mapping[str, Any]) -> str:
    return json.dumps({"format": FORMAT, **content}, indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def drawing_as_json(drawing: Drawing) -> str:
    """With each list of numbers on one line, to be short and readable in a diff."""
    list_of_numbers = r"\[\n[-+\d\s.,enul]*\]"  # only outside a JSON string can there be a line break
    return re.sub(list_of_numbers, lambda found: json.dumps(json.loads(found[0])), as_json(drawing))


def read_json(path: Path) -> Any:
    """A result or an executed notebook, checked against the schema of its name."""
    from jsonschema import Draft202012Validator

    try:
        content = json.loads(path.read_bytes(), parse_constant=int)  # int refuses NaN and Infinity
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise UsageError(f"cannot read {path}: {error.strerror}") from None
    except ValueError as error:
        raise UsageError(f"{path} is not valid JSON: {error}; restore it or move it away") from None

    if path.suffix == ".ipynb":
        schema = schemas.NOTEBOOK
    elif isinstance(content, dict) and content.get("format") == FORMAT:
        schema = DOCUMENTS.get(path.name, schemas.DRAWING)
    else:
        raise UsageError(f"{path} is not a result of format {FORMAT}; a newer fracneuro may have written it")
    fault = next(Draft202012Validator(schema).iter_errors(content), None)
    if fault:
        complaint = fault.message[-_LONGEST_COMPLAINT:]
        raise UsageError(f"{path} is damaged: at {fault.json_path}, {complaint}; restore it or move it away")
    return content


def results_in(folder: Path) -> PaperRecord | None:
    """The claims.json in a folder, with the fields that earlier releases lack filled in."""
    results = read_json(folder / "claims.json")
    if results is None:
        return None
    first_figure = results["figures"][0]["name"] if results["figures"] else ""
    defaults: dict[str, object] = {
        "overview": {"subject": "", "finding": "", "numbers": []},
        "conclusions": [],
        "corrections": [],
        "choices": [],
        "definitions": {},
        "rivals": [],
        "place": 100,
        "caveat": "",
        "figure": first_figure,
    }
    return defaults | results


def results_of(paper: str, folder: Path) -> PaperRecord | None:
    """The same, but only if they are this paper's."""
    results = results_in(folder)
    if results is None or results["paper"] != paper:
        return None
    return results


def audit_in(folder: Path) -> Audit | None:
    return read_json(folder / "audit.json")


def run_in(folder: Path) -> RunRecord | None:
    return read_json(folder / "run.json")


def drawing_in(folder: Path, figure: str) -> Drawing | None:
    return read_json(folder / f"{figure}.json")


def notebook_in(folder: Path, paper: str) -> Notebook | None:
    return read_json(folder / f"{paper}.ipynb")


def recorded(paper: str) -> dict[str, ClaimRecord]:
    """A paper's committed claims, by id."""
    return claims_by_id(results_in(RECORDED / paper))


def claims_by_id(results: PaperRecord | None) -> dict[str, ClaimRecord]:
    if results is None:
        return {}
    return {claim["id"]: claim for claim in results["claims"]}


def audit(paper: str) -> Audit | None:
    """A paper's committed audit."""
    return audit_in(RECORDED / paper)
