"""Facts stated in comments: where they are written, who may state them, and what becomes of them."""

import pytest

from milepost.adapters.config import Config
from milepost.adapters.edits import SetField, SetHours, SetLabels, SetPriority
from milepost.adapters.recording import Estimate, Habits
from milepost.adapters.tickets import Snapshot, Ticket
from milepost.plugin.bot.loading import load_project
from tests.plugin.bot.rig import ISSUES, Team

SALES = "capacity: 10\nstakeholders: {sales: {weight: 7.25, accounts: [sam]}, ops: 3}\n"


def planned(team, key):
    return next(issue for issue in load_project(team.project.tracker()).backlog.issues if issue.id == key)


def links(team):
    return {(it.source, it.kind, it.target) for it in load_project(team.project.tracker()).backlog.links}


def labelled(*labels):
    return [{"labels": each.split(", ")} for each in labels]


@pytest.mark.parametrize(
    ("tickets", "kind", "value", "way"),
    [
        (labelled("points: 3", "points: 5"), "size", 8.0, [SetLabels(("points: 8",), ("points: 3",))]),
        (labelled("size/S, good first issue", "size/XL"), "size", 8.0, [SetLabels(("size/XL",), ("size/S",))]),
        (labelled("size/S", "size/XL"), "size", 4.0, [SetLabels(("cost:4",), ("size/S",))]),
        (labelled("2h", "6h"), "hours", 8.0, [SetLabels(("8h",), ("2h",))]),
        (
            labelled("estimate: 1 day", "estimate: 2 days"),
            "hours",
            4.0,
            [SetLabels(("time:4h",), ("estimate: 1 day",))],
        ),
        (labelled("P3", "P1", "P0"), "priority", "high", [SetLabels(("P1",), ("P3",))]),
        (labelled("bug", "priority: high", "priority: low"), "urgency", "urgent", [SetLabels(("priority: high",))]),
        (labelled("urgency:2", "urgency:5"), "priority", "high", [SetLabels(("urgency:8",), ("urgency:2",))]),
        (labelled("bug", "security"), "urgency", 8.0, [SetLabels(("urgency:8",))]),
        (labelled("bug", "bug"), "risk", "high", [SetLabels(("risk:high",))]),
        ([{}, {"fields": {"Story Points": 3.0}}], "size", 8.0, [SetField("Story Points", 8.0)]),
        ([{}, {"fields": {"Estimate (days)": 3.0}}], "hours", 4.0, [SetField("Estimate (days)", 0.5)]),
        ([{}, {"fields": {"Business value": 100.0}}], "value", "high", [SetField("Business value", 80.0)]),
        ([{}, {"fields": {"Priority": "High"}}], "priority", "high", [SetField("Priority", "High")]),
        ([{"hours": 2.0}], "hours", 8.0, [SetHours(8.0)]),
        ([{"priority": "Minor"}, {"priority": "Critical"}], "urgency", "urgent", [SetPriority("Critical")]),
        (
            [{"labels": ["cost:2"]}, {"fields": {"Story Points": 3.0}}],
            "size",
            8.0,
            [SetField("Story Points", 8.0), SetLabels(remove=("cost:2",))],
        ),
    ],
)
def test_a_fact_is_written_as_this_team_writes_it(tickets, kind, value, way):
    snapshot = Snapshot("shop", tuple(Ticket(f"#{number}", **it) for number, it in enumerate(tickets, 1)))
    assert list(next(Habits(snapshot, Config()).ways(Estimate("#1", kind, value)))) == way


def test_facts_are_written_confirmed_and_planned_with(anywhere, solves):
    team, (checkout, search, patch, *_, export) = anywhere, anywhere.ids
    team.turn()
    solves.clear()
    reply = team.say(
        "this is an 8 and needs " + export + " first", f"ships with {search}", f"better after {patch}", on=checkout
    )
    assert "labelled it 'cost:8' in place of 'cost:5'" in reply and "Blocks link" in reply and len(solves) == 1
    assert planned(team, checkout).cost == 8 and "cost:5" not in team.project.issue(checkout).labels
    assert links(team) == {(export, "blocks", checkout), (checkout, "with", search), (patch, "before", checkout)}
    assert [rule.kind for rule in team.state.rules] == ["better after"]
    assert team.offered()[export] <= team.offered()[checkout]
    assert team.writes_of(team.turn) == []
    assert "already waits" in team.say(f"{export} depends on {checkout}")
    team.say(f"{checkout} no longer depends on {export}", f"unlink {patch} from {checkout}")
    assert links(team) == {(checkout, "with", search)} and team.state.rules == ()


def test_a_field_that_cannot_be_written_is_overridden_until_a_person_changes_it(github):
    github.project.board_is_public = True
    github.lacks.add("project_write")
    team = Team(github.project, issues=())
    for size in 3, 5:
        github.add_issue("Cart", project_fields={"Estimate": size})
    team.turn()
    assert "could not write" in team.say("estimate 1 at 8")
    assert planned(team, "#1").cost == 8 and github.issue("#1").labels == []
    github.issue("#1").project_fields = {"Estimate": 2}
    team.turn()
    assert planned(team, "#1").cost == 2 and team.state.rules == ()


def test_a_link_in_a_description_is_not_said_to_be_removed(github):
    team = Team(github.project, ISSUES[:2])
    github.issue("#1").body = "Depends on #2"
    team.turn()
    assert "still linked by the descriptions" in team.say("unlink 1 from 2")


@pytest.mark.parametrize("is_applied", [False, True])
@pytest.mark.parametrize(("size", "cost"), [("8", 8), ("2 weeks", 5), ("L", 2)])
def test_a_first_estimate_changes_only_its_issue(server, size, cost, is_applied):
    team = Team(server.project, issues=(), config="capacity: 10\n")
    keys = [server.add_issue(title) for title in ("Cart", "Search", "Tax", "Export")]
    team.turn()
    if is_applied:
        team.say("apply")
    reply = team.say(f"estimate {keys[0]} at {size}")
    assert "now counted" not in reply and "learned again" not in reply + team.dashboard
    assert [planned(team, key).cost for key in keys] == [cost, 1, 1, 1]
    assert [planned(team, key).time for key in keys[1:]] == [None] * 3


def test_the_estimate_that_changes_the_unit_says_what_it_does_to_the_capacity(github):
    team = Team(github.project, issues=(), config="capacity: 2\n")
    github.add_issue("Cart"), github.add_issue("Search"), github.add_issue("Tax", labels=["cost:2"])
    team.turn()
    reply = team.say("estimate 1 at 2")
    assert "now counted in points" in reply and f"/plan capacity {2 * planned(team, '#2').cost:g}" in reply


def test_questions_previews_and_strangers_write_no_fact(team, github):
    team.say("estimate 1 at 8?", "what if 1 depends on 6", "does #1 depend on #6", "value 1 at 9 per user")
    assert "takes write access" in team.say("estimate 1 at 8", "value 1 at 2", "1 blocks 2", author="stranger")
    assert [planned(team, "#1").cost, planned(team, "#1").value, links(team), team.state.rules] == [5, 10, set(), ()]


def test_a_stakeholder_gives_their_own_scores_and_nothing_else(server):
    team = Team(server.project, ISSUES[:3], SALES)
    key = team.ids[2]
    team.turn()
    reply = team.say("value 9", "urgency 2", "value ops 0", "estimate 1", "capacity 30", "apply", on=key, author="sam")
    issue = planned(team, key)
    assert (issue.value, issue.urgency, issue.cost) == ({"sales": 9, "ops": 1}, {"sales": 2, "ops": 10}, 5)
    assert "own value and urgency" in reply and team.state.rules == () and team.project.assignment() == {}
    assert "7.25" not in reply + team.dashboard


def test_scope_by_label_spares_what_a_person_has_placed(anywhere):
    team, project = anywhere, anywhere.project
    for key in team.ids[:2]:
        project.issue(key).labels.append("bug")
    project.issue(team.ids[0]).labels.append("documentation")
    project.set_release(team.ids[5], "1.2")
    team.turn()
    team.say("only bugs")
    assert team.offered().keys() == {*team.ids[:2], team.ids[5]}
    team.say("leave out the docs")
    assert team.offered().keys() == {team.ids[1], team.ids[5]}
    team.say("reset scope")
    assert team.offered().keys() == set(team.ids)
