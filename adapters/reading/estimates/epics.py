"""What a parent's own estimate says beside its children's, so that no work counts twice or not at all."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from ....solver.wording import amount
from ...tickets import Ticket, is_open
from ..notes import Notes
from ..result import Origin
from ..structure import EPICS, Structure
from .sizes import Effort, Figure

UNBROKEN = "Some epics are much larger than the issues under them, and only those issues are planned: {}."
_ENOUGH = 2 / 3


def shared_out(
    structure: Structure, planned: Mapping[str, Effort], effort_of: Callable[[Ticket], Effort], notes: Notes
) -> Iterator[tuple[str, Effort]]:
    """The efforts that change. Children with no size share the rest of their epic's; done ones come off a parent's."""
    for key, family in structure.family.items():
        if key not in planned and structure.unplanned.get(key) != EPICS:
            continue
        whole = effort_of(structure.tickets[key])
        unit = "points" if whole.points else "hours"
        size: Figure | None = getattr(whole, unit)
        if not size:
            continue
        efforts = {it.id: planned.get(it.id) or effort_of(it) for it in family}
        unsized = [child for child, it in efforts.items() if not (it.points or it.hours)]
        figures: list[Figure] = [figure for it in efforts.values() if (figure := getattr(it, unit))]
        if len(figures) + len(unsized) < len(family) or any(child in structure.family for child in unsized):
            continue
        rest = max(size.amount - sum(it.amount for it in figures), 0)
        is_private = any(it.private for it in (size, *figures))
        if key in planned:
            if figures and not any(map(is_open, family)):
                left = Figure(
                    rest, Origin(size.origin.source, "what its finished issues leave"), is_private, size.is_exact
                )
                yield key, replace(whole, **{"points": None, "hours": None, unit: left})
        elif unsized and rest and size.is_exact:
            share = Figure(
                round(rest / len(unsized), 2), Origin("epics", f"a share of {key}"), is_private, is_exact=True
            )
            yield from ((child, replace(efforts[child], **{unit: share})) for child in unsized if child in planned)
        elif not unsized and size.amount - rest < _ENOUGH * size.amount:
            notes.add(UNBROKEN, key if is_private else f"{key} ({amount(size.amount - rest)} of {amount(size.amount)})")
