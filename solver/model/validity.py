"""The hard rules, checked by plain code that shares nothing with the search."""

import math
from collections.abc import Collection, Iterator, Sequence

from ..wording.sentence import Sentence, Size
from .facts import TOLERANCE, Facts
from .scoring import Releases, places

_SLACK = 2 * TOLERANCE


def ranking_faults(facts: Facts, ranking: Sequence[str]) -> Iterator[Sentence]:
    position = {key: index for index, key in enumerate(ranking)}
    if len(position) < len(ranking):
        yield Sentence("ranked_twice")
    for first, second in facts.links["blocks"]:
        is_late = position.get(first, -1) > position.get(second, len(ranking))
        if is_late and facts.cycle_of(first) is not facts.cycle_of(second):
            yield Sentence("ranked_early", key=second, blocker=first)


def plan_faults(facts: Facts, releases: Releases) -> Iterator[Sentence]:
    """Each hard rule that these releases break."""
    place = places(releases)
    yield from _limit_faults(facts, releases)
    for first, second in facts.links["blocks"]:
        if second in place and first not in place:
            yield Sentence("without_blocker", key=second, blocker=first)
        elif second in place and place[first] > place[second]:
            yield Sentence("before_blocker", key=second, blocker=first)
    for key, issue in facts.issues.items():
        number, name, due = facts.places[place[key]] if key in place else (None, None, None)
        if issue.pin and name != issue.pin:
            yield Sentence("off_pin", key=key, release=issue.pin)
        if issue.require and name is None:
            yield Sentence("required_out", key=key)
        if issue.exclude and name is not None:
            yield Sentence("excluded_in", key=key)
        if issue.on_hold and name is not None:
            yield Sentence("on_hold_in", key=key)
        if key in facts.held_by_pins:
            continue
        if issue.waiting and number == 0:
            yield Sentence("waiting_first", key=key)
        if issue.not_before and due and due < issue.not_before:
            yield Sentence("too_soon", key=key, day=issue.not_before, release=name)
        if name in issue.not_in or number in facts.frozen:
            yield Sentence("barred", key=key, release=name)


def budget_faults(facts: Facts, planned: Collection[str]) -> Iterator[Sentence]:
    for resource in facts.resources:
        if resource.budget < math.inf and (used := resource.of(planned)) > _SLACK + max(
            resource.budget, resource.of(facts.held_by_pins)
        ):
            yield Sentence("over_budget", resource=resource.name, used=Size(used), limit=Size(resource.budget))


def _limit_faults(facts: Facts, releases: Releases) -> Iterator[Sentence]:
    most = facts.backlog.max_releases
    if most is not None and len(releases) > most:
        yield Sentence("too_many_releases", count=len(releases), most=most)
    yield from budget_faults(facts, places(releases))
    for keys, (index, name, _) in zip(releases, facts.places, strict=False):
        if not keys and index >= len(facts.backlog.releases):
            yield Sentence("empty", release=name)
        for resource in facts.resources if keys else ():
            used, (low, high) = Size(resource.of(keys)), resource.window(index)
            what = f"{resource.adjective}cost" if resource.kind == "team" else resource.name
            if used > high + _SLACK and used > resource.of(facts.held_by_pins.intersection(keys)) + _SLACK:
                yield Sentence("over_capacity", release=name, resource=what, used=used, limit=Size(high))
            if used < low - _SLACK:
                yield Sentence("under_minimum", release=name, resource=what, used=used, limit=Size(low))
