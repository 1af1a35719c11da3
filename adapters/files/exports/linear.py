"""Issues from Linear's API, as a table. Its CSV export is a plain spreadsheet already."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from ...cells import fold
from ..grids.table import Table
from .records import Record, records, table_of, text

_IDENTIFIER = re.compile(r"[A-Za-z]\w*-\d+")
_OF_OTHER_ISSUES = ("title", "fields", "cost")
_STATES = {"completed": "Done", "canceled": "Canceled", "started": "In progress", "duplicate": "Duplicate"}
_PRIORITIES = {"1": "Urgent", "2": "High", "3": "Medium", "4": "Low"}
_RELATIONS = {"blocks": "Blocks", "related": "Related to", "duplicate": "Duplicate of"}
_PLAIN = {
    "ID": "identifier", "Title": "title", "Description": "description", "URL": "url", "Estimate": "estimate",
    "Parent": "parent.identifier", "Team": "team.name", "Project": "project.name", "Cycle number": "cycle.number",
    "Assignee": "assignee.name", "Created": "createdAt", "Due": "dueDate", "Completed": "completedAt",
    "Canceled": "canceledAt", "Archived": "archivedAt", "Updated": "updatedAt",
}  # fmt: skip


def linear_issues(node: Any, depth: int) -> Iterator[Record]:
    """However they are wrapped."""
    if isinstance(node, dict) and "title" in node and _IDENTIFIER.fullmatch(text(node, "identifier")):
        yield node
    elif depth and (isinstance(node, list) or (isinstance(node, dict) and node.keys().isdisjoint(_OF_OTHER_ISSUES))):
        for child in node.values() if isinstance(node, dict) else node:
            yield from linear_issues(child, depth - 1)


def linear_table(name: str, issues: list[Record]) -> Table:
    return table_of(name, list({text(issue, "identifier"): _row(issue) for issue in issues}.values()))


def _row(issue: Record) -> dict[str, str]:
    related: dict[str, list[str]] = defaultdict(list)
    for relation in records(issue, "relations"):
        related[_RELATIONS.get(fold(text(relation, "type")), "")].append(text(relation, "relatedIssue.identifier"))
    inverse = (it for it in records(issue, "inverseRelations") if fold(text(it, "type")) == "blocks")
    related["Blocked by"] = [text(relation, "issue.identifier") for relation in inverse]
    kind, status = (
        fold(text(issue, "state.type")),
        text(issue, "state.name") or text(issue, "state") or text(issue, "status"),
    )
    return (
        {column: text(issue, path) for column, path in _PLAIN.items()}
        | {column: "\n".join(others) for column, others in related.items() if column}
        | {
            "Status": _STATES.get(kind, "To do") if kind else status,
            "Priority": text(issue, "priorityLabel") or _PRIORITIES.get(text(issue, "priority"), ""),
            "Labels": "\n".join(text(label, "name") for label in records(issue, "labels")),
            "Comments": str(len(records(issue, "comments")) or ""),
        }
    )
