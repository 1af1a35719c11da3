"""Seeded backlogs for tests and benchmarks."""

import random
from datetime import date, timedelta
from itertools import combinations

from milepost.solver import Backlog

PAPER_SIZES = {"a": (30, 3, 5), "b": (50, 5, 10), "c": (80, 8, 6)}
"""Requirements, stakeholders and expected releases of the three instances in Brasil et al. 2011."""

_KINDS = ("blocks", "with", "before")
_PEOPLE = {"sales": 8, "support": 5, "engineering": 3}
_POINTS = {1: 3, 2: 5, 3: 6, 5: 4, 8: 2, 13: 1}
_EPIC = 12
_VERBS = ("Add", "Fix", "Speed up", "Redesign", "Document", "Translate", "Audit", "Simplify")
_AREAS = ("search", "checkout", "sign-in", "exports", "billing", "reports", "alerts", "the API", "onboarding")


def paper_instance(issues=30, stakeholders=3, releases=5, seed=0, *, expected=False):
    """The paper's recipe: cost and time 10 to 20, a budget of 70%, and a tenth of all pairs linked.

    A release holds 0.6 to 1.3 times the budget's share for one of `releases`. With `expected`, every stakeholder
    expects that many.
    """
    rng = random.Random(seed)
    names = [f"s{number + 1}" for number in range(stakeholders)]
    rows = [
        {"id": f"R{number + 1}", "cost": rng.randint(10, 20), "time": rng.randint(10, 20), "risk": rng.randint(1, 5)}
        | {score: {name: rng.randint(0, 10) for name in names} for score in ("value", "urgency")}
        for number in range(issues)
    ]
    # Links follow one hidden order, so blockers form no cycle.
    pairs = list(combinations(rng.sample([row["id"] for row in rows], issues), 2))
    budget = {resource: int(0.7 * sum(row[resource] for row in rows)) for resource in ("cost", "time")}
    expects = releases if expected else None
    return Backlog.model_validate(
        {
            "stakeholders": [{"name": name, "weight": rng.randint(1, 10), "expects": expects} for name in names],
            "budget": budget,
            "release": {key: [int(0.6 * most / releases), int(1.3 * most / releases)] for key, most in budget.items()},
            "issues": rows,
            "links": [_link(rng.choice(_KINDS), *pair) for pair in rng.sample(pairs, round(len(pairs) / 10))],
        }
    )


def realistic_backlog(issues, seed=0, *, links_per_issue=1.5, releases=6, planned_share=0.7):
    """Story points, three stakeholders and links that mostly stay within an epic.

    There is no budget: at most `releases` releases hold `planned_share` of the work between them.
    """
    rng = random.Random(seed)
    rows = [_story(f"#{number + 1}", rng) for number in range(issues)]
    hidden_order = rng.sample([row["id"] for row in rows], issues)
    pairs = {}
    while len(pairs) < min(round(links_per_issue * issues), issues * (issues - 1) // 4):
        later = rng.randrange(1, issues)
        earliest = later - later % _EPIC if rng.random() < 0.85 else 0
        if earliest < later:
            pairs[rng.randrange(earliest, later), later] = rng.choices(_KINDS, (2, 1, 1))[0]
    capacity = max(*_POINTS, round(planned_share * sum(row["cost"] for row in rows) / releases))
    return Backlog.model_validate(
        {
            "stakeholders": [{"name": name, "weight": weight} for name, weight in _PEOPLE.items()],
            "release": {"cost": [0, capacity]},
            "max_releases": releases,
            "issues": rows,
            "links": [_link(kind, hidden_order[a], hidden_order[b]) for (a, b), kind in pairs.items()],
        }
    )


def enabler_backlog(issues, seed=0):
    """Epics in which cheap work of little value blocks the few issues that carry most of it."""
    rng, rows, links = random.Random(seed), [], []
    while (first := len(rows)) < issues:
        size = min(rng.randint(6, 14), issues - first)
        for number in range(size):
            is_prize = number >= 0.7 * size and rng.random() < 0.8
            value = rng.randint(5, 50) if is_prize else rng.randint(0, 2)
            rows.append(_story(f"#{first + number}", rng) | {"value": value, "urgency": rng.randint(0, 10)})
            enablers = range(first, first + min(number, round(0.7 * size)))
            blockers = rng.sample(enablers, min(len(enablers), rng.randint(1, 2)))
            links += [_link("blocks", f"#{blocker}", rows[-1]["id"]) for blocker in blockers]
    capacity = max(*_POINTS, sum(row["cost"] for row in rows) // 10)
    return Backlog.model_validate(
        {"release": {"cost": [0, capacity]}, "max_releases": 6, "issues": rows, "links": links}
    )


def prioritised_backlog(issues, seed=0, *, links_per_issue=0.3, levels=(10, 8, 8, 5, 5, 5, 3, 3)):
    """As trackers have them: sizes, priorities from P0 to P3 and days of filing, but no values.

    With `levels=[None]` nobody has given a priority.
    """
    rng, data = random.Random(-seed), realistic_backlog(issues, seed, links_per_issue=links_per_issue).to_json()
    del data["stakeholders"]
    for row in data["issues"]:
        row |= {"value": 5, "urgency": 5, "risk": 3, "assumed": ["risk", "urgency", "value"]}
        row |= {"priority_level": rng.choice(levels), "kind": rng.choice(("bug", "feature", "feature"))}
        row["created"] = date(2026, 1, 1) + timedelta(days=rng.randrange(300))
    return Backlog.model_validate(data)


def with_teams(backlog, teams, seed=0):
    """Each issue has a team, and one in six is split between two. Some teams are far tighter than others."""
    rng, data = random.Random(seed), backlog.to_json()
    names = [f"team{number + 1}" for number in range(teams)]
    for row in data["issues"]:
        first, second = rng.sample(names, 2)
        row["team"] = {first: row["cost"] / 2, second: row["cost"] / 2} if rng.random() < 1 / 6 else first
    usual = backlog.release.cost[1] / teams
    data["teams"] = [{"name": name, "capacity": max(*_POINTS, round(usual * rng.uniform(0.6, 1.4)))} for name in names]
    return Backlog.model_validate(data)


def _story(key, rng):
    def opinions():
        """Stakeholders roughly agree, and few issues score high."""
        common = rng.triangular(0, 10, 3)
        return {name: min(10, max(0, round(rng.gauss(common, 2)))) for name in _PEOPLE}

    return {
        "id": key,
        "title": f"{rng.choice(_VERBS)} {rng.choice(_AREAS)}",
        "cost": rng.choices(list(_POINTS), list(_POINTS.values()))[0],
        "risk": rng.choices(range(1, 6), (4, 5, 4, 2, 1))[0],
        "value": opinions(),
        "urgency": opinions(),
    }


def _link(kind, source, target):
    return {"kind": kind, "from": source, "to": target}
