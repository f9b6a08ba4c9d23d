"""The `fracneuro` command."""

import argparse
import importlib.metadata
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from tqdm import tqdm

import fracneuro as fn

from . import checks, compute, report, runner, store
from .claims import moved
from .papers import Paper, UsageError, chosen_claims, chosen_papers


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message} (see {self.prog} --help)")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="fracneuro", description="Replicate papers on fractional-order neurons.", allow_abbrev=False)
    parser.add_argument("--version", action="version", version=importlib.metadata.version("fracneuro"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    parsers = []
    for name, action in (("run", _run), ("verify", _verify), ("audit", _audit)):
        command = commands.add_parser(name, help=action.__doc__, description=action.__doc__, allow_abbrev=False)
        command.set_defaults(action=action)
        command.add_argument(
            "names", nargs="*", metavar="PAPER|ID" if name == "verify" else "PAPER", help="default: all"
        )
        command.add_argument("--jobs", type=int, metavar="N", help="threads to use (default: one for each core)")
        command.add_argument("--scheduler", metavar="ADDRESS", help="run the sweeps on this Dask scheduler")
        parsers.append(command)
    run, verify, audit = parsers
    run.add_argument("--quick", action="store_true", help="reduced sizes; claims that need the full size are not run")
    run.add_argument("-p", nargs=2, action="append", default=[], metavar=("NAME", "VALUE"), help="set a parameter")
    run.add_argument("--out", type=Path, metavar="DIR", help="default: figures, or build with --quick or -p")
    verify.add_argument("--results", type=Path, metavar="DIR", help="check a finished run in place of recomputing")
    audit.add_argument("--out", type=Path, metavar="DIR", default=Path("figures"), help="default: figures")
    return parser


def _use_workers(options: argparse.Namespace) -> None:
    if options.jobs is not None:
        if options.jobs < 1:
            raise UsageError(f"--jobs must be at least 1, got {options.jobs}")
        os.environ[compute.JOBS] = str(options.jobs)
    if options.scheduler is not None:
        os.environ[compute.SCHEDULER] = options.scheduler
        try:  # a sweep of one step finds out at once whether the cluster works
            compute.sweep(fn.models.Memristor(), (0, 1), [0, 0], over={"order": [1]}, measure={"w": fn.Peaks()}, dt=1)
        except (ImportError, OSError) as error:
            raise UsageError(str(error)) from None


def _prepare(out: Path, options: argparse.Namespace, papers: Sequence[str]) -> None:
    """Find what would stop the results from being stored, before they are computed."""
    store.require_writable(out)
    for name in papers:
        if (out / name).exists():
            store.require_writable(out / name)
    report.check(out)
    _use_workers(options)


def _run(options: argparse.Namespace) -> int:
    """Execute the notebooks, and write the figures, the claims and the report."""
    papers = chosen_papers(options.names)
    setups = runner.setups(papers, options.quick, options.p)
    out = options.out or Path("build" if options.quick or options.p else "figures")
    _prepare(out, options, [paper.name for paper in papers])
    recorded = {paper.name: store.recorded(paper.name) for paper in papers}

    def finished(paper: Paper) -> None:
        report.write(out)
        claims = store.read_json(out / paper.name / "claims.json")["claims"]
        seconds = store.read_json(out / paper.name / "run.json")["seconds"]
        lines = [f"{paper.name}: {len(claims)} claims in {seconds:.0f} s"]
        for claim in claims if recorded[paper.name] else []:
            if claim["verdict"] and (change := moved(recorded[paper.name].get(claim["id"]), claim)):
                lines.append(f"  {claim['id']} differs from the recorded result: {change}")
        tqdm.write("\n".join(lines))

    # A full run fills the cores with its sweeps. A quick one mostly draws, which takes one core for each notebook.
    at_once = (options.jobs or os.cpu_count() or 1) if options.quick else 1
    runner.run(list(zip(papers, setups)), out, at_once, finished)
    print(f"Report: {out / 'index.html'}")
    return 0


def _verify(options: argparse.Namespace) -> int:
    """Recompute claims without figures; exit with 1 if a verdict or a value has moved."""
    claims = chosen_claims(options.names)
    _use_workers(options)
    changes = 0
    for record, change in checks.stored(claims, options.results) if options.results else checks.recomputed(claims):
        print(checks.line(record, change), flush=True)
        changes += bool(change)
    print(f"{len(claims)} checked, {changes} moved.")
    return int(changes > 0)


def _audit(options: argparse.Namespace) -> int:
    """Recompute the simulated claims at half the step, from perturbed starts and with other seeds."""
    papers = chosen_papers(options.names)
    _prepare(options.out, options, [paper.name for paper in papers])
    for paper in papers:
        results = checks.audit(paper)
        store.require_writable(options.out / paper.name)
        store.write_json(options.out / paper.name / "audit.json", results)
        report.write(options.out)
        for name, each in results["claims"].items():
            print(f"{name:<7}{each['verdict']:<16}{checks.robustness(each)[0]}")
    return 0


def main(arguments: Sequence[str] | None = None) -> int:
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that it, too, cleans up
    try:
        options = _parser().parse_args(arguments)
        return options.action(options)
    except KeyboardInterrupt:
        print("fracneuro: interrupted; earlier results are unchanged", file=sys.stderr)
        return 130
    except (UsageError, runner.NotebookError, OSError) as error:
        print(f"fracneuro: {' '.join(str(error).split())}", file=sys.stderr)
        return 2 if isinstance(error, UsageError) else 1
