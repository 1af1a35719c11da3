"""Backlogs that are small enough to check by eye."""

from milepost.solver import Backlog


def issue(key, **fields):
    return {"id": key, "cost": 1, "value": 5, "urgency": 5, "risk": 3} | fields


def backlog(*issues, capacity=10, links=(), **fields):
    """A link is written as in "a blocks b"."""
    links = [dict(zip(("from", "kind", "to"), link.split(), strict=True)) for link in links]
    return Backlog.model_validate({"issues": issues, "links": links, "release": {"cost": [0, capacity]}} | fields)


def releases(plan):
    return [set(release.issues) for release in plan.releases]
