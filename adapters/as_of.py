"""The day on which a file is planned, and an export as it stood on that day."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import date, timedelta

from ..solver import Backlog
from .tickets import Milestone, Snapshot, Ticket, is_open

_OLD = timedelta(days=365)
_BEFORE_FIRST_DUE = timedelta(days=30)
_MOST_MISTYPED = 2
_ANOTHER_DAY = "Use --today to plan on another day."


def dated_export(export: Snapshot, asked: date | None, now: date) -> Snapshot:
    """The export with its day of planning, and a note if that is neither `asked` nor `now`."""
    if asked:
        return _rolled_back(_without_later_activity(export, asked), asked)
    finished = (it.closed_on for it in export.tickets if not is_open(it))
    events = [*finished, *(it.created for it in export.tickets), *(it.closed_on for it in export.milestones)]
    dues = [*(it.due for it in export.tickets if is_open(it)), *(it.due for it in export.milestones if not it.closed)]
    day, notes = _own_day(_known(events), _known(dues), now)
    return replace(export, today=day, gaps=(*notes, *export.gaps))


def dated_backlog(backlog: Backlog, asked: date | None, now: date) -> tuple[Backlog, tuple[str, ...]]:
    """The same for a backlog file, which may state its day. One with no dates needs none, and always plans the same."""
    dues = _known(it.due for it in (*backlog.releases, *backlog.issues))
    day, notes = asked or backlog.today, ()
    if not asked and day and day != now:
        notes = (f"Planned as of {day}, the file's `today`. {_ANOTHER_DAY}",)
    elif not day and (dues or (backlog.calendar and backlog.calendar.cadence_days)):
        day, notes = _own_day((), dues, now)
    return backlog.model_copy(update={"today": day}), notes


def _own_day(events: Collection[date], dues: Collection[date], now: date) -> tuple[date, tuple[str, ...]]:
    """Today, unless the file is plainly of another time. `events` are the days on which something happened in it."""
    past = [day for day in events if day <= now + timedelta(days=1)]  # Its time zone may be ahead.
    last = max(events if len(events) - len(past) > _MOST_MISTYPED else past, default=None)
    if any(abs(now - due) <= _OLD for due in dues) and (last is None or last <= now):
        return now, ()
    if last and not now - _OLD <= last <= now + timedelta(days=1):
        return last, (f"Planned as of {last}, the last day on which anything in the file happened. {_ANOTHER_DAY}",)
    if not last and dues and max(dues) < now and min(dues) > date.min + _OLD:
        day = min(dues) - _BEFORE_FIRST_DUE
        return day, (f"Every due date is over a year past, so this is planned as of {day}. {_ANOTHER_DAY}",)
    return now, ()


def _known(days: Iterable[date | None]) -> set[date]:
    return {day for day in days if day}


def _without_later_activity(export: Snapshot, day: date) -> Snapshot:
    was_filed = {it.id: (it.created or day) <= day for it in export.tickets}

    def ticket_then(ticket: Ticket) -> Ticket:
        # What has no day of its own may have come with any later change.
        is_unchanged = max(ticket.updated or day, ticket.closed_on or day) <= day
        if is_unchanged and not ticket.patches and not ticket.closed_by:
            return ticket
        return replace(
            ticket,
            updated=ticket.updated if (ticket.updated or day) <= day else None,
            patches=tuple(it for it in ticket.patches if (it <= day if it else is_unchanged)),
            closed_by=tuple(it for it in ticket.closed_by if was_filed.get(it, is_unchanged)),
        )

    return replace(export, tickets=tuple(map(ticket_then, export.tickets)))


def _rolled_back(export: Snapshot, day: date) -> Snapshot:
    unseen = {it.id for it in export.tickets if it.created and it.created > day}
    seen = [it for it in export.tickets if it.id not in unseen]
    reopened = {it.id for it in seen if not is_open(it) and it.closed_on and it.closed_on > day}
    if not unseen and not reopened and all((it.closed_on or day) <= day for it in export.milestones):
        return replace(export, today=day)

    def ticket_then(ticket: Ticket) -> Ticket:
        links = (replace(it, other_open=True) if it.other in reopened else it for it in ticket.links)
        ticket = replace(
            ticket,
            links=tuple(it for it in links if it.other not in unseen),
            parent=None if ticket.parent in unseen else ticket.parent,
        )
        return replace(ticket, state="open", closed_on=None, duplicate_of=None) if ticket.id in reopened else ticket

    def shipped_later(milestone: Milestone) -> bool:
        return milestone.closed and (milestone.closed_on or milestone.due or day) > day

    in_use = {name for ticket in seen for name in ticket.releases}
    milestones = tuple(
        replace(it, closed=False, closed_on=None) if shipped_later(it) else it
        for it in export.milestones
        if it.name in in_use or not shipped_later(it)
    )
    note = (
        f"Rolled back to {day}: issues filed later ({len(unseen):,}) are left out, and those closed later "
        f"({len(reopened):,}) are open. Labels, estimates and releases are as exported."
    )
    tickets = tuple(map(ticket_then, seen))
    return replace(export, tickets=tickets, milestones=milestones, today=day, gaps=(note, *export.gaps))
