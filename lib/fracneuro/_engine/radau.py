"""Steps of collocation with error control: y = y₀ + Σ jumps + I^α f at eight Radau nodes, one in each lane."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy import ndarray as Array

from .._compiler.cache import cached, inlined
from .._compiler.lanes import WIDTH, finite, fma, largest, load, maximum, minimum, splat, spread, store
from . import blocks, collocation, polynomials, watch
from .collocation import GRID, LOWEST, NODES, SERIES, Memory, times
from .derivatives import Derivatives, differentiate
from .state import State, evaluate

GOING, DONE, ERROR, BOUND, STUCK, COLLAPSED = range(6)
_GROWTH = 14  # levels by which a step may grow: threefold
_AIM = 0.3  # of the tolerance, for the error of the next step
_SETTLED = 0.001  # of the tolerance: where Newton's method stops
_ROUNDING = 3e-14  # of the largest term of y, below which no tolerance is kept
_WINDOW = 1000  # attempts over which the pace is judged

STATUS = np.dtype(
    [
        ("t", float),
        ("lag", float),  # what rounding has taken from t
        ("stop", int),  # the place of the next breakpoint
        ("earliest", float),  # the times just after the last one
        ("latest", float),  # and just before the next
        ("level", float),  # of the next attempt
        ("opening", float),  # that of the first step after the last breakpoint or reset
        ("fresh", int),  # 1 just after one, and 2 once an attempt has failed there
        ("aimed", int),  # whether the next attempt ends at the threshold
        ("forced", int),  # steps in a row that could be no shorter, and were taken whatever their error
        ("previous", float),  # the length of the last step
        ("error", float),  # the logarithm of its error's constant
        ("valid", int),  # how many running sums are up to date
        ("reach", float),  # the length of the attempt whose polynomial gives the next guess, or 0
        ("offset", float),  # where in that the next attempt starts: 0 or 1
        ("cap", float),  # the longest step that growing modes allow
        ("looked", float),  # the shortest step since they were last looked for
        ("unseen", int),  # and the number of steps
        ("attempts", int),
        ("mark", float),  # t at the start of this window of attempts
        ("pace", float),  # the time gained by an attempt in the last window
        ("rejected", int),  # in this one
        ("moved", float),  # how far y has moved in it, in tolerances
        ("filled", int),  # rows of the record
        ("culprit", int),  # the largest component
    ]
)


class Task(NamedTuple):
    t0: float
    span: float
    stops: Array  # the breakpoints, and the end
    rtol: float
    atol: Array
    highest: float  # the level of max_step
    bound: float
    component: int  # of the reset, or −1
    jumps: Array  # what a reset adds to each component
    threshold: float
    shown: float  # the component's value in the record of a reset
    outputs: Array


class Work(NamedTuple):
    """Arrays are by component, and then by node."""

    status: Array  # one STATUS record
    orders: Array
    integration: Array
    inverse: Array  # with one more column, which gives the slope at the start
    scale: Array  # h^α
    start: Array  # y at t
    known: Array  # what the past gives
    change: Array
    tolerance: Array
    size: Array
    series: Array  # of the last attempt that converged
    points: Array  # for an outline
    spans: Array  # (step, 3): its start, its end, and whether it is the record of a reset
    values: Array  # (step, output, 9)


@inlined
def _guess(y: Array, w: Work, h: float) -> None:
    status = w.status[0]
    for c in range(len(y)):
        store(y, (c, 0), spread(w.start, (c,)))
    if not status.reach:
        return
    side = 2 * status.offset - 1
    u = fma(load(NODES, (0,)), 2 * h / status.reach, side)
    before, current, edge = splat(1.0), u, side
    for n in range(1, WIDTH + 1):
        for c in range(len(y)):
            store(y, (c, 0), fma(current - edge, spread(w.series, (c, n - 1)), load(y, (c, 0))))
        before, current, edge = current, ((2 * n + 1) * u * current - n * before) * (1 / (n + 1)), edge * side


@inlined
def _newton(
    terms: Array, s: State, y: Array, slope: Array, w: Work, d: Derivatives, b: blocks.Blocks, task: Task, patient: bool
) -> int:
    """1 if it has converged, 0 if not, and −1 after an error in a term."""
    last, stale, renewals, once = np.inf, True, 0, False
    for _ in range(100 if patient else 12):
        if not evaluate(terms, s):
            return -1
        if stale:
            for c in range(len(y)):
                size = largest(maximum(abs(load(y, (c, 0))), abs(w.scale[c] * 1e-3 * load(slope, (c, 0)))))
                store(w.size, (WIDTH * c,), splat(size))
            if not differentiate(s, d, w.size, True):
                return -1
            blocks.factor(b, w.integration, w.scale, d.local)
        for c in range(len(y)):
            gap = load(w.known, (c, 0)) - load(y, (c, 0))
            store(w.change, (c, 0), fma(times(w.integration[c], slope[c]), w.scale[c], gap))
        blocks.solve(b, w.change)
        worst = check = crossing = splat(0.0)
        for c in range(len(y)):
            change = load(w.change, (c, 0))
            new = load(y, (c, 0)) + change
            store(y, (c, 0), new)
            size = max(largest(abs(new)), abs(w.start[c]))
            w.tolerance[c] = 1 / (task.atol[c] + task.rtol * size + w.tolerance[len(y) + c])
            worst, check = maximum(worst, abs(change) * w.tolerance[c]), check + new
            crossing = maximum(crossing, abs(change) - 0.5 * abs(new))
        norm = largest(worst)
        rate = norm / last
        if not finite(check):
            return 0
        if norm * (min(1.0, 2 * rate) if last < np.inf else 1.0) < _SETTLED or 0.3 < rate < 10 * _SETTLED / norm:
            # A value far below its tolerance may just have left the function's domain; one more round tells.
            if once or largest(crossing) <= 0:
                return 1
            once = True
        stale = rate > 0.1 or patient
        renewals += stale
        if not patient and (renewals > 2 or rate > 2):
            return 0
        last = norm
    return 0


@inlined
def _judged(y: Array, m: Memory, w: Work) -> tuple[float, float, float]:
    """Fit the polynomials. The error and the change of y, both in tolerances; and the largest value."""
    status, error, moved, highest = w.status[0], 0.0, 0.0, 0.0
    for c in range(len(y)):
        store(w.change, (c, 0), load(y, (c, 0)) - w.start[c])
        store(w.series, (c, 0), times(SERIES, w.change[c]))
        own = (abs(w.series[c, WIDTH - 2]) + abs(w.series[c, WIDTH - 1])) * w.tolerance[c]
        # A jump in f before the first node leaves the polynomial smooth, and shows only beside the last slope.
        jump = -w.scale[c] * m.slopes[c, WIDTH - 1]
        for j in range(WIDTH):
            jump += w.inverse[c, WIDTH, j] * (y[c, j] - w.known[c, j])
        own = max(own, 0.0 if status.fresh else NODES[0] * abs(jump) * w.tolerance[c])
        error, moved = max(error, own), max(moved, abs(w.series[c, 0]) * w.tolerance[c])
        size = largest(abs(load(y, (c, 0))))
        if size > highest:
            highest, status.culprit = size, c
    return error, moved, highest


@inlined
def _crossing(y: Array, w: Work, task: Task) -> float:
    """Where in this step the threshold is first reached, or 2."""
    c, values = task.component, w.values[-1, 0]
    nodes = load(y, (c, 0))
    if largest(nodes) + 0.1 * largest(abs(nodes - w.start[c])) >= task.threshold:
        values[0] = w.start[c]
        store(values, (1,), nodes)
        for point in range(polynomials.outline(values, w.series[c], task.threshold, w.points)):
            if w.points[point, 1] >= task.threshold:
                return w.points[point, 0]
    return 2.0


@inlined
def _record(y: Array, w: Work, task: Task, start: float, reset: bool) -> None:
    k = w.status[0].filled
    w.spans[k, 0], w.spans[k, 1], w.spans[k, 2] = start, w.status[0].t, reset
    for place in range(len(task.outputs)):
        c = task.outputs[place]
        w.values[k, place, 0] = task.shown if reset and c == task.component else w.start[c]
        store(w.values, (k, place, 1), spread(w.values, (k, place, 0)) if reset else load(y, (c, 0)))
        if reset and c == task.component:
            w.values[k - 1, place, WIDTH] = task.threshold
    w.status[0].filled += 1


@inlined
def _stalled(status: Any, task: Task) -> bool:
    """Whether the last attempts got nowhere: with steps that barely move y, as on a sliding surface, or at all."""
    pace = (status.t - status.mark) / _WINDOW
    left = (task.stops[-1] - status.t) / pace if pace else np.inf
    rough = status.rejected > _WINDOW / 10 and status.moved < 1e3 * _WINDOW
    stalled = pace <= 2 * status.pace and left > (1e7 if rough else 1e13)
    status.mark, status.pace, status.rejected, status.moved = status.t, pace, 0, 0.0
    return stalled


@cached
def advance(
    terms: Array, s: State, y: Array, slope: Array, m: Memory, w: Work, d: Derivatives, b: blocks.Blocks,
    eye: watch.Watch, task: Task, attempts: int,
) -> int:  # fmt: skip
    """Make this many attempts at a step, or fewer if the record is full. y and slope are those of s, by component."""
    status, dim, least = w.status[0], len(y), 1.0
    for order in w.orders:
        least = min(least, order)
    for _ in range(attempts):
        if status.stop == len(task.stops):
            return DONE
        if status.filled + 3 > len(w.spans):
            return GOING
        status.attempts += 1
        if status.attempts % _WINDOW == 0 and _stalled(status, task):
            return COLLAPSED

        # Below 1e-28 of t, even t and its lag cannot tell a step's nodes apart.
        floor = LOWEST
        if status.level < -300 and status.t:
            floor = max(LOWEST, math.ceil((math.log(abs(status.t) / task.span) - 64.5) / GRID))
        forced = status.level <= floor
        level = max(min(status.level, task.highest), floor)
        h, stop = task.span * math.exp(GRID * level), task.stops[status.stop]
        left = (stop - status.t) - status.lag
        landing = h >= left
        if landing:
            h, level = left, max(math.log(left / task.span) / GRID, LOWEST)
        reading, intake, row, count = collocation.prepare(m, level, status.valid, status.previous)
        status.valid = max(status.valid, count)
        for c in range(dim):
            w.scale[c] = w.scale[c - 1] if c and w.orders[c] == w.orders[c - 1] else h ** w.orders[c]
            past = collocation.history(m, c, reading, row, count)
            store(w.known, (c, 0), past + m.origin[c])
            w.tolerance[dim + c] = _ROUNDING * max(abs(m.origin[c]), largest(abs(past))) + 1e-300
        # The function sees only times between two breakpoints, so it does not matter on which side it puts its jump.
        clock = fma(load(NODES, (0,)), h, status.lag) + status.t
        store(s.clock, (0,), minimum(maximum(clock, status.earliest), status.latest))
        _guess(y, w, h)
        converged = _newton(terms, s, y, slope, w, d, b, task, forced)
        if converged < 0:
            return ERROR

        error, moved, highest = _judged(y, m, w) if converged else (0.0, 0.0, 0.0)
        status.reach, status.offset, aimed, status.aimed = h if converged else 0.0, 0.0, status.aimed, 0
        status.forced = status.forced + 1 if forced else 0
        if forced and (not converged or status.forced > 200):
            return STUCK
        if highest > task.bound and (forced or h < 1e-9 * (status.t - task.t0)):
            return BOUND

        shorter = 0.0  # levels
        if not converged or highest > task.bound:
            shorter = 9 if converged or not status.fresh else 30
        elif error > 1 and not forced:
            # Just after a start y goes like t^α, and so does the error.
            shorter = min(math.log(2 * error) / (least if status.fresh > 1 else 6), 14) / GRID
        elif not forced and watch.doubtful(eye, d.local, w.scale):
            status.unseen += 1
            if status.fresh or status.unseen > 2 or h > 1.4 * status.looked or eye.notes[watch.UNEASY]:
                status.cap = watch.longest(s, eye, d.local, h, error < 0.01)
                status.unseen, status.looked = 0, h
                shorter = min(math.log(h / status.cap), 14) / GRID
            status.looked = min(status.looked, h)
        else:
            status.cap, status.looked = np.inf, 0.0
        if shorter > 0:
            status.level = math.floor(level - max(shorter, 1))
            status.rejected, status.fresh = status.rejected + 1, 2 * min(status.fresh, 1)
            continue
        theta = _crossing(y, w, task) if task.component >= 0 and not aimed else 2.0
        if theta <= 1:
            status.level, status.aimed = max(level + math.log(theta) / GRID, LOWEST), 1
            continue

        start = status.t
        step = h + status.lag
        status.t = stop if landing else start + step
        status.lag = 0.0 if landing else (h - (status.t - start)) + status.lag
        for c in range(dim):
            store(w.change, (c, 0), (load(y, (c, 0)) - load(w.known, (c, 0))) * (1 / w.scale[c]))
            store(m.slopes, (c, 0), times(w.inverse[c], w.change[c]))
            collocation.remember(m, c, h, intake, row, count)
        status.valid, status.previous, status.moved = count, h, status.moved + moved
        _record(y, w, task, start, False)
        for c in range(dim):
            w.start[c] = y[c, WIDTH - 1]

        # Where the error has been rising, the next step is shorter than this one's error alone would make it.
        log_error = math.log(max(error, 1e-12)) / 7 - GRID * level
        rising = 0.0 if status.fresh else min(max(log_error - status.error, 0.0), 0.7)
        wanted = min((math.log(_AIM) / 7 - log_error - rising) / GRID, level + _GROWTH)
        if status.cap < np.inf:
            wanted = min(wanted, math.log(status.cap / task.span) / GRID - 1)
        if status.fresh:
            status.opening = level
        status.level, status.error, status.fresh, status.offset = math.floor(wanted + 0.5), log_error, 0, 1.0

        if aimed:
            for c in range(dim):
                w.start[c] += task.jumps[c]
                m.origin[c] += task.jumps[c]
            _record(y, w, task, status.t, True)
        if landing:
            status.stop, status.rejected = status.stop + 1, 0  # a breakpoint is reason enough for those
            status.earliest = np.nextafter(stop, np.inf)
            if status.stop < len(task.stops):
                status.latest = np.nextafter(task.stops[status.stop], -np.inf)
        if aimed or landing:
            status.level, status.fresh, status.reach = math.floor(status.opening) + _GROWTH, 1, 0.0
    return DONE if status.stop == len(task.stops) else GOING
