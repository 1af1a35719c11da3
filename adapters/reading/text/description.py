"""What an issue's title and description say about its estimates and about other issues."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from ...tickets import Ticket
from ..estimates.claims import Claim
from ..estimates.in_text import estimate_places, line_claims, title_claims, totals_first
from ..links.mentions import Directory
from .markdown import Line, markdown_lines
from .passages import MARKUPS, around
from .wiki import wiki_lines

if TYPE_CHECKING:
    from ..links.outline import Statement

LONGEST_BODY = 65_536

_REMARK = re.compile(r"[(\[]([^()\[\]]+ [^()\[\]]+)[)\]]")


@dataclass(frozen=True)
class Description:
    claims: Sequence[tuple[Claim, str]] = ()
    """Each with the text that makes it."""
    statements: Sequence["Statement"] = ()


def read_description(ticket: Ticket, markup: str, directory: Directory) -> Description:
    stating, mentioning = _passages(ticket.body, markup, directory) if ticket.body else ((), ())
    claims = [*totals_first([it for text in stating for it in _claims(text, markup)]), *title_claims(ticket.title)]
    # A title such as "Crash after #7" tells of the past, so only its remarks in brackets are read.
    remarks = [Line(it) for it in _REMARK.findall(ticket.title[:300]) if directory.may_mention(it)]
    if not (remarks or mentioning):
        return Description(claims)
    # Its grammar takes long to compile, and many backlogs never need it.
    from ..links.outline import statements

    return Description(claims, [*statements([remarks, *(_lines(it, markup) for it in mentioning)], ticket, directory)])


def mentioning_lines(body: str, markup: str, directory: Directory) -> Iterator[Line]:
    """What a reader sees of the passages that may mention an issue."""
    body = _tidied(body, markup, directory)
    for passage in around(body, MARKUPS[markup], directory.places(body)):
        yield from _lines(passage, markup)


def _passages(body: str, markup: str, directory: Directory) -> tuple[list[str], list[str]]:
    """Those that may state an estimate, and those that may mention an issue."""
    body, style = _tidied(body, markup, directory), MARKUPS[markup]
    return around(body, style, estimate_places(body), asking=True), around(body, style, directory.places(body))


def _tidied(body: str, markup: str, directory: Directory) -> str:
    body = body[:LONGEST_BODY]
    if "\\" in body and body.count("\\n") > body.count("\n"):
        body = body.replace("\\r", "").replace("\\n", "\n")
    if "\r" in body:
        body = body.replace("\r\n", "\n").replace("\r", "\n")
    return directory.spelled_out(MARKUPS[markup].without_code(f"\n{body}\n"))


def _lines(text: str, markup: str) -> list[Line]:
    return list(wiki_lines(text)) if markup == "wiki" else markdown_lines(text)


@lru_cache(maxsize=1024)
def _claims(text: str, markup: str) -> list[tuple[Claim, str]]:
    """Forms and templates give many issues the same lines."""
    return list(line_claims(_lines(text, markup)))
