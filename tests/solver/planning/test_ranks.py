"""Work with no stated amounts goes by priority, then by the signs of work on it, and never by its size."""

import pytest

from milepost.solver import Settings, explain, plan
from tests.generators import prioritised_backlog, realistic_backlog
from tests.solver.awkward import assert_valid, places
from tests.solver.judging import inverted_share
from tests.solver.small import backlog, issue, releases


def plain(key, **fields):
    return {"id": key, "cost": 1} | fields


def filed(count, **fields):
    """On the first days of March, the newest last."""
    return [plain(f"#{day}", created=f"2026-03-{day:02}", **fields) for day in range(1, count + 1)]


def reasons(result, key):
    return [reason.text for reason in explain(result, key).reasons]


def test_a_higher_priority_goes_first_whatever_the_sizes():
    small = [plain(f"s{number}", priority_level=5, value=10) for number in range(20)]
    offered = plan(backlog(*small, plain("large", cost=9, priority_level=8, value=1))).plans[0]
    assert offered.releases[0].issues == ("large", "s0")


def test_a_fuller_release_is_no_reason_to_put_off_a_higher_priority():
    given = backlog(plain("low", cost=10, priority_level=7), plain("high", cost=1, priority_level=8))
    assert releases(plan(given).plans[0]) == [{"high"}, {"low"}]


@pytest.mark.parametrize("seed", range(4))
def test_few_pairs_ship_against_their_priorities(seed):
    result = plan(prioritised_backlog(80, seed))
    assert inverted_share(result.backlog, result.plans[0]) <= 0.03
    for offered in result.plans:
        assert_valid(result.backlog, offered)


def test_a_lower_priority_comes_early_as_a_blocker_or_for_its_date():
    dated = {"today": "2027-01-01", "releases": [{"name": f"1.{n}", "due": f"2027-0{n + 2}-01"} for n in range(3)]}
    issues = [plain("top", priority_level=10), *(plain(f"h{number}", priority_level=8) for number in range(9))]
    issues += [plain("needed", priority_level=1), plain("renew", priority_level=1, due="2027-03-10")]
    offered = plan(backlog(*issues, capacity=3, links=["needed blocks top"], **dated)).plans[0]
    assert (places(offered)["needed"], places(offered)["renew"]) == (0, 1)
    assert [places(offered)[f"h{number}"] for number in range(6)] == [0, 1, 1, 2, 2, 2]


def test_of_equals_one_that_needs_lesser_work_first_goes_last():
    issues = plain("slow", priority_level=10), plain("needed", priority_level=3), plain("quick", priority_level=10)
    assert plan(backlog(*issues, links=["needed blocks slow"])).plans[0].ranking == ("quick", "needed", "slow")


def test_with_nothing_stated_work_under_way_leads_then_the_teams_order_then_activity():
    old = {"created": "2025-01-01"}
    signs = [
        plain("easy", **old) | {"cost": 0.1},
        plain("talked", demand=50, **old),
        plain("revived", updated="2026-03-09", created="2026-02-01"),
        plain("second", position=2, **old),
        plain("first", position=1, **old),
        plain("patched", has_patch=True, mentioned="2026-03-01", **old),
        plain("abandoned", has_patch=True, mentioned="2025-01-02", **old),
    ]
    ranking = plan(backlog(*signs, *filed(9), capacity=20)).plans[0].ranking
    assert ranking[:5] == ("patched", "first", "second", "#9", "#8")
    assert ranking.index("revived") < ranking.index("#1") < ranking.index("easy")
    assert ranking[-2:] == ("easy", "talked")


def test_votes_shape_an_alternative_and_never_the_recommendation():
    talked = [it | {"demand": 9} for it in filed(20)[:5]]
    plans = {it.leaning: releases(it)[0] for it in plan(backlog(*talked, *filed(20)[5:], capacity=5)).plans}
    assert (plans["balance"], plans["demand"]) == ({f"#{n}" for n in range(16, 21)}, {f"#{n}" for n in range(1, 6)})


def test_a_link_brings_equals_together_but_no_lower_priority_forward():
    issues = [plain(key, priority_level=8) for key in "abcd"] + [plain(key, priority_level=3) for key in "xy"]
    offered = plan(backlog(*issues, capacity=2, links=["a with d", "b with y"])).plans[0]
    assert places(offered)["a"] == places(offered)["d"] and releases(offered)[2] == {"x", "y"}


@pytest.mark.parametrize("held", [{"started": True}, {"pin": "Release 1"}])
def test_a_link_to_work_that_is_held_early_displaces_no_higher_priority(held):
    issues = [plain("held", **held), plain("high", priority_level=8), *map(plain, "abc"), plain("partner")]
    links = [f"held with {key}" for key in ("a", "b", "partner")]
    assert places(plan(backlog(*issues, capacity=4, links=links)).plans[0])["high"] == 0


def test_a_link_to_a_blocker_of_top_work_displaces_no_top_work():
    issues = [*(plain(key, priority_level=10) for key in "abc"), plain("needed"), plain("partner")]
    offered = plan(backlog(*issues, capacity=4, links=["needed blocks a", "needed with partner"])).plans[0]
    assert releases(offered)[1] == {"partner"}


def test_one_stated_value_is_weighed_against_the_rest_and_leaves_their_order_alone():
    for value, is_first in (9, True), (1, False):
        ranking = plan(backlog(*filed(8), plain("stated", value=value), capacity=3)).plans[0].ranking
        assert ranking.index("stated") == (0 if is_first else 8)
        assert [key for key in ranking if key != "stated"] == [f"#{day}" for day in range(8, 0, -1)]


@pytest.mark.parametrize("top", [9, 10])
def test_a_preference_changes_the_order_but_not_that_of_the_top_priority(top):
    issues = [plain("top", priority_level=top, kind="feature"), plain("high", priority_level=8, kind="feature")]
    given = backlog(*issues, plain("bug", priority_level=5, kind="bug"), capacity=2)
    assert plan(given, Settings(prefer="bugs")).plans[0].ranking == ("top", "bug", "high")


@pytest.mark.parametrize(
    "given",
    [prioritised_backlog(60), prioritised_backlog(60, levels=[None]), backlog(*map(issue, "abcdefghijkl"), capacity=3)],
)
def test_between_equals_the_seed_decides_nothing(given):
    assert len({plan(given, Settings(seed=seed)).plans[0].ranking for seed in range(3)}) == 1


def test_work_on_hold_is_planned_only_where_a_person_wants_it_or_what_it_blocks():
    held = [plain(key, on_hold="needs-info", triage="information") for key in ("held", "pinned", "needed")]
    given = backlog(*held, plain("wanted", require=True), plain("free"), links=["needed blocks wanted"])
    result = plan(given, Settings(pins={"pinned": "Release 1"}))
    assert list(result.plans[0].left_out) == ["held"]
    assert reasons(result, "held") == ["waits for information, as 'needs-info' says"]
    assert "held" in explain(result, "held").sooner.ranking


def test_guesses_reach_three_releases_and_stated_priorities_six():
    assert len(plan(backlog(*filed(30), capacity=2)).plans[0].releases) == 3
    assert len(plan(backlog(*filed(30, priority_level=5), capacity=2)).plans[0].releases) == 6
    assert len(plan(backlog(*filed(30), capacity=2), Settings(max_releases=5)).plans[0].releases) == 5
    assert len(plan(backlog(*filed(30), capacity=2), previous={"#1": "Release 5"}).plans[0].releases) == 5


def test_no_plan_of_most_value_is_offered_where_nobody_has_stated_values():
    assert "value" not in {it.leaning for it in plan(prioritised_backlog(60)).plans}
    assert "value" in {it.leaning for it in plan(realistic_backlog(80, 3)).plans}


def test_why_gives_the_sign_that_decided():
    signs = [
        plain("broke", priority_level=9, triage="regression"),
        plain("patched", has_patch=True),
        plain("low", priority_level=3),
    ]
    result = plan(backlog(*signs, *filed(12), capacity=3))
    assert "a regression" in reasons(result, "broke")
    assert "has an open pull request or a patch" in reasons(result, "patched")
    assert reasons(result, "#1")[0] == "nothing is known of it, and newer issues went first"
    assert reasons(result, "low")[0] == "work of higher priority went first"
