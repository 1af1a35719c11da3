"""Re-planning: what the team has applied changes only for a gain that is worth the upheaval."""

from collections.abc import Mapping

import numpy as np

from ..graph import Ints
from ..instance import NOWHERE, Instance
from ..search.cut_kernel import Goal
from ..search.cutting import worth
from ..search.jit import in_parallel
from ..search.ordering import fill
from .draft import Draft
from .drafting import Drafter
from .leanings import Leaning

MOVE_PRICE = 1.5
"""What a move out of the first release must gain, where an average issue there is worth 2."""
_LATER = 0.7 ** np.arange(5)
"""The share of that price for each release, since a far one is less of a promise. The last holds from there on."""
_FEW_MOVES = 6
_OVERHAUL_PRICE = 0.15
_OVERHAUL_GAIN = 0.05
"""When moving freely would gain this share of the plan's worth, so much has changed that moves become cheap."""
_LOOSE = 0.75
_SLIGHT_GAIN = 0.3
TIE_BREAK = 0.004
"""The price of a move in the alternatives."""
_NOISE = 0.004
"""The share of a plan's worth by which two searches of one backlog may differ."""
_SHARE_OF_LEAD = 0.4
"""How much of an alternative's lead over the recommendation a plan may lack, and still count as that alternative."""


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
    instance, goal = drafter.instance, drafter.traits.goal(leaning)
    present = present_slots(instance)
    holds, is_loose = drafter.is_valid(present), _is_loose(instance, present, fresh)
    if (
        holds
        and not is_loose
        and any(_matches(drafter, present, *it, fresh) for it in {**applicable, leaning: fresh}.items())
    ):
        return drafter.finish(present, leaning)
    starts = [present, _with_newcomers(drafter, present, drafter.order(goal)), fresh]
    gentle, free = priced(drafter, leaning, MOVE_PRICE), priced(drafter, leaning, _OVERHAUL_PRICE)
    jobs = enumerate([free, gentle, gentle, gentle])
    overhauled, *mends = in_parallel(lambda job: drafter.search(job[1], starts, job[0], effort=0.5), jobs)
    mended = drafter.best(gentle, mends)
    if is_loose or worth(instance, goal, overhauled) > (1 + _OVERHAUL_GAIN) * worth(instance, goal, mended):
        return drafter.finish(overhauled, leaning)
    slight = _SLIGHT_GAIN * (1 + _moves(instance, mended)) ** 0.5
    if holds and worth(instance, gentle, mended) < worth(instance, gentle, present) + slight:
        return drafter.finish(present, leaning)
    if holds and _moves(instance, mended) > _FEW_MOVES:
        # Nothing forces these moves, so a plan that gains a little less for fewer of them is the better advice.
        dear = [drafter.traits.goal(leaning, times * MOVE_PRICE) for times in (0.8, 2)]
        mends += in_parallel(lambda goal: drafter.search(goal, [*starts, mended], effort=0.5), dear)
        fewest = max(_FEW_MOVES, min(_moves(instance, slots) for slots in mends))
        mended = drafter.best(gentle, [slots for slots in mends if _moves(instance, slots) <= fewest])
    return drafter.finish(mended, leaning)


def _is_loose(instance: Instance, present: Ints, fresh: Ints) -> bool:
    """Whether the releases have so much room to spare that a fresh plan needs fewer of them."""
    count = instance.release_count(present)
    if count <= max(1, instance.release_count(fresh)):
        return False
    fullness = (instance.loads(present)[: count - 1] / np.maximum(instance.high[: count - 1], 1)).max(axis=1)
    return bool(fullness.mean() < _LOOSE)


def priced(drafter: Drafter, leaning: Leaning, price: float) -> Goal:
    """The leaning's goal, with this price on a move out of the first release, and less on later ones."""
    goal = drafter.traits.goal(leaning, price)
    return goal._replace(loyalty=goal.loyalty * _LATER[np.clip(goal.home, 0, len(_LATER) - 1)])


def _moves(instance: Instance, slots: Ints) -> int:
    return int(instance.size[(instance.home != NOWHERE) & (slots != instance.home)].sum())


def _matches(drafter: Drafter, present: Ints, leaning: Leaning, best: Ints, fresh: Ints) -> bool:
    """Whether the present plan serves the leaning about as well as its best plan does."""
    instance, goal, out = drafter.instance, drafter.traits.goal(leaning), drafter.instance.horizon
    # In a large plan one issue is within the noise, but nobody would accept that of the most important.
    is_star = drafter.traits.star >= 0.9 * drafter.traits.star.max(initial=1e-9)
    if (is_star & (fresh == 0) & (best < out) & (present == out)).any():
        return False
    most = worth(instance, goal, best)
    lead = most - worth(instance, goal, fresh)
    return worth(instance, goal, present) >= most - max(_SLIGHT_GAIN, _NOISE * most, _SHARE_OF_LEAD * lead)


def _with_newcomers(drafter: Drafter, present: Ints, order: Ints) -> Ints:
    instance = drafter.instance
    return fill(instance.within(np.where(present < instance.horizon, present, instance.earliest), present), order)
