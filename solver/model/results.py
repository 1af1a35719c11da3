"""What the solver answers with. Each sentence in here is a `Sentence`: plain text that knows its kind and values."""

from datetime import date
from typing import Any, Literal

from pydantic import Field

from ..wording.sentence import Said
from .backlog import Backlog, Link, Model, whole_numbers
from .errors import MilepostError
from .settings import Preference, Settings


class Scores(Model):
    value: float
    urgency: float
    risk: float
    coupling: float
    order_breaks: int
    precedence_breaks: int
    early_value: float
    moves: int
    release_gap: float | None = None


class Measures(Model):
    """The scores as people compare them. Shares run from 0 to 1."""

    value_share: float
    """Of the whole backlog's value."""
    first_release_share: float
    """Of the whole backlog's value, in the first release."""
    value_wait: float
    """The release in which the average unit of planned value ships, counting from 1."""
    urgent_first: int
    urgent_total: int
    """How many of the backlog's most urgent issues are in the first release, and how many there are (maybe 0)."""
    risky_first: int
    risky_total: int
    """The same for its riskiest issues."""
    pairs_split: int
    pairs_total: int
    """`with` pairs in different releases, and all those with both ends planned."""
    orders_broken: int
    orders_total: int
    """The same for `before` links."""
    bugs_first: int = 0
    bugs_total: int = 0
    features_first: int = 0
    features_total: int = 0
    """Bugs and features in the first release, and in the backlog."""
    demand_first: float = 0
    demand_total: float = 0
    """The `demand` that the first release meets, and that of the backlog."""
    themes_first: int = 0
    themes_total: int = 0
    """How many themes the first release touches, and how many the backlog has."""
    issues_first: int = 0
    """How many issues the first release finishes."""
    first_release: str | None = None
    """If the first release has little room, the later one up to which these figures count. Themes are its alone."""


class Share(Model):
    """What one stakeholder gets."""

    name: str
    by_release: tuple[float, ...]
    """The share of their value delivered by the end of each release."""
    delivered: float
    starved: bool


class Load(Model):
    """One team's work in one release."""

    cost: float
    capacity: float | None = None


class PlannedRelease(Model):
    name: str
    due: date | None = None
    issues: tuple[str, ...]
    cost: float = 0
    time: float | None = None
    capacity: float | None = None
    time_capacity: float | None = None
    teams: dict[str, Load] = {}
    frozen: bool = False
    overdue: bool = False
    theme: str | None = None
    """The theme that most of its work belongs to, if one does."""


class Reason(Model):
    """One thing that holds an issue where it is."""

    kind: Literal[
        "pin", "excluded", "oversized", "blocked", "waiting", "cycle", "full", "budget", "worth", "cohesion",
        "order", "steady", "minimum", "count", "first", "barred", "on_hold", "turn", "sign",
    ]  # fmt: skip
    text: Said
    """A clause such as "blocked by #9, which is left out". It never states one issue's numbers."""
    issues: tuple[str, ...] = ()
    """For "blocked", the chain of blockers, nearest first."""


class Cause(Model):
    """Why a re-plan moves an issue.

    new: it was in no release, and now earns a place. rule: a pin, exclusion, requirement or bar of its own.
    left_over: `release` was rolled over or is gone. room_for: to make room for `issues`. over_full: `release`, or
    `team` in it, holds less than it did. blocked: it follows its blockers `issues`. unblocks: `issues` need it.
    deadline: its due date. started: work on it has begun. freed: it takes room that `issues` left, or that was spare.
    outranks: it goes ahead of `issues`, which have a lower priority or are not under way.
    """

    kind: Literal[
        "new", "rule", "left_over", "room_for", "over_full", "blocked", "unblocks", "deadline", "started", "freed",
        "outranks",
    ]  # fmt: skip
    issues: tuple[str, ...] = ()
    release: str | None = None
    team: str | None = None


class Move(Model):
    """An issue's change of release. None is outside the plan."""

    issue: str
    source: str | None = None
    target: str | None = None
    cause: Cause | None = None


class Difference(Model):
    moves: tuple[Move, ...]
    """Includes issues that join the plan, which the `moves` score does not count."""
    value_change: float
    """Change in `value_share`."""
    early_value_change: float
    """Change in `early_value`, as a share of the whole backlog's value."""


class Plan(Model):
    id: str
    name: str
    ranking: tuple[str, ...]
    releases: tuple[PlannedRelease, ...]
    scores: Scores
    measures: Measures
    stakeholders: tuple[Share, ...] = ()
    left_out: dict[str, Reason] = {}
    """Most valuable first, or else the highest in priority."""
    change: Difference | None = None
    """From the team's present plan, if it has one."""
    leaning: Preference = "balance"
    """What it is after, in the word that `prefer` takes."""
    late: tuple[str, ...] = ()
    """Issues that miss their due date. The result's notes say what meeting it would take."""

    def assignment(self) -> dict[str, str]:
        """Issue id to release name."""
        return {key: release.name for release in self.releases for key in release.issues}


class Present(Model):
    """The plan that the team has now, scored like the offered ones."""

    plan: Plan
    breaks: tuple[Said, ...]
    """The hard rules that it breaks."""


class ValueBound(Model):
    value: float
    proved: bool


class Bottleneck(Model):
    """What more capacity in the tightest team would buy."""

    team: str
    extra: float
    """Cost added to its capacity in each release."""
    early_value_change: float
    """As a share of the recommendation's."""
    sooner: tuple[str, ...]
    """Issues that would join the plan or ship sooner, most valuable first."""


class FrontPoint(Model):
    """A whole plan that no other found beats on all of the front's terms."""

    terms: dict[str, float]
    """By the keys of `Front.terms`; from 0 for the worst on the front to 1 for the best."""
    plan: str | None = None
    """Its letter, if it is on offer."""


class Front(Model):
    terms: dict[str, str] = {}
    """The terms on which this backlog's plans differ, each with its title; early value first."""
    points: tuple[FrontPoint, ...] = ()


class Result(Model):
    version: Literal[1] = 1
    backlog: Backlog
    """As planned: settings applied, defaults filled in, finished work taken out of the windows."""
    plans: tuple[Plan, ...]
    """One to five. With nothing to plan, one that has no releases."""
    value_bound: ValueBound
    early_value_bound: ValueBound | None = None
    bottleneck: Bottleneck | None = None
    present: Present | None = None
    notes: tuple[Said, ...] = ()
    keeps_order: bool = Field(default=False, exclude=True)
    """Whether the team's own ranking was cut, so that there is one plan."""
    front: Front = Field(default=Front(), exclude=True)

    def to_json(self) -> dict[str, Any]:
        """The format of `milepost plan --json`."""
        data = whole_numbers(self.model_dump(mode="json", exclude={"backlog"}, exclude_none=True))
        for plan in data["plans"]:
            for release in plan["releases"]:
                release.setdefault("due", None)
        return {"version": self.version, "backlog": self.backlog.to_json()} | data


class Conflict(Model):
    """A smallest set of rules that no plan can keep together."""

    rules: tuple[Said, ...]
    links: tuple[Link, ...] = ()
    """The `blocks` links that connect them."""
    remedy: Said
    """The least relaxation that works, as a sentence."""
    fix: Settings | None = None
    """The remedy as settings, where settings can express it."""
    proved: bool
    """False if no plan was found but none was ruled out."""

    def describe(self) -> str:
        verdict = "These rules cannot all hold:" if self.proved else "No plan was found that keeps these rules:"
        links = [f"{link.source} blocks {link.target}" for link in self.links]
        return "\n".join([verdict, *(f"- {line}" for line in (*self.rules, *links)), self.remedy])


class ConflictError(MilepostError):
    """No plan keeps every hard rule."""

    def __init__(self, conflict: Conflict) -> None:
        super().__init__(conflict.describe())
        self.conflict = conflict


class Explanation(Model):
    """Why an issue is where it is in a plan."""

    issue: str
    plan: Plan
    release: str | None = None
    reasons: tuple[Reason, ...]
    unlocks: tuple[str, ...]
    """What it blocks, directly or not, most valuable first."""
    sooner: Plan | None = None
    """A re-solve with it one release sooner, or included."""
    price: Difference | None = None
    """From `plan` to `sooner`."""
    obstacle: Conflict | None = None
    """Why there is no `sooner`, unless it is in the first release already."""


class WhatIf(Model):
    before: Result
    after: Result
    difference: Difference
    """Between the two recommendations."""
