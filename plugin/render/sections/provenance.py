"""Where each number and link was found, and what was passed over."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date

from ....adapters.config import ESTIMATES
from ....adapters.reading import Reading
from ....adapters.reading.result import Origin
from ....solver import Backlog
from ....solver.model.backlog import Score
from ..catalogue import without_empty_columns
from ..document import Block, Bullets, Heading, Paragraph, Reference, Span, Table, Text
from ..view import View
from ..words import amount, capitalised, clip, day, listed, series

_MOST_WORDINGS = 30
_MOST_LINKS = 150
_MOST_IDS = 12
VERBS = {"blocks": "blocks", "before": "better before", "with": "ships with"}
_TRIAGE = {
    "security": "Urgent: a security hole",
    "release_blocker": "Urgent: a release blocker",
    "data_loss": "Urgent: data loss",
    "crash": "Urgent: a crash",
    "regression": "Urgent: a regression",
    "urgent": "Urgent",
    "information": "On hold: waits for information",
    "decision": "On hold: waits for a decision",
    "reproduction": "On hold: waits for a reproduction",
    "stale": "On hold: stale",
    "tracking": "On hold: only tracks others",
    "paused": "On hold",
}


def number_sources(reading: Reading, backlog: Backlog) -> list[Block]:
    """Issues that got the same number from the same words share a row. A file's own numbers need no explaining."""
    rows: list[list[Text]] = []
    view = View(private=reading.private)
    for name in ESTIMATES:
        groups: dict[tuple[Origin, str], list[Reference]] = defaultdict(list)
        for issue in backlog.issues:
            if (origin := reading.origins[issue.id].get(name)) and origin.source != "the file":
                shown = (origin, _figure(getattr(issue, name))) if view.shows(name) else (Origin(origin.source), "")
                groups[shown].append(Reference(issue.id, issue.url))
        ranked = sorted(groups.items(), key=lambda group: -len(group[1]))
        rows += [[f"{name} {figure}", _place(origin), _some(ids)] for (origin, figure), ids in ranked[:_MOST_WORDINGS]]
        if rest := [reference for _, ids in ranked[_MOST_WORDINGS:] for reference in ids]:
            rows.append([name, f"{len(ranked) - _MOST_WORDINGS:,} rarer values", _some(rest)])
    return [Heading("Where the numbers came from"), Table(["Number", "From", "Issues"], rows)] if rows else []


def triage_sources(reading: Reading, backlog: Backlog) -> list[Block]:
    groups: dict[tuple[str, Origin], list[Reference]] = defaultdict(list)
    for issue in backlog.issues:
        if issue.triage and (origin := reading.triage_origins.get(issue.id)):
            groups[issue.triage, origin].append(Reference(issue.id, issue.url))
    ranked = sorted(groups.items(), key=lambda group: list(_TRIAGE).index(group[0][0]))
    rows: list[list[Text]] = [[_TRIAGE[meaning], _place(origin), _some(ids)] for (meaning, origin), ids in ranked]
    advice = Paragraph("A priority on the issue overrules this, and so do the config's labels and statuses.")
    table = Table(["Taken as", "From", "Issues"], rows[:_MOST_LINKS])
    return [Heading("Urgent or on hold"), table, *_more(rows), advice] if rows else []


def date_sources(reading: Reading, backlog: Backlog) -> list[Block]:
    rows: list[list[Text]] = []
    for issue in sorted(backlog.issues, key=lambda it: it.due or it.not_before or date.max):
        if issue.due or issue.not_before:
            origins = reading.date_origins.get(issue.id, {}).values()
            days = [day(it) if it else "" for it in (issue.due, issue.not_before)]
            places = "; ".join(map(_place, origins)) or "The file"
            rows.append([Reference(issue.id, issue.url), *days, places])
    table = without_empty_columns(Table(["Issue", "Due", "Not before", "From"], rows[:_MOST_LINKS]))
    return [Heading("Where the dates came from"), table, *_more(rows)] if rows else []


def link_sources(reading: Reading, backlog: Backlog) -> list[Block]:
    urls = {issue.id: issue.url for issue in backlog.issues}
    families: dict[str, dict[Reference, None]] = defaultdict(dict)
    rows: list[list[Text]] = []
    overruled = set(reading.overruled)
    for link, origin in reading.link_origins.items():
        source, target = Reference(link.source, urls[link.source]), Reference(link.target, urls[link.target])
        if origin.source == "shared parents":
            families[origin.text] |= {source: None, target: None}
        elif origin.source != "the file":
            remark = " (overruled)" if link in overruled else ""
            rows.append([(source, f" {VERBS[link.kind]} ", target, remark), _place(origin)])
    rows += [[(*_some(list(ids)), " ship together"), f"their parent {parent}"] for parent, ids in families.items()]
    blocks: list[Block] = []
    if rows:
        blocks += Heading("Where the links came from"), Table(["Link", "From"], rows[:_MOST_LINKS]), *_more(rows)
    if doubts := [(Reference(it.issue, urls.get(it.issue)), f": “{clip(it.text, 200)}”") for it in reading.unclear]:
        advice = "No link was made from these. If one is a dependency, write it as “Depends on #7”."
        blocks += Heading("Unclear sentences"), Paragraph(advice), Bullets(doubts[:_MOST_LINKS]), *_more(doubts)
    return blocks


def unread(reading: Reading) -> list[Block]:
    kinds = {"Labels": reading.unread_labels, "Fields": reading.unread_fields, "Link types": reading.unread_links}
    lines = [f"{kind}: {_tally(names)}" for kind, names in kinds.items() if names]
    advice = Paragraph(
        "The config's labels, fields and links can give these a meaning. To start one, run milepost init."
    )
    return (
        [Heading("Not used for planning"), Bullets([*reading.hints, *lines]), advice] if lines or reading.hints else []
    )


def _figure(score: Score) -> str:
    if isinstance(score, dict):
        return ", ".join(f"{clip(person, 20)} {amount(number)}" for person, number in score.items())
    return amount(score)


def _place(origin: Origin) -> str:
    return capitalised(origin.source) + (f": “{clip(origin.text, 90)}”" if origin.text else "")


def _some(ids: Sequence[Reference]) -> tuple[Span, ...]:
    return series(ids[:_MOST_IDS], len(ids[_MOST_IDS:]))


def _more(items: Sequence[object]) -> list[Block]:
    return [Paragraph(f"And {len(items) - _MOST_LINKS:,} more.")] if len(items) > _MOST_LINKS else []


def _tally(uses: Mapping[str, int]) -> str:
    return listed([f"{clip(name, 40)} ({times:,})" for name, times in uses.items()], 12)
