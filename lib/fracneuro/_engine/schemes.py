"""One step of each scheme: from y at time t and the history, the next y and the entry to remember."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy import ndarray as Array
from scipy.special import gamma

from .._compiler.cache import inlined
from .._compiler.lanes import WIDTH
from . import kernels, newton
from .memory import Memory
from .resets import Resets
from .state import State, evaluate


class Scheme(NamedTuple):
    kernel: kernels.Kernel
    constant: Callable[[Array], Array]  # of the order; the slope is scaled by this times dt^order
    step: Callable[..., bool]
    increments: bool  # whether it remembers increments of y; otherwise y is rebuilt from the start and the slopes
    ringing: Callable[..., bool]  # whether variable i shows the scheme's own instability, at a block's end


@inlined
def _l1(terms: Array, s: State, m: Memory, work: Any, r: Resets, step: int, t: float, after: float) -> bool:
    """Δ_n = dt^α·Γ(2−α)·f(t_n, y_n) − Σ b_k·Δ_{n−k}."""
    ok = evaluate(terms, s, t)
    for i in range(len(s.y)):
        increment = s.scale[i] * s.slope[i] - m.history[0, i]
        m.entry[i] = increment
        s.y[i] += increment
    return ok


@inlined
def _l1_implicit(terms: Array, s: State, m: Memory, work: Any, r: Resets, step: int, t: float, after: float) -> bool:
    """The same with f(t_{n+1}, y_{n+1})."""
    for i in range(len(s.y)):
        s.previous[i] = s.y[i]
        work.base[i] = s.y[i] - m.history[0, i]
    ok = newton.solve(terms, s, work, r, after)
    for i in range(len(s.y)):
        m.entry[i] = s.y[i] - s.previous[i]
    return ok


@inlined
def _difference(terms: Array, s: State, m: Memory, work: Any, r: Resets, step: int, t: float, after: float) -> bool:
    """y_{n+1} = y_0 + Σ g_{n−j}·h^q·f(t_j, y_j)."""
    ok = evaluate(terms, s, t)
    for i in range(len(s.y)):
        entry = s.scale[i] * s.slope[i]
        m.entry[i] = entry
        s.y[i] = m.history[0, i] + entry
    return ok


class Corrector(NamedTuple):
    """Per variable, in units of `scale`."""

    newest: Array  # the weight of f(t_n, y_n)
    predicted: Array  # the weight of f at the predicted state
    first: Array  # the entry of step 0


def corrector(order: Array) -> Corrector:
    return Corrector(2 * np.expm1(order * np.log(2)) / (order + 1), 1 / (order + 1), np.zeros(len(order)))


@inlined
def _pece(terms: Array, s: State, m: Memory, work: Any, r: Resets, step: int, t: float, after: float) -> bool:
    """Adams-Bashforth-Moulton with one correction (Diethelm, Ford and Freed 2002).

    The first slope has only half a trapezoid weight. The memory has one more variable for each order, fed a unit
    impulse, whose history is the half to take away.
    """
    size = len(s.y)
    if not evaluate(terms, s, t):
        return False
    for i in range(size):
        entry = s.scale[i] * s.slope[i]
        m.entry[i] = entry
        s.y[i] = m.history[0, i] + entry
    if step == 0:
        for i in range(size):
            work.first[i] = m.entry[i]
            m.history[1, size + m.group[i]] = work.newest[i] + work.predicted[i] - 1
    for i in range(size, len(m.sums)):
        m.entry[i] = 1e-150 if step else 1.0  # not 0, lest the sums decay into slow subnormal numbers
    ok = evaluate(terms, s, after)
    for i in range(size):
        s.y[i] = m.history[1, i] + work.newest[i] * m.entry[i] + work.predicted[i] * s.scale[i] * s.slope[i]
    if len(m.sums) == size + 1:  # one order: this loop needs no look-up, so it vectorises
        excess = m.history[1, size]
        for i in range(size):
            s.y[i] -= excess * work.first[i]
    else:
        for i in range(size):
            s.y[i] -= m.history[1, size + m.group[i]] * work.first[i]
    return ok


@inlined
def _never(terms: Array, s: State, m: Memory, work: Any, i: int) -> bool:
    return False


@inlined
def _l1_rings(terms: Array, s: State, m: Memory, work: Any, i: int) -> bool:
    """Its increments alternate, and do not fade."""
    entries = m.block[i >> 3, 0, :, i & 7]
    for slot in range(WIDTH - 2, -1, -1):
        if entries[slot] * (entries[slot + 1] if slot < WIDTH - 2 else m.entry[i]) >= 0:
            return False
    return abs(m.entry[i]) > max(0.99 * abs(entries[1]), 1e-9 * abs(s.y[i]))


@inlined
def _pece_rings(terms: Array, s: State, m: Memory, work: Any, i: int) -> bool:
    """The slope does not fade, is reversed and no smaller at the predicted state, and proves to fall steeply with y."""
    entry, first, y = m.entry[i], m.block[i >> 3, 0, 0, i & 7], s.y[i]
    if entry * (s.scale[i] * s.slope[i] + 0.9 * entry) >= 0 or not abs(entry) > max(0.99 * abs(first), 1e-9 * abs(y)):
        return False
    shift, change = 1e-3 * abs(entry), 0.0
    for side in (1, 0):
        s.y[i] = y + side * shift
        evaluate(terms, s)
        change += (2 * side - 1) * s.scale[i] * s.slope[i]
    # The scheme is stable up to a steepness of 1 + α. Of a mode of diffusion, one variable shows only half.
    return change * work.predicted[i] < -0.45 * shift


SCHEMES = {
    "pece": Scheme(kernels.PECE, lambda order: 1 / gamma(1 + order), _pece, increments=False, ringing=_pece_rings),
    "l1": Scheme(kernels.L1, lambda order: gamma(2 - order), _l1, increments=True, ringing=_l1_rings),
    "l1-implicit": Scheme(kernels.L1, lambda order: gamma(2 - order), _l1_implicit, increments=True, ringing=_never),
    "difference": Scheme(kernels.DIFFERENCE, np.ones_like, _difference, increments=False, ringing=_never),
}
