"""The paper's simulations: one neuron over the plane of (q, k), and the lattice."""

from collections.abc import Iterable
from dataclasses import replace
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

_MEASURES: dict[str, Any] = {
    "exponent": fn.Exponent(),
    "permutation": lambda run: fn.permutation_entropy(run.y[0]),
    "sample": lambda run: fn.sample_entropy(run.y[0]),
    "period": lambda run: fn.period(run.y[0, -129:], 0.01),
    "maxima": fn.Peaks(keep=200),
    "w": lambda run: run.y[0, 1:],
}


def _sweep(setup: Setup, q: Any, k: Any, names: Iterable[str], **changes: Any) -> Any:
    """Results as (q, k). A batch of one order shares its weights, so k comes last."""
    return sweep(
        replace(Memristor(k1=setup.k1), **changes),
        (0, 2000),
        setup.start([setup.start_w, 0], 1),
        over={"order": q, "k": -np.asarray(k) if setup.reversed_flux else k},
        measure={name: _MEASURES[name] for name in names},
        dt=1,
        method="difference",
        save_from=1000,
        outputs=[0],
        bound=ESCAPE,
    )


@experiment
def cut(setup: Setup, name: str) -> dict[str, np.ndarray]:
    """Every measure along q at k = 0.1, or along k at q = 0.01."""
    found = _sweep(setup, CUTS["q"] if name == "q" else [0.01], CUTS["k"] if name == "k" else [0.1], _MEASURES)
    return {measure: found[measure].ravel() for measure in _MEASURES}


def plane(setup: Setup, q: np.ndarray, k: np.ndarray) -> Any:
    return _sweep(setup, q, k, ("exponent", "permutation", "sample"))


@experiment
def survey(setup: Setup) -> tuple[np.ndarray, np.ndarray, Any]:
    """The grid on which claims about the plane are judged, finer at small q: q, k and the results."""
    q, k = np.concatenate([[0.0001], np.arange(1, 31) / 200, np.arange(4, 21) / 20]), np.arange(41) / 40
    q_grid, k_grid = np.meshgrid(q, k, indexing="ij")
    return q_grid, k_grid, _sweep(setup, q, k, ("exponent", "permutation", "sample", "period"))


def inside(region: str, q: np.ndarray, k: np.ndarray) -> np.ndarray:
    left, right, bottom, top = REGIONS[region]
    return (q >= left) & (q <= right) & (k >= bottom) & (k <= top)


def readings(setup: Setup, values: np.ndarray) -> dict[str, np.ndarray]:
    """The exponent over values × values under each main reading."""
    ours = replace(setup, reversed_flux=False)
    cases: dict[str, tuple[Setup, dict[str, Any]]] = {
        "literal": (ours, {"printed_flux": True}),
        "ours": (ours, {}),
        "textbook": (ours, {"a": Memristor().a - 1}),
        "reversed flux": (replace(setup, reversed_flux=True, start_w=-0.4), {}),
    }
    return {
        name: _sweep(s, values, values, ["exponent"], **changes)["exponent"] for name, (s, changes) in cases.items()
    }


def score(chaotic: np.ndarray, values: np.ndarray) -> float:
    """The Matthews correlation with the claimed regions: 1 is perfect, and 0 is chance or a constant answer."""
    q, k = np.meshgrid(values, values, indexing="ij")
    claimed = inside("first", q, k) | inside("second", q, k)
    return float(np.corrcoef(chaotic.ravel(), claimed.ravel())[0, 1]) if 0 < chaotic.sum() < chaotic.size else 0.0


class Sheet(NamedTuple):
    q: float = 0.01
    k: float = 0.01
    coupling: float = 0.5


BY_FLUX = [Sheet(k=k) for k in (0, 0.01, 0.05, 0.1)]
BY_ORDER = [Sheet(q=q) for q in (0.001, 0.01, 0.05, 0.1)]
BY_COUPLING = [Sheet(coupling=coupling) for coupling in (0.1, 0.3, 0.5, 0.6)]
STRONG = Sheet(coupling=0.75)
UNEVEN = 3  # this perturbed start moves each node on its own; the others move all alike


def iterate_sheet(setup: Setup, sheet: Sheet, steps: int, share: float = 0.25, **options: Any) -> fn.Solution:
    """The coupling is `share`·D."""
    lattice = fn.Lattice(
        Memristor(k=-sheet.k if setup.reversed_flux else sheet.k, k1=setup.k1),
        (100, 100) if setup.quick else (300, 300),
        strength=share * sheet.coupling,
        stimulus=lambda n: 0.1 * np.sin(2 * np.pi * 0.01 * n),
        site=(49, 49),
    )
    start = np.array([setup.start_w, 0])
    start = setup.start(np.multiply.outer(start, np.ones(lattice.shape)) if setup.nudge == UNEVEN else start, 1)
    return fn.iterate(lattice, start, order=sheet.q, steps=steps, outputs=[0], bound=ESCAPE, **options)


@experiment
def _waves(setup: Setup, sheet: Sheet) -> tuple[np.ndarray, Any]:
    steps = 2000 if setup.quick else 5000
    # The waves ride on a checkerboard that flips at each step, so every second row, column and step is kept.
    frames = iterate_sheet(setup, sheet, steps, save_from=steps - 62, save_every=2).y[0, ::2, ::2].copy()
    return frames, fn.spirals(frames)


def waves(setup: Setup, sheets: list[Sheet]) -> list[tuple[np.ndarray, Any]]:
    """For each sheet, its last 32 frames and the spirals in them."""
    return parallel(lambda sheet: _waves(setup, sheet), sheets)


def arrival(setup: Setup, sheet: Sheet) -> float:
    """When, to ten steps, the nearest edge first differs by 0.1 from the far corner, which nothing has yet reached."""
    solution = iterate_sheet(setup, sheet, 500, save_every=10)
    w = solution.y[0]
    return solution.t[np.abs(w[0] - w[-1, -1]).max(axis=0) > 0.1].min(initial=np.inf)
