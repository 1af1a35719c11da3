"""What the terms are made of: each group's qualities, and the curves by which a later release is worth less."""

from collections.abc import Callable, Iterable
from functools import cached_property

import numpy as np

from ..model import ranks
from ..model.backlog import Issue
from ..model.scoring import DISCOUNT
from .graph import Flags, Floats, Ints
from .instance import Instance
from .parameters import Parameters

_TOP_SCORE, _TOP_RISK = 9, 5
"""Standing out is judged against the usual scale, so that finishing the best issue does not promote the next."""
_MOST_TOPS = 0.15
"""When a larger share of the backlog is at the top, being there counts for less."""
_THEMES_IN_VIEW = 1.5
"""Themes are put in order for this many times the work that a plan can hold."""


class Traits:
    """Amounts are per group. An average issue has 1, or else they run from 0 to 1 for how far it stands out."""

    def __init__(self, instance: Instance, parameters: Parameters) -> None:
        self.instance, self.parameters, self.facts = instance, parameters, instance.facts
        self._value, self._urgency, self._risk = instance.issue_scores.T
        self._top = _TOP_SCORE * sum(person.weight for person in self.facts.people)
        self.value, self.urgency, self.risk = (self.relative(it) for it in instance.issue_scores.T)
        self.size = instance.relative_size
        self.bulk = self.size + 0.5
        self.varies = _varies(self._value), _varies(self._urgency)
        slots = np.arange(instance.horizon)
        self.early, self.soon = _curve(DISCOUNT**slots), _curve(parameters.haste**slots)
        # Its slope keeps far releases in order, where the discounts have run out.
        self.ever = _curve(1 - 0.25 * slots / max(instance.horizon, 24))

    def relative(self, per_issue: Floats) -> Floats:
        return self.instance.per_group(per_issue / per_issue[per_issue > 0].mean() if per_issue.any() else per_issue)

    def each(self, quality: Callable[[Issue], float]) -> Floats:
        return np.array([quality(issue) for issue in self.facts.backlog.issues], float)

    def highest(self, per_issue: Floats) -> Floats:
        highest = np.zeros(self.instance.groups)
        np.maximum.at(highest, self.instance.group_of, per_issue)
        return highest

    @cached_property
    def pressing(self) -> Floats:
        return self._marked(_prominence(self._urgency, self._top), self.facts.urgent)

    @cached_property
    def risky(self) -> Floats:
        return self._marked(_prominence(self._risk, _TOP_RISK), self.facts.risky)

    @cached_property
    def top(self) -> Floats:
        """Near 1 only for an issue that tops both value and urgency."""
        standing = [_prominence(it, self._top) for it in (self._value, self._urgency) if _varies(it)]
        top = self.highest(np.prod(standing, axis=0) ** 6 if standing else np.zeros(len(self._value)))
        return top / max(1, top.sum() / max(1, _MOST_TOPS * self.instance.groups))

    @cached_property
    def takes_turns(self) -> Flags:
        """The groups that go by rank."""
        return self.highest(self.each(ranks.takes_turns)) > 0

    @cached_property
    def _levels(self) -> Floats:
        return self.highest(self.each(ranks.level_of))

    @cached_property
    def rank(self) -> Floats:
        """Steps up from the middle priority: one for each level, and at least one between any two that are in use."""
        levels = self._levels
        used = np.unique(np.append(levels, ranks.MIDDLE))
        steps = np.cumsum(np.maximum(1, np.diff(used, prepend=used[0])))
        return steps[np.searchsorted(used, levels)] - steps[np.searchsorted(used, ranks.MIDDLE)]

    @cached_property
    def is_emergency(self) -> Flags:
        """Work of the top rank, if it would fill half a release at most. More than that is business as usual."""
        instance = self.instance
        is_top = (self._levels >= ranks.TOP) & instance.allowed
        return is_top & (instance.use[is_top, 0].sum() <= instance.high[-1, 0] / 2)

    @cached_property
    def inherited_rank(self) -> Floats:
        """A blocker has that of the highest work that waits for it."""
        return self.instance.inherited(self.rank) if self.takes_turns.any() else self.rank

    @cached_property
    def first_late(self) -> Ints:
        """The first slot that misses a group's due date. It is past the last slot where none does."""
        facts, out = self.facts, self.instance.horizon
        first_late = np.full(self.instance.groups, out + 1)
        for issue, group in zip(facts.backlog.issues, self.instance.group_of.tolist(), strict=True):
            if issue.due:
                late = (slot for slot in range(out + 1) if facts.is_late(issue.id, slot if slot < out else None))
                first_late[group] = min(first_late[group], next(late, out + 1))
        return first_late

    @cached_property
    def newness(self) -> Floats:
        days = self.each(lambda issue: issue.created.toordinal() if issue.created else 0)
        return self.highest(np.searchsorted(np.sort(days), days) / max(len(days), 1))

    @cached_property
    def theme_rank(self) -> Floats:
        """1 for the theme that gives most for its size, and evenly less for those after it."""
        instance, names = self.instance, [issue.theme or "" for issue in self.facts.backlog.issues]
        themes, theme_of = np.unique(np.array(names, str), return_inverse=True)
        is_free = (instance.earliest < instance.latest)[instance.group_of]
        size, gain, count = (
            np.bincount(theme_of, (it / instance.size)[instance.group_of] * is_free, len(themes))
            for it in (self.size, self.value + self.urgency, instance.size)
        )
        order = np.argsort(-gain / (size + 1), kind="stable")
        order = order[((themes != "") & (count > 1))[order]]
        in_view = np.cumsum(size[order]) - size[order] < _THEMES_IN_VIEW * instance.planned_share * self.size.sum()
        rank = np.zeros(len(themes))
        if len(order) > 1:
            rank[order[in_view]] = np.linspace(1, 0, in_view.sum(), endpoint=False)
        return self.highest(rank[theme_of])

    def _marked(self, prominence: Floats, shown: Iterable[str]) -> Floats:
        """What the reader sees marked counts at least by half."""
        return self.highest(np.maximum(prominence, 0.5 * self.each(lambda issue: issue.id in shown)))


def _curve(by_release: Floats) -> Floats:
    return np.append(by_release, 0.0)[None]


def _varies(scores: Floats) -> bool:
    return bool(len(scores) and np.ptp(scores) > 1e-9 * scores.max())


def _prominence(scores: Floats, top: float) -> Floats:
    if not _varies(scores):
        return np.zeros(len(scores))
    return np.maximum(0, (scores - scores.mean()) / (max(top, scores.max()) - scores.mean())) ** 1.5
