"""Whether any plan keeps the hard rules: by reasoning, then by search, then by branch and bound."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import block_array, coo_array, csr_array, diags_array, eye_array, kron

from ..graph import Ints
from ..instance import Instance
from .cutting import improve, keeps_limits, plain_goal, rules_of
from .highs import branch_and_bound
from .ordering import best_first, fill, relative_size

_LARGEST_PROOF = 6_000
"""Groups times releases."""
_NODES = 2_000


class Verdict(NamedTuple):
    slots: Ints | None
    proved: bool
    """False if nothing was found and nothing was ruled out."""


def seat_pins(instance: Instance) -> Instance:
    """Stretches each release that pins overfill, just enough for them and for the blockers that fit nowhere else."""
    held = instance.held_by_pins
    if not held.any() or (instance.earliest > instance.latest).any():
        return instance
    out = instance.horizon
    fixed = held & (instance.earliest == instance.latest)
    instance = _stretched(instance, np.where(fixed, instance.latest, out))
    pins_alone = replace(
        instance,
        low=np.zeros_like(instance.low),
        earliest=np.where(held, instance.earliest, out),
        latest=np.where(held, instance.latest, out),
    )
    if _search(pins_alone, 0) is not None:
        return instance
    slots = _largest_first(pins_alone)
    bounds = np.where(held, slots, instance.earliest), np.where(held, slots, instance.latest)
    return _stretched(instance, slots).within(*bounds)


def find_any(instance: Instance, filled: int = 0) -> Verdict:
    """A valid plan in which the first `filled` releases all hold something."""
    if (instance.earliest > instance.latest).any() or _overbooked(instance):
        return Verdict(None, True)
    if (slots := _search(instance, filled)) is not None:
        return Verdict(slots, True)
    if instance.low.any():
        # Without minimums only the required work matters, so a proof is far shorter if there is one.
        relaxed = _decide(replace(instance, low=np.zeros_like(instance.low)), 0)
        if relaxed.slots is None and relaxed.proved:
            return relaxed
    return _decide(instance, filled)


def _stretched(instance: Instance, slots: Ints) -> Instance:
    return replace(instance, high=np.maximum(instance.high, instance.loads(slots)[:-1]))


def _overbooked(instance: Instance) -> bool:
    due = np.cumsum(instance.loads(instance.latest)[:-1], axis=0)
    room = np.cumsum(np.minimum(instance.high, due[-1]).astype(object), axis=0)
    return bool((due > room).any() or (due[-1] > instance.budget).any())


def _largest_first(instance: Instance, required_only: bool = True) -> Ints:
    order = best_first(instance, relative_size(instance), np.ones(instance.groups))
    return fill(instance, order[instance.required[order]] if required_only else order)


def _search(instance: Instance, filled: int) -> Ints | None:
    starts = _largest_first(instance), _largest_first(instance, required_only=False)
    for start in starts:
        if keeps_limits(instance, start, filled):
            return start
    random = np.random.default_rng(0)
    rules, goal = rules_of(instance, filled), plain_goal(instance)
    for start in starts:
        found = improve(instance, rules, goal, start, random, 4_000 + 400 * min(len(rules.movable), 1_000))
        if found is not None:
            return found
    return None


def _decide(instance: Instance, filled: int) -> Verdict:
    """The variables say, for each group and release, "ships by then"; and, for each release, "holds something"."""
    out = instance.horizon
    needs_fillers = (
        filled or instance.low.any() or (instance.earliest[instance.required] >= max(1, instance.named)).any()
    )
    groups = np.flatnonzero(instance.allowed if needs_fillers else instance.required)
    count = len(groups)
    if not count or count * out > _LARGEST_PROOF:
        return Verdict(None, not count)
    ships_in = eye_array(out) - eye_array(out, k=-1)
    every, last = eye_array(count * out), np.eye(out)[-1:]
    links = np.column_stack([instance.blockers.sources(), instance.blockers.other])
    links = np.searchsorted(groups, links[np.isin(links[:, 0], groups)])
    signs, numbers = np.tile([1.0, -1.0], len(links)), np.repeat(np.arange(len(links)), 2)
    precedence = coo_array((signs, (numbers, links.ravel())), shape=(len(links), count))
    residents, releases = kron(np.ones((1, count)), ships_in), np.arange(out)
    blocks = [
        (-kron(eye_array(count), ships_in), None, 0),
        (kron(precedence, eye_array(out)), None, 0),
        (every, None, (releases >= instance.earliest[groups, None]).ravel()),
        (-every, None, -1.0 * (releases >= instance.latest[groups, None]).ravel()),
        (residents, -count * eye_array(out), 0),
        (-residents, eye_array(out), 0),
        (None, -eye_array(out), -1.0 * (releases < filled)),
        (None, csr_array(ships_in)[instance.named + 1 :], 0),
    ]
    for resource in range(2):
        use = instance.use[groups, resource]
        unit, total = max(use.mean(), 1), use.sum()
        load = kron(use[None] / unit, ships_in)
        blocks += [
            (load, None, np.minimum(instance.high[:, resource], total) / unit),
            (-load, diags_array(np.minimum(instance.low[:, resource], 2 * total + 1) / unit), 0),
            (kron(use[None] / unit, last), None, min(instance.budget[resource], total) / unit),
        ]
    rows = csr_array(block_array([block[:2] for block in blocks]))
    most = np.concatenate([np.zeros((a if b is None else b).shape[0]) + limit for a, b, limit in blocks])
    answer = branch_and_bound(np.zeros(count * out + out), rows, most, _NODES)
    if answer.best is None:
        return Verdict(None, answer.bound == -math.inf)
    slots = np.full(instance.groups, out, np.int64)
    slots[groups] = out - answer.best[:-out].reshape(count, out).sum(axis=1)
    return Verdict(slots, True) if keeps_limits(instance, slots, filled) else Verdict(None, False)
