"""What a SOURCE names: a live tracker, or else a file."""

import os
import re

from ..solver import InputError

_REPOSITORY = re.compile(r"[\w-][\w.-]*/(?!\.+$)[\w.-]+", re.ASCII)
_PROJECT_KEY = re.compile(r"[A-Za-z]\w*", re.ASCII)
_GITHUB_ADDRESS = re.compile(r"(?:.*\bgithub\.com[/:])([\w-]+/[\w.-]+?)(?:\.git)?(?:/.*)?|([\w-]+/[\w-]+)", re.ASCII)
_JIRA_ADDRESS = re.compile(r"(?:https?://.*/(?:browse|projects)/)?([A-Z][A-Z\d_]+)(?:-\d+|[/?].*)?", re.ASCII)


def is_tracker(source: str) -> bool:
    return source.lower().startswith(("github:", "jira:"))


def tracker_name(source: str) -> str:
    """The source in its one spelling, such as github:acme/shop or jira:SHOP."""
    kind, _, project = source.partition(":")
    if kind.lower() == "github" and _REPOSITORY.fullmatch(project):
        return f"github:{project}"
    if kind.lower() == "jira" and _PROJECT_KEY.fullmatch(project):
        return f"jira:{project.upper()}"
    meant = source_meant_by(project if is_tracker(source) else source)
    remedy = meant or "github:OWNER/REPO, such as github:acme/shop, or jira:KEY, such as jira:SHOP"
    raise InputError(f"'{source}' does not name a tracker. Write {remedy}.")


def source_meant_by(address: str) -> str | None:
    """The source that someone probably meant by a web address, a bare OWNER/REPO or a bare project key."""
    if match := _GITHUB_ADDRESS.fullmatch(address):
        return f"github:{match[1] or match[2]}"
    match = _JIRA_ADDRESS.fullmatch(address)
    return f"jira:{match[1]}" if match else None


def check_file_meant(source: str) -> None:
    """Refuses what names no file, but looks like a tracker's address."""
    if not os.path.exists(source) and (meant := source_meant_by(source)):
        raise InputError(f"There is no file {source}. For the live tracker, write {meant}.")
