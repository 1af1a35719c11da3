"""Dates as people and their programs write them. A column is read whole, so one cell can settle another."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from functools import cache, lru_cache
from typing import Literal

from ..solver import InputError
from .cells import Place, fold, is_blank
from .languages import any_of, meanings, phrases

Edge = Literal["start", "due"]
"""Which end of a month or a quarter is meant."""

_LONGEST = 60
_YEAR, _MONTH = fold("年|년"), fold("月|월")
_YEAR_FIRST = re.compile(
    rf"(\d{{4}}) ?(?:[-/.]|{_YEAR}) ?(\d\d?) ?(?:[-/.]|{_MONTH}) ?(\d\d?)(?!\d)|((?:19|20)\d\d)(\d\d)(\d\d)(?!\d)"
)
_WEEKDAY = r"(?:[^\W\d]{2,12}\.?,? )?"
_YEAR_LAST = re.compile(rf"{_WEEKDAY}(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{{4}}|\d\d)(?!\d)")
_NAME = rf"(?P<month>\d\d?(?:{_MONTH})|[^\W\d]{{2,}})"
_DAY_MONTH = re.compile(
    rf"(?<!\d)(?P<day>\d\d?)(?:st|nd|rd|th|er)?\W*(?:de |of )?{_NAME}\W*(?:de )?(?P<year>\d{{2,4}})"
)
_MONTH_DAY = re.compile(rf"{_NAME}\W*(?P<day>\d\d?)(?:st|nd|rd|th)?\W+(?P<year>\d{{2,4}})")
_MONTH_ALONE = (
    re.compile(rf"{_NAME}\W*(?:de )?(?P<year>20\d\d)"),
    re.compile(r"(?P<year>20\d\d)[-/](?P<month>\d\d)"),
    re.compile(r"(?P<month>\d\d?)[-/.](?P<year>20\d\d)"),
)
_HINT = re.compile(r"[(\[].*|\bh\d\.")
_SERIAL = re.compile(r"[3-7]\d{4}([.,]\d+)?")
_EPOCH = re.compile(r"(1\d{9})(\d{3}|\.\d+)?")
_SERIAL_ZERO = date(1899, 12, 30)


class UnknownOrderError(Exception):
    """A date could have the day or the month first."""


def edge_named(name: str, *, vague: bool = True) -> Edge | None:
    """What a field, a column or a question of this name holds, if it is one of the two dates."""
    meaning = _meaning(name[:100])
    meaning = meaning.removeprefix("vague_") if vague else meaning
    return "due" if meaning == "due" else "start" if meaning == "start" else None


@lru_cache(maxsize=4096)
def _meaning(name: str) -> str:
    return _names().get(_letters(_HINT.sub("", name)), "")


@lru_cache(maxsize=1)
def _names() -> dict[str, str]:
    return {_letters(phrase): meaning for phrase, meaning in meanings("dates").items()}


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", fold(name))


def date_in(fields: Mapping[str, object], edge: Edge) -> date | None:
    """From a tracker's date field of a fitting name."""
    for name in by_fitness(name for name in fields if edge_named(name) == edge):
        with suppress(ValueError):
            return date.fromisoformat(str(fields[name])[:10])
    return None


def by_fitness(names: Iterable[str]) -> list[str]:
    """A Deadline before an End date."""
    return sorted(names, key=lambda name: (_meaning(name[:100]).startswith("vague"), name))


def is_day_first(cells: Iterable[str]) -> bool | None:
    """Whether dates such as 03/04/2027 begin with the day, if some of them show it and none disagrees."""
    matches = filter(None, (_YEAR_LAST.match(_short(cell)) for cell in set(cells)))
    shown = {_shows_day_first(match) for match in matches} - {None}
    return shown.pop() if len(shown) == 1 else None


def read_dates(
    cells: Sequence[str], place: Place, day_first: bool | None = None, edge: Edge | None = None
) -> list[date | str | None]:
    """A column's dates. A blank is None, and a cell that is no date stays text.

    Raises InputError for a date such as 03/04/2027 unless the column, or else `day_first`, shows the order.
    """
    shown = is_day_first(cells)
    order = day_first if shown is None else shown

    def read(index: int, cell: str) -> date | str | None:
        try:
            return None if is_blank(cell) else read_date(cell, order, edge) or cell
        except UnknownOrderError:
            raise InputError(
                f"{place(index)}: '{cell}' could have the day or the month first. Write dates as YYYY-MM-DD."
            ) from None

    return [read(index, cell) for index, cell in enumerate(cells)]


def read_date_if_clear(cell: str, day_first: bool | None) -> date | None:
    """Of a date that is not worth refusing a file for."""
    try:
        return read_date(cell, day_first) if cell else None
    except UnknownOrderError:
        return None


def read_date(cell: str, day_first: bool | None, edge: Edge | None = None) -> date | None:
    """With an edge, a whole month or quarter is a date too. Raises UnknownOrderError."""
    text = _short(cell)
    try:
        return (edge and _period(text, edge)) or _day(text, day_first)
    except ValueError:
        return None


def _shows_day_first(match: re.Match[str]) -> bool | None:
    return False if int(match[3]) > 12 else True if int(match[1]) > 12 or match[2] == "." else None


def _day(text: str, day_first: bool | None) -> date | None:
    if match := _YEAR_FIRST.match(text):
        return date(*map(int, filter(None, match.groups())))
    if match := _YEAR_LAST.match(text):
        first, second, shown = int(match[1]), int(match[3]), _shows_day_first(match)
        order = day_first if shown is None else shown
        if order is None and first != second:
            raise UnknownOrderError
        return date(_year(match[4]), *((second, first) if order else (first, second)))
    for match in _DAY_MONTH.search(text), _MONTH_DAY.search(text):
        if match and (month := _month(match["month"])):
            return date(_year(match["year"]), month, int(match["day"]))
    if _SERIAL.fullmatch(text):
        return _SERIAL_ZERO + timedelta(days=int(text[:5]))
    if match := _EPOCH.fullmatch(text):
        return datetime.fromtimestamp(int(match[1]), UTC).date()
    return None


def _period(text: str, edge: Edge) -> date | None:
    for pattern in (*_MONTH_ALONE, *_quarters()):
        if not (match := pattern.fullmatch(text)):
            continue
        months = 3 if "quarter" in pattern.groupindex else 1
        first = 3 * int(match["quarter"]) - 2 if months == 3 else _month(match["month"])
        if first:
            start = date(_year(match["year"]), first, 1)
            following = (start + timedelta(days=31 * months)).replace(day=1)
            return start if edge == "start" else following - timedelta(days=1)
    return None


@cache
def _quarters() -> tuple[re.Pattern[str], ...]:
    quarter = rf"{any_of(phrases('dates')['quarter'])}(?P<quarter>[1-4])"
    return re.compile(rf"{quarter}\W+(?P<year>(?:20)?\d\d)"), re.compile(rf"(?P<year>20\d\d)\W*{quarter}")


@lru_cache(maxsize=256)
def _month(name: str) -> int | None:
    if number := re.match(r"\d+", name):
        return int(number[0])
    beginnings = meanings("month_beginnings")
    return next((int(beginnings[name[:end]]) for end in (4, 3, 2) if name[:end] in beginnings), None)


def _year(digits: str) -> int:
    return int(digits) + (2000 if len(digits) == 2 else 0)


def _short(cell: str) -> str:
    return fold(cell[:_LONGEST])
