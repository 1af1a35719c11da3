"""A small neutral document. Views build one; a writer turns it into terminal text, Markdown or wiki markup.

Every `str` in it is plain text, and only the writers escape.
"""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Strong:
    text: str


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class Reference:
    """An issue's id, linked without notifying anyone or leaving a backlink."""

    text: str
    url: str | None = None


Span = str | Strong | Code | Reference
Text = Span | tuple[Span, ...]


@dataclass(frozen=True)
class Heading:
    text: Text


@dataclass(frozen=True)
class Paragraph:
    text: Text


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Text]


@dataclass(frozen=True)
class Table:
    header: Sequence[Text]
    rows: Sequence[Sequence[Text]]


@dataclass(frozen=True)
class Folded:
    summary: str
    blocks: Sequence["Block"]


@dataclass(frozen=True)
class Chart:
    """Labelled points on two axes that run from 0 to 1: Mermaid in Markdown, an attached picture in wiki markup."""

    x_label: str
    y_label: str
    points: Sequence[tuple[str, float, float]]


Block = Heading | Paragraph | Bullets | Table | Folded | Chart
Document = list[Block]
