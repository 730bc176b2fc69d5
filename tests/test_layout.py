"""The house rules that neither ruff nor the layer check can hold."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import relcore
from relcore.analyses import catalogue
from relcore.ui.navigation import PAGES, script

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "relcore"
SOURCES = [*PACKAGE.rglob("*.py"), *(ROOT / "pages").glob("*.py")]


def is_condition(node):
    is_bool_call = isinstance(node, ast.Call) and ast.unparse(node.func) == "bool"
    return is_bool_call or isinstance(node, ast.Compare) or ast.unparse(node).startswith("not ")


def multiplies_by_a_condition(node):
    """Text is never repeated here, so any product with it counts."""
    if not (isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult)):
        return False
    is_text = isinstance(node.left, ast.JoinedStr) or (
        isinstance(node.left, ast.Constant) and isinstance(node.left.value, str)
    )
    return is_text or (isinstance(node.left, ast.List | ast.Tuple) and is_condition(node.right))


def assigns_three_values(node):
    if not isinstance(node, ast.Assign):
        return False
    names = [each for target in node.targets for each in ast.walk(target) if isinstance(each, ast.Name | ast.Attribute)]
    stored = sum(isinstance(each.ctx, ast.Store) for each in names)
    return stored > 2 and (len(node.targets) > 1 or isinstance(node.value, ast.Tuple))


def imports_a_private_name(node):
    names = [each.name for each in node.names] if isinstance(node, ast.ImportFrom) else []
    return any(name.startswith("_") and not name.endswith("__") for name in names)


@pytest.mark.parametrize(
    ("rule", "example"),
    [
        (multiplies_by_a_condition, "tables + [extra] * bool(wanted)"),
        (assigns_three_values, "bound, (own, other) = 'binomial', counted()"),
        (imports_a_private_name, "from relcore.charts.theme import _across"),
    ],
)
def test_the_source_is_in_the_plain_form(rule, example):
    assert any(map(rule, ast.walk(ast.parse(example))))
    trees = {path.relative_to(ROOT): ast.parse(path.read_text("utf-8")) for path in SOURCES}
    assert [f"{path}:{node.lineno}" for path, tree in trees.items() for node in ast.walk(tree) if rule(node)] == []


def test_no_loose_module_lies_at_the_root():
    assert {path.stem for path in PACKAGE.glob("*.py")} == {"__init__", "__main__", "version"}


def test_every_folder_is_listed_whole_and_has_its_page():
    folders = {path.parent.name for path in (PACKAGE / "analyses").glob("*/__init__.py")} - {"common"}
    assert folders == set(catalogue.FOLDERS)
    assert [each.name for each in catalogue.every()] == catalogue.NAMES
    listed = (PACKAGE / "analyses" / "catalogue.py").read_text("utf-8")
    for folder, function in catalogue.FOLDERS.items():
        assert {path.stem for path in (PACKAGE / "analyses" / folder).glob("*.py")} >= {
            "request",
            "run",
            "result",
            "charts",
        }
        assert f"from {getattr(relcore, function).__module__} import {function} as {function}" in listed
    assert all(PAGES[each.page.path] == each.page for each in catalogue.every())
    assert {Path(script(path)).name for path in PAGES} == {path.name for path in (ROOT / "pages").glob("*.py")}


@pytest.mark.parametrize(
    ("code", "spared"),
    [
        ("import relcore.cli", {"numpy", "scipy"}),
        ("import relcore; str(relcore.assess([5, 6, 8], fails_below=1))", {"plotly", "pandas", "scipy.stats"}),
    ],
)
def test_a_start_loads_only_what_it_needs(code, spared):
    loaded = subprocess.check_output([sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"], text=True)
    assert not spared & set(loaded.split())
