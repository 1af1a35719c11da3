"""The Action's own steps, run as a runner would run them."""

import re
import sys

import pytest

from tests.deploy.action.act import act
from tests.deploy.action.runner import Runner
from tests.deploy.tools import run
from tests.emulators.github import GitHubEmulator
from tests.fakes.github import FakeGitHub
from tests.needs import ROOT

INSTALL, SAVE = "Install and compile", "actions/cache/save"


@pytest.fixture(scope="module")
def runner(tmp_path_factory):
    return Runner(tmp_path_factory.mktemp("runner"))


@pytest.fixture(scope="module")
def shop():
    with GitHubEmulator() as emulator:
        for number in range(1, 13):
            emulator.add_issue(f"Feature {number}", labels=[f"cost:{1 + number % 4}", f"value:{1 + number % 9}"])
        yield emulator.project


@pytest.fixture(scope="module")
def first_job(runner, shop):
    job = runner.run(shop, "workflow_dispatch")
    assert job.status == 0, job.log
    return job


def kernels(runner):
    return {path.name: int(path.stat().st_mtime) for path in (runner.temp / "milepost/kernels").rglob("*.nbc")}


def test_a_first_run_suggests_a_plan_and_a_comment_applies_it_from_the_cache(runner, shop, first_job):
    [planning] = shop.planning_issues()
    compiled = kernels(runner)
    assert {INSTALL, SAVE} <= set(first_job.steps) and compiled
    assert planning in first_job.summary and shop.assignment() == {}

    shop.comment(planning, "/plan apply")
    job = runner.run(shop, "issue_comment")

    assert job.status == 0, job.log
    assert shop.assignment() and len(shop.bot_comments(planning)) == 2
    assert INSTALL not in job.steps and kernels(runner) == compiled
    assert "Compiling" not in first_job.log + job.log


def test_on_an_independent_runner_the_workflow_plans_and_only_a_command_starts_it_again(runner, first_job):
    with GitHubEmulator() as emulator:
        for number in range(1, 5):
            emulator.add_issue(f"Feature {number}", labels=[f"cost:{number}"])
        shop = emulator.project
        done = act(runner, shop, "workflow_dispatch", {})
        assert done.returncode == 0, done.stdout + done.stderr
        [planning] = shop.planning_issues()
        shop.comment(planning, "/plan apply")

        for issue, text in ({}, "Thanks!"), ({"pull_request": {"url": "x"}}, "/plan apply"):
            assert act(runner, shop, "issue_comment", {"issue": issue, "comment": {"body": text}}).returncode == 0
        assert shop.assignment() == {}

        done = act(runner, shop, "issue_comment", {"issue": {}, "comment": {"body": "/plan apply"}})
        assert done.returncode == 0 and len(shop.assignment()) == 4, done.stdout + done.stderr


def test_every_library_that_a_turn_on_github_could_import_is_installed(runner, first_job):
    """Many are imported only when a command needs them."""
    elsewhere = "adapters/jira/", "adapters/files/grids/", "plugin/service/", "plugin/report/", "solver/paper/"
    sources = [path for folder in ("plugin", "adapters", "solver") for path in (ROOT / folder).rglob("*.py")]
    texts = [path.read_text() for path in sources if not path.relative_to(ROOT).as_posix().startswith(elsewhere)]
    imported = set(re.findall(r"^ *(?:import |from (?=\S+ import ))(\w+)", "".join(texts), re.MULTILINE))
    [cache] = runner.caches.iterdir()
    installed = set(re.findall(r"^\./libraries/(\w+)", run("tar", "-tf", cache).stdout, re.MULTILINE))
    assert imported - installed - sys.stdlib_module_names == {"matplotlib"}  # It draws Jira's pictures.


def test_with_the_workflows_own_token_the_public_log_shows_no_secret_and_obeys_no_title(runner, first_job):
    with FakeGitHub("workflow") as github:
        for number in range(6):
            github.add_issue(f"::error::Feature {number}", project_fields={"Estimate": 4711 + number})
        job = runner.run(github.project, "schedule")

        assert job.status == 0, job.log
        [comment] = github.bot_comments(github.planning_issues()[0])
    assert not re.search(rf"4,?71[1-6]|{github.token}", job.log + job.summary + comment.partition("-->")[2])
    assert re.fullmatch(r"::stop-commands::(\w{32})\n.*\n::\1::\n", job.log, re.DOTALL)


def test_a_workflow_that_may_not_write_fails_and_its_summary_says_what_to_grant(runner, first_job):
    with FakeGitHub("workflow", lacks=["write"]) as github:
        github.add_issue("Search")
        job = runner.run(github.project, "schedule")
    assert job.status == 1 and "issues: write" in job.summary


@pytest.mark.parametrize("changed", ["constraints.txt", "solver/warm.py"])
def test_a_changed_pin_or_source_misses_the_cache_and_a_comments_run_does_not_save_one(
    runner, shop, first_job, changed
):
    def edit(checkout):
        with (checkout / changed).open("a") as file:
            file.write("# changed\n")

    steps = ["Work out the cache key", "actions/cache/restore", SAVE]
    job = runner.run(shop, "issue_comment", only=steps, edit=edit)
    assert job.steps == steps[:2] and not (runner.temp / "milepost").exists()
