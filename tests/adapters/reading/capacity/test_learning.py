from datetime import date

import pytest

from milepost.adapters.config import Config
from milepost.adapters.tickets import Milestone
from milepost.solver import Settings
from tests.adapters.reading.made_up import noted, read, ticket
from tests.days import TODAY
from tests.histories import ago, as_tickets, interrupted, working_through

MONTHLY = {"cadence": "4 weeks"}


def capacity(reading):
    return reading.backlog.release.cost and reading.backlog.release.cost[1]


def learned(tickets, **config):
    return read(*tickets, config=MONTHLY | config, today=TODAY)


def test_capacity_is_what_gets_done_of_the_known_backlog_and_says_what_room_that_leaves():
    """The team finishes 32 issues in four weeks, 8 of them from its backlog."""
    reading = learned(as_tickets(interrupted()))
    assert 5 <= capacity(reading) <= 11
    assert noted(reading, "4 weeks", "50%", "not yet filed, which is about 80%")


def test_more_confidence_makes_a_release_smaller_and_a_longer_one_holds_more():
    tickets = as_tickets(working_through())
    sizes = [capacity(learned(tickets, confidence=it)) for it in (50, "80%", 0.95)]
    assert sizes == sorted(set(sizes), reverse=True) and 17 <= sizes[0] <= 20
    assert 35 <= capacity(learned(tickets, cadence="8 weeks")) <= 40


@pytest.mark.parametrize("confidence", [49, 96, "sure"])
def test_confidence_has_its_range(confidence):
    with pytest.raises(ValueError, match="confidence"):
        Config(confidence=confidence)


def test_issues_convert_to_points_at_the_size_of_the_finished_ones_and_not_of_those_that_linger():
    records = working_through()
    sized = as_tickets(records, lambda number: ["cost:2" if records[number - 1].done else "cost:8"])
    assert capacity(learned(sized)) == 2 * capacity(learned(as_tickets(records)))


@pytest.mark.parametrize("label", ["Stale", "lifecycle/rotten", "closed-for-staleness", "duplicate", "question"])
def test_issues_closed_without_work_are_no_speed(label):
    tickets = as_tickets(interrupted())
    tidied = [ticket(9000 + n, label, state="done", created=ago(300 + n), closed_on=ago(n)) for n in range(150)]
    assert capacity(learned(tickets + tidied)) <= capacity(learned(tickets))


def test_a_label_that_keeps_the_stale_bot_away_is_not_taken_for_its_work():
    kept = as_tickets(working_through(), lambda _: ["no-stale"])
    assert capacity(learned(kept)) == capacity(learned(as_tickets(working_through())))


def test_irregular_releases_are_as_long_as_their_usual_gap():
    shipped = tuple(Milestone(f"1.{n}", ago(days), closed=True) for n, days in enumerate((200, 190, 134, 4)))
    reading = read(*as_tickets(working_through()), milestones=shipped, today=TODAY)
    assert reading.backlog.calendar.cadence_days is None and noted(reading, "in 8 weeks")


def test_a_stated_capacity_wins_and_is_warned_of_only_if_unlikely():
    tickets = as_tickets(working_through())
    assert capacity(learned(tickets, capacity=60)) == 60
    assert noted(learned(tickets).under(Settings(capacity=60)), "even odds of 18 issues", "60")
    assert not noted(learned(tickets).under(Settings(capacity=20)), "capacity")


def shipped(name, *labels, count, **facts):
    return [ticket(f"{name}-{n}", *labels, state="done", releases=(name,), **facts) for n in range(count)]


@pytest.mark.parametrize("past", [shipped("1.0", "cost:8", count=1), shipped("1.0", count=6)], ids=["one", "unsized"])
def test_capacity_is_not_learned_from_a_single_issue_or_from_assumed_sizes(past):
    assert capacity(read(ticket(1, "cost:3"), ticket(2, "cost:5"), *past)) is None


def test_with_no_forecast_past_releases_count_less_what_was_filed_on_the_way():
    releases = tuple(Milestone(f"1.{n}", date(2026, 3 + 3 * n, 1), closed=True) for n in range(2))
    first = shipped("1.0", count=8, created=date(2026, 1, 1))
    second = shipped("1.1", count=8, created=date(2026, 2, 1))
    second[2:] = shipped("1.1", count=8, created=date(2026, 4, 1))[2:]
    reading = read(ticket(1), *first, *second, milestones=releases, today=TODAY)
    assert capacity(reading) == 2 and noted(reading, "75% that was filed on the way")


def test_a_higher_confidence_goes_by_the_weaker_past_releases():
    past = [it for n, count in enumerate((4, 10, 12, 20, 30)) for it in shipped(f"1.{n}", count=count)]
    assert [capacity(read(ticket(1), *past, config={"confidence": it})) for it in (50, 75)] == [12, 10]


def shipped_every(days, each, others=0):
    """Three releases, too long ago for a forecast. `others` were finished beside each, in no release."""
    ends = [ago(400 + days * number) for number in (2, 1, 0)]
    releases = tuple(Milestone(f"1.{number}", end, True, end) for number, end in enumerate(ends))
    done = [
        ticket(f"{it.name}-{number}", state="done", closed_on=it.due, releases=(it.name,) * (number < each))
        for it in releases
        for number in range(each + others)
    ]
    return [*done, *(ticket(number) for number in range(99))], releases


def test_what_past_releases_delivered_is_a_pace_for_the_days_that_they_took():
    tickets, releases = shipped_every(84, each=18)
    usual, monthly = (read(*tickets, config=it, milestones=releases, today=TODAY) for it in ({}, MONTHLY))
    assert [(capacity(it), it.backlog.pace.days) for it in (usual, monthly)] == [(18, 84), (6, 28)]
    assert read(*tickets, config={"capacity": 9}, milestones=releases, today=TODAY).backlog.pace is None


def test_releases_that_hold_a_sliver_of_the_finished_work_give_no_capacity():
    tickets, releases = shipped_every(84, each=2, others=20)
    assert capacity(read(*tickets, milestones=releases, today=TODAY)) is None
