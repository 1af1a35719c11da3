"""The commands that write due dates. Those that follow each other in a comment share a journal, and so an undo."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta
from typing import Any

from ....solver import InputError
from ....solver.wording import listed
from ...render.document import Document, Paragraph
from ...render.words import day
from ..dashboard.fitting import Draft
from ..state.schema import Journal
from .applying import report
from .asked import Asked
from .command import Command
from .language.parser import Call
from .language.patterns import Found, spans
from .language.slots import SLOTS, Names, Slot
from .language.tokens import Tokens

Dates = dict[str, date | None]
"""Each coming release's, in their order."""

_FURTHEST = timedelta(days=3660)


def _release_or_all(tokens: Tokens, names: Names) -> Iterator[Found]:
    """Shifting the first release shifts them all."""
    yield from SLOTS["release"].find(tokens, names)
    for span in spans("everything, all the? <release>|date|deadline, the whole? schedule|timeline", tokens):
        yield Found(*span, next(iter(names.releases)), 0.2)


_FIRST = {"release": Slot("a coming release", _release_or_all)}
_ONWARD = "everything|all after|following, later|following|subsequent ones|<release>, too, as well"


def _dating(usage: str, help: str, example: str, **more: Any) -> Callable[[Callable[..., Dates]], Command]:
    """For `handler(dates, **slots) -> the dates that change`."""
    return lambda handler: Command(usage, help, example, handler, "write", "maintainers", **more)


@_dating(
    "due {release} {date}",
    "Write a release's due date at once",
    "due {release} 2030-02-15",
    wordings="""due|deadline|date|due_date|target*|end*, {release}, {date}, [from|not|instead_of {_:date}]
        <move>|<delay>|<ship>|extend*|finish|cut, {release}, {date}, [from|not|instead_of {_:date}]
        {release} is|be|on|for|to {date}""",
    harmless="<adjust>, <move>|<delay>, date|due|deadline|release|until|till|by|back|forward|out|ready|aim",
)
def due(_: Dates, release: str, date: date) -> Dates:
    return {release: date}


@_dating(
    "shift {release} by {duration}",
    "Put off a release's date, and the later ones too; `earlier` brings them forward",
    "shift {release} by 1 week",
    wordings="""shift*|<delay>|extend*|move*|reschedule|put, {release}, {duration}
        give|add|need|allow, {release}, {duration}
        {release}, {duration} late|later|behind|longer""",
    harmless="by|later|back|out|off|date|due|deadline|more|extra|additional|running|<ship>, " + _ONWARD,
    slots=_FIRST,
)
def shift(dates: Dates, release: str, duration: int) -> Dates:
    if dates[release] is None:
        raise InputError(f"{release} has no date to shift. Give it one, as in 'due {release} 2030-02-15'.")
    if abs(duration) > _FURTHEST.days:
        raise InputError("That is more than ten years. Give the new date with 'due'.")
    later = list(dates.items())[list(dates).index(release) :]
    return {name: when + timedelta(days=duration) for name, when in later if when and when < date.max - _FURTHEST}


@_dating(
    "shift {release} earlier by {duration}",
    "",
    "shift {release} earlier by 1 week",
    wordings="""shift*|move*|pull*|bring|<ship>|finish, {release}, {duration}, earlier|sooner|early|up
        pull*|bring|brought, {release}, {duration}, forward|in
        advance|shorten, {release}, {duration}""",
    harmless="by|date|due|deadline, " + _ONWARD,
    slots=_FIRST,
)
def shift_earlier(dates: Dates, release: str, duration: int) -> Dates:
    return shift.handler(dates, release, -duration)


def writes_dates(call: Call) -> bool:
    return any(call.command is row for row in (due, shift, shift_earlier))


def redate(asked: Asked, calls: Sequence[Call]) -> Draft:
    """A release that is only planned so far is created, with those before it, so that it has a date to keep."""
    session, comment = asked.session, asked.comment
    project, dates = session.project, dict(asked.parser.names.releases)
    existing = {milestone.name: milestone.due for milestone in project.snapshot.milestones}
    before, named, today = dict(dates), [], project.backlog.today or comment.created.date()
    for call in calls:
        if call.fault or call.command is None:
            raise InputError(call.fault)
        changes = call.command.handler(dates, **call.values)
        named.append(release := str(call.values["release"]))
        if (new := changes.get(release)) and not min(today, dates[release] or today) <= new <= today + 10 * _FURTHEST:
            raise InputError(f"{day(new)} is {'in the past' if new < today else 'too far off'}. Check the year.")
        dates |= changes
    needed = list(dates)[: max(map(list(dates).index, named)) + 1]
    created = {name: dates[name] for name in needed if name not in existing} if set(named) - existing.keys() else {}
    changed = {
        name: (existing[name], dates[name]) for name in dates if name in existing and dates[name] != before[name]
    }
    changed |= {name: (None, when) for name, when in created.items() if when}
    if not changed:
        said = f"{named[0]} is due {day(dates[named[0]])} already."
        return lambda _: [Paragraph(said)]
    journal = Journal(
        plan="",
        by=comment.author_name,
        comment=comment.id,
        dates=changed,
        releases=created,
        earlier=project.memory.applied,
    )
    # A release that was rolled over and then gets a new date is meant to take work again.
    session.project = project.steered(it for it in project.rules if it.kind != "roll over" or it.subject not in named)
    written = report(session, session.run(journal))
    return lambda detail: [*written(detail), *_overtaking(asked, dates, named[-1])]


def _overtaking(asked: Asked, dates: Dates, release: str) -> Document:
    existing = {milestone.name for milestone in asked.session.project.snapshot.milestones}
    later, when = list(dates)[list(dates).index(release) + 1 :], dates[release]
    passed = [name for name in later if name in existing and when and (other := dates[name]) and other < when]
    said = f"{release} now comes after {listed(passed)}. To put off the later ones too, undo this and use "
    return [Paragraph((said, asked.session.thread.command("shift"), "."))] if passed else []
