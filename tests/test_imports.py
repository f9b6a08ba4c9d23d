"""The layers of docs/architecture.md, read from the import statements themselves."""

import ast
import graphlib
import importlib.metadata
import importlib.util
import re
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from replication.papers import all_papers

ROOT = Path(__file__).parent.parent

# From the top down. Each imports only from lower lines, and those on one line do not import each other.
LAYERS = {
    "fracneuro": [
        ["models"],
        ["_sweep", "_pickles"],
        ["_solve", "_analysis"],
        ["_fixed_step", "_adaptive", "_systems"],
        ["_core"],
        ["_compiler"],
        ["_labels"],
        ["_checks"],
        ["_units"],
    ],
    "replication": [
        ["commands"],
        list(all_papers()),
        ["article"],
        ["own_values"],
        ["report"],
        ["figure_record", "figure_data"],
        ["results", "plotting"],
    ],  # below these are the modules that define a claim, which need only be free of cycles
}


def modules():
    """Each source file, by its module's name."""
    found = {}
    for base, package in (ROOT / "lib", "fracneuro"), (ROOT, "replication"):
        for path in (base / package).rglob("*.py"):
            found[".".join(path.relative_to(base).with_suffix("").parts).removesuffix(".__init__")] = path
    return found


MODULES = modules()


def imports(source, package):
    """The full name of each thing that the source imports, also inside a function; but not for annotations alone."""
    found = set()
    nodes = [ast.parse(source)]
    while nodes:
        node = nodes.pop()
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            found |= {f"{base}.{alias.name}" for alias in node.names}
        elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
            nodes += ast.iter_child_nodes(node)
    return found


def imports_of(module):
    path = MODULES[module]
    package = module if path.stem == "__init__" else module.rpartition(".")[0]
    return imports(path.read_text(encoding="utf-8"), package)


def own_modules(names):
    return {name if name in MODULES else name.rpartition(".")[0] for name in names} & set(MODULES)


def breaches(module, imported):
    """Those of the imported modules that are in the same package, but not in a lower layer."""
    package, _, rest = module.partition(".")
    layers = LAYERS[package]
    depth = {name: k for k, line in enumerate(layers) for name in line}
    own = rest.partition(".")[0]
    found = []
    for other in imported:
        other_package, _, other_rest = other.partition(".")
        theirs = other_rest.partition(".")[0]
        is_another_layer = other_package == package and own and theirs != own and theirs in depth
        if is_another_layer and depth[theirs] <= depth.get(own, len(layers)):
            found.append(other)
    return found


@pytest.mark.parametrize(
    "statement",
    [
        "from .._solve import calls",
        "from .. import _adaptive",
        "import fracneuro._sweep.batch",
        "from fracneuro._systems.model import Model",
        "def late():\n    from fracneuro import _analysis",
    ],
)
def test_a_breach_is_seen_however_it_is_written(statement):
    assert breaches("fracneuro._fixed_step.run", own_modules(imports(statement, "fracneuro._fixed_step")))


def test_each_layer_imports_only_from_those_below():
    found = {module: breaches(module, own_modules(imports_of(module))) for module in MODULES}
    assert {module: others for module, others in found.items() if others} == {}
    in_the_library = {name.split(".")[1] for name in MODULES if name.startswith("fracneuro.")}
    assert in_the_library == {name for line in LAYERS["fracneuro"] for name in line}


def test_no_imports_form_a_cycle():
    graph = {module: own_modules(imports_of(module)) - {module} for module in MODULES}
    del graph["fracneuro"]  # it gathers the public names, from which the models are written
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(MODULES)


def test_the_library_stands_alone_and_its_users_take_only_public_names():
    for module, path in MODULES.items():
        imported = imports_of(module)
        if module.startswith("fracneuro"):
            assert not [name for name in imported if name.startswith(("replication", "matplotlib"))], module
        if module.startswith(("replication", "fracneuro.models.")):
            assert not [name for name in imported if name.startswith("fracneuro._")], module
            assert not re.search(r"\b(fn|fracneuro|models)\._", path.read_text(encoding="utf-8")), module
    for path in ROOT.glob("notebooks/*.py"):
        assert not re.search(r"\b(fn|fracneuro|models)\._", path.read_text(encoding="utf-8")), path


def test_one_file_has_numbas_private_names_and_typed_pointers():
    for module, path in MODULES.items():
        uses_them = re.search(r"numba\.(core|np|cpython)\b|\.as_pointer\(", path.read_text(encoding="utf-8"))
        assert bool(uses_them) == (module == "fracneuro._compiler.numba_internals"), module


def test_whatever_is_imported_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = project["dependencies"] + project["optional-dependencies"]["dask"]
    declared = {canonicalize_name(Requirement(each).name) for each in wanted}
    imported = {name.partition(".")[0] for module in MODULES for name in imports_of(module)}
    outside = imported - sys.stdlib_module_names - set(LAYERS) - {path.stem for path in ROOT.glob("lib/*.py")}
    distributions = importlib.metadata.packages_distributions()
    assert [name for name in outside if not declared & set(map(canonicalize_name, distributions[name]))] == []
