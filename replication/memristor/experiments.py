"""The paper's models and stated values, and all simulations: of one neuron, of the printed sums and of the lattice."""

import dataclasses
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln, poch

import fracneuro as fn
from fracneuro.models import Memristor

from ..compute import experiment, parallel, sweep
from . import measures
from .measures import DIVERGENCE_BOUND, DROPPED_SHARE, SAMPLING, WINDOW_STEPS, LatticeRun, Orbits, Response
from .methods import direct_sum, stepper
from .settings import Setup

LOWEST_ORDER = 0.0001  # that the paper names
HELD_K = 0.1  # the flux coupling of Fig. 1
HELD_Q = 0.01  # the order of Fig. 2


# The models


class Complement(Memristor):
    """Repair B: Δ^(1−q) w = F − w, and a flux that leaks, with no memory: φ ← (1 − leak)·φ + charging·w."""

    charging: Any = Setup.flux_charging
    leak: Any = Setup.flux_leak

    def equations(self, t: Any, y: Any) -> tuple[Any, ...]:
        w, phi = y
        of_w, _ = super().equations(t, y)
        return of_w - w, self.charging * w - self.leak * phi


class Memoryless(Memristor):
    """At order 1 this is the plain map w ← F(w, φ), φ ← k1·w: only the newest term of each sum."""

    def equations(self, t: Any, y: Any) -> tuple[Any, ...]:
        w, phi = y
        of_w, of_phi = super().equations(t, y)
        return of_w - w, of_phi - phi


def neuron(setup: Setup) -> Memristor:
    """The paper's neuron with the setup's repair. Each simulation gives it its own flux coupling k."""
    if setup.complement:
        return Complement(charging=setup.flux_charging, leak=setup.flux_leak)
    return Memristor(k1=setup.k1, printed_flux=setup.printed_flux)


def printed_neuron(setup: Setup) -> Memristor:
    """With no repair, whatever the setup's: Δ^q φ = φ + k1·w."""
    return Memristor(k1=setup.k1, printed_flux=True)


def _signed(setup: Setup, k: float) -> float:
    """The model's k for the paper's. Repair A reverses its sign."""
    return -float(k) if setup.reversed_flux else float(k)


def _orders(model: Memristor, q: float) -> tuple[float, float]:
    """The orders of w and φ for the paper's q."""
    if isinstance(model, Complement):
        return max(1 - q, LOWEST_ORDER), 1
    return q, q


# The plane of the order q and the flux coupling k


class Grid(NamedTuple):
    """Each of these orders with each of these flux couplings. They are tuples, by which a kept run can be found."""

    q: tuple[float, ...]
    k: tuple[float, ...]

    @classmethod
    def of(cls, q: ArrayLike, k: ArrayLike) -> "Grid":
        """From arrays or single numbers."""
        return cls(tuple(np.ravel(q).tolist()), tuple(np.ravel(k).tolist()))

    def points(self) -> tuple[np.ndarray, np.ndarray]:
        """The q and the k of each point, with k varying fastest."""
        return np.repeat(self.q, len(self.k)), np.tile(self.k, len(self.q))

    def finer(self, parts: int) -> "Grid":
        """With each interval divided into so many parts."""

        def divided(values: tuple[float, ...]) -> np.ndarray:
            places = np.arange(len(values))
            return np.interp(np.arange(parts * places[-1] + 1) / parts, places, values)

        return Grid.of(divided(self.q), divided(self.k))


class Box(NamedTuple):
    """The limits that the paper gives for a region of chaos."""

    lowest_q: float
    highest_q: float
    lowest_k: float
    highest_k: float

    def contains(self, q: np.ndarray, k: np.ndarray) -> np.ndarray:
        return (q >= self.lowest_q) & (q <= self.highest_q) & (k >= self.lowest_k) & (k <= self.highest_k)


FIRST_BOX = Box(LOWEST_ORDER, 0.3, 0, 0.4)
SECOND_BOX = Box(0.4, 1, 0.2, 1)

# The sweeps of Figs 1 and 2, for which the text gives no range. They are finest where the repairs have chaos.
ORDER_SWEEP = Grid.of(
    q=[LOWEST_ORDER, *np.arange(1, 400) / 4000, *np.arange(100, 350) / 1000, *np.arange(70, 201) / 200], k=HELD_K
)
FLUX_SWEEP = Grid.of(q=HELD_Q, k=[*np.arange(550) / 1000, *np.arange(110, 201) / 200])
# The grid on which claims about the whole plane are judged. It is finer at small orders.
PLANE = Grid.of(q=[LOWEST_ORDER, *np.arange(1, 31) / 200, *np.arange(4, 21) / 20], k=np.arange(41) / 40)


# One neuron


def _potential(run: fn.Solution) -> np.ndarray:
    return run.y[0, 1:]  # the first value that is saved is the last of the transient


def _iterated(
    setup: Setup, model: Memristor, steps: int, over: Mapping[str, Any], measure: Mapping[str, Any], **options: Any
) -> fn.Sweep:
    """Iterate the map for each combination of the values in `over`, and measure each orbit after its transient."""
    return sweep(
        model,
        (0, steps),
        [setup.start_w, setup.start_phi],
        over=over,
        measure=measure,
        dt=1,
        method="difference",
        save_from=int(DROPPED_SHARE * steps),
        outputs=[0],
        bound=DIVERGENCE_BOUND,
        **options,
    )


def _axes(setup: Setup, model: Memristor, grid: Grid) -> dict[str, list[Any]]:
    """For a sweep. A batch of runs at one order shares its weights, so k comes last."""
    return {"order": [_orders(model, q) for q in grid.q], "k": [_signed(setup, k) for k in grid.k]}


@experiment
def orbits(setup: Setup, model: Memristor, grid: Grid, steps: int) -> Orbits:
    """The potential and the largest Lyapunov exponent at each point of the grid."""
    if setup.printed_sum:
        signed = Grid(grid.q, tuple(_signed(setup, k) for k in grid.k))
        summed = printed_orbits(setup, model, SUM_28, signed, steps)
        return Orbits(*grid.points(), exponent=summed.exponent, w=summed.w)
    found = _iterated(setup, model, steps, _axes(setup, model, grid), {"exponent": fn.Exponent(), "w": _potential})
    return Orbits(*grid.points(), exponent=found["exponent"].ravel(), w=_potentials(found))


def _potentials(found: fn.Sweep) -> np.ndarray:
    """None for each run that diverged. If all did, the sweep itself gives NaN."""
    return np.where(found.diverged, np.array(None), found["w"]).ravel()


@experiment
def exponent_map(setup: Setup, model: Memristor, grid: Grid, steps: int) -> np.ndarray:
    """The largest Lyapunov exponent as (q, k), on a grid too large to keep its orbits. It is NaN where they diverge."""
    if setup.printed_sum:
        return orbits(setup, model, grid, steps).exponent.reshape(len(grid.q), -1)
    return _iterated(setup, model, steps, _axes(setup, model, grid), {"exponent": fn.Exponent()})["exponent"]


class Maps(NamedTuple):
    """Each is shaped (q, k), with NaN where the orbit diverges."""

    exponent: np.ndarray
    permutation_entropy: np.ndarray
    sample_entropy: np.ndarray


@experiment
def exponent_and_entropy_maps(setup: Setup, model: Memristor, grid: Grid, steps: int) -> Maps:
    """As `exponent_map`, with the two entropies of the same runs."""
    embedding, template, radius = setup.embedding, setup.template, setup.radius
    if setup.printed_sum:
        found = orbits(setup, model, grid, steps)
        permutation = measures.permutation_entropies(found, embedding)
        sample = measures.sample_entropies(found, template, radius)
        return Maps(*np.reshape([found.exponent, permutation, sample], (-1, len(grid.q), len(grid.k))))
    measure = {
        "exponent": fn.Exponent(),
        "permutation_entropy": lambda run: measures.permutation_entropy(_potential(run), embedding),
        "sample_entropy": lambda run: measures.sample_entropy(_potential(run), template, radius),
    }
    return Maps(**_iterated(setup, model, steps, _axes(setup, model, grid), measure).measures)


def memory_bias(setup: Setup, q: float, mean: float, step: int) -> float:
    """What all terms of the sum but the newest add to w, on average, around this step of an orbit with this mean.

    The weights add up to G = n^q/Γ(1 + q), of which the newest is 1, and the mean of w is its initial value plus G
    times the mean term.
    """
    total = step**q / math.gamma(1 + q)
    return (1 - 1 / total) * (mean - setup.start_w)


class Twin(NamedTuple):
    """For each order, the map with no memory whose bias b is shifted by what the memory adds on average."""

    orbits: Orbits
    shift: np.ndarray


@experiment
def memoryless_twin(setup: Setup, model: Memristor, grid: Grid, steps: int) -> Twin:
    """For a grid with a single flux coupling. Orders at which the fractional orbit diverges are left out."""
    (k,) = grid.k
    fractional = orbits(setup, model, grid, steps)
    means = measures.of_each(fractional, np.mean)
    middle = int((1 + DROPPED_SHARE) / 2 * steps)  # of the part that is measured
    shift = np.array([memory_bias(setup, q, mean, middle) for q, mean in zip(fractional.q, means)])

    parameters = {field.name: getattr(model, field.name) for field in dataclasses.fields(Memoryless)}
    twin = dataclasses.replace(Memoryless(**parameters), k=_signed(setup, k))
    biases = model.b + setup.start_w + np.nan_to_num(shift)
    found = _iterated(setup, twin, steps, {"b": biases}, {"exponent": fn.Exponent(), "w": _potential}, order=1)
    kept = fractional.bounded
    twins = Orbits(fractional.q[kept], fractional.k[kept], found["exponent"][kept], _potentials(found)[kept])
    return Twin(twins, shift[kept])


# The equations as printed. The sums in (2.7) and (2.8) run over j = 1 − q … n − q, so that the term j lies
# m = n − q − j steps before the newest.


class Form(NamedTuple):
    """One way in which the paper writes its model."""

    name: str
    weights: Callable[[float, np.ndarray], np.ndarray]  # at the order q, of the terms from m = 0, 1, … steps back


def _caputo_weights(q: float, m: np.ndarray) -> np.ndarray:
    return np.exp(gammaln(m + q) - gammaln(m + 1) - gammaln(q))


def _weights_27(q: float, m: np.ndarray) -> np.ndarray:
    return poch(m, q) / math.gamma(q)  # poch is Γ(m + q)/Γ(m), which is 0 for the newest term


def _weights_28(q: float, m: np.ndarray) -> np.ndarray:
    return np.exp(gammaln(m + 2 * q) - gammaln(m + 1 + q) - gammaln(q))


def _late_weights_28(q: float, m: np.ndarray) -> np.ndarray:
    """Taken to the letter, (2.8) gives w at step n + 1 from the states up to n − 1."""
    return np.append(0, _weights_28(q, m)[:-1])


CAPUTO = Form("(2.5)", _caputo_weights)
SUM_27 = Form("(2.7)", _weights_27)
SUM_28 = Form("(2.8)", _weights_28)
SUM_28_LATE = Form("(2.8), one step late", _late_weights_28)

# Where the paper reports oscillations. The direct sum is slow, so these grids are coarse.
COARSE_ORDER_SWEEP = Grid.of(q=np.linspace(FIRST_BOX.lowest_q, FIRST_BOX.highest_q, 51), k=HELD_K)
COARSE_FLUX_SWEEP = Grid.of(q=HELD_Q, k=np.linspace(0, 1, 51))
COARSE_SECOND_BOX = Grid.of(
    q=np.linspace(SECOND_BOX.lowest_q, SECOND_BOX.highest_q, 7),
    k=np.linspace(SECOND_BOX.lowest_k, SECOND_BOX.highest_k, 9),
)


@experiment
def printed_orbits(setup: Setup, model: Memristor, form: Form, grid: Grid, steps: int) -> Orbits:
    """As `orbits`, but summed term by term with the weights of one of the paper's forms."""
    initial = setup.start_w, setup.start_phi
    measured = int((1 - DROPPED_SHARE) * steps)
    exponents = []
    potentials = []
    for q in grid.q:
        weights = form.weights(q, np.arange(steps))
        for k in grid.k:
            w, growth = direct_sum.iterate(dataclasses.replace(model, k=k), weights, initial, DIVERGENCE_BOUND)
            exponents.append((growth[-1] - growth[-1 - measured]) / measured)
            potentials.append(None if np.isnan(w[-1]) else w[-measured:])
    return Orbits(*grid.points(), exponent=np.array(exponents), w=np.fromiter(potentials, object))


# The lattice

LATTICE_STEPS = 5000  # as in the paper's captions
STIMULUS = 0.1  # its amplitude, likewise
STIMULUS_FREQUENCY = 0.01  # per step, likewise
SMALL_SIDE = 100  # nodes
SMALL_NODE = 50  # the row and the column of the stimulus on a small lattice, counted from 1: its centre
SMALL_STEPS = 2000

_NUDGE = 1e-5  # between the initial potentials of repeated runs; chaos soon makes them independent
_STRIDE = 10  # steps at a time, which suits the processor's cache
_STEPS_BETWEEN_CHECKS = 200  # for divergence


class Lattice(NamedTuple):
    """One lattice. What is left as None comes from the setup: its base setting, and its side."""

    q: float | None = None  # 0 means no memory
    k: float | None = None
    coupling: float | None = None  # the paper's D, of which the setup takes a share
    stimulus: float = STIMULUS
    side: int | None = None
    steps: int = LATTICE_STEPS
    averaged: bool = False  # whether its counts are averaged over several runs and windows

    def parameters(self, setup: Setup) -> tuple[float, float, float]:
        """q, k and D."""
        q = setup.base_q if self.q is None else self.q
        k = setup.base_k if self.k is None else self.k
        coupling = setup.base_coupling if self.coupling is None else self.coupling
        return q, k, coupling

    def size(self, setup: Setup) -> tuple[int, int]:
        """The nodes along a side, and the steps. In a quick run every lattice is small."""
        if setup.quick:
            return SMALL_SIDE, min(self.steps, SMALL_STEPS)
        return self.side or setup.side, self.steps

    def site(self, setup: Setup) -> int:
        """The row and the column of the stimulus, counted from 0."""
        is_small = self.side or setup.quick
        return (SMALL_NODE if is_small else setup.stimulated_node) - 1


def small_lattice(coupling: float, stimulus: float = STIMULUS) -> Lattice:
    return Lattice(coupling=coupling, stimulus=stimulus, side=SMALL_SIDE, steps=SMALL_STEPS)


BASE = Lattice(averaged=True)
# The panels of Fig. 6
FIG_6A = Lattice(k=0, averaged=True)
FIG_6B = Lattice(k=0.01, averaged=True)
FIG_6C = Lattice(k=0.05, averaged=True)
FIG_6D = Lattice(k=0.1)
BY_FLUX = (FIG_6A, FIG_6B, FIG_6C, FIG_6D)
# Of Fig. 7, for which the paper names only the first two orders
FIG_7A = Lattice(q=0.001, averaged=True)
FIG_7B = Lattice(q=0.01, averaged=True)
FIG_7C = Lattice(q=0.02)
FIG_7D = Lattice(q=0.09)
BY_ORDER = (FIG_7A, FIG_7B, FIG_7C, FIG_7D)
# Of Fig. 8
WEAK_COUPLINGS = (0.1, 0.3)
WAVE_COUPLING = 0.5  # the least at which the paper has waves
FIG_8A = Lattice(coupling=WEAK_COUPLINGS[0])
FIG_8B = Lattice(coupling=WEAK_COUPLINGS[1])
FIG_8C = Lattice(coupling=WAVE_COUPLING, averaged=True)
FIG_8D = Lattice(coupling=0.6, averaged=True)
BY_COUPLING = (FIG_8A, FIG_8B, FIG_8C, FIG_8D)
# Beyond the paper's figures
HIGH_ORDERS = (Lattice(q=0.2), Lattice(q=0.5))
STRONG_COUPLINGS = (Lattice(coupling=0.71), Lattice(coupling=0.8))
COUPLINGS_BELOW_WAVES = (*WEAK_COUPLINGS, 0.45, 0.49)
STRONGER_STIMULI = (0.3, 1.0)  # amplitudes


def _initial_field(setup: Setup, side: int, repeat: int) -> np.ndarray:
    """w and φ, as (variable, row, column)."""
    field = np.multiply.outer([setup.start_w + _NUDGE * repeat, setup.start_phi], np.ones((side, side)))
    random = np.random.default_rng(measures.REPEATS * setup.seed + repeat)
    field[0] += setup.unevenness * random.uniform(-0.5, 0.5, (side, side))
    return field


def waveform(setup: Setup, amplitude: float, steps: int) -> np.ndarray:
    """The stimulus at each step."""
    rate = STIMULUS_FREQUENCY if setup.angular else 2 * np.pi * STIMULUS_FREQUENCY
    return amplitude * np.sin(rate * np.arange(steps))


def library_run(setup: Setup, model: Memristor, lattice: Lattice, save_every: int = 1) -> fn.Solution:
    """A short run by the library, in double precision and with Caputo's weights. It raises if it diverges."""
    q, k, coupling = lattice.parameters(setup)
    side = lattice.side or setup.side
    stimulus = waveform(setup, lattice.stimulus, lattice.steps + 1)
    coupled = fn.Lattice(
        dataclasses.replace(model, k=_signed(setup, k)),
        (side, side),
        strength=setup.coupling_share * coupling,
        stimulus=lambda n: stimulus[round(n)],
        site=(lattice.site(setup), lattice.site(setup)),
    )
    return fn.iterate(
        coupled,
        _initial_field(setup, side, repeat=0),
        order=np.reshape(_orders(model, q), (2, 1)) if isinstance(model, Complement) else q,
        steps=lattice.steps,
        outputs=[0],
        bound=DIVERGENCE_BOUND,
        save_every=save_every,
    )


def fast_lattice(
    setup: Setup, model: Memristor, q: float, k: float, coupling: float, side: int, site: int, repeat: int = 0
) -> stepper.Stepper:
    """At its initial condition. The model gives only its parameters, since the stepper has the equations built in."""
    k = _signed(setup, k)
    terms = stepper.Terms(
        gain=model.a + k * model.alpha,
        bias=model.b,
        weight=model.c,
        flux_gain=k * model.beta,
        coupling=setup.coupling_share * coupling,
        k1=model.k1,
        feedback=float(model.printed_flux),
    )
    if isinstance(model, Complement):
        terms = terms._replace(gain=terms.gain - 1, k1=model.charging, feedback=-model.leak)
    initial = _initial_field(setup, side, repeat)
    return stepper.Stepper(terms, _orders(model, q), initial, site, offset=q if setup.printed_sum else 0)


def _is_bounded(state: np.ndarray) -> bool:
    return bool(np.abs(state).max() < DIVERGENCE_BOUND)  # which is false of NaN


def _window_ends(steps: int, averaged: bool) -> list[int]:
    """The last step of each window that is measured."""
    if steps > stepper.LONGEST:
        raise ValueError(f"the lattice's weights are accurate for at most {stepper.LONGEST} steps, got {steps}")
    ends = [round(share * steps) for share in measures.WINDOW_ENDS] if averaged else [steps]
    if any(end % SAMPLING for end in ends) or np.diff(ends, prepend=0).min() < WINDOW_STEPS:
        raise ValueError(f"the lattice's windows must end at even steps, at least {WINDOW_STEPS} apart; got {ends}")
    return ends


@experiment
def lattice_run(
    setup: Setup,
    model: Memristor,
    q: float,
    k: float,
    coupling: float,
    stimulus: float,
    side: int,
    steps: int,
    site: int,
    averaged: bool,
    repeat: int,
) -> LatticeRun:
    """One run, measured in each of its windows as it goes. The arguments are those of a `Lattice`."""
    nodes = fast_lattice(setup, model, q, k, coupling, side, site, repeat)
    drive = waveform(setup, stimulus, steps)
    done = 0
    patterns = []
    for end in _window_ends(steps, averaged):
        opening = end - WINDOW_STEPS
        for step in range(done, opening, _STRIDE):
            nodes.advance(drive[step : min(step + _STRIDE, opening)])
            if step % _STEPS_BETWEEN_CHECKS == 0 and not _is_bounded(nodes.state()):
                return measures.diverged_run(side)
        sampled = []
        for step in range(opening, end, SAMPLING):
            nodes.advance(drive[step : step + SAMPLING])
            state = nodes.state()
            if not _is_bounded(state):
                return measures.diverged_run(side)
            field = state[0].astype(float)
            sampled.append(field[::SAMPLING, ::SAMPLING])
        done = end
        frames = np.stack(sampled, axis=-1)
        spirals = measures.spirals(frames)
        patterns.append(measures.pattern(spirals, field))
    return LatticeRun(field, frames.astype(np.float32), spirals, patterns)


def lattice_runs(setup: Setup, model: Memristor, lattices: Sequence[Lattice]) -> list[list[LatticeRun]]:
    """For each lattice its runs: one, or several if it is averaged. They are made on all cores."""
    calls_by_lattice = []
    for lattice in lattices:
        layout = (*lattice.size(setup), lattice.site(setup))
        arguments = (*lattice.parameters(setup), lattice.stimulus, *layout, lattice.averaged)
        repeats = measures.REPEATS if lattice.averaged and not setup.quick else 1
        calls_by_lattice.append([(*arguments, repeat) for repeat in range(repeats)])
    distinct = list(dict.fromkeys(call for calls in calls_by_lattice for call in calls))
    runs = dict(zip(distinct, parallel(lambda call: lattice_run(setup, model, *call), distinct)))
    return [[runs[call] for call in calls] for calls in calls_by_lattice]


def diverging(setup: Setup, model: Memristor, lattices: Sequence[Lattice]) -> list[Lattice]:
    """Those of which a run diverges."""
    runs_by_lattice = lattice_runs(setup, model, lattices)
    return [lattice for lattice, runs in zip(lattices, runs_by_lattice) if any(run.diverged for run in runs)]


def responses(setup: Setup, model: Memristor, couplings: Sequence[float], stimuli: Sequence[float]) -> list[Response]:
    """A small lattice with and without each stimulus, at each coupling strength. The stimulus varies fastest."""
    found = []
    for coupling in couplings:
        lattices = [small_lattice(coupling, stimulus) for stimulus in (0, *stimuli)]
        unstimulated, *stimulated = (runs[0] for runs in lattice_runs(setup, model, lattices))
        found += [Response(run, unstimulated) for run in stimulated]
    return found
