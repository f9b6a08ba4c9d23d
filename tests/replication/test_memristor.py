"""Independent checks of our work on the memristor paper."""

import math

import numpy as np
import pytest

import fracneuro as fn
from replication import compute
from replication.memristor import experiments as memristor
from replication.memristor import printed, sheets, stepper
from replication.memristor.claims import coupling, plane
from replication.memristor.claims.lattice import MANY
from replication.memristor.reading import Setup
from replication.papers import chosen_claims


class Logistic(fn.Model):
    """At an order near 0, the logistic map with the rate k. The sum starts from 0, so w is shifted by 0.3."""

    variables = ("w", "phi")
    k: float = 4.0

    def equations(self, t, y):
        w = y[0] + 0.3
        return self.k * w * (1 - w) - 0.3, 0 * y[1]


def test_the_logistic_map_passes_the_memristors_claims_on_one_neuron(monkeypatch):
    def rates(setup, q, k, names):
        return usual(setup, [1e-9], 3.999 - 1.5 * np.asarray(max(q, k, key=len)), names)

    usual, names = memristor.plane, ["MR1", "MR2", "MR3", "MR4", "MR5", "MR8"]
    monkeypatch.setattr(memristor, "plane", rates)
    monkeypatch.setattr(memristor, "neuron", lambda setup: Logistic())
    with compute.alone():
        assert [claim.id for paper, claim in chosen_claims(names) if claim.result(paper.setup())["agrees"]] == names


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


@pytest.mark.parametrize(
    ("form", "ratio"), [(printed.SUM_27, ratio_27), (printed.SUM_28, ratio_28), (printed.SUM_28_LATE, ratio_28)]
)
def test_the_printed_sums_are_the_papers_formulas(form, ratio):
    setup = Setup(start_w=0.3, start_phi=-0.5, k1=0.2)
    late = form == printed.SUM_28_LATE
    expected = to_the_letter(ratio, 0.04, [0.3, -0.5], lambda w, phi: right_sides(w, phi, 0.2, 0.2), 25, late)
    assert printed.orbit(setup, form, 0.04, 0.2).w[:25] == pytest.approx(expected[:, 0], rel=1e-9)


def test_the_direct_sum_finds_the_librarys_orbit_and_chaos():
    """With k1 = 0 the printed flux stays at zero, so that there is chaos to find."""
    setup = Setup(k1=0.0)
    found = printed.orbit(setup, printed.CAPUTO, 0.01, 0.1)
    library = fn.iterate(fn.models.Memristor(k1=0), [0, 0], order=0.01, steps=20)
    assert found.w[:20] == pytest.approx(library.y[0, 1:], abs=1e-6)
    exponent = memristor.plane(setup, [0.01], [0.1], ["exponent"])["exponent"].item()
    assert found.exponent == pytest.approx(exponent, abs=0.05) and exponent > 0.3


@pytest.mark.parametrize("strength", [0.5, 0.6])
def test_the_printed_coupling_diverges_with_the_printed_weights_too(strength):
    def right(w, phi):
        padded = np.pad(w, 1, "edge")
        neighbours = padded[2:, 1:-1] + padded[:-2, 1:-1] + padded[1:-1, 2:] + padded[1:-1, :-2] - 4 * w
        of_w, of_phi = right_sides(w, phi, 0.0, 0.01)
        return of_w + strength * neighbours, of_phi

    start = np.zeros((2, 12, 12))
    start[0, 5, 5] = 0.1
    with np.errstate(over="ignore"):
        assert np.abs(to_the_letter(ratio_28, 0.01, start, right, 80)[-1, 0]).max() > memristor.ESCAPE


@pytest.mark.parametrize("order", [0.001, 0.01, 0.09, 0.3, 0.99, 1])
def test_the_steppers_weights_are_right_to_a_thousandth(order):
    lags = np.arange(1, sheets.STEPS + 1)
    exact = np.cumprod((lags - 1 + order) / lags)
    assert np.exp(-np.outer(lags - 1, stepper.RATES)) @ stepper.amplitudes(order) == pytest.approx(exact, rel=1e-3)


@pytest.mark.parametrize(
    "changes", [{}, {"unevenness": 0.1, "k1": 1.0, "start_phi": 0.5}, {"reversed_flux": True}, {"complement": True}]
)
def test_the_stepper_follows_the_librarys_lattice(changes):
    """Over a few steps, since the lattice amplifies the small error of the weights."""
    setup, sheet = Setup(**changes), sheets.Sheet(q=0.3, k=0.1, coupling=0.3, amplitude=2)
    expected = sheets.iterate_sheet(setup, sheet, 8, 70, save_every=8).y[0, :, :, -1]
    lattice = sheets.stepper(setup, sheet, 70)
    lattice.advance(sheets.stimulus(setup, sheet, 8))
    assert np.ptp(expected) > 0.2 and lattice.state()[0] == pytest.approx(expected, abs=0.002)


def test_half_of_a_symmetric_lattice_gives_the_whole_to_the_last_bit():
    setup, sheet = Setup(), sheets.Sheet()
    half, whole = (sheets.stepper(setup, sheet, 70) for _ in range(2))
    whole._mirrored = False
    for lattice in (half, whole):
        lattice.advance(sheets.stimulus(setup, sheet, 600))
    assert np.array_equal(half.state(), whole.state()) and half.state()[0].std() > 1


def test_no_wave_arrives_between_uncoupled_nodes():
    with compute.alone():
        assert coupling.arrival(Setup(), [0.0], [1.0]).agrees


def test_bursts_are_told_from_regular_and_from_random_firing():
    assert plane.is_bursting(np.cumsum([2, 2, 3, 12] * 10))
    assert not plane.is_bursting(np.cumsum([4] * 40))
    assert not plane.is_bursting(np.cumsum(2 * np.random.default_rng(0).geometric(0.4, 200)))


def test_a_map_with_no_memory_and_a_shifted_bias_loses_its_chaos_at_the_same_order():
    with compute.alone():
        twin, exponent = memristor.memoryless_twin(Setup()), memristor.cut(Setup(), "q", "exponent")
    last = memristor.CUTS["q"][exponent > memristor.CHAOS].max()
    assert twin.q[twin.exponent > memristor.CHAOS].max() == pytest.approx(last, rel=0.15)


def test_the_lattice_still_has_vortices_above_the_papers_limit_on_the_order():
    """The note of MR16 says so."""
    assert sheets.measured(Setup(), [sheets.Sheet(q=0.3, counted=False)]).cores[0] >= MANY


def test_the_printed_equation_is_chaotic_at_a_small_order_in_the_setting_that_mr23_names():
    setup = Setup(k1=2.07, start_w=1.0, start_phi=3.9)
    exponents = printed.exponents(setup, printed.CAPUTO, "k")
    bounded = np.isfinite(exponents)
    assert 0.35 < bounded.mean() < 0.65
    assert np.mean(exponents[bounded] > memristor.CHAOS) > 0.9
    assert np.isnan(printed.exponents(setup, printed.CAPUTO, "second region")).all()
