"""Small measures that the papers' claims share. A run with nothing to measure gives NaN, which meets no criterion."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike


def increasing(values: ArrayLike) -> bool:
    steps = np.diff(values)
    return bool(len(steps) and np.all(steps > 0))


def last(values: Sequence[Any] | np.ndarray) -> float:
    return float(values[-1]) if len(values) else np.nan


def peaks(x: np.ndarray, prominence: float) -> np.ndarray:
    """The indices of the peaks that stand this far above their surroundings."""
    from scipy.signal import find_peaks

    return find_peaks(x, prominence=prominence)[0]


def stretches(marked: ArrayLike) -> np.ndarray:
    """The first and the last index of each run of true values, as rows."""
    edges = np.flatnonzero(np.diff(np.asarray(marked, int), prepend=0, append=0))
    return edges.reshape(-1, 2) - np.array([0, 1])
