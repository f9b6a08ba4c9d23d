"""The command line: its errors on the real papers, and its runs on the example paper."""

import json
import os
import signal
import socket
import time

import numpy as np
import pytest

from replication import cli, compute, runner

CLAIMS = "replication/relaxation/claims.py"


def contents(folder):
    return {each.relative_to(folder): each.read_bytes() for each in folder.rglob("*") if each.is_file()}


def read(path):
    return json.loads(path.read_bytes())


@pytest.fixture
def refused(monkeypatch, capsys, tmp_path):
    """The one line with which a command is refused, before it has computed anything."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(runner, "run", None)
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    monkeypatch.setattr(os, "environ", dict(os.environ))

    def message(*arguments):
        assert cli.main(arguments) == 2
        (line,) = capsys.readouterr().err.splitlines()
        return line

    return message


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("run hodgkin", "unknown paper 'hodgkin'; the papers are izhikevich"),
        ("audit ML4", "unknown paper 'ML4'"),
        ("verify ML4 ML99", "unknown paper or claim 'ML99'"),
        ("verify --results nowhere", "holds no results"),
        ("run -p sede 1", "unknown parameter 'sede'"),
        ("run morris_lecar -p k1 1", "unknown parameter 'k1'"),
        ("run -p seed 1.5", "seed must be a whole number"),
        ("run -p seed -1", "seed must not be negative"),
        ("run -p quick maybe", "quick must be true or false"),
        ("run -p k1 nan", "k1 must be a finite number"),
        ("run -p k1 print(1)", "k1 must be a finite number"),
        ("run -p dt 0.03", "dt must be positive and divide 0.1"),
        ("run -p control_order 2", "control_order must lie in"),
        ("run --jobs 0", "--jobs must be at least 1"),
        ("run --jobs two", "invalid int value"),
        ("", "required"),
    ],
)
def test_a_mistake_gets_one_line(refused, arguments, message):
    assert message in refused(*arguments.split())


def test_an_unwritable_folder_is_refused(refused, tmp_path):
    (tmp_path / "file").touch()
    assert "cannot write to file/results" in refused("run", "--out", "file/results")


def test_someone_elses_readme_is_not_overwritten(refused, tmp_path):
    (tmp_path / "README.md").write_text("mine")
    assert "would be overwritten" in refused("run", "--out", ".")


@pytest.mark.parametrize(
    ("content", "message"), [("{", "not valid JSON"), ('{"format": 2}', "not a result of format 1")]
)
def test_unreadable_results_are_not_overwritten(refused, tmp_path, content, message):
    (tmp_path / "figures/memristor").mkdir(parents=True)
    (tmp_path / "figures/memristor/claims.json").write_text(content)
    assert message in refused("run")


def test_an_unreachable_scheduler_is_refused(refused):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        assert "no Dask scheduler answers" in refused(
            "run", "--scheduler", f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        )
    assert compute.SCHEDULER in os.environ


def test_a_run_writes_every_file(example):
    names = ["claims.json", "fig01.npz", "fig01.pdf", "fig01.png", "relaxation.html", "relaxation.ipynb", "run.json"]
    assert sorted(each.name for each in example.results.iterdir()) == names
    assert sorted(each.name for each in example.results.parent.iterdir()) == ["README.md", "index.html", "relaxation"]
    results = read(example.results / "claims.json")
    assert (results["format"], results["paper"], results["mode"]) == (1, "relaxation", "full")
    assert [claim["verdict"] for claim in results["claims"]] == ["reproduced", "reproduced"]
    assert np.load(example.results / "fig01.npz")["0/line0"][:, -1] == pytest.approx([1, 0.4276], abs=1e-4)


def test_a_second_run_is_identical_despite_a_stale_kernel_and_keeps_other_files(checkout):
    stale = checkout.root / "jupyter/kernels/python3/kernel.json"
    stale.parent.mkdir(parents=True)
    stale.write_text('{"argv": ["false"], "display_name": "stale", "language": "python"}')
    (checkout.results / "notes.txt").write_text("mine")
    before = contents(checkout.results)
    checkout.run("run", "--jobs", "1", JUPYTER_DATA_DIR=str(stale.parents[2]), JUPYTER_PATH=str(stale.parents[2]))
    changed = {path.name for path, content in contents(checkout.results).items() if content != before[path]}
    assert changed <= {"run.json", "relaxation.ipynb", "relaxation.html"}
    assert (checkout.results / "notes.txt").exists()


def test_quick_and_changed_runs_are_labelled_and_leave_the_figures_alone(checkout):
    before = contents(checkout.root / "figures")
    assert "RX1 differs from the recorded result" in checkout.run("run", "--quick", "-p", "dt", "0.5")
    assert contents(checkout.root / "figures") == before
    results = read(checkout.root / "build/relaxation/claims.json")
    assert [claim["verdict"] for claim in results["claims"]] == ["not-reproduced", None]
    for page in ("index.html", "README.md", "relaxation/relaxation.html"):
        assert all(
            words in (checkout.root / "build" / page).read_text() for words in ("Quick run", "dt = 0.5", "not run")
        )


def test_false_is_a_boolean_and_a_folders_name_stays_text(checkout):
    name = 'a "b" <i>\'\\ $(c) é'
    checkout.run("run", "-p", "quick", "false", "--out", name)
    assert read(checkout.root / name / "relaxation/claims.json")["mode"] == "full"
    assert "<i>" not in (checkout.root / name / "relaxation/relaxation.html").read_text()


@pytest.mark.parametrize(
    ("code", "cause"),
    [("ratio = 1 / 0", "ZeroDivisionError: division by zero"), ("import os; os._exit(1)", "its kernel died")],
)
def test_a_failure_names_the_cell_and_leaves_the_results_whole(checkout, code, cause):
    before = contents(checkout.root / "figures")
    checkout.edit("notebooks/relaxation.py", "article.finish()", code)
    last = checkout.run("run", status=1).splitlines()[-1]
    assert last == f"fracneuro: relaxation failed in cell [5], '{code}': {cause}"
    assert contents(checkout.root / "figures") == before


@pytest.mark.parametrize(("send", "number"), [(os.killpg, signal.SIGINT), (os.kill, signal.SIGTERM)])
def test_an_interruption_leaves_the_results_whole_and_no_kernel(checkout, send, number):
    before, marker = contents(checkout.root / "figures"), checkout.root / "kernel"
    wait = "import os, pathlib, time\npathlib.Path('kernel').write_text(str(os.getpid()))\ntime.sleep(600)"
    checkout.edit("notebooks/relaxation.py", "article.finish()", f"article.finish()\n{wait}")
    process = checkout.start("run")
    while not (marker.exists() and marker.read_text()) and process.poll() is None:
        time.sleep(0.05)
    send(process.pid, number)
    errors = process.communicate(timeout=60)[1]
    assert (process.returncode, "Traceback" in errors) == (130, False), errors
    assert contents(checkout.root / "figures") == before
    with pytest.raises(ProcessLookupError):
        os.kill(int(marker.read_text()), 0)


def test_verify_exits_with_1_when_a_value_has_moved_or_a_figure_is_missing(checkout, example):
    assert "2 checked, 0 moved" in checkout.run("verify")
    (checkout.results / "fig01.png").unlink()
    assert "lacks this figure" in checkout.run("verify", "--results", "figures", status=1)
    checkout.edit(CLAIMS, "return -y", "return -1.00001 * y")
    assert "RX1    reproduced      MOVED: value was" in checkout.run("verify", "RX1", status=1)


def test_the_audit_marks_a_fragile_verdict_in_the_report(checkout):
    checkout.edit(CLAIMS, "Finding(y[1] < y[0],", "Finding(y[1] < y[0] and setup.nudge != 2,")
    output = checkout.run("audit")
    for shown in (output, *((checkout.root / "figures" / name).read_text() for name in ("index.html", "README.md"))):
        assert "held in 1 of 1" in shown
        assert "fragile: held in 2 of 3; changed with perturbed start 2" in shown


@pytest.mark.xdist_group("cluster")
def test_a_run_on_a_cluster_gives_the_same_claims(checkout, scheduler):
    from distributed import Client, get_task_stream

    checkout.edit(CLAIMS, "sweep(decay,", "sweep(lambda t, y: -y,")  # the workers do not have the example paper
    with Client(scheduler) as client, get_task_stream(client) as stream:
        checkout.run("run", "--scheduler", scheduler, "--out", "there")
    assert len(stream.data) == 2  # the check of the cluster, and the notebook's sweep
    assert read(checkout.root / "there/relaxation/claims.json") == read(checkout.results / "claims.json")
