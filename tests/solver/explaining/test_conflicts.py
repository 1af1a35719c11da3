"""Rules that cannot all hold are named exactly, with a remedy that works."""

import re

import pytest

from milepost.solver import Backlog, ConflictError, Settings, plan
from tests.solver.awkward import awkward_backlog
from tests.solver.small import backlog, issue

ISSUE_RULES = {"pinned": "pin", "required": "require", "excluded": "exclude", "waits": "waiting"}


def conflict_of(given, settings=None):
    try:
        plan(given, settings)
    except ConflictError as error:
        return error.conflict
    return None


def keeping_only(given, rules):
    """The backlog with no hard rule but these, which are sentences of a conflict."""
    data, text = given.to_json(), "\n".join(rules)
    for it in data["issues"]:
        for word, field in ISSUE_RULES.items():
            if not re.search(rf"^{it['id']} (is )?{word}", text, re.MULTILINE):
                it.pop(field, None)
    for windows in data["release"], *data["releases"]:
        for resource, what in ("cost", "'s "), ("time", "'s time "):
            if resource in windows:
                low, high = windows[resource]
                windows[resource] = [low * (f"{what}minimum" in text), high if f"{what}capacity" in text else 999]
    data["budget"] = data["budget"] if "budget" in text else {"cost": 999}
    data["max_releases"] = data.get("max_releases", 6) if re.search("there (is|are)", text) else 99
    return Backlog.model_validate(data)


@pytest.mark.parametrize("seed", [19, 40, 58, 73, 125, 132, 175, 179, 194])
def test_the_rules_named_conflict_and_dropping_any_one_resolves_them(seed):
    given = awkward_backlog(seed)
    conflict = conflict_of(given)
    assert conflict.proved
    assert conflict_of(keeping_only(given, conflict.rules))
    for dropped in conflict.rules:
        assert not conflict_of(keeping_only(given, [rule for rule in conflict.rules if rule != dropped]))
    assert conflict.fix is None or not conflict_of(given, conflict.fix)


def test_a_conflict_shows_the_links_that_connect_it_and_no_bystander():
    issues = issue("a", pin="1.1"), issue("b"), issue("c", pin="1.0"), issue("d", pin="1.0"), issue("e", require=True)
    given = backlog(
        *issues, links=["a blocks b", "b blocks c", "e blocks c"], releases=[{"name": "1.0"}, {"name": "1.1"}]
    )
    assert conflict_of(given).describe().splitlines() == [
        "These rules cannot all hold:",
        "- a is pinned to 1.1",
        "- c is pinned to 1.0",
        "- a blocks b",
        "- b blocks c",
        "The least change that works: unpin a. Or unpin c.",
    ]


def test_the_remedy_is_the_least_that_works():
    given = backlog(issue("a", cost=7, require=True), issue("b", cost=4), links=["b blocks a"], budget={"cost": 9})
    assert conflict_of(given).fix == Settings(budget=11)
    assert conflict_of(given, Settings(budget=10))


def test_work_that_fits_in_total_but_cannot_be_packed_is_proved_impossible():
    conflict = conflict_of(backlog(*(issue(key, cost=6, require=True) for key in "abc"), max_releases=2))
    assert conflict.proved
    assert conflict.fix == Settings(capacity=12)


def test_what_is_too_large_to_prove_is_not_called_impossible():
    required = [issue(str(number), cost=6, require=True) for number in range(101)]
    conflict = conflict_of(backlog(*required, max_releases=100))
    assert not conflict.proved
    assert conflict.describe().startswith("No plan was found")


def test_many_requirements_are_named_in_one_line():
    conflict = conflict_of(backlog(*(issue(str(number), require=True) for number in range(90)), budget={"cost": 50}))
    assert conflict.rules == ("0, 1, 2, 3, 4, 5, 6, 7 and 43 more are required", "the budget is 50")
