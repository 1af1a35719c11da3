"""What each alternative gains and costs against the recommendation, or why there is none."""

from collections.abc import Sequence
from math import ceil, inf

from ....solver.model.results import Plan, Result
from ..catalogue import Catalogue
from ..words import count, listed, size_of
from .changes import NOTICEABLE, positions
from .measures import filled, measures, planned, tallies
from .summary import is_short_of_room

_MOST_ROWS = 2
_NOTHING = "nothing that is measured here"


def trade_off(plan: Plan, other: Plan, catalogue: Catalogue) -> tuple[list[str], list[str]]:
    """What the plan gains against the other in what it is named for, and the most that this costs."""
    rows = [row for row in measures([plan, other], catalogue) if row.difference and row.lead]
    rows.sort(key=lambda row: (not row.is_promise, -abs(row.lead)))
    better, worse = [row for row in rows if row.lead > 0], [row for row in rows if row.lead < 0]
    sought = [row for row in better if row.leaning == plan.leaning or row.is_promise] or better[:1]
    gains, costs = ([row.difference(0, 1) for row in it[:_MOST_ROWS] if row.difference] for it in (sought, worse))
    early = plan.scores.early_value / (other.scores.early_value or 1) - 1
    if catalogue.tells_value and other.scores.early_value and abs(early) > NOTICEABLE:
        (gains if early > 0 else costs).append(f"{size_of(early)} {'more' if early > 0 else 'less'} early value")
    if moves := plan.scores.moves - other.scores.moves:
        moved = count(abs(moves), f"{'more' if moves > 0 else 'fewer'} issue")
        (costs if moves > 0 else gains).append(f"{moved} moved")
    if not costs and (delayed := _delayed(plan, other)):
        costs.append(f"{count(delayed, 'issue')} later or left out")
    return gains or [_NOTHING], costs or [_NOTHING]


def _delayed(plan: Plan, other: Plan) -> int:
    places = positions(plan)
    return sum(places.get(key, inf) > place for key, place in positions(other).items())


def early_value_note(plans: Sequence[Plan], catalogue: Catalogue) -> str:
    """Explains the one term of art in `trade_off`."""
    is_used = catalogue.tells_value and len(plans) > 1
    return "Early value counts an issue's value 15% less for each release that it waits." if is_used else ""


def closeness(result: Result, catalogue: Catalogue) -> str:
    """How near the recommendation is to what no valid plan can beat."""
    best, bound = result.plans[0], result.early_value_bound
    has_values = catalogue.view.shows("value") and catalogue.facts.has_values
    if bound is None or bound.value <= 0 or not has_values or not _had_to_choose(best):
        return ""
    aim = "delivering value early" if catalogue.values_differ else "finishing issues early"
    gap = 1 - best.scores.early_value / bound.value
    if gap <= 1e-6:
        return f"At {aim}, no plan can beat plan {best.id}."
    # Whole steps, so that a small change in the backlog does not reword the comment.
    return f"At {aim}, plan {best.id} is within {ceil(round(100 * gap, 6))}% of the best possible."


def only_plan(result: Result, catalogue: Catalogue) -> str:
    """Stands in for the table of alternatives, with what that would have said of the plan."""
    said = [f"{row.label}: {row.cells[0]}." for row in tallies(result.plans, catalogue)]
    return " ".join([why_no_choice(result, catalogue), *said])


def why_no_choice(result: Result, catalogue: Catalogue) -> str:
    """Why there is one plan, and what would give a choice."""
    best, issues = result.plans[0], result.backlog.issues
    if result.keeps_order:
        return "It keeps your own order, so there are no alternatives. Turn keep_order off for a choice."
    if not _had_to_choose(best):
        return "Everything fits in one release, so there is nothing to choose. A smaller capacity would give a choice."
    held = {key for release in best.releases if release.frozen or release.overdue for key in release.issues}
    if 10 * sum(bool(issue.pin) or issue.id in held for issue in issues) >= 9 * len(issues):
        return (
            "Nearly every issue has been placed already, so there is no other plan. "
            "Unpinning some, or planning with --fresh, would give a choice."
        )
    if 10 * sum(bool(catalogue.issues[key].pin) for key in best.ranking) >= 9 * len(best.ranking):
        return "What people have placed fills these releases, so there is no other plan. More releases would give one."
    signals = {
        "priorities": catalogue.values_differ or len(set(catalogue.facts.urgency.values())) > 1,
        "sizes": len({issue.cost for issue in issues}) > 1,
        "types (bug, feature)": len({issue.kind for issue in issues}) > 1,
        "themes (epics, components, area labels)": len({issue.theme for issue in issues} - {None}) > 1,
    }
    opening = "No other plan differs enough to be worth offering."
    if missing := [name for name, is_there in signals.items() if not is_there]:
        return f"{opening} Giving the issues {listed(missing, last='or')} could give a choice."
    return f"{opening} The same work leads on every measure; a smaller capacity would force a choice."


def _had_to_choose(plan: Plan) -> bool:
    return bool(planned(plan)) and (filled(plan) > 1 or is_short_of_room(plan))
