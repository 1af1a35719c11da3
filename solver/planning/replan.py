"""Re-planning: the present order is cut again, and any move beyond that has to pay for itself.

A search repeats from its own result until that stands, and no seed is used. So planning again from the result repeats
the last of those searches, and moves nothing.
"""

from functools import cached_property

import numpy as np

from ..kernels.jit import in_parallel
from ..model.ranks import top_ranked
from ..model.scoring import DISCOUNT
from ..problem.graph import Flags, Ints
from ..problem.leanings import Leaning
from ..problem.objective import Objective, Places
from .search import Search
from .slipping import Slipping, Standings, nearest_allowed

_MOST_ROUNDS = 12
_HEATS = (0.5, 2)


class Replanner:
    """An applied alternative keeps what it brought forward, and seldom brings more. A preference goes on doing so."""

    def __init__(self, search: Search, leaning: Leaning) -> None:
        self._search, self._weights = search, search.weights_of(leaning)
        self._instance, self._parameters, problem = search.instance, search.parameters, search.problem
        self._order = search.order(problem.objective(self._weights))
        self._takes_turns = problem.traits.takes_turns & bool(self._weights.get("turn"))
        is_alternative = leaning.key != "balance"
        columns = [problem.standing_under(self._weights), *[problem.queue.standing] * is_alternative]
        self._standings = Standings.of(self._instance, self._takes_turns, columns)
        self._price = self._parameters.move_price * (self._parameters.alternative_firmness if is_alternative else 1)
        self._nobody = np.full(self._instance.groups, self._instance.horizon)

    def settled(self, homes: Ints, fresh: Ints, shown: Ints | None = None) -> Ints:
        """The plan that stands. `fresh` is what a team with no plan would get, and `shown` the moves last proposed."""
        return self._until_it_stands(homes, self.step(homes, self._emergencies(homes, fresh), shown=shown), fresh)

    def towards(self, homes: Ints, fresh: Ints) -> Ints:
        """An alternative: the head of the fresh plan for these weights comes forward, and other work slips for it."""
        instance, parameters = self._instance, self._parameters
        order = self._order[(fresh < homes)[self._order]]
        order = order[np.argsort(fresh[order], kind="stable")]
        sizes, sooner = instance.relative_size[order], self._nobody.copy()
        a_release = instance.relative_size[homes < instance.horizon].sum() / max(1, instance.release_count(homes))
        brought = order[np.cumsum(sizes) - sizes < parameters.alternative_share * a_release]
        sooner[brought], effort = fresh[brought], parameters.blend_effort
        return self._until_it_stands(homes, self.step(homes, sooner, effort=effort), fresh, effort)

    def _until_it_stands(self, homes: Ints, slots: Ints, fresh: Ints, effort: float = 0) -> Ints:
        for _ in range(_MOST_ROUNDS):
            if (slots == homes).all():
                break
            homes, slots = slots, self.step(slots, self._emergencies(slots, fresh), effort=effort)
        return slots

    def step(self, homes: Ints, sooner: Ints | None = None, *, shown: Ints | None = None, effort: float = 0) -> Ints:
        """The best plan found once its moves are paid for. `sooner` asks places for some groups, ahead of all else."""
        search, sooner = self._search, self._nobody if sooner is None else sooner
        turns = self._slipping(homes).cut(sooner)
        objective = search.problem.objective(self._weights, turns)
        priced = objective.plus(self._moves(homes, turns, sooner < self._instance.horizon), objective.unit)
        starts = [nearest_allowed(self._instance, homes), turns]
        if shown is not None:
            price = self._parameters.shown_price * objective.unit
            priced, starts = (
                priced.plus(search.problem.moves(shown), price),
                [*starts, nearest_allowed(self._instance, shown)],
            )
        return self._best(priced, starts, effort or self._parameters.replan_effort)

    def _best(self, priced: Objective, starts: list[Ints], effort: float) -> Ints:
        search = self._search
        runs = in_parallel(lambda run: search.improve(priced, starts, run, effort, _HEATS[run]), range(len(_HEATS)))
        return max([*filter(search.is_valid, starts[:1]), *runs], key=lambda slots: round(priced.of(slots), 9))

    def _slipping(self, homes: Ints) -> Slipping:
        return Slipping(self._search.problem.queue, self._order, self._standings, homes)

    def _emergencies(self, homes: Ints, fresh: Ints) -> Ints:
        """New work of the top rank goes in the first release that it can. What a plan would pass over is not new."""
        instance, slipping, sooner = self._instance, self._slipping(homes), self._nobody.copy()
        for group in self._top_ranked[homes[self._top_ranked] == instance.horizon].tolist():
            if fresh[group] == instance.earliest[group] or slipping.outranks_planned_work(group):
                sooner[group] = instance.earliest[group]
        return sooner

    @cached_property
    def _top_ranked(self) -> Ints:
        keys = {issue.id for issue in top_ranked(self._instance.facts.backlog.issues)}
        return np.unique(self._instance.group_of[[key in keys for key in self._instance.ids]])

    def _moves(self, homes: Ints, turns: Ints, is_called: Flags) -> Places:
        """Staying is free, and going where the cut says nearly so. Slipping further than one release is dear."""
        instance, parameters, takes_turns = self._instance, self._parameters, self._takes_turns
        out, slots = instance.horizon, np.arange(instance.horizon + 1)
        # Leaving the plan is one step on from its last release.
        end = max(instance.release_count(turns), 1)
        furthest = np.where(is_called, turns, np.maximum(homes + 1, turns))
        cases, row = np.unique(np.column_stack([homes, turns, furthest, takes_turns]), axis=0, return_inverse=True)
        home, turn, furthest, is_queued = cases.T[:, :, None]
        # A far release is less of a promise. Work with stated amounts joins the plan for nothing.
        prices = self._price * np.where(home == out, is_queued, DISCOUNT ** home.clip(0, 5)) * np.ones(out + 1)
        prices = np.where(slots == turn, np.minimum(prices, parameters.slip_price * (1 - is_queued)), prices)
        too_far = (np.minimum(slots, end) - np.minimum(furthest, end)).clip(min=0)
        return Places(1.0 * instance.size, -prices * (slots != home) - parameters.far_price * too_far, row.ravel())
