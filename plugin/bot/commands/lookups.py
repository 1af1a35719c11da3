"""The questions that are answered by looking something up. None plans again."""

from collections.abc import Callable, Iterator
from datetime import date, timedelta
from itertools import chain

from ....adapters.reading.categories import kind_of_work
from ....adapters.tickets import Ticket
from ....solver import Plan
from ...render.catalogue import Catalogue
from ...render.document import Document, Paragraph
from ...render.documents import lookups
from ...render.sections.changes import change_clause, move_blocks
from ...render.words import count, day
from ..dashboard.fitting import Draft
from .asked import Asked
from .command import answers
from .language.numbers import dates, durations
from .language.patterns import Found, spans
from .language.slots import Names, Slot
from .language.tokens import Tokens
from .steering import BRIEF

_LATELY = timedelta(days=7)
_HEADINGS = {"feature": "New", "bug": "Fixed", "chore": "Upkeep", None: "Other changes"}
_BLOCK = "block*|blocker|depend*|dependency|prerequisite|wait*|hold*|held|stuck|stop*|unblock*|rely|in_the_way"


def _from_plan(asked: Asked, write: Callable[[Plan, Catalogue], Document]) -> Draft:
    result, project = asked.session.result(), asked.session.project
    return lambda detail: write(result.plans[0], Catalogue(result.backlog, project.view(max(detail, BRIEF))))


@answers(
    "when {issue}",
    "Its release, and that release's date",
    "when {issue}",
    wordings="""when|where|eta|timeline|timeframe|time_frame|date|deadline|how_long|how_soon|how_far|due, [{issue}]
        which|what <release>, [{issue}]
        ? {issue} <done>|<move>|make_it|make|in|on_track|planned|scheduled|coming|happening, [{_:release}], [{_:date}]
        status|update|news|progress|state|chance|hope|word|plans, {issue}
        expect|see {issue}
        {issue}""",
    harmless="<done>|<move>|<do>, soon|ever|anytime|time|until|till|before|long|fix|feature|estimated|expected|target|"
    "release|end_up|ended_up|slated|planned|scheduled|stand|sit|finally|cut|someone|anyone|come|track",
)
def when(asked: Asked, issue: str) -> Draft:
    return _from_plan(asked, lambda plan, catalogue: lookups.when_document(issue, plan, catalogue))


@answers(
    "show {any_release}",
    "What a release holds, and when it is due",
    "show {release}",
    wordings="""content|scope|planned|scheduled|lined_up, {any_release}
        ? inside|contain*|include*|hold*|<ship>|<move>, {any_release}
        when|date|deadline|eta|how_big|how_full|how_many|how_much|load, {any_release}
        ? due|left|remain*, {any_release}
        show|list|view|see|display|what|which|details {any_release}
        {any_release}""",
    harmless="<ship>, open|everything|feature|bug|coming|left|far|points|due|date|do|out",
)
def show_release(asked: Asked, any_release: str) -> Draft:
    if any_release not in asked.session.project.releases:
        return notes.handler(asked, any_release)
    done = len(asked.session.project.reading.finished.get(any_release, ()))
    return _from_plan(asked, lambda plan, catalogue: lookups.release_document(any_release, plan, done, catalogue))


@answers(
    "next",
    "What to start now",
    wordings="""work*|start*|pick*|tackle|grab|focus|begin|do|take, next|now|first|today, [{_:release}]
        suggest|recommend task|issue|ticket|something|work
        what|which|where|anything|something work_on|start*|pick*|tackle|grab|focus|begin|help|contribute
        up next
        next task|issue|ticket|thing|step|item|priority
        top|highest|most priority|important|urgent|issue|task|item|ticket
        ready|unblocked|available|free|actionable, [work|start|pick_up|go]
        todo|to_do|priorities|something_to_do|what_now|now_what""",
    harmless="up|on|best|good|week|team|someone|free|done|finished|top|most|important|time|list|plate|next|first|few",
)
def what_next(asked: Asked) -> Draft:
    me = {asked.comment.author, asked.comment.author_name}
    taken = {it.id for it in asked.session.project.snapshot.tickets if it.assignees and me.isdisjoint(it.assignees)}
    return _from_plan(asked, lambda plan, catalogue: lookups.next_document(plan, taken, catalogue))


@answers(
    "blockers [{issue}] [in {release}]",
    "What an issue waits for and holds up",
    "blockers {issue}",
    wordings=f"""blocker|dependencies|prerequisites|deps|blocked|blocking|stuck, [{{issue}}], [{{release}}]
        ? {_BLOCK}, [{{issue}}], [{{_:issue}}], [{{release}}]
        why {{issue}}? blocked|stuck|waiting
        what|anything need|must|has_to|have_to <do>? before|first, [{{issue}}]
        what {{issue}} need|require|unlock
        what|which|who need|require {{issue}}
        {{issue}} ready|free to? start|go""",
    harmless="<do>, up|back|else|other|chain|first|upon|way|standing|anyone|someone",
)
def blockers(asked: Asked, issue: str = "", release: str = "") -> Draft:
    def write(plan: Plan, catalogue: Catalogue) -> Document:
        if (key := issue or (not release and asked.parser.here)) in catalogue.issues:
            return lookups.blockers_document(str(key), plan, catalogue)
        places = plan.assignment()
        keys = dict.fromkeys([*places, *catalogue.issues])
        return lookups.all_blockers_document([key for key in keys if release in ("", places.get(key))], catalogue)

    return _from_plan(asked, write)


def _past_days(tokens: Tokens, names: Names) -> Iterator[Found]:
    for it in chain(dates(tokens, names.today), durations(tokens)):
        if isinstance(it.value, int):
            yield Found(it.start, it.end, names.today - timedelta(it.value), it.doubt)
        elif isinstance(it.value, date):
            ahead = max(0, (it.value - names.today).days)
            back = 0 if not ahead else 7 if ahead <= 7 else 365
            yield Found(it.start, it.end, it.value - timedelta(back), it.doubt)
    yield from (Found(*span, names.today - _LATELY) for span in spans("lately|recently|recent", tokens))


@answers(
    "changes [since {since}]",
    "What has been finished, filed and moved in the last week, or since a day",
    "changes",
    wordings="""changed|changes|diff|difference|different|delta|happened|moved|slipped|shifted|news|activity, [{since}]
        what|anything|any new, [{since}]
        catch|fill me|us up|in
        what did|have i|we miss*
        what|anything did|has? change|move|slip|happen, [{since}]
        recap|history|digest|updates, [{since}]
        finished|closed|completed|filed|added|done {since}""",
    harmless="since|last|past|previous|time|version|apply|run|update|over|looked|checked|away|while|around|latest",
    slots={"since": Slot("a day", _past_days)},
)
def changes(asked: Asked, since: date | None = None) -> Draft:
    project, state = asked.session.project, asked.session.thread.state
    start = since or (project.backlog.today or asked.comment.created.date()) - _LATELY
    tickets = [it for it in project.snapshot.tickets if not (it.is_pull_request or it.is_subtask)]
    closed = [it for it in tickets if it.closed_on and it.closed_on >= start]
    lately = lookups.Lately(
        start,
        [it for it in closed if it.state == "done"],
        [it for it in closed if it.state == "dropped"],
        [it for it in tickets if it.created and it.created >= start and not it.closed_on],
        [it.name for it in project.snapshot.milestones if it.closed_on and it.closed_on >= start],
    )

    def write(plan: Plan, catalogue: Catalogue) -> Document:
        blocks, journal = lookups.changes_document(lately, catalogue), state.journal
        if journal and not journal.is_undo and project.applied_on and project.applied_on >= start:
            moved = catalogue.mentions([move.issue for move in journal.moves()]) or ("no issue",)
            blocks.append(Paragraph((f"Plan {journal.plan} was applied on {day(project.applied_on)}: ", *moved, ".")))
        blocks += [Paragraph(notice.text) for notice in state.notices]
        if plan.change and plan.change.moves:
            pending = f"Waiting to be applied: plan {plan.id} {change_clause(plan.change)}."
            return [*blocks, Paragraph(pending), *move_blocks(plan.change, catalogue)]
        proposal = f"No plan has been applied yet; plan {plan.id} places {count(len(plan.assignment()), 'issue')}."
        news = state.offers.news if state.offers else ""
        return [*blocks, Paragraph("The plan needs no change." if plan.change else f"{proposal} {news}".strip())]

    return _from_plan(asked, write)


@answers(
    "notes [{any_release}]",
    "Its finished work, as release notes",
    "notes {release}",
    wordings="""release_notes|notes|changelog|change_log|announcement|highlights, [{any_release}]
        ? shipped|finished|completed|done|fixed|closed|delivered|landed|went|made_it|resolved in? {any_release}
        what did we? ship|finish|complete|fix|deliver|close|do|get_done {any_release}
        list|show shipped|finished|completed|done|fixed|closed work? {any_release}
        what new|changed in {any_release}
        summarise|summarize|write_up, [{any_release}]""",
    harmless="draft|write|generate|create|produce|prepare|compile|together|already|far|out|release|everything",
)
def notes(asked: Asked, any_release: str = "") -> Draft:
    project = asked.session.project
    finished, shipped = project.reading.finished, project.reading.last_shipped
    coming = list(asked.parser.names.releases)
    name = any_release or (shipped.name if shipped and not finished.get(coming[0]) else coming[0])
    tickets = finished.get(name) or [it for it in project.snapshot.tickets if name in it.releases and _is_work(it)]
    kinds = {it.id: kind_of_work(it, it.labels) for it in tickets}
    groups = {heading: [it for it in tickets if kinds[it.id] == kind] for kind, heading in _HEADINGS.items()}
    done = {heading: group for heading, group in groups.items() if group}
    left = sum(issue.current == name for issue in project.backlog.issues)
    return lambda it: lookups.notes_document(name, done, left, Catalogue(project.backlog, project.view(it)))


def _is_work(ticket: Ticket) -> bool:
    return ticket.state == "done" and not (ticket.is_pull_request or ticket.is_subtask or ticket.duplicate_of)
