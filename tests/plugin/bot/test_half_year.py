"""The rules of a plan that lives, checked after every turn of a team's half year."""

from collections import Counter
from math import inf

import pytest

from milepost.solver.model.prepare import prepare
from tests.plugin.bot.half_year import CADENCE, RENAMED_IN, HalfYear


@pytest.mark.parametrize("states_values", [True, False], ids=["values", "priorities"])
def test_the_rules_hold_every_week(either, states_values):
    half_year, seen = HalfYear(either, seed=0, states_values=states_values), Counter()
    rules = _RULES if states_values else _RULES + _RULES_OF_RANK
    for turn in half_year:
        for rule in rules:
            seen[rule] += bool(rule(turn, half_year))
        assert turn.posts <= 1
    assert [rule.__name__ for rule in rules if not seen[rule]] == []


# Each rule returns whether the turn put it to the test.


def progress_moves_nothing(turn, _):
    """Unless the team has fallen behind, or the plan's assumptions have changed."""
    if turn.brought_news or _assumed(turn.before) != _assumed(turn.after):
        return False
    assert [move for move in turn.moves if move.source and move.cause.kind != "over_full"] == []
    return len(turn.after.backlog.issues) < len(turn.before.backlog.issues)


def assumptions_change_only_with_a_word(turn, _):
    if _assumed(turn.before) == _assumed(turn.after):
        return False
    assert "I have learned again" in turn.dashboard
    assert "has shipped" in turn.dashboard or "far off" in turn.dashboard
    return True


def every_move_has_a_cause(turn, _):
    causes = [move.cause for move in turn.moves if move.source]
    assert all(causes)
    return causes


def an_overdue_release_is_called_so_and_takes_nothing(turn, _):
    backlog = turn.after.backlog
    overdue = {release.name for release in backlog.releases if release.due < backlog.today}
    assert not overdue & {move.target for move in turn.moves}
    assert not overdue or "overdue" in turn.dashboard.lower()
    return overdue


def a_release_takes_what_its_days_allow(turn, _):
    backlog = prepare(turn.after.backlog)
    growing = [it for it in backlog.releases if any(move.target == it.name for move in turn.moves)]
    for release in growing:
        share = min(1, (release.due - backlog.today).days / CADENCE + 0.1)
        before = sum(issue.cost for issue in backlog.issues if turn.met.get(issue.id) == release.name)
        after = sum(it.cost for it in backlog.issues if it.current == release.name and (it.priority_level or 0) < 9)
        assert after <= max(before, share * backlog.release.cost[1]) + 1e-9
    return any((release.due - backlog.today).days < CADENCE / 2 for release in growing)


def peoples_dates_are_kept(turn, _):
    theirs = [it for it in turn.after.snapshot.milestones if it.id in turn.dates]
    assert [it.due for it in theirs] == [turn.dates[it.id] for it in theirs]
    return theirs


def a_renamed_release_keeps_its_place_and_its_pin(turn, half_year):
    if (turn.week, turn.brought_news) != (RENAMED_IN, True):
        return False
    before = [release.name.replace("1.2", "Spring sale") for release in turn.before.backlog.releases]
    after = [release.name for release in turn.after.backlog.releases]
    assert [name for name in after if name in before] == [name for name in before if name in after]
    pinned = next(issue for issue in turn.after.backlog.issues if issue.id == half_year.pinned)
    assert turn.after.settings.pins[pinned.id] == pinned.current == "Spring sale"
    return True


def work_slips_and_does_not_vanish(turn, _):
    """Unless the next release has no room for it beside the work that was ahead of it, or that outranks it."""
    backlog = prepare(turn.after.backlog, turn.after.settings)
    numbers, issues = _numbers(backlog), {it.id: it for it in backlog.issues}
    later = [it for it in turn.moves if it.source in numbers and numbers.get(it.target, inf) > numbers[it.source]]
    for move in later:
        issue, following = issues[move.issue], numbers[move.source] + 1
        if numbers.get(move.target, inf) > following and following < len(backlog.releases):
            release = backlog.releases[following]
            there = [it for it in backlog.issues if it.current == release.name]
            ahead = [it for it in there if numbers.get(turn.met.get(it.id), inf) < following or _is_above(it, issue)]
            room = (release.cost or backlog.release.cost)[1]
            assert release.frozen or sum(it.cost for it in (*ahead, issue)) > room
    return later


def an_emergency_gets_in(turn, _):
    """Unless there is more than a release of them."""
    backlog, known = turn.after.backlog, {it.id for it in turn.before.backlog.issues}
    running = next(it.name for it in prepare(backlog, turn.after.settings).releases if not it.frozen)
    top = [it for it in backlog.issues if (it.priority_level or 0) >= 9]
    new = [it for it in top if it.id not in known]
    if sum(it.cost for it in top if it in new or turn.met.get(it.id) == running) > backlog.release.cost[1]:
        return False
    assert all(it.current == running for it in new)
    return new


def nothing_waits_behind_lesser_work_that_could_make_room(turn, _):
    """The running release aside, where small work may have taken room that has grown since."""
    backlog = prepare(turn.after.backlog, turn.after.settings)
    numbers, free = _numbers(backlog), [it for it in backlog.issues if not (it.pin or it.on_hold)]
    for issue in free:
        for release in backlog.releases[1 : numbers.get(issue.current)]:
            assert sum(it.cost for it in free if it.current == release.name and _is_above(issue, it)) < issue.cost
    return len({it.priority_level for it in free if it.current}) > 2


def work_on_hold_is_not_planned(turn, _):
    held = [it for it in turn.after.backlog.issues if it.on_hold]
    assert not any(it.current for it in held)
    return held


def _numbers(backlog):
    return {release.name: number for number, release in enumerate(backlog.releases)}


def _is_above(one, other):
    return bool(one.pin) or (one.priority_level or 5) > (other.priority_level or 5)


def _assumed(project):
    held = project.memory.applied.assumptions
    return held.capacity, held.scale and held.scale.usual


_RULES = (
    progress_moves_nothing,
    assumptions_change_only_with_a_word,
    every_move_has_a_cause,
    work_slips_and_does_not_vanish,
    an_overdue_release_is_called_so_and_takes_nothing,
    a_release_takes_what_its_days_allow,
    peoples_dates_are_kept,
    a_renamed_release_keeps_its_place_and_its_pin,
)
_RULES_OF_RANK = (
    an_emergency_gets_in,
    nothing_waits_behind_lesser_work_that_could_make_room,
    work_on_hold_is_not_planned,
)
