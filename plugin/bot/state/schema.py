"""All that the bot remembers. Readers of the comment may be able to decode it, so it holds no issue's numbers."""

import re
from collections.abc import Sequence
from datetime import date, datetime
from typing import Annotated, Any

from pydantic import AwareDatetime, BeforeValidator, PlainSerializer

from ....adapters.reading.assumptions import Assumptions
from ....solver.model.backlog import Model
from ....solver.model.results import Cause, Move
from ....solver.model.settings import Preference
from .rules import Rule

NOWHERE = ""
"""In a placement: in no release."""

AUTO_MODE = "auto mode"
"""In a journal: who asked, if nobody did."""

_MOST_NOTICES = 5
_NUMBERED = re.compile(r"(.*\D)([1-9]\d{0,11})")


def _by_release(placement: dict[str, str]) -> list[list[str | int]]:
    """A row for each release: its name, then its ids, each as the step from the one before where that can be."""
    rows: dict[str, list[str | int]] = {}
    latest: dict[str, re.Match[str] | None] = {}
    for key, release in placement.items():
        this, last = _NUMBERED.fullmatch(key), latest.get(release)
        step = int(this[2]) - int(last[2]) if this and last and this[1] == last[1] else key
        rows.setdefault(release, [release]).append(step)
        latest[release] = this
    return list(rows.values())


def _by_issue(rows: Any) -> Any:
    if not isinstance(rows, list):
        return rows
    placement = {}
    for release, *steps in rows:
        key = ""
        for step in steps:
            last = _NUMBERED.fullmatch(key)
            key = f"{last[1]}{int(last[2]) + step}" if last and isinstance(step, int) else str(step)
            placement[key] = release
    return placement


Placement = Annotated[dict[str, str], BeforeValidator(_by_issue), PlainSerializer(_by_release)]
"""Issue id to release name. The order within each release is kept."""


class Cursor(Model):
    """Which comments have been dealt with."""

    since: AwareDatetime
    """All before this moment."""
    handled: dict[int, AwareDatetime] = {}
    """And these, by id, with when they were written."""
    guests: tuple[tuple[AwareDatetime, str], ...] = ()
    """The latest answered comments of people who may not steer: when, and whose."""


class Offer(Model):
    """A plan as people saw it."""

    id: str
    name: str
    digest: str
    since: datetime | None = None
    """When it first stood in the comment under this letter. None if that was the latest write."""
    issues: Placement | None = None
    """None if there was no room for it."""
    dues: dict[str, date] = {}
    leaning: Preference | None = None
    """The weights that applying it leaves in force."""
    causes: dict[str, Cause] = {}
    """Of its first moves, by issue. Being new is not recorded."""


class Offers(Model):
    basis: str
    """A fingerprint of what they were planned from."""
    sealed: str | None = None
    """With private fields `basis` takes a solve. This does not, and only the bot's credential can make it."""
    on: date | None = None
    plans: tuple[Offer, ...]
    notes: tuple[str, ...] = ()
    news: str = ""
    """How the recommendation differs from the one before."""
    applied: str | None = None
    """The one that was applied. `basis` is then that of the project just after."""
    overruled: bool = False
    """A command has changed the settings since."""
    aims: str = ""
    """A fingerprint of the preference and the weights that they served."""

    @property
    def leading(self) -> Offer:
        return next((offer for offer in self.plans if offer.id == self.applied), self.plans[0])


class Applied(Model):
    """What holds still from one apply to the next."""

    on: date | None = None
    scope: Placement | None = None
    """What each coming release held just afterwards, finished or not. None until it is next read."""
    assumptions: Assumptions | str | None = None
    """Text if they are encrypted."""


class KnownRelease(Model):
    name: str
    id: str | None = None
    first_name: str = ""
    """If it has been renamed."""
    closed: bool = False


class Notice(Model):
    """Something that happened, which the comment tells of for a while."""

    on: date | None = None
    text: str


def with_notices(notices: Sequence[Notice], said: Sequence[str], today: date | None) -> tuple[Notice, ...]:
    """Those of this week and the last."""
    recent = [it for it in notices if not (today and it.on) or (today - it.on).days <= today.weekday() + 7]
    return (*recent, *(Notice(on=today, text=text) for text in said))[-_MOST_NOTICES:]


class Journal(Model):
    """The writes of the last apply or undo. It is saved before the first of them."""

    plan: str
    """Such as "B (Urgent first)". Empty for a change of due dates."""
    by: str
    is_undo: bool = False
    comment: int | None = None
    """The comment that asked for it, until that has its answer."""
    before: Placement = {}
    after: Placement = {}
    causes: dict[str, Cause] = {}
    owned: Placement = {}
    """What `State.placed` said of these issues before the apply."""
    releases: dict[str, date | None] = {}
    """Those that an apply creates, or an undo removes."""
    copies: tuple[tuple[str, str], ...] = ()
    """The same for a release that only some projects of a joint plan have: its name, and a project that lacks it."""
    dates: dict[str, tuple[date | None, date | None]] = {}
    """Due dates to change, by release: from and to."""
    earlier: Applied | None = None
    earlier_leaning: Rule | None = None
    """What was in force before the apply."""
    is_pending: bool = True
    skipped: tuple[str, ...] = ()
    """Issues that were left alone, because someone had closed or moved them."""
    skipped_dates: tuple[str, ...] = ()
    """Releases that were left alone, because someone had closed or dated them."""
    unreached: int = 0
    """How many of the last moves were not tried, or were refused."""
    refusal: str = ""

    @property
    def is_of_dates(self) -> bool:
        """It is no plan's apply or undo."""
        return not self.plan

    def moves(self) -> list[Move]:
        """In the order of writing, without those known not to be made."""
        skipped, keys = set(self.skipped), list(self.after)
        return [
            Move(issue=key, source=self.before[key] or None, target=self.after[key] or None, cause=self.causes.get(key))
            for key in keys[: len(keys) - self.unreached]
            if key not in skipped
        ]


class State(Model):
    cursor: Cursor | None = None
    """None until there is a planning issue."""
    rules: tuple[Rule, ...] = ()
    placed: Placement = {}
    """Where the bot put each issue; NOWHERE once a person has moved it."""
    seen: Placement = {}
    """Each open issue at the last turn, with its releases, one to a line. A list that differs is not taken on trust."""
    releases: tuple[KnownRelease, ...] = ()
    applied: Applied | None = None
    notices: tuple[Notice, ...] = ()
    further: tuple[str, ...] = ()
    """The other projects of a joint plan, each of which bears its mark."""
    offers: Offers | None = None
    journal: Journal | None = None
    is_paused: bool = False
    """Auto mode waits for a person's apply."""
    was_lost: bool = False
    """The comment says that the state was rebuilt, until the next change or apply."""
    lacks_rules: bool = False
    """The rules are yet to be recovered from the answered comments."""
    shown: str = ""
    """A fingerprint of the comment's text and of what that was made from."""

    def but(self, **changes: Any) -> "State":
        return self.model_copy(update=changes)
