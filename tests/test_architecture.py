"""Imports run one way, and the public names are documented and stay."""

import ast
import doctest
import inspect
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import reltest

PACKAGE = Path(reltest.__file__).parent
MATHEMATICS = {"plans", "comparison", "estimation"}
MAY_IMPORT = {
    **{name: set() for name in MATHEMATICS},
    "storage": MATHEMATICS,
    "logs": MATHEMATICS,
    "published": MATHEMATICS,
    "views": MATHEMATICS | {"storage", "logs", "published"},
    "cli": MATHEMATICS | {"storage", "logs", "published", "views"},
}
MODULES = ["reltest", *(f"reltest.{name}" for name in MAY_IMPORT if name not in ("cli", "storage"))]
PUBLIC = {
    f"{module}.{name}": getattr(import_module(module), name)
    for module in MODULES
    for name in import_module(module).__all__
}


def imported_parts(path):
    """The parts of reltest that a file imports, at any depth."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (name.split(".")[1] for name in names if name.startswith("reltest."))


def test_imports_run_one_way():
    for path in PACKAGE.rglob("*.py"):
        part = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        if not part.startswith("__"):
            used = {name for name in imported_parts(path) if not name.startswith("_")} - {part}
            assert used <= MAY_IMPORT.get(part, set()), path


def test_importing_reltest_loads_nothing_heavy():
    heavy = ["matplotlib", "ipywidgets", "pandas", "openpyxl", "scipy.stats", "scipy.optimize"]
    code = (
        f"import sys, reltest, reltest.cli.decide; print([m for m in {heavy} if m in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


@pytest.mark.parametrize("name", [name for name, value in PUBLIC.items() if callable(value)])
def test_every_public_name_has_an_example(name):
    assert doctest.DocTestParser().get_examples(inspect.getdoc(PUBLIC[name]) or "")
