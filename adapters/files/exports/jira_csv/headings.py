"""What each column of a Jira CSV export holds, whatever its age, language or letter case."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from ....cells import fold
from ....config import Config
from ....dates import edge_named
from ....languages import UNSPACED, any_of, meanings, phrases
from ...sheets.columns import LOOSE, Columns, letters

_OWN = ("key", "id", "category", "category_changed", "resolution", "attachment", "original", "remaining", "parent_key")
_SHARED = (
    "title", "description", "type", "status", "priority", "created", "closed", "votes", "labels", "release",
    "components", "assignees", "comments", "parent", "updated",
)  # fmt: skip
"""Columns that plain sheets have too, under the same names."""
_NAMED = re.compile(r"([^(]+)\((.{2,})\)")
_USES_OF_A_PREFIX = 3


@dataclass(frozen=True)
class Heading:
    role: str
    name: str = ""
    """Of the custom field or the link type."""


def headings(header: Sequence[str], config: Config) -> list[Heading | None]:
    """None stands for a column that is not read."""
    columns, mapped = Columns(config.columns), {fold(name) for name in config.mapped_fields()}
    titles = [" ".join(title.split()) for title in header]
    # In a language that is not built in, the word for "Custom field" is the one before many different brackets.
    prefixes = Counter(named[1] for title in set(titles) if (named := _NAMED.fullmatch(title)))
    found = [_heading(title, columns, mapped, prefixes) for title in titles]
    # Of Summary and Name, only the more fitting is the title. Jira repeats one name for each value of a list.
    ranked = sorted(zip(titles, found, strict=True), key=lambda it: columns.named(it[0]).rank, reverse=True)
    best = {heading: letters(title) for title, heading in ranked}
    return [
        Heading("custom", title) if heading and heading.role in _SHARED and best[heading] != letters(title) else heading
        for title, heading in zip(titles, found, strict=True)
    ]


def has_jira_key(header: Sequence[str], config: Config) -> bool:
    columns = Columns(config.columns)
    return any(_own_roles().get(letters(columns.english(title))) == "key" for title in header)


def _heading(title: str, columns: Columns, mapped: set[str], prefixes: Counter[str]) -> Heading | None:
    english = columns.english(title)
    if role := _own_roles().get(letters(english)):
        return Heading(role)
    if named := _NAMED.fullmatch(english):
        role = _role_of_prefix(columns.english(named[1].strip()))
        if role := role or ("custom" if prefixes[named[1]] >= _USES_OF_A_PREFIX else None):
            return Heading(role, title if fold(title) in mapped else columns.english(named[2].strip()))
    if fold(title) in mapped and columns.role(title) not in ("title", "description", "type", "status"):
        return Heading("custom", title)
    role, rank = columns.named(title)
    if not title or (rank >= LOOSE and _bookkeeping().search(fold(english))) or english.startswith(("Σ", "σ")):
        return None
    if letters(english) in _custom_names() or (role not in _SHARED and edge_named(english, vague=False) != "due"):
        return None if _bookkeeping().search(fold(english)) else Heading("custom", english)
    return Heading(role if role in _SHARED else "due")


def _role_of_prefix(prefix: str) -> str | None:
    words = phrases("jira_columns")
    if fold(prefix) in words["custom"]:
        return "custom"
    return next((role for role in ("outward", "inward") if any(it in fold(prefix) for it in words[role])), None)


@cache
def _own_roles() -> dict[str, str]:
    return {letters(name): role for name, role in meanings("jira_columns").items() if role in _OWN}


@cache
def _custom_names() -> frozenset[str]:
    return frozenset(letters(name) for role in ("epic_link", "epic_name") for name in phrases("jira_columns")[role])


@cache
def _bookkeeping() -> re.Pattern[str]:
    letter = rf"[^\W{UNSPACED}]"
    return re.compile(rf"(?<!{letter}){any_of(phrases('jira_columns')['bookkeeping'])}(?!{letter})")
