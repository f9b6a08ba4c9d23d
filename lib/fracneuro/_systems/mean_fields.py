"""Noticing a function that seems to sum over a population, although it is called for one node at a time.

The function may have side effects, so no call is added: its first one gets the same numbers, in types that keep watch.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy import ndarray as Array

SUMS = ("sum", "mean", "std", "var", "average", "median", "nansum", "nanmean")
REMEDY = (
    "In a population each node sees only its own state. For the mean field Σ g_j·v_j as a term of v's equation, write "
    "np.sum(g) * v and use Network(model, np.tile(g, (len(g), 1)), strength=1, normalise=False); or write all nodes as "
    "one system. For a sum within one node, take the entries singly, as in sum(each * v for each in g)"
)
_OPERATORS = ("add", "radd", "sub", "rsub", "mul", "rmul", "truediv", "rtruediv", "pow", "neg", "abs")


def watched(y: Array, shape: tuple[int, ...], on_sum: Callable[[], None]) -> Array:
    """A view of y. `on_sum` is called if an entry, or arithmetic on it, is summed or meets an array over the nodes."""

    def watch(x: Any) -> Any:
        return Entry(x) if type(x) is np.float64 else x

    def plain(x: Any) -> Any:
        return np.float64(x) if type(x) is Entry else x

    def is_over_nodes(x: Any) -> bool:
        return isinstance(x, Array) and x.shape == shape != y.shape  # one as long as y is taken to be by variable

    def method(name: str) -> Callable[..., Any]:
        def call(*inputs: Any, **options: Any) -> Any:
            if name in SUMS or any(map(is_over_nodes, inputs)):
                on_sum()
            return watch(getattr(np.float64, name)(*map(plain, inputs), **options))

        return call

    class Entry(np.float64):
        def __array_ufunc__(self, ufunc: np.ufunc, name: str, *inputs: Any, **options: Any) -> Any:
            if any(map(is_over_nodes, inputs)):
                on_sum()
            return watch(getattr(ufunc, name)(*map(plain, inputs), **options))

        def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
            if function.__name__ in SUMS and arguments and arguments[0] is self:
                on_sum()
            return getattr(function, "_implementation", function)(*arguments, **options)

    for name in (*SUMS, *(f"__{operator}__" for operator in _OPERATORS)):
        if hasattr(np.float64, name):
            setattr(Entry, name, method(name))

    class Entries(Array):
        def __getitem__(self, index: Any) -> Any:
            return watch(super().__getitem__(index))

        def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
            return array[()] if return_scalar else array

    return y.view(Entries)
