"""What must stay in step: notebook pairs, pins, committed results and docs."""

import ast
import os
import platform
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import jupytext
import numpy as np
import pytest
import yaml
from packaging.requirements import Requirement

import fracneuro as fn
from replication import figure_data, plotting
from replication.papers import all_papers
from replication.report import markdown, pages
from replication.results import store

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
papers = pytest.mark.parametrize("paper", all_papers().values(), ids=lambda paper: paper.name)


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


@papers
def test_the_notebook_pair_is_in_sync_and_has_no_outputs(paper):
    script, notebook = (jupytext.read(paper.notebook.with_suffix(suffix)).cells for suffix in (".py", ".ipynb"))
    cells = [[(cell.cell_type, cell.source, cell.metadata.get("tags")) for cell in each] for each in (script, notebook)]
    assert cells[0] == cells[1], "run make pairs"
    assert not any(cell.get("outputs") for cell in notebook)


@papers
def test_the_parameters_cell_has_the_defaults_of_the_setup(paper):
    (cell,) = (cell for cell in jupytext.read(paper.notebook).cells if "parameters" in cell.metadata.get("tags", []))
    values = {line.targets[0].id: ast.literal_eval(line.value) for line in ast.parse(cell.source).body}
    assert values == paper.setup().parameters() | {"out": f"build/{paper.name}"}


def test_the_committed_pages_show_the_committed_results():
    results = pages.gather(store.RECORDED)
    assert markdown.scoreboard(results) in read("README.md")
    for name, page in pages.committed(results).items():
        assert page.splitlines() == read(f"figures/{name}").splitlines(), name


def test_the_committed_results_stay_under_25_mb():
    assert (
        sum(each.stat().st_size for each in store.RECORDED.rglob("*") if each.suffix in (".png", ".json", ".md")) < 25e6
    )


def test_the_pins_the_conda_environment_and_the_metadata_are_in_step():
    project = tomllib.loads(read("pyproject.toml"))["project"]
    pins = dict(line.lower().split("==") for line in read("requirements.txt").splitlines() if not line.startswith("#"))
    for wanted in map(Requirement, project["dependencies"] + project["optional-dependencies"]["test"]):
        assert pins[wanted.name] in wanted.specifier
    *conda, pip = yaml.safe_load(read("environment.yml"))["dependencies"]
    assert {each for each in project["dependencies"] if "latex2mathml" not in each} | {"pytest"} <= set(conda)
    assert pip == {"pip": ["--editable .[test]"]}
    assert yaml.safe_load(read("CITATION.cff"))["version"] == project["version"]


@pytest.mark.parametrize(
    ("version", "system", "machine"),
    [((3, 10), "Linux", "x86_64"), ((3, 15), "Linux", "x86_64"), ((3, 12), "Darwin", "x86_64")],
)
def test_make_says_where_the_pins_have_no_wheels(monkeypatch, version, system, machine):
    with monkeypatch.context() as patch, pytest.raises(SystemExit, match=r"3\.11 to 3\.14") as caught:
        patch.setattr(sys, "version_info", version)
        patch.setattr(platform, "system", lambda: system)
        patch.setattr(platform, "machine", lambda: machine)
        exec(read(".ci/supported.py"), {})
    assert f"3.{version[1]} on {system} {machine}" in str(caught.value)
    assert "3.11 to 3.14" in read("README.md") and ".ci/supported.py" in read("Makefile")


def test_the_workflow_uses_no_action_that_runs_on_node_20():
    first_on_node_24 = {
        "checkout": 5,
        "setup-python": 6,
        "upload-artifact": 6,
        "upload-pages-artifact": 5,
        "deploy-pages": 5,
    }
    used = re.findall(r"actions/([\w-]+)@v(\d+)", read(".github/workflows/ci.yml"))
    assert used and all(int(major) >= first_on_node_24[name] for name, major in used)


@pytest.mark.parametrize(
    ("answer", "output"), [("echo workflow", "publish=true\n"), ("echo legacy", ""), ("echo Not Found; exit 1", "")]
)
def test_the_workflow_publishes_only_where_pages_is_on_and_passes_elsewhere(tmp_path, answer, output):
    jobs = yaml.safe_load(read(".github/workflows/ci.yml"))["jobs"]
    (step,) = (each for each in jobs["replicate"]["steps"] if each.get("id") == "pages")
    (tmp_path / "output").touch()
    script, variables = f"gh() ({answer})\n{step['run']}", {"GITHUB_OUTPUT": str(tmp_path / "output")}
    subprocess.run(["bash", "-ec", script], env=os.environ | variables, check=True)
    assert (tmp_path / "output").read_text() == output
    assert jobs["publish"]["if"] == "needs.replicate.outputs.publish == 'true'"


@pytest.fixture
def ci_script(tmp_path):
    """In a repository of its own, with our attributes."""
    if not shutil.which("git"):
        pytest.skip("needs git")
    (tmp_path / ".ci").mkdir()
    for name in (".ci/run", ".gitattributes"):
        shutil.copy(ROOT / name, tmp_path / name)
    subprocess.run(["git", "init", "--quiet"], cwd=tmp_path, check=True)
    subprocess.run(["git", "add", "."], cwd=tmp_path, check=True)
    return tmp_path / ".ci/run"


def test_a_checkout_with_autocrlf_keeps_the_line_feeds_of_the_ci_script(tmp_path, ci_script):
    ci_script.unlink()
    subprocess.run(["git", "-c", "core.autocrlf=true", "checkout", "--", "."], cwd=tmp_path, check=True)
    assert b"\r" not in ci_script.read_bytes()


def test_ci_stops_when_it_cannot_update_the_list_of_packages(tmp_path, ci_script):
    tools = tmp_path / "tools"  # with no browser among them
    tools.mkdir()
    for name in ("bash", "dirname", "git", "mktemp", "rm"):
        (tools / name).symlink_to(shutil.which(name))
    (tools / "apt-get").write_text('#!/bin/sh\n[ "$1" != update ] || exit 100\n')
    (tools / "apt-get").chmod(0o755)
    assert subprocess.run([ci_script], env={"PATH": str(tools)}, capture_output=True).returncode == 100


def test_every_public_name_is_in_the_manual():
    assert [
        name for name in fn.__all__ + fn.models.__all__ if not re.search(rf"\b{name}\b", read("docs/library.md"))
    ] == []


@pytest.mark.parametrize("page", ["README.md", "docs/library.md", "docs/tutorial.md"])
def test_the_examples_run_and_their_assertions_hold(page):
    code = "".join(re.findall(r"(?<!-->\n)```python\n(.*?)```", read(page), re.DOTALL))
    assert "fn.solve" in code
    exec(code, {})


def test_the_example_on_a_figures_data_writes_a_table(tmp_path, monkeypatch):
    figure, axes = plotting.panels(4, 5, 3)
    axes[2, 1].plot([0, 1], [-60, 20])
    plotting.edge_labels(axes, "t (s)", "u (mV)")
    monkeypatch.chdir(tmp_path)
    Path("figures/morris_lecar").mkdir(parents=True)
    np.savez("figures/morris_lecar/fig03.npz", **figure_data.arrays(figure))
    exec(re.search(r"(?s)```python\n(.*?)```", read("docs/notebooks.md"))[1], {})
    assert Path("trace.csv").read_text(encoding="utf-8") == "t (s),u (mV)\n0,-60\n1,20\n"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]+)#?([^)]*)\)", read(page)):
        assert (page.parent / target).exists(), target
        if anchor:
            assert anchor in map(markdown.anchor, re.findall(r"(?m)^#+ (.*)", read(page.parent / target))), anchor
