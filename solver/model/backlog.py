"""The backlog: the solver's input, and the file format that stores it."""

from collections import Counter
from datetime import date
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator

from .errors import did_you_mean

MAX_ISSUES = 20_000
MAX_LINKS = 200_000
MAX_RELEASES = 1_000
MAX_TEAMS = 100

Amount = Annotated[float, Field(ge=0, le=1e12, allow_inf_nan=False)]
ReleaseCount = Annotated[int, Field(ge=1, le=MAX_RELEASES)]
Name = Annotated[str, Field(min_length=1)]
Score = Amount | dict[str, Amount]
LinkKind = Literal["blocks", "with", "before"]
WorkKind = Literal["bug", "feature", "chore"]
Alarm = Literal["security", "regression", "crash", "data_loss", "release_blocker", "urgent"]
Hold = Literal["information", "decision", "reproduction", "stale", "tracking", "paused"]


def _ordered(window: tuple[float, float | None]) -> tuple[float, float | None]:
    low, high = window
    if high is not None and low > high:
        raise ValueError(f"the minimum {low:g} is above the maximum {high:g}; write it as [min, max]")
    return window


Window = Annotated[tuple[Amount, Amount | None], AfterValidator(_ordered)]


class Model(BaseModel):
    """Immutable data that refuses unknown keys, and reads a null as a key left out."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", coerce_numbers_to_str=True, validate_by_name=True, serialize_by_alias=True
    )

    @model_validator(mode="before")
    @classmethod
    def _drop_nulls(cls, data: Any) -> Any:
        return {key: value for key, value in data.items() if value is not None} if isinstance(data, dict) else data


class Stakeholder(Model):
    name: Name
    weight: Amount = 1.0
    expects: Annotated[float, Field(gt=0, le=MAX_RELEASES)] | None = None


class Team(Model):
    name: Name
    capacity: Amount | None = None
    """The most cost that it takes in one release of the usual length."""


class Budget(Model):
    cost: Amount | None = None
    time: Amount | None = None


class Windows(Model):
    """The least and the most that one release may hold."""

    cost: Window | None = None
    time: Window | None = None


class Release(Windows):
    name: Name
    due: date | None = None
    done: Budget | None = None
    """Finished work in this release. Planning takes it out of the windows."""
    teams: dict[str, Amount] = {}
    """Teams' capacities in this release alone."""
    teams_done: dict[str, Amount] = {}
    """Each team's part of the finished work."""
    frozen: bool = False
    """It takes nothing new and gives nothing up."""


class Calendar(Model):
    """What further releases are named and dated by."""

    shipped: tuple[str, ...] = ()
    """Names of past releases, oldest first: the pattern to continue."""
    taken: tuple[str, ...] = ()
    """Other names that a new release must not get."""
    continues: tuple[str, ...] = Field(default=(), max_length=MAX_RELEASES)
    """The release whose name further ones continue, if not the last. Several packages give a listed release each."""
    cadence_days: Annotated[int, Field(ge=1, le=3660)] | None = None
    start: date | None = None
    """The day from which the cadence counts when no named release has a date."""


class Pace(Model):
    """Capacities that were learned are a pace: each dated release holds what its own length allows."""

    days: Annotated[int, Field(ge=1, le=3660)]
    """The length of release that they are for."""
    growth: Annotated[float, Field(ge=0, le=1)] = 1
    """A release n times as long holds n to this power times as much, as the old part of a backlog goes slowly."""
    since: date | None = None
    """When the last release shipped."""
    capacity: bool = True
    """Whether the capacity in cost is one of them."""
    teams: tuple[str, ...] = ()


class Issue(Model):
    id: Name
    title: str = ""
    url: str | None = None
    cost: Amount = 1.0
    time: Amount | None = None
    risk: Amount = 3.0
    value: Score = 5.0
    urgency: Score = 5.0
    priority_level: Annotated[float, Field(ge=0, le=10)] | None = None
    """Its priority, where 10 is the highest. That is a rank: a higher one goes first, whatever the sizes."""
    triage: Alarm | Hold | None = None
    """What its labels or status say: why it has that priority, or why it is on hold."""
    on_hold: str | None = None
    """The label or status that keeps it from being planned, unless it is pinned or required."""
    current: str | None = None
    pin: str | None = None
    rushed: bool = False
    """Nobody pinned it: it is an emergency, for which the running release had no room."""
    require: bool = False
    exclude: bool = False
    waiting: bool = False
    started: bool = False
    due: date | None = None
    """It should ship by this day."""
    not_before: date | None = None
    """It joins no release that is due earlier."""
    not_in: tuple[str, ...] = ()
    """Releases that it may not join."""
    team: Name | dict[str, Amount] | None = None
    """Who does it, or each team's part of its cost."""
    kind: WorkKind | None = None
    demand: Amount = 0
    """How many people ask for it: reactions, votes and discussion."""
    theme: str | None = None
    """Its epic, component or area."""
    created: date | None = None
    updated: date | None = None
    has_patch: bool = False
    """An open pull request closes it, or a patch is attached."""
    mentioned: date | None = None
    """When the newest open pull request that names it was opened."""
    position: Annotated[int, Field(ge=1, le=10**9)] | None = None
    """Its place in the order that the team gave its backlog by hand."""
    derived: tuple[Literal["value", "urgency"], ...] = ()
    """Scores that nobody stated, and that stand for its priority, votes or due date."""
    assumed: tuple[Literal["cost", "time", "risk", "value", "urgency"], ...] = ()


class Link(Model):
    kind: LinkKind
    source: Name = Field(validation_alias="from", serialization_alias="from")
    target: Name = Field(validation_alias="to", serialization_alias="to")


class Backlog(Model):
    version: Literal[1] = 1
    today: date | None = None
    """The day of planning. Without one, no release is overdue or short of days."""
    stakeholders: tuple[Stakeholder, ...] = ()
    teams: tuple[Team, ...] = Field(default=(), max_length=MAX_TEAMS)
    budget: Budget = Budget()
    release: Windows = Windows()
    releases: tuple[Release, ...] = Field(default=(), max_length=MAX_RELEASES)
    max_releases: ReleaseCount | None = None
    calendar: Calendar | None = None
    pace: Pace | None = None
    issues: tuple[Issue, ...] = Field(max_length=MAX_ISSUES)
    links: tuple[Link, ...] = Field(default=(), max_length=MAX_LINKS)

    @model_validator(mode="after")
    def _names_agree(self) -> Self:
        people = [person.name for person in self.stakeholders]
        ids = [issue.id for issue in self.issues]
        releases, teams = [release.name for release in self.releases], [team.name for team in self.teams]
        for kind, names in ("issue", ids), ("stakeholder", people), ("release", releases), ("team", teams):
            for name, count in Counter(names).items():
                if count > 1:
                    raise ValueError(f"{kind} '{name}' is listed {count} times; remove or rename the others")
        known = set(ids)
        for link in self.links:
            for end in link.source, link.target:
                if end not in known:
                    raise ValueError(
                        f"the link from '{link.source}' to '{link.target}' names '{end}', which is not an issue here; "
                        f"add the issue or remove the link.{did_you_mean(end, known)}"
                    )
        for issue in self.issues:
            for score in issue.value, issue.urgency:
                for name in score if isinstance(score, dict) else ():
                    if name not in people:
                        raise ValueError(
                            f"issue '{issue.id}' is scored by '{name}', who is not listed under stakeholders; "
                            f"add them there.{did_you_mean(name, people)}"
                        )
        mentions = [(f"issue '{it.id}'", team_shares(it)) for it in self.issues if it.team]
        for where, names in *mentions, *((f"release '{it.name}'", it.teams | it.teams_done) for it in self.releases):
            for name in names:
                if name not in teams:
                    raise ValueError(
                        f"{where} names the team '{name}', which is not listed under teams; "
                        f"add it there.{did_you_mean(name, teams)}"
                    )
        return self

    def to_json(self) -> dict[str, Any]:
        """The file format, without the keys that say nothing."""
        data = self.model_dump(mode="json", exclude_none=True)
        for records, keys in (
            (data["issues"], ("require", "exclude", "waiting", "started", "rushed", "has_patch")),
            (data["issues"], ("not_in", "demand", "derived")),
            (data["releases"], ("teams", "teams_done", "frozen")),
            ([data], ("teams",)),
            ([data["calendar"]] if self.calendar else [], ("continues",)),
        ):
            for record in records:
                for key in keys:
                    if not record[key]:
                        del record[key]
        return whole_numbers(data)


def team_shares(issue: Issue) -> dict[str, float]:
    """Each team's part of the issue's cost."""
    return {issue.team: issue.cost} if isinstance(issue.team, str) else issue.team or {}


def whole_numbers(data: Any) -> Any:
    """JSON data with 5.0 written as 5, as people write it."""
    if isinstance(data, dict):
        return {key: whole_numbers(value) for key, value in data.items()}
    if isinstance(data, list):
        return [whole_numbers(value) for value in data]
    return int(data) if isinstance(data, float) and data.is_integer() else data
