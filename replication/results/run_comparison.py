"""How the figures and the computed prose of a finished run differ from the recorded ones."""

import hashlib
import itertools
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..records import Drawing, PaperRecord, RunRecord
from . import figure_comparison, files, store

TEXT = "text"  # the name under which the computed prose and tables are compared
_QUOTED = 40  # characters on each side of the first difference between two passages


class Stored(NamedTuple):
    """A paper's results, read into memory, since a run may replace the recorded ones."""

    results: PaperRecord
    drawings: dict[str, Drawing | None]  # None where the file is missing
    digests: dict[str, str]  # of the pictures that are there
    run: RunRecord | None

    @classmethod
    def read(cls, folder: Path, paper: str) -> "Stored | None":
        results = store.results_of(paper, folder)
        if results is None:
            return None
        drawings = {name: store.drawing_in(folder, name) for name in results.get("drawings", [])}
        paths = {name: folder / file for name, file in files.shown_pictures(results).items()}
        digests = {name: digest(path.read_bytes()) for name, path in paths.items() if path.exists()}
        return cls(results, drawings, digests, store.run_in(folder))


class Compared(NamedTuple):
    name: str  # of a figure, or TEXT
    changes: list[str]


def digest(picture: bytes) -> str:
    return hashlib.sha256(picture).hexdigest()


def why_not_compared(recorded: Stored, new: Stored) -> str:
    """The reason that only the presence of each figure can be checked, or ""."""
    if new.results["mode"] == "quick":
        return "this is a quick run"
    if "drawings" not in new.results or "drawings" not in recorded.results:
        return "an earlier release stored them, without a record of what they show"
    return ""


def has_same_rounding(recorded: Stored, new: Stored) -> bool:
    """Whether the run took the reference code paths, and every claim has repeated to its last stored digit."""
    if not (new.run and new.run.get("reference_paths")):
        return False
    before, after = ({claim["id"]: claim["computed"] for claim in each.results["claims"]} for each in (recorded, new))
    return all(after[name] == before[name] for name in before.keys() & after.keys())


def compared(recorded: Stored, new: Stored) -> Iterator[Compared]:
    """Each figure and animation; or if `why_not_compared`, only the figures that are missing."""
    if why_not_compared(recorded, new):
        for figure in recorded.results["figures"]:
            if figure["name"] not in new.digests:
                yield Compared(figure["name"], ["the run lacks this figure"])
        return
    same_rounding = has_same_rounding(recorded, new)
    for name in recorded.drawings | new.drawings:
        yield Compared(name, _figure_changes(name, recorded, new, same_rounding))
    if same_rounding and (changes := _passage_changes(recorded.results, new.results)):
        yield Compared(TEXT, changes)  # with other rounding, a number in it may differ by any amount


def _figure_changes(name: str, recorded: Stored, new: Stored, same_rounding: bool) -> list[str]:
    before = recorded.drawings.get(name)
    after = new.drawings.get(name)
    is_animation = name in new.results.get("animations", [])  # a clone has its record, but not the GIF
    if name not in new.digests and not is_animation:
        return ["the run lacks this figure"]
    if after is None:
        return [f"the run lacks {name}.json, the record of what it shows"]
    if name in new.digests and new.digests[name] != after["sha256"]:
        return [f"the picture is not the one that {name}.json describes"]
    if before is None:
        return ["there is no recorded figure of this name"]
    changes = figure_comparison.changes(before, after, same_rounding)
    old_caption, new_caption = _caption(name, recorded), _caption(name, new)
    if same_rounding and old_caption != new_caption:
        changes.append(f"its caption {_difference(old_caption, new_caption)}")
    return changes


def _caption(name: str, stored: Stored) -> str:
    return next((figure["caption"] for figure in stored.results["figures"] if figure["name"] == name), "")


def _passage_changes(recorded: PaperRecord, new: PaperRecord) -> list[str]:
    before, after = recorded.get("passages", []), new.get("passages", [])
    gone = [passage for passage in before if passage not in after]
    come = [passage for passage in after if passage not in before]
    return [f"the article {_difference(*pair)}" for pair in itertools.zip_longest(gone, come, fillvalue="")]


def _difference(before: str, after: str) -> str:
    first = next((k for k, (old, new) in enumerate(zip(before, after)) if old != new), min(len(before), len(after)))
    around = slice(max(0, first - _QUOTED), first + _QUOTED)
    return f"said {before[around]!r} and says {after[around]!r}"
