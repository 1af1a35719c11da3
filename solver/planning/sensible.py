"""The recommendation is never beaten, on both early value and urgency, by sorting and filling."""

from collections.abc import Iterator

import numpy as np

from ..graph import Ints, ready_order
from ..instance import Instance
from ..search.ordering import blockers_first, fill
from .draft import Draft, in_order
from .drafting import Drafter
from .leanings import VALUE, Leaning


def concessions(leaning: Leaning) -> list[Leaning]:
    return [leaning.towards(VALUE, share) for share in (0.5, 0.8, 0.95)]


def sensible(drafter: Drafter, leaning: Leaning, slots: Ints, richest: Ints) -> Draft:
    """The plan itself if it stands up; or else the nearest to it that does. `richest` has the most early value."""
    rivals = list(_sorted_and_filled(drafter.instance))
    early_value, urgency = max(it.early_value for it in rivals), max(it.urgency for it in rivals)
    for draft in _retreat(drafter, leaning, slots, richest):
        if draft.early_value >= early_value * (1 - 1e-12) or draft.urgency >= urgency * (1 - 1e-12):
            return draft
    # Only a rival that breaks a minimum, or the like, can be out of reach.
    return max(
        (
            drafter.finish(it, leaning, keep_stub=True)
            for it in [richest, *(r.slots for r in rivals)]
            if drafter.is_valid(it)
        ),
        key=lambda draft: draft.early_value,
    )


def _retreat(drafter: Drafter, leaning: Leaning, slots: Ints, richest: Ints) -> Iterator[Draft]:
    for keep_stub in False, True:
        yield (draft := drafter.finish(slots, leaning, keep_stub=keep_stub))
        yield drafter.by_urgency(draft.slots)
    for conceded in concessions(leaning):
        slots = drafter.search(drafter.anchored(drafter.traits.goal(conceded)), [slots, richest], effort=0.4)
        yield (draft := drafter.finish(slots, leaning, keep_stub=True))
        yield drafter.by_urgency(draft.slots)


def _sorted_and_filled(instance: Instance) -> Iterator[Draft]:
    """The ways in which a person might do it: blockers pulled forward or waited for, ranked before or after filling."""
    gain = instance.per_group(instance.issue_scores[:, :2].sum(axis=1))
    wanted = np.argsort(-gain / (instance.use[:, 0] + 1e-9), kind="stable")
    for order in blockers_first(instance, wanted), ready_order(instance.blocked, wanted):
        slots = fill(instance, order)
        yield in_order(instance, slots, order)
        yield in_order(instance, slots, order[np.argsort(slots[order], kind="stable")])
