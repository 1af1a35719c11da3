"""The bot's turn, which every trigger calls, and the command line's apply and undo."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from ...adapters.config import Config
from ...adapters.joint.marks import planned_elsewhere
from ...adapters.tracker import ProjectTracker, Superseded
from ...solver import InputError, MilepostError, Settings
from ..render.catalogue import Catalogue
from ..render.document import Document, Paragraph
from ..render.words import count
from .apply.auto_mode import apply_automatically
from .apply.reports import dry_run_document, nothing_to_apply, nothing_to_undo, report_document
from .apply.writing import remaining
from .commands.access import Access
from .commands.conversation import converse, turn_down
from .commands.names import find_plan
from .dashboard.layout import broken_config_document
from .dashboard.planning_issue import PlanningIssue
from .joining import Reach
from .loading import read_project
from .planner import Planner
from .project import Overrides
from .session import Session
from .state.schema import Journal

Progress = Callable[[str], None]
_Step = Callable[["_Opening", PlanningIssue], "Outcome"]

_ATTEMPTS = 4
_COMMAND_LINE = "the command line"


@dataclass(frozen=True)
class Outcome:
    document: Document
    problem: MilepostError | None = None
    """Something for the project's people to mend, which they have been told of. Trying again will not help."""
    commands: int = 0
    """Comments answered."""
    writes: int = 0


def take_turn(
    tracker: ProjectTracker,
    *,
    config: Config | None = None,
    settings: Settings | None = None,
    progress: Progress | None = None,
    on_projects: Callable[[tuple[str, ...]], None] = lambda sources: None,
) -> Outcome:
    """Finishes an apply that was cut short, answers new commands, re-plans and updates the comment.

    `config` replaces the project's own. A failure of the tracker is raised, and the next turn carries on from there.
    `on_projects` is told the plan's further projects, before any of their comments is read.
    """

    def step(opening: _Opening, thread: PlanningIssue) -> Outcome:
        try:
            session = opening.session(thread)
        except InputError as error:
            return _stop(thread, error)
        _resume(session)
        answered = converse(session)
        apply_automatically(session)
        session.publish()
        return _outcome(session, [Paragraph(f"Answered {count(answered, 'comment')}.")] if answered else [], answered)

    return _Opening(tracker, config, Overrides(settings or Settings()), progress).take(step, on_projects)


def apply_plan(
    tracker: ProjectTracker,
    plan_id: str = "A",
    *,
    config: Config | None = None,
    settings: Settings | None = None,
    previous: Mapping[str, str] | None = None,
    dry_run: bool = False,
    progress: Progress | None = None,
) -> Outcome:
    """Writes the plan that `milepost plan` offers under that letter, unless it has just been written."""

    def step(opening: _Opening, thread: PlanningIssue) -> Outcome:
        session = opening.session(thread)
        if cut_short := _catch_up(session, dry_run):
            return cut_short
        offers = session.current_offers()
        if offers and offers.applied == plan_id.upper():
            offer = offers.leading
        elif (journal := session.journal_for(offer := find_plan(plan_id, session.replan().plans), _COMMAND_LINE)).after:
            if dry_run:
                return _dry_run(session, journal)
            session.run(journal, offer)
            return _outcome(session, [])
        if not dry_run:
            session.accept()
            session.publish()
        return _outcome(session, nothing_to_apply(offer))

    return _Opening(tracker, config, Overrides(settings or Settings(), previous), progress, dry_run).take(step)


def undo_apply(
    tracker: ProjectTracker, *, config: Config | None = None, dry_run: bool = False, progress: Progress | None = None
) -> Outcome:
    """Takes back the last apply, except where a person has changed something since."""

    def step(opening: _Opening, thread: PlanningIssue) -> Outcome:
        session = opening.session(thread)
        if cut_short := _catch_up(session, dry_run):
            return cut_short
        if (journal := session.journal_to_undo(_COMMAND_LINE)) is None:
            return _outcome(session, [] if session.finished else nothing_to_undo(thread.state.journal))
        if dry_run:
            return _dry_run(session, journal)
        session.run(journal)
        return _outcome(session, [])

    return _Opening(tracker, config, Overrides(), progress, dry_run).take(step)


class _Opening:
    """What stays the same when a turn has to start again."""

    def __init__(
        self,
        tracker: ProjectTracker,
        config: Config | None,
        overrides: Overrides,
        progress: Progress | None,
        dry_run: bool = False,
    ) -> None:
        self._dry_run = dry_run
        self._tracker, self._config, self._overrides = tracker, config, overrides
        self._progress = progress or (lambda _: None)
        self._planner = Planner(self._progress, tracker.sealed)

    def take(self, step: _Step, on_projects: Callable[[tuple[str, ...]], None] = lambda sources: None) -> Outcome:
        """A turn that loses a race starts again from what the winner saved."""
        self._progress(f"Reading {self._tracker.name}")
        if refusal := planned_elsewhere(self._tracker):
            on_projects(())
            return Outcome([Paragraph(f"{self._tracker.name} is part of another plan, so nothing was done.")], refusal)
        on_projects(self._reach.heard_from)
        for _ in range(_ATTEMPTS - 1):
            with suppress(Superseded):
                return self._attempt(step)
        return self._attempt(step)

    def session(self, thread: PlanningIssue) -> Session:
        if isinstance(config := self._reach.config, InputError):
            raise config
        project = read_project(thread, config, self._overrides)
        if not self._dry_run:
            self._reach.mark(thread)
        return Session(thread, project, self._planner, self._progress)

    @cached_property
    def _reach(self) -> Reach:
        return Reach.of(self._tracker, self._config)

    def _attempt(self, step: _Step) -> Outcome:
        thread = PlanningIssue(self._reach.tracker)
        if not self._dry_run:
            thread.replace_if_lost()
        return step(self, thread)


def _resume(session: Session) -> None:
    if (journal := session.thread.state.journal) and journal.is_pending:
        session.finish(journal, session.thread.dashboard and session.thread.dashboard.edited)


def _catch_up(session: Session, dry_run: bool) -> Outcome | None:
    """Finishes the last journal and answers its comment, before a new one replaces it. A dry run stops at that."""
    journal = session.thread.state.journal
    if dry_run:
        return _dry_run(session, journal) if journal and journal.is_pending else None
    _resume(session)
    if journal and journal.comment:
        converse(session)
        session.publish()
    return None


def _stop(thread: PlanningIssue, error: InputError) -> Outcome:
    """Reports a broken config. Commands are turned down rather than left to run by surprise days later."""
    document, journal, answered = broken_config_document(error), thread.state.journal, 0
    if not (journal and journal.comment):  # That comment's answer has to wait for its apply.
        refusal = [*document[:-1], Paragraph("Your command was not run. Please ask again once that is fixed.")]
        answered = turn_down(thread, Access(thread.tracker, Config()), refusal)
    thread.save(lambda _: document)
    return Outcome(
        [document[0], Paragraph(("The comment on ", thread.link, " says so."))], error, answered, thread.writes
    )


def _dry_run(session: Session, journal: Journal) -> Outcome:
    project = session.project
    moves, catalogue = remaining(journal, project.snapshot), Catalogue(project.backlog, project.view(0))
    return Outcome(dry_run_document(journal, moves, catalogue, session.thread.style))


def _outcome(session: Session, said: Document, answered: int = 0) -> Outcome:
    thread, catalogue = session.thread, Catalogue(session.project.backlog, session.project.view(0))
    reports = [block for journal in session.finished for block in report_document(journal, catalogue, thread.style)]
    document = [*reports, *said, *session.notices, *([_whereabouts(thread)] if thread.dashboard else [])]
    return Outcome(document, session.problem or thread.refused_reply, answered, thread.writes)


def _whereabouts(thread: PlanningIssue) -> Paragraph:
    verdict = " is up to date" if thread.writes else " needed no change"
    return Paragraph(("The plan on ", thread.link, f"{verdict}: {thread.link.url}"))
