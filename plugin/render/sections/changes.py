"""What differs between two plans."""

from collections import defaultdict

from ....solver.model.results import Difference, Move, Plan
from ..catalogue import Catalogue, remainder
from ..document import Block, Span, Strong, Text
from ..words import count, listed, size_of
from .causes import cause_text

_FEW_ADDITIONS = 8
NOTICEABLE = 0.0005


def change_clause(difference: Difference, noun: str = "issue") -> str:
    """Such as "drops 1 issue, moves 2 and adds 5"."""
    moves = difference.moves
    numbers = {
        "drops": sum(1 for move in moves if not move.target),
        "moves": sum(1 for move in moves if move.source and move.target),
        "adds": sum(1 for move in moves if not move.source),
    }
    said = [(verb, number) for verb, number in numbers.items() if number]
    parts = [f"{verb} {f'{number:,}' if index else count(number, noun)}" for index, (verb, number) in enumerate(said)]
    return listed(parts) or "moves nothing"


def gain_sentence(difference: Difference, catalogue: Catalogue) -> str:
    """What a change gains or costs, with its leading space, or nothing where value says nothing."""
    if not catalogue.tells_value or not difference.moves:
        return ""
    value, early = difference.value_change, difference.early_value_change
    if abs(value) > 1e-9:
        gained = f" That delivers {size_of(value)} {'more' if value > 0 else 'less'} of the backlog's value"
        if value * early < 0:
            return f"{gained}, but {'sooner' if early > 0 else 'later'}."
        return f"{gained}."
    if abs(early) > NOTICEABLE:
        pace = "sooner, which is like gaining" if early > 0 else "later, which is like losing"
        return f" The same value arrives {pace} {size_of(early)} of the backlog's value."
    return " The same value arrives about as soon."


def move_blocks(difference: Difference, catalogue: Catalogue) -> list[Block]:
    """Each move and its cause, the losses first. Many additions are listed by release, so as not to bury the rest."""
    numbers = {name: number for number, name in enumerate(catalogue.facts.release_names)}

    def loss_first(move: Move) -> tuple[bool, bool]:
        return move.target is not None, numbers.get(move.target or "", 0) < numbers.get(move.source or "", -1)

    moves = sorted((move for move in difference.moves if move.source), key=loss_first)
    additions = [move for move in difference.moves if not move.source]
    if len(additions) <= _FEW_ADDITIONS:
        moves, additions = moves + additions, []
    blocks: list[Block] = []
    if shown := moves[: catalogue.limits.rows]:
        rows = [
            (
                move.issue,
                catalogue.name(move.source or "unplanned"),
                catalogue.name(move.target or "left out"),
                cause_text(move, catalogue),
            )
            for move in shown
        ]
        blocks += [catalogue.table(("From", "To", "Cause"), rows), *remainder(len(moves), len(shown))]
    by_release = defaultdict(list)
    for move in additions:
        by_release[move.target].append(move.issue)
    if by_release:
        lines = [(f"Added to {catalogue.name(name)}: ", *catalogue.mentions(keys)) for name, keys in by_release.items()]
        blocks.append(catalogue.bullets(lines))
    return blocks


def contrast(plan: Plan, recommended: Plan, catalogue: Catalogue) -> Text:
    """One line on how an alternative differs from the recommendation."""
    here, there = positions(plan), positions(recommended)
    groups = {
        "brings forward": [key for key in here if key in there and here[key] < there[key]],
        "adds": [key for key in here if key not in there],
        "delays": [key for key in there if key in here and here[key] > there[key]],
        "drops": [key for key in there if key not in here],
    }
    line: list[Span] = []
    for verb, keys in groups.items():
        if keys:
            line += ["; " if line else " ", f"{verb} ", *catalogue.mentions(keys, min(3, catalogue.limits.mentions))]
    return (Strong(f"{plan.id} ({plan.name})"), *(line or [" ranks the same releases differently"]), ".")


def positions(plan: Plan) -> dict[str, int]:
    return {key: index for index, release in enumerate(plan.releases) for key in release.issues}
