"""The documents that answer "why?" and "what if?", and the one that explains a conflict."""

from collections.abc import Sequence
from math import inf

from ....solver.model.backlog import Issue
from ....solver.model.ranks import states, takes_turns
from ....solver.model.results import Conflict, Explanation, Plan, Result, WhatIf
from ..catalogue import Catalogue
from ..document import Block, Bullets, Document, Heading, Paragraph, Reference, Span, Strong, Text
from ..privacy import without_amounts
from ..sections.changes import change_clause, gain_sentence, move_blocks, positions
from ..sections.measures import differing, planned
from ..sections.summary import delivery_clause
from ..view import View
from ..words import amount, capitalised, clip, day, listed, measured


def why_document(explanation: Explanation, result: Result, view: View) -> Document:
    catalogue = Catalogue(result.backlog, view)
    key = explanation.issue
    blocks: Document = [Paragraph(_placement(explanation, catalogue))]
    if reasons := [reason.text for reason in explanation.reasons if reason.kind != "first"]:
        blocks.append(catalogue.bullets([f"{capitalised(catalogue.sentence(text)).rstrip('.')}." for text in reasons]))
    context: list[Span] = [_estimates(catalogue.issues[key], catalogue)]
    if explanation.unlocks:
        context += ["It unlocks ", *catalogue.mentions(catalogue.in_value_order(explanation.unlocks)), ". "]
    context.append(_sooner_elsewhere(explanation, result.plans, catalogue))
    if any(context):
        blocks.append(Paragraph(tuple(context)))
    return blocks + _price_blocks(explanation, catalogue)


def _placement(explanation: Explanation, catalogue: Catalogue) -> Text:
    plan, title = explanation.plan, catalogue.title(explanation.issue)
    issue = (catalogue.reference(explanation.issue), f" ({title})" if title else "")
    for index, release in enumerate(plan.releases):
        if release.name == explanation.release:
            first, due = "" if index else ", the first release", f", due {day(release.due)}" if release.due else ""
            return (f"Plan {plan.id} has ", *issue, " ", Strong(f"in {catalogue.name(release.name)}"), f"{first}{due}.")
    return (*issue, " is ", Strong("left out"), f" of plan {plan.id}.")


def _estimates(issue: Issue, catalogue: Catalogue) -> str:
    """The numbers that the plan rests on, since a surprising place often comes from a wrong one."""
    facts, weight = catalogue.facts, catalogue.weight
    numbers = {"value": facts.value[issue.id] / weight, "urgency": facts.urgency[issue.id] / weight, "risk": issue.risk}
    said = {"cost": f"a size of {measured(issue.cost, catalogue.view.unit)}"} if catalogue.tells_cost else {}
    if takes_turns(issue):  # Its value and urgency only stand in for its rank, unless somebody stated them.
        numbers = {name: it for name, it in numbers.items() if states(issue, name)}
        if catalogue.view.shows("value") and catalogue.view.shows("urgency"):
            level = issue.priority_level
            said["priority"] = "no priority" if level is None else f"a priority of {amount(level)} out of 10"
    said |= {name: f"{name} {amount(round(it, 1))}" for name, it in numbers.items() if catalogue.view.shows(name)}
    parts = [text + (" (assumed)" if name in issue.assumed else "") for name, text in said.items()]
    return f"It has {listed(parts)}. " if parts else ""


def _sooner_elsewhere(explanation: Explanation, plans: Sequence[Plan], catalogue: Catalogue) -> str:
    key = explanation.issue
    now = positions(explanation.plan).get(key, inf)
    sooner = [(place, plan.id, plan) for plan in plans if (place := positions(plan).get(key, inf)) < now]
    if not sooner:
        return ""
    *_, plan = min(sooner)
    return f"Plan {plan.id} ({plan.name}) has it in {catalogue.name(plan.assignment()[key])}."


def _price_blocks(explanation: Explanation, catalogue: Catalogue) -> list[Block]:
    key, plan, sooner, price = explanation.issue, explanation.plan, explanation.sooner, explanation.price
    heading = Heading("To include it" if explanation.release is None else "To ship it sooner")
    if explanation.obstacle:
        return [heading, *conflict_document(explanation.obstacle, catalogue.view)]
    if sooner is None or price is None:
        return []
    others = price.model_copy(update={"moves": tuple(move for move in price.moves if move.issue != key)})
    target = catalogue.name(sooner.assignment()[key])
    effect = f"Putting it in {target} {change_clause(others, 'other issue')}."
    if not others.moves:
        effect = f"It can go in {target} with nothing else moving."
    return [
        heading,
        Paragraph((effect + gain_sentence(price, catalogue), *_urgent_delays(plan, sooner, catalogue))),
        *move_blocks(others, catalogue),
        *differing([f"Plan {plan.id}", f"With it in {target}"], [plan, sooner], catalogue),
    ]


def _urgent_delays(plan: Plan, sooner: Plan, catalogue: Catalogue) -> tuple[Span, ...]:
    """Without this, a change that trades urgency for value would seem to cost nothing."""
    after = positions(sooner)
    keys = [key for key, place in positions(plan).items() if key in catalogue.urgent and after.get(key, inf) > place]
    return (" Urgent work would wait: ", *catalogue.mentions(keys), ".") if keys else ()


def what_if_document(what_if: WhatIf, view: View) -> Document:
    """The difference between the recommendations before and after a change that is not stored."""
    after, difference = what_if.after, what_if.difference
    catalogue = Catalogue(after.backlog, view)
    old, new = what_if.before.plans[0], after.plans[0]
    if not difference.moves:
        return [Paragraph((Strong("That would change nothing:"), " the recommended plan stays as it is."))]
    outcome = f"It then {delivery_clause(new, catalogue)}." if planned(new) else "Nothing is left in it."
    opening = Strong(f"With that change, the recommended plan {change_clause(difference)}.")
    blocks: Document = [
        Paragraph((opening, f"{gain_sentence(difference, catalogue)} {outcome}")),
        *move_blocks(difference, catalogue),
        *differing(["As it is", "What if"], [old, new], catalogue),
    ]
    if fresh := [catalogue.sentence(note) for note in after.notes if note not in what_if.before.notes]:
        blocks.append(catalogue.bullets(fresh))
    return blocks


def conflict_document(conflict: Conflict, view: View) -> Document:
    limits = view.limits

    def said(sentence: str) -> str:
        return clip(without_amounts(sentence, view), limits.sentence)

    def first(items: list[Text], most: int) -> list[Text]:
        return items if len(items) <= most else [*items[:most], f"… and {len(items) - most:,} more."]

    def issue(key: str) -> Reference:
        return Reference(clip(key, limits.title))

    most = max(limits.rows, 3)
    verdict = "These rules cannot all hold:" if conflict.proved else "No plan was found that keeps all of these rules:"
    rules: list[Text] = [said(rule) for rule in conflict.rules]
    links: list[Text] = [(issue(link.source), " blocks ", issue(link.target)) for link in conflict.links]
    return [
        Paragraph(Strong(verdict)),
        Bullets(first(rules, most) + first(links, most)),
        Paragraph(said(conflict.remedy)),
    ]
