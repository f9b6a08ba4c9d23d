"""The command line's arguments."""

import argparse
import importlib.metadata
import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

from .. import checkouts
from ..papers import UsageError
from . import terminal
from .audit import audit
from .parameters import parameters
from .run import run
from .verify import verify


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options, allow_abbrev=False)
        self._negative_number_matcher = re.compile(r"-(\.?\d|inf|nan)", re.IGNORECASE)  # its own misses -1e-3

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message} (see {self.prog} --help)")


def _folder(word: str) -> Path:
    if not word:
        raise argparse.ArgumentTypeError("the folder's name is empty")
    return Path(os.path.expanduser(word))  # noqa: PTH111 (Path's own fails on ~ before an unknown user)


def _add_parameter_option(command: argparse._ActionsContainer, purpose: str) -> None:
    words = f"{purpose}; fracneuro parameters lists them"
    command.add_argument("-p", nargs=2, action="append", default=[], metavar=("NAME", "VALUE"), help=words)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="fracneuro", description="Replicate papers on fractional-order neurons.")
    parser.add_argument("--version", action="version", version=importlib.metadata.version("fracneuro"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def add_command(action: Callable[[argparse.Namespace], int], names: str) -> argparse.ArgumentParser:
        """With the options that all commands that compute share. Its name and its help are those of `action`."""
        command = commands.add_parser(action.__name__, help=action.__doc__, description=action.__doc__)
        command.set_defaults(action=action)
        command.add_argument("names", nargs="*", metavar=names, help="default: all")
        command.add_argument(
            "--jobs",
            type=int,
            metavar="N",
            help="threads for each simulation, and notebooks at once (default: one for each core)",
        )
        command.add_argument("--scheduler", metavar="ADDRESS", help="spread the work over this Dask cluster")
        return command

    command = add_command(run, "PAPER")
    command.add_argument(
        "--quick", action="store_true", help="smaller simulations; claims that need the full size are not run"
    )
    _add_parameter_option(command, "set a parameter of the notebooks")
    command.add_argument(
        "--out",
        type=_folder,
        metavar="DIR",
        help="where to write (default: figures; build if quick or changed)",
    )

    source = add_command(verify, "PAPER|ID").add_mutually_exclusive_group()
    _add_parameter_option(source, "test the claims with another value of a parameter")
    source.add_argument("--results", type=_folder, metavar="DIR", help="check a finished run in place of recomputing")
    source.add_argument(
        "--reading",
        action="append",
        default=[],
        metavar="N",
        help="recompute the claims in one of the audit's other settings (by number) or alternative repairs (by name)",
    )

    command = add_command(audit, "PAPER|ID")
    command.add_argument(
        "--out", type=_folder, metavar="DIR", default="figures", help="where to write (default: figures)"
    )

    command = commands.add_parser("parameters", help=parameters.__doc__, description=parameters.__doc__)
    command.set_defaults(action=parameters)
    command.add_argument("names", nargs="*", metavar="PAPER", help="default: all")
    return parser


def _split_at_commas(words: Sequence[str]) -> list[str]:
    """A user may write "ML1, ML2" or ML1,ML2."""
    return [name for word in words for name in re.split(r",\s*(?=\S)", word.rstrip(","))]


def main(arguments: Sequence[str] | None = None) -> int:
    replaced: list[str] = []  # the papers whose results the command has replaced so far

    def command() -> int:
        parser = _parser()
        options, rest = parser.parse_known_args(arguments)  # names may also follow an option, and are then in `rest`
        unknown = [word for word in rest if word.startswith("-")]
        if unknown:
            parser.error(f"unrecognized arguments: {' '.join(unknown)}")
        options.names = _split_at_commas(options.names + rest)
        options.replaced = replaced
        checkouts.require_own_code()
        return options.action(options)

    return terminal.status(command, replaced)
