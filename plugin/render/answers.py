"""The documents that answer "why?" and "what if?", and the one that explains a conflict."""

from ...solver.results import Conflict, Explanation, Result, WhatIf
from .catalogue import Catalogue
from .changes import change_clause, gain_sentence, move_blocks
from .document import Block, Bullets, Document, Heading, Paragraph, Reference, Strong, Text
from .measures import measures, planned, side_by_side
from .privacy import without_amounts
from .summary import delivery_clause
from .view import View
from .words import capitalised, clip, day


def why_document(explanation: Explanation, result: Result, view: View) -> Document:
    catalogue = Catalogue(result.backlog, view)
    key, plan = explanation.issue, explanation.plan
    title = catalogue.title(key)
    subject = (catalogue.reference(key), f" ({title}) is " if title else " is ")
    blocks: Document = [Paragraph((*subject, Strong(_place(explanation, catalogue)), f" plan {plan.id}."))]
    if explanation.reasons:
        reasons = [capitalised(catalogue.sentence(reason.text)).rstrip(".") + "." for reason in explanation.reasons]
        blocks.append(catalogue.bullets(reasons))
    if explanation.unlocks:
        blocks.append(
            Paragraph(("It unlocks ", *catalogue.mentions(catalogue.in_value_order(explanation.unlocks)), "."))
        )
    return blocks + _price_blocks(explanation, catalogue)


def _place(explanation: Explanation, catalogue: Catalogue) -> str:
    if explanation.release is None:
        return "left out of"
    due = next((release.due for release in explanation.plan.releases if release.name == explanation.release), None)
    return f"in {catalogue.name(explanation.release)}{f' (due {day(due)})' if due else ''} of"


def _price_blocks(explanation: Explanation, catalogue: Catalogue) -> list[Block]:
    key, sooner, price = explanation.issue, explanation.sooner, explanation.price
    heading = Heading("To include it" if explanation.release is None else "To ship it sooner")
    if explanation.obstacle:
        return [heading, *conflict_document(explanation.obstacle, catalogue.view)]
    if sooner is None or price is None:
        return []
    others = price.model_copy(update={"moves": tuple(move for move in price.moves if move.issue != key)})
    target = catalogue.name(sooner.assignment()[key])
    effect = f"A new plan with it in {target} also {change_clause(others)}."
    if not others.moves:
        effect = f"It can go in {target} with nothing else moving."
    blocks = [heading, Paragraph(effect + gain_sentence(price, catalogue)), *move_blocks(others, catalogue)]
    if rows := [row for row in measures([explanation.plan, sooner], catalogue) if len(set(row.cells)) > 1]:
        blocks.append(side_by_side([f"Plan {explanation.plan.id}", f"With it in {target}"], rows))
    return blocks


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
        side_by_side(["As it is", "What if"], measures([old, new], catalogue)),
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
