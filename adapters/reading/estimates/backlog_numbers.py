"""The numbers of the planned issues, and of the finished work that measures capacity."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from ...config import ESTIMATES, Config
from ...tickets import Ticket
from ..evidence import Evidence
from ..notes import Notes
from ..result import Origin, Scale, Unit
from ..structure import EPICS, Structure, is_in_scope
from .choice import Chosen, Found, choose
from .epics import shared_out
from .scores import Rating, Scores
from .sizes import Effort, Sizes, effort_of


class Estimates:
    def __init__(
        self,
        structure: Structure,
        evidence: Evidence,
        implied_priorities: Mapping[str, Found],
        config: Config,
        today: date | None,
        notes: Notes,
        scale: Scale | None = None,
    ) -> None:
        self._structure, self._evidence, self._scope = structure, evidence, config.scope
        self._is_unscoped = not any(names for _, names in config.scope)
        self._chosen = {it.id: choose(it, evidence, notes) for it in structure.planned}
        stated = [
            found.claim for it in self._chosen.values() for found in it.values() if found.claim.kind == "priority"
        ]
        for key, priority in implied_priorities.items():
            self._chosen[key]["priority", ""] = priority
        self._efforts = {it.id: self._effort(it, self._chosen[it.id]) for it in structure.planned}
        self._efforts |= dict(shared_out(structure, self._efforts, self._any_effort, notes))
        self._inherit()
        self._sizes = Sizes(list(self._efforts.values()), scale)
        self.scale = self._sizes.scale
        self._scores = Scores(self._chosen, [*stated, *evidence.priorities_in_use()], config.stakeholders, today, notes)
        self.unit: Unit = self._sizes.unit
        self.people = self._scores.people
        has_time_limits = any(limit is not None for _, limit in config.time)
        self._keeps_time = self.unit != "hours" or has_time_limits
        self.private: set[str] = set()
        self.origins: dict[str, dict[str, Origin]] = {}
        self.numbers = {ticket.id: self._numbers(ticket) for ticket in structure.planned}
        """By issue, the estimates to give its `Issue`."""
        if has_time_limits and self.numbers and not any("time" in it for it in self.origins.values()):
            notes.add("The config limits time, but no issue has a time estimate.")

    def finished(self, tickets: Iterable[Ticket]) -> tuple[Ticket, ...]:
        """Those that are done, leaving out any whose work another ticket counts."""
        return tuple(it for it in tickets if self.was_done(it) and self.is_work(it))

    def scale_with(self, finished: Iterable[Ticket]) -> Scale:
        return Sizes([*self._efforts.values(), *map(self._any_effort, finished)]).scale

    def delivered(self, tickets: Iterable[Ticket]) -> Mapping[str, float]:
        """The cost and time of the finished ones."""
        finished = self.finished(tickets)
        if finished and self.unit == "issues" and self.scale_with(finished).unit != "issues":
            return {"cost": len(finished)}  # Their estimates have a scale of their own, which the open issues lack.
        efforts = list(map(self._any_effort, finished))
        if any(map(_is_private, efforts)):
            self.private.add("cost")
        total = self._sizes.total(efforts)
        return {name: it for name, it in total.items() if it and (name == "cost" or self._keeps_time)}

    def stated_cost(self, ticket: Ticket) -> float | None:
        """The cost of any ticket, or None if it would be a guess."""
        if self.unit == "issues":
            return 1.0
        effort = self._efforts.get(ticket.id) or self._any_effort(ticket)
        if _is_private(effort):
            self.private.add("cost")
        return self._sizes.cost(effort) if effort.points or effort.hours or effort.difficulty else None

    def is_work(self, ticket: Ticket) -> bool:
        """Whether a closed ticket is of the kind that is planned, and no other ticket counts its work."""
        if ticket.is_pull_request or ticket.is_subtask or ticket.id in self._structure.family:
            return False
        is_other = self._evidence.states(ticket) & {"question", "unplanned"} or self._structure.is_epic(ticket)
        return not is_other and (self._is_unscoped or is_in_scope(ticket, self._scope))

    def was_done(self, ticket: Ticket) -> bool:
        return ticket.state == "done" and not ticket.duplicate_of and "dropped" not in self._evidence.states(ticket)

    def _any_effort(self, ticket: Ticket) -> Effort:
        return self._effort(ticket, choose(ticket, self._evidence, Notes()))

    def _effort(self, ticket: Ticket, chosen: Chosen) -> Effort:
        parts = self._structure.subtasks.get(ticket.id, ())
        return effort_of(chosen, [choose(part, self._evidence, Notes()) for part in parts])

    def _inherit(self) -> None:
        """An issue that says nothing of its importance has its epic's."""
        for parent, children in self._structure.children.items():
            if self._structure.unplanned.get(parent) != EPICS:
                continue
            above = {
                topic: replace(found, origin=Origin("epics", found.origin.text and f"{parent}: {found.origin.text}"))
                for topic, found in choose(self._structure.tickets[parent], self._evidence, Notes()).items()
                if topic[0] in ("value", "urgency", "priority")
            }
            for key in children:
                own = self._chosen.get(key)
                if own is not None and all(kind not in ("value", "urgency", "priority") for kind, _ in own):
                    own |= above

    def _numbers(self, ticket: Ticket) -> dict[str, Any]:
        effort, chosen = self._efforts[ticket.id], self._chosen[ticket.id]
        stated, time = self._sizes.stated_cost(effort), self._sizes.time(effort) if self._keeps_time else None
        ratings = {
            "cost": Rating(self._sizes.cost(effort), stated and stated.origin, _is_private(effort)),
            "time": None if time is None else Rating(time, effort.hours and effort.hours.origin, _is_private(effort)),
            "risk": self._scores.risk(ticket.id, chosen),
            "value": self._scores.value(ticket, chosen),
            "urgency": self._scores.urgency(ticket, chosen),
        }
        given = {name: rating for name in ESTIMATES if (rating := ratings[name])}
        self.private.update(name for name, rating in given.items() if rating.private)
        self.origins[ticket.id] = {name: rating.origin for name, rating in given.items() if rating.origin}
        assumed = tuple(sorted(name for name, rating in given.items() if not rating.origin))
        derived = tuple(name for name, rating in given.items() if rating.is_derived)
        marks = {"assumed": assumed, "derived": derived, "priority_level": self._scores.priority_level(chosen)}
        return {name: rating.score for name, rating in given.items()} | marks


def _is_private(effort: Effort) -> bool:
    return any(figure and figure.private for figure in (effort.points, effort.hours, effort.difficulty))
