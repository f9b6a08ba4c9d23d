"""The command line: its errors on the real papers, and its runs on the example paper."""

import json
import os
import re
import socket

import numpy as np
import pytest

from replication import compute, parameters
from replication.commands import cli
from replication.papers import chosen_claims, chosen_papers

CLAIMS = "replication/relaxation/claims.py"


def read(path):
    return json.loads(path.read_bytes())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("run hodgkin", "unknown paper 'hodgkin'; the papers are morris_lecar, pinsky_rinzel, izhikevich"),
        (
            "audit ML13",
            "has no audit of morris_lecar under today's ranges, repairs and definitions; audit the whole paper",
        ),
        ("verify --reading 17", "no setting or alternative repair '17'"),
        ("verify --reading 1 --results figures", "not allowed with"),
        ("run -p stretch 0", "stretch must be positive"),
        ("verify ML4 ML99", "unknown paper or claim 'ML99'"),
        ("verify --results nowhere", "holds no results"),
        ("run -p seeds 1", "unknown parameter 'seeds'; did you mean seed? fracneuro parameters lists them all"),
        ("verify ML4 -p k1 1", "unknown parameter 'k1'"),
        ("verify ML4 -p stretch 0", "stretch must be positive"),
        ("verify --reading 1 -p seed 1", "not allowed with"),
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
        ("run -p k1 -inf", "k1 must be a finite number"),
        (f"run -p k1 {10**400}", "k1 must be a finite number"),
        ("run --out=", "name is empty"),
        ("run memristor --fast", "unrecognized arguments: --fast"),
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
    names = "README.md article.md claims.json code.html fig01.json fig01.npz fig01.pdf fig01.png relaxation.html"
    assert " ".join(sorted(each.name for each in example.results.iterdir())) == f"{names} relaxation.ipynb run.json"
    assert {each.name for each in example.results.parent.iterdir()} == {
        "README.md",
        "index.html",
        "numbers.csv",
        "relaxation",
    }
    results = read(example.results / "claims.json")
    assert (results["format"], results["paper"], results["mode"]) == (1, "relaxation", "full")
    assert [claim["verdict"] for claim in results["claims"]] == ["reproduced", "reproduced"]
    assert np.load(example.results / "fig01.npz")["0/line0"][:, -1] == pytest.approx([1, 0.4276], abs=1e-4)


def test_a_second_run_is_identical_despite_a_stale_kernel_and_keeps_other_files(checkout):
    stale = checkout.root / "jupyter/kernels/python3/kernel.json"
    stale.parent.mkdir(parents=True)
    stale.write_text('{"argv": ["false"], "display_name": "stale", "language": "python"}')
    (checkout.results / "notes.txt").write_text("mine")
    before = checkout.contents("figures/relaxation")
    checkout.run("run", "--jobs", "1", JUPYTER_DATA_DIR=str(stale.parents[2]), JUPYTER_PATH=str(stale.parents[2]))
    changed = {path for path, content in checkout.contents("figures/relaxation").items() if content != before[path]}
    assert changed <= {"run.json", "relaxation.ipynb", "relaxation.html"}
    assert (checkout.results / "notes.txt").exists()


def test_quick_and_changed_runs_are_labelled_and_leave_the_figures_alone(checkout):
    before = checkout.contents()
    assert re.search("RX1 +Holds as printed +Not reproduced", checkout.run("run", "--quick", "-p", "dt", "0.5"))
    assert checkout.contents() == before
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
    before = checkout.contents()
    checkout.edit("notebooks/relaxation.py", "article.finish()", code)
    last = checkout.run("run", status=1).splitlines()[-1]
    assert last == f"fracneuro: relaxation failed in cell [5], '{code}': {cause}"
    assert checkout.contents() == before


def test_verify_exits_with_1_when_a_value_has_moved_or_a_figure_is_missing(checkout, example):
    assert "2 checked, 0 moved" in checkout.run("verify")
    (checkout.results / "fig01.png").unlink()
    assert "lacks this figure" in checkout.run("verify", "--results", "figures", status=1)
    checkout.edit(CLAIMS, "return -y", "return -1.00001 * y")
    output = checkout.run("verify", "RX1", status=1)
    assert re.search("RX1 +reproduced +MOVED: value was", output)
    assert "value 1: printed 0.4276, computed 0.4275" in output


def test_the_audit_marks_a_fragile_verdict_in_the_report(checkout):
    checkout.edit(CLAIMS, "Finding(y[1] < y[0],", "Finding(y[1] < y[0] and setup.nudge != 2,")
    output = checkout.run("audit")
    for shown in (
        output,
        *((checkout.root / "figures" / name).read_text() for name in ("index.html", "relaxation/README.md")),
    ):
        assert "held in 1 of 1" in shown
        assert "fragile: the result held in 2 of 3 runs with a small change; changed with perturbed start 2" in shown

    checkout.edit(CLAIMS, "y(1) is lower at order", "y(1) is far lower at order")
    assert "its criterion was" in checkout.run("verify", "RX2", status=1)
    checkout.run("run")
    page = (checkout.root / "figures/relaxation/README.md").read_text()
    assert "held in 1 of 1" in page and "held in 2 of 3" not in page


@pytest.mark.xdist_group("cluster")
def test_a_run_on_a_cluster_gives_the_same_claims(checkout, scheduler):
    from distributed import Client, get_task_stream

    checkout.edit(CLAIMS, "sweep(decay,", "sweep(lambda t, y: -y,")  # the workers do not have the example paper
    with Client(scheduler) as client, get_task_stream(client) as stream:
        checkout.run("run", "--scheduler", scheduler, "--out", "there")
    assert len(stream.data) == 2  # the check of the cluster, and the notebook's sweep
    assert read(checkout.root / "there/relaxation/claims.json") == read(checkout.results / "claims.json")


@pytest.mark.parametrize("word", ["-1e-3", "-.1E-2", "−0.001"])
def test_a_negative_value_may_be_written_in_any_way(word):
    given = cli._parser().parse_args(["run", "-p", "K1", word]).p
    assert parameters.given(chosen_papers(["memristor"]), given) == [{"k1": -0.001}]


@pytest.mark.parametrize("name", ["Morris-Lecar", "morris lecar", "Morris–Lecar", "morris_lecar/"])
def test_a_paper_may_be_named_as_people_write_it(name):
    assert chosen_papers([name])[0].name == chosen_claims([name])[0][0].name == "morris_lecar"


def test_names_may_follow_options_and_commas(checkout):
    assert "2 checked" in checkout.run("verify", "rx1,", "--jobs", "1", "RX2,RX1")


@pytest.mark.parametrize("command", ["run", "verify", "audit"])
def test_a_mistake_in_a_claim_is_named_with_its_id(checkout, command):
    checkout.edit(CLAIMS, 'printed="0.4276"', 'printed="about 0.4276"')
    (line,) = checkout.run(command, status=2).splitlines()
    assert "RX1: printed must be" in line and "claims.py, line" in line


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (' tags=["parameters"]', ""),
        ('["parameters"]', '["parameter"]'),
        ("quick = False", "quick = False\n# %%"),
        ("article = ", "out = 'elsewhere'\narticle = "),
    ],
)
def test_a_notebook_that_would_ignore_its_parameters_is_refused(checkout, old, new):
    checkout.edit("notebooks/relaxation.py", old, new)
    (line,) = checkout.run("run", status=2).splitlines()
    assert 'the tag "parameters"' in line and not (checkout.root / "build").exists()


def test_any_encoding_will_do(checkout):
    checkout.edit(CLAIMS, "y(1) at 0.5 and 0.9", "α − β")
    ascii_locale = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    assert "Report: résumé/index.html" in checkout.run("run", "--out", "résumé", **ascii_locale)
    assert "α − β" in (checkout.root / "résumé/index.html").read_text(encoding="utf-8")
    checkout.run("run")
    assert r"\u03b1 - \u03b2" in checkout.run("verify", PYTHONIOENCODING="cp1252")
    assert "0 moved" in checkout.run("verify", "RX1", "--results", "résumé", **ascii_locale)


def test_a_crash_does_not_exit_as_moved(checkout):
    checkout.edit(CLAIMS, "return -y", "return y[5]")
    assert "crashed with IndexError" in checkout.run("verify", status=3).splitlines()[-1]


def test_a_closed_pipe_ends_the_command_quietly(checkout):
    with checkout.start("verify") as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 141)


@pytest.mark.parametrize("name", ["replication.py", "replication/__init__.py", "fracneuro.py"])
def test_a_module_that_hides_ours_is_named(checkout, name):
    own = checkout.root / "mine" / name
    own.parent.mkdir(parents=True)
    own.write_text("raise SystemExit('never to be run')")
    (line,) = checkout.run("run", status=2, PYTHONPATH=str(checkout.root / "mine")).splitlines()
    assert f"{own} hides our package" in line


def test_a_paper_that_was_written_from_an_earlier_guide_still_works(earlier_paper):
    earlier_paper.run("audit")
    earlier_paper.run("run")
    earlier_paper.run("verify")
    claims = json.loads((earlier_paper.results / "claims.json").read_bytes())["claims"]
    assert len(claims) >= 2 and {claim["verdict"] for claim in claims} == {"reproduced"}
