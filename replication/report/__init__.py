"""The report on a folder of results: index.html, the executed notebooks, the same in Markdown, and numbers.csv."""

import csv
import io
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from .. import text
from ..commands import staging, store

_ABSENT: dict[str, Any] = {"conclusions": [], "choices": [], "rivals": [], "place": 100, "caveat": ""}  # in old results


def gather(out: Path) -> list[dict[str, Any]]:
    """The results of each paper in the folder, with its run's record and its audit."""
    papers = []
    for path in sorted(out.glob("[!.]*/claims.json")):
        results = store.read_json(path)
        if results.get("paper") != path.parent.name:  # a copy that the user keeps
            continue
        audit = store.read_json(path.with_name("audit.json"))
        audit = audit or store.audit(path.parent.name)
        for claim in results["claims"]:
            audited = audit.get("claims", {}).get(claim["id"])
            # An audit speaks only for the usual setup, and for the verdict that it examined.
            applies = audited and audited["verdict"] == claim["verdict"] and not text.label(results)
            claim["audit"], claim["fragile"] = text.robustness(audited if applies else None)
        first = next((each["name"] for each in results["figures"]), "")
        papers.append(_ABSENT | {"figure": first} | results | {"run": store.read_json(path.with_name("run.json"))})
    return sorted(papers, key=lambda paper: paper["place"])


def prepare(out: Path, planned: Mapping[str, Sequence[str]]) -> None:
    """Find what would stop these files of these papers, or the report, from being stored, before they are computed."""
    staging.require_writable(out)
    staging.recover(out)
    for name, files in planned.items():
        if os.path.lexists(out / name):
            staging.require_writable(out / name)
            staging.recover(out / name)
        store.require_ours(out / name, files, name)
        store.audit(name)
        store.read_json(out / name / "audit.json")
    papers = gather(out)
    store.require_ours(out, _pages(out, papers))
    for paper in papers:
        if "claims.json" not in planned.get(paper["paper"], ()):
            store.require_whole_pictures(out / paper["paper"], paper)


def _pages(out: Path, papers: list[dict[str, Any]]) -> dict[str, str]:
    pages = {}
    for paper in papers:
        stem = f"{paper['paper']}/{paper['paper']}"
        notebook = store.read_json(out / f"{stem}.ipynb")
        paper["rendered"] = bool(notebook)
        if notebook:
            pages[f"{stem}.html"] = _render("notebook.html", paper=paper, cells=notebook["cells"])
    return pages | {"index.html": _render("index.html", papers=papers)} | committed(papers)


def write(out: Path) -> None:
    if not (papers := gather(out)):
        return
    pages = _pages(out, papers)
    store.require_ours(out, pages)
    with staging.Stage(out) as stage:
        for name, page in pages.items():
            stage.write(name, page)
        stage.publish()


def committed(papers: list[dict[str, Any]]) -> dict[str, str]:
    """The pages that a repository keeps, by name."""
    pages = {f"{paper['paper']}/README.md": _render("paper.md", paper=paper) for paper in papers}
    return pages | {"README.md": _render("README.md", papers=papers), "numbers.csv": _numbers(papers)}


def _numbers(papers: list[dict[str, Any]]) -> str:
    """The byte-order mark tells a spreadsheet the encoding. An apostrophe stops it from running text as a formula."""
    file = io.StringIO()
    table = csv.writer(file)
    table.writerow(store.CSV_COLUMNS)
    for paper in papers:
        for name, row in ((claim["id"], row) for claim in paper["claims"] for row in text.numbers(claim)):
            words = [re.sub(r"^(?=\s*[=+\-@]|[\t\r])", "'", each) for each in (paper["paper"], name, row.quantity)]
            agrees = "" if row.agrees is None else str(row.agrees).lower()
            table.writerow([*words, row.printed, row.computed, row.tolerance, agrees])
    return "\ufeff" + file.getvalue()


def _render(template: str, **values: Any) -> str:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=template.endswith(".html"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"html": _html, "md": text.escaped, "heading": text.heading}
    return environment.get_template(template).render(text=text, signature=store.SIGNATURE, **values)


def _html(source: str) -> Any:
    """Markdown as HTML. Formulas become MathML, which browsers draw with no script and no network."""
    from latex2mathml.converter import convert
    from markdown_it import MarkdownIt
    from markupsafe import Markup
    from mdit_py_plugins.dollarmath import dollarmath_plugin

    def formula(latex: str, options: dict[str, Any]) -> str:
        return convert(latex, display="block" if options["display_mode"] else "inline")

    parser = MarkdownIt("commonmark", {"html": False}).enable("table").use(dollarmath_plugin, renderer=formula)
    return Markup(parser.render(source))
