"""The table with which a command ends if it was given other values."""

import shutil
import textwrap
from collections.abc import Sequence
from itertools import zip_longest

from ..records import ClaimRecord
from ..report import tallies, wording
from ..setups import Setup

_ID_WIDTH = 8
_LABEL_WIDTH = 30  # for "Holds after a repair of ours"
_NARROWEST_STATEMENT = 50


def table(paper: str, setup: Setup, claims: Sequence[ClaimRecord]) -> str:
    """Of the claims whose outcome has changed, before and after."""
    lines = [
        "",
        f"{paper}, with {wording.assignments(setup.changes()) or 'the usual values'}",
        tallies.changes_in_words(claims),
    ]
    if rows := tallies.changed_outcomes(claims):
        widths = [_ID_WIDTH, _LABEL_WIDTH, _LABEL_WIDTH]
        widths.append(max(shutil.get_terminal_size().columns - sum(widths), _NARROWEST_STATEMENT))
        for row in [tallies.CHANGE_COLUMNS, *rows]:
            columns = [textwrap.wrap(text, width - 2) for text, width in zip(row, widths)]
            for parts in zip_longest(*columns, fillvalue=""):
                lines.append("".join(map(str.ljust, parts, widths)).rstrip())
    return "\n".join(lines)
