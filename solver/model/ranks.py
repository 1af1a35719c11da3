"""What decides an issue's turn where its worth is not stated: its priority, and the signs of work on it."""

import math
from collections.abc import Sequence
from datetime import date

from .backlog import Issue

MIDDLE = 5.0
"""The level of an issue that has no priority."""
TOP = 9.0
"""The least level of the top rank."""
_NEW_FOR_DAYS = 14

# These were fitted on public histories, to what teams went on to finish or schedule.
_PER_LOG_DAY_FILED, _PER_LOG_DAY_IDLE, _FEATURE, _PATCH, _MENTION = -0.2, -0.4, -0.55, 1.1, 1.1
_MENTION_FADES_IN_DAYS = 28


def states(issue: Issue, score: str) -> bool:
    """Whether somebody gave its value, or its urgency, as an amount."""
    return score not in issue.assumed and score not in issue.derived


def states_amounts(issue: Issue) -> bool:
    return states(issue, "value") or states(issue, "urgency")


def takes_turns(issue: Issue) -> bool:
    """Whether it goes by rank. Any other issue is weighed against its cost."""
    return issue.priority_level is not None or not states_amounts(issue)


def is_guessed(issue: Issue) -> bool:
    """Whether nobody has said how much it matters."""
    return issue.priority_level is None and issue.position is None and not states_amounts(issue)


def mostly_guessed(issues: Sequence[Issue]) -> bool:
    return 2 * sum(map(is_guessed, issues)) > len(issues)


def level_of(issue: Issue) -> float:
    return MIDDLE if issue.priority_level is None else issue.priority_level


def under_way(issues: Sequence[Issue]) -> set[str]:
    """Those that are started, or have a fresh patch. An older one may well be abandoned, and counts as activity.

    Freshness goes by the latest filing or patch, and so neither by the clock nor by the bot's own writes.
    """
    last = max((day for issue in issues for day in (issue.created, issue.mentioned) if day), default=date.min)
    fresh = (it for it in issues if it.has_patch and (last - (it.mentioned or last)).days <= _MENTION_FADES_IN_DAYS)
    return {issue.id for issue in (*fresh, *(it for it in issues if it.started))}


def activity(issues: Sequence[Issue]) -> list[float]:
    """Higher for what is recently active. Days count back from the latest event, so one that passes changes nothing."""
    days = [day for issue in issues for day in (issue.created, issue.updated, issue.mentioned) if day]
    first, last = min(days, default=date.min), max(days, default=date.min)

    def score(issue: Issue) -> float:
        filed = issue.created or first
        idle = (last - max(filed, issue.updated or filed)).days
        named = math.exp(-(last - issue.mentioned).days / _MENTION_FADES_IN_DAYS) if issue.mentioned else 0
        ageing = _PER_LOG_DAY_FILED * math.log1p((last - filed).days) + _PER_LOG_DAY_IDLE * math.log1p(idle)
        return ageing + _PATCH * issue.has_patch + _MENTION * named + _FEATURE * bool(days and issue.kind == "feature")

    return list(map(score, issues))


def top_ranked(issues: Sequence[Issue]) -> list[Issue]:
    """Those of the top priority. Where amounts are stated instead, those at the top of urgency, and of any value."""
    least = {score: TOP / 10 * max([10, *(_most(issue, score) for issue in issues)]) for score in ("value", "urgency")}

    def is_top(issue: Issue) -> bool:
        if takes_turns(issue):
            return level_of(issue) >= TOP
        stated = [score for score in least if states(issue, score)]
        return "urgency" in stated and all(_most(issue, score) >= least[score] for score in stated)

    return list(filter(is_top, issues))


def is_new(issue: Issue, today: date | None) -> bool:
    """As far as dates tell."""
    return not (issue.created and today) or (today - issue.created).days <= _NEW_FOR_DAYS


def _most(issue: Issue, score: str) -> float:
    given = getattr(issue, score)
    return max(given.values(), default=0) if isinstance(given, dict) else given
