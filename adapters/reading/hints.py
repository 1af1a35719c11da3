"""Fields and statuses that look meaningful and were not used, each with the config that would give it a meaning."""

import json
from collections.abc import Callable, Collection, Iterator, Sequence

from ...solver.wording import listed
from ..cells import fold, is_blank
from ..config import Config
from ..dates import UnknownOrderError, read_date
from ..languages import meanings, phrases
from ..statuses import Statuses
from ..tickets import FieldValue, Ticket
from .estimates.claims import p_rank
from .estimates.formulas import part_named
from .notes import quoted
from .text.words import level, quantity, size, words_of

_MOST_HINTS = 10
_SAMPLE = 200
_POINTS = {0.5, 1, 2, 3, 5, 8, 13, 20, 21, 34, 40}
_TARGETS = {"size": "cost", "difficulty": "cost", "hours": "time", "severity": "urgency"}


def hints(planned: Sequence[Ticket], unread: Collection[str], config: Config) -> tuple[str, ...]:
    values: dict[str, list[FieldValue]] = {name: [] for name in unread}
    for ticket in planned:
        for name, value in ticket.fields.items():
            if name in values and len(values[name]) < _SAMPLE and not (isinstance(value, str) and is_blank(value)):
                values[name].append(value)
    guesses = [(name, target) for name in unread if (target := _likely_target(name, values[name]))]
    sentences = [
        f"{quoted(name)} was not used. If it holds the {target.replace('due', 'due date')}, "
        f"add to the config: fields: {{{as_key(name)}: {target}}}"
        for name, target in guesses[:_MOST_HINTS]
    ]
    sentences += [
        f"{quoted(name)} was not used, since the releases are named elsewhere. To plan a spreadsheet or a CSV export "
        f"by it, add to the config: columns: {{{as_key(name)}: Release}}"
        for name in unread
        if fold(name) in phrases("columns")["sprint"] and values[name] and any(it.releases for it in planned)
    ]
    return (*sentences, *_unknown_statuses(planned, Statuses(config)))


def as_key(name: str) -> str:
    """As it can be pasted into YAML."""
    return name if name.replace(" ", "").isalpha() else json.dumps(name[:100], ensure_ascii=False)


def _unknown_statuses(planned: Sequence[Ticket], statuses: Statuses) -> Iterator[str]:
    used = dict.fromkeys(ticket.status for ticket in planned if ticket.state == "open" and ticket.status)
    if unknown := [status for status in used if statuses.state(status) is None]:
        yield (
            f"These statuses are not known by name, and count as open: {listed([quoted(it) for it in unknown], 5)}. "
            "If one means started, on_hold, done or dropped, say so in the config, "
            f"as in statuses: {{{as_key(unknown[0])}: started}}"
        )


def _likely_target(name: str, values: Sequence[FieldValue]) -> str | None:
    words = words_of(name[:100])
    if not values:
        return None
    if _mostly(_is_date, values):
        telling = {word for meaning in ("due", "vague_due") for word in phrases("dates")[meaning]} | {
            "target",
            "release",
        }
        return "due" if telling.intersection(words) else None
    kinds = [meanings("topics")[word] for word in words if word in meanings("topics")]
    is_graded = _mostly(_is_level, values)
    if (kinds or part_named(name) or "score" in words) and (is_graded or _mostly(_is_amount, values)):
        return _TARGETS.get(kinds[0], kinds[0]) if kinds else "value"
    if len(set(values)) < 2:
        return None
    if is_graded:
        return "priority"
    is_in_points = _POINTS.issuperset(values) and len(set(values)) > 2 and any(it in values for it in (8, 13))
    return "cost" if is_in_points or _mostly(_is_size, values) else None


def _mostly(test: Callable[[FieldValue], bool], values: Sequence[FieldValue]) -> bool:
    return sum(map(test, values)) > 0.7 * len(values)


def _is_amount(value: FieldValue) -> bool:
    return not isinstance(value, str) or quantity(value) is not None or _is_size(value)


def _is_size(value: FieldValue) -> bool:
    return isinstance(value, str) and size(words_of(value[:40])) is not None


def _is_level(value: FieldValue) -> bool:
    return isinstance(value, str) and (p_rank(value) is not None or level(words_of(value[:40])) is not None)


def _is_date(value: FieldValue) -> bool:
    try:
        return isinstance(value, str) and read_date(value, None) is not None
    except UnknownOrderError:
        return True
