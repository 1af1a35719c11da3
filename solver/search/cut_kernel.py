"""Simulated annealing over which release each group is in.

Blockers and slot bounds always hold: a group that moves drags along whatever it must. Capacities, minimums and the
budget may be broken on the way, at a fine that rises while they are broken and falls while they hold. Only states that
break nothing are kept. No move rescores the plan: each adds its own effect to the tally.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..graph import Flags, Floats, Graph, Ints
from .jit import Dice, below, inlined, kernel, tolerance

# The entries of `State.tally`.
OVER_COST, OVER_TIME, HOLLOW, USED, LOGGED = range(5)
TALLIES = 5
LONGEST_MOVE = 48
_STEPS_PER_STAGE = 64


class Rules(NamedTuple):
    """Rows of `low`, `high` and `needed` are slots. The budget is a minimum on the slot of what is left out."""

    use: Ints
    low: Ints
    high: Ints
    needed: Flags
    named: int
    per_unit: Floats
    earliest: Ints
    latest: Ints
    blockers: Graph
    blocked: Graph
    partners: Graph
    leaders: Graph
    followers: Graph
    movable: Ints


class Goal(NamedTuple):
    """A group in a slot is worth `traits[group] @ curves[slot]`, plus `loyalty[group]` if the slot is its home."""

    traits: Floats
    curves: Floats
    home: Ints
    loyalty: Floats
    split_price: float
    break_price: float


class State(NamedTuple):
    slots: Ints
    loads: Ints
    counts: Ints
    tally: Ints
    saved_tally: Ints
    log: Ints
    """The move under trial: each group that it shifted, and where from."""
    residents: NDArray[np.int32]
    seat: Ints
    seated: Ints
    """Each slot's groups as of the last accepted move, for drawing one at random."""
    best: Ints
    stale: Flags
    stale_groups: Ints


@inlined
def _strain(rules: Rules, state: State, slot: int, resource: int) -> int:
    load = state.loads[slot, resource]
    short = rules.low[slot, resource] - load
    if short <= 0:
        return max(0, load - rules.high[slot, resource])
    # An optional release can also mend itself by emptying.
    return short if rules.needed[slot] else min(short, load + state.counts[slot])


@inlined
def _count_releases(rules: Rules, state: State) -> None:
    used, hollow = 0, 0
    for slot in range(len(state.counts) - 2, -1, -1):
        if state.counts[slot]:
            used = max(used, slot + 1)
        elif rules.needed[slot] or (used and slot >= rules.named):
            hollow += 1
    state.tally[USED], state.tally[HOLLOW] = used, hollow


@inlined
def _relocate(rules: Rules, state: State, group: int, source: int, target: int) -> None:
    state.slots[group] = target
    state.counts[source] -= 1
    state.counts[target] += 1
    for resource in range(2):
        state.loads[source, resource] -= rules.use[group, resource]
        state.loads[target, resource] += rules.use[group, resource]


@inlined
def _shift(rules: Rules, state: State, group: int, target: int) -> None:
    source, tally = state.slots[group], state.tally
    state.log[tally[LOGGED], 0], state.log[tally[LOGGED], 1] = group, source
    tally[LOGGED] += 1
    for resource in range(2):
        tally[resource] -= _strain(rules, state, source, resource) + _strain(rules, state, target, resource)
    _relocate(rules, state, group, source, target)
    for resource in range(2):
        tally[resource] += _strain(rules, state, source, resource) + _strain(rules, state, target, resource)
    if state.counts[source] == 0 or state.counts[target] == 1:
        _count_releases(rules, state)


@inlined
def _link_gain(rules: Rules, goal: Goal, state: State, group: int, source: int) -> float:
    """A link to left-out work costs half, so that dropping an issue is a poor way to mend one."""
    target, out = state.slots[group], len(state.counts) - 1
    splits, breaks = 0, 0
    for edge in range(rules.partners.start[group], rules.partners.start[group + 1]):
        other = state.slots[rules.partners.other[edge]]
        splits += (other != target) * (2 - (max(other, target) == out))
        splits -= (other != source) * (2 - (max(other, source) == out))
    for edge in range(rules.leaders.start[group], rules.leaders.start[group + 1]):
        other = state.slots[rules.leaders.other[edge]]
        breaks += ((other > target) - (other > source)) * (2 - (other == out))
    for edge in range(rules.followers.start[group], rules.followers.start[group + 1]):
        other = state.slots[rules.followers.other[edge]]
        breaks += (target > other) * (2 - (target == out)) - (source > other) * (2 - (source == out))
    return -0.5 * (splits * goal.split_price + breaks * goal.break_price)


@inlined
def _place_gain(goal: Goal, group: int, source: int, target: int) -> float:
    gain = goal.loyalty[group] * ((target == goal.home[group]) - (source == goal.home[group]))
    for trait in range(goal.traits.shape[1]):
        gain += goal.traits[group, trait] * (goal.curves[target, trait] - goal.curves[source, trait])
    return gain


@inlined
def _drag(rules: Rules, goal: Goal, state: State, group: int, target: int) -> float:
    """Moves a group with the blockers, or the blocked, that must go along. The gain is -inf if those are too many."""
    ties = rules.blockers if target < state.slots[group] else rules.blocked
    direction = 1 if target < state.slots[group] else -1
    done, gain = state.tally[LOGGED], 0.0
    edge, end = 0, 0
    while True:
        if state.tally[LOGGED] == LONGEST_MOVE:
            return -np.inf
        source = state.slots[group]
        _shift(rules, state, group, target)
        gain += _place_gain(goal, group, source, target) + _link_gain(rules, goal, state, group, source)
        while edge == end or (state.slots[ties.other[edge]] - target) * direction <= 0:
            if edge < end:
                edge += 1
            elif done == state.tally[LOGGED]:
                return gain
            else:
                edge, end = ties.start[state.log[done, 0]], ties.start[state.log[done, 0] + 1]
                done += 1
        group = ties.other[edge]


@inlined
def _undo(rules: Rules, state: State) -> None:
    for entry in range(state.tally[LOGGED] - 1, -1, -1):
        group, source = state.log[entry, 0], state.log[entry, 1]
        _relocate(rules, state, group, int(state.slots[group]), source)
    for entry in range(TALLIES):
        state.tally[entry] = state.saved_tally[entry]


@inlined
def _commit(state: State, stale_count: int) -> int:
    for entry in range(state.tally[LOGGED]):
        group, source = state.log[entry, 0], state.log[entry, 1]
        seat, target = state.seat[group], state.slots[group]
        if seat < state.seated[source] and state.residents[source, seat] == group:
            state.seated[source] -= 1
            last = state.residents[source, state.seated[source]]
            state.residents[source, seat], state.seat[last] = last, seat
            state.residents[target, state.seated[target]], state.seat[group] = group, state.seated[target]
            state.seated[target] += 1
        if not state.stale[group]:
            state.stale[group], state.stale_groups[stale_count] = True, group
            stale_count += 1
    state.tally[LOGGED] = 0
    for entry in range(TALLIES):
        state.saved_tally[entry] = state.tally[entry]
    return stale_count


@inlined
def _any_slot(state: State, dice: Dice, source: int) -> int:
    out, used = len(state.counts) - 1, state.tally[USED]
    slot = min(source, used) + 2 * below(dice, 2) - 1 if below(dice, 2) else below(dice, used + 2)
    return out if slot > used or slot < 0 else slot


@inlined
def _propose(rules: Rules, goal: Goal, state: State, dice: Dice) -> float:
    """Moves a random group. If that overfills its new release, moves up to two others out of it."""
    group = rules.movable[below(dice, len(rules.movable))]
    origin, out = int(state.slots[group]), len(state.counts) - 1
    partners = int(rules.partners.start[group + 1] - rules.partners.start[group])
    if partners and below(dice, 3) == 0:
        target = int(state.slots[rules.partners.other[rules.partners.start[group] + below(dice, partners)]])
    elif goal.home[group] >= 0 and goal.home[group] != origin and below(dice, 2):
        target = int(goal.home[group])
    else:
        target = _any_slot(state, dice, origin)
    gain, crowded = 0.0, target
    for _ in range(3):
        if target != state.slots[group] and rules.earliest[group] <= target <= rules.latest[group]:
            gain += _drag(rules, goal, state, group, target)
        if not state.tally[LOGGED] or gain == -np.inf or below(dice, 6) == 0:
            break
        if (
            state.tally[OVER_COST] <= state.saved_tally[OVER_COST]
            and state.tally[OVER_TIME] <= state.saved_tally[OVER_TIME]
        ):
            break
        if state.seated[crowded] == 0:
            break
        group = state.residents[crowded, below(dice, state.seated[crowded])]
        target = origin if below(dice, 4) else _any_slot(state, dice, crowded)
        if crowded == out == target:
            break
    return gain


@inlined
def _violation(rules: Rules, state: State) -> float:
    tally = state.tally
    return tally[OVER_COST] * rules.per_unit[0] + tally[OVER_TIME] * rules.per_unit[1] + tally[HOLLOW]


@inlined
def _begin(rules: Rules, state: State) -> None:
    for group in range(len(state.slots)):
        slot = state.slots[group]
        state.residents[slot, state.seated[slot]], state.seat[group] = group, state.seated[slot]
        state.seated[slot] += 1
    for slot in range(len(state.counts)):
        for resource in range(2):
            state.tally[resource] += _strain(rules, state, slot, resource)
    _count_releases(rules, state)
    _commit(state, 0)


@kernel
def anneal(rules: Rules, goal: Goal, state: State, dice: Dice, steps: int, hot: float, cold: float) -> bool:
    """Leaves the best valid state that it met in `state.best`. False if it met none."""
    _begin(rules, state)
    score, violation, stale_count = 0.0, _violation(rules, state), 0
    best_score = 0.0 if violation == 0 else -np.inf
    stages = steps // _STEPS_PER_STAGE if len(rules.movable) else 0
    temperature, cooling, fine = hot, (cold / hot) ** (1 / max(1, stages)), 4 * hot
    for _ in range(stages):
        work = 0
        while work < _STEPS_PER_STAGE:
            gain = _propose(rules, goal, state, dice)
            # A move that drags a long chain counts as several.
            work += 1 + state.tally[LOGGED] // 6
            if not state.tally[LOGGED]:
                continue
            trial = _violation(rules, state)
            if gain - fine * (trial - violation) < -tolerance(dice) * temperature:
                _undo(rules, state)
                continue
            stale_count = _commit(state, stale_count)
            score, violation = score + gain, trial
            if violation == 0 and score > best_score + 1e-9:
                for entry in range(stale_count):
                    group = state.stale_groups[entry]
                    state.best[group], state.stale[group] = state.slots[group], False
                best_score, stale_count = score, 0
        temperature *= cooling
        fine = min(fine * 1.02, 1e6 * hot) if violation else max(fine * 0.96, cold)
    return best_score > -np.inf
