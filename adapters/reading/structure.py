"""Decides which tickets are planned, so that no work counts twice."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain

from ..cells import fold
from ..config import Scope
from ..languages import any_of, meanings, phrases
from ..tickets import Ticket, is_open
from .evidence import Evidence
from .name_patterns import matches
from .text.words import phrase_of

PULL_REQUESTS = "pull requests"
FINISHED = "finished"
DROPPED = "duplicates or won't fix"
EPICS = "epics and parents, whose children are planned"
EMPTY_EPICS = "epics with nothing open under them"
SUBTASKS = "sub-tasks, counted in their parents"
OUT_OF_SCOPE = "outside the config's scope"

_DEEPEST = 20
_FEWEST_TRACKED = 3
_EPIC = any_of(phrases("label_states")["epic"])
_EPIC_TITLE = re.compile(
    rf"\W*(?:{_EPIC}|meta|tracking(?: issue)?)(?:\s*[\]:)]|[ -]\d+\s*[\]:]| [-–—] )|\W*tracking issue", re.I
)
_BOT_TITLE = re.compile(r"\W*(?:renovate |dependency )+dashboard\W*", re.I)


def kind_in_title(ticket: Ticket) -> str:
    """A title that tells only what this one does of the ticket's kind, if it tells any."""
    if _BOT_TITLE.fullmatch(ticket.title[:100]):
        return "Dependency Dashboard"
    return f"Epic: {ticket.id}" if _EPIC_TITLE.match(fold(ticket.title[:100])) else ""


class Structure:
    def __init__(self, tickets: Sequence[Ticket], evidence: Evidence, scope: Scope) -> None:
        self.tickets = {ticket.id: ticket for ticket in tickets}
        self._evidence = evidence
        self.unplanned = {key: why for key, ticket in self.tickets.items() if (why := self._never_planned(ticket))}
        """Why each ticket that is not planned is not."""
        self._statements = {
            it.id: [one for one in evidence.description(it).statements if one.other.ticket != it.id]
            for it in tickets
            if not it.is_pull_request
        }
        self.originals = {key: it for key in self.unplanned if (it := self._original(self.tickets[key]))}
        """What each duplicate repeats."""
        self.parents = _without_cycles(self._stated_parents())
        self.subtasks: dict[str, list[Ticket]] = defaultdict(list)
        self.children: dict[str, list[str]] = defaultdict(list)
        """Those that are open work of their own. The parent may be missing from the snapshot."""
        self.family: dict[str, list[Ticket]] = defaultdict(list)
        """Each parent's children, open or finished, without sub-tasks and what was given up."""
        for key, parent in self.parents.items():
            ticket = self.tickets[key]
            if not (ticket.is_subtask or ticket.is_pull_request or self.is_dropped(key)):
                self.family[parent].append(ticket)
        self._roll_up()
        self.unplanned |= {it.id: OUT_OF_SCOPE for it in self._remaining() if not is_in_scope(it, scope)}
        self._set_containers_aside(scope)
        self.planned = self._remaining()

    def is_epic(self, ticket: Ticket) -> bool:
        return "epic" in self._evidence.states(ticket) or bool(_EPIC_TITLE.match(fold(ticket.title[:100])))

    def is_started(self, ticket: Ticket) -> bool:
        return any("started" in self._evidence.states(it) for it in (ticket, *self.subtasks.get(ticket.id, ())))

    def is_required(self, ticket: Ticket) -> bool:
        return not ticket.excluded and (ticket.required or "required" in self._evidence.states(ticket))

    def is_dropped(self, key: str) -> bool:
        """Before GitHub asked why an issue is closed, only a label told that it was not done."""
        ticket = self.tickets[key]
        return (
            self.unplanned.get(key) == DROPPED
            or ticket.state == "dropped"
            or "dropped" in self._evidence.states(ticket)
        )

    def original_of(self, key: str) -> str:
        seen = set()
        while key in self.originals and key not in seen:
            seen.add(key)
            key = self.originals[key]
        return key

    def ancestors(self, key: str) -> Iterator[Ticket]:
        """The nearest first."""
        for _ in range(_DEEPEST):
            if (key := self.parents.get(key, "")) not in self.tickets:
                return
            yield self.tickets[key]

    def standing_for(self, key: str) -> list[str]:
        """The planned issues that hold a ticket's work: itself, its parent, or all that is under it."""
        found, todo = [], [self.parents[key] if self.unplanned.get(key) == SUBTASKS else key]
        for key in todo:
            if self.unplanned.get(key) == EPICS:
                todo += self.children[key]
            elif key in self.tickets and key not in self.unplanned:
                found.append(key)
        return found

    def _remaining(self) -> list[Ticket]:
        return [ticket for key, ticket in self.tickets.items() if key not in self.unplanned]

    def _never_planned(self, ticket: Ticket) -> str | None:
        if ticket.is_pull_request:
            return PULL_REQUESTS
        if not is_open(ticket):
            return FINISHED if ticket.state == "done" else DROPPED
        states = self._evidence.states(ticket)
        reasons = (
            (DROPPED, "dropped" in states),
            ("questions", "question" in states),
            (OUT_OF_SCOPE, "unplanned" in states),
            ("dashboards of other bots", _BOT_TITLE.fullmatch(ticket.title[:100])),
        )
        return next((why for why, applies in reasons if applies), None)

    def _original(self, ticket: Ticket) -> str | None:
        if ticket.is_pull_request or (is_open(ticket) and self.unplanned[ticket.id] != DROPPED):
            return None
        said = (it.other.ticket or it.other.name for it in self._statements[ticket.id] if it.relation == "repeats")
        types = meanings("link_types")
        linked = (it.other for it in ticket.links if it.outward and types.get(phrase_of(it.type)) == "duplicates")
        return ticket.duplicate_of or (next(chain(said, linked), None) if self.is_dropped(ticket.id) else None)

    def _stated_parents(self) -> dict[str, str]:
        """The tracker's own first, then a child's word, then a parent's list, and last ids such as 2 and 2.1."""
        parents = {key: ticket.parent for key, ticket in self.tickets.items() if ticket.parent}
        lists: dict[str, str] = {}
        for key, statements in self._statements.items():
            if not statements or self.unplanned.get(key) not in (None, FINISHED):
                continue
            said = [(it.relation, other) for it in statements if (other := it.other.ticket) in self._statements]
            is_epic = self.is_epic(self.tickets[key])
            tracks = is_epic or len({other for relation, other in said if relation == "task"}) >= _FEWEST_TRACKED
            for relation, other in said:
                if relation == "parent":
                    parents.setdefault(key, other)
                elif relation == "child" or (relation == "task" and tracks) or (relation == "entry" and is_epic):
                    lists.setdefault(other, key)
        dotted = {key: key.rpartition(".")[0] for key in self.tickets if "." in key}
        numbered = {key: it for key, it in dotted.items() if it in self.tickets and not key.endswith(".0")}
        return parents | {key: it for key, it in (numbered | lists).items() if key not in parents}

    def _roll_up(self) -> None:
        """A sub-task is planned by itself only when there is no open story to carry it."""
        for key, parent in self.parents.items():
            ticket, above = self.tickets[key], self.tickets.get(parent)
            if not ticket.is_subtask or not above or above.is_subtask or above.is_pull_request or self.is_epic(above):
                continue
            if is_open(ticket) == is_open(above) and self.unplanned.get(key) != DROPPED:
                self.subtasks[parent].append(ticket)
                if is_open(ticket):
                    self.unplanned[key] = SUBTASKS

    def _set_containers_aside(self, scope: Scope) -> None:
        remaining = self._remaining()
        for ticket in remaining:
            if ticket.id in self.parents:
                self.children[self.parents[ticket.id]].append(ticket.id)
        self.unplanned |= {it.id: EPICS for it in remaining if it.id in self.children}
        epics = [it for it in remaining if it.id not in self.children and self.is_epic(it)]
        # One that has a size and was never broken down is work like any other.
        epics = [it for it in epics if it.id in self.family or not self._evidence.has_size(it)]
        # A roadmap may consist of nothing but epics.
        if len(epics) < len(self._remaining()):
            self.unplanned |= {it.id: EMPTY_EPICS for it in epics if not matches(it.type, scope.types)}


def is_in_scope(ticket: Ticket, scope: Scope) -> bool:
    return (
        (not scope.labels or any(matches(label, scope.labels) for label in ticket.labels))
        and (not scope.types or matches(ticket.type, scope.types))
        and not any(matches(label, scope.exclude_labels) for label in ticket.labels)
        and not matches(ticket.type, scope.exclude_types)
        and not any(matches(name, scope.exclude_milestones) for name in ticket.releases)
    )


def _without_cycles(parents: dict[str, str]) -> dict[str, str]:
    reached_from: dict[str, str] = {}
    for start in list(parents):
        key = start
        while key in parents and key not in reached_from:
            reached_from[key] = start
            key = parents[key]
        if reached_from.get(key) == start and key in parents:
            del parents[key]
    return parents
