"""One style for every figure, and the few kinds of panel that the papers share."""

import re
import string
from collections.abc import Sequence
from typing import Any

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.patches import Patch
from matplotlib.text import Text
from numpy.typing import ArrayLike

import fracneuro as fn

from .measures import stretches

# Okabe and Ito's palette, which readers with any colour vision can tell apart.
BLUE = "#0072b2"
RED = "#d55e00"
GREEN = "#009e73"
ORANGE = "#e69f00"
PURPLE = "#cc79a7"
SKY = "#56b4e9"
GREY = "#777777"
DIVERGED = "#e6c9d8"
COLOURS = matplotlib.colormaps["viridis"].with_extremes(bad=DIVERGED)

SHADING = "shading"  # how a figure's record knows the patches of `shade`
CHAOTIC_ALLOWANCE = 0.05  # at least twice what other rounding does to most of our chaotic panels
_WIDEST_ALLOWANCE = 0.5  # with more, a panel would hardly be checked

STYLE: Any = {
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.prop_cycle": f"cycler(color={[BLUE, RED, GREEN, ORANGE, PURPLE, SKY]})",
    "axes.xmargin": 0.01,
    "axes.formatter.useoffset": False,
    "lines.linewidth": 0.8,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "agg.path.chunksize": 20_000,
    "savefig.dpi": 110,
}


def panels(rows: int, columns: int, height: float, width: float = 11, **options: Any) -> tuple[Figure, Any]:
    """A figure, in inches, and its axes. The options are those of `Figure.subplots`."""
    figure = Figure(figsize=(width, height), layout="constrained")
    return figure, figure.subplots(rows, columns, **options)


def chaotic(panels: Axes | Sequence[Axes] | np.ndarray, allowance: float = CHAOTIC_ALLOWANCE) -> None:
    """Say that rounding changes the details of these panels, so that elsewhere only their distribution can repeat.

    `allowance` is how far rounding may move that distribution, as a share of each axis.
    """
    if not 0 < allowance <= _WIDEST_ALLOWANCE:
        raise ValueError(f"a panel's allowance must be above 0 and at most {_WIDEST_ALLOWANCE}, got {allowance}")
    for axes in np.ravel(np.array(panels, object)):
        axes.allowance_for_rounding = allowance


def allowance(axes: Axes) -> float:
    """That of a panel which was marked `chaotic`, and 0 for any other."""
    return getattr(axes, "allowance_for_rounding", 0)


def fix_layout(figure: Figure) -> None:
    """Lay a figure out once and for all. With a layout engine, each `savefig` would draw it twice."""
    engine = figure.get_layout_engine()
    if engine is not None:
        figure.set_dpi(STYLE["savefig.dpi"])
        engine.execute(figure)
        figure.set_layout_engine(None)


def merged(axes: np.ndarray) -> Axes:
    """One panel in place of a row or a column of them."""
    figure = axes[0].figure
    first = axes[0].get_subplotspec()
    last = axes[-1].get_subplotspec()
    for each in axes:
        each.remove()
    rows = slice(first.rowspan[0], last.rowspan.stop)
    columns = slice(first.colspan[0], last.colspan.stop)
    return figure.add_subplot(first.get_gridspec()[rows, columns])


def title(axes: Axes, panel: int | str, text: str = "") -> None:
    """Head a panel with its letter in the paper; 0 is (a)."""
    letter = string.ascii_lowercase[panel] if isinstance(panel, int) else panel
    axes.set_title(f"({letter}) {text}")


def edge_labels(axes: np.ndarray, x: str | Sequence[str], y: str | Sequence[str]) -> None:
    """Label the bottom row and the left column of a grid, alike or each with its own text."""
    for each, label in zip(axes[-1], np.broadcast_to(x, axes.shape[1])):
        each.set_xlabel(label)
    for each, label in zip(axes[:, 0], np.broadcast_to(y, axes.shape[0])):
        each.set_ylabel(label)


def legend(figure: Figure, axes: Axes, *extra: Artist) -> None:
    """The legend of one panel, above them all, where it hides no data."""
    handles = [*axes.get_legend_handles_labels()[0], *extra]
    box = figure.legend(handles=handles, loc="outside upper center", ncols=min(len(handles), 6))
    for line in box.get_lines():
        line.set_linewidth(1.5)
        line.set_markersize(max(line.get_markersize(), 4))


def diverged() -> Patch:
    """The legend's entry for runs that diverged."""
    return Patch(color=DIVERGED, label="diverged")


def has_unexplained_divergence(figure: Figure, caption: str) -> bool:
    """Whether something has the colour of divergence, and neither the figure nor its caption says what that means."""
    shaded = any(patch.get_facecolor() == to_rgba(DIVERGED) for axes in figure.axes for patch in axes.patches)
    images = [image for axes in figure.axes for image in axes.images if image.get_cmap() == COLOURS]
    blank = any(np.ma.is_masked(image.get_array()) for image in images)
    words = " ".join([caption, *(text.get_text() for text in figure.findobj(Text))])
    return (shaded or blank) and not re.search("diverg|escap|pink", words, re.IGNORECASE)


def shade(axes: Axes, values: np.ndarray, where: ArrayLike, colour: str = DIVERGED) -> None:
    """Colour the columns of a diagram that belong to some of the swept values."""
    low, high = _ends(values)
    edges = np.concatenate([[low], (values[1:] + values[:-1]) / 2, [high]])
    for first, last in stretches(where):
        axes.axvspan(edges[first], edges[last + 1], color=colour, linewidth=0, zorder=0, gid=SHADING)


def diagram(axes: Axes, values: np.ndarray, columns: Sequence[Any], size: float = 0.9, **style: Any) -> None:
    """A bifurcation diagram: over each value, the dots of its column. A column that is None has diverged."""
    shade(axes, values, [column is None for column in columns])
    kept = [np.zeros(0) if column is None else column for column in columns]
    x = np.repeat(values, [len(column) for column in kept])
    defaults: dict[str, Any] = {"color": "black", "markersize": size, "markeredgewidth": 0, "rasterized": True}
    axes.plot(x, np.concatenate(kept), "o", **(defaults | style))
    axes.set_xlim(_ends(values))


def branch(
    axes: Axes, curve: fn.Branch, stable: str | None, unstable: str | None = None, colour: str = BLUE, width: float = 2
) -> None:
    """The first component along a branch of equilibria: dotted, and solid where stable. The texts label the two."""
    axes.plot(curve.values, curve.y[0], ":", color=colour, linewidth=1.2, label=unstable)
    axes.plot(curve.values, np.where(curve.stable, curve.y[0], np.nan), color=colour, linewidth=width, label=stable)


def field(axes: Axes, x: ArrayLike, y: ArrayLike, z: ArrayLike, **options: Any) -> AxesImage:
    """z[j, i] over evenly spaced x[i] and y[j]. NaN has the colour of divergence."""
    extent = (*_outer_edges(np.asarray(x)), *_outer_edges(np.asarray(y)))
    defaults: dict[str, Any] = {"cmap": COLOURS, "aspect": "auto", "origin": "lower", "interpolation_stage": "data"}
    return axes.imshow(z, extent=extent, **(defaults | options))


def _margin(value: float) -> float:
    """On each side of the only value of a sweep, which would otherwise have no width."""
    return 0.05 * abs(value) or 0.5


def _ends(values: np.ndarray) -> tuple[float, float]:
    return (values[0], values[-1]) if len(values) > 1 else _outer_edges(values)


def _outer_edges(centres: np.ndarray) -> tuple[float, float]:
    half_cell = (centres[1] - centres[0]) / 2 if len(centres) > 1 else _margin(centres[0])
    return centres[0] - half_cell, centres[-1] + half_cell
