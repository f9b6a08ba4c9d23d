"""Populations: many copies of one model, coupled through one component."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy import ndarray as Array
from numpy.typing import ArrayLike

from .. import _checks
from .._compiler.lanes import view
from .._engine.state import DIM, MEMBERS, OWN, RUNS, SLOPE, PythonTerm, State, Term, Y, compiled


class Population:
    """Passed to `solve` or `iterate` in place of a function. The solution's y is (component, *shape, time)."""

    def __init__(self, model: Any, shape: tuple[int, ...], component: int, strength: float) -> None:
        self.model, self.shape, self.component = model, shape, component
        self.strength = _checks.number("strength", strength)

    def _coupling(self, state: State, strength: Array) -> list[Term]:
        """The terms that are linear in the state. `strength` has a value for each run."""
        return []

    def _inputs(self, state: State, strength: Array) -> list[Term]:
        """Those that stay as they are within a step."""
        return []

    def _slope(self, state: State) -> Array:
        return state.slope.reshape(-1, *self.shape, len(state.failed))[self.component]


def _square(name: str, matrix: Any) -> Any:
    from scipy import sparse

    if not sparse.issparse(matrix):
        matrix = _checks.finite(name, matrix)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.shape[0]:
        raise ValueError(f"{name} must be a square matrix with a row for each node, got the shape {matrix.shape}")
    matrix = sparse.csr_array(matrix, copy=True)
    matrix.sum_duplicates()
    matrix.data = _checks.finite(name, matrix.data)
    return matrix


class Network(Population):
    """Electrical coupling on a graph: node i gets strength·Σ_j A_ij·(y_j − y_i) added to D^α y_i.

    `adjacency` is dense or a SciPy sparse matrix, and may be weighted and directed. With `normalise` each row is
    divided by its sum, which gives the mean over the neighbours. An isolated node runs uncoupled.
    """

    def __init__(
        self, model: Any, adjacency: Any, *, strength: float, component: int = 0, normalise: bool = True
    ) -> None:
        matrix = _square("adjacency", adjacency)
        matrix.eliminate_zeros()
        super().__init__(model, matrix.shape[:1], component, strength)
        total = np.repeat(matrix.sum(axis=1), np.diff(matrix.indptr)) if normalise else 1.0
        if np.any(total == 0):
            raise ValueError("a row of adjacency sums to 0, so it cannot be normalised; pass normalise=False")
        self._matrix, self._total = matrix, total

    def _coupling(self, state: State, strength: Array) -> list[Term]:
        if not (weights := strength[:, None] * self._matrix.data / self._total).any():
            return []
        starts, neighbours = self._matrix.indptr.astype(np.uint32), self._matrix.indices.astype(np.uint32)
        return [Term(compiled(_graph), state, self.component, starts, neighbours * np.uint32(len(strength)), weights)]


def _graph(frame: Any) -> int:
    shape, runs, component = (frame[DIM], frame[MEMBERS]), frame[RUNS], frame[OWN]
    starts = view(frame[OWN + 1], (shape[1] // runs + 1,), np.uint32)
    neighbours = view(frame[OWN + 2], (starts[-1],), np.uint32)
    for run in range(runs):
        x, out = (
            view(frame[Y], shape, np.float64)[component, run:],
            view(frame[SLOPE], shape, np.float64)[component, run:],
        )
        weights = view(frame[OWN + 3], (runs, len(neighbours)), np.float64)[run]
        for i in range(len(starts) - 1):
            total, own = 0.0, x[i * runs]
            for k in range(starts[i], starts[i + 1]):
                total += weights[k] * (x[neighbours[k]] - own)
            out[i * runs] += total
    return 0


class Lattice(Population):
    """A sheet with no-flux edges: each node gets strength·(the sum of its four neighbours − 4·y) added to D^α y.

    `stimulus(t)` is added at the node `site`, a (row, column) counted from 0.
    """

    def __init__(
        self,
        model: Any,
        shape: tuple[int, int],
        *,
        strength: float,
        component: int = 0,
        stimulus: Callable[[float], float] | None = None,
        site: tuple[int, int] | None = None,
    ) -> None:
        if np.shape(shape) != (2,):
            raise ValueError(f"shape must be (rows, columns), such as (100, 100); got {shape!r}")
        super().__init__(model, tuple(_checks.count("each side of shape", side) for side in shape), component, strength)
        if (stimulus is not None or site is not None) and not (callable(stimulus) and np.asarray(site).shape == (2,)):
            raise ValueError("a stimulus needs both stimulus, a function of t, and site, a (row, column)")
        self._stimulus = stimulus
        self._site = tuple(_checks.index("site", k, side) for k, side in zip(site or (), self.shape))

    def _coupling(self, state: State, strength: Array) -> list[Term]:
        return [Term(compiled(_stencil), state, self.component, self.shape[0], np.tile(strength, self.shape[1]))]

    def _inputs(self, state: State, strength: Array) -> list[Term]:
        if not (stimulus := self._stimulus):
            return []
        slope = self._slope(state)[self._site]

        def stimulate(t: float) -> None:
            slope[:] += stimulus(t)

        return [PythonTerm(stimulate, state)]


def _stencil(frame: Any) -> int:
    runs, component, rows = frame[RUNS], frame[OWN], frame[OWN + 1]
    width = frame[MEMBERS] // rows  # a row holds its columns for all runs
    shape, strength = (frame[DIM], rows, width), view(frame[OWN + 2], (width,), np.float64)
    x, slope = view(frame[Y], shape, np.float64)[component], view(frame[SLOPE], shape, np.float64)[component]
    for i in range(rows):
        above, row, below, out = x[max(i - 1, 0)], x[i], x[min(i + 1, rows - 1)], slope[i]
        up, down, own, right, inner = above[runs:], below[runs:], row[runs:], row[2 * runs :], out[runs:]
        # Vertical and horizontal neighbours are summed apart, so that a field symmetric in its diagonal stays so.
        for j in range(len(right)):
            inner[j] += strength[j] * ((up[j] + down[j]) + (row[j] + right[j]) - 4 * own[j])
        for edge in range(0, width, max(width - runs, runs)):
            for j in range(edge, edge + runs):
                across = row[j - runs if j >= runs else j] + row[j + runs if j + runs < width else j]
                out[j] += strength[j] * ((above[j] + below[j]) + across - 4 * row[j])
    return 0


class SpikingNetwork(Population):
    """Coupling by spikes, as in Izhikevich (2003), for a model with a reset.

    The input to D^α y_i is held for `hold` time units. It is strength·Σ_j weights_ij times the spikes of node j in the
    last such interval, plus fresh Gaussian noise of standard deviation `noise` (a number, or one for each node).
    """

    def __init__(
        self,
        model: Any,
        weights: Any,
        *,
        strength: float = 1.0,
        noise: ArrayLike = 0.0,
        hold: float = 1.0,
        seed: int = 0,
        component: int = 0,
    ) -> None:
        self._outgoing = _square("weights", weights).T.tocsr()
        super().__init__(model, self._outgoing.shape[:1], component, strength)
        self._noise = _checks.per_node("noise", noise, self.shape)
        self._hold, self._seed = _checks.positive("hold", hold, 1), _checks.count("seed", seed, 0)

    def _inputs(self, state: State, strength: Array) -> list[Term]:
        random, slope = np.random.default_rng(self._seed), self._slope(state)
        spikes, held = state.spikes.reshape(slope.shape), np.zeros(slope.shape)
        start, interval, seen = state.clock.item(0), -1, spikes.copy()

        def deliver(t: float) -> None:
            nonlocal interval
            if (now := int((t - start) / self._hold + 1e-6)) != interval:
                noise = self._noise * random.standard_normal(self.shape)  # the same in every run
                for run, new in enumerate((spikes - seen).T):
                    fired = np.flatnonzero(new)
                    held[:, run] = strength[run] * (new[fired] @ self._outgoing[fired]) + noise
                seen[:], interval = spikes, now
            slope[:] += held

        return [PythonTerm(deliver, state)]
