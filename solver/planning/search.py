"""The joint search: it chooses the work and cuts it at once, so it never holds a selection that cannot be cut."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..kernels.annealing import Annealer
from ..kernels.greedy import best_first, fill
from ..problem.graph import Ints
from ..problem.leanings import VALUE, Leaning
from ..problem.objective import Objective
from ..problem.terms import Problem, Weights
from .frame import Frame

_MINIMUM_ATTEMPTS = 3


class Search:
    def __init__(self, frame: Frame, shown: Sequence[str] = ()) -> None:
        self.frame, self.instance, self.shown = frame, frame.instance, shown
        self.problem = Problem(frame.instance, shown=shown)
        self.parameters = self.problem.parameters

    def is_valid(self, slots: Ints) -> bool:
        return self.instance.keeps_rules(slots, self.frame.filled)

    def weights_of(self, leaning: Leaning) -> Weights:
        """A budget is there to be spent on value, however thin the last release."""
        has_budget = any(it.budget < np.inf for it in self.instance.facts.resources)
        return {**leaning.weights, "releases": 0} if leaning is VALUE and has_budget else leaning.weights

    def order(self, objective: Objective) -> Ints:
        """All groups, by rank, or by worth for their size."""
        if objective.queue is not None:
            return objective.queue
        return best_first(self.instance, objective.gains(), self.instance.relative_size)

    def improve(
        self,
        objective: Objective,
        starts: Sequence[Ints],
        run: int = 0,
        effort: float = 1,
        heat: float = 1,
        seed: int = 0,
    ) -> Ints:
        """Valid slots that no single move improves, at least as good as every valid start."""
        instance, parameters, order = self.instance, self.parameters, self.order(objective)
        starts = [*starts, *([] if objective.turns is None else [objective.turns])]
        starts, random = (
            [*filter(instance.is_in_place, starts), fill(instance, order)],
            np.random.default_rng([seed, run]),
        )
        start = max(starts, key=objective.of)
        movers = self._movers(order, start)
        crowding = min(1, parameters.small / max(len(movers), 1))
        links = sum(len(it.other) for it in (instance.blockers, instance.partners, instance.leaders))
        steps = effort * parameters.steps_per_group * len(movers) * max(0.03, crowding**0.75)
        steps /= max(1, links / max(instance.groups, 1) / 5) ** 0.5
        # Far releases differ by little, and only a cold search tells them apart.
        cold = parameters.cold * crowding**0.25 * max(1e-3, min(1, 0.85 ** (instance.release_count(start) - 6)))
        hot = max(2 * cold, heat * parameters.hot * crowding**0.5)

        def anneal(annealer: Annealer, start: Ints, share: float = 1, cooler: float = 1) -> list[Ints]:
            temperatures = max(2 * cold, hot / cooler) * objective.unit, cold * objective.unit
            found = annealer.run(start, random, share * steps, *temperatures, movers)
            return [found[0]] if found else []

        def best(plans: Sequence[Ints]) -> Ints:
            return max([*filter(self.is_valid, plans), self.frame.fallback], key=objective.of)

        # Minimums are far easier to meet when it is settled which releases exist, so that comes first.
        if instance.low.any() and not self.is_valid(start):
            for count in range(self._fillable(start), 0, -1)[:_MINIMUM_ATTEMPTS]:
                if mended := anneal(self._with_releases(objective, count), start, 0.3, 10):
                    starts += mended
                    start = mended[0]
                    break
        annealer = Annealer(instance, objective, self.frame.filled, parameters)
        found = annealer.descend(best([*(anneal(annealer, start) or anneal(annealer, best(starts))), *starts]))
        # No short run of moves empties a release, so a plan without its last one is a start of its own.
        last = instance.release_count(found) - 1
        shorter = np.where(found == last, instance.horizon, found)
        if (
            last >= 0
            and self.is_valid(shorter)
            and objective.of(shorter) + 2 * objective.opening()[last] > objective.of(found)
        ):
            return max(found, annealer.descend(shorter), key=objective.of)
        return found

    def recombine(self, objective: Objective, plans: Sequence[Ints], run: int) -> Ints:
        """Searches only where these valid plans differ, which is a far smaller problem."""
        between = self.instance.within(np.min(plans, axis=0), np.max(plans, axis=0))
        narrow = Search(replace(self.frame, instance=between, fallback=plans[0]))
        found = narrow.improve(objective, plans, run, self.parameters.recombining_effort, self.parameters.pursuit_heat)
        return Annealer(self.instance, objective, self.frame.filled, self.parameters).descend(found)

    def _with_releases(self, objective: Objective, count: int) -> Annealer:
        count = max(count, self.frame.filled)
        high = self.instance.high * (np.arange(self.instance.horizon) < count)[:, None]
        return Annealer(replace(self.instance, high=high), objective, count, self.parameters)

    def _fillable(self, slots: Ints) -> int:
        """How many releases this much work can bring up to their minimums."""
        instance = self.instance
        work, count = instance.loads(slots)[:-1].sum(axis=0), instance.release_count(slots)
        return int((np.cumsum(instance.low[:count], axis=0) <= work).all(axis=1).sum())

    def _movers(self, order: Ints, start: Ints) -> Ints:
        """Leaves aside what is far from making any plan."""
        instance, parameters = self.instance, self.parameters
        order = order[(instance.earliest < instance.latest)[order]]
        use = instance.use[order]
        is_near = ((np.cumsum(use, axis=0) / parameters.candidate_room <= instance.room_by[-1]) | (use == 0)).all(
            axis=1
        )
        return order[is_near | (np.arange(len(order)) < parameters.small) | (start[order] < instance.horizon)]
