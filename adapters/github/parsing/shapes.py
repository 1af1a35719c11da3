"""One model of an issue for the three ways that GitHub spells it: REST, GraphQL and `gh --json`."""

import re
from datetime import datetime
from typing import Annotated, Any, TypeVar

from pydantic import AliasChoices, AliasPath, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

_ISSUE_URL = re.compile(r"/([\w.-]+/[\w.-]+)/(?:issues|pulls?)/\d+/?$")
_Item = TypeVar("_Item")


def _any_of(*spellings: str, default: Any = None) -> Any:
    """A field that takes the first of these dotted paths that is present."""
    paths = (AliasPath(*spelling.split(".")) for spelling in spellings)
    return Field(default=default, validation_alias=AliasChoices(*paths))


def _nodes(value: Any) -> Any:
    """The items of a GraphQL connection or a plain list, without the nulls that stand for hidden ones."""
    if isinstance(value, dict):
        value = value.get("nodes") or value.get("edges") or []
    if not isinstance(value, list):
        return value
    items = (item.get("node", item) if isinstance(item, dict) else item for item in value)
    return [item for item in items if item is not None]


def _name(value: Any) -> Any:
    return value.get("name") or "" if isinstance(value, dict) else value


def _login(value: Any) -> Any:
    return value.get("login") or _name(value) if isinstance(value, dict) else value


def _listed(value: Any) -> Any:
    """Trimmed exports join names with commas, and REST's older `assignee` is one account."""
    if isinstance(value, str):
        return value.split(",")
    return [value] if isinstance(value, dict) and "login" in value else _nodes(value)


def _count(value: Any) -> Any:
    """REST gives a number, GraphQL a connection and gh the items themselves."""
    if isinstance(value, dict) and "totalCount" in value:
        return value["totalCount"] or 0
    return len(_nodes(value)) if isinstance(value, dict | list) else value


def _moment(value: Any) -> Any:
    # gh writes Go's zero time for "never".
    return None if isinstance(value, str) and value.startswith("0001-") else value


Nodes = Annotated[tuple[_Item, ...], BeforeValidator(_nodes)]
Name = Annotated[str, BeforeValidator(_name)]
Login = Annotated[str, BeforeValidator(_login)]
Moment = Annotated[datetime | None, BeforeValidator(_moment)]


class _Shape(BaseModel):
    model_config = ConfigDict(frozen=True, coerce_numbers_to_str=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _drop_blanks(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return cls._from_scalar(data)
        return {key: value for key, value in data.items() if value is not None and value != ""}

    @classmethod
    def _from_scalar(cls, value: Any) -> Any:
        return value


class MilestoneShape(_Shape):
    number: str | None = None
    title: str = _any_of("title", "name", default="")
    state: str = ""
    closed: bool | None = None
    due: Moment = _any_of("due_on", "dueOn")
    closed_at: Moment = _any_of("closed_at", "closedAt")

    @classmethod
    def _from_scalar(cls, value: Any) -> Any:
        return {"title": value}

    @property
    def is_closed(self) -> bool | None:
        """None where the source does not say, as in gh's exports."""
        return self.state.casefold() == "closed" if self.state else self.closed


class Reference(_Shape):
    """An issue as the other end of a link."""

    number: int = Field(gt=0)
    title: str = ""
    state: str = ""
    url: str = _any_of("html_url", "url", default="")
    repository_name: str | None = _any_of("repository.nameWithOwner", "repository.full_name", "repository_url")
    is_private: bool = _any_of("repository.isPrivate", "repository.private", default=False)

    @classmethod
    def _from_scalar(cls, value: Any) -> Any:
        if isinstance(value, str) and _ISSUE_URL.search(value):
            return {"url": value, "number": value.rstrip("/").rpartition("/")[2]}
        return value

    @property
    def repository(self) -> str | None:
        if match := _ISSUE_URL.search(self.url):
            return match[1]
        return "/".join(self.repository_name.split("/")[-2:]) if self.repository_name else None


class FieldShape(_Shape):
    """The value of an issue field or a Projects field."""

    name: str = _any_of("issue_field_name", "field.name", default="")
    visibility: str = _any_of("field.visibility", default="")
    value: float | str | None = _any_of("single_select_option.name", "name", "number", "date", "text", "value")
    options: Nodes[Name] = _any_of("multi_select_options", "options", default=())


class ProjectItem(_Shape):
    status: Name = ""
    values: Nodes[FieldShape] = _any_of("fieldValues", default=())
    public: bool | None = _any_of("project.public", default=False)
    archived: bool = _any_of("isArchived", default=False)


class _ReactionGroup(_Shape):
    content: str = ""
    count: int = _any_of("reactors.totalCount", "users.totalCount", default=0)


class IssueShape(Reference):
    body: str = _any_of("body", "bodyText", default="")
    closed: bool = False
    reason: str = _any_of("state_reason", "stateReason", default="")
    closed_at: Moment = _any_of("closed_at", "closedAt")
    created_at: Moment = _any_of("created_at", "createdAt")
    updated_at: Moment = _any_of("updated_at", "updatedAt")
    type: Name = _any_of("issueType", "type", default="")
    pull_request: Any = _any_of("pull_request", "isPullRequest", "headRefName")
    author: Login = _any_of("user", "author", default="")
    closed_by: Nodes[Reference] = _any_of("closedByPullRequestsReferences", default=())
    labels: Annotated[tuple[Name, ...], BeforeValidator(_listed)] = ()
    assignees: Annotated[tuple[Login, ...], BeforeValidator(_listed)] = _any_of("assignees", "assignee", default=())
    comments: Annotated[int, BeforeValidator(_count)] = 0
    duplicate_of: Reference | None = _any_of("duplicateOf", "duplicate_of")
    milestone: MilestoneShape | None = None
    thumbs_up: int = _any_of("reactions.+1", default=0)
    reaction_groups: Nodes[_ReactionGroup] = _any_of("reactionGroups", default=())
    parent: Reference | None = _any_of("parent", "parent_issue_url")
    sub_issues: Nodes[Reference] = _any_of("subIssues", "sub_issues", default=())
    blocked_by: Nodes[Reference] | None = _any_of("blockedBy", "blocked_by")
    open_blockers: int = _any_of("issue_dependencies_summary.blocked_by", default=0)
    has_hidden_blocker: bool = False
    """Set by a live read that was told of more open blockers than it was shown."""
    blocking: Nodes[Reference] = ()
    relates_to: Nodes[Reference] = _any_of("relatesTo", "relates_to", default=())
    field_values: Nodes[FieldShape] = _any_of("issueFieldValues", "issue_field_values", default=())
    project_items: Nodes[ProjectItem] = _any_of("projectItems", default=())

    @property
    def is_pull_request(self) -> bool:
        marked = self.pull_request is not None and self.pull_request is not False
        return marked or self.state.casefold() == "merged" or bool(re.search(r"/pull/\d+/?$", self.url))

    @property
    def is_closed(self) -> bool:
        if self.state:
            return self.state.strip().casefold() in ("closed", "merged")
        return self.closed or self.closed_at is not None

    @property
    def votes(self) -> int:
        in_groups = sum(group.count for group in self.reaction_groups if group.content.upper() == "THUMBS_UP")
        return max(self.thumbs_up, in_groups, 0)
