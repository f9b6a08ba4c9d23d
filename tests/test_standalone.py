"""Each paper's standalone script runs alone, and gets the numbers that the project has recorded."""

import ast
import functools
import importlib
import re
import shutil
import subprocess
import sys
import tempfile

import numpy as np
import pytest
from guide import ROOT
from prose import Recorded

from replication import second_opinions
from replication.report import wording
from replication.results import store

LONGEST = 220  # lines that an author can read in ten minutes
SCRIPTS = {path.parent.name: path for path in sorted(ROOT.glob("replication/*/standalone.py"))}
scripts = pytest.mark.parametrize(
    "paper", [pytest.param(name, marks=pytest.mark.xdist_group(f"standalone {name}")) for name in SCRIPTS]
)


@functools.cache
def rows_of(paper):
    """The claim, the quantity, the paper's value and the computed ones, from a copy that runs in an empty folder."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(SCRIPTS[paper], folder)
        output = subprocess.check_output([sys.executable, "-I", "standalone.py"], cwd=folder, encoding="ascii")
    _, *rows = ([cell.strip() for cell in line.split(" | ")] for line in output.splitlines() if " | " in line)
    return rows


def printed(paper):
    """The computed values, by claim and quantity."""
    rows = rows_of(paper)
    found = {(claim, quantity): [float(word) for word in values.split(",")] for claim, quantity, _, values in rows}
    assert len(found) == len(rows)
    return found


def test_our_four_papers_have_a_script_to_which_the_readme_links():
    page = (ROOT / "README.md").read_text(encoding="utf-8")
    for paper in ("morris_lecar", "pinsky_rinzel", "izhikevich", "memristor"):
        assert paper in SCRIPTS and f"(replication/{paper}/standalone.py)" in page


@scripts
def test_it_is_short_and_imports_nothing_of_ours(paper):
    code = SCRIPTS[paper].read_text(encoding="utf-8")
    nodes = list(ast.walk(ast.parse(code)))
    modules = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    modules += ["." * node.level + (node.module or "") for node in nodes if isinstance(node, ast.ImportFrom)]
    assert {name.partition(".")[0] for name in modules} - sys.stdlib_module_names <= {"numpy", "scipy", "numba"}
    assert len(code.splitlines()) <= LONGEST


@scripts
def test_it_covers_each_contradiction_and_slip_and_the_report_links_to_its_functions(paper):
    checks, recorded = second_opinions.checks(paper), store.recorded(paper)
    assert {claim for claim, _ in printed(paper)} == set(checks)
    linked = {name: claim["standalone"] for name, claim in recorded.items() if claim["standalone"]}
    assert linked == checks, "run the paper again"
    contradicted = [claim for claim in recorded.values() if claim["verdict"] == "contradicted"]
    assert [claim["id"] for claim in contradicted if wording.is_counted(claim) and claim["id"] not in checks] == []


@scripts
def test_each_row_has_the_projects_numbers(paper):
    unchecked = dict(printed(paper))
    for claim, quantity, values, share, plus in importlib.import_module(f"standalone.{paper}").expected(
        Recorded(paper)
    ):
        (row,) = (row for row in unchecked if row[0] == claim and row[1].startswith(quantity))
        assert unchecked.pop(row) == pytest.approx(np.ravel(values).astype(float), rel=share, abs=plus), row
    assert unchecked == {}


@scripts
def test_the_decimals_that_it_quotes_from_the_paper_are_those_of_the_claim(paper):
    def decimals(text):
        return set(re.findall(r"-?\d+\.\d+", text.replace("−", "-")))

    recorded = store.recorded(paper)
    for name, quantity, quoted, _ in rows_of(paper):
        claim = recorded[name]
        numbers = [number["printed"] for number in claim.get("numbers", [])]
        texts = [*claim["printed"], *numbers, claim["statement"], claim["note"]]
        assert decimals(quoted) <= decimals(" ".join(texts)), (name, quantity)


@pytest.mark.xdist_group("standalone pinsky_rinzel")
def test_the_pyramidal_cells_that_it_compares_are_four_different_ones():
    """Any chaotic cell passes the thresholds of their rows."""
    mismatches = [values[0] for (_, quantity), values in printed("pinsky_rinzel").items() if "mismatch" in quantity]
    assert len(set(mismatches)) == 4
