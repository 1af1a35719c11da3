"""One fact changes one issue."""

import json

import pytest

from milepost.adapters.config import Config
from milepost.adapters.loading import load_reading
from milepost.adapters.tickets import Milestone
from milepost.solver.model.prepare import prepare
from tests.adapters.reading.made_up import column, read, ticket


def backlog(*labels, total):
    return [*(ticket(n, label) for n, label in enumerate(labels)), *map(ticket, range(len(labels), total))]


@pytest.mark.parametrize(
    ("label", "cost"),
    [("cost:8", 8), ("cost:0.5", 0.5), ("size/XXL", 4), ("hard", 2), ("easy", 1), ("effort/2w", 5), ("time:1h", 1)],
)
def test_a_first_estimate_counts_in_usual_issues(label, cost):
    reading = read(*backlog(label, total=3))
    first, *others = prepare(reading.backlog).issues
    assert (reading.unit, first.cost, "cost" in first.assumed) == ("issues", cost, False)
    assert [(it.cost, it.time) for it in others] == [(1, None)] * 2


@pytest.mark.parametrize(("estimated", "most"), [(1, 1), (2, 4), (3, 30), (19, 190)])
def test_enough_estimates_set_the_unit_and_the_default(estimated, most):
    enough, too_few = (read(*backlog(*["cost:5"] * estimated, total=total)) for total in (most, most + 1))
    assert (enough.unit, column(enough, "cost")[-1]) == ("points", 5)
    assert (too_few.unit, column(too_few, "cost")[-1]) == ("issues", 1)


def test_twenty_estimates_are_enough_for_any_backlog():
    assert read(*backlog(*["cost:5"] * 20, total=500)).unit == "points"


@pytest.mark.parametrize(("label", "cost"), [("effort/2w", 15), ("cost:13", 13)])
def test_a_first_size_among_easy_labels_changes_no_other(label, cost):
    reading = read(*backlog(label, "easy", "easy", "easy", total=5))
    assert (reading.unit, column(reading, "cost")) == ("points", [cost, 2, 2, 2, 3])
    assert column(reading, "time")[1:] == [None] * 4


@pytest.mark.parametrize("timed", [3, 12])
def test_one_cost_label_leaves_a_backlog_in_hours(timed):
    reading = read(*backlog("cost:5", *["time:6h"] * timed, total=15))
    assert (reading.unit, set(column(reading, "cost")[1:])) == ("hours", {6})


@pytest.mark.parametrize(("finished", "room"), [(1, 8), (4, 4)])
def test_finished_work_keeps_its_size_unless_it_has_a_scale_of_its_own(finished, room):
    done = [ticket(50 + n, "cost:8", state="done", releases=("1.0",)) for n in range(finished)]
    reading = read(*backlog(total=6), *done, milestones=(Milestone("1.0"),))
    assert reading.backlog.releases[0].done.cost == room


def test_a_first_estimate_in_a_backlog_file_keeps_what_the_previous_plan_assumed(tmp_path):
    issues = [{"id": key} for key in "abc"]
    (tmp_path / "old.json").write_text(json.dumps({"issues": issues, "release": {"cost": [0, 12]}}))
    (tmp_path / "new.json").write_text(json.dumps({"issues": [{"id": "a", "cost": 8, "time": 20}, *issues[1:]]}))
    reading = load_reading(tmp_path / "new.json", Config(), previous=tmp_path / "old.json")
    planned = prepare(reading.backlog)
    assert (reading.unit, planned.release.cost) == ("issues", (0, 12))
    assert [(it.cost, it.time) for it in planned.issues] == [(8, 20), (1, None), (1, None)]
