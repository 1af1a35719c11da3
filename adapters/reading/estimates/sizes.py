"""Cost and time. Points and hours are never added: one is the cost, and the other converts at the backlog's ratio."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from math import floor
from statistics import median

from ....solver.model.defaults import are_enough_estimates
from ..result import Origin, Scale, Unit
from ..text.words import SIZES
from .choice import Chosen, Found, first_of
from .claims import Kind
from .conventions import Tier

_USUAL_HOURS = 16
"""What the usual issue is taken to need, until estimates tell."""


@dataclass(frozen=True)
class Figure:
    amount: float
    origin: Origin
    private: bool = False
    is_exact: bool = False
    """Whether it was given as a number, and not as a word such as XL."""


@dataclass(frozen=True)
class Effort:
    """What is known of one ticket's size."""

    points: Figure | None
    hours: Figure | None
    difficulty: Figure | None
    deliberate: bool
    """Whether its points come from the config or from a cost label."""


def effort_of(own: Chosen, subtasks: Sequence[Chosen]) -> Effort:
    """A ticket's own estimate covers its sub-tasks. Without one, theirs add up."""

    def figure(kind: Kind) -> Figure | None:
        if found := first_of(own, kind):
            return Figure(found.claim.amount, found.origin, found.private, found.claim.form == "number")
        parts: list[Found] = [part for chosen in subtasks if (part := first_of(chosen, kind))]
        if not parts or kind == "difficulty":
            return None
        total = sum(part.claim.amount for part in parts)
        is_private, is_exact = any(it.private for it in parts), all(it.claim.form == "number" for it in parts)
        return Figure(total, Origin("sub-tasks", f"the sum of {len(parts)}"), is_private, is_exact)

    size = first_of(own, "size")
    return Effort(figure("size"), figure("hours"), figure("difficulty"), bool(size and size.tier <= Tier.OWN_LABEL))


class Sizes:
    def __init__(self, efforts: Sequence[Effort], held: Scale | None = None) -> None:
        # A plan that already counts in points or hours goes on doing so, however few estimates are left.
        is_settled = held is not None and (held.unit != "issues" if held.unit else held.usual != 1)
        sized = [it for it in efforts if it.points or it.hours]
        graded = [it for it in efforts if it.points or it.hours or it.difficulty]
        sized, graded = (
            it if is_settled or are_enough_estimates(len(it), len(efforts)) else [] for it in (sized, graded)
        )
        points, hours = _amounts(it.points for it in sized), _amounts(it.hours for it in sized)
        grades = _amounts(it.difficulty for it in graded)
        self.unit: Unit = "hours" if _is_in_hours(sized, len(efforts)) else "points" if graded else "issues"
        # Where only the easy issues are marked, the usual issue is not an easy one.
        usual_points = median(points or (grades if len(set(grades)) > 2 else [SIZES["m"]]))
        ratios = [it.hours.amount / it.points.amount for it in sized if it.hours and it.points and it.points.amount]
        self._hours_each = median(ratios or [median(hours or [_USUAL_HOURS]) / (usual_points or 1)]) or 1.0
        self._usual = {"hours": median(hours or [1]), "points": usual_points, "issues": 1.0}[self.unit]
        self._converts_hours = any(it.hours for it in efforts)
        self._assumes_time = bool(hours)
        if held and (held.unit or self.unit != "issues"):
            self.unit, self._usual = held.unit or self.unit, held.usual
            self._hours_each = held.hours_each or self._hours_each
        self.scale = Scale(unit=self.unit, usual=self._usual, hours_each=min(self._hours_each, 1e12))

    def stated_cost(self, effort: Effort) -> Figure | None:
        if self.unit == "issues":
            return _in_usual_issues(effort)
        return effort.hours if self.unit == "hours" else effort.points or (None if effort.hours else effort.difficulty)

    def cost(self, effort: Effort) -> float:
        if stated := self.stated_cost(effort):
            return stated.amount
        if self.unit == "hours" and (size := effort.points or effort.difficulty):
            return _rounded(size.amount * self._hours_each)
        if self.unit == "points" and effort.hours and self._converts_hours:
            return _rounded(effort.hours.amount / self._hours_each)
        return self._usual

    def time(self, effort: Effort) -> float | None:
        if effort.hours or not self._assumes_time or self.unit == "issues":
            return effort.hours.amount if effort.hours else None
        return _rounded(self.cost(effort) * (1 if self.unit == "hours" else self._hours_each))

    def total(self, efforts: Iterable[Effort]) -> Mapping[str, float]:
        pairs = [(self.cost(effort), self.time(effort) or 0) for effort in efforts]
        return {"cost": _rounded(sum(cost for cost, _ in pairs)), "time": _rounded(sum(time for _, time in pairs))}


def _is_in_hours(sized: Sequence[Effort], total: int) -> bool:
    """A few stray sizes among many durations do not make points the team's unit."""
    points, hours = sum(bool(it.points) for it in sized), sum(bool(it.hours) for it in sized)
    if not are_enough_estimates(points, total):
        return hours > points
    return 4 * points < hours and not are_enough_estimates(sum(it.deliberate for it in sized), total)


def _in_usual_issues(effort: Effort) -> Figure | None:
    """An estimate that has too few others to be compared with."""
    figure = effort.points or effort.hours or effort.difficulty
    if figure is None or (figure.is_exact and figure is not effort.hours):
        return figure
    usual = _USUAL_HOURS if figure is effort.hours else SIZES["m"]
    return replace(figure, amount=max(1, floor(figure.amount / usual + 0.5)))


def _amounts(figures: Iterable[Figure | None]) -> list[float]:
    return [figure.amount for figure in figures if figure]


def _rounded(amount: float) -> float:
    return min(round(amount, 2), 1e12)
