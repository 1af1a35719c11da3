"""Short answers about one issue or one release, read off a plan."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from ....adapters.tickets import Ticket
from ....solver.model.results import Plan, PlannedRelease
from ..catalogue import Catalogue, remainder
from ..document import Bullets, Document, Heading, Paragraph, Reference, Span, Strong, Text
from ..sections.releases import counts_issues, flags, load, size
from ..words import capitalised, count, day, first_few, series

_FEW = 5


def when_document(key: str, plan: Plan, catalogue: Catalogue) -> Document:
    """The date is the release's. One forecast for a single issue would seldom come true."""
    issue, release = catalogue.issues[key], _release_of(key, plan)
    if release is None:
        reason = f": {catalogue.sentence(plan.left_out[key].text).rstrip('.')}" if key in plan.left_out else ""
        return [Paragraph((*_titled(key, catalogue), " is ", Strong("in no release"), f" of plan {plan.id}{reason}."))]
    turn = plan.releases.index(release)
    place = "the next release" if turn == 0 else f"{count(turn, 'release')} after the next"
    dated = (
        ", which has no date" if release.due is None else f", {'which was ' * release.overdue}due {day(release.due)}"
    )
    said = [*_titled(key, catalogue), " is planned for ", Strong(catalogue.name(release.name)), f" ({place}){dated}."]
    if issue.current != release.name:
        now = f"it is still in {catalogue.name(issue.current)}" if issue.current else "that is only a proposal"
        said.append(f" Until plan {plan.id} is applied, {now}.")
    if key in plan.late:
        said.append(f" That misses its own due date, {day(issue.due)}.")
    if blockers := catalogue.facts.blockers.get(key):
        said += [" It waits for ", *catalogue.mentions(blockers), "."]
    return [Paragraph(tuple(said))]


def blockers_document(key: str, plan: Plan, catalogue: Catalogue) -> Document:
    facts, places = catalogue.facts, plan.assignment()

    def lines(keys: Sequence[str], further: Mapping[str, Sequence[str]], verb: str) -> Bullets:
        return catalogue.bullets(
            [
                (
                    *_titled(other, catalogue),
                    f", in {catalogue.name(places[other])}" if other in places else ", in no release",
                    *((f", which {verb} ", *catalogue.mentions(further[other], 3)) if further.get(other) else ()),
                )
                for other in keys
            ]
        )

    blockers, blocked, subject = facts.blockers.get(key), facts.blocked.get(key), _titled(key, catalogue)
    outside = "work that is not planned here, or is marked as blocked" if catalogue.issues[key].waiting else ""
    blocks: Document = [Paragraph((*subject, f" waits for {outside or 'nothing'}."))]
    if blockers:
        blocks = [Paragraph((*subject, f" waits for{outside and f' {outside}, and for'}:"))]
        blocks.append(lines(blockers, facts.blockers, "waits for"))
    if not blocked:
        return [*blocks, Paragraph("It holds nothing up.")]
    return [*blocks, Paragraph("It holds up:"), lines(blocked, facts.blocked, "holds up")]


def all_blockers_document(keys: Sequence[str], catalogue: Catalogue) -> Document:
    """For those of these issues that wait for anything."""
    blockers = catalogue.facts.blockers
    lines: list[Text] = [
        (*_titled(key, catalogue), " waits for ", *(catalogue.mentions(blockers.get(key, ())) or ["outside work"]))
        for key in keys
        if blockers.get(key) or catalogue.issues[key].waiting
    ]
    if not lines:
        return [Paragraph("Nothing is blocked.")]
    return [Paragraph(Strong(f"Blocked: {count(len(lines), 'issue')}.")), catalogue.bullets(lines)]


def next_document(plan: Plan, others_work: set[str], catalogue: Catalogue) -> Document:
    """What can be started now and nobody has taken, in the plan's order. `others_work` is assigned to someone else."""
    places, issues = plan.assignment(), catalogue.issues
    started = [key for key in places if issues[key].started or issues[key].has_patch]
    today = catalogue.backlog.today or date.max
    ready = [
        key
        for key in places
        if not (key in started or issues[key].waiting or catalogue.facts.blockers.get(key))
        and (issues[key].not_before or today) <= today
    ]
    shown = [key for key in ready if key not in others_work][:_FEW]
    nothing = "All that is ready to start is assigned to others." if ready else "Nothing in the plan is ready to start."
    lines: list[Text] = [
        (
            *_titled(key, catalogue),
            ", ".join(["", f"for {catalogue.name(places[key])}", *flags(key, catalogue)]),
            *((", unblocks ", *catalogue.mentions(keys, 2)) if (keys := catalogue.facts.blocked.get(key)) else ()),
        )
        for key in shown
    ]
    return [
        *([Paragraph(Strong("Ready to start, in this order:")), Bullets(lines)] if lines else []),
        *([] if lines else [Paragraph(nothing)]),
        *([Paragraph(("Under way already: ", *catalogue.mentions(started), "."))] if started else []),
    ]


def release_document(name: str, plan: Plan, done: int, catalogue: Catalogue) -> Document:
    release = next((it for it in plan.releases if it.name == name), None) or PlannedRelease(name=name, issues=())
    dated = f", {'overdue since' if release.overdue else 'due'} {day(release.due)}," if release.due else ""
    weight = "" if counts_issues(catalogue) or not release.issues else load(release, catalogue)
    said = f"{dated} holds {count(len(release.issues), 'open issue')} in plan {plan.id}{weight and f' ({weight})'}."
    said += f" {done:,} more {'is' if done == 1 else 'are'} done." * bool(done) + " It is frozen." * release.frozen
    if proposed := sum(catalogue.issues[key].current != name for key in release.issues):
        said += f" {'None' if proposed == len(release.issues) else 'Not all'} will be in it until the plan is applied."
    shown = release.issues[: catalogue.limits.issues]
    rows = [(key, size(key, catalogue), ", ".join(flags(key, catalogue))) for key in shown]
    table = [catalogue.table((capitalised(catalogue.view.unit), "Notes"), rows)] if rows else []
    return [Paragraph((Strong(catalogue.name(name)), said)), *table, *remainder(len(release.issues), len(shown))]


def notes_document(name: str, done: Mapping[str, Sequence[Ticket]], left: int, catalogue: Catalogue) -> Document:
    """`done` is by heading."""
    rest = f" {count(left, 'issue')} {'is' if left == 1 else 'are'} still open." if left else ""
    if not (total := sum(map(len, done.values()))):
        return [Paragraph(f"Nothing in {catalogue.name(name)} is finished yet.{rest}")]
    blocks: Document = [Paragraph((Strong(f"Release notes for {catalogue.name(name)}:"), f" {total:,} done.{rest}"))]
    for heading, tickets in done.items():
        shown = tickets[: max(catalogue.limits.issues, 1)]
        lines = [(catalogue.name(it.title), " (", _reference(it, catalogue), ")") for it in shown]
        blocks += [*([Heading(heading)] if len(done) > 1 else []), Bullets(lines), *remainder(len(tickets), len(shown))]
    return blocks


@dataclass(frozen=True)
class Lately:
    """What has happened to a project since a day."""

    since: date
    finished: Sequence[Ticket]
    dropped: Sequence[Ticket]
    filed: Sequence[Ticket]
    shipped: Sequence[str]


def changes_document(lately: Lately, catalogue: Catalogue) -> Document:
    def some(tickets: Sequence[Ticket]) -> tuple[Span, ...]:
        shown = first_few([it.id for it in tickets], catalogue.limits.mentions)
        return series([_reference(it, catalogue) for it in tickets[: len(shown)]], len(tickets) - len(shown))

    groups = {"Finished": lately.finished, "Closed as not planned": lately.dropped, "Filed": lately.filed}
    lines: list[Text] = [f"Shipped: {catalogue.name(name)}." for name in lately.shipped]
    lines += [(f"{title}: ", *some(tickets), ".") for title, tickets in groups.items() if tickets]
    if not lines:
        return [Paragraph(f"No issue has been filed or closed since {day(lately.since)}.")]
    return [Paragraph(Strong(f"Since {day(lately.since)}:")), Bullets(lines)]


def _release_of(key: str, plan: Plan) -> PlannedRelease | None:
    return next((release for release in plan.releases if key in release.issues), None)


def _titled(key: str, catalogue: Catalogue) -> tuple[Span, ...]:
    return catalogue.reference(key), f" ({title})" if (title := catalogue.title(key)) else ""


def _reference(ticket: Ticket, catalogue: Catalogue) -> Reference:
    return Reference(catalogue.name(ticket.id), ticket.url if catalogue.limits.links else None)
