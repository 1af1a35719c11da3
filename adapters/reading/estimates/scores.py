"""Risk, value and urgency, on one scale for the whole backlog."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from statistics import median

from ....solver import Stakeholder
from ....solver.model.backlog import Score
from ....solver.model.errors import did_you_mean
from ....solver.model.ranks import TOP
from ...tickets import Ticket
from ..notes import Notes, quoted
from ..result import Origin
from ..text.words import LEVELS, words_of
from .choice import Chosen, Found, first_of, rank_level
from .claims import Claim, Kind, urgency_in
from .conventions import Tier

_RANGES: dict[Kind, tuple[float, float]] = {"risk": (1, 5), "value": (0, 10), "urgency": (0, 10)}
_MIDDLE = LEVELS["medium"]
_FORGOTTEN_DAYS = 180


@dataclass(frozen=True)
class Rating:
    score: Score
    origin: Origin | None
    """None if it is assumed."""
    private: bool = False
    is_derived: bool = False
    """It stands for a priority, votes or a date, and is no amount that somebody stated."""


class Scores:
    def __init__(
        self,
        chosen: Mapping[str, Chosen],
        scheme: Sequence[Claim],
        people: Sequence[Stakeholder],
        today: date | None,
        notes: Notes,
    ) -> None:
        """`scheme` has every priority that the team has been seen to use."""
        self._today, self._notes = today, notes
        everything = [found for it in chosen.values() for found in it.values()]
        numbers = {
            kind: [it for it in everything if it.claim.kind == kind and _is_on_the_scale(it)] for kind in _RANGES
        }
        self._tops = {kind: _top(numbers[kind], high) for kind, (_, high) in _RANGES.items()}
        self._usual = {kind: median([it.claim.amount for it in found] or [0]) for kind, found in numbers.items()}
        self._ranks: dict[Kind, tuple[float, float]] = {}
        for kind in "priority", "severity":
            ranks = [it.claim.amount for it in everything if it.claim.kind == kind and it.claim.form == "rank"]
            self._ranks[kind] = min([1, *ranks]), max([1, *ranks])
        self._ends_at_high = max(map(self._level, scheme), default=0) == LEVELS["high"]
        self.people = tuple(people) or _named_in(everything)
        self._names = {words_of(person.name) or person.name: person.name for person in self.people}
        if len(self.people) > 1 and not people:
            for person in self.people:
                notes.add("These stakeholders count equally until the config weighs them: {}.", quoted(person.name))

    def risk(self, key: str, chosen: Chosen) -> Rating | None:
        return self._rating(key, first_of(chosen, "risk"), "risk")

    def priority_level(self, chosen: Chosen) -> float | None:
        ranks = (it for it in chosen.values() if not it.claim.person and _is_rank(it))
        found = first_of({(it.claim.kind, ""): it for it in ranks}, "priority", "severity", "urgency", "value")
        level = found and min(max(round(self._level(found.claim), 2), 0), 10)
        return TOP if level == LEVELS["high"] and self._ends_at_high else level

    def value(self, ticket: Ticket, chosen: Chosen) -> Rating | None:
        rating = self._rating(ticket.id, first_of(chosen, "value"), "value")
        if not rating:
            rating = self._rating(ticket.id, first_of(chosen, "priority"), "value")
            if ticket.votes > 0:
                rating = self._voted(rating, ticket.votes)
        return self._for_each(ticket.id, chosen, "value", rating)

    def urgency(self, ticket: Ticket, chosen: Chosen) -> Rating | None:
        found = first_of(chosen, "urgency", "priority", "severity")
        stated = first_of(chosen, "urgency")
        # Jira's priority is always filled in, so it must not drown a label that speaks of urgency itself.
        found = stated if stated and found and found.origin.source == "priorities" else found
        rating = self._rating(ticket.id, found, "urgency")
        days = (ticket.due - self._today).days if ticket.due and self._today else None
        is_deliberate = found and found.claim.kind == "urgency" and found.tier <= Tier.FIELD
        if days is not None and days >= -_FORGOTTEN_DAYS and not is_deliberate and (level := urgency_in(days)):
            level = self._scaled(level, "urgency")
            if level > _plain(rating, 0):
                rating = Rating(level, Origin("due dates", str(ticket.due)), bool(rating and rating.private), True)
        return self._for_each(ticket.id, chosen, "urgency", rating)

    def _rating(self, key: str, found: Found | None, kind: Kind) -> Rating | None:
        return found and Rating(self._amount(key, found, kind), found.origin, found.private, _is_rank(found))

    def _amount(self, key: str, found: Found, kind: Kind) -> float:
        claim, (low, high), top = found.claim, _RANGES[kind], self._tops[kind]
        if claim.form != "number":
            return claim.amount if kind == "risk" else self._scaled(self._level(claim), kind)
        if not _is_on_the_scale(found):
            return claim.amount
        if kind == "risk" and top > high:
            self._notes.add("Risk is given on a wider scale than 1 to 5, and was scaled to fit.")
            return max(low, round(min(claim.amount / top, 1) * high, 1))
        if not low <= claim.amount <= top:
            self._notes.add("Numbers out of range count as the nearest in range: {}.", found.case(key))
        return max(low, min(claim.amount, top))

    def _level(self, claim: Claim) -> float:
        if claim.form != "rank":
            return rank_level(claim.amount) if claim.form == "p-rank" else claim.amount
        first, last = self._ranks[claim.kind]
        is_short = last - first <= 5
        return rank_level(claim.amount - first) if is_short else 10 - 9 * (claim.amount - first) / (last - first)

    def _scaled(self, level: float, kind: Kind) -> float:
        return min(round(level * self._tops[kind] / 10, 2), 1e12)

    def _voted(self, rating: Rating | None, votes: int) -> Rating:
        """Each doubling of the votes closes less of the gap to the top."""
        base, doublings = _plain(rating, self._default("value")), math.log2(1 + votes)
        raised = round(base + max(self._tops["value"] - base, 0) * doublings / (doublings + 6), 1)
        if not rating or not rating.origin:
            return Rating(raised, Origin("votes", str(votes)), is_derived=True)
        text = rating.origin.text and f"{rating.origin.text}, +{votes}"
        return Rating(raised, Origin(f"{rating.origin.source} and votes", text), rating.private, is_derived=True)

    def _default(self, kind: Kind) -> float:
        return _MIDDLE if self._tops[kind] == 10 else self._usual[kind]

    def _for_each(self, key: str, chosen: Chosen, kind: Kind, shared: Rating | None) -> Rating | None:
        """Stakeholders who gave no score of their own share the issue's general one."""
        own: dict[str, Found] = {}
        for (topic, person), found in chosen.items():
            if topic != kind or not person:
                continue
            if name := self._names.get(words_of(person) or person):
                own[name] = found
            else:
                hint = did_you_mean(person, self._names.values())
                self._notes.add(
                    f"Scores by someone who is not a stakeholder were ignored: {{}}.{hint}", found.case(key)
                )
        if not own:
            return shared or (None if self._tops[kind] == 10 else Rating(self._default(kind), None))
        scores = {person.name: _plain(shared, self._default(kind)) for person in self.people}
        scores |= {name: self._amount(key, found, kind) for name, found in own.items()}
        texts = ", ".join(found.origin.text for found in own.values() if found.origin.text)
        private = any(found.private for found in own.values()) or bool(shared and shared.private)
        return Rating(scores, Origin(next(iter(own.values())).origin.source, texts), private)


def _is_rank(found: Found) -> bool:
    """A priority or a severity is, and so is an urgency in words. Of values, only Must, Should and Could are."""
    claim = found.claim
    if claim.kind == "value":
        return claim.form == "moscow"
    return claim.kind in ("priority", "severity") or (claim.kind == "urgency" and claim.form != "number")


def _plain(rating: Rating | None, default: float) -> float:
    return default if rating is None or isinstance(rating.score, dict) else rating.score


def _is_on_the_scale(found: Found) -> bool:
    """A number that the config gives a label is meant as it stands, however far above the rest."""
    return found.claim.form == "number" and not (found.tier == Tier.CONFIG and found.origin.source == "labels")


def _top(numbers: Sequence[Found], usual: float) -> float:
    """The top of the team's scale. A field may have any; among labels, a few large numbers are slips."""
    beyond = [found for found in numbers if found.claim.amount > usual]
    is_habit = len(beyond) >= max(3, len(numbers) / 4)
    trusted = (it for it in beyond if is_habit or (it.claim.kind != "risk" and it.tier in (Tier.CONFIG, Tier.FIELD)))
    return max((found.claim.amount for found in trusted), default=usual)


def _named_in(everything: Sequence[Found]) -> tuple[Stakeholder, ...]:
    names = sorted({it.claim.person for it in everything if it.claim.person and it.tier <= Tier.FIELD})
    distinct = {words_of(name) or name: name for name in names}
    return tuple(Stakeholder(name=name) for name in sorted(distinct.values(), key=str.casefold))
