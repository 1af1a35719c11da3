"""Jira's issue objects to a snapshot. Live reads, REST exports and CSV exports all end here."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from pydantic import ValidationError

from ....solver import InputError
from ...cells import fold
from ...config import Config
from ...dates import date_in
from ...languages import phrases
from ...tickets import Milestone, Snapshot, Ticket, TicketLink
from .custom_fields import CustomFields
from .patches import patch_days
from .shapes import Account, Fields, Issue, Named, Version, day_if_clear
from .statuses import has_unknown_category, is_resolved, state_of, state_of_status

_SITE = re.compile(r"(https?://[^\s<>\"|\]]+?)/rest/(?:api|agile)/")


def snapshot_from_export(name: str, issues: list[dict], field_names: dict[str, str], config: Config) -> Snapshot:
    """`field_names` maps field ids to shown names, and may be empty."""
    parsed = [_issue(name, position, raw) for position, raw in enumerate(issues, 1)]
    names = {field: shown for field, shown in field_names.items() if isinstance(shown, str)}
    return snapshot_of(name, parsed, names, config)


def snapshot_of(name: str, issues: Iterable[Issue], names: Mapping[str, str], config: Config) -> Snapshot:
    unique = list({issue.key: issue for issue in issues}.values())
    custom = CustomFields(unique, names, config)
    unique.sort(key=lambda issue: custom.rank(issue.key))
    parents = _parents(unique, custom)
    versions = [version for it in unique for version in it.fields.fix_versions]
    return Snapshot(
        name=name,
        tickets=tuple(_ticket(issue, parents.get(issue.key), custom) for issue in unique),
        milestones=milestones_of(version for version in versions if version.released is not None),
        markup="wiki",
        priorities=config.jira.priorities,
        gaps=(*custom.gaps(), *_status_gaps(unique)),
    )


def is_type(name: str, kind: str) -> bool:
    """Whether an issue type is an epic, a subtask or a standard one, by its name."""
    return fold(name[:100]).replace("-", " ") in phrases("issue_types")[kind]


def is_subtask_type(name: str) -> bool:
    return is_type(name, "subtask") or fold(name[:100]).startswith(("sub-", "subta"))


def milestones_of(versions: Iterable[Version]) -> tuple[Milestone, ...]:
    by_name = {version.name: version for version in versions if version.name}
    return tuple(
        Milestone(name, it.release_date, it.is_closed, it.release_date if it.released else None, it.id or None)
        for name, it in by_name.items()
    )


def _issue(name: str, position: int, raw: Any) -> Issue:
    if not isinstance(raw, dict) or not raw.get("key"):
        raise InputError(f"{name}: item {position} is not a Jira issue, as it has no key. Export the issues again.")
    try:
        return Issue.model_validate(raw)
    except ValidationError as error:
        fault = error.errors()[0]
        raise InputError(
            f"{name}: in issue {str(raw['key'])[:40]}, {'.'.join(map(str, fault['loc']))} is not as Jira writes it "
            f"({fault['msg'].removeprefix('Value error, ')}). Export the issues again, or correct that field."
        ) from None


def _parents(issues: Sequence[Issue], custom: CustomFields) -> dict[str, str]:
    """Cloud has `parent` for everything; Data Center has it for sub-tasks, and an Epic Link for the rest."""
    keys = {issue.id: issue.key for issue in issues if issue.id}
    parents = {child.key: issue.key for issue in issues for child in issue.fields.subtasks}
    for issue in issues:
        above = issue.fields.parent or issue.fields.epic
        if parent := (above.key or keys.get(above.id)) if above else custom.parent(issue.key):
            parents[issue.key] = parent
    return parents


def _ticket(issue: Issue, parent: str | None, custom: CustomFields) -> Ticket:
    fields, kind = issue.fields, issue.fields.issuetype
    state = state_of(fields.status, fields.resolution)
    finished = state in ("done", "dropped")
    values, links = custom.of(issue.key), _links(fields)
    site = _SITE.match(issue.address)
    return Ticket(
        id=issue.key,
        title=fields.summary.strip(),
        body=fields.description,
        url=f"{site[1]}/browse/{issue.key}" if site else None,
        state=state,
        status=fields.status.name,
        type="Epic" if kind.hierarchy_level > 0 or is_type(kind.name, "epic") else kind.name,
        is_subtask=is_subtask_type(kind.name) if kind.subtask is None else kind.subtask,
        parent=parent,
        labels=fields.labels,
        fields=values,
        priority=fields.priority.name or None,
        hours=_hours(fields, finished),
        votes=max(fields.votes, 0),
        comments=_comment_count(issue.others.get("comment")),
        components=_names(issue.others.get("components")),
        assignees=_spellings(fields.assignee),
        duplicate_of=_original(fields, links) if finished else None,
        created=issue.created_on,
        updated=day_if_clear(issue.others.get("updated")),
        patches=patch_days(issue),
        ranked_in=issue.key.rpartition("-")[0] if custom.is_ranked(issue.key) else None,
        start=date_in(values, "start"),
        due=fields.duedate,
        closed_on=(fields.resolutiondate or fields.statuscategorychangedate) if finished else None,
        releases=tuple(dict.fromkeys(version.name for version in fields.fix_versions if version.name)),
        links=links,
    )


def _comment_count(raw: Any) -> int:
    match raw:
        case {"total": int(total)} | int(total):
            return max(total, 0)
        case {"comments": list(comments)} | list(comments):
            return len(comments)
    return 0


def _spellings(account: Account) -> tuple[str, ...]:
    """A config may name a person by any of them."""
    return _names([account.name, account.display_name, account.account_id])


def _names(raw: Any) -> tuple[str, ...]:
    names = (item.get("name") if isinstance(item, dict) else item for item in (raw if isinstance(raw, list) else [raw]))
    return tuple(dict.fromkeys(name.strip() for name in names if isinstance(name, str) and name.strip()))


def _original(fields: Fields, links: Sequence[TicketLink]) -> str | None:
    """People often draw the link backwards, so for an issue resolved as a duplicate either direction counts."""
    either_way = "duplic" in fold(fields.resolution.name)
    twins = [link for link in links if "duplic" in fold(f"{link.type} {link.phrase}") and (link.outward or either_way)]
    return max(twins, key=lambda link: link.outward).other if twins else None


def _hours(fields: Fields, finished: bool) -> float | None:
    """What remains of an open issue, and what a finished one was expected to take."""
    remaining = fields.timeestimate or fields.timetracking.remaining_estimate_seconds
    original = fields.timeoriginalestimate or fields.timetracking.original_estimate_seconds
    seconds = (original or remaining) if finished else (remaining or original)
    return seconds / 3600 if seconds > 0 else None


def _links(fields: Fields) -> tuple[TicketLink, ...]:
    links = []
    for link in fields.issuelinks:
        for other, outward in (link.outward_issue, True), (link.inward_issue, False):
            if other and other.key:
                is_open = state_of(other.status, Named()) in ("open", "started") if other.status else None
                links.append(TicketLink(link.type.name, outward, other.key, link.type.outward, is_open))
    return tuple(dict.fromkeys(links))


def _status_gaps(issues: Sequence[Issue]) -> list[str]:
    gaps = []
    if stale := [it.key for it in issues if is_resolved(it.fields.resolution) and _has_open_category(it.fields)]:
        gaps.append(f"Taken as finished because they have a resolution, though their status is open: {_some(stale)}.")
    statuses = [issue.fields.status for issue in issues]
    if foreign := sorted({status.status_category.name for status in statuses if has_unknown_category(status)}):
        gaps.append(
            f"I do not know these status categories: {_some(foreign)}. "
            "Under `columns` in the config, map each to To Do, In Progress or Done."
        )
    return gaps


def _has_open_category(fields: Fields) -> bool:
    return fields.status.status_category != Named() and state_of_status(fields.status) != "done"


def _some(names: Sequence[str]) -> str:
    return ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "")
