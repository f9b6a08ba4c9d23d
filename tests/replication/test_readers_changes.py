"""What a reader has changed is what runs: in the parameters cell, in either file of the pair, with -p, or in a copy."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import jupytext
import nbformat
import pytest
from guide import ROOT
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

from replication import pairs
from replication.papers import UsageError

SCRIPT, NOTEBOOK = "notebooks/relaxation.py", "notebooks/relaxation.ipynb"


def results(checkout, folder="build"):
    return json.loads((checkout.root / folder / "relaxation/claims.json").read_bytes())


@pytest.fixture
def paired(checkout):
    pairs.synchronise(checkout.notebook)
    return checkout


def by_hand(checkout, *arguments, **variables):
    """Under plain papermill."""
    tools = Path(sys.executable).parent
    variables |= {"PYTHONPATH": str(checkout.root), "PATH": f"{tools}{os.pathsep}{os.environ['PATH']}"}
    command = [tools / "papermill", "-k", "python3", "-l", "python", NOTEBOOK, "done.ipynb", *arguments]
    return subprocess.run(command, cwd=checkout.root, env=os.environ | variables, capture_output=True, encoding="utf-8")


@pytest.mark.parametrize("files", [[SCRIPT], [NOTEBOOK], [SCRIPT, NOTEBOOK]])
def test_an_edited_parameters_cell_runs_and_leaves_the_recorded_results(paired, files):
    before = paired.contents()
    for name in files:
        paired.edit(name, "dt = 0.001", "dt = 1 / 2")
    assert "RX1     Holds as printed" in paired.run("run")
    assert results(paired)["changed"] == {"dt": 0.5} and paired.contents() == before
    assert "dt = 0.5" in paired.run("parameters")
    assert "sets dt = 0.5. verify uses the usual values" in paired.run("verify", "RX1")


def test_the_command_line_overrides_the_cell_and_may_ask_to_replace_the_record(checkout):
    checkout.edit(SCRIPT, "dt = 0.001", "dt = 0.5")
    checkout.edit(SCRIPT, "quick = False", "quick = True")
    checkout.run("run", "-p", "dt", "0.25", "--out", "figures")
    assert (results(checkout, "figures")["changed"], results(checkout, "figures")["mode"]) == ({"dt": 0.25}, "quick")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("dtt = 0.5", "unknown parameter 'dtt'; did you mean dt?"),
        ("dt = 0.3", "dt must be positive and divide 1"),
        ("dt = 0,5", "dt must be a finite number"),
        ("dt = half", "NameError"),
        ("dt = 0.5 s", "'dt = 0.5 s': invalid syntax"),
    ],
)
def test_a_mistake_in_the_cell_is_refused_at_once(checkout, line, message):
    checkout.edit(SCRIPT, "dt = 0.001", line)
    (said,) = checkout.run("run", status=2).splitlines()
    assert message in said


@pytest.mark.parametrize("arguments", [(), ("-p", "dt", "0.25")])
def test_a_parameter_that_another_cell_changes_is_refused_and_replaces_nothing(checkout, arguments):
    before = checkout.contents()
    checkout.edit(SCRIPT, "article = Article(", "dt = 0.5\narticle = Article(")
    assert "another cell changes the parameter dt" in checkout.run("run", *arguments, status=2)
    assert checkout.contents() == before


def test_if_both_files_were_edited_neither_runs_and_neither_is_lost(paired):
    paired.edit(SCRIPT, "dt = 0.001", "dt = 0.5")
    paired.edit(NOTEBOOK, "Relaxation at order", "Decay at order")
    before = paired.contents("notebooks")
    assert "were edited, and they differ" in paired.run("run", status=2)
    with pytest.raises(UsageError, match="were edited"):
        pairs.synchronise(paired.notebook)
    assert paired.contents("notebooks") == before


@pytest.mark.parametrize(("first", "then"), [(SCRIPT, NOTEBOOK), (NOTEBOOK, SCRIPT)])
def test_make_pairs_copies_the_edit_whichever_file_is_newer(paired, first, then):
    for name, other, old, new in [(first, then, "0.001", "0.5"), (then, first, "dt = 0.5", "dt = 0.25")]:
        paired.edit(name, old, new)
        os.utime(paired.root / name, (0, 0))
        pairs.synchronise(paired.notebook)
        assert new in (paired.root / other).read_text(encoding="utf-8") and pairs.edited(paired.notebook) is None


def test_only_a_run_notes_that_an_editor_has_saved_both_files_alike(paired):
    for name in (SCRIPT, NOTEBOOK):
        paired.edit(name, "dt = 0.001", "dt = 0.5")
    before = paired.contents("notebooks")
    paired.run("parameters")
    paired.run("verify", "RX1")
    assert paired.contents("notebooks") == before
    paired.run("run")
    paired.edit(NOTEBOOK, "dt = 0.5", "dt = 0.25")
    assert pairs.edited(paired.notebook) == paired.root / NOTEBOOK


def test_running_the_ipynb_in_jupyter_is_no_edit_and_its_outputs_stay(paired):
    notebook = jupytext.read(paired.root / NOTEBOOK)
    notebook.cells[-1].outputs = [nbformat.v4.new_output("stream", text="mine")]
    notebook.cells.append(nbformat.v4.new_code_cell())
    nbformat.write(notebook, paired.root / NOTEBOOK)
    paired.edit(SCRIPT, "dt = 0.001", "dt = 0.5")
    assert pairs.edited(paired.notebook) == paired.notebook
    pairs.synchronise(paired.notebook)
    assert '"mine"' in (paired.root / NOTEBOOK).read_text(encoding="utf-8")


def test_papermill_takes_any_spelling_of_a_value_and_refuses_an_unknown_name(paired):
    assert by_hand(paired, "-p", "quick", "true", "-p", "dt", "5e-1").returncode == 0
    assert (results(paired)["mode"], results(paired)["changed"]) == ("quick", {"dt": 0.5})
    refused = by_hand(paired, "-p", "implicit", "True")
    assert refused.returncode and "unknown parameter 'implicit'" in refused.stderr


def test_a_run_by_hand_leaves_no_page_that_tells_of_the_run_before(paired):
    paired.run("run", "-p", "dt", "0.5")
    assert by_hand(paired, "-p", "dt", "0.25").returncode == 0
    texts = [content for content in paired.contents("build").values() if content]
    assert not any(b"dt = 0.5" in text for text in texts)
    assert "dt = 0.25" in (paired.root / "build/index.html").read_text(encoding="utf-8")


def test_papermill_is_told_of_an_edit_that_its_file_lacks(paired):
    paired.edit(SCRIPT, "dt = 0.001", "dt = 0.5")
    by_hand(paired)
    assert "has edits that the .ipynb lacks" in (paired.root / "done.ipynb").read_text(encoding="utf-8")


def test_a_profile_and_an_outdated_backend_change_nothing(paired):
    profile = paired.root / "ipython/profile_default"
    profile.mkdir(parents=True)
    (profile / "ipython_config.py").write_text('c.InteractiveShell.ast_node_interactivity = "all"')
    surroundings = {"IPYTHONDIR": str(profile.parent), "MPLBACKEND": "Qt4Agg"}
    assert by_hand(paired, **surroundings).returncode == 0
    assert "Line2D" not in (paired.root / "done.ipynb").read_text(encoding="utf-8")

    (profile / "startup").mkdir(exist_ok=True)
    (profile / "startup/mine.py").write_text("import numpy; numpy.savez = None")
    before = (paired.results / "article.md").read_bytes()
    paired.run("run", **surroundings)
    assert (paired.results / "article.md").read_bytes() == before


LATE_OUTPUT = """article.finish()

import threading

kernel = get_ipython().kernel
publish_status = kernel._publish_status
kernel._publish_status = lambda *arguments: threading.Timer(5, publish_status, arguments).start()
"""


def test_a_run_waits_for_output_that_is_later_than_papermill_allows(checkout):
    checkout.edit(SCRIPT, "article.finish()", LATE_OUTPUT)
    assert "relaxation: 2 claims" in checkout.run("run")


@pytest.fixture
def in_jupyter(checkout, monkeypatch):
    """Runs the whole notebook, and then the cells with these numbers or this code, in one kernel."""
    monkeypatch.setenv("PYTHONPATH", str(checkout.root))
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")

    def run(*again):
        cells = [cell.source for cell in jupytext.read(checkout.notebook).cells if cell.cell_type == "code"]
        cells += [cells[each] if isinstance(each, int) else each for each in again]
        notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
        NotebookClient(notebook, kernel_name="python3").execute(cwd=checkout.root)

    return run


def test_cells_can_be_run_again_in_any_order(checkout, in_jupyter):
    in_jupyter(1, 3, 2, 0, 3)
    assert results(checkout) == results(checkout, "figures")


def test_a_parameters_cell_that_is_run_again_is_heeded_at_once(checkout, in_jupyter):
    in_jupyter('out = "build/relaxation"\ndt = 0.5', 2, 3)
    assert results(checkout)["changed"] == {"dt": 0.5} and not results(checkout)["claims"][0]["agrees"]


@pytest.mark.parametrize(
    ("line", "then", "message"), [("dt = 0.5", 3, "has not shown RX1"), ("dt = 0.3", 2, "dt must be positive")]
)
def test_nor_are_its_values_ever_mixed_with_the_earlier_ones(in_jupyter, line, then, message):
    with pytest.raises(CellExecutionError, match=message):
        in_jupyter(f'out = "build/relaxation"\n{line}', then)


def test_a_copy_whose_environment_loads_the_original_is_refused(checkout, tmp_path_factory):
    copy = shutil.copytree(checkout.root, tmp_path_factory.mktemp("copy") / "checkout")
    original, checkout.root = checkout.root, copy
    checkout.run("verify", "RX1", PYTHONPATH=str(original))
    checkout.edit(SCRIPT, "dt = 0.001", "dt = 0.5")
    assert "run make .venv/ready" in checkout.run("run", status=2, PYTHONPATH=str(original))


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
@pytest.mark.parametrize("is_copy", [False, True])
def test_make_builds_a_new_environment_in_a_copy(tmp_path, is_copy):
    root = tmp_path.resolve() / "a checkout"
    packages = root / ".venv/lib/python3.11/site-packages"
    packages.mkdir(parents=True)
    for name in ("Makefile", "requirements.txt", "pyproject.toml"):
        shutil.copy2(ROOT / name, root)
    (packages / "_editable_impl_fracneuro.pth").write_text(f"{tmp_path if is_copy else root}\n")
    (root / ".venv/ready").touch()
    plan = subprocess.check_output(["make", "--dry-run", "quick"], cwd=root, encoding="utf-8")
    assert ("venv --clear" in plan, "pip install" in plan) == (is_copy, is_copy)
