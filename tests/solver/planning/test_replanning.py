"""What a team has applied, or ranked for itself, is respected."""

import random

import pytest

from milepost.solver import ConflictError, Issue, Settings, Windows, plan, what_if
from tests.generators import paper_instance, realistic_backlog
from tests.solver.awkward import assert_valid, awkward_backlog, living_backlog, places
from tests.solver.judging import vanished
from tests.solver.small import backlog, issue, releases

KEEP_ORDER = Settings(keep_order=True)


@pytest.mark.parametrize("given", [realistic_backlog(60, 1), paper_instance(seed=1), paper_instance(expected=True)])
def test_an_unchanged_backlog_moves_nothing_whichever_plan_was_applied(given):
    for seed, applied in enumerate(plan(given).plans, 1):
        again = plan(given, Settings(seed=seed), previous=applied.assignment())
        assert again.plans[0].change.moves == ()
        assert again.present.breaks == ()


def upset(given, seed):
    """After a change of one of the kinds that backlogs go through."""
    rng, issues, capacity = random.Random(seed), list(given.issues), given.release.cost[1]
    if seed % 3 == 0:
        issues += [Issue(id=f"new{n}", cost=rng.choice((3, 8, 13)), value=10, urgency=10) for n in range(1 + seed % 2)]
    for index in rng.sample(range(len(issues)), 10 * (seed % 3 == 1)):
        issues[index] = issues[index].model_copy(update={"cost": rng.choice((1, 8)), "value": rng.randint(0, 10)})
    capacity *= rng.choice((0.7, 1.5)) if seed % 3 == 2 else 1
    return given.model_copy(update={"issues": tuple(issues), "release": Windows(cost=(0, capacity))})


@pytest.mark.parametrize("seed", range(6))
def test_an_applied_replan_stands_and_each_of_its_moves_has_a_cause(seed):
    given = realistic_backlog(80, seed)
    changed = upset(given, seed)
    replanned = plan(changed, previous=plan(given).plans[0].assignment()).plans[0]
    assert replanned.change.moves
    assert [move for move in replanned.change.moves if move.cause is None] == []
    assert plan(changed, Settings(seed=seed + 1), previous=replanned.assignment()).plans[0].change.moves == ()


def test_any_plan_of_an_awkward_backlog_stands_once_it_is_applied():
    checked = 0
    for seed in range(300, 324):
        given = (living_backlog if seed % 2 else awkward_backlog)(seed, present=False)
        try:
            applied = plan(given).plans[-(seed % 4 // 2)]
        except ConflictError:
            continue
        again = plan(given, Settings(applied=applied.leaning, seed=seed), previous=applied.assignment()).plans[0]
        assert again.assignment() == applied.assignment(), seed
        checked += 1
    assert checked > 15


def test_the_weights_of_an_applied_alternative_stay_in_force():
    issues = [issue(f"f{n}", kind="feature", value=6) for n in range(8)] + [issue("b", kind="bug", value=4)]
    given = backlog(*issues, capacity=3, max_releases=2)
    applied = next(it for it in plan(given).plans if it.leaning == "bugs")
    grown = given.model_copy(update={"issues": (*given.issues, Issue(id="new", cost=1, value=4, kind="bug"))})
    replanned = plan(grown, Settings(applied="bugs"), previous=applied.assignment()).plans[0]
    assert (replanned.name, {"b", "new"} <= set(replanned.ranking)) == ("Bugs first", True)
    assert "new" not in plan(grown, Settings(applied="balance"), previous=applied.assignment()).plans[0].ranking


@pytest.mark.parametrize(("seed", "cost"), [(0, 3), (1, 5), (2, 8)])
def test_a_new_top_issue_lands_first_and_what_it_displaces_slips(seed, cost):
    given = realistic_backlog(120, seed, links_per_issue=0)
    applied = plan(given).plans[0]
    grown = given.model_copy(update={"issues": (*given.issues, Issue(id="new", cost=cost, value=10, urgency=10))})
    replanned = plan(grown, previous=applied.assignment()).plans[0]
    assert places(replanned)["new"] == 0
    assert vanished(grown, applied, replanned) == []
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
    answer = what_if(given, change)
    before = answer.before.plans[0]
    really = plan(given, change, shown=before.assignment()).plans[0]
    after = really.assignment()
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
            result = plan((living_backlog if seed % 2 else awkward_backlog)(seed), KEEP_ORDER)
        except ConflictError:
            continue
        assert_valid(result.backlog, *result.plans)
        checked += 1
    assert checked > 40
