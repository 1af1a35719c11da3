"""An applied plan holds its assumptions still, and gives away no private estimate in doing so."""

from datetime import timedelta

from milepost.plugin.bot.loading import load_project
from milepost.plugin.bot.state.packing import unpack
from milepost.plugin.bot.turn import apply_plan, take_turn
from tests.days import TODAY
from tests.histories import put_on, working_through
from tests.plugin.bot.rig import Team


def test_what_was_assumed_from_private_estimates_is_kept_encrypted_and_lapses_with_the_key(github):
    small = [github.add_issue("Small", project_fields={"Estimate": 1.25}) for _ in range(3)]
    for _ in range(2):
        github.add_issue("Large", project_fields={"Estimate": 2.25})
    github.add_issue("Not sized")

    def tracker(secret="first"):
        return github.tracker(token="personal-secret", secret=secret)

    def assumed_size(secret):
        return load_project(tracker(secret)).backlog.issues[-1].cost

    apply_plan(tracker())
    kept = unpack(tracker().dashboard().state).applied.assumptions
    assert isinstance(kept, str) and "1.25" not in kept + tracker().dashboard().body
    assert take_turn(tracker()).writes == 0
    for key in small:
        github.close_issue(key)
    assert (assumed_size("first"), assumed_size("second")) == (1.25, 2.25)


def test_a_learned_capacity_is_called_far_off_only_after_four_weeks(github):
    put_on(github.project, working_through(total=120, a_week=3, weeks=8))
    team = Team(github.project, issues=(), config="cadence: 12 weeks\nstart: 2027-01-04\nmax_releases: 1\n")
    team.turn()
    team.say("apply")
    capacity = team.state.applied.assumptions.capacity
    waiting = iter(range(25, 121))
    for day in range(1, 27):  # Seven times the old pace.
        team.wait_until(TODAY + timedelta(day))
        for _ in range(3):
            github.close_issue(f"#{next(waiting)}")
    for days, is_kept in (27, True), (28, False):
        team.wait_until(TODAY + timedelta(days))
        team.turn()
        assert (team.state.applied.assumptions.capacity == capacity) == is_kept == ("far off" not in team.dashboard)
