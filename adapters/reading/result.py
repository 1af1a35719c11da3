"""A backlog together with how it was read."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, Self

from ...solver import Backlog, Link, Settings
from ...solver.forecast.forecaster import Forecaster
from ...solver.model.backlog import Amount, Model
from ..tickets import Milestone, Ticket
from .capacity.words import unlikely_capacity

Unit = Literal["points", "hours", "issues"]
CONTRADICTION = "Some issues were put in a release before their blocker's, and stay there until someone moves them: {}."


@dataclass(frozen=True)
class Origin:
    """Where a number or a link was found."""

    source: str
    """The kind of place, such as "labels", "descriptions" or "the field Story Points"."""
    text: str = ""
    """What stood there. Empty for a private field."""


class Scale(Model):
    """How sizes are counted, and what is assumed of an issue that has none."""

    unit: Unit | None = None
    usual: Amount
    hours_each: Amount | None = None
    """Of a point."""


@dataclass(frozen=True)
class Quote:
    issue: str
    text: str


@dataclass(frozen=True)
class Reading:
    name: str
    backlog: Backlog
    """With the config's stakeholders, limits and calendar, but not yet the rest of `Config.settings()`."""
    notes: tuple[str, ...] = ()
    """Oddities, gaps and where the capacity came from. They never quote a private field."""
    capacity_note: str = ""
    """The one of the notes that a set capacity makes untrue."""
    unit: Unit = "points"
    private: frozenset[str] = frozenset()
    """Which of cost, time, risk, value and urgency came from fields that some readers may not see."""
    origins: Mapping[str, Mapping[str, Origin]] = field(default_factory=dict)
    """By issue, then by estimate. An estimate that is missing here was assumed."""
    date_origins: Mapping[str, Mapping[str, Origin]] = field(default_factory=dict)
    """By issue, then by due or not_before."""
    triage_origins: Mapping[str, Origin] = field(default_factory=dict)
    """By issue, the label, type or status that made it urgent or put it on hold."""
    link_origins: Mapping[Link, Origin] = field(default_factory=dict)
    overruled: tuple[Link, ...] = ()
    """`blocks` links that people's own placements contradict. The backlog has them as `before`."""
    unclear: tuple[Quote, ...] = ()
    """Sentences that may state a dependency, from which no link was made."""
    unplanned: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The tickets that are not in the backlog, by what they are."""
    unread_labels: Mapping[str, int] = field(default_factory=dict)
    """Labels that said nothing about planning, and how many planned issues carry each; most used first."""
    unread_fields: Mapping[str, int] = field(default_factory=dict)
    unread_links: Mapping[str, int] = field(default_factory=dict)
    hints: tuple[str, ...] = ()
    """Sentences on what looks meaningful and was not used, each with the config that would map it."""
    buckets: tuple[str, ...] = ()
    """Open milestones that are not taken for releases."""
    finished: Mapping[str, tuple[Ticket, ...]] = field(default_factory=dict)
    """The work that is done in each open release. Empty for a backlog file, which lists only what is open."""
    last_shipped: Milestone | None = None
    """The latest past release like the coming ones."""
    forecaster: Forecaster | None = field(default=None, compare=False)
    """None for a backlog file, which has no history."""
    release_days: int | None = None
    """The length of a release: the cadence, or the usual gap where releases come irregularly."""
    scale: Scale | None = None
    evident_scale: Scale | None = None
    """What the estimates show with those of the finished work in open releases, which finishing does not change."""

    def under(self, settings: Settings) -> Self:
        """Without what these settings overrule, and with a warning if history speaks against their capacity."""
        reading = self.afresh() if settings.fresh else self
        if settings.capacity is None:
            return reading
        notes = [note for note in reading.notes if note != self.capacity_note]
        if self.forecaster and self.release_days and self.backlog.issues:
            unit = self.unit if self.private.isdisjoint(("cost", "time")) else None
            notes.append(unlikely_capacity(self.forecaster, self.release_days, settings.capacity, unit))
        return replace(reading, notes=tuple(dict.fromkeys(filter(None, notes))))

    def afresh(self) -> Self:
        """For a plan that ignores people's placements, in which those overrule no blocker."""
        if not self.overruled:
            return self
        backlog = self.backlog.model_copy(update={"links": tuple(self.link_origins)})
        notes = tuple(note for note in self.notes if not note.startswith(CONTRADICTION.removesuffix("{}.")))
        return replace(self, backlog=backlog, notes=notes, overruled=())
