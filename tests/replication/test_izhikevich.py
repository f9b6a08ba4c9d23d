"""Independent checks of our work on the Izhikevich paper."""

from dataclasses import replace
from unittest.mock import Mock

import jupytext
import numpy as np
import pytest
from scipy.special import gammaln

import fracneuro as fn
from replication.izhikevich import experiments, measures
from replication.izhikevich.claims import PAPER, control, one_order, schemes, two_orders
from replication.izhikevich.experiments import cortical, resonator
from replication.izhikevich.methods import controllers, tangent
from replication.izhikevich.settings import Setup
from replication.setups import UsageError

SETUP = Setup()
CASES = [
    (cortical(SETUP, 10), (0.9, 0.9)),
    (cortical(SETUP, 4), (0.7, 0.7)),
    (cortical(SETUP, 12), (0.5, 0.5)),
    (resonator(SETUP, -101), (0.95, 0.55)),
]


def by_the_definition(model, orders, steps):
    """The paper's (2.1) and (3.2), and nothing else: each step is solved for its increment, and then reset.

    With n = 1, (2.1) is Σ_u Γ(m + 1 − β)/(Γ(1 − β)·Γ(m + 1))·ΔF(u), where m counts back from the newest increment.
    """
    back = np.arange(steps)[:, None]
    orders = np.array(orders)
    weights = np.exp(gammaln(back + 1 - orders) - gammaln(1 - orders) - gammaln(back + 1))
    states = [np.array([-63, -63 * model.eta])]
    spikes = []
    for n in range(steps):
        x, y = states[-1]
        slopes = np.array([0.04 * x**2 + 5 * x + 140 - y + model.current, model.sigma * (model.eta * x - y)])
        earlier = np.sum(weights[n:0:-1] * np.diff(states, axis=0), axis=0)
        x, y = states[-1] + slopes - earlier
        if x >= 30:
            x, y = model.psi, y + model.nu
            spikes.append(n + 1)
        states.append(np.array([x, y]))
    return np.transpose(states), spikes


def iterated(model, orders, rule, steps, shift=0.0):
    initial = experiments.initial_condition(SETUP, model) + shift
    return experiments.until_escape(model, initial, order=orders, steps=steps, reset=replace(model.reset, rule=rule))


@pytest.mark.parametrize(("model", "orders"), CASES)
def test_the_papers_definition_after_its_reset_is_the_jump_rule_and_no_other(model, orders):
    states, spikes = by_the_definition(model, orders, 60)
    jump = iterated(model, orders, "jump", 60)
    assert len(spikes) >= 2 and jump.spikes.tolist() == spikes
    np.testing.assert_allclose(jump.y, states, atol=1e-3)
    for rule in ("impulse", "overwrite"):
        assert iterated(model, orders, rule, 60).spikes.tolist() != spikes


@pytest.mark.parametrize("order", [0.05, 0.5, 0.99, 1])
def test_the_exponentials_sum_to_the_papers_kernel(order):
    m = np.array([1, 2, 10, 1000, 60_000])
    weights, factors = tangent.exponentials(order)
    kernel = np.exp(gammaln(m + order) - gammaln(order) - gammaln(m + 1))
    np.testing.assert_allclose(factors ** (m[:, None] - 1) @ weights, kernel, rtol=0, atol=1e-8)


@pytest.mark.parametrize("rule", ["jump", "impulse", "overwrite"])
@pytest.mark.parametrize(("model", "orders"), [CASES[0], (resonator(SETUP, -101), (1, 0.89))])
def test_the_jacobian_with_the_reset_follows_two_nearby_orbits(model, orders, rule):
    orbit, twin = (iterated(model, orders, rule, 50, shift) for shift in (0, 1e-8))
    assert orbit.spikes.tolist() == twin.spikes.tolist() != []
    slope = np.polyfit(orbit.t[1:], np.log(np.abs(twin.y - orbit.y).max(axis=0)[1:]), 1)[0]
    assert tangent.exponent(model, orbit, np.array(orders, float), rule, 0) == pytest.approx(slope, abs=1e-3)


def test_periodic_bursts_and_a_jitter_of_one_step_are_not_irregular():
    def irregularity(intervals):
        return measures.irregularity([measures.Train(np.cumsum(intervals), np.zeros(0), np.sum(intervals), False)])

    random = np.random.default_rng(0)
    assert irregularity([3, 5, 80] * 30) == irregularity(random.integers(10, 12, 90)) == 0
    assert irregularity(random.integers(10, 40, 90)) > 0.5


def rest(current):
    """Of the corrected B2: the state and the Jacobian."""
    return experiments.resting_state(resonator(SETUP, current))


def test_the_other_meanings_of_the_printed_numbers_fare_as_the_claims_say():
    for current in (98, 105, 107):
        assert not fn.equilibria(resonator(SETUP, current))
    for printed in (False, True):
        model = cortical(Setup(printed_sets=printed, printed_terms=printed), 10)
        assert not fn.equilibria(model)
    assert rest(-98).state[0] == pytest.approx(-56.37, abs=0.005)
    assert fn.critical_order(rest(-98).jacobian) == pytest.approx(0.8300, abs=5e-5)
    assert 2 / np.pi * np.angle(0.11990 + 0.54689j) == pytest.approx(0.8626, abs=5e-5)
    assert measures.highest_stable_order(rest(-99).jacobian, 1) == pytest.approx(0.683, abs=5e-4)
    assert measures.spectrum(rest(-103).jacobian)[1].real == pytest.approx(0.0225, abs=5e-5)
    assert measures.spectrum(rest(-105).jacobian)[1] == pytest.approx(-0.02195 + 0.60688j, abs=1e-5)
    assert experiments.fixed_points(resonator(SETUP, -464))[1].state[0] == pytest.approx(60)


def test_the_other_meanings_of_the_first_proof_fare_as_its_claim_says():
    np.testing.assert_allclose(rest(-104).jacobian, [[0.2, -1], [0.4, -0.2]])
    jacobian = fn.jacobian(controllers.controlled(experiments.CONTROLLED), [0, 0])
    np.testing.assert_allclose(measures.spectrum(jacobian), [-1.2, -0.5])
    for sigma, eta in ((0.2, 2), (0.02, 0.2)):
        assert np.linalg.eigvals([[0.5, -1], [sigma * eta, -1 - sigma]]).max() > 0


def test_the_other_meanings_of_silence_below_the_fold_fare_as_its_claim_says():
    def spikes(current, order):
        return experiments.trace(SETUP, cortical(SETUP, current), order, SETUP.duration).spikes

    assert [len(spikes(current, 0.9)) for current in (3.73, 3.731, 3.825)] == [0, 1, 1]
    assert experiments.trace(SETUP, cortical(SETUP, 3.834), 0.9, 30_000).spikes[-1] > 20_000
    assert spikes(3.8, 1)[-1] > 2500
    assert not fn.equilibria(cortical(Setup(printed_sets=True), 3))


@pytest.mark.parametrize("corrected", ["printed_sets", "printed_terms"])
def test_one_of_the_two_errata_alone_gives_no_bursts(corrected):
    assert not schemes.as_printed(SETUP, **{corrected: False}).agrees


def test_the_printed_scheme_bursts_in_the_narrow_range_of_orders_that_the_note_of_iz33_names():
    assert schemes.as_printed(SETUP, order=0.84).agrees


def test_b2_has_mixed_modes_without_memory_near_its_onset_as_the_note_of_iz51_says():
    trains = experiments.late_spike_trains(SETUP, resonator(SETUP, -111), (1, 1), SETUP.duration)
    assert measures.mixed_share(trains) > 0.9


def test_the_orbit_escapes_around_the_papers_step_where_the_note_of_iz16_says():
    setup = Setup(rule="impulse", panel_current=6.8)
    trains = experiments.spike_trains(setup, cortical(setup, 6.8), 0.7, experiments.LONGEST_RUN)
    assert schemes.divergence(setup).agrees
    assert np.ptp([train.end for train in trains]) > 2000


def test_the_first_burst_ends_when_the_note_of_iz19a_says():
    def first_burst_end(order):
        spikes = experiments.trace(SETUP, cortical(SETUP, 10), order, 1_000_000).spikes
        return fn.bursts(spikes, measures.GAP)[0][-1]

    assert 60_000 < first_burst_end(0.3) < 400_000  # chance moves it by tens of seconds
    assert first_burst_end(0.2) > 999_900


def test_at_low_orders_the_resonator_fires_beside_a_stable_rest_as_the_note_of_iz55_says():
    model = resonator(SETUP, -99)
    for order in (0.05, 0.25):
        assert experiments.has_stable_rest(model, order, h=1)
        assert experiments.trace(SETUP, model, order, SETUP.duration).spikes[-1] > 900


def test_with_a_finer_step_rest_is_stable_as_the_note_of_iz55_says():
    assert one_order.simulated_stability(Setup(h=0.05)).agrees


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("rule", "hop"),
        ("initial_voltage", 30),
        ("stated_reset", 65),
        ("network_duration", 100),
        ("network_coupling", -1),
        ("network_noise", -1),
        ("cosine_mean", 9.7),
        ("cosine_swing", 0.5),
    ],
)
def test_a_bad_parameter_is_refused_by_its_name(name, value):
    with pytest.raises(UsageError, match=name):
        Setup(**{name: value})


def test_the_initial_condition_reaches_a_run():
    setup = Setup(initial_voltage=-70, recovery_offset=3)
    np.testing.assert_allclose(experiments.trace(setup, cortical(setup, 10), 0.9, 10).y[:, 0], [-70, -11])


@pytest.mark.parametrize("name", ["IZ1", "IZ2", "IZ6", "IZ7", "IZ9", "IZ12", "IZ26", "IZ30", "IZ55"])
def test_with_all_as_printed_a_claim_fails_and_raises_nothing(name):
    printed = Setup(printed_sets=True, printed_terms=True, rule="none", focus_current=98, printed_sign=True)
    (claim,) = PAPER.select(name)
    assert claim.result(printed)["agrees"] is False


def test_the_controlled_neuron_is_the_cortical_one_as_printed():
    assert cortical(Setup(printed_sets=True, printed_terms=True), -104) == experiments.CONTROLLED


@pytest.mark.parametrize(
    ("change", "name", "what"), [({"sigma": 0.0201}, "IZ1", "verdict"), ({"psi": -65}, "IZ14", "those that burst")]
)
def test_a_changed_constant_moves_a_claim(monkeypatch, what_moved, change, name, what):
    monkeypatch.setattr(experiments, "CORTICAL", replace(experiments.CORTICAL, **change))
    assert what in what_moved(name)


def test_an_equal_neuron_is_served_the_kept_run_and_a_changed_one_is_not(monkeypatch):
    def runs():
        model = cortical(SETUP, 10)
        scan = experiments.over_orders(model, [0.9])
        return experiments.trace(SETUP, model, 0.9, 200), experiments.firing(SETUP, scan, 200)

    trace, firing = runs()
    assert all(again is kept for again, kept in zip(runs(), (trace, firing)))
    monkeypatch.setattr(experiments, "CORTICAL", replace(experiments.CORTICAL, nu=8))
    other_trace, other_firing = runs()
    assert len(other_trace.spikes) < len(trace.spikes)
    assert other_firing.rates[0] < firing.rates[0]


@pytest.mark.parametrize("order", [0.873, lambda r: 0.873])
def test_an_order_that_the_paper_lacks_works_for_a_neuron_and_for_a_network(order):
    model = cortical(SETUP, 10)
    _, spikes = by_the_definition(model, (0.873, 0.873), 60)
    assert experiments.trace(SETUP, model, order, 60).spikes.tolist() == spikes
    raster = experiments.raster(SETUP, experiments.network(SETUP, order), order, 200)
    assert 1 < measures.activity(raster).rate < 20


@pytest.mark.parametrize(
    ("changes", "unused"),
    [
        ({}, set()),
        ({"printed_sets": True, "printed_terms": True, "rule": "overwrite"}, {"E1", "E2", "reset"}),
        ({"rule": "impulse", "tonic_current": 5, "printed_sign": True}, set()),
        ({"tonic_current": 5, "bursting_current": 15, "chattering_current": 12}, {"currents"}),
        ({"map_current": -95, "stated_neurons": True}, {"network"}),
        ({"map_current": -95, "map_as_printed": False}, {"map"}),
    ],
)
def test_a_departure_is_unused_once_nothing_of_it_is_left(changes, unused):
    assert Setup(**changes).unused_departures() == unused


def notebook_variables(marker, setup=SETUP, whole=False):
    """After the notebook's cell that holds this text, or only the values at its top."""
    cells = [cell.source for cell in jupytext.read(PAPER.notebook).cells if cell.cell_type == "code"]
    (imports,) = (cell for cell in cells if "article = " in cell)
    (drawing_code,) = (cell for cell in cells if "def grid" in cell)
    (cell,) = (cell for cell in cells if marker in cell)
    variables = setup.parameters() | {"setup": setup, "article": Mock(), "__name__": __name__}
    for code in (imports.partition("article = ")[0], drawing_code, cell if whole else cell.partition("\n\n")[0]):
        exec(code, variables)
    return variables


@pytest.mark.parametrize(
    "setup",
    [
        SETUP,
        Setup(printed_sets=True, printed_terms=True, rule="impulse", h=0.5, initial_voltage=-70, recovery_offset=1),
    ],
)
def test_the_worked_cells_have_the_equations_and_the_numbers_of_the_claims(setup):
    model = cortical(setup, 10)
    solved = notebook_variables("class Neuron", setup, whole=True)
    run = experiments.trace(setup, model, solved["order"], solved["length"])
    np.testing.assert_allclose(solved["run"].y[:, :50], run.y[:, :50], atol=1e-6)

    worked = notebook_variables("merging_current", setup, whole=True)
    assert worked["critical_order"] == pytest.approx(fn.critical_order(experiments.resting_state(model).jacobian))
    assert experiments.has_rest(cortical(setup, worked["merging_current"] - 1e-6))
    assert not experiments.has_rest(cortical(setup, worked["merging_current"] + 1e-6))


FIGURE_VALUES = {
    "fig03": {"orders": experiments.ORDERS, "length": experiments.LONGEST_RUN},
    "fig04": {"orders": experiments.ORDERS, "model": cortical(SETUP, one_order.PATTERN_CURRENT)},
    "fig07": {"recovery_orders": experiments.RECOVERY_ORDERS, "model": resonator(SETUP, two_orders.FIGURE_7_CURRENT)},
    "fig08": {"orders": experiments.variable_orders(SETUP)},
    "fig09": {"model": experiments.CONTROLLED},
    "fig10": {"model": cortical(SETUP, control.PAIR_CURRENT), "steps": control.STEPS},
    "extra_memory": {
        "top_currents": schemes.FIRING_CURRENTS,
        "bottom_model": resonator(SETUP, two_orders.FIGURE_7_CURRENT),
        "bottom_orders": experiments.MIXED_MODE_ORDERS,
        "gains": experiments.GAINS,
    },
}


@pytest.mark.parametrize("figure", FIGURE_VALUES)
def test_a_figures_cell_has_the_values_of_its_claims(figure):
    variables = notebook_variables(f'"{figure}"')
    for name, value in FIGURE_VALUES[figure].items():
        assert np.array_equal(variables[name], value), name
