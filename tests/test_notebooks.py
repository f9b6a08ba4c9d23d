"""Our four notebooks show the science, and their cells can be run again in any order."""

import ast
import builtins
import collections
import re
import symtable

import jupytext
import pytest
from guide import ROOT
from papermill.translators import PythonTranslator

from replication import pairs
from replication.papers import all_papers
from replication.parameters import source, tagged
from replication.report import markdown
from replication.results import store

OURS = [all_papers()[name] for name in ("morris_lecar", "pinsky_rinzel", "izhikevich", "memristor")]
papers = pytest.mark.parametrize("paper", OURS, ids=lambda paper: paper.name)


def code_cells(paper):
    return [cell.source for cell in jupytext.read(paper.notebook).cells if cell.cell_type == "code"]


def globals_read_within(table):
    names = {each.get_name() for each in table.get_symbols() if each.is_referenced() and each.is_global()}
    return names.union(*map(globals_read_within, table.get_children()))


def bound_and_borrowed(cell):
    """The names that a cell binds, and those that it reads without having bound them."""
    bound, borrowed, in_functions = set(), set(), set()
    for statement in ast.parse(cell).body:
        table = symtable.symtable(ast.unparse(statement), "cell", "exec")
        symbols = table.get_symbols()
        new = {each.get_name() for each in symbols if each.is_assigned() or each.is_imported()}
        new -= {each.get_name() for each in symbols if getattr(each, "is_comp_iter", bool)()}
        read = globals_read_within(table)
        if isinstance(statement, ast.FunctionDef):
            in_functions |= read
        elif isinstance(statement, ast.AugAssign):
            borrowed |= (read | new) - bound
        else:
            borrowed |= read - bound - (set() if isinstance(statement, ast.Assign) else new)
        bound |= new
    return bound, (borrowed | (in_functions - bound)) - set(dir(builtins))


def shared_and_rebound(cells):
    names = [bound_and_borrowed(cell) for cell in cells]
    binders = collections.Counter(name for bound, _ in names for name in bound)
    shared = names[0][0].union(*(borrowed for _, borrowed in names))  # the first cell has the parameters
    return sorted(name for name in shared if binders[name] > 1)


@papers
def test_no_cell_takes_a_name_from_another_that_a_third_may_have_rebound(paper):
    assert shared_and_rebound(code_cells(paper)) == []


def test_such_a_name_is_seen():
    cells = ["dt = 1", "names = [1]\nfor k in names: pass", "print(names, dt)", "names = 2\nk = 3\ndt = k"]
    assert shared_and_rebound(cells) == ["dt", "names"]


@papers
def test_papermill_knows_each_parameter_and_each_has_its_meaning(paper):
    (cell,) = tagged(jupytext.read(paper.notebook), "parameters")
    meanings = source(paper).meanings
    assert [each.name for each in PythonTranslator.inspect(cell)] == list(meanings)
    assert [name for name, words in meanings.items() if len(words.split()) < 3] == []


@papers
def test_plain_cells_solve_the_model_and_work_out_a_number(paper):
    worked = [cell.source for cell in tagged(jupytext.read(paper.notebook), "worked")]
    assert len(worked) >= 2 and re.search(r"\bfn\.(solve|iterate)\(", worked[0])
    assert not any(re.search(r"\b(experiments|measures)\.\w+\(", cell) for cell in worked)


@papers
def test_matplotlib_is_imported_after_our_package_has_dealt_with_an_outdated_backend(paper):
    assert re.search(r"(?m)^(?:from|import) (matplotlib|replication)", "\n".join(code_cells(paper)))[1] == "replication"


@papers
def test_the_note_of_when_the_pair_last_agreed_is_committed_and_current(paper):
    noted = (ROOT / f"notebooks/.{paper.name}.synced").read_text(encoding="ascii").strip()
    assert noted == pairs._digest(paper.notebook), "run make pairs"


@papers
def test_the_committed_article_is_todays_and_shows_each_committed_figure_once(paper):
    folder = store.RECORDED / paper.name
    page = (folder / "article.md").read_text(encoding="utf-8")
    assert re.findall(r"(?s)```python\n(.*?)\n```", page) == code_cells(paper), "run the paper again"
    assert sorted(re.findall(r"!\[.*?\]\((.*?)\)", page)) == sorted(each.name for each in folder.glob("*.png"))
    prose = re.sub(r"(?s)```.*?```|\$`.*?`\$|\\\$", "", page)
    assert "```math" in page and "$" not in prose and "base64" not in page
    assert f"(figures/{paper.name}/article.md)" in (ROOT / "README.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("text", "rewritten"),
    [
        ("$$a_1\\,b_2$$", "```math\na_1\\,b_2\n```"),
        ("so $a^*$ and $b\n+ c$.", "so $`a^*`$ and $`b + c`$."),
        (r"\$1, \$2 and `$x$`", r"\$1, \$2 and `$x$`"),
        (r"$\operatorname{arg} z$", r"$`\mathrm{arg} z`$"),
    ],
)
def test_formulas_are_written_as_github_reads_them(text, rewritten):
    assert markdown.for_github(text) == rewritten


def test_code_cannot_close_its_own_fence():
    assert markdown.fenced("```\n# no heading", "text") == "````text\n```\n# no heading\n````"
