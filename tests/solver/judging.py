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


def vanished(backlog, before, after):
    """The issues that slip past the next release, or out from any but the last, where later work could make room.

    That is for unlinked issues. Work of a higher priority does not have to make room.
    """
    was, now, issues = places(before), places(after), {it.id: it for it in backlog.issues}
    end = len(before.releases)

    def could_be_next(key):
        release = after.releases[was[key] + 1]
        staying = [it for it in release.issues if was.get(it, end) <= was[key] or _outranks(issues[it], issues[key])]
        return sum(issues[it].cost for it in (*staying, key)) <= release.capacity

    return [key for key in was if now.get(key, end) > was[key] + 1 and could_be_next(key)]


def dropped_for_lesser(backlog, before, after):
    """The issues that leave the plan while some release keeps enough work of a lower priority to make room."""
    issues = {it.id: it for it in backlog.issues}

    def could_stay(issue, release):
        return issue.cost <= sum(issues[it].cost for it in release.issues if _outranks(issue, issues[it]))

    dropped = [issues[key] for key in before.assignment().keys() - after.assignment().keys()]
    return [issue.id for issue in dropped if any(could_stay(issue, release) for release in after.releases)]


def _outranks(one, other):
    return (one.priority_level or 5) > (other.priority_level or 5)


def moved(before, after):
    """The issues that are placed differently, those that join or leave included."""
    return {key for key, _ in before.assignment().items() ^ after.assignment().items()}
