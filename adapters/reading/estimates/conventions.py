"""What one project's labels, fields and priorities mean, given its config and its other labels."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import pairwise

from ....solver.model.backlog import Alarm, Hold
from ...cells import fold
from ...config import Config, FieldRule, LabelRule
from ...languages import meanings
from ...tickets import FieldValue, Snapshot, Ticket
from ...triage_words import triage_of
from ..name_patterns import matches
from ..text.words import LEVELS, SIZES, phrase_of, words_of
from .claims import Claim, Kind, Topic, claim_of, named_topic
from .formulas import WORKED_OUT
from .labels import Meaning, State, prefixed_state, read_label

_KINDS: dict[str, Kind] = {
    "cost": "size", "time": "hours", "risk": "risk", "value": "value", "urgency": "urgency", "priority": "priority",
}  # fmt: skip
_PERSONAL_FIELD = re.compile(
    r"(?P<kind>value|urgency)(?P<mark>[ :/_(-]++)(?:for |to )?(?P<person>[^\W\d][\w ]{0,30})\)?"
    r"|(?P<owner>[^\W\d][\w ]{0,30}?)[ :/_-]++(?P<owned>value|urgency)",
    re.IGNORECASE,
)


class Tier(IntEnum):
    """Where a claim was found. The first wins."""

    CONFIG = 0
    OWN_LABEL = 1
    FIELD = 2
    LABEL = 3
    TEXT = 4


@dataclass(frozen=True)
class Sense:
    claims: tuple[Claim, ...] = ()
    state: State | None = None
    tier: Tier = Tier.LABEL
    triage: Alarm | Hold | None = None


class Vocabulary:
    def __init__(self, snapshot: Snapshot, config: Config) -> None:
        tickets = snapshot.tickets
        said = {label: read_label(label) for label in {label for it in tickets for label in it.labels}}
        self.labels = {label: _sense(label, meaning, config) for label, meaning in _in_context(said).items()}
        self._rules = {fold(name): rule for name, rule in config.fields.items()}
        self.fields = self._field_topics(tickets, config)
        """The fields that hold an estimate."""
        self._scheme = _scheme(config.jira.priorities or snapshot.priorities)

    def is_mapped(self, field: str) -> bool:
        return fold(field) in self._rules

    def field_claim(self, name: str, value: FieldValue) -> Claim | None:
        topic, rule = self.fields[name], self._rules.get(fold(name))
        shown = fold(value) if isinstance(value, str) else f"{value:g}"
        for choice, amount in rule.values.items() if rule else ():
            if fold(choice) == shown:
                return Claim(topic.kind, amount, "word" if topic.kind == "priority" else "number", topic.person)
        return claim_of(topic, value)

    def priority_claim(self, name: str) -> Claim | None:
        if fold(name) in self._scheme:
            return Claim("priority", self._scheme[fold(name)])
        return claim_of(Topic("priority"), name)

    def _field_topics(self, tickets: Sequence[Ticket], config: Config) -> dict[str, Topic]:
        names = {name for it in tickets for name in it.fields}
        topics = {name: _topic_of_field(name, self._rules.get(fold(name))) for name in names}
        unread = (name for name in names if not topics[name] and not self.is_mapped(name))
        return {name: topic for name, topic in topics.items() if topic} | _personal_topics(unread, tickets, config)


def _personal_topics(names: Iterable[str], tickets: Sequence[Ticket], config: Config) -> dict[str, Topic]:
    """Stakeholders' scores. "Value (sales)" may stand alone; "Sales value" needs a fellow, and a scale up to 10."""
    people = {words_of(person.name) for person in config.stakeholders}
    sure: dict[str, Topic] = {}
    likely: dict[str, Topic] = {}
    for found in filter(None, map(_PERSONAL_FIELD.fullmatch, names)):
        name, mark = found[0], found["mark"] or ""
        topic = Topic(_KINDS[(found["kind"] or found["owned"]).lower()], (found["person"] or found["owner"]).strip())
        claims = [claim_of(topic, value) for value in {it.fields[name] for it in tickets if name in it.fields}]
        amounts = [claim.amount for claim in claims if claim]
        holds_scores = 2 * len(amounts) > len(claims)
        if words_of(topic.person) in people or ":" in mark or ("(" in mark and holds_scores):
            sure[name] = topic
        elif holds_scores and max(amounts) <= 10:
            likely[name] = topic
    return sure | likely if len(sure) + len(likely) > 1 else sure


def says_no_priority(name: str) -> bool:
    return not (phrase := phrase_of(name)) or phrase in meanings("no_priority")


def _topic_of_field(name: str, rule: FieldRule | None) -> Topic | None:
    named = Topic("value") if name in WORKED_OUT else named_topic(name)
    if rule is None:
        return named
    target, _, person = rule.target.partition(":")
    if target not in _KINDS:
        return None
    return (
        replace(named, minor=False)
        if named and target == "time" and named.hours_each
        else Topic(_KINDS[target], person)
    )


def _in_context(said: dict[str, Meaning]) -> dict[str, Meaning]:
    """A bare "Medium" is a size in a project that has "Small" or "Large" but no "High" or "Low"."""
    mediums = {label for label in said if words_of(label) == ("medium",)}
    kinds = {it.claim.kind for label, it in said.items() if it.bare and it.claim and label not in mediums}
    sized = dict.fromkeys(mediums if kinds == {"size"} else (), Meaning(Claim("size", SIZES["medium"])))
    return said | sized | _dashed_states(said)


def _dashed_states(said: dict[str, Meaning]) -> dict[str, Meaning]:
    """In "agent-blocked" the dash ends a prefix if there is also an "agent-ready". Alone, "popup-blocked" is a bug."""
    parted = {label: re.split("[-_]", label, maxsplit=1) for label in said}
    uses = Counter(fold(parts[0]) for parts in parted.values() if len(parts) == 2)
    unread = (
        it for it, parts in parted.items() if len(parts) == 2 and uses[fold(parts[0])] > 1 and said[it] == Meaning()
    )
    return {label: Meaning(state=state) for label in unread if (state := prefixed_state(*parted[label]))}


def _sense(label: str, meaning: Meaning, config: Config) -> Sense:
    names = sorted((name for name in config.labels if matches(label, [name])), key=lambda name: "*" in name)
    if not names:
        claims = (meaning.claim,) if meaning.claim else ()
        tier = Tier.OWN_LABEL if meaning.own else Tier.LABEL
        return Sense(claims, meaning.state, tier, None if claims else triage_of(label))
    rule = config.labels[names[0]]
    if rule.means == "urgent" or rule.means == "on_hold":
        return Sense(tuple(_ruled(rule)), None, Tier.CONFIG, "urgent" if rule.means == "urgent" else "paused")
    return Sense(tuple(_ruled(rule)), None if rule.means == "nothing" else rule.means, Tier.CONFIG)


def _ruled(rule: LabelRule) -> Iterator[Claim]:
    for estimate, score in rule:
        if estimate in _KINDS and score is not None:
            scores = score if isinstance(score, dict) else {"": score}
            yield from (Claim(_KINDS[estimate], amount, "number", person) for person, amount in scores.items())


def _scheme(priorities: Sequence[str]) -> dict[str, float]:
    """Even steps from 10 to 1, unless the names already say as much in the same order."""
    names = [fold(name) for name in priorities if not says_no_priority(name)]
    levels = [LEVELS.get(name, -1) for name in names]
    if all(higher > lower for higher, lower in pairwise([*levels, -1])):
        return {}
    return {name: round(10 - 9 * place / max(len(names) - 1, 1), 1) for place, name in enumerate(names)}
