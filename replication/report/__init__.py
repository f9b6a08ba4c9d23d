"""The report on a folder of results: index.html, a page for each executed notebook, and README.md."""

import json
import re
from pathlib import Path
from typing import Any

from .. import checks, store, text
from ..claims import VERDICTS
from ..papers import UsageError

_SIGNATURE = "Written by fracneuro"


def gather(out: Path) -> list[dict[str, Any]]:
    """The results of each paper in the folder, with its run's record and its audit."""
    papers = []
    for path in sorted(out.glob("[!.]*/claims.json")):
        results = store.read_json(path)
        if results.get("paper") != path.parent.name:  # a copy that the user keeps
            continue
        audit = store.read_json(path.with_name("audit.json"))
        audit = audit or store.read_json(store.RECORDED / path.parent.name / "audit.json")
        for claim in results["claims"]:
            audited = audit.get("claims", {}).get(claim["id"])
            # An audit speaks only for the usual setup, and for the verdict that it examined.
            applies = audited and audited["verdict"] == claim["verdict"] and not text.label(results)
            claim["audit"], claim["fragile"] = checks.robustness(audited if applies else None)
        papers.append(results | {"run": store.read_json(path.with_name("run.json"))})
    return papers


def check(out: Path) -> None:
    """Refuse a folder whose results cannot be read, or where the report would overwrite someone's own file."""
    gather(out)
    for path in (out / "README.md", out / "index.html"):
        if path.exists() and _SIGNATURE.encode() not in path.read_bytes()[:200]:
            raise UsageError(f"{path} is not a report of fracneuro and would be overwritten; choose another --out")


def write(out: Path) -> None:
    if not (papers := gather(out)):
        return
    for paper in papers:
        notebook = out / paper["paper"] / f"{paper['paper']}.ipynb"
        paper["rendered"] = notebook.exists()
        if paper["rendered"]:
            page = _render("notebook.html", paper=paper, cells=json.loads(notebook.read_bytes())["cells"])
            store.write(notebook.with_suffix(".html"), page)
    store.write(out / "index.html", _render("index.html", papers=papers))
    store.write(out / "README.md", markdown(papers))


def markdown(papers: list[dict[str, Any]]) -> str:
    return _render("README.md", papers=papers)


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
    environment.filters |= {"html": _html, "md": text.escaped, "heading": _heading}
    return environment.get_template(template).render(text=text, verdicts=VERDICTS, signature=_SIGNATURE, **values)


def _heading(name: str) -> str:
    """The name fig01 is Figure 1, and figS1 is Figure S1."""
    return f"Figure {found[1]}" if (found := re.fullmatch(r"fig0*(S?\d+)", name)) else "Extra figure"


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
