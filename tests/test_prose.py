"""Each number that we write by hand, in an article, a finding or the README, is that of its source in tests/prose."""

import ast
import functools
import importlib
import importlib.util
import re
from types import SimpleNamespace

import jupytext
import pytest
from guide import PAPERS, ROOT
from prose import NUMBER, Holds, Recorded, Says

from replication.papers import all_papers

FEWEST_WORDS = 5  # of a string in a notebook's code that is a sentence, and not a label or a name
# Numbers that only point somewhere: to a figure, an equation, a section, a year or an item of a list.
POINTER = re.compile(
    r"(Figures?|Figs?\.?|Theorem|Table|[Ss]ection|ref\.) \d[\d.]*[a-z]?((, | and | to |-)\d[\d.]*[a-z]?)*"
    r"|§[\d.]+|\(\d+(\.\d+)?\)|\b(19|20)\d\d\)|\b[23]D\b"
)
texts = pytest.mark.parametrize("name", [*(paper.name for paper in PAPERS), "readme"])


def sentences(code):
    """The strings in some code that are prose. What an f-string fills in comes from the run, and is left out."""
    nodes = [ast.parse(code)]
    while nodes:
        node = nodes.pop(0)
        text = node.value if isinstance(node, ast.Constant) else None
        if isinstance(node, ast.JoinedStr):
            text = "".join(part.value if isinstance(part, ast.Constant) else "{}" for part in node.values)
        else:
            nodes += ast.iter_child_nodes(node)
        if isinstance(text, str) and len(text.split()) >= FEWEST_WORDS:
            yield text


def passages(name):
    if name == "readme":  # its table of verdicts has a test of its own
        page = (ROOT / "README.md").read_text(encoding="utf-8")
        return [re.sub(r"(?m)^\|.*( \| \d+)+ \|$|```python[^`]*```|\]\([^)]*\)", "", page)]
    paper = all_papers()[name]
    found = [each.finding for each in [paper.overview, *paper.conclusions]]
    found += [f"{each.change} {each.proof}" for each in paper.corrections]
    for cell in jupytext.read(paper.notebook).cells:
        if cell.cell_type == "code":
            found += sentences(cell.source)
        else:
            found.append(re.sub(r"(?s)\$\$.*?\$\$|## References.*", "", cell.source))
    return found


@functools.cache
def text_of(name):
    without_item_numbers = re.sub(r"(?m)^\d+\. ", "", "\n".join(passages(name)))
    return " ".join(without_item_numbers.split())


@functools.cache
def sources_of(name):
    """The statements, and the numbers that are given."""
    module = SimpleNamespace(statements=lambda run: [], GIVEN="")
    if importlib.util.find_spec(f"prose.{name}"):
        module = importlib.import_module(f"prose.{name}")
    run = {paper: Recorded(paper) for paper in all_papers()} if name == "readme" else Recorded(name)
    return module.statements(run), module.GIVEN.split()


def faults(text, statements):
    return [fault for statement in statements for fault in statement.faults(text)]


def without_source(text, statements, given):
    patterns = [POINTER, *(statement.pattern for statement in statements)]
    covered = {place for pattern in patterns for match in pattern.finditer(text) for place in range(*match.span())}
    left = [number for number in re.finditer(NUMBER, text) if number.start() not in covered and number[0] not in given]
    return [f"{number[0]} in {text[max(0, number.start() - 40) : number.end() + 20]!r}" for number in left]


@texts
def test_each_statement_agrees_with_its_source(name):
    statements, _ = sources_of(name)
    assert faults(text_of(name), statements) == []


@texts
def test_each_number_has_a_source_or_is_given(name):
    assert without_source(text_of(name), *sources_of(name)) == [], f"add each to tests/prose/{name}.py"


@texts
def test_each_given_number_is_in_the_text(name):
    _, given = sources_of(name)
    assert set(given) - set(re.findall(NUMBER, text_of(name))) == set()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("0.06", "0.6"),
        ("0.06", "0.07"),
        ("0.06", "0.3"),
        ("−4", "4"),
        ("Two", "Three"),
        ("a fifth", "half"),
        ("3.", "3, or 7."),
    ],
)
def test_a_changed_number_is_noticed(old, new):
    text = "Two regions of Figure 1 reach from −4 to 0.06, a fifth of the paper's 0.3."
    statements = [Says("# regions", 2), Says("from # to #,", -4.2, 0.0615), Holds("a fifth of", True)]
    assert not faults(text, statements) and not without_source(text, statements, ["0.3"])
    changed = text.replace(old, new)
    assert faults(changed, statements) or without_source(changed, statements, ["0.3"])
