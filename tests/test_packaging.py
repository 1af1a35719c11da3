"""What the package says that it needs."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions

from tests.needs import ROOT


def normalised(requirement):
    return re.match(r"[\w.-]+", requirement)[0].lower().replace("_", "-")


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.partition(".")[0]


def test_every_library_that_the_source_imports_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = set(map(normalised, project["dependencies"] + project["optional-dependencies"]["celery"]))
    sources = [path for package in ("solver", "adapters", "plugin") for path in (ROOT / package).rglob("*.py")]
    modules = {module for path in sources for module in imported_by(path)} - sys.stdlib_module_names
    owners = packages_distributions()
    assert {normalised(owner) for module in modules for owner in owners[module]} - declared == set()
