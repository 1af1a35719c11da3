"""The plans for someone with ten seconds: the parts to read at once, and the rest under short titles."""

from dataclasses import dataclass

from ....solver.model.results import Plan, Result
from ..catalogue import Catalogue, remainder
from ..document import Block, Document, Folded, Heading, Paragraph, Span, Strong
from ..sections.changes import move_blocks
from ..sections.deadlines import late_blocks
from ..sections.forecast import forecast_blocks
from ..sections.left_out import left_out_blocks
from ..sections.measures import planned
from ..sections.releases import overview, release_blocks
from ..sections.stakeholders import stakeholder_blocks, starved_sentence
from ..sections.teams import team_blocks
from ..view import View
from ..words import clip, count
from .plans import (
    alternative_blocks,
    assumption_blocks,
    broken_rule_blocks,
    note_blocks,
    plans_document,
    trade_off_table,
)

_FEW_MOVES, _FEW_RELEASES, _FEW_ISSUES, _SHORT_TITLE = 5, 4, 3, 50


@dataclass(frozen=True)
class Brief:
    headline: Block
    changes: Document
    """What applying would move."""
    troubles: Document
    """What only a person can settle."""
    outline: Document
    alternatives: Document
    rest: Document


def brief_of(result: Result, view: View, shows_outline: bool = True) -> Brief:
    catalogue, (best, *others) = Catalogue(result.backlog, view), result.plans
    if not planned(best):
        headline, *rest = plans_document(result, view)
        return Brief(headline, [], [], [], [], rest)
    moves = best.change.moves if best.change else ()
    changes = move_blocks(best.change, catalogue) if best.change else []
    table: Document = [trade_off_table(others, best, catalogue)] if others else []
    compared = [it for it in alternative_blocks(result, catalogue, chart=True) if it not in table]
    return Brief(
        plans_document(result, View(unit=view.unit, private=view.private, detail=view.detail))[0],
        changes if len(moves) <= _FEW_MOVES else [Folded(f"What would move: {count(len(moves), 'issue')}", changes)],
        [*late_blocks(best, catalogue), *broken_rule_blocks(result, catalogue), *_warnings(best, catalogue)],
        _outline(best, catalogue) if shows_outline else [],
        table,
        [
            *_folded(release_blocks(best, catalogue), f"The issues in each release of plan {best.id}"),
            *_folded(left_out_blocks(best, catalogue)),
            *_folded(forecast_blocks(best, catalogue)),
            *_folded(compared, "The plans side by side" if others else "Why there is one plan"),
            *(block for block in stakeholder_blocks(result.plans, catalogue) if isinstance(block, Folded)),
            *_folded(team_blocks(best, result, catalogue)),
            *_folded(note_blocks(result, catalogue)),
            *assumption_blocks(catalogue),
        ],
    )


def _outline(plan: Plan, catalogue: Catalogue) -> Document:
    shown = plan.releases[: min(_FEW_RELEASES + (len(plan.releases) == _FEW_RELEASES + 1), catalogue.limits.releases)]
    planned = (catalogue.issues[key] for key in plan.assignment())
    keys = [issue.id for issue in planned if issue.rushed or not issue.pin][:_FEW_ISSUES]
    first: list[Span] = []
    for index, key in enumerate(keys):
        first += [
            "; " if index else "First up: ",
            catalogue.reference(key),
            f" {clip(catalogue.title(key), _SHORT_TITLE)}",
        ]
    return [
        overview(plan, shown, catalogue),
        *remainder(len(plan.releases), len(shown)),
        *([Paragraph((*first, "."))] if first and catalogue.view.shows("value") else []),
    ]


def _warnings(plan: Plan, catalogue: Catalogue) -> Document:
    urgent = [key for key in catalogue.in_value_order(plan.left_out) if key in catalogue.urgent]
    urgent = [key for key in urgent if not catalogue.issues[key].exclude]
    starved = starved_sentence(plan, catalogue) if len(plan.stakeholders) > 1 else ""
    return [
        *([Paragraph((Strong("Urgent, yet left out:"), " ", *catalogue.mentions(urgent), "."))] if urgent else []),
        *([Paragraph(starved)] if starved else []),
    ]


def _folded(blocks: Document, title: str = "") -> Document:
    """A section under its own heading, unless it is given a title."""
    if blocks and isinstance(heading := blocks[0], Heading):
        blocks, title = blocks[1:], title or str(heading.text)
    return [Folded(title, blocks)] if blocks else []
