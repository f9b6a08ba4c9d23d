"""The report on a folder of results: index.html, the executed notebooks, the same in Markdown, and numbers.csv."""

import csv
import io
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from markupsafe import Markup

from ..allowances import values_moved
from ..records import AuditEntry, ClaimRecord, PaperRecord
from ..results import files, staging, store
from . import listing, markdown, numbers, tallies, wording

_BYTE_ORDER_MARK = "\ufeff"  # it tells a spreadsheet the encoding
_SHOWN_TAGS = {"worked", "injected-parameters"}
_BEFORE_FORMULA = re.compile(r"^(?=\s*[=+\-@]|[\t\r])")  # the start of a cell that a spreadsheet would run


def gather(out: Path) -> list[PaperRecord]:
    """The results of each paper in the folder, with its run's record and what its audit's small checks say."""
    papers = []
    for path in sorted(out.glob("[!.]*/claims.json")):
        folder = path.parent
        paper = store.results_of(folder.name, folder)
        if paper is None:  # a copy that the user keeps under another name
            continue
        audit = store.audit_in(folder) or store.audit(folder.name)
        # An audit speaks only for the usual setup.
        entries = audit["claims"] if audit and not wording.label(paper) else {}
        for claim in paper["claims"]:
            entry = entries.get(claim["id"])
            if entry and not _has_examined(entry, claim):
                entry = None
            claim["audit"], claim["fragile"] = wording.small_checks(entry)
        paper["run"] = store.run_in(folder)
        paper["has_article"] = any((folder / name).exists() for name in (files.ARTICLE, f"{folder.name}.ipynb"))
        papers.append(paper)
    return sorted(papers, key=lambda paper: paper["place"])


def _has_examined(entry: AuditEntry, claim: ClaimRecord) -> bool:
    """Whether an audit's entry is of this verdict, criterion and values. The first release stored only the verdict."""
    if entry["verdict"] != claim["verdict"]:
        return False
    return "computed" not in entry or (entry["criterion"] == claim["criterion"] and not values_moved(entry, claim))


def prepare(out: Path, planned: Mapping[str, Sequence[str]]) -> None:
    """Find what would stop these files of these papers, or the report, from being stored, before they are computed."""
    staging.require_writable(out)
    staging.recover(out)
    for name, file_names in planned.items():
        if os.path.lexists(out / name):
            staging.require_writable(out / name)
            staging.recover(out / name)
        files.require_ours(out / name, file_names, name)
        # These are read only to find any damage now.
        store.audit(name)
        store.audit_in(out / name)
    papers = gather(out)
    files.require_ours(out, _all_pages(out, papers))
    for paper in papers:
        will_be_replaced = "claims.json" in planned.get(paper["paper"], ())
        if not will_be_replaced:
            files.require_whole_pictures(out / paper["paper"], paper)


def write(out: Path) -> None:
    """Write the report on the results in a folder, if there are any."""
    papers = gather(out)
    if not papers:
        return
    pages = _all_pages(out, papers)
    files.require_ours(out, pages)
    with staging.Stage(out) as stage:
        for name, page in pages.items():
            stage.write(name, page)
        stage.publish()


def _all_pages(out: Path, papers: list[PaperRecord]) -> dict[str, str]:
    pages = {}
    for paper in papers:
        name = paper["paper"]
        notebook = store.notebook_in(out / name, name)
        paper["rendered"] = notebook is not None
        code = listing.of_paper(name)
        paper["listed"] = listing.links(code)
        if code:
            pages[f"{name}/{listing.PAGE}"] = _render("code.html", paper=paper, code=code)
        if notebook:
            pages[f"{name}/{name}.html"] = _render(
                "notebook.html", paper=paper, cells=notebook["cells"], sections=_sections(notebook)
            )
            pages[f"{name}/{files.ARTICLE}"] = _render("article.md", paper=paper, cells=notebook["cells"])
    pages["index.html"] = _render("index.html", papers=papers)
    return pages | committed(papers)


def _is_shown(cell: Mapping[str, Any]) -> bool:
    """Whether a cell's code is there to be read. That of the others is folded away."""
    return bool(_SHOWN_TAGS.intersection(cell.get("metadata", {}).get("tags", [])))


def _sections(notebook: store.Notebook) -> list[str]:
    """The main headings of an article, among them those that its code has shown."""
    texts = []
    for cell in notebook["cells"]:
        if cell["cell_type"] == "markdown":
            texts.append(cell["source"])
        texts += [output.get("data", {}).get("text/markdown", "") for output in cell.get("outputs", [])]
    return [heading for text in texts for heading in re.findall(r"(?m)^## (.+)", "".join(text))]


def committed(papers: list[PaperRecord]) -> dict[str, str]:
    """The pages that a repository keeps, by name."""
    pages = {f"{paper['paper']}/README.md": _render("paper.md", paper=paper) for paper in papers}
    pages["README.md"] = _render("README.md", papers=papers)
    pages["numbers.csv"] = _numbers_csv(papers)
    return pages


def _numbers_csv(papers: list[PaperRecord]) -> str:
    file = io.StringIO()
    table = csv.writer(file)
    table.writerow(files.CSV_COLUMNS)
    for paper in papers:
        for claim in paper["claims"]:
            for row in numbers.rows(claim):
                texts = [_BEFORE_FORMULA.sub("'", text) for text in (paper["paper"], claim["id"], row.quantity)]
                agrees = "" if row.agrees is None else str(row.agrees).lower()
                table.writerow([*texts, row.printed, row.computed, row.tolerance, agrees])
    return _BYTE_ORDER_MARK + file.getvalue()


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
    environment.filters |= {"html": as_html, "md": markdown.escaped, "heading": wording.heading}
    modules = {"listing": listing, "markdown": markdown, "numbers": numbers, "tallies": tallies, "wording": wording}
    return environment.get_template(template).render(signature=files.SIGNATURE, is_shown=_is_shown, **modules, **values)


def as_html(source: str) -> Markup:
    """Markdown as HTML. Formulas become MathML, which browsers draw with no script and no network."""
    from latex2mathml.converter import convert
    from markdown_it import MarkdownIt
    from mdit_py_plugins.anchors import anchors_plugin
    from mdit_py_plugins.dollarmath import dollarmath_plugin

    def formula(latex: str, options: dict[str, Any]) -> str:
        return convert(latex, display="block" if options["display_mode"] else "inline")

    parser = MarkdownIt("commonmark", {"html": False}).enable("table").use(dollarmath_plugin, renderer=formula)
    parser.use(anchors_plugin, min_level=2, max_level=2, slug_func=markdown.anchor)
    return Markup(parser.render(source))
