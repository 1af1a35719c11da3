"""What an owner would hold against a plan, counted by code that shares nothing with the solver."""

from itertools import combinations

from tests.solver.awkward import places


def inverted_share(backlog, plan):
    """Of the pairs of unlinked, unpinned issues in different releases, those where the lower priority ships first."""
    place, linked = places(plan), {end for it in backlog.links if it.kind == "blocks" for end in (it.source, it.target)}
    free = [it for it in backlog.issues if it.id in place and not (it.pin or it.started or it.id in linked)]
    orders = [
        (place[one.id] - place[other.id]) * (one.priority_level - other.priority_level)
        for one, other in combinations((it for it in free if it.priority_level is not None), 2)
    ]
    return sum(order > 0 for order in orders) / max(1, sum(order != 0 for order in orders))


def vanished(before, after):
    """The issues that slip more than one release, or leave the plan from any but its last."""
    now, end = places(after), len(before.releases)
    return [key for key, was in places(before).items() if now.get(key, end) > was + 1]


def moved(before, after):
    """The issues that are placed differently, those that join or leave included."""
    return {key for key, _ in before.assignment().items() ^ after.assignment().items()}
