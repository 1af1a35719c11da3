"""Finds the issues in a tracker's JSON export, however it is wrapped, and hands them to that tracker's parser."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ....solver import InputError
from ...config import Config
from ...dates import date_in
from ...tickets import Milestone, Snapshot
from ..grids.table import Table
from ..limits import MAX_ENTRIES, check_count
from .linear import linear_issues, linear_table
from .project_items import as_issue, draft_row
from .records import table_of, text
from .trello import is_trello, lists_by_card, trello_table

_LISTS = ("issues", "items")
_NOT_ISSUES = {"milestone", "milestones", "labels", "pullRequests", "pull_requests", "errors", "links", "schema"}
_TOTALS = ("total", "total_count", "totalCount", "issueCount")
_GITHUB_ONLY = {"body", "labels", "state", "createdAt", "created_at", "html_url", "milestone", "assignees"}
_REPOSITORY = re.compile(r"[\w.-]+/[\w.-]+")
_ISSUE_ADDRESS = re.compile(r".*/(issues|pull)/\d+")
_LINEAR_DEPTH = 8
_GH_DEFAULT_LIMIT = 30
_UNSELECTED = {"node": {}}
"""What a GraphQL search for issues gives for a pull request."""


@dataclass
class _Found:
    github: list[dict[str, Any]] = field(default_factory=list)
    jira: list[dict[str, Any]] = field(default_factory=list)
    drafts: list[dict[str, Any]] = field(default_factory=list)
    """A project's items that are not issues yet."""
    field_names: dict[str, str] = field(default_factory=dict)
    total: int = 0
    """How many issues the tracker said there were."""
    strays: int = 0
    """Entries beside issues that are no issues themselves."""


def read_export(name: str, pages: list[Any], config: Config) -> Snapshot | None:
    """None if the JSON is not from a tracker."""
    if pages and is_trello(pages[0]):
        return _from_table(trello_table(name, pages[0]), config, lists_by_card(pages[0]))
    if linear := list(linear_issues(pages, _LINEAR_DEPTH)):
        return _from_table(linear_table(name, linear), config)
    found = _Found()
    _search(pages, found, None)
    count = len(found.github) + len(found.jira)
    check_count(name, count, MAX_ENTRIES, "issues")
    for page in pages:
        _refuse_error_reply(name, page)
    if found.github and found.jira:
        raise InputError(f"{name} mixes GitHub and Jira issues. Give one tracker's export at a time.")
    if found.github:
        from ...github.parsing import issues as github

        snapshot = github.snapshot_from_export(name, found.github)
    elif found.jira:
        from ...jira.parsing import issues as jira

        latest = {str(issue["key"]): issue for issue in found.jira}
        snapshot = jira.snapshot_from_export(name, list(latest.values()), found.field_names, config)
    elif found.drafts:
        return _from_table(
            table_of(name, [draft_row(it) | {"ID": str(n)} for n, it in enumerate(found.drafts, 1)]), config
        )
    else:
        return _without_issues(name, pages)
    from ..sprints import with_sprints_as_releases

    snapshot = with_sprints_as_releases(snapshot, config, _sprints(found.jira))
    return replace(snapshot, gaps=(*snapshot.gaps, *_gaps(pages, found, count)))


def _from_table(table: Table, config: Config, lists: Mapping[str, str] | None = None) -> Snapshot:
    """These rows stand as an API gave them, but for those that people keep in `lists`."""
    from .any_table import read_table

    snapshot = read_table(table, config)
    tickets = (replace(it, ranked_in=lists.get(it.id) if lists else None) for it in snapshot.tickets)
    return replace(snapshot, tickets=tuple(tickets))


def _sprints(issues: list[dict[str, Any]]) -> Iterator[Milestone]:
    lists = (value for issue in issues for value in issue["fields"].values() if isinstance(value, list))
    sprints = {text(it, "name"): it for listed in lists for it in listed if isinstance(it, dict) and "boardId" in it}
    for name, sprint in sprints.items():
        end, closed = date_in({"due": text(sprint, "endDate")}, "due"), text(sprint, "state").lower() == "closed"
        yield Milestone(name, end, closed, end if closed else None)


def _search(node: Any, found: _Found, repository: str | None) -> bool:
    """Collects the issues at or under a node. True if the node is an issue or leads to a list."""
    if isinstance(node, list):
        useful = [_search(item, found, repository) for item in node if item and item != _UNSELECTED]
        found.strays += useful.count(False) if any(useful) else 0
        return any(useful) or not any(node)
    if not isinstance(node, dict):
        return False
    lists = [node[key] for key in _LISTS if isinstance(node.get(key), list | dict)]
    if not lists and _take(node, found, repository):
        return True
    found.total = max([found.total, *(node[key] for key in _TOTALS if type(node.get(key)) is int)])
    named = (node.get(key) for key in ("repo", "repository", "full_name", "nameWithOwner"))
    repository = next(filter(_is_repository, named), repository)
    inside = dict(enumerate(lists)) or {key: value for key, value in node.items() if key not in _NOT_ISSUES}
    _note_field_names(node, found)
    useful = [_search(value, found, str(key) if _is_repository(key) else repository) for key, value in inside.items()]
    return any(useful)


def _take(node: dict[str, Any], found: _Found, repository: str | None) -> bool:
    if "key" in node and isinstance(node.get("fields"), dict):
        _note_field_names(node, found)
        found.jira.append(node)
        return True
    if isinstance(node.get("content"), dict):  # A project's item, which holds the issue.
        node = as_issue(node)
        if "number" not in node and "title" in node and not _has_issue_address(node):
            found.drafts.append(node)
    if "number" not in node and (node.keys().isdisjoint(_GITHUB_ONLY) or not _has_issue_address(node)):
        return False
    found.github.append({"repository": {"nameWithOwner": repository}} | node if repository else node)
    return True


def _has_issue_address(node: dict[str, Any]) -> bool:
    return bool(_ISSUE_ADDRESS.fullmatch(str(node.get("html_url") or node.get("url"))))


def _is_repository(text: Any) -> bool:
    return isinstance(text, str) and bool(_REPOSITORY.fullmatch(text))


def _note_field_names(node: dict[str, Any], found: _Found) -> None:
    if isinstance(node.get("names"), dict):
        found.field_names |= {key: name for key, name in node["names"].items() if isinstance(name, str)}


def _refuse_error_reply(name: str, page: Any) -> None:
    if isinstance(page, dict) and not any(page.get(key) for key in ("data", "number", "fields", *_LISTS)):
        complaint = page.get("message") or page.get("errorMessages") or page.get("errors")
        while complaint and isinstance(complaint, list | dict):
            complaint = complaint[0] if isinstance(complaint, list) else complaint.get("message", str(complaint))
        if complaint:
            raise InputError(f"{name} holds the tracker's error '{str(complaint)[:200]}'. Fix that and export again.")


def _without_issues(name: str, pages: list[Any]) -> Snapshot | None:
    """An empty export, an export that lacks what identifies its issues, or no export at all."""
    first = pages[0]
    listed = next((first[key] for key in _LISTS if key in first), None) if isinstance(first, dict) else first
    entry = listed[0] if isinstance(listed, list) and listed else None
    if isinstance(entry, dict):
        if (listed is first or "id" not in entry) and not entry.keys().isdisjoint(_GITHUB_ONLY):
            raise InputError(f"{name}: these GitHub issues have no numbers. Add number to the fields after --json.")
        if isinstance(first, dict) and not first.keys().isdisjoint({"startAt", "isLast", "nextPageToken"}):
            raise InputError(f"{name}: these Jira issues have no fields. Search again with fields=*all.")
        return None
    is_backlog = isinstance(first, dict) and first.keys().isdisjoint({"items", "data", "isLast", *_TOTALS})
    return Snapshot(name, ()) if not is_backlog and _search(first, _Found(), None) else None


def _gaps(pages: list[Any], found: _Found, count: int) -> list[str]:
    gaps = []
    if found.total > count + found.strays:
        gaps.append(f"The export holds {count:,} of the {found.total:,} issues that matched. Export every page.")
    elif count == _GH_DEFAULT_LIMIT and found.github and not found.total and len(pages) == 1:
        gaps.append(f"The export holds exactly {count} issues, where gh stops by default. Raise --limit for more.")
    if found.strays:
        gaps.append(f"Entries with no issue number or key, such as drafts, were skipped: {found.strays:,}.")
    return gaps
