"""Chooses from the front: the recommendation, and the alternatives that are worth a reader's time."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..model import results
from ..model.results import Measures
from ..problem.graph import Ints
from ..problem.leanings import LEANINGS, VALUE, Leaning
from ..problem.parameters import Parameters
from ..problem.terms import TERMS
from .draft import Draft, ranked, value_of
from .front import Explorer, Front

_FEW_MOVES = 6


class Offer(NamedTuple):
    leaning: Leaning
    draft: Draft


def drafts_of(explorer: Explorer, leaning: Leaning, slots: Ints) -> Iterable[Draft]:
    """The plan ranked release by release; then by urgency alone, which is how an urgent plan is always ranked."""
    problem = explorer.search.problem
    importance = problem.importance(explorer.objective(leaning), leaning.weights)
    if leaning.key != "urgency":
        yield ranked(explorer.instance, slots, importance)
    yield ranked(explorer.instance, slots, problem.traits.urgency + 1e-6 * importance, by_release=False)


def offer_of(explorer: Explorer, leaning: Leaning, slots: Ints) -> Offer:
    return Offer(leaning, next(iter(drafts_of(explorer, leaning, slots))))


def recommendation(explorer: Explorer, front: Front) -> Offer:
    """The best plan found. Where amounts are weighed, the best that plain sorting does not beat, if there is one."""
    usual = explorer.usual
    plans = front.best_first(explorer.objective(usual))
    if not explorer.instance.facts.weighs_amounts:
        return offer_of(explorer, usual, plans[0])
    drafts = (draft for slots in plans for draft in drafts_of(explorer, usual, slots))
    sensible = next((draft for draft in drafts if not explorer.sorting.beats(draft)), None)
    return Offer(usual, sensible) if sensible else offer_of(explorer, usual, plans[0])


def with_alternatives(
    explorer: Explorer,
    first: Offer,
    candidates: Iterable[tuple[Leaning, Ints]],
    measure: Callable[[Draft], Measures],
    bound: float,
) -> list[Offer]:
    """Each has to show a gain at what it is named for, and to differ from every plan before it."""
    instance, parameters, offers = explorer.instance, explorer.search.parameters, [first]
    early_value, usual = value_of(instance, first.draft.slots), measure(first.draft)
    is_free = instance.earliest < instance.latest
    most_moved = max(_FEW_MOVES, parameters.most_moved_share * len(first.draft.ranking))
    for leaning, slots in candidates:
        if len(offers) == parameters.most_plans:
            break
        gain = value_of(instance, slots) / max(early_value, 1e-12) - 1 if early_value else 0
        differences = min(instance.size[slots != offer.draft.slots].sum() for offer in offers)
        if leaning is VALUE:
            # However near it is, people can check this one against the bound.
            is_the_most = value_of(instance, slots, 1) >= bound * (1 - 1e-12) > value_of(instance, first.draft.slots, 1)
            is_worth_it = differences and gain > (0 if is_the_most else parameters.least_value_gain)
        else:
            least = max(1, parameters.different_share * instance.size[is_free & (slots < instance.horizon)].sum())
            keeps_enough = gain >= parameters.least_value_share - 1 or not instance.facts.has_values
            is_worth_it = differences >= least and keeps_enough
        is_upheaval = instance.facts.is_steady and instance.size[slots != first.draft.slots].sum() > most_moved
        if is_worth_it and not is_upheaval:
            offer = offer_of(explorer, leaning, slots)
            if leaning.shows is None or _gains(leaning.shows(measure(offer.draft)), leaning.shows(usual), parameters):
                offers.append(offer)
    return offers


def _gains(shown: float, usual: float, parameters: Parameters) -> bool:
    return shown - usual > parameters.least_gain_share * abs(usual)


def drawn(explorer: Explorer, front: Front, offers: Sequence[Offer], letters: str) -> results.Front:
    """The front, on the terms that the named plans are for."""
    lettered = {offer.draft.slots.tobytes(): letter for offer, letter in zip(offers, letters, strict=False)}
    plans = {slots.tobytes(): slots for slots in (*(offer.draft.slots for offer in offers), *front.plans)}
    scores = [explorer.search.problem.scores(slots) for slots in plans.values()]
    named = dict.fromkeys(it.term for it in LEANINGS.values() if it in explorer.alternatives and it.term in scores[0])
    columns = {name: np.array([it[name] for it in scores]) for name in named}
    units = {name: ((it - it.min()) / np.ptp(it)).tolist() for name, it in columns.items() if np.ptp(it) > 1e-9}
    points = (
        results.FrontPoint(terms={name: it[index] for name, it in units.items()}, plan=lettered.get(key))
        for index, key in enumerate(plans)
    )
    return results.Front(terms={name: TERMS[name].title for name in units}, points=tuple(points))
