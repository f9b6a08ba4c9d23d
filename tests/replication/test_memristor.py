"""Independent checks of our work on the memristor paper."""

import dataclasses
import functools
import math

import jupytext
import numpy as np
import pytest
from scipy.special import expit

import fracneuro as fn
from fracneuro._analysis.signals.spirals import _LARGEST_PHASE_STEP, _RINGS
from fracneuro.models import Memristor
from replication import compute
from replication.memristor import PAPER, experiments, measures
from replication.memristor.experiments import CAPUTO, SUM_27, SUM_28, SUM_28_LATE, Grid, Lattice
from replication.memristor.methods import direct_sum, stepper
from replication.memristor.settings import Setup
from replication.papers import chosen_claims
from replication.setups import UsageError


class Logistic(fn.Model):
    """At an order near 0, the logistic map with the rate k. The sum starts from 0, so w is shifted by 0.3."""

    variables = ("w", "phi")
    k: float = 4.0

    def equations(self, t, y):
        w = y[0] + 0.3
        return self.k * w * (1 - w) - 0.3, 0 * y[1]


def test_the_logistic_map_passes_the_memristors_claims_on_one_neuron(monkeypatch):
    def logistic_orbits(setup, model, grid, steps):
        q, k = grid.points()
        swept = q if len(grid.q) > 1 else k
        found = usual(setup, Logistic(), Grid.of(1e-9, 3.999 - 1.5 * swept), steps)
        return dataclasses.replace(found, q=q, k=k)

    usual, names = experiments.orbits, ["MR1", "MR2", "MR3", "MR4", "MR5", "MR8"]
    monkeypatch.setattr(experiments, "orbits", logistic_orbits)
    with compute.alone():
        assert [claim.id for paper, claim in chosen_claims(names) if claim.result(paper.setup())["agrees"]] == names


class Forced(fn.Model):
    """At an order near 0, a quasiperiodically forced map that is strange and nonchaotic for k above 1. w is shifted."""

    variables = ("w", "phi")
    k: float = 1.5

    def equations(self, t, y):
        golden_mean = (math.sqrt(5) - 1) / 2
        return 2 * self.k * np.tanh(y[0] + 0.3) * np.cos(2 * np.pi * golden_mean * t) - 0.3, 0 * y[1]


def test_a_strange_nonchaotic_attractor_would_pass_mr10(monkeypatch):
    usual = experiments.orbits
    monkeypatch.setattr(
        experiments, "orbits", lambda setup, _, __, steps: usual(setup, Forced(), Grid.of(1e-9, 1.5), steps)
    )
    ((paper, claim),) = chosen_claims(["MR10"])
    with compute.alone():
        assert claim.result(paper.setup())["agrees"]


def test_the_orbit_that_mr10_names_is_weakly_chaotic():
    point = Grid.of(q=0.0001, k=0.4)
    for steps in (8000, 32000):
        assert 0.004 < experiments.orbits(Setup(), Memristor(), point, steps).exponent[0] < 0.06


def right_sides(w, phi, k, k1):
    """Of (2.5), as printed."""
    return 0.8 * w + 4 - 16 / (1 + np.exp(-w)) + k * (0.8 + 0.01 * phi**2) * w, phi + k1 * w


def to_the_letter(ratio, q, start, right, steps, late=False):
    """The paper's sum over j = 1 − q … n − q, of the states at j − 1 + q. It gives the state at n, or at n + 1."""
    states, terms = [np.array(start)] * (1 + late), []
    for n in range(1, steps + 1):
        terms.append(np.array(right(*states[n - 1])))
        total = sum(ratio(n, j, q) * terms[round(j - 1 + q)] for j in np.arange(1, n + 1) - q)
        states.append(states[0] + total / math.gamma(q))
    return np.array(states[1 : steps + 1])


def ratio_27(n, j, q):
    return 0 if abs(n - j - q) < 1e-9 else math.gamma(n - j) / math.gamma(n - j - q)  # Γ has a pole at 0


def ratio_28(n, j, q):
    return math.gamma(n + q - j) / math.gamma(n + 1 - j)


def directly_summed(model, form, q, initial, steps):
    w, _ = direct_sum.iterate(model, form.weights(q, np.arange(steps)), initial, measures.DIVERGENCE_BOUND)
    return w


@pytest.mark.parametrize(("form", "ratio"), [(SUM_27, ratio_27), (SUM_28, ratio_28), (SUM_28_LATE, ratio_28)])
def test_the_printed_sums_are_the_papers_formulas(form, ratio):
    model = Memristor(k=0.2, k1=0.2, printed_flux=True)
    late = form == SUM_28_LATE
    expected = to_the_letter(ratio, 0.04, [0.3, -0.5], lambda w, phi: right_sides(w, phi, 0.2, 0.2), 25, late)
    assert directly_summed(model, form, 0.04, (0.3, -0.5), 25) == pytest.approx(expected[:, 0], rel=1e-9)


@pytest.mark.parametrize("model", [Memristor(k1=0.0, printed_flux=True), Memristor()], ids=["printed", "repaired"])
def test_the_direct_sum_finds_the_librarys_orbit_and_chaos(model):
    """With k1 = 0 the printed flux stays at zero, so that there is chaos to find."""
    library = fn.iterate(model, [0, 0], order=0.01, steps=20)
    assert directly_summed(model, CAPUTO, 0.01, (0, 0), 20) == pytest.approx(library.y[0, 1:], abs=1e-6)
    point = Grid.of(q=0.01, k=0.1)
    (found,) = experiments.printed_orbits(Setup(), model, CAPUTO, point, 2000).exponent
    (exponent,) = experiments.orbits(Setup(), model, point, 2000).exponent
    assert found == pytest.approx(exponent, abs=0.05) and exponent > 0.3


@pytest.mark.parametrize("strength", [0.5, 0.6])
def test_the_printed_coupling_diverges_with_the_printed_weights_too(strength):
    start = np.zeros((2, 12, 12))
    start[0, 5, 5] = 0.1
    right = functools.partial(lattice_sides, strength=strength, k=0)
    with np.errstate(over="ignore"):
        assert np.abs(to_the_letter(ratio_28, 0.01, start, right, 80)[-1, 0]).max() > measures.DIVERGENCE_BOUND


@pytest.mark.parametrize("order", [0.001, 0.01, 0.09, 0.3, 0.99, 1])
def test_the_steppers_weights_are_right_to_a_thousandth(order):
    lags = np.arange(1, experiments.LATTICE_STEPS + 1)
    exact = np.cumprod((lags - 1 + order) / lags)
    assert np.exp(-np.outer(lags - 1, stepper.RATES)) @ stepper.amplitudes(order) == pytest.approx(exact, rel=1e-3)


@pytest.mark.parametrize(
    "changes", [{}, {"unevenness": 0.1, "k1": 1.0, "start_phi": 0.5}, {"reversed_flux": True}, {"complement": True}]
)
def test_the_stepper_follows_the_librarys_lattice(changes):
    """Over a few steps, since the lattice amplifies the small error of the weights."""
    setup = Setup(**changes)
    model = experiments.neuron(setup)
    short = Lattice(q=0.3, k=0.1, coupling=0.3, stimulus=2, side=70, steps=8)
    expected = experiments.library_run(setup, model, short, save_every=8).y[0, :, :, -1]
    lattice = experiments.fast_lattice(setup, model, short.q, short.k, short.coupling, short.side, short.site(setup))
    lattice.advance(experiments.waveform(setup, short.stimulus, short.steps))
    assert np.ptp(expected) > 0.2 and lattice.state()[0] == pytest.approx(expected, abs=0.002)


def lattice_sides(w, phi, strength, k=0.01):
    """Of (4.1) with no stimulus. The neighbours are added in the printed order."""
    padded = np.pad(w, 1, "edge")
    neighbours = padded[2:, 1:-1] + padded[:-2, 1:-1] + padded[1:-1, 2:] + padded[1:-1, :-2] - 4 * w
    of_w, of_phi = right_sides(w, phi, k, 0.01)
    return of_w + strength * neighbours, of_phi


def test_the_stepper_follows_the_printed_sum():
    setup = Setup(printed_flux=True, printed_sum=True, coupling_share=1.0, unevenness=1.0)
    lattice = experiments.fast_lattice(setup, experiments.neuron(setup), q=0.1, k=0.01, coupling=0.3, side=12, site=0)
    expected = to_the_letter(ratio_28, 0.1, lattice.state().astype(float), lambda *y: lattice_sides(*y, 0.3), 8)
    lattice.advance(np.zeros(8))
    assert lattice.state() == pytest.approx(expected[-1], abs=0.002)


def test_the_printed_order_of_the_neighbours_breaks_the_mirror_symmetry():
    """The note of MR13 says so. Its order is so small that the memory can be left out here."""
    w = np.zeros((60, 60))
    w[10, 10] = 0.1
    for _ in range(experiments.LATTICE_STEPS):
        w, _ = lattice_sides(w, 0, 0.5 / 4)
    assert np.abs(w - w.T).mean() > 1


def test_the_definition_of_a_core_has_the_librarys_squares():
    assert _RINGS == (2, 3, 4) and math.isclose(_LARGEST_PHASE_STEP, 2 * np.pi / 3)
    assert "squares of 4, 6 and 8" in measures.DEFINITIONS["Defect, core"]


def test_half_of_a_symmetric_lattice_gives_the_whole_to_the_last_bit():
    setup = Setup()
    half, whole = (
        experiments.fast_lattice(setup, Memristor(), q=0.01, k=0.01, coupling=0.5, side=70, site=49) for _ in range(2)
    )
    whole._mirrored = False
    for lattice in (half, whole):
        lattice.advance(experiments.waveform(setup, experiments.STIMULUS, 600))
    assert np.array_equal(half.state(), whole.state()) and half.state()[0].std() > 1


def test_no_wave_arrives_between_uncoupled_nodes():
    with compute.alone():
        (response,) = experiments.responses(Setup(), Memristor(), couplings=[0.0], stimuli=[1.0])
    assert not measures.at_the_edges(response).wave_arrives


def test_a_large_gain_of_the_flux_keeps_the_spirals_from_breaking_up():
    """The discussion says so."""
    (pattern,) = measures.mean_patterns(experiments.lattice_runs(Setup(), Memristor(k1=1.0), [experiments.FIG_6D]))
    assert pattern.has_spirals


def test_bursts_are_told_from_regular_and_from_random_firing():
    assert measures.is_bursting(np.cumsum([2, 2, 3, 12] * 10))
    assert not measures.is_bursting(np.cumsum([4] * 40))
    assert not measures.is_bursting(np.cumsum(2 * np.random.default_rng(0).geometric(0.4, 200)))


def test_a_map_with_no_memory_and_a_shifted_bias_loses_its_chaos_at_the_same_order():
    arguments = Setup(), Memristor(), experiments.ORDER_SWEEP, 2000
    with compute.alone():
        fractional = experiments.orbits(*arguments)
        twin = experiments.memoryless_twin(*arguments).orbits
    assert twin.q[twin.chaotic].max() == pytest.approx(fractional.q[fractional.chaotic].max(), rel=0.15)


def test_the_printed_equation_is_chaotic_at_small_orders_in_the_setting_that_mr23_names():
    setup = Setup(k1=2.0, start_phi=4.0)
    model = experiments.printed_neuron(setup)
    for grid in (experiments.COARSE_ORDER_SWEEP, experiments.COARSE_FLUX_SWEEP):
        orbits = experiments.printed_orbits(setup, model, CAPUTO, grid, setup.steps)
        assert orbits.chaotic.any() and not orbits.bounded.all()
    in_the_box = experiments.printed_orbits(setup, model, CAPUTO, experiments.COARSE_SECOND_BOX, setup.steps)
    assert not in_the_box.bounded.any()


def test_the_parameters_give_the_printed_sum_to_one_neuron():
    setup = Setup(printed_flux=True, printed_sum=True)
    model, grid = experiments.neuron(setup), Grid.of(q=[0.01, 0.5], k=[0.1, 0.2, 0.3])
    expected = experiments.printed_orbits(setup, model, SUM_28, grid, 300).exponent.reshape(2, 3)
    np.testing.assert_array_equal(experiments.exponent_map(setup, model, grid, 300), expected)
    np.testing.assert_array_equal(experiments.exponent_and_entropy_maps(setup, model, grid, 300).exponent, expected)


@pytest.mark.parametrize("name", ["MR13", "MR17", "MR18", "MR20", "MR25"])
def test_a_claim_fails_on_a_lattice_that_diverges(name):
    ((_, claim),) = chosen_claims([name])
    assert not claim.result(Setup(printed_flux=True, coupling_share=1.0, side=60))["agrees"]


@pytest.mark.parametrize(
    "changes",
    [
        {"side": 321},
        {"side": 49},
        {"stimulated_node": 0},
        {"stimulated_node": 301},
        {"coupling_share": 0.0},
        {"flux_leak": 1.5},
        {"printed_sum": True, "complement": True},
    ],
)
def test_a_bad_parameter_is_refused_by_name(changes):
    with pytest.raises(UsageError, match=next(iter(changes))):
        Setup(**changes)


def test_a_changed_constant_moves_a_claim(monkeypatch, what_moved):
    monkeypatch.setattr(experiments, "Memristor", functools.partial(Memristor, c=-16.5))
    assert "first k" in what_moved("MR4")


def potential_of_one_neuron(model, q):
    return experiments.orbits(Setup(), model, Grid.of(q, k=0.1), 300).w[0]


def potential_by_the_printed_sum(model, q):
    return experiments.printed_orbits(Setup(), model, SUM_28, Grid.of(q, k=0.1), 300).w[0]


def potential_of_a_lattice(model, q):
    ((run,),) = experiments.lattice_runs(Setup(), model, [Lattice(q=q, side=60, steps=100)])
    return run.field


@pytest.mark.parametrize("potential", [potential_of_one_neuron, potential_by_the_printed_sum, potential_of_a_lattice])
def test_a_kept_run_serves_only_its_own_model_and_order(potential):
    """The paper has neither of these orders."""
    with compute.alone():
        usual = potential(Memristor(), 0.0123)
        assert np.isfinite(usual).all()
        assert potential(Memristor(), 0.0123) is usual
        assert not np.allclose(potential(Memristor(c=-16.5), 0.0123), usual)
        assert not np.allclose(potential(Memristor(), 0.0456), usual)


def test_an_order_that_the_paper_lacks_gives_the_librarys_orbit():
    expected = fn.iterate(Memristor(k=0.1), [0, 0], order=0.123, steps=300).y[0, 151:]
    assert potential_of_one_neuron(Memristor(), 0.123) == pytest.approx(expected)


def test_a_grid_on_which_every_orbit_diverges_has_nothing_to_measure():
    orbits = experiments.orbits(Setup(), Memristor(printed_flux=True), Grid.of(q=0.9, k=[0.5, 1]), 300)
    assert list(orbits.w) == [None, None] and not (orbits.chaotic | orbits.regular).any()
    assert np.isnan(measures.periods(orbits)).all()


@pytest.mark.parametrize(
    "lattice", [Lattice(steps=5002), Lattice(steps=101), Lattice(steps=40), Lattice(steps=200, averaged=True)]
)
def test_a_duration_that_the_fast_lattice_cannot_serve_is_refused(lattice):
    with pytest.raises(ValueError, match="the lattice's"):
        experiments.lattice_runs(Setup(side=60), Memristor(), [lattice])


@pytest.mark.parametrize(
    ("changes", "unused"),
    [
        ({}, set()),
        ({"printed_flux": True, "printed_sum": True, "coupling_share": 1.0}, {"E1", "E3", "E5"}),
        ({"printed_flux": True, "reversed_flux": True, "coupling_share": 0.3}, set()),
        ({"complement": True}, set()),
    ],
)
def test_only_the_printed_values_switch_a_repair_off(changes, unused):
    assert Setup(**changes).unused_departures() == unused


def names_at_the_top(picture, until="\n\n"):
    """What the notebook's cell for this picture defines in its first lines, at the usual values."""
    cells = jupytext.read(PAPER.notebook).cells
    (source,) = (cell.source for cell in cells if cell.cell_type == "code" and f'"{picture}"' in cell.source)
    names = {"__name__": __name__, "setup": Setup(), "experiments": experiments, "fn": fn, "np": np, "expit": expit}
    exec(source.partition(until)[0], names)
    return names


@pytest.mark.parametrize("changes", [{}, {"printed_flux": True, "k": -0.3, "k1": 0.5}])
def test_the_notebook_writes_out_the_equations_that_the_claims_use(changes):
    written_out = names_at_the_top("extra_model", until="\n\n\n")["Neuron"](**changes)
    states = np.random.default_rng(0).normal(0, 5, (2, 20))
    np.testing.assert_array_equal(written_out.equations(0, states), Memristor(**changes).equations(0, states))


@pytest.mark.parametrize("picture", ["fig01", "fig02", "fig04"])
def test_the_notebook_draws_the_sweeps_that_the_claims_test(picture):
    cell = names_at_the_top(picture)
    assert (cell["model"], cell["duration"]) == (experiments.neuron(Setup()), Setup().steps)
    if picture != "fig02":
        assert Grid.of(cell["orders"], cell["k"]) == experiments.ORDER_SWEEP
    if picture != "fig01":
        assert Grid.of(cell["q"], cell["flux_couplings"]) == experiments.FLUX_SWEEP


@pytest.mark.parametrize(
    ("picture", "varied", "field", "claimed"),
    [
        ("fig06", "flux_couplings", "k", experiments.BY_FLUX),
        ("fig07", "orders", "q", experiments.BY_ORDER),
        ("fig08", "couplings", "coupling", experiments.BY_COUPLING),
    ],
)
def test_the_notebook_draws_the_lattices_that_the_claims_test(picture, varied, field, claimed):
    cell = names_at_the_top(picture)
    held = Lattice(cell.get("q"), cell.get("k"), cell.get("coupling"), cell["stimulus"], steps=cell["duration"])
    assert cell["model"] == experiments.neuron(Setup())
    assert [held._replace(**{field: value}) for value in cell[varied]] == [
        Lattice(*each.parameters(Setup())) for each in claimed
    ]


def test_from_the_far_potential_the_chaos_is_where_the_note_of_mr6b_says():
    ((_, claim),) = chosen_claims(["MR6b"])
    setup = Setup(**claim.holds_at.changes)
    with compute.alone():
        orbits = experiments.orbits(setup, experiments.neuron(setup), experiments.FLUX_SWEEP, setup.steps)
    assert orbits.bounded.any() and not orbits.chaotic.any()
    assert list(claim.result(setup)["computed"].values()) == [[0.04, 0.25]]
    finer = experiments.orbits(
        setup, experiments.neuron(setup), Grid.of([0.28, 0.29, 0.3], experiments.PLANE.k), setup.steps
    )
    assert finer.q[finer.chaotic].max() == pytest.approx(0.29, abs=0.011)  # rounding may decide the last grid point
