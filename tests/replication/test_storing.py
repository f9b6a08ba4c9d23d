"""Users' files and earlier results survive whatever happens to a command."""

import errno
import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import filelock
import pytest

import fracneuro as fn
from replication import compute
from replication.results import staging, store

NOTEBOOK = "notebooks/relaxation.py"
PAUSE = """article.finish()
import os, pathlib, time
if pause := os.environ.get("PAUSE"):
    pathlib.Path(pause).write_text(str(os.getpid()))
    while pathlib.Path(pause).exists():
        time.sleep(0.05)
"""
OWN_NOTEBOOK = '{"cells": [], "metadata": {}, "nbformat": 4, "nbformat_minor": 5}'


@pytest.mark.parametrize(
    "name",
    [
        "memristor.ipynb",
        "memristor.html",
        "fig01.png",
        "fig02.pdf",
        "extra_readings.npz",
        "spirals.gif",
        "run.json",
        "fig01.json",
        "code.html",
    ],
)
def test_a_users_file_is_not_overwritten(refused, tmp_path, name):
    own = tmp_path / "mine/memristor" / name
    own.parent.mkdir(parents=True)
    own.write_text(OWN_NOTEBOOK)
    assert f"mine/memristor/{name}" in refused("run", "--out", "mine")
    assert own.read_text() == OWN_NOTEBOOK


@pytest.mark.parametrize(
    ("name", "command"), [("memristor.ipynb", "run"), ("memristor.html", "run"), ("audit.json", "audit")]
)
def test_nor_is_one_beside_our_results(refused, tmp_path, name, command):
    copy_results(tmp_path, "memristor").joinpath(name).write_text(OWN_NOTEBOOK)
    assert name in refused(command, "memristor")


@pytest.mark.parametrize("name", ["numbers.csv", "memristor/README.md"])
def test_nor_is_one_with_the_name_of_a_page(refused, tmp_path, name):
    (tmp_path / "figures/memristor").mkdir(parents=True)
    (tmp_path / "figures" / name).write_text("paper,mine")
    assert f"{name} is not a result of fracneuro" in refused("run")


def copy_results(root, paper):
    ignore = shutil.ignore_patterns("*.npz", "*.pdf", "*.ipynb", "*.html", "*.gif", "run.json")
    return shutil.copytree(store.RECORDED / paper, root / "figures" / paper, ignore=ignore)


def edited(change):
    def damage(path):
        content = json.loads(path.read_bytes())
        change(content)
        return json.dumps(content).encode()

    return damage


@pytest.mark.parametrize("command", ["run memristor", "audit memristor", "verify izhikevich --results figures"])
@pytest.mark.parametrize(
    ("name", "damage"),
    [
        ("claims.json", lambda _: b'{"format": 1, "paper": "izhikevich"}'),
        ("claims.json", edited(lambda results: results["claims"][3].pop("verdict"))),
        ("claims.json", edited(lambda results: results["claims"][0].update(reported="text"))),
        ("claims.json", edited(lambda results: results["claims"][0].update(support=[1]))),
        ("claims.json", edited(lambda results: results["figures"][0].update(name="../../mine"))),
        ("audit.json", edited(lambda results: results.update(claims=[]))),
        ("run.json", lambda _: b'{"format": 1}'),
        ("izhikevich.ipynb", lambda _: b'{"cells": [{"cell_'),
        ("fig01.png", lambda _: b""),
        ("fig01.png", lambda path: path.read_bytes()[:-200]),
        ("fig01.json", edited(lambda drawing: drawing["panels"][0].pop("artists"))),
        ("fig01.npz", lambda _: b""),
        ("fig01.pdf", lambda _: b"%PDF-1.4"),
    ],
)
def test_damage_is_named_before_anything_is_computed(refused, tmp_path, command, name, damage):
    path = copy_results(tmp_path, "izhikevich") / name
    path.write_bytes(damage(path))
    assert f"figures/izhikevich/{name}" in refused(*command.split())


def test_the_folder_stays_and_only_outdated_figures_go(checkout):
    checkout.edit("replication/relaxation/claims.py", "fig01", "fig02")
    checkout.edit(NOTEBOOK, "fig01", "fig02")
    folder = checkout.results.stat().st_ino
    with (checkout.results / "run.log").open("w") as log:
        command = [Path(sys.executable).with_name("fracneuro"), "run", "--out", ".."]
        environment = os.environ | {"PYTHONPATH": str(checkout.root)}
        subprocess.run(command, cwd=checkout.results, stdout=log, env=environment, check=True)
    assert checkout.results.stat().st_ino == folder
    assert "Report:" in (checkout.results / "run.log").read_text()
    assert {each.stem for each in checkout.results.glob("fig*")} == {"fig02"}


def test_a_notebook_run_by_hand_keeps_earlier_results_and_a_users_files(checkout):
    def by_hand():
        environment = os.environ | {"PYTHONPATH": str(checkout.root)}
        return subprocess.run(
            [sys.executable, NOTEBOOK], cwd=checkout.root, env=environment, capture_output=True
        ).stderr

    shutil.copytree(checkout.results, checkout.root / "build/relaxation")
    before = checkout.contents("build")
    checkout.edit(NOTEBOOK, "dt = 0.001", "dt = 0.5")
    checkout.edit(NOTEBOOK, "article.finish()", "1 / 0")
    assert b"ZeroDivisionError" in by_hand() and checkout.contents("build") == before
    (checkout.root / "build/relaxation/claims.json").unlink()
    assert b"would be overwritten" in by_hand()


@pytest.fixture
def paused(checkout, wait_until):
    """Start a run, and wait until its notebook has made every file. It goes on when the marker is removed."""
    checkout.edit(NOTEBOOK, "article.finish()", PAUSE)

    def start(name, *arguments):
        marker, process = checkout.root / name, checkout.start("run", *arguments, PAUSE=name)
        wait_until(lambda: (marker.exists() and marker.read_text()) or process.poll() is not None)
        return process, marker

    return start


@pytest.mark.parametrize(
    ("send", "number"), [(os.killpg, signal.SIGINT), (os.kill, signal.SIGTERM), (os.killpg, signal.SIGHUP)]
)
def test_an_interruption_leaves_the_results_whole_and_no_kernel(checkout, paused, send, number):
    before, usual = checkout.contents(), signal.signal(signal.SIGHUP, signal.SIG_DFL)  # also under nohup
    process, marker = paused("kernel")
    signal.signal(signal.SIGHUP, usual)
    send(process.pid, number)
    errors = process.communicate(timeout=120)[1]
    assert (process.returncode, "Traceback" in errors) == (130, False), errors
    assert "earlier results are unchanged" in errors and checkout.contents() == before
    with pytest.raises(ProcessLookupError):
        os.kill(int(marker.read_text()), 0)


def test_an_interruption_says_which_papers_were_replaced(checkout, paused):
    shutil.copytree(checkout.root / "replication/relaxation", checkout.root / "replication/first")
    checkout.edit("replication/first/claims.py", '"relaxation"', '"first"')
    notebook = (checkout.root / NOTEBOOK).read_text().replace(PAUSE, "article.finish()")
    (checkout.root / "notebooks/first.py").write_text(
        notebook.replace("relaxation.", "first.").replace("/relaxation", "/first")
    )
    process, _ = paused("kernel", "first", "relaxation")
    assert process.stdout.readline().startswith("first: 2 claims")
    os.killpg(process.pid, signal.SIGINT)
    assert "interrupted; new results replaced those of first," in process.communicate(timeout=120)[1]


def test_the_next_run_removes_what_a_killed_one_left_but_not_a_live_ones(checkout, paused):
    def hidden():
        return set(checkout.root.glob("figures/**/.*"))

    live, marker = paused("live")
    own, (killed, other) = hidden(), paused("killed")
    killed.kill()
    other.unlink()
    killed.communicate()
    assert len(hidden()) == 2
    checkout.run("run")
    assert hidden() == own
    marker.unlink()
    live.communicate()
    assert (live.returncode, hidden()) == (0, set())


def test_moves_that_were_cut_short_are_finished(tmp_path, monkeypatch):
    def move_once(*paths):
        monkeypatch.setattr(shutil, "move", None)
        Path.replace(*paths)

    monkeypatch.setattr(shutil, "move", move_once)
    with pytest.raises(TypeError), staging.Stage(tmp_path) as stage:
        stage.write("paper/a", "new")
        stage.write("paper/b", "new")
        stage.publish()
    monkeypatch.undo()
    staging.recover(tmp_path)
    assert sorted(each.name for each in tmp_path.rglob("*")) == ["a", "b", "paper"]


def test_results_that_the_first_release_put_aside_come_back(tmp_path):
    shutil.copytree(Path(__file__).parent / "format1/relaxation", tmp_path / ".relaxation.earlier")
    staging.recover(tmp_path)
    assert [each.name for each in tmp_path.iterdir()] == ["relaxation"]
    assert (tmp_path / "relaxation/claims.json").exists()


def test_ctrl_c_stops_experiments_on_other_threads(ctrl_c):
    def run(end):
        return fn.solve(fn.models.MorrisLecar(), (0, end), [0, 0], order=0.9, dt=1, method="l1", save_every=10**12)

    run(1)
    ctrl_c()
    with pytest.raises(KeyboardInterrupt):
        compute.parallel(run, [1e13] * 3)


@pytest.mark.parametrize("error", [OSError(errno.ENOLCK, "No locks available"), NotImplementedError()])
def test_a_file_system_without_locks_will_do(tmp_path, monkeypatch, error):
    def refuse(*_, **__):
        raise error

    with monkeypatch.context() as patch:
        patch.setattr(filelock.FileLock, "acquire", refuse)
        stage = staging.Stage(tmp_path)
        staging.recover(tmp_path)
    with stage:
        stage.write("a", "new")
        staging.recover(tmp_path)  # from a machine that has locks
        stage.publish()
    assert [each.name for each in tmp_path.iterdir()] == ["a"]


def test_a_write_that_fails_in_the_notebook_is_no_fault_of_the_notebook(checkout):
    full_disk = "import pathlib\ndef fail(*_): raise OSError(28, 'No space left')\npathlib.Path.write_bytes = fail\n"
    checkout.edit(NOTEBOOK, "article.finish()", f"{full_disk}article.finish()")
    before = checkout.contents()
    last = checkout.run("run", status=3).splitlines()[-1]
    assert "relaxation failed" in last and "cannot write fig01" in last and checkout.contents() == before


def test_a_failure_is_reported_while_an_earlier_notebook_still_runs(checkout):
    shutil.copytree(checkout.root / "replication/relaxation", checkout.root / "replication/first")
    checkout.edit("replication/first/claims.py", '"relaxation"', '"first"')
    notebook = (checkout.root / NOTEBOOK).read_text().replace("relaxation.", "first.").replace("/relaxation", "/first")
    (checkout.root / "notebooks/first.py").write_text(notebook + "import time\ntime.sleep(10**6)\n")
    checkout.edit(NOTEBOOK, "article.finish()", "1 / 0")
    process = checkout.start("run", "first", "relaxation", "--jobs", "2")
    assert "relaxation failed" in process.communicate(timeout=300)[1]
