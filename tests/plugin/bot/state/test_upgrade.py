"""What earlier releases stored on a tracker opens whole. The samples are whole projects, as they left them."""

import json
from datetime import datetime

import pytest

from milepost.plugin.bot.loading import load_project
from tests.needs import ROOT
from tests.plugin.bot.rig import Team


def restored(server, case, version=1):
    kind = server.source.partition(":")[0]
    sample = json.loads((ROOT / f"tests/samples/{kind}-{case}-v{version}.json").read_bytes())
    team = Team(server.project, (), sample["config"])
    getattr(server.project, "properties", {}).update(sample["properties"])
    for release in sample["releases"]:
        server.add_release(**release)
    for it in sample["issues"]:
        details = {name: it[name] for name in ("labels", "body", "author")}
        team.ids.append(key := server.add_issue(it["title"], release=next(iter(it["releases"]), None), **details))
        issue = server.issue(key)
        issue.created, issue.properties = datetime.fromisoformat(it["created"]), it["properties"]
        for old in it["comments"]:
            server.comment(key, old["body"], old["author"])
            comment = issue.comments[-1]
            comment.id = old["id"]
            comment.created, comment.updated = (datetime.fromisoformat(old[name]) for name in ("created", "updated"))
    for known in team.state.releases if version > 1 else ():  # These have the ids that they had.
        release = server.milestone(known.name)
        if hasattr(release, "id"):
            server.milestones[int(known.id)] = server.milestones.pop(release.id)
            release.id = int(known.id)
    for _ in range(50):  # So that no new comment gets an old one's id.
        next(server.ids)
    return team


def test_rules_ownership_and_undo_survive_the_upgrade(either):
    team, plan, comments = restored(either, "steered"), either.assignment(), len(either.all_comments())
    one, two, _, _, five, six, seven, eight, _ = team.ids
    either.milestone("1.3").title = "Autumn"
    team.turn()
    project = load_project(either.tracker())
    settings = project.settings
    assert (settings.capacity, settings.budget, settings.max_releases, settings.prefer) == (15, 90, 4, "value")
    assert (settings.releases, settings.weights) == ("auto", {"sales": 8})
    assert settings.pins == {six: "1.2", five: None}
    assert settings.scope == {one: "exclude", seven: "require", eight: "exclude"}
    assert project.by_hand == {one: "", two: "Autumn", five: "Autumn"}
    assert either.assignment().keys() == plan.keys() == project.applied_scope.keys()
    assert len(either.all_comments()) == comments and team.writes_of(team.turn) == []
    team.say("undo")
    assert either.assignment() == {two: "Autumn", five: "Autumn"} and "1.4" not in either.releases()


def test_every_kind_of_rule_of_version_2_survives_the_upgrade(either):
    team, plan, comments = restored(either, "steered", 2), either.assignment(), len(either.all_comments())
    one, _, _, four, five, six, seven, eight, guide, _ = team.ids
    team.turn()
    project = load_project(either.tracker())
    settings = project.settings
    assert (settings.capacity, settings.budget, settings.max_releases, settings.weights) == (15, 90, 4, {"sales": 8})
    assert (settings.team_capacities, settings.capacities) == ({"web": 8}, {"1.3": 10})
    assert (settings.frozen, settings.pins, settings.not_in) == ({"1.2": True}, {six: "1.2"}, {four: ("1.2",)})
    assert settings.scope == {seven: "require", eight: "exclude", guide: "exclude"}
    assert [(it.source, it.kind, it.target) for it in project.backlog.links] == [(one, "before", five)]
    assert (project.backlog.calendar.cadence_days, project.by_hand) == (28, {})
    assert either.assignment() == plan == team.offered()
    assert len(either.all_comments()) == comments and team.writes_of(team.turn) == []
    team.say("undo")
    assert either.assignment() == {} and "1.4" not in either.releases()


@pytest.mark.parametrize(("version", "moves"), [(1, 8), (2, 9)])
def test_an_apply_that_was_cut_short_before_the_upgrade_is_finished(either, version, moves):
    team = restored(either, "cut-short", version)
    plan = team.state.journal.after
    team.turn()
    assert either.assignment() == plan == team.state.placed and len(plan) == moves
    assert "Applied plan A" in either.bot_comments(team.planning_issue)[-1]
