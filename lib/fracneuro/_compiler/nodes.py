"""Tracing for a population, whose nodes all run one program.

In that program an array with an entry for each node is a single value. That is right only as long as nothing mixes the
entries, as a sum or an index does, so the tapes here raise an error if anything might. `NodeTape` makes such an array a
single value from the start. If that fails, `WholeArrayTape` leaves it whole until it meets the state.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy import ndarray as Array

from .program import PARAMETER, STATE, Leaf, Operand
from .rewrites import Expression
from .tracing import Tape, Value, Values

# NumPy's functions, besides the ufuncs, that treat each entry by itself
_ELEMENTWISE = {
    *("clip", "round", "around", "fix", "real", "imag", "sinc", "polyval", "isclose", "nan_to_num", "copy"),
    *("zeros_like", "ones_like", "empty_like", "full_like", "broadcast_arrays", "result_type"),
}
# Those that take a single number for an array of one entry. Given a node's state, they would seem to mix all nodes'.
_MIXING = {
    *("sum", "prod", "mean", "average", "median", "std", "var", "percentile", "quantile", "norm", "count_nonzero"),
    *("max", "min", "amax", "amin", "ptp", "argmax", "argmin", "argsort", "any", "all", "size", "take", "unique"),
    *("cumsum", "cumprod", "cumulative_sum", "cumulative_prod", "roll", "flip", "reduce", "accumulate"),
    *("dot", "vdot", "inner", "matmul", "tensordot", "einsum", "convolve", "correlate"),
}

MOST_WRITTEN_OUT = 256  # nodes; each computes the entries of all, so the cost of a step grows with the square


class NodeTape(Tape):
    def __init__(self, shape: tuple[int, ...], dim: int) -> None:
        super().__init__()
        self.shape = shape
        self.dim = dim
        self.is_in_stimulus = False

    def parameter(self, value: Any) -> Expression:
        if isinstance(value, Array) and value.shape == self.shape:
            self.has_node_arrays = True
            return Value(self, known=np.float64(value), stands_for=float)
        return super().parameter(value)

    def stimulus(self, function: Callable[[Value], Expression], t: Value) -> Expression:
        self.is_in_stimulus = True
        result = self._row_of(function(t))
        self.is_in_stimulus = False
        return result

    def elementwise_inputs(self, inputs: Sequence[Expression]) -> Sequence[Expression]:
        if self.is_in_stimulus:
            inputs = [self._row_of(x) for x in inputs]
        if any(map(self._lines_up_with_nodes, inputs)) and any(map(self._holds_node_array, inputs)):
            raise TypeError("it combines a value for each node with an array that is used whole")
        by_node = any(_shape(x) == self.shape and not self._holds_state(x) for x in inputs)
        meets_state = by_node and any(math.prod(_shape(x)) == 1 and self._holds_state(x) for x in inputs)
        if meets_state and math.prod(self.shape) > 1:
            raise TypeError("it combines a node's state with an array that has an entry for each node")
        return inputs

    def require_no_mixing(self, name: str, inputs: Sequence[Expression]) -> None:
        if name in _ELEMENTWISE:
            return
        for x in inputs:
            is_lone_entry = type(x) is Values and x.size == 1 and self._holds_state(x) and self._holds_node_array(x)
            if type(x) is not Value and not is_lone_entry:
                continue
            mixes = name.removeprefix("nan") in _MIXING if self._holds_state(x) else self._holds_node_array(x)
            if mixes:
                raise TypeError(f"{name} would mix the nodes")

    def _row_of(self, x: Expression) -> Expression:
        """An array with a number for each node becomes one parameter. Anything else stays."""
        if isinstance(x, Array) and x.dtype != object and x.shape == self.shape:
            self.has_node_arrays = True
            self.constants.append(x.tobytes())
            return Value(self, known=np.array(x), boolean=x.dtype == bool)
        return x

    def _lines_up_with_nodes(self, x: Expression) -> bool:
        """Whether NumPy would pair an array's entries with the nodes. One as long as y is taken to be by variable."""
        shape = _shape(x)
        if shape[-1:] == (self.dim,) and self.dim > 1 and not self.is_in_stimulus:
            return False
        return any(length == nodes > 1 for length, nodes in zip(shape[::-1], self.shape[::-1]))

    def _holds_state(self, x: Expression) -> bool:
        return any(kind == STATE for kind, _ in self._leaves(x))

    def _holds_node_array(self, x: Expression) -> bool:
        rows = [self.parameters[row] for kind, row in self._leaves(x) if kind == PARAMETER]
        rows += [each.known for each in _values_in(x)]
        return any(np.shape(row)[-len(self.shape) :] == self.shape for row in rows)

    def _leaves(self, x: Expression) -> list[Leaf]:
        """Those on which a value, or any in an array, depends."""
        needed: set[Operand | None] = {each.operand for each in _values_in(x)}
        for (_, operands), place in reversed(self.instructions.items()):
            if place in needed:
                needed.update(operands)
        return [operand for operand in needed if isinstance(operand, tuple)]


class WholeArrayTape(NodeTape):
    def parameter(self, value: Any) -> Expression:
        return Tape.parameter(self, value)

    def stimulus(self, function: Callable[[Value], Expression], t: Value) -> Expression:
        return function(t)

    def elementwise_inputs(self, inputs: Sequence[Expression]) -> Sequence[Expression]:
        of_state = [x for x in inputs if self._holds_state(x)]
        if not of_state and math.prod(self.shape) <= MOST_WRITTEN_OUT:
            return inputs
        own = [self.own_entry(x) for x in inputs]
        if not of_state and any(isinstance(x, Array) and x.size >= math.prod(self.shape) for x in own):
            self._require_few_nodes()
        has_node_array = any(new is not old for new, old in zip(own, inputs))
        if has_node_array and any(isinstance(x, Array) and x.shape == self.shape for x in of_state):
            raise TypeError(
                "an array here could be meant for the nodes or for the variables; write each variable singly"
            )
        return super().elementwise_inputs(own)

    def own_entry(self, x: Expression) -> Expression:
        if not isinstance(x, Array) or x.shape != self.shape or self._holds_state(x):
            return x
        if x.dtype != object:
            return self._row_of(x)
        self._require_few_nodes()
        node = self._row_of(np.arange(x.size).reshape(self.shape))
        result = x.flat[0]
        for k in range(1, x.size):
            result = np.where(node == k, x.flat[k], result)
        return result

    def _require_few_nodes(self) -> None:
        if math.prod(self.shape) > MOST_WRITTEN_OUT:
            raise TypeError("it needs each entry of a large array that is not fixed")


def _shape(x: Expression) -> tuple[int, ...]:
    return () if type(x) is Value else np.asarray(x, object).shape


def _values_in(x: Expression) -> list[Value]:
    if type(x) is Value:
        return [x]
    if isinstance(x, Array) and x.dtype != object:
        return []
    return [each for each in np.asarray(x, object).flat if type(each) is Value]
