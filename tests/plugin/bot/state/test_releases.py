"""A release is known by its id."""

from datetime import date

import pytest

from milepost.plugin.bot.loading import load_project
from tests.plugin.bot.rig import Team

AUTO = "capacity: 10\nbot: {mode: auto}\n"


def order(server):
    return [release.name for release in load_project(server.tracker()).backlog.releases]


def test_renaming_changes_neither_the_place_nor_the_pins_nor_the_undo(either):
    team = Team(either.project, config="capacity: 10\nrelease_names: ['1.0', '1.1', '1.2']\n")
    team.turn()
    team.say(f"pin {team.ids[5]} to 1.0", "capacity 10 for 1.1", "apply")
    either.milestone("1.0").title, either.milestone("1.1").title = "Zebra", "1.0"
    plan = either.assignment()
    team.turn()
    assert order(either) == ["Zebra", "1.0", "1.2"] and team.offered() == plan == team.state.placed
    assert f"{team.ids[5]} is pinned to Zebra" in team.dashboard and "10 points for 1.0" in team.dashboard
    assert "1.0 is now called Zebra" in team.dashboard and team.writes_of(team.turn) == []
    team.say("undo")
    assert either.assignment() == either.releases() == {}


@pytest.mark.parametrize(("renamed", "name"), [("1.0", "Zebra"), ("1.1", "Apple"), ("1.2", "0.1"), ("1.2", "Someday")])
def test_later_releases_follow_a_renamed_one(github, renamed, name):
    github.add_release("1.0")
    team = Team(github.project, config=AUTO)
    team.turn()
    github.milestone(renamed).title = name
    team.turn()
    github.add_release("1.5")
    team.turn()
    assert order(github) == [name if it == renamed else it for it in ("1.0", "1.1", "1.2", "1.5")]


def test_a_deleted_release_is_told_of_and_not_put_back_unasked(either):
    team = Team(either.project, config=AUTO)
    team.turn()
    taken_out, other = (key for key, name in either.assignment().items() if name == "Release 3")
    either.set_release(taken_out, None)
    team.turn()
    either.delete_release("Release 3")
    team.turn()
    assert "Release 3" not in either.releases() and "Release 3 was deleted" in team.dashboard
    team.say("apply")
    assert other in either.assignment() and taken_out not in either.assignment()


def test_a_closed_release_is_told_of_for_a_while_and_is_still_the_bots_if_reopened(team, github):
    team.say("apply")
    left = [key for key, name in github.assignment().items() if name == "Release 1"]
    github.close_release("Release 1")
    team.turn()
    assert f"Release 1 was closed with {left[0]} and {left[1]} unfinished" in team.dashboard
    assert set(left) <= team.offered().keys()
    team.wait_until(date(2027, 1, 18))
    github.milestone("Release 1").closed = None
    team.turn()
    assert "was closed" not in team.dashboard and team.offered() == github.assignment() == team.state.placed
