"""A front of whole plans: those found that no other beats on every term."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..kernels.bounds import Bounds, Selection
from ..kernels.greedy import fill
from ..kernels.jit import in_parallel
from ..problem.graph import Ints
from ..problem.leanings import ALTERNATIVES, VALUE, Leaning
from ..problem.objective import Objective
from ..problem.terms import Problem
from .draft import value_of
from .phases import ranked_and_cut
from .search import Search
from .sorting import sorted_and_filled

_CONCESSIONS = (0.5, 0.8, 0.95)
_RUNS = 4
"""Searches for value in each round. Several short ones end in different places, which recombining needs."""
_PARENTS = (3, 6)
"""How many of the best plans are recombined."""
_PHASED = 3
"""How many of the first leanings get a start of their own from the two phases."""


class Explorer:
    """Finds good plans for every leaning that the backlog gives something to lean on, as if none had been applied."""

    def __init__(self, search: Search, usual: Leaning, seed: int) -> None:
        """The seed varies the searches for most value alone, so that it never decides between equal plans."""
        self._seed = seed
        self.search, self.usual, self.instance = search, usual, search.instance
        self._seeks_value = self.instance.facts.has_values
        self.alternatives = [
            it for it in ALTERNATIVES if (self._seeks_value if it is VALUE else search.problem.has_a_say(it.term))
        ]
        self.concessions = [usual.towards(VALUE, share) for share in _CONCESSIONS if self._seeks_value]
        self.sorting = sorted_and_filled(self.instance)
        self._objectives: dict[Leaning, Objective] = {}
        self._runs = 0
        self.plans: list[Ints] = []

    def objective(self, leaning: Leaning) -> Objective:
        if leaning not in self._objectives:
            self._objectives[leaning] = self.search.problem.objective(self.search.weights_of(leaning))
        return self._objectives[leaning]

    def explore(self) -> tuple[Bounds, Selection]:
        search, parameters = self.search, self.search.parameters
        others = [it for it in self.alternatives if it is not VALUE]
        # The two phases weigh amounts. Work that goes by rank starts from its queue.
        leading = [self.usual, VALUE, *others][: _PHASED * self._seeks_value]
        jobs: list[Callable[[], Any]] = [lambda: Bounds(search.frame.whole)]
        jobs += [lambda it=it, run=run: ranked_and_cut(search, it, run) for run, it in enumerate(leading)]
        bounds, *cuts = in_parallel(lambda job: job(), jobs)
        starts = [*cuts, *self.sorting.plans, fill(self.instance, bounds.order)]
        foremost = [(VALUE, 1)] * self._seeks_value + [(self.usual, 1)]
        self._add([*foremost, *((it, parameters.alternative_effort) for it in others)], starts)
        if self._seeks_value:
            self._pursue_value(bounds, starts)
        richest = self._richest(bounds)
        blends = [*self.concessions, *(self.usual.towards(it, 0.5) for it in others)]
        self._add([(it, parameters.blend_effort) for it in blends], self.plans, heat=0.3)
        return bounds, richest

    def _add(self, jobs: Sequence[tuple[Leaning, float]], starts: Sequence[Ints], heat: float = 1) -> None:
        runs = [
            (self.objective(it), starts, run, effort, heat, self._seed if it is VALUE else 0)
            for run, (it, effort) in enumerate(jobs, self._runs)
        ]
        self._runs += len(jobs)
        self.plans = [*self.plans, *in_parallel(lambda run: self.search.improve(*run), runs)]

    def _pursue_value(self, bounds: Bounds, starts: Sequence[Ints]) -> None:
        """Searches again and recombines the best, with twice the work each round, while the bound leaves room."""
        search, parameters, objective = self.search, self.search.parameters, self.objective(VALUE)
        # Each team leaves a sliver of each release unused, which the bound counts and no plan can.
        first, close_enough = len(self.plans), parameters.close_enough * max(1, self.instance.binding[2:].sum())
        for done in range(parameters.most_rounds):
            values = sorted(value_of(self.instance, it) for it in self.plans)
            gap = 1 - values[-1] / max(bounds.early_value, 1e-12)
            if gap <= close_enough or self.instance.groups * done > parameters.groups_in_rounds:
                break
            # Where all searches end on one figure, or the gap is wide, it is the bound that is off.
            is_agreed = done and values[-1] - values[-_RUNS - 2] < 1e-9 * values[-1]
            if is_agreed or gap * done**2 > parameters.telling_gap:
                break
            self._add([(VALUE, 2**done)] * _RUNS, starts, heat=parameters.pursuit_heat)
            found = {it.tobytes(): it for it in [self.plans[0], *self.plans[first:]]}
            best = sorted(found.values(), key=objective.of, reverse=True)
            families = [(objective, best[:count], count + done) for count in _PARENTS]
            self.plans += in_parallel(lambda family: search.recombine(*family), families)

    def _richest(self, bounds: Bounds) -> Selection:
        """HiGHS proves the most valuable selection, or finds a better one, which is then one more start."""
        instance = self.instance
        known = max(self.plans, key=lambda slots: value_of(instance, slots, 1)) < instance.horizon
        richest = bounds.most_valuable(known)
        if self._seeks_value and (richest.chosen != known).any():
            start = fill(instance, bounds.order[richest.chosen[bounds.order]])
            self._add([(VALUE, self.search.parameters.blend_effort)], [start], heat=0.3)
        return richest


class Front:
    def __init__(self, problem: Problem, plans: Sequence[Ints]) -> None:
        self._problem, self._found = problem, list({slots.tobytes(): slots for slots in plans}.values())

    @cached_property
    def plans(self) -> list[Ints]:
        """These are drawn. The best plan for some weights may be none of them, since ties count for it too."""
        scores = np.array([list(self._problem.scores(slots).values()) for slots in self._found]).round(9)
        is_beaten = [((scores >= own).all(axis=1) & (scores > own).any(axis=1)).any() for own in scores]
        return [slots for slots, beaten in zip(self._found, is_beaten, strict=True) if not beaten]

    def best_first(self, objective: Objective) -> list[Ints]:
        return sorted(self._found, key=objective.of, reverse=True)

    def best(self, objective: Objective) -> Ints:
        return max(self._found, key=objective.of)
