"""Signs that an issue is being worked on: its last update, its patches, and the open pull requests that name it."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import Any

from ..tickets import Snapshot, Ticket, is_open
from .links.mentions import MARK, Directory
from .structure import Structure
from .text.description import mentioning_lines

# GitHub's closing keywords, which are English in every repository.
_CLOSING = re.compile(r"\b(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?) ?:?\s*$", re.IGNORECASE)
_DEPENDENCY_BOT = re.compile(r"dependabot|renovate|depfu|greenkeeper|snyk-bot|pyup-bot|scala-steward", re.IGNORECASE)
# Those bots send the links in a changelog through this host, so that GitHub takes them for no mention.
_QUOTED_LINK = "://redirect.github.com/"


class Activity:
    def __init__(self, snapshot: Snapshot, structure: Structure, directory: Directory) -> None:
        self._structure = structure
        self._closing: set[str] = set()
        self._named_on: dict[str, list[date | None]] = defaultdict(list)
        for pull in snapshot.tickets:
            if pull.is_pull_request and is_open(pull) and not _updates_a_dependency(pull):
                for key, closes in _named_by(pull, directory):
                    self._named_on[key].append(pull.created)
                    self._closing.update([key] * closes)

    def of(self, ticket: Ticket) -> dict[str, Any]:
        """The fields to give its `Issue`. Work on a sub-task is work on its parent."""
        parts = (ticket, *self._structure.subtasks.get(ticket.id, ()))
        patches = [day for part in parts for day in self._patch_days(part)]
        named = [day for part in parts for day in self._named_on.get(part.id, ())]
        return {
            "updated": max((part.updated for part in parts if part.updated), default=None),
            "has_patch": bool(patches) or any(part.id in self._closing for part in parts),
            "mentioned": max(filter(None, (*patches, *named)), default=None),
        }

    def _patch_days(self, ticket: Ticket) -> Iterator[date | None]:
        yield from ticket.patches
        for pull in map(self._structure.tickets.get, ticket.closed_by):
            if pull is None or is_open(pull):
                yield pull and pull.created


def _updates_a_dependency(pull: Ticket) -> bool:
    """Such a pull request quotes another project's changelog, with that project's "Fixes #12"."""
    return bool(_DEPENDENCY_BOT.search(pull.author)) or _QUOTED_LINK in pull.body


def _named_by(pull: Ticket, directory: Directory) -> Iterator[tuple[str, bool]]:
    """Each ticket that it names, and whether it closes that one."""
    for line in pull.title, *(it.text for it in mentioning_lines(pull.body, "markdown", directory)):
        marked, mentions = directory.mark(line, pull)
        for before, mention in zip(marked.split(MARK), mentions, strict=False):
            if mention.ticket:
                yield mention.ticket, bool(_CLOSING.search(before[-20:]))
