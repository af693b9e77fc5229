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
from reltest.cli import command_parsers

PACKAGE = Path(reltest.__file__).parent
PROMISED = Path(__file__).with_name("public_names.txt")
BUILT_BY_USERS = {"Plan", "WaldLines", "WeibullPlan", "Facility", "Stakes", "Table"}
BUILT_BY_USERS |= {"PlanningFormulas", "WaldComparison"}
MATHEMATICS = {"plans", "comparison", "estimation"}
MAY_IMPORT = {
    **{name: set() for name in MATHEMATICS},
    "storage": MATHEMATICS,
    "logs": MATHEMATICS,
    "published": MATHEMATICS,
    "views": MATHEMATICS | {"storage", "logs", "published"},
    "cli": MATHEMATICS | {"storage", "logs", "published", "views"},
}
MODULES = [
    "reltest",
    *(f"reltest.{name}" for name in sorted(MAY_IMPORT) if name not in ("cli", "storage")),
]
PUBLIC = {
    f"{module}.{name}": getattr(import_module(module), name)
    for module in MODULES
    for name in import_module(module).__all__
}


def imported_parts(path):
    """The parts of reltest that a file imports. Ruff sees to it that every import is absolute."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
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


def signature(function):
    """The arguments and their defaults, without annotations."""
    whole = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in whole.parameters.values() if p.name != "self"]
    return str(whole.replace(parameters=bare, return_annotation=whole.empty))


def promised():
    """One line for each public function, class, member and command-line flag."""
    for name, value in PUBLIC.items():
        if name.count(".") == 2 and name.split(".")[2] in reltest.__all__:
            yield name
        elif not inspect.isclass(value):
            yield name + signature(value) if callable(value) else name
        else:
            yield name + (signature(value) if value.__name__ in BUILT_BY_USERS else "")
            fields = getattr(value, "__dataclass_fields__", {})
            for member in sorted(
                {*dir(value), *fields} - {*dir(dict), *dir(tuple), *dir(Exception)}
            ):
                item = None if member in fields else getattr(value, member)
                if not member.startswith("_"):
                    yield f"{name}.{member}" + (signature(item) if callable(item) else "")
    for command, parser in command_parsers()[1].items():
        flags = parser._option_string_actions.keys() - {"-h", "--help"}
        yield from (f"reltest {command} {flag}" for flag in flags)


def test_the_public_names_are_those_promised():
    assert sorted(promised()) == PROMISED.read_text().splitlines()
