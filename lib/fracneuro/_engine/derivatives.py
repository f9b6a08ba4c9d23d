"""Each member's Jacobian, for the implicit methods: exact where the system has one, and else by differences."""

from typing import Any, NamedTuple

import numpy as np
from numpy import ndarray as Array

from .._compiler.cache import inlined
from .._compiler.lanes import aligned
from .state import State, Term, addresses, evaluate

_SHIFT = 1.5e-8  # relative: the square root of the rounding error


class Derivatives(NamedTuple):
    local: Array  # (component, component, member): without any coupling
    terms: Array  # they fill `local` if `exact`, and else the slope
    exact: bool
    held: Array  # (member): the value that is being shifted
    centre: Array  # like y: the slope before that


def create(system: Any, s: State, own: list[Term]) -> tuple[Derivatives, list[Term]]:
    """And the new terms, to be kept alive. `own` are those that give the slope of uncoupled nodes."""
    dim = len(s.y) // s.members
    if exact := system.own(s, local := aligned(dim, dim, s.members)):
        exact += system.lift(s, local)
    return Derivatives(local, addresses(exact or own), bool(exact), np.zeros(s.members), np.zeros(len(s.y))), exact


@inlined
def differentiate(s: State, d: Derivatives, size: Array, fresh: bool) -> bool:
    """At y and the clock. `size` is a yardstick for each value; if `fresh`, the slope is that of `d.terms` at y."""
    if (d.exact or not fresh) and not evaluate(d.terms, s):
        return False
    if d.exact:
        return True
    for i in range(len(s.y)):
        d.centre[i] = s.slope[i]
    for column in range(len(d.local)):
        y = s.y[column * s.members : (column + 1) * s.members]
        for j in range(s.members):
            d.held[j] = y[j]
            y[j] += _SHIFT * size[column * s.members + j] if size[column * s.members + j] > 1e-290 else _SHIFT
        if not evaluate(d.terms, s):
            return False
        for j in range(s.members):
            shift, y[j] = y[j] - d.held[j], d.held[j]
            for row in range(len(d.local)):
                d.local[row, column, j] = (s.slope[row * s.members + j] - d.centre[row * s.members + j]) / shift
    for i in range(len(s.y)):
        s.slope[i] = d.centre[i]
    return True
