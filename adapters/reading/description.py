"""What an issue's title and description say about its estimates and about other issues."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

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
    return Description(claims, list(statements(lines, ticket, directory)) if directory else ())


def _may_estimate(text: str) -> bool:
    return any(_has_topic_word(name) for name in _NAME_END.findall(text))


@lru_cache(maxsize=4096)
def _has_topic_word(name: str) -> bool:
    words = re.findall("[a-z]+", fold(name))
    return len(words) <= 5 and not TOPIC_WORDS.isdisjoint(words)


@lru_cache(maxsize=4096)
def _topic(name: str) -> Topic | None:
    return topic_of(tuple(word for word in words_of(name) if not word[0].isdigit()))


def _line_claims(lines: Sequence[Line]) -> Iterator[tuple[Claim, str]]:
    lines = [line for line in lines if line.text and not line.aside]
    for line, following in zip(lines, [*lines[1:], None], strict=False):
        pairs = [named.groups() for segment in _SEGMENT.split(line.text) if (named := _NAMED.match(segment))]
        is_question = len(line.text) <= 40 and (line.heading or line.text.endswith(":"))
        if is_question and following and not following.heading:
            pairs.append((line.text.rstrip(":"), following.text.removeprefix("[x]")))
        for name, value in pairs:
            topic = _topic(name)
            claim = topic and not value.startswith("[ ]") and claim_of(topic, value)
            if claim and not _is_measurement(name, value, claim):
                yield claim, f"{name.strip()}: {value.strip()[:40]}"


def _is_measurement(name: str, value: str, claim: Claim) -> bool:
    """Bug reports say "Size: 4096", "Time: 20 min" and "Value: 255" of other things."""
    word = " ".join(words_of(name))
    if word in ("time", "duration", "total time"):
        return not re.search(r"\d ?(?:h|d|w)", value)
    return word in ("size", "total size", "value", "points", "point", "work", "diff") and claim.amount > 21


def _title_claims(title: str) -> Iterator[tuple[Claim, str]]:
    for tag in _TITLE_TAG.finditer(title[:300]):
        if claim := read_label(tag[1] or tag[2] or tag[3]).claim:
            yield claim, tag[0]
