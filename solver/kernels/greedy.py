"""Greedy orders and greedy cuts: the starting points of every search."""

import numpy as np

from ..problem.graph import Flags, Floats, Graph, Ints
from ..problem.instance import Instance
from .jit import kernel

_LOOK_BACK = 64
"""Blockers counted towards an issue's real price. The bound keeps long chains linear."""


def best_first(instance: Instance, gain: Floats, price: Floats) -> Ints:
    """All groups, by gain for their price with their blockers counted in, each after its blockers."""
    return blockers_first(instance, np.argsort(-closure_ratios(instance, gain, price), kind="stable"))


def closure_ratios(instance: Instance, gain: Floats, price: Floats) -> Floats:
    ratio = np.empty(instance.groups)
    scratch = np.full(instance.groups, -1, np.int64), np.empty(_LOOK_BACK, np.int64)
    _closure_ratios(instance.blockers, gain, price + 1e-9, ratio, *scratch)
    return ratio


def blockers_first(instance: Instance, wanted: Ints) -> Ints:
    """The wanted groups in their order, with each one's blockers pulled in just ahead of it."""
    order, stack = np.empty(instance.groups, np.int64), np.empty(instance.groups, np.int64)
    seen, cursor = np.zeros(instance.groups, np.bool_), instance.blockers.start.copy()
    return order[: _pull_blockers(instance.blockers, np.ascontiguousarray(wanted), order, stack, seen, cursor)]


def fill(instance: Instance, order: Ints) -> Ints:
    """Puts each group of the order in the first release with room, deadlines first. Minimums are ignored."""
    order = order[np.argsort(instance.latest[order], kind="stable")]
    fixed = instance.required & (instance.earliest == instance.latest)
    seated = np.where(fixed, instance.latest, instance.horizon)
    return _filled(instance, order[~fixed[order]], seated, instance.places, np.maximum(instance.latest, 0))


def first_fit(instance: Instance, order: Ints, seated: Ints, floors: Ints | None = None) -> Ints:
    """Around the seated groups, puts each of the order in the first release with room from its floor on, or out."""
    places = (
        instance.places if floors is None else instance.places & (np.arange(instance.horizon + 1) >= floors[:, None])
    )
    return _filled(instance, order, seated, places, np.full(instance.groups, instance.horizon))


def _filled(instance: Instance, order: Ints, seated: Ints, places: Flags, last: Ints) -> Ints:
    slots, loads = seated.astype(np.int64), instance.loads(seated)[:-1]
    free = np.vstack([instance.high - loads, instance.budget - loads.sum(axis=0)])
    _first_fit(instance.blockers, instance.use, places, last, order, free, slots)
    return slots


def select(instance: Instance, order: Ints, chosen: Flags, room: Ints) -> Flags:
    """Adds to the chosen groups each one of the order that still fits, if its blockers are in."""
    slots, unspent = 1 - chosen.astype(np.int64), room - instance.use[chosen].sum(axis=0)
    places, last = np.ones((instance.groups, 2), np.bool_), np.ones(instance.groups, np.int64)
    _first_fit(
        instance.blockers, instance.use, places, last, order[~chosen[order]], np.vstack([unspent, unspent]), slots
    )
    return slots == 0


@kernel
def _closure_ratios(blockers: Graph, gain: Floats, price: Floats, ratio: Floats, seen: Ints, found: Ints) -> None:
    for group in range(len(gain)):
        found[0], count, done = group, 1, 0
        gained, paid = 0.0, 0.0
        while done < count:
            node = found[done]
            done += 1
            gained, paid = gained + gain[node], paid + price[node]
            for edge in range(blockers.start[node], blockers.start[node + 1]):
                other = blockers.other[edge]
                if seen[other] != group and count < len(found):
                    seen[other], found[count] = group, other
                    count += 1
        # An issue cannot borrow merit from its blockers: they can ship without it.
        ratio[group] = min(gained / paid, gain[group] / price[group])


@kernel
def _pull_blockers(blockers: Graph, wanted: Ints, order: Ints, stack: Ints, seen: Flags, cursor: Ints) -> int:
    count = 0
    for index in range(len(wanted)):
        root = wanted[index]
        if seen[root]:
            continue
        seen[root], stack[0], depth = True, root, 1
        while depth:
            node = stack[depth - 1]
            if cursor[node] == blockers.start[node + 1]:
                order[count] = node
                count, depth = count + 1, depth - 1
                continue
            other = blockers.other[cursor[node]]
            cursor[node] += 1
            if not seen[other]:
                seen[other], stack[depth] = True, other
                depth += 1
    return count


@kernel
def _first_fit(blockers: Graph, use: Ints, places: Flags, latest: Ints, order: Ints, free: Ints, slots: Ints) -> None:
    """The last row of `free` is what is left of the budget."""
    out = len(free) - 1
    for index in range(len(order)):
        group, slot = order[index], 0
        for edge in range(blockers.start[group], blockers.start[group + 1]):
            slot = max(slot, slots[blockers.other[edge]])
        while slot < latest[group]:
            fits = places[group, slot]
            for resource in range(use.shape[1]):
                fits &= use[group, resource] <= min(free[slot, resource], free[out, resource])
            if fits:
                break
            slot += 1
        slots[group] = slot = min(slot, latest[group])
        for resource in range(use.shape[1] if slot < out else 0):
            free[slot, resource] -= use[group, resource]
            free[out, resource] -= use[group, resource]
