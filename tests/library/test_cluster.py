"""Sweeps on a real Dask cluster on loopback."""

import os
import signal
import socket
import subprocess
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


def test_any_address_that_a_client_takes_will_do(scheduler):
    from distributed import Client, LocalCluster

    measure = {"final": lambda solution: solution.y[0, -1]}
    wanted, (host, port) = sweep(measure)["final"], scheduler.removeprefix("tcp://").split(":")
    with (
        LocalCluster(n_workers=1, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address=None) as cluster,
        Client(scheduler, set_as_default=False) as client,
    ):
        for address in (f"{host}:{port}", (host, int(port)), cluster, cluster.scheduler_address, client):
            assert_array_equal(sweep(measure, scheduler=address)["final"], wanted)
        assert client.status == "running"


def endless(scheduler, begun):
    def fun(t, y):
        begun.touch()
        return -y

    fn.sweep(fun, (0, 1e9), 1, over={"order": [0.5]}, measure={"peaks": fn.Peaks()}, dt=0.1, scheduler=scheduler)


def test_ctrl_c_frees_the_worker(scheduler, tmp_path, ctrl_c, wait_until):
    from distributed import Client

    ctrl_c((tmp_path / "begun").exists)
    with pytest.raises(KeyboardInterrupt):
        endless(scheduler, tmp_path / "begun")
    with Client(scheduler, set_as_default=False) as client:
        wait_until(lambda: not any(client.run(lambda dask_worker: len(dask_worker.active_keys)).values()), 60)


def test_a_lost_scheduler_is_a_connection_error(tmp_path):
    script = """
import distributed, os, pathlib, sys, time
options = {"n_workers": 1, "processes": False, "protocol": "tcp", "host": "127.0.0.1", "dashboard_address": None}
cluster = distributed.LocalCluster(**options)
print(cluster.scheduler_address, flush=True)
while not pathlib.Path(sys.argv[1]).exists():
    time.sleep(0.05)
os._exit(0)
"""
    with subprocess.Popen(
        [sys.executable, "-c", script, tmp_path / "begun"], stdout=subprocess.PIPE, text=True
    ) as doomed:
        try:
            with pytest.raises(ConnectionError, match="was lost"):
                endless(doomed.stdout.readline().strip(), tmp_path / "begun")
        finally:
            doomed.kill()


class Driven(fn.Model):
    variables = ("y",)
    drive: float = 0.0

    def equations(self, t, y):
        return self.drive - y


def test_a_model_travels_though_the_workers_cannot_import_it(scheduler):
    network = fn.Network(Driven(drive=lambda t: np.interp(t, [0, 5], [0, 1])), np.ones((3, 3)), strength=0)
    options = {
        "over": {"strength": [0.1, 1]},
        "measure": {"final": lambda run: run.y[0, 0, -1]},
        "order": 0.9,
        "dt": 0.1,
    }
    here, there = (fn.sweep(network, (0, 5), np.eye(1, 3), **options, scheduler=each) for each in (None, scheduler))
    assert_array_equal(here["final"], there["final"])


def test_a_sweep_with_error_control_equals_the_threaded_one(scheduler):
    options = {"over": {"current": [45, 60, 80]}, "measure": {"peaks": fn.Peaks()}, "order": 0.9}
    here, there = (
        fn.sweep(fn.models.MorrisLecar(), (0, 500), [0, 0], **options, scheduler=each) for each in (None, scheduler)
    )
    assert_array_equal(np.concatenate(here["peaks"]), np.concatenate(there["peaks"]))
