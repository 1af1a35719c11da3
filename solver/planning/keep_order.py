"""Cuts a team's own ranking into releases. Nothing jumps the queue to fill a gap."""

from dataclasses import replace

import numpy as np

from ..graph import Ints
from ..instance import Instance, ranked_instance
from ..search.cutting import improve, keeps_limits, plain_goal, rules_of
from ..search.ordering import blockers_first
from ..search.phase2 import cut_front
from .draft import Draft, in_order
from .frame import Frame

_PREFIXES_TRIED = 12


def cut_in_order(frame: Frame, seed: int) -> Draft:
    instance = frame.instance
    # An issue that cannot be planned does not pull its blockers forward.
    order = blockers_first(instance, instance.group_of[instance.allowed[instance.group_of]])
    slots = _next_fit(
        instance, order, np.where(instance.earliest == instance.latest, instance.latest, instance.horizon)
    )
    if (slots > instance.latest).any():
        promised = np.where(instance.required, np.minimum(slots, instance.latest), instance.horizon)
        if not keeps_limits(replace(instance, low=0 * instance.low), promised):
            promised = np.where(instance.required, frame.fallback, instance.horizon)
        slots = _next_fit(instance, order, promised)
    if not keeps_limits(instance, slots, frame.filled):
        slots = _recut(frame, order, slots, seed)
    return in_order(instance, slots, order)


def _next_fit(instance: Instance, order: Ints, settled: Ints) -> Ints:
    """Fills one release at a time around the settled groups, and stops at the first group that the budget refuses."""
    slots, out = settled.copy(), instance.horizon
    loads = instance.loads(slots)[:-1]
    free, unspent, current = instance.high - loads, instance.budget - loads.sum(axis=0), 0
    for group in order[slots[order] == out].tolist():
        use = instance.use[group]
        first = max(current, instance.earliest[group], slots[instance.blockers.of(group)].max(initial=0))
        roomy = first + np.flatnonzero((use <= free[first:]).all(axis=1))
        is_held_back = first > current
        if (use > unspent).any() or not (len(roomy) or is_held_back):
            break
        if len(roomy):
            slots[group] = roomy[0]
            free[roomy[0]] -= use
            unspent -= use
            current = current if is_held_back else roomy[0]
    return slots


def _recut(frame: Frame, order: Ints, slots: Ints, seed: int) -> Ints:
    """Phase 2 alone, for when minimums or the number of releases rule out plain filling."""
    instance, out = frame.instance, frame.instance.horizon
    optional = order[(slots < out)[order] & ~instance.required[order]]
    cuts: list[tuple[float, Ints]] = []
    for dropped in range(min(_PREFIXES_TRIED, len(optional)) + 1):
        shorter = slots.copy()
        shorter[optional[len(optional) - dropped :]] = out
        if keeps_limits(instance, shorter, frame.filled) and (shorter <= instance.latest).all():
            return shorter
        cuts += _cuts(frame, in_order(instance, shorter, order), seed) if (shorter < out).any() else []
        if any(order_breaks == 0 for order_breaks, _ in cuts):
            break
    return min(cuts, key=lambda cut: cut[0])[1] if cuts else _nearest_valid(frame, order, seed)


def _cuts(frame: Frame, draft: Draft, seed: int) -> list[tuple[float, Ints]]:
    """The front's valid cuts, each with its order breaks."""
    instance = frame.instance
    backlog = instance.facts.backlog.model_copy(update={"max_releases": instance.horizon})
    alone = ranked_instance(backlog, [instance.ids[issue] for issue in draft.ranking])
    front, cuts = cut_front(alone, seed, effort=0.02), []
    for cut, scores in zip(front.slots, front.scores, strict=True):
        slots = np.full(instance.groups, instance.horizon, np.int64)
        slots[instance.group_of[draft.ranking]] = cut[alone.group_of]
        if keeps_limits(instance, slots, frame.filled) and (slots <= instance.latest).all():
            cuts.append((scores[1], slots))
    return cuts


def _nearest_valid(frame: Frame, order: Ints, seed: int) -> Ints:
    """When no top of the ranking can be cut: the valid plan that best puts high ranks early."""
    instance = frame.instance
    standing = np.zeros((instance.groups, 1))
    standing[order, 0] = np.linspace(2, 0.1, len(order))
    goal = plain_goal(instance)._replace(traits=standing, curves=np.linspace([1.0], [0.0], instance.horizon + 1))
    steps = 2_000 * min(len(order), 1_000)
    rules, random = rules_of(instance, frame.filled), np.random.default_rng(seed)
    found = improve(instance, rules, goal, frame.fallback, random, steps, (0.2, 1e-4))
    return frame.fallback if found is None else found
