"""Why an issue is where it is, and what having it sooner would cost."""

from ..model.backlog import MAX_RELEASES
from ..model.facts import Facts, reachable
from ..model.prepare import require_known
from ..model.results import ConflictError, Explanation, Plan, Reason, Result
from ..model.settings import Settings
from ..planning.draft import ranked
from ..planning.frame import frame_of, with_started_first
from ..planning.keep_order import cut_in_order
from ..planning.planner import preferred
from ..planning.replan import Replanner
from ..planning.search import Search
from ..planning.slipping import nearest_allowed
from ..problem.leanings import LEANINGS
from ..problem.objective import score
from ..problem.terms import TERMS
from ..wording.sentence import Sentence
from .describe import Describer
from .reasons import why

_LIFTED = {"pin": None, "exclude": False, "on_hold": None, "not_in": ()}
"""The issue's own rules that the question overrides."""


def explain_issue(result: Result, key: str, plan_id: str, settings: Settings) -> Explanation:
    facts, plans = Facts(result.backlog), {plan.id: plan for plan in result.plans}
    require_known("an issue of this backlog", [key], facts.issues)
    require_known(f"a plan on offer ({', '.join(plans)})", [plan_id.upper()], plans)
    plan, describer = plans[plan_id.upper()], Describer(facts, keep_order=bool(settings.keep_order))
    layout = describer.layout(plan)
    place = layout.place.get(key)
    explanation = Explanation(
        issue=key,
        plan=plan,
        release=None if place is None else describer.names[place],
        reasons=tuple(why(layout, key)),
        unlocks=tuple(sorted(list(reachable([key], facts.blocked))[1:], key=lambda other: -facts.value[other])),
    )
    if place == 0:
        return explanation
    try:
        sooner, losses = _with_deadline(facts, plan, key, MAX_RELEASES if place is None else place - 1, settings)
    except ConflictError as error:
        return explanation.model_copy(update={"obstacle": error.conflict})
    price = describer.difference(plan.assignment(), sooner.assignment())
    is_a_choice = explanation.reasons[0].kind in ("full", "worth", "budget")
    reasons = (*explanation.reasons, *losses[:is_a_choice])
    return explanation.model_copy(update={"sooner": sooner, "price": price, "reasons": reasons})


def _with_deadline(facts: Facts, plan: Plan, key: str, last: int, settings: Settings) -> tuple[Plan, list[Reason]]:
    """The nearest plan that has the issue by then, and the terms on which it loses, the worst first."""
    issues = facts.issues | {key: facts.issues[key].model_copy(update=_LIFTED)}
    facts = Facts(facts.backlog.model_copy(update={"issues": tuple(issues.values())}))
    frame, describer = frame_of(facts, {key: last}), Describer(facts, keep_order=bool(settings.keep_order))
    leaning = preferred(settings.prefer) if plan.leaning == "balance" else LEANINGS[plan.leaning]
    if settings.keep_order:
        return describer.offered(plan.id, leaning, cut_in_order(Search(frame))), []
    search = Search(with_started_first(frame), list(plan.assignment()))
    instance, problem, out = search.instance, search.problem, search.instance.horizon
    before = instance.slots_of(plan.assignment())
    slots = nearest_allowed(instance, before)
    if not search.is_valid(slots):
        slots = Replanner(search, leaning, before, search.parameters.replan_effort).step(before)
    objective, parts = problem.parts(leaning.weights, before)
    losses = {name: score(part, before, out) - score(part, slots, out) for name, part in parts.items()}
    names = sorted((it for it in losses if losses[it] > 1e-6 and not TERMS[it].breaks_ties), key=lambda it: -losses[it])
    reasons = [Reason(kind="worth", text=Sentence("why_term", aim=TERMS[name].aim)) for name in names]
    return describer.offered(
        plan.id, leaning, ranked(instance, slots, problem.importance(objective, leaning.weights))
    ), reasons
