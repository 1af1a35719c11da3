"""The config file's schema. `python -m milepost.adapters.config` prints it as JSON Schema."""

import json
import re
from datetime import date
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from ..solver import InputError, Settings, Stakeholder
from ..solver.model.backlog import MAX_RELEASES, MAX_TEAMS, Amount, Model, Name, ReleaseCount, Score
from ..solver.model.errors import did_you_mean
from ..solver.model.settings import Preference
from .sources import tracker_name

MAX_PROJECTS = 30
ESTIMATES = ("cost", "time", "risk", "value", "urgency")
DAYS_IN = {"day": 1, "week": 7, "fortnight": 14, "month": 30, "quarter": 91, "year": 365}

Positive = Annotated[Amount, Field(gt=0)]


def _days(cadence: Any) -> Any:
    if not isinstance(cadence, str):
        return cadence
    found = re.fullmatch(r"(?:every )?(\d{1,4})? ?([a-z]*?)(?:s|ly)?", cadence.strip().lower().replace("daily", "day"))
    if found and (found[1] or found[2]):
        for unit, days in DAYS_IN.items():
            if unit.startswith(found[2]):
                return int(found[1] or 1) * days
    raise ValueError(f"'{cadence}' is not a length of time; write it like '2 weeks', '10 days' or '1 month'")


def _percent(number: Any) -> Any:
    if isinstance(number, float) and 0 < number < 1:
        return round(100 * number)
    return number.strip().removesuffix("%").strip() if isinstance(number, str) else number


def _quoted(name: Any) -> Any:
    if isinstance(name, float):
        raise ValueError(f"put the name in quotes, as in '{name}': unquoted, 1.10 would be read as 1.1")
    return name


def _target(target: str) -> str:
    estimate, _, person = (part.strip() for part in target.partition(":"))
    estimate = estimate.lower()
    if estimate not in (
        ("value", "urgency") if person else (*ESTIMATES, "priority", "due", "not_before", "team", "ignore")
    ):
        raise ValueError(
            f"a field cannot be read as '{target}'; use {', '.join(ESTIMATES)}, priority, due, not_before, team, "
            f"ignore, or one stakeholder's score such as value:sales.{did_you_mean(estimate, ESTIMATES)}"
        )
    return f"{estimate}:{person}" if person else estimate


def _source(source: str) -> str:
    try:
        return tracker_name(source.strip())
    except InputError as error:
        raise ValueError(str(error).rstrip(".")) from None


def _listed(words: Any) -> Any:
    return [words] if isinstance(words, str | int | float) else words


Words = Annotated[tuple[str, ...], BeforeValidator(_listed, json_schema_input_type=list[str] | str)]
ReleaseNames = Annotated[
    tuple[Annotated[Name, BeforeValidator(_quoted)], ...],
    BeforeValidator(_listed, json_schema_input_type=list[str] | str),
]
Sources = Annotated[
    tuple[Annotated[str, AfterValidator(_source)], ...],
    BeforeValidator(_listed, json_schema_input_type=list[str] | str),
]
Cadence = Annotated[int, Field(ge=1, le=3660), BeforeValidator(_days, json_schema_input_type=str | int)]
Confidence = Annotated[
    int,
    Field(ge=50, le=95),
    BeforeValidator(_percent, json_schema_input_type=Annotated[int, Field(ge=50, le=95)] | str),
]


class Person(Stakeholder):
    """Someone whose value and urgency count."""

    name: Name = Field(description="As in the label value:sales:9.")
    weight: Amount = Field(default=1.0, description="How much their scores count, usually 1 to 10.")
    expects: Annotated[float, Field(gt=0, le=MAX_RELEASES)] | None = Field(
        default=None, description="The number of releases that they expect."
    )
    accounts: Words = Field(
        default=(),
        exclude=True,
        description="GitHub logins or Jira account ids that may give these scores by comment. By default, the name.",
    )


def _people(people: Any) -> Any:
    if isinstance(people, dict):
        return [{"name": name} | (it if isinstance(it, dict) else {"weight": it}) for name, it in people.items()]
    return [{"name": it} if isinstance(it, str) else it for it in people] if isinstance(people, list) else people


People = Annotated[
    tuple[Person, ...], BeforeValidator(_people, json_schema_input_type=list[Person | str] | dict[str, Amount])
]


class LabelRule(Model):
    """What a label says about its issues."""

    cost: Amount | None = Field(default=None, description="In points.")
    time: Amount | None = Field(default=None, description="In hours.")
    risk: Annotated[float, Field(ge=1, le=5)] | None = Field(default=None, description="From 1 to 5.")
    value: Score | None = Field(default=None, description="Usually 0 to 10: one number, or one for each stakeholder.")
    urgency: Score | None = Field(default=None, description="Usually 0 to 10: one number, or one for each stakeholder.")
    means: Literal["blocked", "started", "epic", "required", "unplanned", "urgent", "on_hold", "nothing"] | None = (
        Field(default=None, description="A state in place of a number. With nothing, the label is not read at all.")
    )


class FieldRule(Model):
    """What a custom field or a column holds."""

    target: Annotated[str, AfterValidator(_target)] = Field(
        alias="as",
        description="cost, time, risk, value, urgency, priority, due, not_before, team, ignore, "
        "value:NAME or urgency:NAME.",
    )
    values: dict[str, Amount] = Field(default={}, description="The number that each of its choices stands for.")


def _short_for(key: str, rule: type[Model]) -> BeforeValidator:
    return BeforeValidator(lambda it: {key: it} if isinstance(it, str) else it, json_schema_input_type=rule | str)


def _by_release(capacities: Any) -> Any:
    return {str(_quoted(name)): it for name, it in capacities.items()} if isinstance(capacities, dict) else capacities


class TeamRule(Model):
    """Which issues a team does, and how much it takes. Names may hold * as a wildcard."""

    labels: Words = Field(default=(), description="Its issues' labels, besides team:NAME.")
    components: Words = Field(default=(), description="Its issues' components.")
    assignees: Words = Field(default=(), description="Its people: logins, or on Jira also names or account ids.")
    names: Words = Field(default=(), description="What else a Team field or column calls it.")
    capacity: Amount | None = Field(default=None, description="The most cost that it takes in one release.")
    releases: Annotated[dict[str, Amount], BeforeValidator(_by_release)] = Field(
        default={}, description="Its capacity in single releases, as for holidays."
    )


def _teams(teams: Any) -> Any:
    if isinstance(teams, list) and all(isinstance(it, str) for it in teams):
        return {name: {} for name in teams}
    if isinstance(teams, list) and all(isinstance(it, dict) and isinstance(it.get("name"), str) for it in teams):
        return {it["name"]: {key: value for key, value in it.items() if key != "name"} for it in teams}
    if isinstance(teams, dict):
        return {name: it if isinstance(it, dict) else {"capacity": it} for name, it in teams.items()}
    return teams


TeamRules = Annotated[
    dict[Name, TeamRule],
    Field(max_length=MAX_TEAMS),
    BeforeValidator(_teams, json_schema_input_type=dict[str, TeamRule | Amount | None] | list[str]),
]


def _check_window(minimum: float | None, capacity: float | None) -> None:
    if minimum is not None and capacity is not None and minimum > capacity:
        raise ValueError(f"the minimum {minimum:g} is above the capacity {capacity:g}; lower it")


class TimeLimits(Model):
    """Limits on time, the second resource, in hours."""

    capacity: Positive | None = Field(default=None, description="The most time that one release holds.")
    minimum: Amount | None = Field(default=None, description="The least time that one release holds.")
    budget: Amount | None = Field(default=None, description="The most time over all releases.")

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        _check_window(self.minimum, self.capacity)
        return self


class Scope(Model):
    """Which open issues are planned. Names may hold * as a wildcard."""

    labels: Words = Field(default=(), description="Plan only issues with one of these labels.")
    types: Words = Field(default=(), description="Plan only issues of these types.")
    exclude_labels: Words = Field(default=(), description="Leave out issues with one of these labels.")
    exclude_types: Words = Field(default=(), description="Leave out issues of these types.")
    exclude_milestones: ReleaseNames = Field(
        default=(), description="Leave out issues in these milestones or versions."
    )


class BotConfig(Model):
    """How the bot behaves."""

    mode: Literal["suggest", "auto"] = Field(
        default="suggest", description="suggest writes releases only on /plan apply; auto applies Balanced each turn."
    )
    max_moves: int = Field(
        default=10, ge=0, description="In auto mode, ask first when more issues would change release."
    )
    allow: Words = Field(
        default=(), description="GitHub logins or Jira account ids that may steer, besides people with write access."
    )


class JiraConfig(Model):
    """What only Jira needs."""

    jql: str | None = Field(default=None, description="Plan only the project's issues that match this JQL.")
    rank_field: str | None = Field(default=None, description="Name or id of the field that holds the team's order.")
    priorities: Words = Field(default=(), description="The priority scheme, most urgent first.")
    show_restricted: bool = Field(
        default=False, description="Show the titles of issues with a security level in plans."
    )


class Config(Model):
    """Milepost's settings for one project. Every key is optional."""

    version: Literal[1] = Field(default=1, description="The version of this format.")
    stakeholders: People = Field(default=(), description="Whose scores count: a list, or a mapping of name to weight.")
    capacity: Positive | None = Field(default=None, description="The most cost that one release holds.")
    confidence: Confidence = Field(
        default=50, description="How likely a release of learned capacity is to be finished on time: 50 to 95 percent."
    )
    minimum: Amount | None = Field(default=None, description="The least cost that one release holds.")
    budget: Amount | None = Field(default=None, description="The most cost over all releases.")
    time: TimeLimits = Field(default=TimeLimits(), description="The same three limits on time, in hours.")
    teams: TeamRules = Field(default={}, description="The teams that share the work, each with its own capacity.")
    releases: ReleaseCount | None = Field(default=None, description="The number of releases to aim for.")
    max_releases: ReleaseCount | None = Field(default=None, description="The most releases to plan.")
    cadence: Cadence | None = Field(default=None, description="The time between releases, such as 2 weeks.")
    start: date | None = Field(default=None, description="The day from which the cadence counts.")
    release_names: ReleaseNames = Field(
        default=(), max_length=MAX_RELEASES, description="Releases to come, in order. Later ones continue the pattern."
    )
    buckets: ReleaseNames = Field(default=(), description="Milestones or versions that are never releases.")
    prefer: Preference | None = Field(default=None, description="What the recommended plan leans to.")
    keep_order: bool | None = Field(default=None, description="Keep the team's ranking, and only cut it into releases.")
    seed: Annotated[int, Field(ge=0, lt=2**32)] | None = Field(default=None, description="Seeds the search.")
    projects: Sources = Field(
        default=(),
        max_length=MAX_PROJECTS,
        description="Further repositories or Jira projects that are planned with this one, such as github:acme/api.",
    )
    scope: Scope = Field(default=Scope(), description="Which open issues are planned.")
    labels: dict[str, Annotated[LabelRule, _short_for("means", LabelRule)]] = Field(
        default={}, description="What each of your labels means."
    )
    fields: dict[str, Annotated[FieldRule, _short_for("as", FieldRule)]] = Field(
        default={}, description="What each custom field or column holds, by its name or its customfield id."
    )
    links: dict[str, Literal["blocks", "blocked_by", "with", "before", "after", "ignore"]] = Field(
        default={}, description="What each link type means, read in its outward direction."
    )
    columns: dict[str, str] = Field(
        default={}, description="For a spreadsheet or a CSV export: your name for a column, and Milepost's or Jira's."
    )
    statuses: dict[str, Literal["open", "started", "on_hold", "done", "dropped"]] = Field(
        default={}, description="What each status, or each column of a board, means."
    )
    bot: BotConfig = Field(default=BotConfig(), description="How the bot behaves.")
    jira: JiraConfig = Field(default=JiraConfig(), description="What only Jira needs.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        _check_window(self.minimum, self.capacity)
        for key, names in (
            ("stakeholders", [it.name for it in self.stakeholders]),
            ("release_names", self.release_names),
            ("teams", self.teams),
        ):
            seen: set[str] = set()
            for name in names:
                if name.casefold() in seen:
                    raise ValueError(f"'{name}' is listed twice under {key}; remove one")
                seen.add(name.casefold())
        return self

    def settings(self) -> Settings:
        """The part that options and comment commands can override."""
        shared = "capacity", "budget", "releases", "max_releases", "prefer", "keep_order", "seed"
        return Settings(**{name: getattr(self, name) for name in shared})

    def mapped_fields(self) -> frozenset[str]:
        """Names or ids of the tracker fields that the config refers to."""
        return frozenset(self.fields)


def json_schema() -> str:
    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema"} | Config.model_json_schema()
    return json.dumps(schema, indent=2)


if __name__ == "__main__":
    print(json_schema())
