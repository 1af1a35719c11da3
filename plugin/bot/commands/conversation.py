"""Gives each comment its one answer.

The answer is posted before the comment is marked as handled, so a turn that dies in between is repeated. That is safe:
settings come out the same, an apply is recognised by its journal, and the tracker keeps a single reply.
"""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from itertools import groupby, islice

from ....adapters.tracker import Comment, TrackerError, WriteRefused
from ....solver import Backlog, ConflictError, InputError
from ...render.document import Code, Document, Paragraph, Strong
from ...render.words import clip, count
from ..dashboard.fitting import Draft
from ..dashboard.layout import problem_blocks
from ..dashboard.planning_issue import PlanningIssue
from ..project import Project
from ..session import Session
from ..state.rules import Reset, Rule, describe
from . import applying, dates, recording, steering
from .access import GUEST_COMMANDS, Access, admit_guest
from .asked import Asked
from .language.parser import Call, Parser
from .language.slots import Names
from .lines import requests_of
from .table import TABLE

MOST_COMMANDS = 30


def converse(session: Session) -> int:
    """Answers the new comments, and returns how many."""
    thread, access = session.thread, Access(session.thread.tracker, session.project.config)
    return _answer_each(
        thread, access, lambda: session.project, lambda comment, calls: Answer(session, access, comment).to(calls)
    )


def turn_down(thread: PlanningIssue, access: Access, refusal: Document) -> int:
    """For when the project cannot be read."""
    return _answer_each(thread, access, lambda: None, lambda *_: lambda _: refusal)


def parser_for(comment: Comment, thread: PlanningIssue, project: Project | None) -> Parser:
    if project is None:
        return Parser(TABLE, Names(Backlog(issues=()), comment.created.date(), here=thread.subject_of(comment)))
    offers, tickets = thread.state.offers, project.snapshot.tickets
    labels = {name.casefold(): name for it in tickets for name in (it.type, *it.labels) if name}
    names = Names(
        project.backlog,
        comment.created.date(),
        unit=project.reading.unit,
        labels=sorted(labels.values()),
        plans={offer.id: offer.name for offer in offers.plans} if offers else {},
        unplanned=project.reading.unplanned,
        private=project.reading.private,
        here=thread.subject_of(comment),
        within=comment.issue.rstrip("0123456789"),
    )
    return Parser(TABLE, names)


def calls_in(comment: Comment, thread: PlanningIssue, access: Access, project: Project | None) -> list[Call]:
    """At most one more than its author may give."""
    if not (requests := requests_of(comment.body, thread.style.markup)):
        return []
    parser, most = parser_for(comment, thread, project), _most_commands(access, comment)
    return list(islice((call for request in requests[: 2 * most] for call in parser.read(request)), most + 1))


def _most_commands(access: Access, comment: Comment) -> int:
    return GUEST_COMMANDS if access.is_guest(comment) else MOST_COMMANDS


def _answer_each(
    thread: PlanningIssue,
    access: Access,
    project: Callable[[], Project | None],
    answer: Callable[[Comment, Sequence[Call]], Draft],
) -> int:
    """Guests over their limit get no answer, since that would be noise too."""
    answered = 0
    for comment, calls in thread.unhandled(lambda it: calls_in(it, thread, access, project())):
        if access.is_guest(comment):
            if not (cursor := thread.state.cursor and admit_guest(thread.state.cursor, comment)):
                continue
            thread.state = thread.state.but(cursor=cursor)
        with access.on_behalf_of(comment):
            draft = answer(comment, calls)
        thread.reply(comment, draft)
        answered += not comment.answered
    return answered


class Answer:
    """Carries out one comment's commands in order, and gathers the reply."""

    def __init__(self, session: Session, access: Access, comment: Comment) -> None:
        self._session, self._thread, self._access, self._comment = session, session.thread, access, comment
        self._drafts: list[Draft] = []
        self._has_steered = self._has_failed = self._has_written = False

    def to(self, calls: Sequence[Call]) -> Draft:
        most = _most_commands(self._access, self._comment)
        for (is_change, is_date), run in groupby(self._permitted(calls[:most]), _sort_of):
            if is_change:
                self._change(list(run))
            elif is_date:
                self._redate(list(run))
            else:
                for call in run:
                    with self._attempt(call):
                        self._carry_out(call)
        if len(calls) > most:
            self._say([Paragraph(f"Only the first {most} commands of this comment were read.")])
        if self._has_steered and not self._has_written:
            self._say([self._next_step()])
        return lambda detail: [block for draft in self._drafts for block in draft(detail)]

    def _permitted(self, calls: Sequence[Call]) -> Sequence[Call]:
        calls = [self._access.as_theirs(call, self._comment) for call in calls]
        if self._has_journal or not (refusal := self._access.refusal(self._comment)):
            return calls
        permitted = [call for call in calls if self._access.is_open(call, self._comment)]
        self._say([refusal] if len(permitted) < len(calls) else [])
        return permitted

    @property
    def _has_journal(self) -> bool:
        journal = self._thread.state.journal
        return journal is not None and journal.comment == self._comment.id

    @property
    def _asked(self) -> Asked:
        parser = parser_for(self._comment, self._thread, self._session.project)
        is_guest = not self._access.may_steer(self._comment)
        return Asked(self._session, self._comment, parser, is_guest, self._has_steered)

    def _say(self, document: Document) -> None:
        self._drafts.append(lambda _: document)

    @contextmanager
    def _attempt(self, call: Call) -> Iterator[None]:
        typed = Code(clip(call.text, 80))
        try:
            yield
        except (InputError, ConflictError, WriteRefused) as error:
            self._has_failed = True
            if isinstance(error, WriteRefused):
                self._session.problem = error
                self._say([Paragraph((Strong("Nothing was written."), f" {clip(str(error), 1000)}"))])
            elif isinstance(error, ConflictError) or self._session.planner.has_raised(error):
                blocks = problem_blocks(error, self._session.project.view(steering.BRIEF))
                self._say([Paragraph((typed, ": there is no such plan.")), *blocks])
            else:
                self._say([Paragraph((typed, f": {clip(str(error), 600)}"))])
        except Exception as error:
            if isinstance(error, TrackerError) or (call.command and call.command.effect == "write"):
                raise
            # Left unanswered, the comment would crash every later turn too.
            logging.getLogger(__name__).exception("a command failed")
            self._has_failed = True
            self._say([Paragraph((typed, ": this ran into a fault in Milepost itself. Its log has the details."))])

    def _carry_out(self, call: Call) -> None:
        if call.command is None:
            self._has_failed = True
            self._say([self._question_back(call)])
        elif call.fault:
            raise InputError(call.fault)
        elif call.command.effect == "write":
            self._drafts.append(self._write(partial(call.command.handler, self._asked, **call.values)))
        else:
            self._drafts.append(call.command.handler(self._asked, **call.values))
            self._has_steered |= call.command.effect == "replan"

    def _question_back(self, call: Call) -> Paragraph:
        typed = Code(clip(call.text, 80))
        if call.nearest:
            meant, (lead, _, end) = self._thread.command(clip(call.nearest, 200)), call.offer.partition("{}")
            return Paragraph((f"{clip(call.fault, 300)} Nothing was changed. {lead}", meant, end + self._gloss(call)))
        if call.fault:
            return Paragraph((typed, f": {clip(call.fault, 600)}"))
        return Paragraph(("I do not know ", typed, ". ", self._thread.command("help"), " lists the commands."))

    def _gloss(self, call: Call) -> str:
        """What a suggested setting would do, since it may be the opposite: "lowest risk" is not `prefer risk`."""
        parser, changes = self._asked.parser, []
        with suppress(InputError):
            changes = [change for it in parser.steering(call.nearest) for change in parser.changes_of(it)]
        match changes:
            case [Rule() as rule] if not (rule.is_on_issue or rule.is_fact) and call.offer.endswith("?"):
                return f" ({clip(describe(rule, parser.names.unit), 200)}.)"
        return ""

    def _change(self, calls: Sequence[Call]) -> None:
        changes, parser = [], self._asked.parser
        for call in calls:
            with self._attempt(call):
                changes += parser.changes_of(call)
        if overruled := _overruled(changes, self._later_changes() if changes else []):
            changes = [change for change in changes if change not in overruled]
            self._say([Paragraph("This reached me late, and what a later comment says about the same thing stands.")])
        facts = [change for change in changes if isinstance(change, Rule) and change.is_fact]
        if changes:
            with self._attempt(calls[0]):
                by, rules = self._comment.author_name, [change for change in changes if change not in facts]
                self._say(recording.record(self._session, facts, by) if facts else [])
                about = [it.subject for it in changes if isinstance(it, Rule) and (it.is_fact or it.is_on_issue)]
                about = list(dict.fromkeys(about))
                draft, is_kept = steering.steer(self._session, rules, by, self._comment.created, about)
                self._drafts.append(draft)
                self._has_steered |= is_kept
                self._has_failed |= not is_kept

    def _later_changes(self) -> list[Rule | Reset]:
        """A search can show a comment only after a newer one has been answered."""
        changes, thread, project = [], self._thread, self._session.project
        for comment in thread.handled_after(self._comment):
            calls = [] if self._access.refusal(comment) else calls_in(comment, thread, self._access, project)
            for call in calls:
                with suppress(InputError):
                    changes += parser_for(comment, thread, project).changes_of(call) if _sort_of(call)[0] else ()
        return changes

    def _redate(self, calls: Sequence[Call]) -> None:
        with self._attempt(next((call for call in calls if call.fault), calls[0])):
            self._drafts.append(self._write(lambda: dates.redate(self._asked, calls)))

    def _write(self, write: Callable[[], Draft]) -> Draft:
        journal = self._thread.state.journal
        if self._has_written:
            raise InputError("One comment can apply, undo or change dates only once. Write this in a new comment.")
        if journal and self._has_journal:
            self._has_written = True
            return applying.report(self._session, journal)
        # With an answer but no journal, it was turned down by a turn that died before it could note that.
        if self._has_failed or self._comment.answered:
            raise InputError("Not run, because a command before it failed.")
        draft = write()
        self._has_written = True
        return draft

    def _next_step(self) -> Paragraph:
        thread, bot = self._thread, self._session.project.config.bot
        place = ("The plan on ", thread.link) if thread.subject_of(self._comment) else ("The plan above",)
        if self._has_failed or not self._access.may_steer(self._comment):
            return Paragraph((*place, " is up to date."))
        if bot.mode == "auto" and not thread.state.is_paused:
            limit = count(bot.max_moves, "issue")
            return Paragraph((*place, f" is up to date. Auto mode applies it unless it changes more than {limit}."))
        return Paragraph((*place, " is up to date. Nothing is moved until ", thread.command("apply"), "."))


def _overruled(changes: Sequence[Rule | Reset], later: Sequence[Rule | Reset]) -> list[Rule | Reset]:
    def replaces(one: Rule | Reset, other: Rule | Reset) -> bool:
        return isinstance(other, Rule) and one.replaces(other)

    return [
        it for it in changes if any(replaces(new, it) or (isinstance(it, Reset) and replaces(it, new)) for new in later)
    ]


def _sort_of(call: Call) -> tuple[bool, bool]:
    """Whether it changes a rule, and whether a date."""
    return call.command is not None and call.command.effect == "steer", dates.writes_dates(call)
