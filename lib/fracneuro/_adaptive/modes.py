"""The longest step that follows every growing mode.

A long implicit step damps an oscillation that should grow, and no estimate of the error sees that while it is small.
So a step must keep h·|s| below a few for each mode exp(s·t) of the Jacobian that grows.

Gershgorin's discs rule out such a mode cheaply at most steps. Where they do not, an *examination* finds the modes: from
the eigenvalues if all components have one order, and else by counting roots. Each is a term of its own, so that only
the one that is needed gets compiled.
"""

import functools
import math
from typing import NamedTuple

import numpy as np
from numba.extending import get_cython_function_address
from numpy import ndarray as Array

from .._compiler.cache import Record, inlined
from .._compiler.frames import OK, call_at
from .._compiler.lanes import WIDTH, aligned, fma, largest, load, maximum, minimum, splat, sqrt, store
from .._core.roots import count_outside
from .._core.terms import CompiledTerm, Term, addresses, evaluate
from .collocation import LAST_NODE

LARGEST_GROWTH = 4.0  # h·|s|; up to here eight nodes follow exp(s·t) closely

# A mode is *near* if it might limit the next step, since it nearly grows and is nearly too fast.
_NEARLY_GROWING = 0.15  # an angle, of an eigenvalue from the edge of stability
_NEARLY_TOO_FAST = 2  # the longest step that it would allow, over this one

# An examination costs more than a step, so its result serves for a while.
_STEPS_BETWEEN = 3
_STALE_GROWTH = 1.4  # of the step, after which the result no longer serves
EASY_ERROR = 0.01  # of the tolerance. A step so easy is long, so the Jacobian may differ much between its nodes.

# Gershgorin's discs are the same in all units only if each component is rescaled. That is improved step by step.
_RADIUS_FLOOR = 0.1  # it keeps a component with no neighbours from being rescaled without end
_UNIT_RANGE = (1e-40, 1e40)

# The search for the longest step, by counting roots
_LONGEST_NEXT_STEP = 3  # over this one, as in step_size.py
_MOST_HALVINGS = 20
_ASSUMED_RATE = 0.15  # Re s over |s|, which a count does not tell
_JUST_ABOVE = 1.001  # so that a step of just the length that was found passes

_EXAMINATION = np.dtype(
    [
        ("step", float),  # the length in question
        ("longest", float),  # the longest that will do
        ("repeat_at_once", bool),  # whether a mode is so near that the result serves no further step
        # Of the mode that grows fastest. They hold until the next examination, or until the discs clear a step.
        ("rate", float),  # Re s, or 0 if none is known to grow
        ("speed", float),  # |s|
        ("none_grows", bool),
    ],
    align=True,
)
_WATCH = np.dtype(
    [
        ("is_examined", bool),  # whether an examination stands; none does once the discs have cleared a step
        ("longest", float),  # the step that the modes allow; inf if they set no limit
        ("shortest_step", float),  # since the examination that stands
        ("steps", np.int64),  # likewise
    ],
    align=True,
)


class Modes(NamedTuple):
    watch: Record  # of _WATCH

    # The discs
    units: Array  # (component, node): the rescaling
    next_units: Array
    largest_modulus: Array  # (component): LARGEST_GROWTH^α, the limit of h^α·|λ|
    suspicion: Array  # (node): positive where the discs cannot rule out a fast growing mode

    # The examination
    term: Array  # its addresses
    matrix: Array  # the Jacobian that it examines
    examination: Array  # one _EXAMINATION


class _ByEigenvalues(NamedTuple):
    """The arguments of `_examine_eigenvalues`; from `dgeev` on they are for LAPACK, which takes all by address."""

    examination: Array
    orders: Array
    dgeev: int
    matrix: Array
    real: Array
    imaginary: Array
    work: Array
    integers: Array  # of int32, in the order of the names below


_NO_VECTORS, _SIZE, _ONE, _WORK_SIZE, _STATUS = range(5)


class _ByRoots(NamedTuple):
    """The arguments of `_examine_roots`."""

    examination: Array
    orders: Array
    matrix: Array
    scratch: Array


@functools.cache
def _dgeev() -> int:
    return get_cython_function_address("scipy.linalg.cython_lapack", "dgeev")


def empty_modes(orders: Array) -> tuple[Modes, Term]:
    """The arrays for a system of these orders, and the examination's term, which the caller must keep alive."""
    n = len(orders)
    matrix = np.zeros((n, n))
    examination = np.zeros(1, _EXAMINATION)
    if len(set(orders.tolist())) > 1:
        term = CompiledTerm(_examine_roots, _ByRoots(examination, orders, matrix, np.zeros((n, 2 * n), complex)))
    else:
        work = np.zeros(8 * n)  # LAPACK needs 3n, and is quicker with more
        arguments = _ByEigenvalues(
            examination=examination,
            orders=orders,
            dgeev=_dgeev(),
            matrix=matrix,
            real=np.zeros(n),
            imaginary=np.zeros(n),
            work=work,
            integers=np.array([ord("N"), n, 1, len(work), 0], np.int32),
        )
        term = CompiledTerm(_examine_eigenvalues, arguments)
    modes = Modes(
        watch=np.zeros(1, _WATCH)[0],
        units=aligned(n, WIDTH),
        next_units=np.empty((n, WIDTH)),
        largest_modulus=LARGEST_GROWTH**orders,
        suspicion=np.zeros(WIDTH),
        term=addresses([term]),
        matrix=matrix,
        examination=examination,
    )
    return modes, term


def begin_modes(modes: Modes) -> None:
    """Forget any earlier run."""
    modes.units.fill(1)
    modes.examination[0] = 0
    modes.watch["is_examined"] = False
    modes.watch["longest"] = np.inf


@inlined
def _examine_eigenvalues(arguments: _ByEigenvalues) -> int:
    """With one order α, an eigenvalue λ has the mode s = λ^(1/α), which grows if |arg λ| < απ/2."""
    integers = arguments.integers
    no_vectors = integers[_NO_VECTORS:].ctypes.data
    size = integers[_SIZE:].ctypes.data
    one = integers[_ONE:].ctypes.data
    work = arguments.work.ctypes.data
    dgeev_arguments = (
        no_vectors,  # on the left
        no_vectors,  # on the right
        size,
        arguments.matrix.ctypes.data,  # LAPACK reads its transpose, which has the same eigenvalues
        size,
        arguments.real.ctypes.data,
        arguments.imaginary.ctypes.data,
        work,  # this and the next three are for the vectors, and are not used
        one,
        work,
        one,
        work,
        integers[_WORK_SIZE:].ctypes.data,
        integers[_STATUS:].ctypes.data,
    )
    call_at(arguments.dgeev, dgeev_arguments)  # its status is not read: on a finite matrix it all but never fails

    examination = arguments.examination[0]
    order = arguments.orders[0]
    for k in range(len(arguments.real)):
        angle_from_edge = abs(math.atan2(arguments.imaginary[k], arguments.real[k])) - order * math.pi / 2
        longest = LARGEST_GROWTH * math.hypot(arguments.real[k], arguments.imaginary[k]) ** (-1 / order)
        if angle_from_edge < 0:
            examination.longest = min(examination.longest, longest)
            speed = LARGEST_GROWTH / longest
            _note_growth(examination, speed * math.sin(-angle_from_edge / order), speed)
        if angle_from_edge < _NEARLY_GROWING and longest < _NEARLY_TOO_FAST * examination.step:
            examination.repeat_at_once = True
    return OK


@inlined
def _examine_roots(arguments: _ByRoots) -> int:
    """Try the longest next step, then this step, and then halves of it, until no growing mode is too fast for it."""
    examination = arguments.examination[0]
    h = _LONGEST_NEXT_STEP * examination.step
    for trial in range(_MOST_HALVINGS):
        log_speed_limit = math.log(LARGEST_GROWTH / h)
        too_fast = count_outside(arguments.matrix, arguments.orders, 0.0, log_speed_limit, arguments.scratch)
        if too_fast <= 0:  # it is negative for a root on the contour: just at the limit, or not growing
            break
        h /= _LONGEST_NEXT_STEP if trial == 0 else 2
        examination.longest = min(examination.longest, _JUST_ABOVE * h)
    if examination.longest < np.inf:
        speed = LARGEST_GROWTH / examination.longest
        _note_growth(examination, _ASSUMED_RATE * speed, speed)
    examination.repeat_at_once = True  # a count does not tell how near a mode is to growing
    return OK


@inlined
def _note_growth(examination: Record, rate: float, speed: float) -> None:
    examination.none_grows = False
    if rate > examination.rate:
        examination.rate = rate
        examination.speed = speed


@inlined
def examine_if_due(modes: Modes, jacobian: Array, scale: Array, h: float, error: float, restarted: bool) -> bool:
    """Whether this attempt needed an examination. If so, `watch.longest` is the longest step that it may have been.

    The Jacobian is (component, component, node), `scale` is h^α, and the error is in tolerances.
    """
    watch = modes.watch
    if not _discs_are_suspect(modes, jacobian, scale):
        forget_modes(modes)
        return False
    if watch.is_examined and not restarted and not modes.examination[0].repeat_at_once:
        watch.steps += 1
        is_stale = watch.steps >= _STEPS_BETWEEN or h > _STALE_GROWTH * watch.shortest_step
        if not is_stale:
            watch.shortest_step = min(watch.shortest_step, h)
            return False
    watch.is_examined = True
    watch.longest = _examine(modes, jacobian, h, error < EASY_ERROR)
    watch.shortest_step = h
    watch.steps = 0
    return True


@inlined
def forget_modes(modes: Modes) -> None:
    """Lift the limit of the last examination. The next suspect step gets a new one."""
    modes.watch.is_examined = False
    modes.watch.longest = np.inf
    modes.examination[0].rate = 0.0


@inlined
def look_for_slow_growth(modes: Modes, jacobian: Array, h: float) -> None:
    """Examine a step that the discs have cleared. A mode may still grow in it, only too slowly to limit the step."""
    if not modes.watch.is_examined:
        modes.suspicion[LAST_NODE] = 1
        _examine(modes, jacobian, h, False)


@inlined
def _discs_are_suspect(modes: Modes, jacobian: Array, scale: Array) -> bool:
    """Whether at some node a disc of h^α·J reaches both into the right half-plane and beyond the largest modulus.

    Each call also moves the units a little towards those in which all discs are as large as the first.
    """
    suspicion = splat(0.0)
    first_radius = splat(0.0)
    for r in range(len(scale)):
        radius = splat(0.0)
        for c in range(len(scale)):
            if c != r:
                radius = fma(abs(load(jacobian, (r, c, 0))), load(modes.units, (c, 0)), radius)
        unit = load(modes.units, (r, 0))
        radius = radius * (scale[r] / unit)
        centre = load(jacobian, (r, r, 0)) * scale[r]
        rightmost = centre + radius
        excess_modulus = abs(centre) + radius - modes.largest_modulus[r]
        suspicion = maximum(suspicion, minimum(rightmost, excess_modulus))

        if r == 0:
            first_radius = radius + _RADIUS_FLOOR
        next_unit = unit * sqrt((radius + _RADIUS_FLOOR) / first_radius)
        store(modes.next_units, (r, 0), minimum(maximum(next_unit, _UNIT_RANGE[0]), _UNIT_RANGE[1]))
    for r in range(len(scale)):
        store(modes.units, (r, 0), load(modes.next_units, (r, 0)))
    store(modes.suspicion, (0,), suspicion)
    return largest(suspicion) > 0


@inlined
def _examine(modes: Modes, jacobian: Array, h: float, all_nodes: bool) -> float:
    """The longest step that the last suspect node allows, or that all of them do."""
    examination = modes.examination[0]
    examination.step = h
    examination.longest = np.inf
    examination.repeat_at_once = False
    examination.rate = 0.0
    examination.none_grows = True
    for node in range(WIDTH - 1, -1, -1):
        if modes.suspicion[node] <= 0:
            continue
        for r in range(len(modes.matrix)):
            for c in range(len(modes.matrix)):
                modes.matrix[r, c] = jacobian[r, c, node]
        evaluate(modes.term)
        if not all_nodes or examination.longest < h:
            break
    return examination.longest
