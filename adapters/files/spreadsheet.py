"""A plain spreadsheet, one issue a row, as a Snapshot."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date
from typing import Literal, TypeVar

from ...solver import InputError
from ..cells import Place, fold, is_blank, is_day_first, read_dates, read_numbers
from ..config import Config
from ..tickets import FieldValue, Snapshot, Ticket, TicketLink
from .columns import ESTIMATES, Columns
from .tables import Table

T = TypeVar("T")
State = Literal["open", "started", "done", "dropped"]

_LINKS = {
    "Depends on": ("Blocks", False), "Blocks": ("Blocks", True), "Ships with": ("Relates", True),
    "Better after": ("Before", False), "Better before": ("Before", True),
}  # fmt: skip
_STATES: dict[State, str] = {
    "done": r"done|closed|complete[d]?|resolved|fixed|finished|shipped|released|delivered"
    r"|(?:hech|cerrad|terminad|finalizad|resuelt|completad)[oa]",
    "dropped": r"wont ?(?:do|fix)|cancell?ed|rejected|dropped|removed|duplicate|obsolete|not planned"
    r"|(?:cancelad|descartad|rechazad|duplicad)[oa]",
    "started": r"in ?(?:progress|development|review|test|testing|qa)|doing|started|active|wip|ongoing|review|testing"
    r"|en (?:curso|progreso|revision)",
}
_TOTAL = re.compile(r"(grand |sub ?)?(totals?|totales|sum|suma)\W*")
_ESTIMATE_NAME = re.compile(rf"({'|'.join(ESTIMATES)})\b", re.IGNORECASE)
_LIST_SEPARATOR = re.compile(r"[,;\n|]")
_WHOLE_NUMBER = re.compile(r"#? ?(\d+)(?:\.0+)?")
_EXAMPLES = 5


def snapshot_from_table(table: Table, config: Config) -> Snapshot:
    return _Sheet(table, config).snapshot()


class _Sheet:
    def __init__(self, table: Table, config: Config) -> None:
        self._columns = Columns(config.columns)
        self._positions = self._columns.positions(table.header)
        self._positions.setdefault("Title", self._positions.get("Description", []))
        self._mapped = {fold(name) for name in config.mapped_fields()}
        self._unread: dict[str, list[str]] = {}
        """What could not be used, by the sentence that says so."""
        self._table = table
        self._table = self._issue_rows()

    def snapshot(self) -> Snapshot:
        ids = self._ids()
        resolve = _resolver(ids, self._cells("Title"))
        columns = {
            "id": ids,
            "title": [" ".join(title.split()) for title in self._cells("Title")],
            "body": self._cells("Description"),
            "url": [url if url.startswith(("https://", "http://")) else None for url in self._cells("URL")],
            "state": [_state(status) for status in self._cells("Status")],
            "type": self._cells("Type"),
            "parent": [resolve(cell) for cell in self._cells("Parent")],
            "labels": [_items(cell) for cell in self._joined("Labels")],
            "fields": self._fields(),
            "priority": [None if is_blank(cell) else cell for cell in self._cells("Priority")],
            "hours": self._typed("Hours", float, self._amounts),
            "votes": [int(votes or 0) for votes in self._typed("Votes", float, self._amounts)],
            "due": self._typed("Due", date, self._dates),
            "closed_on": self._typed("Closed", date, self._dates),
            "releases": [() if is_blank(cell) else (str(cell),) for cell in self._cells("Release")],
            "links": self._links(resolve),
        }
        tickets = (Ticket(**dict(zip(columns, values, strict=True))) for values in zip(*columns.values(), strict=True))
        return Snapshot(self._table.name, tuple(tickets), gaps=tuple(self._gaps()))

    def _issue_rows(self) -> Table:
        """The table without its totals, and without rows that name no issue, such as one of units."""
        kept = []
        for index, (key, title) in enumerate(zip(self._cells("ID"), self._cells("Title"), strict=True)):
            first = next(filter(None, self._table.rows[index]), "")
            if _TOTAL.fullmatch(fold(key or title or first)):
                continue
            if key or title:
                kept.append(index)
            elif index:
                self._note("Rows with no ID or title were skipped", index, first)
        rows, numbers = self._table.rows, self._table.numbers
        return replace(self._table, rows=[rows[index] for index in kept], numbers=[numbers[index] for index in kept])

    def _ids(self) -> list[str]:
        rows: dict[str, int] = {}
        for cell, number in zip(self._cells("ID"), self._table.numbers, strict=True):
            key = re.sub(r"^(\d+)\.0$", r"\1", cell) or f"row {number}"
            if key in rows:
                raise InputError(
                    f"{self._table.name}, row {number}: the ID '{key}' is already used in row {rows[key]}. "
                    "Give each issue its own."
                )
            rows[key] = number
        return list(rows) if "ID" in self._positions else [str(count + 1) for count in range(len(rows))]

    def _fields(self) -> list[dict[str, FieldValue]]:
        """The estimates, and every column that is not known or that the config maps."""
        fields: list[dict[str, FieldValue]] = [{} for _ in self._table.rows]
        for position, header in enumerate(self._table.header):
            role, is_mapped = self._columns.role(header), fold(header) in self._mapped
            if header and (is_mapped or role is None or role in ESTIMATES):
                name = header if is_mapped else role or self._columns.english(header)
                is_estimate = is_mapped or _ESTIMATE_NAME.match(name)
                values = self._amounts(position) if is_estimate else self._values(position)
                for row, value in zip(fields, values, strict=True):
                    if value is not None:
                        row.setdefault(name, value)
        return fields

    def _links(self, resolve: Callable[[str], str | None]) -> list[tuple[TicketLink, ...]]:
        links: list[list[TicketLink]] = [[] for _ in self._table.rows]
        for role, (kind, outward) in _LINKS.items():
            for index, cell in enumerate(self._joined(role)):
                for reference in _references(cell, resolve):
                    if other := resolve(reference):
                        links[index].append(TicketLink(kind, outward, other))
                    else:
                        self._note("Links to what is not in the sheet were ignored", index, reference)
        return [tuple(row) for row in links]

    def _amounts(self, position: int) -> list[float | str | None]:
        amounts = read_numbers(self._column(position), place := self._place(position))
        for index, amount in enumerate(amounts):
            if isinstance(amount, float) and amount < 0:
                raise InputError(f"{place(index)}: {amount:g} is negative. Write 0 or more.")
        return amounts

    def _values(self, position: int) -> list[float | str | None]:
        """A column that may mean nothing to the plan, so that an ambiguous number in it must not stop one."""
        try:
            return read_numbers(self._column(position), self._place(position))
        except InputError:
            return [cell or None for cell in self._column(position)]

    def _dates(self, position: int) -> list[date | str | None]:
        day_first = is_day_first([*self._cells("Due"), *self._cells("Closed")])
        return read_dates(self._column(position), self._place(position), day_first)

    def _typed(self, role: str, kind: type[T], read: Callable[[int], list[T | str | None]]) -> list[T | None]:
        if role not in self._positions:
            return [None] * len(self._table.rows)
        values = read(position := self._positions[role][0])
        for index, value in enumerate(values):
            if isinstance(value, str):
                self._note(f"Cells under '{self._table.header[position]}' could not be read", index, value)
        return [value if isinstance(value, kind) else None for value in values]

    def _column(self, position: int) -> list[str]:
        return [row[position] for row in self._table.rows]

    def _cells(self, role: str) -> list[str]:
        positions = self._positions.get(role)
        return self._column(positions[0]) if positions else [""] * len(self._table.rows)

    def _joined(self, role: str) -> list[str]:
        """A list may be spread over several columns of one name."""
        return ["\n".join(row[position] for position in self._positions.get(role, ())) for row in self._table.rows]

    def _place(self, position: int) -> Place:
        table = self._table
        return lambda index: f"{table.name}, row {table.numbers[index]}, column '{table.header[position]}'"

    def _note(self, sentence: str, index: int, cell: str) -> None:
        self._unread.setdefault(sentence, []).append(f"'{cell[:40]}' in row {self._table.numbers[index]}")

    def _gaps(self) -> Iterator[str]:
        for sentence, cases in self._unread.items():
            more = f" and {len(cases) - _EXAMPLES} more" if len(cases) > _EXAMPLES else ""
            yield f"{sentence}: {', '.join(cases[:_EXAMPLES])}{more}."


def _resolver(ids: list[str], titles: list[str]) -> Callable[[str], str | None]:
    """Finds the issue that a cell refers to, by its id (7, #7 and 7.0 are one) or else by its title."""

    def loosely(text: str) -> str:
        number = _WHOLE_NUMBER.fullmatch(text := fold(text))
        return number[1] if number else text

    exact = set(ids)
    known = {loosely(name): key for names in (titles, ids) for name, key in zip(names, ids, strict=True) if name}
    return lambda reference: reference if reference in exact else known.get(loosely(reference))


def _references(cell: str, resolve: Callable[[str], str | None]) -> Iterator[str]:
    """The issues that a cell lists. A title may hold a comma, and ids may be parted by mere spaces."""
    for line in cell.split("\n"):
        for item in [line] if resolve(line) else _items(line):
            words = [word for word in item.split() if fold(word) not in ("and", "y", "&", "+")]
            yield from words if not resolve(item) and words and all(map(resolve, words)) else [item]


def _items(cell: str) -> tuple[str, ...]:
    return tuple(item.strip() for item in _LIST_SEPARATOR.split(cell) if not is_blank(item))


def _state(status: str) -> State:
    words = " ".join(re.findall(r"[a-z]+", re.sub("['’]", "", fold(status))))
    return next((state for state, pattern in _STATES.items() if re.fullmatch(pattern, words)), "open")
