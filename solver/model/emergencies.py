"""A new issue of the top rank gets into the release that is running, even if that has no room left to give."""

from collections.abc import Collection

from .backlog import Backlog, Issue, Release
from .facts import TOLERANCE
from .ranks import is_new, top_ranked
from .resources import resources_of
from .restrictions import RESTRICTIONS, Place


def with_emergencies_rushed(backlog: Backlog, limited_by_hand: Collection[str], unpinned: Collection[str]) -> Backlog:
    """Holds them in that release as pins are held, where its days or its started and pinned work would shut one out.

    Otherwise they compete for its room, and win. A release with a capacity of its own keeps to it, and an issue
    that a person has unpinned is held nowhere.
    """
    number = next((number for number, release in enumerate(backlog.releases) if not release.frozen), None)
    if number is None or (running := backlog.releases[number]).name in limited_by_hand:
        return backlog
    place = Place(number, running.name, running.due)
    passed_over = {*unpinned, *(link.target for link in backlog.links if link.kind == "blocks")}
    waiting = (issue for issue in top_ranked(backlog.issues) if issue.id not in passed_over and not issue.started)
    keys = {issue.id for issue in waiting if _may_join(issue, place) and _is_pressing(issue, running, backlog)}
    if not keys or not _is_shut_out(keys, place, backlog):
        return backlog
    held = {"pin": running.name, "rushed": True}
    issues = (issue.model_copy(update=held) if issue.id in keys else issue for issue in backlog.issues)
    return backlog.model_copy(update={"issues": tuple(issues)})


def _may_join(issue: Issue, place: Place) -> bool:
    return not issue.pin and all(rule.allows(issue, place) for rule in RESTRICTIONS if rule.applies(issue))


def _is_pressing(issue: Issue, running: Release, backlog: Backlog) -> bool:
    """It is new, or it has got in already."""
    return issue.current == running.name if issue.current else is_new(issue, backlog.today)


def _is_shut_out(keys: Collection[str], place: Place, backlog: Backlog) -> bool:
    """More than a whole release of them is no emergency, but business as usual."""
    resources, usual = resources_of(backlog), len(backlog.releases)
    if any(it.of(keys) > min(it.window(usual)[1], it.budget) + TOLERANCE for it in resources):
        return False
    staying = [it.id for it in backlog.issues if it.pin == place.name or (it.started and not (it.pin or it.exclude))]
    return any(
        size > it.window(place.number)[1] - it.of(staying) + TOLERANCE
        for it in resources
        if (size := max(it.use.get(key, 0) for key in keys))
    )
