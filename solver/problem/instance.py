"""A prepared backlog's rules as arrays: its resources, each issue's allowed places, and its links.

The search moves *groups*: one issue, or all the issues of a cycle of blockers. Blockers have lower numbers than what
they block. A *slot* is a release's index, or `horizon` for "left out". Resources are scaled to integers, so that a
load is exact however often it is changed.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..model.backlog import MAX_RELEASES, Backlog, Budget
from ..model.facts import TOLERANCE, Facts
from ..model.restrictions import OUT, RESTRICTIONS
from .graph import Flags, Floats, Graph, Ints, condense, graph_of, without_loops

UNLIMITED = 2**61
LEFT_OVER = -1
"""The home of work whose release is gone."""


@dataclass(frozen=True, eq=False)
class Instance:
    facts: Facts
    ids: tuple[str, ...]
    issue_scores: Floats
    """Per issue: V, U, risk."""
    group_of: Ints
    members: Graph
    size: Ints
    use: Ints
    """Per group and resource."""
    blockers: Graph
    blocked: Graph
    partners: Graph
    """`with` links between groups, from both ends."""
    leaders: Graph
    followers: Graph
    """`before` links between groups, by target and by source."""
    low: Ints
    high: Ints
    """Per release and resource. `high` and `budget` are stretched where pins overfill them."""
    budget: Ints
    open: Flags
    """Per group and slot, whether its own restrictions and its size let it be there."""
    earliest: Ints
    latest: Ints
    """Per group, the first and last open slots that its blockers, and what it blocks, leave to it."""
    held_by_pins: Flags

    @property
    def groups(self) -> int:
        return len(self.size)

    @property
    def horizon(self) -> int:
        return len(self.high)

    @property
    def named(self) -> int:
        """How many of the first releases may stay empty."""
        return min(self.horizon, len(self.facts.backlog.releases))

    @property
    def required(self) -> Flags:
        return self.latest < self.horizon

    @property
    def allowed(self) -> Flags:
        return self.earliest < self.horizon

    @cached_property
    def places(self) -> Flags:
        """Per group and slot, whether any valid plan could have it there."""
        slots = np.arange(self.horizon + 1)
        return self.open & (slots >= self.earliest[:, None]) & (slots <= self.latest[:, None])

    @cached_property
    def binding(self) -> Flags:
        """The resources whose limits can make a difference."""
        return (self.use.sum(axis=0) > np.minimum(self.high.min(axis=0), self.budget)) | self.low.any(axis=0)

    @cached_property
    def wanted(self) -> Flags:
        return self.per_group(np.array([self.facts.is_wanted(key) for key in self.ids], float)) > 0

    @cached_property
    def room_by(self) -> Ints:
        """Per release and resource, the most that any plan can have used by its end."""
        takers = self.places[:, :-1].T.astype(float) @ self.use.astype(float)
        most = np.cumsum(np.minimum(self.high, takers * (1 + 1e-12)), axis=0)
        return np.minimum(self.budget, np.minimum(most * (1 + 1e-14), UNLIMITED).astype(np.int64))

    @cached_property
    def planned_share(self) -> float:
        """About how much of the backlog a plan can hold."""
        return float(((self.room_by[-1] + 1) / (self.use.sum(axis=0) + 1))[self.binding].min(initial=1))

    @cached_property
    def relative_size(self) -> Floats:
        """Each group's use of the resources that are scarce, where an average issue has 1."""
        total, resources = np.maximum(self.use.sum(axis=0), 1), self.facts.resources
        scarcity = (total / np.maximum(np.minimum(self.budget, self.high.max(axis=0)), 1)) ** 2
        # A team has only its part of the work, and weighs accordingly.
        parts = [it.of(it.use) / (resources[0].of(self.ids) or 1) if it.kind == "team" else 1 for it in resources]
        size = (self.use / total * scarcity * parts).sum(axis=1)
        return size / size.sum() * len(self.ids) if size.any() else np.zeros(self.groups)

    def per_group(self, per_issue: Floats) -> Floats:
        return np.bincount(self.group_of, weights=per_issue, minlength=self.groups).astype(np.float64)

    def loads(self, slots: Ints) -> Ints:
        """Per slot and resource."""
        loads = np.zeros((self.horizon + 1, self.use.shape[1]), np.int64)
        np.add.at(loads, slots, self.use)
        return loads

    def keeps_rules(self, slots: Ints, filled: int = 0) -> bool:
        """The first `filled` releases have to hold something."""
        loads = self.loads(slots)[:-1]
        occupied = np.bincount(slots, minlength=self.horizon + 1)[:-1] > 0
        fitting = (loads <= self.high).all() and (loads >= self.low)[occupied].all()
        unbroken = occupied[:filled].all() and occupied[self.named : self.release_count(slots)].all()
        return bool(fitting and unbroken and self.is_in_place(slots) and (loads.sum(axis=0) <= self.budget).all())

    def is_in_place(self, slots: Ints) -> bool:
        """Whether every group is in a place that it may have, and no sooner than its blockers."""
        after_blockers = (slots[self.blockers.other] <= slots[self.blockers.sources()]).all()
        return bool(after_blockers and self.places[np.arange(self.groups), slots].all())

    def slots_of(self, assignment: Mapping[str, str | None]) -> Ints:
        """Each group's slot in an assignment of issues to names, or LEFT_OVER."""
        numbers = {place.name: min(place.number, self.horizon) for place in self.facts.places} | {None: self.horizon}
        slots = np.full(self.groups, self.horizon, np.int64)
        np.minimum.at(
            slots, self.group_of, np.array([numbers.get(assignment.get(it), LEFT_OVER) for it in self.ids], int)
        )
        return slots

    def release_count(self, slots: Ints) -> int:
        return int(slots[slots < self.horizon].max(initial=-1)) + 1

    def releases(self, slots: Ints, ranking: Ints) -> list[list[str]]:
        """The ranked issues' ids, by release."""
        releases: list[list[str]] = [[] for _ in range(self.release_count(slots))]
        for issue, slot in zip(ranking.tolist(), slots[self.group_of[ranking]].tolist(), strict=True):
            releases[slot].append(self.ids[issue])
        return releases

    def within(self, earliest: Ints, latest: Ints) -> "Instance":
        """With these bounds on slots, narrowed to open ones and passed along the blockers."""
        out, slots = self.horizon, np.arange(self.horizon + 1, dtype=np.int16)
        next_open = np.minimum.accumulate(np.where(self.open, slots, out)[:, ::-1], axis=1)[:, ::-1]
        last_open = np.maximum.accumulate(np.where(self.open, slots, -1), axis=1)
        groups = np.arange(self.groups)
        first, last = next_open[groups, earliest].tolist(), np.where(latest < 0, -1, last_open[groups, latest]).tolist()
        for blocker, group in self.edges:
            if first[blocker] > first[group]:
                first[group] = int(next_open[group, first[blocker]])
        for blocker, group in reversed(self.edges):
            if last[group] < last[blocker]:
                last[blocker] = int(last_open[blocker, last[group]]) if last[group] >= 0 else -1
        return replace(self, earliest=np.array(first, np.int64), latest=np.array(last, np.int64))

    def inherited(self, standings: Floats) -> Floats:
        """With each blocker raised, in every column, to the highest of the work that waits for it."""
        raised = standings.copy()
        for blocker, group in reversed(self.edges):
            raised[blocker] = np.maximum(raised[blocker], raised[group])
        return raised

    @cached_property
    def edges(self) -> list[tuple[int, int]]:
        """Each blocker with a group that it blocks, the lowest blockers first."""
        return list(zip(self.blocked.sources().tolist(), self.blocked.other.tolist(), strict=True))


def build_instance(facts: Facts, deadlines: Mapping[str, int] | None = None, horizon: int | None = None) -> Instance:
    """`deadlines` gives issues the index of the last release that may hold them."""
    ids = tuple(facts.issues)
    index = {key: number for number, key in enumerate(ids)}
    edges = {
        kind: np.array([(index[a], index[b]) for a, b in pairs], np.int64).reshape(-1, 2)
        for kind, pairs in facts.links.items()
    }
    group_of = condense(np.array([index[facts.cycle_of(key)[0]] for key in ids], np.int64), edges["blocks"])
    groups, horizon = int(group_of.max(initial=-1)) + 1, horizon or _enough_releases(facts)
    blocks, pairs, orders = (without_loops(group_of[edges[kind]]) for kind in ("blocks", "with", "before"))
    blocks, pairs = np.unique(blocks, axis=0), np.concatenate([pairs, pairs[:, ::-1]])
    use, low, high, budget = _resources(facts, horizon)
    group_use = np.zeros((groups, use.shape[1]), np.int64)
    np.add.at(group_use, group_of, use)
    held = np.zeros(groups, np.bool_)
    held[group_of[[index[key] for key in facts.held_by_pins]]] = True
    firm, yielding = _restricted(facts, group_of, horizon)
    for key, last in (deadlines or {}).items():
        firm[group_of[index[key]], min(last + 1, horizon) :] = False
    for limits in np.unique(high, axis=0):
        firm[np.ix_((group_use > limits).any(axis=1) & ~held, np.flatnonzero((high == limits).all(axis=1)))] = False
    scores = [(facts.value[key], facts.urgency[key], issue.risk) for key, issue in facts.issues.items()]
    instance = Instance(
        facts=facts,
        ids=ids,
        issue_scores=np.array(scores, float).reshape(-1, 3),
        group_of=group_of,
        members=graph_of(groups, group_of, np.arange(len(ids))),
        size=np.bincount(group_of).astype(np.int64),
        use=group_use,
        blockers=graph_of(groups, blocks[:, 1], blocks[:, 0]),
        blocked=graph_of(groups, blocks[:, 0], blocks[:, 1]),
        partners=graph_of(groups, pairs[:, 0], pairs[:, 1]),
        leaders=graph_of(groups, orders[:, 1], orders[:, 0]),
        followers=graph_of(groups, orders[:, 0], orders[:, 1]),
        low=low,
        high=high,
        budget=np.maximum(budget, group_use[held].sum(axis=0)),
        open=firm & (yielding | held[:, None]),
        earliest=np.zeros(groups, np.int64),
        latest=np.full(groups, horizon, np.int64),
        held_by_pins=held,
    )
    instance = instance.within(instance.earliest, instance.latest)
    return _as_far_as_pins_allow(instance, yielding) if not yielding[held].all() else instance


def _restricted(facts: Facts, group_of: Ints, horizon: int) -> tuple[Flags, Flags]:
    """Per group and slot: what the firm restrictions allow, and what those that yield to pins allow."""
    places = [*facts.places[:horizon], OUT]
    allowed = np.ones((2, int(group_of.max(initial=-1)) + 1, horizon + 1), np.bool_)
    for rule in RESTRICTIONS:
        for issue, group in zip(facts.backlog.issues, group_of.tolist(), strict=True):
            if rule.applies(issue):
                allowed[int(rule.yields_to_pins), group] &= [rule.allows(issue, place) for place in places]
    allowed[1][:, [number for number in facts.frozen if number < horizon]] = False
    return allowed[0], allowed[1]


def _as_far_as_pins_allow(instance: Instance, yielding: Flags) -> Instance:
    """Puts the yielding restrictions on each group that a pin needs, if they leave it a place."""
    is_open, first = instance.open.copy(), instance.earliest.copy()
    for group in np.flatnonzero(instance.held_by_pins).tolist():
        first[group] = first[instance.blockers.of(group)].max(initial=first[group])
        kept = np.flatnonzero((instance.places[group] & yielding[group])[first[group] :])
        if len(kept):
            is_open[group] &= yielding[group]
            first[group] += kept[0]
    return replace(instance, open=is_open).within(first, instance.latest)


def ranked_instance(backlog: Backlog, ranking: Sequence[str]) -> Instance:
    """Phase 2's problem: exactly the ranked issues, all required, with an issue's index being its position."""
    issues = {issue.id: issue for issue in backlog.issues}
    chosen = set(ranking)
    reduced = backlog.model_copy(
        update={
            "issues": tuple(issues[key].model_copy(update={"require": True}) for key in ranking),
            "links": tuple(link for link in backlog.links if link.source in chosen and link.target in chosen),
            "budget": Budget(),
        }
    )
    most = min(len(ranking) + len(backlog.releases), backlog.max_releases or MAX_RELEASES)
    return build_instance(Facts(reduced), horizon=max(1, most))


def _enough_releases(facts: Facts) -> int:
    backlog = facts.backlog
    named = len(backlog.releases)
    # Filling releases in turn wastes at most half of each.
    loads = [
        min(2 * min(resource.of(resource.use), resource.budget) / capacity, MAX_RELEASES)
        for resource in facts.resources
        if (capacity := resource.window(named)[1])
    ]
    needed = min(max(2 + sum(map(math.ceil, loads)), math.ceil(facts.expected or 0)), max(1, len(backlog.issues)))
    present = {issue.current for issue in backlog.issues if issue.current}
    in_use = max((place.number + 1 for place in facts.places if place.name in present), default=0)
    return min(max(named + needed, in_use), backlog.max_releases or MAX_RELEASES)


def _resources(facts: Facts, horizon: int) -> tuple[Ints, Ints, Ints, Ints]:
    use = np.array([[resource.use.get(key, 0) for key in facts.issues] for resource in facts.resources], float).T
    windows = np.array([[resource.window(k) for resource in facts.resources] for k in range(horizon)], float)
    budget = np.array([resource.budget for resource in facts.resources], float)
    largest = np.maximum(use.sum(axis=0) + windows[:, :, 0].sum(axis=0), 1)
    scale = 10.0 ** np.minimum(12, np.floor(np.log10(2**58 / largest)))

    def scaled(amounts: Floats) -> Ints:
        return np.clip(np.round(amounts * scale), 0, UNLIMITED).astype(np.int64)

    low, high = windows[:, :, 0] - TOLERANCE, windows[:, :, 1] + TOLERANCE
    return scaled(use), scaled(low), scaled(high), scaled(budget + TOLERANCE)
