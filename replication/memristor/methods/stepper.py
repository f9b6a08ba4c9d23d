"""A fast iteration of the lattice (4.1), so that spirals can be counted over repeated runs at the paper's size.

It does what `fn.iterate` does with an `fn.Lattice`, against which the tests check it, several times as fast: it works
in single precision, and holds the memory in 12 decaying sums, whose weights are right to 0.1%. It uses only
+, −, × and ÷ in a fixed order, so that a chaotic run does not depend on the processor.
"""

from typing import NamedTuple

import numba
import numpy as np
from numpy import float32
from scipy.special import gammaln

LONGEST = 5000  # steps, over which the weights are fitted
RATES = np.append(0, np.geomspace(2e-4, 2.5, 11))  # per step; the rate 0 makes order 1 exact
_COUNT = len(RATES)
_DECAY = np.exp(-RATES).astype(float32)
WIDEST = 320  # columns; with a fixed distance between the sums, the compiler can use vector instructions
_VECTOR = 32  # rows are padded to whole vectors, with columns that no node reads
_DECIMALS = 11  # of the amplitudes: beyond them, the fit depends on the linear algebra library
_SATURATED = float32(20)  # beyond this |w|, the sigmoid is 0 or 1 in single precision
_SQUARINGS = 6
_SHRINK = float32(2.0**-_SQUARINGS)
_TAYLOR = tuple(float32(1 / each) for each in (720, 120, 24, 6, 2, 1, 1))  # of exp, highest power first


class Terms(NamedTuple):
    """Δ^q w = gain·w + bias + weight·σ(w) + flux_gain·φ²·w + coupling·(neighbours − 4w); Δ^q φ = k1·w + feedback·φ."""

    gain: float
    bias: float
    weight: float
    flux_gain: float
    coupling: float
    k1: float
    feedback: float


def _weights(order: float, lags: np.ndarray | float) -> np.ndarray:
    """Caputo's."""
    return np.exp(gammaln(lags + order) - gammaln(lags + 1) - gammaln(order))


def amplitudes(order: float, offset: float = 0) -> np.ndarray:
    """Caputo's weight at the lag m + offset is about Σ amplitudes·exp(−RATES·(m − 1)), for m ≥ 1.

    The fit is of the relative error.
    """
    lags = np.unique(np.geomspace(1, LONGEST, 200).round())
    exact = _weights(order, lags + offset)
    basis = np.exp(-np.outer(lags - 1, RATES)) / exact[:, None]
    return np.linalg.lstsq(basis, np.ones(len(lags)))[0].round(_DECIMALS)


@numba.njit(inline="always", error_model="numpy")
def _sigmoid(w: float32) -> float32:
    x = -_SHRINK * min(max(w, -_SATURATED), _SATURATED)
    power = float32(0)
    for coefficient in _TAYLOR:
        power = power * x + coefficient
    for _ in range(_SQUARINGS):
        power *= power
    return float32(1) / (float32(1) + power)


@numba.njit(nogil=True, error_model="numpy")
def _slopes(field: np.ndarray, row: int, phi: np.ndarray, terms: Terms, slopes: np.ndarray) -> None:
    """The right-hand sides along one row. The field has a ghost column at each side."""
    above = field[max(row - 1, 0), 1:]
    below = field[min(row + 1, len(field) - 1), 1:]
    left, own, right = field[row], field[row, 1:], field[row, 2:]
    of_w, of_phi = slopes[0], slopes[1]
    for j in range(len(phi)):
        w = own[j]
        # Vertical and horizontal neighbours are summed apart, so that a field symmetric in its diagonal stays so.
        neighbours = (above[j] + below[j]) + (left[j] + right[j]) - float32(4) * w
        gain = terms.gain + terms.flux_gain * phi[j] * phi[j]
        of_w[j] = gain * w + terms.bias + terms.weight * _sigmoid(w) + terms.coupling * neighbours
    for j in range(len(phi)):
        of_phi[j] = terms.k1 * own[j] + terms.feedback * phi[j]


@numba.njit(nogil=True, error_model="numpy")
def _remember(
    slope: np.ndarray, initial: np.ndarray, sums: np.ndarray, shares: tuple[float32, ...], out: np.ndarray
) -> None:
    """One variable's next value along a row, and its decaying sums brought up to date."""
    for j in range(len(slope)):
        newest = slope[j]
        total = initial[j] + newest
        for rate in range(_COUNT):
            past = sums[rate * WIDEST + j]
            total += shares[rate] * past
            sums[rate * WIDEST + j] = _DECAY[rate] * past + newest
        out[j] = total


@numba.njit(nogil=True, error_model="numpy")
def _advance(
    fields: np.ndarray,
    phi: np.ndarray,
    initial: np.ndarray,
    sums: np.ndarray,
    shares: tuple[tuple[float32, ...], ...],
    terms: Terms,
    site: int,
    mirrored: bool,
    stimulus: np.ndarray,
) -> None:
    """One step for each value of the stimulus, from fields[0] to fields[1] and back again.

    Of a field that is `mirrored` in its diagonal, only the lower half is kept up to date.
    """
    side = len(phi)
    slopes = np.empty((2, phi.shape[1]), float32)
    # Each step trails the one before by a row, so that a row's sums serve all steps while they are in the cache.
    for front in range(side + len(stimulus)):
        for step in range(max(front - side + 1, 0), min(front + 1, len(stimulus))):
            row = front - step
            width = _VECTOR * (row // _VECTOR + 1) if mirrored else phi.shape[1]
            _slopes(fields[step % 2], row, phi[row, :width], terms, slopes)
            if row == site:
                slopes[0, site] += stimulus[step]
            new = fields[1 - step % 2, row]
            _remember(slopes[0, :width], initial[0, row], sums[row, 0], shares[0], new[1:])
            _remember(slopes[1, :width], initial[1, row], sums[row, 1], shares[1], phi[row])
            new[0] = new[1]
            new[side + 1] = new[side]
            if mirrored and row > 0:
                fields[1 - step % 2, row - 1, row + 1] = new[row]  # the one node above the diagonal that is read


class Stepper:
    """A square lattice with no-flux edges, stimulated at the node (site, site). An order of 0 means no memory.

    The printed sum (2.8) has Caputo's weights at lags that are greater by an `offset`: the order of both variables.
    """

    def __init__(
        self, terms: Terms, orders: tuple[float, float], initial: np.ndarray, site: int, offset: float = 0
    ) -> None:
        side = initial.shape[-1]
        if side > WIDEST:
            raise ValueError(f"the lattice may have at most {WIDEST} columns, got {side}")
        # The compiled loops give the newest term the weight 1, so any other weight is moved into the terms.
        self._newest = float(_weights(orders[0], offset)) if offset else 1.0
        self._terms = Terms(*(self._newest * np.array(terms)).astype(float32))
        self._site = site
        self._mirrored = np.array_equal(initial, initial.transpose(0, 2, 1))
        self._initial = np.pad(initial.astype(float32), ((0, 0), (0, 0), (0, -side % _VECTOR)), "edge")
        shares = np.array([amplitudes(order, offset) if order else 0 * RATES for order in orders])
        self._shares = tuple(map(tuple, (shares / self._newest).astype(float32)))
        self._sums = np.zeros((side, 2, _COUNT * WIDEST), float32)
        self._fields = np.stack([np.pad(self._initial[0], ((0, 0), (1, 1)), "edge")] * 2)
        self._phi = self._initial[1].copy()

    def state(self) -> np.ndarray:
        """w and φ, as (variable, row, column)."""
        side = len(self._phi)
        both = np.stack([self._fields[0, :, 1 : side + 1], self._phi[:, :side]])
        return np.where(np.tri(side, dtype=bool), both, both.transpose(0, 2, 1)) if self._mirrored else both

    def advance(self, stimulus: np.ndarray) -> None:
        """Take a step for each value of the stimulus."""
        if len(stimulus) % 2:
            raise ValueError("the number of steps must be even")
        memory = self._initial, self._sums, self._shares
        weighted = (self._newest * stimulus).astype(float32)
        _advance(self._fields, self._phi, *memory, self._terms, self._site, self._mirrored, weighted)
