"""Searches once for each leaning, and gives each the best plan that any of the searches found."""

import numpy as np
from pymoo.decomposition.asf import ASF

from ..graph import Ints
from ..search.exact import Selection
from ..search.jit import in_parallel
from ..search.ordering import fill
from ..search.phase1 import RankingFront
from .draft import Draft
from .drafting import Drafter
from .leanings import BALANCED, COHESIVE, RECOMMENDED, RISKY, URGENT, VALUE, Leaning
from .offering import outdoes, worth_offering
from .sensible import concessions, sensible
from .steady import TIE_BREAK, present_slots, steadied

_MOST_RESTARTS = 5
_GROUPS_IN_RESTARTS = 190


def named_drafts(drafter: Drafter, usual: Leaning, front: RankingFront, richest: Selection) -> dict[str, Draft]:
    """The recommendation, which has the `usual` leaning, and the alternatives that are worth offering."""
    instance, is_steady = drafter.instance, drafter.instance.facts.is_steady
    goals = {usual: drafter.anchored(drafter.traits.goal(usual))}
    goals |= {it: drafter.traits.goal(it, TIE_BREAK if is_steady else 0) for it in _with_a_say(drafter)}

    def search(job: tuple[int, Leaning]) -> Ints:
        run, leaning = job
        order = drafter.order(goals[leaning])
        starts = [fill(instance, _from_front(drafter, front, leaning)), fill(instance, order[richest.chosen[order]])]
        return drafter.search(goals[leaning], [*starts, present_slots(instance)] if is_steady else starts, run)

    def polish(job: tuple[int, Leaning]) -> Ints:
        run, leaning = job
        return drafter.search(goals[leaning], [drafter.best(goals[leaning], pool)], run, heat=0.12)

    # A small backlog's best plans turn on a few tight fits. Fresh starts find them, and cool runs add more.
    restarts = min(_MOST_RESTARTS, _GROUPS_IN_RESTARTS // max(instance.groups, 1))
    pool = in_parallel(search, enumerate([*goals, *[VALUE] * restarts, *[usual] * (restarts - 1)]))
    pool += in_parallel(polish, enumerate([VALUE, VALUE, usual] if restarts else [], len(pool)))
    best = {leaning: drafter.best(goal, pool) for leaning, goal in goals.items()}
    others = {leaning: drafter.finish(slots, leaning) for leaning, slots in best.items() if leaning != usual}
    favourite = VALUE if outdoes(others[VALUE], drafter.finish(best[usual], usual)) else usual
    recommended = sensible(drafter, usual, best[favourite], best[VALUE])
    if is_steady:
        applicable = {it: drafter.best(drafter.traits.goal(it), pool) for it in concessions(usual)}
        # A stated preference is meant to change the plan, so then no alternative can stand in for it.
        applicable |= {it: draft.slots for it, draft in others.items() if usual == BALANCED}
        recommended = steadied(drafter, usual, recommended.slots, applicable)
    return {RECOMMENDED: recommended} | worth_offering(recommended, others, richest.bound)


def _with_a_say(drafter: Drafter) -> list[Leaning]:
    """The leanings that this backlog gives something to lean on."""
    instance, traits = drafter.instance, drafter.traits
    has_links = len(instance.partners.other) + len(instance.followers.other) > 0
    grounds = {VALUE: True, URGENT: traits.pressing.any(), RISKY: traits.risky.any(), COHESIVE: has_links}
    return [leaning for leaning, has_ground in grounds.items() if has_ground]


def _from_front(drafter: Drafter, front: RankingFront, leaning: Leaning) -> Ints:
    """The groups of the phase 1 ranking that lies nearest to the ideal, as the leaning weighs the scores."""
    unit = (front.scores - front.scores.min(axis=0)) / np.maximum(np.ptp(front.scores, axis=0), 1e-12)
    # The risk score falls fastest by dropping work, so it only breaks ties.
    weights = np.array([leaning.value, leaning.urgency, leaning.risk / 50]) + 1e-3
    groups = drafter.instance.group_of[front.rankings[int(ASF().do(unit, 1 / weights).argmin())]]
    return groups[np.sort(np.unique(groups, return_index=True)[1])]
