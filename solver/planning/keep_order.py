"""Cuts a team's own ranking into releases. Nothing jumps the queue to fill a gap."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..kernels.greedy import blockers_first
from ..problem.graph import Ints
from ..problem.instance import Instance
from .draft import Draft, in_order
from .search import Search


def cut_in_order(search: Search) -> Draft:
    frame, instance = search.frame, search.instance
    # An issue that cannot be planned does not pull its blockers forward.
    order = blockers_first(instance, instance.group_of[instance.allowed[instance.group_of]])
    settled = np.where(instance.earliest == instance.latest, instance.latest, instance.horizon)
    slots = _next_fit(instance, order, settled)
    if (slots > instance.latest).any():
        settled = np.where(instance.required, np.minimum(slots, instance.latest), instance.horizon)
        if not replace(instance, low=0 * instance.low).keeps_rules(settled):
            settled = np.where(instance.required, frame.fallback, instance.horizon)
        slots = _next_fit(instance, order, settled)
    if not search.is_valid(slots):
        slots = next(filter(search.is_valid, _stretches(instance, order, settled, frame.filled)), None)
    if slots is None:
        # No top of the ranking can be cut, so this is the valid plan that best puts high ranks early.
        slots = search.improve(search.problem.nothing.plus(search.problem.ranked_first(order)), [])
    return in_order(instance, slots, order)


def _next_fit(instance: Instance, order: Ints, settled: Ints) -> Ints:
    """Fills one release at a time around the settled groups, and stops at the first group that the budget refuses."""
    slots, out = settled.copy(), instance.horizon
    loads = instance.loads(slots)[:-1]
    free, unspent, current = instance.high - loads, instance.budget - loads.sum(axis=0), 0
    for group in order[slots[order] == out].tolist():
        use = instance.use[group]
        first = max(current, instance.earliest[group], slots[instance.blockers.of(group)].max(initial=0))
        first += int(instance.places[group, first:].argmax())
        roomy = first + np.flatnonzero((use <= free[first:]).all(axis=1) & instance.places[group, first:out])
        is_held_back = first > current
        if (use > unspent).any() or not (len(roomy) or is_held_back):
            break
        if len(roomy):
            slots[group] = roomy[0]
            free[roomy[0]] -= use
            unspent -= use
            current = current if is_held_back else roomy[0]
    return slots


def _stretches(instance: Instance, order: Ints, settled: Ints, filled: int) -> Iterator[Ints]:
    """Cuts of the order into stretches that meet the minimums too, those that plan the most first."""
    queue, loads = order[settled[order] == instance.horizon], instance.loads(settled)[:-1]
    sums = np.vstack([0 * loads[0], np.cumsum(instance.use[queue], axis=0)])
    ends, is_settled = np.arange(len(sums)), np.isin(np.arange(instance.horizon), settled)
    # For each release and each end, the latest start from which a stretch can fill it, or -1.
    starts, reached = [], ends == 0
    for slot in range(filled or instance.horizon):
        least, most = instance.low[slot] - loads[slot], instance.high[slot] - loads[slot]
        first = np.max([np.searchsorted(it, it - limit) for it, limit in zip(sums.T, most, strict=True)], axis=0)
        last = np.min(
            [np.searchsorted(it, it - limit, "right") for it, limit in zip(sums.T, least, strict=True)], axis=0
        )
        last = np.minimum(last - 1, ends - (not is_settled[slot]))
        start = np.where(last < 0, -1, np.maximum.accumulate(np.where(reached, ends, -1))[last])
        start = np.where(start >= first, start, -1)
        may_stay_empty = filled == 0 and slot < instance.named and not is_settled[slot]
        starts.append(np.where((start < 0) & reached & may_stay_empty, ends, start))
        reached = starts[-1] >= 0
    is_affordable = (sums + loads.sum(axis=0) <= instance.budget).all(axis=1)
    counts = [filled] if filled else range(1, instance.horizon + 1)
    longest = [(int(ends[(starts[count - 1] >= 0) & is_affordable].max(initial=-1)), -count) for count in counts]
    for end, fewer in sorted((it for it in longest if it[0] >= 0), reverse=True):
        slots = settled.copy()
        for slot in reversed(range(-fewer)):
            slots[queue[starts[slot][end] : end]], end = slot, starts[slot][end]
        yield slots
