"""Numbers and dates as people type them in spreadsheets. A column is read whole, so one cell can settle another."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from datetime import UTC, date, datetime, timedelta

from ..solver import InputError

Place = Callable[[int], str]
"""Says where the cell at an index is, such as "plan.csv, row 4, column 'Cost'"."""

_LONGEST_VALUE = 60
_BLANKS = {"", "-", "--", "–", "—", "?", "n/a", "#n/a", "na", "nan", "null", "none", "tbd"}
_NUMBER = re.compile(r"(?P<sign>[-+(]?) ?[$€£¥]? ?(?P<digits>[.,]?\d[\d.,' ]*?)(?P<power>e[-+]?\d{1,2})? ?[$€£¥]?\)?")
_THOUSANDS_OR_FRACTION = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_SPELLINGS = {
    ".": re.compile(r"(\d*|\d{1,3}([,' ]\d{3})+)(\.\d*)?"),
    ",": re.compile(r"(\d*|\d{1,3}([.' ]\d{3})+)(,\d*)?"),
}

_YEAR_FIRST = re.compile(r"(\d{4}) ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d\d?)(?!\d)|((?:19|20)\d\d)(\d\d)(\d\d)(?!\d)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?!\d)")
_DAY_MONTH = re.compile(
    r"(?P<day>\d\d?)(?:st|nd|rd|th)?\W*(?:de |of )?(?P<month>[a-z]{3,})\W*(?:de )?(?P<year>\d{2,4})"
)
_MONTH_DAY = re.compile(r"(?P<month>[a-z]{3,})\W*(?P<day>\d\d?)(?:st|nd|rd|th)?\W+(?P<year>\d{2,4})")
_SERIAL = re.compile(r"[3-7]\d{4}([.,]\d+)?")
_EPOCH = re.compile(r"(1\d{9})(\d{3}|\.\d+)?")
_SERIAL_ZERO = date(1899, 12, 30)
# How the months begin in English, Spanish, French, German, Portuguese, Italian and Dutch, accents removed.
_MONTHS = (
    ("jan", "ene", "gen"), ("feb", "fev"), ("mar", "mrz", "mrt", "maa"), ("apr", "abr", "avr"),
    ("may", "mai", "mag", "mei"), ("jun", "juin", "giu"), ("jul", "juil", "lug"), ("aug", "ago", "aou"),
    ("sep", "set"), ("oct", "okt", "out", "ott"), ("nov",), ("dec", "dic", "dez"),
)  # fmt: skip


class Exact(str):
    """A number whose point is known to be a decimal point, such as a workbook's numeric cell."""


def fold(text: str) -> str:
    """Text without the differences that people do not see or mean: case, accents, width and spacing."""
    if not text.isascii():
        parts = unicodedata.normalize("NFKD", text)
        text = "".join(char for char in parts if unicodedata.category(char) not in ("Mn", "Cf"))
    return " ".join(text.casefold().split())


def is_blank(cell: str) -> bool:
    """Whether the cell is empty, or holds one of the usual ways to say "nothing"."""
    return len(cell) < _LONGEST_VALUE and fold(cell) in _BLANKS


def read_numbers(cells: Sequence[str], place: Place) -> list[float | str | None]:
    """A column's numbers. A blank is None, and a cell that is no number (XL, 3d) stays text.

    Raises InputError for a number such as 1,234 unless another cell shows which mark is the decimal one.
    """
    matches = [_NUMBER.fullmatch(_short(cell).replace("−", "-").replace("’", "'").lstrip("'")) for cell in cells]
    marks = {_decimal_mark(match["digits"], cell) for match, cell in zip(matches, cells, strict=True) if match}
    marks -= {None}

    def number(index: int, match: re.Match[str]) -> float | str:
        cell, digits = cells[index], match["digits"]
        mark = _decimal_mark(digits, cell) or (next(iter(marks)) if len(marks) == 1 else None)
        if mark is None and _THOUSANDS_OR_FRACTION.fullmatch(digits):
            whole, fraction = re.split("[.,]", digits)
            raise InputError(
                f"{place(index)}: '{cell}' could have a thousands separator or a decimal mark. "
                f"Write {whole}{fraction} or {whole}.{fraction}0."
            )
        mark = mark or "."
        if not _SPELLINGS[mark].fullmatch(digits):
            return cell
        amount = float(re.sub(f"[^\\d{mark}]", "", digits).replace(",", ".") + (match["power"] or ""))
        return -amount if match["sign"] in ("-", "(") else amount

    return [
        number(index, match) if match else None if is_blank(cell) else cell
        for index, (cell, match) in enumerate(zip(cells, matches, strict=True))
    ]


def _decimal_mark(digits: str, cell: str) -> str | None:
    """The decimal mark that this number proves, if it proves one."""
    if isinstance(cell, Exact):
        return "." if "." in digits else None
    if _THOUSANDS_OR_FRACTION.fullmatch(digits):
        return None
    fitting = [mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(digits)]
    return fitting[0] if len(fitting) == 1 else None


def is_day_first(cells: Iterable[str]) -> bool | None:
    """Whether dates such as 03/04/2027 begin with the day, if some of them show it and none disagrees."""
    matches = filter(None, (_YEAR_LAST.match(_short(cell)) for cell in cells))
    shown = {_shows_day_first(match) for match in matches} - {None}
    return shown.pop() if len(shown) == 1 else None


def _shows_day_first(match: re.Match[str]) -> bool | None:
    return False if int(match[3]) > 12 else True if int(match[1]) > 12 or match[2] == "." else None


def read_dates(cells: Sequence[str], place: Place, day_first: bool | None = None) -> list[date | str | None]:
    """A column's dates. A blank is None, and a cell that is no date stays text.

    Raises InputError for a date such as 03/04/2027 unless the column, or else `day_first`, shows the order.
    """
    shown = is_day_first(cells)
    order = day_first if shown is None else shown

    def read(index: int, cell: str) -> date | str | None:
        try:
            return None if is_blank(cell) else _date(_short(cell), order) or cell
        except ValueError:
            return cell
        except _UnknownOrder:
            raise InputError(
                f"{place(index)}: '{cell}' could have the day or the month first. Write dates as YYYY-MM-DD."
            ) from None

    return [read(index, cell) for index, cell in enumerate(cells)]


class _UnknownOrder(Exception):
    pass


def _date(text: str, day_first: bool | None) -> date | None:
    if match := _YEAR_FIRST.match(text):
        return date(*map(int, filter(None, match.groups())))
    if match := _YEAR_LAST.match(text):
        first, second, shown = int(match[1]), int(match[3]), _shows_day_first(match)
        order = day_first if shown is None else shown
        if order is None and first != second:
            raise _UnknownOrder
        return date(_year(match[4]), *((second, first) if order else (first, second)))
    for match in _DAY_MONTH.search(text), _MONTH_DAY.search(text):
        for month, beginnings in enumerate(_MONTHS, 1):
            if match and match["month"].startswith(beginnings):
                return date(_year(match["year"]), month, int(match["day"]))
    if _SERIAL.fullmatch(text):
        return _SERIAL_ZERO + timedelta(days=int(text[:5]))
    if match := _EPOCH.fullmatch(text):
        return datetime.fromtimestamp(int(match[1]), UTC).date()
    return None


def _year(digits: str) -> int:
    return int(digits) + (2000 if len(digits) == 2 else 0)


def _short(cell: str) -> str:
    return fold(cell) if len(cell) < _LONGEST_VALUE else ""
