"""The deployment files agree with the program. No image is built here."""

import json
import re
import shlex
import subprocess
from pathlib import Path

import pytest
import yaml
from typer.main import get_command

from milepost.plugin.cli.commands import app
from milepost.plugin.service.deliveries import Hint, github_hint
from milepost.plugin.service.service_file import load_setup
from tests.needs import ROOT, program

DEPLOY = ROOT / "deploy"
UNIT = (DEPLOY / "milepost.service").read_text()


def linter(name):
    path = ROOT / ".tools/deploy/bin" / name
    return path if path.exists() else pytest.skip(f"{name} is not installed: run tests/tools/install-deploy.sh")


def complaints(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    return done.stdout + done.stderr if done.returncode else ""


def test_the_dockerfile_and_the_compose_files_pass_their_linters():
    assert not complaints(linter("hadolint"), DEPLOY / "Dockerfile")
    files = DEPLOY / "compose.yml", DEPLOY / "compose.cluster.yml"
    assert not complaints(linter("check-jsonschema"), "--builtin-schema", "vendor.compose-spec", *files)


def test_systemd_understands_every_line_of_the_unit(tmp_path):
    unit = tmp_path / "milepost.service"
    unit.write_text(UNIT.replace("/opt/milepost/bin/milepost", "/bin/true").replace("\n#Load", "\nLoad"))
    done = subprocess.run([program("systemd-analyze"), "verify", unit], capture_output=True, text=True)
    assert done.returncode == 0 and unit.name not in done.stderr, done.stderr


def test_every_deployed_command_line_is_one_that_milepost_takes(monkeypatch):
    monkeypatch.setenv("MILEPOST_BROKER_URL", "redis://127.0.0.1:9")
    services = [
        s for path in DEPLOY.glob("compose*.yml") for s in yaml.safe_load(path.read_text())["services"].values()
    ]
    lines = [
        *(service["command"] for service in services if "build" in service),
        json.loads(re.findall(r"^CMD (.*)", (DEPLOY / "Dockerfile").read_text(), re.MULTILINE)[0]),
        shlex.split(re.findall(r"ExecStart=(.*)", UNIT)[0])[1:],
    ]
    parsed = [get_command(app).commands[name].make_context(name, options).params for name, *options in lines]
    assert {Path(options["service_file"]).name for options in parsed if options.get("service_file")} == {"service.yml"}


def test_the_example_service_file_opens_with_its_example_switched_on(tmp_path):
    assert load_setup(DEPLOY / "service.yml").named == ()
    example = (DEPLOY / "service.yml").read_text().partition("projects: []\n")[2].replace("# ", "")
    (tmp_path / "service.yml").write_text(example)
    assert [project.source for project in load_setup(tmp_path / "service.yml").named] == [
        "github:acme/shop",
        "jira:SHOP",
    ]


def test_the_app_may_write_only_issues_and_hears_only_events_that_it_uses():
    manifest = json.loads((DEPLOY / "github-app-manifest.json").read_text())
    assert [name for name, level in manifest["default_permissions"].items() if level != "read"] == ["issues"]
    payload = {"comment": {"body": "/plan"}, "ref": "refs/heads/", "commits": [{"added": [".github/milepost.yml"]}]}
    assert [event for event in manifest["default_events"] if github_hint(event, payload) == Hint()] == []
