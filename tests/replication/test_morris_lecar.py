"""Independent checks of our work on the Morris-Lecar paper."""

import dataclasses

import numpy as np
import pytest

import fracneuro as fn
from replication.morris_lecar import experiments, measures
from replication.morris_lecar.experiments import LONG_DURATIONS, PLANAR, SLOW_FAST
from replication.morris_lecar.settings import Setup
from replication.papers import chosen_claims
from replication.report.numbers import listed, scientific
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
