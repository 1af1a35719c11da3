"""The manual's examples run, and what it points to exists."""

import re
import shlex

import pytest
from typer.main import get_command

import milepost.adapters
import milepost.solver
from milepost.plugin.cli.commands import app
from tests.needs import ROOT

PAGES = {str(page.relative_to(ROOT)): page.read_text("utf-8") for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]}


def fenced(language):
    return [block for text in PAGES.values() for block in re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)]


def command_lines():
    lines = (line.strip() for block in fenced("sh") for line in block.splitlines())
    return sorted({tuple(shlex.split(line, comments=True)[1:]) for line in lines if line.startswith("milepost ")})


@pytest.mark.parametrize("example", fenced("python"), ids=lambda example: example.split("\n")[0])
def test_a_python_example_runs(example, monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(example, {})
    assert capsys.readouterr().out


@pytest.mark.parametrize("words", command_lines(), ids=" ".join)
def test_a_command_line_is_understood(words, monkeypatch):
    monkeypatch.setenv("MILEPOST_BROKER_URL", "redis://127.0.0.1")
    name, *arguments = words
    with get_command(app).commands[name].make_context(name, arguments) as context:
        assert not context.args


@pytest.mark.parametrize("name", sorted(PAGES))
def test_links_and_paths_lead_somewhere(name):
    page = ROOT / name
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)", PAGES[name]):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", it.lower()).replace(" ", "-") for it in headings]
    for path in re.findall(r"`((?:plugin|adapters|solver|tests|deploy|examples)/[\w./-]*)`", PAGES[name]):
        assert (ROOT / path).exists() or "__pycache__" in path, path


@pytest.mark.parametrize("package", [milepost.solver, milepost.adapters], ids=lambda package: package.__name__)
def test_every_public_name_is_documented(package):
    for name in package.__all__:
        assert getattr(package, name)
        assert re.search(rf"`{name}[`(]", PAGES["docs/python.md"]), name
