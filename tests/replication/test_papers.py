"""Every claim of every paper, recomputed at full size and compared with the committed result."""

import dataclasses
import functools

import numpy as np
import pytest
from scipy import differentiate, optimize

import fracneuro as fn
from replication import compute, evidence
from replication.claims import moved
from replication.commands import store, verify
from replication.izhikevich import experiments as izhikevich
from replication.memristor import experiments as memristor
from replication.morris_lecar import experiments as morris_lecar
from replication.papers import chosen_claims
from replication.pinsky_rinzel import experiments as pinsky_rinzel

recorded, audit = functools.cache(store.recorded), functools.cache(store.audit)


def recomputed(name):
    """The main reading and the control. The converged results are left to `verify`."""
    ((paper, claim),) = chosen_claims([name])
    record = evidence.judged(paper, claim, paper.setup(), audit(paper.name), converge=False)
    return record, moved(recorded(paper.name).get(name), record)


@pytest.mark.parametrize(
    ("paper", "claim"),
    [pytest.param(*each, id=each[1].id, marks=pytest.mark.xdist_group(each[0].name)) for each in chosen_claims([])],
)
def test_a_claim_is_as_recorded_fails_its_control_and_lists_what_it_reads(paper, claim):
    record, change = recomputed(claim.id)
    assert not change, verify._line(record, change)
    assert not (record["control"] and record["control"]["agrees"]), "its criterion passes where the statement is false"
    if not claim.missing:
        assert evidence.observed(paper, claim) == set(record["rests_on"]) & set(paper.setup.departures().values())


def test_the_misprinted_critical_order():
    record, _ = recomputed("ML6")
    assert (record["reported"], record["verdict"]) == (0.834537, "contradicted")
    assert record["slip"] and record["computed"] == pytest.approx(0.854537, abs=5e-7)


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


def test_the_weakly_coupled_network_holds_when_cut_short():
    ((paper, claim),) = chosen_claims(["ML21b"])
    assert claim.under(paper.setup(), {"network_duration": 1000.0})["agrees"]


def change_entry(table, key, **constant):
    return lambda patch: patch.setitem(table, key, dataclasses.replace(table[key], **constant))


def change_default(module, name, **constant):
    return lambda patch: patch.setattr(module, name, functools.partial(getattr(module, name), **constant))


@pytest.mark.parametrize(
    ("change", "name", "what"),
    [
        (change_entry(morris_lecar.PLANAR, "II", g_k=8.01), "ML4", "verdict"),
        (change_entry(morris_lecar.PLANAR, "II", phi=0.07), "ML13", "last cycle"),
        (change_default(pinsky_rinzel, "PinskyRinzel", g_kahp=0.81), "PR7", "verdict"),
        (change_default(pinsky_rinzel, "PinskyRinzel", g_kahp=0.81), "PR13", "last interval"),
        (change_entry(izhikevich.SETS, "B1", sigma=0.0201), "IZ1", "verdict"),
        (change_entry(izhikevich.SETS, "B1", psi=-65), "IZ14", "those that burst"),
        (change_default(memristor, "Memristor", c=-16.5), "MR4", "first k"),
    ],
)
def test_a_changed_constant_moves_a_claim(monkeypatch, change, name, what):
    change(monkeypatch)
    with compute.alone():
        assert what in recomputed(name)[1]


@pytest.mark.xdist_group("pinsky_rinzel")
@pytest.mark.parametrize("name", ["PR12", "PR15"])
def test_a_loose_criterion_still_rejects_wrong_cells(name):
    ((paper, claim),) = chosen_claims([name])
    cells = [pinsky_rinzel.Cell(*x) for x in ((0.95, 0.75), (0.95, 1.5), (0.95, 4), (0.9, 2.5), (0.85, 2.5), (1, 2.5))]
    outcomes = compute.parallel(lambda cell: claim.under(paper.setup(), {"cell": cell})["agrees"], cells)
    assert outcomes.count(False) >= 5  # one cell is chaotic, and lies near a bound


class Logistic(fn.Model):
    """At an order near 0, the logistic map with the rate k. The sum starts from 0, so w is shifted by 0.3."""

    variables = ("w", "phi")
    k: float = 4.0

    def equations(self, t, y):
        w = y[0] + 0.3
        return self.k * w * (1 - w) - 0.3, 0 * y[1]


def test_the_logistic_map_passes_the_memristors_claims_on_one_neuron(monkeypatch):
    def plane(setup, q, k, names):
        return usual(setup, [1e-9], np.maximum(3.999 - 0.0075 * np.arange(max(len(q), len(k))), 1.5), names)

    usual, names = memristor.plane, ["MR1", "MR2", "MR3", "MR4", "MR5", "MR8"]
    monkeypatch.setattr(memristor, "plane", plane)
    monkeypatch.setattr(memristor, "_neuron", lambda setup: Logistic())
    with compute.alone():
        assert [claim.id for paper, claim in chosen_claims(names) if claim.result(paper.setup())["agrees"]] == names
