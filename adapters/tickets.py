"""A tracker's facts in one neutral shape, before any of them is interpreted."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

FieldValue = str | float
State = Literal["open", "started", "done", "dropped"]
WITHHELD = "(private)"


@dataclass(frozen=True)
class TicketLink:
    """Reads "this ticket <phrase> <other>"."""

    type: str
    """The tracker's name for the link, such as Blocks or Relates."""
    outward: bool
    other: str
    phrase: str = ""
    """The type's outward wording ("blocks", "depends on"), where the source gives it."""
    other_open: bool | None = None
    """Whether the other end is unfinished, where the source says."""


@dataclass(frozen=True)
class Ticket:
    id: str
    title: str = ""
    body: str = ""
    url: str | None = None
    state: State = "open"
    status: str = field(default="", compare=False)
    """The team's own word for its state, on a board or in a workflow."""
    type: str = ""
    is_pull_request: bool = False
    is_subtask: bool = False
    """Rolls up into its parent, as a Jira sub-task does."""
    parent: str | None = None
    labels: tuple[str, ...] = ()
    fields: Mapping[str, FieldValue] = field(default_factory=dict)
    """Custom fields and columns by their shown name, story points included."""
    priority: str | None = None
    hours: float | None = None
    votes: int = 0
    comments: int = 0
    components: tuple[str, ...] = ()
    author: str = ""
    """Of a pull request."""
    assignees: tuple[str, ...] = ()
    required: bool = False
    excluded: bool = False
    """These two are ticked in a spreadsheet."""
    duplicate_of: str | None = None
    created: date | None = None
    updated: date | None = field(default=None, compare=False)
    patches: tuple[date | None, ...] = ()
    """The days on which a patch was attached or a comment linked to a pull request. None for an unknown day."""
    closed_by: tuple[str, ...] = ()
    """Pull requests that the tracker says will close it."""
    ranked_in: str | None = None
    """The list in which people can move it up and down: a project with a Rank, a board's list, or a sheet."""
    start: date | None = None
    """The day before which work on it is not meant to begin."""
    due: date | None = None
    closed_on: date | None = None
    releases: tuple[str, ...] = ()
    """Names of its milestone or fix versions."""
    not_in: tuple[str, ...] = ()
    """Releases that its own project has closed, though others in the plan have not."""
    links: tuple[TicketLink, ...] = ()
    is_private: bool = False
    """More people can read the plan than the ticket."""

    def quote(self, words: str) -> str:
        """Its own words, as far as they may be shown."""
        return WITHHELD if self.is_private else words


def is_open(ticket: Ticket) -> bool:
    return ticket.state in ("open", "started")


@dataclass(frozen=True)
class Milestone:
    """A GitHub milestone or a Jira version."""

    name: str
    due: date | None = None
    closed: bool = False
    closed_on: date | None = None
    id: str | None = None
    """The tracker's own, which outlasts a change of name. A joint plan lists all its copies', with spaces."""
    missing_in: tuple[str, ...] = ()
    """The projects of a joint plan that have no release of this name."""


@dataclass(frozen=True)
class Snapshot:
    name: str
    tickets: tuple[Ticket, ...]
    """In the team's own order: Jira's Rank, the file's order, or oldest first on GitHub."""
    milestones: tuple[Milestone, ...] = ()
    has_ids: bool = True
    """False for a sheet whose rows had to be numbered."""
    markup: Literal["markdown", "wiki"] = "markdown"
    priorities: tuple[str, ...] = ()
    """The priority scheme, most urgent first, where the tracker has one."""
    private_fields: frozenset[str] = frozenset()
    """Keys of `Ticket.fields` that some readers of the planning comment may not see."""
    today: date | None = None
    """The day of planning: the tracker's clock at a live read, and for an export the day that `as_of` gives it."""
    history_since: date | None = None
    """Every issue closed since this day is here. None if no closed issue was left out."""
    gaps: tuple[str, ...] = ()
    """Sentences on what the source could not provide."""
