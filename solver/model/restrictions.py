"""The rules that say where an issue may be. The search's allowed places, conflicts and `why` all read this table."""

from collections.abc import Callable
from datetime import date
from typing import Any, NamedTuple

from ..wording.sentence import Sentence
from .backlog import Issue
from .settings import Settings


class Place(NamedTuple):
    """A release. The place of what is left out is `OUT`."""

    number: int
    name: str | None
    due: date | None = None


OUT = Place(-1, None)


class Restriction(NamedTuple):
    field: str
    """The issue's field that holds it. It also names the sentences that state, explain and lift it."""
    allows: Callable[[Issue, Place], bool]
    lifted: Any
    """The field's value when the rule does not apply."""
    yields_to_pins: bool = False
    """Whether it gives way where a pin needs the issue."""
    fix: Callable[[str], Settings] | None = None
    """The settings that lift it from an issue, if any can."""

    def applies(self, issue: Issue) -> bool:
        return bool(getattr(issue, self.field))

    def sentence(self, issue: Issue, prefix: str = "") -> Sentence:
        return Sentence(prefix + self.field, key=issue.id, issue=issue)


def _has_begun(issue: Issue, place: Place) -> bool:
    return not (place.due and issue.not_before and place.due < issue.not_before)


RESTRICTIONS = (
    Restriction("exclude", lambda _, place: place is OUT, False, fix=lambda key: Settings(scope={key: "require"})),
    Restriction("on_hold", lambda _, place: place is OUT, None, fix=lambda key: Settings(scope={key: "require"})),
    Restriction("pin", lambda issue, place: place.name == issue.pin, None, fix=lambda key: Settings(pins={key: None})),
    Restriction("waiting", lambda _, place: place.number != 0, False, yields_to_pins=True),
    Restriction("not_before", _has_begun, None, yields_to_pins=True),
    Restriction("not_in", lambda issue, place: place.name not in issue.not_in, (), yields_to_pins=True),
    Restriction("require", lambda _, place: place is not OUT, False, fix=lambda key: Settings(scope={key: "exclude"})),
)
