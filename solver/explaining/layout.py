"""A finished plan, ready for questions about one issue: where is there room, and what would a move spoil?"""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Sequence
from operator import le
from typing import Literal

from ..model.facts import TOLERANCE, Facts
from ..model.ranks import is_guessed, level_of, states_amounts, takes_turns
from ..model.resources import Resource
from ..model.restrictions import RESTRICTIONS, Restriction
from ..model.scoring import Releases, places

Tie = Literal["with", "before", "after"]
Precedence = Literal["pins", "priority", "equals", "order", "activity", "unknown"]
_NEARLY_ALL = 0.8
_LOW_WORTH = 0.75
"""The share of the planned work that must give more for its cost, before an issue is called poor value."""


class Layout:
    def __init__(self, facts: Facts, releases: Releases, *, keep_order: bool = False) -> None:
        self.facts, self.releases, self.names, self.keep_order = facts, releases, facts.release_names, keep_order
        self.place = places(releases)
        self.unspent = [resource.budget - resource.of(self.place) for resource in facts.resources]
        self._free = [
            [resource.window(index)[1] - resource.of(keys) + TOLERANCE for resource in facts.resources]
            for index, keys in enumerate(releases)
        ]
        self._yields: dict[int, list[float]] = {}
        self._levels: dict[int, Counter[float | None]] = {}
        self._ties: dict[str, list[tuple[Tie, str]]] = defaultdict(list)
        for first, second in facts.links["with"]:
            self._ties[first].append(("with", second))
            self._ties[second].append(("with", first))
        for first, second in facts.links["before"]:
            self._ties[first].append(("before", second))
            self._ties[second].append(("after", first))

    def blockers(self, key: str) -> list[str]:
        """Its direct blockers, but for those in a cycle with it."""
        facts = self.facts
        return [other for other in facts.blockers.get(key, ()) if facts.cycle_of(other) is not facts.cycle_of(key)]

    def blockers_in(self, key: str, place: int | None) -> list[str]:
        return [other for other in self.blockers(key) if self.place.get(other) == place]

    def after_blockers(self, key: str) -> int:
        return max((self.place.get(other, 0) for other in self.blockers(key)), default=0)

    def barring(self, key: str, releases: Sequence[int]) -> list[Restriction]:
        """Its own restrictions that keep it from any of these releases."""
        issue, places = self.facts.issues[key], self.facts.places
        rules = (rule for rule in RESTRICTIONS if rule.applies(issue))
        return [rule for rule in rules if not all(rule.allows(issue, places[index]) for index in releases)]

    def open_to(self, key: str, before: int) -> list[int]:
        """The releases before that one which its blockers and its restrictions allow."""
        releases = [index for index in range(self.after_blockers(key), before) if index not in self.facts.frozen]
        return [it for it in releases if not self.barring(key, [it])] if self.barring(key, releases) else releases

    def with_room(self, key: str, releases: Sequence[int]) -> list[int]:
        sizes = self.facts.cycle_size(key)
        return [index for index in releases if all(map(le, sizes, self._free[index]))]

    def full_team(self, key: str, releases: Sequence[int]) -> Resource | None:
        """A team of the issue's that has room for it in none of these releases."""
        for column, (resource, size) in enumerate(zip(self.facts.resources, self.facts.cycle_size(key), strict=True)):
            if resource.kind == "team" and size and releases and all(size > self._free[it][column] for it in releases):
                return resource
        return None

    def is_below_minimum(self, keys: Sequence[str], index: int) -> bool:
        lows = ((it, it.window(index)[0]) for it in self.facts.resources)
        return any(low and resource.of(keys) < low - TOLERANCE for resource, low in lows)

    def spoiled_tie(self, key: str, target: int) -> tuple[Tie, str] | None:
        """A soft link that holds now, and would not with the issue in that release."""
        now = self.place.get(key)
        for tie, other in self._ties.get(key, ()):
            place = self.place.get(other)
            if place is not None and _spoils(tie, target, place) and (now is None or not _spoils(tie, now, place)):
                return tie, other
        return None

    def passed_by(self, key: str, before: int) -> Precedence | None:
        """What the work in the releases before that one has over an issue that goes by rank."""
        issue = self.facts.issues[key]
        if self.keep_order or not takes_turns(issue):
            return None
        if before not in self._levels:
            ahead = (self.facts.issues[other] for keys in self.releases[:before] for other in keys)
            self._levels[before] = Counter(None if it.pin else level_of(it) for it in ahead)
        levels, own = self._levels[before], level_of(issue)
        if levels[None] >= _NEARLY_ALL * levels.total():
            return "pins" if levels else None
        higher = sum(count for level, count in levels.items() if level is not None and level > own)
        if higher >= _NEARLY_ALL * (levels.total() - levels[None]):
            return "priority"
        if key in self.facts.under_way or states_amounts(issue) or not (issue.position or issue.created):
            return "equals"
        return "order" if issue.position else "unknown" if is_guessed(issue) and not issue.mentioned else "activity"

    def gives_little(self, key: str, before: int) -> bool:
        """Whether most of the work in the releases before that one has more value and urgency for its cost."""
        if takes_turns(self.facts.issues[key]):
            return False
        if before not in self._yields:
            self._yields[before] = sorted(self._yield(other) for keys in self.releases[:before] for other in keys)
        others = self._yields[before]
        better = len(others) - bisect_right(others, self._yield(key))
        return not self.keep_order and better >= _LOW_WORTH * len(others) > 0

    def _yield(self, key: str) -> float:
        return (self.facts.value[key] + self.facts.urgency[key]) / (self.facts.issues[key].cost + 1e-9)


def _spoils(tie: Tie, place: int, other: int) -> bool:
    return {"with": place != other, "before": place > other, "after": place < other}[tie]
