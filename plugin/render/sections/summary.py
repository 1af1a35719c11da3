"""A plan in a sentence or two."""

from math import ceil

from ....solver.model.ranks import is_guessed, mostly_guessed
from ....solver.model.results import Plan, Result
from ..catalogue import Catalogue
from ..words import count, percent
from .changes import change_clause, gain_sentence
from .measures import filled, planned

_NEAR_BEST = 0.05
_NOT_FOR_ROOM = ("excluded", "waiting", "on_hold")
"""The reasons for leaving an issue out that no capacity would change."""


def is_short_of_room(plan: Plan) -> bool:
    return any(reason.kind not in _NOT_FOR_ROOM for reason in plan.left_out.values())


def summary(plan: Plan, result: Result, catalogue: Catalogue) -> str:
    """What follows the plan's name: led by the difference, when the team has a plan already."""
    if not planned(plan):
        return "plans nothing: no issue can ship under the present limits and rules."
    delivery = delivery_clause(plan, catalogue) + _against_the_bound(plan, result, catalogue)
    if plan.change is None:
        return f"{delivery}."
    if not plan.change.moves:
        return f"is the present plan, so nothing needs to move. It {delivery}."
    change = change_clause(plan.change)
    if not any(move.source for move in plan.change.moves):
        change = f"keeps the present plan and {change}"
    return f"{change}.{gain_sentence(plan.change, catalogue)} It then {delivery}."


def delivery_clause(plan: Plan, catalogue: Catalogue) -> str:
    number, total = planned(plan), len(catalogue.issues)
    releases = count(filled(plan), "release")
    if number == total:
        return f"ships {'the one issue' if total == 1 else f'all {total:,} issues'} in {releases}"
    clause = f"ships {number:,} of {total:,} issues in {releases}"
    if catalogue.tells_value:
        clause += f", with {percent(plan.measures.value_share)} of the value"
    return clause


def _against_the_bound(plan: Plan, result: Result, catalogue: Catalogue) -> str:
    bound = result.value_bound.value
    if not (catalogue.view.shows("value") and catalogue.facts.has_values) or bound <= 0 or not is_short_of_room(plan):
        return ""
    gap = 1 - plan.scores.value / bound
    # With no share of the value before it, a bare "the most" would seem to count the releases.
    most = f"the most {'' if catalogue.tells_value else 'issues '}that the limits allow"
    if gap <= 1e-9:
        return f", {most}"
    if gap <= _NEAR_BEST:
        return f", within {ceil(round(gap * 1000, 6)) / 10 or 0.1:g}% of {most}"
    return ""


def caveat(result: Result) -> str:
    """A warning for the top of a plan whose order rests mostly on guesses."""
    issues, best = result.backlog.issues, result.plans[0]
    if not mostly_guessed(issues) or result.keeps_order or (filled(best) == 1 and not best.left_out):
        return ""
    who = "No issue has a" if all(map(is_guessed, issues)) else "Most issues have no"
    if any(issue.created or issue.has_patch for issue in issues):
        return f"{who} priority, so work that is under way or recently active comes first."
    return f"{who} priority, so what comes first is largely a guess."


def nothing_to_plan() -> str:
    return "There are no open issues to plan. Add some, and the next run will sort them into releases."
