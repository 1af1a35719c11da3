"""Finds the guessed sizes and priorities that the plan depends on most, without planning again.

A size is tried low and high. Its stake is what that would push out and, where the issue is weighed against its cost,
what it would gain or lose by changing release. The stake of a priority is the place that the issue holds without one.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Literal

from ....solver import Backlog, Issue, Plan
from ....solver.model.facts import Facts
from ....solver.model.ranks import is_guessed, takes_turns
from ....solver.model.scoring import DISCOUNT

_SIZE_FACTORS = 0.4, 2.5
"""How far from a guess the truth commonly is."""
_LEAST_COST = 1e-9


@dataclass(frozen=True)
class Guess:
    issue: str
    topic: Literal["size", "priority"]


def weightiest_guesses(plan: Plan, backlog: Backlog, has_sizes: bool, most: int = 3) -> list[Guess]:
    """None where everything ships at once, since no answer could change that."""
    facts, releases = Facts(backlog), [release for release in plan.releases if release.issues]
    if not releases or (len(releases) == 1 and all(facts.issues[key].exclude for key in plan.left_out)):
        return []
    places = {key: index for index, release in enumerate(releases) for key in release.issues}

    def density(key: str) -> float:
        return facts.value[key] / max(facts.issues[key].cost, _LEAST_COST)

    free = [[density(key) for key in release.issues if not facts.issues[key].pin] for release in releases]
    bars = [sorted(each)[len(each) // 4] if each else float("inf") for each in free]

    def share(place: int | None) -> float:
        return 0 if place is None else DISCOUNT**place

    def movable_value(issue: Issue) -> float:
        followers = sum(facts.value[key] for key in facts.blocked.get(issue.id, ()))
        return 0 if issue.pin or issue.started else facts.value[issue.id] + followers

    def shift(issue: Issue, factor: float) -> float:
        """The value that would arrive sooner or later."""
        place = next((index for index, bar in enumerate(bars) if density(issue.id) * factor >= bar), None)
        gain = share(place) - share(places.get(issue.id))
        return abs(gain) * movable_value(issue) * ((gain > 0) == (factor > 1) and not takes_turns(issue))

    def displaced(issue: Issue, factor: float) -> float:
        """The value that a change of its size would push on, or let in, through every later release."""
        place = places.get(issue.id)
        later = [bar for bar in bars[place:] if bar < float("inf")] if place is not None else []
        return abs(factor - 1) * issue.cost * max(later, default=0) * share(place) * (1 - DISCOUNT) * len(later[:2])

    stakes: dict[Guess, float] = {}
    for issue in _in_plan_order(backlog.issues, places):
        if has_sizes and "cost" in issue.assumed:
            tried = [shift(issue, 1 / factor) + displaced(issue, factor) for factor in _SIZE_FACTORS]
            stakes[Guess(issue.id, "size")] = fmean(tried)
        if is_guessed(issue):
            stakes[Guess(issue.id, "priority")] = share(places.get(issue.id)) * movable_value(issue) / 2
    chosen: dict[str, Guess] = {}
    for guess in sorted(filter(stakes.get, stakes), key=lambda it: -round(stakes[it], 6)):
        chosen.setdefault(guess.issue, guess)
    return list(chosen.values())[:most]


def _in_plan_order(issues: Sequence[Issue], places: dict[str, int]) -> list[Issue]:
    order = {key: index for index, key in enumerate(places)}
    return sorted(
        (it for it in issues if not (it.exclude or it.waiting or it.on_hold)),
        key=lambda it: order.get(it.id, len(order)),
    )
