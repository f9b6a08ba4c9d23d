import csv
import json
import re
import shutil
from pathlib import Path

import jupytext
import pytest

from replication.papers import all_papers
from replication.report import listing, markdown, pages, wording
from replication.results import store

FORMAT_1 = Path(__file__).with_name("format1")  # as the first release wrote it: never regenerate
BY_COUNT = Path(__file__).with_name("format1_by_count")  # two claims as commit 8e6c9bd stored them: likewise


def test_results_of_format_1_open_whole(tmp_path):
    shutil.copytree(FORMAT_1, tmp_path, dirs_exist_ok=True)
    pages.write(tmp_path)
    page = (tmp_path / "index.html").read_text(encoding="utf-8")
    for words in ("0.4276", "y(1) at 0.5 and 0.9", "held in 3 of 3", "Halving it", "Relaxation at order 0.5.", "numba"):
        assert words in page
    assert "earlier release" not in page


def test_verdicts_that_were_judged_by_their_count_open_as_stored_with_a_warning(tmp_path):
    shutil.copytree(BY_COUNT, tmp_path, dirs_exist_ok=True)
    pages.write(tmp_path)
    for name in ("index.html", "pinsky_rinzel/README.md"):
        page = (tmp_path / name).read_text(encoding="utf-8")
        for words in ("PR8a", "holds in 6 of 16 other settings", "An earlier release stored these verdicts"):
            assert words in page
    assert [claim["verdict"] for claim in pages.gather(tmp_path)[0]["claims"]] == ["fitted", "reproduced"]
    assert {row["claim"] for row in rows(tmp_path)} == {"PR26"}


def test_markup_in_results_stays_text(tmp_path):
    shutil.copytree(FORMAT_1, tmp_path, dirs_exist_ok=True)
    path = tmp_path / "relaxation/claims.json"
    results = json.loads(path.read_bytes())
    results["title"] = results["claims"][0]["statement"] = "<b>a</b> | *b* [c](d)"
    path.write_text(json.dumps(results))
    pages.write(tmp_path)
    for name, count in (("index.html", 6), ("README.md", 4), ("relaxation/README.md", 3)):
        page = (tmp_path / name).read_text(encoding="utf-8")
        assert (page if name == "index.html" else pages.as_html(page)).count(
            "&lt;b&gt;a&lt;/b&gt; | *b* [c](d)"
        ) == count


def rows(folder):
    assert (folder / "numbers.csv").read_bytes().startswith(b"\xef\xbb\xbfpaper,claim,quantity,printed,computed,tol")
    with (folder / "numbers.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("=1+1", "'=1+1"),
        (" -x", "' -x"),
        ("+y", "'+y"),
        ("@z", "'@z"),
        ('α, "β"\nγ', 'α, "β"\nγ'),
        ("x = -1", "x = -1"),
    ],
)
def test_text_in_the_table_of_numbers_stays_text(tmp_path, name, cell):
    shutil.copytree(FORMAT_1, tmp_path, dirs_exist_ok=True)
    path = tmp_path / "relaxation/claims.json"
    results = json.loads(path.read_bytes())
    results["claims"][0]["quantities"] = [name]
    path.write_text(json.dumps(results))
    pages.write(tmp_path)
    assert [(row["quantity"], row["printed"], row["agrees"]) for row in rows(tmp_path)] == [(cell, "0.4276", "true")]


def test_each_committed_row_can_be_checked_from_its_own_cells():
    found = rows(store.RECORDED)
    assert len({(row["claim"], row["quantity"]) for row in found}) == len(found)
    for row in found:
        printed, computed, tolerance = (float(row[key]) for key in ("printed", "computed", "tolerance"))
        miss = printed - computed if "lower bound" in row["quantity"] else abs(computed - printed)
        assert row["agrees"] == str(miss <= tolerance * (1 + 1e-9)).lower(), row
    printed = {claim.id for paper in all_papers().values() for claim in paper.claims if claim.printed}
    assert printed <= {row["claim"] for row in found}


def test_the_pages_of_one_new_paper_assume_nothing_of_ours(example):
    for name in ("index.html", "README.md", "relaxation/README.md", "relaxation/relaxation.html"):
        page = (example.results.parent / name).read_text(encoding="utf-8")
        assert not re.search(r"\bfour\b|was available|Morris", page, re.IGNORECASE), name


@pytest.mark.parametrize("paper", all_papers().values(), ids=lambda paper: paper.name)
def test_every_formula_becomes_mathml(paper):
    prose = "\n\n".join(cell.source for cell in jupytext.read(paper.notebook).cells if cell.cell_type == "markdown")
    page = pages.as_html(prose)
    assert "<math" in page
    assert re.findall(r"\\[a-zA-Z]+|\$", page) == []


@pytest.mark.parametrize(
    ("citation", "link"),
    [
        ("A. Author, Journal (2023), doi:10.1038/s41598-023-34807-3.", "https://doi.org/10.1038/s41598-023-34807-3"),
        ('doi:10.1002/(SICI)1<2>"x, p. 3', "https://doi.org/10.1002/%28SICI%291%3C2%3E%22x"),
        ("An undated preprint.", ""),
    ],
)
def test_a_citation_gives_the_link_to_its_paper(citation, link):
    assert wording.doi_link(citation) == link


def test_a_paper_with_small_checks_and_no_ranges_is_not_said_to_lack_an_audit(checkout):
    checkout.run("audit")
    page = (checkout.results / "README.md").read_text(encoding="utf-8")
    assert "Small changes: the result held in" in page and "no audit" not in page.lower()


def test_run_and_audit_leave_published_images_alone_and_git_ignores_them(checkout):
    image = checkout.results / "published/fig01.png"
    image.parent.mkdir()
    image.write_bytes(b"the reader's own")
    for command in ("run", "audit"):
        checkout.run(command)
    assert [(each, each.read_bytes()) for each in image.parent.iterdir()] == [(image, b"the reader's own")]
    assert "/figures/*/published/" in (store.RECORDED.parent / ".gitignore").read_text(encoding="utf-8").split()


@pytest.mark.parametrize("paper", all_papers().values(), ids=lambda paper: paper.name)
def test_each_link_to_a_heading_finds_it(paper):
    for page in (store.RECORDED / "README.md", store.RECORDED / paper.name / "README.md"):
        for target, anchor in re.findall(r"\]\(([^)#:]*)#(?!L\d)([^) ]+)", page.read_text(encoding="utf-8")):
            text = (page.parent / (target or page.name)).read_text(encoding="utf-8")
            assert anchor in map(markdown.anchor, re.findall(r"(?m)^#+ (.*)", text)), (page, anchor)


@pytest.mark.parametrize("paper", all_papers().values(), ids=lambda paper: paper.name)
def test_each_claim_links_to_the_line_of_its_function_and_to_its_place_in_the_listing(paper):
    folder = store.RECORDED / paper.name
    links = re.findall(r"code: \[(.*?)\]\((.*?)#L(\d+)\)", (folder / "README.md").read_text(encoding="utf-8"))
    pieces = {piece.anchor: piece.code for file in listing.of_paper(paper.name).values() for piece in file}
    assert len(links) == len(paper.claims)
    for claim, (name, file, line) in zip(paper.claims, links):
        code = "".join((folder / file).read_text(encoding="utf-8").splitlines(keepends=True)[int(line) - 1 :])
        assert re.match(rf'@PAPER\.claim\(\s*"{claim.id}"', code)
        assert re.search(r"\ndef (\w+)", code)[1] == name.replace("\\", "")
        assert code.partition("\ndef ")[0] in pieces[listing.link(claim.source()).partition("#")[2]]
