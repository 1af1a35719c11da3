"""Jira's REST objects, as far as Milepost reads them. Whatever is null or empty counts as absent."""

from contextlib import suppress
from datetime import UTC, date, datetime
from typing import Annotated, Any
from zlib import crc32

from pydantic import AfterValidator, AliasPath, BaseModel, BeforeValidator, ConfigDict, Field, model_validator
from pydantic.alias_generators import to_camel

from ....solver import InputError
from ...dates import read_dates
from .rich_text import wiki_text


def _day(value: Any) -> Any:
    """The day as written, whatever zone follows it. One unreadable date is not worth refusing a backlog for."""
    try:
        day = value if isinstance(value, date) else read_dates([str(value)], str)[0]
    except InputError:  # As a ValueError, it gets the name of its issue and field.
        raise ValueError(f"'{value}' could have the day or the month first") from None
    return day if isinstance(day, date) else None


def day_if_clear(value: Any) -> date | None:
    if not value:
        return None
    with suppress(ValueError):  # Jira's own stamps, of which each issue has several, need no guessing.
        return datetime.fromisoformat(str(value)).date()
    with suppress(ValueError):
        return _day(value)
    return None


Day = Annotated[date | None, BeforeValidator(_day)]
Moment = Annotated[datetime, AfterValidator(lambda moment: moment if moment.tzinfo else moment.replace(tzinfo=UTC))]
Body = Annotated[str, BeforeValidator(wiki_text)]


class Shape(BaseModel):
    model_config = ConfigDict(frozen=True, alias_generator=to_camel, coerce_numbers_to_str=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _without_blanks(cls, data: Any) -> Any:
        """Tools that trim an export write an object as just its name or key."""
        if isinstance(data, str):
            return {"name": data, "key": data}
        if isinstance(data, dict):
            return {name: value for name, value in data.items() if value is not None and value != ""}
        return data


class Named(Shape):
    id: str = ""
    key: str = ""
    name: str = ""


class Status(Named):
    status_category: Named = Named()


class IssueType(Named):
    subtask: bool | None = None
    hierarchy_level: int = 0


class Version(Named):
    released: bool | None = None
    archived: bool | None = None
    release_date: Day = None

    @property
    def is_closed(self) -> bool:
        return bool(self.released or self.archived)


class Account(Named):
    account_id: str = ""
    account_type: str = ""
    display_name: str = ""

    @property
    def handle(self) -> str:
        """The account id on Cloud, the user name on Data Center."""
        return self.account_id or self.name or self.key


class Attachment(Shape):
    id: str
    filename: str = ""
    author: Account = Account()


class Dated(Shape):
    created: Moment


class Note(Dated):
    """A comment. Its id is documented only as a string, though Jira's own are numbers."""

    id: Annotated[int, BeforeValidator(lambda it: it if str(it).isdecimal() else crc32(str(it).encode()))]
    body: Body = ""
    author: Account = Account()
    update_author: Account | None = None
    updated: Moment | None = None
    visibility: dict[str, Any] | None = None


class Reference(Shape):
    id: str = ""
    key: str = ""
    status: Status | None = Field(default=None, validation_alias=AliasPath("fields", "status"))


class LinkType(Named):
    outward: str = ""


class Link(Shape):
    type: LinkType = LinkType()
    outward_issue: Reference | None = None
    inward_issue: Reference | None = None


class TimeTracking(Shape):
    remaining_estimate_seconds: float = 0
    original_estimate_seconds: float = 0


class Fields(Shape):
    """The system fields. All others are in `model_extra`, by id."""

    model_config = ConfigDict(extra="allow")

    summary: str = ""
    description: Body = ""
    status: Status = Status()
    resolution: Named = Named()
    resolutiondate: Day = None
    statuscategorychangedate: Day = None
    issuetype: IssueType = IssueType()
    priority: Named = Named()
    labels: Annotated[tuple[str, ...], BeforeValidator(lambda it: it.split() if isinstance(it, str) else it)] = ()
    parent: Reference | None = None
    epic: Reference | None = None
    subtasks: tuple[Reference, ...] = ()
    issuelinks: tuple[Link, ...] = ()
    fix_versions: tuple[Version, ...] = ()
    assignee: Account = Account()
    duedate: Day = None
    votes: Annotated[int, BeforeValidator(lambda it: it.get("votes") or 0 if isinstance(it, dict) else it)] = 0
    timeestimate: float = 0
    timeoriginalestimate: float = 0
    timetracking: TimeTracking = TimeTracking()
    security: Named | None = None


class Issue(Shape):
    id: str = ""
    key: str
    address: str = Field(default="", alias="self")
    fields: Fields = Fields()

    @property
    def others(self) -> dict[str, Any]:
        return self.fields.model_extra or {}

    @property
    def created_on(self) -> date | None:
        """`created` stays among the others, since the planning issue needs it to the second."""
        return day_if_clear(self.others.get("created"))


class Project(Named):
    project_type_key: str = ""
    simplified: bool = False
    """Team-managed."""
    issue_types: tuple[IssueType, ...] = ()


class ServerInfo(Shape):
    deployment_type: str = ""
    base_url: str = ""


class FieldSchema(Shape):
    type: str = ""
    custom: str = ""


class FieldInfo(Named):
    untranslated_name: str = ""
    kind: FieldSchema = Field(default=FieldSchema(), alias="schema")
    project_id: str = Field(default="", validation_alias=AliasPath("scope", "project", "id"))
    """Set on the fields of a team-managed project."""


class SearchPage(Shape):
    issues: tuple[Issue, ...]
    next_page_token: str = ""
    is_last: bool = False
    total: int | None = None


class CommentPage(Shape):
    comments: tuple[Note, ...] = ()
    total: int = 0


class Listing(Shape):
    values: tuple[Named, ...] = ()
    is_last: bool = True


class PropertyKeys(Shape):
    keys: tuple[Named, ...] = ()


class Transition(Named):
    to: Status = Status()


class Transitions(Shape):
    transitions: tuple[Transition, ...] = ()


class VersionCounts(Shape):
    issues_fixed_count: int = 0
    issues_affected_count: int = 0
    issue_count_with_custom_fields_showing_version: int = 0


class Property(Shape):
    value: Any = None
