"""Explanations are checked against the plans that they explain."""

import random

import pytest

from milepost.solver import ConflictError, InputError, explain, plan
from tests.solver.awkward import (
    RESOURCES,
    SLACK,
    assert_valid,
    awkward_backlog,
    blocks,
    living_backlog,
    places,
    team_use,
    use,
    window,
    with_blockers,
)
from tests.solver.small import backlog, issue


def assert_true(reason, key, given, offered):
    place, it = places(offered), next(it for it in given.issues if it.id == key)
    needs = with_blockers(given, [key])
    cycle = {other for other in needs if key in with_blockers(given, [other])}

    def has_room(index, others):
        own = given.releases[index].teams if index < len(given.releases) else {}
        rooms = {team.name: own.get(team.name, team.capacity) for team in given.teams}
        fits = all(use(given, {*others, *cycle}, it) <= window(given, index, it)[1] + SLACK for it in RESOURCES)
        return fits and all(
            most is None or team_use(given, {*others, *cycle}, team) <= most + SLACK for team, most in rooms.items()
        )

    def is_barred(release):
        too_soon = it.not_before and release.due and release.due < it.not_before
        return release.frozen or release.overdue or release.name in it.not_in or too_soon

    match reason.kind:
        case "blocked":
            for blocked, blocker in zip((key, *reason.issues), reason.issues, strict=False):
                assert (blocker, blocked) in blocks(given)
                assert place.get(blocker) == place.get(key)
        case "full":
            first = max([int(it.waiting), *(place[other] for other in needs - cycle)])
            for index in range(first, place.get(key, len(offered.releases))):
                assert is_barred(offered.releases[index]) or not has_room(index, offered.releases[index].issues)
        case "budget":
            assert use(given, {*place, *cycle}, "cost") > given.budget.cost
        case "oversized":
            assert not any(has_room(index, ()) for index in range(min(4, given.max_releases or 4)))
        case "cohesion":
            assert {key, *reason.issues} in [
                {link.source, link.target} for link in given.links if link.kind != "blocks"
            ]
        case "cycle":
            assert set(reason.issues) < cycle
        case "minimum":
            assert "empty" in reason.text or any(window(given, k, it)[0] for k in range(4) for it in RESOURCES)
        case "barred":
            assert it.not_before or it.not_in or any(release.frozen for release in given.releases)
        case "sign":
            assert it.started or it.rushed
        case "worth":
            assert not it.pin
        case kind:
            facts = {"pin": it.pin, "excluded": it.exclude, "waiting": it.waiting, "first": place.get(key) == 0}
            facts |= {"steady": any(other.current for other in given.issues), "count": given.stakeholders[0].expects}
            assert facts[kind]


@pytest.mark.parametrize("first_seed", range(0, 90, 30))
def test_every_reason_is_true_and_every_price_is_the_re_solve(first_seed):
    re_solves = 0
    for seed in range(first_seed, first_seed + 30):
        try:
            result = plan((living_backlog if seed % 2 else awkward_backlog)(seed))
        except ConflictError:
            continue
        given, offered = result.backlog, result.plans[-1]
        for key, reason in offered.left_out.items():
            assert_true(reason, key, given, offered)
        for it in random.Random(seed).sample(given.issues, min(3, len(given.issues))):
            answer = explain(result, it.id, plan_id=offered.id)
            assert answer.reasons
            for reason in answer.reasons:
                assert_true(reason, it.id, given, offered)
            assert all(it.id in with_blockers(given, [other]) for other in answer.unlocks)
            assert bool(answer.sooner) + bool(answer.obstacle) + (places(offered).get(it.id) == 0) == 1
            if answer.sooner:
                re_solves += 1
                assert_priced(answer, given, it)
    assert re_solves > 10


def assert_priced(answer, given, asked):
    before, after = answer.plan, answer.sooner
    lifted = [
        it.model_copy(update={"pin": None, "exclude": False, "not_in": ()}) if it == asked else it
        for it in given.issues
    ]
    assert_valid(given.model_copy(update={"issues": lifted}), after)
    assert places(after)[asked.id] < places(before).get(asked.id, 1000)
    assert {it.issue for it in answer.price.moves} == {
        key for key, _ in before.assignment().items() ^ after.assignment().items()
    }
    total = sum(person.weight * it.value[person.name] for it in given.issues for person in given.stakeholders)
    assert answer.price.value_change * total == pytest.approx(after.scores.value - before.scores.value, abs=1e-6)
    assert answer.price.early_value_change * total == pytest.approx(
        after.scores.early_value - before.scores.early_value, abs=1e-6
    )


def test_the_least_valuable_issue_gives_way():
    result = plan(
        backlog(issue("a", value=9), issue("b", value=7), issue("c", value=3), issue("d", value=2), capacity=2)
    )
    answer = explain(result, "c")
    assert answer.reasons[0].text == "there is no room for it in Release 1"
    assert [(it.issue, it.target) for it in answer.price.moves] == [("c", "Release 1"), ("b", "Release 2")]


def test_the_answer_names_the_aim_that_would_suffer_most():
    result = plan(backlog(issue("a", value=3, urgency=10), issue("b", value=4, urgency=1), capacity=1))
    assert explain(result, "b").reasons[-1].text.startswith("having it sooner would work against doing ")
    assert "urgent" in explain(result, "b").reasons[-1].text


def test_a_chain_of_blockers_is_followed_to_its_start():
    result = plan(backlog(issue("a", exclude=True), issue("b"), issue("c"), links=["a blocks b", "b blocks c"]))
    answer = explain(result, "c")
    assert answer.reasons[0].text == "blocked by b, which is left out; the chain of blockers starts at a (excluded)"
    assert answer.obstacle.rules == ("c is to ship", "a is excluded")
    assert explain(result, "a").unlocks == ("b", "c")


@pytest.mark.parametrize(
    ("key", "plan_id", "message"), [("aa", "A", "Did you mean 'a'"), ("a", "E", r"on offer \(A\)")]
)
def test_an_unknown_issue_or_plan_is_refused(key, plan_id, message):
    with pytest.raises(InputError, match=message):
        explain(plan(backlog(issue("a"))), key, plan_id=plan_id)
