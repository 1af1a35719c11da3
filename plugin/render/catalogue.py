"""A backlog's issues, as a view may show them."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from ...solver.model.backlog import Backlog
from ...solver.model.facts import Facts
from .document import Block, Bullets, Paragraph, Reference, Span, Table, Text
from .privacy import without_amounts
from .view import View
from .words import clip, first_few, series

_LONGEST_ID = 60
_LONGEST_URL = 200


class Catalogue:
    def __init__(self, backlog: Backlog, view: View) -> None:
        self.backlog = backlog
        self.view = view
        self.limits = view.limits
        self.facts = Facts(backlog)
        self.issues = self.facts.issues

    def reference(self, key: str) -> Reference:
        url = self.issues[key].url if key in self.issues and self.limits.links else None
        return Reference(clip(key, _LONGEST_ID), url if url and len(url) <= _LONGEST_URL else None)

    def mentions(self, keys: Sequence[str], limit: int | None = None) -> tuple[Span, ...]:
        shown = first_few(keys, limit or self.limits.mentions)
        return series([self.reference(key) for key in shown], len(keys) - len(shown))

    def title(self, key: str) -> str:
        title = self.issues[key].title if key in self.issues else ""
        return "" if title == key else self.name(title)

    def name(self, text: str) -> str:
        return clip(text, self.limits.title)

    def sentence(self, text: str) -> str:
        """One of the solver's sentences, cut to length and without private amounts."""
        return clip(without_amounts(text, self.view), self.limits.sentence)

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

    @cached_property
    def weight(self) -> float:
        """Of all stakeholders together. Dividing by it puts a value or an urgency back on their own scale."""
        return sum(person.weight for person in self.facts.people)

    @cached_property
    def urgent(self) -> set[str]:
        return self.facts.urgent if self.view.shows("urgency") else set()

    @cached_property
    def risky(self) -> set[str]:
        return self.facts.risky if self.view.shows("risk") else set()

    @cached_property
    def tells_value(self) -> bool:
        """False when value is private, when it mostly stands for priorities or guesses, or when all have the same."""
        return self.view.shows("value") and self.values_differ

    @cached_property
    def values_differ(self) -> bool:
        return self.facts.has_values and len(set(self.facts.value.values())) > 1

    @cached_property
    def tells_cost(self) -> bool:
        is_uneven = self.view.unit != "issues" or any(issue.cost != 1 for issue in self.backlog.issues)
        return self.view.shows("cost") and is_uneven

    @cached_property
    def tells_time(self) -> bool:
        """Time is worth a column only where it limits the plan."""
        windows = (self.backlog.release, *self.backlog.releases)
        return self.view.shows("time") and (self.backlog.budget.time is not None or any(it.time for it in windows))


def without_empty_columns(table: Table) -> Table:
    kept = [index for index in range(len(table.header)) if any(row[index] for row in table.rows)]
    return Table([table.header[index] for index in kept], [[row[index] for index in kept] for row in table.rows])


def remainder(total: int, shown: int) -> list[Block]:
    """The line under a list that was cut short."""
    return [Paragraph(f"… and {total - shown:,} more.")] if total > shown else []
