"""The plans side by side, in shares and counts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ...solver.results import Plan, Result
from .catalogue import Catalogue
from .document import Chart, Strong, Table, Text
from .words import percent

PRESENT = "Now"


@dataclass(frozen=True)
class Measure:
    """One row of the comparison."""

    label: str
    cells: Sequence[str]
    merits: Sequence[float] | None = None
    """Higher is better. None where neither is."""

    def is_best(self, index: int) -> bool:
        """Whether that plan is at the top of a row in which some other plan is not."""
        if self.merits is None or len(set(self.cells)) == 1:
            return False
        return self.cells[index] == self.cells[max(range(len(self.cells)), key=self.merits.__getitem__)]


def label(plan: Plan) -> str:
    return f"{plan.id} {plan.name}"


def planned(plan: Plan) -> int:
    return sum(len(release.issues) for release in plan.releases)


def filled(plan: Plan) -> int:
    """The number of releases that hold something."""
    return sum(1 for release in plan.releases if release.issues)


def measures(plans: Sequence[Plan], catalogue: Catalogue) -> list[Measure]:
    """The rows that say something about this backlog."""
    found = [
        Measure("Issues planned", [f"{planned(plan):,}" for plan in plans]),
        Measure("Releases", [str(filled(plan)) for plan in plans]),
    ]
    scores = [plan.measures for plan in plans]
    if catalogue.values_differ:
        rows = [_shares("Value delivered", [score.value_share for score in scores])]
        if any(filled(plan) > 1 for plan in plans):
            rows.append(_shares("Value in the first release", [score.first_release_share for score in scores]))
        if (half := (max(len(plan.releases) for plan in plans) + 1) // 2) > 1:
            shares = [value_by(plan, half, catalogue) for plan in plans]
            rows.append(_shares(f"Value in the first {half} releases", shares))
        found += rows if catalogue.view.shows("value") else _ranked(rows)
    for field, name, parts in (
        ("urgency", "Most urgent issues in the first release", [(s.urgent_first, s.urgent_total) for s in scores]),
        ("risk", "Riskiest issues in the first release", [(s.risky_first, s.risky_total) for s in scores]),
    ):
        found += _fractions(name, parts, 1) if catalogue.view.shows(field) else _ranked(_fractions(name, parts, 1))
    found += _fractions("Related pairs split", [(s.pairs_split, s.pairs_total) for s in scores], -1)
    return found + _fractions("Preferred orders broken", [(s.orders_broken, s.orders_total) for s in scores], -1)


def value_by(plan: Plan, releases: int, catalogue: Catalogue) -> float:
    """The share of the backlog's value that the plan's first releases deliver."""
    keys = (key for release in plan.releases[:releases] for key in release.issues)
    return sum(catalogue.worth(catalogue.issues[key]) for key in keys) / (catalogue.total_worth or 1)


def _shares(name: str, shares: Sequence[float]) -> Measure:
    close = len({percent(share) for share in shares}) == 1 and len({percent(share, 1) for share in shares}) > 1
    return Measure(name, [percent(share, 1 if close else 0) for share in shares], shares)


def _fractions(name: str, parts: Sequence[tuple[int, int]], sign: int) -> list[Measure]:
    if not any(whole for _, whole in parts):
        return []
    merits = [sign * part / (whole or 1) for part, whole in parts]
    return [Measure(name, [f"{part:,} of {whole:,}" if whole else "none" for part, whole in parts], merits)]


def _ranked(rows: Sequence[Measure]) -> list[Measure]:
    """Rows on a private field say only which plans lead: a difference of shares could be one issue's value."""
    leaders = [(row.label, [row.is_best(index) for index in range(len(row.cells))]) for row in rows]
    return [Measure(name, ["most" if top else "less" for top in tops], tops) for name, tops in leaders if any(tops)]


def compared(result: Result, catalogue: Catalogue) -> tuple[list[str], list[Measure]]:
    """Column titles and rows for the offered plans, and last the team's present one."""
    titles = [label(plan) for plan in result.plans]
    if result.present is None:
        return titles, measures(result.plans, catalogue)
    rows = measures([*result.plans, result.present.plan], catalogue)
    if any(moves := [plan.scores.moves for plan in result.plans]):
        rows.append(Measure("Issues moved or dropped", [*(f"{number:,}" for number in moves), "0"]))
    if result.present.breaks:
        rows.append(Measure("Rules broken", [*("0" for _ in result.plans), f"{len(result.present.breaks):,}"]))
    return [*titles, PRESENT], rows


def side_by_side(titles: Sequence[str], rows: Sequence[Measure]) -> Table:
    def cells(row: Measure) -> list[Text]:
        return [Strong(cell) if row.is_best(index) else cell for index, cell in enumerate(row.cells)]

    return Table(["", *titles], [[row.label, *cells(row)] for row in rows])


_AXES: tuple[tuple[str, str, Callable[[Plan], float]], ...] = (
    ("value", "More value sooner", lambda plan: plan.scores.early_value),
    ("urgency", "More urgent work first", lambda plan: plan.measures.urgent_first),
    ("links", "More related work together", lambda plan: -plan.scores.coupling),
    ("risk", "More risky work first", lambda plan: plan.measures.risky_first),
    ("urgency", "Urgent work earlier", lambda plan: plan.scores.urgency),
)


def trade_off_chart(plans: Sequence[Plan], catalogue: Catalogue) -> Chart | None:
    """The plans on the first two public measures in which they differ, each from the worst plan to the best."""
    axes = []
    for field, name, merit in _AXES:
        merits = [merit(plan) for plan in plans]
        low, high = min(merits), max(merits)
        if catalogue.view.shows(field) and high - low > 1e-9:
            axes.append((name, [0.15 + 0.7 * (value - low) / (high - low) for value in merits]))
    if len(axes) < 2:
        return None
    (x_label, xs), (y_label, ys) = axes[:2]
    clusters: dict[tuple[float, float], list[Plan]] = {}
    for plan, x, y in zip(plans, xs, ys, strict=True):
        near = (spot for spot in clusters if abs(spot[0] - x) < 0.03 and abs(spot[1] - y) < 0.03)
        clusters.setdefault(next(near, (x, y)), []).append(plan)
    points = []
    for (x, y), group in clusters.items():
        crowded = len(group) > 1 or sum(abs(x - u) < 0.28 and abs(y - v) < 0.08 for u, v in clusters) > 1
        points.append((", ".join(plan.id for plan in group) if crowded else label(group[0]), round(x, 2), round(y, 2)))
    return Chart(x_label, y_label, points)
