"""Plain look-ups on a prepared backlog. Scoring, checking and explaining use these, and none of the search's arrays."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from functools import cached_property
from operator import le
from statistics import fmean

from .backlog import MAX_RELEASES, Backlog, Issue, LinkKind, Score, Stakeholder
from .ranks import activity, states, takes_turns, under_way
from .release_names import release_names
from .resources import Resource, resources_of
from .restrictions import Place

TOLERANCE = 5e-7


class Facts:
    def __init__(self, backlog: Backlog) -> None:
        self.backlog = backlog
        self.issues: dict[str, Issue] = {issue.id: issue for issue in backlog.issues}
        self.resources = resources_of(backlog)
        self.people = backlog.stakeholders or (Stakeholder(name="everyone"),)
        self.value = {issue.id: self._weighted(issue.value) for issue in backlog.issues}
        self.urgency = {issue.id: self._weighted(issue.urgency) for issue in backlog.issues}
        self.total_value = sum(self.value.values())
        self.links: dict[LinkKind, list[tuple[str, str]]] = {"blocks": [], "with": [], "before": []}
        for link in backlog.links:
            self.links[link.kind].append((link.source, link.target))
        self.blockers: dict[str, list[str]] = defaultdict(list)
        self.blocked: dict[str, list[str]] = defaultdict(list)
        for first, second in self.links["blocks"]:
            self.blockers[second].append(first)
            self.blocked[first].append(second)

    def _weighted(self, score: Score) -> float:
        return sum(person.weight * score_of(score, person) for person in self.people)

    @cached_property
    def places(self) -> list[Place]:
        """Every release that a plan may use, and one more."""
        return [Place(number, *it) for number, it in enumerate(release_names(self.backlog, MAX_RELEASES + 1))]

    @cached_property
    def release_names(self) -> list[str]:
        return [place.name or "" for place in self.places]

    @cached_property
    def frozen(self) -> list[int]:
        return [number for number, release in enumerate(self.backlog.releases) if release.frozen]

    @cached_property
    def urgent(self) -> set[str]:
        return {key for key, marked in zip(self.issues, standouts(list(self.urgency.values())), strict=True) if marked}

    @cached_property
    def risky(self) -> set[str]:
        risks = [issue.risk for issue in self.backlog.issues]
        return {key for key, marked in zip(self.issues, standouts(risks), strict=True) if marked}

    def is_late(self, key: str, release: int | None) -> bool:
        """Whether that release misses the issue's due date, as far as dates tell. None is for leaving it out."""
        due, dues = self.issues[key].due, self._earliest_dues
        if due is None or dues[-1] is None:
            return False
        if release is None:
            most = self.backlog.max_releases
            following = self.places[most].due if most else None
            return following is None or following > due
        return (dues[release] or due) > due

    @cached_property
    def _earliest_dues(self) -> list[date | None]:
        """A release with no date comes after the one before it."""
        dues: list[date | None] = []
        for place in self.places:
            dues.append(place.due or (dues[-1] + timedelta(days=1) if dues and dues[-1] else None))
        return dues

    @cached_property
    def expected(self) -> float | None:
        """The weighted mean of the numbers of releases that stakeholders expect."""
        votes = [(person.weight, person.expects) for person in self.people if person.expects]
        return sum(weight * count for weight, count in votes) / sum(weight for weight, _ in votes) if votes else None

    @cached_property
    def held_by_pins(self) -> set[str]:
        """Pinned issues and all that they need: the only work that may exceed a limit."""
        return set(reachable((key for key, issue in self.issues.items() if issue.pin), self.blockers))

    @cached_property
    def is_steady(self) -> bool:
        """Whether a plan has been applied that re-planning could disturb."""
        return any(issue.current and not issue.pin for issue in self.backlog.issues)

    @cached_property
    def weighs_amounts(self) -> bool:
        """Whether most issues are weighed against their cost, and none goes by priority."""
        issues = self.backlog.issues
        return 2 * sum(map(takes_turns, issues)) <= len(issues) and all(it.priority_level is None for it in issues)

    @cached_property
    def under_way(self) -> set[str]:
        return under_way(self.backlog.issues)

    @cached_property
    def activity(self) -> list[float]:
        """In the backlog's order."""
        return activity(self.backlog.issues)

    @cached_property
    def has_values(self) -> bool:
        """Whether most values are stated amounts, so that a share of their sum means something."""
        return 2 * sum(states(issue, "value") for issue in self.backlog.issues) >= len(self.issues)

    @cached_property
    def has_time(self) -> bool:
        return any(issue.time is not None for issue in self.backlog.issues)

    @cached_property
    def cycles(self) -> list[list[str]]:
        """Sets of issues that all block each other, directly or not (Kosaraju's two passes, without recursion)."""
        finished: list[str] = []
        seen: set[str] = set()
        stack = [(key, False) for key in self.issues if key in self.blocked]
        while stack:
            key, is_done = stack.pop()
            if is_done:
                finished.append(key)
            elif key not in seen:
                seen.add(key)
                stack += [(key, True), *((other, False) for other in self.blocked.get(key, ()))]
        leader: dict[str, str] = {}
        for root in reversed(finished):
            queue = [root]
            for key in queue:
                if key not in leader:
                    leader[key] = root
                    queue += self.blockers.get(key, ())
        members = defaultdict(list)
        for key in self.issues:
            members[leader.get(key, key)].append(key)
        return [keys for keys in members.values() if len(keys) > 1]

    @cached_property
    def _cycle_by_issue(self) -> dict[str, list[str]]:
        return {key: [key] for key in self.issues} | {key: cycle for cycle in self.cycles for key in cycle}

    def cycle_of(self, key: str) -> list[str]:
        """The issues that must ship with this one, itself included."""
        return self._cycle_by_issue[key]

    @cached_property
    def _cycle_sizes(self) -> dict[str, list[float]]:
        return {cycle[0]: [resource.of(cycle) for resource in self.resources] for cycle in self.cycles}

    def cycle_size(self, key: str) -> list[float]:
        """What it uses of each resource, with its cycle."""
        return self._cycle_sizes.get(self.cycle_of(key)[0]) or [it.use.get(key, 0) for it in self.resources]

    @cached_property
    def oversized(self) -> dict[str, Resource]:
        """The issues that fit in no release, each with the resource that it lacks in the roomiest."""
        releases = range(min(len(self.backlog.releases) + 1, self.backlog.max_releases or MAX_RELEASES))
        rooms = sorted({tuple(it.window(k)[1] + TOLERANCE for it in self.resources) for k in releases}, reverse=True)
        found = {}
        for key in self.issues:
            sizes = self.cycle_size(key)
            if not any(all(map(le, sizes, room)) for room in rooms) and key not in self.held_by_pins:
                found[key] = self.resources[list(map(le, sizes, rooms[0])).index(False)]
        return found

    def is_wanted(self, key: str) -> bool:
        """An urgency that was only assumed does not outweigh a stated value of zero."""
        return self.value[key] > 0 or (self.urgency[key] > 0 and "urgency" not in self.issues[key].assumed)


def score_of(score: Score, person: Stakeholder) -> float:
    return score.get(person.name, 0) if isinstance(score, dict) else score


def standouts(scores: Sequence[float]) -> list[bool]:
    """Which scores are in about the top fifth, and well above the mean. Equal scores stay together."""
    if not scores:
        return []
    ordered = sorted(scores, reverse=True)
    least = ordered[(len(scores) - 1) // 5]
    is_crowded = least == ordered[-1] or (least < ordered[0] and least == ordered[len(scores) * 2 // 5])
    floor = 0.75 * fmean(scores) + 0.25 * ordered[0]
    return [score >= floor and (score > least if is_crowded else score >= least) for score in scores]


def reachable(starts: Iterable[str], edges: Mapping[str, list[str]]) -> dict[str, str | None]:
    """Everything that the edges lead to, starts included, nearest first, each with the issue it was reached from."""
    found: dict[str, str | None] = dict.fromkeys(starts)
    queue = list(found)
    for key in queue:
        for other in edges.get(key, ()):
            if other not in found:
                found[other] = key
                queue.append(other)
    return found
