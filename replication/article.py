"""What a notebook calls: it shows and stores the figures and the verdicts."""

import io
from collections.abc import Iterable, MutableMapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
from IPython import get_ipython
from IPython.display import Image, Markdown, display
from matplotlib.figure import Figure

from . import checkouts, evidence, figure_data, figure_record, own_values, plotting
from .live_parameters import LiveParameters
from .papers import Conclusion, Correction, Paper
from .records import (
    ClaimRecord,
    ConclusionRecord,
    CorrectionRecord,
    DepartureRecord,
    Drawing,
    FigureRecord,
    KeyNumberRecord,
    OverviewRecord,
    PaperRecord,
    Result,
)
from .report import charts, markdown, pages, wording
from .report.numbers import number
from .results import files, run_comparison, staging, store
from .setups import Setup

_PDF_DPI = 200  # of the layers that are drawn as images, such as the dots of a bifurcation diagram
_FRAME_MILLISECONDS = 120
_PIXELS_PER_NODE = 2


def _show(text: str) -> None:
    display(Markdown(text))


@dataclass
class _Work:
    """What has been computed at one setup."""

    setup: Setup
    records: dict[str, ClaimRecord] = field(default_factory=dict)
    shown_claims: set[str] = field(default_factory=set)
    captions: dict[str, str] = field(default_factory=dict)
    passages: list[str] = field(default_factory=list)
    files: dict[str, bytes] = field(default_factory=dict)  # they wait here, so that a failure replaces no result


class Article:
    def __init__(self, paper: Paper, variables: MutableMapping[str, Any]) -> None:
        """`variables` are the notebook's, among them those of its parameters cell."""
        checkouts.require_own_code(("replication", "lib/fracneuro"))
        self.paper = paper
        self._alternatives = [group.record() for group in paper.alternatives]
        self._audit = store.audit(paper.name)
        self._recorded = store.recorded(paper.name)

        self._parameters = LiveParameters(paper, variables)

        earlier = variables.get("article")  # if this cell is run again
        if not (isinstance(earlier, Article) and earlier.paper is paper):
            earlier = None
        self._latest_work: _Work = earlier._latest_work if earlier else _Work(self.setup)
        staging.require_writable(self.out)
        staging.recover(self.out)
        files.require_ours(self.out, ["claims.json", *files.expected_pictures(paper)], paper.name)

        matplotlib.style.use(["default", plotting.STYLE])
        if shell := get_ipython():
            shell.ast_node_interactivity = "last_expr"  # a profile may have every statement show its value
            self._parameters.follow(shell, earlier._parameters if earlier else None)
        self._summary = display(Markdown("*The findings appear here when the last cell has run.*"), display_id=True)

    @property
    def setup(self) -> Setup:
        return self._parameters.setup

    @property
    def out(self) -> Path:
        return self._parameters.out

    @property
    def _work(self) -> _Work:
        """Results of other values are dropped, so that no article mixes two setups."""
        if self._latest_work.setup != self.setup:
            self._latest_work = _Work(self.setup)
        return self._latest_work

    @property
    def _departures(self) -> list[DepartureRecord]:
        return own_values.departures(self.paper, self.setup)

    # Prose and tables

    def say(self, text: str) -> None:
        """Show Markdown, and store it, so that a changed number in it is noticed."""
        if text not in self._work.passages:
            self._work.passages.append(text)
        _show(text)

    def comment(self, text: str) -> None:
        """`say` what we make of the results. That is about the usual values, so a run with others leaves it out."""
        if not self.setup.changes():
            self.say(text)

    def table(self, header: Sequence[str], rows: Iterable[Sequence[Any]], digits: int = 6) -> None:
        def cell_text(cell: Any) -> str:
            if isinstance(cell, np.ndarray | np.generic):
                cell = cell.tolist()
            return number(cell, digits)

        self.say(markdown.table(header, [[cell_text(cell) for cell in row] for row in rows]))

    def departures(self) -> None:
        """Show where we depart from the paper, and the ranges of what it leaves out."""
        _show(markdown.departures(self._departures))
        if choices := own_values.choices(self.setup):
            _show(
                "Our figures and verdicts use the main values in the next table. To see how robust a claim is, we test "
                f"it again in up to {evidence.SETTINGS} other settings, whose values are drawn from these ranges."
            )
            _show(markdown.choices(choices))

    def definitions(self) -> None:
        """Show what the terms in the criteria mean."""
        _show(markdown.definitions(self.paper.definitions))

    def value(self, claim: str, name: str = "", at: int | None = None, digits: int = 3, converged: bool = False) -> str:
        """For prose: a claim's computed number or the measurement whose name starts so, or the entry `at` of either."""
        record = self._record(claim)
        result: Result | None = record["converged"] if converged else record
        if result is None or result["computed"] is None:
            return "(not run)"
        found = result["computed"]
        if isinstance(found, dict):
            matches = [value for key, value in found.items() if key.startswith(name)]
            # With changed parameters a measure may well give less, as when its run diverges.
            if not matches and self.setup == self.paper.setup():
                raise KeyError(f"{claim} has no measurement {name!r}; it has {', '.join(found)}")
            found = matches[0] if matches else None
        if at is not None and isinstance(found, list):
            found = found[at] if -len(found) <= at < len(found) else None
        return number(found, digits)

    def support(self, claim: str) -> str:
        """For prose: "6 of 16 other settings"."""
        record = self._record(claim)
        if record["verdict"] is None:
            return "settings that this quick run leaves out"
        if not record["support"]:
            return f"{int(bool(record['agrees']))} of 1 settings"
        holds, drawn = record["support"]
        return f"{holds} of {drawn} other settings"

    # Claims

    def _record(self, name: str) -> ClaimRecord:
        if name not in self._work.records:
            (claim,) = (claim for claim in self.paper.claims if claim.id == name)
            recorded = self._recorded.get(name)
            self._work.records[name] = own_values.judged(self.paper, claim, self.setup, self._audit, recorded)
        return self._work.records[name]

    def claims(self, names: str) -> None:
        """Measure the claims named, with spaces between, and show their verdicts."""
        for name in names.split():
            claims = self.paper.select(name)
            if not claims:
                raise KeyError(f"{self.paper.name} has no claim {name}")
            for claim in claims:
                record = self._record(claim.id)
                self._work.shown_claims.add(claim.id)
                metadata = {"id": claim.id, "claim": wording.column(record), "source": record["source"]}
                display(Markdown(markdown.card(record, self._departures)), metadata=metadata)

    def evidence(self) -> None:
        """Show in which settings each claim holds, and under which alternative repairs, as figures."""
        claims = [self._record(claim.id) for claim in self.paper.claims]
        caption = (
            "Whether each claim (a row) holds at our main setting, in each of the other settings of what the paper "
            "leaves out, and with a more accurate method than the paper's (converged)."
        )
        self.figure(charts.support(claims), "extra_support", caption)
        if self._alternatives:
            caption = (
                "Which claims hold under our reading or repair of the paper (first column) and each alternative. We "
                "chose ours to suit the claims with a star, so only the others test it; the last row counts those."
            )
            self.figure(charts.alternatives(self._alternatives, claims), "extra_rivals", caption)

    # Pictures

    def figure(self, figure: Figure, name: str, caption: str) -> None:
        """Show a figure, and store it as a PNG, a PDF, its arrays and its record. None holds a date or a version."""
        if self.setup.quick:
            figure.supxlabel("quick run", x=0.995, ha="right", color=plotting.RED, fontsize=8)
        plotting.fix_layout(figure)
        if plotting.has_unexplained_divergence(figure, caption):  # as it may be with a reader's values
            caption += " Pink marks runs that diverged."
        png = io.BytesIO()
        figure.savefig(png, format="png", metadata={"Software": None})
        self._keep_record(name, figure_record.of_figure(figure), png.getvalue())
        pdf = io.BytesIO()
        figure.savefig(pdf, format="pdf", dpi=_PDF_DPI, metadata={"CreationDate": None})
        npz = io.BytesIO()
        arrays: dict[str, Any] = figure_data.arrays(figure)
        np.savez(npz, **arrays)

        self._work.files[f"{name}.png"] = png.getvalue()
        self._work.files[f"{name}.pdf"] = pdf.getvalue()
        self._work.files[f"{name}.npz"] = npz.getvalue()
        self._work.captions[name] = caption
        display(Image(png.getvalue()), metadata={"figure": name})
        _show(markdown.caption(name, caption, wording.doi_link(self.paper.citation)))

    def animation(self, frames: np.ndarray, name: str) -> None:
        """Show and store frames shaped (time, row, column) as a GIF. Row 0 is at the bottom, as in the figures."""
        from PIL.Image import fromarray

        levels = np.rint(255 * (frames - frames.min()) / np.ptp(frames)).astype(np.uint8)
        pixels = levels[:, ::-1].repeat(_PIXELS_PER_NODE, axis=1).repeat(_PIXELS_PER_NODE, axis=2)
        palette = plotting.COLOURS(np.arange(256), bytes=True)[:, :3].tobytes()
        images = [fromarray(frame) for frame in pixels]
        for image in images:
            image.putpalette(palette)
        gif = io.BytesIO()
        images[0].save(gif, "GIF", save_all=True, append_images=images[1:], duration=_FRAME_MILLISECONDS, loop=0)
        self._keep_record(name, figure_record.of_animation(frames), gif.getvalue())
        self._work.files[f"{name}.gif"] = gif.getvalue()
        display(Image(gif.getvalue(), format="gif"))

    def _keep_record(self, name: str, drawing: Drawing, picture: bytes) -> None:
        if f"{name}.json" in store.DOCUMENTS:
            raise ValueError(f"a figure cannot be named {name!r}, since its record would replace {name}.json")
        drawing["sha256"] = run_comparison.digest(picture)
        self._work.files[f"{name}.json"] = store.drawing_as_json(drawing).encode()

    # The end

    def finish(self) -> None:
        """Write all files and fill in the summary, after checking that the notebook has left nothing out."""
        for claim in self.paper.claims:
            if claim.id not in self._work.shown_claims or claim.figure not in self._work.captions:
                raise RuntimeError(
                    f"the notebook has not shown {claim.id}, or its figure {claim.figure}, with these parameters"
                )
        results = self._results()
        contents = self._work.files | {"claims.json": store.as_json(results).encode()}
        files.require_ours(self.out, contents, self.paper.name)
        outdated = files.earlier_pictures(self.out, self.paper.name) + files.earlier_article(self.out, self.paper.name)
        with staging.Stage(self.out) as stage:
            for name, content in contents.items():
                stage.write(name, content)
            stage.publish(outdated)
        if files.has_our_report(self.out.parent):  # of an earlier `fracneuro run`, whose results these have replaced
            pages.write(self.out.parent)

        if self._summary:  # there is none when the notebook runs as a plain script
            paragraphs = [
                "## What the changed values do"
                if results["changed"]
                else "## The paper's conclusions, and our findings",
                markdown.escaped(wording.label(results)),
                markdown.changed_outcomes(results["claims"]) if results["changed"] else "",
                *map(markdown.conclusion, results["conclusions"]),
                "### Corrections for the authors" if results["corrections"] else "",
                "\n".join(f"- {markdown.correction(each)}" for each in results["corrections"]),
                "### How we judge each claim",
                markdown.meanings(),
                markdown.scoreboard([results]),
                markdown.terms(),
                markdown.escaped(self.paper.caveat),
            ]
            self._summary.update(Markdown("\n\n".join(filter(None, paragraphs))))

    def _results(self) -> PaperRecord:
        paper = self.paper
        conclusions = [
            ConclusionRecord(statement=each.statement, finding=each.finding, claims=[*each.claims()])
            for each in paper.conclusions
            if self._stands(each)
        ]
        corrections = [
            CorrectionRecord(where=each.where, change=each.change, proof=each.proof, claims=[*each.claims()])
            for each in paper.corrections
            if self._stands(each)
        ]
        all_stand = len(conclusions) == len(paper.conclusions) and not self.setup.changes()
        overview = OverviewRecord(
            subject=paper.overview.subject,
            finding=paper.overview.finding if all_stand else "",
            numbers=[KeyNumberRecord(claim=each.claim, quantity=each.quantity) for each in paper.overview.numbers],
        )
        return PaperRecord(
            paper=paper.name,
            mode="quick" if self.setup.quick else "full",
            title=paper.title,
            citation=paper.citation,
            parameters=self.setup.parameters(),
            changed=self.setup.changes(),
            claims=[self._work.records[claim.id] for claim in paper.claims],
            departures=self._departures,
            choices=list(own_values.choices(self.setup)),
            definitions=dict(paper.definitions),
            rivals=self._alternatives,
            overview=overview,
            conclusions=conclusions,
            corrections=corrections,
            figure=paper.figure or next(iter(self._work.captions), ""),
            place=paper.place,
            caveat=paper.caveat,
            figures=[FigureRecord(name=name, caption=caption) for name, caption in self._work.captions.items()],
            animations=self._stored_as(".gif"),
            drawings=self._stored_as(".json"),
            passages=self._work.passages,
        )

    def _stored_as(self, suffix: str) -> list[str]:
        """The names of the figures and animations that have a file of this kind."""
        return [name.removesuffix(suffix) for name in self._work.files if name.endswith(suffix)]

    def _stands(self, finding: Conclusion | Correction) -> bool:
        """Whether this run has the usual values, and gives its claims the verdicts on which it relies."""
        if self.setup.changes():
            return False
        return all(self._work.records[name]["verdict"] == verdict for name, verdict in finding.claims().items())
