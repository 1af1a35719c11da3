"""A plan's releases, with their load and their issues."""

import math
from collections.abc import Container, Sequence
from itertools import islice
from typing import get_args

from ....solver.model.backlog import Alarm
from ....solver.model.results import Plan, PlannedRelease
from ..catalogue import Catalogue, remainder, without_empty_columns
from ..document import Block, Code, Folded, Heading, Paragraph, Span, Strong, Table
from ..words import amount, capitalised, clip, count, day, measured, percent
from .deadlines import closed_sentence
from .measures import value_by

_FEW = 5
_SHORT_THEME = 32
_ALARMS = {alarm: alarm.replace("_", " ") for alarm in get_args(Alarm)}


def load(release: PlannedRelease, catalogue: Catalogue) -> str:
    """Such as "27 of 30 points", or nothing where sizes are private."""
    return used(release.cost, release.capacity, catalogue.view.unit) if catalogue.view.shows("cost") else ""


def counts_issues(catalogue: Catalogue) -> bool:
    """Whether a release's load is its number of issues, which then needs no saying twice."""
    return catalogue.view.shows("cost") and not catalogue.tells_cost


def time_load(release: PlannedRelease, catalogue: Catalogue) -> str:
    return used(release.time or 0, release.time_capacity) if catalogue.tells_time else ""


def used(cost: float, capacity: float | None, unit: str = "") -> str:
    if capacity is None:
        return measured(cost, unit).rstrip()
    if unit == "issues" and cost == int(cost):  # A release that is short of days can have room for part of one.
        capacity = math.floor(capacity + 1e-6)
    if cost > capacity + 1e-6:
        return f"{measured(cost, unit).rstrip()} ({amount(cost - capacity)} over)"
    return f"{amount(cost)} of {measured(capacity, unit).rstrip()}"


def release_blocks(plan: Plan, catalogue: Catalogue) -> list[Block]:
    """An overview, then each release's issues: the first that the planner had a say in is open, the rest folded."""
    shown = plan.releases[: catalogue.limits.releases]
    blocks: list[Block] = [Heading(f"Releases in plan {plan.id}"), overview(plan, shown, catalogue)]
    blocks += remainder(len(plan.releases), len(shown))
    blocks += [Paragraph(closed)] if (closed := closed_sentence(plan, catalogue)) else []
    if not catalogue.limits.issues:
        return blocks
    filled = [release for release in shown if release.issues]
    quota = _quota([len(release.issues) for release in filled], catalogue.limits.issues)
    chosen = [release for release in filled if not _is_settled(release, catalogue)] or filled
    listing = _issues([key for release in chosen for key in release.issues[:quota]], set(plan.late), catalogue)
    rows = iter(listing.rows)
    for release in filled:
        title = f"{catalogue.name(release.name)}: {count(len(release.issues), 'issue')}"
        if release not in chosen:
            blocks.append(Folded(f"{title}, all pinned", [Paragraph(catalogue.mentions(release.issues, quota))]))
            continue
        table = Table(listing.header, list(islice(rows, min(len(release.issues), quota))))
        contents = [table, *remainder(len(release.issues), quota)]
        blocks += [Paragraph(Strong(title)), *contents] if release is chosen[0] else [Folded(title, contents)]
    if len(shown) < len(plan.releases) or any(len(release.issues) > quota for release in filled):
        blocks.append(
            Paragraph(("To see every issue, run ", Code("milepost plan"), " with ", Code("--html FILE"), "."))
        )
    return blocks


def _is_settled(release: PlannedRelease, catalogue: Catalogue) -> bool:
    """Whether the team has filled it already, so that a long table of it would tell them nothing."""
    issues = [catalogue.issues[key] for key in release.issues]
    return len(issues) > _FEW and all(issue.pin and issue.pin == issue.current for issue in issues)


def _quota(sizes: Sequence[int], rows: int) -> int:
    """The most issues to list for one release, so that all together stay within the rows."""
    return next((quota for quota in range(rows, 1, -1) if sum(min(size, quota) for size in sizes) <= rows), 1)


def overview(plan: Plan, shown: Sequence[PlannedRelease], catalogue: Catalogue) -> Table:
    rows = [
        (
            catalogue.name(release.name),
            when(release),
            "" if counts_issues(catalogue) else f"{len(release.issues):,}",
            load(release, catalogue),
            time_load(release, catalogue),
            percent(value_by(plan, number, catalogue)) if catalogue.tells_value else "",
            clip(catalogue.name(release.theme or ""), _SHORT_THEME),
        )
        for number, release in enumerate(shown, 1)
    ]
    return without_empty_columns(Table(("Release", "Due", "Issues", "Load", "Time", "Value so far", "Mostly"), rows))


def when(release: PlannedRelease) -> str:
    """Its due date, and whether it is overdue or frozen."""
    return ", ".join(filter(None, [day(release.due), "overdue" if release.overdue else "frozen" * release.frozen]))


def _issues(keys: Sequence[str], late: Container[str], catalogue: Catalogue) -> Table:
    rows = [(key, size(key, catalogue), _remarks(key, key in late, catalogue)) for key in keys]
    return catalogue.table((capitalised(catalogue.view.unit), "Notes"), rows)


def size(key: str, catalogue: Catalogue) -> str:
    """The issue's cost, with a tilde if it was assumed."""
    issue = catalogue.issues[key]
    return f"{'~' if 'cost' in issue.assumed else ''}{amount(issue.cost)}" if catalogue.tells_cost else ""


def flags(key: str, catalogue: Catalogue) -> list[str]:
    issue = catalogue.issues[key]
    named = {
        _ALARMS.get(issue.triage or "", "urgent"): key in catalogue.urgent or issue.triage in _ALARMS,
        "risky": key in catalogue.risky,
        "pinned": issue.pin and not issue.rushed,
        "required": issue.require,
        "started": issue.started,
        "pull request": issue.has_patch and not issue.started,
        "waiting": issue.waiting,
        f"due {day(issue.due)}": issue.due,
    }
    return [name for name, holds in named.items() if holds]


def _remarks(key: str, is_late: bool, catalogue: Catalogue) -> tuple[Span, ...]:
    said = ", ".join(["late"] * is_late + flags(key, catalogue))
    if blockers := catalogue.facts.blockers.get(key):
        return (f"{said}, needs " if said else "needs ", *catalogue.mentions(blockers, 2))
    return (said,) if said else ()
