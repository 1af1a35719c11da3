"""Custom fields: their values, and which of them hold story points, the epic and the rank."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from ....solver import InputError
from ....solver.model.errors import did_you_mean
from ...cells import fold
from ...config import Config
from ...languages import phrases
from ...tickets import FieldValue
from .rich_text import wiki_text
from .shapes import Issue

POINTS = "Story Points"
EPIC_LINK = "Epic Link"
PARENT_LINK = "Parent Link"
KEY = re.compile(r"[A-Za-z]\w*-\d{1,18}", re.ASCII)

_LEXORANK = re.compile(r"\d\|[0-9a-z]+:[0-9a-z]*")
_POINT_SCALE = {0, 0.5, 1, 2, 3, 5, 8, 13, 20, 21, 34, 40, 55, 89, 100}
# The ids that new sites have given their story points, most common first. They only break ties.
_USUAL_POINT_IDS = [f"customfield_{number}" for number in (10016, 10026, 10028, 10002, 10004, 10006, 10106)]


def is_points_name(name: str) -> bool:
    return fold(name).replace("storyp", "story p") in phrases("jira_columns")["points"]


def is_epic_link_name(name: str) -> bool:
    return fold(name).replace("-", " ") in phrases("jira_columns")["epic_link"]


def named_rank(names: Mapping[str, str], config: Config) -> str:
    """The id of the field that the config names for the team's order, if it names one."""
    wanted = config.jira.rank_field
    if not wanted:
        return ""
    for field, name in names.items():
        if fold(wanted) in (fold(field), fold(name)):
            return field
    hint = did_you_mean(wanted, names.values())
    raise InputError(f"The config's jira.rank_field is '{wanted}', but there is no such field.{hint}")


class CustomFields:
    """The values of the issues' fields that are not Jira's own, by field id and then by issue key."""

    def __init__(self, issues: Sequence[Issue], names: Mapping[str, str], config: Config) -> None:
        self._names = dict(names)
        self._mapped = {fold(name) for name in config.mapped_fields()}
        self._columns: dict[str, dict[str, FieldValue]] = defaultdict(dict)
        self._by_issue: dict[str, dict[str, FieldValue]] = defaultdict(dict)
        for issue in issues:
            for field, raw in issue.others.items():
                if self._is_wanted(field) and (value := _plain(raw)) is not None:
                    self._columns[field][issue.key] = self._by_issue[issue.key][field] = value
        self._guesses: list[str] = []
        self._rank = named_rank({it: it for it in self._columns} | self._names, config) or self._rank_by_values()
        self._epic = self._epic_field(issues)
        self._above = [self._epic, *(field for field in self._columns if self._names.get(field) == PARENT_LINK)]
        if not any(rule.target == "cost" for rule in config.fields.values()):
            self._guess_points()

    def of(self, key: str) -> dict[str, FieldValue]:
        """One issue's values by shown name, and also by id where the config uses the id."""
        values: dict[str, FieldValue] = {}
        for field, value in self._by_issue[key].items():
            if fold(field) in self._mapped:
                values[field] = value
            if field not in (self._rank, *self._above):
                values.setdefault(self._shown(field), value)
        return values

    def parent(self, key: str) -> str | None:
        """A story's epic, or an epic's initiative."""
        values = (self._by_issue[key].get(field) for field in self._above)
        return next((value for value in values if isinstance(value, str) and KEY.fullmatch(value)), None)

    def is_ranked(self, key: str) -> bool:
        return self._rank in self._by_issue[key]

    def rank(self, key: str) -> tuple[bool, bool, FieldValue]:
        """Sorts by the team's order, with unranked issues last."""
        value = self._by_issue[key].get(self._rank)
        return value is None, isinstance(value, str), value or 0.0

    def gaps(self) -> list[str]:
        if not self._guesses:
            return []
        return [
            f"The export has no field names, so from their values I took {', '.join(self._guesses)}. "
            "If that is wrong, export with expand=names, or name the fields under `fields` in the config."
        ]

    def _is_wanted(self, field: str) -> bool:
        mapped = {fold(field), fold(self._names.get(field, ""))} & self._mapped
        return field.startswith("customfield_") or field == "components" or bool(mapped)

    def _shown(self, field: str) -> str:
        name = self._names.get(field) or ("Components" if field == "components" else field)
        translated = (
            is_points_name(name)
            and not fold(name).startswith(("story point", "storypoint"))
            and fold(name) not in self._mapped
        )
        return POINTS if translated else name

    def _unnamed(self) -> list[str]:
        return [field for field in self._columns if field not in self._names and fold(field) not in self._mapped]

    def _rank_by_values(self) -> str:
        """Nothing else looks like a rank, so its name and language do not matter."""
        ranks = [field for field in self._columns if self._all_match(field, _LEXORANK)]
        field = max(ranks, key=lambda it: (self._names.get(it) == "Rank", len(self._columns[it])), default="")
        if field in self._unnamed():
            self._guesses.append(f"{field} for the rank")
        return field

    def _epic_field(self, issues: Sequence[Issue]) -> str:
        for field in self._columns:
            if is_epic_link_name(self._names.get(field, "")):
                return field
        epics = {it.key for it in issues if fold(it.fields.issuetype.name).startswith("epic")}
        others = {it.key for it in issues} - epics
        fitting = [it for it in self._unnamed() if self._all_match(it, KEY) and others.isdisjoint(self._values(it))]
        field = max(
            fitting, key=lambda it: (len(epics.intersection(self._values(it))), len(self._values(it))), default=""
        )
        if field:
            self._guesses.append(f"{field} for the epic")
        return field

    def _guess_points(self) -> None:
        if any(is_points_name(self._names.get(field, "")) for field in self._columns):
            return
        fitting = [field for field in self._unnamed() if _looks_like_points(self._values(field))]
        if fitting:
            usual = [field for field in _USUAL_POINT_IDS if field in fitting]
            field = max(usual or fitting, key=lambda it: len(self._columns[it]))
            self._names[field] = POINTS
            self._guesses.append(f"{field} for story points")

    def _values(self, field: str) -> list[FieldValue]:
        return list(self._columns[field].values())

    def _all_match(self, field: str, pattern: re.Pattern[str]) -> bool:
        return all(isinstance(value, str) and pattern.fullmatch(value) for value in self._values(field))


def _looks_like_points(values: list[FieldValue]) -> bool:
    if not all(isinstance(value, float) and 0 <= value <= 200 for value in values) or not any(values):
        return False
    return sum(value in _POINT_SCALE for value in values) >= 0.7 * len(values)


def _plain(raw: Any) -> FieldValue | None:
    if not isinstance(raw, list):
        return _single(raw)
    values = [value for item in raw if (value := _single(item)) is not None]
    return values[0] if len(values) == 1 else ", ".join(map(str, values)) or None


def _single(raw: Any) -> FieldValue | None:
    """A number, or the text that Jira shows for a choice, a person, a team or a paragraph."""
    if isinstance(raw, dict):
        shown = next((raw[key] for key in ("value", "name", "title", "key") if key in raw), None)
        raw = wiki_text(raw) if raw.get("type") == "doc" else shown
    if isinstance(raw, str):
        return raw.strip() or None
    if isinstance(raw, int | float) and not isinstance(raw, bool) and abs(raw) < 1e18 and math.isfinite(raw):
        return float(raw)
    return None
