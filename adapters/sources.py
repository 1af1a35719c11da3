"""What a SOURCE names: a live tracker, or else a file. A tracker's client is imported only when it is opened."""

import re

from ..solver import InputError
from .tracker import Tracker

_REPOSITORY = re.compile(r"[\w.-]+/[\w.-]+", re.ASCII)
_PROJECT_KEY = re.compile(r"[A-Za-z]\w*", re.ASCII)


def is_tracker(source: str) -> bool:
    return source.lower().startswith(("github:", "jira:"))


def open_tracker(source: str) -> Tracker:
    """The tracker, with its address and credentials taken from the environment."""
    kind, _, project = source.partition(":")
    if kind.lower() == "github" and _REPOSITORY.fullmatch(project):
        from .github.tracker import GitHubTracker

        return GitHubTracker.from_environment(project)
    if kind.lower() == "jira" and _PROJECT_KEY.fullmatch(project):
        from .jira.tracker import JiraTracker

        return JiraTracker.from_environment(project.upper())
    raise InputError(
        f"'{source}' does not name a tracker. Write github:OWNER/REPO, such as github:acme/shop, "
        "or jira:KEY, such as jira:SHOP."
    )
