"""Sets up the release annealer for an instance."""

import numpy as np

from ..graph import Floats, Ints
from ..instance import UNLIMITED, Instance
from .cut_kernel import LONGEST_MOVE, TALLIES, Goal, Rules, State, anneal
from .jit import new_dice


def per_unit(instance: Instance) -> Floats:
    """What a unit of cost and of time counts for, where an average issue has 1."""
    return np.maximum(1, np.count_nonzero(instance.use, axis=0)) / np.maximum(instance.use.sum(axis=0), 1)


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
        per_unit=per_unit(instance),
        earliest=instance.earliest,
        latest=instance.latest,
        blockers=instance.blockers,
        blocked=instance.blocked,
        partners=instance.partners,
        leaders=instance.leaders,
        followers=instance.followers,
        movable=candidates[(instance.earliest < instance.latest)[candidates]],
    )


def plain_goal(instance: Instance) -> Goal:
    """A goal that any valid plan meets."""
    groups, slots = instance.groups, instance.horizon + 1
    return Goal(np.zeros((groups, 0)), np.zeros((slots, 0)), np.full(groups, -1, np.int64), np.zeros(groups), 0.0, 0.0)


def improve(
    instance: Instance,
    rules: Rules,
    goal: Goal,
    start: Ints,
    random: np.random.Generator,
    steps: int,
    heat: tuple[float, float] = (1.0, 0.01),
) -> Ints | None:
    """The best valid slots that annealing finds, or None. `start` must respect blockers and slot bounds."""
    groups, slots = instance.groups, instance.horizon + 1
    state = State(
        slots=start.astype(np.int64),
        loads=instance.loads(start),
        counts=np.bincount(start, minlength=slots).astype(np.int64),
        tally=np.zeros(TALLIES, np.int64),
        saved_tally=np.zeros(TALLIES, np.int64),
        log=np.empty((LONGEST_MOVE, 2), np.int64),
        residents=np.empty((slots, groups + 1), np.int32),
        seat=np.empty(groups, np.int64),
        seated=np.zeros(slots, np.int64),
        best=start.astype(np.int64),
        stale=np.zeros(groups, np.bool_),
        stale_groups=np.empty(groups, np.int64),
    )
    found = anneal(rules, goal, state, new_dice(random), int(steps), float(heat[0]), float(heat[1]))
    return state.best if found else None


def keeps_limits(instance: Instance, slots: Ints, filled: int = 0) -> bool:
    """Whether capacities, minimums and the budget hold, and no release is wrongly empty."""
    loads = instance.loads(slots)[:-1]
    occupied = np.bincount(slots, minlength=instance.horizon + 1)[:-1] > 0
    fitting = (loads <= instance.high).all() and (loads >= instance.low)[occupied].all()
    unbroken = occupied[:filled].all() and occupied[instance.named : instance.release_count(slots)].all()
    return bool(fitting and unbroken and (loads.sum(axis=0) <= instance.budget).all())


def worth(instance: Instance, goal: Goal, slots: Ints) -> float:
    """What the annealer maximises."""
    splits, breaks = _half_link_counts(instance, slots)
    placed: Floats = (goal.traits * goal.curves[slots]).sum(axis=1) + goal.loyalty * (slots == goal.home)
    return float(placed.sum() - (splits * goal.split_price + breaks * goal.break_price) / 2)


def _half_link_counts(instance: Instance, slots: Ints) -> tuple[int, int]:
    """Split pairs and broken orders, in halves: one for a link to left-out work, two for any other."""
    first, second = slots[instance.partners.sources()], slots[instance.partners.other]
    splits = ((first > second) * (2 - (first == instance.horizon))).sum()
    first, second = slots[instance.followers.sources()], slots[instance.followers.other]
    return int(splits), int(((first > second) * (2 - (first == instance.horizon))).sum())
