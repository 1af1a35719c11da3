"""A plain spreadsheet, one issue a row, as a Snapshot."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import Any

from ....solver import InputError
from ...cells import fold, is_blank, read_numbers
from ...config import Config
from ...dates import Edge, by_fitness, date_in, edge_named, is_day_first, read_date_if_clear, read_dates
from ...jira.parsing.issues import is_subtask_type, is_type
from ...reading.estimates.claims import Topic, named_topic
from ...reading.text.words import quantity
from ...statuses import Statuses
from ...tickets import FieldValue, Snapshot, State, Ticket
from ..grids.table import Table
from .addresses import address_of, ids_from
from .amounts import spelled_out
from .columns import Columns, letters
from .counts import without_counts
from .layout import LINK_ROLES, Layout
from .links import links_of, outline_parents
from .priorities import Priorities
from .progress import progress_of
from .references import References, items_of
from .remarks import Remarks
from .repeats import unmerged, without_repeats
from .rows import issue_rows
from .words import is_ticked, says_nothing

_MAPPED_TOPICS = {"cost": Topic("size"), "time": Topic("hours")}
_PULL_REQUEST_TYPES = ("pullrequest", "pr", "mergerequest")
_LABEL_COLOUR = re.compile(r" \((?:green|yellow|orange|red|purple|blue|sky|lime|pink|black)(?:_\w+)?\)$")


def snapshot_from_table(table: Table, config: Config) -> Snapshot:
    remarks = Remarks()
    return _Sheet(_one_row_each(table, config, remarks), config, remarks).snapshot()


def _one_row_each(table: Table, config: Config, remarks: Remarks) -> Table:
    layout, columns = Layout(table, config), Columns(config.columns)
    key_at, title_at = layout.first("id"), layout.first("title")
    if key_at is None and (ids := ids_from(table.column(layout.first("url")), table.column(title_at))):
        key_at = len(table.header)
        table = replace(
            table, header=[*table.header, "ID"], rows=[[*it, key] for it, key in zip(table.rows, ids, strict=True)]
        )
    table = issue_rows(table, key_at, title_at, remarks)
    table = unmerged(table, title_at if key_at is None else key_at, size_columns(table, layout, columns), remarks)
    if key_at is not None:
        lists = [position for role in (*LINK_ROLES, "labels", "assignees") for position in layout.all(role)]
        table = without_repeats(table, key_at, title_at, layout.first("sprint"), lists, remarks)
    return without_counts(table, key_at, columns, remarks)


def size_columns(table: Table, layout: Layout, columns: Columns) -> list[int]:
    topics = {position: named_topic(columns.english(table.header[position])) for position in layout.all("estimate")}
    return [*(it for it, topic in topics.items() if topic and topic.kind in ("size", "hours")), *layout.all("hours")]


class _Sheet:
    def __init__(self, table: Table, config: Config, remarks: Remarks) -> None:
        self._table, self._config, self._remarks = table, config, remarks
        self._layout, self._columns = Layout(table, config), Columns(config.columns)
        self._rules = {fold(name): rule.target for name, rule in config.fields.items()}

    def snapshot(self) -> Snapshot:
        table, layout = self._table, self._layout
        ids, urls, types = self._ids(), self._cells("url"), self._cells("type")
        references = References(ids, self._cells("title"), urls)
        bodies = table.joined([*layout.all("description"), *layout.all("notes")])
        states, closed_on = progress_of(table, layout, self._config, self._day_first, self._remarks)
        priorities, fields = self._priorities(), self._fields()
        originals = [None if says_nothing(cell) else references.find(cell) for cell in self._cells("duplicate")]
        columns: dict[str, Sequence[Any]] = {
            "id": ids,
            "title": [" ".join(title.split()) for title in self._cells("title")],
            "body": bodies,
            "url": [url if url.startswith(("https://", "http://")) else None for url in urls],
            "state": ["dropped" if original else state for state, original in zip(states, originals, strict=True)],
            "status": self._triaging_statuses(states),
            "type": ["Epic" if is_type(cell, "epic") else cell for cell in types],
            "is_pull_request": list(map(_is_pull_request, urls, types)),
            "is_subtask": list(map(is_subtask_type, types)),
            "parent": self._parents(ids, references),
            "labels": [tuple(_LABEL_COLOUR.sub("", it) for it in labels) for labels in self._lists("labels")],
            "fields": fields,
            "priority": priorities.cells,
            "hours": self._hours(),
            "votes": self._counts("votes"),
            "comments": self._counts("comments"),
            "components": self._lists("components"),
            "assignees": self._lists("assignees"),
            "required": self._ticks("required"),
            "excluded": self._ticks("excluded"),
            "duplicate_of": originals,
            "created": [self._day(cell) for cell in self._cells("created")],
            "updated": [self._day(cell) for cell in self._cells("updated")],
            "ranked_in": [table.name] * len(ids),
            "start": self._dates("start", fields),
            "due": self._dates("due", fields),
            "closed_on": closed_on,
            "releases": [() if says_nothing(cell) else (" ".join(cell.split()),) for cell in self._cells("release")],
            "links": links_of(table, layout, references, bodies, self._remarks),
        }
        tickets = tuple(Ticket(**dict(zip(columns, row, strict=True))) for row in zip(*columns.values(), strict=True))
        gaps = (*self._remarks.sentences(), *priorities.notes)
        return Snapshot(table.name, tickets, has_ids=bool(layout.all("id")), priorities=priorities.scheme, gaps=gaps)

    def _ids(self) -> list[str]:
        if not self._layout.all("id"):
            return [str(index + 1) for index in range(len(self._table.rows))]
        cells = self._cells("id")
        is_outline = any(re.fullmatch(r"\d+\.\d*[1-9]\d*", cell) for cell in cells)
        rows: dict[str, int] = {}
        for cell, number in zip(cells, self._table.numbers, strict=True):
            key = " ".join((cell if is_outline else re.sub(r"^(\d+)\.0+$", r"\1", cell)).split()) or f"row {number}"
            if key in rows:
                raise InputError(
                    f"{self._table.name}, row {number}: the ID '{key}' is already used in row {rows[key]}. "
                    "Give each issue its own."
                )
            rows[key] = number
        return list(rows)

    def _triaging_statuses(self, states: Sequence[State]) -> list[str]:
        """Any other status has said all that it says in the row's state."""
        triage, cells = Statuses(self._config).triage, self._cells("status")
        return [str(it) if state == "open" and triage(it) else "" for it, state in zip(cells, states, strict=True)]

    def _parents(self, ids: list[str], references: References) -> list[str | None]:
        named = [None if says_nothing(cell) else references.find(cell) or str(cell) for cell in self._cells("parent")]
        outline = outline_parents(ids, self._table.joined(size_columns(self._table, self._layout, self._columns)))
        return [above or parent for above, parent in zip(outline, named, strict=True)]

    def _priorities(self) -> Priorities:
        position = self._layout.first("priority")
        name = "" if position is None else self._table.header[position]
        stages = max((self._cells("sprint"), self._cells("release")), key=lambda cells: sum(map(bool, cells)))
        cells = self._cells("priority") if position is None else self._spelled_out(position, name, Topic("priority"))
        return Priorities(name, cells, ["" if says_nothing(cell) else cell for cell in stages])

    def _fields(self) -> list[dict[str, FieldValue]]:
        """The estimates, and every column that is not known or that the config maps."""
        fields: list[dict[str, FieldValue]] = [{} for _ in self._table.rows]
        mapped = (position for position, name in enumerate(self._table.header) if fold(name) in self._rules)
        for position in sorted({*self._layout.others(), *mapped} - set(self._own_dates.values())):
            header = self._table.header[position]
            name = header if fold(header) in self._rules else self._columns.english(header)
            for row, value in zip(fields, self._field(position, name), strict=True):
                if value is not None:
                    row.setdefault(name, str(value) if isinstance(value, str) else value)
        return fields

    def _field(self, position: int, name: str) -> Sequence[float | str | None]:
        target, cells = self._rules.get(fold(name)), self._table.column(position)
        if target in ("due", "not_before") or (not target and edge_named(name)):
            return [None if is_blank(cell) else str(self._day(cell) or cell) for cell in cells]
        if position in self._layout.all("sprint"):
            return [None if says_nothing(cell) else cell for cell in cells]
        if target:
            has_choices = any(rule.values for theirs, rule in self._config.fields.items() if fold(theirs) == fold(name))
            topic = named_topic(name) or _MAPPED_TOPICS.get(target) or Topic("value")
            cells = cells if has_choices else self._spelled_out(position, name, topic)
            return self._values(cells) if target == "ignore" else self._amounts(position, cells)
        topic = named_topic(name) or named_topic(re.split(r"[:(/]", name)[0])
        cells = self._spelled_out(position, name, topic)
        return self._amounts(position, cells) if topic else self._values(cells)

    def _spelled_out(self, position: int, name: str, topic: Topic | None) -> list[str]:
        cells = self._table.column(position)
        return spelled_out(name, topic, cells, lambda sentence, index: self._note(sentence, index, cells[index]))

    def _amounts(self, position: int, cells: Sequence[str]) -> list[float | str | None]:
        amounts = read_numbers(cells, place := self._table.place(position))
        for index, amount in enumerate(amounts):
            if isinstance(amount, float) and amount < 0:
                raise InputError(f"{place(index)}: {amount:g} is negative. Write 0 or more.")
        return amounts

    def _values(self, cells: Sequence[str]) -> Sequence[float | str | None]:
        """A column that may mean nothing to the plan, so that an ambiguous number in it must not stop one."""
        try:
            return read_numbers(cells, str)
        except InputError:
            return [cell or None for cell in cells]

    def _hours(self) -> list[float | None]:
        if (position := self._layout.first("hours")) is None:
            return [None] * len(self._table.rows)
        amounts = self._amounts(position, self._spelled_out(position, "", Topic("hours", hours_each=1)))
        read = [found.amount if isinstance(it, str) and (found := quantity(it)) else it for it in amounts]
        return self._only(float, read, position)

    def _counts(self, role: str) -> list[int]:
        if (position := self._layout.first(role)) is None:
            return [0] * len(self._table.rows)
        amounts = self._only(float, self._amounts(position, self._table.column(position)), position)
        return [int(min(amount or 0, 1e9)) for amount in amounts]

    def _ticks(self, role: str) -> list[bool]:
        """A cell may also repeat its column's name."""
        position = self._layout.first(role)
        name = None if position is None else fold(self._table.header[position])
        return [is_ticked(cell) or fold(cell) == name for cell in self._cells(role)]

    @cached_property
    def _own_dates(self) -> dict[Edge, int]:
        """The columns whose names leave no doubt."""
        names = {self._columns.english(self._table.header[it]): it for it in reversed(self._layout.all("date"))}
        return {edge: names[it] for it in reversed(by_fitness(names)) if (edge := edge_named(it, vague=False))}

    def _dates(self, edge: Edge, fields: Sequence[dict[str, FieldValue]]) -> list[date | None]:
        if (position := self._own_dates.get(edge)) is None:
            is_elsewhere = self._layout.all("date")
            return [date_in(row, edge) if is_elsewhere else None for row in fields]
        cells = read_dates(self._table.column(position), self._table.place(position), self._day_first, edge)
        return self._only(date, cells, position)

    @cached_property
    def _day_first(self) -> bool | None:
        return is_day_first(cell for row in self._table.rows for cell in row if cell[:1].isdigit() and len(cell) > 5)

    def _day(self, cell: str) -> date | None:
        return read_date_if_clear(cell, self._day_first)

    def _only(self, kind: type, values: Sequence[Any], position: int) -> list[Any]:
        for index, value in enumerate(values):
            if isinstance(value, str):
                self._note(f"Cells under '{self._table.header[position]}' could not be read", index, value)
        return [value if isinstance(value, kind) else None for value in values]

    def _cells(self, role: str) -> list[str]:
        return self._table.column(self._layout.first(role))

    def _lists(self, role: str) -> list[tuple[str, ...]]:
        return [items_of(cell) if cell else () for cell in self._table.joined(self._layout.all(role))]

    def _note(self, sentence: str, index: int, cell: str) -> None:
        self._remarks.add(sentence, self._table.numbers[index], cell)


def _is_pull_request(url: str, kind: str) -> bool:
    return bool((address := address_of(url)) and address.is_pull_request) or letters(kind) in _PULL_REQUEST_TYPES
