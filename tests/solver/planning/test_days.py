"""Due dates, start dates, and releases that are overdue, frozen or short of days."""

from datetime import date

import pytest

from milepost.solver import Backlog, ConflictError, InputError, Settings, explain, plan
from tests.generators import realistic_backlog
from tests.solver.awkward import places
from tests.solver.small import backlog, issue, releases

DUES = {"1.0": "2027-01-31", "1.1": "2027-03-02", "1.2": "2027-04-01"}


def dated(*issues, today="2027-01-01", **fields):
    named = [{"name": name, "due": due} for name, due in DUES.items()]
    return backlog(*issues, **{"today": today, "calendar": {"cadence_days": 30}, "releases": named} | fields)


def several(count, prefix="s", **fields):
    return [issue(f"{prefix}{number}", **fields) for number in range(count)]


def causes(offered):
    return {move.issue: (move.target, move.cause.kind) for move in offered.change.moves}


def test_every_plan_meets_a_due_date_with_its_blocker_however_little_they_are_worth():
    poor = issue("renew", cost=4, value=1, urgency=1, due="2027-02-10"), issue("first", cost=4, value=1, urgency=1)
    for offered in plan(dated(*several(30, value=9), *poor, links=["first blocks renew"])).plans:
        assert (places(offered)["renew"], offered.late) == (0, ())


def test_a_far_due_date_does_not_bring_poor_work_ahead_of_its_time():
    given = dated(*several(30, value=9), issue("renew", value=1, urgency=1, due="2027-03-15"))
    assert places(plan(given).plans[0])["renew"] == 1


@pytest.mark.parametrize(
    ("late", "others", "note"),
    [
        ({"due": "2027-01-10"}, [], "it would take an earlier release"),
        ({"due": "2027-02-01", "cost": 4}, [issue("big", cost=8, pin="1.0")], "in 1.0 would take a capacity of 12"),
        ({"due": "2027-02-01", "waiting": True}, [], "close the outside blocker of x"),
        ({"due": "2026-12-01"}, [], "x is past its due date already"),
    ],
)
def test_a_due_date_that_is_missed_is_named_with_what_it_would_take(late, others, note):
    result = plan(dated(issue("x", **late), *others, *several(5)))
    assert result.plans[0].late == ("x",)
    assert note in result.notes[0]


def test_an_issue_joins_no_release_that_is_due_before_it_can_start():
    result = plan(
        dated(
            issue("x", value=10, not_before="2027-03-10"),
            issue("next", value=10),
            *several(20),
            links=["x blocks next"],
        )
    )
    assert (places(result.plans[0])["x"], places(result.plans[0])["next"]) == (2, 2)
    assert explain(result, "x").reasons[0].text == "cannot start before 10 Mar 2027"


def test_a_pin_outranks_a_start_date():
    assert places(plan(dated(issue("x", pin="1.0", not_before="2027-03-10"))).plans[0]) == {"x": 0}


@pytest.mark.parametrize(
    ("today", "holds"), [("2027-01-01", 10), ("2027-01-03", 10), ("2027-01-16", 5), ("2027-01-30", 0)]
)
def test_a_release_takes_what_its_remaining_days_allow(today, holds):
    assert [len(it.issues) for it in plan(dated(*several(25), today=today)).plans[0].releases][:2] == [holds, 10]


def test_a_further_release_is_never_due_in_the_past_and_has_only_its_remaining_days():
    given = backlog(*several(25), today="2027-01-26", calendar={"cadence_days": 20, "start": "2026-11-17"})
    first, second = plan(given).plans[0].releases[:2]
    assert (first.due, len(first.issues), len(second.issues)) == (date(2027, 2, 5), 5, 10)


def test_an_overdue_release_keeps_its_work_and_takes_nothing_until_it_is_rolled_over():
    given = dated(
        issue("left", current="1.0"),
        issue("pinned", pin="1.0"),
        *several(10, current="1.1", value=4),
        issue("new", value=6),
        today="2027-02-01",
    )
    kept = plan(given).plans[0]
    assert (releases(kept)[0], kept.releases[0].overdue) == ({"left", "pinned"}, True)
    rolled = plan(given, Settings(rolled_over=("1.0",))).plans[0]
    assert (rolled.releases[0].issues, causes(rolled)["left"], rolled.assignment()["pinned"]) == (
        (),
        ("1.1", "left_over"),
        "1.1",
    )


def test_a_frozen_release_takes_nothing_and_gives_nothing_up():
    given = dated(issue("poor", value=0, current="1.0"), issue("top", value=10, urgency=10))
    result = plan(given, Settings(frozen={"1.0": True}))
    assert (releases(result.plans[0]), result.plans[0].releases[0].frozen) == ([{"poor"}, {"top"}], True)
    assert explain(result, "top").reasons[0].text == "1.0 takes no new work"
    with pytest.raises(ConflictError, match=r"unfreeze 1\.0"):
        plan(dated(issue("x", require=True), max_releases=1), Settings(frozen={"1.0": True}))


def test_one_release_can_have_a_capacity_of_its_own():
    offered = plan(dated(*several(30)), Settings(capacities={"1.0": 14, "1.1": 3})).plans[0]
    assert [len(it.issues) for it in offered.releases][:3] == [14, 3, 10]
    with pytest.raises(InputError, match=r"'1\.O', which is not a release"):
        plan(dated(issue("a")), Settings(capacities={"1.O": 3}))


def test_a_postponed_issue_goes_to_the_next_release():
    given = dated(*several(10, "a", current="1.0"), *several(10, "b", current="1.1"), *several(3, "c", current="1.2"))
    assert causes(plan(given, Settings(not_in={"a3": ("1.0",)})).plans[0])["a3"] == ("1.1", "rule")


@pytest.mark.parametrize("seed", range(3))
def test_finishing_work_on_schedule_moves_nothing(seed):
    data = realistic_backlog(60, seed).to_json()
    data |= {
        "today": "2027-01-01",
        "calendar": {"cadence_days": 30},
        "releases": [{"name": "1.0", "due": "2027-01-31"}],
    }
    applied = plan(Backlog.model_validate(data)).plans[0]
    costs, first = {it["id"]: it["cost"] for it in data["issues"]}, applied.releases[0]
    for day in 9, 18, 27:
        done = [
            key
            for n, key in enumerate(first.issues)
            if sum(map(costs.get, first.issues[: n + 1])) <= first.cost * day / 30
        ]
        now = data | {"today": f"2027-01-{day + 1}", "issues": [it for it in data["issues"] if it["id"] not in done]}
        now["links"] = [it for it in data["links"] if it["from"] not in done and it["to"] not in done]
        now["releases"] = [data["releases"][0] | {"done": {"cost": sum(map(costs.get, done))}}]
        assert (
            plan(Backlog.model_validate(now), Settings(applied="balance"), previous=applied.assignment())
            .plans[0]
            .change.moves
            == ()
        )


def test_a_team_far_behind_sheds_what_it_has_not_begun():
    given = dated(
        *several(6, current="1.0"), *several(4, "begun", current="1.0", started=True, value=1), today="2027-01-30"
    )
    assert causes(plan(given).plans[0]) == {f"s{number}": ("1.1", "over_full") for number in range(6)}


@pytest.mark.parametrize("today", ["2027-01-03", "2027-01-17", "2027-01-23", "2027-01-27"])
def test_a_new_top_issue_gets_into_a_release_that_is_under_way(today):
    usual = [issue(f"s{n}", cost=1 + n % 3, value=2 + n % 5, urgency=2 + n % 4) for n in range(40)]
    applied = plan(dated(*usual, capacity=30, today=today)).plans[0].assignment()
    grown = dated(*usual, issue("new", cost=2, value=9, urgency=9), capacity=30, today=today)
    assert places(plan(grown, Settings(applied="balance"), previous=applied).plans[0])["new"] == 0


@pytest.mark.parametrize("today", ["2027-01-02", "2027-01-20", "2027-01-30"])
@pytest.mark.parametrize("urgent", [["hole"], ["hole", "leak"]])
@pytest.mark.parametrize("top", [{"value": 10, "urgency": 10}, {"priority_level": 10}])
def test_neither_pinned_work_nor_a_lack_of_days_shuts_out_an_emergency(today, urgent, top):
    emergencies = [{"id": key, "cost": 4} | top for key in urgent]
    given = dated(issue("promised", cost=8, pin="1.0"), *several(8, cost=2), *emergencies, capacity=10, today=today)
    result = plan(given)
    assert set(result.plans[0].releases[0].issues) == {"promised", *urgent}
    assert "an emergency cannot wait" in result.notes[0]
    assert "an emergency" in explain(result, "hole").reasons[0].text
    assert plan(given, previous=result.plans[0].assignment()).plans[0].change.moves == ()


@pytest.mark.parametrize(
    ("emergencies", "settings"),
    [
        (several(3, "hole", cost=4, priority_level=10), Settings()),
        ([issue("old", cost=4, priority_level=10, created="2026-06-01")], Settings()),
        ([issue("hole", cost=4, priority_level=10)], Settings(capacities={"1.0": 9})),
        ([issue("hole", cost=4, priority_level=10)], Settings(pins={"hole": None})),
        ([issue("hole", cost=4, priority_level=10)], Settings(frozen={"1.0": True})),
    ],
    ids=["a release of them", "long known", "a capacity of its own", "unpinned", "frozen"],
)
def test_what_is_no_emergency_or_is_kept_out_leads_the_next_release(emergencies, settings):
    given = dated(issue("promised", cost=8, pin="1.0"), *several(8, cost=2), *emergencies, today="2027-01-20")
    offered = plan(given, settings).plans[0]
    assert (offered.releases[0].issues, offered.releases[1].issues[0]) == (("promised",), emergencies[0]["id"])


def paced(*dues, today="2027-01-01", since="2027-01-01"):
    named = [{"name": f"1.{number}", "due": due} for number, due in enumerate(dues)]
    return backlog(*several(200), capacity=20, today=today, releases=named, pace={"days": 40, "since": since})


@pytest.mark.parametrize(
    ("given", "holds"),
    [
        (paced("2027-01-11", "2027-05-11"), [5, 60, 20]),
        (paced("2027-05-01", today="2027-04-11"), [10, 20, 20]),
        (paced("2027-05-01", since=None), [60, 20, 20]),
        (paced(None, "2027-12-01"), [20, 20, 20]),
    ],
)
def test_at_a_learned_pace_each_release_holds_what_its_own_length_allows(given, holds):
    result = plan(given)
    assert [len(it.issues) for it in result.plans[0].releases[:3]] == holds
    assert plan(result.backlog).plans[0].assignment() == result.plans[0].assignment()


def test_the_last_weeks_of_a_long_cycle_still_hold_their_share():
    given = paced("2027-09-09", today="2027-08-19").model_dump(exclude_unset=True)
    given["pace"]["days"], given["release"] = 250, {"cost": (0, 100)}
    assert len(plan(Backlog.model_validate(given)).plans[0].releases[0].issues) == 8


def test_a_capacity_that_is_set_is_the_most_that_even_a_long_release_holds():
    assert len(plan(paced("2027-05-01"), Settings(capacity=12)).plans[0].releases[0].issues) == 12


def test_postponing_an_issue_gives_no_release_more_days():
    given = paced("2027-02-10", "2027-05-01")
    assert [len(it.issues) for it in plan(given, Settings(not_in={"s0": ("1.0",)})).plans[0].releases[:2]] == [20, 40]
