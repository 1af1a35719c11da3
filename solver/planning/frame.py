"""The problem as the planner takes it: pins seated, the number of releases settled, and one valid plan in hand."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..backlog import Backlog
from ..graph import Ints
from ..instance import Instance, build_instance
from ..results import ConflictError
from ..search.feasibility import find_any, seat_pins
from ..search.ordering import best_first, fill, relative_size
from .conflicts import conflict_in

_SLACKS = (1.02, 1.1, 1.2, 1.4, 1.7)
_COUNTS_TRIED = 8


@dataclass(frozen=True, eq=False)
class Frame:
    instance: Instance
    fallback: Ints
    """A valid plan, however poor."""
    room: Ints
    """The most that any valid plan uses, whatever its number of releases."""
    filled: int = 0
    """With an expected number of releases, how many every plan has."""


def frame_of(backlog: Backlog, deadlines: Mapping[str, int] | None = None) -> Frame:
    """Raises ConflictError if no valid plan is found."""
    instance = seat_pins(build_instance(backlog, deadlines))
    fallback = find_any(instance).slots
    if fallback is None:
        raise ConflictError(conflict_in(backlog, deadlines or {}))
    for count in _counts_to_try(instance):
        shortened = seat_pins(build_instance(backlog, deadlines, count))
        for shaped in _levelled(shortened), shortened:
            if (slots := find_any(shaped, count).slots) is not None:
                return Frame(shaped, slots, instance.room, count)
    return Frame(instance, fallback, instance.room)


def _counts_to_try(instance: Instance) -> list[int]:
    expected = instance.facts.expected
    if expected is None:
        return []
    pinned = instance.latest[instance.held_by_pins].max(initial=0) + 1
    counts = range(pinned, min(instance.horizon, int(instance.allowed.sum())) + 1)
    return sorted(counts, key=lambda count: (abs(count - expected), -count))[:_COUNTS_TRIED]


def _levelled(instance: Instance) -> Instance:
    """Lowers roomy capacities, so that the work spreads over all the releases rather than trickling into the last."""
    order = best_first(instance, instance.per_group(instance.issue_scores[:, 0]), relative_size(instance))
    planned = fill(instance, order) < instance.horizon
    work = np.minimum(instance.use[instance.allowed].sum(axis=0), instance.budget)
    fixed = np.where(instance.earliest == instance.latest, instance.latest, instance.horizon)
    least = np.maximum(instance.loads(fixed)[:-1], instance.use[instance.allowed].max(axis=0, initial=0))
    for slack in _SLACKS:
        share = [math.ceil(slack * amount / instance.horizon) for amount in work.tolist()]
        high = np.minimum(instance.high, np.maximum(np.maximum(least, 2 * instance.low), share))
        levelled = replace(instance, high=high, nominal_high=np.minimum(instance.nominal_high, high))
        if (fill(levelled, order) < instance.horizon).sum() >= planned.sum():
            return levelled
    return instance
