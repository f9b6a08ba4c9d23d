"""docs/adding-a-paper.md, followed to the letter in a copy of the checkout."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import guide
import pytest
from guide import ROOT

from replication.claims import Departure, rough, with_allowance
from replication.papers import Paper, Rivals, Setup, all_papers

COPIED = [
    ".github",
    "README.md",
    "LICENSE",
    "CITATION.cff",
    "pyproject.toml",
    "docs",
    "figures",
    "lib",
    "notebooks",
    "replication",
    "tests",
]
GENERATED = shutil.ignore_patterns("__pycache__", "*.npz", "*.pdf", "*.gif", "run.json", ".*")


def follow_the_guide(root):
    """Returns a function that runs a command there."""
    page = (ROOT / "docs/adding-a-paper.md").read_text(encoding="utf-8")
    for name, code in guide.files(page):
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(code, encoding="utf-8")
    row = re.search(r"<!-- row: README.md -->\n```\n(.*\n)", page)[1]
    last_row = re.findall(r"(?m)^\|.*\| \d+ \|\n", (root / "README.md").read_text(encoding="utf-8"))[-1]
    for name, old, new in [*guide.changes(page), ("README.md", last_row, last_row + row)]:
        text = (root / name).read_text(encoding="utf-8")
        assert text.count(old) == 1
        (root / name).write_text(text.replace(old, new), encoding="utf-8")

    def run(command):
        program, *arguments = shlex.split(command)
        environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST")}
        done = subprocess.run(
            [Path(sys.executable).with_name(program), *arguments],
            cwd=root,
            env=environment | {"PYTHONPATH": str(root)},
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    for command in re.search(r"```sh\n(.*?)```", page, re.DOTALL)[1].splitlines():
        run(command)
    return run


@pytest.mark.skipif("relaxation" in all_papers(), reason="the example is installed, so this suite is its test")
def test_the_example_passes_every_test_that_a_new_paper_meets(tmp_path):
    for name in COPIED:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, tmp_path / name, ignore=GENERATED)
        else:
            shutil.copy(ROOT / name, tmp_path)
    run = follow_the_guide(tmp_path)
    new_code = "replication/relaxation notebooks/relaxation.py tests/prose/relaxation.py tests/test_reported_numbers.py"
    run(f"ruff check {new_code}")
    run(f"ruff format --check {new_code}")
    outcome = run("pytest --ignore tests/library -k 'relaxation or RX or readme or committed_pages or first_screen'")
    assert int(re.search(r"(\d+) passed", outcome)[1]) > 30


def test_the_names_of_earlier_guides_still_work():
    alternatives = [Rivals("Signs", "E1", "ours", "", {"printed": {"seed": 1}})]
    paper = Paper("old", "", "", Setup, [Departure("E1", "fit", "", "", "")], rivals=alternatives)
    paper.claim("X1", "", "", printed="1", rests_on="E1", dear=True, figure="fig01")(lambda setup: 1)
    (claim,) = paper.claims
    assert (paper.alternatives, claim.expensive, rough(1, 0.1)) == (alternatives, True, with_allowance(1, 0.1))
    assert claim.evaluate(Setup())["verdict"] == "fitted"
    assert Departure("E1", "repair", "", "", "").record() == paper.departures[0].record()
