"""The last touches to a plan: no wasted room, no unwanted work, and no last release that is hardly worth making."""

import numpy as np

from ..graph import Ints
from ..instance import NOWHERE, Instance

STUB_SHARE = 0.15
_STUB_FROM = 3
"""The fewest releases at which a nearly empty last one is dropped."""


def without_waste(instance: Instance, slots: Ints, order: Ints) -> Ints:
    """Brings each group of the order forward while that costs nothing. One that is in its present release stays."""
    slots, out = slots.copy(), instance.horizon
    count = instance.release_count(slots)
    loads, residents = instance.loads(slots), np.bincount(slots, minlength=out + 1)
    wanted, moved = instance.wanted, True
    while moved:
        moved = False
        free = (instance.nominal_high - loads[:-1])[:count].max(axis=0, initial=-1)
        hopeful = wanted & (slots > instance.earliest) & (slots != instance.home) & (instance.use <= free).all(axis=1)
        for group in order[hopeful[order]].tolist():
            source, use = int(slots[group]), instance.use[group]
            if source == out:
                if (loads[:-1].sum(axis=0) + use > instance.nominal_budget).any():
                    continue
            elif residents[source] == 1 or (loads[source] - use < instance.low[source]).any():
                continue
            first = max(instance.earliest[group], slots[instance.blockers.of(group)].max(initial=0))
            targets = np.arange(int(first), min(source, count))
            grown = loads[targets] + use
            fitting = ((grown <= instance.nominal_high[targets]) & (grown >= instance.low[targets])).all(axis=1)
            if (target := _first_harmless(instance, slots, group, targets[fitting])) is not None:
                slots[group], moved = target, True
                loads[[source, target]] += -use, use
                residents[[source, target]] += -1, 1
    return slots


def _first_harmless(instance: Instance, slots: Ints, group: int, targets: Ints) -> int | None:
    """The first target that splits no more pairs, and breaks no more orders."""
    if not len(targets):
        return None
    out = instance.horizon
    places = np.append(targets, slots[group])[:, None]
    partners, leaders, followers = (
        others[others < out]
        for others in (slots[links.of(group)] for links in (instance.partners, instance.leaders, instance.followers))
    )
    harm = np.array(
        [(places != partners).sum(axis=1), (places < leaders).sum(axis=1) + (places > followers).sum(axis=1)]
    )
    harmless = targets[(harm[:, :-1] <= harm[:, -1:] * (slots[group] < out)).all(axis=0)]
    return int(harmless[0]) if len(harmless) else None


def without_unwanted(instance: Instance, slots: Ints) -> Ints:
    """Leaves out work that nobody values, unless it is required, already placed, or needed by other work."""
    is_kept = instance.wanted | instance.required | (instance.home != NOWHERE)
    if is_kept.all():
        return slots
    needed = instance.within(instance.earliest, np.where(is_kept, slots, instance.horizon)).required
    return np.where(needed, slots, instance.horizon)


def without_stub(instance: Instance, slots: Ints) -> Ints:
    """Leaves out a nearly empty last release, unless the team has named it, filled it or required what it holds."""
    last = instance.release_count(slots) - 1
    stub = slots == last
    if last + 1 < _STUB_FROM or last < instance.named or (instance.required | (instance.home != NOWHERE))[stub].any():
        return slots
    loads = instance.loads(slots)
    is_slight = (loads[last] <= STUB_SHARE * loads[:last].max(axis=0)).all()
    return np.where(stub, instance.horizon, slots) if is_slight else slots
