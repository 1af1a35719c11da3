"""That a read does not show something is nobody's decision."""

from contextlib import suppress

import pytest

from milepost.adapters.tracker import TrackerUnavailable
from milepost.plugin.bot.loading import load_project
from milepost.plugin.bot.project import MOST_DORMANT_RULES
from milepost.plugin.bot.state.ownership import MOST_ABSENT
from milepost.plugin.bot.state.packing import pack
from milepost.plugin.bot.state.rules import Rule
from milepost.plugin.bot.turn import take_turn
from tests.fakes.github import FakeGitHub
from tests.fakes.jira import FakeJira
from tests.plugin.bot.rig import ISSUES, Team

AUTO = "capacity: 10\nbot: {mode: auto}\n"


@pytest.fixture
def steered(either):
    """In auto mode, with the first issue excluded, the second taken out by hand, and the rest placed by the bot."""
    team = Team(either.project, ISSUES[:4], AUTO)
    team.turn()
    either.set_release(team.ids[1], None)
    team.say("exclude", on=team.ids[0])
    assert either.assignment().keys() == set(team.ids[2:])
    return team


def stands(team):
    project = load_project(team.project.tracker())
    pins = [issue.id for issue in project.backlog.issues if issue.pin]
    return team.project.assignment().keys() == set(team.ids[2:]) and project.taken_out == team.ids[1:2] and not pins


def test_a_list_that_drops_every_row_changes_nothing(steered):
    project = steered.project
    project.unlisted.update([*steered.ids, steered.planning_issue, *project.releases()])
    assert steered.writes_of(steered.turn) == []
    project.unlisted.clear()
    assert steered.writes_of(steered.turn) == [] and stands(steered)


def test_closing_and_reopening_forgets_nothing_until_a_reset(steered):
    def close_and_reopen(*commands):
        for key in steered.ids[:3]:
            steered.project.close_issue(key)
        steered.say(*commands)
        assert "is excluded" not in steered.dashboard
        for key in steered.ids[:3]:
            steered.project.reopen_issue(key)
        steered.turn()

    close_and_reopen("help")
    assert stands(steered) and "is excluded" in steered.dashboard
    close_and_reopen("reset")
    assert steered.ids[0] in steered.project.assignment()


def test_what_is_kept_of_absent_issues_is_bounded_and_the_newest_stay(team, github):
    rules = tuple(Rule(kind="exclude", subject=f"#{number}") for number in range(100, 400))
    state = team.state.but(rules=rules, placed={f"#{number}": "" for number in range(1000, 4000)})
    github.tracker().save_dashboard(github.tracker().dashboard(), "Plan", pack(state))
    team.turn()
    assert team.state.rules == rules[-MOST_DORMANT_RULES:]
    assert list(team.state.placed) == list(state.placed)[-MOST_ABSENT:]


def test_a_lagging_list_is_no_edit_by_hand_and_undo_leaves_nothing_behind(either):
    team = Team(either.project, ISSUES[:4])
    team.turn()
    either.lag()
    team.say("apply")
    assert team.writes_of(team.turn) == [] and "by hand" not in team.dashboard
    either.lag()
    team.say("undo")
    assert either.assignment() == either.releases() == {}


def test_a_command_may_name_an_issue_that_is_not_listed_yet(either):
    team = Team(either.project, ISSUES[:2], AUTO)
    team.turn()
    either.lag()
    newcomer = team.add("Newcomer")
    assert "is excluded" in team.say(f"exclude {newcomer}")
    either.catch_up()
    team.turn()
    assert newcomer not in either.assignment()


def test_a_move_by_hand_beats_an_earlier_command_that_had_not_been_run_yet(either):
    team = Team(either.project, ISSUES[:2], AUTO)
    team.turn()
    comment = team.write(f"exclude {team.ids[0]}")
    either.set_release(team.ids[0], "9.0")
    team.turn()
    assert either.assignment()[team.ids[0]] == "9.0" and "moved by hand after you wrote" in team.replies(comment)[0]


def test_the_last_move_before_a_kill_is_not_redone_once_a_person_has_taken_it_back(either):
    team = Team(either.project, ISSUES[:3])
    team.turn()
    team.write("apply")

    def die_after_a_move():
        either.fail(1, "outage") if either.assignment() else either.before(1, die_after_a_move)

    either.before(1, die_after_a_move)
    with pytest.raises(TrackerUnavailable):
        team.turn()
    either.heal()
    taken_back = list(either.assignment())
    for key in taken_back:
        either.set_release(key, None)
    team.turn()
    assert either.assignment().keys() == set(team.ids) - set(taken_back) and "Taken out by hand" in team.dashboard


def test_an_issue_that_leaves_the_configs_filter_leaves_the_plan_and_one_that_is_dropped_stays():
    with FakeJira("cloud") as jira:
        team = Team(jira.project, ISSUES[:3], "capacity: 10\njira: {jql: 'issuetype = Story'}\n")
        team.turn()
        jira.issue(team.ids[0]).type = "Bug"
        jira.unlisted.add(team.ids[1])
        team.turn()
        assert team.offered().keys() == set(team.ids[1:])


@pytest.mark.parametrize("fault", ["lost_reply", "cut"])
def test_a_lost_reply_under_a_lagging_list_opens_no_second_planning_issue(either, fault):
    team = Team(either.project, ISSUES[:2])
    filing = next(n for n, (method, path) in _first_turn(either) if method == "POST" and "/issue" in path)
    either.lag()
    either.fail(filing, fault)
    with suppress(TrackerUnavailable):
        team.turn()
    either.heal()
    team.turn()
    assert len(either.issues) == 3 and "damaged" not in team.dashboard


def _first_turn(server):
    """The numbered requests of a first turn on a twin project."""
    twin = Team(server.add_project("twin"), ISSUES[:2])
    server.requests.clear()
    twin.turn()
    return list(enumerate(server.requests, 1))


@pytest.mark.parametrize("labels", [["milepost"], []])
def test_the_planning_issue_is_found_whatever_people_edit(steered, labels):
    project, key = steered.project, steered.planning_issue
    issue = project.issue(key)
    issue.title, issue.body, issue.labels = "Roadmap", "Ask the bot.", labels
    getattr(project, "properties", {}).pop("milepost.planning-issue", None)
    assert steered.writes_of(steered.turn) == [] and stands(steered)
    assert key not in {issue.id for issue in load_project(project.tracker()).backlog.issues}


def test_once_the_planning_issue_is_deleted_nothing_moves_until_a_person_applies(steered, either):
    project, before = steered.project, steered.project.assignment()
    project.delete_issue(steered.planning_issue)
    either.before(1, lambda: _die_once_filed(either))
    with pytest.raises(TrackerUnavailable):
        steered.turn()
    either.heal()
    for _ in range(2):
        steered.turn()
    assert project.assignment() == before and "old planning issue are gone" in steered.dashboard
    assert "is excluded" in steered.dashboard and "Auto mode is paused" in steered.dashboard
    steered.say("apply")
    assert project.assignment().keys() == set(steered.ids[1:])


def _die_once_filed(server):
    server.fail(1, "outage") if server.planning_issues() else server.before(1, lambda: _die_once_filed(server))


def test_auto_mode_waits_for_a_first_apply_where_a_loss_could_not_be_noticed():
    with FakeJira("cloud", lacks=["ADMINISTER_PROJECTS"]) as jira:
        jira.add_release("1.0")
        team = Team(jira.project, ISSUES[:2], AUTO)
        team.turn()
        assert jira.assignment() == {} and "Auto mode is paused" in team.dashboard and "damaged" not in team.dashboard


def test_two_first_turns_that_are_cut_short_on_jira_have_lost_nothing():
    def die_once_stored(known):
        stored = sum("/issue/" in path and "/properties/" in path for method, path in jira.writes if method == "PUT")
        jira.fail(1, "outage") if stored > known else jira.before(1, lambda: die_once_stored(known))

    with FakeJira("cloud") as jira:
        team = Team(jira.project, ISSUES[:2], AUTO)
        for _ in range(2):
            jira.writes.clear()
            die_once_stored(0)
            with pytest.raises(TrackerUnavailable):
                take_turn(jira.tracker())
            jira.heal()
            team.add("Newcomer")
        team.turn()
        assert len(jira.assignment()) == 4 and "damaged" not in team.dashboard


@pytest.mark.parametrize(("lacks", "seconds"), [((), 1), ((), 600), (("graphql",), 1)])
def test_a_comment_that_was_stamped_late_or_hidden_is_not_taken_for_edited(lacks, seconds):
    with FakeGitHub(lacks=lacks) as github:
        team = Team(github.project, ISSUES[:2])
        team.turn()
        comment = team.write("apply")
        github.all_comments()[-1].updated += seconds * github.tick_length
        team.turn()
        assert "Applied" in team.replies(comment)[0]
