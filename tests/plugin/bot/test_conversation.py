"""One whole conversation, the same on every tracker."""

import pytest

from tests.emulators.github import GitHubEmulator
from tests.plugin.bot.rig import Team


def converse(team):
    project = team.project
    checkout, search, patch, audit, dark_mode, export = team.ids
    project.add_release("1.2", due="2031-02-01")
    project.add_blocker(patch, audit)

    team.turn()
    assert "Recommended: plan A" in team.dashboard
    assert project.assignment() == {}
    assert team.writes_of(team.turn) == []

    assert "Capacity is 15 points a release" in team.say("set capacity to 15")
    assert sorted(team.offered().values()) == ["1.2"] * 3 + ["1.3"] * 3
    assert "Capacity is 15 points a release (by " in team.dashboard

    assert team.offered()[export] == "1.3"
    assert f"{export} is pinned to 1.2" in team.say("move to v1.2", on=export)
    plan = team.offered()
    assert plan[export] == "1.2"

    assert "in 1.3" in team.say(f"why not {dark_mode}?")
    assert "With that change" in team.say("what if capacity 30")
    assert team.offered() == plan and project.assignment() == {}

    assert "Applied plan A" in team.say("apply")
    assert project.assignment() == plan
    assert sorted(project.releases()) == ["1.2", "1.3"]
    assert team.writes_of(team.turn) == []

    project.set_release(dark_mode, "1.2")
    team.say("")
    assert team.offered()[dark_mode] == "1.2"
    assert project.assignment() == plan | {dark_mode: "1.2"}

    reply = team.say("undo")
    assert "Undid plan A" in reply and dark_mode in reply.partition("Left alone")[2]
    assert project.assignment() == {dark_mode: "1.2"}
    assert list(project.releases()) == ["1.2"]

    assert team.writes_of(team.turn) == []
    assert len(project.bot_comments(team.planning_issue)) == 1 + 6
    assert not any(project.bot_comments(issue) for issue in (checkout, search, patch, audit, dark_mode))


def test_on_each_fake(anywhere):
    converse(anywhere)


@pytest.mark.parametrize("login", ["token", "personal", "app"])
def test_on_the_independent_emulator(login):
    with GitHubEmulator(login) as emulator:
        converse(Team(emulator.project))
