"""Each paper's folder reads alike, and each threshold in it is written once."""

import ast
import importlib
import inspect
import re
from pathlib import Path

import pytest
from guide import PAPERS, ROOT

from replication.papers import Paper, all_papers

FOLDERS = [ROOT / "replication" / paper.name for paper in PAPERS]
JUDGING = [path for folder in FOLDERS for path in [folder / "measures.py", *sorted(folder.glob("claims/[!_]*.py"))]]
REQUIRED = {"__init__.py", "settings.py", "experiments.py", "measures.py", "claims", "conclusions.py"}
OPTIONAL = {"methods", "standalone.py", "__pycache__"}
# Arguments of NumPy, SciPy and the library that are thresholds
THRESHOLD_KEYWORDS = {"atol", "rtol", "tolerance", "threshold", "prominence", "gap", "level", "bound"}

folders = pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
judging_files = pytest.mark.parametrize(
    "path", JUDGING, ids=lambda path: path.relative_to(ROOT / "replication").as_posix()
)


def parsed(path):
    return ast.parse(path.read_text(encoding="utf-8"))


def numbers_in(node):
    """The numbers written in some code, apart from indices, axes, powers and allowances for rounding."""
    if isinstance(node, ast.Constant) and type(node.value) in (int, float):
        yield node
    elif isinstance(node, ast.Subscript):
        yield from numbers_in(node.value)
    elif isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow):
        yield from numbers_in(node.left)
    elif isinstance(node, ast.Call) and ast.unparse(node.func) == "with_allowance":
        yield from numbers_in(node.args[0])
    elif not (isinstance(node, ast.keyword) and node.arg == "axis"):
        for child in ast.iter_child_nodes(node):
            yield from numbers_in(child)


def bare_thresholds(tree):
    """The comparisons and the arguments that have a number other than 0 or 1 in place of a name."""
    for node in ast.walk(tree):
        is_test = isinstance(node, ast.Compare) or (isinstance(node, ast.keyword) and node.arg in THRESHOLD_KEYWORDS)
        if is_test:
            has_minus_one = any(ast.unparse(each) == "-1" for each in ast.iter_child_nodes(node))
            if has_minus_one or any(number.value not in (0, 1) for number in numbers_in(node)):
                yield f"line {node.lineno}: {ast.unparse(node)}"


def constants(tree):
    """The name and the numbers of each constant of a file, except for allowances for rounding."""
    for statement in tree.body:
        if isinstance(statement, ast.Assign | ast.AnnAssign):
            name = ast.unparse(statement.targets[0] if isinstance(statement, ast.Assign) else statement.target)
            is_text = name == "DEFINITIONS" or isinstance(statement.value, ast.JoinedStr)
            if not name.endswith("ALLOWANCE") and not is_text and (found := list(numbers_in(statement.value))):
                yield name, found


def sentences(path, tree, monkeypatch):
    """The definitions, or else the criteria and the cases, that a file gives when it is run."""
    claims = []
    monkeypatch.setattr(Paper, "claim", lambda *_, **fields: claims.append(fields) or (lambda measure: measure))
    module = importlib.import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))
    variables = {"__package__": module.__package__, "__name__": module.__name__}
    exec(compile(tree, path, "exec"), variables)
    if path.name == "measures.py":
        return variables.get("DEFINITIONS")
    tests = [fields.get(name) for fields in claims for name in ("criterion", "missing", "grid")]
    cases = [fields[name].text for fields in claims for name in ("control", "converged", "holds_at") if name in fields]
    cases += [case.text for fields in claims for case in fields.get("other_meanings", ())]
    return tests + cases


def names_computed_with(node):
    """The names that some code reads, other than to write them into a text."""
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
        yield node.id
    elif isinstance(node, ast.Attribute):
        yield node.attr
    if not isinstance(node, ast.JoinedStr):
        for child in ast.iter_child_nodes(node):
            yield from names_computed_with(child)


def test_our_four_papers_are_among_those_checked():
    assert {"morris_lecar", "pinsky_rinzel", "izhikevich", "memristor"} <= {folder.name for folder in FOLDERS}


@folders
def test_the_folder_has_the_usual_files_and_leaves_drawing_to_the_notebook(folder):
    assert {path.name for path in folder.glob("[!.]*")} - OPTIONAL == REQUIRED
    drawing = r"(?m)^\s*(from|import) .*\b(matplotlib|plotting)\b"
    assert [path.name for path in folder.rglob("*.py") if re.search(drawing, path.read_text(encoding="utf-8"))] == []


@folders
def test_each_claim_has_plain_keywords_and_a_function_in_a_file_of_claims(folder):
    for claim in all_papers()[folder.name].claims:
        assert Path(inspect.getfile(claim.measure)).parent == folder / "claims", claim.id
    for path in folder.glob("claims/*.py"):
        calls = [node for node in ast.walk(parsed(path)) if isinstance(node, ast.Call)]
        claims = [call for call in calls if ast.unparse(call.func) == "PAPER.claim"]
        assert [call.lineno for call in claims if any(each.arg is None for each in call.keywords)] == [], path.name


@judging_files
def test_each_threshold_has_a_name(path):
    assert list(bare_thresholds(parsed(path))) == []


@judging_files
def test_a_slight_change_of_any_constant_changes_a_criterion_or_a_definition(path, monkeypatch):
    tree = parsed(path)
    usual = sentences(path, tree, monkeypatch)
    unstated = []
    for name, found in constants(tree):
        for number in found:
            value = number.value
            number.value = value + 1 if isinstance(value, int) else value * 1.001 or 0.001
            if sentences(path, tree, monkeypatch) == usual:
                unstated.append(f"{value} in {name}")
            number.value = value
    assert unstated == []


@judging_files
def test_no_constant_stands_only_in_a_sentence(path):
    users = [path] if path.name != "measures.py" else path.parent.rglob("*.py")
    used = {name for each in users for name in names_computed_with(parsed(each))}
    assert [name for name, _ in constants(parsed(path)) if name not in used] == []


@pytest.mark.parametrize(
    "code", ["r > 0.5", "r > -1", "a >= 0.1 * b", "2 * a < b", "np.isclose(a, b, rtol=0.1)", "x[y > 3] > LEVEL"]
)
def test_a_bare_threshold_is_seen_however_it_is_written(code):
    assert list(bare_thresholds(ast.parse(code)))
