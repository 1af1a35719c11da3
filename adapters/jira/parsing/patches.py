"""The patches on an issue: attached ones, and pull requests that its comments link to."""

import re
from collections.abc import Iterator
from datetime import date
from typing import Any

from .rich_text import wiki_text
from .shapes import Issue, day_if_clear

_PATCH_FILE = re.compile(r"\.(?:patch|diff)(?:\.(?:txt|gz|v?\d+))?$", re.IGNORECASE)
# As GitHub, Gitea, Bitbucket, Azure DevOps and GitLab spell it.
_PULL_REQUEST = re.compile(r"/(?:pulls?|pull-requests|pullrequest|merge_requests)/\d")


def patch_days(issue: Issue) -> tuple[date | None, ...]:
    """None for one whose day is not known."""
    files = (it for it in _entries(issue.others.get("attachment")) if _PATCH_FILE.search(str(it.get("filename"))))
    comments = (it for it in _entries(issue.others.get("comment")) if _PULL_REQUEST.search(wiki_text(it.get("body"))))
    return tuple(day_if_clear(it.get("created")) for it in (*files, *comments))


def _entries(raw: Any) -> Iterator[dict[str, Any]]:
    listed = raw.get("comments") if isinstance(raw, dict) else raw
    return (it for it in (listed if isinstance(listed, list) else ()) if isinstance(it, dict))
