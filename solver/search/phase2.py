"""Phase 2's front: anneal under many weightings, and keep every good cut that any of them passes through."""

from typing import NamedTuple

import moocore
import numpy as np

from ..graph import Floats, Ints
from ..instance import UNLIMITED, Instance
from .cut_kernel import Table
from .cutting import improve, inversions, plain_goal, rules_of
from .jit import in_parallel

_LANES = 2
_ROUNDS = 4
_RUNS = 24
_TABLE_ENTRIES = 8_000_000


class CutFront(NamedTuple):
    slots: Ints
    """A row for each point, with each group's release."""
    scores: Floats
    """Split pairs, order breaks, precedence breaks and, with an expected number of releases, the gap to it."""


def cut_front(instance: Instance, seed: int, effort: float = 1.0, known: Ints | None = None) -> CutFront:
    """The front of a ranked instance; empty if no cut was found. `known` is a valid cut, if one is at hand."""
    counts = _release_counts(instance)
    front = _front_of(instance, np.zeros((0, instance.groups), np.int64) if known is None else known[None])
    if not len(counts) or (instance.earliest > instance.latest).any():
        return front
    lanes = [_Lane(instance, counts, np.random.default_rng([seed, lane]), effort) for lane in range(_LANES)]
    for _ in range(_ROUNDS if effort >= 0.1 else 2):
        found = in_parallel(lambda lane, front=front: lane.search(front), lanes)
        front = _front_of(instance, np.vstack([front.slots, *found]))
    return front


def cut_scores(instance: Instance, slots: Ints) -> Floats:
    pairs, orders = instance.partners, instance.followers
    columns = [
        (slots[:, pairs.sources()] > slots[:, pairs.other]).sum(axis=1),
        inversions(slots[:, instance.group_of]),
        (slots[:, orders.sources()] > slots[:, orders.other]).sum(axis=1),
    ]
    if instance.facts.expected is not None:
        columns.append(abs(slots.max(axis=1, initial=0) + 1 - instance.facts.expected))
    return np.column_stack(columns).astype(float)


def _front_of(instance: Instance, slots: Ints) -> CutFront:
    scores = cut_scores(instance, slots)
    kept = moocore.is_nondominated(scores) if len(scores) else np.zeros(0, bool)
    return CutFront(slots[kept], scores[kept])


def _release_counts(instance: Instance) -> Ints:
    """The numbers of releases whose windows, added up, can hold the work."""
    total = instance.use.sum(axis=0)
    optional = np.arange(instance.horizon)[:, None] < instance.named
    roomy = (np.cumsum(np.minimum(instance.high, total), axis=0, dtype=float) >= total).all(axis=1)
    fillable = (np.cumsum(instance.low * ~optional, axis=0) <= total).all(axis=1)
    counts = np.flatnonzero(roomy & fillable) + 1
    return counts[counts > instance.earliest.max(initial=0)]


class _Lane:
    """One sequence of annealing runs with its own archive. Lanes share their fronts between rounds."""

    def __init__(self, instance: Instance, counts: Ints, random: np.random.Generator, effort: float) -> None:
        self.instance, self.counts, self.random = instance, counts, random
        self.rules = rules_of(instance)
        self.table = _new_table(instance)
        self.runs = max(3, round(_RUNS * min(1, effort) ** 0.5))
        moves = effort * 24_000 * min(instance.groups, 60) / (1 + len(instance.ids) / 1000)
        self.steps = int(moves / self.runs * (1 if effort >= 0.1 else 2)) + 256
        issues = len(instance.ids)
        self.spans = np.array(
            [len(instance.partners.other) / 3 + 1, len(instance.followers.other) / 3 + 1, issues**2 / 8 + 1]
        )

    def search(self, front: CutFront) -> Ints:
        if len(front.slots) > 3:
            self.spans = np.ptp(front.scores[:, [0, 2, 1]], axis=0) + 1
        for _ in range(self.runs):
            self._run(front)
        filled = self.table.inversions < UNLIMITED
        cells = np.column_stack([np.argwhere(filled), self.table.inversions[filled]]).astype(float)
        if not len(cells):
            return front.slots[:0]
        if self.instance.facts.expected is not None:
            cells[:, 0] = abs(cells[:, 0] * self.table.strides[0] - self.instance.facts.expected)
        return self.table.slots[filled][moocore.is_nondominated(cells)].astype(np.int64)

    def _run(self, front: CutFront) -> None:
        random, instance = self.random, self.instance
        weights = random.dirichlet([0.6] * 3) + 0.003
        prices = weights / self.spans
        unit = max(prices[0], prices[1], prices[2] * (1 + len(instance.ids) / 8))
        if len(front.slots) and random.random() < 0.7:
            rivals = random.integers(len(front.slots), size=4)
            start = front.slots[rivals[np.argmin(front.scores[rivals][:, [0, 2, 1]] @ prices)]]
            count, hot = int(start.max()) + 1, random.uniform(0.25, 0.7)
        else:
            count = self._some_count()
            start, hot = self._even_cut(count), 1.0
        rules = self.rules
        if random.random() < 0.5:
            needed = rules.needed | (np.arange(instance.horizon + 1) < count)
            rules = rules._replace(needed=needed, latest=np.minimum(rules.latest, count - 1))
        elif instance.horizon > count + 2:
            rules = rules._replace(latest=np.minimum(rules.latest, count + 1))
        goal = plain_goal(instance, tuple(prices / unit))
        improve(instance, rules, goal, start, random, self.steps, (hot, 0.12), self.table)

    def _some_count(self) -> int:
        """Fewer releases split and break less, so most runs try few, or about as many as are expected."""
        expected = self.instance.facts.expected
        aim = (
            self.counts[0]
            if expected is None
            else self.random.choice(
                [self.counts[0], expected, self.random.uniform(self.counts[0], max(self.counts[0], expected))]
            )
        )
        nearest = self.counts[np.argsort(abs(self.counts - aim), kind="stable")]
        return int(nearest[min(len(nearest), self.random.geometric(0.5)) - 1])

    def _even_cut(self, count: int) -> Ints:
        instance = self.instance
        size = instance.use @ self.rules.per_unit + 1e-9
        slots = ((np.cumsum(size) - size / 2) / size.sum() * count).astype(np.int64)
        return np.clip(slots, instance.earliest, instance.latest)


def _new_table(instance: Instance) -> Table:
    """Exact for small problems. For large ones neighbouring counts share a cell, to bound the memory."""
    by_count = instance.facts.expected is not None
    extents = np.array([instance.horizon, len(instance.partners.other), 2 * len(instance.followers.other)])
    strides = np.array([1 if by_count else instance.horizon + 1, 2, 2])
    while (shape := extents // strides + 1).prod() * instance.groups > _TABLE_ENTRIES:
        strides[np.argmax(shape)] *= 2
    return Table(np.full(shape, UNLIMITED, np.int64), np.empty((*shape, instance.groups), np.int16), strides)
