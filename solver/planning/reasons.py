"""What holds each issue where it is. Every reason is a fact about the plan, checked against the backlog."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

from ..facts import RESOURCES, TOLERANCE, Facts, reachable
from ..results import Reason
from ..scoring import Releases, places
from ..wording import listed

_LOW_WORTH = 0.75
"""The share of the planned work that must give more for its cost, before an issue is called poor value."""


class Layout:
    def __init__(self, facts: Facts, releases: Releases, names: Sequence[str], *, keep_order: bool = False) -> None:
        self.facts, self.releases, self.names, self.keep_order = facts, releases, names, keep_order
        self.place = places(releases)
        self.rank = {key: rank for rank, key in enumerate(facts.issues)}
        self.loads = [[facts.use(keys, resource) for resource in RESOURCES] for keys in releases]
        self.windows = [[facts.window(k, resource) for resource in RESOURCES] for k in range(len(releases) + 1)]
        self.unspent = [facts.budget(resource) - facts.use(self.place, resource) for resource in RESOURCES]

    def why_left_out(self, key: str) -> Reason:
        return next(self._outside(key))

    def why(self, key: str) -> list[Reason]:
        """The main reason first."""
        if key not in self.place:
            main = self.why_left_out(key)
            reasons = [self._chain(key) if main.kind == "blocked" else main]
        else:
            reasons = list(self._inside(key, self.place[key]))
        if others := [other for other in self.facts.cycle_of(key) if other != key]:
            reasons.append(
                Reason(
                    kind="cycle",
                    text=f"in a cycle of blockers with {listed(others)}, so they ship together",
                    issues=tuple(others),
                )
            )
        return reasons

    def _outside(self, key: str) -> Iterator[Reason]:
        facts, count = self.facts, len(self.releases)
        issue, cycle, size = facts.issues[key], facts.cycle_of(key), self._size(key)
        if issue.exclude:
            yield Reason(kind="excluded", text="excluded")
        if facts.is_oversized(key):
            yield Reason(
                kind="oversized",
                text=("in a cycle of blockers that is " if len(cycle) > 1 else "") + "larger than any release",
            )
        missing = [other for other in facts.blockers.get(key, ()) if other not in self.place]
        outside_cycle = [other for other in missing if facts.cycle_of(other)[0] != cycle[0]]
        if outside_cycle or (missing and any(facts.issues[other].exclude for other in missing)):
            yield _blocked(outside_cycle or missing, "which is left out")
        if facts.backlog.max_releases == 1 and issue.waiting:
            yield Reason(kind="waiting", text="waits on a blocker outside the backlog")
        for resource, amount, left in zip(RESOURCES, size, self.unspent, strict=True):
            if amount > left + TOLERANCE:
                budget = "the budget" if resource == "cost" else "the time budget"
                if self._gives_little(key, count):
                    yield Reason(kind="budget", text=f"{budget} goes to work that gives more for its cost")
                yield Reason(kind="budget", text=f"does not fit in what is left of {budget}")
        if self.keep_order:
            yield Reason(kind="order", text="the releases or the budget run out before its turn in your order")
        if not facts.value[key] and not facts.urgency[key]:
            yield Reason(kind="worth", text="has no value or urgency")
        roomy = self._with_room(key, count)
        if roomy and (harm := self._harm(key, roomy)):
            yield harm
        if roomy and facts.expected is None and not facts.is_steady and len(cycle) == 1:
            yield Reason(kind="minimum", text="too small to open a release that has a minimum")
        if facts.expected is not None:
            yield Reason(kind="count", text=f"does not make the {_releases(count)} asked for")
        if roomy:
            yield (
                Reason(kind="cycle", text="its cycle of blockers cannot join as a whole") if len(cycle) > 1 else _STEADY
            )
        if count == facts.backlog.max_releases:
            if self._first_open(key) >= count:
                yield Reason(kind="waiting", text="waits on a blocker outside the backlog")
            if self._gives_little(key, count):
                yield Reason(
                    kind="worth",
                    text=f"the {_releases(count)} go to work that gives more for its cost"
                    if count > 1
                    else "the release goes to work that gives more for its cost",
                )
            after = " after its blockers" if self._first_open(key) and facts.blockers.get(key) else ""
            yield Reason(kind="full", text=f"no release{after} has room for it")
        if any(amount < low - TOLERANCE for amount, (low, _) in zip(size, self.windows[count], strict=True)):
            yield Reason(kind="minimum", text="no release has room, and alone it is below the minimum for another")
        if issue.waiting and not count:
            yield Reason(kind="waiting", text="waits on a blocker outside the backlog")
        yield Reason(kind="full", text="no release has room, and too little is left for another")

    def _inside(self, key: str, place: int) -> Iterator[Reason]:
        facts, issue = self.facts, self.facts.issues[key]
        if issue.pin:
            yield Reason(kind="pin", text=f"pinned to {issue.pin}")
            return
        if place == 0:
            yield Reason(kind="first", text="already in the first release")
            return
        if issue.waiting and place == 1:
            yield Reason(kind="waiting", text="waits on a blocker outside the backlog, so it skips the first release")
        if self._blockers_in(key, place):
            yield self._chain(key)
        first = self._first_open(key)
        if first >= place:
            return
        roomy = self._with_room(key, place)
        if self.keep_order:
            yield Reason(kind="order", text="it keeps its turn in your order")
        if not roomy:
            yield Reason(kind="full", text=f"there is no room for it in {listed(self.names[first:place])}")
            if self._gives_little(key, place):
                yield Reason(kind="worth", text="most of the work before it gives more for its cost")
        elif harm := self._harm(key, roomy):
            yield harm
        elif any(
            load - amount < low - TOLERANCE
            for load, amount, (low, _) in zip(self.loads[place], self._size(key), self.windows[place], strict=True)
        ):
            yield Reason(kind="minimum", text=f"without it, {self.names[place]} would fall below its minimum")
        elif facts.expected is not None:
            yield Reason(kind="count", text=f"the work is spread over the {_releases(len(self.releases))} asked for")
        elif issue.current != self.names[place] and not self.keep_order:
            yield Reason(kind="minimum", text=f"moving it alone would leave a release empty or below its minimum")
        if issue.current == self.names[place]:
            yield Reason(kind="steady", text="it is there now, and moving it would gain too little")

    def _chain(self, key: str) -> Reason:
        """Follows blockers that are no earlier than the issue, down to one that has none."""
        place, chain = self.place.get(key), dict.fromkeys([key])
        while nearest := [other for other in self._blockers_in(next(reversed(chain)), place) if other not in chain]:
            chain[nearest[0]] = None
        blockers = list(chain)[1:] or self.facts.blockers[key][:1]
        where = "left out" if place is None else f"in {self.names[place]}"
        root = f"; the chain of blockers starts at {blockers[-1]}" if len(blockers) > 1 else ""
        if place is None:
            root += f" ({self.why_left_out(blockers[-1]).text})"
        return Reason(kind="blocked", text=f"blocked by {blockers[0]}, which is {where}{root}", issues=tuple(blockers))

    def _blockers_in(self, key: str, place: int | None) -> list[str]:
        cycle = self.facts.cycle_of(key)[0]
        blockers = self.facts.blockers.get(key, ())
        return [
            other for other in blockers if self.place.get(other) == place and self.facts.cycle_of(other)[0] != cycle
        ]

    def _size(self, key: str) -> tuple[float, ...]:
        return self.facts.cycle_size(key)

    def _first_open(self, key: str) -> int:
        facts = self.facts
        cycle = facts.cycle_of(key)[0]
        blockers = (other for other in facts.blockers.get(key, ()) if facts.cycle_of(other)[0] != cycle)
        return max([int(facts.issues[key].waiting), *(self.place.get(other, 0) for other in blockers)])

    def _with_room(self, key: str, before: int) -> list[int]:
        cost, time = (amount - TOLERANCE for amount in self._size(key))
        return [
            k for k in range(self._first_open(key), before) if cost <= self._free[k][0] and time <= self._free[k][1]
        ]

    @cached_property
    def _free(self) -> list[list[float]]:
        pairs = zip(self.loads, self.windows, strict=False)
        return [[high - load for load, (_, high) in zip(*pair, strict=True)] for pair in pairs]

    def _harm(self, key: str, roomy: Sequence[int]) -> Reason | None:
        """What it would split or break in the first release with room, that it does not now."""
        now, target = self.place.get(key), roomy[0]
        for kind, other in self._soft_links.get(key, ()):
            place = self.place.get(other)
            if place is not None and _harms(kind, target, place) and (now is None or not _harms(kind, now, place)):
                effect = {"with": "apart from", "after": "before", "before": "after"}[kind]
                wish = {
                    "with": "which it goes with",
                    "after": "which should come first",
                    "before": "which it should precede",
                }
                return Reason(
                    kind="cohesion",
                    text=f"where there is room, it would ship {effect} {other}, {wish[kind]}",
                    issues=(other,),
                )
        return None

    @cached_property
    def _soft_links(self) -> dict[str, list[tuple[str, str]]]:
        links = defaultdict(list)
        for kind, opposite in ("with", "with"), ("before", "after"):
            for first, second in self.facts.links[kind]:
                links[first].append((kind, second))
                links[second].append((opposite, first))
        return links

    def _gives_little(self, key: str, before: int) -> bool:
        if self.keep_order:
            return False
        if before not in self._yields:
            self._yields[before] = sorted(self._yield(other) for keys in self.releases[:before] for other in keys)
        others = self._yields[before]
        return len(others) - bisect_right(others, self._yield(key)) >= _LOW_WORTH * len(others) > 0

    @cached_property
    def _yields(self) -> dict[int, list[float]]:
        return {}

    def _yield(self, key: str) -> float:
        return (self.facts.value[key] + self.facts.urgency[key]) / (self.facts.issues[key].cost + 1e-9)


_STEADY = Reason(kind="steady", text="adding it would gain too little to change the present plan")


def _harms(kind: str, place: int, other: int) -> bool:
    return place != other if kind == "with" else place > other if kind == "before" else place < other


def _blocked(blockers: Sequence[str], state: str) -> Reason:
    return Reason(kind="blocked", text=f"blocked by {blockers[0]}, {state}", issues=(blockers[0],))


def _releases(count: int) -> str:
    return "one release" if count == 1 else f"{count} releases"


def unlocked_by(facts: Facts, key: str) -> tuple[str, ...]:
    others = [other for other in reachable([key], facts.blocked) if other != key]
    return tuple(sorted(others, key=lambda other: -facts.value[other]))
