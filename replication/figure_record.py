"""The record of a figure: a few dozen numbers for each thing that is drawn, taken from the drawn figure itself.

`results/figure_comparison.py` compares two records, and docs/results.md describes their fields.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import Collection, PathCollection, QuadMesh
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Annotation, Text
from matplotlib.ticker import FixedLocator, LogFormatter, ScalarFormatter

from . import plotting
from .records import ArtistRecord, AxisRecord, Drawing, PanelRecord, Summary

_STRETCHES = 8  # into which a series is cut
_BLOCKS = 4  # along each side of an image
_RESOLUTION = 1e-4  # of a stored number, as a share of its axis: a tenth of a pixel in the widest panel
_ON_THE_EDGE = 1e-6  # a point this far outside the view, as a share of the axis, is on its edge but for rounding


class _Scale(NamedTuple):
    """The ends of an axis or a colour bar, in units that are evenly spaced along it: log₁₀ on a logarithmic axis."""

    low: float
    high: float

    def rounded(self, values: Any) -> Any:
        """As plain numbers, with None for NaN."""
        length = abs(self.high - self.low) or 1
        places = math.ceil(-math.log10(_RESOLUTION * length))
        if np.ndim(values):
            return [self.rounded(each) for each in values]
        return None if np.isnan(values) else round(float(values), places) + 0.0  # adding 0 turns −0 into 0

    def values(self, shares: np.ndarray) -> np.ndarray:
        """At these shares of the way from end to end. What lies far out of view is brought to one length from it."""
        return self.low + (self.high - self.low) * np.clip(shares, -1, 2)


def of_figure(figure: Figure) -> Drawing:
    known = {figure.patch, *figure.axes}
    texts = []
    for artist in figure.get_children():
        if isinstance(artist, Text):
            texts.append(artist.get_text())
        elif isinstance(artist, Legend):
            texts.append(_legend(artist))
        elif artist not in known:
            raise _unknown(artist)
    width, height = figure.get_size_inches()
    panels = [_panel(axes) for axes in _all_panels(figure.axes)]
    return Drawing(size=f"{width:g} by {height:g} inches", texts=texts, panels=panels)


def of_animation(frames: np.ndarray) -> Drawing:
    """Of frames shaped (time, row, column), as of one image that has them one above another. It counts as chaotic."""
    figure, axes = plotting.panels(1, 1, height=1, width=1)
    axes.imshow(np.concatenate(frames))
    plotting.chaotic(axes)
    return of_figure(figure) | {"size": " by ".join(map(str, frames.shape))}


def _unknown(artist: Artist) -> TypeError:
    return TypeError(f"cannot record this {type(artist).__name__}, so no check would see it; add it to {__name__}")


def _all_panels(all_axes: Sequence[Any]) -> Iterator[Axes]:
    """With insets. A colour bar is recorded with the image that it explains."""
    for axes in all_axes:
        if axes.get_label() != "<colorbar>":
            yield axes
            yield from _all_panels(axes.child_axes)


def _panel(axes: Axes) -> PanelRecord:
    # The axes come first, since asking for their limits makes matplotlib settle them.
    width, height = axes.get_position().transformed(axes.figure.transSubfigure - axes.figure.dpi_scale_trans).size
    x = _axis(axes.xaxis, width, axes.get_shared_x_axes().get_siblings(axes) if axes.get_autoscalex_on() else [])
    y = _axis(axes.yaxis, height, axes.get_shared_y_axes().get_siblings(axes) if axes.get_autoscaley_on() else [])
    drawn = [*axes.lines, *axes.collections, *axes.images, *axes.texts, *axes.artists, *axes.tables]
    artists = [_artist(axes, artist) for artist in drawn]
    for style, patches in itertools.groupby(axes.patches, _patch_style):  # such as all the bars of a bar chart
        artists.append(_patches(axes, list(patches), style))
    titles = [axes.get_title(side) for side in ("left", "center", "right")]
    legend = axes.get_legend()
    return PanelRecord(
        place=_place(axes),
        title=" ".join(filter(None, titles)),
        legend=_legend(legend) if legend else "",
        allowance=plotting.allowance(axes),
        x=x,
        y=y,
        artists=artists,
    )


def _place(axes: Axes) -> str:
    cell = axes.get_subplotspec() if hasattr(axes, "get_subplotspec") else None
    if cell is None:
        return "inset"
    cell = cell.get_topmost_subplotspec()
    place = f"row {cell.rowspan[0] + 1}, column {cell.colspan[0] + 1}"
    return place if axes.get_visible() else f"{place}, hidden"


def _scale(axis: Axis) -> _Scale:
    return _Scale(*axis.get_transform().transform(np.array(axis.get_view_interval(), float)))


def _axis(axis: Axis, inches: float, fitted_to: Sequence[Axes]) -> AxisRecord:
    """`fitted_to` are the panels whose data set its limits."""
    scale = _scale(axis)
    return AxisRecord(
        label=axis.get_label_text(),
        scale=axis.get_scale(),
        limits=scale.rounded(scale),
        ticks=_ticks(axis),
        inches=round(float(inches), 1),
        follows=max(map(plotting.allowance, fitted_to), default=0),
    )


def _ticks(axis: Axis) -> str:
    """Those whose places or labels we have set. Matplotlib's own may differ between its versions."""
    if not (axis.get_visible() and axis.axes.axison):
        return "hidden"
    formatter = axis.get_major_formatter()
    if not isinstance(axis.get_major_locator(), FixedLocator) and isinstance(formatter, ScalarFormatter | LogFormatter):
        return ""
    places = list(axis.get_majorticklocs())
    return "; ".join(f"{place:g}: {label}" for place, label in zip(places, formatter.format_ticks(places)))


def _legend(legend: Legend) -> str:
    """Each entry with its colour, so that exchanged entries show; and what decides how much it covers."""
    entries = []
    for text, handle in zip(legend.get_texts(), legend.legend_handles):
        colour = ""
        if isinstance(handle, Line2D):
            colour = _colour(handle.get_color())
        elif isinstance(handle, Patch):
            colour = _colour(handle.get_facecolor())
        entries.append(f"{text.get_text()} {colour}".strip())
    frame = ", framed" if legend.get_frame_on() else ""
    return f"{'; '.join(entries)} (size = {legend.prop.get_size():g}{frame})"


# What is drawn in a panel


def _artist(axes: Axes, artist: Artist) -> ArtistRecord:
    if isinstance(artist, Line2D):
        pixels = artist.get_transform().transform(np.asarray(artist.get_xydata()))
        return _placed(axes, artist, "line", _line_style(artist), pixels)
    if isinstance(artist, AxesImage):
        return _image(axes, artist)
    if isinstance(artist, Collection):
        return _collection(axes, artist)
    if isinstance(artist, Text):
        return _text(axes, artist)
    raise _unknown(artist)


def _placed(axes: Axes, artist: Artist, kind: str, style: str, pixels: np.ndarray) -> ArtistRecord:
    """What all kinds have in common. `pixels` are the places of its points on the canvas, as rows."""
    pixels = np.ma.filled(pixels, np.nan).reshape(-1, 2)
    shares = axes.transAxes.inverted().transform(pixels[np.isfinite(pixels).all(axis=1)])
    is_in_view = np.all(np.abs(shares - 0.5) <= 0.5 + _ON_THE_EDGE, axis=1)
    if not artist.get_visible():
        style += ", hidden"
    if artist.get_alpha() is not None:
        style += f", opacity {np.mean(artist.get_alpha() or 0):g}"
    label = str(artist.get_label())
    record = ArtistRecord(
        kind=kind,
        label="" if label.startswith("_") else label,  # matplotlib's mark for what has no label
        style=style,
        points=len(shares),
        in_view=int(is_in_view.sum()),
    )
    if len(shares):
        record["x"] = _of_series(shares[:, 0], _scale(axes.xaxis))
        record["y"] = _of_series(shares[:, 1], _scale(axes.yaxis))
    return record


def _colour(colour: Any) -> str:
    return to_hex(colour, keep_alpha=True).removesuffix("ff")


def _line_style(line: Line2D) -> str:
    parts = [_colour(line.get_color())]
    if line.get_linestyle() != "None":
        parts.append(f"line {line.get_linestyle()} {line.get_linewidth():g}")
    if line.get_drawstyle() != "default":
        parts.append(line.get_drawstyle())
    if line.get_marker() != "None":
        parts.append(f"marker {line.get_marker()} {line.get_markersize():g} {_colour(line.get_markerfacecolor())}")
    return ", ".join(parts)


def _patch_style(patch: Patch) -> str:
    style = f"{_colour(patch.get_facecolor())}, edge {_colour(patch.get_edgecolor())} {patch.get_linewidth():g}"
    return style if patch.get_visible() else f"{style}, hidden"


def _patches(axes: Axes, patches: Sequence[Patch], style: str) -> ArtistRecord:
    corners = [patch.get_transform().transform(patch.get_path().vertices) for patch in patches]
    kind = plotting.SHADING if patches[0].get_gid() == plotting.SHADING else "patches"
    return _placed(axes, patches[0], kind, style, np.concatenate(corners))


def _text(axes: Axes, text: Text) -> ArtistRecord:
    style = ""
    if isinstance(text, Annotation) and text.xycoords == "data":  # its place is what it points at
        pixels = axes.transData.transform(text.xy)
        if tuple(text.xyann) != tuple(text.xy):
            style = "words at {:.3g}, {:.3g}".format(*text.xyann)
    else:
        pixels = text.get_transform().transform(text.get_unitless_position())
    return _placed(axes, text, "text", style, pixels) | {"label": text.get_text()}


def _image(axes: Axes, image: AxesImage) -> ArtistRecord:
    left, right, bottom, top = image.get_extent()
    corners = image.get_transform().transform([(left, bottom), (right, top)])
    values: np.ma.MaskedArray = np.ma.asarray(image.get_array(), float)
    style = f"{' by '.join(map(str, values.shape))}, origin {image.origin}"
    return _coloured(_placed(axes, image, "image", style, corners), image, values.reshape(len(values), -1))


def _collection(axes: Axes, collection: Collection) -> ArtistRecord:
    """A scatter plot, a mesh, or shapes such as filled bands, error bars, contours and arrows."""
    offsets: np.ma.MaskedArray = np.ma.asarray(collection.get_offsets(), float)
    values = collection.get_array()
    style = ""
    if values is None:
        colours = np.concatenate([np.reshape(collection.get_facecolor(), (-1, 4)), collection.get_edgecolor()])
        style = " ".join(dict.fromkeys(map(_colour, colours)))
    if isinstance(collection, QuadMesh):
        kind = "mesh"
        pixels = collection.get_transform().transform(np.reshape(collection.get_coordinates(), (-1, 2)))
    elif isinstance(collection, PathCollection):
        kind = "scatter"
        pixels = collection.get_offset_transform().transform(offsets.filled(np.nan))
        style += f" size {np.mean(collection.get_sizes()):.3g}" if len(collection.get_sizes()) else ""
    else:
        kind = "shapes"
        outlines = [np.asarray(path.vertices) for path in collection.get_paths()]
        pixels = collection.get_transform().transform(np.concatenate([np.zeros((0, 2)), *outlines]))
        if offsets.any():  # the outlines are then drawn at these places
            pixels = np.concatenate([pixels, collection.get_offset_transform().transform(offsets.filled(np.nan))])
    record = _placed(axes, collection, kind, style.strip(), pixels)
    if values is None or not np.size(values):
        return record
    values = np.ma.asarray(values, float)
    return _coloured(record, collection, values.reshape(len(values), -1))


def _coloured(record: ArtistRecord, artist: Any, values: np.ma.MaskedArray) -> ArtistRecord:
    """The record, with the table of values that the artist shows as colours."""
    values = np.ma.masked_invalid(values)
    record["style"] = f"{record['style']}, {artist.get_cmap().name}".removeprefix(", ")
    if artist.colorbar:
        bar = artist.colorbar.ax
        record["style"] += f", colour bar {bar.get_ylabel() or bar.get_xlabel()}".rstrip()
    record["blank"] = round(float(np.ma.getmaskarray(values).mean()), 4)
    if values.count():
        limits = artist.get_clim()
        scale = _Scale(*limits) if None not in limits else _Scale(values.min(), values.max())  # as in an RGB image
        shares = artist.norm(values) if None not in limits else (values - scale.low) / (scale.high - scale.low or 1)
        record["colour_limits"] = scale.rounded(scale)
        record["colours"] = _of_table(np.ma.filled(np.ma.asarray(shares, float), np.nan), scale)
    return record


# Summaries


def _parts(values: np.ndarray, count: int, axis: int = 0) -> list[np.ndarray]:
    return np.array_split(values, min(count, values.shape[axis]), axis)


def _mean(values: np.ndarray) -> float:
    """Of those that are not NaN."""
    known = values[~np.isnan(values)]
    return float(known.mean()) if known.size else np.nan


def _summary(values: np.ndarray, parts: Sequence[np.ndarray], steps: np.ndarray, scale: _Scale) -> Summary:
    in_order = np.sort(values[~np.isnan(values)])
    return Summary(
        means=scale.rounded([_mean(part) for part in parts]),
        samples=scale.rounded([part.flat[part.size // 2] for part in parts]),
        distribution=scale.rounded([part.mean() for part in _parts(in_order, _STRETCHES)]),
        extremes=scale.rounded([in_order[0], in_order[-1]]),
        travel=float(f"{np.nansum(np.abs(steps)):.4g}"),
    )


def _of_series(shares: np.ndarray, scale: _Scale) -> Summary:
    values = scale.values(shares)
    if len(values) <= _STRETCHES:
        return Summary(samples=scale.rounded(values))
    return _summary(values, _parts(values, _STRETCHES), np.diff(values), scale)


def _of_table(shares: np.ndarray, scale: _Scale) -> Summary:
    values = scale.values(shares)
    blocks = [block for rows in _parts(values, _BLOCKS) for block in _parts(rows, _BLOCKS, axis=1)]
    steps = np.concatenate([np.diff(values, axis=axis).ravel() for axis in (0, 1)])
    return _summary(values, blocks, steps, scale)
