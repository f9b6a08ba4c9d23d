import json
import re
import shutil
from pathlib import Path

import jupytext
import pytest

from replication import report
from replication.papers import all_papers

FORMAT_1 = Path(__file__).with_name("format1")  # as the first release wrote it: never regenerate


def test_results_of_format_1_open_whole(tmp_path):
    shutil.copytree(FORMAT_1, tmp_path, dirs_exist_ok=True)
    report.write(tmp_path)
    page = (tmp_path / "index.html").read_text(encoding="utf-8")
    for words in ("0.4276", "y(1) at 0.5 and 0.9", "held in 3 of 3", "Halving it", "Relaxation at order 0.5.", "numba"):
        assert words in page


def test_markup_in_results_stays_text(tmp_path):
    shutil.copytree(FORMAT_1, tmp_path, dirs_exist_ok=True)
    path = tmp_path / "relaxation/claims.json"
    results = json.loads(path.read_bytes())
    results["title"] = results["claims"][0]["statement"] = "<b>a</b> | *b* [c](d)"
    path.write_text(json.dumps(results))
    report.write(tmp_path)
    for page in ((tmp_path / "index.html").read_text(), report._html((tmp_path / "README.md").read_text())):
        assert page.count("&lt;b&gt;a&lt;/b&gt; | *b* [c](d)") == 3


@pytest.mark.parametrize("paper", all_papers().values(), ids=lambda paper: paper.name)
def test_every_formula_becomes_mathml(paper):
    prose = "\n\n".join(cell.source for cell in jupytext.read(paper.notebook).cells if cell.cell_type == "markdown")
    page = report._html(prose)
    assert "<math" in page
    assert re.findall(r"\\[a-zA-Z]+|\$", page) == []
