"""The workflow and the Action, against their schemas and three linters."""

import json
import re
import subprocess

import pytest
import yaml

from tests.emulators.github import NODE, github_tool
from tests.needs import ROOT, program

WORKFLOW, ACTION = ROOT / "deploy/workflow.yml", ROOT / "deploy/action/action.yml"
ACTIONLINT = """
require(process.argv[1]).createLinter().then((lint) => {
  console.log(JSON.stringify(lint(require("fs").readFileSync(0, "utf8"), "milepost.yml").map((fault) => fault.kind)));
});
"""


def run(*command, text=None):
    return subprocess.run(command, input=text, capture_output=True, text=True)


@pytest.mark.parametrize(("schema", "path"), [("github-workflows", WORKFLOW), ("github-actions", ACTION)])
def test_each_file_fits_its_schema(schema, path):
    done = run(github_tool("python/bin/check-jsonschema"), "--builtin-schema", f"vendor.{schema}", path)
    assert done.returncode == 0, done.stdout


def test_actionlint_accepts_the_workflow_and_would_notice_a_typo():
    def faults(text):
        return json.loads(run(NODE, "-e", ACTIONLINT, github_tool("node_modules/actionlint"), text=text).stdout)

    assert faults(WORKFLOW.read_text()) == []
    assert faults(WORKFLOW.read_text().replace("contains(", "contain(")) == ["expression"] * 2


def test_zizmor_finds_only_the_comment_trigger_and_actions_named_by_tag():
    done = run(github_tool("python/bin/zizmor"), "--offline", "--format", "json", WORKFLOW, ACTION)
    assert {finding["ident"] for finding in json.loads(done.stdout)} == {"dangerous-triggers", "unpinned-uses"}


def test_shellcheck_accepts_the_script():
    done = run(program("shellcheck"), ACTION.with_name("milepost.sh"))
    assert done.returncode == 0, done.stdout


def test_nothing_of_the_event_reaches_a_shell():
    scripts = [step["run"] for step in yaml.safe_load(ACTION.read_text())["runs"]["steps"] if "run" in step]
    assert not any("${{" in script for script in scripts)
    assert not re.search(
        r"github\.event\.|GITHUB_EVENT", ACTION.read_text() + ACTION.with_name("milepost.sh").read_text()
    )


def test_the_manual_shows_the_workflow_as_shipped():
    assert WORKFLOW.read_text() in (ROOT / "docs/github.md").read_text()
