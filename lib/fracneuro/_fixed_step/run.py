"""A run with a fixed step: the arrays of one problem, advanced in stretches short enough for Ctrl-C."""

import sys
from collections.abc import Iterator

import numpy as np
from numpy import ndarray as Array

from .._compiler.lanes import WIDTH
from .._core import capacity
from .._core.pace import Pace
from .._core.problem import Problem, VariableOrder
from .._core.state import by_component, empty_state
from .._core.terms import Term, raise_failure
from . import implicit, kernels, loop, resets, schemes, variable_order
from .direct import DirectSums
from .lyapunov.twins import NO_TWINS, Twins
from .memory import Memory, Weighting, empty_memory
from .stepping import UNSTABLE_BLOCKS, stepping_of

_FIRST_STRETCH = 10**6  # steps times variables that a compiled, explicit run surely makes in a moment

# The number of spikes is not known beforehand, so the room for them is looked at as they come.
_FLOATS_PER_SPIKE = 6  # to join their records, sort them by member, and make their times
_GROWTH_BETWEEN_LOOKS = 1.1


def floats_needed(dim: int, members: int, distinct_orders: int, steps: int, method: str) -> float:
    """About how many floats a run holds at its peak, without what it saves. A test holds it to the measured peak."""
    rates = len(kernels.rates(steps))
    sets = schemes.SCHEMES[method].sets
    per_variable = rates + sets * (WIDTH + 4) + 12  # the running sums, the block, and the arrays like y
    per_member = 12
    per_order = (0.5 + 2 * sets) * WIDTH * (rates + sets * WIDTH)  # the tables, and the temporaries that make them
    return float(members * (dim * per_variable + per_member) + distinct_orders * per_order)


def floats_of_state(problem: Problem) -> float:
    """As `floats_needed`, for all the runs of a problem, and with the matrices of the implicit scheme."""
    distinct_orders = problem.dim if callable(problem.order) else len(np.unique(problem.order))
    floats = floats_needed(problem.dim, problem.nodes * problem.runs, distinct_orders, problem.steps, problem.method)
    if problem.method == "l1-implicit":  # a matrix, its factors, and at most as much for the Jacobians
        floats += 3 * problem.runs * (problem.dim * problem.nodes) ** 2
    return floats


class FixedStepRun:
    """All the runs of a problem, side by side. With `twins`, the second half of them are the twins of the first."""

    def __init__(self, problem: Problem, twins: Twins = NO_TWINS) -> None:
        self.problem = problem
        self.twins = twins
        self.scheme = schemes.SCHEMES[problem.method]
        self.done = 0  # steps

        self.state = empty_state(*problem.y0.shape)
        self.state.clock[:] = problem.t0
        origin = self._set_start()

        system = problem.system
        self.own_terms = system.own_terms(self.state)
        self.coupling_terms = system.coupling_terms(self.state)
        input_terms = system.input_terms(self.state)
        self.lifting_terms = system.lifting_terms(self.state)
        right_hand_side = self.own_terms + self.coupling_terms + input_terms + self.lifting_terms
        self.stepping = stepping_of(self.state, right_hand_side)

        self.order_tables: variable_order.OrderTables | None = None
        self.weightings: list[Weighting] = []
        self.memory = self._start_memory(origin)
        self.direct_sums = DirectSums(self.memory, problem.steps) if problem.direct else None

        self.resets, reset_terms = resets.resets_of(problem.reset, self.state, timed_within_step=twins.pairs > 0)
        self.spike_records: list[Array] = []
        self.spikes_held = 0  # in those
        self.spikes_with_room = 0.0  # how many are known to fit
        self.work, work_terms = self._scheme_work(uncoupled=not self.coupling_terms and not input_terms)
        self.terms = right_hand_side + reset_terms + work_terms

        is_quick = system.traced and problem.method != "l1-implicit"  # of any other, one step may take long
        evaluations = problem.dim if self.scheme.sequential else 1
        self.pace = Pace(_FIRST_STRETCH // (evaluations * (len(self.state.y) + WIDTH)) if is_quick else 1)

    def _set_start(self) -> Array:
        """Set y, and return the origin that the memory is to hold."""
        y0 = self.problem.y0.reshape(-1, self.problem.runs)
        with_offsets = y0.copy()
        if self.twins.pairs:
            with_offsets[:, self.twins.pairs :] += self.twins.first_offset
        if self.scheme.increments:
            self.state.y[:] = with_offsets.ravel()
            return np.zeros(y0.size)
        # Here only the origin gets the offset. Twins then share their first slope, which needs no rescaling.
        self.state.y[:] = y0.ravel()
        return with_offsets.ravel()

    def _start_memory(self, origin: Array) -> Memory:
        problem = self.problem
        if callable(problem.order):
            orders = self._fetch_orders(problem.order)
            group_of_component = np.arange(problem.dim) % len(orders)
            group = np.repeat(group_of_component, self.state.members)
        else:
            distinct, group = np.unique(problem.order.ravel(), return_inverse=True)
            orders = distinct[:, None]
            self.stepping.scale[:] = (problem.dt**distinct * self.scheme.constant(distinct))[group]
        self.weightings = [Weighting(self.scheme.kernel, orders)]
        if problem.method == "pece":  # one more variable for each order; see `schemes._pece`
            self.weightings.append(Weighting(kernels.PECE_START, orders))
            group = np.concatenate([group, len(orders) + np.arange(len(orders))])
            origin = np.concatenate([origin, np.zeros(len(orders))])
        return empty_memory(self.weightings, group, origin, problem.steps, problem.direct)

    def _fetch_orders(self, order: VariableOrder) -> Array:
        """Put the orders of the next period in the tables. Return their table, which is the same array every time."""
        steps = self.problem.steps
        orders = order(range(self.done, min(self.done + variable_order.PERIOD, steps)))
        if self.order_tables is None:
            self.order_tables = variable_order.empty_tables(len(orders), steps)
        variable_order.set_period(self.order_tables, orders, self.problem.dt)
        return self.order_tables.orders

    def _scheme_work(self, uncoupled: bool) -> tuple[schemes.Corrector | implicit.Newton | None, list[Term]]:
        """What only this scheme needs, and any terms that come with it."""
        problem = self.problem
        if problem.method == "pece":
            assert not callable(problem.order)
            return schemes.corrector_of(problem.order.ravel()), []
        if problem.method == "l1-implicit":
            return implicit.newton_of(
                problem.system, self.state, self.own_terms, self.coupling_terms, self.lifting_terms, uncoupled
            )
        return None, []

    @property
    def alive(self) -> bool:
        """Whether some run has not diverged."""
        return not self.state.failed_step.all()

    @property
    def unstable(self) -> Array:
        """For each run, whether its step has shown itself too long."""
        long_enough = self.done >= UNSTABLE_BLOCKS * WIDTH
        needed = UNSTABLE_BLOCKS if long_enough else 1
        return self.stepping.unstable_blocks.reshape(-1, self.state.runs).max(axis=0) >= needed

    @property
    def newton_failed(self) -> bool:
        return isinstance(self.work, implicit.Newton) and bool(self.work.progress["active"].any())

    def recorder(self, components: list[int], rows: int) -> loop.Recorder:
        """A place for these components at the first `rows` of the steps that the problem keeps."""
        all_variables = np.arange(len(self.state.y), dtype=np.uint64)
        variables = by_component(self.state, all_variables)[components].ravel()
        samples = np.empty((rows, len(variables)))
        kept = self.problem.saving.steps
        cursor = np.zeros(1, loop.CURSOR)
        cursor["step"] = kept[0] if rows else loop.NEVER
        if rows and kept[0] == 0:  # the loop saves only after a step
            samples[0] = self.state.y[variables]
            cursor["row"] = 1
            cursor["step"] = kept[1] if len(kept) > 1 else loop.NEVER
        if isinstance(kept, range):
            return loop.Recorder(variables, samples, cursor, every=kept.step, listed_steps=np.zeros(0, np.int64))
        return loop.Recorder(variables, samples, cursor, every=0, listed_steps=np.append(kept, loop.NEVER))

    def advance(self, stop: int, recorder: loop.Recorder) -> Iterator[int]:
        """Run to step `stop` or to divergence, yielding the number of steps in each stretch."""
        problem = self.problem
        plain = problem.reset is None and not self.twins.pairs
        take_steps = loop.compiled_loop(problem.method, plain)
        grid = loop.Grid(problem.t0, problem.end, problem.dt)
        bound = min(problem.bound, sys.float_info.max)
        while self.done < stop and self.alive:
            first = self.done
            last = min(stop, first + self.pace.start(), self._next_pause())
            with np.errstate(all="ignore"):  # overflow in a Python function is reported as divergence
                self.done = take_steps(
                    state=self.stepping,
                    memory=self.memory,
                    work=self.work,
                    resets=self.resets,
                    twins=self.twins,
                    recorder=recorder,
                    order_tables=self.order_tables,
                    grid=grid,
                    bound=bound,
                    first=first,
                    stop=last,
                )
            if self.done == loop.TERM_FAILED:
                raise_failure(self.terms)
            self.pace.finish(self.done - first)
            if self.done > first:
                self._between_stretches()
            yield self.done - first

    def _next_pause(self) -> int:
        """The next step before which Python has work to do."""
        if self.direct_sums:
            period = WIDTH
        elif callable(self.problem.order):
            period = variable_order.PERIOD
        else:
            return self.problem.steps
        return self.done - self.done % period + period

    def _between_stretches(self) -> None:
        if self.resets.spike_count[0]:
            self._keep_spikes()
        if self.done == self.problem.steps:
            return
        if self.direct_sums and self.done % WIDTH == 0:  # first, since new orders overwrite those of the weightings
            self.direct_sums.fold(self.weightings, self.done)
        if callable(self.problem.order) and self.done % variable_order.PERIOD == 0:
            self._fetch_orders(self.problem.order)

    def _keep_spikes(self) -> None:
        """Empty the loop's record into ours."""
        count = int(self.resets.spike_count[0])
        self.spike_records.append(self.resets.spikes[:count].copy())
        self.resets.spike_count[0] = 0
        self.spikes_held += count
        if self.spikes_held > self.spikes_with_room:
            self.spikes_with_room = _GROWTH_BETWEEN_LOOKS * self.spikes_held
            purpose = f"the {self.spikes_held:,} spikes of the first {self.done:,} steps"
            remedy = "take a shorter span, or sweep with the measure Intervals, which keeps only the last"
            capacity.require(capacity.Need(_FLOATS_PER_SPIKE * self.spikes_with_room, purpose, remedy))

    def take_spikes(self) -> Array:
        """The records, of `resets.SPIKE`, of the spikes since the last call."""
        if not self.spike_records:
            return np.zeros(0, resets.SPIKE)
        spikes = np.concatenate(self.spike_records)
        self.spike_records.clear()
        self.spikes_held = 0
        return spikes

    def spike_times(self, spikes: Array) -> list[Array] | None:
        """From such records, each member's times; None if the problem has no reset."""
        if not self.problem.reset:
            return None
        by_member = np.argsort(spikes["member"], kind="stable")
        times = self.problem.t0 + self.problem.dt * spikes["step"][by_member]
        counts = np.bincount(spikes["member"], minlength=self.state.members)
        return np.split(times, np.cumsum(counts)[:-1])
