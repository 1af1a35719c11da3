"""What `milepost check` shows: what was read, from where, and what would most improve the plan."""

from collections import Counter
from collections.abc import Mapping, Sequence

from ....adapters.config import ESTIMATES
from ....adapters.reading import Reading
from ....solver import Backlog, Issue, Result
from ....solver.model.backlog import team_shares
from ....solver.model.facts import Facts, reachable
from ..catalogue import without_empty_columns
from ..document import Block, Bullets, Document, Heading, Paragraph, Reference, Strong, Table, Text
from ..sections.provenance import VERBS, date_sources, link_sources, number_sources, triage_sources, unread
from ..words import capitalised, clip, count, day, listed, measured, percent, series

_MOST_GAPS = 5
_MOST_CANDIDATES = 200
_MOST_CYCLES = 10
_MOST_WITHOUT_TEAM = 50


def check_document(reading: Reading, backlog: Backlog, result: Result | None) -> Document:
    """`backlog` is the prepared one. There is no result when the rules cannot all hold."""
    if not backlog.issues:
        nothing = Paragraph(f"{reading.name} has no open issues to plan.")
        return [nothing, *_unplanned(reading), *_section("Worth knowing", reading.notes)]
    cycles = _cycles(backlog)
    return [
        Paragraph(_summary(reading, backlog)),
        *_unplanned(reading),
        Heading("How much is estimated"),
        _coverage(reading, backlog),
        *_gaps(backlog, result),
        *_section("Cycles: these block each other, so they ship together", cycles),
        *_section("Worth knowing", [*reading.notes, *_plan_notes(result, has_cycles=bool(cycles))]),
        *_section("Releases", _releases(reading, backlog)),
        *_section("Teams", _teams(reading, backlog)),
        *triage_sources(reading, backlog),
        *number_sources(reading, backlog),
        *date_sources(reading, backlog),
        *link_sources(reading, backlog),
        *unread(reading),
    ]


def _section(title: str, items: Sequence[Text]) -> list[Block]:
    return [Heading(title), Bullets(items)] if items else []


def _summary(reading: Reading, backlog: Backlog) -> Text:
    kinds = Counter(link.kind for link in backlog.links)
    split = ", ".join(f"{kinds[kind]:,} {words}" for kind, words in VERBS.items() if kinds[kind])
    links = f"{count(len(backlog.links), 'link')} ({split})" if split else "no links"
    return Strong(reading.name), f" has {count(len(backlog.issues), 'issue')} to plan, with {links}."


def _unplanned(reading: Reading) -> list[Block]:
    groups = [f"{why} ({len(keys):,})" + _examples(keys) for why, keys in reading.unplanned.items()]
    return [Paragraph(Strong("Not planned")), Bullets([capitalised(group) for group in groups])] if groups else []


def _examples(keys: Sequence[str]) -> str:
    return f": {listed(keys, 5)}" if len(keys) <= 50 else ""


def _coverage(reading: Reading, backlog: Backlog) -> Table:
    rows, total = [], len(backlog.issues)
    for name in ESTIMATES:
        sources = Counter(origins[name].source for origins in reading.origins.values() if name in origins)
        if name == "time" and not sources:
            continue
        given = sources.total()
        title = f"Cost ({reading.unit})" if name == "cost" and given else capitalised(name)
        places = ", ".join(f"{source} ({n:,})" if len(sources) > 1 else source for source, n in sources.most_common())
        rows.append([title, f"{given:,} of {total:,}", percent(given / total), places or "nowhere: all count as equal"])
    return Table(["Estimate", "Given", "Share", "Read from"], rows)


def _gaps(backlog: Backlog, result: Result | None) -> list[Block]:
    """The unestimated issues on which the most value rests, the sooner and the more disputed the more."""
    facts = Facts(backlog)
    plans = [plan.assignment() for plan in result.plans] if result else [{}]
    order = {release.name: place for place, release in enumerate(result.plans[0].releases)} if result else {}

    def nearness(issue: Issue) -> float:
        is_disputed = len({plan.get(issue.id) for plan in plans}) > 1
        return 0.7 ** order.get(plans[0].get(issue.id, ""), len(order) + 1) * (1.5 if is_disputed else 1)

    def stake(issue: Issue, held: Sequence[str]) -> float:
        worth = sum(facts.value[key] + facts.urgency[key] for key in (issue.id, *held))
        # A pin settles where an issue goes, so that only its size still matters.
        return worth * nearness(issue) * len(_missing(issue)) * (0.5 if issue.pin else 1)

    vague = [issue for issue in backlog.issues if _missing(issue) and not issue.exclude]
    vague = sorted(vague, key=lambda issue: -stake(issue, facts.blocked.get(issue.id, ())))[:_MOST_CANDIDATES]
    held = {issue.id: list(reachable([issue.id], facts.blocked))[1:] for issue in vague}
    rows = [
        [Reference(it.id, it.url), clip(it.title, 60), listed(_missing(it)), _why(it, plans, len(held[it.id]))]
        for it in sorted(vague, key=lambda issue: -stake(issue, held[issue.id]))[:_MOST_GAPS]
    ]
    table = without_empty_columns(Table(["Issue", "Title", "Lacks", "Why it matters"], rows))
    return [Heading("Estimate these first"), table] if rows else []


def _missing(issue: Issue) -> list[str]:
    """A cost worked out from a stated time is no blind guess."""
    has_time = issue.time is not None and "time" not in issue.assumed
    wanted = ["cost"] * (not has_time) + ["value"] * (not issue.pin)
    return [name for name in wanted if name in issue.assumed]


def _why(issue: Issue, plans: Sequence[Mapping[str, str]], blocked: int) -> str:
    release = plans[0].get(issue.id)
    reasons = [f"{'pinned to' if issue.pin else 'planned for'} {release}"] if release else []
    reasons += [f"holds up {count(blocked, 'issue')}"] if blocked else []
    reasons += ["the alternatives disagree on it"] if len({plan.get(issue.id) for plan in plans}) > 1 else []
    return "; ".join(reasons) or ("left out on a guess" if plans[0] else "")


def _cycles(backlog: Backlog) -> list[Text]:
    facts = Facts(backlog)
    named = [[Reference(key, facts.issues[key].url) for key in cycle] for cycle in facts.cycles]
    cycles: list[Text] = [series(it[:20], len(it[20:])) for it in named]
    return cycles[:_MOST_CYCLES] + [f"and {len(cycles) - _MOST_CYCLES:,} more"] * (len(cycles) > _MOST_CYCLES)


def _plan_notes(result: Result | None, *, has_cycles: bool) -> list[str]:
    told = ("note_cycle", "note_more_cycles") if has_cycles else ()
    return [note for note in (result.notes if result else ()) if getattr(note, "kind", "") not in told]


def _releases(reading: Reading, backlog: Backlog) -> list[str]:
    pins = Counter(issue.pin for issue in backlog.issues)
    lines = [
        clip(release.name, 60)
        + (f", due {day(release.due)}" if release.due else "")
        + (f": {count(pins[release.name], 'issue')} pinned" if pins[release.name] else "")
        for release in backlog.releases[:20]
    ]
    capacity = backlog.release.cost[1] if backlog.release.cost else None
    if capacity is not None and reading.private.isdisjoint(("cost", "time")):
        lines.append(f"A release holds {measured(capacity, reading.unit)}.")
    if backlog.calendar and backlog.calendar.cadence_days:
        lines.append(f"One ships every {count(backlog.calendar.cadence_days, 'day')}.")
    if reading.buckets:
        lines.append(f"Not taken for releases: {listed([clip(name, 60) for name in reading.buckets], 10)}.")
    return lines


def _teams(reading: Reading, backlog: Backlog) -> list[Text]:
    issues = Counter(team for issue in backlog.issues for team in team_shares(issue))
    shows_sizes = reading.private.isdisjoint(("cost", "time"))
    lines: list[Text] = []
    for team in backlog.teams:
        limit = "no limit of its own" if team.capacity is None else f"{measured(team.capacity, reading.unit)} a release"
        lines.append(f"{clip(team.name, 60)}: {count(issues[team.name], 'issue')}" + f", {limit}" * shows_sizes)
    loose = [Reference(it.id, it.url) for it in backlog.issues if not it.team]
    if lines and loose:
        some = series(loose[:_MOST_WITHOUT_TEAM], len(loose[_MOST_WITHOUT_TEAM:]))
        lines.append(("With no team, and so counted only against the whole: ", *some))
    return lines
