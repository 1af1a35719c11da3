"""Fills in what a backlog leaves unsaid."""

from collections.abc import Sequence
from math import inf
from statistics import median

from .backlog import MAX_RELEASES, Backlog, Issue
from .ranks import mostly_guessed
from .release_names import release_names

DEFAULT_MAX_RELEASES = 6
_MOST_ON_GUESSES = 3
ISSUES_PER_RELEASE = 10
_ENOUGH_ESTIMATES = (1, 1), (2, 2), (3, 10), (20, inf)
"""At least so many, which are at least one issue in so many."""


def complete(backlog: Backlog, emptied: int = 0) -> Backlog:
    """The backlog with every estimate and limit filled in, and each issue's guesses listed in `assumed`.

    `emptied` releases were rolled over, so others take their place.
    """
    issues = _estimated(backlog.issues)
    release, max_releases = backlog.release, backlog.max_releases
    expected = any(person.expects for person in backlog.stakeholders)
    if issues and all(window is None or window[1] is None for window in (release.cost, release.time)):
        floor = release.cost[0] if release.cost else 0
        release = release.model_copy(update={"cost": (floor, max(floor, default_capacity(issues)))})
    if max_releases is None and not expected and backlog.budget.cost is None and backlog.budget.time is None:
        max_releases = min(_releases_in_sight(backlog, issues) + emptied, MAX_RELEASES)
    return backlog.model_copy(update={"issues": issues, "release": release, "max_releases": max_releases})


def _releases_in_sight(backlog: Backlog, issues: Sequence[Issue]) -> int:
    """A plan sees no further than its evidence. What has been planned further already stays in sight."""
    in_use = {issue.current for issue in issues}
    usual = release_names(backlog, DEFAULT_MAX_RELEASES)
    planned = max((number for number, (name, _) in enumerate(usual, 1) if name in in_use), default=0)
    return max(_MOST_ON_GUESSES if mostly_guessed(issues) else DEFAULT_MAX_RELEASES, planned, len(backlog.releases))


def default_capacity(issues: Sequence[Issue]) -> float:
    costs = [issue.cost for issue in issues if issue.cost > 0] or [1]
    return max(ISSUES_PER_RELEASE * median(costs), *costs)


def are_enough_estimates(estimated: int, total: int) -> bool:
    """Whether so many estimates say anything of the other issues."""
    return any(estimated >= fewest and parts * estimated >= total for fewest, parts in _ENOUGH_ESTIMATES)


def _estimated(issues: Sequence[Issue]) -> tuple[Issue, ...]:
    costed = [issue for issue in issues if "cost" in issue.model_fields_set]
    usual_cost = median(issue.cost for issue in costed) if are_enough_estimates(len(costed), len(issues)) else 1
    stated = sum(it.time is not None or ("cost" in it.model_fields_set and "cost" not in it.assumed) for it in issues)
    ratios = [issue.time / issue.cost for issue in costed if issue.time and issue.cost]
    time_per_cost = median(ratios) if ratios and are_enough_estimates(stated, len(issues)) else None

    def estimated(issue: Issue) -> Issue:
        guesses = {
            name: getattr(issue, name) for name in ("risk", "value", "urgency") if name not in issue.model_fields_set
        }
        if "cost" not in issue.model_fields_set:
            guesses["cost"] = round(issue.time / time_per_cost, 2) if issue.time and time_per_cost else usual_cost
        if issue.time is None and time_per_cost:
            guesses["time"] = round(guesses.get("cost", issue.cost) * time_per_cost, 2)
        if not guesses:
            return issue
        return issue.model_copy(update=guesses | {"assumed": tuple(sorted({*issue.assumed, *guesses}))})

    return tuple(map(estimated, issues))
