"""What a team has applied, or ranked for itself, is respected."""

import pytest

from milepost.solver import ConflictError, Issue, Settings, plan, what_if
from tests.generators import paper_instance, realistic_backlog
from tests.solver.awkward import assert_valid, awkward_backlog, places
from tests.solver.small import backlog, issue, releases

KEEP_ORDER = Settings(keep_order=True)


@pytest.mark.parametrize("given", [realistic_backlog(60, 1), paper_instance(seed=1), paper_instance(expected=True)])
def test_an_unchanged_backlog_moves_nothing_whichever_plan_was_applied(given):
    for seed, applied in enumerate(plan(given).plans, 1):
        again = plan(given, Settings(seed=seed), previous=applied.assignment())
        assert again.plans[0].change.moves == ()
        assert again.present.breaks == ()


@pytest.mark.parametrize(("seed", "cost"), [(0, 3), (1, 5), (2, 8)])
def test_a_new_top_issue_lands_first_and_moves_few_others(seed, cost):
    given = realistic_backlog(120, seed)
    applied = plan(given).plans[0].assignment()
    grown = given.model_copy(update={"issues": (*given.issues, Issue(id="new", cost=cost, value=10, urgency=10))})
    replanned = plan(grown, previous=applied).plans[0]
    assert places(replanned)["new"] == 0
    assert replanned.scores.moves <= 6
    assert plan(grown, Settings(seed=9), previous=replanned.assignment()).plans[0].change.moves == ()


def test_a_present_plan_that_breaks_a_rule_is_mended_with_the_fewest_moves():
    issues = [issue(key, current="1.0") for key in "abc"] + [
        issue("d", value=1, current="1.0"),
        issue("e", current="1.1"),
    ]
    result = plan(backlog(*issues, capacity=3))
    assert result.present.breaks == ("1.0 holds a cost of 4, over its capacity of 3",)
    assert [(it.issue, it.source, it.target) for it in result.plans[0].change.moves] == [("d", "1.0", "1.1")]


def test_much_more_capacity_brings_the_present_plan_forward():
    given = realistic_backlog(60, 1, planned_share=1.1)
    applied = plan(given).plans[0]
    roomier = plan(given, Settings(capacity=2 * given.release.cost[1]), previous=applied.assignment()).plans[0]
    assert len(roomier.releases) <= 4 < len(applied.releases)


def test_half_empty_releases_are_merged():
    given = backlog(*(issue(key, cost=8, current=name) for key, name in zip("abc", "123", strict=True)), capacity=20)
    assert [len(it.issues) for it in plan(given).plans[0].releases] == [2, 1]


def test_a_good_newcomer_displaces_poor_work_from_a_full_plan():
    given = realistic_backlog(60, 1)
    grown = given.model_copy(update={"issues": (*given.issues, Issue(id="new", cost=2, value=7, urgency=7))})
    replanned = plan(grown, previous=plan(given).plans[0].assignment()).plans[0]
    assert "new" in replanned.ranking
    assert replanned.scores.moves <= 3


def test_a_newcomer_takes_free_room_and_moves_nobody():
    result = plan(backlog(issue("a", current="1.0"), issue("b", current="1.1"), issue("new"), capacity=2))
    assert releases(result.plans[0]) == [{"a", "new"}, {"b"}]


def test_fresh_ignores_the_present_plan():
    given = backlog(issue("a", value=4, current="1.0"), issue("b", value=5, current="1.1"), capacity=1)
    assert releases(plan(given).plans[0]) == [{"a"}, {"b"}]
    assert releases(plan(given, Settings(fresh=True)).plans[0]) == [{"b"}, {"a"}]


def test_what_if_gives_the_difference_that_the_change_would_make():
    given, change = realistic_backlog(30, 1), Settings(capacity=20)
    answer, really = what_if(given, change), plan(given, change).plans[0]
    before, after = answer.before.plans[0], really.assignment()
    moved = {it.issue: it.target for it in answer.difference.moves}
    assert {key: name for key, name in (before.assignment() | moved).items() if name} == after
    assert answer.difference.value_change == pytest.approx(really.measures.value_share - before.measures.value_share)


def test_no_lower_item_jumps_the_queue_to_fill_a_gap():
    issues = issue("a", cost=3), issue("b", cost=4), issue("c", cost=1, value=9), issue("d", cost=4), issue("e")
    (only,) = plan(backlog(*issues, capacity=5, budget={"cost": 10}), KEEP_ORDER).plans
    assert releases(only) == [{"a"}, {"b", "c"}]
    assert only.ranking == ("a", "b", "c")


def test_a_blocker_is_pulled_ahead_and_a_pin_is_kept():
    issues = issue("a"), issue("b"), issue("c"), issue("d"), issue("e", pin="Release 1")
    (only,) = plan(backlog(*issues, capacity=3, links=["d blocks a"]), KEEP_ORDER).plans
    assert releases(only) == [{"d", "a", "e"}, {"b", "c"}]


def test_minimums_move_the_cuts_and_keep_the_order():
    (only,) = plan(backlog(*map(issue, "abcdef"), release={"cost": [3, 5]}), KEEP_ORDER).plans
    assert releases(only) == [set("abc"), set("def")]


def test_a_kept_order_is_valid_under_every_kind_of_rule():
    checked = 0
    for seed in range(140, 200):
        try:
            result = plan(awkward_backlog(seed), KEEP_ORDER)
        except ConflictError:
            continue
        assert_valid(result.backlog, *result.plans)
        checked += 1
    assert checked > 40
