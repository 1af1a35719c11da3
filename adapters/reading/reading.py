"""A backlog together with how it was read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from ...solver import Backlog, Link

Unit = Literal["points", "hours", "issues"]


@dataclass(frozen=True)
class Origin:
    """Where a number or a link was found."""

    source: str
    """The kind of place, such as "labels", "descriptions" or "the field Story Points"."""
    text: str = ""
    """What stood there. Empty for a private field."""


@dataclass(frozen=True)
class Quote:
    issue: str
    text: str


@dataclass(frozen=True)
class Reading:
    name: str
    backlog: Backlog
    """With the config's stakeholders, cadence, minimum and time limits, but not yet `Config.settings()`."""
    notes: tuple[str, ...] = ()
    """Oddities, gaps and where the capacity came from. They never quote a private field."""
    unit: Unit = "points"
    private: frozenset[str] = frozenset()
    """Which of cost, time, risk, value and urgency came from fields that some readers may not see."""
    origins: Mapping[str, Mapping[str, Origin]] = field(default_factory=dict)
    """By issue, then by estimate. An estimate that is missing here was assumed."""
    link_origins: Mapping[Link, Origin] = field(default_factory=dict)
    unclear: tuple[Quote, ...] = ()
    """Sentences that may state a dependency, from which no link was made."""
    unplanned: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The tickets that are not in the backlog, by what they are."""
    unread_labels: Mapping[str, int] = field(default_factory=dict)
    """Labels that said nothing about planning, and how many planned issues carry each; most used first."""
    unread_fields: Mapping[str, int] = field(default_factory=dict)
    unread_links: Mapping[str, int] = field(default_factory=dict)
    buckets: tuple[str, ...] = ()
    """Open milestones that are not taken for releases."""
