"""All the equilibria of a model within a box."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ... import _checks, _labels
from ..._core import capacity
from ..._systems.populations import variables_of
from . import linear
from .field import Field
from .root_search import RootSearch

_FLOATS_PER_ENTRY = 20.0  # about, for each entry of each start's Jacobian: its differences, its scaling and its solving


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """A steady state, as `equilibria` gives it.

    Attributes
    ----------
    y : ndarray
        The state.
    jacobian : ndarray
        The Jacobian there.
    eigenvalues : ndarray
        Those of the Jacobian, sorted by real part and then by imaginary part. A multiple root has one that is exactly
        0.
    critical_order : float
        The order below which it is stable; see `critical_order`.

    Examples
    --------
    >>> import fracneuro as fn
    >>> (rest,) = fn.equilibria(fn.models.MorrisLecar(current=45))
    >>> rest.y.round(3), round(rest.critical_order, 6)
    (array([5.09 , 0.311]), 0.787825)
    """

    y: np.ndarray
    jacobian: np.ndarray

    @property
    def eigenvalues(self) -> np.ndarray:
        return linear.eigenvalues(self.jacobian)

    @property
    def critical_order(self) -> float:
        return linear.critical_order(self.jacobian)


def equilibria(
    fun: Callable[..., Any], bounds: ArrayLike | None = None, *, args: Sequence[Any] = (), starts: int = 1000
) -> list[Equilibrium]:
    """The steady states within a box: the isolated roots of fun(0, y).

    Newton's method runs from seeded points all over the box, so a root with a tiny basin can be missed. To check, raise
    `starts` or shrink the box.

    Parameters
    ----------
    fun : Model or function
        The right-hand side, as in `solve`.
    bounds : sequence of (low, high), optional
        The range of each component. By default they are the model's own `bounds`.
    args : tuple
        Further arguments of a function.
    starts : int
        From how many points Newton's method runs.

    Returns
    -------
    list of Equilibrium
        Sorted by the first component.

    Warns
    -----
    RuntimeWarning
        If some roots are not isolated, as where a sum is conserved. They are left out. If there are no others, it is a
        ValueError.

    Examples
    --------
    >>> import fracneuro as fn
    >>> found = fn.equilibria(lambda t, y: y - y**3, [(-2, 2)])
    >>> [round(float(each.y[0]), 6) for each in found]
    [-1.0, 0.0, 1.0]
    """
    if bounds is None:
        bounds = getattr(fun, "bounds", None)
    if bounds is None:
        raise ValueError("bounds is needed: a (low, high) for each component")
    limits = np.atleast_2d(_checks.finite("bounds", _labels.by_variable("bounds", bounds, variables_of(fun))))
    if limits.shape[1:] != (2,) or np.any(limits[:, 0] >= limits[:, 1]):
        raise ValueError(f"bounds must hold a (low, high) with low < high for each component, got {bounds!r}")
    dim = len(limits)
    starts = _checks.count("starts", starts)
    capacity.require(capacity.Need(_FLOATS_PER_ENTRY * dim**2 * starts, f"{starts:,} starts", "take fewer"))

    with np.errstate(all="ignore"):
        roots, not_isolated = RootSearch(Field(fun, args, dim), limits, starts).search()
    if not_isolated is not None:
        remedy = "If a sum is conserved, eliminate a variable"
        message = f"fun has roots that are not isolated, as at y = {not_isolated}. {remedy}"
        if not roots:
            raise ValueError(message)
        _checks.warn(f"{message}; only the isolated ones are returned")
    return [Equilibrium(root.y, root.jacobian) for root in sorted(roots, key=lambda root: tuple(root.y))]
