"""An applied plan is an order as well as a set of places. This cuts that order again, at today's capacities."""

from typing import NamedTuple

import numpy as np

from ..kernels.greedy import blockers_first
from ..problem.graph import Flags, Floats, Ints
from ..problem.instance import Instance
from ..problem.queue import Queue

_OUTRANKS_BY = 0.2
"""Of a rank. Being under way is enough, and so is half of a list that was ordered by hand."""
_ISSUES_WORTH_CLOSING_UP, _SHARE_WORTH_CLOSING_UP = 1.5, 1 / 3
"""Less spare room than that many average issues, and than that share of a release, is not worth a chain of moves."""
_HEAD_START = 0.5
"""Of a release."""


class Standings(NamedTuple):
    """By group, in one or more columns. To outrank is to be ahead in all of them."""

    claim: Floats
    hold: Floats
    """The standing with which it asks for a place, and that with which it keeps one."""

    @classmethod
    def of(cls, instance: Instance, takes_turns: Flags, columns: list[Floats]) -> "Standings":
        """Blockers stand as high as what they block. Work with stated amounts neither outranks nor is outranked.

        Excluding an issue takes away its blockers' claim to a better place, but not their hold on the one they have.
        """
        hold = np.where(takes_turns[:, None], np.column_stack(columns), np.inf)
        claim = np.where((takes_turns & instance.allowed & instance.wanted)[:, None], hold, -np.inf)
        both = np.hstack([claim, hold])
        return cls(*np.hsplit(instance.inherited(both) if takes_turns.any() else both, 2))

    def outranked_by(self, group: int, others: Ints) -> Flags:
        return (self.hold[others] + _OUTRANKS_BY < self.claim[group]).all(axis=1)


def nearest_allowed(instance: Instance, homes: Ints) -> Ints:
    """Every group at its home, or as near as its places and blockers allow."""
    slots = np.clip(homes, instance.earliest, instance.latest)
    # Blockers that are not planned yet join what they block, rather than pushing it out.
    pulled = instance.within(instance.earliest, instance.within(slots, instance.latest).earliest.clip(max=slots)).latest
    first = np.where(homes == instance.horizon, np.clip(pulled, instance.earliest, instance.latest), slots)
    return instance.within(first, instance.latest).earliest


def release_under_way(instance: Instance, homes: Ints) -> int | None:
    """The first open release, if days or finished work have used some of it, and its spare room is only a head start.

    A team that is ahead of its plan has made progress, which is no reason to move anything.
    """
    first = next((slot for slot in range(instance.named) if slot not in instance.facts.frozen), None)
    if first is None:
        return None
    cost = instance.facts.resources[0]
    room, usual = cost.window(first)[1], cost.window(len(instance.facts.backlog.releases))[1]
    spare = room - cost.of(instance.ids[issue] for issue in np.flatnonzero(homes[instance.group_of] == first))
    return first if room < usual and spare < _HEAD_START * usual else None


class Slipping:
    """What no longer fits goes one release on, ahead of what was there. So the plan loses work only at its end."""

    def __init__(self, queue: Queue, order: Ints, standings: Standings, homes: Ints) -> None:
        """`order` is the queue's, which decides who leaves a release first, and who joins first."""
        self._queue, self._order, self._standings, self._homes = queue, order, standings, homes
        self._instance = instance = queue.instance
        self._is_new = (homes == instance.horizon) & instance.allowed
        self._present = nearest_allowed(instance, homes)

    def cut(self, sooner: Ints) -> Ints:
        """`sooner` gives the groups that go ahead of all else a slot. It is `horizon` for the others."""
        instance, out = self._instance, self._instance.horizon
        sooner = instance.within(instance.earliest, sooner.clip(min=instance.earliest)).latest
        is_ahead = (sooner < instance.latest) & (sooner <= self._present)
        floors = self._promoted(np.where(is_ahead, sooner, self._present))
        # What is promoted to a release comes after what slips into it, and before what was there.
        places = np.where(floors < self._present, floors - 0.5, np.where(self._is_new, self._present, self._homes))
        places = np.where(is_ahead, -np.inf, places)
        order = blockers_first(instance, self._order[np.argsort(places[self._order], kind="stable")])
        held_still = self._queue.cut(order, np.where(floors == out, self._behind_their_betters(floors), floors))
        running = release_under_way(instance, self._homes)
        closed_up = self._queue.cut(order, None if running is None else floors.clip(max=running + 1))
        gained = self._shipped_by(closed_up) - self._shipped_by(held_still)
        a_release = instance.relative_size.sum() * instance.high[-1, 0] / max(1, instance.use[:, 0].sum())
        is_worth_it = gained.max() > min(_ISSUES_WORTH_CLOSING_UP, _SHARE_WORTH_CLOSING_UP * a_release)
        return closed_up if is_worth_it else held_still

    def with_emergencies(self, groups: Ints) -> Ints:
        """Places for `cut`: the first release for each of these that outranks planned work and would join the plan.

        Only what outranks one of them stays ahead of it there.
        """
        instance, standings, out = self._instance, self._standings, self._instance.horizon
        sooner, planned = np.full(instance.groups, out), np.flatnonzero(self._present < out)
        joining = groups[self.cut(sooner)[groups] < out] if len(groups) else groups
        for group in joining.tolist():
            if standings.outranked_by(group, planned).any():
                sooner[group] = first = instance.earliest[group]
                is_above = (standings.claim > standings.hold[group] + _OUTRANKS_BY).all(axis=1)
                sooner[is_above & (self._present == first)] = first
        return sooner

    def _promoted(self, slots: Ints) -> Ints:
        """With each group in the first release in which lesser work can make room for it."""
        for slot in range(self._instance.release_count(self._present)):
            self._promote_to(slot, slots)
        return slots

    def _promote_to(self, slot: int, slots: Ints) -> None:
        """Spare room adds to that of lesser work only at the plan's end, so that a gap sets off no chain of moves."""
        instance, standings = self._instance, self._standings
        yielding = np.flatnonzero((slots == slot) & (self._present == slot) & (self._queue.last > slot))
        weakest = standings.hold[yielding].min(axis=0, initial=np.inf)
        is_rival = (standings.claim > weakest + _OUTRANKS_BY).all(axis=1) & (slots > slot) & instance.places[:, slot]
        spare = (instance.high[slot] - instance.use[self._present == slot].sum(axis=0)).clip(min=0)
        is_end, taken = slot + 1 == instance.release_count(self._present), 0 * spare
        for group in self._order[is_rival[self._order]].tolist():
            use = instance.use[group]
            lesser = instance.use[yielding[standings.outranked_by(group, yielding)]].sum(axis=0)
            has_room = (taken + use <= (lesser + spare if is_end else np.maximum(lesser, spare))).all()
            only_fills_a_gap = (use <= spare).all() and (use > lesser).any()
            if has_room and not only_fills_a_gap and (slots[instance.blockers.of(group)] <= slot).all():
                slots[group], taken = slot, taken + use

    def _behind_their_betters(self, slots: Ints) -> Ints:
        """For each group, the last release that holds work which outranks it and could have come sooner."""
        instance, standings, floors = self._instance, self._standings, np.zeros_like(slots)
        for slot in range(1, instance.release_count(slots)):
            best = standings.claim[(slots == slot) & (instance.earliest < slot)].max(axis=0, initial=-np.inf)
            floors[(standings.hold + _OUTRANKS_BY < best).all(axis=1)] = slot
        return floors

    def _shipped_by(self, slots: Ints) -> Floats:
        """How much work is done by the end of each release."""
        return np.cumsum(np.bincount(slots, self._instance.relative_size, self._instance.horizon + 1)[:-1], dtype=float)
