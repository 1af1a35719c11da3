"""Re-planning: the present order is cut again, and any move beyond that has to pay for itself.

A step repeats from its own result until that stands, and no seed is used. So planning again from the result repeats the
last of those steps, and moves nothing.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..kernels.jit import in_parallel
from ..model.ranks import is_new, top_ranked
from ..problem.graph import Flags, Ints
from ..problem.instance import LEFT_OVER
from ..problem.leanings import Leaning
from ..problem.objective import Objective, Places
from .search import Search
from .slipping import Slipping, Standings, nearest_allowed, release_under_way

_MOST_ROUNDS = 12
_COOL, _HOT = 0.5, 2


class _Prospects(NamedTuple):
    """Each group's slot now; in the order cut again; as last proposed; and the soonest that it may bid for."""

    homes: Ints
    turns: Ints
    shown: Ints
    offered: Ints
    must_come: Flags
    """Those that have to be no later than their turn."""


class Replanner:
    """`fresh` is the plan that a team with none would get for this leaning.

    An applied alternative keeps what it brought forward, and seldom brings more. A preference goes on doing so.
    """

    def __init__(self, search: Search, leaning: Leaning, fresh: Ints, effort: float) -> None:
        self._search, self._fresh, self._effort = search, fresh, effort
        self._instance, self._parameters, problem = search.instance, search.parameters, search.problem
        self._weights, self._is_alternative = search.weights_of(leaning), leaning.key != "balance"
        self._objective = problem.objective(self._weights)
        self._order = search.order(self._objective)
        self._takes_turns = problem.traits.takes_turns & bool(self._weights.get("turn"))
        columns = [problem.standing_under(self._weights), *[problem.queue.standing] * self._is_alternative]
        self._standings = Standings.of(self._instance, self._takes_turns, columns)

    def settled(self, homes: Ints, shown: Ints | None = None) -> Ints:
        """The plan that stands. `shown` has the moves from `homes` that were last proposed."""
        sooner = self._emergencies(homes)
        for _ in range(_MOST_ROUNDS):
            slots = self.step(homes, sooner, shown)
            if (slots == homes).all():
                break
            homes, sooner, shown = slots, None, None
        return homes

    def reconsidered(self, homes: Ints) -> Ints:
        """For a team whose aims have changed: the fresh plan, without the moves that gain next to nothing."""
        price = self._parameters.slip_price * self._objective.unit
        priced = self._objective.plus(self._search.problem.moves(homes), price)
        return self.settled(self._best(priced, [nearest_allowed(self._instance, homes), self._fresh]))

    def alternative(self, homes: Ints) -> Ints:
        """The head of the fresh plan comes forward, and other work slips for it."""
        instance, fresh = self._instance, self._fresh
        order = self._order[(fresh < homes)[self._order]]
        order = order[np.argsort(fresh[order], kind="stable")]
        sizes, sooner = instance.relative_size[order], self._nobody()
        a_release = instance.relative_size[homes < instance.horizon].sum() / max(1, instance.release_count(homes))
        brought = order[np.cumsum(sizes) - sizes < self._parameters.alternative_share * a_release]
        sooner[brought] = fresh[brought]
        return self.settled(self.step(homes, sooner))

    def step(self, homes: Ints, sooner: Ints | None = None, shown: Ints | None = None) -> Ints:
        """The best plan found once its moves are paid for. `sooner` gives some groups a place ahead of all else."""
        instance, problem = self._instance, self._search.problem
        sooner, shown = self._nobody() if sooner is None else sooner, homes if shown is None else shown
        slipping, offered = self._slipping(homes), self._outdoing(homes)
        turns = slipping.cut(sooner)
        objective = problem.objective(self._weights, turns)
        moves = self._moves(_Prospects(homes, turns, shown, offered, sooner < instance.horizon))
        priced, starts = objective.plus(moves, objective.unit), [nearest_allowed(instance, homes), turns]
        if (shown != homes).any():
            joining = problem.moves(np.where(homes == instance.horizon, shown, LEFT_OVER))
            priced = priced.plus(joining, self._parameters.shown_price * objective.unit)
            starts.append(nearest_allowed(instance, shown))
        bids = slipping.cut(np.minimum(sooner, offered)) if (offered < instance.horizon).any() else None
        return self._best(priced, starts, bids)

    def _best(self, priced: Objective, starts: list[Ints], far_start: Ints | None = None) -> Ints:
        """The first start wins a tie. The second search is the bolder: it is hotter, or begins far from the first."""
        search, runs = self._search, [(starts, _COOL), (starts, _HOT) if far_start is None else ([far_start], _COOL)]
        found = in_parallel(lambda run: search.improve(priced, runs[run][0], run, self._effort, runs[run][1]), (0, 1))
        return max([*filter(search.is_valid, starts[:1]), *found], key=lambda slots: round(priced.of(slots), 9))

    def _nobody(self) -> Ints:
        return np.full(self._instance.groups, self._instance.horizon)

    def _slipping(self, homes: Ints) -> Slipping:
        return Slipping(self._search.problem.queue, self._order, self._standings, homes)

    def _emergencies(self, homes: Ints) -> Ints:
        """New work of the top rank goes in the first release that it can. What a plan would pass over is not new."""
        instance, unplanned = self._instance, self._new_and_top[homes[self._new_and_top] == self._instance.horizon]
        sooner = self._slipping(homes).with_emergencies(unplanned[self._takes_turns[unplanned]])
        leading = unplanned[self._fresh[unplanned] == instance.earliest[unplanned]]
        sooner[leading] = instance.earliest[leading]
        return sooner

    @cached_property
    def _new_and_top(self) -> Ints:
        backlog = self._instance.facts.backlog
        keys = {issue.id for issue in top_ranked(backlog.issues) if is_new(issue, backlog.today)}
        return np.unique(self._instance.group_of[np.array([key in keys for key in self._instance.ids], np.bool_)])

    def _outdoing(self, homes: Ints) -> Ints:
        """Work with stated amounts may go ahead of work that gives far less, though no sooner than in a fresh plan.

        Good plans differ by chance too, so nothing may unless the fresh plan is clearly the better one.
        """
        instance, objective, sooner = self._instance, self._objective, self._nobody()
        lag = objective.of(self._fresh) - objective.of(nearest_allowed(instance, homes))
        if self._is_alternative or lag < self._parameters.clear_gain * objective.unit:
            return sooner
        yields, running = objective.gains() / (instance.relative_size + 1e-9), release_under_way(instance, homes)
        targets = self._fresh.clip(min=0 if running is None else running + 1)
        is_far_behind = ((homes == instance.horizon) | (homes > targets + 1)) & ~self._takes_turns
        for slot in np.unique(homes[homes < instance.horizon]).tolist():
            bar = self._parameters.outdoes_by * np.median(yields[homes == slot])
            sooner = np.where(is_far_behind & (targets <= slot) & (slot < homes) & (yields > bar), targets, sooner)
        with_blockers = instance.within(instance.earliest, np.minimum(sooner, instance.latest)).latest
        return np.where(with_blockers < np.minimum(homes, instance.latest), with_blockers, instance.horizon)

    def _moves(self, prospects: _Prospects) -> Places:
        """Staying is free, and going as the cut says or as was shown nearly so. Slipping further than that is dear."""
        instance, parameters = self._instance, self._parameters
        out, slots = instance.horizon, np.arange(instance.horizon + 1)
        kinds, row = np.unique(np.column_stack([*prospects, self._takes_turns]), axis=0, return_inverse=True)
        home, turn, proposed, offered, must_come, is_queued = kinds.T[:, :, None]
        # Leaving the plan is one step on from its last release.
        steps = np.minimum(slots, end := max(instance.release_count(prospects.turns), 1))
        # Work with stated amounts may take any spare room. Work that goes by rank waits for its turn.
        prices = parameters.move_price * np.where(home == out, is_queued, 1)
        prices = prices * np.where(
            slots == release_under_way(instance, prospects.homes), parameters.running_firmness, 1
        )
        is_bid = ((offered <= slots) & (slots < home)) | (
            (steps == home + 1) & (home >= prospects.offered.min(initial=out))
        )
        prices = np.where(is_bid, np.minimum(prices, parameters.bid_price), prices)
        is_expected = (slots == turn) | (slots == proposed) | ((turn < slots) & (slots < home))
        prices = np.where(is_expected, np.minimum(prices, parameters.slip_price * (1 - is_queued)), prices)
        furthest = np.where(must_come, turn, np.maximum.reduce([home + 1, turn, proposed]))
        too_far = (steps - np.minimum(furthest, end)).clip(min=0)
        return Places(1.0 * instance.size, -prices * (slots != home) - parameters.far_price * too_far, row.ravel())
