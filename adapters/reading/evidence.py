"""Everything that one ticket says, with the place where it says it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from ..cells import is_blank
from ..languages import phrases
from ..tickets import FieldValue, Snapshot, Ticket, is_open
from .estimates.claims import Claim
from .estimates.conventions import Tier, Vocabulary, says_no_priority
from .estimates.labels import State, state_of
from .links.mentions import Directory
from .result import Origin
from .text.description import Description, read_description
from .text.words import LEVELS, level, phrase_of, words_of

_STATE_FIELDS = frozenset(phrases("state_fields")["state"])


@dataclass(frozen=True)
class Finding:
    claim: Claim | None
    """None for a value that should be an estimate, but cannot be read."""
    tier: Tier
    origin: Origin
    private: bool = False


class Evidence:
    """Reads each description once, and only on demand."""

    def __init__(self, snapshot: Snapshot, vocabulary: Vocabulary) -> None:
        self._snapshot, self._vocabulary = snapshot, vocabulary
        self.source = snapshot.name
        self.directory = Directory(snapshot)
        self._descriptions: dict[str, Description] = {}
        self._states = cache(self._read_states)  # Thousands of closed issues say the same few things.
        names = {name for ticket in snapshot.tickets for name in ticket.fields}
        self._state_fields = {it for it in names if phrase_of(it) in _STATE_FIELDS and not vocabulary.is_mapped(it)}
        used = {ticket.priority for ticket in snapshot.tickets if ticket.priority and is_open(ticket)}
        # Jira gives every new issue the middle priority. If no other is in use, nobody chose it.
        self._priority_is_unused = len(used) == 1 and level(words_of(used.pop())) == LEVELS["medium"]

    def description(self, ticket: Ticket) -> Description:
        if ticket.id not in self._descriptions:
            self._descriptions[ticket.id] = read_description(ticket, self._snapshot.markup, self.directory)
        return self._descriptions[ticket.id]

    def states(self, ticket: Ticket) -> frozenset[State]:
        words = (ticket.type, *map(ticket.fields.get, self._state_fields))
        return self._states(ticket.labels, words, ticket.state == "started")

    def _read_states(
        self, labels: tuple[str, ...], words: tuple[FieldValue | None, ...], is_started: bool
    ) -> frozenset[State]:
        states: set[State | None] = {self._vocabulary.labels[label].state for label in labels}
        states |= {state_of(words_of(str(it)[:100])) for it in words if it}
        states.add("started" if is_started else None)
        return frozenset[State](state for state in states if state)

    def priorities_in_use(self) -> list[Claim]:
        """Those of any label and any issue, finished ones too."""
        labelled = (claim for sense in self._vocabulary.labels.values() for claim in sense.claims)
        named = map(self._vocabulary.priority_claim, {it.priority for it in self._snapshot.tickets if it.priority})
        return [claim for claim in (*labelled, *named) if claim and claim.kind == "priority"]

    def has_size(self, ticket: Ticket) -> bool:
        return any(it.claim and it.claim.kind in ("size", "hours") and it.claim.amount for it in self.findings(ticket))

    def findings(self, ticket: Ticket) -> Iterator[Finding]:
        for label in ticket.labels:
            sense = self._vocabulary.labels[label]
            yield from (Finding(claim, sense.tier, Origin("labels", label)) for claim in sense.claims)
        for name, value in ticket.fields.items():
            if name in self._vocabulary.fields and not _is_empty(value):
                yield self._field(name, value)
        if ticket.hours:
            hours = round(ticket.hours, 2)
            yield Finding(Claim("hours", hours, "number"), Tier.FIELD, Origin("time estimates", f"{hours:g}h"))
        if ticket.priority and not self._priority_is_unused and not says_no_priority(ticket.priority):
            claim = self._vocabulary.priority_claim(ticket.priority)
            yield Finding(claim, Tier.FIELD, Origin("priorities", ticket.priority))
        for claim, text in self.description(ticket).claims:
            yield Finding(claim, Tier.TEXT, Origin("descriptions", ticket.quote(text)))

    def _field(self, name: str, value: FieldValue) -> Finding:
        private = name in self._snapshot.private_fields
        shown = "" if private else value[:60] if isinstance(value, str) else f"{value:g}"
        tier = Tier.CONFIG if self._vocabulary.is_mapped(name) else Tier.FIELD
        return Finding(self._vocabulary.field_claim(name, value), tier, Origin(f"the field {name}", shown), private)


def _is_empty(value: FieldValue) -> bool:
    return is_blank(value) or says_no_priority(value[:60]) if isinstance(value, str) else not math.isfinite(value)
