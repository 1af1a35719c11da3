"""From a prepared backlog to the plans on offer."""

from collections.abc import Callable
from dataclasses import replace
from string import ascii_uppercase

import numpy as np
from pymoo.decomposition.asf import ASF

from ..backlog import Backlog
from ..graph import Flags, Floats, Ints
from ..instance import ranked_instance
from ..results import Fronts, Plan, Result, ValueBound
from ..search.exact import most_valuable
from ..search.jit import in_parallel
from ..search.ordering import fill
from ..search.phase1 import RankingFront, ranking_front
from ..search.phase2 import cut_front
from ..settings import Settings
from .describe import Describer
from .draft import Draft
from .drafting import Drafter
from .frame import frame_of
from .keep_order import cut_in_order
from .leanings import ALTERNATIVES, BALANCED, COHESIVE, RECOMMENDED, RISKY, URGENT, VALUE, Leaning, balanced
from .notes import notes_on
from .offering import outdoes, worth_offering
from .sensible import concessions, sensible
from .steady import TIE_BREAK, present_slots, steadied

_FRONT_EFFORT = 0.015
_POINTS_DRAWN = 400
_LARGEST_DRAWN_CUT = 2_500
_FEW_GROUPS = 120


def make_plans(backlog: Backlog, settings: Settings, progress: Callable[[str], None]) -> Result:
    seed = settings.seed or 0
    progress("Checking the rules")
    frame = frame_of(backlog)
    progress("Choosing and ranking the work")
    selection = most_valuable(frame.instance, frame.room)
    front = ranking_front(
        replace(frame.instance, budget=frame.room), seed, _FRONT_EFFORT, selection.chosen & frame.instance.allowed
    )
    progress("Cutting it into releases")
    if settings.keep_order:
        drafts = {RECOMMENDED: cut_in_order(frame, seed)}
    else:
        drafts = _named_drafts(Drafter(frame, seed), settings, front, selection.chosen, selection.bound)
    describer = Describer(frame.instance.facts, keep_order=bool(settings.keep_order))
    plans = [
        describer.offered(key, name, draft) for key, (name, draft) in zip(ascii_uppercase, drafts.items(), strict=False)
    ]
    return Result(
        backlog=backlog,
        plans=tuple(plans),
        value_bound=ValueBound(value=selection.bound, proved=selection.proved),
        present=describer.present(),
        notes=tuple(notes_on(frame.instance, plans[0])),
        keeps_order=bool(settings.keep_order),
        fronts=Fronts(
            phase1=_drawn(abs(front.scores)), phase2=_drawn(_cut_points(drafts[RECOMMENDED], plans[0], seed))
        ),
    )


def _named_drafts(
    drafter: Drafter, settings: Settings, front: RankingFront, richest: Flags, bound: float
) -> dict[str, Draft]:
    instance, usual = drafter.instance, balanced(settings.prefer)
    leanings = [usual, *(leaning for leaning in ALTERNATIVES.values() if _has_a_say(drafter, leaning))]
    is_steady = instance.facts.is_steady
    goals = {it: drafter.traits.goal(it, TIE_BREAK if is_steady else 0) for it in leanings}
    goals[usual] = drafter.anchored(goals[usual])

    def search(job: tuple[int, Leaning]) -> Ints:
        run, leaning = job
        order = drafter.order(goals[leaning])
        starts = [fill(instance, _from_front(drafter, front, leaning)), fill(instance, order[richest[order]])]
        return drafter.search(goals[leaning], [*starts, present_slots(instance)] if is_steady else starts, run)

    # On a small backlog early value turns on a few tight fits, which fresh starts find sooner than a longer search.
    restarts = [VALUE] * min(5, _FEW_GROUPS * 2 // max(instance.groups, 1))
    pool = in_parallel(search, enumerate([*leanings, *restarts]))
    best = {leaning: drafter.best(goal, pool) for leaning, goal in goals.items()}
    others = {leaning: drafter.finish(slots, leaning) for leaning, slots in best.items() if leaning != usual}
    recommended = sensible(drafter, usual, best[usual], best[VALUE])
    if outdoes(soonest := drafter.finish(best[VALUE], usual), recommended):
        recommended = soonest
    if is_steady:
        applicable = {it: drafter.best(drafter.traits.goal(it), pool) for it in concessions(usual)}
        applicable |= {it: draft.slots for it, draft in others.items() if usual == BALANCED}
        recommended = steadied(drafter, usual, recommended.slots, applicable)
    return {RECOMMENDED: recommended} | worth_offering(recommended, others, bound)


def _has_a_say(drafter: Drafter, leaning: Leaning) -> bool:
    instance, traits = drafter.instance, drafter.traits
    links = np.concatenate([instance.partners.sources(), instance.followers.sources()])
    return leaning == VALUE or bool(
        len(links) if leaning == COHESIVE else {URGENT: traits.pressing, RISKY: traits.risky}[leaning].any()
    )


def _from_front(drafter: Drafter, front: RankingFront, leaning: Leaning) -> Ints:
    """The groups of the phase 1 ranking that lies nearest to the ideal, as the leaning weighs the scores."""
    unit = (front.scores - front.scores.min(axis=0)) / np.maximum(np.ptp(front.scores, axis=0), 1e-12)
    weights = np.array([leaning.value, leaning.urgency, leaning.risk / 50]) + 1e-3
    groups = drafter.instance.group_of[front.rankings[int(ASF().do(unit, 1 / weights).argmin())]]
    return groups[np.sort(np.unique(groups, return_index=True)[1])]


def _cut_points(draft: Draft, plan: Plan, seed: int) -> Floats:
    """Phase 2's front for the recommended ranking, as coupling, order breaks and precedence breaks."""
    if not 0 < len(plan.ranking) <= _LARGEST_DRAWN_CUT:
        return np.zeros((0, 3))
    alone = ranked_instance(draft.instance.facts.backlog, plan.ranking)
    known = np.empty(alone.groups, np.int64)
    known[alone.group_of] = draft.issue_slots[draft.ranking]
    scores = cut_front(alone, seed, _FRONT_EFFORT, known).scores
    return scores[:, :3] / [max(1, plan.measures.pairs_total), 1, 1]


def _drawn(points: Floats) -> tuple[tuple[float, float, float], ...]:
    points = np.unique(points, axis=0)
    kept = np.unique(np.linspace(0, len(points) - 1, min(len(points), _POINTS_DRAWN)).round().astype(int))
    return tuple((a, b, c) for a, b, c in points[kept].tolist())
