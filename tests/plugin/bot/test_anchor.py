"""On a backlog with no estimates, the plan in the comment changes only for a cause."""

from datetime import timedelta

import pytest

from tests.days import MORNING, TODAY
from tests.plugin.bot.rig import Team


@pytest.fixture
def plain(either):
    """Twenty issues, the newest last, and room for twelve."""
    team = Team(either.project, (), "capacity: 4\n")
    for number in range(20):
        team.ids.append(key := either.add_issue(f"Item {number}", type="Bug" if number % 2 else "Task"))
        either.issue(key).created = either.issue(key).updated = MORNING - timedelta(days=100 - 3 * number)
    team.wait_until(TODAY)
    team.turn()
    return team


def test_an_exclusion_before_any_apply_changes_only_what_it_must_and_names_the_loss_first(plain):
    before = plain.offered()
    reply = plain.say(f"exclude {plain.ids[-1]}")
    assert "drops 1 issue and adds 1" in reply and reply.index("Item 19") < reply.index("Item 7")
    assert {key for key, _ in before.items() ^ plain.offered().items()} == {plain.ids[-1], plain.ids[7]}


@pytest.mark.parametrize("commands", [[], ["apply"], ["apply", "undo"]])
def test_neither_days_nor_talk_nor_the_bots_own_writes_move_anything(plain, either, commands):
    before = plain.offered()
    for command in commands:
        plain.say(command)
    assert "nothing is known of it, and newer issues went first" in plain.say("why", on=plain.ids[0]).lower()
    plain.wait_until(TODAY + timedelta(days=40))
    either.comment(plain.ids[1], "Any news?", "stranger")
    plain.say("replan")
    assert plain.offered() == before


def test_a_new_regression_enters_the_first_release_and_the_rest_slips(plain, either):
    plain.say("apply")
    broke = either.add_issue("Nothing opens", labels=["regression"], type="Bug")
    plain.turn()
    assert plain.offered()[broke] == "Release 1" and "A regression" in plain.say(f"why {broke}")
    slipped = {key: name for key, name in plain.offered().items() if either.assignment().get(key) != name}
    assert slipped == {broke: "Release 1", plain.ids[16]: "Release 2", plain.ids[12]: "Release 3"}


@pytest.mark.parametrize("commands", [[], ["apply"]])
def test_a_preference_is_served_and_stays_until_it_is_reset(plain, commands):
    before = plain.offered()
    for command in *commands, "prefer bugs", "replan":
        plain.say(command)
    assert {key for key, name in plain.offered().items() if name == "Release 1"} <= set(plain.ids[1::2])
    plain.say("reset")
    assert plain.offered() == before


def test_no_share_of_an_assumed_value_is_spoken_of(plain):
    assert "of the value" not in plain.dashboard and "best possible" not in plain.dashboard
    assert "It has no priority." in plain.say("why", on=plain.ids[0])


def test_next_offers_nothing_that_someone_has_taken(github):
    team = Team(github.project, (), "capacity: 4\n")
    github.add_issue("Assigned", assignees=["sam"])
    patched = github.add_issue("Patched")
    github.add_issue("A change", body=f"Fixes {patched}", is_pull_request=True)
    team.turn()
    reply = team.say("next")
    assert "assigned to others" in reply and "Assigned" not in reply and patched in reply.partition("Under way")[2]


def test_the_comment_asks_about_the_guesses_that_lead_the_plan(plain):
    questions = plain.dashboard.split("would change this plan most")[1].split("\n\n")[1]
    assert [number for number in range(20) if f"Item {number})" in questions] == [17, 18, 19]
