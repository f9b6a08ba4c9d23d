"""Independent checks of our work on the Pinsky-Rinzel paper."""

import functools

import numpy as np
import pytest
from scipy import differentiate, optimize

import fracneuro as fn
from replication import compute
from replication.papers import chosen_claims
from replication.pinsky_rinzel import chaos
from replication.pinsky_rinzel import experiments as pinsky_rinzel
from replication.pinsky_rinzel.claims import diagrams
from replication.pinsky_rinzel.reading import Setup

ATHERTON_START = (-2.89223689, -2.98248752, 0.99806345, 0.00068604, 0.01086703, 0.00809387, 0.0811213, 0.21664282)
SPIKE = 35  # mV above −60
SPIKE_TIME_TOLERANCE = 1e-4  # ms


def assert_spikes(solution, count, first, last):
    """Rises of V_s through SPIKE, interpolated linearly between samples, as they were for the reference values."""
    times = fn.spike_times(solution.t, solution.y[0], SPIKE)
    assert len(times) == count
    assert (times[0], times[-1]) == pytest.approx((first, last), abs=SPIKE_TIME_TOLERANCE)


@pytest.mark.parametrize(
    ("smooth", "current", "start", "end", "spikes"),
    [
        pytest.param(True, 0.75, ATHERTON_START, 2000, (15, 30.88448, 1452.66404), id="ModelDB 189088, bursting"),
        pytest.param(True, 2.5, ATHERTON_START, 2000, (100, 10.78766, 1999.48492), id="ModelDB 189088, spiking"),
        pytest.param(False, 0.75, np.zeros(8), 1500, (19, 13.74117, 1435.36259), id="ModelDB 35358"),
    ],
)
def test_the_classical_cell_spikes_when_the_published_model_files_do(smooth, current, start, end, spikes):
    """The reference values were computed with these model files, under XPPAUT 6.11 at a tolerance of 10⁻¹³.

    ModelDB 189088 is the smooth model of Atherton, Prince and Tsaneva-Atanasova (2016), and ModelDB 35358 has the
    model of Pinsky and Rinzel (1994). Their output was sampled every 0.02 ms.
    """
    model = pinsky_rinzel.Cell(1, current).model(smooth)
    samples = np.linspace(0, end, 50 * end + 1)
    assert_spikes(fn.solve(model, (0, end), start, order=1, rtol=1e-12, atol=1e-14, t_eval=samples), *spikes)


def test_the_fractional_cell_spikes_when_it_does_under_garrappas_solver():
    """The reference values were computed with R. Garrappa's `fde_pi12_pc` under Octave, at the same step.

    That run used a separate transcription of the smooth model, with the capacitance 30^0.95/10.
    """
    start = pinsky_rinzel.start(Setup())
    solution = fn.solve(pinsky_rinzel.CHAOTIC.model(), (0, 500), start, order=0.95, dt=0.025)
    assert_spikes(solution, 33, 10.11616, 498.25611)


@pytest.mark.parametrize(
    ("soma", "current"), [(0, "soma_current"), (2.5, "dendrite_current"), (0.75, "dendrite_current")]
)
def test_scipy_finds_rest_stable_1e_7_before_each_end_and_unstable_1e_7_after(soma, current):
    cell = pinsky_rinzel.Cell(0.95, soma)
    hopf = pinsky_rinzel.branch(cell, current).hopfs[0]
    for shift in (-1e-7, 1e-7):
        f = functools.partial(cell._replace(**{current: hopf.value + shift}).model(), 0)
        root = optimize.root(f, hopf.y, tol=1e-13).x
        eigenvalues = np.linalg.eigvals(differentiate.jacobian(f, root, initial_step=0.1).df)
        assert (np.abs(np.angle(eigenvalues)).min() > 0.95 * np.pi / 2) == (shift < 0)


@pytest.mark.xdist_group("pinsky_rinzel")
@pytest.mark.parametrize(("name", "least"), [("PR12", 5), ("PR15", 4)])  # PR15 states only bounds, and no extremes
def test_a_loose_criterion_still_rejects_wrong_cells(name, least):
    ((paper, claim),) = chosen_claims([name])
    cells = [pinsky_rinzel.Cell(*x) for x in ((0.95, 0.75), (0.95, 1.5), (0.95, 4), (0.9, 2.5), (0.85, 2.5), (1, 2.5))]
    outcomes = compute.parallel(lambda cell: claim.under(paper.setup(), {"cell": cell})["agrees"], cells)
    assert outcomes.count(False) >= least  # one cell is chaotic, and lies near a bound


def test_the_other_meanings_of_chaos_fare_as_the_notes_of_pr19a_and_pr20a_say():
    def marked(current, kind):
        return diagrams.marked_currents(Setup(), diagrams.DIAGRAM_CELLS, current, kind)

    against_soma, against_dendrite = (marked(current, "banded") for current in diagrams.CURRENT_NAMES)
    assert len(against_soma[-1]) > len(against_soma[0])
    assert len(against_dendrite[-1]) < len(against_dendrite[0])
    for current in diagrams.CURRENT_NAMES:
        last_irregular = [each.max(initial=0) for each in marked(current, "irregular")]
        assert np.diff(last_irregular).max() <= 0 and last_irregular[-1] < last_irregular[0]


def test_with_the_ripples_of_the_plateau_more_currents_are_irregular_at_the_lowest_order_as_pr20a_says():
    def irregular(order, currents):
        cells = [pinsky_rinzel.Cell(order, float(current)) for current in currents]
        return chaos.survey(Setup(), cells, 3000, threshold=35).irregular.sum()

    assert irregular(0.8, range(1, 15)) > irregular(1, range(1, 25))
