"""Populations: many copies of one model, coupled through one component."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy import ndarray as Array
from numpy.typing import ArrayLike

from .. import _checks, _labels, _units
from .._core.problem import STEP_ROUNDING
from .._core.state import State, by_component
from .._core.terms import CompiledTerm, PythonTerm, Term
from .couplings import Graph, Sheet, couple_on_graph, couple_on_sheet
from .model import Model

if TYPE_CHECKING:
    from scipy import sparse

# A row's sum counts as 0 below this share of the sum of its magnitudes. It allows for weights that were computed, as by
# subtracting their mean.
_SUM_ROUNDING = 1e-13
_ROUNDINGS_OF_A_WEIGHT = 4  # the same allowance for weights in single or half precision, in units of their last place


class Population:
    """Passed to `solve` or `iterate` in place of a function. The solution's y is (component, *shape, time)."""

    def __init__(self, model: Callable[..., Any], shape: tuple[int, ...], component: int, strength: float) -> None:
        self.model = model
        self.shape = shape
        self.component = int(component) if isinstance(component, np.integer) else component
        self.strength = _checks.number("strength", strength)

    def _coupling(self, state: State, strength: Array) -> list[Term]:
        """The terms that are linear in the state. `strength` has a value for each run."""
        return []

    def _inputs(self, state: State, strength: Array) -> list[Term]:
        """The terms that do not depend on the state within a step."""
        return []

    def _coupled(self, state: State, variables: Array) -> Array:
        """A view of the coupled component of the state's y or slope, as (*shape, run)."""
        return by_component(state, variables)[self.component].reshape(*self.shape, state.runs)


def variables_of(fun: _checks.Unchecked) -> Sequence[str]:
    """Those of a model, or of a population's model. A function names none."""
    model = fun.model if isinstance(fun, Population) else fun
    variables = getattr(model, "variables", ()) if isinstance(model, Model) else ()
    return variables if isinstance(variables, tuple | list) else ()  # tracing says what is wrong with any other


def _square_matrix(name: str, matrix: _checks.Unchecked) -> sparse.coo_array:
    """An entry that is listed more than once is not yet summed."""
    from scipy import sparse

    if not sparse.issparse(matrix):
        matrix = _checks.finite(name, _labels.with_columns_as_rows(matrix))
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.shape[0]:
        raise ValueError(f"{name} must be a square matrix with a row for each node, got the shape {matrix.shape}")
    return _checks.sparse_entries(name, sparse.coo_array(matrix))


def _sum_rounding(adjacency: _checks.Unchecked) -> float:
    """Relative to the sum of the magnitudes, for the precision in which the weights were given."""
    adjacency = _units.plain("adjacency", adjacency)
    dtype = adjacency.dtype if hasattr(adjacency, "tocoo") else np.asarray(adjacency).dtype
    last_place = float(np.finfo(dtype).eps) if dtype.kind == "f" else 0.0
    return max(_SUM_ROUNDING, _ROUNDINGS_OF_A_WEIGHT * last_place)


class Network(Population):
    """Copies of a model with electrical coupling on a graph: node i gets strength·Σ_j A_ij·(y_j − y_i).

    Pass it to `solve`, `iterate`, `sweep` or `lyapunov` in place of the model, with a fixed step. The solution's y is
    then (component, node, time).

    Parameters
    ----------
    model : Model or function
        The equations of one node.
    adjacency : array_like or SciPy sparse matrix
        A_ij is the weight of the input to node i from node j. It may be directed. An isolated node runs uncoupled.
        The entries that a sparse matrix lists for one edge add up, unless they are booleans.
    strength : float
        The factor of the coupling, which is added to the component's derivative.
    component : int
        The component that is coupled.
    normalise : bool
        Whether each row of `adjacency` is divided by its sum, which gives the mean over the neighbours.

    Examples
    --------
    A neuron that would rest is driven by a neighbour that fires.

    >>> import fracneuro as fn
    >>> pair = fn.Network(fn.models.MorrisLecar(current=[100, 30]), [[0, 1], [1, 0]], strength=0.1)
    >>> sol = fn.solve(pair, (0, 200), [-40, 0], order=0.95, dt=0.1)
    >>> sol.y.shape
    (2, 2, 2001)
    >>> bool(sol.y[0, 1].max() > 0)
    True
    """

    def __init__(
        self,
        model: Callable[..., Any],
        adjacency: ArrayLike | sparse.sparray | sparse.spmatrix,
        *,
        strength: float,
        component: int = 0,
        normalise: bool = True,
    ) -> None:
        entries = _square_matrix("adjacency", adjacency)
        matrix = entries.tocsr()
        matrix.eliminate_zeros()
        super().__init__(model, matrix.shape[:1], component, strength)
        self._matrix = matrix
        self._total: Array | float = 1.0  # for each edge, what its weight is divided by
        if normalise:
            sums = matrix.sum(axis=1)
            edges = np.diff(matrix.indptr)
            magnitudes = np.bincount(entries.row, np.abs(entries.data), len(sums))
            if np.any((edges > 0) & (np.abs(sums) <= _sum_rounding(adjacency) * magnitudes)):
                raise ValueError("a row of adjacency sums to 0, so it cannot be normalised; pass normalise=False")
            self._total = np.repeat(sums, edges)

    def _coupling(self, state: State, strength: Array) -> list[Term]:
        weights = strength[:, None] * self._matrix.data / self._total
        if not weights.any():
            return []
        graph = Graph(
            x=self._coupled(state, state.y).reshape(-1),
            slope=self._coupled(state, state.slope).reshape(-1),
            row_starts=self._matrix.indptr.astype(np.uint32),
            neighbours=self._matrix.indices.astype(np.uint32) * np.uint32(state.runs),
            weights=weights,
        )
        return [CompiledTerm(couple_on_graph, graph)]


class Lattice(Population):
    """A sheet of copies of a model, with no-flux edges: each node gets strength·(the sum of its four neighbours − 4·y).

    Pass it to `solve`, `iterate`, `sweep` or `lyapunov` in place of the model, with a fixed step. The solution's y is
    then (component, row, column, time).

    Parameters
    ----------
    model : Model or function
        The equations of one node.
    shape : (int, int)
        The numbers of rows and of columns.
    strength : float
        The factor of the coupling, which is added to the component's derivative.
    component : int
        The component that is coupled.
    stimulus : function of t, optional
        It is added to that component's derivative at one node.
    site : (int, int), optional
        The row and the column of that node, counted from 0.

    Examples
    --------
    What is put in at the centre spreads, and none leaves at the edges.

    >>> import fracneuro as fn
    >>> sheet = fn.Lattice(lambda t, y: 0 * y, (5, 5), strength=0.1, stimulus=lambda t: 1.0, site=(2, 2))
    >>> last = fn.iterate(sheet, [0], order=1, steps=10).y[0, :, :, -1]
    >>> print(f"{last.sum():.1f} in all, {last[2, 2]:.1f} at the centre")
    10.0 in all, 3.1 at the centre
    """

    def __init__(
        self,
        model: Callable[..., Any],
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
        is_stimulated = stimulus is not None or site is not None
        if is_stimulated and not (callable(stimulus) and np.asarray(site).shape == (2,)):
            raise ValueError("a stimulus needs both stimulus, a function of t, and site, a (row, column)")
        self._stimulus = stimulus
        self._site: tuple[int, ...] = ()
        if site is not None:
            self._site = tuple(_checks.index("site", k, side) for k, side in zip(site, self.shape))

    def _coupling(self, state: State, strength: Array) -> list[Term]:
        rows, columns = self.shape
        sheet = Sheet(
            x=self._coupled(state, state.y).reshape(rows, -1),
            slope=self._coupled(state, state.slope).reshape(rows, -1),
            strength=np.tile(strength, columns),
            runs=state.runs,
        )
        return [CompiledTerm(couple_on_sheet, sheet)]

    def _inputs(self, state: State, strength: Array) -> list[Term]:
        stimulus = self._stimulus
        if stimulus is None:
            return []
        slope_at_site = self._coupled(state, state.slope)[self._site]

        def stimulate(t: float) -> None:
            slope_at_site[:] += stimulus(t)

        return [PythonTerm(stimulate, state.clock)]


class SpikingNetwork(Population):
    """Copies of a model that has a reset, coupled by their spikes as in Izhikevich (2003).

    Time is cut into intervals of length `hold`. Throughout each, node i gets strength·Σ_j weights_ij·(the spikes of
    node j in the interval before), plus Gaussian noise that is drawn afresh for the interval. Pass the network to
    `solve`, `iterate`, `sweep` or `lyapunov` in place of the model, with a fixed step no longer than `hold`.

    Parameters
    ----------
    model : Model or function
        The equations of one node.
    weights : array_like or SciPy sparse matrix
        weights_ij is the input to node i for a spike of node j.
    strength : float
        The factor of the weights.
    noise : float or array_like
        The standard deviation of the noise, or one for each node.
    hold : float
        The length of an interval.
    seed : int
        Of the noise. All runs of a sweep get the same noise.
    component : int
        The component to whose derivative the input is added.

    Examples
    --------
    The second neuron has no current of its own, and fires when the first excites it.

    >>> import fracneuro as fn
    >>> pair = fn.SpikingNetwork(fn.models.Izhikevich(current=[10, 0]), [[0, 0], [40, 0]])
    >>> first, second = fn.iterate(pair, [-70, -14], order=1, steps=200, h=0.5).spikes
    >>> bool(0 < second[0] - first[0] < 5)
    True
    """

    def __init__(
        self,
        model: Callable[..., Any],
        weights: ArrayLike | sparse.sparray | sparse.spmatrix,
        *,
        strength: float = 1.0,
        noise: ArrayLike = 0.0,
        hold: float = 1.0,
        seed: int = 0,
        component: int = 0,
    ) -> None:
        self._outgoing = _square_matrix("weights", weights).tocsr().T.tocsr()  # a row for each node that fires
        super().__init__(model, self._outgoing.shape[:1], component, strength)
        self._noise = _checks.per_node("noise", noise, self.shape)
        self._hold = _checks.positive("hold", hold, 1)
        self._seed = _checks.count("seed", seed, 0)

    def _inputs(self, state: State, strength: Array) -> list[Term]:
        random = np.random.default_rng(self._seed)
        slope = self._coupled(state, state.slope)  # this and the next three are (node, run)
        spike_counts = state.spike_counts.reshape(slope.shape)
        counts_delivered = spike_counts.copy()
        held_input = np.zeros(slope.shape)
        t0 = state.clock.item(0)
        held_interval = -1

        def deliver(t: float) -> None:
            nonlocal held_interval
            interval = int((t - t0) / self._hold + STEP_ROUNDING)
            if interval != held_interval:
                noise = self._noise * random.standard_normal(self.shape)
                for run, new_spikes in enumerate((spike_counts - counts_delivered).T):
                    fired = np.flatnonzero(new_spikes)
                    held_input[:, run] = strength[run] * (new_spikes[fired] @ self._outgoing[fired]) + noise
                counts_delivered[:] = spike_counts
                held_interval = interval
            slope[:] += held_input

        return [PythonTerm(deliver, state.clock)]
