"""`fracneuro verify`."""

import argparse
import contextlib
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from .. import compute, evidence, own_values, parameters
from ..claims import Claim
from ..papers import Paper, UsageError, by_paper, chosen_claims
from ..records import Audit, ClaimRecord, PaperRecord
from ..report import wording
from ..results import comparison, files, run_comparison, staging, store
from ..results.run_comparison import Stored
from ..variations import Kind, Variation
from . import changes, settings
from .settings import Results, Task

_FLIPPED = "OUTCOME DIFFERS"  # with every value within its allowance, at a setting other than the main one
_ID_WIDTH = 7
_VERDICT_WIDTH = 22  # for "contradicted: a slip"

Chosen = Sequence[tuple[Paper, Claim]]


class _Check(NamedTuple):
    """One comparison with a recorded result."""

    text: str  # what is printed
    moved: bool
    flipped: bool = False
    is_figure: bool = False


def verify(options: argparse.Namespace) -> int:
    """Recompute claims, or check a finished run and its figures; exit with 1 if any differs from the recorded one."""
    claims = chosen_claims(options.names)
    recorded = {paper.name: store.results_in(store.RECORDED / paper.name) for paper, _ in by_paper(claims)}
    audits = {name: store.audit(name) for name in recorded}
    if options.p:
        return _with_own_values(claims, recorded, audits, options)
    if not options.results:
        _mention_edited_parameters(claims)
    tasks = _tasks(claims, audits, options.reading)
    compute.configure(options.jobs, options.scheduler)

    checks: Iterator[_Check]
    if options.reading:
        checks = _other_settings(tasks, audits)
    elif options.results:
        checks = iter(list(_stored(claims, recorded, options.results)))  # any damage is found before a line is printed
    else:
        checks = _recomputed(claims, recorded, audits)
    done = []
    for check in checks:
        print(check.text)
        done.append(check)

    moved = sum(check.moved for check in done)
    flipped = sum(check.flipped for check in done)
    figures = sum(check.is_figure for check in done)
    summary = f"{len(done) if options.reading else len(claims) + figures} checked, {moved} moved."
    if figures:
        summary += f" Claims: {len(claims)}. Figures: {figures}."
    if flipped:
        summary += f" In {flipped} more the outcome differs, though every value is within its allowance for rounding."
    print(summary)
    return int(moved > 0)


def _mention_edited_parameters(claims: Chosen) -> None:
    for paper, _ in by_paper(claims):
        with contextlib.suppress(UsageError):  # this command does not need the notebook
            source = parameters.source(paper)
            if edits := parameters.setup_from(paper, source.values).changes():
                print(f"{source.path} sets {wording.assignments(edits)}. verify uses the usual values, or those of -p.")


def _with_own_values(
    claims: Chosen,
    recorded: Mapping[str, PaperRecord | None],
    audits: Mapping[str, Audit | None],
    options: argparse.Namespace,
) -> int:
    """Test the claims with the values of -p. A changed outcome is the answer, and no failure."""
    groups = by_paper(claims)
    given = parameters.given([paper for paper, _ in groups], options.p)
    setups = [paper.setup(**values) for (paper, _), values in zip(groups, given)]
    compute.configure(options.jobs, options.scheduler)
    tables = []
    for (paper, own_claims), setup in zip(groups, setups):
        before = store.claims_by_id(recorded[paper.name])
        records = []
        for claim in own_claims:
            record = own_values.judged(paper, claim, setup, audits[paper.name], before.get(claim.id))
            print(_in_columns(claim.id, wording.verdict(record), wording.terminal_lines(record)))
            records.append(record)
        tables.append(changes.table(paper.name, setup, records))
    print("\n".join(tables))
    return 0


def _in_columns(name: str, verdict: str, lines: Sequence[str]) -> str:
    """Lines about one claim, in columns."""
    indent = " " * (_ID_WIDTH + _VERDICT_WIDTH)
    return f"{name:<{_ID_WIDTH}}{verdict:<{_VERDICT_WIDTH}}" + f"\n{indent}".join(lines)


def _compared(recorded: ClaimRecord | None, new: ClaimRecord) -> _Check:
    change = comparison.moved(recorded, new)
    if change:
        number_lines = wording.number_lines(new) if new["verdict"] else []
        return _Check(_in_columns(new["id"], wording.verdict(new), [f"MOVED: {change}", *number_lines]), moved=True)
    text = _in_columns(new["id"], wording.verdict(new), wording.terminal_lines(new))
    flip = comparison.near_threshold(recorded, new)
    if flip:
        text += f"\n{new['id']:<{_ID_WIDTH}}{_FLIPPED}: {flip}"
    return _Check(text, moved=False, flipped=bool(flip))


def _lacking(name: str, words: str) -> _Check:
    return _Check(_in_columns(name, wording.NOT_RUN, [f"MOVED: {words}"]), moved=True)


def _recomputed(
    claims: Chosen, recorded: Mapping[str, PaperRecord | None], audits: Mapping[str, Audit | None]
) -> Iterator[_Check]:
    for paper, _ in by_paper(claims):
        yield from _definitions(recorded[paper.name], paper.definitions)
    for paper, claim in claims:
        new = evidence.judged(paper, claim, paper.setup(), audits[paper.name])
        yield _compared(store.claims_by_id(recorded[paper.name]).get(claim.id), new)


def _definitions(recorded: PaperRecord | None, new: Mapping[str, str]) -> Iterator[_Check]:
    if recorded is None:
        return
    for change in comparison.redefined(recorded["definitions"], new):
        yield _Check(f"{recorded['paper']}: MOVED: {change}", moved=True)


def _figures(paper: str, recorded: Stored | None, new: Stored) -> Iterator[_Check]:
    if recorded is None:  # each claim then says that it has no recorded result
        return
    if reason := run_comparison.why_not_compared(recorded, new):
        yield _Check(f"{paper}: the figures were not compared, since {reason}.", moved=False)
    elif not run_comparison.has_same_rounding(recorded, new):
        notice = f"{paper}: this run may round differently, so chaotic panels are compared by their distribution."
        yield _Check(notice, moved=False)
    for name, differences in run_comparison.compared(recorded, new):
        lines = [f"MOVED: {change}" for change in differences] or ["as recorded"]
        text = "\n".join(f"{paper} {name}: {line}" for line in lines)
        yield _Check(text, moved=bool(differences), is_figure=name != run_comparison.TEXT)


def _stored(claims: Chosen, recorded: Mapping[str, PaperRecord | None], out: Path) -> Iterator[_Check]:
    """Check the figures and the claims of a finished run."""
    staging.recover(out)
    for paper, own_claims in by_paper(claims):
        folder = out / paper.name
        stored = Stored.read(folder, paper.name)
        if stored is None:
            raise UsageError(f"{out} holds no results of {paper.name}; make them with fracneuro run --out")
        results = stored.results
        files.require_whole_pictures(folder, results)
        # These are read only to find any damage.
        store.audit_in(folder)
        store.notebook_in(folder, paper.name)

        yield from _figures(paper.name, Stored.read(store.RECORDED / paper.name, paper.name), stored)
        yield from _definitions(recorded[paper.name], results["definitions"])
        found = store.claims_by_id(results)
        recorded_claims = store.claims_by_id(recorded[paper.name])
        for claim in own_claims:
            if claim.id in found:
                yield _compared(recorded_claims.get(claim.id), found[claim.id])
            else:
                yield _lacking(claim.id, "the run lacks this claim")


def _tasks(claims: Chosen, audits: Mapping[str, Audit | None], words: Sequence[str]) -> dict[str, dict[str, Task]]:
    """For each paper, a task for each recorded setting that these words name, by its number or its name."""
    tasks: dict[str, dict[str, Task]] = {}
    for word in words:
        is_known = False
        for paper, claim in claims:
            audit = audits[paper.name]
            if audit is None or claim.id not in audit["claims"]:
                continue
            former = {old: new for group in paper.alternatives for old, new in group.former_names.items()}
            label = former.get(word, word)
            names = [Variation(kind, label).name for kind in (Kind.DRAWN, Kind.ALTERNATIVE, Kind.MEANING)]
            variations = evidence.variations(paper, claim, audit) | audit["readings"] | audit["rivals"]
            for name in names:
                if name in audit["claims"][claim.id]["variations"] and name in variations:
                    task = tasks.setdefault(paper.name, {}).setdefault(name, {})
                    task[claim.id] = variations[name]
                    is_known = True
        if not is_known:
            raise UsageError(f"the recorded audit of these claims has no setting or alternative repair {word!r}")
    return tasks


def _other_settings(tasks: Mapping[str, Mapping[str, Task]], audits: Mapping[str, Audit | None]) -> Iterator[_Check]:
    for paper_name, own_tasks in tasks.items():
        audit = audits[paper_name]
        assert audit
        done: dict[str, Results] = {}
        settings.measure(paper_name, own_tasks, done.__setitem__)
        for name in own_tasks:
            for claim_id, new in done[name].items():
                recorded = audit["claims"][claim_id]["variations"][name]
                text = f"{claim_id:<{_ID_WIDTH}}{name}: {wording.outcome(new)}"
                if change := comparison.setting_moved(recorded, new):
                    yield _Check(f"{text}; MOVED: {change}", moved=True)
                elif flip := comparison.outcome_differs(recorded, new):
                    yield _Check(f"{text}; {_FLIPPED}: {flip}", moved=False, flipped=True)
                else:
                    yield _Check(text, moved=False)
