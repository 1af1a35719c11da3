"""What the day of planning does to releases: one that is overdue takes nothing, and others what their days allow."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from .backlog import MAX_RELEASES, Backlog, Issue, Pace, Release
from .release_names import release_names
from .resources import Resource, Window, resources_of

_SHORTEST_USUAL = 14
"""Days: the length of a release when nothing tells it."""
_WHOLE = 0.9
"""A release with this share of the usual days counts as whole, as February does."""
_LONGEST_STEP = 7
"""Days. A tenth of a long cycle would round its last weeks down to nothing."""
_GRACE = 1 / 3
"""How far behind, as a share of a release, a team may be before work is moved. Nobody finishes evenly."""


class _Span(NamedTuple):
    """A release's days, as shares of a usual release's. Those left go in steps, so that not every day is news."""

    whole: float
    left: float


_USUAL = _Span(1, 1)


def is_overdue(release: Release, backlog: Backlog) -> bool:
    return bool(backlog.today and release.due and release.due < backlog.today)


def dated_from_today(backlog: Backlog) -> Backlog:
    """Further releases are due today or later, and the first is named if it is short of days."""
    calendar, today, named = backlog.calendar, backlog.today, len(backlog.releases)
    if not (today and calendar and calendar.cadence_days) or named >= MAX_RELEASES:
        return backlog
    name, due = release_names(backlog, named + 1)[named]
    if due and due < today:
        dues = [day for _, day in release_names(backlog, MAX_RELEASES)[named:] if day]
        start = max(day for day in dues if day < today) if dues[-1] >= today else today
        backlog = backlog.model_copy(update={"calendar": calendar.model_copy(update={"start": start})})
        name, due = release_names(backlog, named + 1)[named]
    if due and (due - today).days < _WHOLE * calendar.cadence_days:
        return backlog.model_copy(update={"releases": (*backlog.releases, Release(name=name, due=due))})
    return backlog


def with_closed_releases(backlog: Backlog) -> Backlog:
    """Overdue releases are frozen, and what a frozen release holds is pinned there."""
    releases = tuple(
        it.model_copy(update={"frozen": True}) if is_overdue(it, backlog) else it for it in backlog.releases
    )
    closed = {release.name for release in releases if release.frozen}
    if not closed:
        return backlog
    first_open = next(name for name, _ in release_names(backlog, len(releases) + 1) if name not in closed)

    def kept(issue: Issue) -> Issue:
        if issue.current in closed and not (issue.pin or issue.exclude or issue.current in issue.not_in):
            return issue.model_copy(update={"pin": issue.current})
        if issue.waiting and releases[0].frozen and first_open not in issue.not_in:
            return issue.model_copy(update={"not_in": (*issue.not_in, first_open)})
        return issue

    return backlog.model_copy(update={"releases": releases, "issues": tuple(map(kept, backlog.issues))})


def side_releases(backlog: Backlog) -> set[str]:
    """Those that only some issues may join. They run beside the others, and take none of their days."""
    return {name for issue in backlog.issues for name in issue.not_in if name != issue.current and not issue.waiting}


def with_room_left(backlog: Backlog, beside: Collection[str]) -> Backlog:
    """Each named release's windows, fitted to its days and less its finished work. `beside` are the side releases."""
    residents: dict[str | None, list[Issue]] = defaultdict(list)
    for issue in backlog.issues:
        if not issue.exclude and (issue.pin or issue.current not in issue.not_in):
            residents[issue.pin or issue.current].append(issue)
    releases, pace = list(backlog.releases), backlog.pace
    stated, paced = _stated_spans(backlog, beside), list(_paced_spans(backlog, pace, beside)) if pace else []
    for resource in resources_of(backlog) if releases else ():
        is_paced = pace and {"cost": pace.capacity, "time": False, "team": resource.name in pace.teams}[resource.kind]
        for index, (release, own) in enumerate(zip(releases, resource.own, strict=True)):
            done, span = resource.done_in(release), _USUAL if own else (paced if is_paced else stated)[index]
            if (window := own or resource.usual) and (done or span != _USUAL):
                staying = _staying(resource, residents[release.name], window, span)
                releases[index] = resource.set_in(release, _left(window, done, span, staying))
    cleared = {"done": None, "teams_done": {}}
    return backlog.model_copy(update={"releases": tuple(release.model_copy(update=cleared) for release in releases)})


def _left(window: Window, done: float, span: _Span, staying: float) -> Window:
    low = max(0.0, round(min(window[0] - done, window[0] * span.left), 9))
    if window[1] is None:
        return low, None
    unspent = window[1] * max(1, span.whole) - done
    return low, max(low, round(min(unspent, max(window[1] * span.left, staying), 1e12), 9))


def _staying(resource: Resource, residents: Sequence[Issue], window: Window, span: _Span) -> float:
    """How much of its present work a release keeps, though its days are too few to take that much anew."""
    sizes, capacity = [resource.use.get(issue.id, 0) for issue in residents], window[1] or 0
    underway = resource.of(issue.id for issue in residents if issue.started or issue.pin)
    grace = max([capacity * min(1, span.whole) * _GRACE, *sizes])
    return max(underway, min(math.fsum(sizes), capacity * span.left + grace))


def _stated_spans(backlog: Backlog, beside: Collection[str]) -> list[_Span]:
    """A stated capacity is for a release of the usual length, and is the most that any holds."""
    cadence = backlog.calendar.cadence_days if backlog.calendar else None
    dues = sorted({release.due for release in backlog.releases if release.due})
    usual = cadence or median([(later - earlier).days for earlier, later in pairwise(dues)] or [_SHORTEST_USUAL])
    spans, begins = [], backlog.today
    for release in backlog.releases:
        share = (release.due - begins).days / usual if release.due and begins and not release.frozen else 1
        spans.append(_Span(1, 1 if share >= _WHOLE else max(0, math.floor(10 * share + 1e-9) / 10)))
        if cadence and begins and release.due and release.name not in beside:
            begins = max(begins, release.due)
    return spans


def _share_at(pace: Pace, days: float) -> float:
    share = days / pace.days
    return share if share < _WHOLE else 1 if share <= 1 / _WHOLE else round(share**pace.growth, 1)


def _paced_spans(backlog: Backlog, pace: Pace, beside: Collection[str]) -> Iterator[_Span]:
    """A release runs from the date of the one before. Where that is not known, it is no longer than usual."""
    began, today, is_known = pace.since, backlog.today, True
    for release in backlog.releases:
        starts = [day for day in (began, today) if day]
        if release.frozen or not (release.due and starts):
            yield _USUAL
        else:
            left = (release.due - max(starts)).days
            length = max((release.due - began).days if began else max(left, pace.days), 1)
            length = length if is_known and release.name not in beside else min(length, pace.days)
            step = min(length / 10, pace.days / 10, _LONGEST_STEP)
            left = length if left >= _WHOLE * length else max(0, math.floor(left / step + 1e-9) * step)
            yield _Span(_share_at(pace, length), _share_at(pace, left))
        if release.name not in beside:
            began, is_known = max(filter(None, (began, release.due)), default=None), bool(release.due)
