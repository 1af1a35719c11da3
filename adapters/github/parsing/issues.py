"""GitHub's issue objects as a Snapshot. Exports and live reads both come through here."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Any

from pydantic import ValidationError

from ....solver import InputError
from ...dates import date_in
from ...statuses import state_of
from ...tickets import FieldValue, Milestone, Snapshot, State, Ticket, TicketLink
from ..markers import is_planning_issue
from .shapes import FieldShape, IssueShape, MilestoneShape, Reference


def snapshot_from_export(name: str, items: Sequence[Any]) -> Snapshot:
    """Reads issue objects in the shape of `gh --json`, REST or GraphQL, from one repository or several."""
    issues = [_validated(name, position, item) for position, item in enumerate(items, start=1)]
    repositories = {issue.repository.casefold(): issue.repository for issue in issues if issue.repository}
    ids = _Ids(repositories)
    issues = _without_repeats(name, issues, ids)
    return Snapshot(name, _tickets(issues, ids), _milestones_named_by(issues), gaps=_unlisted_blockers(issues))


def snapshot_from_repository(
    name: str, repository: str, items: Sequence[Any], milestones: Sequence[Any], *, public: bool, peers: dict[str, str]
) -> Snapshot:
    issues = [_validated(name, position, item) for position, item in enumerate(items, start=1)]
    repository = next((issue.repository for issue in issues if issue.repository), repository)  # It may be renamed.
    ids = _Ids({repository.casefold(): repository}, public, peers)
    issues = _without_repeats(name, issues, ids)
    private = frozenset(field for issue in issues if public for field in _fields(issue)[1])
    listed = tuple(_milestone(MilestoneShape.model_validate(item)) for item in milestones)
    return Snapshot(name, _tickets(issues, ids, private), listed, private_fields=private)


@dataclass(frozen=True)
class _Ids:
    """Gives #7 for the only repository, and owner/repo#7 for any other."""

    repositories: dict[str, str]
    """By folded name."""
    public: bool = False
    """Whether everyone will read these ids, so that they must not give away a private repository's name."""
    peers: Mapping[str, str] | None = None
    """The other repositories of a joint plan, whose names are no secret."""

    def of(self, reference: Reference, seen_from: Reference | None = None) -> str:
        repository = reference.repository or (seen_from and seen_from.repository) or ""
        known = self.repositories.get(repository.casefold())
        if known and len(self.repositories) == 1:
            return f"#{reference.number}"
        if self.peers and (peer := self.peers.get(repository.casefold())):
            return f"{peer}#{reference.number}"
        if self.public and reference.is_private:
            return f"private/repository#{reference.number}"
        return f"{known or repository}#{reference.number}"


def _validated(name: str, position: int, item: Any) -> IssueShape:
    advice = "Export again with: gh issue list --limit 5000 --json number,title,body,url,state,labels,milestone"
    if isinstance(item, dict) and isinstance(item.get("node"), dict):
        item = item["node"]
    if not isinstance(item, dict):
        raise InputError(f"{name}: item {position} is not a GitHub issue. {advice}")
    if "number" not in item and str(url := item.get("html_url") or item.get("url")).rpartition("/")[2].isdigit():
        item = item | {"number": str(url).rpartition("/")[2]}
    try:
        return IssueShape.model_validate(item)
    except ValidationError as error:
        fault = error.errors()[0]
        key = ".".join(str(part) for part in fault["loc"])
        problem = "is missing" if fault["type"] == "missing" else f"cannot be read ({fault['msg']})"
        raise InputError(f"{name}: in item {position}, '{key}' {problem}. {advice}") from None


def _without_repeats(name: str, issues: Iterable[IssueShape], ids: _Ids) -> list[IssueShape]:
    """Oldest first. Pages overlap when issues arrive during an export; the fresher copy wins."""
    kept: dict[str, IssueShape] = {}
    for issue in sorted(issues, key=lambda issue: issue.updated_at.timestamp() if issue.updated_at else 0):
        key = ids.of(issue)
        if key in kept and not issue.repository and kept[key].title != issue.title:
            raise InputError(
                f"{name}: two different issues are numbered {key}. "
                "If they come from different repositories, add url to the exported fields."
            )
        kept[key] = issue
    in_order = sorted(kept.values(), key=lambda issue: (issue.number, ids.of(issue)))
    return [issue for issue in in_order if not is_planning_issue(issue.title, issue.body, issue.labels)]


def _tickets(issues: Sequence[IssueShape], ids: _Ids, private: frozenset[str] = frozenset()) -> tuple[Ticket, ...]:
    if not ids.repositories:
        ids = _home_of_links(issues)
    parents = {ids.of(child, issue): ids.of(issue) for issue in issues for child in issue.sub_issues}
    tickets = (_ticket(issue, ids, private) for issue in issues)
    return tuple(replace(ticket, parent=ticket.parent or parents.get(ticket.id)) for ticket in tickets)


def _home_of_links(issues: Sequence[IssueShape]) -> _Ids:
    """An export without addresses does not name its repository. Links that fit its own issues do."""
    titles = {issue.number: issue.title for issue in issues}
    ends = (
        end
        for issue in issues
        for end in (*(issue.blocked_by or ()), *issue.blocking, *issue.relates_to, *issue.sub_issues, issue.parent)
    )
    fitting = (end for end in ends if end and end.number in titles and end.title in ("", titles[end.number]))
    named = Counter(end.repository for end in fitting if end.repository)
    return _Ids({repository.casefold(): repository for repository, _ in named.most_common(1)})


def _ticket(issue: IssueShape, ids: _Ids, private: frozenset[str]) -> Ticket:
    fields, _ = _fields(issue)
    shown = {name: value for name, value in fields.items() if name not in private}
    status = "" if issue.is_closed else _board_status(issue)
    return Ticket(
        id=ids.of(issue),
        title=issue.title.strip(),
        body=issue.body,
        url=issue.url if issue.url.startswith(("https://", "http://")) else None,
        state=_state(issue, status),
        status=status,
        type=issue.type,
        is_pull_request=issue.is_pull_request,
        parent=ids.of(issue.parent, issue) if issue.parent else None,
        labels=tuple(label.strip() for label in issue.labels if label.strip()),
        fields=fields,
        votes=issue.votes,
        comments=max(issue.comments, 0),
        author=issue.author if issue.is_pull_request else "",
        assignees=tuple(login.strip() for login in issue.assignees if login.strip()),
        duplicate_of=ids.of(issue.duplicate_of, issue) if issue.duplicate_of and issue.is_closed else None,
        created=_day(issue.created_at),
        updated=_day(issue.updated_at),
        closed_by=tuple(ids.of(pull, issue) for pull in issue.closed_by if pull.state.casefold() in ("", "open")),
        start=date_in(shown, "start"),
        due=date_in(shown, "due"),
        closed_on=_day(issue.closed_at) if issue.is_closed else None,
        releases=(issue.milestone.title,) if issue.milestone and issue.milestone.title else (),
        links=_links(issue, ids),
    )


def _state(issue: IssueShape, status: str) -> State:
    if issue.is_closed:
        return "dropped" if issue.reason.casefold() in ("not_planned", "duplicate") else "done"
    state = state_of(status) or "open"
    # Reopening an issue leaves its card where it was, unless the project has a workflow for that.
    return "open" if state in ("done", "dropped") and issue.reason.casefold() == "reopened" else state


def _board_status(issue: IssueShape) -> str:
    """On several boards, an issue is started if one says so, and finished only if all do."""
    items = [item for item in issue.project_items if not item.archived]
    values = (*issue.field_values, *(value for item in items for value in item.values))
    named = (str(it.value or "") for it in values if it.name.casefold() == "status")
    statuses = [status[:100] for status in (*(item.status for item in items), *named) if status]
    return min(
        statuses, key=lambda status: ("started", None, "open", "done", "dropped").index(state_of(status)), default=""
    )


def _fields(issue: IssueShape) -> tuple[dict[str, FieldValue], set[str]]:
    """The values by name, an issue field before a project's, and the names not known to be open to everyone."""
    sources: list[tuple[FieldShape, bool]] = [(value, value.visibility == "ALL") for value in issue.field_values]
    for item in issue.project_items:
        sources += [(value, bool(item.public)) for value in item.values if not item.archived]
    fields: dict[str, FieldValue] = {}
    private = set()
    for field, visible in sources:
        value = ", ".join(field.options) or field.value
        if field.name and field.name != "Title" and value is not None and field.name not in fields:
            fields[field.name] = value
            if not visible:
                private.add(field.name)
    return fields, private


def _links(issue: IssueShape, ids: _Ids) -> tuple[TicketLink, ...]:
    kinds = (
        ("Blocks", "blocks", False, issue.blocked_by or ()),
        ("Blocks", "blocks", True, issue.blocking),
        ("Relates", "relates to", True, issue.relates_to),
    )
    hidden = (TicketLink("Blocks", False, "a hidden issue", "blocks", True),) * issue.has_hidden_blocker
    return hidden + tuple(
        TicketLink(kind, outward, ids.of(end, issue), phrase, end.state.casefold() == "open" if end.state else None)
        for kind, phrase, outward, ends in kinds
        for end in ends
    )


def _milestone(shape: MilestoneShape) -> Milestone:
    closed = bool(shape.is_closed)
    return Milestone(shape.title, _day(shape.due), closed, _day(shape.closed_at) if closed else None, shape.number)


def _milestones_named_by(issues: Sequence[IssueShape]) -> tuple[Milestone, ...]:
    """Where the export gives no state, a milestone with nothing left open counts as shipped."""
    members: dict[str, list[tuple[IssueShape, MilestoneShape]]] = {}
    for issue in issues:
        if issue.milestone and issue.milestone.title:
            members.setdefault(issue.milestone.title, []).append((issue, issue.milestone))
    milestones = []
    for pairs in members.values():
        shape = min((shape for _, shape in pairs), key=lambda shape: (bool(shape.is_closed), shape.due is None))
        milestone = _milestone(shape)
        if shape.is_closed is None and all(issue.is_closed for issue, _ in pairs):
            last = max((issue.closed_at.date() for issue, _ in pairs if issue.closed_at), default=None)
            milestone = replace(milestone, closed=True, closed_on=last)
        milestones.append(milestone)
    return tuple(milestones)


def _unlisted_blockers(issues: Sequence[IssueShape]) -> tuple[str, ...]:
    count = sum(1 for issue in issues if issue.open_blockers and issue.blocked_by is None and not issue.is_closed)
    sentence = (
        f"GitHub marks {count} of these issues as blocked, but the export does not say by what. "
        "Plan the live repository, or export blockedBy with gh."
    )
    return (sentence,) if count else ()


def _day(moment: datetime | None) -> date | None:
    return moment.date() if moment else None
