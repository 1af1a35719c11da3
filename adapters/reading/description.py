"""What an issue's title and description say about its estimates and about other issues."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import takewhile

from ..cells import fold
from ..tickets import Ticket
from .labels import read_label
from .markup import Line, markdown_lines
from .prose import Statement, statements
from .references import Directory
from .topics import TOPIC_WORDS, Claim, Topic, claim_of, topic_of
from .wiki import wiki_lines
from .words import words_of

LONGEST_BODY = 65_536
_LONGEST_NAME = 50
_MOST_CHOICES = 12

_SEGMENT = re.compile(r"\s[|·•]\s|;\s|[,.]\s(?=[^\W\d][\w ]{1,20}:)")
_NAMED = re.compile(r"([^:=]{1,40})[:=](.*)")
# The last words of what might be a name: before a colon, a table's bar or the end of a line.
_NAME_END = re.compile(r"^[^\n:=|]{1,50}+$|(?:^|(?<=[|;,.·•]))[^\n:=|;,.·•]{1,50}+(?=[:=|])", re.MULTILINE)
_TITLE_TAG = re.compile(r"\[([^\[\]]{1,20})\]|^(P\d):|\((\d[^()]{1,12})\)$")


@dataclass(frozen=True)
class Description:
    claims: Sequence[tuple[Claim, str]] = ()
    """Each with the text that makes it."""
    statements: Sequence[Statement] = ()


def read_description(ticket: Ticket, markup: str, directory: Directory | None) -> Description:
    """Without a directory, only the estimates are read."""

    def matters(text: str) -> bool:
        return bool(directory and directory.may_mention(text)) or _may_estimate(text)

    body = ticket.body[:LONGEST_BODY]
    if body.count("\\n") > body.count("\n"):
        body = body.replace("\\r", "").replace("\\n", "\n")
    body = body.replace("\r\n", "\n").replace("\r", "\n")
    lines = [] if not matters(body) else list(wiki_lines(body) if markup == "wiki" else markdown_lines(body, matters))
    claims = [*_line_claims(lines), *_title_claims(ticket.title)]
    if not directory:
        return Description(claims)
    # A title such as "Crash after #7" tells of the past, so only its remarks in brackets are read.
    remarks = [Line(remark) for remark in re.findall(r"[(\[]([^()\[\]]+ [^()\[\]]+)[)\]]", ticket.title[:300])]
    return Description(claims, [*statements(remarks, ticket, directory), *statements(lines, ticket, directory)])


def _may_estimate(text: str) -> bool:
    return any(_has_topic_word(name) for name in _NAME_END.findall(text))


@lru_cache(maxsize=4096)
def _has_topic_word(name: str) -> bool:
    words = re.findall("[a-z]+", fold(name))
    return len(words) <= 8 and not TOPIC_WORDS.isdisjoint(words)


@lru_cache(maxsize=4096)
def _topic(name: str) -> Topic | None:
    """Brackets may hold the unit, a mere hint, or all that names the topic."""
    before, _, inside = name.partition("(")
    parts = (tuple(word for word in words_of(part) if not word[0].isdigit()) for part in (name, before, inside))
    return next(filter(None, map(topic_of, parts)), None)


def _line_claims(lines: Sequence[Line]) -> Iterator[tuple[Claim, str]]:
    for name, value in _named_values([line for line in lines if line.text and not line.aside]):
        topic = _topic(name)
        claim = topic and claim_of(topic, value)
        if topic and claim and not _is_measurement(name, value, claim):
            text = f"{name.strip()}: {value.strip()[:40]}"
            yield claim, text
            # "Medium (2-3 days)" is a size and a duration.
            if (remark := claim_of(topic, value.partition("(")[2])) and (claim.kind, remark.kind) == ("size", "hours"):
                yield remark, text


def _named_values(lines: Sequence[Line]) -> Iterator[tuple[str, str]]:
    """From "Size: M", and from a form's question with the answer under it."""
    for index, line in enumerate(lines):
        yield from ((named[1], named[2]) for segment in _SEGMENT.split(line.text) if (named := _NAMED.match(segment)))
        is_question = len(line.text) <= _LONGEST_NAME and (line.heading or line.text.endswith(":"))
        if is_question and (topic := _topic(name := line.text.rstrip(":"))):
            answers = list(takewhile(lambda it: not it.heading, lines[index + 1 : index + 1 + _MOST_CHOICES]))
            choices = [it.text for it in takewhile(lambda it: it.item, answers)]
            if choices and choices[0].startswith(("[ ]", "[x]", "[X]")):
                yield from ((name, choice[3:]) for choice in choices if choice.startswith(("[x]", "[X]")))
            elif answers and sum(bool(claim_of(topic, choice)) for choice in choices) < 2:
                yield name, answers[0].text


def _is_measurement(name: str, value: str, claim: Claim) -> bool:
    """Bug reports say "Size: 4096", "Time: 20 min" and "Value: 255" of other things."""
    word = " ".join(words_of(name))
    if word in ("time", "duration", "total time"):
        return not re.search(r"\d ?(?:h|d|w)", value) or "ago" in value
    return word in ("size", "total size", "value", "points", "point", "work", "diff") and claim.amount > 21


def _title_claims(title: str) -> Iterator[tuple[Claim, str]]:
    for tag in _TITLE_TAG.finditer(title[:300]):
        if claim := read_label(tag[1] or tag[2] or tag[3]).claim:
            yield claim, tag[0]
