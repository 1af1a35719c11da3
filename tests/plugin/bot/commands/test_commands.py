"""Settings, questions, who may ask, and how little a turn does."""

import dataclasses
import re
from datetime import timedelta

import pytest

from milepost import solver
from milepost.adapters.github.tracker import GitHubTracker
from milepost.plugin.bot.loading import load_project
from milepost.solver import ConflictError, InputError, Settings
from tests.fakes.github import FakeGitHub
from tests.plugin.bot.rig import Team


def test_an_idle_turn_neither_writes_nor_solves(team, github, solves):
    github.comment("#1", "Just talk.")
    solves.clear()
    assert team.writes_of(team.turn) == [] and solves == []


def test_a_change_that_does_not_show_writes_nothing(team, github):
    github.issue("#1").labels[2] = "urgency:1.001"
    assert team.writes_of(team.turn) == []


@pytest.mark.parametrize(
    ("commands", "count"),
    [
        (["help", "show B", "why 1"], 0),
        (["apply B"], 0),
        (["what if capacity 15"], 1),
        (["capacity 15", "pin 6 to next", "drop 5", "show A", "apply"], 1),
    ],
)
def test_a_comment_takes_as_few_solves_as_it_can(team, solves, commands, count):
    solves.clear()
    team.say(*commands)
    assert len(solves) == count


def test_the_comment_says_what_changed_and_is_put_right_if_edited(team, github):
    newcomer = team.add("Outage", value=10, urgency=10)
    team.turn()
    shown = team.dashboard
    assert newcomer in shown.partition("Against the previous recommendation")[2].partition("\n")[0]
    comment = github.all_comments()[0]
    github.edit_comment(comment.id, comment.body.replace("Recommended", "Scribbled"))
    team.turn()
    assert team.dashboard == shown


def test_settings_are_listed_reach_the_command_line_and_can_be_reset(team, github):
    team.say("capacity 15", "prefer urgency", "exclude 6")
    assert "#6 is excluded (by maintainer)" in team.dashboard and "#6" not in team.offered()
    wanted = Settings(capacity=15, prefer="urgency", scope={"#6": "exclude"}, applied="balance")
    assert load_project(github.tracker()).settings == wanted
    team.say("reset capacity", "reset #6")
    assert load_project(github.tracker()).settings == Settings(capacity=10, prefer="urgency", applied="balance")
    assert "/plan reset does it" in team.say("what if reset")
    assert "Cleared 1 setting" in team.say("reset")
    assert "Settings" not in team.dashboard


def test_an_option_that_beats_a_command_is_pointed_out(team):
    comment = team.write("capacity 15")
    team.turn(settings=Settings(capacity=20))
    assert "its own capacity, which wins" in team.replies(comment)[0]


def test_a_rule_lapses_with_its_release_and_is_not_listed_once_its_issue_is_closed(team, github):
    github.add_release("1.2")
    team.say("pin 5 and 6 to 1.2")
    github.close_release("1.2")
    github.close_issue("#5")
    assert team.turn().problem is None
    assert "no longer a coming release" in team.dashboard and "#5 is pinned" not in team.dashboard


def test_a_change_that_leaves_no_plan_is_refused_and_stops_the_apply_after_it(team, github):
    reply = team.say("budget 4", "require 1", "apply")
    assert "Nothing was changed" in reply and "cannot all hold" in reply and "Not run" in reply
    assert team.state.rules == () and github.assignment() == {}


def test_rules_that_come_into_conflict_are_shown_and_can_be_mended(team, github):
    team.say("require 1", "exclude 2")
    github.add_blocker("#2", "#1")
    assert isinstance(team.turn().problem, ConflictError) and "cannot all hold" in team.dashboard
    assert team.writes_of(team.turn) == []
    team.say("reset #2")
    assert {"#1", "#2"} <= team.offered().keys()


def test_a_typo_and_a_closed_issue_are_explained(team, github):
    github.close_issue("#6")
    assert "Did you mean /plan capacity 15?" in team.say("capacty 15")
    assert "#6 is not planned" in team.say("why", on="#6")


def test_a_crash_in_one_command_does_not_block_the_next(team, monkeypatch):
    monkeypatch.setattr(solver, "explain", lambda *_, **__: 1 / 0)
    reply = team.say("why 1", "help")
    assert "fault in Milepost" in reply and "Take back the last apply" in reply and "division" not in reply


def test_a_broken_config_is_reported_with_its_line_and_stops_everything(anywhere):
    team, project = anywhere, anywhere.project
    team.turn()
    team.say("capacity 15")
    project.set_config("bot: {mode: auto}\ncapcity: 10\n")
    comment = team.write("apply")
    assert isinstance(team.turn().problem, InputError)
    assert "line 2" in team.dashboard and "capacity" in team.dashboard
    assert "not run" in team.replies(comment)[0]
    assert team.writes_of(team.turn) == []
    project.set_config("capacity: 10\n")
    team.turn()
    assert "Capacity is 15" in team.dashboard and project.assignment() == project.releases() == {}


def test_strangers_may_ask_but_not_steer_unless_they_are_allowed(anywhere):
    team = anywhere
    team.turn()
    reply = team.say("capacity 15", "apply", "help", author="stranger")
    assert "takes write access" in reply and "Take back the last apply" in reply
    assert team.state.rules == () and team.project.assignment() == {}
    handle = reply.partition("can add ")[2].partition(" to ")[0]
    team.project.set_config(f"capacity: 10\nbot: {{allow: '{handle}'}}\n")
    assert "Applied" in team.say("apply", author="stranger")


def test_a_check_that_fails_denies(team, github):
    github.lacks.add("permissions")
    assert "could not check" in team.say("apply") and github.assignment() == {}


def test_strangers_are_answered_five_times_an_hour(team, github):
    comments = [team.write("help", author="stranger") for _ in range(7)]
    team.turn()
    assert [len(team.replies(comment)) for comment in comments] == [1] * 5 + [0] * 2
    github.tick_length = timedelta(hours=1)
    assert team.say("help", author="stranger")
    assert team.replies(comments[-1]) == []


def test_bots_old_comments_and_edited_ones_change_nothing(github):
    team = Team(github.project)
    early = team.write("apply", on="#1")
    team.turn()
    by_bot, edited = team.write("apply", author="other[bot]"), team.write("help")
    github.edit_comment(edited, "/plan apply")
    team.turn()
    assert team.replies(early, on="#1") == team.replies(by_bot) == []
    assert "was edited" in team.replies(edited)[0] and github.assignment() == {}


def test_a_deleted_answer_is_not_given_again(team, github):
    team.say("capacity 15")
    github.issue(team.planning_issue).comments.pop()
    assert team.writes_of(team.turn) == []


def test_an_empty_backlog_gets_a_kind_comment_and_answers(github):
    team = Team(github.project, issues=())
    team.turn()
    assert "no open issues" in team.dashboard
    assert "holds no issues, so no issue needs to move" in team.say("show", "capacity 3", "apply")


def narrowed(monkeypatch, github, **limits):
    style = dataclasses.replace(github.tracker().style, **limits)
    monkeypatch.setattr(GitHubTracker, "style", style)


def test_comments_shrink_to_the_limit_and_plans_that_are_not_kept_still_apply(github, monkeypatch):
    narrowed(monkeypatch, github, comment_limit=14_000, state_limit=1_000)
    team = Team(github.project, [("🎉|" * 120, 1 + n % 3, 1 + n % 10, n * 7 % 10) for n in range(60)], "capacity: 25\n")
    team.turn()
    assert team.offered() is None and team.writes_of(team.turn) == []
    assert "does not fit" in team.say(*["help"] * 30)
    assert "Applied plan A" in team.say("apply") and "in place already" in team.say("apply")
    assert len(github.assignment()) == 60
    assert all(len(body) <= 14_100 for body in github.bot_comments(team.planning_issue))


def test_private_values_reach_neither_comments_nor_state():
    """Two projects that get the same plans from different private numbers must not be told apart."""

    def everything_public(scale):
        with FakeGitHub() as github:
            team = Team(github.project, issues=(), config=None)
            for number in range(1, 7):
                github.add_issue(f"Issue {number}", labels=["cost:5"], fields={"Business value": number * scale})
            team.turn()
            assert load_project(github.tracker()).reading.private == {"value"}
            team.say("capacity 10", "why 1", "what if budget 15", "show A", "apply")
            assert "takes write access" in team.say("what if budget 5", author="stranger")
            assert team.writes_of(team.turn) == []
            state = re.sub(r'"\d{4}-[^"]+Z"', "a time", team.state.model_dump_json())
            state = state.replace(team.state.offers.sealed, "a fingerprint that takes the token to make")
            return state, [text.partition("-->")[2] for text in github.bot_comments(team.planning_issue)]

    assert everything_public(1.125) == everything_public(1.375)


def test_unpin_all_frees_commands_pins_and_peoples(team, github):
    github.set_release("#6", "1.2")
    team.say("pin 5 to 1.2")
    assert (team.offered()["#5"], team.offered()["#6"]) == ("1.2", "1.2")
    team.say("unpin all")
    assert load_project(github.tracker()).settings.pins == {"#6": None}
