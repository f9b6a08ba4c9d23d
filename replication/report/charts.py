"""The evidence as pictures: claims by settings, and claims by alternative repairs."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from .. import plotting
from ..records import AlternativesRecord, ClaimRecord
from . import tallies, wording

_STYLES: dict[bool, dict[str, Any]] = {
    True: {"marker": "s", "color": plotting.BLUE, "markersize": 8, "label": "holds", "linestyle": ""},
    False: {"marker": "x", "color": plotting.RED, "markersize": 5, "label": "fails", "linestyle": ""},
}

# In inches
_HEADER_HEIGHT = 1.2
_ROW_HEIGHT = 0.2
_SUPPORT_WIDTH = 10
_ALTERNATIVE_WIDTH = 1.35

# In the chart of settings, the drawn ones are the columns from 1 on. The others are counted from the last of those.
_MAIN_COLUMN = -1
_TO_CONVERGED = 2.5
_TO_VERDICT = 4.5
_TO_RIGHT_EDGE = 17
_ROWS_FOR_NAMES = 4  # the room that an alternative's name of several lines takes


class _Mark(NamedTuple):
    column: float
    row: int
    holds: bool | None  # None is left blank


def _draw_grid(axes: Axes, marks: Sequence[_Mark], row_labels: Sequence[str], height: int) -> None:
    """All panels of a figure are `height` rows high."""
    for holds, style in _STYLES.items():
        places = [(mark.column, mark.row) for mark in marks if mark.holds is holds]
        axes.plot(*np.reshape(places, (-1, 2)).T, **style)
    axes.set_yticks(range(len(row_labels)), row_labels)
    axes.set_ylim(height - 0.5, -0.7)
    axes.tick_params(length=0, labeltop=True, labelbottom=False)
    axes.spines[:].set_visible(False)


def _empty_chart(panels: int, rows: int, width: float, **options: Any) -> tuple[Figure, Sequence[Axes]]:
    height = _HEADER_HEIGHT + _ROW_HEIGHT * max(rows, 2)
    figure, (row_of_axes,) = plotting.panels(1, panels, height, width, squeeze=False, **options)
    if rows:
        handles = [Line2D([], [], **style) for style in _STYLES.values()]
        figure.legend(handles=handles, loc="outside upper center", ncols=2)
    else:
        figure.suptitle("No other settings or repairs were tried in this run")
        for axes in row_of_axes:
            axes.set_axis_off()
    return figure, row_of_axes


def support(claims: Sequence[ClaimRecord]) -> Figure:
    """Whether each claim holds at the main setting, in each drawn one, and when converged."""
    claims = [claim for claim in claims if claim["support"]]
    figure, (axes,) = _empty_chart(1, len(claims), _SUPPORT_WIDTH)
    drawn = max((len(claim["held"]) for claim in claims), default=0)
    converged_column = drawn + _TO_CONVERGED
    marks = []
    for row, claim in enumerate(claims):
        marks += [_Mark(column, row, holds) for column, holds in enumerate(claim["held"], 1)]
        marks.append(_Mark(_MAIN_COLUMN, row, claim["agrees"]))
        if claim["converged"]:
            marks.append(_Mark(converged_column, row, claim["converged"]["agrees"]))
        words = f"{sum(claim['held'])} of {len(claim['held'])}: {wording.LABELS[wording.column(claim)]}"
        if claim["sensitive"]:
            words += " (sensitive)"
        axes.text(drawn + _TO_VERDICT, row, words, va="center")
    _draw_grid(axes, marks, [claim["id"] for claim in claims], max(len(claims), 1))

    numbers = range(1, drawn + 1)
    converged_label = "converged" if any(claim["converged"] for claim in claims) else ""
    axes.set_xticks([_MAIN_COLUMN, *numbers, converged_column], ["main", *map(str, numbers), converged_label])
    axes.set_xlim(_MAIN_COLUMN - 1, drawn + _TO_RIGHT_EDGE)
    if any(claim["converged"] and claim["converged"]["margins"] for claim in claims):
        plotting.chaotic(axes)  # rounding can decide a converged case that lies at its threshold
    return figure


def alternatives(groups: Sequence[AlternativesRecord], claims: Sequence[ClaimRecord]) -> Figure:
    """A panel for each group of alternative repairs."""
    tables = [tallies.under_alternatives(group, claims) for group in groups]
    longest = max(map(len, tables))
    widths = [2 + len(group["others"]) for group in groups]  # in columns: the labels, ours, and the others
    rows = longest + _ROWS_FOR_NAMES if longest else 0
    figure, panels = _empty_chart(len(groups), rows, _ALTERNATIVE_WIDTH * sum(widths), width_ratios=widths)
    if longest:
        for axes, group, table in zip(panels, groups, tables):
            _draw_alternatives(axes, group, table, height=longest + 1)
    return figure


def _draw_alternatives(
    axes: Axes, group: AlternativesRecord, table: Sequence[tallies.UnderAlternatives], height: int
) -> None:
    marks = []
    labels = []
    for row, outcomes in enumerate(table):
        marks += [_Mark(column, row, holds) for column, holds in enumerate(outcomes.holds)]
        labels.append(f"★ {outcomes.claim}" if outcomes.chosen_on else outcomes.claim)
    _draw_grid(axes, marks, [*labels, "without ★" if group["chosen_on"] else "all"], height)
    for column, score in enumerate(tallies.alternative_scores(table)):
        axes.text(column, len(table), score, ha="center", va="center", fontweight="bold")
    names = [name.replace(", ", ",\n").replace(" by ", "\nby ") for name in (group["main"], *group["others"])]
    axes.set_xticks(range(len(names)), names)
    axes.set(xlim=(-0.5, len(names) - 0.5), title=group["title"])
