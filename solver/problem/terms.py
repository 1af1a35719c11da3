"""The table of terms: everything that makes one plan better than another.

A term that is about an issue's place never rises from one release to the next. So a plan that no single move improves
wastes no room, whatever the weights.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..kernels.greedy import best_first, fill
from .graph import Floats, Ints
from .instance import Instance
from .objective import Objective, Opening, Pairs, Part, Places, score
from .parameters import PARAMETERS, Parameters
from .queue import Queue
from .traits import Traits

Weights = Mapping[str, float]

_UNINFORMED = 0.15
"""The weight left to urgency when only value tells issues apart."""
_USUAL_GAIN = 2.5
_FEWEST_RELEASES_PRICED = 3
_LINK_BETWEEN_RANKED = 6, 0.1
"""What a soft link's price is multiplied by, between equals and between ranks."""
_FIRMNESS_PER_RANK, _FIRMNESS_SPANS = 4.0, (-1, 1.5)
_RANKS_PER_DOUBLING = 3
"""How far an issue moves up the queue when a leaning doubles its worth. Bugs first lifts a P2 bug past P1."""

USUAL: Weights = {"value": 1, "urgency": 1, "high_urgency": 1, "top": 8, "risk": 0.15, "cohesion": 0.25}
"""The weights of a plan that leans to nothing."""


@dataclass(frozen=True)
class Term:
    title: str
    """Reads as something of which more is better."""
    aim: str
    """Completes the sentence: that would work against..."""
    part: Callable[[Traits], Part]
    breaks_ties: bool = False
    """Too slight to keep a plan on the front."""


@dataclass(frozen=True)
class ScaledTerm:
    """A term whose amounts follow from the weighted sum of those before it."""

    title: str
    aim: str
    part: Callable[[Traits, Objective], Part]
    breaks_ties: bool = False


def _urgency(it: Traits) -> Places:
    return Places(it.urgency * (_UNINFORMED if it.varies == (True, False) else 1), (it.soon + it.ever) / 2)


def _of_kind(kind: str) -> Callable[[Traits], Places]:
    return lambda it: Places(it.highest(it.each(lambda issue: issue.kind == kind)) * it.size, (it.soon + it.early) / 2)


def _cohesion(it: Traits) -> Pairs:
    """A link to left-out work costs part of the price, so that dropping an issue is a poor way to mend one."""
    partners, followers = it.instance.partners, it.instance.followers
    together = np.column_stack([partners.sources(), partners.other])
    together = together[together[:, 0] < together[:, 1]]
    groups = np.vstack([together, np.column_stack([followers.sources(), followers.other])])
    # People state an order deliberately; most pairs merely share an epic.
    prices = np.repeat([[1, 1, 0.5], [2, 0, 0.5]], [len(together), len(followers.other)], axis=0)
    prices[:, 2] *= it.instance.wanted[groups].all(axis=1)
    # Between issues that go by rank, a link may change the order of equals, but not that of ranks.
    are_equals = np.ptp(it.inherited_rank[groups], axis=1) == 0
    prices *= np.where(it.takes_turns[groups].all(axis=1), np.where(are_equals, *_LINK_BETWEEN_RANKED), 1)[:, None]
    # Where links are many, full prices would outweigh the work itself, and leaving it out would pay.
    return Pairs(groups, prices / max(1.0, len(groups) / max(it.instance.groups, 1)))


def _thrift(it: Traits, _: Objective) -> Places:
    """Wanted work is better in than out and better sooner, by however little. Other work is better out."""
    return Places(np.where(it.instance.wanted, 1e-6 + 1e-3 * it.value, -1e-4 * it.bulk), it.ever)


def _deadlines(it: Traits, so_far: Objective) -> Places:
    """A date that no release can meet still presses, but less, since old backlogs are full of them."""
    instance, first_late, out = it.instance, it.first_late, it.instance.horizon
    firsts, row = np.unique(first_late, return_inverse=True)
    lateness = np.arange(out + 1) - firsts[:, None]
    curves = np.where(lateness < 0, 0.0, 0.25 * it.parameters.haste ** np.maximum(lateness, 0) - 1.25)
    price = np.where(first_late > instance.earliest, it.parameters.late_price * so_far.unit, so_far.unit)
    return Places(price * it.bulk * instance.wanted, curves, row)


def _drift(it: Traits, so_far: Objective) -> Places:
    """Near ties follow plain sorting, so that a small change of input moves few issues. Small backlogs have few."""
    instance, slots = it.instance, np.arange(it.instance.horizon + 1)
    price = so_far.unit * min(1.0, instance.groups / 100) * instance.size * instance.wanted
    plain = fill(instance, best_first(instance, so_far.gains(), it.size)) if so_far.turns is None else so_far.turns
    return Places(price, -1.0 * (slots > slots[:, None]), plain)


def _turn(it: Traits, so_far: Objective) -> Places:
    """Work that goes by rank loses by missing its turn, the more the further, and gains next to nothing by jumping it.

    So its size does not rank it, and a tighter packing is no reason to change the order.
    """
    instance, out = it.instance, it.instance.horizon
    if so_far.queue is None or so_far.turns is None:
        return Places(np.zeros(instance.groups), it.early)
    steps = np.append(np.arange(out).clip(max=(end := instance.release_count(so_far.turns))), end + 0.5)
    curves = it.parameters.early_share * it.early - it.parameters.turn_price * (steps - steps[:, None]).clip(min=0) ** 2
    # It has to hold its own against the work with stated amounts that it is ahead of.
    yields = np.where(it.takes_turns, 0, so_far.gains() / it.bulk)[so_far.queue]
    price = np.maximum(np.maximum.accumulate(yields[::-1])[::-1], _USUAL_GAIN * so_far.unit)
    price = (price * np.linspace(1.5, 1, instance.groups))[np.argsort(so_far.queue)]
    is_queued = it.takes_turns & instance.wanted & instance.allowed
    firmness = _firmness(np.where(is_queued, it.rank, it.rank.min(initial=0)), so_far.queue, so_far.turns)
    return Places(price * firmness * it.bulk * it.takes_turns * instance.wanted, curves, so_far.turns)


def _firmness(ranks: Floats, queue: Ints, turns: Ints) -> Floats:
    """Work that outranks most of its release holds its turn firmly, and work that only fills a gap there weakly.

    So where a link brings equals together, the work that gives way is the lesser.
    """
    ranks = np.maximum.accumulate(ranks[queue][::-1])[::-1][np.argsort(queue)]
    by_turn, counts = np.lexsort((ranks, turns)), np.bincount(turns)
    usual = ranks[by_turn[(np.cumsum(counts) - (counts + 1) // 2)[turns]]]
    return _FIRMNESS_PER_RANK ** (ranks - usual).clip(*_FIRMNESS_SPANS)


def _releases(it: Traits, so_far: Objective) -> Opening:
    """A release is worth making only if it holds more than a sliver of poor work would give."""
    instance, prices = it.instance, np.zeros(it.instance.horizon)
    free = np.flatnonzero(instance.wanted & instance.allowed & (it.size > 0))
    if it.facts.expected is None and len(free):
        free = free[np.argsort((so_far.gains() / np.maximum(it.size, 1e-12))[free], kind="stable")]
        poor = free[np.cumsum(it.size[free]) - it.size[free] < it.size[free].sum() / 4]
        worth = sum(
            (part.amount[poor, None] * part.curves[0]).sum(axis=0)
            for part in so_far.parts
            if isinstance(part, Places) and isinstance(part.row, int)
        )
        held = (instance.high / np.maximum(instance.use.sum(axis=0), 1))[:, :2].min(axis=1).clip(max=1) * it.size.sum()
        prices = it.parameters.stub_share * held * np.maximum(0, worth)[:-1] / it.size[poor].sum()
    prices[: max(instance.named, _FEWEST_RELEASES_PRICED - 1)] = 0
    return Opening(prices)


TERMS: dict[str, Term | ScaledTerm] = {
    "value": Term("Value early", "delivering value early", lambda it: Places(it.value, it.early)),
    "urgency": Term("Urgency overall", "doing urgent work early", _urgency),
    # Value for cost alone would put a large emergency last.
    "high_urgency": Term(
        "Urgent work early", "doing the most urgent work early", lambda it: Places(it.pressing * it.size, it.soon)
    ),
    "top": Term("Top issues early", "doing the top issues first", lambda it: Places(it.top * it.bulk, it.soon)),
    "risk": Term(
        "Risky work early", "doing risky work early", lambda it: Places(it.risky * it.bulk, it.soon + it.ever / 8)
    ),
    "cohesion": Term("Related work together", "keeping related work together", _cohesion),
    "bugs": Term("Bugs fixed early", "fixing bugs first", _of_kind("bug")),
    "features": Term("Features early", "shipping features first", _of_kind("feature")),
    "demand": Term(
        "Requests met early",
        "doing what most people ask for",
        lambda it: Places(it.relative(it.each(lambda i: i.demand)), it.soon + it.early),
    ),
    "themes": Term(
        "Themes taken in turn", "taking one theme at a time", lambda it: Places(it.theme_rank * it.size, it.early)
    ),
    "quick": Term(
        "Issues finished early", "finishing many issues early", lambda it: Places(1.0 * it.instance.size, it.soon)
    ),
    "newness": Term(
        "Newer issues first",
        "doing newer issues first",
        lambda it: Places(it.newness * it.size, it.early),
        breaks_ties=True,
    ),
    "thrift": ScaledTerm("No idle work", "leaving out unwanted work", _thrift, breaks_ties=True),
    "deadlines": ScaledTerm("Due dates met", "meeting due dates", _deadlines),
    "drift": ScaledTerm("Plain order kept", "keeping the plain order", _drift, breaks_ties=True),
    "releases": ScaledTerm("Releases worth making", "keeping releases few", _releases),
    "turn": ScaledTerm("Work taken in turn", "taking work in order of priority", _turn),
}


class Problem:
    """An instance with its terms. Objectives, scores and explanations all come from here."""

    def __init__(self, instance: Instance, parameters: Parameters = PARAMETERS, shown: Sequence[str] = ()) -> None:
        self.instance, self.parameters, self.traits = instance, parameters, Traits(instance, parameters)
        self.queue = Queue(self.traits, shown)
        self.nothing = Objective(instance.groups, instance.horizon)

    @cached_property
    def _parts(self) -> dict[str, Part]:
        parts = {name: term.part(self.traits) for name, term in TERMS.items() if isinstance(term, Term)}
        wanted = self.instance.wanted
        return {
            name: it._replace(amount=it.amount * wanted) if isinstance(it, Places) else it for name, it in parts.items()
        }

    def parts(self, weights: Weights, turns: Ints | None = None) -> tuple[Objective, dict[str, Part]]:
        """The weighted sum, and its parts by name. `turns` replace those of the queue's own cut."""
        objective, names = self._at_face_value(weights), [name for name in self._parts if weights.get(name)]
        takes_turns, plain_terms = self.traits.takes_turns & bool(weights.get("turn")), len(names)
        if takes_turns.any():
            order = self.queue.order(self.standing_under(weights), objective.gains(), self._usual_gain)
            objective = replace(objective, queue=order, turns=self.queue.cut(order) if turns is None else turns)
        for name, term in TERMS.items():
            if isinstance(term, ScaledTerm) and weights.get(name):
                objective, names = objective.plus(term.part(self.traits, objective), weights[name]), [*names, name]
        # The worth of work that goes by rank has set its turn, and counts no further.
        parts = tuple(
            part._replace(amount=part.amount * ~takes_turns)
            if index < plain_terms and isinstance(part, Places)
            else part
            for index, part in enumerate(objective.parts)
        )
        return replace(objective, parts=parts), dict(zip(names, parts, strict=True))

    def objective(self, weights: Weights, turns: Ints | None = None) -> Objective:
        return self.parts(weights, turns)[0]

    def standing_under(self, weights: Weights) -> Floats:
        """Each group's standing in the queue, raised by what these weights favour more than the usual ones do.

        While top issues count at all, nothing is raised past an emergency.
        """
        extra = {name: max(0, it - USUAL.get(name, 0)) for name, it in weights.items() if not TERMS[name].breaks_ties}
        favour = self._at_face_value(extra).gains()
        lift = _RANKS_PER_DOUBLING * np.log2(1 + favour / _USUAL_GAIN / (self.traits.size + 1e-9))
        stays_ahead = self.traits.is_emergency * bool(weights.get("top"))
        return self.queue.standing + lift + stays_ahead * lift[self.traits.takes_turns].max(initial=0)

    def _at_face_value(self, weights: Weights) -> Objective:
        """With every score taken for an amount."""
        objective = self.nothing
        for name, part in self._parts.items():
            objective = objective.plus(part, weights[name]) if weights.get(name) else objective
        gains = objective.gains()[self.instance.wanted]
        return replace(objective, unit=max(float(gains.mean()) / _USUAL_GAIN, 1e-3) if len(gains) else 1.0)

    @cached_property
    def _usual_gain(self) -> float:
        """That of an issue of the middle rank."""
        gains = self._at_face_value(USUAL).gains()[
            self.instance.wanted & self.traits.takes_turns & (self.traits.rank == 0)
        ]
        return float(np.median(gains)) if len(gains) else _USUAL_GAIN

    @cached_property
    def _compared(self) -> dict[str, Part]:
        parts = self.parts({name: 1 for name, term in TERMS.items() if not term.breaks_ties} | {"turn": 0})[1]
        return {name: part for name, part in parts.items() if part.amount.any()}

    def scores(self, slots: Ints) -> dict[str, float]:
        """By each term that can tell this backlog's plans apart."""
        return {name: score(part, slots, self.instance.horizon) for name, part in self._compared.items()}

    def has_a_say(self, name: str) -> bool:
        """Whether the term sets apart some of the work that is free to move."""
        part, instance = self._parts[name], self.instance
        if not isinstance(part, Places):
            return bool(part.amount.any())
        free = instance.wanted & (instance.earliest < instance.latest)
        yields = part.amount[free] / (self.traits.size[free] + 1e-9)
        return bool(len(yields) and np.ptp(yields) > 1e-6 * yields.max())

    def moves(self, homes: Ints) -> Places:
        """One for each issue that is anywhere but at its home."""
        slots = np.arange(self.instance.horizon + 1)
        return Places(1.0 * self.instance.size * (homes >= 0), -1.0 * (slots != slots[:, None]), homes.clip(min=0))

    def ranked_first(self, order: Ints) -> Places:
        """Phase 2's wish that a ranking's first issues ship first."""
        rank = np.zeros(self.instance.groups)
        rank[order] = np.linspace(4, 1, len(order))
        return Places(rank * self.traits.bulk, np.linspace([1.0], [0.0], self.instance.horizon + 1).T)

    def importance(self, objective: Objective, weights: Weights) -> Floats:
        """What ranks the issues within a release."""
        it = self.traits
        if objective.queue is not None and not it.facts.weighs_amounts:
            return (it.instance.groups - np.argsort(objective.queue)) * 1.0 * it.instance.size
        usual = weights.get("urgency", 0) * it.urgency + weights.get("value", 0) * it.value / 2
        return usual + weights.get("risk", 0) * it.risk + 1e-3 * objective.gains() / it.bulk
