"""A plan's releases with their load, and what it leaves out."""

from collections import defaultdict
from collections.abc import Sequence

from ...solver.results import Plan, PlannedRelease
from .catalogue import Catalogue, remainder, without_empty_columns
from .document import Block, Code, Folded, Heading, Paragraph, Span, Strong, Table, Text
from .measures import value_by
from .words import amount, capitalised, count, day, percent

_FEW_LEFT_OUT = 12
_KINDS = {
    "blocked": "blocked by work that is left out",
    "cycle": "in a cycle of blockers that does not fit",
    "oversized": "larger than any release",
    "waiting": "waiting on work outside the backlog",
}


def load(release: PlannedRelease, catalogue: Catalogue) -> str:
    """Such as "27 of 30 points", or nothing where sizes are private or unknown."""
    return _used(release.cost, release.capacity, f" {catalogue.view.unit}") if catalogue.tells_cost else ""


def time_load(release: PlannedRelease, catalogue: Catalogue) -> str:
    return _used(release.time, release.time_capacity) if release.time and catalogue.view.shows("time") else ""


def _used(used: float, capacity: float | None, unit: str = "") -> str:
    if capacity is None:
        return f"{amount(used)}{unit}"
    return f"{amount(used)} of {amount(capacity)}{unit}{' (over)' if used > capacity + 1e-6 else ''}"


def release_blocks(plan: Plan, catalogue: Catalogue) -> list[Block]:
    """An overview, then each release's issues: the next release in the open, the later ones folded."""
    shown = plan.releases[: catalogue.limits.releases]
    blocks: list[Block] = [Heading(f"Releases in plan {plan.id}"), _overview(plan, shown, catalogue)]
    blocks += remainder(len(plan.releases), len(shown))
    if not catalogue.limits.issues:
        return blocks
    filled = [release for release in shown if release.issues]
    quota = _quota([len(release.issues) for release in filled], catalogue.limits.issues)
    for release in filled:
        title = f"{catalogue.name(release.name)}: {count(len(release.issues), 'issue')}"
        contents = [_issues(release.issues[:quota], catalogue), *remainder(len(release.issues), quota)]
        blocks += [Paragraph(Strong(title)), *contents] if release is filled[0] else [Folded(title, contents)]
    if len(shown) < len(plan.releases) or any(len(release.issues) > quota for release in filled):
        blocks.append(
            Paragraph(("To see every issue, run ", Code("milepost plan"), " with ", Code("--html FILE"), "."))
        )
    return blocks


def _quota(sizes: Sequence[int], rows: int) -> int:
    """The most issues to list for one release, so that all together stay within the rows."""
    return next((quota for quota in range(rows, 1, -1) if sum(min(size, quota) for size in sizes) <= rows), 1)


def _overview(plan: Plan, shown: Sequence[PlannedRelease], catalogue: Catalogue) -> Table:
    by_count = catalogue.view.unit == "issues" and catalogue.view.shows("cost")
    rows = [
        (
            catalogue.name(release.name),
            day(release.due),
            _used(len(release.issues), release.capacity if by_count else None),
            load(release, catalogue),
            time_load(release, catalogue),
            percent(value_by(plan, number, catalogue)) if catalogue.tells_value else "",
        )
        for number, release in enumerate(shown, 1)
    ]
    return without_empty_columns(Table(("Release", "Due", "Issues", "Load", "Time", "Value so far"), rows))


def _issues(keys: Sequence[str], catalogue: Catalogue) -> Table:
    rows = [(key, size(key, catalogue), _remarks(key, catalogue)) for key in keys]
    return catalogue.table((capitalised(catalogue.view.unit), "Notes"), rows)


def size(key: str, catalogue: Catalogue) -> str:
    """The issue's cost, with a tilde if it was assumed."""
    issue = catalogue.issues[key]
    return f"{'~' if 'cost' in issue.assumed else ''}{amount(issue.cost)}" if catalogue.tells_cost else ""


def flags(key: str, catalogue: Catalogue) -> list[str]:
    issue = catalogue.issues[key]
    named = {"pinned": issue.pin, "required": issue.require, "started": issue.started, "waiting": issue.waiting}
    return [name for name, holds in named.items() if holds]


def _remarks(key: str, catalogue: Catalogue) -> tuple[Span, ...]:
    said = ", ".join(flags(key, catalogue))
    if blockers := catalogue.blockers.get(key):
        return (f"{said}, needs " if said else "needs ", *catalogue.mentions(blockers, 2))
    return (said,) if said else ()


def left_out_blocks(plan: Plan, catalogue: Catalogue) -> list[Block]:
    keys = catalogue.in_value_order(plan.left_out)
    if not keys:
        return []
    heading = Heading(f"Left out: {count(len(keys), 'issue')}")
    shown = keys[: catalogue.limits.rows]
    table = catalogue.table(("Why",), [(key, catalogue.sentence(plan.left_out[key].text)) for key in shown])
    if len(keys) <= min(_FEW_LEFT_OUT, catalogue.limits.rows):
        return [heading, table]
    blocks: list[Block] = [heading, catalogue.bullets(_grouped(plan, keys, catalogue))]
    if catalogue.limits.issues:
        which = (
            f"The {len(shown)} most valuable of them" if catalogue.tells_value else f"The first {len(shown)} of them"
        )
        blocks.append(Folded("Each of them" if len(shown) == len(keys) else which, [table]))
    return blocks


def _grouped(plan: Plan, keys: Sequence[str], catalogue: Catalogue) -> list[Text]:
    """One line for each reason. Reasons that name other issues are worded once for their kind."""
    groups = defaultdict(list)
    for key in keys:
        reason = plan.left_out[key]
        groups[_KINDS.get(reason.kind, reason.text)].append(key)
    return [
        (f"{capitalised(catalogue.sentence(text))} ({len(members):,}): ", *catalogue.mentions(members), ".")
        for text, members in sorted(groups.items(), key=lambda group: -len(group[1]))
    ]
