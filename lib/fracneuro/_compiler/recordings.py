"""Recordings: the tables that a model reads with np.interp, as straight pieces that cover the whole line."""

from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array

from .cache import inlined

PIECE = np.dtype([("start", float), ("value", float), ("slope", float)])  # the value is that at the start
CURSOR = np.dtype([("first", np.int64), ("end", np.int64), ("current", np.int64)])  # rows of the pieces


class Recordings(NamedTuple):
    """All the recordings of a model."""

    pieces: Array  # of PIECE, one recording after another; each ends with a row that starts at inf
    cursors: Array  # (recording), of CURSOR: its first row, that last row, and the piece that was read last


NO_RECORDINGS = Recordings(np.zeros(0, PIECE), np.zeros(0, CURSOR))


def pieces_of(x: Array, y: Array, left: float, right: float) -> Array:
    """The pieces of np.interp(·, x, y, left, right). At x[-1] itself it has y[-1], and `right` only beyond."""
    with np.errstate(all="ignore"):
        slopes = np.where(np.diff(x) > 0, np.diff(y) / np.diff(x), 0)
    pieces = np.zeros(len(x) + 3, PIECE)
    pieces["start"] = np.concatenate([[-np.inf], x, [np.nextafter(x[-1], np.inf), np.inf]])
    pieces["value"] = np.concatenate([[left], y, [right, right]])
    pieces["slope"][1 : len(x)] = slopes
    return pieces


def one_period(x: Array, y: Array, period: float) -> tuple[Array, Array]:
    """The table that np.interp(·, x, y, period=period) reads: from 0 to the period, with a point beyond each end."""
    if period == 0:
        raise ValueError("interp's period must not be 0")
    order = np.argsort(x % period)
    x = x[order] % period
    y = y[order]
    return np.concatenate([x[-1:] - period, x, x[:1] + period]), np.concatenate([y[-1:], y, y[:1]])


def joined(tables: list[Array]) -> Recordings:
    """From the pieces of each recording."""
    if not tables:
        return NO_RECORDINGS
    cursors = np.zeros(len(tables), CURSOR)
    lengths = np.array([len(table) for table in tables])
    cursors["end"] = np.cumsum(lengths) - 1
    cursors["first"] = cursors["current"] = np.cumsum(lengths) - lengths
    return Recordings(np.concatenate(tables), cursors)


@inlined
def piece_at(pieces: Array, cursors: Array, recording: int, x: float) -> int:
    """The row of a recording's piece that holds x. Time moves slowly, so the last one is tried first."""
    cursor = cursors[recording]
    if not pieces[cursor.current].start <= x < pieces[cursor.current + 1].start:
        low = cursor.first
        high = cursor.end
        while high - low > 1:
            middle = (low + high) // 2
            if pieces[middle].start <= x:
                low = middle
            else:
                high = middle
        cursor.current = low
    return cursor.current


@inlined
def look_up(pieces: Array, cursors: Array, recording: int, x: float, slope: bool) -> float:
    """A recording's value or slope at x."""
    piece = pieces[piece_at(pieces, cursors, recording, x)]
    if slope:
        return piece.slope
    if np.isnan(x):
        return x
    if piece.slope == 0:  # the first piece starts at −inf, and 0·inf is NaN
        return piece.value + 0.0
    return piece.value + piece.slope * (x - piece.start)
