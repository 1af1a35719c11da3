"""Sets up the release annealer for an instance."""

import numpy as np

from ..graph import Floats, Ints
from ..instance import UNLIMITED, Instance
from .cut_kernel import BREAKS, INVERSIONS, LONGEST_MOVE, SPLITS, TALLIES, Goal, Rules, State, Table, anneal
from .jit import new_dice

NO_TABLE = Table(np.zeros((0, 0, 0), np.int64), np.zeros((0, 0, 0, 0), np.int16), np.ones(3, np.int64))


def rules_of(instance: Instance, filled: int = 0, candidates: Ints | None = None) -> Rules:
    """The first `filled` releases may not be empty. Moves start only from `candidates`."""
    total = instance.use.sum(axis=0)
    slots = np.arange(instance.horizon + 1)
    candidates = np.arange(instance.groups) if candidates is None else candidates
    return Rules(
        use=instance.use,
        low=np.vstack([instance.low, np.maximum(0, total - instance.budget)]),
        high=np.vstack([instance.high, [UNLIMITED, UNLIMITED]]),
        needed=(slots < filled) | (slots == instance.horizon),
        named=instance.named,
        per_unit=np.maximum(1, np.count_nonzero(instance.use, axis=0)) / np.maximum(total, 1),
        earliest=instance.earliest,
        latest=instance.latest,
        members=instance.members,
        blockers=instance.blockers,
        blocked=instance.blocked,
        partners=instance.partners,
        leaders=instance.leaders,
        followers=instance.followers,
        movable=candidates[(instance.earliest < instance.latest)[candidates]],
    )


def plain_goal(instance: Instance, prices: tuple[float, float, float] = (0, 0, 0)) -> Goal:
    """A goal that minds only splits, breaks and inversions, at these prices."""
    groups = instance.groups
    nothing = (
        np.zeros((groups, 0)),
        np.zeros((instance.horizon + 1, 0)),
        np.full(groups, -1, np.int64),
        np.zeros(groups),
    )
    return Goal(*nothing, *map(float, prices))


def improve(
    instance: Instance,
    rules: Rules,
    goal: Goal,
    start: Ints,
    random: np.random.Generator,
    steps: int,
    heat: tuple[float, float] = (1.0, 0.01),
    table: Table = NO_TABLE,
) -> Ints | None:
    """The best valid slots that annealing finds, or None. `start` must respect blockers and slot bounds."""
    groups, slots = instance.groups, instance.horizon + 1
    tally = np.zeros(TALLIES, np.int64)
    if goal.inversion_price:
        splits, breaks = half_link_counts(instance, start)
        tally[[SPLITS, BREAKS, INVERSIONS]] = splits, breaks, inversions(start[instance.group_of][None])[0]
    state = State(
        slots=start.astype(np.int64),
        issue_slots=start[instance.group_of].astype(np.int32),
        loads=instance.loads(start),
        counts=np.bincount(start, minlength=slots).astype(np.int64),
        tally=tally,
        saved_tally=tally.copy(),
        log=np.empty((LONGEST_MOVE, 2), np.int64),
        residents=np.empty((slots, groups + 1), np.int32),
        seat=np.empty(groups, np.int64),
        seated=np.zeros(slots, np.int64),
        best=start.astype(np.int64),
        stale=np.zeros(groups, np.bool_),
        stale_groups=np.empty(groups, np.int64),
    )
    found = anneal(rules, goal, state, table, new_dice(random), int(steps), float(heat[0]), float(heat[1]))
    return state.best if found else None


def keeps_limits(instance: Instance, slots: Ints, filled: int = 0) -> bool:
    """Whether capacities, minimums and the budget hold, and no release is wrongly empty."""
    loads = instance.loads(slots)[:-1]
    occupied = np.bincount(slots, minlength=instance.horizon + 1)[:-1] > 0
    fitting = (loads <= instance.high).all() and (loads >= instance.low)[occupied].all()
    unbroken = occupied[:filled].all() and occupied[instance.named : instance.release_count(slots)].all()
    return bool(fitting and unbroken and (loads.sum(axis=0) <= instance.budget).all())


def worth(instance: Instance, goal: Goal, slots: Ints) -> float:
    """What the annealer maximises, inversions aside."""
    splits, breaks = half_link_counts(instance, slots)
    placed: Floats = (goal.traits * goal.curves[slots]).sum(axis=1) + goal.loyalty * (slots == goal.home)
    return float(placed.sum() - (splits * goal.split_price + breaks * goal.break_price) / 2)


def half_link_counts(instance: Instance, slots: Ints) -> tuple[int, int]:
    """Split pairs and broken orders, in halves: one for a link to left-out work, two for any other."""
    first, second = slots[instance.partners.sources()], slots[instance.partners.other]
    splits = ((first > second) * (2 - (first == instance.horizon))).sum()
    first, second = slots[instance.followers.sources()], slots[instance.followers.other]
    return int(splits), int(((first > second) * (2 - (first == instance.horizon))).sum())


def inversions(slots_by_rank: Ints) -> Ints:
    """For each row, the pairs in which the higher-ranked issue ships later."""
    total = np.zeros(len(slots_by_rank), np.int64)
    for slot in range(int(slots_by_rank.max(initial=0))):
        total += (np.cumsum(slots_by_rank > slot, axis=1) * (slots_by_rank == slot)).sum(axis=1)
    return total
