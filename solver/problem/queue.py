"""The queue in which issues wait their turn, where they have a rank and not a worth, and its cut into releases."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..kernels.greedy import blockers_first, closure_ratios, first_fit
from ..model import ranks
from .graph import Flags, Floats, Ints
from .traits import Traits

_UNDER_WAY, _FINER = 0.55, 0.4
"""What they add to a standing. Together they make less than one rank."""
_MOST_RESEATINGS = 4
_MOST_DOUBLINGS = 30


class Queue:
    """A standing counts ranks up from the middle. Where it is set against stated amounts, each rank is a doubling."""

    def __init__(self, traits: Traits, shown: Sequence[str] = ()) -> None:
        """`shown` is the order that people have seen, which holds between equals."""
        self.traits, self.instance, self._shown = traits, traits.instance, shown

    @cached_property
    def standing(self) -> Floats:
        """By priority; then work under way; then stated amounts for the size, or else the team's own order."""
        traits, issues = self.traits, self.instance.facts.backlog.issues
        has_amounts = traits.highest(traits.each(ranks.states_amounts)) > 0
        for_its_size = (traits.value + traits.urgency) / (traits.size + 1e-9)
        by_hand = traits.highest(np.array([1 / issue.position if issue.position else 0 for issue in issues]))
        finer = np.where(has_amounts, _percentiles(for_its_size * has_amounts), _percentiles(by_hand))
        is_under_way = traits.highest(traits.each(lambda issue: issue.id in traits.facts.under_way))
        return traits.rank + _UNDER_WAY * is_under_way + _FINER * finer

    def order(self, standing: Floats, gains: Floats, usual_gain: float) -> Ints:
        """All groups, each after its blockers. Those with stated amounts stand by their gain for their size."""
        instance, traits = self.instance, self.traits
        yields = closure_ratios(instance, gains, traits.size) / usual_gain
        merit = np.where(traits.takes_turns, standing, np.log2(np.maximum(yields, 1e-12)))
        # Of equals, one that needs no lesser work done first goes first.
        worth = 2.0 ** traits.rank.clip(-_MOST_DOUBLINGS, _MOST_DOUBLINGS)
        undiluted = closure_ratios(instance, worth * traits.bulk, traits.bulk) / worth
        is_idle = ~(instance.allowed & (instance.wanted | instance.required))
        return blockers_first(instance, np.lexsort((self._tie_order, -undiluted.round(6), -merit.round(9), is_idle)))

    def cut(self, order: Ints, floors: Ints | None = None) -> Ints:
        """Each group in the first release from its floor on that has room, once room is kept for what has a date."""
        instance, reserved = self.instance, self._reserved
        order = blockers_first(instance, order[(instance.allowed & (instance.wanted | instance.required))[order]])
        is_reserved, out = reserved < instance.horizon, instance.horizon

        def around(is_seated: Flags) -> Ints:
            return first_fit(instance, order[~is_seated[order]], np.where(is_seated, reserved, out), floors)

        is_seated = instance.required & (instance.earliest == instance.latest)
        for _ in range(_MOST_RESEATINGS):
            if not (is_reserved & ((slots := around(is_seated)) > self.last)).any():
                return slots
            is_seated = is_seated | (slots > reserved)
        return around(is_reserved)

    @cached_property
    def last(self) -> Ints:
        """Each group's last slot that keeps its rules, and any due date that can be met."""
        instance, in_time = self.instance, self.traits.first_late - 1
        is_dated = instance.wanted & (in_time >= instance.earliest)
        return instance.within(
            instance.earliest, np.minimum(instance.latest, np.where(is_dated, in_time, instance.horizon))
        ).latest.clip(min=instance.earliest)

    @cached_property
    def _reserved(self) -> Ints:
        """Places for all that has a last release, as late as they can be had together."""
        instance, out = self.instance, self.instance.horizon
        slots = np.where(instance.required & (instance.earliest == instance.latest), instance.latest, out)
        free = instance.high - instance.loads(slots)[:-1]
        for group in np.flatnonzero((self.last < out) & (slots == out))[::-1].tolist():
            end = slots[instance.blocked.of(group)].min(initial=int(self.last[group])) + 1
            roomy = np.flatnonzero(instance.places[group, :end] & (instance.use[group] <= free[:end]).all(axis=1))
            if len(roomy):
                slots[group] = roomy[-1]
                free[roomy[-1]] -= instance.use[group]
        return slots

    @cached_property
    def _tie_order(self) -> Ints:
        """Between equals: a near due date, the order that was shown, recent activity, and last the backlog's order."""
        instance, issues = self.instance, self.instance.facts.backlog.issues
        seen = {key: place for place, key in enumerate(self._shown)}
        unseen_last = np.array([seen.get(key, len(seen)) for key in instance.ids])
        order = np.lexsort((-np.array(instance.facts.activity), unseen_last, -instance.issue_scores[:, 1]))
        places = np.full(instance.groups, len(issues))
        np.minimum.at(places, instance.group_of, np.argsort(order))
        return places


def _percentiles(amounts: Floats) -> Floats:
    """From 0 for nothing to 1 for the most."""
    given = np.sort(amounts[amounts > 0])
    return np.searchsorted(given, amounts, "right") / max(len(given), 1)
