"""The files of a run: which they are, whether they are whole, and how they are told from a user's own."""

import codecs
import contextlib
import os
import re
import zipfile
from collections.abc import Iterable
from pathlib import Path

from ..papers import Paper, UsageError
from ..records import PaperRecord
from . import store

SIGNATURE = "Written by fracneuro"  # near the start of every page
ARTICLE = "article.md"
CSV_COLUMNS = "paper", "claim", "quantity", "printed", "computed", "tolerance", "agrees"

_SIGNED_WITHIN = 200  # bytes
_FIGURE_SUFFIXES = (".png", ".pdf", ".npz")
_ANIMATION_SUFFIX = ".gif"


def _picture_names(figures: Iterable[str], animations: Iterable[str]) -> list[str]:
    names = [figure + suffix for figure in figures for suffix in _FIGURE_SUFFIXES]
    return names + [animation + _ANIMATION_SUFFIX for animation in animations]


def _listed_pictures(results: PaperRecord) -> list[str]:
    pictures = _picture_names([figure["name"] for figure in results["figures"]], results.get("animations", []))
    return pictures + _record_names(results.get("drawings", []))


def _record_names(pictures: Iterable[str]) -> list[str]:
    return [f"{name}.json" for name in pictures]


def shown_pictures(results: PaperRecord) -> dict[str, str]:
    """For each figure and animation, the file that the pages show."""
    figures = {figure["name"]: f"{figure['name']}.png" for figure in results["figures"]}
    return figures | {name: name + _ANIMATION_SUFFIX for name in results.get("animations", [])}


def earlier_pictures(folder: Path, paper: str) -> list[str]:
    """The names of those that the paper's results in this folder list."""
    results = store.results_of(paper, folder)
    return _listed_pictures(results) if results else []


def expected_pictures(paper: Paper) -> list[str]:
    """Those that a notebook will write, as far as its text and its recorded results tell."""
    source = paper.notebook.read_text(encoding="utf-8") if paper.notebook.exists() else ""
    figures = re.findall(r"""["']((?:fig|extra_)\w+)["']""", source) + [claim.figure for claim in paper.claims]
    animations = re.findall(r"""\.animation\(.*["'](\w+)["']\)""", source)
    planned = _picture_names(figures, animations) + _record_names(figures + animations)
    return earlier_pictures(store.RECORDED / paper.name, paper.name) + planned


def _existing(folder: Path, names: Iterable[str]) -> list[Path]:
    """A broken link counts too."""
    return [folder / name for name in names if os.path.lexists(folder / name)]


def require_whole_pictures(folder: Path, results: PaperRecord) -> None:
    """Of those that are there: a clone has only the PNGs."""
    from PIL import Image

    for path in _existing(folder, _listed_pictures(results)):
        if path.suffix == ".json":
            store.drawing_in(folder, path.stem)
            continue
        try:
            if path.suffix == ".npz":
                zipfile.ZipFile(path).close()
            elif path.suffix == ".pdf":
                path.read_bytes()[-32:].index(b"%%EOF")
            else:
                with Image.open(path) as image:
                    image.verify()
        except (OSError, ValueError, SyntaxError, zipfile.BadZipFile):
            raise UsageError(f"{path} is damaged; run {results['paper']} again") from None


def require_ours(folder: Path, names: Iterable[str], paper: str = "") -> None:
    """Refuse to write files of these names if any would replace one that we did not make."""
    results = store.results_of(paper, folder) if paper else None
    for path in _existing(folder, names):
        if not _is_ours(path, paper, results):
            raise UsageError(f"{path} is not a result of fracneuro and would be overwritten; move it away")


def earlier_article(folder: Path, paper: str) -> list[str]:
    """The files of ours that tell of the run whose results lie in this folder, and that only `fracneuro run` writes."""
    names = [ARTICLE, f"{paper}.html", f"{paper}.ipynb", "run.json", "README.md"]
    found = []
    for path in _existing(folder, names):
        with contextlib.suppress(UsageError):  # a file that we cannot read is not ours
            if _is_ours(path, paper, None):
                found.append(path.name)
    return found


def has_our_report(folder: Path) -> bool:
    return _is_ours(folder / "index.html", "", None)


def _is_ours(path: Path, paper: str, results: PaperRecord | None) -> bool:
    """A picture or its record is ours if the results beside it list it. Any other file says so itself."""
    if not path.is_file():
        return False
    is_record = path.suffix == ".json" and path.name not in store.DOCUMENTS
    if is_record or path.suffix in (*_FIGURE_SUFFIXES, _ANIMATION_SUFFIX):
        if results is None:
            return False
        is_from_first_release = "animations" not in results  # which kept no list of them
        return path.name in _listed_pictures(results) or (path.suffix == _ANIMATION_SUFFIX and is_from_first_release)
    if path.suffix in (".html", ".md"):
        return SIGNATURE.encode() in path.read_bytes()[:_SIGNED_WITHIN]
    if path.suffix == ".csv":
        return path.read_bytes().removeprefix(codecs.BOM_UTF8).startswith(",".join(CSV_COLUMNS).encode())
    content = store.read_json(path)
    if path.suffix == ".ipynb":  # papermill, run by hand, notes where it wrote
        return content["metadata"].get("papermill", {}).get("output_path", "") is None
    return content.get("paper", paper) == paper
