"""Spiral waves, found as phase singularities."""

from dataclasses import dataclass

import numpy as np
from numpy import ndarray as Array
from numpy.typing import ArrayLike

from .. import _checks

_RINGS = (2, 3, 4)  # half the sides of the squares round a core
_SMOOTH = 2 * np.pi / 3  # the largest step of phase along them


@dataclass(frozen=True, eq=False)
class Spirals:
    """`defects` and `cores` have a line (row, column, winding) for each; the row and column end in .5."""

    phase: Array
    amplitude: Array
    defects: Array  # cells round which the phase winds once
    cores: Array  # the defects that are wrapped in a smooth wave
    coherence: float  # the mean cosine of the difference in phase between neighbours


def spirals(frames: ArrayLike, *, min_amplitude: float = 0.05) -> Spirals:
    """Find the phase singularities in a field shaped (row, column, time), with at least 16 frames over a few periods.

    Each node's phase is taken at the frequency with the most power overall. Noise has defects everywhere, so a *core*
    must keep its winding on the squares of side 4, 6 and 8 round it, with no step of phase above 2π/3 and a median
    amplitude of `min_amplitude`. Very tight spirals are missed, and a vortex without arms counts.
    """
    x = _checks.finite("frames", frames)
    if x.ndim != 3 or min(x.shape[:2]) < 2 or x.shape[2] < 16:
        raise ValueError(f"frames must be shaped (row, column, time), with at least 16 times; got {x.shape}")
    window = np.hanning(x.shape[2])
    # The window smears drift into the lowest two frequencies, and alternation from frame to frame into the top two.
    spectrum = np.fft.rfft((x - x.mean(axis=2, keepdims=True)) * window)[:, :, 2:-2]
    wave = spectrum[:, :, np.argmax((np.abs(spectrum) ** 2).sum(axis=(0, 1)))]
    phase, amplitude = np.angle(wave), 2 * np.abs(wave) / window.sum()
    down, right = _wrapped(np.diff(phase, axis=0)), _wrapped(np.diff(phase, axis=1))
    winding = np.rint((right[:-1] + down[:, 1:] - right[1:] - down[:, :-1]) / (2 * np.pi))
    cells = np.argwhere(winding)
    defects = np.column_stack([cells + 0.5, winding[tuple(cells.T)]])
    is_core = [_is_core(phase, amplitude, i, j, winding[i, j], min_amplitude) for i, j in cells]
    coherence = np.cos(np.concatenate([down.ravel(), right.ravel()])).mean()
    return Spirals(phase, amplitude, defects, defects[np.array(is_core, bool)], float(coherence))


def _wrapped(angle: Array) -> Array:
    return (angle + np.pi) % (2 * np.pi) - np.pi


def _is_core(phase: Array, amplitude: Array, i: int, j: int, winding: float, min_amplitude: float) -> bool:
    if min(i + 1, j + 1, phase.shape[0] - 1 - i, phase.shape[1] - 1 - j) < max(_RINGS):
        return False
    for half in _RINGS:
        square = np.s_[i + 1 - half : i + 1 + half, j + 1 - half : j + 1 + half]
        ring = _perimeter(phase[square])
        steps = _wrapped(np.roll(ring, -1) - ring)
        if np.rint(steps.sum() / (2 * np.pi)) != winding or np.abs(steps).max() > _SMOOTH:
            return False
        if np.median(_perimeter(amplitude[square])) < min_amplitude:
            return False
    return True


def _perimeter(square: Array) -> Array:
    return np.concatenate([square[0, :-1], square[:-1, -1], square[-1, :0:-1], square[:0:-1, 0]])
