"""Sweeps on a real Dask cluster on loopback."""

import os
import signal
import socket
import sys

import numba
import numpy as np
import pytest
import reference
from numpy.testing import assert_array_equal

import fracneuro as fn

pytestmark = pytest.mark.xdist_group("cluster")


def sweep(measure, **options):
    over = {"k": np.linspace(0, 0.5, 50), "order": [0.01, 0.05, 0.9]}
    return fn.sweep(
        fn.models.Memristor(), (0, 300), [0, 0], over=over, measure=measure, dt=1, method="difference", **options
    )


def test_results_equal_the_threaded_ones(scheduler):
    measure = {"exponent": fn.Exponent(), "final": lambda solution: solution.y[0, -1]}
    here, there = sweep(measure), sweep(measure, scheduler=scheduler)
    assert here.diverged.any() and not here.diverged.all()
    assert_array_equal(there.diverged_at, here.diverged_at)
    for name in measure:
        assert_array_equal(there[name], here[name])


def test_a_users_jitted_function_travels(scheduler):
    fun = numba.njit(lambda t, y, k: -k * y)
    options = {
        "over": {"k": [1.0, 2.0]},
        "measure": {"y": lambda solution: solution.y[0, -1]},
        "order": 0.5,
        "dt": 0.01,
    }
    found = fn.sweep(fun, (0, 1), 1, **options, scheduler=scheduler)["y"]
    assert found == pytest.approx([reference.mittag_leffler(0.5, -k) for k in (1, 2)], rel=1e-3)


def test_a_worker_killed_during_the_sweep_costs_no_result(scheduler, tmp_path):
    killed, home = tmp_path / "killed", os.getpid()

    def final(solution):
        if os.getpid() != home and not killed.exists():
            killed.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return solution.y[0, -1]

    assert_array_equal(sweep({"final": final}, scheduler=scheduler)["final"], sweep({"final": final})["final"])
    assert killed.exists()


def test_an_unreachable_scheduler_is_named():
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(ConnectionError, match=f"no Dask scheduler answers at '{address}'"):
            sweep({"peaks": fn.Peaks()}, scheduler=address)


@pytest.mark.parametrize("address", ["nonsense://", "127.0.0.1", ""])
def test_a_malformed_address_is_named(address):
    with pytest.raises(ConnectionError, match="no Dask scheduler answers"):
        sweep({"peaks": fn.Peaks()}, scheduler=address)


def test_a_missing_extra_is_named(monkeypatch, scheduler):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(ImportError, match="dask extra"):
        sweep({"peaks": fn.Peaks()}, scheduler=scheduler)
