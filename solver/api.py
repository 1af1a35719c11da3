"""The solver's public functions. The search is imported on first use, since loading it takes most of a second."""

from collections.abc import Callable, Mapping

from .model.backlog import Backlog
from .model.facts import Facts
from .model.prepare import prepare
from .model.results import Difference, Explanation, Present, Result, WhatIf
from .model.settings import Settings


def plan(
    backlog: Backlog,
    settings: Settings | None = None,
    *,
    previous: Mapping[str, str] | None = None,
    shown: Mapping[str, str] | None = None,
    new_aims: bool = False,
    progress: Callable[[str], None] | None = None,
) -> Result:
    """Up to five plans, the recommendation first. `previous` is an applied plan, as issue id to release name.

    `shown` is a recommendation that people have seen, applied or not. It too changes only as far as it must.
    With `new_aims`, the preference or the weights have changed since, so any move that serves them is made.
    Raises InputError for a setting that names nothing in the backlog, and ConflictError if no plan keeps the rules.
    """
    backlog = prepare(backlog, settings, previous)
    from .planning.planner import Anchor, make_plans
    from .warm import warm_up

    warm_up(progress)
    settings = settings or Settings()
    anchor = Anchor(shown or (None if settings.fresh else previous) or {}, new_aims)
    return make_plans(backlog, settings, anchor, progress or (lambda _: None))


def explain(result: Result, issue_id: str, settings: Settings | None = None, *, plan_id: str = "A") -> Explanation:
    """What holds an issue where it is, with a re-solve that has it sooner. Give the settings that made the result."""
    from .explaining.why import explain_issue

    return explain_issue(result, issue_id, plan_id, settings or Settings())


def what_if(
    backlog: Backlog,
    change: Settings,
    settings: Settings | None = None,
    *,
    previous: Mapping[str, str] | None = None,
    before: Result | None = None,
) -> WhatIf:
    """The plans without a change, and what it makes of them. `before` saves solving the first again."""
    before = before or plan(backlog, settings, previous=previous)
    shown, new_aims = before.plans[0].assignment(), bool(change.prefer or change.weights or change.fresh)
    after = plan(backlog, (settings or Settings()).then(change), previous=previous, shown=shown, new_aims=new_aims)
    difference = compare(after.backlog, shown, after.plans[0].assignment())
    return WhatIf(before=before, after=after, difference=difference)


def review(backlog: Backlog, assignment: Mapping[str, str], settings: Settings | None = None) -> Present:
    """Scores any assignment of issues to releases, ranked in its own order, and lists the hard rules that it breaks."""
    from .explaining.describe import Describer

    describer = Describer(Facts(prepare(backlog, settings)), keep_order=bool(settings and settings.keep_order))
    present = describer.review(assignment)
    return present.model_copy(update={"plan": describer.with_reasons(present.plan)})


def compare(backlog: Backlog, before: Mapping[str, str], after: Mapping[str, str]) -> Difference:
    """What moves between two assignments, and what that gains. The backlog is a result's."""
    from .explaining.describe import Describer

    return Describer(Facts(backlog)).difference(before, after)
