"""Independent checks of our work on the Pinsky-Rinzel paper."""

import functools
from types import SimpleNamespace

import jupytext
import numpy as np
import pytest
from scipy import differentiate, optimize

import fracneuro as fn
from replication import compute
from replication.measures import stretches
from replication.papers import chosen_claims
from replication.pinsky_rinzel import PAPER, experiments, measures
from replication.pinsky_rinzel.claims import stability, transients
from replication.pinsky_rinzel.experiments import Cell, paper_cell
from replication.pinsky_rinzel.settings import Setup
from replication.report.numbers import scientific
from replication.setups import UsageError

ATHERTON_START = (-2.89223689, -2.98248752, 0.99806345, 0.00068604, 0.01086703, 0.00809387, 0.0811213, 0.21664282)
SPIKE = 35  # mV above −60
SPIKE_TIME_TOLERANCE = 1e-4  # ms

# Computed with other people's code, and listed in the article: see tests/prose/pinsky_rinzel.py.
# The spikes of a run are their count, and the times of the first and the last.
MODEL_FILE_RUNS = {  # whether it is smooth, I_S, the initial condition, the duration, and the spikes
    "ModelDB 189088, bursting": (True, 0.75, ATHERTON_START, 2000, (15, 30.88448, 1452.66404)),
    "ModelDB 189088, spiking": (True, 2.5, ATHERTON_START, 2000, (100, 10.78766, 1999.48492)),
    "ModelDB 35358": (False, 0.75, np.zeros(8), 1500, (19, 13.74117, 1435.36259)),
}
GARRAPPA_DURATION = 500
GARRAPPA_SPIKES = 33, 10.11616, 498.25611


def assert_spikes(solution, count, first, last):
    """Rises of V_s through SPIKE, interpolated linearly between samples, as they were for the reference values."""
    times = fn.spike_times(solution.t, solution.y[0], SPIKE)
    assert len(times) == count
    assert (times[0], times[-1]) == pytest.approx((first, last), abs=SPIKE_TIME_TOLERANCE)


@pytest.mark.parametrize(("smooth", "current", "start", "end", "spikes"), MODEL_FILE_RUNS.values(), ids=MODEL_FILE_RUNS)
def test_the_classical_cell_spikes_when_the_published_model_files_do(smooth, current, start, end, spikes):
    """The reference values were computed with these model files, under XPPAUT 6.11 at a tolerance of 10⁻¹³.

    ModelDB 189088 is the smooth model of Atherton, Prince and Tsaneva-Atanasova (2016), and ModelDB 35358 has the
    model of Pinsky and Rinzel (1994). Their output was sampled every 0.02 ms.
    """
    model = paper_cell(1, current).but(smooth=smooth).model
    samples = np.linspace(0, end, 50 * end + 1)
    assert_spikes(fn.solve(model, (0, end), start, order=1, rtol=1e-12, atol=1e-14, t_eval=samples), *spikes)


def test_the_fractional_cell_spikes_when_it_does_under_garrappas_solver():
    """The reference values were computed with R. Garrappa's `fde_pi12_pc` under Octave, at the same step.

    That run used a separate transcription of the smooth model, with the capacitance 30^0.95/10.
    """
    y0 = experiments.initial_condition(Setup())
    solution = fn.solve(experiments.CHAOTIC.model, (0, GARRAPPA_DURATION), y0, order=0.95, dt=0.025)
    assert_spikes(solution, *GARRAPPA_SPIKES)


@pytest.mark.parametrize(
    ("soma", "current"), [(0, "soma_current"), (2.5, "dendrite_current"), (0.75, "dendrite_current")]
)
def test_scipy_finds_rest_stable_1e_7_before_each_end_and_unstable_1e_7_after(soma, current):
    cell = paper_cell(0.95, soma)
    hopf = experiments.resting_branch(cell, current).hopfs[0]
    for shift in (-1e-7, 1e-7):
        f = functools.partial(cell.but(**{current: hopf.value + shift}).model, 0)
        root = optimize.root(f, hopf.y, tol=1e-13).x
        eigenvalues = np.linalg.eigvals(differentiate.jacobian(f, root, initial_step=0.1).df)
        assert (np.abs(np.angle(eigenvalues)).min() > 0.95 * np.pi / 2) == (shift < 0)


@pytest.mark.xdist_group("pinsky_rinzel")
@pytest.mark.parametrize(("name", "least"), [("PR12", 5), ("PR15", 4)])  # PR15 states only bounds, and no extremes
def test_a_loose_criterion_still_rejects_wrong_cells(name, least):
    ((paper, claim),) = chosen_claims([name])
    cells = [paper_cell(*x) for x in ((0.95, 0.75), (0.95, 1.5), (0.95, 4), (0.9, 2.5), (0.85, 2.5), (1, 2.5))]
    outcomes = compute.parallel(lambda cell: claim.under(paper.setup(), {"cell": cell})["agrees"], cells)
    assert outcomes.count(False) >= least  # one cell is chaotic, and lies near a bound


def test_a_stable_interval_need_not_begin_where_its_branch_does():
    branch = SimpleNamespace(
        values=np.array([-4.0, -3, -2, -1, 1]),
        stable=np.array([False, False, True, True, False]),
        hopfs=[SimpleNamespace(value=-2.5), SimpleNamespace(value=0.5)],
        folds=[SimpleNamespace(value=1.5)],
    )
    assert measures.stable_interval(branch) == (-2, 0.5, 1.5)


def test_the_whole_initial_condition_can_be_set():
    gates = {"start_h": 0.3, "start_n": 0.4, "start_s": 0.5, "start_c": 0.6, "start_q": 0.7}
    setup = Setup(start_vs=1, start_vd_offset=1, start_ca=8, **gates)
    assert experiments.initial_condition(setup).tolist() == [1, 2, *gates.values(), 8]


@pytest.mark.parametrize(
    ("name", "value"),
    [("start_h", 1.1), ("start_ca", -1), ("order_diagram_coupling", 0), ("root_tolerance", 0), ("counted_peak", -5)],
)
def test_a_bad_parameter_is_refused_by_name(name, value):
    with pytest.raises(UsageError, match=name):
        Setup(**{name: value})


def test_calcium_can_keep_its_ordinary_derivative_in_a_run_and_in_a_sweep():
    setup = Setup(fractional_calcium=False)
    y0 = experiments.initial_condition(setup)
    direct = fn.solve(experiments.CHAOTIC.model, (0, 30), y0, order=[0.95] * 7 + [1], dt=setup.dt)
    assert np.array_equal(experiments.trace(setup, experiments.CHAOTIC, 30).y[:, -1], direct.y[:, -1])
    _, (final,) = experiments.current_diagram(setup, (experiments.CHAOTIC,), 30)
    assert final == pytest.approx(direct.y[[0, 7], -1])


@pytest.mark.filterwarnings("ignore:the step is too long")
def test_runs_that_diverge_with_the_printed_coupling_do_not_count_as_free_of_chaos():
    ((_, claim),) = chosen_claims(["PR30"])
    result = claim.result(Setup(order_diagram_coupling=21, diagram_end=50))
    assert (result["agrees"], result["computed"]) == (False, {"diverged orders": 2})


@pytest.mark.parametrize(
    ("claims", "name", "what"),
    [(stability, "PR7", "verdict"), (transients, "PR13", "last interval")],
    ids=["PR7", "PR13"],
)
def test_a_changed_constant_moves_a_claim(monkeypatch, what_moved, claims, name, what):
    monkeypatch.setattr(claims, "REGULAR", experiments.REGULAR.but(g_kahp=0.81))
    assert what in what_moved(name)


def test_a_kept_run_serves_an_equal_cell_and_no_changed_one():
    usual = experiments.trace(Setup(), paper_cell(0.95, 2.5), 30)
    assert experiments.trace(Setup(), experiments.CHAOTIC, 30) is usual
    for changed in (experiments.CHAOTIC.but(g_na=31.0), experiments.CHAOTIC.without_memory()):
        assert not np.array_equal(experiments.trace(Setup(), changed, 30).y, usual.y)


def test_a_sweep_runs_the_model_that_it_is_given():
    (usual,), _ = experiments.order_diagram(Setup(), (experiments.CHAOTIC,), 100)
    (changed,), _ = experiments.order_diagram(Setup(), (experiments.CHAOTIC.but(g_na=31.0),), 100)
    assert not np.array_equal(usual, changed)


def test_a_sweep_refuses_cells_that_differ_in_a_parameter_that_it_does_not_vary():
    with pytest.raises(ValueError, match="may differ only in order, capacitance"):
        experiments.survey(Setup(), (experiments.CHAOTIC, experiments.CHAOTIC.but(g_na=31.0)), 100)


def test_an_order_that_the_paper_lacks_works():
    cell = Cell(fn.models.PinskyRinzel(soma_current=2.5), order=0.873)
    direct = fn.solve(cell.model, (0, 30), experiments.initial_condition(Setup()), order=0.873, dt=Setup().dt)
    assert np.array_equal(experiments.trace(Setup(), cell, 30).y[:, -1], direct.y[:, -1])
    hopfs = [experiments.depolarised_hopf(paper_cell(order), "soma_current") for order in (0.85, 0.873, 0.9)]
    assert hopfs[0] < hopfs[1] < hopfs[2]


def test_a_cell_without_a_hopf_point_is_scanned_too():
    cell = paper_cell(0.87).but(dendrite_current=40)
    assert np.isnan(experiments.depolarised_hopf(cell, "soma_current"))
    (scan,) = experiments.soma_scans(Setup(), [cell], 2)
    assert scan.currents[-1] == experiments.HIGHEST_SOMA_CURRENT


def test_the_pauses_are_shorter_at_the_lower_order_for_about_five_seconds():
    def pauses(order):
        trace = experiments.trace(Setup(), paper_cell(order, 0.75), 7000)
        is_pause = (trace.t > measures.burst_onsets(trace)[0]) & (trace.y[0] < measures.HYPERPOLARISED_LEVEL)
        begins, ends = trace.t[stretches(is_pause)].T
        return begins, ends - begins

    _, classical = pauses(1)
    begins, fractional = pauses(experiments.REFRACTORY_ORDER)
    assert np.all(fractional[:3] < classical[:3])
    assert begins[fractional > classical.max()][0] == pytest.approx(5000, abs=500)


@pytest.mark.parametrize(
    ("changes", "unused"),
    [
        ({"dt": 0.02}, set()),
        ({"order_diagram_coupling": 21}, {"E3"}),
        ({"loose_root_tolerance": 1e-6, "counted_peak": 10}, {"tolerance", "peaks"}),
    ],
)
def test_another_value_switches_off_the_repair_that_picked_ours(changes, unused):
    assert Setup(**changes).unused_departures() == unused


def values_of(figure):
    """Those at the top of the notebook's cell that draws this figure."""
    (source,) = (cell.source for cell in jupytext.read(PAPER.notebook).cells if f'"{figure}"' in cell.source)
    values = Setup().parameters() | {"np": np, "paper_cell": paper_cell, "Window": experiments.Window}
    exec(source.partition("\n\n")[0], values)
    return values


CLASSICAL_CELLS = [paper_cell(1, experiments.HIGH_CURRENT), paper_cell(1, experiments.LOW_CURRENT)]
VALUES_OF_THE_CLAIMS = {
    "fig01": {"cells": CLASSICAL_CELLS, "duration": experiments.CLASSICAL_DURATION},
    "fig02": {"cells": CLASSICAL_CELLS, "duration": experiments.CLASSICAL_DURATION},
    "fig03": {"cell": experiments.CHAOTIC, "duration": experiments.LONG_DURATION},
    "fig04": {"cell": experiments.REGULAR, "duration": experiments.LONG_DURATION},
    "fig05": {"cell": experiments.CHAOTIC},
    "fig06": {"cells": [experiments.CHAOTIC, experiments.REGULAR], "duration": experiments.LONG_DURATION},
    "fig07": {"soma_current": experiments.HIGH_CURRENT, "duration": experiments.order_diagram_duration(Setup())},
    "fig08": {"cells": list(experiments.DIAGRAM_CELLS)},
    "figS1": {"cells": dict(zip(["figS1", "figS2"], CLASSICAL_CELLS)), "duration": experiments.CLASSICAL_DURATION},
    "figS5": {"order": experiments.REFRACTORY_ORDER},
    "extra_step": {
        "averaged_cell": experiments.CHAOTIC,
        "compared_cell": experiments.REGULAR,
        "window": experiments.EXPONENT_WINDOW,
    },
    "extra_chaos": {
        "soma_current": experiments.HIGH_CURRENT,
        "surveyed_orders": experiments.ORDER_GRID,
        "averaged_order": experiments.ORDER,
        "orders": list(experiments.DIAGRAM_ORDERS),
    },
}


@pytest.mark.parametrize("figure", VALUES_OF_THE_CLAIMS)
def test_a_figure_has_the_values_of_its_claims(figure):
    values = values_of(figure)
    expected = VALUES_OF_THE_CLAIMS[figure]
    np.testing.assert_equal({name: values[name] for name in expected}, expected)


def test_the_mean_exponents_of_the_figure_are_those_of_the_claim():
    runs_at_step = values_of("extra_step")["runs_at_step"]
    assert runs_at_step[Setup().dt] == runs_at_step[Setup().dt / 2] == experiments.RUNS


def test_a_tolerance_is_written_with_all_its_digits():
    assert [scientific(each) for each in (1e-12, 2.5e-6)] == ["10⁻¹²", "2.5·10⁻⁶"]
