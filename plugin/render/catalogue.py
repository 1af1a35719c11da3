"""A backlog's issues, as a view may show them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

from ...solver.backlog import Backlog, Issue, Score
from .document import Block, Bullets, Paragraph, Reference, Span, Table, Text
from .privacy import without_amounts
from .view import View
from .words import clip, series

_LONGEST_ID = 60
_LONGEST_URL = 200


class Catalogue:
    def __init__(self, backlog: Backlog, view: View) -> None:
        self.backlog = backlog
        self.view = view
        self.limits = view.limits
        self.issues = {issue.id: issue for issue in backlog.issues}

    def reference(self, key: str) -> Reference:
        url = self.issues[key].url if key in self.issues and self.limits.links else None
        return Reference(clip(key, _LONGEST_ID), url if url and len(url) <= _LONGEST_URL else None)

    def mentions(self, keys: Sequence[str], limit: int | None = None) -> tuple[Span, ...]:
        shown = keys[: limit or self.limits.mentions]
        return series([self.reference(key) for key in shown], len(keys) - len(shown))

    def title(self, key: str) -> str:
        return self.name(self.issues[key].title) if key in self.issues else ""

    def name(self, text: str) -> str:
        return clip(text, self.limits.title)

    def sentence(self, text: str) -> str:
        """One of the solver's sentences, cut to length and without private amounts."""
        return clip(without_amounts(text, self.view, self._names), self.limits.sentence)

    def table(self, header: Sequence[str], rows: Iterable[tuple[str, *tuple[Text, ...]]]) -> Table:
        """A table with a row for each issue id: its reference, its title, and the rest of the row."""
        cells = [(self.reference(key), self.title(key), *rest) for key, *rest in rows]
        return without_empty_columns(Table(("Issue", "Title", *header), cells))

    def bullets(self, items: Sequence[Text]) -> Bullets:
        shown = items[: self.limits.rows]
        return Bullets([*shown, f"… and {len(items) - len(shown):,} more."] if len(items) > len(shown) else shown)

    def in_value_order(self, keys: Iterable[str]) -> list[str]:
        """Keeps an order by value, unless it would give private values away: then it is the backlog's."""
        if self.view.shows("value"):
            return list(keys)
        wanted = set(keys)
        return [key for key in self.issues if key in wanted]

    def worth(self, issue: Issue) -> float:
        return self._weighted(issue.value)

    @cached_property
    def total_worth(self) -> float:
        return sum(map(self.worth, self.backlog.issues))

    @cached_property
    def tells_value(self) -> bool:
        """False when value is private, or when every issue has the same and a share of it is only a head count."""
        return self.view.shows("value") and self.values_differ

    @cached_property
    def values_differ(self) -> bool:
        return len(set(map(self.worth, self.backlog.issues))) > 1

    @cached_property
    def tells_cost(self) -> bool:
        return self.view.shows("cost") and self.view.unit != "issues"

    @cached_property
    def blockers(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for link in dict.fromkeys(self.backlog.links):
            if link.kind == "blocks" and link.source != link.target:
                found[link.target].append(link.source)
        return dict(found)

    @cached_property
    def _names(self) -> frozenset[str]:
        return frozenset(release.name for release in self.backlog.releases)

    def _weighted(self, score: Score) -> float:
        people = self.backlog.stakeholders
        if isinstance(score, dict):
            return sum(person.weight * score.get(person.name, 0) for person in people)
        return score * (sum(person.weight for person in people) if people else 1)


def without_empty_columns(table: Table) -> Table:
    kept = [index for index in range(len(table.header)) if any(row[index] for row in table.rows)]
    return Table([table.header[index] for index in kept], [[row[index] for index in kept] for row in table.rows])


def remainder(total: int, shown: int) -> list[Block]:
    """The line under a list that was cut short."""
    return [Paragraph(f"… and {total - shown:,} more.")] if total > shown else []
