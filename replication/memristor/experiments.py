"""The paper's simulations: one neuron over the plane of (q, k), and the lattice."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

import fracneuro as fn
from fracneuro.models import Memristor

from ..compute import experiment, parallel, sweep
from .reading import Setup

ESCAPE = 1e6
CHAOS = 0.02  # a larger exponent, per step, counts as chaos
CUTS = {"q": np.append(0.0001, np.arange(1, 601) / 2000), "k": np.arange(401) / 400}
REGIONS = {"first": (0.0001, 0.3, 0, 0.4), "second": (0.4, 1, 0.2, 1)}  # claimed chaotic: q from, to; k from, to


class Complement(Memristor):
    """Rival B: Δ^(1−q) w = F − w, and a flux that leaks, with no memory: φ ← 0.95·φ + 0.1·w."""

    def equations(self, t: Any, y: Any) -> tuple[Any, ...]:
        return super().equations(t, y)[0] - y[0], 0.1 * y[0] - 0.05 * y[1]


def _neuron(setup: Setup, k: float = 0) -> Memristor:
    k = -k if setup.reversed_flux else k
    return Complement(k=k) if setup.complement else Memristor(k=k, k1=setup.k1, printed_flux=setup.printed_flux)


def _orders(setup: Setup, q: float) -> tuple[float, float]:
    """Of w and φ."""
    return (max(1 - q, 0.0001), 1) if setup.complement else (q, q)


def _measure(setup: Setup, name: str) -> Any:
    if name == "permutation":
        embedding = setup.embedding
        return lambda run: fn.permutation_entropy(run.y[0], m=embedding)
    if name == "sample":
        radius = setup.radius
        return lambda run: fn.sample_entropy(run.y[0], r=radius)
    return {
        "exponent": fn.Exponent(),
        "period": lambda run: fn.period(run.y[0, -129:], 0.01),
        "maxima": fn.Peaks(keep=200),
        "w": lambda run: run.y[0, 1:],
    }[name]


def plane(setup: Setup, q: Any, k: Any, names: Iterable[str]) -> Any:
    """Results as (q, k), over the second half. A batch of one order shares its weights, so k comes last."""
    return sweep(
        _neuron(setup),
        (0, setup.steps),
        [setup.start_w, setup.start_phi],
        over={"order": [_orders(setup, each) for each in q], "k": -np.asarray(k) if setup.reversed_flux else k},
        measure={name: _measure(setup, name) for name in names},
        dt=1,
        method="difference",
        save_from=setup.steps // 2,
        outputs=[0],
        bound=ESCAPE,
    )


@experiment
def cut(setup: Setup, name: str, measure: str, fixed: float | None = None) -> np.ndarray:
    """A measure along q at k = 0.1, or along k at q = 0.01, unless another value is `fixed`."""
    q, k = (CUTS["q"], [fixed or 0.1]) if name == "q" else ([fixed or 0.01], CUTS["k"])
    return plane(setup, q, k, [measure])[measure].ravel()


# The grid on which claims about the plane are judged, finer at small q.
Q, K = np.meshgrid([0.0001, *np.arange(1, 31) / 200, *np.arange(4, 21) / 20], np.arange(41) / 40, indexing="ij")


@experiment
def survey(setup: Setup, measure: str) -> np.ndarray:
    """NaN where the orbit diverges."""
    return plane(setup, Q[:, 0], K[0], [measure])[measure]


def inside(region: str, q: np.ndarray, k: np.ndarray) -> np.ndarray:
    left, right, bottom, top = REGIONS[region]
    return (q >= left) & (q <= right) & (k >= bottom) & (k <= top)


class Sheet(NamedTuple):
    """What is left as None comes from the setup."""

    q: float | None = None
    k: float | None = None
    coupling: float | None = None
    amplitude: float = 0.1

    def filled(self, setup: Setup) -> Any:
        missing = [name for name in ("q", "k", "coupling") if getattr(self, name) is None]
        return self._replace(**{name: getattr(setup, f"base_{name}") for name in missing})


BY_FLUX = [Sheet(k=k) for k in (0, 0.01, 0.05, 0.1)]
BY_ORDER = [Sheet(q=q) for q in (0.001, 0.01, 0.05, 0.1)]
BY_COUPLING = [Sheet(coupling=coupling) for coupling in (0.1, 0.3, 0.5, 0.6)]
STRONG = Sheet(coupling=0.75)


def iterate_sheet(setup: Setup, sheet: Sheet, steps: int, side: int = 300, **options: Any) -> fn.Solution:
    q, k, coupling, amplitude = sheet.filled(setup)
    rate = 0.01 if setup.angular else 2 * np.pi * 0.01
    lattice = fn.Lattice(
        _neuron(setup, k),
        (side, side),
        strength=setup.coupling_share * coupling,
        stimulus=lambda n: amplitude * np.sin(rate * n),
        site=(49, 49),
    )
    start = np.multiply.outer([setup.start_w, setup.start_phi], np.ones(lattice.shape))
    start[0] += setup.unevenness * np.random.default_rng(0).uniform(-0.5, 0.5, lattice.shape)
    order = np.reshape(_orders(setup, q), (2, 1)) if setup.complement else q
    return fn.iterate(lattice, start, order=order, steps=steps, outputs=[0], bound=ESCAPE, **options)


@experiment
def _waves(setup: Setup, sheet: Sheet, small: bool) -> tuple[np.ndarray, Any]:
    steps, side = (2000, 100) if small else (5000, 300)
    # The waves ride on a checkerboard that flips at each step, so every second row, column and step is kept.
    frames = iterate_sheet(setup, sheet, steps, side, save_from=steps - 62, save_every=2).y[0, ::2, ::2].copy()
    return frames, fn.spirals(frames)


def waves(setup: Setup, sheets: Sequence[Sheet], small: bool = False) -> list[tuple[np.ndarray, Any]]:
    """For each sheet, its last 32 frames and the spirals in them."""
    return parallel(lambda sheet: _waves(setup, sheet.filled(setup), small or setup.quick), sheets)
