"""Independent checks of our work on the Morris-Lecar paper."""

import ast
import dataclasses

import jupytext
import matplotlib
import numpy as np
import pytest

import fracneuro as fn
from replication import own_values
from replication.commands import verify
from replication.morris_lecar import PAPER, experiments, measures
from replication.morris_lecar.experiments import LONG_DURATIONS, PLANAR, SLOW_FAST
from replication.morris_lecar.settings import Setup
from replication.papers import chosen_claims
from replication.report.numbers import listed, scientific
from replication.results import store
from replication.setups import UsageError


def test_the_misprinted_critical_order():
    ((paper, claim),) = chosen_claims(["ML6"])
    record = claim.evaluate(paper.setup())
    assert (record["reported"], record["verdict"]) == (0.834537, "contradicted")
    assert record["slip"] and record["computed"] == pytest.approx(0.854537, abs=5e-7)


@pytest.mark.parametrize(
    "change",
    [
        {"v_ca": 1},  # E2 left in
        {"v2": 1, "g_ca": 4.4 / 18},  # E1 left in
        {"g_ca": 4},
        {"phi": 0.067},
        {"current": 40},
        {"current": 45},
    ],
)
def test_no_other_meaning_of_set_3_gives_the_printed_critical_order(change):
    (rest,) = fn.equilibria(dataclasses.replace(PLANAR["III"], **change))
    assert rest.critical_order > 0.98


def test_the_nearly_uncoupled_network_is_judged_as_printed():
    ((paper, claim),) = chosen_claims(["ML35"])
    assert claim.under(paper.setup(), {"summed_coupling": True}) == claim.under(paper.setup(), {})
    assert "E3" not in [each.id for each in claim.rests_on]


@pytest.mark.parametrize("strength", [0, 0.0001, 0.01])
@pytest.mark.parametrize("factor", [1, 20])
def test_the_shared_start_of_a_weakly_coupled_set_3_is_not_taken_for_a_burst_in_unison(factor, strength):
    ((_, claim),) = chosen_claims(["ML21a"])
    assert not claim.under(Setup(coupling_factor=factor), {"strengths": (strength,)})["agrees"]


def test_with_some_seeds_set_3_needs_no_stronger_coupling_as_the_note_of_ml21a_says():
    ((_, claim),) = chosen_claims(["ML21a"])
    assert any(claim.under(Setup(coupling_factor=1), {"seed": seed})["agrees"] for seed in range(1, 9))


@pytest.mark.parametrize("order", [1, 0.98])
def test_in_slow_fast_set_3_bursting_and_fast_spiking_coexist(order):
    setups = [Setup(slow_fast_start_u=u) for u in (-0.1, -0.3)]
    tonic, bursting = (
        measures.unevenness(experiments.slow_fast(each, SLOW_FAST["III"], order, 20_000)) for each in setups
    )
    assert tonic < measures.TONIC_UNEVENNESS and bursting > measures.BURST_UNEVENNESS


def test_a_steady_gate_starts_with_no_slope_and_start_v_adds_to_it():
    setup = Setup(start_u=-20.0, steady_gate=True, slow_fast_start_u=0.05, slow_fast_steady_gate=True)
    nodes = experiments.planar_initial_condition(setup, PLANAR["III"], np.array([-5, 0, 5]))
    assert PLANAR["III"](0, nodes)[1] == pytest.approx(0, abs=1e-15)
    assert SLOW_FAST["I"](0, experiments.slow_fast_initial_condition(setup, SLOW_FAST["I"]))[1] == pytest.approx(
        0, abs=1e-15
    )
    raised = experiments.planar_initial_condition(setup.but(start_v=0.1), PLANAR["III"])
    assert raised[1] == pytest.approx(nodes[1, 1] + 0.1)
    assert list(experiments.planar_initial_condition(Setup(start_v=0.1), PLANAR["I"])) == [0, 0.1]


def test_spikes_within_the_gap_share_a_cycle():
    t = np.arange(4000.0)
    u = np.full(len(t), -40.0)
    u[[500, 580, 1500, 1580, 1660, 2500, 2580]] = 30
    assert list(measures.cycles(t, u).peak_counts) == [1] * 6
    bursts = measures.cycles(t, u, gap=300)
    assert list(bursts.peak_counts) == [2, 3]
    assert bursts.lengths == pytest.approx([1000, 1000])


def test_the_scheme_without_its_memory_is_the_papers_markov_term():
    order = 0.8
    model = PLANAR["II"]
    factor = fn.solve(lambda t, y: 1 + 0 * y, (0, 0.1), [0], order=order, dt=0.1, method="l1").y[0, -1]
    y = np.zeros(2)
    for _ in range(10):
        y[0] += factor * model(0, y)[0]
        y[1] += factor * model(0, y)[1]
    assert experiments.without_memory(Setup(), model, order, duration=10).y[:, 1] == pytest.approx(y)


def test_from_a_low_voltage_the_intervals_of_set_1_shorten():
    setup = experiments.with_initial_condition(Setup(), -70)
    run = experiments.long_planar(setup, PLANAR["I"], 0.85, LONG_DURATIONS["I"])
    assert measures.drift(measures.intervals(run)) < -measures.ADAPTING


def test_at_the_stated_step_the_mixed_modes_of_set_3_come_to_rest_too():
    trace = fn.solve(PLANAR["III"], (0, 400_000), (0, 0), order=0.85, dt=0.1, method="l1-sequential", save_every=10)
    assert measures.kind(trace) == measures.REST


def test_the_zigzag_at_the_stated_step_adds_no_cycle_and_no_peak():
    runs = [experiments.slow_fast(Setup(slow_fast_dt=dt), SLOW_FAST["I"], 0.8, 10_000) for dt in (0.1, 0.01)]
    crossings = [len(fn.spike_times(run.t, run.u, measures.SET_I_TROUGH)) for run in runs]
    assert crossings[0] > 100 and crossings[1] == 2
    for run in runs:
        cycles = measures.slow_fast_cycles(run, measures.SET_I_TROUGH)
        assert len(cycles.lengths) == 1 and cycles.peak_heights[0] > measures.ONSET


def test_two_clusters_need_different_swings_in_either_order():
    small, large = (measures.Population(swing, 100, 2, 0, 1) for swing in (50, 70))
    assert measures.Populations(small, large).are_two_clusters and measures.Populations(large, small).are_two_clusters
    assert not measures.Populations(large, large).are_two_clusters


def test_a_coupling_factor_of_one_is_the_printed_coupling():
    setups = [Setup(coupling_factor=1), Setup(printed_coupling=True), Setup()]
    one, printed, ours = (experiments.network(each, PLANAR["II"], (1, 0.75), 0.1, 20).u for each in setups)
    assert np.array_equal(one, printed) and not np.allclose(one, ours)


@pytest.mark.parametrize(
    "change",
    [{"sequential": False}, {"planar_implicit": True}, {"planar_dt": 0.05}, {"beta_start_offset": -30}],
    ids=str,
)
@pytest.mark.parametrize("simulate", [experiments.network, experiments.reduced], ids=["network", "reduced"])
def test_the_scheme_and_the_initial_condition_reach_both_networks(simulate, change):
    usual, changed = (simulate(each, PLANAR["II"], (1, 0.75), 0.1, 4).u for each in (Setup(), Setup(**change)))
    assert usual.shape == changed.shape and not np.allclose(usual, changed)


def test_the_nodes_may_start_alike_or_differ_only_in_their_gates():
    setups = [Setup(start_spread=0), Setup(start_spread=0, start_v_spread=0.1)]
    alike, spread = (experiments.network(each, PLANAR["II"], (1, 1), 0, 4).u[:, -1] for each in setups)
    assert np.ptp(alike) < 1e-9 and np.ptp(spread) > 1


@pytest.mark.parametrize(
    ("name", "value"),
    [("coupling_factor", -1), ("start_spread", -1), ("start_v_spread", -1), ("planar_dt", 0.3), ("sequential", "no")],
)
def test_a_bad_value_is_refused_by_its_name(name, value):
    with pytest.raises(UsageError, match=name):
        Setup(**{name: value})


@pytest.mark.parametrize(
    ("change", "name", "what"), [({"g_k": 8.01}, "ML4", "verdict"), ({"phi": 0.07}, "ML13", "last cycle")]
)
def test_a_changed_constant_moves_a_claim(monkeypatch, what_moved, change, name, what):
    monkeypatch.setitem(PLANAR, "II", dataclasses.replace(PLANAR["II"], **change))
    assert what in what_moved(name)


@pytest.mark.parametrize(
    ("model", "simulate"),
    [
        (PLANAR["II"], lambda model: experiments.branch(model, 0.9)),
        (PLANAR["II"], lambda model: experiments.planar(Setup(), model, 0.9, 100)),
        (PLANAR["II"], lambda model: experiments.network(Setup(), model, (0.9, 0.7), 0.1, 20)),
        (PLANAR["II"], lambda model: experiments.reduced(Setup(), model, (0.9, 0.7), 0.1, 20)),
        (SLOW_FAST["I"], lambda model: experiments.slow_fast(Setup(), model, 0.85, 100)),
    ],
    ids=["branch", "planar", "network", "reduced", "slow_fast"],
)
def test_an_equal_model_is_served_the_kept_run_and_a_changed_one_is_not(model, simulate):
    kept = simulate(model)
    assert simulate(dataclasses.replace(model)) is kept
    assert simulate(dataclasses.replace(model, g_k=1.1 * model.g_k)) is not kept


def test_a_replaced_parameter_set_reaches_a_claim_whose_runs_are_kept(monkeypatch):
    ((paper, claim),) = chosen_claims(["ML13"])
    usual = claim.result(paper.setup())["computed"]
    monkeypatch.setitem(PLANAR, "II", dataclasses.replace(PLANAR["II"], current=50))
    assert claim.result(paper.setup())["computed"]["last cycle (ms)"][0] < usual["last cycle (ms)"][0]


@pytest.mark.parametrize("name", SLOW_FAST)
def test_the_slow_fast_model_runs_at_an_order_that_the_paper_lacks(name):
    duration = experiments.slow_fast_duration(name, 0.85)
    run = experiments.slow_fast(Setup(stretch=0.1), SLOW_FAST[name], 0.85, duration)
    assert not run.has_diverged and run.t[-1] == pytest.approx(duration / 10)


def test_an_order_between_two_panels_gets_the_longer_duration():
    orders = (1, 0.9, 0.85, 0.8, 0.3)
    assert [experiments.slow_fast_duration("I", order) for order in orders] == [3000, 6000, 40_000, 40_000, 150_000]


def test_numbers_are_written_into_sentences_with_all_their_digits():
    assert listed((-70, 0.0001, 20)) == "−70, 0.0001 and 20"
    assert [scientific(each) for each in (1e-9, 1.001e-9, 2.5e-13)] == ["10⁻⁹", "1.001·10⁻⁹", "2.5·10⁻¹³"]


@pytest.mark.parametrize(
    ("change", "unused"),
    [
        ({}, set()),
        ({"printed_coupling": True, "start_u": -60, "slow_fast_dt": 0.1}, {"E3", "start-I"}),
        ({"coupling_factor": 1, "steady_gate": True}, {"E3", "start-I"}),
        ({"coupling_factor": 5}, set()),
        ({"printed_coupling": True, "summed_coupling": True}, set()),
        ({"slow_fast_start_w": 0.01}, {"start-III"}),
    ],
)
def test_a_readers_values_switch_our_repairs_off(change, unused):
    assert Setup(**change).unused_departures() == unused


def test_with_the_printed_coupling_a_network_claim_does_not_rest_on_our_repair():
    (claim,) = PAPER.select("ML21b")
    setup = Setup(quick=True, printed_coupling=True, start_u=-60, network_duration=20)
    assert "E3" not in own_values.judged(PAPER, claim, setup, audit=None, recorded=None)["rests_on"]


def test_the_released_name_of_an_alternative_still_updates_the_slow_fast_model_from_the_old_state():
    tasks = verify._tasks(chosen_claims(["ML15a"]), {PAPER.name: store.audit(PAPER.name)}, ["a step of 0.1"])
    assert tasks == {PAPER.name: {"rival: from the old state": {"ML15a": {"sequential": False}}}}


# The notebook

CELLS = [cell.source for cell in jupytext.read(PAPER.notebook).cells if cell.cell_type == "code"]


def cell_with(text):
    (cell,) = (cell for cell in CELLS if text in cell)
    return cell


class Notebook:
    """Its parameters, imports and functions, with which any figure's cell can run. It keeps what a cell shows."""

    def __init__(self):
        self.names = {"__name__": __name__}
        drawing_functions = map(cell_with, ["def panel_grid", "def slow_fast_run", "def network_figure"])
        for cell in [*CELLS[:2], *drawing_functions]:
            exec(cell, self.names)
        self.names["article"].figure = self._keep

    def _keep(self, figure, name, caption):
        self.panels = [panel for panel in figure.axes if panel.get_visible()]
        self.caption = caption

    def run(self, text, edits=()):
        cell = cell_with(text)
        for old, new in edits:
            assert old in cell
            cell = cell.replace(old, new)
        exec(cell, self.names)

    def values(self, figure):
        """Those at the top of a figure's cell."""
        top, _ = cell_with(f'"{figure}"').split("\n\n", 1)
        assert all(isinstance(statement, ast.Assign) for statement in ast.parse(top).body)
        exec(top, self.names)
        return self.names


@pytest.fixture
def notebook(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    with matplotlib.rc_context():
        yield Notebook()


def test_the_worked_cells_have_the_equations_and_the_critical_order_of_the_claims(notebook):
    notebook.run("class Neuron", [("2000 * stretch", "10")])
    states = np.random.default_rng(0).uniform([-80, 0], [40, 1], (20, 2)).T
    assert vars(notebook.names["Neuron"]()) == vars(PLANAR["I"])
    for model in PLANAR.values():
        assert notebook.names["Neuron"](**vars(model))(0, states) == pytest.approx(model(0, states))
    notebook.run("least_angle =")
    assert vars(notebook.names["model"]) == vars(PLANAR["III"])
    assert notebook.names["jacobian"] == pytest.approx(fn.equilibria(PLANAR["III"])[0].jacobian)
    assert notebook.names["critical_order"] == pytest.approx(0.854537, abs=5e-7)
    assert notebook.names["printed"] == float(PAPER.select("ML6")[0].printed)


def test_the_figures_of_single_neurons_show_the_runs_of_the_claims(notebook):
    values = notebook.values("fig01")
    assert (values["model"], values["orders"]) == (PLANAR["I"], experiments.BRANCH_ORDERS)
    assert (values["currents"], values["cycle_currents"]) == (experiments.BRANCH_CURRENTS, experiments.CYCLE_CURRENTS)
    values = notebook.values("fig02")
    assert (values["model"], values["orders"]) == (PLANAR["II"], experiments.ORBIT_ORDERS)
    assert values["duration"] == experiments.PLANAR_DURATIONS["II"]

    planar = [(PLANAR[name], experiments.PLANAR_ORDERS[name], experiments.PLANAR_DURATIONS[name]) for name in PLANAR]
    assert [row[:3] for row in notebook.values("fig03")["rows"]] == planar
    slow_fast = {
        model: dict(zip(experiments.SLOW_FAST_ORDERS[name], experiments.SLOW_FAST_DURATIONS[name]))
        for name, model in SLOW_FAST.items()
    }
    for figure in ("fig04", "extra_step"):
        assert {model: durations for model, durations, _ in notebook.values(figure)["rows"]} == slow_fast
    long_runs = [(model, duration) for model, _, duration, _ in notebook.values("extra_start")["rows"]]
    assert long_runs == [(PLANAR[name], LONG_DURATIONS[name]) for name in PLANAR]


@pytest.mark.parametrize("figure", ["fig05", "extra_printed_coupling", "fig06"])
def test_the_figures_of_networks_show_the_runs_of_the_claims(notebook, figure):
    values = notebook.values(figure)
    assert values["graph"] == experiments.GRAPH
    for (name, model), (*row, duration, _) in zip(PLANAR.items(), values["rows"], strict=True):
        assert row == [model, experiments.POPULATION_ORDERS[name], experiments.COUPLINGS[name]]
        assert duration == experiments.network_duration(Setup(), name)


def test_figure_2_follows_a_changed_current(notebook):
    notebook.run('"fig02"', [("current=45", "current=70"), ("(1, 0.85, 0.83, 0.8, 0.78)", "(1,)")])
    (firing,) = notebook.panels
    u, v = firing.lines[0].get_data()
    assert len(fn.spike_times(np.arange(len(u)), u, measures.SPIKE)) == 157
    assert v.max() <= firing.get_ylim()[1] and "current 70" in notebook.caption


@pytest.mark.parametrize("figure", ["fig02", "fig06"])
def test_a_figure_is_drawn_though_its_runs_diverge(notebook, figure):
    notebook.names["setup"] = Setup(start_u=1000.0)
    notebook.run(f'"{figure}"')
    assert all(panel.texts[0].get_text().startswith("diverged") for panel in notebook.panels)


def test_figure_4_takes_an_order_that_the_paper_lacks(notebook):
    notebook.run('"fig04"', [("{1: 3000, 0.9: 6000, 0.8: 40_000, 0.7: 150_000}", "{0.85: 3000}")])
    assert len(notebook.panels) == 10 and notebook.panels[0].get_title("left") == "(a) Set I, α = 0.85"
    assert notebook.panels[0].lines[0].get_ydata().max() > measures.ONSET


def test_figure_1_takes_a_neuron_without_a_fold(notebook):
    class_2 = "current=100, g_ca=4.4, v3=2, v4=30, phi=0.04"
    notebook.run('"fig01"', [("current=40", class_2), ("(98, 118)", "(90, 91)"), ("(1, 0.85, 0.75)", "(0.9,)")])
    assert len(notebook.panels) == 2 and "Set III" in notebook.caption


def test_the_caption_of_a_network_has_the_coupling_that_was_used(notebook):
    words = notebook.names["network_values"]
    assert "is 20 times" in words(Setup(), []) and "is as printed." in words(Setup(printed_coupling=True), [])
