"""Why a re-plan moves an issue, in words."""

from ....solver.model.results import Cause, Move
from ..catalogue import Catalogue
from ..document import Span
from ..words import day

_NAMED = 2


def cause_text(move: Move, catalogue: Catalogue) -> tuple[Span, ...]:
    """Such as "to make room for #199". Nothing if the move has no cause on record."""
    if (cause := move.cause) is None:
        return ()
    others = catalogue.mentions(cause.issues, min(_NAMED, catalogue.limits.mentions))
    release, issue = catalogue.name(cause.release or move.source or ""), catalogue.issues.get(move.issue)
    match cause.kind:
        case "new":
            return ("newly planned",)
        case "rule":
            return (_rule(move, catalogue),)
        case "left_over":
            return (f"left over from {release}",)
        case "room_for":
            return ("to make room for ", *(others or ["other work"]))
        case "over_full":
            return (_over_full(cause, release, catalogue),)
        case "blocked":
            return ("it waits for ", *(others or ["a blocker"]))
        case "unblocks":
            return ("needed by ", *(others or ["other work"]))
        case "deadline":
            return (f"it is due {day(issue.due)}" if issue and issue.due else "for its due date",)
        case "started":
            return ("work on it has begun",)
        case "outranks":
            return ("goes ahead of ", *(others or ["lesser work"]))
        case "freed":
            return ("takes the room left by ", *others) if others else ("there is room for it",)


def _rule(move: Move, catalogue: Catalogue) -> str:
    """Which of the issue's own rules it is."""
    if (issue := catalogue.issues.get(move.issue)) is None:
        return "a rule of its own"
    named = (
        (issue.exclude, "excluded"),
        (issue.on_hold, "on hold"),
        (issue.pin, "pinned there"),
        (move.source in issue.not_in, f"may not be in {catalogue.name(move.source or '')}"),
        (issue.not_before and move.source, f"not to start before {day(issue.not_before)}"),
        (issue.waiting and move.source, "waiting on work outside the backlog"),
        (issue.require, "required"),
    )
    return next((words for holds, words in named if holds), "a rule of its own")


def _over_full(cause: Cause, release: str, catalogue: Catalogue) -> str:
    if cause.team:
        return f"{catalogue.name(cause.team)} has too much in {release}"
    return f"{release} has more than it can hold"
