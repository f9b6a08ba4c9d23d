"""Independent checks of our work on the Morris-Lecar paper."""

import dataclasses

import numpy as np
import pytest

import fracneuro as fn
from replication.morris_lecar import experiments, measures
from replication.morris_lecar.experiments import LONG_DURATIONS, PLANAR, PLANAR_DURATIONS, SLOW_FAST
from replication.morris_lecar.settings import Setup
from replication.papers import chosen_claims
from replication.report.numbers import listed, scientific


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
        y = y + factor * np.asarray(model(0, y))
    assert experiments.without_memory(Setup(), model, order, duration=10).y[:, 1] == pytest.approx(y)


def test_from_a_low_voltage_the_intervals_of_set_1_shorten():
    setup = experiments.with_initial_condition(Setup(), -70)
    run = experiments.long_planar(setup, PLANAR["I"], 0.85, LONG_DURATIONS["I"])
    assert measures.drift(measures.intervals(run)) < -measures.ADAPTING


def test_at_the_stated_step_the_mixed_modes_of_set_3_go_on_after_400_s():
    trace = fn.solve(PLANAR["III"], (0, 400_000), (0, 0), order=0.85, dt=0.1, method="l1", save_every=10)
    assert measures.kind(trace) == measures.COMPOUND


def test_a_finer_step_turns_the_tonic_spikes_from_one_initial_condition_into_bursts():
    """The notes of ML18 and ML24 say so."""
    setup = experiments.with_initial_condition(Setup(), 20, steady_gate=True)
    runs = [experiments.planar(setup, PLANAR["II"], 0.84, PLANAR_DURATIONS["II"], step) for step in (0.1, 0.01)]
    kinds = [measures.kind(run) for run in runs]
    assert kinds == [measures.TONIC, measures.COMPOUND]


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
