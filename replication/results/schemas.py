"""The JSON schemas by which a stored file is found to be damaged. They admit the results of every release."""

from typing import Any

from ..verdicts import REASONS, VERDICTS

Schema = dict[str, Any]


def _object(required: dict[str, Schema], optional: dict[str, Schema] | None = None) -> Schema:
    return {"type": "object", "required": list(required), "properties": required | (optional or {})}


def _list(items: Schema) -> Schema:
    return {"type": "array", "items": items}


def _pair(items: Schema) -> Schema:
    return _list(items) | {"minItems": 2, "maxItems": 2}


def _by_name(values: Schema) -> Schema:
    return {"type": "object", "additionalProperties": values}


def _or_null(schema: Schema) -> Schema:
    return schema | {"type": [schema["type"], "null"]}


def _texts(*names: str) -> dict[str, Schema]:
    return dict.fromkeys(names, _TEXT)


_ANYTHING: Schema = {}
_TEXT: Schema = {"type": "string"}
_NUMBER: Schema = {"type": "number"}
_BOOLEAN: Schema = {"type": "boolean"}
_NUMBERS: Schema = {"type": ["number", "array"], "items": _NUMBER}
_DIGITS = _TEXT | {"pattern": r"^-?\d+(\.\d+)?$"}
_FILE = _TEXT | {"pattern": r"^[^/\\]+$"}  # files of these names get removed, so none may lead elsewhere
_OUTCOME = {"agrees": _or_null(_BOOLEAN), "computed": _ANYTHING}

_NUMBER_ROW = _object(
    {"quantity": _TEXT, "printed": _DIGITS, "computed": _or_null(_NUMBER), "tolerance": _NUMBER, "side": _NUMBER}
)
_SOURCE = _or_null(_object({"line": {"type": "integer"}, **_texts("file", "function")}))
_CLAIM = _object(
    required={
        **_texts("id", "where", "statement", "criterion", "note", "figure"),
        "reported": _ANYTHING,
        "computed": _ANYTHING,
        "tolerance": {"anyOf": [_NUMBERS, {"type": "null"}]},
        "verdict": {"enum": [*VERDICTS, None]},
        "rests_on": _list(_TEXT),
        "margins": _by_name(_pair(_NUMBER)),
    },
    optional={
        "quantities": _list(_TEXT),
        "numbers": _list(_NUMBER_ROW),
        "printed": _list(_DIGITS),
        "slip": _BOOLEAN,
        "reasons": _list({"enum": list(REASONS)}),
        "ours": _BOOLEAN,
        "changed_by": _list(_TEXT),
        "usual": _object({"agrees": _or_null(_BOOLEAN), "label": _TEXT}),
        "source": _SOURCE,
        "standalone": _SOURCE,
        "other_models": _list(_TEXT),
        "other_meanings": _by_name(_BOOLEAN),
        "sensitive": _BOOLEAN,
        "holds_in": _list(_TEXT),
        "support": _or_null(_pair({"type": "integer"})),
        "held": _list(_BOOLEAN),
        "rivals": _by_name(_BOOLEAN),
        "control": _or_null(_object({"case": _TEXT, **_OUTCOME})),
        "converged": _or_null(_object({"method": _TEXT, **_OUTCOME}, optional={"refined": _object(_OUTCOME)})),
        **_texts("decided_by", "regardless", "meanings", "repeats"),
    },
)
# Only a claim in words, which has no tolerance, reports something other than numbers.
_CLAIM |= {"if": _object({"tolerance": {"type": "null"}}), "else": _object({"reported": _NUMBERS})}

CLAIMS = _object(
    required={
        **_texts("paper", "mode", "title", "citation"),
        "parameters": _by_name(_ANYTHING),
        "changed": _by_name(_ANYTHING),
        "claims": _list(_CLAIM),
        "departures": _list(_object(_texts("id", "kind", "printed", "taken", "reason"))),
        "figures": _list(_object({"name": _FILE, "caption": _TEXT})),
    },
    optional={
        "animations": _list(_FILE),
        "drawings": _list(_FILE),
        "definitions": _by_name(_TEXT),
        "passages": _list(_TEXT),
        "choices": _list(_object({"main": _ANYTHING, **_texts("name", "departure", "range", "reason")})),
        "rivals": _list(_object({"chosen_on": _list(_TEXT), "others": _list(_TEXT), **_texts("title", "main")})),
        "conclusions": _list(_object({"claims": _list(_TEXT), **_texts("statement", "finding")})),
        "corrections": _list(_object({"claims": _list(_TEXT), **_texts("where", "change", "proof")})),
        "overview": _object({"numbers": _list(_object(_texts("claim", "quantity"))), **_texts("subject", "finding")}),
        "place": _NUMBER,
        **_texts("figure", "caveat"),
    },
)

# The first release had only small checks, and stored only their verdicts.
_VARIATIONS = _by_name(_object({"verdict": _ANYTHING}))
_VARIATIONS |= {"patternProperties": {"^(reading|rival|setting|meaning|converged)": _object(_OUTCOME)}}
_AUDIT_ENTRY = _object({"verdict": _ANYTHING, "variations": _VARIATIONS})
_AUDIT_ENTRY |= {"dependentRequired": {"computed": ["criterion"]}}
_SETTINGS = _by_name(_by_name(_ANYTHING))
AUDIT = _object(
    required={"paper": _TEXT, "claims": _by_name(_AUDIT_ENTRY)},
    optional={
        "ranges": _by_name(_TEXT),
        "readings": _SETTINGS,
        "rivals": _SETTINGS,
        "definitions": _by_name(_TEXT),
        "code": _by_name(_TEXT),
    },
)
AUDIT |= {"dependentRequired": {"ranges": ["readings", "rivals"]}}

RUN = _object({"seconds": _NUMBER, "versions": _by_name(_TEXT)}, {"processor": _TEXT, "reference_paths": _BOOLEAN})

_VALUES = _list(_or_null(_NUMBER)) | {"minItems": 1}
_SUMMARY = _object(
    required={"samples": _VALUES},
    optional={"means": _VALUES, "distribution": _VALUES, "extremes": _VALUES, "travel": _NUMBER},
)
_SUMMARY |= {"dependentRequired": {"distribution": ["means", "travel"]}}
_ARTIST = _object(
    required={"points": _NUMBER, "in_view": _NUMBER, **_texts("kind", "label", "style")},
    optional={"x": _SUMMARY, "y": _SUMMARY, "colours": _SUMMARY, "colour_limits": _pair(_NUMBER), "blank": _NUMBER},
)
_AXIS = _object({"limits": _pair(_NUMBER), "inches": _NUMBER, "follows": _NUMBER, **_texts("label", "scale", "ticks")})
_PANEL = _object(
    {"allowance": _NUMBER, "x": _AXIS, "y": _AXIS, "artists": _list(_ARTIST), **_texts("place", "title", "legend")}
)
DRAWING = _object({"texts": _list(_TEXT), "panels": _list(_PANEL), **_texts("size", "sha256")})

_CELL = _object(
    required={"cell_type": _TEXT, "source": {"type": ["string", "array"], "items": _TEXT}},
    optional={"outputs": _list(_object({}, optional={"data": _by_name(_ANYTHING)}))},
)
NOTEBOOK = _object({"metadata": _by_name(_ANYTHING), "cells": _list(_CELL)})
