"""What a figure plots, as named arrays for its .npz file. docs/results.md lists the keys."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import Collection, PathCollection, QuadMesh
from matplotlib.container import BarContainer
from matplotlib.contour import ContourSet
from matplotlib.figure import Figure
from matplotlib.quiver import Barbs, Quiver
from matplotlib.transforms import Transform

Entries = Iterator[tuple[str, Any]]  # keys with their texts or numbers


def arrays(figure: Figure) -> dict[str, np.ndarray]:
    """Numbers are in single precision. "0/line1" is the second line of the first panel, as (x, y)."""
    found: dict[str, np.ndarray] = {}
    for k, axes in enumerate(figure.axes):
        if axes.get_label() != "<colorbar>":
            found |= {f"{k}/{key}": _stored(value) for key, value in _panel(axes)}
    return found


def _stored(value: Any) -> np.ndarray:
    if isinstance(value, str):
        return np.array(value)
    return np.asarray(np.ma.filled(np.ma.asarray(value, float), np.nan), np.float32)


def _panel(axes: Any) -> Entries:
    yield "title", " ".join(filter(None, (axes.get_title(side) for side in ("left", "center", "right"))))
    yield "xlabel", _axis_label(axes, "x")
    yield "ylabel", _axis_label(axes, "y")
    counts: dict[str, int] = {}
    for kind, label, entries in _series(axes):
        name = f"{kind}{counts.setdefault(kind, 0)}"
        counts[kind] += 1
        yield f"{name}/label", "" if str(label).startswith("_") else str(label)  # matplotlib's mark for no label
        yield from ((f"{name}{suffix}", value) for suffix, value in entries)
    for n, inset in enumerate(axes.child_axes):
        yield from ((f"inset{n}/{key}", value) for key, value in _panel(inset))


def _axis_label(axes: Axes, axis: str) -> str:
    """In a grid only the edges have labels, so a panel without one takes the nearest below it, or to its left."""
    own = getattr(axes, f"get_{axis}label")()
    cell = axes.get_subplotspec()
    if own or cell is None:
        return own
    labelled = []
    for other in axes.figure.axes:
        place = other.get_subplotspec()
        label = getattr(other, f"get_{axis}label")()
        if not label or place is None or place.get_gridspec() is not cell.get_gridspec():
            continue
        if axis == "x" and cell.colspan[0] in place.colspan and place.rowspan[0] >= cell.rowspan[0]:
            labelled.append((place.rowspan[0] - cell.rowspan[0], label))
        if axis == "y" and cell.rowspan[0] in place.rowspan and place.colspan[0] <= cell.colspan[0]:
            labelled.append((cell.colspan[0] - place.colspan[0], label))
    return min(labelled, default=(0, ""))[1]


def _series(axes: Axes) -> Iterator[tuple[str, Any, list[tuple[str, Any]]]]:
    """The kind, the name and the arrays of each thing that is drawn."""
    for line in axes.lines:
        points = line.get_data_3d() if hasattr(line, "get_data_3d") else np.transpose(line.get_xydata())
        yield "line", line.get_label(), [("", points)]
    for image in axes.images:
        yield "image", image.get_label(), [("", image.get_array()), ("/extent", image.get_extent()), *_bar(image)]
    for collection in axes.collections:
        kind, entries = _collection(axes, collection)
        yield kind, collection.get_label(), entries
    in_bars = set()
    for bars in axes.containers:
        if isinstance(bars, BarContainer) and bars.patches:
            in_bars.update(bars.patches)
            sizes = [(bar.get_x(), bar.get_y(), bar.get_width(), bar.get_height()) for bar in bars.patches]
            labels = [bars.get_label(), bars.patches[0].get_label()]  # a histogram names its first bar
            label = next((each for each in labels if not str(each).startswith("_")), "")
            yield "bars", label, [("", np.transpose(sizes))]
    for patch in axes.patches:
        if patch not in in_bars:
            yield "shapes", patch.get_label(), [("", _outlines(axes, [patch.get_path()], patch.get_transform()))]


def _collection(axes: Axes, collection: Collection) -> tuple[str, list[tuple[str, Any]]]:
    values = collection.get_array()
    colours = [] if values is None else [("/colours", values), *_bar(collection)]
    if isinstance(collection, QuadMesh):
        corners = np.asarray(collection.get_coordinates())
        return "mesh", [("", values), ("/x", corners[..., 0]), ("/y", corners[..., 1]), *_bar(collection)]
    if isinstance(collection, PathCollection):
        points = getattr(collection, "_offsets3d", None) or np.ma.transpose(collection.get_offsets())
        return "scatter", [("", points), *colours]
    if isinstance(collection, Quiver | Barbs):
        u, v = (collection.U, collection.V) if isinstance(collection, Quiver) else (collection.u, collection.v)
        return "arrows", [("", np.broadcast_arrays(*np.transpose(collection.get_offsets()), u, v)), *colours]
    if isinstance(collection, ContourSet):
        lines = [_outlines(axes, [path], collection.get_transform()) for path in collection.get_paths()]
        levels = [np.full(line.shape[1], level) for line, level in zip(lines, collection.levels)]
        return "contours", [("", np.vstack([np.hstack(lines), np.concatenate(levels)])), *_bar(collection)]
    offsets = np.asarray(collection.get_offsets())
    if offsets.any():  # one shape is drawn at many places, as in a hexagonal histogram
        return "scatter", [("", offsets.T), *colours]
    return "shapes", [("", _outlines(axes, collection.get_paths(), collection.get_transform())), *colours]


def _bar(artist: Artist) -> list[tuple[str, Any]]:
    """The label of its colour bar."""
    bar = getattr(artist, "colorbar", None)
    return [("/colour_label", bar.ax.get_ylabel() or bar.ax.get_xlabel())] if bar else []


def _outlines(axes: Axes, paths: Sequence[Any], to_canvas: Transform) -> np.ndarray:
    """(x, y) in the units of the axes, with NaN after each outline."""
    to_data = to_canvas - axes.transData
    gap = np.full((1, 2), np.nan)
    pieces = [np.zeros((0, 2))]
    for path in paths:
        vertices = np.array(path.vertices, float).reshape(-1, 2)
        starts: Any = np.flatnonzero(path.codes == path.MOVETO)[1:] if path.codes is not None else []
        for outline in np.split(vertices, starts) if len(vertices) else []:
            pieces += [to_data.transform(outline), gap]
    return np.concatenate(pieces).T
