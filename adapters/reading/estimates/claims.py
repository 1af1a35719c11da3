"""What a name such as "Story points" is about, and what a value under that name claims."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, cast

from ...languages import meanings
from ..text.words import (
    AROUND,
    HOURS_IN,
    Words,
    amounts,
    level,
    quantity,
    size,
    without_remark,
    words_of,
    words_without_numbers,
)

Kind = Literal["size", "hours", "difficulty", "risk", "value", "urgency", "priority", "severity"]

# In order of precedence: "Priority MoSCoW" is a value, and "Estimated time" is hours.
_KINDS: tuple[Kind, ...] = "risk", "value", "urgency", "severity", "priority", "difficulty", "hours", "size"
_KIND_OF = cast(dict[str, Kind], meanings("topics"))
TOPIC_WORDS = frozenset({*_KIND_OF, "hours"})
_EARLIER = AROUND["earlier"]
_QUALIFIERS = _EARLIER | AROUND["qualifier"]
_RANK = re.compile(r"[\W_]*p[-_ :/]{0,2}(\d)(?![^\W_]|\.\w)", re.IGNORECASE)
_LEGEND = re.compile(r"[(\[][^()\[\]]*[/=,\d][^()\[\]]*[)\]]$")
_TOP_OF_LEGEND = re.compile(r"(\d+) ?(?:=|:|is) ?(?:high|top|most|best)", re.IGNORECASE)
_NEGATIVE = re.compile(r"\s*[-−]\.?\d")
_SOON = amounts("deadlines")
_MOSCOW = frozenset(("must", "should", "could", "wont"))


@dataclass(frozen=True)
class Topic:
    kind: Kind
    person: str = ""
    hours_each: float | None = None
    """Set if the name gives the unit, as "Estimate (days)" does."""
    minor: bool = False
    """Gives way to any other claim of its kind from the same sort of place."""


@dataclass(frozen=True)
class Claim:
    kind: Kind
    amount: float
    form: Literal["number", "word", "moscow", "rank", "p-rank"] = "word"
    """A number is as the team wrote it. Ranks count from the team's first; P-ranks from P0."""
    person: str = ""
    minor: bool = False


def topic_of(name: Words) -> Topic | None:
    """The topic of a name whose every word belongs: "Estimated effort" has one, "Bundle size" has none."""
    units = [word for word in name if word in HOURS_IN and len(word) > 1 and word not in _KIND_OF] + ["h"] * (
        name[1:][-1:] == ("h",)
    )
    if any(word not in _KIND_OF and word not in _QUALIFIERS and word not in units for word in name):
        return None
    kinds = {_KIND_OF[word] for word in name if word in _KIND_OF}
    minor = not _EARLIER.isdisjoint(name)
    if units:
        is_effort = kinds <= {"size", "hours"} and (kinds or units == ["hours"])
        return Topic("hours", hours_each=HOURS_IN[units[0]], minor=minor) if is_effort else None
    return next((Topic(kind, minor=minor) for kind in _KINDS if kind in kinds), None)


@lru_cache(maxsize=4096)
def named_topic(name: str) -> Topic | None:
    """A legend in brackets is no part of the name. A scale that it turns upside down is left to the config."""
    topic = topic_of(words_without_numbers(name := name[:100]))
    if topic or not (legend := _LEGEND.search(name)):
        return topic
    topic = topic_of(words_without_numbers(name[: legend.start()]))
    top = _TOP_OF_LEGEND.search(legend[0])
    return None if topic and top and (int(top[1]) < 2) != (topic.kind in ("priority", "severity")) else topic


def claim_of(topic: Topic, value: str | float) -> Claim | None:
    """What a value says on a topic, or None if it is no level: the "Accessibility" of "Impact: Accessibility"."""
    if not isinstance(value, str):
        return _from_number(topic, value)
    value = value[:120]
    if topic.kind in ("priority", "severity", "urgency") and (rank := p_rank(value)) is not None:
        return Claim(topic.kind, rank, "p-rank", topic.person)
    if _NEGATIVE.match(value):
        found = quantity(value.strip()[1:])
        return found and _from_number(topic, -found.amount)
    if topic.kind in ("size", "hours", "difficulty"):
        return _effort(topic, value)
    return _score(topic, value)


def p_rank(text: str) -> float | None:
    found = _RANK.match(text)
    return float(found[1]) if found else None


def urgency_in(days: float) -> float | None:
    """How urgent work is that is due in so many days."""
    return next(
        (amount for limit, amount in ((7, 10.0), (14, 9.0), (30, 8.0), (60, 7.0), (90, 6.0)) if days <= limit), None
    )


def _from_number(topic: Topic, amount: float) -> Claim:
    form = "rank" if topic.kind in ("priority", "severity") else "number"
    return Claim(topic.kind, amount * (topic.hours_each or 1), form, topic.person, topic.minor)


def _effort(topic: Topic, value: str) -> Claim | None:
    if found := quantity(value):
        if found.unit:
            return Claim("hours" if found.unit == "hours" else "size", found.amount, "number", minor=topic.minor)
        return _from_number(topic, found.amount)
    points = size(words_of(without_remark(value)))
    if points is None:
        return None
    return Claim("difficulty" if topic.kind == "difficulty" else "size", points, minor=topic.minor)


def _score(topic: Topic, value: str) -> Claim | None:
    found = quantity(re.sub(r"(?<=\d) ?/ ?(5|10)\b", "", value))
    is_ranked = topic.kind in ("priority", "severity")
    if found and not found.unit and not is_ranked:
        return _from_number(topic, found.amount)
    words = words_of(without_remark(value))
    amount = level([word for word in words if not word[0].isdigit()])
    if topic.kind in ("urgency", "priority") and amount is None:
        amount = urgency_in(found.amount * 7 / 40) if found and found.unit == "hours" else _SOON.get(" ".join(words))
    if topic.kind == "risk" and (amount is not None or words in (("none",), ("no",))):
        amount = 1.0 + sum((amount or 0) > limit for limit in (2, 4, 6, 8))
    if amount is not None:
        form = "word" if _MOSCOW.isdisjoint(words) else "moscow"
        return Claim(topic.kind, amount, form, topic.person, topic.minor)
    if is_ranked and (numbered := re.match(r"[\W_]*s?(\d)(?: ?[-:.] ?[^\W\d]|$)", value, re.IGNORECASE)):
        return _from_number(topic, float(numbered[1]))
    return _from_number(topic, found.amount) if found and not found.unit else None
