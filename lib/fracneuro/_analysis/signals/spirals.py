"""Spiral waves, found as phase singularities."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy import ndarray as Array
from numpy.typing import ArrayLike

from ... import _checks, _units

_FEWEST_FRAMES = 16  # they give nine frequencies, of which five remain
_SMEARED = 2  # frequencies at each end, into which the window smears drift and alternation from frame to frame
_RINGS = (2, 3, 4)  # half the sides of the squares round a core
_LARGEST_PHASE_STEP = 2 * np.pi / 3  # along them; the phase of noise nearly always has a larger one


@dataclass(frozen=True, eq=False)
class Spirals:
    """The phase singularities of a field, as `spirals` gives them.

    Attributes
    ----------
    phase : ndarray
        Each node's phase, in radians.
    amplitude : ndarray
        Each node's amplitude, at the same frequency.
    defects : ndarray
        A line (row, column, winding) for each cell of four nodes round which the phase winds once. The row and the
        column end in .5, and the winding is 1 or −1.
    cores : ndarray
        Those of the defects that are wrapped in a smooth wave.
    coherence : float
        The mean cosine of the difference in phase between neighbours: near 1 for a smooth wave, and near 0 for noise.

    Examples
    --------
    A plane wave is smooth, and has no singularity.

    >>> import numpy as np
    >>> import fracneuro as fn
    >>> row, column, time = np.indices((12, 12, 32))
    >>> found = fn.spirals(np.cos(0.2 * column - time))
    >>> len(found.defects), round(found.coherence, 2)
    (0, 0.99)
    """

    phase: np.ndarray
    amplitude: np.ndarray
    defects: np.ndarray
    cores: np.ndarray
    coherence: float


def spirals(frames: ArrayLike, *, min_amplitude: float = 0.05) -> Spirals:
    """Find the spiral waves in a field, as the points round which its phase winds.

    Each node's phase is taken at the frequency with the most power overall. Noise has such *defects* everywhere. So a
    *core* must keep its winding on the squares of side 4, 6 and 8 round it, with no step of phase above 2π/3. Very
    tight spirals are missed, and a vortex without arms counts.

    Parameters
    ----------
    frames : array_like
        The field, shaped (row, column, time), with at least 16 times over a few periods.
    min_amplitude : float
        The least median amplitude on each of those squares.

    Returns
    -------
    Spirals
        The phases, the defects and the cores.

    Examples
    --------
    >>> import numpy as np
    >>> import fracneuro as fn
    >>> row, column, time = np.indices((12, 12, 32))
    >>> z = (column - 5.5) + 1j * (row - 5.5)
    >>> fn.spirals(np.cos(np.angle(z) + 0.5 * abs(z) + time)).cores
    array([[5.5, 5.5, 1. ]])
    """
    frames, min_amplitude = _units.in_one_unit(frames=frames, min_amplitude=min_amplitude)
    x = _checks.finite("frames", frames)
    if x.ndim != 3 or min(x.shape[:2]) < 2 or x.shape[2] < _FEWEST_FRAMES:
        raise ValueError(
            f"frames must be shaped (row, column, time), with at least {_FEWEST_FRAMES} times; got {x.shape}"
        )
    window = np.hanning(x.shape[2])
    spectrum = np.fft.rfft((x - x.mean(axis=2, keepdims=True)) * window)[:, :, _SMEARED:-_SMEARED]
    strongest = np.argmax((np.abs(spectrum) ** 2).sum(axis=(0, 1)))
    phase = np.angle(spectrum[:, :, strongest])
    amplitude = 2 * np.abs(spectrum[:, :, strongest]) / window.sum()

    down = _wrapped(np.diff(phase, axis=0))
    right = _wrapped(np.diff(phase, axis=1))
    winding = np.rint((right[:-1] + down[:, 1:] - right[1:] - down[:, :-1]) / (2 * np.pi))
    cells = np.argwhere(winding)
    defects = np.column_stack([cells + 0.5, winding[tuple(cells.T)]])
    is_core = np.array([_is_core(phase, amplitude, i, j, winding[i, j], min_amplitude) for i, j in cells], bool)
    coherence = np.cos(np.concatenate([down.ravel(), right.ravel()])).mean()
    return Spirals(phase, amplitude, defects, defects[is_core], float(coherence))


def _wrapped(angle: Array) -> Array:
    """Into [−π, π)."""
    return (angle + np.pi) % (2 * np.pi) - np.pi


def _is_core(phase: Array, amplitude: Array, i: int, j: int, winding: float, min_amplitude: float) -> bool:
    """For the defect whose upper left node is (i, j)."""
    rows, columns = phase.shape
    nodes_to_edge = min(i + 1, j + 1, rows - 1 - i, columns - 1 - j)
    if nodes_to_edge < max(_RINGS):
        return False
    for half in _RINGS:
        square = np.s_[i + 1 - half : i + 1 + half, j + 1 - half : j + 1 + half]
        ring = _perimeter(phase[square])
        steps = _wrapped(np.roll(ring, -1) - ring)
        if np.rint(steps.sum() / (2 * np.pi)) != winding or np.abs(steps).max() > _LARGEST_PHASE_STEP:
            return False
        if np.median(_perimeter(amplitude[square])) < min_amplitude:
            return False
    return True


def _perimeter(square: Array) -> Array:
    """Clockwise from the upper left."""
    return np.concatenate([square[0, :-1], square[:-1, -1], square[-1, :0:-1], square[:0:-1, 0]])
