"""The command line against a live repository."""

import json
import os
import subprocess
import sys
from datetime import date, timedelta

import pytest

from tests.emulators.github import GitHubEmulator


def milepost(server, *words, **environment):
    command = [sys.executable, "-m", "milepost.plugin", *words]
    return subprocess.run(command, env=os.environ | server.environment() | environment, capture_output=True, text=True)


@pytest.mark.parametrize("login", ["token", "personal"])
def test_apply_leaves_exactly_plan_a_and_one_comment_and_writes_nothing_the_second_time(login):
    with GitHubEmulator(login) as shop:
        shop.set_config("capacity: 8\nbudget: 24\n")
        shop.add_release("1.0", date.today() + timedelta(days=30))
        for number in range(1, 15):
            shop.add_issue(f"Feature {number}", labels=[f"cost:{1 + number % 4}", f"value:{1 + number * 5 % 9}"])
        shop.add_blocker("#9", "#3")
        shop.set_release("#2", "1.0")

        [plan, *_] = json.loads(milepost(shop, "plan", shop.source, "--json").stdout)["plans"]
        planned = {issue: release["name"] for release in plan["releases"] for issue in release["issues"]}
        assert shop.writes == [] and len(plan["releases"]) > 1 and 1 < len(planned) < 14

        first = milepost(shop, "apply", "github:acme/shop")
        assert first.returncode == 0, first.stderr
        assert shop.assignment() == planned
        assert {name: due and str(due) for name, due in shop.releases().items()} == {
            release["name"]: release["due"] for release in plan["releases"]
        }
        assert shop.planning_issues() == ["#15"]
        assert [len(shop.bot_comments(f"#{number}")) for number in range(1, 16)] == [0] * 14 + [1]

        shop.writes.clear()
        assert milepost(shop, "apply", "github:acme/shop").returncode == 0 and shop.writes == []


@pytest.mark.parametrize(
    ("words", "token", "message"),
    [
        (["plan", "github:acme/shop"], "mistyped", "GitHub rejected the token. Check that GITHUB_TOKEN"),
        (["apply", "github:acme/shop"], "mistyped", "GitHub rejected the token. Check that GITHUB_TOKEN"),
        (["apply", "github:acme/shopp"], "personal-secret", "has no repository acme/shopp. Check the spelling"),
        (["sync", "github:acme/shop"], "", "Writing to GitHub needs a token. Set GITHUB_TOKEN"),
    ],
)
def test_a_wrong_token_or_repository_gets_one_message_and_status_1(github, words, token, message):
    github.add_issue("Search")
    done = milepost(github, *words, GITHUB_TOKEN=token)

    assert (done.returncode, done.stdout, github.writes) == (1, "", [])
    assert " ".join(done.stderr.split()).count(message) == 1
    assert "Traceback" not in done.stderr and "mistyped" not in done.stderr
