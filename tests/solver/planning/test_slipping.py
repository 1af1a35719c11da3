"""Work slips and does not vanish, an emergency gets in, and the plan on screen changes only as far as it must."""

import pytest

from milepost.solver import Issue, Settings, plan, what_if
from tests.generators import prioritised_backlog, realistic_backlog
from tests.solver.awkward import places
from tests.solver.judging import dropped_for_lesser, moved, vanished
from tests.solver.small import backlog, releases

APPLIED = Settings(applied="balance")
UNLINKED = {
    "priorities": prioritised_backlog(60, 1, links_per_issue=0),
    "nothing stated": prioritised_backlog(60, 2, links_per_issue=0, levels=[None]),
    "values": realistic_backlog(60, 3, links_per_issue=0),
}
each_kind = pytest.mark.parametrize("given", UNLINKED.values(), ids=UNLINKED)


def planned(*releases, **fields):
    """Each release is written as its issues' ids, and a capital has a high priority."""
    named = [{"name": f"1.{number}"} for number in range(len(releases))]
    issues = [
        {"id": key, "cost": 1, "current": release["name"], "priority_level": 9 if key.isupper() else None}
        for release, keys in zip(named, releases, strict=True)
        for key in keys
    ]
    return backlog(*issues, releases=named, **{"capacity": 3} | fields)


def with_issue(given, **fields):
    return given.model_copy(update={"issues": (*given.issues, Issue(id="new", **fields))})


@each_kind
@pytest.mark.parametrize("share", [0.9, 0.7])
def test_when_room_shrinks_work_slips_one_release_and_only_the_end_is_lost(given, share):
    before, less = plan(given).plans[0], APPLIED.then(Settings(capacity=round(share * given.release.cost[1])))
    after = plan(given, less, previous=before.assignment()).plans[0]
    assert (vanished(given, before, after), dropped_for_lesser(given, before, after)) == ([], [])
    assert after.change.moves and all(move.cause for move in after.change.moves)
    assert plan(given, less, previous=after.assignment()).plans[0].change.moves == ()


def test_what_no_longer_fits_goes_ahead_of_what_was_in_the_next_release():
    offered = plan(planned("ABC", "def", "ghi"), Settings(capacities={"1.0": 1})).plans[0]
    assert releases(offered) == [set("A"), set("BCd"), set("efg")]


def test_a_roll_over_moves_every_release_on_and_loses_nothing():
    offered = plan(planned("abc", "def", "ghi"), Settings(rolled_over=("1.0",))).plans[0]
    assert releases(offered) == [set(), set("abc"), set("def"), set("ghi")]


def test_what_is_left_over_from_a_release_that_is_gone_comes_first():
    given = with_issue(planned("abc", "def", "ghi"), current="0.9")
    assert releases(plan(given).plans[0]) == [{"new", "a", "b"}, set("cde"), set("fgh")]


@pytest.mark.parametrize(
    ("level", "holds"),
    [(None, ["ABC", "Def", "ghi"]), (6, ["ABC", "Dne", "fgh"]), (9, ["nAB", "CDe", "fgh"])],
    ids=["an equal waits", "a higher priority goes ahead of lower ones", "the top rank goes ahead of all"],
)
def test_where_a_new_issue_goes(level, holds):
    offered = plan(with_issue(planned("ABC", "Def", "ghi"), priority_level=level), Settings(max_releases=3)).plans[0]
    assert [{key[0] for key in keys} for keys in releases(offered)] == list(map(set, holds))


def test_an_issue_whose_priority_is_raised_goes_ahead_and_says_of_what():
    moves = plan(planned("abc", "def", "ghI")).plans[0].change.moves
    assert {it.issue: (it.target, it.cause.kind) for it in moves} == {
        "I": ("1.0", "outranks"),
        "c": ("1.1", "room_for"),
        "f": ("1.2", "room_for"),
    }


def test_started_work_makes_no_room_for_an_emergency():
    given = planned("abc", "def")
    begun = tuple(it.model_copy(update={"started": it.id in "bc"}) for it in given.issues)
    offered = plan(with_issue(given.model_copy(update={"issues": begun}), priority_level=10)).plans[0]
    assert releases(offered)[:2] == [{"new", "b", "c"}, set("ade")]


@each_kind
@pytest.mark.parametrize("is_applied", [False, True])
def test_excluding_one_small_issue_moves_at_most_four_others(given, is_applied):
    result = plan(given)
    previous = result.plans[0].assignment() if is_applied else None
    for key in [it.id for it in given.issues if it.cost <= 3 and it.id in result.plans[0].ranking][::8]:
        answer = what_if(given, Settings(scope={key: "exclude"}), APPLIED, previous=previous, before=result)
        assert 1 <= len(answer.difference.moves) <= 5


def test_activity_moves_nothing_that_has_been_shown():
    given = UNLINKED["nothing stated"]
    shown = plan(given).plans[0]
    latest = max(it.created for it in given.issues)
    issues = (it.model_copy(update={"updated": latest}) if it.id in shown.left_out else it for it in given.issues)
    touched = given.model_copy(update={"issues": tuple(issues)})
    assert moved(shown, plan(touched).plans[0])
    assert plan(touched, shown=shown.assignment()).plans[0].ranking == shown.ranking


@each_kind
def test_more_room_is_used_and_nothing_goes_later_for_it(given):
    answer = what_if(given, Settings(capacity=round(1.3 * given.release.cost[1])))
    before, after = answer.before.plans[0], answer.after.plans[0]
    assert after.releases[0].cost > 1.2 * before.releases[0].cost
    assert all(places(after)[key] <= place for key, place in places(before).items())


@each_kind
def test_a_new_preference_is_served_though_a_plan_is_on_screen(given):
    typed = tuple(it.model_copy(update={"kind": "bug" if n % 3 else "chore"}) for n, it in enumerate(given.issues))
    answer = what_if(given.model_copy(update={"issues": typed}), Settings(prefer="bugs"))
    bugs = {it.id: it.cost for it in typed if it.kind == "bug"}
    before, after = (
        sum(bugs.get(key, 0) for key in it.plans[0].releases[0].issues) for it in (answer.before, answer.after)
    )
    assert after > before


@each_kind
def test_alternatives_to_an_applied_plan_start_from_it_and_stand_once_applied(given):
    applied, *others = plan(given, APPLIED, previous=plan(given).plans[0].assignment()).plans
    assert others
    for other in others:
        assert 0 < len(moved(applied, other)) <= len(applied.ranking) / 2
        assert plan(given, Settings(applied=other.leaning), previous=other.assignment()).plans[0].change.moves == ()
