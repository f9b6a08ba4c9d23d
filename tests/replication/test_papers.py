"""Every claim of every paper, recomputed at full size and compared with the committed result."""

import dataclasses
import functools

import numpy as np
import pytest
from scipy import differentiate, optimize

from replication import compute
from replication.claims import moved
from replication.commands import store
from replication.izhikevich import experiments as izhikevich
from replication.memristor import experiments as memristor
from replication.morris_lecar import experiments as morris_lecar
from replication.papers import chosen_claims
from replication.pinsky_rinzel import experiments as pinsky_rinzel


def recomputed(name):
    ((paper, claim),) = chosen_claims([name])
    record = claim.evaluate(paper.setup())
    return record, moved(store.recorded(paper.name).get(name), record)


@pytest.mark.parametrize(
    "name", [pytest.param(claim.id, marks=pytest.mark.xdist_group(paper.name)) for paper, claim in chosen_claims([])]
)
def test_the_verdict_and_its_values_are_as_recorded(name):
    assert recomputed(name)[1] == ""


def test_the_misprinted_critical_order():
    record, _ = recomputed("ML6")
    assert (record["reported"], record["verdict"]) == (0.834537, "contradicted")
    assert record["computed"] == pytest.approx(0.854537, abs=5e-7)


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
        (change_entry(izhikevich.SETS, "B1", psi=-65), "IZ19a", "verdict"),
        (change_default(memristor, "Memristor", c=-16.5), "MR4", "first k"),
    ],
)
def test_a_changed_constant_moves_a_claim(monkeypatch, request, change, name, what):
    compute.forget()
    request.addfinalizer(compute.forget)
    change(monkeypatch)
    assert what in recomputed(name)[1]
