"""Jira's CSV export. Its rows are put in the shape of REST issues, so that one parser reads both."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from .....solver import InputError
from ....cells import Place, fold, read_numbers
from ....config import Config
from ....dates import edge_named, is_day_first, read_date_if_clear, read_dates
from ....jira.parsing.custom_fields import KEY, PARENT_LINK, is_epic_link_name, is_points_name
from ....jira.parsing.issues import is_type, snapshot_from_export
from ....languages import phrases
from ....tickets import Snapshot
from ...limits import check_listed_links
from ...sheets.columns import Columns
from .headings import Heading, headings

_DATES = {"closed": "resolutiondate", "category_changed": "statuscategorychangedate", "due": "duedate"}
_ESTIMATES = {"original": "timeoriginalestimate", "remaining": "timeestimate"}
_SECONDS = {"w": 40 * 3600, "d": 8 * 3600, "h": 3600, "m": 60}
_DURATION = re.compile(r"(\d{1,6}(?:[.,]\d{1,6})?) ?([wdhm])[a-z]*,? ?")
_GROUPED = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_NEXT_VERSION = re.compile(r"(?<=\d)(?:; ?|, )(?=v?\d+\.\d)")


def snapshot_from_rows(name: str, header: Sequence[str], rows: Sequence[Sequence[str]], config: Config) -> Snapshot:
    """Each row is as long as the header."""
    table = _Table(name, header, rows, config)
    field_ids = {heading: f"customfield_{number}" for number, heading in enumerate(table.with_role("custom"))}
    columns = {
        **{field_id: table.custom(heading) for heading, field_id in field_ids.items()},
        **{field: table.dates(role) for role, field in _DATES.items()},
        **{field: table.seconds(role) for role, field in _ESTIMATES.items()},
        **{field: table.lenient_dates(Heading(field)) for field in ("created", "updated")},
        "votes": [int(it) if isinstance(it, float) else None for it in table.numbers(Heading("votes"))],
    }
    issues = [
        {"key": key, "fields": table.text_fields(row) | {field: cells[row] for field, cells in columns.items()}}
        for row, key in enumerate(table.keys)
    ]
    names = {field_id: heading.name for heading, field_id in field_ids.items()}
    snapshot = snapshot_from_export(name, issues, names, config)
    return replace(snapshot, gaps=(*snapshot.gaps, *table.gaps()))


class _Table:
    """The cells by heading. Jira repeats a heading once for each value of a list."""

    def __init__(self, name: str, header: Sequence[str], rows: Sequence[Sequence[str]], config: Config) -> None:
        self._name, self._header, self._rows = name, header, rows
        self._english = Columns(config.columns).english
        self._mapped = {fold(field) for field in config.mapped_fields()}
        self._dated = {fold(field) for field, rule in config.fields.items() if rule.target in ("due", "not_before")}
        self._positions: dict[Heading, list[int]] = defaultdict(list)
        for position, heading in enumerate(headings(header, config)):
            if heading:
                self._positions[heading].append(position)
        self._links = self.with_role("outward", "inward")
        linked = (position for heading in self._links for position in self._positions[heading])
        check_listed_links(name, (row[position] for position in linked for row in rows))
        self._unread: list[str] = []
        self.keys = self._keys()
        self._types = dict(zip(self.keys, map(self._english, self._column(Heading("type"))), strict=True))
        # Parents and epics are given by key, by id or by name, depending on the export's age.
        epic_names = [it for it in self.with_role("custom") if fold(it.name) in phrases("jira_columns")["epic_name"]]
        known_as = [Heading("title"), *epic_names, Heading("id")]
        self._aliases = {cell: key for it in known_as for cell, key in zip(self._column(it), self.keys, strict=True)}
        dated = (cell for role in ("created", "updated", *_DATES) for cell in self._column(Heading(role)))
        self._day_first = is_day_first(dated)

    def with_role(self, *roles: str) -> list[Heading]:
        return [heading for heading in self._positions if heading.role in roles]

    def text_fields(self, row: int) -> dict[str, Any]:
        def cell(role: str) -> str:
            return next(iter(self._cells(Heading(role), row)), "")

        kind, parent = self._types[self.keys[row]], self._key_of(cell("parent_key") or cell("parent"))
        return {
            "summary": cell("title") or cell("description").partition("\n")[0][:120],
            "description": cell("description"),
            "issuetype": {"name": kind, "subtask": self._is_custom_subtask(kind, parent) or None},
            "status": {"name": self._english(cell("status")), "statusCategory": self._english(cell("category"))},
            "resolution": self._english(cell("resolution")),
            "priority": self._english(cell("priority")),
            "parent": parent,
            "labels": [label for it in self._cells(Heading("labels"), row) for label in re.findall(r"[^\s,;]+", it)],
            "fixVersions": [name for it in self._cells(Heading("release"), row) for name in _NEXT_VERSION.split(it)],
            "components": self._cells(Heading("components"), row),
            "assignee": cell("assignees"),
            "comment": self._comments(self._cells(Heading("comments"), row)),
            "attachment": list(map(self._attachment, self._cells(Heading("attachment"), row))),
            "issuelinks": [
                {"type": heading.name, f"{heading.role}Issue": self._key_of(other)}
                for heading in self._links
                for others in self._cells(heading, row)
                for other in re.findall(r"[^\s,;]+", others)
            ],
        }

    def custom(self, heading: Heading) -> Sequence[Any]:
        if is_epic_link_name(heading.name) or heading.name == PARENT_LINK:
            return [self._key_of(cell) for cell in self._column(heading)]
        if edge_named(heading.name) or fold(heading.name) in self._dated:
            days = self.lenient_dates(heading)
            return [str(day or cell) for day, cell in zip(days, self._column(heading), strict=True)]
        if not (is_points_name(heading.name) or fold(heading.name) in self._mapped):
            return [self._cells(heading, row) for row in range(len(self._rows))]
        return self.numbers(heading)

    def numbers(self, heading: Heading) -> list[float | str | None]:
        return read_numbers(self._column(heading), self._place(heading))

    def seconds(self, role: str) -> list[float | None]:
        heading = Heading(role)
        # Seconds are whole, so 7,200 is not ambiguous here.
        plain = [re.sub("[.,]", "", cell) if _GROUPED.fullmatch(cell) else cell for cell in self._column(heading)]
        cells = [_duration(it) if isinstance(it, str) else it for it in read_numbers(plain, self._place(heading))]
        return self._only(float, cells, heading)

    def dates(self, role: str) -> list[date | None]:
        cells = read_dates(self._column(Heading(role)), self._place(Heading(role)), self._day_first)
        return self._only(date, cells, Heading(role))

    def lenient_dates(self, heading: Heading) -> list[date | None]:
        """Of a column that is not worth refusing the export for."""
        try:
            cells = read_dates(self._column(heading), str, self._day_first)
        except InputError:
            return [None] * len(self._rows)
        return [cell if isinstance(cell, date) else None for cell in cells]

    def gaps(self) -> list[str]:
        gaps = [f"Some cells could not be read and count as empty, such as {self._unread[0]}."] if self._unread else []
        if not self.with_role("status", "category", "resolution"):
            gaps.append("The export has no Status column, so every issue counts as open.")
        return gaps

    def _comments(self, cells: Sequence[str]) -> int | list[dict[str, Any]]:
        """Each has a column of its own and reads "day;author;text", unless a script has counted them."""
        if len(cells) == 1 and cells[0].isdecimal() and len(cells[0]) < 10:
            return int(cells[0])
        return [{"created": self._stamp(cell), "body": cell} for cell in cells]

    def _attachment(self, cell: str) -> dict[str, Any]:
        """From "day;author;name;address", or in older exports from the address alone."""
        return {"created": self._stamp(cell), "filename": cell.rsplit(";", 2)[-2] if ";" in cell else cell}

    def _stamp(self, cell: str) -> date | None:
        return read_date_if_clear(cell.partition(";")[0], self._day_first) if ";" in cell else None

    def _only(self, kind: type, cells: Sequence[Any], heading: Heading) -> list[Any]:
        place = self._place(heading)
        self._unread += [f"'{cell[:40]}' ({place(row)})" for row, cell in enumerate(cells) if isinstance(cell, str)]
        return [cell if isinstance(cell, kind) else None for cell in cells]

    def _keys(self) -> list[str]:
        keys = self._column(Heading("key"))
        for number, key in enumerate(keys, 1):
            if not KEY.fullmatch(key):
                found = f"'{key[:40]}'" if key else "nothing"
                raise InputError(
                    f"{self._name}: row {number} below the header has {found} where an issue key such as ABC-7 "
                    "belongs. Correct or remove that row, or export the issues again."
                )
        return [key.upper() for key in keys]

    def _key_of(self, cell: str) -> str:
        return cell.upper() if KEY.fullmatch(cell) or not cell else self._aliases.get(cell, cell)

    def _is_custom_subtask(self, kind: str, parent: str) -> bool:
        """The export does not flag sub-task types, but nothing else can sit below a story, task or bug."""
        return is_type(self._types.get(parent, ""), "standard") and not is_type(kind, "standard")

    def _cells(self, heading: Heading, row: int) -> list[str]:
        return [cell for position in self._positions.get(heading, ()) if (cell := self._rows[row][position])]

    def _column(self, heading: Heading) -> list[str]:
        positions = self._positions.get(heading, ())
        if len(positions) == 1:
            return [row[positions[0]] for row in self._rows]
        return [next(iter(self._cells(heading, row)), "") if positions else "" for row in range(len(self._rows))]

    def _place(self, heading: Heading) -> Place:
        return lambda row: f"{self._name}, {self.keys[row]}, column '{self._header[self._positions[heading][0]]}'"


def _duration(cell: str) -> float | str:
    """Seconds, from the way that Jira shows an estimate: 1w 2d 4h."""
    text = fold(cell)
    parts = _DURATION.findall(text)
    if not parts or _DURATION.sub("", text):
        return cell
    return sum(float(amount.replace(",", ".")) * _SECONDS[unit] for amount, unit in parts)
