"""Re-planning: what the team has applied changes only for a gain that is worth the upheaval."""

from collections.abc import Mapping

import numpy as np

from ..graph import Ints
from ..instance import NOWHERE, Instance
from ..search.cutting import worth
from ..search.ordering import fill
from .draft import Draft
from .drafting import Drafter
from .leanings import Leaning

MOVE_PRICE = 0.6
"""What a move must gain, where an average issue in the first release is worth 2."""
TIE_BREAK = 0.004
"""The price of a move in the alternatives."""
_NOISE = 0.004
"""The share of a plan's worth by which two searches of one backlog may differ."""


def present_slots(instance: Instance) -> Ints:
    """Every group where it is now, or as near as its bounds and blockers allow."""
    homes = instance.home
    slots = np.clip(np.where(homes == NOWHERE, instance.horizon, homes), instance.earliest, instance.latest)
    # Blockers that are not planned yet join what they block, rather than pushing it out.
    pulled = instance.within(instance.earliest, slots).latest
    return instance.within(np.where(homes == NOWHERE, pulled, slots), instance.latest).earliest


def steadied(drafter: Drafter, leaning: Leaning, fresh: Ints, applicable: Mapping[Leaning, Ints]) -> Draft:
    """`fresh` is the recommendation to a team with no plan.

    `applicable` has the best plan for each leaning that the team may have chosen. While the present plan is as good
    as one of those, it stands.
    """
    instance, goal = drafter.instance, drafter.traits.goal(leaning, MOVE_PRICE)
    present = present_slots(instance)
    holds = drafter.is_valid(present)
    if holds and not _star_is_missing(drafter, present, fresh):
        for chosen, slots in {**applicable, leaning: fresh}.items():
            own_goal = drafter.traits.goal(chosen)
            best = worth(instance, own_goal, slots)
            if worth(instance, own_goal, present) >= best - max(MOVE_PRICE / 2, _NOISE * best):
                return drafter.finish(present, leaning)
    found = drafter.search(goal, [present, _with_newcomers(drafter, present, drafter.order(goal)), fresh])
    is_slight = holds and worth(instance, goal, found) < worth(instance, goal, present) + MOVE_PRICE / 2
    return drafter.finish(present if is_slight else found, leaning)


def _star_is_missing(drafter: Drafter, present: Ints, fresh: Ints) -> bool:
    """In a large plan one issue is within the noise, but nobody would accept that for the most important."""
    is_star = np.maximum(drafter.traits.star, drafter.traits.started) > 0.9
    return bool((is_star & (fresh == 0) & (present == drafter.instance.horizon)).any())


def _with_newcomers(drafter: Drafter, present: Ints, order: Ints) -> Ints:
    instance = drafter.instance
    return fill(instance.within(np.where(present < instance.horizon, present, instance.earliest), present), order)
